"""Private: today's template, filled with the inputs of a workbook that was made from an earlier one."""

from collections.abc import Iterator
from dataclasses import dataclass

from gearxl import _templates
from gearxl._cells.values import shown
from gearxl._hosts.headless import Finding, Recalculation, UnusableWorkbook, recalculate
from gearxl._templates.kit import Book
from gearxl._upgrading import imported_data, lines, tables
from gearxl._upgrading.transfer import Transfer, is_same_number

_LEAST_SHARE = 0.7
"""Of the sheets and of the inputs that a workbook must have in common with its template, if its title was changed."""
_LEFT_OF_EXAMPLE = "Still as in the made-up example"


@dataclass(frozen=True)
class Upgraded:
    """The new file, the old one's inputs that are not in it, what else to check, and its cells in error."""

    data: bytes
    not_placed: tuple[Finding, ...]
    notes: tuple[str, ...]
    problems: tuple[Finding, ...]


def upgraded(template: str, old_file: bytes) -> Upgraded:
    """A template with an old workbook's inputs, calculated. Raises UnusableWorkbook."""
    before = recalculate(old_file)  # An input may be a formula, whose stored value is stale or missing.
    book = _templates.build(template)
    transfer = Transfer(book, before.data)
    _require_same_template(transfer, template)
    logged_duty = imported_data.take_logged_duty(transfer)
    for block in book.blocks:
        if lines.holds_lines(block):
            lines.carry_block(transfer, block)
        else:
            tables.carry_table(transfer, block)
    lines.carry_entries(transfer)
    workbook = imported_data.with_solver_output(transfer, transfer.draft.written())
    after = recalculate(workbook)
    transfer.check_formulas(after)
    if logged_duty:
        after = recalculate(imported_data.with_logged_duty(after.data, logged_duty))
    transfer.report_the_rest()
    notes = [*before.notes, *transfer.notes, *_left_of_example(transfer)]
    notes += _changed_results(book, transfer, before, after)
    return Upgraded(after.data, tuple(transfer.not_placed), tuple(notes), after.problems)


def _require_same_template(transfer: Transfer, template: str) -> None:
    """Users change a file's title or rename sheets, so either is evidence enough. The two ratings share most sheets."""
    old, new = transfer.old.workbook, transfer.book.workbook
    titles = [old.package.tree(part).findtext("title") for part in old.package.related("", "core-properties")]
    shared_sheets = {sheet.name for sheet in old.sheets} & set(new.sheetnames)
    inputs = {name for _, name in old.names if name.startswith("input_")}
    shared_inputs = inputs & {name.casefold() for name in transfer.book.names}
    has_the_sheets = len(shared_sheets) >= _LEAST_SHARE * len(new.sheetnames)
    has_the_inputs = len(shared_inputs) >= _LEAST_SHARE * len(inputs)
    if new.properties.title not in titles and not (has_the_sheets and has_the_inputs):
        raise UnusableWorkbook(f"it was not made from the template {template}: its title and its inputs do not match")


def _left_of_example(transfer: Transfer) -> Iterator[str]:
    """The new template knows only its own example, and would take the old one's values for the user's."""
    for row in transfer.old.workbook.sheets[0].values.values():
        for cell in row.values():
            if isinstance(cell, str) and cell.startswith(_LEFT_OF_EXAMPLE):
                yield f"The old workbook says: {cell}"


def _changed_results(book: Book, transfer: Transfer, before: Recalculation, after: Recalculation) -> Iterator[str]:
    """Both workbooks were calculated by this release, so a difference comes from their inputs."""
    for name in book.names:
        if name.startswith("Result_") and transfer.old.named(name):
            old, new = before.value(name), after.value(name)
            if not isinstance(old, float) or isinstance(new, list):
                continue
            if not is_same_number(old, new):
                yield f"{name} is {shown(new)}, but the old workbook gives {shown(old)}."
