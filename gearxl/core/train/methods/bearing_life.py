"""The life in hours of each bearing under a duty cycle, by ISO 281 and Palmgren and Miner's sum.

Results have the designs' shape, or one that broadcasts to it. Those by load case have the cases on an extra first axis.
"""

from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from gearxl.core import iso281
from gearxl.core._guards import Array, Mask, Numbers, note, quiet, warn
from gearxl.core._load_cases import largest_while_turning
from gearxl.core._wording import listed
from gearxl.core.bearings import Bearing, life_at_load, static_safety_of
from gearxl.core.shafts import BearingLoads, warn_of_bearing_limits
from gearxl.core.train.loads import LoadedShaft, LoadedTrain
from gearxl.core.train.method import Method, Requirement, Safety
from gearxl.core.train.modes import BEARING_FATIGUE, Mode, WeibullLife
from gearxl.core.train.parts import Part

_SLIGHT_SHARE = 0.05


@dataclass(frozen=True, eq=False)
class BearingLife:
    """Bearing A of a shaft if ``at`` is 0, and B if it is 1. Each result is worked out when it is first asked for."""

    on: LoadedShaft
    at: int
    lubrication: iso281.Lubrication | None

    @property
    def name(self) -> str:
        """Such as ``pinion bearing A``."""
        return self.on.shaft.bearing_names[self.at]

    @property
    def bearing(self) -> Bearing:
        """Its data."""
        return self.on.shaft.mounting[self.at]

    @property
    def slope(self) -> Numbers:
        """The Weibull slope."""
        return self.bearing.slope

    @property
    def _loads(self) -> BearingLoads:
        return self.on.bearing_loads[self.at]

    @property
    def radial_load(self) -> Array:
        """In N, by load case."""
        return self._loads.radial

    @property
    def axial_load(self) -> Array:
        """In N, by load case, with the induced thrust and the preload."""
        return self._loads.axial

    @property
    def equivalent_load(self) -> Array:
        """P in N, by load case."""
        return self._loads.equivalent

    @property
    def speed(self) -> Array:
        """In rpm, by load case."""
        return self.on.speeds

    @cached_property
    @quiet
    def _damages(self) -> Array:
        """By load case, the share of the basic L10 that an hour of the whole cycle uses, over the shaft's turns."""
        life = life_at_load(self.bearing.capacity, self.equivalent_load, self.bearing.exponent)
        return self.on.duty.revolutions / life

    @cached_property
    @quiet
    def l10(self) -> Array:
        """The basic rating life in hours."""
        return 1 / (self._damages.sum(axis=0) * self.on.shaft.turns)

    @property
    @quiet
    def mean_load(self) -> Array:
        """The constant load in N that gives the same basic life. It is 0 if the bearing never turns."""
        damage, revolutions = self._damages.sum(axis=0), self.on.duty.revolutions.sum(axis=0)
        return self.bearing.capacity * np.where(revolutions > 0, damage / revolutions, 0) ** (1 / self.bearing.exponent)

    @cached_property
    def _film(self) -> iso281.Film | None:
        if self.lubrication is None:
            return None
        return iso281.film_in(self.name, self.bearing, self.lubrication, self.speed)

    @property
    def kappa(self) -> Array | None:
        """The viscosity ratio by load case. It is 0 at standstill, and is not held at 4."""
        return None if self._film is None else self._film.kappa

    @property
    def contamination_factor(self) -> Array | None:
        """eC by load case."""
        return None if self._film is None else self._film.contamination_factor

    @cached_property
    def a_iso(self) -> Array | None:
        """ISO 281's life modification factor by load case."""
        return None if self._film is None else self._film.life_factor(self.equivalent_load)

    @cached_property
    @quiet
    def modified_l10(self) -> Array | None:
        """The life in hours with each load case's own aISO, or None without a lubrication."""
        return None if self.a_iso is None else 1 / ((self._damages / self.a_iso).sum(axis=0) * self.on.shaft.turns)

    @property
    def counted_l10(self) -> Array:
        """The modified life where there is one, and else the basic life."""
        return self.l10 if self.modified_l10 is None else self.modified_l10

    @cached_property
    def static_safety(self) -> Array | None:
        """The least of all load cases, turning or not, or None without a static capacity."""
        if self.bearing.static_capacity is None:
            return None
        each = (both[self.at] for both in self.on.static_bearing_loads)
        return np.minimum(*(static_safety_of(self.bearing, one.radial, one.axial).min(axis=0) for one in each))

    @property
    def damages(self) -> Array:
        """By load case, in proportion to the share of the counted life that it uses."""
        return self._damages if self.a_iso is None else self._damages / self.a_iso

    def matters(self, cases: Mask) -> Mask:
        """Whether some load cases have over 5% of the running time or of the damage.

        Each start and stop passes through low speeds and light loads, which is no reason for a doubt.
        """
        times = self.on.duty.times * self.on.is_turning
        is_long, is_harmful = (
            (amounts * cases).sum(axis=0) > _SLIGHT_SHARE * amounts.sum(axis=0) for amounts in (times, self.damages)
        )
        return is_long | is_harmful

    @quiet
    def warn_of_limits(self) -> None:
        """Warn where the loads or the film pass the limits of the method."""
        turns = self.on.is_turning
        load, axial = (largest_while_turning(self.on.duty, loads) for loads in (self.equivalent_load, self.axial_load))
        warn_of_bearing_limits(self.name, self.bearing, load, axial, self.static_safety)
        if self.static_safety is None:
            stalled = (self.equivalent_load * ~turns).max(axis=0)
            unchecked = 'a bearing carries more than its capacity at standstill: give each its "static capacity"'
            warn((stalled > self.bearing.capacity) & (stalled > load), unchecked, code="overload", part="bearings")
        if self.kappa is not None:
            creeps = (
                f"kappa of {self.name} is {{about}} at {{about}} rpm, but ISO 281 gives nothing below "
                f"{iso281.LEAST_KAPPA}: aISO is taken as {iso281.LEAST_FACTOR} there"
            )
            is_creeping = turns & (self.kappa > 0) & (self.kappa < iso281.LEAST_KAPPA)
            is_creeping = is_creeping & self.matters(is_creeping)
            # With the least aISO the life is on the safe side, and at such speeds the static safety governs.
            report = warn if self.static_safety is None else note
            report(is_creeping, creeps, self.kappa, self.speed, code="film", part=self.name)


