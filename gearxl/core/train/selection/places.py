"""The places for bearings, and the candidates for each."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gearxl.core._guards import Array
from gearxl.core.bearings import Bearing
from gearxl.core.bearings._mountings import shaft_title

USUAL_WIDTH = 0.25
"""Over the outside diameter, for a bearing whose width is not known."""


class Batch(NamedTuple):
    """Candidates for which the same data are given. Each number of the ``bearing`` is an array, or holds for all.

    They have a static capacity, a bore and an outside diameter. A width that is not known is NaN.
    """

    designations: Sequence[str]
    widths: Array
    bearing: Bearing

    def column(self, start: int, stop: int) -> Bearing:
        """Some of the candidates, as a column of designs."""
        arrays = {name: value[start:stop, None] for name, value in vars(self.bearing).items() if np.ndim(value)}
        return replace(self.bearing, **arrays)


@dataclass(frozen=True, eq=False)
class BearingPlace:
    """A place such as ``pinion bearing A``. Its candidates are of one type, and are numbered through the batches."""

    name: str
    batches: Sequence[Batch]

    def values(self, attribute: str) -> Array:
        """One number of `Bearing`, for each candidate. It is NaN where it is not given."""
        each = (np.full(len(one.widths), getattr(one.bearing, attribute), dtype=float) for one in self.batches)
        return np.concatenate(list(each))

    @cached_property
    def designations(self) -> list[str]:
        """Each candidate's."""
        return [name for batch in self.batches for name in batch.designations]

    @cached_property
    def sizes(self) -> NDArray[np.int64]:
        """π/4 D² B in whole mm³, so that sums of the same sizes are equal in any order."""
        outside, widths = self.values("outside_diameter"), np.concatenate([one.widths for one in self.batches])
        widths = np.where(np.isnan(widths), USUAL_WIDTH * outside, widths)
        return np.rint(np.pi / 4 * outside**2 * widths).astype(np.int64)

    @cached_property
    def factors(self) -> tuple[Array, NDArray[np.intp]]:
        """The different values of Y among the candidates, and which of them each has.

        Y is all that a bearing's loads feel of its mate, and only in an opposed pair. Otherwise all count as one.
        """
        if self.batches[0].bearing.arrangement is None:
            return np.array([np.nan]), np.zeros(len(self.designations), dtype=np.intp)
        values, which = np.unique(self.values("y"), return_inverse=True)
        return values, which


class Support(NamedTuple):
    """The ``places`` A and B of some ``shafts``, by their names. Two like pinions share their places."""

    shafts: Sequence[str]
    places: tuple[BearingPlace, BearingPlace]

    @property
    def title(self) -> str:
        """The first shaft in a sentence."""
        return shaft_title(self.shafts[0])
