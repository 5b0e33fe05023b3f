"""A machine whose inputs scatter. Its modes are independent only for given inputs, so each sample is a whole one."""

from typing import Any

import numpy as np

from gearxl._cells import plausible
from gearxl._cells.arguments import Range, Single, Text
from gearxl._cells.formula_text.variables import VARIABLE_FIELDS, read_variables
from gearxl._cells.results import Item
from gearxl._cells.values import Grid, shown, wrong_kind
from gearxl._functions.cache import cached
from gearxl._functions.machine.designs import Designs, by_mode, median_lives
from gearxl._functions.machine.rated import Assessed, Call
from gearxl._functions.sweeps import Input, Varied, wording_of
from gearxl.core._findings import Finding
from gearxl.core._guards import Array, Numbers, collecting_faults, collecting_warnings, nan_where_refused, pass_on, warn
from gearxl.core.errors import Refusal
from gearxl.core.monte_carlo import SampleBlock, Sampler
from gearxl.core.train.modes import KINDS, Modes
from gearxl.core.variables import StandardSpace, Variable

SAMPLES, MAPPED_SAMPLES = 10_000, 500
ARGUMENTS = (
    Range(
        "variables", "The table of scattered inputs, each named by a label as in DRIVE_SWEEP", fields=VARIABLE_FIELDS
    ),
    Text("item", "The label of the one value to return", default=None),
    Single(
        "samples",
        "The number of sampled drives: 10 000, or 500 with the contact map",
        default=None,
        plausible=plausible.ANY,
    ),
    Single("seed", "The same seed gives the same result", default=1.0, plausible=plausible.ANY),
)


class _Study:
    """The drive as a function of its variables' values, which are in the units of their table."""

    def __init__(self, designs: Designs, variables: Grid) -> None:
        self.designs = designs
        self.variables, units = read_variables(variables)
        self.inputs = {one.name: self._input(one, units[one.name]) for one in self.variables}
        self.means = {one.name: np.float64(one.mean) for one in self.variables}

    def _input(self, variable: Variable, unit: str) -> Input:
        found = self.designs.inputs.find(variable.name, "variables")
        if not found.field.is_number or (variable.is_random and found.field.label in self.designs.inputs.stepped):
            raise wrong_kind(f'"{found.field.label}" changes in steps, so it cannot scatter: sweep it')
        unit = found.field.unit_from(unit)
        if unit and found.unit and found.standard(1.0) != found._replace(unit=unit).standard(1.0):
            raise wrong_kind(f"{shown(variable.name)} in variables has a second unit, {shown(unit)}: remove one")
        found = found._replace(unit=unit or found.unit)
        mean = found.standard(variable.mean)
        plausible.check(f"the mean of {variable.name} in variables", mean, found.field.fixed_unit, found.field.span)
        return found

    def varied(self, values: dict[str, Any]) -> Varied:
        return self.designs.inputs.varied((one, one.standard(values[name])) for name, one in self.inputs.items())

    def warn_of_idle_variables(self) -> None:
        """Warn of a variable that moves no mode's life by the methods that count."""
        random = [one for one in self.variables if one.is_random]
        steps = np.eye(len(random) + 1)[1:]
        values = self.means | {one.name: one.mean + one.sd * step for one, step in zip(random, steps, strict=True)}

        with collecting_warnings(), collecting_faults():
            medians = np.asarray(self.designs.model(median_lives)(self.varied(values)))
        for one, moved in zip(random, medians.T[1:], strict=True):
            idle = f"{one.name} in variables has no effect on any life by the methods that the drive counts"
            warn(np.array_equal(moved, medians[:, 0]), idle)


