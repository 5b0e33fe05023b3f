"""Replacing the names, tables and relative references in a formula by the cells that they stand for."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from gearxl._hosts.headless.formulas import syntax
from gearxl._hosts.headless.formulas.syntax import (
    AS_ARRAY,
    Call,
    Literal,
    Name,
    Node,
    Operation,
    Range,
    Reference,
    Uncalculable,
)
from gearxl._hosts.headless.natives.catalogue import having
from gearxl._hosts.headless.natives.family import Trait
from gearxl._xlsx.addresses import LAST_COLUMN, LAST_ROW, Area
from gearxl._xlsx.workbook import ExcelTable, Workbook
from gearxl.core._wording import approximately

BROKEN = Literal("#REF!")

_MOST_TERMS = 20_000
_SELECTOR_ITEM = re.compile(r"\[((?:'.|[^]['])*)\]|([^][,:\s][^][,:]*)", re.DOTALL)


class UnknownName(Uncalculable):
    """A name that the workbook does not define."""


class Place(NamedTuple):
    """Where a formula is read: its cell, how far it was copied, and the variables of LET and LAMBDA in scope.

    ``names`` are the defined names that are being written out, and ``uses`` the ids of the nodes that called for them.
    """

    sheet: int
    row: int = 1
    column: int = 1
    shift: tuple[int, int] = (0, 0)
    variables: Mapping[str, tuple[Node, "Place"]] = {}
    names: tuple[tuple[int | None, str], ...] = ()
    uses: tuple[int, ...] = ()


class Resolver:
    """Resolves the formulas of one workbook. ``spills`` gives the extent of each dynamic array by its first cell."""

    def __init__(self, workbook: Workbook, spills: Mapping[tuple[int, int, int], Area] | None = None) -> None:
        self.workbook, self.spills = workbook, spills or {}
        self._sheets = {sheet.name.casefold(): index for index, sheet in enumerate(workbook.sheets)}
        self._terms = 0
        self._draws: dict[tuple[int, ...], int] = {}

    def resolve(self, text: str, place: Place) -> Node:
        """The tree of a formula with only literals, ranges, calls and operations left, or raise Uncalculable."""
        return self.resolve_node(syntax.parse(text), place)

    def resolve_node(self, node: Node, place: Place) -> Node:
        """As `resolve`, for a parsed formula or a part of one."""
        self._terms, self._draws = 0, {}
        return self._node(node, place, 0)

    def _node(self, node: Node, place: Place, depth: int) -> Node:
        self._terms += 1
        if depth > syntax.DEEPEST_NESTING:
            raise syntax.too_nested()
        if self._terms > _MOST_TERMS:
            raise Uncalculable(
                f"with its names written out, the formula passes the limit of {approximately(_MOST_TERMS)} terms"
            )
        if isinstance(node, Reference):
            return self._reference(node, place)
        if isinstance(node, Call):
            return self._call(node, place, depth + 1)
        if isinstance(node, Name):
            return self._name(node, place, depth + 1)
        if isinstance(node, Operation):
            return self._operation(node.operator, [self._node(part, place, depth + 1) for part in node.operands])
        return node

    def _sheet(self, name: str, place: Place) -> int:
        if name in ("", "[0]"):
            return place.sheet
        if (index := self._sheets.get(name.removeprefix("[0]").casefold())) is not None:
            return index
        if "[" in name or re.search(r"\.xl\w+$", name, re.IGNORECASE):
            raise Uncalculable("the formula reads another workbook, and links are never followed")
        raise UnknownName(f"there is no sheet named {name}")

    def _reference(self, node: Reference, place: Place) -> Node:
        area = node.area
        if place.shift != (0, 0) or area.top > area.bottom or area.left > area.right:
            top, left, bottom, right = (
                (edge + step - 1) % last + 1 if moves else edge
                for edge, moves, step, last in zip(
                    area, node.moves, place.shift * 2, (LAST_ROW, LAST_COLUMN) * 2, strict=True
                )
            )
            area = Area(min(top, bottom), min(left, right), max(top, bottom), max(left, right))
        if ":" in node.sheet and "[" not in node.sheet:
            first, last = sorted(self._sheet(name, place) for name in node.sheet.split(":", 1))
            return Operation(",", tuple(Range(sheet, area) for sheet in range(first, last + 1)))
        return Range(self._sheet(node.sheet, place), area)

    def _operation(self, operator: str, operands: list[Node]) -> Node:
        first, last = operands[0], operands[-1]
        if operator == "(":
            return first
        if operator == "#":
            spill = isinstance(first, Range) and self.spills.get((first.sheet, *first.area[:2]))
            return Range(first.sheet, spill) if spill and isinstance(first, Range) else BROKEN
        if operator in ": " and isinstance(first, Range) and isinstance(last, Range):
            if first.sheet != last.sheet:
                return Literal("#VALUE!")
            area = first.area.span(last.area) if operator == ":" else first.area.overlap(last.area)
            return Range(first.sheet, area) if area else Literal("#NULL!")
        return Operation(operator, tuple(operands))

    def _definition(self, node: Name, place: Place) -> tuple[Node, Place] | None:
        """The formula that a variable or defined name stands for, and where to read it."""
        name = node.name.casefold()
        if not node.sheet and (variable := place.variables.get(name.removeprefix("_xlpm."))):
            return variable
        scopes = (None,) if node.sheet == "[0]" else (self._sheet(node.sheet, place), None)
        for key in ((scope, name) for scope in scopes):
            if key in self.workbook.names:
                if key in place.names:
                    raise Uncalculable(f"circular reference: the name {node.name} is defined in terms of itself")
                # Relative references in a name are stored as seen from A1.
                shift = (place.row - 1, place.column - 1)
                inside = Place(*place[:3], shift, {}, (*place.names, key), (*place.uses, id(node)))
                return syntax.parse(self.workbook.names[key]), inside
        return None

    def _name(self, node: Name, place: Place, depth: int) -> Node:
        if node.selector is None and (definition := self._definition(node, place)):
            meaning = self._node(*definition, depth)
            is_formula = isinstance(meaning, Call) or (isinstance(meaning, Operation) and meaning.operator != ",")
            return Operation(AS_ARRAY, (meaning,)) if is_formula else meaning
        self._sheet(node.sheet, place)
        table = self.workbook.tables.get(node.name.casefold())
        if not node.name:
            around = (t for t in self.workbook.tables.values() if t.sheet == place.sheet and t.area.holds(*place[1:3]))
            table = next(around, None)
        if table is None:
            raise UnknownName(f"the name {node.name or node.selector} is not defined")
        return _table_cells(table, node.selector or "", place.row)

    def _call(self, node: Call, place: Place, depth: int) -> Node:
        name, arguments = node
        if name == "LET" and len(arguments) % 2:
            for variable, value in zip(arguments[:-1:2], arguments[1::2], strict=True):
                place = place._replace(variables={**place.variables, _variable(variable): (value, place)})
            return self._node(arguments[-1], place, depth)
        if function := self._lambda(name, place):
            (*parameters, body), inside = function
            if len(parameters) != len(arguments):
                raise Uncalculable(f"{name} is defined with {len(parameters)} arguments")
            bound = {_variable(each): (value, place) for each, value in zip(parameters, arguments, strict=True)}
            inside = inside._replace(variables={**inside.variables, **bound}, uses=(*place.uses, id(node)))
            return self._node(body, inside, depth)
        if name == "LAMBDA":
            raise Uncalculable("a LAMBDA can be calculated without Excel only when it is called by its name")
        resolved = [self._node(argument, place, depth) for argument in arguments]
        if name in ("SINGLE", "ANCHORARRAY") and len(resolved) == 1:
            return self._operation("@" if name == "SINGLE" else "#", resolved)
        if name in having(Trait.DRAWS_RANDOM):
            resolved.insert(0, self._seed(node, place))
        return Call(name, tuple(resolved))

    def _seed(self, draw: Call, place: Place) -> Literal:
        """Each draw of a formula has its own seed. A variable of LET keeps its seed wherever it is written out."""
        number = self._draws.setdefault((*place.uses, id(draw)), len(self._draws))
        return Literal(f'"{place.sheet} {place.row} {place.column} {number}"')

    def _lambda(self, name: str, place: Place) -> tuple[tuple[Node, ...], Place] | None:
        key, names = name.casefold(), self.workbook.names
        if not (place.variables or "LAMBDA(" in names.get((place.sheet, key), names.get((None, key), "")).upper()):
            return None
        tree, inside = self._definition(Name("", name), place) or (None, place)
        is_lambda = isinstance(tree, Call) and tree.name == "LAMBDA" and tree.arguments
        return (tree.arguments, inside) if is_lambda and isinstance(tree, Call) else None


def _variable(node: Node) -> str:
    if not isinstance(node, Name):
        raise Uncalculable("the formula cannot be read: a variable of LET or LAMBDA is not a name")
    return node.name.casefold().removeprefix("_xlpm.")


def _table_cells(table: ExcelTable, selector: str, row: int) -> Node:
    """The cells of ``Table[selector]``, for a formula in ``row``."""
    top, left, bottom, right = table.area
    first, last = top + table.header_rows, bottom - table.totals_rows
    bands = {"#all": (top, bottom), "#data": (first, last), "#headers": (top, first - 1), "#totals": (last + 1, bottom)}
    bands["#this row"] = (row, row)
    items = ["#this row"] if selector.startswith("@") else []
    selector = selector.removeprefix("@").casefold()
    if selector.lstrip().startswith("["):
        items += [bracketed or bare.strip() for bracketed, bare in _SELECTOR_ITEM.findall(selector)]
    elif selector:
        items.append(selector)
    if "#this row" in items and not first <= row <= last:
        return Literal("#VALUE!")
    rows = [bands[item] for item in items if item in bands] or [bands["#data"]]
    columns = []
    for name in (re.sub("'(.)", r"\1", item) for item in items if item not in bands):
        if name not in table.columns:
            raise UnknownName(f"the table has no column named {name}")
        columns.append(left + table.columns.index(name))
    area = Area(min(rows)[0], min(columns, default=left), max(end for _, end in rows), max(columns, default=right))
    return Range(table.sheet, area) if area.top <= area.bottom and area.fits_sheet else BROKEN
