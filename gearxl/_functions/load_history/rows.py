"""The rows of a log: which of them are data, and what they hold in the chosen columns."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gearxl._cells import account, units
from gearxl._cells.numbers import number_or_nan
from gearxl._cells.tables.columns import Notation, NumberColumn
from gearxl._cells.tables.delimited import GAP, WIDE_GAP, extent, padded
from gearxl._cells.tables.headers import Row
from gearxl._cells.tables.other_rows import SCALING, count_of_numbers, counts_columns, pattern_of
from gearxl._cells.tables.remarks import Remarks, text_of
from gearxl._cells.values import Cell, Grid, shown
from gearxl._functions.load_history.channels import (
    FIELDS,
    NAME,
    NAMES,
    STANDARD_UNITS,
    LogColumn,
    Unsettled,
    Wishes,
    is_value,
)
from gearxl._functions.load_history.choice import Choice
from gearxl._functions.load_history.clocks import ROW, holds_text
from gearxl._functions.load_history.layout import is_comment, is_setting, is_text
from gearxl.core._guards import Array
from gearxl.core.errors import Refusal

_SUMMARY = re.compile(r"\W*(?:total|sum|aver|avg|mean|mittel|max|min|std|rms|count)", re.IGNORECASE)
_WORD = re.compile(r"^\D*$|^[^\W\d]|#")
_MOST_SKIPS_OFFERED = 30


@dataclass(frozen=True)
class Samples:
    """The chosen columns by position: as numbers in the log's own units with NaN for a blank, or as bytes.

    ``rows`` has each sample's row number, ``restarts`` those of the header's repeats, and ``skipped`` the number and
    text of each row that is not data.
    """

    cells: dict[int, Any]
    rows: NDArray[np.intp]
    restarts: list[int]
    skipped: list[tuple[int, str]]


def columns_to_read(choice: Choice) -> tuple[dict[int, LogColumn], set[int]]:
    """The columns of numbers by position, and the positions of those that are read as text."""
    times = [column for column in choice.times if column.position >= 0]
    texts = {column.position for column in times if holds_text(column)}
    numbers = {one.position: one for one in (*times, choice.load, choice.speed) if one.position not in texts}
    texts |= {column.position for column, _ in choice.only}
    texts |= {column.units_at for column in (choice.load, choice.speed) if column.units_at is not None}
    return numbers, texts | {column.where[0] for column in (choice.load, choice.speed) if column.where}


def read_rows(choice: Choice, rows: Iterable[Row], wishes: Wishes) -> Samples:
    """Read rows that stand under the preamble."""
    sorter = _Sorter(choice)
    sorter.check_settings(may_be_data=wishes.header_row is None)
    data = sorter.data_among(rows)
    sorter.account_for_skipped()
    numbers, texts = columns_to_read(choice)
    if choice.load.where and choice.speed.where:
        at, wanted = choice.load.where[0], (choice.load.where[1], choice.speed.where[1])
        data = [(number, row) for number, row in data if row[at] in wanted]
    missing = wishes.missing_words
    picked = {at: [None if row[at] in missing else row[at] for _, row in data] for at in (*numbers, *texts)}
    numbered = np.array([number for number, _ in data], dtype=np.intp)
    cells: dict[int, Any] = {at: np.array([text_of([cell]).encode() for cell in picked[at]], "S") for at in texts}
    cells.update(_numbers({one: picked[at] for at, one in numbers.items()}, numbered, choice, wishes.decimal_mark))
    return Samples(cells, numbered, sorter.restarts, sorted(sorter.skipped))


def _numbers(
    picked: dict[LogColumn, list[Cell]], rows: NDArray[np.intp], choice: Choice, mark: str
) -> Iterator[tuple[int, Array]]:
    """Each column's position and numbers, all read with one decimal mark."""
    _refuse_words(picked, rows)
    filled: Grid = [[cell for cell in cells if cell is not None] for cells in picked.values()]
    readers = [NumberColumn(cells, unit=_unit_of(column)) for column, cells in zip(picked, filled, strict=True)]
    notation = Notation(NAME, readers, (column.filled[:200] for column in choice.others), mark)
    for (column, cells), reader in zip(picked.items(), readers, strict=True):
        numbers, places = np.full(len(rows), np.nan), np.flatnonzero([cell is not None for cell in cells])
        try:
            numbers[places] = reader.read(notation, partial(_place, column, rows[places]))[0] if len(places) else []
        except Refusal as refusal:
            if len(notation.marks) == 1 or not reader.is_in_doubt:
                raise
            cause, _, remedy = str(refusal).rpartition(": ")
            raise Unsettled(cause, remedy, ("--decimal", "." if choice.layout.separator == "," else ",")) from None
        yield column.position, numbers


