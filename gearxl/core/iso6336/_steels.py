"""Gear steels: the stress limits of ISO 6336-5, their life curves, and what else the heat treatment decides."""

from dataclasses import KW_ONLY, dataclass
from typing import Literal, NamedTuple

import numpy as np

from gearxl.core import hertz, lubrication
from gearxl.core._finishes import BRINELL_PER_VICKERS
from gearxl.core._guards import Array, Numbers, between, note, positive, warn
from gearxl.core._optional import check_given, missing, needed, one_of

Points = tuple[tuple[float, float], ...]
Quality = Literal["ML", "MQ", "ME"]
QUALITIES: tuple[Quality, ...] = "ML", "MQ", "ME"

_LISTED_CARBON_HARDNESS = 210
"""ISO 6336-5's lines for carbon steel end here. Extending them to quenched and tempered steel is our own judgement."""
_HARDNESS_LEEWAY = 1.02
"""Scales of hardness convert no more exactly than this."""
_END = 1e10, 0.85
LIMITED_PITTING: Points = (6e5, 1.6), (1e7, 1.3), (1e9, 1.0), _END
_NO_PITTING: Points = (1e5, 1.6), (5e7, 1.0), _END


class Treatment(NamedTuple):
    """A heat treatment's life curves, and its slip layer ρ′ in mm unless that follows from the yield strength."""

    pitting: Points
    bending: Points
    slip_layer: float | None
    is_nitrided: bool = False


_HARDENED = Treatment(_NO_PITTING, ((1e3, 2.5), (3e6, 1.0), _END), 0.003)
_THROUGH = Treatment(_NO_PITTING, ((1e4, 2.5), (3e6, 1.0), _END), None)
_NITRIDED = Treatment(((1e5, 1.3), (2e6, 1.0), _END), ((1e3, 1.6), (3e6, 1.0), _END), 0.1005, is_nitrided=True)
_NITROCARBURISED = _NITRIDED._replace(pitting=((1e5, 1.1), (2e6, 1.0), _END), bending=((1e3, 1.1), (3e6, 1.0), _END))
_YIELDS, _SLIP_LAYERS = (500, 600, 800, 1000), (0.0281, 0.0194, 0.0064, 0.0014)


class _Kind(NamedTuple):
    """For ML, MQ and ME, each limit is a slope times the hardness plus a constant, within a range of hardness."""

    treatment: Treatment
    hardness: tuple[float, float] = (0, np.inf)
    contact: Points = ()
    bending: Points = ()


def _level(*limits: float) -> Points:
    return tuple((0.0, limit) for limit in limits)


STEELS = {
    "case hardened": _Kind(_HARDENED, (660, 800), _level(1300, 1500, 1650), _level(312, 425, 525)),
    "induction hardened": _Kind(
        _HARDENED,
        (500, 570),
        contact=((0.740, 602), (0.541, 882), (0.505, 1013)),
        bending=((0.305, 76), (0.138, 290), (0.271, 237)),
    ),
    "through hardened carbon": _Kind(
        _THROUGH,
        (135, 300),
        contact=((0.963, 283), (0.925, 360), (0.838, 432)),
        bending=((0.250, 108), (0.240, 163), (0.283, 202)),
    ),
    "through hardened alloy": _Kind(
        _THROUGH,
        (200, 360),
        contact=((1.313, 188), (1.313, 373), (2.213, 260)),
        bending=((0.423, 104), (0.425, 187), (0.358, 231)),
    ),
    "nitrided": _Kind(_NITRIDED, (650, 900), _level(1125, 1250, 1450), _level(270, 420, 468)),
    "nitrided through hardening": _Kind(_NITRIDED, (450, 650), _level(788, 998, 1217), _level(258, 363, 432)),
    "nitrocarburised": _Kind(_NITROCARBURISED),
}


