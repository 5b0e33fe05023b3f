"""gearxl functions among native formulas: names, tables, arrays, and the forms in which Excel saves calls."""

import datetime
import itertools
import math
import random
import subprocess
import sys

import pytest

from gearxl._cells.values import CellError
from gearxl._functions import all_functions
from gearxl._hosts.headless import engine
from gearxl._hosts.headless.natives import catalogue
from tests.hosts.headless.books import SHEET, book, calculated, causes, parts, replaced, stored, with_rows, written
from tests.support import ROOT

# Life at 50% over L10, for a Weibull slope of 2.
MEDIAN = math.sqrt(math.log(0.5) / math.log(0.9))


def test_functions_and_formulas_run_in_dependency_order():
    cells = {
        "A1": "=WEIBULL_LIFE(0.5,A2,2)",
        "A2": "=2*'It''s a'!B2",
        "It's a!B2": "=WEIBULL_LIFE(0.9,S!A3,3)",
        "A3": 5,
    }
    result = calculated(book(cells))
    assert stored(result.data)["A1"] == pytest.approx(10 * MEDIAN)
    assert result.value("It's a!B2") == result.value("'It''s a'!$B$2") == pytest.approx(5)
    assert result.problems == result.warnings == ()


@pytest.mark.parametrize(
    "prefix", ["", "[1]!", r"'C:\Users\A B\gearxl.xlam'!", "gearxl.xlam!", "_xll.", "_xludf.", "_xlfn.", "[12]!_xludf."]
)
@pytest.mark.parametrize("form", ["={}Weibull_Life(0.5, 1, 2)", "=_xlfn.SINGLE({}WEIBULL_LIFE(0.5,1,2))"])
def test_add_in_calls_as_excel_saves_them(prefix, form):
    result = calculated(book({"A1": form.format(prefix)}))
    assert result.value("S!A1") == pytest.approx(MEDIAN)
    assert form.format(prefix)[1:].encode() in parts(result.data)[SHEET]


def test_text_that_looks_like_a_call_is_left_alone():
    assert calculated(book({"A1": '="[1]!F(1,,""x"")"'})).value("S!A1") == '[1]!F(1,,"x")'


@pytest.mark.parametrize("gap", ["", " ", "Z9", "INDEX(Z1:Z9,2)"])
def test_a_gap_or_blank_is_never_zero(gap):
    result = calculated(book({"A1": f"=SYSTEM_LIFE(7,2,{gap},0)", "A2": f"=WEIBULL_LIFE(0.5,{gap},2)"}))
    assert result.value("S!A1:A2") == [[pytest.approx(7)], [CellError("#VALUE!")]]


@pytest.mark.parametrize(("argument", "code"), [("B1", "#N/A"), ("1/0", "#DIV/0!"), ("B2", "#NUM!")])
def test_errors_reach_the_function(argument, code):
    cells = {"A1": f'=GEARXL_CHECK("WEIBULL_LIFE",0.5,{argument},2)', "B1": "#N/A", "B2": "=SQRT(-1)"}
    assert f"l10 holds the error {code}" in calculated(book(cells)).value("S!A1")


def test_names():
    names = {"x": "S!$A$1", "T!x": "T!$A$1", "rate": "0.5", "twice": "x*2", "above": "S!A1048576", "v": "S!$A$1:$A$2"}
    names |= {"squares": "SUM(v*v)", "grown": "OFFSET(S!$A$1,0,0,COUNT(S!$A:$A))"}
    names |= {"Scale": "_xlfn.LAMBDA(_xlpm.x,_xlpm.x*rate)"}
    formulas = ["X+rate", "T!x", "twice", "above+1", "squares", "SUM(grown)", 'INDIRECT("x")', "Scale(8)", "[0]!x"]
    cells = {"A1": 3, "A2": 4, "T!A1": 100, "T!B1": "=x"} | {f"B{i}": f"={f}" for i, f in enumerate(formulas, 1)}
    result = calculated(book(cells, names))
    assert [row[0] for row in result.value("S!B1:B9")] == [3.5, 100, 6, 7, 25, 7, 3, 4, 3]
    assert (result.value("T!B1"), result.value("X"), result.value("T!x")) == (100, 3, 100)


