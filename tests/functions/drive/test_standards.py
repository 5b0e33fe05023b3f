"""A drive by the standards: its bearings, ISO 10300's lives, the comparison of methods, and its warnings."""

import math

import numpy as np
import pytest

from gearxl._cells.values import CellError
from tests.functions.bevel.designs import design, pairs, reducer
from tests.functions.drive.drives import AGMA, CLEAN, MAP, TEETH, WEAR, cases, drive
from tests.functions.drive.test_drive import CYCLE, inputs
from tests.support import assert_refused, calculate, call, slow_except

NAMES = "Design", "Bearings", "Conditions", "Rating", "Duty"
HEAVY = cases((0.2, 330, 900), (0.7, 260, 1750), (0.1, -280, 1200))


def check(name, *arguments):
    return call("GEARXL_CHECK", name, *arguments)


@pytest.mark.parametrize("in_inches", [False, True])
def test_the_reducers_bearings_through_a_workbook(in_inches):
    ranges = list(drive(conditions=CLEAN, spectrum=[["time", "power [kW]", "input speed"], [1, 22, 1750]]))
    if in_inches:
        ranges[0] = reducer(**TEETH, outer_module=None, diametral_pitch=25.4 / 4.5, face_width=f"{30 / 25.4} in")
        ranges[4] = [["time", "power [hp]", "input speed"], [1, 22 / 0.745699872, 1750]]
    worked = {
        "equivalent load": ([4032.75, 2424.22, 9376.90, 2153.50], 1e-5),
        "l10 hours": ([325_556, 425_736, 6364.4, 205_693], 1e-4),
        "modified l10 hours": ([231_026, 237_203, 4878.8, 329_492], 2e-3),
    }
    whole = f"{','.join(NAMES)},4000,0.9"
    formulas = [f'=DRIVE_BEARINGS({whole},"{column}",{row})' for column in worked for row in range(1, 5)]
    formulas += [f'=DRIVE_SUMMARY({whole},"l10")', f'=GEARXL_CHECK("DRIVE_SUMMARY",{whole})']
    expected = [pytest.approx(value, rel=tolerance) for values, tolerance in worked.values() for value in values]
    results = calculate(formulas, **dict(zip(NAMES, ranges, strict=True)))
    assert results == [*expected, pytest.approx(4853.5, rel=2e-3), "OK"]


def test_the_bearings_need_no_rating_of_the_teeth_and_say_what_a_column_lacks():
    bare = reducer(), pairs(), [["bulk temperature", 80]], [["pitting model", "capacity"]], None, 4000, 0.9
    assert call("DRIVE_BEARINGS", *bare, "l10 hours", "pinion bearing A") == pytest.approx(6364.4, rel=1e-4)
    assert check("DRIVE_BEARINGS", *bare) == "OK"
    assert_refused("#VALUE!", '"cleanliness"', "DRIVE_BEARINGS", *bare, "modified l10 hours", 1)
    assert_refused("#VALUE!", '"bending model" to iso 10300', "DRIVE_SUMMARY", *bare)


@pytest.mark.parametrize("spectrum", [None, cases(), cases([None] * 3)])
def test_without_load_cases_the_designs_load_counts(spectrum):
    assert call("DRIVE_LIFE", 0.9, *drive(spectrum=spectrum)) == pytest.approx(6322.3, rel=1e-4)
    unloaded = drive({"power": None, "input_speed": None}, spectrum=spectrum)
    assert_refused("#VALUE!", "the drive has no load", "DRIVE_LIFE", 0.9, *unloaded)


def test_the_reducers_safeties():
    summary = {row[0]: row[1] for row in call("DRIVE_SUMMARY", *drive(rating={"application factor": 1.25}), 2e4, 0.9)}
    worked = {"pinion pitting": 1.366, "gear pitting": 1.414, "pinion bending": 2.544, "gear bending": 2.664}
    for name, safety in (worked | {"pitting": 1.366, "bending": 2.544}).items():
        assert summary[f"{name} safety"] == pytest.approx(safety, abs=5e-4)
    assert summary["default iso mounting factor"] == 1.1


@pytest.mark.parametrize(("kind", "slope", "ftb"), [("pitting", 1.3, 0.6), ("bending", 1.7, 0.875)])
def test_isos_lives_hold_at_one_percent_and_are_spread_by_bertsches_presets(kind, slope, ftb):
    rating = {"iso mounting factor": 1.1, "reversed bending factor": 0.8, "application factor": 1.1}
    block, bearings, *rest = drive(rating=rating, spectrum=HEAVY[:3])
    for member in ("pinion", "gear"):
        rated = call("ISO10300_SPECTRUM", block, *rest, 1000, "life", f"{member} {kind}")
        life, l10 = (
            call("DRIVE_MODES", block, bearings, *rest, 1, 0.99, column, f"{member} {kind}")
            for column in ("life", "l10")
        )
        assert life == pytest.approx(rated)
        assert l10 == pytest.approx(rated / (ftb + (1 - ftb) * (math.log(0.99) / math.log(0.9)) ** (1 / slope)))


