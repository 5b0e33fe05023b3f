"""The figures and names in the guide to drive-rating are true."""

import re

import pytest

from gearxl._templates.kit.references import input_name
from tests.support import ROOT
from tests.templates.drives import NAMES, rated
from tests.templates.pages import line

GUIDE = (ROOT / "docs/rate-your-drive.md").read_text(encoding="utf-8")


def table(first_header):
    """The rows of one of the guide's tables, with its header first."""
    text = re.search(rf"^\| {first_header} \|.*?\n\n", GUIDE, re.MULTILINE | re.DOTALL)[0]
    rows = [[cell.strip() for cell in line.split("|")[1:-1]] for line in text.strip().splitlines()]
    return [rows[0], *rows[2:]]


def changed(words):
    part = words.partition(" with ")[0] + " " if " with " in words else ""
    return rated({input_name(part + label): value for label, value in settings_in(words)})


def settings_in(words):
    for label, value in re.findall(r"`([^`]+)` ([^,]+)", words):
        yield label, float(value) if value.isdigit() else value


@pytest.mark.slow
@pytest.mark.parametrize(("words", "reliability", "life", "verdict"), table("one change to the example")[1:])
def test_the_changes_give_what_it_says(words, reliability, life, verdict):
    result = changed(words)
    assert (f"{result.value('Result_Reliability'):.1%}", f"{result.value('Result_Life'):.0f} h") == (reliability, life)
    assert result.value("Result_Verdict").startswith(verdict)


def test_the_figures_in_its_text():
    result = changed("")
    safeties = (result.value(f"Result_{kind}_Safety") for kind in ("Pitting", "Bending"))
    assert "safeties of {:.3f} against pitting and {:.3f} against".format(*safeties) in GUIDE
    assert f"teeth last {line(result, 'pitting by the capacity model')[1]:.0f} h" in GUIDE
    assert f'"{line(result, "pitting by ISO 10300")[1]}"' in GUIDE


def test_its_names_exist():
    assert set(re.findall(r"\b(?:Input|Result|Required)_\w+", GUIDE)) <= set(NAMES)
