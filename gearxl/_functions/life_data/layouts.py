"""Tables of lives as other programs print them, such as Weibull++, Minitab and JMP.

A column is known by what it holds, where that can mean only one thing. The marks F and S can. The codes 0 and 1 cannot,
since JMP takes 1 for a suspension and Minitab for a failure.
"""

import re
from collections.abc import Sequence
from itertools import chain

from gearxl._cells import units
from gearxl._cells.fields import Field
from gearxl._cells.labels import key_of, split_unit, words_of
from gearxl._cells.numbers import is_number, number_or_nan
from gearxl._cells.tables.delimited import SEPARATORS, split_line
from gearxl._cells.tables.headers import ColumnNames
from gearxl._cells.tables.remarks import text_of
from gearxl._cells.tables.table import lines_in_one_column
from gearxl._cells.tables.vocabulary import DISMISSALS
from gearxl._cells.values import Cell, Grid, shown
from gearxl.core._wording import listed
from gearxl.core.errors import MissingInput

FAILURE_MARKS = ("f", "fail", "failed", "failure", "exact", "uncensored")
SUSPENSION_MARKS = ("s", "c", "suspended", "suspension", "runout", "censor", "censored", "rightcensored", "survived")
SURVIVED = re.compile(r"susp|\bcens|censor|survi(?:ved|vor)|run.?out|durchl|\b(?:no|not|un) ?(?:fail|damag)", re.I)

_HEAD_ROWS = 30
_LIFE = re.compile(
    r"time|life|\bage\b|ttf|duration|hours|\bhrs?\b|minutes|seconds|days|weeks|months|years|cycles|\brev|\bkm\b|kilomet"
    r"|mile|distance|lebensdauer|lastspiel|lastwechsel",
    re.IGNORECASE,
)
_COUNT = re.compile(r"freq(?:uency)?|(?:number|no\.?) (?:in|of) (?:state|group|items|units|parts|specimens)", re.I)
_EVENTS = re.compile(r"(?:number of |no\.? of |count of |n[._ ]|# ?(?:of )?)(?:events?|failures?|failed)", re.I)
_RUN_OUT = re.compile(r"([0-9][0-9.,eE+ ]*?) ?\+|> ?([0-9][0-9.,eE+ ]*)")
_INTERVALS = (("start", "end"), ("left", "right"), ("lower", "upper"), ("from", "to"))
_ABSENT = (None, "*", ".", "•", "-", "NA", "Inf", "inf")


def in_our_terms(grid: Grid, fields: Sequence[Field]) -> tuple[Grid, dict[str, str]]:
    """The table, and our label for each header that is none of our names but can be only one of them."""
    first = next((at for at, row in enumerate(grid[:_HEAD_ROWS]) if any(map(is_number, row))), 0)
    names = ColumnNames(fields)
    top = max(range(first), key=lambda at: (names.count(grid[at]), -grid[at].count(None)), default=None)
    if top is None or names.count(grid[first]) > max(names.count(grid[top]), 1):
        return grid, {}
    labels = {field.label for cell in grid[top] if (field := names.find(cell)[0])}
    unknown = {
        header: [row[at] for row in grid[first:] if row.count(None) < len(row)]
        for at, header in enumerate(grid[top])
        if isinstance(header, str) and not names.find(header)[0] and DISMISSALS.isdisjoint(words_of(header)[:1])
    }
    renamed = {}
    for label, is_it in (("failed", _holds_marks), ("count", _holds_counts), ("group", _holds_subsets)):
        found = [header for header, cells in unknown.items() if is_it(header, cells)]
        if len(found) == 1 and label not in labels and not (label == "failed" and "suspended" in labels):
            renamed[found[0]] = label
            del unknown[found[0]]
    has_marks = not labels.isdisjoint({"failed", "suspended"}) or "failed" in renamed.values()
    # Beside other numbers and no marks, such as those at risk, a count of failures would leave out the survivors.
    if "count" not in {*labels, *renamed.values()} and (has_marks or len(labels) + len(unknown) == 2):
        renamed |= {header: "count" for header in unknown if _counts_events(header, unknown[header])}
    if not has_marks:
        renamed |= {header: "suspended" for header, cells in unknown.items() if _says_censored(header, cells)}
        if "time" not in labels and (interval := _interval(unknown)):
            return _with_marks(grid, top, first, *map(grid[top].index, interval)), renamed
    unknown = {header: cells for header, cells in unknown.items() if header not in renamed}
    if "time" not in labels and len(grid[top]) > grid[top].count(None):
        renamed |= _time(unknown, fields[0], [cell for cell in grid[top] if cell is not None])
    return grid, renamed


def _in_columns(grid: Grid) -> Grid:
    """Lines that a paste left in one column, split if each of the first few has the same separator."""
    if not lines_in_one_column(grid[:3]) or not (lines := lines_in_one_column(grid)) or is_number(lines[0]):
        return grid
    for separator in SEPARATORS:
        if all(separator in line for line in lines[:3]):
            rows = [split_line(line, separator) for line in lines]
            if all(len(row) == len(rows[0]) or not any(row) for row in rows):
                return [row if any(row) else [None] * len(rows[0]) for row in rows]
    return grid


