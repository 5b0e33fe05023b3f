"""Pitting life of a flank from its contact pattern: the whole of section 4 of Vijayakar, NASA/CR-2016-219112.

`lubrication` and `lundberg_palmgren` hold the equations and give their units.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from gearxl.core import hertz, lubrication, lundberg_palmgren
from gearxl.core._guards import Array, Numbers, finite, positive, quiet, require, warn
from gearxl.core.errors import Refusal
from gearxl.core.lundberg_palmgren import GEAR_CONSTANT, GEARS, Exponents
from gearxl.core.pattern import Pattern

__all__ = ["Conditions", "Flank", "FlankLife", "LifeModel", "Oil", "flank_life"]


@dataclass(frozen=True)
class Oil:
    """Viscosities at 40 and 100 °C in cSt, density at 15 °C in kg/m³, and pressure-viscosity at 38 °C in m²/N."""

    viscosity_40: Numbers
    viscosity_100: Numbers
    density_15: Numbers
    pressure_viscosity_38: Numbers


@dataclass(frozen=True)
class Flank:
    """One surface: its Ra in µm, and its material in MPa, kg/m³, W/(m·K) and J/(kg·K). The defaults are steel's."""

    roughness: float
    elastic_modulus: float = hertz.STEEL_MODULUS
    poisson_ratio: float = hertz.STEEL_POISSON_RATIO
    density: float = lubrication.STEEL_DENSITY
    conductivity: float = lubrication.STEEL_CONDUCTIVITY
    specific_heat: float = lubrication.STEEL_SPECIFIC_HEAT

    @property
    def thermal_coefficient(self) -> Array:
        """BM, which says how well the surface draws heat from the contact."""
        return lubrication.thermal_coefficient(self.density, self.conductivity, self.specific_heat)


@dataclass(frozen=True)
class LifeModel:
    """The Lundberg–Palmgren constants. A point's stressed volume is ``volume_factor`` × depth × area.

    A ``residual_stress`` in MPa, even 0, selects the maximum shear in place of the orthogonal shear, and then needs
    a ``constant`` K1 of its own. None takes the published K1.
    """

    exponents: Exponents = GEARS
    constant: float | None = None
    residual_stress: float | None = None
    volume_factor: float = 1.0

    def local_l10(self, pressure: Array, half_width: Array, area: Array) -> Array:
        """The L10 of loaded points in millions of cycles, before Skurka's factor."""
        constant = GEAR_CONSTANT if self.constant is None else self.constant
        residual = np.nan if self.residual_stress is None else finite("residual stress", self.residual_stress)
        if self.residual_stress is not None:
            reason = "the published life constant is calibrated on the orthogonal shear, not with a residual stress"
            if self.constant is None:
                raise Refusal(f'{reason}: give your own "life constant", or leave residual stress empty', "#VALUE!")
            warn(constant == GEAR_CONSTANT, reason)
        lundberg_palmgren.warn_of_published_constant(constant, *self.exponents)
        shear = lundberg_palmgren.critical_shear(pressure, residual)
        depth = lundberg_palmgren.critical_depth(half_width, residual)
        volume = positive("volume factor", self.volume_factor) * depth * area
        return lundberg_palmgren.local_l10(shear, depth, volume, constant, *self.exponents)


@dataclass(frozen=True)
class Conditions:
    """All that the life needs beside the pattern. ``pinion`` is the surface with the pattern's ``speed_1``.

    The bulk temperature is in °C, the roughness filter's cutoff in mm, and the element area in mm².
    """

    oil: Oil
    bulk_temperature: float
    pinion: Flank
    gear: Flank
    life_model: LifeModel = LifeModel()
    element_area: float | None = None
    cutoff: float = lubrication.CUTOFF
    roughness_exponent: float = lubrication.ROUGHNESS_EXPONENT
    lubricant_factor: float = 1.0
    friction_load_factor: float = 1.0

    @property
    def reduced_modulus(self) -> float:
        """Er of the two flanks, in MPa."""
        pinion, gear = self.pinion, self.gear
        elastic = pinion.elastic_modulus, pinion.poisson_ratio, gear.elastic_modulus, gear.poisson_ratio
        return float(hertz.reduced_modulus(*elastic))

    @property
    def viscosity(self) -> Array:
        """The kinematic viscosity at the bulk temperature, in cSt."""
        return lubrication.viscosity(self.bulk_temperature, self.oil.viscosity_40, self.oil.viscosity_100)

    @property
    def dynamic_viscosity(self) -> Array:
        """The dynamic viscosity at the bulk temperature, in Pa·s."""
        density = lubrication.density(self.bulk_temperature, self.oil.density_15)
        return lubrication.dynamic_viscosity(self.viscosity, density)


