"""Published figures for blanks, ratings and life curves, each with the worksheet formula that recomputes it.

The figures are second hand: they come from public programs that quote the publications.
"""

import json
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from gearxl._functions import all_functions
from gearxl._functions.blank.functions import ISO_DESIGN
from gearxl._functions.blank.functions import LINES as BLANK_LINES
from gearxl._functions.iso6336.lines import LINES as CYLINDRICAL_LINES
from gearxl._functions.iso10300.lines import LINES as RATING_LINES
from gearxl._functions.iso10300.summary import ISO_CONDITIONS, ISO_RATING
from gearxl._functions.scuffing import SLIDING_LINES
from gearxl._functions.shaft_safety import LINES as SECTION_LINES
from gearxl._functions.symbols import Lines
from gearxl._templates.validation import COLUMNS, PrintedValue, full_table
from tools.published_shafts import SCUFFING, SECTIONS
from tools.reference import markdown_table, run_formulas


def _numbers(text: str) -> list[float]:
    return [float(number) for number in text.split()]


_ISO_23509 = """
    cham=0.24737 θa2=2.1342 θf2=6.4934 u=2.786 δ1=19.747 δ2=70.253 Rm=81.273 dm1=54.918 dm2=152.987 mmn=3.213
    Re=93.973 Ri=68.573 di2=129.08 met=4.536 tzm2=27.459 tzm1=76.493 hmw=6.427 ham2=1.591 hfm2=5.639 ham1=4.836
    hfm1=2.394 c=0.803 hm=7.23 δa2=72.387 δf2=63.76 δa1=26.24 δf1=17.613 θa1=6.493 θf1=2.134 tzF2=-1.508 tzR2=3.999
    tzF1=-9.931 tzR1=2.094 βe=36.846 βi=33.946 hae1=6.281 hae2=2.064 hfe1=2.867 hfe2=7.085 he=9.149 hai1=3.391
    hai2=1.117 hfi1=1.921 hfi2=4.194 hi=5.311 xsm1=0.037 smn1=6.465 xsm2=-0.055 smn2=3.511 smt1=7.892 smt2=4.286
    dmn1=82.241 dmn2=638.207 smnc1=6.458 smnc2=3.511 hamc1=4.955 hamc2=1.592 de1=63.5 di1=46.337 dae1=75.324
    dae2=178.288 dfe1=58.102 dfe2=172.106 dai1=52.719 dai2=129.835 dfi1=42.721 dfi2=126.246 txo1=86.324 txo2=29.808
    txi1=63.395 txi2=22.117 ht1=9.137
"""
_KHK = "δ1=26.565 hae1=4.035 hae2=1.965 dae1=67.218"
# The face width is assumed. The figures do not depend on it.
_KHK_DESIGN = {"pinion teeth": 20, "gear teeth": 40, "outer module": 3, "face width": 20, "spiral angle": 0}
_ISO_10300 = """
    dv1=58.35 dv2=452.804 αvet=23.957 mvt=3.923 zv1=14.875 zv2=115.431 βvb=32.615 dva1=68.023 dva2=455.984
    dvb1=53.323 dvb2=413.796 pvet=11.262 gvα=13.12 εvα=1.165 bv,eff=21.59 bv=25.4 εvβ=1.227 εvγ=2.392 ρt=13.173
    βB=13.468 ρrel=12.459 zvn1=25.594 zvn2=198.613 dvn1=82.241 dvan1=91.915 dvbn1=77.281 lbm=22.442 Fmt=10925.3
    Kv=1.02 KHβ=1.65 KF0=1 KHα=1.161 ZM-B=0.916 ZLS=0.935 ZE=191.646 ZL=0.992 Zv=0.974 ZR=0.93 Fn=14193.3 σH0=1168.5
    σH=1712.8 σHP1=1617.8 SH1=0.944 YLS=0.873 Yε=0.625 YBS=1.054 E1=0.385 G1=-0.496 H1=-0.934 θ1=50.783 sFn1=7.423
    ρF1=1.023 αFan1=31.534 hFa1=6.405 YFa1=2.033 qs1=3.63 YSa1=2.022 YRrelT1=0.972 YδrelT1=1.01 σF01=316.5 σF1=680.1
    σFP1=942 SF1=1.385 YFa2=2.48 YSa2=1.706 qs2=2.166 σF02=325.9 σF2=700.1 σFP2=929.8 SF2=1.328
"""

