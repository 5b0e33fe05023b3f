"""The conditions block: oil, temperatures, flanks and the constants of the pitting life."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from gearxl._cells import plausible
from gearxl._cells.fields import Field, aliases_in
from gearxl._cells.tables.blocks import Block, read_block
from gearxl._cells.values import Grid
from gearxl._functions.lubricant import LUBRICANT_FIELDS
from gearxl._functions.sweeps import with_alternatives_blank
from gearxl.core import hertz, lubrication, lundberg_palmgren
from gearxl.core._guards import warn
from gearxl.core._oils import TYPICAL_GRADES, typical_oil
from gearxl.core.errors import MissingInput
from gearxl.core.iso281 import CLEANLINESS
from gearxl.core.lundberg_palmgren import GEAR_CONSTANT, GEARS, Exponents
from gearxl.core.surface_life import Conditions, Flank, LifeModel, Oil

PRESETS = {"gears": GEARS, "point contact": lundberg_palmgren.POINT_CONTACT}
PRESETS["line contact"] = lundberg_palmgren.LINE_CONTACT
_PRESET_NAMES = {name: name for name in PRESETS} | {"gear": "gears", "spur gears": "gears", "Coy": "gears"}

_FLANK_FIELDS = (
    Field(
        "roughness",
        "µm",
        None,
        "Ra of both flanks. Give this or one for each member",
        ("Ra", "surface roughness"),
        plausible=plausible.ROUGHNESS,
    ),
    Field(
        "elastic modulus",
        "MPa",
        hertz.STEEL_MODULUS,
        aliases=aliases_in("Young's modulus, Youngs modulus"),
        plausible=plausible.MODULUS,
    ),
    Field(
        "poisson ratio",
        "",
        hertz.STEEL_POISSON_RATIO,
        aliases=aliases_in("Poisson's ratio, Poissons ratio"),
        plausible=plausible.FRACTION,
    ),
    Field("steel density", "kg/m³", lubrication.STEEL_DENSITY),
    Field("thermal conductivity", "W/(m·K)", lubrication.STEEL_CONDUCTIVITY, aliases=("conductivity",)),
    Field("specific heat", "J/(kg·K)", lubrication.STEEL_SPECIFIC_HEAT, aliases=("specific heat capacity",)),
)
_MEMBERS = ("pinion", "gear")

_OIL_FIELDS = (
    Field("viscosity 40", "cSt", None, "The oil's kinematic viscosity at 40 °C", plausible=(1, 5000)),
    Field("viscosity 100", "cSt", None, "The same at 100 °C", plausible=(0.5, 300)),
    Field("density 15", "kg/m³", None, "The oil's density at 15 °C", plausible=plausible.OIL_DENSITY),
    Field(
        "pressure viscosity 38",
        "m²/N",
        None,
        "The oil's pressure-viscosity coefficient at 38 °C",
        plausible=plausible.PRESSURE_VISCOSITY,
    ),
)
VISCOSITY_LABELS = "viscosity 40", "viscosity 100"
_GRADE_WIDTH = 0.1001
"""An oil lies within 10% of its ISO viscosity grade."""
OILS = {f"ISO VG {grade}": grade for grade in TYPICAL_GRADES}
_OIL_NAMES = OILS | {f"{prefix}{grade}": grade for grade in TYPICAL_GRADES for prefix in ("VG ", "ISO ", "")}

CLEANLINESS_NAMES = {name: name for name in CLEANLINESS} | {name.replace(" ", " -/"): name for name in CLEANLINESS}
_BEARING_OIL_FIELDS = (
    Field(
        "cleanliness",
        default=None,
        help="Such as bath 17/14 or filtered 15/12, by ISO 4406. Turns on the bearings' modified life",
        aliases=("oil cleanliness",),
        choices=CLEANLINESS_NAMES,
    ),
    Field(
        "contamination factor", "", None, "eC, 0 to 1, in place of the cleanliness", ("eC",), plausible=plausible.ANY
    ),
    Field("bearing temperature", "°C", None, "Of the oil in the bearings. If empty, the bulk temperature"),
)
CONTAMINATION_LABELS = "cleanliness", "contamination factor"

CONDITIONS_FIELDS = (
    Field(
        "oil",
        "",
        None,
        "A typical mineral oil, such as ISO VG 220. It supplies the properties that you leave empty",
        choices=_OIL_NAMES,
    ),
    *_OIL_FIELDS,
    Field("bulk temperature", "°C", None, "Of the teeth"),
    *_BEARING_OIL_FIELDS,
    *_FLANK_FIELDS,
    *(
        Field(
            f"{member} {both.label}",
            both.unit,
            None,
            f"Replaces {both.label} for the {member}",
            (f"{both.label} {number}", f"{both.label} {member}"),
            plausible=both.plausible,
        )
        for both in _FLANK_FIELDS
        for number, member in enumerate(_MEMBERS, 1)
    ),
    Field(
        "element area",
        "mm²",
        None,
        "The area of each point, if the pattern has no area column. If empty, it follows from the positions",
        plausible=(1e-6, 1e4),
    ),
    Field(
        "cutoff",
        "mm",
        lubrication.CUTOFF,
        "The cutoff length of the filter with which Ra was measured",
        ("cutoff length",),
    ),
    Field(
        "roughness exponent",
        "",
        lubrication.ROUGHNESS_EXPONENT,
        "In the friction; the NASA report prints 0.025",
        plausible=plausible.FRACTION,
    ),
    Field("lubricant factor", "", 1.0, "XL, in the friction", plausible=plausible.FACTOR),
    Field(
        "friction load factor",
        "",
        1.0,
        "The product of KA, Kv and the KH factors, in the friction only",
        plausible=plausible.FACTOR,
    ),
    Field("preset", "", "gears", "The exponents: gears, point contact or line contact", choices=_PRESET_NAMES),
    Field(
        "weibull slope",
        "",
        None,
        "ε. Replaces the value of the preset",
        ("weibull exponent",),
        plausible=plausible.SLOPE,
    ),
    Field("stress exponent", "", None, "c. Replaces the value of the preset", plausible=plausible.EXPONENT),
    Field("depth exponent", "", None, "h. Replaces the value of the preset", plausible=(0, 20)),
    Field(
        "life constant",
        "",
        None,
        "K1, in N and mm; 1.43E+35 for the preset gears",
        ("K1", "material constant"),
        plausible=plausible.ANY,
    ),
    Field(
        "residual stress",
        "MPa",
        None,
        "Negative in compression. Selects the maximum shear, and needs your own K1",
        plausible=plausible.STRESS,
    ),
    Field("volume factor", "", 1.0, "A point's stressed volume divided by depth × area", plausible=plausible.FACTOR),
    *LUBRICANT_FIELDS,
)


@dataclass(frozen=True)
class ConditionsBlock(Block):
    """The conditions block. Each part is built, and its inputs demanded, only when a result needs it."""

    def oil(self, label: str) -> Any:
        """One of the oil's four properties: as given, or else that of the typical oil named."""
        if self[label] is None and self["oil"] is not None:
            if (own := self["viscosity 40"]) is not None:
                mixed = "viscosity 40 is {} cSt, but the properties left empty are those of ISO VG {}"
                mixed += ': give them too, or name the matching grade as "oil"'
                warn(abs(own / self["oil"] - 1) > _GRADE_WIDTH, mixed, own, self["oil"], code="oil", part="oil")
            return getattr(typical_oil(self["oil"]), label.replace(" ", "_"))
        return self.need(label, "oil")

    def oil_defaults(self, *labels: str) -> list[Field]:
        """A field for each of these properties that the typical oil supplies."""
        fields = (field for field in _OIL_FIELDS if field.label in labels and self[field.label] is None)
        return [replace(field, default=self.oil(field.label)) for field in fields]

    def of_member(self, member: str, label: str) -> Any:
        """A property of the ``pinion``'s or the ``gear``'s flank: its own, or else that of both."""
        return _first_given(self[f"{member} {label}"], self[label])

    @cached_property
    def contact(self) -> Conditions:
        """All that the life of a contact pattern needs."""
        return Conditions(
            Oil(*(self.oil(field.label) for field in _OIL_FIELDS)),
            self.need("bulk temperature"),
            _flank(self, "pinion"),
            _flank(self, "gear"),
            _life_model(self)[0],
            element_area=self["element area"],
            cutoff=self["cutoff"],
            roughness_exponent=self["roughness exponent"],
            lubricant_factor=self["lubricant factor"],
            friction_load_factor=self["friction load factor"],
        )

    @property
    def contact_defaults(self) -> tuple[Field, ...]:
        """A field for each default that `contact` took."""
        replaced = [both for both in _FLANK_FIELDS if all(self[f"{m} {both.label}"] is not None for m in _MEMBERS)]
        from_oil = self.oil_defaults(*(field.label for field in _OIL_FIELDS))
        return *(field for field in self.defaulted if field not in replaced), *_life_model(self)[1], *from_oil


