"""What a column of a log measures, and in what unit: by what the user says, by its unit, and by its name."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache

import numpy as np

from gearxl._cells import plausible, units
from gearxl._cells.fields import ANY_UNIT, Field, aliases_in
from gearxl._cells.labels import key_of, split_unit
from gearxl._cells.numbers import is_number, number_or_nan
from gearxl._cells.scales import may_be_a_name, split_scale
from gearxl._cells.tables.columns import NumberColumn
from gearxl._cells.tables.headers import ColumnNames
from gearxl._cells.values import Cell, shown
from gearxl.core._guards import Array
from gearxl.core.errors import Refusal

NAME = "history"
MISSING = frozenset("NaN nan NAN -nan NA N/A n/a #N/A null NULL None - -- ---".split())
"""What loggers write for a sample that they missed."""
TIMES = ("time stamp", "time", "date")
STANDARD_UNITS = {"time": "s", "torque": "Nm", "power": "kW", "speed": "rpm"}
HOUR, DAY = 3600.0, 86_400.0
SHAFT_WORDS = {"input": ("pinion", "motor", "in"), "output": ("gear", "out")}

_LIMITS = {"torque": 2e7, "power": 2e5, "speed": 2e5}
_SECONDS_IN = {"ns": 1e-9, "ms": 1e-3, "s": 1.0, "min": 60.0, "h": HOUR, "d": DAY, "day": DAY}
_SECONDS_IN |= dict.fromkeys(("us", "μs", "usec", "micros", "microseconds"), 1e-6)
_SYMBOLS = {"torque": ("M", "Md"), "speed": ("n",)}
_STEMS = {
    "torque": re.compile("torq|trq|drehmoment|couple", re.IGNORECASE),
    "power": re.compile("power|pwr|leistung|puissance", re.IGNORECASE),
    "speed": re.compile("speed|spd|rpm|drehzahl|vitesse", re.IGNORECASE),
    "time": re.compile("time|zeit|date|stamp|temps|x_value", re.IGNORECASE),
}
_WORD = re.compile(r"(?i:torque|power|speed|time)|[A-Z]?[a-zµ]+|[A-Z]+(?![a-z])|\d+|%")
_OTHER_MEASURE = re.compile(r"%|perc(?:ent(?:age)?)?|pct|prozent|km/?h|[km]ph|m/s|mps|raw|counts|volts?", re.IGNORECASE)
_PLAIN_VALUE = re.compile(r"[-+]?\d+(?:[.,]\d*)?(?:[eE][-+]?\d+)?")
_STAMP = re.compile(
    r"(?:the date or time |(?:[A-Za-z]{3,9}[ ,]+){0,2})(?:\d[^=]*)?\d:\d\d.*"
    r"|(?:the date or time )?\d+[-./]\w+[-./]\d+|\d{8}[-T_ ]\d{6}.*"
)
_UNIT_AFTER = re.compile(r"[-+−]?[\d.,]+ ?(\D+)")
_FACTOR = re.compile(r"(\d+(?:[.,]\d+)?(?:[eE][-+]?\d+)?) *([^\d/^].*)")


def _channel(label: str, unit: str, help_text: str, aliases: str) -> Field:
    limit = _LIMITS.get(label.split()[-1])
    span = (-limit, limit) if limit else plausible.ANY
    symbols = _SYMBOLS.get(label, ())
    return Field(label, unit, None, help_text, aliases_in(aliases), plausible=span, vague_aliases=symbols, spare=True)


def _at_shafts(quantity: str, unit: str) -> list[Field]:
    forms = ["{0} {1}", "{1} {0}", "{0} shaft {1}"]
    if quantity == "speed":
        forms.append("{0} rpm")
    fields = []
    for shaft, words in SHAFT_WORDS.items():
        label, *aliases = (form.format(word, quantity) for word in (shaft, *words) for form in forms)
        fields.append(_channel(label, unit, f"Of the {words[0]}'s shaft", ", ".join(aliases)))
    return fields


HISTORY_FIELDS = (
    _channel(
        "time",
        ANY_UNIT,
        "Stamps, clock times, or numbers in s",
        "t, elapsed, elapsed time, time of day, sample time, local time, utc time, clock, zeit, uhrzeit",
    ),
    _channel("time stamp", ANY_UNIT, "The same; it counts before a column time", "date time, date/time, utc, epoch"),
    _channel("date", ANY_UNIT, "Beside clock times", "datum"),
    _channel(
        "torque",
        "N·m",
        "Negative in coasting. Of the output, as in a spectrum",
        "shaft torque, actual torque, torque actual, trq, drehmoment",
    ),
    *_at_shafts("torque", "N·m"),
    _channel("power", "kW", "In place of a torque", "input power, output power, shaft power, motor power"),
    _channel(
        "speed",
        "rpm",
        "Of either sign. Of the output, as in a spectrum",
        "rpm, shaft speed, actual speed, speed actual, rotational speed, angular velocity, omega, drehzahl",
    ),
    *_at_shafts("speed", "rpm"),
)
FIELDS = {one.label: one for one in HISTORY_FIELDS}
NAMES = ColumnNames(HISTORY_FIELDS)


@dataclass(frozen=True)
class Wishes:
    """What a user says about a log. ``renamed`` maps headers to labels, and ``only`` headers to the value to keep."""

    renamed: Mapping[str, str] = field(default_factory=dict)
    only: Mapping[str, str] = field(default_factory=dict)
    missing: Sequence[str] = ()
    header_row: int | None = None
    shaft: str = ""
    decimal_mark: str = ""

    @property
    def missing_words(self) -> frozenset[str]:
        """All that stands for a missed sample and is no number. A number is compared once it has been read."""
        return MISSING.union(text for text in self.missing if not is_number(text))


class Unsettled(Refusal):
    """A log that the user must say more about. ``options`` are the flags and values of its likeliest reading.

    The ``remedy`` is for a log in a sheet, where there are no flags.
    """

    def __init__(self, cause: str, remedy: str = "", *options: tuple[str, str]) -> None:
        super().__init__(f"{cause}: {remedy}" if remedy else cause, "#VALUE!")
        self.cause, self.remedy, self.options = cause, remedy, options

    @classmethod
    def joined(cls, several: Sequence["Unsettled"]) -> "Unsettled":
        """One refusal with all the causes, remedies and options."""
        options = [option for one in several for option in one.options]
        return cls("; and ".join(one.cause for one in several), "; ".join(one.remedy for one in several), *options)


@lru_cache(maxsize=8192, typed=True)
def is_value(cell: Cell) -> bool:
    """Whether a cell holds a number or a time stamp."""
    if not isinstance(cell, str):
        return isinstance(cell, float)
    return len(cell) < 80 and bool(_PLAIN_VALUE.fullmatch(cell) or _STAMP.fullmatch(cell) or is_number(cell))


def quantity_of_label(label: str) -> str:
    """Time, torque, power or speed."""
    return "time" if label in TIMES else label.split()[-1]


def stem_of(name: str) -> str:
    """The quantity that a name speaks of, if any. This alone never settles a torque or a speed."""
    return next((quantity for quantity, stem in _STEMS.items() if stem.search(name)), "")


def words_in(name: str) -> list[str]:
    """The words of a name such as EngPercentTorque or shaft_speed, in lower case."""
    return [word.casefold() for word in _WORD.findall(name)]


def seconds_in(unit: str) -> float:
    """The size of a unit of time, which may have a scale as in 0.01 s, or 0 for any other text."""
    scale, rest = split_scale(unit.casefold())
    return scale * next((size for one, size in _SECONDS_IN.items() if one == rest or units.are_synonyms(one, rest)), 0)


def measures(unit: str, quantity: str) -> bool:
    """Whether a unit, or a scale alone, will do for a quantity."""
    scale, rest = split_scale(unit)
    is_frequency = quantity == "speed" and unit.casefold() == "hz"
    is_brief = quantity == "time" and 0 < seconds_in(unit) < 1
    return units.quantity_of(unit) == quantity or is_frequency or is_brief or (scale != 1 and not rest)


def unit_in_name(name: str, quantity: str) -> str:
    """The longest run of a name's words that is a unit of this quantity, or says that the numbers are in none."""
    words = list(_WORD.finditer(name[:120]))
    # In LoadkNm the k may belong to either word.
    firsts = [at for at, word in enumerate(words) if not re.search("[a-z][km]$", name[: word.start()])]
    runs = [name[words[at].start() : last.end()] for at in firsts for last in words[at : at + 4]]
    runs = [run.replace("_per_", "/").replace("_", mark) for run in runs for mark in " /"]
    others = [run for run in runs if quantity != "time" and _OTHER_MEASURE.fullmatch(run)]
    own = [run for run in runs if not run.isdigit() and measures(run, quantity) and not may_be_a_name(run)]
    return max(others or own, key=len, default="")


