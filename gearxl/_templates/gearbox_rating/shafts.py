"""The sheet Strength: each shaft's outline, bending moment and deflection, and its notches step by step."""

from collections.abc import Sequence
from typing import NamedTuple

from gearxl._functions.train.shafts import CURVE_POINTS
from gearxl._templates.gearbox_rating.workings import SHAFTS, GearboxWorkings
from gearxl._templates.kit import GENERAL, Area, Axis, Book, Formula, Ref, Series, decimals, life, look, xy_chart
from gearxl._templates.rating.pages import if_rated, later_sheet, repeat_status

_WIDTHS = (16.0, 12.0, *[10.0] * 10)
_MOST_NOTCHES = 45
_CHART_ROWS = 12
_CURVES = {"location": "mm", "radius": "mm", "bending moment": "N·m", "deflection": "mm"}


class _Column(NamedTuple):
    """A column of TRAIN_SHAFTS."""

    name: str
    title: str
    unit: str = ""
    format: str = decimals(3)


def _stress(name: str, title: str) -> _Column:
    return _Column(name, title, "MPa", decimals(1))


_NAME = _Column("name", "notch, at mm", "", GENERAL)
_TABLES = (
    (
        "Notches and their loads",
        "The torque and the tooth forces have the application factor, and an outside force has none. The bending "
        "moment stands for the whole duty cycle. σa = M / W, with W = π (d⁴ − di⁴) / (32 d). τa is the part of "
        "T / (2 W) that swings. σv = √(σm² + 3 τm²) is the mean stress.",
        (
            _Column("notch", "kind", "", GENERAL),
            _Column("diameter", "d", "mm", decimals(2)),
            _Column("bore", "di", "mm", decimals(2)),
            _Column("larger diameter", "D", "mm", decimals(2)),
            _Column("radius", "r", "mm", decimals(2)),
            _Column("bending moment", "M", "N·m", decimals(1)),
            _Column("torque", "T", "N·m", decimals(1)),
            _Column("axial force", "Fx", "N", decimals(0)),
            *(_stress("bending stress", "σa"), _stress("torsion stress", "τa"), _stress("mean stress", "σv")),
        ),
    ),
    (
        "Fatigue",
        "By DIN 743: σWK = 0.5 σB / (βσ / K2 + 1 / KF − 1), and τWK likewise from 0.3 σB. The mean stress lowers them "
        "to σADK and τADK. S = 1 / √((σa / σADK)² + (τa / τADK)²). Where the moment passes through 0, σa / σADK "
        "is the larger of σv / σbFK and σv / (2 σB − σWK). If Shigley's method counts, the columns hold its "
        "Kf, Kfs, kb, ka and Se, and 1 / S = σ′a / Se + σ′m / σB.",
        (
            _stress("tensile strength", "σB"),
            *(_Column("bending notch factor", "βσ"), _Column("torsion notch factor", "βτ")),
            *(_Column("size factor", "K2"), _Column("roughness factor", "KF")),
            *(_stress("bending fatigue limit", "σWK"), _stress("torsion fatigue limit", "τWK")),
            *(_stress("bearable bending stress", "σADK"), _stress("bearable torsion stress", "τADK")),
            _Column("fatigue safety", "fatigue safety", "", life(3)),
        ),
    ),
    (
        "Yielding and keys, under the peak load",
        "The peak torque has the larger of KA and the peak factor. S = 1 / √((σx / σxFK + σb / σbFK)² + (τ / τFK)²). "
        "A key's pressure is p = 2 T / (d (h − t1) l′), where l′ is its length less its round ends, and at most "
        "1.3 d. The sheet Assumptions has its sizes. Its safety is 0.9 times the least yield strength of key, hub and "
        "shaft, over p.",
        (
            _stress("yield strength", "σS"),
            *(_stress("peak axial stress", "σx"), _stress("peak bending stress", "σb")),
            *(_stress("peak torsion stress", "τ"), _stress("axial yield limit", "σxFK")),
            *(_stress("bending yield limit", "σbFK"), _stress("torsion yield limit", "τFK")),
            _Column("yield safety", "yield safety", "", life(3)),
            _stress("key pressure", "p"),
            _Column("key safety", "key safety", "", life(3)),
        ),
    ),
)


