"""The stages table: labels down its first column, and a column for each stage."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from gearxl._cells import account
from gearxl._cells.fields import Field, FieldIndex, is_struck_out, read_text
from gearxl._cells.labels import UNIT_HEADERS, key_of, look_up, words_of
from gearxl._cells.numbers import starts_with_number
from gearxl._cells.tables.blocks import Block, read_block
from gearxl._cells.values import Cell, CellError, Grid, passed_through, shown, wrong_kind
from gearxl._functions.bevel import inputs as bevel
from gearxl._functions.bevel.shaft_loads import SHAFT_FIELDS
from gearxl._functions.design_load import LOAD_FIELDS, refuse_alternatives
from gearxl._functions.iso6336 import inputs as cylindrical
from gearxl._functions.machine.inputs import SIZE_FACTOR, StageInputs, sized
from gearxl._functions.machine.service import SERVICE_FIELDS
from gearxl._functions.machine.tooth_models import CAPACITY_LABELS
from gearxl._functions.rating import RATING_ALTERNATIVES, RATING_FIELDS
from gearxl._functions.sweeps import with_alternatives_blank
from gearxl.core._guards import concerning, require, warn
from gearxl.core._wording import listed
from gearxl.core.drive import CAPACITY, ISO
from gearxl.core.errors import MissingInput
from gearxl.core.train.chain import IN_LINE, Link, stage_name
from gearxl.core.train.modes import BENDING, PITTING
from gearxl.core.train.parts import Stage

BEVEL, CYLINDRICAL = "bevel", "cylindrical"
_KINDS = dict.fromkeys((BEVEL, "spiral bevel", "straight bevel", "zerol", "zerol bevel", "mitre", "miter"), BEVEL)
_KINDS |= dict.fromkeys((CYLINDRICAL, "spur", "helical"), CYLINDRICAL)
_NOT_RATED = words_of("planetary planet epicyclic worm internal hypoid idler rack herringbone double crossed split")
_SIDES = {"left": -1.0, "right": 1.0}

_KIND = Field(
    "kind", help="bevel, or cylindrical for spur and helical gears", choices=_KINDS, aliases=("type", "gear type")
)
_PLACE_FIELDS = (
    Field("pinion location", "mm", None, "The middle of its face, from the left end of its shaft"),
    Field("gear location", "mm", None, "The middle of its face, from the left end of its shaft"),
    Field("mesh angle", "deg", None, "Where the mesh stands on the pinion's shaft; 180 if empty. Stage 1 has none"),
)
_APEX_FIELDS = tuple(
    Field(
        f"{member} apex", "", None, "left or right: the direction in which a bevel gear's cone points", choices=_SIDES
    )
    for member in ("pinion", "gear")
)
_OF_SERVICE = {field.label for field in (*LOAD_FIELDS, *SERVICE_FIELDS)} | {"application factor", "pinion rotation"}
_OF_TWO_PINIONS = {"pinion count", "pinion separation", "pinion 1 share"}
_BEVEL_DESIGN = tuple(
    field
    for field in bevel.DESIGN_FIELDS
    if field not in SHAFT_FIELDS and field.label not in _OF_SERVICE | _OF_TWO_PINIONS
)
_MODEL_LABELS = {PITTING: "pitting model", BENDING: "bending model"}
_BEVEL_RATING = tuple(
    replace(field, default=None, help="As for a drive, but iso 10300 if empty")
    if field.label in _MODEL_LABELS.values()
    else field
    for field in RATING_FIELDS
    if field.label not in _OF_SERVICE
)
FIELDS = {
    BEVEL: (_KIND, *_BEVEL_DESIGN, *_BEVEL_RATING, *_PLACE_FIELDS, *_APEX_FIELDS),
    CYLINDRICAL: (_KIND, *cylindrical.PAIR_FIELDS, *cylindrical.TOOTH_RATING_FIELDS, *_PLACE_FIELDS),
}
STAGE_FIELDS = tuple({field.label: field for field in (*FIELDS[CYLINDRICAL], *FIELDS[BEVEL])}.values())
_INDEXES = {kind: FieldIndex(fields) for kind, fields in FIELDS.items()}
_OF_A_DRIVE = FieldIndex((*bevel.DESIGN_FIELDS, *RATING_FIELDS))
_BEVEL_ALTERNATIVES = [group for group in bevel.ALTERNATIVES if _INDEXES[BEVEL].find(group[0])[0]]
_ALTERNATIVES = {
    BEVEL: (*_BEVEL_ALTERNATIVES, *RATING_ALTERNATIVES),
    CYLINDRICAL: cylindrical.PAIR_ALTERNATIVES,
}
_STEPPED = {BEVEL: bevel.STEPPED, CYLINDRICAL: cylindrical.STEPPED}
_STAGE_HEADER = re.compile(r"(?:stage\s*)?([0-9]+)(?:st|nd|rd|th|\.)?(?:\s*stage)?(?:\s*\(.*\))?", re.IGNORECASE)
_HEADER_FORM = 'stages needs a first row of "stage", 1, 2 and so on, with the labels under "stage"'
_MOST_ZEROL = 10.0
"""The spiral angle in degrees up to which curved teeth are called zerol."""


@dataclass(frozen=True, eq=False)
class StageColumn:
    """One stage's cells, as a block of ``label | value | unit``."""

    number: int
    kind: str
    grid: Grid

    @property
    def name(self) -> str:
        """Such as ``stage 2``."""
        return stage_name(self.number)

    @cached_property
    def inputs(self) -> list[Field]:
        """What a study may vary, under labels such as ``stage 2 face width``."""
        return [
            replace(one, label=f"{self.name} {one.label}", aliases=tuple(f"{self.name} {name}" for name in one.aliases))
            for one in (*FIELDS[self.kind], SIZE_FACTOR)
            if one is not _KIND and not one.text
        ]

    @property
    def stepped(self) -> list[str]:
        """Those of `inputs` that are whole numbers."""
        return [f"{self.name} {label}" for label in _STEPPED[self.kind]]

    def read(self, varied: Mapping[str, Any]) -> "ReadStage":
        """The stage, with those of the ``varied`` values that are its own."""
        prefix = f"{self.name} "
        own = {label.removeprefix(prefix): value for label, value in varied.items() if label.startswith(prefix)}
        factor, fields = own.pop(SIZE_FACTOR.label, None), FIELDS[self.kind]
        block = read_block(self.name, self.grid, fields, with_alternatives_blank(own, _ALTERNATIVES[self.kind]))
        teeth = _BEVEL_DESIGN if self.kind == BEVEL else cylindrical.PAIR_FIELDS
        return ReadStage(self, replace(block, values=sized(block.values, teeth, factor)))


