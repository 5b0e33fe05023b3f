"""What users do to a workbook, in every template: no edit may leave a wrong number under a status of OK."""

import functools
import io
import re

import openpyxl
import pytest
from openpyxl.worksheet.cell_range import CellRange

from gearxl._cells.values import CellError
from gearxl._hosts.headless import recalculate
from gearxl._templates import TEMPLATES
from tests.hosts.headless.books import saved
from tests.support import slow_except, stored_cells
from tests.templates.made import cells_under, in_use, opened

pytestmark = pytest.mark.parametrize("name", slow_except(TEMPLATES, "bevel-drive"), scope="module")

# Each standard unit, another, and how many of those make one.
OTHER_UNITS = {
    "h": ("days", 1 / 24),
    "min": ("s", 60),
    "mm": ("in", 1 / 25.4),
    "µm": ("mm", 0.001),
    "MPa": ("GPa", 0.001),
    "N·m": ("kN·m", 0.001),
    "kW": ("W", 1000),
    "rpm": ("rev/s", 1 / 60),
    "rad": ("deg", 57.29577951308232),
}


def stored(name):
    return in_use(name).data


@functools.lru_cache(maxsize=2)
def cells(book):
    return [cell for sheet in book if sheet.title != "Checks" for row in sheet.iter_rows() for cell in row]


def address(cell):
    return f"'{cell.parent.title}'!{cell.coordinate}"


@functools.lru_cache(maxsize=1)
def yellow(book):
    return [cell for cell in cells(book) if cell.style == "Input"]


def with_unit_cell(book):
    """The yellow numbers in rows of ``label | value | unit``."""
    return [
        cell
        for cell in yellow(book)
        if isinstance(cell.value, int | float) and cell.offset(0, 1).style == "Remark" and cell.column > 1
    ]


def named_range_of(cell):
    for defined in cell.parent.parent.defined_names.values():
        for sheet, area in defined.destinations:
            area = CellRange(area)
            if sheet == cell.parent.title and area.size["columns"] > 1 and cell.coordinate in area:
                return area
    return None


def statuses(book, result):
    return {cell.parent.title: result.value(address(cell)) for cell in cells(book) if cell.style == "Status"}


def last_yellow_cells(book):
    """The bottom right cell of each table or block, but for the long tables, whose names reach far below them."""
    ends = [cell for cell in yellow(book) if cell.offset(1, 0).style == "Normal" and cell.offset(0, 1).style != "Input"]
    read_below = [
        (sheet, CellRange(area)) for defined in book.defined_names.values() for sheet, area in defined.destinations
    ]
    return [
        cell
        for cell in ends
        if cell.coordinate not in cell.parent.merged_cells
        and not any(sheet == cell.parent.title and cell.offset(1, 0).coordinate in area for sheet, area in read_below)
    ]


def test_inputs_in_other_units_give_the_same_results(name):
    book, settings = opened(stored(name)), {}
    for cell in with_unit_cell(book):
        if other := OTHER_UNITS.get(cell.offset(0, 1).value):
            settings |= {address(cell): cell.value * other[1], address(cell.offset(0, 1)): other[0]}
    before, after = in_use(name), recalculate(stored(name), settings)
    assert not after.problems

    def shows_other_unit(cell):
        other = OTHER_UNITS.get(before.value(address(cell)))
        return other is not None and after.value(address(cell)) == other[0]

    for cell in cells(book):
        if cell.data_type != "f" or cell.style not in ("Result", "Key result"):
            continue
        beside = cell.offset(0, 1)
        is_link = beside.data_type == "f" and (beside.style == "Remark" or shows_other_unit(beside))
        if not is_link and isinstance(old := before.value(address(cell)), float):
            new = after.value(address(cell))
            is_printed = new in ("", None) and "IF(" in str(cell.value)
            assert is_printed or new == pytest.approx(old, rel=1e-6, abs=1e-12), address(cell)


def test_a_unit_that_cannot_be_read_is_refused(name):
    book, blocks, loose = opened(stored(name)), {}, []
    for cell in with_unit_cell(book):
        if not (area := named_range_of(cell)):
            loose.append(cell)
        elif cell.offset(0, 1).value:
            blocks.setdefault((cell.parent.title, area.coord), cell)
    for cell in blocks.values():
        shown = statuses(book, recalculate(stored(name), {address(cell.offset(0, 1)): "years"}))
        assert "years" in shown[cell.parent.title], address(cell)
    if not loose:
        return
    result = recalculate(stored(name), {address(cell.offset(0, 1)): "years" for cell in loose})
    shown = statuses(book, result)
    for cell in loose:
        expected = f"{cell.offset(0, -1).value} on the sheet {cell.parent.title}"
        assert expected in shown[cell.parent.title]
    assert result.problems


