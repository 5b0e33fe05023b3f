"""Changing the values of cells in a sheet's XML, and no other bytes."""

import re
from bisect import bisect_right
from collections.abc import Iterator, Mapping
from typing import Any, TypeAlias

from gearxl._cells.values import Cell, CellError
from gearxl._xlsx.addresses import Area, address, column_letters
from gearxl._xlsx.markup import encode_text, start_tag
from gearxl._xlsx.sheet import Sheet, Values

_Splice: TypeAlias = tuple[int, int, bytes]

_ATTRIBUTE = re.compile(rb"""\s+([^\s=]+)\s*=\s*("[^"]*"|'[^']*')""")
_ROWS_AT_ONCE = 1000
_STORABLE_ERRORS = frozenset({"#NULL!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#N/A"})


def storable(value: Cell) -> Cell:
    """A value as a file holds it. Like Excel, this stores newer errors such as ``#SPILL!`` as ``#VALUE!``."""
    if isinstance(value, CellError) and value.code not in _STORABLE_ERRORS:
        return CellError("#VALUE!", value.cause)
    return value


def edited(sheet: Sheet, results: Values, constants: Values, extents: Mapping[tuple[int, int], Area]) -> bytes:
    """The sheet's XML with new results of formulas, new constants, and new extents of the arrays in ``results``."""
    pieces: list[bytes | memoryview] = []
    position, xml = 0, memoryview(sheet.xml)
    for start, end, replacement in _Editor(sheet, results, constants, extents).splices():
        pieces += [xml[position:start], replacement]
        position = end
    return b"".join([*pieces, xml[position:]])


def _without(attributes: bytes, *names: bytes) -> bytes:
    if not any(name in attributes for name in names):
        return attributes
    return b"".join(match[0] for match in _ATTRIBUTE.finditer(attributes) if match[1] not in names)


