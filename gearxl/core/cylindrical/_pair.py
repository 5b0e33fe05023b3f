"""The dimensions of a pair, and of each of its members."""

from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from gearxl.core._gearing import tangential_force
from gearxl.core._guards import (
    Array,
    Mask,
    Numbers,
    between,
    finite,
    note,
    positive,
    quiet,
    require,
    store,
    warn,
    warn_of_radians,
)
from gearxl.core._involute import (
    inverse_involute,
    involute,
    thickness_angle,
    transverse_angle,
    warn_of_clearance,
    warn_of_top_land,
)
from gearxl.core._optional import check_given, missing
from gearxl.core.cylindrical._wheel import Wheel, checked

_SHIFT_LEEWAY = 0.01
_MOST_SLACK = 0.75
"""Shifts that are this much too small for the centre distance leave a contact ratio of about 1, or less."""
_SLIGHT_UNDERCUT = 0.1
"""A profile shift this little below the limit of undercut is common, as with 16 or 17 teeth and no shift."""


class Forces(NamedTuple):
    """The sizes of the forces on each shaft in N, which act at the working pitch circle."""

    tangential: Array
    radial: Array
    axial: Array


@dataclass(frozen=True, eq=False)
class CylindricalPair:
    """A ``driving`` and a ``driven`` wheel of one normal ``module`` and normal ``pressure_angle``.

    Any two of ``centre_distance`` and the two profile shifts give the third. Without a centre distance, a shift that
    is not given is 0. With it alone, the member with fewer teeth takes the whole shift. ``tip_alteration``, in modules,
    defaults to that which keeps the rack's clearance.

    >>> pair = CylindricalPair(Wheel(17, 100), Wheel(103, 100), 8, helix_angle=15.8, centre_distance=500)
    >>> print(f"{pair.pinion.profile_shift:.5f}, {pair.working_pressure_angle:.3f}°")
    0.14522, 21.066°
    """

    driving: Wheel
    driven: Wheel
    module: Numbers
    _: KW_ONLY
    helix_angle: Numbers = 0.0
    pressure_angle: Numbers = 20.0
    centre_distance: Numbers | None = None
    tip_alteration: Numbers | None = None

    @quiet
    def __post_init__(self) -> None:
        store(
            self,
            driving=checked("pinion", self.driving),
            driven=checked("gear", self.driven),
            module=positive("normal module", self.module),
            helix_angle=between("helix angle", self.helix_angle, 0, 45),
            pressure_angle=between("pressure angle", self.pressure_angle, 0, 45, "()"),
        )
        check_given(self, positive, "centre_distance")
        check_given(self, finite, "tip_alteration")
        warn_of_radians("helix angle", self.helix_angle)
        warn_of_radians("pressure angle", self.pressure_angle)
        total = self.pinion.profile_shift + self.gear.profile_shift
        unusual = "the profile shifts add up to {about}, outside the usual -0.5 to 2: check the centre distance"
        warn((total < -0.5) | (total > 2), unusual, total, code="profile shift", part="teeth")
        for member in (self.pinion, self.gear):
            member._check_tips()
        for member in (self.pinion, self.gear):
            member._check_mesh()

    @cached_property
    def pinion(self) -> "CylindricalMember":
        """The driving member's dimensions."""
        return CylindricalMember(self, self.driving, "pinion")

    @cached_property
    def gear(self) -> "CylindricalMember":
        """The driven member's dimensions."""
        return CylindricalMember(self, self.driven, "gear")

    @property
    def pinion_teeth(self) -> Numbers:
        """z1."""
        return self.driving.teeth

    @property
    def gear_teeth(self) -> Numbers:
        """z2."""
        return self.driven.teeth

    @cached_property
    def ratio(self) -> Numbers:
        """u, gear teeth over pinion teeth."""
        return self.gear_teeth / self.pinion_teeth

    @cached_property
    def face_width(self) -> Array:
        """b, the smaller of the two."""
        return np.minimum(self.driving.face_width, self.driven.face_width)

    # Private angles are in radians.
    @cached_property
    def _normal(self) -> Array:
        return np.radians(self.pressure_angle)

    @cached_property
    def _helix_cosine(self) -> Array:
        return np.cos(np.radians(self.helix_angle))

    @cached_property
    def _transverse(self) -> Array:
        return transverse_angle(self._normal, self._helix_cosine)

    @cached_property
    def _transverse_cosine(self) -> Array:
        return np.cos(self._transverse)

    @cached_property
    def _base_helix_cosine(self) -> Array:
        return self._helix_cosine * np.cos(self._normal) / self._transverse_cosine

    @cached_property
    def _reference_distance(self) -> Array:
        return (self.pinion.pitch_diameter + self.gear.pitch_diameter) / 2

    @property
    def _involute_per_shift(self) -> Array:
        return 2 * np.tan(self._normal) / (self.pinion_teeth + self.gear_teeth)

    @cached_property
    def _working(self) -> Array:
        if self.centre_distance is None:
            total = self._shifts[0] + self._shifts[1]
            working = involute(self._transverse) + self._involute_per_shift * total
            require(working > 0, "the profile shifts add up to {about}, at which the teeth cannot mesh", total)
            return inverse_involute(working)
        cosine = self._reference_distance * self._transverse_cosine / self.centre_distance
        close = "centre distance is {} mm, which no profile shift can meet: without shift it is {about} mm"
        require(cosine < 1, close, self.centre_distance, self._reference_distance)
        return np.arccos(cosine)

    @cached_property
    def _shifts(self) -> tuple[Numbers, Numbers]:
        pinion, gear = self.driving.profile_shift, self.driven.profile_shift
        if self.centre_distance is None:
            return 0.0 if pinion is None else pinion, 0.0 if gear is None else gear
        total = (involute(self._working) - involute(self._transverse)) / self._involute_per_shift
        if gear is None:
            if pinion is None:
                pinion = np.where(self.ratio < 1, 0.0, total)[()]
            return pinion, total - pinion
        if pinion is None:
            return total - gear, gear
        unmet = (
            "centre distance is {} mm, which needs profile shifts that add up to {about}, but they add up to {about}"
        )
        typed = pinion + gear
        values = self.centre_distance, total, typed
        require(typed <= total + _SHIFT_LEEWAY, f"{unmet}: leave the centre distance or one shift empty", *values)
        apart = f"{unmet}: the teeth would be out of mesh"
        require(typed > total - _MOST_SLACK, apart, *values)
        loose = f"{unmet}: the teeth have extra backlash"
        warn(typed < total - _SHIFT_LEEWAY, loose, *values, code="profile shift", part="teeth")
        return pinion, gear

    @property
    def transverse_pressure_angle(self) -> Array:
        """αt."""
        return np.degrees(self._transverse)

    @property
    def working_pressure_angle(self) -> Array:
        """αwt, in the transverse section."""
        return np.degrees(self._working)

    @property
    def base_helix_angle(self) -> Array:
        """βb."""
        return np.degrees(np.arcsin(np.sin(np.radians(self.helix_angle)) * np.cos(self._normal)))

    @cached_property
    def working_centre_distance(self) -> Numbers:
        """a: as given, or from the profile shifts."""
        if self.centre_distance is not None:
            return self.centre_distance
        return self._reference_distance * self._transverse_cosine / np.cos(self._working)

    @cached_property
    def _tip_alteration(self) -> Numbers:
        if self.tip_alteration is not None:
            return self.tip_alteration
        spread = (self.working_centre_distance - self._reference_distance) / self.module
        return np.minimum(spread - self._shifts[0] - self._shifts[1], 0)

    @cached_property
    def _line_of_action(self) -> Array:
        """T, between the two base circles."""
        return self.working_centre_distance * np.sin(self._working)

    @cached_property
    def base_pitch(self) -> Array:
        """pbt, in the transverse section."""
        return np.pi * self.pinion.base_diameter / self.pinion_teeth

    @property
    def path(self) -> Array:
        """gα, the length of the path of contact."""
        return self.pinion._tip_roll + self.gear._tip_roll - self._line_of_action

    @cached_property
    def transverse_contact_ratio(self) -> Array:
        """εα."""
        return self.path / self.base_pitch

    @cached_property
    def face_contact_ratio(self) -> Array:
        """εβ."""
        return self.face_width * np.sin(np.radians(self.helix_angle)) / (np.pi * self.module)

    @cached_property
    def total_contact_ratio(self) -> Array:
        """εγ."""
        return self.transverse_contact_ratio + self.face_contact_ratio

    @cached_property
    def relative_radius(self) -> Array:
        """ρred, the relative radius of curvature at the pitch point, in the transverse section."""
        return self._line_of_action * self.ratio / (1 + self.ratio) ** 2

    @cached_property
    def _is_reversed(self) -> Mask:
        """Whether the standards' pinion is the driven member: it has fewer teeth, or as many and more shift."""
        return np.less(self.ratio, 1) | ((self.ratio == 1) & (self._shifts[1] > self._shifts[0]))

    def _by_size(self, name: str) -> tuple[Array, Array]:
        """A dimension of the standards' pinion, and that of their wheel."""
        pinion, gear = getattr(self.pinion, name), getattr(self.gear, name)
        return np.where(self._is_reversed, gear, pinion)[()], np.where(self._is_reversed, pinion, gear)[()]

    def forces(self, pinion_torque: ArrayLike) -> Forces:
        """The forces at a torque in N·m, of either sign."""
        torque = finite("pinion torque", pinion_torque)
        tangential = tangential_force(torque, self.pinion.working_diameter)
        axial = tangential_force(torque, self.pinion.pitch_diameter) * np.tan(np.radians(self.helix_angle))
        return Forces(tangential, tangential * np.tan(self._working), axial)


