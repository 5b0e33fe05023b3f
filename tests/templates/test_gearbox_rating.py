"""gearbox-rating, changed as users will change it, against the worked gearbox's values and closed forms."""

import math
import re

import numpy as np
import pytest

from gearxl._functions import all_functions
from gearxl._functions.train.inputs import TRAIN_SERVICE_FIELDS
from gearxl._functions.train.stages import STAGE_FIELDS
from gearxl._hosts.headless import recalculate
from tests.importing.test_histories import log_file, run
from tests.support import ROOT, call
from tests.templates.gearboxes import book, cleared, filled, four_stages, gearmotor, in_inches, ranges, rated
from tests.templates.made import calculated, formula_texts
from tests.templates.pages import frozen, line, page_text, rows_of, text_of

pytestmark = pytest.mark.slow
GUIDE = (ROOT / "docs/rate-your-gearbox.md").read_text(encoding="utf-8")
RADIAL_LOADS = [1884.32, 7269.55, 8951.29, 11_276.7, 3629.05, 18_532.5]
BASIC_LIVES = [1_629_140, 45_398.5, 167_418, 67_442.8, 145_535, 77_310.9]


def of_bearings(result, label):
    return [cell for number in range(3) for cell in line(result, label, number=number) if isinstance(cell, float)]


def drawn(result):
    """Each stroke of the sketch by its label or name, as complex numbers in the chart's coordinates."""
    (chart,) = book().workbook["Bearings"]._charts
    strokes = {}
    for series in chart.series:
        name = result.value(series.tx.strRef.f) if series.tx.strRef else series.tx.v
        x, y = (np.ravel(result.value(one.numRef.f)) for one in (series.xVal, series.yVal))
        if x.max() < 9:
            strokes.setdefault(name, []).append(x + 1j * y)
    return strokes


@pytest.mark.parametrize(("settings", "force"), [({}, 1), (in_inches, 4.448222)], ids=["SI", "inches"])
def test_the_example_is_the_worked_gearbox_and_is_met(settings, force):
    result = rated(settings and settings(rated()))
    assert (result.problems, result.warnings, result.value("Result_Status")) == ((), (), "OK")
    assert result.value("Result_Verdict") == "MET for teeth, bearings and shafts. Not rated: scuffing."
    assert np.multiply(of_bearings(result, "radial load"), force) == pytest.approx(RADIAL_LOADS, rel=1e-4)
    assert of_bearings(result, "basic life") == pytest.approx(BASIC_LIVES, rel=1e-4)
    assert line(result, "pinion pitting safety")[:2] == pytest.approx([1.36576, 1.34029], rel=1e-4)
    assert line(result, "gear bending safety")[:2] == pytest.approx([2.66378, 4.31324], rel=1e-4)
    assert line(result, "shaft fatigue safety", "Summary")[:2] == ["shaft 2", pytest.approx(5.01587, rel=1e-4)]
    slope = line(result, "bearing slope [mrad], at most", "Summary")
    assert slope[:2] == ["shaft 2 bearing A", pytest.approx(0.418, rel=0.01)]


def test_the_steps_of_a_helical_stage_can_be_followed_by_their_equations():
    rows = rows_of(rated({"Input_Units": "US", "Input_Stage_2_Face_Load_Factor": None}), "Calculation")
    first = next(at for at, row in enumerate(rows) if "ISO 6336: geometry" in str(row[0]))
    last = next(at for at, row in enumerate(rows) if "ISO 10300: gear blank" in str(row[0]))
    v = {row[1]: row[3] for row in rows[first:last]}
    product = lambda *symbols: math.prod(v[symbol] for symbol in symbols)  # noqa: E731
    assert (v["d1"], v["Ft"]) == pytest.approx((19 * v["mn"] / math.cos(math.radians(12)), 2 * v["T1"] / v["d1"]))
    load = math.sqrt(v["Ft"] * (v["u"] + 1) / product("d1", "b", "u"))
    assert v["σH0"] == pytest.approx(product("ZH", "ZE", "Zε", "Zβ") * load)
    assert v["σH1"] == pytest.approx(product("ZB", "σH0") * math.sqrt(product("KA", "Kγ", "Kv", "KHβ", "KHα")))
    assert v["σHG1"] == pytest.approx(product("σHlim1", "ZNT1", "ZL", "Zv", "ZR", "ZW1", "ZX"))
    assert v["σF01"] == pytest.approx(product("Ft", "YF1", "YS1", "Yβ", "YB1", "YDT") / product("b", "mn"))
    assert v["σF1"] == pytest.approx(product("σF01", "KA", "Kγ", "Kv", "KFβ", "KFα"))
    assert v["σFG1"] == pytest.approx(product("σFlim1", "YST", "YNT1", "YδrelT1", "YRrelT1", "YX1", "YM"))


