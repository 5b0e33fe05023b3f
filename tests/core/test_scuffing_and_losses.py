"""The integral temperature and the losses, against other programs' reports and a bearing catalogue."""

from dataclasses import replace

import numpy as np
import pytest

from gearxl.core import losses
from gearxl.core._numerics import bisect
from gearxl.core._sliding import SlidingMesh, Sump
from gearxl.core.bearings import Bearing
from gearxl.core.errors import Refusal
from gearxl.core.scuffing import Lubricant, Scuffing, TipRelief, contact_ratio_factor
from tests.shafts_and_scuffing import assert_reproduced, each_case


def loaded_mesh(given):
    """The mesh, its tangential force and its pitch line speed."""
    helix, teeth = np.radians(given.get("beta", 0)), np.array([given["z1"], given["z2"]])
    module = given["mn"] / np.cos(helix)
    shape = {
        "normal_module": given["mn"],
        "normal_angle": np.radians(20),
        "helix_angle": helix,
        "roughness": given["Ra"],
    }
    if "delta1" in given:
        virtual = teeth / np.cos(np.radians([given["delta1"], given["delta2"]]))
        tips = virtual * module + 2 * np.array([given["ham1"], given["ham2"]])
        mesh = SlidingMesh(
            virtual, tips, centre_distance=virtual.sum() * module / 2, width=0.85 * given["b"], is_bevel=True, **shape
        )
    else:
        mesh = SlidingMesh(teeth, (given["da1"], given["da2"]), centre_distance=given["a"], width=given["b"], **shape)
    return mesh, 2000 * given["T1"] / (teeth[0] * module), np.pi * teeth[0] * module * given["n1"] / 60_000


def sump_of(given):
    sump = Sump(
        given.get("oil_temperature", 80), given.get("nu40", 220), given.get("nu100", 19), given.get("rho15", 890)
    )
    if "eta" in given:
        vars(sump)["dynamic_viscosity"] = given["eta"]
    return sump


def scuffing_of(given):
    mesh, force, speed = loaded_mesh(given)
    relief = TipRelief(
        *(given.get("Ca1", 0), given.get("Ca2", 0)),
        accuracy_grade=given.get("grade", 7),
        stiffness=given.get("c", 20),
        is_optimal=given.get("optimal_relief", False),
    )
    return Scuffing(
        mesh,
        Lubricant(sump_of(given), given["FZG"], lubrication=given.get("lubrication", "dip")),
        force * given.get("KA", 1),
        speed,
        load_factor=np.prod([given.get(key, 1) for key in ("Kv", "KHb", "KHa")]),
        pinion_drives=given.get("driver") != "wheel",
        elastic_modulus=given.get("E", 206_000),
        relief=relief,
    )


@each_case("scuffing")
def test_scuffing_examples(case):
    """STplus follows DIN 3990-4, so its friction is given, and only the factors that the two share are compared."""
    rated = scuffing_of(case["inputs"])
    if "mu" in case["inputs"]:
        vars(rated)["friction"] = case["inputs"]["mu"]
    results = {
        **dict(zip(("eps1", "eps2"), rated.mesh.addendum_ratios, strict=True)),
        **{"eta": rated.lubricant.sump.dynamic_viscosity, "KBg": rated.helical_factor, "wBt": rated.line_load},
        **{"mu": rated.friction, "XM": rated.flash_factor, "XBE": rated.geometry_factor, "Xab": rated.angle_factor},
        **{"XQ": rated.approach_factor, "XCa": rated.relief_factor, "Xeps": rated.contact_ratio_factor},
        **{"Ceff": rated.optimal_relief, "flaE": rated.flash_temperature / rated.contact_ratio_factor},
        **{"flaint": rated.flash_temperature, "bulk": rated.tooth_temperature, "integral": rated.integral_temperature},
        **{"test_bulk": rated.lubricant.test_temperature, "limit": rated.lubricant.limit},
        **{"S": rated.safety, "S_load": rated.load_safety},
    }
    assert_reproduced(case, results)
    if case["id"] == "H-scuffing":
        changes = {"is_run_in": False}, {"fzg_load_stage": 6}
        safeties = [replace(rated, lubricant=replace(rated.lubricant, **change)).safety for change in changes]
        assert safeties == pytest.approx([1.92, 1.25], abs=0.005)
        assert replace(rated, speed=0.0).flash_temperature == 0


@pytest.mark.parametrize(("pinion", "gear"), [(0.5, 0.5), (0.8, 0.2), (1.0, 0.3), (1.0, 0.9), (1.2, 0.8), (0.6, 1.4)])
def test_the_formulas_of_the_contact_ratio_factor_join(pinion, gear):
    below, above = (contact_ratio_factor(pinion + step, gear) for step in (-1e-9, 1e-9))
    assert above == pytest.approx(below, rel=0.01)


@pytest.mark.parametrize("stage", [4, 15, 11.5])
def test_an_unknown_load_stage_is_refused(stage):
    with pytest.raises(Refusal, match="from 5 to 14"):
        Lubricant(sump_of({}), stage)


@each_case("mesh_loss")
def test_mesh_loss_examples(case):
    (mesh, force, speed), sump = loaded_mesh(case["inputs"]), sump_of(case["inputs"])
    friction = losses.mesh_friction(mesh, sump, force, speed) * case["inputs"].get("XL", 1)
    assert_reproduced(
        case, {"HV": losses.loss_factor(mesh), "mu": friction, "loss": losses.mesh_loss(mesh, sump, force, speed)}
    )
    assert losses.mesh_loss(mesh, sump, force, 0.0) == 0


@each_case("reference_speed")
def test_thermal_reference_speeds(case):
    """At the speed of ISO 15312, 5% of C0 in oil of 12 cSt loses 0.016 W for each mm² of the seats."""
    given = case["inputs"]
    kind = {"tapered": "tapered roller", "deep groove": "deep groove ball"}[given["type"]]
    bearing = Bearing(0, 1, 3, type=kind, static_capacity=given["C0"], bore=given["d"], outside_diameter=given["D"])
    cooling = 0.016 * np.pi * (given["d"] + given["D"]) * given["width"]
    friction = losses.bearing_friction(bearing, 0.05 * given["C0"], 0.0)
    friction = friction._replace(drag_factor=given["f0"], load_factor=given.get("f1", friction.load_factor))
    assert_reproduced(
        case, {"n": bisect(lambda speed: friction.loss(speed, 12) < cooling, np.array(100.0), np.array(1e5))}
    )
