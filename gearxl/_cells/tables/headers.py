"""A table's header: which row it is, which column holds which field, and in what unit."""

import re
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property, lru_cache
from itertools import accumulate

from gearxl._cells import units
from gearxl._cells.fields import ANY_UNIT, REQUIRED, Field, FieldIndex, lacking
from gearxl._cells.labels import SIDES, key_of, nearest, split_unit, words_of
from gearxl._cells.numbers import is_number, starts_with_number
from gearxl._cells.scales import may_be_a_name, split_scale
from gearxl._cells.values import Cell, CellError, Grid, is_blank, passed_through, shown, wrong_kind

SEARCH_ROWS = 1000
COMMENT_MARK = re.compile(r"\s*(?:#+|%+|!+|//+|`{3,}|~{3,})[ \t]*")
IGNORED = Field("ignore", text=True)
"""What a column is renamed to in order to leave it out."""

Row = tuple[int, list[Cell]]
"""A row's number in its range, and its cells."""

_LONGEST_NAME = 120
_SYMBOL = re.compile(r"([A-Za-z]\d*(?:o?r|[a-z])?\d*)(?: - [A-Za-z]{3}.*)?")
_BRACES = str.maketrans("{}", "[]")
_BEFORE_UNIT = re.compile(r"\s+in\s+|\s*[,/:{<]\s*|[\s_]+")


def uncommented(text: str) -> str:
    """Text less the mark that makes it a comment."""
    match = COMMENT_MARK.match(text)
    return text[match.end() :] if match else text


def _partings(text: str) -> Iterator[tuple[str, str]]:
    """Each way to part a header without brackets into a name and a unit."""
    for gap in _BEFORE_UNIT.finditer(text):
        yield text[: gap.start()], re.sub("_per_| per |_", "/", text[gap.end() :].rstrip("}>"))


def _takes(field: Field, unit: str) -> bool:
    """Whether words without brackets are a field's unit. The kind must fit, since even "min s3" spells a unit."""
    if units.is_scaled(unit):
        fits = field.unit == ANY_UNIT or units.are_alike(unit, field.unit) or not split_scale(unit)[1]
        return fits and field.is_number and not (field.fixed_unit and may_be_a_name(unit))
    if not field.unit or not units.is_real_unit(unit):
        return False
    return " " not in unit if field.unit == ANY_UNIT else units.are_alike(unit, field.unit)


class ColumnNames:
    """Finds the field that a header cell names. ``renamed`` maps other headers to a label, with or without a unit."""

    def __init__(self, fields: Sequence[Field], renamed: Mapping[str, str] | None = None) -> None:
        self.fields, self._index = tuple(fields), FieldIndex(fields)
        self._renamed = {key_of(header): label for header, label in (renamed or {}).items()}
        self._taken = {self._index.find(label)[0] for label in self._renamed.values()}
        self.with_stated_unit = {field for field, unit in map(self._index.find, self._renamed.values()) if unit}
        self._find_text = lru_cache(maxsize=1024)(self._find_anew)

    def find(self, cell: Cell) -> tuple[Field | None, str]:
        """The field and unit of ``torque [N·m]``, or of ``torque, N·m``, ``torque in Nm`` or ``torque_Nm``."""
        return self._find_text(cell) if isinstance(cell, str) and len(cell) <= _LONGEST_NAME else (None, "")

    def _find_anew(self, cell: str) -> tuple[Field | None, str]:
        if not any(map(str.isalpha, cell)):
            return None, ""
        text = uncommented(cell)
        for name, unit in ((text, ""), split_unit(text)):
            if found := self._named(name, unit):
                return found
        for name, unit in _partings(text):
            found = self._named(name, unit)
            if found and _takes(found[0], unit):
                return found
        scale, rest = split_scale(text)
        found = self._named(rest, f"{scale:.0e}") if scale != 1 else None
        return found if found and not (found[0].fixed_unit and may_be_a_name(text)) else (None, "")

    @cached_property
    def _keys(self) -> list[str]:
        return sorted({*self._renamed, *(key_of(name) for one in self.fields for name in (*one.aliases, one.label))})

    def may_start(self, word: str) -> bool:
        """Whether a column's name could start with this word. It is far quicker to ask than to `find` each run."""
        key = key_of(uncommented(word))
        following = self._keys[(at := bisect_left(self._keys, key)) : at + 1]
        return any(name.startswith(key) for name in following) or self.find(word.rstrip(",:/"))[0] is not None

    def _named(self, name: str, unit: str) -> tuple[Field, str] | None:
        if (label := self._renamed.get(key_of(name))) is not None:
            found, stated = self._index.find(label)
            return found or IGNORED, stated or unit or split_unit(name)[1]
        found, inner = self._index.find(name)
        return (found, unit) if found and not inner and found not in self._taken else None

    def count(self, row: Iterable[Cell]) -> int:
        """How many fields a row names."""
        return len({self.find(cell)[0] for cell in row} - {None, IGNORED})


