"""A table: a range with a header row, columns in any order, and units in the header or in a row under it.

Data files and pasted data are read here alike. A range whose text stands in one column is split as a file's lines are.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from operator import itemgetter
from typing import Any

import numpy as np

from gearxl._cells import account, plausible
from gearxl._cells.fields import REQUIRED, Field
from gearxl._cells.tables import other_columns, other_rows
from gearxl._cells.tables.columns import Notation, NumberColumn, Places
from gearxl._cells.tables.delimited import lines_of, split_lines
from gearxl._cells.tables.headers import ColumnNames, Header, Row, find_header, follow_units, read_header
from gearxl._cells.tables.other_columns import Objection
from gearxl._cells.tables.remarks import Remarks, check_bracket, text_of
from gearxl._cells.values import Cell, CellError, Grid, is_blank, passed_through, wrong_kind
from gearxl.core.errors import Refusal


@dataclass(frozen=True)
class Table:
    """A table's columns by label: float arrays for numbers, lists otherwise.

    An absent column or a blank cell holds the field's default, or without one NaN (numbers) or None. ``present``
    names the columns that the header has, ``headers`` and ``units`` give their names and units as typed, ``defaulted``
    lists the fields whose default was used, and ``row_numbers`` counts each data row from 1 at the top of the range.
    ``extra`` holds each other column under its name, and ``skipped`` the number and text of each title or comment.
    ``typed`` gives each present field's cells as they stand, and ``positions`` its column.
    """

    columns: dict[str, Any]
    present: frozenset[str]
    units: dict[str, str]
    defaulted: tuple[Field, ...]
    row_numbers: list[int]
    headers: dict[str, str]
    extra: list[list[Cell]]
    skipped: list[tuple[int, str]]
    typed: dict[str, list[Cell]]
    positions: dict[str, int]

    def __getitem__(self, label: str) -> Any:
        return self.columns[label]

    def __contains__(self, label: str) -> bool:
        return label in self.present

    def __len__(self) -> int:
        return len(self.row_numbers)


def read_table(
    name: str,
    grid: Grid,
    fields: Sequence[Field],
    renamed: Mapping[str, str] | None = None,
    decimal_mark: str = "",
    objection: Objection = lambda column, columns: "",
    *,
    has_spare_columns: bool = False,
) -> Table:
    """Read the table ``name``, which must have at least one data row.

    ``renamed`` maps headers to labels, and ``decimal_mark`` settles numbers such as ``1,250`` if the table cannot.
    ``objection`` judges the unused columns by what only the caller knows. With ``has_spare_columns`` they are all
    harmless, as in a maker's catalogue.
    """
    names = ColumnNames(fields, renamed) if renamed else _names_of(tuple(fields))
    grid, header = _locate(name, grid, names)
    read_header(name, header, names)
    body, skipped = other_rows.part_rows(name, grid, header)
    reader = _Reader(name, header, names, body, decimal_mark)
    columns = {field.label: reader.read(field) for field in fields}
    remarks = Remarks.of_table(name, header, names.fields)
    remarks.check_lone_units(header, columns)
    other_rows.account_for(remarks, header, skipped)
    unnamed = [field for field in fields if field.label not in reader.filled]
    needed = [field for field in unnamed if not field.spare and field.beside not in reader.filled]
    explained = other_columns.explained_by_others(reader.others, header, fields)
    for column in reader.others:
        if twin := header.twins.get(column.position):
            other_columns.check_twin(name, column, header, names, columns[twin.label])
        elif remedy := other_columns.remedy_for_spoilt(column, unnamed):
            other_columns.account_for(column, header, remarks, reader.rows, remedy)
        elif has_spare_columns or column in explained:
            account.harmless(name, column.typed, f"{column.title} is not needed")
        elif column.sample:
            remedy = other_columns.remedy_for(column, unnamed, needed, objection(column, columns))
            other_columns.account_for(column, header, remarks, reader.rows, remedy)
    return reader.table(columns, skipped)


class _Reader:
    """The columns under a header. ``cells`` holds those of the fields, and ``rows`` the numbers of their rows."""

    def __init__(self, name: str, header: Header, names: ColumnNames, body: list[Row], decimal_mark: str) -> None:
        self.name, self.header, self.fields = name, header, names.fields
        self.rows, grid = [number for number, _ in body], [row for _, row in body]
        self.others = other_columns.without_vague_names(grid, header, names)
        self.row_units = other_columns.take_unit_columns(name, self.others, header, names, self.rows)
        follow_units(header, names)
        self.cells = cells = {field: list(map(itemgetter(at), grid)) for field, at in header.positions.items()}
        self.filled = {field.label for field in cells if not is_blank(cells[field])}
        empty = [at for field, at in header.positions.items() if field.label not in self.filled]
        if header.cells[0] in ("#", "%", "!", "//") and header.last in empty:
            raise wrong_kind(
                f"the header of {name} starts with a comment mark, which shifts its names right: remove it"
            )
        self.numbers = {one: NumberColumn(cells[one], one, header.units[one]) for one in cells if one.is_number}
        unused = (column.sample for column in self.others)
        self.notation = Notation(name, list(self.numbers.values()), unused, decimal_mark)

    def read(self, field: Field) -> Any:
        """A field's values, or its default. A column that the table can do without is set aside if it is faulty."""
        values = self._given(field) if field in self.cells else None
        if values is None:
            count = len(self.rows)
            values = np.full(count, field.default, float) if field.is_number else [field.default] * count
        if account.is_listening() and (field not in self.cells or self._takes_default(field)):
            account.default(self.name, field.label, field.default, field.fixed_unit)
        return account.probed(self.name, field, values)

    def _given(self, field: Field) -> Any:
        name, header = self.name, self.header
        typed = str(header.cells[header.positions[field]])
        try:
            values = self._values(field, lambda at: f"{field.label} in row {self.rows[at]} of {name}")
        except Refusal as refusal:
            if field.beside not in self.filled:
                raise
            cause = f'the column "{typed}" was not used, since {refusal}. To dismiss it, start its header with "unused"'
            account.unexplained(name, typed, cause)
            del self.cells[field], header.positions[field], header.units[field]
            return None
        account.used(name, typed, field.label, values, field.fixed_unit, header.units[field])
        check_bracket(name, f'the column "{field.label}" of {name}', field, header.units[field])
        return values

    def _values(self, field: Field, places: Places) -> Any:
        cells = self.cells[field]
        if field.is_number:
            row_units = self.row_units.get(field, ())
            values, self.header.units[field] = self.numbers[field].read(self.notation, places, row_units)
            plausible.check(places, values, field.fixed_unit, field.span)
            return values
        if field.text and set(map(type, cells)) == {str}:
            return list(cells)
        return [field.read(places(at), cell) for at, cell in enumerate(cells)]

    def _takes_default(self, field: Field) -> bool:
        return field.default is not None and None in self.cells.get(field, [None])

    def table(self, columns: dict[str, Any], skipped: list[Row]) -> Table:
        header, cells = self.header, self.cells
        return Table(
            columns=columns,
            present=frozenset(field.label for field in cells),
            units={field.label: unit for field, unit in header.units.items()},
            defaulted=tuple(filter(self._takes_default, self.fields)),
            row_numbers=self.rows,
            headers={field.label: str(header.cells[at]) for field, at in header.positions.items()},
            extra=[[column.header, *column.cells] for column in self.others],
            skipped=[(number, text_of(row)) for number, row in skipped],
            typed={field.label: column for field, column in cells.items()},
            positions={field.label: at for field, at in header.positions.items()},
        )


_names_of = lru_cache(maxsize=64)(ColumnNames)


def _locate(name: str, grid: Grid, names: ColumnNames) -> tuple[Grid, Header]:
    """The range, split into columns if need be, and its header."""
    if (lines := lines_in_one_column(grid)) is not None:
        grid = split_lines(name, lines, names) or grid
    if header := find_header(grid, names):
        return grid, header
    for cell in grid[0]:
        if isinstance(cell, CellError):
            raise passed_through(cell, name)
    required = [field for field in names.fields if field.default is REQUIRED]
    wanted = ", ".join(field.label for field in required or names.fields[:4])
    raise wrong_kind(f"{name} must have a header row that names its columns, such as: {wanted}")


def lines_in_one_column(grid: Grid) -> list[str] | None:
    """A range's lines of text, if all that it holds stands in one column."""
    position = next((at for row in grid for at, cell in enumerate(row) if cell is not None), 0)
    if len(grid[0]) > 1 and any(row.count(None) + (row[position] is not None) < len(row) for row in grid):
        return None
    cells = [row[position] for row in grid]
    if any(isinstance(cell, CellError) for cell in cells):
        return None
    return lines_of("\n".join(cell if isinstance(cell, str) else text_of([cell]) for cell in cells))
