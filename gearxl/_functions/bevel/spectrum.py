"""The spectrum table: a duty cycle in time or revolutions, at the output or the input shaft."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from gearxl._cells import account, units
from gearxl._cells.fields import ANY_UNIT, Field, lacking
from gearxl._cells.labels import words_of
from gearxl._cells.tables.other_columns import OtherColumn
from gearxl._cells.tables.table import Table, read_table
from gearxl._cells.values import Grid, shown, wrong_kind
from gearxl.core._guards import Array, Numbers, quiet, require, warn
from gearxl.core._load_cases import DutyCycle, DutyCycles, by_case
from gearxl.core.bevel import KILOWATTS_PER_NEWTON_METRE_RPM
from gearxl.core.errors import MissingInput


def _alternative(label: str, unit: str, text: str, aliases: tuple[str, ...], beside: str) -> Field:
    return Field(label, unit, None, text, aliases, spare=True, beside=beside)


SPECTRUM_FIELDS = (
    Field(
        "time",
        ANY_UNIT,
        None,
        "In any one unit, or as shares",
        ("time share", "duration"),
        vague_aliases=("hours", "time fraction"),
        spare=True,
        measures="h",
    ),
    Field("output torque", "N·m", None, "Negative in coasting, and when driving in reverse", ("torque",), spare=True),
    Field("output speed", "rpm", None, "0 at standstill", ("speed",), spare=True),
    _alternative("revolutions", ANY_UNIT, "In place of the time: of either shaft, or as shares", (), "time"),
    _alternative(
        "input torque",
        "N·m",
        "On all pinions together, in place of the output torque",
        ("pinion torque",),
        "output torque",
    ),
    _alternative("power", "kW", "In place of a torque, with the torque's sign", ("input power",), "output torque"),
    _alternative(
        "input speed", "rpm", "Of the pinion, in place of the output speed", ("pinion speed",), "output speed"
    ),
)
_TIMES = ("time", "revolutions")
_TORQUES = ("output torque", "input torque", "power")
_SPEEDS = ("output speed", "input speed")
QUANTITIES = _TIMES, _TORQUES, _SPEEDS
_AGREEMENT = 0.01
"""Two columns for one quantity may differ by this share of its largest value, which allows for rounding."""
_WHOLES = (1, 100)
_PERIODS = (24, 168, 8760)
"""The hours of a day, a week and a year."""
_ROUNDING = 0.015
"""Shares that were each rounded may miss their whole by this much."""
_WEIGHTS = frozenset("weight share frequency time event per active include use used anteil häufigkeit x".split())
_REVERSED = re.compile(r"\b(?:rev|reverse[ds]?|backwards?|coast(?:ing)?|overrun|ccw|schub|rückwärts)\b", re.IGNORECASE)


@dataclass(frozen=True)
class DutyTable:
    """The filled columns of a spectrum table by label, and each load case's row in its range."""

    columns: dict[str, Array]
    row_numbers: Array

    @classmethod
    def read(cls, grid: Grid) -> "DutyTable":
        """Read the table, and check all that does not depend on the design."""
        table = read_table("spectrum", grid, SPECTRUM_FIELDS, objection=_objection)
        columns = {label: cells for label, cells in table.columns.items() if not np.isnan(cells).all()}
        if missing := [group for group in QUANTITIES if table.present.isdisjoint(group)]:
            raise lacking("spectrum has no column", missing)
        for group in QUANTITIES:
            _require_one_filled(table, group, columns)
        _refuse_unnamed_shaft(table, columns)
        for label in (*_TIMES, *_SPEEDS):
            if label in columns:
                hint = ": for driving in reverse, make the torque negative instead" if label in _SPEEDS else ""
                require(~(columns[label] < 0), f"{label} is {{}}, but it must be 0 or more{hint}", columns[label])
        rows = np.array(table.row_numbers, dtype=float)
        _require_turning(columns, rows)
        label = _first(_TIMES, columns)
        require(columns[label].sum() > 0, f"the {label.removesuffix('s')}s of the duty cycle add up to 0")
        _check_times(table, label)
        return cls(columns, rows)

    @quiet
    def duty(self, ratio: ArrayLike) -> DutyCycle:
        """The duty cycle at the output of gears with this ``ratio``, which may be an array of designs."""
        ratio = np.asarray(ratio, dtype=float)
        columns = {label: by_case(cells, ratio.ndim) for label, cells in self.columns.items()}
        _require_turning(columns, by_case(self.row_numbers, ratio.ndim))  # A study may have varied the columns.
        speeds = self._agreed(columns, {"output speed": 1.0, "input speed": 1 / ratio})
        per_kilowatt = np.where(speeds > 0, 1 / (KILOWATTS_PER_NEWTON_METRE_RPM * speeds), np.nan)
        torques = self._agreed(columns, {"output torque": 1.0, "input torque": ratio, "power": per_kilowatt})
        # Only the times' shares count, so the speed as typed serves, and they stay the same for all designs.
        typed_speeds = columns[_first(_SPEEDS, columns)]
        per_revolution = np.where(typed_speeds > 0, 1 / typed_speeds, np.nan)
        if "time" in columns and "revolutions" in columns:
            counted = ~np.isnan(columns["revolutions"])
            per_revolution *= (columns["time"] * typed_speeds)[counted].sum() / columns["revolutions"][counted].sum()
        return DutyCycles(self._agreed(columns, {"time": 1.0, "revolutions": per_revolution}), torques, speeds)

    def _agreed(self, columns: dict[str, Array], factors: dict[str, Numbers]) -> Array:
        """A quantity from the first column that gives it, times its factor. A factor of NaN marks a standstill."""
        (label, first), *others = ((one, columns[one] * factor) for one, factor in factors.items() if one in columns)
        for other, second in others:
            gaps = np.nan_to_num(np.abs(second - first))
            agree = gaps.max(axis=0) <= _AGREEMENT * np.abs(first).max(axis=0)
            row = self.row_numbers[gaps.argmax(axis=0)]
            cause = f'"{label}" and "{other}" contradict each other in row {{}} of spectrum'
            if any(label == group[0] for group in QUANTITIES):
                # The model needs just this column. The other may be there to read, and hold the losses.
                warn(~agree, f'{cause}, and "{label}" is used: remove one of the columns', row)
            else:
                require(agree, f"{cause}: remove one of the columns", row)
        return np.where(np.isnan(factors[label]), 0.0, first)


