"""Points on a flank, given by a face and a profile position: their cells, and their values on a regular grid."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gearxl.core._guards import Array, Mask, quiet, warn
from gearxl.core.errors import Refusal

Indices = NDArray[np.intp]

_SAME_LINE = 1e-3
"""Positions closer than this share of the widest gap differ only by rounding."""


class GridLines(NamedTuple):
    """The distinct values of one coordinate in rising order, and the line on which each point lies."""

    positions: Array
    line: Indices


def lines_of(positions: Array) -> GridLines:
    """Group points into lines of equal position."""
    distinct, index = np.unique(positions, return_inverse=True)
    gaps = np.diff(distinct)
    starts = np.concatenate([[True], gaps > _SAME_LINE * gaps.max(initial=0.0)])
    return GridLines(distinct[starts], (np.cumsum(starts) - 1)[index])


def repeated_pair(face: GridLines, profile: GridLines) -> tuple[int, int] | None:
    """Two points that stand at the same place, if there are any."""
    places = face.line * len(profile.positions) + profile.line
    order = np.argsort(places, kind="stable")
    repeats = np.flatnonzero(np.diff(places[order]) == 0)
    return (int(order[repeats[0]]), int(order[repeats[0] + 1])) if len(repeats) else None


def _halves(gaps: Array) -> Array:
    """The width that each point owns: half of the gap on either side."""
    return (np.append(gaps, 0.0) + np.append(0.0, gaps)) / 2


def _steps(across: GridLines, along: GridLines) -> tuple[Indices, Mask, Indices]:
    """The points in order along each line, whether the next is on the same line, and how many places on it lies."""
    order = np.lexsort((along.line, across.line))
    return order, np.diff(across.line[order]) == 0, np.diff(along.line[order])


def is_grid(face: GridLines, profile: GridLines) -> bool:
    """Whether the points are a rectangular grid or a solid part of one: most have a next neighbour both ways."""
    for across, along in ((face, profile), (profile, face)):
        _, same_line, steps = _steps(across, along)
        if same_line.sum() < len(across.line) / 2 or np.mean(steps[same_line] == 1) < 0.75:
            return False
    return True


def cell_areas(face: GridLines, profile: GridLines) -> Array | None:
    """The area that each of these distinct points owns, halfway to its neighbours. Scattered points give None.

    The points may be a grid, or lie in sections whose points differ from one to the next, as on a tapered tooth.
    """
    if is_grid(face, profile):
        size = len(face.positions) * len(profile.positions)
        warn(
            len(face.line) < size,
            "the positions fill {} of a grid's {} points; the others are taken as unloaded",
            len(face.line),
            size,
        )
        return _halves(np.diff(face.positions))[face.line] * _halves(np.diff(profile.positions))[profile.line]
    across, along = sorted((face, profile), key=lambda lines: len(lines.positions))
    counts = np.bincount(across.line)
    if len(counts) < 2 or counts.min() < max(3, counts.max() / 2):
        return None
    order, same_line, _ = _steps(across, along)
    lengths = np.empty(len(order))
    lengths[order] = _halves(np.where(same_line, np.diff(along.positions[along.line[order]]), 0.0))
    return _halves(np.diff(across.positions))[across.line] * lengths


class Map(NamedTuple):
    """Values on a grid, with a row for each profile position and a column for each face position. NaN is no value."""

    face: Array
    profile: Array
    values: Array


MOST_DEFAULT_LINES = 100
_SCATTERED_LINES = 25


def regrid(
    face: Array, profile: Array, values: Array, rows: int | None, columns: int | None, keep: np.ufunc | None = None
) -> Map:
    """Values on an even grid over the points' extent. A size left out is that of the points' own grid.

    Finite values are interpolated linearly. A node whose nearest point is NaN or infinite takes that. With ``keep``,
    which is `numpy.fmax` or `numpy.fmin`, each node holds the extreme of the points that lie nearest to it, so that a
    coarse map still shows the peak.
    """
    across, along = lines_of(face), lines_of(profile)
    if min(len(across.positions), len(along.positions)) < 2:
        raise Refusal("a map needs at least two different face positions and two different profile positions")
    across, along, values = _merged(across, along, values, keep)
    on_grid = is_grid(across, along) and len(across.positions) * len(along.positions) <= 50 * len(values)
    face_nodes, profile_nodes = _nodes(across, columns, on_grid), _nodes(along, rows, on_grid)
    result = (_bilinear if on_grid else _triangulated)(across, along, values, face_nodes, profile_nodes)
    if keep is not None:
        extremes, has_point = np.full(result.shape, np.nan), np.zeros(result.shape, dtype=bool)
        place = (
            _nearest(profile_nodes, along.positions)[along.line],
            _nearest(face_nodes, across.positions)[across.line],
        )
        keep.at(extremes, place, values)
        has_point[place] = True
        result = np.where(has_point, extremes, result)
    return Map(face_nodes, profile_nodes, result)


def _merged(
    face: GridLines, profile: GridLines, values: Array, keep: np.ufunc | None
) -> tuple[GridLines, GridLines, Array]:
    """One value for each place."""
    places = face.line * len(profile.positions) + profile.line
    _, first, group = np.unique(places, return_index=True, return_inverse=True)
    merged = values[first]
    if keep is not None:
        keep.at(merged, group, values)
    elif not (same := np.isclose(merged[group], values, rtol=1e-9, atol=0, equal_nan=True)).all():
        at = same.argmin()
        raise Refusal(
            f"the place ({face.positions[face.line[at]]:g}, {profile.positions[profile.line[at]]:g}) has more than "
            'one value: map one load case at a time, or give the method "max" or "min"'
        )
    return GridLines(face.positions, face.line[first]), GridLines(profile.positions, profile.line[first]), merged


def _nodes(lines: GridLines, count: int | None, on_grid: bool) -> Array:
    if count is None and on_grid and len(lines.positions) <= MOST_DEFAULT_LINES:
        return lines.positions
    return np.linspace(
        lines.positions[0], lines.positions[-1], count or (MOST_DEFAULT_LINES if on_grid else _SCATTERED_LINES)
    )


def _places(lines: Array, positions: Array) -> Array:
    """Where positions lie among lines, counted in lines."""
    return np.interp(positions, lines, np.arange(len(lines))).round(12)


def _nearest(lines: Array, positions: Array) -> Indices:
    return np.rint(_places(lines, positions)).astype(np.intp)


def _weighted(values: Array) -> Array:
    """Each value with a weight along a last axis, so that an interpolation can leave out those that are not finite."""
    known = np.isfinite(values)
    return np.stack([np.where(known, values, 0.0), known], axis=-1)


@quiet
def _bilinear(face: GridLines, profile: GridLines, values: Array, face_nodes: Array, profile_nodes: Array) -> Array:
    grid = np.full((len(profile.positions), len(face.positions)), np.nan)
    grid[profile.line, face.line] = values
    smooth = _weighted(grid)
    for lines, nodes in ((profile, profile_nodes), (face, face_nodes)):
        place = _places(lines.positions, nodes)
        low, high, share = np.floor(place).astype(int), np.ceil(place).astype(int), (place % 1)[:, None, None]
        smooth = (smooth[low] * (1 - share) + smooth[high] * share).swapaxes(0, 1)
    nearest = grid[np.ix_(_nearest(profile.positions, profile_nodes), _nearest(face.positions, face_nodes))]
    return np.where(np.isfinite(nearest), smooth[..., 0] / smooth[..., 1], nearest)


@quiet
def _triangulated(face: GridLines, profile: GridLines, values: Array, face_nodes: Array, profile_nodes: Array) -> Array:
    """Linear interpolation between scattered points, with no value outside them."""
    from scipy.interpolate import LinearNDInterpolator, NearestNDInterpolator
    from scipy.spatial import QhullError

    def scaled(positions: Array, lines: GridLines) -> Array:
        return (positions - lines.positions[0]) / (lines.positions[-1] - lines.positions[0])

    points = np.column_stack([scaled(lines.positions[lines.line], lines) for lines in (face, profile)])
    nodes = np.meshgrid(scaled(face_nodes, face), scaled(profile_nodes, profile))
    try:
        smooth = LinearNDInterpolator(points, _weighted(values))(*nodes)
    except (QhullError, ValueError):
        raise Refusal("the points lie on one line, so they span no map") from None
    nearest = NearestNDInterpolator(points, values)(*nodes)
    return np.where(np.isfinite(nearest) | np.isnan(smooth[..., 1]), smooth[..., 0] / smooth[..., 1], nearest)
