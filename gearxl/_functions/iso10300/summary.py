"""ISO 10300 at the design's own load, for one design or a sweep of them."""

from dataclasses import replace
from typing import Any

import numpy as np

from gearxl._cells.fields import Field
from gearxl._cells.values import Grid
from gearxl._functions.bevel.bearing_table import read_bearings
from gearxl._functions.bevel.functions import BEARINGS, DESIGN
from gearxl._functions.bevel.inputs import DESIGN_FIELDS, STEPPED, Design, read_design
from gearxl._functions.blank.functions import GROUP
from gearxl._functions.conditions import CONDITIONS_FIELDS, read_conditions
from gearxl._functions.examples import EXAMPLE_RANGES
from gearxl._functions.iso10300.inputs import iso_defaults, iso_rating
from gearxl._functions.iso10300.lines import LINES
from gearxl._functions.rating import RATING, RATING_FIELDS, read_rating
from gearxl._functions.scuffing import Sliding
from gearxl._functions.sweeps import Inputs, Varied
from gearxl._functions.tooth_summary import CONDITIONS, ITEM_AND_SWEEP, PairAtLoad, summary_or_sweep
from gearxl.core._guards import positive
from gearxl.core.iso10300 import Load, Rating
from gearxl.core.reduction import train_of
from gearxl.core.scuffing import pinions_under_load
from gearxl.core.train.methods.iso_teeth import mounting_factor_of

_INPUTS = Inputs({"design": DESIGN_FIELDS, "rating": RATING_FIELDS, "conditions": CONDITIONS_FIELDS}, STEPPED)

# ISO/TR 10300-30:2024, sample 1.
ISO_CONDITIONS: list[list[Any]] = [
    ["viscosity 40", 150, "cSt"],
    ["elastic modulus", 210_000, "MPa"],
    ["steel density", 7860, "kg/m³"],
]
ISO_RATING: list[list[Any]] = [
    ["application factor", 1.1, None],
    ["steel", "case hardened", None],
    ["iso contact limit", 1500, "MPa"],
    ["iso bending limit", 480, "MPa"],
    ["pitch deviation", 26, "µm"],
    ["iso mounting factor", 1.1, None],
    ["flank rz", 8, "µm"],
    ["root rz", 16, "µm"],
]
EXAMPLE_RANGES.update(IsoConditions=ISO_CONDITIONS, IsoRating=ISO_RATING)


def _load(design: Design, iso: Rating, hours: float | None) -> Load:
    """The design's load on its one mesh, or on the heavier of two."""
    ratio, shares = design.gears.ratio, design.pinion_shares
    torque, speed = design.torque / ratio, design.speed * ratio
    if len(shares) == 1:
        return iso.at(torque, speed, hours)
    heavier, lighter = (iso.at(torque * pick(shares[0], shares[1]), speed, hours) for pick in (np.maximum, np.minimum))
    return replace(heavier, other_mesh=lighter)


@GROUP.declare(
    "ISO10300_SUMMARY",
    "The pitting and bending safeties of a bevel pair after ISO 10300, method B1, with every factor and its symbol.",
    DESIGN,
    CONDITIONS,
    RATING,
    *ITEM_AND_SWEEP,
    replace(BEARINGS, help="The bearings table, from which an empty iso mounting factor then follows", default=None),
    example='=ISO10300_SUMMARY(IsoDesign, IsoConditions, IsoRating, "pinion bending safety", 1000)',
    details="""
        The block's fourth column holds each line's symbol, with index 1 for the pinion and 2 for the gear. The
        safeties hold at 1% failures; pitting safety and bending safety are the lower of the two members'. With two
        pinions the mesh with more load is rated, and the gear's life factors count both. With vary and values, the
        result is the item for each design, and a bad design spoils only its own. The equations are second hand, no
        published number tests straight teeth, and no conformity with the standard is claimed. With an fzg
        load stage among the conditions, the block ends with the mesh loss and the scuffing safety, which is an
        estimate on bevel gears.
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
    bearings_table: Grid | None,
) -> Any:
    if hours is not None:
        positive("hours", hours)

    rows = None if bearings_table is None else read_bearings(bearings_table)[0]

    def read(varied: Varied) -> PairAtLoad:
        design, rating = read_design(design_block, varied["design"]), read_rating(rating_block, varied["rating"])
        conditions, mounting = read_conditions(conditions_block, varied["conditions"]), None
        if rows is not None:
            train = train_of(design.reduction(rows))
            mounting = mounting_factor_of(train, train.stages[0])
        iso = iso_rating(design, conditions, rating, mounting)
        load = _load(design, iso, hours)
        pinions = pinions_under_load(design.pinion_shares)

        def defaults() -> list[Field]:
            shares = [field for field in design.used_defaults if field.label == "pinion 1 share"]
            return [*iso_defaults(design, conditions, rating, iso), *shares]

        return PairAtLoad(Sliding(load, conditions, pinions), defaults)

    return summary_or_sweep(LINES, _INPUTS, read, item, vary, values)
