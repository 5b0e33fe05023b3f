"""A train's six ranges, read into a machine."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from gearxl._cells import plausible
from gearxl._cells.arguments import Range
from gearxl._cells.fields import Field
from gearxl._cells.tables.blocks import Block, read_block
from gearxl._cells.values import Grid
from gearxl._functions.bevel.bearing_table import bearing_defaults
from gearxl._functions.bevel.functions import SPECTRUM
from gearxl._functions.bevel.inputs import ROTATIONS
from gearxl._functions.conditions import CONDITIONS_FIELDS, read_conditions
from gearxl._functions.design_load import output_speed, output_torque, refuse_alternatives
from gearxl._functions.drive.inputs import CONDITIONS
from gearxl._functions.machine.duty import LOAD_LABELS, Duty
from gearxl._functions.machine.inputs import Machine, Ranges, typed_values
from gearxl._functions.machine.rated import Call
from gearxl._functions.machine.service import SERVICE_FIELDS, SHAFT_SERVICE_FIELDS
from gearxl._functions.rating import APPLICATION_FACTOR
from gearxl._functions.registry import Group
from gearxl._functions.sweeps import Inputs, Varied, with_alternatives_blank
from gearxl._functions.train.bearings import TRAIN_BEARING_FIELDS, read_train_bearings
from gearxl._functions.train.shaft_table import SHAFT_TABLE_FIELDS, read_shafts
from gearxl._functions.train.stages import STAGE_FIELDS, ReadStage, read_stages
from gearxl.core._guards import Array, Numbers
from gearxl.core.errors import MissingInput
from gearxl.core.train.chain import IN_LINE, chain, rotations_of, shaft_name

GROUP = Group("Whole gearbox")
_TORQUES, _SPEEDS = ("power", "input torque", "output torque"), ("input speed", "output speed")
TRAIN_SERVICE_FIELDS = (
    Field("power", "kW", None, "Give this or one of the torques. No losses are taken off", ("input power",)),
    Field("input torque", "N·m", None, "On the first shaft"),
    Field("output torque", "N·m", None, "On the last shaft"),
    Field("input speed", "rpm", None, "Of the first shaft. Give this or the output speed"),
    Field("output speed", "rpm", None, "Of the last shaft"),
    Field("input rotation", "", None, "cw or ccw, looking along shaft 1 from its left end", choices=ROTATIONS),
    Field("required life", "h", None, "The life that the gearbox must reach"),
    Field("required reliability", "", None, "As a fraction: 0.9 or 90%", plausible=plausible.FRACTION),
    APPLICATION_FACTOR,
    *SERVICE_FIELDS,
    *SHAFT_SERVICE_FIELDS,
)
RANGES = (
    Range("service", "The block of the load and the requirement", fields=TRAIN_SERVICE_FIELDS),
    Range("stages", "The gears: labels down the first column, and a column for each stage", fields=STAGE_FIELDS),
    CONDITIONS,
    Range("bearings", "The table of bearings, two to a shaft", default=None, fields=TRAIN_BEARING_FIELDS),
    Range("shafts", "The table of the shafts' steps, notches and loads", default=None, fields=SHAFT_TABLE_FIELDS),
    replace(SPECTRUM, help=f"{SPECTRUM.help}. Without load cases, the load in service counts", default=None),
)


def train_call(arguments: tuple[Any, ...]) -> tuple[Call, tuple[Any, ...]]:
    """The call that a function's first six arguments make, and its other arguments."""
    return Call.of(TrainRanges, arguments[:6]), arguments[6:]


def read_service(grid: Grid, varied: Mapping[str, Any] | None = None) -> Block:
    """Read the service block. ``varied`` values stand in for the block's own, and for their alternatives."""
    block = read_block("service", grid, TRAIN_SERVICE_FIELDS, with_alternatives_blank(varied, (_TORQUES, _SPEEDS)))
    refuse_alternatives("service", block.values, (_TORQUES, _SPEEDS))
    return block


def input_rotation(service: Block) -> float:
    """1 for clockwise, and −1 for the other way."""
    return 1.0 if service.need("input rotation") == "cw" else -1.0


@dataclass(frozen=True)
class NominalLoad:
    """The load in the ``service`` block, at the output of a train of this ``ratio``."""

    service: Block
    ratio: Numbers

    def __getitem__(self, label: str) -> Any:
        return self.service.values.get(label)

    def _need(self, labels: Sequence[str]) -> None:
        if all(self[label] is None for label in labels):
            self.service.need(*labels)

    @property
    def speed(self) -> Array:
        """In rpm."""
        self._need(_SPEEDS)
        return output_speed(self.service.values, self.ratio)

    @property
    def torque(self) -> Array:
        """In N·m."""
        self._need(_TORQUES)
        self._need(_SPEEDS)
        return output_torque(self.service.values | {"pinion torque": None}, self.ratio)