class Header:
    """The names of some ``rows``, which start in the row ``top`` of their range, counted from 0."""

    def __init__(self, cells: list[Cell], top: int, rows: Grid) -> None:
        self.cells, self.top, self.height, self.rows = cells, top, len(rows), rows
        self.positions: dict[Field, int] = {}
        self.units: dict[Field, str] = {}
        self.extra: list[int] = []
        self.twins: dict[int, Field] = {}
        self.with_stated_unit: set[Field | None] = set()
        self.unit_row: list[Cell] = [None] * len(cells)

    @property
    def last(self) -> int:
        """The last column that has a name."""
        return max(at for at, cell in enumerate(self.cells) if cell is not None)

    @property
    def number_positions(self) -> list[int]:
        """The columns of the fields that hold numbers."""
        return [at for field, at in self.positions.items() if field.is_number]

    @cached_property
    def _doubled(self) -> list[int]:
        return [at for at, cell in enumerate(self.cells) if self.cells.count(cell) > 1 and symbol_of(cell)]

    def is_unit_row(self, row: list[Cell]) -> bool:
        """Whether a row holds units in place of numbers. A 1 there says that a column has no unit."""
        cells = [row[at] for at in {*self.number_positions, *self._doubled}]
        texts = [_in_place_of_a_unit(cell) for cell in cells if cell not in (None, 1.0, "1")]
        are_words = all(text and (_is_unit(text) or not starts_with_number(text)) for text in texts)
        return are_words and any(_is_unit(text) or text in ("-", "–") or re.match(r"[\[(]\D", text) for text in texts)

    def add_units(self, name: str, row: list[Cell], *, is_of_units: bool = True) -> None:
        """Take all units of a row of units. Any row's merged cell may state that of symbols which stand twice."""
        if is_of_units:
            self.rows, self.unit_row = [*self.rows, row], list(row)
        for at, text in enumerate(_spread(row)):
            if at in self._doubled and units.is_real_unit(unit := name_and_unit(text)[1] or text):
                self.unit_row[at] = unit
        for field, at in self.positions.items():
            if field.is_number and (unit := _in_place_of_a_unit(self.unit_row[at])):
                self.set_unit(name, field, unit)

    def set_unit(self, name: str, field: Field, unit: str) -> None:
        """Give a column a unit from outside its header cell. One that contradicts the header's is refused.

        The unit that a user states for a renamed column beats all that the table says.
        """
        old = self.units[field]
        if field in self.with_stated_unit or (old and units.is_unit(unit) and not units.is_real_unit(unit)):
            return
        is_checked = field.unit != ANY_UNIT or (units.is_real_unit(old) and units.is_real_unit(unit))
        if old and is_checked and not units.are_equal(old, unit):
            both = f"{shown(old)} and {shown(unit)}"
            raise wrong_kind(f'the column "{field.label}" in {name} has two units, {both}: remove one')
        self.units[field] = old or unit


def _in_place_of_a_unit(cell: Cell) -> str:
    return (uncommented(cell) or cell) if isinstance(cell, str) else ""


def _is_unit(text: str) -> bool:
    """Whether text is a unit or a scale. Where it could as well be a value, such as 1000 N, it is one."""
    is_value = is_number(text) or (starts_with_number(text) and "^" not in text and text.isascii())
    return units.is_real_unit(text) or (units.is_scaled(text) and not is_value)