def test_a_unit_in_a_header_or_a_unit_column_counts(name):
    book = opened(stored(name))
    tables = {}
    for header in (cell for cell in cells(book) if cell.style == "Column header" and isinstance(cell.value, str)):
        below = header.offset(1, 0)
        if re.search(r"\[(?!any)", header.value) and below.style == "Input":
            tables.setdefault((header.parent.title, header.row), (header, re.sub(r"\[.*", "[years]", header.value)))
        elif header.value == "unit" and below.offset(0, -2).style == "Input":
            with_unit = next((header.offset(row) for row in range(1, 6) if header.offset(row).value), below)
            tables[header.parent.title, header.row] = with_unit, "years"
    before = statuses(book, in_use(name))
    for cell, text in tables.values():
        if cell.parent.title == "Catalogue":  # Only a designation reads it: test_catalogue.py tries that.
            continue
        if cell.parent.title == "Duty" and cell.offset(1, 0).value is None:  # Without load cases it is not read.
            continue
        result = recalculate(stored(name), {address(cell): text})
        assert result.problems, address(cell)
        assert statuses(book, result) != before


def test_a_row_added_below_a_table_is_flagged(name):
    book = opened(stored(name))
    ends = {(cell.parent.title, cell.row): cell for cell in last_yellow_cells(book)}
    result = recalculate(stored(name), {address(cell.offset(1, 0)): 5.0 for cell in ends.values()})
    assert result.value("Misread_Inputs") == len(ends) > 0
    assert all("are not read" in text for text in statuses(book, result).values())
    verdicts = [address(cell) for cell in cells(book) if cell.style == "Key result"]
    assert all(isinstance(result.value(cell), CellError) for cell in verdicts)


def test_a_row_of_inputs_holds_nothing_else(name):
    """A block's row is unbroken and has one label, so that deleting it takes nothing from another block."""
    book = opened(stored(name))
    for sheet, number in {(cell.parent, cell.row) for cell in yellow(book)}:
        row = [cell for cell in sheet[number] if cell.style != "Normal" or cell.coordinate in sheet.merged_cells]
        assert [cell.column for cell in row] == list(range(1, len(row) + 1)), (sheet.title, number)
        others = {"Label", "Section", "Paragraph", "Column header", "Label header", "Status"}
        assert not others.intersection(cell.style for cell in row[1:]), (sheet.title, number)
        assert not any(number - 1 in cells_under(chart)[0] for chart in sheet._charts)


def test_an_edited_copy_of_a_sheet_says_that_it_is_not_read(name):
    book, copies = openpyxl.load_workbook(io.BytesIO(stored(name))), []
    for status in (cell for cell in cells(book) if cell.style == "Status"):
        if typed := [cell for cell in yellow(book) if cell.parent is status.parent and cell.value is not None]:
            copy = book.copy_worksheet(status.parent)
            copy[typed[-1].coordinate] = 1.2345e-19
            copies.append(f"'{copy.title}'!{status.coordinate}")
    result = recalculate(saved(book))
    assert copies
    assert all("This is a copy" in result.value(status) for status in copies)


def test_the_examples_notes_and_printed_values_go_with_it(name):
    book = opened(stored(name))
    settings = {address(cell): cell.value * 1.0001 or 1e-4 for cell in yellow(book) if type(cell.value) in (int, float)}
    words = re.compile(r"(?i)made.up|^printed$|^difference$")

    # A format rule hides a sample's source, and a sheet without a status holds only the paper's own tables.
    with_status = {cell.parent.title for cell in cells(book) if cell.style == "Status"}
    left = stored_cells(recalculate(stored(name), settings).data)
    texts = {place: str(cell) for place, cell in left.items() if place[0] in with_status}
    assert [place for place, text in texts.items() if words.search(text) and "sample data" not in text] == []


def test_no_status_is_ok_over_a_cell_that_warns(name):
    book, result = opened(stored(name)), in_use(name)
    shown = statuses(book, result)
    warned = {warning.sheet if warning.sheet in shown else next(iter(shown)) for warning in result.warnings}
    assert {sheet for sheet, text in shown.items() if text != "OK"} == warned
    assert all(shown[sheet].startswith("Warning") for sheet in warned)
