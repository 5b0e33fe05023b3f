"""Made-up lives as other programs print them. Each table is compared with the same data under gearxl's own labels."""

import pytest

from gearxl._cells.values import CellError
from gearxl._functions import all_functions

TIMES, MARKS, COUNTS = [150, 320, 540, 700, 900], "FFSFS", [1, 2, 1, 3, 60]
SIGNED = [150, 320, "540+", 700, "900+"]
STARTS, ENDS = ["*", 100, 200, 300, 300], [100, 200, 300, 300, "*"]


def table(**columns):
    return [[name.replace("_", " ") for name in columns], *map(list, zip(*columns.values(), strict=True))]


def coded(failure, suspension):
    return [failure if mark == "F" else suspension for mark in MARKS]


def fit(data):
    return all_functions()["LIFE_FIT"].call([data, "l10"])


MARKED, COUNTED = table(time=TIMES, failed=MARKS), table(time=TIMES, failed=MARKS, count=COUNTS)
INSPECTED = table(time=[100, 200, 300, 300, 300], failed="FFFFS", last_good=[0, 100, 200, None, None], count=COUNTS)
READ = [
    (MARKED, table(Months=TIMES, Censor=coded("F", "C"))),
    (MARKED, table(**{"Time to F or S (hr)": TIMES, "State F or S": MARKS, "Subset ID 1": [None] * 5})),
    (MARKED, table(**{"Distance (km)": TIMES, "outcome": coded("Failure", "Right censored")})),
    (MARKED, table(Nf=TIMES, Result=coded("failed", "run-out"))),
    (MARKED, table(Specimen=range(1, 6), Failure_Time=TIMES, Censored=coded("No", "Yes"))),
    (MARKED, table(time=TIMES, suspended=coded(0, 1))),
    (MARKED, table(time=TIMES, suspended=coded(None, "x"))),
    (MARKED, [["C1", "C2-T"], *table(Days=TIMES, Cens=coded("F", "C"))]),
    (MARKED, [["Test 12"], *table(Kilometers=TIMES, Status=coded("Failed", "Censored"))]),
    (MARKED, [[f"{time}\t{mark}"] for time, mark in table(Months=TIMES, Censor=coded("F", "C"))]),
    (MARKED, table(time=TIMES, failed=MARKS, **{"frequency [Hz]": [50] * 5}, unused_weight=COUNTS)),
    (MARKED, table(Running_hours=TIMES, status=MARKS, Freq=[1] * 5, running_temperature=[80, 81, 80, 79, 80])),
    (MARKED, table(time=SIGNED)),
    (MARKED, table(Specimen=range(1, 6), Cycles_to_failure=[150, 320, "> 540", 700, ">9e2"])),
    (MARKED, table(Hours=SIGNED, status=coded(1, 0))),
    (MARKED, [['"","time"'], *([f'"{at}","{time}"'] for at, time in enumerate(SIGNED, 1))]),
    (COUNTED, table(time=SIGNED, count=COUNTS)),
    (COUNTED, table(time=TIMES, status=MARKS, number_of_events=COUNTS)),
    (COUNTED, table(Months=SIGNED, **{"n.event": COUNTS})),
    (table(time=TIMES, count=COUNTS), table(Cycles=TIMES, Number_of_failures=COUNTS)),
    (COUNTED, table(Cycles=TIMES, Censor=coded("Failed", "Censored"), Freq=COUNTS)),
    (COUNTED, table(Number_in_Group=COUNTS, State=MARKS, State_End_Time=TIMES)),
    (INSPECTED, table(Start=STARTS, End=ENDS, Frequency=COUNTS)),
    (INSPECTED, table(Start_Time=[None, *STARTS[1:]], End_Time=[*ENDS[:4], None], Count=COUNTS)),
]
TOLD = [
    *(table(time=TIMES, Censor=coded(*codes)) for codes in ((0, 1), (1, 0), (1, -1), (2, 1), (0, 2))),
    *(table(time=TIMES, **{name: [1, 2, 0, 1, 0]}) for name in ("Failure code", "cause", "d", "tooth damage")),
    table(time=TIMES, mode=["pit", "crack", "none", "pit", "none"]),
    *(table(time=TIMES, failed=MARKS, **{name: COUNTS}) for name in ("Weight", "n", "w", "units")),
    table(time=TIMES, failed=MARKS, Weight=[20, 10, 10, 30, 900]),
    *(table(time=TIMES, **{name: [900, 900, 1200, None, None]}) for name in ("run-outs", "still good", "suspended")),
    table(time=TIMES, failed="FFFFF", Suspensions=[0, 0, 2, 0, 60]),
    table(time=SIGNED, failed="FFFFF"),
    table(time=TIMES, count=[1, 2, "3+", 1, 1]),
    table(time=[150, "320-", 540, 700, 900]),
    table(time=TIMES, number_of_events=[1, 2, 0, 1, 0]),
    table(time=TIMES, status=MARKS, number_of_events=[1, 2, 0, 1, 0]),
    table(time=TIMES, **{"n.risk": [60, 58, 50, 41, 30], "n.event": [1, 2, 1, 3, 1]}),
    table(Start=[10, 20, 30, 40, 50], End=TIMES),
    table(Days=TIMES, Miles=[9 * time for time in TIMES]),
]


