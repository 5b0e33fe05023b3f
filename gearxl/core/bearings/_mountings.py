"""The checks of a shaft's two bearings: that their numbers are in range, and that they do not contradict each other."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from gearxl.core._guards import between, finite, non_negative, positive, require, warn
from gearxl.core.bearings import ARRANGEMENTS, BALL_TYPES, ROLLER_TYPES, TAPERED_X, Bearing, Mounting, has_balls
from gearxl.core.errors import Refusal

_ANGLED_TYPES = ("tapered roller", "angular contact ball")
_LEAST_SHARE_OF_CAPACITY = 3e-4
_MOST_CAPACITY_PER_AREA = 50.0
"""In N over the outside diameter squared. Catalogue bearings have up to about 40."""
_LEAST_TAPERED_Y = 0.5
"""That of a contact angle of 39°. A catalogue's e, which stands beside Y, is mostly below it."""
_CHECKS: dict[str, tuple[str, Any]] = {
    "distance": ("distance", finite),
    "capacity": ("capacity", positive),
    "exponent": ("load life exponent", positive),
    "slope": ("weibull slope", positive),
    "x": ("X", non_negative),
    "y": ("Y", non_negative),
    "preload": ("preload", non_negative),
    "induced_factor": ("induced thrust factor", partial(between, low=0, high=1, ends="(]")),
    "y1": ("Y1", positive),
    "f0": ("f0", positive),
    "static_capacity": ("static capacity", positive),
    "y0": ("Y0", non_negative),
    "bore": ("bore", positive),
    "outside_diameter": ("outside diameter", positive),
    "fatigue_limit": ("fatigue limit", positive),
    "limiting_speed": ("limiting speed", positive),
}
"""Each number of a bearing: its name in messages, and its check."""


def _refuse_if(is_wrong: object, message: str) -> None:
    if is_wrong:
        raise Refusal(message, "#VALUE!")


def shaft_title(name: str) -> str:
    """A shaft in a sentence: ``shaft 2`` of a train, or ``the pinion shaft`` of a drive."""
    return name if name.startswith("shaft") else f"the {name} shaft"


def checked_mounting(shaft: str, mounting: Mounting, *, has_thrust: bool = True) -> Mounting:
    """A sound mounting, in which both bearings of a pair hold its arrangement and preload. Refusals name the shaft.

    Only a shaft that ``has_thrust`` needs a bearing to take it.
    """
    names = f"{shaft} bearing A", f"{shaft} bearing B"
    a, b = map(_in_range, names, mounting)
    arrangements = {a.arrangement, b.arrangement} - {None}
    _refuse_if(
        len(arrangements) > 1, f"{shaft_title(shaft)}'s bearings are both back-to-back and face-to-face: keep one"
    )
    if arrangements:
        if a.preload is not None and b.preload is not None:
            unequal = f"{shaft_title(shaft)}'s bearings have preloads of {{}} and {{}}, but a pair has only one"
            require(np.isclose(a.preload, b.preload), unequal, a.preload, b.preload)
        shared = {"arrangement": arrangements.pop(), "preload": b.preload if a.preload is None else a.preload}
        a, b = (_of_pair(name, replace(one, **shared)) for name, one in zip(names, (a, b), strict=True))  # type: ignore[arg-type]
        partly = f"only one of {shaft_title(shaft)}'s bearings has an induced thrust factor, and the other takes 0.5"
        warn((a.induced_factor is None) != (b.induced_factor is None), partly)
    else:
        _check_single_thrust(shaft, names, Mounting(a, b), has_thrust)
    return Mounting(a, b)


def checked_bevel_mounting(shaft: str, mounting: Mounting) -> Mounting:
    """As `checked_mounting`, for distances that count from a bevel gear's midplane."""
    a, b = checked_mounting(shaft, mounting)
    positive(f"{shaft} bearing B distance", b.distance)
    message = f"{shaft} bearing A distance is {{}}, but on an overhung shaft it must be nearer than bearing B at {{}}"
    require(a.distance + b.distance > 0, message, a.distance, b.distance)
    return Mounting(a, b)


def _in_range(name: str, bearing: Bearing) -> Bearing:
    _refuse_if(bearing.type not in (None, *BALL_TYPES, *ROLLER_TYPES), f'the type "{bearing.type}" is not known')
    _refuse_if(bearing.arrangement not in (None, *ARRANGEMENTS), "an arrangement is back-to-back or face-to-face")
    given = {field: value for field in _CHECKS if (value := getattr(bearing, field)) is not None}
    numbers = {field: _CHECKS[field][1](f"{name} {_CHECKS[field][0]}", value) for field, value in given.items()}
    for lesser, greater in (
        ("bore", "outside_diameter"),
        ("y1", "y"),
        ("fatigue_limit", "static_capacity"),
        ("fatigue_limit", "capacity"),
    ):
        if lesser in numbers and greater in numbers:
            message = f"{name} {_CHECKS[lesser][0]} is {{}}, but it must be less than its {_CHECKS[greater][0]}, {{}}"
            require(numbers[lesser] < numbers[greater], message, numbers[lesser], numbers[greater])
    _warn_of_other_units(name, numbers)
    is_idle = "y0" in numbers and "static_capacity" not in numbers
    warn(is_idle, f'{name} has a Y0 but no "static capacity", so its static safety is not checked')
    return replace(bearing, **numbers)


