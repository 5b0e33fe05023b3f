"""From a function's ranges to the report on them. Every finding is held back until the report has weighed it."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from gearxl._cells.plausible import without_echoes
from gearxl._functions.cache import cached
from gearxl._functions.machine.inputs import Machine, Ranges
from gearxl._functions.machine.methods import TABLE, MethodRow, assess
from gearxl._functions.machine.missing import with_all_missing
from gearxl._functions.machine.service import acceptance_of, requirement_of
from gearxl._functions.sweeps import Varied
from gearxl.core._findings import Finding
from gearxl.core._guards import collecting_warnings, findings_so_far, pass_on
from gearxl.core._load_cases import with_design_axes
from gearxl.core.errors import MissingInput, Refusal
from gearxl.core.train.assessment import Assessment
from gearxl.core.train.method import Requirement
from gearxl.core.train.report import TrainReport
from gearxl.core.train.review import review


class Call(NamedTuple):
    """A call's ranges as plain values, with their ``reader``. It is the key of the cache.

    A drive's required life and reliability are its ``goal``; a train has them in its service block. ``findings`` are
    those that the reading of the call's other arguments gave.
    """

    reader: Callable[..., Ranges]
    grids: tuple[Any, ...]
    goal: tuple[float, float] | None = None
    findings: tuple[Finding, ...] = ()

    @classmethod
    def of(cls, reader: Callable[..., Ranges], grids: Iterable[Any], goal: tuple[float, float] | None = None) -> "Call":
        """The call that is under way."""
        return cls(reader, tuple(grids), goal, findings_so_far())


@contextmanager
def holding(earlier: Iterable[Finding] = ()) -> Iterator[list[Finding]]:
    """A context that collects findings. Only if it ends in a refusal are they passed on, as they may explain it."""
    try:
        with collecting_warnings() as findings:
            pass_on(earlier)
            yield findings
    except Refusal:
        pass_on(findings)
        raise


@dataclass(frozen=True, eq=False)
class Assessed:
    """A machine with its assessment, and the ``findings`` of its reading and of its lives."""

    ranges: Ranges
    varied: Varied
    machine: Machine
    assessment: Assessment
    findings: list[Finding]

    def required(self, goal: tuple[float, float] | None) -> Requirement:
        """What the machine must meet. Without a ``goal``, its service block has the life and the reliability."""
        service = self.machine.service
        life, reliability = goal or service.need_all("required life", "required reliability")
        return requirement_of(service, life, reliability)

    @contextmanager
    def weighing(self, earlier: Iterable[Finding] = ()) -> Iterator[list[Finding]]:
        """A context that collects further findings. At its end, the doubts that are not accepted become warnings."""
        with holding([*earlier, *self.findings]) as findings:
            yield findings
        doubts = without_echoes([one for one in findings if not one.is_note])
        findings[:] = [one for one in findings if one.is_note or one in doubts]
        pass_on(acceptance_of(self.machine.service).open_doubts(findings))

    def report(self, call: Call) -> TrainReport:
        """The report. Its open doubts become warnings."""
        with self.weighing(call.findings) as findings:
            required = self.required(call.goal)
            review(self.assessment, required)
        return TrainReport(self.assessment, required, findings, acceptance_of(self.machine.service))


class Reading:
    """A call's ranges, read once for any number of designs."""

    def __init__(self, call: Call) -> None:
        with holding() as self._findings:
            self.ranges = call.reader(*call.grids)

    def assessed(self, varied: Varied | None = None, rows: Iterable[MethodRow] = TABLE) -> Assessed:
        """The designs that the ``varied`` values make, rated by these ``rows`` of the table of methods."""
        varied = varied or {}
        try:
            return self._assessed(varied, rows)
        except MissingInput as refusal:
            if any(np.ndim(value) for block in varied.values() for value in block.values()):
                raise

            def attempt(stand_ins: Varied) -> None:
                self._assessed({name: varied.get(name, {}) | block for name, block in stand_ins.items()}, rows)

            raise with_all_missing(refusal, self.ranges.inputs, attempt) from None

    def _assessed(self, varied: Varied, rows: Iterable[MethodRow]) -> Assessed:
        with holding(self._findings) as findings:
            machine = self.ranges.machine(varied)
            axes = max((np.ndim(value) for block in varied.values() for value in block.values()), default=0)
            machine = replace(machine, cycle=with_design_axes(machine.cycle, axes))
            assessment = assess(machine, rows)
            _ = assessment.modes
        return Assessed(self.ranges, varied, machine, assessment, findings)


@cached
def _assessed(call: Call) -> Assessed:
    return Reading(call).assessed()


def assessed_of(call: Call) -> Assessed:
    """The single design of a call. Calls that differ only in their goal share it."""
    return _assessed(Call(call.reader, call.grids))


@cached
def report_of(call: Call) -> tuple[Assessed, TrainReport]:
    """The single design of a call, and the report on it."""
    assessed = assessed_of(call)
    return assessed, assessed.report(call)
