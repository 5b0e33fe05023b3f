"""The shafts, keys, scuffing and losses of the made-up conveyor gearbox."""

import numpy as np
import pytest

from gearxl._cells.values import CellError
from tests.core.shafting.frame import Frame
from tests.functions.train.test_train import drawn_the_other_way
from tests.functions.train.trains import WORKED, as_arguments, made_up
from tests.support import assert_refused, calculate, call, slow_except

NOTCHES = WORKED["notch results"]
FZG = {"fzg load stage": 12}
KEY = {"key length": 90, "key strength": 500}


def records(name):
    header, *rows = WORKED[name]
    return [dict(zip(header, row, strict=True)) for row in rows]


def table_of(rows):
    labels = list(dict.fromkeys(label for row in rows for label in row))
    return [labels, *([row.get(label) for label in labels] for row in rows)]


def shafts(changes=None, *added):
    """The example's rows, with the changes to those that are named by their shaft, feature and location."""
    return [
        row | (changes or {}).get((row["shaft"], row["feature"], row["location"]), {}) for row in records("shafts")
    ] + [*added]


def gearbox(rows=None, service=None, helical=None, conditions=None, bearings=None, spectrum=None):
    """The six ranges, with changes."""
    blocks = {
        name: [list(line) for line in (dict(row[:2] for row in WORKED[name]) | (changes or {})).items()]
        for name, changes in (("service", service), ("conditions", conditions))
    }
    stages = {row[0]: row[1:3] for row in WORKED["stages"]}
    for label, value in (helical or {}).items():
        stages[label] = [stages.get(label, [None])[0], value]
    tables = table_of(bearings or records("bearings")), table_of(rows or shafts())
    return (
        blocks["service"],
        [[label, *cells] for label, cells in stages.items()],
        blocks["conditions"],
        *tables,
        spectrum,
    )


def rows_of(name, ranges, *more):
    header, *rows = call(name, *ranges, *more)
    return [dict(zip(header, row, strict=True)) for row in rows]


def checks(ranges, code):
    return [row for row in rows_of("TRAIN_CHECKS", ranges) if row["code"] == code]


def summary(ranges, item):
    return call("TRAIN_SUMMARY", *ranges, item)


def test_the_notches_and_slopes_of_the_worked_gearbox():
    columns = {"M": "bending moment", "T": "torque", "N": "axial force", "SD": "fatigue safety", "SF": "yield safety"}
    for row, worked in zip(rows_of("TRAIN_SHAFTS", gearbox()), NOTCHES, strict=True):
        assert (row["shaft"], row["location"], row["notch"]) == (worked["shaft"], worked["location"], worked["kind"])
        assert [row[name] for name in columns.values()] == pytest.approx([worked[key] for key in columns], rel=1e-4)
    slopes = [1000 * bearing["slope"] for bearing in WORKED["bearing results"]]
    assert [row["value"] for row in checks(gearbox(), "bearing slope")] == pytest.approx(slopes, rel=1e-4)
    assert summary(gearbox(), "conclusion") == "MET for teeth, bearings and shafts. Not rated: scuffing."
    assert "the press fit at 60 mm" in checks(gearbox(), "shaft fatigue safety")[1]["text"]


def test_through_a_workbook_in_inches():
    lengths = "location", "diameter", "radius"
    rows = [
        {f"{k} [in]" if k in lengths else k: v / 25.4 if k in lengths and v else v for k, v in row.items()}
        for row in shafts()
    ]
    ranges = dict(zip(("Service", "Stages", "Oil", "Bearings", "Shafts"), gearbox(rows), strict=False))
    formulas = [
        f'=TRAIN_SHAFTS({",".join(ranges)},"","fatigue safety","shaft {row["shaft"]} at {row["location"]}")'
        for row in NOTCHES
    ]
    assert calculate(formulas, **ranges) == pytest.approx([row["SD"] for row in NOTCHES], rel=1e-4)


def test_each_row_can_be_followed_by_hand():
    for row in rows_of("TRAIN_SHAFTS", gearbox()):
        modulus = np.pi * row["diameter"] ** 3 / 32_000
        assert row["bending stress"] == pytest.approx(row["bending moment"] / modulus)
        assert row["torsion stress"] == pytest.approx(row["torque"] / (4 * modulus))
        total = row["bending notch factor"] / row["size factor"] + 1 / row["roughness factor"] - 1
        assert row["bending fatigue limit"] == pytest.approx(0.5 * row["tensile strength"] / total)
        used = [row[f"peak {kind} stress"] / row[f"{kind} yield limit"] for kind in ("axial", "bending", "torsion")]
        assert row["yield safety"] == pytest.approx(1 / np.hypot(used[0] + used[1], used[2]))
        if row["bending stress"] and row["torsion stress"]:
            used = [row[f"{kind} stress"] / row[f"bearable {kind} stress"] for kind in ("bending", "torsion")]
            assert row["fatigue safety"] == pytest.approx(1 / np.hypot(*used))


