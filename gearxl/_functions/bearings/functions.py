"""The steps of a rolling bearing's rating, each as a function of its own."""

from typing import Any

import numpy as np

from gearxl._cells import plausible
from gearxl._cells.arguments import Number, Single, Text
from gearxl._cells.results import Item, summary
from gearxl._functions.conditions import CLEANLINESS_NAMES
from gearxl._functions.registry import Group
from gearxl.core import bearings, iso281
from gearxl.core._guards import Array, warn

GROUP = Group("Bearings")

AXIAL_FACTOR = 0.2, 12.0
RADIAL_FACTOR = 0.2, 1.0
F0 = 5.0, 25.0
_RADIAL_LOAD = Number("radial_load", "The radial load Fr", "N")
_THRUST_LOAD = Number("thrust_load", "The size of the thrust load Fa", "N")
_STATIC_CAPACITY = Number("static_capacity", "The basic static load rating C0", "N")
_KAPPA = Number("kappa", "The viscosity ratio κ, from 0.1; above 4 it counts as 4", plausible=(0.1, 200))
_PITCH_DIAMETER = Number(
    "pitch_diameter", "dm: the mean of the bore and the outside diameter", "mm", plausible=(4, 5000)
)

GROUP.declare(
    "BEARING_L10",
    "A rolling bearing's L10 life, in millions of its own revolutions.",
    Number("capacity", "The basic dynamic load rating", "N"),
    Number("load", "The equivalent load", "N"),
    Number(
        "exponent",
        "The load-life exponent: 3 for ball, 10/3 for roller bearings",
        default=bearings.ROLLER_EXPONENT,
        plausible=plausible.EXPONENT,
    ),
    example="=BEARING_L10(202400, 27000, 3.3)",
    life=True,
)(bearings.rating_life)

GROUP.declare(
    "BEARING_EQUIVALENT_LOAD",
    "A bearing's equivalent load in N: X Fr + Y Fa, but not less than Fr.",
    _RADIAL_LOAD,
    _THRUST_LOAD,
    Number("x", "The radial factor from the bearing's catalogue", plausible=RADIAL_FACTOR),
    Number("y", "The axial factor from the bearing's catalogue", plausible=AXIAL_FACTOR),
    example="=BEARING_EQUIVALENT_LOAD(23900, 13440, 0.4, 1.3)",
)(bearings.equivalent_load)


@GROUP.declare(
    "BEARING_PAIR",
    "The axial and equivalent loads in N of two opposed tapered roller bearings, as a block or one item.",
    Single("radial_a", "The radial load on bearing A", "N"),
    Single("radial_b", "The radial load on bearing B", "N"),
    Single("thrust", "The outside thrust on the shaft: positive if B resists it, negative if A does", "N"),
    Single("y_a", "The axial factor Y of bearing A", plausible=AXIAL_FACTOR),
    Single("y_b", "The axial factor Y of bearing B", plausible=AXIAL_FACTOR),
    Text("item", "axial a, axial b, equivalent a or equivalent b", default=None),
    Single("preload", "The axial preload of the pair", "N", 0.0),
    Single(
        "induced_factor",
        "The induced thrust over Fr / Y: 0.5 for SKF, NTN and JTEKT, 0.6 for NSK",
        default=bearings.INDUCED_FACTOR,
        plausible=(0.3, 1),
    ),
    example="=BEARING_PAIR(5200, 6800, 1600, 1.6, 1.48)",
    details="""
        Back-to-back, a bearing resists thrust that pushes the shaft toward the other bearing. Face-to-face, it resists
        thrust toward itself. X is 0.4. The rule for the preload takes the two bearings as equally stiff, and no
        published example confirms it.
    """,
)
def _pair(
    radial_a: float, radial_b: float, thrust: float, y_a: float, y_b: float, item: str | None, preload: float, k: float
) -> Any:
    loads = bearings.pair_loads(radial_a, radial_b, thrust, y_a=y_a, y_b=y_b, preload=preload, induced_factor=k)
    return summary({name.replace("_", " "): Item(load, "N") for name, load in loads._asdict().items()}, item)


