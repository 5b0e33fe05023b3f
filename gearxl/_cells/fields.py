"""The declaration of one labelled input: a row of a block or a column of a table."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any, Final

from gearxl._cells import units
from gearxl._cells.labels import SIDES, key_of, look_up, split_unit, words_of
from gearxl._cells.numbers import read_number
from gearxl._cells.plausible import Span, span_of
from gearxl._cells.values import Cell, CellError, passed_through, shown
from gearxl.core._wording import listed
from gearxl.core.errors import MissingInput

REQUIRED: Final[Any] = object()
ANY_UNIT: Final = "any"

YES_NO: Final = {"yes": True, "no": False, "y": True, "n": False, "true": True, "false": False, "1": True, "0": False}
_NOT_APPLICABLE = frozenset({"-", "--", "---", "–", "—", "n/a", "N/A"})


@dataclass(frozen=True, eq=False)
class Field:
    """A labelled input. It holds a number in ``unit``, unless it has ``choices`` or is free ``text``.

    ``default`` is `REQUIRED`, a value, or None for an input that may be absent or struck out with a dash. ``choices``
    maps each accepted spelling to its value. A table's column with the unit `ANY_UNIT` is read as it stands, whatever
    its header says, unless it ``measures`` one kind of quantity: then this is a unit of that kind, such as ``h``.
    ``plausible`` is the range, in ``unit``, outside which a number is likely to be a mistake.

    The rest is for tables. ``vague_aliases`` are headers that may also mean something else. They count only if the
    field has no other column, and the numbers are plausible and no index. One of a single letter counts only in its
    own case, since d is not D.

    An unknown column is suspected of being an absent field if its numbers lie in the field's ``usual`` range, or else
    its plausible one, but never of being a ``spare`` field, which other inputs supply or which cannot change a result.
    A table can do without the field ``beside`` a filled column of that label. There it is spare, and a column that
    cannot be read only gives a warning.
    """

    label: str
    unit: str = ""
    default: Any = REQUIRED
    help: str = ""
    aliases: tuple[str, ...] = ()
    choices: Mapping[str, Any] | None = None
    text: bool = False
    plausible: Span | None = None
    vague_aliases: tuple[str, ...] = ()
    usual: Span | None = None
    spare: bool = False
    beside: str = ""
    measures: str = ""

    @cached_property
    def span(self) -> Span | None:
        """The plausible range: the declared one, or else that of the unit."""
        return span_of(self.plausible, self.unit)

    @cached_property
    def fixed_unit(self) -> str:
        """The unit that numbers are converted to, if there is one."""
        return "" if self.unit == ANY_UNIT else self.unit

    @cached_property
    def is_number(self) -> bool:
        """Whether the field holds a number."""
        return self.choices is None and not self.text

    @property
    def description(self) -> str:
        """The help with the unit and the default, as the reference shows it."""
        return describe(self.help, self.fixed_unit, self.default) or "Required."

    @cached_property
    def name_words(self) -> frozenset[str]:
        """The words of the field's names."""
        return frozenset(words_of(" ".join((self.label, *self.aliases, *self.vague_aliases)))) - {"of"}

    @cached_property
    def words(self) -> frozenset[str]:
        """The words of the field's names and choices."""
        return self.name_words.union(words_of(" ".join(self.choices or ())))

    def is_vaguely(self, name: str) -> bool:
        """Whether a name is a vague alias, or a name with more of the field's own words, as in "static C0"."""
        if len(name) == 1:
            return name in self.vague_aliases
        known = {key_of(one) for one in (self.label, *self.aliases, *self.vague_aliases)}
        words = name.replace(",", " ").split()
        parts = [(words[:at], words[at:]) for at in range(len(words))]
        return any(
            key_of("".join(own)) in known and self.name_words.issuperset(words_of(" ".join(others)))
            for first, second in parts
            for own, others in ((first, second), (second, first))
        )

    def unit_from(self, text: str) -> str:
        """The unit or scale to read the field in, given the text that stands in a unit's place.

        Beside a word or a plain number, other text is a note, such as "teeth", and so is a symbol such as N or k.
        Where a number can be large, k and M are scales.
        """
        if not text or not self.is_number or self.unit == ANY_UNIT:
            return ""
        if self.unit:
            return text
        letter, is_large = text.strip("[]() "), not self.span or self.span[1] >= 1e6
        if len(letter) == 1 and letter.isalpha() and letter not in ("hsm" if is_large else "hs"):
            return {"k": "1e3", "K": "1e3", "M": "1e6"}.get(letter, "") if is_large else ""
        return text if units.is_unit(text) or units.is_scaled(text) else ""

    def read(self, name: str, cell: Cell, unit: str = "") -> Any:
        """A cell's value for this field. ``name`` says in messages where the cell stands."""
        if cell is None:
            if self.default is REQUIRED:
                hint = "" if self.is_number else " (a merged cell fills only its first row)"
                raise MissingInput(f"{name} is empty, but it is required{hint}", groups=[[self.label]])
            return self.default
        if self.default is None and not self.text and is_struck_out(cell):
            return None
        if self.is_number:
            return read_number(name, cell, self.fixed_unit, self.unit_from(unit), counts=not self.unit)
        text = read_text(name, cell)
        return text if self.choices is None else look_up(name, text, self.choices)


