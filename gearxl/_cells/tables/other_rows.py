"""The rows of a table's range that are not data: titles, comments, headings, rules and footers.

Such a row gives a warning if it holds values, or if it is a heading that parts the data.
"""

import re

from gearxl._cells import account, units
from gearxl._cells.labels import SIDES, key_of, words_of
from gearxl._cells.numbers import is_number, starts_with_number
from gearxl._cells.tables import footers, vocabulary
from gearxl._cells.tables.headers import COMMENT_MARK, Header, Row, groups_of
from gearxl._cells.tables.remarks import LONGEST, SEPARATORS, Remarks, text_of
from gearxl._cells.values import Cell, Grid, is_blank, shown, wrong_kind

SCALING = re.compile(r"scale|multipl|factor|gain", re.IGNORECASE)
_RULE = re.compile(r"[-=_*+:|~ \t–—]{3,}")
_FIGURES = re.compile(r"[-+.,\d\s]+")
_PAGE = re.compile(r"\b(?:page[ =:]*|element= *|cp= *)[\d.]+|\d\d:\d\d:\d\d", re.IGNORECASE)
_QUANTITY = re.compile(r"\d ?([^\s\d,;]+)")
_PLAIN_GROUPS = frozenset(
    """load loading duty cycle spectrum operating operation running condition point case data value output gear wheel
    driven shaft side at of on the and mean nominal applied""".split()
)


def pattern_of(text: str) -> str:
    """A line less its figures, so that the titles of a listing's pages are alike."""
    return _FIGURES.sub(" ", text[:LONGEST]).strip()


def counts_columns(row: list[Cell]) -> bool:
    """Whether a row holds only 1, 2, 3 and so on."""
    return text_of(row).split() == [str(count + 1) for count in range(len(row) - row.count(None))]


def count_of_numbers(row: list[Cell]) -> int:
    """How many numbers a row holds, also in a comment or a sentence."""
    return sum(map(is_number, SEPARATORS.split(text_of(row)[:LONGEST].lstrip("#%!/"))))


def part_rows(name: str, grid: Grid, header: Header) -> tuple[list[Row], list[Row]]:
    """The rows of data, and all others that hold anything. A row of units joins the header."""
    start = header.top + header.height
    above = [(number, row) for number, row in enumerate(grid[: header.top], 1) if not is_blank(row)]
    below = [entry for entry in enumerate(grid[start:], start + 1) if entry[1][0] is not None or not is_blank(entry[1])]
    for number, row in above:
        _check_title(name, number, row, header)
    first = next((entry for entry in below if not _is_rule(entry[1])), None)
    last: list[Cell] = above[-1][1] if above else [None] * len(header.cells)
    if first and header.is_unit_row(first[1]):
        below.remove(first)
        header.add_units(name, first[1])
    elif header.is_unit_row(last) and all(units.may_follow_a_number(str(cell)) for cell in last if cell):
        header.add_units(name, above.pop()[1])
    elif start > 1:
        header.add_units(name, grid[start - 2], is_of_units=False)
    kinds = _kinds_of_text(below, header, above)
    data = [entry for entry in below if entry[0] not in kinds]
    if totals := footers.totals(name, data, header.number_positions):
        data = [entry for entry in data if entry[0] not in totals]
    _check_remarks(name, [(number, grid[number - 1], kind) for number, kind in kinds.items() if kind], header, data)
    if not data:
        raise wrong_kind(f"{name} has a header row but no data under it")
    return data, above + [(number, grid[number - 1]) for number in sorted([*kinds, *totals])]


def _check_title(name: str, number: int, row: list[Cell], header: Header) -> None:
    """Numbers above the header may be data or scales, unless words say what they are."""
    if counts_columns(row) or (len(row) - row.count(None) == 2 and key_of(str(row[0])) in vocabulary.TITLE_BLOCK):
        return
    count, most = sum(is_number(row[at]) for at in header.number_positions), len(header.number_positions)
    if count == most > 1:
        cause = f"row {number} of {name} looks like data, but it stands above the header: move it"
        account.unexplained(name, text_of(row), cause, is_surely_wrong=True)
    label = text_of(cell for cell in row if not isinstance(cell, float))
    is_like_data = (count > 1 or 2 * count >= max(most, 1)) and ":" not in label
    if is_like_data or (float in map(type, row) and (not label or SCALING.search(label))):
        cause = f"row {number} of {name} holds {shown(text_of(row))} above the header, which was not used"
        account.unexplained(name, text_of(row), f"{cause}: put it into the table, or leave it out of the range")


