"""The life of a bevel reduction, after Savage and co-authors."""

from typing import Any, NamedTuple

from gearxl._cells import plausible
from gearxl._cells.arguments import Key, Number, Range, Single, Text
from gearxl._cells.results import Item, as_life, default_items, summary, table
from gearxl._cells.values import Cell, Grid, wrong_kind
from gearxl._functions import sweeps
from gearxl._functions.bevel.bearing_table import (
    BEARING_FIELDS,
    BEARING_LABELS,
    bearing_defaults,
    read_bearings,
)
from gearxl._functions.bevel.inputs import DESIGN_FIELDS, STEPPED, Design, read_design
from gearxl._functions.bevel.shaft_loads import read_helical_pinion
from gearxl._functions.bevel.spectrum import SPECTRUM_FIELDS, read_spectrum
from gearxl._functions.cache import cached
from gearxl._functions.examples import EXAMPLE_RANGES
from gearxl._functions.registry import Group
from gearxl.core import bevel
from gearxl.core._guards import Array, positive
from gearxl.core._load_cases import MILLIONS_PER_RPM_HOUR
from gearxl.core.duty import duty_lives
from gearxl.core.reduction import Analysis, analysis_without_capacities, static_safeties
from gearxl.core.train.methods.capacity import rated_tooth_capacity

GROUP = Group("Bevel reduction")

DESIGN = Range("design", "The design block: label | value | unit", fields=DESIGN_FIELDS)
BEARINGS = Range("bearings", "The bearings table, with its header row", fields=BEARING_FIELDS)
SPECTRUM = Range("spectrum", "The duty cycle: a table of time, torque and speed", fields=SPECTRUM_FIELDS)
_ITEM = Text("item", "The label of the one value to return", default=None)
_LIFE_UNIT = "million rev"
_INPUTS = sweeps.Inputs({"design": DESIGN_FIELDS, "bearings": BEARING_LABELS.fields}, STEPPED)

# The design and bearings of the paper's Table I, and a made-up duty cycle.
EXAMPLE_DESIGN: list[list[Any]] = [
    ["pinion teeth", 17, None],
    ["gear teeth", 81, None],
    ["shaft angle", 81.8, "deg"],
    ["cone distance", 260, "mm"],
    ["face width", 65, "mm"],
    ["spiral angle", 25, "deg"],
    ["pressure angle", 20, "deg"],
    ["pinion hand", "left", None],
    ["pinion rotation", "ccw", None],
    ["output torque", 5384, "N·m"],
    ["output speed", 258, "rpm"],
]
EXAMPLE_BEARINGS: list[list[Any]] = [
    ["shaft", "position", "distance [mm]", "capacity [N]", "weibull slope", "load life exponent", "thrust", "X", "Y"],
    ["gear", "A", 81.3, 202_400, 1.5, 3.3, "yes", 0.4, 1.3],
    ["gear", "B", 146.1, 121_400, 1.5, 3.3, "no", None, None],
    ["pinion", "A", 53.3, 78_730, 1.5, 3.3, "no", None, None],
    ["pinion", "B", 71.1, 96_480, 1.5, 3.3, "yes", 0.4, 1.3],
]
EXAMPLE_DUTY: list[list[Any]] = [
    ["time", "output torque [N·m]", "output speed [rpm]"],
    [0.1, 7000, 240],
    [0.6, 5384, 258],
    [0.3, 3000, 300],
]
EXAMPLE_RANGES.update(Design=EXAMPLE_DESIGN, Bearings=EXAMPLE_BEARINGS, Duty=EXAMPLE_DUTY)


class _Run(NamedTuple):
    design: Design
    analysis: Analysis
    static_safeties: dict[str, Array]
    defaults: dict[str, Item]


def _design_defaults(design: Design, only: tuple[str, ...] | None = None) -> dict[str, Item]:
    """The defaults that took part in a result."""
    return default_items(field for field in design.used_defaults if only is None or field.label in only)


