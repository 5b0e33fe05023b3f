"""The paper's example and its variations, through formulas in a workbook that `gearxl calc` has recalculated.

Worked values come from a separate implementation of the equations and are given to six digits.
"""

import openpyxl
import pytest
from typer.testing import CliRunner

from gearxl._cli import app
from tests.functions.bevel.designs import L10, bearings, design, duty
from tests.support import calculate, workbook_of

LOAD, LIFE = 0.005, 0.03
PRINTED_LIVES = "{58.7,23,766,1451,28.6,68.2},{2.5,2.5,1.5,1.5,1.5,1.5}"


def force(item):
    return f'=BEVEL_FORCES(Design,"{item}")'


def part(column, row, block="Design", table="Bearings"):
    return f'=BEVEL_COMPONENTS({block},{table},"{column}","{row}")'


def item(name):
    return f'=BEVEL_SUMMARY(Design,Bearings,"{name}")'


# formula: worked, printed, tolerance on the printed value
CASES = {
    force("tangential load"): (25_122.0, 25_160, LOAD),
    force("gear axial load"): (13_434.5, 13_440, LOAD),
    force("gear radial load"): (-7650.73, -7675, LOAD),
    force("pinion axial load"): (-9488.65, -9500, LOAD),
    force("pinion radial load"): (12_205.9, 12_220, LOAD),
    force("normal load"): (29_498.1, 29_540, LOAD),
    part("radial load", "gear bearing A"): (23_863.3, 23_900, LOAD),
    part("radial load", "gear bearing B"): (13_386.4, 13_400, LOAD),
    part("radial load", "pinion bearing A"): (17_733.2, 17_750, LOAD),
    part("radial load", "pinion bearing B"): (10_913.0, 10_940, LOAD),
    part("equivalent load", "gear bearing A"): (None, 27_000, LOAD),
    part("equivalent load", "pinion bearing B"): (None, 16_720, LOAD),
    '=BEVEL_GEOMETRY(Design,"curvature sum")': (0.0682971, 0.068, LOAD),
    '=BEVEL_GEOMETRY(Design,"tooth capacity")': (115_158.6, 115_700, LOAD),
    "=BEVEL_TOOTH_CAPACITY(65,0.0682971)": (115_158.6, None, None),
    "=BEARING_L10(202400,BEARING_EQUIVALENT_LOAD(23863.3,13434.5,0.4,1.3),3.3)": (769.942, None, None),
    part("l10", "gear"): (60.2655, 58.7, LIFE),
    part("l10", "pinion"): (23.6182, 23, LIFE),
    part("l10", "gear bearing A"): (769.942, 766, LIFE),
    part("l10", "gear bearing B"): (1445.20, 1451, LIFE),
    part("l10", "pinion bearing A"): (28.7227, 28.6, LIFE),
    part("l10", "pinion bearing B"): (68.4864, 68.2, LIFE),
    part("capacity", "gear"): (None, 13_890, LIFE),
    part("capacity", "pinion"): (None, 11_170, LIFE),
    part("capacity", "gear bearing A"): (None, 40_290, LIFE),
    part("capacity", "gear bearing B"): (None, 48_890, LIFE),
    part("capacity", "pinion bearing A"): (None, 14_880, LIFE),
    part("capacity", "pinion bearing B"): (None, 19_350, LIFE),
    "=BEVEL_L10(Design,Bearings)": (L10, None, None),
    item("l10 hours"): (L10 * 1e6 / (258 * 60), None, None),
    item("line l10"): (16.4446, 16.2, LIFE),
    item("weibull slope"): (2.03044, 2.03, LIFE),
    item("capacity"): (10_823.6, None, None),
    item("line capacity"): (11_172.7, 11_060, LIFE),
    item("load life exponent"): (3.73261, 3.72, LIFE),
    f"=BEVEL_SURVIVAL({L10},Design,Bearings)": (0.9, None, None),
    f'=BEVEL_SOLVE(Design,Bearings,"output torque",{L10},100,20000)': (5384, None, None),
    f"=SYSTEM_LIFE({PRINTED_LIVES})": (16.1776, None, None),
    f"=INDEX(SYSTEM_WEIBULL({PRINTED_LIVES}),1,1)": (16.1660, None, None),
    f"=INDEX(SYSTEM_WEIBULL({PRINTED_LIVES}),1,2)": (2.04049, None, None),
    "=BEVEL_L10(Clockwise,Bearings)": (15.1833, None, None),
    "=BEVEL_L10(Design,Overhung)": (11.8569, None, None),
    part("radial load", "pinion bearing A", table="Overhung"): (41_147.0, None, None),
    part("radial load", "pinion bearing B", table="Overhung"): (13_590.7, None, None),
    "=BEVEL_L10(Twin,Bearings)": (15.4052, None, None),
    part("l10", "gear", "Twin"): (50.6435, None, None),
    part("l10", "gear bearing A", "Twin"): (262.825, None, None),
    part("l10", "gear bearing B", "Twin"): (2371.85, None, None),
    "=BEVEL_DUTY_HOURS(Design,Bearings,Duty)": (1184.89, None, None),
}


