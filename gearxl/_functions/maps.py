"""A contact pattern estimated from the design, and points arranged for a contour map."""

from typing import Any, Literal

import numpy as np

from gearxl._cells import plausible
from gearxl._cells.arguments import Range, Single, Text
from gearxl._cells.fields import Field
from gearxl._cells.numbers import read_number, starts_with_number
from gearxl._cells.results import Item, as_life, default_items, summary, table
from gearxl._cells.tables.lists import read_cells, with_infinity
from gearxl._cells.values import Cell, Grid, wrong_kind
from gearxl._functions.bevel.inputs import DESIGN_FIELDS, Design, read_design
from gearxl._functions.blank.inputs import addenda_of, has_own_depths
from gearxl._functions.cache import cached
from gearxl._functions.surface.functions import CONDITIONS, PATTERN, point_values, with_empty_cells
from gearxl._functions.surface.steps import GROUP
from gearxl.core import contact_map
from gearxl.core._guards import Array, require, warn, whole
from gearxl.core.contact_map import Mesh
from gearxl.core.pattern import MOST_DEFAULT_LINES, Pattern, regrid

MOST_LINES = 1000

_FLANK_LABELS = "lengthwise crowning", "profile crowning", "pattern offset", "profile shift"
_MEMBERS = {"pinion": ("pinion", 0), "gear": ("gear", 0), "pinion 1": ("pinion", 1), "pinion 2": ("pinion", 2)}
_DESIGN = Range("design", "The design block, with the output torque or power and the speed", fields=DESIGN_FIELDS)
_Member = tuple[Literal["pinion", "gear"], int]
"""Whose flank, and the number of the pinion whose mesh is meant. 0 is the mesh with more load."""


def mesh_of(design: Design) -> Mesh:
    """The design's gear pair with its crowning and addenda."""
    addendum_factor, profile_shift = addenda_of(design)
    return Mesh(
        design.gears,
        lengthwise_crowning=design["lengthwise crowning"],
        profile_crowning=design["profile crowning"],
        pattern_offset=design["pattern offset"],
        profile_shift=float(profile_shift),
        addendum_factor=float(addendum_factor),
    )


def _flank_shape(mesh: Mesh) -> list[Field]:
    """The design's fields that shape the flanks, each with the mesh's value as its default."""
    fields = (field for field in DESIGN_FIELDS if field.label in _FLANK_LABELS)
    return [Field(field.label, field.unit, getattr(mesh, field.label.replace(" ", "_"))) for field in fields]


def flank_defaults(design: Design, mesh: Mesh) -> list[Field]:
    """The crownings, offset and profile shift that the design leaves to their defaults."""
    from_depths = ("profile shift",) if has_own_depths(design) else ()
    return [field for field in _flank_shape(mesh) if design[field.label] is None and field.label not in from_depths]


def _mesh_torque(design: Design, member: _Member) -> float:
    """The torque that one mesh puts on the gear: that of the pinion named, else of the one with more load."""
    name, number = member
    shares = design.pinion_shares
    if len(shares) == 1:
        require(number < 2, 'member is "pinion 2", but the design has one pinion')
        return float(design.torque)
    twice = "the gear meshes with two pinions, and this map is of the mesh with more load: a life from it is too long"
    warn(name == "gear" and 0 < shares[0] < 1, twice)
    return float(design.torque * (max(shares) if number == 0 else shares[number - 1]))


@cached
def _estimate(design_grid: Grid, member: _Member, rows: float, columns: float) -> Pattern:
    design = read_design(design_grid)
    size = int(whole("rows", rows, 2)), int(whole("columns", columns, 2))
    return mesh_of(design).pattern(_mesh_torque(design, member), float(design.speed), member[0], *size)


