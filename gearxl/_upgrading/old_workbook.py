"""Finding the inputs in a workbook that was made from an earlier template, and has been edited since."""

import re
from collections.abc import Iterator

from gearxl._cells.labels import key_of, split_unit
from gearxl._cells.values import Cell
from gearxl._hosts.headless.formulas.resolution import Place, Resolver
from gearxl._hosts.headless.formulas.syntax import Range, Uncalculable
from gearxl._hosts.headless.model import Key
from gearxl._xlsx import markup
from gearxl._xlsx.workbook import Workbook

_YELLOW = "FFF6D6"
"""Of the input cells of every release."""


def label_key(label: object) -> str:
    """What a label or header is matched by: its letters, without its unit."""
    return "" if label is None else key_of(split_unit(str(label))[0])


class OldWorkbook:
    """A calculated workbook. ``taken`` are the cells that have been carried over or reported."""

    def __init__(self, workbook: Workbook) -> None:
        self.workbook = workbook
        self.taken: set[Key] = set()
        self._yellow: dict[int, set[Key]] = {}

    def value(self, cell: Key) -> Cell:
        """What a cell holds or shows. Empty text counts as no value."""
        value = self.workbook.stored(*cell)
        return None if value == "" else value

    def formula(self, cell: Key) -> str:
        """A cell's formula, if it has one."""
        formula = self.workbook.sheets[cell[0]].formulas.get(cell[1:])
        return formula.text if formula else ""

    def has_name(self, name: str) -> bool:
        """Whether a name is defined, even if its cells have been deleted."""
        return (None, name.casefold()) in self.workbook.names

    def named(self, name: str) -> Range | None:
        """The cells of a defined name, if it still has any."""
        try:
            cells = Resolver(self.workbook).resolve(f"[0]!{name}", Place(0))
        except Uncalculable:
            return None
        return cells if isinstance(cells, Range) else None

    def labelled(self, sheet_name: str, label: object) -> Iterator[Key]:
        """The cells of a sheet that hold a label or a header, in reading order."""
        for index, sheet in enumerate(self.workbook.sheets):
            if sheet.name.casefold() == sheet_name.casefold():
                for row, cells in sheet.values.items():
                    for column, cell in cells.items():
                        if isinstance(cell, str) and label_key(cell) == label_key(label):
                            yield index, row, column

    def yellow_cells(self, index: int) -> set[Key]:
        """A sheet's cells that are coloured as inputs."""
        if index not in self._yellow:
            self._yellow[index] = set(self._find_yellow_cells(index))
        return self._yellow[index]

    def _find_yellow_cells(self, index: int) -> Iterator[Key]:
        sheet, yellow = self.workbook.sheets[index], self._yellow_styles()
        for row, place in sheet.layout.rows.items():
            for at in place.cells:
                attributes = markup.start_tag(sheet.xml, sheet.layout.cell_starts[at])[2]
                style = re.search(rb"""\ss\s*=\s*["'](\d+)""", attributes)
                if style and int(style[1]) in yellow:
                    yield index, row, sheet.layout.cell_columns[at]

    def _yellow_styles(self) -> set[int]:
        package, yellow = self.workbook.package, set()
        for part in package.related(self.workbook.part, "styles"):
            styles = package.tree(part)
            colours = [fill.find("patternFill/fgColor") for fill in styles.findall("fills/fill")]
            fills = {
                str(at)
                for at, colour in enumerate(colours)
                if colour is not None and colour.get("rgb", "").upper().endswith(_YELLOW)
            }
            yellow |= {at for at, style in enumerate(styles.findall("cellXfs/xf")) if style.get("fillId") in fills}
        return yellow