@dataclass(frozen=True, eq=False)
class ReadStage:
    """A stage's values, and what they make."""

    column: StageColumn
    block: Block

    @property
    def is_bevel(self) -> bool:
        """Whether it has bevel gears."""
        return self.column.kind == BEVEL

    @property
    def _angle_label(self) -> str:
        return "spiral angle" if self.is_bevel else "helix angle"

    @property
    def is_inclined(self) -> bool:
        """Whether the teeth of every design are spiral or helical, so that they have a hand."""
        return bool(np.all(self.block[self._angle_label]))

    @cached_property
    def design(self) -> Any:
        """A bevel pair's design, as a drive's with one pinion and no load; or else the block itself."""
        if not self.is_bevel:
            return self.block
        refuse_alternatives(self.block.name, self.block.values, _BEVEL_ALTERNATIVES)
        values = dict.fromkeys(field.label for field in bevel.DESIGN_FIELDS) | {"pinion count": 1.0}
        values |= {field.label: self.block[field.label] for field in _BEVEL_DESIGN}
        return bevel.Design(values, tuple(field for field in self.block.defaulted if field in _BEVEL_DESIGN))

    @cached_property
    def link(self) -> Link:
        """The gears, and where they sit."""
        block, design = self.block, self.design
        with concerning(block.name):
            if self.column.number == 1 and block["mesh angle"] is not None:
                idle = "the first stage has no mesh angle, since the angles of shaft 1 count from its mesh: clear it"
                warn(np.asarray(block["mesh angle"]) % IN_LINE != 0, idle)
            self._check_kind()
            self._require_one_mesh()
            return Link(
                design.gears if self.is_bevel else cylindrical.pair_of(block),
                pinion_hand=block["pinion hand"],
                pinion_location=block["pinion location"],
                gear_location=block["gear location"],
                pinion_apex=block.values.get("pinion apex"),
                gear_apex=block.values.get("gear apex"),
                mesh_angle=IN_LINE if block["mesh angle"] is None else block["mesh angle"],
            )

    def _check_kind(self) -> None:
        """The word for the kind may say more than bevel or cylindrical, and the numbers must agree with it."""
        block, typed = self.block, read_text("kind", _kind_cell(self.column.grid))
        key, label = key_of(typed), self._angle_label
        angle, other = block[label], f'the kind is {typed.casefold()}, but "{label}" is {{}}'
        if key.startswith(("spur", "straight")):
            require(angle == 0, other, angle)
        if key.startswith("zerol"):
            require(angle <= _MOST_ZEROL, other, angle)
        if key.startswith("helical") and any(field.label == label for field in block.defaulted):
            raise MissingInput('the kind is helical, so it needs its "helix angle"')
        if key.startswith("mit"):
            teeth = block["pinion teeth"], block["gear teeth"]
            require(teeth[0] == teeth[1], f"the kind is {typed.casefold()}, but the teeth are {{}} and {{}}", *teeth)

    def _require_one_mesh(self) -> None:
        for label in ("pinion meshes", "gear meshes"):
            if (meshes := self.block.values.get(label)) is not None:
                split = f'"{label}" is {{}}, but a train is a chain. Idlers and a split of the power are not rated'
                require(np.logical_not(meshes > 1), split, meshes)

    def inputs(self, stage: Stage, service: Block, rotation: float | None) -> StageInputs:
        """The stage as the methods take it. ``rotation`` is its pinion's, if that is known."""
        values = self.block.values | {"application factor": service["application factor"]}
        if not self.is_bevel:
            rating = Block(self.block.name, values, self.block.defaulted)
            return StageInputs(stage, self.block, rating, {PITTING: ISO, BENDING: ISO})
        models = {kind: values[label] or ISO for kind, label in _MODEL_LABELS.items()}
        values |= {label: models[kind] for kind, label in _MODEL_LABELS.items()}
        rating = Block(self.block.name, values, tuple(one for one in self.block.defaulted if one in _BEVEL_RATING))
        design = self.design
        if models[PITTING] != CAPACITY:
            design = replace(
                design, defaulted=tuple(one for one in design.defaulted if one.label not in CAPACITY_LABELS)
            )
        if rotation is not None:
            design = replace(design, values=design.values | {"pinion rotation": self.link.rotation_from_back(rotation)})
        return StageInputs(stage, design, rating, models)


