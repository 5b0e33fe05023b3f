"""Numbers that a logger writes in place of a reading, such as -9999 or 8191.875."""

import re

import numpy as np
from numpy.typing import NDArray

from gearxl._cells import account
from gearxl._functions.load_history.channels import NAME, LogColumn
from gearxl.core._guards import Array

_NINES = re.compile(r"9{3,}(?:\.(?:9+|25))?|99\.99+")
_RESOLUTIONS = np.outer(2.0 ** np.arange(-7, 3), 10.0 ** np.arange(-3, 2)).ravel()
_FULL_SCALES = np.append(
    np.outer([2**15 - 1, 2**16 - 1, 2**31 - 1, 2**32 - 1], _RESOLUTIONS), 2**15 / 10 ** np.arange(3)
)
"""The largest whole number of two or four bytes, times the size of one bit."""
_APART = 0.2
_SPEED_JUMP = 3


def warn_of_fault_code(column: LogColumn, logged: Array, rows: NDArray[np.intp]) -> None:
    """Warn of a channel's highest or lowest value, if it stands apart from the rest and is a code or cannot be real.

    A torque can have one large shock, but no shaft turns for one sample at several times its other speeds.
    """
    for extreme in (np.nanmax(logged), np.nanmin(logged)):
        size = abs(extreme)
        is_code = _NINES.fullmatch(f"{size:.8g}") or np.isclose(size, _FULL_SCALES, rtol=5e-6, atol=0).any()
        if not is_code and (column.quantity != "speed" or not size):
            continue
        is_extreme = logged == extreme
        rest = logged[~is_extreme & ~np.isnan(logged)]
        if not rest.any():
            continue
        is_jump = size > _SPEED_JUMP * np.abs(rest).max() and len(set(rest[:: len(rest) // 500 + 1])) > 4
        if (is_code and np.abs(rest - extreme).min() > _APART * size) or (column.quantity == "speed" and is_jump):
            cause = (
                f"{column.label} in row {rows[is_extreme.argmax()]} of {NAME} is {extreme:.10g}, far beyond the rest"
            )
            remedy = f"make such cells empty, or import with --missing={extreme:.10g}"
            account.unexplained(NAME, column.header, f"{cause}: if that is the logger's code for a fault, {remedy}")
