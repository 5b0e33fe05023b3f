"""A loaded shaft as a Timoshenko beam on two bearings: its moments, torque, axial force, slopes and deflection.

x runs to the right. A vector across the shaft is a complex number, with y as its real part and z as its imaginary part.
The integrals over each step are exact, and need no order among the locations, which may differ from design to design.
"""

from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from gearxl.core._guards import Array, Mask, Numbers
from gearxl.core.shafting._outline import SAME_PLACE, Compliance, Outline
from gearxl.core.shafts import Force

_ROUNDING = 1e-11
"""A sum that is less than this share of its terms is 0."""


class Vector(NamedTuple):
    """A vector across the shaft: its ``known`` part, and the size of a further part whose direction is ``unknown``."""

    known: Any
    unknown: Any = 0.0

    @property
    def size(self) -> Array:
        """The size, with the unknown direction at its worst."""
        return np.abs(self.known) + self.unknown

    def toward(self, direction: Any) -> Array:
        """The known part's component along a vector of any size. It is 0 along a vector of no size."""
        length = np.abs(direction)
        return (self.known * np.conj(direction)).real / np.where(length == 0, 1.0, length)


class _Action(NamedTuple):
    """A force across the shaft. Beyond its location, it adds ``shear`` · x + ``moment`` to the moment in N·mm."""

    location: Numbers
    shear: Any
    moment: Any


class Movement(NamedTuple):
    """The movement of a point beside the axis, in mm: around the shaft, away from its axis, and to the right."""

    lift: Vector
    radial: Vector
    axial: Vector


