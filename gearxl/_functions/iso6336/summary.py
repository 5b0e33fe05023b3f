"""ISO 6336 at the design's own load, for one design or a sweep of them."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import numpy as np

from gearxl._cells.arguments import Range
from gearxl._cells.tables.blocks import Block, read_block
from gearxl._cells.values import Grid
from gearxl._functions.conditions import CONDITIONS_FIELDS, read_conditions
from gearxl._functions.design_load import LOAD_FIELDS, SPEEDS, TORQUES, pinion_load, refuse_alternatives
from gearxl._functions.examples import EXAMPLE_RANGES
from gearxl._functions.iso6336.inputs import (
    PAIR_ALTERNATIVES,
    PAIR_FIELDS,
    STEPPED,
    TOOTH_RATING_FIELDS,
    cylindrical_defaults,
    cylindrical_rating,
)
from gearxl._functions.iso6336.lines import LINES
from gearxl._functions.machine.service import SERVICE_FIELDS
from gearxl._functions.rating import RATING_FIELDS
from gearxl._functions.registry import Group
from gearxl._functions.scuffing import Sliding
from gearxl._functions.sweeps import Inputs, Varied, with_alternatives_blank
from gearxl._functions.tooth_summary import CONDITIONS, ITEM_AND_SWEEP, PairAtLoad, summary_or_sweep
from gearxl.core._guards import positive
from gearxl.core.errors import Refusal
from gearxl.core.iso6336 import Load, weigh_load_factors

GROUP = Group("Spur and helical gears")
DESIGN_FIELDS = (*PAIR_FIELDS, *LOAD_FIELDS)
CYLINDRICAL_RATING_FIELDS = (
    *(field for field in RATING_FIELDS if field.label == "application factor"),
    *TOOTH_RATING_FIELDS,
    *SERVICE_FIELDS,
)
_INPUTS = Inputs(
    {"design": DESIGN_FIELDS, "rating": CYLINDRICAL_RATING_FIELDS, "conditions": CONDITIONS_FIELDS}, STEPPED
)

# A made-up helical stage.
EXAMPLE_RANGES["HelicalDesign"] = [
    ["pinion teeth", 19, None],
    ["gear teeth", 76, None],
    ["normal module", 3.5, "mm"],
    ["helix angle", 12, "deg"],
    ["face width", 65, "mm"],
    ["pinion profile shift", 0.3, None],
    ["gear profile shift", 0.1, None],
    ["power", 22, "kW"],
    ["input speed", 570, "rpm"],
]
EXAMPLE_RANGES["HelicalRating"] = [
    ["application factor", 1.25, None],
    ["steel", "case hardened", None],
    ["finish", "ground", None],
]


def _read_design(grid: Grid, varied: Mapping[str, Any] | None = None) -> Block:
    """Read the design block. ``varied`` values stand in for the block's own, and for their alternatives."""
    groups = *PAIR_ALTERNATIVES, TORQUES, SPEEDS
    design = read_block("design", grid, DESIGN_FIELDS, with_alternatives_blank(varied, groups))
    refuse_alternatives("design", design.values, groups)
    return design


def _weigh_safeties(load: Load, rating: Block, item: str | None) -> None:
    """Say whether the load factors may be too low for a safety that the result shows."""
    line = None if item is None else LINES.get(item)
    for mode in ("pitting", "bending"):
        if item is None or (line and line.label.endswith(f"{mode} safety")):
            with suppress(Refusal):  # A safety's own line says what is missing, and needs only its member's inputs.
                safety = np.minimum(*(getattr(member, f"{mode}_safety") for member in (load.pinion, load.gear)))
                weigh_load_factors(load, mode, safety, rating[f"minimum {mode} safety"])


@GROUP.declare(
    "ISO6336_SUMMARY",
    "The pitting and bending safeties of a spur or helical pair after ISO 6336, method B, with every factor.",
    Range("design", "The block of the spur or helical pair and its load", fields=DESIGN_FIELDS),
    CONDITIONS,
    Range("rating", "The block of the steels, accuracy and load factors", fields=CYLINDRICAL_RATING_FIELDS),
    *ITEM_AND_SWEEP,
    example='=ISO6336_SUMMARY(HelicalDesign, IsoConditions, HelicalRating, "pitting safety", 20000)',
    details="""
        For external steel gears. The block's fourth column holds each line's symbol, with index 1 for the pinion, which
        drives, and 2 for the gear. The safeties hold at 1% failures; pitting safety and bending safety are the lower of
        the two members'. With vary and values, the result is the item for each design, and a bad design spoils only
        its own. The equations are second hand, and no conformity with the standard is claimed. With an fzg load stage
        among the conditions, the block ends with the scuffing safety and the mesh loss.
    """,
)
def _summary(
    design_block: Grid,
    conditions_block: Grid,
    rating_block: Grid,
    item: str | None,
    hours: float | None,
    vary: Grid | None,
    values: Grid | None,
) -> Any:
    if hours is not None:
        positive("hours", hours)

    def read(varied: Varied) -> PairAtLoad:
        design = _read_design(design_block, varied["design"])
        rating = read_block("rating", rating_block, CYLINDRICAL_RATING_FIELDS, varied["rating"])
        conditions = read_conditions(conditions_block, varied["conditions"])
        iso = cylindrical_rating(design, conditions, rating)
        load = iso.at(*pinion_load(design.values, iso.pair.ratio), hours)
        _weigh_safeties(load, rating, item)
        return PairAtLoad(Sliding(load, conditions), lambda: cylindrical_defaults(design, conditions, rating, iso))

    return summary_or_sweep(LINES, _INPUTS, read, item, vary, values)
