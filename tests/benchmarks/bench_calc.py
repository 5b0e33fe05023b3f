"""``gearxl calc`` as a whole process: beside the formulas package, beside importing numpy, and as data grows."""

import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import openpyxl
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.formula import ArrayFormula

from gearxl._hosts.headless import recalculate
from tests.benchmarks.harness import Result, best_time, best_times_in_turn, speed_up
from tests.benchmarks.processes import AS_INSTALLED

CALLS = 10_000
GEARXL = "from gearxl._cli import main; main()"
# The peer is given the same equation as a bare numpy function, and only loads and calculates: it writes nothing.
PEER = """
import sys, formulas, numpy as np
from formulas.functions import wrap_ufunc
life = lambda reliability, l10, slope: l10 * (np.log(reliability) / np.log(0.9)) ** (1 / slope)
formulas.get_functions()["WEIBULL_LIFE"] = wrap_ufunc(life)
solution = formulas.ExcelModel().loads(sys.argv[1]).finish().calculate()
print(next(cell.value[0, 0] for name, cell in solution.items() if str(name).endswith("!B1")))
"""
PEAK_MEMORY = """
import atexit, re
atexit.register(lambda: print(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1]))
"""


def python(program, *arguments):
    command = [sys.executable, "-c", program, *map(str, arguments)]
    return subprocess.run(command, env=AS_INSTALLED, check=True, capture_output=True, text=True).stdout


def calc(path, before=""):
    return python(before + GEARXL, "calc", path, "-o", path.with_stem("out"))


def write_single_calls(path):
    """Each call reads another formula, as in a real sheet."""
    book = openpyxl.Workbook()
    for row in range(1, CALLS + 1):
        book.active.append([100 + row, f"=WEIBULL_LIFE(0.99,C{row},1.5)", f"=A{row}*1.25"])
    book.save(path)


def write_data_table(path, rows):
    """A made-up table of 9 columns, read by 20 cells and by two array formulas as tall as itself."""
    book = openpyxl.Workbook(write_only=True)
    data, results = book.create_sheet("Data"), book.create_sheet("Results")
    data.append(["mean stress", "alternating stress", *(f"gauge {letter}" for letter in "abcdefg")])
    for row in np.random.default_rng(1).uniform(300, 700, (rows, 9)).round(3).tolist():
        data.append(row)
    book.defined_names["Data"] = DefinedName("Data", attr_text=f"Data!$A$1:$I${rows + 1}")
    stress = ArrayFormula(f"D1:D{rows}", f"=GOODMAN_STRESS(Data!A2:A{rows + 1},Data!B2:B{rows + 1},B1)")
    life = ArrayFormula(f"E1:E{rows}", f"=SN_LIFE(D1:D{rows},B1,B3)")
    results.append(["ultimate strength", 2400, None, stress, life, f"=MIN(E1:E{rows})"])
    results.append(["yield strength", 1900])
    results.append(["endurance limit", 700])
    for _ in range(20):
        results.append(["=FILLET_LIFE(Data,A1:B3)"])
    book.save(path)


def single_calls(folder):
    path, peer_results = folder / "calls.xlsx", []
    write_single_calls(path)
    ours = best_time(lambda: calc(path))
    peer = best_time(lambda: peer_results.append(float(python(PEER, path))), repeats=1)
    stored = openpyxl.load_workbook(path.with_stem("out"), data_only=True).active["B1"].value
    np.testing.assert_allclose(stored, peer_results[0], rtol=1e-12)
    yield speed_up("calc of 10 000 calls that read formulas, against formulas", ours, peer, at_least=20)


def template(folder):
    paths = [folder / f"{name}.xlsx" for name in ("bevel-life", "drive-rating", "gearbox-rating")]
    for path in paths:
        python(GEARXL, "new", path.stem, path)
    works = partial(python, "import numpy"), partial(python, GEARXL, "--help"), *(partial(calc, one) for one in paths)
    numpy, helped, life, drive, gearbox = best_times_in_turn(works, 15)
    for name, ours, peer, target in (
        ("calc of bevel-life, over import numpy", life, numpy, 8),
        ("calc of drive-rating, over import numpy", drive, numpy, 10),
        ("calc of gearbox-rating, over drive-rating", gearbox, drive, 1.5),
        ("gearxl --help, over import numpy", helped, numpy, 2),
    ):
        yield Result(name, ours / peer, at_most=target, detail=f"{ours * 1e3:.0f} ms and {peer * 1e3:.0f} ms")


def data_table(folder):
    path, times = folder / "table.xlsx", []
    for rows in (10_000, 100_000):
        write_data_table(path, rows)
        times.append(best_time(lambda: calc(path), repeats=2))
    detail = f"{times[1]:.1f} s and {times[0]:.1f} s"
    yield Result("calc of 100 000 data rows, over 10 000", times[1] / times[0], at_most=12, detail=detail)
    if sys.platform == "linux":
        peak = int(calc(path, before=PEAK_MEMORY).split()[-1]) / 1024
        yield Result("calc of 100 000 data rows, peak memory", peak, unit="MB", at_most=1024)


def wide_row(folder):
    path, times = folder / "wide.xlsx", []
    for columns in (4_000, 16_000):
        book = openpyxl.Workbook()
        book.active.append(range(columns))
        book.active.append(["=SUM(1:1)"])
        book.save(path)
        times.append(best_time(lambda: recalculate(path.read_bytes())))
    yield Result("SUM(1:1) of 16 000 columns, over 4 000", times[1] / times[0], at_most=6)


def run():
    with tempfile.TemporaryDirectory() as folder:
        for benchmark in (single_calls, template, data_table, wide_row):
            yield from benchmark(Path(folder))
