"""``gearxl freeze``: what the copy holds, and what it leaves alone."""

import datetime
import io
import math
import os
import re

import openpyxl
import pytest
from openpyxl.formatting.rule import ColorScaleRule, FormulaRule
from openpyxl.worksheet.datavalidation import DataValidation

import gearxl
from gearxl._freezing import freeze, notice
from gearxl._functions import all_functions
from gearxl._hosts.headless import recalculate
from gearxl._templates import TEMPLATES
from gearxl._xlsx.workbook import read_workbook
from tests import support
from tests.hosts.headless.books import MAIN, SHEET, book, packed, parts, replaced, saved, stored, with_rows, written
from tests.support import schema_errors, slow_except, workbook_of
from tests.templates.made import calculated

MOMENT = datetime.datetime(2026, 3, 4, 5, 6, tzinfo=datetime.UTC)
STAMP = f"Frozen on 2026-03-04 05:06 UTC+0000 by gearxl {gearxl.__version__}"
LIFE = "WEIBULL_LIFE(0.9,{},2)"
"""The life at 90% reliability is the L10 that it is given."""
LINKS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def frozen(data):
    """The copy, which must hold no gearxl call, and keep its values when it is recalculated."""
    copy = freeze(data, "book.xlsx", MOMENT).data
    call = re.compile(rf"(?<![A-Z_0-9])({'|'.join(all_functions())})\(".encode(), re.IGNORECASE)
    for name, xml in parts(copy).items():
        formulas = re.findall(rb"<(?:\w+:)?(?:f|formula\d?|definedName|\w+Formula|cfvo)\b[^<]*", xml)
        assert not call.search(re.sub(rb"""(?<!val=)"[^"]*"|'[^']*'!""", b"", b"".join(formulas))), name
    assert recalculate(copy).stale == ()
    return copy


def formulas(data, sheet=0):
    return {str(each.area): each.text for each in read_workbook(data).sheets[sheet].formulas.values()}


def run(*arguments):
    return support.run("freeze", *arguments)


def test_gearxl_formulas_become_values_and_native_ones_stay():
    natives = {"B1": "=A2*2", "B2": '="WEIBULL_LIFE("&A1', "B3": "='WEIBULL_LIFE(x'!A1"}
    ours = {"A2": f"=1+SUM({LIFE.format('A1')})", "C1:C2": "=" + LIFE.format("A1:A2"), "D1": "=GEARXL_VERSION()"}
    copy = frozen(book({"A1": 10, "WEIBULL_LIFE(x!A1": 7} | natives | ours))
    assert formulas(copy) == {cell: text[1:] for cell, text in natives.items()}
    expected = {"A1": 10, "A2": 11, "B1": 22, "B2": "WEIBULL_LIFE(10", "B3": 7, "C1": 10, "C2": 11}
    assert stored(copy) == pytest.approx(expected | {"D1": gearxl.__version__})


@pytest.mark.parametrize(
    "call",
    [
        "[1]!WEIBULL_LIFE",
        "'C:\\a b\\gearxl.xlam'!WEIBULL_LIFE",
        "_xll.WEIBULL_LIFE",
        "_xludf.WEIBULL_LIFE",
        "weibull_life",
    ],
)
def test_shared_formulas_in_each_form_that_programs_save(call):
    rows = [f'<f t="shared" ref="B1:B2" si="0">{call}(0.9,A1,2)</f><v>1</v>', '<f t="shared" si="0"/>']
    cells = (f'<row r="{n}"><c r="A{n}"><v>{n}0</v></c><c r="B{n}">{xml}</c></row>' for n, xml in enumerate(rows, 1))
    copy = frozen(with_rows("".join(cells)))
    assert (formulas(copy), stored(copy)) == ({}, pytest.approx({"A1": 10, "B1": 10, "A2": 20, "B2": 20}))


def test_text_stays_text_and_errors_stay_errors():
    texts = {f"A{row}": text for row, text in enumerate(["=1+1", " 5 ", "#N/A", "<&>"], 1)}
    cells = {cell: f'=IF({LIFE.format(1)}>0,"{text}")' for cell, text in texts.items()}
    copy = frozen(book(cells | {"B1": "=" + LIFE.format(-1), "B2": "=COUNTA(A1:A4)&ISTEXT(A3)&ISERROR(B1)"}))
    assert stored(copy) == texts | {"B1": "#NUM!", "B2": "4TRUETRUE"}


