"""Several machines in one log. Their mean would be the duty of none of them."""

import numpy as np

from gearxl._cells.tables.remarks import text_of
from gearxl._cells.values import shown
from gearxl._functions.load_history.channels import NAME, LogColumn, Unsettled, is_value, words_in
from gearxl._functions.load_history.layout import Layout
from gearxl.core._wording import listed

_MACHINES = frozenset("machine turbine asset vehicle truck rig pump".split())
_NAMING = _MACHINES | {"id", "name", "no", "number", "serial", "unit", "device", "wind"}
_MOST_LISTED = 8
_SMOOTHER = 1.5


def taking_turns(others: list[LogColumn], time: LogColumn, load: LogColumn, layout: Layout) -> list[Unsettled]:
    """The refusal of a log in which a column tells machines apart: by its header, or since their rows alternate."""
    unknown = [column for column in others if not column.quantity and not column.unit]
    rows = np.flatnonzero(~np.isnan(load.numbers)) if unknown else np.zeros(0, int)
    if len(rows) < 4 or not time.cells:
        return []
    stamps, loads = [time.cells[at] for at in rows], load.numbers[rows]
    are_shared = 3 * len(set(stamps)) <= 2 * len(stamps)
    for column in unknown:
        words = set(words_in(column.header))
        is_named = bool(words - {"no", "number"}) and words <= _NAMING
        names = np.array([text_of([column.cells[at]]) for at in rows if are_shared or is_named])
        kinds = set(names.tolist())
        if "" in kinds or not 1 < len(kinds) <= len(rows) / 2:
            continue
        alternate = (names[1:] != names[:-1]).mean() >= 0.5
        once_a_stamp = are_shared and len(set(zip(stamps, names, strict=True))) > 0.9 * len(rows)
        within = np.concatenate([np.abs(np.diff(loads[names == name])) for name in kinds]).mean()
        is_text, is_smoother = not is_value(str(names[0])), _SMOOTHER * within < np.abs(np.diff(loads)).mean()
        # A counter of the samples within each second is no machine, and neither is a gear that is often changed.
        by_turns = alternate and (is_named or (once_a_stamp and (is_text or is_smoother)))
        if (by_turns or (is_named and words & _MACHINES)) and (is_text or all(map(str.isdigit, kinds))):
            return [_several(column, load, layout, "machines")]
    return []


def one_after_another(others: list[LogColumn], load: LogColumn, row: int, layout: Layout) -> None:
    """Refuse a log whose time starts again in a row, if a column changes only there."""
    before = sum(number < row for number, _ in layout.sample)
    for column in others:
        first, later = set(column.cells[:before]), column.cells[before:]
        changes_there = len(first) == 1 and first.isdisjoint(later) and 0 < 2 * len(set(later)) <= len(later) + 1
        if changes_there and None not in column.cells and not column.quantity:
            raise _several(column, load, layout, "machines or runs")


def _several(column: LogColumn, load: LogColumn, layout: Layout, what: str) -> Unsettled:
    """The likeliest to be wanted is the one that works hardest."""
    names = np.array([text_of([cell]) for cell in column.cells])
    cubes = np.nan_to_num(np.abs(load.numbers)) ** 3
    kinds = sorted(filter(None, dict.fromkeys(names.tolist())), key=lambda name: -cubes[names == name].mean())
    found = listed(shown(name) for name in kinds[:_MOST_LISTED])
    return Unsettled(
        f"{NAME} holds several {what}, which the column {column.title} tells apart, such as {found} "
        "(if it does not, have that column ignored)",
        'keep the rows of one, or start that header with "unused"',
        ("--only", f"{layout.flag_name(column)}={kinds[0]}"),
    )
