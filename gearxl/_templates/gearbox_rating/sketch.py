"""A sketch of the gearbox, to scale: each shaft lying down, with its gears, bearings, hands, rotation and thrusts.

The two shafts of a spur or helical stage stand at their centre distance, so that their gears touch. Those of a bevel
stage stand apart. Each point is a sum of a shaft's sizes, so one array formula places all points.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from gearxl._templates.gearbox_rating.inputs import shaft_column, unit_in
from gearxl._templates.gearbox_rating.stage_table import Stages
from gearxl._templates.gearbox_rating.workings import MEMBERS, SHAFTS, STAGES, GearboxWorkings
from gearxl._templates.kit import Formula, Ref, Series
from gearxl._templates.kit.charts import Style
from gearxl._templates.kit.look import SERIES_COLOURS
from gearxl._templates.kit.references import Link, input_name
from gearxl._templates.rating.canvas import Canvas, Stroke

_TITLE = "Shafts to scale, with rotations and thrusts"
_STEPS = 12
_FORCE, _GREY, _BLACK = SERIES_COLOURS[1], SERIES_COLOURS[-1], "000000"
_STAGE_COLOURS = dict(zip(STAGES, (SERIES_COLOURS[at] for at in (0, 2, 4, 5)), strict=True))
_OF_A_GEAR = "at", "half face", "left radius", "right radius", "radius", "hand", "thrust", "apex", "mean radius"
_SIZES = (
    *("zero", "symbol", "start", "end", "x", "y", "height", "turn", "load at"),
    *(f"{member} {size}" for member in MEMBERS for size in _OF_A_GEAR),
    *(f"{position} {size}" for position in "AB" for size in ("at", "inside", "outside")),
    *(f"step {number}" for number in range(1, _STEPS + 2)),
    *(f"radius {number}" for number in range(1, _STEPS + 1)),
)


class _Point(NamedTuple):
    """It lies at ``at + along × of`` on its shaft, and ``across × by + more × symbol`` above it. Texts name sizes."""

    at: str
    along: float
    of: str
    across: float = 0
    by: str = "zero"
    more: float = 0


class _Part(NamedTuple):
    name: str
    points: Sequence[_Point]
    style: Style = "line"
    side: str = ""


def _parts() -> Iterator[_Part]:
    yield _Part("axis", [_Point("start", -2.4, "symbol"), _Point("end", 0.5, "symbol")], "rule", "l")
    yield _Part("gears", [_Point("end", 1.2, "symbol")] * 2, "rule", "r")
    steps = [_Point(f"step {n + end}", 0, "zero", 1, f"radius {n}") for n in range(1, _STEPS + 1) for end in (0, 1)]
    yield _Part("outline", [*steps, *(one._replace(across=-1) for one in reversed(steps)), steps[0]])
    # Seen from the left end, a clockwise shaft moves its near side down.
    arc = [(0.4 * math.cos(angle), math.sin(angle)) for angle in map(math.radians, range(105, -76, -30))]
    head = [(0.15, -0.55), arc[-1], (0.55, -0.85)]
    yield _Part(
        "rotation", [_Point("start", round(x - 1.6, 2), "symbol", round(y, 2), "turn") for x, y in (*arc, *head)]
    )
    for member, outward in zip(MEMBERS, (1, -1), strict=True):
        at, face, left, right, radius, hand, thrust, apex, mean = (f"{member} {size}" for size in _OF_A_GEAR)
        corners = [(-1, outward, left), (1, outward, right), (1, -outward, right), (-1, -outward, left)]
        # On the near side, a right-hand tooth falls to the right.
        path = [*corners, corners[0], (-1, 1, hand), (1, -1, hand)]
        outline = [_Point(at, x, face, y, by) for x, y, by in path]
        yield _Part(member, outline)
        cone = [_Point(at, 0, "zero", 1, mean), _Point(apex, 0, "zero"), _Point(at, 0, "zero", -1, mean)]
        yield _Part(f"{member} cone", cone, "rule")
        arrow = [(0, 0), (1.8, 0), (1.3, 0.22), (1.8, 0), (1.3, -0.22)]
        yield _Part(f"{member} thrust", [_Point(at, x, thrust, 0.7 * outward, radius, y) for x, y in arrow])
    arrow = [(0, 1.8), (0, 0), (-0.22, 0.5), (0, 0), (0.22, 0.5)]
    yield _Part("load", [_Point("load at", x, "symbol", more=y) for x, y in arrow], side="t")
    box = [(0, "outside"), (0.35, "outside"), (0.35, "inside"), (-0.35, "inside"), (-0.35, "outside"), (0, "outside")]
    for position in "AB":
        points = [_Point(f"{position} at", x, "symbol", y, f"{position} {by}") for y in (-1, 1) for x, by in box]
        yield _Part(f"bearing {position}", points)


def _halves(cells: Ref) -> list[Ref]:
    """The x of every shaft, and the y."""
    return [cells.column(first, len(SHAFTS)) for first in (0, len(SHAFTS))]


class Sketch:
    """The points on the sheet Workings, and a ``small`` and a ``large`` drawing of them.

    They need no input to be right but the stages.
    """

    def __init__(self, values: GearboxWorkings, stages: Stages) -> None:
        self._values, self._stages, sheet = values, stages, values.sheet
        sheet.heading("The sketch")
        self._columns = self._typed_columns()
        self._units = self._unit_sizes()
        self._sizes = sheet.table(["size", *(f"shaft {shaft}" for shaft in SHAFTS)], [[name] for name in _SIZES])
        for shaft in SHAFTS:
            self._fill(shaft)
        parts = list(_parts())
        rows = [
            [part.name, *(_SIZES.index(one) + 1 if isinstance(one, str) else one for one in point)]
            for part in parts
            for point in part.points
        ]
        shape = sheet.table(["part", *_Point._fields], rows)
        titles = [f"{name} {shaft}" for name in "xy" for shaft in SHAFTS]
        x, y = _halves(sheet.table(titles, [[None]] * len(rows)))
        self._place(shape, x, y)
        self.small = Canvas(_TITLE, aspect=1.1, margins=(0.11, 0.34))
        self.large = Canvas(_TITLE, aspect=1.8, margins=(0.05, 0.14))
        for canvas in (self.small, self.large):
            scaled = _halves(values.chart_data(titles, len(rows)))
            canvas.fit(sheet, [x, y], scaled)
            for shaft in SHAFTS:
                canvas.strokes += self._strokes(shaft, parts, [one.column(shaft - 1) for one in (x, *scaled)])

    def _typed_columns(self) -> dict[str, Ref]:
        """Columns of the tables Bearings and Shafts, with their headers."""
        book = self._values.sheet.book
        names, bearings = book.names, book.names["Bearings"]
        columns = {"bearing shaft": bearings.column(0)}
        for label in ("location", "bore", "outside diameter"):
            columns[f"bearing {label}"] = bearings.column(names[input_name(f"shaft 1 bearing A {label}")].left - 1)
        return columns | {label: shaft_column(book, label) for label in ("shaft", "feature", "location", "diameter")}

    def _unit_sizes(self) -> dict[str, str]:
        """The size in mm of the unit of each length that is taken as it was typed."""
        headers = {
            name: cells.cell(0) for name, cells in self._columns.items() if not name.endswith(("shaft", "feature"))
        }
        units = {name: unit_in(cell) for name, cell in headers.items()}
        units |= {f"{member} location": str(self._stages.unit(f"{member} location")) for member in MEMBERS}
        sheet = self._values.sheet
        body = sheet.table(
            ["length", "typed in", "its size"],
            [[name, Link(f'=IFERROR({unit}&"","mm")')] for name, unit in units.items()],
        )
        sheet.array(body.column(2), f'=IFERROR(GEARXL_CONVERT(1,{body.column(1).local},"mm"),1)')
        return {name: body.cell(row, 2).local for row, name in enumerate(units)}

    def _size(self, name: str, shaft: int, count: int = 1) -> Ref:
        return self._sizes.cell(_SIZES.index(name), shaft).row(0, count)

    def _fill(self, shaft: int) -> None:
        """A shaft's sizes in mm. What it lacks is empty, which takes its parts out of sight."""
        sheet = self._values.sheet
        sizes = self._frame(shaft) | self._gear(shaft, "pinion", shaft) | self._gear(shaft, "gear", shaft - 1)
        for name, expression in sizes.items():
            sheet.sheet.put(self._size(name, shaft), Link(f'=IFERROR({expression},"")'), "Result")
        shafts, places = self._columns["bearing shaft"], self._columns["bearing location"]
        for rank, position in enumerate("AB", 1):
            at, unit = self._size(f"{position} at", shaft), self._units["bearing location"]
            typed = f"SMALL(IF(({shafts}={shaft})*ISNUMBER({places}),{places}),{rank})"
            sheet.array(at, f'=IFERROR({typed}*{unit},"")')
            is_it = (
                f"({shafts}={shaft})*({places}{'<' if position == 'A' else '>'}AVERAGEIF({shafts},{shaft},{places}))"
            )
            for size, label, usual in (("inside", "bore", 0.5), ("outside", "outside diameter", 1.1)):
                name = f"bearing {label}"
                radius = f"SUMPRODUCT({is_it},{self._columns[name]})*{self._units[name]}/2"
                text = f'=IF({at.local}="","",IFERROR(1/(1/({radius})),{usual}*{self._size("symbol", 1).local}))'
                sheet.sheet.put(self._size(f"{position} {size}", shaft), Formula(text), "Result")
        self._steps(shaft)
        self._load(shaft)

    def _load(self, shaft: int) -> None:
        """Where the largest radial load from outside acts."""
        sheet, shafts, places = self._values.sheet, self._columns["shaft"], self._columns["location"]
        forces = shaft_column(sheet.book, "radial load")
        largest = sheet.table(["its largest load"], [[None]])
        sheet.array(largest, f"=IFERROR(MAX(IF(({shafts}={shaft})*ISNUMBER({forces}),{forces},0)),0)")
        row = f"MATCH(1,({shafts}={shaft})*({forces}={largest.local}),0)"
        at = f"INDEX({places},{row})*{self._units['location']}"
        sheet.array(self._size("load at", shaft), f'=IFERROR(IF({largest.local}>0,{at},""),"")')

    def _steps(self, shaft: int) -> None:
        """Where each step starts, and its radius. Beyond the last they stand at the shaft's end, with no radius."""
        sheet = self._values.sheet
        shafts, features, places, diameters = map(self._columns.get, ("shaft", "feature", "location", "diameter"))
        typed = sheet.table(["step", "as typed"], [[number] for number in range(1, _STEPS + 2)])
        is_step = f'({shafts}={shaft})*(({features}="step")+({features}="shoulder"))'
        end = f'AVERAGEIFS({places},{shafts},{shaft},{features},"end")'
        sheet.array(typed.column(1), f'=IFERROR(SMALL(IF({is_step},{places}),{typed.column(0).local}),"")')
        last = sheet.table(["its end"], [[Formula(f'=IFERROR({end},"")')]]).local
        starts = typed.column(1).local
        sheet.array(
            self._size("step 1", shaft, _STEPS + 1),
            f'=IFERROR(IF({starts}="",{last},{starts})*{self._units["location"]},"")',
        )
        starts = typed.column(1).row(0, _STEPS).local
        radii = f'SUMIFS({diameters},{shafts},{shaft},{features},"s*",{places},{starts})*{self._units["diameter"]}/2'
        sheet.array(self._size("radius 1", shaft, _STEPS), f'=IF({last}="","",IF({starts}="",0,{radii}))')

    def _frame(self, shaft: int) -> dict[str, str]:
        """Where the shaft stands on the page, how far it reaches, and how it turns."""
        gears = self._values.gears

        def own(name: str, of: int = shaft) -> str:
            return self._size(name, of).local

        stage, member = (1, "pinion") if shaft == 1 else (shaft - 1, "gear")
        kind, rotation = gears.at("kind", stage).local, gears.at(f"{member} rotation", stage).local
        marks = "pinion at", "gear at", "pinion apex", "gear apex", "A at", "B at", "load at"
        places = ",".join([*map(own, marks), self._size("step 1", shaft, _STEPS + 1).local])
        radii = ",".join(self._size(f"{one} radius", 1).column(0, len(SHAFTS)).local for one in MEMBERS)
        ends = self._size("end", 1).column(0, len(SHAFTS)).local
        frame = {
            "zero": "0",
            "symbol": f"MAX(MAX({ends}),2*MAX({radii}))/14" if shaft == 1 else own("symbol", 1),
            "start": f'IF({kind}="","",MIN({places},0))',
            "end": f'IF({kind}="","",MAX({places},N({own(f"{member} at")})+{own(f"{member} half face")}))',
            "height": f"MAX({','.join(map(own, ('pinion radius', 'gear radius', 'A outside', 'B outside')))})",
            "turn": f'IF({rotation}="","",IF({rotation}="cw",1,-1)*{own("symbol")})',
            "x": "0",
            "y": "0",
        }
        if shaft > 1:
            touching = f"{own('pinion radius', stage)}+{own('gear radius')}"
            apart = f"{own('height', stage)}+{own('height')}+{own('symbol')}"
            shift = f"{own('pinion at', stage)}-{own('gear at')}"
            frame["x"] = f'{own("x", stage)}+IF({kind}="bevel",0,{shift})'
            frame["y"] = f'{own("y", stage)}-IF({kind}="bevel",{apart},{touching})'
        return frame

    def _gear(self, shaft: int, member: str, stage: int) -> dict[str, str]:
        """The sizes of the pinion or the gear on a shaft. One without a location stands near the left end."""
        if stage not in STAGES:
            return {f"{member} {size}": '""' for size in _OF_A_GEAR}
        own = {size: self._size(f"{member} {size}", shaft).local for size in _OF_A_GEAR}
        labels = "kind", "module", "face width", f"{member} teeth", f"{member} pitch angle", f"{member} thrust"
        kind, module, face, teeth, cone, thrust = (self._values.gears.at(label, stage).local for label in labels)
        typed = f"{member} location", f"{member} apex", "pinion hand", "helix angle", "spiral angle"
        at, apex, hand, helix, spiral = (self._stages.value(label, stage) for label in typed)
        toe = f"{face}*SIN(RADIANS(N({cone})))"
        sense = f'IF({hand}="right",1,IF({hand}="left",-1,0))*{1 if member == "pinion" else -1}'
        has_apex = f'AND({kind}="bevel",OR({apex}="left",{apex}="right"))'
        to_apex = f"{own['mean radius']}/TAN(RADIANS({cone}))"
        unplaced = f"{face}*{2 if member == 'pinion' else 0.5}"
        return {
            f"{member} at": f'IF({kind}="","",IF(ISNUMBER({at}),{at}*{self._units[f"{member} location"]},{unplaced}))',
            f"{member} half face": f"{face}*MAX(COS(RADIANS(N({cone}))),0.2)/2",
            f"{member} radius": f"{teeth}*{module}/2/COS(RADIANS(N({helix})))",
            f"{member} left radius": f'{own["radius"]}-IF({apex}="left",{toe},0)',
            f"{member} right radius": f'{own["radius"]}-IF({apex}="right",{toe},0)',
            f"{member} hand": f"{sense}*SIGN(N({helix})+N({spiral}))*MIN({own['half face']}/2,{own['radius']}/3)",
            f"{member} thrust": f"{thrust}/ABS({thrust})*{self._size('symbol', shaft).local}",
            f"{member} mean radius": f'IF({has_apex},{own["radius"]}-{toe}/2,"")',
            f"{member} apex": f'IF({apex}="left",{own["at"]}-{to_apex},IF({apex}="right",{own["at"]}+{to_apex},""))',
        }

    def _place(self, shape: Ref, x: Ref, y: Ref) -> None:
        """A row for each point, and a column for each shaft."""
        sheet, sizes = self._values.sheet, self._sizes.column(1, len(SHAFTS)).local
        shafts = sheet.table([f"shaft {shaft}" for shaft in SHAFTS], [list(SHAFTS)]).local
        at, along, of, across, by, more = (shape.column(column).local for column in range(1, 7))
        at, of, by = (f"INDEX({sizes},{row},{shafts})" for row in (at, of, by))
        left, top, symbol = (self._size(name, 1).column(0, len(SHAFTS)).local for name in ("x", "y", "symbol"))
        sheet.array(x, f'=IFERROR({left}+{at}+{along}*{of},"")')
        sheet.array(y, f'=IF({x.local}="","",IFERROR({top}+{across}*{by}+{more}*{symbol},""))')

    def _strokes(self, shaft: int, parts: Sequence[_Part], columns: Sequence[Ref]) -> Iterator[Stroke]:
        """The parts that this shaft can have, from the ``columns`` of its x in mm, and of its x and y on a chart."""
        first = 0
        for part in parts:
            member = part.name.split()[0]
            if member not in MEMBERS or shaft - MEMBERS.index(member) in STAGES:
                yield self._stroke(shaft, part, *(one.row(first, len(part.points)) for one in columns))
            first += len(part.points)

    def _stroke(self, shaft: int, part: _Part, placed: Ref, x: Ref, y: Ref) -> Stroke:
        """The labels stand left and right of a shaft, where they cover nothing."""
        member, colour, label = part.name.split()[0], _GREY, ""
        if part.name.endswith("thrust"):
            colour = _FORCE
        elif member in MEMBERS:
            colour = _STAGE_COLOURS[shaft - MEMBERS.index(member)]
        elif member == "load":
            colour, label = _FORCE, '"load"'
        elif member in ("bearing", "rotation"):
            colour = _BLACK
        elif member == "axis":
            turn = self._size("turn", shaft).local
            label = f'"{shaft}"&IF({turn}="","",IF({turn}>0," cw"," ccw"))'
        elif member == "gears":
            label = f"MID({self._gear_name(shaft, 'gear', shaft - 1)}&{self._gear_name(shaft, 'pinion', shaft)},3,50)"
        name: str | Ref = f"shaft {shaft} {part.name}"
        if part.side:
            shown = Formula(f'=IF({placed.cell(0).local}=""," ",{label})')
            name = self._values.sheet.table([name], [[shown]])
        return Stroke(Series(name, x, y, part.style, colour), part.side)

    def _gear_name(self, shaft: int, member: str, stage: int) -> str:
        at, hand = (self._size(f"{member} {size}", shaft).local for size in ("at", "hand"))
        return f'IF({at}="","",", {member} {stage}"&IF(N({hand})>0," RH",IF(N({hand})<0," LH","")))'
