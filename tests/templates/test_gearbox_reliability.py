import numpy as np
import pytest
from openpyxl.worksheet.formula import ArrayFormula
from scipy import stats

from gearxl._cells.values import ERROR_CODES
from gearxl._templates.gearbox_reliability.life_tests import MOST_ROWS
from gearxl._templates.validation import validated
from tests.support import stored_cells
from tests.templates.made import built, changed

NAME = "gearbox-reliability"


def calculated(**inputs):
    """A reader of named cells, and the cells in error, after writing rows from the top left of each named range."""
    names = built(NAME).names
    settings = {
        str(names[name].cell(down, across)): value
        for name, rows in inputs.items()
        for down, row in enumerate(rows)
        for across, value in enumerate(row)
    }
    result = changed(NAME, settings)
    errors = [place for place, cell in stored_cells(result.data).items() if cell in ERROR_CODES]
    return lambda name, down=0, across=0: result.value(str(names[name].cell(down, across))), errors


def test_worked_values():
    read, errors = calculated()
    values = [read(name) for name in ("Result_Life", "Result_L10_Life", "Result_Reliability", "Root_L10_Life")]
    assert values == pytest.approx([2129.86, 4778.02, 0.885308, 8.60569], rel=1e-5)
    assert (read("Result_Status"), read("Result_Fit_Status"), errors) == ("OK", "OK", [])


@pytest.mark.slow
def test_printed_values_are_met_to_their_rounding():
    lines = validated(NAME)[1]
    assert len(lines) == 10
    assert [line.computed for line in lines] == pytest.approx([line.printed for line in lines], rel=0.012)


@pytest.mark.slow
def test_one_component_after_a_blank_row_and_a_full_sheet_of_test_data():
    times = 900 * np.random.default_rng(1).weibull(2, MOST_ROWS)
    header, blank = ["name", "type", "life [h]", "count", "method"], [None] * 5
    read, errors = calculated(
        Components=[header, blank, ["only", "ball bearing", 5000, None, None], blank, blank, blank],
        Test_Times=[[time, None, None] for time in times.tolist()],
        Tested_Part=[["only"]],
    )
    assert (read("Result_Status"), read("Result_Fit_Status"), errors) == ("OK", "OK", [])
    assert read("Result_Reliability") == pytest.approx(0.9)
    assert read("Result_Fit_Slope") == pytest.approx(stats.weibull_min.fit(times, floc=0)[0], rel=1e-4)


@pytest.mark.slow
def test_few_failures_get_a_simulated_bound_in_place_of_the_fisher_bounds():
    read, _ = calculated(Fit_Bounds=[["fisher"]])
    assert read("Result_Fit_Life", across=1) == "–"
    assert read("Result_Fit_Lower") <= read("Result_Fit_Life", across=3) < read("Result_Fit_Life")
    assert "with 7 failures, Fisher bounds" in read("Result_Fit_Status")


@pytest.mark.slow
def test_data_past_the_last_row_are_reported():
    read, _ = calculated(Test_Times=[[time, "F", 1] for time in range(1, MOST_ROWS + 2)])
    assert "NOT fitted" in read("Result_Fit_Status")


@pytest.mark.slow
def test_a_test_without_failure_gives_its_lower_bound_and_a_plot():
    read, errors = calculated(Test_Times=[[1000, "S", 22], *[[None] * 3] * 9], Fit_Slope=[[2]])
    assert read("Result_Fit_Life", across=1) == pytest.approx(1000 * (22 * np.log(0.9) / np.log(0.1)) ** 0.5)
    assert "no item failed" in read("Result_Fit_Status")
    assert [sheet for sheet, _ in errors] == ["Test fit"] * 4


def test_array_formulas_are_short_enough_for_excel_to_enter():
    cells = (cell for sheet in built(NAME).workbook for row in sheet.rows for cell in row)
    assert max(len(cell.value.text) for cell in cells if isinstance(cell.value, ArrayFormula)) < 200


def test_the_prediction_is_that_of_the_part_tested():
    read, errors = calculated(Tested_Part=[["roller bearings"]])
    assert [read(name) for name in ("Tested_L10_Life", "Tested_Slope", "Tested_Ftb")] == pytest.approx(
        [7500, 1.35, 0.2]
    )
    assert errors == []
