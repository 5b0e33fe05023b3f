"""The tables of a drive or a train: its checks, its modes, and its bearings step by step from their loads."""

from typing import Any

import numpy as np

from gearxl._cells.arguments import Key, Text
from gearxl._cells.results import Pick, as_life, table
from gearxl._cells.values import Cell, wrong_kind
from gearxl._functions.cache import cached
from gearxl._functions.machine.comparison import comparison_notes
from gearxl._functions.machine.methods import BEARINGS
from gearxl._functions.machine.rated import Assessed, Call, Reading, assessed_of, holding, report_of
from gearxl.core import iso281
from gearxl.core._findings import Finding
from gearxl.core._guards import Array, pass_on, quiet
from gearxl.core.bearings import factors_in_use
from gearxl.core.errors import MissingInput
from gearxl.core.train.assessment import Assessment
from gearxl.core.train.method import Requirement
from gearxl.core.train.methods.bearing_life import BearingFatigue, BearingLife
from gearxl.core.train.modes import Modes, WeibullLife, curve_end, is_extrapolated
from gearxl.core.train.report import TrainReport, note_check
from gearxl.core.train.review import review, review_life

Columns = dict[str, list[Any]]

CHECKS_DETAILS = """
    The outcome of a check is met, not met, doubt, accepted, note or not rated. The verdict is NOT MET if any check is
    not met. Otherwise it is IN DOUBT if a doubt is left, and MET if none is. To accept a doubt, list its code under
    "accepted", and say why under "accepted reason". The number of rows depends on the inputs, so pick a row by its
    name.
"""
BEARINGS_DETAILS = """
    The speed in rpm, the loads in N, x, y, kappa, the rated viscosity, the contamination factor and aiso are those of
    the load case that does the bearing most damage. The mean load, the lives and the static safety are over all cases.
    Each load case counts with or without the application factor, whichever is worse for the bearing. life is in hours
    at the required reliability, and reliability is at the required life. x and y are the factors in use, so that
    P = x Fr + y Fa, and they change where Fa / Fr passes e. The viscosities are in cSt. In the whole table, a value
    whose inputs are not given is left empty.
"""
_OF_MODIFIED_LIFE = "kappa", "contamination factor", "aiso", "modified l10 hours"
_NEEDS = dict.fromkeys(
    (*_OF_MODIFIED_LIFE, "viscosity", "rated viscosity", "fatigue limit"),
    'a "cleanliness" or a "contamination factor" among the conditions',
)
_NEEDS["static safety"] = 'the bearing\'s "static capacity"'


def column_and_row(column: str, row: str) -> tuple[Text, Key]:
    """The last two arguments of a function that returns a table, with an example of each."""
    return (
        Text("column", f"The one column to return, such as {column}", default=None),
        Key("row", f'The one row to return, such as "{row}", or its number', default=None),
    )


def columns_of(rows: list[dict[str, Any]]) -> Columns:
    """Rows that have the same labels, as columns."""
    return {label: [row[label] for row in rows] for label in rows[0]}


@cached
def _check_columns(call: Call) -> Columns:
    return check_columns_of(*report_of(call))


def check_columns_of(assessed: Assessed, report: TrainReport) -> Columns:
    """The report's checks, and the notes on the methods that do not count."""
    checks = [*report.checks, *map(note_check, comparison_notes(assessed, report))]
    columns = columns_of([check._asdict() for check in checks])
    return columns | {"value": [None if value is None else as_life(value) for value in columns["value"]]}


def check_table(call: Call) -> Pick:
    """A row is named by its part and code, as in ``pinion pitting safety``, or by a code for its first row."""
    columns = _check_columns(call)
    names = [f"{part} {code}" for part, code in zip(columns["part"], columns["code"], strict=True)]

    def pick(column: str | None, row: Cell) -> Any:
        if isinstance(row, str) and row.casefold() in columns["code"]:
            row = columns["code"].index(row.casefold()) + 1.0
        return table(columns, column, row, names)

    return pick


@cached
def mode_columns(call: Call) -> Columns:
    """The modes of a call's machine."""
    return mode_columns_of(report_of(call)[1])


def mode_columns_of(report: TrainReport) -> Columns:
    """Each part's ways of failing."""
    rows = []
    for mode in report.assessment.modes.members:
        alone = Modes((mode,))
        life = alone.life(report.required.reliability)
        rows.append(
            {
                "name": mode.name,
                "l10": as_life(alone.life(0.9)),
                "life": as_life(life),
                "reliability": alone.survival(report.required.life),
                "part": mode.part,
                "mode": mode.kind,
                "extrapolated": bool(is_extrapolated(alone, life)),
                "curve end": as_life(curve_end(alone)),
            }
        )
    return columns_of(rows)


