"""The report and its verdict. The limits of the doubts are those of docs/verdict.md."""

import collections
import json

import numpy as np
import pytest

import gearxl
from gearxl import example_drive, rate_drive
from gearxl.core.drive import Modes
from tests.functions.drive.drives import AGMA, cases
from tests.functions.drive.sound_drives import as_arguments, proportioned, sound
from tests.support import call, shared_case, slow_except


def rated(**changes):
    return rate_drive(**example_drive() | changes)


def doubts(report):
    return set(report.checks.query("outcome == 'doubt'")["code"])


def with_pinion_bearings(first, second):
    """The example, with other cells in the rows of the pinion's bearings."""
    table = example_drive()["bearings"]
    rows = [dict(zip(table, row, strict=True)) for row in zip(*table.values(), strict=True)]
    return [rows[0] | first, rows[1] | second, *rows[2:]]


def locating(kind, **factors):
    loose = {"arrangement": None, "Y": None}
    return with_pinion_bearings(
        loose | {"type": kind, "thrust": "yes"} | factors, loose | {"type": "cylindrical roller"}
    )


def test_the_example_is_met_and_names_its_scope():
    assert rated().conclusion == "MET for teeth and bearings. Not rated: shafts, scuffing."
    assert call("GEARXL_CHECK", "DRIVE_CHECKS", *as_arguments(example_drive())) == "OK"


def test_teeth_are_rated_without_bearings():
    alone = rated(bearings=None)
    assert alone.conclusion == "MET for teeth. Not rated: bearings, shafts, scuffing."
    assert alone["pitting safety"] == rated()["pitting safety"]  # The example has the mounting that is assumed.
    empty = [["shaft", "position", "distance", "capacity"], ["pinion", "A", None, None]]
    assert rated(bearings=empty).conclusion == alone.conclusion


@pytest.mark.parametrize(
    ("code", "changes"),
    [
        ("layout", {"pinion_bearing_A_distance": 30}),
        ("layout", {"pinion_bearing_A_distance": 55}),
        ("layout", {"pinion_bearing_A_distance": -3}),
        ("layout", {"pinion_bearing_A_distance": 230}),
        ("layout", {"gear_bearing_B_distance": 3}),
        ("shaft stress", {"pinion_bearing_A_bore": 22}),
        ("shaft stress", {"peak_factor": 6, "gear_bearing_A_bore": 35}),
        ("shaft stress", {"gear_shaft_load": 3000, "gear_shaft_load_distance": 260}),
        ("thrust", {"bearings": locating("needle roller", X=0.4, Y=1.6)}),
        ("thrust", {"bearings": locating("roller", X=1, Y=0)}),
        ("thrust", {"bearings": locating("cylindrical roller", X=0.92, Y=0.6)}),
        ("catalogue", {"pinion_bearing_A_fatigue_limit": 45_000}),
        ("catalogue", {"pinion_bearing_A_static_capacity": 60_000}),
        ("minimum load", {"power": 3, "input_speed": 5000}),
        ("speed", {"pinion_bearing_B_limiting_speed": 1500}),
        ("speed", {"power": 90, "input_speed": 7000}),
        ("speed", {"spiral_angle": 0, "cutter_radius": None, "input_speed": 4000}),
        ("film", {"cleanliness": None, "oil": "VG 32", "bulk_temperature": 100, "input_speed": 250, "power": 2}),
        ("temperature", {"bulk_temperature": 125}),
        ("temperature", {"bearing_temperature": 125}),
        ("steel", {"elastic_modulus": 30_000}),
        ("high reliability", {"required_reliability": 0.9999, "power": 40}),
        ("safety", {"pitting_model": "capacity"}),
        ("safety", {"bearings": with_pinion_bearings({"static capacity": None, "fatigue limit": 19_000}, {})}),
        ("life basis", {"life_basis": None, "spectrum": cases((2, 120, 1750), (22, 0, 0))}),
    ],
)
def test_a_doubt_is_raised_is_a_warning_and_can_be_accepted(code, changes):
    assert code in doubts(rated(**changes))
    accepted = rated(**changes, accepted=f"{code.upper()}, other", accepted_reason="Agreed with the maker")
    assert code not in doubts(accepted)
    assert all(accepted.checks.query("outcome == 'accepted'")["text"].str.endswith("Agreed with the maker"))
    assert accepted.conclusion.endswith(f"Accepted doubts: {code}.")


