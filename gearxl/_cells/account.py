"""The account of what was read. Each cell, and each part of a header, is used, harmless or unexplained.

Readers of arguments, blocks, tables, lists and files all report here. What is unexplained gives a warning or a refusal.
The rest is only written down, and only while `GEARXL_READ` listens.
"""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, NamedTuple

import numpy as np

from gearxl._cells.fields import Field
from gearxl._cells.values import wrong_kind
from gearxl.core._findings import MISREAD
from gearxl.core._guards import warn

_MOST_LISTED = 6


class Entry(NamedTuple):
    """One line of the account. ``source`` is the argument, and ``typed`` the label, header or text that stood in it."""

    source: str
    typed: str
    state: str
    taken_as: str = ""
    typed_unit: str = ""
    value: Any = None
    unit: str = ""
    note: str = ""


_ENTRIES: ContextVar[dict[Entry, None] | None] = ContextVar("entries", default=None)


class Probe(NamedTuple):
    """A change to one input, to see whether a result depends on it. ``turn`` picks one of `PROBE_TURNS` changes."""

    source: str
    label: str
    turn: int


PROBE: ContextVar[Probe | None] = ContextVar("probe", default=None)
PROBE_TURNS = 2


def probed(source: str, field: Field, value: Any) -> Any:
    """A field's value or column as it was read, unless it is being probed."""
    probe = PROBE.get()
    if probe is None or probe[:2] != (source, field.label):
        return value
    if field.is_number:
        # Rows change by unequal shares, since a column may count only by its proportions.
        step = 1.0 if np.ndim(value) == 0 else np.linspace(1, 0.5, len(value))
        return (value + 0.5 * step * (value == 0)) * (1 + (0.5, -0.5)[probe.turn] * step)
    choices = list((field.choices or {}).values())

    def another(choice: Any) -> Any:
        return next((one for one in choices[:: (1, -1)[probe.turn]] if one != choice), choice)

    return list(map(another, value)) if isinstance(value, list) else another(value)


@contextmanager
def listening(is_wanted: bool = True) -> Iterator[dict[Entry, None]]:
    """A context that yields the entries, in order and each once, as the keys of a dictionary."""
    entries: dict[Entry, None] = {}
    token = _ENTRIES.set(entries if is_wanted else None)
    try:
        yield entries
    finally:
        _ENTRIES.reset(token)


def is_listening() -> bool:
    """Whether entries are being written down."""
    return _ENTRIES.get() is not None


def record(entries: Iterable[Entry]) -> None:
    """Write entries down, if anyone listens."""
    if (kept := _ENTRIES.get()) is not None:
        kept.update(dict.fromkeys(entries))


def used(source: str, typed: str, taken_as: str, value: Any, unit: str = "", typed_unit: str = "") -> None:
    """An input that was read: one value or a column of them, converted from ``typed_unit`` to ``unit``."""
    if is_listening():
        value, note = _in_one_cell(value)
        record([Entry(source, typed, "used", taken_as, typed_unit, value, unit, note)])


def default(source: str, taken_as: str, value: Any, unit: str = "") -> None:
    """An input that is empty or absent. A ``value`` of None or NaN leaves it to the function."""
    if is_listening():
        is_value = value is not None and value == value
        state = "default" if is_value else "not given"
        record([Entry(source, "", state, taken_as, "", _in_one_cell(value)[0] if is_value else None, unit)])


def harmless(source: str, typed: str, why: str) -> None:
    """Something that is skipped and cannot bear on the result, such as a title."""
    record([Entry(source, typed, "harmless", note=why)])


def unexplained(source: str, typed: str, cause: str, *, is_surely_wrong: bool = False) -> None:
    """Something that may have been meant for the result. ``cause`` names it, and says how to use or dismiss it."""
    record([Entry(source, typed, "unexplained", note=cause)])
    if is_surely_wrong:
        raise wrong_kind(cause)
    warn(True, cause, code=MISREAD)


def _in_one_cell(value: Any) -> tuple[Any, str]:
    """A value as a cell shows it, and for many values a note of how many there are."""
    if not isinstance(value, list | np.ndarray):
        if isinstance(value, float | int) and not isinstance(value, bool):
            return (None if value != value else float(min(value, 1e99))), ""
        return value if isinstance(value, str | bool | None) else None, ""
    if len(value) == 1:
        return _in_one_cell(value[0])
    cells = [_in_one_cell(one)[0] for one in value[:_MOST_LISTED]]
    texts = [f"{cell:.8g}" if isinstance(cell, float) else str(cell) for cell in cells]
    texts = ["empty" if cell is None else text for cell, text in zip(cells, texts, strict=True)]
    if len(value) > _MOST_LISTED:
        texts.append("…")
    note = f"{len(value)} values"
    if isinstance(value, np.ndarray) and value.dtype == float and not np.isnan(value).all():
        note += f", from {np.nanmin(value):.8g} to {np.nanmax(value):.8g}"
    return "; ".join(texts), note
