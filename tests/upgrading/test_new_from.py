"""``gearxl new NAME FILE --from OLD``, on the released workbooks and on copies that a user has edited."""

import io
import random
import shutil

import openpyxl
import pytest

from gearxl._hosts.headless import UnusableWorkbook, recalculate
from gearxl._hosts.libreoffice.install import install
from gearxl._templates import TEMPLATES
from gearxl._upgrading import upgraded
from gearxl._xlsx.insertion import Insertion
from gearxl._xlsx.workbook import read_workbook
from tests.hosts.conftest import libreoffice  # noqa: F401
from tests.hosts.headless.books import saved
from tests.hosts.libreoffice.office import edited
from tests.importing.test_histories import log_file
from tests.support import ROOT, run, schema_errors, slow_except
from tests.templates.made import built, calculated, example

RELEASED = ROOT / "tests/released/format-1"
WITH_RELEASE = [path.stem for path in sorted(RELEASED.glob("*.xlsx"))]


def released(name, settings=None):
    data = (RELEASED / f"{name}.xlsx").read_bytes()
    return recalculate(data, settings).data if settings else data


def opened(name):
    return openpyxl.load_workbook(io.BytesIO(released(name)))


def cell_named(book, name):
    ((sheet, cell),) = book.defined_names[name].destinations
    return book[sheet][cell.replace("$", "")]


def with_insertion(data, *arguments):
    return Insertion(*arguments).applied(read_workbook(data)).package.data


def lines(result, name):
    return {label: (value, unit) for label, value, unit in result.value(name) if value is not None}


def changed_results(result):
    return [note for note in result.notes if note.startswith("Result_")]


@pytest.mark.parametrize("name", slow_except(WITH_RELEASE, "bevel-life"))
def test_every_typed_number_of_a_released_workbook_arrives(name):
    """Each number is made unlike all others, so that it can be looked for in the new workbook."""
    book, rng, numbers = opened(name), random.Random(1), set()
    for cell in (cell for sheet in book for row in sheet.iter_rows() for cell in row):
        if cell.style == "Input" and type(cell.value) in (int, float) and cell.value:
            cell.value = float(f"{cell.value * rng.uniform(0.999, 0.9999):.12g}")
            numbers.add(cell.value)
    new = read_workbook(upgraded(name, saved(book)).data)
    assert len(numbers) > 10
    assert numbers <= {cell for sheet in new.sheets for row in sheet.values.values() for cell in row.values()}


@pytest.mark.slow
@pytest.mark.parametrize("name", WITH_RELEASE)
def test_a_released_workbook_gives_the_same_results(name):
    result = upgraded(name, released(name))
    assert (result.problems, changed_results(result)) == ((), [])
    # The first bending-reliability let the user choose two distributions that are now fixed.
    assert [one.cell for one in result.not_placed] == (["C16", "C17"] if name == "bending-reliability" else [])


@pytest.mark.slow
@pytest.mark.parametrize("name", TEMPLATES)
def test_todays_template_comes_through_unchanged(name):
    result = upgraded(name, calculated(name))
    assert (result.not_placed, result.problems) == ((), ())
    pairs = zip(read_workbook(result.data).sheets, read_workbook(calculated(name)).sheets, strict=True)
    assert [
        new.name for new, old in pairs if (new.values, new.formulas.keys()) != (old.values, old.formulas.keys())
    ] == []