def test_empty_text_that_a_native_formula_reads_stays_a_formula_for_libreoffice():
    empty = f'=IF({LIFE.format(1)}>0,"")'
    copy = frozen(book({"A1": empty, "A2": empty, "T!A1": "=COUNTA(S!A2:A3)"}))
    assert (formulas(copy), read_workbook(copy).sheets[0].values) == ({"A2": '""'}, {1: {1: ""}, 2: {1: ""}})


def test_a_spill_is_frozen_whole_and_its_readers_get_its_range():
    def fill(workbook, sheet):
        sheet.write_dynamic_array_formula("A1", "=" + LIFE.format("{1;2;3}"))
        sheet.write_dynamic_array_formula("B1", "=_xlfn.ANCHORARRAY(A1)*2")
        sheet.write_formula("C1", "=SUM(_xlfn.ANCHORARRAY(B1))+SUM(Lives)")
        workbook.define_name("Lives", "=_xlfn.ANCHORARRAY(S!$A$1)")

    copy = frozen(written(fill))
    assert formulas(copy) == {"B1:B3": "$A$1:$A$3*2", "C1": "SUM(_xlfn.ANCHORARRAY(B1))+SUM(Lives)"}
    assert re.findall(rb'r="(\w+)"[^>]* cm=', parts(copy)[SHEET]) == [b"B1", b"C1"]
    assert stored(copy)["C1"] == pytest.approx(18)


def test_defined_names_keep_their_results():
    names = {
        "Lives": LIFE.format("S!$A$1:$A$2"),
        "Twice": "2*Lives",
        "S!Own": LIFE.format("$A$2"),
        "Ten": f"_xlfn.LAMBDA(_xlpm.x,{LIFE.format('_xlpm.x')})",
        "Native": "S!$A$1",
    }
    copy = frozen(book({"A1": 1, "A2": 2, "B1": "=SUM(twice)", "B2": "=Ten(5)", "B3": "=Native"}, names))
    assert formulas(copy) == {"B3": "Native"}
    assert stored(copy) == pytest.approx({"A1": 1, "A2": 2, "B1": 6, "B2": 5, "B3": 1})
    value = recalculate(copy).value
    assert [value("Twice")[1][0], value("S!Own")] == pytest.approx([4, 2])
    assert [s.title for s in openpyxl.load_workbook(io.BytesIO(copy)) if s.sheet_state == "visible"] == ["S", "Frozen"]


def test_rules_keep_the_result_that_they_had_in_each_cell():
    workbook = openpyxl.load_workbook(io.BytesIO(book({"B2": 1, "B3": 9, "C2": 8, "C3": 2, "E1": 5})))
    sheet = workbook["S"]
    sheet.conditional_formatting.add("B2:C3", FormulaRule(formula=[LIFE.format("B2") + ">$E$1"]))
    sheet.conditional_formatting.add("E1", FormulaRule(formula=["E1>1"]))
    scale = ColorScaleRule("min", None, "FFFFFF", end_type="formula", end_value=LIFE.format("$E$1"), end_color="FF0000")
    sheet.conditional_formatting.add("B2:B3", scale)
    sheet.add_data_validation(DataValidation("whole", LIFE.format("C2"), sqref="B2:B3"))
    copy = frozen(saved(workbook))
    rules = re.findall(rb'<formula1?>([^<]+)|type="formula" val="([^"]+)', parts(copy)[SHEET])
    assert [b"".join(rule) for rule in rules] == [b"Frozen_1!B2", b"E1&gt;1", b"Frozen_2!$A$1", b"Frozen_3!B2"]
    assert stored(copy, "Frozen_1") == {"B2": False, "C2": True, "B3": True, "C3": False}
    assert stored(copy, "Frozen_2") == pytest.approx({"A1": 5})
    assert stored(copy, "Frozen_3") == pytest.approx({"B2": 8, "B3": 2})


