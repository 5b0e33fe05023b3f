"""The pressure on the flanks of parallel keys, by method C of DIN 6892."""

from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np

from gearxl.core._guards import Array, Numbers, positive, quiet, require, store
from gearxl.core.shafting._section import Section

_SMALLEST_DIAMETER = 6.0
_STANDARD_KEYS = np.array(
    [
        (8, 2, 2, 1.2),
        (10, 3, 3, 1.8),
        (12, 4, 4, 2.5),
        (17, 5, 5, 3),
        (22, 6, 6, 3.5),
        (30, 8, 7, 4),
        (38, 10, 8, 5),
        (44, 12, 8, 5),
        (50, 14, 9, 5.5),
        (58, 16, 10, 6),
        (65, 18, 11, 7),
        (75, 20, 12, 7.5),
        (85, 22, 14, 9),
        (95, 25, 14, 9),
        (110, 28, 16, 10),
        (130, 32, 18, 11),
        (150, 36, 20, 12),
        (170, 40, 22, 13),
        (200, 45, 25, 15),
        (230, 50, 28, 17),
        (260, 56, 32, 20),
    ]
).T
"""DIN 6885-1: the largest diameter of the shaft, and the key's width, its height and the keyway's depth."""
_LONGEST = 1.3
"""The length that carries load, at most, over the diameter."""
_USABLE = 0.9
"""The pressure that is allowed, over the yield strength."""


def standard_key(diameter: Numbers) -> dict[str, Array]:
    """The ``width``, ``height`` and ``depth`` of DIN 6885-1. They are NaN for a diameter that is not listed."""
    row = np.searchsorted(_STANDARD_KEYS[0, :-1], np.round(diameter, 3))
    is_listed = (diameter >= _SMALLEST_DIAMETER) & (diameter <= _STANDARD_KEYS[0, -1])
    sizes = zip(("width", "height", "depth"), _STANDARD_KEYS[1:], strict=True)
    return {name: np.where(is_listed, column[row], np.nan)[()] for name, column in sizes}


def _pressure(section: Section, flank: Numbers, length: Numbers, torque: Numbers) -> Array:
    return 2000 * torque / (section.diameter * flank * length * np.where(section.keys == 2, 1.5, 1.0))


@quiet
def best_key_safety(section: Section, flank: Numbers, torque: Numbers) -> Array:
    """The safety of a key of any length and steel, at most. It stands ``flank`` mm out of the shaft."""
    return _USABLE * section.steel.yielding / _pressure(section, flank, _LONGEST * section.diameter, torque)


@dataclass(frozen=True, eq=False)
class ParallelKey:
    """The keys in the keyway ``section``. Lengths are in mm, and sizes that are not given are those of DIN 6885-1.

    ``strength`` in MPa is the lower of the key's and the hub's yield strength. ``depth`` is the keyway's in the shaft.
    """

    section: Section
    length: Numbers
    strength: Numbers
    _: KW_ONLY
    width: Any = None
    height: Any = None
    depth: Any = None
    has_round_ends: bool = True

    def __post_init__(self) -> None:
        positive("key strength", self.strength)
        sizes, diameter = {"width": self.width, "height": self.height, "depth": self.depth}, self.section.diameter
        unlisted = 'keys are listed for diameters from 6 to 260 mm: at {} mm give "width", "key height" and "depth"'
        for name, standard in standard_key(diameter).items():
            require(sizes[name] is not None or ~np.isnan(standard), unlisted, diameter)
            store(self, **{name: standard if sizes[name] is None else positive(f"the key's {name}", sizes[name])})
        sunk = "key height is {} mm, but it must be more than the keyway's depth, {} mm"
        require(self.height > self.depth, sunk, self.height, self.depth)
        wall = (diameter - self.section.bore) / 2
        require(self.depth < wall, "the keyway is {} mm deep, but the shaft's wall is {} mm", self.depth, wall)
        short = "key length is {} mm, but a key with round ends must be longer than its width, {} mm"
        positive("key length", self.length)
        require(self.bearing_length > 0, short, self.length, self.width)

    @property
    def bearing_length(self) -> Array:
        """l′, the length that carries load."""
        straight = self.length - self.width if self.has_round_ends else self.length
        return np.minimum(straight, _LONGEST * self.section.diameter)

    def pressure(self, torque: Numbers) -> Array:
        """p in MPa, at a torque in N·m. Two keys carry 1.5 times as much as one."""
        return _pressure(self.section, self.height - self.depth, self.bearing_length, torque)

    @quiet
    def safety(self, torque: Numbers) -> Array:
        """S = 0.9 Re/p, with the lowest yield strength of shaft, hub and key."""
        return _USABLE * np.minimum(self.strength, self.section.steel.yielding) / self.pressure(torque)
