"""The items of a train's summary, for one design or for each of an array of them."""

from functools import partial

from gearxl._cells.results import Item
from gearxl._functions.machine.items import Items, bearing_static_safety, life_items, report_items, tooth_safety_items
from gearxl._functions.machine.rated import Assessed
from gearxl.core.train.method import Safety
from gearxl.core.train.modes import BENDING, PITTING
from gearxl.core.train.report import TrainReport


def stage_safeties(report: TrainReport, stage: str) -> list[Safety]:
    """The safeties of one stage."""
    return [one for one in report.assessment.safeties(report.required) if one.part.stage == stage]


def summary_items(assessed: Assessed, report: TrainReport) -> tuple[Items, Items]:
    """The items that the whole block lists, and those that only their names give."""
    named = report_items(assessed, report)
    listed = {label: named[label] for label in ("outcome", "conclusion")} | life_items(report)
    listed["ratio"] = Item(assessed.machine.train.ratio)
    for kind in (PITTING, BENDING):
        safeties = tooth_safety_items(lambda: report.assessment.safeties(report.required), kind)
        listed |= {
            label: safeties[label]._replace(is_optional=True) for label in (f"{kind} safety", f"static {kind} safety")
        }
        named |= safeties
        for stage in assessed.machine.train.stages:
            of_stage = tooth_safety_items(partial(stage_safeties, report, stage.name), kind)
            named |= {f"{stage.name} {label}": item for label, item in of_stage.items()}
    listed["bearing static safety"] = Item(lambda: bearing_static_safety(report), is_optional=True)
    listed |= {label: named[label] for label in ("shaft fatigue safety", "shaft yield safety", "scuffing safety")}
    listed["efficiency"] = named["efficiency"]._replace(is_optional=True)
    return listed, named
