"""The rows of a log: which of them are data, and what they hold in the chosen columns."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gearxl._cells import account, units
from gearxl._cells.fields import ANY_UNIT, Field
from gearxl._cells.numbers import is_number, number_or_nan
from gearxl._cells.tables.columns import Notation, NumberColumn
from gearxl._cells.tables.delimited import GAP, WIDE_GAP, extent
from gearxl._cells.tables.headers import Row
from gearxl._cells.tables.other_rows import SCALING, count_of_numbers, counts_columns, pattern_of
from gearxl._cells.tables.remarks import Remarks, text_of
from gearxl._cells.values import Cell, shown
from gearxl._functions.load_history.channels import (
    MISSING,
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
from gearxl._functions.load_history.layout import is_comment, is_setting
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
    times = [column for clock in choice.clocks for column in clock.columns if column.position >= 0]
    texts = {column.position for column in times if holds_text(column)}
    numbers = {one.position: one for one in (*times, choice.load, choice.speed) if one.position not in texts}
    texts |= {column.position for column, _ in choice.only}
    texts |= {column.units_at for column in (choice.load, choice.speed) if column.units_at is not None}
    return numbers, texts | {column.where[0] for column in (choice.load, choice.speed) if column.where}


def read_rows(choice: Choice, rows: Iterable[Row], wishes: Wishes) -> Samples:
    """Read rows that stand under the preamble."""
    sorter = _Sorter(choice, wishes)
    data = sorter.data_among(rows)
    numbers, texts = columns_to_read(choice)
    if choice.load.where and choice.speed.where:
        at, wanted = choice.load.where[0], (choice.load.where[1], choice.speed.where[1])
        data = [(number, row) for number, row in data if row[at] in wanted]
    missing = wishes.missing_words
    picked = {at: [None if row[at] in missing else row[at] for _, row in data] for at in (*numbers, *texts)}
    numbered = np.array([number for number, _ in data], dtype=np.intp)
    cells: dict[int, Any] = {at: np.array([text_of([cell]).encode() for cell in picked[at]], "S") for at in texts}
    cells |= _numbers({column: picked[at] for at, column in numbers.items()}, numbered, choice, wishes.decimal_mark)
    return Samples(cells, numbered, sorter.restarts, sorted(sorter.skipped))


def _numbers(
    picked: dict[LogColumn, list[Cell]], rows: NDArray[np.intp], choice: Choice, mark: str
) -> dict[int, Array]:
    readers, places = {}, {}
    for column, cells in picked.items():
        places[column] = np.flatnonzero([cell is not None for cell in cells])
        unit = column.unit if column.quantity == "time" else column.unit or STANDARD_UNITS[column.quantity]
        readers[column] = NumberColumn([cell for cell in cells if cell is not None], Field("", ANY_UNIT), unit)
    _refuse_words(picked, rows)
    notation = Notation(NAME, list(readers.values()), (column.filled[:200] for column in choice.others), mark)
    numbers = {}
    for column, reader in readers.items():
        label, own = column.label or "time", rows[places[column]]

        def place(at: int, label: str = label, own: Any = own) -> str:
            return f"{label} in row {own[at]} of {NAME}"

        numbers[column.position] = np.full(len(rows), np.nan)
        try:
            numbers[column.position][places[column]] = reader.read(notation, place)[0] if len(own) else []
        except Refusal as refusal:
            if len(notation.marks) == 1 or not reader.is_in_doubt:
                raise
            cause, _, remedy = str(refusal).rpartition(": ")
            raise Unsettled(cause, remedy, ("--decimal", "." if choice.layout.separator == "," else ",")) from None
    return numbers


def _refuse_words(picked: dict[LogColumn, list[Cell]], rows: NDArray[np.intp]) -> None:
    """A word among the numbers may be the logger's sign of a missed sample."""
    words = {
        cell: (column, cells.index(cell))
        for column, cells in picked.items()
        for cell in dict.fromkeys(cells)
        if isinstance(cell, str) and _WORD.search(cell)
    }
    if words:
        word, (column, at) = min(words.items(), key=lambda item: item[1][1])
        raise Unsettled(
            f"{column.label or 'time'} in row {rows[at]} of {NAME} is the text {shown(word)}, but it must be a number",
            "if it stands for a missed sample, make such cells empty",
            *(("--missing", one) for one in list(words)[:5]),
        )