@GROUP.declare(
    "CONTACT_MAP",
    "A contact pattern for SURFACE_L10, estimated from the design alone. It leaves out edge contact and deflection.",
    _DESIGN,
    Text("member", "Whose flank: pinion or gear, or with two pinions pinion 1 or pinion 2", choices=_MEMBERS),
    Single("rows", "The number of points along the profile", default=contact_map.ROWS, plausible=plausible.ANY),
    Single("columns", "The number of points along the face", default=contact_map.COLUMNS, plausible=plausible.ANY),
    example='=SURFACE_L10(CONTACT_MAP(Design, "pinion"), Conditions, 17)',
    details="""The table has a header and rows × columns points. Rolling velocity 1 is the pinion's. The design's
    lengthwise crowning, profile crowning, pattern offset and profile shift shape the pattern; CONTACT_SUMMARY shows the
    defaults. With two pinions, the members "pinion" and "gear" give the mesh with more load.""",
)
def _contact_map(design: Grid, member: _Member, rows: float, columns: float) -> Any:
    pattern = _estimate(design, member, rows, columns)
    columns_by_header = {
        "face position [mm]": pattern.face_position,
        "profile position [mm]": pattern.profile_position,
        "contact pressure [MPa]": pattern.pressure,
        "load intensity [N/mm]": pattern.load_intensity,
        "relative curvature [1/mm]": 1 / pattern.radius,
        "hertz semi-width [mm]": pattern.half_width,
        "sliding velocity [mm/s]": 1000 * pattern.sliding_speed,
        "rolling velocity 1 [mm/s]": 1000 * pattern.speed_1,
        "rolling velocity 2 [mm/s]": 1000 * pattern.speed_2,
        "area [mm²]": pattern.area,
    }
    return table(columns_by_header, None)


@GROUP.declare(
    "CONTACT_SUMMARY",
    "What CONTACT_MAP assumes and finds for a design: crowning, contact ratios, peak pressure and load at the edges.",
    _DESIGN,
    Text("item", 'One line\'s label, such as "peak pressure", for that value alone', default=None),
    example='=CONTACT_SUMMARY(Design, "peak pressure")',
    details="""The items are peak pressure, peak load intensity, loaded share, end load share, tip load share,
    transverse contact ratio, face contact ratio, lengthwise crowning, profile crowning, pattern offset and profile
    shift. The end load share is the greatest load intensity at the toe or heel, divided by the peak. The tip load
    share is the same at a tip. If either is large, real teeth have edge contact, which shortens their life.""",
)
def _contact_summary(design_grid: Grid, item: str | None) -> Any:
    design, shape = read_design(design_grid), (contact_map.ROWS, contact_map.COLUMNS)
    mesh, pattern = mesh_of(design), _estimate(design_grid, ("pinion", 0), *shape)
    load = pattern.load_intensity.reshape(shape)
    share = load / (load.max() or 1.0)
    flank = {field.label: Item(field.default, field.unit) for field in _flank_shape(mesh)}
    items = {
        "peak pressure": Item(pattern.pressure.max(), "MPa"),
        "peak load intensity": Item(load.max(), "N/mm"),
        "loaded share": Item(pattern.area[pattern.loaded].sum() / pattern.area.sum()),
        "end load share": Item(share[:, [0, -1]].max()),
        "tip load share": Item(share[[0, -1]].max()),
        "transverse contact ratio": Item(mesh.transverse_contact_ratio),
        "face contact ratio": Item(mesh.face_contact_ratio),
        **flank,
    }
    defaulted = [field for field in design.defaulted if field.label in ("shaft angle", "pressure angle")]
    defaulted += flank_defaults(design, mesh)
    return summary(items | default_items(defaulted), item)


def _numbers(name: str, cells: list[Cell]) -> Array:
    """Cells as numbers, with NaN for an empty one."""
    if set(map(type, cells)) <= {float, type(None)}:
        numbers = np.array(cells, dtype=float)
        if np.isfinite(numbers).sum() == len(cells) - cells.count(None):
            return numbers
    return np.array(
        [np.nan if cell is None else read_number(f"entry {at} of {name}", cell) for at, cell in enumerate(cells, 1)]
    )


