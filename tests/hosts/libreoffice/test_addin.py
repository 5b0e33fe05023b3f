"""The add-in in a real LibreOffice, with the profile in a temporary folder."""

import io
import json
import os
import re
import shutil
import signal
import subprocess
import sys
import venv
from contextlib import suppress
from pathlib import Path

import openpyxl
import pytest
import xlsxwriter
from openpyxl.utils import get_column_letter
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.formula import ArrayFormula

from gearxl._functions import all_functions
from gearxl._functions.examples import EXAMPLE_RANGES
from gearxl._hosts.headless import recalculate
from gearxl._hosts.libreoffice.install import STAMP, install
from gearxl._hosts.libreoffice.office import find_office, headless_command, run_office
from gearxl._templates import TEMPLATES
from gearxl._xlsx.workbook import read_workbook
from tests.hosts.cases import example_result, rows_of
from tests.hosts.libreoffice.office import differences, edited, editing, typing, until
from tests.support import slow_except, stored_cells, workbook_of
from tests.templates.made import built, calculated, changed, example

needs_proc = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
TELLING_INPUTS = {
    "drive-rating": "Input_Power",
    "gearbox-rating": "Input_Power",
    "bevel-life": "Input_Face_Width",
    "surface-durability": "Input_Bulk_Temperature",
    "bending-fatigue": "Input_Ultimate_Strength",
    "wear-reliability": "Mean_T",
    "bending-reliability": "Mean_T1",
    "gearbox-reliability": "Design_Life",
    "bevel-drive": "Input_Face_Width",
    "life-data": "Fit_Confidence",
}
"""For each template, an input that moves many results."""


@pytest.fixture(scope="module")
def profile(libreoffice, tmp_path_factory):
    profile = tmp_path_factory.mktemp("office") / "pro file ü"
    install(profile)
    return profile


def _written(folder, data):
    (folder / "book.xlsx").write_bytes(data)
    return folder / "book.xlsx"


def _values(path):
    return stored_cells(path.read_bytes())


def _called(file):
    """The gearxl functions that each cell's formula names."""
    return {
        (sheet.name, place): {word for word in re.findall(r"([\w.!]+)\(", formula.text) if word in all_functions()}
        for sheet in read_workbook(file.read_bytes()).sheets
        for place, formula in sheet.formulas.items()
    }


@pytest.mark.parametrize("name", slow_except(TEMPLATES, "bevel-drive"))
def test_a_template_follows_a_changed_input_and_agrees_with_calc(name, profile, tmp_path):
    source, cell = _written(tmp_path, calculated(name)), built(name).names[TELLING_INPUTS[name]]
    value = 0.98 * example(name).value(str(cell))
    result = changed(name, {str(cell): value})
    expected = stored_cells(result.data)
    assert (result.problems, len(differences(_values(source), expected)) > 5) == ((), True)
    live = edited(profile, source, typing(cell.sheet, cell.local, value))
    assert differences(_values(live), expected) == {}
    assert _called(live) == _called(source)
    assert recalculate(live.read_bytes()).stale == ()


@pytest.mark.slow
def test_every_example_gives_its_whole_result(profile, tmp_path):
    book, expected = openpyxl.load_workbook(io.BytesIO(workbook_of([], **EXAMPLE_RANGES))), {}
    for name, function in all_functions().items():
        rows, sheet = rows_of(example_result(name)), book.create_sheet(name)
        sheet["A1"] = ArrayFormula(f"A1:{get_column_letter(len(rows[0]))}{len(rows)}", function.example)
        for number, row in enumerate(rows, 1):
            expected |= {(name, f"{get_column_letter(at)}{number}"): cell for at, cell in enumerate(row, 1)}
    book.save(tmp_path / "book.xlsx")
    found = _values(edited(profile, tmp_path / "book.xlsx"))
    assert differences({place: found[place] for place in found if place[0] in all_functions()}, expected) == {}


