"""One mesh under one torque and speed: the load factors of ISO 10300-1, and the stresses and safeties."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from gearxl.core._gearing import pitch_line_speed, tangential_force
from gearxl.core._guards import Array, Numbers, finite, non_negative, quiet, store
from gearxl.core._optional import check_given, needed
from gearxl.core.iso6336 import Fatigue
from gearxl.core.iso6336._member import StressedMember, ToothMode
from gearxl.core.iso6336._shared import FULL_LINE_LOAD, SUPERCRITICAL, resonance_speed, warn_of_resonance
from gearxl.core.iso10300._doubts import warn_of_tooth_speed
from gearxl.core.iso10300._pair import RatedMember, RatedPair

SINGLE_STIFFNESS, MESH_STIFFNESS = 14.0, 20.0
"""c′ and cγ in N/(mm·µm), from a line load of 100 N/mm up. Below it they fall in proportion to the load."""
RESONANCE = 0.75, 1.25


@dataclass(frozen=True, eq=False)
class Load:
    """A `Rating` at a load, from `Rating.at`. Forces are in N and stresses in MPa.

    The load factors depend on the load, so a stress is not in proportion to the torque or to its root.
    ``other_mesh`` is the lighter one of a gear with two pinions. It counts in the gear's life factors.
    """

    rating: RatedPair
    pinion_torque: Array
    pinion_speed: Array
    hours: Array | None = None
    other_mesh: "Load | None" = None

    def __post_init__(self) -> None:
        store(self, pinion_torque=finite("pinion torque", self.pinion_torque))
        check_given(self, non_negative, "pinion_speed", "hours")
        running = self.pinion_speed if self.hours is None else np.where(self.hours > 0, self.pinion_speed, 0.0)
        warn_of_tooth_speed(self.rating.blank.gears, running)

    @property
    def pinion(self) -> "LoadedMember":
        """The pinion's stresses, strengths and safeties."""
        return LoadedMember(self, self.rating.pinion)

    @property
    def gear(self) -> "LoadedMember":
        """The gear's stresses, strengths and safeties."""
        return LoadedMember(self, self.rating.gear)

    def _as_calculated(self) -> "Load":
        """The same load without a typed Kv, KHβ or KHα."""
        rating = replace(self.rating, dynamic_factor=None, face_load_factor=None, transverse_load_factor=None)
        return replace(self, rating=rating)

    @cached_property
    def tangential_force(self) -> Array:
        """Fmt, without KA."""
        return tangential_force(self.pinion_torque, self.rating.blank.pinion.mean_diameter)

    @property
    def normal_force(self) -> Array:
        """Fn, without KA."""
        return self.tangential_force / (self.rating.virtual.normal_cosine * self.rating.virtual.spiral_cosine)

    @cached_property
    def pitch_line_speed(self) -> Array:
        """vmt, in m/s."""
        return pitch_line_speed(self.pinion_speed, self.rating.blank.pinion.mean_diameter)

    @cached_property
    def _force(self) -> Array:
        return self.tangential_force * self.rating.application_factor

    @cached_property
    def _stiff_force(self) -> Array:
        """Fmt KA / CF, which stays finite without load."""
        return np.maximum(self._force, FULL_LINE_LOAD * self.rating.virtual.effective_width)

    @property
    def mesh_stiffness(self) -> Array:
        """cγ, in N/(mm·µm)."""
        return MESH_STIFFNESS * self._force / self._stiff_force

    @property
    def running_in(self) -> Numbers:
        """yα in µm, the mean of the two members'."""
        return self.rating._running_in(self.rating.deviation, self.pitch_line_speed)

    @cached_property
    def _error(self) -> Array:
        """The pitch deviation that is left after running in, over the deflection at a stiffness of 1."""
        return self.rating.blank.gears.face_width * (self.rating.deviation - self.running_in) / self._stiff_force

    @property
    def resonance_speed(self) -> Array:
        """nE1, of the pinion in rpm."""
        return resonance_speed(self.rating.blank.gears.pinion_teeth, self.mesh_stiffness, self.rating.reduced_mass)

    @property
    def reference_speed(self) -> Array:
        """N = n1 / nE1. Teeth without load have no stiffness, and are given 0."""
        resonance = self.resonance_speed
        return self.pinion_speed / np.where(resonance == 0, np.inf, resonance)

    @cached_property
    def dynamic_factor(self) -> Numbers:
        """Kv: as given, or by method B. It jumps where the range of resonance begins."""
        speed, (low, high) = self.reference_speed, RESONANCE
        if np.any(speed > low):
            load = self._force / (self.rating.blank.gears.face_width * self.rating.blank.module)
            warn_of_resonance((speed > low) & (speed <= high), self.pinion_speed, speed, load, f"{low} to {high}")
        if self.rating.dynamic_factor is not None:
            return self.rating.dynamic_factor
        error = SINGLE_STIFFNESS * self._error
        cv2, cv3, cv4, cv6, cv7 = self.rating._excitations
        excess = speed * (error * (0.32 + cv2) + cv3)
        if np.any(speed > low):
            past = np.clip((speed - high) / (SUPERCRITICAL - high), 0, 1)
            fast = (1 - past) * (error * (0.32 + cv2) + cv4) + past * (error * (0.47 + cv6) + cv7)
            excess = np.where(speed > low, fast, excess)
        return 1 + excess

    @cached_property
    def transverse_load_factor(self) -> Numbers:
        """KHα = KFα: as given, or by method B. It rises steeply at light load, until one line carries all of it."""
        rating, virtual, ratio = self.rating, self.rating.virtual, self.rating.virtual.total_contact_ratio
        if rating.transverse_load_factor is not None:
            return rating.transverse_load_factor
        unevenness = self._error * (MESH_STIFFNESS / rating.flank_face_factor) / self.dynamic_factor
        most = ratio / (virtual.transverse_contact_ratio * virtual.load_share)
        return np.clip(rating._uneven_sharing(unevenness), 1, most)

    @property
    def flank_face_factor(self) -> Numbers:
        """KHβ, which is the same at every load."""
        return self.rating.flank_face_factor

    @cached_property
    def _factored_force(self) -> Array:
        """Fmt KA Kv KHα, which flank and root share."""
        return self._force * self.dynamic_factor * self.transverse_load_factor

    @property
    def nominal_contact_stress(self) -> Array:
        """σH0."""
        return np.sqrt(self.tangential_force) * self.rating._contact_stress_of_unit_force

    @cached_property
    def contact_stress(self) -> Array:
        """σH = σH0 √(KA Kv KHβ KHα)."""
        return np.sqrt(self._factored_force * self.rating.flank_face_factor) * self.rating._contact_stress_of_unit_force

    @cached_property
    def speed_factor(self) -> Array:
        """Zv."""
        return self.rating._speed_factor(self.pitch_line_speed)


