"""The rating templates in a real LibreOffice with the add-in: a user's edits, and the calls that one of them costs."""

import json
import shlex
import sys

import pytest

from gearxl._hosts.libreoffice.install import STAMP, install
from tests.hosts.libreoffice.office import differences, edited
from tests.support import stored_cells
from tests.templates.drives import AGMA, BELT, COASTING, INCH, STRAIGHT, WEAR
from tests.templates.made import built, calculated, changed

pytestmark = [pytest.mark.slow, pytest.mark.skipif(sys.platform == "win32", reason="a shell script logs the calls")]


@pytest.fixture(scope="module")
def office(libreoffice, tmp_path_factory):
    """Types settings into a template. Gives the saved values, and the calls made between the first and the last."""
    folder = tmp_path_factory.mktemp("office")
    install(folder / "profile")
    stamp, log, python = folder / "profile" / STAMP, folder / "calls", folder / "python"
    python.write_text(f'#!/bin/sh\ntee {shlex.quote(str(log))} | {shlex.quote(sys.executable)} "$@"\n')
    python.chmod(0o755)
    stamp.write_text(json.dumps(json.loads(stamp.read_text()) | {"python": str(python)}))

    def typing(names, name, value):
        sheet, cell = str(names.get(name, name)).replace("'", "").split("!")
        target = f'book.Sheets.getByName("{sheet}").getCellRangeByName("{cell}")'
        return f'{target}.Formula = "{"" if value is None else value}"'

    def run(template, settings):
        names = built(template).names
        (folder / "book.xlsx").write_bytes(calculated(template))
        verdict = (
            f'seen = book.Sheets.getByName("Summary").getCellRangeByName("{names["Result_Verdict"].local}").String'
        )
        mark = 'book.calculate() : seen = GEARXL_CHECK("MARK")'
        steps = [verdict, mark, *(typing(names, *one) for one in settings.items()), verdict, mark]
        saved = edited(folder / "profile", folder / "book.xlsx", *steps)
        return stored_cells(saved.read_bytes()), log.read_text().split("MARK")[1].splitlines()[1:-1]

    return run


@pytest.mark.parametrize(
    ("template", "settings"),
    [
        ("drive-rating", INCH | BELT | AGMA | {"Input_Studies": "yes", "Input_Fzg_Load_Stage": 12}),
        ("drive-rating", STRAIGHT | COASTING | WEAR | {"Input_Minimum_Pitting_Safety": 2}),
        ("drive-rating", {"Input_Face_Width": None}),
        ("gearbox-rating", {"Input_Units": "US", "Input_Power": 40, "Input_Fzg_Load_Stage": 12}),
    ],
    ids=["inch and studies", "straight and coasting", "refused", "gearbox"],
)
def test_every_cell_agrees_with_calc(office, template, settings):
    assert differences(office(template, settings)[0], stored_cells(changed(template, settings).data)) == {}


@pytest.mark.parametrize("template", ["drive-rating", "gearbox-rating"])
def test_one_edit_costs_at_most_80_calls(office, template):
    calls = office(template, {"Input_Power": 20})[1]
    assert 10 < len(calls) <= 80
    assert not any(study in call for call in calls for study in ("_SWEEP", "_SCATTER", "_SENSITIVITY", "_SIZE"))


def test_a_designation_and_the_studies_work_live(office):
    cleared = dict.fromkeys(f"Input_Gear_Bearing_A_{label}" for label in ("Capacity", "Static_Capacity", "Y"))
    settings = cleared | {"Input_Gear_Bearing_A_Designation": "MADE-UP TH40", "Input_Studies": "yes"}
    live = office("drive-rating", settings)[0]
    assert "With these bearings the verdict is MET." in live.values()
    assert differences(live, stored_cells(changed("drive-rating", settings).data)) == {}