def test_doubts_are_warnings_of_the_functions_until_they_are_accepted():
    drive = example_drive()
    drive["conditions"]["bearing temperature"], drive["required_life"] = 125, 2000
    arguments = as_arguments(drive)
    for function, given in (("DRIVE_SUMMARY", arguments), ("DRIVE_LIFE", [0.9, *arguments[:5]])):
        assert "the bearings run at 125 °C" in call("GEARXL_CHECK", function, *given)
    assert call("DRIVE_SUMMARY", *arguments, "outcome") == "IN DOUBT"
    drive["rating"]["accepted"] = "temperature"
    assert call("GEARXL_CHECK", "DRIVE_SUMMARY", *as_arguments(drive)) == "OK"
    assert call("DRIVE_SUMMARY", *as_arguments(drive), "outcome") == "MET"


def test_misread_input_cannot_be_accepted():
    design = [[label, value, None, None] for label, value in example_drive()["design"].items()]
    design[3][3] = 35.0
    assert rated(design=design, accepted="misread").outcome == "IN DOUBT"


def test_a_doubt_about_the_required_life_counts():
    assert "input" in doubts(rated(required_life=2e9))


@pytest.mark.parametrize("changes", [{"face_width": 32}, {"power": 2}, {"pinion_rotation": "ccw", "power": 7}])
def test_what_cannot_change_the_verdict_is_a_note(changes):
    report = rated(**changes)
    assert report.outcome == "MET"
    assert "note" in set(report.checks["outcome"])


def test_running_hours_leave_out_the_standstill():
    duty = cases((2, 120, 1750), (22, 0, 0))
    running, elapsed = (rated(spectrum=duty, life_basis=basis) for basis in ("running", "elapsed"))
    assert running.life == pytest.approx(rated(spectrum=cases((1, 120, 1750))).life)
    assert elapsed.life == pytest.approx(12 * running.life)
    assert (running["share at rest"], elapsed.outcome) == (pytest.approx(22 / 24), "MET")


def test_the_peak_factor_acts_on_static_checks_alone():
    plain, peaked = rated(), rated(peak_factor=2.5)
    assert (peaked.life, peaked["bending safety"]) == (plain.life, plain["bending safety"])
    assert peaked["bearing static safety"] == pytest.approx(plain["bearing static safety"] * 1.25 / 2.5)
    assert peaked["static bending safety"] == pytest.approx(rated(application_factor=2.5)["static bending safety"])
    assert rated(peak_factor=1.1)["static pitting safety"] == plain["static pitting safety"]


def test_the_safety_is_that_of_the_counted_method():
    """AGMA's SF is σFlim YNT / σF, with the stress and the life factor from their own functions."""
    report = rated(rating=example_drive()["rating"] | AGMA | {"bending model": "agma 2003", "bending limit": 130})
    dynamic = call("AGMA_KV", np.pi * 63 * 1750 / 60_000, 11)
    torque = 22 / 1750 * 30_000 / np.pi
    stress = call("AGMA_BENDING_STRESS", torque, 30, 63, 4.5, 0.23, 1.25, dynamic, 1.1 + 5.6e-6 * 30**2)
    assert report["pinion bending stress"] == pytest.approx(stress)
    assert report["pinion bending safety"] == pytest.approx(130 * 1.3558 * (60 * 1750 * 2e4) ** -0.0178 / stress)
    assert report.conclusion.startswith("NOT MET")
    assert report["verdict"].startswith("NOT met")


def test_no_more_nines_are_printed_than_the_methods_support():
    report = rated(bearings=None, power=40, minimum_pitting_safety=1)
    assert report.reliability > 0.9999
    supported = 1 - 10 ** (2 - 4 * report["pitting safety"] ** 2)  # AGMA's ZZ, solved for the reliability.
    assert 0.99 < supported < 0.999
    assert report["reliability text"] == f"over {np.floor(1000 * supported) / 10:g}%"
    assert "life curves end" in rated(bearings=None)["life text"]


PRELOADED = {"pinion_bearing_A_preload": 3400, "power": 14}


def test_the_largest_torque_is_found_where_light_load_is_the_worse():
    report = rated(**PRELOADED, application_factor=1)
    assert (report.outcome, report["torque factor"] > 1.5) == ("NOT MET", True)


