"""The sheet that sets three distributions side by side."""

from gearxl._templates.kit import COLOURS, Area, Book, Formula, Input, Result, Series, decimals, weibull_paper
from gearxl._templates.life_data.lives import checked
from gearxl._templates.life_data.paper import FIGURES, LIFE_AXIS, curves, failure_points

WIDTHS = (34.0, 16.0, 16.0, 16.0, 44.0)

_ENOUGH_FOR_THREE = 20
_AUTOMATIC = f"from {_ENOUGH_FOR_THREE} failures"
_LINES = (
    ("L10", "l10", FIGURES, "The life that 90% survive"),
    ("life at the reliability above", "life", FIGURES, "Far below the first failure, the law chosen decides it"),
    ("Weibull slope", "slope", decimals(3), ""),
    ("scale", "scale", FIGURES, "Above the threshold"),
    ("threshold", "threshold", FIGURES, "The failure-free life"),
    ("ftb", "ftb", decimals(4), "The threshold over L10"),
    ("mean of ln t", "log mean", decimals(4), ""),
    ("standard deviation of ln t", "log sd", decimals(4), ""),
    ("log likelihood", "log likelihood", decimals(2), "Higher fits better; a gap under 2 says little"),
)
_BOUNDED = ("l10", "life", "slope")


def _arguments(item: str, distribution: str = "weibull", reliability: str = "Fit_Reliability") -> str:
    return f'Lives,{item},"{distribution}",Fit_Confidence,Fitted_Group,{reliability}'


def _fit(item: str, distribution: str = "weibull", reliability: str = "Fit_Reliability") -> str:
    call = f"LIFE_FIT({_arguments(item, distribution, reliability)})"
    return f"IF(Fits_Three,{call},NA())" if distribution == "weibull 3" else call


def _bound(item: str, end: str) -> str:
    return f'"{item} "&IF(Fit_Bounds="fisher","",Fit_Bounds)&" {end}"'


def add_sheet(book: Book) -> Area:
    """The sheet Fits, still empty."""
    about = f"Maximum-likelihood fits to the sheet Lives, in the unit of its times. {COLOURS}"
    return book.sheet("Fits", "Fits to the test lives", about, WIDTHS)


def fill(sheet: Area, data: Area) -> None:
    """The options, the three fits and their Weibull plot."""
    sheet.status(
        checked('IF(AND(Two_Check="OK",LEFT(Three_Check,7)="Warning"),Three_Check,Two_Check)'), "Result_Status"
    )
    kinds = ("simulated", "lr", "fisher")
    sheet.inputs(
        [
            Input("group", None, "", "Empty is the first row's group, and all pools them", name="Fit_Group"),
            Input(
                "confidence", 0.9, "", "Two-sided: at 90%, each bound alone holds at 95%", (), "Fit_Confidence", "0.0%"
            ),
            Input("bounds", kinds[0], "", "Only simulated ones are wide enough for few failures", kinds, "Fit_Bounds"),
            Input("reliability", 0.99, "", "For a second life beside L10", name="Fit_Reliability", format="0.0#%"),
            Input(
                "three parameters", _AUTOMATIC, "", "When to fit a threshold", (_AUTOMATIC, "yes", "no"), "Fit_Three"
            ),
        ]
    )
    sheet.results(
        [
            Result("group fitted", '=IF(Fitted_Group="","all",Fitted_Group)'),
            Result("failures", "=" + _fit('"failures"'), name="Result_Failures"),
            Result("suspensions", "=" + _fit('"suspensions"')),
            Result("Weibull slope", "=" + _fit('"slope"'), "", None, decimals(3), "Result_Slope", key=True),
            Result("Weibull L10", "=" + _fit('"l10"'), "", None, FIGURES, "Result_L10_Life", key=True),
            Result(
                "its lower bound", "=" + _fit(_bound("l10", "lower")), "", None, FIGURES, "Result_Lower_Life", key=True
            ),
        ]
    )
    data.heading("The fits")
    is_wanted = f'=IFERROR(OR(Fit_Three="yes",AND(Fit_Three<>"no",Result_Failures>={_ENOUGH_FOR_THREE})),FALSE)'
    check = f'GEARXL_CHECK("LIFE_FIT",{_arguments(_bound("l10", "lower"))})'
    three = _arguments('"l10"', "weibull 3")
    data.results(
        [
            Result("group fitted", '=IF(Fit_Group="",First_Group,Fit_Group)', name="Fitted_Group"),
            Result("is a threshold fitted", is_wanted, name="Fits_Three"),
            Result("a life on the paper", "=IFERROR(Result_L10_Life,1)", name="Life_On_Paper"),
        ]
    )
    data.note("What GEARXL_CHECK says of the fits with two and with three parameters:")
    sheet.book.name("Two_Check", data.note(Formula(f"={check}"), 2))
    sheet.book.name(
        "Three_Check", data.note(Formula(f'=IF(Fits_Three,GEARXL_CHECK("LIFE_FIT",{three}),"not fitted")'), 2)
    )
    _plot(sheet, data)
    _side_by_side(sheet, data)


