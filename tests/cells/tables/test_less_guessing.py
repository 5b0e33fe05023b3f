"""Catalogue symbols, shares of a duty, second columns of values, the case of units, and all that is missing."""

import re

import pytest

from gearxl._cells.fields import Field
from gearxl._cells.numbers import read_number
from gearxl._cells.tables.blocks import read_block
from gearxl._cells.tables.table import read_table
from gearxl._cells.values import to_grid
from gearxl._functions.bevel.bearing_table import read_bearings
from gearxl._importing.data_files import read_bytes
from gearxl._importing.kinds import FATIGUE
from gearxl._importing.options import Options
from gearxl.core._guards import collecting_warnings
from gearxl.core.errors import MissingInput, Refusal
from tests.cells.tables.test_account import duty, outcome
from tests.functions.bevel.designs import bearings, design

FIELDS = [Field("a"), Field("b"), Field("c"), Field("d", default=None), Field("e", default=None)]
PLACE = ["shaft", "position", "distance", "type", "arrangement"], ["gear", "A", 50, "tapered roller", "O"]
RATED = {"bore": 45, "outside diameter": 85, "capacity": 71e3, "static capacity": 76e3, "fatigue limit": 8e3, "Y": 1.5}


@pytest.mark.parametrize("header", ["Mill torque", "torque mill", "torque E2", "E1 torque"])
def test_a_machines_name_is_no_scale(header):
    with pytest.raises(MissingInput, match='no column "torque"'):
        read_table("table", [["hours", header], [1.0, 5.0]], [Field("hours"), Field("torque", "N·m")])


def bearing(*rows):
    """The one bearing under these rows of a header, and the warnings."""
    *above, names, values = rows
    with collecting_warnings() as warnings:
        grid = to_grid([*([None] * 5 + row for row in above), PLACE[0] + names, PLACE[1] + values])
        return read_bearings(grid)[0]["gear", "A"], warnings


def test_a_symbol_before_its_meaning_names_the_column():
    row, warnings = bearing(["C90 - Dynamic Radial Rating (90 million revolutions)", "d - Bore [mm]"], [17100, 45])
    assert (row["C90"], row["capacity"], row["bore"], warnings) == (17100, None, 45, [])


def test_a_second_column_of_a_symbol_is_doubted():
    names = ["C1 - Dynamic Rating (Two-Row) [N]", "C1 - Dynamic Rating [N]"]
    assert "stands twice" in bearing(names, [124e3, 71e3])[1][0]


A_FULL_ROW = {
    **{"d - Bore": 45, "D - Cup Outer Diameter": 85, "T - Bearing Width": 21, "C1 - Dynamic Radial Rating [N]": 71e3},
    **{"e - ISO Factor": 0.4, "Y - ISO Factor": 1.5, "C90 - Dynamic Radial Rating [N]": 18400},
    **{"Ca90 - Dynamic Thrust Rating [N]": 12700, "K - Factor": 1.45, "C0 - Static Radial Rating [N]": 76e3},
    **{"B - Cone Width": 19, "C - Cup Width [mm]": 16, "a - Effective Center": -2.1, "R - Backface Radius": 1.5},
    **{"G1 - Heat Generation Factor": 30.5, "Cg - Geometry Factor": 0.08, "Bearing Weight [kg]": 0.5},
}


@pytest.mark.parametrize("form", [r"^$", r" - [^\[]*"], ids=["with meanings", "symbols alone"])
def test_a_makers_full_row_gives_no_warning_but_a_word_beside_it_does(form):
    names, values = [re.sub(form, " ", name) for name in A_FULL_ROW], list(A_FULL_ROW.values())
    row, warnings = bearing(names, values)
    assert (row | RATED | {"fatigue limit": None}, warnings) == (row, [])
    assert '"weibull slope"' in bearing([*names, "dispersion"], [*values, 1.125])[1][0]


@pytest.mark.parametrize(
    "rows",
    [
        [["Cr [N]", "C0r [N]", "Cr [kgf]", "C0r [kgf]"], [71e3, 76e3, 7250, 7750]],
        [["(N)", None, "{kgf}", None], ["Cr", "C0r", "Cr", "C0r"], [71e3, 76e3, 7250, 7750]],
        [["kN", None, "kgf", None], ["Cr", "Cor", "Cr", "Cor"], [71, 76, 7250, 7750]],
        [["Ratings (kN)", None, "Ratings {kgf}", None], ["Cr", "C0r", "Cr", "C0r"], [71, 76, 7250, 7750]],
        [["Cr (N)", "C0r (N)", "Cr {kgf}", "C0r kgf"], [71e3, 76e3, 7250, 7750]],
        [["C [kN]", "C [lbf]", "C0 [kN]", "C0 [lbf]"], [71, 16000, 76, 17100]],
    ],
)
def test_a_load_may_stand_twice_in_two_units(rows):
    row, warnings = bearing(*rows)
    assert (row["capacity"], row["static capacity"], warnings) == (pytest.approx(71e3), pytest.approx(76e3), [])


@pytest.mark.parametrize("names", [["C0r", "C0r"], ["C0r [kN]", "C0r [kgf]"], ["C0r [N]", "static capacity [N]"]])
def test_two_columns_of_one_name_that_differ_are_refused(names):
    with pytest.raises(Refusal, match=r'stands twice.*"unused"'):
        bearing(names, [76e3, 7750])


