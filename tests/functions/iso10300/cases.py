"""A made-up industrial reducer's teeth, as blocks whose values a test can change. None takes a label out."""

from gearxl._functions import all_functions
from tests.support import changed_blocks

DESIGN = {
    **{"pinion teeth": 14, "gear teeth": 43, "outer module": 4.5, "face width": 30, "spiral angle": 35},
    **{"power": 22, "input speed": 1750, "tooth proportions": "iso 23509", "cutter radius": 91.574},
    **{"backlash": 0.15, "pinion edge radius": 0.81, "gear edge radius": 0.9},
}
CONDITIONS = {"viscosity 40": 220, "elastic modulus": 210_000}
RATING = {
    **{"application factor": 1.25, "pitch deviation": 14, "iso mounting factor": 1.1},
    **{"iso contact limit": 1500, "iso bending limit": 460, "flank rz": 4, "root rz": 12},
}
MODES = "pinion pitting", "gear pitting", "pinion bending", "gear bending"


def blocks(**changes):
    return changed_blocks("ISO10300_SUMMARY", (DESIGN, CONDITIONS, RATING), changes)


def outcome(name, *arguments):
    return all_functions()[name].call(arguments)


def summary(item, hours=None, **changes):
    return outcome("ISO10300_SUMMARY", *blocks(**changes), item, hours).value


def duty(*rows):
    return [["time", "input torque", "input speed"], *map(list, rows)]


def spectrum(rows, column, row, hours=20_000, **changes):
    return outcome("ISO10300_SPECTRUM", *blocks(**changes), duty(*rows), hours, column, row)