def test_tables():
    formulas = {
        "SUM(Parts[l10])": 7,
        "ROWS(Parts)": 2,
        "ROWS(parts[#All])": 4,
        "SUM(Parts[[l10]:[slope '[-']]])": 11,
        "Parts[[#Headers],[l10]]": "l10",
        "Parts[[#Totals],[l10]]": 7,
        "SYSTEM_LIFE(Parts[l10],Parts[slope '[-']])": 2.4,  # 1/L² = 1/3² + 1/4²
    }

    def fill(_, sheet):
        columns = [{"header": "l10", "total_function": "sum"}, {"header": "slope [-]"}]
        columns.append({"header": "twice", "formula": "=[@l10]*2"})
        sheet.add_table("A1:C4", {"name": "Parts", "columns": columns, "data": [[3, 2], [4, 2]], "total_row": True})
        sheet.write_column("E1", [f"={formula}" for formula in formulas])

    result = calculated(written(fill))
    assert [row[0] for row in result.value("S!E1:E7")] == pytest.approx(list(formulas.values()))
    assert result.value("Parts[twice]") == [[6], [8]]


def test_shared_formulas_move_with_their_cell():
    rows = '<row><c><v>1</v></c><c><f t="shared" ref="B1:C2" si="7">A1*2+$A$1+SUM($A$1:$A1)</f></c>'
    rows += '<c><f t="shared" si="7"/></c></row><row><c><v>5</v></c><c><f t="shared" si="7"></f></c></row>'
    assert stored(calculated(with_rows(rows)).data) == {"A1": 1, "B1": 4, "C1": 10, "A2": 5, "B2": 17}


def test_a_plain_formula_intersects_a_range_with_its_own_row():
    cells = {
        "A1": 1,
        "A2": 2,
        "A3": 3,
        "B2": "=x*10",
        "C2": "=SUM(x*2)",
        "D2": "=SUMPRODUCT(x*2)",
        "E3": "=SQRT(A:A*3)",
    }
    result = calculated(book(cells | {"F2": "=WEIBULL_LIFE(0.9,_xlfn.SINGLE(x),2)", "B9": "=x"}, {"x": "S!$A$1:$A$3"}))
    assert [result.value(f"S!{cell}") for cell in ("B2", "C2", "D2", "E3", "F2")] == pytest.approx([20, 4, 12, 3, 2])
    assert "array formula" in causes(result.problems)["B9"]


def test_a_plain_formula_shows_the_first_of_an_array_and_warns():
    result = calculated(book({"A1": 1, "A2": 2, "B2": "=WEIBULL_LIFE(0.9,A1:A2,2)", "C1": "={5;6}*2"}))
    assert stored(result.data) == pytest.approx({"A1": 1, "A2": 2, "B2": 1, "C1": 10})
    assert "gives 2 x 1 values" in causes(result.warnings)["B2"]


def test_a_fixed_array_is_padded_clipped_and_stretched():
    call = "=WEIBULL_LIFE(0.9,A1:A3,2)"
    cells = {"A1": 1, "A2": 2, "A3": 3, "B1:B4": call, "C1:C2": call, "D1:E3": "=A1:A3*2", "F1:F2": "=7"}
    result = calculated(book(cells | {"G1": "=SUM(C:C,E2:E3)", "G2": "=WEIBULL_LIFE(0.9,E3,2)", "H2:H3": "=ROW()"}))
    values = stored(result.data)
    assert [values.get(cell) for cell in ("B3", "B4", "C2", "C3", "E3", "F2", "G1", "G2", "H3")] == pytest.approx(
        [3, "#N/A", 2, None, 6, 7, 13, 6, 3]
    )
    assert causes(result.problems) == {"B4": "#N/A: the array formula in B1:B4 is larger than its 3 x 1 result"}
    assert list(causes(result.warnings)) == ["C1"]


def test_an_array_past_the_engines_own_spill_limit():
    result = calculated(book({"A1:A10500": "=ROW(A1:A10500)", "B1": "=SUM(A:A)"}))
    assert result.value("S!B1") == 10500 * 10501 / 2


