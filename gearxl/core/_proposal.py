"""The pairs of gears that are worth trying for a ratio, and the order in which those that pass are offered."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gearxl.core._gearing import MM_PER_INCH
from gearxl.core._guards import Array, Mask, require

MODULES = np.array([
    0.5, 0.6, 0.7, 0.8, 0.9, 1, 1.125, 1.25, 1.375, 1.5, 1.75, 2, 2.25, 2.5, 2.75, 3, 3.5, 4, 4.5, 5, 5.5, 6, 7, 8, 9,
    10, 11, 12, 14, 16, 18, 20, 22, 25, 28, 32, 36, 40, 45, 50,
])  # fmt: skip
"""In mm. From 1 up these are both series of ISO 54, from memory."""
PITCHES = np.array([
    48, 40, 36, 32, 28, 24, 22, 20, 18, 16, 14, 12, 11, 10, 9, 8, 7, 6, 5.5, 5, 4.5, 4, 3.5, 3, 2.75, 2.5, 2.25, 2,
    1.75, 1.5, 1.25, 1, 0.875, 0.75, 0.625, 0.5,
])  # fmt: skip
"""Common diametral pitches, in teeth per inch."""
FEWEST_TEETH, MOST_TEETH = 12, 40
"""Of the smaller member."""
BEVEL_FACES = np.linspace(0.55, 1, 10)
"""As shares of the widest face that is recommended."""
CYLINDRICAL_FACES = np.linspace(0.3, 1.2, 10)
"""As shares of the smaller member's pitch diameter."""
SPIRAL_ANGLE, HELIX_ANGLE = 35.0, 15.0
COMMON_FACTOR_PENALTY = 1.05
"""Tooth numbers with a common factor count as this much larger, since the same teeth then always meet."""
OFFERED = 10


def tooth_numbers(ratio: float, tolerance: float, pinion: float | None, gear: float | None) -> tuple[Array, Array]:
    """The pinion's and the gear's teeth: for each number on one member, the three nearest on the other.

    >>> [one.tolist() for one in tooth_numbers(3.15, 0.03, 14.0, None)]
    [[14.0, 14.0, 14.0], [43.0, 44.0, 45.0]]
    """
    if pinion is not None and gear is not None:
        pinions, gears = np.array([pinion]), np.array([gear])
    else:
        leads_with_pinion = pinion is not None or (gear is None and ratio >= 1)
        fixed = pinion if leads_with_pinion else gear
        own = np.arange(FEWEST_TEETH, MOST_TEETH + 1.0) if fixed is None else np.array([fixed])
        mates = np.round(own * (ratio if leads_with_pinion else 1 / ratio))[:, None] + [-1, 0, 1]
        own, mates = np.repeat(own, 3), np.maximum(mates.ravel(), 1)
        pinions, gears = (own, mates) if leads_with_pinion else (mates, own)
    errors = np.abs(gears / pinions / ratio - 1)
    is_near = errors <= tolerance + 1e-12
    far = 'no tooth numbers are within {about}% of the ratio {}: the nearest miss by {about}%. Widen "ratio tolerance"'
    require(is_near.any(), far, 100 * tolerance, ratio, 100 * errors.min())
    return pinions[is_near], gears[is_near]


def rounded_down(faces: Array, *, in_inches: bool) -> Array:
    """Face widths in mm as a drawing would have them: in whole mm or sixteenths of an inch, and finer if narrow."""
    unit = MM_PER_INCH / 16 if in_inches else 1.0
    step = np.where(faces < 10, unit / 4, unit)
    return np.floor(faces / step + 1e-9) * step


class Candidates(NamedTuple):
    """Candidates in flat arrays. Those of one ``group`` differ only in their faces. ``module`` is in mm."""

    pinion_teeth: Array
    gear_teeth: Array
    module: Array
    face_width: Array
    group: NDArray[np.intp]

    @classmethod
    def of(cls, pinions: Array, gears: Array, modules: Array, faces: Array) -> "Candidates":
        """From arrays that broadcast to three axes: tooth numbers, modules and faces."""
        *arrays, _ = np.broadcast_arrays(pinions, gears, modules, faces, np.empty((1, 1, 1)))
        pinions, gears, modules, faces = (array.ravel() for array in arrays)
        return cls(pinions, gears, modules, faces, np.arange(faces.size) // arrays[0].shape[-1])

    def at(self, places: NDArray[np.intp]) -> "Candidates":
        """Some of the candidates."""
        pinions, gears, modules, faces, groups = self
        return Candidates(pinions[places], gears[places], modules[places], faces[places], groups[places])

    def smallest(self, sizes: Array, passes: Mask) -> NDArray[np.intp]:
        """The places of the best that pass: by size and then by face, each group with its narrowest face."""
        places = np.flatnonzero(passes)
        places = places[np.unique(self.group[places], return_index=True)[1]]
        shares_factor = np.gcd(self.pinion_teeth[places].astype(int), self.gear_teeth[places].astype(int)) > 1
        counted = np.round(sizes[places] * np.where(shares_factor, COMMON_FACTOR_PENALTY, 1.0), 6)
        return places[np.lexsort((self.face_width[places], counted))][:OFFERED]
