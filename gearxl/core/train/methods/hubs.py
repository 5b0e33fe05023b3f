"""Doubts about the way that the gears and couplings sit on a shaft, where its rating would otherwise be too good."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from gearxl.core._guards import Array, Numbers, note, warn
from gearxl.core.bevel import GearSet
from gearxl.core.shafting import (
    LEAST_SAFETY,
    SAME_PLACE,
    Notch,
    Outline,
    Place,
    ShaftRating,
    Stations,
    best_key_safety,
    standard_key,
)
from gearxl.core.train.loads import LoadedTrain
from gearxl.core.train.method import Method, Requirement
from gearxl.core.train.methods.layout import pitch_angle_of
from gearxl.core.train.methods.shaft_strength import ShaftStrength, least_safety, place_name
from gearxl.core.train.parts import GEAR, Stage

_LARGEST_INTEGRAL = 1.75
"""A gear whose pitch diameter is over this many times the shaft's is taken to be a part of its own."""
_FULL_RIM = 1.2
"""The rim, in tooth depths, from which ISO 6336 has YB = 1."""
_DEDENDUM, _WHOLE_DEPTH = 1.25, 2.25
"""Of bevel teeth with the usual proportions, in normal modules."""


class _Hub(NamedTuple):
    """A gear or a coupling. A gear has its ``face`` width and its pitch ``diameter``, in mm."""

    name: str
    location: Numbers
    face: Numbers = 0.0
    diameter: Numbers = np.inf


def _gear_hub(stage: Stage, member: str) -> _Hub:
    gears, name, location = stage.gears, stage.name_of(member), stage.seats[member].location
    if isinstance(gears, GearSet):
        teeth = gears.gear_teeth if member == GEAR else gears.pinion_teeth
        return _Hub(name, location, gears.face_width, gears.outer_module * teeth)
    shape = getattr(gears, member)
    return _Hub(name, location, shape.face_width, np.maximum(shape.pitch_diameter, shape.working_diameter))


def _bevel_root(gears: GearSet, member: str) -> tuple[Numbers, Numbers]:
    """The root radius and the tooth depth at the toe, for usual proportions. A solid rim has that depth."""
    to_toe = (gears.cone_distance - gears.face_width) / gears.mean_cone_distance
    radius = to_toe * (gears.gear_mean_radius if member == GEAR else gears.pinion_mean_radius)
    module = to_toe * gears.mean_normal_module
    return radius - _DEDENDUM * module * np.cos(pitch_angle_of(gears, member)), _WHOLE_DEPTH * module


def _joint_length(notch: Notch, diameter: Numbers) -> Numbers:
    """A key or a press fit of unknown length is taken to be as long as the shaft is thick."""
    return diameter if notch.key_length is None else notch.key_length


def _sizes(notch: Notch, diameter: Numbers) -> tuple[Numbers, Numbers]:
    """A keyway's depth in the shaft, and the height of its key above the shaft."""
    standard = standard_key(diameter)
    depth = standard["depth"] if notch.depth is None else notch.depth
    height = standard["height"] if notch.key_height is None else notch.key_height
    return depth, height - depth


