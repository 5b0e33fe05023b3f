"""Units as engineers spell them.

A spelling is read into pint's names through a closed list, because pint alone would take ``Nm`` for a yarn count,
``mpa`` for millipascals and ``lb`` for a mass. pint then checks the dimension and converts. It is slow to load, so it
is not loaded while a value is already in the wanted unit.
"""

import math
import re
import unicodedata
from functools import cache, lru_cache
from typing import Any, TypeAlias, TypeVar

from gearxl._cells import hardness
from gearxl._cells.scales import split_scale
from gearxl._cells.values import shown, wrong_kind
from gearxl.core._findings import MISREAD
from gearxl.core._guards import warn

_Powers: TypeAlias = tuple[tuple[str, float], ...]
Value = TypeVar("Value", bound=Any)

_SPELLINGS = {
    "millimeter": "mm millimeter millimetre millimeters millimetres",
    "centimeter": "cm",
    "meter": "m meter metre meters metres",
    "micrometer": "μm um micron microns micrometer micrometre",
    "nanometer": "nanometer nanometre",
    "inch": 'in inch inches "',
    "microinch": "μin uin microinch microinches microin",
    "thou": "mil mils thou",
    "foot": "ft foot feet",
    "kilofoot": "kft",
    "newton": "n newton newtons",
    "millinewton": "millinewton",
    "kilonewton": "kn kilonewton kilonewtons",
    "meganewton": "meganewton",
    "decanewton": "dan",
    "force_pound": "lb lbs lbf pound pounds",
    "force_kilogram": "kgf kp",
    "force_ounce": "oz ozf",
    "kip": "kip kips klb klbs klbf",
    "pascal": "pa",
    "kilopascal": "kpa",
    "megapascal": "mpa",
    "gigapascal": "gpa",
    "bar": "bar",
    "psi": "psi",
    "ksi": "ksi kpsi",
    "megapsi": "msi mpsi",
    "milliwatt": "milliwatt milliwatts",
    "watt": "w watt watts",
    "kilowatt": "kw kilowatt kilowatts",
    "megawatt": "mw megawatt megawatts",
    "horsepower": "hp bhp horsepower",
    "metric_horsepower": "ps",
    "joule": "j",
    "kilojoule": "kj",
    "kilogram": "kg",
    "gram": "g",
    "pound": "lbm",
    "liter": "l",
    "milliliter": "ml cc",
    "second": "s sec secs second seconds",
    "millisecond": "ms msec millis millisecond milliseconds",
    "minute": "min mins minute minutes",
    "hour": "h hr hrs hour hours",
    "day": "day days",
    "degree": "° deg degs degree degrees",
    "radian": "rad radian radians",
    "revolution": "rev revs r tr revolution revolutions",
    "degC": "°c degc c celsius",
    "degF": "°f degf f fahrenheit",
    "kelvin": "k kelvin",
    "centistokes": "cst centistokes",
    "centipoise": "cp",
    "percent": "% percent pct percentage prozent",
}
_ATOMS = {spelling: name for name, spellings in _SPELLINGS.items() for spelling in spellings.split()}
_RUN_TOGETHER = {
    **{f"{force}{arm}": f"{force}*{arm}" for force in ("n", "kn", "dan", "kgf") for arm in ("m", "mm", "cm")},
    **{f"{force}{arm}": f"{force}*{arm}" for force in ("lb", "lbf") for arm in ("in", "ft")},
    **{f"{arm}{force}": f"{force}*{arm}" for force in ("lb", "lbs", "lbf") for arm in ("in", "ft")},
    **{f"kft{force}": "kip*ft" for force in ("lb", "lbs", "lbf")},
    **{"rpm": "rev/min", "rps": "rev/s", "fpm": "ft/min", "fps": "ft/s", "ips": "in/s", "pas": "pa*s"},
    # Case is ignored, so the millipascal second must be told from the megapascal.
    **{"mpas": "cp", "ns": "n*s", "r.p.m.": "rev/min"},
    **{"w/mk": "w/m*k", "j/kgk": "j/kg*k", "degreesc": "°c", "degreesf": "°f", "degc": "°c", "degf": "°f"},
    **{"percent": "%", "in%": "%", "inpercent": "%"},
    **{"°c": "°c", "°f": "°f", "microinch": "μin", "microin": "μin"},
}
# Beside a shaft speed, a bare rate counts revolutions.
_SPEEDS = dict.fromkeys(("1/min", "/min", "min-1", "min^-1", "u/min", "c/min"), "rpm") | {"1/s": "rps", "hz": "rps"}
# Case is otherwise ignored. In these spellings it tells milli from mega.
_BY_CASE = {
    re.compile(r"\bmW\b"): "milliwatt",
    re.compile(r"\bmN(?=[-*·⋅. ]?m\b)"): "millinewton ",
    re.compile(r"\bMN(?=m?\b)"): "meganewton ",
}
_OF_DOUBTFUL_CASE = {"mw": "MW", "Mw": "MW", "mPa": "MPa", "Mm": "mm", "Ms": "ms"}
"""Read as the unit that is usual in a drive, with a warning."""
_KINDS = {
    "time": "second millisecond minute hour day",
    "length": "millimeter centimeter meter inch foot kilofoot",
    "force": "millinewton newton decanewton kilonewton meganewton force_pound force_kilogram force_ounce kip",
    "angle": "degree radian revolution",
    "power": "milliwatt watt kilowatt megawatt horsepower metric_horsepower",
}
_KIND_OF_ATOM = {atom: kind for kind, atoms in _KINDS.items() for atom in atoms.split()}
_QUANTITIES = {
    (("time", 1.0),): "time",
    (("force", 1.0), ("length", 1.0)): "torque",
    (("angle", 1.0), ("time", -1.0)): "speed",
    (("power", 1.0),): "power",
}
_NO_UNIT = frozenset({"", "-", "--", "1", "/", "none", "n/a", "dimensionless", "unitless", "fraction"})
_COUNTED = re.compile(r"(?:load |stress )?cyc(?:les?)?|teeth|pcs\.?|pieces?|parts?|items?|off|times|x|×|each|ea\.?")
_FACTOR = re.compile(r'([a-zμ°%"]+)(?:\^?(-?\d(?:\.\d)?))?[-*·⋅×. ]*')


