"""One pass of the engine over a workbook.

The engine holds only single values. An array formula's first cell calculates the whole array and fills the model, and
its other cells, where a native formula reads them, look their value up there. A formula that needs only the values of
such a range gets them as one array.
"""

from bisect import bisect_left
from collections.abc import Callable, Mapping
from contextlib import closing
from typing import Any

from gearxl._cells.values import Cell, CellError, Grid
from gearxl._functions.registry import INTERNAL_FAULT
from gearxl._hosts.headless.engine import (
    CIRCULAR,
    UNSUPPORTED,
    Engine,
    EngineFault,
    Options,
    Value,
    as_grid,
    sheet_name,
)
from gearxl._hosts.headless.formulas.resolution import Place, Resolver, UnknownName
from gearxl._hosts.headless.formulas.syntax import Range, Uncalculable, too_nested
from gearxl._hosts.headless.formulas.translation import Translator
from gearxl._hosts.headless.model import Key, Model, Task
from gearxl._hosts.headless.natives import catalogue
from gearxl._hosts.headless.natives.family import PREFIX
from gearxl._hosts.headless.natives.operands import LONGEST_TEXT, element
from gearxl._xlsx.addresses import Area, address
from gearxl._xlsx.calculation_request import has_foreign_request
from gearxl._xlsx.sheet import Values
from gearxl.core._wording import approximately

_NO_RANGE = "no such range"
_MOST_FAULTS = 20
_FINISHED = frozenset({float, bool})


