"""The bending and pitting rating of bevel gears after ANSI/AGMA 2003, in SI units.

The constants follow published second-hand accounts of the standard, not the standard itself. Lengths are in mm,
stresses in MPa and angles in degrees. Torque and pitch diameter are the pinion's, for either member's stress.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from gearxl.core import _gearing, hertz
from gearxl.core._guards import (
    Array,
    between,
    floats,
    fraction,
    non_negative,
    positive,
    quiet,
    require,
    warn,
    warn_of_radians,
)
from gearxl.core.errors import Refusal

__all__ = [
    "allowable_bending_stress",
    "allowable_contact_stress",
    "bending_cycles",
    "bending_life_factor",
    "bending_size_factor",
    "bending_stress",
    "contact_cycles",
    "contact_life_factor",
    "contact_reliability_factor",
    "contact_size_factor",
    "contact_stress",
    "curvature_factor",
    "dynamic_factor",
    "elastic_coefficient",
    "hardness_ratio_factor",
    "load_distribution_factor",
    "pitch_line_speed",
    "reliability_factor",
    "temperature_factor",
]

Service = Literal["general", "critical"]

STEEL_ELASTIC_COEFFICIENT = 190.0
CROWNED, UNCROWNED = 1.5, 2.0
LAST_CYCLES = 1e10
"""Where the life curves end, both AGMA's and ISO's."""
RELIABILITY_FACTORS = {0.5: 0.70, 0.9: 0.85, 0.99: 1.00, 0.999: 1.25, 0.9999: 1.50}
"""YZ of AGMA 2003, which is K_R of AGMA 2001 (Beermann, Table 5), by reliability."""


def _factored_load(torque: ArrayLike, overload: ArrayLike, dynamic: ArrayLike, load_distribution: ArrayLike) -> Array:
    """2000 T1 KA Kv KHβ, in N·mm."""
    load = 2000 * non_negative("torque", torque) * positive("overload", overload)
    dynamic = positive("dynamic", dynamic)
    older = "dynamic is {}, but Kv multiplies the load: if yours is from an older edition, give the reciprocal"
    warn(dynamic < 1, older, dynamic)
    return load * dynamic * positive("load distribution", load_distribution)


def _geometry_factor(value: ArrayLike) -> Array:
    return between("geometry factor", value, 0, 1, "(]")


def _size(size: ArrayLike, default: Array) -> Array:
    return positive("size", np.where(np.isnan(floats(size)), default, size))


@quiet
def bending_stress(
    torque: ArrayLike,
    face_width: ArrayLike,
    pitch_diameter: ArrayLike,
    module: ArrayLike,
    geometry_factor: ArrayLike,
    overload: ArrayLike,
    dynamic: ArrayLike,
    load_distribution: ArrayLike,
    curvature: ArrayLike = 1.0,
    size: ArrayLike = np.nan,
) -> Array:
    """σF = 2000 T1 KA Kv Yx KHβ / (b de1 met Yβ YJ), with torque in N·m and the outer diameter and module.

    A ``size`` of NaN is Yx of the module.
    """
    load = _factored_load(torque, overload, dynamic, load_distribution) * _size(size, bending_size_factor(module))
    section = positive("face width", face_width) * positive("pitch diameter", pitch_diameter) * floats(module)
    return load / (section * positive("curvature", curvature) * _geometry_factor(geometry_factor))


@quiet
def contact_stress(
    torque: ArrayLike,
    face_width: ArrayLike,
    pitch_diameter: ArrayLike,
    geometry_factor: ArrayLike,
    overload: ArrayLike,
    dynamic: ArrayLike,
    load_distribution: ArrayLike,
    crowning: ArrayLike = CROWNED,
    size: ArrayLike = np.nan,
    elastic_coefficient: ArrayLike = STEEL_ELASTIC_COEFFICIENT,
) -> Array:
    """σH = ZE √(2000 T1 KA Kv KHβ Zx Zxc / (b de1² ZI)), with torque in N·m. A ``size`` of NaN is Zx of the face."""
    load = _factored_load(torque, overload, dynamic, load_distribution) * _size(size, contact_size_factor(face_width))
    section = floats(face_width) * positive("pitch diameter", pitch_diameter) ** 2 * _geometry_factor(geometry_factor)
    elastic = positive("elastic coefficient", elastic_coefficient)
    warn(elastic > 500, "elastic coefficient is {} √MPa, where steel has 190: if it is in √psi, give the unit", elastic)
    return elastic * np.sqrt(load * positive("crowning", crowning) / section)


@quiet
def allowable_bending_stress(
    stress_limit: ArrayLike,
    life_factor: ArrayLike = 1.0,
    safety_factor: ArrayLike = 1.0,
    temperature_factor: ArrayLike = 1.0,
    reliability_factor: ArrayLike = 1.0,
) -> Array:
    """σFP = σFlim YNT / (SF Kθ YZ)."""
    margin = positive("safety factor", safety_factor) * positive("temperature factor", temperature_factor)
    margin = margin * positive("reliability factor", reliability_factor)
    return positive("stress limit", stress_limit) * positive("life factor", life_factor) / margin


@quiet
def allowable_contact_stress(
    stress_limit: ArrayLike,
    life_factor: ArrayLike = 1.0,
    safety_factor: ArrayLike = 1.0,
    temperature_factor: ArrayLike = 1.0,
    reliability_factor: ArrayLike = 1.0,
    hardness_factor: ArrayLike = 1.0,
) -> Array:
    """σHP = σHlim ZNT ZW / (SH Kθ ZZ)."""
    allowed = allowable_bending_stress(stress_limit, life_factor, safety_factor, temperature_factor, reliability_factor)
    return allowed * positive("hardness factor", hardness_factor)


@quiet
def pitch_line_speed(pitch_diameter: ArrayLike, speed: ArrayLike) -> Array:
    """v = π de n / 60 000 in m/s, from one member's outer pitch diameter and its speed in rpm."""
    diameter = positive("pitch diameter", pitch_diameter)
    return _gearing.pitch_line_speed(non_negative("speed", speed), diameter)


