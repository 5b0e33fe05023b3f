"""Bending fatigue in the fillet: single steps, whole tables of points, and Miner's rule."""

from typing import Any

import numpy as np

from gearxl._cells import plausible
from gearxl._cells.arguments import Key, Number, Range, Single, Text
from gearxl._cells.labels import look_up
from gearxl._cells.results import Item, as_life, default_items, summary, table
from gearxl._cells.tables.lists import read_companion, read_list, with_infinity
from gearxl._cells.values import Cell, Grid, wrong_kind
from gearxl._functions.examples import EXAMPLE_RANGES
from gearxl._functions.fillet.analysis import Fillet, accumulate, analyse_each_case, place_of_rows
from gearxl._functions.fillet.inputs import FATIGUE_FIELDS, MATERIAL_FIELDS, Indices
from gearxl._functions.fillet.spectrum import SPECTRUM_FIELDS
from gearxl._functions.maps import GRID_OPTIONS, labelled_grid
from gearxl._functions.registry import Group
from gearxl.core import fillet
from gearxl.core._guards import Array, Mask, require, whole

GROUP = Group("Bending fatigue")

MOST_POINTS = 1_048_576

_ULTIMATE = Number("ultimate", "The ultimate tensile strength", "MPa", plausible=plausible.STRENGTH)
_ENDURANCE = Number(
    "endurance", "The endurance limit, fully reversed, at 1e6 cycles", "MPa", plausible=plausible.STRENGTH
)
_FATIGUE = Range("fatigue", "The table of stresses at the fillet's points, with its header", fields=FATIGUE_FIELDS)
_MATERIAL = Range("material", "The block of strengths", fields=MATERIAL_FIELDS)
_SPECTRUM = Range("spectrum", "The table of load cases and their cycles, with its header", fields=SPECTRUM_FIELDS)
_COLUMN = Text("column", "One column, by its name in the header", default=None)
_CYCLES = Single(
    "cycles", "The number of load cycles that the column damage is for", default=1000.0, plausible=plausible.CYCLES
)

EXAMPLE_RANGES["Fatigue"] = [
    ["load case", "face position [mm]", "profile position [mm]", "max s1 [MPa]", "min s3 [MPa]"],
    *(["peak", face, profile, 1250 - 350 * face - 200 * profile, -150] for face in (0, 1) for profile in (0, 1)),
    *(["reverse", face, profile, 200, -900 - 600 * face] for face in (0, 1) for profile in (0, 1)),
]
EXAMPLE_RANGES["Material"] = [
    ["ultimate strength", 1585, "MPa"],
    ["yield strength", 1515, "MPa"],
    ["endurance limit", 700, "MPa"],
]
EXAMPLE_RANGES["Load_Cases"] = [["load case", "cycles"], ["peak", 2000], ["reverse", 50000]]

GROUP.declare(
    "GOODMAN_STRESS",
    "The purely alternating stress that does the same damage as a mean and an alternating stress, in MPa.",
    Number("mean", "The mean stress; a compressive one counts as 0", "MPa", plausible=plausible.STRESS),
    Number("alternating", "The alternating stress: half the range", "MPa", plausible=plausible.STRESS),
    _ULTIMATE,
    example="=GOODMAN_STRESS(550, 700, 1585)",
    details="A mean stress at or above the ultimate strength gives 1E+99, for which SN_LIFE gives a life of 0.",
    life=True,
)(fillet.goodman_stress)

GROUP.declare(
    "SN_LIFE",
    "The life in cycles at a purely alternating stress, on the S-N curve for steel.",
    Number("stress", "The purely alternating, or equivalent, stress", "MPa", plausible=plausible.STRESS),
    _ULTIMATE,
    _ENDURANCE,
    example="=SN_LIFE(850, 1585, 700)",
    details="""The curve runs from 0.9 of the ultimate strength at 1000 cycles to the endurance limit at 1e6. Life is
    infinite (1E+99) below the endurance limit, and 0 from the ultimate strength up.""",
    life=True,
)(fillet.sn_life)

