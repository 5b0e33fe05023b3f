"""The labels of a shaft's steel and notches, which the shafts table and SHAFT_SAFETY's block share."""

from collections.abc import Mapping
from typing import Any

from gearxl._cells import plausible
from gearxl._cells.fields import YES_NO, Field
from gearxl.core.shafting import CLASSES, GRADES, TORQUE_SWINGS, ParallelKey, Section, Surface

NOTCH_NAMES = {name: name for name in ("keyway", "press fit", "groove", "ring groove", "notch")}
NOTCH_NAMES |= {"key": "keyway", "keyseat": "keyway", "interference fit": "press fit", "shrink fit": "press fit"}
NOTCH_NAMES |= {"round groove": "groove", "circlip groove": "ring groove", "retaining ring groove": "ring groove"}
NOTCH_NAMES |= dict.fromkeys(("spline", "thread", "hole"), "notch")
_STEEL_SPELLINGS = {
    "S355": ("S355JR", "S355J0", "S355J2", "St52"),
    "E335": ("St60",),
    "C45": ("C45+QT", "C45E", "C45E+QT", "Ck45"),
    "34CrMo4": ("34CrMo4+QT",),
    "42CrMo4": ("42CrMo4+QT", "42CrMoS4", "42CrMoS4+QT"),
    "18CrNiMo7-6": ("17CrNiMo6",),
    "16MnCr5": ("16MnCrS5",),
    "quenched and tempered": ("through hardened",),
    "case hardening": ("case hardened",),
    "nitriding": ("nitrided",),
}
_STEELS = {name: name for name in (*GRADES, *CLASSES)}
_STEELS |= {spelling: name for name, spellings in _STEEL_SPELLINGS.items() for spelling in spellings}
SIZES = 2.0, 1000.0
_STRENGTHS = 150.0, 2500.0


def optional(label: str, unit: str, text: str, *aliases: str, **options: Any) -> Field:
    """A field that may be empty. No other column of a table is suspected of being it."""
    return Field(label, unit, None, text, aliases, spare=True, **options)


STEEL_FIELDS = (
    optional(
        "steel",
        "",
        "A grade such as 42CrMo4, or a class such as quenched and tempered with both strengths",
        "material",
        choices=_STEELS,
    ),
    optional(
        "tensile strength", "MPa", "Rm of a small bar; replaces the value of the grade", "Rm", plausible=_STRENGTHS
    ),
    optional("yield strength", "MPa", "Re of a small bar; replaces the value of the grade", "Re", plausible=_STRENGTHS),
    optional(
        "heat treatment diameter",
        "mm",
        "deff; the largest diameter if empty. Give 16 if the strengths were measured on the part",
        plausible=SIZES,
    ),
)
SURFACE_FIELDS = (
    optional("rz", "µm", "The roughness in the notch; 6.3 if empty", plausible=(0.2, 200)),
    optional("hard surface", "", "yes if the notch is case hardened or nitrided; no if empty", choices=YES_NO),
    optional("strengthening factor", "", "KV, for a rolled, peened or hardened notch", plausible=plausible.ANY),
)
NOTCH_FIELDS = (
    optional(
        "radius",
        "mm",
        "Of a shoulder or groove. If empty, 0.02 of a shoulder's smaller diameter, or 0.1 of a ring groove's width",
        "fillet radius",
        plausible=(0.02, 200),
    ),
    optional("width", "mm", "Of a ring groove, or of a key (DIN 6885-1 if empty)", plausible=(0.3, 200)),
    optional("depth", "mm", "Of a groove, or of a keyway in the shaft (DIN 6885-1 if empty)", plausible=(0.05, 200)),
    optional("notch factor", "", "β in bending, for a notch such as a spline or a hole", plausible=plausible.ANY),
    optional("torsion notch factor", "", "β in torsion; the notch factor if empty", plausible=plausible.ANY),
)
KEY_FIELDS = (
    optional("keys", "", "1 or 2; 1 if empty", plausible=plausible.ANY),
    optional("key length", "mm", "Give it with the key strength to check the key's pressure", plausible=SIZES),
    optional("key strength", "MPa", "The lower yield strength of key and hub; Rm for grey iron", plausible=_STRENGTHS),
    optional("key height", "mm", "DIN 6885-1 if empty", plausible=(1, 200)),
    optional("key ends", "", "round or square; round if empty", choices={"round": "round", "square": "square"}),
)
TORQUE_VARIATION = optional(
    "torque variation",
    "",
    "For shafts: steady, pulsating (from 0, as in starts and stops) or reversing; pulsating if empty",
    choices={name: name for name in TORQUE_SWINGS},
)
_SURFACE_NAMES = {"rz": "rz", "hard surface": "is_hard", "strengthening factor": "strengthening"}


def surface_of(values: Mapping[str, Any], usual: Surface = Surface()) -> Surface:  # noqa: B008
    """The surface of a row or a block, with the values of ``usual`` for those that it leaves out."""
    given = {name: values[label] for label, name in _SURFACE_NAMES.items() if values[label] is not None}
    return usual._replace(**given)


def surface_defaults(values: Mapping[str, Any]) -> list[Field]:
    """A field for each default that `surface_of` takes."""
    defaults = Field("rz", "µm", Surface().rz), Field("hard surface", "", "no"), Field("strengthening factor", "", 1.0)
    return [field for field in defaults if values[field.label] is None]


def notch_defaults(values: Mapping[str, Any], section: Section, key: ParallelKey | None) -> list[Field]:
    """A field for each default that a notch and its key take."""
    defaults = []
    if section.kind in ("shoulder", "ring groove"):
        defaults.append(Field("radius", "mm", section.radius))
    if section.kind == "notch":
        defaults.append(Field("torsion notch factor", "", section.torsion_factor))
    if key is not None:
        sizes = {"width": key.width, "key height": key.height, "depth": key.depth}
        defaults += [Field(label, "mm", size) for label, size in sizes.items()]
        defaults.append(Field("key ends", "", "round"))
    return [field for field in defaults if values[field.label] is None]
