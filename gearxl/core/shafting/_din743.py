"""The fatigue and yield safeties of a section by DIN 743-1, and a spectrum of moments by DIN 743-4."""

from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from gearxl.core._guards import Array, Numbers, quiet
from gearxl.core.shafting._section import Size, Strengths, Triple, each

KNEE_CYCLES = 1e6
BENDING_EXPONENT, TORSION_EXPONENT = 5, 8
_FEWEST_CYCLES = 1000.0
_MINER_SUM = 0.3


class Loads(NamedTuple):
    """The sizes of an axial force in N, and of a bending moment and a torque in N·m."""

    force: Any = 0.0
    moment: Any = 0.0
    torque: Any = 0.0

    def stresses(self, size: Size) -> Triple:
        """The nominal stresses in MPa."""
        per_moment = 1000 / size.modulus
        return Triple(self.force / size.area, self.moment * per_moment, self.torque * (per_moment / 2))


@quiet
def _safety(usage: Triple) -> Array:
    return 1 / np.sqrt((usage.axial + usage.bending) ** 2 + usage.torsion**2)


def equivalent_mean(means: Triple) -> Triple:
    """σmv and τmv, which stand for all mean stresses together."""
    stress = np.sqrt((means.axial + means.bending) ** 2 + 3 * means.torsion**2)
    return Triple(stress, stress, stress / np.sqrt(3))


def yield_safety(section: Strengths, largest: Loads) -> Array:
    """SF, against lasting deformation under the largest loads."""
    return _safety(each(np.divide, largest.stresses(section.size), section.yield_limit))


@dataclass(frozen=True, eq=False)
class NotchFatigue:
    """A section under loads that swing by ``amplitude`` about ``mean``.

    In overload ``case`` 2 all loads grow alike, and in case 1 the mean loads stay. ``gain`` is the strength for a
    finite life over that for good. With ``is_bent``, a moment of 0 counts as the limit of a very small one. That is
    the safe side where the moment passes through 0, since any amplitude at all lets the mean stress count.
    """

    section: Strengths
    amplitude: Loads
    mean: Loads
    _: KW_ONLY
    case: int = 2
    gain: Triple = Triple(1.0, 1.0, 1.0)  # noqa: RUF009
    is_bent: Any = False

    @cached_property
    def amplitudes(self) -> Triple:
        """σa, in MPa."""
        return self.amplitude.stresses(self.section.size)

    @cached_property
    def means(self) -> Triple:
        """σm, in MPa."""
        return self.mean.stresses(self.section.size)

    @cached_property
    def equivalent_mean(self) -> Triple:
        """σmv and τmv, in MPa."""
        return equivalent_mean(self.means)

    @cached_property
    @quiet
    def usage(self) -> Triple:
        """Each amplitude over the one that the section bears."""

        def used(acts: Any, amplitude: Array, mean: Array, limit: Array, slope: Array, top: Array, gain: Array) -> Any:
            if not np.any(acts):
                return 0.0
            if self.case == 1:
                share = amplitude / np.maximum(np.minimum(limit - slope * mean, top - mean), 0)
            else:
                share = np.maximum((amplitude + slope * mean) / limit, (amplitude + mean) / top)
            return np.where(acts, np.maximum(share / gain, amplitude / top), 0.0)

        section, stresses = self.section, self.amplitudes
        acts = stresses.axial != 0, (stresses.bending != 0) | self.is_bent, stresses.torsion != 0
        strengths = section.fatigue_limit, section.mean_stress_sensitivity, section.yield_limit
        return each(used, acts, stresses, self.equivalent_mean, *strengths, self.gain)

    @property
    @quiet
    def bearable(self) -> Triple:
        """σADK in MPa, or σANK for a finite life. It is NaN for a kind of stress that does not swing."""
        return each(np.divide, self.amplitudes, self.usage)

    @cached_property
    def safety(self) -> Array:
        """SD. It is infinite if no load swings."""
        return _safety(each(np.asarray, self.usage))[()]


def life_gain(cycles: Numbers, exponent: int) -> Array:
    """The strength for this many cycles, over that for good."""
    return (KNEE_CYCLES / np.clip(cycles, _FEWEST_CYCLES, KNEE_CYCLES)) ** (1 / exponent)


@quiet
def equivalent_amplitude(amplitudes: Array, cycles: Array, axis: int = 0) -> Array:
    """The one amplitude that stands for the load cases along an axis. Only the million largest cycles count.

    >>> equivalent_amplitude(np.array([300, 200, 100]), np.array([1e3, 2e4, 1e5])).round(2)
    array([190.55])
    """
    amplitudes, cycles = np.broadcast_arrays(np.where(cycles > 0, amplitudes, 0.0), cycles)
    if amplitudes.shape[axis] == 1:
        return amplitudes
    order, largest = np.argsort(-amplitudes, axis=axis), amplitudes.max(axis=axis, keepdims=True)
    amplitudes, cycles = (np.take_along_axis(values, order, axis=axis) for values in (amplitudes, cycles))
    kept = np.diff(np.minimum(np.cumsum(cycles, axis=axis), KNEE_CYCLES), axis=axis, prepend=0)
    damage = kept * (amplitudes / largest) ** BENDING_EXPONENT
    fullness = damage.sum(axis=axis, keepdims=True) / kept.sum(axis=axis, keepdims=True)
    return np.where(largest == 0, 0.0, largest / (1 + _MINER_SUM * (1 / fullness - 1)) ** (1 / BENDING_EXPONENT))
