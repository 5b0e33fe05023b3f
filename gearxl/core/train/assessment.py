"""A loaded train with the methods that count: its lives, its safeties, and the largest torque that it may carry."""

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from gearxl.core._guards import (
    Array,
    Mask,
    Numbers,
    collecting_warnings,
    concerning,
    load_factor,
    nan_where_refused,
    quiet,
    require,
)
from gearxl.core._load_cases import (
    DutyCycle,
    design_axes,
    share_at_rest,
    while_running,
    with_design_axes,
)
from gearxl.core.errors import Refusal, reworded
from gearxl.core.train.largest_torque import largest_factor
from gearxl.core.train.loads import LoadedTrain
from gearxl.core.train.method import ROUNDING, Method, Requirement, Safety, Unrated
from gearxl.core.train.modes import Mode, Modes, hazard
from gearxl.core.train.parts import Train

RUNNING, ELAPSED = LIFE_BASES = ("running", "elapsed")
_STEEPEST_EXPONENT = 60
"""No life falls faster than with this power of the torque."""


@dataclass(frozen=True, eq=False)
class Assessment:
    """A ``loaded`` train, the ``methods`` that count for it, and what is left ``unrated``.

    The modes are taken as independent and in series. Each sums its damage over the duty cycle before they are joined.
    """

    loaded: LoadedTrain
    methods: tuple[Method, ...]
    unrated: tuple[Unrated, ...] = ()
    life_basis: str | None = None
    share_at_rest: Numbers = 0.0

    @classmethod
    def of(
        cls,
        train: Train,
        duty: DutyCycle,
        methods: tuple[Method, ...],
        *,
        application_factor: Numbers = 1.0,
        peak_factor: Numbers = 1.0,
        unrated: tuple[Unrated, ...] = (),
        life_basis: str | None = None,
    ) -> "Assessment":
        """Load a train with the duty cycle of its output. Any number in any argument may be an array of designs.

        Lives count the time at standstill too, unless the ``life_basis`` is running.
        """
        factors = load_factor("application factor", application_factor), load_factor("peak factor", peak_factor)
        duty = with_design_axes(duty, design_axes(train, methods, factors))
        rest = share_at_rest(duty)
        if life_basis == RUNNING:
            duty = while_running(duty)
        return cls(LoadedTrain(train, duty, *factors), methods, unrated, life_basis, rest)

    @property
    def is_single(self) -> bool:
        """Whether this is one design, and not an array of them."""
        return self.loaded.duty.torques.ndim == 1

    def modes_by(self, method: Method) -> list[Mode]:
        """The modes by one method, whether or not it counts."""
        with concerning(method.subject):
            return self.loaded.once((method, "modes"), lambda: method.modes(self.loaded))

    @cached_property
    def modes(self) -> Modes:
        """Every mode that counts."""
        return Modes(tuple(mode for method in self.methods for mode in self.modes_by(method)))

    def safeties_by(self, method: Method, required: Requirement) -> list[Safety]:
        """The safeties by one method, whether or not it counts."""
        with concerning(method.subject):
            return self.loaded.once((method, required), lambda: method.safeties(self.loaded, required))

    def safeties(self, required: Requirement) -> list[Safety]:
        """Every safety that counts."""
        return [safety for method in self.methods for safety in self.safeties_by(method, required)]

    def review(self, required: Requirement | None) -> None:
        """Raise every doubt and note. Without a requirement, those that depend on one are left out."""
        _ = self.modes
        for method in self.methods:
            with concerning(method.subject):
                method.review(self.loaded, required)

    @quiet
    def shortfall(self, required: Requirement) -> Array:
        """The logarithm of the factor by which the worst requirement is missed. All are met where it is 0 or less."""
        worst = np.log(hazard(self.modes, np.asarray(required.life)) / -np.log(required.reliability))
        for safety in self.safeties(required):
            if safety.limit is not None:
                worst = np.maximum(worst, safety.shortfall)
        return worst

    def is_reliable(self, required: Requirement) -> Mask:
        """Whether the required life is reached with the required reliability."""
        life = np.asarray(required.life) * (1 - _STEEPEST_EXPONENT * ROUNDING)
        return hazard(self.modes, life) <= -np.log(required.reliability)

    def is_met(self, required: Requirement) -> Mask:
        """Whether the reliability and every safety reach what is required."""
        is_met = self.is_reliable(required)
        for safety in self.safeties(required):
            if safety.limit is not None:
                is_met = is_met & safety.is_met
        return is_met

    @quiet
    def largest_torque_factor(self, required: Requirement) -> Numbers:
        """The largest factor on all torques with which every requirement is met."""
        require(self.loaded.peak_torque > 0, "the duty cycle has no torque to scale")

        def scaled_shortfall(log_factor: Array) -> Array:
            return replace(self, loaded=self.loaded.scaled(np.exp2(log_factor))).shortfall(required)

        def excess(log_factor: Array) -> Array:
            # A torque at which a model refuses, as when the contact grows too hot, does not meet the requirement.
            with collecting_warnings(), suppress(Refusal):
                if self.is_single:
                    return scaled_shortfall(log_factor)
                shortfalls = nan_where_refused(scaled_shortfall, log_factor)
                return np.where(np.isnan(shortfalls), np.inf, shortfalls)
            return np.full_like(log_factor, np.inf)

        try:
            return largest_factor(excess, self.shortfall(required))
        except Refusal as refusal:
            if self.is_single and (unmet := self._unmet_without_torque(required)):
                raise reworded(refusal, f"{refusal}. Not met without torque: {', '.join(unmet)}") from None
            raise

    def _unmet_without_torque(self, required: Requirement) -> list[str]:
        """The requirements that a single design misses under almost no torque."""
        unloaded = replace(self, loaded=self.loaded.scaled(1e-6))
        with collecting_warnings(), suppress(Refusal):
            codes = [one.code for one in unloaded.safeties(required) if one.limit is not None and not one.is_met]
            return list(dict.fromkeys(codes if unloaded.is_reliable(required) else ["reliability", *codes]))
        return []
