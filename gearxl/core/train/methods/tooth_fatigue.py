"""What the standards' ratings of teeth share: lives at 1% failures along a life curve, and safeties on the stress."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from functools import partial, reduce

import numpy as np

from gearxl.core._guards import Array, Numbers, quiet, warn
from gearxl.core.agma import LAST_CYCLES
from gearxl.core.iso10300 import Fatigue
from gearxl.core.train.loads import LoadedMesh, LoadedTrain
from gearxl.core.train.method import Requirement, Safety, StageMethod
from gearxl.core.train.modes import BENDING, Mode, rated_life
from gearxl.core.train.parts import MEMBERS, Part

RATED_RELIABILITY = 0.99
"""The standards' strengths hold at 1% failures."""

Fatigues = dict[str, dict[Part, Fatigue]]
"""The flanks or roots of the ``gear`` and of the ``pinion``, each under one hour of the duty cycle."""


@dataclass(frozen=True, eq=False)
class ToothFatigue(StageMethod, ABC):
    """The pitting or the bending of a stage's teeth by a standard. ``kind`` says which."""

    kind: str

    @property
    @abstractmethod
    def standard(self) -> str:
        """Its name without the edition."""

    @abstractmethod
    def _fatigues(self, loaded: LoadedTrain, mesh: LoadedMesh) -> Fatigues:
        """The flanks or roots under the loads of ``mesh``."""

    @abstractmethod
    def _damage(self, part: Part, fatigue: Fatigue) -> Array:
        """One part's damage in an hour. It warns of a load above the static strength."""

    @abstractmethod
    def stress(self, loaded: LoadedTrain, member: str) -> Array:
        """The member's highest stress in MPa, of the load cases in which it turns."""

    def _divisor(self, required: Requirement) -> Numbers:
        """What the standard divides its safeties by, for the required reliability."""
        return 1.0

    def _is_always_doubted(self, required: Requirement) -> bool:
        """Whether a reliability above 99% is in doubt however large the safety is."""
        return False

    def fatigues(self, loaded: LoadedTrain) -> Fatigues:
        """The flanks or roots under the duty cycle, with the application factor."""
        return loaded.once((self, "fatigues"), lambda: self._fatigues(loaded, loaded.mesh(self.stage)))

    def _at_peak(self, loaded: LoadedTrain) -> Fatigues:
        if np.all(loaded.peak_factor <= loaded.application_factor):
            return self.fatigues(loaded)
        peak = loaded.once("peak", lambda: replace(loaded, application_factor=loaded.static_factor))
        return self.fatigues(peak)

    @quiet
    def modes(self, loaded: LoadedTrain) -> list[Mode]:
        preset = "tooth root" if self.kind == BENDING else "tooth flank"
        parts = [one for of_member in self.fatigues(loaded).values() for one in of_member.items()]
        modes = []
        for part, fatigue in sorted(parts, key=lambda one: one[0].is_coast_flank):
            curve_end = LAST_CYCLES / (fatigue.cycles * (fatigue.ratios > 0)).sum(axis=0)
            life = rated_life(self._damage(part, fatigue), preset, self.standard, curve_end)
            modes.append(Mode(part.name, self.kind, life))
        return modes

    def _rated_safety(self, loaded: LoadedTrain, member: str, hours: Numbers) -> Array:
        """At 1% failures. It is never above the static safety, which is the top of the life curve."""

        def least() -> Array:
            parts = [replace(one, cycles=one.cycles * hours) for one in self.fatigues(loaded)[member].values()]
            return reduce(np.minimum, (np.minimum(one.safety, one.static_safety) for one in parts))

        return loaded.once((self, member, np.asarray(hours).tobytes()), least)

    def safeties(self, loaded: LoadedTrain, required: Requirement) -> list[Safety]:
        def fatigue_safety(member: str) -> Array:
            return self._rated_safety(loaded, member, required.life) / self._divisor(required)

        def static_safety(member: str) -> Array:
            return reduce(np.minimum, (one.static_safety for one in self._at_peak(loaded)[member].values()))

        symbol, limit = "SF" if self.kind == BENDING else "SH", required.minimums.get(self.kind)
        kinds = (
            (f"{self.kind} safety", fatigue_safety, f"{symbol} by {self.standard}, at the required life."),
            (f"static {self.kind} safety", static_safety, f"{symbol} by {self.standard}, under the peak load."),
        )
        return [
            Safety(code, Part(member, self.stage.name), partial(compute, member), limit, about)
            for code, compute, about in kinds
            for member in MEMBERS
        ]

    def reliability_factor(self, reliability: Numbers) -> Array:
        """AGMA 2003's YZ for bending or ZZ for pitting, from 99% up. Its table's line is continued above 99.99%."""
        factor = np.maximum(0.5 - 0.25 * np.log10(1 - reliability), 1.0)
        return factor if self.kind == BENDING else np.sqrt(factor)

    @quiet
    def supported_reliability(self, loaded: LoadedTrain, required: Requirement) -> Numbers:
        safety = np.minimum(*(self._rated_safety(loaded, member, required.life) for member in MEMBERS))
        factor = safety if self.kind == BENDING else safety**2
        return np.maximum(1 - 10 ** (2 - 4 * factor), RATED_RELIABILITY)

    @quiet
    def review(self, loaded: LoadedTrain, required: Requirement | None) -> None:
        """Above 99%, Bertsche's distribution keeps nearly all of the rated life, where AGMA's YZ takes most of it."""
        if required is None or np.all(required.reliability <= RATED_RELIABILITY):
            return
        factor = self.reliability_factor(required.reliability)
        parts = [one for of_member in self.fatigues(loaded).values() for one in of_member.values()]
        life = 1 / reduce(np.maximum, (replace(one, ratios=one.ratios * factor).damage for one in parts))
        symbol = "YZ" if self.kind == BENDING else "ZZ"
        warn(
            (required.reliability > RATED_RELIABILITY) & ((life < required.life) | self._is_always_doubted(required)),
            f"above 99%, the {self.kind} life by Bertsche's distribution is far longer than AGMA 2003 allows: with "
            f"AGMA's own {symbol} of {{about}} at {{}}%, it is {{}} h",
            factor,
            100 * required.reliability,
            np.round(life, 2),
            code="high reliability",
            part="teeth",
        )
