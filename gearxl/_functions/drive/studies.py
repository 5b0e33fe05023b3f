"""The studies of a drive: a sweep, the size that just passes, the inputs that matter most, and their scatter."""

from typing import Any

from gearxl._cells.arguments import Range, Text
from gearxl._cells.results import Pick, Picking, summary
from gearxl._functions.drive.examples import REDUCER
from gearxl._functions.drive.inputs import GROUP, RANGES, REQUIREMENT, drive_call
from gearxl._functions.drive.items import summary_items
from gearxl._functions.machine import scatter, studies
from gearxl._functions.machine.tables import column_and_row

_VARY_HELP = 'any label of any block, a bearing\'s number such as "pinion bearing A capacity", or "torque factor"'


@GROUP.declare(
    "DRIVE_SWEEP",
    "One item of DRIVE_SUMMARY, such as the life, for each row of values of the inputs that vary.",
    *RANGES,
    *REQUIREMENT,
    Range("vary", f"A row of the labels to vary: {_VARY_HELP}"),
    Range("values", "A column for each label, and a row for each design"),
    Text("item", "The item of DRIVE_SUMMARY", default="life"),
    example=f'=DRIVE_SWEEP({REDUCER}, 4000, 90%, "torque factor", {{0.8;1;1.2}})',
    details="""
        A label may carry a unit in brackets, and may be a choice, such as the steel. "torque factor" and "speed factor"
        scale all load cases, and a label such as "load case 2 power" names one number of the spectrum. "size factor"
        scales every length of the bevel teeth, and keeps the bearings. A design that is refused spoils only its own
        row.
    """,
)
def _sweep(*arguments: Any) -> Any:
    call, (vary, values, item) = drive_call(arguments)
    return studies.swept(call, summary_items, vary, values, item)


@GROUP.declare(
    "DRIVE_SIZE",
    "The value of one input, such as the module, at which a drive just meets its requirement.",
    *RANGES,
    *REQUIREMENT,
    Text("vary", f"The input to find: {_VARY_HELP}"),
    *studies.BOUNDS,
    example=f'=DRIVE_SIZE({REDUCER}, 10000, 90%, "pinion bearing A capacity", 40000, 200000)',
    details="""
        The result meets the reliability and every minimum safety, and a value just beside it does not. For a number of
        teeth it is a whole number.
        It is refused if no value from low to high meets the requirement, or all do. If the drive passes and
        fails by turns, the lowest such value is returned, and a warning lists the stretches that meet it.
    """,
)
def _size(*arguments: Any) -> Any:
    call, (vary, low, high) = drive_call(arguments)
    return studies.size(call, vary, low, high)


@GROUP.declare(
    "DRIVE_SENSITIVITY",
    "A table of each number among a drive's inputs, with the % change of life for 1% more of it, largest first.",
    *RANGES,
    *REQUIREMENT,
    *column_and_row("sensitivity", "torque factor"),
    example=f"=DRIVE_SENSITIVITY({REDUCER}, 4000, 90%)",
    details="""
        The sensitivity is d ln(life) / d ln(input), for the life at the required reliability, with every other input
        as it was typed. Teeth change by one each way. A temperature counts in °C. The numbers of a spectrum are listed
        if it has up to 20 load cases. An input that cannot change either way is left empty.
    """,
)
@Picking
def _sensitivity(*arguments: Any) -> Pick:
    call, _ = drive_call(arguments)
    return studies.sensitivity_table(call)


@GROUP.declare(
    "DRIVE_SCATTER",
    "A drive's reliability at its required life, averaged over the scatter of its inputs, and each mode's share.",
    *RANGES,
    *REQUIREMENT,
    *scatter.ARGUMENTS,
    example=f"=DRIVE_SCATTER({REDUCER}, 4000, 90%, Reducer_Scatter, , 2000)",
    details="""
        A variable's mean replaces the typed input, and its unit is converted. Each sample keeps its inputs for its
        whole life, so an error in the load shortens all its modes' lives together. A sample that a model refuses
        counts as a failure. A mode's share is of the probability of failure by the required life.
    """,
)
def _scatter(*arguments: Any) -> Any:
    call, (variables, item, samples, seed) = drive_call(arguments)
    return summary(scatter.scattered(call, variables, samples, seed), item)
