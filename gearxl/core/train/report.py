"""The one report on a train, and its one verdict. Cells, templates, studies and Python all read it."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from gearxl.core._findings import MISREAD, Finding
from gearxl.core._guards import Array, Mask, concerning
from gearxl.core._wording import approximately, listed, sentence
from gearxl.core.train.assessment import Assessment
from gearxl.core.train.method import Requirement, Safety, Unrated
from gearxl.core.train.modes import curve_end, is_extrapolated

MET, IN_DOUBT, NOT_MET = "MET", "IN DOUBT", "NOT MET"
SCOPES = "teeth", "bearings", "shafts", "scuffing"
"""The verdict names these first, and then any other scope of a method."""
HIGHEST_RELIABILITY = 0.9999
"""No method has tests behind a higher one."""
_NO_METHOD = Unrated(
    "all else",
    "gearxl has no method for micropitting, flank fracture, the housing, bolts, seals, critical speeds or the oil's "
    "temperature.",
    is_minor=True,
)


class Check(NamedTuple):
    """One line of a report. Its ``outcome`` is met, not met, doubt, accepted, note or not rated."""

    code: str
    part: str
    value: float | None
    limit: float | None
    outcome: str
    text: str


class Acceptance(NamedTuple):
    """The ``codes`` of the doubts that the user accepts, and the ``reason``. Misread input cannot be accepted."""

    codes: tuple[str, ...] = ()
    reason: str = ""

    def covers(self, finding: Finding) -> bool:
        """Whether a finding is an accepted doubt."""
        return not finding.is_note and finding.code in self.codes and finding.code != MISREAD

    def open_doubts(self, findings: Iterable[Finding]) -> list[Finding]:
        """The doubts that are not accepted."""
        return [one for one in findings if not one.is_note and not self.covers(one)]


@dataclass(frozen=True, eq=False)
class TrainReport:
    """An ``assessment`` against what is ``required``, with the ``findings`` of its reading and of its review.

    `is_met` and `outcome` hold for any array of designs. The checks and the sentences are those of a single one.
    """

    assessment: Assessment
    required: Requirement
    findings: Sequence[Finding]
    accepted: Acceptance

    @cached_property
    def reliability(self) -> Array:
        """The probability of surviving the required life."""
        return self.assessment.modes.survival(self.required.life)

    @cached_property
    def life(self) -> Array:
        """The hours that are reached with the required reliability."""
        return self.assessment.modes.life(self.required.reliability)

    @cached_property
    def is_met(self) -> Mask:
        """Whether the reliability and every safety reach what is required. Doubts do not count here."""
        return self.assessment.is_met(self.required)

    @property
    def doubts(self) -> list[Finding]:
        """The doubts that are not accepted."""
        return self.accepted.open_doubts(self.findings)

    @property
    def outcome(self) -> Any:
        """NOT MET if any requirement is not, else IN DOUBT if any doubt is left, and else MET."""
        shape = self.assessment.loaded.duty.torques.shape[1:]
        is_doubted: Any = False
        for doubt in self.doubts:
            is_doubted = is_doubted | doubt.by_design(len(shape))
        return np.where(self.is_met, np.where(is_doubted, IN_DOUBT, MET), NOT_MET)[()]

    @cached_property
    def checks(self) -> list[Check]:
        """The reliability and the safeties; then the doubts, the accepted ones, what is not rated, and the notes."""
        reason = f"Reason: {self.accepted.reason}" if self.accepted.reason else "No reason is given."
        accepted = [one for one in self.findings if self.accepted.covers(one)]
        unrated = dict.fromkeys((*self.assessment.unrated, _NO_METHOD))
        return [
            self._reliability_check(),
            *map(_safety_check, self.assessment.safeties(self.required)),
            *(Check(one.code, one.part, None, None, "doubt", self._doubt_text(one)) for one in self.doubts),
            *(Check(one.code, one.part, None, None, "accepted", f"{sentence(one)} {reason}") for one in accepted),
            *(Check(one.name, one.name, None, None, "not rated", one.reason) for one in unrated),
            *(note_check(one) for one in (*self.findings, *self._idle_acceptances()) if one.is_note),
        ]

    def _reliability_check(self) -> Check:
        is_met = self.assessment.is_reliable(self.required)
        text = sentence(f"{self.reliability_text} survive {approximately(float(self.required.life))} h")
        value, limit = float(self.reliability), float(self.required.reliability)
        return Check("reliability", "all parts", value, limit, "met" if is_met else "not met", text)

    def _doubt_text(self, doubt: Finding) -> str:
        if doubt.code in self.accepted.codes:
            return f"{sentence(doubt)} Misread input cannot be accepted."
        return sentence(doubt)

    def _idle_acceptances(self) -> list[Finding]:
        raised = {one.code for one in self.findings if not one.is_note}
        return [
            Finding(f'"accepted" lists "{code}", but there is no doubt with this code.', "accepted", is_note=True)
            for code in self.accepted.codes
            if code not in raised
        ]

    def codes(self, outcome: str) -> list[str]:
        """The codes of the checks with this outcome, each once."""
        return list(dict.fromkeys(check.code for check in self.checks if check.outcome == outcome))

    @property
    def not_rated(self) -> list[str]:
        """The main things that the verdict does not cover."""
        return list(dict.fromkeys(one.name for one in self.assessment.unrated if not one.is_minor))

    @property
    def conclusion(self) -> str:
        """The verdict with its scope, such as "MET for teeth and bearings. Not rated: shafts, scuffing."."""
        scopes = [method.scope for method in self.assessment.methods if method.scope]
        rated = listed(scope for scope in dict.fromkeys((*SCOPES, *scopes)) if scope in scopes)
        if self.outcome == NOT_MET:
            text = f"{NOT_MET}: {', '.join(self.codes('not met'))}. Rated: {rated}."
        elif self.outcome == IN_DOUBT:
            text = f"{IN_DOUBT}: {', '.join(self.codes('doubt'))}. The figures pass for {rated}."
        else:
            text = f"{MET} for {rated}."
        for title, names in (("Not rated", self.not_rated), ("Accepted doubts", self.codes("accepted"))):
            if names:
                text += f" {title}: {', '.join(names)}."
        return text

    @property
    def methods(self) -> str:
        """The methods that count, with their editions. One that rates only some stages names them."""
        subjects: dict[str, list[str]] = {}
        for method in self.assessment.methods:
            if method.title:
                subjects.setdefault(method.title, []).append(method.subject)
        stages = [stage.name for stage in self.assessment.loaded.train.stages]
        titles = [
            title if not any(names) or names == stages else f"{title} ({', '.join(names)})"
            for title, names in subjects.items()
        ]
        return sentence("; ".join(titles))

    @property
    def reliability_text(self) -> str:
        """The reliability in per cent, with no more nines than the methods support."""
        supported = [HIGHEST_RELIABILITY]
        for method in self.assessment.methods:
            with concerning(method.subject):
                supported.append(float(method.supported_reliability(self.assessment.loaded, self.required)))
        reliability, required = float(self.reliability), float(self.required.reliability)
        if self.assessment.is_reliable(self.required):
            reliability = max(reliability, required)
        return percent(reliability, required, min(supported))

    @property
    def life_text(self) -> str:
        """The life in hours. Beyond the end of the teeth's life curves, it says so."""
        modes, life = self.assessment.modes, float(self.life)
        end = float(curve_end(modes))
        if life == math.inf:
            return "without end"
        if is_extrapolated(modes, np.asarray(life)):
            return f"over {approximately(end)} h, where the teeth's life curves end"
        if life > end:
            return f"{approximately(life)} h; the teeth are extrapolated beyond {approximately(end)} h"
        return f"{approximately(life)} h"