def _kinds_of_text(rows: list[Row], header: Header, above: list[Row]) -> dict[int, str]:
    """What each row is that is no data, by its number. A repeat, a rule and a solver's footer need no word."""
    first, in_footer = min(header.number_positions, default=0), footers.extremes_of_rows(rows, header.cells)
    pages = {_without_page(row) for _, row in above}
    titles = {pattern for page in pages if " " in (pattern := pattern_of(page))}
    kinds = {}
    for number, row in rows:
        cell, is_marked = row[first], type(row[0]) is str and row[0][:1] in "#%!/"
        if number in in_footer or row in header.rows:
            kinds[number] = ""
        elif not is_marked and (type(cell) is float or (type(cell) is str and cell[:1].isdigit())):
            continue
        elif _is_rule(row) or "@Loc" in text_of(row) or _without_page(row) in pages:
            kinds[number] = ""
        elif not is_number(cell) and pattern_of(text_of(row)) in titles:  # Such as that of a second load step.
            kinds[number] = "title"
        elif _is_comment(row, header):
            kinds[number] = "comment"
        elif len(header.positions) > 1 and text_of(row) in row and not starts_with_number(text_of(row)):
            kinds[number] = "heading"
    return kinds


def _without_page(row: list[Cell]) -> str:
    return " ".join(_PAGE.sub("", text_of(row)).split())


def _is_rule(row: list[Cell]) -> bool:
    """Whether a row is a line drawn with dashes or the like. Fortran's stars for an overflow fill separate cells."""
    cells = [cell for cell in row if cell is not None]
    is_drawn = all(isinstance(cell, str) and _RULE.fullmatch(cell) for cell in cells)
    return is_drawn and (len(cells) == 1 or "*" not in text_of(row))


def _is_comment(row: list[Cell], header: Header) -> bool:
    """Whether a row starts with a comment mark. A name such as #1 in a column of text is none."""
    first = row[0]
    if not isinstance(first, str) or not COMMENT_MARK.match(first) or re.match(r"#[A-Z/0]+[!?]?$|##+$", first):
        return set(text_of(row)) == {"#"}
    return 0 in header.number_positions or not any(map(is_number, row))


def _check_remarks(name: str, remarks: list[tuple[int, list[Cell], str]], header: Header, data: list[Row]) -> None:
    """Warn once of the rows that may hide data, or that part it."""
    doubts = []
    for number, row, kind in remarks:
        text = text_of(row)[:LONGEST]
        words, typed = SEPARATORS.split(text), filter(units.is_real_unit, _QUANTITY.findall(text))
        holds_data = count_of_numbers(row) >= max(2, len(header.number_positions) - 1)
        holds_units = (len(words) > 1 and all(map(units.is_unit, words))) or header.is_unit_row(row)
        if kind == "heading" and (holds_data or holds_units):
            raise wrong_kind(f"row {number} of {name} holds {shown(text)}, which does not line up with the columns")
        holds_a_value = any(units.are_alike(unit, field.fixed_unit) for unit in typed for field in header.positions)
        if holds_data or (kind != "comment" and (holds_a_value or (data and number < data[-1][0]))):
            doubts.append((text, f"row {number} of {name} holds only {shown(text)}, so it was taken as a {kind}"))
    if doubts:
        others = f", as {len(doubts) - 1} more rows were" if len(doubts) > 1 else ""
        account.unexplained(name, doubts[0][0], f"{doubts[0][1]}{others}: complete it or remove it")


def account_for(remarks: Remarks, header: Header, skipped: list[Row]) -> None:
    """Account for the words of the rows that are no data, and of the upper row of a header of two."""
    upper = [(header.top + 1, header.rows[0])] if header.height == 2 else []
    judged = {text_of(row) for row in header.rows[len(upper) :]}
    for number, row in (*upper, *skipped):
        is_over_the_names = number == header.top + header.height - 1
        if text_of(row) not in judged and not (is_over_the_names and _may_name_a_shaft(remarks, number, row, header)):
            judged.add(text_of(row))
            remarks.judge(f"row {number} of {remarks.source}", text_of(row), "no data")


def _may_name_a_shaft(remarks: Remarks, number: int, row: list[Cell], header: Header) -> bool:
    """Warn if the row above the names has a word that may tell the shaft of a column under it."""
    groups = groups_of(row, header.cells)
    for field in remarks.sideless:
        over = text_of([row[header.positions[field]]])
        group = groups[header.positions[field]] or (over if key_of(over) in SIDES else "")
        if not units.is_unit(group) and set(words_of(group)) - _PLAIN_GROUPS - field.words:
            where = f"{shown(group)} in row {number} of {remarks.source}"
            cause = f'{where} stands over a column that was read as "{field.label}"'
            account.unexplained(remarks.source, group, f"{cause}: name the column's shaft in its header")
            return True
    return False
