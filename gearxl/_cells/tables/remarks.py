"""Words beside the data: brackets, titles, headings and notes.

A remark is harmless unless it gives what an input lacks: a unit, a scale, a value or a shaft.
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from gearxl._cells import account, units
from gearxl._cells.fields import ANY_UNIT, Field, FieldIndex
from gearxl._cells.labels import CONTRASTS, SIDES, words_of
from gearxl._cells.scales import split_scale
from gearxl._cells.tables.headers import Header
from gearxl._cells.values import Cell, shown
from gearxl.core._guards import Array, warn

SEPARATORS = re.compile(r"[\s,;|]+")
LONGEST = 2000

_FILLERS = frozenset(
    """a an the of or and to for in no number nr value total optional required default assumed given see note
    dimensionless unitless ratio factor share fraction decimal parameter alpha beta gamma epsilon eta lambda kappa nu
    catalogue catalog drawing iso din agma""".split()
)
_SYMBOL = re.compile(r"[^\W\d_](?:_\w{1,3}|[A-Z0-9α-ω]{0,3})|(?!M)[A-Z][a-z]")
_TRANSFORMED = re.compile(
    r"\b(?:log|ln|lg|cum|accum|running|elapsed|sum|sigma|squared|variance|rel|cov|toler|median|charact|fractile)"
    r"|(?<![LB])(?<!\d)\d",
    re.IGNORECASE,
)
_BOUNDS = re.compile(r"[\d.]+ ?(?:or|to|-|–|…|\.\.\.?) ?[\d.]+")
_OF_A_SHAFT = re.compile(
    r"(?:\b(?:at|on|of|to)(?: the)? |[(\[]|[-–,:] )(\w+)\W*$|^(\w+);|^(motor|engine) |\b(pinion)\b"
    r"|\b(\w+)(?= (?:shaft|side|torque|speed|load|rpm|duty))"
)
_INPUT_SIDE = re.compile(r"\bhss\b|high.speed (?:shaft|side)|(?:antrieb|eingang)s(?:seite|welle)|ritzel|pignon")
_OUTPUT_SIDE = {"output", "gear", "wheel", "driven"}
_VIEWPOINT = re.compile(r"\bfrom (?:the |its )?(\w+)", re.IGNORECASE)
_QUANTITY = re.compile(r"\d\s*[^\W\d_][^\s,;]*")
_NO_TIME = re.compile(r"\b(?:km|kilomet|mile|cycle|rev|turn|rotation|umdr)", re.IGNORECASE)
_WORD = r"(?<![\w/])(?!in +\w)(?:1/)?[^\W\d_](?:[\w/²]|[-·*.](?=[^\W\d_]))*"
_IN_ITS_PLACE = re.compile(rf"([\[(]|\bin +)?({_WORD})([\])]|[ .;]+$)?")
_SURE_UNITS = re.compile(
    r"psi|ksi|[kg]?pa|inch|inches|lbf|kips?|(?:kn|dan|kgf)(?:.?m)?|n.?mm|lbf?/in|(?:m|in|rad)/s|lbf?.?(?:in|ft)|(?:in|ft).?lbf?",
    re.IGNORECASE,
)
_ABOUT_UNITS = re.compile(r"(?<!gear )(?<!drive )unit(?! \d)|einheit", re.IGNORECASE)
_INCH_SYSTEM = re.compile(r"imperial|english|customary|\bips\b|\bus\b", re.IGNORECASE)
_SCALE_WORDS = re.compile(
    r"(?<!\d )\b(?:thousands?|millions?|mio)\b|"
    r"(?:(?<![^\W\d])x|[×*]|\bin\b|\bby\b) ?(?:10(?:[ ,.]?00|\^|[³⁶])|1e[-+]?\d)",
    re.IGNORECASE,
)
_ABOUT_ALL = frozenset({"all", "value", "figure", "number", "scale", "scaled", "multiply", "multiplier"})
_BEFORE_A_NUMBER = re.compile(r"([^\W\d_][^=:;,]{0,80}?)(?:\s*[:=]\s*|\s+)[-+]?[.,]?[0-9]")


def text_of(row: Iterable[Cell]) -> str:
    """A row as one line."""
    return " ".join(cell if isinstance(cell, str) else shown(cell) for cell in row if cell is not None)


def check_bracket(source: str, place: str, field: Field, text: str) -> None:
    """Account for what stands in brackets after a label, where it is not a unit that the value is converted from."""
    if not text or field.text or field.unit_from(text):
        return
    if not _is_harmless_bracket(field, text.strip("[]() ")):
        remedy = "allow for it in the value if it matters, and remove it"
        if field.measures:
            remedy = f"give each row's own {field.label} in a unit such as {field.measures}, or as a share"
        account.unexplained(source, text, f"{place} has {shown(text)} in a unit's place, which was not used: {remedy}")


def _is_harmless_bracket(field: Field, text: str) -> bool:
    """A symbol, or words that the field's own names hold. In a column of any unit, whatever may be such a unit."""
    if field.unit == ANY_UNIT:
        unit = split_scale(text)[1]
        if units.is_unit(unit):
            return not field.measures or any(units.are_alike(unit, kind) for kind in (field.measures, ""))
        return not _TRANSFORMED.search(unit) and not (field.measures and _NO_TIME.search(unit))
    words = set(words_of(text)) - field.words - _FILLERS
    if not words.isdisjoint(CONTRASTS):
        return False
    if not field.is_number:
        return set(_VIEWPOINT.findall(text.casefold())) <= set(_VIEWPOINT.findall(field.help))
    return not words or units.counts_things(text) or bool(_SYMBOL.fullmatch(text) or _BOUNDS.fullmatch(text))