def lacking(what: str, groups: Sequence[Sequence[str]], why: str = "") -> MissingInput:
    """The refusal that names all missing inputs. Each group holds labels of which any one would do.

    >>> print(lacking("spectrum has no column", [["time"], ["torque", "power"]]))
    spectrum has no column "time", and no "torque" or "power", which are required
    """
    names = [listed((f'"{label}"' for label in group), "or") for group in groups]
    if all(len(group) == 1 for group in groups):
        names = [listed(names)]
    why = why or ("is required" if len(groups) == 1 else "are required")
    return MissingInput(f"{what} {', and no '.join(names)}, which {why}", groups=groups)


def is_struck_out(cell: Cell) -> bool:
    """Whether a cell holds a dash or the like, which says that its input does not apply."""
    return cell in _NOT_APPLICABLE


def aliases_in(text: str) -> tuple[str, ...]:
    """Aliases from one piece of text, in which commas part them."""
    return tuple(name.strip() for name in text.split(","))


def describe(help_text: str, unit: str, default: Any) -> str:
    """An input's help, unit and default in a line. A default of None or NaN has no value to show."""
    text = help_text
    if unit:
        text = f"{help_text} [{unit}]" if help_text else f"In {unit}"
    sentences = [text] if text else []
    if default is None or default != default:
        sentences.append("Optional")
    elif default is not REQUIRED:
        sentences.append(f"Default {default:g}" if isinstance(default, float) else f"Default {default}")
    return " ".join(f"{sentence}." for sentence in sentences)


def read_text(name: str, cell: Cell) -> str:
    """A cell that is not blank, as text."""
    if isinstance(cell, CellError):
        raise passed_through(cell, name)
    return cell if isinstance(cell, str) else shown(cell)


@lru_cache(maxsize=64)
def _by_key(fields: tuple[Field, ...]) -> dict[str, Field]:
    return {key_of(name): field for field in fields for name in (*field.aliases, field.label)}


class FieldIndex:
    """Finds a field by its label or an alias."""

    def __init__(self, fields: Iterable[Field]) -> None:
        self.fields = tuple(fields)
        self._by_key = _by_key(self.fields)

    def find(self, label: str) -> tuple[Field | None, str]:
        """The field that a label names, if any, and the unit in the label's brackets."""
        if field := self._by_key.get(key_of(label)):
            return field, ""
        bare, unit = split_unit(label)
        if key_of(unit) in SIDES and (field := self._by_key.get(key_of(unit + bare))):
            return field, ""
        return self._by_key.get(key_of(bare)), unit
