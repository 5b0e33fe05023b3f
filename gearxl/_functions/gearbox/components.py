"""A whole gearbox on one reliability curve, from its table of components."""

import re
from typing import Any

import numpy as np

from gearxl._cells import account, plausible
from gearxl._cells.arguments import Key, Number, Range, Single, Text
from gearxl._cells.fields import ANY_UNIT, Field
from gearxl._cells.results import as_life, table
from gearxl._cells.tables.lists import with_infinity
from gearxl._cells.tables.table import read_table
from gearxl._cells.values import Cell, Grid, shown
from gearxl._functions.bevel.bearing_table import SLOPE_NAMES, table_rows
from gearxl._functions.cache import cached
from gearxl._functions.examples import EXAMPLE_RANGES
from gearxl._functions.gearbox.one_part import GROUP, METHODS
from gearxl._functions.weibull import RELIABILITY
from gearxl.core import gearbox, weibull
from gearxl.core._guards import Array, fraction, non_negative, require
from gearxl.core.errors import Refusal
from gearxl.core.gearbox import PRESETS, Gearbox

MOST_COMPONENTS = 500
_SEVERAL = re.compile(r"\b[2-9] ?(?:[x×]|off|pcs)(?! ?\d)(?![^\W\d])|(?<![\w.])(?<!\d )[x×] ?[2-9]\b")
TYPES = {kind: kind for kind in (*PRESETS, gearbox.OTHER)}
LIFE_METHODS = METHODS | {gearbox.L10: gearbox.L10}

COMPONENT_FIELDS = (
    Field("name", help="The part and its failure mode", aliases=("component",), text=True),
    Field("type", help="The kind of part, which picks the presets", choices=TYPES),
    Field(
        "life",
        ANY_UNIT,
        help="The achievable life that the method gives, in one unit for all rows",
        plausible=plausible.ANY,
    ),
    Field(
        "count",
        "",
        1.0,
        "How many identical parts there are",
        ("quantity", "qty", "number of parts"),
        plausible=plausible.COUNT,
        vague_aliases=("number", "amount", "pieces"),
        usual=(1, 50),
    ),
    Field(
        "method",
        "",
        None,
        "The standard by which the life was rated. Write L10 for any life that is an L10",
        ("standard",),
        LIFE_METHODS | {"FKM guideline": "FKM", "B10": gearbox.L10},
    ),
    Field(
        "failure probability",
        "",
        None,
        "The share that has failed at that life. It replaces the value of the method",
        plausible=plausible.FRACTION,
    ),
    Field(
        "weibull slope",
        "",
        None,
        "If empty, the middle of the type's range",
        SLOPE_NAMES,
        plausible=plausible.SLOPE,
        vague_aliases=("shape",),
        usual=(0.8, 10),
    ),
    Field(
        "ftb",
        "",
        None,
        "The failure-free share of L10. If empty, the type's preset, or 0 for the method L10 with a given slope",
        plausible=plausible.FRACTION,
    ),
)

# A made-up gearbox, with lives in hours.
EXAMPLE_COMPONENTS = EXAMPLE_RANGES["Components"] = [
    ["name", "type", "life", "count", "method"],
    ["gear 1 flank", "tooth flank", 5000, 1, "ISO 6336"],
    ["gear 1 root", "tooth root", 40_000, 1, "ISO 6336"],
    ["roller bearings", "roller bearing", 7500, 2, "ISO 281"],
    ["ball bearings", "ball bearing", 20_000, 2, "ISO 281"],
    ["shafts", "shaft", 100_000, 2, "DIN 743"],
]

_COMPONENTS = Range("components", "A table with a row for each part and failure mode", fields=COMPONENT_FIELDS)


@cached
def read_gearbox(grid: Grid) -> Gearbox:
    """The gearbox of a components table. A refusal names its row."""
    rows = read_table("components", grid, COMPONENT_FIELDS)
    require(len(rows) <= MOST_COMPONENTS, f"components has {{}} rows, but the limit is {MOST_COMPONENTS}", len(rows))
    parts = []
    for number, row in zip(rows.row_numbers, table_rows(rows), strict=True):
        if "count" not in rows and (several := _SEVERAL.search(row["name"])):
            cause = f"the name {shown(row['name'])} in components says {several[0]}, but it counts as one part"
            account.unexplained("components", row["name"], f'{cause}: add a column "count"')
        row["life"] = with_infinity(row["life"])
        try:
            parts.append(gearbox.component(*(row[field.label] for field in COMPONENT_FIELDS)))
        except Refusal as refusal:
            raise Refusal(f"in row {number} of components ({shown(row['name'])}), {refusal}", refusal.code) from None
    return Gearbox(parts)


