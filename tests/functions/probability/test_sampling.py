"""Monte Carlo estimates, histograms and stress–strength interference."""

import math
import tracemalloc

import numpy as np
import pytest
from scipy import stats

from gearxl.core import interference, monte_carlo
from gearxl.core._guards import collecting_warnings, note, warn
from gearxl.core.interference._normality import normality_of
from gearxl.core.variables import Variable
from tests.functions.probability.problems import MIXED, MIXED_CORRELATION, R_S, block, phi, standard, table
from tests.support import assert_refused, calculate, call

PAIR = [Variable(*row) for row in R_S[1:]]
EXACT = phi(-math.sqrt(2))


def sampled(text, variables, samples=None, method=None, seed=None, correlation=None):
    return block("MC_SUMMARY", text, variables, None, samples, seed, method, correlation)


@pytest.mark.parametrize("method", monte_carlo.METHODS)
def test_the_bounds_hold_the_truth_in_95_of_100_runs(method):
    runs = [monte_carlo.estimate(lambda R, S: R - S, PAIR, samples=2000, seed=n, method=method) for n in range(200)]
    assert sum(run.lower < EXACT < run.upper for run in runs) >= 182
    scatter = np.std([run.failure_probability for run in runs]) / runs[0].standard_error
    assert 0.5 < scatter < 0.95 if method == "lhs" else 0.85 < scatter < 1.15


def test_the_bounds_of_a_count_are_clopper_and_pearsons():
    result = sampled("R-S", R_S, 500)
    assert (result["lower"], result["upper"]) == pytest.approx(
        stats.binomtest(int(result["failures"]), 500).proportion_ci()
    )
    assert (result["default seed"], result["default method"]) == (1, "crude")


def test_a_latin_hypercube_has_one_sample_in_each_stratum():
    assert sampled("x1+1", standard(1), method="lhs")["failure probability"] == pytest.approx(phi(-1), abs=1e-5)


@pytest.mark.parametrize("method", monte_carlo.METHODS)
def test_a_seed_gives_one_result_with_any_number_of_threads(method):
    def run(threads, seed=1):
        variables, options = [Variable(*row) for row in MIXED[1:]], {"samples": 300_001, "method": method, "seed": seed}
        return monte_carlo.estimate(lambda a, b, c: a - b * c, variables, MIXED_CORRELATION, threads=threads, **options)

    assert run(1) == run(2) == run(7) != run(1, seed=2)


def test_moments_and_histograms_do_not_depend_on_threads_either():
    sides = [interference.stress_strength(lambda S: S, lambda R: R, PAIR, threads=threads) for threads in (1, 3)]
    assert sides[0] == sides[1]
    assert np.array_equal(*(monte_carlo.histogram(lambda S: S, PAIR, threads=threads).counts for threads in (1, 3)))


@pytest.mark.parametrize(
    ("text", "size", "truth"),
    [
        ("25-x1^2", 1, 2 * phi(-5)),
        ("30-SUMSQ(x1,x2,x3)", 3, stats.chi2.sf(30, 3)),
        ("MIN(5-x1,1000*(5.2+x2))", 2, phi(-5) + phi(-5.2)),
        ("MAX(3-x1,4-x2)", 2, phi(-3) * phi(-4)),
        ("30-x1", 1, phi(-30)),
        ("x1", 1, 0.5),
    ],
)
def test_importance_sampling_against_closed_forms(text, size, truth):
    result = sampled(text, standard(size), method="importance")
    assert result["failure probability"] == pytest.approx(truth, rel=0.05, abs=0)
    assert abs(result["failure probability"] - truth) < 4 * result["standard error"]


def test_importance_sampling_when_the_medians_fail():
    assert sampled("x1-4", standard(1), method="importance")["reliability"] == pytest.approx(phi(-4), rel=0.03)


def test_the_methods_agree_on_correlated_variables_of_every_kind():
    first, *others = (sampled("a-b*c-d", MIXED, None, way, None, MIXED_CORRELATION) for way in monte_carlo.METHODS)
    for other in others:
        assert abs(other["failure probability"] - first["failure probability"]) < 5 * first["standard error"]


def test_no_failure_gives_a_bound_and_never_a_reliability_of_1():
    result = sampled("9-x1", standard(1), 1000)
    assert (result["failure probability"], result["lower"]) == (0, 0)
    assert result["reliability"] == pytest.approx(1 - result["upper"]) == pytest.approx(0.025 ** (1 / 1000))
    assert "below 0.00368" in call("GEARXL_CHECK", "MC_SUMMARY", "9-x1", standard(1), "reliability", 1000)
    assert call("STRESS_STRENGTH", "x1", "9", standard(1), "model 1", 1000) == result["reliability"]
    assert sampled("x1-9", standard(1), 1000)["lower"] == pytest.approx(result["reliability"])


