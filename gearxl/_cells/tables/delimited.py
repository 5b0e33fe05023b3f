"""Lines of text as rows of cells: a data file's lines, or those that a paste left in one column."""

import csv
import re
from bisect import bisect
from collections import Counter
from collections.abc import Sequence
from itertools import accumulate, islice

from gearxl._cells import units
from gearxl._cells.numbers import is_number
from gearxl._cells.tables import footers
from gearxl._cells.tables.headers import COMMENT_MARK, SEARCH_ROWS, ColumnNames, find_header, uncommented
from gearxl._cells.values import Cell, Grid, wrong_kind

MOST_COLUMNS = 256
MOST_CELLS = 2_500_000
LONGEST_LINE = 32_767
MOST_TEXT = 300_000
"""The limit on the characters in comments and headings, which are slow to tell from headers and units."""

SEPARATORS = ("\t", ";", "|", ",")
_SPACING = "".join(SEPARATORS) + " "
WIDE_GAP, GAP = "  ", " "
_GAPS = {
    WIDE_GAP: re.compile(r"[ \t]{2,}|\t"),
    # In Fortran's fixed widths, a number can take the only space before it.
    GAP: re.compile(r"[ \t]+|(?<=[0-9.])(?=-[0-9]*\.[0-9]|-[0-9]+\.(?![0-9]))|(?<=[ED][-+][0-9]{2})(?=[0-9]\.[0-9])"),
}
_QUOTED_WORD = re.compile(r'"([^"]*)"|(\S+)')
_WORD = re.compile(r'"([^"]*)"|((?:\[[^\[\]]*\]|\([^()]*\)|\S)+)')
_NUMBER_FIRST = re.compile(r"[\s\"|]*[-+−]?[.,]?[0-9][-+0-9.,eEdD]*(?:$|[\s\";|])")
_SETTING = re.compile(r"= *[-+.]?[0-9][^\])]*$")
"""A title such as ``Frame: Increment 6: Step Time = 1.0`` names three columns, but is no header."""
_MOST_WORDS_IN_NAME = 7
_SAMPLE = 100
_SEARCH_CHARACTERS = 60_000


def lines_of(text: str) -> list[str]:
    """Text split at the line ends of any system."""
    return text.replace("\r\n", "\n").replace("\r", "\n").split("\n")


def split_line(line: str, separator: str) -> list[Cell]:
    """A line's cells, without the spaces and quotation marks around them."""
    parts: Sequence[str]
    if separator in _GAPS:
        quoted = '"' in line and separator == GAP
        parts = [a or b for a, b in _QUOTED_WORD.findall(line)] if quoted else _GAPS[separator].split(line.strip())
    else:
        parts = _split_quoted(line, separator) if '"' in line else line.split(separator)
    cells: list[Cell] = list(map(str.strip, parts))
    return [cell or None for cell in cells] if "" in cells else cells


def _split_quoted(line: str, separator: str) -> list[str]:
    """A quotation mark that opens nothing, such as an inch sign, stands for itself."""
    parts = line.split(separator)
    if any(part.strip() == '"' for part in parts):
        return parts
    try:
        tight = re.sub(f'(?<=") +(?=[{separator}]|$)', "", line)
        return next(csv.reader([tight], delimiter=separator, skipinitialspace=True, strict=True))
    except csv.Error:
        return parts


def split_names(line: str, separator: str, names: ColumnNames) -> list[Cell]:
    """A header's cells. Where spaces part both the columns and a name's words, the longest known names win."""
    if separator != GAP:
        return split_line(line, separator)[: MOST_COLUMNS + 1]
    words = [quoted or word for quoted, word in _WORD.findall(line[:4000])]
    cells: list[Cell] = []
    unknown = 0
    while words:
        sizes = range(min(len(words), _MOST_WORDS_IN_NAME), 0, -1) if names.may_start(words[0]) else ()
        size = next((size for size in sizes if names.find(" ".join(words[:size]))[0]), 0)
        if not size and unknown and words[0].startswith(("[", "(")):
            cells[-unknown:], unknown = [" ".join([*map(str, cells[-unknown:]), words.pop(0)])], 0
        else:
            cells.append(" ".join(words[: size or 1]))
            words, unknown = words[size or 1 :], 0 if size else unknown + 1
    return cells


