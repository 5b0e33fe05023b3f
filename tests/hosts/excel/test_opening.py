"""What the add-in does when it or a workbook opens, run in pyOpenVBA's model of Excel."""

import re

import pytest
from pyopenvba.apps.excel._model import Application, Range, Workbook
from pyopenvba.exceptions import VBARuntimeError
from pyopenvba.interpreter import EMPTY, VBAObject, method

from gearxl._functions import all_functions
from gearxl._hosts.excel import build
from gearxl._xlsx.added_sheets import graft
from gearxl._xlsx.workbook import read_workbook
from tests.hosts.excel.vba import Excel, to_vba
from tests.hosts.headless import books as files
from tests.templates.made import calculated

MODULES = build.modules("C:\\gearxl\\pythonw.exe")
THEIRS = "C:\\Users\\O'Neil (2)\\XLSTART\\GEARXL.xlam"
ESC_DISABLED, ESC_INTERRUPTS = 0, 1
_ENTER = """
Sub Enter(book, address, formula)
    With book.Worksheets(1).Range(address)
        If .Count > 1 Then .FormulaArray = formula Else .Formula2 = formula
    End With
End Sub
"""


@pytest.fixture(scope="module")
def reader():
    return Excel(MODULES)


@pytest.mark.parametrize(
    ("formula", "rebound"),
    [
        ("=WEIBULL_MEAN(A1,2)", "=WEIBULL_MEAN(A1,2)"),
        ("=1+@interference(1,2,3,4)", "=1+@interference(1,2,3,4)"),
        ("=_xludf.WEIBULL_MEAN(1,2)", "=WEIBULL_MEAN(1,2)"),
        ("=SUM(gearxl.xlam!WEIBULL_MEAN('a b'!A1,2))", "=SUM(WEIBULL_MEAN('a b'!A1,2))"),
        ("='a b'!A1*'C:\\O''Neil (2)\\gearxl.xlam'!WEIBULL_MEAN(1,2)", "='a b'!A1*WEIBULL_MEAN(1,2)"),
        ("='https://example.com/a/gearxl.xlam'!GEARXL_VERSION()", "=GEARXL_VERSION()"),
        ('=GEARXL_CHECK("gearxl.xlam!WEIBULL_MEAN(","")', '=GEARXL_CHECK("gearxl.xlam!WEIBULL_MEAN(","")'),
        ('="a ""WEIBULL_MEAN(1,2)"', ""),
        ("=MY_WEIBULL_MEAN(1,2)+WEIBULL_MEAN_2(1)+WEIBULL_MEAN", ""),
        ("=other.xlam!WEIBULL_MEAN(1,2)+'C:\\notgearxl.xlam'!WEIBULL_MEAN(1,2)", ""),
        ("=(A1)*(my_name)", ""),
    ],
)
def test_only_gearxl_calls_are_found_and_lose_their_path(reader, formula, rebound):
    assert reader.run("GearxlRebound", formula) == rebound


