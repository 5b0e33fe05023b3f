"""Which columns of a log are its time, its load and its speed. Where several could serve, the user must say."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from gearxl._cells import account, units
from gearxl._cells.fields import FieldIndex
from gearxl._cells.labels import hint, key_of, split_unit
from gearxl._cells.scales import split_scale
from gearxl._cells.tables.headers import IGNORED
from gearxl._cells.tables.remarks import text_of
from gearxl._cells.values import shown, wrong_kind
from gearxl._functions.load_history import doubts, machines
from gearxl._functions.load_history.channels import (
    FIELDS,
    HISTORY_FIELDS,
    NAME,
    SHAFT_WORDS,
    STANDARD_UNITS,
    LogColumn,
    Unsettled,
    Wishes,
    is_value,
    measures,
    stem_of,
    words_in,
)
from gearxl._functions.load_history.clocks import ROW, Clock, clocks_of, likeliest_time
from gearxl._functions.load_history.layout import Layout
from gearxl.core._wording import listed
from gearxl.core.errors import MissingInput

_INDEX = FieldIndex([*HISTORY_FIELDS, IGNORED])
_MOST_LISTED = 12
_NOT_MEASURED = frozenset(
    """set setpoint sp soll demand dmd ref reference cmd command commanded target request requested desired limit
    nominal rated friction max min maximum minimum std sd stddev dev reactive""".split()
)
_FAST_SHAFT = frozenset("gen generator hss engine eng".split())
_SLOW_SHAFT = frozenset("rot rotor lss wheel axle".split())
_ANY_SHAFT = _FAST_SHAFT | {"rotor", "lss", "shaft", "motor", "pinion", "input", "output"}
_DURATIONS = frozenset("duration dauer dwell dt".split())
_RANGE = re.compile(r"100+ ?[A-Za-z].*")
_UNIT_WORD = re.compile(r"(\d *)?([^\s\d,;:=()\[\]]+)")


@dataclass(frozen=True)
class Choice:
    """The load and the speed, the clock of each, and the columns with the value that a row must have to be kept."""

    layout: Layout
    load: LogColumn
    speed: LogColumn
    clocks: tuple[Clock, Clock]
    only: list[tuple[LogColumn, str]]
    others: list[LogColumn]

    @property
    def times(self) -> list[LogColumn]:
        """The columns of both clocks."""
        return list(dict.fromkeys([*self.clocks[0].columns, *self.clocks[1].columns]))


def choose(layout: Layout, wishes: Wishes) -> Choice:
    """Settle a log's columns, or refuse once with all that the user must say."""
    columns, shafts = _as_wished(layout.columns, wishes), _shafts(wishes.shaft)
    load = _pick(columns, ("torque", "power"), shafts, None)
    if load and load.quantity == "torque":
        shafts.insert(0, load.label.removesuffix("torque"))
    speed = _pick(columns, ("speed",), shafts, load)
    clocks = clocks_of(columns, load, speed)
    if load and speed and clocks is None:
        raise _without_time(layout, likeliest_time(columns))
    if load is None or speed is None or clocks is None:
        raise _lacking(layout, {'"time"': clocks, '"torque" or "power"': load, '"speed"': speed})
    load, speed = _with_unit_settled(load, layout), _with_unit_settled(speed, layout)
    used = {(column.position, column.where) for column in (load, speed, *clocks[0].columns, *clocks[1].columns)}
    others = [column for column in columns if (column.position, column.where) not in used]
    only = [(_headed(header, others, "--only"), value) for header, value in wishes.only.items()]
    unsettled = [_asked(column, layout) for column in (load, speed) if column.doubt]
    unsettled += _unnamed_shaft(load, speed, wishes.shaft)
    if not only:
        unsettled += machines.taking_turns(others, clocks[0].time, load, layout)
    if unsettled:
        raise Unsettled.joined(unsettled)
    _warn_of_two_shafts(load, speed)
    doubts.warn_of_assumed_units(load, speed, others)
    doubts.warn_of_other_power(load, speed, others)
    return Choice(layout, load, speed, clocks, only, others)