@dataclass(frozen=True, eq=False)
class BearingFatigue(Method):
    """The basic rating life, or with a ``lubrication`` the modified one, and the static safety of ISO 76."""

    lubrication: iso281.Lubrication | None = None
    scope = "bearings"

    @property
    def title(self) -> str:
        return f"bearings by the {'basic' if self.lubrication is None else 'modified'} life of ISO 281:2007"

    def lives(self, loaded: LoadedTrain) -> list[BearingLife]:
        """Bearings A and B of each shaft. They give their warnings when they are first asked for."""

        def rated() -> list[BearingLife]:
            lives = [BearingLife(shaft, at, self.lubrication) for shaft in loaded.shafts for at in (0, 1)]
            for life in lives:
                life.warn_of_limits()
            return lives

        return loaded.once(self, rated)

    def modes(self, loaded: LoadedTrain) -> list[Mode]:
        return [Mode(one.name, BEARING_FATIGUE, WeibullLife(one.counted_l10, one.slope)) for one in self.lives(loaded)]

    def lacking_safeties(self, loaded: LoadedTrain) -> dict[str, str]:
        names = [one.name for one in self.lives(loaded) if one.bearing.static_capacity is None]
        return {"static": f'give the "static capacity" of {listed(names)}'} if names else {}

    def safeties(self, loaded: LoadedTrain, required: Requirement) -> list[Safety]:
        limit, about = required.minimums.get("static"), "s0 by ISO 76, under the peak load."
        return [
            Safety("static safety", Part(one.name), partial(getattr, one, "static_safety"), limit, about)
            for one in self.lives(loaded)
            if one.bearing.static_capacity is not None
        ]
