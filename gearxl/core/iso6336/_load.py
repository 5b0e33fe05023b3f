"""A spur or helical mesh under one torque and speed: the load factors of ISO 6336-1, and the stresses."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from gearxl.core._gearing import pitch_line_speed, tangential_force
from gearxl.core._guards import Array, Mask, Numbers, finite, non_negative, note, store, warn
from gearxl.core._optional import check_given, needed
from gearxl.core.iso6336._member import StressedMember, ToothMode
from gearxl.core.iso6336._misalignment import HELIX_MODIFICATIONS, Alignment
from gearxl.core.iso6336._pair import RatedMember, RatedPair
from gearxl.core.iso6336._shared import FULL_LINE_LOAD, SUPERCRITICAL, resonance_speed, warn_of_resonance, warn_of_speed

ShaftMisalignment = Callable[[Numbers], Numbers]
"""fΣ in µm, from the shafts' slopes at KA Kv times the load. It is given Kv."""

FASTEST_SPUR, FASTEST_HELICAL = 25.0, 50.0
"""Pitch line speeds in m/s, by our own judgement."""
_END_OF_RESONANCE = 1.15
_HIGH_LINE_LOAD = 200.0
"""In N/mm. Below it, teeth of ordinary accuracy often have a load factor over 2."""
_LEAST_LINE_LOAD = 1e-9
"""In N/mm. It keeps the load factors finite without torque."""