@dataclass(frozen=True, eq=False)
class FlankLife:
    """The results at each point of a pattern. Without pressure a point has infinite lives, and NaN for the rest."""

    weibull_slope: float
    area: Array
    radius: Array
    half_width: Array
    load_intensity: Array
    friction: Array
    flash_temperature: Array
    film_thickness: Array
    specific_film: Array
    rms_specific_film: Array
    life_factor: Array
    basic_l10: Array
    """Before Skurka's factor."""
    l10: Array

    def member_l10(self, teeth: ArrayLike) -> Array:
        """The L10 of a member whose every tooth has this flank, in millions of its own revolutions."""
        return lundberg_palmgren.member_l10(self.l10, teeth, self.weibull_slope)

    @property
    @quiet
    def failure_shares(self) -> Array:
        """The probability that the first pit is at each point."""
        return np.where(np.isinf(self.l10), 0.0, (self.member_l10(1) / self.l10) ** self.weibull_slope)


@quiet
def flank_life(pattern: Pattern, conditions: Conditions) -> FlankLife:
    """Friction, flash temperature, film and life at each point. Warns of columns that seem to be in a wrong unit."""
    modulus, at = conditions.reduced_modulus, pattern.loaded
    pattern.warn_of_wrong_units(modulus)
    area = pattern.areas(conditions.element_area)
    radius, half_width, load = pattern.contact_sizes(modulus)
    friction, flash, film = _film(pattern, conditions, radius, load)
    roughnesses = conditions.pinion.roughness, conditions.gear.roughness
    effective = (lubrication.effective_roughness(value, half_width, conditions.cutoff) for value in roughnesses)
    rms_specific = lubrication.rms_specific_film(film, *effective)
    factor = lubrication.skurka_factor(rms_specific)
    basic = conditions.life_model.local_l10(pattern.pressure[at], half_width, area[at])

    def at_every_point(values: Array, unloaded: float = np.nan) -> Array:
        spread = np.full(len(pattern), unloaded)
        spread[at] = values
        return spread

    specific = lubrication.specific_film(film, *roughnesses)
    return FlankLife(
        conditions.life_model.exponents.weibull_slope,
        area,
        *map(at_every_point, (radius, half_width, load, friction, flash, film, specific, rms_specific, factor)),
        *(at_every_point(lives, np.inf) for lives in (basic, basic * factor)),
    )


def _film(pattern: Pattern, conditions: Conditions, radius: Array, load: Array) -> tuple[Array, Array, Array]:
    """Friction, flash temperature and film thickness at the loaded points."""
    at, oil, bulk = pattern.loaded, conditions.oil, conditions.bulk_temperature
    pressure, speeds = pattern.pressure[at], (pattern.speed_1[at], pattern.speed_2[at])
    modulus, viscosity = conditions.reduced_modulus, conditions.dynamic_viscosity
    flanks = conditions.pinion, conditions.gear
    roughness = positive("roughness", [flank.roughness for flank in flanks])
    warn(
        (roughness > 6.3) | (roughness < 0.005), "roughness is {} µm, unlike any gear flank: check its unit", roughness
    )
    roughness_factor = lubrication.roughness_factor(roughness.mean(), radius, conditions.roughness_exponent)
    factors = roughness_factor, conditions.lubricant_factor, conditions.friction_load_factor
    friction = lubrication.friction(load, radius, *speeds, viscosity, *factors)
    thermal = (flank.thermal_coefficient for flank in flanks)
    sliding = pattern.sliding_speed[at]
    flash = lubrication.flash_temperature(friction, pressure, radius, *speeds, sliding, modulus, *thermal)
    message = f"the contact temperature in row {{}} of pattern is {{}} °C, {lubrication.TOO_HOT}"
    require(~(bulk + flash >= lubrication.HOTTEST), message, pattern.rows[at], (bulk + flash).round())
    film = lubrication.film_thickness(
        radius,
        lubrication.material_parameter(lubrication.pressure_viscosity(bulk, oil.pressure_viscosity_38), modulus),
        lubrication.velocity_parameter(viscosity, radius, *speeds, modulus),
        lubrication.load_parameter(pressure, modulus),
        lubrication.sliding_parameter(bulk, flash, oil.viscosity_40, oil.viscosity_100, oil.density_15),
    )
    return friction, flash, film