@pytest.mark.parametrize("seed", slow_except(range(12), 0, 1, 2))
def test_no_life_or_safety_rises_with_the_application_factor(seed):
    rng = np.random.default_rng(seed)
    drive = sound(rng)
    force = 2000 * drive["design"]["input torque"] / (drive["design"]["outer module"] * drive["design"]["pinion teeth"])
    drive["bearings"][0]["preload"] = rng.uniform(0.3, 3) * force
    belt = {"gear shaft load": rng.uniform(0.3, 3) * force, "gear shaft load angle": rng.uniform(0, 360)}
    drive["design"] |= belt | {"gear shaft load distance": 1.5 * drive["bearings"][3]["distance"]}
    reports = [rate_drive(**drive, application_factor=factor) for factor in (1, 1.1, 1.3, 1.75, 2.5)]
    results = np.array([[*report.modes["l10"], *report.checks["value"].dropna()] for report in reports])
    assert (results[1:] <= results[:-1] * (1 + 1e-9)).all()


@pytest.mark.parametrize("seed", slow_except(range(12), 0, 1, 2))
def test_the_largest_torque_and_a_sized_value_pass_and_a_little_more_does_not(seed):
    rng = np.random.default_rng(seed)
    drive = sound(rng) | {"required_reliability": rng.choice([0.9, 0.99, 0.9999])}
    drive["rating"] |= {"minimum pitting safety": rng.uniform(1, 1.6), "peak factor": rng.uniform(1, 4)}
    largest = rate_drive(**drive)["largest torque"]
    assert rate_drive(**drive, output_torque=largest).outcome != "NOT MET"
    assert rate_drive(**drive, output_torque=1.0001 * largest).outcome == "NOT MET"
    drive["design"] |= {"input torque": None, "output torque": largest}
    factor = call("DRIVE_SIZE", *as_arguments(drive), "torque factor", 0.3, 3)
    assert factor == pytest.approx(1, rel=1e-6)
    assert rate_drive(**drive, torque_factor=factor).outcome != "NOT MET"


@pytest.mark.parametrize("seed", slow_except(range(8), 0, 1, 2))
def test_python_the_functions_and_a_sweep_agree(seed):
    rng = np.random.default_rng(seed)
    drive = sound(rng)
    rows = [[rng.choice([0.05, 1, 1, 3]), rng.choice([1, 1, 8]), rng.choice([70, 70, 130])] for _ in range(6)]
    labels = [["torque factor", "speed factor", "bulk temperature"]]
    reports = [rate_drive(**drive, **dict(zip(labels[0], row, strict=True))) for row in rows]
    assert call("DRIVE_SWEEP", *as_arguments(drive), labels, rows, "outcome") == [[one.outcome] for one in reports]
    report = rate_drive(**drive)
    assert call("DRIVE_SUMMARY", *as_arguments(drive), "conclusion") == report.conclusion
    assert np.ravel(call("DRIVE_CHECKS", *as_arguments(drive), "outcome")).tolist() == list(report.checks["outcome"])


@pytest.mark.parametrize("seed", range(6))
def test_the_same_pair_typed_either_way_round_has_the_same_safeties(seed):
    drive = proportioned(np.random.default_rng(seed)) | {"bearings": None}
    design = drive["design"]
    ratio, torque = design["gear teeth"] / design["pinion teeth"], 0.3 * design["outer module"] ** 3
    swapped = {"pinion_teeth": design["gear teeth"], "gear_teeth": design["pinion teeth"]}
    reducer = rate_drive(**drive, input_torque=torque)
    increaser = rate_drive(**drive, **swapped, output_torque=torque, output_speed=design["input speed"])
    assert ratio >= 1
    for kind in ("pitting", "bending"):
        assert increaser[f"gear {kind} safety"] == pytest.approx(reducer[f"pinion {kind} safety"])
        assert increaser[f"pinion {kind} safety"] == pytest.approx(reducer[f"gear {kind} safety"])


@pytest.mark.parametrize("count", [20, pytest.param(1000, marks=pytest.mark.slow)])
def test_at_most_2_percent_of_sound_drives_are_in_doubt(count):
    rng = np.random.default_rng(count)
    reports = [rate_drive(**sound(rng)) for _ in range(count)]
    outcomes = collections.Counter(report.outcome for report in reports)
    codes = collections.Counter(code for report in reports if report.outcome != "MET" for code in doubts(report))
    print(outcomes, codes)
    assert outcomes["NOT MET"] == 0
    assert outcomes["IN DOUBT"] <= 0.02 * count, codes