@quiet
def dynamic_factor(pitch_line_speed: ArrayLike, quality: ArrayLike) -> Array:
    """Kv = ((A + √(200 v)) / A)^B, with B = 0.25 (12 − Qv)^(2/3) and A = 50 + 56 (1 − B), for v in m/s.

    The curves are drawn for Qv from 5 to 11, each up to v = (A + Qv − 3)² / 200.
    """
    speed, quality = non_negative("pitch line speed", pitch_line_speed), between("quality", quality, 3, 12)
    exponent = 0.25 * (12 - quality) ** (2 / 3)
    base = 50 + 56 * (1 - exponent)
    fastest = (base + quality - 3) ** 2 / 200
    warn((quality < 5) | (quality > 11), "quality is {}, but the curves of Kv are drawn for 5 to 11", quality)
    warn(speed > fastest, "pitch line speed is {} m/s, but this quality's curve of Kv ends at {} m/s", speed, fastest)
    return (1 + np.sqrt(200 * speed) / base) ** exponent


def bending_size_factor(module: ArrayLike) -> Array:
    """Yx = 0.4867 + 0.008399 met for an outer transverse module from 1.6 to 50 mm, and 0.5 below."""
    module = positive("module", module)
    warn(module > 50, "module is {} mm, but the size factor Yx is given up to 50 mm", module)
    return np.where(module < 1.6, 0.5, 0.4867 + 0.008399 * module)[()]


def contact_size_factor(face_width: ArrayLike) -> Array:
    """Zx = 0.00492 b + 0.4375, kept from 0.5 (below 12.7 mm) to 1 (above 114.3 mm)."""
    return np.clip(0.00492 * positive("face width", face_width) + 0.4375, 0.5, 1.0)


