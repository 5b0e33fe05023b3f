"""The search for the largest factor on the torques with which a train meets its requirements.

Factors are handled as their logarithms to base 2. An ``excess`` is 0 or less where the requirements are met.
"""

from collections.abc import Callable

import numpy as np

from gearxl.core._guards import Array, Numbers, require
from gearxl.core._numerics import find_root

_STEP = 2.0**-24
"""The result is the middle of such a step, so that stored results do not depend on the search. See `ROUNDING`."""
_DOUBLINGS = (1, 2, 3, 4, 6, 8, 12, 16, 24, 40)
_NONE_FOUND = "no torque was found at which the drive just meets its requirements"
_FINE_TRIALS = np.arange(6, -4.01, -0.125)


def largest_factor(excess: Callable[[Array], Array], at_present: Array) -> Numbers:
    """The factor at which ``excess`` passes 0 as the torques rise. ``at_present`` is the excess at a factor of 1."""
    is_rated = ~np.isnan(at_present)
    passing, at_passing = _passing_factor(excess, at_present)
    require(~is_rated | np.isfinite(at_passing) | (at_passing < 0), _NONE_FOUND)
    hopeless = "the drive falls short at every torque, and even without torque: check its shaft loads and preloads"
    require(~(at_passing > 0), hopeless)
    start, failing, at_failing, is_open = passing, passing, at_passing, at_passing <= 0
    for doublings in _DOUBLINGS:
        passing, at_passing = np.where(is_open, failing, passing), np.where(is_open, at_failing, at_passing)
        failing = np.where(is_open, start + doublings, failing)
        at_failing = np.where(is_open, excess(failing), at_failing)
        is_open = is_open & (at_failing <= 0)
        if not is_open.any():
            break
    require(~is_open, _NONE_FOUND)
    root = find_root(excess, (passing, failing), (at_passing, at_failing), 1e-12)
    return np.exp2((np.floor(root / _STEP) + 0.5) * _STEP)


def _passing_factor(excess: Callable[[Array], Array], at_present: Array) -> tuple[Array, Array]:
    """Some factor that meets the requirements, and its excess. Where there is none, the excess is the least found.

    Less torque mostly helps. But a tooth force can cancel a preload or the pull of a belt, and then only more torque
    helps, or only a narrow range.
    """
    best, at_best = np.zeros_like(at_present), at_present
    for trial in (*np.negative(_DOUBLINGS), *_FINE_TRIALS):
        is_open = at_best > 0
        if not is_open.any():
            break
        at_trial = excess(np.where(is_open, trial, best))
        is_better = is_open & (at_trial < at_best)
        best, at_best = np.where(is_better, trial, best), np.where(is_better, at_trial, at_best)
    return best, at_best
