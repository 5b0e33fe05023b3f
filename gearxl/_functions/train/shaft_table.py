"""The shafts table: each shaft's steps, notches and constant loads, a row for each feature."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from gearxl._cells import account, plausible
from gearxl._cells.fields import Field
from gearxl._cells.tables.other_columns import OtherColumn
from gearxl._cells.tables.table import read_table
from gearxl._cells.values import Grid, is_blank, wrong_kind
from gearxl._functions import notches
from gearxl._functions.bevel.bearing_table import table_rows
from gearxl._functions.notches import NOTCH_NAMES, optional
from gearxl._functions.train.shaft_names import with_shaft_numbers
from gearxl.core._guards import between, concerning, finite, non_negative, warn, whole
from gearxl.core.errors import MissingInput
from gearxl.core.shafting import ELASTIC_MODULUS, Drawing, Notch, Outline, Step, Surface
from gearxl.core.shafts import Force

_FORCES = "input", "output", "load"
_FEATURES = {name: name for name in ("step", "end", *_FORCES)} | {"shoulder": "step"} | NOTCH_NAMES
_LOADS = 20, 1e8
_LOAD_FIELDS = (
    optional(
        "radial load", "N", "A constant force, as from a belt, chain or coupling", "radial force", plausible=_LOADS
    ),
    optional("angle", "deg", "The direction of the radial load; the worst if empty", "load angle"),
    optional("axial load", "N", "A constant force, positive to the right", "axial force", plausible=_LOADS),
)
_WHOLE_SHAFT_FIELDS = (
    *notches.STEEL_FIELDS,
    optional("elastic modulus", "MPa", "210 000 if empty", plausible=plausible.MODULUS),
    optional("bearing stiffness", "N/µm", "Of each of the shaft's bearings; rigid if empty", plausible=(10, 50_000)),
)
SHAFT_TABLE_FIELDS = (
    Field("shaft", help="Its number: 1 is the input", plausible=plausible.ANY),
    Field(
        "feature",
        help="step, end, keyway, press fit, groove, ring groove, notch, input, output or load",
        choices=_FEATURES,
    ),
    Field("location", "mm", help="From the shaft's left end. For a keyway, to its middle"),
    optional(
        "diameter",
        "mm",
        "Of the shaft to the right of a step, or at the root of a groove or notch",
        plausible=notches.SIZES,
    ),
    Field("bore", "mm", None, "Of this step; 0 if empty", ("bore diameter", "inner diameter"), spare=True),
    *_WHOLE_SHAFT_FIELDS,
    *_LOAD_FIELDS,
    *notches.NOTCH_FIELDS,
    *notches.SURFACE_FIELDS,
    *notches.KEY_FIELDS,
)


def _labels(*fields: Field) -> tuple[str, ...]:
    return tuple(field.label for field in fields)


_SURFACE, _WHOLE_SHAFT = _labels(*notches.SURFACE_FIELDS), _labels(*_WHOLE_SHAFT_FIELDS)
_COLUMNS = {
    "step": ("diameter", "bore", "radius", *_SURFACE, *_WHOLE_SHAFT),
    "end": (),
    "keyway": ("width", "depth", *_SURFACE, *_labels(*notches.KEY_FIELDS)),
    "press fit": _SURFACE,
    "groove": ("diameter", "depth", "radius", *_SURFACE),
    "ring groove": ("diameter", "depth", "radius", "width", *_SURFACE),
    "notch": ("diameter", "depth", "notch factor", "torsion notch factor", *_SURFACE),
    **dict.fromkeys(_FORCES, _labels(*_LOAD_FIELDS)),
}
"""The columns that each feature takes, besides its location."""
_SINGLE = "end", "input", "output"
_ALTERNATIVES = {"diameter": "depth", "depth": "diameter"}


class FeatureRow(NamedTuple):
    """A feature of a shaft, its ``name`` such as ``shaft 2 step 3``, and its cells by label."""

    shaft: int
    feature: str
    name: str
    cells: dict[str, Any]

    def get(self, label: str, default: Any) -> Any:
        """A cell's value, or ``default`` if it is empty."""
        return default if self.cells[label] is None else self.cells[label]


