"""Every registered function accounts for its inputs: GEARXL_READ, plausible ranges, and additions to the examples."""

import copy
import random

import pytest

from gearxl._cells import account, units
from gearxl._cells.arguments import Number, Range, Single
from gearxl._cells.fields import ANY_UNIT
from gearxl._cells.tables.headers import ColumnNames
from gearxl._cells.values import CellError
from gearxl._functions import all_functions, cache
from gearxl._functions.examples import EXAMPLE_RANGES
from gearxl._functions.registry import INTERNAL_FAULT
from tests.functions.bevel.designs import bearings, design
from tests.support import calculate, call, slow_except
from tools.examples import example_arguments

FUNCTIONS = {name: one for name, one in all_functions().items() if not name.startswith("GEARXL_")}
WITH_RANGES = [name for name, one in FUNCTIONS.items() if any(isinstance(each, Range) for each in one.arguments)]
OTHER_UNITS = ["in", "ksi", "kN", "lbf·ft", "hp", "rad", "1/s", "°F", "ft/s", "g/cm³", "1/psi", "lbf/in", "1/in", "in²"]
BRACKETS = ["1e3", "millions", "per hour", "x 60", "input side", "log10", "furlongs"]
ROUNDS = 8
STUDIES = "_SIZE", "_SELECT", "_SWEEP", "_SENSITIVITY", "_PROPOSE"


def read(name, *arguments):
    header, *rows = call("GEARXL_READ", name, *arguments)
    return [dict(zip(header, row, strict=True)) for row in rows]


def in_use(name, arguments):
    with account.listening() as entries:
        FUNCTIONS[name].call(arguments)
    return [(one.source, one.taken_as, one.value, one.note) for one in entries if one.state == "used"]


@pytest.mark.parametrize("name", FUNCTIONS)
def test_each_numeric_input_has_a_plausible_range_or_says_that_it_has_none(name):
    arguments = FUNCTIONS[name].arguments
    fields = [field for one in arguments if isinstance(one, Range) for field in one.fields if field.is_number]
    inputs = [one for one in (*arguments, *fields) if one.unit != ANY_UNIT]
    assert not [one.label for one in inputs if (one in fields or isinstance(one, Number | Single)) and not one.span]


@pytest.mark.slow
@pytest.mark.parametrize("name", FUNCTIONS)
def test_the_example_gives_no_warning_and_each_of_its_ranges_is_accounted_for(name, monkeypatch):
    if name.endswith(STUDIES):  # The search for inputs without effect would repeat the whole study for each input.
        monkeypatch.setattr("gearxl._functions.general._is_quick", lambda *_: False)
    arguments = example_arguments(name)
    rows = read(name, *arguments)
    assert not [row["note"] for row in rows if row["state"] in ("unexplained", "warning", "refused")]
    given = [one.label for one, value in zip(FUNCTIONS[name].arguments, arguments, strict=True) if value is not None]
    assert set(given) <= {row["input"] for row in rows}


def other_unit(field):
    return next((unit for unit in OTHER_UNITS if field.fixed_unit and units.is_other_unit(unit, field.unit)), None)


