"""Reading a worksheet part: values, formulas, and where each cell lies in the XML."""

import datetime
import math
from array import array
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from gearxl._cells.values import Cell, CellError
from gearxl._xlsx import limits, markup
from gearxl._xlsx.addresses import LAST_COLUMN, LAST_ROW, Area, address, column_number

Values: TypeAlias = dict[int, dict[int, Cell]]
"""Cells by row, then by column."""


@dataclass(slots=True)
class StoredFormula:
    """A formula, held by the first cell of ``area``.

    ``kind`` is ``normal``, ``array`` (of fixed size), ``dynamic`` (it spills) or ``dataTable``. A shared formula has
    the text of the cell that it was filled from, and ``shift`` is the rows and columns from that cell to this one.
    """

    area: Area
    kind: str
    text: str = ""
    shift: tuple[int, int] = (0, 0)
    attributes: dict[str, str] | None = None


class RowPlace(NamedTuple):
    """A row's first byte, the first byte of its end tag, and its cells' positions in the layout's arrays."""

    start: int
    close: int
    cells: range


@dataclass
class Layout:
    """Byte offsets into a sheet's XML, for changing cells in place."""

    prefix: str = ""
    dimension: int | None = None
    start: int | None = None
    close: int = 0
    rows: dict[int, RowPlace] = field(default_factory=dict)
    cell_starts: "array[int]" = field(default_factory=lambda: array("I"))
    cell_columns: "array[int]" = field(default_factory=lambda: array("H"))
    formulas: dict[int, tuple[int, int]] = field(default_factory=dict)
    row_styles: dict[int, int] = field(default_factory=dict)
    column_styles: list[tuple[range, int]] = field(default_factory=list)


@dataclass
class Sheet:
    """A worksheet as stored. ``values`` holds constants and the stored results of formulas, and no blanks."""

    name: str
    part: str
    xml: bytes = b""
    values: Values = field(default_factory=dict)
    formulas: dict[tuple[int, int], StoredFormula] = field(default_factory=dict)
    merged: list[Area] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    layout: Layout = field(default_factory=Layout)

    def stored(self, row: int, column: int) -> Cell:
        cells = self.values.get(row)
        return cells.get(column) if cells else None


def read_sheet(name: str, part: str, xml: bytes, strings: Sequence[str] = (), date1904: bool = False) -> Sheet:
    """Read a worksheet part, given the workbook's shared strings."""
    sheet = Sheet(name, part, markup.as_utf8(xml, part))
    _Reader(sheet, strings, date1904).read()
    return sheet


def date_serial(moment: datetime.datetime, date1904: bool) -> float:
    """The number that a cell holds for a date and time."""
    epoch = datetime.datetime(1904, 1, 1) if date1904 else datetime.datetime(1899, 12, 30)
    days = (moment.replace(tzinfo=None) - epoch) / datetime.timedelta(days=1)
    # The 1900 system counts a 29 February 1900.
    return days - 1 if not date1904 and 1 <= days < 61 else days


