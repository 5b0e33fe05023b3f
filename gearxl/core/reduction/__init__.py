"""The life of a bevel reduction: one gear, one or two pinions, and their bearings, all in series.

Equation numbers are those of Savage and co-authors. Lives are in millions of output revolutions and torques in N·m at
the output. Every number may be an array of designs; arrays broadcast, and results by component put that axis first.
"""

from collections.abc import Iterator
from dataclasses import KW_ONLY, dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from gearxl.core import bevel, shafts
from gearxl.core._guards import Array, Numbers, between, fraction, non_negative, quiet, require, store, warn
from gearxl.core.bearings import Mounting, life_at_load, static_safety_of
from gearxl.core.bearings._mountings import checked_bevel_mounting
from gearxl.core.bevel import GearSet, ToothForces
from gearxl.core.reduction._analysis import Analysis, Component, LoadLifeLine, OffsetAnalysis, largest_torque
from gearxl.core.shafts import Force, HelicalPinion, Shaft, ShaftLoad, mesh_force
from gearxl.core.train.methods.capacity import GEAR_EXPONENT, GEAR_SLOPE, CapacityPitting
from gearxl.core.train.parts import LoneGear, Seat, Stage, Train

__all__ = ["Analysis", "Component", "LoadLifeLine", "Reduction", "SecondPinion"]


@dataclass(frozen=True, eq=False)
class SecondPinion:
    """A second pinion, like the first and turning the same way.

    ``separation`` is the true angle between the two pinion axes in degrees, and ``first_share`` the first pinion's
    share of the power. Without a ``mounting`` of its own, it has the first pinion's. Seen from the gear's back, it
    stands clockwise of the first. Among designs of which only some have it, the others are not ``is_present``.
    """

    separation: Numbers
    first_share: Numbers = 0.5
    mounting: Mounting | None = None
    is_present: ArrayLike = True


