"""The table of random variables and their correlation matrix."""

import math
from typing import NamedTuple

import numpy as np

from gearxl._cells import account, plausible
from gearxl._cells.fields import ANY_UNIT, Field
from gearxl._cells.labels import hint, words_of
from gearxl._cells.numbers import read_number, starts_with_number
from gearxl._cells.tables.other_columns import OtherColumn
from gearxl._cells.tables.table import Table, read_table
from gearxl._cells.units import are_equal, is_percent, is_real_unit, is_scaled
from gearxl._cells.values import Cell, Grid, shown, without_blank_end, wrong_kind
from gearxl.core._guards import Array, warn
from gearxl.core.errors import Refusal
from gearxl.core.variables import DISTRIBUTIONS, Variable

MOST_ROWS = 1000

_SPELLINGS = {**{name: name for name in DISTRIBUTIONS}, "gaussian": "normal", "fixed": "constant"}
_SHAPING = frozenset(words_of("min max lower upper bound limit truncation truncated shift bias correlation corr rho"))
VARIABLE_FIELDS = (
    Field("name", help="The name that the formula uses; case is ignored", aliases=("variable",), text=True),
    Field(
        "distribution",
        help=f"One of: {', '.join(DISTRIBUTIONS)}. Gumbel is of the largest value",
        aliases=("dist",),
        choices=_SPELLINGS,
    ),
    Field(
        "mean",
        ANY_UNIT,
        help="The mean of the variable itself, in the unit that the formula expects",
        plausible=plausible.ANY,
    ),
    Field(
        "sd",
        ANY_UNIT,
        None,
        "Its standard deviation",
        ("standard deviation", "std dev", "stdev", "std"),
        plausible=plausible.ANY,
        spare=True,
    ),
    Field(
        "cov",
        "",
        None,
        "Or its coefficient of variation, sd / mean",
        ("coefficient of variation", "cv"),
        plausible=(0, 10),
        spare=True,
    ),
    Field(
        "unit",
        "",
        None,
        "The unit of mean and sd. DRIVE_SCATTER converts it; formula text is only checked against it",
        ("units",),
        text=True,
    ),
)


class VariablesData(NamedTuple):
    """The variables in row order, and by name the unit that the table states for each, which may be empty."""

    variables: list[Variable]
    units: dict[str, str]


def read_variables(grid: Grid, vary: str | None = None, value: float | None = None) -> VariablesData:
    """Read the table. ``value`` replaces the entry that ``vary`` names: ``T``, ``T sd`` or ``T cov``."""
    table = read_table("variables", grid, VARIABLE_FIELDS, objection=_objection)
    if len(table) > MOST_ROWS:
        raise Refusal(f"variables has {len(table)} rows, but the limit is {MOST_ROWS}")
    rows: dict[str, int] = {}
    for row, name in enumerate(table["name"]):
        if (first := rows.setdefault(name.casefold(), row)) != row:
            both = f"{shown(table['name'][first])} and {shown(name)}"
            raise wrong_kind(f"variables has the same name twice, {both}: names ignore case, so rename one")
    common = _common_unit(table)
    if vary is not None or value is not None:
        _replace(table, rows, vary, value)
    numbers = (table[label].tolist() for label in ("mean", "sd", "cov"))
    variables = [_variable(*row) for row in zip(table["name"], table["distribution"], *numbers, strict=True)]
    units = {name: unit or common for name, unit in zip(table["name"], table["unit"], strict=True)}
    return VariablesData(variables, units)


def _objection(column: OtherColumn, _: object) -> str:
    is_shaping = len(column.numbers) and not _SHAPING.isdisjoint(column.words)
    return "a variable has only its mean and scatter, and correlations go in a matrix" if is_shaping else ""


def _common_unit(table: Table) -> str:
    """The unit in the header. Values are read as they stand, so an sd in another unit, or in %, is refused."""
    mean, sd = (table.units.get(label, "").strip("[]() ") for label in ("mean", "sd"))
    mean, sd = ("" if text in ("μ", "µ", "σ") else text for text in (mean, sd))
    is_relative = "%" in sd or is_percent(sd) or is_scaled(sd)
    if sd != mean and not are_equal(mean, sd) and (is_relative or (mean and sd)):
        raise wrong_kind(
            f"the sd in variables has the unit {shown(sd)}: give it in the mean's unit, or use a cov column"
        )
    if sd and not mean and is_real_unit(sd) and not all(unit and are_equal(unit, sd) for unit in table["unit"]):
        cause = f"the sd in variables has the unit {shown(sd)}, but it is read as it stands, in the unit of the mean"
        account.unexplained("variables", sd, f"{cause}: if that is the same, put it in the mean's header too")
    if is_scaled(mean):
        cause = f"the mean in variables is read as it stands, without the scale {shown(mean)}"
        account.unexplained("variables", mean, f"{cause}: type the whole values, or take the scale out of the header")
    for name, *cells in zip(table["name"], table.typed["mean"], table.typed.get("sd", ()), strict=False):
        if ["%" in str(cell) for cell in cells] == [False, True]:
            cause = f"the sd of {name} is the text {shown(cells[1])}, which was read as a fraction and not of the mean"
            account.unexplained("variables", str(cells[1]), f"{cause}: for a share of the mean, use a cov column")
    return mean