def read_stages(grid: Grid) -> list[StageColumn]:
    """The stages from the input to the output. A column that has only its number is left out."""
    while len(grid[0]) > 1 and all(row[0] is None for row in grid):
        grid = [row[1:] for row in grid]
    top = next((at for at, row in enumerate(grid) if _is_header(row)), None)
    if top is None:
        raise wrong_kind(_HEADER_FORM)
    numbers, unit_column = _read_header(grid, top)
    if not numbers:
        raise wrong_kind(_HEADER_FORM)
    for row in grid[:top]:
        _account_for_notes("above its header", row)
    columns: list[StageColumn] = []
    for number, at in enumerate(numbers, 1):
        rows: Grid = [[None, None, None] for _ in grid]  # The empty rows keep the numbers of the others.
        for place, row in enumerate(grid[top + 1 :], top + 1):
            if row[at] is not None and not is_struck_out(row[at]) and not _is_remark(row[0], row[at], number):
                rows[place] = [row[0], row[at], None if unit_column is None else row[unit_column]]
        if any(row[1] is not None for row in rows):
            if len(columns) + 1 < number:
                raise wrong_kind(f"stage {number} is filled in, but stage {len(columns) + 1} is empty: leave no gap")
            columns.append(_column(number, rows))
    if not columns:
        raise MissingInput("stages has no stage: fill in the column of stage 1")
    account.used("stages", "stage", "stages", float(len(columns)))
    return columns


