"""Equations that several kinds of gears, or several standards, share. The inputs are already checked."""

import numpy as np

from gearxl.core._guards import Array, Numbers

MM_PER_INCH = 25.4


def tangential_force(torque: Numbers, diameter: Numbers) -> Array:
    """Ft = 2000 |T| / d in N, from a torque in N·m and a diameter in mm."""
    return np.abs(torque) * (2000 / diameter)


def pitch_line_speed(speed: Numbers, diameter: Numbers) -> Array:
    """v = π d n / 60 000 in m/s, from a speed in rpm and a diameter in mm."""
    return np.multiply(speed, np.pi / 60_000 * diameter)


def lengthwise_curvature_factor(cutter_share: Numbers, spiral_sine: Numbers) -> Array:
    """AGMA's Yβ and ISO's KF0, from the cutter radius over the mean cone distance, and from sin βm."""
    return np.clip(0.211 * cutter_share ** (0.279 / np.log10(spiral_sine)) + 0.789, 1.0, 1.15)


def hardness_ratio_factor(hardness_ratio: Numbers, ratio: Numbers) -> Array:
    """ZW of a through hardened gear, from its mate's hardness over its own, and its teeth over its mate's."""
    gain = np.where(hardness_ratio < 1.2, 0.0, 0.00898 * np.minimum(hardness_ratio, 1.7) - 0.00829)
    return 1 + gain * (ratio - 1)
