"""A made-up industrial reducer on tapered pairs. Its values come from a separate implementation of the equations."""

import numpy as np
import openpyxl
import pytest
from typer.testing import CliRunner

from gearxl._cells.values import CellError, to_grid
from gearxl._cli import app
from gearxl._functions.bearings.lubrication import lubrication_defaults, read_lubrication
from gearxl._functions.bevel.bearing_table import BEARING_LABELS, read_bearings
from gearxl._functions.bevel.inputs import read_design
from gearxl._functions.conditions import read_conditions
from gearxl.core.duty import DutyCycle
from gearxl.core.errors import Refusal
from gearxl.core.system import SeriesSystem
from tests.core.lives import ComponentLives
from tests.functions.bevel.designs import bearings, design, duty, pairs, reducer
from tests.support import assert_refused, call

LOADS = [4032.75, 2424.22, 9376.90, 2153.50]
HOURS = [325_556, 425_736, 6364.4, 205_693]
SPEED = 1750 * 14 / 43
TORQUE = 22_000 / (SPEED * np.pi / 30)
OIL = [["viscosity 40", 220], ["viscosity 100", 19], ["bulk temperature", 80]]
SINGLE = {"arrangement": None, "type": "roller", "X": 0.4}
DEEP_GROOVE = {"arrangement": None, "type": None, "Y": None, "f0": 13.2, "static capacity": 24_000}
HELICAL = {
    "helical_pinion_teeth": 19,
    "helical_pinion_normal_module": 4,
    "helical_pinion_helix_angle": 12,
    "helical_pinion_hand": "right",
    "helical_pinion_distance": 55,
}


def column(name, block=None, table=None):
    """The bearings' values in a column of BEVEL_COMPONENTS."""
    return [value for (value,) in call("BEVEL_COMPONENTS", block or reducer(), table or pairs(), name)[2:]]


def check(block=None, table=None):
    return call("GEARXL_CHECK", "BEVEL_L10", block or reducer(), table or pairs())


def lives(cycle, conditions):
    reduction = read_design(to_grid(reducer())).reduction(read_bearings(to_grid(pairs()))[0])
    return ComponentLives(reduction, cycle, read_lubrication(read_conditions(to_grid(conditions)))).bearings


@pytest.mark.parametrize("in_inches", [False, True], ids=["SI", "inches and horsepower"])
def test_calc_rates_the_reducer_as_it_is_drawn(in_inches, tmp_path):
    block, table = reducer(), pairs()
    if in_inches:
        size = {"outer_module": None, "diametral_pitch": 25.4 / 4.5, "face_width": f"{30 / 25.4} in"}
        block = reducer(**size, power=f"{22 / 0.74569987158227} hp")
        units = dict.fromkeys(("distance", "bore", "outside diameter"), ("in", 25.4))
        units |= dict.fromkeys(("capacity", "fatigue limit"), ("lbf", 4.4482216152605))
        for label, (unit, scale) in units.items():
            at = table[0].index(label)
            table[0][at] = f"{label} [{unit}]"
            for row in table[1:]:
                row[at] /= scale
    book = openpyxl.Workbook()
    for title, rows in (("Design", block), ("Bearings", table)):
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    inputs = "Design!A1:B12, Bearings!A1:J5"
    for row in range(3, 7):
        book.active.append([f'=BEVEL_COMPONENTS({inputs}, "{name}", {row})' for name in ("equivalent load", "l10")])
    book.active.append([f'=GEARXL_CHECK("BEVEL_L10", {inputs})'])
    book.save(tmp_path / "reducer.xlsx")
    assert (
        CliRunner().invoke(app, ["calc", str(tmp_path / "reducer.xlsx"), "-o", str(tmp_path / "rated.xlsx")]).exit_code
        == 0
    )
    *results, (status, _) = openpyxl.load_workbook(tmp_path / "rated.xlsx", data_only=True).active.values
    assert [load for load, _ in results] == pytest.approx(LOADS, rel=1e-5)
    assert [life * 1e6 / (60 * SPEED) for _, life in results] == pytest.approx(HOURS, rel=1e-5)
    assert status == "OK"


@pytest.mark.parametrize("spelling", ["face-to-face", "X", "DF"])
def test_face_to_face_moves_the_thrust(spelling):
    loads = column("equivalent load", table=pairs({"arrangement": spelling}))
    assert loads == pytest.approx([3373.26, 4127.66, 6386.09, 9800.16], rel=1e-5)


