"""Ways for tests to reach the worksheet functions: directly, by a command, and through a recalculated workbook."""

import io
from pathlib import Path

import openpyxl
import pytest
from openpyxl.utils import get_column_letter
from openpyxl.workbook.defined_name import DefinedName
from typer.testing import CliRunner

from gearxl._cells.values import CellError
from gearxl._cli import app
from gearxl._functions import all_functions
from gearxl._xlsx.workbook import read_workbook

ROOT = Path(__file__).parents[1]


def shared_case(name):
    """The path of a public benchmark file that lies beside the checkout. The test is skipped without it."""
    path = ROOT.parent / "shared" / "cases" / name
    if not path.exists():
        pytest.skip(f"{name} is not beside this checkout")
    return path


def slow_except(cases, *quick):
    """Parameters of which only the ``quick`` ones run by default. A tuple holds the values of several parameters."""
    marked = []
    for case in cases:
        values = case if isinstance(case, tuple) else (case,)
        marked.append(pytest.param(*values, marks=() if case in quick else pytest.mark.slow))
    return marked


def call(name, *arguments):
    """A worksheet function's result for plain values and lists of rows."""
    return all_functions()[name].call(arguments).value


def assert_refused(code, words, name, *arguments):
    """Assert that a call gives the error value ``code``, and that GEARXL_CHECK says ``words``."""
    assert call(name, *arguments) == CellError(code)
    assert words in call("GEARXL_CHECK", name, *arguments)


def changed_blocks(name, blocks, changes):
    """A function's first arguments as rows. Each change goes to the block that has its label."""
    given = [dict(block) for block in blocks]
    arguments = all_functions()[name].arguments[: len(blocks)]
    known = [{field.label.replace("-", " ") for field in one.fields} for one in arguments]
    if "input_torque" in changes:
        changes = {"power": None, **changes}
    for keyword, value in changes.items():
        label = keyword.replace("_", " ")
        next(block for block, labels in zip(given, known, strict=True) if label in labels)[label] = value
    return [[[label, value] for label, value in block.items() if value is not None] for block in given]


def run(*arguments):
    """The outcome of a command of ``gearxl``."""
    return CliRunner().invoke(app, [*map(str, arguments)], catch_exceptions=False)


def stored_cells(data):
    """The values in a workbook's file by sheet and address, less empty texts. An error is its code."""
    return {
        (sheet.name, f"{get_column_letter(column)}{row}"): cell.code if isinstance(cell, CellError) else cell
        for sheet in read_workbook(data).sheets
        for row, cells in sheet.values.items()
        for column, cell in cells.items()
        if cell != ""
    }


def schema_errors(data, folder):
    """Where a workbook's file breaks Microsoft's schema."""
    from openxml_audit import OpenXmlValidator, ValidationSeverity

    (path := folder / "validated.xlsx").write_bytes(data)
    return [str(one) for one in OpenXmlValidator().validate(path).errors if one.severity is ValidationSeverity.ERROR]


def workbook_of(formulas, **ranges):
    """A workbook's bytes, with formulas down column A of the sheet Results and each named range on its own sheet."""
    book = openpyxl.Workbook()
    book.active.title = "Results"
    for formula in formulas:
        book.active.append([formula])
    for number, (name, rows) in enumerate(ranges.items()):
        sheet = book.create_sheet(f"Data{number}")
        for row in rows:
            sheet.append(list(row))
        corner = f"${get_column_letter(max(map(len, rows)))}${len(rows)}"
        book.defined_names[name] = DefinedName(name, attr_text=f"{sheet.title}!$A$1:{corner}")
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def calculate(formulas, **ranges):
    """The values that recalculation stores for single-cell formulas, as openpyxl reads them back."""
    from gearxl._hosts.headless import recalculate

    data = recalculate(workbook_of(formulas, **ranges)).data
    return [row[0] for row in openpyxl.load_workbook(io.BytesIO(data), data_only=True)["Results"].values]
