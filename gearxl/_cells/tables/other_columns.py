"""The columns of a table that no field's name heads. Each gives units, is a field after all, or is not used."""

import re
from collections.abc import Callable, Mapping
from copy import copy
from dataclasses import replace
from functools import cached_property
from itertools import islice
from operator import itemgetter
from typing import Any

import numpy as np

from gearxl._cells import account, plausible, units
from gearxl._cells.fields import ANY_UNIT, Field, read_text
from gearxl._cells.labels import SIDES, UNIT_HEADERS, key_of, split_unit, words_of
from gearxl._cells.numbers import is_number, number_or_nan
from gearxl._cells.tables import vocabulary
from gearxl._cells.tables.headers import ColumnNames, Header, misspelt, set_unit, uncommented, vague_unit
from gearxl._cells.tables.remarks import Remarks
from gearxl._cells.values import Cell, CellError, Grid, shown, wrong_kind
from gearxl.core._guards import Array

_SAMPLE = 200
_MOST_OFFERED = 4
_NAME = re.compile(r"[^/^]*\d[^/^]*|.{7,}")
_NUMBER_OF = re.compile(r"\w (?:no|nr|number)$|^[ps] n$")
_STRESS_COMPONENT = re.compile(r"\b(?:s ?(?:2|[xyz]{1,2}|[1-3]{2})|sigma ?2)\b")


class OtherColumn:
    """A column's place, its header and its cells."""

    def __init__(self, position: int, header: Header, cells: list[Cell]) -> None:
        self.position, self.header, self.cells = position, header.cells[position], cells
        self.name, self.unit = split_unit(uncommented(self.header)) if isinstance(self.header, str) else ("", "")
        if not self.unit and isinstance(below := header.unit_row[position], str) and below not in "-–":
            self.unit = below
        self.words = words_of(self.name)
        self.is_reported = False
        self.sample: list[Cell] = list(islice((cell for cell in cells if cell is not None), _SAMPLE))

    @cached_property
    def numbers(self) -> Array:
        """The numbers among the first cells."""
        numbers = np.array([number_or_nan(cell) for cell in self.sample])
        return numbers[~np.isnan(numbers)]

    @property
    def title(self) -> str:
        """The column as messages name it."""
        return f"the unnamed column {self.position + 1}" if self.header is None else f"the column {shown(self.header)}"

    @property
    def texts(self) -> list[str]:
        """The different texts among the first cells."""
        return list(dict.fromkeys(cell for cell in self.sample if isinstance(cell, str)))

    @property
    def names_rows(self) -> bool:
        """Whether its header is that of names, dates or serial numbers."""
        is_named = not vocabulary.IDENTIFIERS.isdisjoint(self.words) or _NUMBER_OF.search(" ".join(self.words))
        return bool(is_named) or (len(self.words) == 1 and self.words[0] in vocabulary.NUMBERED)

    @property
    def names_a_quantity(self) -> bool:
        """Whether its header is that of a common quantity that no table takes as an optional column."""
        is_stress = _STRESS_COMPONENT.search(" ".join(self.words))
        return bool(is_stress) or not vocabulary.OTHER_QUANTITIES.isdisjoint(self.words)

    @property
    def multiplies(self) -> bool:
        """Whether its header is that of a factor or a count."""
        is_factor = any(word in vocabulary.MULTIPLIERS or word.endswith("faktor") for word in self.words)
        return is_factor and "safety" not in self.words and len(self.numbers) > 0

    @property
    def counts_rows(self) -> bool:
        """Whether it holds 1, 2, 3 and so on, or the same from 0."""
        numbers = self.numbers
        return 0 < len(numbers) == len(self.sample) and numbers[0] in (0, 1) and bool((np.diff(numbers) == 1).all())

    def could_be(self, field: Field, share: float = 0.5) -> bool:
        """Whether the cells would do for a field: its choices, or numbers of which this ``share`` is plausible."""
        if field.choices is not None:
            keys = {key_of(choice) for choice in field.choices}
            texts = [read_text("", cell) for cell in self.sample if not isinstance(cell, CellError) and cell != "-"]
            return bool(texts) and 2 * sum(key_of(text) in keys for text in texts) > len(texts)
        if field.text or not len(self.numbers):
            return False
        numbers = self.numbers
        if field.unit == ANY_UNIT and units.is_real_unit(self.unit):
            return any(units.are_alike(self.unit, unit) for unit in ("h", "rev", ""))
        if units.is_real_unit(self.unit):
            if not units.are_alike(self.unit, field.unit):
                return False
            numbers = units.convert("", numbers, self.unit, field.unit)
        elif field.span and field.span[1] <= 1 and share < 1:
            numbers = np.where(numbers > 1, numbers / 100, numbers)
        return bool((~plausible.is_outside(numbers, field.span)).mean() >= share)

    def is_wholly(self, field: Field, unit: str) -> bool:
        """Whether all cells are plausible numbers for a field, in this unit or the column's own, and are no index."""
        stated = copy(self)
        stated.unit = unit or self.unit
        is_index = self.counts_rows and len(self.sample) > 1
        return len(self.numbers) == len(self.sample) and stated.could_be(field, share=1) and not is_index

    def is_usual_for(self, field: Field) -> bool:
        """Whether the cells would do for a field, and most are of its usual size. A count is whole."""
        if not self.could_be(field) or (field.label == "count" and (self.numbers % 1).any()):
            return False
        if field.usual is None or units.is_real_unit(self.unit):
            return True
        return bool(((field.usual[0] <= self.numbers) & (self.numbers <= field.usual[1])).mean() > 0.5)


