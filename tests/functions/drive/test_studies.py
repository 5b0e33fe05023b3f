"""Sweeps, sizing, sensitivities and scatter, against single calls, closed forms and quadrature."""

import numpy as np
import pytest
from scipy.stats import lognorm, norm

from gearxl._cells.values import CellError
from tests.functions.bevel.designs import pairs
from tests.functions.drive.drives import AGMA, CLEAN, MAP, WEAR, cases, drive
from tests.support import assert_refused, call, slow_except

ROWS = (0.2, 200, 900), (0.6, 120, 1750), (0.1, -80, 1200), (0.1, 150, 0)
NASA = AGMA | WEAR | {"pitting model": "capacity", "bending model": "agma 2003"}
RATINGS = {"iso": WEAR, "nasa": NASA, "map": NASA | {"pitting model": "contact map"}}


def scaled(factor, rows=ROWS):
    return cases(*((time, torque * factor, speed) for time, torque, speed in rows))


def variables(*rows):
    return [["name", "distribution", "mean", "sd", "unit"], *([*row, None][:5] for row in rows)]


@pytest.mark.parametrize("item", [None, "reliability", "largest torque", "limiting part", "requirement met"])
@pytest.mark.parametrize("models", slow_except(RATINGS, "iso"))
def test_a_sweep_equals_single_calls(models, item):
    rng, conditions = np.random.default_rng(1), CLEAN | MAP
    labels = ["pinion teeth", "face width [in]", "pinion bearing A capacity", "bulk temperature", "wear limit"]
    labels += ["torque factor", "load case 2 input speed", "gear shaft load", "pinion hand"]
    values = rng.uniform([13, 1, 5e4, 60, 0.02, 0.5, 500, 0], [20, 1.3, 2e5, 100, 0.2, 1.6, 3000, 5000], (5, 8))
    values = [[float(int(teeth)), *rest, rng.choice(["left", "right"]).item()] for teeth, *rest in values.tolist()]
    base = drive({"gear_shaft_load_distance": 150}, None, conditions, RATINGS[models], cases(*ROWS))
    swept = call("DRIVE_SWEEP", *base, 2000, 0.95, [labels], values, item)
    for [result], (teeth, face, capacity, heat, limit, factor, speed, belt, hand) in zip(swept, values, strict=True):
        design = {"pinion_teeth": teeth, "face_width": face * 25.4, "pinion_hand": hand}
        single = drive(
            design | {"gear_shaft_load": belt, "gear_shaft_load_distance": 150},
            pairs(pinion_a={"capacity": capacity}),
            conditions | {"bulk temperature": heat},
            RATINGS[models] | {"wear limit": limit},
            scaled(factor, [ROWS[0], (*ROWS[1][:2], speed), *ROWS[2:]]),
        )
        expected = call("DRIVE_SUMMARY", *single, 2000, 0.95, item or "life")
        assert not isinstance(expected, CellError), expected.cause
        assert result == (pytest.approx(expected, rel=1e-7) if type(expected) is float else expected)


@pytest.mark.parametrize("models", RATINGS)
def test_a_bad_design_spoils_only_its_own_row(models):
    base = drive(conditions=MAP, rating=RATINGS[models])
    good, wide, text, again = call("DRIVE_SWEEP", *base, 2000, 0.9, "face width", [30, 300, "wide", 30])
    assert good == again == [pytest.approx(call("DRIVE_LIFE", 0.9, *base))]
    assert "face width is 300" in wide[0].cause
    assert text == [CellError("#VALUE!")]


def test_choices_and_the_load_can_be_swept():
    models = ["capacity", "contact map", "iso 10300"]
    expected = [call("DRIVE_LIFE", 0.9, *drive(conditions=MAP, rating={"pitting model": one})) for one in models]
    swept = call("DRIVE_SWEEP", *drive(conditions=MAP), 1, 0.9, "pitting model", models)
    assert np.ravel(swept) == pytest.approx(expected)
    for spectrum in (None, cases((1, 50, 1750))):
        lives = call("DRIVE_SWEEP", *drive(spectrum=spectrum), 1, 0.9, "power", [22, 11])
        assert np.ravel(lives) == pytest.approx([6322.3, 6322.3 * 2 ** (10 / 3)], rel=1e-4)
    assert_refused("#VALUE!", '"torque factor"', "DRIVE_SWEEP", *drive(spectrum=scaled(1)), 1, 0.9, "power", [22, 11])


