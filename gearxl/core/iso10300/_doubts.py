"""Doubts about bevel teeth that hold whichever method rates them. The limits are our own judgement."""

import numpy as np

from gearxl.core._gearing import pitch_line_speed
from gearxl.core._guards import Array, Numbers, quiet, warn
from gearxl.core._involute import thickness_angle, warn_of_clearance, warn_of_contact_ratio, warn_of_top_land
from gearxl.core.bevel import GearSet
from gearxl.core.blank import Blank, Member
from gearxl.core.iso6336._shared import warn_of_speed
from gearxl.core.iso10300._virtual import INTERFERENCE, VirtualGears

FASTEST_STRAIGHT, FASTEST_SPIRAL = 10.0, 40.0
"""Pitch line speeds at mid-face, in m/s."""


def _top_land(blank: Blank, member: Member) -> Array:
    """The normal thickness at the tip, at mid-face, in modules."""
    pressure = np.radians(blank.gears.pressure_angle)
    teeth = member.mean_normal_diameter / blank.module
    tip = teeth + 2 * member.mean_addendum / blank.module
    tip_angle = np.arccos(teeth * np.cos(pressure) / tip)
    thickness = member._nominal_thickness - blank._rough_backlash / (2 * blank.module * np.cos(pressure))
    return tip * thickness_angle(thickness, teeth, pressure, tip_angle)


@quiet
def warn_of_tooth_form(blank: Blank) -> None:
    """Doubt teeth that no maker would accept."""
    virtual = VirtualGears(blank)
    for member in (blank.pinion, blank.gear):
        name, land = member.name, _top_land(blank, member)
        remedy = "change the profile shift, the pressure angle or the thickness"
        pointed = f"the {name}'s teeth come to a point below their tips: {remedy}"
        warn(land <= 0, pointed, code="tooth form", part=name)
        warn_of_top_land(name, land)
        warn(~virtual.clears(name), INTERFERENCE[name], code="tooth form", part=name)
    warn_of_contact_ratio(virtual.total_contact_ratio)
    warn_of_clearance(blank.clearance / blank.module)


def warn_of_tooth_speed(gears: GearSet, pinion_speed: Numbers) -> None:
    """Doubt teeth that run faster than is usual for their kind, at a speed in rpm."""
    speed = pitch_line_speed(pinion_speed, 2 * gears.pinion_mean_radius)
    is_straight = np.equal(gears.spiral_angle, 0)
    warn_of_speed(speed, is_straight, "straight bevel", FASTEST_STRAIGHT)
    warn_of_speed(speed, ~is_straight, "spiral bevel", FASTEST_SPIRAL)
