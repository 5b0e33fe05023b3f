"""The inputs and factors that the ratings of bevel and of cylindrical gears have in common."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gearxl.core import hertz
from gearxl.core._gearing import hardness_ratio_factor
from gearxl.core._guards import Array, Mask, Numbers, between, load_factor, non_negative, note, positive, quiet, warn
from gearxl.core._optional import check_given, missing, needed, one_of
from gearxl.core.iso6336._steels import Steel, running_in

FULL_LINE_LOAD = 100.0
"""In N/mm. Below it the teeth are less stiff."""
SUPERCRITICAL = 1.5
_IDLE_LOAD = 2.0
"""A force over face width and module, in MPa, that harms no steel teeth even in resonance."""


@dataclass(frozen=True, eq=False, kw_only=True)
class SharedRating(ABC):
    """A pair's accuracy, oil and service, whatever its kind."""

    gear_steel: Steel | None = None
    application_factor: Numbers = 1.0
    pitch_deviation: Numbers | None = None
    accuracy_grade: Numbers | None = None
    viscosity_40: Numbers | None = None
    flank_rz: Numbers | None = None
    root_rz: Numbers | None = None
    use_endurance_limit: bool = False
    limited_pitting: bool = False
    reversed_bending_factor: Numbers | None = None
    dynamic_factor: Numbers | None = None
    face_load_factor: Numbers | None = None
    transverse_load_factor: Numbers | None = None

    def __post_init__(self) -> None:
        one_of(self, "use_endurance_limit", (False, True))
        one_of(self, "limited_pitting", (False, True))
        check_given(self, load_factor, "application_factor", "dynamic_factor")
        check_given(self, load_factor, "face_load_factor", "transverse_load_factor")
        check_given(self, positive, "viscosity_40", "flank_rz", "root_rz")
        check_given(self, non_negative, "pitch_deviation")
        check_given(self, lambda label, value: between(label, value, 0, 1, "(]"), "reversed_bending_factor")
        for steel in self._steels:
            steel._warn_if_unlike_its_name()

    @property
    @abstractmethod
    def _steels(self) -> tuple[Steel, Steel]:
        """The pinion's and the gear's."""

    @property
    @abstractmethod
    def _ratio(self) -> Numbers:
        """Gear teeth over pinion teeth."""

    @property
    @abstractmethod
    def _relative_radius(self) -> Array:
        """The relative radius of curvature in mm, with which the roughness is compared."""

    @property
    @abstractmethod
    def _total_contact_ratio(self) -> Array: ...

    @property
    def elasticity_factor(self) -> Array:
        """ZE, in √MPa."""
        pinion, gear = (hertz.compliance(steel.elastic_modulus, steel.poisson_ratio) for steel in self._steels)
        return hertz.elasticity_factor(pinion, gear)

    @property
    def reversal_factor(self) -> Numbers:
        """The reversed bending factor, which is 1 unless it is given."""
        return 1.0 if self.reversed_bending_factor is None else self.reversed_bending_factor

    @cached_property
    def _film_limit(self) -> Array:
        """The softer member's σHlim, within the range of the three factors of the oil film."""
        pinion, gear = self._steels
        return np.clip(np.minimum(pinion.limit("contact"), gear.limit("contact")), 850, 1200)

    @cached_property
    def _film_constant(self) -> Array:
        return 0.83 + 0.08 * (self._film_limit - 850) / 350

    @property
    def _viscosity(self) -> Numbers:
        if self.viscosity_40 is None:
            raise missing("among the conditions, for pitting", "viscosity 40", "oil")
        return self.viscosity_40

    def _roughness(self, name: str, purpose: str) -> Numbers:
        if (given := getattr(self, f"{name}_rz")) is None:
            raise missing(purpose, f"{name} rz", "finish")
        return given

    @cached_property
    def lubricant_factor(self) -> Array:
        """ZL."""
        return self._film_constant + 4 * (1 - self._film_constant) / (1.2 + 134 / self._viscosity) ** 2

    @cached_property
    def roughness_factor(self) -> Array:
        """ZR."""
        roughness = self._roughness("flank", "for pitting")
        smooth = "flank rz is only {} µm, which needs superfinishing. Check that it is Rz, and not Ra"
        warn(roughness < 1, smooth, roughness, code="roughness", part="teeth")
        relative = roughness * np.cbrt(10 / self._relative_radius)
        return (3 / relative) ** (0.32 - 0.0002 * self._film_limit)

    @quiet
    def _speed_factor(self, speed: Array) -> Array:
        """Zv, at a pitch line speed in m/s."""
        least = self._film_constant + 0.02
        return least + 2 * (1 - least) / np.sqrt(0.8 + 32 / speed)

    def _work_hardening(self, name: str) -> tuple[Steel, Steel, Numbers, Mask]:
        """A member's steel, its mate's, its teeth over its mate's, and whether the mate can work-harden it."""
        steel, mate = self._steels if name == "pinion" else self._steels[::-1]
        ratio = 1 / self._ratio if name == "pinion" else self._ratio
        is_larger = np.greater(ratio, 1) if mate._is_through_hardened else np.greater_equal(ratio, 1)
        is_alike = mate._is_through_hardened and steel.hardness is None and mate.hardness is None
        can_gain = is_larger & (steel._is_through_hardened and not is_alike)
        if np.any(can_gain):
            own, mates = ("hardness", "gear hardness") if name == "pinion" else ("gear hardness", "hardness")
            if steel.hardness is None:
                raise missing(f"for ZW of a through hardened {name}", own)
            if mate._is_through_hardened and mate.hardness is None:
                raise missing("for ZW of a through hardened pair", mates)
        return steel, mate, ratio, can_gain

    @quiet
    def _hardness_ratio_factor(self, name: str, speed: Array) -> Numbers:
        """ZW of the ``pinion`` or the ``gear``, at a pitch line speed in m/s."""
        steel, mate, ratio, can_gain = self._work_hardening(name)
        if not np.any(can_gain):
            return 1.0
        if mate._is_through_hardened:
            return hardness_ratio_factor(needed(mate, "hardness", "for ZW") / steel.hardness, np.clip(ratio, 1, 20))
        film = speed * self._viscosity / 1500
        roughness = self._roughness("flank", "for pitting") * (10 / self._relative_radius / film) ** 0.33
        factor = (1.2 - steel._brinell_above_softest / 1700) * (3 / np.clip(roughness, 3, 16)) ** 0.15
        return np.where(can_gain, np.maximum(factor, 1), 1.0)[()]

    def _static_hardness_ratio_factor(self, name: str) -> Numbers:
        """ZW at the static end of the life curve."""
        steel, mate, _, can_gain = self._work_hardening(name)
        if mate._is_through_hardened or not np.any(can_gain):
            return 1.0
        return np.where(can_gain, 1.05 - steel._brinell_above_softest / 6800, 1.0)[()]

    def _running_in(self, deviation: Numbers, speed: Array) -> Numbers:
        """The mean of the two members' running-in of a deviation, in µm."""
        pinion, gear = (running_in(steel, deviation, speed) for steel in self._steels)
        return (pinion + gear) / 2

    @cached_property
    def _excitations(self) -> tuple[Array, ...]:
        """cv2, cv3, cv4, cv6 and cv7 of the dynamic factor. cv1 is 0.32, and cv5 is 0.47."""
        ratio = self._total_contact_ratio
        is_long, long = ratio > 2, np.maximum(ratio, 2)
        return (
            np.where(is_long, 0.57 / (long - 0.3), 0.34),
            np.where(is_long, 0.096 / (long - 1.56), 0.23),
            np.where(is_long, (0.57 - 0.05 * long) / (long - 1.44), 0.9),
            np.where(is_long, 0.12 / (long - 1.74), 0.47),
            0.875 + 0.125 * np.sin(np.pi * (np.clip(ratio, 1.5, 2.5) - 2)),
        )

    def _uneven_sharing(self, unevenness: Array) -> Array:
        """KHα before its limits, from a pitch error over the deflection of the mesh."""
        ratio = self._total_contact_ratio
        slope = np.where(ratio > 2, np.sqrt(np.abs(2 - 2 / ratio)), ratio / 2)
        return 0.9 * np.minimum(ratio / 2, 1) + 0.4 * slope * unevenness


