"""Rows that sum up a table and are no part of it: a solver's extremes, and a total."""

import math
import re
from collections.abc import Sequence
from statistics import fmean, median, stdev
from typing import Any

from gearxl._cells import account
from gearxl._cells.numbers import number_or_nan
from gearxl._cells.tables.headers import Row
from gearxl._cells.tables.remarks import text_of
from gearxl._cells.values import Cell, Grid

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
_MOST_TOTALS, _MOST_TRIED = 50, 1000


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
    last = reversed(data[-_MOST_TOTALS:])
    named = next((count for count, (_, row) in enumerate(last) if not _is_called_a_total(row)), 0)
    above, found = [row for _, row in data[: -named or -1]], []
    for number, row in data[len(above) :]:
        if named:
            is_total = any(_holds(row, above, at, [sum, fmean], 2e-3) for at in positions)
        elif 2 < len(above) < _MOST_TRIED and _looks_derived(row, above, positions):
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


def _holds(row: list[Cell], above: Grid, at: int, statistics: list[Any], tolerance: float = 1e-3) -> bool:
    """Whether a row's number in a column is one of these statistics of the rows above."""
    own, numbers = number_or_nan(row[at]), [number_or_nan(other[at]) for other in above]
    is_sound = all(abs(number) < 1e100 for number in numbers)
    return is_sound and any(math.isclose(own, of(numbers), rel_tol=tolerance) for of in statistics)


def _looks_derived(row: list[Cell], above: Grid, positions: list[int]) -> bool:
    """Whether a row holds two sums, or a sum of 1 or 100, or a name such as "mean" beside a statistic."""
    varying = [at for at in positions if any(other[at] != above[0][at] for other in above)]
    names = (at for at, cell in enumerate(row) if isinstance(cell, str) and _STATISTIC.match(cell) and len(cell) < 20)
    if any(row[at] != "N" and all(other[at] != row[at] for other in above) for at in names):
        # Beside other columns, an extreme is too often a row of data.
        statistics = [sum, fmean, median, stdev, len, *([min, max] if len(positions) == 1 else [])]
        return any(_holds(row, above, at, statistics) for at in varying)
    owns = {at: number_or_nan(row[at]) for at in varying}
    large = [at for at in varying if 0 < number_or_nan(above[0][at]) + number_or_nan(above[-1][at]) < owns[at]]
    sums = [owns[at] for at in large if _holds(row, above, at, [sum])]
    return len(sums) > 1 or 1 in sums or 100 in sums