@quiet
def load_distribution_factor(face_width: ArrayLike, mounting_factor: ArrayLike) -> Array:
    """KHβ = Kmb + 5.6e-6 b². Kmb is 1.00, 1.10 or 1.25 with both, one or neither member straddle mounted."""
    mounting = positive("mounting factor", mounting_factor)
    warn((mounting < 1) | (mounting > 1.25), "mounting factor is {}, but Kmb is 1.00, 1.10 or 1.25", mounting)
    return mounting + 5.6e-6 * positive("face width", face_width) ** 2


@quiet
def curvature_factor(cutter_radius: ArrayLike, mean_cone_distance: ArrayLike, spiral_angle: ArrayLike) -> Array:
    """Yβ = 0.211 (rc0 / Rm)^q + 0.789 with q = 0.279 / log10(sin βm), kept from 1 to 1.15. Straight teeth give 1."""
    ratio = positive("cutter radius", cutter_radius) / positive("mean cone distance", mean_cone_distance)
    spiral = between("spiral angle", spiral_angle, 0, 90, "[)")
    warn_of_radians("spiral angle", spiral)
    return _gearing.lengthwise_curvature_factor(ratio, np.sin(np.radians(spiral)))


def temperature_factor(temperature: ArrayLike) -> Array:
    """Kθ = 1 for a gear blank from 0 to 120 °C, and (273 + θ) / 393 above."""
    temperature = between("temperature", temperature, -273, 1000)
    warn(temperature < 0, "temperature is {} °C, but Kθ is given from 0 °C up: check the impact strength", temperature)
    return np.maximum((273 + temperature) / 393, 1.0)


@quiet
def reliability_factor(reliability: ArrayLike) -> Array:
    """YZ (K_R) for a reliability from 0.5 to 0.9999: the table's rows, and linear in log(1 − R) between them."""
    reliability = between("reliability", np.round(fraction("reliability", reliability), 14), 0.5, 0.9999)
    rows, factors = np.array(list(RELIABILITY_FACTORS.items())).T
    return np.interp(-np.log1p(-reliability), -np.log1p(-rows), factors)


def contact_reliability_factor(reliability: ArrayLike) -> Array:
    """ZZ = √YZ."""
    return np.sqrt(reliability_factor(reliability))


@quiet
def elastic_coefficient(
    pinion_modulus: ArrayLike, gear_modulus: ArrayLike, pinion_poisson: ArrayLike = 0.3, gear_poisson: ArrayLike = 0.3
) -> Array:
    """ZE = 1 / √(π ((1 − ν1²) / E1 + (1 − ν2²) / E2)) in √MPa, with the moduli of elasticity in MPa."""
    pinion, gear = positive("pinion modulus", pinion_modulus), positive("gear modulus", gear_modulus)
    softer = np.minimum(pinion, gear)
    warn(softer < 1000, "a modulus is {} MPa: for gigapascals, type GPa after the number", softer)
    return hertz.elasticity_factor(
        hertz.compliance(pinion, between("pinion poisson", pinion_poisson, 0, 0.5)),
        hertz.compliance(gear, between("gear poisson", gear_poisson, 0, 0.5)),
    )


@quiet
def hardness_ratio_factor(pinion_hardness: ArrayLike, gear_hardness: ArrayLike, gear_ratio: ArrayLike) -> Array:
    """ZW = 1 + (0.00898 HB1/HB2 − 0.00829)(z2/z1 − 1), for the gear of a through-hardened pair.

    It is 1 for a ratio of Brinell hardnesses below 1.2, and a ratio above 1.7 counts as 1.7.
    """
    pinion, gear = positive("pinion hardness", pinion_hardness), positive("gear hardness", gear_hardness)
    softer = np.minimum(pinion, gear)
    warn(softer < 100, "a hardness is {}, which looks like Rockwell C: give the Brinell hardness", softer)
    hardness, ratio = pinion / gear, positive("gear ratio", gear_ratio)
    require(ratio >= 1, "gear ratio is {}, but it must be the gear's teeth over the pinion's, 1 or more", ratio)
    return _gearing.hardness_ratio_factor(hardness, ratio)


