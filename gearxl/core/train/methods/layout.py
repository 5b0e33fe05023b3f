"""Doubts about a layout that cannot be built, which mostly comes from a wrong sign or location.

Gears are taken as their pitch cones or cylinders, and bearings as narrow rings. So only a clear collision is found.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations, product
from typing import Any, NamedTuple

import numpy as np

from gearxl.core._guards import Numbers, quiet, warn
from gearxl.core.bearings import TAPERED_X, pitch_diameter_of
from gearxl.core.bevel import GearSet
from gearxl.core.shafts import Shaft
from gearxl.core.train.loads import LoadedTrain
from gearxl.core.train.method import Method, Requirement
from gearxl.core.train.parts import GEAR, PINION, Seat, Stage, Train

_LEAST_WIDTH = 0.13
"""Of a bearing, over its outside diameter. Only thin-section bearings are narrower."""
_LEAST_FACE = 0.15
"""Of a gear whose face width is not known, over its pitch diameter."""


class _Body(NamedTuple):
    """The stretch of a shaft that a gear or a bearing takes up, and its outer ``radius``. All are in mm."""

    name: str
    middle: Numbers
    width: Numbers
    radius: Numbers

    def overlaps(self, other: "_Body", shift: Numbers = 0.0) -> Any:
        """Whether the two share some of the length, once the other is moved by ``shift``."""
        return np.abs(other.middle + shift - self.middle) < (self.width + other.width) / 2 - 1e-6


class Clash(NamedTuple):
    """Two ``bearings`` of different shafts, ``where`` they cannot both stand, and the doubt's text and part."""

    bearings: tuple[str, str]
    where: Any
    text: str
    part: str
    values: tuple[Numbers, ...] = ()


class Layout(Method):
    """Looks for gears and bearings that take up the same space."""

    def review(self, loaded: LoadedTrain, required: Requirement | None) -> None:
        check_against_gears(loaded.train)
        for shaft in loaded.train.shafts:
            _check_span(shaft)
        for clash in clashes(loaded.train):
            warn(clash.where, clash.text, *clash.values, code="layout", part=clash.part)


@quiet
def check_against_gears(train: Train) -> None:
    """Raise a doubt for each gear or bearing that runs into a gear."""
    gears: dict[str, list[_Body]] = {}
    for stage in train.stages:
        for member, seat in stage.seats.items():
            gears.setdefault(seat.shaft, []).append(_gear(stage, member, seat))
    for name, seat, diameter in train.lone_gears:
        gears.setdefault(seat.shaft, []).append(_Body(name, seat.location, _LEAST_FACE * diameter, diameter / 2))
    for on_shaft in gears.values():
        for one, other in combinations(on_shaft, 2):
            text = f"the {one.name} and the {other.name} overlap on their shaft. Check their locations"
            warn(one.overlaps(other), text, code="layout", part=one.name)
    for shaft in train.shafts:
        for ring in _rings(shaft):
            for gear in gears.get(shaft.name, ()):
                text = f"{ring.name} lies inside the teeth of the {gear.name}. Check where it stands"
                warn(ring.overlaps(gear) & (shaft.turns != 0), text, code="layout", part=ring.name)
    for stage in train.stages:
        if stage.is_bevel:
            for pinion in stage.shares:
                _check_cones(train, stage, pinion)


@quiet
def _check_span(shaft: Shaft) -> None:
    a, b = _rings(shaft)
    text = f"{a.name} and {b.name} overlap on their shaft. Check where they stand"
    if shaft.mounting.a.arrangement:
        text += ". A pair is measured to its load centres"
    is_short = b.middle - a.middle < (a.width + b.width) / 2
    warn(is_short & (shaft.turns != 0), text, code="layout", part=shaft.title)


@quiet
def clashes(train: Train) -> list[Clash]:
    """A test for each two bearings of the shafts of one mesh."""
    found: list[Clash] = []
    for stage in train.stages:
        for pinion in stage.shares:
            first, second = (train.shaft_of(stage, member) for member in (pinion, GEAR))
            if first is None or second is None:
                continue
            if stage.is_bevel:
                found += _through_apex(stage, {pinion: first, GEAR: second})
            else:
                found += _side_by_side(stage, first, second)
    return found


def pitch_angle_of(gears: GearSet, member: str) -> Numbers:
    """In radians."""
    return np.radians(gears.gear_pitch_angle if member == GEAR else gears.pinion_pitch_angle)


