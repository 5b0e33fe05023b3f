"""What the two workbooks of a whole drive share: their calls for whole tables, verdict and assumptions."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from gearxl._templates.kit import NARROW, Area, Book, Formula, Ref
from gearxl._templates.kit.look import LINE_HEIGHT
from gearxl._templates.kit.number_text import number_text

INPUTS = "Design,Bearings,Conditions,Rating,Duty"
ALL = f"{INPUTS},Required_Life,Required_Reliability"
RELIABILITY = '[>0.9999]"> 99.99%";[<0.0001]"< 0.01%";0.00%'
METHOD_TITLES = {
    "iso 10300 pitting": "pitting by ISO 10300",
    "capacity pitting": "pitting by the capacity model",
    "contact map pitting": "pitting by the contact map model",
    "agma 2003 pitting": "pitting by AGMA 2003",
    "iso 10300 bending": "bending by ISO 10300",
    "agma 2003 bending": "bending by AGMA 2003",
}
"""The rows of DRIVE_METHODS, and their names on a sheet."""

LIFE_COLUMNS = "life", "extrapolated", "curve end", "reliability"
ASSUMPTIONS = {
    "Joining the modes": (
        "The modes are independent and in series: the drive fails when the first of them occurs. For pitting and for "
        "bending, only the one method that you chose counts. Wear that changes the pitting life is left out.",
        "Each mode sums its damage over the duty cycle first (Palmgren–Miner). The order of the loads plays no part. A "
        "load at standstill does no fatigue damage, but it is checked against the static limits.",
        "The application factor multiplies the torques of every mode, but not a belt's pull. Each bearing is "
        "calculated with and without that factor, and the worse result counts.",
        "Shafts and scuffing are rated only where the verdict names them as rated. "
        "Micropitting, flank fracture, seals and housings are not rated.",
    ),
    "Bearings": (
        "Each shaft stands on two bearings, whose loads follow from statics alone. An opposed pair carries its induced "
        "thrust, and has no clearance.",
        "Lives have a two-parameter Weibull distribution. They are ISO 281's modified lives when a cleanliness or a "
        "contamination factor is given, and otherwise the basic L10, with no allowance for oil or dirt.",
    ),
    "Teeth": (
        "ISO 10300 (method B1) and AGMA 2003 give lives at 1% failures. Other reliabilities follow from Bertsche's "
        "distributions. For flanks, the slope is 1.3 and nothing fails before 0.6 L10. For roots, these values are "
        "1.7 and 0.875 L10. The standards' life curves are so flat that 1% more stress can cost 40% of the life. They "
        "end at 1E+10 cycles, and gearxl extends them to calculate the reliability. A life beyond their end is shown "
        "as “> …”.",
        "The capacity model (Savage) rests on one material constant, and ignores oil and crowning. The contact map "
        "model (Lundberg–Palmgren with Skurka's factor) estimates the pattern from the design, and leaves out edge "
        "contact. Neither has an endurance limit, so at light load their lives are far shorter than the standard's.",
        "In coasting, the other flanks carry the load. The bending damage of coasting is added to that of driving. "
        "Only the reversed bending factor allows for reversed bending.",
        "Wear is Archard's law at the pinion's lowest point of contact. Only its coefficient scatters, lognormally.",
    ),
    "The standards": (
        "gearxl's equations of ISO 10300, ISO 23509, ISO 281 and AGMA 2003 come from published examples, catalogues "
        "and papers, not from the standards' own texts, and no conformity is claimed. No published example confirms "
        "its rating of straight teeth by ISO 10300. The manual says of each equation how far it is confirmed.",
    ),
}


def assumptions_sheet(book: Book) -> Area:
    """Add the sheet Assumptions, which a template may continue."""
    sheet = book.sheet("Assumptions", "Assumptions", "What the results of this workbook rest on.", NARROW)
    write_assumptions(sheet, ASSUMPTIONS)
    return sheet


def write_assumptions(sheet: Area, sections: Mapping[str, Sequence[str]]) -> None:
    """Paragraphs under their headings."""
    for heading, paragraphs in sections.items():
        sheet.heading(heading)
        for paragraph in paragraphs:
            sheet.note(paragraph)
        sheet.row += 1


def verdict_in_words(sheet: Area, formula_of: Callable[[str], Formula]) -> None:
    """The verdict on the reliability with the methods that it counts, and which others would decide otherwise."""
    width = sum(sheet.sheet.widths[sheet.left - 1 :][: sheet.width])
    for item, name, length in (("verdict", "Result_Methods", 250), ("other methods", "Result_Other_Methods", 500)):
        cell = sheet.text(formula_of(item), "Label", -(-length // width) * LINE_HEIGHT + 3)
        sheet.book.name(name, cell)
        sheet.book.verdicts.remove(cell)  # With a misread input it is empty, and not #N/A.


def life_or_more(life: object, is_extrapolated: object, curve_end: object) -> str:
    """An expression for a life, which reads "> …" beyond its curve's end."""
    return f'IF({is_extrapolated},"> "&{number_text(curve_end)},{life})'