def add_to_table(rows, fields, rng):
    """Add something that is not harmless by the rule. Columns in any unit are harmless in whichever they are."""
    names = ColumnNames(fields)
    present = {names.find(cell)[0]: at for at, cell in enumerate(rows[0])}
    labels = {one.label for one in present if one}
    absent = [one for one in fields if one not in present and not one.spare and one.beside not in labels]
    filled = [one for one in present if one and one.is_number and any(row[present[one]] for row in rows[1:])]
    field = rng.choice(filled)
    at, unit, way = present[field], other_unit(field), rng.choice(["bracket", "unit", "column", "row", "title"])
    if way == "bracket" and field.unit != ANY_UNIT:
        rows[0][at] = f"{field.label} [{rng.choice([*BRACKETS, unit or '%'])}]"
    elif way == "unit" and unit:
        for number, row in enumerate(rows):
            row.insert(at + 1, unit if number else rng.choice(["unit", "Units", "dim"]))
        rows[0][at] = field.label
    elif way == "title" and unit:
        rows[0][at] = field.label
        rows.insert(rng.choice([0, len(rows)]), [f"Units: {unit}"])
    elif way == "column" and (spans := [one.usual or one.span for one in absent if one.is_number and one.span]):
        low, high = rng.choice(spans)
        name, place = rng.choice(["q", "Wert", "extra data", None]), rng.randint(0, len(rows[0]))
        for number, row in enumerate(rows):
            value = rng.uniform(max(low, 0), min(high, max(low, 1) * 9))
            row.insert(place, (round(value) if low >= 1 else value) if number else name)
    else:
        row = [cell * 1.1 if isinstance(cell, int | float) and cell else cell for cell in rng.choice(rows[1:])]
        rows.insert(rng.choice([0, len(rows), len(rows)]), rng.choice([row, [None] * at + [7.5]]))


def add_to_block(rows, fields, rng):
    names = ColumnNames(fields)
    row = rng.choice([row for row in rows if len(row) > 1 and type(row[1]) in (int, float) and row[1]])
    field = names.find(row[0])[0]
    unit, way = other_unit(field), rng.choice(["bracket", "unit", "number", "row", "title"])
    if way == "bracket":
        row[:] = [f"{field.label} [{rng.choice(BRACKETS)}]", row[1]]
    elif way == "unit":
        row[2:] = [*rng.choice([[], [None], [None, "a note"]]), unit or "thousands"]
    elif way == "number":
        row[2:] = [*rng.choice([[], row[2:3] or [None]]), row[1] * 1.5]
    elif way == "title" and unit:
        del row[2:]
        rows.insert(0, [f"All in {unit}, as units of the drawing"])
    else:
        rows.insert(rng.randint(0, len(rows)), rng.choice([["extra", 7.5], [None, 7.5], [None, None, 7.5]]))


def add_to(rows, argument, rng):
    if not argument.fields:
        numbers = [(row, at) for row in rows for at, cell in enumerate(row) if type(cell) in (int, float) and cell]
        if numbers and rng.random() < 0.5:
            row, at = rng.choice(numbers)
            row[at] = f"{row[at]} {rng.choice(['million', 'ksi', '(x 60)'])}"
        else:
            (rows if len(rows) > 1 else rows[0]).append([0.75] if len(rows) > 1 else 0.75)
    elif ColumnNames(argument.fields).count(rows[0]) > 1 or len(rows[0]) > 4:
        add_to_table(rows, argument.fields, rng)
    else:
        add_to_block(rows, argument.fields, rng)


@pytest.mark.parametrize("name", slow_except(WITH_RANGES, "SYSTEM_LIFE", "BEVEL_SUMMARY", "FILLET_LIFE", "DRIVE_LIFE"))
def test_an_added_number_bracket_unit_or_row_is_used_or_reported(name):
    function, rng, example = FUNCTIONS[name], random.Random(name), example_arguments(name)
    ranges = [
        at for at, value in enumerate(example) if isinstance(function.arguments[at], Range) and isinstance(value, list)
    ]
    plain, used = function.call(example), in_use(name, example)
    for _ in range(ROUNDS if ranges else 0):
        arguments, at = copy.deepcopy(example), rng.choice(ranges)
        add_to(arguments[at], function.arguments[at], rng)
        value, warnings = function.call(arguments)
        assert INTERNAL_FAULT not in getattr(value, "cause", ""), arguments[at]
        # Not every result needs every input, so a changed value that was read counts too.
        is_noticed = warnings or value != plain.value or in_use(name, arguments) != used
        added = [row for row in arguments[at] if row not in example[at]]
        is_varied = any(str(added[:1]).count(label) for _, label, _, note in used if "varied" in note)
        assert is_noticed or is_varied, added


