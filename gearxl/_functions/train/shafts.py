"""A gearbox's shafts: a table of their notches, and each one's curves along its length."""

from functools import partial
from typing import Any

from gearxl._cells.arguments import Key, Single, Text
from gearxl._cells.results import Pick, Picking, table
from gearxl._functions.cache import cached
from gearxl._functions.machine.methods import SHAFTS
from gearxl._functions.machine.rated import Call, Reading
from gearxl._functions.machine.tables import Columns, column_and_row
from gearxl._functions.train.examples import CONVEYOR
from gearxl._functions.train.inputs import GROUP, RANGES, train_call
from gearxl._functions.train.notch_table import NEEDS, notch_columns_of, strength_methods
from gearxl.core._guards import whole
from gearxl.core.errors import MissingInput
from gearxl.core.train.assessment import Assessment
from gearxl.core.train.chain import shaft_name
from gearxl.core.train.method import Requirement

CURVE_POINTS = 120


@cached
def _rated(call: Call) -> tuple[Assessment, Requirement]:
    """The shafts, which need no rating of the teeth."""
    assessed = Reading(call).assessed(rows=[SHAFTS])
    with assessed.weighing():
        required = assessed.required(call.goal)
        assessed.assessment.review(required)
    return assessed.assessment, required


@cached
def _notch_columns(call: Call) -> Columns:
    return notch_columns_of(*_rated(call))


@GROUP.declare(
    "TRAIN_SHAFTS",
    "A table of each notch of a gearbox's shafts, with its loads, stresses, strengths and safeties.",
    *RANGES,
    *column_and_row("fatigue safety", "shaft 2 at 90"),
    example=f"=TRAIN_SHAFTS({CONVEYOR})",
    details="""
        A row is named by its shaft and its location in mm. A plain section has a row only if it is weaker than every
        notch of its shaft. Moments and torques are in N·m, forces in N and stresses in MPa, with the application
        factor. The bending moment stands for the whole duty cycle, and the bending stress and torsion stress are
        amplitudes. The factors and strengths are those of the method that counts, and of the part's own size.
        Shafts have safeties and no life.
    """,
)
@Picking
def _shafts(*ranges: Any) -> Pick:
    call, _ = train_call(ranges)
    columns = _notch_columns(call)
    return partial(table, columns, names=columns["name"])


@cached
def _curve_columns(call: Call, shaft: int) -> dict[str, Any]:
    assessment, _ = _rated(call)
    methods, loaded = strength_methods(assessment), assessment.loaded
    if shaft_name(shaft) not in methods:
        raise MissingInput(f"{shaft_name(shaft)} is not rated: it needs {NEEDS}")
    curves = methods[shaft_name(shaft)].stepped.curves(loaded, CURVE_POINTS)
    return {name.replace("_", " "): values for name, values in curves._asdict().items()}


@GROUP.declare(
    "TRAIN_SHAFT_CURVES",
    "One shaft's outline, bending moment, torque and deflection along its length, as a table for charts.",
    *RANGES,
    Single("shaft", "The shaft's number: 1 is the input", plausible=(1, 100)),
    Text("column", "The one column to return, such as bending moment", default=None),
    Key("row", "The number of the one row to return", default=None),
    example=f'=TRAIN_SHAFT_CURVES({CONVEYOR}, , 2, "bending moment", 60)',
    details=f"""
        The columns are location, radius and bore radius (mm), bending moment and torque (N·m), axial force (N),
        deflection (mm) and slope (mrad). Each is the largest of the load cases in which the shaft turns, with the
        application factor. There are {CURVE_POINTS} rows. A step, a bearing and a load have two, for their left and
        their right side, so that an XY chart shows each jump.
    """,
)
def _curves(*arguments: Any) -> Any:
    call, (shaft, column, row) = train_call(arguments)
    return table(_curve_columns(call, int(whole("shaft", shaft))), column, row)
