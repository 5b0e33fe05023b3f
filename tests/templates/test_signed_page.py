"""drive-rating's page 1 and its frozen copy: one verdict, nothing dropped, and nothing printed that is not needed."""

import json
import textwrap
from pathlib import Path

import numpy as np
import pytest

from tests.support import call
from tests.templates.drives import COASTING, NAMES, SMALL_BEARING, STRAIGHT, bearings, blocks, duty, rated
from tests.templates.made import opened
from tests.templates.pages import frozen, line, page_text, printed, rows_of, text_of

pytestmark = pytest.mark.slow
FALSE_VERDICTS = json.loads(Path(__file__).with_name("false_verdicts.json").read_text(encoding="utf-8"))
MANY_DOUBTS = {
    **{"Input_Input_Speed": 20_000, "Input_Power": 30, "Input_Bulk_Temperature": 130, "Input_Elastic_Modulus": 150_000},
    **bearings(distance=[30, 100, 50, 90], fatigue_limit=40_000),
}


def checks_of(result):
    required = result.value("Used_Required_Life"), result.value("Required_Reliability")
    header, *rows = call("DRIVE_CHECKS", *blocks(result), *required)
    return [dict(zip(header, row, strict=True)) for row in rows]


def open_texts(result):
    return [one["text"] for one in checks_of(result) if one["outcome"] not in ("met", "note")]


def with_largest_torque(result):
    """As a user types it from the page."""
    torque = line(result, "largest output torque that passes [N·m]", "Summary")[0]
    return {"Input_Power": None, "Input_Input_Torque": None, "Input_Output_Torque": torque}


@pytest.mark.parametrize("case", FALSE_VERDICTS["cases"], ids=lambda case: case["kind"])
def test_the_false_verdicts_are_mended(case):
    settings = FALSE_VERDICTS["base"] | case["set"] | duty(*case.get("duty", ()))
    result, expected = rated(settings), case["expect"]
    verdict = result.value("Result_Verdict")
    if expected == "MET":
        assert (verdict[:4], result.value("Result_Status")) == ("MET ", "OK")
    elif expected == "not MET":
        assert verdict.startswith(("IN DOUBT", "NOT MET"))
    elif expected == "its largest torque passes":
        assert rated(settings, with_largest_torque(result)).value("Result_Verdict").startswith(("MET", "IN DOUBT"))
    else:
        assert {name: result.value(name) for name in expected} == pytest.approx(expected, rel=0.005)


@pytest.mark.parametrize("seed", range(12))
def test_the_page_and_the_functions_agree(seed):
    random = np.random.default_rng(seed)
    settings = {
        "Input_Power": random.uniform(5, 32),
        "Input_Input_Speed": random.choice([900.0, 1750.0, 3000.0, 9000.0]),
        "Input_Face_Width": random.uniform(24, 38),
        "Input_Minimum_Pitting_Safety": random.uniform(1, 1.5),
        "Input_Minimum_Static_Safety": random.choice([None, 1.5, 14.0]),
        "Input_Peak_Factor": random.uniform(1, 3),
        "Required_Reliability": random.choice([0.9, 0.9, 0.995]),
    }
    result = rated({name: value and float(value) for name, value in settings.items()})
    arguments = *blocks(result), 20_000, result.value("Required_Reliability")
    outcome, conclusion = (call("DRIVE_SUMMARY", *arguments, item) for item in ("outcome", "conclusion"))
    assert result.value("Result_Verdict") == conclusion
    assert conclusion.startswith(outcome)
    checks, page = checks_of(result), page_text(result)
    if "more, on the sheet Findings" in page:  # Only a frozen copy has room for them all.
        page = text_of(frozen(result)["Summary"])
    assert (result.value("Result_Status") == "OK") == all(one["outcome"] != "doubt" for one in checks)
    assert [text for text in open_texts(result) if text not in page] == []
    for code in {one["code"] for one in checks if one["code"].endswith("safety")}:
        worst = min(one["value"] for one in checks if one["code"] == code)
        assert line(result, code, "Summary")[1] == pytest.approx(worst, rel=2e-4)


