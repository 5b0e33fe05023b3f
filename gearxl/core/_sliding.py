"""A mesh and its oil, as scuffing and the power loss both see them. Lengths are in mm, and roughness in µm."""

from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import Any

import numpy as np

from gearxl.core import lubrication
from gearxl.core._gearing import pitch_line_speed, tangential_force
from gearxl.core._guards import Array, Numbers, positive, quiet, require
from gearxl.core._involute import transverse_angle
from gearxl.core._optional import one_of
from gearxl.core.iso10300 import Rating as BevelRating

OIL_TYPES = {"mineral": 1.0, "PAO": 0.8, "polyglycol": 0.7, "water-soluble polyglycol": 0.6}
"""XL, each oil's friction over that of a mineral oil."""
OIL_DENSITY = 890.0
RZ_PER_RA = 6.0
LEAST_LINE_LOAD = 150.0
"""In N/mm. The friction of lighter loads is taken at this one."""
SLOWEST, _FASTEST = 1.0, 50.0
"""The pitch line speeds in m/s between which the formulas for friction hold."""
_AT_REST = 1e-9


@dataclass(frozen=True, eq=False)
class Sump:
    """The oil at its ``temperature`` in °C, from its viscosities in cSt and its density in kg/m³."""

    temperature: Numbers
    viscosity_40: Numbers
    viscosity_100: Numbers
    density_15: Numbers = OIL_DENSITY
    oil_type: str = "mineral"

    def __post_init__(self) -> None:
        one_of(self, "oil_type", OIL_TYPES)

    @cached_property
    def viscosity(self) -> Array:
        """ν, in cSt."""
        return lubrication.viscosity(self.temperature, self.viscosity_40, self.viscosity_100)

    @cached_property
    def dynamic_viscosity(self) -> Array:
        """η, in mPa·s."""
        density = lubrication.density(self.temperature, self.density_15)
        return 1000 * lubrication.dynamic_viscosity(self.viscosity, density)

    @property
    def friction_factor(self) -> float:
        """XL."""
        return OIL_TYPES[self.oil_type]


