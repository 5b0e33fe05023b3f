"""The probability of failure by sampling, and the closed form for two normal variables that it is set beside."""

from typing import Any

from gearxl._cells import plausible
from gearxl._cells.arguments import Key, Number, Single, Text
from gearxl._cells.labels import key_of
from gearxl._cells.results import Item, summary, table
from gearxl._cells.values import Cell, Grid
from gearxl._functions.cache import cached
from gearxl._functions.probability.problem import (
    COLUMN,
    CORRELATION,
    GROUP,
    ITEM,
    LIMIT_STATE,
    VARIABLES,
    read_limit_problem,
    read_problem,
)
from gearxl.core import interference, monte_carlo
from gearxl.core._findings import Finding
from gearxl.core._guards import Array, collecting_warnings, pass_on
from gearxl.core.errors import Refusal
from gearxl.core.interference import FEWEST_SAMPLES
from gearxl.core.monte_carlo import DEFAULT_SAMPLES, MOST_SAMPLES, doubts_of_count

_SAMPLES = Single(
    "samples", f"How many samples to draw, at most {MOST_SAMPLES:.0E}", default=None, plausible=plausible.ANY
)
_SEED = Single("seed", "A whole number. The same seed gives the same samples", default=None, plausible=plausible.ANY)
_SAMPLING_DEFAULTS = {"samples": DEFAULT_SAMPLES, "seed": 1, "method": "crude"}
_SAMPLING_DETAILS = f"The defaults are {DEFAULT_SAMPLES} samples and seed 1."


def _given(**options: Any) -> dict[str, Any]:
    return {name: value for name, value in options.items() if value is not None}


def _default_items(**options: Any) -> dict[str, Item]:
    return {f"default {name}": Item(_SAMPLING_DEFAULTS[name]) for name, value in options.items() if value is None}


@cached
def _estimate(limit_state: str, variables: Grid, correlation: Grid | None, **options: Any) -> monte_carlo.Estimate:
    return monte_carlo.estimate(*read_limit_problem(limit_state, variables, correlation), **options)


def _count_items(estimate: monte_carlo.Estimate) -> dict[str, Item]:
    return {
        "standard error": Item(estimate.standard_error),
        "lower": Item(lambda: estimate.lower, "failure probability, 95% interval"),
        "upper": Item(lambda: estimate.upper, "failure probability, 95% interval"),
        "samples": Item(estimate.samples),
        "failures": Item(estimate.failures),
        "undefined samples": Item(estimate.undefined, "counted as failures"),
    }


def _pass_on(findings: list[Finding], item: str | None, concerns: dict[tuple[str, ...], list[str]]) -> None:
    """Warn, but not of a doubt that concerns only other items. ``concerns`` has doubts by how their items start."""
    key, idle = key_of(item or ""), []
    for starts, doubts in concerns.items():
        if key and not key.startswith(starts):
            idle += doubts
    pass_on(finding for finding in findings if finding not in idle)


def _counted_reliability(estimate: monte_carlo.Estimate) -> Item:
    return Item(estimate.reliability, "" if estimate.failures else "at least: no sample failed")


@GROUP.declare(
    "MC_SUMMARY",
    "The failure probability of a limit state by Monte Carlo sampling, with its confidence bounds.",
    LIMIT_STATE,
    VARIABLES,
    ITEM,
    _SAMPLES,
    _SEED,
    Text(
        "method",
        "crude (the default), lhs for a Latin hypercube, or importance for rare failures",
        default=None,
        choices={**{name: name for name in monte_carlo.METHODS}, "plain": "crude", "latin hypercube": "lhs"},
    ),
    CORRELATION,
    example='=MC_SUMMARY("strength - stress", Variables, "failure probability", 20000, 1, "importance")',
    details=f"""
    Items: `failure probability`, `reliability`, `standard error`, `lower` and `upper` (the two-sided 95% interval of
    the failure probability), `samples`, `failures`, `undefined samples`. A sample in which the formula has no value
    counts as a failure. If no sample fails, `reliability` is 1 − `upper`. {_SAMPLING_DETAILS}
    """,
)
def _mc_summary(
    limit_state: str,
    variables: Grid,
    item: str | None,
    samples: float | None,
    seed: float | None,
    method: str | None,
    correlation: Grid | None,
) -> Any:
    options = {"samples": samples, "seed": seed, "method": method}
    with collecting_warnings() as findings:
        estimate = _estimate(limit_state, variables, correlation, **_given(**options))
    _pass_on(findings, item, {("failureprobability", "reliability", "standarderror"): doubts_of_count(estimate)})
    items = {"failure probability": Item(estimate.failure_probability), "reliability": _counted_reliability(estimate)}
    return summary(items | _count_items(estimate) | _default_items(**options), item)


@cached
def _sampled(
    stress: str, strength: str, variables: Grid, correlation: Grid | None, **options: Any
) -> interference.StressStrength:
    problem = read_problem({"stress": stress, "strength": strength}, variables, correlation)
    return interference.stress_strength(*problem, **options)


def _normality_items(side: str, tests: interference.Normality | None, is_asked: bool) -> dict[str, Item]:
    """A test that cannot be made is refused if it is asked for, and is empty in the whole block."""
    labels = [f"{side} {test}" for test in ("ks", "ks p", "chi square", "chi square p")]
    if tests is None:
        refusal = Refusal(f"a test of normality needs a {side} that scatters, and {FEWEST_SAMPLES} samples or more")
        return dict.fromkeys(labels, Item(refusal if is_asked else None))
    values = tests.ks_distance, lambda: tests.ks_p_value, tests.chi_square, lambda: tests.chi_square_p_value
    return {label: Item(value) for label, value in zip(labels, values, strict=True)}


