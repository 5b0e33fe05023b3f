"""Copying cells from the old workbook to the new one, and the account of those that found no place."""

import math
from functools import cached_property

from gearxl._cells.values import shown
from gearxl._hosts.headless import Finding, Recalculation, recalculate
from gearxl._hosts.headless.formulas import syntax
from gearxl._hosts.headless.formulas.syntax import Call, Name, Operation, Reference, Uncalculable
from gearxl._hosts.headless.model import Key
from gearxl._hosts.headless.natives.catalogue import is_listed
from gearxl._templates.kit import Book, Ref
from gearxl._upgrading.draft import Content, Draft
from gearxl._upgrading.old_workbook import OldWorkbook
from gearxl._xlsx.addresses import address
from gearxl._xlsx.workbook import read_workbook

_NOT_THE_USERS = ("Checks", "Frozen")


def is_same_number(old: float, new: object) -> bool:
    """Whether the new workbook gives the old one's number."""
    return isinstance(new, float) and math.isclose(old, new, rel_tol=1e-6, abs_tol=1e-12)


class Transfer:
    """The two workbooks, and what the user must be told."""

    def __init__(self, book: Book, old_file: bytes) -> None:
        self.book, self.old, self.draft = book, OldWorkbook(read_workbook(old_file)), Draft(book)
        self.not_placed: list[Finding] = []
        self.notes: list[str] = []
        self._left_to_template: dict[Key, tuple[str, tuple[int, int], int]] = {}

    def names_of(self, cells: Ref) -> list[str]:
        """The template's names for exactly these cells."""
        return [name for name, named in self.book.names.items() if named == cells]

    def held(self, cell: Ref) -> object:
        """What the template shows in a cell."""
        written = self.book.workbook[cell.sheet].cell(cell.top, cell.left)
        return self._example.value(str(cell.cell(0))) if written.data_type == "f" else written.value

    @cached_property
    def _example(self) -> Recalculation:
        return recalculate(self.book.to_bytes())

    def copy(self, source: Key, sheet: str, target: tuple[int, int]) -> None:
        """Carry a cell over, empty or not. Where the template has a formula too, `check_formulas` compares the two."""
        self.old.taken.add(source)
        value, formula = self.old.value(source), self.old.formula(source)
        if formula and self.draft.has_formula(sheet, target):
            self._left_to_template[source] = sheet, target, self.draft.insertions
            return
        if formula and not self._is_portable(source):
            kept = f"The new workbook has only its value, {shown(value)}."
            self.notes.append(f"{self._place(source)} had the formula ={formula}. {kept}")
            formula = ""
        self.draft.put(sheet, target, Content(value, formula))

    def clear(self, sheet: str, target: tuple[int, int]) -> None:
        """Take the example's value out of a cell for which the old workbook has none."""
        if not self.draft.has_formula(sheet, target):
            self.draft.put(sheet, target, Content(None))

    def reject(self, source: Key, cause: str) -> None:
        """Report a cell that is not carried over, unless it is empty or has been accounted for."""
        value = self.old.value(source)
        if value is not None and source not in self.old.taken:
            self.old.taken.add(source)
            sheet = self.old.workbook.sheets[source[0]].name
            self.not_placed.append(Finding(sheet, address(*source[1:]), f"{shown(value)} was not placed: {cause}"))

    def check_formulas(self, after: Recalculation) -> None:
        """Report each formula that the user typed over one of the template's, which shows as another number."""
        for source, (sheet, target, insertions) in self._left_to_template.items():
            old = self.old.value(source)
            new = after.value(f"{sheet}!{address(*self.draft.moved(sheet, target, insertions))}")
            if isinstance(old, float) and not is_same_number(old, new):
                self.old.taken.remove(source)
                self.reject(source, f"it comes from ={self.old.formula(source)}, and the template calculates that cell")

    def report_the_rest(self) -> None:
        """Report the user's own sheets, and each yellow cell that nothing has taken."""
        read = {sheet for sheet, _, _ in self.old.taken}
        for index, sheet in enumerate(self.old.workbook.sheets):
            if index in read or sheet.name in self.book.workbook.sheetnames:
                for cell in sorted(self.old.yellow_cells(index)):
                    self.reject(cell, "the new template has no such input")
            elif sheet.name not in _NOT_THE_USERS and sheet.values:
                cause = "this sheet was not placed: the template has no sheet of this name. Copy it if you need it"
                self.not_placed.append(Finding(sheet.name, "A1", cause))

    def _place(self, cell: Key) -> str:
        return f"{self.old.workbook.sheets[cell[0]].name}!{address(*cell[1:])}"

    def _is_portable(self, cell: Key) -> bool:
        """Whether a cell's formula means the same in the new workbook: it reads only the template's names of one cell.

        A block's lines and a table's columns may stand in another order there.
        """
        formula = self.old.workbook.sheets[cell[0]].formulas[cell[1:]]
        if formula.kind != "normal":
            return False
        try:
            nodes = [syntax.parse(formula.text)]
        except Uncalculable:
            return False
        names = {name.casefold() for name, cells in self.book.names.items() if cells.height == cells.width == 1}
        while nodes:
            node = nodes.pop()
            if isinstance(node, Reference):
                return False
            if isinstance(node, Name) and (node.sheet or node.name.casefold() not in names):
                return False
            if isinstance(node, Call):
                if node.name in ("INDIRECT", "OFFSET", "ROW", "COLUMN") or not is_listed(node.name):
                    return False
                nodes += node.arguments
            if isinstance(node, Operation):
                nodes += node.operands
        return True
