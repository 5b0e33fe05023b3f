"""The pitting of bevel teeth by the tooth capacity of Savage and co-authors, whose equation numbers these are."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from gearxl.core import bevel
from gearxl.core._guards import Array, Numbers, positive, quiet, store
from gearxl.core.bevel import GearSet
from gearxl.core.shafts import warn_of_overload
from gearxl.core.train.loads import LoadedTrain
from gearxl.core.train.method import StageMethod
from gearxl.core.train.modes import PITTING, Mode, WeibullLife
from gearxl.core.train.parts import GEAR

GEAR_SLOPE = 2.5
GEAR_EXPONENT = 4.3


class Teeth(NamedTuple):
    """One member's teeth: their normal load per N·m on the gear, their rating in N, and their capacity (24)."""

    name: str
    normal_load: Array
    rating: Array
    capacity: Array


def rated_tooth_capacity(gears: GearSet, material_constant: Numbers, given: Numbers | None) -> Array:
    """The tooth capacity that was given, or else the computed one."""
    computed = bevel.tooth_capacity(gears.face_width, gears.curvature_sum, material_constant)
    return computed if given is None else positive("tooth capacity", given)


@dataclass(frozen=True, eq=False)
class CapacityPitting(StageMethod):
    """A ``tooth_capacity`` in N replaces the one computed from the ``material_constant``."""

    material_constant: Numbers = bevel.MATERIAL_CONSTANT
    tooth_capacity: Numbers | None = None
    slope: Numbers = GEAR_SLOPE
    exponent: Numbers = GEAR_EXPONENT

    def __post_init__(self) -> None:
        slope = positive("gear weibull slope", self.slope)
        store(self, slope=slope, exponent=positive("gear load life exponent", self.exponent))

    @property
    def title(self) -> str:
        return "pitting by the capacity model"

    def lacking_safeties(self, loaded: LoadedTrain) -> dict[str, str]:
        return {PITTING: "the capacity model gives a life and no safety. Clear the minimum, or choose a standard"}

    @cached_property
    @quiet
    def teeth(self) -> list[Teeth]:
        """The gear's teeth, and then each pinion's."""
        gears, shares, slope, exponent = self.stage.gears, self.stage.shares, self.slope, self.exponent
        normal = bevel.tooth_forces(gears, 1.0, 1.0).normal
        rating = rated_tooth_capacity(gears, self.material_constant, self.tooth_capacity)

        def teeth(name: str, share: Numbers, life_factor: Numbers) -> Teeth:
            load = normal * share
            return Teeth(name, load, rating, rating / load * life_factor ** (1 / exponent))

        # Each gear tooth meets every pinion once in a revolution (18, 20, 21).
        mean_share = (sum(share**exponent for share in shares.values()) / len(shares)) ** (1 / exponent)
        gear = teeth(GEAR, mean_share, gears.gear_teeth ** (-1 / slope) / len(shares))
        pinion_factor = gears.pinion_teeth ** (-1 / slope) / gears.ratio
        return [gear, *(teeth(name, share, pinion_factor) for name, share in shares.items())]

    @quiet
    def modes(self, loaded: LoadedTrain) -> list[Mode]:
        mesh, modes = loaded.mesh(self.stage), []
        torques = np.abs(mesh.duty.torques) * (mesh.duty.revolutions > 0) * mesh.application_factor
        weights = mesh.duty.revolutions * torques**self.exponent
        for teeth in self.teeth:
            warn_of_overload(teeth.name, teeth.normal_load * torques.max(axis=0), teeth.rating)
        for is_coast_flank, is_loaded in mesh.flanks():
            weight = (weights * is_loaded).sum(axis=0)
            for teeth in self.teeth:
                life = WeibullLife(teeth.capacity**self.exponent / weight, self.slope)
                modes.append(Mode(mesh.part(teeth.name, is_coast_flank).name, PITTING, life))
        return modes
