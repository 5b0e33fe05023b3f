"""The function, and its design block, in which all that the proposal can choose may be empty."""

from dataclasses import replace
from typing import Any

from gearxl._cells.arguments import Key, Range, Single, Text
from gearxl._cells.fields import REQUIRED, Field
from gearxl._cells.results import as_life, table
from gearxl._cells.tables.blocks import Block, read_block
from gearxl._cells.values import Cell, Grid, wrong_kind
from gearxl._functions.cache import cached
from gearxl._functions.conditions import read_conditions
from gearxl._functions.design_load import refuse_alternatives
from gearxl._functions.examples import EXAMPLE_RANGES
from gearxl._functions.proposal.kinds import Bevel, Cylindrical, PairKind
from gearxl._functions.proposal.search import proposed
from gearxl._functions.registry import Group
from gearxl._functions.tooth_summary import CONDITIONS
from gearxl.core._guards import between, positive, warn
from gearxl.core._proposal import HELIX_ANGLE, OFFERED, SPIRAL_ANGLE
from gearxl.core.drive import ISO

GROUP = Group("Proposals")
_KINDS: dict[str, tuple[type[PairKind], float]] = {
    "bevel": (Bevel, SPIRAL_ANGLE),
    "spiral bevel": (Bevel, SPIRAL_ANGLE),
    "straight bevel": (Bevel, 0.0),
    "spur": (Cylindrical, 0.0),
    "helical": (Cylindrical, HELIX_ANGLE),
    "cylindrical": (Cylindrical, 0.0),
}
"""Each kind with the spiral or helix angle that it takes if that is empty."""
_WITHOUT_ANGLE = "straight bevel", "spur"

_OWN_FIELDS = (
    Field("kind", help=", ".join(_KINDS), choices={kind: kind for kind in _KINDS}),
    Field("ratio", "", None, "Gear teeth over pinion teeth; below 1 for a speed increaser", plausible=(0.05, 20)),
    Field("ratio tolerance", "", 0.03, "The allowed deviation from the ratio, as a fraction", plausible=(0, 0.25)),
    Field(
        "series",
        default="module",
        help="module, or diametral pitch, which also gives faces in sixteenths of an inch",
        choices={"module": "module", "diametral pitch": "diametral pitch"},
    ),
)


def _joined(first: tuple[Field, ...], second: tuple[Field, ...]) -> tuple[Field, ...]:
    labels = {field.label for field in first}
    return *first, *(field for field in second if field.label not in labels)


DESIGN_FIELDS = (
    *_OWN_FIELDS,
    *(
        replace(field, default=None) if field.default is REQUIRED or field.label == "helix angle" else field
        for field in _joined(Bevel.DESIGN_FIELDS, Cylindrical.DESIGN_FIELDS)
    ),
)
COLUMNS = (
    *("pinion teeth", "gear teeth", "module", "face width", "pitting safety", "bending safety", "ratio"),
    *("diametral pitch", "pinion diameter", "gear diameter", "cone distance", "spiral angle", "cutter radius"),
    *("centre distance", "helix angle", "pinion profile shift", "gear profile shift", "scuffing safety"),
)

# Made up.
EXAMPLE_RANGES["Wanted"] = [
    ["kind", "bevel", None],
    ["ratio", 3.15, None],
    ["power", 15, "kW"],
    ["input speed", 1450, "rpm"],
]
EXAMPLE_RANGES["WantedRating"] = [
    ["application factor", 1.25, None],
    ["steel", "case hardened", None],
    ["finish", "lapped", None],
    ["minimum pitting safety", 1.2, None],
    ["minimum bending safety", 1.4, None],
]


def _kind_of(design: Block, conditions: Grid, rating_block: Grid) -> PairKind:
    name = design["kind"]
    kind, usual_angle = _KINDS[name]
    known = {field.label for field in (*_OWN_FIELDS, *kind.DESIGN_FIELDS, *design.defaulted)}
    for label, value in design.values.items():
        if value is not None and label not in known:
            raise wrong_kind(f'design has "{label}", which {name} gears do not have: leave it empty, or change "kind"')
    refuse_alternatives("design", design.values, kind.ALTERNATIVES)
    angle = usual_angle if design[kind.ANGLE] is None else float(between(kind.ANGLE, design[kind.ANGLE], 0, 60))
    if name in _WITHOUT_ANGLE and angle:
        raise wrong_kind(f'{kind.ANGLE} is {angle:g} degrees, but {name} gears have none: change it or "kind"')
    rating = read_block("rating", rating_block, kind.RATING_FIELDS)
    defaulted = {field.label for field in rating.defaulted}
    for label in ("pitting model", "bending model"):
        other = f'the pairs are proposed by ISO 10300, but "{label}" is {rating.values.get(label)}'
        warn(rating.values.get(label) not in (None, ISO) and label not in defaulted, other, code="method", part="teeth")
    return kind(design, read_conditions(conditions), rating, angle)


@cached
def _columns(design: Grid, conditions: Grid, rating: Grid, hours: float) -> dict[str, Any]:
    kind = _kind_of(read_block("design", design, DESIGN_FIELDS), conditions, rating)
    found = proposed(kind, float(positive("hours", hours)))
    found |= {name: as_life(found[name]) for name in ("pitting safety", "bending safety")}
    empty = [None] * len(found["module"])
    return {name: found[name].tolist() if name in found else empty for name in COLUMNS}


@GROUP.declare(
    "PAIR_PROPOSE",
    "The ten smallest bevel, spur or helical pairs that carry a load at a ratio, with the minimum safeties.",
    Range("design", "The block of the kind, ratio and load, and of whatever else is fixed", fields=DESIGN_FIELDS),
    CONDITIONS,
    Range(
        "rating",
        "The block of the steels, the finish and the minimum safeties",
        fields=_joined(Bevel.RATING_FIELDS, Cylindrical.RATING_FIELDS),
    ),
    Single("hours", "The running time that the teeth must reach", "h"),
    Text("column", "The one column to return, such as module", default=None),
    Key("row", "The number of the one row to return; 1 is the smallest pair", default=None),
    example="=PAIR_PROPOSE(Wanted, IsoConditions, WantedRating, 20000)",
    details="""
        It rates every combination of 12 to 40 teeth on the smaller member, standard modules and usual face widths, by
        ISO 10300 or ISO 6336, and for scuffing if the conditions have an fzg load stage. A pair with a doubt is left
        out. The pairs stand in order of cone or centre distance, and tooth numbers with a common factor count as 5%
        larger. The module is the outer one for bevel gears, and else the normal one; lengths are in mm. An empty
        minimum safety is 1. If fewer than ten pairs pass, a later row is empty. If none does, the error message
        gives the reason.
    """,
)
def _propose(design: Grid, conditions: Grid, rating: Grid, hours: float, column: str | None, row: Cell) -> Any:
    columns = _columns(design, conditions, rating, hours)
    if row is not None:
        columns = {name: values + [None] * (OFFERED - len(values)) for name, values in columns.items()}
    return table(columns, column, row)
