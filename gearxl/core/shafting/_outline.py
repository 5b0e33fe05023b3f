"""A shaft as it stands on its drawing: steps, bores and notches, at locations in mm from its left end."""

from collections.abc import Iterator, Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cached_property, reduce
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from gearxl.core._guards import Array, Numbers, concerning, finite, non_negative, positive, require, store
from gearxl.core._optional import missing
from gearxl.core.shafting._keys import ParallelKey
from gearxl.core.shafting._section import Section, Surface, section_modulus
from gearxl.core.shafting._steels import ShaftSteel
from gearxl.core.shafts import Force

ELASTIC_MODULUS, POISSON_RATIO = 210_000.0, 0.3
SAME_PLACE = 1e-3
"""Locations that differ by less than this, in mm, are one. A change of units may leave such a difference."""


class Step(NamedTuple):
    """From here on the shaft has this diameter and bore. ``radius`` and ``surface`` are those of the shoulder."""

    location: Numbers
    diameter: Numbers
    bore: Numbers = 0.0
    radius: Numbers | None = None
    surface: Surface | None = None


class Notch(NamedTuple):
    """A notch other than a shoulder, with the inputs of its `Section` and of its `ParallelKey`.

    A groove has a ``depth``, or the ``diameter`` at its root. A notch with given factors may have one.
    """

    kind: str
    location: Numbers
    depth: Numbers | None = None
    diameter: Numbers | None = None
    radius: Numbers | None = None
    width: Numbers | None = None
    factor: Numbers | None = None
    torsion_factor: Numbers | None = None
    keys: Numbers = 1.0
    key_length: Numbers | None = None
    key_strength: Numbers | None = None
    key_height: Numbers | None = None
    has_round_ends: bool = True
    surface: Surface | None = None


class Place(NamedTuple):
    """A section at its location. It ``exists`` for the designs in which a step does change the diameter."""

    location: Numbers
    section: Section
    key: ParallelKey | None = None
    exists: Any = True


class Compliance(NamedTuple):
    """From the left end to a location: the integrals of 1/EI, x/EI and x²/EI, and that of 1/κGA for shear."""

    zeroth: Array
    first: Array
    second: Array
    shear: Array


def _stacked(values: Sequence[Numbers]) -> Array:
    return np.stack(np.broadcast_arrays(*values), axis=-1).astype(float)


