"""A result as chosen inputs vary: over a table of cases, or in search of a target."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from gearxl._cells import account, plausible, units
from gearxl._cells.fields import REQUIRED, Field, read_text
from gearxl._cells.labels import hint, key_of, split_unit
from gearxl._cells.results import per_element
from gearxl._cells.tables.lists import read_cells
from gearxl._cells.values import Cell, CellError, Grid, error_of, shown, without_blank_end, wrong_kind
from gearxl.core._findings import Finding
from gearxl.core._guards import (
    Array,
    Mask,
    collecting_warnings,
    faults_of_part,
    nan_where_refused,
    pass_on,
    require,
    warn,
)
from gearxl.core._numerics import find_root
from gearxl.core.errors import Refusal

_SEARCH_POINTS = 257

Varied: TypeAlias = dict[str, dict[str, Any]]
"""For each block's name, the values that stand in for its own, by label."""
Model: TypeAlias = Callable[[Varied], ArrayLike]
"""An elementwise calculation. Whatever has rows of its own is best read beforehand, while a bad row still raises."""


class Input(NamedTuple):
    """An input that is varied: its block's name, its field, and the unit in which its values are typed."""

    block: str
    field: Field
    unit: str = ""

    def standard(self, value: Any) -> Any:
        """A typed value in the field's own unit."""
        return units.convert(self.field.label, value, self.unit, self.field.unit)


class Inputs:
    """The inputs that may be varied: fields under their block's name. ``stepped`` labels hold whole numbers.

    Where blocks share a name, a label comes before an alias, and then the earlier block. A block's name before a label
    settles it, as in ``conditions weibull slope``.
    """

    def __init__(self, blocks: Mapping[str, Sequence[Field]], stepped: Collection[str] = ()) -> None:
        self.blocks, self.stepped = blocks, stepped
        inputs = [Input(block, field) for block, fields in blocks.items() for field in fields]
        names = [
            *((one.field.label, one) for one in inputs),
            *((alias, one) for one in inputs for alias in one.field.aliases),
            *((f"{one.block} {one.field.label}", one) for one in inputs),
        ]
        self._names = names[::-1]

    def find(self, text: str, place: str = "vary") -> Input:
        """The input that a label in ``place`` names, with the unit in its brackets."""
        by_key = {key_of(name): one for name, one in self._names}
        for label, unit in ((text, ""), split_unit(text)):
            if found := by_key.get(key_of(label)):
                return found._replace(unit=found.field.unit_from(unit))
        advice = hint(split_unit(text)[0], (field.label for fields in self.blocks.values() for field in fields))
        raise wrong_kind(f"{place} names {shown(text)}, which is no input.{advice}")

    def varied(self, values: Iterable[tuple[Input, Any]]) -> Varied:
        """What a model takes, from inputs and their values in standard units."""
        varied: Varied = {block: {} for block in self.blocks}
        for (block, field, _), value in values:
            if field.label in varied[block]:
                raise wrong_kind("vary names an input twice")
            varied[block][field.label] = value
        return varied


def with_alternatives_blank(varied: Mapping[str, Any] | None, groups: Iterable[Collection[str]]) -> dict[str, Any]:
    """Varied values, and None for each other label of their ``groups``, within which labels say the same thing."""
    varied = varied or {}
    return {label: None for group in groups if varied.keys() & group for label in group} | dict(varied)