@dataclass(frozen=True, eq=False)
class Hubs(Method):
    """The gears, the coupling and the keyways of the shaft that ``strength`` rates."""

    strength: ShaftStrength

    @property
    def _outline(self) -> Outline:
        return self.strength.stepped.outline

    def review(self, loaded: LoadedTrain, required: Requirement | None) -> None:
        stepped = self.strength.stepped
        for stage, member in stepped.gears:
            self._check_thickness(_gear_hub(stage, member))
            self._check_rim(stage, member)
        for notch, place in self._keyways():
            self._check_keyway(notch, place)
        if required is None:
            return
        rating, limit = self.strength.rating(loaded, required), least_safety(required)
        for stage, member in stepped.gears:
            self._check_joint(_gear_hub(stage, member), rating, limit)
        if stepped.coupling is not None:
            end = "input" if stepped.gears[0][1] != GEAR else "output"
            self._check_joint(_Hub(end, stepped.coupling), rating, limit)
        for notch, place in self._keyways():
            if place.key is None:
                self._check_unrated_key(notch, place, rating, limit)

    def _keyways(self) -> Iterator[tuple[Notch, Place]]:
        places = (place for place in self._outline.places if place.section.kind == "keyway")
        return zip((notch for notch in self._outline.notches if notch.kind == "keyway"), places, strict=True)

    def _check_thickness(self, hub: _Hub) -> None:
        shaft = self.strength.name
        diameter, _ = self._outline.size_at(hub.location)
        thick = (
            f"{shaft} is {{}} mm thick under the {hub.name}, whose pitch diameter is only {{about}} mm. Where teeth "
            "are cut into a shaft, give their root diameter"
        )
        warn(diameter > 1.01 * hub.diameter, thick, diameter, hub.diameter, code="layout", part=hub.name)

    def _inner_radius(self, hub: _Hub) -> Any:
        """Where a gear's rim ends: at its keyway, its seat, or the bore of the shaft that it is cut into. Else 0."""
        diameter, bore = self._outline.size_at(hub.location)
        inner: Any = bore / 2
        for notch in self._outline.notches:
            if notch.kind in ("keyway", "press fit"):
                key = np.nan_to_num(_sizes(notch, diameter)[1]) if notch.kind == "keyway" else 0.0
                is_under = np.abs(notch.location - hub.location) < (hub.face + _joint_length(notch, diameter)) / 2
                inner = np.maximum(inner, np.where(is_under, diameter / 2 + key, 0.0))
        return inner

    def _check_rim(self, stage: Stage, member: str) -> None:
        hub = _gear_hub(stage, member)
        remedy = "Cut the teeth into the shaft, or give the gear a smaller bore"
        if stage.is_bevel:
            root_radius, full = _bevel_root(stage.gears, member)
        else:
            shape = getattr(stage.gears, member)
            if shape.wheel.rim_thickness is not None:
                return
            root_radius, full = shape.root_diameter / 2, _FULL_RIM * shape.whole_depth
            remedy = f'Give its "{member} rim thickness", or cut the teeth into the shaft'
        inner = self._inner_radius(hub)
        rim = np.maximum(root_radius - inner, 0)
        thin = (
            f"the {hub.name} has only {{about}} mm of rim between its roots and its bore or keyway, and needs "
            f"{{about}} mm to count as solid. {remedy}"
        )
        warn((inner > 0) & (rim < full), thin, rim, full, code="rim", part=hub.name)

    def _check_keyway(self, notch: Notch, place: Place) -> None:
        section, shaft, outline = place.section, self.strength.name, self._outline
        depth, wall = _sizes(notch, section.diameter)[0], (section.diameter - section.bore) / 2
        deep = f'{place_name(place)} is {{}} mm deep, but the wall of {shaft} is only {{}} mm thick. Check its "depth"'
        warn(depth >= wall, deep, depth, wall, code="layout", part=shaft)
        if place.key is not None:
            long = (
                f"a key of {{}} mm in {place_name(place)} would pass a shoulder or the end of {shaft}. A keyway's "
                "location is its middle"
            )
            room = outline.room_at(place.location)
            warn(place.key.length / 2 > room + SAME_PLACE, long, place.key.length, code="layout", part=shaft)

    def _check_joint(self, hub: _Hub, rating: ShaftRating, limit: Numbers) -> None:
        """A hub passes its torque through a key, a fit or a spline, and each of these is a severe notch."""
        outline, shaft = self._outline, self.strength.name
        diameter, _ = outline.size_at(hub.location)
        is_bare: Any = hub.diameter > _LARGEST_INTEGRAL * diameter
        for notch in outline.notches:
            if notch.kind in ("keyway", "press fit", "notch"):
                is_bare = is_bare & (np.abs(notch.location - hub.location) > np.maximum(hub.face / 2, diameter))
        if not np.any(is_bare):
            return
        keyed = replace(outline, notches=[Notch("keyway", hub.location)])
        safety: Array = replace(rating, stations=Stations(keyed, ())).fatigue_safeties[len(keyed.places) - 1]
        text = (
            f"{shaft} has no keyway, press fit or notch at the {hub.name}, so it is rated as plain there. With a "
            "keyway its fatigue safety there would be {about}"
        )
        warn(is_bare & (safety < limit), text, safety, code="notch", part=shaft)
        note(is_bare & (safety >= limit) & (safety < np.inf), text, safety, code="notch", part=shaft)

    def _check_unrated_key(self, notch: Notch, place: Place, rating: ShaftRating, limit: Numbers) -> None:
        section, shaft = place.section, self.strength.name
        torque = np.max(rating.peaks[-1].torque_at(place.location, section.diameter / 2), axis=0)
        best = best_key_safety(section, _sizes(notch, section.diameter)[1], torque)
        text = (
            f"the key in {place_name(place)} of {shaft} is not rated, but no length or steel would give it a safety "
            "over {about}. Use two keys, a press fit or a thicker shaft"
        )
        warn((best > 0) & (best < np.minimum(limit, LEAST_SAFETY)), text, best, code="key", part=shaft)
