"""Pitting by Lundberg and Palmgren's life over an estimated contact map, for each load case of a single design."""

from dataclasses import dataclass

import numpy as np

from gearxl.core._guards import Array, Mask, quiet, warn
from gearxl.core.contact_map import COLUMNS, ROWS, Mesh, patterns_by_case
from gearxl.core.errors import Refusal
from gearxl.core.lundberg_palmgren import in_series
from gearxl.core.surface_life import Conditions, flank_life
from gearxl.core.train.loads import LoadedMesh, LoadedTrain
from gearxl.core.train.method import Requirement, StageMethod
from gearxl.core.train.modes import PITTING, Mode, WeibullLife
from gearxl.core.train.parts import GEAR

MOST_WHOLE_MAPS = 50
"""Up to this many load cases, each has its whole map. Beyond it, only those that matter most do."""
OVERLOAD = 1.5
"""A torque of this many times the usual one counts as an overload."""

_SLANT = np.add.outer(5 * np.arange(ROWS), np.arange(COLUMNS)).ravel()
_LATTICES = [(_SLANT % thinning).argsort(kind="stable").reshape(thinning, -1) for thinning in (16, 4)]
"""The map's points in even, slanted lattices, coarse and then finer. Cases take them in turn, so that errors cancel."""
_MOST_SPREAD = 0.15
"""The root sum of squares of the shares of a flank's damage that may rest on lattices."""
_PROBES = 4
_MOST_ERROR = 0.02
"""The root mean square error of a lattice, in the cases that have their whole map too, up to which it is trusted."""
_POINTS_AT_ONCE = 20_000


@dataclass(frozen=True, eq=False)
class ContactMapPitting(StageMethod):
    """The ``mesh`` has the flanks' shape, and the ``conditions`` the oil and the constants of the life."""

    mesh: Mesh
    conditions: Conditions

    @property
    def title(self) -> str:
        return "pitting by the contact map model"

    def lacking_safeties(self, loaded: LoadedTrain) -> dict[str, str]:
        return {PITTING: "the contact map model gives a life and no safety. Clear the minimum, or choose a standard"}

    @quiet
    def modes(self, loaded: LoadedTrain) -> list[Mode]:
        if loaded.duty.torques.ndim > 1:
            raise Refusal("the contact map model takes one design at a time", "#VALUE!")
        loads = loaded.mesh(self.stage)
        by_mesh = {name: _damages(self.mesh, self.conditions, of, loads) for name, of in loads.torques_by_pinion()}
        damages = {GEAR: sum(of_both[1] for of_both in by_mesh.values())}
        damages |= {name: loads.gears.ratio * of_both[0] for name, of_both in by_mesh.items()}
        slope, modes = self.conditions.life_model.exponents.weibull_slope, []
        for is_coast_flank, is_loaded in loads.flanks():
            for member, damage in damages.items():
                life = WeibullLife(1 / (damage * loads.duty.revolutions * is_loaded).sum(), slope)
                modes.append(Mode(loads.part(member, is_coast_flank).name, PITTING, life))
        return modes

    def review(self, loaded: LoadedTrain, required: Requirement | None) -> None:
        """The map's life falls far more slowly with the load than that of tested gears does."""
        duty, factor = loaded.duty, loaded.application_factor
        torques = np.abs(duty.torques)
        order = torques.argsort()
        counted = np.cumsum((duty.revolutions * (torques > 0))[order])
        if counted[-1] > 0:
            usual = torques[order][np.searchsorted(counted, counted[-1] / 2)]
            excess = loaded.peak_torque / usual * factor
            message = (
                "the contact map model underrates an overload of {about} times the usual torque. Its life falls with "
                "the torque to a power of about 2, but that of tested gears to a power of 4.3. Compare the capacity "
                "model"
            )
            warn((excess >= OVERLOAD) | (factor > 1), message, excess, code="method", part="teeth")


def _damages(mesh: Mesh, conditions: Conditions, torques: Array, loads: LoadedMesh) -> Array:
    """For the pinion and the gear in each load case, the share of its L10 that a million revolutions use up."""
    damages, speeds = np.zeros((2, len(torques))), loads.duty.speeds
    teeth = np.array([[loads.gears.pinion_teeth], [loads.gears.gear_teeth]])
    slope = conditions.life_model.exponents.weibull_slope

    def work_out(is_wanted: Mask, lattices: np.ndarray) -> None:
        wanted, step = np.flatnonzero(is_wanted), _POINTS_AT_ONCE // lattices.shape[1]
        for cases in (wanted[start : start + step] for start in range(0, len(wanted), step)):
            points = lattices[(cases + cases // len(lattices)) % len(lattices)]
            pattern, gear_areas = patterns_by_case(
                mesh, torques[cases], speeds[cases], points, conditions.reduced_modulus
            )
            if pattern.loaded.any():
                on_pinion = flank_life(pattern, conditions).l10.reshape(points.shape)
                # The two flanks share each contact, and differ only in the area that it stands for.
                on_gear = on_pinion * (pattern.area.reshape(points.shape) / gear_areas) ** (1 / slope)
                damages[:, cases] = teeth ** (1 / slope) / in_series(np.stack([on_pinion.T, on_gear.T], axis=1), slope)

    is_left = torques * loads.duty.revolutions > 0
    thinnings = _LATTICES if len(torques) > MOST_WHOLE_MAPS else []
    for lattices in thinnings:
        work_out(is_left, lattices)
        estimates, hottest = damages.copy(), (torques**2 * speeds * is_left).argmax()
        is_probe = np.arange(len(torques)) == hottest
        for _, is_loaded in loads.flanks():
            is_probe |= _weightiest(damages[0] * loads.duty.revolutions * is_loaded)
        is_probe &= is_left
        work_out(is_probe, np.arange(ROWS * COLUMNS)[None])
        is_left &= ~is_probe
        if not is_probe.any() or np.mean((estimates / damages - 1)[:, is_probe] ** 2) <= _MOST_ERROR**2:
            return damages
    work_out(is_left, np.arange(ROWS * COLUMNS)[None])
    return damages


def _weightiest(damages: Array) -> Mask:
    """The cases with the largest shares of the damage, and a few that are spread evenly over the rest of it."""
    order, is_weighty = damages.argsort(), np.empty(len(damages), dtype=bool)
    is_weighty[order] = np.cumsum(damages[order] ** 2) > (_MOST_SPREAD * damages.sum()) ** 2
    rest = np.cumsum((damages * ~is_weighty)[order])
    is_weighty[order[np.searchsorted(rest, rest[-1] * (np.arange(_PROBES) + 0.5) / _PROBES)]] = True
    return is_weighty
