"""The design block, read into the core's terms."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from gearxl._cells import plausible
from gearxl._cells.fields import Field, lacking
from gearxl._cells.tables.blocks import read_block
from gearxl._cells.values import Grid, wrong_kind
from gearxl._functions.bevel.bearing_table import BearingRows, mounting_of
from gearxl._functions.bevel.shaft_loads import (
    HANDS,
    SHAFT_ALTERNATIVES,
    SHAFT_FIELDS,
    read_helical_pinion,
    read_shaft_load,
    shaft_defaults,
)
from gearxl._functions.blank.labels import BLANK_FIELDS, HYPOID_OFFSET
from gearxl._functions.design_load import LOAD_FIELDS, SPEEDS, TORQUES, output_speed, output_torque, refuse_alternatives
from gearxl._functions.sweeps import with_alternatives_blank
from gearxl.core import bevel, reduction
from gearxl.core._gearing import MM_PER_INCH
from gearxl.core._guards import Array, Numbers, between, fraction, positive, require, warn

ROTATIONS = dict.fromkeys(("cw", "clockwise"), "cw")
ROTATIONS |= dict.fromkeys(("ccw", "counterclockwise", "acw", "anticlockwise"), "ccw")

DESIGN_FIELDS = (
    Field("pinion teeth", plausible=plausible.TEETH),
    Field("gear teeth", plausible=plausible.TEETH),
    Field("shaft angle", "deg", 90.0),
    Field(
        "cone distance",
        "mm",
        None,
        "From the apex to the heel. Give this or one of the next four",
        ("outer cone distance",),
        plausible=(5, 5000),
    ),
    Field("outer module", "mm", None, "The transverse module at the heel", plausible=plausible.MODULE),
    Field(
        "diametral pitch",
        "1/in",
        None,
        "Teeth per inch of pitch diameter, at the heel",
        ("outer diametral pitch",),
        plausible=(0.4, 130),
    ),
    Field("gear pitch diameter", "mm", None, "At the heel", ("gear outer pitch diameter",), plausible=(5, 5000)),
    Field("mean normal module", "mm", None, "At the middle of the face", plausible=(0.15, 60)),
    Field("face width", "mm", plausible=plausible.FACE_WIDTH),
    Field("spiral angle", "deg", help="At the middle of the face", aliases=("mean spiral angle",)),
    Field("pressure angle", "deg", 20.0, "The normal pressure angle", ("normal pressure angle",)),
    Field("pinion hand", default=None, help="left or right. Needed for the loads of spiral teeth", choices=HANDS),
    Field("pinion rotation", default=None, help="cw or ccw, seen from its back toward the apex", choices=ROTATIONS),
    *LOAD_FIELDS,
    Field("pinion count", default=1.0, help="1 or 2", plausible=plausible.ANY),
    Field("pinion separation", "deg", None, "The true angle between the axes of two pinions"),
    Field(
        "pinion 1 share", default=0.5, help="Pinion 1's share of the power, with two pinions", plausible=plausible.ANY
    ),
    Field(
        "material constant",
        "MPa",
        bevel.MATERIAL_CONSTANT,
        "B1; the default is for case-hardened AISI 9310 steel",
        plausible=(20, 5000),
    ),
    Field("tooth capacity", "N", None, "Replaces the tooth capacity that follows from the material constant"),
    Field("gear weibull slope", default=reduction.GEAR_SLOPE, plausible=plausible.SLOPE),
    Field("gear load life exponent", default=reduction.GEAR_EXPONENT, plausible=plausible.EXPONENT),
    *SHAFT_FIELDS,
    Field("lengthwise crowning", "µm", None, "For CONTACT_MAP: the gap at the toe and the heel"),
    Field("profile crowning", "µm", None, "For CONTACT_MAP: the gap at both ends of the path of contact"),
    Field("pattern offset", "mm", None, "For CONTACT_MAP: from mid-face to the pattern's centre, toward the heel"),
    Field(
        "profile shift",
        default=None,
        help="The pinion's, in mean normal modules. The gear has the same with the opposite sign",
        plausible=(-2, 2),
    ),
    *BLANK_FIELDS,
    HYPOID_OFFSET,
)
ALTERNATIVES = (
    ("cone distance", "outer module", "diametral pitch", "gear pitch diameter", "mean normal module"),
    TORQUES,
    SPEEDS,
    ("backlash", "mean backlash"),
    *SHAFT_ALTERNATIVES,
)
"""Groups of labels that say the same thing, so that only one of each may be given."""
STEPPED = ("pinion teeth", "gear teeth", "pinion count", "helical pinion teeth")
"""The labels of whole numbers."""


def _alternatives_to(label: str) -> list[str]:
    return [other for group in ALTERNATIVES if label in group for other in group if other != label]


@dataclass(frozen=True)
class Design:
    """A design block's values by label. Each part is built, and its inputs demanded, only when a result needs it."""

    values: Mapping[str, Any]
    defaulted: tuple[Field, ...]

    def __getitem__(self, label: str) -> Any:
        return self.values[label]

    def need(self, label: str) -> Any:
        """A value that not every function needs."""
        if self[label] is None:
            raise lacking("design has no value for", [[label, *_alternatives_to(label)]], "this result needs")
        return self[label]

    @property
    def used_defaults(self) -> list[Field]:
        """The defaulted fields that have an effect on this design."""
        idle = {"pinion 1 share": self["pinion count"] == 1, "material constant": self["tooth capacity"] is not None}
        return [field for field in self.defaulted if not idle.get(field.label)] + shaft_defaults(self.values)

    @cached_property
    def gears(self) -> bevel.GearSet:
        """The gear pair."""
        if (offset := self["hypoid offset"]) is not None:
            require(offset == 0, "hypoid offset is {}, but hypoid gears are not covered: the axes must meet", offset)
        return bevel.GearSet(
            pinion_teeth=self["pinion teeth"],
            gear_teeth=self["gear teeth"],
            cone_distance=self._cone_distance(),
            face_width=self["face width"],
            spiral_angle=self["spiral angle"],
            pressure_angle=self["pressure angle"],
            shaft_angle=self["shaft angle"],
        )

    def _cone_distance(self) -> Any:
        def distance_at(module: Any) -> Array:
            return bevel.cone_distance_from_module(
                module, self["pinion teeth"], self["gear teeth"], self["shaft angle"]
            )

        if self["outer module"] is not None:
            return distance_at(self["outer module"])
        if self["diametral pitch"] is not None:
            return distance_at(MM_PER_INCH / self._positive("diametral pitch"))
        if self["gear pitch diameter"] is not None:
            return distance_at(self._positive("gear pitch diameter") / self._positive("gear teeth"))
        if self["mean normal module"] is not None:
            spiral = np.radians(between("spiral angle", self["spiral angle"], 0, 90, "[)"))
            return distance_at(self._positive("mean normal module") / np.cos(spiral)) + self._positive("face width") / 2
        return self.need("cone distance")

    def _positive(self, label: str) -> Array:
        return positive(label, self.need(label))

    @property
    def speed(self) -> Array:
        """The output speed, as given or from the input speed."""
        return output_speed(self.values, self.gears.ratio)

    @property
    def torque(self) -> Array:
        """The output torque: as given, or without losses from the input torque or the power."""
        if self["pinion torque"] is not None:
            in_doubt = '"pinion torque" is taken as that of both pinions together: if it is, name it "input torque"'
            warn(np.asarray(self["pinion count"]) == 2, in_doubt)
        return output_torque(self.values, self.gears.ratio)

    @property
    def spiral_sign(self) -> Array:
        """The sign of `bevel.spiral_sign`. It has no effect on straight teeth, which need no hand or rotation."""
        return bevel.spiral_sign_of(self.gears, self["pinion hand"], self["pinion rotation"])

    @property
    def has_two_pinions(self) -> bool:
        """Whether the design, or any design of a sweep, has two pinions."""
        count = np.asarray(self["pinion count"])
        require((count == 1) | (count == 2), "pinion count is {}, but it must be 1 or 2", count)
        defaulted = {field.label for field in self.defaulted}
        if "pinion count" in defaulted and (self["pinion separation"] is not None or "pinion 1 share" not in defaulted):
            raise wrong_kind('design has a pinion separation or share but no "pinion count": give it as 1 or 2')
        return bool((count == 2).any())

    @property
    def pinion_shares(self) -> tuple[Numbers, ...]:
        """Each pinion's share of the torque. In a sweep of the pinion count, a single pinion's mate has none."""
        if not self.has_two_pinions:
            return (1.0,)
        first = np.where(self["pinion count"] == 1, 1.0, fraction("pinion 1 share", self["pinion 1 share"], "[]"))[()]
        return first, 1 - first

    def reduction(self, rows: BearingRows) -> reduction.Reduction:
        """The reduction that these bearings carry."""
        gears, second = self.gears, None
        has_second_shaft = any(shaft == "pinion 2" for shaft, _ in rows)
        first = "pinion 1" if has_second_shaft or ("pinion 1", "A") in rows else "pinion"
        if self.has_two_pinions:
            is_single = np.asarray(self["pinion count"]) == 1
            second = reduction.SecondPinion(
                np.where(is_single, 0.0, self.need("pinion separation")),
                np.where(is_single, 1.0, self["pinion 1 share"]),
                mounting_of(rows, "pinion 2") if first == "pinion 1" else None,
                is_present=~is_single,
            )
        elif has_second_shaft and any(field.label == "pinion count" for field in self.defaulted):
            raise wrong_kind('bearings has a pinion 2, but design has no "pinion count": give it as 1 or 2')
        return reduction.Reduction(
            gears,
            gear_mounting=mounting_of(rows, "gear"),
            pinion_mounting=mounting_of(rows, first),
            pinion_hand=self["pinion hand"],
            pinion_rotation=self["pinion rotation"],
            second_pinion=second,
            material_constant=self["material constant"],
            tooth_capacity=self["tooth capacity"],
            gear_slope=self["gear weibull slope"],
            gear_exponent=self["gear load life exponent"],
            gear_shaft_load=read_shaft_load(self.values, "gear"),
            pinion_shaft_load=read_shaft_load(self.values, "pinion"),
            helical_pinion=read_helical_pinion(self.values),
        )


def read_design(grid: Grid, varied: Mapping[str, Any] | None = None) -> Design:
    """Read the design block. ``varied`` values stand in for the block's own, and for their alternatives."""
    block = read_block("design", grid, DESIGN_FIELDS, with_alternatives_blank(varied, ALTERNATIVES))
    refuse_alternatives("design", block.values, ALTERNATIVES)
    return Design(block.values, block.defaulted)
