"""The bearings table, read into the core's terms."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from gearxl._cells import plausible
from gearxl._cells.fields import YES_NO, Field, aliases_in
from gearxl._cells.numbers import starts_with_number
from gearxl._cells.tables.table import Table, read_table
from gearxl._cells.values import Grid, wrong_kind
from gearxl._functions.bearings.functions import AXIAL_FACTOR, F0, RADIAL_FACTOR
from gearxl._functions.sweeps import with_alternatives_blank
from gearxl.core import bearings
from gearxl.core._guards import positive, warn
from gearxl.core.bearings import Bearing, Mounting

SHAFTS = ("gear", "pinion", "pinion 1", "pinion 2")
SLOPE_NAMES = ("slope", "weibull", "weibull exponent", "weibull shape", "weibull modulus", "shape parameter")
"""Other headers for a Weibull slope. A column that is not recognised would leave its default in use."""
_CAPACITY_NAMES = ("dynamic capacity", "dynamic load rating", "basic dynamic load rating", "C")
_TYPES = {name: name for name in (*bearings.BALL_TYPES, *bearings.ROLLER_TYPES)}
_TYPES |= {"ball bearing": "ball", "roller bearing": "roller", "taper roller": "tapered roller"}
_TYPES |= {"deep groove": "deep groove ball", "angular contact": "angular contact ball", "tapered": "tapered roller"}
_ARRANGEMENTS = dict.fromkeys(("back-to-back", "O", "DB"), "back-to-back")
_ARRANGEMENTS |= dict.fromkeys(("face-to-face", "X", "DF"), "face-to-face")
_FROM_CATALOGUE: dict[str, Any] = {"spare": True, "beside": "distance"}
"""For a number that the basic rating life does not need."""


def _optional(label: str, unit: str, text: str, aliases: str = "", **options: Any) -> Field:
    return Field(label, unit, None, text, aliases_in(aliases) if aliases else (), **options)


BEARING_FIELDS = (
    Field("shaft", help="gear and pinion, or gear, pinion 1 and pinion 2", choices={name: name for name in SHAFTS}),
    Field("position", help="A is on the apex side, B behind the gear", choices={"A": "A", "B": "B"}),
    Field(
        "distance",
        "mm",
        help="From the gear's midplane; in a pair, to the load centre. Negative for bearing A of an overhung gear",
        plausible=(0.5, 20_000),
    ),
    Field(
        "capacity",
        "N",
        None,
        "The basic dynamic load rating. Give this or C90",
        _CAPACITY_NAMES,
        plausible=(100, 1e8),
        vague_aliases=("Cr", "C1", "C dyn"),
    ),
    Field(
        "weibull slope",
        default=bearings.WEIBULL_SLOPE,
        aliases=SLOPE_NAMES,
        plausible=plausible.SLOPE,
        vague_aliases=("shape",),
        usual=(0.8, 4),
    ),
    _optional(
        "load life exponent",
        "",
        "Give this or the type",
        "exponent, life exponent",
        plausible=plausible.EXPONENT,
        usual=(2.9, 4.1),
    ),
    _optional("type", "", "ball (exponent 3), roller (10/3), or a kind such as tapered roller", choices=_TYPES),
    _optional(
        "thrust", "", "yes for the one bearing of a shaft that takes the thrust; empty in a pair", choices=YES_NO
    ),
    _optional(
        "X",
        "",
        "The radial factor, for a thrust bearing or a pair; 0.4 for a pair of rollers",
        "X factor",
        plausible=RADIAL_FACTOR,
        spare=True,
    ),
    _optional(
        "Y",
        "",
        "The axial factor, for a thrust bearing or a pair",
        "Y factor",
        plausible=AXIAL_FACTOR,
        spare=True,
    ),
    _optional(
        "arrangement",
        "",
        "back-to-back (O, DB) or face-to-face (X, DF), for an opposed pair",
        choices=_ARRANGEMENTS,
        beside="thrust",
    ),
    _optional(
        "preload", "N", "The axial preload of a pair, in either of its rows", usual=(150, 20_000), beside="thrust"
    ),
    _optional(
        "induced thrust factor",
        "",
        "In a pair, the induced thrust over Fr / Y; 0.5 if empty",
        plausible=(0.3, 1),
        spare=True,
    ),
    _optional("Y1", "", "A double row's axial factor for small thrusts", plausible=AXIAL_FACTOR, spare=True),
    _optional(
        "Y2", "", "A double row's axial factor for large thrusts, in place of Y", plausible=AXIAL_FACTOR, spare=True
    ),
    _optional("f0", "", "A deep groove ball bearing's factor, in place of X and Y", plausible=F0, spare=True),
    _optional("C90", "N", "Timken's rating for 90 million revolutions, in place of the capacity", spare=True),
    _optional(
        "static capacity",
        "N",
        "The basic static load rating",
        "C0, C0r, static load rating, basic static load rating",
        vague_aliases=("Co", "Cor", "C stat"),
        **_FROM_CATALOGUE,
    ),
    _optional(
        "Y0",
        "",
        "The static axial factor; follows from Y if empty",
        plausible=(0.15, 12),
        vague_aliases=("Yo",),
        **_FROM_CATALOGUE,
    ),
    _optional(
        "bore", "mm", "For the modified life", "bore diameter", vague_aliases=("d", "inner diameter"), **_FROM_CATALOGUE
    ),
    _optional(
        "outside diameter", "mm", "For the modified life", "outer diameter, OD", vague_aliases=("D",), **_FROM_CATALOGUE
    ),
    _optional(
        "fatigue limit",
        "N",
        "For the modified life; follows from the static capacity if empty",
        "Cu, Pu, fatigue load limit",
        vague_aliases=("Cur",),
        **_FROM_CATALOGUE,
    ),
    _optional("limiting speed", "rpm", "The catalogue's. A higher speed is a doubt", **_FROM_CATALOGUE),
)

BearingRows = dict[tuple[str, str], dict[str, Any]]
"""Each bearing's values by label, under its shaft and position."""
_ALTERNATIVES = (
    ("A capacity", "A C90"),
    ("B capacity", "B C90"),
    ("A Y", "A Y2"),
    ("B Y", "B Y2"),
    ("A preload", "B preload"),
)


