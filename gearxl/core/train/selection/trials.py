"""Candidates under the train's own methods. Each method runs only over those data that it depends on.

A bearing's life and limits depend on itself and on its mate's Y. A stepped shaft feels only the two values of Y, and a
shaft without steps the two bores. The layout looks at one bearing, or at two on different shafts.
"""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from typing import Any, NamedTuple

import numpy as np

from gearxl.core._findings import Finding
from gearxl.core._guards import Array, collecting_warnings
from gearxl.core._load_cases import with_design_axes
from gearxl.core.bearings import Bearing, Mounting
from gearxl.core.bearings._mountings import checked_mounting
from gearxl.core.shafts import Shaft
from gearxl.core.train.assessment import Assessment
from gearxl.core.train.method import Method, Requirement
from gearxl.core.train.methods.bearing_life import BearingFatigue
from gearxl.core.train.methods.bearing_limits import BearingLimits
from gearxl.core.train.methods.layout import check_against_gears, clashes
from gearxl.core.train.methods.shaft_stiffness import ShaftStiffness
from gearxl.core.train.methods.shaft_strength import ShaftStrength
from gearxl.core.train.methods.shaft_stress import ShaftStress
from gearxl.core.train.selection.places import BearingPlace, Support
from gearxl.core.train.selection.search import Conflict

_OF_BEARINGS, _OF_STEPS = (BearingFatigue, BearingLimits), (ShaftStrength, ShaftStiffness)
SHAFT_METHODS = (*_OF_BEARINGS, *_OF_STEPS)
"""The methods whose safeties depend on which bearings are chosen."""
_CASES_AT_ONCE = 2**17
_SHAFT_CASES_AT_ONCE = 2**13


class Trial(NamedTuple):
    """For a table of designs: the cumulative hazard, whether the safeties are met, and the number of doubts.

    ``failed`` has the codes of the safeties that no design meets.
    """

    hazard: Any = 0.0
    is_safe: Any = True
    doubts: Any = 0
    static_safety: Any = np.inf
    failed: tuple[str, ...] = ()

    def joined(self, other: "Trial") -> "Trial":
        """The parts of both in one machine."""
        return Trial(
            self.hazard + other.hazard,
            self.is_safe & other.is_safe,
            self.doubts + other.doubts,
            np.minimum(self.static_safety, other.static_safety),
            tuple(dict.fromkeys((*self.failed, *other.failed))),
        )

    def picked(self, rows: Any, columns: Any) -> "Trial":
        """The designs at these indices."""
        return Trial(self.hazard[rows, columns], self.is_safe[rows, columns], self.doubts[rows, columns], np.inf)


def _stacked(trials: Sequence[Trial]) -> Trial:
    hazard, is_safe, doubts, static_safety = (np.concatenate([one[at] for one in trials]) for at in range(4))
    return Trial(hazard, is_safe, doubts, static_safety)


def _with_factor(bearing: Bearing, factors: Array) -> Bearing:
    return bearing if bearing.arrangement is None else replace(bearing, y=factors)