@pytest.mark.parametrize("rating", [{}, AGMA | WEAR | {"pitting model": "capacity", "bending model": "agma 2003"}])
def test_the_application_factor_is_a_factor_on_every_torque(rating):
    factored = drive(conditions=CLEAN, rating=rating | {"application factor": 1.25}, spectrum=HEAVY)
    scaled = drive(conditions=CLEAN, rating=rating, spectrum=cases(*((t, 1.25 * q, n) for t, q, n in HEAVY[1:])))
    first, second = (np.ravel(call("DRIVE_MODES", *one, 100, 0.9, "l10")) for one in (factored, scaled))
    assert first == pytest.approx(second)
    assert ("pinion wear" in np.ravel(call("DRIVE_MODES", *factored, 100, 0.9, "name"))) == bool(rating)


def paper_drive(rows=CYCLE, **changes):
    """The bevel-drive example, whose oil is at 80 °C."""
    block, bearings, oil, *rest = inputs(rows, **changes)
    return block, bearings, [*oil[:4], ["bulk temperature", 80], oil[5]], *rest


def test_overload_acts_on_bending_alone_and_the_application_factor_on_all():
    assert call("DRIVE_LIFE", 0.9, *paper_drive()) == pytest.approx(1185, abs=0.5)
    assert call("DRIVE_LIFE", 0.9, *paper_drive(overload=1, application_factor=1.25)) == pytest.approx(492, abs=0.5)
    assert "counts twice" in check("DRIVE_LIFE", 0.9, *paper_drive(application_factor=1.25))


def test_a_reversing_duty_warns_until_it_has_a_factor_which_lowers_the_limit():
    rows = [(1, 5384, 258), (1, -5384, 258)]
    assert "reversed bending factor" in check("DRIVE_LIFE", 0.9, *paper_drive(rows))
    assert "reversed bending factor" in check("DRIVE_LIFE", 0.9, *drive(spectrum=HEAVY))
    assert check("DRIVE_LIFE", 0.9, *paper_drive(rows, reversed_bending_factor=0.7)) == "OK"
    assert call("DRIVE_LIFE", 0.9, *paper_drive(rows)) == pytest.approx(1252, abs=0.5)
    assert call("DRIVE_LIFE", 0.9, *paper_drive(rows, reversed_bending_factor=0.7)) == pytest.approx(32, abs=0.5)


def test_agma_above_99_percent_warns_with_the_life_by_its_own_factor():
    weaker = call("DRIVE_MODES", *paper_drive(bending_limit=240 / 1.25), 1, 0.99, "life", "pinion bending")
    assert f"YZ of 1.25 at 99.9%, it is {weaker:.5g} h" in check("DRIVE_SUMMARY", *paper_drive(), 100, 0.999)
    assert "YZ" in check("DRIVE_LIFE", [0.9, 0.999], *paper_drive(), "bending")
    assert check("DRIVE_LIFE", 0.999, *paper_drive(), "wear") == check("DRIVE_LIFE", 0.99, *paper_drive()) == "OK"
    assert check("DRIVE_SUMMARY", *drive(), 100, 0.999) == "OK"


def test_the_contact_map_warns_when_it_has_to_weigh_an_overload():
    rows = [(0.95, 2000, 258), (0.05, 6000, 258)]
    assert "overload of 3 times" in check("DRIVE_LIFE", 0.9, *paper_drive(rows, pitting_model="contact map"))
    assert check("DRIVE_LIFE", 0.9, *paper_drive(pitting_model="contact map")) == "OK"
    assert check("DRIVE_LIFE", 0.9, *paper_drive(rows)) == "OK"


def test_a_stall_beyond_a_static_limit_warns():
    stalled = paper_drive([*CYCLE, (0.001, 49_000, 0)])
    assert "load case 4 stresses the pinion roots" in check("DRIVE_LIFE", 0.9, *stalled)
    assert call("DRIVE_LIFE", 0.9, *stalled) == pytest.approx(1184.89 * 1.001, rel=1e-4)
    stalled = drive(spectrum=cases((1, 120, 1750), (0, 1100, 0)))
    assert "static overload" in check("DRIVE_LIFE", 0.9, *stalled)
    assert call("DRIVE_LIFE", 0.9, *stalled) == 0
    dented = drive(bearings=pairs({"static capacity": 20_000}), spectrum=cases((1, 60, 1750), (0, 400, 0)))
    assert "pinion bearing A passes its static limit" in check("DRIVE_LIFE", 0.9, *dented)