@cached
def _run(design_block: Grid, bearings_table: Grid) -> _Run:
    design, (rows, defaulted) = read_design(design_block), read_bearings(bearings_table)
    reduction = design.reduction(rows)
    analysis, defaults = reduction.analyse(design.torque), default_items(bearing_defaults(rows, defaulted))
    return _Run(design, analysis, static_safeties(reduction, analysis.components), _design_defaults(design) | defaults)


@cached
def _design(design_block: Grid) -> Design:
    design = read_design(design_block)
    _ = design.gears  # Built here, so that the cache keeps its warnings for every cell.
    return design


def _l10_model(design_block: Grid, bearings_table: Grid) -> sweeps.Model:
    rows = read_bearings(bearings_table)[0]

    def l10(varied: sweeps.Varied) -> Array:
        design = read_design(design_block, varied["design"])
        reduction = design.reduction(BEARING_LABELS.vary(rows, varied["bearings"]))
        return as_life(analysis_without_capacities(reduction, design.torque).l10)

    return l10


@GROUP.declare(
    "BEVEL_L10",
    "The exact L10 life of a bevel reduction's gears and bearings together, in millions of output revolutions.",
    DESIGN,
    BEARINGS,
    Range("vary", 'A label, or a row of labels, to sweep, such as "pinion bearing A capacity"', default=None),
    Range("values", "The swept values: a row for each case and a column for each label", default=None),
    example="=BEVEL_L10(Design, Bearings)",
    details="""
        With vary and values, the result is a column of lives, and a refused case gives an error only in its own row.
        A label may carry a unit, as in "output torque [in-lb]". A swept size, torque or speed replaces the design's
        own, even if the design gives it under another label.
    """,
)
def _l10(design: Grid, bearings_table: Grid, vary: Grid | None, values: Grid | None) -> Any:
    if vary is None and values is None:
        return as_life(_run(design, bearings_table).analysis.l10)
    return sweeps.sweep(_INPUTS, _l10_model(design, bearings_table), vary, values)


@GROUP.declare(
    "BEVEL_SUMMARY",
    "A bevel reduction's life, Weibull slope, capacity and weakest component, as a block or one item.",
    DESIGN,
    BEARINGS,
    _ITEM,
    example="=BEVEL_SUMMARY(Design, Bearings)",
    details="""
        The items l10 and capacity are exact. The items line l10 and weibull slope come from a Weibull line that is
        fitted as in the paper of Savage and co-authors. The items line capacity and load life exponent come from their
        fitted load-life line. The weakest component has the shortest L10.
    """,
)
def _summary(design: Grid, bearings_table: Grid, item: str | None) -> Any:
    given, analysis, _, defaults = _run(design, bearings_table)
    items = {
        "l10": Item(lambda: as_life(analysis.l10), _LIFE_UNIT),
        "l10 hours": Item(lambda: as_life(analysis.l10 / (given.speed * MILLIONS_PER_RPM_HOUR)), "h"),
        "line l10": Item(lambda: as_life(analysis.system.line().l10), _LIFE_UNIT),
        "weibull slope": Item(lambda: analysis.system.line().slope),
        "capacity": Item(lambda: analysis.capacity, "N·m"),
        "line capacity": Item(lambda: analysis.load_life_line().capacity, "N·m"),
        "load life exponent": Item(lambda: analysis.load_life_line().exponent),
        "mean life": Item(lambda: as_life(analysis.system.mean_life()), _LIFE_UNIT),
        "weakest component": Item(lambda: str(analysis.weakest_component)),
    }
    return summary(items | defaults, item)


def _static_safeties(names: list[str], safeties: dict[str, Array]) -> list[Array | None]:
    if not safeties:
        raise wrong_kind('the static safety needs a "static capacity" in bearings')
    return [as_life(safeties[name]) if name in safeties else None for name in names]


