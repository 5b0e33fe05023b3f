"""The items of a drive's summary, for one design or for each of an array of them."""

from typing import Any

import numpy as np

from gearxl._cells.results import Item, as_life
from gearxl._functions.machine.comparison import compared
from gearxl._functions.machine.items import (
    Items,
    bearing_static_safety,
    has_static_capacities,
    least,
    life_items,
    once,
    report_items,
    tooth_safety_items,
)
from gearxl._functions.machine.rated import Assessed
from gearxl._functions.machine.tooth_models import TOOTH_MODELS, counted_models
from gearxl._functions.scuffing import is_scuffing_on
from gearxl.core import agma
from gearxl.core.drive import AGMA, CAPACITY, CONTACT_MAP, ISO
from gearxl.core.train.method import Safety
from gearxl.core.train.methods.agma_teeth import AgmaTeeth
from gearxl.core.train.methods.bearing_life import BearingFatigue
from gearxl.core.train.methods.iso_teeth import mounting_factor_of
from gearxl.core.train.methods.wear import PinionWear
from gearxl.core.train.modes import BENDING, PITTING
from gearxl.core.train.parts import MEMBERS
from gearxl.core.train.report import TrainReport

_OVERLOAD = "BUT a load passes the static limit of a bearing or a tooth, which these lives may not show."


def summary_items(assessed: Assessed, report: TrainReport) -> tuple[Items, Items]:
    """The items that the whole block lists, and those that only their names give.

    The block of a drive without ISO 10300 keeps the lines that it has always had, since formulas may pick them by
    their place.
    """
    machine, (stage,) = assessed.machine, assessed.machine.stages
    conditions, named = machine.conditions, report_items(assessed, report)

    def pitting_l10(model: str) -> Item:
        return Item(once(lambda: as_life(compared(assessed, stage, model, PITTING).modes.life(0.9))), "h")

    listed = life_items(report)
    listed |= {"pitting model": Item(stage.models[PITTING]), "capacity pitting l10": pitting_l10(CAPACITY)}

    def add(items: Items, *, is_listed: bool) -> None:
        (listed if is_listed else named).update(items)

    has_oil = conditions["oil"] is not None or conditions["pressure viscosity 38"] is not None
    has_map = has_oil and TOOTH_MODELS[CONTACT_MAP, PITTING].is_begun(machine, stage)
    has_iso = ISO in stage.models.values()
    add({"contact map pitting l10": pitting_l10(CONTACT_MAP)}, is_listed=has_map)
    add({"bending model": Item(stage.models[BENDING])}, is_listed=has_iso)
    for kind, model in stage.models.items():
        teeth = _Teeth(assessed, report, kind)
        add(tooth_safety_items(teeth.safeties, kind), is_listed=model == ISO or (model, kind) == (AGMA, PITTING))
        named |= teeth.stress_items() | teeth.agma_items()
    add({"bearing static safety": Item(lambda: bearing_static_safety(report))}, is_listed=has_static_capacities(report))
    if is_scuffing_on(conditions):
        listed["scuffing safety"] = named["scuffing safety"]
    words = {"verdict": Item(lambda: _verdict(assessed, report)), "other methods": named["other methods"]}
    add(words, is_listed=has_iso)
    given = stage.rating["iso mounting factor"]
    named["iso mounting factor"] = Item(
        lambda: mounting_factor_of(machine.train, stage.stage) if given is None else given
    )
    return listed, named


class _Teeth:
    """The teeth by the standard that counts for one ``kind`` of mode, or by ISO 10300 where no standard does."""

    def __init__(self, assessed: Assessed, report: TrainReport, kind: str) -> None:
        (stage,) = assessed.machine.stages
        self._report, self._kind = report, kind
        self._standard = compared(assessed, stage, AGMA if stage.models[kind] == AGMA else ISO, kind)
        self._agma = compared(assessed, stage, AGMA, kind)

    def safeties(self) -> list[Safety]:
        return self._report.assessment.safeties_by(self._standard.method, self._report.required)

    def stress_items(self) -> Items:
        def stress(member: str) -> Any:
            method: Any = self._standard.method
            return method.stress(self._report.assessment.loaded, member)

        def permissible(member: str) -> Any:
            return stress(member) * least(self.safeties(), f"{self._kind} safety", member)

        items = {}
        for member in MEMBERS:
            items[f"{member} {self._kind} stress"] = Item(lambda member=member: stress(member), "MPa")
            items[f"{member} permissible {self._kind} stress"] = Item(lambda member=member: permissible(member), "MPa")
        return items

    def agma_items(self) -> Items:
        """AGMA's factors, with Kv at the highest speed. Those that both of its ratings share are listed for each."""
        loaded, required, kind = self._report.assessment.loaded, self._report.required, self._kind

        def life_factor(teeth: AgmaTeeth, member: str) -> Any:
            safety = least(self._report.assessment.safeties_by(teeth, required), f"{kind} safety", member)
            return (
                safety * teeth.reliability_factor(required.reliability) * teeth.stress(loaded, member) / teeth.strength
            )

        def size_factor(teeth: AgmaTeeth) -> Any:
            gears = teeth.stage.gears
            if kind == BENDING:
                return agma.bending_size_factor(gears.outer_module)
            return agma.contact_size_factor(gears.face_width)

        factors: dict[str, Any] = {
            "dynamic factor": lambda teeth: teeth.dynamic_factor(loaded.mesh(teeth.stage)).max(axis=0),
            "load distribution factor": lambda teeth: teeth.load_distribution_factor,
            "size factor": size_factor,
            "temperature factor": lambda teeth: agma.temperature_factor(teeth.temperature),
            "reliability factor": lambda teeth: teeth.reliability_factor(required.reliability),
            "pinion life factor": lambda teeth: life_factor(teeth, "pinion"),
            "gear life factor": lambda teeth: life_factor(teeth, "gear"),
        }
        if kind == PITTING:
            factors["crowning factor"] = lambda teeth: teeth.rating.crowning
            factors["elastic coefficient"] = lambda teeth: teeth.rating.elastic_coefficient
        return {f"agma {kind} {label}": Item(lambda of=of: of(self._agma.method)) for label, of in factors.items()}


def _hours(life: float) -> str:
    return f"{life:,.0f} h".replace(",", " ") if life >= 100 else f"{life:.3g} h"


def _verdict(assessed: Assessed, report: TrainReport) -> str:
    """Whether the requirement is met, with what reliability, and by which methods."""
    required, methods = report.required, report.assessment.methods
    others = [code for code in report.codes("not met") if code != "reliability"]
    text = "Met: " if report.is_met else "NOT met: "
    if others:
        text += f"{', '.join(others)}. Reliability: "
    text += f"{report.reliability_text} of such drives survive {_hours(float(required.life))}, "
    text += f"and {100 * required.reliability:g}% must. "
    counted = [
        "bearings by their basic L10" if method.lubrication is None else "bearings by ISO 281's modified life"
        for method in methods
        if isinstance(method, BearingFatigue)
    ]
    counted += [f"{model.kind} by {model.title}" for model in counted_models(assessed.machine.stages[0])]
    has_wear = any(isinstance(method, PinionWear) and np.any(method.wear.coefficient) for method in methods)
    text += f"Counted: {', '.join(counted)}{', and wear.' if has_wear else '. Wear is not counted.'}"
    if any(check.code.startswith("static") and check.value is not None and check.value < 1 for check in report.checks):
        return f"{text} {_OVERLOAD}"
    if report.is_met and report.doubts:
        return f"{text} BUT this is in doubt: {', '.join(report.codes('doubt'))}."
    return text
