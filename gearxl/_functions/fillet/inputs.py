"""Reading a fatigue table and a material block."""

import re
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gearxl._cells import account, plausible
from gearxl._cells.fields import ANY_UNIT, Field, aliases_in
from gearxl._cells.labels import key_of
from gearxl._cells.tables.blocks import Block, read_block
from gearxl._cells.tables.table import Table, read_table
from gearxl._cells.values import Grid, wrong_kind
from gearxl.core._guards import Array, Mask, non_negative, positive, require, warn

Indices: TypeAlias = NDArray[np.intp]


def _principal_names(extreme: str, number: int) -> tuple[str, ...]:
    """The ways to write the peak of a principal stress, such as ``sigma1 max`` or ``max(s1)``."""
    words = {"max": ("max", "maximum", "max.", "peak"), "min": ("min", "minimum", "min.")}[extreme]
    symbols = (
        f"s{number}",
        f"sigma{number}",
        f"σ{number}",
        f"principal stress {number}",
        f"principal stress s{number}",
    )
    forms = ("{0} {1}", "{1} {0}", "{0}({1})", "{1},{0}")
    return tuple(form.format(word, symbol) for word in words for symbol in symbols for form in forms)


def _abaqus_names(extreme: str) -> tuple[str, ...]:
    return tuple(f"S{mark} {extreme}. {word}" for mark in ("", ".", ",") for word in ("Prin", "Principal"))


_FACE = aliases_in("face, face pos, face coordinate, face location, face width position, t face, lengthwise position")
_PROFILE = aliases_in("profile, profile pos, profile coordinate, profile location, s profile, s prof, fillet position")
_S1 = aliases_in("sigma1, σ1, principal stress 1, max principal stress, maximum principal stress, max principal")
_S3 = aliases_in("sigma3, σ3, principal stress 3, min principal stress, minimum principal stress, min principal")
_MEAN = aliases_in("s mean, sigma mean, σ mean, sigma m, σm, sm, mean")
_ALTERNATING = aliases_in(
    "s alt, sigma alt, σ alt, sigma a, σa, sa, alternating, alt stress, stress amplitude, amplitude"
)
_DISTANCE = aliases_in(
    "distance to contact, distance from contact, dist to contact, contact dist, distance, dist, min contact distance"
)
CASE_NAMES = aliases_in("case, load case name, load case id, load step, load condition")
_POINT = aliases_in("point id, node, node id, node label, node number, node no., node no")
_FRAME = aliases_in("frame id, frame no., frame number, increment, substep, mesh position")


def _stress(label: str, help_text: str, aliases: tuple[str, ...]) -> Field:
    return Field(label, "MPa", None, help_text, aliases, plausible=plausible.STRESS, spare=True)


FATIGUE_FIELDS = (
    Field("face position", "mm", None, "Where the point lies along the face", _FACE, spare=True),
    Field("profile position", "mm", None, "Where the point lies along the fillet", _PROFILE, spare=True),
    _stress("max s1", "The highest value over time of the largest principal stress", _principal_names("max", 1)),
    _stress("min s3", "The lowest value over time of the smallest principal stress", _principal_names("min", 3)),
    _stress("mean stress", "With alternating stress, in place of max s1 and min s3", _MEAN),
    _stress("alternating stress", "The stress amplitude", _ALTERNATING),
    _stress("s1", "With s3, a time history in place of max s1 and min s3", (*_S1, *_abaqus_names("Max"))),
    _stress("s3", "The smallest principal stress at one time", (*_S3, *_abaqus_names("Min"))),
    Field(
        "time",
        ANY_UNIT,
        None,
        "Marks the rows as the samples of a time history",
        aliases=aliases_in("time step, roll angle"),
        plausible=plausible.ANY,
        spare=True,
    ),
    Field(
        "contact distance",
        "mm",
        None,
        "The distance to the nearest contact",
        _DISTANCE,
        plausible=(0, 500),
        usual=(0, 25),
    ),
    Field("load case", "", None, "The name of the row's load case", CASE_NAMES, text=True),
    Field("point", "", None, "Names the point if there are no positions", _POINT, text=True),
    Field("frame", "", None, "Marks the rows as the frames of one load cycle, as time does", _FRAME, text=True),
    Field("step", "", None, "As frame, for a solver's steps", aliases_in("step name, step no., step id"), text=True),
)


def _strength(label: str, help_text: str, aliases: str) -> Field:
    return Field(label, "MPa", help=help_text, aliases=aliases_in(aliases), plausible=plausible.STRENGTH)


MATERIAL_FIELDS = (
    _strength("ultimate strength", "Ultimate tensile strength", "ultimate, s ult, uts"),
    _strength("yield strength", "Tensile yield strength", "yield, s yield"),
    _strength("endurance limit", "Fully reversed, at 1e6 cycles", "endurance, s end"),
    Field("min contact distance", "mm", 2.0, "Points nearer than this to the contact are left out", plausible=(0, 50)),
)

