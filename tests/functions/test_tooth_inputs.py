"""What a drawing gives in place of ISO's own inputs, for both ratings: a finish, HB or HRC, Qv, and C45."""

import pytest

from gearxl._functions import all_functions
from tests.functions.iso6336 import pairs
from tests.functions.iso10300 import cases
from tools.examples import example_arguments

BLANK = dict.fromkeys(("pitch_deviation", "accuracy_grade", "flank_rz", "root_rz"))
NO_LIMITS = {"iso_contact_limit": None, "iso_bending_limit": None}
BLOCKS = {"ISO10300_SUMMARY": cases.blocks, "ISO6336_SUMMARY": pairs.blocks}
both = pytest.mark.parametrize("name", BLOCKS)


def outcome(name, item=None, rows=(), **changes):
    design, conditions, rating = BLOCKS[name](**changes)
    return all_functions()[name].call([design, conditions, [*([*row, None] for row in rating), *rows], item])


def table(name, **changes):
    return {row[0]: row[1] for row in outcome(name, **changes).value}


@both
@pytest.mark.parametrize("finish", ["cut", "lapped", "ground"])
def test_a_finish_supplies_what_is_blank_and_lists_it(name, finish):
    found = table(name, **BLANK, finish=finish)
    listed = {label: found[f"default {label.replace('_', ' ')}"] for label in ("accuracy_grade", "flank_rz", "root_rz")}
    typed = table(name, **BLANK | listed)
    assert typed == {label: found[label] for label in typed}
    assert table(name, finish=finish) == table(name)


@pytest.mark.parametrize(("name", "grade"), [("ISO10300_SUMMARY", 6), ("ISO6336_SUMMARY", 7)])
def test_agmas_quality_gives_the_grade_before_the_finish_does(name, grade):
    found = table(name, **BLANK, finish="cut", quality=10)
    assert found["default accuracy grade"] == grade
    assert found["dynamic factor"] == table(name, **BLANK | {"accuracy_grade": grade}, finish="cut")["dynamic factor"]
    assert table(name, quality=6) == table(name)
    assert "quality is 3" in outcome(name, "Kv", **BLANK, quality=3).value.cause


@both
@pytest.mark.parametrize(
    ("row", "vickers"),
    [
        (["hardness", 285, "HB"], 300),
        (["hardness [HBW]", 285, None], 300),
        (["hardness", "285 HB", "HV"], 300),
        (["hardness", 30, "HRC"], 302),
        (["hardness", "35HRC", None], 345),
        (["hardness", 300, "HV10"], 300),
    ],
)
def test_hardness_on_each_scale(name, row, vickers):
    result = outcome(name, "σHlim1", [row], **NO_LIMITS, steel="through hardened alloy")
    assert result == (pytest.approx(1.313 * vickers + 373), ())


@pytest.mark.parametrize(
    ("row", "words"),
    [
        (["hardness", 250, "HRC"], "from 20 to 68"),
        (["hardness", 58, "HB"], "from 80 to 650"),
        (["hardness", 90, "HRB"], "HV, HB or HRC"),
        (["hardness [HB]", 250, "HV"], "two units"),
    ],
)
def test_a_hardness_that_cannot_be_converted_is_refused(row, words):
    assert words in outcome("ISO10300_SUMMARY", "SH", [row], steel="C45").value.cause


def test_a_sweep_of_brinell_hardness():
    blocks = cases.blocks(**NO_LIMITS, steel="C45")
    swept = all_functions()["ISO10300_SUMMARY"].call([*blocks, "σHlim1", None, "hardness [HB]", [[190], [247]]])
    assert swept.value == [[pytest.approx(545)], [pytest.approx(600.5)]]


@both
@pytest.mark.parametrize(("steel", "hardness"), [("C45", "250 HB"), ("C45", "170 HB"), ("case hardened", "58 HRC")])
def test_ordinary_steels_have_no_warning(name, steel, hardness):
    result = outcome(name, **NO_LIMITS, steel=steel, hardness=hardness, power=0.5)
    assert isinstance(result.value[0][1], float)
    assert not result.warnings


@pytest.mark.parametrize("faces", [[[30], [35]], [[35], [30]]])
def test_a_note_on_one_design_of_a_sweep_does_not_hide_the_doubt_of_another(faces):
    # 28.2 mm is recommended. Up to 15% more is a note, and beyond that the same words are a doubt.
    arguments = *example_arguments("ISO10300_SUMMARY")[:3], "contact stress", None, "face width", faces
    (warning,) = all_functions()["ISO10300_SUMMARY"].call(arguments).warnings
    assert warning.startswith("face width is 35 mm")