def test_blanks_errors_and_refusals_keep_their_meaning(profile, tmp_path):
    expected = {
        "=WEIBULL_LIFE(90,100,2)": "#NUM!",
        '=WEIBULL_LIFE("high",100,2)': "#VALUE!",
        "=WEIBULL_LIFE(0.9,100)": "#VALUE!",
        "=WEIBULL_LIFE(0.9,100,2,0,1)": "#VALUE!",
        "=WEIBULL_LIFE(0.9,100,2,NA())": "#N/A",
        "=WEIBULL_LIFE(0.9,1E+99,2)": 1e99,
        "=WEIBULL_SURVIVAL(Z9,100,2)": "#VALUE!",
        "=SYSTEM_LIFE(100,2,Z9)": 100,
        '=SYSTEM_LIFE(Two_Lives,2,"",0)': 100 / 2**0.5,
        "=SYSTEM_LIFE((Data0!A1,Data0!A2),2)": "#VALUE!",
        "=INDEX(WEIBULL_LIFE({0.9;90},100,2),1)": 100,
        "=INDEX(WEIBULL_LIFE({0.9;90},100,2),2)": "#NUM!",
        '=GEARXL_CHECK("WEIBULL_MEAN",Z9,2)': "#VALUE!: l10 is empty or left out, but it is required",
        '=LEN(GEARXL_CHECK("WEIBULL_MEAN",{"a";"b";"c"}&REPT("µ",70),2))>255': True,
        '=INDEX(BEVEL_COMPONENTS(Design,Bearings,,"pinion"),1,1)': "pinion",
        '=GEARXL_CHECK("BEVEL_COMPONENTS",Design,Bearings,,"pinion")': "OK",
        "=SYSTEM_LIFE(100,2,0,0)": "#NUM!",
    }
    source = _written(tmp_path, workbook_of(expected, Two_Lives=[[100], [100], [None]], **EXAMPLE_RANGES))
    found = _values(edited(profile, source))
    assert differences({text: found["Results", f"A{row}"] for row, text in enumerate(expected, 1)}, expected) == {}


@pytest.mark.parametrize("read_only", [False, True])
def test_opening_mends_the_calls_that_excel_saved_and_fills_gaps(profile, tmp_path, read_only):
    book = openpyxl.Workbook()
    book.active["A1"] = '=[1]!WEIBULL_LIFE(0.9,100,2)&" [1]!WEIBULL_LIFE(1,,"'
    book.active["A2"] = ArrayFormula("A2:A3", "=[1]!WEIBULL_LIFE(0.9,{100;200},2,)")
    book.active["A4"] = "[1]!WEIBULL_LIFE("
    book.active["A5"] = "=_xludf.SYSTEM_LIFE(100+IF(TRUE,,1),2, ,0)"
    book.active["A6"] = "=Named"
    book.defined_names["Named"] = DefinedName("Named", attr_text="SYSTEM_LIFE(100,2,,0)")
    book.save(tmp_path / "book.xlsx")
    unchanged = "If book.isModified() Then Error 1"
    found = _values(edited(profile, tmp_path / "book.xlsx", unchanged, read_only=read_only))
    assert list(found.values()) == ["100 [1]!WEIBULL_LIFE(1,,", 100, 200, "[1]!WEIBULL_LIFE(", 100, 100]


def test_a_gap_typed_into_a_new_spreadsheet_is_a_blank_and_one_undo_takes_the_formula_back(profile, tmp_path):
    def entering(command, name, text):
        order = f'dispatcher.executeDispatch(book.CurrentController.Frame, ".uno:{command}", "", 0, options())'
        return f'options(0).Name = "{name}" : options(0).Value = "{text}" : {order}'

    steps = [
        'first = book : book = StarDesktop.loadComponentFromURL("private:factory/scalc", "_blank", 0, Array())',
        'dispatcher = CreateUnoService("com.sun.star.frame.DispatchHelper")',
        entering("EnterString", "StringName", "=SYSTEM_LIFE(100;2;;0)"),
        entering("GoToCell", "ToPoint", "A2"),
        entering("EnterString", "StringName", "=SYSTEM_LIFE(200;2;;0)"),
        "book.UndoManager.undo() : first.close(True)",
    ]
    assert list(_values(edited(profile, _written(tmp_path, workbook_of([])), *steps)).values()) == [100]


@pytest.mark.slow
def test_a_workbook_without_gearxl_is_neither_changed_nor_recalculated(profile, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "book.xlsx") as book:
        book.add_worksheet().write_formula("A1", "=MY_SYSTEM_LIFE(1,,2)", None, 42)
    saved = edited(profile, tmp_path / "book.xlsx")
    assert list(_values(saved).values()) == [42]
    assert openpyxl.load_workbook(saved).active["A1"].value.upper() == "=MY_SYSTEM_LIFE(1,,2)"


