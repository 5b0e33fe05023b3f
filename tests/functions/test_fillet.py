"""Section 5 of NASA/CR-2016-219112, with the strengths of its Table 7."""

from importlib.resources import files

import numpy as np
import pytest

from gearxl._cells.values import CellError
from gearxl.core import fillet
from gearxl.core.errors import ValidityWarning
from tests.support import assert_refused, calculate, call

STEEL = [["ultimate strength", 1585], ["yield strength", 1515], ["endurance limit", 700]]
LINES = files("gearxl._templates.samples").joinpath("fatigue.txt").read_text().splitlines()[1:]
SAMPLE = [LINES[0].split("\t"), *([float(cell) for cell in line.split("\t")] for line in LINES[1:])]
LIFE_A, LIFE_B = 15996.7, 151988
CASES = [
    ["load case", "face position", "profile position", "max s1", "min s3"],
    ["drive", 0, 0, 1250, -150],
    ["drive", 1, 0, 900, -100],
    ["coast", 1, 0, 200, -1500],
    ["coast", 0, 0, 900, -100],
]
SPECTRUM = [["load case", "cycles"], ["Drive", 2000], ["coast", 50000]]


def worked(value):
    return pytest.approx(value, rel=1e-4)


def peaks(*rows):
    return [["max s1", "min s3"], *map(list, rows)]


def test_worked_values_through_recalculation():
    expected = {
        "=GOODMAN_STRESS((1250-150)/2,(1250+150)/2,1585)": 1071.98,
        "=SN_LIFE(GOODMAN_STRESS(550,700,1585),1585,700)": LIFE_A,
        "=GOODMAN_STRESS(-650,850,1585)": 850,
        "=SN_LIFE(850,1585,700)": LIFE_B,
        "=GOODMAN_STRESS(400,500,1585)": 668.776,
        "=SN_LIFE(668.776,1585,700)": 1e99,
        "=SN_STRESS(222016,1585,700)": 817.445,
        "=SN_STRESS(1190,1585,700)": 1401.15,
        "=FILLET_LIFE(Sample,Steel)": 33390.6,
        '=FILLET_SUMMARY(Sample,Steel,"equivalent stress")': 993.688,
        '=FILLET_SUMMARY(Sample,Steel,"points")': 300,
        '=FILLET_SUMMARY(Sample,Steel,"points kept")': 275,
        '=FILLET_SUMMARY(Sample,Steel,"finite life points")': 30,
        '=FILLET_SUMMARY(Sample,Steel,"face position")': 13,
        '=FILLET_SUMMARY(Sample,Steel,"profile position")': 1,
        "=SN_LIFE(GOODMAN_STRESS(1600,10,1585),1585,700)": 0,
        "=FILLET_DAMAGE(Cases,Steel,Spectrum)": 50000 / LIFE_B,
    }
    results = calculate(list(expected), Sample=SAMPLE, Steel=STEEL, Cases=CASES, Spectrum=SPECTRUM)
    assert results == worked(list(expected.values()))


@pytest.mark.parametrize(("mean", "alternating"), [(1585, 0), (1585, 10), (1600, 1), (5000, 300), (1500, 200)])
def test_a_stress_past_the_ultimate_strength_is_life_0(mean, alternating):
    assert call("SN_LIFE", call("GOODMAN_STRESS", mean, alternating, 1585), 1585, 700) == 0
    assert call("FILLET_LIFE", [["mean stress", "alternating stress"], [mean, alternating], [0, 10]], STEEL) == 0


def test_the_ends_of_the_curve():
    lives = call("SN_LIFE", [0, 699.999, 700, 0.9 * 1585, 1585], 1585, 700)
    assert [life for (life,) in lives] == pytest.approx([1e99, 1e99, 1e6, 1e3, 0])
    assert call("SN_STRESS", [[0, 1e6, 1e9, 1e99]], 1585, 700) == [[1585, 700, 700, 700]]
    assert call("FILLET_LIFE", [["mean stress", "alternating stress"], [-324.4, 700]], STEEL) == pytest.approx(1e6)


def test_the_line_is_extended_with_a_warning():
    exponent = -np.log10(0.9 * 1585 / 700) / 3
    intercept = np.log10((0.9 * 1585) ** 2 / 700)
    with pytest.warns(ValidityWarning, match="below 1000 cycles"):
        assert fillet.sn_life(1500, 1585, 700) == pytest.approx(10 ** (-intercept / exponent) * 1500 ** (1 / exponent))


