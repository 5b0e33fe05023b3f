"""Made-up rows under headers in the makers' manner, and BEARING_FILL."""

import pytest

from gearxl._functions.catalogue.examples import MADE_UP_CATALOGUE
from tests.functions.catalogue.test_selection import drive, layout, records, typed_in
from tests.support import assert_refused, call

N = None
PASTED = {
    "units in the header": [
        ["Designation", "d [mm]", "D [mm]", "T [mm]", "B [mm]", "C [mm]", "C [kN]", "C0 [kN]", "Pu [kN]", "Y", "e"],
        ["X 40", 40, 80, 19.75, 18, 16, 63, 70, 7.8, 1.6, 0.37],
    ],
    "three rows of header": [
        "Principal dimensions;;;Basic load ratings;;Fatigue load limit;Speed ratings;;Mass;Designation;Factors;;".split(
            ";"
        ),
        ["d", "D", "T", "C", "C0", "Pu", "Reference speed", "Limiting speed", N, N, "e", "Y", "Y0"],
        ["mm", "mm", "mm", "kN", "kN", "kN", "r/min", "r/min", "kg", "–", N, N, N],
        [40, 68, 19, 50, 60, 6.7, 7000, 9000, 0.27, "► W 40", 0.37, 1.6, 0.9],
        [N, 80, 19.75, 63, 70, 7.8, 6000, 8000, 0.42, "► X 40", 0.37, 1.6, 0.9],
    ],
    "no units": [
        ["Bearing No.", "d", "D", "B", "Cr", "Cor", "Cu", "e", "Y1", "mass", "a", "kr factor", "price"],
        ["X 40", 40, 80, 19.75, 63, 70, 7.8, 0.37, 1.6, 0.42, 16.9, 0.03, 21.5],
    ],
    "newtons and only e": [
        ["part number", "Bearing type", "bore", "OD", "width", "Cr [N]", "C0r [N]", "Cur [N]", "e"],
        ["x40", "Tapered roller bearings, single row", 40, 80, 19.75, 63000, 70000, 7800, 0.375],
    ],
    "inches": [
        ["part number", "d [in]", "D [in]", "T [in]", "C1 [lbf]", "C0 [lbf]", "Cu [lbf]", "Y"],
        ["X 40", 40 / 25.4, 80 / 25.4, 19.75 / 25.4, 14163, 15736.6, 1753.5, 1.6],
    ],
    "one column of text": [
        ["designation;d;D;B;C [kN];C0 [kN];Pu [kN];Y"],
        ["X 40;40;80;19,75;63;70;7,8;1,6"],
    ],
}
X40 = {"bore": 40, "outside diameter": 80, "width": 19.75, "Y": 1.6}
X40 |= {"capacity": 63_000, "static capacity": 70_000, "fatigue limit": 7800}


@pytest.mark.parametrize("name", PASTED)
def test_a_pasted_table_is_read_without_a_warning(name):
    arguments = *drive(layout(), {"power": 16}, life=3000), PASTED[name]
    chosen = records(call("DRIVE_SELECT", *arguments))[0]
    assert {label: chosen[label] for label in X40} == pytest.approx(X40, rel=1e-4)
    assert call("GEARXL_CHECK", "DRIVE_SELECT", *arguments) == "OK"


def test_a_heading_among_the_rows_is_no_doubt_of_the_selection():
    catalogue = [*MADE_UP_CATALOGUE[:9], ["Bores from 45 mm", *[N] * 10], *MADE_UP_CATALOGUE[9:]]
    chosen = call("DRIVE_SELECT", *drive(layout()), catalogue)
    assert chosen == call("DRIVE_SELECT", *drive(layout()), MADE_UP_CATALOGUE)


def test_a_missing_column_is_named():
    table = [["d", "D", "C0"], [40, 80, 70]]
    assert_refused("#VALUE!", 'no column "designation", "capacity"', "DRIVE_SELECT", *drive(layout()), table)


def outcome_and_life(bearings):
    return [call("DRIVE_SUMMARY", *drive(bearings), item) for item in ("outcome", "life")]


def test_the_selected_designations_give_the_selected_drive():
    table = layout(bore=[30] * 4)
    chosen = records(call("DRIVE_SELECT", *drive(table), MADE_UP_CATALOGUE))
    named = layout(bore=[30] * 4, designation=[one["designation"].lower() for one in chosen])
    result = outcome_and_life(call("BEARING_FILL", named, MADE_UP_CATALOGUE))
    assert result == outcome_and_life(typed_in("DRIVE", drive(table), chosen)[1])
    assert result[0] == "MET"