class TrainRanges(Ranges):
    """The six ranges."""

    def __init__(
        self,
        service: Grid,
        stages: Grid,
        conditions: Grid,
        bearings: Grid | None,
        shafts: Grid | None,
        spectrum: Grid | None,
    ) -> None:
        self._service, self._conditions, self._stages = service, conditions, read_stages(stages)
        self._shaft_count = len(self._stages) + 1
        self._bearings, self._shafts = read_train_bearings(bearings, self._shaft_count), read_shafts(shafts)
        self.bearing_rows = self._bearings.rows
        self.duty = Duty.read(spectrum, "service")

    @cached_property
    def inputs(self) -> Inputs:
        blocks = {
            "service": [field for field in TRAIN_SERVICE_FIELDS if not field.text],
            "stages": [field for column in self._stages for field in column.inputs],
            "conditions": CONDITIONS_FIELDS,
            "bearings": self._bearings.labels.fields,
            "shafts": self._shafts.fields,
            "spectrum": self.duty.fields,
        }
        return Inputs(blocks, [label for column in self._stages for label in column.stepped])

    def machine(self, varied: Varied) -> Machine:
        service = read_service(self._service, varied.get("service"))
        stages = [column.read(varied.get("stages", {})) for column in self._stages]
        conditions = read_conditions(self._conditions, varied.get("conditions"))
        mountings = self._bearings.mountings(self._shaft_count, varied.get("bearings", {}))
        shaft_table = self._shafts.varied(varied.get("shafts", {}))
        drawings, links = shaft_table.drawings(self._shaft_count), [stage.link for stage in stages]
        mounted = [at for at, mounting in enumerate(mountings) if mounting is not None]
        _need_places(stages, mounted)
        train = chain(links, mountings, drawings, input_rotation(service) if mounted else 1.0)
        loads = {label: value for label, value in varied.get("service", {}).items() if label in LOAD_LABELS}
        cycle = self.duty.cycle(NominalLoad(service, train.ratio), train.ratio, varied.get("spectrum", {}) | loads)
        inputs = tuple(
            read.inputs(stage, service, _known_rotation(service, stages, at))
            for at, (read, stage) in enumerate(zip(stages, train.stages, strict=True))
        )
        in_line = [
            Field(f"{stage.block.name} mesh angle", "deg", IN_LINE)
            for at, stage in enumerate(stages)
            if at > 0 and at in mounted and stage.block["mesh angle"] is None
        ]

        def defaults() -> list[Field]:
            of_bearings = bearing_defaults(self._bearings.rows, self._bearings.defaulted)
            return [*in_line, *of_bearings, *shaft_table.defaults(drawings)]

        unmounted = tuple(shaft_name(at + 1) for at in range(self._shaft_count) if at not in mounted)
        return Machine(train, cycle, inputs, service, conditions, defaults, unmounted)

    def pitting_models(self, varied: Varied) -> list[str]:
        chosen = {label: value for label, value in varied.get("stages", {}).items() if label.endswith("pitting model")}
        return [column.read(chosen).block.values.get("pitting model") or "" for column in self._stages]

    def typed_numbers(self) -> dict[str, dict[str, Any]]:
        service = typed_values(read_service(self._service))
        if self.duty.spectrum:
            service = {label: value for label, value in service.items() if label not in LOAD_LABELS}
        stages = {
            f"{column.name} {label}": value
            for column in self._stages
            for label, value in typed_values(column.read({}).block).items()
        }
        return {
            "service": service,
            "stages": stages,
            "conditions": typed_values(read_conditions(self._conditions)),
            "bearings": self._bearings.labels.numbers(self._bearings.rows),
            "shafts": self._shafts.numbers,
        }


def _need_places(stages: list[ReadStage], mounted: list[int]) -> None:
    """Name at once all that a stage lacks for the forces on the ``mounted`` shafts, which count from 0."""
    for at, stage in enumerate(stages):
        labels = [label for shaft, label in ((at, "pinion location"), (at + 1, "gear location")) if shaft in mounted]
        if stage.is_bevel and any(shaft >= at for shaft in mounted):
            labels += ["pinion apex", "gear apex"]
        if stage.is_inclined and {at, at + 1} & set(mounted):
            labels.append("pinion hand")
        stage.block.need_all(*labels)


def _known_rotation(service: Block, stages: list[ReadStage], at: int) -> float | None:
    """The rotation of one stage's pinion, if the inputs settle it and the stage's own gear's."""
    with suppress(MissingInput):
        return rotations_of([stage.link for stage in stages[: at + 1]], input_rotation(service))[at]
    return None
