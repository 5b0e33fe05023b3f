"""One notch of a shaft, rated by itself."""

from collections.abc import Iterator
from operator import attrgetter
from typing import Any, NamedTuple

import numpy as np

from gearxl._cells import account, plausible
from gearxl._cells.arguments import Range, Text
from gearxl._cells.fields import Field
from gearxl._cells.results import as_life
from gearxl._cells.tables.blocks import Block, read_block
from gearxl._cells.values import Grid, wrong_kind
from gearxl._functions import notches
from gearxl._functions.examples import EXAMPLE_RANGES
from gearxl._functions.notches import NOTCH_NAMES, SIZES, optional
from gearxl._functions.registry import Group
from gearxl._functions.symbols import Line, Lines
from gearxl.core._guards import Array, finite, load_factor, positive, require, warn
from gearxl.core._optional import missing
from gearxl.core.errors import MissingInput
from gearxl.core.shafting import (
    TORQUE_SWINGS,
    USUAL_SAFETY,
    Goodman,
    Loads,
    NotchFatigue,
    ParallelKey,
    Section,
    ShaftSteel,
    yield_safety,
)

_LOAD_FIELDS = (
    optional(
        "bending moment",
        "N·m",
        "The amplitude. A turning shaft under a fixed load has only this",
        "bending moment amplitude",
    ),
    optional("mean bending moment", "N·m", "The constant part, as in an axle that stands still"),
    optional("torque", "N·m", "The largest in service, with the application factor"),
    optional("mean torque", "N·m", "With the torque amplitude, in place of the torque and its variation"),
    optional("torque amplitude", "N·m", "Half the range of the torque"),
    optional("axial force", "N", "The mean. Compression counts as tension"),
    optional("axial force amplitude", "N", "Half the range of the axial force"),
)
SECTION_FIELDS = (
    Field(
        "notch",
        help="shoulder, groove, ring groove, keyway, press fit, plain, or notch for one with given factors",
        aliases=("feature", "kind"),
        choices={"shoulder": "shoulder", "step": "shoulder", "plain": "plain", "none": "plain"} | NOTCH_NAMES,
    ),
    Field("diameter", "mm", help="The smallest in the notch. At a keyway, the full one", plausible=SIZES),
    optional("larger diameter", "mm", "Beside a shoulder or a groove", plausible=SIZES),
    optional("bore", "mm", "0 if empty"),
    *notches.NOTCH_FIELDS,
    *notches.STEEL_FIELDS,
    *notches.SURFACE_FIELDS,
    *_LOAD_FIELDS,
    notches.TORQUE_VARIATION,
    Field(
        "peak factor",
        "",
        1.0,
        "The rare peak load divided by the service load, for yielding",
        plausible=plausible.FACTOR,
    ),
    Field(
        "overload case",
        "",
        2.0,
        "Of DIN 743: 2 if all loads grow in proportion, 1 if the mean loads stay constant",
        plausible=plausible.ANY,
    ),
    *notches.KEY_FIELDS,
)
_GROOVE = "larger diameter", "radius", "depth"
_SHAPES = {
    "shoulder": ("larger diameter", "radius"),
    "groove": _GROOVE,
    "ring groove": (*_GROOVE, "width"),
    "keyway": ("width", "depth", *(field.label for field in notches.KEY_FIELDS)),
    "notch": ("notch factor", "torsion notch factor"),
}
"""The labels that only some kinds of notch take."""

EXAMPLE_RANGES["ShaftSection"] = [
    ["notch", "shoulder", None],
    ["diameter", 35, "mm"],
    ["larger diameter", 40, "mm"],
    ["radius", 1, "mm"],
    ["steel", "42CrMo4", None],
    ["bending moment", 300, "N·m"],
    ["torque", 400, "N·m"],
]


class _Rated(NamedTuple):
    section: Section
    fatigue: NotchFatigue
    largest: Loads
    key: ParallelKey | None
    reverses: bool

    @property
    def goodman(self) -> Goodman:
        return Goodman.of(self.section)

    @property
    def loaded_key(self) -> ParallelKey:
        if self.key is None:
            raise missing("at a keyway for this item", "key length")
        return self.key

    @property
    def key_safety(self) -> Array:
        safety = self.loaded_key.safety(self.largest.torque)
        if self.reverses:
            raise MissingInput("the key has no safety, since method C of DIN 6892 excludes a torque that reverses")
        warn(safety < 1, "the key safety is {about}, so the key or its keyway would yield", safety, code="key")
        return as_life(safety)