def test_a_tables_column_and_a_charts_cache_hold_the_new_values():
    def fill(workbook, sheet):
        columns = [{"header": "l10"}, {"header": "life", "formula": "=" + LIFE.format("[@l10]")}]
        sheet.add_table("A1:B3", {"data": [[4], [5]], "columns": columns})
        chart = workbook.add_chart({"type": "line"})
        chart.add_series({"name": "=S!$B$1", "categories": "=(S!$A$2,S!$A$3)", "values": "=S!$B$2:$B$4"})
        sheet.insert_chart("D1", chart)

    chart = parts(frozen(written(fill)))["xl/charts/chart1.xml"]
    name, *numbers = re.findall(rb"<c:v>([^<]*)", chart)
    assert (name, [*map(float, numbers)]) == (b"life", pytest.approx([4, 5, 4, 5]))


def test_the_link_to_the_addin_and_the_calculation_chain_go_and_other_links_stay():
    contents = parts(book({"A1": "=[1]!" + LIFE.format(3), "A2": "=IF(TRUE,1,'[2]a b'!A1+[2]Data!A1)"}))
    added = {"calcChain.xml": "calcChain"} | {f"externalLinks/externalLink{n}.xml": "externalLink" for n in (1, 2)}
    for number, (part, kind) in enumerate(added.items()):
        contents[f"xl/{part}"] = f'<{kind} xmlns="{MAIN}"/>'.encode()
        for listing, entry in (
            ("xl/_rels/workbook.xml.rels", f'<Relationship Id="x{number}" Type="{LINKS}/{kind}" Target="{part}"/>'),
            ("[Content_Types].xml", f'<Override PartName="/xl/{part}" ContentType="{kind}"/>'),
        ):
            contents[listing] = contents[listing].replace(b"</", entry.encode() + b"</")
    for number, target in ((1, "file:///C:\\XLSTART\\GearXL.xlam"), (2, "data.xlsx")):
        link = f'<Relationships><Relationship Id="r" Target="{target}" TargetMode="External"/></Relationships>'
        contents[f"xl/externalLinks/_rels/externalLink{number}.xml.rels"] = link.encode()
    listed = "".join(f'<externalReference xmlns:r="{LINKS}" r:id="x{number}"/>' for number in (1, 2))
    listed = f"</sheets><externalReferences>{listed}</externalReferences>".encode()
    copy = frozen(replaced(packed(contents), "xl/workbook.xml", b"</sheets>", listed))
    everything = b"".join(name.encode() + xml for name, xml in parts(copy).items())
    assert not re.search(rb'calcChain|externalLink1|xlam|"x1"', everything)
    assert b"data.xlsx" in everything
    assert formulas(copy) == {"A2": "IF(TRUE,1,'[1]a b'!A1+[1]Data!A1)"}


@pytest.mark.parametrize("footer", ["", "mine", "&Lleft && right&RPage &P", "&Cmine&Rright"])
def test_the_copy_opens_at_its_stamp_prints_it_on_each_page_and_is_locked(footer):
    def fill(_, sheet):
        sheet.write("A1", "=" + LIFE.format(-1))
        sheet.set_header("&Chead" * bool(footer))
        sheet.set_footer(footer)

    copy = openpyxl.load_workbook(io.BytesIO(frozen(written(fill))))
    lines = [cell.value for cell in copy.active["A"]]
    assert lines[:2] == [STAMP, "A copy of book.xlsx"]
    assert "S!A1: WEIBULL_LIFE: l10 is -1, but it must be above 0" in lines
    assert [bool(sheet.sheet_view.tabSelected) for sheet in copy] == [False, True]
    printed = copy["S"].oddFooter
    assert STAMP in printed.center.text
    assert ("mine" in printed.center.text, bool(printed.right.text)) == ("mine" in footer, "&R" in footer)
    assert copy["S"].protection.sheet