def test_the_account_shows_what_was_taken_converted_defaulted_and_skipped():
    fatigue = [["Run 7"], ["no.", "S1_MAX [GPa]", "min s3", "gap"], [1, 1.25, -150, 4], [2, 1.05, -100, 5]]
    rows = read("FILLET_LIFE", fatigue, [["ultimate strength", 1.585, "GPa"], *EXAMPLE_RANGES["Material"][1:]])
    lines = {row["typed"] or row["taken as"]: list(row.values())[2:7] for row in rows}
    assert lines["S1_MAX [GPa]"] == ["used", "max s1", "GPa", "1250; 1050", "MPa"]
    assert lines["ultimate strength"] == ["used", "ultimate strength", "GPa", pytest.approx(1585), "MPa"]
    assert lines["min contact distance"] == ["default", "min contact distance", "", 2, "mm"]
    assert [lines[typed][0] for typed in ("Run 7", "no.", "gap", "load case")] == [
        "harmless",
        "harmless",
        "unexplained",
        "not given",
    ]


def test_the_account_is_the_same_from_the_cache_and_ends_with_a_refusal():
    cache.clear()
    call("BEVEL_SUMMARY", design(), bearings())
    first = read("BEVEL_SUMMARY", design(), bearings())
    assert first == read("BEVEL_SUMMARY", design(), bearings())
    assert {"design", "bearings"} <= {row["input"] for row in first if row["state"] == "used"}
    assert read("BEARING_L10", "2 kN", -1)[-1]["note"] == "#NUM!: load is -1, but it must be 0 or more"
    assert call("GEARXL_READ", "BEVEL_L1O") == CellError("#VALUE!")


def idle(name, *arguments):
    return {(row["input"], row["taken as"]) for row in read(name, *arguments) if row["state"] == "no effect"}


def test_the_account_marks_what_the_result_does_not_depend_on():
    table = [[*row, "bore" if row[0] == "shaft" else 40] for row in bearings()]
    unneeded = {("design", "cutter radius"), ("bearings", "bore")}
    assert idle("BEVEL_L10", design(cutter_radius=150), table) == unneeded | {("design", "output speed")}
    spectrum = [["time", "torque", "speed"], [1, 7000, 240], [3, 5000, 300]]
    assert idle("BEVEL_DUTY_HOURS", design(), bearings(), spectrum) == {
        ("design", "output speed"),
        ("design", "output torque"),
    }
    assert ("design", "pinion hand") in idle("BEVEL_GEOMETRY", design()) - idle("BEVEL_FORCES", design())


def test_the_account_in_a_workbook():
    assert calculate(['=INDEX(GEARXL_READ("BEARING_L10", "2 kN", 1/0), 2, 6)']) == [2000]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("BEARING_L10", 5, 1, 46143), "made a date"),
        (("SYSTEM_LIFE", [10, 20], [1.5, 46143]), "entry 2 of slopes"),
        (("SN_LIFE", 0.85, 1585, 0.7), "endurance is 0.7 MPa"),
        (("HERTZ_HALF_WIDTH", 1.8e9, 12), "pressure is 1.8e+09 MPa"),
        (("HERTZ_MODULUS", 206.8, 0.3), "206.8"),
        (("OIL_DENSITY", 350, 990), "350"),
        (("AGMA_ZW", 60, 300, 3), "Rockwell"),
        (("WEIBULL_LIFE", 90, 100, 1.5), "type 90%"),
    ],
)
def test_one_mistake_gives_one_message(arguments, words):
    (message,) = call("GEARXL_CHECK", *arguments).split(" | ")
    assert words in message


def test_a_rise_in_temperature_has_no_zero_point():
    values = [call("FILM_SLIDING_PARAMETER", 135, rise, 28.4, 5.37, 990) for rise in (50, "50 K", "50 °C", "90 °F")]
    assert values == pytest.approx([values[0]] * 4)