@dataclass(frozen=True, eq=False)
class SlidingMesh:
    """An external cylindrical pair, or the virtual one of a bevel pair. The pinion, with fewer teeth, comes first.

    The angles are in radians, ``width`` is the face that carries load, and ``roughness`` is the mean Ra of the flanks.
    ``driver_diameter`` is the real pitch diameter of the member that drives under a positive torque.
    """

    teeth: tuple[Numbers, Numbers]
    tip_diameters: tuple[Numbers, Numbers]
    _: KW_ONLY
    normal_module: Numbers
    normal_angle: Numbers
    helix_angle: Numbers
    centre_distance: Numbers
    width: Numbers
    roughness: Numbers
    is_bevel: bool = False
    pinion_drives: Any = True
    driver_diameter: Numbers = np.nan

    def force(self, torque: Array) -> Array:
        """The tangential force in N, at the driver's torque in N·m."""
        return tangential_force(torque, self.driver_diameter)

    def speed(self, speed: Array) -> Array:
        """The pitch line speed in m/s, at the driver's speed in rpm."""
        return pitch_line_speed(speed, self.driver_diameter)

    @cached_property
    def ratio(self) -> Numbers:
        """u."""
        return self.teeth[1] / self.teeth[0]

    @cached_property
    def transverse_angle(self) -> Array:
        """αt."""
        return transverse_angle(self.normal_angle, np.cos(self.helix_angle))

    @cached_property
    def base_helix_cosine(self) -> Array:
        """cos βb."""
        return np.sqrt(1 - (np.sin(self.helix_angle) * np.cos(self.normal_angle)) ** 2)

    @cached_property
    def _base_diameters(self) -> list[Array]:
        per_tooth = self.normal_module / np.cos(self.helix_angle) * np.cos(self.transverse_angle)
        return [teeth * per_tooth for teeth in self.teeth]

    @cached_property
    @quiet
    def working_angle(self) -> Array:
        """αwt."""
        return np.arccos(np.add(*self._base_diameters) / (2 * self.centre_distance))

    @cached_property
    @quiet
    def _tip_radii(self) -> list[Array]:
        """Each flank's radius of curvature at its tip."""
        return [
            np.sqrt(tip**2 - base**2) / 2 for tip, base in zip(self.tip_diameters, self._base_diameters, strict=True)
        ]

    @cached_property
    def addendum_ratios(self) -> tuple[Array, Array]:
        """ε1 and ε2, the parts of the transverse contact ratio on the pinion's and on the gear's addendum."""
        pinion, gear = (
            teeth / (2 * np.pi) * (2 * radius / base - np.tan(self.working_angle))
            for teeth, radius, base in zip(self.teeth, self._tip_radii, self._base_diameters, strict=True)
        )
        return pinion, gear

    @property
    def contact_ratio(self) -> Array:
        """εα."""
        return np.add(*self.addendum_ratios)

    @property
    def total_contact_ratio(self) -> Array:
        """εγ."""
        return self.contact_ratio + self.width * np.sin(self.helix_angle) / (np.pi * self.normal_module)

    @cached_property
    def radii_at_pinion_tip(self) -> tuple[Array, Array]:
        """The two flanks' radii of curvature where the pinion's tip is in contact."""
        return self._tip_radii[0], self.centre_distance * np.sin(self.working_angle) - self._tip_radii[0]

    @cached_property
    def relative_radius(self) -> Array:
        """ρredC, at the pitch point in the normal section."""
        line = self.centre_distance * np.sin(self.working_angle)
        return line * self.ratio / ((1 + self.ratio) ** 2 * self.base_helix_cosine)

    def require_contact(self, result: str) -> None:
        """Refuse teeth for which this result has no formula."""
        pinion, gear = self.addendum_ratios
        require((pinion > 0) & (gear > 0), f"{result} needs the pitch point within the path of contact")
        long = f"the transverse contact ratio is {{about}}, but {result} needs at most 2.5"
        require(self.contact_ratio <= 2.5, long, self.contact_ratio)
        require(self.radii_at_pinion_tip[1] > 0, f"{result} needs teeth that do not interfere at the gear's root")

    def friction_term(self, line_load: Array, speed: Array, sump: Sump) -> Array:
        """(w/(vΣ ρ))^0.2 η^−0.05 Ra^0.25 XL, at a line load in N/mm and a pitch line speed in m/s."""
        rolling = 2 * np.tan(self.working_angle) * np.cos(self.transverse_angle) * self.relative_radius
        flanks = sump.dynamic_viscosity**-0.05 * positive("roughness", self.roughness) ** 0.25 * sump.friction_factor
        return (line_load / (np.clip(speed, _AT_REST, _FASTEST) * rolling)) ** 0.2 * flanks


def mesh_of(rating: Any, roughness: Numbers) -> SlidingMesh:
    """The mesh of a rating by ISO 10300 or ISO 6336, whose pinion is the member that drives."""
    if isinstance(rating, BevelRating):
        virtual, blank = rating.virtual, rating.blank
        driver, driven, driver_diameter = virtual.pinion, virtual.gear, blank.pinion.mean_diameter
        module, angles = blank.module, (blank.gears.pressure_angle, blank.gears.spiral_angle)
        distance, width = (driver.diameter + driven.diameter) / 2, virtual.effective_width
    else:
        pair = rating.pair
        driver, driven, driver_diameter = pair.pinion, pair.gear, pair.pinion.pitch_diameter
        module, angles = pair.module, (pair.pressure_angle, pair.helix_angle)
        distance, width = pair.working_centre_distance, pair.face_width
    pinion_drives = driver.teeth <= driven.teeth
    return SlidingMesh(
        smaller_first(pinion_drives, driver.teeth, driven.teeth),
        smaller_first(pinion_drives, driver.tip_diameter, driven.tip_diameter),
        normal_module=module,
        normal_angle=np.radians(angles[0]),
        helix_angle=np.radians(angles[1]),
        centre_distance=distance,
        width=width,
        roughness=roughness,
        is_bevel=isinstance(rating, BevelRating),
        pinion_drives=pinion_drives,
        driver_diameter=driver_diameter,
    )


def smaller_first(is_driver_smaller: Any, of_driver: Numbers, of_driven: Numbers) -> tuple[Numbers, Numbers]:
    """A value of the member with fewer teeth, and that of its mate."""
    if np.all(is_driver_smaller):
        return of_driver, of_driven
    return np.where(is_driver_smaller, of_driver, of_driven)[()], np.where(is_driver_smaller, of_driven, of_driver)[()]
