"""The add-in and the commands on Windows Python. Wine has one prefix, so these tests are in one file, for one worker.

The add-in's way into Python goes through xlwings' real DLL and COM, for a user whose name the DLL garbles.
"""

import functools
import json
import math
import os
from concurrent.futures import ThreadPoolExecutor
from itertools import chain
from pathlib import Path

import pytest

from gearxl._cells.values import CellError
from gearxl._functions import all_functions
from gearxl._templates import TEMPLATES
from gearxl._xlwings import ResultWithErrorNumbers
from tests.hosts.cases import rows_of, variations
from tests.hosts.excel.windows import ERROR_NUMBERS
from tests.hosts.headless.books import book, stored
from tests.support import ROOT
from tests.windows.wine import BASE_PYTHON, HOME, INSTALLATIONS

pytestmark = pytest.mark.slow

LIFE = book({"A1": 1, "A2": "=WEIBULL_LIFE(0.9,A1,2)", "A3": "text"})


@functools.lru_cache(maxsize=1)
def install_addin(pc, installation):
    """Both installations write the same file, so only the last one counts."""
    pc.run(pc.gearxl(installation), "install", "excel")


@pytest.mark.parametrize("installation", ["environment", "user site"])
def test_doctor_calls_a_function_as_excel_will(pc, installation):
    install_addin(pc, installation)
    assert "through xlwings' DLL and COM gave the right result" in pc.run(pc.gearxl(installation), "doctor")


def test_doctor_finds_a_server_that_loads_but_does_not_start(pc):
    install_addin(pc, "user site")
    start = pc.local(INSTALLATIONS["user site"].packages / "gearxl/_hosts/excel/start.py")
    source = start.read_bytes()
    try:
        start.write_text("raise SystemExit")
        output = pc.run(pc.gearxl(), "doctor", "excel", code=1)
    finally:
        start.write_bytes(source)
    assert output.count("FAULT") == 1
    assert "FAULT  A trial call through xlwings' DLL and COM failed" in output


def _as_json(value):
    return json.dumps(value, default=lambda error: {"error": ERROR_NUMBERS[error.code]})


def _calls():
    """Each function's cases, as its VBA wrapper sends them. One cell goes as its value, so some cases are the same."""
    calls = {}
    for name, function in all_functions().items():
        for values in variations(name):
            plain = [rows_of(value)[0][0] if [*map(len, rows_of(value))] == [1] else value for value in values]
            call = [name, *plain, *[None] * (len(function.arguments) - len(plain))]
            calls[_as_json(call)] = call
    extra = [["WEIBULL_LIFE", CellError(code), 100.0, 2.0, None] for code in ERROR_NUMBERS]
    long_column = ["WEIBULL_LIFE", 0.5, [[float(row)] for row in range(1, 70_001)], 2.0, None]
    return [*calls.values(), *extra, long_column, ["WEIBULL_LIFE", 0.9, "µ√ж𠮷", True, None]]


def _same(there, here):
    """An error is an integer. Maths libraries round differently, and a search or a slope magnifies that."""
    if type(there) is float and type(here) is float:
        return math.isclose(there, here, rel_tol=1e-6, abs_tol=1e-9 * (min(abs(there), abs(here)) == 0))
    return type(there) is type(here) and there == here


def test_every_function_answers_over_com_as_it_does_here(pc, folder):
    install_addin(pc, "user site")
    (folder / "calls.json").write_text(_as_json(calls := _calls()))
    player = (BASE_PYTHON, "-P", f"Z:{Path(__file__).with_name('addin_player.py')}", "calls.json", "answers.json")
    with ThreadPoolExecutor() as pool:  # Both systems calculate at once.
        played = pool.submit(pc.run, *player, folder=folder, seconds=600)
        values = [all_functions()[name].call([*map(rows_of, arguments)]).value for name, *arguments in calls]
        played.result()
    differences = []
    for call, answer, value in zip(calls, json.loads((folder / "answers.json").read_text()), values, strict=True):
        there, here = rows_of(answer), ResultWithErrorNumbers.write_value(value, {})
        if [*map(len, there)] != [*map(len, here)]:
            differences.append((call[0], there[:1], here[:1]))
        else:
            cells = zip(chain(*there), chain(*here), strict=True)
            differences += [(call[0], *pair) for pair in cells if not _same(*pair)][:1]
    assert {call[0] for call in calls} == set(all_functions())
    assert not differences, "\n".join(map(repr, differences))


