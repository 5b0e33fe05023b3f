"""Writing a resolved formula in the terms in which the engine calculates it as Excel would."""

import difflib
from collections import Counter, defaultdict
from functools import cache, partial

from gearxl._functions import all_functions, function_named
from gearxl._functions.registry import Function
from gearxl._hosts.headless import engine
from gearxl._hosts.headless.formulas.resolution import UnknownName
from gearxl._hosts.headless.formulas.syntax import (
    AS_ARRAY,
    Call,
    Literal,
    Node,
    Operation,
    Range,
    Uncalculable,
    sheet_of,
    too_nested,
)
from gearxl._hosts.headless.formulas.terms import Mode, Term, constant, maybe_unequal, shape_of
from gearxl._hosts.headless.model import Model, Site, Task
from gearxl._hosts.headless.natives import family, operators
from gearxl._hosts.headless.natives.catalogue import (
    ELEMENTWISE,
    REPLACED,
    argument_kinds,
    call_text,
    having,
    is_listed,
    restated,
)
from gearxl._hosts.headless.natives.family import GAP, PREFIX, Scope, Trait
from gearxl._xlsx.addresses import Area, address

_COMPARISONS = frozenset({"=", "<>", "<", ">", "<=", ">="})
_CHAINS = ({"+", "-"}, {"*", "/"}, {"&"})
_MEASURES = frozenset({"ROW", "COLUMN", "ROWS", "COLUMNS"})
# Mending repeats some arguments, so nesting can multiply the text.
_LONGEST_TRANSLATION = 1_000_000
_LARGE_RESULT = 5000
_MOST_COPIES = 40
_CATCH_ERRORS = having(Trait.CATCHES_ERRORS) | {"GEARXL_CHECK"}


@cache
def _gearxl_function(name: str) -> Function | None:
    """Excel's own are ruled out first, since looking for one among gearxl's would load every topic."""
    return None if not name or is_listed(name) or engine.knows(name) else function_named(name)


def _is_text_or_zero(node: Node) -> bool:
    """Rounding a number to 15 digits cannot change how it compares with these."""
    return isinstance(node, Literal) and (node.text == "0" or node.text.startswith('"'))


