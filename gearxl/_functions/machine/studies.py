"""Studies of a drive or a train: a sweep of its inputs, the size that just passes, and the inputs that matter most."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from gearxl._cells import plausible
from gearxl._cells.arguments import Single
from gearxl._cells.labels import key_of, look_up
from gearxl._cells.results import Pick, as_life, table
from gearxl._cells.values import INFINITE_LIFE, Grid, wrong_kind
from gearxl._functions.cache import cached
from gearxl._functions.machine.designs import Designs, median_lives
from gearxl._functions.machine.duty import FACTORS
from gearxl._functions.machine.items import IN_WORDS, Summary
from gearxl._functions.machine.rated import Assessed, Call
from gearxl._functions.sweeps import Input, changes, scan, sweep, trial_values
from gearxl.core._guards import Array, collecting_warnings, nan_where_refused, require, warn
from gearxl.core._numerics import find_root
from gearxl.core._wording import listed
from gearxl.core.errors import Refusal
from gearxl.core.train.report import TrainReport

BOUNDS = (
    Single("low", "The least value to try, in the unit of vary", plausible=plausible.ANY),
    Single("high", "The greatest value to try", plausible=plausible.ANY),
)
_MOST_WHOLE_VALUES = 1000
_MOST_LISTED_CASES = 20
_STEP = 1e-5


@cached
def swept(call: Call, summary_items: Summary, vary: Grid, values: Grid, item: str) -> np.ndarray:
    """One item of the summary for each row of values."""
    designs = Designs(call)
    if key_of(item) in map(key_of, IN_WORDS):
        raise wrong_kind(f'"{item}" is a sentence about one design: sweep "requirement met"')
    designs.check_count(len(values))
    lives: set[tuple[float, ...] | None] = set()

    def result(assessed: Assessed) -> ArrayLike:
        in_block, named = summary_items(assessed, designs.report(assessed))
        lives.add(_common_lives(assessed))
        value = look_up("item", item, in_block | named).value
        return value() if callable(value) else value

    results = sweep(designs.inputs, designs.model(result, has_map="contactmap" in key_of(item)), vary, values)
    is_flat = results.size > 1 and results.dtype == float and np.ptp(results) == 0
    is_varied = any(cell != first for row in values for cell, first in zip(row, values[0], strict=True) if cell)
    is_idle = is_flat and is_varied and len(lives) == 1 and None not in lives
    warn(is_idle, "what is varied has no effect on any life by the methods that the drive counts")
    return results


def _common_lives(assessed: Assessed) -> tuple[float, ...] | None:
    """Each mode's median life, if all designs share it."""
    lives = median_lives(assessed)
    return tuple(lives[:, 0]) if (lives == lives[:, :1]).all() else None


@cached
def size(call: Call, vary: str, low: float, high: float) -> Any:
    """The value of one input at which every requirement is just met."""
    designs = Designs(call)
    chosen = designs.inputs.find(vary)
    label, is_stepped = chosen.field.label, chosen.field.label in designs.inputs.stepped
    if not chosen.field.is_number:
        raise wrong_kind(f'"{label}" is a choice, so it has no size: sweep it')

    def shortfall(assessed: Assessed) -> Array:
        return assessed.assessment.shortfall(assessed.required(call.goal))

    def at(values: Array) -> Array:
        return np.asarray(designs.model(shortfall)(designs.inputs.varied([(chosen, chosen.standard(values))])))

    def report_at(value: float) -> TrainReport:
        return designs.report(designs.assessed(designs.inputs.varied([(chosen, chosen.standard(value))])))

    def tolerant(values: Array) -> Array:
        return nan_where_refused(at, values)

    tried = trial_values(low, high, 33 if designs.has_map else 129)
    if is_stepped:
        require(high - low <= _MOST_WHOLE_VALUES, f"low and high may lie at most {_MOST_WHOLE_VALUES} apart")
        tried = np.arange(np.ceil(low), np.floor(high) + 1)
        require(
            tried.size > 1, f"{label} is a whole number, so there must be at least two whole numbers from low to high"
        )
    with collecting_warnings():
        shortfalls = scan(at, tried)
        before = changes(shortfalls > 0, shortfalls)
        if not before.size:
            raise _no_size(label, tried, shortfalls, report_at)
        if is_stepped:
            sizes = tried[np.where(shortfalls[before] > 0, before + 1, before)]
        else:
            # The margin keeps the result on the safe side of rounding. A refused value does not meet the requirement.
            ends, at_ends = (tried[before], tried[before + 1]), (shortfalls[before], shortfalls[before + 1])
            tolerance = 1e-9 * (ends[1] - ends[0])
            sizes = find_root(lambda x: np.nan_to_num(tolerant(x), nan=np.inf), ends, at_ends, tolerance)
            sizes = sizes + np.where(at_ends[0] > 0, tolerance, -tolerance)
    if len(sizes) > 1:
        stretches = _stretches(tried, shortfalls, before, sizes)
        warn(True, f"more than one {label} just meets the requirement, and the lowest is returned: {stretches}")
    report_at(sizes[0])  # Only the result's own warnings count.
    return sizes[0]