def _keys(cells: list[Cell]) -> set[str]:
    return {key_of(text_of([cell])) for cell in set(cells)}


def _holds_marks(header: str, cells: list[Cell]) -> bool:
    if not isinstance(cells[0], str):
        return False
    keys = _keys(cells)
    has_both = not keys.isdisjoint(FAILURE_MARKS) and not keys.isdisjoint(SUSPENSION_MARKS)
    return keys <= {*FAILURE_MARKS, *SUSPENSION_MARKS} and (has_both or bool(SURVIVED.search(header)))


def _says_censored(header: str, cells: list[Cell]) -> bool:
    return key_of(header) in ("censored", "rightcensored", "runout") and _keys(cells) <= {"yes", "no", "true", "false"}


def _holds_counts(header: str, cells: list[Cell]) -> bool:
    """A frequency may also be that of the test, which is the same in all rows or has a unit."""
    if not _COUNT.fullmatch(header):
        return False
    numbers = set(map(number_or_nan, set(cells)))
    may_be_a_rate = "freq" in header.casefold() and len(numbers) == 1 and numbers != {1}
    return all(number % 1 == 0 for number in numbers) and not may_be_a_rate


def _counts_events(header: str, cells: list[Cell]) -> bool:
    """A 0 there may mark a suspension, and is no count."""
    return bool(_EVENTS.fullmatch(header)) and all(one >= 1 and one % 1 == 0 for one in map(number_or_nan, set(cells)))


def run_out_time(cell: Cell) -> str | None:
    """The time of a cell that marks its own suspension, as R's ``240+`` and a report's ``>240`` do."""
    match = _RUN_OUT.fullmatch(cell) if isinstance(cell, str) else None
    return match and (match[1] or match[2])


def without_run_out_signs(grid: Grid) -> tuple[Grid, set[tuple[int, int]]]:
    """The grid in columns, with the times alone in such cells, and the row's number and the column of each."""
    grid = _in_columns(grid)
    signed: dict[Cell, Cell] = {cell: time for cell in set(chain.from_iterable(grid)) if (time := run_out_time(cell))}
    if not signed:
        return grid, set()
    places = {(number, at) for number, row in enumerate(grid, 1) for at, cell in enumerate(row) if cell in signed}
    return [[signed.get(cell, cell) for cell in row] for row in grid], places


def _holds_subsets(header: str, cells: list[Cell]) -> bool:
    return key_of(header).startswith("subsetid") and None not in cells


def _interval(unknown: dict[str, list[Cell]]) -> tuple[str, str] | None:
    """The headers of the two ends of each failure's interval. The start and end of each item's service are none."""
    for words in _INTERVALS:
        ends = [[header for header in unknown if word in words_of(header)] for word in words]
        if all(len(found) == 1 for found in ends) and ends[0] != ends[1]:
            starts, stops = (set(unknown[found[0]]) for found in ends)
            are_numbers = all(is_number(cell) or cell in _ABSENT for cell in starts | stops)
            if are_numbers and (starts & stops) - set(_ABSENT):
                return ends[0][0], ends[1][0]
    return None


def _with_marks(grid: Grid, top: int, first: int, start: int, end: int) -> Grid:
    """An item without an end was suspended at its start, and one without a start failed before its end."""
    rows = [[*row, None] for row in grid]
    for at, label in ((start, "last good"), (end, "time")):
        unit = split_unit(str(grid[top][at]))[1]
        rows[top][at] = f"{label} [{unit}]" if unit else label
    rows[top][-1] = "failed"
    for row in (row for row in rows[first:] if is_number(row[start]) or is_number(row[end])):
        row[-1] = "F"
        if row[end] in _ABSENT:
            row[start], row[end], row[-1] = None, row[start], "S"
        elif row[start] in _ABSENT:
            row[start] = 0.0
    return rows


def _time(unknown: dict[str, list[Cell]], field: Field, headers: list[Cell]) -> dict[str, str]:
    """The one column whose header speaks of a life, or else the only column of numbers."""
    numeric = [header for header, cells in unknown.items() if is_number(cells[0]) and not SURVIVED.search(header)]
    named = [one for one in numeric if _LIFE.search(one) or units.quantity_of(split_unit(one)[1]) == "time"]
    vague = [header for header in named if field.is_vaguely(split_unit(header)[0])]
    for found in (vague, named):
        if len(found) == 1:
            return {found[0]: "time"}
    if len(numeric) == 1 and number_or_nan(unknown[numeric[0]][0]) not in (0, 1):
        return {numeric[0]: "time"}
    if named:
        titles = listed(map(shown, named), "or")
        raise MissingInput(f'data has no column "time", which could be {titles}: head the right one "time"')
    raise MissingInput(f'data has no column "time", which is required. The headers are: {listed(map(shown, headers))}')