@dataclass(frozen=True, eq=False)
class Reduction:
    """A bevel reduction. See `gearxl.core.bevel.spiral_sign` for the hand and the rotation.

    Straight teeth need no hand, and a rotation only where another load on a shaft has a direction. ``tooth_capacity``
    in N replaces the one computed from ``material_constant``. The gears' default Weibull slope and load-life exponent
    are those of the AISI 9310 tests that the paper cites. `gearxl.core.shafts` has the signs of the further loads;
    the ``pinion_shaft_load`` acts on each pinion's shaft.
    """

    gears: GearSet
    gear_mounting: Mounting
    pinion_mounting: Mounting
    _: KW_ONLY
    pinion_hand: ArrayLike | None = None
    pinion_rotation: ArrayLike | None = None
    second_pinion: SecondPinion | None = None
    material_constant: Numbers = bevel.MATERIAL_CONSTANT
    tooth_capacity: Numbers | None = None
    gear_slope: Numbers = GEAR_SLOPE
    gear_exponent: Numbers = GEAR_EXPONENT
    gear_shaft_load: ShaftLoad | None = None
    pinion_shaft_load: ShaftLoad | None = None
    helical_pinion: HelicalPinion | None = None

    @quiet
    def __post_init__(self) -> None:
        first = "pinion 1" if self.second_pinion else "pinion"
        store(self, gear_mounting=checked_bevel_mounting("gear", self.gear_mounting))
        store(self, pinion_mounting=checked_bevel_mounting(first, self.pinion_mounting))
        if second := self.second_pinion:
            second = replace(
                second,
                separation=between("pinion separation", second.separation, 0, 180),
                first_share=fraction("pinion 1 share", second.first_share, "[]"),
                mounting=checked_bevel_mounting("pinion 2", second.mounting)
                if second.mounting
                else self.pinion_mounting,
            )
            store(self, second_pinion=second)
        _ = self._pitting.teeth, self._shafts  # Built now, so that every check is made when the reduction is.

    def analyse(self, output_torque: ArrayLike, *, coasting: bool = False) -> Analysis:
        """Loads and lives at an output torque. In ``coasting`` the gear drives, on the teeth's other flanks."""
        parts = analysis_without_capacities(self, output_torque, coasting=coasting).components
        for shaft in self._shafts:
            for at, name in enumerate(shaft.bearing_names):
                parts[name] = parts[name]._replace(capacity=_bearing_capacity(shaft, at, -1.0 if coasting else 1.0))
        if all(shaft.is_proportional for shaft in self._shafts):
            return Analysis(parts)
        return OffsetAnalysis(parts, lambda torque: Analysis(dict(self._components(torque, coasting))))

    def _components(self, torque: Array, coasting: bool) -> Iterator[tuple[str, Component]]:
        """The bearings' capacities, which may take a search, are left as NaN."""
        forces = self._forces[coasting]
        # The gear's radial load is that of all its meshes together.
        on_teeth = [(forces.gear_radial * np.abs(self._meshes), forces.gear_axial)]
        on_teeth += [
            (forces.pinion_radial * share, forces.pinion_axial * share) for share in self._stage.shares.values()
        ]
        for teeth, (radial, axial) in zip(self._pitting.teeth, on_teeth, strict=True):
            component = Component(
                radial_load=radial * torque,
                thrust_load=axial * torque,
                equivalent_load=teeth.normal_load * torque,
                l10=life_at_load(teeth.capacity, torque, self._pitting.exponent),
                capacity=teeth.capacity,
                slope=self._pitting.slope,
                exponent=self._pitting.exponent,
            )
            yield teeth.name, component
        for shaft in self._shafts:
            each = zip(shaft.bearing_names, shaft.mounting, shaft.loads(-torque if coasting else torque), strict=True)
            for name, bearing, loads in each:
                l10 = life_at_load(bearing.capacity, loads.equivalent, bearing.exponent) / shaft.turns
                yield name, Component(*loads, l10, np.asarray(np.nan), bearing.slope, bearing.exponent)

    @cached_property
    def _forces(self) -> tuple[ToothForces, ToothForces]:
        """At 1 N·m of output torque through one mesh: in driving, and in coasting."""
        sign = bevel.spiral_sign_of(self.gears, self.pinion_hand, self.pinion_rotation)
        return bevel.tooth_forces(self.gears, 1.0, sign), bevel.tooth_forces(self.gears, 1.0, -sign)

    @cached_property
    def _meshes(self) -> Any:
        return _sum_of_meshes(self.gears, self.second_pinion)

    @cached_property
    def _stage(self) -> Stage:
        shares = {name: share for name, share, _ in _pinions_of(self)}
        return Stage(self.gears, shares=shares, seats={name: Seat(name, 0.0, apex=-1.0) for name in ("gear", *shares)})

    @cached_property
    def _pitting(self) -> CapacityPitting:
        constants = self.material_constant, self.tooth_capacity, self.gear_slope, self.gear_exponent
        return CapacityPitting(self._stage, *constants)

    @cached_property
    def _shafts(self) -> list[Shaft]:
        gears, meshes, push = self.gears, self._meshes, self._push()
        on_gear, on_pinion = [], []
        for forces, way in zip(self._forces, (push, -push), strict=True):
            tangential = way * forces.tangential
            one = mesh_force(0.0, gears.gear_mean_radius, tangential, forces.gear_radial, forces.gear_axial)
            helical = [shafts.helical_force(self.helical_pinion, -way)] if self.helical_pinion else []
            on_gear.append((one._replace(across=one.across * meshes, offset=one.offset * meshes), *helical))
            radius = gears.pinion_mean_radius
            on_pinion.append(mesh_force(0.0, radius, tangential, forces.pinion_radial, forces.pinion_axial))
        constant = _constant_forces("gear", self.gear_shaft_load)
        built = [Shaft("gear", self.gear_mounting, 1.0, 1.0, on_gear[0], on_gear[1], constant)]
        is_present = True, self.second_pinion is not None and np.asarray(self.second_pinion.is_present)
        constant = _constant_forces("pinion", self.pinion_shaft_load)
        for (name, share, mounting), present in zip(_pinions_of(self), is_present, strict=False):
            driving, coasting = (one._replace(across=one.across * share, along=one.along * share) for one in on_pinion)
            turns, torque = gears.ratio * present, share / gears.ratio
            built.append(Shaft(name, mounting, turns, torque, (driving,), (coasting,), constant))
        return built

    def _push(self) -> Array:
        """In driving, 1 where the mesh pushes the pinion clockwise, and −1 the other way. It pushes the gear alike.

        Each seen from its own back, the two turn in opposite senses, and the mesh brakes one as it drives the other.
        """
        needed: Any = any(load and load.angle is not None for load in (self.gear_shaft_load, self.pinion_shaft_load))
        if helical := self.helical_pinion:
            needed = needed | (helical.mesh_angle is not None) | (helical.helix_angle != 0)
        cause = "a shaft load's angle, or a helical pinion's helix or mesh angle"
        rotation = bevel.word_where_needed("pinion rotation", self.pinion_rotation, needed, cause, "cw")
        return np.where(rotation == "cw", -1.0, 1.0)[()]