def _warn_of_other_units(name: str, numbers: dict[str, Any]) -> None:
    """Catalogues print kN and inches, which the capacity gives away. The bounds are our own, and wide."""
    capacity = numbers["capacity"]
    for field in ("fatigue_limit", "preload"):
        if (load := numbers.get(field)) is not None:
            slight = f"{name} {_CHECKS[field][0]} is only {{}} N: if kN were meant, give the unit"
            warn((load > 0) & (load < _LEAST_SHARE_OF_CAPACITY * capacity), slight, load, code="catalogue", part=name)
    if (diameter := numbers.get("outside_diameter")) is not None:
        small = (
            f"{name} outside diameter is {{}} mm, too small for its capacity of {{about}} N: check both, and if inches "
            "were meant, give the unit"
        )
        warn(capacity > _MOST_CAPACITY_PER_AREA * diameter**2, small, diameter, capacity, code="catalogue", part=name)


def _of_pair(name: str, bearing: Bearing) -> Bearing:
    stands = f"{name} has an arrangement, which makes it one of an opposed pair"
    _refuse_if(bearing.thrust, f'{stands}, where the loads decide which takes the thrust: leave "thrust" empty')
    _refuse_if(bearing.type not in (None, "ball", "roller", *_ANGLED_TYPES), f"{stands}, but it is a {bearing.type}")
    _refuse_if(bearing.y1 is not None, f"{stands}, but Y1 is for a double row: leave one of them empty")
    _refuse_if(bearing.f0 is not None, f"{stands}, but f0 is for a deep groove bearing: leave one of them empty")
    if bearing.y is None:
        raise Refusal(f"{stands}, so it needs the factor Y from its catalogue", "#VALUE!")
    steep = f"{name} Y is {{}}, which few tapered bearings have: check that it is not the catalogue's e"
    is_steep = (positive(f"{name} Y", bearing.y) < _LEAST_TAPERED_Y) & ~has_balls(bearing)
    warn(is_steep, steep, bearing.y, code="catalogue", part=name)
    if bearing.x is not None:
        return bearing
    _refuse_if(has_balls(bearing).any(), f"{stands}, and as a ball bearing it needs the factor X from its catalogue")
    return replace(bearing, x=TAPERED_X)


def _check_single_thrust(shaft: str, names: tuple[str, str], mounting: Mounting, has_thrust: bool) -> None:
    count = "two thrust bearings" if mounting.a.thrust else "no thrust bearing"
    _refuse_if(
        mounting.a.thrust == mounting.b.thrust and (has_thrust or mounting.a.thrust),
        f"{shaft_title(shaft)} has {count}, but exactly one must take the thrust. For two opposed tapered or angular "
        'contact bearings, give their "arrangement" and leave "thrust" empty',
    )
    for name, bearing in zip(names, mounting, strict=True):
        of_pairs = 'which is for an opposed pair: give its "arrangement"'
        _refuse_if(bearing.preload is not None and np.any(bearing.preload > 0), f"{name} has a preload, {of_pairs}")
        _refuse_if(bearing.induced_factor is not None, f"{name} has an induced thrust factor, {of_pairs}")
        if bearing.f0 is not None:
            _check_deep_groove(name, bearing)
        elif bearing.thrust:
            is_lacking = bearing.x is None or bearing.y is None
            _refuse_if(is_lacking, f"{name} takes the thrust, so it needs the factors X and Y from its catalogue")
        warn(
            bearing.type == "spherical roller" and bearing.thrust and bearing.y1 is None,
            f'{name} is a spherical roller bearing, on which any thrust counts: give "Y1" too, with its Y2 as "Y"',
            code="thrust",
            part=name,
        )
    angled = [name for name, one in zip(names, mounting, strict=True) if one.type in _ANGLED_TYPES and one.y1 is None]
    warn(
        bool(angled),
        f"the thrust that radial load induces in {' and '.join(angled)} is left out, which can overstate the life "
        'twofold or more. For an opposed pair, give the "arrangement" (back-to-back or face-to-face), "Y" for both '
        'and each "distance" to the load centre, and leave "thrust" empty. For a double row, give "Y1"',
        code="thrust",
    )


def _check_deep_groove(name: str, bearing: Bearing) -> None:
    stands = f"{name} has f0, which makes it a deep groove ball bearing"
    is_other = bearing.type not in (None, "ball", "deep groove ball") or not has_balls(bearing).all()
    _refuse_if(is_other, f"{stands}, but its type or exponent is that of another kind")
    has_factors = any(factor is not None for factor in (bearing.x, bearing.y, bearing.y1))
    _refuse_if(has_factors, f"{stands}, whose X and Y follow from its load: leave X, Y and Y1 empty")
    _refuse_if(bearing.static_capacity is None, f'{stands}, so it needs its "static capacity"')
