"""A data file as the rows for a sheet: standard names and units, then the file's other columns."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from gearxl import _files
from gearxl._cells import units
from gearxl._cells.fields import ANY_UNIT, Field, FieldIndex
from gearxl._cells.labels import key_of, split_unit
from gearxl._cells.plausible import without_echoes
from gearxl._cells.tables.columns import NumberColumn
from gearxl._cells.tables.delimited import lines_of
from gearxl._cells.tables.headers import IGNORED, ColumnNames
from gearxl._cells.tables.remarks import Remarks
from gearxl._cells.tables.table import Table, read_table
from gearxl._cells.values import Cell, Grid, shown, wrong_kind
from gearxl._importing.kinds import Kind
from gearxl._importing.options import Options, option_hint, renamed_columns, skipped_rows
from gearxl._importing.text_files import decode
from gearxl._xlsx.limits import MEGABYTE
from gearxl.core._guards import collecting_warnings
from gearxl.core._wording import approximately
from gearxl.core.errors import Refusal

FILE_BYTES = 60 * MEGABYTE
MOST_LINES = 400_000
MOST_ROWS = 120_000
MOST_CELLS = 1_300_000
MOST_CASES = 200

_MOST_LISTED = 10


@dataclass(frozen=True)
class Data:
    """A header row and data rows, the names of the load cases, and what the user should know of the reading."""

    rows: Grid
    cases: Sequence[str]
    notes: list[str]
    warnings: list[str]


def read_file(path: Path, kind: Kind, options: Options) -> Data:
    """Read and check a data file, or raise Refusal."""
    return read_bytes(file_bytes(path, FILE_BYTES), kind, options)


def file_bytes(path: Path, limit: int) -> bytes:
    """A file's content, which may be ``limit`` bytes long."""
    try:
        if not path.exists() or path.is_dir():
            raise wrong_kind(f"{path} is a folder, not a file" if path.exists() else f"there is no file {path}")
        with path.open("rb") as file:
            data = file.read(limit + 1)
    except OSError as error:
        raise wrong_kind(f"cannot read {path}: {_files.explained(error)}") from error
    if len(data) > limit:
        raise wrong_kind(f"the file is larger than the limit of {limit // MEGABYTE} MB")
    return data


def read_bytes(data: bytes, kind: Kind, options: Options) -> Data:
    """Read and check a data file's content. In messages, a row's number is that of its line."""
    text, code_page = decode("the file", data, options.encoding)
    at_most(max(text.count("\n"), text.count("\r")), MOST_LINES, "lines")
    renamed = renamed_columns(options.columns, kind.fields, text)
    try:
        with collecting_warnings() as warnings, np.errstate(all="ignore"):
            lines, titles = _wanted_lines(text, options)
            table = read_table(kind.name, [[line] for line in lines], kind.fields, renamed, options.decimal_mark)
            bare = [field for field in kind.fields if field.is_number and table.units.get(field.label) == ""]
            for number, title in titles:
                Remarks(kind.name, bare, is_strict=True).judge(f"row {number} of {kind.name}", title, "no data")
            _require_used(renamed, table, kind.fields)
            at_most(len(table), MOST_ROWS, "rows of data")
            at_most(len(table) * (len(table.present) + len(table.extra)), MOST_CELLS, "cells of data")
            rows = _rows(table, kind.fields)
            cases = kind.check(_as_numbered(rows, table.row_numbers))
    except Refusal as refusal:
        raise wrong_kind(f"{refusal}{option_hint(str(refusal))}") from None
    at_most(len(cases), MOST_CASES, "load cases")
    notes = [f"Decoded as {code_page}; if names or notes look wrong, give --encoding."] if code_page else []
    notes += [*_column_notes(table, kind.fields, renamed), *skipped_notes(table.skipped)]
    return Data(rows, cases, notes, without_echoes(warnings))


def _wanted_lines(text: str, options: Options) -> tuple[list[str], list[tuple[int, str]]]:
    """The lines, with blanks for those that are skipped or above the stated header, and the numbered latter."""
    lines = lines_of(text)
    for at in np.flatnonzero(skipped_rows(options.skip_rows, len(lines))):
        lines[at] = ""
    top = (options.header_row or 1) - 1
    if top >= len(lines) or (options.header_row and not lines[top].strip()):
        raise wrong_kind(f"--header-row is {options.header_row}, but that row is empty, skipped or past the end")
    return [""] * top + lines[top:], [(number, line) for number, line in enumerate(lines[:top], 1) if line]


