"""A drive's five ranges, read into a machine of one bevel stage."""

from dataclasses import replace
from functools import cached_property
from typing import Any

from gearxl._cells import account, plausible
from gearxl._cells.arguments import Range, Single
from gearxl._cells.fields import Field
from gearxl._cells.values import Grid
from gearxl._functions.bevel.bearing_table import (
    BEARING_LABELS,
    BearingRows,
    bearing_defaults,
    has_numbers,
    read_bearings,
)
from gearxl._functions.bevel.functions import BEARINGS, DESIGN, SPECTRUM
from gearxl._functions.bevel.inputs import DESIGN_FIELDS, STEPPED, Design, read_design
from gearxl._functions.bevel.shaft_loads import SHAFT_FIELDS
from gearxl._functions.conditions import CONDITIONS_FIELDS, read_conditions
from gearxl._functions.machine.duty import LOAD_LABELS, Duty
from gearxl._functions.machine.inputs import SIZE_FACTOR, Machine, Ranges, StageInputs, sized, typed_values
from gearxl._functions.machine.rated import Call
from gearxl._functions.rating import RATING, RATING_FIELDS, read_rating
from gearxl._functions.registry import Group
from gearxl._functions.sweeps import Inputs, Varied
from gearxl.core.drive import AGMA, ISO
from gearxl.core.reduction import train_of
from gearxl.core.train.modes import BENDING, PITTING
from gearxl.core.train.parts import PINION, Stage, Train

GROUP = Group("Whole drive")
CONDITIONS = Range("conditions", "The block of oil, cleanliness, temperature and roughness", fields=CONDITIONS_FIELDS)
RANGES = (
    DESIGN,
    replace(BEARINGS, help=f"{BEARINGS.help}. Without it, only the teeth are rated", default=None),
    CONDITIONS,
    RATING,
    replace(SPECTRUM, help=f"{SPECTRUM.help}. Without load cases, the design's own load counts", default=None),
)
REQUIREMENT = (
    Single("required_life", "The life that the drive must reach", "h"),
    Single(
        "required_reliability",
        "The probability with which it must reach it, as a fraction: 0.9 or 90%",
        plausible=plausible.FRACTION,
    ),
)
_TOOTH_FIELDS = [field for field in DESIGN_FIELDS if field not in SHAFT_FIELDS]


def drive_call(arguments: tuple[Any, ...]) -> tuple[Call, tuple[Any, ...]]:
    """The call that a function's first seven arguments make, and its other arguments."""
    return Call.of(DriveRanges, arguments[:5], (arguments[5], arguments[6])), arguments[7:]


def _teeth_alone(design: Design) -> Train:
    shares = design.pinion_shares
    names = [PINION] if len(shares) == 1 else [f"{PINION} 1", f"{PINION} 2"]
    return Train((Stage(design.gears, shares=dict(zip(names, shares, strict=True))),))


class DriveRanges(Ranges):
    """The five ranges. A table of bearings that holds no number leaves the bearings unrated."""

    def __init__(
        self, design: Grid, bearings: Grid | None, conditions: Grid, rating: Grid, spectrum: Grid | None
    ) -> None:
        self._design, self._conditions, self._rating = design, conditions, rating
        self.bearing_rows: BearingRows = {}
        self._bearings_defaulted: tuple[Field, ...] = ()
        if bearings is not None and has_numbers(bearings):
            self.bearing_rows, self._bearings_defaulted = read_bearings(bearings)
        else:
            account.harmless("bearings", "", "no numbers, so only the teeth are rated")
        self.duty = Duty.read(spectrum, "design")

    @cached_property
    def inputs(self) -> Inputs:
        blocks = {"design": (*DESIGN_FIELDS, SIZE_FACTOR), "rating": RATING_FIELDS, "conditions": CONDITIONS_FIELDS}
        return Inputs(blocks | {"bearings": BEARING_LABELS.fields, "spectrum": self.duty.fields}, STEPPED)

    def machine(self, varied: Varied) -> Machine:
        of_design = dict(varied.get("design", {}))
        factor = of_design.pop(SIZE_FACTOR.label, None)
        design = read_design(self._design, of_design)
        design = replace(design, values=sized(design.values, _TOOTH_FIELDS, factor))
        rows = BEARING_LABELS.vary(self.bearing_rows, varied.get("bearings", {}))
        conditions = read_conditions(self._conditions, varied.get("conditions"))
        rating = read_rating(self._rating, varied.get("rating"))
        train = train_of(design.reduction(rows)) if rows else _teeth_alone(design)
        loads = {label: value for label, value in of_design.items() if label in LOAD_LABELS}
        cycle = self.duty.cycle(design, train.ratio, varied.get("spectrum", {}) | loads)
        models = {PITTING: rating["pitting model"], BENDING: rating["bending model"] or AGMA}
        # The block of a drive of the papers' kind lists no defaults of its bearings.
        is_listed = ISO in models.values() or any(row["arrangement"] for row in rows.values())
        defaults = bearing_defaults(rows, self._bearings_defaulted) if is_listed else []
        stages = (StageInputs(train.stages[0], design, rating, models),)
        return Machine(train, cycle, stages, rating, conditions, lambda: defaults)

    def pitting_models(self, varied: Varied) -> list[str]:
        return [varied.get("rating", {}).get("pitting model") or read_rating(self._rating)["pitting model"]]

    def typed_numbers(self) -> dict[str, dict[str, Any]]:
        design = typed_values(read_design(self._design))
        for label in ("pinion count", *(LOAD_LABELS if self.duty.spectrum else ())):
            design.pop(label, None)
        return {
            "design": design,
            "rating": typed_values(read_rating(self._rating)),
            "conditions": typed_values(read_conditions(self._conditions)),
            "bearings": BEARING_LABELS.numbers(self.bearing_rows),
        }
