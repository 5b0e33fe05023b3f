"""Edits that move cells, made in a real LibreOffice, which adjusts the names and formulas as users will see it."""

import openpyxl
import pytest

from gearxl._hosts.libreoffice.install import install
from tests.hosts.libreoffice.office import edited, typing
from tests.templates.made import built, calculated, example

pytestmark = pytest.mark.slow
INPUTS = 'book.Sheets.getByName("Inputs")'


@pytest.fixture(scope="module")
def after(libreoffice, tmp_path_factory):
    """Runs steps on bevel-drive, and gives the saved workbook's values."""
    folder = tmp_path_factory.mktemp("office")
    install(folder / "profile")
    (folder / "book.xlsx").write_bytes(calculated("bevel-drive"))
    return lambda *steps: openpyxl.load_workbook(
        edited(folder / "profile", folder / "book.xlsx", *steps), data_only=True
    )


def named(book, name):
    sheet, cell = next(book.defined_names[name].destinations)
    return book[sheet][cell.replace("$", "")].value


def test_a_row_inserted_under_a_table_is_flagged(after):
    duty = built("bevel-drive").names["Duty"]
    row = duty.top + duty.height
    book = after(f"{INPUTS}.Rows.insertByIndex({row - 1}, 1)", typing("Inputs", f"B{row}", 9000))
    assert "“Duty cycle” on the sheet Inputs lie outside it" in named(book, "Result_Status")
    assert named(book, "Result_Life") == "#N/A"


def test_deleting_rows_harms_no_other_block_and_a_copy_says_what_it_is(after):
    names = built("bevel-drive").names
    rows = sorted((names["Input_Tooth_Capacity"].top, names["Duty"].top + 5), reverse=True)
    book = after(
        *(f"{INPUTS}.Rows.removeByIndex({row - 1}, 1)" for row in rows),
        'book.Sheets.copyByName("Inputs", "Other", 2)',
        typing("Other", names["Required_Life"].local, 9000),
    )
    assert named(book, "Result_Life") == pytest.approx(example("bevel-drive").value("Result_Life"))
    assert (named(book, "Result_Status"), book["Inputs"]["B3"].value) == ("OK", "OK")
    assert book["Other"]["B3"].value.startswith("This is a copy")
