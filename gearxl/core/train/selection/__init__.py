"""The smallest bearings of a catalogue with which a train meets its requirement.

Of all selections that meet it, those with the fewest doubts count. The smallest of them has the least total size, and
the size of a bearing is the cylinder that it takes up: π/4 D² B. Of two equal selections, the more reliable wins.
"""

from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from gearxl.core._guards import quiet
from gearxl.core._wording import approximately, listed
from gearxl.core.errors import Refusal
from gearxl.core.train.assessment import Assessment
from gearxl.core.train.method import Requirement
from gearxl.core.train.modes import BEARING_FATIGUE, Modes, hazard
from gearxl.core.train.report import percent
from gearxl.core.train.selection.places import Batch, BearingPlace, Support
from gearxl.core.train.selection.search import Pairs, smallest
from gearxl.core.train.selection.trials import SHAFT_METHODS, BearingTrials, Trial

__all__ = ["Batch", "BearingPlace", "Support", "select"]


@quiet
def select(
    assessment: Assessment, required: Requirement, supports: Sequence[Support], accepted: Collection[str] = ()
) -> list[int]:
    """The number of the chosen candidate for places A and B of each support in turn.

    The ``assessment`` has one of its candidates at each place. Doubts whose codes are ``accepted`` do not count.
    """
    budget = _hazard_left(assessment, required)
    trials = BearingTrials(assessment, required, accepted)
    alone = [[trials.of_place(support, at) for at in (0, 1)] for support in supports]
    places = [place for support in supports for place in support.places]
    of_places = [trial for both in alone for trial in both]
    _require_static_safety(places, of_places)
    cost_of_doubt = 1 + sum(int(place.sizes.max()) for place in places)
    pairs = []
    for support, (a, b) in zip(supports, alone, strict=True):
        both = trials.of_pairs(support, a, b)
        if not both.is_safe.any():
            failed = listed(both.failed or ["static safety"])
            raise Refusal(f"no two bearings pass on {support.title}: the {failed} misses its limit with all of them")
        costs = np.add.outer(*(place.sizes for place in support.places)) + cost_of_doubt * both.doubts
        pairs.append(Pairs.of(costs, np.where(both.is_safe, both.hazard, np.inf), budget))
    chosen = smallest(pairs, budget, trials.of_layout(supports), cost_of_doubt)
    if chosen is None:
        raise _too_short(places, of_places, required, budget)
    return chosen


def _hazard_left(assessment: Assessment, required: Requirement) -> float:
    """The cumulative hazard that the teeth leave to the bearings. What no bearing can mend is refused."""
    others = Modes(tuple(mode for mode in assessment.modes.members if mode.kind != BEARING_FATIGUE))
    left = float(-np.log(required.reliability) - hazard(others, np.asarray(required.life)))
    rest = replace(assessment, methods=tuple(one for one in assessment.methods if not isinstance(one, SHAFT_METHODS)))
    missed = [
        f"the {one.part.name} {one.code} is {approximately(float(one.value))}, below its minimum of {one.limit:g}"
        for one in rest.safeties(required)
        if one.limit is not None and not one.is_met
    ]
    if left <= 0:
        reliability = percent(float(others.survival(required.life)), float(required.reliability))
        missed.append(f"the teeth alone reach a reliability of only {reliability}")
    if missed:
        raise Refusal(f"no bearings can meet the requirement, since {missed[0]}. Change the teeth first")
    return left


def _require_static_safety(places: Sequence[BearingPlace], trials: Sequence[Trial]) -> None:
    for place, trial in zip(places, trials, strict=True):
        if not trial.is_safe.any():
            best = trial.static_safety.max(axis=1)
            raise Refusal(
                f"no bearing passes as {place.name}: none has the minimum static safety. The best of {len(best)} is "
                f"{place.designations[best.argmax()]}, with {approximately(float(best.max()))}"
            )


def _too_short(
    places: Sequence[BearingPlace], trials: Sequence[Trial], required: Requirement, budget: float
) -> Refusal:
    """Names the place whose best candidate is the likeliest to fail."""
    hazards = [np.where(trial.is_safe, trial.hazard, np.inf).min(axis=1) for trial in trials]
    place, worst = max(zip(places, hazards, strict=True), key=lambda both: both[1].min())
    best = place.designations[worst.argmin()]
    own = percent(float(np.exp(-worst.min())), float(required.reliability))
    if worst.min() > budget:
        cause = f"no bearing passes as {place.name}: none lives long enough"
    else:
        cause = f"no bearings reach the required reliability together. The weakest place is {place.name}"
    return Refusal(f"{cause}. The best of {len(worst)} there is {best}, whose own reliability is {own}")