def test_shigley_counts_when_it_is_chosen():
    ranges = gearbox(service={"shaft method": "shigley"})
    (row,) = (row for row in rows_of("TRAIN_SHAFTS", ranges) if row["name"] == "shaft 2 at 90")
    section = {"notch": "shoulder", "diameter": 50, "larger diameter": 58, "radius": 1.5, "steel": "18CrNiMo7-6"}
    block = [list(line) for line in (section | {"bending moment": 423.219, "torque": 460.9}).items()]
    for mode in ("fatigue", "yield"):
        assert row[f"{mode} safety"] == pytest.approx(call("SHAFT_SAFETY", block, f"shigley {mode} safety"), rel=1e-5)
    assert "Shigley" in summary(ranges, "methods")


def test_the_largest_torque_and_a_size_respect_the_shafts():
    service = {"minimum shaft safety": 5.1}
    assert summary(gearbox(service=service), "conclusion").startswith("NOT MET: shaft fatigue safety.")
    torque = summary(gearbox(service=service), "largest torque")
    at_largest = gearbox(service=service | {"power": None, "output torque": torque})
    assert summary(at_largest, "shaft fatigue safety") == pytest.approx(5.1, rel=1e-6)
    size = call("TRAIN_SIZE", *gearbox(service=service), "shaft 2 step 2 diameter", 46, 57)
    sized = gearbox(shafts({(2, "step", 35): {"diameter": size}}), service)
    assert summary(sized, "shaft fatigue safety") == pytest.approx(5.1, rel=1e-6)
    assert summary(sized, "outcome") == "MET"


@pytest.mark.slow
@pytest.mark.parametrize(
    "label", ["shaft 2 step 3 location", "stage 2 gear location", "required life", "shaft 3 output angle"]
)
def test_a_sweep_equals_its_single_designs(label):
    spectrum = [["time", "input torque", "input speed"], [1, 200, 20], [50, 110, 1750], [5, -60, 1750], [1, 300, 0]]
    values = [20, 61, 100, 140]
    common = {"helical": {"face load factor": None}, "conditions": FZG, "spectrum": spectrum}
    singles = {
        "shaft 2 step 3 location": lambda value: gearbox(shafts({(2, "step", 90): {"location": value}}), **common),
        "stage 2 gear location": lambda value: gearbox(
            **common | {"helical": {"face load factor": None, "gear location": value}}
        ),
        "required life": lambda value: gearbox(service={"required life": value}, **common),
        "shaft 3 output angle": lambda value: gearbox(shafts({(3, "output", 325): {"angle": value}}), **common),
    }
    for item in (
        "shaft fatigue safety",
        "shaft yield safety",
        "scuffing safety",
        "efficiency",
        "stage 2 pitting safety",
    ):
        swept = call("TRAIN_SWEEP", *gearbox(**common), label, [[value] for value in values], item)
        for (found,), value in zip(swept, values, strict=True):
            single = summary(singles[label](value), item)
            assert found == (single if isinstance(single, CellError) else pytest.approx(single, rel=1e-9))


@pytest.mark.parametrize("angle", slow_except(range(0, 360, 60), 60))
def test_no_shaft_safety_rises_with_the_application_factor(angle):
    """Between the bearings of the output shaft, the tooth force can cancel a heavy chain's moment."""
    ranges = gearbox(shafts({(3, "output", 325): {"radial load": 40_000, "angle": angle}}))
    for item in ("shaft fatigue safety", "shaft yield safety"):
        swept = call("TRAIN_SWEEP", *ranges, "application factor", np.linspace(1, 2.5, 13)[:, None].tolist(), item)
        assert np.all(np.diff(np.ravel(swept)) <= 1e-12)


def test_the_peak_factor_acts_on_yielding_and_keys_alone():
    rows = shafts({(1, "keyway", 25): KEY})
    usual, peaked = (rows_of("TRAIN_SHAFTS", gearbox(rows, {"peak factor": peak}))[0] for peak in (1.1, 2.5))
    assert peaked["fatigue safety"] == usual["fatigue safety"]
    assert [2 * peaked[name] for name in ("yield safety", "key safety")] == pytest.approx(
        [usual["yield safety"], usual["key safety"]]
    )


