"""The whole drive, against the worksheet functions of its single models and against its own physics."""

import copy
import math

import numpy as np
import pytest
from scipy.stats import lognorm

from gearxl._cells.values import CellError
from gearxl._functions.drive.examples import EXAMPLE_RATING
from gearxl._hosts.headless import recalculate
from gearxl._templates import build
from gearxl.core.train.modes import KINDS
from tests.functions.bevel.designs import bearings, design, duty
from tests.support import assert_refused, call, slow_except
from tests.templates.made import built, changed

OIL = [
    ["viscosity 40", 220],
    ["viscosity 100", 19],
    ["density 15", 895],
    ["pressure viscosity 38", 2e-8],
    ["bulk temperature", 90],
    ["roughness", 0.2],
]
CYCLE = [(0.1, 7000, 240), (0.6, 5384, 258), (0.3, 3000, 300)]
RATIO = 81 / 17


def inputs(rows=((1, 7000, 258),), block=None, **changes):
    rating = dict(EXAMPLE_RATING) | {label.replace("_", " "): value for label, value in changes.items()}
    return block or design(), bearings(), OIL, [*map(list, rating.items())], duty(*rows)


def mode(name, column, drive, life=500, reliability=0.99):
    return call("DRIVE_MODES", *drive, life, reliability, column, name)


def test_without_bending_and_wear_it_is_the_papers_duty_cycle():
    drive = inputs(CYCLE, bending_limit=2400, wear_coefficient=0)
    assert call("DRIVE_LIFE", 0.9, *drive) == pytest.approx(1184.89, rel=1e-4)


def test_bending_is_agmas_life_at_one_percent():
    module = call("BEVEL_GEOMETRY", design(), "outer module")
    speed = math.pi * module * 81 * 258 / 60_000
    exponent = 0.25 * (12 - 11) ** (2 / 3)
    dynamic = (1 + math.sqrt(200 * speed) / (50 + 56 * (1 - exponent))) ** exponent
    load = 2000 * 7000 / RATIO * 1.25 * dynamic * (0.4867 + 0.008399 * module) * (1 + 5.6e-6 * 65**2)
    for part, factor, rpm in (("pinion", 0.23, 258 * RATIO), ("gear", 0.25, 258)):
        cycles = (1.3558 * 240 / (load / (65 * 17 * module**2 * factor))) ** (1 / 0.0178)
        assert mode(f"{part} bending", "life", inputs()) == pytest.approx(cycles / (60 * rpm))


def test_wear_fails_when_the_coefficient_passes_that_which_wears_to_the_limit():
    module = call("BEVEL_GEOMETRY", design(), "mean normal module")
    depth = call("WEAR_DEPTH", 17, 81, module, 65, 25, 20, 7000 / RATIO, 258 * RATIO, 2000, 1e-18, None, 81.8)
    drive = inputs(block=design(profile_shift=0))
    relative = lognorm(math.sqrt(math.log(1.09)), scale=1 / math.sqrt(1.09))
    assert (relative.mean(), relative.std()) == pytest.approx((1, 0.3))
    assert mode("pinion wear", "reliability", drive, 2000) == pytest.approx(relative.cdf(0.15 / depth))


def test_wear_without_scatter_ends_when_the_depth_reaches_the_limit():
    module = call("BEVEL_GEOMETRY", design(), "mean normal module")
    rate = call("WEAR_DEPTH", 17, 81, module, 65, 25, 20, 7000 / RATIO, 258 * RATIO, 1, 1e-18, None, 81.8)
    drive = inputs(block=design(profile_shift=0), wear_coefficient_cov=0)
    assert call("DRIVE_LIFE", [0.5, 0.999], *drive, "wear") == [[pytest.approx(0.15 / rate)]] * 2


def test_the_wear_limit_and_scatter_are_needed_only_with_wear():
    blank = {"wear_coefficient_cov": None, "wear_limit": None}
    assert call("DRIVE_LIFE", 0.9, *inputs(wear_coefficient=0, **blank), "wear") == 1e99
    assert_refused("#VALUE!", '"wear limit"', "DRIVE_LIFE", 0.9, *inputs(wear_limit=None))


def test_the_template_takes_a_small_pinion_and_a_second_one_with_its_own_bearings():
    book = build("bevel-drive")
    _, cells = next(book.workbook.defined_names["Bearings"].destinations)
    rows = book.workbook["Inputs"][cells.replace("$", "")]
    for first, second in zip(rows[3:5], rows[5:], strict=True):
        for cell, spare in zip(first, second, strict=True):
            spare.value = cell.value
        first[0].value, second[0].value = "pinion 1", "pinion 2"
    settings = {"Input_Pinion_Count": 2.0, "Input_Pinion_Separation": 120.0, "Input_Pinion_Teeth": 10.0}
    assert recalculate(book.to_bytes(), settings).value("Result_Status") == "OK"


