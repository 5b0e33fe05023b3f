"""Life curves, and the damage that load cases do along them (ISO 6336-6).

A ``ratio`` is a stress over the strength at a life factor of 1. Only `Weakest.life` refuses an overload and warns of an
extrapolation. Elsewhere both are masks, so that a caller can decide for each design.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, reduce
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from gearxl.core._guards import Array, Mask, Numbers, quiet, require, warn
from gearxl.core._numerics import find_root

EXTRAPOLATED_SHARE = 0.1
"""A life counts as extrapolated when more than this share of its damage is done beyond the curve's end."""

_FAR = 100.0
"""How far the end lines are drawn, in the logarithm of the ratio: so far that the cycles below them overflow."""
_TOLERANCE = 1e-12


@dataclass(frozen=True)
class LifeCurve:
    """ZNT or YNT: straight lines on log-log axes between ``points`` of (cycles, factor).

    With an ``endurance_limit``, the factor never falls below 1, and a ratio below 1 does no damage.

    >>> curve = LifeCurve(((1e5, 1.6), (5e7, 1.0), (1e10, 0.85)))
    >>> print(f"{curve.factor(1.08e9):.3f}, {curve.cycles(1823 / 1457):.3g}")
    0.910, 2.58e+06
    """

    points: tuple[tuple[float, float], ...]
    endurance_limit: bool = False

    @property
    def top(self) -> float:
        """The static strength, as a ratio."""
        return self.points[0][1]

    @property
    def bottom(self) -> float:
        """The lowest life factor."""
        return 1.0 if self.endurance_limit else self.points[-1][1]

    @quiet
    def factor(self, cycles: ArrayLike) -> Array:
        """The life factor. It is level before the first point and after the last."""
        return np.maximum(np.exp(np.interp(np.log(cycles), *np.log(self.points).T)), self.bottom)

    @cached_property
    def _extended(self) -> tuple[Array, Array]:
        cycles, ratios = np.log(self.points[::-1]).T
        slopes = np.diff(cycles) / np.diff(ratios)
        ends = cycles[0] - _FAR * slopes[0], cycles[-1] + _FAR * slopes[-1]
        return np.r_[ratios[0] - _FAR, ratios, ratios[-1] + _FAR], np.r_[ends[0], cycles, ends[1]]

    @quiet
    def cycles(self, ratio: ArrayLike) -> Array:
        """The cycles to 1% failures, with the first and the last line extended."""
        cycles = np.exp(np.interp(np.log(ratio), *self._extended))
        return np.where(np.less(ratio, 1), np.inf, cycles)[()] if self.endurance_limit else cycles

    @quiet
    def _factor_at(self, cycles: ArrayLike) -> Array:
        """The inverse of `cycles`."""
        log_ratios, log_cycles = self._extended
        ratio = np.exp(np.interp(np.log(cycles), log_cycles[::-1], log_ratios[::-1]))
        return np.maximum(ratio, 1) if self.endurance_limit else ratio

    def _fading(self, tops: Array) -> Array:
        """The power of a life factor above 1 that leads to ``tops`` in place of the curve's own top."""
        return np.maximum(np.log(tops), 1e-12) / np.log(self.top)

    def _ratio_of(self, factor: Numbers, tops: Array | None) -> Numbers:
        """The ratio that a life factor allows."""
        if tops is None or not np.any(factor > 1):
            return factor
        return np.where(factor > 1, factor ** self._fading(tops), factor)[()]

    @quiet
    def _factor_of(self, ratio: Array, tops: Array) -> Array:
        """The inverse of `_ratio_of`."""
        return np.where(ratio > 1, ratio ** (1 / self._fading(tops)), ratio) if np.any(ratio > 1) else ratio

    def is_overload(self, ratio: ArrayLike) -> Mask:
        """Whether a ratio lies above the top, which is a static overload and outside the method."""
        return np.greater(ratio, self.top)

    def is_beyond(self, ratio: ArrayLike) -> Mask:
        """Whether a ratio's life lies on the extension of the last line."""
        return np.greater(ratio, 0) & np.less(ratio, self.bottom) & (not self.endurance_limit)


