"""A log's time stamps as seconds: dates and clock times as text, a spreadsheet's date serials, or plain numbers.

pandas takes seconds for a million stamps that are not ISO's or have a zone. Here the stamps that differ only in their
digits are parsed once, and their digits are then read as columns of an array.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from gearxl._cells import account
from gearxl._cells.values import shown, wrong_kind
from gearxl._functions.load_history.channels import DAY, HOUR, NAME, seconds_in
from gearxl.core._guards import Array

Texts = NDArray[np.bytes_]

_MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split()
_NAME = rf"(?:{'|'.join(_MONTHS)})[a-z]*"
_STAMP = re.compile(
    r"\s*(?:the date or time )?(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?"
    rf"(?:(?P<a>\d{{4}}|\d\d?|{_NAME})[-./ ] ?(?P<b>\d\d?|{_NAME})[-./, ] ?(?P<c>\d{{4}}|\d\d?)(?![\d:])\.?[-T_, ]*"
    r"|(?P<days>\d+) days?,? )?"
    r"(?:(?P<hours>\d+):(?P<minutes>\d\d)(?::(?P<seconds>\d\d))?(?:[.,:](?P<fraction>\d+))? ?(?P<half>[ap]\.?m\.?)?"
    r" ?(?P<zone>[a-z]{1,5})?(?:(?P<sign>[-+])(?P<zone_hours>\d\d?):?(?P<zone_minutes>\d\d)?)?)?\s*",
    re.IGNORECASE,
)
_COMPACT = re.compile(
    r"(?P<a>\d{4})(?P<b>\d\d)(?P<c>\d\d)[-T_ ]?(?P<hours>\d\d)(?P<minutes>\d\d)(?P<seconds>\d\d)"
    r"(?:[.,](?P<fraction>\d+))?Z?"
)
_SUMMER_TIME = re.compile("[CEWM]ES[TZ]|BST|[A-Z]+DT", re.IGNORECASE)
_DATE_ORDERS = ((0, 1, 2), (2, 1, 0), (2, 0, 1))
"""Where the year, the month and the day stand."""
_MOST_FORMS = 2000
_PACKED = {"hhmmss": 1, "hhmmss.ss": 1, "mmss": 1, "hhmm": 100, "mm.ss": 100, "hh.mm": 10_000}
"""Forms of a clock's reading as one number, and the factor that makes each hhmmss."""
SERIALS = 25_569, 73_051
"""A spreadsheet's days for the years 1970 to 2099."""


class Stamps(NamedTuple):
    """Seconds from any origin, with NaN for a blank. A ``clock`` has no date, and starts again at midnight."""

    seconds: Array
    is_clock: bool
    taken_as: str


def spoken_time(seconds: float) -> str:
    """A time in the unit that suits its size."""
    return f"{seconds:.4g} s" if seconds < HOUR else f"{seconds / HOUR:.2f} h"


def stamps_of_numbers(numbers: Array, unit: str) -> Stamps:
    """Numbers in the header's unit. Without one, their size and steps tell what they count.

    A wrong guess changes the hours that are shown but no life, for which only the shares of the time count.
    """
    unit = unit.strip("[]() ").casefold()
    known = numbers[~np.isnan(numbers)]
    if unit in _PACKED:
        return _of_packed(numbers * _PACKED[unit], "")
    if scale := seconds_in(unit):
        if _is_packed(known):
            _doubt(f"is read in {unit}, but its steps are those of hours, minutes and seconds run together", "hhmmss")
        return Stamps(numbers * scale, False, "")
    return _of_bare_numbers(numbers, known)


def _of_bare_numbers(numbers: Array, known: Array) -> Stamps:
    steps = np.diff(known[:1000])
    step = np.median(steps[steps > 0]) if (steps > 0).any() else 1.0
    low, high = known.min(initial=np.inf), known.max(initial=0.0)
    if 19e10 < low <= high < 21e10:  # These have no seconds.
        return stamps_of_numbers(numbers * 100, "")
    if 19e12 < low <= high < 21e12:
        digits = np.where(np.isnan(numbers), b"", np.nan_to_num(numbers).astype(np.int64).astype("S"))
        return stamps_of_text(digits, lambda at: f"time stamp {at + 1}")
    if _is_packed(known):
        if high < 2400:
            _doubt("is read as minutes and seconds run together, but could be hours and minutes", "hhmm")
        return _of_packed(numbers, "hours, minutes and seconds run together")
    if high < 60 and _is_packed(np.round(known * 100, 6)):
        _doubt("is read in seconds, but its steps are those of a clock with a point in place of the colon", "mm.ss")
    for least, scale, name in ((1e17, 1e-9, "nano"), (1e14, 1e-6, "micro"), (1e11, 1e-3, "milli")):
        if high >= low > least:
            return Stamps((numbers - low) * scale, False, f"{name}seconds since 1970")
    is_round_in_days = step < 1 and abs(step * 1e4 - round(step * 1e4)) < 1e-4 and step > 5e-5
    if SERIALS[0] <= low <= high < SERIALS[1] and step < 0.05 and not is_round_in_days:
        return Stamps((numbers - np.floor(low)) * DAY, False, "a spreadsheet's dates")
    if 0 <= low <= high < 1 and not is_round_in_days and abs(step * DAY / max(round(step * DAY, 2), 0.01) - 1) < 1e-4:
        return Stamps(numbers * DAY, True, "a spreadsheet's times of day")
    return Stamps(numbers, False, "seconds")