def resonance_speed(pinion_teeth: Numbers, stiffness: Array, reduced_mass: Array) -> Array:
    """nE1 in rpm, from the mesh stiffness in N/(mm·µm) and the mass in kg/mm."""
    return 30_000 / (np.pi * pinion_teeth) * np.sqrt(stiffness / reduced_mass)


def warn_of_resonance(is_near: Mask, pinion_speed: Array, reference_speed: Array, load: Array, band: str) -> None:
    """Doubt a speed in the ``band`` of resonance, unless the ``load`` over face width and module is next to none."""
    near = "at a pinion speed of {about} rpm the mesh runs at {about} times its resonance speed"
    is_idle, values = load < _IDLE_LOAD, (pinion_speed, reference_speed)
    warn(is_near & ~is_idle, f"{near}: avoid {band}", *values, code="resonance", part="teeth")
    note(is_near & is_idle, f"{near}, but with almost no load", *values, code="resonance", part="teeth")


def warn_of_speed(speed: Array, is_kind: Mask, kind: str, limit: float) -> None:
    """Doubt teeth of one ``kind`` whose pitch line speed in m/s is above its usual limit."""
    fast = (
        f"the pitch line speed is {{about}} m/s, over the {limit:g} m/s that is usual for {kind} teeth: "
        "check their accuracy, the oil supply and scuffing"
    )
    warn(is_kind & (speed > limit), fast, speed, code="speed", part="teeth")