def test_all_that_is_missing_is_named_at_once():
    with pytest.raises(MissingInput, match='has no value for "a" and "c", which are required'):
        read_block("block", [["a", None], ["b", 1.0]], FIELDS)
    with pytest.raises(MissingInput, match='has no column "a" and "c", which are required'):
        read_table("table", [["b", "d"], [1.0, 1.0]], FIELDS)
    block = read_block("block", [["a", 1.0], ["b", 2.0], ["c", 3.0]], FIELDS)
    assert block.need_all("a", ("b", "z")) == [1, 2]
    with pytest.raises(MissingInput, match='for "d", and no "e" or "z", which this result needs'):
        block.need_all("a", "d", ("e", "z"))
    cause = outcome(duty(["time", "note"], [1, "x"])).value.cause
    assert '"power", and no "output speed"' in cause


@pytest.mark.parametrize(
    ("headers", "units", "values"),
    [
        ("d,D,T,C,Cr,Cor,Cu,Y1", "mm,mm,mm,mm,kN,kN,kN,-", [45, 85, 21, 16, 71, 76, 8, 1.5]),
        ("d,D,C,Cr kN,Cor kN,Cu kN,Y2", "", [45, 85, 16, 71, 76, 8, 1.5]),
        ("d,D,C,Basic dynamic load rating Cr (kN),C0r (kN),Cu (kN),Y1", "", [45, 85, 16, 71, 76, 8, 1.5]),
        ("D [mm],d [mm],C [kN],C₀ [kN],Pu [kN],Y2", "", [85, 45, 71, 76, 8, 1.5]),
        ("Bore d,Outside diameter D,dynamic C,static C0,Fatigue load limit Pu,Y", "", [45, 85, 71e3, 76e3, 8e3, 1.5]),
    ],
)
def test_a_catalogues_headers(headers, units, values):
    rows = [PLACE[0] + headers.split(","), [None] * 5 + units.split(","), PLACE[1] + values]
    with collecting_warnings() as warnings:
        row = read_bearings(to_grid(rows))[0]["gear", "A"]
    assert ({label: row[label] for label in RATED}, warnings) == (pytest.approx(RATED), [])


@pytest.mark.parametrize(
    ("header", "times", "words"),
    [
        ("time [%]", [10, 60, 30], ""),
        ("time [%]", [33.3, 33.3, 33.3], ""),
        ("time [%]", [0.1, 0.6, 0.3], ""),
        ("time [h]", [10, 50, 100], ""),
        ("time", [10, 30, 60], ""),
        ("time [%]", [10, 60, 20], "does not add up to 100%"),
        ("time", ["50%", "40%", "30%"], "does not add up to 100%"),
        ("time", [0.1, 0.7, 1], "running total"),
        ("time", [10, 70, 100], "running total"),
        ("time [h]", [6, 14, 24], "running total"),
    ],
)
def test_shares_make_a_whole_and_do_not_run_up_to_it(header, times, words):
    rows = [[time, torque, 300] for time, torque in zip(times, (7000, 5000, 2000), strict=True)]
    warnings = outcome(duty([header, "torque", "speed"], *rows)).warnings
    assert [words in warning for warning in warnings] == ([True] if words else [])


def test_a_time_that_starts_each_next_row_is_its_end():
    rows = [["from", "time", "torque", "speed"], [0, 20, 7000, 240], [20, 90, 5000, 300], [90, 130, 2000, 330]]
    assert "difference of the two" in outcome(duty(*rows)).warnings[0]


@pytest.mark.parametrize(("header", "is_doubted"), [("Variant B", True), ("unused B", False), ("max", False)])
def test_a_second_column_of_values(header, is_doubted):
    rows = [[label, value, None if isinstance(value, str) else 1.2 * value] for label, value, *_ in design()]
    warnings = outcome(("BEVEL_L10", [["parameter", "Variant A", header], *rows], bearings())).warnings
    assert [warning.code for warning in warnings] == (["misread"] if is_doubted else [])


@pytest.mark.parametrize(
    ("unit", "wanted", "size"),
    [
        *(("mW", "kW", 1e-6), ("MW", "kW", 1e3), ("Watts", "kW", 1e-3), ("revolutions per minute", "rpm", 1)),
        *(("mNm", "N·m", 1e-3), ("mN·m", "N·m", 1e-3), ("MNm", "N·m", 1e6), ("MN-m", "N·m", 1e6), ("MN", "N", 1e6)),
    ],
)
def test_case_tells_milli_from_mega(unit, wanted, size):
    assert read_number("x", 1.0, wanted, unit) == pytest.approx(size)


@pytest.mark.parametrize(("unit", "wanted"), [("mw", "MW"), ("mPa", "MPa"), ("Mm", "mm")])
def test_a_doubtful_case_keeps_its_number_and_gives_a_warning(unit, wanted):
    with collecting_warnings() as warnings:
        assert read_number("x", 2.0, wanted, unit) == 2
    assert [warning.code for warning in warnings] == ["misread"]


def test_flags_beat_a_solvers_file():
    text = b"max s1,min s3\n1,1\nmax s1,min s3\nSTRESS,MPa\n1.25,-150\nbroken\n"
    options = Options(["max s1 [GPa]=max s1"], header_row=3, skip_rows=["6"])
    assert read_bytes(text, FATIGUE, options).rows[1:] == [[1250, -150]]