def test_each_load_case_has_its_own_thrust():
    loads = [life.equivalent_load for life in lives(DutyCycle([1, 1], [TORQUE, -TORQUE], SPEED), OIL)]
    np.testing.assert_allclose(np.transpose(loads), [LOADS, [7195.00, 1804.10, 8103.08, 8975.71]], rtol=1e-5)


def test_basic_and_modified_lives():
    each = lives(DutyCycle(1, TORQUE, SPEED), [*OIL, ["cleanliness", "Bath –/17/14"]])
    basic, modified = [life.l10 for life in each], [life.modified_l10 for life in each]
    assert [*basic, SeriesSystem(basic, 1.5).life()] == pytest.approx([*HOURS, 6322.3], rel=1e-5)
    expected = [231_026, 237_203, 4878.8, 329_492, 4853.5]
    assert [*modified, SeriesSystem(modified, 1.5).life()] == pytest.approx(expected, rel=2e-3)


def test_the_conditions_turn_the_modified_life_on():
    def read(*rows, varied=None):
        return read_lubrication(read_conditions(to_grid([*OIL, *map(list, rows)]), varied))

    assert read() is None
    assert read(("contamination factor", 0.5), ("bearing temperature", 40)).viscosity == pytest.approx(220)
    assert read(("cleanliness", "bath 17/14"), varied={"contamination factor": 0.3}).cleanliness is None
    typical = read_conditions(to_grid([["oil", "VG 220"], ["bulk temperature", 80], ["eC", 0.5]]))
    assert [field.label for field in lubrication_defaults(typical)][-2:] == ["viscosity 100", "bearing temperature"]
    assert read(("bearing temperature", 70)) is None
    with pytest.raises(Refusal, match="leave the other empty"):
        read(("cleanliness", "bath 17/14"), ("contamination factor", 0.5))
    with pytest.raises(Refusal, match="contamination factor is 2"):
        read(("contamination factor", 2))


def test_a_pairs_arrangement_and_preload_may_stand_in_one_row():
    merged = pairs(gear_b={"arrangement": None}, gear_a={"preload": 3000})
    full = pairs(gear_a={"preload": 3000}, gear_b={"preload": 3000})
    assert column("thrust load", table=merged) == column("thrust load", table=full)
    assert sum(column("thrust load", table=merged)[:2]) == pytest.approx(6000)
    assert "gear bearing B preload" not in BEARING_LABELS.numbers(read_bearings(to_grid(full))[0])


def test_timkens_c90_gives_its_printed_c1():
    """Timken, Tapered Roller Bearing Catalog (10481), single-row tables."""
    c90s, printed = [12_500, 15_100, 14_100, 15_500, 19_900, 17_400], [48_400, 58_100, 54_500, 59_900, 76_600, 67_200]
    for c90, capacity in zip(c90s, printed, strict=True):
        life = column("l10", table=pairs(gear_a={"capacity": None, "C90": c90}))[0]
        assert life**0.3 * LOADS[0] == pytest.approx(capacity, rel=5e-3)


def test_deep_groove_and_double_row_bearings_take_the_thrust():
    table = pairs(
        gear_a=DEEP_GROOVE | {"thrust": "yes"},
        gear_b=DEEP_GROOVE,
        pinion_a=SINGLE | {"thrust": "yes", "type": "tapered roller", "X": 0.67, "Y1": 0.9, "Y": 1.3},
        pinion_b=SINGLE,
    )
    radial, thrust, load = (column(f"{name} load", table=table) for name in ("radial", "thrust", "equivalent"))
    assert load[:2] == pytest.approx([call("BEARING_DEEP_GROOVE", radial[0], thrust[0], 24_000, 13.2), radial[1]])
    assert load[2] == pytest.approx(radial[2] + 0.9 * thrust[2])
    assert column("l10", table=table)[0] == pytest.approx((66_000 / load[0]) ** 3)
    assert check(table=table) == "OK"


@pytest.mark.parametrize("factors", [{"Y": 1.3}, {"Y": None, "Y2": 1.3}])
def test_a_double_row_under_a_large_thrust(factors):
    table = pairs(pinion_a=SINGLE, pinion_b=SINGLE | {"thrust": "yes", "X": 0.67, "Y1": 0.9} | factors)
    radial, thrust, load = (column(f"{name} load", table=table)[3] for name in ("radial", "thrust", "equivalent"))
    assert load == pytest.approx(0.67 * radial + 1.3 * thrust)


