"""Calling a function with cells as its arguments, so that arrays broadcast as in Excel's own functions."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from gearxl._cells import account, plausible
from gearxl._cells.arguments import Argument, Number, Range, Single
from gearxl._cells.results import Picking, per_element, to_result
from gearxl._cells.tables.columns import finite_floats
from gearxl._cells.tables.lists import array_of, with_infinity
from gearxl._cells.values import Cell, CellError, Grid, error_of, shown, wrong_kind
from gearxl.core._guards import Array
from gearxl.core.errors import Refusal

MOST_CELLS = 5_000_000


def call_with_cells(body: Callable[..., Any], arguments: Sequence[Argument], grids: Sequence[Grid]) -> Cell | Grid:
    """Call ``body`` with one grid for each argument. A refusal of the whole call is raised."""
    values: list[Any] = []
    spread: dict[int, Grid] = {}
    for position, (argument, grid) in enumerate(zip(arguments, grids, strict=True)):
        if isinstance(argument, Range):
            values.append(argument.read_grid(grid))
            _account_for_range(argument, values[-1])
        elif len(grid) == 1 and len(grid[0]) == 1:
            values.append(argument.read(grid[0][0]))
            _account_for(argument, grid[0], values[-1])
        else:
            values.append(None)
            spread[position] = grid
    if not spread:
        return to_result(body(*values))
    height, width = max(map(len, spread.values())), max(len(grid[0]) for grid in spread.values())
    if height * width > MOST_CELLS:
        raise Refusal(f"the result would have {height} rows and {width} columns, but the limit is {MOST_CELLS} cells")
    errors: dict[int, CellError] = {}
    columns = {at: _flatten(arguments[at], grid, height, width, errors) for at, grid in spread.items()}
    good = np.delete(np.arange(height * width), list(errors))
    results = _call_for_each(body, arguments, values, {at: column[good] for at, column in columns.items()}, len(good))
    if errors:
        ordered = iter(results)
        results = [errors[element] if element in errors else next(ordered) for element in range(height * width)]
    return [results[start : start + width] for start in range(0, len(results), width)]


def _account_for(argument: Argument, cells: list[Cell], value: Any) -> None:
    """Account for an argument's value, or for the array of values that several cells gave."""
    if cells == [None]:
        account.default(argument.label, argument.label, value, argument.unit)
        return
    is_number = isinstance(argument, Number | Single)
    if is_number:
        value = value if len(cells) == 1 else value.astype(float, copy=False)
        plausible.check(argument.label, value, argument.unit, argument.span)
    if account.is_listening():
        first = cells[0] if isinstance(cells[0], str) else shown(cells[0])
        typed = "" if len(cells) > 1 else first
        is_plain = is_number or len(cells) > 1 or isinstance(value, str | float)
        account.used(argument.label, typed, argument.label, value if is_plain else typed, argument.unit)


def _account_for_range(argument: Range, grid: Grid | None) -> None:
    """The function's reader accounts for a range's cells. A list's plausible range is declared with its argument."""
    if grid is None and not argument.raw:
        account.default(argument.label, argument.label, None)
    elif grid and argument.plausible not in (None, plausible.ANY):
        numbers = array_of(grid)
        if numbers is None:
            numbers = np.array([cell if type(cell) is float else np.nan for row in grid for cell in row])
        plausible.check(lambda at: f"entry {at + 1} of {argument.label}", numbers, argument.unit, argument.plausible)


def read_numbers(argument: Number, cells: list[Cell]) -> tuple[Array, dict[int, CellError]]:
    """Many cells for one argument: their numbers, and the errors of those that hold none, by position."""
    if (array := finite_floats(cells)) is not None:
        return with_infinity(array) if argument.life else array, {}
    values, errors = _read_each(argument, cells)
    return np.array(values, dtype=float), errors


def _read_each(argument: Argument, cells: list[Cell]) -> tuple[list[Any], dict[int, CellError]]:
    values, errors = [], {}
    for position, cell in enumerate(cells):
        try:
            values.append(argument.read(cell))
        except Refusal as refusal:
            values.append(None)
            errors[position] = error_of(refusal)
    return values, errors


def _flatten(argument: Argument, grid: Grid, height: int, width: int, errors: dict[int, CellError]) -> Any:
    """An argument's value for each cell of the result, row by row. Cells that it spoils are added to ``errors``."""
    cells = [cell for row in grid for cell in row]
    if isinstance(argument, Number):
        values, bad = read_numbers(argument, cells)
    else:
        listed, bad = _read_each(argument, cells)
        values = np.fromiter(listed, dtype=object, count=len(listed))
    _account_for(argument, cells, values)
    rows = np.arange(height)[:, None] if len(grid) > 1 else np.zeros((height, 1), int)
    columns = np.arange(width)[None, :] if len(grid[0]) > 1 else np.zeros((1, width), int)
    source = np.where((rows < len(grid)) & (columns < len(grid[0])), rows * len(grid[0]) + columns, -1).ravel()
    bad[-1] = CellError("#N/A", f"{argument.label} has fewer rows or columns than another argument")
    is_bad = np.zeros(len(cells) + 1, dtype=bool)
    is_bad[list(bad)] = True
    for element in np.flatnonzero(is_bad[source]).tolist():
        errors.setdefault(element, bad[source[element]])
    return values[source]


def _call_for_each(
    body: Callable[..., Any], arguments: Sequence[Argument], values: list[Any], columns: dict[int, Any], size: int
) -> list[Cell]:
    if isinstance(body, Picking) and size and min(columns) >= len(values) - 2:
        try:
            pick = body.find(*values[:-2])
        except Refusal as refusal:
            return [error_of(refusal)] * size
        last = {at - (len(values) - 2): column for at, column in columns.items()}
        return _call_for_each(pick, arguments[-2:], values[-2:], last, size)

    def call(elements: int | slice) -> Any:
        return body(*(columns[at][elements] if at in columns else value for at, value in enumerate(values)))

    def call_on_all() -> Any:
        result = call(slice(None))
        if isinstance(result, list):
            raise _one_result_each()
        return result

    if size and all(isinstance(arguments[at], Number) for at in columns):
        if not any(isinstance(argument, Range) for argument in arguments):
            return per_element(call_on_all, size)
        # A check on a table's rows must not be taken for a check on the elements, so here all checks raise.
        try:
            result = call_on_all()
            return per_element(lambda: result, size)
        except Refusal as refusal:
            if _is_refused_without_elements(call, refusal):
                raise
    return [_one_cell(call, element) for element in range(size)]


def _is_refused_without_elements(call: Callable[[slice], Any], refusal: Refusal) -> bool:
    try:
        call(slice(0))
    except ValueError as again:
        return str(again) == str(refusal)
    return False


def _one_result_each() -> Refusal:
    return wrong_kind("with a range in place of a single value, each result must be one cell: name an item or row")


def _one_cell(call: Callable[[int], Any], element: int) -> Cell:
    try:
        result = to_result(call(element))
    except Refusal as refusal:
        return error_of(refusal)
    if not isinstance(result, list):
        return result
    if len(result) > 1 or len(result[0]) > 1:
        raise _one_result_each()
    return result[0][0]