@lru_cache(maxsize=4096)
def meaning_of(header: str) -> tuple[str, str]:
    """The label that a header is, if any, and the unit that it states in brackets or in its name."""
    found, unit = NAMES.find(header)
    name, bracketed = split_unit(header)
    label, unit = (found.label, unit) if found else ("", bracketed)
    if units.is_real_unit(unit) or units.is_scaled(unit):
        if key_of(name) == "t" and not measures(unit, "time"):  # T is also a torque or a temperature.
            return "", unit
        return label, unit
    if stem := stem_of(name):
        return label, unit_in_name(name, stem) or unit
    if name[:2].casefold() == "t_" and measures(name[2:], "time") and name[2:].casefold() != "min":
        return "time", name[2:]
    # Without a word such as power, W may be a phase and min a statistic.
    for quantity in STANDARD_UNITS:
        own = unit_in_name(name, quantity)
        if len(own) > 1 and measures(own, quantity) and (own == name or (quantity != "time" and name.endswith(own))):
            return label, own
    return label, unit


@dataclass(frozen=True, eq=False)
class LogColumn:
    """A column of a log, with its cells in a sample of the rows. Its numbers times ``factor`` are in ``unit``.

    ``label`` is the one that its header or the user gives it, and ``units_at`` the place of its column of units.
    In a log with one reading to a row, a channel is the rows ``where`` the column at that place holds its name.
    ``doubt`` says why a chosen column is not taken without asking.
    """

    position: int
    header: str
    cells: list[Cell]
    label: str = ""
    unit: str = ""
    factor: float = 1.0
    is_wished: bool = False
    units_at: int | None = None
    where: tuple[int, str] | None = None
    second_unit: str = ""
    doubt: str = ""

    @property
    def title(self) -> str:
        """The column as messages name it."""
        return shown(self.header or f"#{self.position + 1}")

    @cached_property
    def filled(self) -> list[Cell]:
        """The sample's cells that hold anything."""
        return [cell for cell in self.cells if cell is not None and cell not in MISSING]

    @cached_property
    def numbers(self) -> Array:
        """The sample's numbers, roughly, with NaN for all else."""
        plain = NumberColumn(self.cells).plain_numbers({"."})
        return np.array([number_or_nan(cell) for cell in self.cells]) if plain is None else plain

    @cached_property
    def quantity(self) -> str:
        """What its label, or else its unit, or else a word of its name says that it holds."""
        if self.label:
            return quantity_of_label(self.label)
        return units.quantity_of(self.unit) or stem_of(split_unit(self.header)[0])

    @cached_property
    def has_its_unit(self) -> bool:
        """Whether it states a unit of its quantity."""
        return bool(self.quantity and self.unit) and measures(self.unit, self.quantity)

    @property
    def is_foreign(self) -> bool:
        """Whether its unit shows that it is not what its name says, as a speed in km/h is not."""
        is_known = units.is_real_unit(self.unit) or _OTHER_MEASURE.fullmatch(self.unit)
        return bool(is_known) and not self.has_its_unit

    def wished(self, label: str, unit: str) -> "LogColumn":
        """The column as the user names it. The user's unit beats the file's, and may start with a factor."""
        if not unit:
            quantity = quantity_of_label(label)
            in_name = "" if measures(self.unit, quantity) else unit_in_name(split_unit(self.header)[0], quantity)
            return replace(self, label=label, unit=self.unit or in_name, is_wished=True)
        match = None if units.is_unit(unit) or units.is_scaled(unit) else _FACTOR.fullmatch(unit)
        factor, unit = (float(match[1].replace(",", ".")), match[2]) if match else (1.0, unit)
        return replace(self, label=label, unit=unit, factor=factor, is_wished=True, units_at=None, second_unit="")


def unit_of_cell(cell: Cell) -> str:
    """The unit that follows a number in its cell."""
    match = _UNIT_AFTER.fullmatch(cell) if isinstance(cell, str) else None
    return match[1] if match and units.quantity_of(match[1]) else ""
