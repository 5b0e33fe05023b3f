"""The report on a drive or a train, for Python. It reads its inputs as the worksheet functions do."""

from collections.abc import Callable, Mapping
from copy import deepcopy
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from gearxl._cells import plausible
from gearxl._cells.arguments import Argument, Range
from gearxl._cells.fields import REQUIRED
from gearxl._cells.labels import look_up
from gearxl._cells.results import result_cell, to_result
from gearxl._cells.values import to_cell, to_grid, wrong_kind
from gearxl._functions.drive import inputs as drive
from gearxl._functions.drive import items as drive_items
from gearxl._functions.drive.examples import SOUND_DRIVE
from gearxl._functions.machine import tables
from gearxl._functions.machine.inputs import Ranges
from gearxl._functions.machine.items import Summary, whole_block
from gearxl._functions.machine.rated import Call, Reading, holding
from gearxl._functions.sweeps import Inputs, Varied
from gearxl._functions.train import inputs as train
from gearxl._functions.train import items as train_items
from gearxl._functions.train.examples import EXAMPLE_TRAIN
from gearxl._functions.train.notch_table import notch_columns_of
from gearxl.core._guards import collecting_warnings, quiet


class Report:
    """What `rate_drive` and `rate_train` return. ``report["largest torque"]`` gives any item of the summary."""

    def __init__(self, call: Call, changes: Mapping[str, Any], summary: Summary) -> None:
        with np.errstate(all="ignore"):
            with holding(call.findings) as findings:
                reading = Reading(call)
                varied = _varied(reading.ranges.inputs, changes)
            self._assessed = reading.assessed(varied)
            with holding():  # The report lists its doubts itself.
                self._report = self._assessed.report(call._replace(findings=tuple(findings)))
            listed, named = summary(self._assessed, self._report)
            self._items = whole_block(self._assessed, listed, named) | named

    @quiet
    def __getitem__(self, item: str) -> Any:
        value = look_up("item", item, self._items).value
        return to_result(value() if callable(value) else value)

    @property
    def outcome(self) -> str:
        """MET, IN DOUBT or NOT MET."""
        return self["outcome"]

    @property
    def conclusion(self) -> str:
        """The outcome in a sentence, with what is rated and what is not."""
        return self["conclusion"]

    @property
    def reliability(self) -> float:
        """The probability of surviving the required life."""
        return self["reliability"]

    @property
    def life(self) -> float:
        """The hours that are reached with the required reliability."""
        return self["life"]

    @cached_property
    def checks(self) -> Any:
        """A data frame with each check's code, part, value, limit, outcome and text."""
        return _frame(lambda: tables.check_columns_of(self._assessed, self._report))

    @cached_property
    def modes(self) -> Any:
        """A data frame with the life and the reliability of each failure mode, by its name."""
        return _frame(lambda: tables.mode_columns_of(self._report)).set_index("name")

    @cached_property
    def bearings(self) -> Any:
        """A data frame with the loads and lives of each bearing, by its name."""
        assessment = self._report.assessment

        def columns() -> tables.Columns:
            of_drive = tables.bearing_columns_of(assessment, self._report.required)
            return tables.with_locations(of_drive) if assessment.loaded.train.drawings else of_drive

        return _frame(columns).set_index("component")

    @cached_property
    def shafts(self) -> Any:
        """A data frame with the loads and safeties of each notch of a train's shafts, by its name."""
        return _frame(lambda: notch_columns_of(self._report.assessment, self._report.required)).set_index("name")

    def __repr__(self) -> str:
        lines = [self.conclusion]
        for check in self._report.checks:
            if check.outcome == "not met":
                lines.append(f"not met: {check.part} {check.code} is {check.value:.4g}, against {check.limit:g}")
            elif check.outcome in ("doubt", "accepted"):
                lines.append(f"{check.outcome} ({check.code}): {check.text}")
        return "\n".join(lines)


@quiet
def _frame(columns: Callable[[], tables.Columns]) -> Any:
    import pandas

    with collecting_warnings():
        cells = {label: [result_cell(cell) for cell in column] for label, column in columns().items()}
    for label, column in cells.items():
        if not any(isinstance(cell, str) and cell for cell in column) and label != "part":
            cells[label] = [np.nan if cell == "" else cell for cell in column]
    return pandas.DataFrame(cells)


