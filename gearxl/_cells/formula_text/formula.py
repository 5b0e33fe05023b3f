"""Formula text as a function of arrays. It is parsed once into steps for a small stack machine."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from gearxl._cells.arguments import Argument, Number
from gearxl._cells.formula_text import maths as maths
from gearxl._cells.formula_text import slips
from gearxl._cells.formula_text.syntax import COMPARISONS, Parsed, Term, modes_of, parse
from gearxl._cells.formula_text.worksheet_function import WorksheetFunction
from gearxl._cells.labels import nearest
from gearxl._cells.tables.lists import with_infinity
from gearxl._cells.values import shown, wrong_kind
from gearxl.core._guards import Array, collecting_faults, nan_where_refused, quiet, require, warn
from gearxl.core.errors import Refusal
from gearxl.core.variables import Variable


class _Step(NamedTuple):
    """Replaces the ``arity`` values on top of the stack with its result. Without ``run`` it adds a variable's value."""

    name: str
    run: Callable[..., Any] | None = None
    arity: int = 0
    call: "_GearxlCall | None" = None


class _Operand(NamedTuple):
    """What is known before the run of a value on the stack. Text and gaps never reach the stack."""

    kind: str = "number"
    text: str = ""

    @property
    def is_stacked(self) -> bool:
        return self.kind not in ("text", "gap")


class _GearxlCall:
    """A gearxl function whose options and defaults are settled. It is called with its other arguments."""

    def __init__(self, function: WorksheetFunction, operands: Sequence[_Operand], label: str) -> None:
        self._function, self._place = function, f"{function.name} in {label}"
        if not function.is_elementwise:
            raise wrong_kind(f"{self._place} is not a function of numbers alone, so formula text cannot call it")
        missing = len(function.arguments) - len(operands)
        if missing < 0:
            raise wrong_kind(f"{self._place} has {len(operands)} arguments, too many for {function.signature}")
        self._settled: dict[int, Any] = {}
        for at, operand in enumerate([*operands, *[_Operand("gap")] * missing]):
            argument = function.arguments[at]
            if not operand.is_stacked:
                self._settled[at] = self._read(argument, operand.text.strip() or None)
            elif not isinstance(argument, Number):
                raise wrong_kind(f"{argument.label} of {self._place} must be text in quotes")
            elif operand.kind == "logical":
                raise wrong_kind(f"{argument.label} of {self._place} is TRUE or FALSE, but it must be a number")

    def _read(self, argument: Argument, cell: str | None) -> Any:
        try:
            return argument.read(cell)
        except Refusal as refusal:
            raise Refusal(f"{self._place}: {refusal}", refusal.code) from None

    def __call__(self, *values: Array) -> Array:
        # An error must not reach the function as the NaN that stands for a default.
        return maths.keeping_errors(lambda *given: nan_where_refused(self._run, *given))(*values)

    def _run(self, *values: Array) -> Array:
        given = iter(values)
        result = self._function.body(
            *(
                self._settled[at] if at in self._settled else _typed(argument, next(given))
                for at, argument in enumerate(self._function.arguments)
            )
        )
        if isinstance(result, Refusal):
            raise result
        if isinstance(result, list | tuple | str):
            raise wrong_kind(f"{self._place} must give one number: name an item that is one")
        return np.broadcast_to(result, np.broadcast_shapes(*map(np.shape, values)))

    def cause(self, *values: Array) -> str | None:
        """Why the function refuses these values, if it does."""
        with collecting_faults() as faults:
            self._run(*values)
        return f"{self._function.name} refuses its arguments: {faults[0].describe()}" if faults else None


def _typed(argument: Argument, value: Array) -> Array:
    return with_infinity(value) if isinstance(argument, Number) and argument.life else value