# ISO 6336-6, Table C.2: each row's stress in MPa, its cycles, and its cycles to failure.
_STRENGTH = 1457
_STRESSES = _numbers("""
    2349 2344 2344 2340 2335 2330 2326 2321 2316 2312 2307 2297 2293 2283 2274 2264 2250 2240 2225 2211 2191 2176
    2156 2131 2110 2084 2053 2021 1988 1955 1916 1870 1823 1785 1742 1693 1643 1593 1534 1467 1398 1318
""")
_CYCLES = _numbers("""
    2203 1285 825.9 1285 2570 1285 825.9 1744 2570 3028 2203 2203 1744 2386 4772 4313 5690 8076 6057 14960 16520
    7617 18350 19460 9544 21840 23220 18350 18900 27260 29000 30650 32300 25150 26250 37080 39370 41210 42950 27810
    16150 1101
""")
_LIVES = _numbers("""
    90500 92900 92900 95400 97900 101000 103000 106000 109000 112000 115000 121000 125000 132000 139000 147000
    160000 170000 185000 202000 227000 249000 281000 329000 373000 440000 538000 662000 820000 1.02e6 1.34e6 1.85e6
    2.58e6 3.42e6 4.7e6 6.86e6 1.02e7 1.54e7 2.52e7 4.57e7 1.9e8 1.31e9
""")

# For each line of each curve: two ratios of stress to strength that lie on it, and its exponent on the torque.
_LONG_PITTING, _LONG_BENDING = (0.95, 0.9, 26.204), (0.95, 0.9, 49.913)
_SLOPES = {
    ("pitting", "case hardened", "no"): ((1.5, 1.1, 6.6112), (0.95, 0.9, 16.301)),
    ("pitting", "case hardened", "yes"): ((1.5, 1.4, 6.7748), (1.2, 1.1, 8.7763), (0.95, 0.9, 7.0841)),
    ("pitting", "nitrided", "no"): ((1.2, 1.1, 5.7091), _LONG_PITTING),
    ("pitting", "nitrocarburised", "no"): ((1.08, 1.02, 15.716), _LONG_PITTING),
    ("bending", "case hardened", "no"): ((2, 1.1, 8.7378), _LONG_BENDING),
    ("bending", "through hardened alloy", "no"): ((2, 1.1, 6.2249), _LONG_BENDING),
    ("bending", "nitrided", "no"): ((1.5, 1.1, 17.035), _LONG_BENDING),
    ("bending", "nitrocarburised", "no"): ((1.08, 1.02, 84.003), _LONG_BENDING),
}
_LIFE_FACTORS = {
    "ZNT": {1.08e9: 0.91, 1.783e8: 0.962, 12255788e3: 0.85, 3096199e3: 0.881, 7.7823e9: 0.857, 1.2971e9: 0.905},
    "YNT": {12255788e3: 0.85, 3096199e3: 0.87, 7.7823e9: 0.854, 1.2971e9: 0.886},
}
_SIZE_FACTORS = ("case hardened", 14, 0.91), ("case hardened", 21, 0.84), ("through hardened alloy", 21, 0.904)

_TORQUE, _SPEED = 300, 1200
_RATING = {label: value for label, value, _ in ISO_RATING}
_UNIT_FACTORS = dict.fromkeys(("application factor", "dynamic factor", "face load factor", "transverse load factor"), 1)


class Figure(NamedTuple):
    """A printed value, and the formula that should give it."""

    label: str
    unit: str
    printed: float
    formula: str


