"""One cell as a number, whether it holds a number or text such as ``65``, ``2,5`` or ``65 mm``."""

import math
import re

from gearxl._cells import units
from gearxl._cells.values import Cell, CellError, passed_through, shown, wrong_kind
from gearxl.core.errors import Refusal

GROUPING_SPACES = " \u00a0\u202f\u2009'’"
_QUANTITY = re.compile(
    rf"([-+]?)\s?((?:[0-9]{{1,3}}(?:[{GROUPING_SPACES}][0-9]{{3}})+(?![0-9])|[.,]?[0-9])[0-9.,]*)"
    r"(?:[eEdD]([-+]?[0-9]+))?\s*(.*)",
    re.DOTALL,
)
_GROUPED = {
    ",": re.compile(r"[1-9][0-9]{0,2}(,[0-9]{3})+(\.[0-9]*)?"),
    ".": re.compile(r"[1-9][0-9]{0,2}(\.[0-9]{3})+(,[0-9]*)?"),
}
_COMMA_OF_EITHER_KIND = re.compile(r"[1-9][0-9]{0,2},[0-9]{3}")
_FORTRAN_TINY = re.compile(r"([-+]?[0-9]?\.[0-9]+)(-[0-9]{3})")
"""Fortran drops the letter from an exponent of three digits."""
_DEGREES_AND_MINUTES = re.compile(r"""([0-9]+) ?[°º] ?([0-5]?[0-9]) ?['′’](?: ?([0-5]?[0-9]) ?(?:["″”]|''))?""")
_FRACTION = re.compile(r"(?:([0-9]+)[ -])?([0-9]{1,3}) ?[/⁄] ?([1-9][0-9]?) ?(in|inch|inches|\"|″)?")
"""Such as 10/3 or 2 1/2 in. With another unit, 20/25 is more likely two values than a fraction."""
_LOOKALIKES = str.maketrans("０１２３４５６７８９．，＋－−–‑", "0123456789.,+----")


def tidy_number(text: str) -> str:
    """Text with plain digits and signs in place of full-width and typographic ones."""
    return text if text.isascii() else text.translate(_LOOKALIKES)


def starts_with_number(text: str) -> bool:
    """Whether text begins as a number does."""
    return _QUANTITY.match(tidy_number(text[:200])) is not None


def is_number(cell: Cell) -> bool:
    """Whether a cell holds a number, or text that is a number with at most a unit after it."""
    if not isinstance(cell, str):
        return isinstance(cell, float)
    match = _QUANTITY.match(tidy_number(cell[:200]))
    return match is not None and (not match[4] or units.is_real_unit(match[4]) or bool(_FRACTION.fullmatch(cell)))


def number_or_nan(cell: Cell) -> float:
    """A cell's number, roughly and without its unit, for judging a cell that is not used."""
    if not is_number(cell):
        return math.nan
    try:
        number = (
            split_quantity("", re.sub(r"^([1-9][0-9]{0,2}),([0-9]{3})$", r"\1\2", cell))[0]
            if isinstance(cell, str)
            else cell
        )
    except Refusal:
        return math.nan
    return number if isinstance(number, float) and math.isfinite(number) else math.nan


def _plain_digits(name: str, text: str, digits: str, has_exponent: bool) -> str:
    """Digits with a decimal point and no grouping marks."""
    digits = re.sub(f"[{GROUPING_SPACES}]", "", digits)
    if _COMMA_OF_EITHER_KIND.fullmatch(digits):
        if not has_exponent:
            raise wrong_kind(
                f"{name} is the text {shown(text)}, whose comma could mark thousands or decimals: "
                f"type {digits.replace(',', '')} or {digits.replace(',', '.')}"
            )
    elif _GROUPED[","].fullmatch(digits):
        return digits.replace(",", "")
    elif _GROUPED["."].fullmatch(digits) and digits.count(".") + digits.count(",") > 1:
        digits = digits.replace(".", "")
    return digits.replace(",", ".")


def _is_unknown_unit(text: str) -> bool:
    return (text[0].isalpha() and not units.is_unit(text)) or (text[0] in "×*·" and units.is_scaled(text))


def split_quantity(name: str, text: str) -> tuple[float, str]:
    """Text as a number and the unit typed after it, which is empty if there is none."""
    tidy = tidy_number(text) if len(text) < 200 else ""
    if angle := _DEGREES_AND_MINUTES.fullmatch(tidy):
        return int(angle[1]) + int(angle[2]) / 60 + int(angle[3] or 0) / 3600, "deg"
    if fraction := _FRACTION.fullmatch(tidy):
        return int(fraction[1] or 0) + int(fraction[2]) / int(fraction[3]), fraction[4] or ""
    if tiny := _FORTRAN_TINY.fullmatch(tidy):
        tidy = f"{tiny[1]}e{tiny[2]}"
    match = _QUANTITY.fullmatch(tidy)
    if match and (not match[4] or units.is_real_unit(match[4]) or _is_unknown_unit(match[4])):
        digits = _plain_digits(name, text, match[2], bool(match[3]))
        if digits.count(".") <= 1:
            return float(f"{match[1]}{digits}e{match[3] or 0}"), match[4]
    raise wrong_kind(f"{name} is the text {shown(text)}, but it must be a number")


def _is_pair(text: str, unit: str, wanted: str) -> bool:
    return "/" in text and bool(wanted) and bool(_FRACTION.fullmatch(text)) and not units.are_equal(unit, "in")


def read_number(name: str, cell: Cell, wanted: str = "", given: str = "", *, counts: bool = False) -> float:
    """A cell's number in the unit ``wanted``. ``given`` is the unit that stands beside or above the cell, if any.

    A number that ``counts`` single things may be typed as ``17 teeth`` or ``2 million``. Others without a unit may
    not, since a life can be in millions already.
    """
    if isinstance(cell, CellError):
        raise passed_through(cell, name)
    if cell is None:
        raise wrong_kind(f"{name} is empty, but it needs a number")
    if isinstance(cell, bool):
        raise wrong_kind(f"{name} is {shown(cell)}, but it must be a number")
    number, typed = split_quantity(name, cell) if isinstance(cell, str) else (cell, "")
    if not math.isfinite(number):
        raise Refusal(f"{name} is {shown(cell)}, but it must be a finite number")
    if isinstance(cell, str) and _is_pair(cell, typed or given, wanted):
        raise wrong_kind(f"{name} is the text {shown(cell)}, but it must be one number")
    if typed and not wanted and (units.is_scaled(typed) or units.counts_things(typed)):
        if not counts:
            raise wrong_kind(f"{name} is the text {shown(cell)}, but it must be a number alone")
        typed = "" if units.counts_things(typed) else typed
    if not typed and not given:
        return number
    if not typed and 0 < abs(number) < 1 and units.is_percent(given):
        raise wrong_kind(
            f"{name} is {shown(number)} under the unit %, which could mean {number:.6g}% or {number * 100:.6g}%: "
            "leave out the unit, and give a fraction or a cell formatted as a percentage"
        )
    converted = units.convert(name, number, typed or given, wanted)
    if not math.isfinite(converted):
        raise Refusal(f"{name} is {shown(cell)}, which is too large to convert to {wanted}")
    return converted
