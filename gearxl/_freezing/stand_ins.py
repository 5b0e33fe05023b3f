"""Hidden sheets that hold the results of the gearxl formulas outside cells: in names, formats and validations.

Such a formula is entered on a sheet of its own, is calculated and frozen like any other, and is then replaced by a
reference to that sheet. A rule's formula is entered at the address of each cell that the rule covers.
"""

import io
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import reduce
from html import unescape
from itertools import count
from xml.sax.saxutils import escape

from gearxl._freezing.calls import CallFinder
from gearxl._hosts.headless import Finding, UnusableWorkbook
from gearxl._xlsx import limits, markup
from gearxl._xlsx.added_sheets import graft
from gearxl._xlsx.addresses import Area, absolute, address
from gearxl._xlsx.package import Package
from gearxl._xlsx.sheet import Sheet
from gearxl._xlsx.workbook import Workbook, read_workbook

_NAME = re.compile(r"(<(?:\w+:)?definedName\s[^<>]*>)([^<]+)")
_RULES = re.compile(r"<((?:\w+:)?(?:conditionalFormatting|dataValidation))(?:\s[^<>]*)?(?<!/)>.*?</\1>", re.DOTALL)
_RULE_FORMULA = re.compile(r"""(<(?:\w+:)?(?:f|formula[12]?)>)([^<]+)|(<(?:\w+:)?cfvo\s[^<>]*?\bval=")([^"]+)""")
_COVERED = re.compile(r"""sqref(?:\s*=\s*["']|>)([^"'<]*)""")
_WORTH_TRIMMING = 10_000


@dataclass(frozen=True)
class _Use:
    """A formula outside cells. It is read on sheet ``home``, in each cell of ``area`` or else once."""

    owner: str
    formula: str
    home: str
    area: Area | None = None


