"""Excel's logical and information functions."""

from gearxl._hosts.headless.formulas.syntax import Call, Literal, Node, Operation, sheet_of
from gearxl._hosts.headless.natives.family import Family, Scope, Trait


def _switch(call: Call, _: Scope) -> Node:
    """The engine's SWITCH takes numbers within 1e-12 as equal."""
    if len(call.arguments) < 3:
        return call
    value, *cases = call.arguments
    pairs = zip(cases[:-1:2], cases[1::2], strict=True)
    tests = [part for case, result in pairs for part in (Operation("=", (value, case)), result)]
    return Call("IFS", (*tests, Literal("TRUE"), cases[-1]) if len(cases) % 2 else tuple(tests))


def _number_or_zero(call: Call, _: Scope) -> Node:
    """The engine's N takes no array."""
    arguments = call.arguments
    if len(arguments) != 1 or sheet_of(arguments[0]) is not None:
        return call
    return Call("IF", (Call("ISTEXT", arguments), Literal("0"), Operation("*", (arguments[0], Literal("1")))))


FAMILY = Family(
    signatures={
        "|v": "ERROR.TYPE ISBLANK ISERR ISERROR ISEVEN ISLOGICAL ISNA ISNONTEXT ISNUMBER ISODD ISTEXT NOT",
        "|r": "AND ISREF N OR TYPE XOR",
        "v|b": "IF",
        "|b": "IFERROR IFNA",
        "|vb": "IFS",
    },
    traits={
        Trait.CATCHES_ERRORS: "ERROR.TYPE ISERR ISERROR ISNA ISNUMBER ISTEXT",
        Trait.MANY_RANGES: "AND OR XOR",
        Trait.READS_GAPS: "IF IFERROR IFNA SWITCH",
        Trait.WITHHELD: "CELL ISFORMULA SHEET SHEETS",
    },
    restated={"N": _number_or_zero, "SWITCH": _switch},
    elementwise={"ISNUMBER": lambda cell: type(cell) is float, "ISTEXT": lambda cell: type(cell) is str},
)
