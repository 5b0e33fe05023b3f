"""The state of one pass over a workbook: its cells, and what is known of each formula."""

import copy
import operator
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import TypeAlias

from gearxl._cells.values import Cell, Grid, LongTable
from gearxl._functions.registry import Function, Outcome
from gearxl._hosts.headless.engine import Value, as_grid
from gearxl._hosts.headless.formulas.syntax import Range, Uncalculable
from gearxl._xlsx import limits
from gearxl._xlsx.addresses import LAST_COLUMN, LAST_ROW, Area
from gearxl._xlsx.sheet import StoredFormula, Values
from gearxl._xlsx.workbook import Workbook
from gearxl.core._wording import approximately

Key: TypeAlias = tuple[int, int, int]
"""A cell: the index of its sheet, its row and its column."""

_WORTH_TRIMMING = 200_000
_WORTH_KEEPING = 100


@dataclass(slots=True, eq=False)
class Task:
    """A formula to calculate, into ``area``.

    ``reads`` are the ranges that it names, and ``shielded`` those whose errors do not reach it. Of ``measured`` ones it
    uses only the place and size. ``kept`` says why it cannot be calculated, if so, and one that ``is_held`` need not
    be: both have their stored values. ``result`` is an array formula's whole result, not yet fitted to the area.
    """

    sheet: int
    area: Area
    formula: StoredFormula
    reads: list[Range] = field(default_factory=list)
    shielded: tuple[Range, ...] = ()
    measured: tuple[Area, ...] = ()
    sites: list["Site"] = field(default_factory=list)
    functions: tuple[str, ...] = ()
    kept: str = ""
    is_held: bool = False
    result: Grid | None = None

    @property
    def key(self) -> Key:
        return self.sheet, self.area.top, self.area.left

    @property
    def is_array(self) -> bool:
        return self.formula.kind != "normal"

    @property
    def is_calculated(self) -> bool:
        return not (self.kept or self.is_held)

    @property
    def calls_gearxl(self) -> bool:
        return any(site.function for site in self.sites)

    @property
    def reads_itself(self) -> bool:
        sheet, row, column = self.key
        return any(cells.area.holds(row, column) and cells.sheet == sheet for cells in (*self.reads, *self.shielded))

    @property
    def footprint(self) -> set[Range | Area]:
        """All that it looks at, which changes with a spill, a name, or the text of INDIRECT."""
        return {*self.reads, *self.shielded, *self.measured}

    def cells(self) -> Iterator[tuple[int, int]]:
        """Each cell that the formula fills, and each that it has left since the file was saved."""
        yield from self.area.cells()
        if self.area is not self.formula.area:
            yield from (cell for cell in self.formula.area.cells() if not self.area.holds(*cell))


@dataclass(slots=True, eq=False)
class Site:
    """One call of a gearxl function in a formula, or with no function, a plain read of one range.

    ``direct`` holds the arguments that bypass the engine, by position: a range, a number, or None for an omitted one.
    ``awaited`` are the array formulas that fill those ranges. ``use`` is ``first`` where only the result's first cell
    is wanted, ``fill`` where it is a whole array formula, or else ``all``.
    """

    task: Task
    function: Function | None
    direct: dict[int, Range | float | None]
    count: int
    use: str
    shielded: bool
    awaited: tuple[Task, ...] = ()
    outcome: Outcome | None = None
    asked: tuple[object, ...] = ()
    """The arguments of that outcome. The engine asks twice for an array under IFERROR."""


