"""Inputs that stand in tables. Columns are matched by their headers, and a table grows to hold the user's rows."""

from collections.abc import Mapping, Sequence
from itertools import count

from gearxl._hosts.headless.formulas.syntax import Range
from gearxl._templates.kit import Ref
from gearxl._templates.kit.names import InputBlock
from gearxl._upgrading.old_workbook import label_key
from gearxl._upgrading.transfer import Transfer
from gearxl._xlsx.addresses import Area
from gearxl._xlsx.insertion import Insertion

_UNREAD = "it lies outside the table, where the old workbook did not read it either"
_NO_ROOM = "the new table has no room for it"


def carry_table(transfer: Transfer, block: InputBlock) -> None:
    """Fill a table, and clear what is left of its example."""
    cells = _with_room_to_paste(transfer, block.cells)
    old = _by_name(transfer, cells) or _by_header(transfer, cells)
    is_empty = all(value is None for value in block.example.values())
    for cell in block.example:
        transfer.clear(cell.sheet, transfer.draft.area(cell)[:2])
    if cells in transfer.book.long_tables:
        _carry_pasted(transfer, cells, old)
        return
    if old is None and not is_empty:
        transfer.notes.append(f"“{block.title}” on the sheet {cells.sheet} is left empty: the old workbook lacks it.")
    if old is not None and (old.sheet, *old.area[:2]) not in transfer.old.taken:
        _Table(transfer, cells, old).carry()


def _carry_pasted(transfer: Transfer, cells: Ref, old: Range | None) -> None:
    """A table that is pasted with a header of its own, as a catalogue is, goes over cell for cell."""
    top, left, bottom, right = transfer.draft.area(cells)
    for column in range(left, right + 1):
        transfer.clear(cells.sheet, (top, column))
    if old is None:
        return
    for row, values in transfer.old.workbook.sheets[old.sheet].values.items():
        for column in values:
            if row in old.area.rows and column in old.area.columns:
                target = top + row - old.area.top, left + column - old.area.left
                if target[0] <= bottom and target[1] <= right:
                    transfer.copy((old.sheet, row, column), cells.sheet, target)
                else:
                    transfer.reject((old.sheet, row, column), _NO_ROOM)


def _with_room_to_paste(transfer: Transfer, cells: Ref) -> Ref:
    """A table of test lives is read far beyond its ruled rows."""
    longer = [named for named in transfer.book.names.values() if named.cell(0) == cells.cell(0)]
    return max([cells, *(named for named in longer if named.width == cells.width)], key=lambda one: one.height)


def _by_name(transfer: Transfer, cells: Ref) -> Range | None:
    """By a name for the whole table, or else for one of its columns."""
    names = [name for name, named in transfer.book.names.items() if named.overlaps(cells) and named.height > 1]
    for name in sorted(names, key=lambda name: -transfer.book.names[name].width):
        named, old = transfer.book.names[name], transfer.old.named(name)
        if old:
            top, left = old.area.top + cells.top - named.top, old.area.left + cells.left - named.left
            added = len(old.area.columns) - named.width
            return Range(old.sheet, Area(top, left, old.area.bottom, left + cells.width + added - 1))
    return None


def _by_header(transfer: Transfer, cells: Ref) -> Range | None:
    """Its rows are the yellow ones under its first header."""
    for sheet, top, left in transfer.old.labelled(cells.sheet, transfer.held(cells)):
        yellow = transfer.old.yellow_cells(sheet)
        below = next(row for row in count(top + 1) if (sheet, row, left) not in yellow)
        if below > top + 1:
            return Range(sheet, Area(top, left, below - 1, left + cells.width - 1))
    return None


def _alike(old: Mapping[int, object], new: Mapping[int, object]) -> dict[int, int]:
    """For each of the old rows or columns, the new one with the same key, if there is one."""
    pairs: dict[int, int] = {}
    free = dict(new)
    for at, key in old.items():
        if same := [other for other, theirs in free.items() if theirs == key]:
            pairs[at] = same[0]
            del free[same[0]]
    return pairs


def _paired(old: Mapping[int, object], new: Mapping[int, object]) -> dict[int, int]:
    """As `_alike`, but those without a match take the new ones that are left over, in order."""
    pairs = _alike(old, new)
    taken = set(pairs.values())
    free = [at for at in new if at not in taken]
    return pairs | dict(zip([at for at in old if at not in pairs], free, strict=False))


