"""How a log is laid out: its separator, its header, its units and its first row of data.

The data is known by its shape, since it is rows of numbers. Its header is the row above it that tells most of time,
load and speed. So no logger's own format need be known.
"""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from gearxl._cells import units
from gearxl._cells.labels import UNIT_HEADERS, key_of, split_unit, words_of
from gearxl._cells.numbers import is_number
from gearxl._cells.tables.delimited import (
    GAP,
    SEPARATORS,
    WIDE_GAP,
    extent,
    padded,
    split_line,
    split_names,
    with_wrapped_cells_joined,
)
from gearxl._cells.tables.headers import COMMENT_MARK, ColumnNames, Row, find_header, uncommented
from gearxl._cells.tables.other_rows import counts_columns
from gearxl._cells.tables.remarks import text_of
from gearxl._cells.values import Cell, CellError, passed_through, shown, wrong_kind
from gearxl._functions.load_history.channels import (
    HISTORY_FIELDS,
    MISSING,
    NAME,
    NAMES,
    LogColumn,
    Wishes,
    is_value,
    meaning_of,
    quantity_of_label,
    stem_of,
    unit_of_cell,
    words_in,
)

HEAD_ROWS = 1100

_USUAL_SHARE = 0.1
_MOST_LEADING = 50
_MOST_CELLS = 60_000
"""Of a wide log, fewer rows are looked at."""
_VALUE_HEADERS = frozenset({"value", "val", "reading", "wert", "messwert", "valeur"})


class Splitter(NamedTuple):
    """Splits the lines of a log whose rows of data have ``width`` cells."""

    separator: str
    width: int
    names: ColumnNames

    def __call__(self, line: str) -> list[Cell]:
        """A line's cells. One that is not data may be parted in another way than the data, as a header often is."""
        cells = split_line(line, self.separator)
        is_marked = COMMENT_MARK.match(line)
        if not is_marked and (is_value(cells[0]) or _is_data(cells) or not any(cells)):
            return cells
        bare = uncommented(line)
        own = split_line(bare, self.separator)
        if self.separator in (GAP, WIDE_GAP) or len(own) == 1:
            ways = [split_line(bare, separator) for separator in (*SEPARATORS, WIDE_GAP)]
            ways += [split_names(bare, GAP, self.names), split_line(bare, GAP), cells]
            fitting = (way for way in ways if len(way) == self.width and sum(map(is_value, way)) < self.width / 3)
            return next(fitting, [line.strip()])
        return cells if is_marked and any(map(is_value, own)) else own


@dataclass(frozen=True)
class Layout:
    """``sample`` holds rows of data, of which the first is the log's first. ``preamble`` is all that stands above it.

    ``settings`` are the preamble's rows that are neither names nor units. In a row of data the cell at ``lead`` is
    never text, and the count of cells is one of ``widths``. A log in a sheet's columns has no ``separator``.
    """

    header: Row
    columns: list[LogColumn]
    sample: list[Row]
    preamble: list[Row]
    settings: list[Row]
    lead: int
    widths: frozenset[int]
    separator: str = ""

    @property
    def start(self) -> int:
        """The number of the first row of data."""
        return self.sample[0][0]

    @cached_property
    def width(self) -> int:
        """The most values that a row can have."""
        return extent(self.header[1]) or max(self.widths)

    @property
    def is_aligned(self) -> bool:
        """Whether most rows have a name over each value."""
        return 2 * sum(self.overruns(row) for _, row in self.sample) <= len(self.sample)

    def flag_name(self, column: LogColumn) -> str:
        """A column's header, or its number if the header is not its own or would not pass through every shell."""
        is_shared = sum(key_of(other.header) == key_of(column.header) for other in self.columns) > 1
        is_plain = re.fullmatch(r'[^"$`\\!=\x00-\x1f]+', column.header) and column.header.isascii()
        return column.header if column.where or (is_plain and not is_shared) else f"#{column.position + 1}"

    def overruns(self, row: list[Cell]) -> bool:
        """Whether a row has a number to the right of the last name, as when it is split at its decimal commas."""
        return any(map(is_value, row[self.width :]))


def is_comment(row: list[Cell]) -> bool:
    """Whether a row starts with a comment mark, and not with a name such as #1."""
    first = row[0]
    return isinstance(first, str) and bool(COMMENT_MARK.match(first)) and not re.fullmatch(r"#\d+|#N/A", first)


