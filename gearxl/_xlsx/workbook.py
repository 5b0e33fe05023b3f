"""Reading a whole workbook: its sheets, defined names, tables and calculation settings."""

import datetime
import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple
from xml.etree.ElementTree import Element

from gearxl._cells.values import Cell
from gearxl._xlsx import limits, markup
from gearxl._xlsx.addresses import Area
from gearxl._xlsx.limits import UnusableWorkbook, damaged
from gearxl._xlsx.package import SAVE_AS, Package
from gearxl._xlsx.sheet import Sheet, read_sheet

_PREFIXED = {tag: re.compile(rb":%b[\s>/]" % tag) for tag in (b"c", b"f", b"row", b"si")}


class ExcelTable(NamedTuple):
    """An Excel table. ``sheet`` is an index into the workbook's sheets, and ``columns`` are case-folded."""

    sheet: int
    area: Area
    columns: list[str]
    header_rows: int
    totals_rows: int


@dataclass
class Workbook:
    """A workbook as stored. Chart sheets are among ``sheets``, without cells.

    ``names`` gives the formula of each defined name, by the index of the sheet that it belongs to (None for the whole
    workbook) and its case-folded name. ``calculation`` holds the attributes of ``calcPr``. ``application`` is the
    file's word for the program that saved it: ``xl`` for Excel and ``Calc`` for LibreOffice.
    """

    package: Package
    part: str
    sheets: list[Sheet]
    names: dict[tuple[int | None, str], str]
    tables: dict[str, ExcelTable]
    date1904: bool
    calculation: dict[str, str]
    application: str = ""

    def stored(self, sheet: int, row: int, column: int) -> Cell:
        return self.sheets[sheet].stored(row, column)

    def saved_at(self) -> datetime.datetime | None:
        """When the file says that it was last saved."""
        try:
            parts = self.package.related("", "core-properties")
            return datetime.datetime.fromisoformat(self.package.tree(parts[0]).findtext("modified", ""))
        except (IndexError, ValueError):
            return None


def workbook_part(package: Package) -> str:
    """The name of the part that lists the sheets."""
    parts = package.related("", "officeDocument")
    if not parts and "mimetype" in package:
        raise UnusableWorkbook(f"the file is in OpenDocument format (.ods); {SAVE_AS}")
    if not parts:
        raise UnusableWorkbook("the file is not an .xlsx or .xlsm workbook, or is damaged: it lists no workbook part")
    if parts[0].endswith(".bin"):
        raise UnusableWorkbook(f"the file is in the binary .xlsb format; {SAVE_AS}")
    return parts[0]


def read_workbook(data: bytes) -> Workbook:
    """Read a workbook file, or raise UnusableWorkbook."""
    return read_package(Package(data))


def read_package(package: Package, known: Iterable[Sheet] = ()) -> Workbook:
    """Read a workbook, but for its ``known`` sheets."""
    part = workbook_part(package)
    root = package.tree(part)
    if root.tag != "workbook":
        raise UnusableWorkbook("the file is an Office document, but not a workbook")
    date1904 = any(markup.is_true(element.get("date1904")) for element in root.findall("workbookPr"))
    sheets = _read_sheets(package, part, root, date1904, {sheet.part: sheet for sheet in known})
    calculation = next((element.attrib for element in root.findall("calcPr")), {})
    application = next((element.get("appName", "") for element in root.findall("fileVersion")), "")
    names, tables = _read_names(root), _read_tables(package, sheets)
    return Workbook(package, part, sheets, names, tables, date1904, calculation, application)


def _count(tag: bytes, xml: bytes) -> int:
    """How many elements have this tag, found far faster than by parsing."""
    plain = sum(xml.count(b"<" + tag + after) for after in (b" ", b">", b"/", b"\n", b"\r", b"\t"))
    return plain + sum(1 for _ in _PREFIXED[tag].finditer(xml))


def _require_within_limits(sheets: list[bytes]) -> None:
    tags = sum(xml.count(b"<") for xml in sheets)
    kinds = (b"c", limits.CELLS, "cells"), (b"f", limits.FORMULAS, "formulas"), (b"row", limits.CELLS, "rows")
    for tag, most, name in kinds:
        if tags > most:
            limits.require_at_most(sum(_count(tag, xml) for xml in sheets), most, name)
    limits.require_at_most(tags, limits.SHEET_TAGS, "XML tags")


def _read_sheets(package: Package, part: str, root: Element, date1904: bool, known: dict[str, Sheet]) -> list[Sheet]:
    links, listed = package.relationships(part), []
    for element in root.findall("sheets/sheet"):
        name, link = markup.decode_text(element.get("name", "")), links.get(element.get("id", ""))
        if link is None and element.get("id") != "":
            raise damaged(f"the part that holds sheet {name} is missing")
        # Excel lists the modules of very old macros as sheets with an empty id.
        listed.append((name, link.part if link and link.kind == "worksheet" else ""))
    parts = [part.lower() for _, part in listed if part]
    if not listed or len(set(parts)) < len(parts) or len({name.casefold() for name, _ in listed}) < len(listed):
        raise damaged("it lists no sheet, or one sheet twice")
    sources = {part: markup.as_utf8(package.read(part), part) for _, part in listed if part and part not in known}
    _require_within_limits(list(sources.values()))
    string_parts = package.related(part, "sharedStrings")
    strings = _read_strings(package, string_parts[0]) if string_parts else []
    return [
        read_sheet(name, part, sources[part], strings, date1904)
        if part in sources
        else known.get(part, Sheet(name, ""))
        for name, part in listed
    ]


def _read_strings(package: Package, part: str) -> list[str]:
    if part not in package:
        return []
    xml = markup.as_utf8(package.read(part), part)
    limits.require_at_most(_count(b"si", xml), limits.CELLS, "texts")
    strings: list[str] = []
    runs: list[str] = []
    path: list[str] = []

    def start(name: str, _: dict[str, str]) -> None:
        path.append(markup.local(name))
        if len(path) > limits.XML_DEPTH:
            raise markup.too_deep()

    def text(content: str) -> None:
        if path[-1] == "t" and "rPh" not in path:
            runs.append(content)

    def end(_: str) -> None:
        if path.pop() == "si":
            strings.append(markup.decode_text("".join(runs)))
            runs.clear()

    parser = markup.new_parser()
    parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = start, end, text
    markup.feed(parser, xml, part)
    return strings


def _read_names(root: Element) -> dict[tuple[int | None, str], str]:
    names = {}
    for element in root.findall("definedNames/definedName"):
        scope = element.get("localSheetId", "")
        key = (int(scope) if re.fullmatch("[0-9]{1,9}", scope) else None, element.get("name", "").casefold())
        names[key] = element.text or ""
    return names


def _read_tables(package: Package, sheets: list[Sheet]) -> dict[str, ExcelTable]:
    tables = {}
    for index, sheet in enumerate(sheets):
        if not sheet.part:
            continue
        for part in package.related(sheet.part, "table"):
            root = package.tree(part)
            columns = [markup.decode_text(column.get("name", "")).casefold() for column in root.iter("tableColumn")]
            try:
                rows = int(root.get("headerRowCount", 1)), int(root.get("totalsRowCount", 0))
                table = ExcelTable(index, Area.parse(root.get("ref", "")), columns, *rows)
            except ValueError as error:
                raise damaged(f"in {part}, {error}") from error
            tables[root.get("displayName", root.get("name", "")).casefold()] = table
    return tables
