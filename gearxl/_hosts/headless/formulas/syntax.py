"""The formulas of a workbook file as trees.

The engine's own parser cannot serve here: formulas must be rewritten before the engine sees them.
"""

import re
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from gearxl._xlsx.addresses import LAST_COLUMN, LAST_ROW, Area, column_number

LONGEST_FORMULA = 8192
DEEPEST_NESTING = 200


class Uncalculable(Exception):
    """A formula that cannot be calculated here. The message gives the cause."""


class Literal(NamedTuple):
    """A number, text, logical value, error or array constant, as written. An omitted argument is empty."""

    text: str


class Reference(NamedTuple):
    """Cells as written. ``moves`` says which edges of the area have no ``$``."""

    sheet: str
    area: Area
    moves: tuple[bool, ...]


class Name(NamedTuple):
    """A defined name or a table, with the table's ``[selector]``."""

    sheet: str
    name: str
    selector: str | None = None


class Range(NamedTuple):
    """Cells of the sheet with this index: what references and names resolve to."""

    sheet: int
    area: Area


class Call(NamedTuple):
    name: str
    arguments: tuple["Node", ...]


class Operation(NamedTuple):
    """An operator with one operand or two."""

    operator: str
    operands: tuple["Node", ...]


Node: TypeAlias = Literal | Reference | Name | Range | Call | Operation

OMITTED = Literal("")
AS_ARRAY = "{"
"""An operator that makes its operand an array formula, as Excel does with what a name stands for."""

_CELL = r"\$?[A-Za-z]{1,3}\$?[0-9]{1,7}"
_TEXT = r'"(?:[^"]|"")*+"'
# A letter, a digit, any of _.\? or anything beyond ASCII. Listing what it is not compiles far faster.
_WORD = r"[^\x00-\-/:->@\[\]^`{-\x7f]"
_SELECTOR = r"\[(?:'.|[^][']|\[(?:'.|[^]['])*+\])*+\]"
_TOKEN = re.compile(
    rf"""(?P<space>\s*+)(?:
      (?P<operator><[>=]?|>=?|[-+*/^&=%:,()@])
    | (?P<sheet>'(?:[^']|'')++'!|(?:\[[^]]*+\])?+(?:(?!{_CELL}:){_WORD}++:)?{_WORD}*+!)?
      (?: (?P<call>{_WORD}++)\(
        | (?P<area>{_CELL}(?::{_CELL})?|\$?[A-Za-z]{{1,3}}:\$?[A-Za-z]{{1,3}}|\$?[0-9]{{1,7}}:\$?[0-9]{{1,7}})
          (?!{_WORD}|[(\[!])
        | (?P<literal>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[Ee][-+]?[0-9]+)?|{_TEXT}|\{{(?:{_TEXT}|[-+\w\s.,;\#/!?])++\}}
          |(?i:\#(?:N/A|GETTING_DATA|[A-Z/0]+[!?])))
        | (?P<name>{_WORD}++(?:{_SELECTOR})?|{_SELECTOR}) )
    | (?P<other>.) )""",
    re.VERBOSE | re.DOTALL,
)
_CORNER = r"(\$?)([A-Za-z]*)(\$?)([0-9]*)"
_CORNERS = re.compile(f"{_CORNER}(?::{_CORNER})?")
_FUNCTION_PREFIX = re.compile(r"(?:_XLFN\.|_XLWS\.|_XLL\.|_XLUDF\.)+")
_ADD_IN = re.compile(r"\[\d+\]|\.xl(?:am?|l|s[mb]?)\]?$", re.IGNORECASE)
_BINDING = {"=": 1, "<>": 1, "<": 1, ">": 1, "<=": 1, ">=": 1, "&": 2, "+": 3, "-": 3, "*": 4, "/": 4, "^": 5}
_BINDING |= {"%": 6, " ": 9, ":": 10, "#": 11}
_SIGN = 7


@lru_cache(maxsize=4096)
def parse(text: str) -> Node:
    """The tree of a formula, or raise Uncalculable."""
    if len(text) > LONGEST_FORMULA * 2:  # Files add prefixes to what the user typed.
        raise Uncalculable(f"the formula is longer than the limit of {LONGEST_FORMULA} characters")
    parser = _Parser(text.strip().removeprefix("="))
    tree = parser.expression(0, 0)
    if parser.tokens:
        raise parser.unreadable()
    return tree


def too_nested() -> Uncalculable:
    return Uncalculable(f"the formula is nested or chained past the limit of {DEEPEST_NESTING} operations")


