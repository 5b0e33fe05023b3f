"""A workbook saved with any release still recalculates to the values that it stored."""

import pytest

import gearxl
from gearxl._hosts.headless import recalculate
from tests.support import ROOT, stored_cells

RELEASES = ("0.1.0", "0.2.0")
"""A cell that names the release which calculated it must now name this one."""
REWORDED = {"format-1/drive-rating": {("Summary", "A7")}}
"""The cells of sentences that are corrected on purpose, as docs/upgrading.md says. This one is "other methods"."""


def name_of(path):
    return f"{path.parent.name}/{path.stem}"


def stored_values(data, left_out):
    return [cell for place, cell in stored_cells(data).items() if place not in left_out]


@pytest.mark.parametrize("path", sorted((ROOT / "tests/released").glob("*/*.xlsx")), ids=name_of)
def test_a_released_workbook_recalculates(path):
    result = recalculate(path.read_bytes())
    assert not result.problems
    reworded = REWORDED.get(name_of(path), set())
    assert result.stale == ()
    assert ["only rewords" in note for note in result.notes] == ([True] if reworded else [])
    # Iterative results differ in their last digits between machines.
    stored = [gearxl.__version__ if cell in RELEASES else cell for cell in stored_values(path.read_bytes(), reworded)]
    expected = [pytest.approx(cell, rel=1e-6, abs=1e-12) if isinstance(cell, int | float) else cell for cell in stored]
    assert stored_values(result.data, reworded) == expected
