"""A made-up conveyor's helical stage, as blocks whose values a test can change. None takes a label out."""

from gearxl._functions import all_functions
from tests.support import changed_blocks

DESIGN = {
    **{"pinion teeth": 19, "gear teeth": 76, "normal module": 3.5, "helix angle": 12, "face width": 65},
    **{"pinion profile shift": 0.3, "gear profile shift": 0.1, "power": 22, "input speed": 1750 * 14 / 43},
}
CONDITIONS = {"viscosity 40": 220, "elastic modulus": 210_000}
RATING = {
    **{"application factor": 1.25, "accuracy grade": 6, "iso contact limit": 1500, "iso bending limit": 460},
    **{"flank rz": 4, "root rz": 12},
}


def blocks(**changes):
    return changed_blocks("ISO6336_SUMMARY", (DESIGN, CONDITIONS, RATING), changes)


def outcome(item=None, hours=None, **changes):
    return all_functions()["ISO6336_SUMMARY"].call([*blocks(**changes), item, hours])


def summary(item, hours=None, **changes):
    return outcome(item, hours, **changes).value


def table(hours=None, **changes):
    """Every value, by its label and by its symbol."""
    rows = summary(None, hours, **changes)
    assert isinstance(rows, list), rows.cause
    return {name: row[1] for row in rows for name in (row[0], row[3])}
