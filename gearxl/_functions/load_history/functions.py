"""The spectrum of a logged run."""

from typing import Any, NamedTuple

import numpy as np

from gearxl._cells import plausible
from gearxl._cells.arguments import Range, Single
from gearxl._cells.values import Grid, wrong_kind
from gearxl._functions.cache import cached
from gearxl._functions.examples import EXAMPLE_RANGES
from gearxl._functions.load_history.channels import HISTORY_FIELDS, HOUR, NAME
from gearxl._functions.load_history.logs import Log, read_history
from gearxl._functions.load_history.stamps import spoken_time
from gearxl._functions.registry import Group
from gearxl.core._guards import Array, warn
from gearxl.core._wording import counted
from gearxl.core.load_history import LoadSpectrum, load_spectrum, sample_durations

GROUP = Group("Bevel reduction")

_MOSTLY = 0.9

# A made-up start, run and stop.
EXAMPLE_RANGES["Logged_Run"] = [
    ["time [s]", "output torque [N·m]", "output speed [rpm]"],
    *([0, 0, 0], [10, 9000, 150], [20, 6500, 300], [30, 6000, 300]),
    *([40, 6000, 300], [50, 6500, 300], [60, -1500, 150], [70, 0, 0]),
]


class Classed(NamedTuple):
    """A log's spectrum, with its times in hours, and the same as a table."""

    spectrum: LoadSpectrum
    table: list[list[Any]]


def classed(log: Log, classes: float | None = None, longest_step: float | None = None) -> Classed:
    """Class a log, with a warning of all time that is left out. ``longest_step`` is in seconds."""
    durations, gaps, lengths = sample_durations(log.seconds, longest_step=longest_step)
    if gaps.size:
        longest = f"{'the longest after' if len(gaps) > 1 else 'after'} row {log.rows[gaps[lengths.argmax()]]}"
        warn(True, f"{NAME} has {counted(len(gaps), 'gap')}, {longest}: {_left_out(lengths.sum(), durations)}")
    is_missed = np.isnan(log.torques) | np.isnan(log.speeds)
    if is_missed.all():
        raise wrong_kind(f"no row of {NAME} has both a torque and a speed: log or resample them at the same times")
    samples = durations / HOUR, log.torques, log.speeds
    if is_missed.any():
        where = f"{counted(is_missed.sum(), 'row')} with an empty torque or speed, from row {log.rows[is_missed][0]}"
        warn(True, f"{NAME} has {where}: {_left_out(durations[is_missed].sum(), durations[~is_missed])}")
        samples = (samples[0][~is_missed], log.torques[~is_missed], log.speeds[~is_missed])
        peak = np.nanargmax(sizes := np.abs(log.torques))
        warn(
            sizes[peak] > sizes[~is_missed].max(),
            f"the peak torque of {NAME}, {sizes[peak]:.5g} N·m in row {log.rows[peak]}, is left out with them, "
            "so the lives come out too long: fill in the speeds",
        )
    spectrum = load_spectrum(*samples, classes=classes)
    revolutions = spectrum.times * spectrum.speeds
    warn(
        revolutions[spectrum.torques < 0].sum() > _MOSTLY * revolutions.sum(),
        f"nearly all of {NAME} has a negative torque, which loads the coast flanks: if it drives, change the sign",
    )
    header = ["time [h]", f"{log.torque_label} [N·m]", f"{log.speed_label} [rpm]"]
    return Classed(spectrum, [header, *np.transpose(spectrum).tolist()])


def _left_out(seconds: float, kept: Array) -> str:
    return f"{spoken_time(seconds)} is left out, which is {100 * seconds / (seconds + kept.sum()):.3g}% of the time"


@cached
def _table(history: Grid, classes: float | None) -> list[list[Any]]:
    return classed(read_history(history), classes).table


GROUP.declare(
    "LOAD_SPECTRUM",
    "A spectrum table from a log of time stamps, torque and speed.",
    Range("history", "The table of the log", fields=HISTORY_FIELDS),
    Single("classes", "The most load cases. Empty: enough for lives within 15%", default=None, plausible=plausible.ANY),
    example="=LOAD_SPECTRUM(Logged_Run)",
    details="""
        Each load case has its samples' total time, largest torque and mean speed, so time and revolutions are
        conserved and lives err on the safe side. Driving, coasting and standstill stay apart. The headers say which
        shaft the loads are of. Gaps and empty cells are left out, with a warning.
    """,
)(_table)
