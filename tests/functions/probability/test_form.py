"""FORM against closed forms, published benchmarks and its own sampling."""

import json
import math

import numpy as np
import pytest
from scipy import stats

from gearxl.core import form
from gearxl.core._guards import collecting_warnings
from gearxl.core.errors import Refusal, ValidityWarning
from gearxl.core.variables import Variable
from tests.functions.probability.problems import (
    HEADER,
    MIXED,
    MIXED_CORRELATION,
    R_S,
    beta,
    block,
    phi,
    standard,
    table,
    total,
)
from tests.support import assert_refused, calculate, call, shared_case, slow_except

ROOT_2 = math.sqrt(2)


@pytest.mark.parametrize("number", range(9))
def test_the_shared_problems_through_recalculation(number):
    problem = json.loads(shared_case("limit-states.json").read_text(encoding="utf-8"))["problems"][number]
    ranges = {"Variables": table(*([row[label] for label in HEADER] for row in problem["variables"]))}
    ranges |= {"Pearson": problem["correlation"]} if problem["correlation"] else {}
    given, last = f'"{problem["limit_state"]}",Variables', ",Pearson" * bool(problem["correlation"])
    index, probability, *point = calculate(
        [
            f'=FORM_SUMMARY({given},"beta"{last})',
            f'=MC_SUMMARY({given},"failure probability",100000,1,"importance"{last})',
            *(f'=FORM_VARIABLES({given},"design point","{name}"{last})' for name in problem["design_point"]),
        ],
        **ranges,
    )
    assert index == pytest.approx(problem["beta"], abs=1e-6)
    assert probability == pytest.approx(problem["failure_probability"], rel=0.05)
    assert point == pytest.approx(list(problem["design_point"].values()), rel=1e-4)


SMOOTH = [
    *[("x1-x2", 2, 0), ("x1^3", 1, 0), ("0.001+x1", 1, 0.001), ("50-x1-x2", 2, 50 / ROOT_2), ("x1-100", 1, -100)],
    *[("1E-200*(3-x1-x2)", 2, 3 / ROOT_2), ("1E+200*(3-x1-x2)", 2, 3 / ROOT_2), ("(3-x1-x2)^5", 2, 3 / ROOT_2)],
    *[("EXP(20*(3-x1-x2))-1", 2, 3 / ROOT_2), ("TANH(1000*(3-x1-x2))", 2, 3 / ROOT_2), ("1/(3-x1)", 1, 3)],
    *[(f"IF({total(6)}>9,-1,1)", 6, 9 / 6**0.5), ("MIN(0,3-x1)", 1, 3), ("IF(x1<=3.5,0.85-0.1*x1,4-x1)", 1, 4)],
    *[("(x1-2.2)^2-0.0001", 1, 2.19), ("SQRT(x1+2)-0.1", 1, 1.99), (f"30-{total(100)}", 100, 3)],
]
DOUBTFUL = [
    *[("9-x1^2", 1, 3, "several"), ("3-x1*x2", 2, 6**0.5, "several"), ("9-SUMSQ(x1,x2,x3)", 3, 3, "several")],
    ("MIN(4-x1,100*(3-x2))", 2, 3, "indices 3.0000, 4.0000"),
    (f"MIN(0.01*(3.1-x1),1000*(3-{total(12)}/SQRT(12)))", 12, 3, "indices 3.0000, 3.1000"),
    ("MIN(8-x1^2-x2,6-x1/5-x2)", 2, math.sqrt(7.75), "several"),
    *[("MAX(3-x1,2-x2)", 2, 13**0.5, "corner"), ("MIN(x1-2,x2-2,x3-2)", 3, -(12**0.5), "corner")],
    ("MIN(5-x1,10*((x1+2)^2+(x2-2)^2-0.04))", 2, 8**0.5 - 0.2, "curved"),
    ("3-x1+0*SQRT(x2+2)", 2, 3, "no value 2.00 standard deviations out"),
    ("LN(x1+x2+4)+12", 2, (4 - math.exp(-12)) / ROOT_2, "edge of its domain"),
    ("SQRT(1-x2)*0+3-x1-x2", 2, 5**0.5, "edge of its domain"),
]


