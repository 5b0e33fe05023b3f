import numpy as np
import pytest
from scipy import stats

from gearxl.core.errors import Refusal, ValidityWarning
from gearxl.core.life_data import LifeFit
from tests.core.life_data.made_up import L10, SLOPE, greatest, log_likelihood, model_of, rig_test
from tests.support import slow_except

CASES = [(law, kind) for law in ("weibull", "lognormal", "weibull 3") for kind in ("stopped", "inspected", "mixed")]


def fitted(distribution, kind, size=None, seed=3):
    has_three = distribution == "weibull 3"
    data = rig_test(kind, size or (300 if has_three else 12), np.random.default_rng(seed), threshold=1000.0 * has_three)
    fit = LifeFit(**data, distribution=distribution)
    if distribution == "lognormal":
        return data, fit, [fit.log_sd, np.exp(fit.log_mean)]
    return data, fit, [fit.slope, fit.scale, fit.threshold][: 2 + has_three]


@pytest.mark.parametrize(("distribution", "kind"), CASES)
def test_the_fit_is_the_peak_of_the_likelihood(distribution, kind):
    data, fit, parameters = fitted(distribution, kind)
    model = model_of(distribution, *parameters)
    assert log_likelihood(model, **data) == pytest.approx(fit.log_likelihood)
    best = greatest(lambda *values: log_likelihood(model_of(distribution, *values), **data), parameters)
    assert best == pytest.approx(fit.log_likelihood, abs=1e-6)
    assert fit.life([0.99, 0.3]) == pytest.approx(model.isf([0.99, 0.3]))
    assert fit.survival([0, 1400, np.inf]) == pytest.approx(model.sf([0, 1400, np.inf]))


@pytest.mark.parametrize(("distribution", "kind"), slow_except(CASES, *CASES[::4]))
def test_likelihood_ratio_bounds_lie_where_the_profile_has_fallen_by_half_chi_square(distribution, kind):
    data, fit, parameters = fitted(distribution, kind)
    for l10 in fit.life_bounds(0.9, kind="lr"):

        def through_l10(spread, threshold=0.0, l10=l10):
            scale = (l10 - threshold) / model_of(distribution, spread, 1).isf(0.9)
            return log_likelihood(model_of(distribution, spread, scale, threshold), **data)

        fall = fit.log_likelihood - greatest(through_l10, parameters[::2])
        assert 2 * fall == pytest.approx(stats.chi2.ppf(0.9, 1), abs=5e-3)


@pytest.mark.parametrize(("distribution", "kind"), CASES)
def test_fisher_bounds_follow_from_the_curvature_by_differences(distribution, kind):
    data, fit, parameters = fitted(distribution, kind, seed=5)
    steps = 1e-4 * np.eye(len(parameters))

    def model(change):
        return model_of(distribution, *parameters * np.exp(change))

    def second(a, b):
        return sum(s * t * log_likelihood(model(s * a + t * b), **data) for s in (-1, 1) for t in (-1, 1)) / 4

    information = -np.array([[second(a, b) for a in steps] for b in steps])
    gradient = np.array([np.log(model(step).isf(0.9) / model(-step).isf(0.9)) / 2 for step in steps])
    margin = stats.norm.ppf(0.95) * np.sqrt(gradient @ np.linalg.solve(information, gradient))
    if distribution == "weibull 3" and fit.slope < 2:
        with pytest.raises(Refusal, match="below 2"):
            fit.life_bounds(0.9)
    else:
        assert np.log(np.array(fit.life_bounds(0.9)) / fit.l10) == pytest.approx([-margin, margin], rel=2e-3)


@pytest.mark.parametrize(("distribution", "kind"), slow_except(CASES, *CASES[::4]))
def test_the_unit_and_order_of_the_times_change_nothing(distribution, kind):
    data, fit, _ = fitted(distribution, kind)
    scaled = {name: column[::-1] * (1e30 if name in ("times", "last_good") else 1) for name, column in data.items()}
    other, bounds = LifeFit(**scaled, distribution=distribution), "lr" if fit.threshold else "simulated"
    assert other.l10 == pytest.approx(1e30 * fit.l10, rel=1e-6)
    assert other.life_bounds(0.9, kind=bounds) == pytest.approx(
        1e30 * np.array(fit.life_bounds(0.9, kind=bounds)), 1e-2
    )


