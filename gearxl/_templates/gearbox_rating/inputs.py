"""The gearbox's input sheets, but for its stages. They start with a made-up conveyor gearbox."""

from collections.abc import Sequence

from gearxl._functions.conditions import CONDITIONS_FIELDS
from gearxl._functions.train.examples import EXAMPLE_TRAIN
from gearxl._functions.train.inputs import TRAIN_SERVICE_FIELDS
from gearxl._templates.gearbox_rating.workings import BEARINGS, GEARBOX
from gearxl._templates.kit import Area, Ref
from gearxl._templates.kit.names import NamedCells
from gearxl._templates.rating.inputs import (
    ACCEPTANCE,
    BEARING_DATA,
    CONTACT_MAP,
    LIFE_BASIS,
    MINIMUMS,
    OIL,
    REQUIREMENT,
    ROTATIONS,
    SHOCKS,
    YES_NO,
    Inputs,
    Row,
    Rows,
    load_row,
    other_rows,
    units_of,
    with_values,
)
from gearxl._templates.rating.units import offer_header_units
from gearxl.core.shafting import GRADES

_UNITS = units_of(TRAIN_SERVICE_FIELDS, CONDITIONS_FIELDS)
_SERVICE: Rows = (
    "Nominal load: a power or one torque, and one speed",
    load_row("power", 22, "From the motor's plate. A load that varies goes on the sheet Duty"),
    load_row("input torque", None, "On shaft 1, in place of the power"),
    load_row("output torque", None, "On the last shaft, in place of the power. No losses are taken off"),
    load_row("input speed", 1750, "Of shaft 1"),
    load_row("output speed", None, "Of the last shaft, in place of the input speed"),
    Row("input rotation", "cw", "Looking along shaft 1 from its left end. Check the sketch", ROTATIONS),
    *SHOCKS,
    "Requirement",
    *REQUIREMENT,
    *MINIMUMS,
    Row("minimum shaft safety", None, "Of shafts and keys, against fatigue and yielding. Empty: 1.2"),
    *ACCEPTANCE,
    "Methods",
    LIFE_BASIS,
)


def service_sheet(inputs: Inputs) -> None:
    """The blocks Service and Conditions."""
    about = "Any unit may be changed, row by row. Go on with the sheets Stages, Bearings and Shafts."
    sheet = inputs.sheet("Inputs", about, check=GEARBOX.check)
    inputs.settings(sheet)
    rows = *_SERVICE, *other_rows(TRAIN_SERVICE_FIELDS, _SERVICE)
    inputs.block(sheet, "Load and requirement", rows, _UNITS, "Service")
    inputs.block(sheet, "Oil", with_values((*OIL, *CONTACT_MAP), {"cleanliness": None}), _UNITS, "Conditions")


def _example_rows(name: str, header: Sequence[str]) -> list[list[object]]:
    """The rows of one of the example's tables, in the columns of this header."""
    labels, *rows = EXAMPLE_TRAIN[name]
    return [[dict(zip(labels, row, strict=True)).get(text.partition(" [")[0]) for text in header] for row in rows]


_BEARING_COLUMNS = {"shaft": 7.0, "location [mm]": 9.0, "type": 18.0, "arrangement": 12.0} | BEARING_DATA
_LOCATIONS = (
    "Give two rows for each shaft, or clear both to leave its bearings unrated. The location is that of the bearing's "
    "load centre, from the left end of its shaft. The left bearing is A. Back-to-back, A resists a thrust to the right."
)


def bearings_sheet(inputs: Inputs) -> Area:
    """The table Bearings. Returns the room under it, for the sketch."""
    about = "A header's unit may be changed. Check the sketch against your drawings."
    sheet = inputs.sheet("Bearings", about, tuple(_BEARING_COLUMNS.values()))
    header = list(_BEARING_COLUMNS)
    spare: dict[str, list[object]] = {name: [int(name.split()[1])] for name in BEARINGS}
    rows = spare | dict(zip(BEARINGS, _example_rows("bearings", header), strict=False))
    inputs.bearings(sheet, header, rows, _LOCATIONS)
    return sheet


