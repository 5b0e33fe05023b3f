"""The layout kit, and the check that the stored templates are current."""

import io
import math

import openpyxl
import pytest

from gearxl._cells.values import CellError
from gearxl._hosts.headless import recalculate
from gearxl._templates import build
from gearxl._templates.kit import Book, Formula, Input, Result, Series, weibull_paper
from gearxl._templates.kit.formulas import calls, merged
from gearxl._templates.kit.references import Ref
from tests.templates.made import changed
from tools.generate import same_workbook


def small_book(value=2.0, label="length"):
    book = Book("test")
    sheet = book.sheet("It's a sheet", "Title", "Source")
    block = sheet.inputs([Input(label, value, name="Given")])
    sheet.results([Result("twice", f"=2*{block.cell(0, 1)}", name="Twice")])
    return recalculate(book.to_bytes())


def test_text_stays_text():
    for text in ("=1+1", "#N/A", "+3", "@A1"):
        cell = openpyxl.load_workbook(io.BytesIO(small_book(label=text).data)).active["A3"]
        assert (cell.value, cell.data_type) == (text, "s")


def test_references_name_their_sheet():
    assert small_book(21.0).value("Twice") == 42


@pytest.mark.parametrize(
    ("life", "unit", "hours"), [(5, "days", 120), ("10 days", "h", 240), (90, "min", 1.5), (7, None, 7)]
)
def test_a_required_life_is_read_in_its_unit(life, unit, hours):
    result = changed("bevel-drive", {"Required_Life": life, "Inputs!C7": unit})
    assert result.value("Summary!B6") == pytest.approx(hours)


@pytest.mark.parametrize(("life", "unit"), [(5, "years"), ("5 years", "h"), (5, "mm")])
def test_a_required_life_in_years_is_refused(life, unit):
    result = changed("bevel-drive", {"Required_Life": life, "Inputs!C7": unit})
    assert isinstance(result.value("Result_Reliability"), CellError)
    assert result.value("Result_Status").startswith("required life on the sheet Inputs")


def test_the_readmes_formula_works_in_the_pictured_workbook():
    book = build("bevel-drive")
    book.workbook["Summary"]["N1"] = "=BEVEL_L10(Design, Bearings)"
    assert recalculate(book.to_bytes()).value("Summary!N1") == pytest.approx(16.46, abs=0.005)


def test_a_status_shows_the_warnings_of_any_cell_but_no_refusal_that_a_formula_avoids():
    book = Book("test")
    sheet = book.sheet("First", "Title", "Source")
    sheet.status(name="Status")
    sheet.inputs([Input("stress", 1000, "MPa", name="Stress"), Input("strength", 1585, "MPa", name="Strength")])
    sheet.results([Result("avoided", '=IF(Stress>0,"",WEIBULL_LIFE(90,100,2))')])
    book.sheet("Second", "Title", "Source").results([Result("life", "=2*SN_LIFE(Stress,Strength,700)")])
    data = book.to_bytes()
    assert recalculate(data).value("Status") == "OK"
    warned = recalculate(data, {"Stress": 1500})
    assert warned.value("Status") == "Warning: " + warned.warnings[0].cause.removeprefix("SN_LIFE: ")
    assert recalculate(data, {"Strength": -1}).value("Status").startswith("#NUM!")


def test_calls_that_differ_in_single_values_are_checked_as_one():
    found = [
        call
        for row in (1, 2, 3)
        for column, slope in enumerate((2, 3), 2)
        for call in calls(f'=IF(A1=",)","",WEIBULL_LIFE(A{row},100,{slope}))', Ref("S", row, column), False)
    ]
    (one,) = merged(found)
    assert (one.arguments, one.cells.local) == (("'S'!$A$1:$A$3", "100", "{2,3}"), "B1:C3")


def test_a_printed_value_goes_only_with_the_inputs_behind_it():
    book = Book("test")
    sheet = book.sheet("First", "Title", "Source")
    sheet.inputs([Input("near", 2e-18, name="Near")])
    sheet.inputs([Input("far", 3, name="Far")])
    sheet.results([Result("step", "=Near*1E+18", name="Step")])
    line = sheet.results([Result("twice", "=2*Step", printed=4)]).column(0, 4).with_header
    data = book.to_bytes()
    assert [row[2:] for row in recalculate(data, {"Far": 4}).value(str(line))] == [["printed", "difference"], [4, 0]]
    assert not any(cell for row in recalculate(data, {"Near": 3e-18}).value(str(line)) for cell in row[2:])


def test_weibull_paper_marks_each_percent_at_its_height():
    book = Book("test")
    sheet = book.sheet("First", "Title", "Source")
    points = sheet.table(["life", "ln(1/S)"], [[30, Formula("=0.1")], [450, Formula("=2")]])
    chart = weibull_paper(sheet, "Plot", "Life [h]", [Series("fit", points.column(0), points.column(1))], 0.01)
    result = recalculate(book.to_bytes())
    marks = {one.tx.v: one for one in chart.series if one.dLbls}
    assert {"1%", "10%", "50%", "63.2%", "99%"} <= set(marks)
    for label, mark in marks.items():
        assert result.value(mark.xVal.numRef.f) == [[10, 1000]]
        assert 1 - math.exp(-result.value(mark.yVal.numRef.f)[0][0]) == pytest.approx(float(label[:-1]) / 100)


def test_the_staleness_check_ignores_last_digits_and_nothing_else():
    assert small_book().data == small_book().data
    assert same_workbook(small_book().data, small_book(2 + 1e-12).data)
    assert not same_workbook(small_book().data, small_book(2.001).data)
    assert not same_workbook(small_book().data, small_book(label="width").data)
