"""Workbooks from an Excel in another country, without the add-in, or with an earlier release of it.

The files in ``cases`` are the first release's drive-rating, with LibreOffice's results under a German locale and
without the add-in. They are packed as Excel packs a file, but Excel did not save them.
"""

import datetime
import re
from pathlib import Path

import pytest

import gearxl
from gearxl._freezing import freeze
from gearxl._hosts.headless import recalculate
from gearxl._xlsx.workbook import read_workbook
from tests.hosts.headless.books import as_excel_saves, calculated, causes, packed, parts, replaced
from tests.hosts.headless.test_stored_values import from_excel
from tests.importing.test_histories import log_file
from tests.support import ROOT, run, slow_except

GERMAN, NO_ADD_IN = (Path(__file__).with_name("cases") / f"drive-rating-{x}.xlsx" for x in ("german", "no-add-in"))
RELEASED = ROOT / "tests/released/format-1/drive-rating.xlsx"
NOW = datetime.datetime(2026, 3, 4, tzinfo=datetime.UTC)


def with_text(stored):
    text = 'FIXED(A1,0)&" h at "&A2&" mm, drawing "&A3'
    return from_excel({"A1": 20000, "A2": 4.5, "A3": "7,001", "B1": (text, stored), "B2": ("B1", stored)})


@pytest.mark.parametrize("numbers", ["20.000 h at 4,5", "20\u202f000 h at 4,5", "20’000 h at 4.5"])
def test_another_countrys_marks_are_kept_and_new_texts_cannot_be_misread(numbers):
    data = with_text(f"{numbers} mm, drawing 7,001")
    for each in (data, packed(parts(data))):
        result = recalculate(each)
        assert (result.data, result.problems, result.warnings, result.stale) == (each, (), (), ())
    result = calculated(data, {"S!A1": 95238})
    assert (result.problems, result.warnings) == ((), ())
    assert result.value("S!B1:B2") == [["95 238 h at 4.5 mm, drawing 7,001"]] * 2
    assert recalculate(result.data, {"S!A1": 1500}).value("S!B1").startswith("1 500 h")


def test_an_english_text_stays_english_and_other_digits_are_still_a_difference():
    english = recalculate(with_text("20,000 h at 4.5 mm, drawing 7,001"), {"S!A1": 95238})
    assert english.value("S!B1").startswith("95,238 h")
    assert list(causes(recalculate(with_text("20.001 h at 4,5 mm, drawing 7,001")).warnings)) == ["B1"]


def test_libreoffices_marks_are_not_stale():
    data = replaced(with_text("20.000 h at 4,5 mm, drawing 7,001"), "xl/workbook.xml", b'"xl"', b'"Calc"')
    result = calculated(data)
    assert (result.stale, result.value("S!B1")) == ((), "20 000 h at 4.5 mm, drawing 7,001")


@pytest.mark.parametrize(("fallback", "warned"), [(0, []), (1, ["A1"])])
def test_what_a_formula_gives_without_the_add_in_is_replaced_quietly(fallback, warned):
    result = calculated(from_excel({"A1": ("IFERROR(WEIBULL_LIFE(0.9,16,2),0)", fallback)}))
    assert (result.value("S!A1"), list(causes(result.warnings))) == (pytest.approx(16), warned)


def test_an_earlier_version_is_replaced_quietly_and_is_not_stale():
    cells = {"A1": ("GEARXL_VERSION()", "0.1.0"), "A2": ('"by gearxl "&A1', "by gearxl 0.1.0")}
    result = recalculate(from_excel(cells))
    assert result.value("S!A2") == f"by gearxl {gearxl.__version__}"
    assert (result.problems, result.warnings, result.stale) == ((), (), ())


def test_a_result_that_a_later_release_corrects_is_stale_but_needs_no_warning():
    result = recalculate(from_excel({"A1": ("GEARXL_VERSION()", "0.1.0"), "A2": ("WEIBULL_LIFE(0.9,16,2)", 4)}))
    assert (result.warnings, list(causes(result.stale))) == ((), ["A2"])


@pytest.mark.parametrize("settings", [{}, {"S!B1": 30}])
def test_a_corrected_result_is_told_once_at_the_old_inputs(settings):
    data = from_excel({"A1": ("GEARXL_VERSION()", "0.1.0"), "B1": 16, "A2": ("WEIBULL_LIFE(0.9,B1,2)", 4)})
    (note,) = (result := recalculate(data, settings)).notes
    assert re.search(r"gearxl 0\.1\.0.* OTHER RESULTS .*S!A2 was 4 and is now 16\.", note)
    assert recalculate(result.data).notes == ()