@dataclass(frozen=True, eq=False)
class Load:
    """A `Rating` at a load, from `Rating.at`. Forces are in N, stresses in MPa and misalignments in µm.

    The load factors depend on the load, so a stress is not in proportion to the torque or to its root. A high load
    factor is a doubt only in a load case that ``is_heavy``.
    """

    rating: RatedPair
    pinion_torque: Array
    pinion_speed: Array
    hours: Array | None = None
    shaft_misalignment: ShaftMisalignment | None = None
    is_heavy: Mask | bool = True

    def __post_init__(self) -> None:
        store(self, pinion_torque=finite("pinion torque", self.pinion_torque))
        check_given(self, non_negative, "pinion_speed", "hours")
        speed = self.pitch_line_speed if self.hours is None else np.where(self.hours > 0, self.pitch_line_speed, 0.0)
        is_spur = np.equal(self.rating.pair.helix_angle, 0)
        warn_of_speed(speed, is_spur, "spur", FASTEST_SPUR)
        warn_of_speed(speed, ~is_spur, "helical", FASTEST_HELICAL)

    @cached_property
    def pinion(self) -> "LoadedMember":
        """The pinion's stresses, strengths and safeties."""
        return LoadedMember(self, self.rating.pinion)

    @cached_property
    def gear(self) -> "LoadedMember":
        """The gear's stresses, strengths and safeties."""
        return LoadedMember(self, self.rating.gear)

    @cached_property
    def tangential_force(self) -> Array:
        """Ft at the reference circle, without KA."""
        return tangential_force(self.pinion_torque, self.rating.pair.pinion.pitch_diameter)

    @cached_property
    def pitch_line_speed(self) -> Array:
        """v, in m/s."""
        return pitch_line_speed(self.pinion_speed, self.rating.pair.pinion.pitch_diameter)

    @cached_property
    def _force(self) -> Array:
        return self.tangential_force * (self.rating.application_factor * self.rating.mesh_load_factor)

    @cached_property
    def line_load(self) -> Array:
        """w = Ft KA Kγ / b, in N/mm."""
        return np.maximum(self._force / self.rating.pair.face_width, _LEAST_LINE_LOAD)

    @cached_property
    def _root_of_fullness(self) -> Array:
        light = "the line load is {about} N/mm, and under 100 N/mm the load factors are high and less certain"
        note((self.line_load < FULL_LINE_LOAD) & self.is_heavy, light, self.line_load, code="light load", part="teeth")
        return np.sqrt(np.minimum(self.line_load / FULL_LINE_LOAD, 1))

    @cached_property
    def single_stiffness(self) -> Array:
        """c′, in N/(mm·µm)."""
        return self.rating._full_stiffness * np.sqrt(self._root_of_fullness)

    @cached_property
    def mesh_stiffness(self) -> Array:
        """cγα, in N/(mm·µm)."""
        return self.single_stiffness * (0.75 * self.rating.pair.transverse_contact_ratio + 0.25)

    @property
    def face_stiffness(self) -> Array:
        """cγβ, in N/(mm·µm)."""
        return 0.85 * self.mesh_stiffness

    def running_in(self, deviation: Numbers) -> Numbers:
        """What running in takes from a deviation."""
        return self.rating._running_in(deviation, self.pitch_line_speed)

    @property
    def resonance_speed(self) -> Array:
        """nE1, of the pinion in rpm."""
        return resonance_speed(self.rating.pair.pinion_teeth, self.mesh_stiffness, self.rating.reduced_mass)

    @property
    def reference_speed(self) -> Array:
        """N = n1 / nE1."""
        return self.pinion_speed / self.resonance_speed

    def _errors(self) -> tuple[Array, Array, Numbers]:
        """Bp, Bf and Bk: the errors of pitch, form and relief over the deflection of one pair of teeth."""
        rating, per_deflection = self.rating, self.single_stiffness / self.line_load
        deviations = rating.base_pitch_deviation, rating.larger_deviation("profile_form")
        pitch, form = ((deviation - self.running_in(deviation)) * per_deflection for deviation in deviations)
        if rating.accuracy_grade is None or not np.any(rating.accuracy_grade < 6):
            return pitch, form, 1.0
        return pitch, form, np.where(rating.accuracy_grade < 6, np.abs(1 - rating._relief * per_deflection), 1.0)

    @property
    def _start_of_resonance(self) -> Array:
        """NS."""
        return 0.5 + 0.35 * self._root_of_fullness

    @cached_property
    def _is_resonant(self) -> Mask:
        speed, load = self.reference_speed, self.line_load / self.rating.pair.module
        is_near = (speed > self._start_of_resonance) & (speed < SUPERCRITICAL)
        if np.any(is_near):
            warn_of_resonance(is_near, self.pinion_speed, speed, load, "0.85 to 1.5, and from 0.5 at light load")
        return is_near

    @cached_property
    def _uncapped_dynamic_factor(self) -> Numbers:
        """Kv: as given, or by method B. It jumps where the range of resonance begins."""
        if self.rating.dynamic_factor is not None:
            return self.rating.dynamic_factor
        speed, start = self.reference_speed, self._start_of_resonance
        (pitch, form, relief), (cv2, cv3, cv4, cv6, cv7) = self._errors(), self.rating._excitations
        error = 0.32 * pitch + cv2 * form
        factor = 1 + speed * (error + cv3 * relief)
        if np.any(speed > start):
            past = np.clip((speed - _END_OF_RESONANCE) / (SUPERCRITICAL - _END_OF_RESONANCE), 0, 1)
            fast = (1 - past) * (1 + error + cv4 * relief) + past * (0.47 * pitch + cv6 * form + cv7)
            factor = np.where(speed > start, fast, factor)
        return np.maximum(factor, 1)

    @cached_property
    def dynamic_factor(self) -> Numbers:
        """Kv. Outside the range of resonance, a calculated one is at most 2."""
        is_near, factor = self._is_resonant, self._uncapped_dynamic_factor
        if self.rating.dynamic_factor is not None:
            return factor
        self._weigh_if_over_2(np.where(is_near, 1.0, factor), "the dynamic factor Kv would be {about}, and 2 is taken")
        return np.minimum(factor, np.where(is_near, np.inf, 2.0))

    def _weigh_if_over_2(self, factor: Array, text: str) -> None:
        """At light load a high factor is usual."""
        is_high, is_loaded = (factor > 2) & self.is_heavy, self.line_load >= _HIGH_LINE_LOAD
        remedy = f"{text}: use a finer accuracy grade, a narrower face or modified flanks"
        warn(is_high & is_loaded, remedy, factor, code="load factor", part="teeth")
        note(is_high & ~is_loaded, text, factor, code="load factor", part="teeth")

    @cached_property
    def _mean_line_load(self) -> Array:
        """wm."""
        return self.line_load * self.dynamic_factor

    @property
    def misalignment_origin(self) -> str:
        """What KHβ rests on: face load factor, typed, contact pattern, shafts, bearing span or default."""
        if self.rating.face_load_factor is not None:
            return "face load factor"
        return self.rating.alignment._origin(has_shafts=self.shaft_misalignment is not None)

    @cached_property
    def deflection_misalignment(self) -> Numbers:
        """fsh, from the twist and bending of the smaller member."""
        alignment, pair = self.rating.alignment, self.rating.pair
        if alignment.deflection_misalignment is not None:
            return alignment.deflection_misalignment
        diameter = np.minimum(pair.pinion.pitch_diameter, pair.gear.pitch_diameter)
        shaft = 0.0 if self.misalignment_origin == "shafts" else alignment._shaft_term(diameter)
        return 0.023 * self._mean_line_load * (np.abs(0.7 + shaft) + 0.3) * (pair.face_width / diameter) ** 2

    @cached_property
    def misalignment_of_shafts(self) -> Numbers:
        """fΣ, which is 0 unless the shafts are the origin."""
        if self.shaft_misalignment is None or self.misalignment_origin != "shafts":
            return 0.0
        return np.abs(self.shaft_misalignment(self.dynamic_factor))

    def _expected_misalignment(self) -> Numbers:
        rating, alignment = self.rating, self.rating.alignment
        if alignment.misalignment is not None:
            return alignment.misalignment
        if alignment.contact_pattern == "ideal":
            return 0.0
        on_deflection, on_manufacture = HELIX_MODIFICATIONS[alignment.helix_modification]
        deflection = 1.33 * on_deflection * self.deflection_misalignment
        if alignment.contact_pattern == "favourable":
            pinion, gear = (member._tolerances_at(5.0).helix_slope for member in (rating.pinion, rating.gear))
            return np.abs(deflection - np.maximum(pinion, gear))
        return deflection + on_manufacture * rating.manufacturing_misalignment + self.misalignment_of_shafts

    @cached_property
    def misalignment(self) -> Array:
        """Fβx, before running in."""
        least = np.maximum(0.5 * self.rating.larger_deviation("helix_slope"), 0.005 * self._mean_line_load)
        return np.maximum(self._expected_misalignment(), least)

    @property
    def effective_misalignment(self) -> Array:
        """Fβy, after running in."""
        return np.maximum(self.misalignment - 2 * self.running_in(self.misalignment), 0)

    @cached_property
    def flank_face_factor(self) -> Numbers:
        """KHβ: as given, or by method C."""
        if self.rating.face_load_factor is not None:
            return self.rating.face_load_factor
        tilt = self.effective_misalignment * self.face_stiffness / (2 * self._mean_line_load)
        factor = np.where(tilt < 1, 1 + tilt, 2 * np.sqrt(tilt))[()]
        self._weigh_if_over_2(factor, "the face load factor KHβ is {about}, so a part of the face carries no load")
        return factor

    def _as_calculated(self) -> "Load":
        """The same load without a typed Kv, KHβ, KHα, misalignment or contact pattern."""
        typed = self.rating.alignment
        alignment = Alignment(
            helix_modification=typed.helix_modification, manufacturing_misalignment=typed.manufacturing_misalignment
        )
        rating = replace(
            self.rating, dynamic_factor=None, face_load_factor=None, transverse_load_factor=None, alignment=alignment
        )
        return replace(self, rating=rating)

    @cached_property
    def root_face_factor(self) -> Array:
        """KFβ."""
        return self.flank_face_factor**self.rating._root_face_exponent

    @cached_property
    def _unlimited_transverse_factor(self) -> Array:
        rating = self.rating
        deviation = np.maximum(rating.base_pitch_deviation, rating.larger_deviation("profile_form"))
        if rating.relief_suits_load:
            deviation = deviation / 2
        deflection = self._mean_line_load * self.flank_face_factor / self.mesh_stiffness
        return rating._uneven_sharing((deviation - self.running_in(deviation)) / deflection)

    def _transverse_factor(self, share: Array) -> Numbers:
        """It rises at light load, until one pair of teeth carries all of it."""
        if self.rating.transverse_load_factor is not None:
            return self.rating.transverse_load_factor
        return np.clip(self._unlimited_transverse_factor, 1, self.rating.pair.total_contact_ratio / share)

    @cached_property
    def transverse_load_factor(self) -> Numbers:
        """KHα: as given, or by method B."""
        rating = self.rating
        return self._transverse_factor(rating.pair.transverse_contact_ratio * rating.contact_ratio_factor**2)

    @cached_property
    def root_transverse_factor(self) -> Numbers:
        """KFα."""
        return self._transverse_factor(0.25 * self.rating.pair.transverse_contact_ratio + 0.75)

    @property
    def nominal_contact_stress(self) -> Array:
        """σH0."""
        return np.sqrt(self.tangential_force) * self.rating._contact_stress_of_unit_force

    @cached_property
    def _pitch_point_stress(self) -> Array:
        factors = self.dynamic_factor * self.flank_face_factor * self.transverse_load_factor
        return np.sqrt(self._force * factors) * self.rating._contact_stress_of_unit_force

    @property
    def contact_stress(self) -> Array:
        """The higher of the two members' σH."""
        return np.maximum(self.pinion.contact_stress, self.gear.contact_stress)

    @cached_property
    def speed_factor(self) -> Array:
        """Zv."""
        return self.rating._speed_factor(self.pitch_line_speed)


