"""A train's bearings table: two rows for each shaft, by its number and their locations."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from gearxl._cells import account, plausible
from gearxl._cells.fields import Field
from gearxl._cells.tables.table import read_table
from gearxl._cells.values import Grid, wrong_kind
from gearxl._functions.bevel.bearing_table import (
    BEARING_FIELDS,
    BearingLabels,
    BearingRows,
    has_numbers,
    mounting_of,
    table_rows,
    warn_of_mixed_slopes,
    with_single_row_factor,
)
from gearxl._functions.train.shaft_names import with_shaft_numbers
from gearxl.core._guards import whole
from gearxl.core.bearings import Mounting
from gearxl.core.errors import MissingInput
from gearxl.core.train.chain import shaft_name

_LOCATION = Field("location", "mm", None, "From the left end of the shaft; in a pair, to the load centre")
_DATA_FIELDS = tuple(
    replace(field, beside="location") if field.beside == "distance" else field
    for field in BEARING_FIELDS
    if field.label not in ("shaft", "position", "distance")
)
TRAIN_BEARING_FIELDS = (
    Field("shaft", help="Its number: 1 is the input", plausible=plausible.ANY),
    _LOCATION,
    *_DATA_FIELDS,
)


@dataclass(frozen=True)
class BearingTable:
    """Each bearing's values under its shaft's name and its position, and the columns whose default was used."""

    rows: BearingRows
    defaulted: tuple[Field, ...] = ()

    @cached_property
    def labels(self) -> BearingLabels:
        """The labels of the table's numbers, such as ``shaft 2 bearing A capacity``."""
        return BearingLabels(sorted({shaft for shaft, _ in self.rows}), (_LOCATION, *_DATA_FIELDS))

    def mountings(self, shaft_count: int, varied: Mapping[str, Any]) -> list[Mounting | None]:
        """Each shaft's two bearings, if it has any."""
        rows = self.labels.vary(self.rows, varied)
        for (_, position), row in rows.items():
            row["distance"] = -row["location"] if position == "A" else row["location"]
        names = [shaft_name(number) for number in range(1, shaft_count + 1)]
        return [mounting_of(rows, name) if (name, "A") in rows else None for name in names]


def read_train_bearings(grid: Grid | None, shaft_count: int) -> BearingTable:
    """Read the table. A row with no number but its shaft's is left out, and the left bearing of each shaft is A."""
    if grid is None or not has_numbers(grid := with_shaft_numbers(grid)):
        account.harmless("bearings", "", "no numbers, so no bearing is rated")
        return BearingTable({})
    table = read_table("bearings", grid, TRAIN_BEARING_FIELDS)
    by_shaft: dict[int, list[dict[str, Any]]] = {}
    for number, row in zip(table.row_numbers, table_rows(table), strict=True):
        if row["location"] is None:
            if any(row[field.label] is not None for field in _DATA_FIELDS if field.is_number and not field.default):
                if "location" not in table:
                    raise MissingInput('bearings needs a column "location", counted from the left end of each shaft')
                raise MissingInput(f"location in row {number} of bearings is empty, but it is required")
            continue
        shaft = int(whole(f"shaft in row {number} of bearings", row["shaft"]))
        if shaft > shaft_count:
            raise wrong_kind(f"bearings has a row for shaft {shaft}, but the stages have only {shaft_count} shafts")
        by_shaft.setdefault(shaft, []).append(with_single_row_factor(row))
    rows: BearingRows = {}
    for shaft, both in by_shaft.items():
        if len(both) != 2:
            count = "one bearing" if len(both) == 1 else f"{len(both)} bearings"
            raise wrong_kind(
                f"shaft {shaft} has {count} in bearings, but each shaft must stand on two. Type a matched set at one "
                "place as one bearing, with the data of the set"
            )
        left, right = sorted(both, key=lambda row: row["location"])
        rows |= {(shaft_name(shaft), "A"): left, (shaft_name(shaft), "B"): right}
    warn_of_mixed_slopes(list(rows.values()), table.defaulted)
    return BearingTable(rows, table.defaulted)
