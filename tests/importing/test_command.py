"""``gearxl import``, into new workbooks and users' own."""

import errno
import io
import os
import re
import zipfile

import openpyxl
import pytest
import xlsxwriter

from gearxl._hosts.headless import recalculate
from gearxl._importing import books
from gearxl._xlsx.package import Package
from tests.hosts.headless.books import as_excel_saves, replaced, saved
from tests.importing.samples import run, sample, write
from tests.support import slow_except
from tests.templates.made import calculated

LIVES = {"pattern": 11.0566, "fatigue": 33390.6}
ONE_POINT = ["max s1\tmin s3", "1250\t-150"]
PIXEL = bytes.fromhex(
    "89504e470d0a1a0a0000000d4948445200000001000000010802000000907753de0000000c49444154789c63606060000000040001f61738"
    "550000000049454e44ae426082"
)


def worked(value):
    return pytest.approx(value, rel=1e-4)


def checked(path):
    """The workbook, which must hold its results already and no error."""
    result = recalculate(path.read_bytes())
    assert (list(result.problems), list(result.stale)) == ([], [])
    return result


def parts(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def imported(tmp_path, kind, lines, *options):
    result = run(kind, write(tmp_path / "data.txt", lines), *options)
    assert result.exit_code == 0, result.output
    return result.output


@pytest.fixture
def own_book(tmp_path):
    """A macro workbook from another library, with a sheet and a name that an import wants too."""
    book = xlsxwriter.Workbook(path := tmp_path / "own.xlsm")
    sheet = book.add_worksheet("Miner")
    sheet.write_column("A1", [1, 2, 3], book.add_format({"num_format": "0.00000", "bold": True}))
    sheet.write_formula("B1", "=SUM(A1:A3)", None, 6)
    sheet.write_comment("A1", "a note")
    sheet.data_validation("A2", {"validate": "list", "source": [1, 2]})
    sheet.conditional_format("A1:A3", {"type": "no_blanks", "format": book.add_format({"italic": True})})
    sheet.add_table("D1:E3", {"name": "Fillet_Material"})
    sheet.insert_image("G1", "logo.png", {"image_data": io.BytesIO(PIXEL)})
    chart = book.add_chart({"type": "line"})
    chart.add_series({"values": "=Miner!$A$1:$A$3"})
    sheet.insert_chart("G9", chart)
    book.add_vba_project(io.BytesIO(b"stands for macros"), is_stream=True)
    book.define_name("Fatigue_Data", "=Miner!$A$1:$A$3")
    book.close()
    return path


@pytest.mark.parametrize("kind", slow_except(LIVES, "pattern"))
def test_the_samples_give_their_worked_lives(tmp_path, kind):
    output = imported(tmp_path, kind, sample(kind), "-o", tmp_path / "new")
    assert str(LIVES[kind]) in output.splitlines()[-1]
    assert "warning" not in output
    assert checked(tmp_path / "new.xlsx").value("Result_Life") == worked(LIVES[kind])


@pytest.mark.slow
def test_life_falls_with_the_teeth_as_the_weibull_slope_says(tmp_path):
    imported(tmp_path, "pattern", sample("pattern"), "-o", path := tmp_path / "new.xlsx", "--teeth", 38)
    assert checked(path).value("Result_Life") == worked(LIVES["pattern"] / 2 ** (1 / 3))


def test_text_stays_text(tmp_path):
    texts = ["=1+1", "@SUM(A1)", "+cmd", "<b>&amp;", "007", "_x000D_\x01"]
    lines = ["max s1\tmin s3\t=A1", *(f"1250\t-150\t{text}" for text in texts)]
    assert run("fatigue", write(tmp_path / "=A1&.txt", lines), "-o", path := tmp_path / "new.xlsx").exit_code == 0
    assert [row[2] for row in checked(path).value("Fatigue_Data")] == ["=A1", *texts]
    assert {cell.data_type for cell in openpyxl.load_workbook(path)["Fatigue"]["C"] if cell.value} == {"s"}


def test_load_cases_fill_the_miner_sheet(tmp_path):
    lines = ["load case,point,max s1,min s3", "a,7,1250,-150", "a,8,900,-100", "=b,8,1250,-150", "=b,7,200,-1500"]
    imported(tmp_path, "fatigue", lines, "-o", path := tmp_path / "new.xlsx")
    assert checked(path).value("Result_Damage") == worked(1000 / 15996.7 + 1000 / 151988)


@pytest.mark.slow
def test_a_mean_stress_above_the_ultimate_strength_gives_life_0(tmp_path):
    lines = ["mean stress,alternating stress", "1600,10"]
    assert "(Result_Life): 0 cycles" in imported(tmp_path, "fatigue", lines, "-o", tmp_path / "new.xlsx")


@pytest.mark.slow
@pytest.mark.parametrize("kind", LIVES)
def test_a_users_workbook_keeps_all_that_it_had(tmp_path, own_book, kind):
    before = parts(own_book)
    imported(tmp_path, kind, sample(kind), "--into", own_book)
    after = parts(own_book)
    changed = {name for name in before if after[name] != before[name]}
    assert changed == {"[Content_Types].xml", "xl/workbook.xml", "xl/_rels/workbook.xml.rels", "xl/styles.xml"}
    result = checked(own_book)
    assert result.value("Result_Life") == worked(LIVES[kind])
    assert result.value("Fatigue_Data") == [[1], [2], [3]]
    package = Package(own_book.read_bytes())
    assert all(link.part in package for name in after for link in package.relationships(name).values())
    assert all(f"/{name}".encode() in after["[Content_Types].xml"] for name in after.keys() - before if name[-1] == "l")
    assert sum(b'tabSelected="1"' in xml for xml in after.values()) == 1
    book = openpyxl.load_workbook(own_book)
    assert (book["Miner"]["A1"].number_format, book["Miner"]["A1"].font.b) == ("0.00000", True)
    life = book[(place := next(book.defined_names["Result_Life"].destinations))[0]][place[1]]
    assert (life.font.b, life.fill.fgColor.rgb, "∞" in life.number_format) == (True, "FFE8EFF9", True)


@pytest.mark.slow
def test_a_workbook_with_prefixed_xml_and_no_styles(tmp_path):
    book = openpyxl.Workbook()
    book.save(path := tmp_path / "bare.xlsx")
    old = parts(path)
    with zipfile.ZipFile(path, "w") as archive:
        for name, xml in old.items():
            if name == "xl/workbook.xml":
                xml = re.sub(rb"<definedNames ?/>", b"", xml)
                xml = re.sub(rb"<(/?)(?=\w)", rb"<\1x:", xml).replace(b"xmlns=", b"xmlns:x=")
            if name != "xl/styles.xml":
                archive.writestr(name, re.sub(rb"<(Relationship|Override) [^>]*styles[^>]*>", b"", xml))
    imported(tmp_path, "fatigue", ONE_POINT, "--into", path)
    assert checked(path).value("Result_Life") == worked(15996.7)
    assert "Result_Life" in openpyxl.load_workbook(path).defined_names


@pytest.mark.slow
def test_importing_into_a_workbook_that_excel_saved_keeps_its_values_where_the_data_does_not_reach(tmp_path):
    """Excel is made to seem to give 3 for SQRT(4)."""
    book = openpyxl.load_workbook(io.BytesIO(calculated("bending-fatigue")))
    book.create_sheet("Mine").append(["=SQRT(4)", "=ROWS(Fatigue_Data)"])
    part = f"xl/worksheets/sheet{len(book.sheetnames)}.xml"
    data = replaced(recalculate(saved(book)).data, part, b"SQRT(4)</f><v>2<", b"SQRT(4)</f><v>3<")
    (path := tmp_path / "mine.xlsx").write_bytes(as_excel_saves(data))
    for kind, lines in (("fatigue", sample("fatigue")[:151]), ("pattern", sample("pattern"))):
        imported(tmp_path, kind, lines, "--into", path)
        result = checked(path)
        assert (result.value("Mine!A1:B1"), result.value("Result_Life")) == ([[3, 151]], worked(LIVES["fatigue"]))


@pytest.mark.slow
def test_importing_again_keeps_the_inputs_and_resizes_lists_charts_and_own_formulas(tmp_path):
    book = openpyxl.load_workbook(io.BytesIO(calculated("bending-fatigue")))
    book["Fillet life"]["N1"] = "=MAX(Fatigue!$C$4:$C$303)"
    book.save(path := tmp_path / "mine.xlsx")
    path.write_bytes(recalculate(path.read_bytes(), {"Input_Load_Cycles": 5000}).data)
    sheets = book.sheetnames
    long = [*sample("fatigue"), *(f"{25 + n}\t0\t1250\t-150\t4" for n in range(200))]
    for lines, life in ((long, 15996.7), (sample("fatigue")[:151], 33390.6), (long, 15996.7)):
        assert "replaced" in imported(tmp_path, "fatigue", lines, "--into", path)
        result, book, count = checked(path), openpyxl.load_workbook(path), len(lines) - 1
        assert [result.value(name) for name in ("Result_Life", "Input_Load_Cycles")] == [worked(life), 5000]
        assert (len(result.value("Fatigue_Data")), book.sheetnames) == (count + 1, sheets)
        assert book["Fillet life"]["N1"].value == f"=MAX(Fatigue!$C$4:$C${count + 3})"
        assert result.value("Fillet life!N1") == max(float(line.split("\t")[2]) for line in lines[1:])
        assert book["Fillet life"]._charts[0].series[0].xVal.numRef.f.endswith(f"$K$5:$K${count + 4}")
        assert sum(cell.value is not None for cell in book["Fatigue results"]["L"][4:]) == count
        assert book["Fatigue"].print_area.endswith(f"${count + 3}")
        assert "“data.txt”" in result.value("Fillet life!A3")


@pytest.mark.slow
def test_a_pattern_into_its_template_keeps_the_edited_teeth(tmp_path):
    path = tmp_path / "mine.xlsx"
    path.write_bytes(recalculate(calculated("surface-durability"), {"Pinion_Teeth": 38}).data)
    imported(tmp_path, "pattern", sample("pattern"), "--into", path)
    assert checked(path).value("Result_Life") == worked(LIVES["pattern"] / 2 ** (1 / 3))
    assert "11.0566" in imported(tmp_path, "pattern", sample("pattern"), "--into", path, "--teeth", 19)


@pytest.mark.slow
def test_new_load_cases_replace_a_spectrum_only_if_it_was_never_edited(tmp_path):
    (path := tmp_path / "mine.xlsx").write_bytes(calculated("bending-fatigue"))
    lines = ["load case,max s1,min s3", "a,1250,-150", "b,200,-1500"]
    imported(tmp_path, "fatigue", lines, "--into", path)
    assert checked(path).value("Result_Damage") == worked(1000 / 15996.7 + 1000 / 151988)
    path.write_bytes(recalculate(path.read_bytes(), {"Miner!B12": 7}).data)
    result = run("fatigue", write(tmp_path / "data.txt", [*lines, "c,9,0"]), "--into", path)
    assert (result.exit_code, '"c" of fatigue is not in spectrum' in result.output) == (1, True)
    assert recalculate(path.read_bytes()).value("Fillet_Spectrum")[1] == ["a", 7, 1]


@pytest.mark.slow
def test_several_imports_in_one_workbook(tmp_path):
    imported(tmp_path, "fatigue", ONE_POINT, "-o", path := tmp_path / "new.xlsx")
    assert "Result_Life_2" in imported(tmp_path, "fatigue", ONE_POINT, "--into", path, "--add")
    assert "--replace" in run("fatigue", tmp_path / "data.txt", "--into", path).output
    imported(tmp_path, "fatigue", sample("fatigue"), "--into", path, "--replace", "fatigue_data_2")
    assert [checked(path).value(name) for name in ("Result_Life", "Result_Life_2")] == worked([15996.7, 33390.6])


@pytest.mark.parametrize(("cell", "value"), [("A50", "my note"), pytest.param("B4", "=1+1", marks=pytest.mark.slow)])
def test_a_users_cell_is_never_overwritten(tmp_path, cell, value):
    imported(tmp_path, "fatigue", ONE_POINT, "-o", path := tmp_path / "new.xlsx")
    book = openpyxl.load_workbook(path)
    book["Fatigue"][cell] = value
    book.save(path)
    assert_nothing_lost(path, f"overwrite Fatigue!{cell}", "--into", path, lines=sample("fatigue"))


def assert_nothing_lost(path, cause, *options, lines=ONE_POINT):
    data = write(path.parent / "data.txt", lines)
    before, listing = path.read_bytes(), set(path.parent.iterdir())
    result = run("fatigue", data, *options)
    assert result.exit_code == 2
    assert cause in result.output
    assert (path.read_bytes(), set(path.parent.iterdir())) == (before, listing)


def test_a_new_workbook_never_overwrites_unasked(tmp_path):
    path = write(tmp_path / "new.xlsx", ["precious"])
    assert_nothing_lost(path, "exists", "-o", path)
    assert_nothing_lost(path, "exists", "-o", tmp_path / "new")
    assert_nothing_lost(path, "not a zip archive", "--into", path)
    imported(tmp_path, "fatigue", ONE_POINT, "-o", path, "--force")
    assert "OTHER RESULTS" not in imported(tmp_path, "fatigue", ["max s1,min s3", "1150,-150"], "--into", path)


def test_a_refused_call_or_file_changes_nothing(own_book):
    assert_nothing_lost(own_book, "min s3 in row 3", "--into", own_book, lines=[*ONE_POINT, "9\tx"])
    assert_nothing_lost(own_book, "give either")
    assert_nothing_lost(own_book, "--teeth is for a pattern", "--into", own_book, "--teeth", 5)
    assert_nothing_lost(own_book, "no such file", "--into", own_book.with_name("absent.xlsx"))


def test_a_read_only_or_open_workbook_gets_a_plain_message(own_book):
    lock = write(own_book.with_name(f"~${own_book.name}"), [""])
    assert_nothing_lost(own_book, "open in Excel", "--into", own_book)
    lock.unlink()
    own_book.chmod(0o444)
    assert_nothing_lost(own_book, "read-only", "--into", own_book)


def test_a_full_disk_leaves_the_old_file_whole(own_book, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    assert_nothing_lost(own_book, "the disk is full", "--into", own_book)


def test_a_save_during_the_import_is_not_undone(tmp_path, own_book, monkeypatch):
    graft = books.graft

    def saved_meanwhile(*arguments):
        own_book.write_bytes(b"newer")
        return graft(*arguments)

    monkeypatch.setattr(books, "graft", saved_meanwhile)
    assert "changed by another" in run("fatigue", write(tmp_path / "data.txt", ONE_POINT), "--into", own_book).output
    assert own_book.read_bytes() == b"newer"


@pytest.mark.slow
def test_a_long_import_shows_progress(tmp_path):
    lines = ["max s1,min s3,note", *[f"1250,-150,{'x' * 1000}"] * 250]
    assert "s] calculating" in imported(tmp_path, "fatigue", lines, "-o", tmp_path / "new.xlsx")


@pytest.mark.slow
def test_long_data_which_is_not_parsed_back_is_stored_as_it_was_calculated(tmp_path):
    path = tmp_path / "long.xlsx"
    for count, mode in ((2600, "-o"), (2100, "--into")):
        rows = [[at / 8, 600.5 + at % 700, -150.0, [None, "=A1 & <b> {0}", "1.0"][at % 3]] for at in range(count)]
        lines = ["point\tmax s1\tmin s3\tnote", *("\t".join(str(cell or "") for cell in row) for row in rows[1:])]
        assert run("fatigue", write(tmp_path / "long.txt", lines), mode, path).exit_code == 0
        book = checked(path)
        assert book.value("Fatigue_Data")[1:] == [[*row[1:3], str(row[0]), row[3]] for row in rows[1:]]
        assert book.value("Fatigue_Outside") == 0
