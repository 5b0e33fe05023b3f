"""One sheet's cells, row heights and printed pages."""

import textwrap
from copy import copy
from typing import Any

from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE, MergedCell
from openpyxl.utils import get_column_letter
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.worksheet.pagebreak import Break, RowBreak
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

from gearxl._templates.kit import look
from gearxl._templates.kit.references import Formula, Ref
from gearxl._xlsx import when_frozen

# Inside the margins, in points: the width of A4, and the height that A4 and Letter both have.
_PAGES = {"landscape": (784.0, 505.0), "portrait": (537.0, 700.0)}
_WIDEST_PORTRAIT = 130
_POINTS_PER_CHARACTER = 5.25
_COLUMNS_FOR_CHECKS = 14
"""The hidden columns right of the page, in which the sheet Checks keeps its sums."""


class Sheet:
    """Writes styled cells, makes rows as high as their text needs, and breaks pages between blocks."""

    def __init__(self, worksheet: Worksheet, widths: tuple[float, ...]) -> None:
        self.worksheet, self.widths = worksheet, widths
        self.last_printed: int | None = None
        self._heights: dict[int, float] = {}
        self._bound_to_previous: set[int] = set()
        self.takes_any_data = False
        """Whether users may fill all its columns, which leaves no room for the rules of a frozen copy."""
        self._repeated = 0
        self._frozen_rules: dict[int, str] = {}
        self._styles: dict[tuple[str, str], Any] = {}
        for index, width in enumerate(widths, 1):
            worksheet.column_dimensions[get_column_letter(index)].width = width
        worksheet.sheet_view.showGridLines = False
        worksheet.sheet_format.defaultRowHeight, worksheet.sheet_format.customHeight = look.ROW_HEIGHT, True
        worksheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
        setup, margins = worksheet.page_setup, worksheet.page_margins
        setup.orientation = "portrait" if sum(widths) <= _WIDEST_PORTRAIT else "landscape"
        setup.paperSize, setup.fitToWidth, setup.fitToHeight = 9, 1, 0
        margins.left = margins.right = margins.top = 0.4
        margins.bottom, margins.footer = 0.6, 0.3
        worksheet.oddFooter.left.text, worksheet.oddFooter.right.text = "&F: &A", "Page &P of &N"

    def put(self, cells: Ref, value: Any, style: str, number_format: str = look.GENERAL) -> Ref:
        """Write a value into a cell, or across several cells of a row, which are merged. Returns the first cell."""
        cell = self.worksheet.cell(cells.top, cells.left)
        if known := self._styles.get((style, number_format)):
            cell._style = copy(known)  # Looking a named style up for each cell would slow large imports severalfold.
        else:
            cell.style, cell.number_format = style, number_format
            self._styles[style, number_format] = copy(cell._style)
        if isinstance(value, str) and not isinstance(value, Formula):
            cell.value = ILLEGAL_CHARACTERS_RE.sub("\ufffd", value) or None
            if value:
                cell.data_type = "s"
                cell.quotePrefix = value[0] in "=+-@#'"
                self._fit(cells, value, cell.font.b)
        else:
            cell.value = value
        if cells.width > 1:
            self._merge(cells, cell._style)
        return cells.cell(0)

    def _merge(self, cells: Ref, style: Any) -> None:
        """Each cell gets the style, as in Excel. openpyxl's way, border by border, would double a template's time."""
        self.worksheet.merged_cells.ranges.add(CellRange(cells.local))
        for column in range(cells.left + 1, cells.left + cells.width):
            covered = self.worksheet._cells[cells.top, column] = MergedCell(self.worksheet, cells.top, column)
            covered._style = copy(style)

    def characters_in(self, cells: Ref, is_bold: bool = False) -> int:
        """About how many characters fit into one line of these cells."""
        room = sum(self.widths[cells.left - 1 : cells.left - 1 + cells.width]) or self.widths[-1]
        return max(int((room - 1) * (1.15 if is_bold else 1.25)), 1)

    def _fit(self, cells: Ref, text: str, is_bold: bool) -> None:
        characters = self.characters_in(cells, is_bold)
        if len(text) > characters:
            self.make_room(cells.top, len(textwrap.wrap(text[:2000], characters)) * look.LINE_HEIGHT + 3)

    def make_room(self, row: int, height: float) -> None:
        """Make a row at least this high, in points."""
        self._heights[row] = min(max(self._heights.get(row, look.ROW_HEIGHT), height), 400.0)

    def keep_together(self, first: int, last: int) -> None:
        """Print these rows on one page, if they fit on one."""
        self._bound_to_previous.update(range(first + 1, last + 1))

    def allow_break(self, row: int) -> None:
        """Let a page start at a row that was kept with the one before."""
        self._bound_to_previous.discard(row)

    def repeat_on_each_page(self, rows: int) -> None:
        """Print the sheet's first rows at the top of every page."""
        self.worksheet.print_title_rows, self._repeated = f"1:{rows}", rows

    def print_on_one_page(self, last: int) -> None:
        """Shrink the rows down to this one onto a single page."""
        self.keep_together(1, last)
        self.worksheet.page_setup.fitToHeight, self.worksheet.print_options.horizontalCentered = 1, True

    def hidden_cell(self, row: int) -> Ref:
        """A cell of this row that is out of sight, for a formula that the row's own cells read."""
        cell = Ref(self.worksheet.title, row, len(self.widths) + _COLUMNS_FOR_CHECKS + 2)
        self.worksheet.column_dimensions[get_column_letter(cell.left)].hidden = True
        return cell

    def freeze_without(self, cells: Ref) -> None:
        """Have a frozen copy hide these rows, which hold instructions."""
        self._frozen_rules |= dict.fromkeys(range(cells.top, cells.top + cells.height), when_frozen.NEVER)

    def freeze_if_filled(self, cells: Ref) -> None:
        """Have a frozen copy hide each of these rows in which these cells show nothing."""
        columns = ":".join(map(get_column_letter, (cells.left, cells.left + cells.width - 1)))
        self._frozen_rules |= dict.fromkeys(range(cells.top, cells.top + cells.height), f"{when_frozen.IF} {columns}")

    def freeze_rows_if(self, first: int, last: int, condition: str) -> None:
        """Have a frozen copy hide these rows, with the charts on them, unless a condition holds."""
        flags = Ref(self.worksheet.title, first, len(self.widths) + _COLUMNS_FOR_CHECKS, last - first + 1)
        self.worksheet[flags.cell(0).local] = ArrayFormula(flags.local, f'=IF({condition},1,"")')
        self.worksheet.column_dimensions[get_column_letter(flags.left)].hidden = True
        self.freeze_if_filled(flags)

    def freeze_as_heading(self, first: int, last: int, end: int) -> None:
        """Have a frozen copy hide the rows from ``first`` to ``last``, if it hides all that follow down to ``end``."""
        for row in range(first, last + 1):
            self._frozen_rules.setdefault(row, f"{when_frozen.OVER} {end - row}")

    def freeze_fitted(self, cells: Ref, is_bold: bool = False) -> None:
        """Have a frozen copy give this row the height that the text in these cells needs, with some to spare."""
        self._frozen_rules[cells.top] = f"{when_frozen.FIT} {int(0.93 * self.characters_in(cells, is_bold))}"

    def hide_until_frozen(self, row: int) -> None:
        """Hide a row that `freeze_fitted` will show."""
        self.worksheet.row_dimensions[row].hidden = True

    def freeze_without_columns(self, cells: Ref) -> None:
        """Have a frozen copy hide these columns, which hold instructions."""
        self.worksheet.defined_names.add(DefinedName(when_frozen.HIDDEN_COLUMNS, attr_text=str(cells)))

    def _write_frozen_rules(self, page: float) -> None:
        column = len(self.widths) + _COLUMNS_FOR_CHECKS + 1
        for row, rule in (self._frozen_rules | {1: f"{when_frozen.PAGE} {page:.0f}"}).items():
            self.worksheet.cell(row, column, rule)
        self.worksheet.column_dimensions[get_column_letter(column)].hidden = True
        rules = Ref(self.worksheet.title, 1, column, self.worksheet.max_row)
        self.worksheet.defined_names.add(DefinedName(when_frozen.ROWS, attr_text=str(rules)))

    def finish(self) -> None:
        """Set the row heights, the print area and the page breaks."""
        last = self.last_printed or max([self.worksheet.max_row, *self._bound_to_previous])
        if last > self.worksheet.max_row + 1:  # From this row, a frozen copy learns how far the last chart reaches.
            self.make_room(last, look.ROW_HEIGHT)
        for row, height in self._heights.items():
            self.worksheet.row_dimensions[row].height = height
        self.worksheet.print_area = Ref("", 1, 1, last, len(self.widths)).local
        page_width, page_height = _PAGES[self.worksheet.page_setup.orientation]
        page = page_height * max(sum(self.widths) * _POINTS_PER_CHARACTER / page_width, 1.0)
        page -= sum(self._heights.get(row, look.ROW_HEIGHT) for row in range(1, self._repeated + 1))
        if self._frozen_rules and not self.takes_any_data:
            self._write_frozen_rules(page)
        starts = [row for row in range(1, last + 1) if row not in self._bound_to_previous]
        self.worksheet.row_breaks, used = RowBreak(), 0.0
        for start, end in zip(starts, [*starts[1:], last + 1], strict=True):
            height = sum(self._heights.get(row, look.ROW_HEIGHT) for row in range(start, end))
            if used + height > page >= height and used and len(self.worksheet.row_breaks) < 1000:
                self.worksheet.row_breaks.append(Break(id=start - 1))
                used = 0.0
            used = (used + height) % page