class Translator:
    """Translates the formulas of one model, and notes which of its cells the engine must be given."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self.sites: list[Site] = []
        self.columns: dict[int, set[int]] = defaultdict(set)
        self.array_parts: dict[Task, set[Area]] = defaultdict(set)
        self.shown: set[Range] = set()
        self.reads_anywhere = False
        self.copied: Counter[Task] = Counter()
        self.task: Task
        self.shielded = False

    def translate(self, task: Task, tree: Node) -> str:
        """The text for a task's first cell, or raise Uncalculable."""
        self.task, self.shielded = task, False
        if not task.is_array:
            if isinstance(tree, Operation) and tree.operator in "+-" and len(tree.operands) == 2:
                first, last = (self.term(operand, Mode.FIRST).text for operand in tree.operands)
                return f"LET(last_,{last},{PREFIX}SNAP({first}{tree.operator}last_,last_))"
            return self.term(tree, Mode.FIRST).text
        if isinstance(tree, Call) and _gearxl_function(tree.name):
            return self.gearxl_call(tree, Mode.ARRAY, "fill").text
        return f"{PREFIX}FILL({self.task_key()},{self.term(tree, Mode.ARRAY).text})"

    def task_key(self) -> str:
        return "{},{},{}".format(*self.task.key)

    def term(self, node: Node, mode: Mode, as_range: bool = False) -> Term:
        """Where one value is wanted, a plain formula takes from a range the cell in its own row or column."""
        if isinstance(node, Range):
            if mode is Mode.ARRAY and not as_range and self.is_array_result(node):
                return self.copy_of(node, mode)._replace(shape=node.area.shape)
            return self.range(node) if as_range or mode is Mode.ARRAY else self.intersection(node)
        if isinstance(node, Literal):
            term = constant(node.text)
        elif isinstance(node, Operation):
            term = self.operation(node, mode)
        else:
            assert isinstance(node, Call)
            term = self.call(node, mode, as_range)
        if len(term.text) > _LONGEST_TRANSLATION:
            raise too_nested()
        if not term.is_array:
            return term
        is_reference = node[0] in having(Trait.GIVES_REFERENCE) or node[0] == ":"
        if mode is Mode.FIRST or (mode is Mode.PLAIN and is_reference and not as_range):
            return Term(f"(@({term.text}))")
        return term

    def note(self, cells: Range) -> None:
        if self.shielded:
            self.task.shielded += (cells,)
        else:
            self.task.reads.append(cells)

    def show(self, cells: Range) -> None:
        """Note what the engine will read: the sheet's columns, and a cell or a column of each array's result."""
        if cells in self.shown:
            return
        self.shown.add(cells)
        self.columns[cells.sheet].update(cells.area.columns)
        for column, task in self.model.results_in(cells):
            top, bottom = (cells.area.top,) * 2 if cells.area.is_cell else (task.area.top, task.area.bottom)
            self.array_parts[task].add(Area(top, column, bottom, column))

    def range(self, cells: Range, whole: bool = False) -> Term:
        if cells.area.is_cell:
            return self.cell(cells)
        bounded = self.model.bounded(cells)
        self.note(bounded)
        self.show(bounded)
        area = (cells if whole else bounded).area
        return Term(f"{engine.sheet_name(cells.sheet)}!{area}", True, area.shape)

    def cell(self, cell: Range) -> Term:
        sheet, (row, column, _, _) = cell
        self.note(cell)
        self.show(cell)
        return Term(f"{engine.sheet_name(sheet)}!{address(row, column)}")

    def intersection(self, cells: Range) -> Term:
        area = cells.area
        if area.is_cell:
            return self.cell(cells)
        row = area.top if area.top == area.bottom else self.task.area.top
        column = area.left if area.left == area.right else self.task.area.left
        if area.holds(row, column):
            return self.cell(Range(cells.sheet, Area(row, column, row, column)))
        self.task.functions += ("@",)
        return Term("#VALUE!")

    def operation(self, node: Operation, mode: Mode) -> Term:
        operator, operands = node
        if operator == AS_ARRAY:
            return self.term(operands[0], Mode.ARRAY)
        if operator == "@":
            return self.term(operands[0], Mode.FIRST)
        if operator in (",", " "):
            raise Uncalculable("a union, intersection or range of sheets cannot be calculated here without Excel")
        if operator == ":":
            return self.span(operands)
        terms = [self.term(part, mode) for part in operands]
        texts = [term.text for term in terms]
        is_array = terms[0].is_array or terms[-1].is_array
        if operator in _COMPARISONS and not any(map(_is_text_or_zero, operands)):
            texts = [self.mended("DIGITS", part, text) for part, text in zip(operands, texts, strict=True)]
        elif operator == "&":
            texts = [self.mended("STRING", part, text) for part, text in zip(operands, texts, strict=True)]
        if len(texts) == 1:
            text = {"%": f"{texts[0]}%", "+": texts[0], "-": f"-{texts[0]}"}[operator]
        elif is_array and (unequal := maybe_unequal(terms)):
            text = operators.aligned(operator.join, texts, unequal)
        else:
            # A long sum stays flat, since the engine limits how deeply brackets nest.
            first = operands[0]
            is_chain = isinstance(first, Operation) and len(first.operands) == 2
            is_chain = is_chain and any({first[0], operator} <= alike for alike in _CHAINS)
            text = (texts[0][1:-1] if is_chain else texts[0]) + operator + texts[1]
        return Term(f"({text})", is_array, shape_of(terms) if is_array else None)

    def span(self, ends: tuple[Node, ...]) -> Term:
        """A range with a computed end. Only through INDIRECT does the engine wait for the cells between the ends."""
        sheets = {sheet_of(end) for end in ends}
        if len(sheets) > 1 or None in sheets:
            raise Uncalculable("a range with such an end cannot be calculated without Excel; use INDEX")
        self.reads_anywhere = True
        texts = [self.term(end, Mode.PLAIN, True).text for end in ends]
        edges = ",".join(f"MIN(ROW({text})),MIN(COLUMN({text})),ROWS({text}),COLUMNS({text})" for text in texts)
        return Term(f"INDIRECT({PREFIX}SPAN({self.task_key()},{sheets.pop()},{edges}))", True)

    def mended(self, mend: str, node: Node, text: str) -> str:
        """Pass a value through a mending function, unless it plainly is not a number that needs it."""
        is_plain = isinstance(node, Literal) and (text[:1] in '"' or text.isdigit())
        is_text = isinstance(node, Operation) and node.operator == "&"
        return text if is_plain or is_text else f"{PREFIX}{mend}({text})"

    def call(self, node: Call, mode: Mode, as_range: bool) -> Term:
        name, arguments = node
        if _gearxl_function(name):
            return self.gearxl_call(node, mode, "first" if mode is Mode.FIRST else "all")
        if name in _MEASURES and (term := self.measure(node, mode)):
            return term
        self.require_calculable(node)
        meaning = restated(node, Scope(self.model, self.task))
        if not isinstance(meaning, Call) or meaning.name != name:
            return self.term(meaning, mode, as_range)
        arguments = meaning.arguments
        kinds = argument_kinds(name, len(arguments))
        terms = [self.argument(name, *each, mode, as_range) for each in enumerate(zip(kinds, arguments, strict=True))]
        term = self.native_call(name, kinds, terms)
        if name in having(Trait.MAY_GIVE_UP):
            return self.watched(term)
        return term

    def watched(self, term: Term) -> Term:
        return term._replace(text=f"{PREFIX}WATCH({self.task_key()},{term.text})")

    def argument(self, name: str, position: int, argument: tuple[str, Node], mode: Mode, as_range: bool) -> Term:
        kind, node = argument
        outer = self.shielded
        self.shielded = outer or name in _CATCH_ERRORS or (name == "IFERROR" and position == 0)
        if (
            kind in (family.RANGE, family.ARRAY)
            and name in having(Trait.MANY_RANGES, Trait.ONLY_VALUES)
            and self.is_array_result(node, may_overhang=True)
        ):
            term = self.copy_of(node, mode)
        elif isinstance(node, Range) and name in having(Trait.WHOLE_RANGE) and position == 0:
            term = self.range(node, whole=True)
        elif kind in family.SINGLE_VALUES or kind == family.BRANCH:
            term = self.term(node, mode, as_range and kind == family.BRANCH)
        else:
            term = self.term(node, Mode.ARRAY if kind != family.RANGE or mode is Mode.ARRAY else Mode.PLAIN, True)
        self.shielded = outer
        if kind in (family.TEXT, family.TEXTS):
            return term._replace(text=self.mended("STRING", node, term.text))
        return term

    def native_call(self, name: str, kinds: str, terms: list[Term]) -> Term:
        texts = [term.text for term in terms]
        arrays = {kind for kind, term in zip(kinds, terms, strict=True) if term.is_array}
        is_mapped = not family.SINGLE_VALUES.isdisjoint(arrays)
        is_fixed_array = self.task.formula.kind == "array" and not self.task.area.is_cell
        if name in ("RAND", "RANDBETWEEN") and (is_mapped or is_fixed_array):
            raise Uncalculable(f"{name} for each cell of an array cannot be calculated without Excel; use RANDARRAY")
        if name in ("SUMIF", "AVERAGEIF") and len(terms) == 3 and terms[0].shape != terms[2].shape:
            self.reads_anywhere = True  # They read as many values as they test.
        if name in ("INDIRECT", "OFFSET"):
            self.reads_anywhere = True
            for index, (kind, term) in enumerate(zip(kinds, terms, strict=True)):
                if kind == family.VALUE and term.is_array:
                    texts[index] = f"{PREFIX}ONE({self.task_key()},{term.text})"
            if name == "INDIRECT" and texts:
                texts = [f"{PREFIX}ADDRESS.OF({self.task_key()},{','.join(texts)})"]
            return Term(f"{name}({','.join(texts)})", True)
        if name in ("IF", "IFERROR", "IFNA") and terms and terms[0].is_array and terms[0].shape:
            unequal = maybe_unequal(terms)
            text = operators.aligned(partial(call_text, name), texts, unequal) if unequal else call_text(name, texts)
            return Term(text, True, shape_of(terms) if name == "IF" else None)
        if is_mapped and name in ELEMENTWISE and len(terms) == 1:
            return Term(f"{PREFIX}EACH.{name}({texts[0]})", True, terms[0].shape)
        if is_mapped and name != "IF":
            shape = shape_of(terms) if family.SINGLE_VALUES.issuperset(kinds) else None
            kinds = "".join(kind if text else GAP for kind, text in zip(kinds, texts, strict=True))
            return Term(
                f'{PREFIX}EACH("{name}","{kinds}",{",".join(texts)})',
                True,
                None if name in having(Trait.GIVES_ARRAY) else shape,
            )
        is_array = is_mapped or family.BRANCH in arrays or name in having(Trait.GIVES_ARRAY, Trait.GIVES_REFERENCE)
        return Term(call_text(name, texts), is_array)

    def require_calculable(self, node: Call) -> None:
        name = node.name
        self.task.functions += (name,)
        if name in having(Trait.WITHHELD):
            raise Uncalculable(f"the function {name} cannot be calculated without Excel")
        if name not in REPLACED and not engine.knows(name):
            nearest = difflib.get_close_matches(name, all_functions(), 1, 0.75)
            hint = f"did you mean {nearest[0]}?" if nearest else "it is misspelt, or needs Excel or a macro"
            raise UnknownName(f"unknown function {name} ({hint})")

    def measure(self, node: Call, mode: Mode) -> Term | None:
        """ROW, COLUMN, ROWS or COLUMNS, which depend on no value in their range. None leaves it to the engine."""
        name, arguments = node
        if not arguments and name in ("ROW", "COLUMN"):
            area = self.task.area if self.task.formula.kind == "array" else Area(*self.task.key[1:] * 2)
        elif len(arguments) != 1:
            return None
        elif isinstance(cells := arguments[0], Range):
            area = cells.area
            self.task.measured += (area,)
        elif isinstance(cells, Call) and cells.name == "INDIRECT" and len(cells.arguments) == 1:
            written = f"{PREFIX}ONE({self.task_key()},{self.term(cells.arguments[0], mode).text})"
            text = f'{PREFIX}MEASURE({self.task_key()},"{name}",{written})'
            return Term(text, name in ("ROW", "COLUMN"))
        elif name in ("ROW", "COLUMN") and mode is not Mode.FIRST:
            text = self.term(cells, mode, True).text
            shape = f"ROWS({text}),1" if name == "ROW" else f"1,COLUMNS({text})"
            return Term(f"SEQUENCE({shape},MIN({name}({text})))", True)
        else:
            return None
        numbers = self.model.measured(name, area)
        if name.endswith("S"):
            return Term(str(len(numbers)))
        if len(numbers) == 1 or mode is Mode.FIRST:
            return Term(str(numbers[0]))
        height, width = (len(numbers), 1) if name == "ROW" else (1, len(numbers))
        return Term(f"SEQUENCE({height},{width},{numbers[0]})", True, (height, width))

    def is_array_result(self, node: Node, may_overhang: bool = False) -> bool:
        """Whether to hand the engine a range as one array, which spares it a formula for each of the range's cells.

        The range must lie in the result of another array formula. A large one ``may_overhang`` that result.
        """
        if not isinstance(node, Range) or node.area.is_cell:
            return False
        first = next((task for _, task in self.model.results_in(node)), None)
        if first is None or first is self.task:
            return False
        is_within = first.area.span(node.area) == first.area
        if not (is_within or (may_overhang and first.area.size >= _LARGE_RESULT and self.can_bypass(node))):
            return False
        # Each such read is a copy. For a result that is read often, formulas in its cells cost less.
        self.copied[first] += min(node.area.size, first.area.size)
        return self.copied[first] <= _MOST_COPIES * first.area.size

    def copy_of(self, cells: Node, mode: Mode) -> Term:
        return self.gearxl_call(Call("", (cells,)), mode, "all")

    def can_bypass(self, cells: Range) -> bool:
        """Whether a range holds only constants and the results of array formulas, which the model has too."""
        first = self.model.tasks.get((cells.sheet, cells.area.top, cells.area.left))
        return (first is None or first.is_array) and all(task.is_array for task in self.model.tasks_in(cells))

    def gearxl_call(self, node: Call, mode: Mode, use: str) -> Term:
        site = Site(self.task, _gearxl_function(node.name), {}, len(node.arguments), use, self.shielded)
        self.shielded = site.shielded or node.name in _CATCH_ERRORS
        texts: list[str] = []
        for position, argument in enumerate(node.arguments):
            if isinstance(argument, Literal) and (not argument.text or argument.text[0].isdigit()):
                site.direct[position] = float(argument.text) if argument.text else None
            elif isinstance(argument, Range) and self.can_bypass(argument):
                site.direct[position] = cells = self.model.bounded(argument)
                self.note(cells)
                if self.model.arrays:
                    site.awaited += tuple(dict.fromkeys(self.model.tasks_in(cells)))
            else:
                texts.append(self.term(argument, Mode.ARRAY if mode is Mode.ARRAY else Mode.PLAIN, True).text)
        for sheet, row, column in (task.key for task in site.awaited):
            texts.append(f"{engine.sheet_name(sheet)}!{address(row, column)}")
        self.shielded = site.shielded
        self.task.sites.append(site)
        self.sites.append(site)
        return Term(f"{PREFIX}CALL({','.join([str(len(self.sites) - 1), *texts])})", use == "all")