@pytest.fixture(scope="module")
def stored(tmp_path_factory):
    path = tmp_path_factory.mktemp("bevel") / "worked.xlsx"
    ranges = {
        "Design": design(),
        "Bearings": bearings(),
        "Clockwise": design(pinion_rotation="cw"),
        "Overhung": bearings(pinion_a={"distance": -40, "capacity": 150_000}, pinion_b={"distance": 140}),
        "Twin": design(pinion_count=2, pinion_separation=120, pinion_1_share=0.6, output_torque=9000),
        "Duty": duty((0.1, 7000, 240), (0.6, 5384, 258), (0.3, 3000, 300)),
    }
    path.write_bytes(workbook_of(CASES, **ranges))
    assert CliRunner().invoke(app, ["calc", str(path)]).exit_code == 0
    values = openpyxl.load_workbook(path, data_only=True)["Results"].values
    return {formula: row[0] for formula, row in zip(CASES, values, strict=True)}


@pytest.mark.parametrize("formula", CASES)
def test_worked_and_printed_values(stored, formula):
    worked, printed, tolerance = CASES[formula]
    assert worked is None or stored[formula] == pytest.approx(worked, rel=1e-4)
    assert printed is None or stored[formula] == pytest.approx(printed, rel=tolerance)


def test_inch_units_in_another_order_and_case_give_the_same_life():
    pound = 4.4482216152605
    block = [
        ["Main reduction, inch drawing"],
        ["Parameter", "Value", "Unit"],
        ["OUTPUT_TORQUE", 5384 / (pound * 0.0254), "in-lb", "from the spec"],
        [None],
        ["Geometry"],
        ["Face-Width", f"{65 / 25.4} in"],
        ["Cone Distance [inch]", 260 / 25.4],
        ["PinionRotation", "Counter-clockwise"],
        ["Pinion Hand", "LH"],
        ["spiral angle", 0.4363323129985824, "rad"],
        ["Shaft angle", "81.8°"],
        ["Gear teeth", "81", "teeth"],
        ["pinion teeth", 17, "-"],
    ]
    table = [
        ["Y", "x", "Thrust", "Part no.", "Capacity (lbf)", "Distance", "Position", "SHAFT", "Load-life exponent"],
        [None, None, None, None, None, "in"],
        *([r[8], r[7], r[6], "7", r[3] / pound, r[2] / 25.4, r[1].lower(), r[0], r[5]] for r in bearings()[:0:-1]),
    ]
    formulas = ["=BEVEL_L10(Inch,InchBearings)", "=BEVEL_L10(Design,Bearings)"]
    inch, metric = calculate(formulas, Inch=block, InchBearings=table, Design=design(), Bearings=bearings())
    assert inch == pytest.approx(metric, rel=1e-12)


@pytest.mark.parametrize(
    ("block", "table", "code", "words"),
    [
        ([*design(), ["presure angle", 20]], bearings(), "#VALUE!", '"presure angle" in design is not known. Did you'),
        (design(face_width=None), bearings(), "#VALUE!", "face width in design is empty"),
        (
            design(face_width=300),
            bearings(),
            "#NUM!",
            "face width is 300 mm, but it must be less than the cone distance",
        ),
        (design(), bearings(pinion_a={"capacity": -1}), "#NUM!", "pinion bearing A capacity is -1"),
        (design(), bearings(gear_b={"thrust": "yes"}), "#VALUE!", "the gear shaft has two thrust bearings"),
        (design(spiral_angle="=NA()"), bearings(), "#N/A", "spiral angle in design holds the error #N/A"),
    ],
)
def test_bad_input_gives_a_real_error_that_the_check_explains(block, table, code, words):
    formulas = ["=BEVEL_L10(Design,Bearings)", "=ISERROR(A1)", '=GEARXL_CHECK("BEVEL_L10",Design,Bearings)']
    life, is_error, check = calculate(formulas, Design=block, Bearings=table)
    assert (life, is_error) == (code, True)
    assert words in check
