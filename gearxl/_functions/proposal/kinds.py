"""What a proposal does differently for bevel and for cylindrical gears."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from typing import Any, ClassVar, NamedTuple

import numpy as np

from gearxl._cells.fields import Field
from gearxl._cells.tables.blocks import Block
from gearxl._functions.bevel import inputs as bevel
from gearxl._functions.conditions import ConditionsBlock
from gearxl._functions.design_load import SPEEDS, TORQUES, pinion_load
from gearxl._functions.iso6336 import summary as cylindrical
from gearxl._functions.iso6336.inputs import PAIR_ALTERNATIVES, cylindrical_rating, normal_module
from gearxl._functions.iso10300.inputs import iso_rating
from gearxl._functions.rating import RATING_FIELDS
from gearxl.core._guards import Array, collecting_warnings
from gearxl.core._proposal import BEVEL_FACES, CYLINDRICAL_FACES, Candidates
from gearxl.core.bevel import cone_distance_from_module
from gearxl.core.blank import recommended_face_width
from gearxl.core.iso6336 import Spectrum
from gearxl.core.train.methods.iso_teeth import MOUNTING_FACTORS


class Rated(NamedTuple):
    """Candidates under their load. The smallest ``size`` is best, and ``columns`` are those of the result."""

    spectrum: Spectrum
    size: Array
    columns: dict[str, Any]


@dataclass(frozen=True)
class PairKind(ABC):
    """A kind of gears with its blocks. ``angle`` is its spiral or helix angle."""

    design: Block
    conditions: ConditionsBlock
    rating: Block
    angle: float

    DESIGN_FIELDS: ClassVar[tuple[Field, ...]]
    RATING_FIELDS: ClassVar[tuple[Field, ...]]
    ALTERNATIVES: ClassVar[tuple[tuple[str, ...], ...]]
    """The first group has the labels of the teeth's size."""
    MODULE: ClassVar[str]
    ANGLE: ClassVar[str]

    @property
    def has_size(self) -> bool:
        """Whether the design fixes the module, in any way."""
        return any(self.design[label] is not None for label in self.ALTERNATIVES[0])

    @abstractmethod
    def module(self, pinions: Array, gears: Array) -> Array:
        """The module in mm of a design that `has_size`, near enough to choose faces by."""

    @abstractmethod
    def faces(self, pinions: Array, gears: Array, modules: Array) -> Array:
        """The face widths to try, on the last axis."""

    @abstractmethod
    def rated(self, candidates: Candidates, hours: float) -> Rated:
        """The candidates under the design's load."""

    def _values(self, candidates: Candidates) -> dict[str, Any]:
        chosen = {
            "pinion teeth": candidates.pinion_teeth,
            "gear teeth": candidates.gear_teeth,
            "face width": candidates.face_width,
        }
        if not self.has_size:
            chosen[self.MODULE] = candidates.module
        return self.design.values | chosen | {self.ANGLE: self.angle}

    def _load(self, ratio: Any, hours: float) -> tuple[Array, Array, Array]:
        """The pinion's torque and speed and the hours, as one load case."""
        torque, speed = pinion_load(self.design.values, ratio)
        return torque[None], speed[None], np.array([hours])


class Bevel(PairKind):
    """Straight and spiral bevel gears, with one member overhung unless a mounting factor is given."""

    DESIGN_FIELDS, RATING_FIELDS, ALTERNATIVES = bevel.DESIGN_FIELDS, RATING_FIELDS, bevel.ALTERNATIVES
    MODULE, ANGLE = "outer module", "spiral angle"

    def module(self, pinions: Array, gears: Array) -> Array:
        chosen = {"pinion teeth": pinions, "gear teeth": gears, "face width": 1e-6, self.ANGLE: self.angle}
        with collecting_warnings():
            return bevel.Design(self.design.values | chosen, ()).gears.outer_module

    def faces(self, pinions: Array, gears: Array, modules: Array) -> Array:
        with collecting_warnings():
            cone = cone_distance_from_module(modules, pinions, gears, self.design["shaft angle"])
        return recommended_face_width(cone, modules) * BEVEL_FACES

    def rated(self, candidates: Candidates, hours: float) -> Rated:
        design = bevel.Design(self._values(candidates), self.design.defaulted)
        gears = design.gears
        if design["cutter radius"] is None and self.angle > 0:
            # From the mean cone distance up, the cutter's radius has no effect on the stress.
            design = replace(design, values={**design.values, "cutter radius": np.ceil(gears.mean_cone_distance)})
        iso = iso_rating(design, self.conditions, self.rating, MOUNTING_FACTORS[1])
        columns = {
            "module": gears.outer_module if self.has_size else candidates.module,
            "pinion diameter": gears.outer_module * candidates.pinion_teeth,
            "gear diameter": gears.outer_module * candidates.gear_teeth,
            "cone distance": gears.cone_distance,
            "spiral angle": self.angle,
            "cutter radius": design["cutter radius"],
        }
        spectrum = iso.spectrum(*self._load(gears.ratio, hours), shares=design.pinion_shares)
        return Rated(spectrum, np.asarray(gears.cone_distance), columns)


class Cylindrical(PairKind):
    """Spur and helical gears."""

    DESIGN_FIELDS, RATING_FIELDS = cylindrical.DESIGN_FIELDS, cylindrical.CYLINDRICAL_RATING_FIELDS
    ALTERNATIVES = (*PAIR_ALTERNATIVES, TORQUES, SPEEDS)
    MODULE, ANGLE = "normal module", "helix angle"

    def module(self, pinions: Array, gears: Array) -> Array:
        return np.asarray(normal_module(self.design))

    def faces(self, pinions: Array, gears: Array, modules: Array) -> Array:
        return np.minimum(pinions, gears) * modules / np.cos(np.radians(self.angle)) * CYLINDRICAL_FACES

    def rated(self, candidates: Candidates, hours: float) -> Rated:
        iso = cylindrical_rating(replace(self.design, values=self._values(candidates)), self.conditions, self.rating)
        pair = iso.pair
        columns = {
            "module": pair.module,
            "pinion diameter": pair.pinion.pitch_diameter,
            "gear diameter": pair.gear.pitch_diameter,
            "centre distance": pair.working_centre_distance,
            "helix angle": self.angle,
            "pinion profile shift": pair.pinion.profile_shift,
            "gear profile shift": pair.gear.profile_shift,
        }
        size = np.broadcast_to(pair.working_centre_distance, candidates.face_width.shape)
        return Rated(iso.spectrum(*self._load(pair.ratio, hours)), size, columns)