GROUP.declare(
    "BEARING_DEEP_GROOVE",
    "The equivalent load in N of a deep groove ball bearing, whose Y follows from its thrust.",
    _RADIAL_LOAD,
    _THRUST_LOAD,
    _STATIC_CAPACITY,
    Number("f0", "The calculation factor from the bearing's catalogue", plausible=F0),
    example="=BEARING_DEEP_GROOVE(3500, 1000, 24000, 13.2)",
    details="For normal clearance. C3 and C4 have other factors: use BEARING_EQUIVALENT_LOAD with the maker's.",
)(bearings.deep_groove_load)


@GROUP.declare(
    "BEARING_STATIC_SAFETY",
    "A bearing's static safety by ISO 76: C0 over the larger of Fr and X0 Fr + Y0 Fa.",
    _STATIC_CAPACITY,
    _RADIAL_LOAD,
    Number("thrust_load", "The size of the thrust load Fa", "N", 0.0),
    Number(
        "x0",
        "0.6 for a deep groove bearing, 0.5 for one tapered or angular row, 1 for two",
        default=bearings.DEEP_GROOVE_X0,
        plausible=RADIAL_FACTOR,
    ),
    Number("y0", "From the catalogue. If empty, 0.5 as for a deep groove bearing", "", np.nan, plausible=(0.15, 12)),
    example="=BEARING_STATIC_SAFETY(76000, 5200, 3225, 0.5, 0.88)",
    details="""
        The least values for quiet running, normal running and shock are 2, 1 and 1.5 for balls, and 3, 1.5 and 3 for
        rollers. Without load the result is 1E+99.
    """,
    life=True,
)
def _static_safety(capacity: Array, radial: Array, thrust: Array, x0: Array, y0: Array) -> Array:
    assumed = "y0 is empty, so that of a deep groove ball bearing is taken, 0.5: give the catalogue's X0 and Y0"
    warn(np.isnan(y0) & (thrust > 0), assumed)
    return bearings.static_safety(capacity, radial, thrust, x0=x0, y0=np.nan_to_num(y0, nan=bearings.DEEP_GROOVE_Y0))


@GROUP.declare(
    "ISO281_KAPPA",
    "A bearing's viscosity ratio κ: its oil's viscosity over ISO 281's reference viscosity.",
    Number("viscosity", "The oil's kinematic viscosity at the bearing's temperature", "cSt"),
    Number("speed", "The bearing's speed", "rpm"),
    _PITCH_DIAMETER,
    example="=ISO281_KAPPA(20, 800, 65)",
    details="The ratio is given as it is. ISO281_EC and ISO281_AISO hold it at 4, and refuse one below 0.1.",
)
def _kappa(viscosity: Array, speed: Array, pitch_diameter: Array) -> Array:
    kappa = iso281.viscosity_ratio(viscosity, speed, pitch_diameter)
    warn(kappa < iso281.LEAST_KAPPA, "kappa is {}, but ISO 281 gives no life below 0.1", kappa)
    return kappa


GROUP.declare(
    "ISO281_EC",
    "ISO 281's contamination factor eC of a bearing in oil.",
    Text("cleanliness", "bath or filtered, and the ISO 4406 code: such as bath 17/14", choices=CLEANLINESS_NAMES),
    _KAPPA,
    _PITCH_DIAMETER,
    example='=ISO281_EC("bath 17/14", 1.5, 80)',
    details="""
        filtered is circulating oil with an in-line filter: 13/10, 15/12, 17/14 or 19/16. bath is an oil bath, or an
        off-line filter: the same codes, or 21/18. Water in the oil is not covered.
    """,
)(iso281.contamination_factor)

GROUP.declare(
    "ISO281_AISO",
    "ISO 281's life modification factor aISO, from 0.1 to 50, by which a bearing's L10 is multiplied.",
    _KAPPA,
    Number("contamination_factor", "eC, from 0 to 1", plausible=plausible.ANY),
    Number("fatigue_limit", "The fatigue load limit, Cu or Pu", "N"),
    Number("load", "The equivalent load", "N"),
    Text("bearing_type", ", ".join(iso281.BEARING_TYPES), choices={name: name for name in iso281.BEARING_TYPES}),
    example='=ISO281_AISO(0.92, 0.5, 1850, 3780, "ball")',
    details="""
        Tapered and angular contact bearings up to 45° count as ball or roller, not as thrust bearings. SKF's aSKF for
        its premium class is not aISO, and is often twice as high or more.
    """,
)(iso281.life_factor)
