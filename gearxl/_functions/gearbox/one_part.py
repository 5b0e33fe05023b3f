"""One part: Bertsche's distribution, the standards' reliability factors, and its life, safety and damage."""

from collections.abc import Callable
from typing import Any

from gearxl._cells import plausible
from gearxl._cells.arguments import Number, Text
from gearxl._cells.results import Item, as_life, summary
from gearxl._functions.agma import TABLED_RELIABILITY
from gearxl._functions.registry import Group
from gearxl._functions.weibull import RELIABILITY, SLOPE
from gearxl.core import agma, gearbox, weibull
from gearxl.core._guards import Array
from gearxl.core.gearbox import PRESETS

GROUP = Group("Gearbox")

METHODS = {method: method for preset in PRESETS.values() for method in preset.methods}
_FTB = Number("ftb", "The failure-free life as a share of L10, from 0 to below 1", plausible=plausible.FRACTION)
_DESIGN_LIFE = Number("design_life", "The life that the design must reach, in any unit", plausible=plausible.ANY)
_ACHIEVABLE_LIFE = Number(
    "achievable_life", "The life at the working stress, in the design life's unit", life=True, plausible=plausible.ANY
)
_EXPONENT = Number(
    "exponent",
    "The S-N line's k, with life proportional to stress^−k: 3 for a ball bearing's load",
    plausible=plausible.EXPONENT,
)
_ONE_LINE = "It holds only if both lives lie on one straight part of the S-N curve, with no knee between them."
_PRESET_ITEMS: dict[str, Callable[[gearbox.Preset, str | None], float]] = {
    "failure probability": gearbox.Preset.failure_probability,
    "ftb": lambda preset, _: preset.ftb,
    "ftb low": lambda preset, _: preset.ftbs[0],
    "ftb high": lambda preset, _: preset.ftbs[1],
    "weibull slope": lambda preset, _: preset.slope,
    "weibull slope low": lambda preset, _: preset.slopes[0],
    "weibull slope high": lambda preset, _: preset.slopes[1],
}


@GROUP.declare(
    "BERTSCHE_WEIBULL",
    "The three-parameter Weibull distribution of a part, from its life at any standard's failure probability.",
    Number("life", "The achievable life that the standard gives, in any unit", life=True, plausible=plausible.ANY),
    Number(
        "failure_probability",
        "The share that has failed at that life, such as 1% for ISO 6336",
        plausible=plausible.FRACTION,
    ),
    SLOPE,
    _FTB,
    Text("item", "l10, characteristic life or failure free life. Leave it empty for all three", default=None),
    example='=BERTSCHE_WEIBULL(7.8, 1%, 1.7, 0.875, "l10")',
)
def _bertsche_weibull(life: Array, failure_probability: Array, slope: Array, ftb: Array, item: str | None) -> Any:
    part = gearbox.bertsche_weibull(life, failure_probability, slope, ftb)
    lives = {
        "l10": part.l10,
        "characteristic life": part.characteristic_life,
        "failure free life": part.failure_free_life,
    }
    return summary({label: Item(as_life(value)) for label, value in lives.items()}, item)


@GROUP.declare(
    "BERTSCHE_PRESET",
    "A preset of a type of part: Bertsche's Weibull slope and ftb, or the failure probability of a standard's life.",
    Text("component_type", f"One of: {', '.join(PRESETS)}", choices=PRESETS),
    Text("item", f"One of: {', '.join(_PRESET_ITEMS)}. Leave it empty for all", default=None),
    Text(
        "method",
        f"One of: {', '.join(METHODS)}. If empty, DIN 743, ISO 281 or ISO 6336, by the type",
        "",
        None,
        METHODS,
    ),
    example='=BERTSCHE_PRESET("shaft", "failure probability", "AGMA 6001")',
    details="Low and high are the ends of Bertsche's range, and the preset is its middle.",
)
def _bertsche_preset(preset: gearbox.Preset, item: str | None, method: str | None) -> Any:
    return summary({label: Item(read(preset, method)) for label, read in _PRESET_ITEMS.items()}, item)


@GROUP.declare(
    "BERTSCHE_FACTOR",
    "The life at a reliability divided by the L10 life, by Bertsche. It corresponds to ISO 281's a1.",
    RELIABILITY,
    SLOPE,
    _FTB,
    example="=BERTSCHE_FACTOR(99%, 1.1, 0.2)",
)
def _bertsche_factor(reliability: Array, slope: Array, ftb: Array) -> Array:
    return weibull.life(reliability, 1.0, slope, ftb)


GROUP.declare(
    "BERTSCHE_FTB",
    "The failure-free share of L10 at which Bertsche's model gives a stated life factor.",
    RELIABILITY,
    Number("a1", "The life at that reliability divided by the L10 life", plausible=plausible.ANY),
    SLOPE,
    example="=BERTSCHE_FTB(99%, ISO281_A1(99%), 1.1)",
    details="ftb = (q − a1)/(q − 1), with q = (ln R / ln 0.9)^(1/slope). At 90% it is not defined.",
)(gearbox.implied_ftb)

GROUP.declare(
    "ISO281_A1",
    "The factor a1 of ISO 281: a rolling bearing's life at a reliability, divided by its L10 life.",
    Number("reliability", "The probability of survival, from 90% to 99.95%", plausible=plausible.FRACTION),
    example="=ISO281_A1(99%)",
    details="a1 = 0.95 (ln R / ln 0.9)^(2/3) + 0.05, which rounds to each row of the standard's table.",
)(gearbox.iso281_a1)

GROUP.declare(
    "AGMA_KR",
    "The reliability factor K_R of AGMA 2001, which divides the allowable stress and is 1 at 99%.",
    TABLED_RELIABILITY,
    example="=AGMA_KR(99.9%)",
    details="It gives the values of the standard's table, and is linear in log(1 − R) between them.",
)(agma.reliability_factor)


GROUP.declare(
    "LIFE_FROM_SAFETY",
    "The achievable life of a part, from its safety factor at the design life: design life · S^k.",
    Number(
        "safety_factor",
        "The permissible stress at the design life, divided by the working stress",
        plausible=plausible.FACTOR,
    ),
    _DESIGN_LIFE,
    _EXPONENT,
    example="=LIFE_FROM_SAFETY(0.996, 5000, 13.2)",
    details=_ONE_LINE,
    life=True,
)(gearbox.life_from_safety)

GROUP.declare(
    "SAFETY_FROM_LIFE",
    "The safety factor on stress at the design life, from the achievable life.",
    _ACHIEVABLE_LIFE,
    _DESIGN_LIFE,
    _EXPONENT,
    example="=SAFETY_FROM_LIFE(7500, 5000, 10/3)",
    details=_ONE_LINE,
)(gearbox.safety_from_life)

GROUP.declare(
    "DAMAGE_FROM_LIFE",
    "The damage at the design life: design life divided by achievable life. At 1 the life is used up.",
    _ACHIEVABLE_LIFE,
    _DESIGN_LIFE,
    example="=DAMAGE_FROM_LIFE(7500, 5000)",
)(gearbox.damage_from_life)

GROUP.declare(
    "LIFE_FROM_DAMAGE",
    "The achievable life, from the damage at the design life.",
    Number("damage", "The damage at the design life, as a fraction: 0.6 or 60%", plausible=plausible.ANY),
    _DESIGN_LIFE,
    example="=LIFE_FROM_DAMAGE(60%, 5000)",
    life=True,
)(gearbox.life_from_damage)