def test_static_safety_is_a_column_once_a_static_capacity_is_given():
    table = pairs(pinion_a={"static capacity": 76_000})
    radial, thrust = (column(f"{name} load", table=table)[2] for name in ("radial", "thrust"))
    expected = pytest.approx(76_000 / max(radial, 0.5 * radial + 0.22 / 0.4 * 1.6 * thrust))
    assert column("static safety", table=table) == ["", "", expected, ""]
    assert "static safety" not in call("BEVEL_COMPONENTS", reducer(), pairs())[0]
    assert_refused("#VALUE!", '"static capacity"', "BEVEL_COMPONENTS", reducer(), pairs(), "static safety")


def test_a_stall_beyond_the_static_limit_gets_a_warning_and_leaves_the_life():
    inputs = reducer(), pairs(pinion_a={"static capacity": 76_000})
    stalled = duty((1, TORQUE, SPEED), (1, 15 * TORQUE, 0))
    assert "pinion bearing A passes its static limit" in call("GEARXL_CHECK", "BEVEL_DUTY_HOURS", *inputs, stalled)
    steady = call("BEVEL_SUMMARY", *inputs, "l10 hours")
    assert call("BEVEL_DUTY_HOURS", *inputs, stalled) == pytest.approx(2 * steady)


@pytest.mark.parametrize("kind", ["tapered roller", "angular contact ball"])
def test_a_bearing_entered_the_old_way_keeps_its_result_and_gets_a_warning(kind):
    plain = bearings()
    typed = [[*row, cell] for row, cell in zip(plain, ["type", kind, kind, None, None], strict=True)]
    assert call("BEVEL_L10", design(), typed) == call("BEVEL_L10", design(), plain)
    assert check(design(), plain) == "OK"
    assert "induces in gear bearing A and gear bearing B is left out" in check(design(), typed)
    assert '"arrangement"' in check(design(), typed)


def test_a_sweep_of_the_new_inputs_equals_its_single_calls():
    rng = np.random.default_rng(3)
    labels = ["pinion shaft load", "pinion shaft load angle", "helical pinion hand", "pinion count"]
    labels += ["gear bearing B preload", "pinion bearing A C90"]
    fixed = HELICAL | {"pinion_shaft_load_distance": 160, "pinion_separation": 120}
    cases = [
        [
            *rng.uniform([0, -180], [3000, 180]).tolist(),
            str(rng.choice(["left", "right"])),
            int(rng.integers(1, 3)),
            *rng.uniform([0, 15e3], [5000, 25e3]).tolist(),
        ]
        for _ in range(12)
    ]
    bad = [-1, *cases[0][1:]]
    *swept, spoilt = call("BEVEL_L10", reducer(**fixed), pairs(gear_a={"preload": 1}), [labels], [*cases, bad])
    assert spoilt == [CellError("#NUM!")]
    for (life,), (*values, preload, c90) in zip(swept, cases, strict=True):
        block = reducer(**fixed | {label.replace(" ", "_"): one for label, one in zip(labels, values, strict=False)})
        table = pairs(gear_a={"preload": preload}, pinion_a={"capacity": None, "C90": c90})
        assert life == pytest.approx(call("BEVEL_L10", block, table), rel=1e-10)


def test_capacities_under_a_constant_load_give_a_million_revolutions():
    belt = {"pinion_shaft_load": 4000, "pinion_shaft_load_distance": 160, "power": None}
    block, table = reducer(**belt, output_torque=300), pairs(gear_a={"preload": 2000})
    capacity = call("BEVEL_SUMMARY", block, table, "capacity")
    assert call("BEVEL_L10", reducer(**belt, output_torque=capacity), table) == pytest.approx(1)
    for at, capacity in enumerate(column("capacity", block, table)):
        assert column("l10", reducer(**belt, output_torque=capacity), table)[at] == pytest.approx(1)
    torques = np.linspace(0.1, 1, 46) * call("BEVEL_SUMMARY", block, table, "capacity")
    swept = np.ravel(call("BEVEL_L10", block, table, "output torque", torques.tolist()))
    slope = np.polyfit(np.log(torques), np.log(swept), 1)[0]
    assert call("BEVEL_SUMMARY", block, table, "load life exponent") == pytest.approx(-slope)


def test_a_constant_load_wears_a_bearing_without_any_torque():
    block = reducer(power=0, gear_shaft_load=1400, gear_shaft_load_distance=20)
    assert column("radial load", block) == pytest.approx([700, 700, 0, 0])
    assert call("BEVEL_SUMMARY", block, pairs(), "default gear shaft load angle") == "worst"
    assert call("BEVEL_SUMMARY", reducer(gear_shaft_load=2e5, gear_shaft_load_distance=20), pairs(), "capacity") == 0


