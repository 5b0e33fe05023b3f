"""The conventions that all worksheet functions share."""

from decimal import Decimal

import numpy as np
import pandas as pd
import pytest

from gearxl._cells.fields import Field
from gearxl._cells.tables.blocks import read_block
from gearxl._cells.values import CellError, to_grid
from gearxl._functions import cache
from gearxl._functions.bevel import functions as bevel
from gearxl.core.errors import Refusal
from tests.functions.bevel.designs import bearings, design
from tests.support import assert_refused, call

NUM, VALUE, NA = CellError("#NUM!"), CellError("#VALUE!"), CellError("#N/A")
FIELDS = (Field("face width", "mm"), Field("shaft angle", "deg", 90.0), Field("share", default=0.5))


def test_a_row_against_a_column_gives_a_grid_where_a_bad_element_spoils_only_itself():
    lives = call("BEARING_L10", [[2, 4, -1]], [1, "x", 2, NA], 2)
    assert lives == [[4, 16, NUM], [VALUE] * 3, [1, 4, NUM], [NA] * 3]
    assert lives[0][2].cause == "capacity is -1, but it must be above 0"


def test_a_shorter_array_is_padded_with_errors_as_in_excel():
    assert call("BEARING_L10", [2, 3, 4], [1, 1], 1) == [[2], [3], [NA]]


def test_broadcasting_beside_a_range_keeps_faults_apart():
    assert call("SYSTEM_LIFE", [4, 4], 1, [0.9, 2]) == [[pytest.approx(2)], [NUM]]
    assert call("SYSTEM_LIFE", [4, -4], 1, [0.9, 0.9]) == NUM


def test_items_broadcast_too():
    assert call("BEVEL_GEOMETRY", design(), ["cone distance", "nonsense"]) == [[260], [VALUE]]
    assert call("BEVEL_COMPONENTS", design(), bearings(), [["l10", "capacity"]]) == VALUE


def test_a_blank_is_never_zero():
    assert_refused("#VALUE!", "load is empty", "BEARING_L10", 2, None)
    assert_refused("#VALUE!", "load is empty", "BEARING_L10", 2, " ")
    assert call("BEARING_L10", 8, 1, [None, 1]) == [[pytest.approx(1024)], [8]]


@pytest.mark.parametrize("value", [2000, "2000", "2 kN", Decimal(2000), np.int32(2000), np.array([[2000.0]])])
def test_numbers_come_in_many_forms(value):
    assert call("BEARING_L10", value, 1000, 1) == pytest.approx(2)


@pytest.mark.parametrize(
    ("value", "error"), [(True, VALUE), ("2 mm", VALUE), (np.nan, NUM), (10**400, NUM), ({}, VALUE)]
)
def test_what_is_no_number_is_refused(value, error):
    assert call("BEARING_L10", value, 1000) == error


def test_an_overflow_is_no_result():
    assert_refused("#NUM!", "not a finite number", "BEVEL_TOOTH_CAPACITY", 1e300, 1e-300)


def test_an_error_cannot_pass_for_true_or_for_a_number_in_python():
    with pytest.raises(Refusal, match="capacity is -1"):
        bool(call("BEARING_L10", -1, 1))
    with pytest.raises(TypeError):
        _ = call("BEARING_L10", -1, 1) > 5000


def test_a_data_frame_is_a_table():
    header, *rows = bearings()
    assert call("BEVEL_L10", design(), pd.DataFrame(rows, columns=header)) == call("BEVEL_L10", design(), bearings())


def test_table_results_give_a_column_a_row_or_a_cell():
    header, *rows = call("BEVEL_COMPONENTS", design(), bearings())
    lives = [[row[header.index("l10")]] for row in rows]
    assert call("BEVEL_COMPONENTS", design(), bearings(), "L10") == lives
    assert call("BEVEL_COMPONENTS", design(), bearings(), None, "Pinion") == [rows[1]]
    assert call("BEVEL_COMPONENTS", design(), bearings(), "l10", 2) == lives[1][0]
    assert_refused("#NUM!", "from 1 to 6", "BEVEL_COMPONENTS", design(), bearings(), "l10", 7)


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([["face width", 1], ["Face_Width", 1]], "stands twice"),
        ([["face width", 1], ["shaft angel", 80]], 'Did you mean "shaft angle"'),
        ([["face width", 1], [None, 80]], "no label"),
        ([["face width", 1], ["shaft angle", None, 80]], "stands in the unit column"),
        ([["face width [in]", 1, "mm"]], "two units"),
        ([["face width", 1, "N"]], "does not fit"),
        ([["face width", 1, "furlong"]], "is not known"),
        ([["face width", 1], ["shaft angle", 1, "%"]], "does not fit"),
        ([["face width", 1], ["share", 0.6, "%"]], "could mean"),
        ([["shaft angle", 80]], 'no "face width"'),
        ([["face width"]], "two columns"),
        ([["face width", 1, "mm", "shaft angle", 80]], "would not be read"),
        ([["face width", 1], ["shaft angle = 80 deg", None]], "would not be read"),
    ],
)
def test_a_block_refuses_what_it_would_lose_or_misread(rows, words):
    with pytest.raises(Refusal, match=words):
        read_block("design", to_grid(rows), FIELDS)