@GROUP.declare(
    "BEVEL_COMPONENTS",
    "A table of each gear's and bearing's loads, life, capacity and share of the failures.",
    DESIGN,
    BEARINGS,
    Text("column", "The one column to return, such as l10", default=None),
    Key("row", 'The one component to return, such as "gear bearing A", or its number', default=None),
    example="=BEVEL_COMPONENTS(Design, Bearings)",
    details="""
        Loads are in N, l10 in millions of output revolutions and capacity in N·m of output torque. A gear's loads
        are its tooth loads, with their signs. The failure share is the probability that the component is the first to
        fail. With two pinions the rows are named pinion 1, pinion 2, pinion 1 bearing A and so on. The thrust loads of
        a pair of bearings include the induced thrust. If a bearing has a static capacity, a last column gives the
        static safety.
    """,
)
def _components(design: Grid, bearings_table: Grid, column: str | None, row: Cell) -> Any:
    _, analysis, safeties, _ = _run(design, bearings_table)
    names = list(analysis.components)
    columns = {
        "component": names,
        "radial load": lambda: analysis.column("radial_load"),
        "thrust load": lambda: analysis.column("thrust_load"),
        "equivalent load": lambda: analysis.column("equivalent_load"),
        "l10": lambda: as_life(analysis.column("l10")),
        "capacity": lambda: as_life(analysis.column("capacity")),
        "weibull slope": lambda: analysis.column("slope"),
        "failure share": analysis.system.failure_shares,
    }
    if safeties or column is not None:
        columns["static safety"] = lambda: _static_safeties(names, safeties)
    return table(columns, column, row, names)


@GROUP.declare(
    "BEVEL_GEOMETRY",
    "A gear pair's pitch angles, radii, modules, curvature sum and tooth capacity, as a block or one item.",
    DESIGN,
    _ITEM,
    example="=BEVEL_GEOMETRY(Design)",
)
def _geometry(design_block: Grid, item: str | None) -> Any:
    design = read_design(design_block)
    gears = design.gears
    items = {
        "ratio": Item(gears.ratio),
        "gear pitch angle": Item(gears.gear_pitch_angle, "deg"),
        "pinion pitch angle": Item(gears.pinion_pitch_angle, "deg"),
        "cone distance": Item(gears.cone_distance, "mm"),
        "mean cone distance": Item(gears.mean_cone_distance, "mm"),
        "gear mean radius": Item(gears.gear_mean_radius, "mm"),
        "pinion mean radius": Item(gears.pinion_mean_radius, "mm"),
        "mean diametral pitch": Item(gears.mean_diametral_pitch, "1/mm"),
        "outer module": Item(gears.outer_module, "mm"),
        "mean normal module": Item(gears.mean_normal_module, "mm"),
        "curvature sum": Item(gears.curvature_sum, "1/mm"),
        "tooth capacity": Item(rated_tooth_capacity(gears, design["material constant"], design["tooth capacity"]), "N"),
    }
    return summary(items | _design_defaults(design, ("shaft angle", "pressure angle", "material constant")), item)