@pytest.mark.parametrize("method", monte_carlo.METHODS)
def test_undefined_samples_are_counted_reported_and_never_safe(method):
    text = "2-x1+0*SQRT(x1+1)"
    result = sampled(text, standard(1), method=method)
    assert result["failure probability"] == pytest.approx(phi(-1) + phi(-2), rel=0.05)
    assert result["lower"] == pytest.approx(phi(-2), rel=0.08)
    check = call("GEARXL_CHECK", "MC_SUMMARY", text, standard(1), None, None, None, method)
    assert f"{result['undefined samples']:.0f} of 100000 samples are outside" in check
    assert "SQRT(-" in check


def test_undefined_samples_lower_both_models():
    result = block("STRESS_STRENGTH", "SQRT(x1+1)", "100", standard(1))
    assert (result["model 1"], result["model 2"]) == pytest.approx([phi(1)] * 2, abs=0.005)
    for name, texts in (("MC_SUMMARY", 1), ("MC_HISTOGRAM", 1), ("STRESS_STRENGTH", 2)):
        assert_refused("#NUM!", "no value in any sample", name, *["LN(-1-x1^2)"] * texts, standard(1))


@pytest.mark.parametrize("samples", [100_000_001, 1e300, 0, -5, 10.5])
def test_a_bad_count_is_refused_before_any_work(samples):
    assert_refused("#NUM!", "limit of 100000000", "MC_SUMMARY", "R-S", R_S, None, samples)
    assert_refused("#NUM!", "limit of 100000000", "STRESS_STRENGTH", "S", "R", R_S, None, samples)
    assert_refused("#NUM!", "limit of 100000000", "MC_HISTOGRAM", "S", R_S, None, None, 10, samples)
    assert_refused("#NUM!", "seed", "MC_SUMMARY", "R-S", R_S, None, 100, -abs(samples) - 1)


@pytest.mark.parametrize(
    "run",
    [
        *(
            lambda way=way, **options: monte_carlo.estimate(lambda R, S: R - S, PAIR, method=way, **options)
            for way in monte_carlo.METHODS
        ),
        lambda **options: monte_carlo.histogram(lambda R: R, PAIR, **options),
        lambda **options: interference.stress_strength(lambda S: S, lambda R: R, PAIR, **options),
    ],
)
def test_memory_stays_flat(run):
    def peak(samples):
        tracemalloc.start()
        run(samples=samples, threads=1)
        size = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return size

    assert peak(300_000) * 1.2 > peak(2_000_000)


def test_a_histogram_follows_its_distribution():
    header, *rows = call("MC_HISTOGRAM", "x1", standard(1), None, None, 8, None, None, -2, 2)
    columns = dict(zip(header, np.array(rows).T, strict=True))
    assert columns["centre"] == pytest.approx(np.arange(-1.75, 2, 0.5))
    assert columns["share"] == pytest.approx(stats.norm.cdf(columns["to"]) - stats.norm.cdf(columns["from"]), abs=0.004)
    assert columns["density"] == pytest.approx(columns["count"] / 50_000)
    assert "in no class" in call("GEARXL_CHECK", "MC_HISTOGRAM", "x1", standard(1), None, None, 8, None, None, -2, 2)
    assert np.sum(call("MC_HISTOGRAM", "x1", standard(1), "count")) == 100_000
    assert_refused("#NUM!", "above low", "MC_HISTOGRAM", "x1", standard(1), None, None, 8, None, None, 2, 2)


def test_both_models_for_normal_distributions():
    result = block("STRESS_STRENGTH", "S+1E9", "R+1E9", R_S)
    assert (result["model 1"], result["model 2"]) == pytest.approx([1 - EXACT] * 2, abs=0.003)
    moments = [result[f"{side} {moment}"] for side in ("stress", "strength") for moment in ("mean", "sd")]
    assert moments == pytest.approx([1e9 + 2, 1, 1e9 + 4, 1], abs=0.01)
    assert min(value for label, value in result.items() if label.endswith(" p")) > 0.01
    assert call("GEARXL_CHECK", "STRESS_STRENGTH", "S", "R", R_S) == "OK"


def test_model_2_warns_when_its_assumptions_fail():
    skewed = table(("R", "lognormal", 4, 1.5), R_S[2])
    result = block("STRESS_STRENGTH", "S", "R", skewed)
    assert max(result["strength ks p"], result["strength chi square p"]) < 0.001
    assert "do not fit" in call("GEARXL_CHECK", "STRESS_STRENGTH", "S", "R", skewed, "model 2")
    assert call("GEARXL_CHECK", "STRESS_STRENGTH", "S", "R", skewed, "model 1") == "OK"
    assert "correlation of 0.71" in call("GEARXL_CHECK", "STRESS_STRENGTH", "S", "R+S-2", R_S)


