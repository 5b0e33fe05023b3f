"""The calc command."""

import gc
import glob
import os
import re
import sys
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from gearxl._cli.output import CELLS_WRONG, CLEAN, UNUSABLE, say, stop
from gearxl._cli.process import use_one_numpy_thread, without_garbage_collection
from gearxl.core._wording import counted

if TYPE_CHECKING:
    from gearxl._cells.values import Cell
    from gearxl._hosts.headless import Finding

_MOST_PROCESSES = 61  # All that Windows allows.
_NUMBER = re.compile(r"([-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)\s*(%?)")


@dataclass
class FileReport:
    """What became of one file."""

    file: str
    exit_code: int
    output: str | None = None
    error: str | None = None
    problems: tuple["Finding", ...] = ()
    warnings: tuple["Finding", ...] = ()
    stale: tuple["Finding", ...] = ()
    notes: tuple[str, ...] = ()

    def as_json(self) -> dict[str, Any]:
        lists = {
            name: [{"sheet": each.sheet, "cell": each.cell, "cause": each.cause} for each in getattr(self, name)]
            for name in ("problems", "warnings", "stale")
        }
        return vars(self) | lists


def calc(
    files: Annotated[list[Path], typer.Argument(metavar="FILE...", help="Workbooks, .xlsx or .xlsm.", readable=False)],
    output: Annotated[
        str | None,
        typer.Option("--output", "-o", metavar="OUT", help="Write to this file or folder, and leave FILE as it is."),
    ] = None,
    assignments: Annotated[
        list[str] | None,
        typer.Option("--set", metavar="NAME=VALUE", help="Store a value in a defined name or Sheet!A1. Repeatable."),
    ] = None,
    check: Annotated[bool, typer.Option("--check", help="Write nothing, and fail if a stored value is stale.")] = False,
    all_formulas: Annotated[
        bool, typer.Option("--all", help="Recalculate every formula, and keep no value that Excel stored.")
    ] = False,
    as_json: Annotated[bool, typer.Option("--json", help="Print the report as JSON.")] = False,
) -> None:
    """Recalculate workbooks without Excel, and store the results.

    Exits with 0 if all is clean, 1 if cells are in error or stale, and 2 if a file or the call is unusable.
    """
    use_one_numpy_thread()
    sources = _expanded(files)
    settings = dict(map(_setting, assignments or ()))
    targets = _targets(sources, output)
    jobs = [(*paths, settings, check, all_formulas) for paths in zip(sources, targets, strict=True)]
    reports = []
    for report in _run_all(jobs):
        reports.append(report)
        progress = f"[{len(reports)}/{len(jobs)}] " if len(jobs) > 1 else ""
        if not as_json:
            _print(report, progress)
        elif progress:
            say(progress + _summary(report), err=True)
    exit_code = max(report.exit_code for report in reports)
    if as_json:
        import json

        print(json.dumps({"exit_code": exit_code, "files": [report.as_json() for report in reports]}, indent=2))
    raise typer.Exit(exit_code)


def _expanded(files: list[Path]) -> list[Path]:
    """Each file once. Windows leaves ``*.xlsx`` for the program to expand, and it matches Excel's lock files too."""
    paths: list[Path] = []
    for file in files:
        pattern = str(file).replace("[", "[[]")  # Only * and ? are wild: a missing run[1].xlsx is not run1.xlsx.
        matches = [] if os.path.exists(file) else sorted(glob.glob(pattern, recursive=sys.platform == "win32"))
        paths += [*map(Path, matches)] or [file]
    unique = {os.path.realpath(path): path for path in paths if not path.name.startswith("~$")}
    return list(unique.values()) or paths


def _targets(sources: list[Path], written: str | None) -> list[Path | None]:
    if written is None:
        return [None] * len(sources)
    output = Path(written)
    if not os.path.isdir(output):
        if written.endswith(("/", os.sep)):
            stop(f"the folder {written} does not exist")
        if len(sources) > 1:
            stop(f"with several files, -o must be a folder that exists, and {output} is not")
        return [output]
    name, count = Counter(source.name.casefold() for source in sources).most_common(1)[0]
    if count > 1:
        stop(f"{count} files are named {name}, and would overwrite each other in {output}")
    return [output / source.name for source in sources]


