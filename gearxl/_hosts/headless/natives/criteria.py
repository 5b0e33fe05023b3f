"""Excel's functions that pick cells by criteria: COUNTIF, SUMIFS and their kin.

The engine is far faster on a long column, so it is left the usual criteria, and the others are tested here.
"""

import math
from collections.abc import Callable
from functools import partial, reduce

from gearxl._cells.values import Cell, CellError
from gearxl._hosts.headless.engine import UNSUPPORTED, Value, as_grid
from gearxl._hosts.headless.formulas.syntax import Call, Literal, Node, Operation, Range
from gearxl._hosts.headless.natives.criterion import Criterion
from gearxl._hosts.headless.natives.family import PREFIX, Family, Scope, Trait, engine_call
from gearxl._hosts.headless.natives.operands import ErrorValue, flat, numbers_in, require
from gearxl._xlsx.addresses import LAST_COLUMN, LAST_ROW, Area

_MOST_SUBTOTALS = 30
_RESULTS: dict[str, Callable[[list[float]], float]] = {
    "SUM": math.fsum,
    "AVERAGE": lambda numbers: math.fsum(numbers) / len(numbers),
    "MAX": partial(max, default=0.0),
    "MIN": partial(min, default=0.0),
}


def _restated(call: Call, scope: Scope) -> Node:
    """The engine lets the ranges differ in size, and counts no blanks past the cells in use."""
    name, arguments = call
    if name in ("SUMIF", "AVERAGEIF") and len(arguments) == 3:
        call = Call(name, (*arguments[:2], _sized_like(arguments[0], arguments[2])))
    criteria = call.arguments[_criteria_at(name)]
    others = [each for at, each in enumerate(call.arguments) if at not in range(len(arguments))[_criteria_at(name)]]
    ranges = [each for each in others if isinstance(each, Range)]
    if name.endswith("IFS") and len({each.area.shape for each in ranges}) > 1:
        return Literal("#VALUE!")
    if not criteria or len(ranges) < len(others):
        return call
    if name.startswith("COUNT"):
        return _with_unused_cells(call, ranges, scope)
    if name.startswith("SUM"):
        return _round_own_cell(call, ranges[-1] if name == "SUMIF" else ranges[0], scope)
    return call


def _criteria_at(name: str) -> slice:
    if name.endswith("IF"):
        return slice(1, 2)
    return slice(1 if name == "COUNTIFS" else 2, None, 2)


def _sized_like(tested: Node, values: Node) -> Node:
    """SUMIF reads as many values as it tests, whatever the size of the range that it is given."""
    if not (isinstance(tested, Range) and isinstance(values, Range)):
        return values
    top, left = values.area[:2]
    bottom, right = top + len(tested.area.rows) - 1, left + len(tested.area.columns) - 1
    return Range(values.sheet, Area(top, left, min(bottom, LAST_ROW), min(right, LAST_COLUMN)))


def _on_part(call: Call, rows: range, columns: range) -> Call:
    """The call on some rows and columns of each of its ranges, counted from 0."""
    criteria, arguments = range(len(call.arguments))[_criteria_at(call.name)], list(call.arguments)
    for at, each in enumerate(arguments):
        if at not in criteria and isinstance(each, Range):
            top, left = each.area[:2]
            arguments[at] = Range(
                each.sheet, Area(top + rows[0], left + columns[0], top + rows[-1], left + columns[-1])
            )
    return Call(call.name, tuple(arguments))


def _with_unused_cells(call: Call, ranges: list[Range], scope: Scope) -> Node:
    """A count over whole columns or rows: the cells in use, and all the others if a blank meets the criteria."""
    height, width = map(max, zip(*(scope.model.bounded(each).area.shape for each in ranges), strict=True))
    unused = ranges[0].area.size - height * width
    if not unused:
        return call
    blanks = Operation("*", (Literal(str(unused)), Call("BLANK.MEETS", call.arguments[_criteria_at(call.name)])))
    return Operation("+", (_on_part(call, range(height), range(width)), blanks))


