"""What stands in a block beside its inputs: headings, and the notes and numbers to the right of the units."""

import math
import re
from dataclasses import replace
from typing import NamedTuple

from gearxl._cells import account, plausible, units
from gearxl._cells.fields import Field, FieldIndex
from gearxl._cells.labels import SIDES, UNIT_HEADERS, split_unit, words_of
from gearxl._cells.numbers import is_number, number_or_nan
from gearxl._cells.tables.remarks import Remarks, text_of
from gearxl._cells.tables.vocabulary import DISMISSALS
from gearxl._cells.values import Cell, shown

_MULTIPLIES = re.compile(
    r"[x×*/] ?[0-9][0-9.,]*|[0-9]+ ?[x×]|each|(?:per |/)(?:pinion|mesh|tooth|side|hour|h|day)", re.I
)

_ABOUT_A_VALUE = frozenset(words_of("min max minimum maximum lower upper limit tolerance default")) | DISMISSALS


class BlockRow(NamedTuple):
    """A block's row. ``rest`` holds all that follows the value."""

    number: int
    label: Cell
    value: Cell
    rest: list[Cell]
    unit: str = ""


def account_for_the_rest(name: str, lines: dict[Field, BlockRow], others: list[BlockRow], index: FieldIndex) -> None:
    """Account for the headings, and for all that stands to the right of the units."""
    given = {field: line for field, line in lines.items() if line.value is not None}
    bare = [field for field, line in given.items() if not line.unit and is_plain_number(line.value)]
    remarks = Remarks(name, [field for field in bare if field.is_number])
    for line in others:
        remarks.judge(f"row {line.number} of {name}", text_of([line.label, line.value, *line.rest]), "a heading")
        _check_heading(name, line, given, others, index)
    noted = {field: line for field, line in lines.items() if line.rest.count(None) + bool(line.unit) < len(line.rest)}
    for field, line in noted.items():
        _check_notes(replace(remarks, bare=[one for one in remarks.bare if one is field]), field, line)
    _check_numbers(name, [*noted.items(), *((None, line) for line in others if not line.value)], others)


def _check_heading(
    name: str, heading: BlockRow, given: dict[Field, BlockRow], others: list[BlockRow], index: FieldIndex
) -> None:
    """Under the heading Pinion, a roughness may be meant for the pinion alone."""
    words = set(words_of(text_of([heading.label if heading.value is None else heading.value])))
    if len(SIDES & words) != 1 or not words <= SIDES | {"flank", "shaft", "side", "material", "only"}:
        return
    (side,) = SIDES & words
    end = min((line.number for line in others if line.number > heading.number), default=math.inf)
    for field, line in given.items():
        other = index.find(f"{side} {split_unit(str(line.label))[0]}")[0]
        if heading.number < line.number < end and other and other is not field and other not in given:
            cause = f'{shown(line.label)} in {name} is under the heading {side}, but was read as "{field.label}"'
            account.unexplained(name, str(line.label), f'{cause}: label it "{other.label}", or change the heading')


def _check_numbers(name: str, rows: list[tuple[Field | None, BlockRow]], others: list[BlockRow]) -> None:
    """A number to the right of the values is harmless if its row or its column's header says what it is."""
    headers = {at: text_of([cell]) for line in others if line.value is not None for at, cell in enumerate(line.rest)}
    for at in range(len(rows[0][1].rest) if rows else 0):
        strays = [line for field, line in rows if is_plain_number(line.rest[at]) and _is_stray(field, line, at)]
        words = set(words_of(headers.get(at, "")))
        # Next to the values, or with numbers for several inputs, a column may be a variant or the other gear's.
        is_aside = not words.isdisjoint(_ABOUT_A_VALUE) or (bool(words) and at > 0 and len(strays) == 1)
        if strays and not (is_aside and words.isdisjoint({"value", *SIDES, *UNIT_HEADERS})):
            typed = shown(strays[0].rest[at])
            cause = f"row {strays[0].number} of {name} has {typed} to the right of the values, which was not used"
            remedy = 'give it a row and a label, put a word before it, or head its column "unused"'
            account.unexplained(name, typed, f"{cause}: {remedy}")


def _is_stray(field: Field | None, line: BlockRow, at: int) -> bool:
    """Whether a number follows no word, and is neither a date nor the row's own value."""
    before, cell, after = [None, *line.rest, None][at : at + 3]
    number, value = number_or_nan(cell), number_or_nan(line.value)
    is_named = isinstance(before, str) and not is_number(before) and not (at == 1 and units.may_follow_a_number(before))
    if is_named or (plausible.is_date(number) and not 1e4 < value < 2e5):
        return False
    own = (line.unit or field.fixed_unit) if field else ""
    if isinstance(after, str) and units.is_real_unit(after) and units.are_alike(after, own):
        number = units.convert("", number, after, own)
    says_no_unit = field is not None and at == 0 and cell == 1 and not field.unit
    return not says_no_unit and not math.isclose(number, value, rel_tol=0.01)


def _check_notes(remarks: Remarks, field: Field, line: BlockRow) -> None:
    """A value without a unit is in the standard one, which a unit or a scale among its notes puts in doubt."""
    name, place = remarks.source, f"{field.label} in {remarks.source}"
    for note in (cell for cell in line.rest if isinstance(cell, str) and cell != line.unit):
        is_unit = (units.is_real_unit(note) and (field.unit or units.is_percent(note))) or units.is_scaled(note)
        is_lost = remarks.bare and is_unit and not is_plain_number(note) and units.is_other_unit(note, field.fixed_unit)
        if is_lost or (line.value is not None and field.is_number and _MULTIPLIES.fullmatch(note)):
            cause = f"{place} has {shown(note)} further along its row, which was not used"
            remedy = "put a unit next to the value, or allow for the note in the value and reword it"
            account.unexplained(name, note, f"{cause}: {remedy}", is_surely_wrong=bool(is_lost and field.unit))
        else:
            remarks.judge(f"the note on {place}", note, "no input")


def is_plain_number(cell: Cell) -> bool:
    """Whether a cell is a number with no unit. The text 1 says that there is none."""
    if isinstance(cell, str):
        return cell != "1" and re.fullmatch(r"[-+.,\d]*\d", cell) is not None
    return isinstance(cell, float)
