"""What a cell can hold, and a rectangle of cells."""

import datetime
import hashlib
import io
import marshal
import math
import numbers
import pickle
import struct
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import chain, zip_longest
from operator import countOf, itemgetter
from typing import Any, TypeAlias

import numpy as np

from gearxl.core.errors import Refusal

INFINITE_LIFE = 1e99
ERROR_CODES = frozenset(
    "#NULL! #DIV/0! #VALUE! #REF! #NAME? #NUM! #N/A #SPILL! #CALC! #GETTING_DATA #FIELD! #BLOCKED! #CONNECT! #BUSY! "
    "#UNKNOWN! #PYTHON!".split()
)


@dataclass(frozen=True)
class CellError:
    """A spreadsheet error value, such as ``#NUM!``, with its cause in words. Errors are equal when their codes are."""

    code: str
    cause: str = field(default="", compare=False)

    def __str__(self) -> str:
        return self.code

    def __bool__(self) -> bool:
        raise Refusal(self.cause or self.code, self.code)


Cell: TypeAlias = float | str | bool | CellError | None
Grid: TypeAlias = list[list[Cell]]

_PLAIN = frozenset({float, bool, type(None)})
_LONG = 100
_ARRAY_CODES: dict[type | None, str] = {float: "d", bool: "?"}


class LongColumn(list[list[Cell]]):
    """A grid of one long column, with what its readers would each have to walk it for. Never change one.

    ``array`` holds the cells if all are numbers, or all are TRUE or FALSE, and ``letters`` does if each is one ASCII
    letter or digit. ``digest`` stands for them in a cache key.
    """

    def __init__(self, rows: Sequence[list[Cell]], cells: list[Any], kind: type | None, letters: bytes = b"") -> None:
        super().__init__(rows)
        code = _ARRAY_CODES.get(kind, "")
        content = struct.pack(f"{len(cells)}{code}", *cells) if code else letters or marshal.dumps(cells, 2)
        self.cells, self.letters, self.array = cells, letters, np.frombuffer(content, code) if code else None
        self.digest = code + hashlib.sha256(content).hexdigest()


class LongTable(list[list[Cell]]):
    """A grid that many calls read, so that it is tidied and digested only once. Never change one."""

    def __init__(self, rows: Grid) -> None:
        super().__init__(to_grid(rows))
        stream = io.BytesIO()
        pickler = pickle.Pickler(stream, protocol=5)
        pickler.fast = True
        pickler.dump(list(self))
        self.digest = hashlib.sha256(stream.getbuffer()).hexdigest()


def wrong_kind(cause: str) -> Refusal:
    """The refusal for a missing input, or one of the wrong kind."""
    return Refusal(cause, "#VALUE!")


def passed_through(error: CellError, name: str) -> Refusal:
    """The refusal that hands an input's error on."""
    return Refusal(f"{name} holds the error {error.code}", error.code)


def error_of(refusal: Refusal) -> CellError:
    """The value that a cell shows for a refusal."""
    return CellError(refusal.code, str(refusal))


def shown(cell: Cell) -> str:
    """A cell as a message quotes it."""
    if cell is None:
        return "empty"
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, float):
        return f"{cell:.10g}"
    if isinstance(cell, str):
        return f'"{cell}"' if len(cell) <= 60 else f'"{cell[:57]}..."'
    return cell.code


def to_cell(value: Any) -> Cell:
    """One host or Python value as a cell. Empty text is a blank, and text that spells an error is that error."""
    if type(value) in _PLAIN or isinstance(value, CellError):
        return value
    if isinstance(value, str):
        text = value.strip()
        return CellError(text) if text in ERROR_CODES else text or None
    if isinstance(value, (int, numbers.Real, Decimal)):
        try:
            return float(value)
        except OverflowError:
            return math.inf
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return f"the date or time {value}"
    if getattr(value, "shape", None) == ():
        return to_cell(value.item())
    return CellError("#VALUE!", f"a {type(value).__name__} is not a cell value")


