"""Input checks, written once for a single value, a sweep and a Monte Carlo run.

A failed check raises `Refusal`. Inside `collecting_faults` it is recorded instead and the calculation goes on, so that
a bad element spoils only its own result. There a check's shape must broadcast to the result's shape; extra axes in
front, such as one over components, are folded away. Loops must end even when some elements are NaN.
"""

import re
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gearxl.core._findings import INPUT, Finding
from gearxl.core._wording import approximately
from gearxl.core.errors import Refusal, ValidityWarning, reworded

Array: TypeAlias = NDArray[np.float64]
Mask: TypeAlias = NDArray[np.bool_]
Numbers: TypeAlias = float | Array

quiet = np.errstate(all="ignore")
"""Decorates a function in which a division by zero or an overflow is meant, such as the life of an unloaded part."""
_SLOT = re.compile(r"\{(?:about)?\}")


@dataclass(frozen=True)
class Fault:
    """A check that failed where ``bad`` is true.

    In ``message``, each ``{}`` stands for one of ``values`` as it was typed, and each ``{about}`` for one rounded.
    """

    bad: Mask
    message: str
    values: tuple[ArrayLike, ...]

    def spoils(self, shape: tuple[int, ...]) -> Mask:
        """Which elements of a result of this shape are spoilt."""
        return np.broadcast_to(self.bad.any(axis=tuple(range(self.bad.ndim - len(shape)))), shape)

    def describe(self, element: int | None = None) -> str:
        """The cause for one element of a flat result, or for the first bad element."""
        bad, *values = np.broadcast_arrays(np.atleast_1d(self.bad), *map(np.asarray, self.values))
        if element is not None:
            bad, *values = (array[..., min(element, array.shape[-1] - 1)] for array in (bad, *values))
        first, text = int(bad.argmax()), self.message
        for value in values:
            if slot := _SLOT.search(text):
                number = value.flat[first]
                text = text.replace(slot[0], f"{number:.8g}" if slot[0] == "{}" else approximately(number), 1)
        return text


@dataclass(frozen=True)
class _FaultOfPart(Fault):
    """A fault that was found ``within`` a calculation of only some ``elements``, which are in rising order."""

    within: Fault
    elements: NDArray[np.intp]

    def describe(self, element: int | None = None) -> str:
        return self.within.describe(None if element is None else int(np.searchsorted(self.elements, element)))


_FAULTS: ContextVar[list[Fault] | None] = ContextVar("faults", default=None)
_WARNINGS: ContextVar[list[Finding] | None] = ContextVar("warnings", default=None)
_LEAST_SHARE: ContextVar[float] = ContextVar("least share", default=0.0)


@contextmanager
def _setting(variable: ContextVar[Any], value: Any) -> Iterator[Any]:
    token = variable.set(value)
    try:
        yield value
    finally:
        variable.reset(token)


def collecting_faults() -> Any:
    """A context that yields the list of failed checks, which then raise nothing."""
    return _setting(_FAULTS, [])


@contextmanager
def faults_of_part(elements: NDArray[np.intp], size: int, *, raising: bool) -> Iterator[list[Refusal]]:
    """A context for the calculation of some ``elements`` of a flat result, whose faults are passed on to the whole.

    With ``raising``, the part ends at its first failed check. A refusal that ends it is put in the yielded list, and
    spoils all its elements. Outside `collecting_faults`, refusals are simply raised.
    """
    whole, refusals = _FAULTS.get(), list[Refusal]()
    if whole is None:
        yield refusals
        return
    faults: list[Fault] = []
    try:
        with _setting(_FAULTS, None if raising else faults):
            yield refusals
    except Refusal as refusal:
        refusals.append(refusal)
        faults = [Fault(np.array(True), str(refusal), ())]
    for fault in faults:
        bad = np.zeros(size, dtype=bool)
        bad[elements] = fault.spoils(elements.shape)
        whole.append(_FaultOfPart(bad, "", (), fault, elements))


def collecting_warnings() -> Any:
    """A context that yields the list of findings, which then do not reach Python's `warnings`."""
    return _setting(_WARNINGS, [])


def findings_so_far() -> tuple[Finding, ...]:
    """What the innermost `collecting_warnings` holds."""
    return tuple(_WARNINGS.get() or ())


@contextmanager
def concerning(subject: str) -> Iterator[None]:
    """A context whose refusals and findings start with the name of their ``subject``, such as a stage."""
    if not subject:
        yield
        return
    faults, findings = _FAULTS.get(), list[Finding]()
    if faults is None:
        faults = []
    known = len(faults)
    try:
        with _setting(_WARNINGS, findings):
            yield
    except Refusal as refusal:
        if str(refusal).startswith(f"{subject} has "):
            raise
        raise reworded(refusal, f"{subject}: {refusal}") from None
    finally:
        faults[known:] = [replace(fault, message=f"{subject}: {fault.message}") for fault in faults[known:]]
        pass_on(one.changed(f"{subject}: {one}", part=f"{subject} {one.part}".strip()) for one in findings)


def ignoring_rare_doubts(share: float) -> Any:
    """A context for many samples, in which a warning is dropped if it holds for less than this share of them."""
    return _setting(_LEAST_SHARE, share)


def nan_where_refused(compute: Callable[..., ArrayLike], *arguments: Any) -> Array:
    """Run an elementwise calculation, with NaN in each element that a check refuses."""
    with collecting_faults() as faults, np.errstate(all="ignore"):
        result = np.asarray(compute(*arguments), dtype=float)
    for fault in faults:
        result = np.where(fault.spoils(result.shape), np.nan, result)
    return result


