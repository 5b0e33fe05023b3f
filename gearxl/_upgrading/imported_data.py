"""Data that ``gearxl import`` has put in the old workbook. It is imported again, with the words on its source."""

import re

from gearxl._cells.values import Grid
from gearxl._hosts.headless.formulas.syntax import Range
from gearxl._importing import histories
from gearxl._importing.data_ranges import fill, find_slots, source_sentence
from gearxl._importing.kinds import KINDS
from gearxl._templates import logged_duty
from gearxl._templates.samples import SAMPLE_SOURCE
from gearxl._upgrading.transfer import Transfer
from gearxl._xlsx.workbook import Workbook

_FILE_NAME = re.compile(r"Imported from “([^”]*)”")


def take_logged_duty(transfer: Transfer) -> histories.History | None:
    """The old workbook's duty cycle, if it is on the sheet of an import."""
    cells = transfer.old.named("Duty")
    if cells is None or transfer.old.value((cells.sheet, 1, 1)) != logged_duty.TITLE or len(cells.area.columns) != 3:
        return None
    about = str(transfer.old.value((cells.sheet, *logged_duty.ABOUT)) or "")
    history = histories.History(_take(transfer, cells), _file_name(transfer, cells) or "a log", about, [], [])
    for column in cells.area.columns:
        cause = "it lies under the table, where the old workbook did not read it either"
        transfer.reject((cells.sheet, cells.area.bottom + 1, column), cause)
    return history


def with_logged_duty(data: bytes, history: histories.History) -> bytes:
    """The new workbook with that duty cycle."""
    return histories.into_existing(history, data).data


def with_solver_output(transfer: Transfer, workbook: Workbook) -> Workbook:
    """The new workbook with the old one's PATTERN or FATIGUE table, if its template has one."""
    for kind in KINDS.values():
        for slot in find_slots(workbook, kind):
            cells = transfer.old.named(slot.name)
            rows = _take(transfer, cells) if cells else []
            if len(rows) < 2:
                transfer.notes.append(f"{slot.name} is left empty: the old workbook has no such data.")
                rows = [rows[0] if rows else [None], [None]]
            name = _file_name(transfer, cells) if cells else ""
            # The sample's note hides itself over other data.
            workbook = fill(workbook, slot, rows, source_sentence(name) if name else SAMPLE_SOURCE, kind.lists)
    return workbook


def _take(transfer: Transfer, cells: Range) -> Grid:
    """A table's values, without the room to paste under it and beside it."""
    values = transfer.old.workbook.sheets[cells.sheet].values
    filled = [(row, at) for row, line in values.items() for at in line if cells.area.holds(row, at)]
    if not filled:
        return []
    transfer.old.taken.update((cells.sheet, *cell) for cell in filled)
    area = cells.area._replace(bottom=max(row for row, _ in filled), right=max(at for _, at in filled))
    return [[transfer.old.value((cells.sheet, row, column)) for column in area.columns] for row in area.rows]


def _file_name(transfer: Transfer, cells: Range) -> str:
    above = " ".join(str(transfer.old.value((cells.sheet, row, 1))) for row in range(1, cells.area.top))
    match = _FILE_NAME.search(above)
    return match[1] if match else ""
