"""Made-up gearboxes, as the settings that turn gearbox-rating's example into them."""

from gearxl._templates.kit.references import input_name
from tests.templates.made import built, changed

_US = {"mm": ("in", 25.4), "N": ("lbf", 4.4482216152605), "kW": ("hp", 0.745699871582)}


def book():
    return built("gearbox-rating")


def rated(*settings):
    return changed("gearbox-rating", *settings)


def ranges(result):
    return [result.value(name) for name in ("Service", "Stages", "Conditions", "Bearings", "Shafts", "Duty")]


def cleared(name, first_column=0, columns=None):
    """Blanks for a table's cells that hold the example's values."""
    table = book().names[name]
    sheet, last = book().workbook[table.sheet], columns or table.width
    cells = (table.cell(row, column) for row in range(1, table.height) for column in range(first_column, last))
    return {str(cell): None for cell in cells if sheet[cell.local].value is not None}


def filled(name, rows):
    """Rows of a table, each from its first column."""
    table = book().names[name]
    return {str(table.cell(at, column)): one for at, row in enumerate(rows, 1) for column, one in enumerate(row)}


def gearbox(stages, bearings, shafts):
    typed = {input_name(f"stage {at} {label}"): one for at, row in enumerate(stages, 1) for label, one in row.items()}
    blanks = cleared("Stages", 1, 5) | cleared("Bearings", 1) | cleared("Shafts")
    return (
        blanks
        | {str(book().names[name]): one for name, one in typed.items()}
        | filled("Bearings", bearings)
        | filled("Shafts", shafts)
    )


def in_inches(result):
    """The same gearbox, typed and shown in US units."""
    settings, stages = {"Input_Units": "US"}, book().names["Stages"]
    for at, (_, *values, unit, _) in enumerate(result.value("Stages")):
        if unit == "mm":
            settings[str(stages.cell(at, 5))] = "in"
            settings |= {str(stages.cell(at, column)): one / 25.4 for column, one in enumerate(values, 1) if one}
    for name in ("Bearings", "Shafts"):
        for column, (header, *values) in enumerate(zip(*result.value(name), strict=True)):
            label, _, unit = header.rstrip("]").partition(" [")
            if unit in _US:
                cells, (other, size) = book().names[name].column(column), _US[unit]
                settings[str(cells.cell(0))] = f"{label} [{other}]"
                settings |= {str(cells.cell(at)): one / size for at, one in enumerate(values, 1) if one}
    return settings


def _stage(kind, teeth, face, places, **more):
    labels = "kind", "pinion teeth", "gear teeth", "face width", "pinion location", "gear location", "steel", "finish"
    common = dict(zip(labels, (kind, *teeth, face, *places, "case hardened", "ground"), strict=True))
    return common | {label.replace("_", " "): value for label, value in more.items()}


def _helical(teeth, module, face, places, hand):
    return _stage("cylindrical", teeth, face, places, normal_module=module, helix_angle=15, pinion_hand=hand)


def _pair(shaft, places, bore):
    data = "tapered roller", "face-to-face", 45 * bore**2, 52 * bore**2, None, bore, 2 * bore, 1.6
    return [[shaft, place, *data] for place in places]


def _shaft(shaft, bore, length):
    steps = [[shaft, "step", 0, bore, None, "42CrMo4"], [shaft, "step", 35, 1.2 * bore, 1.5]]
    return [*steps, [shaft, "step", length - 35, bore, 1.5], [shaft, "end", length]]


_BEVEL = _stage(
    *("bevel", (15, 38), 28, (190, 60)),
    **{"outer_module": 4.5, "spiral_angle": 35, "pinion_hand": "left", "cutter_radius": 76.2},
    **{"pinion_apex": "right", "gear_apex": "right"},
)
_STAGES = _helical((21, 53), 2, 30, (60, 90), "right"), _BEVEL, _helical((18, 71), 4, 70, (170, 170), "left")
_BEARINGS = *_pair(1, (15, 120), 30), *_pair(2, (15, 145), 40), *_pair(3, (15, 235), 45), *_pair(4, (15, 235), 70)
_SHAFTS = [*_shaft(1, 30, 135), [1, "input", 5], *_shaft(2, 40, 205), *_shaft(3, 45, 250)]


def gearmotor():
    shafts = [*_SHAFTS, *_shaft(4, 70, 330), [4, "output", 310, None, None, None, 9000]]
    return {"Input_Power": 11, "Input_Input_Speed": 1460} | gearbox(_STAGES, _BEARINGS, shafts)


def four_stages():
    output = [5, "output", 310], [5, "keyway", 310, *[None] * 6, 60, 300]
    return {"Input_Power": 30, "Input_Fzg_Load_Stage": 12, "Input_Cleanliness": "bath 17/14"} | gearbox(
        (*_STAGES, _stage("cylindrical", (19, 47), 90, (80, 80), normal_module=7)),
        (*_BEARINGS, *_pair(5, (15, 235), 100)),
        [*_SHAFTS, *_shaft(4, 70, 250), *_shaft(5, 100, 330), *output],
    )
