"""A maker's table of bearings, as it is pasted."""

import re
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from gearxl._cells import account, plausible, units
from gearxl._cells.fields import Field, aliases_in
from gearxl._cells.labels import hint, words_of
from gearxl._cells.numbers import number_or_nan
from gearxl._cells.tables.table import Table, read_table
from gearxl._cells.tables.vocabulary import DISMISSALS
from gearxl._cells.values import Grid, shown, wrong_kind
from gearxl._functions.bevel.bearing_table import BEARING_FIELDS, table_rows
from gearxl._functions.cache import cached
from gearxl.core import bearings
from gearxl.core._guards import Array
from gearxl.core._wording import listed
from gearxl.core.errors import MissingInput

Entry = dict[str, Any]
"""A bearing's values by label, with None for what is not given."""

_OF_TABLE = {field.label: field for field in BEARING_FIELDS}
_DIGIT = re.compile(r"(?<![A-Za-z])\d")
"""One that is no part of a header such as C0."""
_TAPERED = "tapered roller"
_TYPE_WORDS = (
    (r"thrust|axial|self.?aligning ball|pendelkugel|four.?point|toroidal|cross", "other"),
    (r"taper(?!ed bore)|kegel|\btrb\b", _TAPERED),
    (r"spherical|pendelrollen|\bsrb\b", "spherical roller"),
    (r"needle|nadel", "needle roller"),
    (r"cylindrical(?! bore)|zylinder|\bcrb\b", "cylindrical roller"),
    (r"angular|schräg|\bacbb\b", "angular contact ball"),
    (r"deep.?groove|rillen|\bdgbb\b", "deep groove ball"),
    (r"ball|kugel", "ball"),
    (r"roller|rollen", "roller"),
)
"""The first pattern that a maker's words hold gives the type."""
_LEAST_NEWTONS = {"capacity": 0.2, "static capacity": 0.2, "fatigue limit": 0.03, "C90": 0.1}
"""Over the outside diameter squared. Bearings have 10 to 100 times this in N, and so far less than it in kN."""
_SPEED_TIMES_SIZE = (5e4, 3e6)
"""The range of a bearing's limiting speed in rpm times its outside diameter in mm."""
_MOST_LISTED = 20


def _column(label: str, text: str, aliases: str = "", **changes: Any) -> Field:
    """A column of the bearings table, with the further headers that catalogues have for it."""
    field = _OF_TABLE[label]
    if field.unit == "N":
        changes["plausible"] = plausible.ANY  # Its unit may be left out.
    more = aliases_in(aliases) if aliases else ()
    return replace(field, help=text, aliases=(*field.aliases, *more), beside="", spare=True, **changes)


CATALOGUE_FIELDS = (
    Field(
        "designation",
        default=None,
        help="The maker's name of the bearing",
        aliases=aliases_in(
            "designations, bearing designation, bearing, bearing number, bearing numbers, bearing no, bearing no., "
            "part number, part no, part no., model, Kurzzeichen, Bezeichnung"
        ),
        text=True,
    ),
    Field(
        "type",
        default=None,
        help="In the maker's words. Without it, all rows are taken to be of the type that a place asks for",
        aliases=("bearing type", "kind", "Lagerart"),
        text=True,
    ),
    _column("bore", "d. If it is empty, that of the row above"),
    _column("outside diameter", "D"),
    Field("width", "mm", None, "T, or else B", ("total width", "overall width"), vague_aliases=("T",), spare=True),
    Field("ring width", "mm", None, "B", ("inner ring width",), vague_aliases=("B",), spare=True),
    _column("capacity", "C or Cr. A load without a unit is in kN or in N, as the bearings' sizes show", "C1"),
    _column("C90", "Timken's rating, in place of the capacity"),
    _column("static capacity", "C0 or Cor"),
    _column("fatigue limit", "Pu or Cu"),
    _column("limiting speed", "That for oil, if there are two", "nG, speed limit, max speed, limiting speed oil, oil"),
    Field("e", default=None, help="It gives the Y of a tapered roller bearing that has none", plausible=(0.1, 3)),
    *(_column(label, "As in the table of bearings") for label in ("X", "Y", "Y1", "Y2", "Y0", "f0")),
)
_NEEDED = "designation", "bore", "outside diameter"


