"""The arguments and errors of the Excel functions that are written anew here."""

import math
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from gearxl._cells.values import Cell, CellError, Grid
from gearxl._hosts.headless.engine import Value, as_grid
from gearxl._hosts.headless.formulas.syntax import Call, Literal, Node, Operation, Range

NOT_AVAILABLE = CellError("#N/A")
LONGEST_TEXT = 32_767


class ErrorValue(Exception):
    """Ends a function with the error value of this code."""


def guarded(body: Callable[..., Value]) -> Callable[..., Value]:
    """Turn a function's failures into error values."""

    def function(*arguments: Value) -> Value:
        try:
            return body(*arguments)
        except ErrorValue as error:
            return CellError(str(error))
        except ZeroDivisionError:
            return CellError("#DIV/0!")
        except (ArithmeticError, ValueError):
            return CellError("#NUM!")
        except (TypeError, IndexError):  # Arguments of the wrong number, kind or shape.
            return CellError("#VALUE!")

    return function


def passing_errors(bodies: Mapping[str, Callable[..., Value]]) -> dict[str, Callable[..., Value]]:
    """These functions, each made to hand on the first error among its arguments."""
    return {names: partial(_unless_error, body) for names, body in bodies.items()}


def _unless_error(body: Callable[..., Value], *arguments: Value) -> Value:
    error = next((cell for cell in flat(*arguments) if isinstance(cell, CellError)), None)
    return body(*arguments) if error is None else error


def flat(*values: Value) -> list[Cell]:
    """Every cell, in reading order."""
    return [cell for value in values for row in as_grid(value) for cell in row]


def numbers_in(*values: Value) -> list[float]:
    """The cells that are numbers."""
    return [cell for cell in flat(*values) if type(cell) is float]


def as_number(cell: Any) -> float:
    """One value as arithmetic reads it: a blank is 0, and text must spell a number."""
    try:
        number = float(cell or 0) if cell != "" else math.nan
    except ValueError:
        number = math.nan
    if not math.isfinite(number):
        raise ErrorValue("#VALUE!")
    return number


def typed_texts_as_numbers(call: Call, _: object) -> Call:
    """Text that is typed or joined as an argument must spell a number. The engine skips it, as in a range."""
    typed = (Operation("*", (each, Literal("1"))) if _is_one_text(each) else each for each in call.arguments)
    return Call(call.name, tuple(typed))


def _is_one_text(node: Node) -> bool:
    if isinstance(node, Operation) and node.operator == "&":
        return all(_is_one_text(part) or (isinstance(part, Range) and part.area.is_cell) for part in node.operands)
    return isinstance(node, Literal) and node.text.startswith('"')


def number_pairs(first: Value, second: Value) -> list[tuple[float, float]]:
    """The cells of two arrays side by side, where both are numbers."""
    xs, ys = flat(first), flat(second)
    require(len(xs) == len(ys), "#N/A")
    return [(x, y) for x, y in zip(xs, ys, strict=True) if type(x) is float and type(y) is float]


def require(is_allowed: bool, code: str = "#NUM!") -> None:
    """End a function with an error value, unless its arguments are allowed."""
    if not is_allowed:
        raise ErrorValue(code)


def transposed(grid: Grid) -> Grid:
    """Rows as columns."""
    return [list(column) for column in zip(*grid, strict=True)]


def element(grid: Grid, row: int, column: int) -> Cell:
    """A cell of an array that Excel stretches: one row or column repeats, and past any other edge lies ``#N/A``."""
    row, column = row if len(grid) > 1 else 0, column if len(grid[0]) > 1 else 0
    return grid[row][column] if row < len(grid) and column < len(grid[0]) else NOT_AVAILABLE


def stretched(grid: Grid, height: int, width: int) -> list[Cell]:
    """Each `element` of an array that is stretched to this size, row by row."""
    if len(grid) == height and len(grid[0]) == width:
        return [cell for row in grid for cell in row]
    return [element(grid, row, column) for row in range(height) for column in range(width)]


def each_cell(change: Callable[[Cell], Cell], value: Value) -> Value:
    """A value, or each cell of an array, changed."""
    return [[*map(change, row)] for row in value] if isinstance(value, list) else change(value)


def general(number: float) -> str:
    """A number joined to text: 15 digits, and an exponent once the plain form would pass 20 characters."""
    mantissa, _, exponent = f"{abs(number):.14e}".partition("e")
    digits, power = mantissa.replace(".", "").rstrip("0") or "0", int(exponent)
    if power < 0:
        text = "0." + "0" * (-power - 1) + digits
    else:
        text = f"{digits[: power + 1].ljust(power + 1, '0')}.{digits[power + 1 :]}".rstrip(".")
    if len(text) > 20:
        text = f"{digits[0]}.{digits[1:]}".rstrip(".") + f"E{power:+03d}"
    return "-" + text if number < 0 else text