def sheet(book: Book) -> Area:
    """The empty sheet."""
    area = later_sheet(book, "Strength", "Strength of the shafts", _WIDTHS)
    area.note("Shafts have safeties and no life. Each curve is the largest of the running load cases, with KA.")
    return area


def write(area: Area, values: GearboxWorkings) -> None:
    """Fill the sheet. A frozen copy has it only if a shaft is rated."""
    repeat_status(area)
    columns = [_NAME, *(column for *_, table in _TABLES for column in table)]
    notches = values.table("SHAFTS", range(1, _MOST_NOTCHES + 2), [column.name for column in columns])
    is_used = values.sheet.table(["a shaft is rated"], [[Formula(f'={notches.at(1, "name")}<>""')]])
    area.book.show_when_frozen(area.sheet.worksheet.title, is_used)
    for shaft in SHAFTS:
        _charts(area, values, shaft, notches.column("name"))
    rated = notches.cells.row(0, _MOST_NOTCHES)
    first = 1
    for heading, note, table in _TABLES:
        area.heading(heading)
        area.note(note)
        _table(area, values, table, rated.column(0), rated.column(first, len(table)))
        first += len(table)
    words = "There are more notches. The verdict has them all, and so has TRAIN_SHAFTS."
    more = f'IF({notches.at(_MOST_NOTCHES + 1, "name")}="","","{words}")'
    area.sheet.freeze_if_filled(area.note(if_rated(more)))


def _table(area: Area, values: GearboxWorkings, columns: Sequence[_Column], names: Ref, cells: Ref) -> None:
    units = values.units
    titles = [units.titled(one.title, one.unit) if one.unit else one.title for one in (_NAME, *columns)]
    area.sheet.make_room(area.row, 29)
    body = area.table(titles, [[None]] * cells.height, [one.format for one in (_NAME, *columns)])
    sizes = values.sheet.table(
        [one.title for one in columns], [[Formula(f"={units.size(one.unit)}") for one in columns]]
    )
    area.array(body.column(0), f"={names}")
    area.array(body.column(1, cells.width), f"=IFERROR({cells}/{sizes},{cells})")
    area.align(body.with_header.column(0), "left")
    area.sheet.freeze_if_filled(body)


def _charts(area: Area, values: GearboxWorkings, shaft: int, notches: Ref) -> None:
    """Three charts side by side, which a frozen copy hides with their rows if the shaft is not rated."""
    data, units = values.sheet, values.units
    body = values.chart_data([*_CURVES, "lower outline"], CURVE_POINTS)
    drawn = {name: body.column(at) for at, name in enumerate(_CURVES)}
    for name, unit in _CURVES.items():
        call = values.subject.call("SHAFT_CURVES", shaft, f'"{name}"')
        data.array(drawn[name], if_rated(units.shown(call, unit), "0"))
        data.book.unchecked.add(drawn[name])
    lower = body.column(len(_CURVES))
    data.array(lower, f"=-{drawn['radius'].local}")
    top, is_rated = area.row, f'COUNTIF({notches},"shaft {shaft} *")>0'
    in_units = f'" ["&{units.name("mm")}&", "&{units.name("N·m")}&"]"'
    area.text(Formula(f'="Shaft {shaft}"&IF({is_rated},{in_units}," is not rated")'), "Section", 20)
    x, colour = Axis("Location [mm or in]", low=0), look.SERIES_COLOURS[0]
    outline = [Series("outline", drawn["location"], y, "line", colour) for y in (drawn["radius"], lower)]
    charts = [xy_chart("Outline", x, Axis("Radius [mm or in]"), outline)]
    charts[0].legend = None
    for name, unit in (("bending moment", "N·m or lbf·in"), ("deflection", "mm or in")):
        series = [Series(name, drawn["location"], drawn[name])]
        charts.append(xy_chart(name.capitalize(), x, Axis(f"[{unit}]", low=0), series))
    area.charts(*charts, rows=_CHART_ROWS)
    area.sheet.freeze_rows_if(top, area.row - 1, is_rated)