class _Table:
    """One table's rows and columns are counted from 0 at its first header."""

    def __init__(self, transfer: Transfer, cells: Ref, old: Range) -> None:
        self.transfer, self.cells, self.sheet = transfer, cells, old.sheet
        last_row = max(transfer.old.workbook.sheets[old.sheet].values, default=old.area.top)
        self.old = old.area._replace(bottom=min(old.area.bottom, max(last_row, old.area.top)))
        self.headers = [label_key(transfer.held(cells.cell(0, column))) for column in range(cells.width)]
        self.can_grow = bool(transfer.names_of(cells))

    def value(self, row: int, column: int) -> object:
        return self.transfer.old.value((self.sheet, row, column))

    def carry(self) -> None:
        transfer, sheet = self.transfer, self.cells.sheet
        rows = [row for row in self.old.rows[1:] if any(self.value(row, at) is not None for at in self.old.columns)]
        new_columns = self.paired_columns(rows)
        new_rows = self.paired_rows(rows)
        top, left, _, right = transfer.draft.area(self.cells)
        for column in self.old.columns:
            if column in new_columns:
                transfer.copy((self.sheet, self.old.top, column), sheet, (top, left + new_columns[column]))
            for row in rows:
                if row in new_rows and column in new_columns:
                    self.copy(row, column, (top + new_rows[row], left + new_columns[column]))
                else:
                    transfer.reject((self.sheet, row, column), _NO_ROOM)
        if self.is_of_variables:
            for row in set(range(1, self.cells.height)).difference(new_rows.values()):
                for column in range(left, right + 1):
                    transfer.clear(sheet, (transfer.draft.area(self.cells.row(row)).top, column))
        for column in self.old.columns:
            if isinstance(self.value(self.old.bottom + 1, column), float):
                transfer.reject((self.sheet, self.old.bottom + 1, column), _UNREAD)

    def copy(self, row: int, column: int, target: tuple[int, int]) -> None:
        """The origin of an example's value is a formula, which drops it when the value changes."""
        is_origin = label_key(self.value(self.old.top, column)) == "origin"
        if not (is_origin and self.transfer.draft.has_formula(self.cells.sheet, target)):
            self.transfer.copy((self.sheet, row, column), self.cells.sheet, target)

    @property
    def has_row_labels(self) -> bool:
        """Whether functions read the table with a column of labels in front of it, as they read a gearbox's stages."""
        names = self.transfer.book.names.values()
        return any(named.cell(0) == self.cells.cell(0, -1) and named.height == self.cells.height for named in names)

    @property
    def is_of_variables(self) -> bool:
        """Other cells read such a table's rows by address, so each variable must keep its row."""
        return self.headers[:2] == ["quantity", "name"]

    def paired_columns(self, rows: Sequence[int]) -> dict[int, int]:
        """A column of the user's own takes the place of one that the old table lacks, or else gets a new one."""
        headers = {at: label_key(self.value(self.old.top, at)) for at in self.old.columns}
        filled = {at for at in headers if any(self.value(row, at) is not None for row in rows)}
        old = {at: key for at, key in headers.items() if at in filled or key in self.headers}
        new: list[object] = [*self.headers]
        if len(old) > len(new) and self.can_grow and self.has_its_columns_alone():
            new = self.grown(new, len(old), is_of_rows=False)
        return _paired(old, dict(enumerate(new)))

    def has_its_columns_alone(self) -> bool:
        """Whether a column can be inserted without cutting through another block of inputs."""
        last = self.cells.left + self.cells.width - 1
        others = [block.cells for block in self.transfer.book.blocks if not block.cells.overlaps(self.cells)]
        return not any(one.sheet == self.cells.sheet and one.left < last < one.left + one.width for one in others)

    def paired_rows(self, rows: Sequence[int]) -> dict[int, int]:
        """Labelled rows go by their labels, and variables by name. Others keep their places, or close up to fit."""
        if self.has_row_labels:
            labels = {row: self.transfer.held(self.cells.cell(row, -1)) for row in range(1, self.cells.height)}
            return _alike({row: self.value(row, self.old.left - 1) for row in rows}, labels)
        new: list[object] = [None] * (self.cells.height - 1)
        old: dict[int, object] = dict.fromkeys(rows)
        if self.is_of_variables:
            name = next((at for at in self.old.columns if label_key(self.value(self.old.top, at)) == "name"), 0)
            old = {row: self.value(row, name) for row in rows}
            new = [self.transfer.held(self.cells.cell(row, 1)) for row in range(1, self.cells.height)]
        elif all(row - self.old.top < self.cells.height for row in rows):
            return {row: row - self.old.top for row in rows}
        if len(old) > len(new) and self.can_grow:
            new = self.grown(new, len(old), is_of_rows=True)
        return _paired(old, dict(enumerate(new, 1)))

    def grown(self, keys: list[object], length: int, *, is_of_rows: bool) -> list[object]:
        """Insert rows or columns before the last, so that names take them in. Returns the keys with None for those."""
        area, added = self.transfer.draft.area(self.cells), length - len(keys)
        last = area.bottom if is_of_rows else area.right
        self.transfer.draft.insert(Insertion(self.cells.sheet, is_of_rows, last, added))
        return [*keys[:-1], *[None] * added, keys[-1]]
