"""ISO10300_SUMMARY: its equations off the published sample, its inputs, sweeps, refusals and warnings."""

import math
import random

import pytest

from gearxl._cells.values import CellError
from gearxl._functions.iso10300.lines import LINES
from tests.functions.iso10300 import plain
from tests.functions.iso10300.cases import blocks, outcome, summary
from tests.support import assert_refused, call

STEEL = {"iso_contact_limit": None, "iso_bending_limit": None}
STRAIGHT = {"spiral_angle": 0, "cutter_radius": None}


def table(hours=None, **changes):
    return {row[0]: row[1] for row in summary(None, hours, **changes)}


def test_seeded_designs_follow_the_printed_equations():
    rng, regimes = random.Random(1), set()
    for _ in range(150):
        teeth, module = (rng.randint(15, 25), rng.randint(25, 70)), rng.uniform(2, 10)
        face, cone = module * rng.uniform(5, 8), module * math.hypot(*teeth) / 2
        spiral, pressure = rng.choice([0, rng.uniform(2, 40), rng.uniform(2, 40)]), rng.uniform(20, 25)
        cutter, crowning = cone * rng.uniform(0.6, 1.3), rng.choice(["low", "high"])
        torque, speed, deviation = (
            module**3 * rng.uniform(0.1, 3),
            10 ** rng.uniform(3.5, 5.5) / module,
            rng.uniform(5, 60),
        )
        found = table(
            **{"pinion_teeth": teeth[0], "gear_teeth": teeth[1], "outer_module": module, "face_width": face},
            **{"spiral_angle": spiral, "pressure_angle": pressure, "cutter_radius": cutter, "input_torque": torque},
            **{"input_speed": speed, "pitch_deviation": deviation, "iso_profile_crowning": crowning},
            **{"backlash": None, "pinion_edge_radius": None, "gear_edge_radius": None},
        )
        exponent = 3 if crowning == "low" else 1.5
        expected = plain.stresses(teeth, module, face, spiral, pressure, cutter, exponent, torque, speed, deviation)
        items = [LINES.find(symbol).label for symbol in ("N", "Kv", "KHα", "σH", "σF1", "σF2")]
        assert [found[item] for item in items] == pytest.approx(expected, rel=1e-9)
        regimes.add((sum(expected[0] > bound for bound in (0.75, 1.25, 1.5)), found["total contact ratio"] > 2))
    assert len(regimes) == 8


def test_the_editions_differ_by_their_bevel_factors():
    new, old = table(), table(edition=2014)
    assert old["contact stress"] == pytest.approx(0.85 * new["contact stress"])
    assert new["pitting safety"] == pytest.approx(1.2 * 0.85 * old["pitting safety"])
    assert old["bending safety"] == new["bending safety"]
    assert summary("YBS", **STRAIGHT) == 1 < summary("YBS", edition=2014, **STRAIGHT)


def test_every_line_answers_to_its_symbol():
    for label, value, _, symbol in summary(None, 100):
        assert summary(symbol or label, 100) == value == summary(label, 100)
    assert summary("KHbeta") == summary("khβ") == pytest.approx(1.65)
    assert summary("eps_v_alpha") == summary("epsilon v alpha") == summary("transverse contact ratio")
    assert summary("sigma_H") == summary("contact stress") != summary("SH")
    assert '"face load factor" (KHβ)' in summary("KHbta").cause
    assert "form factor" in summary("YFa").cause


@pytest.mark.parametrize(
    ("steel", "contact", "bending"),
    [
        ({"steel": "case-hardened"}, 1500, 425),
        ({"steel": "carburized", "steel_quality": "ME"}, 1650, 525),
        ({"steel": "flame hardened", "hardness": 550, "steel_quality": "ML"}, 1009, 243.75),
        ({"steel": "through-hardened carbon", "hardness": 200}, 545, 211),
        ({"steel": "through hardened alloy", "hardness": 300, "iso_bending_limit": 333}, 766.9, 333),
        ({"steel": "nitriding steel, nitrided"}, 1250, 420),
        ({"steel": "through-hardening steel, nitrided"}, 998, 363),
    ],
)
def test_a_steel_gives_the_limits_that_are_blank(steel, contact, bending):
    found = table(**STEEL | steel)
    assert (found["gear contact limit"], found["pinion bending limit"]) == pytest.approx((contact, bending))
    assert found["default iso contact limit"] == pytest.approx(contact)


