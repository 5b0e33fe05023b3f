"""``gearxl import history``, into a new workbook and into those that have a duty cycle."""

import io
import shutil

import openpyxl
import pytest
from openpyxl.workbook.defined_name import DefinedName

from gearxl._hosts.headless import recalculate, recalculate_file
from tests.importing import samples
from tests.importing.samples import write
from tests.importing.test_command import checked
from tests.made_up_logs import log
from tests.support import ROOT, call
from tests.templates.made import calculated

RELEASED = ROOT / "tests/released/format-1"
WITH_DUTY = ["bevel-drive", "bevel-life", "drive-rating"]


def log_file(folder, seed=1, torque=300):
    _, torques, speeds = log("sine", "start and stop", seed, count=400)
    rows = (f"{at},{torque * t:.2f},{n:.1f}" for at, (t, n) in enumerate(zip(torques, speeds, strict=True)))
    return write(folder / f"run{seed}.csv", ["time,input torque,input speed", *rows])


def spectrum_of(path, classes=12):
    return call("LOAD_SPECTRUM", [line.split(",") for line in path.read_text().splitlines()], classes)


def close_to(table):
    return [table[0], *(pytest.approx(row, rel=1e-14) for row in table[1:])]


def run(*arguments):
    """With few classes, since the contact map is slow."""
    return samples.run(arguments[0], "--classes", 12, *arguments[1:])


def cells(path):
    """Each constant and formula, without the results that fill an array formula's cells."""
    rows = ((sheet.title, row) for sheet in openpyxl.load_workbook(path) for row in sheet.iter_rows())
    held = ((name, c) for name, row in rows for c in row if c.value and (c.data_type == "f" or c.style != "Result"))
    return {(name, c.coordinate): getattr(c.value, "text", c.value) for name, c in held}


def duty_cells(path):
    book = openpyxl.load_workbook(path)
    ((sheet, area),) = book.defined_names["Duty"].destinations
    return sheet, book[sheet][area.replace("$", "")]


def edited(path, edit):
    book = openpyxl.load_workbook(path)
    edit(book)
    book.save(path)


def test_a_new_workbook_rates_the_log_and_says_whose_gears_it_has(tmp_path):
    result = run("history", file := log_file(tmp_path), "-o", path := tmp_path / "new.xlsx")
    assert result.exit_code == 0
    assert "are the example's" in result.output
    assert "400 rows give" in result.output
    book = checked(path)
    assert book.value("Duty") == close_to(spectrum_of(file))
    assert f"(Result_Life): {book.value('Result_Life'):.6g} h" in result.output
    assert "Duty" not in openpyxl.load_workbook(io.BytesIO(path.read_bytes()), read_only=True).sheetnames


@pytest.mark.slow
@pytest.mark.parametrize("classes", [5, 30])
def test_a_new_workbook_takes_a_second_log_as_the_template_does(tmp_path, classes):
    run("history", log_file(tmp_path, 2, 80), "-o", new := tmp_path / "new.xlsx")
    (template := tmp_path / "template.xlsx").write_bytes(calculated("drive-rating"))
    for path in (new, template):
        assert run("history", log_file(tmp_path, 1, 90), "--into", path, "--classes", classes).exit_code == 0
        assert duty_cells(path)[0] == "Logged duty"
    ours, theirs = checked(new), checked(template)
    assert ours.value("Duty") == close_to(theirs.value("Duty"))
    assert ours.value("Result_Life") == pytest.approx(theirs.value("Result_Life"))
    assert ours.value("Result_Status") == theirs.value("Result_Status")


@pytest.mark.slow
@pytest.mark.parametrize("name", [*WITH_DUTY, "released bevel-drive", "released bevel-life"])
def test_into_a_template_changes_no_cell_but_the_old_table(tmp_path, name):
    path = tmp_path / "book.xlsx"
    path.write_bytes((RELEASED / f"{name[9:]}.xlsx").read_bytes() if "released" in name else calculated(name))
    sheet, table = duty_cells(path)
    old_table = {(sheet, cell.coordinate) for row in table for cell in row}
    before = {key: value for key, value in cells(path).items() if key not in old_table}
    result = run("history", file := log_file(tmp_path), "--into", path)
    assert result.exit_code == 0
    assert "old table" not in result.output
    after, book = cells(path), checked(path)
    formulas_and_text = [key for key, value in before.items() if isinstance(value, str) and value.startswith("=")]
    assert all(after[key] == before[key] for key in formulas_and_text)
    assert set(before) - set(formulas_and_text) <= set(after)
    assert [after[key] for key in old_table if key in after] == ["Moved to the sheet “Logged duty”."]
    assert book.value("Duty") == close_to(spectrum_of(file))
    if "life" in name:
        hours = call("BEVEL_DUTY_HOURS", book.value("Design"), book.value("Bearings"), spectrum_of(file))
        assert f"(Result_Duty_Hours): {hours:.6g} h" in result.output


@pytest.fixture
def drive(tmp_path):
    return shutil.copy(RELEASED / "bevel-drive.xlsx", tmp_path / "drive.xlsx")


