"""LibreOffice can save an array at the size of its result. The file must stay readable then."""

import pytest

from tests.support import call
from tests.templates.made import built, example


@pytest.mark.slow
def test_a_whole_block_has_room_for_all_its_lines_and_columns():
    design, conditions, rating = map(example("drive-rating").value, ("Design", "Conditions", "Rating"))
    sheet = built("drive-rating").workbook["Workings"]
    formulas = [cell for row in sheet for cell in row if cell.data_type == "f"]
    for name, arguments in (("BEVEL_BLANK", [design]), ("ISO10300_SUMMARY", [design, conditions, rating])):
        (first,) = (cell for cell in formulas if getattr(cell.value, "text", "").startswith(f"=IFERROR({name}("))
        whole = call(name, *arguments)
        rows, columns = range(first.row, first.row + len(whole)), range(first.column, first.column + len(whole[0]))
        assert [cell for cell in formulas if cell.row in rows and cell.column in columns] == [first]
