"""Signs that a log's chosen load and speed are not what they were taken for."""

import numpy as np

from gearxl._cells import account, units
from gearxl._functions.load_history.channels import NAME, STANDARD_UNITS, LogColumn
from gearxl.core._guards import Array
from gearxl.core._wording import approximately, listed
from gearxl.core.bevel import KILOWATTS_PER_NEWTON_METRE_RPM

_MOST_LOSS = 2.0
"""Losses may put a logged power this many times above or below the shaft's."""


def warn_of_assumed_units(load: LogColumn, speed: LogColumn, others: list[LogColumn]) -> None:
    """A log with further channels was not written for gearxl, so its power may be in W, and its speed a vehicle's."""
    bare = [column for column in (load, speed) if not column.unit and not column.is_wished]
    if load.quantity == "power" and bare and any(map(_is_channel, others)):
        taken = listed(f"{column.title} in {STANDARD_UNITS[column.quantity]}" for column in bare)
        remedy = (
            'state the unit in the header or with --column, as in "power [W]", and check that the speed is a shaft\'s'
        )
        cause = f"the torque of {NAME} was calculated from {taken}, which is only a guess"
        account.unexplained(NAME, bare[0].header, f"{cause}: {remedy}")


def _is_channel(column: LogColumn) -> bool:
    is_index = (np.diff(column.numbers) == 1).all()
    return column.quantity != "time" and not is_index and not np.isnan(column.numbers).all()


def warn_of_other_power(load: LogColumn, speed: LogColumn, others: list[LogColumn]) -> None:
    """Torque times speed must be near the log's own power. Otherwise they are of two shafts, or a unit is wrong."""
    shafts = {word for column in (load, speed) for word in column.label.split()[:-1]}
    powers = [one for one in others if one.quantity == "power" and one.has_its_unit]
    powers = [one for one in powers if one.label or one.header == one.unit]
    if load.quantity != "torque" or len(shafts) > 1 or not powers:
        return
    ours = KILOWATTS_PER_NEWTON_METRE_RPM * _sizes(load) * _sizes(speed)
    ratios = []
    for logged in map(_sizes, powers):
        is_running = (ours > 0) & (logged > 0)
        if is_running.any():
            is_loaded = is_running & (ours >= np.median(ours[is_running]))
            ratios.append(float(np.median(logged[is_loaded] / ours[is_loaded])))
    if len(ratios) == len(powers) and all(max(ratio, 1 / ratio) > _MOST_LOSS for ratio in ratios):
        cause = f"{powers[0].title} of {NAME} is {approximately(ratios[0])} times {load.title} × {speed.title}"
        remedy = (
            'check their units, and that they are of one shaft. To dismiss the power, start its header with "unused"'
        )
        account.unexplained(NAME, powers[0].header, f"{cause}: {remedy}")


def _sizes(column: LogColumn) -> Array:
    """The sample's numbers in the standard unit, without their signs."""
    scale = units.convert(f"{column.quantity} in {NAME}", column.factor, column.unit, STANDARD_UNITS[column.quantity])
    return np.abs(scale * column.numbers)
