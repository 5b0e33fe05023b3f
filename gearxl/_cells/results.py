"""Results on their way back into cells."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from gearxl._cells.fields import Field
from gearxl._cells.labels import key_of, look_up
from gearxl._cells.values import INFINITE_LIFE, Cell, CellError, Grid, error_of, shown, wrong_kind
from gearxl.core._guards import Array, collecting_faults
from gearxl.core.errors import Refusal

_NOT_FINITE = CellError("#NUM!", "the result is not a finite number: the inputs are too large or too small")


def as_life(life: ArrayLike) -> Array:
    """A life for a cell, where infinite life is 1E+99. Any other result that is not finite becomes ``#NUM!``."""
    return np.minimum(life, INFINITE_LIFE)


def to_result(value: Any) -> Cell | Grid:
    """What a worksheet function returned, as a cell or a grid. A flat list or array is a column."""
    if isinstance(value, np.ndarray):
        if value.ndim and value.dtype == float and np.isfinite(value).all():
            return value.reshape(len(value), -1).tolist()
        value = value.tolist()
    if not isinstance(value, list | tuple):
        return result_cell(value)
    rows = (row if isinstance(row, list | tuple) else [row] for row in value)
    return [[cell if type(cell) is float and cell - cell == 0 else result_cell(cell) for cell in row] for row in rows]


def result_cell(value: Any) -> Cell:
    """One result. None is empty text, since hosts show a blank result as 0."""
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else _NOT_FINITE
    if isinstance(value, np.generic | np.ndarray):
        return result_cell(value.item())
    if isinstance(value, str | bool | CellError):
        return value
    if isinstance(value, Refusal):
        return error_of(value)
    return "" if value is None else result_cell(float(value))


def per_element(compute: Callable[[], ArrayLike], size: int) -> list[Cell]:
    """Run an elementwise calculation over ``size`` elements. Each refused element holds its own error."""
    with collecting_faults() as faults:
        values = np.broadcast_to(compute(), (size,))
    cells: list[Cell] = values.tolist()
    if values.dtype != float or not np.isfinite(values).all():
        cells = [result_cell(cell) for cell in cells]
    spoilt = np.zeros(size, dtype=bool)
    for fault in faults:
        fresh = fault.spoils((size,)) & ~spoilt
        spoilt |= fresh
        for element in np.flatnonzero(fresh).tolist():
            cells[element] = CellError("#NUM!", fault.describe(element))
    return cells


class Item(NamedTuple):
    """One line of a summary. ``value`` may be a function, which runs only if the line is asked for.

    If a line ``is_optional`` and is refused, the whole block leaves it empty, with the cause in place of its unit.
    """

    value: Any
    unit: str = ""
    is_optional: bool = False


def _settled(value: Any) -> Any:
    try:
        return value() if callable(value) else value
    except Refusal as refusal:
        return refusal


def default_items(defaulted: Iterable[Field]) -> dict[str, Item]:
    """The summary lines that list the defaults that were used."""
    return {f"default {field.label}": Item(field.default, field.unit) for field in defaulted}


def summary(items: Mapping[str, Item], item: str | None) -> Any:
    """The block ``label | value | unit``, or the one value that ``item`` names."""
    if item is None:
        return [[label, *_value_and_unit(line)] for label, line in items.items()]
    return _settled(look_up("item", item, items).value)


def _value_and_unit(line: Item) -> tuple[Any, str]:
    value = _settled(line.value)
    return (None, str(value)) if line.is_optional and isinstance(value, Refusal) else (value, line.unit)


def table(columns: Mapping[str, Any], column: str | None, row: Cell = None, names: Sequence[str] = ()) -> Any:
    """A table with its header row; with ``column`` that column alone; with ``row`` too, one cell.

    ``row`` is one of ``names`` or a number from 1. Alone it gives that row without the header. A column may be a
    function, which runs only if the column is asked for.
    """
    chosen = list(columns.values()) if column is None else [look_up("column", column, columns)]
    chosen = [values() if callable(values) else values for values in chosen]
    if row is not None:
        index = row_index(row, names, len(chosen[0]))
        return chosen[0][index] if column is not None else [[values[index] for values in chosen]]
    if column is not None:
        return chosen[0]
    lists = (values.tolist() if isinstance(values, np.ndarray) else values for values in chosen)
    return [list(columns), *zip(*lists, strict=True)]


Pick: TypeAlias = Callable[[str | None, Cell], Any]
"""A `table` that still needs its column and its row."""


class Picking:
    """A function whose last two arguments pick from a table. Its other arguments go to ``find``, which gives the table.

    For ranges of columns and rows, the table is found only once.
    """

    def __init__(self, find: Callable[..., Pick]) -> None:
        self.find = find

    def __call__(self, *arguments: Any) -> Any:
        return self.find(*arguments[:-2])(*arguments[-2:])


def row_index(row: Cell, names: Sequence[str], size: int) -> int:
    """The place, from 0, of the row that has this name or number."""
    if isinstance(row, str) and row.isascii() and row.isdigit() and row not in names:
        row = float(row)
    if isinstance(row, str) and names:
        if sum(key_of(name) == key_of(row) for name in names) > 1:
            raise wrong_kind(f"more than one row is named {shown(row)}: rename one, or give the row's number")
        return look_up("row", row, {name: index for index, name in enumerate(names)})
    if not isinstance(row, float):
        raise wrong_kind(f"row is {shown(row)}, but it must be a row's name or number")
    if not (1 <= row <= size and row.is_integer()):
        raise Refusal(f"row is {shown(row)}, but it must be a whole number from 1 to {size}")
    return int(row) - 1