@lru_cache(maxsize=1024)
def _tidy(unit: str) -> str:
    text = unicodedata.normalize("NFKC", re.sub("[º˚]", "°", unit).replace("″", '"'))
    for spelling, name in _BY_CASE.items():
        text = spelling.sub(name, text)
    text = re.sub(r"(?<=\w) per (?!cent)", "/", text.strip().casefold())
    text = re.sub("[−–—‑]", "-", text).replace("**", "^")
    text = re.sub("[•∙・]", "·", text)
    return text[1:-1].strip() if text[:1] + text[-1:] in ("[]", "()", "{}") else text


def _spelled_out(text: str) -> str:
    return _RUN_TOGETHER.get(re.sub(r"[-*·⋅ ]|(?<=pa)\.(?=s)", "", text), text)


@lru_cache(maxsize=1024)
def _powers(text: str) -> _Powers | None:
    """A tidy spelling as pint's names with their powers. All that follows a slash divides."""
    if text in _NO_UNIT:
        return ()
    text = _spelled_out(text)
    text = re.sub(r"(?:√|sqrt)\s*\(?([a-z]+)\)?", r"\1^0.5", text)
    powers: dict[str, float] = {}
    for index, part in enumerate(text.split("/")):
        part = _spelled_out(part.strip(" ()"))
        if index == 0 and part in ("", "1"):
            continue
        factors = list(_FACTOR.finditer(part))
        if not part or "".join(factor[0] for factor in factors) != part or any(f[1] not in _ATOMS for f in factors):
            return None
        for factor in factors:
            name = _ATOMS[factor[1]]
            powers[name] = powers.get(name, 0.0) + float(factor[2] or 1) * (-1 if index else 1)
    return tuple(sorted(powers.items()))


def is_unit(text: str) -> bool:
    """Whether ``text`` spells a unit, or says that there is none."""
    return len(text) < 40 and (_tidy(text) in _SPEEDS or _powers(_tidy(text)) is not None)


def is_real_unit(text: str) -> bool:
    """Whether ``text`` spells a unit, and not a dash or word that says that there is none."""
    return is_unit(text) and (_tidy(text) in _SPEEDS or bool(_powers(_tidy(text))))


def quantity_of(text: str) -> str:
    """Which of time, torque, speed and power a unit measures, if any. This never loads pint. Hz could be any rate.

    >>> [quantity_of(unit) for unit in ("kN-m", "rad/s", "1/min", "Watts", "km/h", "kJ", "Hz")]
    ['torque', 'speed', 'speed', 'power', '', '', '']
    """
    unit = _tidy(_unscaled(text)[1])
    if not is_unit(unit) or unit == "hz":
        return ""
    powers = _powers(_SPEEDS.get(unit, unit)) or ()
    return _QUANTITIES.get(tuple(sorted((_KIND_OF_ATOM.get(atom, ""), power) for atom, power in powers)), "")


def counts_things(text: str) -> bool:
    """Whether ``text`` only says what a plain number counts, as cycles and teeth do."""
    return _COUNTED.fullmatch(_tidy(text)) is not None


def is_scaled(text: str) -> bool:
    """Whether ``text`` spells a scale, alone or with a unit: ``1e6``, ``million cycles`` or ``1000 N``."""
    scale, rest = split_scale(text)
    return scale != 1 and (is_unit(rest) or counts_things(rest))


