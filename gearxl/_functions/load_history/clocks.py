"""The columns of a log that tell its time. Only shares of the time bear on a life, so any clock that runs will do."""

import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from gearxl._cells.numbers import is_number
from gearxl._cells.tables.remarks import text_of
from gearxl._cells.values import wrong_kind
from gearxl._functions.load_history.channels import DAY, NAME, TIMES, LogColumn, is_value, stem_of, words_in
from gearxl._functions.load_history.stamps import SERIALS, Stamps, past_midnight, stamps_of_numbers, stamps_of_text
from gearxl.core._guards import Array, collecting_warnings
from gearxl.core.errors import Refusal

ROW = LogColumn(-1, "#row", [])
"""Stands for the count of the rows, in a log at a steady rate that has no time."""

_DOTTED_DATE = re.compile(r"\d+\.\d\d?\.\d")


class Clock(NamedTuple):
    """A column of time, and the column of its dates if it has one."""

    time: LogColumn
    date: LogColumn | None = None

    @property
    def columns(self) -> list[LogColumn]:
        return [column for column in self if column]

    def read(self, cells: Mapping[int, Any], place: Callable[[int], str]) -> Stamps:
        """The seconds of each row, from each column's numbers or texts. ``place`` names a row by its index."""
        stamps = _stamps(self.time, cells[self.time.position], place)
        if _is_dates_alone(stamps.seconds):
            cause = f"{self.time.title} is the same in many rows"
            raise wrong_kind(f'{NAME} has no column "time" with the time of day: {cause}')
        if not stamps.is_clock:
            return stamps
        seconds = stamps.seconds
        if self.date:
            dates = cells[self.date.position]
            days = np.floor(dates if dates.dtype == float else _stamps(self.date, dates, place).seconds / DAY)
            if dates.dtype == float and np.nanmin(dates) > 19e6:
                days = _stamps(self.date, dates * 1e6, place).seconds // DAY
            # A logger may give the date only where it changes.
            last_given = np.maximum.accumulate(np.where(np.isnan(days), 0, np.arange(len(days))))
            seconds = seconds + (days[last_given] - np.nanmin(days)) * DAY
        return stamps._replace(seconds=past_midnight(seconds))


def holds_text(column: LogColumn) -> bool:
    """Whether a column of time holds stamps, and not numbers."""
    first = text_of(column.filled[:1]) or "0"
    return not is_number(first) or _DOTTED_DATE.match(first) is not None


def _stamps(column: LogColumn, cells: Any, place: Callable[[int], str]) -> Stamps:
    if cells.dtype != float:
        return stamps_of_text(cells, lambda at: f"{column.label or 'time'} in {place(at)}", column.unit)
    is_serial = column.label == "date" and np.nanmax(cells) < SERIALS[1]
    return stamps_of_numbers(cells * column.factor, "d" if is_serial else column.unit)


def _is_dates_alone(seconds: Array) -> bool:
    """Rows that share a date would share its 24 hours, so a short shift would weigh as much as a long one."""
    steps = np.diff(seconds[~np.isnan(seconds)])
    return not steps.all() and not (steps % DAY).any()


def _sampled(column: LogColumn) -> Stamps | None:
    """The seconds in the sample, if the column can be read as a time."""
    if not column.filled or not is_value(column.filled[0]):
        return None
    if holds_text(column):
        cells = np.array([text_of([cell]).encode() for cell in column.filled])
    elif column.quantity == "time":
        cells = column.numbers[~np.isnan(column.numbers)]
    else:
        return None
    if not len(cells):
        return None
    try:
        with collecting_warnings():
            return _stamps(column, cells, str)
    except Refusal:
        return None


