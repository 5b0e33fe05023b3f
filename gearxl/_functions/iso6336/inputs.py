"""The labels of a spur or helical pair, the rating that they make, and what that rating assumes."""

from dataclasses import replace
from typing import Any

import numpy as np

from gearxl._cells import plausible
from gearxl._cells.fields import YES_NO, Field
from gearxl._cells.tables.blocks import Block
from gearxl._functions.bevel.shaft_loads import HANDS
from gearxl._functions.conditions import ConditionsBlock
from gearxl._functions.design_load import refuse_alternatives
from gearxl._functions.rating import RATING_FIELDS, as_choices
from gearxl._functions.teeth import condition_defaults, keywords, rating_defaults, shared_keywords
from gearxl.core._gearing import MM_PER_INCH
from gearxl.core._guards import positive
from gearxl.core.cylindrical import RACKS, CylindricalPair, Wheel
from gearxl.core.iso6336 import FLANK_MODIFICATIONS, HELIX_MODIFICATIONS, PATTERNS, Alignment, Rating

_MEMBERS = "pinion", "gear"
_SHIFTS, _DIAMETERS, _DEVIATIONS, _MISALIGNMENTS = (-1.5, 2), (2, 10_000), (1, 200), (0.3, 300)


def _of_both(*each: Field) -> list[Field]:
    return [replace(field, label=f"{member} {field.label}") for field in each for member in _MEMBERS]


_RACK_FIELDS = (
    Field("addendum factor", "", None, "haP, in modules; 1 if empty", plausible=(0.5, 1.5)),
    Field("dedendum factor", "", None, "hfP, in modules; replaces that of the basic rack", plausible=(0.7, 2)),
    Field("root radius factor", "", None, "ρfP, in modules; replaces that of the basic rack", plausible=(0.05, 0.6)),
)
_COMMON_FIELDS = (
    Field("protuberance", "mm", None, "spr, the undercut that is left after grinding; 0 if empty", plausible=(0, 2)),
    Field("tip relief", "µm", None, "Ca, of both members; 0 if empty", plausible=(1, 500)),
    Field("root relief", "µm", None, "Cf, of both members; 0 if empty", plausible=(1, 500)),
)
_OWN_FIELDS = (
    Field("tip diameter", "mm", None, "da, in place of that from the addendum", plausible=_DIAMETERS),
    Field("thickness allowance", "mm", None, "Asn, the lower one, which is negative; 0 if empty", plausible=(-3, 3)),
    Field("span", "mm", None, "The smallest Wk, in place of the thickness allowance", plausible=(0.5, 2000)),
    Field("span teeth", "", None, "The number of teeth in the span", plausible=plausible.COUNT),
    Field("rim bore", "mm", None, "The rim's inner diameter; solid if empty", plausible=_DIAMETERS),
    Field("rim thickness", "mm", None, "sR, under the roots; down to the rim bore if empty", plausible=(0.5, 1000)),
    Field("web width", "mm", None, "bs, of a gear that is not solid", plausible=plausible.FACE_WIDTH),
)
PAIR_FIELDS = (
    Field("pinion teeth", help="Of the driving member", plausible=plausible.TEETH),
    Field("gear teeth", plausible=plausible.TEETH),
    Field("normal module", "mm", None, "Give this or the normal diametral pitch", plausible=plausible.MODULE),
    Field("normal diametral pitch", "1/in", None, "25.4 mm over the normal module", plausible=(0.25, 250)),
    Field("pressure angle", "deg", 20.0, "The normal pressure angle", ("normal pressure angle",)),
    Field("helix angle", "deg", 0.0, "At the reference circle; 0 for spur gears"),
    Field("pinion hand", default=None, help="left or right. Needed for the thrust of helical teeth", choices=HANDS),
    Field(
        "face width", "mm", help="The pinion's, and the gear's unless it has its own", plausible=plausible.FACE_WIDTH
    ),
    Field("gear face width", "mm", None, plausible=plausible.FACE_WIDTH),
    Field(
        "centre distance", "mm", None, "Two profile shifts can replace it", ("center distance",), plausible=_DIAMETERS
    ),
    *_of_both(
        Field("profile shift", "", None, "x. If empty, it follows from the centre distance or is 0", plausible=_SHIFTS)
    ),
    Field("basic rack", "", None, "A, B, C or D of ISO 53; A if empty", choices=as_choices(*RACKS)),
    *_RACK_FIELDS,
    *(replace(one, label=f"gear {one.label}", help=f"Replaces {one.label} for the gear") for one in _RACK_FIELDS),
    Field("tip alteration", "", None, "k, in modules. If empty, the clearance is kept", plausible=(-0.5, 0.5)),
    *_COMMON_FIELDS,
    *_of_both(*_OWN_FIELDS),
)
PAIR_ALTERNATIVES = (
    ("normal module", "normal diametral pitch"),
    *((f"{member} thickness allowance", f"{member} span") for member in _MEMBERS),
)
"""Groups of labels that say the same thing, so that only one of each may be given."""
STEPPED = (
    *(f"{member} {label}" for label in ("teeth", "span teeth", "meshes") for member in _MEMBERS),
    *("accuracy grade", "quality"),
)
"""The labels of whole numbers."""

