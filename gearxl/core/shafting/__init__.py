"""The strength and stiffness of a stepped steel shaft on two bearings. Units are N, mm, N·m, MPa and radians.

Designs lie on the last axes of every array, and load cases on a first axis. DIN 743 and DIN 6892 are second hand.
"""

# ruff: noqa: F401

from gearxl.core.shafting._beam import Beam, Vector, mesh_misalignment
from gearxl.core.shafting._din743 import Loads, NotchFatigue, equivalent_mean, yield_safety
from gearxl.core.shafting._keys import ParallelKey, best_key_safety, standard_key
from gearxl.core.shafting._outline import ELASTIC_MODULUS, SAME_PLACE, Drawing, Notch, Outline, Place, Step
from gearxl.core.shafting._rating import (
    DIN_743,
    LEAST_SAFETY,
    METHODS,
    SHIGLEY,
    TORQUE_SWINGS,
    USUAL_SAFETY,
    RatedPlace,
    ShaftRating,
    ShaftService,
    Stations,
    stacked,
)
from gearxl.core.shafting._section import Limit, Section, Surface, section_modulus
from gearxl.core.shafting._shigley import Goodman
from gearxl.core.shafting._steels import CLASSES, GRADES, ShaftSteel

__all__: list[str] = []
