"""The design, conditions and rating blocks as an ISO 10300 rating, and what that rating assumes."""

from gearxl._cells.fields import Field
from gearxl._cells.tables.blocks import Block
from gearxl._functions.bevel.inputs import Design
from gearxl._functions.blank.inputs import blank_of, depth_defaults, root_defaults
from gearxl._functions.conditions import ConditionsBlock
from gearxl._functions.teeth import condition_defaults, keywords, rating_defaults, shared_keywords
from gearxl.core._guards import Numbers, warn
from gearxl.core.iso10300 import Rating


def iso_rating(
    design: Design, conditions: ConditionsBlock, rating: Block, mounting_factor: Numbers | None = None
) -> Rating:
    """The rating of one design or many. ``mounting_factor`` is KHβ-be for a block that gives none."""
    other = 'overload is {}, but it acts on AGMA\'s stress alone: for ISO 10300 give an "application factor"'
    factor, overload = rating["application factor"], rating["overload"]
    warn((overload != 1) & (factor is None or factor == 1), other, overload, code="load factor", part="teeth")
    shared = shared_keywords(conditions, rating, "bevel")
    own = keywords(rating, ("iso mounting factor", "iso profile crowning"))
    own.setdefault("mounting_factor", mounting_factor)
    return Rating(blank_of(design), **shared, **own)


def iso_defaults(
    design: Design,
    conditions: ConditionsBlock,
    rating: Block,
    iso: Rating,
    *,
    pitting: bool = True,
    bending: bool = True,
) -> list[Field]:
    """A field for each default and assumption that the ``pitting`` or ``bending`` rating takes."""
    defaults = depth_defaults(design, iso.blank) + condition_defaults(conditions, rating, pitting=pitting)
    if bending:
        defaults += root_defaults(design, iso.blank)
    own = [Field("iso profile crowning", default="low"), Field("edition", default=2023.0)]
    if iso.face_load_factor is None and iso.mounting_factor is not None:
        own.insert(0, Field("iso mounting factor", default=iso.mounting_factor))
    steels = iso.pinion.steel, iso.gear.steel
    return defaults + rating_defaults(rating, "bevel", steels, own, pitting=pitting, bending=bending)