_AS_FOR_BEVEL_GEARS = (
    *("steel", "steel quality", "hardness", "iso contact limit", "iso bending limit", "gear steel", "gear hardness"),
    *("gear iso contact limit", "gear iso bending limit", "yield strength", "finish", "quality", "pitch deviation"),
    *("flank rz", "root rz", "use endurance limit", "limited pitting", "reversed bending factor"),
)
_ALIGNMENT_FIELDS = (
    Field(
        "helix modification",
        default=None,
        help=f"{', '.join(HELIX_MODIFICATIONS)}; none if empty",
        choices=as_choices(*HELIX_MODIFICATIONS),
    ),
    Field(
        "contact pattern",
        default=None,
        help="unverified, favourable (checked) or ideal (under load); unverified if empty",
        choices=as_choices(*PATTERNS) | {"favorable": "favourable"},
    ),
    Field(
        "misalignment", "µm", None, "Fβx, before running in; replaces the calculated value", plausible=_MISALIGNMENTS
    ),
    Field("deflection misalignment", "µm", None, "fsh; replaces the calculated value", plausible=_MISALIGNMENTS),
    Field("manufacturing misalignment", "µm", None, "fma; replaces the value of the grade", plausible=_MISALIGNMENTS),
    Field("bearing span", "mm", None, "l, if the smaller member stands alone between bearings", plausible=_DIAMETERS),
    Field("mid-span offset", "mm", None, "s, of that member; positive toward the end that carries the torque"),
    Field("pinion shaft diameter", "mm", None, "dsh, of that member's shaft", plausible=_DIAMETERS),
    Field("integral pinion", "", None, "yes: that member is cut on its shaft. no if empty", choices=YES_NO),
)
_METHOD_FIELDS = (
    Field(
        "accuracy edition",
        "",
        None,
        "Of ISO 1328-1: 2013 or 1995. If empty, 2013, or 1995 with edition 2006",
        choices={"2013": 2013, "1995": 1995},
    ),
    Field("profile form deviation", "µm", None, "ffα; replaces the value of the grade", plausible=_DEVIATIONS),
    Field("helix slope deviation", "µm", None, "fHβ; replaces the value of the grade", plausible=_DEVIATIONS),
    Field(
        "flank modification",
        default=None,
        help="The basis of the flank modifications, for fZCa: none, experience or contact analysis; none if empty",
        choices=as_choices(*FLANK_MODIFICATIONS),
    ),
    Field("relief suits load", "", None, "yes: the tip relief is made for this load. no if empty", choices=YES_NO),
    Field("mesh load factor", "", None, "Kγ, where the power has several paths; 1 if empty", plausible=(1, 2)),
    *_of_both(Field("meshes", "", None, "Load cycles of a tooth in one revolution; 1 if empty", plausible=(1, 10))),
    Field("gear reversed bending factor", "", None, "The gear's own reversed bending factor", plausible=(0.5, 1)),
)
TOOTH_RATING_FIELDS = (
    *(field for label in _AS_FOR_BEVEL_GEARS for field in RATING_FIELDS if field.label == label),
    Field("accuracy grade", "", None, "Of ISO 1328-1, 1 to 11", plausible=(1, 11)),
    Field("edition", "", None, "Of ISO 6336: 2019 or 2006; 2019 if empty", choices={"2019": 2019, "2006": 2006}),
    Field("dynamic factor", "", None, "Replaces ISO 6336's Kv", plausible=(1, 3)),
    Field("face load factor", "", None, "Replaces ISO 6336's KHβ", plausible=(1, 3)),
    Field("transverse load factor", "", None, "Replaces ISO 6336's KHα and KFα", plausible=(1, 3)),
    *_METHOD_FIELDS,
    *_ALIGNMENT_FIELDS,
)