def _constant_forces(shaft: str, load: ShaftLoad | None) -> tuple[Force, ...]:
    return () if load is None else (shafts.constant_force(shaft, load),)


@quiet
def _bearing_capacity(shaft: Shaft, at: int, sign: float) -> Array:
    """The output torque at which a bearing's L10 is a million output revolutions (24)."""
    bearing = shaft.mounting[at]
    allowed = bearing.capacity / shaft.turns ** (1 / bearing.exponent)
    if shaft.is_proportional:
        return allowed / shaft.loads(np.asarray(sign))[at].equivalent
    return largest_torque(lambda torque: shaft.loads(sign * torque)[at].equivalent / allowed)


@quiet
def analysis_without_capacities(reduction: Reduction, output_torque: ArrayLike, *, coasting: bool = False) -> Analysis:
    """`Reduction.analyse` with all its warnings, but without the bearings' capacities, which a sweep has no use for."""
    parts = dict(reduction._components(non_negative("output torque", output_torque), coasting))
    for teeth in reduction._pitting.teeth:
        shafts.warn_of_overload(teeth.name, parts[teeth.name].equivalent_load, teeth.rating)
    safeties = static_safeties(reduction, parts)
    for shaft in reduction._shafts:
        for name, bearing in zip(shaft.bearing_names, shaft.mounting, strict=True):
            part = parts[name]
            shafts.warn_of_bearing_limits(name, bearing, part.equivalent_load, part.thrust_load, safeties.get(name))
    return Analysis(parts)


def static_safeties(reduction: Reduction, parts: dict[str, Component]) -> dict[str, Array]:
    """The static safety of each bearing that has a static capacity, under the loads of an analysis."""
    return {
        name: static_safety_of(bearing, parts[name].radial_load, parts[name].thrust_load)
        for shaft in reduction._shafts
        for name, bearing in zip(shaft.bearing_names, shaft.mounting, strict=True)
        if bearing.static_capacity is not None
    }


def train_of(reduction: Reduction) -> Train:
    """The reduction as a train of one stage. The gear's shaft comes first, and then each pinion's."""
    train = Train((reduction._stage,), tuple(reduction._shafts))
    if (helical := reduction.helical_pinion) is None:
        return train
    lone = LoneGear("helical pinion", Seat("gear", helical.distance), helical.pitch_diameter)
    return replace(train, lone_gears=(lone,))


def capacity_pitting_of(reduction: Reduction) -> CapacityPitting:
    """The paper's model of the teeth, for the stage of `train_of`."""
    return reduction._pitting


def _pinions_of(reduction: Reduction) -> list[tuple[str, Numbers, Mounting]]:
    """Each pinion's name, share of the power and mounting."""
    second = reduction.second_pinion
    if second is None:
        return [("pinion", 1.0, reduction.pinion_mounting)]
    return [
        ("pinion 1", second.first_share, reduction.pinion_mounting),
        ("pinion 2", 1 - second.first_share, second.mounting or reduction.pinion_mounting),
    ]


def _sum_of_meshes(gears: GearSet, second: SecondPinion | None) -> Any:
    """The loads across the gear's shaft, as a complex multiple of those of a first pinion that carries all the power.

    The two meshes' loads are alike but for their shares and a turn θ about the gear's axis, where
    sin(θ/2) = sin(Λ/2) / sin Σ.
    """
    if second is None:
        return 1.0
    separation, share = second.separation, second.first_share
    widest = 2 * np.minimum(gears.shaft_angle, 180 - gears.shaft_angle)
    message = "pinion separation is {}, but at this shaft angle the pinions stand opposite each other at {} degrees"
    require(separation <= widest + 1e-9, message, separation, widest)
    is_crowded = (separation < 2 * gears.pinion_pitch_angle) & (share < 1)
    crowded = "pinion separation is {} degrees, at which the two pinions' pitch cones overlap"
    warn(is_crowded, crowded, separation, code="layout", part="pinions")
    half_sine = np.sin(np.radians(separation / 2)) / np.sin(np.radians(gears.shaft_angle))
    half_sine = np.where(separation >= widest - 1e-9, 1.0, half_sine)
    half_turn = np.sqrt(1 - half_sine**2) + 1j * half_sine
    return share + (1 - share) * (half_turn * half_turn)