def with_wrapped_cells_joined(lines: list[str]) -> list[str]:
    """A quoted cell can hold line ends. Its record moves to its first line, so that all rows keep their numbers."""
    lines = list(lines)
    for at, line in enumerate(lines):
        if '"' in line and line.count('"') % 2 and re.search(r'(?:^|[\t;,|])"[^"\t;,|][^"]*$', line):
            for end in range(at + 1, min(at + 2 * MOST_COLUMNS, len(lines))):
                if _NUMBER_FIRST.match(lines[end]):
                    break
                if lines[end].count('"') % 2:
                    lines[at : end + 1] = [" ".join(lines[at : end + 1]), *[""] * (end - at)]
                    break
    return lines


def _find_header(lines: list[str], names: ColumnNames) -> tuple[int, str] | None:
    """The header's last line and its separator. Spaces are tried last, since they also part the words of a title."""
    head = lines[: bisect(list(accumulate(map(len, lines[:SEARCH_ROWS]))), _SEARCH_CHARACTERS) + 1][:SEARCH_ROWS]
    for separators in (SEPARATORS, (WIDE_GAP, GAP)):
        found = []
        for separator in separators:
            rows = [_as_names(line, separator, names) for line in head]
            width = max(map(len, rows))
            if width > 1 and (header := find_header([padded(row, width) for row in rows], names)):
                found.append((names.count(header.cells), header.top + header.height - 1, separator))
        most, top, separator = max(found, key=lambda candidate: candidate[0], default=(0, 0, ""))
        if most > 1:
            return top, separator
    return None


def _as_names(line: str, separator: str, names: ColumnNames) -> list[Cell]:
    if _NUMBER_FIRST.match(line):
        return [0.0]
    if separator.strip(" ") not in line or (separator in _GAPS and _SETTING.search(line)):
        return []
    return split_names(uncommented(line), separator, names)


def padded(cells: list[Cell], width: int) -> list[Cell]:
    """A row of just this width."""
    return (cells + [None] * (width - len(cells)))[:width]


def extent(cells: list[Cell]) -> int:
    """A row's width, less the blanks at its end."""
    width = len(cells)
    while width and cells[width - 1] is None:
        width -= 1
    return width


def _is_shifted(row: list[Cell], header: list[Cell]) -> bool:
    """Whether a value stands in a gap between names while a name has none, as when extra tabs align the columns."""
    pairs = {(name is None, cell is None) for name, cell in zip(header[1:], row[1:], strict=False)}
    return {(True, False), (False, True)} <= pairs


def _fit(header: list[Cell], own: str, sample: list[str]) -> tuple[list[Cell], str]:
    """The header and the separator under which the data has a value for each name. Mostly that is the header's own."""
    names: list[Cell] = [cell for cell in header if cell is not None]
    options = [(header, own), *((header, separator) for separator in SEPARATORS[:3]), (names, GAP)]
    for cells, separator in (*options, (names, WIDE_GAP), (header, ",")):
        rows, width = [split_line(line, separator) for line in sample], extent(cells)
        if 2 * sum(extent(row) <= width <= len(row) and not _is_shifted(row, cells) for row in rows) > len(rows):
            return cells, separator
        # Rows that the header's separator parts without gaps are too long or short, and not parted by another.
        is_own = separator == own and own not in _GAPS and None not in cells[:width]
        if is_own and all(len(row) > 1 and None not in row[: extent(row)] for row in rows):
            break
    return header, own


def split_lines(name: str, lines: list[str], names: ColumnNames) -> Grid | None:
    """A row for each line, or None if no line is a header. Other text stays whole, in one cell."""
    if len(longest := max(lines, key=len)) > LONGEST_LINE:
        where = f"row {lines.index(longest) + 1} of {name}"
        raise wrong_kind(f"{where} has {len(longest)} characters, but the limit is {LONGEST_LINE}")
    lines = with_wrapped_cells_joined(lines)
    found = _find_header(lines, names)
    if found is None:
        return None
    top, own = found
    in_footer = footers.extremes(lines)
    below = (lines[at] for at in range(top + 1, len(lines)) if at not in in_footer)
    data = (line for line in below if re.search("[0-9]", line) and not COMMENT_MARK.match(line) and "@" not in line)
    sample = list(islice(data, _SAMPLE))
    header = split_names(uncommented(lines[top]), own, names)
    numbered = split_names(lines[top], own, names)
    if len(numbered) > len(header) and sample and extent(split_line(sample[-1], own)) == extent(numbered):
        header = numbered  # Here "#" is the name of a first column, and no comment mark.
    header, separator = _fit(header, own, sample)
    width = extent(header)
    if width > MOST_COLUMNS or width * len(lines) > MOST_CELLS:
        limits = f"{MOST_COLUMNS} columns and {MOST_CELLS} cells"
        raise wrong_kind(f"{name} has {len(lines)} rows of {width} columns, but the limits are {limits}")
    splitter = _Splitter(name, names, header[:width], lines[top], own, separator)
    grid = [*map(splitter.row_above, lines[:top]), header[:width]]
    for at, line in enumerate(lines[top + 1 :], top + 1):
        grid.append(splitter.whole(line) if at in in_footer else splitter.row(at + 1, line))
    splitter.refuse_cut_rows(grid[top + 1 :])
    return grid