def spilling(*extra):
    def fill(_, sheet):
        sheet.write("A1", 3)
        sheet.write_dynamic_array_formula("B1:B3", "=WEIBULL_LIFE(0.9,_xlfn.SEQUENCE(A1),2)")
        sheet.write_dynamic_array_formula("C1:C3", "=_xlfn.ANCHORARRAY(B1)*2")
        sheet.write("D1", "=SUM(_xlfn.ANCHORARRAY(C1))")
        sheet.write("D2", "=SUM(B1:B9)")
        for cell, value in extra:
            sheet.write(cell, value)

    return written(fill)


@pytest.mark.parametrize("count", [1, 2, 3, 6])
def test_a_dynamic_array_grows_and_shrinks(count):
    result = calculated(spilling(), {"S!A1": count})
    values, total = stored(result.data), count * (count + 1) / 2
    assert (values["D1"], values["D2"]) == pytest.approx((2 * total, total))
    assert [cell for cell in values if cell[0] == "C"] == [f"C{row}" for row in range(1, count + 1)]
    assert (f'ref="B1:B{count}"' if count > 1 else 'ref="B1"').encode() in parts(result.data)[SHEET]
    assert b'cm="1"' in parts(result.data)[SHEET]
    assert result.problems == ()


@pytest.mark.parametrize(("obstacle", "value"), [("mine", "mine"), ("=1+1", 2)])
def test_a_blocked_spill_overwrites_nothing_and_recovers(obstacle, value):
    result = calculated(spilling(("B5", obstacle)), {"S!A1": 6})
    values = stored(result.data)
    assert (values["B1"], values.get("B2"), values["B5"]) == ("#VALUE!", None, value)
    assert causes(result.problems)["B1"].startswith("#SPILL! the result needs B1:B6, but B5")
    assert calculated(result.data, {"S!A1": 4}).value("S!D1") == pytest.approx(20)


def test_two_arrays_cannot_spill_into_one_cell():
    def fill(_, sheet):
        sheet.write_dynamic_array_formula("B1", "={1;2;3}")
        sheet.write_dynamic_array_formula("A2", "={7,8,9}")

    result = calculated(written(fill))
    assert stored(result.data) == {"B1": 1, "A2": "#VALUE!", "B2": 2, "B3": 3}
    assert "B1:B3 holds another array" in causes(result.problems)["A2"]


def test_computed_references_wait_for_their_cells():
    cells = {"A1": "=SUM(OFFSET(C1,0,1,3))", "A2": '=INDIRECT("D"&3)', "A3": "=SUM(D1:INDEX(E1:E3,3))", "D1": 1}
    cells |= {"D2:D3": "=WEIBULL_LIFE(0.9,F1:F2,2)", "F1": "=F2+1", "F2": "=F3+1", "F3": "=1", "A4": "=OFFSET(A4,-1,0)"}
    assert [row[0] for row in calculated(book(cells)).value("S!A1:A4")] == pytest.approx([6, 2, 6, 6])


def test_a_range_over_several_sheets():
    assert calculated(book({"A1": "=SUM(T:V!A1)", "T!A1": 1, "U!A1": 2, "V!A1": 4, "W!A1": 8})).value("S!A1") == 7


@pytest.mark.parametrize("date_1904", [False, True])
def test_dates(date_1904):
    def fill(workbook, sheet):
        dated = workbook.add_format({"num_format": "yyyy-mm-dd"})
        sheet.write_datetime("A1", datetime.datetime(2024, 2, 29), dated)
        sheet.write_formula("A2", "=DATE(YEAR(A1)+1,MONTH(A1),1)", dated)
        sheet.write_column("A3", ["=A2-A1", '=TEXT(A1,"yyyy-mm-dd")', "=WEEKDAY(A1)", "=SUMPRODUCT(DAY(A1:A2))"])

    values = stored(calculated(written(fill, date_1904=date_1904)).data)
    assert list(values.values())[1:] == [datetime.datetime(2025, 2, 1), 338, "2024-02-29", 5, 30]