class ResultTable(NamedTuple):
    """The cells of one call's results, with the names of their rows and columns."""

    cells: Ref
    rows: Sequence[object]
    columns: Sequence[object]

    def at(self, row: object, column: object = "value") -> Ref:
        """One result."""
        return self.cells.cell(self.rows.index(row), self.columns.index(column))

    def row(self, row: object) -> Ref:
        """The results in one row."""
        return self.cells.row(self.rows.index(row))

    def column(self, column: str) -> Ref:
        """The results in one column."""
        return self.cells.column(self.columns.index(column))

    def life(self, row: object, column: str = "life") -> str:
        """An expression for a row's life, as it is shown."""
        life = self.at(row, column)
        beyond = f"AND({self.at(row, 'extrapolated')},{life}>{self.at(row, 'curve end')})"
        return f'IF({life}="","",{life_or_more(life, beyond, self.at(row, "curve end"))})'


def shown_if(condition: str, expression: object, otherwise: str = '""') -> Formula:
    """A formula that is worked out only under a condition, and shows no error."""
    return Formula(f"=IF({condition},IFERROR({expression},{otherwise}),{otherwise})")


def results_table(
    sheet: Area,
    condition: str,
    function: str,
    arguments: str,
    rows: Sequence[object],
    columns: Sequence[object] = ("value",),
    *,
    is_transposed: bool = False,
) -> ResultTable:
    """One call that takes the names of its rows and columns from the cells beside it. What it lacks is left empty."""
    body = sheet.table([function, *columns], [[row] for row in rows])
    cells = body.column(1, len(columns))
    keys = [body.column(0).local]
    if len(columns) > 1:
        keys.insert(0, cells.row(-1).local)
    call = f"{function}({arguments},{','.join(reversed(keys) if is_transposed else keys)})"
    sheet.array(cells, shown_if(condition, call))
    sheet.book.unchecked.add(cells)  # The status checks the whole of DRIVE_SUMMARY.
    return ResultTable(cells, rows, columns)


def modes_table(sheet: Area, most: int, condition: str) -> ResultTable:
    """DRIVE_MODES, with rows by number."""
    return results_table(sheet, condition, "DRIVE_MODES", ALL, range(1, most + 1), ("name", "l10", *LIFE_COLUMNS))


def methods_table(sheet: Area, condition: str, arguments: str = ALL) -> ResultTable:
    """DRIVE_METHODS, with a row for each of `METHOD_TITLES`."""
    columns = *LIFE_COLUMNS, "counted", "drive reliability", "drive requirement met"
    return results_table(sheet, condition, "DRIVE_METHODS", arguments, list(METHOD_TITLES), columns)


def method_cells(methods: ResultTable, method: str) -> tuple[str, str, str]:
    """Expressions for whether a method counts, the teeth's life by it, and whether the drive then passes."""
    counted, is_met = methods.at(method, "counted"), methods.at(method, "drive requirement met")
    return (
        f'IF({counted}="","no inputs",IF({counted},"counted","compared"))',
        methods.life(method),
        f'IF({is_met}="",IF({counted}="","","no result"),IF({is_met},"yes","NO"))',
    )