def test_a_notch_can_be_followed_by_hand():
    loads, fatigue, peak = (row for row in rated().value("Strength!A1:L400") if row[0] == "shaft 2 at 90")
    _, _, diameter, _, _, _, moment, _, _, bending, torsion, _ = loads
    _, tensile, notch, _, size, roughness, limit, _, bearable, bearable_torsion, safety, _ = fatigue
    assert (moment, bending) == pytest.approx((423.219, 32_000 * moment / (math.pi * diameter**3)), rel=1e-4)
    assert limit == pytest.approx(0.5 * tensile / (notch / size + 1 / roughness - 1))
    assert safety == pytest.approx(1 / math.hypot(bending / bearable, torsion / bearable_torsion))
    assert peak[8] == pytest.approx(1 / math.hypot(peak[2] / peak[5] + peak[3] / peak[6], peak[4] / peak[7]))
    assert (safety, peak[8]) == pytest.approx((5.18899, 19.0255), rel=1e-4)


@pytest.mark.parametrize("design", [gearmotor, four_stages], ids=["helical, bevel, helical", "four stages"])
def test_another_gearbox_has_the_functions_verdict_and_every_check(design):
    result = rated(design())
    header, *checks = call("TRAIN_CHECKS", *ranges(result))
    assert (header[4:], result.problems) == (["outcome", "text"], ())
    assert result.value("Result_Verdict") == call("TRAIN_SUMMARY", *ranges(result), "conclusion")
    copy = frozen(result)
    assert ("Shaft 5" in text_of(copy["Strength"])) == (design is four_stages)
    page = text_of(copy["Summary"])
    assert [one[5] for one in checks if one[4] not in ("met", "note") and one[5] not in page] == []
    listed = {tuple(row[:2]) for row in rows_of(result, "Findings")}
    assert {tuple(one[:2]) for one in checks if one[2] != ""} <= listed
    titles = {str(row[0]).partition(" [")[0] for row in rows_of(result, "Summary")}
    assert {one[0] for one in checks[1:] if one[2] != ""} <= titles


def test_what_is_left_blank_is_named_as_not_rated_and_is_not_printed():
    result = rated(cleared("Bearings", 1), cleared("Shafts"))
    assert (result.problems, result.value("Result_Status")) == ((), "OK")
    assert result.value("Result_Verdict").startswith("MET for teeth. Not rated: bearings, shafts")
    copy = frozen(result)
    assert copy["Strength"].sheet_state == "hidden"
    assert "Bearings, by ISO 281" not in text_of(copy["Calculation"])
    assert "Stage 3" not in text_of(copy["Summary"])


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"Input_Stage_2_Kind": "planetary"}, 'kind of stage 2 is "planetary"'),
        ({"Input_Stage_2_Centre_Distance": 200}, "stage 2"),
        ({"Input_Stage_2_Spiral_Angle": 30}, "only a bevel stage takes"),
        ({"Input_Shaft_4_Bearing_A_Location": 30}, "shaft 4"),
    ],
)
def test_what_is_outside_the_model_is_refused_by_name(settings, cause):
    result = rated(settings)
    assert result.value("Result_Verdict").startswith("NO RESULT")
    assert cause in page_text(result)