def test_without_a_version_another_number_is_told_with_its_possible_causes():
    (note,) = recalculate(from_excel({"A2": ("WEIBULL_LIFE(0.9,16,2)", 4)})).notes
    assert "S!A2 was 4 and is now 16. Another version calculated this workbook, or" in note
    assert recalculate(NO_ADD_IN.read_bytes()).notes == ()


def test_a_new_input_is_not_taken_for_a_corrected_result():
    data = from_excel({"A1": ("GEARXL_VERSION()", "0.1.0"), "B1": 16, "A2": ("WEIBULL_LIFE(0.9,B1,2)", 16)})
    assert recalculate(data, {"S!B1": 30}).notes == ()


@pytest.mark.slow
def test_every_command_tells_of_a_corrected_result_and_only_a_check_fails(tmp_path):
    data = (RELEASED.parent / "bevel-life.xlsx").read_bytes()
    life = f"<v>{recalculate(data).value('Result_Life')}"[:12].encode()
    part = next(name for name, xml in parts(data).items() if life in xml)
    (book := tmp_path / "old.xlsx").write_bytes(replaced(data, part, life, b"<v>1"))
    commands = {
        ("calc", book, "--check"): 1,
        ("calc", book, "-o", tmp_path / "calculated.xlsx"): 0,
        ("freeze", book): 0,
        ("new", "bevel-life", tmp_path / "new.xlsx", "--from", book): 0,
    }
    for command, exit_code in commands.items():
        result = run(*command)
        assert (result.exit_code, result.output.count("OTHER RESULTS")) == (exit_code, 1), result.output


@pytest.mark.slow
@pytest.mark.parametrize(("old", "new"), [(b">0.1.0<", f">{gearxl.__version__}<".encode()), (b">OK<", b">MET<")])
def test_a_sentence_is_stale_within_one_release_or_beside_another_result(old, new):
    data = packed({name: xml.replace(old, new) for name, xml in parts(RELEASED.read_bytes()).items()})
    assert ("Summary", "A7") in {(finding.sheet, finding.cell) for finding in recalculate(data).stale}


def test_a_text_that_calc_has_spaced_is_not_stale_for_that():
    text = ('FIXED(A1,0)&" h"&IF(A2>0,"","?")', "1.887 h")
    result = recalculate(from_excel({"A1": 1887, "A2": ("WEIBULL_LIFE(0.9,16,2)", 4), "A3": text}))
    assert (result.value("S!A3"), list(causes(result.stale))) == ("1 887 h", ["A2"])


def test_no_message_parts_thousands_by_commas():
    """Elsewhere 10,062 is about ten. A number with two commas, as Excel's count of rows has, cannot be misread."""
    sources = (line for path in (ROOT / "gearxl").rglob("*.py") for line in path.read_text("utf-8").splitlines())
    with_commas = [line for line in sources if re.search(r"\{[^{}]*:,[.\w]*\}", line)]
    assert [line for line in with_commas if '.replace(",", " ")' not in line and "LAST_ROW" not in line] == []


@pytest.mark.parametrize("path", slow_except([GERMAN, RELEASED], GERMAN), ids=lambda path: path.stem)
def test_the_first_releases_drive_rating_passes_a_check_with_a_word_on_its_wording(path):
    result = run("calc", path, "--check")
    assert result.exit_code == 0
    assert "the same results, and only rewords text such as Summary!A7" in result.output


@pytest.mark.parametrize("path", slow_except([GERMAN, NO_ADD_IN, RELEASED], NO_ADD_IN), ids=lambda path: path.stem)
def test_drive_rating_freezes_without_a_warning(path):
    data = as_excel_saves(path.read_bytes()) if path == RELEASED else path.read_bytes()
    frozen = freeze(data, path.name, NOW)
    assert (frozen.problems, frozen.warnings) == ((), ())
    assert read_workbook(frozen.data).stored(0, 3, 6) == gearxl.__version__


@pytest.mark.slow
def test_the_german_drive_rating_takes_a_new_input_and_a_log(tmp_path):
    result = recalculate(GERMAN.read_bytes(), {"Input_Face_Width": 28, "Required_Life": 30000})
    assert (result.problems, result.warnings) == ((), ())
    assert result.value("Summary!D16") == "Required: 30 000 h"
    texts = [cell for row in result.value("Summary!A1:F40") for cell in row if isinstance(cell, str)]
    assert [text for text in texts if re.search(r"\d,\d{3}", text)] == []
    (book := tmp_path / "drive.xlsx").write_bytes(GERMAN.read_bytes())
    imported = run("import", "history", log_file(tmp_path, torque=90), "--classes", 12, "--into", book)
    assert imported.exit_code == 0
    assert "Excel" not in imported.output
    assert "last calculated by gearxl 0.1.0" in imported.output
    assert not re.search(r"\d,\d{3}", imported.output)