@dataclass(frozen=True, eq=False)
class ShaftTable:
    """The rows of the shafts table. Without any, it stands for a table that is left out."""

    rows: tuple[FeatureRow, ...] = ()

    @cached_property
    def _places(self) -> dict[str, tuple[int, Field]]:
        first_steps = {row.shaft: row.name for row in reversed(self.rows) if row.feature == "step"}
        places = {}
        for at, row in enumerate(self.rows):
            for field in SHAFT_TABLE_FIELDS:
                if not field.is_number or field.label not in ("location", *_COLUMNS[row.feature]):
                    continue
                if field.label not in _WHOLE_SHAFT:
                    places[f"{row.name} {field.label}"] = at, field
                elif row.name == first_steps[row.shaft]:
                    places[f"shaft {row.shaft} {field.label}"] = at, field
        return places

    @property
    def fields(self) -> tuple[Field, ...]:
        """Each number that a study may vary, such as ``shaft 2 step 3 diameter`` or ``shaft 3 output radial load``."""
        return tuple(Field(label, one.unit, plausible=one.plausible) for label, (_, one) in self._places.items())

    @property
    def numbers(self) -> dict[str, Any]:
        """The numbers that are typed, by their labels in `fields`."""
        cells = {label: self.rows[at].cells[field.label] for label, (at, field) in self._places.items()}
        return {label: cell for label, cell in cells.items() if cell is not None}

    def varied(self, values: Mapping[str, Any]) -> "ShaftTable":
        """A copy in which these values, by their labels in `fields`, stand in for the table's own."""
        if not values:
            return self
        rows = [row._replace(cells=dict(row.cells)) for row in self.rows]
        for label, value in values.items():
            at, field = self._places[label]
            if field.label in _ALTERNATIVES:
                rows[at].cells[_ALTERNATIVES[field.label]] = None
            rows[at].cells[field.label] = value
        return ShaftTable(tuple(rows))

    def _of(self, shaft: int, *features: str) -> list[FeatureRow]:
        return [row for row in self.rows if row.shaft == shaft and row.feature in features]

    def drawings(self, count: int) -> list[Drawing]:
        """A drawing for each shaft of a train that has ``count`` of them, from the input to the output."""
        for row in self.rows:
            if row.shaft > count:
                raise wrong_kind(f"shafts has a row for shaft {row.shaft}, but the stages have only {count} shafts")
            if (row.feature == "input" and row.shaft != 1) or (row.feature == "output" and row.shaft != count):
                raise wrong_kind(
                    f"shaft {row.shaft} has an {row.feature}, but the torque enters at shaft 1 and leaves at shaft "
                    f'{count}. A split of the power is not rated. For a force without torque, use the feature "load"'
                )
        return [self._drawing(shaft, count) for shaft in range(1, count + 1)]

    def _drawing(self, shaft: int, count: int) -> Drawing:
        outline, couplings = self._outline(shaft), self._of(shaft, "input", "output")
        if outline is not None:
            if shaft in (1, count) and not couplings:
                feature, verb = ("input", "enter") if shaft == 1 else ("output", "leave")
                raise MissingInput(
                    f'the torque has no way to {verb} shaft {shaft}: give it a row "{feature}" in shafts'
                )
            for row in self._of(shaft, *_FORCES):
                outline.require_on(f"the {row.feature}", row.cells["location"])
        loads = tuple(force for row in self._of(shaft, *_FORCES) if (force := _force(row)) is not None)
        return Drawing(outline, loads, couplings[0].cells["location"] if couplings else None)

    def _outline(self, shaft: int) -> Outline | None:
        steps, ends, others = self._of(shaft, "step"), self._of(shaft, "end"), self._of(shaft, *NOTCH_NAMES.values())
        if not steps:
            if lone := [*ends, *others]:
                raise MissingInput(f'shaft {shaft} has a row "{lone[0].feature}" in shafts, so it needs its steps too')
            return None
        first = steps[0]
        if not ends:
            raise MissingInput(f'shaft {shaft} has steps, so it needs a row "end" in shafts, at its right end')
        if first.cells["steel"] is None:
            raise MissingInput(f'shaft {shaft} needs its "steel" in the row of its first step')
        for before, row in pairwise(steps):
            if row.cells["bore"] is None:
                solid = (
                    f'{row.name} has no "bore", so it is rated as solid, but the step before it has one of {{}} mm. '
                    "Type its bore, or 0"
                )
                warn(np.greater(before.get("bore", 0.0), 0), solid, before.get("bore", 0.0), part=f"shaft {shaft}")
        surface = notches.surface_of(first.cells)
        return Outline(
            f"shaft {shaft}",
            tuple(_step(row, surface) for row in steps),
            ends[0].cells["location"],
            first.cells["steel"],
            notches=tuple(_notch(row, surface) for row in others),
            tensile_strength=first.cells["tensile strength"],
            yield_strength=first.cells["yield strength"],
            heat_treatment_diameter=first.cells["heat treatment diameter"],
            elastic_modulus=first.get("elastic modulus", ELASTIC_MODULUS),
            bearing_stiffness=first.cells["bearing stiffness"],
        )

    def defaults(self, drawings: list[Drawing]) -> list[Field]:
        """A field for each default that a load or a safety of these drawings, of a single design, depends on."""
        defaults = [
            Field(f"{row.name} angle", default="worst")
            for row in self.rows
            if row.feature in _FORCES and row.cells["angle"] is None and np.any(row.get("radial load", 0.0))
        ]
        for shaft, drawing in enumerate(drawings, 1):
            if drawing.outline is not None:
                defaults += self._outline_defaults(shaft, drawing.outline)
        return defaults

    def _outline_defaults(self, shaft: int, outline: Outline) -> Iterator[Field]:
        steps, steel = self._of(shaft, "step"), outline.material
        of_shaft = [
            Field("tensile strength", "MPa", steel.tensile_strength),
            Field("yield strength", "MPa", steel.yield_strength),
            Field("heat treatment diameter", "mm", steel.diameter),
            Field("elastic modulus", "MPa", ELASTIC_MODULUS),
            Field("bearing stiffness", default="rigid"),
            *notches.surface_defaults(steps[0].cells),
        ]
        for field in of_shaft:
            if steps[0].cells[field.label] is None:
                yield replace(field, label=f"shaft {shaft} {field.label}")
        shoulders = [
            row for before, row in pairwise(steps) if np.any(row.cells["diameter"] != before.cells["diameter"])
        ]
        for row, place in zip([*shoulders, *self._of(shaft, *NOTCH_NAMES.values())], outline.places, strict=True):
            for field in notches.notch_defaults(row.cells, place.section, place.key):
                yield replace(field, label=f"{row.name} {field.label}")


