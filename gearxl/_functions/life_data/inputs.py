"""Test lives from cells: as lists side by side, or as a table."""

import re
from collections.abc import Callable, Mapping, Sequence
from itertools import zip_longest
from typing import Any, NamedTuple

import numpy as np

from gearxl._cells import account, plausible, units
from gearxl._cells.fields import ANY_UNIT, Field, aliases_in, read_text
from gearxl._cells.labels import key_of, words_of
from gearxl._cells.numbers import is_number
from gearxl._cells.tables import vocabulary
from gearxl._cells.tables.headers import name_and_unit
from gearxl._cells.tables.lists import array_of, read_cells, read_companion, read_list
from gearxl._cells.tables.other_columns import OtherColumn
from gearxl._cells.tables.table import Table, read_table
from gearxl._cells.values import Cell, Grid, LongColumn, shown, wrong_kind
from gearxl._functions.life_data.layouts import (
    FAILURE_MARKS,
    SURVIVED,
    SUSPENSION_MARKS,
    in_our_terms,
    run_out_time,
    without_run_out_signs,
)
from gearxl.core._guards import Array, warn
from gearxl.core._wording import listed
from gearxl.core.errors import Refusal

ALL_GROUPS = "all"

_YES, _NO = ("true", "1", "y", "yes"), ("false", "0", "n", "no")
_FAILURES, _SUSPENSIONS = (*_YES, *FAILURE_MARKS), (*_NO, *SUSPENSION_MARKS)
_FLAGS = dict.fromkeys(_FAILURES, 1.0) | dict.fromkeys(_SUSPENSIONS, 0.0)
_LETTER_FLAGS = bytes(int(_FLAGS.get(chr(code).lower(), 2)) for code in range(256))
_LOADS = frozenset(words_of("torque load force stress pressure"))
_OWN_ROWS = 'Give suspended items rows of their own, with their time and S in a column "failed"'
_SAME_LOAD = 1.05
"""Measured loads that differ by no more than this factor are taken as one."""
_LEVEL_STEP = 10
"""Temperatures that are all this many degrees apart were set, and not measured."""
_WEIGHTS = frozenset(words_of("weight gewicht poids freq frequency"))
_MAY_BE_MARKS = frozenset(words_of("code label inner outer cone cup"))
_ROW_NAMES = (vocabulary.IDENTIFIERS | vocabulary.NUMBERED | vocabulary.COUNTERS | {"s", "n"}) - _MAY_BE_MARKS

LIFE_FIELDS = (
    Field(
        "time",
        ANY_UNIT,
        help="When the item failed, was found failed or was suspended, in one unit for all rows",
        aliases=aliases_in("life, time to failure, time failed, state end time, time to F or S"),
        vague_aliases=("hours", "cycles", "cycles to failure"),
        plausible=plausible.ANY,
    ),
    Field(
        "failed",
        default=None,
        help="TRUE, 1, F or Y if it failed, and FALSE, 0, S, N or C if suspended; with no marks, all failed",
        aliases=aliases_in("failure, status, state, event, state F or S, F or S"),
        text=True,
    ),
    Field(
        "last good",
        ANY_UNIT,
        None,
        "For a failure found at an inspection, the time of the inspection before; 0 at the first one",
        ("last inspected", "last inspection"),
        plausible=plausible.ANY,
        spare=True,
    ),
    Field(
        "count",
        "",
        1.0,
        "How many items share the row",
        ("counts", "quantity", "qty"),
        plausible=(0, 1e9),
        vague_aliases=("number",),
        usual=(1, 500),
    ),
    Field("group", default=None, help="The steel, supplier or other population that the row belongs to", text=True),
    Field(
        "suspended",
        default=None,
        help="In place of failed: TRUE, 1, Y or x if it was suspended, and FALSE, 0, N or empty if it failed",
        text=True,
        spare=True,
    ),
)


def _flag(name: str, cell: Cell) -> float:
    text = "" if cell is None else read_text(name, cell)
    flag = None if text.startswith("-") else _FLAGS.get(key_of(text))
    if flag is None:
        marks = "TRUE, 1 or F (failed), or FALSE, 0, S or C (suspended)"
        raise wrong_kind(f"{name} is {shown(cell)}, but it must be {marks}")
    return flag


def _flags(cells: Sequence[Cell], place: Callable[[int], str]) -> Array:
    """1 for each failure and 0 for each suspension. One blank among them is refused, as it could mean either."""
    flags = {cell: _flag(place(cells.index(cell)), cell) for cell in dict.fromkeys(cells)}
    if not any(flags.values()) and len(flags) > 1 and any(cell in ("C", "c") for cell in flags):
        raise wrong_kind("failed holds C beside other marks of a suspension. C means censored: mark each failure F")
    return np.fromiter(map(flags.__getitem__, cells), float, len(cells))