@dataclass(frozen=True, eq=False)
class LoadedMember(StressedMember):
    """The pinion or the gear under a `Load`. Stresses are in MPa."""

    _load: Load
    _member: RatedMember

    @property
    def cycles(self) -> Array:
        """NL, the times that a tooth passes this mesh."""
        load = self._load
        revolutions = 60 * needed(load, "hours", "for a number of cycles") * load.pinion_speed
        return revolutions if self._member.shape.is_pinion else revolutions / load.rating.blank.gears.ratio

    @property
    def _has_hours(self) -> bool:
        return self._load.hours is not None

    @property
    def hardness_ratio_factor(self) -> Numbers:
        """ZW, by which a harder, smaller mate work-hardens a through hardened member. Otherwise it is 1."""
        return self._load.rating._hardness_ratio_factor(self._member.name, self._load.pitch_line_speed)

    @property
    def contact_stress(self) -> Array:
        """σH, which is the same for both members."""
        return self._load.contact_stress

    def _strength(self, mode: ToothMode) -> Array:
        if mode == "bending":
            return self._member.root_strength
        factors = self._load.rating.bevel_strength_factor * self.hardness_ratio_factor * self._load.speed_factor
        return self._member._still_flank_strength * factors

    @property
    def nominal_root_stress(self) -> Array:
        """σF0."""
        return self._load.tangential_force * self._member._root_stress_of_unit_force

    @property
    def root_stress(self) -> Array:
        """σF = σF0 KA Kv KFβ KFα."""
        per_force = self._member._root_stress_of_unit_force * self._load.rating.root_face_factor
        return self._load._factored_force * per_force

    @quiet
    def _life_factor(self, mode: ToothMode) -> Numbers:
        load, curve, alone = self._load, self._curve(mode), super()._life_factor(mode)
        if load.hours is None or load.other_mesh is None or self._member.shape.is_pinion:
            return alone
        # The gear's teeth pass both meshes. The factor is the ratio at this one that makes Miner's sum 1.
        lighter = np.nan_to_num(load.other_mesh.gear._ratio(mode) / self._ratio(mode))
        lighter, cycles = np.broadcast_arrays(lighter, self.cycles)
        both = Fatigue(curve, np.stack([np.ones_like(lighter), lighter]), np.stack([cycles, cycles]))
        return np.clip(both.safety, curve.bottom, curve.top)
