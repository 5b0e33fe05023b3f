"""The pair's blanks: their inputs, what both members share, and the dimensions of each."""

from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from gearxl.core._guards import Array, Numbers, between, non_negative, note, positive, quiet, require, warn
from gearxl.core._optional import check_given, needed, one_of, refuse_both
from gearxl.core.bevel import GearSet
from gearxl.core.blank import _depths
from gearxl.core.blank._depths import Angles, Depths, OuterDepths, Proportions, Taper

_DRAWN_DEPTHS = "pinion_addendum", "gear_addendum", "whole_depth"
_ANGLES = "gear_addendum_angle", "gear_dedendum_angle"
EDGE_RADIUS_PER_MODULE = 0.2
"""The tool's edge radius where none is given, in mean normal modules. It is an assumption."""
TOLERATED_FACE = 1.15
"""A face up to this many times the recommended width is common in published designs."""


def recommended_face_width(cone_distance: Numbers, outer_module: Numbers) -> Array:
    """The widest face that is recommended, in mm."""
    return np.minimum(0.3 * cone_distance, 10 * outer_module)


@dataclass(frozen=True, eq=False)
class Blank:
    """The blanks of ``gears``. Each dimension is worked out, and its inputs demanded, when it is first asked for.

    The depths come from ``tooth_proportions``, or from a drawing's outer ``pinion_addendum``, ``gear_addendum`` and
    ``whole_depth`` in mm. With neither they are those of ISO 23509, with the contact map's default shift. A
    ``profile_shift`` is the pinion's, in mean normal modules, and replaces that of the proportions.

    The ``taper`` is standard, unless it or the gear's two angles are given, in degrees. ``cutter_radius`` is that of a
    face-milling cutter in mm; straight teeth have none. ``thickness_modification`` is xsmn, which thickens the pinion.
    ``backlash`` is the outer normal one and ``mean_backlash`` the mean normal one, in mm. The tools' edge radii, in mm,
    are assumed to be 0.2 mean normal modules unless they are given.

    >>> blank = Blank(GearSet(14, 39, 93.973, 25.4, 35), tooth_proportions="iso 23509", taper="duplex",
    ...               cutter_radius=114.3)
    >>> print(f"{blank.pinion.outside_diameter:.1f} mm, {blank.pinion.face_angle:.2f}°")
    75.3 mm, 26.24°
    """

    gears: GearSet
    _: KW_ONLY
    tooth_proportions: Proportions | None = None
    profile_shift: Numbers | None = None
    pinion_addendum: Numbers | None = None
    gear_addendum: Numbers | None = None
    whole_depth: Numbers | None = None
    taper: Taper | None = None
    gear_addendum_angle: Numbers | None = None
    gear_dedendum_angle: Numbers | None = None
    cutter_radius: Numbers | None = None
    thickness_modification: Numbers | None = None
    backlash: Numbers | None = None
    mean_backlash: Numbers | None = None
    pinion_edge_radius: Numbers | None = None
    gear_edge_radius: Numbers | None = None

    def __post_init__(self) -> None:
        one_of(self, "tooth_proportions", _depths.PROPORTIONS)
        one_of(self, "taper", _depths.TAPERS)
        refuse_both(self, ("tooth_proportions", "profile_shift"), _DRAWN_DEPTHS)
        refuse_both(self, ("taper",), _ANGLES)
        refuse_both(self, ("backlash",), ("mean_backlash",))
        check_given(self, positive, *_DRAWN_DEPTHS, "cutter_radius")
        check_given(self, non_negative, "backlash", "mean_backlash", "pinion_edge_radius", "gear_edge_radius")
        check_given(
            self, lambda label, value: between(label, value, -1, 1, "()"), "profile_shift", "thickness_modification"
        )
        check_given(self, lambda label, value: between(label, value, -45, 45, "()"), *_ANGLES)
        gears, face = self.gears, self.gears.face_width
        widest = np.maximum(gears.pinion_pitch_angle, gears.gear_pitch_angle)
        covered = "crown and internal gears (90 or more) are not covered: use a smaller shaft angle"
        require(widest < 90 - 1e-9, f"a pitch angle is {{about}} degrees, but {covered}", widest)
        usual = recommended_face_width(gears.cone_distance, gears.outer_module)
        wide = (
            "face width is {} mm, above the {about} mm that is recommended: 0.3 of the cone distance, and 10 outer "
            "modules"
        )
        is_too_wide = face > TOLERATED_FACE * usual
        warn(is_too_wide, wide, face, usual, code="face width", part="teeth")
        note((face > 1.001 * usual) & ~is_too_wide, wide, face, usual, code="face width", part="teeth")

    @cached_property
    def depths(self) -> Depths:
        """The addendum factor, dedendum factor and profile shift at mid-face."""
        depths = self._proportioned() if self._outer_depths is None else self._from_heel(self._outer_depths)
        if self.profile_shift is not None:
            depths = depths._replace(profile_shift=self.profile_shift)
        elif self.tooth_proportions is not None:
            fewest = _depths.FEWEST_PROPORTIONED_TEETH
            remedy = "give the profile shift too, or the drawing's addenda and whole depth instead"
            for member, teeth in (("pinion", self.gears.pinion_teeth), ("gear", self.gears.gear_teeth)):
                few = f"{member} teeth is {{}}, but the tooth proportions are for {fewest} or more: {remedy}"
                require(teeth >= fewest, few, teeth)
        least = (depths.addendum_factor - np.abs(depths.profile_shift)) * self.gears.mean_normal_module
        shallow = (
            "an addendum at mid-face is {about} mm, but it must be above 0: change the addenda or the profile shift"
        )
        require(least > 0, shallow, least)
        return depths

    def _proportioned(self) -> Depths:
        shift = _depths.usual_shift if self.tooth_proportions is None else _depths.recommended_shift
        return Depths(_depths.ADDENDUM_FACTOR, _depths.DEDENDUM_FACTOR, shift(self.gears))

    def _from_heel(self, outer: OuterDepths) -> Depths:
        working = outer.pinion_addendum + outer.gear_addendum
        no_clearance = "whole depth is {} mm, but it must be more than the two addenda together, {} mm"
        require(outer.whole_depth > working, no_clearance, outer.whole_depth, working)
        return _depths.mean_depths(self.gears, outer, self._taper_at)

    @cached_property
    def _outer_depths(self) -> OuterDepths | None:
        if self.tooth_proportions == "gleason":
            return _depths.gleason_depths(self.gears)
        if all(getattr(self, name) is None for name in _DRAWN_DEPTHS):
            return None
        return OuterDepths(*(needed(self, name, "to go with the drawing's other depths") for name in _DRAWN_DEPTHS))

    def _taper_at(self, depths: Depths) -> Angles:
        if any(getattr(self, name) is not None for name in _ANGLES):
            return Angles(*(np.radians(needed(self, name, "to go with the gear's other angle")) for name in _ANGLES))
        if self.taper in ("duplex", "modified"):
            radius = needed(self, "cutter_radius", f"for a {self.taper} taper")
            return _depths.duplex_angles(self.gears, depths, radius, is_modified=self.taper == "modified")
        return Angles(0.0, 0.0) if self.taper == "uniform" else _depths.standard_angles(self.gears, depths)

    @cached_property
    def _angles(self) -> Angles:
        angles = self._taper_at(self.depths)
        rise = self.gears.face_width / 2 * (np.tan(angles.addendum) + np.tan(angles.dedendum))
        no_depth = "with this taper the teeth have no working depth at one end: change the taper or the face width"
        require(np.abs(rise) < self.working_depth, no_depth)
        backward = "with this taper and cutter radius the teeth are deeper at the toe than at the heel"
        warn(rise < 0, backward, code="tooth form", part="teeth")
        return angles

    @cached_property
    def pinion(self) -> "Member":
        """The pinion's dimensions."""
        return Member(self, is_pinion=True)

    @cached_property
    def gear(self) -> "Member":
        """The gear's dimensions."""
        return Member(self, is_pinion=False)

    @cached_property
    def module(self) -> Array:
        """mmn, the mean normal module."""
        return self.gears.mean_normal_module

    @property
    def working_depth(self) -> Array:
        """hmw, at mid-face."""
        return 2 * self.depths.addendum_factor * self.module

    @property
    def mean_whole_depth(self) -> Array:
        """hm, at mid-face."""
        return (self.depths.addendum_factor + self.depths.dedendum_factor) * self.module

    @property
    def clearance(self) -> Array:
        """c, which is the same along the face."""
        return self.mean_whole_depth - self.working_depth

    def _cutter(self, purpose: str) -> Numbers:
        """The cutter radius, for a result that needs it only where the teeth are spiral. Straight ones have NaN."""
        is_straight = self.gears.spiral_angle == 0
        if self.cutter_radius is None and np.any(is_straight):
            require(is_straight, f'"cutter radius" is needed {purpose}')
            return np.nan
        radius, gears = needed(self, "cutter_radius", purpose), self.gears
        reach = np.maximum(*(np.abs(self._spiral_sine(radius, side)) for side in (-1, 1)))
        small = "cutter radius is {} mm, too small to cut a face width of {} mm at a cone distance of {about} mm"
        require(reach < 1, small, radius, gears.face_width, gears.cone_distance)
        return radius

    def _spiral_sine(self, cutter_radius: Numbers, side: int) -> Array:
        mean = self.gears.mean_cone_distance
        cone = mean + side * self.gears.face_width / 2
        return (mean * np.sin(np.radians(self.gears.spiral_angle)) + (cone**2 - mean**2) / (2 * cutter_radius)) / cone

    @quiet
    def _spiral_angle(self, side: int, purpose: str = "for the spiral angle at the heel and the toe") -> Array:
        radius = self._cutter(purpose)
        return np.where(np.isnan(radius), 0.0, np.degrees(np.arcsin(self._spiral_sine(radius, side))))[()]

    @property
    def outer_spiral_angle(self) -> Array:
        """βe, of face-milled teeth."""
        return self._spiral_angle(1)

    @property
    def inner_spiral_angle(self) -> Array:
        """βi, of face-milled teeth."""
        return self._spiral_angle(-1)

    @property
    def _rough_backlash(self) -> Numbers:
        """The mean normal backlash if the spiral angle were the same along the face, which needs no cutter radius."""
        if self.backlash is not None:
            return self.backlash * self.gears.mean_cone_distance / self.gears.cone_distance
        return 0.0 if self.mean_backlash is None else self.mean_backlash

    @cached_property
    def _thinning(self) -> Numbers:
        """What the backlash takes from each member's thickness modification."""
        gears, backlash = self.gears, self._rough_backlash
        if self.backlash is not None and np.any(self.backlash):
            outer = np.radians(self._spiral_angle(1, "with an outer backlash; or give the mean backlash instead"))
            backlash = backlash * np.cos(np.radians(gears.spiral_angle)) / np.cos(outer)
        return backlash / (4 * self.module * np.cos(np.radians(gears.pressure_angle)))