class StandIns:
    """The stand-ins that one workbook needs. Most need none."""

    def __init__(self, book: Workbook, calls: CallFinder) -> None:
        self._book, self._calls = book, calls
        self._sheets: dict[_Use, str] = {}
        self._references: dict[_Use, str] = {}
        taken = {sheet.name.casefold() for sheet in book.sheets}
        self._titles = (title for number in count(1) if (title := f"Frozen_{number}").casefold() not in taken)
        self._replaced(book, self._enlist)

    def __len__(self) -> int:
        return len(self._sheets)

    def _enlist(self, use: _Use) -> str:
        if use not in self._sheets:
            self._sheets[use] = next(self._titles)
        return use.formula

    def _replaced(self, book: Workbook, replace: Callable[[_Use], str]) -> dict[str, bytes]:
        """The parts of a workbook, with ``replace`` applied to each use of gearxl outside cells."""

        def in_name(match: re.Match[str]) -> str:
            if not self._calls.are_in(formula := unescape(match[2])):
                return match[0]
            if re.match(r"\s*(_xlfn\.)?LAMBDA\(", formula, re.IGNORECASE):
                return match[1] + "#N/A"  # It has no result of its own, and its callers are frozen.
            name, scope = _attribute("name", match[1]), _attribute("localSheetId", match[1])
            home = {str(index): sheet.name for index, sheet in enumerate(book.sheets)}.get(scope, "")
            return match[1] + escape(replace(_Use(f"the name {name}", formula, home)))

        parts = {book.part: _NAME.sub(in_name, markup.as_utf8(book.package.read(book.part), book.part).decode())}
        for sheet, original in zip(book.sheets, self._book.sheets, strict=False):
            if b"sqref" in sheet.xml:
                parts[sheet.part] = self._in_rules(sheet.xml.decode(), original, replace)
        return {part: xml.encode() for part, xml in parts.items()}

    def _in_rules(self, xml: str, sheet: Sheet, replace: Callable[[_Use], str]) -> str:
        def in_rules(rules: re.Match[str]) -> str:
            def in_formula(match: re.Match[str]) -> str:
                if not self._calls.are_in(formula := unescape(match[2] or match[4])):
                    return match[0]
                area = _covered(rules[0], sheet)
                is_one_value = match[3] or _attribute("type", rules[0]) in ("list", "colorScale", "dataBar", "iconSet")
                use = _Use(f"a rule of {sheet.name}!{area}", formula, sheet.name, None if is_one_value else area)
                return (match[1] or match[3]) + escape(replace(use), {'"': "&quot;"})

            return _RULE_FORMULA.sub(in_formula, rules[0])

        return _RULES.sub(in_rules, xml)

    def added(self) -> bytes:
        """The workbook with the stand-ins, not yet calculated."""
        if not self._sheets:
            return self._book.package.data
        import openpyxl
        from openpyxl.formula.tokenizer import TokenizerError
        from openpyxl.formula.translate import Translator
        from openpyxl.worksheet.formula import ArrayFormula

        ours = openpyxl.Workbook()
        ours.remove(ours.active)
        for use, title in self._sheets.items():
            sheet = ours.create_sheet(title)
            try:
                formula = _read_on(use.home, use.formula)
            except TokenizerError as error:
                raise UnusableWorkbook(f"the formula of {use.owner} cannot be read") from error
            if use.area is None:
                sheet["A1"] = ArrayFormula("A1", formula)
                continue
            limits.require_at_most(use.area.size, limits.FORMULAS, f"cells under {use.owner}")
            moved = Translator(formula, address(*use.area[:2]))
            for cell in (address(*place) for place in use.area.cells()):
                sheet[cell] = ArrayFormula(cell, moved.translate_formula(cell))  # A rule works on whole arrays.
        ours.save(stream := io.BytesIO())
        package = Package(stream.getvalue())
        spilling = [f"xl/worksheets/sheet{at}.xml" for at, use in enumerate(self._sheets, 1) if use.area is None]
        marked = {part: package.read(part).replace(b'<c r="A1"', b'<c r="A1" cm="1"') for part in spilling}
        return graft(package.rewritten(marked), self._book).data

    def in_use(self, calculated: bytes) -> bytes:
        """The calculated workbook, with its stand-ins hidden and in place of the formulas."""
        book = read_workbook(calculated)
        sheets = {sheet.name: sheet for sheet in book.sheets}
        for use, title in self._sheets.items():
            cells = address(*use.area[:2]) if use.area else absolute(sheets[title].formulas[1, 1].area)
            self._references[use] = f"{title}!{cells}"
        parts = self._replaced(book, self._references.__getitem__)
        for title in self._sheets.values():
            listed = f' name="{title}" '.encode()
            parts[book.part] = parts[book.part].replace(b"sheet" + listed, b"sheet" + listed + b'state="hidden" ')
        return book.package.rewritten(parts)

    def cells_for(self, reference: str) -> str:
        """The stand-in's cells, if a chart's reference is a name that has one. Otherwise the reference."""
        owner = f"the name {reference.rpartition('!')[2]}".casefold()
        return next((cells for use, cells in self._references.items() if use.owner.casefold() == owner), reference)

    def owner(self, sheet: str) -> str | None:
        """What a sheet stands in for, in words. None for a sheet of the user's."""
        return next((use.owner for use, title in self._sheets.items() if title == sheet), None)

    def explained(self, findings: Iterable[Finding]) -> tuple[Finding, ...]:
        """The findings on stand-ins, each once, with what they are about."""
        about = {(each.sheet, each.cause): each for each in findings if self.owner(each.sheet)}
        return tuple(Finding(f.sheet, f.cell, f"in {self.owner(f.sheet)}: {f.cause}") for f in about.values())


def _attribute(name: str, xml: str) -> str:
    match = re.search(rf"""\s{name}\s*=\s*(["'])(.*?)\1""", xml)
    return unescape(match[2]) if match else ""


def _covered(rules: str, sheet: Sheet) -> Area:
    """The rectangle around the cells that rules cover, cut to the sheet's last cell if it is large."""
    listed = _COVERED.search(rules)
    try:
        top, left, bottom, right = reduce(Area.span, map(Area.parse, listed[1].split() if listed else ()))
    except (TypeError, ValueError) as error:
        raise limits.damaged(f"a rule of sheet {sheet.name} names no cells") from error
    last_row, last_column = max(sheet.layout.rows, default=1), max(sheet.layout.cell_columns, default=1)
    if (bottom - top + 1) * (right - left + 1) > _WORTH_TRIMMING:
        bottom, right = max(top, min(bottom, last_row)), max(left, min(right, last_column))
    return Area(top, left, bottom, right)


def _read_on(home: str, formula: str) -> str:
    """A formula that means on any sheet what this one means on ``home``."""
    from openpyxl.formula import Tokenizer

    prefix = "'{}'!".format(home.replace("'", "''")) if home else ""
    tokens = Tokenizer(f"={formula}").items
    for token in tokens:
        if token.subtype == "RANGE" and not re.search(r"[!\[]|^_xlpm\.", token.value):
            token.value = prefix + token.value
    return "=" + "".join(token.value for token in tokens)
