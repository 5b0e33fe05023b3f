"""The AGMA 2003 rating of bevel gears: stresses, allowable stresses, and a function for each factor."""

import numpy as np

from gearxl._cells import plausible
from gearxl._cells.arguments import Number, Text
from gearxl._functions.registry import Group
from gearxl.core import agma

GROUP = Group("AGMA 2003 and wear")

TORQUE = Number("torque", "The pinion's torque", "N·m")
FACE_WIDTH = Number("face_width", "The face width", "mm", plausible=plausible.FACE_WIDTH)
SPIRAL_ANGLE = Number("spiral_angle", "The mean spiral angle", "deg")
TABLED_RELIABILITY = Number(
    "reliability", "The probability of survival, from 50% to 99.99%", plausible=plausible.FRACTION
)
_DIAMETER = Number("pitch_diameter", "The pinion's outer pitch diameter", "mm", plausible=(5, 5000))
_MODULE = Number("module", "The outer transverse module", "mm", plausible=plausible.MODULE)
_LOAD_FACTORS = (
    Number("overload", "The overload factor KA, which is 1 for a uniform drive and load", plausible=plausible.FACTOR),
    Number("dynamic", "The dynamic factor Kv, as from AGMA_KV", plausible=plausible.FACTOR),
    Number("load_distribution", "The load distribution factor KHβ, as from AGMA_KHBETA", plausible=plausible.FACTOR),
)
_TEMPERATURE_FACTOR = Number(
    "temperature_factor", "The temperature factor Kθ, as from AGMA_KTHETA", default=1.0, plausible=plausible.FACTOR
)
_CYCLES = Number("cycles", "The number of load cycles on one tooth (not millions)", plausible=plausible.CYCLES)
_STRESS_RATIO = Number(
    "stress_ratio", "The stress divided by the allowable stress, taken with a life factor of 1", plausible=(0, 20)
)
_SERVICE = Text(
    "service",
    "Which life curve to use above 3E+6 cycles: general or critical",
    default="general",
    choices={service: service for service in agma.BENDING_CURVES},
)
_ENDS = """A ratio above {} gives a life of 0, with a warning. Past 1E+10 cycles the curve's last line is extended,
also with a warning. A ratio of 0 gives infinite life. The life has the same reliability as the allowable stress."""

GROUP.declare(
    "AGMA_BENDING_STRESS",
    "The tooth root stress of a bevel gear or pinion by AGMA 2003, in MPa.",
    TORQUE,
    FACE_WIDTH,
    _DIAMETER,
    _MODULE,
    Number(
        "geometry_factor",
        "The bending geometry factor YJ (J) of the member to rate, from the standard's charts",
        plausible=(0.01, 2),
    ),
    *_LOAD_FACTORS,
    Number(
        "curvature", "The lengthwise curvature factor Yβ, as from AGMA_YBETA", default=1.0, plausible=plausible.FACTOR
    ),
    Number(
        "size", "The size factor Yx. If empty, it is AGMA_YX of the module", default=np.nan, plausible=plausible.FACTOR
    ),
    example="=AGMA_BENDING_STRESS(283.92, 35, 75.6, 5.4, 0.222, 1.25, 1.05, AGMA_KHBETA(35, 1.1))",
    details="σF = 2000 T1 KA Kv Yx KHβ / (b de1 met Yβ YJ). Give the pinion's torque and diameter, also for the gear.",
)(agma.bending_stress)

GROUP.declare(
    "AGMA_BENDING_ALLOWABLE",
    "The allowable tooth root stress by AGMA 2003, in MPa.",
    Number("stress_limit", "The material's allowable bending stress number σFlim", "MPa", plausible=plausible.STRENGTH),
    Number("life_factor", "The life factor YNT, as from AGMA_YNT", default=1.0, plausible=plausible.FACTOR),
    Number("safety_factor", "The required safety factor SF", default=1.0, plausible=plausible.FACTOR),
    _TEMPERATURE_FACTOR,
    Number(
        "reliability_factor",
        "The reliability factor YZ, as from AGMA_YZ; 1 means 99%",
        default=1.0,
        plausible=plausible.FACTOR,
    ),
    example="=AGMA_BENDING_ALLOWABLE(205, AGMA_YNT(1E8), 1.05)",
    details="σFP = σFlim YNT / (SF Kθ YZ).",
)(agma.allowable_bending_stress)

