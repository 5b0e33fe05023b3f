"""A block: a range of ``label | value | [unit] | [notes…]``."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from gearxl._cells import account, hardness, plausible, units
from gearxl._cells.fields import REQUIRED, Field, FieldIndex, lacking
from gearxl._cells.labels import UNIT_HEADERS, key_of, nearest, split_unit, words_of
from gearxl._cells.numbers import is_number, starts_with_number
from gearxl._cells.tables import vocabulary
from gearxl._cells.tables.block_notes import BlockRow, account_for_the_rest, is_plain_number
from gearxl._cells.tables.columns import Notation, NumberColumn
from gearxl._cells.tables.remarks import check_bracket, text_of
from gearxl._cells.values import Cell, CellError, Grid, is_blank, passed_through, shown, wrong_kind

_VALUE_HEADERS = frozenset(
    "value values input inputs entry amount data setting number wert valeur valor valore".split()
)
_LABEL_HEADERS = frozenset({"label", "input", "parameter", "name", "item", "quantity", "property", "description"})
_LABEL_AND_NUMBER = re.compile(r"(.*[^\s:=])(?:\s*[:=]\s*|\s+)([-+]?[0-9].*)")


@dataclass(frozen=True)
class Block:
    """A block's values by label, with defaults filled in. ``defaulted`` lists the fields that took one."""

    name: str
    values: dict[str, Any]
    defaulted: tuple[Field, ...]

    def __getitem__(self, label: str) -> Any:
        return self.values[label]

    def need(self, label: str, *alternatives: str) -> Any:
        """A value that not every result needs. The refusal offers the ``alternatives``, which could supply it."""
        return self.need_all((label, *alternatives))[0]

    def need_all(self, *wanted: str | tuple[str, ...]) -> list[Any]:
        """Several values, as `need` gives one. The refusal names all that are missing.

        A tuple is a label and its alternatives.
        """
        groups = [(one,) if isinstance(one, str) else one for one in wanted]
        if missing := [group for group in groups if self[group[0]] is None]:
            raise lacking(f"{self.name} has no value for", missing, "this result needs")
        return [self[group[0]] for group in groups]


def read_block(name: str, grid: Grid, fields: Sequence[Field], varied: Mapping[str, Any] | None = None) -> Block:
    """Read the block ``name``. ``varied`` values, such as a sweep's arrays, stand in for the block's own."""
    index = FieldIndex(fields)
    lines, others = _part_rows(name, grid, index)
    cells = _with_one_decimal_mark(name, lines)
    empty = [field for field in fields if cells.get(field) is None and field.label not in (varied or ())]
    missing = [field for field in empty if field.default is REQUIRED]
    # A single blank has words of its own, below.
    if len(missing) > 1 or (missing and missing[0] not in lines):
        what = f"{name} has no value for" if any(field in lines for field in missing) else f"{name} has no"
        raise lacking(what, [[field.label] for field in missing])
    values: dict[str, Any] = {}
    for field in fields:
        if varied and field.label in varied:
            values[field.label] = varied[field.label]
            if varied[field.label] is not None:
                account.record([account.Entry(name, "", "used", field.label, note="varied by another argument")])
        elif cells.get(field) is not None:
            values[field.label] = account.probed(name, field, _read_value(name, field, lines[field], cells[field]))
        else:
            default = field.read(f"{field.label} in {name}", None)
            values[field.label] = None if default is None else account.probed(name, field, default)
            account.default(name, field.label, default, field.fixed_unit)
    account_for_the_rest(name, lines, others, index)
    return Block(name, values, tuple(field for field in empty if field.default is not None))


def _read_value(name: str, field: Field, line: BlockRow, cell: Cell) -> Any:
    place = f"{field.label} in {name}"
    if cell == 1 and not field.unit and units.is_percent(line.unit):
        raise wrong_kind(f"{place} is 1 beside %, which could mean 1% or 100%: leave out the unit")
    value = field.read(place, cell, line.unit)
    if account.is_listening():
        taken = value if field.is_number else text_of([cell])
        account.used(name, str(line.label), field.label, taken, field.fixed_unit, line.unit)
    if field.is_number and value is not None:
        plausible.check(place, value, field.fixed_unit, field.span)
    return value


