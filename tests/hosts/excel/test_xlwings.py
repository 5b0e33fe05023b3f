"""Every function through xlwings' own COM server class, on the add-in's route and on the stock route."""

import io
from types import SimpleNamespace

import pytest
from pyvbaanalysis import analyze_module

from gearxl._cells.values import CellError
from gearxl._functions import all_functions
from tests.hosts.cases import rows_of, variations
from tests.hosts.excel.windows import ERROR_CODES, ERROR_NUMBERS, OMITTED, Range
from tests.support import call, slow_except

pytestmark = pytest.mark.filterwarnings("ignore::gearxl.core.errors.ValidityWarning")


def _from_excel(value):
    return Range(value) if isinstance(value, list) else OMITTED if value is None else value


def _as_rows(result):
    """CallUDF gives one cell as a value, and one row as a flat list."""
    return [result] if isinstance(result, list) and result and not isinstance(result[0], list) else rows_of(result)


@pytest.fixture
def stock(xlwings):
    def run(name, *arguments):
        padding = [OMITTED] * (len(all_functions()[name].arguments) - len(arguments))
        return xlwings.com_server.XLPython().CallUDF("gearxl.udfs", name, (*arguments, *padding))

    return run


@pytest.fixture
def addin(xlwings):
    return lambda *values: xlwings.com_server.XLPython().CallUDF("gearxl._hosts.excel.server", "call", values)


def _as_in_excel(result):
    """Text in an array is cut to 255 characters."""
    if not isinstance(result, list):
        return [[result]]
    return [[c[:252] + "..." if isinstance(c, str) and len(c) > 255 else c for c in row] for row in result]


@pytest.mark.parametrize("name", slow_except(all_functions(), "WEIBULL_LIFE", "BEVEL_SUMMARY", "GEARXL_CHECK"))
def test_both_routes_answer_as_the_registry_does(name, stock, addin):
    for values in variations(name):
        expected, arguments = _as_in_excel(call(name, *values)), [*map(_from_excel, values)]
        numbered = _as_rows(addin(name, *arguments))
        assert [[CellError(ERROR_CODES[c]) if type(c) is int else c for c in row] for row in numbered] == expected
        is_refused = any(isinstance(cell, CellError) for row in expected for cell in row)
        assert _as_rows(stock(name, *arguments)) == ([] if is_refused else expected)


@pytest.mark.parametrize("code", ERROR_NUMBERS)
def test_each_error_passes_through_even_in_an_optional_argument(code, stock, addin):
    error = Range([[CellError(code)]])
    for argument in (error, error.Value2):
        assert addin("WEIBULL_MEAN", 100.0, 2.0, argument) == ERROR_NUMBERS[code]
        assert stock("WEIBULL_MEAN", 100.0, 2.0, argument) == []
        assert stock("GEARXL_CHECK", "WEIBULL_MEAN", 100.0, 2.0, argument) == f"{code}: ftb holds the error {code}"


def test_a_row_against_a_column_gives_a_grid(stock):
    grid = stock("WEIBULL_LIFE", Range([[0.9], [0.9]]), (100.0, 200.0, 300.0), 2.0)
    assert grid == [pytest.approx([100, 200, 300])] * 2


def test_a_whole_column_ends_with_the_used_rows_and_several_areas_are_refused(stock):
    lives = stock("WEIBULL_LIFE", 0.9, Range([[1.0], [2.0], [3.0]], is_whole_column=True), 2.0)
    assert lives == [[pytest.approx(life)] for life in (1, 2, 3)]
    assert stock("SYSTEM_LIFE", Range([[100.0]], areas=2), 2.0) == []


def test_a_function_of_a_newer_addin_is_unknown(addin):
    assert addin("NOT_YET_WRITTEN", 1.0) == ERROR_NUMBERS["#NAME?"]


@pytest.mark.slow
def test_import_functions_writes_valid_vba_with_help(xlwings):
    module, vba = xlwings.get_udf_module("gearxl.udfs", None), io.StringIO()
    xlwings.udfs.generate_vba_wrapper("gearxl.udfs", module, vba, SimpleNamespace(Name="book.xlsm"))
    assert vba.getvalue().count("\nEnd Function") == len(all_functions())
    assert [problem.message for problem in analyze_module(vba.getvalue()) if problem.severity.value == "error"] == []
    for name, function in all_functions().items():
        declared = getattr(module, name).__xlfunc__
        assert (declared["category"], declared["ret"]["doc"]) == ("gearxl", function.summary)
        assert [argument["doc"] for argument in declared["args"]] == [a.description for a in function.arguments]
        assert not {"caller", name.lower()} & {argument["name"].lower() for argument in declared["args"]}