def find_header(grid: Grid, names: ColumnNames) -> Header | None:
    """The row that names the most fields, joined with a neighbour if names run over two rows.

    Of rows that name as many, the nearest above the data wins, since a comment can list the columns too.
    """
    top, most, data_rows = 0, 0, 0
    for at, row in enumerate(grid[:SEARCH_ROWS]):
        count, is_data = names.count(row), any(map(is_number, row))
        if count > most or (count == most > 0 and not data_rows and not is_data):
            top, most, data_rows = at, count, 0
        elif is_data:
            data_rows += 1
            if most > 1 and data_rows > 20:
                break
    header = Header(grid[top], top, [grid[top]]) if most else None
    for upper in range(max(top - 1, 0), min(top + 1 if most else SEARCH_ROWS, len(grid) - 1)):
        if not any(map(is_number, grid[upper + 1])):
            cells = _joined(grid[upper], grid[upper + 1], names)
            gain = names.count(cells) - max(most, names.count(grid[upper]), names.count(grid[upper + 1]))
            if gain > 0 or (gain == 0 and header and _renames(cells, header, grid[upper], names)):
                header, most = Header(cells, upper, grid[upper : upper + 2]), names.count(cells)
    return header


def _spread(row: list[Cell]) -> list[str]:
    """Each name of a row, also over the empty cells to its right, as in a merged cell."""
    cells: Iterator[Cell] = accumulate(row, lambda left, own: left if own is None else own)
    return [cell if isinstance(cell, str) else "" for cell in cells]


def groups_of(upper: list[Cell], lower: list[Cell]) -> list[str]:
    """The name that spans each column. A title, alone at the left, spans none."""
    first = next((at for at, cell in enumerate(lower) if cell is not None), 0)
    is_title = is_blank(upper[first + 1 :]) or next(filter(None, _spread(upper)), "").endswith(":")
    return [""] * len(upper) if is_title else _spread(upper)


def _renames(cells: list[Cell], header: Header, upper: list[Cell], names: ColumnNames) -> bool:
    """Whether a second row makes a known name another, as input does to torque."""
    changed = [(names.find(old)[0], names.find(new)[0]) for old, new in zip(header.cells, cells, strict=True)]
    is_spanned = header.height == 1 and any(groups_of(upper, cells))
    return is_spanned and any(old and new and old is not new for old, new in changed)


def _joined(upper: list[Cell], lower: list[Cell], names: ColumnNames) -> list[Cell]:
    """Two rows as one."""
    cells = []
    for group, above, below in zip(_spread(upper), upper, lower, strict=True):
        options: list[Cell] = [above if below is None else below]
        if group and isinstance(below, str):
            (first, first_unit), (second, second_unit) = split_unit(group), split_unit(below)
            unit = f" [{second_unit or first_unit}]" if second_unit or first_unit else ""
            sides = [f"{word} {second}{unit}" for word in words_of(first) if word in SIDES]
            options = [f"{first} {second}{unit}", f"{second} {first}{unit}", *(sides if len(sides) == 1 else []), below]
        cells.append(next((option for option in options if names.find(option)[0]), options[-1]))
    return cells


def vague_unit(field: Field, cell: Cell) -> str | None:
    """The unit of a header that is a vague alias of the field, as ``Cr kN`` or ``d - Bore``, or else None."""
    text, (name, unit) = uncommented(str(cell)), name_and_unit(cell)
    if " - " in name and (symbol := symbol_of(cell)):
        is_known = symbol in (field.label, *field.vague_aliases) or (len(symbol) > 1 and symbol in field.aliases)
        return unit if is_known else None
    if field.is_vaguely(name):
        return unit
    return next((unit for name, unit in _partings(text) if _takes(field, unit) and field.is_vaguely(name)), None)


@lru_cache(maxsize=4096)
def name_and_unit(cell: Cell) -> tuple[str, str]:
    """The unit may stand in braces too. After a symbol's meaning, words in brackets belong to that meaning."""
    name, unit = split_unit(uncommented(cell).translate(_BRACES)) if isinstance(cell, str) else ("", "")
    is_meaning = " - " in name and _SYMBOL.fullmatch(name) and " " in unit and not units.may_follow_a_number(unit)
    return name, "" if is_meaning else unit


