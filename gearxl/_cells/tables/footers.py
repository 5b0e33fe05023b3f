"""Rows that sum up a table and are no part of it: a solver's extremes, and a total."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from gearxl._cells import account
from gearxl._cells.numbers import number_or_nan
from gearxl._cells.tables.headers import Row
from gearxl._cells.tables.remarks import text_of
from gearxl._cells.values import Cell
from gearxl.core._guards import Array

_REST = r"\b[^\n]*\n"
_GAP = r"(?:[ \t\r-]*\n){0,3}[ \t]*"
# ANSYS writes MINIMUM VALUES over a row of nodes and a row of values, and Abaqus writes Minimum over At Node.
_EXTREMES = re.compile(
    rf"^[ \t]*(?:(?:min|max)imum{_REST}(?:{_GAP}(?:node|elem\w*){_REST}{_GAP}value{_REST}"
    rf"|(?:{_GAP}(?:at|int pt|sec pt){_REST})+(?:{_GAP}total{_REST})?)|total{_REST}{_GAP}value{_REST})",
    re.IGNORECASE | re.MULTILINE,
)
_TOTAL = re.compile(
    r"(?:(?:grand )?total[es]?|sum|summe|gesamt|somme|suma|итого|合計|合计|[σ∑]|average|avg|mittelwert)\b\W*\w*\W*",
    re.I,
)
_STATISTIC = re.compile(
    r"\b(?:mean|median|mittel|moyenne|media|ø|max|maximum|min|minimum|std|stdev|sd|rms|[eä]quivalent|overall|all|n)\b",
    re.IGNORECASE,
)
_MOST_SUMMED, _MOST_TRIED = 5000, 1000


def extremes(lines: Sequence[str]) -> set[int]:
    """Which lines belong to a solver's lists of extreme values. The first word of each line is enough."""
    text = "\n".join(lines) + "\n"
    found: set[int] = set()
    if "imum" in text or "IMUM" in text or "TOTAL" in text:
        line, position = 0, 0
        for match in _EXTREMES.finditer(text):
            line, position = line + text.count("\n", position, match.start()), match.start()
            found.update(range(line, line + match[0].count("\n")))
    return found


def extremes_of_rows(rows: list[Row], names: list[Cell]) -> set[int]:
    """The numbers of such rows, by their cells under the first of the names."""
    at = next(at for at, cell in enumerate(names) if cell is not None)
    starts = [cell.partition("\n")[0] if type(cell := row[at]) is str else "0" for _, row in rows]
    return {rows[index][0] for index in extremes(starts)}


def totals(name: str, data: list[Row], positions: list[int]) -> list[int]:
    """The numbers of the last rows that are surely totals. One that may be a total stays, with a warning."""
    named = next((count for count, (_, row) in enumerate(reversed(data)) if not _is_called_a_total(row)), 0)
    above, found = [row for _, row in data[: -named or -1]], []
    if not named and not 2 < len(above) < _MOST_TRIED:
        return []
    columns = {at: np.array([number_or_nan(row[at]) for row in above[:_MOST_SUMMED]]) for at in positions}
    for number, row in data[len(above) :]:
        if named:
            is_total = any(_is_among(row[at], [one.sum(), one.mean()], 2e-3) for at, one in columns.items())
        elif _looks_derived(row, above, columns):
            is_total = len(positions) > 1 and sum(row[at] is not None for at in positions) == 1
        else:
            break
        if is_total:
            found.append(number)
        else:
            cause = f"row {number} of {name} looks like a total or a mean of the rows above, but was read as data"
            remedy = "leave it out of the range, or if it is data, rename it or move it up"
            account.unexplained(name, text_of(row), f"{cause}: {remedy}")
    return found


def _is_called_a_total(row: list[Cell]) -> bool:
    return any(isinstance(cell, str) and len(cell) < 30 and _TOTAL.fullmatch(cell) for cell in row)


def _is_among(cell: Cell, numbers: list[float], tolerance: float = 1e-3) -> bool:
    own = number_or_nan(cell)
    return any(abs(own - number) <= tolerance * abs(own) for number in numbers)


def _looks_derived(row: list[Cell], above: list[list[Cell]], columns: dict[int, Array]) -> bool:
    """Whether a row holds two sums, or a sum of 1 or 100, or a name such as "mean" beside a statistic."""
    varying = {at: numbers for at, numbers in columns.items() if 0 < np.ptp(numbers) < 1e100}
    sums = [number_or_nan(row[at]) for at, one in varying.items() if one.min() > 0 and _is_among(row[at], [one.sum()])]
    names = (cell for at, cell in enumerate(row) if cell != "N" and all(other[at] != cell for other in above))
    if not any(isinstance(cell, str) and len(cell) < 20 and _STATISTIC.match(cell) for cell in names):
        return len(sums) > 1 or 1 in sums or 100 in sums
    # Beside other columns, an extreme is too often a row of data.
    statistics: list[Any] = [np.sum, np.mean, np.median, np.size, lambda numbers: np.std(numbers, ddof=1)]
    if len(columns) == 1:
        statistics += [np.min, np.max]
    return any(_is_among(row[at], [of(numbers) for of in statistics]) for at, numbers in varying.items())
