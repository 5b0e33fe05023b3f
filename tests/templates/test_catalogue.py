"""Both ratings' catalogue and proposals, and the way from a power, a speed and a ratio to a frozen verdict."""

import pytest

from gearxl._functions.catalogue.examples import MADE_UP_CATALOGUE
from gearxl._hosts.headless import recalculate
from gearxl._upgrading import upgraded
from tests.functions.catalogue.catalogues import made_up
from tests.support import call, run
from tests.templates import gearboxes
from tests.templates.drives import NAMES, PLACES, bearings, rated
from tests.templates.pages import frozen, page_text, text_of

pytestmark = pytest.mark.slow
DATA = "Capacity", "Static_Capacity", "Fatigue_Limit", "Outside_Diameter", "Y"


def pasted(rows):
    cells = ((NAMES["Catalogue"].cell(top, left), one) for top, row in enumerate(rows) for left, one in enumerate(row))
    return {str(cell): value for cell, value in cells}


CLEARED = pasted([[None] * len(row) for row in MADE_UP_CATALOGUE])


def named(place, designation):
    return {f"Input_{place}_{label}": None for label in DATA} | {f"Input_{place}_Designation": designation}


def selected(result):
    """Each row of the study, as the settings that use it."""
    rows = [row for row in result.value("Study_Bearings") if row[0]]
    return {key: value for row in rows for key, value in named(row[0].title().replace(" ", "_"), row[1]).items()}


@pytest.mark.parametrize(("power", "speed", "ratio"), [(15, 1450, 3.15), (55, 980, 2)])
def test_from_a_load_to_a_frozen_verdict_in_six_edits(tmp_path, power, speed, ratio):
    path = tmp_path / "drive.xlsx"
    options = f"--power={power}", f"--speed={speed}", f"--ratio={ratio}"
    assert run("new", "drive-rating", path, *options).exit_code == 0
    start = recalculate(path.read_bytes(), {"Input_Studies": "yes"})  # The first edit.
    assert (start.value("Result_Status"), start.value("Result_Studies_Status")) == ("OK", "OK")
    assert start.value("Result_Verdict") == "MET for teeth. Not rated: bearings, shafts, scuffing."
    assert "made-up" not in page_text(start)
    assert not any(cell for row in start.value("Bearings")[1:] for cell in row[2:])
    assert start.value("Input_Gear_Teeth") / start.value("Input_Pinion_Teeth") == pytest.approx(ratio, rel=0.03)
    layout = bearings(type="tapered roller", arrangement="back-to-back", distance=[-45, 150, 90, 130])
    placed = recalculate(start.data, layout | pasted(made_up(2, 200, (25, 90), (450_000, 600_000))))
    assert 'pinion bearing A needs a "designation"' in placed.value("Result_Status")
    assert "With these bearings the verdict is MET." in page_text(placed, "Studies")
    edits = {name: value for name, value in selected(placed).items() if value} | {"Input_Example_Checked": "yes"}
    assert len(edits) == 5
    copy = frozen(recalculate(placed.data, edits))
    assert "MET for teeth and bearings" in text_of(copy["Summary"])
    assert "assumed" not in text_of(copy["Summary"])
    assert edits["Input_Gear_Bearing_B_Designation"] in text_of(copy["Bearings"]).splitlines()[-1]
    assert copy["Catalogue"].sheet_state == copy["Filled"].sheet_state == "hidden"


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("drive-rating --power 15", "all three"),
        ("bevel-life --power 15 --speed 1450 --ratio 3", "only for a new drive-rating"),
        ("drive-rating --power 1e6 --speed 10 --ratio 3", "no pair is strong enough"),
        ("drive-rating --power -1 --speed 10 --ratio 3", "power is -1"),
    ],
)
def test_a_start_that_cannot_be_proposed_writes_nothing(tmp_path, arguments, words):
    template, *options = arguments.split()
    printed = run("new", template, tmp_path / "a.xlsx", *options)
    assert (printed.exit_code, list(tmp_path.iterdir())) == (2, [])
    assert words in printed.output


def test_a_designation_gives_the_result_of_its_typed_data():
    typed = dict(zip((*DATA, "Bore", "Limiting_Speed"), (172e3, 202e3, 22_400, 130, 1.7, 60, 5100), strict=True))
    by_data = rated({f"Input_{PLACES[0]}_{label}": value for label, value in typed.items()})
    by_name = rated(named(PLACES[0], "MADE-UP TH60"))
    assert by_name.value("Result_Life") == pytest.approx(by_data.value("Result_Life"), rel=1e-12)
    assert by_name.value("Result_Status") == "OK"