@pytest.mark.parametrize(
    ("code", "words", "arguments"),
    [
        ("#NUM!", "alternating stress is -1", ("GOODMAN_STRESS", 0, -1, 1585)),
        ("#NUM!", "stress is -5", ("SN_LIFE", -5, 1585, 700)),
        ("#NUM!", "below 0.9 of the ultimate", ("SN_LIFE", 800, 700, 1585)),
        ("#NUM!", "cycles is -1", ("MINER_DAMAGE", [-1, 2], [10, 10])),
        ("#VALUE!", "as many", ("MINER_DAMAGE", [1, 2, 3], [10, 10])),
        ("#NUM!", "max s1 in row 3 of fatigue is -5", ("FILLET_LIFE", peaks((9, 1), (-5, 3)), STEEL)),
        ("#VALUE!", "min s3 in row 2 of fatigue is empty", ("FILLET_LIFE", peaks((9, None), (9, 1)), STEEL)),
        ("#VALUE!", 'no column "min s3"', ("FILLET_LIFE", [["max s1", "face position"], [1, 2]], STEEL)),
        ("#VALUE!", "times or points", ("FILLET_LIFE", [["s1", "s3"], [900, 0], [0, -900]], STEEL)),
        ("#NUM!", "yield strength is 1600", ("FILLET_LIFE", SAMPLE, [STEEL[0], ["yield strength", 1600], STEEL[2]])),
        ("#NUM!", "every row", ("FILLET_LIFE", SAMPLE, [*STEEL, ["min contact distance", 9]])),
        ("#VALUE!", 'in "drive" but not in "coast"', ("FILLET_DAMAGE", CASES[:-1], STEEL, SPECTRUM)),
        ("#VALUE!", "do not match", ("FILLET_DAMAGE", [*CASES[:-1], ["coast", 0, 0.5, 9, 0]], STEEL, SPECTRUM)),
        ("#VALUE!", "stands twice", ("FILLET_DAMAGE", [*CASES, CASES[1]], STEEL, SPECTRUM)),
        ("#VALUE!", '"coast" of fatigue is not in spectrum', ("FILLET_DAMAGE", CASES, STEEL, SPECTRUM[:2])),
        ("#VALUE!", 'Did you mean "coast"', ("FILLET_DAMAGE", CASES, STEEL, [*SPECTRUM, ["cost", 1]])),
        ("#VALUE!", 'no column "load case"', ("FILLET_DAMAGE", SAMPLE, STEEL, SPECTRUM)),
    ],
)
def test_refusals(code, words, arguments):
    assert_refused(code, words, *arguments)


def test_miners_sum():
    assert call("MINER_DAMAGE", [100, 200, 1e12, 0], [1000, 4000, 1e99, 0]) == pytest.approx(0.15)
    assert call("MINER_DAMAGE", [1, 1], [0, 10]) == 1e99


def test_damage_is_summed_before_the_worst_point_is_taken():
    # Adding each case's own worst point would give 0.125 + 0.329.
    assert call("FILLET_DAMAGE", CASES, STEEL, SPECTRUM) == worked(50000 / LIFE_B)
    assert call("FILLET_DAMAGE_MAP", CASES, STEEL, SPECTRUM, "damage") == [[worked(2000 / LIFE_A)], [worked(0.328973)]]
    assert call("FILLET_CASES", CASES, STEEL, SPECTRUM, "damage") == [[0], [worked(0.328973)]]
    assert call("FILLET_CASES", CASES, STEEL, SPECTRUM, "face position", "coast") == 1


def test_a_stress_factor_makes_load_cases_from_one():
    spectrum = [["load case", "cycles", "stress factor"], ["full", 1000, 2], ["again", 500, 2], ["half", 1e9, None]]
    assert call("FILLET_DAMAGE", peaks((625, -75)), STEEL, spectrum) == worked(1500 / LIFE_A)


def test_a_point_is_left_out_only_of_the_case_in_which_it_is_near_the_contact():
    near = [[*row, distance] for row, distance in zip(CASES, ["contact distance", 3, 3, 1, 3], strict=True)]
    assert call("FILLET_DAMAGE", near, STEEL, SPECTRUM) == worked(2000 / LIFE_A)


