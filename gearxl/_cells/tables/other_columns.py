"""The columns of a table that no field's name heads. Each gives units, is a field after all, or is not used."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import islice
from operator import itemgetter
from typing import Any

import numpy as np

from gearxl._cells import account, plausible, units
from gearxl._cells.fields import ANY_UNIT, Field, is_struck_out, read_text
from gearxl._cells.labels import SIDES, UNIT_HEADERS, key_of, words_of
from gearxl._cells.numbers import is_number, number_or_nan
from gearxl._cells.tables import vocabulary
from gearxl._cells.tables.headers import (
    ColumnNames,
    Header,
    misspelt,
    name_and_unit,
    symbol_of,
    vague_unit,
)
from gearxl._cells.tables.remarks import Remarks, text_of
from gearxl._cells.values import Cell, Grid, shown, wrong_kind
from gearxl.core._guards import Array

_SAMPLE = 200
_MOST_OFFERED = 4
_SYMBOLS_OF_A_MAKER = 3
_ROUNDING = 0.02
_AXES = frozenset("xyz")
_WORD = re.compile(r"[^\W_]+")
_NAME = re.compile(r"[^/^]*\d[^/^]*|.{7,}")
_NUMBER_OF = re.compile(r"\w (?:no|nr|number)$|^[ps] n$")
_STRESS = re.compile(r"\b(?:s ?(?:2|[xyz]{1,2}|[1-3]{2})|sigma ?2)\b")


class OtherColumn:
    """A column's place, its header and its cells."""

    def __init__(self, position: int, header: Header, cells: list[Cell]) -> None:
        self.position, self.header, self.cells = position, header.cells[position], cells
        self.name, self.unit = name_and_unit(self.header)
        if not self.unit and isinstance(below := header.unit_row[position], str) and below not in "-–":
            self.unit = below
        self.words, self.symbol, self.typed = words_of(self.name), symbol_of(self.header), text_of([self.header])
        self.is_headed_unit = not UNIT_HEADERS.isdisjoint(map(key_of, _WORD.findall(self.name)))
        self.sample: list[Cell] = list(islice((cell for cell in cells if cell is not None), _SAMPLE))
        self.texts = list(dict.fromkeys(cell for cell in self.sample if isinstance(cell, str)))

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
    def names_rows(self) -> bool:
        """Whether its header is that of names, dates or serial numbers."""
        is_named = not vocabulary.IDENTIFIERS.isdisjoint(self.words) or _NUMBER_OF.search(" ".join(self.words))
        return bool(is_named) or (len(self.words) == 1 and self.words[0] in vocabulary.NUMBERED)

    @property
    def names_a_quantity(self) -> bool:
        """Whether its header is that of a common quantity that no table takes as an optional column."""
        return bool(vocabulary.OTHER_QUANTITIES.intersection(self.words) or _STRESS.search(" ".join(self.words)))

    @property
    def counts_rows(self) -> bool:
        """Whether it holds 1, 2, 3 and so on, or the same from 0."""
        numbers = self.numbers
        return 0 < len(numbers) == len(self.sample) and numbers[0] in (0, 1) and bool((np.diff(numbers) == 1).all())

    def share_fit_for(self, field: Field, unit: str = "") -> float:
        """The share of the cells that are a field's choices, or plausible numbers for it in this unit or their own."""
        unit, numbers = unit or self.unit, self.numbers
        if field.choices is not None:
            keys = {key_of(choice) for choice in field.choices}
            texts = [text_of([cell]) for cell in self.sample if cell != "-"]
            return sum(key_of(text) in keys for text in texts) / max(len(texts), 1)
        if field.text or not len(numbers):
            return 0
        if units.is_real_unit(unit):
            if field.unit == ANY_UNIT:
                return any(units.are_alike(unit, kind) for kind in ("h", "rev", ""))
            if not units.are_alike(unit, field.unit):
                return 0
            numbers = units.convert("", numbers, unit, field.unit)
        elif field.span and field.span[1] <= 1:
            numbers = np.where(numbers > 1, numbers / 100, numbers)
        return float((~plausible.is_outside(numbers, field.span)).mean())

    def is_usual_for(self, field: Field) -> bool:
        """Whether the cells would do for a field, and most are of its usual size. A count is whole."""
        if self.share_fit_for(field) < 0.5 or (field.label == "count" and (self.numbers % 1).any()):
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
        named = ((one, vague_unit(field, one.header)) for one in others)
        if fitting := [(one, unit) for one, unit in named if unit is not None and _is_wholly(one, field, unit)]:
            (first, unit), *later = fitting
            header.positions[field], header.units[field] = first.position, unit or first.unit
            header.twins |= {one.position: field for one, _ in later if one.symbol and one.symbol == first.symbol}
            others.remove(first)
    return others