def note_check(finding: Finding) -> Check:
    """A finding as a note of a report."""
    return Check(finding.code, finding.part, None, None, "note", sentence(finding))


def _safety_check(safety: Safety) -> Check:
    name, value = safety.part.name, float(safety.value)
    if safety.limit is None:
        return Check(safety.code, name, value, None, "note", f"{safety.about} No minimum is given.")
    outcome = "met" if safety.is_met else "not met"
    return Check(safety.code, name, value, float(safety.limit), outcome, safety.about)


def percent(share: float, required: float, supported: float = HIGHEST_RELIABILITY) -> str:
    """A probability with enough digits to tell it from the ``required`` one. Above ``supported`` it is a bound.

    >>> percent(0.96, 0.9), percent(0.8996, 0.9), percent(0.999999, 0.9, supported=0.9973)
    ('96.0%', '89.96%', 'over 99.7%')
    """
    if share > supported:
        digits = 2 if supported >= 0.999 else 1
        return f"over {math.floor(round(supported * 10 ** (digits + 2), 6)) / 10**digits:g}%"
    for digits in (1, 2, 4, 5, 6):  # Three decimals look like thousands in some countries.
        text = f"{100 * share:.{digits}f}"
        if float(text) < 100 and (float(text) >= 100 * required) == (share >= required):
            return f"{text}%"
    return f"{'just over' if share >= required else 'just under'} {100 * required:g}%"
