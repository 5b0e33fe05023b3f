"""Doubts about bearings whose rating life would not be reached, because another limit comes first.

The limits are rules of thumb from makers' catalogues, or our own judgement.
"""

from dataclasses import dataclass

import numpy as np

from gearxl.core import iso281
from gearxl.core._guards import Array, Numbers, note, quiet, warn
from gearxl.core._load_cases import largest_while_turning
from gearxl.core.bearings import BALL_EXPONENT, ROLLER_EXPONENT, has_balls, pitch_diameter_of
from gearxl.core.train.loads import LoadedTrain
from gearxl.core.train.method import Method, Requirement, Unrated
from gearxl.core.train.methods.bearing_life import BearingFatigue, BearingLife
from gearxl.core.train.parts import Train

LEAST_AXIAL_FACTOR = 0.2
"""Catalogues print Y = 0 for small thrusts. The least Y for large ones is about twice this."""
MOST_THRUST_ON_RIBS = 0.5
"""Fa/Fr of a cylindrical roller bearing."""
MOST_CAPACITY_RATIOS = 5.0, 2.0
"""C/C0 of ball and of roller bearings."""
LEAST_LOADS = 0.01, 0.02
"""P/C of ball and of roller bearings."""
SKIDDING_SPEED = 200_000
"""n·dm, in rpm times mm."""
TOP_SPEED, TOP_SLIDING_SPEED = 1_200_000, 500_000
"""n·dm of ordinary bearings, and of those whose rollers slide on a rib or on the raceway."""
MOST_SLOPE = 2.5
"""Tests of bearings give Weibull slopes from 1.1 to 1.5. A steeper one lengthens each life above 90%."""
THIN_FILM = 0.4


@dataclass(frozen=True, eq=False)
class BearingLimits(Method):
    """Looks over the bearings that ``fatigue`` rates. ``viscosity`` is the oil's in cSt at their temperature."""

    fatigue: BearingFatigue
    viscosity: Numbers | None = None

    def unrated(self, train: Train) -> list[Unrated]:
        """What cannot be checked for lack of inputs."""
        if any(pitch_diameter_of(bearing) is None for shaft in train.shafts for bearing in shaft.mounting):
            reason = 'The speed, minimum load and oil film of a bearing need its "bore" and "outside diameter".'
            return [Unrated("bearing speeds and films", reason)]
        if self.viscosity is None:
            return [Unrated("bearing films", 'The oil film of a bearing needs the "oil" and its "bulk temperature".')]
        return []

    @quiet
    def review(self, loaded: LoadedTrain, required: Requirement | None) -> None:
        for life in self.fatigue.lives(loaded):
            is_modified = self.fatigue.lubrication is not None
            _check_thrust(life)
            _check_catalogue(life, is_modified)
            _check_exponents(life)
            diameter = pitch_diameter_of(life.bearing)
            _check_speed(life, diameter)
            if diameter is None:
                continue
            _check_least_load(life, diameter)
            if self.viscosity is not None and not is_modified:
                _check_film(life, iso281.kappa_of(self.viscosity, life.speed, diameter))


def _check_thrust(life: BearingLife) -> None:
    bearing, name, axial = life.bearing, life.name, life.axial_load
    if not bearing.thrust:
        return
    most = axial.max(axis=0)
    takes = f"{name} takes a thrust of {{about}} N"
    if bearing.type == "needle roller":
        text = f"{takes}, but a needle roller bearing cannot locate a shaft. Use another type"
        warn(most > 0, text, most, code="thrust", part=name)
    elif bearing.y is not None:
        text = f"{takes}, but its Y is {{}}, so its life leaves the thrust out. Give the X and Y for Fa/Fr above e"
        warn((most > 0) & (bearing.y < LEAST_AXIAL_FACTOR), text, most, bearing.y, code="thrust", part=name)
    if bearing.type == "cylindrical roller":
        share = np.where(axial > 0, axial / life.radial_load, 0.0)
        text = (
            f"the thrust on {name} is {{about}} times its radial load. The ribs of a cylindrical roller bearing carry "
            f"at most {MOST_THRUST_ON_RIBS} times"
        )
        is_high = share > MOST_THRUST_ON_RIBS
        warn(is_high & life.matters(is_high), text, share, code="thrust", part=name)


