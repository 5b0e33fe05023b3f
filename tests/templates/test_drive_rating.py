"""drive-rating, changed as users will change it, against the made-up reducer's own values and closed forms."""

import itertools
import math
import re

import numpy as np
import pytest

from gearxl._cells.values import CellError
from gearxl._functions import all_functions
from gearxl._functions.bevel.inputs import DESIGN_FIELDS
from gearxl._functions.rating import RATING_FIELDS
from gearxl._hosts.headless import recalculate
from tests.support import call, run
from tests.templates.drives import (
    AGMA,
    BALLS,
    BELT,
    COASTING,
    HELICAL,
    INCH,
    NAMES,
    SMALL_BEARING,
    STRAIGHT,
    WEAR,
    bearings,
    blocks,
    duty,
    rated,
)
from tests.templates.made import built, calculated, example, formula_texts
from tests.templates.pages import line, page_text, rows_of

POUND_FORCE = 4.448222
PASSING = {"Input_Power": 11}


def drawn(result, part):
    """A part's points in the sketch, in the chart's own coordinates."""
    rows = rows_of(result, "Workings")
    first = next(at for at, row in enumerate(rows) if row[0] == part and isinstance(row[5], float))
    count = next(
        n for n, row in enumerate(rows[first + 1 :], 1) if str(row[0]).startswith(("pinion ", "gear ", "frame"))
    )
    return np.array([complex(*row[5:7]) for row in rows[first : first + count]])


def from_apex(result, part, cone_distance):
    """The same in mm from the apex, as complex numbers: the pinion's shaft is the real axis."""
    heel, apex, _ = drawn(result, "pinion pitch cone")
    return (drawn(result, part) - apex) * cone_distance / abs(heel - apex)


def test_the_example_is_the_reducer_with_a_larger_pinion_bearing_and_is_met():
    result = rated()
    assert (result.problems, result.warnings, result.value("Result_Status")) == ((), (), "OK")
    assert result.value("Result_Verdict") == "MET for teeth and bearings. Not rated: shafts, scuffing."
    assert line(result, "outside diameter")[:3] == [
        pytest.approx(73.903, abs=5e-4),
        pytest.approx(194.683, abs=5e-4),
        "mm",
    ]
    expected = {
        "dynamic factor": [1.0348],
        "transverse load factor": [1.2633],
        "contact stress": [1156.5],
        "pitting safety": [1.366, 1.414],
        "root stress": [316.7, 307.6],
        "bending safety": [2.544, 2.664],
    }
    for label, values in expected.items():
        assert line(result, label)[: len(values)] == pytest.approx(values, rel=4e-4), label
    assert [result.value(f"Result_{kind}_Safety") for kind in ("Pitting", "Bending")] == pytest.approx(
        [1.366, 2.544], rel=4e-4
    )
    assert "ISO 281:2007; pitting by ISO 10300:2023; bending by ISO 10300:2023" in result.value("Result_Methods")
    assert "capacity model" not in page_text(result)
    assert "capacity model would decide otherwise" in page_text(result, "Calculation")


@pytest.mark.parametrize(
    ("settings", "loads"),
    [
        ({}, [9376.90, 2153.50, 4032.75, 2424.22]),
        pytest.param(
            bearings(arrangement="face-to-face"), [6386.09, 9800.16, 3373.26, 4127.66], marks=pytest.mark.slow
        ),
        pytest.param(
            duty((1, -22_000 / (1750 * math.pi / 30), 1750)),
            [8103.08, 8975.71, 7195.00, 1804.10],
            marks=pytest.mark.slow,
        ),
    ],
    ids=["back-to-back", "face-to-face", "coasting"],
)
def test_the_bearings_loads(settings, loads):
    result = rated(SMALL_BEARING, {"Input_Application_Factor": 1, "Input_Viscosity_100": 19}, settings)
    assert line(result, "equivalent load")[:4] == pytest.approx(loads, abs=0.006)
    if not settings:
        assert line(result, "basic life")[:4] == pytest.approx([6364.4, 205_693, 325_556, 425_736], rel=1e-5)
        assert line(result, "modified life")[:4] == pytest.approx([4878.8, 329_492, 231_026, 237_203], rel=2e-3)
        assert result.value("Result_Life") == pytest.approx(4853.5, rel=2e-3)


