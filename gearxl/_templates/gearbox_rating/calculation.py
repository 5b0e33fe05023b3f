"""The gearbox's sheet Calculation, with a column for each stage."""

from collections.abc import Mapping, Sequence

from gearxl._functions.blank.functions import LINES as BLANK_LINES
from gearxl._functions.iso6336 import lines as cylindrical
from gearxl._functions.iso10300 import lines as bevel
from gearxl._functions.scuffing import SLIDING_LINES
from gearxl._functions.symbols import Line
from gearxl._templates.gearbox_rating.workings import BEARINGS, MEMBERS, STAGES, GearboxWorkings
from gearxl._templates.kit import Area, Book, Formula
from gearxl._templates.rating.pages import if_rated, later_sheet, repeat_status
from gearxl._templates.rating.steps import BEARING_LINES, BEVEL_EQUATIONS, Step, Steps, format_of

_WIDTHS = (30.0, 8.0, 11.0, 11.0, 11.0, 11.0, 12.0, 36.0)
_TITLES = tuple(f"stage {stage}" for stage in STAGES)
_CYLINDRICAL_EQUATIONS = {
    "u": "z2 / z1",
    "d": "z mn / cos β",
    "db": "d cos αt",
    "εα": "gα / pbt",
    "εβ": "b sin β / (π mn)",
    "εγ": "εα + εβ",
    "NL": "The turns in the required life",
    "Ft": "2 T1 / d1",
    "v": "π d1 n1",
    "N": "n1 / nE1",
    "Kv": "Method B",
    "σH0": "ZH ZE Zε Zβ √(Ft (u + 1) / (d1 b u))",
    "σH": "ZB or ZD, times σH0 √(KA Kγ Kv KHβ KHα)",
    "σHG": "σHlim ZNT ZL Zv ZR ZW ZX",
    "σF0": "Ft YF YS Yβ YB YDT / (b mn)",
    "σF": "σF0 KA Kγ Kv KFβ KFα",
    "σFG": "σFlim YST YNT YδrelT YRrelT YX YM",
}
_LOADS = (
    Step("ratio", "i", "", "z2 / z1"),
    *(Step(f"{member} speed", f"n{index}", "rpm") for index, member in enumerate(MEMBERS, 1)),
    *(Step(f"{member} torque", f"T{index}", "N·m") for index, member in enumerate(MEMBERS, 1)),
    *(Step(f"{member} rotation", "", "", "Seen from the left end") for member in MEMBERS),
    Step("tangential load", "Ft", "N", "2 T / d, at the mean or the working diameter"),
    *(
        Step(f"{member} radial load", f"Fr{index}", "N", "Toward its own axis")
        for index, member in enumerate(MEMBERS, 1)
    ),
    *(Step(f"{member} thrust", f"Fx{index}", "N", "Positive to the right") for index, member in enumerate(MEMBERS, 1)),
)
_SAFETIES = (
    *(
        Step(f"{member} pitting safety", f"SH{index}", "", "Permissible stress over σH")
        for index, member in enumerate(MEMBERS, 1)
    ),
    *(
        Step(f"{member} bending safety", f"SF{index}", "", "Permissible stress over σF")
        for index, member in enumerate(MEMBERS, 1)
    ),
    *(Step(f"static {kind} safety", "", "", "Under the peak load") for kind in ("pitting", "bending")),
)
_LOSSES = "mesh loss", "bearing loss", "seal loss", "power loss"


def sheet(book: Book) -> Area:
    """The empty sheet."""
    area = later_sheet(book, "Calculation", "Calculation", _WIDTHS)
    area.note(
        "Each step, with the symbols of ISO 6336, ISO 10300, ISO 23509 and ISO 281. Index 1 is the pinion and 2 the "
        "gear. Under a duty cycle, a stage's steps are those of the largest torque that turns."
    )
    return area


def _of(lines: Sequence[Line], equations: Mapping[str, str]) -> list[Step]:
    """A member's equation stands in the pinion's row."""
    return [
        Step(line.label, line.symbol, line.unit, equations.get(line.symbol.removesuffix("1"), ""))
        for line in lines
        if line.label not in ("misalignment origin", "scuffing method")
    ]


