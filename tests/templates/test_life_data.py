import pytest

from gearxl._templates.life_data.lives import MOST_ROWS
from tests.templates.made import built, changed, example

NASA = [[None, time, mark] for time, mark in zip([217, 307, 370, 705, 1784, 2120, 5249, 6818], "SSSFFFFF", strict=True)]
STATUSES = ("Result_Status", "Result_Comparison_Status", "Result_Plan_Status")


def table():
    return built("life-data").names["Lives"]


def pasted(rows, **settings):
    """The workbook with its example's lives cleared, and others in their place."""
    for at, row in enumerate([*rows, *[[]] * (40 - len(rows))], 1):
        settings |= {str(table().cell(at, column)): cell for column, cell in enumerate([*row, *[None] * 5][:5])}
    return changed("life-data", settings)


def test_the_example_has_all_three_fits_a_difference_and_a_plan():
    value = example("life-data").value
    assert [value(name) for name in STATUSES] == ["OK"] * 3
    rows = value("Fit_Table")
    assert rows[0][1] == value("Result_L10_Life")
    assert all(lower < l10 < upper for l10, lower, upper in zip(*(row[1:] for row in rows[:3]), strict=True))
    assert 1 < value("Result_Ratio_Lower") < value("Result_Life_Ratio")
    # With no failure allowed, t = L (ln(1 − C) / (n ln R))^(1/b).
    assert value("Result_Test_Time") == pytest.approx(1000 * (2.302585 / (6 * 0.1053605)) ** 0.5)


@pytest.mark.parametrize("bounds", ["lr", "fisher"])
def test_large_sample_bounds_on_a_few_lives_show_in_the_status(bounds):
    assert "with 5 failures" in pasted(NASA, Fit_Bounds=bounds).value("Result_Status")


def test_a_few_pasted_lives_of_one_group_are_fitted_without_a_warning():
    result = pasted(NASA)
    assert (list(result.problems), list(result.warnings)) == ([], [])
    assert [result.value(name) for name in STATUSES] == ["OK"] * 3
    assert result.value("Result_L10_Life") == pytest.approx(851.54, rel=1e-5)
    assert result.value("Result_Lower_Life") < 400
    assert (result.value("Result_Life_Ratio"), result.value("Fit_Table")[0][2]) == ("–", "–")


def test_three_parameters_on_five_lives_say_why_there_are_none():
    result = pasted(NASA[3:], Fit_Three="yes")
    assert not result.problems
    assert "no three-parameter estimate" in result.value("Three_Check")


def test_a_second_group_of_run_outs_and_a_group_picked_by_its_number():
    rows = [[1.0, time, "F"] for time in (31, 47, 62, 80, 118)] + [[2.0, 200, "S", None, 5]]
    result = pasted(rows)
    assert not result.problems
    assert result.value("Result_P_Value") < 0.01
    assert (result.value("Result_Life_Ratio"), result.value("Result_Failures")) == ("–", 5)
    assert "no item failed" in pasted(rows, Fit_Group=2.0).value("Result_Status")


def test_bad_lives_and_too_many_show_in_the_status():
    assert "last good in row 2 of data is 900" in pasted([[None, 500, "F", 900], *NASA]).value("Result_Status")
    result = changed("life-data", {str(table().cell(MOST_ROWS + 1, 1)): 5.0})
    assert all("NOT read" in result.value(name) for name in STATUSES[:2])