def _ready_flags(failed: Grid | None) -> Array | None:
    """The flags of a long column of the usual marks, without a walk through its cells."""
    flags = array_of(failed)
    if isinstance(failed, LongColumn) and failed.letters:
        flags = np.frombuffer(failed.letters.translate(_LETTER_FLAGS), np.uint8)
    # Without a failure, the marks need the look that `_flags` gives them.
    return flags if flags is not None and flags.any() and (flags == (flags != 0)).all() else None


def read_lists(times: Grid, failed: Grid | None, counts: Grid | None) -> tuple[Array, Array | float, Array | float]:
    """The times, the flags and the counts of lists that stand side by side. A row that is empty in all is skipped."""
    cells, marks = read_cells("times", times), read_cells("failed", failed or [])
    is_one_mark = failed is not None and len(failed) == len(failed[0]) == 1
    if marks and not is_one_mark and len(marks) != len(cells):
        raise wrong_kind(f"failed has {len(marks)} entries and times has {len(cells)}, but they must have as many")
    if array_of(times) is None and any(map(run_out_time, cells)):
        if marks:
            raise wrong_kind("times marks its run-outs with + or >: remove those signs, or leave out failed")
        marks = [None if cell is None else not run_out_time(cell) for cell in cells]
        cells = [run_out_time(cell) or cell for cell in cells]
        times = [[cell] for cell in cells]
    gaps = []
    if array_of(times) is None and None in cells:
        beside = [entries for entries in (marks, read_cells("counts", counts or [])) if len(entries) > 1]
        gaps = [at for at, row in enumerate(zip_longest(cells, *beside)) if row.count(None) == len(row)]
        # A blank row is read as an item that has not run, so that the entries keep their numbers in messages.
        times, marks = [[cell] for cell in cells], list(marks)
        for at in gaps:
            times[at] = [0.0]
            if len(marks) > 1:
                marks[at] = False
    values = read_list("times", times)
    flags = _ready_flags(failed)
    if flags is None:
        flags = _flags(marks, lambda at: f"entry {at + 1} of failed") if marks else np.ones(1)
    account.used("failed", "", "1 for a failure, 0 for a suspension", flags)
    groups = 1.0 if counts is None else read_companion("counts", counts, "times", len(values), default=1.0)
    if gaps:
        groups = np.where(np.isin(np.arange(len(values)), gaps), 0.0, groups)
    return values, flags if len(flags) > 1 else float(flags[0]), groups


class LifeTable(NamedTuple):
    """The columns of a table of lives. Groups that differ only in case or spaces have the first one's name."""

    times: Array
    failed: Array
    counts: Array
    last_good: Array
    groups: list[str | None]

    @property
    def names(self) -> list[str]:
        """The groups, in the order in which they first appear."""
        return [name for name in dict.fromkeys(self.groups) if name is not None]

    def of_group(self, group: str | None) -> "LifeTable":
        """The table with a count of 0 in the rows of other groups."""
        names = self.names
        if group is None and len(names) > 1:
            advice = f'to fit one, give its name as group; to pool them, give "{ALL_GROUPS}"'
            warn(True, f"data holds {len(names)} groups, which are fitted as one: {advice}")
        chosen = [name for name in names if group is not None and _group_key(name) == _group_key(group)]
        if chosen:
            return self._replace(counts=np.where([name == chosen[0] for name in self.groups], self.counts, 0.0))
        if group is not None and _group_key(group) != ALL_GROUPS:
            raise wrong_kind(
                f"group {shown(group)} is not known. The choices are: {', '.join([*names[:30], ALL_GROUPS])}"
            )
        return self


def _group_key(name: str) -> str:
    """Unlike a label's key it keeps hyphens, which may be minus signs."""
    return "".join(name.split()).casefold()