def write(area: Area, values: GearboxWorkings) -> None:
    """Fill the sheet."""
    repeat_status(area)
    steps = Steps(area, values)
    loads = "The input drives. The application factor is left out."
    safeties = "Under a duty cycle, all stresses times the safety would give just the required life."
    _sections(
        steps, values, "", [("Speeds and tooth forces", loads, _LOADS), ("Safeties of the teeth", safeties, _SAFETIES)]
    )
    toe = [line.label for line in BLANK_LINES.lines].index("pinion inner pitch diameter")
    for kind, title, equations, parts in (
        (
            *("cylindrical", "Spur and helical stages, by ISO 6336", _CYLINDRICAL_EQUATIONS),
            {
                "geometry": cylindrical.GEOMETRY,
                "load factors": cylindrical.LOAD_FACTORS,
                "flanks": cylindrical.FLANK,
                "roots": cylindrical.ROOT,
            },
        ),
        (
            *("bevel", "Bevel stages, by ISO 10300", BEVEL_EQUATIONS),
            {
                "gear blank": BLANK_LINES.lines[:toe],
                "virtual gears": bevel.VIRTUAL_GEARS,
                "load factors": bevel.LOAD_FACTORS,
                "flanks": bevel.FLANK,
                "roots": bevel.ROOT,
            },
        ),
    ):
        _sections(
            steps, values, kind, [(f"{title}: {part}", "", _of(lines, equations)) for part, lines in parts.items()]
        )
    _bearings(steps, values)
    steps.modes((2, 2, 3, 1))
    scuffing = "In the worst load case. For bevel gears it is an estimate, on the virtual gears."
    _sections(steps, values, "", [("Scuffing, and the mesh loss", scuffing, _of(SLIDING_LINES.lines, {}))])
    steps.heading("Losses", "Without the churning of the oil.")
    steps.begin(["gearbox"])
    for label in _LOSSES:
        steps.line(label, "", "W", [values.items.at(label)])
    steps.end()
    steps.finish()


def _sections(
    steps: Steps, values: GearboxWorkings, kind: str, sections: Sequence[tuple[str, str, Sequence[Step]]]
) -> None:
    """Sections with their headings and notes, from one call for the stages of this ``kind``, or for all."""
    data, kinds = values.sheet, values.gears.row("kind")
    lines = [line for *_, section in sections for line in section]
    body = data.table(["TRAIN_STAGES", *[""] * len(STAGES)], [[line.label] for line in lines])
    cells = body.column(1, len(STAGES))
    for index, stage in enumerate(STAGES):
        is_wanted = f'{kinds.cell(0, index).local}="{kind}"' if kind else "TRUE"
        data.sheet.put(cells.cell(-1, index), Formula(f"=IF({is_wanted},{stage},0)"), "Column header")
    data.array(cells, if_rated(values.subject.call("STAGES", body.column(0).local, cells.row(-1).local)))
    data.book.unchecked.add(cells)
    done = 0
    for index, (heading, note, section) in enumerate(sections):
        steps.heading(heading, note, is_continued=bool(kind and index))
        steps.table(_TITLES, section, cells.row(done, len(section)))
        done += len(section)


def _bearings(steps: Steps, values: GearboxWorkings) -> None:
    lines = [Step("location", "", "mm", "From the left end of its shaft")]
    lines += [
        Step(label, symbol, unit, how, form or format_of(label, unit))
        for _, label, symbol, unit, form, how in BEARING_LINES
    ]
    note = "Each is calculated with and without KA, and the worse result is shown."
    for first in range(0, len(BEARINGS), len(STAGES)):
        titles = [name.replace("bearing ", "") for name in BEARINGS[first : first + len(STAGES)]]
        steps.heading("Bearings, by ISO 281", note, is_continued=first > 0)
        steps.table(titles, lines, values.bearings.cells.column(first, len(titles)))
