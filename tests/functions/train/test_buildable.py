"""Gearboxes whose figures pass, but which could not be built as they are typed."""

import numpy as np
import pytest

from gearxl import Refusal, rate_train
from tests.functions.train.test_shafts import KEY, checks, gearbox, records, rows_of, shafts, summary
from tests.functions.train.test_train import drawn_the_other_way
from tests.functions.train.trains import OIL, STEEL, made_up
from tests.support import call


def doubts(ranges, code):
    return [row["text"] for row in checks(ranges, code) if row["outcome"] == "doubt"]


def collisions(train):
    found = rate_train(**train).checks.query("code == 'layout'")["text"]
    return {text.split(".")[0] for text in found if "mesh angles" in text}


def spur_train(second_gear, mesh_angle, bore):
    """20/80 and then 20/``second_gear`` teeth of module 2. The first gear has a tip radius of 82 mm."""
    pair = {"kind": "spur", "pinion teeth": 20, "normal module": 2, "face width": 20} | STEEL
    first = pair | {"gear teeth": 80, "pinion location": 50, "gear location": 50}
    second = pair | {"gear teeth": second_gear, "pinion location": 100, "gear location": 100, "mesh angle": mesh_angle}
    bearing = {"type": "ball", "capacity": 50_000, "bore": bore}
    return {
        "service": {"power": 0.3, "input speed": 1450, "input rotation": "cw", "required life": 1000},
        "stages": [first, second],
        "conditions": OIL,
        "bearings": [bearing | {"shaft": shaft, "location": at} for shaft in (1, 2, 3) for at in (0, 150)],
        "required_reliability": 0.9,
    }


def test_a_gear_that_reaches_the_next_shaft_is_a_doubt():
    """Shaft 3 has a radius of 10 mm, and stands 91 or 93 mm from shaft 2."""
    assert collisions(spur_train(71, 180, 20)) == {"The stage 1 gear runs into shaft 3"}
    assert not collisions(spur_train(73, 180, 20))


@pytest.mark.parametrize("side", [1, -1])
def test_a_folded_train_collides_at_the_angle_of_the_triangle(side):
    """Both centre distances are 100 mm. The last gear needs 82 + 10 mm to the axis of shaft 1."""
    limit = 2 * np.degrees(np.arcsin(92 / 200))
    assert collisions(spur_train(80, side * (limit - 0.1), 20)) == {"Shaft 1 runs into the stage 2 gear"}
    assert not collisions(spur_train(80, side * (limit + 0.1), 20))


def test_only_a_shaft_with_thrust_needs_a_thrust_bearing():
    train = spur_train(80, 180, 20)
    assert rate_train(**train).bearings["axial load"].tolist() == [0] * 6
    helical = {"kind": "helical", "helix angle": 10, "pinion hand": "left"}
    pushed = [{"shaft": 3, "feature": "output", "location": 200, "axial load": 100}]
    with pytest.raises(Refusal, match="shaft 3 has no thrust bearing"):
        rate_train(**train, shafts=pushed)
    with pytest.raises(Refusal, match="shaft 2 has no thrust bearing"):
        rate_train(**train | {"stages": [train["stages"][0], train["stages"][1] | helical]})


def test_a_shaft_that_crosses_the_bevel_pinions_shaft_is_a_doubt():
    assert "Shaft 1 runs into shaft 3" in doubts(gearbox(helical={"mesh angle": 0}), "layout")[0]
    swept = call("TRAIN_SWEEP", *gearbox(), "stage 2 mesh angle", [[0], [90], [180], [360]], "outcome")
    assert swept == [["IN DOUBT"], ["MET"], ["MET"], ["IN DOUBT"]]


@pytest.mark.slow
def test_collisions_do_not_depend_on_the_way_that_a_shaft_is_drawn():
    counts = []
    for seed in range(20):
        train = made_up(seed, ["cylindrical", "bevel", "cylindrical"])
        train["bearings"] = [row | {"bore": 50} for row in train["bearings"]]
        found = collisions(train)
        assert collisions(drawn_the_other_way(train, 1 + seed % 4)[0]) == found
        counts.append(len(found))
    assert min(counts) == 0 < max(counts)


