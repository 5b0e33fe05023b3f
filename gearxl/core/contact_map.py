"""A contact pattern estimated from a spiral bevel pair's design, for those who have no contact solver.

The pair is replaced by its virtual helical gears at the middle of the face (Tredgold), whose every length grows in
proportion to the cone distance. Inclined lines of contact cross the plane of action, one base pitch apart. Each slice
of a line is an independent spring behind the gap that crowning leaves, and at every instant all springs together
carry the torque. Edge contact, the deflection of shafts and bearings, and dynamic loads are left out.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from gearxl.core import hertz
from gearxl.core._gearing import pitch_line_speed
from gearxl.core._guards import Array, between, non_negative, positive, quiet, require, store, warn, whole
from gearxl.core._involute import transverse_angle
from gearxl.core.bevel import GearSet
from gearxl.core.blank import usual_shift
from gearxl.core.equivalent_gears import EquivalentGears, equivalent_gears, path_to_tip
from gearxl.core.pattern import Pattern

__all__ = ["Mesh"]

STIFFNESS = 14.0
"""A steel tooth pair's stiffness c′ in N/(mm·µm). It and the three defaults below are assumed, not from a source."""
LENGTHWISE_CROWNING_PER_WIDTH = 1.0
"""The default, in µm for each mm of face width."""
PROFILE_CROWNING_PER_MODULE = 5.0
"""The default, in µm for each mm of mean normal module."""
ROWS, COLUMNS = 32, 48
MOST_POINTS = 250_000

_PHASES, _SLICES, _MOST_PAIRS = 96, 40, 12