def test_softer_steels_take_their_own_factors():
    found = table(**STEEL, steel="through hardened alloy", hardness=340, gear_hardness=250, yield_strength=700)
    assert found["running-in allowance"] == pytest.approx(80 * 14 * (1 / 819.42 + 1 / 701.25))
    assert found["lubricant factor"] == pytest.approx(0.83 + 0.68 / (1.2 + 134 / 220) ** 2)
    assert found["pinion hardness ratio factor"] == 1
    assert found["gear hardness ratio factor"] == pytest.approx(1 + (0.00898 * 1.36 - 0.00829) * 29 / 14)
    notch = (1 + math.sqrt(0.0129 * (1 + 2 * found["gear notch parameter"]) / 5)) / (1 + math.sqrt(1.2 * 0.0129))
    assert found["gear notch sensitivity factor"] == pytest.approx(notch)
    assert summary("YδrelT2", **STEEL, steel="through hardened alloy", hardness=250) < notch
    assert summary("YRrelT1", steel="nitrided") == pytest.approx(4.299 - 3.259 * 13**0.0058)


def test_a_gear_of_another_steel_does_not_take_the_pinions_limits():
    found = table(gear_steel="through hardened alloy", gear_hardness=300, flank_rz=2)
    assert (found["pinion contact limit"], found["gear contact limit"]) == pytest.approx((1500, 766.9))
    assert found["gear hardness ratio factor"] == pytest.approx(1.2 - (285 - 130) / 1700)


def test_an_accuracy_grade_gives_the_pitch_deviation():
    sample = {"gear_teeth": 39, "outer_module": 176.893 / 39, "face_width": 25.4}
    assert summary("fpt", **sample, pitch_deviation=None, accuracy_grade=8) == pytest.approx(25.7, abs=0.05)


def test_typed_load_factors_replace_the_methods_and_need_none_of_their_inputs():
    typed = {"dynamic_factor": 1.2, "face_load_factor": 1.4, "transverse_load_factor": 1.1}
    found = table(**typed, pitch_deviation=None, iso_mounting_factor=None)
    assert found["contact stress"] == pytest.approx(found["nominal contact stress"] * math.sqrt(1.25 * 1.2 * 1.4 * 1.1))
    assert not any(isinstance(value, CellError) for value in found.values())


def test_each_mode_demands_only_its_own_inputs():
    assert summary("SH", iso_bending_limit=None, root_rz=None, cutter_radius=None) == summary("SH")
    assert summary("SF", iso_contact_limit=None, flank_rz=None, viscosity_40=None) == summary("SF")
    assert summary("SH", viscosity_40=None, oil="ISO VG 220") == summary("SH")


def test_assumptions_are_listed():
    found = table(pinion_edge_radius=None, application_factor=None)
    assert found["default pinion edge radius"] == pytest.approx(0.2 * call("BEVEL_BLANK", blocks()[0], "mmn"))
    assert (found["default application factor"], found["default edition"]) == (1, 2023)
    assert "default gear edge radius" not in found


def test_two_pinions_share_the_load_and_the_gear_meets_both():
    two, one = table(100, pinion_count=2), table(100, power=11)
    assert two["pinion pitting safety"] == pytest.approx(one["pinion pitting safety"])
    assert two["gear bending safety"] == pytest.approx(summary("SF2", 200, power=11))
    assert summary("SH2", 100, pinion_count=2, pinion_1_share=0) == pytest.approx(summary("SH2", 100))