@GROUP.declare(
    "STRESS_STRENGTH",
    "The reliability of a sampled stress and strength, by counting (model 1) and by normal distributions (model 2).",
    Text("stress", "The stress, as formula text"),
    Text("strength", "The strength, as formula text in the same unit"),
    VARIABLES,
    ITEM,
    _SAMPLES,
    _SEED,
    CORRELATION,
    example='=STRESS_STRENGTH("stress", "strength", Variables, "model 1", 10000)',
    details=f"""
    Items: `model 1`, `model 2`, `beta` (of model 2), `stress mean`, `stress sd`, `strength mean`, `strength sd`,
    `model 1 failure probability`, `model 2 failure probability`, and MC_SUMMARY's counts and bounds for model 1. The
    tests of normality are `stress ks` (Kolmogorov–Smirnov), `stress ks p`, `stress chi square`, `stress chi square p`
    and the same for `strength`. If no sample fails, `model 1` is 1 − `upper`. {_SAMPLING_DETAILS}
    """,
)
def _stress_strength(
    stress: str,
    strength: str,
    variables: Grid,
    item: str | None,
    samples: float | None,
    seed: float | None,
    correlation: Grid | None,
) -> Any:
    with collecting_warnings() as findings:
        result = _sampled(stress, strength, variables, correlation, **_given(samples=samples, seed=seed))
    of_model_1, of_model_2 = doubts_of_count(result.counted), interference.doubts_of_model_2(result)
    _pass_on(findings, item, {("model1", "standarderror"): of_model_1, ("model2", "beta"): of_model_2})
    items = {
        "model 1": _counted_reliability(result.counted),
        "model 2": Item(result.model_2),
        "beta": Item(result.beta),
    }
    sides = {"stress": result.stress, "strength": result.strength}
    for side, scatter in sides.items():
        items |= {f"{side} mean": Item(scatter.mean), f"{side} sd": Item(scatter.sd)}
    for side, scatter in sides.items():
        items |= _normality_items(side, scatter.normality, item is not None)
    items["model 1 failure probability"] = Item(result.counted.failure_probability)
    items["model 2 failure probability"] = Item(result.model_2_failure_probability)
    return summary(items | _count_items(result.counted) | _default_items(samples=samples, seed=seed), item)


@cached
def _histogram(formula: str, variables: Grid, correlation: Grid | None, **options: Any) -> monte_carlo.Histogram:
    return monte_carlo.histogram(*read_problem({"formula": formula}, variables, correlation), **options)


@GROUP.declare(
    "MC_HISTOGRAM",
    "The histogram of a formula of random variables, as a table with a row for each class.",
    Text("formula", "The quantity to sample, as formula text"),
    VARIABLES,
    COLUMN,
    Key("row", "A class's number, from 1", default=None),
    Single(
        "bins",
        f"How many classes, at most {monte_carlo.MOST_BINS}",
        default=float(monte_carlo.DEFAULT_BINS),
        plausible=plausible.ANY,
    ),
    _SAMPLES,
    _SEED,
    Single(
        "low", "Where the first class starts; without it, at the least sample", default=None, plausible=plausible.ANY
    ),
    Single(
        "high", "Where the last class ends; without it, at the greatest sample", default=None, plausible=plausible.ANY
    ),
    CORRELATION,
    example='=MC_HISTOGRAM("strength - stress", Variables, "share", 10, 20, 10000)',
    details=f"Columns: `from`, `to`, `centre`, `count`, `share` (of all samples), `density`. {_SAMPLING_DETAILS}",
)
def _mc_histogram(
    formula: str,
    variables: Grid,
    column: str | None,
    row: Cell,
    bins: float,
    samples: float | None,
    seed: float | None,
    low: float | None,
    high: float | None,
    correlation: Grid | None,
) -> Any:
    options = _given(bins=bins, samples=samples, seed=seed, low=low, high=high)
    result = _histogram(formula, variables, correlation, **options)
    columns = {
        "from": result.edges[:-1],
        "to": result.edges[1:],
        "centre": result.centres,
        "count": result.counts,
        "share": result.shares,
        "density": result.densities,
    }
    return table(columns, column, row)


_INTERFERENCE_ITEMS = {
    "reliability": "reliability",
    "beta": "beta",
    "failure probability": "failure_probability",
    "dbeta/dmean": "dbeta_dmean",
    "dbeta/dsd": "dbeta_dsd",
}


@GROUP.declare(
    "INTERFERENCE",
    "The reliability of a normal strength against an independent normal stress.",
    Number("strength_mean", "The mean strength, in any unit", plausible=plausible.ANY),
    Number("strength_sd", "The strength's standard deviation, in that unit", plausible=plausible.ANY),
    Number("stress_mean", "The mean stress, in that unit", plausible=plausible.ANY),
    Number("stress_sd", "The stress's standard deviation, in that unit", plausible=plausible.ANY),
    Text("item", "The result to give", default="reliability", choices=_INTERFERENCE_ITEMS),
    example="=INTERFERENCE(196, 21, 138, 7)",
    details="""
    Items: `reliability`, `beta`, `failure probability`, and `dbeta/dmean` and `dbeta/dsd`, the derivatives of the index
    by the mean and the standard deviation of the stress.
    """,
)
def _interference(strength_mean: Array, strength_sd: Array, stress_mean: Array, stress_sd: Array, item: str) -> Array:
    return getattr(interference.normal_interference(strength_mean, strength_sd, stress_mean, stress_sd), item)