def test_a_drive_keeps_its_values_units_blanks_and_formulas():
    book = opened("drive-rating")
    typed = {
        "Input_Project": "=text",
        "Input_Backlash": None,
        "Input_Minimum_Bending_Safety": None,
    }
    typed |= {"Input_Face_Width": 1.1, "Input_Minimum_Pitting_Safety": 1.05, "Required_Life": "100 days"}
    typed |= {"Input_Outer_Module": "=25.4/5.5", "Input_Gear_Teeth": "=3*Input_Pinion_Teeth+2"}
    typed |= {"Input_Power": "=Motor!A1", "Input_Gear_Bearing_B_Fatigue_Limit": None}
    for name, value in typed.items():
        cell_named(book, name).value = value
    cell_named(book, "Input_Project").data_type = "s"
    cell_named(book, "Input_Face_Width").offset(0, 1).value = "in"
    book["Bearings"]["F6"] = "capacity [lbf]"
    book.create_sheet("Motor")["A1"] = 18.5
    result = upgraded("drive-rating", old := saved(book))
    new, formulas = recalculate(result.data), openpyxl.load_workbook(io.BytesIO(result.data))
    expected = typed | {"Input_Outer_Module": 25.4 / 5.5, "Input_Gear_Teeth": 44, "Input_Power": 18.5}
    assert {name: new.value(name) for name in typed} == expected
    before = recalculate(old)
    assert lines(new, "Design") == lines(before, "Design")
    assert cell_named(formulas, "Input_Gear_Teeth").value == "=3*Input_Pinion_Teeth+2"
    assert isinstance(new.value("Result_Life"), float), new.value("Result_Status")
    assert new.value("Result_Life") == pytest.approx(before.value("Result_Life"))
    assert [one.sheet for one in result.not_placed] == ["Motor"]
    assert any("had the formula =Motor!A1" in note for note in result.notes)
    assert any("made-up example" in note for note in result.notes)


@pytest.mark.slow
def test_added_lines_rows_and_columns_get_room(tmp_path):
    old = with_insertion(released("drive-rating"), "Inputs", True, 20, 1)
    old = with_insertion(with_insertion(old, "Duty", True, 10, 20), "Bearings", False, 7, 1)
    settings = {"Inputs!A20": "profile shift", "Inputs!B20": 0.3, "Bearings!G6": "weibull slope"}
    settings |= {f"Bearings!G{row}": 1.3 for row in range(7, 11)}
    for row in range(7, 52):
        settings |= {f"Duty!A{row}": row, f"Duty!B{row}": 50 + row, f"Duty!C{row}": 1500}
    before = recalculate(old, settings | {"Input_Tooth_Proportions": None})
    result = upgraded("drive-rating", before.data)
    after = recalculate(result.data)
    assert result.not_placed == ()
    assert lines(after, "Design") == lines(before, "Design")
    assert after.value("Duty") == before.value("Duty")[:46]
    assert set(zip(*before.value("Bearings"), strict=True)) <= set(zip(*after.value("Bearings"), strict=True))
    assert (after.value("Misread_Inputs"), after.value("Input_Gear_Bearing_B_Bore")) == (0, 35)
    assert after.value("Result_Life") == pytest.approx(before.value("Result_Life"))
    assert isinstance(after.value("Result_Life"), float), after.value("Result_Status")
    assert schema_errors(result.data, tmp_path) == []


@pytest.mark.slow
def test_a_label_typed_over_another_and_cells_outside_a_table():
    book = opened("drive-rating")
    cell_named(book, "Input_Power").offset(0, -1).value = "input torque"
    cell_named(book, "Input_Power").offset(0, 1).value = "N·m"
    cell_named(book, "Input_Face_Width").offset(0, -1).value = "facewidth [mm]"
    book["Duty"]["B39"] = 500
    result = upgraded("drive-rating", saved(book))
    new = recalculate(result.data)
    assert [new.value(f"Input_{name}") for name in ("Power", "Input_Torque", "Face_Width")] == [None, 22, 30]
    assert [(one.sheet, one.cell) for one in result.not_placed] == [("Duty", "B39")]


