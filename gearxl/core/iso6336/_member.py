"""A pinion or gear of either kind: its life curves and root strength, and its safeties under one load."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar, Literal

import numpy as np

from gearxl.core._guards import Array, Numbers, note, quiet, warn
from gearxl.core.iso6336 import _steels
from gearxl.core.iso6336._life import LifeCurve
from gearxl.core.iso6336._root_form import RootForm
from gearxl.core.iso6336._shared import SharedRating
from gearxl.core.iso6336._steels import Steel

ToothMode = Literal["pitting", "bending"]

TEST_GEAR_CORRECTION = 2.0
"""YST, the stress correction factor of the gears on which σFlim was measured."""


@dataclass(frozen=True, eq=False)
class SharedMember(ABC):
    """What the rating of one member needs, whatever its load. ``_module`` is the normal one."""

    _rating: SharedRating
    name: str
    steel: Steel
    _module: Numbers
    reversal_factor: Numbers

    _NITRIDED_SURFACE_EXPONENT: ClassVar[float]

    @property
    @abstractmethod
    def root(self) -> RootForm:
        """The root's form."""

    @cached_property
    def pitting_curve(self) -> LifeCurve:
        """ZNT. Nitrided steels have no curve for limited pitting, and keep their own."""
        treatment = self.steel._treatment
        is_limited = self._rating.limited_pitting and not treatment.is_nitrided
        return LifeCurve(_steels.LIMITED_PITTING if is_limited else treatment.pitting, self._rating.use_endurance_limit)

    @cached_property
    def bending_curve(self) -> LifeCurve:
        """YNT."""
        return LifeCurve(self.steel._treatment.bending, self._rating.use_endurance_limit)

    @cached_property
    def _still_flank_strength(self) -> Array:
        """σHlim ZL ZR."""
        return self.steel.limit("contact") * self._rating.lubricant_factor * self._rating.roughness_factor

    @property
    def notch_factor(self) -> Array:
        """YδrelT."""
        return _steels.notch_factor(self.steel, self.root.notch_parameter)

    @property
    def root_surface_factor(self) -> Array:
        """YRrelT."""
        roughness = self._rating._roughness("root", "for bending")
        return _steels.root_surface_factor(self.steel, roughness, self._NITRIDED_SURFACE_EXPONENT)

    @property
    def root_size_factor(self) -> Array:
        """YX."""
        return _steels.root_size_factor(self.steel, self._module)

    @property
    def _root_limit(self) -> Numbers:
        """σFlim YST YM."""
        return self.steel.limit("bending") * TEST_GEAR_CORRECTION * self.reversal_factor

    @cached_property
    def root_strength(self) -> Array:
        """σFP in MPa at YNT = 1."""
        return self._root_limit * self.notch_factor * self.root_surface_factor * self.root_size_factor


class StressedMember(ABC):
    """The pinion or the gear under a load. Stresses are in MPa."""

    _member: SharedMember

    @property
    @abstractmethod
    def _has_hours(self) -> bool: ...

    @property
    @abstractmethod
    def cycles(self) -> Array:
        """NL, the number of load cycles."""

    @property
    @abstractmethod
    def contact_stress(self) -> Array:
        """σH."""

    @property
    @abstractmethod
    def root_stress(self) -> Array:
        """σF."""

    @abstractmethod
    def _strength(self, mode: ToothMode) -> Array:
        """At a life factor of 1."""

    def _tops(self, mode: ToothMode) -> Array | None:
        """The static strength over `_strength`, if that is not simply the top of the life curve."""
        return None

    @property
    def pitting_ratio(self) -> Array:
        """σH over σHP at ZNT = 1."""
        return self.contact_stress / self._strength("pitting")

    @property
    def bending_ratio(self) -> Array:
        """σF over σFP at YNT = 1."""
        return self.root_stress / self._strength("bending")

    def _ratio(self, mode: ToothMode) -> Array:
        return self.pitting_ratio if mode == "pitting" else self.bending_ratio

    def _curve(self, mode: ToothMode) -> LifeCurve:
        return self._member.pitting_curve if mode == "pitting" else self._member.bending_curve

    def _life_factor(self, mode: ToothMode) -> Numbers:
        if not self._has_hours:
            return 1.0
        curve, name, cycles = self._curve(mode), self._member.name, self.cycles
        beyond = f"the {name} runs {{about}} cycles, beyond the end of its life curves at 1E+10"
        is_beyond = (cycles > curve.points[-1][0]) & (not curve.endurance_limit)
        note(is_beyond, beyond, cycles, code="extrapolated", part=name)
        return curve.factor(cycles)

    def _permissible_ratio(self, mode: ToothMode) -> Numbers:
        return self._curve(mode)._ratio_of(self._life_factor(mode), self._tops(mode))

    @quiet
    def _safety(self, mode: ToothMode) -> Array:
        ratio, tops, name = self._ratio(mode), self._tops(mode), self._member.name
        excess = ratio / (self._curve(mode).top if tops is None else tops)
        overload = (
            f"static overload: the {name}'s {mode} stress is {{}} times its static strength, so it has no life by this "
            "method: lower the torque, or use larger gears or a stronger steel"
        )
        warn(excess > 1, overload, np.round(excess, 3), code="static overload", part=name)
        return self._permissible_ratio(mode) / ratio

    @property
    def pitting_life_factor(self) -> Numbers:
        """ZNT."""
        return self._life_factor("pitting")

    @property
    def bending_life_factor(self) -> Numbers:
        """YNT."""
        return self._life_factor("bending")

    @property
    def permissible_contact_stress(self) -> Array:
        """σHP, at a safety of 1."""
        return self._strength("pitting") * self._permissible_ratio("pitting")

    @property
    def permissible_root_stress(self) -> Array:
        """σFP, at a safety of 1."""
        return self._strength("bending") * self._permissible_ratio("bending")

    @property
    def pitting_safety(self) -> Array:
        """SH = σHP / σH."""
        return self._safety("pitting")

    @property
    def bending_safety(self) -> Array:
        """SF = σFP / σF."""
        return self._safety("bending")