@dataclass(frozen=True, eq=False)
class Steel:
    """A member's material. Its ``name`` and ``quality`` give the limits σHlim and σFlim, in MPa, that are not given.

    The names are case hardened, induction hardened, through hardened carbon, through hardened alloy, nitrided,
    nitrided through hardening, and nitrocarburised, which has no limits of its own. Without a name the curves are
    those of case-hardened steel. ``hardness`` is the flanks', in HV. ``yield_strength``, in MPa, sets a through
    hardened steel's notch sensitivity; without it the worst is taken. The modulus (MPa), Poisson's ratio and density
    (kg/m³) default to those of the other models; ISO's sample has 210 000, 0.3 and 7860.

    >>> print(Steel("through hardened alloy", hardness=300).limit("contact"))
    766.9
    """

    name: str | None = None
    _: KW_ONLY
    quality: Quality = "MQ"
    hardness: Numbers | None = None
    contact_limit: Numbers | None = None
    bending_limit: Numbers | None = None
    yield_strength: Numbers | None = None
    elastic_modulus: Numbers = hertz.STEEL_MODULUS
    poisson_ratio: Numbers = hertz.STEEL_POISSON_RATIO
    density: Numbers = lubrication.STEEL_DENSITY

    def __post_init__(self) -> None:
        one_of(self, "name", STEELS)
        one_of(self, "quality", QUALITIES)
        check_given(self, lambda label, value: positive(f"iso {label}", value), "contact_limit", "bending_limit")
        check_given(self, positive, "hardness", "yield_strength", "elastic_modulus", "density")
        check_given(self, lambda label, value: between(label, value, 0, 0.5), "poisson_ratio")

    def limit(self, stress: Literal["contact", "bending"]) -> Numbers:
        """σHlim or σFlim in MPa: as given, or else from ISO 6336-5."""
        if (given := getattr(self, f"{stress}_limit")) is not None:
            return given
        if self.name is None:
            raise missing("for this result", f"iso {stress} limit", "steel")
        kind = STEELS[self.name]
        if not getattr(kind, stress):
            raise missing(f"for {self.name} steel, which has no listed limits", f"iso {stress} limit")
        slope, constant = getattr(kind, stress)[QUALITIES.index(self.quality)]
        if self.hardness is None:
            if slope:
                raise missing(f"for {self.name} steel", "hardness", f"iso {stress} limit")
            return constant
        low, high = kind.hardness
        outside = f"hardness is {{about}} HV, but the limits of {self.name} steel hold from {low} to {high} HV"
        is_outside = (self.hardness < low / _HARDNESS_LEEWAY) | (self.hardness > high * _HARDNESS_LEEWAY)
        warn(is_outside, outside, self.hardness, code="steel", part="teeth")
        if self.name == "through hardened carbon":
            is_extended = (self.hardness > _LISTED_CARBON_HARDNESS) & ~is_outside
            extended = f"the limits of carbon steel are extended from {_LISTED_CARBON_HARDNESS} HV to {{about}} HV"
            note(is_extended, extended, self.hardness, code="steel", part="teeth")
        return slope * self.hardness + constant

    def _warn_if_unlike_its_name(self) -> None:
        """Doubt a modulus or a typed limit that the named steel cannot have."""
        self._warn_of_elasticity()
        if self.name is None:
            return
        for stress, typed in (("contact", self.contact_limit), ("bending", self.bending_limit)):
            best = self._best_limit(stress)
            if typed is not None and best is not None:
                high = f"iso {stress} limit is {{about}} MPa, but {self.name} steel of quality ME has {{about}} MPa"
                warn(typed > 1.2 * best, high, typed, best, code="steel", part="teeth")

    def _warn_of_elasticity(self) -> None:
        """A material without a name may be cast iron or bronze."""
        modulus, ratio = self.elastic_modulus, self.poisson_ratio
        if self.name is None:
            soft = "elastic modulus is {about} MPa, but gear metals have over 70 000 MPa: check the value and its unit"
            warn(modulus < 70e3, soft, modulus, code="steel", part="teeth")
            return
        odd = "elastic modulus is {about} MPa, but steel has 180 000 to 220 000 MPa: check the value and its unit"
        warn((modulus < 180e3) | (modulus > 220e3), odd, modulus, code="steel", part="teeth")
        odd = "poisson ratio is {}, but steel has 0.25 to 0.35: check the value"
        warn((ratio < 0.25) | (ratio > 0.35), odd, ratio, code="steel", part="teeth")

    def _best_limit(self, stress: str) -> Numbers | None:
        """The limit in MPa of quality ME, if one is listed. Without a hardness, that of the hardest."""
        kind = STEELS[self.name or "case hardened"]
        if not (listed := getattr(kind, stress)):
            return None
        slope, constant = listed[QUALITIES.index("ME")]
        return slope * (kind.hardness[1] if self.hardness is None else self.hardness) + constant

    @property
    def is_case_hardened(self) -> bool:
        """Whether the steel is case hardened, as one without a name is taken to be."""
        return self.name in (None, "case hardened")

    @property
    def _brinell_above_softest(self) -> Array:
        """HB − 130, within the range of ZW."""
        return np.clip(BRINELL_PER_VICKERS * needed(self, "hardness", "for ZW"), 130, 470) - 130

    @property
    def _treatment(self) -> Treatment:
        return _HARDENED if self.name is None else STEELS[self.name].treatment

    @property
    def _is_through_hardened(self) -> bool:
        return self._treatment is _THROUGH