@dataclass(frozen=True, eq=False)
class CylindricalMember:
    """The dimensions of a `CylindricalPair`'s pinion or gear. A roll is a length along the line of action."""

    _pair: CylindricalPair
    wheel: Wheel
    name: str

    @property
    def _mate(self) -> "CylindricalMember":
        return self._pair.gear if self.name == "pinion" else self._pair.pinion

    @property
    def teeth(self) -> Numbers:
        """z."""
        return self.wheel.teeth

    @property
    def face_width(self) -> Numbers:
        """Its own face."""
        return self.wheel.face_width

    @property
    def profile_shift(self) -> Numbers:
        """x."""
        return self._pair._shifts[0 if self.name == "pinion" else 1]

    @cached_property
    def generating_shift(self) -> Numbers:
        """xE, the shift at which the thinned teeth are cut."""
        wheel, module, normal = self.wheel, self._pair.module, self._pair._normal
        if wheel.span is None:
            allowance = 0.0 if wheel.thickness_allowance is None else wheel.thickness_allowance
            return self.profile_shift + allowance / (2 * module * np.tan(normal))
        if wheel.span_teeth is None:
            raise missing(f"to go with the {self.name} span", f"{self.name} span teeth")
        pitches = np.pi * (wheel.span_teeth - 0.5) + wheel.teeth * involute(self._pair._transverse)
        shift = (wheel.span / module - np.cos(normal) * pitches) / (2 * np.sin(normal))
        is_odd = (shift > self.profile_shift + _SHIFT_LEEWAY) | (shift < self.profile_shift - 0.5)
        odd = f"{self.name} span is {{}} mm, which is a profile shift of {{about}}, not {{about}}: check its span teeth"
        warn(is_odd, odd, wheel.span, shift, self.profile_shift, code="profile shift", part=self.name)
        return shift

    @cached_property
    def virtual_teeth(self) -> Array:
        """zn."""
        return self.teeth / (self._pair._base_helix_cosine**2 * self._pair._helix_cosine)

    @cached_property
    def pitch_diameter(self) -> Array:
        """d, the reference diameter."""
        return self.teeth * self._pair.module / self._pair._helix_cosine

    @cached_property
    def base_diameter(self) -> Array:
        """db."""
        return self.pitch_diameter * self._pair._transverse_cosine

    @property
    def working_diameter(self) -> Numbers:
        """dw."""
        return 2 * self._pair.working_centre_distance * self.teeth / (self.teeth + self._mate.teeth)

    @cached_property
    def tip_diameter(self) -> Numbers:
        """da."""
        if self.wheel.tip_diameter is not None:
            return self.wheel.tip_diameter
        addendum = self.wheel.addendum_factor + self.profile_shift + self._pair._tip_alteration
        return self.pitch_diameter + 2 * self._pair.module * addendum

    @cached_property
    def root_diameter(self) -> Array:
        """df, at the nominal profile shift."""
        return self.pitch_diameter - 2 * self._pair.module * (self.wheel.dedendum_factor - self.profile_shift)

    @property
    def cut_root_diameter(self) -> Array:
        """dfE, of the thinned teeth."""
        return self.root_diameter + 2 * self._pair.module * (self.generating_shift - self.profile_shift)

    @property
    def whole_depth(self) -> Array:
        """h."""
        return (self.tip_diameter - self.root_diameter) / 2

    @cached_property
    def clearance(self) -> Array:
        """c, at this member's tips."""
        return self._pair.working_centre_distance - (self.tip_diameter + self._mate.root_diameter) / 2

    @cached_property
    def top_land(self) -> Array:
        """san, the normal thickness at the tip."""
        pair, tip = self._pair, self.tip_diameter
        thickness = np.pi / 2 + 2 * self.generating_shift * np.tan(pair._normal)
        half = thickness_angle(thickness, self.teeth, pair._transverse, np.arccos(self.base_diameter / tip))
        return tip * half / np.sqrt(1 + (np.tan(np.radians(pair.helix_angle)) * tip / self.pitch_diameter) ** 2)

    @cached_property
    def _tip_roll(self) -> Array:
        return np.sqrt(self.tip_diameter**2 - self.base_diameter**2) / 2

    @cached_property
    def _active_roll(self) -> Array:
        return self._pair._line_of_action - self._mate._tip_roll

    @cached_property
    def _form_roll(self) -> Array:
        pair, wheel, sine = self._pair, self.wheel, np.sin(self._pair._transverse)
        depth = wheel.dedendum_factor - self.generating_shift - wheel.root_radius_factor * (1 - np.sin(pair._normal))
        return self.pitch_diameter / 2 * sine - pair.module * depth / sine

    @property
    def active_root_diameter(self) -> Array:
        """dNf, where the contact begins."""
        return np.hypot(self.base_diameter, 2 * self._active_roll)

    @property
    def root_form_diameter(self) -> Array:
        """dFf, where the involute begins. Of undercut teeth, this is the base diameter."""
        return np.hypot(self.base_diameter, 2 * np.maximum(self._form_roll, 0))

    def _check_tips(self) -> None:
        name, module = self.name, self._pair.module
        low = f"the {name}'s tip diameter is {{about}} mm, inside its base circle: check it and the profile shift"
        require(self.tip_diameter > self.base_diameter, low, self.tip_diameter)
        pointed = f"the {name}'s teeth come to a point below their tips: check the centre distance and profile shifts"
        require(self.top_land > 0, pointed)
        clash = f"the {name}'s tips have no clearance: check the tip diameter, the centre distance and the basic rack"
        require(self.clearance > 0, clash)
        warn_of_top_land(name, self.top_land / module)
        warn_of_clearance(self.clearance / module)

    def _check_mesh(self) -> None:
        name, pair = self.name, self._pair
        remedy = f"use more teeth, or a larger {name} profile shift"
        require(self._active_roll > 0, f"the teeth interfere at the {name}'s root: {remedy}")
        lacking = -self._form_roll * np.sin(pair._transverse) / pair.module
        undercut = f"the {name} is undercut: a profile shift {{about}} larger would avoid it"
        warn(lacking > _SLIGHT_UNDERCUT, undercut, lacking, code="tooth form", part=name)
        note((lacking > 0) & (lacking <= _SLIGHT_UNDERCUT), undercut, lacking, code="tooth form", part=name)
        is_in_fillet = (self._active_roll < self._form_roll) & (self.wheel.protuberance == 0)
        in_fillet = f"the contact reaches into the {name}'s fillet: shorten its mate's tips, or deepen the basic rack"
        warn(is_in_fillet, in_fillet, code="tooth form", part=name)
        one_sided = f"the {name}'s tips do not reach the pitch point: share the profile shift more evenly"
        warn(self.tip_diameter < self.working_diameter, one_sided, code="tooth form", part=name)