@pytest.fixture
def opening(add_member, cancel_key, monkeypatch):
    """Opens a workbook with these formulas and links, and gives what the add-in then changed."""

    def run(formulas, links=lambda own_path: [], refused=(), has_macros=False, prepare=None, modules=MODULES):
        excel, changes = Excel(modules), []
        own_path, book = excel.evaluate("ThisWorkbook.FullName"), excel.add_workbook()
        excel.add_module(_ENTER, name="Setup")
        for address, formula in formulas.items():
            excel.run("Enter", book, address, formula)
        if prepare:
            prepare(excel)
        book.vba_set("Saved", True)
        add_member(Workbook, "IsAddin", lambda _: False)
        add_member(Workbook, "HasVBProject", lambda _: has_macros)
        add_member(Workbook, "LinkSources", lambda _, kind: to_vba(links(own_path) or None), ("Type",))
        relink = lambda _, old, new, kind: changes.append((old, new == own_path)) or EMPTY  # noqa: E731
        add_member(Workbook, "ChangeLink", relink, ("Name", "NewName", "Type"))
        replace = lambda _, old, new, *rest: changes.append(("Replace", old, new)) or EMPTY  # noqa: E731
        options = ("LookAt", "MatchCase", "SearchFormat", "ReplaceFormat")
        add_member(Range, "Replace", replace, ("What", "Replacement", *options))
        real_get, real_set = Range.vba_get, Range.vba_set

        def get(cells, name, *rest):
            if name == "Formula2" and name in refused:
                raise VBARuntimeError(438, "Object doesn't support this property or method")
            return real_get(cells, name, *rest)

        def set_(cells, name, value, *rest, **named):
            if name in refused:
                raise VBARuntimeError(1004, f"Unable to set the {name} property")
            assert cancel_key[-1] == ESC_DISABLED
            changes.append((cells.vba_get("Address").replace("$", ""), name, value))
            real_set(cells, name, value, *rest, **named)

        monkeypatch.setattr(Range, "vba_get", get)
        monkeypatch.setattr(Range, "vba_set", set_)
        assert excel.run("GearxlRebind", book) is set(refused).issubset({"Formula2"})
        assert excel.evaluate("Application.EnableEvents And Application.DisplayAlerts")
        assert excel.evaluate("Application.Calculation = xlCalculationAutomatic")
        assert book.vba_get("Saved")
        assert cancel_key == [ESC_INTERRUPTS, ESC_DISABLED, ESC_INTERRUPTS]
        for address, formula in formulas.items():
            assert excel.evaluate(f'Range("{address}").HasFormula')
            assert excel.evaluate(f'Range("{address}").Cells(1, 1).Formula') == formula
        return changes

    return run


TEMPLATE = {"A1": "=1+1", "A2": "=WEIBULL_MEAN(A1,2)", "C1:D1": "=SYSTEM_WEIBULL(A1:A2,2)"}
REENTERED = {("A2", "Formula2", TEMPLATE["A2"]), ("C1:D1", "FormulaArray", TEMPLATE["C1:D1"])}


def test_a_template_has_each_gearxl_formula_entered_once_more(opening):
    assert sorted(opening(TEMPLATE)) == sorted(REENTERED)


def test_a_colleagues_link_is_changed_and_other_links_are_not(opening):
    assert set(opening(TEMPLATE, lambda own: ["C:\\data.xlsx", THEIRS])) == {(THEIRS, True), *REENTERED}


def test_an_old_excel_takes_plain_formulas(opening):
    assert ("A2", "Formula", TEMPLATE["A2"]) in opening(TEMPLATE, refused=("Formula2",))


def test_a_formula_that_excel_refuses_is_kept_and_does_not_stop_the_others(opening):
    assert opening(TEMPLATE, refused=("FormulaArray",)) == [("A2", "Formula2", TEMPLATE["A2"])]


def test_an_array_that_is_too_long_in_r1c1_has_only_its_gearxl_call_replaced(opening):
    formula = f"=WEIBULL_MEAN({'+'.join(['A1'] * 30)},2)"
    assert opening({"D5:D6": formula}) == [("Replace", "WEIBULL_MEAN(", "WEIBULL_MEAN(")]


def test_an_array_that_excel_reads_in_the_other_style_is_put_right(opening, monkeypatch):
    real_set, formula = Range.vba_set, "=WEIBULL_MEAN(C5:C6,2)"

    def r1c1_first(cells, name, value, *rest, **named):
        is_r1c1 = name == "FormulaArray"
        read = {formula: "=WEIBULL_MEAN($E:$F,2)", "=WEIBULL_MEAN(R[4]C[2]:R[5]C[2],2)": formula}
        real_set(cells, name, read[value] if is_r1c1 else value, *rest, **named)

    assert len(opening({"A1:A2": formula}, prepare=lambda _: monkeypatch.setattr(Range, "vba_set", r1c1_first))) == 2


def test_a_formula_in_a_cell_formatted_as_text_stays_a_formula(opening):
    def as_text(excel):
        excel.add_module('Sub AsText()\nRange("A2").NumberFormat = "@"\nEnd Sub', name="Formats")
        excel.run("AsText")

    assert opening({"A2": TEMPLATE["A2"]}, prepare=as_text)[-1] == ("A2", "NumberFormat", "@")


