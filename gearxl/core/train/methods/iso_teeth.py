"""Pitting and tooth breakage by ISO 10300 for bevel gears, and by ISO 6336 for spur and helical gears."""

from dataclasses import dataclass
from functools import reduce
from typing import Any, cast

import numpy as np

from gearxl.core._guards import Array, Numbers, quiet, warn
from gearxl.core._load_cases import largest_while_turning
from gearxl.core.iso10300 import Fatigue, Spectrum
from gearxl.core.train.beams import shaft_misalignment
from gearxl.core.train.loads import LoadedMesh, LoadedTrain
from gearxl.core.train.method import Requirement
from gearxl.core.train.methods.load_factors import LoadFactors
from gearxl.core.train.methods.tooth_fatigue import Fatigues, ToothFatigue
from gearxl.core.train.modes import BENDING
from gearxl.core.train.parts import GEAR, PINION, Part, Stage, Train

MOUNTING_FACTORS = (1.05, 1.1, 1.25)
"""KHβ-be with neither, one or both members overhung, for a pattern that is checked on each set at a light test load."""


def mounting_factor_of(train: Train, stage: Stage, factors: tuple[float, float, float] = MOUNTING_FACTORS) -> Numbers:
    """One of three factors, by the number of members that are overhung.

    Where the bearings are not known, the smaller member is taken as overhung and the larger as straddled, as is usual.
    """
    is_pinion_smaller = stage.gears.ratio >= 1
    overhung: Any = 0
    for member, usually in ((PINION, is_pinion_smaller), (GEAR, np.logical_not(is_pinion_smaller))):
        known = train.is_overhung(stage, member)
        overhung = overhung + np.asarray(usually if known is None else known, dtype=int)
    return np.take(factors, overhung)


def spectrum_of(loaded: LoadedTrain, stage: Stage, rating: Any) -> Spectrum:
    """A stage's rating under one hour of the duty cycle. Pitting, bending and scuffing share it."""

    def rated() -> Spectrum:
        mesh, ratio = loaded.mesh(stage), stage.gears.ratio
        # The rating applies an application factor of its own.
        factor = mesh.application_factor / rating.application_factor
        cases = mesh.duty.torques * (factor / ratio), mesh.duty.speeds * ratio, mesh.duty.times
        if stage.is_bevel:
            return rating.spectrum(*cases, shares=tuple(stage.shares.values()))
        return rating.spectrum(*cases, shaft_misalignment=shaft_misalignment(loaded, stage))

    return loaded.once((rating, "spectrum"), rated)


@dataclass(frozen=True, eq=False)
class IsoTeeth(ToothFatigue):
    """The ``rating`` is that of the stage's gears, by the standard for their kind."""

    rating: Any

    @property
    def standard(self) -> str:
        return "ISO 10300" if self.stage.is_bevel else "ISO 6336"

    @property
    def title(self) -> str:
        return f"{self.kind} by {self.standard}:{self.rating.edition}"

    def spectrum(self, loaded: LoadedTrain) -> Spectrum:
        """The rating under one hour of the duty cycle."""
        return spectrum_of(loaded, self.stage, self.rating)

    def review(self, loaded: LoadedTrain, required: Requirement | None) -> None:
        super().review(loaded, required)
        factors = LoadFactors(loaded, self.stage, next(iter(self.spectrum(loaded).loads.values())))
        if not self.stage.is_bevel:
            factors.note_origin()
        if required is not None:
            safety = np.minimum(*(self._rated_safety(loaded, member, required.life) for member in (PINION, GEAR)))
            factors.weigh(cast(Any, self.kind), safety, required.minimums.get(self.kind))

    def _fatigues(self, loaded: LoadedTrain, mesh: LoadedMesh) -> Fatigues:
        sides = [False] if self.kind == BENDING else [is_coast_flank for is_coast_flank, _ in mesh.flanks()]
        fatigues = {}
        for member in (GEAR, PINION):
            rated = getattr(self.spectrum(loaded), self.kind)(member).parts
            parts = [mesh.part(name, side) for side in sides for name in self.stage.pinions_or_gear(member)]
            fatigues[member] = {part: rated[part.name_in_stage] for part in parts}
        return fatigues

    @quiet
    def _damage(self, part: Part, fatigue: Fatigue) -> Array:
        """A load case above the static strength, turning or not, leaves no life."""
        message = (
            f"static overload: the {part.name_in_stage} {self.kind} stress reaches {{about}} times {self.standard}'s "
            "static limit, so its life is taken as 0: lower the largest torque, or use larger gears or a stronger steel"
        )
        warn(fatigue.overloaded, message, 1 / fatigue.static_safety, code="overload", part=part.member)
        return np.where(fatigue.overloaded, np.inf, fatigue.damage)

    def stress(self, loaded: LoadedTrain, member: str) -> Array:
        loads = self.spectrum(loaded).loads.values()
        each = (getattr(load, member).root_stress if self.kind == BENDING else load.contact_stress for load in loads)
        return largest_while_turning(loaded.duty, reduce(np.maximum, each))

    def is_case_hardened_above_limit(self, loaded: LoadedTrain) -> bool:
        """Whether a single design's flanks are case hardened, and their contact stress is above σHlim."""
        steels = self.rating.pinion.steel, self.rating.gear.steel
        is_case_hardened = all(steel.is_case_hardened for steel in steels)
        return is_case_hardened and bool(self.stress(loaded, PINION) > min(steel.limit("contact") for steel in steels))