@dataclass(frozen=True, eq=False)
class Outline:
    """The shaft ``name``, from its first step to its ``end``. ``steel`` and its strengths are those of a `ShaftSteel`.

    The first step's surface is that of every notch that has none. ``bearing_stiffness`` is each bearing's in N/µm;
    without it they are rigid.

    >>> shaft = Outline("shaft 1", [Step(0, 35), Step(55, 40, radius=1.5)], 200, "C45", notches=[Notch("keyway", 25)])
    >>> [(place.location, place.section.kind) for place in shaft.places]
    [(55, 'shoulder'), (25, 'keyway')]
    """

    name: str
    steps: Sequence[Step]
    end: Numbers
    steel: str
    _: KW_ONLY
    notches: Sequence[Notch] = ()
    tensile_strength: Numbers | None = None
    yield_strength: Numbers | None = None
    heat_treatment_diameter: Numbers | None = None
    elastic_modulus: Numbers = ELASTIC_MODULUS
    bearing_stiffness: Numbers | None = None

    def __post_init__(self) -> None:
        with concerning(self.name):
            for step in self.steps:
                finite("a step's location", step.location)
                positive("a step's diameter", step.diameter)
                wide = "the step at {} mm has a bore of {} mm, but it must be less than its diameter, {} mm"
                is_open = non_negative("a step's bore", step.bore) < step.diameter
                require(is_open, wide, step.location, step.bore, step.diameter)
            for before, step in pairwise(self.steps):
                order = "the step at {} mm follows the one at {} mm, but steps must be listed from left to right"
                require(step.location > before.location + SAME_PLACE, order, step.location, before.location)
            last, early = self.steps[-1].location, "its end is at {} mm, but it must lie beyond its last step, at {} mm"
            require(finite("its end", self.end) > last + SAME_PLACE, early, self.end, last)
            other = "elastic modulus is {} MPa, but only steel shafts are rated, which have 180 000 to 220 000 MPa"
            require((self.elastic_modulus >= 180e3) & (self.elastic_modulus <= 220e3), other, self.elastic_modulus)
            if self.bearing_stiffness is not None:
                store(self, bearing_stiffness=positive("bearing stiffness", self.bearing_stiffness))
            _ = self.material
        _ = self.places

    def require_on(self, part: str, location: Numbers) -> None:
        """Refuse a part that lies beyond an end of the shaft."""
        start = self.steps[0].location
        off = f"{part} at {{}} mm is off {self.name}, which runs from {{}} to {{}} mm"
        require((location > start - SAME_PLACE) & (location < self.end + SAME_PLACE), off, location, start, self.end)

    @cached_property
    def material(self) -> ShaftSteel:
        """The steel, heat treated at the shaft's largest diameter unless another is given."""
        diameter = self.heat_treatment_diameter
        if diameter is None:
            diameter = reduce(np.maximum, (step.diameter for step in self.steps))
        return ShaftSteel(self.steel, diameter, self.tensile_strength, self.yield_strength)

    def size_at(self, location: Numbers) -> tuple[Numbers, Numbers]:
        """The diameter and the bore. At a step they are those of its weaker side."""
        diameter, bore = self.steps[0].diameter, self.steps[0].bore
        for step in self.steps[1:]:
            applies = location > step.location - SAME_PLACE
            if np.any(is_at_step := applies & (location < step.location + SAME_PLACE)):
                is_stronger = section_modulus(step.diameter, step.bore) > section_modulus(diameter, bore)
                applies = applies & ~np.logical_and(is_at_step, is_stronger)
            diameter, bore = _chosen(applies, step.diameter, diameter), _chosen(applies, step.bore, bore)
        return diameter, bore

    @property
    def step_ends(self) -> list[Numbers]:
        """The location at which each step ends."""
        return [*(step.location for step in self.steps[1:]), self.end]

    def diameters_between(self, left: Numbers, right: Numbers) -> tuple[Array, Array]:
        """Those of the thinnest and of the thickest step between two locations."""
        within = [
            np.where((step.location < right) & (end > left), step.diameter, np.nan)
            for step, end in zip(self.steps, self.step_ends, strict=True)
        ]
        return reduce(np.fmin, within), reduce(np.fmax, within)

    def room_at(self, location: Numbers) -> Array:
        """The distance to the nearest shoulder or end of the shaft."""
        room = np.minimum(location - self.steps[0].location, self.end - location)
        for before, step in pairwise(self.steps):
            room = np.where(step.diameter != before.diameter, np.minimum(room, np.abs(step.location - location)), room)
        return room

    def _surface(self, own: Surface | None) -> Surface:
        return own or self.steps[0].surface or Surface()

    def plain(self, location: Numbers) -> Place:
        """The section at a location, as if it had no notch."""
        diameter, bore = self.size_at(location)
        return Place(location, Section("plain", diameter, self.material, bore=bore, surface=self._surface(None)))

    @cached_property
    def places(self) -> list[Place]:
        """The shoulders, and then the other notches."""
        return [*self._shoulders(), *map(self._place, self.notches)]

    @property
    def bore_steps(self) -> list[Numbers]:
        """The locations at which the bore changes."""
        return [step.location for before, step in pairwise(self.steps) if np.any(step.bore != before.bore)]

    def _shoulders(self) -> Iterator[Place]:
        for before, step in pairwise(self.steps):
            exists, is_smaller = step.diameter != before.diameter, step.diameter < before.diameter
            if np.any(exists):
                with concerning(f"{self.name}'s shoulder{_at(step.location)}"):
                    section = Section(
                        "shoulder",
                        np.minimum(step.diameter, before.diameter),
                        self.material,
                        bore=_chosen(is_smaller, step.bore, before.bore),
                        larger_diameter=np.maximum(step.diameter, before.diameter),
                        radius=step.radius,
                        surface=self._surface(step.surface),
                    )
                yield Place(step.location, section, exists=exists)

    def _place(self, notch: Notch) -> Place:
        self.require_on(f"the {notch.kind}", notch.location)
        outer, bore = self.size_at(notch.location)
        with concerning(f"{self.name}'s {notch.kind}{_at(notch.location)}"):
            section = Section(
                notch.kind,
                _root_diameter(notch, outer),
                self.material,
                bore=bore,
                larger_diameter=outer,
                radius=notch.radius,
                width=notch.width,
                keys=notch.keys,
                factor=notch.factor,
                torsion_factor=notch.torsion_factor,
                surface=self._surface(notch.surface),
            )
            return Place(notch.location, section, _key(notch, section))

    @cached_property
    def _segments(self) -> tuple[Array, Array, Array, Array]:
        """Each step's start, end, 1/EI and 1/κGA, on a last axis. κ is Cowper's."""
        starts = _stacked([step.location for step in self.steps])
        ends = _stacked(self.step_ends)
        outer = _stacked([step.diameter for step in self.steps]) ** 2
        inner = _stacked([step.bore for step in self.steps]) ** 2
        modulus, ratio = np.asarray(self.elastic_modulus)[..., None], POISSON_RATIO
        shape = 6 * (1 + ratio) / (7 + 6 * ratio + (20 + 12 * ratio) * inner * outer / (outer + inner) ** 2)
        in_shear = shape * modulus / (2 + 2 * ratio) * np.pi / 4 * (outer - inner)
        return starts, ends, 64 / (np.pi * modulus * (outer**2 - inner**2)), 1 / in_shear

    def compliance(self, location: Numbers) -> Compliance:
        """All that the slope and the deflection at a location need to know of the shaft."""
        if np.ndim(location):
            return self._compliance(location)
        if (key := float(location)) not in self._compliances:
            self._compliances[key] = self._compliance(location)
        return self._compliances[key]

    @cached_property
    def _compliances(self) -> dict[float, Compliance]:
        """Those of single locations, which the search for the largest torque asks for again and again."""
        return {}

    def _compliance(self, location: Numbers) -> Compliance:
        starts, ends, bending, shear = self._segments
        reached = np.minimum(np.maximum(np.asarray(location)[..., None], starts), ends)
        length, middle = reached - starts, (reached + starts) / 2
        turn, ones = length * bending, np.ones(starts.shape[-1])
        second = turn * (middle**2 + length**2 / 12)
        return Compliance(turn @ ones, (turn * middle) @ ones, second @ ones, (length * shear) @ ones)


