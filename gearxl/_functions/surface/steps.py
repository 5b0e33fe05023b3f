"""Surface durability one equation at a time, so that a checker can follow a point by hand."""

from dataclasses import replace

import numpy as np

from gearxl._cells import plausible
from gearxl._cells.arguments import Number, Range, Single
from gearxl._cells.tables.lists import read_list, with_infinity
from gearxl._cells.values import Grid
from gearxl._functions.registry import Group
from gearxl._functions.surface.arguments import (
    DENSITY_15,
    DYNAMIC_VISCOSITY,
    FILM,
    HALF_WIDTH,
    LOAD,
    MODULUS,
    PRESSURE,
    RADIUS,
    RESIDUAL,
    SLOPE,
    SPEED_1,
    SPEED_2,
    TEMPERATURE,
    VISCOSITY_40,
    VISCOSITY_100,
)
from gearxl.core import hertz, lubrication, lundberg_palmgren
from gearxl.core._guards import Array
from gearxl.core.lundberg_palmgren import GEAR_CONSTANT, GEARS

GROUP = Group("Surface durability")

TEETH = Number("teeth", "The member's number of teeth", plausible=(1, 1000))
_PARAMETERS = {"material": (50, 50_000), "velocity": (0, 1e-6), "load": (0, 0.05), "sliding": (0, 2)}


def _or(value: Array, default: Array) -> Array:
    """A value, or where it was left empty a default that other arguments give."""
    return np.where(np.isnan(value), default, value)


GROUP.declare(
    "OIL_VISCOSITY",
    "An oil's kinematic viscosity at a temperature, in cSt, from its viscosities at 40 and 100 °C.",
    TEMPERATURE,
    VISCOSITY_40,
    VISCOSITY_100,
    example="=OIL_VISCOSITY(135, 28.4, 5.37)",
    details="Warns above 140 °C, where the viscosity is extrapolated.",
)(lubrication.viscosity)

GROUP.declare(
    "OIL_DENSITY",
    "An oil's density at a temperature, in kg/m³.",
    TEMPERATURE,
    DENSITY_15,
    example="=OIL_DENSITY(135, 990)",
)(lubrication.density)

GROUP.declare(
    "OIL_DYNAMIC_VISCOSITY",
    "An oil's dynamic viscosity, in Pa·s, from its kinematic viscosity and density at one temperature.",
    Number("viscosity", "The kinematic viscosity", "cSt"),
    Number("density", "The density", "kg/m³"),
    example="=OIL_DYNAMIC_VISCOSITY(3.005, 906.7)",
)(lubrication.dynamic_viscosity)

GROUP.declare(
    "OIL_PRESSURE_VISCOSITY",
    "An oil's pressure-viscosity coefficient at a temperature, in m²/N.",
    TEMPERATURE,
    Number(
        "pressure_viscosity_38",
        "The pressure-viscosity coefficient at 38 °C",
        "m²/N",
        plausible=plausible.PRESSURE_VISCOSITY,
    ),
    example="=OIL_PRESSURE_VISCOSITY(135, 1.1E-8)",
    details="Refused from about 510 °C, where the coefficient turns negative.",
)(lubrication.pressure_viscosity)


@GROUP.declare(
    "HERTZ_MODULUS",
    "The reduced modulus of two bodies in contact, in MPa: 2 / ((1 − ν1²)/E1 + (1 − ν2²)/E2).",
    Number("modulus_1", "Young's modulus of body 1", "MPa", plausible=plausible.MODULUS),
    Number("poisson_1", "Poisson's ratio of body 1", plausible=plausible.FRACTION),
    Number("modulus_2", "Young's modulus of body 2, if it differs", "MPa", np.nan, plausible=plausible.MODULUS),
    Number("poisson_2", "Poisson's ratio of body 2, if it differs", default=np.nan, plausible=plausible.FRACTION),
    example="=HERTZ_MODULUS(206842, 0.3)",
)
def _reduced_modulus(modulus_1: Array, poisson_1: Array, modulus_2: Array, poisson_2: Array) -> Array:
    return hertz.reduced_modulus(modulus_1, poisson_1, _or(modulus_2, modulus_1), _or(poisson_2, poisson_1))


