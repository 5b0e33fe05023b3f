"""A logged run as samples of time, torque and speed."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gearxl._cells import account, plausible, units
from gearxl._cells.numbers import number_or_nan
from gearxl._cells.tables.table import lines_in_one_column
from gearxl._cells.values import Grid, shown, wrong_kind
from gearxl._functions.load_history import machines
from gearxl._functions.load_history.channels import FIELDS, HOUR, NAME, LogColumn, Unsettled, Wishes
from gearxl._functions.load_history.choice import Choice, choose
from gearxl._functions.load_history.clocks import ROW, Clock
from gearxl._functions.load_history.fault_codes import warn_of_fault_code
from gearxl._functions.load_history.layout import HEAD_ROWS, layout_of_cells, layout_of_lines
from gearxl._functions.load_history.rates import Series, at_common_times, is_sparse
from gearxl._functions.load_history.rows import Samples, read_rows
from gearxl._functions.load_history.stamps import spoken_time
from gearxl.core._guards import Array, warn
from gearxl.core._wording import counted
from gearxl.core.bevel import KILOWATTS_PER_NEWTON_METRE_RPM
from gearxl.core.errors import Refusal

_CRAWL = 0.01
_SPREAD_ROWS = 100
_LATE_SHARE, _LATE_STEPS = 0.05, 2


@dataclass(frozen=True)
class Log:
    """The rows that have a time, with NaN for a missed sample. The labels say which shaft the loads are of."""

    rows: NDArray[np.intp]
    seconds: Array
    torques: Array
    speeds: Array
    torque_label: str
    speed_label: str
    notes: list[str]


def surveyed(count: int, head: int = HEAD_ROWS) -> list[int]:
    """The indices of the rows that settle a log's layout: its first ones, and some that are spread over the rest."""
    spread = np.linspace(0, count - 1, _SPREAD_ROWS).astype(int).tolist()
    return sorted({*range(min(head, count)), *spread})


def read_history(grid: Grid) -> Log:
    """A log in a sheet, in columns or as lines of text."""
    wishes = Wishes()
    if (lines := lines_in_one_column(grid)) is None:
        layout = layout_of_cells([(at + 1, grid[at]) for at in surveyed(len(grid))], wishes)
    else:
        layout, split = layout_of_lines([(at + 1, lines[at]) for at in surveyed(len(lines))], wishes)
        grid = [split(line) for line in lines]
    choice = choose(layout, wishes)
    return log_of(choice, read_rows(choice, enumerate(grid[layout.start - 1 :], layout.start), wishes), wishes)


def log_of(choice: Choice, samples: Samples, wishes: Wishes, longest_step: float | None = None) -> Log:
    """Bring the chosen columns to standard units and to common times."""
    if not len(samples.rows):
        raise wrong_kind(f"{NAME} has a header row but no data under it")
    samples = _kept(choice, samples)
    notes: list[str] = []
    seconds = {clock: _seconds(clock, samples, notes) for clock in dict.fromkeys(choice.clocks)}
    load, speed = (
        Series(samples.rows, seconds[clock], _values(column, samples, wishes))
        for column, clock in zip((choice.load, choice.speed), choice.clocks, strict=True)
    )
    is_lost = (np.isnan(load.seconds) & ~np.isnan(load.values)) | (np.isnan(speed.seconds) & ~np.isnan(speed.values))
    if (lost := samples.rows[is_lost]).size:
        warn(True, f"{counted(len(lost), 'row')} of {NAME} without a time left out, the first at row {lost[0]}")
    is_apart = len(seconds) > 1 or bool(choice.load.where) or is_sparse(load) or is_sparse(speed)
    load, speed = (_in_order(series, choice, without_blanks=is_apart) for series in (load, speed))
    if is_apart:
        load, speed = at_common_times(load, speed, longest_step)
        notes.append("The load and the speed are logged at different times, so each value is held until the next.")
    for column in choice.others:
        account.harmless(NAME, column.header, f"the column {column.title} is another channel")
    label, speed_label = choice.load.label, choice.speed.label
    if " " not in speed_label:
        speed_label = f"{wishes.shaft or 'output'} speed"
        if not wishes.shaft:
            notes.append("The log names no shaft, so it is taken as the output's; otherwise give --shaft input.")
    torques = load.values
    if label == "power":
        torques, label = _torques_of(load.values, speed.values), speed_label.replace("speed", "torque")
    elif " " not in label:
        label = f"{wishes.shaft or speed_label.split()[0]} torque"
    return Log(load.rows, load.seconds, torques, speed.values, label, speed_label, notes)


def _kept(choice: Choice, samples: Samples) -> Samples:
    """The samples of the machine that the user asks for."""
    for column, wanted in choice.only:
        is_kept = samples.cells[column.position] == wanted.encode()
        if not is_kept.any():
            some = ", ".join(shown(text.decode()) for text in np.unique(samples.cells[column.position])[:20].tolist())
            raise wrong_kind(f"--only asks for {shown(wanted)}, but the column {column.title} holds: {some}")
        cells = {at: values[is_kept] for at, values in samples.cells.items()}
        samples = replace(samples, cells=cells, rows=samples.rows[is_kept])
    return samples