def _unit_of(column: LogColumn) -> str:
    return column.unit or ("" if column.quantity in ("", "time") else STANDARD_UNITS[column.quantity])


def _place(column: LogColumn, rows: NDArray[np.intp], at: int) -> str:
    return f"{column.label or 'time'} in row {rows[at]} of {NAME}"


def _refuse_words(picked: dict[LogColumn, list[Cell]], rows: NDArray[np.intp]) -> None:
    """A word among the numbers may be the logger's sign of a missed sample."""
    for column, cells in picked.items():
        if words := [cell for cell in dict.fromkeys(cells) if isinstance(cell, str) and _WORD.search(cell)]:
            place, flags = _place(column, rows, cells.index(words[0])), [("--missing", word) for word in words[:5]]
            cause = f"{place} is the text {shown(words[0])}, but it must be a number"
            raise Unsettled(cause, "if it stands for a missed sample, make such cells empty", *flags)


class _Sorter:
    """Tells data from all else. A row that is not data is harmless, unless it changes the header or hides samples."""

    def __init__(self, choice: Choice) -> None:
        self.layout, self.loads = choice.layout, (choice.load, choice.speed)
        time = choice.clocks[0].time
        self.lead = self.layout.lead if time.position == ROW.position else time.position
        numbers, texts = columns_to_read(choice)
        self.needed = max(*numbers, *texts, self.lead) + 1
        self.known = {pattern_of(text_of(row)) for _, row in self.layout.preamble} - {""}
        self.headings = {row[0] for _, row in self.layout.settings if is_text(row[0])}
        self.headings -= {row[0] for _, row in self.layout.sample}
        self.header = text_of(dict(self.layout.preamble).get(self.layout.header[0], []))
        self.restarts: list[int] = []
        self.skipped: list[tuple[int, str]] = []
        self.lost: list[tuple[int, str]] = []

    def holds_values(self, row: list[Cell]) -> list[bool]:
        """Whether a row has a value for the time, for the load and for the speed."""
        return [is_value(row[at]) for at in (self.lead, *(column.position for column in self.loads))]

    def check_settings(self, may_be_data: bool) -> None:
        top, bare = self.layout.header[0], [column for column in self.loads if not column.unit]
        for number, row in self.layout.settings:
            self.skipped.append((number, text := text_of(row)))
            is_other = is_setting(row, self.layout.sample) or counts_columns(row) or is_comment(row)
            if may_be_data and number < top and all(self.holds_values(row)) and not is_other:
                cause = f"row {number} of {NAME} looks like data, but it stands above the header in row {top}"
                raise Unsettled(cause, "move it, or leave it out of the range", ("--header-row", str(top)))
            if SCALING.search(text) and any(abs(number_or_nan(row[column.position]) - 1) > 0 for column in bare):
                cause = f"row {number} of {NAME} holds {shown(text)}, which was not used"
                account.unexplained(NAME, text, f"{cause}: if the numbers are scaled already, give each its unit")

    def data_among(self, rows: Iterable[Row]) -> list[Row]:
        data, misfits = [], []
        lead, widths, width = self.lead, self.layout.widths, self.layout.width
        for number, row in rows:
            fits = len(row) in widths and (len(row) <= width or not self.layout.overruns(row))
            whole = row if len(row) >= self.needed else padded(row, self.needed)
            is_plain = fits and is_value(whole[lead]) and (lead == 0 or not self.is_marked(row))
            if is_plain or (extent(row) and not self.is_other_row(number, whole)):
                data.append((number, whole))
                if not fits and not is_text(whole[lead]) and not self.only_lacks_blanks(row):
                    misfits.append((number, row))
        if misfits:
            self.report_misfits(misfits)
        while data and is_text(data[-1][1][lead]):  # Statistics may follow the last sample.
            number, row = data.pop()
            self.skipped.append((number, text_of(row)))
            if all(self.holds_values(row)[1:]) and not _SUMMARY.match(text_of(row)):
                self.lost.append(self.skipped[-1])
        return data

    def is_marked(self, row: list[Cell]) -> bool:
        return is_comment(row) or row[0] in self.headings

    def is_other_row(self, number: int, row: list[Cell]) -> bool:
        """Note a row that is a comment, a message, or a part of the preamble once more."""
        text = text_of(row)
        if text == self.header:
            self.restarts.append(number)
        if pattern_of(text) not in self.known:
            self.refuse_second_header(number, row)
            if any(self.holds_values(row)) and not self.is_marked(row):
                return False
            if row[0] not in self.headings and count_of_numbers(row) > 2:
                self.lost.append((number, text))
        self.skipped.append((number, text))
        return True

    def account_for_skipped(self) -> None:
        remarks = Remarks(NAME, [FIELDS[column.label] for column in self.loads if not column.unit], is_strict=True)
        settings = {number for number, _ in self.layout.settings}
        first = {pattern_of(text): (number, text) for number, text in sorted(self.skipped, reverse=True)}
        for pattern, (number, text) in reversed(first.items()):
            if number in settings or pattern not in self.known:
                remarks.judge(f"row {number} of {NAME}", text, "no data")
        if self.lost:
            number, text = min(self.lost)
            cause = f"row {number} of {NAME} holds {shown(text)}, which was not read as a sample"
            account.unexplained(NAME, text, f"{cause}: correct it, or remove it")

    def refuse_second_header(self, number: int, row: list[Cell]) -> None:
        """Another name or unit over a chosen column starts a log of its own."""
        for column in (column for column in self.loads if column.where is None and not any(map(is_value, row))):
            cell = text_of([row[column.position]])
            is_other_unit = units.quantity_of(cell) and not units.are_equal(cell, column.unit)
            if (NAMES.count(row) > 1 and cell != column.header) or (is_other_unit and cell != column.header):
                cause = f"row {number} of {NAME} starts a part with other columns or units: it has {shown(cell)}"
                raise Unsettled(cause, "read each part on its own", ("--skip-rows", f"{number}-"))

    def only_lacks_blanks(self, row: list[Cell]) -> bool:
        """Programs leave out the separators before blanks at a row's end, but not where other rows have numbers."""
        if self.layout.overruns(row) or self.layout.separator in (GAP, WIDE_GAP):
            return False
        if len(row) >= self.layout.width:
            return True
        under = [other[len(row)] for _, other in self.layout.sample if len(other) > len(row)]
        return 2 * sum(map(is_value, under)) <= len(self.layout.sample)

    def report_misfits(self, misfits: list[Row]) -> None:
        (number, row), width = misfits[0], self.layout.width
        if not self.layout.separator:  # In a sheet, the numbers to the right may be the user's own.
            cause = f"row {number} of {NAME} has a number to the right of the last named column"
            account.unexplained(NAME, "", f"{cause}: check that its values stand under their names, or name the column")
            return
        if extent(row) > width:
            cause = f"row {number} of {NAME} has {extent(row)} values, but the header has {width}"
        else:
            cause = f"row {number} of {NAME} has {len(row)} of {width} values, and may be cut short"
        if len(misfits) <= _MOST_SKIPS_OFFERED and self.layout.is_aligned:
            raise Unsettled(cause, "correct it", ("--skip-rows", ",".join(str(number) for number, _ in misfits)))
        raise Unsettled(cause, "name every column, and with decimal commas part the columns by tabs or semicolons")
