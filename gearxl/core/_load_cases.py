"""The load cases of a duty cycle, which lie on the first axis of their arrays."""

from dataclasses import dataclass, fields, is_dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from gearxl.core._guards import Array, Mask, Numbers, finite, non_negative, require, store, warn

MILLIONS_PER_RPM_HOUR = 60 / 1e6


def design_axes(*inputs: Any) -> int:
    """The most axes of any array in these inputs, or in the records, tuples and dictionaries that they hold."""
    most, waiting, seen = 0, list(inputs), set()
    while waiting:
        value = waiting.pop()
        if isinstance(value, float | str | None) or id(value) in seen:
            continue
        seen.add(id(value))  # The methods of a train hold the same stages and shafts many times over.
        if isinstance(value, np.ndarray | list):
            most = max(most, np.ndim(value))
        elif isinstance(value, tuple):
            waiting += value
        elif isinstance(value, dict):
            waiting += value.values()
        elif is_dataclass(value):
            waiting += [getattr(value, one.name) for one in fields(value)]
    return most


_SLIGHT_REVERSAL = 0.03
"""Of the largest torque the other way, as from friction or a sensor's noise. It costs about 1% of the strength."""


def reverses(torques: Array) -> Mask:
    """Whether the load cases have torques of both signs, and neither is slight."""
    driving, coasting = torques.max(axis=0), -torques.min(axis=0)
    return np.minimum(driving, coasting) > _SLIGHT_REVERSAL * np.maximum(driving, coasting)


def warn_of_reversal(torques: Array) -> None:
    """Warn, for a bending rating that allows for no reversal, if the load cases have torques of both signs."""
    remedy = 'give a "reversed bending factor", from 0.7 if every cycle reverses to 1 if that is negligible'
    text = f"the torque reverses, which weakens the tooth roots: {remedy}"
    warn(reverses(torques), text, code="reversal", part="teeth")


def by_case(values: ArrayLike, design_axes: int) -> Array:
    """Values whose first axis runs over load cases, shaped to broadcast with designs of this many axes."""
    array = np.atleast_1d(np.asarray(values, dtype=float))
    return array.reshape(array.shape[:1] + (1,) * (design_axes + 1 - array.ndim) + array.shape[1:])


@dataclass(frozen=True, eq=False)
class DutyCycle:
    """Load cases: their ``times`` in any one unit, output ``torques`` in N·m and output ``speeds`` in rpm.

    Times are kept as shares that add up to 1. A negative torque is coasting, and a speed of 0 is standstill.
    """

    times: Array
    torques: Array
    speeds: Array

    def __post_init__(self) -> None:
        self._store(*(np.ravel(values) for values in (self.times, self.torques, self.speeds)))

    def _store(self, *given: Array) -> None:
        inputs = [by_case(values, max(map(np.ndim, given)) - 1) for values in given]
        cases = np.broadcast(*inputs).shape[:1]
        times, torques, speeds = (np.broadcast_to(values, cases + values.shape[1:]) for values in inputs)
        require(non_negative("time", times).sum(axis=0) > 0, "the times of the duty cycle add up to 0")
        shares = times / times.max(axis=0)
        torques, speeds = finite("output torque", torques), non_negative("output speed", speeds)
        store(self, times=shares / shares.sum(axis=0), torques=torques, speeds=speeds)

    @property
    def revolutions(self) -> Array:
        """Millions of output revolutions in each load case, per hour of the whole cycle."""
        return self.times * self.speeds * MILLIONS_PER_RPM_HOUR


def with_design_axes(duty: DutyCycle, axes: int) -> DutyCycle:
    """The same load cases, shaped to broadcast with designs of this many axes."""
    if duty.torques.ndim > axes:
        return duty
    return DutyCycles(duty.times, by_case(duty.torques, axes), duty.speeds)


def largest_while_turning(duty: DutyCycle, values: Array) -> Array:
    """The largest of some values by load case, of the cases that turn. It is 0 if none does."""
    return (values * (duty.revolutions > 0)).max(axis=0)


def peak_torque(duty: DutyCycle) -> Array:
    """The largest torque, driving or coasting, of the load cases that turn."""
    return largest_while_turning(duty, np.abs(duty.torques))


def scaled(duty: DutyCycle, factor: Numbers) -> DutyCycle:
    """The same load cases with every torque times ``factor``, which may differ between designs."""
    axes = max(np.ndim(factor), duty.torques.ndim - 1)
    return DutyCycles(duty.times, by_case(duty.torques, axes) * factor, duty.speeds)


def share_at_rest(duty: DutyCycle) -> Array:
    """The share of the time in which nothing turns."""
    return (duty.times * (duty.speeds == 0)).sum(axis=0)


def while_running(duty: DutyCycle) -> DutyCycle:
    """The load cases with no time at standstill, so that lives count running hours. Static checks keep every case."""
    is_running = (duty.speeds > 0) | (duty.revolutions.sum(axis=0) == 0)
    return DutyCycles(duty.times * is_running, duty.torques, duty.speeds)


class DutyCycles(DutyCycle):
    """A duty cycle for each design: the first axis runs over the load cases, and any further axes over the designs."""

    def __post_init__(self) -> None:
        self._store(self.times, self.torques, self.speeds)
