"""A contact pattern: the state of contact at each point of one flank, at the moment when the contact passes it."""

from dataclasses import dataclass, fields

import numpy as np
from numpy.typing import ArrayLike

from gearxl.core import hertz
from gearxl.core._guards import Array, Mask, floats, positive, quiet, require, store, warn
from gearxl.core.errors import Refusal
from gearxl.core.pattern import _grids
from gearxl.core.pattern._grids import MOST_DEFAULT_LINES as MOST_DEFAULT_LINES
from gearxl.core.pattern._grids import regrid as regrid

__all__ = ["Pattern"]

_NOISE = 1e-3
"""A negative pressure within this share of the peak is a solver's interpolation noise."""
_GIVE_AREAS = 'give an "area" column, or an "element area" in the conditions'


@dataclass(frozen=True, eq=False, init=False)
class Pattern:
    """A flat array for each quantity, with an element for each point. NaN is a value that is not given.

    Pressure is in MPa, speeds in m/s, the radius of relative curvature, the half-width and positions in mm, the load
    intensity in N/mm and the area in mm². A loaded point needs both rolling speeds, and one of radius, half-width and
    load intensity. A point without pressure needs nothing else. Messages name a point by its number in ``rows``.
    """

    pressure: Array
    speed_1: Array
    speed_2: Array
    radius: Array
    half_width: Array
    load_intensity: Array
    sliding_speed: Array
    area: Array
    face_position: Array
    profile_position: Array
    rows: Array

    def __init__(
        self,
        pressure: ArrayLike,
        speed_1: ArrayLike,
        speed_2: ArrayLike,
        radius: ArrayLike = np.nan,
        *,
        half_width: ArrayLike = np.nan,
        load_intensity: ArrayLike = np.nan,
        sliding_speed: ArrayLike = np.nan,
        area: ArrayLike = np.nan,
        face_position: ArrayLike = np.nan,
        profile_position: ArrayLike = np.nan,
        rows: ArrayLike | None = None,
    ) -> None:
        given = pressure, speed_1, speed_2, radius, half_width, load_intensity, sliding_speed, area
        arrays = [a.ravel() for a in np.broadcast_arrays(*map(floats, (*given, face_position, profile_position)))]
        require(arrays[0].size > 0, "a pattern needs at least one point")
        arrays.append(np.arange(1.0, arrays[0].size + 1) if rows is None else np.ravel(floats(rows)))
        store(self, **{field.name: array for field, array in zip(fields(self), arrays, strict=True)})
        self._check_contact()
        self._check_speeds()

    def __len__(self) -> int:
        return len(self.pressure)

    @property
    def loaded(self) -> Mask:
        """Which points carry pressure."""
        return self.pressure > 0

    def _demand(self, ok: Mask, name: str, values: Array, allowed: str) -> None:
        """Refuse a loaded point whose value is not ``ok``."""
        if not np.all(ok := ok | ~self.loaded):
            place = f"{name} in row {{}} of pattern is"
            require(ok | ~np.isnan(values), f"{place} empty, but a point with pressure needs it", self.rows)
            require(ok, f"{place} {{}}, but where there is pressure it must be {allowed}", self.rows, values)

    def _check_contact(self) -> None:
        pressure = self.pressure
        message = "contact pressure in row {} of pattern is {} MPa, but it must be 0 or more: compression is positive"
        peak = pressure.max(initial=0.0, where=np.isfinite(pressure))
        require(np.isfinite(pressure) & (pressure >= -_NOISE * peak), message, self.rows, pressure)
        store(self, pressure=np.maximum(pressure, 0.0))
        radius = self.radius
        self._demand(~((radius <= 0) | np.isinf(radius)), "curvature radius", radius, "above 0")
        for name in ("half_width", "load_intensity", "area"):
            values = getattr(self, name)
            self._demand(~((values < 0) | np.isinf(values)), name.replace("_", " "), values, "0 or more")
        has_size = (radius > 0) | (self.half_width > 0) | (self.load_intensity > 0)
        message = "row {} of pattern has pressure, but no curvature, curvature radius, half-width or load intensity"
        require(has_size | ~self.loaded, message, self.rows)

    @quiet
    def _check_speeds(self) -> None:
        """Signs only give directions, so magnitudes are kept. Surfaces that really run opposite ways are refused."""
        self._demand(np.isfinite(self.speed_1), "rolling velocity 1", self.speed_1, "finite")
        self._demand(np.isfinite(self.speed_2), "rolling velocity 2", self.speed_2, "finite")
        self._demand(~np.isinf(self.sliding_speed), "sliding velocity", self.sliding_speed, "finite")
        first, second, sliding = np.abs(self.speed_1), np.abs(self.speed_2), np.abs(self.sliding_speed)
        self._demand(first + second > 0, "the sum of the rolling velocities", first + second, "above 0")
        opposed = (self.speed_1 * self.speed_2 < 0) & ~(sliding < np.maximum(first, second))
        message = "the rolling velocities in row {} of pattern have opposite signs, which the film equation does not "
        require(~(opposed & self.loaded), message + "cover; if that is only a convention, give magnitudes", self.rows)
        sliding = np.where(np.isnan(sliding), np.abs(first - second), sliding)
        store(self, speed_1=first, speed_2=second, sliding_speed=sliding)

    @quiet
    def contact_sizes(self, reduced_modulus: float = hertz.STEEL_REDUCED_MODULUS) -> tuple[Array, Array, Array]:
        """The radius, half-width and load intensity of the loaded points. Hertz supplies each that is absent or 0."""
        at = self.loaded
        pressure, radius, width, load = self.pressure[at], self.radius[at], self.half_width[at], self.load_intensity[at]
        width_per_radius = hertz.half_width(pressure, 1.0, reduced_modulus)
        load_per_width = hertz.load_intensity(pressure, 1.0)
        width = np.where(width > 0, width, np.where(radius > 0, radius * width_per_radius, load / load_per_width))
        radius = np.where(radius > 0, radius, width / width_per_radius)
        return radius, width, np.where(load > 0, load, width * load_per_width)

    @quiet
    def warn_of_wrong_units(self, reduced_modulus: float = hertz.STEEL_REDUCED_MODULUS) -> None:
        """Warn where the columns contradict Hertz or each other by more than a real contact does."""
        peak = self.pressure.max()
        warn(peak == 0, "no point of pattern has any pressure, so its life is infinite")
        warn(peak > 6000, "the peak contact pressure is {} MPa, far beyond yield: check its unit", peak)
        if peak == 0:
            return
        # Light points are left out, since rounding spoils their ratios.
        at = self.pressure >= 0.3 * peak
        pressure, radius, width, load = self.pressure[at], self.radius[at], self.half_width[at], self.load_intensity[at]
        hertz_width = radius * hertz.half_width(pressure, 1.0, reduced_modulus)
        load_per_width = hertz.load_intensity(pressure, 1.0)
        load_ratio = load / (load_per_width * np.where(np.isnan(width), hertz_width, width))
        _warn_against_hertz("half-width", "pressure and curvature", width / hertz_width, self.rows[at], 1.8)
        if np.isnan(width).all():
            _warn_against_hertz("load intensity", "pressure and curvature", load_ratio, self.rows[at], 3.0)
        else:
            _warn_against_hertz("load intensity", "pressure and half-width", load_ratio, self.rows[at], 1.8)
        sliding, first, second = self.sliding_speed[at].max(), self.speed_1[at], self.speed_2[at]
        gap, total = np.abs(first - second).max(), (first + second).max()
        message = "sliding reaches {} m/s, but the rolling velocities differ by up to {} m/s: check their units"
        warn((sliding < 0.5 * gap - 1e-4 * total) | (sliding > 3 * total), message, sliding, gap)

    @quiet
    def areas(self, element_area: float | None = None) -> Array:
        """The area of each point: its own, else ``element_area``, else its cell on the grid of positions.

        On a grid each point owns the cell halfway to its neighbours, so a point on the edge owns half a cell.
        """
        if not np.isnan(self.area).all():
            self._demand(self.area >= 0, "area", self.area, "0 or more")
            require(self.area[self.loaded].any() or not self.loaded.any(), "area is 0 at every loaded point of pattern")
            return self.area
        if element_area is not None:
            return np.full(len(self), positive("element area", element_area))
        return self._grid_areas()

    def repeated_position(self) -> str:
        """Words that name two rows at the same position, or empty text."""
        if not (np.isfinite(self.face_position) & np.isfinite(self.profile_position)).all():
            return ""
        pair = _grids.repeated_pair(_grids.lines_of(self.face_position), _grids.lines_of(self.profile_position))
        return "rows {:.0f} and {:.0f} of pattern have the same position".format(*self.rows[list(pair)]) if pair else ""

    def _grid_areas(self) -> Array:
        face, profile = self.face_position, self.profile_position
        for name, positions in (("face position", face), ("profile position", profile)):
            if not np.isfinite(positions).all():
                where = "" if np.isnan(positions).all() else f" in row {self.rows[np.isfinite(positions).argmin()]:.0f}"
                raise Refusal(f'pattern has no "{name}"{where} to find areas from: add it, or {_GIVE_AREAS}', "#VALUE!")
        if repeat := self.repeated_position():
            raise Refusal(f"{repeat}: give one flank under one load, with each point once")
        areas = _grids.cell_areas(_grids.lines_of(face), _grids.lines_of(profile))
        if areas is None:
            raise Refusal(f"the positions of pattern form no grid from which to find areas: {_GIVE_AREAS}")
        message = (
            "the {0} positions span only {{}} mm; if they are in another unit or run from -1 to 1, areas are wrong"
        )
        warn(np.ptp(face) <= 2, message.format("face"), np.ptp(face))
        is_scaled = np.ptp(profile) < 0.3 or (profile.max() == 1 and profile.min() in (-1, 0))
        warn(is_scaled, message.format("profile"), np.ptp(profile))
        return areas


def _warn_against_hertz(name: str, others: str, ratios: Array, rows: Array, limit: float) -> None:
    """Warn if the median ratio to Hertz passes ``limit`` either way, or that of a single point goes far beyond."""
    given = ~np.isnan(ratios)
    if not given.any():
        return
    ratios, rows = ratios[given], rows[given]
    median = np.median(ratios)
    words = f"is {{}} times what Hertz gives for the {others}: check the units of these columns"
    if not 1 / limit < median < limit:
        warn(True, f"the {name} of pattern {words}", float(f"{median:.3g}"))
    else:
        far = (ratios > limit**3) | (ratios < limit**-3)
        warn(far, f"the {name} in row {{}} of pattern {words}", rows, float(f"{ratios[far.argmax()]:.3g}"))
