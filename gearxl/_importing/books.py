"""Data that has been read, into a new workbook or a user's own."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, replace

from gearxl._cells.values import Cell, Grid
from gearxl._hosts.headless import Finding, recalculate
from gearxl._importing.data_files import Data
from gearxl._importing.data_ranges import Slot, chosen_slot, fill, find_slots, source_sentence
from gearxl._importing.inputs import spectrum_settings, teeth_setting
from gearxl._importing.kinds import PAPER_TEETH, Kind, Start
from gearxl._templates.kit import Book
from gearxl._xlsx.added_sheets import graft
from gearxl._xlsx.provenance import provenance
from gearxl._xlsx.workbook import Workbook, read_workbook
from gearxl.core._wording import approximately


@dataclass(frozen=True)
class Job:
    """An import. ``teeth`` is None to keep a workbook's own or else take the paper's. ``step`` is told of progress."""

    kind: Kind
    data: Data
    file_name: str
    teeth: int | None = None
    step: Callable[[str], None] = lambda _: None

    @property
    def start(self) -> Start:
        """The template is laid out for two rows, since writing the rest straight into its XML is far quicker."""
        header = self.data.rows[0]
        rows: Grid = [header, [0.0] * len(header), [0.0] * len(header)]
        return Start(rows, source_sentence(self.file_name), self.data.cases, self.teeth or PAPER_TEETH)


@dataclass(frozen=True)
class Imported:
    """The calculated workbook, what was done to it, its life and the life's defined name, and what its cells report."""

    data: bytes
    action: str
    life: Cell | Grid
    life_name: str
    life_label: str
    life_unit: str
    problems: tuple[Finding, ...]
    warnings: tuple[Finding, ...]
    notes: tuple[str, ...] = ()


def into_new(job: Job) -> Imported:
    """The kind's template, with the data in it."""
    return _filled_book(job, job.kind.template(job.start))


def into_existing(job: Job, book: bytes, *, add: bool = False, replacing: str = "") -> Imported:
    """A user's workbook with the data on new sheets or, unless ``add``, in the place of earlier data of its kind.

    ``replacing`` is the defined name of that data, which is needed if the workbook has several.
    """
    job.step("opening the workbook")
    workbook = read_workbook(book)
    slot = chosen_slot([] if add else find_slots(workbook, job.kind), f"{job.kind.name} data", replacing)
    if slot is None:
        return _on_new_sheets(job, workbook)
    settings = teeth_setting(slot, job.teeth) | spectrum_settings(workbook, slot, job.data.cases)
    filled = _filled(job, workbook, slot)
    original = workbook if provenance(workbook).program == "Excel" else None
    del workbook
    return _calculated(job, filled, slot, settings, f"{slot.name} replaced, and your inputs kept", original)


def _filled(job: Job, workbook: Workbook, slot: Slot) -> Workbook:
    job.step(f"writing {approximately(len(job.data.rows) - 1)} rows")
    return fill(workbook, slot, job.data.rows, job.start.source, job.kind.lists)


def _filled_book(job: Job, book: Book) -> Imported:
    workbook = read_workbook(book.to_bytes())
    (slot,) = find_slots(workbook, job.kind)
    return _calculated(job, _filled(job, workbook, slot), slot, {}, "written")


def _calculated(
    job: Job, book: Workbook, slot: Slot, settings: dict[str, Cell], action: str, original: Workbook | None = None
) -> Imported:
    job.step("calculating")
    result = recalculate(book, settings, edited_from=original)
    life = result.value(slot.life_name), slot.life_name, job.kind.life, job.kind.life_unit
    # Without the original, any stored results are those of the old data, and say nothing of another release.
    notes = () if original is None else result.notes
    return Imported(result.data, action, *life, result.problems, result.warnings, notes)


def _on_new_sheets(job: Job, workbook: Workbook) -> Imported:
    """Our sheets are calculated on their own, so that the user's sheets stay as they are, byte for byte."""
    book = Book(job.kind.name)
    job.kind.add_sheets(book, job.start)
    ours = _filled_book(job, book)
    job.step("adding the sheets")
    grafted = graft(ours.data, workbook)

    def moved(findings: Collection[Finding]) -> tuple[Finding, ...]:
        return tuple(replace(finding, sheet=grafted.sheets[finding.sheet]) for finding in findings)

    action = f"sheets added: {', '.join(grafted.sheets.values())}"
    ours = replace(ours, problems=moved(ours.problems), warnings=moved(ours.warnings))
    return replace(ours, data=grafted.data, action=action, life_name=grafted.names[ours.life_name])