class BearingLabels:
    """Each number of a table of bearings under a label of its own, such as ``pinion bearing A capacity``."""

    def __init__(self, shafts: Sequence[str], columns: Iterable[Field]) -> None:
        numbers = [field for field in columns if field.is_number]
        self._shafts = shafts
        self._places = {
            f"{shaft} bearing {position} {field.label}": (shaft, position, field)
            for shaft in shafts
            for position in "AB"
            for field in numbers
        }
        self.fields = tuple(
            Field(label, field.unit, plausible=field.plausible) for label, (_, _, field) in self._places.items()
        )

    def numbers(self, rows: BearingRows) -> dict[str, Any]:
        """The numbers in use. A pair's preload is listed once."""
        cells = {
            label: rows.get((shaft, at), {}).get(field.label) for label, (shaft, at, field) in self._places.items()
        }
        for shaft in self._shafts:
            if cells[f"{shaft} bearing A preload"] is not None:
                cells[f"{shaft} bearing B preload"] = None
        return {label: cell for label, cell in cells.items() if cell is not None}

    def vary(self, rows: BearingRows, varied: Mapping[str, Any]) -> BearingRows:
        """A copy in which ``varied`` values stand in for the table's own."""
        for label in varied:
            shaft, position, _ = self._places[label]
            if (shaft, position) not in rows:
                raise wrong_kind(f'vary names "{label}", but bearings has no shaft "{shaft}"')
        rows = {key: dict(row) for key, row in rows.items()}
        groups = [[f"{shaft} bearing {one}" for one in group] for shaft in self._shafts for group in _ALTERNATIVES]
        for label, value in with_alternatives_blank(varied, groups).items():
            shaft, position, field = self._places[label]
            if (shaft, position) in rows:  # A pair's other row may be missing, which `mounting_of` refuses.
                rows[shaft, position][field.label] = value
        return rows


BEARING_LABELS = BearingLabels(SHAFTS, BEARING_FIELDS)


def has_numbers(grid: Grid) -> bool:
    """Whether a table holds any number. One that has only its words stands for no bearings."""
    cells = (cell for row in grid for cell in row if cell is not None)
    return any(not isinstance(cell, str) or starts_with_number(cell) for cell in cells)


def read_bearings(grid: Grid) -> tuple[BearingRows, tuple[Field, ...]]:
    """Read the bearings table. The second result lists the columns whose default was used."""
    table = read_table("bearings", grid, BEARING_FIELDS)
    rows: BearingRows = {}
    for row in table_rows(table):
        if (row["shaft"], row["position"]) in rows:
            raise wrong_kind(f"{row['shaft']} bearing {row['position']} stands twice in bearings: remove one")
        rows[row["shaft"], row["position"]] = with_single_row_factor(row)
    if "pinion" in table["shaft"] and {"pinion 1", "pinion 2"} & set(table["shaft"]):
        raise wrong_kind('bearings has both "pinion" and a numbered pinion: use "pinion 1" and "pinion 2"')
    warn_of_mixed_slopes(list(rows.values()), table.defaulted)
    return rows, table.defaulted


def warn_of_mixed_slopes(rows: list[dict[str, Any]], defaulted: Iterable[Field]) -> None:
    """Warn if only some bearings have a slope of their own."""
    if any(field.label == "weibull slope" for field in defaulted):
        slopes = np.array([row["weibull slope"] for row in rows])
        partly = "weibull slope is {} for one bearing, but empty for another, which takes {}: fill in every row"
        warn(slopes != bearings.WEIBULL_SLOPE, partly, slopes, bearings.WEIBULL_SLOPE)


def table_rows(table: Table) -> list[dict[str, Any]]:
    """Each row's values by label, with None for an empty cell that has no default."""
    return [
        {
            label: None if isinstance(cell, float) and cell != cell else cell
            for label, cell in zip(table.columns, row, strict=True)
        }
        for row in zip(*table.columns.values(), strict=True)
    ]