class _Splitter:
    """The header's ``line`` has its ``own`` separator, which may differ from that of the data."""

    def __init__(self, name: str, names: ColumnNames, header: list[Cell], line: str, own: str, separator: str) -> None:
        self.name, self.names, self.header, self.header_line = name, names, header, line.strip()
        self.own, self.separator, self.width, self.is_spaced = own, separator, len(header), separator in _GAPS
        self.short: dict[int, int] = {}
        self.text_size = 0

    def whole(self, line: str) -> list[Cell]:
        return padded([line.strip().strip(self.separator).strip() or None], self.width)

    def row_above(self, line: str) -> list[Cell]:
        cells, is_comment = split_line(uncommented(line), self.separator), COMMENT_MARK.match(line)
        fits = extent(cells) <= self.width and (len(cells) >= self.width or not (is_comment or self.is_spaced))
        is_sentence = (self.is_spaced and "=" in line) or (is_comment and any(map(is_number, cells)))
        return padded(cells, self.width) if fits and not is_sentence else self.whole(line)

    def row(self, number: int, line: str) -> list[Cell]:
        cells = split_line(line, self.separator)
        if not _NUMBER_FIRST.match(line) and self.is_text(line, cells):
            return self.text_row(line) if any(cells) else self.whole("")
        if self.is_spaced and ("=" in line or line.rstrip() == "1"):  # A listing's title, or Fortran's new page.
            return self.whole(line)
        if len(cells) == self.width:
            return cells
        if self.separator == WIDE_GAP and len(touching := split_line(line, GAP)) == self.width:
            return touching
        if (count := extent(cells)) > self.width or self.is_spaced:
            hint = ". With decimal commas, part the columns by tabs or semicolons" if self.separator == "," else ""
            raise wrong_kind(f"row {number} of {self.name} has {count} values, but the header has {self.width}{hint}")
        if len(cells) < self.width:
            self.short[number] = len(cells)
        return padded(cells, self.width)

    def is_text(self, line: str, cells: list[Cell]) -> bool:
        """Whether a line has too few numbers for data. Parted at its spaces, a sentence may fill each column."""
        numbers = sum(map(is_number, cells[:MOST_COLUMNS]))
        if mark := COMMENT_MARK.match(line):
            return mark[0].endswith(" ") or len(cells) < self.width or 2 * numbers <= self.width
        if line.strip() == self.header_line or "@Loc" in line or not re.search(r"[\w*]", line):
            return True
        if len(cells) < self.width:
            return 2 * numbers < max(len(cells), 3)
        return self.is_spaced and 3 * numbers < len(cells) and not is_number(cells[-1])

    def text_row(self, line: str) -> list[Cell]:
        """Such a line is parted only if it holds units or names."""
        if line.strip() == self.header_line:
            return self.header
        bare = uncommented(line)
        self.text_size += len(bare.strip(_SPACING))
        if self.text_size > MOST_TEXT:
            raise wrong_kind(f"{self.name} has more text that is not data than the limit of {MOST_TEXT} characters")
        for separator in (self.separator, self.own):
            words = split_line(bare, separator)
            is_units = any(isinstance(word, str) and units.is_real_unit(word) for word in words)
            if is_units and extent(words) <= self.width and (len(words) >= self.width or separator not in _GAPS):
                return padded(words, self.width)
        again = split_names(bare, self.own, self.names)
        is_header = self.names.count(again) >= self.names.count(self.header)
        return padded(again, self.width) if is_header else self.whole(line)

    def refuse_cut_rows(self, body: Grid) -> None:
        """Programs leave out the separators before blanks at a row's end, but not where other rows have numbers."""
        kinds = {at: Counter(is_number(row[at]) for row in body if any(row)) for at in set(self.short.values())}
        for number, count in self.short.items():
            if kinds[count][True] > kinds[count][False]:
                cause = f"row {number} of {self.name} has {count} of {self.width} values"
                raise wrong_kind(f'{cause} and ends before the column "{self.header[count]}": it may be cut short')