def read_conditions(grid: Grid, varied: Mapping[str, Any] | None = None) -> ConditionsBlock:
    """Read the conditions block. ``varied`` values stand in for the block's own."""
    block = read_block("conditions", grid, CONDITIONS_FIELDS, with_alternatives_blank(varied, [CONTAMINATION_LABELS]))
    return ConditionsBlock(block.name, block.values, block.defaulted)


def _first_given(*values: Any) -> Any:
    return next((value for value in values if value is not None), None)


def _flank(block: ConditionsBlock, member: str) -> Flank:
    flank = Flank(*(block.of_member(member, both.label) for both in _FLANK_FIELDS))
    if flank.roughness is None:
        raise MissingInput(f'conditions has no value for "roughness" or "{member} roughness", and it needs one')
    return flank


def _life_model(block: Block) -> tuple[LifeModel, list[Field]]:
    preset = dict(zip(("weibull slope", "stress exponent", "depth exponent"), PRESETS[block["preset"]], strict=True))
    if block["life constant"] is None and block["preset"] != "gears":
        raise MissingInput(f'no K1 is published for the preset "{block["preset"]}": give your own "life constant"')
    exponents = Exponents(*(_first_given(block[label], value) for label, value in preset.items()))
    defaults = {**preset, "life constant": GEAR_CONSTANT}
    model = LifeModel(exponents, block["life constant"], block["residual stress"], block["volume factor"])
    return model, [Field(label, default=value) for label, value in defaults.items() if block[label] is None]