def _with_one_decimal_mark(name: str, lines: dict[Field, BlockRow]) -> dict[Field, Cell]:
    """The values, with those that are text read by the decimal mark of the whole block."""
    cells = {field: line.value for field, line in lines.items()}
    if not any(field.is_number and isinstance(cell, str) for field, cell in cells.items()):
        return cells
    columns = [NumberColumn([cell], field, lines[field].unit) for field, cell in cells.items() if field.is_number]
    notation = Notation(name, columns)
    for column in columns:
        places = [f"{column.field.label} in {name}"].__getitem__
        column.check_converted(notation, places)
        cells[column.field] = column.settled_cells(notation, places)[0]
    return cells


def _part_rows(name: str, grid: Grid, index: FieldIndex) -> tuple[dict[Field, BlockRow], list[BlockRow]]:
    """The rows of inputs, and the titles, headings and header rows. Any other row is refused."""
    if len(grid[0]) < 2:
        if isinstance(grid[0][0], CellError):
            raise passed_through(grid[0][0], name)
        raise wrong_kind(f"{name} must be a range of at least two columns: labels, then values")
    lines: dict[Field, BlockRow] = {}
    others = []
    for number, (label, value, *rest) in _filled_rows(grid, index):
        if isinstance(label, CellError):
            raise passed_through(label, f"the label in row {number} of {name}")
        field, in_label = _find(label, index)
        beside = rest[0] if rest else None
        _refuse_hidden_input(name, number, label if field is None else None, rest, index)
        if field is None:
            if not _is_decoration(label, value, beside, index, is_at_top=not lines):
                account.unexplained(
                    name, text_of([label, value]), _unknown_row(name, number, label, value, index), is_surely_wrong=True
                )
            others.append(BlockRow(number, label, value, rest))
        elif field in lines and (lines[field].value is not None or lines[field].unit):
            # A label with no value or unit may be a heading over the row of that name.
            raise wrong_kind(f'"{field.label}" stands twice in {name}: remove one')
        else:
            place = f"{field.label} in {name}"
            _refuse_misplaced(place, value, beside)
            lines[field] = BlockRow(number, label, value, rest, _one_unit(place, field, in_label, beside))
            if value is not None:
                check_bracket(name, place, field, in_label)
    return lines, others


def _filled_rows(grid: Grid, index: FieldIndex) -> list[tuple[int, list[Cell]]]:
    """The rows that hold anything, with their numbers, in the order of label, value, unit and notes.

    The values are the first column that has a number beside a known label. A column of units before them moves behind
    them, and any other, such as one of symbols, joins the notes. Empty columns before the values are left out.
    """
    rows = [(number, row) for number, row in enumerate(grid, 1) if not is_blank(row)]
    first = next((at for at in range(len(grid[0])) if any(row[at] is not None for _, row in rows)), 0)
    known = [(field, row) for _, row in rows if (field := _find(row[first], index)[0])]
    later = range(first + 1, len(grid[0]))
    at_value = next((at for at in later if any(is_number(row[at]) for _, row in known)), 1)
    between = [at for at in range(first + 1, at_value) if any(row[at] is not None for _, row in rows)]
    if at_value == 1 or (between and _are_misplaced(known, between, at_value)):
        return rows
    of_units = _units_before(known, between, at_value)
    order = [first, at_value, *of_units, *range(at_value + 1, len(grid[0]))]
    notes = [at for at in between if at not in of_units]
    gap: list[Cell] = [None] if len(order) < 3 and notes else []
    return [(number, [*(row[at] for at in order), *gap, *(row[at] for at in notes)]) for number, row in rows]


def _are_misplaced(known: list[tuple[Field, list[Cell]]], between: list[int], at_value: int) -> bool:
    """Where most rows have no number there, or a word of a choice stands earlier, the numbers are no values."""
    return 2 * sum(row[at_value] is not None for _, row in known) <= len(known) or any(
        row[at] is not None and (starts_with_number(str(row[at])) or (not field.is_number and row[at_value] is None))
        for field, row in known
        for at in between
    )


