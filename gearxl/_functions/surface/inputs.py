"""The pattern table, read into the core's terms."""

from dataclasses import fields, replace
from typing import NamedTuple

import numpy as np

from gearxl._cells import plausible
from gearxl._cells.fields import REQUIRED, Field, aliases_in
from gearxl._cells.tables.table import Table, read_table
from gearxl._cells.values import Grid, wrong_kind
from gearxl._functions.cache import cached
from gearxl.core._guards import Array, require, warn
from gearxl.core.pattern import Pattern


def _rolling_velocity(number: int, member: str) -> Field:
    kinds = "rolling velocity, rolling speed, rolling vel, rolling vel., roll velocity, roll speed, roll vel, rolling, "
    kinds += "surface velocity, surface speed, velocity, speed, vr, v roll"
    aliases = [
        name for kind in aliases_in(kinds) for name in (f"{kind} {number}", f"{kind} {member}", f"{member} {kind}")
    ]
    aliases += [f"v{number}", f"u{number}", f"rolling velocity vr{number}"]
    return Field(
        f"rolling velocity {number}",
        "mm/s",
        help=f"The speed of the contact over the {member}'s flank",
        aliases=tuple(aliases),
    )


FACE_POSITION = Field(
    "face position",
    "mm",
    None,
    "Along the face",
    aliases_in(
        "face, face pos, face coordinate, face coord, face location, face distance, lengthwise position, x, x face"
    ),
    spare=True,
)
PROFILE_POSITION = Field(
    "profile position",
    "mm",
    None,
    "Along the profile",
    aliases_in(
        "profile, profile pos, profile coordinate, profile coord, profile location, profile distance, y, y profile"
    ),
    spare=True,
)
PATTERN_FIELDS = (
    FACE_POSITION,
    PROFILE_POSITION,
    Field(
        "contact pressure",
        "MPa",
        REQUIRED,
        "The peak across the contact; 0 at an unloaded point",
        aliases_in(
            "pressure, press, contact press, contact stress, hertz pressure, hertzian pressure, hertz stress, "
            "hertzian stress, hertz contact pressure, hertzian contact stress, max pressure, max contact pressure, "
            "maximum contact pressure, peak pressure, cpress, p, p0, p max, pH, sigma H, σH"
        ),
        plausible=plausible.STRESS,
    ),
    Field(
        "load intensity",
        "N/mm",
        None,
        "Load per length of the line of contact. If absent, it follows from Hertz's equations",
        aliases_in(
            "contact load intensity, intensity, line load, load per length, load per unit length, unit load, load, "
            "w, Li"
        ),
        spare=True,
    ),
    Field(
        "relative curvature",
        "1/mm",
        None,
        "Normal to the line of contact. Give this or the curvature radius",
        aliases_in(
            "curvature, rel curvature, rel. curvature, rel curv, curv, relative normal curvature, normal curvature, "
            "normal relative curvature, equivalent curvature, effective curvature, curvature sum, 1/rho, 1/ρ, 1/R"
        ),
        spare=True,
        plausible=(-20, 20),
    ),
    Field(
        "curvature radius",
        "mm",
        None,
        "The reciprocal of the relative curvature",
        aliases_in(
            "radius of curvature, radius of relative curvature, relative radius of curvature, relative radius, "
            "normal radius of relative curvature, relative curvature radius, equivalent radius, effective radius, "
            "reduced radius, radius, rho, ρ, rho n, rho nc"
        ),
        spare=True,
        plausible=(0.05, 1e12),
    ),
    Field(
        "hertz semi-width",
        "mm",
        None,
        "Half the width of the contact. If absent, it follows from Hertz's equations",
        aliases_in(
            "semi-width, half-width, hertz half-width, hertzian semi-width, hertzian half-width, contact semi-width, "
            "contact half-width, half contact width, b, bH"
        ),
        spare=True,
        plausible=(-20, 20),
    ),
    Field(
        "sliding velocity",
        "mm/s",
        None,
        "If absent, the difference of the rolling velocities",
        aliases_in(
            "sliding speed, sliding vel, sliding vel., sliding, slide velocity, slide speed, slide vel, slip velocity, "
            "sliding velocity magnitude, magnitude of sliding velocity, Vs, v slide, v sliding"
        ),
        spare=True,
    ),
    _rolling_velocity(1, "pinion"),
    _rolling_velocity(2, "gear"),
    Field(
        "area",
        "mm²",
        None,
        "The flank area that the point stands for. If absent, it follows from the positions",
        aliases_in("element area, cell area, point area, nodal area, dA, delta A, ΔA"),
        plausible=(1e-6, 1e4),
    ),
    Field(
        "z position",
        "mm",
        None,
        "With it, the face and profile positions are a finite-element model's X and Y, seen along its Z",
        ("z",),
        spare=True,
    ),
)
# An unloaded point has no contact, so a solver may leave its velocities blank.
_BLANKS_ALLOWED = tuple(replace(f, default=None) if "rolling" in f.label else f for f in PATTERN_FIELDS)