def test_a_shaft_cannot_be_thicker_than_its_pinion():
    assert not doubts(gearbox(shafts({(2, "step", 90): {"diameter": 68}})), "layout")
    (text,) = doubts(gearbox(shafts({(2, "step", 90): {"diameter": 75}})), "layout")
    assert "75 mm thick under the stage 2 pinion" in text


def test_a_thin_rim_is_a_doubt_until_it_is_rated():
    """The pinion's root diameter is 61.34 mm."""
    rows = shafts({(2, "step", 90): {"diameter": 48}}, {"shaft": 2, "feature": "press fit", "location": 165})
    assert "only 6.67 mm of rim" in doubts(gearbox(rows), "rim")[0]
    assert not doubts(gearbox(rows, helical={"pinion rim thickness": 6.67}), "rim")
    hollow = shafts({(2, "step", 90): {"bore": 48}, (2, "step", 205): {"bore": 0}})
    assert "only 6.67 mm of rim" in doubts(gearbox(hollow), "rim")[0]


def test_a_hub_without_a_joint_is_a_doubt_if_a_keyway_would_fail():
    keyed = gearbox(shafts({(2, "press fit", 60): {"feature": "keyway"}}))
    safety = call("TRAIN_SHAFTS", *keyed, "fatigue safety", "shaft 2 at 60")
    bare = [row for row in shafts() if row["feature"] != "press fit"]
    for minimum, outcome in ((0.99 * safety, "note"), (1.01 * safety, "doubt")):
        (row,) = checks(gearbox(bare, {"minimum shaft safety": minimum}), "notch")
        assert row["outcome"] == outcome
        assert "at the stage 1 gear" in row["text"]


def test_a_key_that_is_not_rated_is_a_doubt_if_no_key_could_hold():
    best = shafts({(3, "keyway", 325): {"key length": 100, "key strength": 2000}})
    limit = 1.25 * call("TRAIN_SHAFTS", *gearbox(best), "key safety", "shaft 3 at 325") / 1.2
    assert summary(gearbox(service={"peak factor": 0.99 * limit}), "outcome") == "MET"
    assert "at 325 mm of shaft 3" in doubts(gearbox(service={"peak factor": 1.01 * limit}), "key")[0]


def test_a_keyway_must_fit_its_shaft():
    hollow = shafts({(3, "step", 270): {"bore": 48}})
    assert "7 mm deep, but the wall of shaft 3 is only 6 mm" in doubts(gearbox(hollow), "layout")[0]
    assert not doubts(gearbox(shafts({(3, "keyway", 325): KEY | {"key length": 110}})), "layout")
    assert (
        "pass a shoulder or the end"
        in doubts(gearbox(shafts({(3, "keyway", 325): KEY | {"key length": 112}})), "layout")[0]
    )


def test_a_bore_that_is_typed_only_once_is_a_doubt():
    once = {(3, "step", 0): {"bore": 30}}
    assert "rated as solid" in doubts(gearbox(shafts(once)), "input")[0]
    assert summary(gearbox(shafts(once | {(3, "step", 40): {"bore": 0}})), "outcome") == "MET"


def test_the_notches_of_a_gearbox_without_torque():
    rows = rows_of("TRAIN_SHAFTS", gearbox(spectrum=[["time", "input torque", "input speed"], [1, 0, 1750]]))
    assert {row["fatigue safety"] for row in rows if row["shaft"] < 3} == {1e99}


def _headed(ranges, *header):
    return [list(header), *ranges[1][1:]]