def test_volatile_functions_repeat_and_are_never_stale():
    def fill(workbook, sheet):
        workbook.set_properties({"created": datetime.datetime(2020, 1, 1, 6)})
        sheet.write_column("A1", ["=NOW()", "=TODAY()", "=RAND()", "=A3*2", "=RANDBETWEEN(1,1000)"])

    result = calculated(written(fill))
    assert result.value("S!A1:A2") == [[43831.25], [43831]]
    assert 0 < result.value("S!A4") == 2 * result.value("S!A3") < 2
    assert (result.stale, list(causes(result.warnings))) == ((), ["A1", "A2", "A3", "A5"])


def test_each_random_draw_is_its_own_but_a_variable_is_drawn_once():
    """The difference of two standard normal variables has variance 2, known to 4% from 1500 samples."""
    cells = {f"A{row}": "=NORMSINV(RAND())-NORMSINV(RAND())" for row in range(1, 1501)}
    cells |= {f"B{row}": "=RANDBETWEEN(1,3)" for row in range(1, 101)}
    cells |= {"C1": "=VAR(A:A)", "C2": "=_xlfn.LET(_xlpm.x,RAND(),_xlpm.x-_xlpm.x)", "C3": "=draw()=draw()"}
    cells |= {"C4": "=noise=noise", "D1:E2": "=_xlfn.RANDARRAY(2,2,5,6)"}
    result = calculated(book(cells, {"draw": "_xlfn.LAMBDA(RAND())", "noise": "RAND()"}))
    assert result.value("S!C1:C4") == [[pytest.approx(2, rel=0.15)], [0], [False], [False]]
    assert {row[0] for row in result.value("S!B1:B100")} == {1, 2, 3}
    assert len({cell for row in result.value("S!D1:E2") for cell in row if 5 < cell < 6}) == 4


def test_whole_columns_keep_their_width():
    assert calculated(book({"T!A1": 7, "A1": "=VLOOKUP(7,T!A:Z,26,FALSE)"})).value("S!A1") == 0


def test_no_gearxl_function_has_the_name_of_one_of_excels():
    assert [name for name in all_functions() if catalogue.is_listed(name) or engine.knows(name)] == []


def test_a_run_loads_only_the_topics_that_it_needs():
    program = "import sys; from tests.hosts.headless.books import *; "
    program += """print(recalculate(book({"A1": '=LEN(GEARXL_CHECK("WEIBULL_LIFE",0.5,SUM(1),2))'})).value("S!A1"), """
    program += '"gearxl._functions.probability" in sys.modules)'
    assert subprocess.check_output([sys.executable, "-c", program], cwd=ROOT).split() == [b"2.0", b"False"]


def test_iteration_where_the_workbook_asks_for_it():
    def iterating(formula):
        return replaced(book({"A1": formula}), "xl/workbook.xml", b"<calcPr", b'<calcPr iterate="1"')

    result = calculated(iterating("=A1/2+1"))
    assert result.value("S!A1") == pytest.approx(2, abs=2e-3)
    assert "iterated" in result.warnings[0].cause
    assert "circular reference" in calculated(iterating("=A1+1")).problems[0].cause


@pytest.mark.parametrize("seed", range(20))
def test_a_shuffled_chain_of_every_kind_of_dependency(seed):
    """Each row is 1 and one more than the row before it in the chain, so only the second cell shows a wrong order."""
    rng = random.Random(seed)
    rows = rng.sample(range(1, 13), 12)
    cells = {f"A{rows[0]}": 1, f"B{rows[0]}": 1}
    ranges = ["A{0}:B{0}", "OFFSET(D1,{0}-1,-3,1,2)", 'INDIRECT("A"&{0}&":B"&{0})', "A{0}:INDEX(C{0}:D{0},1)"]
    for before, row in itertools.pairwise(rows):
        source = rng.choice(ranges).format(before)
        if rng.random() < 0.3:
            cells |= {f"A{row}": 1, f"B{row}": f"=SUM({source})"}
        else:
            call = source if "INDEX" in source or rng.random() < 0.5 else f"WEIBULL_LIFE(0.9,{source},2)"
            cells[f"A{row}:B{row}"] = f"=IF({{1,0}},1,SUM({call}))"
    assert calculated(book(cells)).value(f"S!B{rows[-1]}") == pytest.approx(12)