def test_a_key_is_checked_and_under_reversal_can_only_fail():
    def keys(length, spectrum=None):
        ranges = gearbox(shafts({(3, "keyway", 325): KEY | {"key length": length}}), spectrum=spectrum)
        return checks(ranges, "key safety"), summary(ranges, "not rated")

    (sound,), unrated = keys(90)
    assert sound["value"] == pytest.approx(0.9 * 500 / (2000 * 1843.6 / (60 * (11 - 7) * (90 - 18))), rel=1e-4)
    assert (sound["outcome"], unrated) == ("met", "scuffing")
    both_ways = [["time", "input torque", "input speed"], [9, 120, 1750], [1, -40, 1750]]
    assert keys(90, both_ways) == ([], "keys, scuffing")
    assert keys(40, both_ways)[0][0]["outcome"] == "not met"


def test_a_thin_plain_shaft_fails_without_any_notch():
    plain = [{"shaft": 2, "feature": "step", "location": 0, "diameter": 20, "steel": "C45"}]
    ranges = gearbox([*plain, {"shaft": 2, "feature": "end", "location": 245}])
    assert {row["notch"] for row in rows_of("TRAIN_SHAFTS", ranges)} == {"plain"}
    conclusion = summary(ranges, "conclusion")
    assert "NOT MET: shaft fatigue safety, shaft yield safety, bearing slope" in conclusion
    assert "Not rated: shaft 1 and shaft 3" in conclusion
    assert checks(ranges, "mesh movement")[0]["part"] == "stage 1 gear"


def test_a_slope_between_the_two_limits_is_a_doubt():
    ranges = gearbox(shafts({(2, "step", 90): {"diameter": 51.5}}))
    assert {row["outcome"] for row in checks(ranges, "bearing slope")} == {"met"}
    assert summary(ranges, "conclusion").startswith("IN DOUBT: slope.")


def test_notches_that_coincide_share_a_row_and_are_doubted_only_near_the_minimum():
    rows = shafts(None, {"shaft": 2, "feature": "press fit", "location": 90})
    (row,) = (row for row in rows_of("TRAIN_SHAFTS", gearbox(rows)) if row["name"] == "shaft 2 at 90")
    assert row["notch"] == "press fit and shoulder"
    assert row["fatigue safety"] < 5.18899
    outcomes = [checks(gearbox(rows, {"minimum shaft safety": least}), "notch")[0]["outcome"] for least in (1.2, 3)]
    assert outcomes == ["note", "doubt"]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({(1, "end", 215): {"location": 190}}, "the pinion of stage 1 at 200 mm is off shaft 1"),
        ({(2, "step", 0): {"location": 25}}, "bearing A at 20 mm is off shaft 2"),
    ],
)
def test_a_part_off_its_shaft_is_refused(changes, words):
    assert_refused("#NUM!", words, "TRAIN_SUMMARY", *gearbox(shafts(changes)), "outcome")


def test_steps_without_bearings_are_not_rated():
    ranges = gearbox(bearings=records("bearings")[:4])
    assert "shaft 3" in summary(ranges, "not rated").split(", ")
    assert_refused("#VALUE!", "shaft 3 is not rated", "TRAIN_SHAFT_CURVES", *ranges, 3)


def frames(factor):
    """Shafts 2 and 3 in one space, at a factor on the torque. Shaft 2 turns ccw, and shaft 3 lies at its 180°."""
    stage = {
        name: call("TRAIN_STAGES", *gearbox(), name) for name in ("tangential load", "gear radial load", "gear thrust")
    }
    (bevel, helical), (_, radial), (_, thrust) = (np.ravel(values) * factor for values in stage.values())
    wheel = [stage["gear thrust"][0][0] * factor, -stage["gear radial load"][0][0] * factor, -bevel]
    bevel_radius = (43 * 4.5 - 30 * np.sin(np.arctan(43 / 14))) / 2
    on_gear, pinion_radius = np.array([thrust, -radial, helical]), 171.326 / 5
    loads = {
        2: [((60, bevel_radius, 0), wheel), ((165, -pinion_radius, 0), -on_gear)],
        3: [((165, 4 * pinion_radius, 0), on_gear), ((325, 0, 0), [0, 0, 6000])],
    }
    built = {}
    for shaft, end in ((2, 245), (3, 380)):
        steps = [
            (row["location"], row["diameter"], 0)
            for row in shafts()
            if (row["shaft"], row["feature"]) == (shaft, "step")
        ]
        built[shaft] = Frame(steps, end, (20, 225), loads[shaft], 165)
    return built, np.array([0, -radial, helical]) / np.hypot(radial, helical)


