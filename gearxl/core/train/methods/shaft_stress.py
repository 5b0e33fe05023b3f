"""A doubt about a shaft that is not rated, where one that fits its bearings would be highly stressed.

The limits are our own judgement. They are far above what a shaft with notches carries for good.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from gearxl.core._guards import Array, Numbers, quiet, warn
from gearxl.core._load_cases import largest_while_turning
from gearxl.core.shafting import section_modulus
from gearxl.core.train.loads import LoadedShaft, LoadedTrain
from gearxl.core.train.method import Method, Requirement

MOST_BENDING, MOST_TORSION = 100.0, 150.0
"""Nominal stresses in MPa."""
_REMEDY = "Use a larger bore, or rate the shaft's steps in gearbox-rating"


@dataclass(frozen=True, eq=False)
class ShaftStress(Method):
    """Looks at every shaft but those whose names are in ``rated``."""

    rated: tuple[str, ...] = ()

    @quiet
    def review(self, loaded: LoadedTrain, required: Requirement | None) -> None:
        for on in loaded.shafts:
            if on.shaft.name not in self.rated:
                _check_bending(on)
                _check_torsion(on)


def _seat_moment(on: LoadedShaft, at: int, factor: Numbers) -> Array:
    """By load case, the bending moment in N·mm at one bearing, from the forces that overhang it."""
    seat = on.shaft.bearing_locations[at]
    directed: Any = 0.0
    undirected: Any = 0.0
    for force in on.shaft.forces(on.duty.torques * factor):
        is_outside = force.distance < seat if at == 0 else force.distance > seat
        moment = force.moment_about(seat) * is_outside
        if force.directed:
            directed = directed + moment
        else:
            undirected = undirected + np.abs(moment)
    return np.abs(directed) + undirected


def _check_bending(on: LoadedShaft) -> None:
    for at, (name, bearing) in enumerate(zip(on.shaft.bearing_names, on.shaft.mounting, strict=True)):
        if bearing.bore is None:
            continue
        moments = _seat_moment(on, at, on.application_factor)
        if on.shaft.constant:
            moments = np.maximum(moments, _seat_moment(on, at, 1.0))
        stress = largest_while_turning(on.duty, moments) / section_modulus(bearing.bore, 0.0)
        text = (
            f"a solid shaft of {{}} mm has {{about}} MPa of rotating bending in {name}. Over {MOST_BENDING:g} MPa it "
            f"may break. {_REMEDY}"
        )
        warn(stress > MOST_BENDING, text, bearing.bore, stress, code="shaft stress", part=on.shaft.title)


def _check_torsion(on: LoadedShaft) -> None:
    bores = [bearing.bore for bearing in on.shaft.mounting if bearing.bore is not None]
    if not bores:
        return
    bore = np.maximum(bores[0], bores[-1])
    torque = np.abs(on.duty.torques).max(axis=0) * on.static_factor * on.shaft.torque
    stress = 1000 * torque / (2 * section_modulus(bore, 0.0))
    text = (
        f"{on.shaft.title} has {{about}} MPa of torsion at the peak load, if it is solid and {{}} mm thick like its "
        f"larger bearing's bore. Over {MOST_TORSION:g} MPa it may break. {_REMEDY}"
    )
    warn(stress > MOST_TORSION, text, stress, bore, code="shaft stress", part=on.shaft.title)
