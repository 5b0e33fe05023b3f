import numpy as np
import pytest

from gearxl.core.life_data import LifeFit
from tests.functions.life_data.test_published_cases import ALLOY_TABLE
from tests.support import assert_refused, call
from tools.examples import example_arguments

TIMES, MARKS = [217, 307, 370, 705, 1784, 2120, 5249, 6818], list("SSSFFFFF")
NASA = [["time", "failed"], *zip(TIMES, MARKS, strict=True)]
STEELS = [["group", "time"], *zip("AAAAABBBBB", [31, 47, 62, 80, 118, 95, 160, 204, 251, 330], strict=True)]
INSPECTED = ["time", "failed", "last good"]


def test_it_agrees_with_weibull_fit_on_every_item_that_both_have():
    ours, theirs = (
        {label: value for label, value, _ in block}
        for block in (call("LIFE_FIT", NASA, None, None, 0.8), call("WEIBULL_FIT", TIMES, MARKS, None, None, 0.8))
    )
    assert set(theirs) - set(ours) == {"r squared", "method"}
    assert all(ours[label] == pytest.approx(theirs[label], rel=1e-8) for label in set(ours) & set(theirs))
    lives = call("LIFE_FIT", NASA, "life lr lower", None, None, None, [0.99, 0.5])
    assert np.array(lives) == pytest.approx(np.array(call("WEIBULL_FIT_LIFE", [0.99, 0.5], TIMES, MARKS, "lr lower")))


def test_a_sudden_death_test_is_a_table_with_counts():
    firsts = [120, 260, 410, 550, 700, 980]
    rows = [[time, mark, count] for time in firsts for mark, count in (("F", 1), ("S", 3))]
    slope, scale = (call("LIFE_FIT", [["time", "failed", "count"], *rows], item) for item in ("slope", "scale"))
    assert (slope, scale) == pytest.approx((1.84230, 1203.92), rel=1e-5)
    assert scale == pytest.approx(LifeFit(firsts).scale * 4 ** (1 / slope))


@pytest.mark.parametrize("distribution", ["weibull", "weibull 3", "lognormal"])
def test_the_block_holds_each_item_and_no_error(distribution):
    for label, value, note in call("LIFE_FIT", ALLOY_TABLE, None, distribution):
        if value == "":
            assert_refused("#NUM!", note, "LIFE_FIT", ALLOY_TABLE, label, distribution)
        else:
            assert call("LIFE_FIT", ALLOY_TABLE, label, distribution) == value
    assert call("GEARXL_CHECK", "LIFE_FIT", ALLOY_TABLE, None, distribution) == "OK"


@pytest.mark.parametrize("distribution", ["weibull", "weibull 3"])
@pytest.mark.parametrize("kind", ["tooth flank", "other"])
def test_a_fit_enters_a_gearbox_as_it_is(distribution, kind):
    fitted = [call("LIFE_FIT", ALLOY_TABLE, item, distribution) for item in ("l10", "slope", "ftb")]
    components = [["name", "type", "method", "life", "weibull slope", "ftb"], ["tested", kind, "L10", *fitted]]
    for reliability in (0.999, 0.9, 0.2):
        expected = call("LIFE_FIT", ALLOY_TABLE, "life", distribution, None, None, reliability)
        assert call("GEARBOX_LIFE", reliability, components) == pytest.approx(expected)


def test_an_l10_with_a_slope_takes_no_preset_and_one_without_takes_its_types():
    header = ["name", "type", "life", "method", "weibull slope", "failure probability"]
    with_slope, without = ([header, ["pinion", "tooth flank", 5000, "L10", slope]] for slope in (2.5, None))
    assert call("GEARBOX_LIFE", 0.99, with_slope) == pytest.approx(call("WEIBULL_LIFE", 0.99, 5000, 2.5))
    assert call("GEARBOX_LIFE", 0.99, without) == pytest.approx(call("WEIBULL_LIFE", 0.99, 5000, 1.3, 0.6))
    at_odds = [header, ["pinion", "tooth flank", 5000, "L10", 2.5, 0.01]]
    assert_refused("#NUM!", "that of the method L10 is 10%", "GEARBOX_LIFE", 0.9, at_odds)


def test_groups_are_picked_by_name_and_pooled_with_a_warning():
    assert call("LIFE_FIT", STEELS, "l10", None, None, "b") == pytest.approx(LifeFit([95, 160, 204, 251, 330]).l10)
    assert "2 groups, which are fitted as one" in call("GEARXL_CHECK", "LIFE_FIT", STEELS, "l10")
    assert call("GEARXL_CHECK", "LIFE_FIT", STEELS, "l10", None, None, "all") == "OK"
    assert call("LIFE_FIT", STEELS, "failures", None, None, "all") == 10


def test_groups_that_differ_in_a_sign_or_a_hyphen_stay_apart():
    table = [STEELS[0], *([{"A": "-20 C", "B": "20 C"}[group], time] for group, time in STEELS[1:])]
    for name, group in (("-20 C", "A"), ("20 C", "B")):
        assert call("LIFE_FIT", table, "l10", None, None, name) == call("LIFE_FIT", STEELS, "l10", None, None, group)


def test_a_comparison_says_which_group_is_over_which():
    block = {label: (value, note) for label, value, note in call("LIFE_COMPARE", STEELS)}
    assert block["life ratio"][1] == "B over A"
    assert 1 < block["life ratio lower"][0] < block["life ratio"][0] < block["life ratio upper"][0]
    assert block["significant"][0] is True