def test_each_method_has_the_life_that_it_gives_when_it_is_counted():
    def rated(**models):
        return drive(conditions=MAP, rating=AGMA | models | {"reversed bending factor": 0.9}, spectrum=HEAVY)

    header, *rows = call("DRIVE_METHODS", *rated(), 30, 0.95)
    assert [row[0] for row in rows if row[header.index("counted")]] == ["iso 10300 pitting", "iso 10300 bending"]
    assert len(rows) == 5
    for row in (dict(zip(header, row, strict=True)) for row in rows):
        model, _, kind = row["method"].rpartition(" ")
        counted = rated(**{f"{kind} model": model})
        assert row["life"] == pytest.approx(call("DRIVE_LIFE", 0.95, *counted, kind))
        assert row["requirement met"] == (row["life"] >= 30)
        assert row["drive reliability"] == pytest.approx(call("DRIVE_SURVIVAL", 30, *counted))


def test_a_method_without_inputs_has_no_row_and_one_with_some_says_what_it_lacks():
    assert call("DRIVE_METHODS", *drive(), 4000, 0.9, "counted") == [[False], [True], [True]]
    assert check("DRIVE_METHODS", *drive(), 4000, 0.9) == "OK"
    begun = drive(rating={"bending limit": 240})
    assert len(call("DRIVE_METHODS", *begun, 4000, 0.9)) == 4
    assert '"pinion geometry factor"' in check("DRIVE_METHODS", *begun, 4000, 0.9)


def test_the_verdict_names_its_methods_and_those_that_would_decide_otherwise():
    verdict, others = (call("DRIVE_SUMMARY", *paper_drive(), 500, 0.9, item) for item in ("verdict", "other methods"))
    assert verdict.startswith("Met: 97.9%")
    assert "pitting by the capacity model, bending by AGMA 2003" in verdict
    assert others.startswith("Pitting by the contact map model would decide otherwise (not met, at 67.")
    assert call("DRIVE_SUMMARY", *drive(), 2e4, 0.9, "verdict").startswith("NOT met")
    others = call("DRIVE_SUMMARY", *drive(), 2e4, 0.9, "all other methods")
    assert "gives the teeth only 4577 h. This does not change the verdict." in others


def test_a_life_beyond_its_curve_is_flagged():
    for column, expected in (("extrapolated", True), ("curve end", pytest.approx(1e10 / (60 * 1750)))):
        assert call("DRIVE_METHODS", *drive(), 4000, 0.9, column, "iso 10300 bending") == expected
        assert call("DRIVE_MODES", *drive(), 4000, 0.9, column, "pinion pitting") == expected
    assert "extrapolated" in check("DRIVE_LIFE", 0.9, *drive(), "bending")
    assert check("DRIVE_LIFE", 0.9, *drive(spectrum=cases((1, 400, 1750))), "pitting") == "OK"


@pytest.mark.parametrize("seed", slow_except(range(6), 0))
def test_many_load_cases_of_the_contact_map_give_the_case_by_case_life_within_one_percent(seed):
    rng = np.random.default_rng(seed)
    times = rng.lognormal(0, seed % 3, 128)
    torques = rng.uniform(300, 8000, 128) * np.where(rng.random(128) < 0.1, -1, 1)
    rows = np.column_stack([times / times.sum(), torques, rng.uniform(50, 900, 128)]).tolist()
    block = design(spiral_angle=rng.choice([0, 25, 35]), lengthwise_crowning=rng.uniform(10, 80))

    def damages(some):
        whole = inputs(some, block, pitting_model="contact map")
        names, lives = (np.ravel(call("DRIVE_MODES", *whole, 1, 0.9, column)) for column in ("name", "l10"))
        return {name: sum(row[0] for row in some) / life for name, life in zip(names, lives, strict=True)}

    parts = [damages(rows[start : start + 32]) for start in range(0, 128, 32)]
    for name, damage in damages(rows).items():
        if name.endswith("pitting"):
            assert damage == pytest.approx(sum(part.get(name, 0) for part in parts), rel=0.01), name


def test_an_item_whose_inputs_are_missing_is_refused_alone():
    assert call("DRIVE_SUMMARY", *drive(), 4000, 0.9, "contact map pitting l10") == CellError("#VALUE!")
    assert_refused("#VALUE!", "static capacity", "DRIVE_SUMMARY", *drive(), 4000, 0.9, "bearing static safety")


def test_the_steps_of_iso_10300_take_the_drives_mounting_factor_from_its_bearings():
    design, bearings, conditions, rating, _ = given = drive(rating={"iso mounting factor": None})
    steps = design, conditions, rating
    assert call("ISO10300_SUMMARY", *steps, "iso mounting factor", 2000, None, None, bearings) == 1.1
    safety = call("ISO10300_SUMMARY", *steps, "pitting safety", 2000, None, None, bearings)
    assert safety == pytest.approx(call("DRIVE_SUMMARY", *given, 2000, 0.9, "pitting safety"))
    assert call("DRIVE_SUMMARY", *given, 2000, 0.9, "load cases") == 0
    assert "iso mounting factor: 1.1;" in call("DRIVE_SUMMARY", *given, 2000, 0.9, "defaults")