def test_a_constant_side_has_no_test_of_normality():
    result = block("STRESS_STRENGTH", "2.1", "R", R_S)
    assert (result["stress mean"], result["stress sd"], result["stress ks"]) == (2.1, 0, "")
    assert_refused("#NUM!", "scatters", "STRESS_STRENGTH", "2.1", "R", R_S, "stress ks")


def test_the_tests_of_normality_against_scipy():
    values = np.random.default_rng(3).gamma(60, size=800)
    ours, fitted = normality_of(values), stats.norm(values.mean(), values.std(ddof=1))
    peer = stats.goodness_of_fit(stats.norm, values, statistic="ks", n_mc_samples=3000, random_state=1)
    assert ours.ks_distance == pytest.approx(peer.statistic)
    assert ours.ks_p_value == pytest.approx(peer.pvalue, abs=0.03)  # Both are simulated.
    counts = np.histogram(values, fitted.ppf(np.linspace(0, 1, ours.classes + 1)))[0]
    assert (ours.chi_square, ours.chi_square_p_value) == pytest.approx(tuple(stats.chisquare(counts, ddof=2)))


def test_the_articles_interference_through_recalculation():
    runs = ["196.3636,20.7723,138.0065,7.0892", "196.6599,21.6562,138.3138,7.1779", "196.1730,20.6863,138.1853,7.2610"]
    items = [f'196,21,138,7,"{item}"' for item in ("beta", "dbeta/dmean", "dbeta/dsd")]
    values = calculate([f"=INTERFERENCE({arguments})" for arguments in runs + items])
    assert values[:3] == pytest.approx([0.996079, 0.994727, 0.995915], abs=1e-6)
    assert values[3] == pytest.approx(2.62017, abs=1e-5)
    assert values[4:] == pytest.approx([-0.0452, -0.0374], abs=5e-5)
    assert_refused("#NUM!", "both 0", "INTERFERENCE", 196, 0, 138, 0)


def test_a_formula_with_many_waiting_results_takes_little_memory():
    text = "MIN(" + "-x1," * 250
    tracemalloc.start()
    result = call("MC_SUMMARY", text * 7 + "1" + ")" * 7, standard(1), "failure probability", 32_000)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert result == pytest.approx(0.5, abs=0.01)
    assert peak < 50e6


def test_python_names_that_differ_only_in_case_are_independent():
    variables = [Variable("T", "normal", 4, 1), Variable("t", "normal", 2, 1)]
    assert monte_carlo.estimate(lambda T, t: T - t, variables).failure_probability == pytest.approx(EXACT, abs=0.003)


def test_more_samples_continue_the_same_sequence():
    counts = [call("MC_SUMMARY", "x1", standard(1), "failures", samples) for samples in range(100, 120)]
    assert set(np.diff(counts)) == {0, 1}


@pytest.mark.parametrize("method", ["crude", "lhs", "importance"])
@pytest.mark.parametrize(
    ("margin", "mean", "count"),
    [("1.05 - {}", 1.025, 0), ("0.925 - {}", 0.9, 1), ("{} - 0.999", 1.025, 1)],
    ids=["in a harmless tail", "everywhere", "in the tail that fails"],
)
def test_a_functions_warning_counts_where_it_is_common_or_decides(method, margin, mean, count):
    stress = "AGMA_BENDING_STRESS(284, 35, 75.6, 5.4, 0.222, 1.25, {}, 1.1, 1)"
    text = margin.format(f"{stress.format('Kv')} / {stress.format(1)}")
    variables = [["name", "distribution", "mean", "sd"], ["Kv", "normal", mean, 0.01]]
    check = call("GEARXL_CHECK", "MC_SUMMARY", text, variables, "failure probability", 20_000, 1, method)
    assert check.count("dynamic is") == count
    assert (check == "OK") == (count == 0)


@pytest.mark.parametrize("item", ["failures", "upper", "failure probability", "reliability", None])
def test_no_failure_is_no_doubt_of_the_count_or_its_bound(item):
    variables = [["name", "distribution", "mean", "sd"], ["x", "normal", 9, 1]]
    assert (call("GEARXL_CHECK", "MC_SUMMARY", "x", variables, item, 1000) == "OK") == (item in ("failures", "upper"))


def test_a_note_in_the_samples_is_no_warning_and_hides_none():
    def margin(R, S):
        note(True, "worth knowing", code="note")
        warn(R < S, "beyond the model's range")
        return R - S

    with collecting_warnings() as findings:
        monte_carlo.estimate(margin, PAIR, samples=2000)
    assert findings == ["in some samples, beyond the model's range"]
