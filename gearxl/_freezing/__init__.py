"""Private: a copy of a workbook that needs no add-in, because each gearxl formula is replaced by its result."""

import datetime
from dataclasses import dataclass

from gearxl._freezing import notice, unused_rows, unused_sheets
from gearxl._freezing.calls import CallFinder
from gearxl._freezing.cells import with_results_only
from gearxl._freezing.stand_ins import StandIns
from gearxl._hosts.headless import Finding, Recalculation, UnusableWorkbook, recalculate
from gearxl._xlsx.chart_caches import with_chart_caches
from gearxl._xlsx.links import without_calculation_chain, without_links_to
from gearxl._xlsx.provenance import resealed
from gearxl._xlsx.when_frozen import PROJECT_LINE
from gearxl._xlsx.workbook import read_workbook


@dataclass(frozen=True)
class Frozen:
    """A frozen copy, with the number of formulas that it lost and what the recalculation before that found."""

    data: bytes
    formulas: int
    problems: tuple[Finding, ...] = ()
    warnings: tuple[Finding, ...] = ()
    stale: tuple[Finding, ...] = ()
    notes: tuple[str, ...] = ()


def freeze(data: bytes, name: str, moment: datetime.datetime) -> Frozen:
    """Recalculate and freeze the workbook file ``name``. Raises UnusableWorkbook.

    A copy that is frozen already stays as it is, since a new date and version would claim its results.
    """
    book = read_workbook(data)
    calls = CallFinder(book)
    stand_ins = StandIns(book, calls)
    count = len(stand_ins) + sum(len(calls.formulas_of(sheet)) for sheet in book.sheets)
    if not count and notice.is_in(book):
        return Frozen(data, 0)
    result = recalculate(stand_ins.added())
    problems, warnings, stale = (
        tuple(finding for finding in findings if stand_ins.owner(finding.sheet) is None)
        for findings in (result.problems, result.warnings, result.stale)
    )
    warnings += stand_ins.explained((*result.problems, *result.warnings))
    copy = with_results_only(read_workbook(stand_ins.in_use(result.data)), calls)
    copy = without_links_to(without_calculation_chain(copy), "gearxl.xlam")
    copy = with_chart_caches(copy, lambda reference: result.value(stand_ins.cells_for(reference)))
    copy = unused_sheets.hidden(read_workbook(copy), result)
    copy = unused_rows.tidied(read_workbook(copy))
    causes_first = sorted(problems, key=lambda problem: problem.is_inherited)
    copy = notice.added(copy, name, moment, causes_first, warnings, _project(result))
    return Frozen(resealed(copy, read_workbook(result.data)), count, problems, warnings, stale, result.notes)


def _project(result: Recalculation) -> str:
    try:
        line = result.value(PROJECT_LINE)
    except UnusableWorkbook:
        return ""
    return line if isinstance(line, str) else ""