@pytest.mark.parametrize(
    "retyped",
    [
        lambda ranges: _headed(ranges, None, "Stage 1", "Stage 2"),
        lambda ranges: _headed(ranges, "Parameter", "stage 1", "stage 2"),
        lambda ranges: _headed(ranges, "Stage no.", "1st", "2 (helical)"),
        lambda ranges: [[None, *row] for row in ranges[1]],
        lambda ranges: [["Gear type" if cell == "kind" else cell for cell in row] for row in ranges[1]],
        lambda ranges: [*ranges[1][:3], ["Geometry", "Stage 1", "Stage 2"], *ranges[1][3:]],
        lambda ranges: [[*row, {"stage": 3, "kind": "none"}.get(row[0])] for row in ranges[1]],
    ],
)
def test_the_stages_as_people_type_them(retyped):
    ranges = gearbox()
    assert call("TRAIN_CHECKS", ranges[0], retyped(ranges), *ranges[2:]) == call("TRAIN_CHECKS", *ranges)


def test_shafts_by_their_names_and_steels_as_on_drawings():
    def named(rows):
        return [{"shaft": "Shaft 1"}, *(row | {"shaft": f"shaft {row['shaft']}"} for row in rows), {"shaft": 4}]

    rows = named(shafts({(3, "step", 0): {"steel": "42CrMo4+QT"}}))
    typed = gearbox(rows, bearings=named(records("bearings")))
    assert call("TRAIN_CHECKS", *typed) == call("TRAIN_CHECKS", *gearbox())


@pytest.mark.parametrize(("diameter", "width", "flank"), [(14, 5, 2), (120, 32, 7)])
def test_the_keys_of_thin_and_thick_shafts(diameter, width, flank):
    section = {"notch": "keyway", "diameter": diameter, "steel": "C45", "torque": 10, "key strength": 300}
    pressure = call("SHAFT_SAFETY", section | {"key length": width + diameter}, "key pressure")
    assert pressure == pytest.approx(20_000 / (diameter**2 * flank))


def test_one_notch_warns_of_a_key_that_yields():
    section = {"notch": "keyway", "diameter": 40, "steel": "42CrMo4", "torque": 800, "key length": 50}
    assert "would yield" in call("GEARXL_CHECK", "SHAFT_SAFETY", section | {"key strength": 300}, "key safety")


def test_a_key_must_end_before_the_shoulders_of_its_seat():
    """The keyway at 165 lies 35 mm from the shoulder at 130."""
    fits, passes = (gearbox(shafts({(3, "keyway", 165): KEY | {"key length": length}})) for length in (70, 72))
    assert not doubts(fits, "layout")
    assert "pass a shoulder" in doubts(passes, "layout")[0]


def test_a_bevel_pinion_needs_a_rim_over_its_bore():
    """At the toe its roots lie at a radius of about 19 mm, and its teeth are 6 mm deep."""
    assert "stage 1 pinion has only" in doubts(gearbox(shafts({(1, "step", 110): {"bore": 44}})), "rim")[0]
    assert doubts(gearbox(shafts(None, {"shaft": 1, "feature": "press fit", "location": 200})), "rim")
    assert not doubts(gearbox(shafts({(1, "step", 110): {"bore": 20}})), "rim")


@pytest.mark.parametrize(("bore", "is_doubted"), [(60, False), (65, True)])
def test_a_bearing_may_sit_on_a_sleeve_but_not_on_a_far_thinner_shaft(bore, is_doubted):
    bearings = records("bearings")
    bearings[1] |= {"bore": bore}
    assert any("at most 50 mm thick" in text for text in doubts(gearbox(bearings=bearings), "layout")) == is_doubted


@pytest.mark.parametrize(("strength", "is_doubted"), [(1300, False), (1600, True)])
def test_a_named_shaft_steel_cannot_have_any_strength(strength, is_doubted):
    assert bool(doubts(gearbox(shafts({(3, "step", 0): {"tensile strength": strength}})), "steel")) == is_doubted


@pytest.mark.parametrize(("length", "is_doubted"), [(18, False), (30, True)])
def test_a_key_that_reaches_under_the_face_counts_for_the_rim(length, is_doubted):
    """The face begins at 185 mm."""
    key = {"shaft": 1, "feature": "keyway", "location": 175, "key length": length, "key strength": 500}
    assert bool(doubts(gearbox(shafts(None, key)), "rim")) == is_doubted
