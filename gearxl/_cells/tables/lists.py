"""A list: one row or one column of cells, such as the lives of a system's components."""

from itertools import chain

import numpy as np

from gearxl._cells import account
from gearxl._cells.fields import Field
from gearxl._cells.numbers import read_number, starts_with_number
from gearxl._cells.tables.columns import Notation, NumberColumn, check_lost_thousands, finite_floats
from gearxl._cells.values import INFINITE_LIFE, Cell, Grid, LongColumn, shown, without_blank_end, wrong_kind
from gearxl.core._guards import Array


def read_cells(name: str, grid: Grid) -> list[Cell]:
    """The cells of one row or one column, less the blanks at the end."""
    if isinstance(grid, LongColumn) and grid.cells[-1] is not None:
        return grid.cells
    grid = without_blank_end(grid)
    if len(grid) > 1 and len(grid[0]) > 1:
        raise wrong_kind(f"{name} has {len(grid)} rows and {len(grid[0])} columns, but it must be one row or column")
    cells = list(chain.from_iterable(grid))
    while cells and cells[-1] is None:
        cells.pop()
    return cells


def array_of(grid: Grid | None) -> Array | None:
    """A long column as an array, if it holds only numbers or only TRUE and FALSE. This takes no time."""
    return grid.array if isinstance(grid, LongColumn) else None


def _read(name: str, cells: list[Cell], unit: str, default: float | None) -> Array:
    def place(at: int) -> str:
        return f"entry {at + 1} of {name}"

    if (numbers := finite_floats(cells)) is None:
        column = NumberColumn(cells, Field(name, unit))
        # One cell for all is read as a single argument is.
        settled = enumerate(cells if len(set(cells)) == 1 else column.settled_cells(Notation(name, [column]), place))
        numbers = np.array(
            [
                default if cell is None and default is not None else read_number(place(at), cell, unit)
                for at, cell in settled
            ]
        )
    else:
        check_lost_thousands(name, place, numbers)
    account.used(name, "", name, numbers, unit)
    return numbers


def read_list(name: str, grid: Grid, unit: str = "") -> Array:
    """A list of at least one number."""
    if (array := array_of(grid)) is not None and array.dtype == float and np.isfinite(array).all():
        check_lost_thousands(name, lambda at: f"entry {at + 1} of {name}", array)
        account.used(name, "", name, array, unit)
        return array.copy()
    cells = read_cells(name, grid)
    if not cells:
        raise wrong_kind(f"{name} is empty, but it needs at least one number")
    if len(cells) > 1 and isinstance(cells[0], str) and not starts_with_number(cells[0]):
        raise wrong_kind(
            f"entry 1 of {name} is the text {shown(cells[0])}, but it must be a number: leave out a header"
        )
    return _read(name, cells, unit, None)


def read_companion(name: str, grid: Grid | None, leader: str, size: int, default: float | None = None) -> Array:
    """A number for each of the ``size`` entries of the list ``leader``. A single cell serves for all of them."""
    grid = grid or [[None]]
    cells = read_cells(name, grid)
    span = len(grid) * len(grid[0])
    if span > 1 and (len(cells) > size or span < size):
        raise wrong_kind(f"{name} has {len(cells)} entries and {leader} has {size}, but they must have as many")
    return _read(name, grid[0] * size if span == 1 else cells + [None] * (size - len(cells)), "", default)


def with_infinity(lives: Array) -> Array:
    """Lives from cells, with 1E+99 read as the infinite life that it stands for."""
    return np.where((lives >= INFINITE_LIFE) & np.isfinite(lives), np.inf, lives)[()]