@dataclass(frozen=True, eq=False)
class Beam:
    """An outline on bearings at two ``supports``, the left one first, under ``forces`` in each load case.

    The ``torque`` in N·m acts between the two locations of ``torque_path``. ``left_thrust`` is the force to the right
    in N that the left bearing puts on the shaft; the other bearing takes the rest. Without their
    ``stiffnesses`` in N/µm, the bearings are rigid.
    """

    outline: Outline
    supports: tuple[Numbers, Numbers]
    forces: Sequence[Force]
    _: KW_ONLY
    torque: Any = 0.0
    torque_path: tuple[Numbers, Numbers] = (0.0, 0.0)
    left_thrust: Any = 0.0
    stiffnesses: tuple[Numbers, Numbers] | None = None

    @cached_property
    def _groups(self) -> list[list[_Action]]:
        """The forces of known direction, and then each other one. A group ends with its two reactions."""
        known = [force for force in self.forces if force.directed]
        return [self._balanced(known), *(self._balanced([force]) for force in self.forces if not force.directed)]

    def _balanced(self, forces: list[Force]) -> list[_Action]:
        actions = [_Action(at, across, offset * along - at * across) for at, across, along, offset, _ in forces]
        shear, moment = sum(one.shear for one in actions), sum(one.moment for one in actions)
        left, right = self.supports
        on_left = (shear * right + moment) / (left - right)
        on_right = -shear - on_left
        return [*actions, _Action(left, on_left, -left * on_left), _Action(right, on_right, -right * on_right)]

    def _vector(self, of_group: Callable[[int], Any]) -> Vector:
        return Vector(of_group(0), sum(np.abs(of_group(at)) for at in range(1, len(self._groups))))

    @cached_property
    def _noise(self) -> Numbers:
        """The force in N that rounding can leave in a sum of the forces."""
        return _ROUNDING * sum(np.abs(one.shear) for group in self._groups for one in group)

    def _passed(self, location: Numbers, term: Callable[[_Action], Any]) -> Array:
        """The size of a sum over the forces to the left of a location. At a force, the larger side counts."""
        sides = [location - SAME_PLACE]
        if any(np.any(np.abs(one.location - location) <= SAME_PLACE) for group in self._groups for one in group):
            sides.append(location + SAME_PLACE)
        sizes = [
            sum(np.abs(_sum_before(edge, [(one.location, one) for one in group], term)) for group in self._groups)
            for edge in sides
        ]
        return np.maximum(sizes[0], sizes[-1])

    def moment(self, location: Numbers) -> Array:
        """The size of the bending moment in N·m. It jumps at a gear with thrust, where the larger side counts."""
        moment = self._passed(location, lambda one: one.shear * location + one.moment)
        length = self.outline.end - self.outline.steps[0].location
        return np.where(moment <= self._noise * length, 0.0, moment / 1000)[()]

    def is_sheared(self, location: Numbers) -> Mask:
        """Whether a force passes across the section, so that the shaft is bent right beside it."""
        return self._passed(location, lambda one: one.shear) > self._noise

    def axial_force(self, location: Numbers) -> Array:
        """The size of the axial force in N. Where it jumps, the larger side counts."""
        thrusts = [(at, along) for at, _, along, _, _ in self.forces]
        rest = -self.left_thrust - sum(along for _, along in thrusts)
        thrusts += zip(self.supports, (self.left_thrust, rest), strict=True)
        left, right = (np.abs(_sum_before(location + side, thrusts, np.asarray)) for side in (-SAME_PLACE, SAME_PLACE))
        force = np.maximum(left, right)
        return np.where(force <= self._noise, 0.0, force)[()]

    def torque_at(self, location: Numbers, reach: Numbers = SAME_PLACE) -> Array:
        """The size of the torque in N·m. It acts as far as ``reach`` beyond the ends of its path."""
        first, last = np.minimum(*self.torque_path), np.maximum(*self.torque_path)
        return np.abs(self.torque) * ((location > first - reach) & (location < last + reach))

    @cached_property
    def _compliances(self) -> list[list[Compliance]]:
        supports = [self.outline.compliance(location) for location in self.supports]
        return [[*(self.outline.compliance(one.location) for one in group[:-2]), *supports] for group in self._groups]

    def _bent(self, group: int, location: Numbers, here: Compliance) -> tuple[Any, Any]:
        """A group's slope and deflection, for a shaft that is held at its left end."""
        slope: Any = 0.0
        lag: Any = 0.0
        for one, there in zip(self._groups[group], self._compliances[group], strict=True):
            if np.any(is_beyond := location > one.location):
                zeroth, first, second, shear = (is_beyond * (a - b) for a, b in zip(here, there, strict=True))
                slope = slope + one.shear * first + one.moment * zeroth
                lag = lag + one.shear * (second + shear) + one.moment * first
        return slope, slope * location - lag

    @cached_property
    def _lines(self) -> list[tuple[Any, Any]]:
        """For each group, the straight line that puts the shaft on its bearings: its height at the left, and slope."""
        stiffnesses, lines = self.stiffnesses or (np.inf, np.inf), []
        for at, group in enumerate(self._groups):
            left, right = (
                -reaction.shear / (1000 * stiffness) - self._bent(at, reaction.location, there)[1]
                for reaction, there, stiffness in zip(group[-2:], self._compliances[at][-2:], stiffnesses, strict=True)
            )
            lines.append((left, (right - left) / (self.supports[1] - self.supports[0])))
        return lines

    def slope(self, location: Numbers) -> Vector:
        """The rotation of the cross-section, in radians."""
        here = self.outline.compliance(location)
        return self._vector(lambda group: self._bent(group, location, here)[0] + self._lines[group][1])

    def deflection(self, location: Numbers) -> Vector:
        """The movement of the axis, in mm."""
        here = self.outline.compliance(location)

        def of_group(group: int) -> Any:
            height, slope = self._lines[group]
            return self._bent(group, location, here)[1] + height + slope * (location - self.supports[0])

        return self._vector(of_group)

    def movement(self, location: Numbers, offset: Any) -> Movement:
        """That of a point on a gear, at the vector ``offset`` from the axis. Each known part is a real number."""
        deflection, slope, radius = self.deflection(location), self.slope(location), np.abs(offset)
        return Movement(
            Vector(deflection.toward(1j * offset), deflection.unknown),
            Vector(deflection.toward(offset), deflection.unknown),
            Vector(-radius * slope.toward(offset), radius * slope.unknown),
        )


def _sum_before(edge: Numbers, located: list[tuple[Numbers, Any]], term: Callable[[Any], Any]) -> Any:
    total: Any = 0.0
    for location, one in located:
        is_before = location < edge
        if np.ndim(is_before):
            total = total + is_before * term(one)
        elif is_before:
            total = total + term(one)
    return total


def mesh_misalignment(face_width: Numbers, *members: tuple[Beam, Force]) -> Array:
    """fΣ in µm, by which two parallel shafts tilt their teeth against each other in the plane of action.

    Each member is a shaft with the tooth force on it, which gives that plane in the shaft's own frame. The two forces
    are opposite, so the slopes along them add. A member that is left out is rigid.
    """
    slopes = [(beam.slope(force.distance), force.across) for beam, force in members]
    tilt = Vector(sum(slope.toward(across) for slope, across in slopes), sum(slope.unknown for slope, _ in slopes))
    return 1000 * face_width * tilt.size
