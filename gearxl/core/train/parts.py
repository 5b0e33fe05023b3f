"""What a train is made of: stages, and shafts on their bearings."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field
from typing import Any, NamedTuple

from gearxl.core._guards import Numbers
from gearxl.core.bevel import GearSet
from gearxl.core.shafting import Drawing
from gearxl.core.shafts import Shaft

PINION, GEAR = MEMBERS = ("pinion", "gear")


class Part(NamedTuple):
    """Something that is rated. ``member`` is its own name, such as ``pinion`` or ``shaft 2 bearing A``.

    >>> Part("gear", "stage 2", is_coast_flank=True).name
    'stage 2 gear coast flank'
    """

    member: str
    stage: str = ""
    is_coast_flank: bool = False

    @property
    def name_in_stage(self) -> str:
        """The name without the stage's."""
        return f"{self.member} coast flank" if self.is_coast_flank else self.member

    @property
    def name(self) -> str:
        """The name that results show."""
        return f"{self.stage} {self.name_in_stage}".strip()


class Seat(NamedTuple):
    """Where a gear sits: the name of its ``shaft``, and the ``location`` of the middle of its face along it, in mm.

    A bevel gear's ``apex`` is 1 if its cone points toward greater locations, and otherwise −1.
    """

    shaft: str
    location: Numbers
    apex: Numbers = 0.0


class LoneGear(NamedTuple):
    """A gear that loads a shaft but is not rated, such as the next stage's pinion. Its ``diameter`` is in mm."""

    name: str
    seat: Seat
    diameter: Numbers


@dataclass(frozen=True, eq=False)
class Stage:
    """A pair of ``gears``, bevel or cylindrical, whose pinion drives. The only stage of a drive has no ``name``.

    ``gears`` is a `gearxl.core.bevel.GearSet` or a `gearxl.core.cylindrical.CylindricalPair`.
    ``turns`` is the number of the gear's revolutions in one of the train's output. ``shares`` holds each pinion's share
    of the power, and ``seats`` the seat of each member whose place is known.
    """

    gears: Any
    _: KW_ONLY
    name: str = ""
    turns: Numbers = 1.0
    shares: dict[str, Numbers] = field(default_factory=lambda: {PINION: 1.0})
    seats: dict[str, Seat] = field(default_factory=dict)

    @property
    def is_bevel(self) -> bool:
        """Whether the gears are bevel gears."""
        return isinstance(self.gears, GearSet)

    def name_of(self, member: str) -> str:
        """The name that results show for a member, such as ``stage 2 pinion``."""
        return Part(member, self.name).name

    def pinions_or_gear(self, member: str) -> list[str]:
        """The names of all pinions for ``pinion``, or the gear's for ``gear``."""
        return list(self.shares) if member == PINION else [GEAR]


@dataclass(frozen=True, eq=False)
class Train:
    """A chain of ``stages`` from the input to the output, and those of its ``shafts`` whose bearings are known.

    ``drawings`` holds what else is known of each shaft, by its name. A shaft's tooth forces stand in the stages' order.
    """

    stages: tuple[Stage, ...]
    shafts: tuple[Shaft, ...] = ()
    drawings: Mapping[str, Drawing] = field(default_factory=dict)
    lone_gears: tuple[LoneGear, ...] = ()

    @property
    def ratio(self) -> Numbers:
        """The input's speed over the output's."""
        return self.stages[0].gears.ratio * self.stages[0].turns

    def shaft_of(self, stage: Stage, member: str) -> Shaft | None:
        """The shaft that a member sits on, if its bearings are known."""
        seat = stage.seats.get(member)
        return next((shaft for shaft in self.shafts if seat is not None and shaft.name == seat.shaft), None)

    def is_overhung(self, stage: Stage, member: str) -> Any:
        """Whether the gear, or any pinion, stands outside its bearings. None if its bearings are not known."""
        is_outside: Any = False
        for name in stage.pinions_or_gear(member):
            shaft = self.shaft_of(stage, name)
            if shaft is None:
                return None
            location, (a, b) = stage.seats[name].location, shaft.bearing_locations
            is_outside = is_outside | (((location < a) | (location > b)) & (shaft.turns != 0))
        return is_outside