def read_shafts(grid: Grid | None) -> ShaftTable:
    """Read the shafts table. One that is left out, or has only its header, has no rows."""
    if grid is None or _has_only_a_header(grid := with_shaft_numbers(grid)):
        return ShaftTable()
    table = read_table("shafts", grid, SHAFT_TABLE_FIELDS, objection=_objection)
    rows, counts = [], Counter[tuple[int, str]]()
    for number, cells in zip(table.row_numbers, table_rows(table), strict=True):
        shaft, feature = int(whole(f"shaft in row {number} of shafts", cells["shaft"])), cells["feature"]
        counts[shaft, feature] += 1
        if feature in _SINGLE and counts[shaft, feature] > 1:
            raise wrong_kind(f'shaft {shaft} has a second "{feature}" in row {number} of shafts: remove one')
        name = f"shaft {shaft} {feature}" if feature in _SINGLE else f"shaft {shaft} {feature} {counts[shaft, feature]}"
        rows.append(FeatureRow(shaft, feature, name, cells))
    for number, row in zip(table.row_numbers, rows, strict=True):
        steps = [step for step in rows if (step.shaft, step.feature) == (row.shaft, "step")]
        _check_cells(row, steps, f"row {number} of shafts")
        if row.feature == "step":
            _check_step(row, steps[0], f"row {number} of shafts")
    return ShaftTable(tuple(rows))


def _has_only_a_header(grid: Grid) -> bool:
    """Whether no row could be a feature: there is no number, and nothing under the header and its units."""
    filled = [row for row in grid if not is_blank(row)]
    is_text = all(cell is None or isinstance(cell, str) for row in filled for cell in row)
    words = {str(cell).strip().casefold() for row in filled for cell in row}
    return not filled or (is_text and len(filled) <= 2 and "feature" in words and words.isdisjoint(_FEATURES))