Objection = Callable[[OtherColumn, Mapping[str, Any]], str]
"""Given an unused column and the columns that were read: how to allow for it if it bears on them, or else nothing."""


def without_vague_names(rows: Grid, header: Header, names: ColumnNames) -> list[OtherColumn]:
    """The other columns. One with a vague alias of an absent field, and the numbers for it, moves into the header."""
    others = [OtherColumn(at, header, list(map(itemgetter(at), rows))) for at in header.extra]
    others = [column for column in others if column.sample or column.header is not None]
    for field in (field for field in names.fields if field not in header.positions):
        for column in others:
            unit = vague_unit(field, column.header)
            if unit is not None and column.is_wholly(field, unit):
                header.positions[field], header.units[field] = column.position, unit or column.unit
                others.remove(column)
                break
    return others


def take_unit_columns(
    name: str, others: list[OtherColumn], header: Header, names: ColumnNames, rows: list[int]
) -> dict[Field, list[str]]:
    """Give the fields the units of each column of units. The result has those that differ from row to row.

    A column serves the field that its header names. Otherwise it serves the field on its left, and each other one of
    that kind which has no unit and no nearer column of units.
    """
    sources = {column: found for column in others if (found := _fields_served(column, header, names)) is not None}
    by_row = {}
    for field, position in header.positions.items():
        serving = [column for column, fields in sources.items() if field in fields]
        if serving and field not in header.with_stated_unit:
            column = min(
                serving, key=lambda one: (len(sources[one]) > 1, one.position < position, abs(one.position - position))
            )
            given = _units_by_row(name, column, field, header, rows)
            if len(set(given)) == 1:
                set_unit(name, header, field, given[0])
            else:
                by_row[field] = given
            account.used(name, str(column.header or ""), f"the unit of {field.label}", given)
    for column, fields in sources.items():
        if fields:
            others.remove(column)
        elif column.position - 1 in header.number_positions and not units.counts_things(str(column.sample[0])):
            cause = f"{column.title} of {name} holds {shown(column.sample[0])}, which is no known unit of any column"
            account.unexplained(name, str(column.header or ""), f"{cause}: correct it, or remove the column")
            column.is_reported = True
    return by_row


def _fields_served(column: OtherColumn, header: Header, names: ColumnNames) -> list[Field] | None:
    """The fields whose units a column holds, or None if it is no column of units."""
    words = re.findall(r"[^\W_]+", column.name)
    real = _units_in(column, is_called_so=not UNIT_HEADERS.isdisjoint(map(key_of, words)))
    if not real:
        return None if real is None else []
    subject = " ".join(word for word in words if key_of(word) not in {*UNIT_HEADERS, "of", "for"})
    fields = {field: at == column.position - 1 for field, at in header.positions.items() if field.is_number}
    if named := names.find(subject)[0]:
        return [named] if named in fields else None
    fitting = [field for field, is_left in fields.items() if any(_fits(text, field, is_left) for text in real)]
    if subject:
        return [field for field in fitting if fields[field] or not field.words.isdisjoint(words_of(subject))] or None
    return [field for field in fitting if fields[field] or not header.units[field]] or fitting


def _units_in(column: OtherColumn, *, is_called_so: bool) -> list[str] | None:
    """The known units of a column that is headed "unit", or that has no header and holds nothing else."""
    if not is_called_so and column.header is not None:
        return None
    texts = {cell for cell in column.cells if isinstance(cell, str)}
    real = [text for text in islice(texts, _SAMPLE) if units.is_real_unit(text) or units.is_scaled(text)]
    if not is_called_so:
        return real if len(real) == len(texts - {"-"}) and not all(map(_is_mark, real)) else None
    # A unit can also be a machine, which has a name such as A or GB-2.
    names_machines = all(_is_mark(text) or units.is_unit(text) or _NAME.fullmatch(text) for text in texts)
    return None if names_machines and not real else real


def _is_mark(text: str) -> bool:
    """A capital letter, such as F or S, is more likely a mark than a unit."""
    return len(text) == 1 and text.isupper() and text != "N"


def _fits(text: str, field: Field, is_beside: bool) -> bool:
    if field.unit != ANY_UNIT:
        return (is_beside or bool(field.unit)) and units.are_alike(text, field.unit)
    return is_beside or units.are_alike(text, field.measures or "h")


