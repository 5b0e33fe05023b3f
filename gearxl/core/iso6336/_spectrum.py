"""A rating under load cases, with the load factors worked out again for each (ISO 6336-6)."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

import numpy as np

from gearxl.core._guards import Array, Mask, Numbers, fraction, positive, require
from gearxl.core._load_cases import by_case, design_axes, warn_of_reversal
from gearxl.core.iso6336._life import Fatigue, Weakest
from gearxl.core.iso6336._member import StressedMember, ToothMode

MemberName = Literal["pinion", "gear"]


@dataclass(frozen=True, eq=False)
class Spectrum:
    """A bevel or cylindrical rating under load cases, from its ``spectrum``. Its loads are those of its ``at``."""

    rating: Any
    pinion_torques: Array
    pinion_speeds: Array
    hours: Array
    shares: tuple[Numbers, ...] = (1.0,)

    @cached_property
    def loads(self) -> dict[str, Any]:
        """Each pinion's mesh in every case: ``pinion``, or ``pinion 1`` and ``pinion 2``."""
        cases = [np.atleast_1d(values) for values in (self.pinion_torques, self.pinion_speeds, self.hours)]
        axes = max(1 + design_axes(self.rating), *(1 + np.ndim(share) for share in self.shares), *map(np.ndim, cases))
        torques, speeds, hours = (by_case(one, axes - 1) for one in cases)
        names = ["pinion"] if len(self.shares) == 1 else [f"pinion {at + 1}" for at in range(len(self.shares))]
        return {
            name: self._load(torques * fraction(f"{name} share", share, "[]"), speeds, hours)
            for name, share in zip(names, self.shares, strict=True)
        }

    def _load(self, torques: Array, speeds: Array, hours: Array) -> Any:
        return self.rating.at(torques, speeds, hours)

    @property
    def _all_hours(self) -> Array:
        """The hours of all cases together. One number of hours holds for each case."""
        cases = max(len(np.atleast_1d(one)) for one in (self.pinion_torques, self.pinion_speeds, self.hours))
        return positive("the sum of the hours", np.atleast_1d(self.hours).mean(axis=0) * cases)

    def pitting(self, member: MemberName) -> Weakest:
        """The flanks of the pinions or of the gear. Coasting loads the others, such as ``gear coast flank``."""
        parts = self._parts(member, "pitting", lambda load: load.pinion_torque >= 0)
        if np.any(self.pinion_torques < 0):
            coasting = self._parts(member, "pitting", lambda load: load.pinion_torque < 0)
            parts |= {f"{name} coast flank": part for name, part in coasting.items()}
        return Weakest(f"{member} pitting", parts, self._all_hours)

    def bending(self, member: MemberName) -> Weakest:
        """The roots of the pinions or of the gear. A root sums the damage of driving and of coasting."""
        if self.rating.reversed_bending_factor is None:
            warn_of_reversal(np.atleast_1d(self.pinion_torques))
        return Weakest(f"{member} bending", self._parts(member, "bending", lambda load: np.True_), self._all_hours)

    def _parts(
        self, member: MemberName, mode: ToothMode, counts: Callable[[Any], Mask | np.bool_]
    ) -> dict[str, Fatigue]:
        require(member in ("pinion", "gear"), 'member must be "pinion" or "gear"')

        def fatigue(load: Any) -> Fatigue:
            loaded: StressedMember = getattr(load, member)
            ratios, cycles = np.broadcast_arrays(loaded._ratio(mode) * counts(load), loaded.cycles)
            return Fatigue(loaded._curve(mode), ratios, cycles, loaded._tops(mode))

        meshes = {name: fatigue(load) for name, load in self.loads.items()}
        return {"gear": _joined(*meshes.values())} if member == "gear" else meshes


def _joined(first: Fatigue, *others: Fatigue) -> Fatigue:
    """A gear's passes through all its meshes. Only bevel gears have several, and they have no ``tops``."""
    if not others:
        return first
    ratios = np.broadcast_arrays(*(mesh.ratios for mesh in (first, *others)))
    cycles = np.broadcast_arrays(*(mesh.cycles for mesh in (first, *others)))
    return Fatigue(first.curve, np.concatenate(ratios), np.concatenate(cycles))
