"""ISO 10300 under a duty cycle: each member's damage, safety and life."""

import functools
from collections.abc import Callable, Sequence
from typing import Any

from gearxl._cells.arguments import Key, Single, Text
from gearxl._cells.results import as_life, table
from gearxl._cells.values import Cell, Grid
from gearxl._functions.bevel.functions import DESIGN, SPECTRUM
from gearxl._functions.bevel.inputs import read_design
from gearxl._functions.bevel.spectrum import read_spectrum
from gearxl._functions.blank.functions import GROUP
from gearxl._functions.cache import cached
from gearxl._functions.conditions import read_conditions
from gearxl._functions.examples import EXAMPLE_RANGES
from gearxl._functions.iso10300.inputs import iso_rating
from gearxl._functions.rating import RATING, read_rating
from gearxl._functions.tooth_summary import CONDITIONS
from gearxl.core._guards import positive
from gearxl.core.errors import Refusal
from gearxl.core.iso10300 import Weakest

ROWS = "pinion pitting", "gear pitting", "pinion bending", "gear bending"

_LEEWAY = 1.01
"""How far above the curve's top a stress may lie and still be summed. ISO 6336-6's example reaches 0.8% above it."""

# A made-up duty cycle.
EXAMPLE_RANGES["IsoDuty"] = [
    ["time", "input torque [N·m]", "input speed [rpm]"],
    [0.05, 450, 900],
    [0.6, 300, 1200],
    [0.35, 250, 1500],
]

_read_spectrum = cached(read_spectrum)


def _damage(part: Weakest) -> Any:
    part._check_static(_LEEWAY)
    return part.damage


def _safety(part: Weakest) -> Any:
    part._check_static(_LEEWAY)
    return as_life(part.safety)


_COLUMNS: dict[str, Callable[[Weakest], Any]] = {
    "damage": _damage,
    "safety": _safety,
    "life": lambda part: as_life(part.life),
    "static safety": lambda part: as_life(part.static_safety),
    "extrapolated": lambda part: bool(part.extrapolated),
}


class _LazyColumn(Sequence[Any]):
    """Cells that are worked out as they are read, so that a row that is not asked for demands nothing."""

    def __init__(self, cell: Callable[[str], Any]) -> None:
        self._cell = cell

    def __len__(self) -> int:
        return len(ROWS)

    def __getitem__(self, index: Any) -> Any:
        name = ROWS[index]
        try:
            return self._cell(name)
        except Refusal as refusal:
            return refusal


@GROUP.declare(
    "ISO10300_SPECTRUM",
    "The damage, safety and life of a bevel pair's flanks and roots under a duty cycle, after ISO 10300 and 6336-6.",
    DESIGN,
    CONDITIONS,
    RATING,
    SPECTRUM,
    Single("hours", "The running time over which the duty cycle is spread", "h"),
    Text("column", "The one column to return, such as safety", default=None),
    Key("row", 'The one row to return, such as "pinion pitting", or its number', default=None),
    example="=ISO10300_SPECTRUM(IsoDesign, IsoConditions, IsoRating, IsoDuty, 100)",
    details="""
        The load factors are worked out again for each case. An application factor multiplies every torque: leave it
        empty if the spectrum holds the shocks already. The damage is Miner's sum, the safety is the factor on all
        stresses that makes it 1, but at most the static safety. The life is in hours at 1% failures. A negative torque
        loads the other flanks, and the worse flank counts, as does the worse of two pinions. A static overload is
        refused.
    """,
)
def _spectrum(
    design_block: Grid, conditions: Grid, rating: Grid, spectrum: Grid, hours: float, column: str | None, row: Cell
) -> Any:
    design = read_design(design_block)
    iso, ratio = iso_rating(design, read_conditions(conditions), read_rating(rating)), design.gears.ratio
    duty = _read_spectrum(spectrum, float(ratio))
    cases = iso.spectrum(
        pinion_torques=duty.torques / ratio,
        pinion_speeds=duty.speeds * ratio,
        hours=positive("hours", hours) * duty.times,
        shares=design.pinion_shares,
    )

    @functools.cache
    def part(name: str) -> Weakest:
        member, mode = name.split()
        return getattr(cases, mode)(member)

    def cells(result: Callable[[Weakest], Any]) -> _LazyColumn:
        return _LazyColumn(lambda name: result(part(name)))

    chosen = table({"mode": ROWS, **{label: cells(result) for label, result in _COLUMNS.items()}}, column, row, ROWS)
    return list(chosen) if isinstance(chosen, _LazyColumn) else chosen
