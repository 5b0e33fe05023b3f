"""What must hold for every template."""

import functools
import itertools
import re

import pytest
from openpyxl.utils import range_boundaries
from openpyxl.worksheet.formula import ArrayFormula

from gearxl._cells.values import ERROR_CODES
from gearxl._functions import all_functions
from gearxl._hosts.headless import recalculate
from gearxl._hosts.headless.audit import differences
from gearxl._hosts.headless.spills import settle
from gearxl._templates import TEMPLATES
from gearxl._xlsx.workbook import read_workbook
from tests.support import schema_errors, slow_except, stored_cells
from tests.templates.made import built, calculated, cells_under, example, formula_texts, in_use, opened

every_in_the_full_run = pytest.mark.parametrize("name", slow_except(TEMPLATES, "bevel-drive"))
UP_TO_2013 = {"IFNA", "NORM.DIST", "NORM.INV", "NORM.S.DIST", "NORM.S.INV", "STDEV.S", "UNICODE"}
"""Of the functions that came after Excel 2007, those that a template may use."""


@pytest.mark.parametrize("name", TEMPLATES)
def test_no_cell_is_in_error_or_warns_of_how_its_inputs_are_read(name):
    about_reading = re.compile(
        "plausible|was not used|could mark|mentions|was taken as|was read as|raised to the power"
    )
    assert example(name).problems == ()
    assert [place for place, cell in stored_cells(calculated(name)).items() if cell in ERROR_CODES] == []
    assert [str(warning) for warning in example(name).warnings if about_reading.search(warning.cause)] == []


@every_in_the_full_run
def test_recalculating_changes_nothing(name):
    again = recalculate(calculated(name))
    assert (again.problems, again.stale, again.warnings) == ((), (), example(name).warnings)
    assert again.data == calculated(name)


@every_in_the_full_run
def test_the_file_keeps_to_microsofts_schema(name, tmp_path):
    assert schema_errors(calculated(name), tmp_path) == []


@every_in_the_full_run
def test_names_formulas_and_arrays_keep_to_excels_rules(name):
    book = opened(calculated(name))
    assert len({defined.upper() for defined in book.defined_names}) == len(book.defined_names)
    for defined in book.defined_names:
        assert re.fullmatch(r"[A-Za-z_][\w.]*", defined)
        assert not re.fullmatch(r"[A-Z]{1,3}\d+|(R\d*)?(C\d*)?", defined.upper())
        assert defined.upper() not in all_functions()
    for sheet in book:
        taken = [cell for merged in sheet.merged_cells.ranges for cell in merged.cells]
        for cell in (cell for row in sheet.iter_rows() for cell in row if cell.data_type == "f"):
            text = getattr(cell.value, "text", cell.value)
            assert len(text) <= 8192
            assert all(len(literal) <= 255 for literal in re.findall(r'"((?:[^"]|"")*)"', text))
            assert not re.search(r",\s*[,)]", re.sub(r'"[^"]*"', "x", text)), "LibreOffice reads a gap as 0"
            if isinstance(cell.value, ArrayFormula):
                assert len(text) <= 255, "Excel's object model cannot enter a longer array formula when rebinding"
                left, top, right, bottom = range_boundaries(cell.value.ref)
                assert (left, top) == (cell.column, cell.row)
                taken += [(row, column) for row in range(top, bottom + 1) for column in range(left, right + 1)]
        assert len(taken) == len(set(taken)), "arrays and merged cells overlap"
        assert all(len(rule.formula1 or "") <= 257 for rule in sheet.data_validations.dataValidation)


@every_in_the_full_run
def test_charts_have_data_and_titled_axes_and_do_not_overlap(name):
    values = example(name)
    for sheet in built(name).workbook:
        covered = []
        for chart in sheet._charts:
            for axis in (chart.x_axis, chart.y_axis):
                assert axis.delete or axis.tagname == "catAx" or axis.title.tx.rich.p[0].r[0].t.endswith("]")
            for series in chart.series:
                drawn = values.value((getattr(series, "yVal", None) or series.val).numRef.f)
                assert isinstance(drawn, float) or any(isinstance(cell, float) for row in drawn for cell in row)
            covered += itertools.product(*cells_under(chart))
        assert len(covered) == len(set(covered))
        assert all(sheet.cell(row + 1, column + 1).value is None for row, column in covered)


def formulas_behind(model, key):
    """A formula, and all that it reads, directly or through others."""
    queue = [model.tasks[key]]
    found = set(queue)
    for task in queue:
        read = {other for cells in (*task.reads, *task.shielded) for other in model.tasks_in(cells)}
        queue += read - found
        found |= read
    return found


def typing_text(data, shown):
    """A function that types text into a cell, and gives the formulas that then change a cell among ``shown``."""
    workbook = read_workbook(data)
    model = settle(workbook, {}).model

    @functools.cache
    def held(target):
        """With a target, only the formulas behind it are calculated. That takes a fraction of the time."""
        needed = formulas_behind(model, target) if target else set(model.tasks.values())
        return {key: task for key, task in model.tasks.items() if task not in needed}

    def changed_by(key, target):
        after = settle(workbook, {key: "text"}, held(target)).model
        return {at for at, task in after.tasks.items() if any(one.key in shown for one in differences(after, task))}

    return changed_by


@pytest.mark.slow
@pytest.mark.parametrize("name", TEMPLATES)
def test_every_input_reaches_a_result(name):
    """Text in place of a number must change a result or a status. One cell stands for each column of a table."""
    book = opened(in_use(name).data)
    cells = {(at, c.row, c.column): c for at, sheet in enumerate(book) for row in sheet.iter_rows() for c in row}
    styles = {key: cell.style for key, cell in cells.items() if cell.parent.title != "Checks"}
    shown = {key for key, style in styles.items() if style in ("Result", "Key result", "Status")}
    statuses = {key for key in shown if styles[key] == "Status"}
    whole = [(typing_text(data, shown), None) for data in dict.fromkeys((calculated(name), in_use(name).data))]
    last_reached = []

    def is_read(key):
        """An input mostly reaches what the one before it reached, so that is tried first."""
        for changed_by, target in (*last_reached, *whole):
            if changed := changed_by(key, target):
                last_reached[:] = [(changed_by, target or min(changed & statuses or changed))]
                return True
        return False

    tried = {}
    for key, cell in cells.items():
        if styles.get(key) == "Input" and isinstance(cell.value, int | float):
            label = cell.parent.cell(cell.row, 1).value
            tried.setdefault((key[0], cell.column, label if isinstance(label, str) and cell.column == 2 else None), key)
    assert tried
    assert not is_read((0, 1, 1)), "a title must not count as an input"
    assert [cells[key] for key in tried.values() if not is_read(key)] == []


@every_in_the_full_run
def test_formulas_need_no_later_excel_than_2013_and_put_no_countrys_marks_in_text(name):
    formulas = formula_texts(name)
    assert {function for text in formulas for function in re.findall(r"_xlfn\.([\w.]+)", text)} <= UP_TO_2013
    texts = [cell for cell in stored_cells(calculated(name)).values() if isinstance(cell, str)]
    assert [text for text in texts if re.search(r"\d,\d{3}\b", text)] == []
