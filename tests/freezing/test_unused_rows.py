"""What a frozen copy prints: no empty input rows, instructions or chart data, and no text cut off."""

import io

import openpyxl
import pytest

from gearxl._hosts.headless import recalculate
from gearxl._templates.kit import Axis, Book, Formula, Input, Series, xy_chart
from tests.templates import pages
from tests.templates.made import calculated


def frozen(data, settings=None):
    return pages.frozen(recalculate(data, settings))


def printed(sheet):
    return [cell.value for cell in sheet["A"] if cell.value and not sheet.row_dimensions[cell.row].hidden]


def small_book():
    book = Book("test")
    sheet = book.sheet("Inputs", "Title", "")
    sheet.instruction("Type here.")
    rows = ["first", Input("a", 1, name="Input_A"), Input("b", None), "second", Input("c", None, name="Input_C")]
    sheet.inputs(rows, "Block")
    sheet.table(["x", "y"], [["one", 2], [None], ["three", 0], [None]], inputs=True)
    words = sheet.note(Formula('=REPT("word ",100*N(Input_C))'))
    sheet.sheet.freeze_fitted(sheet.at(-1, width=sheet.width))
    return book.to_bytes(), words


def test_rows_without_a_value_go_with_their_heading():
    data, _ = small_book()
    assert printed(frozen(data)["Inputs"]) == ["Title", "first", "a", "x", "one", "three"]
    assert printed(frozen(data, {"Input_A": None, "Input_C": 0})["Inputs"])[:3] == ["Title", "second", "c"]


def test_a_fitted_row_grows_with_its_text():
    data, words = small_book()
    rows = [frozen(data, {"Input_C": count})["Inputs"].row_dimensions[words.top] for count in (0, 1, 4)]
    assert rows[0].hidden
    assert 35 < rows[1].height < rows[2].height / 3


@pytest.mark.parametrize(("is_shown", "strip"), [("TRUE", 190_080), ("FALSE", 0)])
def test_no_strip_is_left_of_a_chart_in_hidden_rows(is_shown, strip):
    book = Book("test")
    sheet = book.sheet("Inputs", "Title", "")
    points = sheet.table(["x", "y"], [[1, 2], [3, 4]])
    chart = xy_chart("Line", Axis("x [mm]"), Axis("y [mm]"), [Series("y", points.column(0), points.column(1))])
    top = sheet.row
    sheet.charts(chart, rows=5)
    sheet.sheet.freeze_rows_if(top, sheet.row - 1, is_shown)
    chart.anchor.to.row, chart.anchor.to.rowOff = chart.anchor.to.row - 1, 190_080  # As LibreOffice saves it.
    (copy,) = frozen(book.to_bytes())["Inputs"]._charts
    assert copy.anchor.to.rowOff == strip


def test_pages_that_now_fit_on_one_lose_their_break():
    book = Book("test")
    sheet = book.sheet("Inputs", "Title", "")
    for number in range(4):
        sheet.inputs([Input("given", 1), *(Input(f"row {row}", None) for row in range(25))], f"Block_{number}")
    data = book.to_bytes()
    assert len(openpyxl.load_workbook(io.BytesIO(data))["Inputs"].row_breaks) == 3
    assert len(frozen(data)["Inputs"].row_breaks) == 0


def test_a_last_chart_that_does_not_fit_keeps_its_own_page():
    book = Book("test")
    sheet = book.sheet("Inputs", "Title", "")
    sheet.instruction("Type here.")
    cells = sheet.table(["x", "y"], [[row, row] for row in range(25)])
    sheet.charts(xy_chart("Chart", Axis("x"), Axis("y"), [Series("y", cells.column(0), cells.column(1))]))
    assert len(frozen(book.to_bytes())["Inputs"].row_breaks) == 1


@pytest.mark.slow
def test_life_data_prints_its_lives_and_no_chart_data():
    book = frozen(calculated("life-data"))
    assert [sheet.title for sheet in book if sheet.sheet_state == "hidden"] == ["Chart data", "Checks"]
    lives = book["Lives"]
    shown = [row for row in range(1, lives.max_row + 1) if not lives.row_dimensions[row].hidden]
    assert all(lives.cell(row, 1).value for row in shown)
    assert not any("Paste" in text for text in printed(lives))