def test_a_group_of_run_outs_has_a_p_value_and_one_bound():
    table = [["group", "time", "failed"], *([*row, "F"] for row in STEELS[1:6]), *[["B", 200, "S"]] * 5]
    assert call("LIFE_COMPARE", table, "p value") < 0.01
    assert call("LIFE_COMPARE", table, "life ratio lower") > 1
    assert call("LIFE_COMPARE", table, "life ratio upper") == 1e99
    assert_refused("#NUM!", "no item of B failed", "LIFE_COMPARE", table, "life ratio")


def test_a_last_good_time_beside_a_suspension_warns():
    table = [INSPECTED, [50, "F", 0], [90, "F", None], [200, "F", 150], [300, "S", 250]]
    assert "last good in row 5 of data is not used" in call("GEARXL_CHECK", "LIFE_FIT", table)


@pytest.mark.parametrize(
    ("code", "words", "arguments"),
    [
        ("#NUM!", "no three-parameter estimate", ([["time"], *zip(TIMES[3:])], "l10", "weibull 3")),
        ("#NUM!", "below 2, so Fisher bounds do not hold", (ALLOY_TABLE, "l10 lower", "weibull 3")),
        ("#NUM!", "no item failed", ([["time", "failed"], [5, "S"], [6, "S"]],)),
        ("#NUM!", "would fit all rows", ([INSPECTED, [100, "F", 0], [200, "F", 100]],)),
        ("#NUM!", "would fit all rows", ([INSPECTED, [100, "F", 50], [120, "F", 80], [60, "S", None]],)),
        ("#NUM!", "no older than the sound ones", ([INSPECTED, [100, "F", 0], [200, "S", None]],)),
        ("#NUM!", "last good in row 3 of data is 300", ([INSPECTED, [100, "F", 0], [200, "F", 300]],)),
        ("#NUM!", "time in row 2 of data is 0", ([INSPECTED, [0, "F", None], [200, "F", 100]],)),
        ("#NUM!", "count in row 2 of data is 1.5", ([["time", "count"], [5, 1.5], [6, 1]],)),
        ("#VALUE!", "failed in row 3 of data is empty", ([["time", "failed"], [5, "F"], [6, None], [7, "F"]],)),
        ("#VALUE!", "looks like marks of failure", ([["time", "censored"], [5, 0], [6, 1], [7, 0]],)),
        ("#VALUE!", "looks like marks of failure", ([["time", "outcome"], [5, "Y"], [6, "N"], [7, "Y"]],)),
        ("#VALUE!", "rows of their own", ([["time", "suspended"], [5, None], [6, 90], [7, None]],)),
        ("#VALUE!", "looks like marks of failure", ([["time", "note"], [5, "pitted"], [6, "run-out"], [7, None]],)),
        ("#VALUE!", "row 3 of data has the mark", ([["time", "failed"], [5, "F"], [None, "F"], [7, "F"]],)),
        ("#VALUE!", "one unit", ([["time [1e6]", "last good [1e3]"], [500, 60], [900, 600]],)),
        ("#VALUE!", "one unit", ([["time [h]", "last good [min]"], [500, 60], [900, 600]],)),
        ("#VALUE!", "group in row 3 of data is empty", ([["group", "time"], ["A", 5], [None, 6]],)),
        ("#VALUE!", "a lognormal fit has no slope", (NASA, "slope", "lognormal")),
        ("#VALUE!", "a weibull fit has no log mean", (NASA, "log mean")),
        ("#VALUE!", 'group "C" is not known', (STEELS, "l10", None, None, "C")),
    ],
)
def test_refusals_of_a_fit_name_their_cause(code, words, arguments):
    assert_refused(code, words, "LIFE_FIT", *arguments)


@pytest.mark.parametrize(
    ("code", "words", "table"),
    [
        ("#VALUE!", 'needs a column "group"', NASA),
        ("#VALUE!", "there are 3: A, B, C", [*STEELS, ["C", 5]]),
        ("#NUM!", "neither group shows a slope", [["group", "time"], ["A", 5], ["B", 6]]),
    ],
)
def test_refusals_of_a_comparison_name_their_cause(code, words, table):
    assert_refused(code, words, "LIFE_COMPARE", table)


def test_ranks_are_those_of_the_lists_with_inspected_failures_at_their_middles():
    table = [INSPECTED, [100, "F", 0], [200, "F", 100], [170, "F", None], [160, "S", None]]
    assert call("LIFE_RANKS", table) == call("WEIBULL_RANKS", [50, 150, 170, 160], list("FFFS"))
    assert call("LIFE_RANKS", STEELS, "time", 1, "B") == 95


def test_a_bevel_stages_parts_enter_a_gearbox_as_they_are():
    stage = example_arguments("BEVEL_L10")[:2]
    columns = (call("BEVEL_COMPONENTS", *stage, column) for column in ("component", "l10", "weibull slope"))
    rows = [[*name, "tooth flank", "L10", *life, *slope] for name, life, slope in zip(*columns, strict=True)]
    components = [["name", "type", "method", "life", "weibull slope"], *rows]
    assert call("GEARBOX_LIFE", 0.9, components) == pytest.approx(call("BEVEL_L10", *stage))


@pytest.mark.parametrize("header", ["torque [N·m]", "Contact stress", "load stage"])
def test_lives_at_several_loads_are_not_pooled_in_silence(header):
    def check(loads, groups="AAAA", prefix=""):
        data = [["time", "failed", "group", prefix + header], *zip([9, 14, 60, 85], "FFFF", groups, loads, strict=True)]
        return call("GEARXL_CHECK", "LIFE_FIT", [[*row, None] for row in data], "l10", None, None, "all")

    assert "not one population" in check([900, 900, 700, 700])
    assert "not one population" not in check([900, 905, 898, 902])
    assert "not one population" not in check([900, 900, 700, 700], groups="AABB")
    assert check([900, 900, 700, 700], prefix="unused ") == "OK"