def key_of_designation(text: str) -> str:
    """Case, spaces and the marks that makers put around a designation do not count."""
    return re.sub(r"[\s*►▶▸■•]", "", text).casefold()


@dataclass(frozen=True)
class Catalogue:
    """The rows that have a designation."""

    entries: list[Entry]

    @cached_property
    def _by_key(self) -> dict[str, list[Entry]]:
        found: dict[str, list[Entry]] = {}
        for entry in self.entries:
            found.setdefault(key_of_designation(entry["designation"]), []).append(entry)
        return found

    def is_ambiguous(self, designation: str) -> bool:
        """Whether rows with different data have this designation."""
        first, *others = self._by_key[key_of_designation(designation)]
        return any(other | {"designation": ""} != first | {"designation": ""} for other in others)

    def __contains__(self, designation: str) -> bool:
        return key_of_designation(designation) in self._by_key

    def entry(self, designation: str, place: str) -> Entry:
        """The row of a designation that is typed for a ``place``."""
        stands = f"{place} has the designation {shown(designation)}"
        if not self.entries:
            raise MissingInput(f"{stands}, but the catalogue is empty: paste the maker's table, or type its data")
        if designation not in self:
            names = [entry["designation"] for entry in self.entries]
            advice = hint(designation, names) or " Correct it, or type the bearing's data."
            raise wrong_kind(f"{stands}, which is not in the catalogue.{advice}")
        if self.is_ambiguous(designation):
            raise wrong_kind(f"{stands}, which stands twice in the catalogue with different data: remove one")
        return self._by_key[key_of_designation(designation)][0]


@cached
def read_catalogue(grid: Grid | None) -> Catalogue:
    """Read the table. One that holds no number is empty."""
    if grid is None or not any(_DIGIT.search(str(cell)) for row in grid for cell in row):
        account.harmless("catalogue", "", "no numbers, so it has no bearings")
        return Catalogue([])
    table = read_table("catalogue", grid, CATALOGUE_FIELDS, has_spare_columns=True)
    absent = [label for label in _NEEDED if label not in table]
    if "capacity" not in table and "C90" not in table:
        absent.append("capacity")
    if absent:
        names = ", ".join(f'"{label}"' for label in absent)
        unread = [shown(header) for header, *_ in table.extra if header is not None][:_MOST_LISTED]
        found = f". These headers were not read: {listed(unread)}" if unread else ""
        raise MissingInput(f"catalogue has no column {names}: paste the header too, or head the column so{found}")
    columns = table.columns | {label: _in_newtons(table, label) for label in _LEAST_NEWTONS}
    columns["bore"] = _bores(table["bore"])
    columns["type"] = _types(table)
    if "limiting speed" not in table:
        _warn_of_unread_speeds(table)
    columns["width"] = np.where(np.isnan(table["width"]), table["ring width"], table["width"])
    columns["capacity"] = np.where(
        np.isnan(columns["capacity"]), bearings.CAPACITY_PER_C90 * columns["C90"], columns["capacity"]
    )
    del columns["ring width"], columns["C90"]
    as_lists = {label: np.asarray(column, dtype=object).tolist() for label, column in columns.items()}
    return Catalogue([row for row in table_rows(replace(table, columns=as_lists)) if row["designation"]])


def _in_newtons(table: Table, label: str) -> Array:
    values = table[label]
    per_area = values / table["outside diameter"] ** 2
    per_area = per_area[np.isfinite(per_area)]
    if not len(per_area) or units.is_real_unit(table.units[label]) or np.median(per_area) > _LEAST_NEWTONS[label]:
        return values
    return 1000 * values


