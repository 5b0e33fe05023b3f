"""The bevel functions' handling of sweeps, alternatives and bad input."""

import numpy as np
import pytest

from gearxl._cells.values import CellError
from gearxl._hosts.headless import recalculate
from gearxl._templates import build
from tests.functions.bevel.designs import L10, bearings, design, duty
from tests.support import assert_refused, call


def test_a_sweep_equals_its_single_calls():
    rng = np.random.default_rng(2)
    cases = [
        [rng.uniform(30, 80), rng.uniform(5e4, 1e5), str(rng.choice(["left", "right"])), int(rng.integers(1, 3))]
        for _ in range(25)
    ]
    labels = [["face width", "Pinion bearing A capacity", "pinion hand", "pinion count"]]
    swept = call("BEVEL_L10", design(pinion_separation=100), bearings(), labels, cases)
    for (life,), (face, capacity, hand, count) in zip(swept, cases, strict=True):
        block = design(face_width=face, pinion_hand=hand, pinion_count=count, pinion_separation=100)
        assert life == pytest.approx(call("BEVEL_L10", block, bearings(pinion_a={"capacity": capacity})), rel=1e-12)


def test_a_bad_case_spoils_only_its_own_life_and_blanks_at_the_end_are_ignored():
    lives = call("BEVEL_L10", design(), bearings(), "face width", [65, 300, None, "#N/A", "6.5 cm", -1, None, None])
    good, errors = pytest.approx(L10, rel=1e-4), [CellError(code) for code in ("#NUM!", "#VALUE!", "#N/A")]
    assert [life for (life,) in lives] == [good, *errors, good, CellError("#NUM!")]


def test_a_swept_label_may_carry_a_unit_and_replaces_its_alternative():
    horsepower = 5384 * 258 * np.pi / 30 / 745.69987158227
    assert call("BEVEL_L10", design(), bearings(), "power [hp]", horsepower) == [[pytest.approx(L10, rel=1e-4)]]


def test_an_outer_module_stands_for_the_cone_distance():
    block = design(cone_distance=None, outer_module=4, shaft_angle=None)
    assert call("BEVEL_GEOMETRY", block, "cone distance") == pytest.approx(2 * np.hypot(17, 81))


def test_a_type_stands_for_the_exponent():
    by_type = [[*row[:5], "type" if row[0] == "shaft" else "ball", *row[6:]] for row in bearings()]
    life = call("BEVEL_COMPONENTS", design(), by_type, "l10", "gear bearing B")
    assert life == pytest.approx((121_400 / 13_386.4) ** 3, rel=1e-4)


def test_two_pinions_may_have_bearings_of_their_own():
    table = bearings(pinion_a={"shaft": "pinion 1"}, pinion_b={"shaft": "pinion 1"})
    table += [["pinion 2", *row[1:3], 2 * row[3], *row[4:]] for row in table[3:]]
    block = design(pinion_count=2, pinion_separation=120)
    first, second = (call("BEVEL_COMPONENTS", block, table, "l10", f"pinion {n} bearing B") for n in (1, 2))
    assert second / first == pytest.approx(2**3.3)
    assert_refused("#VALUE!", 'no "pinion count"', "BEVEL_L10", design(), table)


def test_the_summary_lists_the_defaults_that_it_used():
    lines = {label: value for label, value, _ in call("BEVEL_SUMMARY", design(pressure_angle=None), bearings())}
    assert lines["default pressure angle"] == 20
    assert "default shaft angle" not in lines
    assert lines["weakest component"] == "pinion"


def test_no_torque_is_infinite_life():
    assert call("BEVEL_L10", design(output_torque=0), bearings()) == 1e99
    assert call("BEVEL_DUTY_HOURS", design(), bearings(), duty((1, 0, 100))) == 1e99


@pytest.mark.parametrize(
    ("vary", "low", "high", "expected"),
    [("face width [in]", 0, 5, 65 / 25.4), ("pinion bearing A capacity", 1, 1e9, 78_730), ("power", 0, 1e3, 145.463)],
)
def test_solving_inverts_the_life(vary, low, high, expected):
    life = call("BEVEL_L10", design(), bearings())
    assert call("BEVEL_SOLVE", design(), bearings(), vary, life, low, high) == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize(
    ("code", "words", "arguments"),
    [
        ("#NUM!", "no output torque from 100 to 200", ("output torque", L10, 100, 200)),
        ("#NUM!", "must be below high", ("output torque", L10, 200, 100)),
        ("#NUM!", "face width is 300", ("face width", L10, 300, 400)),
        ("#VALUE!", "changes in steps", ("gear teeth", L10, 50, 100)),
        ("#VALUE!", 'Did you mean "output torque"', ("outptu torque", L10, 1, 2)),
    ],
)
def test_solving_refuses(code, words, arguments):
    assert_refused(code, words, "BEVEL_SOLVE", design(), bearings(), *arguments)


