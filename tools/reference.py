"""The function reference, made from the registry, with each example's result from a real recalculation."""

import io
import re
from collections.abc import Iterable, Sequence
from typing import Any

from openpyxl import Workbook
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.formula import ArrayFormula

from gearxl._cells.arguments import Argument, Range
from gearxl._cells.values import CellError, Grid
from gearxl._functions import all_functions
from gearxl._functions.examples import EXAMPLE_RANGES
from gearxl._functions.registry import Function
from gearxl._hosts.headless import recalculate
from gearxl._templates.kit import Ref
from tools.examples import offered_names

_SHOWN_ROWS = 4
_INTRODUCTION = """\
# Function reference

[Cell conventions](conventions.md) hold for all functions. An argument in brackets may be left out.
`gearxl functions NAME` prints an entry, and `python -m tools.generate` writes these pages from the declarations.
"""
_MOST_NEEDED = (
    "DRIVE_SUMMARY DRIVE_METHODS DRIVE_BEARINGS ISO10300_SUMMARY ISO6336_SUMMARY PAIR_PROPOSE BEVEL_BLANK BEVEL_L10 "
    "DRIVE_SIZE DRIVE_SWEEP LOAD_SPECTRUM LIFE_FIT GEARXL_CHECK GEARXL_READ"
).split()
_LABELS = """\
## Blocks and tables

[Labels](functions/labels.md) lists every label of every block and table, with its unit and default, and the
[example ranges](functions/labels.md#example-ranges) that the entries use. The [glossary](glossary.md) gives their
symbols, and their names in ISO and AGMA.
"""


def markdown_table(header: Sequence[Any], rows: Iterable[Sequence[Any]]) -> str:
    """A table of cells' values."""
    lines = (header, ["---"] * len(header), *rows)
    return "".join("| " + " | ".join(_shown(cell).replace("|", "\\|") for cell in row) + " |\n" for row in lines)


def _shown(cell: Any) -> str:
    """A value as a spreadsheet writes it, with numbers to five digits."""
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, float):
        return f"{cell:.5G}"
    return "" if cell is None else str(cell)


def example_results() -> dict[str, Grid]:
    """Each function's example, run as a formula. A first pass finds the size of each result."""
    functions = all_functions()
    sizes = run_formulas(
        {name: (f"=ROWS({f.example[1:]})*1000+COLUMNS({f.example[1:]})", 1, 1) for name, f in functions.items()}
    )
    shapes = {name: divmod(int(size), 1000) if isinstance(size, float) else (1, 1) for name, [[size]] in sizes.items()}
    return run_formulas({name: (function.example, *shapes[name]) for name, function in functions.items()})


def run_formulas(formulas: dict[str, tuple[str, int, int]]) -> dict[str, Grid]:
    """The results of formulas, each with its height and width, in a workbook that holds the example ranges."""
    book, places, top = Workbook(), {}, 1
    for name, (formula, height, width) in formulas.items():
        places[name] = Ref(book.active.title, top, 1, height, width)
        book.active.cell(top, 1, ArrayFormula(places[name].local, formula))
        top += height
    for name, rows in EXAMPLE_RANGES.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
        book.defined_names[name] = DefinedName(name, attr_text=str(Ref(name, 1, 1, len(rows), max(map(len, rows)))))
    stream = io.BytesIO()
    book.save(stream)
    result = recalculate(stream.getvalue())
    values = {name: result.value(str(place)) for name, place in places.items()}
    return {name: value if isinstance(value, list) else [[value]] for name, value in values.items()}


def reference_pages() -> dict[str, str]:
    """The index, a page for each topic, and the page of labels, by their paths under docs/."""
    functions, results, ranges = all_functions(), example_results(), _labelled_ranges()
    topics: dict[str, list[Function]] = {functions[name].group: [] for name in _MOST_NEEDED}
    for function in functions.values():
        topics.setdefault(function.group, []).append(function)
    first = [(_link(functions[name]), functions[name].summary) for name in _MOST_NEEDED]
    rest = [(f"[{title}]({_path(title)})", ", ".join(map(_link, members))) for title, members in topics.items()]
    index = [
        *(_INTRODUCTION, "## The functions that most people need\n", markdown_table(["function", "result"], first)),
        *("## All functions\n", markdown_table(["topic", "functions"], rest), _LABELS),
    ]
    pages = {"functions.md": "\n".join(index), "functions/labels.md": _labels_page(ranges)}
    for title, members in topics.items():
        top = f"# {title}\n\nPart of the [function reference](../functions.md). The examples use "
        top += "[these ranges](labels.md#example-ranges).\n"
        entries = (_entry(function, results[function.name], ranges) for function in members)
        pages[_path(title)] = "\n".join([top, *entries])
    return pages