def test_a_typed_value_wins_and_a_header_s_unit_is_kept():
    table = layout(designation=["MADE-UP TL40"] * 4, **{"capacity [kN]": [N, 50, 63, N], "Y": [N, N, N, 1.1]})
    rows = records(call("BEARING_FILL", table, MADE_UP_CATALOGUE))
    assert [row["capacity [kN]"] for row in rows] == pytest.approx([63, 50, 63, 63])
    assert [row["Y"] for row in rows] == [1.6, 1.6, 1.6, 1.1]
    assert {row["static capacity [N]"] for row in rows} == {70_000}
    remark = call("BEARING_FILL", table, MADE_UP_CATALOGUE, "remark")
    assert remark.endswith("the catalogue's: pinion bearing B (capacity); gear bearing B (Y).")


def test_the_table_is_padded_but_never_cut():
    table = layout(capacity=[1e5] * 4)
    assert [len(row) for row in call("BEARING_FILL", table, None, None, 7, 9)] == [9] * 7
    assert_refused("#NUM!", "does not fit", "BEARING_FILL", table, None, None, 4, 9)


@pytest.mark.parametrize("catalogue", [None, MADE_UP_CATALOGUE, [["no header", 1]]])
def test_a_designation_beside_typed_data_may_be_a_remark(catalogue):
    table = layout(designation=["any maker's 32210", 30207, N, N], capacity=[1e5] * 4, Y=[1.6] * 4)
    assert call("BEARING_FILL", table, catalogue) == [["" if cell is None else cell for cell in row] for row in table]


@pytest.mark.parametrize(
    ("designation", "code", "words"),
    [
        ("30208", "#VALUE!", 'gear bearing B has the designation "30208", which is not in the catalogue'),
        (None, "#VALUE!", 'gear bearing B needs a "designation"'),
        ("MADE-UP B40", "#VALUE!", "is a deep groove ball bearing"),
        ("MADE-UP TL20", "#NUM!", "needs a bore of 30 mm or more"),
        ("MADE-UP TH80", "#VALUE!", "stands twice"),
    ],
)
def test_a_designation_that_cannot_be_used_is_refused(designation, code, words):
    table = layout(designation=["MADE-UP TL40"] * 3 + [designation], bore=[30] * 4)
    catalogue = [*MADE_UP_CATALOGUE, [*MADE_UP_CATALOGUE[1][:-1], "MADE-UP TH80"]]
    assert_refused(code, words, "BEARING_FILL", table, catalogue)


def with_static_capacities(*cells):
    rows = [[f"X {at}", 40, 80, 18, 63, cell, 1.6] for at, cell in enumerate(cells)]
    catalogue = [["Designation", "d [mm]", "D [mm]", "B [mm]", "C [kN]", "Cor [kN]", "Y"], *rows]
    return [["shaft", "location", "designation"], [1, 20, "X 0"]], catalogue


def test_one_bad_cell_does_not_drop_a_makers_column_unseen():
    status = call("GEARXL_CHECK", "BEARING_FILL", *with_static_capacities(70, 70, "about 70"))
    assert '"Cor [kN]" of catalogue was not used' in status


def test_a_dash_in_a_makers_column_is_an_empty_cell():
    header, row = call("BEARING_FILL", *with_static_capacities(70, 70, "–"))
    assert row[header.index("static capacity [N]")] == 70_000


def said_of(header, *cells):
    """What GEARXL_CHECK says of a catalogue of two rows with one more column."""
    rows = [["designation", "d", "D", "C", "C0", "Y"], ["X 40", 40, 80, 63, 70, 1.6], ["X 50", 50, 90, 76, 92, 1.4]]
    catalogue = [[*row, cell] for row, cell in zip(rows, [header, *cells], strict=True)]
    return call("GEARXL_CHECK", "BEARING_FILL", layout(designation=["X 40"] * 4), catalogue)


def test_speeds_that_are_not_read_give_a_warning():
    assert 'head it "limiting speed"' in said_of("n_lim", 8000, 7000)
    for header, *cells in [("reference speed", 6000, 5000), ("unused n", 8000, 7000), ("Ca", 7000, 8000)]:
        assert said_of(header, *cells) == "OK"


def test_a_column_of_types_without_a_known_word_is_named():
    assert 'holds "open", which is no known type' in said_of("Type", "open", "2RS")


def test_a_missing_column_lists_the_headers_that_were_not_read():
    catalogue = [["item", "d", "D", "C"], ["X 40", 40, 80, 63]]
    assert_refused("#VALUE!", 'not read: "item"', "BEARING_FILL", layout(designation=["X 40"] * 4), catalogue)
