"""Telling which formulas need gearxl.

This reads words, not a parsed tree, so that it also judges a formula that cannot be calculated here.
"""

import re
from functools import cache

from gearxl._functions import all_functions
from gearxl._xlsx.parts import SHEET_PREFIX
from gearxl._xlsx.sheet import Sheet, StoredFormula
from gearxl._xlsx.workbook import Workbook

SPILL = re.compile(rf"_xlfn\.ANCHORARRAY\((?P<sheet>{SHEET_PREFIX})?(?P<cell>\$?[A-Z]{{1,3}}\$?\d{{1,7}})\)", re.I)
"""How a file holds ``A1#``."""

_QUOTED = re.compile(r""""[^"]*"|'[^']*'""")
_WORD = re.compile(r"([\w.\\?]++)(?!!)(\(?)")


class CallFinder:
    """A formula needs gearxl if it calls one of its functions, at any depth, or uses a defined name that does.

    So does one that finds a spilled range in a way that cannot be written as a fixed range.
    """

    def __init__(self, book: Workbook) -> None:
        self._functions = {name.casefold() for name in all_functions()} | {"anchorarray"}
        self._words = cache(self._words_of)
        self._names: set[str] = set()
        while found := {name for (_, name), text in book.names.items() if self.are_in(text)} - self._names:
            self._names |= found

    def _words_of(self, formula: str) -> tuple[bool, frozenset[str]]:
        words = _WORD.findall(_QUOTED.sub("", SPILL.sub("0", formula)).casefold())
        # Programs put _xll., _xludf. or a module's name before a function's.
        is_call = any(called and word.rpartition(".")[2] in self._functions for word, called in words)
        return is_call, frozenset(word for word, _ in words)

    def are_in(self, formula: str) -> bool:
        """Whether a formula needs gearxl."""
        is_call, words = self._words(formula)
        return is_call or not words.isdisjoint(self._names)

    def formulas_of(self, sheet: Sheet) -> list[StoredFormula]:
        """The formulas in a sheet's cells that need gearxl."""
        formulas = sheet.formulas.values()
        filled = {formula.text for formula in formulas if formula.shift != (0, 0) and SPILL.search(formula.text)}
        return [formula for formula in formulas if formula.text in filled or self.are_in(formula.text)]
