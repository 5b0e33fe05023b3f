"""Every registered function, fed with what real sheets hold by mistake."""

import math
import random
import warnings

import pytest

from gearxl._cells.arguments import Number, Range, Single
from gearxl._cells.values import ERROR_CODES, CellError
from gearxl._functions import all_functions
from gearxl._functions.registry import INTERNAL_FAULT
from tests.support import slow_except
from tools.examples import example_arguments

NAMES = list(all_functions())
ODD_CELLS = [None, "text", "", CellError("#N/A"), True, False, -1, 0, -0.0, 0.5, 1, 90, 1e99, 1e300, -1e300, 1e-300]
ODD_RANGES = [[[1, 2]], [[1], [2], [3]], [[None, None], [None, None]], [["a", 1], [2, "b"]], [[0.5, "#REF!", None]]]


def cells_of(value):
    return [cell for row in value for cell in row] if isinstance(value, list) else [value]


def checked_call(name, arguments):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        value = all_functions()[name].call(arguments).value
    if isinstance(value, list):
        assert len({len(row) for row in value}) == 1, (name, arguments)
    for cell in cells_of(value):
        if isinstance(cell, CellError):
            assert cell.code in ERROR_CODES
            assert cell.cause, (name, arguments)
            assert INTERNAL_FAULT not in cell.cause, (name, arguments)
        else:
            assert type(cell) in (str, bool) or (type(cell) is float and math.isfinite(cell)), (name, arguments)
            assert type(cell) is not str or INTERNAL_FAULT not in cell, (name, arguments)
    return value


def spoil(arguments, rng):
    """Put something odd in one argument, or in one cell, row or column of a range."""
    position = rng.randrange(len(arguments))
    rows = arguments[position]
    if not isinstance(rows, list) or rng.random() < 0.1:
        arguments[position] = rng.choice(ODD_CELLS) if rng.random() < 0.8 else [*map(list, rng.choice(ODD_RANGES))]
        return
    places = [(row, at) for row in rows for at in range(len(row))]
    numbers = [(row, at) for row, at in places if isinstance(row[at], int | float)]
    row, column = rng.choice(numbers if numbers and rng.random() < 0.8 else places)
    odd, way = rng.choice(ODD_CELLS), rng.random()
    if way < 0.1 and len(rows) > 1:
        rows.remove(row)
    elif way < 0.2:
        for other in rows[1:]:
            other[column : column + 1] = [odd]
    else:
        row[column] = odd


@pytest.mark.parametrize("name", NAMES)
def test_the_example_gives_no_error(name):
    assert not any(isinstance(cell, CellError) for cell in cells_of(checked_call(name, example_arguments(name))))


@pytest.mark.slow
@pytest.mark.parametrize("name", NAMES)
def test_each_argument_takes_each_odd_value(name):
    for position in range(len(example_arguments(name))):
        for odd in ODD_CELLS + ODD_RANGES:
            arguments = example_arguments(name)
            arguments[position] = odd
            checked_call(name, arguments)


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name in NAMES if all_functions()[name].arguments])
def test_seeded_mixtures_of_odd_values(name):
    rng = random.Random(name)
    for _ in range(60):
        arguments = example_arguments(name)
        for _ in range(rng.choice([1, 1, 2, 3])):
            spoil(arguments, rng)
        checked_call(name, arguments)


@pytest.mark.parametrize("name", [name for name in NAMES if name not in ("GEARXL_CHECK", "GEARXL_READ")])
def test_errors_pass_through_and_wrong_kinds_are_refused(name):
    for position, argument in enumerate(all_functions()[name].arguments):
        refused = {CellError("#DIV/0!"): "#DIV/0!"}
        if not argument.optional:
            refused[None] = "#VALUE!"
        if isinstance(argument, Number | Single):
            refused |= {"text": "#VALUE!", True: "#VALUE!"}
        for odd, code in refused.items():
            arguments = example_arguments(name)
            arguments[position] = odd
            assert checked_call(name, arguments) == CellError(code), (argument.name, odd)


@pytest.mark.parametrize("name", slow_except(NAMES, "WEIBULL_LIFE", "BEARING_L10", "DRIVE_LIFE"))
def test_a_column_equals_its_single_calls(name):
    for position, argument in enumerate(all_functions()[name].arguments):
        arguments = example_arguments(name)
        if isinstance(argument, Range) or not isinstance(base := arguments[position], int | float):
            continue
        column = [base, base * 0.9, -base, None, 0, base * 1.01]
        singles = [checked_call(name, [*arguments[:position], cell, *arguments[position + 1 :]]) for cell in column]
        if not any(isinstance(single, list) for single in singles):
            swept = checked_call(name, [*arguments[:position], column, *arguments[position + 1 :]])
            expected = [pytest.approx(cell, rel=1e-9) if isinstance(cell, float) else cell for cell in singles]
            assert cells_of(swept) == expected, argument.name


@pytest.mark.parametrize("name", NAMES)
def test_a_number_typed_with_its_own_unit_is_the_same_number(name):
    for position, argument in enumerate(all_functions()[name].arguments):
        arguments = example_arguments(name)
        if argument.unit and isinstance(arguments[position], int | float):
            plain = checked_call(name, arguments)
            arguments[position] = f"{arguments[position]!r} {argument.unit}"
            assert checked_call(name, arguments) == plain, argument.name
