"""Scuffing by the integral temperature of ISO/TS 6336-21, second hand. Units are N, mm, m/s, °C, and µm on the flanks.

A bevel pair is rated on its virtual cylindrical gears. No published number tests that, so it is an estimate.
"""

from collections.abc import Iterable
from dataclasses import KW_ONLY, dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from gearxl.core import hertz
from gearxl.core._guards import Array, Numbers, between, non_negative, positive, quiet, require, store
from gearxl.core._optional import one_of
from gearxl.core._sliding import LEAST_LINE_LOAD, SLOWEST, SlidingMesh, Sump, smaller_first

__all__: list[str] = []

LEAST_SAFETY = 2.0
"""Below this the risk of scuffing is moderate, and below 1 it is high."""
RISK = f"the scuffing safety is {{about}}. Under {LEAST_SAFETY:g} the teeth may scuff, and under 1 they are likely to"
ESTIMATE = "the scuffing safety of bevel gears is an estimate. No published number tests the method on them"
SLOW = f"the pitch line speed is under {SLOWEST:g} m/s, where friction is uncertain and teeth wear more than they scuff"
_FIRST_STAGE = 5
_TEST_TORQUES = np.array([94.1, 135.3, 183.4, 239.3, 302.0, 372.6, 450.1, 534.5, 626.9, 714.2])
"""The pinion's torque in N·m in the FZG test A/8.3/90, from the first load stage on."""
COOLING_FACTORS = {"dip": 1.0, "spray": 1.2}


@dataclass(frozen=True, eq=False)
class Lubricant:
    """The oil with its failure load stage in the FZG test, and how it meets the flanks. ``welding_factor`` is XW."""

    sump: Sump
    fzg_load_stage: Numbers
    _: KW_ONLY
    lubrication: str = "dip"
    is_run_in: bool = True
    welding_factor: Numbers = 1.0

    def __post_init__(self) -> None:
        one_of(self, "lubrication", COOLING_FACTORS)
        stage, last = self.fzg_load_stage, _FIRST_STAGE + len(_TEST_TORQUES) - 1
        other = f"fzg load stage is {{}}, but it must be a whole number from {_FIRST_STAGE} to {last}"
        require((stage >= _FIRST_STAGE) & (stage <= last) & (stage == np.floor(stage)), other, stage)
        store(self, welding_factor=between("welding factor", self.welding_factor, 0.4, 1.5))
        cold = "the oil is at {} °C, but the scuffing safety is a ratio of Celsius temperatures and needs more than 0"
        require(self.sump.temperature > 0, cold, self.sump.temperature)

    @cached_property
    def _test_heat(self) -> Array:
        torque = np.interp(self.fzg_load_stage, _FIRST_STAGE + np.arange(len(_TEST_TORQUES)), _TEST_TORQUES)
        return self.sump.friction_factor * torque

    @property
    def test_temperature(self) -> Array:
        """θMT, that of the test gears' teeth in the stage at which they scuffed."""
        return 80 + 0.23 * self._test_heat

    @cached_property
    def limit(self) -> Array:
        """θS, the integral temperature at which the flanks scuff."""
        flash = 0.2 * self._test_heat * (100 / self.sump.viscosity_40) ** 0.02
        return self.test_temperature + 1.5 * self.welding_factor * flash


@dataclass(frozen=True, eq=False)
class TipRelief:
    """Each member's tip relief in µm and the mesh's ``stiffness`` in N/(mm·µm). It counts only on accurate teeth."""

    pinion: Numbers = 0.0
    gear: Numbers = 0.0
    _: KW_ONLY
    accuracy_grade: Numbers = 7.0
    stiffness: Numbers = 20.0
    is_optimal: bool = False