@pytest.fixture
def gearxl(pc, folder):
    return lambda *arguments, code=0: pc.run(pc.gearxl(), *arguments, code=code, folder=folder)


def test_the_demo_writes_workbooks_that_are_up_to_date_and_can_be_frozen(gearxl, folder):
    gearxl("demo")
    assert sorted(os.listdir(folder)) == sorted(f"{name}.xlsx" for name in TEMPLATES)
    assert gearxl("calc", "--check", "bevel-*.xlsx").count(".xlsx: ") == 2
    assert "bevel-life-frozen.xlsx written" in gearxl("freeze", "bevel-life.xlsx")


def test_import_adds_sheets_to_a_workbook(gearxl, folder):
    (folder / "привод.xlsx").write_bytes(LIFE)
    gearxl("import", "pattern", f"Z:{ROOT}/gearxl/_templates/samples/pattern.txt", "--into", "привод.xlsx")
    assert (folder / "привод.xlsx").stat().st_size > 5 * len(LIFE)
    assert os.listdir(folder) == ["привод.xlsx"]


def test_no_argument_is_expanded_into_another_files_name(gearxl, folder):
    for name in ("run[1].xlsx", "run1.xlsx", "run2.xlsx"):
        (folder / name).write_bytes(LIFE)
    gearxl("calc", "run[1].xlsx", "--set", "S!A1=5", "--set", "S!A3=$OS %OS%")
    assert stored((folder / "run[1].xlsx").read_bytes()) == pytest.approx({"A1": 5, "A2": 5, "A3": "$OS %OS%"})
    gearxl("calc", f"~\\{folder.name}\\run[1].xlsx", "-o", "run[12].xlsx")
    assert "no such file" in gearxl("calc", "run[2].xlsx", code=2)
    assert {(folder / name).read_bytes() for name in ("run1.xlsx", "run2.xlsx")} == {LIFE}
    assert sorted(os.listdir(folder)) == ["run1.xlsx", "run2.xlsx", "run[12].xlsx", "run[1].xlsx"]


def test_freeze_knows_the_original_in_windows_spellings(gearxl, folder):
    (folder / "drive.xlsx").write_bytes(LIFE)
    for name in ("DRIVE.XLSX", f"\\\\?\\{HOME / folder.name}\\drive.xlsx"):
        assert "is the original" in gearxl("freeze", "drive.xlsx", "-o", name, "--force", code=2)
    assert [path.read_bytes() for path in folder.iterdir()] == [LIFE]


def test_redirected_output_keeps_every_letter(gearxl):
    assert "∂β.xlsx" in gearxl("calc", "∂β.xlsx", code=2)


def test_a_file_is_saved_by_replacefile_and_survives_its_failure(pc, folder):
    """Wine has no streams or access lists, so this shows the call, and not what Windows then keeps."""
    script = """
import ctypes, os, pathlib
from gearxl._files import write_atomically
path, real, replaced = pathlib.Path("a.xlsx"), ctypes.WinDLL("kernel32").ReplaceFileW, []
class Kernel:
    def __init__(self, *_, **__): pass
    def ReplaceFileW(self, old, new, backup, *rest):
        replaced.append(os.path.basename(old))
        if len(replaced) == 1:
            return real(old, new, backup, *rest)
        os.rename(old, backup)
        ctypes.set_last_error(1177)
ctypes.WinDLL = Kernel
try:
    for data in (b"first", b"second", b"third"):
        write_atomically(path, data)
except OSError:
    print(replaced, os.listdir(), path.read_text())
"""
    assert pc.run(BASE_PYTHON, "-c", script, folder=folder) == "['a.xlsx', 'a.xlsx'] ['a.xlsx'] second\n"