@dataclass(frozen=True)
class Remarks:
    """Judges the free text of the range ``source``.

    ``bare`` inputs have no unit of their own, ``absent`` ones took their defaults, and ``sideless`` ones are named
    without their shaft. With ``is_strict``, a unit that is plainly stated for a bare input is refused.
    """

    source: str
    bare: Sequence[Field]
    absent: Sequence[Field] = ()
    sideless: Sequence[Field] = ()
    is_strict: bool = False

    @classmethod
    def of_table(cls, name: str, header: Header, fields: Sequence[Field]) -> "Remarks":
        """The judge of a table's free text."""
        bare = [field for field, unit in header.units.items() if field.is_number and not unit]
        absent = [one for one in fields if one not in header.positions and not one.spare]
        of_shafts = {field: at for field, at in header.positions.items() if SIDES.intersection(words_of(field.label))}
        sideless = [field for field, at in of_shafts.items() if SIDES.isdisjoint(words_of(str(header.cells[at])))]
        return cls(name, bare, absent, sideless, is_strict=True)

    def check_lone_units(self, header: Header, columns: Mapping[str, Array]) -> None:
        """Another unit on a column of its kind puts a bare column in doubt, unless the two are of a size as read."""
        for field, (other, unit) in product(self.bare, header.units.items()):
            if unit and field.fixed_unit and field.unit == other.unit and units.is_other_unit(unit, field.unit):
                own, theirs = (np.nan_to_num(np.abs(columns[one.label])).max() for one in (field, other))
                is_settled = units.convert("", 1.0, unit, field.unit) >= 1000 and own > theirs / 3 > 0
                where = f'"{other.label}" in {self.source}'
                warn(not is_settled, f'{where} is in {unit}, but "{field.label}" has no unit: {field.unit} is used')

    def judge(self, place: str, text: str, kind: str, typed: str = "") -> None:
        """Account for one piece of text, which is of a harmless ``kind`` unless it says something of an input."""
        text = text[:LONGEST]
        typed = typed or text
        cause, is_stated = self._other_unit(text)
        if cause := cause or self._scale(text) or self._value(text) or self._other_side(text):
            account.unexplained(self.source, typed, f"{place} {cause}", is_surely_wrong=is_stated and self.is_strict)
        else:
            account.harmless(self.source, typed, f"{place} is {kind}")

    def _other_unit(self, text: str) -> tuple[str, bool]:
        fields = [field for field in self.bare if field.fixed_unit]
        # In a note, a number with its unit is a quantity of its own, and no word on how another is given.
        mentions = _units_named(text if self.is_strict else _QUANTITY.sub("", text)) if fields else {}
        # A solver's SI is in m and Pa. A drawing's is in mm, and there the plausible ranges tell.
        if self.is_strict and re.search(r"\bSI\b", text) and _ABOUT_UNITS.search(text) and "mm" not in text:
            mentions |= {"m": True, "Pa": True}
        agreeing = {field: word for word, field in product(mentions, fields) if units.are_equal(word, field.unit)}
        for word, field in product(mentions, fields):
            is_open = word not in agreeing.values() and (self.is_strict or field not in agreeing)
            if is_open and units.is_other_unit(word, field.unit):
                return (
                    f'mentions {word}, but "{field.label}" has no unit, and without one is read in {field.unit}: '
                    f'put its unit after its name, as in "{field.label} [{word}]" or "{field.label} [{field.unit}]"'
                ), mentions[word] and field not in agreeing
        return "", False

    def _scale(self, text: str) -> str:
        if not _SCALE_WORDS.search(text):
            return ""
        words = set(words_of(text))
        is_about_all = not words.isdisjoint(_ABOUT_ALL) or not split_scale(text)[1]
        for field in (field for field in self.bare if field.unit != ANY_UNIT):
            if is_about_all or any(len(word) > 2 and word in words for word in field.name_words):
                example = f"{field.label} [1e6 {field.unit}]" if field.unit else f"{field.label} [1e6]"
                return f'states a scale, which was not used: put it after the name, as in "{example}", or remove it'
        return ""

    def _value(self, text: str) -> str:
        for label in _BEFORE_A_NUMBER.findall(text) if self.absent else ():
            words, index = label.split(), FieldIndex(self.absent)
            for field in (index.find(" ".join(words[start:]))[0] for start in range(len(words))):
                if field and field.is_number and field.unit != ANY_UNIT:
                    return f'holds a value for "{field.label}" that was not read: give it a column, or remove it'
        return ""

    def _other_side(self, text: str) -> str:
        named = {word for found in _OF_A_SHAFT.findall(text.casefold()) for word in found}
        if _INPUT_SIDE.search(text.casefold()):
            named.add("input")
        for field in self.sideless:
            own = set(words_of(field.label))
            if others := (SIDES & named) - (_OUTPUT_SIDE if own & _OUTPUT_SIDE else own):
                cause = f'mentions the {min(others)}, but a column was read as "{field.label}"'
                return f"{cause}: name its shaft in its header"
        return ""


def _units_named(text: str) -> dict[str, bool]:
    """The units that stand in a unit's place, or that are no common words. Those that are plainly meant are True."""
    is_about_units, words = _ABOUT_UNITS.search(text), SEPARATORS.split(text.strip("#%!/; "))
    if all(map(units.is_unit, words)) and len(text.strip(";")) > 1:
        return dict.fromkeys(filter(units.is_real_unit, words), True)
    found = {"in": True, "psi": True} if is_about_units and _INCH_SYSTEM.search(text) else {}
    for before, word, after in _IN_ITS_PLACE.findall(f"{text}."):
        is_sure, is_placed = _SURE_UNITS.fullmatch(word), before and after and (word[1:] or word.islower())
        is_plain = is_about_units or (before in ("[", "(") and after[:1] in ("]", ")")) or (is_sure and "in" in before)
        if units.is_real_unit(word) and (is_plain or is_sure or is_placed):
            found[word] = bool(is_plain)
    return found