def _round_own_cell(call: Call, values: Range, scope: Scope) -> Node:
    """A sum may stand in the column that it sums, as may others like it: Excel reads only the cells that it picks."""
    model, task = scope
    height, width = model.bounded(values).area.shape
    if (
        values.sheet != task.sheet
        or not values.area.holds(*task.key[1:])
        or values.area.is_cell
        or min(height, width) > 1
    ):
        return call
    sums = [other for other in model.tasks_in(values) if "SUMIF" in other.formula.text.upper() and other.area.is_cell]
    if not 0 < len(sums) <= _MOST_SUBTOTALS:
        return call

    def part(start: int, stop: int) -> Call:
        return _on_part(call, *((range(start, stop), range(1)) if width == 1 else (range(1), range(start, stop))))

    terms: list[Node] = []
    start = 0
    for other in sorted(sums, key=lambda other: other.key):
        at = other.area.top - values.area.top + other.area.left - values.area.left
        tests = part(at, at + 1).arguments
        is_picked = Call("COUNTIFS", tests[:2] if call.name == "SUMIF" else tests[1:])
        terms += [part(start, at)] if start < at else []
        terms.append(Call("IF", (is_picked, Range(other.sheet, other.area), Literal("0"))))
        start = at + 1
    terms += [part(start, height * width)] if start < height * width else []
    return reduce(lambda total, term: Operation("+", (total, term)), terms)


def _either_call(name: str, *arguments: str) -> str:
    """Ours for an unusual criterion, and for errors among the values, which the engine skips and Excel hands on."""
    criteria = arguments[_criteria_at(name)]
    if not criteria or (name.endswith("IFS") and len(arguments) % 2 != (name != "COUNTIFS")):
        return engine_call(name, *arguments)
    variables, passed = [f"test_{number}_" for number in range(len(criteria))], list(arguments)
    passed[_criteria_at(name)] = variables
    is_unusual = engine_call(f"{PREFIX}IS.UNUSUAL", f'"{name}"', *variables)
    tests = passed
    if not name.startswith("COUNT"):
        values = passed[2 if name.endswith("IF") and len(passed) > 2 else 0]
        tests = passed[:2] if name.endswith("IF") else passed[1:]
        is_unusual = f"OR({is_unusual},ISERROR(SUM({values})))"
        ours = engine_call(f"{PREFIX}OF.PICKED", f'"{name.partition("IF")[0]}"', values, *tests)
    else:
        ours = engine_call(f"{PREFIX}COUNT.PICKED", *tests)
    bound = (f"{variable},{criterion}" for variable, criterion in zip(variables, criteria, strict=True))
    is_one_cell = set(tests[0]).isdisjoint(":({")  # The engine gives up on some of those.
    return engine_call("LET", *bound, ours if is_one_cell else f"IF({is_unusual},{ours},{engine_call(name, *passed)})")


def _is_unusual(name: str, *criteria: Cell) -> bool:
    try:
        tests = [Criterion.of(each) for each in criteria]
    except ErrorValue:
        return True
    # The engine has a tolerance of 1e-12 in two of the functions, and overlooks blanks past a sheet's last cell.
    if name in ("MAXIFS", "MINIFS") and any(type(test.operand) is float and abs(test.operand) < 1e-3 for test in tests):
        return True
    return any(test.is_unusual for test in tests) or all(test.is_met(None) for test in tests)


def _picked(*tests: Value) -> list[bool]:
    """Whether each cell meets all the tests, which are ranges and criteria in turn."""
    require(len({_shape(cells) for cells in tests[::2]}) == 1, "#VALUE!")
    pairs = zip(tests[::2], tests[1::2], strict=True)
    return [
        *map(all, zip(*(map(Criterion.of(flat(test)[0]).is_met, flat(cells)) for cells, test in pairs), strict=True))
    ]


def _shape(cells: Value) -> tuple[int, int]:
    return len(as_grid(cells)), len(as_grid(cells)[0])


def _of_picked(result: str, values: Value, *tests: Value) -> Cell:
    require(_shape(values) == _shape(tests[0]), UNSUPPORTED)
    cells = [cell for cell, is_picked in zip(flat(values), _picked(*tests), strict=True) if is_picked]
    errors = [cell for cell in cells if isinstance(cell, CellError)]
    return errors[0] if errors else _RESULTS[result](numbers_in([cells]))


_ALL = "AVERAGEIF AVERAGEIFS COUNTIF COUNTIFS MAXIFS MINIFS SUMIF SUMIFS"
FAMILY = Family(
    signatures={
        "rv|r": "AVERAGEIF COUNTIF SUMIF",
        "|rv": "COUNTIFS",
        "r|rv": "AVERAGEIFS MAXIFS MINIFS SUMIFS",
        "|r": "COUNTBLANK",
        "|v": "BLANK.MEETS",
    },
    traits={Trait.WHOLE_RANGE: "COUNTBLANK", Trait.MAY_GIVE_UP: _ALL},
    restated={_ALL: _restated},
    wrapped={_ALL: _either_call},
    replaced={"BLANK.MEETS": lambda *criteria: float(all(Criterion.of(each).is_met(None) for each in criteria))},
    helpers={
        "IS.UNUSUAL": _is_unusual,
        "COUNT.PICKED": lambda *tests: float(sum(_picked(*tests))),
        "OF.PICKED": _of_picked,
    },
)