def _array(rows: Any) -> str:
    """Rows, or a block's values by label, as an array constant."""
    rows = rows.items() if isinstance(rows, Mapping) else rows
    cells = ((f'"{cell}"' if isinstance(cell, str) else repr(cell).upper() for cell in row) for row in rows)
    return "{" + ";".join(map(",".join, cells)) + "}"


def _by_symbol(printed: str, lines: Lines, call: str, end: str = ")") -> Iterator[Figure]:
    for symbol, value in (figure.split("=") for figure in printed.split()):
        line = lines.find(symbol)
        yield Figure(f"{line.label}, {symbol}", line.unit, float(value), f'{call},"{symbol}"{end}')


def _spectrum(mode: str, rating: Mapping[str, Any], ratios: list[float], cycles: list[float], column: str) -> str:
    """ISO10300_SPECTRUM for the sample's pinion, at the torques that give these ratios of stress to strength.

    With every load factor fixed, the root stress is in proportion to the torque and the contact stress to its root.
    """
    rating = {**_RATING, **_UNIT_FACTORS, **rating}
    blocks = ISO_DESIGN, ISO_CONDITIONS, [*map(list, rating.items())]
    safety = all_functions()["ISO10300_SUMMARY"].call([*blocks, f"pinion {mode} safety"]).value
    torques = (_TORQUE * (ratio * safety) ** (2 if mode == "pitting" else 1) for ratio in ratios)
    cases = [("time", "input torque", "input speed"), *zip(cycles, torques, [_SPEED] * len(cycles), strict=True)]
    inputs = f"IsoDesign,IsoConditions,{_array(rating)},{_array(cases)},{sum(cycles) / (60 * _SPEED)!r}"
    return f'ISO10300_SPECTRUM({inputs},"{column}","pinion {mode}")'


def _cycles_to_failure(mode: str, rating: Mapping[str, Any], ratio: float) -> str:
    return f"(1000000/{_spectrum(mode, rating, [ratio], [1e6], 'damage')})"


def _table_c2() -> Iterator[Figure]:
    ratios = [stress / _STRENGTH for stress in _STRESSES]
    yield Figure("damage sum", "", 1.0, _spectrum("pitting", {}, ratios, _CYCLES, "damage"))
    for stress, life in dict(zip(_STRESSES, _LIVES, strict=True)).items():
        formula = _cycles_to_failure("pitting", {}, stress / _STRENGTH)
        yield Figure(f"cycles to failure at {stress:g} MPa", "", life, formula)


def _slopes() -> Iterator[Figure]:
    for (mode, steel, limited), lines in _SLOPES.items():
        rating, power = {"steel": steel, "limited pitting": limited}, 2 if mode == "pitting" else 1
        name = f"limited {mode}, {steel}" if limited == "yes" else f"{mode}, {steel}"
        for number, (high, low, exponent) in enumerate(lines, 1):
            longer, shorter = (_cycles_to_failure(mode, rating, ratio) for ratio in (low, high))
            yield Figure(f"{name}, line {number}", "", exponent, f"LN({longer}/{shorter})/LN({high}/{low})/{power}")


def _factors() -> Iterator[Figure]:
    call = "ISO10300_SUMMARY(IsoDesign,IsoConditions,IsoRating"
    for symbol, factors in _LIFE_FACTORS.items():
        for cycles, factor in factors.items():
            yield Figure(f"{symbol} at {cycles:.4g} cycles", "", factor, f'{call},"{symbol}1",{cycles / 60 / _SPEED})')
    for steel, module, factor in _SIZE_FACTORS:
        changes = {"steel": steel, "mean normal module": module, "face width": 7 * module, "cutter radius": 35 * module}
        sweep = f"{_array([changes.keys()])},{_array([changes.values()])}"
        yield Figure(f"YX, {steel}, module {module}", "", factor, f'{call},"YX1",,{sweep})')
    yield Figure("YRrelT at Rz 20", "", 0.957, f'{call},"YRrelT1",,"root rz",20)')


