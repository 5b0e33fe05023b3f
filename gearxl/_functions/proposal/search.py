"""The search through all candidates in one pass, and what stood in the way if none passes."""

from dataclasses import dataclass, replace
from functools import reduce
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from gearxl._cells.fields import Field
from gearxl._cells.tables.blocks import Block
from gearxl._functions.conditions import CONDITIONS_FIELDS, ConditionsBlock
from gearxl._functions.machine.missing import with_all_missing
from gearxl._functions.machine.service import acceptance_of
from gearxl._functions.proposal.kinds import PairKind, Rated
from gearxl._functions.scuffing import Sliding, is_scuffing_on
from gearxl._functions.sweeps import Inputs, Varied
from gearxl.core import _proposal
from gearxl.core._findings import Finding
from gearxl.core._gearing import MM_PER_INCH
from gearxl.core._guards import (
    Array,
    Fault,
    between,
    collecting_faults,
    collecting_warnings,
    load_factor,
    positive,
    quiet,
    warn,
    whole,
)
from gearxl.core._proposal import Candidates
from gearxl.core._wording import approximately
from gearxl.core.agma import LAST_CYCLES
from gearxl.core.errors import MissingInput, Refusal
from gearxl.core.iso6336 import Load, Spectrum, weigh_load_factors
from gearxl.core.scuffing import LEAST_SAFETY
from gearxl.core.train.review import FAR_BEYOND

_MODES: tuple[Literal["pitting", "bending"], ...] = "pitting", "bending"


def _candidates_of(kind: PairKind) -> Candidates:
    """Every combination of what the design leaves open."""
    design, in_inches = kind.design, kind.design["series"] == "diametral pitch"
    teeth = [None if design[one] is None else float(whole(one, design[one])) for one in ("pinion teeth", "gear teeth")]
    if design["ratio"] is None and teeth[0] and teeth[1]:
        ratio = teeth[1] / teeth[0]
    else:
        ratio = float(between("ratio", design.need("ratio"), 0.02, 50))
    tolerance = float(between("ratio tolerance", design["ratio tolerance"], 0, 0.5))
    pinions, gears = (one[:, None, None] for one in _proposal.tooth_numbers(ratio, tolerance, *teeth))
    if kind.has_size:
        modules = kind.module(pinions, gears)
    else:
        modules = (MM_PER_INCH / _proposal.PITCHES if in_inches else _proposal.MODULES)[:, None]
    if design["face width"] is not None:
        return Candidates.of(pinions, gears, modules, positive("face width", design["face width"]))
    return Candidates.of(
        pinions, gears, modules, _proposal.rounded_down(kind.faces(pinions, gears, modules), in_inches=in_inches)
    )


def _minimum(rating: Block, mode: str, usual: float = 1.0) -> float:
    """Teeth with a safety under 1 do not reach the hours, whatever the rating allows."""
    label = f"minimum {mode} safety"
    return usual if rating[label] is None else max(float(positive(label, rating[label])), 1.0)


def _least(spectrum: Spectrum, mode: str, result: str) -> Array:
    return np.minimum(*(getattr(getattr(spectrum, mode)(member), result) for member in ("pinion", "gear")))


def _warn_of_extrapolation(spectrum: Spectrum, mode: str) -> None:
    """The doubt that a drive has, if the hours lie beyond the life curve's end and the life not far beyond them."""
    text = f"the running time exceeds the 1E+10 cycles at which the {mode} curve ends, and the margin is small"
    for member in ("pinion", "gear"):
        for part in getattr(spectrum, mode)(member).parts.values():
            is_beyond = part.cycles.sum(axis=0) > LAST_CYCLES
            if is_beyond.any():
                warn(is_beyond & (part.damage > 1 / FAR_BEYOND), text, code="extrapolated", part=member)


def _scuffing_safety(spectrum: Spectrum, conditions: ConditionsBlock) -> Array:
    meshes = (Sliding(load, conditions, len(spectrum.loads)) for load in spectrum.loads.values())
    return reduce(np.minimum, (mesh.scuffing.safety.min(axis=0) for mesh in meshes))


@dataclass(frozen=True)
class _Trial:
    """Rated candidates: each safety with its minimum, the doubts that are not accepted, and the refusals."""

    rated: Rated
    safeties: dict[str, tuple[Array, float]]
    doubts: list[Finding]
    faults: list[Fault]

    @property
    def margin(self) -> Array:
        """The least safety over its minimum. It is 0 for a candidate that is refused."""
        margin = reduce(np.minimum, (safety / least for safety, least in self.safeties.values()))
        is_refused = reduce(np.logical_or, (fault.spoils(margin.shape) for fault in self.faults), np.isnan(margin))
        return np.where(is_refused, 0.0, margin)

    @property
    def doubt_counts(self) -> NDArray[np.intp]:
        """How many doubts each candidate has, in any load case."""
        masks = (doubt.by_design(1) for doubt in self.doubts)
        return reduce(np.add, masks, np.zeros(self.rated.size.shape, dtype=np.intp))


