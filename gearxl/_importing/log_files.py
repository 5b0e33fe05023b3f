"""A logger's text file as samples.

The row reader has the last word on every line that is not plain, such as one with text or an odd number of values.
The rest of a long file is read as arrays.
"""

import re
import statistics
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from gearxl._cells import units
from gearxl._cells.labels import key_of, split_unit
from gearxl._cells.tables.delimited import GAP, WIDE_GAP
from gearxl._cells.values import shown
from gearxl._functions.load_history.channels import FIELDS, HISTORY_FIELDS, NAME, Unsettled, Wishes
from gearxl._functions.load_history.choice import Choice, choose
from gearxl._functions.load_history.layout import HEAD_ROWS, Splitter, layout_of_lines
from gearxl._functions.load_history.logs import Log, log_of, surveyed
from gearxl._functions.load_history.rows import Samples, columns_to_read, read_rows
from gearxl._importing.data_files import at_most, file_bytes, skipped_notes
from gearxl._importing.options import Options, renamed_columns, skipped_rows, wanted_values
from gearxl._importing.plain_lines import Lines, numbers_of, stripped
from gearxl._importing.text_files import decode
from gearxl._xlsx.limits import MEGABYTE
from gearxl.core._guards import Mask, warn
from gearxl.core.errors import Refusal

LOG_BYTES = 250 * MEGABYTE
MOST_ODD_LINES = 200_000

_SHORT_LINES = 10_000
_MOST_LISTED = 20
_MOST_DOUBTS = 5


def read_log(path: Path, options: Options, shaft: str, longest_step: float | None) -> Log:
    """A file's log. A row's number is that of its line.

    Where the user must say more, the likeliest reading is tried, so that one refusal has all the flags that it takes.
    """
    data = file_bytes(path, LOG_BYTES)
    if not data.isascii() or b"\0" in data or options.encoding or len(data) < MEGABYTE:
        data = decode("the file", data, options.encoding)[0].encode()
    lines = Lines(data)
    try:
        return _read(lines, options, shaft, longest_step)
    except Unsettled as first:
        doubts = [first]
    while doubts[-1].options and len(doubts) < _MOST_DOUBTS:
        options, shaft = options.with_flags(doubts[-1].options), dict(doubts[-1].options).get("--shaft", shaft)
        try:
            _read(lines, options, shaft, longest_step)
            break
        except Unsettled as further:
            doubts.append(further)
        except Refusal:
            break
    raise Unsettled.joined(doubts)


def _read(lines: Lines, options: Options, shaft: str, longest_step: float | None) -> Log:
    is_wanted = ~skipped_rows(options.skip_rows, len(lines))
    wanted = np.flatnonzero(is_wanted)
    survey = wanted[surveyed(len(wanted), HEAD_ROWS + (options.header_row or 0))].tolist()
    head = [(at + 1, lines.text(at)) for at in survey]
    renamed = renamed_columns(options.columns, HISTORY_FIELDS, "\n".join(text for _, text in head), numbered=True)
    wishes = Wishes(renamed, wanted_values(options.only), options.missing, options.header_row, shaft)
    layout, split = layout_of_lines(head, wishes)
    # Where commas part the values, they cannot also mark the decimals.
    is_bare = split.separator == "," and not any('"' in text for number, text in head if number >= layout.start)
    wishes = replace(wishes, decimal_mark=options.decimal_mark or ("." if is_bare else ""))
    choice = choose(layout, wishes)
    is_wanted[: layout.start - 1] = False
    samples = _Reader(lines, split, choice, wishes).read(is_wanted, survey)
    log = log_of(choice, samples, wishes, longest_step)
    return replace(log, notes=[*_column_notes(choice), *skipped_notes(samples.skipped), *log.notes])


def _column_notes(choice: Choice) -> list[str]:
    notes = [
        f"Column {column.title} is read as {column.label or 'time'}."
        for column in (*choice.times, choice.load, choice.speed)
        if key_of(split_unit(column.header)[0]) != key_of(column.label)
    ]
    for column in (choice.load, choice.speed):
        unit = FIELDS[column.label].unit
        if not column.unit:
            notes.append(f"Column {column.label} has no unit in its header, so {unit} is assumed.")
        elif column.factor != 1:
            notes.append(f"In column {column.label}, 1 is taken as {column.factor:g} {column.unit}.")
        elif units.is_other_unit(column.unit, unit):
            notes.append(f"Column {column.label} is converted from {column.unit} to {unit}.")
    notes += [f"Only the rows with {shown(value)} in column {column.title} are read." for column, value in choice.only]
    if titles := [column.title for column in choice.others]:
        more = f" and {len(titles) - _MOST_LISTED} more" if len(titles) > _MOST_LISTED else ""
        notes.append(f"Not used: {', '.join(titles[:_MOST_LISTED])}{more}.")
    return notes


