"""Pitting and tooth breakage of bevel gears by AGMA 2003."""

from abc import abstractmethod
from dataclasses import KW_ONLY, dataclass
from functools import reduce
from typing import Any

import numpy as np

from gearxl.core import agma
from gearxl.core._guards import Array, Numbers, between, floats, positive, quiet, warn
from gearxl.core._load_cases import largest_while_turning, warn_of_reversal
from gearxl.core.iso10300 import Fatigue
from gearxl.core.train.loads import LoadedMesh, LoadedTrain
from gearxl.core.train.method import Requirement
from gearxl.core.train.methods.tooth_fatigue import Fatigues, ToothFatigue
from gearxl.core.train.modes import BENDING
from gearxl.core.train.parts import GEAR, PINION, Part

MOUNTING_FACTORS = (1.0, 1.1, 1.25)
"""Kmb with neither, one or both members overhung."""


@dataclass(frozen=True)
class Bending:
    """The inputs of AGMA 2003's bending rating: σFlim in MPa, both members' YJ, Qv, KA, Kmb, Yβ and the life curve.

    Without a ``mounting_factor``, Kmb follows from how many members are straddle mounted. ``temperature`` in °C gives
    Kθ; without it, the drive's bulk temperature does. ``reversed_bending_factor`` multiplies σFlim.
    """

    stress_limit: Numbers
    pinion_geometry_factor: Numbers
    gear_geometry_factor: Numbers
    quality: Numbers
    overload: Numbers = 1.0
    mounting_factor: Numbers | None = None
    curvature: Numbers = 1.0
    service: agma.Service = "general"
    _: KW_ONLY
    temperature: Numbers | None = None
    reversed_bending_factor: Numbers | None = None


@dataclass(frozen=True)
class Pitting:
    """The inputs of AGMA 2003's pitting rating: σHlim in MPa, ZI, Qv, KA, Zxc and ZE."""

    stress_limit: Numbers
    geometry_factor: Numbers
    quality: Numbers
    overload: Numbers = 1.0
    crowning: Numbers = agma.CROWNED
    elastic_coefficient: Numbers = agma.STEEL_ELASTIC_COEFFICIENT


@dataclass(frozen=True, eq=False)
class AgmaTeeth(ToothFatigue):
    """What AGMA's two ratings share. ``mounting_factor`` is Kmb, and ``temperature`` that of the teeth in °C."""

    rating: Any
    mounting_factor: Numbers
    temperature: Numbers

    @property
    def standard(self) -> str:
        return "AGMA 2003"

    @property
    def title(self) -> str:
        return f"{self.kind} by ANSI/AGMA 2003-B97"

    @property
    @abstractmethod
    def curve(self) -> agma.LifeFactorCurve:
        """YNT or ZNT."""

    @property
    @abstractmethod
    def strength(self) -> Array:
        """The allowable stress in MPa, where the life factor, the safety and the reliability factor are 1."""

    @abstractmethod
    def _stress(self, mesh: LoadedMesh, member: str, gear_torques: Array) -> Array:
        """A member's stress by load case, at one mesh."""

    def dynamic_factor(self, mesh: LoadedMesh) -> Array:
        """Kv by load case."""
        gears = mesh.gears
        speeds = mesh.duty.speeds * (mesh.duty.times > 0)
        return agma.dynamic_factor(
            agma.pitch_line_speed(gears.outer_module * gears.gear_teeth, speeds), self.rating.quality
        )

    @property
    def load_distribution_factor(self) -> Array:
        """KHβ."""
        return agma.load_distribution_factor(self.stage.gears.face_width, self.mounting_factor)

    def _load(self, mesh: LoadedMesh, gear_torques: Array) -> dict[str, Any]:
        """The arguments that both stresses take. The standard's pinion is the member with fewer teeth."""
        gears = mesh.gears
        teeth = np.minimum(gears.pinion_teeth, gears.gear_teeth)
        return {
            "torque": gear_torques * teeth / gears.gear_teeth,
            "face_width": gears.face_width,
            "pitch_diameter": gears.outer_module * teeth,
            "overload": self.rating.overload,
            "dynamic": self.dynamic_factor(mesh),
            "load_distribution": self.load_distribution_factor,
        }

    @quiet
    def _fatigues(self, loaded: LoadedTrain, mesh: LoadedMesh) -> Fatigues:
        factors = floats(self.rating.overload), mesh.application_factor
        twice = "overload is {} and application factor is {}: both multiply AGMA's stress, so KA counts twice"
        warn((factors[0] > 1) & (factors[1] > 1), twice, *factors)
        torques, gear_cycles = dict(mesh.torques_by_pinion()), 1e6 * mesh.duty.revolutions
        sides: list[tuple[bool, Any]] = [(False, True)] if self.kind == BENDING else list(mesh.flanks())

        def fatigue(member: str, pinions: list[str], is_loaded: Any, cycles: Array) -> Fatigue:
            ratios = [self._stress(mesh, member, torques[name]) / self.strength * is_loaded for name in pinions]
            *ratios, cycles = np.broadcast_arrays(*ratios, cycles)
            return Fatigue(self.curve, np.concatenate(ratios), np.concatenate([cycles] * len(pinions)))  # type: ignore[arg-type]

        fatigues: Fatigues = {GEAR: {}, PINION: {}}
        for side, is_loaded in sides:
            fatigues[GEAR][mesh.part(GEAR, side)] = fatigue(GEAR, list(torques), is_loaded, gear_cycles)
            for name in torques:
                fatigues[PINION][mesh.part(name, side)] = fatigue(
                    PINION, [name], is_loaded, gear_cycles * mesh.gears.ratio
                )
        return fatigues

    def _damage(self, part: Part, fatigue: Fatigue) -> Array:
        ratios, top = fatigue.ratios, self.curve.top
        cases = len(ratios) // len(self.stage.shares) if part.member == GEAR else len(ratios)
        places, limit, harm = ("roots", "bending", "break") if self.kind == BENDING else ("flanks", "contact", "yield")
        warn(
            ratios.max(axis=0) > top,
            f"load case {{}} stresses the {part.member} {places} to {{about}} times AGMA's {limit} limit, above the "
            f"static limit of {top:g}: the teeth may {harm} at once",
            ratios.argmax(axis=0) % cases + 1,
            ratios.max(axis=0),
            code="overload",
            part=part.member,
        )
        return fatigue.damage

    def stress(self, loaded: LoadedTrain, member: str) -> Array:
        mesh = loaded.mesh(self.stage)
        each = (self._stress(mesh, member, torques) for _, torques in mesh.torques_by_pinion())
        return largest_while_turning(mesh.duty, reduce(np.maximum, each))

    def _divisor(self, required: Requirement) -> Numbers:
        """AGMA's safeties hold at the required reliability. No credit is taken for one below 99%."""
        return self.reliability_factor(required.reliability)

    def _is_always_doubted(self, required: Requirement) -> bool:
        """Only a minimum safety makes the verdict follow AGMA's own reliability factor."""
        return self.kind not in required.minimums


