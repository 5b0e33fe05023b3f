"""A whole shaft under a duty cycle: the safeties of each notch, by DIN 743 or by Shigley, and those of its keys.

All places of a shaft are rated at once. They lie on the first axis of an array, in front of the load cases.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property, reduce
from typing import Any, NamedTuple

import numpy as np

from gearxl.core._guards import Array, Numbers, positive
from gearxl.core._optional import one_of
from gearxl.core.shafting import _din743
from gearxl.core.shafting._beam import Beam
from gearxl.core.shafting._din743 import BENDING_EXPONENT, KNEE_CYCLES, TORSION_EXPONENT, Loads, NotchFatigue, life_gain
from gearxl.core.shafting._outline import SAME_PLACE, Outline, Place
from gearxl.core.shafting._section import Triple
from gearxl.core.shafting._shigley import Goodman

LEAST_SAFETY, USUAL_SAFETY = 1.2, 1.5
"""DIN 743's least safety covers only the doubt in its own method. The usual one, from memory, covers the loads too."""
DIN_743, SHIGLEY = METHODS = "din 743", "shigley"
TORQUE_SWINGS = {"steady": 0.0, "pulsating": 0.5, "reversing": 1.0}
"""The share of the largest torque that is amplitude. The rest is mean."""


@dataclass(frozen=True, eq=False)
class ShaftService:
    """The method that counts, how the torque varies, and how often it starts or reverses in the shaft's life."""

    shaft_method: str = DIN_743
    torque_variation: str = "pulsating"
    torque_cycles: Numbers = KNEE_CYCLES

    def __post_init__(self) -> None:
        one_of(self, "shaft_method", METHODS)
        one_of(self, "torque_variation", TORQUE_SWINGS)
        positive("torque cycles", self.torque_cycles)

    def reverses(self, torques: Array) -> Any:
        """Whether the torque reverses, which it does if any load case coasts."""
        return np.any(torques < 0, axis=0) | (self.torque_variation == "reversing")


def stacked(values: Sequence[Any], axes: int) -> Any:
    """Values of the designs, or named tuples of them, on a new axis in front of ``axes`` others."""
    if isinstance(values[0], tuple):
        return type(values[0])(*(stacked(parts, axes) for parts in zip(*values, strict=True)))
    array = np.array(np.broadcast_arrays(*values) if any(map(np.ndim, values)) else values)
    return array.reshape(len(values), *(1,) * (axes + 1 - array.ndim), *array.shape[1:])


@dataclass(frozen=True, eq=False)
class Stations:
    """The places at which an outline is rated. Nothing here depends on the load.

    They are its notches, and then its plain sections at the ``loaded`` locations and at the steps of its bore. The
    moment has its peaks under the bearings and the loads, whether or not there is a notch.
    """

    outline: Outline
    loaded: Sequence[Numbers]
    _stacks: dict[tuple[Callable[[Place], Any], int], Any] = field(default_factory=dict, init=False, repr=False)

    @cached_property
    def places(self) -> list[Place]:
        """The outline's own come first."""
        locations = [*self.loaded, *self.outline.bore_steps]
        distinct = {np.asarray(location, dtype=float).tobytes(): location for location in locations}
        return [*self.outline.places, *map(self.outline.plain, distinct.values())]

    def stack(self, of_place: Callable[[Place], Any], axes: int) -> Any:
        """Something of each place, in front of this many axes."""
        if (of_place, axes) not in self._stacks:
            self._stacks[of_place, axes] = stacked([of_place(place) for place in self.places], axes)
        return self._stacks[of_place, axes]


class _Position(NamedTuple):
    location: Any
    reach: Any
    exists: Any


def _position(place: Place) -> _Position:
    """A key spreads the torque along its keyway, which so carries all of it even beside the middle of the hub."""
    reach: Numbers = SAME_PLACE
    if place.section.kind == "keyway":
        reach = np.maximum(place.section.diameter, 0.0 if place.key is None else place.key.length) / 2
    return _Position(place.location, reach, place.exists)


def _strengths(place: Place) -> Any:
    return place.section.strengths


def _goodman(place: Place) -> Goodman:
    return Goodman.of(place.section)


def _largest(values: np.ndarray) -> Array:
    return values.max(axis=1, keepdims=True)


class Swings(NamedTuple):
    """The fatigue ``safety`` of each place under one beam's loads, with the ``amplitude`` and the ``mean`` of these."""

    safety: Array
    amplitude: Loads
    mean: Loads
    bearable: Triple


class RatedPlace(NamedTuple):
    """One place of a single design: its two safeties, and the loads and bearable amplitudes that they are for."""

    place: Place
    fatigue_safety: float
    amplitude: Loads
    mean: Loads
    bearable: Triple
    yield_safety: float
    peak: Loads


