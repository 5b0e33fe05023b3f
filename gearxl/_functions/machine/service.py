"""The labels that say what a machine must meet. A drive has them in its rating block, and a train in its service."""

import re

from gearxl._cells import plausible
from gearxl._cells.fields import Field
from gearxl._cells.tables.blocks import Block
from gearxl._functions.notches import TORQUE_VARIATION
from gearxl.core._guards import Numbers
from gearxl.core.shafting import DIN_743, METHODS, SHIGLEY
from gearxl.core.train.assessment import LIFE_BASES
from gearxl.core.train.method import Requirement
from gearxl.core.train.report import Acceptance

_SAFETIES = {
    "pitting": "SH, at the required life and under the peak load. Not checked if empty",
    "bending": "SF, at the required life and under the peak load. Not checked if empty",
    "static": "s0 of the bearings, under the peak load. Not checked if empty",
    "scuffing": "Checked if the conditions give an fzg load stage; 2 if empty",
    "shaft": "Of a train's shafts and keys, against fatigue and yielding; 1.2 if empty",
}
MINIMUM_FIELDS = tuple(
    Field(f"minimum {kind} safety", "", None, text, plausible=(0.5, 20)) for kind, text in _SAFETIES.items()
)
SERVICE_FIELDS = (
    *MINIMUM_FIELDS,
    Field(
        "peak factor",
        default=None,
        help="Starting or stall torque divided by the largest torque of the duty; 1 if empty. "
        "Static checks take the larger of it and KA",
        plausible=(1, 10),
    ),
    Field(
        "life basis",
        default=None,
        help="running or elapsed: lives without or with the time at standstill; elapsed if empty",
        choices={basis: basis for basis in LIFE_BASES},
    ),
    Field("accepted", "", None, "The codes of the doubts that you accept, with commas between", text=True),
    Field("accepted reason", "", None, "Why you accept them. The report prints it", text=True),
)


SHAFT_SERVICE_FIELDS = (
    Field(
        "shaft method",
        default=None,
        help="The method that counts for shafts: din 743 or shigley; din 743 if empty",
        choices={name: name for name in METHODS} | {"din": DIN_743, "de-goodman": SHIGLEY, "goodman": SHIGLEY},
    ),
    TORQUE_VARIATION,
    Field(
        "torque cycles",
        default=None,
        help="For shafts: the starts and reversals in the required life; 1E+6 or more if empty",
        plausible=plausible.CYCLES,
    ),
)
"""The further labels of a train's service block."""


def requirement_of(service: Block, life: Numbers, reliability: Numbers) -> Requirement:
    """The life and reliability, with each minimum safety that is given."""
    minimums = {kind: service[f"minimum {kind} safety"] for kind in _SAFETIES}
    return Requirement(life, reliability, {kind: value for kind, value in minimums.items() if value is not None})


def acceptance_of(service: Block) -> Acceptance:
    """The doubts that the user accepts."""
    codes = (" ".join(re.findall(r"[^\W_]+", code)) for code in re.split("[,;\n]", service["accepted"] or ""))
    return Acceptance(tuple(code.casefold() for code in codes if code), service["accepted reason"] or "")