def test_the_steps_can_be_followed_by_their_equations():
    result = rated(INCH)
    rows = rows_of(result, "Calculation")
    v = {row[1]: row[2] for row in reversed(rows) if isinstance(row[2], float)}
    product = lambda *symbols: math.prod(v[symbol] for symbol in symbols)  # noqa: E731
    assert v["Fmt"] == pytest.approx(2 * v["T1"] / v["dm"], rel=1e-9)
    hertz = math.sqrt(v["Fn"] / (v["lbm"] * v["ρrel"]))
    assert v["σH0"] == pytest.approx(hertz * product("ZM-B", "ZLS", "ZE", "ZK"))
    assert v["σH"] == pytest.approx(v["σH0"] * math.sqrt(product("KA", "Kv", "KHβ", "KHα")))
    assert v["SH"] == pytest.approx(product("σHlim", "ZNT", "ZL", "Zv", "ZR", "ZW", "ZX", "ZKP") / v["σH"])
    assert v["σF0"] == pytest.approx(product("Fmt", "YFa", "YSa", "Yε", "YBS", "YLS") / (v["bv"] * v["mmn"]))
    assert v["σF"] == pytest.approx(product("σF0", "KA", "Kv", "KFβ", "KFα"))
    assert v["SF"] == pytest.approx(product("σFlim", "YST", "YNT", "YδrelT", "YRrelT", "YX", "YM") / v["σF"])
    assert v["εvγ"] == pytest.approx(v["εvα"] + v["εvβ"])
    assert v["εvα"] == pytest.approx(v["gvα"] / v["pvet"])
    assert v["smn"] == pytest.approx(
        v["mmn"] * (math.pi / 2 + 2 * v["xsm"] + 2 * v["xhm"] * math.tan(math.radians(20)))
    )
    assert v["L10h"] == pytest.approx((v["C"] / v["Pm"]) ** v["p"] * 1e6 / (60 * 1750))
    assert v["R"] == pytest.approx(0.9 ** ((20_000 / (v["aISO"] * v["L10h"])) ** v["ε"]))
    assert line(result, "equivalent load")[0] == pytest.approx(v["X"] * v["Fr"] + v["Y"] * v["Fa"])
    assert (v["Fa"] / v["Fr"] > v["e"], v["κ"]) == (True, pytest.approx(v["ν"] / v["ν1"]))
    assert v["SH"] == pytest.approx(result.value("Result_Pitting_Safety"))


@pytest.mark.slow
def test_an_inch_design_is_its_metric_twin_in_other_units():
    metric = {"Input_Outer_Module": 5.08, "Input_Face_Width": 31.75, "Input_Cutter_Radius": 95.25}
    twin = rated(metric, {"Input_Power": 14.913997}, bearings(distance=[-31.75, 101.6, 50.8, 88.9]))
    inch = rated(INCH)
    assert (inch.value("Result_Status"), inch.warnings) == ("OK", ())
    for name in ("Result_Life", "Result_Largest_Torque", "Result_Bending_Safety"):
        assert inch.value(name) == pytest.approx(twin.value(name), rel=1e-6)
    assert line(inch, "pitch diameter")[:3] == [pytest.approx(14 / 5), pytest.approx(43 / 5), "in"]
    assert line(inch, "power")[:2] == [pytest.approx(20), "hp"]
    assert line(inch, "torque")[0] == pytest.approx(63_025 * 20 / 1750, rel=1e-5)
    assert "20 hp" in inch.value("Result_Load")
    pairs = zip(rows_of(twin, "Calculation"), rows_of(inch, "Calculation"), strict=True)
    converted = [(si, us) for si, us in pairs if isinstance(si[2], float) and isinstance(si[4], str) and si[4] != us[4]]
    assert len(converted) > 60
    for si, us in converted:
        size = math.sqrt(call("GEARXL_CONVERT", 1, "psi", "MPa")) if si[4] == "√MPa" else None
        size = {"N/(mm·µm)": POUND_FORCE / 25.4 / 0.0254, "kg/mm": 0.45359237 / 25.4}.get(si[4], size)
        assert us[2] * (size or call("GEARXL_CONVERT", 1, us[4], si[4])) == pytest.approx(si[2], rel=1e-5, abs=1e-9), si