@pytest.mark.slow
def test_variables_go_by_name_and_a_removed_one_stays_removed():
    book = opened("wear-reliability")
    table = cell_named(book, "Wear_Variables")
    for cell in table[2]:
        cell.value = None
    old = with_insertion(saved(book), "Wear", True, table[1][0].row, 2)
    top = table[1][0].row
    added = {
        f"Wear!{column}{top + at}": value
        for at in (0, 1)
        for column, value in zip("BCD", (f"v{at}", "constant", 7), strict=True)
    }
    before = recalculate(old, added)
    after = recalculate(upgraded("wear-reliability", before.data).data)
    rows = ({tuple(row[1:6]) for row in each.value("Wear_Variables") if row[1]} for each in (before, after))
    assert next(rows) == next(rows)


@pytest.mark.slow
def test_a_gearboxs_stages_go_by_their_labels():
    cells = built("gearbox-rating").names["Stages"]
    old = with_insertion(calculated("gearbox-rating"), cells.sheet, True, cells.top + 3, 1)
    before = recalculate(old, {f"{cells.sheet}!A{cells.top + 3}": "remark", f"{cells.sheet}!B{cells.top + 3}": 7})
    result = upgraded("gearbox-rating", before.data)
    assert [one.cell for one in result.not_placed] == [f"B{cells.top + 3}"]
    assert recalculate(result.data).value("Stages") == [row for row in before.value("Stages") if row[0] != "remark"]


@pytest.mark.slow
def test_a_short_list_of_lives_leaves_none_of_the_example():
    book = opened("life-data")
    for row in book["Lives"]["A8:E44"]:
        for cell in row:
            cell.value = None
    book["Lives"]["B300"] = 555
    before = recalculate(saved(book))
    assert recalculate(upgraded("life-data", before.data).data).value("Lives") == before.value("Lives")


@pytest.mark.slow
def test_an_imported_duty_cycle_keeps_its_sheet_and_source(tmp_path):
    old = shutil.copy(RELEASED / "drive-rating.xlsx", tmp_path / "old.xlsx")
    assert run("import", "history", log_file(tmp_path, torque=90), "--classes", 40, "--into", old).exit_code == 0
    result = upgraded("drive-rating", old.read_bytes())
    before, after = recalculate(old.read_bytes()), recalculate(result.data)
    assert (result.not_placed, after.value("Duty")) == ((), before.value("Duty"))
    assert "run1.csv" in after.value("Logged duty!A2")


@pytest.mark.slow
def test_a_solvers_output_is_carried_over(tmp_path):
    sample = (ROOT / "gearxl/_templates/samples/fatigue.txt").read_text(encoding="utf-8").splitlines()
    (tmp_path / "mine.txt").write_text("\n".join(sample[:-60]), encoding="utf-8")
    old = shutil.copy(RELEASED / "bending-fatigue.xlsx", tmp_path / "old.xlsx")
    run("import", "fatigue", tmp_path / "mine.txt", "--into", old)
    result = upgraded("bending-fatigue", old.read_bytes())
    before, after = recalculate(old.read_bytes()), recalculate(result.data)
    assert (result.not_placed, changed_results(result)) == ((), [])
    assert after.value("Fatigue_Data") == before.value("Fatigue_Data")
    assert "mine.txt" in after.value("Fatigue!A2")


@pytest.mark.slow
def test_a_workbook_that_libreoffice_edited_and_saved(libreoffice, tmp_path):  # noqa: F811
    install(tmp_path / "profile")
    old, book = shutil.copy(RELEASED / "drive-rating.xlsx", tmp_path / "old.xlsx"), opened("drive-rating")
    steps = ['inputs = book.Sheets.getByName("Inputs")']
    steps += [
        f"inputs.Rows.removeByIndex({cell_named(book, name).row - 1}, 1)"
        for name in ("Input_Backlash", "Input_Minimum_Static_Safety")
    ]
    steps += ["inputs.Rows.insertByIndex(20, 1)", "inputs.Rows.insertByIndex(2, 3)", 'inputs.Name = "Eingaben"']
    steps += [
        'inputs.getCellRangeByName("A24").String = "pinion count"',
        'inputs.getCellRangeByName("B24").Formula = "=2-1"',
    ]
    data = edited(tmp_path / "profile", old, *steps).read_bytes()
    result = upgraded("drive-rating", data)
    before, after = recalculate(data), recalculate(result.data)
    assert (result.not_placed, result.problems, changed_results(result)) == ((), (), [])
    assert lines(after, "Design") == lines(before, "Design")
    assert [after.value(name) for name in ("Input_Backlash", "Input_Minimum_Static_Safety")] == [None, None]


