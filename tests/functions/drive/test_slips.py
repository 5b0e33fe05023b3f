"""Inputs that would give a drive a plausible but wrong life, and what it says of them."""

from dataclasses import replace

import pytest

from gearxl import Refusal
from gearxl._cells.values import CellError
from gearxl.core.bearings import Bearing, Mounting
from gearxl.core.bevel import GearSet
from gearxl.core.blank import Blank
from gearxl.core.drive import Drive
from gearxl.core.duty import DutyCycle
from gearxl.core.iso10300 import Rating, Steel
from gearxl.core.reduction import Reduction
from tests.functions.bevel.designs import pairs
from tests.functions.drive.drives import AGMA, CLEAN, ISO, MAP, cases, drive
from tests.support import assert_refused, call

REQUIRED = 4000, 0.9
NASA = dict.fromkeys(ISO) | AGMA
SOFT = {"steel": "through hardened alloy", "hardness": 340}
SOFT_ISO = SOFT | {"iso contact limit": 1100, "iso bending limit": 330, "gear hardness": 280}
OWN_LIMITS = {"gear iso contact limit": 1000, "gear iso bending limit": 300}


def check(**changes):
    return call("GEARXL_CHECK", "DRIVE_SURVIVAL", 1000, *drive(**changes))


def with_column(label, value):
    header, *rows = pairs()
    at = header.index(label) if label in header else len(header)
    return [[*row[:at], cell, *row[at + 1 :]] for row, cell in [(header, label), *((row, value) for row in rows)]]


@pytest.mark.parametrize(
    ("changes", "remedy", "words"),
    [
        (
            {"rating": NASA | SOFT | {"bending limit": 140}},
            {"design": {"material constant": 120}},
            "capacity model rates the pitting of case-",
        ),
        (
            {"rating": NASA | {"gear steel": "nitrided", "pitting model": "contact map"}, "conditions": MAP},
            {"conditions": MAP | {"life constant": 1e35}},
            "but the steel is nitrided",
        ),
        ({"rating": NASA | {"dynamic factor": 1.4}}, {"rating": {"dynamic factor": 1.4}}, "belongs to ISO 10300"),
        ({"rating": {"mounting factor": 1.25}}, {"rating": NASA | {"mounting factor": 1.25}}, "belongs to AGMA 2003"),
        ({"rating": {"overload": 1.5, "application factor": 1}}, {"rating": {"application factor": 1.5}}, "overload"),
        ({"rating": SOFT_ISO}, {"rating": SOFT_ISO | OWN_LIMITS}, "the gear is softer than the pinion"),
        ({"rating": {"hardness": 300}}, {"rating": {"hardness": 700}}, "rated as case hardened"),
        (
            {"rating": {"gear steel": SOFT["steel"], **SOFT}},
            {"rating": SOFT | {"iso contact limit": 760, "iso bending limit": 310}},
            'no value for "gear hardness"',
        ),
        (
            {"conditions": CLEAN | {"oil": "ISO VG 460", "viscosity 100": None}},
            {"conditions": CLEAN | {"oil": "ISO VG 220", "viscosity 40": 242, "viscosity 100": None}},
            "viscosity 40 is 220 cSt, but the properties left empty are those of ISO VG 460",
        ),
        ({"bearings": with_column("Y", 0.37)}, {"bearings": with_column("Y", 0.72)}, "not the catalogue's e"),
        ({"bearings": with_column("preload", 2.5)}, {"bearings": with_column("preload", "2.5 kN")}, "if kN were"),
        ({"bearings": with_column("fatigue limit", 8.8)}, {"bearings": pairs()}, "if kN were meant"),
        (
            {"design": {"gear_shaft_load": 2.5, "gear_shaft_load_distance": 150}},
            {"design": {"gear_shaft_load": "2.5 kN", "gear_shaft_load_distance": 150}},
            "gear shaft load in design is 2.5 N",
        ),
    ],
)
def test_a_slip_is_named_until_it_is_mended(changes, remedy, words):
    assert words in check(**changes)
    assert check(**changes | remedy) == "OK"