def test_the_slopes_enter_the_face_load_factor_as_a_space_frame_gives_them():
    def stage_2(ranges, column):
        return call("TRAIN_STAGES", *ranges, column, "stage 2")

    free = {"face load factor": None}
    stepped, stepless = (
        gearbox(helical=free),
        gearbox([row for row in shafts() if row["feature"] == "output"], helical=free),
    )
    built, normal = frames(1.25 * stage_2(stepped, "dynamic factor"))
    expected = 1000 * abs(np.cross(built[2].turn(165) - built[3].turn(165), [65, 0, 0]) @ normal)
    assert stage_2(stepped, "Fβx") - stage_2(stepless, "Fβx") == pytest.approx(expected, rel=1e-4)
    assert stage_2(stepped, "KHβ") > stage_2(stepless, "KHβ")
    assert f"misalignment of {expected:.3g} µm from the slopes" in checks(stepped, "misalignment")[0]["text"]
    assert "slopes of the shafts are not used" in checks(gearbox(), "misalignment")[0]["text"]
    assert "leaves out the bending" in checks(stepless, "shaft bending")[0]["text"]


def test_the_curves_show_each_jump():
    curves = rows_of("TRAIN_SHAFT_CURVES", gearbox(), 2)
    locations, frame = [row["location"] for row in curves], frames(1.25)[0][2]
    assert (len(curves), locations[0], locations[-1]) == (120, 0, 245)
    assert locations == sorted(locations)
    assert [row["radius"] for row in curves if row["location"] == 90] == [25, 29]
    at_wheel = [row for row in curves if row["location"] == 60]
    assert [row["torque"] for row in at_wheel] == pytest.approx([0, 460.9], rel=1e-4)
    assert max(row["bending moment"] for row in at_wheel) == pytest.approx(358.052, rel=1e-4)
    assert at_wheel[0]["deflection"] == pytest.approx(np.hypot(*frame.shift(60)[1:]), rel=1e-4)


def test_each_stage_is_rated_for_scuffing():
    ranges = gearbox(conditions=FZG)
    design = {"pinion teeth": 19, "gear teeth": 76, "normal module": 3.5, "helix angle": 12, "face width": 65}
    design |= {"pinion profile shift": 0.3, "gear profile shift": 0.1, "power": 22, "input speed": 1750 * 14 / 43}
    rating = {"application factor": 1.25, "accuracy grade": 6, "face load factor": 1.25, "flank rz": 4}
    blocks = [[*line] for line in design.items()], ranges[2], [[*line] for line in rating.items()]
    for column, of_bevel in (("scuffing safety", 2.97685), ("integral temperature", 121.194), ("mesh loss", 188.048)):
        expected = [of_bevel, call("ISO6336_SUMMARY", *blocks, column)]
        assert np.ravel(call("TRAIN_STAGES", *ranges, column)) == pytest.approx(expected, rel=1e-4)
    assert summary(ranges, "conclusion") == "MET for teeth, bearings, shafts and scuffing."


def test_the_losses_add_up_from_the_true_loads():
    nominal = gearbox(service={"application factor": 1})
    viscosity, bearings = call("OIL_VISCOSITY", 80, 220, 19), 0
    for row, given in zip(rows_of("TRAIN_BEARINGS", nominal), records("bearings"), strict=True):
        mean, load = (given["bore"] + given["outside diameter"]) / 2, max(3.2 * row["axial load"], row["radial load"])
        drag = 4.5e-7 * max(viscosity * row["speed"], 2000) ** (2 / 3) * mean**3
        bearings += (drag + 0.0004 * load * mean) * np.pi * row["speed"] / 30_000
    seals = 7.69e-6 * 1750 * (40**2 + 65**2 * 14 / 43 / 4)
    assert [summary(gearbox(), f"{name} loss") for name in ("bearing", "seal")] == pytest.approx([bearings, seals])
    total = summary(gearbox(), "mesh loss") + bearings + seals
    assert summary(gearbox(), "efficiency") == pytest.approx(1 - total / 22_000)
    assert summary(gearbox(), "efficiency text").startswith("at most 9")
    sizeless = gearbox(bearings=[row | {"bore": None} for row in records("bearings")])
    assert summary(sizeless, "efficiency") == pytest.approx(1 - summary(gearbox(), "mesh loss") / 22_000)
    assert summary(sizeless, "efficiency text").endswith("the bearings and the seals")


