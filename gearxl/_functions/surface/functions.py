"""Surface durability of a whole contact pattern."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from gearxl._cells import plausible
from gearxl._cells.arguments import Range, Single, Text
from gearxl._cells.fields import Field, read_text
from gearxl._cells.labels import look_up
from gearxl._cells.results import Item, as_life, default_items, summary, table
from gearxl._cells.tables.lists import read_cells
from gearxl._cells.values import Grid, wrong_kind
from gearxl._functions.cache import cached
from gearxl._functions.conditions import CONDITIONS_FIELDS, read_conditions
from gearxl._functions.examples import EXAMPLE_RANGES
from gearxl._functions.surface.inputs import (
    PATTERN_FIELDS,
    parse_pattern,
)
from gearxl._functions.surface.steps import GROUP, TEETH
from gearxl.core._guards import Array, require, warn, whole
from gearxl.core.pattern import Pattern
from gearxl.core.surface_life import Conditions, FlankLife, flank_life

PAPER_CONDITIONS: Grid = [
    ["viscosity 40", 28.4, "cSt"],
    ["viscosity 100", 5.37, "cSt"],
    ["density 15", 990.0, "kg/m³"],
    ["pressure viscosity 38", 1.1e-8, "m²/N"],
    ["bulk temperature", 135.0, "°C"],
    ["roughness", 0.4064, "µm"],
]
"""Tables 2 and 3 of Vijayakar, less the values that are defaults."""

EXAMPLE_RANGES["Conditions"] = PAPER_CONDITIONS
EXAMPLE_RANGES["Pattern"] = [
    ["face position", "profile position", "contact pressure", "curvature radius", "Vr1 [m/s]", "Vr2 [m/s]"],
    *([face, 0, 1800 - 40 * face, 11, 9, 12] for face in (0, 5, 10)),
    *([face, 2, 1700 - 40 * face, 12, 12, 9] for face in (0, 5, 10)),
]

_SHEET_ROWS = 1_048_576
PATTERN = Range("pattern", "The contact pattern: a table with a row for each point of a flank", fields=PATTERN_FIELDS)
CONDITIONS = Range("conditions", "The block of oil, temperature, roughness and constants", fields=CONDITIONS_FIELDS)


class _Analysis(NamedTuple):
    pattern: Pattern
    columns: frozenset[str]
    conditions: Conditions
    defaulted: tuple[Field, ...]
    life: FlankLife


@cached
def _analyse(pattern_grid: Grid, conditions_grid: Grid) -> _Analysis:
    data = parse_pattern(pattern_grid)
    block = read_conditions(conditions_grid)
    conditions, defaulted = block.contact, block.contact_defaults
    pattern, columns = data.with_true_areas(conditions.element_area), data.columns
    life = flank_life(pattern, conditions)
    if repeat := pattern.repeated_position():
        warn(True, f"{repeat}; each counts as a point of its own")
    return _Analysis(pattern, columns, conditions, defaulted, life)


@GROUP.declare(
    "SURFACE_L10",
    "The pitting L10 life of a pinion or gear, in millions of its own revolutions, from a contact pattern.",
    PATTERN,
    CONDITIONS,
    TEETH,
    example="=SURFACE_L10(Pattern, Conditions, 19)",
    details="Without a contact solver, CONTACT_MAP estimates the pattern.",
    life=True,
)
def _surface_l10(pattern: Grid, conditions: Grid, teeth: Array) -> Array:
    return _analyse(pattern, conditions).life.member_l10(teeth)


def with_empty_cells(values: Array) -> list[Any]:
    """Numbers for cells, with nothing in place of NaN."""
    return np.where(np.isnan(values), np.array(None), values).tolist()


_MAIN_COLUMNS: dict[str, Callable[[_Analysis], Array]] = {
    "friction": lambda run: run.life.friction,
    "flash temperature": lambda run: run.life.flash_temperature,
    "film thickness": lambda run: run.life.film_thickness,
    "specific film": lambda run: run.life.specific_film,
    "rms specific film": lambda run: run.life.rms_specific_film,
    "life factor": lambda run: run.life.life_factor,
    "l10": lambda run: as_life(run.life.l10),
}
_COLUMNS: dict[str, Callable[[_Analysis], Array]] = {
    **_MAIN_COLUMNS,
    "basic l10": lambda run: as_life(run.life.basic_l10),
    "failure share": lambda run: run.life.failure_shares,
    "contact temperature": lambda run: run.life.flash_temperature + run.conditions.bulk_temperature,
    "face position": lambda run: run.pattern.face_position,
    "profile position": lambda run: run.pattern.profile_position,
    "contact pressure": lambda run: run.pattern.pressure,
    "load intensity": lambda run: run.life.load_intensity,
    "curvature radius": lambda run: run.life.radius,
    "hertz semi-width": lambda run: run.life.half_width,
    "rolling speed 1": lambda run: run.pattern.speed_1,
    "rolling speed 2": lambda run: run.pattern.speed_2,
    "sliding speed": lambda run: run.pattern.sliding_speed,
    "area": lambda run: run.life.area,
}


@GROUP.declare(
    "SURFACE_MAP",
    "Friction, flash temperature, film and local life, with a row for each data row of the pattern.",
    PATTERN,
    CONDITIONS,
    Range("column", 'A column\'s name, such as "l10", or a row of names, for those columns alone', default=None),
    Single(
        "height",
        "Only with column: the result is filled up with empty text to this number of rows",
        default=None,
        plausible=plausible.ANY,
    ),
    example='=SURFACE_MAP(Pattern, Conditions, "flash temperature")',
    details=f"""The columns are {", ".join(_MAIN_COLUMNS)}: temperatures in °C, film in µm, and lives in millions of
    cycles. A point without pressure has infinite life and empty text for the rest. You can also ask by name for
    {", ".join(name for name in _COLUMNS if name not in _MAIN_COLUMNS)}. They give the inputs as they were used, with
    speeds in m/s. The basic l10 is the life before Skurka's factor.""",
)
def _surface_map(pattern: Grid, conditions: Grid, column: Grid | None, height: float | None) -> Any:
    run = _analyse(pattern, conditions)
    names = read_cells("column", column) if column else []
    if not names:
        return table({name: with_empty_cells(pick(run)) for name, pick in _MAIN_COLUMNS.items()}, None)
    if None in names:
        raise wrong_kind("column has an empty cell among its names")
    picks = [look_up("column", read_text("column", name), _COLUMNS) for name in names]
    rows = with_empty_cells(np.column_stack([pick(run) for pick in picks]))
    if height is not None:
        require(whole("height", height) <= _SHEET_ROWS, "height is {}, but a sheet has fewer rows", height)
        rows += [[None] * len(picks)] * (int(height) - len(rows))
    return rows


