"""Checks on a frozen record's optional inputs, which are None until given. An input's label is its name in words."""

from collections.abc import Callable, Collection
from typing import Any

import numpy as np

from gearxl.core._guards import store
from gearxl.core.errors import MissingInput, Refusal


def _label(name: str) -> str:
    return name.replace("_", " ")


def check_given(record: object, check: Callable[[str, Any], Any], *names: str) -> None:
    """Put each of these inputs that is given through a guard, from the record's ``__post_init__``."""
    given = {name: value for name in names if (value := getattr(record, name)) is not None}
    store(record, **{name: check(_label(name), value) for name, value in given.items()})


def missing(purpose: str, *labels: str) -> MissingInput:
    """The refusal of a result that needs one of these inputs."""
    either = " or ".join(f'"{label}"' for label in labels)
    return MissingInput(f"{either} is needed {purpose}", groups=[labels])


def needed(record: object, name: str, purpose: str) -> Any:
    """An input that this result cannot do without."""
    if (value := getattr(record, name)) is None:
        raise missing(purpose, _label(name))
    return value


def one_of(record: object, name: str, choices: Collection[Any]) -> None:
    """Refuse a choice that is given but not known. A choice is one for all designs."""
    value = getattr(record, name)
    if value is not None and not (isinstance(value, str | int | float | np.generic) and value in choices):
        known = ", ".join(map(str, choices))
        alike = "the same for all designs, and " if np.ndim(value) else ""
        raise Refusal(f"{_label(name)} must be {alike}one of: {known}", "#VALUE!")


def refuse_both(record: object, these: Collection[str], those: Collection[str]) -> None:
    """Refuse inputs from both of two ways to say the same thing, since one would be passed over."""
    first, second = (next((n for n in names if getattr(record, n) is not None), None) for names in (these, those))
    if first and second:
        raise Refusal(f'both "{_label(first)}" and "{_label(second)}" are given: leave one of them empty', "#VALUE!")