def is_setting(row: list[Cell], data: list[Row]) -> bool:
    """Whether a row starts with a word where the data has none, or gives each channel the same stamp."""
    if is_text(row[0]):
        return not any(is_text(other[0]) for _, other in data[-3:])
    return row[0] is not None and not is_number(row[0]) and row[:3].count(row[0]) == 3


def _is_data(row: list[Cell]) -> bool:
    return len(list(islice(filter(is_value, row), 2))) == 2 and not is_comment(row)


def layout_of_lines(lines: Sequence[tuple[int, str]], wishes: Wishes) -> tuple[Layout, Splitter]:
    """The layout of some numbered lines of text. Spaces are tried last, since they also part the words of a title."""
    names, found = ColumnNames(HISTORY_FIELDS, wishes.renamed) if wishes.renamed else NAMES, []
    texts = with_wrapped_cells_joined([line for _, line in lines])
    lines = [(number, text) for (number, _), text in zip(lines, texts, strict=True)]
    for separator in (*SEPARATORS, WIDE_GAP, GAP):
        parted = (split_line(line, separator) for _, line in lines[::-1] if separator in line)
        widths = Counter(len(row) for row in islice(filter(_is_data, parted), 50))
        split = Splitter(separator, max(widths, key=widths.__getitem__, default=0), names)
        if widths and (layout := _layout([(number, split(line)) for number, line in lines], names, wishes)):
            rank = layout.is_aligned, _told(column.quantity for column in layout.columns), len(layout.sample)
            found.append((rank, replace(layout, separator=separator), split))
            if rank[:2] == (True, 3):
                break
    if not found:
        raise _no_data(texts)
    return max(found, key=lambda candidate: candidate[0])[1:]


def layout_of_cells(rows: list[Row], wishes: Wishes) -> Layout:
    """The layout of some numbered rows of a sheet."""
    if layout := _layout(rows, NAMES, wishes):
        return layout
    for cell in rows[0][1]:
        if isinstance(cell, CellError):
            raise passed_through(cell, NAME)
    raise _no_data(text_of(row) for _, row in rows)


def _no_data(texts: Iterable[str]) -> Exception:
    first = shown(next(filter(None, texts), None))
    return wrong_kind(f"{NAME} has no rows of numbers under a header, such as: time, torque, speed. It starts {first}")


def _told(quantities: Iterable[str]) -> int:
    """How many of time, load and speed are among the quantities."""
    return len({quantity.replace("power", "torque") for quantity in quantities} - {""})


