"""The second-order reliability method (SORM): the limit surface as a paraboloid at its design point.

With the surface's principal curvatures κ there, positive where the failure region curves away from the origin:

    Breitung       Pf = Φ(−β) Π (1 + β κ)^−½
    Hohenbichler   Pf = Φ(−β) Π (1 + κ φ(β) / Φ(−β))^−½

If the origin fails, the same gives the probability of the safe side.
"""

from typing import NamedTuple

import numpy as np

from gearxl.core import _normal
from gearxl.core._guards import Array, collecting_warnings, quiet, require, warn
from gearxl.core.form._design_points import Search
from gearxl.core.form._rays import Margin

_STEP = 4e-3
_SMOOTH = 0.01
"""At a corner, a curvature goes as one over the step that measures it. If it changes by less than this, it is real."""
_NEAR_ZERO = 0.2
_ADVICE = "use importance sampling"


class Paraboloid(NamedTuple):
    """The principal curvatures at the design point, and the mean ones over one standard deviation either way."""

    curvatures: Array
    wide_curvatures: Array


@quiet
def fit_paraboloid(limit_state: Margin, search: Search) -> Paraboloid | None:
    """The paraboloid at the nearest design point, seen from the origin's side. A corner has none."""
    nearest, outward = search.points[0], search.sign * search.direction
    if nearest.stiffness is None:
        return None
    tangents = np.linalg.svd(outward[None])[2][1:]

    def rises(offsets: Array) -> Array:
        values = limit_state(nearest.point + np.vstack([np.zeros_like(outward), offsets, -offsets]))
        return search.sign * (values[1:] - values[0]).reshape(2, -1)

    def bends(directions: Array, step: float) -> Array:
        return rises(step * directions).sum(axis=0) / (slope * step**2)

    with collecting_warnings():
        beyond, before = rises(1e-5 * outward[None])[:, 0] / 1e-5
        slope, size = (before - beyond) / 2, len(tangents)
        rows, columns = np.triu_indices(size)
        pairs = (tangents[rows] + tangents[columns]) / 2
        near, far = bends(pairs, _STEP), bends(pairs, 3 * _STEP)
        if not (abs(before + beyond) < _SMOOTH * slope and (abs(near - far) < _SMOOTH * (1 + abs(near))).all()):
            return None
        along = np.zeros((size, size))
        along[rows, columns] = along[columns, rows] = near + (near - far) / 8  # Richardson's extrapolation.
        curvatures, axes = np.linalg.eigh(2 * along - np.add.outer(along.diagonal(), along.diagonal()) / 2)
        return Paraboloid(curvatures, bends(axes.T @ tangents, 1.0))


@quiet
def failure_probability(beta: float, paraboloid: Paraboloid | None, is_hohenbichler: bool) -> float:
    """Breitung's probability, or Hohenbichler's."""
    corner = "the limit state has a corner or the edge of its domain at the design point, so SORM has no curvature"
    require(paraboloid is not None, f"{corner}: {_ADVICE}")
    assert paraboloid is not None
    distance = abs(beta)
    first_order = _normal.cdf(-distance)
    weight = _normal.density(distance) / first_order if is_hohenbichler and first_order else distance
    factors, wide_factors = (1 + weight * curvatures for curvatures in paraboloid)
    least, probability = factors.min(initial=1), first_order / np.sqrt(factors.prod())
    curved = "the limit state curves round the origin so closely that SORM"
    require(least > 1e-4 and probability <= 1, f"{curved} gives no probability: {_ADVICE}")
    warn(least < _NEAR_ZERO, f"{curved} rests on a factor of only {{}}, and may be far too high: {_ADVICE}", least)
    change = abs(np.log(np.maximum(wide_factors, 1e-4) / factors).sum()) / 2
    varying = "the limit state's curvature changes near the design point, which SORM does not allow for"
    warn(change > np.log(1.25), f"{varying}: {_ADVICE}")
    return float(probability if beta >= 0 else 1 - probability)