def test_a_sweep_equals_its_single_calls_and_a_bad_design_spoils_only_itself():
    rng = random.Random(2)
    picks = {
        "pinion_teeth": [14, 14, 17, 21, 9, 14.5],
        "spiral_angle": [0, 12, 35, 35, -1],
        "pressure_angle": [20, 20, 20, 24, 12],
        "power": [22, 5, 0, 300],
        "input_speed": [1750, 30_000],
        "pinion_count": [1, 2],
        "tooth_proportions": ["iso 23509", "gleason"],
        "taper": ["standard", "duplex"],
        "steel": ["case hardened", "nitrided"],
        "viscosity_40": [220, 32, 100, 0],
        "accuracy_grade": [5, 9],
    }
    rows = [[rng.choice(values) for values in picks.values()] for _ in range(120)]
    for item in ("pitting safety", "gear bending safety"):
        swept = call("ISO10300_SUMMARY", *blocks(), item, 500, [list(picks)], rows)
        singles = [summary(item, 500, pitch_deviation=None, **dict(zip(picks, row, strict=True))) for row in rows]
        assert [cell for (cell,) in swept] == [pytest.approx(s, rel=1e-9) if type(s) is float else s for s in singles]
        assert 20 < sum(type(single) is float for single in singles) < 100


@pytest.mark.parametrize(
    ("changes", "item", "code", "words"),
    [
        ({**STRAIGHT, "pinion_teeth": 10, "profile_shift": 0}, "SH", "#NUM!", "interfere at the pinion's root"),
        ({**STRAIGHT, "pinion_teeth": 70, "gear_teeth": 90, "pressure_angle": 14}, "SH", "#NUM!", "less than 2"),
        (
            {**STRAIGHT, "tooth_proportions": None, "pinion_addendum": 2.5, "gear_addendum": 2, "whole_depth": 6},
            *("SH", "#NUM!", "total contact ratio"),
        ),
        ({"shaft_angle": 130}, "SH", "#NUM!", "smaller shaft angle"),
        ({"hypoid_offset": 20}, "SH", "#NUM!", "hypoid"),
        ({"dynamic_factor": 0.8}, "SH", "#NUM!", "dynamic factor is 0.8"),
        ({"accuracy_grade": 7}, "SH", "#VALUE!", 'both "pitch deviation" and "accuracy grade"'),
        ({"iso_bending_limit": None, "bending_limit": 240}, "SF", "#VALUE!", '"iso bending limit" or "steel"'),
        ({**STEEL, "steel": "induction hardened"}, "SH", "#VALUE!", '"hardness"'),
        ({**STEEL, "steel": "nitrocarburised"}, "SH", "#VALUE!", '"iso contact limit"'),
        ({"cutter_radius": None, "backlash": None}, "SF", "#VALUE!", '"cutter radius"'),
        ({"iso_mounting_factor": None}, "SH", "#VALUE!", '"iso mounting factor"'),
        ({"pitch_deviation": None}, "SH", "#VALUE!", '"pitch deviation" or "accuracy grade"'),
        ({"viscosity_40": None}, "SH", "#VALUE!", '"viscosity 40" or "oil"'),
    ],
)
def test_refusals_name_the_input(changes, item, code, words):
    assert_refused(code, words, "ISO10300_SUMMARY", *blocks(**changes), item)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"input_torque": 120, "input_speed": 30_000}, "resonance"),
        ({"input_torque": 120, "input_speed": 30_000, "dynamic_factor": 1.1}, "resonance"),
        ({"flank_rz": 0.4}, "Rz, and not Ra"),
        ({"face_width": 35, "spiral_angle": 57}, "fit of YBS"),
        ({"gear_edge_radius": 1.8}, "does not fit on the tip of the tool"),
        ({"pinion_edge_radius": 0, "profile_shift": 0.85}, "fit of YSa"),
        ({"profile_shift": 0.9, "thickness_modification": -0.15}, "come to a point"),
        ({"root_rz": 60}, "fit of YRrelT"),
        ({**STEEL, "steel": "induction hardened", "hardness": 650}, "500 to 570"),
        ({"power": 220}, "static overload"),
        ({"application_factor": None, "overload": 1.25}, "application factor"),
    ],
)
def test_warnings(changes, words):
    result = outcome("ISO10300_SUMMARY", *blocks(**changes), None, 20_000)
    assert isinstance(result.value[1][1], float)
    assert any(words in warning for warning in result.warnings), result.warnings