def clocks_of(columns: list[LogColumn], load: LogColumn | None, speed: LogColumn | None) -> tuple[Clock, Clock] | None:
    """The clock of the load and that of the speed. They differ if each channel follows a column of time of its own."""
    columns = [column for column in columns if column.quantity in ("", "time")]
    sampled = {column: stamps for column in columns if (stamps := _sampled(column)) and column.where is None}
    steps = {column: np.diff(stamps.seconds) for column, stamps in sampled.items()}
    dates = [column for column in columns if column.label == "date" and column.filled]
    dates += [one for one in steps if holds_text(one) and not sampled[one].is_clock and not (steps[one] % DAY).any()]
    running = [column for column, step in steps.items() if _runs(step) and column not in dates]
    finest = sorted(
        filter(_is_surely_time, running), key=lambda one: (-np.count_nonzero(steps[one]), not holds_text(one))
    )
    time = next(iter([*_named_times(columns, running), *finest, *dates]), None)
    if time is None:
        return None
    if finest and holds_text(finest[0]) and not time.is_wished and _belies(steps[finest[0]], steps.get(time)):
        time = finest[0]
    if load and speed and (own := _own_clocks(time, running, load, speed)):
        return own
    clock = Clock(time, next((column for column in dates if column is not time), None))
    return clock, clock


def _belies(stamped: Array, counted: Array | None) -> bool:
    """Whether the steps of stamps show that a count is not in the unit of its name, as WinCC's Time_ms is not."""
    if counted is None or not 0 < np.count_nonzero(counted) <= np.count_nonzero(stamped):
        return False
    first, second = (np.median(np.abs(steps[steps != 0])) for steps in (stamped, counted))
    return bool(max(first, second) > 10 * min(first, second))


def _is_surely_time(column: LogColumn) -> bool:
    """A column such as "tool wear [min]" rises too."""
    return holds_text(column) or bool(stem_of(column.header)) or column.header == column.unit or column.position == 0


def _named_times(columns: list[LogColumn], running: list[LogColumn]) -> list[LogColumn]:
    """The columns with a label of time, best first. A column T that does not run is more likely a temperature."""
    named = [one for label in TIMES[:2] for one in columns if one.label == label and (one.filled or one.is_wished)]
    return sorted(named, key=lambda one: (not one.is_wished, one not in running and len(one.header) == 1))


def _own_clocks(
    time: LogColumn, running: list[LogColumn], load: LogColumn, speed: LogColumn
) -> tuple[Clock, Clock] | None:
    """The nearest column of time to the left of each channel, if the two differ."""
    before = [[one for one in running if 0 <= one.position < channel.position] for channel in (load, speed)]
    if not all(before):
        return None
    pair = [found[-1] for found in before]
    if not _is_second_clock(pair[0], pair[1], [load, speed]) or (time.is_wished and time not in pair):
        return None
    first, second = (one if one.unit else replace(one, unit=time.unit, factor=time.factor) for one in pair)
    return Clock(first), Clock(second)


def likeliest_time(columns: list[LogColumn]) -> LogColumn:
    """For a log that names no time: its first column that rises in each row, or else the count of the rows."""
    rising = (one for one in columns if one.quantity in ("", "time") and (np.diff(one.numbers) > 0).all())
    return next((column for column in rising if not column.unit or column.quantity), ROW)


def _runs(steps: Array) -> bool:
    """A clock may stand still or start again, but mostly it moves one way."""
    forward, back = np.count_nonzero(steps > 0), np.count_nonzero(steps < 0)
    return bool(max(forward, back) > 3 * min(forward, back))


def _is_second_clock(first: LogColumn, second: LogColumn, channels: list[LogColumn]) -> bool:
    """Whether two columns of time have one name, apart from a number or the name of the channel that follows."""

    def kind(column: LogColumn) -> set[str]:
        following = [one.header for one in channels if one.position == column.position + 1]
        return set(words_in(column.header)) - set(words_in(" ".join(following))) - set(map(str, range(1000)))

    return first.cells != second.cells and (kind(first) <= kind(second) or kind(second) <= kind(first))
