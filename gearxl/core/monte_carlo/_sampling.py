"""Seeded samples of standard normal space, drawn a block at a time so that memory stays flat.

Each variable has its own stream for each block, keyed by the seed, the variable's name and the block's number. So the
samples depend neither on the number of threads nor on which other variables there are.
"""

import hashlib
import os
import threading
from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from gearxl.core import _normal
from gearxl.core._findings import Finding
from gearxl.core._guards import Array, Mask, collecting_warnings, warn
from gearxl.core.errors import Refusal
from gearxl.core.variables import StandardSpace

T = TypeVar("T")

DEFAULT_SAMPLES = 100_000
MOST_SAMPLES = 100_000_000
_LARGEST_SEED = 2**53
_BLOCK = 2**15
_HYPERCUBE = 2**17
_MOST_THREADS = 4
_MOST_REVISITED = 200


def checked_count(name: str, value: float, least: int, most: int) -> int:
    """A whole number within its limits."""
    if not (least <= value <= most and value == int(value)):
        raise Refusal(f"{name} is {value:.12g}, but it must be a whole number from {least} to the limit of {most}")
    return int(value)


@dataclass(frozen=True)
class SampleBlock:
    """One block of samples: ``u`` has a row for each axis and is reused. ``start`` counts the samples before it."""

    u: Array
    start: int
    seed: int
    findings: list[Finding]

    @property
    def warnings(self) -> list[str]:
        """The doubts that the block has raised so far."""
        return [finding for finding in self.findings if not finding.is_note]

    def warn_of_failures(self, space: StandardSpace, is_failed: Mask) -> None:
        """What is rare among all samples may be common among those that fail, and so decide the probability."""
        if self.start == 0 and not self.warnings and is_failed.any():
            space.warn_at(self.u[:, np.flatnonzero(is_failed)[:_MOST_REVISITED]])

    def generator(self) -> "np.random.Generator":
        """A further stream of the block's own."""
        return _stream(self.seed, "block", self.start)


def _stream(seed: int, name: str, start: int) -> "np.random.Generator":
    key = hashlib.blake2b(f"{seed} {start} {name}".encode(errors="replace"), digest_size=16).digest()
    return np.random.Generator(np.random.SFC64(np.frombuffer(key, dtype="<u4").astype(np.uint32)))


class Sampler:
    """Runs a calculation on each block of a seeded sample."""

    def __init__(
        self, space: StandardSpace, samples: float, seed: float, threads: int | None, stratified: bool = False
    ) -> None:
        self.space = space
        self.samples = checked_count("samples", samples, 2, MOST_SAMPLES)
        self._seed = checked_count("seed", seed, 0, _LARGEST_SEED)
        self._threads = min(os.cpu_count() or 1, _MOST_THREADS)
        if threads is not None:
            self._threads = checked_count("threads", threads, 1, 256)
        names = [name.casefold() for name in space.names]
        if len(set(names)) < space.size:  # In Python, two variables may differ only in case.
            names = space.names
        self._streams = [f"variable {name}" for name in names]
        self._stratified, self._scratch = stratified, threading.local()
        self._block = _HYPERCUBE if stratified else _BLOCK
        if threads is None:  # The blocks in hand stay near 100 MB however many variables there are.
            self._threads = max(1, min(self._threads, 2**22 // (self._block * space.size)))

    def map(self, work: Callable[[SampleBlock], T]) -> Iterator[T]:
        """The result for each block, in order. The warnings of the first block that has any are passed on."""
        has_warned = False
        for result, texts in self._in_order(lambda start: self._run(work, start)):
            if texts and not has_warned:
                for text in texts:
                    warn(True, f"in some samples, {text}")
                has_warned = True
            yield result

    def _in_order(self, run: Callable[[int], T]) -> Iterator[T]:
        starts = range(0, self.samples, self._block)
        if self._threads == 1 or len(starts) == 1:
            yield from map(run, starts)
            return
        from concurrent.futures import Future, ThreadPoolExecutor

        with ThreadPoolExecutor(self._threads) as pool:
            waiting: deque[Future[T]] = deque()
            for start in starts:
                waiting.append(pool.submit(run, start))
                if len(waiting) > 4 * self._threads:
                    yield waiting.popleft().result()
            yield from (future.result() for future in waiting)

    def _run(self, work: Callable[[SampleBlock], T], start: int) -> tuple[T, list[str]]:
        size = min(self._block, self.samples - start)
        if not hasattr(self._scratch, "u"):  # Fresh memory for each block would cost a fifth of the time.
            self._scratch.u = np.empty((self.space.size, min(self._block, self.samples)))
        u = self._scratch.u[:, :size]
        for name, row in zip(self._streams, u, strict=True):
            generator = _stream(self._seed, name, start)
            if self._stratified:
                shares = (generator.permutation(size) + generator.random(size)) / size
                row[:] = _normal.quantile(shares.clip(1e-300, 1 - 2**-53))
            else:
                generator.standard_normal(out=row)
        with collecting_warnings() as findings, np.errstate(all="ignore"):
            block = SampleBlock(u, start, self._seed, findings)
            return work(block), block.warnings


@dataclass(frozen=True)
class Undefined:
    """How many samples gave no value, and the first of them. Tallies of blocks add up."""

    count: int = 0
    first: Array | None = None

    @classmethod
    def among(cls, u: Array, is_undefined: Mask) -> "Undefined":
        """The tally of one block."""
        count = int(np.count_nonzero(is_undefined))
        return cls(count, u[:, is_undefined.argmax()].copy() if count else None)

    def __add__(self, other: "Undefined") -> "Undefined":
        return Undefined(self.count + other.count, other.first if self.first is None else self.first)

    def report(self, sampler: Sampler, treatment: str) -> None:
        """Warn of these samples and say how they were treated. Refuse if there were no others."""
        if self.first is None:
            return
        cause = sampler.space.why_undefined(self.first)
        if self.count == sampler.samples:
            raise Refusal(f"the formula has no value in any sample: {cause}")
        counted = f"{self.count} of {sampler.samples} samples"
        warn(True, f"{counted} are outside the formula's domain and {treatment}. In the first, {cause}")