def running_in(steel: Steel, deviation: Numbers, speed: Array) -> Numbers:
    """yα in µm, of a pitch deviation in µm at a pitch line speed in m/s."""
    if not steel._is_through_hardened:
        return np.minimum(0.075 * deviation, 3.0)
    most = np.where(speed > 10, 6400.0, np.where(speed > 5, 12_800.0, np.inf))
    return np.minimum(np.minimum(160 * deviation, most) / steel.limit("contact"), deviation)


def notch_factor(steel: Steel, notch_parameter: Array) -> Array:
    """YδrelT."""

    def at(slip_layer: Numbers) -> Array:
        return (1 + np.sqrt(slip_layer * (1 + 2 * notch_parameter) / 5)) / (1 + np.sqrt(1.2 * slip_layer))

    if steel._treatment.slip_layer is not None:
        return at(steel._treatment.slip_layer)
    if steel.yield_strength is None:
        return np.minimum(at(_SLIP_LAYERS[0]), at(_SLIP_LAYERS[-1]))
    return at(np.interp(steel.yield_strength, _YIELDS, _SLIP_LAYERS))


def static_notch_factor(steel: Steel, stress_correction: Array) -> Array:
    """YδrelT at the static end of the life curve, from YS."""

    def at(yield_strength: Numbers) -> Array:
        support = 0.82 * (300 / yield_strength) ** 0.25
        return (1 + support * (stress_correction - 1)) / (1 + support)

    if steel._treatment.is_nitrided:
        return 0.2 * stress_correction + 0.6
    if not steel._is_through_hardened:
        return 0.44 * stress_correction + 0.12
    if steel.yield_strength is None:
        return np.minimum(at(_YIELDS[0]), at(_YIELDS[-1]))
    return at(steel.yield_strength)


def root_surface_factor(steel: Steel, rz: Numbers, nitrided_exponent: float) -> Array:
    """YRrelT, of the root's roughness in µm. The two standards print different exponents for nitrided steel."""
    warn(rz > 40, "root rz is {} µm, but the fit of YRrelT ends at 40 µm", rz, code="roughness", part="teeth")
    if steel._treatment.is_nitrided:
        return np.where(rz < 1, 1.025, 4.299 - 3.259 * (rz + 1) ** nitrided_exponent)[()]
    return np.where(rz < 1, 1.12, 1.674 - 0.529 * (rz + 1) ** 0.1)[()]


def root_size_factor(steel: Steel, module: Numbers) -> Array:
    """YX, of the mean normal module in mm."""
    if steel._is_through_hardened:
        return np.clip(1.03 - 0.006 * module, 0.85, 1)
    return np.clip(1.05 - 0.01 * module, 0.8, 1)
