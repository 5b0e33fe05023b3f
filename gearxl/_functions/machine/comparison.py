"""The models of pitting and of bending that do not count, beside those that do."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from gearxl._cells.results import as_life
from gearxl._functions.machine.inputs import StageInputs
from gearxl._functions.machine.rated import Assessed
from gearxl._functions.machine.tooth_models import TOOTH_MODELS, ToothModel
from gearxl.core._findings import Finding
from gearxl.core._guards import collecting_warnings, concerning, pass_on
from gearxl.core._wording import approximately, sentence
from gearxl.core.drive import AGMA, CAPACITY, ISO
from gearxl.core.errors import Refusal, reworded
from gearxl.core.train.method import Method
from gearxl.core.train.methods.iso_teeth import IsoTeeth
from gearxl.core.train.modes import Modes, curve_end, is_extrapolated
from gearxl.core.train.report import TrainReport, percent

_NO_KNEE = (
    "has no endurance limit, so at light load its lives are far shorter. At high stress it was closer to NASA's tests"
)
_ONE_CONSTANT = (
    "knows the steel only by a constant, whose default is that of case-hardened steel. Its life falls less steeply "
    "with the load than the standard's"
)
_OTHER_TESTS = (
    "The two are based on different tests. Only the contact map allows for the oil film, roughness and crowning"
)
_OTHER_LIMITS = (
    "The two standards have their own stress limits and load factors. Their life curves are flat, so a few per cent "
    "of stress change the life many times over"
)
_DOES_NOT_APPLY = (
    "It does not apply here, because its tests were of case-hardened teeth with a contact stress above ISO's limit"
)


@dataclass(frozen=True, eq=False)
class Compared:
    """One ``model`` for one ``stage`` of a machine, whether or not it counts."""

    assessed: Assessed
    stage: StageInputs
    model: ToothModel

    @property
    def name(self) -> str:
        """Such as ``iso 10300 pitting``."""
        return f"{self.stage.stage.name} {self.model.name}".strip()

    @property
    def is_counted(self) -> bool:
        """Whether the verdict rests on it."""
        return self.model.is_counted(self.stage)

    @property
    def counted(self) -> "Compared":
        """The model of the same kind that counts."""
        return compared(self.assessed, self.stage, self.stage.models[self.model.kind], self.model.kind)

    @cached_property
    def _outcome(self) -> tuple[Method | Refusal, list[Finding]]:
        with collecting_warnings() as findings:
            try:
                with concerning(self.stage.stage.name):
                    method = self.model.method(self.assessed.machine, self.stage)
                self.assessed.assessment.modes_by(method)
            except Refusal as refusal:
                return refusal, findings
        return method, findings

    @property
    def refusal(self) -> Refusal | None:
        """Why it gives no result, if it gives none."""
        outcome = self._outcome[0]
        return reworded(outcome, f"{self.model.name}: {outcome}") if isinstance(outcome, Refusal) else None

    @property
    def lacks_inputs(self) -> bool:
        """Whether it has only some of its inputs."""
        return self.refusal is not None and self.refusal.code == "#VALUE!"

    @property
    def findings(self) -> list[Finding]:
        """The doubts about a model that does not count. They cannot change the verdict."""
        if self.lacks_inputs:
            return [Finding(f"a method that is not counted is left out of the comparison. {self.refusal}", "method")]
        own = (one for one in self._outcome[1] if not one.is_note and one not in self.assessed.findings)
        return [one.changed(f"in {self.model.name}, which is not counted: {one}") for one in own]

    @property
    def method(self) -> Method:
        """The method. It gives its warnings, and a refusal is raised."""
        outcome, findings = self._outcome
        pass_on(findings)
        if isinstance(outcome, Refusal):
            raise reworded(outcome, str(outcome))
        return outcome

    @property
    def modes(self) -> Modes:
        """The teeth's modes by this model."""
        return Modes(tuple(self.assessed.assessment.modes_by(self.method)))

    def row(self, report: TrainReport) -> dict[str, Any]:
        """Its row of ``DRIVE_METHODS``."""
        if self.refusal is not None:
            results = dict.fromkeys(self.counted.row(report), self.refusal)
            return results | {"method": self.name, "counted": self.is_counted}
        with collecting_warnings():
            own, required, counted = self.modes, report.required, self.counted.method
            methods = tuple(self.method if one is counted else one for one in report.assessment.methods)
            whole = replace(report, assessment=replace(report.assessment, methods=methods))
            life, reliability = own.life(required.reliability), own.survival(required.life)
            safeties = (one for one in report.assessment.safeties_by(self.method, required) if one.limit is not None)
            return {
                "method": self.name,
                "life": as_life(life),
                "requirement met": bool(reliability >= required.reliability) and all(one.is_met for one in safeties),
                "counted": self.is_counted,
                "reliability": reliability,
                "drive reliability": whole.reliability,
                "drive requirement met": bool(whole.is_met),
                "extrapolated": bool(is_extrapolated(own, life)),
                "curve end": as_life(curve_end(own)),
            }

    @property
    def applies(self) -> bool:
        """Whether its tests cover these teeth. The capacity model needs no input, so it would stand by every drive."""
        if self.model.model != CAPACITY:
            return True
        counted = self.counted.method
        if isinstance(counted, IsoTeeth):
            return counted.is_case_hardened_above_limit(self.assessed.assessment.loaded)
        return self.counted.model.model != AGMA