def sweep(inputs: Inputs, model: Model, vary: Grid | None, values: Grid | None) -> np.ndarray:
    """A result for each row of ``values``. With one label, ``values`` may have any shape, which the result keeps."""
    labels, cases = read_cells("vary", vary or []), without_blank_end(values or [])
    if not labels or not cases or None in labels:
        raise wrong_kind("a sweep needs both vary, with a label in each cell, and values, with a row for each case")
    chosen = [inputs.find(read_text("vary", label)) for label in labels]
    width = len(cases[0]) if len(chosen) == 1 else 1
    if len(chosen) > 1 and len(cases[0]) != len(chosen):
        raise wrong_kind(f"vary has {len(chosen)} labels, so values needs as many columns, but has {len(cases[0])}")
    cells = [cell for row in cases for cell in row]
    errors: dict[int, CellError] = {}
    varied = inputs.varied((one, _read_values(one, cells[at :: len(chosen)], errors)) for at, one in enumerate(chosen))
    with collecting_warnings() as texts:
        results = per_element(lambda: model(varied), len(cells) // len(chosen))
    for case, error in errors.items():
        results[case] = error
    is_rated = [not isinstance(cell, CellError) for cell in results] if texts else []
    if any(is_rated) and not all(is_rated):
        # A refused design is calculated along with the rest, and its warnings quote numbers that mean nothing.
        rated = {name: {label: of[is_rated] for label, of in block.items()} for name, block in varied.items()}
        with collecting_warnings() as texts:
            per_element(lambda: model(rated), sum(is_rated))
    pass_on(texts)
    return np.array(results, dtype=float if set(map(type, results)) == {float} else object).reshape(-1, width)


def in_parts(inputs: Inputs, model: Model, at_once: Callable[[Varied, int], int] = lambda _, count: count) -> Model:
    """A model of any designs, from one that takes each choice, such as the steel, as the same for all of its own.

    ``at_once`` says how many designs the model may get in one call, given their choices and their count. With 0 it gets
    each design as plain numbers. The designs lie along the result's last axis, which may have a length of 1.
    """

    def parts(columns: list[tuple[Input, Any]], size: int) -> Iterator[tuple[np.ndarray, Varied]]:
        choices = [values.tolist() for one, values in columns if not one.field.is_number]
        groups: dict[tuple[Any, ...], list[int]] = {}
        for case, chosen in enumerate(zip(*choices, strict=True)):
            groups.setdefault(chosen, []).append(case)

        def taken(cases: Any) -> Varied:
            first = np.ravel(cases)[0]
            return inputs.varied((one, of[cases] if one.field.is_number else of[first].item()) for one, of in columns)

        batches = [np.array(cases) for cases in groups.values()] if choices else [np.arange(size)]
        for cases in batches:
            step = at_once(taken(cases[0]), len(cases))
            if step == 0:
                yield from ((np.array([case]), taken(case)) for case in cases)
            else:
                yield from ((some, taken(some)) for some in np.split(cases, range(step, len(cases), step)))

    def run(varied: Varied) -> ArrayLike:
        given = [Input(block, f) for block, fields in inputs.blocks.items() for f in fields if f.label in varied[block]]
        arrays = np.broadcast_arrays(*(np.atleast_1d(varied[one.block][one.field.label]) for one in given))
        size, done, refusals, seen = len(arrays[0]), [], [], dict[tuple[str, bool], Finding]()
        for cases, part in parts(list(zip(given, arrays, strict=True)), size):
            is_plain = not any(np.ndim(value) for block in part.values() for value in block.values())
            with collecting_warnings() as texts, faults_of_part(cases, size, raising=is_plain) as refused:
                done.append((cases, np.atleast_1d(model(part))))
            refusals += refused
            seen = {(wording_of(text), text.is_note): text for text in texts} | seen
        if not done:
            raise refusals[0]
        pass_on(seen.values())
        first = done[0][1]
        results = np.full((*first.shape[:-1], size), np.nan, dtype=float if first.dtype == float else object)
        for cases, result in done:
            results[..., cases] = result
        return results

    return run


def wording_of(warning: str) -> str:
    """A warning less its numbers, by which its like from other designs are known."""
    return re.sub(r"[-+]?\d[\d.e+-]*", "", warning)


def _read_values(varied: Input, cells: list[Cell], errors: dict[int, CellError]) -> np.ndarray:
    _, field, unit = varied
    if field.is_number and set(map(type, cells)) == {float} and not units.is_percent(unit):
        return _accounted(varied, varied.standard(np.array(cells)))
    values, required = [], replace(field, default=REQUIRED)
    stand_in = np.nan if field.is_number else next(iter((field.choices or {"": ""}).values()))
    for case, cell in enumerate(cells):
        try:
            values.append(required.read(f"{field.label} in values", cell, unit))
        except Refusal as refusal:
            errors.setdefault(case, error_of(refusal))
            values.append(stand_in)
    return _accounted(varied, np.array(values))


def _accounted(varied: Input, values: np.ndarray) -> np.ndarray:
    _, field, unit = varied
    account.used("values", "", field.label, values, field.fixed_unit, unit)
    if field.is_number:
        plausible.check(f"{field.label} in values", values, field.fixed_unit, field.span)
    return values


def trial_values(low: float, high: float, points: int) -> Array:
    """Where to look between two bounds: at ``points`` evenly spaced values, and as many in equal ratios."""
    require(low < high, "low is {}, but it must be below high, {}", low, high)
    even = np.linspace(low, high, points)
    return np.union1d(even, np.geomspace(low, high, points)) if low > 0 else even


def scan(function: Callable[[Array], ArrayLike], tried: Array) -> Array:
    """An elementwise function's results, with NaN where it refuses. If it refuses all values, that is raised."""
    results = nan_where_refused(function, tried)
    if np.isnan(results).all():
        function(tried)
    return results


def changes(is_short: Mask, results: Array) -> np.ndarray:
    """The places after which ``is_short`` changes between two neighbours that both have a result."""
    is_valid = ~np.isnan(results)
    return np.flatnonzero((is_short[:-1] != is_short[1:]) & is_valid[:-1] & is_valid[1:])


def solve(inputs: Inputs, model: Model, vary: str, target: float, low: float, high: float) -> Array:
    """The lowest value of one input between two bounds at which the model gives a target L10, in the unit of ``vary``.

    The life need not be monotonic, and part of the interval may be refused, so it is first tried at `trial_values`. Two
    solutions between the same neighbours are missed.
    """
    chosen = inputs.find(vary)
    label = chosen.field.label
    if not chosen.field.is_number or label in inputs.stepped:
        raise wrong_kind(f'"{label}" changes in steps, so it cannot be solved for: sweep it')

    def life(values: Array) -> Array:
        return np.broadcast_to(model(inputs.varied([(chosen, chosen.standard(values))])), values.shape)

    tried = trial_values(low, high, _SEARCH_POINTS)
    with collecting_warnings():
        lives = scan(life, tried)
        require(not np.isnan(lives).all(), "no value from {} to {} gives a result", low, high)
        is_short = lives < target
        before = changes(is_short, lives)
        roots = tried[np.isclose(lives, target, rtol=1e-12, atol=0)]
        if before.size:
            ends = tried[before], tried[before + 1]
            shortfalls = target - lives[before], target - lives[before + 1]
            tolerance = 1e-14 * np.abs(ends).max(axis=0)
            roots = find_root(lambda x: target - nan_where_refused(life, x), ends, shortfalls, tolerance)
    missed = f"no {label} from {{}} to {{}} gives an L10 of {{}}: there it runs from {{}} to {{}}"
    require(roots.size > 0, missed, low, high, target, np.nanmin(lives), np.nanmax(lives))
    several = f"more than one {label} gives an L10 of {{}}: {{}} is returned, and {{}} is another"
    warn(roots.size > 1, several, target, roots[0], roots[-1])
    life(roots[0])  # Only the solution's own warnings count.
    return roots[0]
