"""``gearxl new``, ``demo`` and ``functions``."""

import subprocess
import sys

import openpyxl
import pytest

from gearxl._cli import templates
from gearxl._functions import all_functions
from tests.support import run


def test_the_list_of_commands_cuts_no_description_short():
    commands = run("--help").output.split("Commands:")[1]
    assert "freeze" in commands
    assert "..." not in commands


def test_new_writes_a_calculated_template_and_never_overwrites_unasked(tmp_path):
    path = tmp_path / "mine.xlsx"
    path.write_bytes(b"my work")
    refused = run("new", "bevel-life", path)
    assert (refused.exit_code, path.read_bytes()) == (2, b"my work")
    assert "--force" in refused.output
    assert run("new", "bevel-life", path, "--force").exit_code == 0
    book = openpyxl.load_workbook(path, data_only=True)
    ((sheet, cell),) = book.defined_names["Result_Life"].destinations
    assert book[sheet][cell].value == pytest.approx(16.4563, rel=1e-4)


@pytest.mark.parametrize(
    ("template", "file", "words"), [("bevel-lfe", "a.xlsx", '"bevel-life"?'), ("bevel-life", "a.xls", "end in .xlsx")]
)
def test_new_refuses_a_wrong_name(tmp_path, template, file, words):
    result = run("new", template, tmp_path / file)
    assert (result.exit_code, list(tmp_path.iterdir())) == (2, [])
    assert words in result.output


def test_new_says_why_it_cannot_write(tmp_path):
    path = tmp_path / "mine.xlsx"
    path.touch(0o444)
    assert "read-only" in run("new", "bevel-life", path, "--force").output


def test_demo_prints_table_one_and_leaves_changed_files_alone(tmp_path, monkeypatch):
    monkeypatch.setattr(templates, "TEMPLATES", {"bevel-life": "The reduction"})
    result = run("demo", tmp_path / "new", "--full")
    line = next(line for line in result.output.splitlines() if "gear bearing A L10" in line)
    assert line.split()[-4:] == ["766", "769.942", "+0.51%", "agrees"]
    (tmp_path / "new/bevel-life.xlsx").write_bytes(b"my work")
    assert "left alone" in run("demo", tmp_path / "new").output
    assert (tmp_path / "new/bevel-life.xlsx").read_bytes() == b"my work"


@pytest.mark.slow
def test_demo_gives_each_template_a_verdict_and_ends_with_the_next_step(tmp_path):
    lines = run("demo", tmp_path).output.splitlines()
    assert len(lines) <= 45
    assert sum("printed values" in line for line in lines) == len(templates.TEMPLATES)
    assert not any("DIFFER" in line for line in lines)
    assert "  0 of 6 printed values agree; 6 do not follow from what the paper prints." in lines
    assert "gearxl new drive-rating" in lines[-1]


def test_functions_lists_and_describes():
    listing = run("functions").output
    assert all(f"{name}(" in listing for name in all_functions())
    assert "shaft angle: In deg. Default 90." in run("functions", "bevel_l10").output
    assert run("functions", "BEVEL_L1O").exit_code == 2


def test_help_loads_nothing_heavy():
    code = "import sys, gearxl._cli; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert "gearxl._cli" in loaded
    assert not {"numpy", "openpyxl", "xlwings", "scipy", "pint", "formualizer"} & set(loaded)