def test_the_lognormal_of_complete_lives_has_students_bounds():
    data, fit, _ = fitted("lognormal", "complete", 5)
    logs = np.log(data["times"])
    assert (fit.log_mean, fit.log_sd) == pytest.approx((logs.mean(), logs.std()))
    margin, variance = stats.t.ppf(0.95, 4) * stats.sem(logs), 5 * logs.var()
    bounds = np.array(fit.bounds("log_mean", kind="simulated"))
    assert bounds - logs.mean() == pytest.approx([-margin, margin], rel=0.07)
    expected = np.sqrt(variance / stats.chi2.ppf([0.95, 0.05], 4))
    assert fit.bounds("log_sd", kind="simulated") == pytest.approx(expected, rel=0.05)


def test_lives_without_a_failure_free_part_give_a_threshold_of_0():
    times = stats.gumbel_l(1000, 150).ppf((np.arange(40) + 0.5) / 40)
    with pytest.warns(ValidityWarning, match="no failure-free life"):
        fit = LifeFit(times, distribution="weibull 3")
    assert (fit.threshold, fit.l10) == (0, pytest.approx(LifeFit(times).l10))


def test_three_parameters_from_few_failures_warn():
    with pytest.warns(ValidityWarning, match="only 12 failures"):
        LifeFit(stats.weibull_min(3, 500, 400).ppf((np.arange(12) + 0.5) / 12), distribution="weibull 3")


def test_two_inspections_cannot_show_three_parameters():
    with pytest.raises(Refusal, match="no three-parameter estimate"):
        LifeFit([100, 200, 200], [1, 1, 0], [10, 20, 30], [0, 100, 200], "weibull 3")


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::gearxl.core.errors.ValidityWarning")
@pytest.mark.parametrize("distribution", ["weibull", "lognormal", "weibull 3"])
def test_wild_data_are_fitted_within_their_bounds_or_refused_with_a_reason(distribution):
    random, fits = np.random.default_rng(1), 0
    for _ in range(25 if distribution == "weibull 3" else 80):
        size = random.integers(2, 12)
        times = 10 ** random.uniform(-3, 9) * random.weibull(10 ** random.uniform(-0.5, 1.7), size)
        last_good = times * random.choice([0, 0.5, 0.9, 0.999999, 1], size, p=random.dirichlet(np.ones(5) / 2))
        counts = np.ceil(10 ** random.uniform(-1, random.choice([0, 1, 3]), size))
        try:
            fit, cause = LifeFit(times, random.random(size) < 0.7, counts, last_good, distribution), ""
        except Refusal as refusal:
            cause = str(refusal)
        assert "converge" not in cause
        if not cause:
            lower, upper = fit.life_bounds(0.9, kind="lr")
            assert lower <= fit.l10 <= upper
            fits += 1
    assert fits > 3


@pytest.mark.filterwarnings("ignore::gearxl.core.errors.ValidityWarning")
@pytest.mark.parametrize(
    ("bounds", "kind", "size", "runs"),
    [
        ("simulated", "complete", 5, 300),
        ("simulated", "inspected", 6, 150),
        ("lr", "stopped", 30, 200),
        ("fisher", "inspected", 60, 600),
    ],
)
@pytest.mark.slow
def test_90_percent_bounds_cover_the_truth_90_percent_of_the_time(bounds, kind, size, runs, monkeypatch):
    if kind != "complete":
        monkeypatch.setattr("gearxl.core.life_data._simulation.repeats_for", lambda size: 399)
    random, covered = np.random.default_rng(1), []
    for _ in range(runs):
        try:
            fit = LifeFit(**rig_test(kind, size, random))
        except Refusal:
            continue
        ranges = fit.life_bounds(0.9, kind=bounds), fit.bounds("slope", kind=bounds)
        covered.append([lower < truth < upper for (lower, upper), truth in zip(ranges, (L10, SLOPE), strict=True)])
    assert len(covered) > 0.95 * runs
    assert np.mean(covered, axis=0) == pytest.approx(0.9, abs=3 * np.sqrt(0.09 / runs))


def test_a_sudden_death_test_has_the_slope_bounds_of_its_first_failures(monkeypatch):
    monkeypatch.setattr("gearxl.core.life_data._simulation.repeats_for", lambda size: 40_000)
    data = rig_test("sudden death", 6, np.random.default_rng(1))
    expected = LifeFit(data["times"][:6]).bounds("slope", kind="simulated")
    assert LifeFit(**data).bounds("slope", kind="simulated").lower == pytest.approx(expected.lower, rel=0.02)