def test_page_1_stands_alone():
    text = page_text(rated({"Input_Dynamic_Factor": 1.15}, duty((2, 100, 1750), (6, 0, 0))))
    for words in (
        *("14/43 bevel teeth, outer module 4.5 mm", "The pinion is overhung and the gear straddled"),
        *("steel: case hardened", "oil: ISO VG 220", "dynamic factor: 1.15", "at rest for 75% of its time"),
        *("ISO 10300:2023", "ISO 281:2007", "No conformity", "NOT RATED (shafts)", "NOT RATED (scuffing)"),
    ):
        assert words in text


def test_an_accepted_doubt_is_printed_with_its_reason_and_leaves_the_status_ok():
    hot = {"Input_Bulk_Temperature": 125, "Input_Oil": "ISO VG 680", "Input_Power": 12}
    doubted = rated(hot)
    assert doubted.value("Result_Verdict").startswith("IN DOUBT: temperature")
    assert "DOUBT (temperature)" in page_text(doubted)
    accepted = rated(hot, {"Input_Accepted": "temperature", "Input_Accepted_Reason": "Rings stabilised to 200 °C"})
    assert (accepted.value("Result_Verdict")[:4], accepted.value("Result_Status")) == ("MET ", "OK")
    assert "ACCEPTED (temperature)" in page_text(accepted)
    assert "Rings stabilised to 200 °C" in page_text(accepted)


def test_what_does_not_fit_on_page_1_is_counted_and_a_frozen_copy_has_room_for_it():
    result = rated(MANY_DOUBTS)
    texts, live = open_texts(result), page_text(result)
    left_out = [text for text in texts if text not in live]
    assert len(left_out) > 1
    assert f"… and {len(left_out)} more, on the sheet Findings." in live
    assert result.value("Inputs!B4").endswith("The sheet Summary has the rest.")
    page = frozen(result)["Summary"]
    for whole in (text_of(page), page_text(result, "Findings")):
        assert [text for text in texts if text not in whole] == []
    for sheet in (page, opened(result.data, data_only=True)["Summary"]):
        (box,) = (row[0] for row in printed(sheet) if texts[0] in str(row[0].value))
        lines = sum(len(textwrap.wrap(text, 150)) for text in box.value.splitlines())
        assert sheet.row_dimensions[box.row].height >= 13 * lines


def test_a_refused_result_leaves_the_verdict_and_the_checks_in_place():
    """No torque is light enough for a belt that alone wears out its bearing."""
    result = rated({"Input_Gear_Shaft_Load": 40_000, "Input_Gear_Shaft_Load_Distance": 150})
    text = page_text(result)
    assert result.value("Result_Verdict").startswith("NOT MET")
    assert line(result, "largest output torque that passes [N·m]", "Summary")[0] == "none found"
    assert all(
        words in text
        for words in (
            "#NUM!",
            "NOT MET (static safety of gear bearing B is 0.71)",
            "DOUBT (overload)",
            "pitting safety",
        )
    )


def test_scuffing_is_rated_once_the_oil_has_its_stage():
    result = rated({"Input_Fzg_Load_Stage": 12})
    assert result.value("Result_Verdict") == "MET for teeth, bearings and scuffing. Not rated: shafts."
    limit, reached = (line(result, f"{word} temperature")[0] for word in ("scuffing", "integral"))
    assert line(result, "scuffing safety", "Summary")[1:] == [pytest.approx(limit / reached), 2, "met"]


def test_teeth_are_rated_without_bearings():
    columns = "type", "arrangement", "distance", "capacity", "static_capacity", "fatigue_limit", "bore", "y"
    result = rated(bearings(**dict.fromkeys((*columns, "outside_diameter"))), {"Input_Iso_Mounting_Factor": 1.1})
    assert (result.problems, result.value("Result_Status")) == ((), "OK")
    assert result.value("Result_Verdict").startswith("MET for teeth. Not rated: bearings")
    assert "pinion bearing A" not in text_of(frozen(result)["Summary"])