def _bores(bores: Array) -> Array:
    """A printed catalogue gives each bore once, in the first of its rows."""
    given = np.maximum.accumulate(np.where(np.isnan(bores), 0, np.arange(len(bores))))
    return bores[given]


def _warn_of_unread_speeds(table: Table) -> None:
    """Without a limiting speed none is checked. A speed is known by its numbers, which fall as the bearings grow."""
    for header, *cells in table.extra:
        words = words_of(str(header))
        speeds, sizes = np.array([number_or_nan(cell) for cell in cells]), table["outside diameter"]
        is_given = ~np.isnan(speeds * sizes)
        speeds, sizes = speeds[is_given], sizes[is_given]
        if len(set(sizes)) < 2 or not DISMISSALS.isdisjoint(words[:1]) or any(word.startswith("ref") for word in words):
            continue
        is_falling = np.cov(speeds, sizes)[0, 1] < 0
        if is_falling and _SPEED_TIMES_SIZE[0] < np.median(speeds * sizes) < _SPEED_TIMES_SIZE[1]:
            cause = f"the column {shown(header)} of catalogue seems to hold speeds, but is not read, so none is checked"
            remedy = 'if it is the limit, head it "limiting speed". To dismiss it, start its header with "unused"'
            account.unexplained("catalogue", str(header), f"{cause}: {remedy}")


def _types(table: Table) -> list[str | None]:
    """A column without one known word tells of something else, such as the seals, or is in a maker's own code."""
    texts = [text for text in table["type"] if text is not None]
    if texts and not any(re.search(pattern, text.casefold()) for text in set(texts) for pattern, _ in _TYPE_WORDS):
        raise wrong_kind(
            f"the column {shown(table.headers['type'])} of catalogue holds {shown(texts[0])}, which is no known type. "
            'Write the type in words, such as "deep groove ball". If all rows are of the type that you need, '
            'start the header with "unused"'
        )
    return [None if text is None else _type_of(text) for text in table["type"]]


def _type_of(text: str) -> str:
    return next((kind for pattern, kind in _TYPE_WORDS if re.search(pattern, text.casefold())), "other")


def is_of_type(entry: Entry, kind: str, *, is_paired: bool) -> bool:
    """Whether a row is of the type that a place asks for. In a pair, "ball" and "roller" mean the angled types."""
    own = entry["type"]
    if own is None or own == kind:
        return True
    family = bearings.BALL_TYPES if kind in bearings.BALL_TYPES else bearings.ROLLER_TYPES
    if own not in family:
        return False
    is_angled = own in (_TAPERED, "angular contact ball")
    return own == family[0] or (kind == family[0] and is_angled == is_paired)


def data_of(entry: Entry, kind: str | None, *, is_paired: bool) -> Entry:
    """A row's data under the labels of the bearings table, for a place of this type. A double row has Y1 and Y."""
    data = {label: entry[label] for label in DATA_LABELS}
    factors = [entry[label] for label in ("Y", "Y1", "Y2") if entry[label] is not None]
    is_tapered = kind == _TAPERED or (kind == "roller" and is_paired)
    if entry["Y1"] and entry["Y2"]:
        data["Y"] = entry["Y2"]
        data["X"] = data["X"] or (bearings.DOUBLE_ROW_X if kind in bearings.ROLLER_TYPES else None)
    elif is_tapered and factors:
        data |= {"Y": max(factors), "Y1": None}
    elif is_tapered and entry["e"]:
        data["Y"] = (1 - bearings.TAPERED_X) / entry["e"]
    else:
        data["Y1"] = None
    if is_paired or kind not in ("ball", "deep groove ball"):
        data["f0"] = None
    elif data["f0"] is not None:
        data |= dict.fromkeys(("X", "Y", "Y1"))
    return data


DATA_LABELS = (
    *("capacity", "static capacity", "fatigue limit", "bore", "outside diameter"),
    *("X", "Y", "Y1", "Y0", "f0", "limiting speed"),
)
