"""PAIR_PROPOSE: each pair passes when typed in, and a search through the summaries finds no smaller one."""

import itertools
import math
import random

import pytest

from gearxl._functions import all_functions
from gearxl.core._proposal import MODULES
from tests.support import assert_refused, call

CONDITIONS = [["oil", "ISO VG 220"], ["bulk temperature", 70]]
RATING = {
    **{"application factor": 1.25, "steel": "case hardened", "finish": "ground"},
    **{"minimum pitting safety": 1.2, "minimum bending safety": 1.4},
}
LOAD = {"power": 15, "input speed": 1450}
HOURS = 20_000


def block(values):
    return [[label, value] for label, value in values.items() if value not in (None, "")]


def arguments(kind, rating=RATING, **design):
    design = {"kind": kind, "ratio": 3.15, **LOAD} | {label.replace("_", " "): value for label, value in design.items()}
    return block(design), CONDITIONS, block(rating), HOURS


def proposed(*given, **design):
    result = all_functions()["PAIR_PROPOSE"].call(arguments(*given, **design))
    assert isinstance(result.value, list), result.value.cause
    assert not result.warnings
    header, *rows = result.value
    return [dict(zip(header, row, strict=True)) for row in rows]


def design_of(row, load):
    labels = "pinion teeth", "gear teeth", "face width", "spiral angle", "cutter radius", "helix angle"
    size = "normal module" if row.get("spiral angle", "") == "" else "outer module"
    return block({label: row.get(label) for label in labels} | {size: row["module"], **load})


def rated(row, load=LOAD, rating=RATING):
    """The two safeties of a pair that is typed in, or None if it is refused or has a warning."""
    design = design_of(row, load)
    name, more = "ISO6336_SUMMARY", {}
    if "outer module" in dict(design):
        name, more = "ISO10300_SUMMARY", {"iso mounting factor": 1.1}
    results = [
        all_functions()[name].call([design, CONDITIONS, block(rating | more), item, HOURS]) for item in ("SH", "SF")
    ]
    is_clean = all(isinstance(result.value, float) and not result.warnings for result in results)
    return [result.value for result in results] if is_clean else None


def counted_size(pinion, gear, size):
    return size * (1.05 if math.gcd(int(pinion), int(gear)) > 1 else 1)


@pytest.mark.parametrize("kind", ["bevel", "straight bevel", "spur", "helical"])
def test_ten_pairs_that_have_their_safeties_when_typed_in(kind):
    rows = proposed(kind)
    assert len({(row["pinion teeth"], row["gear teeth"], row["module"]) for row in rows}) == 10
    for row in rows:
        assert rated(row) == pytest.approx([row["pitting safety"], row["bending safety"]])
        assert row["pitting safety"] >= 1.2
        assert row["bending safety"] >= 1.4
        assert row["gear teeth"] / row["pinion teeth"] == pytest.approx(3.15, rel=0.03)
    assert math.gcd(int(rows[0]["pinion teeth"]), int(rows[0]["gear teeth"])) == 1