@pytest.mark.parametrize(
    "settings",
    [
        STRAIGHT,
        {"Input_Shaft_Angle": 60},
        bearings(distance=[-30, 100, -45, 130]) | {"Input_Power": 15},
        BALLS | PASSING,
        BELT | HELICAL,
        COASTING | WEAR,
        COASTING | dict.fromkeys(("Input_Power", "Input_Input_Speed")),
        AGMA | {"Input_Bending_Limit": 240, "Input_Roughness": 0.4, "Input_Bending_Model": "agma 2003"},
        {"Input_Power": None, "Input_Output_Torque": 300, "Input_Oil": "ISO VG 320", "Input_Cleanliness": None},
        {
            "Input_Tooth_Proportions": None,
            "Input_Pinion_Addendum": 5.3,
            "Input_Gear_Addendum": 2.3,
            "Input_Whole_Depth": 8.5,
        },
    ],
    ids="straight, 60°, overhung gear, balls, shaft loads, wear, duty alone, AGMA, torque, depths".split(", "),
)
@pytest.mark.slow
def test_other_drives_are_rated_without_a_warning_and_every_mode_is_listed(settings):
    result = rated(settings)
    assert (result.problems, result.warnings, result.value("Result_Status")) == ((), (), "OK")
    reliability = call("DRIVE_SUMMARY", *blocks(result), 20_000, 0.9, "reliability")
    assert result.value("Result_Reliability") == pytest.approx(reliability)
    assert result.value("Result_Pitting_Safety") == call(
        "DRIVE_SUMMARY", *blocks(result), 20_000, 0.9, "pitting safety"
    )
    rows = rows_of(result, "Calculation")
    first = next(at for at, row in enumerate(rows) if row[7] == "reliability at the required life") + 1
    listed = list(itertools.takewhile(lambda row: row[7], rows[first:]))
    assert [[row[0]] for row in listed] == call("DRIVE_MODES", *blocks(result), 20_000, 0.9, "name")
    shares = [row[7] for row in listed if row[7] != "> 99%"]
    assert math.prod(shares) * 0.99 ** (len(listed) - len(shares)) <= reliability <= math.prod(shares) * (1 + 1e-9)
    assert all(isinstance(cell, str) or cell < 1e10 or cell == 1e99 for row in listed for cell in (row[2], row[4]))


@pytest.mark.slow
def test_a_method_is_compared_once_it_has_its_inputs_and_a_life_beyond_a_curve_says_so():
    before, after = rated(), rated(AGMA, {"Input_Roughness": 0.4})
    curve_end = f"{1e10 / (60 * 1750):_.0f}".replace("_", " ")
    assert line(before, "pitting by ISO 10300")[:3] == ["counted", f"> {curve_end}", "> 99%"]
    for method in ("bending by AGMA 2003", "pitting by the contact map model"):
        assert (line(before, method), line(after, method)[0]) == (["no inputs"], "compared")
    strong = rated(bearings(capacity=2e7, static_capacity=2e7), {"Input_Power": 15})
    assert line(strong, "life at the required reliability", "Summary")[0].startswith(f"over {curve_end} h")


def test_the_calculation_has_the_stresses_and_factors_of_the_method_that_counts():
    """AGMA's equations, as the sheet prints them."""
    agma = {"Input_Contact_Limit": 1550, "Input_Pitting_Geometry_Factor": 0.11}
    result = rated(AGMA, agma, dict.fromkeys(("Input_Pitting_Model", "Input_Bending_Model"), "agma 2003"))
    rows = {row[1]: row[2:4] for row in rows_of(result, "Calculation")}
    (kv, _), (khb, _), (zx, yx), (zz, yz) = (rows[symbol] for symbol in ("Kv", "KHβ", "Zx, Yx", "ZZ, YZ"))
    load = 2000 * rows["T1"][0] / (14 * 4.5) * 1.25 * kv * khb
    contact = rows["ZE"][0] * math.sqrt(load * zx * rows["Zxc"][0] / (30 * 14 * 4.5 * 0.11))
    root = load * yx / (30 * 4.5 * 0.23)
    assert [rows["σH"][0], rows["σF"][0]] == pytest.approx([contact, root])
    znt, ynt = rows["ZNT1, YNT1"]
    assert [rows["SH"][0], rows["SF"][0]] == pytest.approx([1550 * znt / zz / contact, 380 * ynt / yz / root])
    assert rows["SF"][0] == pytest.approx(line(result, "bending safety", "Summary")[1])
    assert rows["SF stat"][0] > rows["SF"][0]