def _no_size(label: str, tried: Array, shortfalls: Array, report_at: Callable[[float], TrainReport]) -> Refusal:
    """Why the verdict changes between no two values that are both rated."""
    is_met, is_short = shortfalls <= 0, shortfalls > 0
    rated, span = tried[is_met | is_short], f"{label} from {tried[0]:.6g} to {tried[-1]:.6g}"
    if not rated.size:
        return Refusal(f"no {span} gives a result")
    if rated.size < tried.size:
        span += f" (of which some are refused, and the rest lie from {rated[0]:.6g} to {rated[-1]:.6g})"
    if not is_short.any():
        return Refusal(f"every {span} meets the requirement, so none just meets it: widen the range")
    if is_met.any():
        return Refusal(f"some {span} meet the requirement, but the change lies among those that are refused")
    best = int(np.nanargmin(shortfalls))
    report = report_at(tried[best])
    reached = f"the best is {tried[best]:.6g}, with a reliability of {report.reliability:.4g}"
    if safeties := [code for code in report.codes("not met") if code != "reliability"]:
        reached += f". There the {listed(safeties)} is not met"
    is_flat = np.nanmin(shortfalls) == np.nanmax(shortfalls) < np.inf
    return Refusal(f"no {span} meets the requirement: {'it does not limit the drive' if is_flat else reached}")


def _stretches(tried: Array, shortfalls: Array, before: np.ndarray, sizes: Array) -> str:
    """The values that meet the requirement, in words."""
    points = np.insert(tried, before + 1, sizes)
    is_met = np.insert(shortfalls <= 0, before + 1, True)
    starts, ends = np.flatnonzero(np.diff(is_met, prepend=False, append=False)).reshape(-1, 2).T
    spans = (f"from {points[start]:.6g} to {points[end - 1]:.6g}" for start, end in zip(starts, ends, strict=True))
    return f"it is met {' and '.join(spans)}"


def _typed_numbers(designs: Designs) -> dict[str, tuple[Input, float]]:
    """Each number that was typed and can change the life by a little, under the name that `Inputs.find` knows it by."""
    duty = designs.ranges.duty
    with collecting_warnings():
        typed = designs.ranges.typed_numbers()
    typed["spectrum"] = {field.label: 1.0 for field in FACTORS}
    if 1 < duty.case_count <= _MOST_LISTED_CASES:
        typed["spectrum"] |= {label: duty.value(label) for label in duty.cells}
    numbers: dict[str, tuple[Input, float]] = {}
    for block, fields in designs.inputs.blocks.items():
        for field in fields:
            is_requirement = field.label.startswith(("minimum ", "required "))
            if field.is_number and not is_requirement and (value := typed[block].get(field.label)) is not None:
                name = f"{block} {field.label}" if field.label in numbers else field.label
                numbers[name] = Input(block, field), value
    return numbers


def sensitivity_table(call: Call) -> Pick:
    """The table of sensitivities, whose rows are named by their inputs."""
    columns = _sensitivities(call)
    return partial(table, columns, names=columns["input"])


@cached
def _sensitivities(call: Call) -> dict[str, list[Any]]:
    """The change of the life with each number that was typed."""
    designs = Designs(call)
    report = designs.assessed().report(call)
    life = as_life(report.life)
    require(0 < life < INFINITE_LIFE, "the drive's life is {} h, and no small change of an input changes it", life)
    numbers = _typed_numbers(designs)
    values = np.array([value for _, value in numbers.values()])
    steps = np.where([one.field.label in designs.inputs.stepped for one, _ in numbers.values()], 1 / values, _STEP)
    # Each input has a design with a little more of it, and one with a little less.
    factors = 1 + np.concatenate([np.diag(steps), -np.diag(steps)], axis=1)
    columns = np.where(steps[:, None] == _STEP, values[:, None] * factors, np.round(values[:, None] * factors))
    varied = designs.inputs.varied((one, column) for (one, _), column in zip(numbers.values(), columns, strict=True))
    with collecting_warnings():
        model = designs.model(lambda each: each.assessment.modes.life(report.required.reliability))
        log_ratios = np.log(nan_where_refused(model, varied) / life).reshape(2, -1)
    is_known = np.isfinite(log_ratios)
    rise, run = (np.where(is_known, of, 0.0) for of in (log_ratios, np.log1p([steps, -steps])))
    # Rounding leaves a residue where an input has no effect.
    slopes = np.where(values == 0, 0.0, np.round((rise[0] - rise[1]) / (run[0] - run[1]), 7)) + 0.0
    names, units = list(numbers), [one.field.fixed_unit for one, _ in numbers.values()]
    order = np.argsort(-np.abs(slopes), kind="stable").tolist()
    return {
        "input": [names[at] for at in order],
        "sensitivity": [None if np.isnan(slopes[at]) else slopes[at] for at in order],
        "value": [values[at] for at in order],
        "unit": [units[at] for at in order],
    }
