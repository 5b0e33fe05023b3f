"""A hint offers only a near spelling of the same quantity."""

import pytest

from gearxl._cells.arguments import Range
from gearxl._cells.labels import nearest
from gearxl._functions import all_functions

LABEL_SETS = {
    tuple(field.label for field in argument.fields)
    for function in all_functions().values()
    for argument in function.arguments
    if isinstance(argument, Range) and argument.fields
}
KNOWN = [
    "output speed",
    "outer module",
    "max s1",
    "viscosity 40",
    "face width",
    "gear teeth",
    "X factor",
    "ultimate strength",
]


@pytest.mark.parametrize(
    "label",
    [
        "input speed",
        "inner module",
        "mean module",
        "min s1",
        "max s2",
        "max s11",
        "viscosity 50",
        "viscosity 400",
        "Y factor",
        "face height",
        "rear teeth 2",
        "speed",
        "fatigue strength",
    ],
)
def test_another_quantity_gets_no_hint(label):
    assert nearest(label, KNOWN) is None


@pytest.mark.parametrize(
    ("label", "meant"),
    [
        ("ouput speed", 0),
        ("speed output", 0),
        ("outer modul", 1),
        ("mxa s1", 2),
        ("viscocity 40", 3),
        ("face widht", 4),
        ("Gears teeth", 5),
    ],
)
def test_a_misspelling_gets_its_label(label, meant):
    assert nearest(label, KNOWN) == KNOWN[meant]


@pytest.mark.slow
def test_no_label_is_offered_for_another_of_its_block():
    for labels in LABEL_SETS:
        for label in labels:
            assert nearest(label, set(labels) - {label}) is None, label
