"""A load and a speed that were logged at different times. Each value is held until the next."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gearxl.core._guards import Array, Mask

_TOGETHER = 0.25
"""Samples that are closer than this share of the usual step were taken in one round."""
_HELD_STEPS = 5


class Series(NamedTuple):
    """A channel's samples, with the row and the time of each."""

    rows: NDArray[np.intp]
    seconds: Array
    values: Array

    def part(self, which: Mask | NDArray[np.intp] | slice) -> "Series":
        return Series(self.rows[which], self.seconds[which], self.values[which])


def is_sparse(series: Series) -> bool:
    """Whether most of a channel's values are followed by a blank. Then the blanks are no missed samples."""
    is_blank = np.isnan(series.values)
    if not is_blank.any():
        return False
    distances = np.diff(np.flatnonzero(~is_blank))
    return len(distances) > 0 and bool(np.median(distances) > 1)


def at_common_times(load: Series, speed: Series, longest_step: float | None) -> tuple[Series, Series]:
    """Both channels at each sample of the load, and at each sample of the speed that has none of the load beside it."""
    near = _TOGETHER * min(_step(load, 0.5), _step(speed, 0.5))
    following = np.minimum(np.searchsorted(load.seconds, speed.seconds - near), len(load.seconds) - 1)
    is_alone = np.abs(load.seconds[following] - speed.seconds) > near
    seconds = np.append(load.seconds, speed.seconds[is_alone])
    order = np.argsort(seconds, kind="stable")
    rows = np.append(load.rows, speed.rows[is_alone])[order]
    loads = np.append(load.values, _held(load, speed.seconds[is_alone], longest_step))[order]
    speeds = np.append(_held(speed, load.seconds + near, longest_step), speed.values[is_alone])[order]
    return Series(rows, seconds[order], loads), Series(rows, seconds[order], speeds)


def _step(series: Series, quantile: float) -> float:
    steps = np.diff(series.seconds)
    return float(np.quantile(steps[steps > 0], quantile)) if steps.any() else 0.0


def _held(series: Series, seconds: Array, longest_step: float | None) -> Array:
    """The latest value at each time, or at the start the first. It is NaN where the channel has long been silent."""
    latest = np.maximum(np.searchsorted(series.seconds, seconds, side="right") - 1, 0)
    is_recent = np.abs(seconds - series.seconds[latest]) <= (longest_step or _HELD_STEPS * _step(series, 0.9))
    return np.where(is_recent, series.values[latest], np.nan)
