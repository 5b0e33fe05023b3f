"""The lines that the summaries of bevel and of cylindrical gears share. Each source starts from a load."""

from collections.abc import Callable
from operator import attrgetter
from typing import Any

import numpy as np

from gearxl._cells.results import as_life
from gearxl._functions.symbols import Line, for_both_members
from gearxl.core.iso6336 import TEST_GEAR_CORRECTION


def _safety(mode: str, *members: str) -> Callable[[Any], Any]:
    """The least of these members' safeties. Teeth without load have an infinite one."""
    getters = [attrgetter(f"{member}.{mode}_safety") for member in members]
    return lambda load: as_life(np.minimum.reduce(np.broadcast_arrays(*(safety(load) for safety in getters))))


def of_rated_members(
    label: str, symbol: str, unit: str, source: Callable[[Any], Any], optional: bool = False
) -> list[Line]:
    """A line for each member, from a function of its rating."""
    return [
        Line(f"pinion {label}", f"{symbol}1", unit, lambda load: source(load.rating.pinion), optional),
        Line(f"gear {label}", f"{symbol}2", unit, lambda load: source(load.rating.gear), optional),
    ]


def _limits(stress: str, symbol: str) -> list[Line]:
    """Each member's ``contact`` or ``bending`` limit."""
    return of_rated_members(f"{stress} limit", symbol, "MPa", lambda member: member.steel.limit(stress))


SAFETIES = (
    Line("pitting safety", "SH", "", _safety("pitting", "pinion", "gear")),
    Line("bending safety", "SF", "", _safety("bending", "pinion", "gear")),
    Line("pinion pitting safety", "SH1", "", _safety("pitting", "pinion")),
    Line("gear pitting safety", "SH2", "", _safety("pitting", "gear")),
    Line("pinion bending safety", "SF1", "", _safety("bending", "pinion")),
    Line("gear bending safety", "SF2", "", _safety("bending", "gear")),
)
DUTY = (
    Line("pinion torque", "T1", "N·m", "pinion_torque"),
    Line("pinion speed", "n1", "rpm", "pinion_speed"),
    *for_both_members(Line("cycles", "NL", "", "{}.cycles", optional=True)),
)
DYNAMICS = (
    Line("reduced mass", "mred", "kg/mm", "rating.reduced_mass"),
    Line("resonance speed", "nE1", "rpm", "resonance_speed"),
    Line("reference speed", "N", "", "reference_speed"),
    Line("dynamic factor", "Kv", "", "dynamic_factor"),
)
FLANK_LIMITS = (
    *_limits("contact", "σHlim"),
    Line("lubricant factor", "ZL", "", "rating.lubricant_factor"),
    Line("speed factor", "Zv", "", "speed_factor"),
    Line("roughness factor", "ZR", "", "rating.roughness_factor"),
    Line("size factor", "ZX", "", lambda load: 1.0),
)
ROOT_FILLET = for_both_members(
    Line("auxiliary e", "E", "mm", "rating.{}.root.e"),
    Line("auxiliary g", "G", "", "rating.{}.root.g"),
    Line("auxiliary h", "H", "", "rating.{}.root.h"),
    Line("auxiliary angle", "θ", "deg", "rating.{}.root.tangent_angle"),
    Line("root chord", "sFn", "mm", "rating.{}.root.chord"),
    Line("fillet radius", "ρF", "mm", "rating.{}.root.fillet_radius"),
)
ROOT_STRESSES = (
    *for_both_members(
        Line("nominal root stress", "σF0", "MPa", "{}.nominal_root_stress"),
        Line("root stress", "σF", "MPa", "{}.root_stress"),
    ),
    *_limits("bending", "σFlim"),
    Line("test gear factor", "YST", "", lambda load: TEST_GEAR_CORRECTION),
    Line("reversed bending factor", "YM", "", "rating.reversal_factor"),
)
ROOT_STRENGTH_FACTORS = for_both_members(
    Line("notch sensitivity factor", "YδrelT", "", "rating.{}.notch_factor"),
    Line("root surface factor", "YRrelT", "", "rating.{}.root_surface_factor"),
    Line("root size factor", "YX", "", "rating.{}.root_size_factor"),
    Line("bending life factor", "YNT", "", "{}.bending_life_factor"),
)