def _is_header(row: list[Cell]) -> bool:
    """It starts with the word stage, or else its stages are headed by that word."""
    if isinstance(row[0], str) and set(words_of(row[0])) - {"no", "nr", "number"} == {"stage"}:
        return any(cell is not None for cell in row[1:])
    return any(isinstance(cell, str) and key_of(cell) == "stage1" for cell in row[1:])


def _is_remark(label: Cell, cell: Cell, number: int) -> bool:
    """Whether a cell repeats its column's header beside a heading, or says that there is no such stage."""
    if not isinstance(cell, str):
        return False
    if _is_kind(label):
        return key_of(cell) == "none"
    return key_of(cell) == f"stage{number}"


def _is_kind(label: Cell) -> bool:
    return isinstance(label, str) and _INDEXES[BEVEL].find(label)[0] is _KIND


def _read_header(grid: Grid, top: int) -> tuple[list[int], int | None]:
    """The columns of the stages, and that of the units."""
    numbers: list[int] = []
    unit_column = None
    for at, cell in enumerate(grid[top][1:], 1):
        if isinstance(cell, CellError):
            raise passed_through(cell, "the first row of stages")
        text = "" if cell is None else read_text("stages", cell)
        if found := _STAGE_HEADER.fullmatch(text):
            if int(found[1]) != len(numbers) + 1:
                raise wrong_kind(f"stages has stage {found[1]} where stage {len(numbers) + 1} must stand")
            numbers.append(at)
        elif key_of(text) in UNIT_HEADERS and unit_column is None:
            unit_column = at
        elif cell is None and any(row[at] is not None for row in grid[top + 1 :]):
            raise wrong_kind(f'column {at + 1} of stages has no header: type its stage\'s number, "unit" or "note"')
        else:
            _account_for_notes(f"in its column {shown(cell)}", [row[at] for row in grid[top + 1 :]])
    return numbers, unit_column


def _account_for_notes(place: str, cells: list[Cell]) -> None:
    for cell in cells:
        if isinstance(cell, float) or (isinstance(cell, str) and starts_with_number(cell) and len(cell.split()) < 3):
            cause = f"stages has {shown(cell)} {place}, which was not used: move it to its stage's column"
            account.unexplained("stages", shown(cell), cause)


def _kind_cell(rows: Grid) -> Cell:
    return next((row[1] for row in rows if _is_kind(row[0])), None)


def _column(number: int, rows: Grid) -> StageColumn:
    name, cell = stage_name(number), _kind_cell(rows)
    if cell is None:
        raise MissingInput(f'{name} needs its "kind": bevel or cylindrical')
    text = read_text(f"kind in {name}", cell)
    if not set(words_of(text)).isdisjoint(_NOT_RATED):
        rated = "it rates a chain of external bevel, spur and helical pairs"
        raise wrong_kind(f"the kind of {name} is {shown(text)}, which gearxl does not rate: {rated}")
    kind = look_up(f"kind in {name}", text, _KINDS)
    _refuse_misplaced(name, kind, [row[0] for row in rows if isinstance(row[0], str)])
    return StageColumn(number, kind, rows)


def _refuse_misplaced(name: str, kind: str, labels: list[str]) -> None:
    """Refuse labels that gearxl knows, but not for this stage. `read_block` refuses those that it does not know."""
    strange = [label for label in labels if _INDEXES[kind].find(label)[0] is None]
    other = CYLINDRICAL if kind == BEVEL else BEVEL
    if of_other := [shown(label) for label in strange if _INDEXES[other].find(label)[0]]:
        raise wrong_kind(f"{name} is {kind}, but it has {listed(of_other)}, which only a {other} stage takes: clear it")
    for label in strange:
        field = _OF_A_DRIVE.find(label)[0]
        if field is None:
            continue
        if field.label in _OF_TWO_PINIONS:
            cause = "a train has one pinion to a gear. A split of the power is not rated"
        elif field in SHAFT_FIELDS:
            cause = "a train takes its further loads from the table of shafts"
        else:
            cause = "the load, the rotation and the requirement belong in service"
        raise wrong_kind(f"{name} has {shown(label)}, but {cause}")
