"""The kinds of argument that a worksheet function declares."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from gearxl._cells.fields import REQUIRED, Field, describe, read_text
from gearxl._cells.labels import look_up
from gearxl._cells.numbers import read_number
from gearxl._cells.plausible import Span, span_of
from gearxl._cells.values import INFINITE_LIFE, Cell, CellError, Grid, LongTable, passed_through, wrong_kind

_WORTH_A_DIGEST = range(100, 3000)
"""The cells of a table that the cache would otherwise read anew for each element of an array formula."""


@dataclass(frozen=True)
class Argument:
    """An argument's name, help and default. A blank or omitted argument takes ``default``, unless it is required.

    ``plausible`` is the range, in ``unit``, outside which a number, or an entry of a list, is likely to be a mistake.
    """

    name: str
    help: str
    unit: str = ""
    default: Any = REQUIRED
    plausible: Span | None = field(default=None, kw_only=True)

    @property
    def span(self) -> Span | None:
        """The plausible range: the declared one, or else that of the unit."""
        return span_of(self.plausible, self.unit)

    @property
    def optional(self) -> bool:
        """Whether the argument may be left out."""
        return self.default is not REQUIRED

    @property
    def label(self) -> str:
        """The name as messages write it."""
        return self.name.replace("_", " ")

    @property
    def description(self) -> str:
        """The help with the unit and the default, as hosts and the reference show it."""
        return describe(self.help, self.unit, self.default)

    def read(self, cell: Cell) -> Any:
        """The typed value of one cell."""
        if cell is not None:
            return self._read(cell)
        if not self.optional:
            raise wrong_kind(f"{self.label} is empty or left out, but it is required")
        return self.default

    def _read(self, cell: Cell) -> Any:
        if isinstance(cell, CellError):
            raise passed_through(cell, self.label)
        return cell


@dataclass(frozen=True)
class Number(Argument):
    """A number. The function gets a numpy float, or one flat array for a whole range, and works elementwise.

    With ``life``, 1E+99 arrives as infinity. A default that the function computes itself is declared as NaN.
    """

    life: bool = False

    def read(self, cell: Cell) -> Any:
        return np.float64(super().read(cell))

    def _read(self, cell: Cell) -> float:
        number = read_number(self.label, cell, self.unit)
        return np.inf if self.life and number >= INFINITE_LIFE else number


@dataclass(frozen=True)
class Single(Argument):
    """A number that the function takes one at a time, as a float. For a range, it is called for each cell."""

    def _read(self, cell: Cell) -> float:
        return read_number(self.label, cell, self.unit)


@dataclass(frozen=True)
class Text(Argument):
    """Text, or one of ``choices`` (values by spelling). For a range, the function is called for each cell."""

    choices: Mapping[str, Any] | None = None

    def _read(self, cell: Cell) -> Any:
        text = read_text(self.label, cell)
        return text if self.choices is None else look_up(self.label, text, self.choices)


@dataclass(frozen=True)
class Key(Argument):
    """A name or a number, such as a table's row. For a range, the function is called for each cell."""


@dataclass(frozen=True)
class Range(Argument):
    """A whole range, which the function gets as a grid and reads itself. ``fields`` documents a block or table.

    An error that stands in place of the range passes through, unless the range is ``raw``.
    """

    fields: tuple[Field, ...] = ()
    raw: bool = False

    def read_grid(self, grid: Grid) -> Grid | None:
        """The grid, or the default in place of one empty cell."""
        if len(grid) == 1 and len(grid[0]) == 1 and (grid[0][0] is None or not self.raw):
            return grid if self.read(grid[0][0]) is not None else None
        if type(grid) is list and not self.raw and len(grid) * len(grid[0]) in _WORTH_A_DIGEST:
            return LongTable(grid)
        return grid
