"""The items of the summary of a drive or a train, for one design or for each of an array of them."""

import functools
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from gearxl._cells.fields import Field
from gearxl._cells.results import Item, as_life, default_items, summary
from gearxl._functions.cache import cached
from gearxl._functions.machine.comparison import other_methods
from gearxl._functions.machine.methods import defaults_of
from gearxl._functions.machine.rated import Assessed, Call, report_of
from gearxl._functions.machine.sliding import loss_items
from gearxl._functions.machine.tooth_models import CAPACITY_LABELS
from gearxl.core._findings import Finding
from gearxl.core._guards import Array, collecting_warnings, pass_on
from gearxl.core.drive import CAPACITY
from gearxl.core.errors import MissingInput
from gearxl.core.train.method import Safety
from gearxl.core.train.modes import PITTING, limiting_index
from gearxl.core.train.report import TrainReport

Items = dict[str, Item]
Summary = Callable[[Assessed, TrainReport], tuple[Items, Items]]
"""It gives the items that the whole block lists, and those that only their names give."""
IN_WORDS = (
    *("verdict", "conclusion", "methods", "not rated", "reliability text", "life text"),
    *("other methods", "all other methods", "defaults", "assumptions", "efficiency text"),
)
"""The items that only a single design has."""


def once(compute: Callable[[], Any]) -> Callable[[], Any]:
    """A calculation that runs when it is first asked for, and gives its warnings each time."""

    @functools.cache
    def outcome() -> tuple[Any, list[Finding]]:
        with collecting_warnings() as findings:
            return compute(), findings

    def value() -> Any:
        result, findings = outcome()
        pass_on(findings)
        return result

    return value


def least(safeties: Iterable[Safety], code: str, member: str = "") -> Array:
    """The least of the safeties with this code, of all parts or of one member of each stage."""
    values = [one.value for one in safeties if one.code == code and member in ("", one.part.member)]
    if not values:
        raise MissingInput(f"no method that counts gives a {code}")
    return as_life(np.min(np.broadcast_arrays(*values), axis=0))


def tooth_safety_items(safeties: Callable[[], list[Safety]], kind: str) -> Items:
    """The safeties of the teeth against pitting or bending."""

    def item(code: str, member: str = "") -> Item:
        return Item(lambda: least(safeties(), code, member))

    return {
        f"{kind} safety": item(f"{kind} safety"),
        f"pinion {kind} safety": item(f"{kind} safety", "pinion"),
        f"gear {kind} safety": item(f"{kind} safety", "gear"),
        f"static {kind} safety": item(f"static {kind} safety"),
    }


def has_static_capacities(report: TrainReport) -> bool:
    """Whether there are bearings, and each has a static capacity."""
    bearings = [bearing for shaft in report.assessment.loaded.train.shafts for bearing in shaft.mounting]
    return bool(bearings) and all(bearing.static_capacity is not None for bearing in bearings)


def bearing_static_safety(report: TrainReport) -> Array:
    """The least of all bearings."""
    if not has_static_capacities(report):
        raise MissingInput('the least static safety needs a "static capacity" for every bearing')
    return least(report.assessment.safeties(report.required), "static safety")


def life_items(report: TrainReport) -> Items:
    """The first lines of every summary."""
    assessment, required = report.assessment, report.required
    modes = assessment.modes
    limiting = once(lambda: limiting_index(modes, required.life))
    factor = once(lambda: assessment.largest_torque_factor(required))
    return {
        "reliability": Item(lambda: report.reliability),
        "requirement met": Item(lambda: report.is_met),
        "life": Item(lambda: as_life(report.life), "h"),
        "l10": Item(once(lambda: as_life(modes.life(0.9))), "h"),
        "limiting part": Item(lambda: np.take([mode.part for mode in modes.members], limiting())),
        "limiting mode": Item(lambda: np.take([mode.kind for mode in modes.members], limiting())),
        "peak torque": Item(lambda: assessment.loaded.peak_torque, "N·m"),
        "largest torque": Item(lambda: assessment.loaded.peak_torque * factor(), "N·m"),
        "torque factor": Item(factor),
        "required life": Item(required.life, "h"),
        "required reliability": Item(required.reliability),
    }


def shaft_and_oil_items(assessed: Assessed, report: TrainReport) -> Items:
    """The least safeties of the shafts and against scuffing, and the losses."""

    def item(code: str, needs: str) -> Item:
        def value() -> Array:
            safeties = report.assessment.safeties(report.required)
            if not any(one.code == code for one in safeties):
                raise MissingInput(f"the {code} needs {needs}")
            return least(safeties, code)

        return Item(value, is_optional=True)

    steps = "a shaft with its steps and its bearings, in a train"
    return {
        "shaft fatigue safety": item("shaft fatigue safety", steps),
        "shaft yield safety": item("shaft yield safety", steps),
        "scuffing safety": item("scuffing safety", 'the "fzg load stage" among the conditions'),
        **loss_items(assessed.machine, report.assessment.loaded),
    }


def _in_words(field: Field) -> str:
    value = field.default if isinstance(field.default, str) else f"{float(field.default):.6g}"
    return f"{field.label}: {value} {field.unit}".rstrip()


def report_items(assessed: Assessed, report: TrainReport) -> Items:
    """The verdict, and what a page prints with it."""
    duty = assessed.ranges.duty

    def assumptions() -> list[list[Any]]:
        """Only the defaults that the verdict rests on."""
        fields = {field.label: field for field in defaults_of(assessed.machine)}
        if assessed.machine.stages[0].models[PITTING] != CAPACITY:
            fields = {label: field for label, field in fields.items() if label not in CAPACITY_LABELS}
        return [[field.label, field.default, field.unit] for field in fields.values()] or [["none", None, None]]

    safeties = report.assessment.safeties(report.required)
    return {
        **{one.code: Item(functools.partial(least, safeties, one.code)) for one in safeties if not one.is_upper_limit},
        "outcome": Item(lambda: report.outcome),
        "conclusion": Item(lambda: report.conclusion),
        "methods": Item(lambda: report.methods),
        "not rated": Item(lambda: ", ".join(report.not_rated)),
        "reliability text": Item(lambda: report.reliability_text),
        "life text": Item(lambda: report.life_text),
        "share at rest": Item(report.assessment.share_at_rest),
        "other methods": Item(once(lambda: other_methods(assessed, report, only_applying=True))),
        "all other methods": Item(once(lambda: other_methods(assessed, report, only_applying=False))),
        "load cases": Item(0 if duty.spectrum is None else duty.case_count),
        "defaults": Item(lambda: "; ".join(dict.fromkeys(map(_in_words, defaults_of(assessed.machine))))),
        "assumptions": Item(assumptions),
        **shaft_and_oil_items(assessed, report),
    }


def whole_block(assessed: Assessed, listed: Items, named: Items) -> Items:
    """The lines of a summary: its own, the defaults, and the outcome."""
    with collecting_warnings():
        return listed | default_items(defaults_of(assessed.machine)) | {"outcome": named["outcome"]}


@cached
def _items(call: Call, summary_items: Summary) -> tuple[Items, Items]:
    assessed, report = report_of(call)
    listed, named = summary_items(assessed, report)
    return whole_block(assessed, listed, named), named


def summary_of(call: Call, summary_items: Summary, item: str | None) -> Any:
    """One item, or the whole block. That warns only of the report's doubts, and not of methods that do not count."""
    block, named = _items(call, summary_items)
    if item is not None:
        return summary({**block, **named}, item)
    with collecting_warnings():
        return summary(block, None)
