"""``gearxl demo`` and ``gearxl new``."""

import os
import textwrap
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from gearxl._cli.output import CELLS_WRONG, CLEAN, say, stop
from gearxl._templates import TEMPLATES

if TYPE_CHECKING:
    from gearxl._templates.validation import PrintedValue

_Force = Annotated[bool, typer.Option("--force", help="Replace a file that exists.")]


def demo(
    folder: Annotated[Path, typer.Argument(help="Where to write the workbooks.")] = Path(),
    force: _Force = False,
    full: Annotated[bool, typer.Option("--full", help="Print each of the papers' values beside ours.")] = False,
) -> None:
    """Write every template, calculated, and say how its results agree with its paper."""
    from gearxl._templates.validation import validated, verdict

    for name in TEMPLATES:
        data, lines = validated(name)
        path = folder / f"{name}.xlsx"
        if path.is_file() and not force:
            state = "is up to date" if path.read_bytes() == data else "exists and was left alone; --force replaces it"
        else:
            _write(path, data)
            state = "written"
        typer.secho(f"{path} {state}", bold=True)
        typer.echo(f"  {TEMPLATES[name]}\n  {verdict(lines)}\n{_side_by_side(lines) if full and lines else ''}")
    if not full:
        typer.echo("gearxl demo --full lists every value, and explains each one that differs from its paper.")
    typer.secho("Next, rate your own drive: gearxl new drive-rating my-drive.xlsx", bold=True)


def new(
    template: Annotated[str, typer.Argument(help=f"One of: {', '.join(TEMPLATES)}.")],
    file: Annotated[Path | None, typer.Argument(help="The workbook to write. Default: TEMPLATE.xlsx.")] = None,
    force: _Force = False,
    old: Annotated[
        Path | None,
        typer.Option(
            "--from", metavar="OLD", help="Take the inputs from this workbook, which is left as it is.", readable=False
        ),
    ] = None,
    power: Annotated[
        float | None, typer.Option(help="In kW. With --speed and --ratio, start from a proposed pair.")
    ] = None,
    speed: Annotated[float | None, typer.Option(help="Of the pinion, in rpm.")] = None,
    ratio: Annotated[float | None, typer.Option(help="The gear's teeth over the pinion's.")] = None,
) -> None:
    """Write one template, calculated, to start your own work from.

    With --power, --speed and --ratio, drive-rating starts from the smallest spiral bevel pair that carries this load.

    With --from, exits with 1 if an input of the old workbook found no place, or cells are in error.
    """
    from gearxl._cells.labels import look_up
    from gearxl._templates import calculated
    from gearxl.core.errors import Refusal

    try:
        name = look_up("the template", template.removesuffix(".xlsx"), {name: name for name in TEMPLATES})
    except Refusal as refusal:
        stop(str(refusal))
    path = file or Path(f"{name}.xlsx")
    if path.is_dir():
        path /= f"{name}.xlsx"
    if not path.suffix:
        path = path.with_suffix(".xlsx")
    if path.suffix.lower() != ".xlsx":
        stop(f"{path}: a template's name must end in .xlsx, or Excel will not open it")
    resolved = Path(os.path.realpath(path))  # gone/../a.xlsx does not exist, but leads to a.xlsx.
    if old and old.exists() and resolved.exists() and resolved.samefile(old):
        stop(f"{path} is the old workbook, which is never replaced: give the new one another name")
    if resolved.exists() and not force:
        stop(f"{path} exists: choose another name, or add --force to replace it")
    if (power, speed, ratio) != (None, None, None):
        if name != "drive-rating" or old:
            stop("--power, --speed and --ratio are only for a new drive-rating, without --from")
        if power is None or speed is None or ratio is None:
            stop("give all three of --power, --speed and --ratio")
        _write_proposed(path, power, speed, ratio)
    elif old:
        _write_upgraded(name, path, old)
    else:
        _write(path, calculated(name))
        typer.echo(f"{path} written")


def _write_proposed(path: Path, power: float, speed: float, ratio: float) -> None:
    from gearxl._hosts.headless import recalculate
    from gearxl._templates import drive_rating
    from gearxl._templates.drive_rating.start import ASSUMED, proposed
    from gearxl.core.errors import Refusal

    try:
        start = proposed(power, speed, ratio)
    except Refusal as refusal:
        stop(f"no pair can be proposed: {refusal}")
    result = recalculate(drive_rating.build(start=start).to_bytes())
    _write(path, result.data)
    pinion, gear, module, face = (
        start.values[one] for one in ("pinion teeth", "gear teeth", "outer module", "face width")
    )
    say(f"{path} written, with {pinion:g}/{gear:g} teeth, an outer module of {module:g} mm and a face of {face:g} mm.")
    say(str(result.value("Result_Verdict")))
    say(f"Assumed: {ASSUMED}. Check these on the sheet Rating.")
    say("Next, type the bearings' places on the sheet Bearings, and paste your catalogue. The Studies select from it.")


def _write_upgraded(template: str, path: Path, old: Path) -> None:
    from gearxl._hosts.headless import UnusableWorkbook
    from gearxl._hosts.headless.recalculation import read_file
    from gearxl._hosts.headless.report import finding_lines
    from gearxl._upgrading import upgraded

    try:
        result = upgraded(template, read_file(old))
    except UnusableWorkbook as refusal:
        stop(f"{old}: {refusal}")
    _write(path, result.data)
    say(f"{path} written, with the inputs of {old}. Your own formulas, notes and formats stay in the old workbook.")
    sections = {
        "NOT placed:": [str(finding) for finding in result.not_placed],
        "To check:": result.notes,
        "Cells in error in the new workbook:": list(finding_lines(result.problems, (), ())),
    }
    for heading, lines in sections.items():
        if lines:
            say(heading)
            for line in lines:
                say(f"  {line}")
    raise typer.Exit(CELLS_WRONG if result.not_placed or result.problems else CLEAN)


def _write(path: Path, data: bytes) -> None:
    from gearxl._files import write_atomically

    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(path, data)
    except OSError as error:
        stop(f"{path} cannot be written: {error.strerror or error}")


def _side_by_side(lines: "list[PrintedValue]") -> str:
    from gearxl._templates.validation import COLUMNS, full_table

    rows, notes = full_table(lines)
    width = max(len(row[0]) for row in rows)
    table = [f"  {row[0]:<{width}} {row[1]:>11} {row[2]:>11} {row[3]:>11}  {row[4]}" for row in (COLUMNS, *rows)]
    wrapped = [textwrap.fill(note, 100, initial_indent="  ", subsequent_indent="     ") for note in notes]
    return "".join(f"{line}\n" for line in (*table, *wrapped))