def _section(block: Block) -> Section:
    kind, diameter, larger = block["notch"], block["diameter"], block["larger diameter"]
    for label in dict.fromkeys(label for labels in _SHAPES.values() for label in labels):
        if block[label] is not None and label not in _SHAPES.get(kind, ()):
            account.unexplained("section", label, f'"{label}" in section was not used, since the notch is "{kind}"')
    if "larger diameter" not in _SHAPES.get(kind, ()):
        larger = None
    elif block["depth"] is not None and kind != "shoulder":
        if larger is not None:
            raise wrong_kind('section has both a "depth" and a "larger diameter": leave one of them empty')
        larger = diameter + 2 * positive("depth", block["depth"])
    positive("diameter", diameter)
    treated = block["heat treatment diameter"]
    if treated is None:
        treated = diameter if larger is None else max(larger, diameter)
    return Section(
        kind,
        diameter,
        ShaftSteel(block.need("steel"), treated, block["tensile strength"], block["yield strength"]),
        bore=block["bore"] or 0.0,
        larger_diameter=larger,
        radius=block["radius"],
        width=block["width"],
        keys=1.0 if block["keys"] is None else block["keys"],
        factor=block["notch factor"],
        torsion_factor=block["torsion notch factor"],
        surface=notches.surface_of(block.values),
    )


def _swings(block: Block) -> tuple[Loads, Loads]:
    """The amplitudes and the means."""
    if all(block[field.label] is None for field in _LOAD_FIELDS):
        block.need("bending moment", "torque")
    sizes = {field.label: np.abs(finite(field.label, block[field.label] or 0.0)) for field in _LOAD_FIELDS}
    swing, mean = sizes["torque amplitude"], sizes["mean torque"]
    if block["torque amplitude"] is None and block["mean torque"] is None:
        swing = TORQUE_SWINGS[block["torque variation"] or "pulsating"] * sizes["torque"]
        mean = sizes["torque"] - swing
    elif block["torque"] is not None or block["torque variation"] is not None:
        raise wrong_kind('give either "torque" with its "torque variation", or "mean torque" and "torque amplitude"')
    amplitudes = Loads(sizes["axial force amplitude"], sizes["bending moment"], swing)
    return amplitudes, Loads(sizes["axial force"], sizes["mean bending moment"], mean)


def _rated(block: Block) -> _Rated:
    section, (amplitude, mean), case = _section(block), _swings(block), block["overload case"]
    require(case in (1, 2), "overload case is {}, but it must be 1 or 2", case)
    peak = load_factor("peak factor", block["peak factor"])
    largest = Loads(*(peak * (one + other) for one, other in zip(amplitude, mean, strict=True)))
    key = None
    if section.kind == "keyway" and (block["key length"] is not None or block["key strength"] is not None):
        sizes = {"width": block["width"], "height": block["key height"], "depth": block["depth"]}
        length, strength = block.need_all("key length", "key strength")
        key = ParallelKey(section, length, strength, has_round_ends=block["key ends"] != "square", **sizes)
    rated = _Rated(
        section,
        NotchFatigue(section.strengths, amplitude, mean, case=int(case)),
        largest,
        key,
        amplitude.torque > mean.torque,
    )
    for holds, text, values in section.limits():
        warn(holds, f"check the {section.kind}: {text}", *values, code="notch")
    return rated


def _defaults(block: Block, rated: _Rated) -> Iterator[Field]:
    steel = rated.section.steel
    usual = [
        Field("tensile strength", "MPa", steel.tensile_strength),
        Field("yield strength", "MPa", steel.yield_strength),
        Field("heat treatment diameter", "mm", steel.diameter),
    ]
    if block["torque"] is not None:
        usual.append(Field("torque variation", default="pulsating"))
    yield from (field for field in usual if block[field.label] is None)
    yield from notches.notch_defaults(block.values, rated.section, rated.key)
    yield from notches.surface_defaults(block.values)
    yield from block.defaulted


def _din_safety(name: str, safety: Array) -> Array:
    thin = f"the {name} safety is {{about}}. DIN 743 asks for 1.2 with exact loads, and {USUAL_SAFETY} is usual"
    warn(safety < USUAL_SAFETY, thin, safety, code="margin")
    return as_life(safety)