def test_a_python_that_is_gone_gives_error_values_and_a_cause(profile, tmp_path):
    broken = Path(shutil.copytree(profile, tmp_path / "profile"))
    (broken / STAMP).write_text(json.dumps({"python": str(tmp_path / "gone" / "python")}))
    source = _written(tmp_path, workbook_of(["=WEIBULL_MEAN(1,2)", '=GEARXL_CHECK("WEIBULL_MEAN",1,2)']))
    for error in ("#VALUE!", "#N/A"):  # Without Python, and then without the component too.
        life, status = _values(edited(broken, source)).values()
        assert life == error
        assert "gearxl doctor" in status
        shutil.rmtree((broken / STAMP).parent, ignore_errors=True)


@pytest.mark.slow
def test_each_of_several_workbooks_is_readied(profile, tmp_path):
    sources = [tmp_path / f"book{number}.xlsx" for number in range(3)]
    for source in sources:
        source.write_bytes(workbook_of(["=BEARING_L10(8,1,)"]))
    run_office(profile, "--convert-to", "xlsx", "--outdir", tmp_path / "out", *sources)
    for source in sources:
        assert list(_values(tmp_path / "out" / source.name).values()) == [pytest.approx(1024)]


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere LibreOffice brings its own Python")
def test_an_active_virtual_environment_does_not_crash_the_office(profile, tmp_path, monkeypatch):
    venv.create(tmp_path / "environment", symlinks=True)
    monkeypatch.setenv("PATH", str(tmp_path / "environment/bin"), prepend=os.pathsep)
    source = _written(tmp_path, workbook_of(["=BEARING_L10(2,1,3)", '=GEARXL_CHECK("BEARING_L10",2,1,3)']))
    assert list(_values(edited(profile, source)).values()) == [8, "OK"]

    as_from_that_shell = [*headless_command(profile), "--convert-to", "xlsx", "--outdir", tmp_path / "out", source]
    subprocess.run(as_from_that_shell, capture_output=True, check=True, timeout=120)
    life, status = _values(tmp_path / "out" / source.name).values()
    if not find_office().with_name("python.bin").exists():
        assert life == "#N/A"
        assert "virtual environment" in status


def _processes(office, word):
    """The living processes that this office started, with a word in their command."""
    found = []
    for file in Path("/proc").glob("[0-9]*/cmdline"):
        with suppress(OSError):
            if os.getsid(int(file.parent.name)) == office.pid and word in file.read_bytes():
                found.append(int(file.parent.name))
    return found


@needs_proc
def test_a_worker_that_dies_is_restarted_and_none_outlives_the_office(profile, tmp_path):
    source = _written(tmp_path, workbook_of(["=WEIBULL_LIFE(0.9,Data0!A1,2)"], Life=[[100]]))
    signals = [f'MkDir "{tmp_path / "ready"}"', f'Do Until FileExists("{tmp_path / "go"}") : Wait 50 : Loop']
    with editing(profile, source, "book.calculateAll()", *signals, typing("Data0", "A1", 250)) as (office, saved):
        until((tmp_path / "ready").exists)
        [worker] = _processes(office, b"libreoffice.worker")
        os.kill(worker, signal.SIGKILL)
        (tmp_path / "go").touch()
        office.wait(60)
        assert _values(saved)["Results", "A1"] == pytest.approx(250)
        until(lambda: not _processes(office, b"libreoffice.worker"))


@pytest.mark.slow
@needs_proc
def test_the_worker_ends_when_the_office_is_killed(profile, tmp_path):
    source = _written(tmp_path, workbook_of(["=GEARXL_VERSION()"]))
    with editing(profile, source, "book.calculateAll()", "Wait 60000") as (office, _):
        until(lambda: _processes(office, b"libreoffice.worker"))
        for process in _processes(office, b"soffice.bin"):
            os.kill(process, signal.SIGKILL)
        until(lambda: not _processes(office, b"libreoffice.worker"))


def test_the_worker_ends_even_during_a_long_calculation():
    busy = "import time, gearxl._hosts.libreoffice.worker as w; w.answer = lambda _: time.sleep(600); w.main()"
    run = subprocess.run([sys.executable, "-c", busy], input=b"[]\n", capture_output=True, timeout=60)
    assert run.returncode == 0