GROUP.declare(
    "AGMA_CONTACT_STRESS",
    "The contact stress of a bevel pair by AGMA 2003, in MPa.",
    TORQUE,
    FACE_WIDTH,
    _DIAMETER,
    Number("geometry_factor", "The pitting geometry factor ZI (I), from the standard's charts", plausible=(0.01, 2)),
    *_LOAD_FACTORS,
    Number(
        "crowning",
        "The crowning factor Zxc: 1.5 for properly crowned teeth, 2 or more for uncrowned teeth",
        "",
        agma.CROWNED,
        plausible=plausible.FACTOR,
    ),
    Number(
        "size",
        "The size factor Zx. If empty, it is AGMA_ZX of the face width",
        default=np.nan,
        plausible=plausible.FACTOR,
    ),
    Number(
        "elastic_coefficient",
        "The elastic coefficient ZE, as from AGMA_ZE. The default is for steel on steel",
        "MPa^0.5",
        agma.STEEL_ELASTIC_COEFFICIENT,
        plausible=(10, 500),
    ),
    example="=AGMA_CONTACT_STRESS(162.7, 25.4, 63.5, 0.109, 1, 1.081, 1.104)",
    details="σH = ZE √(2000 T1 KA Kv KHβ Zx Zxc / (b de1² ZI)).",
)(agma.contact_stress)

GROUP.declare(
    "AGMA_CONTACT_ALLOWABLE",
    "The allowable contact stress by AGMA 2003, in MPa.",
    Number("stress_limit", "The material's allowable contact stress number σHlim", "MPa", plausible=plausible.STRENGTH),
    Number("life_factor", "The life factor ZNT, as from AGMA_ZNT", default=1.0, plausible=plausible.FACTOR),
    Number("safety_factor", "The required safety factor SH", default=1.0, plausible=plausible.FACTOR),
    _TEMPERATURE_FACTOR,
    Number(
        "reliability_factor",
        "The reliability factor ZZ, as from AGMA_ZZ; 1 means 99%",
        default=1.0,
        plausible=plausible.FACTOR,
    ),
    Number("hardness_factor", "The hardness ratio factor ZW, as from AGMA_ZW", default=1.0, plausible=plausible.FACTOR),
    example="=AGMA_CONTACT_ALLOWABLE(1380, AGMA_ZNT(1E8))",
    details="σHP = σHlim ZNT ZW / (SH Kθ ZZ).",
)(agma.allowable_contact_stress)

GROUP.declare(
    "AGMA_BENDING_CYCLES",
    "The life of a tooth root, in load cycles, at a stress ratio: the inverse of AGMA_YNT.",
    _STRESS_RATIO,
    _SERVICE,
    example="=AGMA_BENDING_CYCLES(240/205)",
    details=_ENDS.format(2.7),
    life=True,
)(agma.bending_cycles)

GROUP.declare(
    "AGMA_CONTACT_CYCLES",
    "The life of a flank, in load cycles, at a stress ratio: the inverse of AGMA_ZNT.",
    _STRESS_RATIO,
    example="=AGMA_CONTACT_CYCLES(1500/1380)",
    details=_ENDS.format(2),
    life=True,
)(agma.contact_cycles)

GROUP.declare(
    "AGMA_PITCH_SPEED",
    "The speed at the outer pitch circle in m/s, for AGMA_KV.",
    _DIAMETER,
    Number("speed", "The pinion's speed", "rpm"),
    example="=AGMA_PITCH_SPEED(63.5, 1750)",
)(agma.pitch_line_speed)

GROUP.declare(
    "AGMA_KV",
    "The dynamic factor Kv.",
    Number("pitch_line_speed", "The speed at the outer pitch circle, as from AGMA_PITCH_SPEED", "m/s"),
    Number(
        "quality",
        "The transmission accuracy number Qv, from 5 (coarse) to 11 (fine); not an ISO grade",
        plausible=(1, 17),
    ),
    example="=AGMA_KV(5.82, 11)",
    details="Kv = ((A + √(200 v))/A)^B, with B = 0.25 (12 − Qv)^(2/3) and A = 50 + 56 (1 − B).",
)(agma.dynamic_factor)

GROUP.declare(
    "AGMA_KHBETA",
    "The load distribution factor KHβ = Kmb + 5.6E-6 b².",
    FACE_WIDTH,
    Number(
        "mounting_factor",
        "Kmb: 1.00, 1.10 or 1.25 with both, one or neither member straddle mounted",
        plausible=plausible.FACTOR,
    ),
    example="=AGMA_KHBETA(35, 1.1)",
)(agma.load_distribution_factor)