def read_spectrum(grid: Grid, ratio: ArrayLike) -> DutyCycle:
    """Read a duty cycle's table, for gears with this ``ratio``."""
    return DutyTable.read(grid).duty(ratio)


def _objection(column: OtherColumn, columns: Mapping[str, Array]) -> str:
    """An unused column may say how often a load case comes, or which way it acts."""
    times, numbers = np.fmax(*(columns[label] for label in _TIMES)), column.numbers
    if not _WEIGHTS.isdisjoint(column.words) and len(set(column.cells)) > 1 and not column.names_rows:
        # The same times in another unit or as shares, or their running sum, say nothing new.
        known = []
        if len(numbers) == len(times):
            known = [*(columns[label] for label in _TIMES), times.cumsum()]
        if not any(np.allclose(numbers / numbers.sum(), one / one.sum(), atol=0.01) for one in known):
            return "if it says how much each row counts, allow for that in the times"
    if len(numbers) == len(times) > 1 and numbers[0] < times[0] and np.array_equal(numbers[1:], times[:-1]):
        return "if each row lasts from this time to the other, give the difference of the two as the time"
    is_marked = any(
        _REVERSED.search(text) for text in column.texts if text.casefold() != "ccw" or len(column.texts) > 1
    )
    is_marked |= set(np.unique(numbers)) == {-1, 1}
    if is_marked and not any((columns[label] < 0).any() for label in _TORQUES):
        return "in coasting, and when driving in reverse, make the torque negative"
    return ""


def _first(group: tuple[str, ...], columns: dict[str, Array]) -> str:
    return next((label for label in group if label in columns), "")


def _require_turning(columns: dict[str, Array], rows: Array) -> None:
    is_turning = columns[_first(_SPEEDS, columns)] != 0
    for label in ("revolutions", "power"):
        if label in columns:
            message = f"{label} in row {{}} of spectrum is {{}}, but the speed there is 0"
            require(is_turning | ~(np.abs(columns[label]) > 0), message, rows, columns[label])


def _require_one_filled(table: Table, group: tuple[str, ...], columns: dict[str, Array]) -> None:
    label = _first(group, columns) or next(label for label in group if label in table)
    if (is_empty := np.isnan(table[label])).any():
        row = table.row_numbers[is_empty.argmax()]
        raise MissingInput(f"{label} in row {row} of spectrum is empty, but it is required")


def _check_times(table: Table, label: str) -> None:
    """Each row's time is its own. Warn of a log, of a running total, and of shares that do not make a whole."""
    times, unit, header = table[label], table.units[label], table.headers[label]
    steps = np.diff(times)
    rises = len(times) > 2 and bool((steps > 0).all())
    is_percent = units.is_percent(unit) or all(str(cell).endswith("%") for cell in table.typed[label])
    is_share = is_percent or not {"share", "fraction"}.isdisjoint(words_of(header))
    totals = _PERIODS if units.is_real_unit(unit) and not is_share else _WHOLES + _PERIODS
    is_whole = np.isclose(times.sum(), totals, rtol=_ROUNDING).any()
    # A clock's readings rise from 0, or by even steps, or for many rows. Durations hardly do.
    if rises and (times[0] == 0 or len(times) > 64 or (len(times) > 7 and steps.max() < 1.1 * steps.min())):
        cause = "rises from row to row as in a log, but each value was read as the duration of its own row"
        remedy = "for a log use LOAD_SPECTRUM. If the values are right, reorder the rows to end this warning"
    elif rises and not is_whole and np.isclose(times[-1], totals).any():
        cause = (
            f"rises to {times[-1]:g} as a running total does, but each value was read as the duration of its own row"
        )
        remedy = f"give each row's own {label}. If the values are right, reorder the rows to end this warning"
    elif is_percent and not np.isclose(times.sum(), _WHOLES, rtol=_ROUNDING).any():
        cause = "is in percent, but does not add up to 100%"
        remedy = "check for a missing row or a running total, and give a standstill a row with the speed 0"
    else:
        return
    account.unexplained("spectrum", header, f"{label} in spectrum {cause}: {remedy}")


def _refuse_unnamed_shaft(table: Table, columns: dict[str, Array]) -> None:
    """A plain "torque" or "speed" is the output's, which a neighbour at the input puts in doubt."""
    for plain, other in (("torque", "speed"), ("speed", "torque")):
        header = table.headers.get(f"output {plain}", "output")
        is_in_doubt = f"input {other}" in columns and not {f"input {plain}", f"output {other}"} & set(columns)
        if is_in_doubt and f"output {plain}" in columns and "output" not in header.casefold():
            raise wrong_kind(
                f'the column {shown(header)} in spectrum stands beside "input {other}": '
                f'name it "input {plain}" or "output {plain}"'
            )