_MOST_STACKED = 2**21
"""How many numbers the stack may hold. A formula that keeps many results waiting runs on shorter pieces."""
_KEEPS_INFINITY = frozenset({"+", "-", "*", "%", "negate"})
"""These never make a finite number of an infinite one, so it need not be made an error first."""
_PIECEWISE = frozenset({*"MIN MAX IF IFERROR ABS SIGN INT MOD TRUNC ROUND ROUNDUP ROUNDDOWN".split(), *COMPARISONS})


class FormulaText:
    """Formula text that is called with its variables as keywords, and gives NaN where Excel would give an error.

    For a single point the error is also a failed check, which names its cause.
    """

    def __init__(
        self, label: str, text: str | list[Term], names: Iterable[str], functions: Mapping[str, WorksheetFunction]
    ) -> None:
        self.label, self.functions = label, functions
        parsed = parse(label, text) if isinstance(text, str) else Parsed(text, [], [])
        self.terms = parsed.terms
        self._names = {name.casefold(): name for name in names}
        self._steps: list[_Step] = []
        self._depth = 1
        operands: list[_Operand] = []
        for term in self.terms:
            self._depth = max(self._depth, len(operands))
            taken = [operands.pop() for _ in range(term.arity)][::-1]
            operands.append(self._add_call(term, taken) if term.kind in ("call", "operator") else self._add_value(term))
        if operands[0].kind != "number":
            given = "TRUE or FALSE" if operands[0].kind == "logical" else "text in quotes"
            raise wrong_kind(f"{label} gives {given}, but it must give a number, as the margin R - S does")
        self.variable_names = tuple(dict.fromkeys(step.name for step in self._steps if step.run is None))
        self._operations = {step.name for step in self._steps if step.run}
        self.is_one_piece = self._operations.isdisjoint(_PIECEWISE)
        if isinstance(text, str):
            slips.warn_of_slips(label, text, parsed, functions)

    def warn_of_ratio(self, variables: Iterable[Variable]) -> None:
        """Warn if this limit state, or one of its modes, cannot fail because it is a ratio of positive quantities."""
        signed = {variable.name.casefold() for variable in variables if variable.mean <= 0}
        what = "is a ratio" if self._operations.isdisjoint({"MIN", "IF"}) else "has a ratio that cannot go negative"
        advice = f"{self.label} {what}, but failure means below 0: for a safety factor R/S, write R/S - 1"
        warn(slips.has_idle_ratio(self.terms, signed, self.functions), advice)

    def modes(self) -> list["FormulaText"]:
        """The failure modes that MIN and MAX join, each as a formula of its own. There are none without those."""
        modes = []
        if self._operations & {"MIN", "MAX"}:
            for terms in modes_of(self.terms):
                with suppress(Refusal):  # Such as TRUE or FALSE, which only MIN or MAX made a number.
                    modes.append(FormulaText(self.label, terms, self._names.values(), self.functions))
        return modes

    def _add_value(self, term: Term) -> _Operand:
        if term.kind == "number":
            number = np.float64(term.text)
            if not np.isfinite(number):
                raise Refusal(f"the number {shown(term.text)} in {self.label} is too large")
            self._steps.append(_Step(term.text, lambda: number))
        elif term.kind != "name":
            return _Operand(term.kind, term.text)
        elif term.text.casefold() in self._names:
            self._steps.append(_Step(self._names[term.text.casefold()]))
        elif term.text.upper() in ("TRUE", "FALSE"):
            return self._add_call(term, [])
        else:
            match = "PI()" if term.text.casefold() in ("pi", "π") else nearest(term.text, self._names.values())
            raise self._unknown(f"the name {shown(term.text)} in {self.label} is not one of the variables", match)
        return _Operand()

    @staticmethod
    def _unknown(cause: str, match: str | None) -> Refusal:
        return wrong_kind(f'{cause}. Did you mean "{match}"?' if match else cause)

    def _add_call(self, term: Term, operands: list[_Operand]) -> _Operand:
        name = term.operation
        if name in self.functions:
            call = _GearxlCall(self.functions[name], operands, self.label)
            self._steps.append(_Step(name, _with_finite(call), sum(operand.is_stacked for operand in operands), call))
            return _Operand()
        operation = maths.OPERATORS[name] if term.kind == "operator" else self._excel_function(name, term)
        kinds = [operand.kind for operand in operands]
        if "text" in kinds:
            text = shown(operands[kinds.index("text")].text)
            raise wrong_kind(f"{self.label} has the text {text} where a number must stand")
        if "gap" in kinds:
            raise wrong_kind(
                f"argument {kinds.index('gap') + 1} of {name} in {self.label} is empty, but it is required"
            )
        if name in COMPARISONS and kinds[0] != kinds[1]:
            raise wrong_kind(f"{self.label} compares TRUE or FALSE with a number: write a < x < b as AND(a < x, x < b)")
        run = operation.run if name in _KEEPS_INFINITY else _with_finite(operation.run)
        self._steps.append(_Step(name, _divide if name == "/" else run, len(operands)))
        branches = {"IF": kinds[1:], "IFERROR": kinds}.get(name, ["number"])
        return _Operand("logical" if operation.is_logical or "number" not in branches else "number")

    def _excel_function(self, name: str, term: Term) -> maths.Operation:
        if name not in maths.FUNCTIONS:
            cause = f"the function {shown(term.text)} in {self.label} is not one that formula text knows"
            if term.text.casefold() in self._names:
                raise wrong_kind(f"{cause}: to multiply by the variable, write * before the bracket")
            raise self._unknown(cause, nearest(name, [*maths.FUNCTIONS, *self.functions]))
        operation = maths.FUNCTIONS[name]
        if not operation.least <= term.arity <= operation.most:
            allowed = " to ".join(map(str, sorted({operation.least, operation.most})))
            raise wrong_kind(f"{name} in {self.label} has {term.arity} arguments, but it takes {allowed}")
        return operation

    @quiet
    def __call__(self, /, **values: Array) -> Array:
        size, most = max((value.size for value in values.values()), default=1), _MOST_STACKED // self._depth
        if size > most:
            parts = (slice(start, start + most) for start in range(0, size, most))
            return np.concatenate(
                [self._run({n: v[part] if v.ndim else v for n, v in values.items()}) for part in parts]
            )
        result = self._run(values)
        if result.size == 1 and np.isnan(result):
            require(False, self._cause(values))
        return result

    def _run(self, values: Mapping[str, Array]) -> Array:
        stack: list[Any] = []
        for name, run, arity, _ in self._steps:
            start = len(stack) - arity
            stack[start:] = [values[name] if run is None else run(*stack[start:])]
        return maths.without_infinity(stack[0])

    def _cause(self, values: Mapping[str, Array]) -> str:
        """The step at which the error in the result began, at a single point."""
        stack: list[tuple[Any, str]] = []
        for step in self._steps:
            taken = [stack.pop() for _ in range(step.arity)][::-1]
            numbers = [number for number, _ in taken]
            result = np.ravel(values[step.name] if step.run is None else step.run(*numbers))[0]
            if step.name == "IF" and taken and not taken[0][1]:
                taken = taken[1:2] if numbers[0] else taken[2:]
            inherited = next((cause for _, cause in taken if cause), "")
            stack.append((result, "" if np.isfinite(result) else inherited or _describe(step, numbers)))
        return stack[0][1]


def _with_finite(run: Callable[..., Any]) -> Callable[..., Any]:
    return lambda *values: run(*map(maths.without_infinity, values))


def _divide(dividend: Array, divisor: Array) -> Array:
    return dividend / maths.without_infinity(divisor)


def _describe(step: _Step, numbers: Sequence[Array]) -> str:
    if step.call and (cause := step.call.cause(*numbers)):
        return cause
    shown_numbers = [f"{number + 0:.6g}" for number in numbers]
    if step.run is None:
        return f"{step.name} is too large"
    if step.name in maths.OPERATORS:
        return f"{f' {step.name} '.join(shown_numbers)} cannot be calculated"
    return f"{step.name}({', '.join(shown_numbers[:12])}) cannot be calculated"