@dataclass(frozen=True, eq=False)
class Fatigue:
    """One flank or root under load cases, whose ``ratios`` and ``cycles`` have the cases on their first axis.

    ``tops`` is each case's static strength as a ratio, where that is not the top of the curve.
    """

    curve: LifeCurve
    ratios: Array
    cycles: Array
    tops: Array | None = None

    @quiet
    def _damages(self, ratios: Array) -> Array:
        factors = ratios if self.tops is None else self.curve._factor_of(ratios, self.tops)
        return np.where(self.cycles == 0, 0.0, self.cycles / self.curve.cycles(factors))

    @cached_property
    def _each(self) -> Array:
        return self._damages(self.ratios)

    @cached_property
    def damage(self) -> Array:
        """Miner's sum, which is 1 at 1% failures."""
        return self._each.sum(axis=0)

    @cached_property
    @quiet
    def safety(self) -> Array:
        """The factor on every stress at which the damage is 1, but at most the static safety."""
        return np.minimum(self._fatigue_safety(), self.static_safety)

    def _fatigue_safety(self) -> Array:
        def excess(log_safety: Array) -> Array:
            return np.log(self._damages(self.ratios * np.exp(log_safety)).sum(axis=0))

        low, high = self._log_safety_bounds()
        is_open = high - low > _TOLERANCE
        if not np.any(is_open):
            return np.exp(high)
        ends = high + _TOLERANCE, low - _TOLERANCE
        root = find_root(excess, ends, (excess(ends[0]), excess(ends[1])), _TOLERANCE)
        return np.exp(np.where(is_open, root, high))

    def _log_safety_bounds(self) -> tuple[Array, Array]:
        """The safety of the worst case if it ran the cycles of all cases, and if it ran only its own."""
        if not isinstance(self.curve, LifeCurve):  # AGMA's curves have no inverse, so the bounds are just wide.
            return np.log(self.static_safety) - 10, np.log(self.static_safety)
        cycles = np.where(self.ratios == 0, 0.0, self.cycles)
        low, high = (
            np.where(cycles == 0, np.inf, self.curve._ratio_of(factors, self.tops) / self.ratios).min(axis=0)
            for factors in (self.curve._factor_at(cycles.sum(axis=0)), self.curve._factor_at(cycles))
        )
        return np.log(low), np.log(high)

    @cached_property
    @quiet
    def static_safety(self) -> Array:
        """The least static strength over stress, of a case that turns or not."""
        return ((self.curve.top if self.tops is None else self.tops) / self.ratios).min(axis=0)

    @property
    def overloaded(self) -> Mask:
        """Whether a case lies above the static strength. The damage then gives no life."""
        return self.static_safety < 1

    @property
    def extrapolated(self) -> Mask:
        """Whether over a tenth of the damage is done beyond the curve's end."""
        beyond = np.where(self.curve.is_beyond(self.ratios), self._each, 0.0).sum(axis=0)
        return beyond > EXTRAPOLATED_SHARE * self.damage


@dataclass(frozen=True, eq=False)
class Weakest:
    """Flanks or roots that each take their own damage in ``hours``. A result is that of the worst of these ``parts``.

    ``name``, such as ``gear pitting``, stands for all of them in messages.
    """

    name: str
    parts: Mapping[str, Fatigue]
    hours: Array

    def _worst(self, pick: Any, result: str) -> Any:
        return reduce(pick, (getattr(part, result) for part in self.parts.values()))

    @cached_property
    def damage(self) -> Array:
        """The largest damage sum."""
        return self._worst(np.maximum, "damage")

    @property
    @quiet
    def life(self) -> Array:
        """The hours to 1% failures. A static overload is refused, and a life beyond the curve's end gives a warning."""
        self._check_static(leeway=1.0)
        beyond = f"the {self.name} life is extrapolated beyond the end of its curve, at 1E+10 cycles"
        warn(self.extrapolated, beyond, code="extrapolated", part=self.name.split()[0])
        return self.hours / self.damage

    @quiet
    def _check_static(self, leeway: float) -> None:
        """Refuse a stress above ``leeway`` times the static strength, and warn of a lesser overload."""
        excess = 1 / self.static_safety
        overload = (
            f"static overload: the {self.name} stress reaches {{}} times the static strength, so there is no life by "
            "this method: lower the largest torque of the spectrum, or use larger gears or a stronger steel"
        )
        require(excess <= leeway, overload, np.round(excess, 3))
        is_slight = (excess > 1) & (excess <= leeway)
        warn(is_slight, overload, np.round(excess, 3), code="static overload", part=self.name.split()[0])

    @property
    def safety(self) -> Array:
        """The least safety."""
        return self._worst(np.minimum, "safety")

    @property
    def static_safety(self) -> Array:
        """The least static safety."""
        return self._worst(np.minimum, "static_safety")

    @property
    def overloaded(self) -> Mask:
        """Whether any part is overloaded."""
        return self._worst(np.logical_or, "overloaded")

    @property
    def extrapolated(self) -> Mask:
        """Whether the life of the part with the most damage is extrapolated."""
        return reduce(np.logical_or, (part.extrapolated & (part.damage == self.damage) for part in self.parts.values()))
