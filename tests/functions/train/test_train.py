"""A train of stages: the worked gearbox, its statics as properties, and what is refused."""

import itertools
from copy import deepcopy

import numpy as np
import pytest

import gearxl
from gearxl import example_drive, rate_drive, rate_train
from gearxl.core.bevel import GearSet
from gearxl.core.cylindrical import CylindricalPair, Wheel
from gearxl.core.train.chain import Link
from tests.functions.train.trains import OTHER_SIDE, RANGES, WORKED, as_arguments, made_up, with_cell, worked
from tests.support import assert_refused, calculate, call, slow_except

LOADS = ["radial load", "axial load", "equivalent load", "l10 hours"]


def in_inches():
    """The worked gearbox with a column of units, and with its tables in inches and pounds-force."""
    lengths = "outer module", "normal module", "face width", "cutter radius", "pinion location", "gear location"
    stages = [[*WORKED["stages"][0], "unit"]]
    for label, *cells in WORKED["stages"][1:]:
        is_length = label in lengths
        stages.append(
            [label, *(cell / 25.4 if cell and is_length else cell for cell in cells), "in" if is_length else None]
        )
    units = dict.fromkeys(("location", "diameter", "radius", "bore", "outside diameter"), ("in", 25.4))
    units |= dict.fromkeys(("capacity", "static capacity", "radial load"), ("lbf", 4.4482216152605))

    def converted(table):
        header = [f"{label} [{units[label][0]}]" if label in units else label for label in table[0]]
        rows = (zip(table[0], row, strict=True) for row in table[1:])
        return [header, *([c / units[label][1] if c and label in units else c for label, c in row] for row in rows)]

    service = [
        [label, f"{22 / 0.74569987158227} hp" if label == "power" else cell] for label, cell in WORKED["service"]
    ]
    return worked(
        service=service, stages=stages, bearings=converted(WORKED["bearings"]), shafts=converted(WORKED["shafts"])
    )


@pytest.mark.parametrize("arguments", [worked(), in_inches()], ids=["SI", "inches"])
def test_calc_gives_the_worked_gearboxs_bearings_and_stages(arguments):
    names = [f"My_{name}" for name in RANGES]
    expected = {}
    for bearing in WORKED["bearing results"]:
        for column, key in zip(LOADS, ("radial", "axial", "load", "hours"), strict=True):
            expected["TRAIN_BEARINGS", column, bearing["name"]] = bearing[key]
    columns = {"SH1": "pinion pitting safety", "SH2": "gear pitting safety", "Kv": "Kv", "KHalpha": "KHalpha"}
    columns |= {"SF1": "pinion bending safety", "SF2": "gear bending safety"}
    for stage in WORKED["stage results"]:
        expected |= {("TRAIN_STAGES", column, f"stage {stage['stage']}"): stage[key] for key, column in columns.items()}
    formulas = [f'={function}({",".join(names)},"","{column}","{row}")' for function, column, row in expected]
    formulas.append(f'=GEARXL_CHECK("TRAIN_SUMMARY",{",".join(names)})')
    values = calculate(formulas, **dict(zip(names, arguments, strict=False)))
    assert values == [*(pytest.approx(value, rel=1e-4) for value in expected.values()), "OK"]


def test_the_worked_gearbox_in_coasting():
    coasting = [["time", "power", "input speed"], [1, -22, 1750]]
    loads = np.ravel(call("TRAIN_BEARINGS", *worked(spectrum=coasting), "equivalent load"))
    assert loads == pytest.approx([bearing["load in coasting"] for bearing in WORKED["bearing results"]], rel=1e-4)


def test_what_is_left_out_is_named_as_not_rated():
    def conclusion(**changes):
        return call("TRAIN_SUMMARY", *worked(**changes), "conclusion")

    assert conclusion() == "MET for teeth, bearings and shafts. Not rated: scuffing."
    assert conclusion(shafts=None) == "MET for teeth and bearings. Not rated: shafts, scuffing."
    assert conclusion(shafts=None, bearings=None) == "MET for teeth. Not rated: bearings, shafts, scuffing."
    assert "Not rated: bearings of shaft 3," in conclusion(shafts=None, bearings=WORKED["bearings"][:5])


