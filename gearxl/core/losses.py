"""The power in W that is lost in meshes, rolling bearings and lip seals, after ISO/TR 14179, second hand.

Churning is left out, so an efficiency from these losses is an upper bound.
"""

from typing import NamedTuple

import numpy as np

from gearxl.core import bearings
from gearxl.core._guards import Array, Numbers
from gearxl.core._optional import needed
from gearxl.core._sliding import LEAST_LINE_LOAD, SlidingMesh, Sump
from gearxl.core.bearings import Bearing

__all__: list[str] = []

_DRAG_FACTORS = {"tapered roller": 4.5, "deep groove ball": 2.0, "angular contact ball": 3.0, "cylindrical roller": 3.0}
"""Palmgren's f0 in an oil bath, from Schaeffler's catalogue HR 1."""


def loss_factor(mesh: SlidingMesh) -> Array:
    """Ohlendorf's HV."""
    pinion, gear = mesh.addendum_ratios
    sliding = 1 - mesh.contact_ratio + pinion**2 + gear**2
    return np.pi * (mesh.ratio + 1) * sliding / (mesh.teeth[1] * mesh.base_helix_cosine)


def mesh_friction(mesh: SlidingMesh, sump: Sump, force: Array, speed: Array) -> Array:
    """μmz, at a tangential force in N and a pitch line speed in m/s."""
    line_load = np.maximum(force / (mesh.width * np.cos(mesh.transverse_angle)), LEAST_LINE_LOAD)
    return 0.048 * mesh.friction_term(line_load, speed, sump)


def mesh_loss(mesh: SlidingMesh, sump: Sump, force: Array, speed: Array) -> Array:
    """The loss between the teeth, at a tangential force in N and a pitch line speed in m/s."""
    mesh.require_contact("the mesh loss")
    return force * speed * mesh_friction(mesh, sump, force, speed) * loss_factor(mesh)


def friction_kind(bearing: Bearing) -> str:
    """The one of the four kinds with known factors that a bearing is, or is most like."""
    if bearing.type in _DRAG_FACTORS:
        return bearing.type
    if bearings.has_balls(bearing).all():
        return "angular contact ball" if bearing.arrangement else "deep groove ball"
    return "tapered roller" if bearing.y is not None else "cylindrical roller"


class Friction(NamedTuple):
    """Palmgren's model of a loaded bearing: f0, f1, the load P1 in N, and the mean diameter in mm."""

    drag_factor: float
    load_factor: Numbers
    load: Array
    diameter: Numbers

    def loss(self, speed: Array, viscosity: Numbers) -> Array:
        """The loss at a speed in rpm, in oil of a viscosity in cSt."""
        drag = 1e-7 * self.drag_factor * np.maximum(viscosity * speed, 2000) ** (2 / 3) * self.diameter**3
        return (drag + self.load_factor * self.load * self.diameter) * speed * (np.pi / 30_000)


def bearing_friction(bearing: Bearing, radial: Array, axial: Array) -> Friction:
    """The friction of a bearing under loads in N."""
    kind, purpose = friction_kind(bearing), "for a bearing's loss"
    diameter = (needed(bearing, "bore", purpose) + needed(bearing, "outside_diameter", purpose)) / 2
    factor: Numbers = 0.0004
    load = radial
    if kind == "tapered roller" and bearing.y is not None:
        load = 2 * bearing.y * axial
    elif kind.endswith("ball"):
        needed(bearing, "static_capacity", "for a ball bearing's loss")
        used = 1 / bearings.static_safety_of(bearing, radial, axial)
        if kind == "deep groove ball":
            factor, load = 0.0009 * used**0.5, 3.3 * axial - 0.1 * radial
        else:
            factor, load = 0.001 * used**0.33, axial - 0.1 * radial
    return Friction(_DRAG_FACTORS[kind], factor, np.maximum(load, radial), diameter)


def seal_loss(diameter: Numbers, speed: Array) -> Array:
    """The loss of a lip seal on a diameter in mm, at a speed in rpm."""
    return 7.69e-6 * diameter**2 * speed