@dataclass(frozen=True, eq=False)
class LoadedMember(StressedMember):
    """A spur or helical gear under a `Load`. Its strength factors fade toward the static end of its life curves."""

    _load: Load
    _member: RatedMember

    @property
    def _has_hours(self) -> bool:
        return self._load.hours is not None

    @cached_property
    def cycles(self) -> Array:
        """NL."""
        load, rating = self._load, self._load.rating
        revolutions = 60 * needed(load, "hours", "for a number of cycles") * load.pinion_speed
        if self._member.name == "pinion":
            return revolutions * rating.pinion_meshes
        return revolutions / rating.pair.ratio * rating.gear_meshes

    @property
    def hardness_ratio_factor(self) -> Numbers:
        """ZW."""
        return self._load.rating._hardness_ratio_factor(self._member.name, self._load.pitch_line_speed)

    @property
    def contact_stress(self) -> Array:
        """σH = (ZB or ZD) σH0 √(KA Kγ Kv KHβ KHα)."""
        return self._load._pitch_point_stress * self._member.single_contact_factor

    @property
    def nominal_root_stress(self) -> Array:
        """σF0."""
        return self._load.tangential_force * self._member._root_stress_of_unit_force

    @property
    def root_stress(self) -> Array:
        """σF = σF0 KA Kγ Kv KFβ KFα."""
        load = self._load
        factors = load.dynamic_factor * load.root_face_factor * load.root_transverse_factor
        return load._force * factors * self._member._root_stress_of_unit_force

    def _static_strength(self, mode: ToothMode) -> Numbers:
        return self._member.static_flank_strength if mode == "pitting" else self._member.static_root_strength

    @cached_property
    def _flank_strength(self) -> Array:
        return self._member._still_flank_strength * self.hardness_ratio_factor * self._load.speed_factor

    def _strength(self, mode: ToothMode) -> Array:
        reference = self._flank_strength if mode == "pitting" else self._member.root_strength
        return np.minimum(reference, self._static_strength(mode))

    def _tops(self, mode: ToothMode) -> Array:
        return self._static_strength(mode) / self._strength(mode)