@pytest.mark.parametrize("seed", slow_except(range(10), 0, 1, 2))
def test_a_train_of_one_bevel_stage_equals_the_drive(seed):
    rng = np.random.default_rng(seed)
    drive, hand, rotation = example_drive(), *(str(rng.choice(two)) for two in (["left", "right"], ["cw", "ccw"]))
    apexes = {member: rng.choice([-1, 1]) for member in ("pinion", "gear")}
    belt = rng.uniform(500, 3000), rng.uniform(120, 200), rng.uniform(0, 360), rng.uniform(-800, 800)
    spectrum = [["time", "input torque", "input speed"], [5, 120, 1750], [1, -rng.uniform(20, 100), 900], [0.1, 250, 0]]
    drive["design"] |= {"pinion hand": hand, "pinion rotation": rotation}
    drive["rating"] |= {"reversed bending factor": 0.9}
    labels = "gear shaft load", "gear shaft load distance", "gear shaft load angle", "gear shaft axial load"
    single = rate_drive(**drive, spectrum=spectrum, **dict(zip(labels, belt, strict=True)))

    # A drive counts distances away from the apex, and angles and the rotation as seen from the back.
    of_service = [label for label in drive["rating"] if label.startswith(("minimum", "application", "life"))]
    service = {label: drive["rating"].pop(label) for label in of_service}
    service |= {"required life": 20_000, "required reliability": 0.9}
    service["input rotation"] = rotation if apexes["pinion"] > 0 else OTHER_SIDE[rotation]
    stage = {"kind": "bevel", "pinion location": 300, "gear location": 300} | drive["design"] | drive["rating"]
    stage = {label: cell for label, cell in stage.items() if label not in ("power", "input speed", "pinion rotation")}
    stage |= {f"{member} apex": "right" if apex > 0 else "left" for member, apex in apexes.items()}
    bearings = [dict(zip(drive["bearings"], row, strict=True)) for row in zip(*drive["bearings"].values(), strict=True)]
    for row in bearings:
        member, toward_apex = row["shaft"], 1 if row.pop("position") == "A" else -1
        row |= {
            "shaft": 1 if member == "pinion" else 2,
            "location": 300 + apexes[member] * toward_apex * row.pop("distance"),
        }
    side = apexes["gear"]
    load = {
        "location": 300 - side * belt[1],
        "radial load": belt[0],
        "angle": side * belt[2],
        "axial load": -side * belt[3],
    }
    train = rate_train(
        service, [stage], drive["conditions"], bearings, [{"shaft": 2, "feature": "load"} | load], spectrum
    )

    assert train.outcome == single.outcome
    for item in ("life", "reliability", "largest torque", "pitting safety", "static bending safety"):
        assert train[item] == pytest.approx(single[item], rel=1e-7), item
    assert sorted(train.modes["l10"]) == pytest.approx(sorted(single.modes["l10"]))


def in_space(force, axis, toward_mesh):
    return force.along * axis + force.across.real * toward_mesh + force.across.imag * np.cross(axis, toward_mesh)


@pytest.mark.parametrize(
    ("hand", "rotation", "coasting"), list(itertools.product(("left", "right"), (1, -1), (False, True)))
)
def test_a_meshs_two_forces_are_equal_and_opposite_in_space(hand, rotation, coasting):
    """The surfaces move together at the mesh too, which tests the gear's rotation."""
    x, y, _ = np.eye(3)
    pair = CylindricalPair(Wheel(19, 65, profile_shift=0.3), Wheel(76, 65, profile_shift=0.1), 3.5, helix_angle=12)
    frames = [(Link(pair, pinion_hand=hand), (x, y), (x, -y))]
    for first, second, angle in itertools.product((1, -1), (1, -1), (50, 90, 120)):
        gears = GearSet(14, 43, 101.75, 30, 35, shaft_angle=angle)
        # Both shafts leave the apex in one plane, and the mesh lies between them.
        cosine, sine = np.cos(np.radians(angle)), np.sin(np.radians(angle))
        of_gear = -second * (cosine * x + sine * y), sine * x - cosine * y
        frames.append((Link(gears, pinion_hand=hand, pinion_apex=first, gear_apex=second), (-first * x, y), of_gear))
    for link, of_pinion, of_gear in frames:
        on_pinion, on_gear = link.forces(rotation, 500.0, coasting=coasting)
        assert in_space(on_pinion, *of_pinion) == pytest.approx(-in_space(on_gear, *of_gear), abs=1e-6)
        moves = rotation * np.cross(*of_pinion)
        assert moves == pytest.approx(link.gear_rotation(rotation) * np.cross(*of_gear))
        assert (in_space(on_gear, *of_gear) @ moves > 0) != coasting
        assert abs(on_gear.across.imag * on_gear.offset) == pytest.approx(500_000)


