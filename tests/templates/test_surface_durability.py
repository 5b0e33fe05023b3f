"""The surface-durability workbook, through recalculation."""

import io

import openpyxl
import pytest

from gearxl._cells.values import CellError
from gearxl._hosts.headless import recalculate
from gearxl._templates import surface_durability
from gearxl._templates.kit import Book
from tests.functions.surface.cases import POINT, SAMPLE, SAMPLE_L10, THICK_OIL
from tests.support import slow_except
from tests.templates.made import changed, example

NAME = "surface-durability"


def point_lives(result):
    """The local life step by step, and from one call."""
    return [row[1] for row in result.value("One point!A1:B60") if row[0] in ("local L10", "the same in one call")]


def test_worked_values():
    result = example(NAME)
    assert not result.problems
    assert not result.warnings
    expected = {"Result_Life": SAMPLE_L10, "Result_Test_Slope": 1.4622, "Result_Test_Minutes": 792.6}
    expected |= {"Result_Suspended_Slope": 1.5142, "Result_Suspended_Minutes": 851.5}
    assert {name: result.value(name) for name in expected} == pytest.approx(expected, rel=1e-4)
    assert point_lives(result) == pytest.approx([85.7069] * 2, rel=1e-5)
    assert result.value("Result_Status") == "OK"


def test_the_conditions_drive_every_sheet():
    settings = {f"Input_{label.title()}": value for label, value in THICK_OIL.items()}
    result = changed(NAME, settings | {"Input_Bulk_Temperature": 90, "Rig_Scuffed": "suspended"})
    assert not result.problems
    assert result.value("Result_Life") == pytest.approx(11.4714, rel=1e-4)
    assert result.value("Figure data!B7") == pytest.approx((9 / 6 - 0.3) / 8.4)


@pytest.mark.slow
def test_the_steps_agree_with_the_whole_under_other_constants():
    settings = {"Input_Preset": "line contact", "Input_Life_Constant": 1e30, "Input_Residual_Stress": -150}
    settings |= {"Input_Volume_Factor": 2, "Input_Cutoff": 25, "Input_Roughness": 0.15, "Input_Depth_Exponent": 2}
    settings |= {"Input_Lubricant_Factor": 0.8, "Input_Elastic_Modulus": 190_000, "Input_Specific_Heat": 500}
    steps, whole = point_lives(changed(NAME, settings))
    assert steps == pytest.approx(whole, rel=1e-12)


@pytest.mark.parametrize("cell", slow_except(["A3003", "M3"], "A3003"))
def test_data_pasted_beyond_the_named_range_is_not_left_out_unseen(cell):
    result = changed(NAME, {f"Pattern!{cell}": 1})
    assert result.value("Result_Life") == CellError("#N/A")
    assert "Pattern_Data" in result.value("Result_Status")


def test_a_longer_paste_counts_every_row():
    top_row = example(NAME).value("Pattern!A304:I328")
    pasted = {
        f"Pattern!{column}{row}": 6.5 if column == "B" else cell
        for row, cells in enumerate(top_row, 329)
        for column, cell in zip("ABCDEFGHI", cells, strict=True)
    }
    result = changed(NAME, pasted | {"Pattern!C341": 1500.0, "Pattern!D341": None, "Pattern!F341": None})
    assert not result.problems
    assert result.value("Result_Life") < SAMPLE_L10 * 0.9999


@pytest.mark.slow
def test_a_shorter_paste_leaves_no_error():
    cleared = {f"Pattern!{column}{row}": None for column in "ABCDEFGHI" for row in range(304, 329)}
    result = changed(NAME, cleared)
    assert not result.problems
    assert result.value("Result_Life") > SAMPLE_L10


@pytest.mark.parametrize("rows", [POINT, [[*row, "=1+1"] for row in SAMPLE]], ids=["no positions", "text"])
def test_sheets_for_any_pattern(rows):
    book = Book("Imported")
    surface_durability.add_pattern_sheets(book, rows, 19, "=source")
    result = recalculate(book.to_bytes())
    assert not result.problems
    expected = 85.7069 / 19 ** (1 / 3) if rows is POINT else SAMPLE_L10
    assert result.value("Result_Life") == pytest.approx(expected, rel=1e-4)
    sheet = openpyxl.load_workbook(io.BytesIO(result.data))["Pattern"]
    assert "f" not in {cell.data_type for row in sheet for cell in row}
