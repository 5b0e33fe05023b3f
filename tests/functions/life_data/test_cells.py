import pytest

from gearxl._cells.values import CellError
from tests.support import assert_refused, call

TIMES = [217, 307, 370, 705, 1784, 2120, 5249, 6818]
FLAGS = [0, 0, 0, 1, 1, 1, 1, 1]


@pytest.mark.parametrize(
    "flags",
    [FLAGS, [FLAGS], [bool(flag) for flag in FLAGS], list("SSSFFFFF"), ["s", "FALSE", 0, "f", True, "1", "Failed", 1]],
)
def test_every_spelling_of_the_flags(flags):
    assert call("WEIBULL_FIT", TIMES, flags, "L10") == pytest.approx(851.5, rel=1e-4)


def test_blank_cells_at_the_end_and_a_wholly_blank_column_of_flags():
    blanks = [None] * 20
    assert call("WEIBULL_FIT", TIMES + blanks, FLAGS + blanks, "slope", None, None, blanks) == pytest.approx(
        1.5142, 1e-4
    )
    assert call("WEIBULL_FIT", TIMES[3:] + blanks, blanks, "slope") == pytest.approx(1.4622, rel=1e-4)


def test_the_summary_holds_each_item():
    rows = call("WEIBULL_FIT", TIMES, FLAGS)
    assert all(call("WEIBULL_FIT", TIMES, FLAGS, label) == value for label, value, _ in rows)
    values = {label: value for label, value, _ in rows}
    assert [values[label] for label in ("failures", "suspensions", "confidence", "method")] == [5, 3, 0.9, "mle"]


@pytest.mark.parametrize("item", ["lower", "upper", "lr lower", "lr upper"])
def test_bounds_at_any_reliability_broadcast_and_agree_with_the_summary(item):
    column = call("WEIBULL_FIT_LIFE", [0.9, 90, 0.5], TIMES, FLAGS, item)
    assert column[0][0] == pytest.approx(call("WEIBULL_FIT", TIMES, FLAGS, f"l10 {item}"))
    assert column[1][0] == CellError("#NUM!")
    assert column[2][0] == pytest.approx(call("WEIBULL_FIT_LIFE", 0.5, TIMES, FLAGS, item))


def test_survival_inverts_life():
    life = call("WEIBULL_FIT_LIFE", 0.97, TIMES, FLAGS, None, "rry")
    assert call("WEIBULL_FIT_SURVIVAL", life, TIMES, FLAGS, None, "rry") == pytest.approx(0.97)


def test_no_failure_with_a_fixed_slope_gives_only_bounds():
    def fit(item):
        return call("WEIBULL_FIT", [1000] * 3, "S", item, None, 0.95, None, 2)

    assert fit("scale lower") == pytest.approx(1000 * (3 / 2.9957323) ** 0.5)
    assert (fit("l10 upper"), fit("l10"), fit("slope")) == (1e99, CellError("#NUM!"), 2)


def test_the_table_of_ranks():
    header, *rows = call("WEIBULL_RANKS", [30, 10, 20])
    assert header == ["time", "adjusted rank", "median rank", "weibull height"]
    assert rows[1] == pytest.approx([20, 2, 0.5, -0.3665129])
    assert call("WEIBULL_RANKS", [30, 10], None, "time", None, [1, 2]) == [[10], [10], [30]]
    assert call("WEIBULL_RANKS", [30, 10, 20], None, "time", 3) == 30