@GROUP.declare(
    "BEVEL_FORCES",
    "The tooth loads, torques and speeds of a bevel reduction, as a block or one item.",
    DESIGN,
    _ITEM,
    example="=BEVEL_FORCES(Design)",
    details="""
        A positive axial load points away from the apex, and a positive radial load toward the gear's own axis. With
        two pinions these items are of pinion 1's mesh, and those of the other start with "mesh 2". The tooth loads of a
        helical pinion are magnitudes, without signs.
    """,
)
def _forces(design_block: Grid, item: str | None) -> Any:
    design = _design(design_block)
    gears, torque = design.gears, design.torque
    sign = design.spiral_sign
    items = {}
    for prefix, share in zip(("", "mesh 2 "), design.pinion_shares, strict=False):
        for name, load in bevel.tooth_forces(gears, torque * share, sign)._asdict().items():
            items[f"{prefix}{name.replace('_', ' ')} load"] = Item(load, "N")
        items[f"{prefix}pinion torque"] = Item(torque * share / gears.ratio, "N·m")
    items["output torque"] = Item(torque, "N·m")
    items["pinion speed"] = Item(lambda: design.speed * gears.ratio, "rpm")
    items["power"] = Item(lambda: torque * design.speed * bevel.KILOWATTS_PER_NEWTON_METRE_RPM, "kW")
    if design["input speed"] is not None or item is not None:
        items["output speed"] = Item(lambda: design.speed, "rpm")
    if helical := read_helical_pinion(design.values):
        for name, load in zip(("tangential", "radial", "axial"), helical.forces(torque), strict=True):
            items[f"helical pinion {name} load"] = Item(load, "N")
    used = ("shaft angle", "pressure angle", "pinion count", "pinion 1 share", "helical pinion pressure angle")
    return summary(items | _design_defaults(design, used), item)


@GROUP.declare(
    "BEVEL_SURVIVAL",
    "The probability that a bevel reduction's gears and bearings all survive a life.",
    Number("life", "The life to survive, in millions of output revolutions", life=True, plausible=plausible.ANY),
    DESIGN,
    BEARINGS,
    example="=BEVEL_SURVIVAL(10, Design, Bearings)",
)
def _survival(life: Array, design: Grid, bearings_table: Grid) -> Array:
    return _run(design, bearings_table).analysis.system.survival(life)


@GROUP.declare(
    "BEVEL_DUTY_HOURS",
    "The L10 life of a bevel reduction in hours, under a duty cycle.",
    DESIGN,
    BEARINGS,
    SPECTRUM,
    example="=BEVEL_DUTY_HOURS(Design, Bearings, Duty)",
    details="""
        Damage is summed for each component first (Palmgren-Miner), and the components are combined after. A row
        with negative torque is coasting, on the teeth's other flanks. The design's own torque and speed are not used.
    """,
    life=True,
)
@cached
def _duty_hours(design: Grid, bearings_table: Grid, spectrum: Grid) -> Array:
    reduction = read_design(design).reduction(read_bearings(bearings_table)[0])
    return duty_lives(reduction, read_spectrum(spectrum, reduction.gears.ratio)).system.life()


@GROUP.declare(
    "BEVEL_SOLVE",
    "The value of one input that gives a bevel reduction a target L10 life.",
    DESIGN,
    BEARINGS,
    Text("vary", 'The label of the input to solve for, such as "output torque"'),
    Single("target_l10", "The wanted L10 life, in millions of output revolutions", plausible=plausible.ANY),
    Single("low", "The lowest value to try", plausible=plausible.ANY),
    Single("high", "The highest value to try", plausible=plausible.ANY),
    example='=BEVEL_SOLVE(Design, Bearings, "output torque", 100, 1000, 10000)',
    details="""
        The bounds and the result are in the input's standard unit, or in the one that vary names, as in
        "face width [in]". If several values give the life, the lowest is returned, with a warning.
    """,
)
@cached
def _solve(design: Grid, bearings_table: Grid, vary: str, target: float, low: float, high: float) -> Array:
    positive("target l10", target)
    return sweeps.solve(_INPUTS, _l10_model(design, bearings_table), vary, target, low, high)


GROUP.declare(
    "BEVEL_TOOTH_CAPACITY",
    "The normal load in N at which 90% of teeth survive a million load cycles.",
    Number("face_width", "The face width", "mm", plausible=plausible.FACE_WIDTH),
    Number("curvature_sum", "The curvature sum at the pitch point", "1/mm"),
    Number("material_constant", "The load-stress factor B1", "MPa", bevel.MATERIAL_CONSTANT, plausible=(20, 5000)),
    example="=BEVEL_TOOTH_CAPACITY(65, 0.068)",
)(bevel.tooth_capacity)