_PLACE = re.compile(r"elem|int(?: ?pt)?$|[xyz]\b", re.IGNORECASE)
_MOMENTS = ("time", "frame", "step")
_STRESS_PAIRS = (("max s1", "min s3"), ("s1", "s3"), ("mean stress", "alternating stress"))
_POSITIONS = ("face position", "profile position")
_POSITION_DECIMALS = 6
_LARGEST = 1e100


@dataclass(frozen=True)
class FilletStresses:
    """A fatigue table's rows. ``place`` and ``case`` number each row's point and load case, from 0.

    ``face``, ``profile`` and ``distance`` are NaN where the table has no such column, and ``cases`` is empty without
    load cases. In a time history, the rows of one place and case are samples of one point. ``cases_may_be_steps`` where
    the load cases are headed as a solver's load steps.
    """

    peak: Array
    trough: Array
    distance: Array
    face: Array
    profile: Array
    place: Indices
    case: Indices
    cases: list[str]
    is_history: bool
    cases_may_be_steps: bool
    row_numbers: NDArray[np.int_]


def read_material(grid: Grid) -> Block:
    """The material block, with its strengths in a possible order."""
    block = read_block("material", grid, MATERIAL_FIELDS)
    ultimate, strength = (positive(label, block[label]) for label in ("ultimate strength", "yield strength"))
    fault = "yield strength is {}, but it must be at most the ultimate strength, which is {}"
    require(strength <= ultimate, fault, strength, ultimate)
    non_negative("min contact distance", block["min contact distance"])
    return block


def read_fatigue(grid: Grid) -> FilletStresses:
    """The fatigue table in a range."""
    return fatigue_of("fatigue", read_table("fatigue", grid, FATIGUE_FIELDS))


def fatigue_of(name: str, table: Table) -> FilletStresses:
    """The fatigue data in a table that has been read with `FATIGUE_FIELDS`."""
    rows = np.array(table.row_numbers)
    measured = [field for field in FATIGUE_FIELDS if field.unit in ("mm", "MPa")]
    for field in measured:
        fault = f"{field.label} in row {{}} of {name} is {{}} {field.unit}, which is too large to be real"
        require(~(np.abs(table[field.label]) > _LARGEST), fault, rows, table[field.label])
    pair = _stress_pair(name, table)
    peak, trough = _peaks(name, table, pair, rows)
    face, profile, distance = (_optional(name, table, label) for label in (*_POSITIONS, "contact distance"))
    require(
        ~(distance < 0), f"contact distance in row {{}} of {name} is {{}}, but it must be 0 or more", rows, distance
    )
    case, cases = _numbered(name, table, "load case")
    place = _places(name, table, face, profile)
    moments = [label for label in _MOMENTS if label in table]
    is_history = pair == ("s1", "s3") or (pair == ("max s1", "min s3") and bool(moments) and place is not None)
    if place is None and is_history and not moments and _has_a_place_in_each_row(table):
        place = np.arange(len(table))
    if place is None and is_history and not moments:
        raise wrong_kind(
            f'{name} has "s1" and "s3" but no "time" or positions, so its rows could be times or points: add a '
            '"time" column, or name them "max s1" and "min s3"'
        )
    if pair[0] != "mean stress":
        _check_repeats(name, table, case, place, is_history)
    if place is None:
        place = np.zeros(len(table), dtype=np.intp) if is_history else _rank_in_case(case)
    may_be_steps = len(cases) > 1 and "step" in table.headers["load case"].casefold()
    return FilletStresses(peak, trough, distance, face, profile, place, case, cases, is_history, may_be_steps, rows)


def _check_repeats(name: str, table: Table, case: Indices, place: Indices | None, is_history: bool) -> None:
    """Rows that may be moments of one point must be read so, and no others."""
    rows, moments = table.row_numbers, [label for label in _MOMENTS if label in table]
    keys = case * len(case) + (0 if place is None else place)
    if is_history:
        for label in moments:
            values = np.nan_to_num(table[label]) if label == "time" else [text or "" for text in table[label]]
            keys = first_seen(keys) * len(keys) + first_seen(values)
        doubt = "has the place of an earlier row and no other time, so both count as one point"
        advice = "That is right for several teeth of one gear, but not for the two sides of a tooth"
        warn(repeats(keys), f"row {{}} of {name} {doubt}. {advice}", rows)
    elif place is None:
        varying = [label for label in moments if len(set(table.typed[label])) > 1]
        for label in varying:
            cause = f'{name} has a column "{label}" but none that names the points, so each row is a point of its own'
            account.unexplained(name, label, f'{cause}: add a column "point", or remove this one')
    elif any("elem" in str(column[0]).casefold() for column in table.extra):
        return  # Stresses that are not averaged list a node once for each of its elements.
    elif "point" in table or all(label in table for label in _POSITIONS):
        if "point" in table and any(label in table for label in _POSITIONS):
            keys = first_seen(keys) * len(keys) + first_seen([text or "" for text in table["point"]])
        doubt = "repeats the point of an earlier row, but counts as a point of its own"
        remedy = 'if they are moments of one load cycle, head the column that tells them apart "frame"'
        warn(repeats(keys), f"row {{}} of {name} {doubt}: {remedy}", rows)


