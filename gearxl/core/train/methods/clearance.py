"""Doubts about gears and shafts of a train that run into each other in space. Lengths are in mm.

Each gear and each step of a shaft is a cylinder. Between parallel shafts the test is exact. Between others it finds
only an axis that passes through a part. The last axis of a point or a direction holds its three coordinates.
"""

from collections.abc import Iterator
from functools import reduce
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np

from gearxl.core._guards import Array, Numbers, quiet, warn
from gearxl.core.bevel import GearSet
from gearxl.core.shafting import SAME_PLACE
from gearxl.core.shafts import Shaft
from gearxl.core.train.loads import LoadedTrain
from gearxl.core.train.method import Method, Requirement
from gearxl.core.train.methods.layout import pitch_angle_of
from gearxl.core.train.parts import GEAR, MEMBERS, PINION, Stage, Train

_PARALLEL = 1e-9


class _Frame(NamedTuple):
    """A shaft's point of location 0, its direction to the right, and the direction of its angle 0."""

    origin: Array
    right: Array
    zero: Array


class _Cylinder(NamedTuple):
    left: Numbers
    right: Numbers
    radius: Numbers


class _Solid(NamedTuple):
    """A gear with its ``stage``, or a shaft."""

    name: str
    cylinders: list[_Cylinder]
    stage: Stage | None = None


class _Line(NamedTuple):
    """One shaft's axis as another sees it. At the location t on the first, the location on the other is
    ``start`` + ``cosine`` t. The square of the distance from the other is ``gap``² + ``sine``² (t − ``nearest``)².
    """

    start: Array
    cosine: Array
    sine: Array
    gap: Array
    nearest: Array


class Clearance(Method):
    """Looks at the shafts whose bearings are given, as far as they follow each other."""

    @quiet
    def review(self, loaded: LoadedTrain, required: Requirement | None) -> None:
        train = loaded.train
        for frames in _placed(train):
            solids = {shaft: list(_solids(train, shaft)) for shaft in frames}
            for first, second in combinations(frames, 2):
                there, back = _line(frames[first], frames[second]), _line(frames[second], frames[first])
                joining = {solid.stage for solid in solids[first]} & {solid.stage for solid in solids[second]} - {None}
                for one in (solid for solid in solids[first] if solid.stage not in joining):
                    for other in (solid for solid in solids[second] if solid.stage not in joining):
                        collides = _enters(one, other, there)
                        if np.any(there.sine > _PARALLEL):
                            collides = collides | _enters(other, one, back)
                        text = (
                            f"{one.name} runs into {other.name}. Check their locations and sizes, the apexes and the "
                            "mesh angles"
                        )
                        warn(collides, text, code="layout", part=one.name.removeprefix("the "))


def _times(length: Numbers, direction: Array) -> Array:
    return np.asarray(length)[..., None] * direction


def _dot(one: Array, other: Array) -> Array:
    return (one * other).sum(axis=-1)


def _placed(train: Train) -> Iterator[dict[Shaft, _Frame]]:
    """The frames of each run of shafts. One stage alone has nothing to run into but its own mate."""
    if len(train.stages) == 1:
        return
    frames: dict[Shaft, _Frame] = {}
    for stage in train.stages:
        first, second = (train.shaft_of(stage, member) for member in MEMBERS)
        if first is None or second is None:
            yield frames
            frames = {}
            continue
        frame = frames.setdefault(first, _Frame(np.zeros(3), *np.eye(3)[:2]))
        frames[second] = _next_frame(frame, stage, np.angle(first.driving[-1].offset))
    yield frames


def _next_frame(frame: _Frame, stage: Stage, mesh_angle: Numbers) -> _Frame:
    gears, pinion, gear = stage.gears, stage.seats[PINION], stage.seats[GEAR]
    to_mesh = _times(np.cos(mesh_angle), frame.zero) + _times(np.sin(mesh_angle), np.cross(frame.right, frame.zero))
    if not isinstance(gears, GearSet):
        shift = _times(pinion.location - gear.location, frame.right) + _times(gears.working_centre_distance, to_mesh)
        return _Frame(frame.origin + shift, frame.right, -to_mesh)
    sine, cosine = np.sin(np.radians(gears.shaft_angle)), np.cos(np.radians(gears.shaft_angle))
    apex_to_pinion = _times(-pinion.apex, frame.right)
    right = _times(-gear.apex, _times(cosine, apex_to_pinion) + _times(sine, to_mesh))
    on_first, on_second = (
        seat.location + seat.apex * gears.mean_cone_distance * np.cos(pitch_angle_of(gears, member))
        for member, seat in ((PINION, pinion), (GEAR, gear))
    )
    origin = frame.origin + _times(on_first, frame.right) - _times(on_second, right)
    return _Frame(origin, right, _times(sine, apex_to_pinion) - _times(cosine, to_mesh))


def _solids(train: Train, shaft: Shaft) -> Iterator[_Solid]:
    """A shaft without steps is as thick as its smaller bearing's bore, and ends at its bearings."""
    for stage in train.stages:
        for member, seat in stage.seats.items():
            if seat.shaft == shaft.name:
                width, radius = _gear_size(stage.gears, member)
                cylinder = _Cylinder(seat.location - width / 2, seat.location + width / 2, radius)
                yield _Solid(f"the {stage.name_of(member)}", [cylinder], stage)
    if (outline := train.drawings[shaft.name].outline) is None:
        bores = [bearing.bore for bearing in shaft.mounting if bearing.bore is not None] or [0.0]
        yield _Solid(shaft.name, [_Cylinder(*shaft.bearing_locations, reduce(np.minimum, bores) / 2)])
        return
    steps = zip(outline.steps, outline.step_ends, strict=True)
    yield _Solid(shaft.name, [_Cylinder(step.location, end, step.diameter / 2) for step, end in steps])


def _gear_size(gears: Any, member: str) -> tuple[Numbers, Numbers]:
    """The width along the shaft, and the radius. A bevel gear has that of its mean pitch circle."""
    if isinstance(gears, GearSet):
        angle = pitch_angle_of(gears, member)
        return gears.face_width * np.abs(np.cos(angle)), gears.mean_cone_distance * np.sin(angle)
    shape = getattr(gears, member)
    return shape.face_width, shape.tip_diameter / 2


def _line(own: _Frame, other: _Frame) -> _Line:
    offset = own.origin - other.origin
    start, cosine = _dot(offset, other.right), _dot(own.right, other.right)
    across, drift = offset - _times(start, other.right), own.right - _times(cosine, other.right)
    sine = np.linalg.norm(drift, axis=-1)
    nearest = np.where(sine > _PARALLEL, -_dot(across, drift) / sine**2, 0.0)
    return _Line(start, cosine, sine, np.linalg.norm(across + _times(nearest, drift), axis=-1), nearest)


def _enters(one: _Solid, other: _Solid, line: _Line) -> Any:
    """Whether the point of one solid's axis that is nearest to the other lies within their joint reach."""
    found: Any = False
    for own in one.cylinders:
        for target in other.cylinders:
            reach = target.radius + own.radius * np.abs(line.cosine)
            if not np.any(line.gap < reach):
                continue
            middle = (target.left + target.right) / 2
            aim = np.where(line.sine > _PARALLEL, line.nearest, (middle - line.start) / line.cosine)
            at = np.clip(aim, own.left, own.right)
            is_level = np.abs(line.start + line.cosine * at - middle) < (target.right - target.left) / 2 - SAME_PLACE
            found = found | (is_level & (np.hypot(line.gap, line.sine * (at - line.nearest)) < reach))
    return found
