"""From a table of places and a catalogue to the smallest bearings, and their rating."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from gearxl._cells.results import as_life
from gearxl._cells.values import Grid, wrong_kind
from gearxl._functions.bevel.bearing_table import BearingRows, bearing_of
from gearxl._functions.cache import cached
from gearxl._functions.catalogue.reading import DATA_LABELS, Catalogue, Entry, data_of, is_of_type, read_catalogue
from gearxl._functions.machine.rated import Call, Reading
from gearxl._functions.machine.service import acceptance_of
from gearxl._functions.machine.tables import Columns, columns_of
from gearxl.core._guards import collecting_warnings
from gearxl.core._wording import listed
from gearxl.core.bearings import BALL_TYPES
from gearxl.core.errors import MissingInput, Refusal
from gearxl.core.train.report import TrainReport
from gearxl.core.train.selection import Batch, BearingPlace, Support, select

MOST_CANDIDATES = 2000
"""For one place. A shaft has the square of this in pairs."""
_RATINGS = "capacity", "static capacity", "bore", "outside diameter"


class _Candidates(NamedTuple):
    """The ``rows`` that could stand in the table of bearings at a ``place``, in the order of its batches."""

    place: BearingPlace
    rows: list[Entry]


def _fitting(name: str, typed: Entry, catalogue: Catalogue) -> list[Entry]:
    """The typed row with each candidate's data in it. A refusal names the first test that none passes."""
    kind, least, is_paired = typed["type"], typed["bore"] or 0.0, bool(typed["arrangement"])
    none = f"no bearing passes as {name}: the catalogue has no {kind} bearing"
    entries = [entry for entry in catalogue.entries if is_of_type(entry, kind, is_paired=is_paired)]
    if not entries:
        raise Refusal(none)
    entries = [entry for entry in entries if all(entry[label] is not None for label in _RATINGS)]
    if not entries:
        raise MissingInput(f"{none} with a capacity, a static capacity, a bore and an outside diameter")
    entries = [entry for entry in entries if entry["bore"] >= least * (1 - 1e-9)]
    if not entries:
        raise Refusal(f"{none} with a bore of {least:g} mm or more")
    rows = [row for entry in entries if _has_factors(row := _with_data(typed, entry))]
    if not rows:
        needed = "the factors X and Y" if kind in BALL_TYPES or not is_paired else "the factor Y or e of a single row"
        advice = "Add its columns to the catalogue" if kind == "tapered roller" else "Type them in that bearing's row"
        raise MissingInput(f"{none} with {'f0' if kind == 'deep groove ball' else needed}, which it needs. {advice}")
    if len(rows) > MOST_CANDIDATES:
        raise Refusal(
            f"{len(rows)} bearings could be {name}, but the limit is {MOST_CANDIDATES}: shorten the catalogue"
        )
    return rows


def _with_data(typed: Entry, entry: Entry) -> Entry:
    """Of a place's own data only X and Y may serve a candidate that has none. A tapered bearing's Y is its own."""
    kind, is_paired = typed["type"], bool(typed["arrangement"])
    data = data_of(entry, kind, is_paired=is_paired)
    if data["f0"] is None:
        data["X"] = data["X"] or typed["X"]
        if data["Y"] is None and (kind in BALL_TYPES or kind == "cylindrical roller"):
            data["Y"] = typed["Y"]
    return typed | data | {"C90": None, "Y2": None, "designation": entry["designation"], "width": entry["width"]}


def _has_factors(row: Entry) -> bool:
    if row["arrangement"]:
        return row["Y"] is not None and row["Y1"] is None and (row["X"] is not None or row["type"] not in BALL_TYPES)
    return not row["thrust"] or row["f0"] is not None or (row["X"] is not None and row["Y"] is not None)


def _require_sound(row: Entry) -> None:
    """The checks of a bearing would name its place, and not the catalogue's row."""
    stands = f"{row['designation']} in the catalogue has"
    for label in (*_RATINGS, "fatigue limit", "width", "limiting speed"):
        if row[label] is not None and row[label] <= 0:
            raise Refusal(f"{stands} a {label} of {row[label]:g}, but it must be above 0")
    for lesser, greater in (
        ("bore", "outside diameter"),
        ("fatigue limit", "static capacity"),
        ("fatigue limit", "capacity"),
        ("Y1", "Y"),
    ):
        if row[lesser] is not None and row[lesser] >= row[greater]:
            raise Refusal(f"{stands} a {lesser} that is not less than its {greater}: check the row and the units")