GROUP.declare(
    "HERTZ_HALF_WIDTH",
    "The half-width of a line contact, in mm, from its peak pressure and radius.",
    PRESSURE,
    RADIUS,
    MODULUS,
    example="=HERTZ_HALF_WIDTH(1800, 12)",
)(hertz.half_width)

GROUP.declare(
    "HERTZ_LOAD",
    "The load intensity of a line contact, in N/mm, from its peak pressure and half-width.",
    PRESSURE,
    HALF_WIDTH,
    example="=HERTZ_LOAD(1800, 0.38)",
)(hertz.load_intensity)

GROUP.declare(
    "HERTZ_PRESSURE",
    "The peak pressure of a line contact, in MPa, from its load intensity and radius.",
    LOAD,
    RADIUS,
    MODULUS,
    example="=HERTZ_PRESSURE(1075, 12)",
)(hertz.peak_pressure)

GROUP.declare(
    "FRICTION_ROUGHNESS_FACTOR",
    "The roughness factor XR of the friction coefficient.",
    Number("roughness", "The mean Ra of the two flanks", "µm", plausible=plausible.ROUGHNESS),
    RADIUS,
    Number(
        "exponent",
        "The exponent; the NASA report prints 0.025",
        default=lubrication.ROUGHNESS_EXPONENT,
        plausible=plausible.FRACTION,
    ),
    example="=FRICTION_ROUGHNESS_FACTOR(0.4064, 12)",
)(lubrication.roughness_factor)

GROUP.declare(
    "FRICTION_COEFFICIENT",
    "The local coefficient of friction between lubricated flanks.",
    LOAD,
    RADIUS,
    SPEED_1,
    SPEED_2,
    DYNAMIC_VISCOSITY,
    Number("roughness_factor", "XR, from FRICTION_ROUGHNESS_FACTOR", plausible=plausible.FACTOR),
    Number("lubricant_factor", "The lubricant factor XL", default=1.0, plausible=plausible.FACTOR),
    Number("load_factor", "The product of the load factors KA, Kv and KH", default=1.0, plausible=plausible.FACTOR),
    example="=FRICTION_COEFFICIENT(1075, 12, 12, 9, 0.002725, 0.9438)",
)(lubrication.friction)

GROUP.declare(
    "THERMAL_COEFFICIENT",
    "A flank's thermal contact coefficient BM: the square root of density × conductivity × specific heat.",
    Number("density", "The material's density", "kg/m³"),
    Number("conductivity", "Its thermal conductivity", "W/(m·K)"),
    Number("specific_heat", "Its specific heat", "J/(kg·K)"),
    example="=THERMAL_COEFFICIENT(7800, 45, 440)",
)(lubrication.thermal_coefficient)


@GROUP.declare(
    "FLASH_TEMPERATURE",
    "The rise of the contact temperature above the bulk temperature, in °C.",
    Number("friction", "The coefficient of friction", plausible=plausible.FRACTION),
    PRESSURE,
    RADIUS,
    SPEED_1,
    SPEED_2,
    Number("sliding_speed", "The sliding speed. If empty, the difference of the rolling speeds", "m/s", np.nan),
    MODULUS,
    Number(
        "thermal_1",
        "BM of surface 1, from THERMAL_COEFFICIENT",
        default=lubrication.STEEL_THERMAL_COEFFICIENT,
        plausible=(500, 50_000),
    ),
    Number("thermal_2", "BM of surface 2, if it differs", default=np.nan, plausible=(500, 50_000)),
    example="=FLASH_TEMPERATURE(0.054, 1800, 12, 12, 9)",
)
def _flash_temperature(
    friction: Array,
    pressure: Array,
    radius: Array,
    speed_1: Array,
    speed_2: Array,
    sliding: Array,
    modulus: Array,
    thermal_1: Array,
    thermal_2: Array,
) -> Array:
    speeds = speed_1, speed_2, _or(sliding, speed_1 - speed_2)
    thermal_2 = _or(thermal_2, thermal_1)
    return lubrication.flash_temperature(friction, pressure, radius, *speeds, modulus, thermal_1, thermal_2)


