"""The rating block, which serves the whole drive and ISO 10300 alike. Each result demands the labels that it needs."""

from collections.abc import Mapping
from typing import Any

from gearxl._cells import plausible
from gearxl._cells.arguments import Range
from gearxl._cells.fields import YES_NO, Field
from gearxl._cells.tables.blocks import Block, read_block
from gearxl._cells.values import Grid
from gearxl._functions.machine.service import SERVICE_FIELDS
from gearxl._functions.sweeps import with_alternatives_blank
from gearxl.core import agma
from gearxl.core._finishes import FINISHES
from gearxl.core.drive import AGMA, BENDING_MODELS, PITTING_MODELS


def as_choices(*names: str) -> dict[str, str]:
    """Choices that each have one spelling."""
    return {name: name for name in names}


_STEEL_SPELLINGS = {
    "case hardened": ("carburised", "carburized", "case carburised", "case carburized"),
    "induction hardened": ("flame hardened", "flame or induction hardened"),
    "through hardened carbon": ("C45", "C45E", "1045", "AISI 1045", "S45C"),
    "through hardened alloy": (),
    "nitrided": ("nitriding steel", "nitriding steel, nitrided", "nitrided nitriding steel"),
    "nitrided through hardening": ("through hardening steel, nitrided", "nitrided through hardening steel"),
    "nitrocarburised": ("nitrocarburized",),
}
STEEL_NAMES = tuple(_STEEL_SPELLINGS)
_STEELS = as_choices(*STEEL_NAMES) | {other: name for name, others in _STEEL_SPELLINGS.items() for other in others}