@pytest.mark.parametrize(
    ("code", "words", "arguments"),
    [
        ("#NUM!", "all times are equal", ([5, 5, 5],)),
        ("#NUM!", "all times are equal", ([0.3, 0.1 + 0.2], None, "slope", "rrx")),
        ("#NUM!", "no item failed", ([5, 6, 7], False)),
        ("#NUM!", "best slope is infinite", ([5, 6, 7], [0, 0, 1])),
        ("#NUM!", "two or more different times", ([5, 6, 7], [1, 0, 0], "slope", "rry")),
        ("#NUM!", "a time is 0", ([0, 6, 7],)),
        ("#NUM!", "a count is 1.5", ([5, 6, 7], None, "slope", None, None, [1, 1.5, 1])),
        ("#NUM!", "no items", ([5, 6, 7], None, "slope", None, None, 0)),
        ("#NUM!", "can be ranked", ([5, 6, 7], None, "slope", "rrx", None, 1e9)),
        ("#NUM!", "type 90%", ([5, 6, 7], None, "slope", None, 90)),
        ("#NUM!", "slope is 0", ([5, 6, 7], None, "slope", None, None, None, 0)),
        ("#VALUE!", "entry 2 of failed is empty", ([5, 6, 7], [1, None, 1])),
        ("#VALUE!", "C means censored", ([5, 6, 7], list("CSC"))),
        ("#VALUE!", "entry 4 of times", ([5, None, 7, "x"], [1, None, 1, 1])),
        ("#VALUE!", "entry 2 of times is empty", ([5, None, 7], None, "slope", None, None, [1, 4, 1])),
        ("#VALUE!", "entry 200 of failed is 2", ([[5.0]] * 200, [[1.0]] * 199 + [[2.0]])),
        ("#VALUE!", 'entry 200 of failed is "X"', ([[5.0]] * 200, [["F"]] * 199 + [["X"]])),
        ("#VALUE!", "C means censored", ([[5.0]] * 200, [["C"], ["S"]] * 100)),
        ("#VALUE!", "entry 2 of failed is 2", ([5, 6, 7], [1, 2, 1])),
        ("#VALUE!", "entry 2 of failed is -1", ([5, 6, 7], [1, -1, 1])),
        ("#VALUE!", "failed has 2 entries and times has 3", ([5, 6, 7], [1, 1, None])),
        ("#VALUE!", "entry 2 of times is empty", ([5, None, 7], [1, 1, 1])),
        ("#VALUE!", "The choices are: mle, rrx, rry", ([5, 6, 7], None, "slope", "rx")),
        ("#N/A", "entry 3 of failed", ([5, 6, 7], [1, 1, CellError("#N/A")])),
    ],
)
def test_refusals_name_their_cause(code, words, arguments):
    assert_refused(code, words, "WEIBULL_FIT", *arguments)


def test_a_test_labs_words_mark_failures_and_suspensions():
    times, marks = [100, 200, 300, 400, 500], ["Fail", "Run-out", "fail", "censored", "Failed"]
    assert call("WEIBULL_FIT", times, marks, "l10") == call("WEIBULL_FIT", times, [1, 0, 1, 0, 1], "l10")


@pytest.mark.parametrize(
    "rows",
    [
        [*zip(TIMES[:3], FLAGS, strict=False), (None, None), *zip(TIMES[3:], FLAGS[3:], strict=True)],
        [(None, None), *zip(TIMES, FLAGS, strict=True)],
        [*zip(TIMES, "CCCFFFFF", strict=True)],
        [*zip(TIMES, "CScFFFFF", strict=True)],
        [*zip(TIMES, FLAGS, strict=True), (0, "S")],
    ],
)
def test_a_blank_row_the_mark_c_and_an_unused_spare_are_ordinary(rows):
    times, marks = map(list, zip(*rows, strict=True))
    for name, data in (("WEIBULL_FIT", [times, marks]), ("LIFE_FIT", [[("time", "failed"), *rows]])):
        assert call(name, *data, "l10") == pytest.approx(851.54, rel=1e-5)
        assert call(name, *data, "suspensions") == 3
        assert call("GEARXL_CHECK", name, *data) == "OK"
    assert call("WEIBULL_RANKS", times, marks) == call("WEIBULL_RANKS", TIMES, FLAGS)


@pytest.mark.parametrize("mark", [None, "F"])
def test_a_blank_row_among_lives_that_all_failed(mark):
    assert call("WEIBULL_FIT", [705, 1784, None, 2120, 5249, 6818], mark, "l10") == pytest.approx(792.6, rel=1e-4)


@pytest.mark.parametrize(
    "marks",
    [FLAGS, [*map(float, FLAGS)], [*map(bool, FLAGS)], "SSSFFFFF", "cS0fF1yY", "NNNYYYYY", [*"SSSFFFF", "fail"]],
)
@pytest.mark.parametrize("blanks", [0, 5])
def test_long_columns_give_the_same_fit(marks, blanks):
    times, failed = ([[cell] for cell in [*cells] * 30 + [None] * blanks] for cells in ([*map(float, TIMES)], marks))
    assert call("WEIBULL_FIT", times, failed, "l10") == pytest.approx(851.54, rel=1e-5)
