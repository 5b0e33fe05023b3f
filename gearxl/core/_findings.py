"""What a calculation has to say beside its result. Code tells findings apart by their code, never by their words."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

INPUT = "input"
"""The code of a suspect input that has no more specific one."""
MISREAD = "misread"
"""The code of a cell that may have been meant for the result, and was not used. It cannot be accepted."""


class Finding(str):
    """A doubt or a note: a text that also has a ``code``, the ``part`` that it is about, and ``where`` it holds.

    A doubt could change a verdict, and is a warning of every function that meets it. A note cannot, and only a report
    shows it. ``where`` has the designs on its last axes.
    """

    code: str
    part: str
    is_note: bool
    where: NDArray[np.bool_]

    def __new__(
        cls, text: str, code: str = INPUT, part: str = "", *, is_note: bool = False, where: ArrayLike = True
    ) -> "Finding":
        finding = super().__new__(cls, text)
        finding.code, finding.part, finding.is_note = code, part, is_note
        finding.where = np.asarray(where, dtype=bool)
        return finding

    def changed(self, text: str | None = None, **changes: object) -> "Finding":
        """A copy with another text, or other attributes."""
        copy = type(self)(self if text is None else text)
        vars(copy).update(vars(self), **changes)
        return copy

    def by_design(self, axes: int) -> NDArray[np.bool_]:
        """Whether it holds in any load case, for designs on this many axes."""
        return np.asarray(self.where.any(axis=tuple(range(self.where.ndim - axes))))

    def joined(self, other: "Finding") -> "Finding":
        """This finding, wherever it or its repetition holds. A repetition from other designs adds nothing."""
        try:
            return self.changed(where=self.where | other.where)
        except ValueError:
            return self