def _headed(header: str, columns: Sequence[LogColumn], flag: str) -> LogColumn:
    """The column that a flag names by its header, by the start of that, or by its number."""
    key = key_of(header)
    for is_meant in (
        lambda column: column.header == header,
        lambda column: header == f"#{column.position + 1}",
        lambda column: key_of(column.header) == key,
        lambda column: key_of(split_unit(column.header)[0]) == key,
        lambda column: key_of(column.header) == key + key_of(column.unit),
    ):
        meant = list(filter(is_meant, columns))
        if len(meant) == 1 or (meant and all(column.quantity == "time" for column in meant)):
            return meant[0]
        if meant:
            numbers = listed((f"#{column.position + 1}" for column in meant), "or")
            raise wrong_kind(f"{flag} names {shown(header)}, which heads several columns: give {numbers} in its place")
    near = hint(header, [column.header for column in columns if column.header])
    raise wrong_kind(f"{flag} names {shown(header)}, but there is no such header.{near} {_headers(columns)}")


def _headers(columns: Sequence[LogColumn]) -> str:
    return f"The headers are: {_titles(columns, 40)}"


def _titles(columns: Sequence[LogColumn], most: int = _MOST_LISTED) -> str:
    titles = [column.title for column in columns[:most]]
    return listed([*titles, f"{len(columns) - most} more"] if len(columns) > most else titles)


def _as_wished(columns: list[LogColumn], wishes: Wishes) -> list[LogColumn]:
    """The columns with the user's labels and units, less those that are dismissed."""
    wished: dict[LogColumn, LogColumn | None] = {one: None for one in columns if words_in(one.header)[:1] == ["unused"]}
    by_label = {_INDEX.find(label)[0]: header for header, label in wishes.renamed.items()}
    for header, label in wishes.renamed.items():
        field, unit = _INDEX.find(label)
        column = ROW if header == ROW.header else _headed(header, columns, "--column")
        if field is None or field is IGNORED:
            wished[column] = None
        elif by_label[field] == header:  # Of two flags for one label, the later counts.
            wished[column] = column.wished(field.label, unit)
    known = [*columns, ROW] if ROW in wished else columns
    return [column for column in (wished.get(one, one) for one in known) if column]


def _shafts(shaft: str) -> list[str]:
    """The start of the labels, best first. The input comes first, since the output's torque is less by the losses."""
    named = [f"{one} " for one in SHAFT_WORDS]
    return [f"{shaft} ", "", *named] if shaft else [*named, ""]


def _pick(
    columns: list[LogColumn], quantities: tuple[str, ...], shafts: list[str], load: LogColumn | None
) -> LogColumn | None:
    """The column with the best label, or else the likeliest. That is in doubt unless it alone states its unit."""
    own = _candidates(columns, quantities)
    if named := _by_label(own, [f"{shaft}{quantity}" for quantity in quantities for shaft in shafts]):
        return named
    # A measured torque in percent is likelier than a reference torque, or than a mode that has its name.
    if not any(column.label or _is_sure(column) for column in own):
        in_percent = [one for one in columns if one.quantity == quantities[0] and units.is_percent(one.unit)]
        own = list(filter(_is_measured, in_percent))[:1] or own
    if not own:
        return None
    likeliest = max(own, key=lambda column: _likelihood(column, quantities[0], load))
    rivals = [column for column in own if column.quantity == quantities[0]] or own
    if stem_of(likeliest.header):  # Then a name alone, without a label or a unit, is no rival.
        rivals = [column for column in rivals if column.label or column.has_its_unit] or rivals
    is_settled = rivals == [likeliest] and _is_sure(likeliest)
    return replace(_labelled(likeliest), doubt="" if is_settled else _doubt(own, likeliest, columns))


def _candidates(columns: list[LogColumn], quantities: tuple[str, ...]) -> list[LogColumn]:
    """The user's columns, or else those with numbers. One in a foreign unit stays only to be refused by its name."""
    own = [column for column in columns if column.quantity in quantities]
    own = [one for one in own if one.is_wished] or [one for one in own if any(map(is_value, one.filled))] or own
    own = [column for column in own if not column.is_foreign] or [column for column in own if column.label]
    return own or _by_symbol(columns, quantities[0])


