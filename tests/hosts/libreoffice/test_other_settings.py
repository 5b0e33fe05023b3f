"""Every template in a real LibreOffice under a German locale, and in one without the add-in."""

import datetime

import pytest

from gearxl._freezing import freeze
from gearxl._hosts.libreoffice.install import install, uninstall
from gearxl._templates import TEMPLATES
from gearxl._templates.kit.checks import NO_ADD_IN
from gearxl._templates.kit.number_text import number_text
from tests.hosts.cases import agree
from tests.hosts.headless.books import as_excel_saves
from tests.hosts.libreoffice.office import edited, saving, typing
from tests.support import stored_cells, workbook_of
from tests.templates.made import built, calculated, example, in_use
from tests.templates.test_number_text import CASES

_GERMAN = (
    '<item oor:path="/org.openoffice.Setup/L10N"><prop oor:name="ooSetupSystemLocale" oor:op="fuse">'
    "<value>de-DE</value></prop></item></oor:items>"
)
pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def german(libreoffice, tmp_path_factory):
    install(profile := tmp_path_factory.mktemp("german"))
    settings = profile / "user/registrymodifications.xcu"
    settings.write_text(settings.read_text(encoding="utf-8").replace("</oor:items>", _GERMAN), encoding="utf-8")
    return profile


@pytest.fixture(scope="module")
def without_add_in(libreoffice, tmp_path_factory):
    install(profile := tmp_path_factory.mktemp("bare"))
    uninstall(profile)
    return profile


def saved(profile, folder, data, *steps):
    (folder / "book.xlsx").write_bytes(data)
    return edited(profile, folder / "book.xlsx", *steps).read_bytes()


def test_the_locale_changes_excels_own_texts_but_not_the_kits(german, tmp_path):
    formulas = ["=FIXED(20000.5,1)", *(f"={number_text(value, decimals)}" for value, decimals, _ in CASES)]
    found = stored_cells(saved(german, tmp_path, workbook_of(formulas), "book.calculateAll()"))
    assert list(found.values()) == ["20.000,5", *(text for _, _, text in CASES)]


@pytest.mark.parametrize("name", TEMPLATES)
def test_a_german_locale_changes_no_cell(name, german, tmp_path):
    expected, found = (
        stored_cells(in_use(name).data),
        stored_cells(saved(german, tmp_path, in_use(name).data, "book.calculateAll()")),
    )
    differing = {place: (found.get(place), one) for place, one in expected.items() if not agree(found.get(place), one)}
    residue = pytest.approx(0, abs=1e-12)
    assert {place: pair for place, pair in differing.items() if pair != (residue, residue)} == {}


@pytest.mark.parametrize("name", TEMPLATES)
def test_without_the_add_in_the_first_edit_says_so_and_calc_mends_it(name, without_add_in, tmp_path):
    book = built(name)
    cell, value = next(each for block in book.blocks for each in block.example.items() if type(each[1]) in (int, float))
    # After one edit, LibreOffice keeps the old results of some cells that rest on an unknown function.
    steps = typing(cell.sheet, cell.local, value), saving(tmp_path / "one edit.xlsx"), "book.calculateAll()"
    data = saved(without_add_in, tmp_path, calculated(name), *steps)
    found = stored_cells((tmp_path / "one edit.xlsx").read_bytes())
    assert {found[status.cell.sheet, status.cell.local] for status in book.statuses} == {NO_ADD_IN}
    if verdict := book.names.get("Result_Verdict"):
        assert "add-in" in found[verdict.sheet, verdict.local]
    frozen = freeze(as_excel_saves(data), "book.xlsx", datetime.datetime.now().astimezone())
    assert (frozen.problems, frozen.warnings) == ((), example(name).warnings)
    assert NO_ADD_IN not in stored_cells(frozen.data).values()