def read_life_table(grid: Grid) -> LifeTable:
    """A table of lives. A refusal names its row."""
    grid, signs = without_run_out_signs(grid)
    grid, renamed = in_our_terms(grid, LIFE_FIELDS)
    rows = read_table("data", grid, LIFE_FIELDS, renamed, objection=_objection)

    def place(label: str, at: int) -> str:
        return f"{label} in row {rows.row_numbers[at]} of data"

    if "failed" not in rows and "suspended" not in rows:
        _refuse_unread_marks(rows)
    _refuse_two_units(rows)
    for number, text in rows.skipped:
        if key_of(text) in ("f", "s", "c"):
            raise wrong_kind(f"row {number} of data has the mark {shown(text)}, but no time")
    times, last_good, counts = rows["time"], rows["last good"], rows["count"]
    failed = _with_run_outs(rows, _failed(rows, place), signs)
    for label, is_wrong, allowed in (
        ("time", (times < 0) | ((times == 0) & (failed > 0) & (counts > 0)), "above 0"),
        ("last good", (last_good < 0) | (last_good > times), "from 0 to the row's time"),
        ("count", (counts < 0) | (counts % 1 != 0), "a whole number of at least 0"),
    ):
        if is_wrong.any():
            at = int(is_wrong.argmax())
            raise Refusal(f"{place(label, at)} is {rows[label][at]:.8g}, but it must be {allowed}")
    if (is_unused := (failed == 0) & (last_good < times)).any():
        cause = "is not used, since the item is marked as sound at its time: clear it, or mark the item F"
        account.unexplained("data", "last good", f"{place('last good', int(is_unused.argmax()))} {cause}")
    if any(rows["group"]) and None in rows["group"]:
        at = rows["group"].index(None)
        raise wrong_kind(f"{place('group', at)} is empty, but other rows have one (a merged cell fills only its first)")
    names: dict[str, str] = {}
    groups = [names.setdefault(_group_key(name), name) if name else None for name in rows["group"]]
    _check_loads(rows, groups)
    return LifeTable(times, failed, counts, last_good, groups)


def _failed(rows: Table, place: Callable[[str, int], str]) -> Array:
    """1 for each failure and 0 for each suspension, from either column of marks or from both."""
    failed = _flags(rows["failed"], lambda at: place("failed", at)) if any(rows["failed"]) else None
    if not any(rows["suspended"]):
        return np.ones(len(rows)) if failed is None else failed
    meanings = dict.fromkeys((*_YES, *SUSPENSION_MARKS, "x"), 0.0) | dict.fromkeys((*_NO, *FAILURE_MARKS, ""), 1.0)
    flags = np.array([meanings.get(key_of(mark or ""), np.nan) for mark in rows["suspended"]])
    is_wrong = np.isnan(flags) if failed is None else flags != failed
    if is_wrong.any():
        at = int(is_wrong.argmax())
        cell = f"{place('suspended', at)} is {shown(rows['suspended'][at])}"
        if failed is None:
            raise wrong_kind(f"{cell}, but it must be 1 for a suspension and 0 for a failure. {_OWN_ROWS}")
        account.unexplained("data", "suspended", f'{cell}, but only the column "failed" was used. {_OWN_ROWS}')
    return flags if failed is None else failed


def _with_run_outs(rows: Table, failed: Array, signs: set[tuple[int, int]]) -> Array:
    """The flags, with a suspension for each time such as 240+. ``signs`` has the row and column of each such cell."""
    if not signs:
        return failed
    for label in ("last good", "count"):
        if numbers := [number for number in rows.row_numbers if (number, rows.positions.get(label)) in signs]:
            raise wrong_kind(f"{label} in row {numbers[0]} of data has a + or >, but only a time can be a run-out")
    is_signed = np.array([(number, rows.positions["time"]) in signs for number in rows.row_numbers])
    if (any(rows["failed"]) or any(rows["suspended"])) and failed[is_signed].any():
        number = rows.row_numbers[int((is_signed & (failed > 0)).argmax())]
        raise wrong_kind(f"the + or > of the time in row {number} of data marks a run-out, but the row is a failure")
    return np.where(is_signed, 0.0, failed)


def _check_loads(rows: Table, groups: list[str | None]) -> None:
    """Lives at several loads, as for an S-N curve, or at several set temperatures are not one population."""
    for header, *cells in rows.extra:
        words = words_of(str(header))
        if not _is_condition(header, cells) or words[0] == "unused":
            continue
        loads: dict[str | None, list[float]] = {}
        for group, cell in zip(groups, cells, strict=False):
            if isinstance(cell, float):
                loads.setdefault(group, []).append(abs(cell))
        if any(max(some) > _SAME_LOAD * min(some) for some in loads.values()):
            cause = f"the column {shown(header)} of data varies, but lives at different levels are not one population"
            remedy = 'give each level a "group" of its own, or start the header with "unused"'
            account.unexplained("data", str(header), f"{cause}: {remedy}")