GROUP.declare(
    "SN_STRESS",
    "The purely alternating stress that gives a life on the S-N curve for steel, in MPa.",
    Number("cycles", "The life in load cycles", life=True, plausible=plausible.CYCLES),
    _ULTIMATE,
    _ENDURANCE,
    example="=SN_STRESS(222016, 1585, 700)",
    details="It is the endurance limit from 1e6 cycles up, and never more than the ultimate strength.",
)(fillet.sn_stress)


@GROUP.declare(
    "MINER_DAMAGE",
    "Miner's sum of cycles over life. Failure is expected at 1.",
    Range("cycles", "The cycles spent in each load case, or one number for all", plausible=plausible.CYCLES),
    Range("lives", "The life in cycles in each load case, in one row or column"),
    example="=MINER_DAMAGE({2000,50000}, {15996.7,151988})",
    details="A life of 1E+99 adds nothing. Any cycles at a life of 0 give 1E+99.",
    life=True,
)
def _miner_damage(cycles: Grid, lives: Grid) -> Array:
    values = with_infinity(read_list("lives", lives))
    return fillet.miner_damage(read_companion("cycles", cycles, "lives", len(values)), values)


@GROUP.declare(
    "FILLET_LIFE",
    "The bending life in cycles: that of the fillet's worst point.",
    _FATIGUE,
    _MATERIAL,
    example="=FILLET_LIFE(Fatigue, Material)",
    details="With several load cases, it is the shortest life in any one of them. FILLET_DAMAGE combines them.",
    life=True,
)
def _fillet_life(fatigue: Grid, material: Grid) -> float:
    return analyse_each_case(fatigue, material).life.min()


def _shown_where(values: Any, is_shown: Mask) -> Any:
    """Values, with an empty cell where they are not to be shown."""
    return values if is_shown.all() else np.where(is_shown, np.asarray(values, dtype=object), np.array(None))


def _positions(result: Fillet, rows: Indices) -> dict[str, Any]:
    axes = {"face position": result.data.face[rows], "profile position": result.data.profile[rows]}
    return {label: _shown_where(values, ~np.isnan(values)) for label, values in axes.items()}


def _point_results(result: Fillet, cycles: float) -> dict[str, Any]:
    return {
        "mean stress": result.mean,
        "alternating stress": result.alternating,
        "equivalent stress": as_life(result.equivalent),
        "life": as_life(result.life),
        "damage": as_life(fillet.damage(cycles, result.life)),
        "yields": result.yields,
    }


def _point_columns(result: Fillet, points: Indices, cycles: float) -> dict[str, Any]:
    results = _point_results(result, cycles).items()
    shown = {label: _shown_where(values[points], result.kept[points]) for label, values in results}
    return _positions(result, result.row[points]) | shown


@GROUP.declare(
    "FILLET_MAP",
    "The stresses, life and damage at the fillet's points, in a row for each row of data.",
    _FATIGUE,
    _MATERIAL,
    _COLUMN,
    Key("row", "One data row, by its number from 1", default=None),
    _CYCLES,
    example='=FILLET_MAP(Fatigue, Material, "life")',
    details="""The columns are face position, profile position, mean stress, alternating stress, equivalent stress,
    life, damage, yields and kept. For a point too near the contact, kept is FALSE and the results are empty. Each row
    of a time history shows the results of its point.""",
)
def _fillet_map(fatigue: Grid, material: Grid, column: str | None, row: Cell, cycles: float) -> Any:
    result = analyse_each_case(fatigue, material)
    return table(_point_columns(result, result.of_row, cycles) | {"kept": result.kept[result.of_row]}, column, row)


def _count(count: float) -> int:
    require(whole("count", count) <= MOST_POINTS, f"count is {{}}, but the limit is {MOST_POINTS}", count)
    return int(count)