@pytest.mark.parametrize("at", range(2))
def test_shigleys_examples_by_agma(at):
    """Budynas and Nisbett, Shigley's Mechanical Engineering Design, Examples 15-1 and 15-2."""
    case = json.loads(shared_case("published-agma-drives.json").read_text(encoding="utf-8"))["cases"][at]
    given, printed = case["inputs"], case["printed"]
    design = {"pinion teeth": given["teeth"][0], "gear teeth": given["teeth"][1], "spiral angle": 0}
    design |= {"diametral pitch": given["diametral pitch"], "face width": f"{given['face width']} in"}
    design |= {"power": f"{given['power']} hp", "input speed": given["speed"]}
    rating = {"pitting model": "agma 2003", "bending model": "agma 2003", "service": "critical", "quality": given["Qv"]}
    rating |= {"contact limit": f"{given['sac']} psi", "bending limit": f"{given['sat']} psi", "mounting factor": 1.25}
    rating |= {"pinion geometry factor": given["J"][0], "gear geometry factor": given["J"][1]}
    rating |= {"pitting geometry factor": given["I"], "crowned": given["crowned"]}
    hours, conditions = given["pinion cycles"] / 60 / given["speed"], {"bulk temperature": f"{given['temperature']} °F"}
    report = rate_drive(
        design, None, conditions, rating, required_life=hours, required_reliability=given["reliability"]
    )
    assert report["agma pitting dynamic factor"] == pytest.approx(printed["Kv"], rel=0.01)
    if at == 0:
        load = 33_000 * given["power"] / (np.pi * 5 * given["speed"] / 12)
        pitting = [(printed["Wt at SH 1 [lbf]"] / load) ** 0.5] * 2
        bending = [printed["Wt at SF 1 [lbf]"] / load] * 2
    else:
        pitting, bending = np.multiply(printed["SH over 1.414"], 1.414), np.multiply(printed["SF over 2"], 2)
    for kind, expected in (("pitting", pitting), ("bending", bending)):
        assert [report[f"{one} {kind} safety"] for one in ("pinion", "gear")] == pytest.approx(expected, rel=0.01)


def test_blocks_and_tables_may_be_dictionaries_or_keywords():
    drive = example_drive()
    flat = {label.replace(" ", "_"): value for block in ("design", "rating") for label, value in drive[block].items()}
    by_keywords = rate_drive(
        bearings=with_pinion_bearings({}, {}), conditions=drive["conditions"], required_life=2e4, **flat
    )
    assert by_keywords.life == rated().life == call("DRIVE_SUMMARY", *as_arguments(drive), "life")
    assert by_keywords.bearings.loc["pinion bearing A", "capacity"] == 140_000
    with pytest.raises(gearxl.Refusal, match="face width"):
        rated(face_widht=30)


def test_a_bearings_factors_give_its_equivalent_load():
    table = rated().bearings
    assert list(table["x"] * table["radial load"] + table["y"] * table["thrust load"]) == pytest.approx(
        list(table["equivalent load"])
    )
    assert table.loc["pinion bearing A", "rated viscosity"] == pytest.approx(4500 / np.sqrt(1750 * 80))


def test_an_unknown_kind_of_mode_is_refused():
    with pytest.raises(gearxl.Refusal, match="bearing fatigue, pitting, bending or wear"):
        Modes(()).only("bearing")


def test_all_missing_inputs_are_named_at_once():
    pair = {"pinion teeth": 14, "gear teeth": 43, "outer module": 4.5, "face width": 30, "spiral angle": 35}
    drive = example_drive() | {"design": pair | {"power": 22, "input speed": 1750}, "conditions": None}
    drive["rating"] = {"pitting model": "iso 10300", "bending model": "iso 10300", "steel": "through hardened alloy"}
    with pytest.raises(gearxl.Refusal) as refusal:
        rate_drive(**drive)
    for label in (
        "pinion hand",
        "pinion rotation",
        "cutter radius",
        "hardness",
        "oil",
        "flank rz",
        "root rz",
        "finish",
    ):
        assert f'"{label}"' in str(refusal.value)


def test_a_refused_largest_torque_names_what_fails_without_torque():
    report = rated(gear_shaft_load=40_000, gear_shaft_load_distance=150)
    with pytest.raises(gearxl.Refusal, match="Not met without torque: reliability, static safety"):
        report["largest torque"]


def test_each_kind_of_safety_is_an_item():
    report = rated()
    assert report["static safety"] == report.checks.query("code == 'static safety'")["value"].min()