DRIVE_FIELDS = (
    Field(
        "pitting model",
        "",
        "capacity",
        "capacity, contact map, iso 10300 or agma 2003",
        choices=as_choices(*PITTING_MODELS, AGMA),
    ),
    Field("bending limit", "MPa", None, "σFlim of AGMA 2003", plausible=plausible.STRENGTH),
    Field("pinion geometry factor", "", None, "YJ, from the standard's charts", plausible=(0.05, 1)),
    Field("gear geometry factor", "", None, "YJ, from the standard's charts", plausible=(0.05, 1)),
    Field("quality", "", None, "The accuracy number Qv", plausible=plausible.ANY),
    Field("overload", "", 1.0, "KA, in AGMA's stresses only", plausible=(0.5, 5)),
    Field("mounting factor", "", None, "Kmb; follows from the bearings' distances if empty", plausible=(0.5, 5)),
    Field("curvature factor", "", 1.0, "Yβ", plausible=plausible.FACTOR),
    Field("service", "", "general", "The life curve: general or critical", choices=as_choices(*agma.BENDING_CURVES)),
    Field("wear coefficient", "m²/N", None, "The mean of Archard's k; 0 leaves wear out", plausible=plausible.ANY),
    Field(
        "wear coefficient cov",
        "",
        None,
        "Its standard deviation over its mean, 0 to 1. Needed with wear",
        plausible=plausible.FRACTION,
    ),
    Field("wear limit", "mm", None, "The depth at which the pinion is worn out. Needed with wear"),
)
APPLICATION_FACTOR = Field(
    "application factor", "", None, "KA, on the loads of every mode; 1 if empty", plausible=(1, 3)
)
# A summary lists every field that took a default. These have none of their own, so that only a model that uses one
# lists it.
SHARED_FIELDS = (
    Field("bending model", "", None, "agma 2003 or iso 10300; agma 2003 if empty", choices=as_choices(*BENDING_MODELS)),
    APPLICATION_FACTOR,
    Field(
        "reversed bending factor",
        default=None,
        help="On the bending limit, for teeth that are loaded both ways: 0.7 if every cycle reverses",
        plausible=(0.5, 1),
    ),
)
_HARDNESS, _CONTACT_LIMITS, _BENDING_LIMITS = (100, 1000), (300, 2000), (100, 700)
ISO_FIELDS = (
    Field("steel", "", None, f"Gives the limits that are left empty: {', '.join(STEEL_NAMES)}", choices=_STEELS),
    Field("steel quality", "", None, "ML, MQ or ME; MQ if empty", choices=as_choices("ML", "MQ", "ME")),
    Field(
        "hardness",
        "HV",
        None,
        "Of the flanks, also in HB or HRC. Needed for induction and through hardened steel",
        plausible=_HARDNESS,
    ),
    Field(
        "iso contact limit", "MPa", None, "σHlim of ISO 6336-5; replaces that of the steel", plausible=_CONTACT_LIMITS
    ),
    Field(
        "iso bending limit", "MPa", None, "σFlim of ISO 6336-5; replaces that of the steel", plausible=_BENDING_LIMITS
    ),
    Field(
        "gear steel",
        "",
        None,
        "Only if it differs from the pinion's. The gear then needs its own hardness or limits",
        choices=_STEELS,
    ),
    Field("gear hardness", "HV", None, "Replaces hardness for the gear", plausible=_HARDNESS),
    Field("gear iso contact limit", "MPa", None, "Replaces σHlim for the gear", plausible=_CONTACT_LIMITS),
    Field("gear iso bending limit", "MPa", None, "Replaces σFlim for the gear", plausible=_BENDING_LIMITS),
    Field("yield strength", "MPa", None, "Of through hardened steel; the worst case if empty", plausible=(200, 1500)),
    Field("pitch deviation", "µm", None, "fpt of the pinion or the gear, whichever is larger", plausible=(1, 200)),
    Field("accuracy grade", "", None, "Of ISO 17485, 2 to 11, in place of the pitch deviation", plausible=(2, 11)),
    Field("iso mounting factor", "", None, "KHβ-be; in a drive it follows from the bearings", plausible=(1, 1.5)),
    Field("flank rz", "µm", None, "The flanks' roughness Rz, for pitting", plausible=(0.3, 40)),
    Field("root rz", "µm", None, "The roots' roughness Rz, for bending", plausible=(0.3, 100)),
    Field("iso profile crowning", "", None, "low or high; low if empty", choices=as_choices("low", "high")),
    Field("edition", "", None, "Of ISO 10300: 2023 or 2014; 2023 if empty", choices={"2023": 2023, "2014": 2014}),
    Field("use endurance limit", "", None, "yes: a stress below the limit does no damage. no if empty", choices=YES_NO),
    Field("limited pitting", "", None, "yes: the life curve that allows some pitting. no if empty", choices=YES_NO),
    Field("dynamic factor", "", None, "Replaces ISO 10300's Kv", plausible=(1, 3)),
    Field("face load factor", "", None, "Replaces ISO 10300's KHβ", plausible=(1, 3)),
    Field("transverse load factor", "", None, "Replaces ISO 10300's KHα and KFα", plausible=(1, 3)),
    Field("finish", "", None, "cut, lapped or ground: gives accuracy and Rz if empty", choices=as_choices(*FINISHES)),
)
AGMA_PITTING_FIELDS = (
    Field("contact limit", "MPa", None, "σHlim of AGMA 2003", plausible=(200, 2500)),
    Field("pitting geometry factor", "", None, "ZI of AGMA 2003, from the standard's charts", plausible=(0.02, 0.4)),
    Field("crowned", "", None, "For AGMA's Zxc: yes gives 1.5 and no gives 2; yes if empty", choices=YES_NO),
)
RATING_FIELDS = (*DRIVE_FIELDS, *SHARED_FIELDS, *ISO_FIELDS, *AGMA_PITTING_FIELDS, *SERVICE_FIELDS)
RATING = Range("rating", "The block of the models, strengths, load factors and wear", fields=RATING_FIELDS)
RATING_ALTERNATIVES = [("pitch deviation", "accuracy grade")]


def read_rating(grid: Grid, varied: Mapping[str, Any] | None = None) -> Block:
    """Read the rating block. ``varied`` values stand in for the block's own, and for their alternatives."""
    return read_block("rating", grid, RATING_FIELDS, with_alternatives_blank(varied, RATING_ALTERNATIVES))