def test_many_calls_of_one_function_keep_their_own_results_and_causes():
    lives = [-1, None, "7", *range(4, 101)]
    cells = {f"A{row}": life for row, life in enumerate(lives, 1)}
    result = calculated(book(cells | {f"B{row}": f"=WEIBULL_LIFE(0.5,A{row},2)" for row in range(1, 101)}))
    assert [row[0] for row in result.value("S!B3:B100")] == pytest.approx([MEDIAN * float(x) for x in lives[2:]])
    assert list(causes(result.problems)) == ["B1", "B2"]
    assert "is -1" in result.problems[0].cause


def test_native_functions_read_a_large_array_with_blanks_and_text_round_it():
    names = ["MIN", "AVERAGE", "COUNT", "COUNTA", "MEDIAN", "AND"]
    cells = {"A1": "5", "A2": True, "A4:A6003": "=ROW()-3", "C1": "=MATCH(7,A1:A7000,0)", "C2": "=SMALL(A1:A7000,1)"}
    result = calculated(book(cells | {f"B{row}": f"={name}(A1:A7000)" for row, name in enumerate(names, 1)}))
    assert [row[0] for row in result.value("S!B1:B6")] == [1, 3000.5, 6000, 6002, 3000.5, True]
    assert result.value("S!C1:C2") == [[10], [1]]


READERS = [
    *(f"={name}(B1:B7)" for name in ("ISNUMBER", "ISTEXT", "LEN", "ABS", "UPPER", "SUM", "COUNT", "COUNTA", "MAX")),
    *(f"=B1:B7{rest}" for rest in ("", "*2", '&"x"', "=0", '=""', ">0", "=1", "=TRUE", "<B2:B8", "+B1:C7")),
    *("=IFERROR(1/B1:B7,C2:C8)", "=IF(B1:B7=1,C1:C7,B4)", "=SUMPRODUCT(C1:C7,C2:C8)", "=MATCH(1,B1:B7,0)"),
    *(
        "=INDEX(B1:C8,C1:C7,{1,2})",
        '=SUMIF(C1:C8,"<="&C1:C7,B1)',
        '=SUMIF(INDEX(B1:C8,0,2),">2",C1)',
        "=OFFSET(B1,3,1)",
        *('=MATCH("text",B1:C8,0)', "=MATCH(3,B1:C8)", "=LARGE(B1:C8,2)", "=MEDIAN(B1:C8)", "=AND(B1:C3)"),
    ),
]


@pytest.mark.parametrize("formula", READERS)
def test_an_array_formulas_result_reads_as_the_same_constants_do(formula):
    rows = [(1, 1), (True, 2), ("1", 3), (0, 4), (-2.5, 5), ("text", 6), (1, 7), (False, 8)]

    def constants(columns):
        return {
            f"{at}{row}": cell for row, cells in enumerate(rows, 1) for at, cell in zip(columns, cells, strict=True)
        }

    typed = calculated(book(constants("BC") | {"E1:F7": formula}))
    filled = calculated(book(constants("YZ") | {"B1:C8": "=Y1:Z8", "E1:F7": formula}))
    assert repr(filled.value("S!E1:F7")) == repr(typed.value("S!E1:F7"))


def test_a_mapped_function_tells_true_from_1_and_from_text():
    cells = {"A1": 1, "A2": True, "A3": "1", "A4": 1, "B1:B4": "=ISLOGICAL(A1:A4)", "C1:C4": "=ISNUMBER(A1:A4)"}
    assert calculated(book(cells)).value("S!B1:C4") == [[False, True], [True, False], [False, False], [False, True]]


def test_a_result_that_many_formulas_read_gives_each_the_same():
    cells = {"A1:A20": "=ROW(A1:A20)"} | {f"B{row}": f"=SUMPRODUCT(A1:A20*{row})" for row in range(1, 101)}
    assert calculated(book(cells)).value("S!B1:B100") == [[210 * row] for row in range(1, 101)]