def test_a_helical_pinions_forces():
    tangential = 1000 * TORQUE / (19 * 4 / 2 / np.cos(np.radians(12)))
    shares = {
        "tangential": 1,
        "radial": np.tan(np.radians(20)) / np.cos(np.radians(12)),
        "axial": np.tan(np.radians(12)),
    }
    for name, share in shares.items():
        assert call("BEVEL_FORCES", reducer(**HELICAL), f"helical pinion {name} load") == pytest.approx(
            tangential * share
        )


@pytest.mark.parametrize(
    ("code", "words", "changes"),
    [
        ("#VALUE!", 'needs "gear shaft load distance"', {"gear_shaft_load": 100}),
        ("#VALUE!", 'needs "pinion shaft load" too', {"pinion_shaft_load_angle": 90}),
        ("#NUM!", "gear shaft load is -1", {"gear_shaft_load": -1, "gear_shaft_load_distance": 9}),
        ("#VALUE!", "0 for a spur pinion", HELICAL | {"helical_pinion_helix_angle": None}),
        ("#VALUE!", '"helical pinion hand"', HELICAL | {"helical_pinion_hand": None}),
        ("#VALUE!", '"helical pinion distance"', HELICAL | {"helical_pinion_distance": None}),
        ("#VALUE!", 'and "helical pinion pitch diameter"', HELICAL | {"helical_pinion_pitch_diameter": 80}),
        ("#VALUE!", '"pinion rotation"', HELICAL | {"spiral_angle": 0, "pinion_rotation": None}),
        ("#NUM!", "helix angle is -12", HELICAL | {"helical_pinion_helix_angle": -12}),
        ("#NUM!", "helical pinion teeth is 19.5", HELICAL | {"helical_pinion_teeth": 19.5}),
    ],
)
def test_the_shaft_loads_refusals(code, words, changes):
    assert_refused(code, words, "BEVEL_L10", reducer(**changes), pairs())


@pytest.mark.parametrize(
    ("code", "words", "a", "b"),
    [
        ("#VALUE!", "both back-to-back and face-to-face", {"arrangement": "X"}, {}),
        ("#VALUE!", 'leave "thrust" empty', {"thrust": "yes"}, {}),
        ("#VALUE!", "needs the factor Y", {"Y": None}, {}),
        ("#VALUE!", "needs the factor X", {"type": "angular contact ball"}, {}),
        ("#VALUE!", "it is a cylindrical roller", {"type": "cylindrical roller"}, {}),
        ("#VALUE!", "Y2, which is for a double row", {"Y2": 2}, {}),
        ("#VALUE!", "Y1 is for a double row", {"Y1": 1}, {}),
        ("#VALUE!", 'either a "capacity" or a "C90"', {"C90": 20_000}, {}),
        ("#VALUE!", "C90 is a rating of roller", {"capacity": None, "C90": 17_000, "type": "ball"}, {}),
        ("#VALUE!", 'give their "arrangement"', SINGLE | {"thrust": "yes"}, SINGLE | {"thrust": "yes"}),
        ("#VALUE!", "is for an opposed pair", SINGLE | {"thrust": "yes", "preload": 9}, SINGLE),
        ("#VALUE!", "leave X, Y and Y1 empty", DEEP_GROOVE | {"thrust": "yes", "Y": 1.5}, SINGLE),
        ("#VALUE!", '"static capacity"', DEEP_GROOVE | {"thrust": "yes", "static capacity": None}, SINGLE),
        ("#VALUE!", "another kind", DEEP_GROOVE | {"thrust": "yes", "type": "roller"}, SINGLE),
        ("#NUM!", "gear bearing A Y is 0", {"Y": 0}, {}),
        ("#NUM!", "a pair has only one", {"preload": 100}, {"preload": 200}),
        ("#NUM!", "preload is -1", {"preload": -1}, {}),
        ("#NUM!", "less than its outside diameter", {"bore": 95}, {}),
        ("#NUM!", "less than its static capacity", {"static capacity": 76}, {}),
        ("#NUM!", "nearer than bearing B", {"distance": -90}, {}),
    ],
)
def test_the_bearings_refusals(code, words, a, b):
    assert_refused(code, words, "BEVEL_L10", reducer(), pairs(gear_a=a, gear_b=b))


@pytest.mark.parametrize(
    ("words", "changes"),
    [
        ("the other takes 0.5", {"induced thrust factor": 0.6}),
        ("static safety is not checked", {"Y0": 0.9}),
        ("over half its capacity", {"capacity": 15_000}),
    ],
)
def test_the_bearings_warnings(words, changes):
    assert words in check(table=pairs(pinion_a=changes))
