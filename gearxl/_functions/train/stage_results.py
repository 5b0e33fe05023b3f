"""The table of a train's stages: their gears, loads and safeties, and by name any line of their ISO rating."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache, cached_property, partial
from typing import Any

import numpy as np

from gearxl._cells.labels import hint, key_of
from gearxl._cells.results import row_index, table
from gearxl._cells.tables.blocks import Block
from gearxl._cells.values import Cell, Grid, shown, wrong_kind
from gearxl._functions.blank.functions import LINES as BLANK_LINES
from gearxl._functions.blank.inputs import blank_of
from gearxl._functions.cache import cached
from gearxl._functions.iso6336.lines import LINES as CYLINDRICAL_LINES
from gearxl._functions.iso10300.lines import LINES as BEVEL_LINES
from gearxl._functions.machine.comparison import compared
from gearxl._functions.machine.duty import Duty
from gearxl._functions.machine.items import least
from gearxl._functions.machine.rated import Call, holding, report_of
from gearxl._functions.machine.sliding import sliding_value
from gearxl._functions.scuffing import SLIDING_LINES
from gearxl._functions.symbols import Line
from gearxl._functions.train.inputs import NominalLoad, input_rotation, read_service
from gearxl._functions.train.items import stage_safeties
from gearxl._functions.train.stages import ReadStage, read_stages
from gearxl.core._guards import concerning
from gearxl.core._load_cases import DutyCycle
from gearxl.core.drive import ISO
from gearxl.core.errors import Refusal
from gearxl.core.shafts import Force
from gearxl.core.train.chain import rotations_of, stage_name, turns_of
from gearxl.core.train.modes import BENDING, PITTING
from gearxl.core.train.parts import MEMBERS


def heaviest_case(cycle: DutyCycle) -> int:
    """The load case with the largest torque, of those that turn. Between equals it is the one that turns most."""
    return int(np.lexsort((cycle.revolutions, np.abs(cycle.torques) * (cycle.revolutions > 0)))[-1])


@dataclass(frozen=True, eq=False)
class _Gears:
    """The stages under their load, which needs no conditions, bearings or shafts."""

    service: Grid
    stages: list[ReadStage]
    spectrum: Grid | None

    @cached_property
    def _service(self) -> Block:
        return read_service(self.service)

    @cached_property
    def _turns(self) -> list[Any]:
        return turns_of([stage.link for stage in self.stages])

    @cached_property
    def _load(self) -> tuple[float, float]:
        ratio = self._turns[0]
        cycle = Duty.read(self.spectrum, "service").cycle(NominalLoad(self._service, ratio), ratio, {})
        case = heaviest_case(cycle)
        return abs(cycle.torques[case]), cycle.speeds[case]

    @cached_property
    def blank(self) -> Callable[[int], Any]:
        """A bevel stage's blank, which is worked out once."""
        return cache(lambda at: blank_of(self.stages[at].design))

    def torque(self, shaft: int) -> float:
        return self._load[0] / self._turns[shaft]

    def speed(self, shaft: int) -> float:
        return self._load[1] * self._turns[shaft]

    def rotation(self, shaft: int) -> float:
        links = [stage.link for stage in self.stages[:shaft]]
        return rotations_of(links, input_rotation(self._service))[shaft]

    def force(self, at: int, side: int) -> Force:
        rotation = self.rotation(at)
        with concerning(self.stages[at].block.name):
            return self.stages[at].link.forces(rotation, self.torque(at + 1))[side]

    @cached_property
    def columns(self) -> dict[str, Callable[[int], Any]]:
        """Each column as a function of a stage's place in the train."""

        def gears(at: int) -> Any:
            return self.stages[at].link.gears

        columns: dict[str, Callable[[int], Any]] = {
            "stage": lambda at: self.stages[at].block.name,
            "kind": lambda at: self.stages[at].column.kind,
            "pinion teeth": lambda at: gears(at).pinion_teeth,
            "gear teeth": lambda at: gears(at).gear_teeth,
            "ratio": lambda at: gears(at).ratio,
            "module": lambda at: gears(at).outer_module if self.stages[at].is_bevel else gears(at).module,
            "face width": lambda at: gears(at).face_width,
            "tangential load": lambda at: abs(self.force(at, 0).across.imag),
        }
        for side, member in enumerate(MEMBERS):
            columns |= self._member_columns(member, side)
        return columns

    def _member_columns(self, member: str, side: int) -> dict[str, Callable[[int], Any]]:
        return {
            f"{member} speed": lambda at: self.speed(at + side),
            f"{member} torque": lambda at: self.torque(at + side),
            f"{member} rotation": lambda at: "cw" if self.rotation(at + side) > 0 else "ccw",
            f"{member} radial load": lambda at: -self.force(at, side).across.real,
            f"{member} thrust": lambda at: self.force(at, side).along,
        }