class _Reader:
    """Follows the parser through worksheet > sheetData > row > c > f, v and is, which lie at depths 1 to 5."""

    def __init__(self, sheet: Sheet, strings: Sequence[str], date1904: bool) -> None:
        self.sheet, self.layout, self.strings, self.date1904 = sheet, sheet.layout, strings, date1904
        self.parser = markup.new_parser()
        self.depth = self.row = self.column = self.row_start = self.first_cell = self.formula_start = 0
        self.in_data = self.in_cell = self.in_phonetic = False
        self.row_digits = ""
        self.cell: dict[str, str] = {}
        self.formula: dict[str, str] = {}
        self.row_values: dict[int, Cell] = {}
        self.text: list[str] = []
        self.content: str | None = None
        self.shared: dict[str, StoredFormula] = {}
        self.followers: list[tuple[str, StoredFormula]] = []

    def read(self) -> None:
        self.parser.StartElementHandler, self.parser.EndElementHandler = self.start, self.end
        self.parser.CharacterDataHandler = self.text.append
        try:
            markup.feed(self.parser, self.sheet.xml, f"sheet {self.sheet.name}")
        finally:
            del self.parser
        if self.layout.start is None:
            raise limits.damaged(f"sheet {self.sheet.name} has no cells element (sheetData)")
        for index, formula in self.followers:
            if index not in self.shared:
                raise limits.damaged(f"{self.sheet.name}!{formula.area} shares a formula that is missing")
            source = self.shared[index]
            formula.text = source.text
            formula.shift = (formula.area.top - source.area.top, formula.area.left - source.area.left)

    def start(self, name: str, attributes: dict[str, str]) -> None:
        depth = self.depth = self.depth + 1
        self.text.clear()
        if depth == 5 and name == "v":  # Nearly half of all tags, and their start says nothing.
            return
        if ":" in name and depth > 2:
            name = markup.local(name)
        if depth > limits.XML_DEPTH:
            raise markup.too_deep()
        if not self.in_data:
            self.start_outside(name, attributes)
        elif depth == 4:
            self.start_cell(name, attributes)
        elif depth == 3:
            self.start_row(name, attributes)
        elif name == "f" and depth == 5:
            self.formula, self.formula_start = attributes, self.parser.CurrentByteIndex
        elif name == "rPh":
            self.in_phonetic = True

    def end(self, name: str) -> None:
        depth = self.depth
        self.depth = depth - 1
        if not self.in_data:
            return
        if ":" in name:
            name = markup.local(name)
        if depth > 4:
            self.end_inside_cell(name, depth)
        elif depth == 4:
            if self.content is not None and name == "c":
                self.end_cell(self.content)
        elif depth == 3:
            self.end_row()
        else:
            self.in_data, self.layout.close = False, self.parser.CurrentByteIndex

    def start_outside(self, name: str, attributes: dict[str, str]) -> None:
        tag, layout = markup.local(name), self.layout
        if self.depth == 2 and tag == "sheetData":
            if layout.start is not None:
                raise ValueError("the cells are listed twice")
            self.in_data, layout.start, layout.prefix = True, self.parser.CurrentByteIndex, name.removesuffix(tag)
        elif self.depth == 2 and tag == "dimension" and layout.start is None:
            layout.dimension = self.parser.CurrentByteIndex
        elif self.depth == 3 and tag == "mergeCell":
            self.sheet.merged.append(Area.parse(attributes.get("ref", "")))
        elif self.depth == 3 and tag == "col" and "style" in attributes:
            columns = range(int(attributes.get("min", 0)), int(attributes.get("max", 0)) + 1)
            layout.column_styles.append((columns, int(attributes["style"])))

    def start_row(self, name: str, attributes: dict[str, str]) -> None:
        if name != "row":
            raise ValueError(f"<{name}> stands among the rows")
        row = int(attributes.get("r", self.row + 1))
        if row > LAST_ROW:
            raise limits.UnusableWorkbook(f"sheet {self.sheet.name} has a row past the limit of {LAST_ROW:,}")
        if row <= self.row:
            raise ValueError(f"row {row} is out of order")
        self.row, self.column, self.row_values = row, 0, {}
        self.row_start, self.first_cell = self.parser.CurrentByteIndex, len(self.layout.cell_starts)
        if markup.is_true(attributes.get("hidden")):
            self.sheet.hidden_rows.add(row)
        if markup.is_true(attributes.get("customFormat")):
            self.layout.row_styles[row] = int(attributes.get("s", 0))
        self.row_digits = str(row)

    def end_row(self) -> None:
        cells = range(self.first_cell, len(self.layout.cell_starts))
        self.layout.rows[self.row] = RowPlace(self.row_start, self.parser.CurrentByteIndex, cells)
        if self.row_values:
            self.sheet.values[self.row] = self.row_values

    def start_cell(self, name: str, attributes: dict[str, str]) -> None:
        self.in_cell = name == "c"
        if not self.in_cell:
            if name == "extLst":
                return
            raise ValueError(f"<{name}> stands among the cells of row {self.row}")
        reference = attributes.get("r")
        if reference is None:
            column = self.column + 1
        elif reference.endswith(self.row_digits):
            column = column_number(reference.removesuffix(self.row_digits))
        else:
            raise ValueError(f"cell {reference} lies in row {self.row}")
        if not self.column < column <= LAST_COLUMN:
            raise ValueError(f"cell {address(self.row, column)} is out of order, or past the last column")
        self.column, self.cell, self.content = column, attributes, None
        self.layout.cell_starts.append(self.parser.CurrentByteIndex)
        self.layout.cell_columns.append(column)

    def end_inside_cell(self, name: str, depth: int) -> None:
        if name == "v" and depth == 5:
            if self.content is None:
                self.content = "".join(self.text)
        elif name == "f" and depth == 5 and self.in_cell:
            self.end_formula()
        elif name == "is":
            self.content = self.content or ""
        elif name == "t" and not self.in_phonetic:
            self.content = (self.content or "") + "".join(self.text)
        elif name == "rPh":
            self.in_phonetic = False

    def end_cell(self, content: str) -> None:
        kind = self.cell.get("t", "n")
        try:
            value = self.value(kind, content)
        except (ValueError, IndexError) as error:
            raise ValueError(f"cell {address(self.row, self.column)} holds {content[:40]!r} as type {kind}") from error
        if value is not None:
            self.row_values[self.column] = value

    def value(self, kind: str, content: str) -> Cell:
        if kind in ("str", "inlineStr"):
            return markup.decode_text(content)
        content = content.strip()
        if not content:
            return None
        if kind == "n":
            number = float(content)
            return number if math.isfinite(number) else CellError("#NUM!")
        if kind == "s" and content.isdigit():
            return self.strings[int(content)]
        if kind == "b":
            return markup.is_true(content.lower())
        if kind == "e":
            return CellError(content)
        if kind == "d":
            if content[2:3] == ":":
                content = ("1904-01-01T" if self.date1904 else "1899-12-30T") + content
            return date_serial(datetime.datetime.fromisoformat(content), self.date1904)
        raise ValueError(kind)

    def end_formula(self) -> None:
        kind, text = self.formula.get("t", "normal"), markup.decode_text("".join(self.text)).strip()
        self.layout.formulas[len(self.layout.cell_starts) - 1] = (self.formula_start, self.parser.CurrentByteIndex)
        formula = StoredFormula(Area(self.row, self.column, self.row, self.column), "normal", text)
        if kind in ("array", "dataTable"):
            area = Area.parse(self.formula.get("ref") or str(formula.area))
            if area[:2] != formula.area[:2]:
                raise ValueError(f"the array formula in {formula.area} claims the range {area}")
            formula.area, formula.attributes = area, self.formula
            formula.kind = "dynamic" if kind == "array" and self.cell.get("cm", "0") != "0" else kind
        elif kind == "shared" and text:
            self.shared.setdefault(self.formula.get("si", ""), formula)
        elif kind == "shared":
            self.followers.append((self.formula.get("si", ""), formula))
        if text or kind in ("shared", "dataTable"):
            self.sheet.formulas[self.row, self.column] = formula
