"""Taking the gearxl formulas out of a calculated workbook's cells and tables."""

import re
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial
from html import unescape

from gearxl._freezing.calls import SPILL, CallFinder
from gearxl._hosts.headless.formulas.resolution import BROKEN, Place, Resolver
from gearxl._hosts.headless.formulas.syntax import Call, Range, Uncalculable
from gearxl._xlsx import markup
from gearxl._xlsx.addresses import LAST_COLUMN, LAST_ROW, Area, absolute
from gearxl._xlsx.cell_edits import edited
from gearxl._xlsx.parts import sheet_named, with_formulas_changed
from gearxl._xlsx.sheet import Sheet, StoredFormula, Values
from gearxl._xlsx.workbook import Workbook

_COLUMN_FORMULA = re.compile(rb"<((?:\w+:)?(?:calculatedColumn|totalsRow)Formula)\b[^<>]*>([^<]*)</\1>")
_EMPTY_TEXT = re.compile(
    rb'(?P<start><(?P<prefix>(?:\w+:)?)c\b[^<>]*) t="inlineStr">'
    rb'<[^<>]*><[^<>]*t xml:space="preserve"></[^<>]*></[^<>]*>'
)
_WHOLE_SHEET = Area(1, 1, LAST_ROW, LAST_COLUMN)
_SPILL_MARK = re.compile(rb"""(<(?:\w+:)?c\b[^<>]*?)\scm\s*=\s*["']\d*["']([^<>]*>)(?!\s*<(?:\w+:)?f\b)""")
"""Of a cell that has no formula."""


def with_results_only(book: Workbook, calls: CallFinder) -> bytes:
    """The file with the stored results of gearxl formulas as constants."""
    frozen = [calls.formulas_of(sheet) for sheet in book.sheets]
    spills = {
        (sheet.name.casefold(), *formula.area[:2]): formula.area
        for sheet, formulas in zip(book.sheets, frozen, strict=True)
        for formula in formulas
    }
    names = markup.as_utf8(book.package.read(book.part), book.part)
    parts = {book.part: with_formulas_changed(names, partial(_with_fixed_ranges, spills, ""))}
    read = _read_by_others(book, frozen)
    for index, (sheet, formulas) in enumerate(zip(book.sheets, frozen, strict=True)):
        if not sheet.part:
            continue
        xml = _with_empty_texts(_as_constants(sheet, formulas), read[index]) if formulas else sheet.xml
        if b"ANCHORARRAY" in xml:
            xml = with_formulas_changed(xml, partial(_with_fixed_ranges, spills, sheet.name))
        parts[sheet.part] = xml
        for part in book.package.related(sheet.part, "table"):  # Excel would fill a column's formula in again.
            parts[part] = _COLUMN_FORMULA.sub(
                lambda match: b"" if calls.are_in(unescape(match[2].decode())) else match[0],
                markup.as_utf8(book.package.read(part), part),
            )
    return book.package.rewritten(parts)


def _with_fixed_ranges(spills: Mapping[tuple[str, int, int], Area], home: str, formula: str) -> str:
    """``A1#`` means nothing once A1 is a constant, so it becomes the range that the result fills."""

    def fixed(match: re.Match[str]) -> str:
        first = Area.parse(match["cell"])
        area = spills.get(((sheet_named(match) or home).casefold(), first.top, first.left))
        return match[0] if area is None else (match["sheet"] or "") + absolute(area)

    return SPILL.sub(fixed, formula)


def _as_constants(sheet: Sheet, formulas: Sequence[StoredFormula]) -> bytes:
    results: Values = defaultdict(dict)
    for formula in formulas:
        for row, column in formula.area.cells():
            results[row][column] = sheet.stored(row, column)
    layout = sheet.layout
    others = {
        index: layout.formulas[index]
        for row, place in layout.rows.items()
        for index in place.cells
        if index in layout.formulas and layout.cell_columns[index] not in results.get(row, ())
    }
    xml = edited(replace(sheet, layout=replace(layout, formulas=others)), {}, results, {})
    return _SPILL_MARK.sub(rb"\1\2", xml)


def _read_by_others(book: Workbook, frozen: Sequence[Sequence[StoredFormula]]) -> dict[int, set[Area]]:
    """The ranges that the native formulas read, by sheet."""
    resolver, read = Resolver(book), defaultdict[int, set[Area]](set)
    for index, (sheet, formulas) in enumerate(zip(book.sheets, frozen, strict=True)):
        for place in sheet.formulas.keys() - {formula.area[:2] for formula in formulas}:
            formula = sheet.formulas[place]
            try:
                nodes = [resolver.resolve(formula.text, Place(index, *place, formula.shift))]
            except Uncalculable:
                return defaultdict(lambda: {_WHOLE_SHEET})
            for node in nodes:
                if isinstance(node, Range):
                    read[node.sheet].add(node.area)
                elif node == BROKEN or (isinstance(node, Call) and node.name in ("OFFSET", "INDIRECT")):
                    return defaultdict(lambda: {_WHOLE_SHEET})  # A spilled range is not resolved either.
                nodes += getattr(node, "arguments", ()) or getattr(node, "operands", ())
    return read


def _with_empty_texts(xml: bytes, read: Collection[Area]) -> bytes:
    """LibreOffice takes an empty text for an empty cell, which a formula reads as 0. There it becomes ``=""``."""

    @cache
    def rows_read(column: int) -> list[range]:
        return [area.rows for area in read if column in area.columns]

    def kept(cell: re.Match[bytes]) -> bytes:
        named = re.search(rb"""\sr\s*=\s*["'](\w+)""", cell["start"])
        if named:
            row, column, *_ = Area.parse(named[1].decode())
            if not any(row in rows for rows in rows_read(column)):
                return cell[0]
        return cell["start"] + b' t="str"><%bf>""</%bf><%bv></%bv>' % ((cell["prefix"],) * 4)

    return _EMPTY_TEXT.sub(kept, xml)