def whole_grid(kind):
    """Each candidate that the manual describes, with the size that it counts as."""
    is_bevel, angle = "bevel" in kind, {"bevel": 35, "helical": 15}.get(kind, 0)
    for pinion, step, module, number in itertools.product(range(12, 41), (-1, 0, 1), MODULES.tolist(), range(10)):
        gear, diameter = round(pinion * 3.15) + step, pinion * module / math.cos(math.radians(angle))
        if is_bevel:
            size = module * math.hypot(pinion, gear) / 2
            face = min(0.3 * size, 10 * module) * (0.55 + 0.05 * number)
        else:
            size, face = diameter * (1 + gear / pinion) / 2, diameter * (0.3 + 0.1 * number)
        face = math.floor(face + 1e-9) if face >= 10 else math.floor(4 * face + 1e-9) / 4
        row = {"pinion teeth": pinion, "gear teeth": gear, "module": module, "face width": face}
        row["spiral angle" if is_bevel else "helix angle"] = angle
        if kind == "bevel":
            row["cutter radius"] = math.ceil(size - face / 2)
        if abs(gear / pinion / 3.15 - 1) <= 0.03:
            yield round(counted_size(pinion, gear, size), 6), row


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["bevel", "straight bevel", "spur", "helical"])
def test_a_search_of_the_whole_grid_by_the_summaries_finds_the_same_smallest_pairs(kind):
    grid = sorted(whole_grid(kind), key=lambda one: (one[0], one[1]["face width"]))
    designs = [dict(design_of(row, {})) for _, row in grid]
    name, more = ("ISO10300_SUMMARY", {"iso mounting factor": 1.1}) if "bevel" in kind else ("ISO6336_SUMMARY", {})
    sweep = [list(designs[0])], [list(design.values()) for design in designs]
    swept = call(name, design_of(grid[0][1], LOAD), CONDITIONS, block(RATING | more), "SH", HOURS, *sweep)
    found = {}
    for (size, row), (pitting,) in zip(grid, swept, strict=True):
        pair = row["pinion teeth"], row["gear teeth"], row["module"]
        is_open = len(found) < 10 and pair not in found and isinstance(pitting, float) and pitting >= 1.2
        if is_open and (safeties := rated(row)) and safeties[1] >= 1.4:
            found[pair] = pytest.approx(size), row["face width"]
    assert len(grid) > 20_000
    assert list(found.values()) == [
        (
            counted_size(row["pinion teeth"], row["gear teeth"], row["cone distance"] or row["centre distance"]),
            row["face width"],
        )
        for row in proposed(kind)
    ]


@pytest.mark.parametrize("seed", range(8))
def test_a_proposed_bevel_pair_is_met_as_a_drive_without_bearings(seed):
    rng = random.Random(seed)
    load = {"power": 10 ** rng.uniform(-1, 2), "input speed": rng.choice([50, 700, 1450, 2900])}
    steel = rng.choice([{}, {}, {"steel": "C45", "hardness": "250 HB", "finish": "cut"}, {"peak factor": 3.5}])
    rating = RATING | steel | {"pitting model": "iso 10300", "bending model": "iso 10300"}
    kind = "straight bevel" if load["input speed"] < 1000 else "bevel"
    for row in proposed(kind, rating, ratio=rng.choice([0.4, 1, 2, 3.15, 5]), **load)[::3]:
        drive = design_of(row, load), None, CONDITIONS, block(rating), None, HOURS, 0.9
        assert call("DRIVE_SUMMARY", *drive, "outcome") == "MET", call("DRIVE_SUMMARY", *drive, "verdict")


@pytest.mark.parametrize("seed", range(8))
def test_a_proposed_cylindrical_pair_is_met_as_a_train_of_one_stage(seed):
    rng = random.Random(seed)
    load = {"power": 10 ** rng.uniform(-1, 3), "input speed": rng.choice([50, 700, 1450, 2900])}
    steel = rng.choice(
        [{"steel": "case hardened", "finish": "ground"}, {"steel": "C45", "hardness": 240, "finish": "cut"}]
    )
    service = {label: value for label, value in RATING.items() if label not in steel}
    conditions = [*CONDITIONS, ["fzg load stage", rng.choice([None, 10])]]
    design = {"kind": rng.choice(["spur", "helical"]), "ratio": rng.choice([0.3, 1, 2.5, 5]), **load}
    header, *rows = call("PAIR_PROPOSE", block(design), conditions, block(service | steel), HOURS)
    service |= load | {"required life": HOURS, "required reliability": 0.9}
    for row in rows[::3]:
        stage = [["stage", 1], ["kind", "cylindrical"], *design_of(dict(zip(header, row, strict=True)), steel)]
        train = block(service), stage, conditions, None, None, None
        assert call("TRAIN_SUMMARY", *train, "outcome") == "MET", call("TRAIN_SUMMARY", *train, "conclusion")