def test_varying_an_input_that_no_counted_method_uses_warns():
    assert "no effect" in call("GEARXL_CHECK", "DRIVE_SWEEP", *drive(), 1, 0.9, "bending limit", [200, 300])
    assert call("GEARXL_CHECK", "DRIVE_SWEEP", *drive(), 1, 0.9, "root rz", [10, 20]) == "OK"
    idle = variables(["torque factor", "normal", 1, 0.1], ["bending limit", "normal", 240, 10])
    assert "bending limit in variables has no effect" in call("GEARXL_CHECK", "DRIVE_SCATTER", *drive(), 1, 0.9, idle)


@pytest.mark.parametrize("models", slow_except(RATINGS, "iso"))
@pytest.mark.parametrize(("vary", "low", "high"), [("outer module", 2.5, 6.5), ("torque factor", 0.05, 5)])
def test_a_sized_drive_just_meets_its_requirement(models, vary, low, high):
    base = *drive({"cutter_radius": 114.3}, None, CLEAN | MAP, RATINGS[models], scaled(0.7)), 4000, 0.9
    size = call("DRIVE_SIZE", *base, vary, low, high)
    [[reliability]] = call("DRIVE_SWEEP", *base, vary, size, "reliability")
    assert 0.9 <= reliability < 0.9 + 1e-6


def test_a_size_in_another_unit_and_a_number_of_teeth():
    metric, inch = (
        call("DRIVE_SIZE", *drive(), 2e4, 0.9, f"pinion bearing A capacity{unit}", 1e4, 2e5) for unit in ("", " [lbf]")
    )
    assert inch == pytest.approx(metric / 4.4482216)
    teeth = call("DRIVE_SIZE", *drive(), 12_000, 0.9, "pinion teeth", 12, 25)
    assert call("DRIVE_SWEEP", *drive(), 12_000, 0.9, "pinion teeth", [teeth - 1, teeth], "requirement met") == [
        [False],
        [True],
    ]


def test_sizing_says_when_none_all_or_several_values_meet_the_requirement():
    assert_refused(
        "#NUM!", "no torque factor from 2 to 3 meets", "DRIVE_SIZE", *drive(), 4000, 0.9, "torque factor", 2, 3
    )
    assert_refused("#NUM!", "every torque factor", "DRIVE_SIZE", *drive(), 4000, 0.9, "torque factor", 0.1, 0.5)
    assert_refused("#NUM!", "does not limit", "DRIVE_SIZE", *drive(), 2e4, 0.9, "root rz", 5, 20)
    belt = drive({"pinion_shaft_load": 1500, "pinion_shaft_load_distance": 200, "pinion_shaft_load_angle": 0})
    angles = np.linspace(0, 720, 145).tolist()
    lives = np.ravel(call("DRIVE_SWEEP", *belt, 1, 0.9, "pinion shaft load angle", angles[:73]))
    sizing = *belt, float(np.median(lives)), 0.9, "pinion shaft load angle", 0, 360
    assert "more than one" in call("GEARXL_CHECK", "DRIVE_SIZE", *sizing)
    first = np.flatnonzero(np.diff(lives >= np.median(lives)))[0]
    assert angles[first] - 1e-6 <= call("DRIVE_SIZE", *sizing) <= angles[first + 1] + 1e-6


def test_sensitivities_equal_the_closed_forms_of_a_bearing_limited_drive():
    base = *drive(spectrum=cases((1, 120, 1750))), 4000, 0.9
    header, *rows = call("DRIVE_SENSITIVITY", *base)
    found = {row[0]: row[header.index("sensitivity")] for row in rows}
    assert [abs(value) for value in found.values()] == sorted(map(abs, found.values()), reverse=True)
    assert (found["torque factor"], found["speed factor"]) == pytest.approx((-10 / 3, -1))
    weights = np.ravel(call("DRIVE_BEARINGS", *base, "l10 hours")) ** -1.5
    for [name], share in zip(call("DRIVE_BEARINGS", *base, "component"), weights / weights.sum(), strict=True):
        assert found[f"{name} capacity"] == pytest.approx(10 / 3 * share, abs=1e-6)
    assert found["iso contact limit"] == 0
    assert "power" not in found


def test_a_sensitivity_at_the_edge_of_its_range_is_one_sided():
    found = call(
        "DRIVE_SENSITIVITY", *drive(rating={"application factor": 1}), 1, 0.9, "sensitivity", "application factor"
    )
    assert found == pytest.approx(-10 / 3)