def _units_before(known: list[tuple[Field, list[Cell]]], between: list[int], at_value: int) -> list[int]:
    """The column of units before the values, if there is one, and none follows them."""
    if any(units.is_real_unit(str(cell)) for _, row in known for cell in row[at_value + 1 : at_value + 2]):
        return []
    return [at for at in between if all(units.may_follow_a_number(str(row[at] or "")) for _, row in known)][:1]


def _find(label: Cell, index: FieldIndex) -> tuple[Field | None, str]:
    """The field that a label names, and the unit in its brackets or after a comma."""
    if not isinstance(label, str):
        return None, ""
    bare, _, unit = label.rpartition(",")
    return index.find(f"{bare} [{unit}]" if bare and units.is_real_unit(unit) else label)


def _is_decoration(label: Cell, value: Cell, beside: Cell, index: FieldIndex, is_at_top: bool) -> bool:
    """Whether a row without a known label is a heading, a title or a header row. Any other would be lost."""
    words = set(words_of(label)) - {"no", "nr", "number", "name", "by"} if isinstance(label, str) else None
    if words and words <= vocabulary.TITLE_BLOCK:
        return True
    if not isinstance(value, str):
        return value is None
    if isinstance(beside, str) and key_of(beside) in UNIT_HEADERS:
        return not is_number(value)
    if starts_with_number(value):
        return False
    is_header = key_of(value) in _VALUE_HEADERS or (isinstance(label, str) and key_of(label) in _LABEL_HEADERS)
    return is_header or (is_at_top and label is None and index.find(value)[0] is None)


def _unknown_row(name: str, number: int, label: Cell, value: Cell, index: FieldIndex) -> str:
    if not isinstance(label, str):
        return f"row {number} of {name} has the value {shown(value)} but no label in the first column"
    bare = split_unit(label)[0]
    labels = {spelling: field.label for field in index.fields for spelling in (*field.aliases, field.label)}
    fuller = [f'"{one.label}"' for one in index.fields if one.label.endswith(f" {bare.casefold()}")]
    meant = [f'"{labels[match]}"'] if (match := nearest(bare, labels)) else fuller
    advice = f"Did you mean {' or '.join(meant)}?" if 0 < len(meant) < 4 else "The function reference lists the labels."
    remedy = "" if is_number(value) else " If the row is a title or a note, leave it out of the range."
    return f"the label {shown(label)} in {name} is not known. {advice}{remedy}"


def _refuse_hidden_input(name: str, number: int, heading: Cell, notes: list[Cell], index: FieldIndex) -> None:
    """An input in a heading or among the notes would not be read, and its default would stand in unseen."""
    match = _LABEL_AND_NUMBER.fullmatch(heading[:200]) if isinstance(heading, str) else None
    for label, value in (*pairwise(notes), *([match.groups()] if match else ())):
        field = _find(label, index)[0] if is_number(value) else None
        if field and field.default is not REQUIRED:
            cause = (
                f'row {number} of {name} holds a value for "{field.label}" that would not be read: give it a row of '
                "its own, with the label in the first column and the value in the second"
            )
            account.unexplained(name, text_of([label, value]), cause, is_surely_wrong=True)


def _refuse_misplaced(name: str, value: Cell, beside: Cell) -> None:
    if isinstance(beside, CellError):
        raise passed_through(beside, f"the unit of {name}")
    if value is None and isinstance(beside, float):
        raise wrong_kind(f"{name} is empty, and {shown(beside)} stands in the unit column: put it beside its label")


def _one_unit(name: str, field: Field, in_label: str, beside: Cell) -> str:
    """The unit from the label's brackets or from the third column. Two that differ are refused."""
    in_column = field.unit_from(beside) if isinstance(beside, str) and not is_plain_number(beside) else ""
    if not (in_label := field.unit_from(in_label)):
        return in_column
    scales = {hardness.SCALES.get(key_of(unit)) for unit in (in_label, in_column)} - {None}
    are_two = len(scales) > 1
    if not scales and (units.is_unit(in_column) or units.is_scaled(in_column)):
        first, second = (units.convert(name, 1.0, unit or in_label, field.unit) for unit in (in_label, in_column))
        are_two = abs(first - second) > 1e-9 * abs(first)
    if are_two:
        raise wrong_kind(f"{name} has two units, {shown(in_label)} and {shown(in_column)}: remove one")
    return in_label