@dataclass(frozen=True, eq=False)
class Scuffing:
    """A mesh under a tangential ``force`` that includes KA, at a pitch line ``speed``.

    ``load_factor`` is Kv KHβ KHα, and ``meshes`` is the number of gears that the pinion meshes with.
    """

    mesh: SlidingMesh
    lubricant: Lubricant
    force: Array
    speed: Array
    _: KW_ONLY
    load_factor: Numbers = 1.0
    pinion_drives: Any = True
    elastic_modulus: Numbers = 206_000.0
    relief: TipRelief | None = None
    meshes: Numbers = 1.0

    def __post_init__(self) -> None:
        positive("elastic modulus", self.elastic_modulus)
        non_negative("pitch line speed", self.speed)
        self.mesh.require_contact("the scuffing safety")

    @cached_property
    def line_load(self) -> Array:
        """wBt, in N/mm."""
        return self.force * self.load_factor / self.mesh.width

    @cached_property
    def helical_factor(self) -> Numbers:
        """KBγ."""
        if self.mesh.is_bevel:
            return 1.0
        ratio = np.clip(self.mesh.total_contact_ratio, 2, 3.5)
        return 1 + 0.2 * np.sqrt((ratio - 2) * (5 - ratio))

    @cached_property
    def friction(self) -> Array:
        """μmC, the mean coefficient of friction."""
        mesh, load = self.mesh, np.maximum(self.line_load, LEAST_LINE_LOAD) * self.helical_factor
        return 0.099 * mesh.friction_term(load, self.speed, self.lubricant.sump) / mesh.relative_radius**0.25

    @property
    def flash_factor(self) -> Numbers:
        """XM, for steel."""
        return np.sqrt(1000) / 13.78 * hertz.compliance(self.elastic_modulus, hertz.STEEL_POISSON_RATIO) ** -0.25

    @cached_property
    @quiet
    def geometry_factor(self) -> Array:
        """XBE, at the pinion's tip."""
        pinion, gear = self.mesh.radii_at_pinion_tip
        ratio = self.mesh.ratio
        return 0.51 * np.sqrt(ratio + 1) * (np.sqrt(pinion) - np.sqrt(gear / ratio)) / (pinion * gear) ** 0.25

    @property
    def angle_factor(self) -> Array:
        """Xαβ."""
        mesh = self.mesh
        rolling = np.sin(mesh.working_angle) * np.cos(mesh.normal_angle) * np.cos(mesh.helix_angle)
        return 1.22 * rolling**0.25 / np.sqrt(np.cos(mesh.working_angle) * np.cos(mesh.transverse_angle))

    @property
    def approach_factor(self) -> Array:
        """XQ. A long approach scrapes the oil off the flanks."""
        pinion, gear = self.mesh.addendum_ratios
        return np.clip(1.4 - 4 / 15 * np.where(self.pinion_drives, gear / pinion, pinion / gear), 0.6, 1)

    @property
    def run_in_factor(self) -> Numbers:
        """XE."""
        return 1.0 if self.lubricant.is_run_in else 1 + 30 * self.mesh.roughness / self.mesh.relative_radius

    @property
    def contact_ratio_factor(self) -> Array:
        """Xε, which turns the flash temperature at the pinion's tip into its mean."""
        return contact_ratio_factor(*self.mesh.addendum_ratios)

    @property
    def optimal_relief(self) -> Array:
        """Ceff in µm, the teeth's deflection under this force."""
        return self.force / (self.mesh.width * (self.relief or TipRelief()).stiffness)

    @property
    @quiet
    def relief_factor(self) -> Numbers:
        """XCa."""
        if (relief := self.relief) is None:
            return 1.0
        pinion, gear = self.mesh.addendum_ratios
        is_pinions = pinion / gear > np.where(self.pinion_drives, 1.5, 2 / 3)
        amount = np.where(is_pinions, relief.pinion, relief.gear)
        share = 1.0 if relief.is_optimal else np.fmin(amount / self.optimal_relief, 1)
        longer = np.maximum(pinion, gear)
        factor = 1 + (0.06 + 0.18 * share) * longer + (0.02 + 0.69 * share) * longer**2
        return np.where(relief.accuracy_grade <= 6, factor, 1.0)[()]

    @cached_property
    def flash_temperature(self) -> Array:
        """θflaint, the mean rise in the contact."""
        shape = self.geometry_factor * self.angle_factor * self.contact_ratio_factor / self.mesh.centre_distance**0.25
        flanks = self.flash_factor * self.run_in_factor / (self.approach_factor * self.relief_factor)
        return self.friction * (shape * flanks) * (self.helical_factor * self.line_load) ** 0.75 * np.sqrt(self.speed)

    @property
    def tooth_temperature(self) -> Array:
        """θM, that of the teeth before they meet."""
        heating = 0.7 * COOLING_FACTORS[self.lubricant.lubrication] * (1 + self.meshes) / 2
        return self.lubricant.sump.temperature + heating * self.flash_temperature

    @cached_property
    def integral_temperature(self) -> Array:
        """θint."""
        return self.tooth_temperature + 1.5 * self.flash_temperature

    @property
    def safety(self) -> Array:
        """SintS = θS/θint. It is a ratio of Celsius temperatures, and no margin on the load."""
        return self.lubricant.limit / self.integral_temperature

    @property
    @quiet
    def load_safety(self) -> Array:
        """SSL, the ratio of the two rises above the oil's temperature, which is near the margin on the load."""
        oil = self.lubricant.sump.temperature
        return (self.lubricant.limit - oil) / (self.integral_temperature - oil)


