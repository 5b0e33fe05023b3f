"""Excel's lookup and reference functions.

The engine takes numbers within 1e-12 of each other as equal, which confuses small probabilities. It also gives up on a
column that is not wholly sorted, mixes numbers with text in an approximate search, and its LOOKUP takes a blank for 0.
Its search is still used where it can be trusted, since it is far faster on a long column.
"""

import operator
from bisect import bisect_left
from collections.abc import Sequence
from typing import Any

from gearxl._cells.values import Cell, CellError
from gearxl._hosts.headless.engine import Value, as_grid
from gearxl._hosts.headless.formulas.syntax import Call, Literal, Node, Range, Uncalculable
from gearxl._hosts.headless.natives.family import PREFIX, Family, Scope, Trait, engine_call
from gearxl._hosts.headless.natives.operands import NOT_AVAILABLE, flat, require, transposed

_EXACT = ("0", "FALSE", "")
_KINDS = (float, str, bool, type(None))


def _is_small(key: Value) -> bool:
    """Whether the engine's tolerance would matter in a search for this value. A blank may stand for 0."""
    return key is None or (type(key) is float and abs(key) < 1e-3)


def _comparable(cell: Cell) -> Any:
    return cell.casefold() if isinstance(cell, str) else cell


def _of_its_kind(key: Cell, cells: Sequence[Cell]) -> list[tuple[int, Any]]:
    """The cells that a search for the key looks at, with their positions."""
    return [
        (index, _comparable(cell)) for index, cell in enumerate(cells) if key is not None and type(cell) is type(key)
    ]


def _position(key: Cell, cells: Sequence[Cell], order: float) -> int | None:
    """The first equal cell for order 0. Otherwise a bisection of the cells of the key's kind, as Excel makes it."""
    key = 0.0 if key is None and order else key
    found, sought = _of_its_kind(key, cells), _comparable(key)
    if not order:
        return next((index for index, cell in found if cell == sought), None)
    low, high = 0, len(found) - 1
    while low <= high:
        middle = (low + high) // 2
        if found[middle][1] <= sought if order > 0 else found[middle][1] >= sought:
            low = middle + 1
        else:
            high = middle - 1
    return found[high][0] if high >= 0 else None


def _fault(key: Cell, *options: Cell) -> CellError | None:
    errors = [value for value in (key, *options) if isinstance(value, CellError)]
    if errors:
        return errors[0]
    return CellError("#VALUE!") if any(isinstance(each, str) for each in options) else None


def _match(key: Cell, array: Value, order: Any = 1.0) -> Cell:
    if (fault := _fault(key, order)) is not None:
        return fault
    grid = as_grid(array)
    is_line = len(grid) == 1 or len(grid[0]) == 1
    index = _position(key, flat(grid), order or 0) if is_line else None
    return NOT_AVAILABLE if index is None else index + 1.0


def _vlookup(key: Cell, table: Value, column: Any, is_sorted: Any = True) -> Cell:
    if (fault := _fault(key, column, is_sorted)) is not None:
        return fault
    grid, number = as_grid(table), int(column or 0)
    if not 1 <= number <= len(grid[0]):
        return CellError("#VALUE!" if number < 1 else "#REF!")
    index = _position(key, [row[0] for row in grid], bool(is_sorted))
    return NOT_AVAILABLE if index is None else grid[index][number - 1]


def _hlookup(key: Cell, table: Value, row: Any, is_sorted: Any = True) -> Cell:
    return _vlookup(key, transposed(as_grid(table)), row, is_sorted)


def _lookup(key: Cell, array: Value, results: Value = None) -> Cell:
    if isinstance(key, CellError):
        return key
    grid = as_grid(array)
    lines = grid if len(grid[0]) > len(grid) else transposed(grid)
    answers = lines[-1] if results is None else flat(results)
    index = _position(key, lines[0], 1)
    return NOT_AVAILABLE if index is None or index >= len(answers) else answers[index]


def _rank(cell: Cell) -> tuple[int, Any]:
    """A cell's place in Excel's order: numbers, then texts, then logical values, then blanks."""
    return _KINDS.index(type(cell)), _comparable(cell)


def _xmatch(key: Cell, array: Value, mode: Any = 0.0, direction: Any = 1.0) -> Cell:
    """The equal cell, or else with ``mode`` -1 the next smaller, and with 1 the next larger.

    A ``direction`` of 2 bisects cells that rise, and -2 cells that fall. Otherwise they may stand in any order.
    """
    if (fault := _fault(key, mode, direction)) is not None:
        return fault
    grid, mode, direction = as_grid(array), int(mode or 0), int(direction or 1)
    require((len(grid) == 1 or len(grid[0]) == 1) and -1 <= mode <= 2 and abs(direction) <= 2, "#VALUE!")
    kinds, sought = _KINDS if key is None else _KINDS[:-1], _rank(key)
    found = [(_rank(cell), index) for index, cell in enumerate(flat(grid)) if type(cell) in kinds]
    found = found[::-1] if direction < 0 else found
    if abs(direction) == 2:
        above = bisect_left(found, sought, key=operator.itemgetter(0))
        found = found[max(above - 1, 0) : above + 1]
    is_near = {-1: operator.le, 1: operator.ge}.get(mode, operator.eq)
    near = [each for each in found if each[0] == sought or is_near(each[0], sought)]
    if not near:
        return NOT_AVAILABLE
    nearest = max if mode == -1 else min
    return nearest(near, key=operator.itemgetter(0))[1] + 1.0


