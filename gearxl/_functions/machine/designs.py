"""A drive or a train as a function of any of its inputs, for the studies."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from gearxl._cells import plausible
from gearxl._functions.machine.rated import Assessed, Call, Reading
from gearxl._functions.sweeps import Model, Varied, in_parts
from gearxl.core._findings import Finding
from gearxl.core._guards import Array, collecting_warnings, pass_on
from gearxl.core.drive import CONTACT_MAP
from gearxl.core.errors import Refusal
from gearxl.core.train.report import TrainReport
from gearxl.core.train.review import NO_LOAD

MOST_DESIGNS = 1_000_000
MOST_LOAD_CASES = 50_000_000
"""Of all designs together."""
MOST_MAPPED_DESIGNS = 5000
MOST_MAPPED_LOAD_CASES = 50_000
_CASES_AT_ONCE = 2**16


def by_mode(values: Iterable[ArrayLike]) -> Array:
    """A row for each mode and a column for each design, or one column if no mode differs between the designs."""
    return np.stack(np.broadcast_arrays(*map(np.atleast_1d, values)))


def median_lives(assessed: Assessed) -> Array:
    """The modes' median lives, which show whether a varied input has any effect."""
    return by_mode(mode.distribution.life_at(np.log(2.0)) for mode in assessed.assessment.modes.members)


class Designs(Reading):
    """A call's ranges, and the ``inputs`` that may be varied in them."""

    def __init__(self, call: Call) -> None:
        super().__init__(call)
        self._call, self.inputs = call, self.ranges.inputs
        self.has_map = self._counts_map({})
        """Whether the contact map model counts, which takes the designs one by one."""

    def _counts_map(self, choices: Varied) -> bool:
        with collecting_warnings():
            return CONTACT_MAP in self.ranges.pitting_models(choices)

    def check_count(self, designs: float, *, has_map: bool = False) -> None:
        """Refuse, before any work, more designs than can be rated while a user waits."""
        cases = self.ranges.duty.case_count
        setting = "1 load case" if cases == 1 else f"{cases} load cases"
        limit = min(MOST_DESIGNS, MOST_LOAD_CASES // cases)
        if has_map or self.has_map:
            setting += " and the contact map model"
            limit = min(MOST_MAPPED_DESIGNS, MOST_MAPPED_LOAD_CASES // cases)
        if designs > limit:
            raise Refusal(f"the study has {designs:.12g} designs, but with {setting} the limit is {limit}")

    def report(self, assessed: Assessed) -> TrainReport:
        """The report on some designs, with the doubts that each would have if it were typed.

        A study may start from no load, or vary one number of a bearing by itself, without a warning.
        """
        with collecting_warnings() as doubts:
            report = assessed.report(self._call)
        silent = [NO_LOAD, "catalogue"] if assessed.varied.get("bearings") else [NO_LOAD]
        pass_on(one for one in doubts if one.code not in silent)
        return replace(report, findings=[*report.findings, *self._implausible(assessed.varied)])

    def _implausible(self, varied: Varied) -> Iterator[Finding]:
        """The study has warned of these values already, but not design by design."""
        for block, values in varied.items():
            for field in self.inputs.blocks[block]:
                if field.label in values and field.is_number:
                    is_outside = plausible.is_outside(values[field.label], field.span)
                    if np.any(is_outside):
                        yield Finding(f"{field.label} is outside its plausible range", where=is_outside)

    def model(self, result: Callable[[Assessed], ArrayLike], *, has_map: bool = False) -> Model:
        """``result`` for each design, along its last axis. ``has_map`` says that it needs the contact map."""

        def at_once(choices: Varied, designs: int) -> int:
            is_mapped = has_map or self._counts_map(choices)
            self.check_count(designs, has_map=is_mapped)
            return 0 if is_mapped else max(_CASES_AT_ONCE // self.ranges.duty.case_count, 1)

        return in_parts(self.inputs, lambda varied: result(self.assessed(varied)), at_once)
