"""What ISO10300_SUMMARY and ISO6336_SUMMARY do alike: the whole block, one item, or an item for each swept design."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, NamedTuple

from gearxl._cells.arguments import Range, Single, Text
from gearxl._cells.fields import Field
from gearxl._cells.labels import look_up
from gearxl._cells.values import Grid, wrong_kind
from gearxl._functions.conditions import CONDITIONS_FIELDS
from gearxl._functions.scuffing import SLIDING_LINES, Sliding, is_scuffing_on, scuffing_defaults
from gearxl._functions.sweeps import Inputs, Varied, in_parts, sweep
from gearxl._functions.symbols import Line, Lines
from gearxl.core.errors import Refusal

CONDITIONS = Range("conditions", "The block of the oil and the steel's elasticity", fields=CONDITIONS_FIELDS)
ITEM_AND_SWEEP = (
    Text("item", 'The label or symbol of the one value to return, such as "contact stress" or "KHbeta"', default=None),
    Single("hours", "The running time, for the life factors; empty leaves them at 1", "h", None),
    Range("vary", 'A label of any of the blocks, or a row of labels, to sweep, such as "face width"', default=None),
    Range("values", "The swept values: a row for each design and a column for each label", default=None),
)


class PairAtLoad(NamedTuple):
    """A rated pair under its load and in its oil, and a function that lists the defaults which its rating took."""

    sliding: Sliding
    defaults: Callable[[], list[Field]]

    def value(self, line: Line) -> Any:
        """The value of a line of the rating, or of one of `SLIDING_LINES`."""
        return line.value(self.sliding if line in SLIDING_LINES.lines else self.sliding.load)


def summary_or_sweep(
    lines: Lines,
    inputs: Inputs,
    read: Callable[[Varied], PairAtLoad],
    item: str | None,
    vary: Grid | None,
    values: Grid | None,
) -> Any:
    """A summary's result. ``read`` rates the typed blocks, with the varied values in place of their own."""
    line = None if item is None else SLIDING_LINES.get(item) or lines.find(item)
    if vary is None and values is None:
        pair = read(inputs.varied([]))
        return pair.value(line) if line else _block(lines, pair, item)
    if item is None:
        raise wrong_kind('a sweep gives one value for each design: name an item, such as "pitting safety"')
    swept = line or look_up("item", item, {line.label: line for line in lines.lines})
    return sweep(inputs, in_parts(inputs, lambda varied: read(varied).value(swept)), vary, values)


def _block(lines: Lines, pair: PairAtLoad, item: str | None) -> Any:
    """The whole block, or the default that ``item`` names. With an FZG load stage, scuffing and the loss follow."""
    sliding, defaults = pair.sliding, pair.defaults()
    if not is_scuffing_on(sliding.conditions):
        return lines.summary(sliding.load, defaults, item)
    known, own = {field.label for field in defaults}, []
    with suppress(Refusal):  # The lines that need the oil say what is missing.
        own = [field for field in scuffing_defaults(sliding.conditions) if field.label not in known]
    if item is not None:
        return lines.summary(sliding.load, [*defaults, *own], item)
    return [*lines.summary(sliding.load, defaults, None), *SLIDING_LINES.summary(sliding, own, None)]
