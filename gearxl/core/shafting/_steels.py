"""Shaft steels, and how their strength falls with the diameter at which they were heat treated (DIN 743-2 and -3)."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from gearxl.core._guards import Array, Numbers, between, floats, positive, require, store, warn
from gearxl.core._optional import missing
from gearxl.core.errors import Refusal

LARGEST_DIAMETER = 500.0
_MOST_OVER_GRADE = 1.4
"""A grade's strengths are least values. A certificate seldom shows more than this many times them."""


class _SizeLaw(NamedTuple):
    """K1 = 1 − slope · log(d / first), for d between the first and the last diameter."""

    slope: float
    first: float
    last: float

    def at(self, diameter: Numbers) -> Array:
        return 1 - self.slope * np.log10(np.clip(diameter, self.first, self.last) / self.first)


_SLIGHT, _USUAL, _STEEP = _SizeLaw(0.23, 100, 300), _SizeLaw(0.26, 16, 300), _SizeLaw(0.41, 16, 150)
CLASSES = {
    "structural": (_SLIGHT, _SizeLaw(0.26, 32, 300)),
    "quenched and tempered": (_USUAL, _SizeLaw(0.34, 16, 300)),
    "case hardening CrNiMo": (_USUAL, _USUAL),
    "case hardening": (_STEEP, _STEEP),
    "nitriding": (_SLIGHT, _SLIGHT),
}
"""For each class of steel, the size laws of its tensile strength and of its yield strength."""
GRADES = {
    "S355": ("structural", 470.0, 355.0),
    "E335": ("structural", 570.0, 335.0),
    "C45": ("quenched and tempered", 700.0, 490.0),
    "34CrMo4": ("quenched and tempered", 1000.0, 800.0),
    "42CrMo4": ("quenched and tempered", 1100.0, 900.0),
    "18CrNiMo7-6": ("case hardening CrNiMo", 1200.0, 850.0),
    "16MnCr5": ("case hardening", 1000.0, 695.0),
    "31CrMoV9": ("nitriding", 1000.0, 800.0),
}
"""For each grade, its class, and Rm and Re of a small bar."""


@dataclass(frozen=True, eq=False)
class ShaftSteel:
    """One of `GRADES`, or one of `CLASSES` with Rm and Re in MPa. These are a small bar's, and replace a grade's own.

    ``diameter`` is deff, the part's diameter in mm when it was heat treated.

    >>> steel = ShaftSteel("42CrMo4", diameter=50)
    >>> round(float(steel.tensile)), round(float(steel.yielding))
    (958, 749)
    """

    name: str
    diameter: Numbers
    tensile_strength: Numbers | None = None
    yield_strength: Numbers | None = None

    def __post_init__(self) -> None:
        if self.name not in GRADES and self.name not in CLASSES:
            known = ", ".join([*GRADES, *CLASSES])
            raise Refusal(f'the shaft steel "{self.name}" is not known. The choices are: {known}', "#VALUE!")
        _, listed_tensile, listed_yield = GRADES.get(self.name, (None, None, None))
        tensile = _own_or_grade("tensile strength", self.tensile_strength, listed_tensile, self.name)
        yielding = _own_or_grade("yield strength", self.yield_strength, listed_yield, self.name)
        above = "yield strength is {} MPa, but it must be below the tensile strength, {} MPa"
        require(yielding < tensile, above, yielding, tensile)
        between("the tensile strength of a shaft steel", tensile, 300, 2500)
        for label, own, listed in (("tensile", tensile, listed_tensile), ("yield", yielding, listed_yield)):
            if listed is not None:
                strong = (
                    f"{label} strength is {{about}} MPa, but {self.name} has {listed:g} MPa. Check it and the steel"
                )
                warn(own > _MOST_OVER_GRADE * listed, strong, own, code="steel")
        large = f"the shaft is {{}} mm thick, but DIN 743 ends at a heat treatment diameter of {LARGEST_DIAMETER:g} mm"
        require(positive("heat treatment diameter", self.diameter) <= LARGEST_DIAMETER, large, self.diameter)
        store(self, tensile_strength=tensile, yield_strength=yielding)

    @cached_property
    def size_factors(self) -> tuple[Array, Array]:
        """K1 of the tensile strength and of the yield strength."""
        tensile, yielding = CLASSES[GRADES[self.name][0] if self.name in GRADES else self.name]
        return tensile.at(self.diameter), yielding.at(self.diameter)

    @cached_property
    def tensile(self) -> Array:
        """σB, the tensile strength of the part."""
        return self.size_factors[0] * np.asarray(self.tensile_strength)

    @cached_property
    def yielding(self) -> Array:
        """σS, the yield strength of the part."""
        return self.size_factors[1] * np.asarray(self.yield_strength)


def _own_or_grade(label: str, own: Numbers | None, of_grade: float | None, name: str) -> Array:
    if own is not None:
        return positive(label, own)
    if of_grade is None:
        raise missing(f'for a shaft of the class "{name}"', label)
    return floats(of_grade)
