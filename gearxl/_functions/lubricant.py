"""The labels of the conditions block for scuffing and the losses."""

from typing import Any

from gearxl._cells import plausible
from gearxl._cells.fields import YES_NO, Field
from gearxl._cells.values import Cell
from gearxl.core._sliding import OIL_TYPES
from gearxl.core.scuffing import COOLING_FACTORS

_OIL_TYPES = {name: name for name in OIL_TYPES} | {"polyalphaolefin": "PAO", "PAG": "polyglycol", "PG": "polyglycol"}


class _Stage(Field):
    """A number, which a data sheet may print as ``>12``."""

    def read(self, name: str, cell: Cell, unit: str = "") -> Any:
        if isinstance(cell, str):
            cell = cell.strip().lstrip(">=≥ ").removesuffix("+") or cell
        return super().read(name, cell, unit)


LUBRICANT_FIELDS = (
    _Stage(
        "fzg load stage",
        default=None,
        help="The oil's failure load stage in the FZG test A/8.3/90, from 5 to 14; >12 is 12. Turns scuffing on",
        aliases=("fzg stage", "fzg", "fzg failure load stage"),
        plausible=plausible.ANY,
    ),
    Field(
        "oil type",
        "",
        None,
        "mineral, PAO, polyglycol or water-soluble polyglycol; mineral if empty",
        choices=_OIL_TYPES,
    ),
    Field(
        "lubrication",
        default=None,
        help="For scuffing: dip or spray; dip if empty",
        choices={name: name for name in COOLING_FACTORS} | {"bath": "dip", "splash": "dip", "injection": "spray"},
    ),
    Field("run in", "", None, "For scuffing: no if new flanks get the full load; yes if empty", choices=YES_NO),
    Field(
        "welding factor",
        default=None,
        help="XW, for scuffing: 1 if empty, 1.25 phosphated, 1.5 nitrided, 0.45 stainless",
        plausible=plausible.ANY,
    ),
)
