"""Scuffing of one stage's teeth by the integral temperature, in the worst load case."""

from dataclasses import dataclass
from functools import reduce
from typing import Any

import numpy as np

from gearxl.core._guards import Array, Mask, note, warn
from gearxl.core._sliding import SLOWEST, SlidingMesh
from gearxl.core.scuffing import (
    ESTIMATE,
    LEAST_SAFETY,
    RISK,
    SLOW,
    Lubricant,
    Scuffing,
    pinions_under_load,
    scuffing_under,
)
from gearxl.core.train.loads import LoadedTrain
from gearxl.core.train.method import Requirement, Safety, StageMethod
from gearxl.core.train.methods.iso_teeth import spectrum_of
from gearxl.core.train.parts import Part


@dataclass(frozen=True, eq=False)
class ToothScuffing(StageMethod):
    """The stage's ISO ``rating`` gives the load factors. One short overload can scuff, so no damage is summed."""

    rating: Any
    mesh: SlidingMesh
    lubricant: Lubricant
    scope = "scuffing"

    @property
    def title(self) -> str:
        title = "scuffing by the integral temperature of ISO/TS 6336-21"
        return f"{title}, as an estimate" if self.mesh.is_bevel else title

    def meshes(self, loaded: LoadedTrain) -> list[Scuffing]:
        """Each pinion's mesh in every load case."""

        def rated() -> list[Scuffing]:
            loads = spectrum_of(loaded, self.stage, self.rating).loads.values()
            pinions = pinions_under_load(self.stage.shares.values())
            return [scuffing_under(load, self.mesh, self.lubricant, pinions) for load in loads]

        return loaded.once((self, "meshes"), rated)

    def safety(self, loaded: LoadedTrain) -> Array:
        """The least of all load cases."""
        return reduce(np.minimum, (mesh.safety for mesh in self.meshes(loaded))).min(axis=0)

    def load_safety(self, loaded: LoadedTrain) -> Array:
        """The margin on the load, in the same load case."""
        return reduce(np.minimum, (mesh.load_safety for mesh in self.meshes(loaded))).min(axis=0)

    def safeties(self, loaded: LoadedTrain, required: Requirement) -> list[Safety]:
        about = "The scuffing temperature over the integral temperature, both in °C, in the worst load case."
        about += " The peak factor is left out."
        if self.mesh.is_bevel:
            about += " On bevel gears it is an estimate."
        limit = required.minimums.get("scuffing", LEAST_SAFETY)
        return [Safety("scuffing safety", Part("teeth", self.stage.name), lambda: self.safety(loaded), limit, about)]

    def review(self, loaded: LoadedTrain, required: Requirement | None) -> None:
        safety, about = self.safety(loaded), {"code": "scuffing", "part": "teeth"}
        note(self.mesh.is_bevel, ESTIMATE, **about)
        margin = "the scuffing safety of {about} is a ratio of temperatures. The margin on the load is about {about}"
        load_safety = self.load_safety(loaded)
        note(load_safety < np.inf, margin, safety, load_safety, **about)
        note(self._is_slow(loaded), SLOW, **about)
        if required is not None:
            is_met = safety >= required.minimums.get("scuffing", LEAST_SAFETY)
            note(is_met & (safety >= 1) & (safety < LEAST_SAFETY), RISK, safety, **about)
            warn(is_met & (safety < 1), RISK, safety, **about)

    def _is_slow(self, loaded: LoadedTrain) -> Mask:
        fastest = self.meshes(loaded)[0].speed.max(axis=0)
        return (fastest > 0) & (fastest < SLOWEST)