class _Sorter:
    """Tells data from all else. A row that is not data is harmless, unless it changes the header or hides samples."""

    def __init__(self, choice: Choice, wishes: Wishes) -> None:
        self.layout, self.loads = choice.layout, (choice.load, choice.speed)
        time = choice.clocks[0].time
        self.lead = self.layout.lead if time.position == ROW.position else time.position
        numbers, texts = columns_to_read(choice)
        self.needed = max(*numbers, *texts, self.lead) + 1
        self.known = {pattern_of(text_of(row)) for _, row in self.layout.preamble} - {""}
        self.headings = {row[0] for _, row in self.layout.settings if isinstance(row[0], str) and not is_value(row[0])}
        self.headings -= {row[0] for _, row in self.layout.sample}
        self.header = next((row for number, row in self.layout.preamble if number == self.layout.header[0]), None)
        self.is_spaced = self.layout.separator in (GAP, WIDE_GAP)
        bare = [column for column in self.loads if not column.unit]
        self.remarks = Remarks(NAME, [Field(one.label, STANDARD_UNITS[one.quantity]) for one in bare], is_strict=True)
        self.restarts: list[int] = []
        self.skipped: list[tuple[int, str]] = []
        self.judged: set[str] = set()
        self.has_warned = False
        for number, row in self.layout.settings:
            self.check_setting(number, row, bare, wishes.header_row is None)

    def check_setting(self, number: int, row: list[Cell], bare: list[LogColumn], may_be_data: bool) -> None:
        text, top = text_of(row), self.layout.header[0]
        holds_sample = all(is_value(row[at]) for at in (self.lead, *(one.position for one in self.loads)))
        holds_sample &= not is_setting(row, self.layout.sample) and not counts_columns(row) and not is_comment(row)
        if may_be_data and holds_sample and number < top:
            cause = f"row {number} of {NAME} looks like data, but it stands above the header in row {top}"
            raise Unsettled(cause, "move it, or leave it out of the range", ("--header-row", str(top)))
        if SCALING.search(text) and any(abs(number_or_nan(row[column.position]) - 1) > 0 for column in bare):
            cause = f"row {number} of {NAME} holds {shown(text)}, which was not used"
            account.unexplained(NAME, text, f"{cause}: if the numbers are scaled already, give each column its unit")
        self.skip(number, text)

    def skip(self, number: int, text: str) -> None:
        self.skipped.append((number, text))
        if (pattern := pattern_of(text)) not in self.judged:
            self.judged.add(pattern)
            self.remarks.judge(f"row {number} of {NAME}", text, "no data")

    def data_among(self, rows: Iterable[Row]) -> list[Row]:
        data: list[Row] = []
        doubtful: list[Row] = []
        misfits: list[Row] = []
        lead, widths, width = self.lead, self.layout.widths, self.layout.width
        for number, row in rows:
            fits = len(row) in widths and (len(row) <= width or not self.layout.overruns(row))
            whole = row if len(row) >= self.needed else row + [None] * (self.needed - len(row))
            if fits and is_value(whole[lead]) and (lead == 0 or not (is_comment(row) or row[0] in self.headings)):
                data.append((number, whole))
            elif not extent(row) or self.is_other_row(number, whole):
                continue
            elif isinstance(whole[lead], str) and not is_value(whole[lead]) and whole[lead] not in MISSING:
                doubtful.append((number, whole))
            elif fits or self.only_lacks_blanks(row):
                data.append((number, whole))
            else:
                misfits.append((number, row))
        if misfits and self.layout.separator:
            self.refuse_misfits(misfits)
        elif misfits:  # In a sheet, the numbers to the right may be the user's own.
            cause = f"row {misfits[0][0]} of {NAME} has a number to the right of the last named column"
            account.unexplained(NAME, "", f"{cause}: check that its values stand under their names, or name the column")
        end = data[-1][0] if data else 0
        for number, row in (entry for entry in doubtful if entry[0] > end):
            self.skip(number, text_of(row))
            if all(is_number(row[one.position]) for one in self.loads) and not _SUMMARY.match(text_of(row)):
                self.warn_of_lost_row(number, text_of(row))
        return sorted(data + misfits + [entry for entry in doubtful if entry[0] < end], key=lambda entry: entry[0])

    def is_other_row(self, number: int, row: list[Cell]) -> bool:
        """Account for a row that is a comment, a message, or a part of the preamble once more."""
        text = text_of(row)
        if pattern_of(text) in self.known:
            if self.header and text == text_of(self.header):
                self.restarts.append(number)
            self.skipped.append((number, text))
            return True
        self.refuse_second_header(number, row)
        is_repeated = row[0] in self.headings
        has_values = any(is_value(row[at]) for at in (self.lead, *(one.position for one in self.loads)))
        if has_values and not is_repeated and not is_comment(row):
            return False
        self.skip(number, text)
        if not is_repeated and count_of_numbers(row) > 2:
            self.warn_of_lost_row(number, text)
        return True

    def warn_of_lost_row(self, number: int, text: str) -> None:
        if not self.has_warned:
            self.has_warned = True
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
        if self.layout.overruns(row) or self.is_spaced:
            return False
        if len(row) >= self.layout.width:
            return True
        under = [other[len(row)] for _, other in self.layout.sample if len(other) > len(row)]
        return 2 * sum(map(is_value, under)) <= len(self.layout.sample)

    def refuse_misfits(self, misfits: list[Row]) -> None:
        (number, row), width = misfits[0], self.layout.width
        if extent(row) > width:
            cause = f"row {number} of {NAME} has {extent(row)} values, but the header has {width}"
        else:
            cause = f"row {number} of {NAME} has {len(row)} of {width} values, and may be cut short"
        if len(misfits) <= _MOST_SKIPS_OFFERED and self.layout.is_aligned:
            raise Unsettled(cause, "correct it", ("--skip-rows", ",".join(str(number) for number, _ in misfits)))
        raise Unsettled(cause, "name every column, and with decimal commas part the columns by tabs or semicolons")