SHAFT_COLUMNS = {
    "shaft": 6.0,
    "feature": 11.0,
    "location [mm]": 9.0,
    "diameter [mm]": 9.0,
    "radius [mm]": 7.0,
    "steel": 14.0,
    "radial load [N]": 10.0,
    "angle [deg]": 7.0,
    "axial load [N]": 9.0,
    "key length [mm]": 10.0,
    "key strength [MPa]": 11.0,
    "bore [mm]": 7.0,
    "depth [mm]": 7.0,
    "width [mm]": 7.0,
    "notch factor": 7.0,
    "rz [µm]": 6.0,
    "hard surface": 8.0,
    "tensile strength [MPa]": 13.0,
    "yield strength [MPa]": 13.0,
    "keys": 5.0,
    "key height [mm]": 9.0,
    "torsion notch factor": 11.0,
    "key ends": 7.0,
    "strengthening factor": 13.0,
    "heat treatment diameter [mm]": 14.0,
    "bearing stiffness [N/µm]": 14.0,
}
_FEATURES = "step", "end", "keyway", "press fit", "groove", "ring groove", "notch", "input", "output", "load"
_SHAFT_ROWS = 70
_SHAFT_NOTES = (
    "Optional. A shaft is rated once it has its steps and its end. Each location is from the shaft's left end. From a "
    "step on, the shaft has that diameter and bore. The first step is the left end and names the steel. Each later one "
    "is a shoulder with its fillet radius. Give each shaft's steps from left to right.",
    "A keyway, press fit, groove, ring groove or notch is rated at its location. A keyway with its key length and key "
    "strength has its key checked too. A groove needs its depth and radius, a ring groove its depth and width, and "
    "another notch its notch factor.",
    "input and output say where the torque enters shaft 1 and leaves the last shaft. They, and a load, may carry the "
    "pull of a belt or chain, also on a shaft without steps. Its angle runs clockwise, seen from the left end, from "
    "the mesh that drives the shaft; on shaft 1, from its only mesh. An empty angle takes the worst. An axial load is "
    "positive to the right.",
)


def shaft_column(book: NamedCells, label: str) -> Ref:
    """A column of the table Shafts, with its header."""
    return book.names["Shafts"].column([text.partition(" [")[0] for text in SHAFT_COLUMNS].index(label))


def unit_in(header: Ref) -> str:
    """An expression for the unit in a header's brackets. It is an error if there are none."""
    return f'SUBSTITUTE(MID({header},FIND("[",{header})+1,20),"]","")'


def shafts_sheet(inputs: Inputs) -> None:
    """The table Shafts."""
    sheet = inputs.sheet("Shafts", "A header's unit may be changed.", tuple(SHAFT_COLUMNS.values()))
    for note in _SHAFT_NOTES:
        sheet.instruction(note)
    header, sheet.section = list(SHAFT_COLUMNS), "Shafts"
    rows = _example_rows("shafts", header)
    choices = {1: _FEATURES, header.index("steel"): tuple(GRADES), header.index("hard surface"): YES_NO}
    choices[header.index("key ends")] = "round", "square"
    spare = [[None]] * (_SHAFT_ROWS - len(rows))
    body = sheet.table(header, [*rows, *spare], name="Shafts", inputs=True, choices=choices)
    sheet.sheet.keep_together(1, body.top + body.height)  # It is longer than a page, so it starts on the first.
    offer_header_units(sheet, body.row(-1), header)
    for index, (shaft, feature, location, *_) in enumerate(rows):
        cells = {body.cell(index, column): value for column, value in enumerate(rows[index]) if value is not None}
        inputs.example.watch(f"shaft {shaft}", f"{feature} at {location}", cells)