def test_the_defaults_that_decide_a_safety_are_listed():
    ranges = gearbox(shafts({(2, "step", 90): {"radius": None}}), conditions=FZG)
    assumed = {row[0]: row[1] for row in summary(ranges, "assumptions")}
    expected = {"shaft 2 step 3 radius": 1.0, "minimum shaft safety": 1.2, "torque variation": "pulsating"}
    assert (expected | {"minimum scuffing safety": 2, "run in": "yes"}).items() <= assumed.items()


def test_a_slope_that_the_application_factor_would_hide_still_counts():
    rows = shafts({(3, "output", 325): {"radial load": 41_000}})
    ranges = gearbox(rows, {"application factor": 3})
    (nominal,) = (row for row in checks(ranges, "nominal bearing slope") if row["part"] == "shaft 3 bearing B")
    assert nominal["value"] == pytest.approx(
        checks(gearbox(rows, {"application factor": 1}), "bearing slope")[5]["value"]
    )
    assert nominal["value"] > checks(ranges, "bearing slope")[5]["value"]


def with_steps(train, seed, turned=()):
    """Seeded steps and notches on each of a made-up train's shafts, which are mirrored on those that are ``turned``."""
    rng, rows, count = np.random.default_rng(seed), [], len(train["stages"]) + 1
    for shaft in range(1, count + 1):
        edges, sizes = [0, 90, 120, 300, 450], [(rng.uniform(40, 70), rng.choice([0, 12])) for _ in range(4)]
        features = [
            ("keyway", 330),
            ("press fit", 140),
            *({1: [("input", 5)], count: [("output", 445)]}.get(shaft, [])),
        ]
        if shaft in turned:
            edges, sizes = [450 - x for x in reversed(edges)], sizes[::-1]
            features = [(feature, 450 - x) for feature, x in features]
        own = [
            {"feature": "step", "location": x, "diameter": d, "bore": bore, "steel": "C45"}
            for x, (d, bore) in zip(edges, sizes, strict=False)
        ]
        own += [{"feature": feature, "location": x} for feature, x in [("end", 450), *features]]
        rows += [{"shaft": shaft} | row for row in own]
    return as_arguments(train | {"shafts": [*train["shafts"], *rows]})


@pytest.mark.parametrize("seed", slow_except(range(6), 1))
def test_drawing_a_stepped_shaft_the_other_way_round_changes_nothing(seed):
    train = made_up(seed) | {"spectrum": [["time", "power", "input speed"], [4, 10, 1450], [1, -7, 1450]]}
    if seed % 2:
        for at, bearing in enumerate(train["bearings"]):
            bearing |= {"type": "ball", "arrangement": None, "X": 0.56, "thrust": at % 4 in (0, 3)}
    other, turned = drawn_the_other_way(train, 1 + seed % (len(train["stages"]) + 1))

    def results(ranges):
        notches = [row[f"{mode} safety"] for row in rows_of("TRAIN_SHAFTS", ranges) for mode in ("fatigue", "yield")]
        report = rows_of("TRAIN_CHECKS", ranges)
        values = sorted([*notches, *(row["value"] for row in report if row["value"] != "")])
        return values, sorted(row["code"] for row in report)

    (before, codes), (after, other_codes) = results(with_steps(train, seed)), results(with_steps(other, seed, turned))
    assert after == pytest.approx(before, rel=1e-6)
    assert other_codes == codes


def test_a_shaft_that_is_too_thick_for_its_bearing_is_a_doubt():
    (doubt,) = checks(gearbox(shafts({(2, "step", 205): {"diameter": 54}})), "layout")
    assert (doubt["part"], doubt["outcome"]) == ("shaft 2 bearing B", "doubt")


def test_in_a_sweep_a_note_on_one_design_does_not_become_the_doubt_of_another():
    # The keyway's safety is 5.8. Its hard surface is a doubt below twice the minimum, and else a note.
    ranges = gearbox(shafts({(3, "keyway", 165): {"hard surface": "yes"}}))
    outcomes = call("TRAIN_SWEEP", *ranges, "minimum shaft safety", [[1.2], [3.5]], "outcome")
    assert outcomes == [["MET"], ["IN DOUBT"]]