def test_a_bound_workbook_is_not_changed_so_undo_stays(opening):
    formulas = {"A1": "=IF(TRUE,1,WEIBULL_MEAN(1,2))", "A2": "=IF(TRUE,#NUM!,WEIBULL_MEAN(1,2))"}
    assert opening(formulas, lambda own: [own]) == []


def test_a_bound_workbook_is_entered_again_once_after_an_import(opening):
    linked = files.replaced(files.book({}), "xl/_rels/workbook.xml.rels", b"/theme", b"/externalLink")
    (mark,) = (name for _, name in read_workbook(graft(files.book({}), read_workbook(linked)).data).names)
    formula, opened = '=IFERROR(WEIBULL_MEAN(1,2),"")', []

    def imported(excel):
        excel.add_named_range(mark, "=TRUE")
        opened.append(excel)

    assert opening({"A1": formula}, lambda own: [own], prepare=imported) == [("A1", "Formula2", formula)]
    assert opened[0].evaluate("ActiveWorkbook.Names.Count") == 0


@pytest.mark.parametrize(("others", "entered"), [([], ["A1", "A2"]), (["C:\\bearings.xlam"], ["A2"])])
def test_an_unknown_name_has_its_sheet_entered_or_beside_another_addin_only_its_cell(opening, others, entered):
    formulas = {"A1": "=IF(TRUE,1,WEIBULL_MEAN(1,2))", "A2": "=IF(TRUE,#NAME?,WEIBULL_MEAN(1,2))"}
    assert [change[0] for change in opening(formulas, lambda own: [own, *others])] == entered


@pytest.mark.parametrize("is_bound", [False, True])
def test_formulas_are_not_read_where_excels_own_search_finds_nothing(opening, is_bound):
    never = MODULES["GearxlBinding"].replace("texts = area.Formula", "Err.Raise 5")
    formulas = {"A1": "=SUM(1,2)", "A2": "=IF(TRUE,1,WEIBULL_MEAN(1,2))" if is_bound else "=A1"}
    assert opening(formulas, lambda own: [own] * is_bound, modules=MODULES | {"GearxlBinding": never}) == []


def test_a_function_without_an_underscore_is_found_too(opening):
    assert opening({"A1": "=INTERFERENCE(1,2,3,4)"}) == [("A1", "Formula2", "=INTERFERENCE(1,2,3,4)")]


@pytest.mark.parametrize(
    "source",
    [
        {"has_macros": True},
        {"links": lambda own: ["C:\\Bearings.XLAM"]},
        {"prepare": lambda excel: excel.add_named_range("Bearing_L10", "=1")},
    ],
)
@pytest.mark.parametrize("uses_gearxl", [False, True])
def test_someone_elses_function_of_the_same_name_is_left_alone(opening, source, uses_gearxl):
    formulas = {"A1": "=IF(TRUE,1,Bearing_L10(1,2))"} | ({"A2": "=GEARXL_VERSION()"} if uses_gearxl else {})
    assert bool(opening(formulas, **source)) == uses_gearxl


@pytest.fixture
def events(add_member):
    """ThisWorkbook's events as plain procedures, with a GearxlRebind that counts its calls and refuses at will."""
    excel, state = Excel({}), {"protected": 0}
    add_member(Application, "ProtectedViewWindows", lambda _: _Counted(state["protected"]))
    source = MODULES["ThisWorkbook"].replace("WithEvents ", "").replace("Private Sub host_", "Sub ")
    excel.add_module(source, name="Events")
    rebind = "Function GearxlRebind(book)\nCalls = Calls + 1\nGearxlRebind = book.Saved\nEnd Function"
    excel.add_module(f"Public Calls As Long\n{rebind}", name="Counting")
    return excel, state


class _Counted(VBAObject):
    def __init__(self, count):
        self.count = count

    @method
    def Count(self):
        return self.count