class Model:
    """A workbook's constants, with the results of its formulas added as they become known."""

    def __init__(self, workbook: Workbook, settings: Mapping[Key, Cell], spills: Mapping[Key, Area]) -> None:
        self.workbook = workbook
        self.tasks: dict[Key, Task] = {}
        for index, sheet in enumerate(workbook.sheets):
            for (row, column), formula in sheet.formulas.items():
                self.tasks[index, row, column] = Task(index, spills.get((index, row, column), formula.area), formula)
        self.arrays = [task for task in self.tasks.values() if task.is_array]
        filled = sum(max(task.area.size, task.formula.area.size) for task in self.arrays)
        limits.require_at_most(filled, limits.CELLS, "cells in array formulas")
        self.values = self._constants(settings)
        self.last_row = max((max(rows, default=1) for rows in self.values), default=1)
        self._by_column: list[dict[int, list[Task]]] = [defaultdict(list) for _ in workbook.sheets]
        self._results_by_column: list[dict[int, list[Task]]] = [defaultdict(list) for _ in workbook.sheets]
        for task in self.tasks.values():
            for column in task.area.columns:
                above = self._by_column[task.sheet][column]
                if above and above[-1].area.bottom >= task.area.top:
                    name = workbook.sheets[task.sheet].name
                    raise limits.damaged(f"the formula in {name}!{task.area} lies in the array {above[-1].area}")
                above.append(task)
                if not task.area.is_cell:
                    self._results_by_column[task.sheet][column].append(task)
        self.last_column = max(set().union(*(cells for rows in self.values for cells in rows.values())), default=1)
        self._tables: dict[Range, tuple[list[Grid | None], LongTable]] = {}

    def _constants(self, settings: Mapping[Key, Cell]) -> list[Values]:
        """The stored values less the results of formulas. Only rows that change are copied."""
        values = [dict(sheet.values) for sheet in self.workbook.sheets]

        def own_row(sheet: int, row: int) -> dict[int, Cell]:
            cells = values[sheet].get(row)
            if cells is self.workbook.sheets[sheet].values.get(row):
                values[sheet][row] = dict(cells or ())
            return values[sheet][row]

        for task in self.tasks.values():
            for area in {task.formula.area, task.area}:
                blanks = dict.fromkeys(area.columns)
                for row in area.rows:
                    own_row(task.sheet, row).update(blanks)
        for (sheet, row, column), value in settings.items():
            own_row(sheet, row)[column] = value
        return values

    def with_values(self, values: list[Values]) -> "Model":
        """The same formulas among other values."""
        other = copy.copy(self)
        other.values, other._tables = values, {}
        return other

    def cell(self, sheet: int, row: int, column: int) -> Cell:
        cells = self.values[sheet].get(row)
        return cells.get(column) if cells else None

    def read(self, cells: Range) -> Value:
        """One cell's value, or a range's as a list of rows."""
        sheet, area = cells
        if area.is_cell:
            return self.cell(sheet, area.top, area.left)
        rows, columns, blank = self.values[sheet], area.columns, dict[int, Cell]()
        return [[*map(rows.get(row, blank).get, columns)] for row in area.rows]

    def argument(self, cells: Range) -> Value:
        """`read` for a gearxl function. A table is read once for all calls, until a formula in it changes."""
        if cells.area.size < _WORTH_KEEPING or len(cells.area.columns) == 1:
            return self.read(cells)
        results = [task.result for task in dict.fromkeys(self.tasks_in(cells))]
        if cells not in self._tables or not all(map(operator.is_, results, self._tables[cells][0])):
            self._tables[cells] = results, LongTable(as_grid(self.read(cells)))
        return self._tables[cells][1]

    def used(self, cells: Range) -> Range:
        """A range less what lies past the last row or column that any sheet uses."""
        top, left, bottom, right = cells.area
        area = Area(top, left, max(top, min(bottom, self.last_row)), max(left, min(right, self.last_column)))
        return Range(cells.sheet, area)

    def bounded(self, cells: Range) -> Range:
        """Whole columns and rows are cut to what is in use, alike on every sheet so that their sizes still match.

        A vast range that is still large after that is cut on both sides. Raises Uncalculable if it is too large.
        """
        area = cells.area
        if area.bottom < LAST_ROW and area.right < LAST_COLUMN and area.size <= limits.CELLS:
            return cells
        used = self.used(cells).area
        if area.bottom == LAST_ROW:
            area = area._replace(bottom=max(used.bottom, min(area.top + 1, LAST_ROW)))
        if area.right == LAST_COLUMN:
            area = area._replace(right=used.right)
        if area.size > _WORTH_TRIMMING and cells.area.size > limits.CELLS:
            area = used
        if area.size > limits.CELLS:
            raise Uncalculable(f"the range {cells.area} passes the limit of {approximately(limits.CELLS)} cells")
        return Range(cells.sheet, area)

    def measured(self, function: str, area: Area) -> range:
        """The row or column numbers that ROW, ROWS, COLUMN or COLUMNS sees in an area."""
        if (function == "ROW" and area.bottom == LAST_ROW) or (function == "COLUMN" and area.right == LAST_COLUMN):
            area = self.bounded(Range(0, area)).area
        return area.rows if function.startswith("ROW") else area.columns

    def tasks_in(self, cells: Range) -> Iterator[Task]:
        """The formulas that fill any cell of a range. An array formula comes once for each column."""
        return (task for _, task in _within(self._by_column[cells.sheet], cells.area))

    def results_in(self, cells: Range) -> Iterator[tuple[int, Task]]:
        """Likewise the formulas that fill several cells, each with the column."""
        return _within(self._results_by_column[cells.sheet], cells.area)


def _within(by_column: Mapping[int, list[Task]], area: Area) -> Iterator[tuple[int, Task]]:
    columns = area.columns if area.right - area.left < len(by_column) else by_column  # Whichever are fewer.
    for column in columns:
        tasks = by_column.get(column)
        if tasks and area.left <= column <= area.right:
            for index in range(bisect_left(tasks, area.top, key=lambda task: task.area.bottom), len(tasks)):
                if tasks[index].area.top > area.bottom:
                    break
                yield column, tasks[index]
