"""A whole drive: every failure mode on one reliability curve."""

from collections.abc import Callable
from typing import Any

from gearxl._cells import plausible
from gearxl._cells.arguments import Number, Text
from gearxl._cells.results import Pick, Picking, table
from gearxl._functions.cache import cached
from gearxl._functions.drive.examples import PAPER_DRIVE, REDUCER
from gearxl._functions.drive.inputs import GROUP, RANGES, REQUIREMENT, DriveRanges, drive_call
from gearxl._functions.drive.items import summary_items
from gearxl._functions.machine import tables
from gearxl._functions.machine.comparison import begun_models
from gearxl._functions.machine.items import summary_of
from gearxl._functions.machine.rated import Call, report_of
from gearxl._functions.machine.tables import column_and_row
from gearxl.core._guards import Array, pass_on
from gearxl.core.drive import ISO
from gearxl.core.train.modes import KINDS, Modes


@GROUP.declare(
    "DRIVE_SUMMARY",
    "A whole drive's reliability at its required life, the part and mode that limit it, and its largest torque.",
    *RANGES,
    *REQUIREMENT,
    Text("item", "The label of the one value to return", default=None),
    example=f"=DRIVE_SUMMARY({PAPER_DRIVE}, 500, 90%)",
    details="""
        Bearing fatigue, pitting, bending and wear are joined in series under the duty cycle. The outcome is MET, IN
        DOUBT or NOT MET, and DRIVE_CHECKS lists what it rests on. requirement met looks at the reliability and the
        minimum safeties, and not at the doubts. The limiting part and mode are the likeliest to have failed by the
        required life. The largest torque is the duty cycle's peak, at the output, when all its torques are scaled by
        the torque factor, so that every requirement is just met. The safeties and stresses are those of the standard
        that counts, or of ISO 10300 where none does. The whole block lists only some items, and the rest are given by
        their names. Among those, conclusion is the verdict with its scope, assumptions is a table of the defaults,
        and load cases is 0 if the design's own load is rated.
    """,
)
def _summary(*arguments: Any) -> Any:
    call, (item,) = drive_call(arguments)
    return summary_of(call, summary_items, item)


@GROUP.declare(
    "DRIVE_CHECKS",
    "The report on a drive: each check with its code, part, value, limit, outcome and text.",
    *RANGES,
    *REQUIREMENT,
    *column_and_row("outcome", "pinion pitting safety"),
    example=f"=DRIVE_CHECKS({REDUCER}, 4000, 90%)",
    details=tables.CHECKS_DETAILS,
)
@Picking
def _checks(*arguments: Any) -> Pick:
    call, _ = drive_call(arguments)
    return tables.check_table(call)


@GROUP.declare(
    "DRIVE_MODES",
    "A table of each part and failure mode of a drive, with its lives in hours and its reliability.",
    *RANGES,
    *REQUIREMENT,
    *column_and_row("l10", "pinion pitting"),
    example=f"=DRIVE_MODES({PAPER_DRIVE}, 500, 90%)",
    details="""
        life is at the required reliability, and reliability is at the required life. curve end is the life at which a
        standard's curve ends, and a life beyond it is extrapolated: read it as "longer than the curve end". The whole
        table has these two columns only when ISO 10300 counts.
    """,
)
def _modes(*arguments: Any) -> Any:
    call, (column, row) = drive_call(arguments)
    columns = tables.mode_columns(call)
    if column is None and ISO not in report_of(call)[0].machine.stages[0].models.values():
        columns = {label: cells for label, cells in columns.items() if label not in ("extrapolated", "curve end")}
    return table(columns, column, row, columns["name"])


@cached
def _method_columns(call: Call) -> tables.Columns:
    assessed, report = report_of(call)
    models = begun_models(assessed)
    for model in models:
        pass_on(report.accepted.open_doubts(model.findings))
    return tables.columns_of([model.row(report) for model in models if not model.lacks_inputs])


@GROUP.declare(
    "DRIVE_METHODS",
    "A table of every pitting and bending method that has its inputs, beside the two that the drive counts.",
    *RANGES,
    *REQUIREMENT,
    *column_and_row("life", "iso 10300 pitting"),
    example=f"=DRIVE_METHODS({REDUCER}, 4000, 90%)",
    details="""
        life, in hours at the required reliability, requirement met and reliability are those of all teeth by that
        method alone. requirement met includes its minimum safety. drive reliability and drive requirement met are the
        whole drive's, with that method in place of the counted one. An extrapolated life lies beyond the curve end, as
        in DRIVE_MODES.
    """,
)
def _methods(*arguments: Any) -> Any:
    call, (column, row) = drive_call(arguments)
    columns = _method_columns(call)
    return table(columns, column, row, columns["method"])


_MODE = Text("mode", f"One of {', '.join(KINDS)}, for that alone in all parts", "", None, {one: one for one in KINDS})


def _of_kind(kind: str | None) -> Callable[[Modes], Modes]:
    return lambda modes: modes if kind is None else modes.only(kind)


@GROUP.declare(
    "DRIVE_SURVIVAL",
    "The probability that a whole drive, or one of its failure modes, survives a life.",
    Number("life", "The life to survive", "h", life=True),
    *RANGES,
    _MODE,
    example=f"=DRIVE_SURVIVAL(500, {PAPER_DRIVE})",
)
def _survival(life: Array, *arguments: Any) -> Array:
    *grids, kind = arguments
    return tables.survival_of(Call.of(DriveRanges, grids), life, _of_kind(kind))


@GROUP.declare(
    "DRIVE_LIFE",
    "The hours that a whole drive, or one of its failure modes, survives with a given reliability.",
    Number("reliability", "The probability of survival, as a fraction: 0.9 or 90%", plausible=plausible.FRACTION),
    *RANGES,
    _MODE,
    example=f'=DRIVE_LIFE(99%, {PAPER_DRIVE}, "bending")',
)
def _life(reliability: Array, *arguments: Any) -> Array:
    *grids, kind = arguments
    return tables.life_of(Call.of(DriveRanges, grids), reliability, _of_kind(kind))


@GROUP.declare(
    "DRIVE_BEARINGS",
    "A table of each bearing's loads, viscosity ratio, aISO, basic and modified life, and static safety.",
    *RANGES,
    *REQUIREMENT,
    *column_and_row("modified l10 hours", "pinion bearing A"),
    example=f"=DRIVE_BEARINGS({REDUCER}, 4000, 90%)",
    details=tables.BEARINGS_DETAILS,
)
@Picking
def _bearings(*arguments: Any) -> Pick:
    call, _ = drive_call(arguments)
    return tables.bearing_table(tables.bearing_columns(call))
