"""The virtual cylindrical gears of ISO 10300-1, and the factors that follow from their shape alone."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from gearxl.core._gearing import lengthwise_curvature_factor
from gearxl.core._guards import Array, Mask, Numbers, note, quiet, require, warn
from gearxl.core._involute import transverse_angle
from gearxl.core.blank import Blank, Member
from gearxl.core.equivalent_gears import path_to_tip

PATTERN_LENGTH = 0.85
"""bv,eff / bv, the length of the contact pattern over the face. It is the only value that a sample confirms."""
_LONGEST_TEETH = 12
"""In whole depths. Teeth of the usual proportions reach 10, and the fit of YBS rises with their length up to here."""

INTERFERENCE = {
    name: f"the teeth interfere at the {name}'s root: use more teeth, a larger pressure angle or a {way} profile shift"
    for name, way in (("pinion", "larger"), ("gear", "smaller"))
}


class VirtualMember(NamedTuple):
    """One virtual gear in the transverse section: zv, dv, dva and dvb, and its part of the path of contact, in mm."""

    teeth: Array
    diameter: Array
    tip_diameter: Array
    base_diameter: Array
    path: Array


@dataclass(frozen=True, eq=False)
class VirtualGears:
    """The helical pair that stands for the bevel pair at mid-face. Its angles are in radians."""

    blank: Blank
    crowning_exponent: float = 3.0

    def clears(self, name: str) -> Mask:
        """Whether the mate's tips stay clear of the base circle of the ``pinion`` or the ``gear``."""
        own, mate = (self.pinion, self.gear) if name == "pinion" else (self.gear, self.pinion)
        return mate.path < own.diameter * np.sin(self.pressure_angle) / 2

    def check(self) -> None:
        """Refuse teeth that the method does not cover."""
        for name, cause in INTERFERENCE.items():
            require(self.clears(name), cause)
        transverse, total = self.transverse_contact_ratio, self.total_contact_ratio
        long = "the transverse contact ratio is {about}, but method B1 needs less than 2"
        require(transverse < 2, f"{long}: use a larger pressure angle or shorter addenda", transverse)
        short = "the total contact ratio is {about}, but teeth that stay in contact need more than 1"
        require(total > 1, f"{short}: use longer addenda, or a smaller pressure angle", total)

    @cached_property
    def spiral_cosine(self) -> Array:
        """cos βm."""
        return np.cos(np.radians(self.blank.gears.spiral_angle))

    @cached_property
    def spiral_sine(self) -> Array:
        """sin βm."""
        return np.sin(np.radians(self.blank.gears.spiral_angle))

    @cached_property
    def normal_angle(self) -> Array:
        """αn."""
        return np.radians(self.blank.gears.pressure_angle)

    @cached_property
    def normal_cosine(self) -> Array:
        """cos αn."""
        return np.cos(self.normal_angle)

    @cached_property
    def pressure_angle(self) -> Array:
        """αvet, in the transverse section."""
        return transverse_angle(self.normal_angle, self.spiral_cosine)

    @cached_property
    def base_helix_angle(self) -> Array:
        """βvb."""
        return np.arcsin(self.spiral_sine * self.normal_cosine)

    @cached_property
    def module(self) -> Array:
        """mvt, in the transverse section."""
        return self.blank.module / self.spiral_cosine

    @quiet
    def _member(self, member: Member) -> VirtualMember:
        diameter = member.mean_diameter / np.cos(np.radians(member.pitch_angle))
        teeth, addendum = diameter / self.module, member.mean_addendum
        path = self.module * path_to_tip(teeth, addendum / self.module, np.sin(self.pressure_angle))
        return VirtualMember(teeth, diameter, diameter + 2 * addendum, diameter * np.cos(self.pressure_angle), path)

    @cached_property
    def pinion(self) -> VirtualMember:
        """The virtual pinion."""
        return self._member(self.blank.pinion)

    @cached_property
    def gear(self) -> VirtualMember:
        """The virtual gear."""
        return self._member(self.blank.gear)

    @cached_property
    def base_pitch(self) -> Array:
        """pvet."""
        return np.pi * self.pinion.base_diameter / self.pinion.teeth

    @property
    def path(self) -> Array:
        """gvα, the length of the path of contact."""
        return self.pinion.path + self.gear.path

    @cached_property
    def effective_width(self) -> Numbers:
        """bv,eff."""
        return PATTERN_LENGTH * self.blank.gears.face_width

    @cached_property
    def transverse_contact_ratio(self) -> Array:
        """εvα."""
        return self.path / self.base_pitch

    @cached_property
    def face_contact_ratio(self) -> Array:
        """εvβ."""
        return self.effective_width * self.spiral_sine / (np.pi * self.blank.module)

    @cached_property
    def total_contact_ratio(self) -> Array:
        """εvγ."""
        return self.transverse_contact_ratio + self.face_contact_ratio

    @property
    def line_inclination(self) -> Array:
        """βB, the angle of the line of contact on the flank."""
        return np.arctan(self.spiral_sine / self.spiral_cosine * np.sin(self.normal_angle))

    @property
    def profile_radius(self) -> Array:
        """ρt, the relative radius of curvature in the normal section."""
        curvature = 2 / self.pinion.diameter + 2 / self.gear.diameter
        return np.sin(self.normal_angle) / (self.spiral_cosine**2 * curvature)

    @cached_property
    def relative_radius(self) -> Array:
        """ρrel, the relative radius of curvature across the line of contact."""
        return self.profile_radius * np.cos(self.line_inclination) ** 2

    @cached_property
    @quiet
    def _lines(self) -> tuple[Array, Array]:
        """The middle line of contact's length, and its share of the load on the lines at the tip, middle and root."""
        width, half_path, cosine = self.effective_width, self.path / 2, np.cos(self.base_helix_angle)
        # The least slope makes the line of straight teeth span the whole width while it is on the path.
        slope = np.maximum(np.tan(self.base_helix_angle), 1e-100)
        # Places are along the path, that is f / cos βvb.
        middle = -self.base_pitch * (1 - self.transverse_contact_ratio / 2) * np.maximum(1 - self.face_contact_ratio, 0)

        def length_and_load(place: Array) -> tuple[Array, Array]:
            start, end = (np.clip(width / 2 + (place + half) / slope, 0, width) for half in (-half_path, half_path))
            outward = np.minimum(np.abs(place) / (half_path + width * slope / 2), 1)
            length = (end - start) / cosine * (1 - np.sqrt(1 - outward**2) * (1 - np.sqrt(PATTERN_LENGTH)))
            return length, length * (1 - outward**self.crowning_exponent)

        length, load = length_and_load(middle)
        others = length_and_load(middle + self.base_pitch)[1] + length_and_load(middle - self.base_pitch)[1]
        return length, load / (load + others)

    @property
    def line_length(self) -> Array:
        """lbm, the length of the middle line of contact."""
        return self._lines[0]

    @property
    def load_share(self) -> Array:
        """YLS = ZLS², the middle line's share of the load."""
        return self._lines[1]

    @cached_property
    @quiet
    def mid_zone_factor(self) -> Array:
        """ZM-B, which carries the curvature from the pitch point to the point that decides."""
        overlap, ratio = np.minimum(self.face_contact_ratio, 1), self.transverse_contact_ratio
        of_smaller, of_larger = 2 + (ratio - 2) * overlap, 2 * ratio - 2 + (2 - ratio) * overlap
        # The standard's pinion has fewer teeth, whichever drives. Of equal members, it has the shorter addendum.
        teeth_ratio = self.blank.gears.ratio
        is_reversed = (teeth_ratio < 1) | ((teeth_ratio == 1) & (self.blank.depths.profile_shift > 0))
        steps = np.where(is_reversed, of_larger, of_smaller), np.where(is_reversed, of_smaller, of_larger)
        product: Numbers = 1.0
        for name, member, step in zip(INTERFERENCE, (self.pinion, self.gear), steps, strict=True):
            roll = np.sqrt((member.tip_diameter / member.base_diameter) ** 2 - 1) - step * np.pi / member.teeth
            require(roll > 0, INTERFERENCE[name])
            product = product * roll
        return np.tan(self.pressure_angle) / np.sqrt(product)

    @property
    def contact_ratio_factor(self) -> Array:
        """Yε."""
        straight = 0.25 + 0.75 / self.transverse_contact_ratio
        return straight - np.minimum(self.face_contact_ratio, 1) * (straight - 0.625)

    @quiet
    def spiral_angle_factor(self, edition: int) -> Array:
        """YBS, a fit over the length of the tooth in whole depths. The 2023 edition has 1 at a spiral angle of 0."""
        face, is_fitted = self.blank.gears.face_width, (self.spiral_sine > 0) | (edition == 2014)
        length = face / (self.blank.mean_whole_depth * self.spiral_cosine)
        a = -0.0182 * length**2 + 0.4736 * length - 0.32
        b = -0.0032 * length**2 + 0.0526 * length + 0.712
        c = -0.005 * length**2 + 0.085 * length + 0.54
        outside = "the teeth are {about} times as long as they are deep, but the fit of YBS is confirmed from 3 to 7"
        require((a > 0) & (c > 0) | ~is_fitted, f"{outside}: change the face width", length)
        is_far_out = length > _LONGEST_TEETH
        warn(is_far_out & is_fitted, outside, length, code="face width", part="teeth")
        note(((length < 3) | (length > 7)) & ~is_far_out & is_fitted, outside, length, code="face width", part="teeth")
        span = self.line_length * np.cos(self.base_helix_angle) / face
        return np.where(is_fitted, 1 + a / c * (span - 1.05 * b) ** 2, 1.0)[()]

    @cached_property
    @quiet
    def curvature_factor(self) -> Array:
        """KF0, for the lengthwise curvature of face-milled teeth."""
        radius = self.blank._cutter("for the root stress of spiral teeth") / self.blank.gears.mean_cone_distance
        return np.where(self.spiral_sine > 0, lengthwise_curvature_factor(radius, self.spiral_sine), 1.0)[()]
