"""The studies of a gearbox: a sweep, the size that just passes, the inputs that matter most, and their scatter."""

from typing import Any

from gearxl._cells.arguments import Range, Text
from gearxl._cells.results import Pick, Picking, summary
from gearxl._functions.machine import scatter, studies
from gearxl._functions.machine.tables import column_and_row
from gearxl._functions.train.examples import CONVEYOR
from gearxl._functions.train.inputs import GROUP, RANGES, train_call
from gearxl._functions.train.items import summary_items

_VARY_HELP = 'a label of service or conditions, or one such as "stage 2 face width" or "shaft 1 bearing A capacity"'


@GROUP.declare(
    "TRAIN_SWEEP",
    "One item of TRAIN_SUMMARY, such as the life, for each row of values of the inputs that vary.",
    *RANGES,
    Range("vary", f"A row of the labels to vary: {_VARY_HELP}"),
    Range("values", "A column for each label, and a row for each design"),
    Text("item", "The item of TRAIN_SUMMARY", default="life"),
    example=f'=TRAIN_SWEEP({CONVEYOR}, , "stage 2 face width", {{55;60;65}}, "stage 2 pitting safety")',
    details="""
        It works as DRIVE_SWEEP does. "stage 2 size factor" scales every length of that stage's teeth, and keeps the
        locations. A number of the shafts table has a label such as "shaft 2 step 3 diameter".
    """,
)
def _sweep(*arguments: Any) -> Any:
    call, (vary, values, item) = train_call(arguments)
    return studies.swept(call, summary_items, vary, values, item)


@GROUP.declare(
    "TRAIN_SIZE",
    "The value of one input, such as a face width, at which a gearbox just meets its requirement.",
    *RANGES,
    Text("vary", f"The input to find: {_VARY_HELP}"),
    *studies.BOUNDS,
    example=f'=TRAIN_SIZE({CONVEYOR}, , "shaft 1 bearing B capacity", 80000, 200000)',
    details="It works as DRIVE_SIZE does. The result meets the reliability and every minimum safety.",
)
def _size(*arguments: Any) -> Any:
    call, (vary, low, high) = train_call(arguments)
    return studies.size(call, vary, low, high)


@GROUP.declare(
    "TRAIN_SENSITIVITY",
    "A table of each number among a gearbox's inputs, with the % change of life for 1% more of it, largest first.",
    *RANGES,
    *column_and_row("sensitivity", "torque factor"),
    example=f"=TRAIN_SENSITIVITY({CONVEYOR})",
    details="It works as DRIVE_SENSITIVITY does. A location counts from the left end of its shaft.",
)
@Picking
def _sensitivity(*arguments: Any) -> Pick:
    call, _ = train_call(arguments)
    return studies.sensitivity_table(call)


@GROUP.declare(
    "TRAIN_SCATTER",
    "A gearbox's reliability at its required life, averaged over the scatter of its inputs, and each mode's share.",
    *RANGES,
    *scatter.ARGUMENTS,
    example=f"=TRAIN_SCATTER({CONVEYOR}, , Reducer_Scatter, , 2000)",
    details="It works as DRIVE_SCATTER does.",
)
def _scatter(*arguments: Any) -> Any:
    call, (variables, item, samples, seed) = train_call(arguments)
    return summary(scatter.scattered(call, variables, samples, seed), item)
