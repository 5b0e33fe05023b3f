"""All the families together: what the translation asks of a native function, by its name."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache, partial
from typing import TypeVar

from gearxl._cells.values import Cell
from gearxl._hosts.headless.engine import Engine, Options, Value, as_grid, sheet_name
from gearxl._hosts.headless.formulas.syntax import OMITTED, Call, Literal, Node, Operation, Uncalculable
from gearxl._hosts.headless.natives import (
    arrays,
    criteria,
    databases,
    dates,
    distributions,
    engineering,
    finance,
    logic,
    lookups,
    maths,
    number_formats,
    operators,
    random_numbers,
    statistics,
    subtotals,
    text,
)
from gearxl._hosts.headless.natives.family import ARRAY, GAP, PREFIX, RANGE, TEXTS, Scope, Trait, engine_call, kinds_of
from gearxl._hosts.headless.natives.operands import each_cell, guarded, stretched
from gearxl._xlsx.addresses import Area, column_letters

_Entry = TypeVar("_Entry")
_FAMILIES = [
    module.FAMILY
    for module in (
        arrays,
        criteria,
        databases,
        dates,
        distributions,
        engineering,
        finance,
        logic,
        lookups,
        maths,
        number_formats,
        operators,
        random_numbers,
        statistics,
        subtotals,
        text,
    )
]


def _by_name(tables: Iterable[Mapping[str, _Entry]]) -> dict[str, _Entry]:
    return {name: entry for table in tables for names, entry in table.items() for name in names.split()}


_SIGNATURES = _by_name({names: kinds for kinds, names in family.signatures.items()} for family in _FAMILIES)
_DEFAULTS = _by_name(family.defaults for family in _FAMILIES)
_RESTATED = _by_name(family.restated for family in _FAMILIES)
_WRAPPED = _by_name(family.wrapped for family in _FAMILIES)
REPLACED = _by_name(family.replaced for family in _FAMILIES)
ELEMENTWISE = _by_name(family.elementwise for family in _FAMILIES)
_CALLBACKS = {
    PREFIX + name: guarded(body) for name, body in (REPLACED | _by_name(family.helpers for family in _FAMILIES)).items()
}
_CALLBACKS |= {f"{PREFIX}EACH.{name}": partial(each_cell, body) for name, body in ELEMENTWISE.items()}


@cache
def having(*traits: Trait) -> frozenset[str]:
    """The functions that have any of these traits."""
    return frozenset(name for family in _FAMILIES for trait in traits for name in family.traits.get(trait, "").split())


def is_listed(name: str) -> bool:
    """Whether a family knows this function. The engine has others too."""
    return name in _SIGNATURES or name in REPLACED


@cache
def argument_kinds(name: str, count: int) -> str:
    """A letter for each of a call's arguments."""
    return kinds_of(_SIGNATURES.get(name, "|a"), count)


def restated(call: Call, scope: Scope) -> Node:
    """The call itself, or a formula to calculate in its place. Raises Uncalculable."""
    name, arguments = call
    if name in having(Trait.MANY_RANGES):
        call = Call(name, tuple(part for argument in arguments for part in _union_parts(argument)))
    elif OMITTED in arguments and name not in having(Trait.READS_GAPS):
        call = Call(name, tuple(_default(name, at) if each == OMITTED else each for at, each in enumerate(arguments)))
    return _RESTATED[name](call, scope) if name in _RESTATED else call


def _default(name: str, position: int) -> Literal:
    if position not in _DEFAULTS.get(name, ()):
        raise Uncalculable(f"{name} with argument {position + 1} left out cannot be calculated without Excel")
    return Literal(_DEFAULTS[name][position])


def _union_parts(node: Node) -> list[Node]:
    if isinstance(node, Operation) and node.operator == ",":
        return [part for operand in node.operands for part in _union_parts(operand)]
    return [node]


def call_text(name: str, arguments: Sequence[str]) -> str:
    """A call of a native function, led round the engine's faults."""
    return _WRAPPED.get(name, engine_call)(PREFIX + name if name in REPLACED else name, *arguments)


def callbacks(options: Options) -> dict[str, Callable[..., Value]]:
    """The functions that are written here, by the names that formulas call them."""
    return {**_CALLBACKS, f"{PREFIX}EACH": partial(_for_each, options)}


def _for_each(options: Options, name: str, kinds: str, *arguments: Value) -> Value:
    """Call a native function once for each element of the arrays that stand where it takes one value."""
    grids = [as_grid(argument) for argument in arguments]
    mapped = [index for index, kind in enumerate(kinds) if kind not in (RANGE, ARRAY, TEXTS, GAP)]
    height, width = max(len(grids[index]) for index in mapped), max(len(grids[index][0]) for index in mapped)
    # Equal arguments are calculated once, as most of a fixed array is often filling. The types tell TRUE from 1.
    columns = [stretched(grids[index], height, width) for index in mapped]
    calls = list(zip(*columns, *(map(type, cells) for cells in columns), strict=True))
    distinct = list(dict.fromkeys(calls))
    results: list[Value] = []
    engine = Engine(len(kinds) + 1, options, {"KEEP": results.append})
    texts = []
    for index, (kind, grid) in enumerate(zip(kinds, grids, strict=True)):
        if index in mapped:
            engine.set_column(0, index + 2, enumerate((cells[mapped.index(index)] for cells in distinct), 1))
            texts.append(column_letters(index + 2) + "{0}")
        else:
            texts.append("" if kind == GAP else _place(engine, index + 1, grid))
    call = call_text(name, texts)
    # Registering every callback would take longer than most calls do.
    engine.register({key: callback for key, callback in callbacks(options).items() if key in call})
    if len(calls) == 1:
        engine.set_formula(0, 1, 1, f"KEEP({call.format(1)})")
        engine.calculate()
        return results[-1] if results else engine.value(0, 1, 1)
    for row in range(1, len(distinct) + 1):
        engine.set_formula(0, row, 1, f"@({call.format(row)})")
    engine.calculate()
    values = {cells: engine.value(0, row, 1) for row, cells in enumerate(distinct, 1)}
    found = [values[cells] for cells in calls]
    return [found[start : start + width] for start in range(0, len(found), width)]


def _place(engine: Engine, sheet: int, grid: Sequence[Sequence[Cell]]) -> str:
    for column, cells in enumerate(zip(*grid, strict=True), 1):
        engine.set_column(sheet, column, enumerate(cells, 1))
    return f"{sheet_name(sheet)}!{Area(1, 1, len(grid), len(grid[0]))}"
