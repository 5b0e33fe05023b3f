"""A bevel gear's shaft on two bearings: the loads on it, and what each bearing carries. Units are N, mm and degrees.

Along a shaft, distances and axial forces count from its bevel gear's midplane, positive away from the apex. Around it,
0° points from the axis to the bevel mesh, and angles run clockwise as seen from the gear's back toward the apex. A
vector across the shaft is a complex number whose argument is that angle.
"""

from collections.abc import Callable, Iterable
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from gearxl.core import bearings
from gearxl.core._gearing import tangential_force
from gearxl.core._guards import (
    Array,
    Numbers,
    between,
    finite,
    non_negative,
    positive,
    require,
    store,
    warn,
    warn_of_radians,
)
from gearxl.core.bearings import Bearing, Mounting
from gearxl.core.bearings._mountings import shaft_title
from gearxl.core.bevel import word_where_needed

__all__ = ["HelicalPinion", "ShaftLoad"]


@dataclass(frozen=True, eq=False)
class ShaftLoad:
    """A constant load in N from a belt, chain or coupling: ``radial`` at ``distance`` mm, and ``axial`` on the axis.

    ``angle`` is the way that the radial force points, in degrees. Without it, each bearing gets the worst direction.

    >>> ShaftLoad(radial=2000, distance=180).angle is None
    True
    """

    radial: Numbers
    distance: Numbers
    _: KW_ONLY
    angle: Numbers | None = None
    axial: Numbers = 0.0


@dataclass(frozen=True, eq=False)
class HelicalPinion:
    """A spur or helical pinion on the gear's shaft, which passes the whole output torque on to an external wheel.

    ``pitch_diameter`` and the ``distance`` to the middle of its face are in mm. ``helix_angle`` is 0 for a spur pinion;
    any other needs a ``hand``, ``"left"`` or ``"right"``. ``pressure_angle`` is the normal one, by default the 20° of
    ISO 53's basic rack. ``mesh_angle`` is where the wheel stands. Without it, each bearing gets the worst place.

    >>> [round(float(force)) for force in HelicalPinion(80, 120, 15, hand="right").forces(400)]
    [10000, 3768, 2679]
    """

    pitch_diameter: Numbers
    distance: Numbers
    helix_angle: Numbers
    _: KW_ONLY
    hand: ArrayLike | None = None
    pressure_angle: Numbers = 20.0
    mesh_angle: Numbers | None = None

    def __post_init__(self) -> None:
        store(
            self,
            pitch_diameter=positive("helical pinion pitch diameter", self.pitch_diameter),
            distance=finite("helical pinion distance", self.distance),
            helix_angle=checked_helix_angle(self.helix_angle),
            pressure_angle=between("helical pinion pressure angle", self.pressure_angle, 0, 45, "(]"),
            mesh_angle=_checked_angle("helical pinion mesh angle", self.mesh_angle),
        )
        warn_of_radians("helical pinion helix angle", self.helix_angle)
        warn_of_radians("helical pinion pressure angle", self.pressure_angle)

    def forces(self, torque: ArrayLike) -> tuple[Array, Array, Array]:
        """The sizes in N of the tangential, the radial and the axial tooth force, at a torque in N·m."""
        tangential = tangential_force(non_negative("output torque", torque), self.pitch_diameter)
        helix = np.radians(self.helix_angle)
        radial = tangential * np.tan(np.radians(self.pressure_angle)) / np.cos(helix)
        return tangential, radial, tangential * np.tan(helix)


def checked_helix_angle(angle: ArrayLike) -> Array:
    """A helix angle in range. Its sense is the hand's to give."""
    return between("helical pinion helix angle", angle, 0, 60)


def _checked_angle(name: str, angle: Numbers | None) -> Array | None:
    return None if angle is None else between(name, angle, -360, 360)


class Force(NamedTuple):
    """A force ``across`` and ``along`` a shaft, which acts at ``distance`` and at the vector ``offset`` from the axis.

    If it is not ``directed``, it may stand at any angle around the shaft.
    """

    distance: Numbers
    across: Any
    along: Numbers
    offset: Any = 0.0
    directed: bool = True

    def moment_about(self, distance: Numbers) -> Any:
        """Its bending moment in N·mm about a point of the axis, as a vector in the direction of the force."""
        return (self.distance - distance) * self.across - self.offset * self.along

    def turned(self, angle: Numbers | None) -> "Force":
        """The same force at an angle around the shaft, or at an unknown one."""
        if angle is None:
            return self._replace(directed=False)
        turn = np.exp(1j * np.radians(angle))
        return self._replace(across=self.across * turn, offset=self.offset * turn)