def drawn_the_other_way(train, shaft):
    """The same train, with one shaft and all that are parallel to it seen from their other ends."""
    train, turned = deepcopy(train), {shaft}
    for _ in train["stages"]:
        for number, stage in enumerate(train["stages"], 1):
            if stage["kind"] == "cylindrical" and turned & {number, number + 1}:
                turned |= {number, number + 1}
    if 1 in turned:
        train["service"]["input rotation"] = OTHER_SIDE[train["service"]["input rotation"]]
    for number, stage in enumerate(train["stages"], 1):
        for member, own in (("pinion", number), ("gear", number + 1)):
            if own in turned:
                stage[f"{member} location"] = 450 - stage[f"{member} location"]
                if stage["kind"] == "bevel":
                    stage[f"{member} apex"] = OTHER_SIDE[stage[f"{member} apex"]]
        if number in turned and "mesh angle" in stage:
            stage["mesh angle"] *= -1
    for row in (*train["bearings"], *train["shafts"]):
        if row["shaft"] in turned:
            row["location"] = 450 - row["location"]
            row |= {label: -row[label] for label in ("angle", "axial load") if label in row}
    return train, turned


@pytest.mark.parametrize("seed", slow_except(range(12), 0, 1, 2))
def test_drawing_a_shaft_the_other_way_round_changes_nothing(seed):
    train = made_up(seed) | {"spectrum": [["time", "power", "input speed"], [4, 10, 1450], [1, -7, 1450]]}
    other, turned = drawn_the_other_way(train, 1 + seed % (len(train["stages"]) + 1))
    before, after = (rate_train(**one) for one in (train, other))
    for name in before.bearings.index:
        _, shaft, _, position = name.split()
        twin = f"shaft {shaft} bearing {'AB'.replace(position, '')}" if int(shaft) in turned else name
        assert list(after.bearings.loc[twin, LOADS]) == pytest.approx(list(before.bearings.loc[name, LOADS]))
    assert (after.life, after.conclusion) == (pytest.approx(before.life), before.conclusion)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
def test_a_sweep_equals_single_calls_and_a_bad_design_spoils_only_itself(seed):
    train = made_up(seed, ["cylindrical", "bevel", "cylindrical"])
    labels = [
        "stage 1 pinion teeth",
        "stage 2 size factor",
        "stage 3 face width",
        "shaft 2 bearing B location",
        "required life",
    ]
    rows = [[21, 1, 50, 400, 2e4], [25, 1.2, 60, 420, 5e3], [21, 1, -5, 400, 2e4], [19, 0.9, 45, 250, 5e4]]
    for item in ("life", "stage 3 gear pitting safety", "outcome", "largest torque"):
        swept = [cell for (cell,) in call("TRAIN_SWEEP", *as_arguments(train), [labels], rows, item)]
        assert swept.pop(2).cause.startswith("stage 3: ")
        singles = [rate_train(**train, **dict(zip(labels, row, strict=True)))[item] for row in rows if row[2] > 0]
        assert swept == (singles if item == "outcome" else pytest.approx(singles, rel=1e-6))


def test_a_sized_value_and_the_largest_torque_pass():
    service = [*WORKED["service"], ["minimum pitting safety", 1.36]]
    train = dict(zip(RANGES, worked(service=service), strict=False))
    assert rate_train(**train).outcome == "NOT MET"
    face = call("TRAIN_SIZE", *worked(service=service), "stage 2 face width", 40, 75)
    assert rate_train(**train, stage_2_face_width=face)["pitting safety"] == pytest.approx(1.36)
    assert rate_train(**train, output_torque=rate_train(**train)["largest torque"]).outcome == "MET"


def test_the_curves_of_the_parts_multiply_to_the_whole():
    groups = "shaft 1", "shaft 2", "shaft 3 bearing A", "shaft 3 bearing B", "pitting", "bending"
    each = [call("TRAIN_SURVIVAL", 50_000, *worked(), group) for group in groups]
    assert np.prod(each) == pytest.approx(call("TRAIN_SURVIVAL", 50_000, *worked()))
    assert each[2] == pytest.approx(0.9 ** ((50_000 / 145_535) ** 1.5), rel=1e-5)


def changed(label, stage, value):
    return worked(stages=with_cell(WORKED["stages"], label, stage, value))