def pinions_under_load(shares: Iterable[Numbers]) -> Numbers:
    """How many of the pinions that have these shares of the power carry any."""
    return sum(np.where(np.greater(share, 0), 1.0, 0.0) for share in shares)


def scuffing_under(load: Any, mesh: SlidingMesh, lubricant: Lubricant, pinions: Numbers = 1.0) -> Scuffing:
    """The scuffing under a load of either ISO rating, whose gear is driven by this many ``pinions``.

    A negative torque may be coasting or a reversed drive, so there the worse of the two members drives.
    """
    rating, grade = load.rating, load.rating.accuracy_grade
    force, meshes = load.tangential_force * rating.application_factor, pinions
    relief = TipRelief(accuracy_grade=TipRelief.accuracy_grade if grade is None else grade)
    if not mesh.is_bevel:
        pair, force = rating.pair, force * rating.mesh_load_factor
        meshes, _ = smaller_first(mesh.pinion_drives, rating.pinion_meshes, rating.gear_meshes)
        pinion, gear = smaller_first(mesh.pinion_drives, pair.pinion.wheel.tip_relief, pair.gear.wheel.tip_relief)
        stiffness = np.where(mesh.helix_angle == 0, load.single_stiffness, load.mesh_stiffness)
        relief = replace(relief, pinion=pinion, gear=gear, stiffness=stiffness, is_optimal=rating.relief_suits_load)
    driving = Scuffing(
        mesh,
        lubricant,
        force,
        load.pitch_line_speed,
        load_factor=load.dynamic_factor * load.flank_face_factor * load.transverse_load_factor,
        pinion_drives=mesh.pinion_drives,
        elastic_modulus=2 / (1 / rating.pinion.steel.elastic_modulus + 1 / rating.gear.steel.elastic_modulus),
        relief=relief,
        meshes=meshes,
    )
    if not np.any(load.pinion_torque < 0):
        return driving
    driven = replace(driving, pinion_drives=np.logical_not(mesh.pinion_drives))
    is_turned = (load.pinion_torque < 0) & (driven.flash_temperature > driving.flash_temperature)
    return replace(driving, pinion_drives=is_turned != mesh.pinion_drives)


def contact_ratio_factor(pinion: Numbers, gear: Numbers) -> Array:
    """Xε, from the addendum contact ratios of the pinion and the gear."""
    high, low, total = np.maximum(pinion, gear), np.minimum(pinion, gear), pinion + gear
    sums = [
        high**2 + low**2,
        0.44 * high**2 + 0.59 * low**2 + 0.3 * (high - low) - 0.15 * high * low,
        0.7 * (high**2 + low**2) - 0.22 * total + 0.52 - 0.6 * high * low,
    ]
    long = 0.18 * high**2 + 0.7 * low**2 + 0.82 * high - 0.52 * low - 0.3 * high * low
    return np.select([total < 1, total >= 2, high < 1], sums, long) / (2 * total * pinion)