def _setting(assignment: str) -> tuple[str, "Cell"]:
    """NAME=VALUE, with the value read as a cell reads what is typed in it, except that it is never a formula."""
    from decimal import Decimal

    from gearxl._cells.values import ERROR_CODES, CellError

    match = re.fullmatch(r"((?:'[^']*')*[^=]+)=(.*)", assignment, re.DOTALL)
    if not match:
        stop(f"--set needs NAME=VALUE, not {assignment!r}")
    name, text = match[1].strip(), match[2].strip()
    if number := _NUMBER.fullmatch(text):
        value = float(number[1])
        return name, float(Decimal(repr(value)) / 100) if number[2] else value
    if text.upper() in ("TRUE", "FALSE"):
        return name, text.upper() == "TRUE"
    if text in ERROR_CODES:
        return name, CellError(text)
    return name, text.removeprefix("'") or None


@without_garbage_collection()
def _run(source: Path, target: Path | None, settings: dict[str, "Cell"], check: bool, all_formulas: bool) -> FileReport:
    from gearxl._hosts.headless import UnusableWorkbook, recalculate_file

    try:
        result = recalculate_file(source, target, settings=settings, check=check, all_formulas=all_formulas)
    except UnusableWorkbook as refusal:
        return FileReport(str(source), UNUSABLE, error=str(refusal))
    except Exception as fault:  # One file's fault must not stop the others.
        return FileReport(str(source), UNUSABLE, error=f"gearxl failed on this file; please report it ({fault!r})")
    return FileReport(
        str(source),
        CELLS_WRONG if result.problems or (check and result.stale) else CLEAN,
        output=None if check else str(target or source),
        problems=result.problems,
        warnings=result.warnings,
        stale=result.stale if check else (),
        notes=result.notes,
    )


def _memory_is_capped() -> bool:
    """The engine ends its process when it is refused memory, so under a cap it gets a process of its own."""
    if sys.platform == "win32":
        return False
    import resource

    return resource.getrlimit(resource.RLIMIT_AS)[0] != resource.RLIM_INFINITY


def _end_with_parent() -> None:
    """Keep a worker from outliving a command that was killed."""
    import multiprocessing
    import threading

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(UNUSABLE)

    threading.Thread(target=watch, daemon=True).start()


def _run_all(jobs: list[Any]) -> Iterator[FileReport]:
    """The reports in order, from a process on each core."""
    if len(jobs) == 1 and not _memory_is_capped():
        with without_garbage_collection():
            report = _run(*jobs[0])
            gc.freeze()  # The process is about to end, so no search for garbage need follow.
        yield report
        return
    from concurrent.futures import BrokenExecutor, ProcessPoolExecutor

    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    done, alone = 0, False
    while done < len(jobs):
        # A process that dies takes the pool with it, so the next file is then run alone to see if it was the cause.
        batch = jobs[done : done + 1] if alone else jobs[done:]
        pool = ProcessPoolExecutor(min(cores, len(batch), _MOST_PROCESSES), initializer=_end_with_parent)
        try:
            for report in pool.map(_run, *zip(*batch, strict=True)):
                done += 1
                yield report
            alone = False
        except BrokenExecutor:
            if alone:
                done += 1
                yield FileReport(
                    str(batch[0][0]), UNUSABLE, error="the calculation was killed, perhaps for want of memory"
                )
            alone = not alone
        finally:
            pool.shutdown(cancel_futures=True)


def _summary(report: FileReport) -> str:
    if report.error:
        return f"{report.file}: {report.error}"
    counts = [(len(report.problems), "problem"), (len(report.stale), "stale value"), (len(report.warnings), "warning")]
    words = [counted(count, what) for count, what in counts if count]
    if report.output:
        words.insert(0, "recalculated" if report.output == report.file else f"recalculated into {report.output}")
    return f"{report.file}: {', '.join(words) or 'up to date'}"


def _print(report: FileReport, progress: str) -> None:
    from gearxl._hosts.headless.report import finding_lines

    say(progress + _summary(report), err=bool(report.error))
    for line in (*report.notes, *finding_lines(report.problems, report.stale, report.warnings)):
        say(line)