def test_the_made_up_notice_follows_each_value():
    def notice(*settings):
        return next((text for text in page_text(rated(*settings)).splitlines() if "made-up" in text), "")

    assert "the gears; the load; the oil;" in notice()
    text = notice(STRAIGHT, SMALL_BEARING, {"Input_Power": 9, "Input_Gear_Bearing_B_Capacity": 50_000})
    assert "the gears (pinion teeth, gear teeth, outer module, face width, backlash," in text
    assert "the load (input speed, application factor);" in text
    assert "pinion bearing A (distance, Y); pinion bearing B; gear bearing A; gear bearing B (distance, static" in text
    assert notice({"Input_Example_Checked": "yes"}) == ""


def test_the_examples_bending_limit_is_named_beside_another_steel():
    assert "iso bending limit is still the example's" in page_text(rated({"Input_Steel": "nitrided"}))
    assert "is still the example's" not in page_text(
        rated({"Input_Steel": "nitrided", "Input_Iso_Bending_Limit": None})
    )


def test_the_defaults_are_a_table():
    result = rated()
    listed = call("DRIVE_SUMMARY", *blocks(result), 20_000, 0.9, "assumptions")
    shown = [row[:3] for row in rows_of(result, "Assumptions")][-len(listed) :]
    assert shown == [
        [label, value if isinstance(value, str) else pytest.approx(value, 1e-5), unit] for label, value, unit in listed
    ]


@pytest.mark.parametrize(
    ("settings", "unused"),
    [
        ({}, ["Catalogue", "Duty", "Studies", "Workings", "Filled", "Checks"]),
        (COASTING | {"Input_Studies": "yes"}, ["Catalogue", "Workings", "Filled", "Checks"]),
    ],
)
def test_a_frozen_copy_prints_only_what_is_in_use_and_each_page_names_the_project(settings, unused):
    book = frozen(rated(settings, {"Input_Project": "Conveyor 7", "Input_Drawing": "D-12"}))
    assert [sheet.title for sheet in book if sheet.sheet_state == "hidden"] == unused
    assert [sheet.title for sheet in book.worksheets[:-1] if not sheet.print_area] == unused
    for sheet in (sheet for sheet in book.worksheets[1:] if sheet.title not in unused):
        assert "Conveyor 7        Drawing: D-12" in text_of(sheet)
        assert sheet.title == "Frozen" or sheet.print_title_rows == "$1:$2"
        assert not any(words in text_of(sheet) for words in ("Yellow", "Clear it", "clear it", "Times may be"))
    for name in ("Design", "Conditions", "Rating"):
        rows = printed(book[NAMES[name].sheet])
        assert all(row[1].style == "Input" for row in rows if row[0].style == "Label")


def test_page_1_names_the_other_loads_on_the_shafts():
    assert "No belt, chain or next stage" in page_text(rated({}))
    belt = {"Input_Pinion_Shaft_Load": 900, "Input_Pinion_Shaft_Load_Distance": 150}
    assert "pinion shaft load: 900 N" in page_text(rated(belt))


def test_the_steps_of_a_method_that_does_not_count_say_so():
    text = page_text(rated({"Input_Pitting_Model": "capacity"}), "Calculation")
    assert "For comparison only. The pitting model that counts is capacity." in text
    assert "This method counts." in text


def test_no_negative_number_has_a_format_in_which_libreoffice_drops_the_sign():
    cells = [cell for row in printed(opened(rated().data, data_only=True)["Calculation"]) for cell in row]
    negative = [cell for cell in cells if isinstance(cell.value, int | float) and cell.value < 0]
    assert negative
    assert not [cell.coordinate for cell in negative if cell.number_format.startswith("[>")]
