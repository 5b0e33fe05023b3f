"""The Weibull distribution and systems of components in series."""

from gearxl._cells import plausible
from gearxl._cells.arguments import Number, Range
from gearxl._cells.results import as_life
from gearxl._cells.tables.lists import read_companion, read_list, with_infinity
from gearxl._cells.values import Grid
from gearxl._functions.registry import Group
from gearxl.core import weibull
from gearxl.core._guards import Array
from gearxl.core.system import SeriesSystem, system_capacity

GROUP = Group("Weibull and systems")

LIFE = Number("life", "The life to survive, in the unit of the L10 life", life=True, plausible=plausible.ANY)
RELIABILITY = Number(
    "reliability", "The probability of survival, as a fraction: 0.9 or 90%", plausible=plausible.FRACTION
)
L10 = Number("l10", "The life that 90% survive, in any unit", life=True, plausible=plausible.ANY)
SLOPE = Number("slope", "The Weibull slope (shape)", plausible=plausible.SLOPE)
FTB = Number(
    "ftb", "The failure-free life as a share of L10, from 0 to below 1", default=0.0, plausible=plausible.FRACTION
)
_L10S = Range("l10s", "The components' L10 lives, in one row or column and in one unit")
_SLOPES = Range("slopes", "The components' Weibull slopes, or one for all", plausible=plausible.SLOPE)
_FTBS = Range(
    "ftbs",
    "The components' failure-free shares of L10, or one for all. If empty, 0",
    default=None,
    plausible=plausible.FRACTION,
)
_COUNTS = Range("counts", "How many there are of each component. If empty, 1", default=None, plausible=(0, 1e6))

GROUP.declare(
    "WEIBULL_SURVIVAL",
    "The probability of surviving a life, for a Weibull distribution given by its L10 life and slope.",
    LIFE,
    L10,
    SLOPE,
    FTB,
    example="=WEIBULL_SURVIVAL(50, 100, 1.5)",
)(weibull.survival)

GROUP.declare(
    "WEIBULL_DENSITY",
    "The probability density of failure at a life, per unit of life.",
    LIFE,
    L10,
    SLOPE,
    FTB,
    example="=WEIBULL_DENSITY(50, 100, 1.5)",
)(weibull.density)

GROUP.declare(
    "WEIBULL_LIFE",
    "The life that is survived with a given reliability, in the unit of L10.",
    RELIABILITY,
    L10,
    SLOPE,
    FTB,
    example="=WEIBULL_LIFE(99%, 100, 1.5)",
    life=True,
)(weibull.life)

GROUP.declare(
    "WEIBULL_MEAN",
    "The mean life of a Weibull distribution, in the unit of L10.",
    L10,
    SLOPE,
    FTB,
    example="=WEIBULL_MEAN(100, 1.5)",
    life=True,
)(weibull.mean_life)


def _system(l10s: Grid, slopes: Grid, ftbs: Grid | None = None, counts: Grid | None = None) -> SeriesSystem:
    lives = with_infinity(read_list("l10s", l10s))
    return SeriesSystem(
        lives,
        read_companion("slopes", slopes, "l10s", len(lives)),
        read_companion("ftbs", ftbs, "l10s", len(lives), default=0.0),
        read_companion("counts", counts, "l10s", len(lives), default=1.0),
    )


@GROUP.declare(
    "SYSTEM_WEIBULL",
    "The L10 life and the slope of the Weibull line fitted to components in series, in two cells side by side.",
    _L10S,
    _SLOPES,
    example="=SYSTEM_WEIBULL({58.7,23,766,1451,28.6,68.2}, {2.5,2.5,1.5,1.5,1.5,1.5})",
    details="The line is fitted between 50% and 95% survival. SYSTEM_LIFE gives the exact life.",
)
def _system_weibull(l10s: Grid, slopes: Grid) -> list[list[Array]]:
    line = _system(l10s, slopes).line()
    return [[as_life(line.l10), line.slope]]


@GROUP.declare(
    "SYSTEM_LIFE",
    "The exact life of a system of components in series, at a given reliability.",
    _L10S,
    _SLOPES,
    Number("reliability", RELIABILITY.help, default=0.9, plausible=plausible.FRACTION),
    _FTBS,
    _COUNTS,
    example="=SYSTEM_LIFE({58.7,23,766,1451,28.6,68.2}, {2.5,2.5,1.5,1.5,1.5,1.5})",
    life=True,
)
def _system_life(l10s: Grid, slopes: Grid, reliability: Array, ftbs: Grid | None, counts: Grid | None) -> Array:
    return _system(l10s, slopes, ftbs, counts).life(reliability)


@GROUP.declare(
    "SYSTEM_SURVIVAL",
    "The probability that components in series all survive a life.",
    LIFE,
    _L10S,
    _SLOPES,
    _FTBS,
    _COUNTS,
    example="=SYSTEM_SURVIVAL(10, {23,28.6}, {2.5,1.5})",
)
def _system_survival(life: Array, l10s: Grid, slopes: Grid, ftbs: Grid | None, counts: Grid | None) -> Array:
    return _system(l10s, slopes, ftbs, counts).survival(life)


@GROUP.declare(
    "SYSTEM_CAPACITY",
    "The exact dynamic capacity of components in series: the load that gives them together an L10 life of 1.",
    Range("capacities", "The components' dynamic capacities, in one row or column and in one unit"),
    _SLOPES,
    Range("exponents", "The components' load-life exponents, or one for all", plausible=plausible.EXPONENT),
    example="=SYSTEM_CAPACITY({13890,11170,14880}, {2.5,2.5,1.5}, {4.3,4.3,3.3})",
    life=True,
)
def _system_capacity(capacities: Grid, slopes: Grid, exponents: Grid) -> Array:
    values = with_infinity(read_list("capacities", capacities))
    return system_capacity(
        values,
        read_companion("slopes", slopes, "capacities", len(values)),
        read_companion("exponents", exponents, "capacities", len(values)),
    )