@pytest.mark.parametrize(
    ("code", "words", "block", "table"),
    [
        ("#VALUE!", 'both "output torque" and "power"', design(power=146), bearings()),
        ("#VALUE!", 'no value for "pinion hand"', design(pinion_hand=None), bearings()),
        ("#VALUE!", 'no "pinion count"', design(pinion_separation=120), bearings()),
        ("#VALUE!", '"pinion separation"', design(pinion_count=2), bearings()),
        ("#NUM!", "type 60%", design(pinion_count=2, pinion_separation=90, pinion_1_share=60), bearings()),
        ("#NUM!", "pinion teeth is 17.5", design(pinion_teeth=17.5), bearings()),
        ("#NUM!", "output torque is -1", design(output_torque=-1), bearings()),
        ("#VALUE!", "no thrust bearing", design(), bearings(gear_a={"thrust": "no"})),
        ("#VALUE!", "needs the factors X and Y", design(), bearings(gear_a={"Y": None})),
        ("#VALUE!", "gear bearing A stands twice", design(), bearings(gear_b={"position": "A"})),
        ("#VALUE!", "no row for pinion bearing B", design(), bearings()[:-1]),
        ("#NUM!", "nearer than bearing B", design(), bearings(pinion_a={"distance": -80})),
    ],
)
def test_refusals_name_their_cause(code, words, block, table):
    assert_refused(code, words, "BEVEL_L10", block, table)


def test_radians_typed_as_degrees_get_a_warning():
    assert "if radians were meant" in call("GEARXL_CHECK", "BEVEL_L10", design(spiral_angle=0.436), bearings())


@pytest.mark.parametrize(
    ("words", "block", "table"),
    [
        ("gear bearing A carries", design(), bearings(gear_a={"capacity": 202.4})),
        ("the gear carries", design(face_width=2.559), bearings()),
        (
            "empty for another, which takes 1.5",
            design(),
            bearings(gear_a={"weibull slope": 1.1}, gear_b={"weibull slope": None}),
        ),
    ],
    ids=["kN without unit", "inches without unit", "merged slope"],
)
def test_likely_slips_get_a_warning(words, block, table):
    assert words in call("GEARXL_CHECK", "BEVEL_L10", block, table)
    assert words in call("GEARXL_CHECK", "BEVEL_DUTY_HOURS", block, table, duty((1, 5384, 258)))


@pytest.mark.parametrize("header", ["Weibull exponent", "Weibull shape", "Weibull"])
def test_a_catalogues_words_are_read_and_no_slope_is_dropped(header):
    rows = [[*row[:4], 1.1, "Tapered roller", *row[6:]] for row in bearings()[1:]]
    table = [["Shaft", "Position", "Distance", "C [N]", header, "Type", "Thrust?", "X factor", "Y factor"], *rows]
    block = design(pinion_hand="L", pinion_rotation="ACW")
    assert call("BEVEL_COMPONENTS", block, table, "weibull slope", "gear bearing B") == 1.1
    life = call("BEVEL_COMPONENTS", block, table, "l10", "gear bearing B")
    assert life == pytest.approx((121_400 / 13_386.4) ** (10 / 3), rel=1e-4)


def test_solving_for_an_input_without_effect_warns():
    life = call("BEVEL_L10", design(), bearings())
    assert "more than one" in call("GEARXL_CHECK", "BEVEL_SOLVE", design(), bearings(), "output speed", life, 1, 1000)


def test_the_templates_second_pinion_follows_a_changed_label():
    book = build("bevel-life")
    sheet = book.workbook["Design"]
    label = next(cell for cell in sheet["A"] if cell.value == "cone distance")
    label.value, label.offset(0, 1).value = "outer module", float(call("BEVEL_GEOMETRY", design(), "outer module"))
    assert recalculate(book.to_bytes()).value("Result_Twin_Life") == pytest.approx(15.4052, rel=1e-4)
