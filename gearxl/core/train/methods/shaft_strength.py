"""The fatigue and yield safeties of one shaft at its worst notch, and the safeties of its keys. They have no life."""

from dataclasses import dataclass
from functools import cached_property, partial
from itertools import combinations

import numpy as np

from gearxl.core._guards import Array, Mask, Numbers, note, warn
from gearxl.core.shafting import (
    DIN_743,
    LEAST_SAFETY,
    SAME_PLACE,
    USUAL_SAFETY,
    ParallelKey,
    Place,
    ShaftRating,
    ShaftService,
    Stations,
)
from gearxl.core.train.beams import SteppedShaft
from gearxl.core.train.loads import LoadedTrain
from gearxl.core.train.method import Method, Requirement, Safety, Unrated
from gearxl.core.train.parts import Part

AMPLE = 2.0
"""A safety of this many times its minimum leaves room for a notch that the method does not cover."""
_SEAT_TOLERANCE = 1.02
_ON_A_SLEEVE = 1.25
"""With an adapter sleeve, a bearing's bore is up to this many times the shaft's diameter."""


def place_name(place: Place) -> str:
    """Such as ``the keyway at 165 mm``."""
    kind = "plain section" if place.section.kind == "plain" else place.section.kind
    return f"the {kind}" if np.ndim(place.location) else f"the {kind} at {place.location:g} mm"


def least_safety(required: Requirement) -> Numbers:
    """The minimum for fatigue, yielding and keys."""
    return required.minimums.get("shaft", LEAST_SAFETY)


def is_key_rated(rating: ShaftRating, key: ParallelKey, required: Requirement) -> bool:
    """Under a torque that reverses, a key has a safety only if it would fail even without the reversal."""
    return not np.all(rating.reverses & (key.safety(rating.peak_torque) >= least_safety(required)))


@dataclass(frozen=True, eq=False)
class ShaftStrength(Method):
    """A ``stepped`` shaft by DIN 743 or by Shigley. Its keys are rated by DIN 6892."""

    stepped: SteppedShaft
    service: ShaftService
    scope = "shafts"

    def __post_init__(self) -> None:
        self.stepped.require_parts_on_it()

    @property
    def standard(self) -> str:
        """The name of the method that counts."""
        return "DIN 743" if self.service.shaft_method == DIN_743 else "Shigley's DE-Goodman"

    @property
    def title(self) -> str:
        return f"shafts by {self.standard}"

    @property
    def name(self) -> str:
        """The shaft's."""
        return self.stepped.shaft.name

    @cached_property
    def stations(self) -> Stations:
        """The places that are rated."""
        return Stations(self.stepped.outline, self.stepped.loaded_locations)

    def rating(self, loaded: LoadedTrain, required: Requirement) -> ShaftRating:
        """The safeties of every place for the required life."""

        def rated() -> ShaftRating:
            revolutions = 1e6 * loaded.duty.revolutions * self.stepped.shaft.turns * required.life
            running, peaks = self.stepped.running(loaded), self.stepped.peaks(loaded)
            return ShaftRating(self.stations, running, peaks, revolutions, self.service)

        return loaded.once((self, required, "rating"), rated)

    def safeties(self, loaded: LoadedTrain, required: Requirement) -> list[Safety]:
        rating, limit = self.rating(loaded, required), least_safety(required)
        fatigue, yielding = rating.fatigue_safeties, rating.yield_safeties

        def least(code: str, by_place: Array, load: str) -> Safety:
            place = place_name(self.stations.places[by_place.argmin()]) if by_place.ndim == 1 else "the worst notch"
            about = f"By {self.standard} at {place}, {load}."
            return Safety(code, Part(self.name), lambda: by_place.min(axis=0), limit, about)

        safeties = [
            least("shaft fatigue safety", fatigue, "for the required life, without corrosion"),
            least("shaft yield safety", yielding, "under the peak load"),
        ]
        for place in self.stations.places:
            if place.key is not None and is_key_rated(rating, place.key, required):
                about = f"By method C of DIN 6892 in {place_name(place)}, under the peak torque."
                about += " The hub is taken to cover the whole key."
                value = partial(place.key.safety, rating.peak_torque)
                safeties.append(Safety("key safety", Part(self.name), value, limit, about))
        return safeties

    def unrated(self, torques: Array) -> list[Unrated]:
        """The keys that get no safety under these output torques."""
        keyways = [place for place in self.stepped.outline.places if place.section.kind == "keyway"]
        if any(place.key is not None for place in keyways) and np.all(self.service.reverses(torques)):
            reason = "The torque reverses, which method C of DIN 6892 excludes. A key can only be shown to fail."
            return [Unrated("keys", reason)]
        if any(place.key is None for place in keyways):
            return [Unrated("keys", 'A keyway needs its "key length" and "key strength".', is_minor=True)]
        return []

    def review(self, loaded: LoadedTrain, required: Requirement | None) -> None:
        self.check_bearing_seats()
        if required is None:
            return
        rating, limit = self.rating(loaded, required), least_safety(required)
        safeties, notches = np.minimum(rating.fatigue_safeties, rating.yield_safeties), self.stepped.outline.places
        for place, safety in zip(notches, safeties, strict=False):
            for holds, text, values in place.section.limits():
                self._weigh(holds, safety < AMPLE * limit, f"check {place_name(place)} of {self.name}: {text}", *values)
        for (one, first), (other, second) in combinations(zip(notches, safeties, strict=False), 2):
            coincide = (np.abs(one.location - other.location) < SAME_PLACE) & one.exists & other.exists
            text = (
                f"the {one.section.kind} and {place_name(other)} of {self.name} coincide. Each is rated by itself, "
                "but together they are worse"
            )
            self._weigh(coincide, np.minimum(first, second) < AMPLE * limit, text)
        for location in self.stepped.outline.bore_steps:
            inner = f"The bore of {self.name} changes at {{}} mm. The notch of that inner shoulder is not rated."
            note(True, inner, location, code="notch", part=self.name)
        least = safeties.min(axis=0)
        thin = (
            f"The least safety of {self.name} is {{about}}. DIN 743's minimum of {LEAST_SAFETY} assumes exact loads, "
            f"and {USUAL_SAFETY} is usual."
        )
        is_thin = (least >= limit) & (least < USUAL_SAFETY) & (self.service.shaft_method == DIN_743)
        note(is_thin, thin, least, code="margin", part=self.name)

    def check_bearing_seats(self) -> None:
        """A bearing's load centre may lie beside its seat, but by less than its bore."""
        shaft, outline = self.stepped.shaft, self.stepped.outline
        for name, bearing, location in zip(shaft.bearing_names, shaft.mounting, shaft.bearing_locations, strict=True):
            if bearing.bore is not None:
                thinnest, thickest = outline.diameters_between(location - bearing.bore, location + bearing.bore)
                text = f"{name} has a bore of {{}} mm, but the shaft is at least {{}} mm thick there: check its steps"
                warn(thinnest > _SEAT_TOLERANCE * bearing.bore, text, bearing.bore, thinnest, code="layout", part=name)
                text = f"{name} has a bore of {{}} mm, but the shaft is at most {{}} mm thick there: check its steps"
                warn(bearing.bore > _ON_A_SLEEVE * thickest, text, bearing.bore, thickest, code="layout", part=name)

    def _weigh(self, holds: Mask, is_close: Mask, text: str, *values: Numbers) -> None:
        if np.any(holds):
            warn(holds & is_close, text, *values, code="notch", part=self.name)
            note(holds & ~is_close, text, *values, code="notch", part=self.name)