@dataclass(frozen=True)
class LifeFactorCurve:
    """A life factor: the highest of some lines ``coefficient · N^−exponent``, up to its ``top``.

    The lines cross at the standard's knees to within its rounding. Joining them where they cross, and not at the round
    numbers of cycles, leaves no step, so the curve has an exact inverse. The methods neither check nor warn.
    """

    top: float
    lines: tuple[tuple[float, float], ...]

    @quiet
    def factor(self, cycles: Array) -> Array:
        """The life factor at a number of cycles."""
        return np.minimum(np.max([scale * cycles**-exponent for scale, exponent in self.lines], axis=0), self.top)

    @quiet
    def cycles(self, factor: Array) -> Array:
        """The most cycles with at least this life factor: 0 above the top, and infinite at a factor of 0."""
        cycles = np.max([(scale / np.abs(factor)) ** (1 / exponent) for scale, exponent in self.lines], axis=0)
        return np.where(factor > self.top, 0.0, cycles)[()]


BENDING_CURVES = {
    "general": LifeFactorCurve(2.7, ((6.1514, 0.1192), (1.3558, 0.0178))),
    "critical": LifeFactorCurve(2.7, ((6.1514, 0.1192), (1.683, 0.0323))),
}
CONTACT_CURVE = LifeFactorCurve(2.0, ((3.4822, 0.0602),))


def bending_curve(service: str) -> LifeFactorCurve:
    """The curve of YNT for general or critical service."""
    if service not in BENDING_CURVES:
        raise Refusal(f'service is "{service}", but it must be general or critical', "#VALUE!")
    return BENDING_CURVES[service]


def _on_curve(cycles: Array) -> Array:
    beyond = (cycles > LAST_CYCLES) & (cycles < np.inf)
    warn(beyond, "{} cycles is past the end of the life curve at 1E+10, so its last line is extended", cycles)
    return cycles


def _factor(curve: LifeFactorCurve, cycles: ArrayLike) -> Array:
    cycles = non_negative("cycles", cycles)
    warn(
        (cycles > 0) & (cycles <= 500), "cycles is {}, which is very few: give single load cycles, not millions", cycles
    )
    return curve.factor(_on_curve(cycles))


def _cycles(curve: LifeFactorCurve, stress_ratio: ArrayLike) -> Array:
    ratio = non_negative("stress ratio", stress_ratio)
    warn(ratio > curve.top, f"stress ratio is {{}}, above the curve's top of {curve.top:g}: life is 0", ratio)
    return _on_curve(curve.cycles(ratio))


def bending_life_factor(cycles: ArrayLike, service: Service = "general") -> Array:
    """YNT of carburised steel: 2.7 below 1e3 cycles, 6.1514 N^−0.1192 to 3e6, and then to 1e10 either
    1.3558 N^−0.0178 (general service) or 1.683 N^−0.0323 (critical).
    """
    return _factor(bending_curve(service), cycles)


def contact_life_factor(cycles: ArrayLike) -> Array:
    """ZNT of carburised steel: 2 below 1e4 cycles, and 3.4822 N^−0.0602 from there to 1e10."""
    return _factor(CONTACT_CURVE, cycles)


def bending_cycles(stress_ratio: ArrayLike, service: Service = "general") -> Array:
    """The cycles at which YNT equals ``stress_ratio``, the stress over the allowable stress with YNT = 1.

    Above 2.7 the life is 0, and past 1e10 cycles the last line is extended; both warn. No stress gives infinite life.
    """
    return _cycles(bending_curve(service), stress_ratio)


def contact_cycles(stress_ratio: ArrayLike) -> Array:
    """The cycles at which ZNT equals ``stress_ratio``. The ends are as in `bending_cycles`, with the top at 2."""
    return _cycles(CONTACT_CURVE, stress_ratio)
