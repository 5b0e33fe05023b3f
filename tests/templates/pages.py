"""Reading a rating's pages, live and frozen."""

import datetime
import re

from gearxl._cells.values import CellError
from gearxl._freezing import freeze
from gearxl._xlsx.workbook import read_workbook
from tests.templates.made import opened


def rows_of(result, sheet):
    return [row for row in result.value(f"{sheet}!A1:H3000") if any(row)]


def line(result, label, sheet="Calculation", number=0):
    """The filled cells right of a label, less a symbol."""
    row = [row for row in rows_of(result, sheet) if row[0] == label][number]
    return [cell for cell in row[1 + (sheet == "Calculation") :] if cell not in (None, "")]


def frozen(result):
    return opened(freeze(result.data, "book.xlsx", datetime.datetime.now(datetime.UTC)).data, data_only=True)


def printed(sheet):
    """The filled cells of each row that is not hidden."""
    hidden = [range(one.min, one.max + 1) for one in sheet.column_dimensions.values() if one.hidden]
    rows = (row for row in sheet.iter_rows() if not sheet.row_dimensions[row[0].row].hidden)
    shown = (
        [c for c in row if c.value not in (None, "") and not any(c.column in one for one in hidden)] for row in rows
    )
    return [row for row in shown if row]


def text_of(sheet):
    return "\n".join(" ".join(str(cell.value) for cell in row) for row in printed(sheet))


def page_text(result, sheet="Summary"):
    """As `text_of`, for a live page. openpyxl would take as long to load the file as it took to calculate."""
    (page,) = (one for one in read_workbook(result.data).sheets if one.name == sheet)
    tags = (dict(re.findall(r'(\w+)="(\w+)"', tag)) for tag in re.findall(r"<col [^>]*", page.xml.decode()))
    hidden = {at for tag in tags if tag.get("hidden") == "1" for at in range(int(tag["min"]), int(tag["max"]) + 1)}
    rows = (
        [_text(cell) for column, cell in cells.items() if cell != "" and column not in hidden]
        for row, cells in page.values.items()
        if row not in page.hidden_rows
    )
    return "\n".join(" ".join(row) for row in rows if row)


def _text(cell):
    return cell.code if isinstance(cell, CellError) else str(cell)