def test_cells_under_and_beside_the_old_table_stay_and_one_that_reads_it_keeps_it(tmp_path, drive):
    sheet, table = duty_cells(drive)
    top, bottom = table[0][0].row, table[-1][0].row
    own = {f"A{bottom + 1}": "checked", f"D{top + 1}": 5, f"B{bottom + 2}": f"=MAX(B{top + 1}:B{bottom})"}
    edited(drive, lambda book: [book[sheet].__setitem__(*item) for item in own.items()])
    before = cells(drive)
    result = run("history", file := log_file(tmp_path), "--into", drive)
    assert f"it is kept, since {sheet}!B{bottom + 2} reads it by address" in result.output
    assert {key: value for key, value in before.items() if key[0] == sheet}.items() <= cells(drive).items()
    assert checked(drive).value("Duty") == close_to(spectrum_of(file))


@pytest.mark.slow
def test_a_second_import_replaces_the_first_unless_something_is_in_its_way(tmp_path, drive):
    for seed, classes in ((1, 9), (2, 30), (3, 5)):
        run("history", file := log_file(tmp_path, seed, 200 + seed), "--into", drive, "--classes", classes)
        assert checked(drive).value("Duty") == close_to(spectrum_of(file, classes))
    ours = [value for (sheet, _), value in cells(drive).items() if sheet.startswith("Logged")]
    assert "“run3.csv”" in ours[1]
    assert "give 5 load cases" in ours[2]
    assert len(ours) <= 4 + 6 * 3
    edited(drive, lambda book: book["Logged duty"].__setitem__("A13", "my note"))
    assert "on the sheet Logged duty (2)" in run("history", file, "--into", drive).output
    assert cells(drive)["Logged duty", "A13"] == "my note"
    assert checked(drive).value("Duty") == close_to(spectrum_of(file))


def test_add_keeps_the_duty_cycle_and_replace_picks_one(tmp_path, drive):
    old = recalculate_file(drive).value("Duty")
    assert "added as Duty_2" in run("history", file := log_file(tmp_path), "--into", drive, "--add").output
    assert "--replace NAME" in run("history", file, "--into", drive).output
    assert run("history", file, "--into", drive, "--replace", "duty_2", "--classes", 4).exit_code == 0
    assert (checked(drive).value("Duty"), checked(drive).value("Duty_2")) == (old, close_to(spectrum_of(file, 4)))


def test_a_workbook_without_a_duty_cycle_gets_one(tmp_path):
    book = openpyxl.Workbook()
    book.defined_names["Other"] = DefinedName("Other", attr_text="Sheet!$A$1")
    book.save(path := tmp_path / "own.xlsx")
    assert "no formula reads it yet" in samples.run("history", file := log_file(tmp_path), "--into", path).output
    assert checked(path).value("Duty") == close_to(spectrum_of(file, None))


def test_a_refused_log_or_option_leaves_the_workbook_alone(tmp_path, drive):
    before = drive.read_bytes()
    backward = write(tmp_path / "bad.csv", ["time,torque,speed", "1,5,5", "2,5,5", "0,5,5"])
    for arguments, words in (
        (("history", backward), "time runs backward by 2 s in row 4"),
        (("history", tmp_path / "absent.csv"), "there is no file"),
        (("history", log_file(tmp_path), "--gap", 0), "--gap must be above 0"),
        (("fatigue", backward, "--shaft", "input"), "are for a history"),
    ):
        result = run(*arguments, "--into", drive)
        assert (result.exit_code, words in result.output) == (2, True)
    assert drive.read_bytes() == before


@pytest.mark.parametrize(
    ("options", "name"), [((), "Duty"), pytest.param(("--add",), "Duty_2", marks=pytest.mark.slow)]
)
def test_a_row_under_the_logged_table_turns_its_notice_red(tmp_path, drive, options, name):
    run("history", log_file(tmp_path), "--into", drive, *options)
    sheet = (book := openpyxl.load_workbook(drive))["Logged duty"]
    (ruled,) = sheet.conditional_formatting
    assert "NOT read" in sheet[str(ruled.sqref)].value
    assert ruled.rules[0].formula[0].endswith(f"({name})")
    sheet["E1"] = f"={ruled.rules[0].formula[0]}"
    book.save(drive)
    data, under = drive.read_bytes(), f"Logged duty!B{sheet.max_row + 1}"
    assert [recalculate(data, typed).value("Logged duty!E1") for typed in ({}, {under: 500})] == [False, True]


@pytest.mark.slow
@pytest.mark.parametrize("name", [*WITH_DUTY, "new"])
def test_a_row_under_the_logged_table_reaches_the_status_after_each_import(tmp_path, name):
    path = tmp_path / "book.xlsx"
    if name == "new":
        run("history", log_file(tmp_path, torque=100), "-o", path)
    else:
        path.write_bytes(calculated(name))
    for classes in (9, 20):
        assert run("history", log_file(tmp_path, torque=100), "--into", path, "--classes", classes).exit_code == 0
        sheet, table = duty_cells(path)
        typed = {f"{sheet}!B{table[-1][0].row + 1}": 500}
        assert recalculate(path.read_bytes()).value("Misread_Inputs") == 0
        assert "under the imported duty cycle" in recalculate(path.read_bytes(), typed).value("Result_Status")