def _rows_of(values: Mapping[Any, Any]) -> list[list[Any]]:
    if not values or not all(np.ndim(value) == 1 for value in values.values()):
        return [[label, value] for label, value in values.items()]
    return [list(values), *map(list, zip_longest(*values.values()))]


def to_grid(value: Any) -> Grid:
    """A value, a flat list (one column), a list of rows, an array or a data frame as a rectangle of cells.

    A dictionary is a block, or a table if it holds columns. A list of dictionaries is a table with a row for each.
    """
    if type(value) is LongTable:
        return value
    if isinstance(value, Mapping):
        value = _rows_of(value)
    elif isinstance(value, list | tuple) and value and isinstance(value[0], Mapping):
        labels = list(dict.fromkeys(label for row in value for label in row))
        value = [labels, *([row.get(label) for label in labels] for row in value)]
    if hasattr(value, "columns") and hasattr(value, "to_numpy"):
        value = [list(value.columns), *value.to_numpy(dtype=object, na_value=None).tolist()]
    elif hasattr(value, "tolist"):
        value = value.tolist()
    if not isinstance(value, list | tuple | range):
        return [[to_cell(value)]]
    if grid := _long_column(value) or _grid_of_numbers(value):
        return grid
    rows = [_to_row(row) for row in value]
    width = max(map(len, rows), default=0)
    if not width:
        return [[None]]
    return [row if len(row) == width else row + [None] * (width - len(row)) for row in rows]


def _long_column(rows: Sequence[Any]) -> LongColumn | None:
    """A long column, if it holds only numbers, truth values, blanks and a few marks that need no tidying."""
    if len(rows) < _LONG or type(rows[0]) is not list:
        return None
    try:
        cells = [cell for (cell,) in rows]
    except (TypeError, ValueError):
        return None
    kind = type(cells[0])
    is_uniform = countOf(map(type, cells), kind) == len(cells)
    if is_uniform and kind in _PLAIN:
        return LongColumn(rows, cells, kind)
    if not ((is_uniform and kind in (int, str)) or {str, *_PLAIN}.issuperset(map(type, cells))):
        return None
    marks = set(cells)
    if kind is int and marks <= {0, 1}:
        column = itemgetter(*cells)(([0.0], [1.0]))
        return LongColumn(column, [cell for (cell,) in column], float)
    if kind is int or len(marks) >= _LONG or any(to_cell(mark) != mark for mark in marks):
        return None
    are_letters = all(type(mark) is str and len(mark) == 1 and mark.isascii() and mark.isalnum() for mark in marks)
    return LongColumn(rows, cells, None, "".join(cells).encode() if are_letters else b"")


def _grid_of_numbers(rows: Sequence[Any]) -> Grid | None:
    """A grid, if no cell needs a look of its own. This calls no function per row, which matters for long columns."""
    kinds = set(map(type, rows))
    if kinds == {list} and len(widths := set(map(len, rows))) == 1 and widths != {0}:
        return list(rows) if _PLAIN.issuperset(map(type, chain.from_iterable(rows))) else None
    if kinds and kinds <= _PLAIN:
        return [[cell] for cell in rows]
    if kinds == {int} and max(map(abs, rows)) < 1e300:
        return [[float(cell)] for cell in rows]
    return None


def _to_row(row: Any) -> list[Cell]:
    if type(row) is not list:
        row = row.tolist() if hasattr(row, "tolist") else row
        row = list(row) if isinstance(row, list | tuple) else [row]
    return row if _PLAIN.issuperset(map(type, row)) else [to_cell(cell) for cell in row]


def is_blank(row: list[Cell]) -> bool:
    """Whether a row holds nothing."""
    return row.count(None) == len(row)


def without_blank_end(grid: Grid) -> Grid:
    """A range less the blank rows at its end."""
    end = len(grid)
    while end and is_blank(grid[end - 1]):
        end -= 1
    return grid[:end]