def test_the_check_says_ok_or_names_an_unknown_function():
    assert call("GEARXL_CHECK", "bevel_l10", design(), bearings()) == "OK"
    assert 'Did you mean "BEVEL_L10"' in call("GEARXL_CHECK", "BEVEL_L1O")
    assert "too many" in call("GEARXL_CHECK", "BEARING_L10", 1, 2, 3, 4)


def test_twenty_cells_run_one_analysis_and_each_gets_its_warning(monkeypatch):
    runs, read = [], bevel.read_design
    monkeypatch.setattr(bevel, "read_design", lambda grid: runs.append(1) or read(grid))
    cache.clear()
    for _ in range(10):
        assert call("BEVEL_SUMMARY", design(face_width=140), bearings(), "l10") > 0
        assert "Warning" in call("GEARXL_CHECK", "BEVEL_COMPONENTS", design(face_width=140), bearings())
    assert len(runs) == 1


def test_the_cache_tells_true_from_one():
    assert call("BEVEL_L10", design(pinion_count=1), bearings()) > 0
    assert call("BEVEL_L10", design(pinion_count=True), bearings()) == VALUE


def test_the_cache_is_bounded():
    runs = []
    remembered = cache.cached(runs.append)
    for number in [*range(cache.MOST_ENTRIES + 1), cache.MOST_ENTRIES, 0]:
        remembered(number)
    assert runs == [*range(cache.MOST_ENTRIES + 1), 0]


@pytest.mark.parametrize(
    "rows",
    [
        [[None, "face width", 2, "in"], [None, "share", 0.5, None]],
        [["face width", None, 2, "in"], ["share", None, 0.5, None]],
        [["Größe", "Wert", "Einheit"], ["face width", 2, "in"]],
        [["Design", "2nd draft", "Units"], ["face width =", 2, "in"]],
        [["Face width", None, None], ["face width, in", 2, None]],
        [["face width", 50.8, "mm", 2, "in"]],
        [["face width", 50.8, None, "mm"]],
    ],
    ids=["margin", "merged labels", "German header", "own header", "heading", "conversion in the notes", "own unit"],
)
def test_a_block_is_read_as_engineers_lay_it_out(rows):
    assert read_block("design", to_grid(rows), FIELDS)["face width"] == pytest.approx(50.8)


@pytest.mark.parametrize("row", [["face width", 2, None, "in"], ["face width", 2, 2.5, "in"]])
def test_a_unit_past_the_unit_column_is_not_lost(row):
    with pytest.raises(Refusal, match="further along its row"):
        read_block("design", to_grid([row]), FIELDS)


def test_a_suggestion_does_not_lead_to_another_input_or_choice():
    block = [*design(output_torque=None), ["motor torque", 1130]]
    assert_refused("#VALUE!", "is not known. The function reference lists", "BEVEL_L10", block, bearings())
    assert "Did you mean" not in call("GEARXL_CHECK", "BERTSCHE_PRESET", "pitting")


def test_a_dash_strikes_out_only_an_input_that_has_no_default():
    struck = bearings(gear_b={"thrust": "-", "X": "–", "Y": "n/a"})
    assert call("BEVEL_L10", design(tooth_capacity="-"), struck) == call("BEVEL_L10", design(), bearings())
    assert call("BEVEL_L10", design(shaft_angle="-"), bearings()) == VALUE
    assert call("BEVEL_L10", design(), bearings(), "tooth capacity", ["-", 1e5])[0] == [VALUE]


def test_a_list_with_its_header_says_so():
    assert_refused("#VALUE!", "leave out a header", "SYSTEM_LIFE", ["L10", 10, 20], 2)


def test_the_check_counts_the_warnings_that_it_leaves_out():
    block = design(face_width=140, spiral_angle=0.4, pressure_angle=0.35, shaft_angle=1.5)
    assert call("GEARXL_CHECK", "BEVEL_GEOMETRY", block).endswith("and 1 more")


@pytest.mark.parametrize(
    "odd", [5.0, True, 1.0, 1, None, "", " 7 ", "7", "#N/A", "text", CellError("#REF!"), float("inf"), [], [1.0, 2.0]]
)
@pytest.mark.parametrize("usual", [1.0, True, "F"])
def test_a_long_column_is_read_and_remembered_as_a_short_one_is(usual, odd):
    from gearxl._cells.values import to_grid
    from gearxl._functions.cache import cached

    def column(size):
        return [[usual]] * size + [odd if isinstance(odd, list) else [odd]]

    last_row = cached(lambda grid: repr(grid[-1]))
    assert repr(to_grid(column(300))[-1]) == last_row(to_grid(column(300))) == repr(to_grid(column(3))[-1])