def test_typed_data_win_and_page_1_says_so():
    result = rated({f"Input_{PLACES[0]}_Designation": "MADE-UP TH50"})
    assert result.value("Result_Life") == rated().value("Result_Life")
    assert "in place of the catalogue's: pinion bearing A (capacity, static capacity" in page_text(result)


def test_an_unknown_designation_is_refused():
    result = rated(named(PLACES[2], 30208))
    assert result.value("Result_Verdict").startswith("NO RESULT")
    assert 'gear bearing A has the designation "30208", which is not in the' in result.value("Result_Status")


def test_what_a_paste_leaves_of_the_made_up_catalogue_is_a_fault():
    assert "still has MADE-UP bearings" in rated(pasted(made_up(0, 40))).value("Result_Status")
    assert rated(CLEARED, pasted(made_up(0, 40))).value("Result_Status") == "OK"


def test_a_new_workbook_takes_over_a_pasted_catalogue():
    table = [["Bearing No.", "d", "D", "Cr", "Cor", "e"], *([f"X{at}", 50, 110, 130, 146, 0.35] for at in range(60))]
    old = rated(CLEARED, pasted(table), named(PLACES[0], "X59"))
    new = upgraded("drive-rating", old.data)
    result = recalculate(new.data)
    assert (new.not_placed, result.value("Catalogue")) == ((), old.value("Catalogue"))
    assert result.value("Result_Life") == old.value("Result_Life") > 0


def test_the_drive_s_first_proposed_pair_is_met():
    on = {"Input_Studies": "yes", "Study_Ratio": 2.5}
    teeth, module, face, cutter, _, pitting, _ = rated(on).value("Study_Pairs")[0]
    pinion, gear = map(int, teeth.split(" and "))
    typed = {"Pinion_Teeth": pinion, "Gear_Teeth": gear, "Outer_Module": module, "Face_Width": face}
    typed |= {"Cutter_Radius": cutter, "Pinion_Edge_Radius": None, "Gear_Edge_Radius": None}
    result = rated({f"Input_{label}": value for label, value in typed.items()})
    assert (result.value("Result_Outcome"), gear / pinion) == ("MET", pytest.approx(2.5, rel=0.03))
    assert result.value("Result_Pitting_Safety") == pytest.approx(pitting)


@pytest.mark.parametrize(("stage", "module"), [(1, "Outer_Module"), (2, "Normal_Module")])
def test_the_gearbox_s_proposed_pair_has_its_safety(stage, module):
    pairs = gearboxes.rated({"Input_Studies": "yes", "Study_Stage": stage}).value("Study_Pairs")
    teeth, size, face, cutter, _, pitting, _ = pairs[0]
    typed = dict(zip(("Pinion_Teeth", "Gear_Teeth"), map(int, teeth.split(" and ")), strict=True))
    typed |= {module: size, "Face_Width": face, "Cutter_Radius": cutter if stage == 1 else None}
    typed |= dict.fromkeys(("Pinion_Edge_Radius", "Gear_Edge_Radius", "Pinion_Profile_Shift", "Gear_Profile_Shift"))
    result = gearboxes.rated({f"Input_Stage_{stage}_{label}": value for label, value in typed.items()})
    assert call("TRAIN_SUMMARY", *gearboxes.ranges(result), f"stage {stage} pitting safety") == pytest.approx(pitting)


def test_the_gearbox_s_selected_bearings_are_met():
    edits = selected(gearboxes.rated({"Input_Studies": "yes"}))
    result = gearboxes.rated(edits)
    assert (len(edits), result.value("Result_Outcome"), result.value("Result_Status")) == (36, "MET", "OK")


def test_a_wrong_unit_in_the_catalogue_reaches_the_status_once_a_designation_reads_it():
    header, *rows = MADE_UP_CATALOGUE
    at = next(at for at, label in enumerate(header) if "[kN]" in label)
    wrong = {str(NAMES["Catalogue"].cell(0, at)): header[at].replace("[kN]", "[years]")}
    result = rated(named("Gear_Bearing_A", rows[0][header.index("designation")]), wrong)
    assert "years" in result.value("Result_Status")