@pytest.mark.parametrize(("text", "size", "index", "words"), [*((*case, "OK") for case in SMOOTH), *DOUBTFUL])
def test_hard_limit_states_with_a_known_index(text, size, index, words):
    assert beta(text, standard(size)) == pytest.approx(index, abs=1e-5)
    assert words in call("GEARXL_CHECK", "FORM_SUMMARY", text, standard(size))


@pytest.mark.parametrize(
    ("text", "kind", "words"),
    [
        *((text, "normal", "no failure is possible") for text in ("1+x^2", "(x-3)^2", "EXP(x)", "ABS(x-3)", "0*x")),
        *[("x+0.74", "uniform", "no failure"), ("x", "lognormal", "no failure"), ("x", "weibull", "no failure")],
        *[("-1-x^2", "normal", "certain"), ("x-3", "uniform", "certain"), ("-x", "lognormal", "certain")],
        *[
            ("-((x-1)^2)", "normal", "no slope"),
            ("SQRT(x)+1", "normal", "SQRT("),
            ("2+2", "normal", "nothing is random"),
        ],
    ],
)
def test_what_has_no_design_point_is_refused(text, kind, words):
    assert_refused("#NUM!", words, "FORM_SUMMARY", text, table(("x", kind, 1, 1)), "beta")


def test_a_search_that_does_not_converge_is_refused(monkeypatch):
    monkeypatch.setattr("gearxl.core.form._rays._MOST_GENERATIONS", 2)
    assert_refused("#NUM!", "did not converge", "FORM_SUMMARY", "MAX(3.25-x1,2-x2)", standard(2), "beta")


@pytest.mark.parametrize("seed", slow_except(range(30), *range(5)))
def test_a_series_system_has_the_index_of_its_weakest_mode_at_any_scales(seed):
    generator = np.random.default_rng(seed)
    size, modes = generator.choice([2, 3, 5, 8, 12]), generator.integers(2, 7)
    normals = generator.normal(size=(modes, size))
    normals /= np.linalg.norm(normals, axis=1, keepdims=True)
    indices, scales = generator.uniform(2.5, 4, (modes, 1)), 10 ** generator.uniform(-4, 6, (modes, 1))
    with collecting_warnings():
        result = form.analyse(
            lambda **x: (scales * np.expm1(0.3 * (indices - normals @ list(x.values())))).min(axis=0),
            [Variable(f"x{number}", "normal", 0, 1) for number in range(size)],
        )
    assert result.beta == pytest.approx(indices.min(), abs=1e-5)


@pytest.mark.parametrize("system", ["MIN({},{})", "MIN(9,MIN({1},{0}))", "2-2*MAX(1-({}),1-({}))"])
@pytest.mark.parametrize("size", [12, 20])
def test_a_narrow_mode_that_no_ray_meets_is_found(system, size):
    squares = "+".join(f"x{number}^2" for number in range(1, size + 1))
    narrow = f"1000*(3-{total(size)}/SQRT({size})+0.1*({squares}-{total(size)}^2/{size}))"
    text = system.format("3.5-x1", narrow)
    assert beta(text, standard(size)) == pytest.approx(3, abs=1e-5)
    assert "indices 3.0000, 3.5000" in call("GEARXL_CHECK", "FORM_SUMMARY", text, standard(size))


def test_modes_that_are_many_constant_or_logical_do_no_harm():
    assert beta("3-x1+0*(" + "+".join(["MAX(x2,0,x1)"] * 40) + ")", standard(2)) == pytest.approx(3)
    assert beta("MIN(3-x1,x2<50,7)", standard(2)) == pytest.approx(3)


@pytest.mark.parametrize(
    ("kind", "peer"),
    [
        ("lognormal", stats.lognorm(0.4, scale=3e-18)),
        *(("weibull", stats.weibull_min(shape, scale=210)) for shape in (0.5, 3, 80)),
        ("gumbel", stats.gumbel_r(-5, 2)),
        ("uniform", stats.uniform(2, 5)),
    ],
)
@pytest.mark.parametrize("probability", [0.7, 1e-2, 1e-7])
def test_one_variable_is_exact_in_both_tails(kind, peer, probability):
    variables = table(("x", kind, peer.mean(), peer.std()))
    for text in (f"x-{peer.ppf(probability):.17g}", f"{peer.isf(probability):.17g}-x"):
        assert call("FORM_SUMMARY", text, variables, "failure probability") == pytest.approx(probability, rel=1e-4)


