"""The doubts about a safety that passes only because its load factors leave something out."""

import numpy as np

from gearxl.core._guards import Mask, Numbers, floats, note, quiet, warn
from gearxl.core.iso6336._load import Load
from gearxl.core.iso6336._member import ToothMode

SHAFT_BENDING_ALLOWANCE, OVERHANG_ALLOWANCE = 1.2, 3.0
"""How much higher KHβ may well be with the shafts' bending, between or outside the bearings. Our own judgement."""


@quiet
def could_fail(mode: ToothMode, safety: Numbers, minimum: Numbers | None, factor: Numbers) -> Mask:
    """Whether a safety passes, but would not with load factors that are so many times as high."""
    least = 1.0 if minimum is None else minimum
    margin = np.sqrt(factor) if mode == "pitting" else factor
    return np.logical_and(safety >= least, safety < margin * least)


def weigh_load_factors(
    load: Load, mode: ToothMode, safety: Numbers, minimum: Numbers | None, is_overhung: Mask | bool = False
) -> None:
    """Doubt a safety that the cap on Kv, or a KHβ without the shafts' bending, may have saved.

    ``is_overhung`` says that a member stands outside its bearings, on a shaft whose bending is not known.
    """
    lost = floats(load._uncapped_dynamic_factor / load.dynamic_factor * load.is_heavy)
    if lost.ndim > np.ndim(safety):
        lost = lost.max(axis=0)
    capped = f"Kv is capped at 2. Without the cap, the {mode} safety of {{about}} would fail: use a finer grade"
    warn(could_fail(mode, safety, minimum, lost), capped, safety, code="load factor", part="teeth")
    origin = load.misalignment_origin
    if origin not in ("default", "shafts", "bearing span"):
        return
    allowance = np.where(is_overhung, OVERHANG_ALLOWANCE, SHAFT_BENDING_ALLOWANCE if origin == "default" else 1.0)
    is_thin = could_fail(mode, safety, minimum, allowance)
    thin = (
        f"KHβ leaves out the bending of the shafts, which could lower the {mode} safety of {{about}} below {{about}}: "
        'describe both shafts, or give the "bearing span", the "misalignment" or the "face load factor"'
    )
    warn(is_thin, thin, safety, 1.0 if minimum is None else minimum, code="shaft bending", part="teeth")
    note(~is_thin & (allowance > 1), "KHβ leaves out the bending of the shafts", code="shaft bending", part="teeth")