def compared(assessed: Assessed, stage: StageInputs, model: str, kind: str) -> Compared:
    """One model for a stage. It is worked out only once."""
    return assessed.machine.built.setdefault((stage, model, kind), Compared(assessed, stage, TOOTH_MODELS[model, kind]))


def begun_models(assessed: Assessed) -> list[Compared]:
    """Each model that counts, or has some of its inputs."""
    return [
        compared(assessed, stage, one.model, one.kind)
        for stage in assessed.machine.stages
        for one in TOOTH_MODELS.values()
        if one.is_begun(assessed.machine, stage)
    ]


def _reason(shorter: ToothModel, longer: ToothModel) -> str:
    """Why one model gives a shorter life than another of the same kind."""
    if shorter.model in (ISO, AGMA):
        return _OTHER_LIMITS if longer.model in (ISO, AGMA) else f"{longer.title} {_ONE_CONSTANT}"
    return f"{shorter.title} {_NO_KNEE}" if longer.model in (ISO, AGMA) else _OTHER_TESTS


def dissent(other: Compared, report: TrainReport) -> str:
    """What a model that does not count would decide otherwise, for the drive or for its teeth, and why."""
    subject = f"{other.model.kind.title()} by {other.model.title}"
    if other.stage.stage.name:
        subject += f" in {other.stage.stage.name}"
    if other.refusal is not None:
        return f"{subject} gives no result: DRIVE_METHODS has the cause."
    own, ours, required = other.row(report), other.counted.row(report), float(report.required.reliability)
    is_reliable = own["reliability"] >= required
    if own["drive requirement met"] != ours["drive requirement met"]:
        result = "met" if own["drive requirement met"] else "not met"
        cause = f"at {percent(float(own['drive reliability']), required)}"
        if not own["drive requirement met"] and own["drive reliability"] >= required:
            cause = "by its safety"
        finding = f"{subject} would decide otherwise ({result}, {cause})."
    elif is_reliable != (ours["reliability"] >= required):
        if own["life"] >= as_life(np.inf):
            life = "a life without end"
        elif own["extrapolated"]:
            life = f"over {approximately(float(own['curve end']))} h"
        else:
            life = f"{'' if is_reliable else 'only '}{approximately(float(own['life']))} h"
        finding = f"{subject} gives the teeth {life}. This does not change the verdict."
    else:
        return ""
    models = (other.model, other.counted.model) if own["life"] < ours["life"] else (other.counted.model, other.model)
    return f"{finding} {sentence(_reason(*models) if other.applies else _DOES_NOT_APPLY)}"


def _others(assessed: Assessed) -> list[Compared]:
    return [one for one in begun_models(assessed) if not one.is_counted]


def other_methods(assessed: Assessed, report: TrainReport, *, only_applying: bool) -> str:
    """The dissent of the models that do not count, in words."""
    others = [one for one in _others(assessed) if not one.lacks_inputs]
    chosen = [one for one in others if one.applies or not only_applying]
    if text := " ".join(filter(None, (dissent(one, report) for one in chosen))):
        return text
    if len(chosen) < len(others):
        return "No other method that applies to these teeth decides otherwise."
    return "No other method decides otherwise." if others else "No other method has its inputs."


def comparison_notes(assessed: Assessed, report: TrainReport) -> list[Finding]:
    """The same as notes of a report, with the doubts about those models."""
    notes = []
    for other in _others(assessed):
        if not other.lacks_inputs and not other.applies:
            continue
        if not other.lacks_inputs and (text := dissent(other, report)):
            notes.append(Finding(text, "method", "teeth"))
        notes += other.findings
    return [one.changed(is_note=True) for one in notes]
