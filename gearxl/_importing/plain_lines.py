"""The cells of a long text file's plain lines, as arrays.

pandas takes longer to load than this takes to read a million lines, and it cannot say which line a value is from.
"""

import re
from collections.abc import Collection, Iterator
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from gearxl._functions.load_history.stamps import Texts, by_form, whole_numbers
from gearxl._importing.data_files import at_most
from gearxl.core._guards import Array

Indices = NDArray[np.intp]
Cells = dict[int, Texts]

MOST_LOG_LINES = 5_000_000

_NEWLINE, _QUOTE = b'\n"'
_BLOCK_BYTES = 500_000
"""So much is split at a time, which fits into a processor's cache."""
_LONGEST_CELL = 64
_MOST_FORMS = 500
_NUMBER = r'[\s"]*([-+]?) ?(?=MARK?\d)(\d*)MARK?(\d*)(?:[eE]([-+]?)(\d\d?))?[\s"]*'
_AROUND = b' "\r\t'


class Lines:
    """Where each line of a text starts and ends."""

    def __init__(self, data: bytes) -> None:
        if b"\r" in data and data.count(b"\r") != data.count(b"\r\n"):
            data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        self.is_ended = data.endswith(b"\n")
        self.data = data if self.is_ended else data.rstrip(b"\x1a") + b"\n"
        self.codes = np.frombuffer(self.data, np.uint8)
        is_end = self.codes == _NEWLINE
        at_most(int(np.count_nonzero(is_end)), MOST_LOG_LINES, "lines")
        self.ends = np.flatnonzero(is_end)
        self.starts = np.append(0, self.ends[:-1] + 1)

    def __len__(self) -> int:
        return len(self.ends)

    def text(self, at: int) -> str:
        """One line."""
        return self.data[self.starts[at] : self.ends[at]].decode().rstrip("\r")

    def cells(self, separator: str, width: int, positions: Collection[int]) -> Iterator[tuple[Indices, Cells]]:
        """Some lines at a time: the indices of those with ``width`` cells, and their cells at each of the positions."""
        step = max(_BLOCK_BYTES * len(self) // len(self.data), 1)
        for first in range(0, len(self), step):
            block = self.codes[self.starts[first] : self.ends[first : first + step][-1] + 1]
            codes = np.append(block, np.zeros(_LONGEST_CELL, np.uint8))
            ends = _cell_ends(codes, ord(separator))
            last_cells = np.flatnonzero(codes[ends] == _NEWLINE)
            fitting = np.flatnonzero(np.diff(last_cells, prepend=-1) == width)
            if len(fitting):
                starts, first_cells = np.append(0, ends + 1), last_cells[fitting] + 1 - width
                cells = {at: _texts(codes, starts[first_cells + at], ends[first_cells + at]) for at in positions}
                yield first + fitting, cells


def _cell_ends(codes: NDArray[np.uint8], separator: int) -> Indices:
    """A separator between a pair of quotation marks ends no cell. A lone one, such as an inch sign, opens nothing."""
    ends, quotes = np.flatnonzero((codes == separator) | (codes == _NEWLINE)), np.flatnonzero(codes == _QUOTE)
    if not len(quotes):
        return ends
    passed, is_last = np.searchsorted(quotes, ends), codes[ends] == _NEWLINE
    lines, by_line = np.cumsum(is_last) - is_last, np.append(0, passed[is_last])
    is_open, is_paired = (passed - by_line[lines]) % 2 == 1, np.diff(by_line) % 2 == 0
    return ends[~(is_open & is_paired[lines])]


def _texts(codes: NDArray[np.uint8], starts: Indices, ends: Indices) -> Texts:
    lengths = np.minimum(ends - starts, _LONGEST_CELL)
    size = max(-(-int(lengths.max()) // 8) * 8, 8)
    from_each_byte: Texts = np.ndarray(len(codes) - size + 1, f"S{size}", codes, strides=(1,))
    masks = (255 * np.tri(size + 1, size, -1, np.uint8)).view(f"S{size}").ravel()
    return (from_each_byte[starts].view(np.uint8) & masks[lengths].view(np.uint8)).view(f"S{size}")


def stripped(texts: Texts) -> Texts:
    """Cells without the spaces and quotation marks around them."""
    return np.char.strip(texts, _AROUND)


def numbers_of(texts: Texts, mark: str, missing: Collection[str]) -> Array:
    """Cells as numbers, with NaN for one that is empty or ``missing``, and infinity for one that is no plain number."""
    number = re.compile(_NUMBER.replace("MARK", re.escape(mark)), re.ASCII)
    values = np.full(len(texts), np.inf)
    for rows, text, digits in islice(by_form(texts), _MOST_FORMS):
        if not (match := number.fullmatch(text)):
            values[rows] = np.where(np.isin(stripped(texts[rows]), [b"", *map(str.encode, missing)]), np.nan, np.inf)
        elif len(text) < _LONGEST_CELL:
            exponents = whole_numbers(digits, range(*match.span(5))) * (-1 if match[4] == "-" else 1) - len(match[3])
            mantissas = whole_numbers(digits, [*range(*match.span(2)), *range(*match.span(3))])
            sizes = mantissas * 10.0 ** np.maximum(exponents, 0) / 10.0 ** np.maximum(-exponents, 0)
            values[rows] = -sizes if match[1] == "-" else sizes
    return values
