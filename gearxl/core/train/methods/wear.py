"""The time until the pinion's wear reaches a limit."""

from dataclasses import KW_ONLY, dataclass

import numpy as np

from gearxl.core._guards import Numbers, fraction, positive, quiet
from gearxl.core.train.loads import LoadedTrain
from gearxl.core.train.method import StageMethod
from gearxl.core.train.modes import WEAR, LognormalLife, Mode
from gearxl.core.wear import wear_depth


@dataclass(frozen=True)
class Wear:
    """A lognormal wear coefficient, by its mean in m²/N and its coefficient of variation, and the limit in mm.

    A coefficient of 0 leaves wear out, and a ``cov`` of 0 gives a life without scatter. ``addenda`` are the teeth's
    addendum factor and the pinion's profile shift; without them, those of the drive's mesh count.
    """

    coefficient: Numbers
    cov: Numbers
    limit: Numbers
    _: KW_ONLY
    addenda: tuple[Numbers, Numbers] | None = None


@dataclass(frozen=True, eq=False)
class PinionWear(StageMethod):
    """Depth grows in proportion to time and to a lognormal coefficient, so the time to the limit is lognormal."""

    wear: Wear
    addendum_factor: Numbers
    profile_shift: Numbers

    @property
    def title(self) -> str:
        return "wear by Archard's law" if np.any(self.wear.coefficient) else ""

    @quiet
    def modes(self, loaded: LoadedTrain) -> list[Mode]:
        mesh, gears, modes = loaded.mesh(self.stage), self.stage.gears, []
        limit = positive("wear limit", self.wear.limit)
        log_sd = np.sqrt(np.log1p(fraction("wear coefficient cov", self.wear.cov, "[]") ** 2))
        for pinion, torques in mesh.torques_by_pinion():
            rates = wear_depth(
                pinion_teeth=gears.pinion_teeth,
                gear_teeth=gears.gear_teeth,
                module=gears.mean_normal_module,
                face_width=gears.face_width,
                spiral_angle=gears.spiral_angle,
                pressure_angle=gears.pressure_angle,
                torque=torques / gears.ratio,
                speed=mesh.duty.speeds * gears.ratio,
                hours=mesh.duty.times,
                wear_coefficient=self.wear.coefficient,
                shaft_angle=gears.shaft_angle,
                profile_shift=self.profile_shift,
                addendum_factor=self.addendum_factor,
            )
            # Both flanks have the same coefficient, so the one that wears faster always fails first.
            rate = np.max([(rates * is_loaded).sum(axis=0) for _, is_loaded in mesh.flanks()], axis=0)
            life = LognormalLife(limit / rate * np.exp(log_sd**2 / 2), log_sd)
            modes.append(Mode(mesh.part(pinion).name, WEAR, life))
        return modes
