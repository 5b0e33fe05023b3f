"""The doubts and notes about a whole assessment: those of its methods, and those that no single method can see."""

from functools import reduce

import numpy as np

from gearxl.core._guards import Array, Numbers, concerning, note, quiet, warn
from gearxl.core._wording import listed
from gearxl.core.train.assessment import ELAPSED, Assessment
from gearxl.core.train.method import Requirement
from gearxl.core.train.methods.iso_teeth import IsoTeeth
from gearxl.core.train.methods.tooth_fatigue import ToothFatigue
from gearxl.core.train.modes import Modes, curve_end, is_extrapolated

MOST_REST = 0.05
"""The share of the time at standstill up to which running and elapsed hours count as the same."""
CREEPING_SPEED, CREEPING_TORQUE = 0.01, 0.1
"""Below both of these shares of the duty cycle's highest, a load case may be a standstill that a sensor misread."""
NO_LOAD = "no load"
FAR_BEYOND = 10.0
"""An extrapolated life of this many times the required one leaves no doubt."""


def review(assessment: Assessment, required: Requirement | None) -> None:
    """Raise every doubt and note. Without a requirement, those that depend on one are left out."""
    assessment.review(required)
    _check_life_basis(assessment, 0.9 if required is None else required.reliability)
    _check_creeping(assessment)
    if required is not None:
        _check_demand(assessment, required)
        _check_extrapolation(assessment.modes, required)
        _check_minimums(assessment, required)


def review_life(assessment: Assessment, modes: Modes, reliability: Array, life: Array) -> None:
    """Raise the doubts about a ``life`` of some modes that is asked for by itself, with no requirement."""
    if any(isinstance(method, IsoTeeth) for method in assessment.methods):
        beyond = "the life of {about} h is extrapolated beyond the end of its curve, at 1E+10 cycles"
        warn(is_extrapolated(modes, life), beyond, life, code="extrapolated", part="teeth")
    if not np.size(life) or not 0 < np.min(life) < np.inf:
        return
    reached = Requirement(np.min(life), np.max(reliability))
    for method in assessment.methods:
        if isinstance(method, ToothFatigue) and any(mode.kind == method.kind for mode in modes.members):
            with concerning(method.subject):
                method.review(assessment.loaded, reached)


def _check_life_basis(assessment: Assessment, reliability: Numbers) -> None:
    rest = assessment.share_at_rest
    if assessment.life_basis is not None or not np.any(rest > MOST_REST):
        return
    elapsed = assessment.modes.life(reliability)
    text = (
        "the duty cycle stands still for {about}% of its time. The life is {about} h with that time, and {about} h of "
        'running. Set "life basis" to running or to elapsed, as the required life is meant'
    )
    is_doubted = (rest > MOST_REST) & (elapsed < np.inf)
    warn(is_doubted, text, 100 * rest, elapsed, elapsed * (1 - rest), code="life basis", part="duty cycle")


def _check_creeping(assessment: Assessment) -> None:
    if assessment.life_basis == ELAPSED:
        return
    duty = assessment.loaded.duty
    running = duty.times * (duty.speeds > 0)
    is_slow = duty.speeds < CREEPING_SPEED * (duty.speeds * (running > 0)).max(axis=0)
    is_light = np.abs(duty.torques) < CREEPING_TORQUE * assessment.loaded.peak_torque
    share = (running * is_slow * is_light).sum(axis=0) / np.maximum(running.sum(axis=0), 1e-300)
    text = (
        "for {about}% of its running time the duty cycle barely turns, with almost no torque. The life counts these "
        "hours as running. If they are a standstill, give those load cases a speed of 0"
    )
    warn(share > MOST_REST, text, 100 * share, code="life basis", part="duty cycle")


def _check_demand(assessment: Assessment, required: Requirement) -> None:
    """Any machine would pass without a load, and nearly any with a probability of failure for its reliability."""
    text = "no load case has both a torque and a speed, so the lives have no meaning. Check the load"
    warn(assessment.loaded.peak_torque == 0, text, code=NO_LOAD, part="duty cycle")
    percent = 100 * required.reliability
    text = "the required reliability is only {about}%. If {about}% may fail, type {about}%"
    warn(percent < 50, text, percent, percent, 100 - percent, part="requirement")


@quiet
def _check_extrapolation(modes: Modes, required: Requirement) -> None:
    end, wanted = curve_end(modes), -np.log(required.reliability)
    for mode in modes.members:
        own_end = mode.distribution.curve_end
        if np.any(required.life > own_end):
            life = mode.distribution.life_at(np.asarray(wanted))
            text = (
                f"the {mode.name} life of {{about}} h is extrapolated beyond the end of its curve, at 1E+10 cycles or "
                "{about} h. The required life lies beyond that end too"
            )
            is_doubted = (required.life > own_end) & (life > own_end) & (life < FAR_BEYOND * required.life)
            warn(is_doubted, text, life, own_end, code="extrapolated", part=mode.part)
    if np.any(end < np.inf):
        text = "The life curves of the teeth end at {about} h. Beyond that, their lives are extrapolated."
        note(modes.survival(end) > required.reliability, text, end, code="extrapolated", part="teeth")


def _check_minimums(assessment: Assessment, required: Requirement) -> None:
    """A minimum that no safety is held to would pass unseen, and so would a safety below 1 without a minimum."""
    for method in assessment.methods:
        for kind, parts in method.lacking_safeties(assessment.loaded).items():
            text = f'"minimum {kind} safety" is given, but it cannot be checked: {parts}'
            with concerning(method.subject):
                warn(kind in required.minimums, text, code="safety", part=method.scope)
    unheld = [one for one in assessment.safeties(required) if one.limit is None and not one.is_upper_limit]
    is_reliable = assessment.is_reliable(required)
    if unheld and np.any(is_reliable):
        low = [one for one in unheld if np.any((one.value < 1) & is_reliable)]
        if low:
            least = reduce(np.minimum, (one.value for one in low))
            names = listed(dict.fromkeys(one.code for one in low))
            text = f"a safety is only {{about}}, and no minimum is given for it. Look at the {names}"
            warn((least < 1) & is_reliable, text, least, code="safety", part=low[0].part.name)