def _for_each_stress(label: str, symbol: str, unit: str, source: Any) -> list[Line]:
    """A line for each kind of stress. It is empty where the notch has no such factor, or the stress does not swing."""
    triple = attrgetter(source) if isinstance(source, str) else source

    def line(kind: str, index: str) -> Line:
        def value(rated: _Rated) -> Any:
            values = triple(rated)
            if values is None or np.isnan(getattr(values, kind)):
                raise MissingInput(f"there is no {kind} {label} for this notch and these loads")
            return getattr(values, kind)

        return Line(f"{kind} {label}", symbol + index, unit, value, optional=True)

    return [line("axial", "zd"), line("bending", "b"), line("torsion", "t")]


LINES = Lines(
    Line("fatigue safety", "SD", "", lambda rated: _din_safety("fatigue", rated.fatigue.safety)),
    Line(
        "yield safety",
        "SF",
        "",
        lambda rated: _din_safety("yield", yield_safety(rated.section.strengths, rated.largest)),
    ),
    Line(
        "shigley fatigue safety",
        "nf",
        "",
        lambda rated: as_life(rated.goodman.fatigue_safety(rated.fatigue.amplitude, rated.fatigue.mean)),
    ),
    Line("shigley yield safety", "ny", "", lambda rated: as_life(rated.goodman.yield_safety(rated.largest))),
    Line("key bearing length", "", "mm", "loaded_key.bearing_length", optional=True),
    Line("key pressure", "p", "MPa", lambda rated: rated.loaded_key.pressure(rated.largest.torque), optional=True),
    Line("key safety", "", "", "key_safety", optional=True),
    Line("tensile size factor", "K1B", "", lambda rated: rated.section.steel.size_factors[0]),
    Line("yield size factor", "K1S", "", lambda rated: rated.section.steel.size_factors[1]),
    Line("part tensile strength", "σB", "MPa", "section.steel.tensile"),
    Line("part yield strength", "σS", "MPa", "section.steel.yielding"),
    *_for_each_stress("form factor", "α", "", "section.form_factor"),
    *_for_each_stress("stress gradient", "G", "1/mm", "section.gradient"),
    *_for_each_stress("support factor", "n", "", "section.support_factor"),
    *_for_each_stress("specimen notch factor", "β0", "", "section.specimen_factor"),
    *_for_each_stress("notch factor", "β", "", "section.notch_factor"),
    *_for_each_stress("size factor", "K2", "", "section.size_factor"),
    *_for_each_stress("roughness factor", "KF", "", "section.roughness_factor"),
    *_for_each_stress("total factor", "K", "", "section.total_factor"),
    *_for_each_stress("fatigue limit", "σWK", "MPa", "section.fatigue_limit"),
    *_for_each_stress("mean stress sensitivity", "ψ", "", "section.mean_stress_sensitivity"),
    *_for_each_stress("stress amplitude", "σa", "MPa", "fatigue.amplitudes"),
    *_for_each_stress("mean stress", "σm", "MPa", "fatigue.means"),
    Line("equivalent mean stress", "σmv", "MPa", "fatigue.equivalent_mean.bending"),
    *_for_each_stress("bearable amplitude", "σADK", "MPa", "fatigue.bearable"),
    *_for_each_stress("peak stress", "σmax", "MPa", lambda rated: rated.largest.stresses(rated.section.size)),
    *_for_each_stress("yield limit", "σFK", "MPa", "section.yield_limit"),
    Line("shigley endurance limit", "Se", "MPa", "goodman.endurance_limit"),
)


@Group("Shafts").declare(
    "SHAFT_SAFETY",
    "The fatigue and yield safeties of one notch of a shaft by DIN 743 and by Shigley, with every factor.",
    Range("section", "The block of the notch's size, steel and loads", fields=SECTION_FIELDS),
    Text("item", 'The label or symbol of the one value to return, such as "fatigue safety" or "SD"', default=None),
    example='=SHAFT_SAFETY(ShaftSection, "fatigue safety")',
    details="""
        The block's fourth column holds each line's symbol. The fatigue safeties are for infinite life. A safety
        without load is 1E+99. The two methods' safeties differ widely, so hold each to its own minimum. DIN 743 and
        DIN 6892 are second hand, and no conformity is claimed. Corrosion and temperatures over 150 °C are not covered.
    """,
)
def _shaft_safety(grid: Grid, item: str | None) -> Any:
    block = read_block("section", grid, SECTION_FIELDS)
    rated = _rated(block)
    return LINES.summary(rated, _defaults(block, rated), item)