def _failures(modes: Modes, life: Numbers, names: list[str]) -> Array:
    """The probability of failure by the required life, then that of each kind and named mode, by their hazards."""
    hazards = np.minimum(by_mode(mode.distribution.hazard(np.asarray(life)) for mode in modes.members), 1e300)
    total = hazards.sum(axis=0)
    failure = -np.expm1(-total)
    groups = [[name in (mode.kind, mode.name) for mode in modes.members] for name in names]
    shares = np.tensordot(groups, hazards, axes=1) / np.where(total > 0, total, 1.0)
    return np.concatenate([failure[None], failure * shares])


@cached
def scattered(call: Call, variables: Grid, samples: float | None, seed: float) -> dict[str, Item]:
    """The reliability over the scatter of the variables. The safeties are held to their minimums at the means."""
    designs = Designs(call)
    if samples is None:
        samples = MAPPED_SAMPLES if designs.has_map else SAMPLES
    designs.check_count(samples)
    study = _Study(designs, variables)
    if not any(one.is_random for one in study.variables):
        raise Refusal("nothing is random: variables needs a row with an sd or a cov above 0")
    space = StandardSpace([lambda **values: 0.0], study.variables, None)
    sampler = Sampler(space, samples, seed, threads=1)
    with collecting_warnings() as at_means:
        central = designs.assessed(study.varied(study.means)).report(call)
        names = [*KINDS, *(mode.name for mode in central.assessment.modes.members)]
        study.warn_of_idle_variables()
    required, centre = central.required, 1 - central.reliability

    def failures_of(assessed: Assessed) -> Array:
        pass_on(central.accepted.open_doubts(assessed.findings))
        return _failures(assessed.assessment.modes, required.life, names)

    model = designs.model(failures_of)
    sums, squares, refused, causes = np.zeros(1 + len(names)), 0.0, 0, list[str]()

    def tally(block: SampleBlock) -> tuple[Array, np.ndarray]:
        values = space.values(block.u)
        failures = nan_where_refused(model, study.varied(values))
        is_refused = np.isnan(failures[0])
        if is_refused.any() and not causes:
            causes.append(_cause(model, study.varied(space.values(block.u[:, [is_refused.argmax()]]))))
        failures[:, is_refused] = np.eye(len(failures), 1)  # A refused sample fails, and no mode gets the blame.
        return failures, is_refused

    with collecting_warnings() as in_samples:
        for failures, is_refused in sampler.map(tally):
            sums, refused = sums + failures.sum(axis=1), refused + int(is_refused.sum())
            squares += float(np.square(failures[0] - centre).sum())
    count = sampler.samples
    if refused == count:
        raise Refusal(f"every sample is refused: {causes[0]}")
    pass_on([*at_means, *_unlike(in_samples, at_means)])
    if refused:
        warn(True, f"{refused} of {count} samples are refused, and count as failures. In the first, {causes[0]}")
    failure = sums[0] / count
    shares = dict(zip([*names, "refused"], np.append(sums[1:], refused) / (sums[0] or 1.0), strict=True))
    return {
        "reliability": Item(1 - failure),
        "standard error": Item(np.sqrt(max(squares / count - (failure - centre) ** 2, 0.0) / (count - 1))),
        "requirement met": Item(
            bool(1 - failure >= required.reliability) and set(central.codes("not met")) <= {"reliability"}
        ),
        "reliability without scatter": Item(1 - centre),
        "failure probability": Item(failure),
        "samples": Item(count),
        "refused samples": Item(refused),
        "seed": Item(seed),
        **{f"{name} share": Item(shares[name]) for name in (*KINDS, "refused", *names[len(KINDS) :])},
    }


def _cause(model: Any, varied: Varied) -> str:
    try:
        with collecting_faults() as faults, collecting_warnings():
            model(varied)
    except Refusal as refusal:
        return str(refusal)
    return faults[0].describe() if faults else "the drive has no life"


def _unlike(texts: list[Finding], known: list[Finding]) -> list[Finding]:
    """The samples' warnings that the drive at the means has not given already, with other numbers."""
    return [text for text in texts if not any(wording_of(one) in wording_of(text) for one in known)]