@dataclass(frozen=True, eq=False)
class Mesh:
    """One pair of gears, with plain numbers as its inputs, and the shape of its flanks.

    The crownings are the gap of both flanks together in µm: ``lengthwise_crowning`` at half the face width from the
    pattern's centre, and ``profile_crowning`` at both ends of the path of contact. The centre lies ``pattern_offset``
    mm from mid-face toward the heel. The addenda are ``addendum_factor`` ± ``profile_shift`` mean normal modules.
    """

    gears: GearSet
    lengthwise_crowning: float
    profile_crowning: float
    pattern_offset: float
    profile_shift: float
    addendum_factor: float

    def __init__(
        self,
        gears: GearSet,
        lengthwise_crowning: float | None = None,
        profile_crowning: float | None = None,
        pattern_offset: float | None = None,
        profile_shift: float | None = None,
        addendum_factor: float = 1.0,
    ) -> None:
        """None takes the default: crownings in proportion to the tooth, no offset, and a long pinion addendum."""
        if lengthwise_crowning is None:
            lengthwise_crowning = float(LENGTHWISE_CROWNING_PER_WIDTH * gears.face_width)
        if profile_crowning is None:
            profile_crowning = float(PROFILE_CROWNING_PER_MODULE * gears.mean_normal_module)
        if profile_shift is None:
            profile_shift = float(usual_shift(gears))
        half_face = float(gears.face_width) / 2
        store(
            self,
            gears=gears,
            lengthwise_crowning=non_negative("lengthwise crowning", lengthwise_crowning),
            profile_crowning=non_negative("profile crowning", profile_crowning),
            pattern_offset=between("pattern offset", pattern_offset or 0.0, -half_face, half_face),
            profile_shift=between("profile shift", profile_shift, -1, 1, "()"),
            addendum_factor=positive("addendum factor", addendum_factor),
        )
        for name, value in (("lengthwise crowning", lengthwise_crowning), ("profile crowning", profile_crowning)):
            warn(0 < value < 0.5, f"{name} is {{}} µm, which is almost none: if mm were meant, give the unit", value)
        is_idle = lengthwise_crowning == 0 and self.pattern_offset != 0
        warn(is_idle, "pattern offset has no effect while the lengthwise crowning is 0")
        ratio = self.transverse_contact_ratio + self.face_contact_ratio
        require(ratio > 1, "the total contact ratio is {}, but teeth that stay in contact need more than 1", ratio)
        require(ratio < _MOST_PAIRS, f"the total contact ratio is {{}}, but it must be below {_MOST_PAIRS}", ratio)

    @cached_property
    def _section(self) -> EquivalentGears:
        """The virtual pair in the transverse section at mid-face, where the path of contact has its true length."""
        gears, shift, addendum = self.gears, self.profile_shift, self.addendum_factor
        angles = gears.spiral_angle, gears.pressure_angle, gears.shaft_angle
        normal = equivalent_gears(
            gears.pinion_teeth, gears.gear_teeth, gears.mean_normal_module, *angles, shift, addendum
        )
        cosine = np.cos(np.radians(gears.spiral_angle))
        angle = transverse_angle(np.radians(gears.pressure_angle), cosine)
        pinion, gear, module = normal.pinion_teeth * cosine**3, normal.gear_teeth * cosine**3, normal.module / cosine
        approach = module * path_to_tip(gear, (addendum - shift) * cosine, np.sin(angle))
        recess = module * path_to_tip(pinion, (addendum + shift) * cosine, np.sin(angle))
        section = EquivalentGears(pinion, gear, module, np.degrees(angle), approach, recess)
        least = min(section.curvature_radii(-approach)[0], section.curvature_radii(recess)[1])
        require(least > 0, "the teeth interfere at a root, with profile shift {}: change it, or use more teeth", shift)
        return section

    @cached_property
    def _cos_pressure(self) -> float:
        return math.cos(math.radians(self._section.pressure_angle))

    @cached_property
    def _base_helix(self) -> float:
        """The angle in radians between a line of contact and the face: tan βb = tan β cos αt."""
        return math.atan(math.tan(math.radians(self.gears.spiral_angle)) * self._cos_pressure)

    def _size(self, face: Array) -> Array:
        """The cone distance over the mean one, at a distance from mid-face toward the heel."""
        return 1 + face / self.gears.mean_cone_distance

    def _lead(self, face: Array) -> Array:
        """How far along the path a line of contact lies ahead of its point at mid-face, in mid-face lengths."""
        return self.gears.mean_cone_distance * math.tan(self._base_helix) * np.log(self._size(face))

    @property
    def transverse_contact_ratio(self) -> float:
        """The path of contact over the transverse base pitch."""
        return float(self._section.contact_ratio)

    @property
    def face_contact_ratio(self) -> float:
        """The lead of a line of contact from toe to heel, over the transverse base pitch."""
        return float(np.ptp(self._lead(self._face_ends)) / self._section.base_pitch)

    @property
    def _face_ends(self) -> Array:
        return np.array([-0.5, 0.5]) * self.gears.face_width

    def _gap(self, face: Array, path: Array) -> Array:
        """The unloaded gap in µm."""
        approach, recess = self._section.approach, self._section.recess
        lengthwise = (2 * (face - self.pattern_offset) / self.gears.face_width) ** 2
        profile = ((2 * path + approach - recess) / (approach + recess)) ** 2
        return self.lengthwise_crowning * lengthwise + self.profile_crowning * profile

    def _lines(self, phases: Array) -> tuple[Array, Array, Array]:
        """Slices of all lines in contact, with a row for each phase: their face and path positions, and widths."""
        section, (toe, heel) = self._section, self._face_ends
        pairs = np.arange(math.ceil(self.transverse_contact_ratio + self.face_contact_ratio) + 1)
        first = np.floor((-section.approach - self._lead(heel)) / section.base_pitch)
        middles = (phases[:, None, None] + first + pairs[:, None]) * section.base_pitch
        # Each line is cut to the part between the ends of the path, so that its length changes smoothly with the phase.
        cone = self.gears.mean_cone_distance
        rate = cone * max(math.tan(self._base_helix), 1e-12)
        start, end = (
            np.clip(cone * np.expm1(np.minimum((limit - middles) / rate, 1.0)), toe, heel)
            for limit in (-section.approach, section.recess)
        )
        face = start + (end - start) * _midpoints(_SLICES)
        slices = face, middles + self._lead(face), np.broadcast_to((end - start) / _SLICES, face.shape)
        face, path, width = (array.reshape(len(phases), -1) for array in slices)
        return face, path, width

    @cached_property
    def _phases(self) -> Array:
        """Instants of a mesh cycle, as shares of it: even steps, and both sides of each jump or kink in the load."""
        ends = np.array([[-self._section.approach], [self._section.recess]])
        corners = (ends - self._lead(self._face_ends)).ravel() / self._section.base_pitch
        return np.unique(np.concatenate([_midpoints(_PHASES), corners - 1e-6, corners + 1e-6]) % 1)

    @cached_property
    def _springs(self) -> tuple[Array, Array, Array, np.ndarray]:
        """The phases with contact; for each, its slices' summed stiffness and preload in the order in which they touch;
        and the force at which each touches, as the imaginary part beside its phase's number, so that all are sorted.
        """
        face, path, width = self._lines(self._phases)
        known = width.any(axis=1)
        face, path, width = face[known], path[known], width[known]
        size = self._size(face)
        touch = self._gap(face, path) / size
        order = touch.argsort(axis=1)
        touch, each = (np.take_along_axis(values, order, axis=1) for values in (touch, STIFFNESS * size**2 * width))
        stiffness, preload = each.cumsum(axis=1), (each * touch).cumsum(axis=1)
        forces = np.cumsum((stiffness - each) * np.diff(touch, axis=1, prepend=0.0), axis=1)
        steps = np.arange(len(forces))[:, None] + 1j * forces
        return self._phases[known], stiffness.ravel(), preload.ravel(), steps.ravel()

    def _load(self, forces: Array, face: Array, path: Array) -> Array:
        """The load intensity in N/mm as the contact passes each point, with a row for each force at mid-face."""
        phases, stiffness, preload, steps = self._springs
        count = len(phases)
        last = np.searchsorted(steps, np.arange(count) + 1j * forces, side="right") - 1
        approaches = (forces + preload[last]) / stiffness[last]
        phase = ((path - self._lead(face)) / self._section.base_pitch - phases[0]) % 1 + phases[0]
        before, beyond = np.divmod(np.interp(phase, np.append(phases, phases[0] + 1), np.arange(count + 1)), 1)
        first, second = (np.take_along_axis(approaches, (before.astype(int) + at) % count, axis=1) for at in (0, 1))
        approach = first + beyond * (second - first)
        return STIFFNESS * np.maximum(approach * self._size(face) - self._gap(face, path), 0.0)

    def _grid(self, rows: int, columns: int, side: int) -> tuple[Array, Array]:
        """The cells' centres on the face and the path, row by row from the pinion's (0) or the gear's (1) root."""
        section = self._section
        shares = _midpoints(rows)[::-1] if side else _midpoints(rows)
        along = shares * (section.approach + section.recess) - section.approach
        face, path = np.meshgrid((_midpoints(columns) - 0.5) * self.gears.face_width, along)
        return face.ravel(), path.ravel()

    def _cell(self, count: int) -> float:
        """The size of one of ``count`` equal cells of the plane of action."""
        return float(self.gears.face_width * (self._section.approach + self._section.recess) / count)

    def _areas(self, face: Array, path: Array, side: int) -> Array:
        """The flank area that each point of a row stands for. An involute's arc grows by ρ / r_b along the path."""
        base_radius = (self._section.pinion_radius, self._section.gear_radius)[side] * self._cos_pressure
        stretch = self._section.curvature_radii(path)[side] / (base_radius * math.cos(self._base_helix))
        return self._cell(face.shape[-1]) * self._size(face) * stretch

    def _contacts(
        self, torques: Array, speeds: Array, face: Array, path: Array, modulus: float, *, is_whole: bool = True
    ) -> dict[str, Array]:
        """A pattern's columns of contact, with a row of points for each torque and speed.

        The load is scaled so that a row carries its torque. Only a grid that ``is_whole`` must nearly do so by itself.
        """
        section, size, mean_radius = self._section, self._size(face), self.gears.gear_mean_radius
        forces = 1000 * non_negative("output torque", torques)[:, None] / (mean_radius * self._cos_pressure)
        load = np.where(forces > 0, self._load(forces, face, path), 0.0)
        carried = (load * size).sum(axis=1, keepdims=True) * self._cell(face.shape[1]) / (section.base_pitch * forces)
        if is_whole:
            advice = "for the contact at this torque: use more rows and columns"
            require((carried > 0) | (forces == 0), f"the contact map's grid is too coarse {advice}")
            warn(np.abs(carried - 1) > 0.05, f"the contact map's grid is coarse {advice}")
        load = np.where(carried > 0, load / carried, 0.0)
        radii = section.curvature_radii(path)
        radius = size / (1 / radii[0] + 1 / radii[1]) / math.cos(self._base_helix)
        pressure = hertz.peak_pressure(load, radius, modulus)
        pitch_speed = pitch_line_speed(positive("output speed", speeds)[:, None], 2 * mean_radius)
        return {
            "pressure": pressure,
            "speed_1": pitch_speed * size * radii[0] / section.pinion_radius,
            "speed_2": pitch_speed * size * radii[1] / section.gear_radius,
            "radius": radius,
            "half_width": hertz.half_width(pressure, radius, modulus),
            "load_intensity": load,
        }

    @quiet
    def pattern(
        self,
        gear_torque: float,
        gear_speed: float,
        member: Literal["pinion", "gear"],
        rows: int = ROWS,
        columns: int = COLUMNS,
        reduced_modulus: float = hertz.STEEL_REDUCED_MODULUS,
    ) -> Pattern:
        """The pattern on one member's flank, when this mesh puts ``gear_torque`` N·m on a gear at ``gear_speed`` rpm.

        The points are the centres of ``rows`` × ``columns`` cells, row by row from the root. Face positions run from
        the toe. Profile positions run along the mid-face profile from its lowest point of contact. Speed 1 is the
        pinion's for both members.
        """
        require(member in ("pinion", "gear"), 'member must be "pinion" or "gear"')
        count = whole("rows", rows, 2) * whole("columns", columns, 2)
        require(count <= MOST_POINTS, f"rows × columns is {{}}, but it must be at most {MOST_POINTS}", count)
        section, side = self._section, int(member == "gear")
        face, path = (values[None] for values in self._grid(int(rows), int(columns), side))
        base_radius = (section.pinion_radius, section.gear_radius)[side] * self._cos_pressure
        lowest = section.curvature_radii(section.recess if side else -section.approach)[side]
        rolled = section.recess - path if side else path + section.approach
        return Pattern(
            **self._contacts(np.array([gear_torque]), np.array([gear_speed]), face, path, reduced_modulus),
            area=self._areas(face, path, side),
            face_position=face + self.gears.face_width / 2,
            profile_position=rolled * (lowest + rolled / 2) / base_radius,
        )


@quiet
def patterns_by_case(
    mesh: Mesh, torques: Array, speeds: Array, points: np.ndarray, modulus: float
) -> tuple[Pattern, Array]:
    """The pinion's patterns in several load cases as one, and the area on the gear of each of its points.

    ``points`` has a row for each case, with the numbers of those points of the usual grid that stand for all of it.
    """
    face, path = (values[points] for values in mesh._grid(ROWS, COLUMNS, 0))
    contacts = mesh._contacts(torques, speeds, face, path, modulus, is_whole=points.shape[1] == ROWS * COLUMNS)
    return Pattern(**contacts, area=mesh._areas(face, path, 0), rows=points + 1), mesh._areas(face, path, 1)


def _midpoints(count: int) -> Array:
    return (np.arange(count) + 0.5) / count