def _seconds(clock: Clock, samples: Samples, notes: list[str]) -> Array:
    cells = samples.cells
    if clock.time.position == ROW.position:
        cells = {ROW.position: np.arange(len(samples.rows), dtype=float)}
    stamps = clock.read(cells, lambda at: f"row {samples.rows[at]} of {NAME}")
    if stamps.taken_as:
        notes.append(f"Column {clock.time.title} is taken as {stamps.taken_as}.")
    for column in clock.columns:
        account.used(NAME, column.header, column.label or "time", stamps.seconds, "s", column.unit)
    seconds = account.probed(NAME, FIELDS[clock.time.label or "time"], stamps.seconds)
    if cells[clock.time.position].dtype == float and samples.restarts:
        return _joined(seconds, np.searchsorted(samples.rows, samples.restarts), notes)
    return seconds


def _joined(seconds: Array, starts: NDArray[np.intp], notes: list[str]) -> Array:
    """Under each repeat of the header, a time that counts from 0 may start again."""
    starts = np.unique(starts[(starts > 1) & (starts < len(seconds))])
    steps = np.diff(seconds)
    if not (steps > 0).any():
        return seconds
    usual = np.median(steps[steps > 0])
    starts = starts[(steps[starts - 1] < 0) & (seconds[starts] <= 2 * usual)]
    shifts = np.zeros(len(seconds))
    shifts[starts] = usual - steps[starts - 1]
    if len(starts):
        notes.append(
            f"The time starts again under {counted(len(starts), 'repeat')} of the header. The parts are joined."
        )
    return seconds + shifts.cumsum()


def _values(column: LogColumn, samples: Samples, wishes: Wishes) -> Array:
    """A load or a speed in its standard unit."""
    logged, field = samples.cells[column.position], FIELDS[column.label]
    if column.where:
        logged = np.where(samples.cells[column.where[0]] == column.where[1].encode(), logged, np.nan)
    for code in map(number_or_nan, wishes.missing):
        logged = np.where(np.isclose(logged, code, rtol=1e-12, atol=0), np.nan, logged)
    if np.isnan(logged).all():
        raise wrong_kind(f"the column {column.title} of {NAME} has no numbers in it, but the {field.label} is required")
    warn_of_fault_code(column, logged, samples.rows)
    name, unit = f"{field.label} in {NAME}", field.unit
    scale: Any = units.convert(name, column.factor, column.unit, unit)
    if column.units_at is not None:
        spelt, which = np.unique(samples.cells[column.units_at], return_inverse=True)
        scale = np.array([units.convert(name, 1.0, text.decode() or column.unit, unit) for text in spelt])[which]
    values = logged * scale
    plausible.check(lambda at: f"{field.label} in row {samples.rows[at]} of {NAME}", values, unit, field.span)
    account.used(NAME, column.header, field.label, values, unit, column.unit)
    return account.probed(NAME, field, values)


def _in_order(series: Series, choice: Choice, *, without_blanks: bool) -> Series:
    """The samples that have a time, with the earliest first."""
    is_kept = ~np.isnan(series.seconds)
    if without_blanks:
        is_kept &= ~np.isnan(series.values)
    if not is_kept.any():
        raise wrong_kind(f"no row of {NAME} has a time, a load and a speed")
    if not is_kept.all():
        series = series.part(is_kept)
    steps = np.diff(series.seconds)
    if not (steps < 0).any():
        return series
    if len(steps) > 1 and not (steps > 0).any():
        return series.part(slice(None, None, -1))
    if _is_jitter(series.seconds):
        return series.part(np.argsort(series.seconds, kind="stable"))
    at, time, forward = int((steps < 0).argmax()), choice.times[0], steps[steps >= 0]
    row = series.rows[at + 1]
    machines.one_after_another(choice.others, choice.load, row, choice.layout)
    # A column Second, beside Hour and Minute, starts again and again. At a steady rate, the rows tell the time.
    if time.header == time.unit and len(forward) > 1 and forward.min() == forward.max() > 0:
        cause = f"the column {time.title} of {NAME} starts again, so it holds only a part of each time stamp"
        raise Unsettled(cause, 'join the parts in one column "time"', ("--column", f"time [{forward[0]:g} s]=#row"))
    advice = "sort the rows by time, or log one run at a time"
    if HOUR / 2 < -steps[at] <= HOUR:
        advice = "if summer time ended there, give the stamps in UTC or with their zone"
    raise Refusal(f"time runs backward by {spoken_time(-steps[at])} in row {row} of {NAME}: {advice}")


def _is_jitter(seconds: Array) -> bool:
    """Whether only a few rows are late, each by about a step, as when a logger swaps two samples."""
    delays = np.maximum.accumulate(seconds) - seconds
    return bool((delays > 0).mean() <= _LATE_SHARE and delays.max() <= _LATE_STEPS * np.median(np.diff(seconds)))


def _torques_of(powers: Array, speeds: Array) -> Array:
    """Near standstill a power holds little but losses and noise, so there it gives at most the largest other torque."""
    with np.errstate(all="ignore"):
        torques = np.where(speeds == 0, powers * 0, powers / (KILOWATTS_PER_NEWTON_METRE_RPM * speeds))
    is_crawling = np.abs(speeds) <= _CRAWL * np.nanmax(np.abs(speeds))
    top = np.nanmax(np.abs(torques[~is_crawling]), initial=0.0)
    message = f"{NAME} has power at almost no speed, where the torque is held to the largest of the rest, {{}} N·m"
    warn(np.abs(torques) > top, f"{message}: log the torque if starts or stalls matter", top)
    return np.clip(torques, -top, top)
