"""The inputs of one spur or helical gear."""

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from gearxl.core._guards import Numbers, finite, non_negative, positive, require, whole
from gearxl.core._optional import check_given
from gearxl.core.errors import Refusal

RACKS = {"A": (1.25, 0.38), "B": (1.25, 0.30), "C": (1.25, 0.25), "D": (1.40, 0.39)}
"""ISO 53's basic racks: the dedendum and the root radius, in modules."""


@dataclass(frozen=True, eq=False)
class Wheel:
    """What a drawing gives of one member. Factors are in normal modules, reliefs in µm and other lengths in mm.

    The teeth are thinned by ``thickness_allowance``, which is negative, or measure ``span`` over ``span_teeth``.
    ``protuberance`` is what is left of it after grinding. The body is solid unless it has a ``rim_bore``, a
    ``rim_thickness`` under the roots, or a ``web_width``.
    """

    teeth: Numbers
    face_width: Numbers
    _: KW_ONLY
    profile_shift: Numbers | None = None
    addendum_factor: Numbers = 1.0
    dedendum_factor: Numbers = RACKS["A"][0]
    root_radius_factor: Numbers = RACKS["A"][1]
    tip_diameter: Numbers | None = None
    thickness_allowance: Numbers | None = None
    span: Numbers | None = None
    span_teeth: Numbers | None = None
    protuberance: Numbers = 0.0
    tip_relief: Numbers = 0.0
    root_relief: Numbers = 0.0
    rim_bore: Numbers = 0.0
    rim_thickness: Numbers | None = None
    web_width: Numbers | None = None


def checked(name: str, given: Wheel) -> Wheel:
    """A copy whose inputs have passed their checks, which name it as the ``pinion`` or the ``gear``."""
    wheel = replace(given)
    internal = f"{name} teeth is {{}}, but internal gears are not covered"
    require(np.logical_not(np.less(wheel.teeth, 0)), internal, wheel.teeth)

    def check_own(check: Callable[[str, Any], Any], *names: str) -> None:
        check_given(wheel, lambda label, value: check(f"{name} {label}", value), *names)

    check_own(partial(whole, least=5), "teeth")
    check_own(whole, "span_teeth")
    check_own(finite, "profile_shift", "thickness_allowance")
    check_own(non_negative, "rim_bore")
    check_own(positive, "tip_diameter", "span", "rim_thickness", "web_width")
    check_given(wheel, positive, "face_width", "addendum_factor", "dedendum_factor", "root_radius_factor")
    check_given(wheel, non_negative, "protuberance", "tip_relief", "root_relief")
    if wheel.thickness_allowance is not None:
        thicker = f"{name} thickness allowance is {{}} mm, but it must be 0 or negative, since it thins the teeth"
        require(wheel.thickness_allowance <= 0, thicker, wheel.thickness_allowance)
        if wheel.span is not None:
            raise Refusal(f'both "{name} span" and "{name} thickness allowance" are given: leave one empty', "#VALUE!")
    return wheel