def test_diameters_in_bare_inches_are_doubted():
    header, *rows = with_column("bore", 1.5)
    for row in rows:
        row[header.index("outside diameter")] = 3.5
    assert "if inches were meant" in check(bearings=[header, *rows])


def test_the_verdict_tells_of_a_stall_that_no_life_shows():
    def verdict(stall, **changes):
        spectrum = cases((1, 60, 1750), (1, stall, 0))
        return call("DRIVE_SUMMARY", *drive(spectrum=spectrum, **changes), *REQUIRED, "verdict")

    for stall, changes in ((2000, {"rating": NASA}), (300, {"bearings": with_column("static capacity", 12_000)})):
        assert verdict(stall, **changes).startswith("Met")
        assert "static limit" in verdict(stall, **changes)
        assert "static limit" not in verdict(60, **changes)


def test_a_stall_on_bearings_without_a_static_capacity_asks_for_it():
    def at(stall):
        return check(bearings=with_column("static capacity", None), spectrum=cases((1, 60, 1750), (1, stall, 0)))

    assert "at standstill" in at(900)
    assert "at standstill" not in at(800)


def test_a_belt_that_alone_is_too_much_leaves_no_largest_torque():
    blocks = drive(design={"pinion_shaft_load": 20_000, "pinion_shaft_load_distance": 200})
    assert_refused("#NUM!", "even without torque", "DRIVE_SUMMARY", *blocks, *REQUIRED, "largest torque")


@pytest.mark.parametrize("samples", [8, 100])
def test_scatter_of_an_unused_input_alone_changes_nothing(samples):
    variables = [["name", "distribution", "mean", "cov"], ["bending limit", "normal", 240, 0.05]]
    study = *drive(), *REQUIRED, variables, "reliability", samples
    assert call("DRIVE_SCATTER", *study) == pytest.approx(call("DRIVE_SURVIVAL", REQUIRED[0], *drive()))
    assert "has no effect" in call("GEARXL_CHECK", "DRIVE_SCATTER", *study)


@pytest.mark.parametrize("header", [["revolutions", "input torque"], ["time", "power"]])
def test_a_swept_speed_of_0_does_not_drop_its_load_case(header):
    blocks = drive(spectrum=[[*header, "input speed"], [1, 20, 1750], [1, 30, 1000]])
    (stopped,), (turning,) = call("DRIVE_SWEEP", *blocks, *REQUIRED, "load case 2 input speed", [[0], [1000]])
    assert stopped == CellError("#NUM!")
    assert turning == pytest.approx(call("DRIVE_SUMMARY", *blocks, *REQUIRED, "life"))


def test_a_sweep_warns_only_of_the_designs_that_it_rates():
    sweep = *drive(), *REQUIRED, "face width", [[-1], [30], [36]]
    refusal, warning = call("GEARXL_CHECK", "DRIVE_SWEEP", *sweep).split(" | ")
    assert "face width is -1" in refusal
    assert "face width is 36 mm, above" in warning


def test_in_python_the_rating_must_be_of_the_reductions_gears_and_takes_their_mounting():
    gears = GearSet(15, 46, cone_distance=121, face_width=35, spiral_angle=35)
    straddled, overhung = (
        Mounting(*(Bearing(distance, 1e5, 10 / 3, arrangement="back-to-back", y=1.5) for distance in (a, 150)))
        for a in (60, -35)
    )
    reduction = Reduction(gears, straddled, overhung, pinion_hand="left", pinion_rotation="cw")

    def life(rated, **more):
        iso = Rating(Blank(rated), Steel("case hardened"), accuracy_grade=7, viscosity_40=320, flank_rz=5, **more)
        whole = Drive(reduction, None, None, None, None, DutyCycle([1], [1500], [300]), iso=iso)
        return whole.pitting_modes("iso 10300").life(0.9)

    assert life(replace(gears)) == life(gears, mounting_factor=1.1) > life(gears, mounting_factor=1.25)
    with pytest.raises(Refusal, match="other gears"):
        life(replace(gears, cone_distance=200))