@cached
def _gears(service: Grid, stages: Grid, spectrum: Grid | None) -> _Gears:
    with holding():  # The report has these findings, and knows which of them are accepted.
        read = [column.read({}) for column in read_stages(stages)]
        for stage in read:
            _ = stage.link
    return _Gears(service, read, spectrum)


_SAFETIES = {
    **{f"{member} {kind} safety": (f"{kind} safety", member) for kind in (PITTING, BENDING) for member in MEMBERS},
    **{f"static {kind} safety": (f"static {kind} safety", "") for kind in (PITTING, BENDING)},
    "scuffing safety": ("scuffing safety", ""),
}
"""The code and the member of each column of safeties in the whole table."""
_OTHER_SAFETIES = {f"{kind} safety": (f"{kind} safety", "") for kind in (PITTING, BENDING)}
_LISTED = (
    "stage",
    "kind",
    "pinion teeth",
    "gear teeth",
    "ratio",
    "module",
    "face width",
    "pinion speed",
    "pinion torque",
)


@cached
def _rated_load(call: Call, at: int) -> tuple[Any, DutyCycle]:
    """The stage's ISO rating in each load case, at the required life."""
    assessed, report = report_of(call)
    stage, loaded = assessed.machine.stages[at], report.assessment.loaded
    with holding(), concerning(stage.stage.name):
        method: Any = compared(assessed, stage, ISO, PITTING if stage.models[BENDING] != ISO else BENDING).method
        (load,) = method.spectrum(loaded).loads.values()
    return replace(load, hours=load.hours * report.required.life), loaded.duty


class StageTable:
    """A call's stages. Each cell works out only what it needs, so the gears' sizes need no verdict."""

    def __init__(self, call: Call) -> None:
        service, stages, *_, spectrum = call.grids
        self._gears = _gears(service, stages, spectrum)
        self._names = [stage.block.name for stage in self._gears.stages]
        self._report = cache(partial(report_of, call))
        self._rated_load = cache(partial(_rated_load, call))
        self._safeties = {key_of(label): wanted for label, wanted in (_SAFETIES | _OTHER_SAFETIES).items()}
        self._columns = {key_of(label): column for label, column in self._gears.columns.items()}

    def pick(self, column: str | None, row: Cell) -> Any:
        """The whole table, which leaves a safety empty where no method gives it; or one column or cell."""
        if column is None:
            self._report()
            columns = {label: self._column(label, may_be_empty=label in _SAFETIES) for label in (*_LISTED, *_SAFETIES)}
            return table(columns, None, row, self._names)
        if row is None:
            return self._column(column, may_be_empty=False)
        return self._cell(row_index(row, self._names, len(self._names)), column)

    def _column(self, label: str, *, may_be_empty: bool) -> list[Any]:
        found: list[Any] = []
        for at in range(len(self._names)):
            try:
                found.append(self._cell(at, label))
            except Refusal as refusal:
                found.append(None if may_be_empty else refusal)
        return found

    def _cell(self, at: int, label: str) -> Any:
        stage, key = self._gears.stages[at], key_of(label)
        if key in self._safeties:
            return least(stage_safeties(self._report()[1], stage.block.name), *self._safeties[key])
        if key in self._columns:
            with holding():
                return self._columns[key](at)
        if stage.is_bevel and (line := BLANK_LINES.get(label)):
            with holding():
                return line.value(self._gears.blank(at))
        if line := SLIDING_LINES.get(label):
            assessed, report = self._report()
            with holding():
                return sliding_value(assessed.machine, report.assessment.loaded, assessed.machine.stages[at], line)
        if line := (BEVEL_LINES if stage.is_bevel else CYLINDRICAL_LINES).get(label):
            return self._rated_line(at, line)
        raise wrong_kind(
            f"{stage.block.name} is {stage.column.kind}, and has no column {shown(label)}.{self._hint(stage, label)}"
        )

    def _rated_line(self, at: int, line: Line) -> Any:
        """A line of the stage's ISO rating, in the heaviest load case."""
        load, duty = self._rated_load(at)
        with holding(), concerning(stage_name(at + 1)):
            value = line.value(load)
        return np.broadcast_to(value, duty.torques.shape)[heaviest_case(duty)]

    def _hint(self, stage: ReadStage, label: str) -> str:
        """None is offered for a line that another kind of stage has."""
        if any(lines.get(label) for lines in (BLANK_LINES, BEVEL_LINES, CYLINDRICAL_LINES)):
            return ""
        lines = (*BLANK_LINES.lines, *BEVEL_LINES.lines) if stage.is_bevel else CYLINDRICAL_LINES.lines
        return hint(label, [*self._gears.columns, *_SAFETIES, *(line.label for line in lines)])