@GROUP.declare(
    "FILLET_POINTS",
    "The fillet's points from the worst down, each in its worst load case, without those too near the contact.",
    _FATIGUE,
    _MATERIAL,
    _COLUMN,
    Single(
        "count", "How many rows to return; those past the last point are empty", default=None, plausible=plausible.ANY
    ),
    _CYCLES,
    example='=FILLET_POINTS(Fatigue, Material, "", 10)',
    details="The columns are those of FILLET_MAP, with data row (counted from the top of fatigue) in place of kept.",
)
def _fillet_points(fatigue: Grid, material: Grid, column: str | None, count: float | None, cycles: float) -> Any:
    result = analyse_each_case(fatigue, material)
    points = result.ranked
    points = points[np.sort(np.unique(place_of_rows(result)[result.row[points]], return_index=True)[1])]
    size = len(points) if count is None else _count(count)
    columns = _point_columns(result, points[:size], cycles)
    columns["data row"] = result.data.row_numbers[result.row[points[:size]]].astype(float)
    return table({label: values.tolist() + [None] * (size - len(points)) for label, values in columns.items()}, column)


@GROUP.declare(
    "FILLET_HAIGH",
    "Two columns for a Haigh diagram: the mean and the alternating stress of the points that are kept.",
    _FATIGUE,
    _MATERIAL,
    Single("count", "How many rows to return", default=None, plausible=plausible.ANY),
    example="=FILLET_HAIGH(Fatigue, Material)",
    details="""The worst point comes first. If count is less than the number of points, they are picked at even steps.
    If it is more, the last point is repeated, since a chart cannot skip empty text.""",
)
def _fillet_haigh(fatigue: Grid, material: Grid, count: float | None) -> Array:
    result = analyse_each_case(fatigue, material)
    points = result.ranked
    if count is not None:
        size = _count(count)
        ranks = np.linspace(0, max(len(points), size) - 1, size).round().astype(int)
        points = points[np.minimum(ranks, len(points) - 1)]
    return np.column_stack([result.mean[points], result.alternating[points]])


@GROUP.declare(
    "FILLET_SUMMARY",
    "The bending life with the worst point, its stresses, and how many points are kept, fail and yield.",
    _FATIGUE,
    _MATERIAL,
    Text("item", "One item, by its label in the summary", default=None),
    example='=FILLET_SUMMARY(Fatigue, Material, "equivalent stress")',
    details="""The items are life, equivalent stress, mean stress, alternating stress, face position, profile position,
    load case and data row, all of the worst point; max s1, points, points kept, finite life points and
    yielded points.""",
)
def _fillet_summary(fatigue: Grid, material: Grid, item: str | None) -> Any:
    result = analyse_each_case(fatigue, material)
    worst, data = result.ranked[0], result.data
    row = result.row[worst]
    items = {
        "life": Item(as_life(result.life[worst]), "cycles"),
        "equivalent stress": Item(as_life(result.equivalent[worst]), "MPa"),
        "mean stress": Item(result.mean[worst], "MPa"),
        "alternating stress": Item(result.alternating[worst], "MPa"),
        **{label: Item(values[0], "mm") for label, values in _positions(result, np.array([row])).items()},
        "load case": Item(data.cases[data.case[row]] if data.cases else None),
        "data row": Item(data.row_numbers[row]),
        "max s1": Item(result.peak[result.kept].max(), "MPa"),
        "points": Item(len(result.kept)),
        "points kept": Item(result.kept.sum()),
        "finite life points": Item(np.isfinite(result.life).sum()),
        "yielded points": Item(result.yields.sum()),
    }
    return summary(items | default_items(result.material.defaulted), item)


@GROUP.declare(
    "FILLET_DAMAGE",
    "Miner's sum across load cases at the fillet's worst point. Failure is expected at 1.",
    _FATIGUE,
    _MATERIAL,
    _SPECTRUM,
    example="=FILLET_DAMAGE(Fatigue, Material, Load_Cases)",
    details="The sum runs point by point, and only then is the worst point taken. All load cases need the same points.",
    life=True,
)
def _fillet_damage(fatigue: Grid, material: Grid, spectrum: Grid) -> float:
    return accumulate(fatigue, material, spectrum).total.max()


