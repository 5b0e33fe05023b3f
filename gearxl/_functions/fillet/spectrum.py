"""Reading a spectrum: the cycles that each load case of a fatigue table is given."""

from dataclasses import dataclass

from gearxl._cells.fields import Field, aliases_in
from gearxl._cells.labels import hint
from gearxl._cells.tables.table import read_table
from gearxl._cells.values import Grid, shown, wrong_kind
from gearxl._functions.fillet.inputs import CASE_NAMES, case_key
from gearxl.core._guards import Array, require, warn

SPECTRUM_FIELDS = (
    Field("load case", help="A load case's name, as in the fatigue table", aliases=CASE_NAMES, text=True),
    Field(
        "cycles",
        help="The load cycles spent in that case",
        aliases=("load cycles", "number of cycles"),
        plausible=(0.01, 1e13),
    ),
    Field(
        "stress factor",
        "",
        1.0,
        "Multiplies the stresses. With it, one table of stresses can serve for several load cases",
        plausible=(0, 20),
        vague_aliases=aliases_in("load factor, factor, scale factor, torque factor"),
    ),
)


@dataclass(frozen=True)
class CycleTable:
    """A spectrum's rows, each with the number of its load case in the fatigue table."""

    names: list[str]
    case: list[int]
    cycles: Array
    factor: Array


def read_spectrum(grid: Grid, cases: list[str]) -> CycleTable:
    """The spectrum for a fatigue table with these load cases. Each must be given its cycles."""
    table = read_table("spectrum", grid, SPECTRUM_FIELDS)
    names, rows = table["load case"], table.row_numbers
    for label in ("cycles", "stress factor"):
        fault = f"{label} in row {{}} of spectrum is {{}}, but it must be 0 or more"
        require(table[label] >= 0, fault, rows, table[label])
    if not cases and "stress factor" not in table:
        raise wrong_kind('fatigue has no column "load case": add one, or give spectrum a column "stress factor"')
    is_scaled = len(cases) > 1 and (table["stress factor"] != 1).any()
    warn(is_scaled, "fatigue has its own load cases, and spectrum scales their stresses by its stress factors too")
    numbers = {case_key(case): number for number, case in enumerate(cases)}
    for row, name in zip(rows, names, strict=True):
        if cases and case_key(name) not in numbers:
            where = f"the load case {shown(name)} in row {row} of spectrum"
            raise wrong_kind(f"{where} is not in fatigue, which has {', '.join(cases[:8])}.{hint(name, cases[:1000])}")
    used = [numbers.get(case_key(name), 0) for name in names]
    if unused := set(numbers.values()) - set(used):
        first = cases[min(unused)]
        raise wrong_kind(f"the load case {shown(first)} of fatigue is not in spectrum: give its cycles, or 0")
    return CycleTable(names, used, table["cycles"], table["stress factor"])