@pytest.mark.slow
def test_the_sheets_say_which_load_is_rated():
    assert "nominal load of 22 kW at 1750 rpm" in rated().value("Result_Load")
    result = rated(COASTING)
    assert "duty cycle of 3 load cases" in result.value("Result_Load")
    assert "22 kW at 1750 rpm of the pinion is NOT rated" in result.value("Result_Load")
    assert result.value(str(NAMES["Input_Power"].cell(0, 2))).startswith("NOT RATED")
    assert sum("NOMINAL load" in str(row[0]) for row in rows_of(result, "Calculation")) == 2
    assert rated(COASTING, {"Input_Power": 5}).value("Result_Life") == result.value("Result_Life")
    alone = rated(COASTING, {"Input_Power": None})
    assert sum("need a nominal load" in str(row[0]) for row in rows_of(alone, "Calculation")) == 2


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"Input_Face_Width": None}, "face width in design is empty"),
        ({"Input_Diametral_Pitch": 5}, 'both "outer module" and "diametral pitch"'),
        ({"Required_Reliability": 90}, "type 90%"),
        ({"Required_Life": "5 years"}, "years"),
        ({"Input_Pinion_Bearing_A_Distance": -130}, "pinion bearing A distance is -130"),
        (duty((1, 100, None)), "input speed in row 2"),
        ({"Input_Flank_Rz": None}, "flank rz"),
        ({"Input_Minimum_Pitting_Safety": "high"}, "minimum pitting safety"),
        ({"Input_Units": "metric"}, "SI or US"),
    ],
)
@pytest.mark.slow
def test_bad_input_gives_one_cause_and_leaves_no_number(settings, cause):
    result = rated(settings, {"Input_Studies": "yes"})
    assert cause in result.value("Result_Status")
    assert cause in page_text(result)
    assert " | " not in result.value("Result_Status")
    assert result.value("Result_Verdict").startswith("NO RESULT")
    shown = [cell for sheet in ("Summary", "Findings", "Calculation") for row in rows_of(result, sheet) for cell in row]
    assert not [cell for cell in shown if isinstance(cell, float)]
    assert sum(isinstance(cell, CellError) for cell in shown) <= 4


@pytest.mark.parametrize(
    ("angle", "distances"), [(90, [-30, 100, 50, 90]), (60, [40, 45, -30, 110]), (105, [30, 100, 50, 90])]
)
@pytest.mark.slow
@pytest.mark.parametrize("error", [{}, {"Input_Oil": "salad", "Input_Gear_Bearing_B_Capacity": None}])
def test_the_sketch_is_to_scale_and_outlives_an_error_elsewhere(angle, distances, error):
    inches = {str(NAMES["Bearings"].cell(0, 4)): "distance [in]", **bearings(distance=[d / 25.4 for d in distances])}
    result = rated({"Input_Shaft_Angle": angle}, inches, error)
    shaft = math.radians(angle)
    pitch = math.atan2(math.sin(shaft), 43 / 14 + math.cos(shaft))
    cone = 4.5 * 14 / 2 / math.sin(pitch)
    for member, turn, own, (a, b) in (
        ("pinion", 0, pitch, distances[:2]),
        ("gear", shaft, shaft - pitch, distances[2:]),
    ):
        along = lambda part: from_apex(result, f"{member} {part}", cone) * np.exp(-1j * turn)  # noqa: B023, E731
        middle = (cone - 15) * math.cos(own)
        assert [along(f"bearing {at}").mean() for at in "AB"] == pytest.approx([middle - a, middle + b])
        assert np.angle(along("pitch cone")[0]) == pytest.approx(own)
        assert 2 * along("teeth").imag.max() == pytest.approx(
            call("BEVEL_BLANK", result.value("Design"), f"{member} outside diameter")
        )
        assert np.abs(drawn(result, f"{member} thrust").imag).max() < 1
    for chart in (chart for sheet in built("drive-rating").workbook for chart in sheet._charts if chart.x_axis.delete):
        size, frame = chart.anchor.ext, chart.layout.manualLayout
        across, up = size.width * frame.w / chart.x_axis.scaling.max, size.height * frame.h / chart.y_axis.scaling.max
        assert across == pytest.approx(up, rel=1e-4)


@pytest.mark.parametrize(("rotation", "sense"), [("cw", 1), pytest.param("ccw", -1, marks=pytest.mark.slow)])
def test_the_sketchs_arrows_follow_the_rotation(rotation, sense):
    """A left-hand pinion that turns clockwise is pushed out of mesh, and its near side moves up."""
    result = rated({"Input_Pinion_Rotation": rotation})
    _, tail, head, *_ = drawn(result, "pinion thrust")
    assert np.sign((head - tail).real) == sense
    pinion, gear = (np.diff(drawn(result, f"{member} rotation")[5:7])[0] for member in ("pinion", "gear"))
    assert (np.sign(pinion.imag), np.sign(gear.real)) == (sense, sense)  # Both move toward the mesh, or from it.


