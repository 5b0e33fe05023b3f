"""A criterion such as ``">5"`` or ``"gear*"``, as COUNTIF and the database functions read it."""

import operator
import re
from collections.abc import Callable
from decimal import Decimal
from functools import lru_cache
from typing import Any, NamedTuple

from gearxl._cells.values import ERROR_CODES, Cell, CellError
from gearxl._hosts.headless.engine import UNSUPPORTED
from gearxl._hosts.headless.natives.operands import require

_PARTS = re.compile(r"(<[>=]?|>=?|=|)(.*)", re.DOTALL)
_NUMBER = re.compile(r"\s*([-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]{1,3})?)\s*(%?)\s*")
_LOCAL_NUMBER = re.compile(r"\s*[-+]?(?:[$€£][0-9.,]+|[0-9.]+,[0-9.,]+)\s*%?\s*")
_DATE = re.compile(r"\s*[0-9]{1,4}([-/.])[0-9]{1,2}\1[0-9]{1,4}( [0-9:]+)?\s*|\s*[0-9]{1,2}:[0-9:]+\s*")
_ORDERS: dict[str, Callable[[Any, Any], bool]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


class Criterion(NamedTuple):
    """A comparison, which may be empty, and what cells are compared with.

    ``is_unusual`` marks those that the engine gets wrong.
    """

    comparison: str
    operand: Cell
    is_unusual: bool = False

    @staticmethod
    @lru_cache(maxsize=1024, typed=True)
    def of(cell: Cell) -> "Criterion":
        """Read a cell. Raises ErrorValue for a number or date whose meaning depends on the country."""
        if not isinstance(cell, str):
            require(cell != CellError(UNSUPPORTED), UNSUPPORTED)
            return Criterion("", 0.0 if cell is None else cell, isinstance(cell, CellError))
        comparison, text = _PARTS.findall(cell)[0]
        if (number := _number(text)) is not None:
            return Criterion(comparison, number, comparison == "<>" or "%" in text)
        if text.upper() in ERROR_CODES:
            return Criterion(comparison, CellError(text.upper()), True)
        require(not (comparison in _ORDERS and _LOCAL_NUMBER.fullmatch(text)), UNSUPPORTED)
        return Criterion(comparison, {"TRUE": True, "FALSE": False}.get(text.upper(), text.casefold()))

    def is_met(self, cell: Cell) -> bool:
        comparison, operand, _ = self
        if isinstance(operand, str) and type(cell) is float:
            require(not _DATE.fullmatch(operand), UNSUPPORTED)
        if comparison in _ORDERS:
            if type(cell) is not type(operand) or isinstance(cell, CellError) or operand == "":
                return False
            return _ORDERS[comparison](cell.casefold() if isinstance(cell, str) else cell, operand)
        if operand == "":
            return cell in (None, "") if not comparison else (cell is None) == (comparison == "=")
        if isinstance(cell, str) and isinstance(operand, str):
            is_equal = bool(_pattern(operand).fullmatch(cell.casefold()))
        elif isinstance(cell, str) and type(operand) is float:
            # Text that spells the number is equal to it, and yet is also unequal.
            is_equal = comparison != "<>" and _number(cell) == operand
        else:
            is_equal = type(cell) is type(operand) and cell == operand
        return is_equal != (comparison == "<>")


def _number(text: str) -> float | None:
    match = _NUMBER.fullmatch(text)
    if not match:
        return None
    return float(Decimal(match[1]) / (100 if match[2] else 1))


@lru_cache(maxsize=1024)
def _pattern(text: str) -> re.Pattern[str]:
    """Text with Excel's wildcards. Each run between stars is matched where it first can be, which takes linear time."""
    runs = [""]
    for piece in re.findall(r"~[*?~]|.", text, re.DOTALL):
        if piece == "*":
            runs.append("")
        else:
            runs[-1] += "." if piece == "?" else re.escape(piece[-1])
    inner = "".join(f"(?>.*?{run})" for run in runs[1:-1])
    return re.compile(runs[0] + inner + (f".*{runs[-1]}" if len(runs) > 1 else ""), re.DOTALL)