class Calculation:
    """Fills a model with its results.

    ``kept`` formulas cannot be calculated, and ``held`` ones are known from an earlier pass and need not be: both keep
    their stored values. ``blocked`` ones cannot spill. With ``inputs``, formulas read those values in place of each
    other's results. ``failed`` gathers the formulas that turn out, only as they run, to be beyond the engine.
    """

    def __init__(
        self,
        model: Model,
        options: Options,
        *,
        kept: Mapping[Key, str] = {},
        blocked: Mapping[Key, str] = {},
        held: Mapping[Key, Task] = {},
        inputs: list[Values] | None = None,
    ) -> None:
        self.model, self.options, self.blocked = model, options, blocked
        self.inputs = model if inputs is None else model.with_values(inputs)
        # Formulas that must not see each other stand on a second set of sheets.
        self.first_sheet = 0 if inputs is None else len(inputs)
        self.failed: dict[Key, str] = {}
        spills = {task.key: task.area for task in model.arrays if task.formula.kind == "dynamic"}
        self.resolver = Resolver(model.workbook, {key: area for key, area in spills.items() if key not in blocked})
        self.translator = Translator(model)
        own: dict[str, Callable[..., Value]] = {"CALL": self._call, "FILL": self._fill_at, "AT": self._at}
        own |= {"ONE": self._one, "WATCH": self._watch, "ADDRESS.OF": self._address, "SPAN": self._span}
        own |= {"MEASURE": self._measure}
        self.callbacks = catalogue.callbacks(options) | {PREFIX + name: callback for name, callback in own.items()}
        texts = []
        for key, task in model.tasks.items():
            if key in held:
                self._hold(task, held[key])
            elif text := self._translate(task, kept.get(key)):
                texts.append((task, text))
        self._run_round_faults(texts)

    def _run_round_faults(self, texts: list[tuple[Task, str]]) -> None:
        """The engine gives up on all formulas for the sake of one. That one is found by bisection, and left out."""
        for _ in range(_MOST_FAULTS):
            if not (fault := self._run(texts)):
                return
            index = bisect_left(range(len(texts) - 1), True, key=lambda last: bool(self._run(texts[: last + 1])))
            if texts:
                cause = f"this formula cannot be calculated without Excel, as the engine fails on it ({fault[:100]})"
                self._fail(texts.pop(index)[0], cause)
        raise EngineFault(fault)

    def _run(self, texts: list[tuple[Task, str]]) -> str:
        """Calculate these formulas, or return the engine's fault."""
        self.engine = Engine(self.first_sheet + len(self.model.values), self.options, self.callbacks)
        with closing(self.engine):
            try:
                self._load_values([task for task, _ in texts])
                self._load_formulas(texts)
                self.engine.calculate()
            except EngineFault as fault:
                return repr(fault.__cause__ or fault)
            self.iterated, self.converged = self.engine.iterated, self.engine.converged
            for task, _ in texts:
                self._collect(task)
        return ""

    def _hold(self, task: Task, known: Task) -> None:
        task.is_held, task.functions = True, known.functions
        task.reads, task.shielded, task.measured = known.reads, known.shielded, known.measured
        for row, column in task.area.cells():
            self.model.values[task.sheet][row][column] = self.model.workbook.stored(task.sheet, row, column)

    def _translate(self, task: Task, cause: str | None) -> str | None:
        try:
            if cause:
                raise Uncalculable(cause)
            if task.formula.kind == "dataTable":
                raise Uncalculable("a data table (What-If Analysis) cannot be calculated without Excel")
            tree = self.resolver.resolve(task.formula.text, Place(*task.key, task.formula.shift))
            return self.translator.translate(task, tree)
        except RecursionError:
            self._keep(task, too_nested())
        except Uncalculable as refusal:
            self._keep(task, refusal)
        except (ArithmeticError, LookupError, TypeError, ValueError) as fault:  # It must not cost the whole file.
            self._keep(task, Uncalculable(f"{INTERNAL_FAULT} ({fault!r})"))
        return None

    def _keep(self, task: Task, refusal: Uncalculable) -> None:
        workbook = self.model.workbook
        stored = workbook.sheets[task.sheet].stored
        absent = CellError("#NAME?" if isinstance(refusal, UnknownName) else "#VALUE!")
        # Libraries that cannot calculate store 0 for each formula, and ask Excel to calculate on opening.
        never_calculated = has_foreign_request(workbook)
        for row, column in task.area.cells():
            value = stored(row, column)
            is_absent = value is None or (never_calculated and type(value) is float and value == 0)
            self.model.values[task.sheet][row][column] = absent if is_absent else value
        task.kept, task.sites = str(refusal), []

    def _load_values(self, tasks: list[Task]) -> None:
        """Give the engine those columns of values that its formulas can read."""
        model, visible = self.inputs, self.translator.columns
        own_columns = {(task.sheet, task.area.left) for task in tasks if task.reads_itself}
        for task in model.arrays:
            if not task.is_calculated or self.first_sheet:
                visible[task.sheet].add(task.area.left)
        for sheet, rows in enumerate(model.values):
            by_column: dict[int, list[tuple[int, Cell]]] = {}
            if self.translator.reads_anywhere:
                visible[sheet].update(*rows.values())
            visible_rows = sorted(rows) if visible[sheet] else []
            for row in visible_rows:
                for column, value in rows[row].items():
                    if value is not None and column in visible[sheet]:
                        by_column.setdefault(column, []).append((row, value))
            self.engine.widen(sheet, max(visible[sheet], default=1))
            for column, cells in by_column.items():
                self.engine.set_column(sheet, column, cells, fill_gaps=(sheet, column) not in own_columns)

    def _load_formulas(self, texts: list[tuple[Task, str]]) -> None:
        for sheet, stored in enumerate(self.model.workbook.sheets, self.first_sheet):
            self.engine.widen(sheet, max((column for _, column in stored.formulas), default=1))
        for task, text in texts:
            sheet, top, left = task.key
            self.engine.set_formula(self.first_sheet + sheet, top, left, text)
            if not (task.area.is_cell or self.first_sheet):
                parts = {task.area} if self.translator.reads_anywhere else self.translator.array_parts[task]
                for row, column in sorted({cell for part in parts for cell in part.cells()} - {(top, left)}):
                    lookup = f"{PREFIX}AT({sheet},{top},{left},{row},{column},{address(top, left)})"
                    self.engine.set_formula(sheet, row, column, lookup)

    def _collect(self, task: Task) -> None:
        value = self.engine.value(self.first_sheet + task.sheet, task.area.top, task.area.left)
        if not task.is_array:
            self.model.values[task.sheet][task.area.top][task.area.left] = _finished(value, 0.0)
        elif task.result is None or value == CellError(CIRCULAR):
            self._fill(task, value)

    def _fill(self, task: Task, value: Value, blank: Cell = 0.0) -> Cell:
        """Put an array formula's result in its cells, and return the first."""
        task.result = as_grid(value)
        grid: Grid = [[CellError("#SPILL!")]] if task.key in self.blocked else task.result
        area, rows = task.area, self.model.values[task.sheet]
        fits = len(grid) == len(area.rows) and len(grid[0]) == len(area.columns)
        columns = area.columns
        for down, row in enumerate(area.rows):
            cells = grid[down] if fits else [element(grid, down, across) for across in range(len(columns))]
            if not _FINISHED.issuperset(map(type, cells)):
                cells = [_finished(cell, blank) for cell in cells]
            rows[row].update(zip(columns, cells, strict=True))
        return rows[area.top][area.left]

    def _task(self, sheet: float, row: float, column: float) -> Task:
        return self.model.tasks[int(sheet), int(row), int(column)]

    def _fill_at(self, sheet: float, row: float, column: float, value: Value) -> Cell:
        return self._fill(self._task(sheet, row, column), value)

    def _at(self, sheet: float, top: float, left: float, row: float, column: float, first: Cell) -> Cell:
        # The engine abandons a formula at some errors, before it can fill its array.
        is_filled = self._task(sheet, top, left).result is not None
        return self.model.cell(int(sheet), int(row), int(column)) if is_filled else first

    def _call(self, index: float, *passed: Value) -> Value:
        site, rest = self.translator.sites[int(index)], iter(passed)
        arguments: list[Any] = [site.direct[at] if at in site.direct else next(rest) for at in range(site.count)]
        for task, first in zip(site.awaited, rest, strict=True):
            is_unfilled = task.result is None or first == CellError(CIRCULAR)
            if is_unfilled and task.is_calculated and not self.first_sheet:
                self._fill(task, first)
        read = self.inputs.argument if site.function else self.inputs.read
        arguments = [read(each) if isinstance(each, Range) else each for each in arguments]
        if site.function is None:
            return arguments[0]
        value: Value = CellError("#NAME?")
        if self.options.has_add_in:
            asked = arguments, repr(passed)  # The text tells TRUE from 1.
            if site.outcome is None or site.asked != asked:
                site.outcome, site.asked = site.function.call(arguments), asked
            value = site.outcome.value
        if site.use == "fill":
            return self._fill(site.task, value, "")
        if site.use == "first" and isinstance(value, list):
            value = value[0][0]
        return "" if value is None else value

    def _fail(self, task: Task, cause: str) -> CellError:
        self.failed[task.key] = cause
        return CellError(UNSUPPORTED)

    def _watch(self, sheet: float, row: float, column: float, value: Value) -> Value:
        """Note that a function gave up, before IFERROR can hide it."""
        if any(CellError(UNSUPPORTED) in cells for cells in as_grid(value)):
            cause = "this format of TEXT, unit of CONVERT or criterion cannot be calculated without Excel"
            self._fail(self._task(sheet, row, column), cause)
        return value

    def _one(self, sheet: float, row: float, column: float, value: Value) -> Cell:
        grid = as_grid(value)
        if len(grid) == len(grid[0]) == 1:
            return grid[0][0]
        cause = "OFFSET or INDIRECT of an array cannot be calculated without Excel"
        return self._fail(self._task(sheet, row, column), cause)

    def _address(self, sheet: float, row: float, column: float, text: Cell, is_a1: Cell = True, *_: Value) -> Cell:
        """The text that INDIRECT reads, with the workbook's names resolved."""
        task = self._task(sheet, row, column)
        if is_a1 in (False, None):
            return self._fail(task, "INDIRECT of an R1C1 address cannot be calculated without Excel")
        cells = self._named_by(task, text)
        if not isinstance(cells, Range):
            return _NO_RANGE if cells is None else cells
        try:
            return self._computed(task, self.model.bounded(cells))
        except Uncalculable as refusal:
            return self._fail(task, str(refusal))

    def _measure(self, sheet: float, row: float, column: float, function: str, text: Cell) -> Value:
        """ROW or its kin of INDIRECT, which reads no cell, so that ``ROW(INDIRECT("1:100"))`` is never circular."""
        task = self._task(sheet, row, column)
        cells = self._named_by(task, text)
        if not isinstance(cells, Range):
            return CellError("#REF!") if cells is None else cells
        try:
            numbers = self.model.measured(function, cells.area)
        except Uncalculable as refusal:
            return self._fail(task, str(refusal))
        if function.endswith("S"):
            return float(len(numbers))
        return [[float(number)] for number in numbers] if function == "ROW" else [[*map(float, numbers)]]

    def _named_by(self, task: Task, text: Cell) -> Range | CellError | None:
        """The cells that INDIRECT's text stands for, if any."""
        if isinstance(text, CellError):
            return text
        try:
            cells = self.resolver.resolve(str(text), Place(*task.key))
        except Uncalculable as refusal:
            is_link = "[" in str(text) and not isinstance(refusal, UnknownName)
            return self._fail(task, str(refusal)) if is_link else None
        return cells if isinstance(cells, Range) else None

    def _span(self, sheet: float, row: float, column: float, ends_sheet: float, *edges: Value) -> Cell:
        """The address of the range between two ends, each given by its first row and column and its size."""
        numbers = [int(edge) for edge in edges if isinstance(edge, float)]
        if len(numbers) < len(edges):
            return _NO_RANGE
        first, last = (
            Area(top, left, top + height - 1, left + width - 1)
            for top, left, height, width in (numbers[:4], numbers[4:])
        )
        return self._computed(self._task(sheet, row, column), Range(int(ends_sheet), first.span(last)))

    def _computed(self, task: Task, cells: Range) -> str:
        task.reads.append(cells)
        return f"{sheet_name(cells.sheet)}!{cells.area}"


def _finished(value: Cell, blank: Cell) -> Cell:
    """A result as a cell can hold it."""
    if isinstance(value, str) and len(value) > LONGEST_TEXT:
        return CellError("#VALUE!", f"the text is longer than a cell's {approximately(LONGEST_TEXT)} characters")
    return blank if value is None else value