def _unpacked(numbers: Array) -> Array:
    return numbers // 1e6 * DAY + numbers // 1e4 % 100 * HOUR + numbers // 100 % 100 * 60 + numbers % 100


def _of_packed(numbers: Array, taken_as: str) -> Stamps:
    return Stamps(_unpacked(np.round(numbers, 6)), bool(np.nanmax(numbers) < 1e6), taken_as)


def _is_packed(known: Array) -> bool:
    """Whether numbers such as 91450 and 91500 are a clock's readings. Then their steps are even only if read so."""
    first = known[:20_000]
    if len(first) < 4 or not ((first % 100 < 60) & (first // 100 % 100 < 60) & (first >= 0)).all():
        return False
    plain, unpacked = (steps[steps > 0] for steps in np.abs(np.diff([first, _unpacked(first)])))
    unpacked = np.minimum(unpacked, np.abs(DAY - unpacked))
    if not len(plain) or not len(unpacked):
        return False
    uneven, even = (np.count_nonzero(np.abs(steps / np.median(steps) - 1) > 0.5) for steps in (plain, unpacked))
    return bool(2 * even < uneven)


def _doubt(cause: str, form: str) -> None:
    remedy = f'give its form or unit after its name, as in "time [{form}]"'
    account.unexplained(NAME, "time", f"the time of {NAME} {cause}: {remedy}")


def by_form(texts: Texts) -> Iterator[tuple[NDArray[np.intp], str, NDArray[np.uint8]]]:
    """Each group of texts that differ only in their digits: their indices, the first of them, and their digits."""
    codes = texts.astype(f"S{-(-texts.itemsize // 8) * 8}", copy=False).view(np.uint8).reshape(len(texts), -1)
    digits = codes - np.uint8(ord("0"))
    forms, left = (codes - digits * (digits < 10)).view(np.uint64).T, np.arange(len(texts))
    while left.size:
        is_alike = np.logical_and.reduce([part == part[0] for part in forms])
        rows, others = left[is_alike], np.flatnonzero(~is_alike)
        yield rows, texts[rows[0]].decode(errors="replace"), digits.take(rows, axis=0)
        forms, left = forms.take(others, axis=1), left[others]


def whole_numbers(digits: NDArray[np.uint8], places: Sequence[int]) -> Any:
    """The number that each row of digits has in these places, or 0 if there are none."""
    numbers: Any = digits[:, places[0]].astype(float) if places else 0
    for at in places[1:]:
        numbers *= 10
        numbers += digits[:, at]
    return numbers


def _in_usual_form(texts: Texts, unit: str) -> Texts:
    """Clock times whose ``unit`` gives their form, as hours, minutes and seconds would be written."""
    first = texts[(texts != b"").argmax()].strip()
    if re.fullmatch(r"m+:s+:\w+", unit):
        start, _, fraction = np.char.rpartition(texts, b":").T
        return np.where(texts == b"", b"", np.char.add(np.char.add(start, b"."), fraction))
    if re.fullmatch(r"m+:s+", unit) and re.fullmatch(rb"\d+:\d\d", first):
        return np.where(texts == b"", b"", np.char.add(texts, b".0"))
    if 0 < seconds_in(unit) <= 1 and re.fullmatch(rb"\d+(:\d\d){1,2}", first):
        # Under a header that says seconds, a stamp that ends in its seconds has many different endings.
        if first.count(b":") == 1:
            _doubt(f"is in {unit}, but {first.decode()} is read as hours and minutes", "mm:ss")
        elif len({text[-2:] for text in texts[:1000].tolist()}) < 3:
            _doubt(f"is in {unit}, but {first.decode()} is read as hours, minutes and seconds", "mm:ss:ff")
    return texts


def stamps_of_text(texts: Texts, place: Callable[[int], str], unit: str = "") -> Stamps:
    """Dates, clock times or both. ``place`` names a stamp by its index, and ``unit`` may give a clock's form."""
    texts = _in_usual_form(texts, unit.casefold())
    clock, dates, are_dated = np.full(len(texts), np.nan), np.zeros((3, len(texts)), dtype=np.int32), set()
    for count, (rows, text, digits) in enumerate(form for form in by_form(texts) if form[1]):
        match = _STAMP.fullmatch(text) or _COMPACT.fullmatch(text)
        if not match or not (match["a"] or match["hours"]) or count > _MOST_FORMS:
            examples = "2025-03-01 14:05:09.25, 01.03.2025 14:05 or 14:05:09"
            raise wrong_kind(f"{place(rows[0])} is {shown(text)}, but it must be a time stamp such as {examples}")
        are_dated.add(bool(match["a"]))
        if len(are_dated) > 1:
            raise wrong_kind(f"{place(rows[0])} is {shown(text)}, but either all time stamps have a date, or none")
        clock[rows] = _clock(match, digits)
        for at, part in enumerate("abc"):
            dates[at, rows] = _number(match, part, digits)
    if (bad := np.isinf(clock)).any():
        cause = f"{place(at := int(bad.argmax()))} is {shown(texts[at].decode())}, which is no time of day"
        raise wrong_kind(f'{cause}. For minutes, seconds and hundredths, give the unit as in "time [mm:ss:ff]"')
    if True not in are_dated:
        return Stamps(clock, True, "")
    known = np.flatnonzero(~np.isnan(clock))
    clock[known] += DAY * _days(dates[:, known], lambda at: f"{place(known[at])} is {shown(texts[known[at]].decode())}")
    return Stamps(clock, False, "")


def _number(match: re.Match[str], part: str, digits: NDArray[np.uint8]) -> Any:
    """A part of each stamp of one form, or 0 if the form has none."""
    text = match.groupdict().get(part)
    if not text or text[0].isalpha():
        return -1 - _MONTHS.index(text[:3].lower()) if text else 0
    return whole_numbers(digits, range(*match.span(part)))


def _clock(match: re.Match[str], digits: NDArray[np.uint8]) -> Array:
    """Seconds since midnight in UTC, and infinity for an impossible time."""
    parts = match.groupdict()
    hours, minutes, seconds = (_number(match, part, digits) for part in ("hours", "minutes", "seconds"))
    if parts["fraction"] and not parts["seconds"]:
        hours, minutes, seconds = 0, hours, minutes
    elif half := parts.get("half"):
        hours = hours % 12 + 12 * (half[0] in "pP")
    total = (_number(match, "days", digits) * 24 + hours) * 3600 + minutes * 60 + seconds
    total = total + _number(match, "fraction", digits) / 10.0 ** len(parts["fraction"] or "")
    if parts.get("sign"):
        offset = _number(match, "zone_hours", digits) * 3600 + _number(match, "zone_minutes", digits) * 60
        total = total - offset if parts["sign"] == "+" else total + offset
    elif _SUMMER_TIME.fullmatch(parts.get("zone") or ""):
        total = total - 3600
    is_bad = (seconds > 60) | ((minutes > 59) & bool(parts["seconds"])) | ((hours > 24) & bool(parts["a"]))
    return np.where(is_bad, np.inf, total)


def _days(dates: NDArray[np.int32], quoted: Callable[[int], str]) -> Array:
    """Days since the first date. A month's name is negative. Of the orders that fit, the shortest log's is taken."""
    starts = np.flatnonzero(np.append(True, np.diff(dates).any(axis=0)))
    readings, reach = [], 0
    for order in _DATE_ORDERS:
        year, month, day = dates[:, starts][list(order)].astype(np.int64)
        months = (np.where(year < 100, year + 2000, year) - 1970) * 12 + np.abs(month) - 1
        first, following = ((months + step).astype("M8[M]").astype("M8[D]").astype(np.int64) for step in (0, 1))
        fits = (year >= 0) & (np.abs(month) >= 1) & (np.abs(month) <= 12) & (day >= 1) & (day <= following - first)
        reach = max(reach, int(fits.argmin()))
        if fits.all():
            readings.append(first + day - first[0] - day[0])
    if not readings:
        raise wrong_kind(f"{quoted(starts[reach])}, which is no date in any order that fits the dates before it")
    days = min(readings, key=lambda days: np.abs(np.diff(days)).sum())
    return np.repeat(days, np.diff(starts, append=dates.shape[1])).astype(float)


def past_midnight(seconds: Array) -> Array:
    """Clock times, with a day added at each step back by more than half a day.

    A spreadsheet saves stamps with decimals as ``59:59.5``, which start again each hour.
    """
    known = np.flatnonzero(~np.isnan(seconds))
    steps = np.diff(seconds[known], prepend=seconds[known[:1]])
    if np.count_nonzero(steps < 0) > np.count_nonzero(steps > 0):  # The newest row is the first.
        return past_midnight(seconds[::-1])[::-1]
    unwrapped = seconds.copy()
    period = HOUR if seconds[known].max(initial=0.0) < HOUR else DAY
    unwrapped[known] += period * np.cumsum((steps < -period / 2) & (steps > -period))
    return unwrapped