def with_single_row_factor(row: dict[str, Any]) -> dict[str, Any]:
    """Some makers call the one axial factor of a single-row tapered roller bearing Y1, and others Y2."""
    given = [label for label in ("Y", "Y1", "Y2") if row[label] is not None]
    if len(given) == 1 and row["arrangement"] and row["type"] == "tapered roller":
        return row | {"Y": row[given[0]], "Y1": None, "Y2": None}
    return row


def bearing_defaults(rows: BearingRows, defaulted: Iterable[Field] = ()) -> list[Field]:
    """A field for each default that a life depends on. ``defaulted`` is the second result of `read_bearings`."""
    paired = {shaft for (shaft, _), row in rows.items() if row["arrangement"]}
    of_pairs = [
        Field(label, default=default)
        for label, default in (("X", bearings.TAPERED_X), ("induced thrust factor", bearings.INDUCED_FACTOR))
        if any(row[label] is None and shaft in paired for (shaft, _), row in rows.items())
    ]
    if any(map(_takes_double_row_x, rows.values())):
        of_pairs.append(Field("X of a double row", default=bearings.DOUBLE_ROW_X))
    return [Field(f"bearing {field.label}", field.unit, field.default) for field in (*defaulted, *of_pairs)]


def _takes_double_row_x(row: dict[str, Any]) -> bool:
    """Catalogues list Y1 and Y2 for each double row of rollers, but their one X only in the introduction."""
    is_double_row = row["type"] in ("spherical roller", "tapered roller") and row["Y1"] is not None
    return is_double_row and bool(row["thrust"]) and row["X"] is None


def mounting_of(rows: BearingRows, shaft: str) -> Mounting:
    """One shaft's two bearings."""
    return Mounting(_bearing(rows, shaft, "A"), _bearing(rows, shaft, "B"))


def _without_second_ways(name: str, row: dict[str, Any]) -> dict[str, Any]:
    """A catalogue's row can have C90 beside the capacity, and f0 where X and Y are given or no thrust acts."""
    capacity, c90 = row["capacity"], row["C90"]
    if capacity is not None and c90 is not None and np.allclose(capacity, bearings.CAPACITY_PER_C90 * c90, 0.03):
        row = row | {"C90": None}
    if row["f0"] is None or row["arrangement"]:
        return row
    has_factors = bool(row["thrust"]) and row["X"] is not None and row["Y"] is not None
    warn(has_factors, f'{name} has f0, but its X and Y are used: to use f0, clear them and give "static capacity"')
    is_idle = not row["thrust"] and row["static capacity"] is None
    return row | {"f0": None} if has_factors or is_idle else row


def _bearing(rows: BearingRows, shaft: str, position: str) -> Bearing:
    name, row = f"{shaft} bearing {position}", rows.get((shaft, position))
    if row is None:
        raise wrong_kind(f"bearings has no row for {name}")
    return bearing_of(name, row)


def bearing_of(name: str, row: dict[str, Any]) -> Bearing:
    """The bearing of one row, whose numbers may be arrays."""
    kind, exponent = row["type"], row["load life exponent"]
    if exponent is None:
        if kind is None and row["f0"] is None:
            raise wrong_kind(f'{name} needs a "load life exponent" or a "type" (ball or roller)')
        exponent = bearings.ROLLER_EXPONENT if kind in bearings.ROLLER_TYPES else bearings.BALL_EXPONENT
    row = _without_second_ways(name, row)
    if (row["capacity"] is None) == (row["C90"] is None):
        raise wrong_kind(f'{name} needs either a "capacity" or a "C90", with the other left empty')
    if row["Y2"] is not None and (row["Y"] is not None or row["Y1"] is None):
        raise wrong_kind(f'{name} has Y2, which is for a double row: give its "Y1" too, and leave "Y" empty')
    capacity = row["capacity"]
    if capacity is None:
        capacity = bearings.CAPACITY_PER_C90 * positive(f"{name} C90", row["C90"])
    bearing = Bearing(
        distance=row["distance"],
        capacity=capacity,
        exponent=exponent,
        slope=row["weibull slope"],
        thrust=bool(row["thrust"]),
        x=bearings.DOUBLE_ROW_X if _takes_double_row_x(row) else row["X"],
        y=row["Y"] if row["Y2"] is None else row["Y2"],
        type=kind,
        arrangement=row["arrangement"],
        preload=row["preload"],
        induced_factor=row["induced thrust factor"],
        y1=row["Y1"],
        f0=row["f0"],
        static_capacity=row["static capacity"],
        y0=row["Y0"],
        bore=row["bore"],
        outside_diameter=row["outside diameter"],
        fatigue_limit=row["fatigue limit"],
        limiting_speed=row["limiting speed"],
    )
    if row["C90"] is not None and bearings.has_balls(bearing).any():
        raise wrong_kind(f'{name} is a ball bearing, but C90 is a rating of roller bearings: give its "capacity"')
    return bearing