def _objection(column: OtherColumn, columns: Mapping[str, Any]) -> str:
    """Most columns are empty in most rows, so no unknown one can be told from a load or a size by its numbers."""
    if not len(column.numbers) or column.names_rows or (column.counts_rows and len(column.sample) > 2):
        return ""
    return 'if it holds a load or a size, give it its header from the function reference, such as "radial load"'


def _repeats_its_step(row: FeatureRow, steps: list[FeatureRow], label: str) -> bool:
    """Whether a cell only says again what the shaft is at the row's location, as after filling a column down."""
    if label in _WHOLE_SHAFT:
        return bool(steps) and row.cells[label] == steps[0].cells[label]
    reached = [step for step in steps if step.cells["location"] <= row.cells["location"]]
    return label in ("diameter", "bore") and bool(reached) and row.cells[label] == reached[-1].cells[label]


def _check_cells(row: FeatureRow, steps: list[FeatureRow], place: str) -> None:
    """A filled cell that its feature does not take would be lost."""
    taken = "shaft", "feature", "location", *_COLUMNS[row.feature]
    for label, cell in row.cells.items():
        if label not in taken and cell not in (None, 0) and not _repeats_its_step(row, steps, label):
            takers = ", ".join(feature for feature, columns in _COLUMNS.items() if label in columns)
            cause = f'"{label}" in {place} was not used, since its feature is "{row.feature}". It is for: {takers}'
            account.unexplained("shafts", label, cause, is_surely_wrong=label in _labels(*_LOAD_FIELDS))
    if row.feature in _FORCES and row.cells["angle"] and row.cells["radial load"] is None:
        raise MissingInput(f'{place} has an "angle", so it needs a "radial load" too, even if it is 0')
    if row.feature == "load" and row.cells["radial load"] is None and row.cells["axial load"] is None:
        raise MissingInput(f'{place} is a load, so it needs a "radial load" or an "axial load"')
    if "diameter" in taken and "depth" in taken and None not in (row.cells["diameter"], row.cells["depth"]):
        raise wrong_kind(f'{place} has both a "depth" and the "diameter" at the root: leave one of them empty')


def _check_step(row: FeatureRow, first: FeatureRow, place: str) -> None:
    if row.cells["diameter"] is None:
        raise MissingInput(f'{place} is a step, so it needs a "diameter"')
    for label in _WHOLE_SHAFT:
        if row.cells[label] is not None and row.cells[label] != first.cells[label]:
            raise wrong_kind(f'"{label}" in {place} holds for all of shaft {row.shaft}: give it in its first step only')


def _force(row: FeatureRow) -> Force | None:
    with concerning(row.name):
        across = non_negative("radial load", row.get("radial load", 0.0))
        along = finite("axial load", row.get("axial load", 0.0))
        if not (np.any(across) or np.any(along)):
            return None
        force = Force(finite("location", row.cells["location"]), across, along)
        if row.cells["angle"] is None:
            return force.turned(None) if np.any(across) else force
        return force.turned(between("angle", row.cells["angle"], -360, 360))


def _step(row: FeatureRow, surface: Surface) -> Step:
    cells = row.cells
    own = notches.surface_of(cells, surface)
    return Step(cells["location"], cells["diameter"], row.get("bore", 0.0), cells["radius"], own)


def _notch(row: FeatureRow, surface: Surface) -> Notch:
    cells = {label: row.cells[label] if label in _COLUMNS[row.feature] else None for label in row.cells}
    return Notch(
        row.feature,
        row.cells["location"],
        depth=cells["depth"],
        diameter=cells["diameter"],
        radius=cells["radius"],
        width=cells["width"],
        factor=cells["notch factor"],
        torsion_factor=cells["torsion notch factor"],
        keys=row.get("keys", 1.0),
        key_length=cells["key length"],
        key_strength=cells["key strength"],
        key_height=cells["key height"],
        has_round_ends=cells["key ends"] != "square",
        surface=notches.surface_of(cells, surface),
    )