def point_values(pattern: Grid, conditions: Grid, column: str) -> tuple[Pattern, Array]:
    """A pattern, and one of the columns of ``SURFACE_MAP``."""
    run = _analyse(pattern, conditions)
    return run.pattern, look_up("column", column, _COLUMNS)(run)


def _extreme(values: Array, pick: np.ufunc) -> float | None:
    """The greatest or least value, or None if no point has one."""
    extreme = pick.reduce(values)
    return None if np.isnan(extreme) else extreme


def _worst_point(run: _Analysis) -> dict[str, Item]:
    """The point with the most damage per area, so that the size of the cells does not pick it."""
    life, pattern = run.life, run.pattern
    density = np.nan_to_num(life.failure_shares / life.area, posinf=0.0)
    at = int(density.argmax())

    def item(values: Array, unit: str = "") -> Item:
        return Item(None if density[at] == 0 or np.isnan(values[at]) else values[at], unit)

    return {
        "worst point": item(np.arange(1.0, len(pattern) + 1), "data row"),
        "worst face position": item(pattern.face_position, "mm"),
        "worst profile position": item(pattern.profile_position, "mm"),
        "worst point pressure": item(pattern.pressure, "MPa"),
        "worst point l10": item(as_life(life.l10), "million cycles"),
    }


def _sources(run: _Analysis) -> dict[str, Item]:
    """Where the areas came from, and which columns the table lacks."""
    area_source = "positions" if run.conditions.element_area is None else "element area"
    present = set(run.columns)
    if "curvature radius" in present:
        present.add("relative curvature")
    derivable = "relative curvature", "hertz semi-width", "load intensity", "sliding velocity"
    return {
        "areas from": Item(area_source if np.isnan(run.pattern.area).all() else "area column"),
        "derived columns": Item(", ".join(label for label in derivable if label not in present) or "none"),
    }


@GROUP.declare(
    "SURFACE_SUMMARY",
    "A member's pitting L10 with its worst point, thinnest film and hottest contact, and the defaults that were used.",
    PATTERN,
    CONDITIONS,
    Single(TEETH.name, TEETH.help, plausible=TEETH.plausible),
    Text("item", 'One line\'s label, such as "thinnest film", for that value alone', default=None),
    example='=SURFACE_SUMMARY(Pattern, Conditions, 19, "hottest contact")',
    details="""The items are l10, weibull slope, peak pressure, thinnest film, least specific film, least rms specific
    film, least life factor, greatest friction, greatest flash temperature, hottest contact, worst point, worst face
    position, worst profile position, worst point pressure, worst point l10, points, loaded points, loaded area, areas
    from and derived columns. The worst point is the one with the most damage per area.""",
)
def _surface_summary(pattern: Grid, conditions: Grid, teeth: float, item: str | None) -> Any:
    run = _analyse(pattern, conditions)
    life, loaded = run.life, run.pattern.loaded
    items = {
        "l10": Item(as_life(life.member_l10(teeth)), "million rev"),
        "weibull slope": Item(life.weibull_slope),
        "peak pressure": Item(run.pattern.pressure.max(), "MPa"),
        "thinnest film": Item(_extreme(life.film_thickness, np.fmin), "µm"),
        "least specific film": Item(_extreme(life.specific_film, np.fmin)),
        "least rms specific film": Item(_extreme(life.rms_specific_film, np.fmin)),
        "least life factor": Item(_extreme(life.life_factor, np.fmin)),
        "greatest friction": Item(_extreme(life.friction, np.fmax)),
        "greatest flash temperature": Item(_extreme(life.flash_temperature, np.fmax), "°C"),
        "hottest contact": Item(_extreme(_COLUMNS["contact temperature"](run), np.fmax), "°C"),
        **_worst_point(run),
        "points": Item(len(loaded)),
        "loaded points": Item(loaded.sum()),
        "loaded area": Item(life.area[loaded].sum(), "mm²"),
        **_sources(run),
    }
    return summary(items | default_items(run.defaulted), item)