class PatternData(NamedTuple):
    """A pattern, the labels of the columns that its table has, and each point's z, or NaN."""

    pattern: Pattern
    columns: frozenset[str]
    z: Array

    def with_true_areas(self, element_area: float | None) -> Pattern:
        """The pattern. In a model's coordinates, the areas on its grid of X and Y are enlarged by the flank's slope."""
        pattern = self.pattern
        if np.isnan(self.z).all() or element_area is not None or not np.isnan(pattern.area).all():
            return pattern
        areas = pattern.areas()
        require(~np.isnan(self.z), "z position in row {} of pattern is empty, but it needs a number", pattern.rows)
        given = {field.name: getattr(pattern, field.name) for field in fields(pattern)}
        return Pattern(
            **given | {"area": areas * _slope_factor(pattern.face_position, pattern.profile_position, self.z)}
        )


def _slope_factor(x: Array, y: Array, z: Array) -> Array:
    """A surface's area over that of its shadow, √(1 + zx² + zy²), from the quadratic that fits its points best."""
    x, y = x - x.mean(), y - y.mean()
    # Two lines of points cannot show a bend.
    squares = [axis * axis if len(np.unique(axis.round(6))) > 2 else np.zeros_like(axis) for axis in (x, y)]
    terms = np.column_stack([np.ones_like(x), x, y, x * y, *squares])
    _, a, b, c, d, e = np.linalg.lstsq(terms, z, rcond=None)[0]
    return np.sqrt(1 + (a + c * y + 2 * d * x) ** 2 + (b + c * x + 2 * e * y) ** 2)


@cached
def parse_pattern(grid: Grid) -> PatternData:
    """Read a pattern table, without the checks that depend on the material."""
    table = read_table("pattern", grid, _BLANKS_ALLOWED)
    for label in ("rolling velocity 1", "rolling velocity 2"):
        if label not in table:
            raise wrong_kind(f'pattern has no column "{label}", which is required')
    if not table.present & {"relative curvature", "curvature radius", "hertz semi-width", "load intensity"}:
        raise wrong_kind('pattern has no column "relative curvature" or "curvature radius", and it needs one')
    pattern = Pattern(
        table["contact pressure"],
        table["rolling velocity 1"] / 1000,
        table["rolling velocity 2"] / 1000,
        _radius(table),
        half_width=table["hertz semi-width"],
        load_intensity=table["load intensity"],
        sliding_speed=table["sliding velocity"] / 1000,
        area=table["area"],
        face_position=table["face position"],
        profile_position=table["profile position"],
        rows=table.row_numbers,
    )
    _warn_of_implied_units(table)
    return PatternData(pattern, table.present, table["z position"])


def read_pattern(grid: Grid) -> Pattern:
    """Read a pattern table, with a warning for each column that seems to be in a wrong unit for steel gears."""
    pattern = parse_pattern(grid).pattern
    pattern.warn_of_wrong_units()
    return pattern


def _radius(table: Table) -> Array:
    """The radius of relative curvature, from either column. A curvature that is negative throughout is a convention."""
    curvature, radius, rows = table["relative curvature"], table["curvature radius"], table.row_numbers
    given = (table["contact pressure"] > 0) & ~np.isnan(curvature)
    if given.sum() > 1 and (curvature[given] < 0).all():
        warn(True, "the relative curvature of pattern is negative at every loaded point, so its magnitude is used")
        curvature = -curvature
    message = "relative curvature in row {} of pattern is {} 1/mm, but where there is pressure it must be above 0"
    require(~given | (curvature > 0), message, rows, curvature)
    with np.errstate(all="ignore"):
        message = "in row {} of pattern the curvature radius, {} mm, is not 1 / relative curvature, which is used"
        warn(given & (np.abs(radius * curvature - 1) > 0.05), message, rows, radius)
        return np.where(given, 1 / curvature, radius)


def _warn_of_implied_units(table: Table) -> None:
    """Warn of a column without a unit whose values would be ordinary in a larger unit."""
    for label, least, unit, likely in (
        ("contact pressure", 10, "MPa", "GPa"),
        ("rolling velocity 1", 100, "mm/s", "m/s"),
        ("rolling velocity 2", 100, "mm/s", "m/s"),
    ):
        most = np.abs(table[label][table["contact pressure"] > 0]).max(initial=0.0)
        message = f"{label} has no unit, so it is read in {unit}, and reaches only {{}}"
        advice = f"if it is in {likely}, write that unit in its header"
        warn(not table.units[label] and 0 < most < least, f"{message}; {advice}", most)