def test_the_table_for_two_normals():
    slope = stats.norm.pdf(ROOT_2) / ROOT_2
    header, strength, stress = call("FORM_VARIABLES", "r-s", R_S)
    assert header == ["name", "design point", "importance", "dpf/dmean", "dpf/dsd"]
    assert strength == pytest.approx(["R", 3, 0.5, -slope, slope])
    assert stress == pytest.approx(["S", 3, 0.5, slope, slope])
    assert block("FORM_SUMMARY", "R-S", R_S)["reliability"] == pytest.approx(phi(ROOT_2))


@pytest.mark.parametrize(
    ("text", "correlation"), [("a-b*c-d", MIXED_CORRELATION), ("b*c+d-a", None), ("MAX(a-7,2-d)", MIXED_CORRELATION)]
)
def test_sensitivities_are_the_slopes_of_the_probability(text, correlation):
    for name, _, mean, sd in MIXED[1:]:
        for parameter, size in (("mean", mean), ("sd", sd)):
            around = [[size - 1e-3 * sd], [size + 1e-3 * sd]]
            vary = f"{name} {parameter}"
            (low,), (high,) = call("FORM_SUMMARY", text, MIXED, "failure probability", correlation, vary, around)
            slope = call("FORM_VARIABLES", text, MIXED, f"dpf/d{parameter}", name, correlation)
            assert slope == pytest.approx((high - low) / (2e-3 * sd), rel=2e-3, abs=1e-7)


def test_unused_and_constant_variables_change_nothing():
    more = table(("idle", "gumbel", 9, 2), *R_S[1:], ("k", "constant", 1, 5), ("zero", "lognormal", 2, 0))
    assert beta("R-k*S*zero/2", more) == pytest.approx(ROOT_2)
    assert call("FORM_VARIABLES", "R-k*S", more, "importance") == [[0], *[[pytest.approx(0.5)]] * 2, [0], [0]]
    for method in ("crude", "lhs"):
        assert call("MC_SUMMARY", "R-k*S", more, None, 999, 1, method) == call(
            "MC_SUMMARY", "R-S", R_S, None, 999, 1, method
        )


def test_a_constant_has_a_sensitivity_unless_it_must_be_whole():
    variables = [*R_S, ["k", "constant", 0, None], ["z", "constant", 11, None]]
    text = "R-S+k+0*SLIDING_COEFFICIENT(z,34,37,20)"
    slopes = call("FORM_VARIABLES", text, variables, "dpf/dmean")
    assert slopes[2:] == [[pytest.approx(slopes[0][0])], [""]]
    assert_refused("#NUM!", "no derivative", "FORM_VARIABLES", text, variables, "dpf/dmean", "z")


def test_a_function_warns_only_about_the_design_point():
    variables = table(("k", "lognormal", 1.2e-18, 2.4e-19))
    depth = "WEAR_DEPTH(11,34,4.41,30,37,20,30,400,10000,k)"
    assert call("GEARXL_CHECK", "FORM_SUMMARY", f"0.03-{depth}", variables) == "OK"
    assert call("GEARXL_CHECK", "FORM_SUMMARY", f"1-{depth}", variables).startswith("Warning")


@pytest.mark.parametrize("name", ["FORM_SUMMARY", "MC_SUMMARY"])
def test_a_safety_factor_in_place_of_a_margin_gets_a_warning(name):
    variables = table(("R", "normal", 200, 30), ("S", "lognormal", 140, 7))
    assert "write R/S - 1" in call("GEARXL_CHECK", name, "R/(1.1*S)", variables)
    assert {call("GEARXL_CHECK", name, text, variables) for text in ("R/S-1", "(R-S)/S", "LN(R/S)/2")} == {"OK"}


def test_the_python_interface():
    variables = [Variable("R", "normal", 4, 1), Variable("S", "normal", 2, 1), Variable("idle", "normal", 0, 1)]
    assert form.analyse(lambda S, R: R - S, variables).design_point == pytest.approx({"R": 3, "S": 3, "idle": 0})
    with pytest.warns(ValidityWarning, match="several design points"):
        assert form.analyse(lambda idle: 9 - idle**2, variables).indices == pytest.approx((3, 3))
    with pytest.raises(Refusal, match='"T" is not one of the variables'):
        form.analyse(lambda R, T: R - T, variables)
    with pytest.raises(Refusal, match="True or False"):
        form.analyse(lambda R, S: R > S, variables)