GROUP.declare(
    "FILM_MATERIAL_PARAMETER",
    "The material parameter G of the film thickness.",
    Number(
        "pressure_viscosity",
        "The pressure-viscosity coefficient at the bulk temperature",
        "m²/N",
        plausible=(1e-10, 2e-7),
    ),
    MODULUS,
    example="=FILM_MATERIAL_PARAMETER(6.661E-9)",
)(lubrication.material_parameter)

GROUP.declare(
    "FILM_VELOCITY_PARAMETER",
    "The velocity parameter U of the film thickness.",
    DYNAMIC_VISCOSITY,
    RADIUS,
    SPEED_1,
    SPEED_2,
    MODULUS,
    example="=FILM_VELOCITY_PARAMETER(0.002725, 12, 12, 9)",
)(lubrication.velocity_parameter)

GROUP.declare(
    "FILM_LOAD_PARAMETER",
    "The load parameter W of the film thickness.",
    PRESSURE,
    MODULUS,
    example="=FILM_LOAD_PARAMETER(1800)",
)(lubrication.load_parameter)

GROUP.declare(
    "FILM_SLIDING_PARAMETER",
    "The sliding parameter S of the film thickness: how much the flash temperature thins the oil.",
    Number("bulk_temperature", "The bulk temperature of the teeth", "°C"),
    Number("flash", "The flash temperature: the rise above the bulk temperature, in K or °C", "K"),
    VISCOSITY_40,
    VISCOSITY_100,
    DENSITY_15,
    example="=FILM_SLIDING_PARAMETER(135, 88.68, 28.4, 5.37, 990)",
    details="Refused from a contact temperature of about 510 °C.",
)(lubrication.sliding_parameter)

GROUP.declare(
    "FILM_THICKNESS",
    "The local oil film thickness after Dowson and Higginson, in µm, from the four FILM_ parameters.",
    RADIUS,
    *(Number(f"{name}_parameter", f"The {name} parameter", plausible=span) for name, span in _PARAMETERS.items()),
    example="=FILM_THICKNESS(12, 1514, 1.049E-11, 0.000394, 0.26)",
)(lubrication.film_thickness)


@GROUP.declare(
    "SPECIFIC_FILM",
    "The film thickness divided by the mean Ra of the two flanks. Skurka's factor takes RMS_SPECIFIC_FILM instead.",
    FILM,
    Number("roughness_1", "Ra of flank 1", "µm", plausible=plausible.ROUGHNESS),
    Number("roughness_2", "Ra of flank 2, if it differs", "µm", np.nan, plausible=plausible.ROUGHNESS),
    example="=SPECIFIC_FILM(0.0646, 0.4064)",
)
def _specific_film(film: Array, roughness_1: Array, roughness_2: Array) -> Array:
    return lubrication.specific_film(film, roughness_1, _or(roughness_2, roughness_1))


GROUP.declare(
    "EFFECTIVE_ROUGHNESS",
    "A flank's RMS roughness within the width of the contact, in µm, from its Ra.",
    Number("roughness", "The flank's Ra", "µm", plausible=plausible.ROUGHNESS),
    HALF_WIDTH,
    Number("cutoff", "The filter cutoff with which Ra was measured", "mm", lubrication.CUTOFF),
    example="=EFFECTIVE_ROUGHNESS(0.4064, 0.38)",
)(lubrication.effective_roughness)


@GROUP.declare(
    "RMS_SPECIFIC_FILM",
    "The film thickness divided by the composite effective roughness of the two flanks.",
    FILM,
    Number("roughness_1", "The EFFECTIVE_ROUGHNESS of flank 1", "µm", plausible=plausible.ROUGHNESS),
    Number(
        "roughness_2", "The EFFECTIVE_ROUGHNESS of flank 2, if it differs", "µm", np.nan, plausible=plausible.ROUGHNESS
    ),
    example="=RMS_SPECIFIC_FILM(0.0646, 0.4965)",
)
def _rms_specific_film(film: Array, roughness_1: Array, roughness_2: Array) -> Array:
    return lubrication.rms_specific_film(film, roughness_1, _or(roughness_2, roughness_1))


