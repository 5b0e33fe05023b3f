"""LOAD_SPECTRUM: stamps and headers as loggers write them, and the drive's lives from its result."""

import datetime

import numpy as np
import pytest

from gearxl._functions.drive.examples import EXAMPLE_RATING
from gearxl.core.train.modes import KINDS
from tests.functions.bevel.designs import bearings, design
from tests.functions.drive.drives import CLEAN, drive
from tests.functions.drive.test_drive import OIL
from tests.made_up_logs import log
from tests.support import assert_refused, calculate, call

START = datetime.datetime(2024, 2, 29, 23, 59, 30)
MOMENTS = [START + datetime.timedelta(seconds=10 * step) for step in range(6)]
TORQUES, SPEEDS = [100, 100, 100, -40, 100, 0], [900, 900, 900, 1200, -900, 0]
CASES = [[40, 100, 900], [10, -40, 1200], [10, 0, 0]]
SERIALS = [(moment - datetime.datetime(1899, 12, 30)) / datetime.timedelta(days=1) for moment in MOMENTS]


def history(times=range(0, 60, 10), header=("time", "torque", "speed"), torques=TORQUES, speeds=SPEEDS):
    return [list(header), *map(list, zip(times, torques, speeds, strict=True))]


def cases(table, check="OK"):
    """The load cases, with their times in seconds."""
    assert check in call("GEARXL_CHECK", "LOAD_SPECTRUM", table)
    return np.round(np.array(call("LOAD_SPECTRUM", table)[1:]) * [3600, 1, 1], 3).tolist()


@pytest.mark.parametrize(
    "form",
    [
        *("%Y-%m-%dT%H:%M:%S", "%Y-%m-%d %H:%M:%S.%fZ", "%Y/%m/%d %H:%M:%S UTC", "%Y-%m-%dT%H:%M:%S+05:30"),
        *("%d.%m.%Y %H:%M:%S,000", "%m/%d/%Y %I:%M:%S %p", "%d/%m/%y %H:%M:%S", "%d-%b-%Y %H:%M:%S"),
        *("%a, %b %d, %Y %H:%M:%S", "%H:%M:%S", "%I:%M:%S %p", "%H:%M:%S:000", "%Y%m%dT%H%M%S", "%Y%m%d%H%M%S"),
        "%M:%S.0",
    ],
)
def test_stamps_as_text_through_midnight(form):
    assert cases(history([moment.strftime(form) for moment in MOMENTS])) == CASES


@pytest.mark.parametrize(
    ("header", "times"),
    [
        ("time", MOMENTS),
        ("time", [moment - START for moment in MOMENTS]),
        ("timestamp", SERIALS),
        ("time", [serial % 1 for serial in SERIALS]),
        ("timestamp", [1.7e9 + 10 * step for step in range(6)]),
        ("timestamp", [1.7e12 + 1e4 * step for step in range(6)]),
        ("Time [ms]", range(0, 60_000, 10_000)),
        ("time_ms", range(0, 60_000, 10_000)),
        ("t (min)", [step / 6 for step in range(6)]),
        ("time [s]", range(45_000, 45_060, 10)),
        (
            "time",
            [f"2024-10-27T02:59:{s}+02:00" for s in (30, 40, 50)] + [f"2024-10-27T02:00:{s}0+01:00" for s in "012"],
        ),
        ("time", [f"27.10.2024 02:59:{s} CEST" for s in (30, 40, 50)] + [f"27.10.2024 02:00:{s}0 CET" for s in "012"]),
        ("time", [f"1/2/2024 23:59:{s}" for s in (30, 40, 50)] + [f"2/2/2024 0:00:{s}0" for s in "012"]),
        ("time", [f"1/2/2024 23:59:{s}" for s in (30, 40, 50)] + [f"1/3/2024 0:00:{s}0" for s in "012"]),
    ],
)
def test_other_kinds_of_time(header, times):
    assert cases(history(times, (header, "torque", "speed"))) == CASES