def at_most(count: int, limit: int, what: str) -> None:
    """Refuse a file that has too many of something."""
    if count > limit:
        raise wrong_kind(f"the file has {approximately(count)} {what}, but the limit is {approximately(limit)}")


def _require_used(renamed: dict[str, str], table: Table, fields: Sequence[Field]) -> None:
    """Refuse a ``--column`` whose header the table lacks."""
    for header, label in renamed.items():
        field = FieldIndex(fields).find(label)[0]
        if field and field.label not in table:
            raise wrong_kind(f"--column names {shown(header)}, but the header has no column of that whole name")


def _is_stated(unit: str) -> bool:
    return units.is_real_unit(unit) or units.is_scaled(unit)


def _rows(table: Table, fields: Sequence[Field]) -> Grid:
    columns: list[list[Cell]] = []
    for field in (field for field in fields if field.label in table):
        values, given = table[field.label], table.units[field.label]
        # A column without a unit stays so, and keeps the warnings about units that were only assumed.
        unit = field.unit if _is_stated(given) else ""
        if field.unit == ANY_UNIT:
            unit = given.strip("[]()")
        cells = np.where(np.isnan(values), np.array(None), values).tolist() if field.is_number else values
        columns.append([f"{field.label} [{unit}]" if unit else field.label, *cells])
    names = ColumnNames(fields)
    for header, *cells in table.extra:
        name = f"unused {header}" if names.find(header)[0] else header
        name = "(unnamed)" if name is None else name
        columns.append([name, *_as_numbers(cells)])
    return [list(row) for row in zip(*columns, strict=True)]


def _as_numbers(cells: list[Cell]) -> list[Cell]:
    """A column of plain numbers as numbers. Any other stays text, as do codes such as 007 or 1E5."""
    column = NumberColumn(cells)
    numbers = column.plain_numbers(column.marks)
    is_code = any(re.fullmatch(r"0\d+|\d{16,}|\d+[a-zA-Z]\d+", str(cell)) for cell in cells)
    return cells if numbers is None or is_code else numbers.tolist()


def _as_numbered(rows: Grid, numbers: list[int]) -> Grid:
    """The rows, with blank ones between so that each has the number of its line in the file."""
    grid: Grid = [[None] * len(rows[0])] * numbers[-1]
    for number, row in zip([1, *numbers], rows, strict=True):
        grid[number - 1] = row
    return grid


def _column_notes(table: Table, fields: Sequence[Field], renamed: dict[str, str]) -> Iterator[str]:
    """How each column was taken."""
    for field in (field for field in fields if field.label in table):
        header, given = table.headers[field.label], table.units[field.label]
        if key_of(split_unit(header)[0]) != key_of(field.label):
            yield f"Column {shown(header)} is read as {field.label}."
        if field.is_number and field.unit != ANY_UNIT and not _is_stated(given):
            yield f"Column {field.label} has no unit in its header, so {field.unit} is assumed."
        elif field.is_number and units.is_other_unit(given, field.unit):
            yield f"Column {field.label} is converted from {given.strip('[]()')} to {field.unit}."
    if table.extra:
        yield f"Kept, but not used: {', '.join(shown(column[0] or '(unnamed)') for column in table.extra)}."
    if ignored := [shown(header) for header, label in renamed.items() if key_of(label) == IGNORED.label]:
        yield f"Left out: {', '.join(ignored)}."
    if any(field.label == "contact distance" and field.label not in table for field in fields):
        yield "There is no column contact distance, so no point is left out for being near the contact."


def skipped_notes(skipped: list[tuple[int, str]]) -> Iterator[str]:
    """The lines that are not data, from their numbers and texts."""
    for number, text in skipped[:_MOST_LISTED]:
        yield f"Line {number} is not data: {shown(text)}"
    if more := [str(number) for number, _ in skipped[_MOST_LISTED:]]:
        numbers = more if len(more) <= 100 else [*more[:100], "..."]
        yield f"Nor are {len(more)} more lines: {', '.join(numbers)}"
