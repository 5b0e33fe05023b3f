"""Excel's functions that write a number in a format: TEXT, FIXED and DOLLAR."""

import re
from contextlib import suppress
from decimal import ROUND_HALF_UP, Context, Decimal

from gearxl._cells.values import Cell, CellError
from gearxl._hosts.headless.engine import UNSUPPORTED, Value
from gearxl._hosts.headless.natives.family import PREFIX, Family, Trait, engine_call
from gearxl._hosts.headless.natives.operands import NOT_AVAILABLE, ErrorValue, as_number, general

_LITERAL = r"""(?:"[^"]*"|\\.|[-+ ()$])*"""
_SCIENTIFIC = re.compile(rf"({_LITERAL})([0#]{{1,15}})(\.[0#]{{0,30}})?([Ee])([-+])(0+)({_LITERAL})")
_FRACTION = re.compile(
    rf"""({_LITERAL})(?:([0#?]+)((?:"[^"]*"|\\.|[- ])+))?([0#?]+)/([1-9][0-9]{{0,5}}|[0#?]{{1,6}})({_LITERAL})"""
)


def _unquoted(literal: str) -> str:
    return re.sub(r'"([^"]*)"|\\(.)', lambda match: match[2] or match[1], literal)


def _filled(digits: str, code: str, *, on_right: bool = False) -> str:
    """Digits in their places: one that is left over shows 0 for ``0``, a space for ``?``, and nothing for ``#``."""
    spare = code[len(digits) :] if on_right else code[: max(len(code) - len(digits), 0)]
    padding = spare.replace("#", "").replace("?", " ")
    return digits + padding.replace("0", " ") if on_right else padding + digits


def _blanked(text: str, code: str) -> str:
    """Text that is not shown keeps its width if the format has a ``?``."""
    return " " * len(text) if "?" in code else ""


def _convergent(number: float, largest: int) -> tuple[int, int]:
    """The last convergent of a number's continued fraction whose denominator is small enough."""
    older, last, rest = (1, 0), (int(number), 1), number % 1
    while rest > 1e-9:
        term, rest = divmod(1 / rest, 1)
        following = int(term) * last[0] + older[0], int(term) * last[1] + older[1]
        if following[1] > largest:
            break
        older, last = last, following
    return last


def _fraction(size: float, before: str, units: str, gap: str, above: str, below: str, after: str) -> str:
    """A size in a format such as ``# ?/?`` or ``0-#/16``, given in its parts."""
    whole, rest = divmod(size, 1)
    if below[0] in "0#?":
        top, bottom = _convergent(rest, 10 ** len(below) - 1)
    else:
        top, bottom = int(rest * int(below) + 0.5), int(below)
    whole, top = divmod(int(whole) * bottom + top, bottom) if units else (0, int(whole) * bottom + top)
    gap, fraction = _unquoted(gap), f"{_filled(str(top), above)}/{_filled(str(bottom), below, on_right=True)}"
    if units and not top and "0" not in above:
        gap, fraction = "", _blanked(gap + fraction, units + above + below)
    elif not whole and "0" not in units:
        gap = _blanked(gap, units + above)
    digits = str(whole) if whole or not top else ""
    integer = _filled(digits, units) if units else ""
    return f"{_unquoted(before)}{integer}{gap}{fraction}{_unquoted(after)}"


def _formatted(number: float, code: str) -> str | None:
    """TEXT for the General, fraction and scientific formats. None for any other."""
    if code.casefold() == "general":
        return general(float(f"{number:.10g}") if abs(number) >= 1 else round(number, 9) or number)
    sections, index = code.split(";"), 0
    if number < 0 and len(sections) > 1:
        index = 1
    elif number == 0 and len(sections) > 2:
        index = 2
    minus = "-" if number < 0 and index == 0 else ""
    if match := _FRACTION.fullmatch(sections[index]):
        return minus + _fraction(abs(number), *match.groups(default=""))
    match = _SCIENTIFIC.fullmatch(sections[index])
    if not match:
        return None
    before, whole, fraction, letter, plus, exponent, after = match.groups(default="")
    value, places = Decimal(f"{abs(number):.15g}"), len(fraction[1:])
    # With several places before the point, as in ##0.0E+0, the exponent is a multiple of their number.
    power = value.adjusted() // len(whole) * len(whole) if value else 0
    mantissa = value.scaleb(-power).quantize(Decimal(1).scaleb(-places), ROUND_HALF_UP, Context(prec=100))
    if mantissa >= 10 ** len(whole):
        mantissa, power = mantissa.scaleb(-len(whole)), power + len(whole)
    integer, _, decimals = f"{mantissa:.{places}f}".partition(".")
    digits = integer.zfill(whole.count("0")) + fraction[:1] + decimals.rstrip("0").ljust(fraction.count("0"), "0")
    sign = "-" if power < 0 else plus.replace("-", "")  # E- shows only a minus.
    text = _unquoted(f"{before}{digits}{letter}{sign}{abs(power):0{len(exponent)}d}{after}")
    return minus + text


def _is_beyond_engine(code: str) -> bool:
    """Whether a format has conditions, fractions, exponents or text among its digits, which the engine ignores."""
    bare = re.sub(r'"[^"]*"|\\.', " ", code)
    return bool(re.search(r"\[[<>=]|\?|[0#.][Ee][-+]|[0#][^0#;.,]+[0#]|(?i:general)", bare))


def _text(value: Value, code: Value) -> Cell:
    """TEXT where the engine is wrong, or ``#N/A`` to leave it to the engine."""
    if not isinstance(value, bool | CellError):
        with suppress(ErrorValue, TypeError):
            value = as_number(value)
    if type(value) is float and isinstance(code, str):
        if (text := _formatted(value, code)) is not None:
            return text
        if _is_beyond_engine(code):
            return CellError(UNSUPPORTED)
    return NOT_AVAILABLE


def _ours_first(name: str, *arguments: str) -> str:
    if len(arguments) != 2:
        return engine_call(name, *arguments)
    either = f"IFNA({PREFIX}TEXT(value_,code_),TEXT(value_,code_))"
    return f"LET(value_,{arguments[0]},code_,{PREFIX}SPACED({arguments[1]}),{either})"


def _spaced(code: Value) -> Value:
    """A format with a plain space for each that is as wide as some character, such as ``_)``."""
    if not isinstance(code, str):
        return code
    return re.sub(r'"[^"]*"|\\.|(_.)', lambda match: " " if match[1] else match[0], code)


FAMILY = Family(
    signatures={"|v": "DOLLAR FIXED", "v|t": "TEXT"},
    traits={Trait.MAY_GIVE_UP: "TEXT"},
    defaults={"FIXED": {1: "2", 2: "FALSE"}},
    wrapped={"TEXT": _ours_first},
    helpers={"TEXT": _text, "SPACED": _spaced},
)