def test_a_date_beside_a_clock_shows_a_gap_of_whole_days():
    for dates, clocks in (
        (["01.03.2024"] * 3 + ["03.03.2024"] * 3, [f"08:00:{step}0" for step in range(6)]),
        ([45352, None, None, 45354, None, None], [1 / 3 + step / 8640 for step in range(6)]),
    ):
        table = [[date, *row] for date, row in zip(["Date", *dates], history(clocks), strict=True)]
        assert cases(table, "1 gap, after row 4: 48.00 h is left out") == CASES


@pytest.mark.parametrize(
    ("header", "shafts"),
    [
        (("torque", "speed"), ("output", "output")),
        (("Motor Torque (Nm)", "motor_rpm"), ("input", "input")),
        (("output torque", "input speed"), ("output", "input")),
        (("Torque In [Nm]", "Speed Out"), ("input", "output")),
        (("torque in Nm", "speed in rpm"), ("output", "output")),
        (("M [Nm]", "n [1/min]"), ("output", "output")),
        (("pinion torque", "gear speed"), ("input", "output")),
    ],
)
def test_the_headers_say_which_shaft(header, shafts):
    result = call("LOAD_SPECTRUM", history(header=("time", *header)))
    assert result[0] == ["time [h]", f"{shafts[0]} torque [N·m]", f"{shafts[1]} speed [rpm]"]


def test_units_and_power():
    pounds = [torque / 1.3558179483314 for torque in TORQUES]
    assert cases(history(header=("time", "torque [lbf·ft]", "speed"), torques=pounds)) == CASES
    watts = [torque * speed * np.pi / 30 for torque, speed in zip(TORQUES, SPEEDS, strict=True)]
    table = history(header=("time", "power [W]", "input speed"), torques=watts)
    assert cases(table) == CASES
    assert call("LOAD_SPECTRUM", table)[0][1] == "input torque [N·m]"


def test_power_at_almost_no_speed_gives_no_vast_torque():
    table = history(header=("time", "power", "speed"), torques=[3 * np.pi] * 6, speeds=[900] * 5 + [0.01])
    assert {torque for _, torque, _ in cases(table, "held to the largest of the rest, 100 N·m")} == {100}


def test_blanks_are_left_out_with_their_time():
    table = history(torques=[100, None, "NaN", -40, 100, 0])
    words = "2 rows with an empty torque or speed, from row 3: 20 s is left out, which is 33.3% of the time"
    assert cases(table, words) == [[20, 100, 900], *CASES[1:]]
    assert cases(history([0, 10, None, 30, 40, 50]), "1 row of history without a time") == CASES


def test_a_real_shock_and_a_row_for_each_day_are_no_faults():
    assert cases(history(torques=[100, 900, 100, 90, 100, 0]))[0] == [10, 900, 900]
    days = history([f"2024-03-0{day}" for day in range(1, 7)], ("date", "torque", "speed"))
    assert cases(days) == [[8640 * time, *loads] for time, *loads in CASES]


def test_suspect_logs_warn():
    assert cases(history(torques=[100, -9999, 100, 90, 100, 0]), "row 3 of history is -9999")
    in_kilo = history(header=("time", "torque [kN·m]", "speed"), torques=[1, -9999, 1, 0.9, 1, 0])
    assert cases(in_kilo, "row 3 of history is -9999,")
    assert cases(history(speeds=[900, 6553.5, 900, 900, 900, 0]), "row 3 of history is 6553.5")
    peak_without_speed = history(torques=[100, 150, 100, 90, 100, 0], speeds=[900, None, 900, 900, 900, 0])
    assert cases(peak_without_speed, "150 N·m in row 3, is left out")
    assert cases(history(torques=[-100] * 6), "nearly all of history has a negative torque")