def sheet_of(node: Node) -> int | None:
    """The sheet of the cells that a resolved formula refers to, where that is plain."""
    if isinstance(node, Call) and node.name in ("INDEX", "OFFSET") and node.arguments:
        return sheet_of(node.arguments[0])
    if isinstance(node, Operation) and node.operator in (AS_ARRAY, ":"):
        return sheet_of(node.operands[0])
    return node.sheet if isinstance(node, Range) else None


class _Parser:
    def __init__(self, text: str) -> None:
        self.tokens = list(_TOKEN.finditer(text))
        self.tokens.reverse()

    def unreadable(self) -> Uncalculable:
        if not self.tokens:
            return Uncalculable("the formula cannot be read: it ends too soon")
        token = self.tokens[-1]
        return Uncalculable(f"the formula cannot be read from {token.string[token.start() :][:30].strip()!r} on")

    def take(self, operator: str) -> bool:
        if self.tokens and self.tokens[-1]["operator"] == operator:
            self.tokens.pop()
            return True
        return False

    def expression(self, floor: int, depth: int) -> Node:
        """Everything up to the first operator that binds no tighter than ``floor``."""
        if depth > DEEPEST_NESTING:
            raise too_nested()
        left = self.operand(depth + 1)
        while self.tokens:
            token = self.tokens[-1]
            operator = token["operator"] or token["other"]
            if token["space"] and operator in (None, "("):
                operator = " "
            if _BINDING.get(operator, 0) <= floor:
                break
            if operator != " ":
                self.tokens.pop()
            if operator in "%#":
                left = Operation(operator, (left,))
            else:
                left = Operation(operator, (left, self.expression(_BINDING[operator], depth + 1)))
        return left

    def operand(self, depth: int) -> Node:
        if not self.tokens:
            raise self.unreadable()
        token = self.tokens.pop()
        kind = token.lastgroup or ""
        text, sheet = token[kind], _sheet_name(token["sheet"]) if token["sheet"] else ""
        if kind == "area":
            return _reference(sheet, text)
        if kind == "literal":
            return Literal(text.upper() if text[0] == "#" else text)
        if kind == "call":
            return Call(_function_name(sheet, text), self.arguments(depth))
        if kind == "name":
            return _name(sheet, text)
        if text in "+-@":
            return Operation(text, (self.expression(_SIGN, depth),))
        if text == "(" and (parts := self.arguments(depth)) and OMITTED not in parts:
            return Operation("(" if len(parts) == 1 else ",", parts)
        self.tokens.append(token)
        raise self.unreadable()

    def arguments(self, depth: int) -> tuple[Node, ...]:
        if self.take(")"):
            return ()
        found: list[Node] = []
        while True:
            is_omitted = self.tokens and self.tokens[-1]["operator"] in (",", ")")
            found.append(OMITTED if is_omitted else self.expression(0, depth))
            if self.take(")"):
                return tuple(found)
            if not self.take(","):
                raise self.unreadable()


def _sheet_name(prefix: str) -> str:
    return prefix[1:-2].replace("''", "'") if prefix[0] == "'" else prefix[:-1]


def _function_name(owner: str, text: str) -> str:
    """A function's bare name. Excel saves an add-in's functions as ``[1]!F``, ``'path.xlam'!F`` or ``_xll.F``."""
    name = text.upper()
    if name[0] == "_":
        name = _FUNCTION_PREFIX.sub("", name)
    return f"{owner}!{name}" if owner and not _ADD_IN.search(owner) else name


def _name(sheet: str, text: str) -> Node:
    if not sheet and text.upper() in ("TRUE", "FALSE"):
        return Literal(text.upper())
    name, bracket, selector = text.partition("[")
    return Name(sheet, name, selector[:-1] if bracket else None)


@lru_cache(maxsize=4096)
def _reference(sheet: str, text: str) -> Node:
    corners = _CORNERS.match(text)
    assert corners
    marks = corners.groups()
    start = _corner(*marks[:4])
    end = start if marks[4] is None else _corner(*marks[4:])
    top, left, bottom, right = start[0], start[1], end[0], end[1]
    if not marks[3]:
        top, bottom = 1, LAST_ROW
    elif not left:
        left, right = 1, LAST_COLUMN
    if not (0 < top <= LAST_ROW and 0 < bottom <= LAST_ROW and max(left, right) <= LAST_COLUMN):
        return Name(sheet, text)
    return Reference(sheet, Area(top, left, bottom, right), start[2:] + end[2:])


def _corner(first_mark: str, letters: str, second_mark: str, digits: str) -> tuple[int, int, bool, bool]:
    """Row and column, 0 where absent, and whether each moves when the formula is copied."""
    if not letters:
        return int(digits), 0, not first_mark, False
    return int(digits or 0), column_number(letters), bool(digits) and not second_mark, not first_mark