def test_a_time_history_gives_its_peaks_less_the_samples_near_the_contact():
    history = [
        ["time [s]", "face position", "s1", "s3", "contact distance"],
        [0, 0, 1250, 0, 3],
        [0, 1, 900, -100, 3],
        [1, 0, 0, -150, 2],
        [1, 1, 0, 0, 3],
        [2, 0, 10, -3000, 1.9],
    ]
    assert call("FILLET_LIFE", history, STEEL) == worked(LIFE_A)
    assert call("FILLET_SUMMARY", history, STEEL, "points") == 2
    assert call("FILLET_MAP", history, STEEL, "mean stress") == [[550], [400], [550], [400], [550]]
    assert call("FILLET_LIFE", [["time", "s1", "s3"], [0, 1250, 0], [1, 0, -150]], STEEL) == worked(LIFE_A)


def test_rows_that_may_be_two_points_are_not_joined_in_silence():
    rows = [[0, 1250, -150], [0, 200, -1500]]
    assert call("FILLET_LIFE", [["time", "max s1", "min s3"], *rows], STEEL) == worked(LIFE_A)
    assert "row 3" in call("GEARXL_CHECK", "FILLET_LIFE", [["face position", "s1", "s3"], *rows], STEEL)


def test_the_map_has_a_row_for_each_row_of_data():
    header, *rows = call("FILLET_MAP", SAMPLE, STEEL)
    columns = dict(zip(header, zip(*rows, strict=True), strict=True))
    assert list(columns["kept"]) == [row[4] >= 2 for row in SAMPLE[1:]]
    assert columns["life"].count("") == 25
    assert call("FILLET_MAP", peaks((1250, -150)), STEEL, "damage", 1, 500) == worked(500 / LIFE_A)


def test_ranked_points_and_the_haigh_cloud():
    assert call("FILLET_POINTS", CASES, STEEL, "life", 3) == [[worked(LIFE_A)], [worked(LIFE_B)], [""]]
    assert call("FILLET_HAIGH", CASES, STEEL)[:2] == [[550, 700], [-650, 850]]
    assert len({tuple(point) for point in call("FILLET_HAIGH", peaks((9, 0), (5, 0), (7, 0)), STEEL, 10)}) == 3


def test_first_cycle_yield():
    assert call("FILLET_MAP", peaks((1515, 1000), (1516, 1000)), STEEL, "yields") == [[False], [True]]
    assert "yield in the first cycle" in call("GEARXL_CHECK", "FILLET_LIFE", peaks((1516, 1000)), STEEL)


def test_stresses_in_another_unit_give_a_warning():
    assert "check the units" in call("GEARXL_CHECK", "FILLET_LIFE", peaks((181000, -21000)), STEEL)
    assert call("GEARXL_CHECK", "FILLET_LIFE", SAMPLE, STEEL) == "OK"


def test_units_leave_the_life_alone():
    ksi = 6.894757293168361
    header = ["face position [in]", "profile position [in]", "max s1 [ksi]", "min s3 [psi]", "contact distance [in]"]
    rows = [[a / 25.4, b / 25.4, c / ksi, 1000 * d / ksi, e / 25.4] for a, b, c, d, e in SAMPLE[1:]]
    assert call("FILLET_LIFE", [header, *rows], STEEL) == worked(33390.6)
    assert call("FILLET_SUMMARY", [header, *rows], STEEL, "points kept") == 275


def test_life_falls_as_stress_rises_and_the_curve_inverts():
    random = np.random.default_rng(1)
    ultimate = random.uniform(600, 2500, 50)
    endurance = ultimate * random.uniform(0.2, 0.6, 50)
    stress = endurance + np.sort(random.uniform(0, 1, (40, 1)), axis=0) * (0.9 * ultimate - endurance)
    life = fillet.sn_life(stress, ultimate, endurance)
    assert (np.diff(life, axis=0) < 0).all()
    assert fillet.sn_stress(life, ultimate, endurance) == pytest.approx(stress)


def test_a_sweep_equals_its_single_calls():
    stresses, ultimates = [100, 800, -1, 1500, 1600], [1585, 1200]
    grid = call("SN_LIFE", stresses, [ultimates], 700)
    assert grid == [[call("SN_LIFE", stress, ultimate, 700) for ultimate in ultimates] for stress in stresses]
    assert grid[2] == [CellError("#NUM!")] * 2
