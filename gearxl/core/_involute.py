"""The involute, and the doubts of tooth form that bevel and cylindrical gears share. Angles are in radians."""

import numpy as np

from gearxl.core._guards import Array, Numbers, quiet, warn

LEAST_TOP_LAND, LEAST_CLEARANCE, LEAST_CONTACT_RATIO = 0.2, 0.1, 1.1
"""The first two are in normal modules. All three are our own judgement."""


def involute(angle: Numbers) -> Array:
    """inv α = tan α − α."""
    return np.tan(angle) - angle


@quiet
def inverse_involute(value: Array) -> Array:
    """The angle of this involute. Newton's method starts above the root, and descends to it.

    >>> print(f"{np.degrees(inverse_involute(0.014904384)):.4f}")
    20.0000
    """
    angle = np.arctan(value + np.minimum(np.cbrt(3 * value), np.pi / 2))
    for _ in range(30):
        tangent = np.tan(angle)
        step = (tangent - angle - value) / tangent**2
        angle = angle - step
        if not np.any(np.abs(step) > 1e-9):
            break
    return angle


def transverse_angle(normal_angle: Numbers, helix_cosine: Numbers) -> Array:
    """The pressure angle in the transverse section: tan αt = tan αn / cos β."""
    return np.arctan(np.tan(normal_angle) / helix_cosine)


def thickness_angle(thickness: Numbers, teeth: Numbers, pressure_angle: Numbers, local_angle: Numbers) -> Array:
    """Half the angle that a tooth spans at a local pressure angle, from its reference thickness in modules."""
    return thickness / teeth + involute(pressure_angle) - involute(local_angle)


def warn_of_top_land(name: str, land: Array) -> None:
    """Doubt the thin tips of the ``pinion`` or the ``gear``."""
    thin = f"the {name}'s top land is {{about}} modules, under {LEAST_TOP_LAND}: use a smaller profile shift for it"
    warn((land > 0) & (land < LEAST_TOP_LAND), thin, land, code="tooth form", part=name)


def warn_of_clearance(clearance: Array) -> None:
    """Doubt tips that come close to the mate's roots."""
    tight = f"the clearance is {{about}} modules, under {LEAST_CLEARANCE}: use a larger whole depth or shorter tips"
    warn(clearance < LEAST_CLEARANCE, tight, clearance, code="tooth form", part="teeth")


def warn_of_contact_ratio(total: Array) -> None:
    """Doubt teeth that barely stay in contact."""
    short = f"the total contact ratio is {{about}}, under {LEAST_CONTACT_RATIO}: use longer addenda or more teeth"
    warn(total < LEAST_CONTACT_RATIO, short, total, code="tooth form", part="teeth")