def _check_catalogue(life: BearingLife, is_modified: bool) -> None:
    bearing, name = life.bearing, life.name
    if bearing.static_capacity is None:
        return
    ratio, most = bearing.capacity / bearing.static_capacity, np.where(has_balls(bearing), *MOST_CAPACITY_RATIOS)
    text = f"the capacity of {name} is {{about}} times its static capacity, but this type has at most {{}}. Check both"
    warn(ratio > most, text, ratio, most, code="catalogue", part=name)
    if is_modified and bearing.fatigue_limit is not None:
        usual = iso281.usual_fatigue_limit(bearing)
        text = (
            f"the fatigue limit of {name} is {{about}} N, but its static capacity gives about {{about}} N. Type the "
            "catalogue's value, or leave it empty"
        )
        warn(bearing.fatigue_limit > 2 * usual, text, bearing.fatigue_limit, usual, code="catalogue", part=name)


def _check_exponents(life: BearingLife) -> None:
    bearing, name = life.bearing, life.name
    most = np.where(has_balls(bearing), BALL_EXPONENT, ROLLER_EXPONENT)
    text = f"the load life exponent of {name} is {{about}}, but ISO 281 has {{about}} for its type. Check both"
    warn(bearing.exponent > 1.02 * most, text, bearing.exponent, most, code="catalogue", part=name)
    text = f"the weibull slope of {name} is {{about}}, but tests of bearings give 1.1 to 1.5. Check it, or clear it"
    warn(bearing.slope > MOST_SLOPE, text, bearing.slope, code="catalogue", part=name)


def _check_speed(life: BearingLife, diameter: Numbers | None) -> None:
    bearing, name = life.bearing, life.name
    speed = largest_while_turning(life.on.duty, life.speed)
    if bearing.limiting_speed is not None:
        text = f"{name} runs at {{about}} rpm, above its limiting speed of {{about}} rpm"
        warn(speed > bearing.limiting_speed, text, speed, bearing.limiting_speed, code="speed", part=name)
    elif diameter is not None:
        text = (
            f"{name} runs at {{about}} rpm, but ordinary bearings of its type and size reach about {{about}} rpm. If "
            'its maker allows more, give its "limiting speed"'
        )
        is_angled = bearing.type in ("tapered roller", "spherical roller") or bearing.arrangement is not None
        most = np.where(is_angled & ~has_balls(bearing), TOP_SLIDING_SPEED, TOP_SPEED) / diameter
        warn(speed > most, text, speed, most, code="speed", part=name)


def _check_least_load(life: BearingLife, diameter: Numbers) -> None:
    bearing, name = life.bearing, life.name
    share = life.equivalent_load / bearing.capacity
    least = np.where(has_balls(bearing), *LEAST_LOADS)
    is_loose = True if bearing.preload is None else bearing.preload == 0
    is_light = life.on.is_turning & (share < least) & is_loose
    is_skidding = is_light & (life.speed * diameter > SKIDDING_SPEED)
    is_doubted = life.matters(is_skidding)
    light = f"{name} carries only {{about}} of its capacity, but makers require at least {{}}."
    remedy = 'Give its pair a "preload"' if bearing.arrangement else "Ask its maker"
    skids = f"{light} At {{about}} rpm it may skid. {remedy}, or use a smaller bearing"
    warn(is_skidding & is_doubted, skids, share, least, life.speed, code="minimum load", part=name)
    slow = f"{light} At this speed that does little harm."
    note(is_light & life.matters(is_light) & ~is_doubted, slow, share, least, code="minimum load", part=name)


def _check_film(life: BearingLife, kappa: Array) -> None:
    is_thin = life.on.is_turning & (kappa < THIN_FILM)
    text = (
        f"the oil film in {life.name} is thin (kappa {{about}}), so its basic life is too long. Give the oil's "
        '"cleanliness" to count the modified life, or use a thicker oil'
    )
    warn(is_thin & life.matters(is_thin), text, kappa, code="film", part=life.name)