class _Editor:
    def __init__(self, sheet: Sheet, results: Values, constants: Values, extents: Mapping[tuple[int, int], Area]):
        self.xml, self.layout = sheet.xml, sheet.layout
        self.results, self.constants, self.extents = results, constants, extents
        self.prefix = sheet.layout.prefix.encode()
        self.forms: dict[tuple[object, ...], tuple[str, list[int]]] = {}

    def tag(self, offset: int) -> re.Match[bytes]:
        return start_tag(self.xml, offset)

    def splices(self) -> Iterator[_Splice]:
        """Each run of bytes to replace, in order."""
        layout, rows = self.layout, sorted(self.results.keys() | self.constants.keys())
        assert layout.start is not None, "a sheet without cells cannot be changed"
        if layout.dimension is not None and rows:
            yield from self.dimension(self.tag(layout.dimension), rows)
        data = self.tag(layout.start)
        if data[3]:
            yield data.start(), data.end(), b"<%b>%b</%b>" % (data[1], self.new_rows(rows), data[1])
            return
        present = list(layout.rows)
        beyond = bisect_right(rows, present[-1] if present else 0)
        for row in rows[:beyond]:
            if row in layout.rows:
                yield self.old_row(row)
            else:
                offset = layout.rows[present[bisect_right(present, row)]].start
                yield offset, offset, self.new_rows([row])
        for start in range(beyond, len(rows), _ROWS_AT_ONCE):
            yield layout.close, layout.close, self.new_rows(rows[start : start + _ROWS_AT_ONCE])

    def dimension(self, tag: re.Match[bytes], rows: list[int]) -> Iterator[_Splice]:
        columns = set().union(*self.results.values(), *self.constants.values())
        try:
            old = Area.parse(dict(_ATTRIBUTE.findall(tag[2]))[b"ref"][1:-1].decode())
        except (KeyError, ValueError):
            return
        new = old.span(Area(rows[0], min(columns), rows[-1], max(columns)))
        if new != old:
            yield tag.start(2), tag.end(2), b' ref="%b"' % str(new).encode()

    def changes(self, row: int) -> dict[int, Cell]:
        return self.results.get(row, {}) | self.constants.get(row, {})

    def new_rows(self, rows: list[int]) -> bytes:
        """Rows that the sheet lacks. Those of a long table are alike, so each is one call of a format string."""
        texts = []
        results, constants, row_styles = self.results, self.constants, self.layout.row_styles
        for row in rows:
            cells = self.changes(row) if row in results and row in constants else results.get(row) or constants[row]
            values: list[Any] = [*cells.values()]
            key = (row_styles.get(row), *cells, *map(type, values))
            form, others = self.forms.get(key) or self.forms.setdefault(key, self.row_form(row, cells))
            for at in others:
                values[at] = b">".join(self.content(row, [*cells][at], values[at])).decode()
            texts.append(form.format(str(row), *values))
        return "".join(texts).encode()

    def row_form(self, row: int, cells: dict[int, Cell]) -> tuple[str, list[int]]:
        """A format string for the row's number and its cells, and the places of those that are no number or truth."""
        prefix, parts, others = self.layout.prefix, {}, []
        for at, (column, value) in enumerate(cells.items(), 1):
            if type(value) is float:
                content = f"><{prefix}v>{{{at}!r}}</{prefix}v>"
            elif type(value) is bool:
                content = f' t="b"><{prefix}v>{{{at}:d}}</{prefix}v>'
            else:
                content = f"{{{at}}}"
                others.append(at - 1)
            start = f'<{prefix}c r="{column_letters(column)}{{0}}"{self.style(row, column).decode()}'
            parts[column] = f"{start}{content}</{prefix}c>"
        return f'<{prefix}row r="{{0}}">{"".join(parts[column] for column in sorted(parts))}</{prefix}row>', others

    def old_row(self, row: int) -> _Splice:
        place, changes, starts = self.layout.rows[row], self.changes(row), self.layout.cell_starts
        tag, cells = self.tag(place.start), {}
        for index in place.cells:
            column = self.layout.cell_columns[index]
            if column in changes:
                cells[column] = self.old_cell(index, row, column, changes.pop(column))
            else:
                end = starts[index + 1] if index + 1 in place.cells else place.close
                cells[column] = self.xml[starts[index] : end]
        cells |= {column: self.new_cell(row, column, value) for column, value in changes.items()}
        attributes = _without(tag[2], b"spans") if changes else tag[2]
        opened = b"<%b%b>%b" % (tag[1], attributes, b"".join(cells[column] for column in sorted(cells)))
        return (place.start, tag.end(), opened + b"</%b>" % tag[1]) if tag[3] else (place.start, place.close, opened)

    def style(self, row: int, column: int) -> bytes:
        """The attribute of the style that a new cell inherits."""
        inherited = (style for columns, style in self.layout.column_styles if column in columns)
        style = self.layout.row_styles.get(row) or next(inherited, 0)
        return b' s="%d"' % style if style else b""

    def new_cell(self, row: int, column: int, value: Cell) -> bytes:
        attributes = b' r="%b"' % address(row, column).encode() + self.style(row, column)
        kind, content = self.content(row, column, value)
        return b"<%bc%b%b>%b</%bc>" % (self.prefix, attributes, kind, content, self.prefix)

    def old_cell(self, index: int, row: int, column: int, value: Cell) -> bytes:
        tag = self.tag(self.layout.cell_starts[index])
        kind, content = self.content(row, column, value)
        if index in self.layout.formulas:
            content = self.formula(*self.layout.formulas[index], self.extents.get((row, column))) + content
        # vm points at details of the old value.
        return b"<%b%b%b>%b</%b>" % (tag[1], _without(tag[2], b"t", b"vm"), kind, content, tag[1])

    def formula(self, start: int, close: int, extent: Area | None) -> bytes:
        tag = self.tag(start)
        end = tag.end() if tag[3] else self.xml.index(b">", close) + 1
        if extent is None:
            return self.xml[start:end]
        attributes = _without(tag[2], b"ref") + b' ref="%b"' % str(extent).encode()
        return b"<" + tag[1] + attributes + self.xml[tag.end(2) : end]

    def content(self, row: int, column: int, value: Cell) -> tuple[bytes, bytes]:
        """A cell's type attribute, and the element that holds its value."""
        prefix = self.prefix
        if value is None:
            return b"", b""
        if isinstance(value, bool):
            kind, text = b' t="b"', b"%d" % value
        elif isinstance(value, float):
            kind, text = b"", repr(value).removesuffix(".0").encode()
        elif isinstance(value, CellError):
            kind, text = b' t="e"', str(storable(value)).encode()
        elif column in self.constants.get(row, ()):
            text = b'<%bt xml:space="preserve">%b</%bt>' % (prefix, encode_text(value), prefix)
            return b' t="inlineStr"', b"<%bis>%b</%bis>" % (prefix, text, prefix)
        else:
            space = b' xml:space="preserve"' if value != value.strip() else b""
            return b' t="str"', b"<%bv%b>%b</%bv>" % (prefix, space, encode_text(value), prefix)
        return kind, b"<%bv>%b</%bv>" % (prefix, text, prefix)