@pytest.mark.parametrize("models", slow_except(["iso", "nasa"], "nasa"))
def test_scatter_in_torque_alone_equals_quadrature(models):
    def with_torque(factor):
        return drive(None, None, CLEAN, RATINGS[models] | {"reversed bending factor": 1}, scaled(factor))

    law = lognorm(np.sqrt(np.log1p(0.2**2)), scale=1 / np.sqrt(1 + 0.2**2))
    shares = (np.arange(200) + 0.5) / 200
    exact = np.mean([call("DRIVE_SURVIVAL", 600, *with_torque(factor)) for factor in law.ppf(shares).tolist()])
    table = variables(["torque factor", "lognormal", 1, 0.2])
    found = {row[0]: row[1] for row in call("DRIVE_SCATTER", *with_torque(1), 600, 0.9, table, None, 40_000)}
    assert found["reliability"] == pytest.approx(exact, abs=3 * found["standard error"])
    assert found["reliability without scatter"] == pytest.approx(call("DRIVE_SURVIVAL", 600, *with_torque(1)))
    kinds = "bearing fatigue", "pitting", "bending", "wear"
    assert sum(found[f"{kind} share"] for kind in kinds) == pytest.approx(1)
    assert found["pitting share"] == pytest.approx(
        sum(share for name, share in found.items() if name.endswith(" pitting share"))
    )


def test_scatter_is_seeded_its_error_is_honest_and_its_units_are_converted():
    table = variables(["power", "normal", 22, 3], ["face width", "normal", 30, 0.5])
    runs = [call("DRIVE_SCATTER", *drive(), 4000, 0.9, table, "reliability", 500, seed) for seed in range(30)]
    error = call("DRIVE_SCATTER", *drive(), 4000, 0.9, table, "standard error", 500)
    assert np.std(runs, ddof=1) == pytest.approx(error, rel=0.35)
    in_watts = variables(["power", "normal", 22_000, 3000, "W"], table[2])
    assert call("DRIVE_SCATTER", *drive(), 4000, 0.9, in_watts, "reliability", 500, 3) == pytest.approx(runs[3])


def test_refused_samples_are_counted_as_failures():
    study = *drive(), 1e-3, 0.9, variables(["application factor", "normal", 1.1, 0.1])
    found = {row[0]: row[1] for row in call("DRIVE_SCATTER", *study)}
    assert found["refused samples"] / 10_000 == pytest.approx(norm.cdf(-1), abs=0.012)
    assert found["reliability"] == pytest.approx(1 - found["refused samples"] / 10_000)
    assert "count as failures. In the first, application factor is 0.9" in call("GEARXL_CHECK", "DRIVE_SCATTER", *study)


def test_scatter_with_the_contact_map_lies_at_the_single_result_when_it_is_small():
    base = drive(conditions=MAP, rating=RATINGS["map"])
    found = call("DRIVE_SCATTER", *base, 500, 0.9, variables(["roughness", "normal", 0.2, 1e-6]), "reliability", 10)
    assert found == pytest.approx(call("DRIVE_SURVIVAL", 500, *base), rel=1e-4)


def test_a_study_past_its_limit_is_refused_at_once():
    table, mapped = variables(["torque factor", "normal", 1, 0.1]), drive(conditions=MAP, rating=RATINGS["map"])
    assert_refused("#NUM!", "the limit is 1000000", "DRIVE_SCATTER", *drive(), 1, 0.9, table, None, 1e9)
    assert_refused("#NUM!", "the limit is 5000", "DRIVE_SWEEP", *mapped, 1, 0.9, "torque factor", [1.0] * 5001)
    assert_refused("#VALUE!", "in steps", "DRIVE_SCATTER", *drive(), 1, 0.9, variables(["gear teeth", "normal", 43, 1]))


@pytest.mark.parametrize("size", [{"outer_module": 4.5}, {"outer_module": None, "diametral_pitch": 25.4 / 4.5}])
def test_the_size_factor_scales_every_length_of_the_teeth_and_none_of_the_shafts(size):
    belt = {"gear_shaft_load": 2000, "gear_shaft_load_distance": 150}
    lengths = {"face_width": 30, "cutter_radius": 90, "backlash": 0.15, "pinion_edge_radius": 0.8}
    lengths["gear_edge_radius"] = 0.9
    larger = {label: 1.2 * value for label, value in lengths.items()} | {"outer_module": 5.4}
    for item in ("life", "bending safety"):
        swept = call("DRIVE_SWEEP", *drive(belt | lengths | size), 2000, 0.9, "size factor", 1.2, item)
        assert swept == [[pytest.approx(call("DRIVE_SUMMARY", *drive(belt | larger), 2000, 0.9, item))]]