class Section(NamedTuple):
    """One member at one place along the face, in mm. ``apex_to_crown`` runs along the axis to the tip."""

    addendum: Array
    dedendum: Array
    whole_depth: Array
    pitch_diameter: Array
    tip_diameter: Array
    root_diameter: Array
    apex_to_crown: Array


@dataclass(frozen=True, eq=False)
class Member:
    """The dimensions of a `Blank`'s pinion or gear, in mm and degrees."""

    _blank: Blank
    _: KW_ONLY
    is_pinion: bool

    @property
    def name(self) -> str:
        """``pinion`` or ``gear``."""
        return "pinion" if self.is_pinion else "gear"

    @property
    def pitch_angle(self) -> Array:
        """δ."""
        return self._blank.gears.pinion_pitch_angle if self.is_pinion else self._blank.gears.gear_pitch_angle

    @property
    def addendum_angle(self) -> Array:
        """θa, which is the mate's dedendum angle."""
        return np.degrees(self._blank._angles.dedendum if self.is_pinion else self._blank._angles.addendum)

    @property
    def dedendum_angle(self) -> Array:
        """θf."""
        return (self._blank.gear if self.is_pinion else self._blank.pinion).addendum_angle

    @property
    def face_angle(self) -> Array:
        """δa = δ + θa."""
        return self.pitch_angle + self.addendum_angle

    @property
    def root_angle(self) -> Array:
        """δf = δ − θf."""
        return self.pitch_angle - self.dedendum_angle

    @property
    def profile_shift(self) -> Numbers:
        """xhm, in mean normal modules."""
        return self._blank.depths.profile_shift * (1 if self.is_pinion else -1)

    @property
    def mean_diameter(self) -> Array:
        """dm, the pitch diameter at mid-face."""
        return 2 * (self._blank.gears.pinion_mean_radius if self.is_pinion else self._blank.gears.gear_mean_radius)

    @property
    def mean_addendum(self) -> Array:
        """ham = mmn (khap + xhm)."""
        return self._blank.module * (self._blank.depths.addendum_factor + self.profile_shift)

    @property
    def mean_dedendum(self) -> Array:
        """hfm = mmn (khfp − xhm)."""
        return self._blank.mean_whole_depth - self.mean_addendum

    def _section(self, side: int) -> Section:
        gears, angle = self._blank.gears, np.radians(self.pitch_angle)
        along, sin, cos = side * gears.face_width / 2, np.sin(angle), np.cos(angle)
        addendum = self.mean_addendum + along * np.tan(np.radians(self.addendum_angle))
        dedendum = self.mean_dedendum + along * np.tan(np.radians(self.dedendum_angle))
        cone = gears.mean_cone_distance + along
        return Section(
            addendum,
            dedendum,
            addendum + dedendum,
            pitch_diameter=2 * cone * sin,
            tip_diameter=2 * (cone * sin + addendum * cos),
            root_diameter=2 * (cone * sin - dedendum * cos),
            apex_to_crown=cone * cos - addendum * sin,
        )

    @cached_property
    def outer(self) -> Section:
        """The depths and diameters at the heel."""
        return self._section(1)

    @cached_property
    def inner(self) -> Section:
        """The depths and diameters at the toe."""
        return self._section(-1)

    @property
    def outside_diameter(self) -> Array:
        """dae, the tip diameter at the heel."""
        return self.outer.tip_diameter

    @property
    def depth_across_root_cone(self) -> Array:
        """ht, from the crown at the heel, at right angles to the root cone."""
        face, root = np.radians(self.face_angle), np.radians(self.root_angle)
        face_cone = (self.face_apex + self.outer.apex_to_crown) / np.cos(face)
        return face_cone * np.sin(face - root) - (self.root_apex - self.face_apex) * np.sin(root)

    @property
    def apex_to_mean_point(self) -> Array:
        """tzm, along the axis."""
        return self._blank.gears.mean_cone_distance * np.cos(np.radians(self.pitch_angle))

    def _apex(self, height: Array, angle: Array) -> Array:
        """Where a cone meets the axis, if it passes ``height`` above the mean point at ``angle`` to the pitch cone."""
        slope, cone = np.radians(angle), self._blank.gears.mean_cone_distance
        return (height * np.cos(slope) - cone * np.sin(slope)) / np.sin(np.radians(self.pitch_angle) + slope)

    def _apex_facing(self, apex: Array, angle: Array, own_angle: Array) -> Array:
        """The apex of the pinion's cone that lies one clearance from the gear's cone of this apex and angle."""
        return -(apex * np.sin(np.radians(angle)) + self._blank.clearance) / np.sin(np.radians(own_angle))

    @property
    def face_apex(self) -> Array:
        """tzF, how far the face cone's apex lies beyond the crossing point of the axes."""
        if self.is_pinion:
            return self._apex_facing(self._blank.gear.root_apex, self._blank.gear.root_angle, self.face_angle)
        return self._apex(self.mean_addendum, self.addendum_angle)

    @property
    def root_apex(self) -> Array:
        """tzR, how far the root cone's apex lies beyond the crossing point of the axes."""
        if self.is_pinion:
            return self._apex_facing(self._blank.gear.face_apex, self._blank.gear.face_angle, self.root_angle)
        return self._apex(-self.mean_dedendum, -self.dedendum_angle)

    @property
    def thickness_modification(self) -> Numbers:
        """xsm, in mean normal modules. Backlash thins both members, so the gear's is not the pinion's negative."""
        return self._thickening - self._blank._thinning

    @property
    def _thickening(self) -> Numbers:
        given = self._blank.thickness_modification
        if given is None:
            return 0.0
        return given if self.is_pinion else -given

    @property
    def _nominal_thickness(self) -> Array:
        """smn without backlash, in modules."""
        flanks = self.profile_shift * np.tan(np.radians(self._blank.gears.pressure_angle))
        return np.pi / 2 + 2 * (self._thickening + flanks)

    @cached_property
    def mean_normal_thickness(self) -> Array:
        """smn = mmn (π/2 + 2 xsm + 2 xhm tan αn), along the arc."""
        thickness = self._blank.module * (self._nominal_thickness - 2 * self._blank._thinning)
        thin = f"the {self.name}'s teeth are {{about}} mm thick: change the backlash or the thickness modification"
        require(thickness > 0, thin, thickness)
        return thickness

    @property
    def mean_transverse_thickness(self) -> Array:
        """smt = smn / cos βm."""
        return self.mean_normal_thickness / np.cos(np.radians(self._blank.gears.spiral_angle))

    @cached_property
    def mean_normal_diameter(self) -> Array:
        """dmn = dm / ((1 − sin²βm cos²αn) cos δ), the pitch diameter of the normal section."""
        gears = self._blank.gears
        helix_sine = np.sin(np.radians(gears.spiral_angle)) * np.cos(np.radians(gears.pressure_angle))
        return self.mean_diameter / ((1 - helix_sine**2) * np.cos(np.radians(self.pitch_angle)))

    @property
    def chordal_thickness(self) -> Array:
        """smnc, in the normal section at mid-face."""
        return self.mean_normal_diameter * np.sin(self.mean_normal_thickness / self.mean_normal_diameter)

    @property
    def chordal_addendum(self) -> Array:
        """hamc, the depth at which the chordal thickness is measured."""
        sag = self.mean_normal_diameter / 2 * (1 - np.cos(self.mean_normal_thickness / self.mean_normal_diameter))
        return self.mean_addendum + sag * np.cos(np.radians(self.pitch_angle))

    @property
    def edge_radius(self) -> Numbers:
        """ρa0, of the tool that cuts this member."""
        given = self._blank.pinion_edge_radius if self.is_pinion else self._blank.gear_edge_radius
        return EDGE_RADIUS_PER_MODULE * self._blank.module if given is None else given
