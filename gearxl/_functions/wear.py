"""Wear depth and the equivalent gears on which it rests."""

from operator import attrgetter

import numpy as np

from gearxl._cells import plausible
from gearxl._cells.arguments import Number, Text
from gearxl._functions.agma import FACE_WIDTH, GROUP, SPIRAL_ANGLE, TORQUE
from gearxl.core._guards import Array
from gearxl.core.equivalent_gears import equivalent_gears
from gearxl.core.wear import wear_depth

_TEETH = (
    Number("pinion_teeth", "The pinion's number of teeth", plausible=plausible.TEETH),
    Number("gear_teeth", "The gear's number of teeth", plausible=plausible.TEETH),
)
_MODULE = Number("module", "The mean normal module", "mm", plausible=plausible.MODULE)
_ANGLES = SPIRAL_ANGLE, Number("pressure_angle", "The normal pressure angle", "deg")
_OPTIONS = (
    Number("shaft_angle", "The angle between the shafts", "deg", 90.0),
    Number(
        "profile_shift",
        "The pinion's profile shift x: its addendum is 1 + x modules and the gear's 1 − x",
        "",
        0.0,
        plausible=plausible.ANY,
    ),
)
_ITEMS = {
    item: item.replace(" ", "_")
    for item in (
        *("pinion teeth", "gear teeth", "ratio", "pinion radius", "gear radius"),
        *("approach", "recess", "base pitch", "contact ratio", "lowest pressure angle"),
    )
}

GROUP.declare(
    "WEAR_DEPTH",
    "The depth in mm worn from a spiral bevel pinion at its lowest point of contact, by Archard's law.",
    *_TEETH,
    _MODULE,
    FACE_WIDTH,
    *_ANGLES,
    TORQUE,
    Number("speed", "The pinion's speed", "rpm"),
    Number("hours", "The running time", "h"),
    Number(
        "wear_coefficient",
        "Archard's wear coefficient: volume worn per load and sliding distance",
        "m²/N",
        plausible=plausible.ANY,
    ),
    Number(
        "contact_ratio",
        "The transverse contact ratio. If empty, it is that of the equivalent gears",
        default=np.nan,
        plausible=(0.3, 6),
    ),
    *_OPTIONS,
    example="=WEAR_DEPTH(11, 34, 4.41, 30, 37, 20, 30, 400, 10000, 1.2E-18)",
    details="The depth is proportional to torque, speed, time and the coefficient. Teeth that interfere are refused.",
)(wear_depth)


@GROUP.declare(
    "EQUIVALENT_GEARS",
    "One property of the spur gears that stand for a spiral bevel pair in the normal section at mid-face.",
    *_TEETH,
    _MODULE,
    *_ANGLES,
    Text("item", f"One of: {', '.join(_ITEMS)}", choices=_ITEMS),
    *_OPTIONS,
    example='=EQUIVALENT_GEARS(11, 34, 4.41, 37, 20, "contact ratio")',
    details="""Lengths are in mm. Approach and recess are the two parts of the path of contact. The lowest pressure
    angle, in degrees, is the pinion's at its lowest point of contact.""",
)
def _equivalent_gears(
    pinion: Array, gear: Array, module: Array, spiral: Array, pressure: Array, item: str, shaft: Array, shift: Array
) -> Array:
    return attrgetter(item)(equivalent_gears(pinion, gear, module, spiral, pressure, shaft, shift))


@GROUP.declare(
    "SLIDING_COEFFICIENT",
    "The pinion's specific sliding (sliding speed / rolling speed) at its lowest point of contact. It is negative.",
    *_TEETH,
    *_ANGLES,
    *_OPTIONS,
    example="=SLIDING_COEFFICIENT(11, 34, 37, 20)",
)
def _sliding_coefficient(
    pinion: Array, gear: Array, spiral: Array, pressure: Array, shaft: Array, shift: Array
) -> Array:
    pair = equivalent_gears(pinion, gear, 1.0, spiral, pressure, shaft, shift)
    return pair.sliding_coefficient(-pair.approach)