GROUP.declare(
    "SKURKA_LF",
    "Skurka's lubrication-life factor, from 0.3 for a thin film to 3.31 for a thick one.",
    Number("specific_film", "The film thickness divided by the composite RMS roughness", plausible=(0, 50)),
    example="=SKURKA_LF(1.6)",
)(lubrication.skurka_factor)

GROUP.declare(
    "CRITICAL_SHEAR",
    "The shear that drives pitting, in MPa: 0.25 × pressure, or 0.3 × pressure + half of a given residual stress.",
    PRESSURE,
    RESIDUAL,
    example="=CRITICAL_SHEAR(1800)",
    details="The form with a residual stress needs a life constant that was calibrated on it.",
)(lundberg_palmgren.critical_shear)

GROUP.declare(
    "CRITICAL_DEPTH",
    "The depth of the critical shear, in mm: 0.49 × half-width, or with a residual stress 0.786 × half-width.",
    HALF_WIDTH,
    RESIDUAL,
    example="=CRITICAL_DEPTH(0.38)",
)(lundberg_palmgren.critical_depth)


@GROUP.declare(
    "LUNDBERG_PALMGREN_L10",
    "The L10 life of one stressed volume, in millions of load cycles, before Skurka's factor.",
    Number("shear", "The critical shear stress", "MPa", plausible=plausible.STRESS),
    Number("depth", "The depth of the critical shear stress", "mm"),
    Number("volume", "The stressed volume: depth × area", "mm³"),
    Number(
        "life_constant",
        "K1, in N and mm; the default holds only for the default exponents",
        default=GEAR_CONSTANT,
        plausible=plausible.ANY,
    ),
    SLOPE,
    Number("stress_exponent", "The stress exponent c", default=GEARS.stress_exponent, plausible=plausible.EXPONENT),
    Number("depth_exponent", "The depth exponent h", default=GEARS.depth_exponent, plausible=(0, 20)),
    example="=LUNDBERG_PALMGREN_L10(450, 0.1863, 0.04656)",
    life=True,
)
def _local_l10(shear: Array, depth: Array, volume: Array, constant: Array, *exponents: Array) -> Array:
    lundberg_palmgren.warn_of_published_constant(constant, *exponents)
    return lundberg_palmgren.local_l10(shear, depth, volume, constant, *exponents)


@GROUP.declare(
    "MEMBER_L10",
    "The L10 life of a pinion or gear, in millions of its own revolutions, from the local lives on one flank.",
    Range("local_l10s", "The local L10 lives, in one row or column"),
    TEETH,
    Single(SLOPE.name, SLOPE.help, default=SLOPE.default, plausible=SLOPE.plausible),
    example="=MEMBER_L10({85.7,120,300}, 19)",
    life=True,
)
def _member_l10(local_l10s: Grid, teeth: Array, slope: float) -> Array:
    return lundberg_palmgren.member_l10(with_infinity(read_list("local l10s", local_l10s)), teeth, slope)


_LIFE = Number("life", "The life, in millions of the member's own revolutions", life=True, plausible=plausible.ANY)

GROUP.declare(
    "LIFE_MINUTES",
    "A life in millions of revolutions, as minutes of running.",
    _LIFE,
    Number("speed", "The member's speed", "rpm"),
    example="=LIFE_MINUTES(11.06, 7553)",
    life=True,
)(lundberg_palmgren.life_minutes)

GROUP.declare(
    "PAIR_L10_MINUTES",
    "The L10 life of a pinion and its gear together, in minutes.",
    replace(_LIFE, name="pinion_l10", help="The pinion's L10, in millions of its own revolutions"),
    replace(_LIFE, name="gear_l10", help="The gear's L10, in millions of its own revolutions"),
    Number("pinion_speed", "The pinion's speed", "rpm"),
    Number("gear_speed", "The gear's speed", "rpm"),
    SLOPE,
    example="=PAIR_L10_MINUTES(11.06, 8.56, 7553, 3500)",
    life=True,
)(lundberg_palmgren.pair_l10_minutes)