def test_the_studies_are_off_until_switched_on_and_then_agree_with_the_summary():
    below = rows_of(rated(), "Studies")
    below = below[next(at for at, row in enumerate(below) if row[0] == "Life against one input") :]
    assert not [cell for row in below for cell in row if isinstance(cell, float)]
    result = rated(SMALL_BEARING, {"Input_Studies": "yes", "Study_From": 66_000, "Study_Greatest_Size": 1.6})
    assert (result.problems, result.warnings, result.value("Result_Studies_Status")) == ((), (), "OK")
    assert line(result, 66_000, "Studies") == [pytest.approx(result.value("Result_Life")), "NOT MET"]
    width, torque = line(result, pytest.approx(4.5), "Studies")[:2]
    assert (width, torque) == (pytest.approx(30), math.floor(10 * result.value("Result_Largest_Torque")) / 10)
    assert line(result, "pinion bearing A capacity", "Studies") == [pytest.approx(10 / 3, rel=0.02)]
    (shown,) = line(result, "value that just passes", "Studies")
    assert 0 <= shown - result.value("Study_Size") < 100
    sized = rated(SMALL_BEARING, {"Input_Pinion_Bearing_A_Capacity": shown})
    assert 0.9 <= sized.value("Result_Reliability") < 0.901
    assert result.value("Study_Reliability") > result.value("Result_Reliability")  # Only a lucky load reaches it.


def test_no_edit_can_cost_more_than_150_calls():
    """Every call in every formula, whether or not its branch is taken. A host calls an array formula's once."""
    texts = formula_texts("drive-rating")
    words = [word for text in texts for word in re.findall(r"([\w.]+)\(", re.sub('"[^"]*"', "", text))]
    assert 30 < sum(word in all_functions() for word in words) <= 150


@pytest.mark.slow
def test_the_command_line_sets_inputs_by_name(tmp_path):
    (path := tmp_path / "drive.xlsx").write_bytes(calculated("drive-rating"))
    settings = "Input_Outer_Module=6", "Input_Face_Width=40", "Input_Power=18", "Required_Life=10000"
    printed = run("calc", path, *(f"--set={setting}" for setting in settings))
    assert (printed.exit_code, "warning" in printed.output) == (0, False), (printed.output, printed.exception)
    assert recalculate(path.read_bytes()).value("Result_Verdict").startswith("MET")


def test_bevel_drive_says_which_method_would_decide_otherwise():
    result = example("bevel-drive")
    assert result.value("Result_Methods").startswith("Met: 97.9%")
    assert "pitting by the capacity model, bending by AGMA 2003" in result.value("Result_Methods")
    assert re.search(
        r"contact map model would decide otherwise \(not met, at 6[67]", result.value("Result_Other_Methods")
    )


def test_a_designation_follows_its_bearing_and_is_no_input():
    table = NAMES["Bearings"]
    swapped = {str(table.cell(row, 1)): position for row, position in ((3, "B"), (4, "A"))}
    result = rated(bearings(designation=[30308, "30207 J2", 30308, 30207]), swapped)
    assert result.value("Result_Status") == "OK"
    names = ("pinion bearing A", "pinion bearing B", "gear bearing A", "gear bearing B")
    assert [line(result, name, "Summary")[0] for name in names] == ["30308", "30207 J2", "30207", "30308"]


@pytest.mark.slow
def test_the_verdict_stays_in_view_over_the_inputs():
    result = rated(SMALL_BEARING)
    assert result.value("Inputs!A3").startswith("NOT MET: reliability.")
    assert result.value("Rating!A3").endswith("Limited by pinion bearing A.")
    assert rated({"Input_Face_Width": None}).value("Bearings!A3").startswith("NO RESULT")
    assert built("drive-rating").workbook["Inputs"].freeze_panes == "A5"


def test_every_label_has_a_row_but_those_of_two_pinions_and_of_research():
    labels = {row[0] for name in ("Design", "Conditions", "Rating") for row in rated().value(name)}
    lacking = {field.label for field in (*DESIGN_FIELDS, *RATING_FIELDS)} - labels
    assert lacking == {
        "pinion torque",
        "pinion count",
        "pinion separation",
        "pinion 1 share",
        "hypoid offset",
        "minimum shaft safety",
    }


@pytest.mark.parametrize(
    ("least", "greatest", "answer"),
    [(10_000, 20_000, "none in this range passes"), (40_000, 50_000, "all in this range pass")],
)
@pytest.mark.slow
def test_the_studies_say_why_no_size_is_found_and_follow_the_units(least, greatest, answer):
    study = {"Study_Input": "pinion bearing A capacity [lbf]", "Study_From": least, "Study_To": greatest}
    result = rated(study, {"Input_Studies": "yes", "Input_Units": "US"})
    assert result.value("Study_Size") == answer
    assert line(result, pytest.approx(25.4 / 4.5), "Studies")[0] == pytest.approx(30 / 25.4)
