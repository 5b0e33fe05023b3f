"""The probability of failure from the design point, by FORM and SORM."""

import math
from typing import Any

from gearxl._cells import plausible
from gearxl._cells.arguments import Key, Single, Text
from gearxl._cells.formula_text.syntax import MOST_CHARACTERS, MOST_NESTING
from gearxl._cells.results import Item, summary, table
from gearxl._cells.values import Cell, Grid
from gearxl._functions.cache import cached
from gearxl._functions.probability.problem import (
    COLUMN,
    CORRELATION,
    GROUP,
    ITEM,
    LIMIT_STATE,
    VARIABLES,
    read_limit_problem,
)
from gearxl.core import form
from gearxl.core.errors import Refusal


@cached
def _form(
    limit_state: str, variables: Grid, correlation: Grid | None, vary: str | None, value: float | None
) -> form.FormResult:
    return form.analyse(*read_limit_problem(limit_state, variables, correlation, vary, value))


@GROUP.declare(
    "FORM_SUMMARY",
    "The reliability index and failure probability of a limit state, by FORM (AFOSM) and by SORM.",
    LIMIT_STATE,
    VARIABLES,
    ITEM,
    CORRELATION,
    Text("vary", 'The variable to vary. "T" varies the mean of T, and "T sd" or "T cov" its scatter', default=None),
    Single(
        "values",
        "The new value for vary. A range of values gives a result for each",
        default=None,
        plausible=plausible.ANY,
    ),
    example='=FORM_SUMMARY("strength - stress", Variables, "beta")',
    details=f"""
    Items: `beta` (negative if the median values already fail), `failure probability`, `reliability`, `iterations` and
    `design points`. The items `breitung` and `hohenbichler` are the failure probability by the second-order method
    (SORM). SORM is refused if the limit state has a corner at the design point. Formula text has at most
    {MOST_CHARACTERS} characters and {MOST_NESTING} levels of brackets. GEARXL_CHECK warns of several design points, a
    corner or strong curvature. In those cases MC_SUMMARY gives the better probability.
    """,
)
def _form_summary(
    limit_state: str, variables: Grid, item: str | None, correlation: Grid | None, vary: str | None, value: float | None
) -> Any:
    result = _form(limit_state, variables, correlation, vary, value)
    items = {
        "beta": Item(result.beta),
        "failure probability": Item(result.failure_probability),
        "reliability": Item(result.reliability),
        "iterations": Item(result.iterations),
        "design points": Item(len(result.indices)),
        "breitung": Item(lambda: result.breitung, "failure probability by SORM", is_optional=True),
        "hohenbichler": Item(lambda: result.hohenbichler, "failure probability by SORM", is_optional=True),
    }
    return summary(items, item)


@GROUP.declare(
    "FORM_VARIABLES",
    "Which variables decide a limit state's failure: each variable's design point, importance and sensitivities.",
    LIMIT_STATE,
    VARIABLES,
    COLUMN,
    Key("row", "A variable's name or number", default=None),
    CORRELATION,
    example='=FORM_VARIABLES("strength - stress", Variables, "importance", "strength")',
    details="""
    Columns: `name`, `design point`, `importance` (shares that add up to 1), and `dpf/dmean` and `dpf/dsd`, the
    derivatives of the failure probability. A constant that has no derivative, such as a number of teeth, shows none.
    """,
)
def _form_variables(limit_state: str, variables: Grid, column: str | None, row: Cell, correlation: Grid | None) -> Any:
    result = _form(limit_state, variables, correlation, None, None)
    names = list(result.design_point)
    missing = Refusal("the limit state has no derivative by this constant") if column and row is not None else None
    columns = {
        "name": names,
        "design point": list(result.design_point.values()),
        "importance": list(result.importance.values()),
        "dpf/dmean": lambda: [missing if math.isnan(slope) else slope for slope in result.dpf_dmean.values()],
        "dpf/dsd": lambda: list(result.dpf_dsd.values()),
    }
    exact = [number for number, name in enumerate(names, 1) if name.casefold() == str(row).casefold()]
    return table(columns, column, float(exact[0]) if exact and isinstance(row, str) else row, names)
