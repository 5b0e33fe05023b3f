"""What the Kv and KHβ of a spur or helical stage rest on, and the doubts where they may be too low."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from gearxl.core._guards import Array, Numbers, collecting_warnings, note, warn
from gearxl.core.errors import MissingInput
from gearxl.core.iso6336 import Load, ToothMode, could_fail, weigh_load_factors
from gearxl.core.train.beams import stepped_members
from gearxl.core.train.loads import LoadedTrain
from gearxl.core.train.parts import GEAR, MEMBERS, PINION, Stage

MOST_GAIN = 2.0
"""Modified flanks and a closer analysis seldom lower Kv times KHβ by more than this factor, by our own judgement."""
_TYPED_ORIGINS = {
    "face load factor": 'is the "face load factor" that is typed',
    "typed": "rests on the misalignment that is typed",
    "contact pattern": 'rests on the "contact pattern" that was checked',
}
_ORIGINS = _TYPED_ORIGINS | {"bearing span": 'rests on the bending of a lone pinion within its "bearing span"'}


class _Calculated(NamedTuple):
    """Of the heavy load cases: the highest KHβ with nothing typed, and the ``gain`` in Kv times KHβ by typing."""

    face_factor: Array
    gain: Array


@dataclass(frozen=True)
class LoadFactors:
    """Those of a ``stage`` under its ``load``."""

    loaded: LoadedTrain
    stage: Stage
    load: Load

    @property
    def _are_typed(self) -> bool:
        return self.load.rating.dynamic_factor is not None or self.load.misalignment_origin in _TYPED_ORIGINS

    def _calculated(self) -> _Calculated | None:
        """None if nothing is typed, or if the teeth's accuracy is not known."""

        def calculate() -> _Calculated | None:
            with collecting_warnings(), suppress(MissingInput):
                typed, own = self.load, self.load.as_calculated()
                gain = own.dynamic_factor * own.flank_face_factor / (typed.dynamic_factor * typed.flank_face_factor)
                return _Calculated(*(np.max(one * typed.is_heavy, axis=0) for one in (own.flank_face_factor, gain)))
            return None

        return self.loaded.once((self.load, "calculated"), calculate) if self._are_typed else None

    def note_origin(self) -> None:
        """Say what KHβ rests on."""
        origin, stepped = self.load.misalignment_origin, stepped_members(self.loaded.train, self.stage)
        values: list[Array] = []
        if origin == "default":
            return
        if origin == "shafts":
            text = "KHβ includes a misalignment of {about} µm from the slopes of the shafts."
            values.append(np.max(self.load.misalignment_of_shafts, axis=0))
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

    def weigh(self, mode: ToothMode, safety: Numbers, minimum: Numbers | None) -> None:
        """Doubt a safety that passes only because its load factors leave something out, or are typed very low."""
        is_overhung: Any = False
        for member in MEMBERS:
            if (known := self.loaded.train.is_overhung(self.stage, member)) is not None:
                is_overhung = is_overhung | known
        weigh_load_factors(self.load, mode, safety, minimum, is_overhung)
        if calculated := self._calculated():
            text = (
                "the load factors that gearxl would calculate are {about} times as high as with the typed values. "
                f"With them, the {mode} safety of {{about}} would fail. Check the typed Kv, KHβ and misalignment"
            )
            is_low = (calculated.gain > MOST_GAIN) & could_fail(mode, safety, minimum, calculated.gain)
            warn(is_low, text, calculated.gain, safety, code="load factor", part="teeth")
