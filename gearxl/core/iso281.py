"""ISO 281:2007's life modification factor aISO, from the oil film, its cleanliness and the fatigue load limit.

Viscosities are in cSt, speeds in rpm, diameters in mm and loads in N. Every number may be an array.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from gearxl.core._guards import Array, Mask, Numbers, between, non_negative, positive, quiet, require, store
from gearxl.core.bearings import Bearing, has_balls, pitch_diameter_of
from gearxl.core.errors import MissingInput, Refusal

__all__ = ["Lubrication", "contamination_factor", "life_factor", "viscosity_ratio"]

LEAST_KAPPA, MOST_KAPPA = 0.1, 4.0
LEAST_FACTOR, MOST_FACTOR = 0.1, 50.0

CLEANLINESS = {
    "filtered 13/10": (0.0864, 0.5663),
    "filtered 15/12": (0.0432, 0.9987),
    "filtered 17/14": (0.0288, 1.6329),
    "filtered 19/16": (0.0216, 2.3362),
    "bath 13/10": (0.0864, 0.6796),
    "bath 15/12": (0.0288, 1.141),
    "bath 17/14": (0.0133, 1.67),
    "bath 19/16": (0.00864, 2.5164),
    "bath 21/18": (0.00411, 3.8974),
}
"""c1 and c2 of eC by ISO 4406 code: for oil with an in-line filter, and for a bath or an off-line filter."""

BEARING_TYPES = {"ball": (True, 1.0), "roller": (False, 1.0), "thrust ball": (True, 3.0), "thrust roller": (False, 2.5)}
"""Whether each type has balls, and what eC Cu / P is divided by."""


@quiet
def kappa_of(viscosity: Numbers, speed: Numbers, pitch_diameter: Numbers) -> Array:
    """`viscosity_ratio` of checked numbers. It is 0 at standstill."""
    return viscosity * np.sqrt(pitch_diameter) * np.where(speed < 1000, speed**0.83 / 45_000, np.sqrt(speed) / 4500)


def viscosity_ratio(viscosity: ArrayLike, speed: ArrayLike, pitch_diameter: ArrayLike) -> Array:
    """κ = ν / ν1, for the oil's viscosity in cSt at the bearing's temperature, a speed in rpm and dm in mm.

    ν1 = 45 000 n^−0.83 dm^−0.5 below 1000 rpm, and 4500 n^−0.5 dm^−0.5 from there. The result is not held at 4.

    >>> round(float(viscosity_ratio(20, 800, 65)), 2)
    0.92
    """
    diameter = positive("pitch diameter", pitch_diameter)
    return kappa_of(positive("viscosity", viscosity), positive("speed", speed), diameter)[()]


def _checked_kappa(kappa: ArrayLike) -> Array:
    ratio = positive("kappa", kappa)
    require(ratio >= LEAST_KAPPA, f"kappa is {{}}, but ISO 281 gives nothing below {LEAST_KAPPA}", ratio)
    return ratio


def _constants(cleanliness: ArrayLike) -> tuple[Array, Array]:
    matches = [np.asarray(cleanliness) == name for name in CLEANLINESS]
    require(np.any(matches, axis=0), f"cleanliness must be one of: {', '.join(CLEANLINESS)}")
    first, second = (np.select(matches, column, np.nan) for column in zip(*CLEANLINESS.values(), strict=True))
    return first, second


def _contamination(cleanliness: ArrayLike, kappa: Array, diameter: Numbers) -> Array:
    first, second = _constants(cleanliness)
    film = np.minimum(1, first * diameter**0.55 * np.minimum(kappa, MOST_KAPPA) ** 0.68)
    return film * np.maximum(0, 1 - second / np.cbrt(diameter))


def contamination_factor(cleanliness: ArrayLike, kappa: ArrayLike, pitch_diameter: ArrayLike) -> Array:
    """eC = min(1, c1 κ^0.68 dm^0.55) max(0, 1 − c2 / dm^(1/3)), with dm in mm and κ held at 4.

    ``cleanliness`` is a name in `CLEANLINESS`. A κ below 0.1 is refused.

    >>> round(float(contamination_factor("bath 17/14", 1.5, 80)), 4)
    0.1195
    """
    return _contamination(cleanliness, _checked_kappa(kappa), positive("pitch diameter", pitch_diameter))


class Film(NamedTuple):
    """All of aISO that does not depend on the load: aISO = 0.1 (1 − strength / P^load_power)^−power."""

    kappa: Array
    contamination_factor: Array
    strength: Array
    load_power: Array
    power: Array

    @quiet
    def life_factor(self, load: Array) -> Array:
        """aISO under an equivalent load."""
        bracket = 1 - self.strength * np.maximum(load, np.finfo(float).tiny) ** -self.load_power
        return np.minimum(LEAST_FACTOR * np.maximum(bracket, 0.0) ** -self.power, MOST_FACTOR)


@quiet
def _film(kappa: Array, contamination: Array, fatigue_limit: Numbers, is_ball: Mask) -> Film:
    """Below the least κ the inner bracket is 0, which gives the least factor."""

    def by_type(ball: float, roller: float) -> Array:
        return np.where(is_ball, ball, roller)

    is_thin, load_power = kappa < 0.4, by_type(1 / 3, 0.4)
    exponent = np.where(is_thin, 0.054381, np.where(kappa < 1, 0.19087, 0.071739))
    numerator = np.where(is_thin, by_type(2.2649, 1.3993), by_type(1.9987, 1.2348))
    inner = by_type(2.5671, 1.5859) - numerator / np.minimum(kappa, MOST_KAPPA) ** exponent
    inner = np.where(kappa < LEAST_KAPPA, 0.0, np.maximum(inner, 0.0))
    strength = inner ** by_type(0.83, 1.0) * (contamination * fatigue_limit) ** load_power
    return Film(kappa, contamination, strength, load_power, by_type(9.3, 9.185))


def life_factor(
    kappa: ArrayLike, contamination_factor: ArrayLike, fatigue_limit: ArrayLike, load: ArrayLike, bearing_type: str
) -> Array:
    """aISO, from 0.1 to 50, for the fatigue load limit Cu and the equivalent load P in N.

    ``bearing_type`` is ``"ball"``, ``"roller"``, ``"thrust ball"`` or ``"thrust roller"``. A κ above 4 counts as 4, and
    one below 0.1 is refused.

    >>> round(float(life_factor(0.92, 0.5, fatigue_limit=1850, load=3780, bearing_type="ball")), 1)
    7.7
    """
    if bearing_type not in BEARING_TYPES:
        raise Refusal(f"bearing type must be one of: {', '.join(BEARING_TYPES)}", "#VALUE!")
    is_ball, divisor = BEARING_TYPES[bearing_type]
    contamination = between("contamination factor", contamination_factor, 0, 1)
    limit = positive("fatigue limit", fatigue_limit) / divisor
    return _film(_checked_kappa(kappa), contamination, limit, np.asarray(is_ball)).life_factor(
        non_negative("load", load)
    )


@dataclass(frozen=True, eq=False)
class Lubrication:
    """The oil's ``viscosity`` in cSt at the bearings' temperature, and its ``cleanliness`` or else eC itself.

    Neither has a default, since the choice moves the life more than fivefold.

    >>> float(Lubrication(35, cleanliness="bath 17/14").viscosity)
    35.0
    """

    viscosity: Numbers
    cleanliness: ArrayLike | None = None
    contamination_factor: Numbers | None = None

    def __post_init__(self) -> None:
        if (self.cleanliness is None) == (self.contamination_factor is None):
            raise Refusal('give either "cleanliness" or "contamination factor", and leave the other empty', "#VALUE!")
        store(self, viscosity=positive("viscosity", self.viscosity))
        if self.cleanliness is not None:
            _constants(self.cleanliness)
        if self.contamination_factor is not None:
            store(self, contamination_factor=between("contamination factor", self.contamination_factor, 0, 1))


def usual_fatigue_limit(bearing: Bearing) -> Array:
    """Cu in N, as ISO 281 estimates it for a checked bearing that has a static capacity and a size."""
    diameter = pitch_diameter_of(bearing)
    assert diameter is not None
    assert bearing.static_capacity is not None
    size = np.minimum(1, 100 / diameter)
    return bearing.static_capacity * np.where(has_balls(bearing), size**0.5 / 22, size**0.3 / 8.2)


def fatigue_limit_of(bearing: Bearing) -> Numbers:
    """Cu in N: as given, or else estimated from C0."""
    return usual_fatigue_limit(bearing) if bearing.fatigue_limit is None else bearing.fatigue_limit


def film_in(name: str, bearing: Bearing, lubrication: Lubrication, speed: Array) -> Film:
    """The film in a checked bearing that turns at ``speed``."""
    diameter = pitch_diameter_of(bearing)
    if diameter is None:
        raise MissingInput(f'the modified life needs the "bore" and the "outside diameter" of {name}')
    if bearing.fatigue_limit is None and bearing.static_capacity is None:
        raise MissingInput(f'the modified life needs the "fatigue limit" or the "static capacity" of {name}')
    kappa = kappa_of(lubrication.viscosity, speed, diameter)
    if lubrication.cleanliness is not None:
        contamination = _contamination(lubrication.cleanliness, kappa, diameter)
    else:
        contamination = np.asarray(lubrication.contamination_factor) * np.ones_like(kappa)
    return _film(kappa, contamination, fatigue_limit_of(bearing), has_balls(bearing))