class Drawing(NamedTuple):
    """What is known of a shaft besides its gears and bearings.

    It has an ``outline`` if its steps are given. ``loads`` are the constant forces on it, and ``coupling`` is the
    location at which the train's torque enters the first shaft or leaves the last.
    """

    outline: Outline | None = None
    loads: tuple[Force, ...] = ()
    coupling: Numbers | None = None


def _chosen(is_first: Any, first: Numbers, second: Numbers) -> Numbers:
    """As `numpy.where`, but a choice that is one for all designs costs nothing."""
    if np.ndim(is_first):
        return np.where(is_first, first, second)
    return first if is_first else second


def _at(location: Numbers) -> str:
    return "" if np.ndim(location) else f" at {location:g} mm"


def _root_diameter(notch: Notch, outer: Numbers) -> Numbers:
    if notch.kind in ("keyway", "press fit"):
        return outer
    if notch.depth is not None:
        return outer - 2 * positive("depth", notch.depth)
    if notch.diameter is None:
        if notch.kind == "notch":
            return outer
        raise missing(f"for a {notch.kind}", "depth", "diameter")
    fits = notch.diameter <= outer + SAME_PLACE if notch.kind == "notch" else notch.diameter < outer
    require(fits, "its diameter at the root is {} mm, but the shaft has {} mm there", notch.diameter, outer)
    return notch.diameter


def _key(notch: Notch, section: Section) -> ParallelKey | None:
    if notch.key_length is None and notch.key_strength is None:
        return None
    if notch.key_length is None or notch.key_strength is None:
        raise missing("for the key's pressure", "key length" if notch.key_length is None else "key strength")
    sizes = {"width": notch.width, "height": notch.key_height, "depth": notch.depth}
    return ParallelKey(section, notch.key_length, notch.key_strength, has_round_ends=notch.has_round_ends, **sizes)