@lru_cache(maxsize=4096)
def symbol_of(cell: Cell) -> str:
    """The symbol that heads a column, alone or before its meaning, as in ``Ca90 [N]`` and ``K - Factor``."""
    return match[1] if (match := _SYMBOL.fullmatch(name_and_unit(cell)[0])) else ""


def _yields(field: Field, unit: str, letter: str, cells: list[Cell], names: ColumnNames) -> bool:
    """Whether a letter means something else here: x beside "face position", C beside Cr, or C [mm]."""
    words = [cell for cell in cells if len(symbol_of(cell)) != 1]
    spelled_out = {names.find(cell)[0] for cell in words}
    if field in spelled_out or (field.fixed_unit and units.is_real_unit(unit) and not _takes(field, unit)):
        return True
    if letter == "z":
        letters = {symbol_of(cell).casefold() for cell in cells}
        return any(axis not in letters or names.find(axis)[0] in spelled_out for axis in "xy")
    longer = [key for key in map(key_of, field.vague_aliases) if key.startswith(letter) and key != letter]
    return any(key in key_of(str(cell)) and vague_unit(field, cell) is not None for key in longer for cell in words)


def misspelt(cell: Cell, fields: Iterable[Field]) -> Field | None:
    """The field of whose label or alias a header cell is a near spelling."""
    spellings = {text: field for field in fields for text in (*field.aliases, field.label) if len(text) > 4}
    match = nearest(split_unit(cell)[0], spellings) if isinstance(cell, str) else None
    return spellings[match] if match else None


def read_header(name: str, header: Header, names: ColumnNames) -> None:
    """Fill in each field's position and unit. A misspelt or missing column is refused."""
    for position, cell in enumerate(header.cells):
        if isinstance(cell, CellError):
            raise passed_through(cell, f"the header of {name}")
        found, unit = names.find(cell)
        letter = symbol_of(cell).casefold()
        if found and len(letter) == 1 and _yields(found, unit, letter, header.cells, names):
            found = None
        if found in header.positions:
            header.twins[position], found = found, None
        if found is None:
            header.extra.append(position)
        elif found is not IGNORED:
            header.positions[found], header.units[found] = position, unit
    header.with_stated_unit = names.with_stated_unit
    _settle_absent(name, header, names)


def _settle_absent(name: str, header: Header, names: ColumnNames) -> None:
    for field in (one for one in names.fields if one.default is REQUIRED and one not in header.positions):
        vague = {at: unit for at in header.extra if (unit := vague_unit(field, header.cells[at])) is not None}
        if len(vague) == 1:
            header.positions[field], header.units[field] = vague.popitem()
            header.extra.remove(header.positions[field])
    absent = [field for field in names.fields if field not in header.positions]
    for cell in (header.cells[position] for position in header.extra):
        # Of any other field, a near spelling may be a column of its own, and it gives a warning at most.
        if (meant := misspelt(cell, absent)) and meant.default is not None:
            raise wrong_kind(f'the column {shown(cell)} in {name} is not known. Did you mean "{meant.label}"?')
    if missing := [[field.label] for field in absent if field.default is REQUIRED]:
        raise lacking(f"{name} has no column", missing)


def follow_units(header: Header, names: ColumnNames) -> None:
    """A column in any unit is another field if its unit names that field, as in duration [revolutions]."""
    for field, unit in list(header.units.items()):
        scale, rest = split_scale(unit)
        if field.unit != ANY_UNIT or field.default is REQUIRED or not (rest := rest.strip("[]() ")):
            continue
        named = (one for one in names.fields if units.are_synonyms(one.label, rest))
        other = next(named, None) or (names.find(rest)[0] if field.measures and not units.is_unit(rest) else None)
        if other and other.is_number and not other.fixed_unit and other not in header.positions:
            header.positions[other] = header.positions.pop(field)
            header.units[other] = f"{scale:.0e}" if scale != 1 else ""
            del header.units[field]
