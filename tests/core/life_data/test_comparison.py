import numpy as np
import pytest
from scipy import stats

from gearxl.core.errors import Refusal, ValidityWarning
from gearxl.core.life_data import LifeComparison, LifeFit
from tests.core.life_data.made_up import greatest, log_likelihood, model_of, rig_test

pytestmark = pytest.mark.filterwarnings("ignore::gearxl.core.errors.ValidityWarning")


def together(first, second):
    return {name: np.concatenate([first[name], second[name]]) for name in first}


def compare(first, second):
    return LifeComparison(groups="A" * len(first["times"]) + "B" * len(second["times"]), **together(first, second))


@pytest.mark.parametrize("kind", ["complete", "stopped", "mixed", "sudden death"])
def test_the_three_models_are_peaks_of_the_likelihood(kind):
    random = np.random.default_rng(2)
    groups = rig_test(kind, 7, random, 0.6), rig_test(kind, 9, random)
    result = compare(*groups)

    def both(slope, *scales):
        pairs = zip(scales, groups, strict=True)
        return sum(log_likelihood(model_of("weibull", slope, scale), **data) for scale, data in pairs)

    common = greatest(both, [2, 600, 1000])
    apart, pooled = sum(LifeFit(**data).log_likelihood for data in groups), LifeFit(**together(*groups)).log_likelihood
    assert (result.slope_chi_square, result.chi_square) == pytest.approx(
        2 * np.diff([-apart, -common, -pooled]), abs=1e-5
    )
    at_ratio = greatest(lambda scale: both(result.common_slope, scale, scale * result.life_ratio), [600])
    assert at_ratio == pytest.approx(common, abs=1e-5)


@pytest.mark.parametrize("kind", ["complete", "mixed"])
def test_the_order_of_the_groups_only_inverts_the_ratio_and_the_bounds_agree_with_the_test(kind):
    random = np.random.default_rng(3)
    groups = rig_test(kind, 5, random, 0.7), rig_test(kind, 8, random)
    result, swapped = compare(*groups), compare(*groups[::-1])
    assert (swapped.p_value, swapped.slope_p_value) == pytest.approx((result.p_value, result.slope_p_value))
    assert (swapped.life_ratio, *swapped.ratio_bounds()[::-1]) == pytest.approx(
        1 / np.array([result.life_ratio, *result.ratio_bounds()])
    )
    assert min(abs(np.log(result.ratio_bounds(1 - result.p_value)))) < 0.005


@pytest.mark.slow
@pytest.mark.parametrize(("kind", "runs"), [("complete", 1000), ("inspected", 150), ("sudden death", 150)])
def test_five_lives_in_each_group_raise_5_percent_false_alarms(kind, runs, monkeypatch):
    if kind != "complete":
        monkeypatch.setattr("gearxl.core.life_data._simulation.repeats_for", lambda size: 399)
    random, results = np.random.default_rng(1), []
    for _ in range(runs):
        try:
            result = compare(rig_test(kind, 5, random), rig_test(kind, 5, random))
        except Refusal:
            continue
        results.append([result.p_value, *([result.slope_p_value] if kind == "complete" else [])])
    assert len(results) > 0.95 * runs
    assert np.mean(np.array(results) < 0.05, axis=0) == pytest.approx(0.05, abs=3 * np.sqrt(0.0475 / runs))


@pytest.mark.slow
def test_90_percent_bounds_on_the_ratio_of_five_lives_to_five_cover_the_truth():
    random = np.random.default_rng(1)
    pairs = ((rig_test("complete", 5, random), rig_test("complete", 5, random, 3.0)) for _ in range(200))
    lower, upper = np.transpose([compare(*pair).ratio_bounds() for pair in pairs])
    assert np.mean((lower < 3) & (upper > 3)) == pytest.approx(0.9, abs=3 * np.sqrt(0.09 / 200))


def test_many_items_take_the_chi_square_distribution():
    random = np.random.default_rng(1)
    result = compare(rig_test("stopped", 150, random), rig_test("stopped", 150, random, 1.1))
    assert (result.is_simulated, result.p_value) == (False, pytest.approx(stats.chi2.sf(result.chi_square, 1)))


def test_clearly_different_slopes_warn():
    with pytest.warns(ValidityWarning, match="slopes differ"):
        LifeComparison([3, 40, 150, 700, 4000, 480, 500, 510, 530, 550], "AAAAABBBBB")