@dataclass(frozen=True, eq=False)
class ShaftRating:
    """One shaft under load cases, with its ``revolutions`` in each over its whole life.

    ``running`` holds the shaft under each multiple of the torque that may be the worst for fatigue, and ``peaks``
    likewise for yielding. A tooth force can cancel a constant load, so the largest multiple need not be the worst.
    """

    stations: Stations
    running: Sequence[Beam]
    peaks: Sequence[Beam]
    revolutions: Array
    service: ShaftService

    def _stack(self, of_place: Callable[[Place], Any]) -> Any:
        return self.stations.stack(of_place, self.revolutions.ndim)

    @cached_property
    def reverses(self) -> Any:
        """Whether the torque reverses."""
        return self.service.reverses(self.running[0].torque)

    @cached_property
    def peak_torque(self) -> Array:
        """The largest torque in N·m."""
        return reduce(np.maximum, (np.abs(beam.torque).max(axis=0) for beam in self.peaks))

    @cached_property
    def gain(self) -> Triple:
        """The strengths for this life, over those for good."""
        bending = life_gain(self.revolutions.sum(axis=0), BENDING_EXPONENT)
        return Triple(1.0, bending, life_gain(self.service.torque_cycles, TORSION_EXPONENT))

    @cached_property
    def _loads(self) -> dict[Beam, Loads]:
        location, reach, _ = self._stack(_position)
        return {
            beam: Loads(beam.axial_force(location), beam.moment(location), beam.torque_at(location, reach))
            for beam in dict.fromkeys([*self.running, *self.peaks])
        }

    def _swings_under(self, beam: Beam) -> Swings:
        """The whole bending moment is amplitude, since the shaft turns under it."""
        loads, is_turning = self._loads[beam], self.revolutions > 0
        torque = _largest(loads.torque)
        swing = np.where(self.reverses, 1.0, TORQUE_SWINGS[self.service.torque_variation]) * torque
        mean = Loads(_largest(loads.force), 0.0, torque - swing)
        if self.service.shaft_method == SHIGLEY:
            amplitude = Loads(0.0, _largest(loads.moment * is_turning), swing)
            safety = self._stack(_goodman).fatigue_safety(amplitude, mean)
            return Swings(safety, amplitude, mean, bearable=Triple(np.nan, np.nan, np.nan))
        amplitude = Loads(0.0, _din743.equivalent_amplitude(loads.moment, self.revolutions, axis=1), swing)
        is_bent = _largest(beam.is_sheared(self._stack(_position).location) & is_turning)
        fatigue = NotchFatigue(self._stack(_strengths), amplitude, mean, gain=self.gain, is_bent=is_bent)
        return Swings(fatigue.safety, amplitude, mean, fatigue.bearable)

    @cached_property
    def _swings(self) -> list[Swings]:
        return [self._swings_under(beam) for beam in self.running]

    @cached_property
    def _yielding(self) -> list[Array]:
        if self.service.shaft_method == SHIGLEY:
            return [self._stack(_goodman).yield_safety(self._loads[beam]) for beam in self.peaks]
        return [_din743.yield_safety(self._stack(_strengths), self._loads[beam]) for beam in self.peaks]

    def _by_place(self, safeties: Sequence[Array]) -> Array:
        return np.where(self._stack(_position).exists, reduce(np.minimum, safeties), np.inf).min(axis=1)

    @cached_property
    def fatigue_safeties(self) -> Array:
        """Each place's safety against fatigue. It is infinite where a sweep makes a step vanish."""
        return self._by_place([swings.safety for swings in self._swings])

    @cached_property
    def yield_safeties(self) -> Array:
        """Each place's safety against yielding in the worst load case, standstill included."""
        return self._by_place(self._yielding)

    def telling_places(self) -> list[int]:
        """For a single design, the indices of the notches, and of a plain section that has the least of a safety."""
        count = len(self.stations.outline.places)
        chosen = list(range(count))
        for safeties in (self.fatigue_safeties, self.yield_safeties):
            if not count or safeties.min() < safeties[:count].min() * (1 - 1e-9):
                chosen.append(int(safeties.argmin()))
        return list(dict.fromkeys(chosen))

    def rated(self, at: int) -> RatedPlace:
        """For a single design, the place at this index. Of loads that are equally bad, the largest torque's count."""

        def picked(values: Any, case: int = 0) -> Any:
            if isinstance(values, tuple):
                return type(values)(*(picked(one, case) for one in values))
            return float(np.broadcast_to(values, (len(self.stations.places), len(self.revolutions)))[at, case])

        swings = min(reversed(self._swings), key=lambda one: picked(one.safety))
        beam, safeties = min(zip(self.peaks[::-1], self._yielding[::-1], strict=True), key=lambda one: one[1][at].min())
        case = int(safeties[at].argmin())
        safety, amplitude, mean, bearable = picked(swings)
        yielding, peak = picked(safeties, case), picked(self._loads[beam], case)
        return RatedPlace(self.stations.places[at], safety, amplitude, mean, bearable, yielding, peak)