@GROUP.declare(
    "FILLET_CASES",
    "Each load case's contribution to Miner's sum at the fillet's worst point, in a row for each row of the spectrum.",
    _FATIGUE,
    _MATERIAL,
    _SPECTRUM,
    _COLUMN,
    Key("row", "One load case, by its name or number", default=None),
    example='=FILLET_CASES(Fatigue, Material, Load_Cases, "damage")',
    details="The columns are load case, cycles, equivalent stress, life, damage, face position and profile position.",
)
def _fillet_cases(fatigue: Grid, material: Grid, spectrum: Grid, column: str | None, row: Cell) -> Any:
    miner = accumulate(fatigue, material, spectrum)
    names, cycles = miner.spectrum.names, miner.spectrum.cycles
    columns = {
        "load case": names,
        "cycles": cycles,
        "equivalent stress": as_life(miner.equivalent),
        "life": as_life(miner.life),
        "damage": as_life(fillet.damage(cycles, miner.life)),
    }
    return table(columns | _positions(miner.fillet, np.full(len(names), miner.rows[miner.worst])), column, row, names)


@GROUP.declare(
    "FILLET_DAMAGE_MAP",
    "Miner's sum across load cases at each of the fillet's points, except those too near the contact in every case.",
    _FATIGUE,
    _MATERIAL,
    _SPECTRUM,
    _COLUMN,
    example='=FILLET_DAMAGE_MAP(Fatigue, Material, Load_Cases, "damage")',
    details="The columns are face position, profile position and damage, with one row for each point.",
)
def _fillet_damage_map(fatigue: Grid, material: Grid, spectrum: Grid, column: str | None) -> Any:
    miner = accumulate(fatigue, material, spectrum)
    rows = miner.rows[miner.kept]
    return table(_positions(miner.fillet, rows) | {"damage": as_life(miner.total[miner.kept])}, column)


def _grid(result: Fillet, rows: Indices, values: Array, options: tuple[Any, ...]) -> Any:
    face, profile = result.data.face[rows], result.data.profile[rows]
    if np.isnan(face[0]) or np.isnan(profile[0]):
        raise wrong_kind('a map needs the columns "face position" and "profile position" in fatigue')
    return labelled_grid(face, profile, values, *options)


@GROUP.declare(
    "FILLET_GRID",
    "One column of FILLET_MAP as a MAP_GRID, straight from the data. Points too near the contact are left empty.",
    _FATIGUE,
    _MATERIAL,
    Text("column", 'A column of FILLET_MAP, such as "mean stress"'),
    *GRID_OPTIONS,
    _CYCLES,
    example='=FILLET_GRID(Fatigue, Material, "equivalent stress", 2, 2, "max")',
    details="With several load cases, give the method max or min, which shows the extreme of them at each place.",
)
def _fillet_grid(fatigue: Grid, material: Grid, column: str, *options: Any) -> Any:
    result = analyse_each_case(fatigue, material)
    values = look_up("column", column, _point_results(result, options[-1]))
    return _grid(result, result.row, np.where(result.kept, values, np.nan), options[:-1])


@GROUP.declare(
    "FILLET_DAMAGE_GRID",
    "Miner's sum across load cases at each of the fillet's points, as a MAP_GRID.",
    _FATIGUE,
    _MATERIAL,
    _SPECTRUM,
    *GRID_OPTIONS,
    example="=FILLET_DAMAGE_GRID(Fatigue, Material, Load_Cases)",
)
def _fillet_damage_grid(fatigue: Grid, material: Grid, spectrum: Grid, *options: Any) -> Any:
    miner = accumulate(fatigue, material, spectrum)
    return _grid(miner.fillet, miner.rows, np.where(miner.kept, as_life(miner.total), np.nan), options)