def _units_by_row(name: str, column: OtherColumn, field: Field, header: Header, rows: list[int]) -> list[str]:
    given = [read_text(f"{column.title} of {name}", cell) if cell is not None else "" for cell in column.cells]
    stated = set(given) - {""}
    if "" in given and not header.units[field]:
        if all(units.are_equal(unit, field.unit) for unit in stated):
            return [field.unit] * len(given)
        where = f"{column.title} of {name} is empty in row {rows[given.index('')]}"
        raise wrong_kind(f"{where}, so the unit of {field.label} is in doubt: fill in every row")
    given = [unit or header.units[field] for unit in given]
    if header.units[field] and len(set(given)) > 1:
        for unit in stated:
            set_unit(name, header, field, unit)
    return given


def check(
    column: OtherColumn, header: Header, unnamed: list[Field], remarks: Remarks, rows: list[int], objection: str
) -> None:
    """Account for a column that is not used. ``unnamed`` are the fields that have no column, or an empty one."""
    name, typed = remarks.source, "" if column.header is None else str(column.header)
    first_word = column.words[0] if column.words else ""
    if first_word in vocabulary.UNUSED or (first_word in vocabulary.NOTES and len(column.numbers)):
        account.harmless(name, typed, f"{column.title} is marked as not to be read")
    elif column.position > header.last and any(map(is_number, column.cells)):
        # So it is when a paste splits rows at their decimal commas.
        at = list(map(is_number, column.cells)).index(True)
        where = f"row {rows[at]} of {name} has {shown(column.cells[at])} to the right of the last named column"
        account.unexplained(name, typed, f"{where}: check that its values stand under their names, or name the column")
    elif remedy := _remedy(column, header, unnamed, objection):
        dismissal = 'To dismiss it, start its header with "unused"'
        account.unexplained(name, typed, f"{column.title} of {name} was not used{remedy} {dismissal}")
    elif 2 * len(column.numbers) > len(column.sample):
        why = _why_harmless(column, header, False) or "holds numbers that can stand for no absent column"
        account.harmless(name, typed, f"{column.title} {why}")
    else:
        texts = [text for text in column.texts if not _is_mark(text)]
        sideless = remarks.sideless if SIDES.issuperset(map(key_of, texts)) else ()
        lenient = replace(remarks, absent=(), sideless=sideless, is_strict=False)
        lenient.judge(f"{column.title} of {name}", "; ".join(texts) + ";", "text", typed)


def _remedy(column: OtherColumn, header: Header, unnamed: list[Field], objection: str) -> str:
    """What to do about a column that may bear on the result, as the end of a sentence. It is empty for any other."""
    if (meant := misspelt(column.header, unnamed)) and (meant.text or column.could_be(meant, share=0.01)):
        return f'. Did you mean "{meant.label}"?'
    if objection:
        return f": {objection}."
    labels = {field.label for field in header.positions if field not in unnamed}
    needed = [field for field in unnamed if not field.spare and field.beside not in labels]
    by_name = [field for field in needed if not field.name_words.isdisjoint(column.words) and column.could_be(field)]
    if _why_harmless(column, header, bool(by_name)):
        return ""
    if by_name or column.names_a_quantity:
        suspects = by_name
    else:
        suspects = list(filter(column.is_usual_for, needed))
    if suspects:
        return f": if it holds the {_offered(column, suspects, unnamed)}, head it so."
    if column.multiplies:
        return ", and changes no other column: allow for it there."
    holds_units = len(column.texts) > 1 and not len(column.numbers) and all(map(_is_plainly_a_unit, column.texts))
    return ': if it holds units, head it "unit".' if holds_units else ""


def _offered(column: OtherColumn, suspects: list[Field], unnamed: list[Field]) -> str:
    """Timken's "C90 - Dynamic Radial Rating" has words of the capacity, but starts with a label of its own."""
    own = [field for field in unnamed if column.name.startswith(f"{field.label} ") and column.could_be(field)]
    labels = [f'"{field.label}"' for field in own or suspects]
    if len(labels) > _MOST_OFFERED:
        labels[_MOST_OFFERED:] = ["the like"]
    return " or ".join(labels)


def _is_plainly_a_unit(text: str) -> bool:
    return units.may_follow_a_number(text) and not _is_mark(text) and text.casefold() not in ("-", "1", "n/a", "none")


def _why_harmless(column: OtherColumn, header: Header, is_like_a_field: bool) -> str:
    if _is_index(column, is_like_a_field):
        return "numbers or names the rows"
    axes = {word for cell in header.cells if isinstance(cell, str) for word in words_of(cell)} & set("xyz")
    if len(axes) == 3 and not axes.isdisjoint(column.words):
        return "is one of a model's coordinates"
    return "holds only ones" if column.multiplies and (column.numbers == 1).all() else ""


def _is_index(column: OtherColumn, is_like_a_field: bool) -> bool:
    if len(column.numbers) and not (column.numbers % 1).any() and column.names_rows and not column.multiplies:
        return True
    is_long = len(column.sample) > 2
    if vocabulary.COUNTERS.issuperset(column.words):
        in_tens = is_long and np.array_equal(column.numbers, 10 * np.arange(1, len(column.sample) + 1))
        return in_tens or (column.counts_rows and (is_long or not is_like_a_field))
    return column.counts_rows and is_long and not is_like_a_field
