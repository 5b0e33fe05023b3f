"""A spur or helical pair's rating inputs, and all that does not depend on the load."""

from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from typing import Literal

import numpy as np

from gearxl.core._guards import Array, Numbers, between, load_factor, non_negative, quiet, require, warn, whole
from gearxl.core._involute import warn_of_contact_ratio
from gearxl.core._optional import check_given, missing, one_of
from gearxl.core.cylindrical import CylindricalPair
from gearxl.core.cylindrical._pair import CylindricalMember
from gearxl.core.iso6336._member import SharedMember
from gearxl.core.iso6336._misalignment import Alignment
from gearxl.core.iso6336._root_form import RootForm, Tooth, root_form
from gearxl.core.iso6336._shared import SharedRating
from gearxl.core.iso6336._steels import Steel, static_notch_factor
from gearxl.core.iso6336._tolerances import Tolerances, tolerances

FLANK_MODIFICATIONS = {"none": 1.2, "experience": 1.07, "contact analysis": 1.0}
"""fZCa, by what the flanks' modifications rest on."""
_DEVIATIONS = "pitch_deviation", "profile_form_deviation", "helix_slope_deviation"


@dataclass(frozen=True, eq=False)
class RatedPair(SharedRating):
    """A `Rating` without its loads."""

    pair: CylindricalPair
    steel: Steel
    _: KW_ONLY
    edition: Literal[2006, 2019] = 2019
    accuracy_edition: Literal[1995, 2013] | None = None
    profile_form_deviation: Numbers | None = None
    helix_slope_deviation: Numbers | None = None
    flank_modification: str = "none"
    relief_suits_load: bool = False
    alignment: Alignment = field(default_factory=Alignment)
    mesh_load_factor: Numbers = 1.0
    pinion_meshes: Numbers = 1.0
    gear_meshes: Numbers = 1.0
    gear_reversed_bending_factor: Numbers | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        one_of(self, "edition", (2019, 2006))
        one_of(self, "accuracy_edition", (2013, 1995))
        one_of(self, "flank_modification", FLANK_MODIFICATIONS)
        one_of(self, "relief_suits_load", (False, True))
        check_given(self, lambda label, value: whole(label, between(label, value, 1, 11)), "accuracy_grade")
        check_given(self, non_negative, *_DEVIATIONS)
        check_given(self, load_factor, "mesh_load_factor")
        check_given(self, whole, "pinion_meshes", "gear_meshes")
        check_given(self, lambda label, value: between(label, value, 0, 1, "(]"), "gear_reversed_bending_factor")
        pair, ratio = self.pair, self.pair.transverse_contact_ratio
        outside = "the transverse contact ratio is {about}, but method B needs"
        require(ratio > 1, f"{outside} more than 1: use more teeth, longer addenda or less profile shift", ratio)
        require(ratio < 2, f"{outside} less than 2: use a larger pressure angle or shorter addenda", ratio)
        warn_of_contact_ratio(pair.total_contact_ratio)
        steep = "helix angle is {} degrees, but ISO 6336 is confirmed up to 30"
        warn(pair.helix_angle > 30, steep, pair.helix_angle, code="range", part="teeth")
        is_unusual = (pair.pressure_angle < 15) | (pair.pressure_angle > 25)
        unusual = "pressure angle is {} degrees, but ISO 6336 is confirmed from 15 to 25"
        warn(is_unusual, unusual, pair.pressure_angle, code="range", part="teeth")
        width = pair.face_width / np.minimum(pair.pinion.pitch_diameter, pair.gear.pitch_diameter)
        wide = "the face is {about} times as wide as the smaller pitch diameter. Above 2, it cannot carry an even load"
        warn(width > 2, wide, width, code="face width", part="teeth")
        for member in (pair.pinion, pair.gear):
            _check_body(member)

    @property
    def _steels(self) -> tuple[Steel, Steel]:
        return self.steel, self.gear_steel or self.steel

    @property
    def _ratio(self) -> Numbers:
        return self.pair.ratio

    @property
    def _relative_radius(self) -> Array:
        return self.pair.relative_radius

    @property
    def _total_contact_ratio(self) -> Array:
        return self.pair.total_contact_ratio

    @cached_property
    def pinion(self) -> "RatedMember":
        """The pinion's tolerances, root form, strengths and life curves."""
        return RatedMember(self, "pinion", self.steel, self.pair.module, self.reversal_factor, self.pair.pinion)

    @cached_property
    def gear(self) -> "RatedMember":
        """The gear's tolerances, root form, strengths and life curves."""
        own = self.gear_reversed_bending_factor
        reversal = self.reversal_factor if own is None else own
        return RatedMember(self, "gear", self._steels[1], self.pair.module, reversal, self.pair.gear)

    @property
    def tolerance_edition(self) -> int:
        """The edition of ISO 1328-1: as given, or that which goes with the edition of ISO 6336."""
        return self.accuracy_edition or {2019: 2013, 2006: 1995}[self.edition]

    def larger_deviation(self, name: str) -> Array:
        """The larger of the members' ``pitch``, ``profile_form`` or ``helix_slope`` deviation, in µm."""
        return np.maximum(self.pinion.deviation(name), self.gear.deviation(name))

    @cached_property
    def base_pitch_deviation(self) -> Array:
        """fpb, in µm."""
        return self.larger_deviation("pitch") * self.pair._transverse_cosine

    @cached_property
    def _overlap(self) -> Array:
        """εβ, but at most 1."""
        return np.minimum(self.pair.face_contact_ratio, 1)

    @cached_property
    def virtual_contact_ratio(self) -> Array:
        """εαn."""
        return self.pair.transverse_contact_ratio / self.pair._base_helix_cosine**2

    @cached_property
    def theoretical_stiffness(self) -> Array:
        """c′th, in N/(mm·µm)."""
        (z1, z2), (x1, x2) = self.pair._by_size("virtual_teeth"), self.pair._by_size("profile_shift")
        of_pinion = (0.15551 - 0.11654 * x1) / z1 - 0.00635 * x1 + 0.00529 * x1**2
        of_wheel = (0.25791 - 0.24188 * x2) / z2 - 0.00193 * x2 + 0.00182 * x2**2
        return 1 / (0.04723 + of_pinion + of_wheel)

    @property
    def rack_factor(self) -> Numbers:
        """CB."""
        dedendum = (self.pair.driving.dedendum_factor + self.pair.driven.dedendum_factor) / 2
        return (1 + 0.5 * (1.2 - dedendum)) * (1 - 0.02 * (20 - self.pair.pressure_angle))

    @property
    def body_factor(self) -> Array:
        """CR."""
        return np.minimum(self.pinion.body_factor, self.gear.body_factor)

    @cached_property
    def _full_stiffness(self) -> Array:
        """c′ from a line load of 100 N/mm up."""
        pinion, gear = (steel.elastic_modulus for steel in self._steels)
        material = 2 * pinion * gear / (206_000 * (pinion + gear))
        shape = self.theoretical_stiffness * self.body_factor * self.rack_factor * self.pair._helix_cosine
        return 0.8 * shape * material

    @cached_property
    def reduced_mass(self) -> Array:
        """mred, in kg for each mm of face width."""
        return 1 / (1 / self.pinion._mass + 1 / self.gear._mass)

    @cached_property
    def _relief(self) -> Array:
        """The tip relief in µm that counts in Kv: as made, or else that of running in."""
        pinion, gear = self.pair.driving, self.pair.driven
        made = np.minimum(pinion.tip_relief + gear.root_relief, gear.tip_relief + pinion.root_relief)
        if np.all(made > 0):
            return made
        worn = sum(1.5 + (steel.limit("contact") / 97 - 18.45) ** 2 / 18 for steel in self._steels) / 2
        return np.where(made > 0, made, worn)[()]

    @cached_property
    def manufacturing_misalignment(self) -> Numbers:
        """fma, in µm."""
        if self.alignment.manufacturing_misalignment is not None:
            return self.alignment.manufacturing_misalignment
        return np.hypot(self.pinion.deviation("helix_slope"), self.gear.deviation("helix_slope"))

    @cached_property
    def _root_face_exponent(self) -> Array:
        """NF."""
        pinion, gear = (member.face_width / member.whole_depth for member in (self.pair.pinion, self.pair.gear))
        length = np.maximum(np.minimum(pinion, gear), 3)
        return length**2 / (1 + length + length**2)

    @cached_property
    def zone_factor(self) -> Array:
        """ZH."""
        return np.sqrt(2 * self.pair._base_helix_cosine / np.tan(self.pair._working)) / self.pair._transverse_cosine

    @cached_property
    def contact_ratio_factor(self) -> Array:
        """Zε."""
        ratio = self.pair.transverse_contact_ratio
        return np.sqrt((4 - ratio) * (1 - self._overlap) / 3 + self._overlap / ratio)

    @property
    def helix_factor(self) -> Array:
        """Zβ."""
        return 1 / np.sqrt(self.pair._helix_cosine)

    @property
    def modification_factor(self) -> float:
        """fZCa."""
        return FLANK_MODIFICATIONS[self.flank_modification] if self.edition == 2019 else 1.0

    @cached_property
    def _contact_stress_of_unit_force(self) -> Array:
        pair = self.pair
        curvature = (1 / pair.pinion.pitch_diameter + 1 / pair.gear.pitch_diameter) / pair.face_width
        factors = self.zone_factor * self.elasticity_factor * self.contact_ratio_factor * self.helix_factor
        return factors * np.sqrt(curvature)

    @cached_property
    def load_distribution_factor(self) -> Numbers:
        """fε."""
        if self.edition == 2006:
            return 1.0
        ratio = self.virtual_contact_ratio
        return np.sqrt((1 - self._overlap) / np.where(ratio < 2, 1, 2) + self._overlap / ratio)

    @cached_property
    def root_helix_factor(self) -> Array:
        """Yβ."""
        angle = np.minimum(self.pair.helix_angle, 30)
        factor = 1 - self._overlap * angle / 120
        return factor if self.edition == 2006 else factor / np.cos(np.radians(angle)) ** 3

    @cached_property
    def deep_tooth_factor(self) -> Numbers:
        """YDT."""
        if self.accuracy_grade is None:
            return 1.0
        return np.where(self.accuracy_grade <= 4, np.clip(2.366 - 0.666 * self.virtual_contact_ratio, 0.7, 1), 1.0)[()]