def _places(name: str, table: Table, face: Array, profile: Array) -> Indices | None:
    """Each row's point by its positions or else its name, if the table has either."""
    if located := [np.round(axis, _POSITION_DECIMALS) for axis in (face, profile) if not np.isnan(axis[0])]:
        return first_seen(located[0] + 1j * located[-1])
    return _numbered(name, table, "point")[0] if any(table["point"]) else None


def _has_a_place_in_each_row(table: Table) -> bool:
    """Whether unused columns of a solver's elements or coordinates tell all rows apart."""
    columns = [cells for header, *cells in table.extra if _PLACE.match(str(header))]
    return len(columns) > 1 and len(set(zip(*columns, strict=True))) == len(table)


def repeats(keys: NDArray[Any]) -> Mask:
    """Whether each key has come before."""
    repeated = np.ones(len(keys), dtype=bool)
    repeated[np.unique(keys, return_index=True)[1]] = False
    return repeated


def first_seen(keys: ArrayLike) -> Indices:
    """For each key, a number from 0 that equal keys share, in the order in which they first appear."""
    _, first, inverse = np.unique(np.asarray(keys), return_index=True, return_inverse=True)
    return np.argsort(np.argsort(first))[inverse]


def _rank_in_case(case: Indices) -> Indices:
    order = np.argsort(case, kind="stable")
    rank = np.empty_like(case)
    rank[order] = np.arange(len(case)) - np.searchsorted(case[order], case[order])
    return rank


def _stress_pair(name: str, table: Table) -> tuple[str, str]:
    whole = [pair for pair in _STRESS_PAIRS if all(label in table for label in pair)]
    for pair in whole:
        if not all(np.isnan(table[label]).all() for label in pair):
            return pair
    if whole:
        return whole[0]
    for first, second in (ordered for pair in _STRESS_PAIRS for ordered in (pair, pair[::-1])):
        if first in table:
            raise wrong_kind(f'{name} has the column "{first}" but no column "{second}", which goes with it')
    raise wrong_kind(
        f'{name} has no stresses: it needs the columns "max s1" and "min s3", or "mean stress" and '
        '"alternating stress", or a time history of "s1" and "s3"'
    )


def _peaks(name: str, table: Table, pair: tuple[str, str], rows: ArrayLike) -> tuple[Array, Array]:
    first, second = (_filled(name, table, label) for label in pair)
    if pair[0] == "mean stress":
        fault = f"alternating stress in row {{}} of {name} is {{}}, but it must be 0 or more"
        require(second >= 0, fault, rows, second)
        return first + second, first - second
    fault = f"{pair[0]} in row {{}} of {name} is {{}}, but it must be at least {pair[1]}, which is {{}}"
    require(first >= second, fault, rows, first, second)
    if pair[0] == "max s1":
        gap = np.abs(table["alternating stress"] - (first - second) / 2)
        doubt = f"alternating stress in row {{}} of {name} does not follow from max s1 and min s3, which were used"
        warn(gap > 1 + 0.01 * (first - second), doubt, rows)
    is_unsigned = len(second) > 20 and (second > 0).all()
    warn(is_unsigned, f"every {pair[1]} in {name} is above 0: check that compressive stresses have their minus sign")
    return first, second


def _filled(name: str, table: Table, label: str) -> Array:
    if (is_empty := np.isnan(table[label])).any():
        row = table.row_numbers[is_empty.argmax()]
        raise wrong_kind(f"{label} in row {row} of {name} is empty, but it needs a number")
    return table[label]


def _optional(name: str, table: Table, label: str) -> Array:
    """A column that is filled in every row, or in none."""
    if not np.isnan(table[label]).all():
        return _filled(name, table, label)
    warn(label in table, f'the column "{label}" of {name} is empty, so it was not used')
    return table[label]


def _numbered(name: str, table: Table, label: str) -> tuple[Indices, list[str]]:
    """A column of names as numbers from 0, and the names."""
    texts = table[label]
    if not any(texts):
        return np.zeros(len(texts), dtype=np.intp), []
    if None in texts:
        raise wrong_kind(
            f"{label} in row {table.row_numbers[texts.index(None)]} of {name} is empty, but it needs a name"
        )
    numbers = first_seen([case_key(text) for text in texts])
    return numbers, [texts[first] for first in np.unique(numbers, return_index=True)[1]]


def case_key(text: str) -> str:
    """A name less its case and spaces. A number stands for its value, so 1.0 is 1, while -5 is not 5."""
    try:
        return repr(float(text))
    except ValueError:
        return key_of(text)
