"""What a stage's load factors by ISO rest on, and the doubts where they may be too low."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from gearxl.core._guards import Array, Numbers, collecting_warnings, note, warn
from gearxl.core.errors import MissingInput
from gearxl.core.iso6336 import ToothMode, could_fail, weigh_load_factors
from gearxl.core.train.beams import stepped_members
from gearxl.core.train.loads import LoadedTrain
from gearxl.core.train.parts import GEAR, MEMBERS, PINION, Stage

MOST_GAIN = 2.0
"""Modified flanks and a closer analysis seldom lower Kv KHβ KHα by more than this factor, by our own judgement."""
_TYPED_ORIGINS = {
    "face load factor": 'is the "face load factor" that is typed',
    "typed": "rests on the misalignment that is typed",
    "contact pattern": 'rests on the "contact pattern" that was checked',
}
_ORIGINS = _TYPED_ORIGINS | {"bearing span": 'rests on the bending of a lone pinion within its "bearing span"'}


class _Calculated(NamedTuple):
    """In the heaviest load case: KHβ with nothing typed, and the ``gain`` in Kv KHβ KHα by typing."""

    face_factor: Array
    gain: Array


def _product(load: Any) -> Numbers:
    return load.dynamic_factor * load.flank_face_factor * load.transverse_load_factor


@dataclass(frozen=True)
class LoadFactors:
    """Those of a ``stage`` under its ``load``, which is that of the standard for its kind."""

    loaded: LoadedTrain
    stage: Stage
    load: Any

    @property
    def _are_typed(self) -> bool:
        rating = self.load.rating
        factors = rating.dynamic_factor, rating.face_load_factor, rating.transverse_load_factor
        has_typed_alignment = not self.stage.is_bevel and self.load.misalignment_origin in _TYPED_ORIGINS
        return has_typed_alignment or any(factor is not None for factor in factors)

    def _calculated(self) -> _Calculated | None:
        """None if nothing is typed, or if the teeth's accuracy is not known."""

        def calculate() -> _Calculated | None:
            with collecting_warnings(), suppress(MissingInput):
                own, duty = self.load._as_calculated(), self.loaded.duty
                is_heaviest = (duty.revolutions > 0) & (np.abs(duty.torques) == self.loaded.peak_torque)
                values = own.flank_face_factor, _product(own) / _product(self.load)
                return _Calculated(*(np.max(np.where(is_heaviest, one, 0.0), axis=0) for one in values))
            return None

        return self.loaded.once((self.load, "calculated"), calculate) if self._are_typed else None

    def note_origin(self) -> None:
        """Say what the KHβ of a spur or helical stage rests on."""
        origin, stepped = self.load.misalignment_origin, stepped_members(self.loaded.train, self.stage)
        values: list[Array] = []
        if origin == "default":
            return
        if origin == "shafts":
            text = "KHβ includes a misalignment of {about} µm from the slopes of the shafts."
            values.append(np.round(np.max(self.load.misalignment_of_shafts, axis=0), 3))
            if len(stepped) == 1:
                text += f" The {GEAR if PINION in stepped else PINION}'s shaft has no steps, and is taken as rigid."
        else:
            text = f"KHβ {_ORIGINS[origin]}."
            if stepped:
                text += " The slopes of the shafts are not used."
            if stepped and (calculated := self._calculated()):
                text += " With them, gearxl would calculate a KHβ of {about}."
                values.append(calculated.face_factor)
        note(True, text, *values, code="misalignment", part="teeth")

    @property
    def _has_unbent_overhang(self) -> Any:
        """Whether a member stands outside its bearings, on a shaft that has no steps and so is taken as rigid."""
        train, found = self.loaded.train, False
        for member in MEMBERS:
            is_overhung = train.is_overhung(self.stage, member)
            if is_overhung is not None and member not in stepped_members(train, self.stage):
                found = found | is_overhung
        return found

    def weigh(self, mode: ToothMode, safety: Numbers, minimum: Numbers | None) -> None:
        """Doubt a safety that passes only because its load factors leave something out, or are typed very low."""
        if not self.stage.is_bevel:
            weigh_load_factors(self.load, mode, safety, minimum, self._has_unbent_overhang)
        if calculated := self._calculated():
            text = (
                "the load factors that gearxl would calculate are {about} times as high as with the typed values. "
                f"With them, the {mode} safety of {{about}} would fail. Check the typed values. Accept "
                "this doubt if an analysis or a test supports them"
            )
            is_low = (calculated.gain > MOST_GAIN) & could_fail(mode, safety, minimum, calculated.gain)
            warn(is_low, text, calculated.gain, safety, code="load factor", part="teeth")
