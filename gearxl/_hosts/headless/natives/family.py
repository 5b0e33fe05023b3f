"""What a module declares of one family of Excel's functions."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

from gearxl._cells.values import Cell
from gearxl._hosts.headless.engine import Value
from gearxl._hosts.headless.formulas.syntax import Call, Node
from gearxl._hosts.headless.model import Model, Task

PREFIX = "GX."
"""What formulas put before the name of a function that is written here."""

VALUE, TEXT = "v", "t"
"""The kinds of argument that take one value: as it is, or as text."""
RANGE, ARRAY, TEXTS, BRANCH = "r", "a", "x", "b"
"""A range; an array, even in a plain formula; a range of texts; a result that is handed on."""
GAP = "-"
"""The kind of an omitted argument."""
SINGLE_VALUES = frozenset({VALUE, TEXT})


class Trait(StrEnum):
    """What else the translation must know of a function."""

    GIVES_ARRAY = "its result may be an array"
    GIVES_REFERENCE = "its result is a reference"
    CATCHES_ERRORS = "an error in its arguments does not reach its result"
    READS_CLOCK = "its result depends on the time"
    DRAWS_RANDOM = "its result is random, from a seed that is put before its arguments"
    READS_GAPS = "an omitted argument may be passed on as it is"
    MANY_RANGES = "a union, or a range over several sheets, may be passed as an argument for each part"
    ONLY_VALUES = "an array of a range's values gives the same result as the range"
    WHOLE_RANGE = "its first argument must not be cut to the cells in use"
    MAY_GIVE_UP = "some arguments turn out to be beyond us only as it runs"
    WITHHELD = "the engine has it, but it needs formats, formulas or names, which the engine is not given"


class Scope(NamedTuple):
    """The formula that a call stands in."""

    model: Model
    task: Task


@dataclass(frozen=True)
class Family:
    """How some functions take their arguments, and each correction to the engine's versions of them.

    Wherever a function is named, several names may stand, with spaces between. The corrections apply in this order:

    - ``defaults``: the text of an omitted argument, by position. The engine would take it for 0.
    - ``restated``: a formula of the same meaning to calculate in a call's place. May raise Uncalculable.
    - ``wrapped``: the engine's text for a call, from the function's name and its arguments' texts.
    - ``replaced``: a Python function that always stands in for the engine's.

    ``signatures`` give a letter for the kind of each argument, and those after the bar repeat. The engine neither
    intersects nor maps over arrays by itself. A function that is not listed takes arrays. ``helpers`` are Python
    functions that wrapped calls use, by ``PREFIX`` and their name. An ``elementwise`` function of one cell is mapped
    over an array in Python, which is quicker than a formula for each element.
    """

    signatures: Mapping[str, str] = field(default_factory=dict)
    traits: Mapping[Trait, str] = field(default_factory=dict)
    defaults: Mapping[str, Mapping[int, str]] = field(default_factory=dict)
    restated: Mapping[str, Callable[[Call, Scope], Node]] = field(default_factory=dict)
    wrapped: Mapping[str, Callable[..., str]] = field(default_factory=dict)
    replaced: Mapping[str, Callable[..., Value]] = field(default_factory=dict)
    helpers: Mapping[str, Callable[..., Value]] = field(default_factory=dict)
    elementwise: Mapping[str, Callable[[Cell], Cell]] = field(default_factory=dict)


def kinds_of(signature: str, count: int) -> str:
    """A letter for each of a call's arguments."""
    first, repeated = signature.split("|")
    return (first + repeated * count)[:count]


def engine_call(name: str, *arguments: str) -> str:
    """The text of a call."""
    return f"{name}({','.join(arguments)})"