def _is_wholly(column: OtherColumn, field: Field, unit: str) -> bool:
    is_index = column.counts_rows and len(column.sample) > 1
    filled = [cell for cell in column.sample if not is_struck_out(cell)]
    return len(column.numbers) == len(filled) and column.share_fit_for(field, unit) == 1 and not is_index


def take_unit_columns(
    name: str, others: list[OtherColumn], header: Header, names: ColumnNames, rows: list[int]
) -> dict[Field, list[str]]:
    """Give the fields the units of each column of units. The result has those that differ from row to row.

    A column serves the field that its header names. Otherwise it serves the field on its left, and each other one of
    that kind which has no unit and no nearer column of units.
    """
    sources = {column: _fields_served(column, header, names) for column in others}
    by_row = {}
    for field, position in header.positions.items():
        serving = [column for column, fields in sources.items() if field in fields]
        if serving and field not in header.with_stated_unit:
            column = min(
                serving, key=lambda one: (len(sources[one]) > 1, one.position < position, abs(one.position - position))
            )
            given = _units_by_row(name, column, field, header, rows)
            if len(set(given)) == 1 or header.units[field]:
                for unit in dict.fromkeys(given):
                    header.set_unit(name, field, unit)
            if len(set(given)) > 1:
                by_row[field] = given
            account.used(name, column.typed, f"the unit of {field.label}", given)
    others[:] = [column for column in others if not sources.get(column)]
    return by_row


def _fields_served(column: OtherColumn, header: Header, names: ColumnNames) -> list[Field]:
    """The fields whose units a column holds."""
    if column.header is not None and not column.is_headed_unit:
        return []
    texts = {cell for cell in column.cells if isinstance(cell, str)} - {"-"}
    real = [text for text in islice(texts, _SAMPLE) if units.is_real_unit(text) or units.is_scaled(text)]
    if not real or (column.header is None and (len(real) < len(texts) or all(map(_is_mark, real)))):
        return []
    subject = " ".join(word for word in _WORD.findall(column.name) if key_of(word) not in {*UNIT_HEADERS, "of", "for"})
    is_left = {field: at == column.position - 1 for field, at in header.positions.items() if field.is_number}
    if named := names.find(subject)[0]:
        return [named] if named in is_left else []
    fitting = [field for field in is_left if any(_fits(text, field, is_left[field]) for text in real)]
    if subject:
        return [field for field in fitting if is_left[field] or not field.words.isdisjoint(words_of(subject))]
    return [field for field in fitting if is_left[field] or not header.units[field]] or fitting


def _is_mark(text: str) -> bool:
    """A capital letter, such as F or S, is more likely a mark than a unit."""
    return len(text) == 1 and text.isupper() and text != "N"


def _fits(text: str, field: Field, is_beside: bool) -> bool:
    if field.unit != ANY_UNIT:
        return (is_beside or bool(field.unit)) and units.are_alike(text, field.unit)
    return is_beside or units.are_alike(text, field.measures or "h")


def _units_by_row(name: str, column: OtherColumn, field: Field, header: Header, rows: list[int]) -> list[str]:
    given = [read_text(f"{column.title} of {name}", cell) if cell is not None else "" for cell in column.cells]
    if "" in given and not header.units[field]:
        if all(units.are_equal(unit or field.unit, field.unit) for unit in set(given)):
            return [field.unit] * len(given)
        where = f"{column.title} of {name} is empty in row {rows[given.index('')]}"
        raise wrong_kind(f"{where}, so the unit of {field.label} is in doubt: fill in every row")
    return [unit or header.units[field] for unit in given]


def check_twin(name: str, column: OtherColumn, header: Header, names: ColumnNames, values: Array) -> None:
    """A name may stand twice for one quantity in two units, as a catalogue gives each load in N and in kgf."""
    field, numbers = header.twins[column.position], np.array([number_or_nan(cell) for cell in column.cells])
    unit = column.unit or vague_unit(field, column.header) or ""
    is_alike = field.fixed_unit and units.are_alike(unit, field.unit)
    if is_alike and np.allclose(units.convert("", numbers, unit, field.unit), values, _ROUNDING, equal_nan=True):
        account.harmless(name, column.typed, f"{column.title} holds the {field.label} once more")
    else:
        remedy = 'give each its unit if they hold the same, or start the header of one with "unused"'
        cause = f'the column "{field.label}" stands twice in {name}, last as {shown(column.header)}: {remedy}'
        account.unexplained(name, column.typed, cause, is_surely_wrong=names.find(column.header)[0] is field)


def explained_by_others(unused: list[OtherColumn], header: Header, fields: Sequence[Field]) -> list[OtherColumn]:
    """A model's x, y and z. In a table that knows a maker's symbols, several more symbols are the maker's too."""
    has_axes = _AXES.issubset(words_of(text_of(header.cells)))
    symbols = [column for column in unused if column.symbol and None not in column.cells]
    if len(symbols) >= _SYMBOLS_OF_A_MAKER and any(symbol_of(name) for one in fields for name in one.vague_aliases):
        return symbols
    return [column for column in unused if has_axes and not _AXES.isdisjoint(column.words)]