def _layout(rows: list[Row], names: ColumnNames, wishes: Wishes) -> Layout | None:
    rows = [(number, row) for number, row in rows if extent(row)]
    is_data, stated = [_is_data(row) for _, row in rows], wishes.header_row
    top = _header_at(rows, is_data, names) if stated is None else -1
    if stated and (top := next((at for at, (number, _) in enumerate(rows) if number == stated), -1)) < 0:
        raise wrong_kind(f"--header-row is {stated}, but that row is empty, skipped or past the end")
    number, header = rows[top] if top >= 0 else (0, [])
    data = _without_settings([rows[at] for at in range(top + 1, len(rows)) if is_data[at]], rows[: max(top, 0)])
    if not data:
        return None
    lead = _lead(data)
    is_lead_time = _quantity_named(text_of(header[lead : lead + 1]), names) == "time"
    start = next((one for one in rows[top + 1 :] if _may_start(one[1], data, lead, is_lead_time)), data[-1])
    sample = [start, *(one for one in data if one[0] > start[0] and not _words(one[1][lead : lead + 1]))]
    counts = Counter(len(row) for _, row in sample)
    widths = frozenset([one for one, times in counts.items() if times >= max(2, _USUAL_SHARE * len(sample))] or counts)
    width, preamble = max(*widths, len(header)), rows[: rows.index(start)]
    most = max(_MOST_CELLS // width, 100)
    sample = sample[:most] + sample[most:][-100:]
    filled_out = [(at, padded(row, max(width, len(row)))) for at, row in preamble]
    cells, unit_row, settings = _names_and_units(filled_out, top, width, names)
    columns = _columns(cells[:width], unit_row, [padded(row, width) for _, row in sample])
    return Layout((number, cells), columns, sample, preamble, settings, lead, widths)


def _without_settings(data: list[Row], above: list[Row]) -> list[Row]:
    """Settings hold numbers too, and may stand once more before each segment. They are never much of the data."""
    headings = {row[0] for _, row in above if is_text(row[0])}
    without = [(number, row) for number, row in data if row[0] not in headings]
    return without if without and len(data) - len(without) < max(len(data) / 3, len(headings) + 1) else data


def _lead(data: list[Row]) -> int:
    """The first column that has a value in most rows."""
    late = [padded(row, _MOST_LEADING) for _, row in data[len(data) // 2 :][:50]]
    filled = [sum(is_value(row[at]) for row in late) for at in range(_MOST_LEADING)]
    return next(at for at, count in enumerate(filled) if count >= 0.55 * max(filled))


def is_text(cell: Cell) -> bool:
    """Whether a cell holds words, and not a value or the sign of a missed one."""
    return isinstance(cell, str) and cell not in MISSING and not is_value(cell)


def _words(row: list[Cell]) -> int:
    return sum(map(is_text, row[:_MOST_LEADING]))


def _may_start(row: list[Cell], data: list[Row], lead: int, is_lead_time: bool) -> bool:
    """Whether a row may be the first sample. That may have been missed, and then is no row of numbers.

    A word before a sample is a remark if a time follows it, or if other rows have it too. Otherwise it names a setting.
    """
    if len(row) <= max(lead, 1) or is_comment(row) or _unit_count(row):
        return False
    if not is_value(row[lead]) and (row[lead] or is_text(row[0]) or not _is_data(row) or counts_columns(row)):
        return False
    is_remark = is_text(row[0]) and (is_lead_time or sum(other[0] == row[0] for _, other in data) > 1)
    return is_remark or not is_setting(row, data)


def _header_at(rows: list[Row], is_data: list[bool], names: ColumnNames) -> int:
    """The index of the header's row, or -1 if there is none."""
    best: tuple[int, ...] = ()
    top, run, under = -1, 0, 0
    for at in reversed(range(len(rows))):
        row = rows[at][1]
        # A header can hold numbers too, such as those of channels, but it has more words than the row under it.
        may_head = run and (not is_data[at] or (is_text(row[0]) and _words(row) > _words(rows[at + 1][1]) + 1))
        if may_head and sum(map(is_text, row)) > 1:
            told = {_quantity_named(cell, names) for cell in row if isinstance(cell, str)}
            for _, other in (rows[max(at - 1, 0)], rows[at + 1]):
                if other is not row and _unit_count(other):
                    told |= {units.quantity_of(str(cell)) for cell in other}
            count, fits = _told(told), extent(row) >= extent(rows[under][1])
            rank = (count > 1 and fits, count, fits, not is_data[at], run, len(set(row)))
            if rank > best or row == rows[top][1]:
                best, top = max(best, rank), at
        if is_data[at]:
            run, under = (run + 1 if under == at + 1 else 1), at
    return top


def _quantity_named(cell: str, names: ColumnNames) -> str:
    if (found := names.find(cell)[0]) and found in HISTORY_FIELDS:
        return quantity_of_label(found.label)
    if units.is_unit(cell) or len(cell) > 120:
        return ""
    return units.quantity_of(split_unit(cell)[1]) or stem_of(cell)


def _unit_count(row: list[Cell]) -> int:
    """How many units of time, load or speed a row without numbers holds."""
    if any(is_value(cell) and cell not in (1.0, "1") and not units.is_unit(str(cell)) for cell in row):
        return 0
    return sum(bool(units.quantity_of(cell)) for cell in row if isinstance(cell, str))


def _names_and_units(
    preamble: list[Row], top: int, width: int, names: ColumnNames
) -> tuple[list[Cell], list[Cell], list[Row]]:
    """The header's cells, the units of a row above or below it, and the preamble's other rows."""
    blank: list[Cell] = [None] * width
    if top < 0:
        return blank, blank, preamble
    cells, first, last = preamble[top][1], top, top
    near = [row[:width] for _, row in preamble[max(top - 1, 0) : top + 2]]
    near = [blank if _is_data(row) or (_unit_count(row) > 1 and row != cells[:width]) else row for row in near]
    if len(near) > 1 and (joined := find_header(near, names)) and joined.height > 1:
        first = max(top - 1, 0) + joined.top
        cells, last = joined.cells, first + 1
    above, below = preamble[:first], preamble[last + 1 :]
    options = [*below, *(entry for entry in reversed(above) if _unit_count(entry[1]) > 1)]
    if above and all(units.may_follow_a_number(str(cell)) for cell in above[-1][1] if cell is not None):
        options.append(above[-1])
    chosen = max(options, key=lambda entry: _unit_count(entry[1]), default=None)
    if chosen and not _unit_count(chosen[1]):
        # A row of different words may hold units that are not known. One such as Smp, Smp does not.
        words = [cell for cell in chosen[1] if cell is not None]
        is_marked = any(units.is_real_unit(str(cell)) or units.is_scaled(str(cell)) for cell in words)
        if not is_marked and (len(set(words)) < max(len(words), 2) or any(map(is_value, words))):
            chosen = None
    return cells, chosen[1] if chosen else blank, [entry for entry in above + below if entry is not chosen]


def _columns(cells: list[Cell], unit_row: list[Cell], sample: list[list[Cell]]) -> list[LogColumn]:
    columns = []
    for at, (cell, below, own) in enumerate(zip(cells, unit_row, zip(*sample, strict=False), strict=False)):
        if isinstance(cell, CellError):
            raise passed_through(cell, f"the header of {NAME}")
        column = _column(at, uncommented(text_of([cell])), list(own), text_of([below]))
        if column.header or column.filled:
            columns.append(column)
    of_units = [column for column in columns if _holds_units(column)]
    columns = [column for column in columns if column not in of_units]
    return _by_name(columns, of_units) or [_with_units(column, of_units) for column in columns]


def _column(at: int, header: str, cells: list[Cell], below: str) -> LogColumn:
    label, unit = meaning_of(header)
    if below[:1] + below[-1:] in ("[]", "()"):
        below = below[1:-1].strip()
    if not below.strip("-=_*: "):  # This is also so under a ruled line.
        typed = (unit_of_cell(cell) for cell in cells if cell is not None and cell not in MISSING)
        first = next(typed, "")
        below = first if first and all(typed) else ""
    # A dash says that there is no unit.
    unit, below = ("" if units.is_unit(text) and not units.is_real_unit(text) else text for text in (unit, below))
    if not units.is_real_unit(unit) and not units.is_scaled(unit):
        return LogColumn(at, header, cells, label, below if units.is_real_unit(below) else unit or below)
    return LogColumn(at, header, cells, label, unit, second_unit=below if units.is_real_unit(below) else "")


def _holds_units(column: LogColumn) -> bool:
    """A column headed "unit" may also name a machine."""
    first = list(map(str, column.filled[:50]))
    if not first or is_value(first[0]) or not any(len(text) > 1 and units.quantity_of(text) for text in first):
        return False
    return not UNIT_HEADERS.isdisjoint(words_of(column.header)) or all(map(units.is_unit, first))


def _with_units(column: LogColumn, of_units: list[LogColumn]) -> LogColumn:
    """A column of units serves the column on its left, or one that is named for its quantity and has no unit."""
    for source in sorted(of_units, key=lambda one: one.position != column.position + 1):
        unit = str(source.filled[0])
        is_beside = source.position == column.position + 1 and not column.label
        if is_beside or (column.label and units.quantity_of(unit) == column.quantity):
            if not column.unit:
                return replace(column, unit=unit, units_at=source.position)
            if source.position == column.position + 1:
                return replace(column, second_unit=unit)
    return column


def _by_name(columns: list[LogColumn], of_units: list[LogColumn]) -> list[LogColumn]:
    """The channels of a log that has one reading to a row: a name, a value, and perhaps a unit."""
    named = [column for column in columns if _VALUE_HEADERS.intersection(words_in(column.header)[-1:])]
    texts = [column for column in columns if column.filled and all(map(is_text, column.filled))]
    if not named or not texts or any(column.quantity in ("torque", "power", "speed") for column in columns):
        return []
    values = min(named, key=lambda column: len(words_in(column.header)))
    naming = max(texts, key=lambda column: len({stem_of(str(name)) for name in set(column.filled)}))
    if len(words_in(values.header)) > 1 and len(named) > 1:
        return []  # Which of "min value" and "max value" is meant is not known.
    channels = []
    for name in map(str, dict.fromkeys(naming.filled)):
        cells = [cell if own == name else None for own, cell in zip(naming.cells, values.cells, strict=True)]
        unit = text_of([of_units[0].cells[naming.cells.index(name)]]) if of_units else ""
        channels.append(replace(_column(values.position, name, cells, unit), where=(naming.position, name)))
    return [*(column for column in columns if column not in (values, naming)), *channels]