@pytest.mark.parametrize(
    ("code", "words", "arguments"),
    [
        ("#VALUE!", 'the kind of stage 2 is "planetary"', changed("kind", 2, "planetary")),
        ("#VALUE!", 'the kind of stage 1 is "worm gear"', changed("kind", 1, "worm gear")),
        ("#NUM!", "stage 2: ", changed("gear teeth", 2, -76)),
        ("#NUM!", "stage 2: ", changed("centre distance", 2, 165)),
        ("#NUM!", "stage 2: the kind is spur", changed("kind", 2, "spur")),
        ("#VALUE!", 'stage 2 is cylindrical, but it has "spiral angle"', changed("spiral angle", 2, 35)),
        ("#VALUE!", "A split of the power", changed("pinion count", 1, 2)),
        ("#VALUE!", "belong in service", changed("application factor", 1, 1.5)),
        ("#VALUE!", 'stage 1 has no value for "gear apex"', changed("gear apex", 1, None)),
        ("#VALUE!", 'stage 2 has no value for "pinion hand"', changed("pinion hand", 2, None)),
        (
            "#NUM!",
            'stage 1: the kind is straight bevel, but "spiral angle" is 35',
            changed("kind", 1, "straight bevel"),
        ),
        ("#NUM!", "stage 1: the kind is zerol", changed("kind", 1, "Zerol")),
        ("#NUM!", "stage 1: the kind is mitre, but the teeth are 14 and 43", changed("kind", 1, "mitre")),
        ("#NUM!", "Idlers and a split of the power", changed("gear meshes", 2, 2)),
        ("#NUM!", "stage 2: centre distance is 180 mm", changed("centre distance", 2, 180)),
        ("#VALUE!", 'Did you mean "normal module"?', changed("module", 2, 3.5)),
        ("#VALUE!", 'a first row of "stage"', worked(stages=[["stage", "I", "II"], *WORKED["stages"][1:]])),
        ("#VALUE!", "shaft 3 has one bearing", worked(bearings=WORKED["bearings"][:-1])),
        ("#VALUE!", "shaft 3 has 3 bearings", worked(bearings=[*WORKED["bearings"], WORKED["bearings"][-1]])),
        ("#VALUE!", "only 3 shafts", worked(bearings=[*WORKED["bearings"], [4, *WORKED["bearings"][-1][1:]]])),
        (
            "#VALUE!",
            '"input rotation"',
            worked(service=[row for row in WORKED["service"] if row[0] != "input rotation"]),
        ),
        (
            "#VALUE!",
            "stage 1 is empty",
            worked(stages=[WORKED["stages"][0], *([a, None, c] for a, _, c in WORKED["stages"][1:])]),
        ),
    ],
)
def test_what_is_outside_the_model_is_refused_by_name(code, words, arguments):
    assert_refused(code, words, "TRAIN_SUMMARY", *arguments)


def test_gears_that_overlap_on_a_shaft_are_a_doubt():
    arguments = changed("pinion location", 2, 80)
    assert "stage 1 gear and the stage 2 pinion overlap" in call("TRAIN_CHECKS", *arguments, "text", "layout")
    assert call("TRAIN_SUMMARY", *arguments, "outcome") != "MET"


def test_empty_stages_notes_and_headings_change_nothing():
    header, *rows = WORKED["stages"]
    stages = [["Stages", *[None] * 5], [*header, 3, "unit", "note"], ["Teeth", *[None] * 5]]
    stages += [[*row, None, None, "from the drawing"] for row in rows]
    assert call("TRAIN_SUMMARY", *worked(stages=stages)) == call("TRAIN_SUMMARY", *worked())
    assert call("GEARXL_CHECK", "TRAIN_SUMMARY", *worked(stages=stages)) == "OK"
    stages[4][5] = 15.0
    assert call("TRAIN_SUMMARY", *worked(stages=stages), "outcome") == "IN DOUBT"


def test_the_stages_forces_need_no_bearings_or_oil():
    arguments = worked(conditions=[["no such label", 1]], bearings=[["nonsense", 1]])
    thrust = (
        2000 * 22 * 30_000 / np.pi / (1750 * 14 / 43) / (19 * 3.5 / np.cos(np.radians(12))) * np.tan(np.radians(12))
    )
    assert call("TRAIN_STAGES", *arguments, "pinion thrust", 2) == pytest.approx(thrust)
    assert call("TRAIN_STAGES", *arguments, "gear rotation") == [["ccw"], ["cw"]]


def test_the_public_example_is_the_worked_gearbox():
    assert gearxl.example_train() == {name: WORKED[name] for name in RANGES}


def test_the_missing_inputs_of_all_stages_are_named_at_once():
    stages = with_cell(with_cell(WORKED["stages"], "root rz", 1, None), "flank rz", 2, None)
    text = call("GEARXL_CHECK", "TRAIN_SUMMARY", *worked(stages=with_cell(stages, "pinion hand", 2, None)))
    assert all(words in text for words in ('"pinion hand"', '"root rz"', "for stage 1", '"flank rz"', "for stage 2"))