@pytest.mark.parametrize(("rotation", "sense"), [("cw", 1), ("ccw", -1)])
def test_the_sketch_is_to_scale_follows_the_signs_and_outlives_an_error(rotation, sense):
    strokes = drawn(rated({"Input_Input_Rotation": rotation, "Input_Oil": "salad"}))
    (outline,), (pinion,), (gear,) = (strokes[name] for name in ("shaft 3 outline", "shaft 2 pinion", "shaft 3 gear"))
    mm, origin = np.ptp(outline.real) / 380, outline.real.min() + 1j * outline[:-1].imag.mean()
    assert np.ptp(outline.imag) / mm == pytest.approx(78)
    assert [
        (one.real.mean() - origin.real) / mm for one in (*strokes["shaft 3 bearing A"], *strokes["shaft 3 bearing B"])
    ] == pytest.approx([20, 225])
    assert (gear[:4].mean() - origin) / mm == pytest.approx(165)
    assert np.ptp(gear.imag) / mm == pytest.approx(76 * 3.5 / math.cos(math.radians(12)))
    assert pinion.imag.min() == pytest.approx(gear.imag.max())
    assert (np.diff(pinion[-2:]).imag > 0, np.diff(gear[-2:]).imag < 0) == (True, True)
    (bevel,) = strokes["shaft 1 pinion"]
    assert abs(bevel[0] - bevel[3]) > abs(bevel[1] - bevel[2]), "its apex is to the right"
    # Shaft 2 turns against shaft 1, and a left-hand pinion that turns ccw is pushed to the right.
    thrusts = [np.sign(np.diff(strokes[f"shaft {name} thrust"][0][:2]).real[0]) for name in ("2 pinion", "3 gear")]
    turns = [np.sign(np.diff(strokes[f"shaft {shaft} rotation"][0][3:5]).imag[0]) for shaft in (1, 2, 3)]
    assert (thrusts, turns) == ([sense, -sense], [-sense, sense, -sense])
    assert {f"1 {rotation}", "pinion 1 LH", "gear 1 RH, pinion 2 LH", "gear 2 RH"} <= strokes.keys()


@pytest.mark.parametrize(("apex", "sense"), [("right", 1), ("left", -1)])
def test_the_sketch_shows_each_apex_and_the_outside_load(apex, sense):
    strokes = drawn(rated({"Input_Stage_1_Gear_Apex": apex}))
    (outline,), (cone,), (load,) = (strokes[name] for name in ("shaft 3 outline", "shaft 2 gear cone", "load"))
    mm = np.ptp(outline.real) / 380
    # At a right angle, the gear's apex lies one mean radius of the pinion from the middle of its face.
    mean_radius = (14 * 4.5 - 30 * math.sin(math.atan(14 / 43))) / 2
    assert (cone[1] - (cone[0] + cone[2]) / 2) / mm == pytest.approx(sense * mean_radius)
    assert (load[1].real - outline.real.min()) / mm == pytest.approx(325)


def test_page_1_names_each_outside_force_and_no_bearing_of_a_shaft_that_is_not_there():
    def also(*settings):
        return line(rated(*settings), "Also", "Summary")[0]

    assert also() == "A force on shaft 3 (location: 325 mm; radial load: 6000 N; angle: 90 deg)."
    assert "shaft 3 bearing B" in page_text(rated())
    assert "shaft 4 bearing" not in page_text(rated())
    assert also(cleared("Shafts")).startswith("No belt")
    thrusts = filled("Shafts", [[2, "load", 10 * at, *[None] * 5, -at] for at in range(1, 6)])
    assert also(cleared("Shafts"), thrusts).endswith("(location: 40 mm; axial load: -4 N). The sheet Shafts has more.")


