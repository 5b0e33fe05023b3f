"""The Python interface of the cylindrical pair and its rating, over arrays of designs and load cases."""

import numpy as np
import pytest

from gearxl.core._guards import collecting_warnings, nan_where_refused
from gearxl.core.cylindrical import CylindricalPair, Wheel
from gearxl.core.iso6336 import Rating, Steel

DUTY = {"pinion_torques": [700, -400, 0, 800], "pinion_speeds": [500, 700, 800, 0], "hours": [50, 30, 10, 1]}
MODES = [(member, mode) for member in ("pinion", "gear") for mode in ("pitting", "bending")]


def rating(face=65.0, rz=4.0, **changes):
    pair = CylindricalPair(Wheel(19, face, profile_shift=0.3), Wheel(76, face), 3.5, helix_angle=12)
    inputs = {"accuracy_grade": 6, "viscosity_40": 220, "reversed_bending_factor": 0.8} | changes
    return Rating(pair, Steel("case hardened"), flank_rz=rz, root_rz=rz, **inputs)


@pytest.mark.parametrize("hours", [0.001, 3, 200, 20_000])
@pytest.mark.parametrize(
    "changes", [{}, {"use_endurance_limit": True}, {"limited_pitting": True}, {"pinion_meshes": 3}]
)
def test_one_case_has_the_single_loads_safeties(changes, hours):
    rated = rating(**changes)
    load, cases = rated.at(600, 570, hours), rated.spectrum([600], [570], [hours])
    for member, mode in MODES:
        expected = getattr(getattr(load, member), f"{mode}_safety")
        assert getattr(cases, mode)(member).safety == pytest.approx(expected, rel=1e-10)


@pytest.mark.parametrize(("member", "mode"), MODES)
def test_the_damage_and_the_safety_are_1_at_the_life(member, mode):
    torques = np.array([900, 800, 500]) * (1 if mode == "pitting" else 2)

    def part(hours):
        cases = rating(face_load_factor=1.4).spectrum(torques, [100, 570, 900], hours * np.array([1, 2, 5]) / 8)
        return getattr(cases, mode)(member)

    at_life = part(part(8).life)
    assert (at_life.damage, at_life.safety) == pytest.approx((1, 1))


def test_the_load_factors_are_worked_out_for_each_case():
    load = rating().spectrum(**DUTY).loads["pinion"]
    assert load.flank_face_factor[:2] == pytest.approx(
        [rating().at(t, n).flank_face_factor for t, n in ((700, 500), (400, 700))]
    )
    assert load.dynamic_factor[3] == 1


def test_the_shafts_misalignment_is_asked_for_with_each_cases_dynamic_factor():
    cases, slopes = ([700, 300], [500, 2000], [1, 1]), np.array([10.0, -4.0])
    plain = rating().spectrum(*cases).loads["pinion"]
    bent = rating().spectrum(*cases, shaft_misalignment=lambda factor: slopes * factor).loads["pinion"]
    assert (plain.misalignment_origin, bent.misalignment_origin) == ("default", "shafts")
    assert bent.misalignment - plain.misalignment == pytest.approx([10, 4] * plain.dynamic_factor)
    assert rating(face_load_factor=1.2).at(700, 500, None, pytest.fail).flank_face_factor == 1.2


def test_a_light_case_with_a_high_face_load_factor_is_no_doubt():
    with collecting_warnings() as findings:
        cases = rating(accuracy_grade=8).spectrum([1500, 450, 0], [500, 500, 500], [1, 1, 1])
        assert cases.pitting("pinion").safety > 0
    assert cases.loads["pinion"].flank_face_factor[1] > 2
    assert all(finding.is_note for finding in findings)


@pytest.mark.parametrize("result", ["damage", "safety", "static_safety"])
@pytest.mark.parametrize("mode", ["pitting", "bending"])
def test_a_spectrum_over_a_grid_of_designs_equals_each_design_alone(mode, result):
    def compute(face, rz):
        return getattr(getattr(rating(face, rz).spectrum(**DUTY), mode)("gear"), result)

    faces, roughnesses = np.array([40.0, 50, -1, 65]), np.array([3.0, 8])
    with collecting_warnings():
        grid = nan_where_refused(compute, faces, roughnesses[:, None])
    alone = [[compute(face, rz) if face > 0 else np.nan for face in faces] for rz in roughnesses]
    np.testing.assert_allclose(grid, alone, rtol=1e-9)


def test_the_forces_lie_along_the_line_of_action():
    pair = rating().pair
    tangential, radial, axial = pair.forces(-100)
    along = 200_000 / pair.pinion.base_diameter
    assert np.hypot(tangential, radial) == pytest.approx(along)
    assert axial == pytest.approx(along * np.tan(np.radians(pair.base_helix_angle)))


@pytest.mark.parametrize("grade", [4, 6, 9])
def test_below_resonance_no_safety_rises_with_the_application_factor(grade):
    with collecting_warnings():
        load = rating(accuracy_grade=grade, application_factor=np.linspace(1, 30, 600)).at(40, 1500, 100)
        safeties = [getattr(getattr(load, member), f"{mode}_safety") for member, mode in MODES]
    assert np.all(np.diff(safeties) < 0)