@pytest.mark.parametrize(
    ("conditions", "minimums", "hours"),
    [([["fzg load stage", 7]], {}, HOURS), ([], {"minimum pitting safety": 1, "minimum bending safety": 1}, 200_000)],
    ids=["scuffing", "beyond the curve's end"],
)
def test_a_drives_other_checks_hold_too(conditions, minimums, hours):
    rating = block(RATING | minimums | {"pitting model": "iso 10300", "bending model": "iso 10300"})
    header, *rows = call("PAIR_PROPOSE", arguments("bevel")[0], CONDITIONS + conditions, rating, hours)
    for row in rows:
        design = design_of(dict(zip(header, row, strict=True)), LOAD)
        assert (
            call("DRIVE_SUMMARY", design, None, CONDITIONS + conditions, rating, None, hours, 0.9, "outcome") == "MET"
        )
    assert rows[0][header.index("cone distance")] != proposed("bevel")[0]["cone distance"]


def test_what_is_typed_stays_fixed():
    assert {row["pinion teeth"] for row in proposed("helical", pinion_teeth=23)} == {23}
    assert {row["gear teeth"] for row in proposed("bevel", gear_teeth=53)} == {53}
    assert {row["module"] for row in proposed("spur", normal_module=3.3)} == {3.3}
    assert {row["face width"] for row in proposed("bevel", face_width=25)} == {25}
    assert {row["centre distance"] for row in proposed("helical", centre_distance=140)} == {140}
    assert [row["gear diameter"] for row in proposed("bevel", gear_pitch_diameter=220)] == pytest.approx([220] * 10)
    only = {"pinion_teeth": 19, "gear_teeth": 60, "ratio": None, "outer_module": 4}
    assert len(proposed("bevel", **only)) == 1
    assert call("PAIR_PROPOSE", *arguments("bevel", **only), "module", 2) == ""


def test_a_series_of_pitches_has_faces_in_sixteenths():
    for row in proposed("spur", series="diametral pitch"):
        assert row["diametral pitch"] * 2 % 1 == 0
        assert row["face width"] / 25.4 * 16 == pytest.approx(round(row["face width"] / 25.4 * 16))


@pytest.mark.parametrize("kind", ["bevel", "helical"])
def test_all_missing_inputs_are_named_at_once(kind):
    cause = call("PAIR_PROPOSE", [["kind", kind]], [["bulk temperature", 70]], [["application factor", 1]], HOURS).cause
    assert all(f'"{label}"' in cause for label in ("ratio", "power", "input speed", "finish", "steel", "oil")), cause


def test_an_accepted_doubt_stands_in_no_pairs_way():
    fast = {"input_speed": 12_000, "power": 100}
    assert_refused("#NUM!", 'it is "speed"', "PAIR_PROPOSE", *arguments("straight bevel", **fast))
    assert proposed("straight bevel", RATING | {"accepted": "speed"}, **fast)


@pytest.mark.parametrize(
    ("given", "code", "words"),
    [
        (arguments("spur", normal_module=1), "#NUM!", "no pair is strong enough"),
        (arguments("bevel", pinion_teeth=13, ratio_tolerance=0.0001), "#NUM!", '"ratio tolerance"'),
        (arguments("bevel", shaft_angle=150), "#NUM!", "smaller shaft angle"),
        (arguments("bevel", RATING | {"iso contact limit": 1990}), "#NUM!", 'it is "steel"'),
        (arguments("bevel", RATING | {"application factor": 0.5}), "#NUM!", "application factor is 0.5"),
        (arguments("bevel", RATING | {"finish": None}), "#VALUE!", '"finish"'),
        (arguments("bevel", helix_angle=10), "#VALUE!", '"helix angle", which bevel gears do not have'),
        (arguments("spur", helix_angle=10), "#VALUE!", "spur gears have none"),
        (arguments("spur", ratio=None), "#VALUE!", '"ratio"'),
        (arguments("worm"), "#VALUE!", "kind"),
    ],
)
def test_refusals_say_what_stood_in_the_way(given, code, words):
    assert_refused(code, words, "PAIR_PROPOSE", *given)


@pytest.mark.parametrize("minimum", [0, -1])
def test_a_minimum_scuffing_safety_must_be_above_0(minimum):
    design, conditions, rating, hours = arguments("helical", RATING | {"minimum scuffing safety": minimum})
    scuffing = [*conditions, ["fzg load stage", 12]]
    assert_refused("#NUM!", "minimum scuffing safety", "PAIR_PROPOSE", design, scuffing, rating, hours)