@cached
def _lives_review(call: Call) -> list[Finding]:
    """The findings that need no requirement."""
    assessed = assessed_of(call)
    with holding() as findings:
        review(assessed.assessment, None)
    return findings


def survival_of(call: Call, life: Array, choose: Any) -> Array:
    """The probability that the modes which ``choose`` picks survive a life."""
    assessed = assessed_of(call)
    with assessed.weighing():
        pass_on(_lives_review(call))
        return choose(assessed.assessment.modes).survival(life)


def life_of(call: Call, reliability: Array, choose: Any) -> Array:
    """The hours that the modes which ``choose`` picks survive with a probability."""
    assessed = assessed_of(call)
    with assessed.weighing():
        pass_on(_lives_review(call))
        modes = choose(assessed.assessment.modes)
        life = modes.life(reliability)
        review_life(assessed.assessment, modes, reliability, life)
    return as_life(life)


@quiet
def _bearing_row(rated: BearingLife, required: Requirement) -> dict[str, Any]:
    damages, bearing = rated.damages, rated.bearing
    case = int(np.lexsort((-np.arange(len(damages)), rated.equivalent_load, damages))[-1])
    life = WeibullLife(rated.counted_l10, rated.slope)

    def in_case(values: Any) -> Any:
        return None if values is None else np.broadcast_to(values, damages.shape)[case]

    x, y, e = factors_in_use(bearing, in_case(rated.radial_load), in_case(rated.axial_load))
    viscosity = None if rated.lubrication is None else rated.lubrication.viscosity
    return {
        "component": rated.name,
        "load case": case + 1.0,
        "speed": in_case(rated.speed),
        "radial load": in_case(rated.radial_load),
        "thrust load": in_case(rated.axial_load),
        "equivalent load": in_case(rated.equivalent_load),
        "kappa": in_case(rated.kappa),
        "contamination factor": in_case(rated.contamination_factor),
        "aiso": in_case(rated.a_iso),
        "mean load": rated.mean_load,
        "l10 hours": as_life(rated.l10),
        "modified l10 hours": None if rated.modified_l10 is None else as_life(rated.modified_l10),
        "life": as_life(life.life_at(-np.log(required.reliability))),
        "reliability": life.survival(np.asarray(required.life)),
        "static safety": None if rated.static_safety is None else as_life(rated.static_safety),
        "distance": bearing.distance,
        "capacity": bearing.capacity,
        "load life exponent": bearing.exponent,
        "weibull slope": rated.slope,
        "x": x,
        "y": y,
        "e": "" if e is None else e,
        "viscosity": viscosity,
        "rated viscosity": None if viscosity is None else as_life(viscosity / in_case(rated.kappa)),
        "fatigue limit": None if viscosity is None else iso281.fatigue_limit_of(bearing),
    }


@cached
def bearing_columns(call: Call) -> Columns:
    """The bearings, which need no rating of the teeth."""
    assessed = Reading(call).assessed(rows=[BEARINGS])
    with assessed.weighing():
        required = assessed.required(call.goal)
        review(assessed.assessment, None)
    return bearing_columns_of(assessed.assessment, required)


def bearing_columns_of(assessment: Assessment, required: Requirement) -> Columns:
    """Each bearing, from its loads to its life."""
    fatigue = next((method for method in assessment.methods if isinstance(method, BearingFatigue)), None)
    if fatigue is None:
        raise MissingInput("no bearings are given")
    return columns_of([_bearing_row(rated, required) for rated in fatigue.lives(assessment.loaded)])


def with_locations(columns: Columns) -> Columns:
    """The bearings' columns in a train's terms, where the distance of each bearing A is its location's negative."""
    locations = [distance if at % 2 else -distance for at, distance in enumerate(columns["distance"])]
    names = {"thrust load": "axial load", "distance": "location"}
    return {names.get(label, label): cells for label, cells in (columns | {"distance": locations}).items()}


def bearing_table(columns: Columns) -> Pick:
    """The whole table leaves a value empty if its inputs are not given. By its name, it says what it needs."""
    explained = {
        label: [wrong_kind(f"{label} needs {_NEEDS[label]}") if cell is None else cell for cell in cells]
        for label, cells in columns.items()
    }
    return lambda column, row: table(columns if column is None else explained, column, row, columns["component"])