def cylindrical_cases() -> dict[str, dict[str, Any]]:
    """Each spur or helical case's source, blocks, printed figures and relative tolerance, by its title."""
    return json.loads(Path(__file__).with_name("published_cylindrical.json").read_text(encoding="utf-8"))


def _cylindrical(case: Mapping[str, Any]) -> tuple[str, list[Figure]]:
    conditions = {"viscosity 40": case["viscosity 40"], "elastic modulus": 206_000, "steel density": 7830}
    call = f"ISO6336_SUMMARY({_array(case['design'])},{_array(conditions)},{_array(case['rating'])}"
    end = ")" if case["hours"] is None else f",{case['hours']})"
    source = f"{case['source']} Where found: {case['via'].removeprefix('second hand: ')}"
    return source, [*_by_symbol(case["printed"], CYLINDRICAL_LINES, call, end)]


def _shafts_and_scuffing() -> Iterator[tuple[str, tuple[str, list[Figure]]]]:
    for title, (source, section, printed) in SECTIONS.items():
        yield title, (source, [*_by_symbol(printed, SECTION_LINES, f"SHAFT_SAFETY({_array(section)}")])
    source, blocks, printed = SCUFFING
    call = f"ISO6336_SUMMARY({','.join(map(_array, blocks))}"
    yield "Scuffing", (source, [*_by_symbol(printed, SLIDING_LINES, call)])


def cases() -> dict[str, tuple[str, list[Figure]]]:
    """Each case's source and figures, by its title."""
    gleason = _array(_KHK_DESIGN | {"tooth proportions": "gleason"})
    return {
        "Spiral bevel blank": (
            "ISO 23509:2016, Annex F.2: 14/39 teeth with a duplex taper, which is the example range `IsoDesign`",
            [*_by_symbol(_ISO_23509, BLANK_LINES, "BEVEL_BLANK(IsoDesign")],
        ),
        "Straight bevel blank": (
            "KHK Gear Technical Reference: Gleason straight teeth, 20/40, of module 3",
            [*_by_symbol(_KHK, BLANK_LINES, f"BEVEL_BLANK({gleason}")],
        ),
        "Pitting and root rating": (
            "ISO/TR 10300-30:2024, Annex A, sample 1, method B1: `IsoDesign`, `IsoConditions` and `IsoRating`",
            [*_by_symbol(_ISO_10300, RATING_LINES, "ISO10300_SUMMARY(IsoDesign,IsoConditions,IsoRating")],
        ),
        "Damage under a spectrum": (
            "ISO 6336-6:2019, Table C.2, as the torques that give a bevel pinion the same stresses over its strength "
            "of 1457 MPa. The stresses are printed to 1 MPa, which moves a life by up to 1.5%",
            [*_table_c2()],
        ),
        "Life curves' exponents": ("ISO 6336-6:2019, Tables A.1 and B.1: exponents on the torque", [*_slopes()]),
        "Life, size and surface factors": (
            "ISO/TR 6336-30:2017, example 1 (the first two), and KISSsoft's reports for the NREL 5 MW gearbox",
            [*_factors()],
        ),
        **{f"ISO 6336: {title}": _cylindrical(case) for title, case in cylindrical_cases().items()},
        **dict(_shafts_and_scuffing()),
    }


def compared(figures: list[Figure]) -> list[PrintedValue]:
    """The figures beside their formulas' results, from a recalculated workbook."""
    results = run_formulas({figure.label: (f"={figure.formula}", 1, 1) for figure in figures})
    return [PrintedValue(label, unit, printed, results[label][0][0]) for label, unit, printed, _ in figures]


def validation_section() -> str:
    """The validation page's section."""
    parts = [
        "## ISO geometry and rating\n\nThe standards were not read. These figures are second hand, from public "
        "programs that quote them. None of them tests the rating of straight or zerol bevel teeth.\n"
    ]
    for title, (source, figures) in cases().items():
        table = markdown_table(COLUMNS[:-1], [row[:-1] for row in full_table(compared(figures))[0]])
        parts.append(f"### {title}\n\n{source}.\n\n{table}")
    return "\n".join(parts)
