"""The force and the speed at a pitch circle, for gears of any kind. The inputs are already checked."""

import numpy as np

from gearxl.core._guards import Array, Numbers

MM_PER_INCH = 25.4


def tangential_force(torque: Numbers, diameter: Numbers) -> Array:
    """Ft = 2000 |T| / d in N, from a torque in N·m and a diameter in mm."""
    return np.abs(torque) * (2000 / diameter)


def pitch_line_speed(speed: Numbers, diameter: Numbers) -> Array:
    """v = π d n / 60 000 in m/s, from a speed in rpm and a diameter in mm."""
    return np.multiply(speed, np.pi / 60_000 * diameter)