def _points(face_grid: Grid, profile_grid: Grid, values_grid: Grid) -> tuple[Array, Array, Array]:
    """The three lists, less a header and the rows that are empty throughout."""
    grids = {"face positions": face_grid, "profile positions": profile_grid, "values": values_grid}
    lists = {name: read_cells(name, grid) for name, grid in grids.items()}
    size = max(map(len, lists.values()))
    spans = [len(grid) * len(grid[0]) for grid in grids.values()]
    if min(spans) < size:
        counts = ", ".join(f"{name} has {span}" for name, span in zip(grids, spans, strict=True))
        raise wrong_kind(f"the three ranges must have as many entries, but {counts}")
    if all(cells and isinstance(cells[0], str) and not starts_with_number(cells[0]) for cells in lists.values()):
        lists = {name: [None, *cells[1:]] for name, cells in lists.items()}
    face, profile, values = (_numbers(name, cells + [None] * (size - len(cells))) for name, cells in lists.items())
    used = ~(np.isnan(face) & np.isnan(profile) & np.isnan(values))
    if not used.any():
        raise wrong_kind("face positions, profile positions and values are empty, but a map needs points")
    if (unplaced := used & (np.isnan(face) | np.isnan(profile))).any():
        raise wrong_kind(f"entry {unplaced.argmax() + 1} has no face position or no profile position")
    return face[used], profile[used], values[used]


def _count(name: str, count: float | None) -> int | None:
    if count is None:
        return None
    require(whole(name, count, 2) <= MOST_LINES, f"{name} is {{}}, but it must be at most {MOST_LINES}", count)
    return int(count)


def labelled_grid(
    face: Array, profile: Array, values: Array, rows: float | None, columns: float | None, method: str
) -> list[Any]:
    for name, positions in (("face", face), ("profile", profile)):
        require(np.abs(positions) < 1e15, f"a {name} position is {{}}, which is too large for a map", positions)
    size, keep = (_count("rows", rows), _count("columns", columns)), {"max": np.fmax, "min": np.fmin}.get(method)
    grid = regrid(face, profile, with_infinity(values), *size, keep)
    top = np.append(np.nan, grid.face)
    return with_empty_cells(np.vstack([top, np.column_stack([grid.profile, as_life(grid.values)])]))


GRID_OPTIONS = (
    Single(
        "rows",
        "The number of profile positions. If empty, the points' own grid is kept",
        default=None,
        plausible=plausible.ANY,
    ),
    Single(
        "columns",
        "The number of face positions. If empty, the points' own grid is kept",
        default=None,
        plausible=plausible.ANY,
    ),
    Text(
        "method",
        "linear interpolates. max or min keeps the extreme of the points nearest to each node",
        "",
        "linear",
        choices={name: name for name in ("linear", "max", "min")},
    ),
)


@GROUP.declare(
    "MAP_GRID",
    "Values at points of a flank as a grid for a contour map, with the positions in its first row and column.",
    Range("face_positions", "Each point's position along the face, in one row or column"),
    Range("profile_positions", "Each point's position along the profile"),
    Range("values", "Each point's value. An empty cell is a point without a value"),
    *GRID_OPTIONS,
    example="=MAP_GRID({0,1,0,1}, {0,0,2,2}, {10,20,30,40}, 3, 3)",
    details=f"""The result has one more row and column than the grid, for the positions. A place without a value holds
    empty text. If the point nearest to a node has no value, or an infinite life, so has the node. If rows or columns is
    left empty, it is at most {MOST_DEFAULT_LINES}, and 25 for scattered points.""",
)
def _map_grid(face: Grid, profile: Grid, values: Grid, *options: Any) -> Any:
    return labelled_grid(*_points(face, profile, values), *options)


@GROUP.declare(
    "SURFACE_GRID",
    "One column of SURFACE_MAP as a MAP_GRID, straight from the pattern. Points without pressure are left empty.",
    PATTERN,
    CONDITIONS,
    Text("column", 'A column of SURFACE_MAP, such as "contact pressure"'),
    *GRID_OPTIONS,
    example='=SURFACE_GRID(Pattern, Conditions, "film thickness")',
)
def _surface_grid(pattern_grid: Grid, conditions: Grid, column: str, *options: Any) -> Any:
    pattern, values = point_values(pattern_grid, conditions, column)
    face, profile = pattern.face_position, pattern.profile_position
    if (unplaced := np.isnan(face) | np.isnan(profile)).any():
        row = pattern.rows[unplaced.argmax()]
        raise wrong_kind(f"row {row:.0f} of pattern has no face position or no profile position, which a map needs")
    return labelled_grid(face, profile, np.where(pattern.loaded, values, np.nan), *options)