@pytest.mark.parametrize(
    ("protected", "succeeds", "on_opening", "in_all"), [(0, True, 2, 2), (0, False, 2, 4), (1, True, 0, 2)]
)
def test_workbooks_from_protected_view_or_that_refused_are_bound_once_when_activated(
    events, protected, succeeds, on_opening, in_all
):
    excel, state = events
    state["protected"], books = protected, [excel.add_workbook(), excel.add_workbook()]
    for book in books:
        book.vba_set("Saved", succeeds)
        excel.run("WorkbookOpen", book)
    assert excel.evaluate("Calls") == on_opening
    for book in books * 2:
        excel.run("WorkbookActivate", book)
    assert excel.evaluate("Calls") == in_all


def test_no_error_leaves_rebinding_when_excel_refuses_every_setting(monkeypatch):
    def refuse(*_, **named):
        raise VBARuntimeError(1004, "Application-defined or object-defined error")

    excel = Excel(MODULES)
    book = excel.add_workbook()
    monkeypatch.setattr(Application, "vba_set", refuse)
    monkeypatch.setattr(Workbook, "vba_get", refuse)
    assert excel.run("GearxlRebind", book) is False


@pytest.mark.parametrize("formulas", [{}, {"A1": "=SUM(1,2)", "A2": '="WEIBULL_MEAN("', "B1:B2": "=MY_LIFE(1)"}])
def test_other_workbooks_are_untouched(opening, formulas):
    assert opening(formulas, lambda own: ["C:\\data.xlsx"]) == []


def test_loading_gives_each_function_its_help_while_the_addin_is_unhidden(add_member, cancel_key):
    excel, state, described = Excel(MODULES), {"is_addin": True}, {}

    def describe(_, macro, category, description, texts):
        texts = texts.elements() if hasattr(texts, "elements") else []
        described[macro.partition("!")[2]] = (state["is_addin"], category, description, list(texts))
        return EMPTY

    add_member(Workbook, "IsAddin", lambda _: state["is_addin"], setter=lambda _, value: state.update(is_addin=value))
    add_member(Application, "MacroOptions", describe, ("Macro", "Category", "Description", "ArgumentDescriptions"))
    source = MODULES["ThisWorkbook"].replace("WithEvents ", "")  # The interpreter has no events of Excel itself.
    excel.add_module(source.replace("Private Sub Workbook_Open", "Sub Opened"), name="Events")
    excel.run("Opened")
    assert state["is_addin"]
    assert cancel_key[1] == ESC_DISABLED
    for name, function in all_functions().items():
        assert described[name] == (False, "gearxl", function.summary, [a.description for a in function.arguments])


def test_a_defined_name_that_calls_gearxl_is_rebound(add_member):
    excel = Excel(MODULES)
    book = excel.add_workbook()
    add_member(Workbook, "LinkSources", lambda _, kind: EMPTY, ("Type",))
    for name in ("IsAddin", "HasVBProject"):
        add_member(Workbook, name, lambda _: False)
    excel.add_named_range("Mean", "=_xludf.WEIBULL_MEAN(1,2)")
    assert excel.run("GearxlRebind", book) is True
    assert excel.named_range("Mean").refers_to == "=WEIBULL_MEAN(1,2)"


@pytest.mark.slow
def test_a_real_template_keeps_every_formula(add_member, tmp_path):
    path = tmp_path / "bevel-life.xlsx"
    path.write_bytes(calculated("bevel-life"))
    add_member(Workbook, "LinkSources", lambda _, kind: EMPTY, ("Type",))
    for name in ("IsAddin", "HasVBProject"):
        add_member(Workbook, name, lambda _: False)
    excel = Excel(MODULES)
    excel.add_module("Function Opened(path)\nSet Opened = Workbooks.Open(path)\nEnd Function", name="Setup")
    book = excel.interpreter.run("Opened", [str(path)])

    def spelt_alike(formula):
        """Excel drops the quotes of a sheet's name that needs none, when a formula is entered."""
        return re.sub(r"'(\w+)'!", r"\1!", formula)

    def formulas():
        return [
            (
                {at: spelt_alike(cell.formula) for at, cell in sheet.cells_.items() if cell.formula},
                dict(sheet.array_formulas),
            )
            for sheet in book.sheets_
        ]

    before = formulas()
    assert excel.run("GearxlRebind", book) is True
    assert formulas() == before
    assert any(arrays for _, arrays in before)