def _varied(inputs: Inputs, changes: Mapping[str, Any]) -> Varied:
    values = []
    for keyword, value in changes.items():
        chosen = inputs.find(keyword.replace("_", " "), "a keyword")
        field = chosen.field
        if np.ndim(value):
            raise wrong_kind(f"{keyword} takes one value. To rate many designs, use DRIVE_SWEEP or TRAIN_SWEEP")
        typed = field.read(field.label, to_cell(value), chosen.unit)
        if field.is_number and typed is not None:
            plausible.check(field.label, typed, field.fixed_unit, field.span)
        values.append((chosen, typed))
    return inputs.varied(values)


def _read(argument: Argument, value: Any) -> Any:
    """A block that is left out is empty, since keywords may fill it."""
    if isinstance(argument, Range):
        if value is None or (isinstance(value, Mapping) and not value):
            return [[None, None]] if argument.default is REQUIRED else None
        return replace(argument, default=None).read_grid(to_grid(value))
    number = argument.read(to_cell(value))
    plausible.check(argument.label, number, argument.unit, plausible.span_of(argument.plausible, argument.unit))
    return number


def _call(reader: Callable[..., Ranges], arguments: tuple[Argument, ...], values: tuple[Any, ...]) -> Call:
    with holding():
        read = [_read(argument, value) for argument, value in zip(arguments, values, strict=True)]
        grids = [value for argument, value in zip(arguments, read, strict=True) if isinstance(argument, Range)]
        return Call.of(reader, grids, tuple(read[len(grids) :]) or None)


def rate_drive(
    design: Any = None,
    bearings: Any = None,
    conditions: Any = None,
    rating: Any = None,
    spectrum: Any = None,
    *,
    required_life: float | str,
    required_reliability: float | str = 0.9,
    **inputs: Any,
) -> Report:
    """Rate a bevel drive, as the ``DRIVE_…`` functions do. Bad input raises `gearxl.Refusal`.

    Args:
        design: The gears and their load. A block is a dictionary by label, or a list of rows.
        bearings: A table: a list of dictionaries, a dictionary of columns, a list of rows or a data frame. Without it,
            only the teeth are rated.
        conditions: The block of the oil and the temperature.
        rating: The block of the methods, the steel and the minimum safeties.
        spectrum: The table of load cases. Without it, the design's own load counts.
        required_life: In hours.
        required_reliability: The probability with which that life must be reached.
        **inputs: Any label, with underscores for its spaces, such as ``face_width=28`` or
            ``pinion_bearing_A_capacity="90 kN"``. It replaces the value in its block or table.

    >>> rate_drive(**example_drive())
    MET for teeth and bearings. Not rated: shafts, scuffing.
    >>> rate_drive(**example_drive(), power=30).outcome
    'NOT MET'
    """
    values = design, bearings, conditions, rating, spectrum, required_life, required_reliability
    return Report(
        _call(drive.DriveRanges, (*drive.RANGES, *drive.REQUIREMENT), values), inputs, drive_items.summary_items
    )


def example_drive() -> dict[str, Any]:
    """A made-up, sound industrial reducer of 22 kW, as the arguments of `rate_drive`."""
    return deepcopy(SOUND_DRIVE)


def rate_train(
    service: Any,
    stages: Any,
    conditions: Any,
    bearings: Any = None,
    shafts: Any = None,
    spectrum: Any = None,
    **inputs: Any,
) -> Report:
    """Rate a gearbox of several stages, as the ``TRAIN_…`` functions do. Blocks and tables are as for `rate_drive`.

    Args:
        service: The block of the load and the requirement.
        stages: A list with a dictionary for each stage, or the rows of the worksheet's table.
        conditions: The block of the oil and the temperature.
        bearings: The table of bearings, two to a shaft.
        shafts: The table of the shafts' steps, notches and loads.
        spectrum: The table of load cases. Without it, the load in service counts.
        **inputs: Any label, such as ``power=30`` or ``stage_2_face_width=70``.

    >>> rate_train(**example_train(), power=15).outcome
    'MET'
    """
    if isinstance(stages, list | tuple) and stages and isinstance(stages[0], Mapping):
        labels = dict.fromkeys(label for stage in stages for label in stage)
        header = ["stage", *range(1, len(stages) + 1)]
        stages = [header, *([label, *(stage.get(label) for stage in stages)] for label in labels)]
    values = service, stages, conditions, bearings, shafts, spectrum
    return Report(_call(train.TrainRanges, train.RANGES, values), inputs, train_items.summary_items)


def example_train() -> dict[str, Any]:
    """A made-up conveyor gearbox of a bevel stage and a helical stage, as the arguments of `rate_train`."""
    return deepcopy(EXAMPLE_TRAIN)