def _by_label(own: list[LogColumn], order: list[str]) -> LogColumn | None:
    """The one column with the best label, unless another that states its unit puts it in doubt."""
    best = min((column.label for column in own if column.label), key=order.index, default=None)
    named = [column for column in own if column.label == best]
    if len(named) != 1:
        return None
    stated = [column for column in own if not column.label and column.has_its_unit]
    if best == "power":
        torques = [column for column in stated if column.quantity == "torque"]
        if len(torques) == 1 and _is_measured(torques[0]):
            return None
    else:
        stated = [column for column in stated if column.quantity != "power"]
    return named[0] if named[0].has_its_unit or not stated else None


def _doubt(own: list[LogColumn], likeliest: LogColumn, columns: list[LogColumn]) -> str:
    what = " or ".join(dict.fromkeys(column.quantity for column in own))
    if len(own) > 1:
        return f"the {what} of {NAME} could be in any of the columns {_titles(own)}"
    if likeliest.unit and not likeliest.has_its_unit:
        return ""  # Its unknown unit is the cause.
    why = f"states no unit of {what}"
    if likeliest.has_its_unit:
        why = f"may not be a measured value (the headers are {_titles(columns)})"
    return f"the column {likeliest.title} of {NAME} could be the {what}, but it {why}"


def _by_symbol(columns: list[LogColumn], quantity: str) -> list[LogColumn]:
    symbols = list(map(key_of, FIELDS[quantity].vague_aliases))
    found = [column for column in columns if key_of(split_unit(column.header)[0]) in symbols and not column.is_foreign]
    return [replace(column, label=quantity) for column in found if not (np.diff(column.numbers) == 1).all()]


def _is_measured(column: LogColumn) -> bool:
    """Whether a name does not say that the column is a set point, a limit or a statistic other than the mean."""
    return _NOT_MEASURED.isdisjoint(words_in(column.header.replace(column.unit, "")))


def _is_sure(column: LogColumn) -> bool:
    return column.has_its_unit and _is_measured(column)


def _likelihood(column: LogColumn, wanted: str, load: LogColumn | None) -> tuple[int, ...]:
    """A speed is likelier the more its name shares with the load's. EngSpeed is likelier than Fan speed (rpm)."""
    words = set(words_in(column.header))
    shared = len(words.intersection(words_in(load.header) if load else ()))
    is_named = stem_of(column.header.replace(f"({column.unit})", "")) == column.quantity
    varies = len(set(column.filled)) > 1
    is_of_a_shaft = wanted == "speed" and not words.isdisjoint(_ANY_SHAFT)
    is_likely = column.has_its_unit or is_of_a_shaft
    by_name = shared, is_of_a_shaft, column.has_its_unit, is_named
    return _is_measured(column), varies, is_likely, column.quantity == wanted, *by_name


def _labelled(column: LogColumn) -> LogColumn:
    """The column with the label of its quantity, and of the shaft if its name says which."""
    if column.label:
        return column
    words = set(words_in(column.header)) - {"in", "out", "gear"}
    shafts = [shaft for shaft, others in SHAFT_WORDS.items() if not words.isdisjoint({shaft, *others})]
    is_at_shaft = len(shafts) == 1 and column.quantity != "power"
    return replace(column, label=f"{shafts[0]} {column.quantity}" if is_at_shaft else column.quantity)