@pytest.mark.parametrize(
    ("code", "words", "table"),
    [
        ("#NUM!", "time runs backward by 15 s in row 5", history([0, 10, 20, 5, 40, 50])),
        ("#NUM!", "if summer time ended", history(["2:57", "2:58", "2:59", "2:00", "2:01", "2:02"])),
        ("#VALUE!", 'time in row 3 of history is "noon"', history(["11:59", "noon", *["12:01"] * 4])),
        ("#VALUE!", "which is no date", history([f"2023-02-{day}" for day in range(24, 30)])),
        ("#VALUE!", "which is no time of day", history([f"12:{minute}:00" for minute in range(57, 63)])),
        ("#VALUE!", "either all time stamps have a date", history(["2024-01-01 10:00", *["10:01"] * 5])),
        ("#VALUE!", 'name it "input torque" or "output torque"', history(header=("time", "torque", "motor speed"))),
        ("#VALUE!", 'no column "speed"', history(header=("time", "torque", "oil"))),
        ("#VALUE!", 'no column "time"', history(header=("sample", "torque", "speed"))),
        ("#VALUE!", "with the time of day", history(["1.3.2024"] * 5 + ["2.3.2024"], ("date", "torque", "speed"))),
        ("#VALUE!", "with the time of day", history([45352] * 5 + [45353], ("date", "torque", "speed"))),
        ("#VALUE!", '"%"', history(header=("time", "torque [%]", "speed"))),
        ("#VALUE!", "both a torque and", history(torques=[1] * 3 + [None] * 3, speeds=[None] * 3 + [1] * 3)),
    ],
)
def test_refusals(code, words, table):
    assert_refused(code, words, "LOAD_SPECTRUM", table)


def test_a_drive_takes_the_spectrum_in_a_formula():
    table = history(torques=[50 * torque for torque in TORQUES])
    typed = [["time", "torque", "speed"], *([time, 50 * torque, speed] for time, torque, speed in CASES)]
    formula = "=BEVEL_DUTY_HOURS(Design,Bearings,LOAD_SPECTRUM(Run))"
    (hours,) = calculate([formula], Design=design(), Bearings=bearings(), Run=table)
    assert hours == pytest.approx(call("BEVEL_DUTY_HOURS", design(), bearings(), typed))


@pytest.mark.parametrize("shaft", ["output", "input"])
@pytest.mark.parametrize(
    "shapes", [("normal", "steady"), ("steady", "ramp"), ("shocks", "three"), ("reversing", "start and stop")]
)
def test_each_mode_of_a_drive_lives_no_longer_than_under_the_unclassed_log_and_within_15_percent(shapes, shaft):
    _, torques, speeds = log(*shapes, count=3000)
    torques, speeds = 7000 * torques / np.abs(torques).max(), speeds / 4
    if shaft == "input":
        torques, speeds = torques * 17 / 81, speeds * 81 / 17
    header = "time", f"{shaft} torque", f"{shaft} speed"
    spectrum = call("LOAD_SPECTRUM", history(range(3000), header, torques.tolist(), speeds.tolist()))
    unclassed = history([1] * 3000, header, torques.tolist(), np.abs(speeds).tolist())
    for kind in KINDS:
        classed, exact = (
            call("DRIVE_LIFE", 0.9, design(), bearings(), OIL, EXAMPLE_RATING, duty, kind)
            for duty in (spectrum, unclassed)
        )
        assert 0.85 <= classed / exact <= 1 + 1e-9, kind


@pytest.mark.parametrize(
    "shapes", [("steady", "ramp"), ("steady with noise", "normal"), ("uniform", "ramp"), ("steps", "three")]
)
def test_so_it_is_with_aiso_and_iso_10300(shapes):
    _, torques, speeds = log(*shapes, count=3000)
    header, loads = ("time", "input torque", "input speed"), (300 * torques / np.abs(torques).max()).tolist()
    spectrum = call("LOAD_SPECTRUM", history(range(3000), header, loads, speeds.tolist()))
    unclassed = history([1] * 3000, header, loads, np.abs(speeds).tolist())
    for kind in ("bearing fatigue", "pitting", "bending"):
        classed, exact = (
            call("DRIVE_LIFE", 0.9, *drive(conditions=CLEAN, spectrum=duty), kind) for duty in (spectrum, unclassed)
        )
        assert 0.85 <= classed / exact <= 1 + 1e-9, kind
