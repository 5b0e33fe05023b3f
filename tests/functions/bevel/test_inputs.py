"""A design and a duty cycle give one life, however they are typed."""

import numpy as np
import pytest

from gearxl._cells.values import CellError
from gearxl._functions.bevel.spectrum import read_spectrum
from tests.functions.bevel.designs import L10, bearings, design, duty
from tests.support import assert_refused, call

RATIO = 81 / 17
GEAR_SINE = np.sin(np.arctan2(np.sin(np.radians(81.8)), 1 / RATIO + np.cos(np.radians(81.8))))
DIAMETER = 2 * 260 * GEAR_SINE
MEAN_NORMAL_MODULE = 2 * (260 - 65 / 2) * GEAR_SINE / 81 * np.cos(np.radians(25))


@pytest.mark.parametrize(
    "changes",
    [
        {"cone_distance": None, "diametral_pitch": 81 / (DIAMETER / 25.4)},
        {"cone_distance": None, "diametral_pitch": f"{81 / DIAMETER} 1/mm"},
        {"cone_distance": None, "gear_pitch_diameter": f"{DIAMETER / 25.4} in"},
        {"cone_distance": None, "mean_normal_module": MEAN_NORMAL_MODULE},
        {"output_torque": None, "input_torque": 5384 / RATIO},
        {"output_torque": None, "output_speed": None, "pinion_torque": 5384 / RATIO, "pinion_speed": 258 * RATIO},
        {"output_torque": None, "output_speed": None, "power": 5384 * 258 * np.pi / 30e3, "input_speed": 258 * RATIO},
    ],
)
def test_each_way_to_give_size_and_load_gives_the_papers_life(changes):
    hours = call("BEVEL_SUMMARY", design(**changes), bearings(), "l10 hours")
    assert hours == pytest.approx(L10 * 1e6 / (60 * 258), rel=1e-5)


def test_a_swept_label_replaces_its_whole_group():
    block = design(cone_distance=None, diametral_pitch=1, output_torque=None, power=1)
    swept = call("BEVEL_L10", block, bearings(), [["gear pitch diameter", "input torque"]], [[DIAMETER, 5384 / RATIO]])
    assert swept == [[pytest.approx(L10, rel=1e-5)]]


@pytest.mark.parametrize(
    ("code", "words", "changes"),
    [
        ("#VALUE!", 'both "cone distance" and "diametral pitch"', {"diametral_pitch": 4}),
        ("#VALUE!", 'both "output speed" and "input speed"', {"input_speed": 1000}),
        ("#VALUE!", 'or "mean normal module"', {"cone_distance": None}),
        ("#NUM!", "diametral pitch is 0", {"cone_distance": None, "diametral_pitch": 0}),
        ("#NUM!", "input speed is -1", {"output_speed": None, "input_speed": -1}),
        ("#NUM!", "input torque is -1", {"output_torque": None, "input_torque": -1}),
    ],
)
def test_refusals_name_the_label_that_was_typed(code, words, changes):
    assert_refused(code, words, "BEVEL_L10", design(**changes), bearings())


def test_one_pinions_torque_is_not_taken_for_both_in_silence():
    twin = {"output_torque": None, "pinion_count": 2, "pinion_separation": 120}
    assert "both pinions together" in call("GEARXL_CHECK", "BEVEL_L10", design(**twin, pinion_torque=900), bearings())
    assert call("GEARXL_CHECK", "BEVEL_L10", design(**twin, input_torque=900), bearings()) == "OK"


def test_straight_teeth_need_no_hand_or_rotation():
    bare, full = design(spiral_angle=0, pinion_hand=None, pinion_rotation=None), design(spiral_angle=0)
    assert call("BEVEL_L10", bare, bearings()) == call("BEVEL_L10", full, bearings())
    assert call("BEVEL_FORCES", bare) == call("BEVEL_FORCES", full)
    swept = call("BEVEL_L10", bare, bearings(), "spiral angle", [0, 25])
    assert swept == [[pytest.approx(call("BEVEL_L10", full, bearings()))], [CellError("#NUM!")]]


CASES = np.array([[1, 7000, 240], [6, 5384, 258], [3, -3000, 300]], dtype=float)
TIMES, TORQUES, SPEEDS = CASES.T
COLUMNS = {
    "time": TIMES,
    "revolutions": 60 * TIMES * SPEEDS,
    "output torque": TORQUES,
    "input torque": TORQUES / RATIO,
    "power": TORQUES * SPEEDS * np.pi / 30e3,
    "output speed": SPEEDS,
    "input speed": SPEEDS * RATIO,
}


def spectrum(*labels):
    return [list(labels), *np.transpose([COLUMNS[label] for label in labels]).tolist()]


@pytest.mark.parametrize("time", ["time", "revolutions"])
@pytest.mark.parametrize("torque", ["output torque", "input torque", "power"])
@pytest.mark.parametrize("speed", ["output speed", "input speed"])
def test_each_form_of_a_spectrum_gives_the_same_hours(time, torque, speed):
    expected = call("BEVEL_DUTY_HOURS", design(), bearings(), duty(*CASES.tolist()))
    assert call("BEVEL_DUTY_HOURS", design(), bearings(), spectrum(time, torque, speed)) == pytest.approx(expected)


def test_columns_that_agree_may_stand_together():
    np.testing.assert_allclose(read_spectrum(spectrum(*COLUMNS), RATIO).torques, TORQUES)


def test_a_spectrum_at_the_input_follows_each_designs_ratio():
    cycle = read_spectrum(spectrum("revolutions", "input torque", "input speed"), [RATIO, 2 * RATIO])
    np.testing.assert_allclose(cycle.torques, np.outer(TORQUES, [1, 2]))
    np.testing.assert_allclose(cycle.revolutions, np.outer(TIMES / 10 * SPEEDS * 60e-6, [1, 0.5]))


@pytest.mark.parametrize(
    ("code", "words", "table"),
    [
        ("#VALUE!", 'no column "time" or "revolutions"', [["torque", "speed"], [1, 1]]),
        ("#VALUE!", "power in row 3 of spectrum is empty", [["time", "power", "speed"], [1, 1, 1], [1, None, 1]]),
        ("#VALUE!", 'name it "input torque" or', [["time", "torque", "input speed"], [1, 1, 1]]),
        ("#NUM!", "the speed there is 0", [["time", "power", "speed"], [1, 5, 0]]),
        ("#NUM!", "the speed there is 0", [["revolutions", "torque", "speed"], [1, 5, 0]]),
        ("#NUM!", "make the torque negative", [["time", "torque", "speed"], [1, 5, -1]]),
        ("#NUM!", "revolutions is -1", [["revolutions", "torque", "speed"], [-1, 5, 1]]),
        ("#NUM!", "contradict each other in row 2", [["time", "power", "input torque", "input speed"], [1, 5, 5, 1]]),
    ],
)
def test_a_spectrums_refusals(code, words, table):
    assert_refused(code, words, "BEVEL_DUTY_HOURS", design(), bearings(), table)