@quiet
def _trial(kind: PairKind, candidates: Candidates, hours: float) -> _Trial:
    rating, safeties = kind.rating, {}
    minimums = {mode: _minimum(rating, mode) for mode in _MODES}
    peak = load_factor("peak factor", 1.0 if rating["peak factor"] is None else rating["peak factor"])
    with collecting_faults() as faults, collecting_warnings() as findings:
        rated = kind.rated(candidates, hours)
        spectrum = rated.spectrum
        load = spectrum.loads["pinion"]
        for mode in _MODES:
            safety = _least(spectrum, mode, "safety")
            safeties[f"{mode} safety"] = safety, minimums[mode]
            if isinstance(load, Load):
                weigh_load_factors(load, mode, safety, minimums[mode])
            _warn_of_extrapolation(spectrum, mode)
        if is_scuffing_on(kind.conditions):
            least = _minimum(rating, "scuffing", LEAST_SAFETY)
            safeties["scuffing safety"] = _scuffing_safety(spectrum, kind.conditions), least
        if (excess := peak / spectrum.rating.application_factor) > 1:
            at_peak = replace(spectrum, pinion_torques=spectrum.pinion_torques * excess)
            for mode in _MODES:
                safeties[f"static {mode} safety"] = _least(at_peak, mode, "static_safety"), minimums[mode]
    return _Trial(rated, safeties, acceptance_of(rating).open_doubts(findings), faults)


def _obstacle(kind: PairKind, candidates: Candidates, hours: float, trial: _Trial) -> Refusal:
    """Why no candidate passes, told by the one that comes nearest."""
    margin = trial.margin
    if not margin.any():
        if common := next((fault for fault in trial.faults if fault.bad.size == 1), None):
            return Refusal(common.describe())
        cause = trial.faults[0].describe() if trial.faults else "the inputs are too large or too small"
        return Refusal(f"none of the {approximately(margin.size)} pairs that were tried can be rated. For one, {cause}")
    if (is_strong := margin >= 1).any():
        fewest = trial.doubt_counts[is_strong].min()
        place = candidates.smallest(trial.rated.size, is_strong & (trial.doubt_counts == fewest))[:1]
    else:
        place = np.array([margin.argmax()])
    one, alone = candidates.at(place), _trial(kind, candidates.at(place), hours)
    module = np.ravel(alone.rated.columns["module"])[0]
    pair = f"{one.pinion_teeth[0]:g}/{one.gear_teeth[0]:g} teeth, module {approximately(module)} mm"
    pair += f", face {approximately(one.face_width[0])} mm"
    if alone.margin[0] >= 1 and alone.doubts:
        doubt = alone.doubts[0]
        return Refusal(f'every pair that is strong enough has a doubt. With {pair}, it is "{doubt.code}": {doubt}')
    name, (safety, least) = min(alone.safeties.items(), key=lambda item: item[1][0][0] / item[1][1])
    return Refusal(
        f"no pair is strong enough. The best, with {pair}, has a {name} of {approximately(safety[0])}, where {least:g} "
        "is needed: leave more of the design open, or use a stronger steel or a finer finish"
    )


def _with_all_missing(first: MissingInput, kind: PairKind, hours: float) -> MissingInput:
    def attempt(varied: Varied) -> None:
        blocks = {"design": kind.design, "rating": kind.rating, "conditions": kind.conditions}
        filled: dict[str, Any] = {name: replace(one, values=one.values | varied[name]) for name, one in blocks.items()}
        tried = replace(kind, **filled)
        _trial(tried, _candidates_of(tried).at(np.array([0])), hours)

    design = (*kind.DESIGN_FIELDS, Field("ratio"))
    inputs = Inputs({"design": design, "rating": kind.RATING_FIELDS, "conditions": CONDITIONS_FIELDS})
    return with_all_missing(first, inputs, attempt)


def proposed(kind: PairKind, hours: float) -> dict[str, Any]:
    """The best pairs, as columns by name. A column that is the same for all of them may be one number."""
    try:
        candidates = _candidates_of(kind)
        trial = _trial(kind, candidates, hours)
    except MissingInput as first:
        raise _with_all_missing(first, kind, hours) from None
    places = candidates.smallest(trial.rated.size, (trial.margin >= 1) & (trial.doubt_counts == 0))
    if not places.size:
        raise _obstacle(kind, candidates, hours, trial)
    columns = {
        "pinion teeth": candidates.pinion_teeth,
        "gear teeth": candidates.gear_teeth,
        "face width": candidates.face_width,
        "ratio": candidates.gear_teeth / candidates.pinion_teeth,
        "diametral pitch": np.round(MM_PER_INCH / trial.rated.columns["module"], 10),
        **{name: safety for name, (safety, _) in trial.safeties.items()},
        **trial.rated.columns,
    }
    return {name: np.broadcast_to(values, candidates.group.shape)[places] for name, values in columns.items()}