def test_the_chart_has_the_weakest_parts_beside_the_whole():
    result, (_, chart) = rated(), book().workbook["Summary"]._charts
    whole, weakest, *_ = chart.series
    assert result.value(weakest.tx.strRef.f) == "shaft 1 bearing B"
    lives, part, all_parts = (np.ravel(result.value(one.numRef.f)) for one in (whole.xVal, weakest.yVal, whole.yVal))
    assert part == pytest.approx(0.9 ** ((lives / BASIC_LIVES[1]) ** 1.5), abs=1e-4)
    assert all_parts[:30] == pytest.approx(0.9 ** sum((lives[:30] / life) ** 1.5 for life in BASIC_LIVES), abs=1e-4)


def test_the_studies_size_a_bearing_that_then_just_passes():
    study = {"Study_Input": "shaft 1 bearing B capacity [N]", "Study_From": 100_000, "Study_To": 180_000}
    result = rated({"Input_Studies": "yes"}, study)
    assert (result.problems, result.value("Result_Studies_Status")) == ((), "OK")
    sized = rated({"Input_Shaft_1_Bearing_B_Capacity": line(result, "value that just passes", "Studies")[0]})
    assert (sized.value("Result_Outcome"), sized.value("Result_Reliability")) == ("MET", pytest.approx(0.9, abs=1e-3))
    assert result.value("Study_Reliability") < result.value("Result_Reliability")


def test_a_log_becomes_its_duty_cycle(tmp_path):
    (path := tmp_path / "gearbox.xlsx").write_bytes(calculated("gearbox-rating"))
    printed = run("history", log_file(tmp_path, torque=80), "--into", path)
    assert (printed.exit_code, "Result_Life" in printed.output, "old table" in printed.output) == (0, True, False)
    result = recalculate(path.read_bytes(), {"Input_Project": "Hoist"})
    assert result.value("Result_Load").startswith("The duty cycle of")
    copy = frozen(result)
    assert (copy["Duty"].sheet_state, "Project: Hoist" in text_of(copy["Logged duty"])) == ("hidden", True)


def test_every_label_has_a_row():
    service, stages, *_ = ranges(rated())
    assert {field.label for field in TRAIN_SERVICE_FIELDS} <= {row[0] for row in service}
    assert {field.label for field in STAGE_FIELDS} - {row[0] for row in stages} == {"hypoid offset"}


def test_a_second_key_and_a_key_of_another_size_can_be_typed():
    def key_safety(**more):
        header = [text.partition(" [")[0] for text in rated().value("Shafts")[0]]
        row = next(at for at, one in enumerate(rated().value("Shafts")) if list(one[:3]) == [3, "keyway", 325])
        typed = {"key length": 80, "key strength": 400} | {label.replace("_", " "): one for label, one in more.items()}
        cells = {str(book().names["Shafts"].cell(row, header.index(label))): one for label, one in typed.items()}
        return line(rated(cells), "key safety", "Summary")[1]

    # Two keys count as 1.5. The flank in the hub is 11 - 7 mm high by DIN 6885, and here 13 - 7 mm.
    assert key_safety(keys=2, key_height=13) == pytest.approx(key_safety() * 1.5 * 6 / 4)


def test_no_edit_can_cost_more_than_80_calls_while_the_studies_are_off():
    """Every call in every other formula, whether or not its branch is taken."""
    texts = [text for text in formula_texts("gearbox-rating") if not text.startswith("IF(Studies_Are_")]
    texts = [re.sub('"[^"]*"', "", text) for text in texts]
    assert 30 < sum(word in all_functions() for text in texts for word in re.findall(r"([\w.]+)\(", text)) <= 80


def test_the_guides_figures_and_names_are_true():
    result = rated()
    shown = (
        f"{result.value('Result_Reliability'):.1%}",
        result.value("Result_Limiting_Part"),
        *(f"{line(result, f'{kind} safety', 'Summary')[1]:.3f}" for kind in ("pitting", "bending", "shaft fatigue")),
    )
    assert [text for text in shown if f"| {text} |" not in GUIDE] == []
    assert set(re.findall(r"\b(?:Input|Result)_\w+", GUIDE)) <= set(book().names)