def _check_body(member: CylindricalMember) -> None:
    wheel, name = member.wheel, member.name
    wide = f"{name} rim bore is {{}} mm, but it must be less than the root diameter, {{about}} mm"
    require(wheel.rim_bore < member.root_diameter, wide, wheel.rim_bore, member.root_diameter)
    if wheel.rim_thickness is not None or np.any(wheel.rim_bore):
        thin = f"the {name}'s rim thickness is {{about}} mm, but it must be over half the tooth depth of {{about}} mm"
        require(_rim_thickness(member) > member.whole_depth / 2, thin, _rim_thickness(member), member.whole_depth)


def _rim_thickness(member: CylindricalMember) -> Numbers:
    """sR: as given, or down to the rim's bore."""
    if member.wheel.rim_thickness is not None:
        return member.wheel.rim_thickness
    return np.where(member.wheel.rim_bore > 0, (member.root_diameter - member.wheel.rim_bore) / 2, np.inf)[()]


@dataclass(frozen=True, eq=False)
class RatedMember(SharedMember):
    """What the rating of one spur or helical gear needs, whatever its load."""

    _rating: RatedPair
    shape: CylindricalMember

    _NITRIDED_SURFACE_EXPONENT = 0.005

    def _tolerances_at(self, grade: Numbers) -> Tolerances:
        shape = self.shape
        return tolerances(grade, shape.pitch_diameter, self._module, shape.face_width, self._rating.tolerance_edition)

    @cached_property
    def _tolerances(self) -> Tolerances:
        if self._rating.accuracy_grade is None:
            raise missing("for the load factors Kv, KHβ and KHα", "accuracy grade", "finish")
        outside = (
            "normal module is {about} mm, but the accuracy grades are listed for 0.5 to 70 mm: type the deviations"
        )
        warn((self._module < 0.5) | (self._module > 70), outside, self._module, code="range", part="teeth")
        return self._tolerances_at(self._rating.accuracy_grade)

    def deviation(self, name: str) -> Numbers:
        """One of `Tolerances` in µm: as typed, or else from the accuracy grade."""
        typed = getattr(self._rating, f"{name}_deviation")
        return getattr(self._tolerances, name) if typed is None else typed

    @property
    def body_factor(self) -> Numbers:
        """CR, which is 1 for a solid body."""
        wheel = self.shape.wheel
        if wheel.web_width is None:
            return 1.0
        if wheel.rim_thickness is None and not np.any(wheel.rim_bore):
            raise missing(f"to go with the {self.name} web width", f"{self.name} rim thickness")
        web = np.clip(wheel.web_width / wheel.face_width, 0.2, 1.2)
        return 1 + np.log(web) / (5 * np.exp(np.maximum(_rim_thickness(self.shape) / self._module, 1) / 5))

    @property
    def _mass(self) -> Array:
        """m*, in kg/mm on the line of action."""
        shape = self.shape
        middle = (shape.tip_diameter + shape.root_diameter) / 2
        return np.pi / 8 * self.steel.density * 1e-9 * (middle**4 - shape.wheel.rim_bore**4) / shape.base_diameter**2

    @cached_property
    @quiet
    def single_contact_factor(self) -> Array:
        """ZB or ZD."""
        rating, pair = self._rating, self._rating.pair
        roll, line = self.shape._tip_roll - pair.base_pitch, pair._line_of_action
        spur = np.maximum(np.sqrt(pair.relative_radius * line / (roll * (line - roll))), 1)
        return (1 - rating._overlap) * spur + rating._overlap * np.sqrt(rating.modification_factor)

    @cached_property
    @quiet
    def root(self) -> RootForm:
        """The root's form, for a load at the outer point of single contact."""
        shape, wheel, module, pressure = self.shape, self.shape.wheel, self._module, self._rating.pair._normal
        teeth, cosine = shape.virtual_teeth, np.cos(pressure)
        base, tip = teeth * cosine, teeth + (shape.tip_diameter - shape.pitch_diameter) / module
        roll = np.sqrt(tip**2 - base**2) - 2 * np.pi * cosine * (self._rating.virtual_contact_ratio - 1)
        tooth = Tooth(
            teeth=teeth,
            pressure_angle=pressure,
            thickness=np.pi / 2 + 2 * shape.generating_shift * np.tan(pressure),
            load_diameter=np.sqrt(roll**2 + base**2),
            profile_shift=shape.generating_shift,
            dedendum=wheel.dedendum_factor,
            edge_radius=wheel.root_radius_factor,
            protuberance=wheel.protuberance / module,
        )
        return root_form(tooth, module, self.name, "root radius factor")

    @property
    def form_factor(self) -> Array:
        """YF."""
        return self.root.form_factor * self._rating.load_distribution_factor

    @property
    @quiet
    def rim_factor(self) -> Numbers:
        """YB."""
        depths = _rim_thickness(self.shape) / self.shape.whole_depth
        return np.where(depths < 1.2, 1.6 * np.log(2.242 / depths), 1.0)[()]

    @cached_property
    def _root_stress_of_unit_force(self) -> Array:
        rating = self._rating
        face = np.minimum(self.shape.face_width, rating.pair.face_width + 2 * self._module)
        factors = self.form_factor * self.root.stress_correction_factor * rating.root_helix_factor
        return factors * self.rim_factor * rating.deep_tooth_factor / (self._module * face)

    @cached_property
    def static_flank_strength(self) -> Numbers:
        hardening = self._rating._static_hardness_ratio_factor(self.name)
        return self.steel.limit("contact") * self.pitting_curve.top * hardening

    @cached_property
    def static_root_strength(self) -> Array:
        notch = static_notch_factor(self.steel, self.root.stress_correction_factor)
        return self._root_limit * self.bending_curve.top * notch