def _is_condition(header: Cell, cells: list[Cell]) -> bool:
    """Whether a column holds a load, by its name or its unit, or a temperature that was set to a few levels."""
    name, unit = name_and_unit(header)
    kinds = {kind for kind in ("N", "N·m", "MPa", "°C") if _is_in(unit or name, kind)}
    if "°C" in kinds:
        levels = np.unique([cell for cell in cells if isinstance(cell, float)])
        return 1 < len(levels) <= len(cells) / 2 and np.diff(levels).min() >= _LEVEL_STEP
    # Alone, a symbol such as N or Nf heads a count or a life.
    return not _LOADS.isdisjoint(words_of(str(header))) or bool(kinds and (unit or len(name) > 2))


def _is_in(unit: str, kind: str) -> bool:
    return units.is_real_unit(unit) and units.are_alike(unit, kind)


def _objection(column: OtherColumn, columns: Mapping[str, Any]) -> str:
    """While marks or counts are absent, an unused column that could hold them is never harmless."""
    numbers, kinds = column.numbers, set(column.cells)
    has_marks = any(columns["failed"]) or any(columns["suspended"])
    if SURVIVED.search(column.name) and len(numbers) and (numbers.max() > 1 or not has_marks):
        return f"it seems to tell of suspensions. {_OWN_ROWS}"
    names_rows = bool(column.words) and _ROW_NAMES.issuperset(column.words)
    is_index = column.counts_rows and len(numbers) > 3
    if names_rows or is_index or units.is_percent(column.unit) or _is_condition(column.header, column.cells):
        return ""
    are_whole = len(numbers) > 0 and not (numbers % 1).any() and not units.is_real_unit(column.unit)
    if len(numbers):
        are_codes = are_whole and np.abs(numbers).max() < 10
    else:
        are_codes = len(kinds) < len(column.cells)
    says_sound = any(SURVIVED.search(text) or re.search("intact|running|surviv", text, re.I) for text in column.texts)
    if not has_marks and ((are_codes and len(kinds) > 1) or says_sound):
        return 'every row counts as a failure, unless a column "failed" marks it S'
    are_counts = are_whole and numbers.min() >= 0 and (numbers != 1).any()
    if are_counts and not _WEIGHTS.isdisjoint(column.words) and (columns["count"] == 1).all():
        return 'if it says how many items share the row, head it "count"'
    return _as_times(column, columns, has_marks)


def _as_times(column: OtherColumn, columns: Mapping[str, Any], has_marks: bool) -> str:
    """A column of the size of the times may hold the start of each failure's interval, or more lives."""
    numbers = column.numbers
    if column.names_rows or column.names_a_quantity or not len(numbers):
        return ""
    ratios = numbers / columns["time"][[cell is not None for cell in column.cells]][: len(numbers)]
    if len(set(numbers)) > 1 and 0.2 < ratios.max() <= 1 and np.isnan(columns["last good"]).all():
        return 'if it holds the time of the inspection before, head it "last good"'
    if not has_marks and 0.2 < np.median(ratios) < 20:
        return f"it may hold more lives. {_OWN_ROWS}"
    return ""


def _refuse_unread_marks(rows: Table) -> None:
    """Marks under an unknown header would leave every item failed."""
    for header, *cells in rows.extra:
        marks = {key_of(cell if isinstance(cell, str) else shown(cell)) for cell in set(cells) - {None}}
        words = (marks | {key_of(str(header))}) - {"s", "c"}
        is_dismissed = words_of(str(header))[:1] == ["unused"]
        has_suspensions = marks <= set(_FLAGS) and marks & set(_SUSPENSIONS)
        is_of_censoring = SURVIVED.search(str(header)) and len(marks) > 1 and not any(map(is_number, cells))
        if is_of_censoring and not is_dismissed and not marks <= set(_FLAGS):
            kinds = listed(map(shown, list(dict.fromkeys(filter(None, cells)))[:4]))
            raise wrong_kind(
                f"the column {shown(header)} of data tells of suspensions by {kinds}, which gearxl cannot read. "
                'Head it "failed", and mark each row F or S. For a failure that was found at an inspection, give the '
                'time of the inspection before, or 0, in a column "last good"'
            )
        if not is_dismissed and (has_suspensions or (marks and words & set(SUSPENSION_MARKS))):
            raise wrong_kind(
                f"the column {shown(header)} of data looks like marks of failure, but is not read. Head it "
                f'"failed" if its 1 or yes is a failure, or "suspended" if that is a suspension. Does it hold times? '
                f"{_OWN_ROWS}"
            )


def _refuse_two_units(rows: Table) -> None:
    time, last_good = rows.units.get("time", ""), rows.units.get("last good", "")
    if time and last_good and key_of(time) != key_of(last_good) and not units.are_equal(last_good, time):
        raise wrong_kind(f"in data, time is in {time} and last good in {last_good}, but they must be in one unit")