@cached
def _failure_shares(grid: Grid) -> Array:
    return read_gearbox(grid).system.failure_shares()


@GROUP.declare(
    "GEARBOX_LIFE",
    "The life that a whole gearbox survives with a given reliability, in the unit of its components' lives.",
    RELIABILITY,
    _COMPONENTS,
    example="=GEARBOX_LIFE(99%, Components)",
    life=True,
)
def _gearbox_life(reliability: Array, components: Grid) -> Array:
    return read_gearbox(components).system.life(reliability)


@GROUP.declare(
    "GEARBOX_SURVIVAL",
    "The probability that every component of a gearbox survives a life.",
    Number("life", "The life to survive, in the unit of the components' lives", life=True, plausible=plausible.ANY),
    _COMPONENTS,
    example="=GEARBOX_SURVIVAL(5000, Components)",
)
def _gearbox_survival(life: Array, components: Grid) -> Array:
    return read_gearbox(components).system.survival(life)


@GROUP.declare(
    "GEARBOX_MEAN",
    "The mean life of a gearbox to its first failure, in the unit of its components' lives.",
    _COMPONENTS,
    example="=GEARBOX_MEAN(Components)",
    life=True,
)
def _gearbox_mean(components: Grid) -> Array:
    return read_gearbox(components).system.mean_life()


@GROUP.declare(
    "GEARBOX_CRITICAL",
    "The name of the component with the shortest life at a given reliability.",
    Single("reliability", RELIABILITY.help, plausible=plausible.FRACTION),
    _COMPONENTS,
    example="=GEARBOX_CRITICAL(99%, Components)",
    details="Single parts are compared, whatever their count. If several have the same life, the first is named.",
)
def _gearbox_critical(reliability: float, components: Grid) -> str:
    return read_gearbox(components).critical(reliability).name


@GROUP.declare(
    "GEARBOX_COMPONENTS",
    "A table of a gearbox's components: the Weibull parameters used, and reliability and damage at the design life.",
    _COMPONENTS,
    Single(
        "design_life",
        "The life that the design must reach, in the unit of the components' lives",
        plausible=plausible.ANY,
    ),
    Text(
        "column",
        "A column's header, such as l10, reliability or damage. Leave it empty for the whole table",
        default=None,
    ),
    Key("row", "A component's name, or its number from 1. Leave it empty for all rows", default=None),
    Single(
        "reliability",
        "The reliability for the columns life at reliability and rank",
        default=0.9,
        plausible=plausible.FRACTION,
    ),
    example='=GEARBOX_COMPONENTS(Components, 5000, "reliability", "roller bearings")',
    details="""The columns are name, count, failure probability, weibull slope, ftb, l10, characteristic life, failure
    free life, damage, reliability, group reliability, life at reliability, rank and failure share. All are those of a
    single part, except that group reliability and failure share cover the row's whole count. Rank 1 is the critical
    component. The failure share is the probability that the first part to fail belongs to this row.""",
)
def _gearbox_components(components: Grid, design_life: float, column: str | None, row: Cell, reliability: float) -> Any:
    box = read_gearbox(components)
    parts, counts, names = box.distributions, box.system.counts, [part.name for part in box.components]
    non_negative("design life", design_life)
    fraction("reliability", reliability)
    columns = {
        "name": names,
        "count": counts,
        "failure probability": [part.failure_probability for part in box.components],
        "weibull slope": parts.slope,
        "ftb": parts.ftb,
        "l10": as_life(parts.l10),
        "characteristic life": lambda: as_life(parts.characteristic_life),
        "failure free life": lambda: as_life(parts.failure_free_life),
        "damage": lambda: gearbox.damage_from_life([part.life for part in box.components], design_life),
        "reliability": lambda: weibull.survival(design_life, *parts),
        "group reliability": lambda: weibull.survival(design_life, *parts) ** counts,
        "life at reliability": lambda: as_life(weibull.life(reliability, *parts)),
        "rank": lambda: np.argsort(box.weakest_first(reliability)) + 1.0,
        "failure share": lambda: _failure_shares(components),
    }
    return table(columns, column, row, names)