@pytest.mark.parametrize(("plain", "printed"), READ, ids=[str(printed[0]) for _, printed in READ])
def test_it_gives_the_plain_tables_life_without_a_warning(plain, printed):
    value, warnings = fit(printed)
    assert not isinstance(value, CellError), value.cause
    assert (value, warnings) == (pytest.approx(fit(plain).value), fit(plain).warnings)


@pytest.mark.parametrize("data", TOLD, ids=[str(data[:3]) for data in TOLD])
def test_a_column_that_could_hold_marks_counts_or_lives_is_never_harmless(data):
    value, warnings = fit(data)
    if isinstance(value, CellError):
        assert "gearxl failed" not in value.cause
    else:
        assert any(warning.code == "misread" for warning in warnings)


def test_a_list_marks_its_own_run_outs():
    weibull_fit = all_functions()["WEIBULL_FIT"].call
    assert weibull_fit([[*SIGNED[:2], None, *SIGNED[2:]], None, "l10"]) == weibull_fit([TIMES, list(MARKS), "l10"])
    assert "leave out failed" in weibull_fit([SIGNED, list("FFFFF"), "l10"]).value.cause


def checked(data):
    return all_functions()["GEARXL_CHECK"].call(["LIFE_FIT", data, "l10"]).value


@pytest.mark.parametrize(
    ("header", "cells", "is_pooled"),
    [
        ("KiloNewtons", [4, 4, 6, 6, 6], True),
        ("Fr [kN]", [4, 4, 6, 6, 6], True),
        ("Celsius", [40, 40, 80, 80, 80], True),
        ("oil temperature [°C]", [71, 78, 71, 78, 78], False),
        ("Fr [kN]", [4, 4.1, 4, 4, 4.1], False),
    ],
)
def test_levels_of_a_test_are_known_by_their_unit(header, cells, is_pooled):
    said = checked(table(time=TIMES, failed=MARKS, count=COUNTS, **{header: cells}))
    assert ("not one population" in said) == is_pooled
    assert "not used" not in said


def test_unknown_words_of_censoring_are_refused():
    said = checked(table(Hours=TIMES, Censoring_Type=coded("Left", "Right"), count=COUNTS))
    assert said.startswith("#VALUE!")
    assert '"Left" and "Right"' in said


def test_a_numbered_entry_of_a_title_block_is_no_data():
    assert checked([["Project", 4711, None], *table(specimen="ABCDE", time=TIMES, failed=MARKS)]) == checked(MARKED)