def _gear(stage: Stage, member: str, seat: Seat) -> _Body:
    gears, name = stage.gears, stage.name_of(member)
    if isinstance(gears, GearSet):
        angle = pitch_angle_of(gears, member)
        return _Body(name, seat.location, gears.face_width * np.abs(np.cos(angle)), gears.cone_distance * np.sin(angle))
    shape = gears.gear if member == GEAR else gears.pinion
    return _Body(name, seat.location, shape.face_width, shape.tip_diameter / 2)


def _rings(shaft: Shaft) -> list[_Body]:
    """The load centres of a back-to-back pair lie outside its rings, and those of a face-to-face pair between them."""
    rings = []
    each = zip(shaft.bearing_names, shaft.mounting, shaft.bearing_locations, (1, -1), strict=True)
    for name, bearing, middle, inward in each:
        diameter = pitch_diameter_of(bearing)
        if bearing.arrangement and bearing.y is not None and diameter is not None:
            offset = diameter / 2 * TAPERED_X / bearing.y
            middle = middle + inward * (offset if bearing.arrangement == "back-to-back" else -offset)
        outside = 0.0 if bearing.outside_diameter is None else bearing.outside_diameter
        rings.append(_Body(name, middle, _LEAST_WIDTH * outside, outside / 2))
    return rings


@dataclass(frozen=True)
class _Cone:
    """A bevel gear on its ``seat``, with its pitch ``angle`` in radians."""

    gears: GearSet
    angle: Numbers
    seat: Seat

    def from_apex(self, location: Numbers) -> Numbers:
        """How far a place on the shaft lies from the apex, toward the gear. Beyond the apex this is negative."""
        return self.gears.mean_cone_distance * np.cos(self.angle) - self.seat.apex * (location - self.seat.location)

    def depth_of(self, along: Numbers, across: Numbers) -> Numbers:
        """How far a point lies behind the gear's front, in mm along its axis. It is 0 outside the gear's rim."""
        toe = (self.gears.cone_distance - self.gears.face_width) * np.sin(self.angle)
        front = np.maximum(across, toe) / np.tan(self.angle)
        return np.where(across < self.gears.cone_distance * np.sin(self.angle), along - front, 0.0)


def _check_cones(train: Train, stage: Stage, pinion: str) -> None:
    gears = stage.gears
    sine, cosine = np.sin(np.radians(gears.shaft_angle)), np.cos(np.radians(gears.shaft_angle))
    for member, mate in ((pinion, GEAR), (GEAR, pinion)):
        shaft = train.shaft_of(stage, member)
        if shaft is None or mate not in stage.seats:
            continue
        own, other = (_Cone(gears, pitch_angle_of(gears, one), stage.seats[one]) for one in (member, mate))
        for ring in _rings(shaft):
            # The edge of the ring on the mate's side, along and across the mate's axis.
            along = own.from_apex(ring.middle)
            depth = other.depth_of(along * cosine + ring.radius * sine, np.abs(along * sine - ring.radius * cosine))
            text = (
                f"{ring.name} runs {{about}} mm into the {stage.name_of(mate)}. Check where it stands. "
                "A missing minus sign can put a bearing on the wrong side of its gear"
            )
            is_inside = (depth > 0) & (other.angle < np.pi / 2) & (shaft.turns != 0)
            warn(is_inside, text, depth, code="layout", part=ring.name)


def _through_apex(stage: Stage, shafts: dict[str, Shaft]) -> Iterator[Clash]:
    beyond = []
    for member, shaft in shafts.items():
        cone = _Cone(stage.gears, pitch_angle_of(stage.gears, member), stage.seats[member])
        beyond.append([(ring.name, (cone.from_apex(ring.middle) < 0) & (shaft.turns != 0)) for ring in _rings(shaft)])
    text = (
        f"the shafts of the {stage.name_of(next(iter(shafts)))} and of its gear both pass through the apex, so "
        "they would cross. Check on which side of its gear each bearing stands"
    )
    for (one, is_one_beyond), (other, is_other_beyond) in product(*beyond):
        yield Clash((one, other), is_one_beyond & is_other_beyond, text, stage.name or "shafts")


def _side_by_side(stage: Stage, first: Shaft, second: Shaft) -> Iterator[Clash]:
    shift, centres = stage.seats[PINION].location - stage.seats[GEAR].location, stage.gears.working_centre_distance
    for ring, other in product(_rings(first), _rings(second)):
        text = f"{ring.name} and {other.name} stand side by side, and are too large for shafts {{about}} mm apart"
        is_touching = ring.overlaps(other, shift) & (ring.radius + other.radius > centres)
        yield Clash((ring.name, other.name), is_touching, text, ring.name, (centres,))
