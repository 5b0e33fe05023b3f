"""A whole gearbox of bevel, spur and helical stages: its verdict, and all its parts on one reliability curve."""

from collections.abc import Callable
from functools import partial
from typing import Any

from gearxl._cells.arguments import Number, Text
from gearxl._cells.labels import key_of, look_up
from gearxl._cells.results import Pick, Picking, table
from gearxl._cells.values import Cell
from gearxl._functions.machine import tables
from gearxl._functions.machine.items import summary_of
from gearxl._functions.machine.tables import column_and_row
from gearxl._functions.train.examples import CONVEYOR
from gearxl._functions.train.inputs import GROUP, RANGES, train_call
from gearxl._functions.train.items import summary_items
from gearxl._functions.train.stage_results import StageTable
from gearxl.core._guards import Array
from gearxl.core.train.modes import KINDS, Modes


@GROUP.declare(
    "TRAIN_SUMMARY",
    "A whole gearbox's verdict, its reliability and life, the part that limits it, and its largest torque.",
    *RANGES,
    Text("item", "The label of the one value to return", default=None),
    example=f"=TRAIN_SUMMARY({CONVEYOR})",
    details="""
        A train is a chain of bevel, spur and helical stages. Stage 1 joins shaft 1, the input, to shaft 2. The stages
        alone give the teeth, the bearings add their lives, and the shafts' steps add the shafts. The items mean what
        they do in DRIVE_SUMMARY, and a safety is the least of all stages. With a stage's name before it, as in
        "stage 2 pinion pitting safety", it is that stage's. Torques are at the output, and no losses are taken off.
    """,
)
def _summary(*arguments: Any) -> Any:
    call, (item,) = train_call(arguments)
    return summary_of(call, summary_items, item)


@GROUP.declare(
    "TRAIN_CHECKS",
    "The report on a gearbox: each check with its code, part, value, limit, outcome and text.",
    *RANGES,
    *column_and_row("outcome", "stage 2 pinion pitting safety"),
    example=f"=TRAIN_CHECKS({CONVEYOR})",
    details=tables.CHECKS_DETAILS,
)
@Picking
def _checks(*ranges: Any) -> Pick:
    call, _ = train_call(ranges)
    return tables.check_table(call)


@GROUP.declare(
    "TRAIN_MODES",
    "A table of each part and failure mode of a gearbox, with its lives in hours and its reliability.",
    *RANGES,
    *column_and_row("l10", "stage 2 pinion pitting"),
    example=f"=TRAIN_MODES({CONVEYOR})",
    details="""
        life is at the required reliability, and reliability is at the required life. A life beyond the curve end is
        extrapolated: read it as "longer than the curve end".
    """,
)
@Picking
def _modes(*ranges: Any) -> Pick:
    call, _ = train_call(ranges)
    columns = tables.mode_columns(call)
    return partial(table, columns, names=columns["name"])


@GROUP.declare(
    "TRAIN_STAGES",
    "A table of each stage of a gearbox, with its gears, its load and its safeties.",
    *RANGES,
    *column_and_row("pinion pitting safety", "stage 2"),
    example=f"=TRAIN_STAGES({CONVEYOR})",
    details="""
        The safeties are over the whole duty cycle. All other columns are those of the load case with the largest
        torque that turns. By name, a column may be any line of the stage's ISO10300_SUMMARY, BEVEL_BLANK or
        ISO6336_SUMMARY. It may also be tangential load, or the pinion's or the gear's speed, torque, rotation, radial
        load or thrust, as in "gear thrust". These are in driving, and without the application factor. A rotation is
        seen from the left end, and a thrust is positive to the right.
    """,
)
@Picking
def _stages(*ranges: Any) -> Pick:
    call, _ = train_call(ranges)
    return StageTable(call).pick


@GROUP.declare(
    "TRAIN_BEARINGS",
    "A table of each bearing of a gearbox: its loads, viscosity ratio, aISO, lives and static safety.",
    *RANGES,
    *column_and_row("l10 hours", "shaft 1 bearing A"),
    example=f"=TRAIN_BEARINGS({CONVEYOR})",
    details=tables.BEARINGS_DETAILS,
)
@Picking
def _bearings(*ranges: Any) -> Pick:
    call, _ = train_call(ranges)
    bearings = tables.bearing_table(tables.with_locations(tables.bearing_columns(call)))

    def pick(column: str | None, row: Cell) -> Any:
        is_thrust = column is not None and key_of(column) == key_of("thrust load")
        return bearings("axial load" if is_thrust else column, row)

    return pick


def _named(name: str | None) -> Callable[[Modes], Modes]:
    """The modes of one kind, of one stage or shaft, or of one part; or the one mode of this name."""

    def choose(modes: Modes) -> Modes:
        if name is None:
            return modes
        groups: dict[str, list[Any]] = {kind: [] for kind in KINDS}
        for mode in modes.members:
            stage_or_shaft = " ".join(mode.part.split()[:2])
            for group in dict.fromkeys((mode.kind, stage_or_shaft, mode.part, mode.name)):
                groups.setdefault(group, []).append(mode)
        return Modes(tuple(look_up("mode", name, groups)))

    return choose


@GROUP.declare(
    "TRAIN_SURVIVAL",
    "The probability that a whole gearbox, or some of its parts, survives a life.",
    Number("life", "The life to survive", "h", life=True),
    *RANGES,
    Text("mode", 'A kind such as pitting, a "stage 2" or "shaft 1", or a part or mode of TRAIN_MODES', default=None),
    example=f"=TRAIN_SURVIVAL(20000, {CONVEYOR})",
)
def _survival(life: Array, *arguments: Any) -> Array:
    call, (name,) = train_call(arguments)
    return tables.survival_of(call, life, _named(name))