@dataclass(frozen=True, eq=False)
class AgmaBending(AgmaTeeth):
    """Tooth breakage."""

    rating: Bending

    @property
    def curve(self) -> agma.LifeFactorCurve:
        return agma.bending_curve(self.rating.service)

    @property
    def strength(self) -> Array:
        limit, reversal = positive("bending limit", self.rating.stress_limit), self.rating.reversed_bending_factor
        if reversal is not None:
            limit = limit * between("reversed bending factor", reversal, 0, 1, "(]")
        return agma.allowable_bending_stress(limit, temperature_factor=agma.temperature_factor(self.temperature))

    def _stress(self, mesh: LoadedMesh, member: str, gear_torques: Array) -> Array:
        rating = self.rating
        geometry_factor = rating.gear_geometry_factor if member == GEAR else rating.pinion_geometry_factor
        return agma.bending_stress(
            **self._load(mesh, gear_torques),
            module=mesh.gears.outer_module,
            geometry_factor=between(f"{member} geometry factor", geometry_factor, 0, 1, "(]"),
            curvature=positive("curvature factor", rating.curvature),
        )

    def _fatigues(self, loaded: LoadedTrain, mesh: LoadedMesh) -> Fatigues:
        if self.rating.reversed_bending_factor is None:
            warn_of_reversal(mesh.duty.torques)
        return super()._fatigues(loaded, mesh)


@dataclass(frozen=True, eq=False)
class AgmaPitting(AgmaTeeth):
    """Pitting. No credit is taken for a pinion that is harder than its gear."""

    rating: Pitting

    @property
    def curve(self) -> agma.LifeFactorCurve:
        return agma.CONTACT_CURVE

    @property
    def strength(self) -> Array:
        limit = positive("contact limit", self.rating.stress_limit)
        return agma.allowable_contact_stress(limit, temperature_factor=agma.temperature_factor(self.temperature))

    def _stress(self, mesh: LoadedMesh, member: str, gear_torques: Array) -> Array:
        return agma.contact_stress(
            **self._load(mesh, gear_torques),
            geometry_factor=between("pitting geometry factor", self.rating.geometry_factor, 0, 1, "(]"),
            crowning=self.rating.crowning,
            elastic_coefficient=self.rating.elastic_coefficient,
        )