@pytest.mark.slow
@pytest.mark.parametrize("name", TEMPLATES)
def test_rows_inserted_in_every_block_change_no_result(name, tmp_path):
    book, data = built(name), calculated(name)
    named = [block.cells for block in book.blocks if block.cells in book.names.values() and block.cells.height > 2]
    for cells in sorted(named, key=lambda cells: -cells.top):
        data = with_insertion(data, cells.sheet, True, cells.top + cells.height - 1, 3)
    before, after = example(name), recalculate(data)
    results = [result for result in book.names if result.startswith("Result_")]
    assert [after.value(result) for result in results] == [before.value(result) for result in results]
    if "rating" not in name:  # Their check is slow, and another test makes it on a drive-rating with added rows.
        assert schema_errors(after.data, tmp_path) == []


def test_the_command_reports_and_never_harms_the_old_workbook(tmp_path):
    book, old, new = opened("bevel-life"), tmp_path / "old.xlsx", tmp_path / "new.xlsx"
    book.save(old)
    assert run("new", "bevel-life", new, "--from", old).exit_code == 0
    book.create_sheet("Mine")["A1"] = 1
    book.save(old)
    data, first = old.read_bytes(), new.read_bytes()
    (tmp_path / "text.xlsx").write_text("text")
    refusals = {
        ("bevel-life", new, "--from", old): "--force",
        ("bevel-life", tmp_path / "gone/../old.xlsx", "--from", old, "--force"): "never replaced",
        ("bevel-drive", new, "--from", old, "--force"): "not made from the template bevel-drive",
        ("bevel-life", new, "--from", tmp_path / "text.xlsx", "--force"): "not an .xlsx",
        ("bevel-life", new, "--from", tmp_path / "gone.xlsx", "--force"): "no such file",
    }
    for arguments, words in refusals.items():
        result = run("new", *arguments)
        assert (result.exit_code, old.read_bytes(), new.read_bytes()) == (2, data, first)
        assert words in result.output
    result = run("new", "bevel-life", new, "--from", old, "--force")
    assert result.exit_code == 1
    assert "NOT placed:\n  Mine!A1" in result.output


@pytest.mark.slow
def test_a_formula_that_reads_a_block_by_position_keeps_its_value():
    """The lines of a block may stand in another order in today's template."""
    book = opened("drive-rating")
    cell_named(book, "Input_Power").value = "=INDEX(Rating,3,2)*16"
    result = upgraded("drive-rating", saved(book))
    assert recalculate(result.data).value("Input_Power") == 1.25 * 16
    assert any("had the formula =INDEX(Rating,3,2)*16" in note for note in result.notes)


@pytest.mark.slow
def test_a_formula_typed_over_the_templates_own_is_reported():
    book = opened("gearbox-reliability")
    assert book["Safety factors"]["B5"].value == "=Design_Life"
    book["Safety factors"]["B5"] = "=Design_Life*2"
    (lost,) = upgraded("gearbox-reliability", saved(book)).not_placed
    assert (lost.sheet, lost.cell, "=Design_Life*2" in lost.cause) == ("Safety factors", "B5", True)


@pytest.mark.slow
def test_one_rating_is_not_taken_for_the_other():
    with pytest.raises(UnusableWorkbook, match="not made from the template gearbox-rating"):
        upgraded("gearbox-rating", calculated("drive-rating"))