def mesh_force(distance: Numbers, radius: Numbers, tangential: Numbers, radial: Numbers, axial: Numbers) -> Force:
    """The force of a mesh at 0°. ``tangential`` points toward greater angles, and ``radial`` to the axis."""
    return Force(distance, 1j * tangential - radial, axial, radius)


def constant_force(shaft: str, load: ShaftLoad) -> Force:
    """The force of a shaft load, once it is checked. Refusals name the ``shaft``."""
    return Force(
        distance=finite(f"{shaft} shaft load distance", load.distance),
        across=non_negative(f"{shaft} shaft load", load.radial),
        along=finite(f"{shaft} shaft axial load", load.axial),
    ).turned(_checked_angle(f"{shaft} shaft load angle", load.angle))


def helical_force(pinion: HelicalPinion, push: Array) -> Force:
    """The tooth force at 1 N·m. ``push`` is 1 where the wheel pushes the pinion clockwise, and −1 the other way."""
    hand = word_where_needed("helical pinion hand", pinion.hand, pinion.helix_angle != 0, "a helix angle", "right")
    require((hand == "left") | (hand == "right"), 'helical pinion hand must be "left" or "right"')
    tangential, radial, axial = pinion.forces(1.0)
    along = np.where(hand == "right", axial, -axial) * push
    force = mesh_force(pinion.distance, pinion.pitch_diameter / 2, tangential * push, radial, along)
    return force.turned(pinion.mesh_angle)


@dataclass(frozen=True, eq=False)
class Reactions:
    """What some forces put on bearings A and B: vectors, sizes of unknown direction, and the sum of their thrusts."""

    directed: list[Any]
    undirected: list[Any]
    thrust: Any

    @classmethod
    def of(cls, mounting: Mounting, forces: Iterable[Force]) -> "Reactions":
        """From the moments about each bearing. For one bevel mesh these are Savage's equations 12 and 13."""
        a, b = mounting.a.distance, mounting.b.distance
        directed, undirected = [0.0, 0.0], [0.0, 0.0]
        thrust: Numbers = 0.0
        for force in forces:
            moment, thrust = force.moment_about(0.0), thrust + force.along
            for at, share in enumerate(((b * force.across - moment) / (a + b), (a * force.across + moment) / (a + b))):
                if force.directed:
                    directed[at] = directed[at] + share
                else:
                    undirected[at] = undirected[at] + np.abs(share)
        return cls(directed, undirected, thrust)

    @cached_property
    def sizes(self) -> list[Array]:
        """Each bearing's radial load, with the unknown directions at their worst."""
        return [np.abs(vector) + size for vector, size in zip(self.directed, self.undirected, strict=True)]


class BearingLoads(NamedTuple):
    """One bearing's loads in N."""

    radial: Array
    axial: Array
    equivalent: Array