def may_follow_a_number(text: str) -> bool:
    """Whether ``text`` is a unit, a scale, or what a number counts."""
    return is_unit(text) or is_scaled(text) or counts_things(text)


def _unscaled(text: str) -> tuple[float, str]:
    scale, rest = split_scale(text) if is_scaled(text) else (1.0, text)
    return scale, "" if scale != 1 and counts_things(rest) else rest


def _conversion(given: str, wanted: str) -> tuple[float, float] | None:
    (scale, given), (divisor, wanted) = _unscaled(given), _unscaled(wanted)
    first, second = (_powers(_SPEEDS.get(_tidy(text), _tidy(text))) for text in (given, wanted))
    conversion = None if first is None or second is None else _scale_and_offset(first, second)
    return conversion and (conversion[0] * scale / divisor, conversion[1])


def are_equal(first: str, second: str) -> bool:
    """Whether two spellings mean the same unit, as MPa and N/mm² do."""
    if not all(is_unit(text) or is_scaled(text) for text in (first, second)):
        return _tidy(first) == _tidy(second)
    conversion = _conversion(first, second)
    return conversion is not None and math.isclose(conversion[0], 1.0) and not conversion[1]


def are_synonyms(first: str, second: str) -> bool:
    """Whether two words name one unit, as rev and revolutions do. Unlike `are_equal`, this never loads pint."""
    return is_real_unit(first) and is_real_unit(second) and _powers(_tidy(first)) == _powers(_tidy(second))


def are_alike(given: str, wanted: str) -> bool:
    """Whether two units measure the same kind of quantity."""
    return (is_unit(given) or is_scaled(given)) and _conversion(given, wanted) is not None


def is_other_unit(given: str, wanted: str) -> bool:
    """Whether ``given`` measures the same kind of quantity as ``wanted``, but on another scale."""
    return are_alike(given, wanted) and not are_equal(given, wanted)


def is_percent(text: str) -> bool:
    """Whether ``text`` spells the percent sign."""
    return is_unit(text) and _powers(_tidy(text)) == (("percent", 1.0),)


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


@lru_cache(maxsize=1024)
def _scale_and_offset(given: _Powers, wanted: _Powers) -> tuple[float, float] | None:
    if given == wanted:
        return 1.0, 0.0
    registry = _registry()
    source, target = (registry.Unit(registry.UnitsContainer(dict(powers))) for powers in (given, wanted))
    # Root units keep the radian, so an angle is never taken for a plain number.
    source_scale, source_root = registry.get_root_units(source)
    target_scale, target_root = registry.get_root_units(target)
    if source_root != target_root:
        return None
    is_temperature = source_root == registry.kelvin and len(given) == len(wanted) == 1
    offset = registry.convert(0.0, source, target) if is_temperature else 0.0
    return float(source_scale / target_scale), float(offset)


def convert(name: str, value: Value, given: str, wanted: str) -> Value:
    """A number or array of the input ``name``, from the unit that a user gave to the wanted one.

    With no unit given, the value is in the wanted unit already. The wanted unit K is that of a difference of
    temperatures, so no zero point is shifted.
    """
    source, target = _tidy(given), _tidy(wanted)
    if usual := _OF_DOUBTFUL_CASE.get(given.strip("[]() ")):
        doubt = f"the unit {shown(given)} of {name} was read as {usual}, but m means milli and M means mega"
        warn(bool(name), f"{doubt}: if {usual} is meant, write it so", code=MISREAD)
    if source == target or source in _NO_UNIT:
        return value
    if target == "hv" and source in hardness.SCALES:
        return hardness.as_vickers(name, value, hardness.SCALES[source])
    if is_scaled(given):
        (scale, rest), (divisor, plain) = _unscaled(given), _unscaled(wanted)
        return convert(name, value * (scale / divisor), rest, plain)
    if target == "rpm":
        source = _SPEEDS.get(source, source)
    if target == "μm" and given.strip("[]() ") == "nm":
        source = "nanometer"
    if target == "kg/m3":
        source = re.sub(r"^lbs?\b", "lbm", source)
    source_powers, target_powers = (_powers(source) if len(source) < 40 else None), _powers(target)
    conversion = None
    if source_powers is not None and target_powers is not None:
        conversion = _scale_and_offset(source_powers, target_powers)
    if conversion is None:
        fault = "is not known" if source_powers is None else "does not fit"
        allowed = f"{wanted} or a unit that converts to it" if wanted else "no unit"
        if target == "hv":
            allowed = "HV, HB or HRC"
        raise wrong_kind(f"the unit {shown(given)} of {name} {fault}: it takes {allowed}")
    return value * conversion[0] + (0.0 if target == "k" else conversion[1])