def require(ok: ArrayLike, message: str, *values: ArrayLike) -> None:
    """Refuse where ``ok`` is false. Each ``{}`` in ``message`` is filled from the bad element of one of ``values``."""
    if ok is np.True_ or np.all(ok):
        return
    fault, faults = Fault(~np.asarray(ok, dtype=bool), message, values), _FAULTS.get()
    if faults is None:
        raise Refusal(fault.describe())
    faults.append(fault)


def warn(suspect: ArrayLike, message: str, *values: ArrayLike, code: str = INPUT, part: str = "") -> None:
    """Raise a doubt, once, if ``suspect`` is true anywhere. ``message`` is filled as in `require`."""
    if text := _text_if_any(suspect, message, values):
        pass_on([Finding(text, code, part, where=suspect)])


def note(holds: ArrayLike, message: str, *values: ArrayLike, code: str, part: str = "") -> None:
    """As `warn`, for something that is worth knowing but cannot change a verdict. It is no warning."""
    if text := _text_if_any(holds, message, values):
        pass_on([Finding(text, code, part, is_note=True, where=holds)])


def _text_if_any(holds: ArrayLike, message: str, values: tuple[ArrayLike, ...]) -> str:
    if holds is False or holds is np.False_ or not np.any(holds):
        return ""
    fault = Fault(np.asarray(holds, dtype=bool), message, values)
    if (least := _LEAST_SHARE.get()) and fault.spoils(fault.bad.shape[-1:]).mean() < least:
        return ""
    return fault.describe()


def pass_on(findings: Iterable[Finding]) -> None:
    """Give findings to whoever collects them. If nobody does, the doubts become Python's warnings."""
    collected = _WARNINGS.get()
    for finding in findings:
        if collected is None:
            if not finding.is_note:
                warnings.warn(finding, ValidityWarning, stacklevel=4)
        else:
            _collect(collected, finding)


def _collect(collected: list[Finding], finding: Finding) -> None:
    """A repetition joins the earlier finding. A note and a doubt stay apart, even if they have the same words."""
    for at, earlier in enumerate(collected):
        if earlier == finding and earlier.is_note == finding.is_note:
            collected[at] = earlier.joined(finding)
            return
    collected.append(finding)


def floats(value: ArrayLike) -> Array:
    """A number or sequence as numpy floats. A single number stays a scalar."""
    return np.asarray(value, dtype=float)[()]


def _checked(name: str, value: ArrayLike, test: Callable[[Array], ArrayLike], allowed: str) -> Array:
    number = floats(value)
    require(test(number), f"{name} is {{}}, but it must be {allowed}", number)
    return number


def finite(name: str, value: ArrayLike) -> Array:
    """Any finite number."""
    return _checked(name, value, np.isfinite, "a finite number")


def positive(name: str, value: ArrayLike, *, infinite: bool = False) -> Array:
    """A number above 0. ``infinite`` admits infinity, as for a life."""
    return _checked(name, value, lambda x: (x > 0) if infinite else (x > 0) & (x < np.inf), "above 0")


def non_negative(name: str, value: ArrayLike, *, infinite: bool = False) -> Array:
    """A number of 0 or more. ``infinite`` admits infinity, as for a life."""
    return _checked(name, value, lambda x: (x >= 0) if infinite else (x >= 0) & (x < np.inf), "0 or more")


def between(name: str, value: ArrayLike, low: float, high: float, ends: str = "[]") -> Array:
    """A number in an interval. ``ends`` is ``[]``, ``[)``, ``(]`` or ``()``: a square bracket includes its end."""
    above, lower = (np.greater_equal, "at least") if ends[0] == "[" else (np.greater, "above")
    below, upper = (np.less_equal, "at most") if ends[1] == "]" else (np.less, "below")
    return _checked(name, value, lambda x: above(x, low) & below(x, high), f"{lower} {low:g} and {upper} {high:g}")


def whole(name: str, value: ArrayLike, least: int = 1) -> Array:
    """A whole number of at least ``least``."""
    allowed = f"a whole number of at least {least}"
    return _checked(name, value, lambda x: (x >= least) & (x < np.inf) & (x == np.floor(x)), allowed)


def load_factor(name: str, value: ArrayLike) -> Array:
    """A factor that multiplies a load."""
    return _checked(name, value, lambda x: (x >= 1) & (x < np.inf), "1 or more, since it multiplies the load")


def fraction(name: str, value: ArrayLike, ends: str = "()") -> Array:
    """A probability or share between 0 and 1. A percentage typed without its sign gets a hint."""
    if isinstance(value, float) and 0 < value < 1:
        return floats(value)
    number = floats(value)
    hint = f"{name} is {{}}, but it must be a fraction between 0 and 1: for a percentage, type {{}}%"
    require(~((number > 1) & (number <= 100)), hint, number, number)
    return between(name, number, 0, 1, ends)


def warn_of_radians(name: str, degrees: Numbers, below: float = 1.0) -> None:
    """Warn of an angle so small that it is likely to be in radians."""
    warn(
        (degrees > 0) & (degrees < below), f"{name} is {{}} degrees; if radians were meant, give the unit rad", degrees
    )


def store(record: object, **checked: object) -> None:
    """Put checked values in place of a frozen dataclass's inputs, from its ``__post_init__``."""
    for name, value in checked.items():
        object.__setattr__(record, name, value)