@dataclass(frozen=True, eq=False)
class Shaft:
    """A checked mounting with its forces: those of 1 N·m at the output in driving and in coasting, and constant ones.

    ``turns`` is the number of its revolutions in one of the output, and ``torque`` its own torque at that 1 N·m.
    Bearing A's distance counts toward smaller locations, and every other distance toward greater ones.
    """

    name: str
    mounting: Mounting
    turns: Numbers
    torque: Numbers
    driving: tuple[Force, ...]
    coasting: tuple[Force, ...]
    constant: tuple[Force, ...] = ()

    @cached_property
    def _reactions(self) -> list[Reactions]:
        return [Reactions.of(self.mounting, forces) for forces in (self.driving, self.coasting, self.constant)]

    @property
    def bearing_locations(self) -> tuple[Numbers, Numbers]:
        """Where bearings A and B stand, as the forces' distances count."""
        return -self.mounting.a.distance, self.mounting.b.distance

    def forces(self, torque: Array) -> list[Force]:
        """Every force but the bearings', at an output torque that is negative in coasting."""
        forces, size, is_coasting = [], np.abs(torque), torque < 0
        for driving, coasting in zip(self.driving, self.coasting, strict=True):
            across = np.where(is_coasting, coasting.across, driving.across)
            along = np.where(is_coasting, coasting.along, driving.along)
            forces.append(driving._replace(across=across * size, along=along * size))
        return [*forces, *self.constant]

    @property
    def title(self) -> str:
        """The shaft in a sentence, such as ``shaft 2`` or ``pinion shaft``."""
        return shaft_title(self.name).removeprefix("the ")

    @property
    def bearing_names(self) -> list[str]:
        """The names of bearings A and B."""
        return [f"{self.name} bearing {position}" for position in "AB"]

    @property
    def has_thrust(self) -> bool:
        """Whether any force acts along it. None does with spur gears and belts."""
        return any(np.any(force.along) for force in (*self.driving, *self.coasting, *self.constant))

    @property
    def is_proportional(self) -> bool:
        """Whether the equivalent loads are proportional to the torque."""
        is_bent = any(one.preload is not None or (one.thrust and one.f0 is not None) for one in self.mounting)
        return not self.constant and not is_bent

    def loads(self, torque: Array) -> list[BearingLoads]:
        """The loads on bearings A and B at an output torque, which is negative in coasting."""
        driving = np.maximum(torque, 0.0)
        coasting = driving - torque if np.any(torque < 0) else None

        in_driving, in_coasting, constant = self._reactions

        def total(part: Callable[[Reactions], Any]) -> Any:
            value = driving * part(in_driving)
            if coasting is not None:
                value = value + coasting * part(in_coasting)
            return value + part(constant) if self.constant else value

        def radial(at: int) -> Array:
            if not self.constant:
                return total(lambda of: of.sizes[at])
            return np.abs(total(lambda of: of.directed[at])) + total(lambda of: of.undirected[at])

        radials = [radial(0), radial(1)]
        axials = _axial_loads(self.mounting, radials, total(lambda of: of.thrust))
        return [
            BearingLoads(across, along, bearings.dynamic_load(bearing, across, along))
            for bearing, across, along in zip(self.mounting, radials, axials, strict=True)
        ]


def _axial_loads(mounting: Mounting, radials: list[Array], thrust: Array) -> list[Array]:
    """Thrust away from the apex goes to A of a back-to-back pair, and to B of a face-to-face one."""
    arrangement = mounting.a.arrangement
    if arrangement is None:
        return [np.abs(thrust) if bearing.thrust else np.zeros(np.shape(thrust))[()] for bearing in mounting]
    induced_a, induced_b = map(_induced_thrust, mounting, radials)
    on_b = thrust if arrangement == "face-to-face" else -thrust
    return bearings.opposed_axial_loads(induced_a, induced_b, on_b, mounting.a.preload)


def _induced_thrust(bearing: Bearing, radial: Array) -> Array:
    assert bearing.y is not None
    return (bearings.INDUCED_FACTOR if bearing.induced_factor is None else bearing.induced_factor) / bearing.y * radial


def warn_of_overload(name: str, load: Array, capacity: Numbers) -> None:
    """Warn of a load above a gear's or bearing's capacity, which mostly comes from a missing unit."""
    message = f"the {name} carries {{about}} N, more than its capacity of {{about}} N: check the inputs and their units"
    warn((load > capacity) & (capacity > 0), message, load, capacity, code="overload", part=name)


def warn_of_bearing_limits(name: str, bearing: Bearing, load: Array, axial: Array, safety: Array | None) -> None:
    """Warn where a bearing's greatest loads in turning, or its least static safety, pass the limits of the method."""
    warn_of_overload(name, load, bearing.capacity)
    if bearing.thrust and bearing.f0 is not None and bearing.static_capacity is not None:
        bearings.warn_beyond_deep_groove_table(name, axial, bearing.static_capacity, bearing.f0)
    if safety is not None:
        dented = f"{name} passes its static limit, with a static safety of {{about}}: its raceways would be dented"
        warn(safety < 1, dented, safety, code="overload", part=name)
    # The paper's model, with one thrust bearing and X and Y alone, runs up to the capacity by its definition.
    if bearing.arrangement or bearing.y1 is not None or safety is not None:
        heavy = f"{name} carries {{about}} N, over half its capacity of {{about}} N, where ISO 281's life may not hold"
        is_heavy = (load > bearing.capacity / 2) & (load <= bearing.capacity)
        warn(is_heavy, heavy, load, bearing.capacity, code="overload", part=name)