def _path(topic: str) -> str:
    return f"functions/{'-'.join(re.findall('[a-z0-9]+', topic.lower()))}.md"


def _link(function: Function) -> str:
    return f"[{function.name}]({_path(function.group)}#{function.name.lower()})"


def _labels_page(ranges: dict[str, Range]) -> str:
    parts = ["# Labels\n\nThe blocks and tables that the [functions](../functions.md) read.\n"]
    for name, argument in ranges.items():
        rows = [(f"`{f.label}`", f.description, ", ".join(f.aliases)) for f in argument.fields]
        parts += [f"## {name} labels\n", markdown_table(["label", "meaning", "also read as"], rows)]
    parts.append("## Example ranges\n")
    for name, rows in EXAMPLE_RANGES.items():
        parts += [f"`{name}`:\n", _grid(rows, 24)]
    return "\n".join(parts)


def _labelled_ranges() -> dict[str, Range]:
    """Each block or table under its title. A second one of the same name has its topic in front."""
    ranges: dict[str, Range] = {}
    functions = all_functions()
    for function in map(functions.__getitem__, (*_MOST_NEEDED, *functions)):
        for argument in function.arguments:
            if isinstance(argument, Range) and argument.fields and _title(argument, ranges) is None:
                title = f"{function.group.lower()} {argument.name}" if argument.name in ranges else argument.name
                ranges[title] = argument
    return ranges


def _title(argument: Range, ranges: dict[str, Range]) -> str | None:
    labels = [field.label for field in argument.fields]
    return next((title for title, one in ranges.items() if [field.label for field in one.fields] == labels), None)


def _with_link(argument: Argument, ranges: dict[str, Range]) -> str:
    title = _title(argument, ranges) if isinstance(argument, Range) else None
    return argument.description + (f" [Labels](labels.md#{title.replace(' ', '-')}-labels)." if title else "")


def _entry(function: Function, result: Grid, ranges: dict[str, Range]) -> str:
    parts = [
        f"## {function.name}\n",
        f"`{function.signature}`\n",
        f"{function.summary} {function.details}".strip() + "\n",
    ]
    rows = [(f"`{one.name}`", _with_link(one, ranges)) for one in function.documented_arguments]
    if rows:
        parts.append(markdown_table(["argument", "meaning"], rows))
    for position, argument in enumerate(function.arguments):
        names = [name for name in offered_names(function.name, position) if not name.startswith("default ")]
        if names and argument.name != "row":
            parts.append(f"{argument.name.title()}s: {', '.join(f'`{name}`' for name in names)}.\n")
    if errors := [cell for row in result for cell in row if isinstance(cell, CellError)]:
        raise ValueError(f"the example {function.example} gives {errors[0].code}")
    if len(result) == len(result[0]) == 1:
        value = result[0][0]
        shown = _shown(value) if isinstance(value, float) else f"`{_shown(value)}`"
        parts.append(f"`{function.example}` gives {shown}.\n")
    else:
        is_block = len(result[0]) == 3 and all(isinstance(row[0], str) for row in result)
        parts += [f"`{function.example}` gives:\n", _grid(result, len(result) if is_block else _SHOWN_ROWS)]
    return "\n".join(parts)


def _grid(rows: Sequence[Sequence[Any]], most: int) -> str:
    width = max(map(len, rows))
    has_header = len(rows) > 1 and all(isinstance(cell, str) and cell for cell in rows[0])
    header, body = (rows[0], rows[1:]) if has_header else ([""] * width, rows)
    if len(body) > most + 1:
        body = [*body[:most], [f"… {len(body) - most} more rows"]]
    return markdown_table(header, body)
