"""Made-up gearboxes whose figures pass only because a load or a load factor is taken too low."""

import pytest

from gearxl import Refusal, rate_train
from tests.functions.train.test_buildable import doubts
from tests.functions.train.test_shafts import checks, gearbox, summary
from tests.functions.train.trains import OIL, STEEL

SERVICE = {"input rotation": "cw", "application factor": 1.25, "required life": 5000, "required reliability": 0.9}
PAIR = {"kind": "spur", "pinion teeth": 21, "gear teeth": 67, "normal module": 3, "face width": 50} | STEEL


def spur_pair(stage=None, service=None, **tables):
    load = {"power": 20, "input speed": 1450, "minimum pitting safety": 1.1}
    return rate_train(SERVICE | load | (service or {}), [PAIR | (stage or {})], OIL, **tables)


def doubted(report):
    return set(report.checks.query("outcome == 'doubt'")["code"])


def mounted(pinion_location, stage=None, has_steps=False, stepped_shaft=1):
    """The bearings of each shaft stand at 20 and 140 mm."""
    bearing = {"type": "ball", "capacity": 200_000}
    bearings = [bearing | {"shaft": shaft, "location": at} for shaft in (1, 2) for at in (20, 140)]
    steps = [
        {"shaft": 1, "feature": "step", "location": 0, "diameter": 40, "steel": "42CrMo4"},
        {"shaft": 1, "feature": "end", "location": 230},
        {"shaft": 1, "feature": "input", "location": 0},
    ]
    if stepped_shaft == 2:
        steps = [row | {"shaft": 2, "feature": row["feature"].replace("input", "output")} for row in steps]
    places = {"pinion location": pinion_location, "gear location": 80}
    return spur_pair(places | (stage or {}), bearings=bearings, shafts=steps if has_steps else None)


def test_an_overhung_pinion_that_its_shaft_would_fail_is_in_doubt_without_the_shaft():
    assert mounted(200, has_steps=True).outcome == "NOT MET"
    assert doubted(mounted(200)) == {"shaft bending"}
    assert "shaft bending" in doubted(mounted(200, has_steps=True, stepped_shaft=2))
    span = {"bearing span": 120, "mid-span offset": 0, "pinion shaft diameter": 40}
    assert "shaft bending" in doubted(mounted(200, span))
    assert mounted(80).outcome == "MET"


@pytest.mark.parametrize("typed", [{"face load factor": 1.25}, {"contact pattern": "favourable"}, {"misalignment": 8}])
def test_a_typed_value_does_not_hide_what_the_shafts_would_give(typed):
    assert "load factor" in doubted(mounted(200, typed, has_steps=True))
    assert "load factor" not in doubted(mounted(80, typed, has_steps=True))


def test_the_note_on_a_typed_factor_gives_the_calculated_one():
    calculated = checks(gearbox(helical={"face load factor": None}), "load factor")[0]["text"]
    figure = calculated.partition("KHβ is ")[2].partition(",")[0]
    assert f"would calculate a KHβ of {figure}." in checks(gearbox(), "misalignment")[0]["text"]


@pytest.mark.parametrize(
    "stage",
    [
        {"kind": "helical", "helix angle": 15, "pinion hand": "left", "accuracy grade": 9},
        {"kind": "bevel", "normal module": None, "outer module": 4, "face width": 25, "spiral angle": 35}
        | {"cutter radius": 90, "accuracy grade": None, "pitch deviation": 30},
    ],
    ids=["helical", "bevel"],
)
def test_three_factors_of_1_are_a_doubt_where_they_save_a_pair(stage):
    ones = dict.fromkeys(("dynamic factor", "face load factor", "transverse load factor"), 1)
    calculated = spur_pair(stage).checks.query("code == 'pitting safety'")["value"].min()
    assert "load factor" in doubted(spur_pair(stage | ones, {"minimum pitting safety": 1.05 * calculated}))
    assert "load factor" not in doubted(spur_pair(stage | ones, {"minimum pitting safety": 0.95 * calculated}))


def test_typed_factors_need_no_accuracy():
    typed = dict.fromkeys(("dynamic factor", "face load factor", "transverse load factor"), 1.2)
    assert spur_pair(typed | {"accuracy grade": None}).outcome == "MET"


@pytest.mark.parametrize("dynamic_factor", [None, 1.1])
def test_resonance_is_a_doubt_whatever_kv_is_typed(dynamic_factor):
    stage = {"normal module": 1.5, "pinion teeth": 41, "gear teeth": 130, "dynamic factor": dynamic_factor}
    assert "resonance" in doubted(spur_pair(stage, {"power": 150, "input speed": 9700}))


def test_the_cap_on_kv_is_a_doubt_only_if_it_saves_a_safety():
    def cap(minimum):
        stage, fast = {"accuracy grade": 11, "normal module": 5}, {"power": 60, "input speed": 4400}
        found = spur_pair(stage, fast | {"minimum pitting safety": minimum}).checks
        return found["text"].str.contains("Kv is capped").any(), found.query("code == 'pitting safety'")["value"].min()

    is_doubted, safety = cap(0.5)
    assert not is_doubted
    assert cap(0.99 * safety)[0]


@pytest.mark.parametrize(("face", "is_doubted"), [(125, False), (127, True)])
def test_a_face_of_over_two_diameters_is_a_doubt(face, is_doubted):
    assert ("face width" in doubted(spur_pair({"face width": face}))) == is_doubted


def test_a_reversing_torque_needs_a_load_case_that_reverses():
    reversing = {"torque variation": "reversing"}
    assert summary(gearbox(service=reversing), "outcome") == "IN DOUBT"
    assert "one direction only" in doubts(gearbox(service=reversing), "reversal")[0]
    assert "reversal" in doubted(spur_pair(service=reversing))
    noise = [{"time": 1, "input torque": torque, "input speed": 1450} for torque in (100, -0.01)]
    assert "reversal" in doubted(spur_pair(service=reversing, spectrum=noise))
    duty = [{"time": 1, "input torque": torque, "input speed": 1450} for torque in (100, -100)]
    assert "reversal" not in doubted(spur_pair({"reversed bending factor": 0.7}, reversing, spectrum=duty))


def test_a_refusal_names_its_stage_once():
    with pytest.raises(Refusal, match=r'^stage 1 has no value for "gear hardness"'):
        spur_pair({"gear steel": "through hardened alloy"})