def _candidates(name: str, typed: Entry, catalogue: Catalogue) -> _Candidates:
    alike: dict[tuple[bool, ...], list[Entry]] = {}
    for row in _fitting(name, typed, catalogue):
        _require_sound(row)
        alike.setdefault(tuple(row[label] is None for label in DATA_LABELS), []).append(row)
    batches = []
    for rows in alike.values():
        arrays = {label: np.array([row[label] for row in rows]) for label in DATA_LABELS if rows[0][label] is not None}
        with collecting_warnings():
            bearing = bearing_of(name, rows[0] | arrays | {"distance": 0.0})
        widths = np.array([row["width"] for row in rows], dtype=float)
        batches.append(Batch([row["designation"] for row in rows], widths, bearing))
    return _Candidates(BearingPlace(name, batches), [row for rows in alike.values() for row in rows])


def _places(rows: BearingRows, catalogue: Catalogue) -> Iterator[tuple[tuple[str, str], _Candidates]]:
    if not rows:
        raise MissingInput("bearings has no places: give each bearing's shaft, where it stands, and its type")
    if not catalogue.entries:
        raise MissingInput("the catalogue is empty: paste a maker's table with its header")
    if untyped := [f"{shaft} bearing {at}" for (shaft, at), row in rows.items() if row["type"] is None]:
        raise MissingInput(f'a selection needs the "type" of {listed(untyped)}, such as tapered roller')
    if len({row["type"] for row in rows.values()}) > 1 and any(entry["type"] is None for entry in catalogue.entries):
        raise wrong_kind('the places are of different types, so each row of the catalogue needs its "type"')
    for (shaft, at), row in rows.items():
        mate = rows.get((shaft, "B" if at == "A" else "A"), row)
        typed = row | {"arrangement": row["arrangement"] or mate["arrangement"]}
        yield (shaft, at), _candidates(f"{shaft} bearing {at}", typed, catalogue)


def _shafts_by_rows(shafts: list[str], rows: BearingRows) -> dict[str, list[str]]:
    """The shafts that each pair of rows serves. A pinion's rows may have another name than its shaft, or serve two."""
    first_pinion = "pinion" if ("pinion", "A") in rows else "pinion 1"
    served: dict[str, list[str]] = {}
    for shaft in shafts:
        served.setdefault(shaft if (shaft, "A") in rows else first_pinion, []).append(shaft)
    return served


@cached
def selected_columns(call: Call, catalogue: Grid) -> Columns:
    """A row for each place, in the order of the table of bearings."""
    reading = Reading(call)
    rows = reading.ranges.bearing_rows
    candidates = dict(_places(rows, read_catalogue(catalogue)))
    rows.update({key: found.rows[0] for key, found in candidates.items()})
    with collecting_warnings():
        start = reading.assessed()
        served = _shafts_by_rows([shaft.name for shaft in start.machine.train.shafts], rows)
        supports = [
            Support(shafts, (candidates[name, "A"].place, candidates[name, "B"].place))
            for name, shafts in served.items()
        ]
        accepted = acceptance_of(start.machine.service).codes
        numbers = select(start.assessment, start.required(call.goal), supports, accepted)
    keys = [(name, at) for name in served for at in "AB"]
    rows.update({key: candidates[key].rows[number] for key, number in zip(keys, numbers, strict=True)})
    report = reading.assessed().report(call)
    return columns_of([_row(key, row, served[key[0]], report) for key, row in rows.items() if key in keys])


def _row(key: tuple[str, str], row: Entry, shafts: list[str], report: TrainReport) -> dict[str, Any]:
    parts = [f"{shaft} bearing {key[1]}" for shaft in shafts]
    lives = [mode.distribution for mode in report.assessment.modes.members if mode.part in parts]
    safeties = report.assessment.safeties(report.required)
    return {
        "name": f"{key[0]} bearing {key[1]}",
        **{label: row[label] for label in ("designation", "type", "bore", "outside diameter", "width")},
        **{label: row[label] for label in DATA_LABELS},
        "l10 hours": as_life(min(float(one.life_at(np.asarray(-np.log(0.9)))) for one in lives)),
        "static safety": as_life(
            min(float(one.value) for one in safeties if one.code == "static safety" and one.part.name in parts)
        ),
        "whole reliability": float(report.reliability),
        "outcome": str(report.outcome),
        "doubts": ", ".join(report.codes("doubt")),
    }
