"""Adding to a workbook's XML parts, and changing the formulas in them, while every other byte stays."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from html import escape, unescape

from gearxl._xlsx import markup

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
WORKBOOK_ORDER = (
    "sheets functionGroups externalReferences definedNames calcPr oleSize customWorkbookViews pivotCaches smartTagPr "
    "smartTagTypes webPublishing fileRecoveryPr webPublishObjects extLst"
).split()

_FORMULA = re.compile(rb"(<(?:\w+:)?(?:f|formula[12]?|definedName)(?:\s[^<>]*)?(?<!/)>)([^<]+)")
_TEXT = re.compile(r"""("(?:[^"]|"")*")|((?:'(?:[^']|'')*'|[^"])+)""")


@dataclass
class Node:
    """An element: its name without prefix, the offsets of its start and end tags, and its children."""

    name: str
    attributes: dict[str, str]
    start: int
    close: int = 0
    children: list["Node"] = field(default_factory=list)

    def child(self, name: str) -> "Node | None":
        """The first child of this name."""
        return next((child for child in self.children if child.name == name), None)

    def entries(self, name: str) -> list["Node"]:
        """The children of the first child of this name, if there is one."""
        child = self.child(name)
        return child.children if child else []


def outline(xml: bytes, part: str) -> Node:
    """The root element of a part in UTF-8, down to its grandchildren."""
    parser, path, depth = markup.new_parser(), [Node("", {}, 0)], 0

    def start(name: str, attributes: dict[str, str]) -> None:
        nonlocal depth
        depth += 1
        if depth <= 3:
            path[-1].children.append(Node(markup.local(name), attributes, parser.CurrentByteIndex))
            path.append(path[-1].children[-1])

    def end(_: str) -> None:
        nonlocal depth
        if depth <= 3:
            path.pop().close = parser.CurrentByteIndex
        depth -= 1

    parser.StartElementHandler, parser.EndElementHandler = start, end
    markup.feed(parser, xml, part)
    return path[0].children[0]


def source_of(xml: bytes, node: Node) -> bytes:
    """An element as it is written."""
    tag = markup.start_tag(xml, node.start)
    return tag[0] if tag[3] else xml[node.start : xml.index(b">", node.close) + 1]


def appended(xml: bytes, parent: Node, elements: Sequence[bytes]) -> bytes:
    """The part with elements at the end of ``parent``. They take its namespace prefix, and its count follows."""
    tag = markup.start_tag(xml, parent.start)
    added = _prefixed(b"".join(elements), tag[1])
    count = b'count="%d"' % (len(parent.children) + len(elements))
    opening = re.sub(rb"""(?<=\s)count\s*=\s*["']\d+["']""", count, tag[0])
    if tag[3]:
        return b"%b%b>%b</%b>%b" % (xml[: parent.start], opening[:-2], added, tag[1], xml[tag.end() :])
    return xml[: parent.start] + opening + xml[tag.end() : parent.close] + added + xml[parent.close :]


def _prefixed(elements: bytes, model: bytes) -> bytes:
    prefix, colon, _ = model.rpartition(b":")
    return re.sub(rb"<(/?)(?=\w)", rb"<\g<1>" + prefix + colon, elements) if colon else elements


def extended(xml: bytes, part: str, order: Sequence[str], name: str, elements: Sequence[bytes]) -> bytes:
    """The part with elements added to its list ``name``. A missing list is made, at its place in ``order``."""
    if not elements:
        return xml
    root = outline(xml, part)
    if parent := root.child(name):
        return appended(xml, parent, elements)
    return inserted(xml, root, order, b"<%b>%b</%b>" % (name.encode(), b"".join(elements), name.encode()))


def inserted(xml: bytes, parent: Node, order: Sequence[str], element: bytes) -> bytes:
    """The part with a new child of ``parent``, at the place that its name has in ``order``."""
    name = re.split(rb"[\s/>]", element[1:], maxsplit=1)[0].decode()
    later = next((child for child in parent.children if child.name in order[order.index(name) :]), None)
    if later is None:
        return appended(xml, parent, [element])
    return xml[: later.start] + _prefixed(element, markup.start_tag(xml, parent.start)[1]) + xml[later.start :]


def with_formulas_changed(xml: bytes, change: Callable[[str], str]) -> bytes:
    """The part with ``change`` applied to each formula of a cell, name, rule or chart, outside its quoted texts."""

    def replacement(match: re.Match[bytes]) -> bytes:
        old = unescape(match[2].decode())
        new = _TEXT.sub(lambda piece: piece[1] or change(piece[2]), old)
        return match[0] if new == old else match[1] + escape(new, quote=False).encode()

    return _FORMULA.sub(replacement, xml)


SHEET_PREFIX = r"(?:'(?P<quoted>(?:[^']|'')+)'|(?P<plain>[\w.\[\]]+))!"
"""Matches the sheet's part of a reference."""


def sheet_named(match: re.Match[str]) -> str | None:
    """The sheet's name in a match of a pattern with `SHEET_PREFIX`."""
    return match["quoted"].replace("''", "'") if match["quoted"] else match["plain"]