@pytest.mark.parametrize("template", slow_except(TEMPLATES, "bevel-drive"))
def test_a_frozen_template_is_valid_and_has_every_value_and_chart(template, tmp_path):
    data = calculated(template)
    copy = frozen(data)
    for old, new in zip(read_workbook(data).sheets, read_workbook(copy).sheets[:-1], strict=True):
        assert new.values == old.values
    for name, xml in parts(copy).items():
        if name.startswith("xl/charts/"):
            assert len(re.findall(rb"<(?:c:)?(?:num|str)Ref>", xml)) == xml.count(b"ptCount") > 0
    if template == "bevel-life":  # The check of the schema is slow.
        assert schema_errors(copy, tmp_path) == []


@pytest.fixture
def original(tmp_path):
    path = tmp_path / "book.xlsx"
    path.write_bytes(recalculate(book({"A1": 10, "A2": "=WEIBULL_LIFE(0.5,A1,2)"})).data)
    return path


def test_stale_values_are_recalculated_and_reported(original):
    original.write_bytes(before := replaced(original.read_bytes(), SHEET, b"<v>10</v>", b"<v>20</v>"))
    result = run(original)
    assert (result.exit_code, original.read_bytes()) == (0, before)
    assert "S!A2: stale" in result.output
    life = stored(original.with_name("book-frozen.xlsx").read_bytes())["A2"]
    assert life == pytest.approx(20 * math.sqrt(math.log(0.5) / math.log(0.9)))


def test_cells_in_error_are_reported_with_exit_code_1(original):
    original.write_bytes(book({"A1": "=" + LIFE.format(-1)}))
    result = run(original, "-o", original.with_name("copy"))
    assert (result.exit_code, stored(original.with_name("copy.xlsx").read_bytes())) == (1, {"A1": "#NUM!"})
    assert "l10 is -1" in result.output


@pytest.mark.parametrize(
    "name", ["book.xlsx", "book", "./book.xlsx", "gone/../book.xlsx", "soft.xlsx", "hard.xlsx", "here/book.xlsx"]
)
def test_the_original_is_never_overwritten(original, monkeypatch, name):
    monkeypatch.chdir(original.parent)
    os.symlink(original, "soft.xlsx")
    os.symlink(".", "here")
    os.link(original, "hard.xlsx")
    before, result = original.read_bytes(), run(original, "-o", name, "--force")
    assert (result.exit_code, original.read_bytes()) == (2, before)
    assert "is the original" in result.output


def test_an_earlier_copy_is_kept_unless_forced_and_keeps_its_stamp(original):
    copy, again = original.with_name("copy.xlsx"), original.with_name("again.xlsx")
    copy.write_bytes(b"signed")
    assert (run(original, "-o", copy).exit_code, copy.read_bytes()) == (2, b"signed")
    assert run(original, "-o", copy, "--force").exit_code == 0
    assert "frozen already" in run(copy, "-o", again).output
    assert again.read_bytes() == copy.read_bytes()


@pytest.mark.parametrize(
    ("source", "target", "words"),
    [
        ("absent.xlsx", "a.xlsx", "no such file"),
        ("text.xlsx", "a.xlsx", "not an .xlsx"),
        ("book.xlsx", "a.pdf", "must end in .xlsx"),
        ("book.xlsx", "gone/a.xlsx", "folder does not exist"),
        ("book.xlsx", "gone/", "does not exist"),
    ],
)
def test_a_call_that_cannot_be_met_writes_nothing(original, monkeypatch, source, target, words):
    monkeypatch.chdir(original.parent)
    original.with_name("text.xlsx").write_text("text")
    result = run(source, "-o", target)
    assert (result.exit_code, sorted(os.listdir())) == (2, ["book.xlsx", "text.xlsx"])
    assert words in result.output


def test_the_notice_gives_a_warning_once_with_its_cells():

    result = recalculate(workbook_of(["=OIL_VISCOSITY(150,220,19)"] * 5))
    copy = notice.added(result.data, "a.xlsx", datetime.datetime.now(datetime.UTC), (), result.warnings)
    lines = [cell for (cell,) in openpyxl.load_workbook(io.BytesIO(copy))["Frozen"].values if cell and "140" in cell]
    assert len(result.warnings) == 5
    assert len(lines) == 1
    assert lines[0].endswith("(also in Results!A2, Results!A3, Results!A4 and 1 more)")
