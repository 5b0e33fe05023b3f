import json

import numpy as np
import pytest

from tests.support import calculate, shared_case

PITTED, SCUFFED = [705, 1784, 2120, 5249, 6818], [217, 370, 307]


def test_the_rig_tests_of_the_nasa_report_through_recalculation():
    formulas = [f'=WEIBULL_FIT({data},"{item}")' for data in ("Pitted,", "Times,Flags") for item in ("slope", "l10")]
    columns = {"Pitted": PITTED, "Times": PITTED + SCUFFED, "Flags": "FFFFFSSS"}
    values = calculate(formulas, **{name: [[cell] for cell in column] for name, column in columns.items()})
    assert values == pytest.approx([1.4622, 792.6, 1.5142, 851.5], rel=1e-4)


@pytest.mark.parametrize(
    "name", ["lieblein_zelen", "shock_absorber", "bearing_cage", pytest.param("mle_challenge", marks=pytest.mark.slow)]
)
def test_public_data_sets_through_recalculation(name):
    case = next(case for case in json.loads(shared_case("life-data.json").read_text("utf-8")) if case["id"] == name)
    times, failed = case["times"], case["failed"]
    if times is None:
        times, failed = np.loadtxt(shared_case("mle-challenge.csv"), delimiter=",", skiprows=1).T.tolist()
    expected = {'"log likelihood"': case["mle"]["loglik"]}
    for item, key in {"slope": "shape", "scale": "scale", "l10": "B10"}.items():
        expected[f'"{item}"'] = case["mle"][key]
        expected[f'"{item} lower"'], expected[f'"{item} upper"'] = case["fisher_90_two_sided"][key]
    for method in ("rrx", "rry"):
        expected[f'"slope","{method}"'], expected[f'"scale","{method}"'] = case[method]["shape"], case[method]["scale"]
    formulas = [f"=WEIBULL_FIT(Times,Flags,{arguments})" for arguments in expected]
    values = calculate(formulas, Times=[[time] for time in times], Flags=[[flag] for flag in failed])
    assert values == pytest.approx(list(expected.values()), rel=1e-4)