@dataclass(frozen=True, eq=False)
class BearingTrials:
    """Puts candidates in the places of an ``assessment``. Doubts whose codes are ``accepted`` are not counted."""

    assessment: Assessment
    required: Requirement
    accepted: Collection[str]

    def _shafts(self, support: Support) -> list[Shaft]:
        return [shaft for shaft in self.assessment.loaded.train.shafts if shaft.name in support.shafts]

    def _methods(self, *kinds: type[Method]) -> list[Any]:
        return [method for method in self.assessment.methods if isinstance(method, kinds)]

    def _of_shaft(self, shaft: Shaft, *kinds: type[Method]) -> list[Any]:
        return [method for method in self._methods(*kinds) if method.stepped.shaft.name == shaft.name]

    def _rows_at_once(self, cases: int, columns: int) -> int:
        return max(cases // (columns * len(self.assessment.loaded.duty.times)), 1)

    def _count(self, findings: Iterable[Finding], part: str | None) -> Any:
        """For each design, the doubts that differ in their code or their part."""
        raised: dict[tuple[str, str], Any] = {}
        for one in findings:
            if not one.is_note and one.code not in self.accepted and part in (None, one.part):
                raised[one.code, one.part] = raised.get((one.code, one.part), np.False_) | one.by_design(2)
        return sum(raised.values(), np.int64(0))

    def _trial(
        self, shaft: Shaft, mounting: Mounting, methods: Sequence[Any], shape: tuple[int, int], part: str | None = None
    ) -> Trial:
        """One shaft on other bearings. With a ``part``, only what is about that bearing counts."""
        loaded, life = self.assessment.loaded, np.asarray(self.required.life)
        with collecting_warnings() as findings:
            if part is not None:
                mounting = checked_mounting(shaft.name, mounting, has_thrust=shaft.has_thrust)
            shaft = replace(shaft, mounting=mounting)
            train = replace(loaded.train, shafts=(shaft,))
            duty = with_design_axes(loaded.duty, 2)
            tried = Assessment(replace(loaded, train=train, duty=duty), tuple(_on(shaft, one) for one in methods))
            tried.review(self.required)
            safeties = [one for one in tried.safeties(self.required) if part in (None, one.part.name)]
            held = [one for one in safeties if one.limit is not None]
            is_safe = np.all(np.broadcast_arrays(True, *(one.is_met for one in held)), axis=0)
            if part is not None:
                check_against_gears(train)
                for strength in self._of_shaft(shaft, ShaftStrength):
                    _on(shaft, strength).check_bearing_seats()
        hazard = sum(mode.distribution.hazard(life) for mode in tried.modes.members if mode.part == part)
        static = next((one.value for one in safeties if one.code == "static safety"), np.inf)
        tables = (np.broadcast_to(one, shape) for one in (hazard, is_safe, self._count(findings, part), static))
        return Trial._make([*tables, tuple(one.code for one in held if not np.any(one.is_met))])

    def of_place(self, support: Support, at: int) -> Trial:
        """A row for each candidate of place A, at 0, or of place B, and a column for each Y of its mate."""
        factors, _ = support.places[1 - at].factors
        step, methods = self._rows_at_once(_CASES_AT_ONCE, len(factors)), self._methods(*_OF_BEARINGS)

        def on(shaft: Shaft, column: Bearing) -> Trial:
            own = replace(column, distance=shaft.mounting[at].distance)
            mate = _with_factor(shaft.mounting[1 - at], factors[None, :])
            mounting = Mounting(own, mate) if at == 0 else Mounting(mate, own)
            shape = np.size(column.capacity), len(factors)
            return self._trial(shaft, mounting, methods, shape, shaft.bearing_names[at])

        columns = [
            batch.column(start, start + step)
            for batch in support.places[at].batches
            for start in range(0, len(batch.widths), step)
        ]
        each = (_stacked([on(shaft, column) for column in columns]) for shaft in self._shafts(support))
        return reduce(Trial.joined, each)

    def of_pairs(self, support: Support, a: Trial, b: Trial) -> Trial:
        """A row for each candidate of A and a column for each of B, from their trials by `of_place`."""
        first, second = support.places
        rows, columns = np.arange(len(first.sizes))[:, None], np.arange(len(second.sizes))[None, :]
        row_factors, column_factors = first.factors[1][rows], second.factors[1][columns]
        both = a.picked(rows, column_factors).joined(b.picked(columns, row_factors))
        bores = first.values("bore")[rows], second.values("bore")[columns]
        for shaft in self._shafts(support):
            sized = Mounting(*(replace(one, bore=bore) for one, bore in zip(shaft.mounting, bores, strict=True)))
            stress = self._trial(shaft, sized, self._methods(ShaftStress), both.hazard.shape)
            both = both.joined(stress)._replace(static_safety=np.inf)
            if methods := self._of_shaft(shaft, *_OF_STEPS):
                both = both.joined(self._of_steps(shaft, methods, support))
        return both

    def _of_steps(self, shaft: Shaft, methods: Sequence[Any], support: Support) -> Trial:
        """The thrust in a shaft falls with each Y. So what holds at the four extremes holds between them too."""
        (of_a, rows), (of_b, columns) = (place.factors for place in support.places)

        def with_factors(a: Array, b: Array) -> Trial:
            first, second = (replace(one, bore=None) for one in shaft.mounting)  # `of_place` has judged the seats.
            mounting = Mounting(_with_factor(first, a[:, None]), _with_factor(second, b[None, :]))
            return self._trial(shaft, mounting, methods, (len(a), len(b)))

        extremes = with_factors(of_a[[0, -1]], of_b[[0, -1]])
        if np.ptp(extremes.doubts) == 0 and extremes.is_safe.all() == extremes.is_safe.any():
            return extremes.picked(0, 0)._replace(failed=extremes.failed)
        step = self._rows_at_once(_SHAFT_CASES_AT_ONCE, len(of_b))
        table = _stacked([with_factors(of_a[start : start + step], of_b) for start in range(0, len(of_a), step)])
        return table.picked(rows[:, None], columns[None, :])

    def of_layout(self, supports: Sequence[Support]) -> list[Conflict]:
        """The candidates of two places on different shafts that cannot stand together."""
        if "layout" in self.accepted:
            return []
        places = [place for support in supports for place in support.places]
        shafts, numbers = [], dict[str, int]()
        for first, support in zip(range(0, len(places), 2), supports, strict=True):
            for shaft in self._shafts(support):
                a, b = (_along_own_axis(shaft.mounting[at], places, first + at) for at in (0, 1))
                shafts.append(replace(shaft, mounting=Mounting(a, b)))
                numbers |= dict(zip(shaft.bearing_names, (first, first + 1), strict=True))
        conflicts = []
        for clash in clashes(replace(self.assessment.loaded.train, shafts=tuple(shafts))):
            if np.any(clash.where):
                one, other = sorted(numbers[name] for name in clash.bearings)
                conflicts.append(Conflict(one, other, clash.where.reshape(len(places[one].sizes), -1)))
        return conflicts


def _on(shaft: Shaft, method: Any) -> Any:
    if isinstance(method, _OF_STEPS):
        return replace(method, stepped=replace(method.stepped, shaft=shaft))
    return method


def _along_own_axis(bearing: Bearing, places: Sequence[BearingPlace], number: int) -> Bearing:
    """The sizes of one place's candidates. As each place has an axis, a test of two bearings has just two axes."""
    shape = [-1 if at == number else 1 for at in range(len(places))]
    bore, outside, y = (places[number].values(name).reshape(shape) for name in ("bore", "outside_diameter", "y"))
    return _with_factor(replace(bearing, bore=bore, outside_diameter=outside), y)
