import numpy as np
import pytest
from scipy import integrate, stats

from gearxl.core import form
from gearxl.core.variables import Variable
from tests.support import assert_refused, call

VARIABLES = [["name", "distribution", "mean", "sd"], *([name, "normal", 0, 1] for name in "uvw")]
ITEMS = ["breitung", "hohenbichler"]


def sorm(text, variables=VARIABLES):
    return [row[0] for row in call("FORM_SUMMARY", text, variables, ITEMS)]


@pytest.mark.filterwarnings("ignore:the limit state is so curved")
@pytest.mark.parametrize("seed", range(12))
def test_a_turned_paraboloid_has_its_closed_forms_on_either_side_and_at_any_scale(seed):
    random = np.random.default_rng(seed)
    size, beta, scale = random.integers(2, 7), random.uniform(1.5, 6), 10 ** random.uniform(-6, 6)
    curvatures, turn = random.uniform(-0.4, 1, size - 1) / beta, np.linalg.qr(random.normal(size=(size, size)))[0]
    variables = [Variable(f"u{at}", "normal", 0, 1) for at in range(size)]

    def margin(**values):
        y = turn @ np.array(list(values.values()))
        return scale * np.expm1((beta - y[0] + curvatures @ y[1:] ** 2 / 2) / 10)

    tail = stats.norm.sf(beta)
    expected = [tail / np.sqrt(np.prod(1 + weight * curvatures)) for weight in (beta, stats.norm.pdf(beta) / tail)]
    result, mirrored = form.analyse(margin, variables), form.analyse(lambda **values: -margin(**values), variables)
    assert [result.breitung, result.hohenbichler] == pytest.approx(expected, rel=1e-4)
    assert [1 - mirrored.breitung, 1 - mirrored.hohenbichler] == pytest.approx(expected, rel=1e-4)


def test_it_comes_nearer_to_quadrature_than_form_for_skewed_variables():
    variables = [VARIABLES[0], ["R", "weibull", 200, 20], ["S", "gumbel", 100, 15]]
    strength, stress = (Variable(*row) for row in variables[1:])
    z = np.linspace(-8, 8, 4001)
    below = stats.norm.cdf(np.interp(stress.from_standard(z), strength.from_standard(z), z))
    exact = integrate.trapezoid(below * stats.norm.pdf(z), z)
    first_order = call("FORM_SUMMARY", "R - S", variables, "failure probability")
    assert abs(sorm("R - S", variables)[1] - exact) < abs(first_order - exact) / 3
    assert call("GEARXL_CHECK", "FORM_SUMMARY", "R - S", variables) == "OK"


@pytest.mark.parametrize("text", ["3 - u", "3*SQRT(2) - u - v", "MIN(3 - u, 9 - v)"])
def test_a_plane_gives_form(text):
    assert sorm(text) == pytest.approx([stats.norm.sf(3)] * 2, rel=1e-6)
    assert sorm("u - v") == pytest.approx([0.5, 0.5])


@pytest.mark.parametrize(
    "text",
    [
        "MAX(2 - u, 2 - v)",
        "3 - u + ABS(v)",
        "3 - u + 0.002*ABS(v)",
        "3 - u + 0.01*ABS(v - w)",
        "IF(u > 3, -1, 5 + v^2)",
    ],
)
def test_a_corner_is_refused_and_leaves_the_block_without_an_error(text):
    for item in ITEMS:
        assert_refused("#NUM!", "corner", "FORM_SUMMARY", text, VARIABLES, item)
    assert [row[:2] for row in call("FORM_SUMMARY", text, VARIABLES)[-2:]] == [[item, ""] for item in ITEMS]


def test_a_corner_near_the_design_point_warns():
    assert "SORM does not allow" in call(
        "GEARXL_CHECK", "FORM_SUMMARY", "3 - u + MAX(0, v - 0.1)", VARIABLES, "breitung"
    )


def test_a_factor_near_0_warns_and_one_below_is_refused():
    text = "3 - u - 0.16*v^2"
    assert "a factor of only 0.0" in call("GEARXL_CHECK", "FORM_SUMMARY", text, VARIABLES, "breitung")
    assert_refused("#NUM!", "gives no probability", "FORM_SUMMARY", text, VARIABLES, "hohenbichler")
    assert_refused("#NUM!", "gives no probability", "FORM_SUMMARY", "9 - u^2 - v^2", VARIABLES, "breitung")
