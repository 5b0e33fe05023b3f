"""Inputs that stand in lines of label, value and unit, or in a named cell of their own."""

from dataclasses import dataclass

from gearxl._cells.labels import split_unit
from gearxl._cells.values import shown
from gearxl._hosts.headless.formulas.syntax import Range
from gearxl._hosts.headless.model import Key
from gearxl._templates.kit import Ref
from gearxl._templates.kit.names import InputBlock
from gearxl._upgrading.old_workbook import label_key
from gearxl._upgrading.transfer import Transfer
from gearxl._xlsx.insertion import Insertion

_SETTINGS = ("life basis",)
"""Lines that an old workbook may lack, and whose value in the template is a setting and no part of the example."""
_UNREAD = "it lies outside the block, where the old workbook did not read it either"


@dataclass(frozen=True)
class _OldLine:
    label: Key
    value: Key
    unit: Key | None = None

    @classmethod
    def around(cls, sheet: int, row: int, column: int) -> "_OldLine":
        return cls((sheet, row, column - 1), (sheet, row, column), (sheet, row, column + 1))


def holds_lines(block: InputBlock) -> bool:
    """Whether a block is of lines, or one cell. Any other is a table."""
    is_one_cell = block.cells.height == block.cells.width == 1
    return is_one_cell or (bool(block.quantities) and block.cells.width == 3)


def carry_block(transfer: Transfer, block: InputBlock) -> None:
    """Fill a block. One that functions read whole goes by its labels, as they do, and gains the user's other lines."""
    if not block.quantities:
        return
    old_block = next(filter(None, map(transfer.old.named, transfer.names_of(block.cells))), None)
    spare = _lines_in(transfer, old_block) if old_block else []
    unmatched = []
    for cell in _value_cells(transfer, block):
        key = label_key(transfer.held(cell.cell(0, -1)))
        alike = [line for line in spare if label_key(transfer.old.value(line.label)) == key]
        if alike:
            line = max(alike, key=lambda line: transfer.old.value(line.value) is not None)
            spare.remove(line)
            _copy_line(transfer, line, cell, with_label=bool(split_unit(str(transfer.old.value(line.label)))[1]))
        else:
            unmatched.append(cell)
    for cell in unmatched:
        found = _by_name(transfer, cell)
        if found is None and old_block is None:
            found = _by_label(transfer, cell)
        if found in spare:  # The user has typed another label over the template's.
            spare.remove(found)
            _copy_line(transfer, found, cell, with_label=True)
        elif found and found.value not in transfer.old.taken:
            _copy_line(transfer, found, cell, with_label=False)
        else:
            _leave_out(transfer, cell)
    # A line whose label is a formula is the template's own, and repeats another block's.
    typed = [line for line in spare if not (transfer.old.formula(line.label) and transfer.old.formula(line.value))]
    _add_lines(transfer, block, [line for line in typed if transfer.old.value(line.value) is not None])
    if old_block:
        transfer.reject((old_block.sheet, old_block.area.bottom + 1, old_block.area.left + 1), _UNREAD)


def carry_entries(transfer: Transfer) -> None:
    """Fill the named input cells that have no line, such as the project's name or a limit state."""
    in_blocks = [block.cells for block in transfer.book.blocks if block.cells.height * block.cells.width > 1]
    for name, cell in transfer.book.names.items():
        style = transfer.book.workbook[cell.sheet].cell(cell.top, cell.left).style
        if cell.height * cell.width > 1 or style not in ("Input", "Entry") or any(map(cell.overlaps, in_blocks)):
            continue
        target = transfer.draft.area(cell)[:2]
        if old := transfer.old.named(name):
            transfer.copy((old.sheet, *old.area[:2]), cell.sheet, target)
        else:
            transfer.clear(cell.sheet, target)


def _value_cells(transfer: Transfer, block: InputBlock) -> list[Ref]:
    """Those of the inputs, and those that repeat another input, since users type over these too."""
    cells = [block.cells.cell(row, 1) for row in range(block.cells.height)]
    inputs = {quantity.cell for quantity in block.quantities}
    return [cell for cell in cells if cell in inputs or transfer.held(cell) is not None]


def _lines_in(transfer: Transfer, block: Range) -> list[_OldLine]:
    """Empty columns that the user has inserted are passed over."""
    sheet, area = block
    columns = list(area.columns)
    if len(columns) > 3:
        columns = [at for at in columns if any(transfer.old.value((sheet, row, at)) is not None for row in area.rows)]
    for row in area.rows:
        for column in columns[3:]:
            transfer.reject((sheet, row, column), "the new block has only a label, a value and a unit")
    if len(columns) < 2:
        return []
    return [_OldLine(*((sheet, row, column) for column in columns[:3])) for row in area.rows]


def _by_name(transfer: Transfer, cell: Ref) -> _OldLine | None:
    for name in transfer.names_of(cell):
        if old := transfer.old.named(name):
            return _OldLine.around(old.sheet, old.area.top, old.area.left)
    return None


def _by_label(transfer: Transfer, cell: Ref) -> _OldLine | None:
    """A result may have the same label, so the cell beside it must be yellow, unless it repeats another input."""
    is_repeated = transfer.draft.has_formula(cell.sheet, transfer.draft.area(cell)[:2])
    for sheet, row, column in transfer.old.labelled(cell.sheet, transfer.held(cell.cell(0, -1))):
        value = sheet, row, column + 1
        if value not in transfer.old.taken and (is_repeated or value in transfer.old.yellow_cells(sheet)):
            return _OldLine.around(*value)
    return None


def _copy_line(transfer: Transfer, line: _OldLine, cell: Ref, *, with_label: bool) -> None:
    row, column = transfer.draft.area(cell)[:2]
    _copy_into(transfer, line, cell.sheet, row, column, with_label=with_label)


def _copy_into(transfer: Transfer, line: _OldLine, sheet: str, row: int, column: int, *, with_label: bool) -> None:
    if with_label:
        transfer.copy(line.label, sheet, (row, column - 1))
    transfer.copy(line.value, sheet, (row, column))
    if line.unit:
        transfer.copy(line.unit, sheet, (row, column + 1))
    else:
        transfer.clear(sheet, (row, column + 1))


def _leave_out(transfer: Transfer, cell: Ref) -> None:
    """The old workbook has no such line, because the template is new there or the user has deleted it."""
    label, example = transfer.held(cell.cell(0, -1)), transfer.held(cell)
    target = transfer.draft.area(cell)[:2]
    if example is None or transfer.draft.has_formula(cell.sheet, target):
        return
    was_deleted = any(map(transfer.old.has_name, transfer.names_of(cell)))
    if label in _SETTINGS and not was_deleted:
        transfer.notes.append(
            f"“{label}” on the sheet {cell.sheet} is a new input. It is set to {shown(str(example))}."
        )
    else:
        transfer.clear(cell.sheet, target)
        transfer.notes.append(f"“{label}” on the sheet {cell.sheet} is left empty: the old workbook has no such line.")


def _add_lines(transfer: Transfer, block: InputBlock, lines: list[_OldLine]) -> None:
    if not lines:
        return
    area = transfer.draft.area(block.cells)
    transfer.draft.insert(Insertion(block.cells.sheet, True, area.bottom, len(lines)))
    for row, line in enumerate(lines, area.bottom):
        _copy_into(transfer, line, block.cells.sheet, row, area.left + 1, with_label=True)