class _Reader:
    def __init__(self, lines: Lines, split: Splitter, choice: Choice, wishes: Wishes) -> None:
        self.lines, self.split, self.choice, self.wishes = lines, split, choice, wishes
        self.numbers, self.texts = columns_to_read(choice)

    def read(self, is_wanted: Mask, survey: list[int]) -> Samples:
        last = self.split(self.lines.text(len(self.lines) - 1))
        is_short = len(last) < min(self.choice.layout.widths) and re.match(r"\d", str(last[0]))
        if is_short and is_wanted[-1] and not self.lines.is_ended:
            warn(True, f"row {len(self.lines)} of {NAME}, the last, is cut short and left out")
            is_wanted[-1] = False
        if len(self.lines) > _SHORT_LINES and (samples := self.as_arrays(is_wanted, survey)):
            return samples
        return self.carefully(is_wanted)

    def carefully(self, is_wanted: Mask) -> Samples:
        """Some of the lines, by the row reader."""
        indices = np.flatnonzero(is_wanted).tolist()
        at_most(len(indices), MOST_ODD_LINES, "lines that are not plain numbers")
        sample = dict(self.choice.layout.sample)
        rows = ((at + 1, sample.get(at + 1) or self.split(self.lines.text(at))) for at in indices)
        return read_rows(self.choice, rows, self.wishes)

    def as_arrays(self, is_wanted: Mask, survey: list[int]) -> Samples | None:
        """None if the arrays and the row reader differ on a line that both have read."""
        lines, layout = self.lines, self.choice.layout
        is_plain, parsed = self.parsed()
        is_plain &= is_wanted & _start_as_data(lines, [number - 1 for number, _ in layout.sample])
        is_checked = np.zeros(len(lines), dtype=bool)
        is_checked[survey] = True
        for values in (parsed[at] for at in self.numbers):
            is_plain &= ~np.isinf(values)
            is_checked[np.where(is_plain & ~np.isnan(values), np.abs(values), 0).argmax()] = True
        is_odd = ~is_plain & (lines.ends - lines.starts > 1)
        careful = self.carefully((is_checked | is_odd) & is_wanted)
        rows = careful.rows - 1
        for at in self.numbers:
            both = parsed[at][rows][is_plain[rows]], careful.cells[at][is_plain[rows]]
            if not np.allclose(*both, rtol=1e-11, atol=0, equal_nan=True):
                return None
        is_plain &= ~is_checked
        is_plain[rows] = True
        first = layout.start - 1
        kept = slice(first, None) if is_plain[first:].all() else is_plain
        cells = {at: _with(values, rows, careful.cells[at])[kept] for at, values in parsed.items()}
        return replace(careful, cells=cells, rows=np.flatnonzero(is_plain) + 1)

    def plain_widths(self) -> set[int]:
        """The usual counts of cells. The row reader must see any other row that runs past the header."""
        commonest = statistics.mode(len(row) for _, row in self.choice.layout.sample)
        return {commonest, *(width for width in self.choice.layout.widths if width <= self.choice.layout.width)}

    def parsed(self) -> tuple[Mask, dict[int, Any]]:
        """Which lines have a usual count of cells, and each column with an entry for each line."""
        lines, separator, positions = self.lines, self.split.separator, [*self.numbers, *self.texts]
        if separator in (GAP, WIDE_GAP):
            gap = rb"[ \t]+" if separator == GAP else rb"[ \t]{2,}"
            lines, separator = Lines(re.sub(gap, b"\t", re.sub(rb"(?m)^[ \t]+|[ \t]+(?=\r?$)", b"", lines.data))), "\t"
        sample = " ".join(str(cell) for column in self.numbers.values() for cell in column.filled)
        mark = self.wishes.decimal_mark or ("," if sample.count(",") > sample.count(".") else ".")
        fits, missing = np.zeros(len(lines), dtype=bool), self.wishes.missing_words
        columns = {at: np.full(len(lines), b"" if at in self.texts else np.nan) for at in positions}
        for width in self.plain_widths():
            for rows, cells in lines.cells(separator, width, [at for at in positions if at < width]):
                fits[rows] = True
                for at, texts in cells.items():
                    values = stripped(texts) if at in self.texts else numbers_of(texts, mark, missing)
                    columns[at] = _with(columns[at], rows, values)
        return fits, columns


def _with(column: Any, rows: Any, values: Any) -> Any:
    """A column with new values in some rows. One of text is widened if need be."""
    column = column.astype(np.result_type(column, values), copy=False)
    column[rows] = values
    return column


def _start_as_data(lines: Lines, sampled: list[int]) -> Mask:
    """Which lines start with a digit, or as a sampled row of data does. A comment, a setting or a total does not."""
    starts = lines.codes[lines.starts]
    is_quoted = starts == ord('"')
    starts[is_quoted] = lines.codes[lines.starts[is_quoted] + 1]
    is_usual = np.zeros(256, dtype=bool)
    is_usual[[*b"0123456789- ", *starts[sampled]]] = True
    return is_usual[starts]
