"""The sheet Workings: the gearxl calls, in SI units."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from gearxl._templates.drive_parts import LIFE_COLUMNS, ResultTable, results_table
from gearxl._templates.kit import Book, Ref, Result
from gearxl._templates.kit.bevel_blocks import UNREAD_DUTY
from gearxl._templates.kit.checks import ADD_IN_NOTICE
from gearxl._templates.kit.names import NamedCells
from gearxl._templates.kit.references import input_name
from gearxl._templates.rating.catalogue import unless_unfilled
from gearxl._templates.rating.pages import RATED, if_rated, later_sheet
from gearxl._templates.rating.units import Units
from gearxl._xlsx.when_frozen import PROJECT_LINE

_CHART_COLUMN = 40
_NAMED = {
    "outcome": "",
    "reliability": "",
    "life": "h",
    "limiting part": "",
    "limiting mode": "",
    "largest torque": "N·m",
    "pitting safety": "",
    "bending safety": "",
}
_ITEMS = (
    *("required life", "required reliability", "reliability text", "life text", "peak torque", "torque factor"),
    *("load cases", "share at rest"),
)

_ROOM_UNDER_A_BLOCK = 40


class Subject(NamedTuple):
    """What a workbook rates. Its functions start with ``prefix``, and take these ``arguments``.

    Those that are given a life take only the ``inputs``. The workbook has room for so many modes and checks.
    """

    noun: str
    prefix: str
    inputs: str
    arguments: str
    most_modes: int
    most_checks: int

    def call(self, function: str, *more: object) -> str:
        """An expression that calls a function, such as SUMMARY."""
        return f"{self.prefix}_{function}({','.join([self.arguments, *map(str, more)])})"

    @property
    def check(self) -> str:
        """The formula of the workbook's status. An earlier add-in can check a function that it cannot call."""
        is_unknown = "IFERROR(ERROR.TYPE(Result_Outcome)=5,FALSE)"
        check = unless_unfilled(f'GEARXL_CHECK("{self.prefix}_SUMMARY",{self.arguments},"outcome")')
        return f'=IF({is_unknown},"The gearxl add-in is older than this workbook. Run “gearxl install” again.",{check})'


class Workings:
    """The sheet, and where each result stands on it. A result that is refused leaves the others in place."""

    def __init__(self, book: Book, subject: Subject, items: Sequence[str] = ()) -> None:
        self.subject = subject
        self.sheet = sheet = later_sheet(book, "Workings", "Workings", (38.0, *[13.0] * 7))
        sheet.note("What the other sheets pick their results from, always in SI units. There is nothing to type here.")
        sheet.print_nothing()
        self._apart = replace(sheet, left=_CHART_COLUMN)
        sheet.heading("Named results, for other formulas and for gearxl calc")
        named = []
        for item, unit in _NAMED.items():
            name = input_name(item, "Result")
            named.append(Result(item, "=" + subject.call("SUMMARY", f'"{item}"'), unit, name=name, note=name))
        sheet.results(named)
        is_rated = f'=IFERROR(AND({ADD_IN_NOTICE}="",ISTEXT(Result_Outcome)),FALSE)'
        project = '="Project: "&Input_Project&"        Drawing: "&Input_Drawing'
        sheet.results([Result("there is a verdict", is_rated, name=RATED), Result("page", project, name=PROJECT_LINE)])
        self.units = Units(sheet)
        self.items = self.table("SUMMARY", (*_ITEMS, *items))
        book.name("Load_Cases", sheet.results([Result("load cases", f"=N({self.items.at('load cases')})")]))
        self.modes = self.table("MODES", range(1, subject.most_modes + 1), ("name", "l10", *LIFE_COLUMNS))
        self._show_duty_when_frozen()

    def table(
        self, function: str, rows: Sequence[object], columns: Sequence[str] = ("value",), *, is_transposed: bool = False
    ) -> ResultTable:
        """One call of a function, such as MODES, for these rows and columns."""
        name, arguments = f"{self.subject.prefix}_{function}", self.subject.arguments
        return results_table(self.sheet, RATED, name, arguments, rows, columns, is_transposed=is_transposed)

    def block(self, function: str, arguments: str, lines: int) -> Ref:
        """Any function's whole block of labels and values. It does not wait for a verdict."""
        body = self.sheet.table([function, "value"], [[None]] * lines)
        self.sheet.array(body, f'=IFERROR({function}({arguments}),"")')
        self.sheet.book.unchecked.add(body)  # Its doubts are among the report's, where they can be accepted.
        # Once a name is defined, LibreOffice saves an array at its result's size. It must not reach the next array.
        self.sheet.row += _ROOM_UNDER_A_BLOCK
        return body

    def chart_data(self, header: Sequence[str], height: int) -> Ref:
        """Room for cells that only a chart reads. They stand apart, as ``calc`` is quicker over columns that no
        formula reads.
        """
        self._apart.row = max(self._apart.row, self.sheet.row)
        return self._apart.table(header, [[None]] * height)

    def sentence(self, item: str, name: str = "") -> Ref:
        """An item of the summary in words. It has its own call, as Excel takes no long text in a function's array."""
        cell = self.sheet.results([Result(item, if_rated(self.subject.call("SUMMARY", f'"{item}"')))])
        self.sheet.book.unchecked.add(cell)
        if name:
            name_text(self.sheet.book, name, cell)
        return cell

    def _show_duty_when_frozen(self) -> None:
        """An imported duty cycle is always shown, and the sheet of a typed one while it is in use."""
        book = self.sheet.book
        if "Duty" in book.workbook.sheetnames:
            is_used = f"=AND(ISTEXT({UNREAD_DUTY}),OR(NOT({RATED}),Load_Cases>0))"
            book.show_when_frozen("Duty", self.sheet.results([Result("a frozen copy shows Duty", is_used)]))


def name_text(book: NamedCells, name: str, cell: Ref) -> None:
    """Name a result in words. With a misread input it says so or is empty, where a number would be #N/A."""
    book.name(name, cell)
    book.verdicts.discard(cell)