def account_for(column: OtherColumn, header: Header, remarks: Remarks, rows: list[int], remedy: str) -> None:
    """Account for an unused column. It is in doubt if there is a ``remedy`` for it."""
    name, word = remarks.source, "".join(column.words[:1])
    if word in vocabulary.UNUSED or (word in vocabulary.NOTES and len(column.numbers)):
        account.harmless(name, column.typed, f"{column.title} is marked as not to be read")
    elif column.position > header.last and any(map(is_number, column.cells)):
        # So it is when a paste splits rows at their decimal commas.
        number, cell = next(pair for pair in zip(rows, column.cells, strict=True) if is_number(pair[1]))
        cause = f"row {number} of {name} has {shown(cell)} to the right of the last named column"
        account.unexplained(name, "", f"{cause}: check that its values stand under their names, or name the column")
    elif remedy:
        dismissal = 'To dismiss it, start its header with "unused"'
        account.unexplained(name, column.typed, f"{column.title} of {name} was not used{remedy} {dismissal}")
    elif _may_hold_units(column, header):
        cause = f"{column.title} of {name} holds {shown(column.texts[0])}, which was not used as the unit of any column"
        account.unexplained(name, column.typed, f'{cause}: correct it and head it "unit", or remove the column')
    elif 2 * len(column.numbers) > len(column.sample):
        why = "numbers or names the rows" if _is_index(column, False) else "can stand for no absent column"
        account.harmless(name, column.typed, f"{column.title} {why}")
    else:
        texts = [text for text in column.texts if not _is_mark(text)]
        sideless = remarks.sideless if SIDES.issuperset(map(key_of, texts)) else ()
        lenient = replace(remarks, absent=(), sideless=sideless, is_strict=False)
        lenient.judge(f"{column.title} of {name}", "; ".join(texts) + ";", "text", column.typed)


def remedy_for_spoilt(column: OtherColumn, unnamed: list[Field]) -> str:
    """What to do about a column that has a field's vague alias, and in which only some cells do not suit it."""
    for field in unnamed:
        unit = vague_unit(field, column.header)
        if unit is not None and column.share_fit_for(field, unit) >= 0.5 and not _is_index(column, True):
            return f', as not all of its cells can be a "{field.label}": correct them, or head it so.'
    return ""


def remedy_for(column: OtherColumn, unnamed: list[Field], needed: list[Field], objection: str) -> str:
    """What to do about a column that could be one of the fields that lack a column, as the end of a sentence."""
    if (meant := misspelt(column.header, unnamed)) and (meant.text or column.share_fit_for(meant)):
        return f'. Did you mean "{meant.label}"?'
    if objection:
        return f": {objection}."
    suspects = [one for one in needed if one.name_words & set(column.words) and column.share_fit_for(one) >= 0.5]
    is_factor = _multiplies(column)
    if _is_index(column, bool(suspects)) or (is_factor and (column.numbers == 1).all()):
        return ""
    if not suspects and not column.names_a_quantity:
        suspects = list(filter(column.is_usual_for, needed))
    if labels := [f'"{field.label}"' for field in suspects]:
        offered = [*labels[:_MOST_OFFERED], "the like"] if len(labels) > _MOST_OFFERED else labels
        return f": if it holds the {' or '.join(offered)}, head it so."
    return ", and changes no other column: allow for it there." if is_factor else ""


def _may_hold_units(column: OtherColumn, header: Header) -> bool:
    """Several units may stand under any header. A column "unit" may also name machines, such as A or GB-2."""
    texts = [text for text in column.texts if not _is_mark(text) and text.casefold() not in ("-", "1", "n/a", "none")]
    is_beside = column.position - 1 in header.number_positions
    if is_beside and column.is_headed_unit:
        return any(units.is_real_unit(one) or not (_NAME.fullmatch(one) or units.counts_things(one)) for one in texts)
    is_enough = len(texts) > 1 or (len(texts) == 1 and is_beside and column.header is None)
    return is_enough and len(texts) == len(column.texts) and all(map(units.may_follow_a_number, texts))


def _multiplies(column: OtherColumn) -> bool:
    is_factor = any(word in vocabulary.MULTIPLIERS or word.endswith("faktor") for word in column.words)
    return is_factor and "safety" not in column.words and len(column.numbers) > 0


def _is_index(column: OtherColumn, is_like_a_field: bool) -> bool:
    if len(column.numbers) and not (column.numbers % 1).any() and column.names_rows and not _multiplies(column):
        return True
    is_long = len(column.sample) > 2
    if vocabulary.COUNTERS.issuperset(column.words):
        in_tens = is_long and np.array_equal(column.numbers, 10 * np.arange(1, len(column.sample) + 1))
        return in_tens or (column.counts_rows and (is_long or not is_like_a_field))
    return column.counts_rows and is_long and not is_like_a_field