GROUP.declare(
    "AGMA_KTHETA",
    "The temperature factor Kθ: 1 up to 120 °C, and (273 + θ)/393 above.",
    Number("temperature", "The peak temperature of the gear blank", "°C"),
    example="=AGMA_KTHETA(135)",
)(agma.temperature_factor)

GROUP.declare(
    "AGMA_YX",
    "The size factor for bending, Yx = 0.4867 + 0.008399 met, and 0.5 below a module of 1.6 mm.",
    _MODULE,
    example="=AGMA_YX(5.4)",
)(agma.bending_size_factor)

GROUP.declare(
    "AGMA_YBETA",
    "The lengthwise curvature factor Yβ, from 1 to 1.15.",
    Number("cutter_radius", "The cutter radius", "mm", plausible=(5, 5000)),
    Number("mean_cone_distance", "The mean cone distance", "mm", plausible=(5, 5000)),
    SPIRAL_ANGLE,
    example="=AGMA_YBETA(76.2, 89.3, 35)",
    details="Yβ = 0.211 (rc0/Rm)^q + 0.789, with q = 0.279/log10(sin βm).",
)(agma.curvature_factor)

GROUP.declare(
    "AGMA_YNT",
    "The life factor for bending, YNT, of carburised steel.",
    _CYCLES,
    _SERVICE,
    example='=AGMA_YNT(1E8, "critical")',
    details="2.7 below 1E+3 cycles, 6.1514 N^−0.1192 to 3E+6, then 1.3558 N^−0.0178 or, if critical, 1.683 N^−0.0323.",
)(agma.bending_life_factor)

GROUP.declare(
    "AGMA_YZ",
    "The reliability factor for bending, YZ, which is 1 at 99%.",
    TABLED_RELIABILITY,
    example="=AGMA_YZ(99.9%)",
    details="It has the same values as AGMA_KR.",
)(agma.reliability_factor)

GROUP.declare(
    "AGMA_ZE",
    "The elastic coefficient ZE, in √MPa.",
    Number("pinion_modulus", "The pinion's modulus of elasticity", "MPa", plausible=plausible.MODULUS),
    Number("gear_modulus", "The gear's modulus of elasticity", "MPa", plausible=plausible.MODULUS),
    Number("pinion_poisson", "The pinion's Poisson's ratio", default=0.3, plausible=plausible.FRACTION),
    Number("gear_poisson", "The gear's Poisson's ratio", default=0.3, plausible=plausible.FRACTION),
    example="=AGMA_ZE(206000, 206000)",
)(agma.elastic_coefficient)

GROUP.declare(
    "AGMA_ZX",
    "The size factor for pitting, Zx = 0.00492 b + 0.4375, kept from 0.5 to 1.",
    FACE_WIDTH,
    example="=AGMA_ZX(25.4)",
    details="Some editions limit Zx to 1, and others to 0.83. gearxl uses 1, which gives the higher stress.",
)(agma.contact_size_factor)

GROUP.declare(
    "AGMA_ZNT",
    "The life factor for pitting, ZNT, of carburised steel: 2 below 1E+4 cycles, then 3.4822 N^−0.0602.",
    _CYCLES,
    example="=AGMA_ZNT(1E8)",
)(agma.contact_life_factor)

GROUP.declare(
    "AGMA_ZW",
    "The hardness ratio factor ZW for the gear of a through-hardened pair. A pinion and a case-hardened gear take 1.",
    Number("pinion_hardness", "The pinion's Brinell hardness", plausible=(100, 900)),
    Number("gear_hardness", "The gear's Brinell hardness", plausible=(100, 900)),
    Number("gear_ratio", "The gear's number of teeth divided by the pinion's", plausible=(1, 200)),
    example="=AGMA_ZW(360, 270, 39/14)",
    details="ZW = 1 + (0.00898 HB1/HB2 − 0.00829)(z2/z1 − 1). HB1/HB2 below 1.2 gives 1, and above 1.7 counts as 1.7.",
)(agma.hardness_ratio_factor)

GROUP.declare(
    "AGMA_ZZ",
    "The reliability factor for pitting, ZZ = √YZ, which is 1 at 99%.",
    TABLED_RELIABILITY,
    example="=AGMA_ZZ(99.9%)",
)(agma.contact_reliability_factor)