def test_pitting_is_counted_once_by_the_chosen_model():
    drive = inputs(pitting_model="contact map")
    for member, teeth, rpm in (("pinion", 17, 258 * RATIO), ("gear", 81, 258)):
        revolutions = call("SURFACE_L10", call("CONTACT_MAP", design(output_torque=7000), member), OIL, teeth)
        assert mode(f"{member} pitting", "l10", drive) == pytest.approx(revolutions * 1e6 / (60 * rpm))
    assert call("DRIVE_MODES", *drive, 1, 0.9, "mode").count(["pitting"]) == 2
    for model in ("capacity", "contact map"):
        counted = call("DRIVE_LIFE", 0.9, *inputs(pitting_model=model), "pitting")
        assert call("DRIVE_SUMMARY", *drive, 1, 0.9, f"{model} pitting l10") == pytest.approx(counted)


@pytest.mark.parametrize("model", ["capacity", "contact map"])
@pytest.mark.parametrize("seed", slow_except(range(4), 0, 1))
def test_more_torque_never_raises_a_life_and_the_drive_is_below_every_mode(model, seed):
    rng = np.random.default_rng(seed)
    block = design(face_width=rng.uniform(40, 80), spiral_angle=rng.uniform(15, 35), pinion_count=1 + seed % 2)
    block += [["pinion separation", 100], ["pinion 1 share", 0.7], ["lengthwise crowning", rng.uniform(5, 80)]]
    rows = [(1, 1, 250), (2, rng.choice([-0.5, 0.5]), 400)]
    previous = np.inf
    for torque in np.sort([*np.geomspace(300, 15_000, 12), *(5000 + np.arange(6))]):
        drive = inputs([(time, torque * share, speed) for time, share, speed in rows], block, pitting_model=model)
        lives = np.ravel(call("DRIVE_MODES", *drive, 500, 0.9, "l10"))
        assert (lives <= previous).all()
        previous = lives
        whole = call("DRIVE_SURVIVAL", 500, *drive)
        assert whole == pytest.approx(np.prod(call("DRIVE_MODES", *drive, 500, 0.9, "reliability")))
        assert call("DRIVE_LIFE", 0.9, *drive) <= lives.min() * (1 + 1e-12)


@pytest.mark.parametrize("model", ["capacity", "contact map"])
@pytest.mark.parametrize("life", [20, 20_000])
def test_the_largest_torque_just_meets_the_requirement(model, life):
    largest = call("DRIVE_SUMMARY", *inputs(CYCLE, pitting_model=model), life, 0.95, "largest torque")
    scaled = [(time, torque * largest / 7000, speed) for time, torque, speed in CYCLE]
    assert call("DRIVE_SURVIVAL", life, *inputs(scaled, pitting_model=model)) == pytest.approx(0.95, abs=1e-5)


def test_a_root_that_breaks_at_once_limits_the_drive():
    drive = inputs(pinion_geometry_factor=0.05)
    summary = {label: value for label, value, _ in call("DRIVE_SUMMARY", *drive, 500, 0.9)}
    assert (summary["reliability"], summary["life"], summary["requirement met"]) == (0, 0, False)
    assert (summary["limiting part"], summary["limiting mode"]) == ("pinion", "bending")
    assert 0 < summary["torque factor"] < 1


def test_an_overhung_pinion_raises_the_mounting_factor():
    drive = list(copy.deepcopy(inputs()))
    drive[1] = bearings(pinion_a={"distance": -40})
    assert call("DRIVE_SUMMARY", *drive, 500, 0.9, "default mounting factor") == 1.1


def test_bad_input_is_refused():
    assert_refused("#NUM!", "type 90%", "DRIVE_SUMMARY", *inputs(), 500, 90)
    assert_refused("#NUM!", "gear geometry factor is -1", "DRIVE_LIFE", 0.9, *inputs(gear_geometry_factor=-1))
    assert call("DRIVE_SUMMARY", *inputs([(1, 0, 100)]), 500, 0.9, "largest torque") == CellError("#NUM!")


def test_the_template_takes_a_required_life_with_a_unit():
    result = changed("bevel-drive", {"Required_Life": "10 days"})
    assert not result.problems
    assert result.value("Summary!B6") == pytest.approx(240)


def test_in_the_template_more_torque_shortens_every_life_and_the_drive_lies_below_every_curve():
    duty_cells = built("bevel-drive").workbook.defined_names["Duty"].attr_text
    first_torque = f"Inputs!B{int(duty_cells.split('$')[2].rstrip(':')) + 1}"
    before, after = (changed("bevel-drive", {first_torque: torque}) for torque in (7000.0, 7700.0))
    for result in (before, after):
        assert result.value("Result_Status") == "OK"
        curves = np.array([row for row in result.value("Curves!A10:F130") if isinstance(row[1], float)])
        assert curves.shape == (121, 2 + len(KINDS))
        assert (curves[:, 1:2] <= curves[:, 2:]).all()
    old, new = (np.array(result.value("Curves!C133:D141"), dtype=float) for result in (before, after))
    assert (new < old).all()