def _with_unit_settled(column: LogColumn, layout: Layout) -> LogColumn:
    """The column in its likeliest unit, with any doubt about that."""
    quantity, where = column.quantity, f"the column {column.title} of {NAME}"
    unit, standard, doubt = column.unit, STANDARD_UNITS[quantity], ""
    if column.is_foreign:
        raise wrong_kind(
            f"{where} is in {shown(unit)}, which is no unit of {quantity}. Convert it, or in an import say "
            f'what 1 stands for: if that is 6.5 {standard}, give --column "{column.label} [6.5 {standard}]='
            f'{layout.flag_name(column)}". {_headers(layout.columns)}'
        )
    if unit and not column.has_its_unit:
        unit, doubt = standard, f"has the unit {shown(unit)}, which is not known ({standard} is only a guess)"
    elif _RANGE.fullmatch(unit) and re.search(rf"[^\W\dx]_? ?{re.escape(unit)}$", column.header):
        unit, doubt = split_scale(unit)[1], f"has {shown(unit)} in its name, which could be a scale or a sensor's range"
    elif column.second_unit and not units.are_equal(unit, column.second_unit):
        doubt = f"has two units, {shown(unit)} and {shown(column.second_unit)}"
        unit = column.second_unit if measures(column.second_unit, quantity) else unit
    elif not unit and (mention := next(_other_units_above(layout, quantity), None)):
        unit, doubt = mention[1], f"has no unit, but row {mention[0]} mentions {mention[1]}"
    causes = [column.doubt, f"{where} {doubt}" if doubt else ""]
    return replace(column, unit=unit, doubt="; and ".join(filter(None, causes)))


def _other_units_above(layout: Layout, quantity: str) -> Iterator[tuple[int, str]]:
    """Each word of the settings that follows no number, and is a unit of the quantity other than the standard one."""
    for number, row in layout.settings:
        for figure, word in _UNIT_WORD.findall(text_of(row)):
            is_its_unit = not figure and len(word) > 1 and units.quantity_of(word) == quantity
            if is_its_unit and units.is_other_unit(word, STANDARD_UNITS[quantity]):
                yield number, word


def _asked(column: LogColumn, layout: Layout) -> Unsettled:
    label = f"{column.label} [{column.unit or STANDARD_UNITS[column.quantity]}]"
    remedy = f'if {column.title} is the one and in that unit, head it "{label}"'
    return Unsettled(column.doubt, remedy, ("--column", f"{label}={layout.flag_name(column)}"))


def _unnamed_shaft(load: LogColumn, speed: LogColumn, shaft: str) -> list[Unsettled]:
    plain, other = (load, speed) if load.label == "torque" else (speed, load)
    if shaft or " " in plain.label or not other.label.startswith("input"):
        return []
    cause = f'the column {plain.title} in {NAME} names no shaft, but stands beside the "{other.label}"'
    return [Unsettled(cause, f'name it "input {plain.label}" or "output {plain.label}"', ("--shaft", "input"))]


def _warn_of_two_shafts(load: LogColumn, speed: LogColumn) -> None:
    """A rotor's torque and a generator's speed, taken as those of one shaft, are wrong by the ratio between them."""
    words = {*words_in(load.header), *words_in(speed.header)}
    is_of_one = load.label == "torque" and speed.label == "speed" and not (load.is_wished and speed.is_wished)
    if is_of_one and words & _FAST_SHAFT and words & _SLOW_SHAFT:
        cause = f"{load.title} and {speed.title} of {NAME} were taken as of one shaft, but their names differ"
        account.unexplained(NAME, speed.header, f'{cause}: name each one\'s shaft, as in "input speed"')


def _without_time(layout: Layout, likeliest: LogColumn) -> Unsettled:
    for column in layout.columns:
        if likeliest is ROW and not _DURATIONS.isdisjoint(words_in(column.header)):
            cause = f'{NAME} has no column "time", and {column.title} seems to say how long each row lasts'
            return Unsettled(cause, 'such a table is a duty cycle already, so use it as it is, or add a running "time"')
    unit = "1 s" if likeliest is ROW else likeliest.wished("time", "").unit or "s"
    return Unsettled(
        f'{NAME} has no column "time" among {_titles(layout.columns)}',
        'head its column so. For a log at a steady rate, a column "time" with 1, 2, 3 and so on will do',
        ("--column", f"time [{unit}]={layout.flag_name(likeliest)}"),
    )


def _lacking(layout: Layout, found: dict[str, object]) -> MissingInput:
    missing = [label for label, column in found.items() if column is None]
    cause = f"{NAME} has no column {', and no '.join(missing)}, by name or by unit"
    if not layout.header[0]:
        return MissingInput(f"{cause}, since no header stands above its first numbers in row {layout.start}")
    return MissingInput(f"{cause}. Row {layout.header[0]} was taken as the header. {_headers(layout.columns)}")