def _wheel(member: str, design: Block) -> Wheel:
    def own(label: str) -> Any:
        return design[f"gear {label}"] if member == "gear" and design[f"gear {label}"] is not None else design[label]

    given = dict(zip(("dedendum factor", "root radius factor"), RACKS[design["basic rack"] or "A"], strict=True))
    given |= {field.label: own(field.label) for field in _RACK_FIELDS if own(field.label) is not None}
    given |= {field.label: design[field.label] for field in _COMMON_FIELDS}
    given |= {label: design[f"{member} {label}"] for label in ("profile shift", *(one.label for one in _OWN_FIELDS))}
    inputs: dict[str, Any] = {label.replace(" ", "_"): value for label, value in given.items() if value is not None}
    return Wheel(design[f"{member} teeth"], own("face width"), **inputs)


def normal_module(design: Block) -> Any:
    """In mm: as given, or from the normal diametral pitch."""
    if design["normal diametral pitch"] is not None:
        return MM_PER_INCH / positive("normal diametral pitch", design["normal diametral pitch"])
    return design.need("normal module", "normal diametral pitch")


def pair_of(design: Block) -> CylindricalPair:
    """The geometry of one design or many."""
    refuse_alternatives(design.name, design.values, PAIR_ALTERNATIVES)
    inputs = keywords(design, ("helix angle", "pressure angle", "centre distance", "tip alteration"))
    return CylindricalPair(_wheel("pinion", design), _wheel("gear", design), normal_module(design), **inputs)


def cylindrical_rating(
    design: Block, conditions: ConditionsBlock, rating: Block, pair: CylindricalPair | None = None
) -> Rating:
    """The rating of one design or many. ``pair`` is the design's own, if that has been built already."""
    return Rating(
        pair or pair_of(design),
        alignment=Alignment(**keywords(rating, (field.label for field in _ALIGNMENT_FIELDS))),
        **shared_keywords(conditions, rating, "cylindrical"),
        **keywords(rating, (field.label for field in _METHOD_FIELDS)),
    )


def _design_defaults(design: Block, pair: CylindricalPair) -> list[Field]:
    defaults = [field for field in design.defaulted if field.label in ("pressure angle", "helix angle")]
    shifts = [
        Field(f"{member.name} profile shift", default=member.profile_shift)
        for member in (pair.pinion, pair.gear)
        if design[f"{member.name} profile shift"] is None
    ]
    if design["centre distance"] is None or len(shifts) == 2:
        defaults += shifts
    if design["basic rack"] is None and any(design[one] is None for one in ("dedendum factor", "root radius factor")):
        defaults.append(Field("basic rack", default="A"))
    for member in _MEMBERS:
        if design[f"{member} thickness allowance"] is None and design[f"{member} span"] is None:
            defaults.append(Field(f"{member} thickness allowance", "mm", 0.0))
    return defaults


def cylindrical_defaults(design: Block, conditions: ConditionsBlock, rating: Block, iso: Rating) -> list[Field]:
    """A field for each default and assumption that the rating takes."""
    own = [Field("edition", default=2019.0)]
    if iso.accuracy_grade is not None:
        own.append(Field("accuracy edition", default=float(iso.tolerance_edition)))
    if iso.edition == 2019 and np.any(iso.pair.helix_angle):
        own.append(Field("flank modification", default="none"))
    if iso.face_load_factor is None and iso.alignment.misalignment is None:
        own += [Field("helix modification", default="none"), Field("contact pattern", default="unverified")]
    steels = iso.pinion.steel, iso.gear.steel
    return [
        *_design_defaults(design, iso.pair),
        *condition_defaults(conditions, rating, pitting=True),
        *rating_defaults(rating, "cylindrical", steels, own, pitting=True, bending=True),
    ]
