"""Formula text: Excel's meaning, refusals by name, limits, and fuzzing."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gearxl._cells.formula_text.formula import FormulaText
from gearxl._functions import all_functions
from gearxl._functions.registry import INTERNAL_FAULT
from gearxl.core._guards import collecting_warnings, nan_where_refused
from gearxl.core.errors import Refusal
from tests.functions.probability.problems import R_S, beta, standard
from tests.support import assert_refused, calculate, call


def value(text, x=2.0, y=-3.0):
    formula = FormulaText("text", text, ["x", "y"], all_functions())
    return nan_where_refused(lambda: formula(x=np.asarray(x)[()], y=np.asarray(y)[()]))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        *[("-x^2", 4), ("0-x^2", -4), ("2^3^2", 64), ("2^-x", 0.25), ("2^-x^2", 1 / 16), ("50%*x", 1), ("x^200%", 4)],
        *[("=X + Y", -1), ("1-2-3", -4), ("8/4/2", 1), ("--+x", 2), ("1.e1+.5E+1", 15), (" x\n*\ty ", -6)],
        *[("(x>1)*5", 5), ("(1+1=x)+(x<>2)", 1), ("IF(y,1,2)", 1), ("IF(x<0,1)+1", 1), ("TRUE+TRUE()", 2)],
        *[("IF(AND(x>1,OR(y>0,NOT(y>0))),1,2)", 1), ("IFERROR(LN(y),7)", 7), ("IFERROR(1/0,7)", 7)],
        *[("LOG(100)", 2), ("log(8,x)", 3), ("MOD(y,x)", 1), ("INT(-2.5)", -3), ("TRUNC(-2.5)", -2)],
        *[("ROUND(2.5,0)", 3), ("ROUND(-2.675,2)", -2.68), ("ROUNDUP(0.1+0.2,1)", 0.3), ("ROUNDDOWN(1299,-2)", 1200)],
        *[("ATAN2(0,1)", math.pi / 2), ("ATAN2(-1,-0)", math.pi), ("GAMMA(5)", 24), ("_xlfn.NORM.S.INV(0.5)+1", 1)],
        *[("IF(y>0,SQRT(y),x)", 2), ("IF(y<0,x,1/0)", 2), ("+".join(["x"] * 4000), 8000)],
        ('INTERFERENCE(196,21,138,7,"beta")', 58 / math.sqrt(490)),
        ('WEIBULL_LIFE("90%",x,1.5,)', 2),
        ("WEIBULL_SURVIVAL(1E+98,1E+99,1.5)", 1),
    ],
    ids=lambda text: str(text)[:30],
)
def test_text_means_what_it_does_in_excel(text, expected):
    assert value(text) == pytest.approx(expected)


@pytest.mark.parametrize("error", ["SQRT(y)", "1/(x-2)", "LN(0)", "EXP(999)", "-1E308*10", "0^0", "y^0.5", "MOD(x,0)"])
@pytest.mark.parametrize(
    "around",
    [
        *("@", "1/@", "IF(@>0,1,2)", "IF(@,1,2)", "MIN(@,1)", "MAX(@,1)", "@^0", "1^@", "EXP(-@)", "ATAN(@)", "@*0"),
        *("SIGN(@)", "IF(OR(TRUE,@>0),1,2)", "IF(AND(FALSE,@),1,2)", "NOT(@)+1", "LOG(2,@)", "(@=@)*1", "MOD(1,@)"),
        "WEAR_DEPTH(11,34,4.41,30,37,20,30,400,10000,1.2E-18,@)",
    ],
)
def test_an_error_never_becomes_a_number(error, around):
    text = around.replace("@", f"({error})")
    assert np.isnan(value(text))
    assert np.isnan(value(text, [2.0, 2.0], [-3.0, -3.0])).all()


def test_a_refused_element_spoils_only_itself():
    assert value("WEIBULL_LIFE(0.9,x,1.5)", [5.0, -1.0]) == pytest.approx([5, np.nan], nan_ok=True)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("R-Q", '"Q"'),
        ("R-pi", "PI()"),
        ("SQR(R)-S", '"SQR" in limit state is not one that formula text knows. Did you mean "SQRT"'),
        ("RAND()-S", '"RAND"'),
        ("R(S-1)", "write *"),
        ("__import__('os')", "character 12"),
        ("R-SYSTEM_LIFE(S,1)", "SYSTEM_LIFE in limit state is not a function of numbers"),
        ("R-WEIBULL_LIFE(0.9,S)", "slope is empty"),
        ("WEIBULL_MEAN(R,1,0,0)", "too many"),
        ('INTERFERENCE(R,1,S,1,"betta")', 'Did you mean "beta"'),
        ("INTERFERENCE(R,1,S,1,2)", "must be text"),
        ("SQRT(R,S)", "takes 1"),
        ("IF(R>S,,1)", "argument 2"),
        ("R>S", "TRUE or FALSE"),
        ("IF(R>S,TRUE,FALSE)", "TRUE or FALSE"),
        ("IF(1<R<3,1,-1)", "AND("),
        ('R-"S"', "text"),
        ("R-0,5*S", "decimals with a point"),
        ("MIN(R;S)", "commas"),
        ("R-$B$2", "cannot refer to cells"),
        ("R**2", "with ^"),
        ("R−S", "minus"),
        ("2R", "an operator"),
        ("(R-S", "closing bracket"),
        ("R-", "ends"),
        ("R" + "+1" * 4096, "limit is 8192"),
        ("(" * 65 + "R" + ")" * 65, "limit is 64"),
        ("ABS(" * 1500 + "R", "limit is 64"),
        ("MIN(" + "R," * 255 + "S)", "limit is 255"),
    ],
    ids=lambda text: text[:20],
)
def test_bad_text_is_refused_with_its_cause(text, words):
    assert_refused("#VALUE!", words, "FORM_SUMMARY", text, R_S)


def test_text_at_the_limits_is_accepted():
    for text in ("(" * 64 + "R-S" + ")" * 64, "-" * 8188 + "R-S", "R-S" + "+0" * 4094, "R-S" + " " * 8000 + "+0"):
        assert beta(text, R_S) == pytest.approx(math.sqrt(2))


def test_the_cause_of_an_error_names_the_step_in_the_taken_branch():
    assert_refused("#NUM!", "LN(-2) cannot", "FORM_SUMMARY", "IF(R<0,SQRT(-R),1+LN(S-R))", R_S)
    assert_refused("#NUM!", "WEIBULL_MEAN refuses its arguments: l10 is -4", "FORM_SUMMARY", "WEIBULL_MEAN(-R,2)", R_S)


_PIECES = [*'+-*/^%(),;<>="$!&{}.: xyeE_0129é∞٣²\0\ud800', "IF(", "MIN(", "LN(", "PI()", "1e999", "TRUE", "AGMA_YNT("]


@pytest.mark.slow
@settings(max_examples=1500, derandomize=True, deadline=None, database=None)
@given(st.lists(st.sampled_from(_PIECES), max_size=12).map("".join) | st.text(max_size=12))
def test_any_text_gives_a_number_an_error_or_a_refusal(text):
    try:
        with collecting_warnings():
            result = value(text)
    except Refusal as refusal:
        result = str(refusal)
    assert result if isinstance(result, str) else not np.isinf(result)


def _random_text(generator, depth):
    """A well-formed formula of x1 and x2."""
    if not depth or generator.random() < 0.15:
        return str(generator.choice(["x1", "x2", "x1", "x2", "0.5", "2", "3", "1.7"]))
    shapes = "@+@ @-@ @*@ @/@ (@) -@ (@)^2 @% ABS(@) SQRT(@) LN(@) EXP(@) ATAN(@) MIN(@,@) MAX(@,@) IF(@>@,@,@)"
    first, *rest = str(generator.choice(shapes.split())).split("@")
    return first + "".join(_random_text(generator, depth - 1) + piece for piece in rest)


def test_random_formulas_agree_with_the_spreadsheet_engine():
    generator = np.random.default_rng(1)
    texts = [_random_text(generator, 4) for _ in range(400)]
    in_cells = calculate(["=" + text.replace("x1", "(1.25)").replace("x2", "(-0.75)") for text in texts])
    for text, expected in zip(texts, in_cells, strict=True):
        ours = value(text.replace("x1", "x").replace("x2", "y"), 1.25, -0.75)
        assert ours == pytest.approx(np.nan if isinstance(expected, str) else expected, nan_ok=True), text


@pytest.mark.parametrize("seed", range(60))
def test_no_sample_of_a_random_formula_crosses_nearer_than_its_index(seed):
    generator = np.random.default_rng(seed)
    text = f"{generator.uniform(0.5, 3):.2f}+0.3*x1-({_random_text(generator, 3)})"
    for name in ("FORM_VARIABLES", "MC_HISTOGRAM"):
        assert INTERNAL_FAULT not in call("GEARXL_CHECK", name, text, standard(2))
    if isinstance(index := beta(text, standard(2)), float):
        x, y = generator.uniform(-1, 1, (2, 20_000)) * abs(index)
        margins = value(text.replace("x1", "x").replace("x2", "y"), x, y)[np.hypot(x, y) < 0.999 * abs(index)]
        assert not (margins * index < 0).any(), text