def _replace(table: Table, rows: dict[str, int], vary: str | None, value: float | None) -> None:
    if vary is None or value is None:
        raise wrong_kind("vary and values go together, but one of them is empty")
    name, _, column = vary.casefold().rpartition(" ")
    if column not in ("mean", "sd", "cov") or not name:
        name, column = vary.casefold(), "mean"
    if (row := rows.get(name.strip())) is None:
        raise wrong_kind(f"vary is {shown(vary)}, which is not one of the variables.{hint(name, table['name'])}")
    if column != "mean":
        if table["distribution"][row] == "constant":
            raise wrong_kind(f"vary is {shown(vary)}, but that variable is a constant: give it a distribution")
        table["sd"][row] = table["cov"][row] = np.nan
    table[column][row] = value


def _variable(name: str, distribution: str, mean: float, sd: float, cov: float) -> Variable:
    if distribution == "constant":
        return Variable(name, distribution, mean)
    if math.isnan(cov):
        if math.isnan(sd):
            raise wrong_kind(f"{name} in variables has no sd or cov: give one, or make its distribution constant")
        return Variable(name, distribution, mean, sd)
    if cov < 0:
        raise Refusal(f"the cov of {name} is {cov:.8g}, but it must be 0 or more")
    if cov and not mean:
        raise Refusal(f"{name} has a cov, but its mean is 0: give its sd instead")
    if math.isnan(sd):
        warn(cov > 1, f"the cov of {name} is {cov:.6g}, or {cov * 100:.6g}%: for a percentage, type {cov:.6g}%")
        return Variable(name, distribution, mean, cov * abs(mean))
    if not math.isclose(sd, cov * abs(mean), rel_tol=1e-6):
        raise wrong_kind(f"{name} has both an sd of {sd:.8g} and a cov of {cov:.8g}, which disagree: give only one")
    return Variable(name, distribution, mean, sd)


def read_correlation(grid: Grid | None, variables: list[Variable]) -> Array | None:
    """The Pearson matrix for all variables. One triangle may be blank, and so may the entries of constants.

    A bare matrix is in row order, with or without the constants. One with names above and beside it may cover any of
    the variables in any order, and the others are independent.
    """
    rows = without_blank_end(grid or [])
    if not rows:
        return None
    rows = _transposed(without_blank_end(_transposed(rows)))
    if len(rows[0]) > 1 and isinstance(rows[0][1], str) and not starts_with_number(rows[0][1]):
        places, rows = _named_places(rows, variables), [row[1:] for row in rows[1:]]
    else:
        places = _places_in_order(rows, grid or [], variables)
    entries = {(row, column): cell for row, cells in enumerate(rows) for column, cell in enumerate(cells)}
    matrix = np.eye(len(variables))
    for row, first in enumerate(places):
        for column, second in enumerate(places):
            if variables[first].is_random and variables[second].is_random:
                cell = entries.get((row, column))
                name = f"the correlation of {variables[first].name} with {variables[second].name}"
                matrix[first, second] = read_number(name, entries.get((column, row)) if cell is None else cell)
                if first < second:
                    account.used("correlation", "", name, matrix[first, second])
    return matrix


def _transposed(rows: Grid) -> Grid:
    return [list(column) for column in zip(*rows, strict=True)]


def _places_in_order(rows: Grid, whole: Grid, variables: list[Variable]) -> list[int]:
    size = len(variables)
    scattering = [at for at, variable in enumerate(variables) if variable.distribution != "constant"]
    if (len(whole), len(whole[0])) == (size, size) or (len(rows), len(rows[0])) == (size, size):
        return list(range(size))
    if len(rows) == len(rows[0]) == len(scattering):
        return scattering
    shape = f"{len(rows)} rows and {len(rows[0])} columns"
    raise wrong_kind(f"correlation has {shape}, but it must have {size} of each: one for each row of variables")


def _named_places(rows: Grid, variables: list[Variable]) -> list[int]:
    known = {variable.name.casefold(): at for at, variable in enumerate(variables)}

    def place(cell: Cell) -> int:
        if not isinstance(cell, str) or cell.casefold() not in known:
            raise wrong_kind(f"correlation has {shown(cell)} among its labels, but each must name one of the variables")
        return known[cell.casefold()]

    across, down = [place(cell) for cell in rows[0][1:]], [place(row[0]) for row in rows[1:]]
    if across != down or len(set(across)) < len(across):
        raise wrong_kind("correlation must have the same names above it and beside it, each once and in the same order")
    return across