def _xlookup(key: Cell, array: Value, results: Value, missing: Value = NOT_AVAILABLE, *options: Any) -> Value:
    position, line, grid = _xmatch(key, array, *options), as_grid(array), as_grid(results)
    is_column = len(line) > 1 or (len(line[0]) == 1 and len(grid) == 1)
    require(len(grid) == len(line) if is_column else len(grid[0]) == len(line[0]), "#VALUE!")
    if not isinstance(position, float):
        return missing if position == NOT_AVAILABLE and not isinstance(key, CellError) else position
    index = int(position) - 1
    return [grid[index]] if is_column else [[row[index]] for row in grid]


def _search(name: str, key: str = "", *rest: str) -> str:
    """The engine's search where it can be trusted, which is never for a small number, and otherwise ours."""
    if not rest:
        return engine_call(name, key)
    if name == "XLOOKUP" and rest[2:3] == ("",):
        rest = (*rest[:2], "NA()", *rest[3:])
    if name == "MATCH" and len(rest) == 2 and rest[1] not in _EXACT:  # The engine takes a blank for the default, 1.
        rest = (rest[0], f"(0+{rest[1]})")
    theirs = f"{name}(key_,{','.join(rest)})"
    ours = PREFIX + theirs
    if name in ("XLOOKUP", "XMATCH"):
        options = rest[3:] if name == "XLOOKUP" else rest[1:]
        mode, direction = (*options, "", "")[:2]
        if mode not in _EXACT or direction:
            theirs = f"IF(OR(ABS({mode or 0})=1,ABS({direction or 1})=2),{ours},{theirs})"
    elif name in ("MATCH", "VLOOKUP", "HLOOKUP"):
        order = rest[1:2] if name == "MATCH" else rest[2:3]
        if not order or order[0] not in _EXACT:
            hit = f"INDEX({rest[0]},{theirs})" if name == "MATCH" else f"{name}(key_,{rest[0]},1)"
            is_sound = f"IF({order[0] if order else 1},IF(ISNUMBER(key_),ISNUMBER({hit}),FALSE),TRUE)"
            theirs = f"IF({is_sound},{theirs},{ours})"
    return f"LET(key_,{key},IF({PREFIX}IS.SMALL(key_),{ours},{theirs}))"


def _size_call(name: str, *arguments: str) -> str:
    """The engine counts an error, such as that of an empty FILTER, as one row. A cell that holds an error is one."""
    if len(arguments) != 1 or arguments[0].startswith(("INDEX(", "INDIRECT(", "OFFSET(")):
        return engine_call(name, *arguments)
    return f"LET(cells_,{arguments[0]},IF(ROWS(cells_)*COLUMNS(cells_)>1,{name}(cells_),IF(ISERROR(cells_),cells_,1)))"


def _index(call: Call, _: Scope) -> Node:
    name, arguments = call
    if len(arguments) == 2 and isinstance(arguments[0], Range) and 1 not in arguments[0].area.shape:
        raise Uncalculable("INDEX of a table needs a column too, or it cannot be calculated without Excel")
    return Call(name, arguments[:3]) if arguments[3:] == (Literal("1"),) else call


def _match_in_line(call: Call, _: Scope) -> Node:
    """MATCH searches one row or column. The engine would search all of a table that it is handed as an array."""
    is_table = any(isinstance(one, Range) and 1 not in one.area.shape for one in call.arguments[1:2])
    return Literal("#N/A") if is_table else call


FAMILY = Family(
    signatures={
        "|v": "ADDRESS HYPERLINK INDIRECT",
        "r|v": "OFFSET",
        "a|v": "INDEX",
        "vr|v": "HLOOKUP MATCH VLOOKUP",
        "v|a": "LOOKUP XLOOKUP XMATCH",
        "v|b": "CHOOSE",
    },
    traits={
        Trait.GIVES_REFERENCE: "INDEX INDIRECT OFFSET",
        Trait.GIVES_ARRAY: "COLUMN ROW XLOOKUP",
        Trait.READS_GAPS: "CHOOSE HLOOKUP INDEX MATCH OFFSET VLOOKUP XLOOKUP",
        Trait.ONLY_VALUES: "MATCH",
        Trait.WHOLE_RANGE: "INDEX OFFSET",
        Trait.WITHHELD: "FORMULATEXT",
    },
    defaults={"ADDRESS": {2: "1", 3: "TRUE"}, "XMATCH": {2: "0", 3: "1"}},
    restated={"INDEX": _index, "MATCH": _match_in_line},
    wrapped={"HLOOKUP MATCH VLOOKUP XLOOKUP XMATCH": _search, "COLUMNS ROWS": _size_call},
    replaced={"LOOKUP": _lookup},
    helpers={
        "IS.SMALL": _is_small,
        "HLOOKUP": _hlookup,
        "MATCH": _match,
        "VLOOKUP": _vlookup,
        "XLOOKUP": _xlookup,
        "XMATCH": _xmatch,
    },
)
