"""A drive or a train as it was read: one design, or an array of them."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from gearxl._cells.fields import Field
from gearxl._cells.tables.blocks import Block
from gearxl._functions.bevel.bearing_table import BearingRows
from gearxl._functions.conditions import ConditionsBlock
from gearxl._functions.machine.duty import Duty
from gearxl._functions.sweeps import Inputs, Varied
from gearxl.core._guards import Numbers, positive
from gearxl.core._load_cases import DutyCycle
from gearxl.core.train.parts import Stage, Train

SIZE_FACTOR = Field("size factor", help="On all lengths of the teeth", plausible=(0.1, 10))
_POWERS = {"mm": 1, "µm": 1, "1/in": -1}


@dataclass(frozen=True, eq=False)
class StageInputs:
    """A ``stage`` with its blocks. ``models`` names the one that counts for pitting, and the one for bending."""

    stage: Stage
    design: Any
    rating: Block
    models: dict[str, str]

    @property
    def is_bevel(self) -> bool:
        """Whether the stage has bevel gears."""
        return self.stage.is_bevel


@dataclass(frozen=True, eq=False)
class Machine:
    """A ``train`` under the ``cycle`` of its output, with the blocks that its methods take their inputs from.

    ``service`` holds the application factor and the labels of the requirement. ``layout_defaults`` lists those that
    the bearings and shafts took, and ``unmounted`` names the shafts that have no bearings.
    """

    train: Train
    cycle: DutyCycle
    stages: tuple[StageInputs, ...]
    service: Block
    conditions: ConditionsBlock
    layout_defaults: Callable[[], list[Field]]
    unmounted: tuple[str, ...] = ()
    built: dict[Any, Any] = field(default_factory=dict, repr=False)
    """What several methods share, such as a stage's ISO rating."""


class Ranges(ABC):
    """A function's ranges. The tables are read at once, so that a bad row is not taken for a bad design."""

    duty: Duty
    bearing_rows: BearingRows
    """The rows that `machine` takes the bearings from. A selection puts its candidates into them."""

    @property
    @abstractmethod
    def inputs(self) -> Inputs:
        """All that a study may vary."""

    @abstractmethod
    def machine(self, varied: Varied) -> Machine:
        """The machine, with ``varied`` values in place of those that were typed."""

    @abstractmethod
    def pitting_models(self, varied: Varied) -> list[str]:
        """Each stage's pitting model."""

    @abstractmethod
    def typed_numbers(self) -> dict[str, dict[str, Any]]:
        """For each block of `inputs` but the spectrum, the values that were typed, by label."""


def sized(values: Mapping[str, Any], fields: Iterable[Field], factor: Numbers | None) -> dict[str, Any]:
    """A block's values, with each length among these ``fields`` multiplied by a size factor."""
    scaled = dict(values)
    if factor is not None:
        factor = positive(SIZE_FACTOR.label, factor)
        for one in fields:
            if one.unit in _POWERS and values[one.label] is not None:
                scaled[one.label] = values[one.label] * factor ** _POWERS[one.unit]
    return scaled


def typed_values(block: Any) -> dict[str, Any]:
    """A block's values, less those that are defaults."""
    defaulted = {one.label for one in block.defaulted}
    return {label: value for label, value in block.values.items() if label not in defaulted}
