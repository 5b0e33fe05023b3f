"""The table of variables, their distributions and their correlation."""

import math

import numpy as np
import pytest

from gearxl.core.variables import Variable
from gearxl.core.variables._nataf import normal_correlation
from gearxl.core.variables._standard_space import StandardSpace
from tests.functions.probability.problems import HEADER, MIXED, MIXED_CORRELATION, R_S, beta, standard, table, total
from tests.support import assert_refused, call

BOTH = [*HEADER, "cov"]


@pytest.mark.parametrize("kind", ["normal", "lognormal", "weibull", "gumbel", "uniform"])
@pytest.mark.parametrize("cov", [1e-7, 5e-5, 2e-4, 0.1, 2])
def test_mean_and_sd_are_those_of_the_variable_itself(kind, cov):
    nodes, weights = np.polynomial.hermite_e.hermegauss(150)
    reduced = (Variable("x", kind, 7, 7 * cov).from_standard(nodes) - 7) / (7 * cov)
    assert np.average([reduced, reduced**2], axis=1, weights=weights) == pytest.approx([0, 1], abs=1e-6)


def test_nataf_against_closed_forms():
    def normal(kind, other, cov=0.5):
        pair = [Variable("a", kind, 1, cov), Variable("b", other, 1, cov)]
        return normal_correlation(pair, np.array([[1, 0.6], [0.6, 1]]))[0, 1]

    assert normal("normal", "normal") == pytest.approx(0.6)
    assert normal("uniform", "uniform") == pytest.approx(2 * math.sin(0.6 * math.pi / 6))
    assert normal("normal", "uniform") == pytest.approx(0.6 * math.sqrt(math.pi / 3))
    assert normal("lognormal", "lognormal", 3) == pytest.approx(math.log1p(0.6 * 9) / math.log1p(9))


def test_samples_have_the_pearson_coefficients_that_were_asked_for():
    space = StandardSpace([lambda **_: 0], [Variable(*row) for row in MIXED[1:]], MIXED_CORRELATION)
    values = space.values(np.random.default_rng(1).standard_normal((4, 400_000)))
    assert np.corrcoef(list(values.values())) == pytest.approx(np.array(MIXED_CORRELATION), abs=0.006)


@pytest.mark.parametrize(
    "correlation",
    [
        [[1, 0, 0.5], [0, 1, 0], [0.5, 0, 1]],
        [[1, None, None], [None, None, None], [0.5, None, 1]],
        [[1, "50%"], [None, 1], [None, None]],
        [[None, "s", "R"], ["S", 1, 0.5], ["r", None, 1]],
    ],
)
def test_ways_to_write_a_correlation(correlation):
    variables = table(R_S[1], ("k", "constant", 1, None), R_S[2])
    assert beta("R-k*S", variables, correlation) == pytest.approx(2)


@pytest.mark.parametrize(
    ("correlation", "code", "words"),
    [
        ([[1, 0.9, 0.9], [0.9, 1, -0.9], [0.9, -0.9, 1]], "#NUM!", "not positive definite"),
        ([[1, 0.2, 0], [0.3, 1, 0], [0, 0, 1]], "#NUM!", "symmetric"),
        ([[1, 50, 0], [50, 1, 0], [0, 0, 1]], "#NUM!", "x1 with x2 is 50"),
        ([[1, 1, 0], [1, 1, 0], [0, 0, 1]], "#NUM!", "in terms of the other"),
        ([[0.5, 0, 0], [0, 1, 0], [0, 0, 1]], "#NUM!", "diagonal"),
        ([[1, None, 0], [None, 1, 0], [0, 0, 1]], "#VALUE!", "x1 with x2 is empty"),
        ([[1, "#N/A", 0], [0, 1, 0], [0, 0, 1]], "#N/A", "x1 with x2"),
        ([[1, 0], [0, 1]], "#VALUE!", "must have 3"),
        (0.5, "#VALUE!", "must have 3"),
        ([[None, "x1", "x9"], ["x1", 1, 0], ["x9", 0, 1]], "#VALUE!", '"x9"'),
    ],
)
def test_a_bad_correlation_is_refused(correlation, code, words):
    assert_refused(code, words, "FORM_SUMMARY", "3-x1-x2", standard(3), "beta", correlation)


def test_a_correlation_that_the_distributions_cannot_have_is_refused():
    variables = table(("R", "lognormal", 1, 1), ("S", "lognormal", 1, 1))
    assert_refused("#NUM!", "allow only -0.5 to 1", "FORM_SUMMARY", "R-S", variables, "beta", [[1, -0.6], [-0.6, 1]])


def test_cov_stands_for_sd():
    variables = [["Std Dev", "COV", "Variable", "note", "Mean", "Distribution"], [1, None, "R", "", "4", "Normal"]]
    assert beta("R+S", [*variables, [None, "50%", "S", "a load", -2, "normal"]]) == pytest.approx(math.sqrt(2))


@pytest.mark.parametrize(
    ("row", "code", "words"),
    [
        (("S", "normal", 2, None, None), "#VALUE!", "no sd or cov"),
        (("S", "normal", 2, 1, 0.1), "#VALUE!", "disagree"),
        (("S", "normal", None, 1, None), "#VALUE!", "empty"),
        (("S", "normel", 2, 1, None), "#VALUE!", 'Did you mean "normal"'),
        (("r", "normal", 2, 1, None), "#VALUE!", "same name twice"),
        (("S", "normal", 2, -1, None), "#NUM!", "sd of S is -1"),
        (("S", "normal", 2, None, -1), "#NUM!", "cov of S is -1"),
        (("S", "normal", 0, None, 0.1), "#NUM!", "mean is 0"),
        (("S", "lognormal", -2, 1, None), "#NUM!", "above 0"),
        (("S", "weibull", 1e-300, 1, None), "#NUM!", "times the mean"),
    ],
)
def test_a_bad_variable_is_refused(row, code, words):
    assert_refused(code, words, "FORM_SUMMARY", "R-S", [BOTH, R_S[1], row])


def test_scatter_that_looks_like_a_percentage_is_caught():
    assert "type 10%" in call("GEARXL_CHECK", "FORM_SUMMARY", "R", [BOTH, ["R", "normal", 4, None, 10]])
    assert_refused("#VALUE!", "cov column", "FORM_SUMMARY", "R-S", [[*HEADER[:3], "sd [%]"], *R_S[1:]])


def test_the_limits_on_variables():
    assert_refused("#NUM!", "limit is 100", "MC_SUMMARY", total(101), standard(101))
    assert_refused("#NUM!", "limit is 1000", "MC_SUMMARY", "x1", standard(1001))


def test_a_sweep_equals_its_closed_form():
    swept = call("FORM_SUMMARY", "R-S", R_S, "beta", None, "r", [[3], [5], [7]])
    assert [index for (index,) in swept] == pytest.approx(np.array([1, 3, 5]) / math.sqrt(2))
    assert call("FORM_SUMMARY", "R-S", R_S, "beta", None, "S cov", 1.0) == pytest.approx(2 / math.sqrt(5))
    assert_refused("#VALUE!", '"Q"', "FORM_SUMMARY", "R-S", R_S, "beta", None, "Q", 1)
    assert_refused("#VALUE!", "go together", "FORM_SUMMARY", "R-S", R_S, "beta", None, "R")
