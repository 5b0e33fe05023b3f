"""The bending-fatigue template."""

import pytest

from gearxl._cells.values import CellError
from gearxl._hosts.headless import recalculate
from gearxl._templates import build
from gearxl._templates.samples import sample
from tests.templates.made import changed, example


@pytest.fixture(scope="module")
def template():
    return example("bending-fatigue")


def pasted(lines, top=3):
    """The template with text pasted into its first column, in place of the sample."""
    book = build("bending-fatigue")
    sheet = book.workbook["Fatigue"]
    for cell in (cell for row in sheet.iter_rows(min_row=top) for cell in row):
        cell.value = None
    for number, line in enumerate(lines, top):
        sheet.cell(number, 1, line)
    return recalculate(book.to_bytes())


def test_it_shows_the_worked_values_without_an_error(template):
    assert (list(template.problems), list(template.warnings)) == ([], [])
    assert template.value("Result_Life") == pytest.approx(33390.6, rel=1e-4)
    lives = [life for (life,) in template.value("Fillet by hand!G8:G10")]
    assert lives == pytest.approx([15996.7, 151988, 1e99], rel=1e-4)


@pytest.mark.parametrize(
    ("name", "value", "result"),
    [
        ("Input_Ultimate_Strength", 1700, "Result_Life"),
        ("Input_Endurance_Limit", 600, "Result_Damage"),
        ("Input_Yield_Strength", 1000, "Result_Status"),
        ("Input_Min_Contact_Distance", 3.5, "Result_Life"),
        ("Input_Load_Cycles", 5, "Fatigue results!G5"),
    ],
)
@pytest.mark.slow
def test_each_input_counts(template, name, value, result):
    after = changed("bending-fatigue", {name: value})
    assert not after.problems
    assert after.value(result) != template.value(result)


def test_a_longer_paste_in_one_column_with_decimal_commas():
    header, *rows = (";".join(map(str, row)).replace(".", ",") for row in sample("fatigue"))
    result = pasted(["Run 7", header, *rows * 3, "30;0;1250;-150;4"])
    assert not result.problems
    assert result.value("Result_Life") == pytest.approx(15996.7, rel=1e-4)


def test_a_paste_past_the_named_range_spoils_the_life():
    result = pasted(["1250"], top=3500)
    assert result.value("Result_Life") == CellError("#N/A")
    assert "outside the range" in result.value("Result_Status")