def _side_by_side(sheet: Area, data: Area) -> None:
    lines, items = [], []
    for label, item, number_format, note in _LINES:
        ends = ("lower", "upper") if item in _BOUNDED else ()
        lines += [(label, number_format, note), *((f"    {end} bound", number_format, "") for end in ends)]
        items += [[item, item], *([Formula(f"={_bound(item, end)}"), f"{item} lr {end}"] for end in ends)]
    asked = data.table(["item", "for three parameters"], items)
    sheet.heading("Three distributions side by side")
    table = sheet.table(["", "Weibull", "three-parameter Weibull", "lognormal", ""], [line[:1] for line in lines])
    for row, (_, number_format, note) in enumerate(lines):
        sheet.sheet.put(table.cell(row, 4), note, "Remark")
        for column in (1, 2, 3):
            sheet.sheet.put(table.cell(row, column), None, "Result", number_format)
    for column, distribution in enumerate(("weibull", "weibull 3", "lognormal"), 1):
        fitted = _fit(str(asked.column(int(distribution == "weibull 3"))), distribution)
        sheet.array(table.column(column), f'=IFERROR({fitted},"–")')
    sheet.book.name("Fit_Table", table.column(0, 4))
    sheet.row -= 1
    sheet.note(
        Formula('="Three parameters: "&IF(Three_Check="OK","the bounds are always by likelihood ratio.",Three_Check)'),
        2,
    )
    sheet.note(
        "To carry a Weibull fit into a gearbox's components table, give its L10, slope and ftb with the method L10."
    )


def _plot(sheet: Area, data: Area) -> None:
    laws = {"Weibull": "weibull", "three-parameter Weibull": "weibull 3", "lognormal": "lognormal"}
    drawn = curves(data, {name: _fit('"life"', law, "{}") for name, law in laws.items()})
    drawn |= curves(data, {f"{end} bound": _fit(_bound("life", end), "weibull", "{}") for end in ("lower", "upper")})
    series = [
        Series("failures", *failure_points(data, "Fitted_Group", "Result_Failures"), "points", "111111"),
        Series("Weibull", *drawn["Weibull"], "bold", "1F5FA8"),
        Series("its lower bound", *drawn["lower bound"], "dashed", "1F5FA8"),
        Series("its upper bound", *drawn["upper bound"], "dashed", "1F5FA8"),
        Series("three-parameter Weibull", *drawn["three-parameter Weibull"], "line", "D9731A"),
        Series("lognormal", *drawn["lognormal"], "line", "2E8B57"),
    ]
    sheet.charts(weibull_paper(data, "Weibull plot", LIFE_AXIS, series), rows=30)
