"""The power that a loaded train loses in its meshes, bearings and seals. It is no check, and changes no torque."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from gearxl.core import losses
from gearxl.core._guards import Array, Numbers, concerning, quiet, require
from gearxl.core._sliding import SlidingMesh, Sump
from gearxl.core._wording import listed
from gearxl.core.errors import MissingInput
from gearxl.core.train.loads import LoadedTrain
from gearxl.core.train.parts import Stage


@dataclass(frozen=True, eq=False)
class Losses:
    """Losses in W under the true torques, as means over the time in which the train turns.

    ``bearing_viscosity`` is in cSt. Churning is left out, and so is each bearing whose size is not known, so the
    efficiency is an upper bound.
    """

    loaded: LoadedTrain
    meshes: Mapping[Stage, SlidingMesh]
    sump: Sump
    bearing_viscosity: Numbers

    @quiet
    def _mean(self, by_case: Any) -> Array:
        times = self.loaded.duty.times * (self.loaded.duty.speeds > 0)
        require(times.sum(axis=0) > 0, "the losses need a load case in which the gears turn")
        return (by_case * times).sum(axis=0) / times.sum(axis=0)

    def of_mesh(self, stage: Stage) -> Array:
        """The loss between the teeth of one stage."""
        mesh, duty, ratio = self.meshes[stage], self.loaded.mesh(stage).duty, stage.gears.ratio
        force, speed = mesh.force(duty.torques / ratio), mesh.speed(duty.speeds * ratio)
        with concerning(stage.name):
            each = [losses.mesh_loss(mesh, self.sump, force * share, speed) for share in stage.shares.values()]
        return self._mean(sum(each))

    @cached_property
    def of_meshes(self) -> Array:
        """That of all stages."""
        return np.asarray(sum(map(self.of_mesh, self.meshes)))[()]

    @cached_property
    def _bearings(self) -> dict[str, Array | None]:
        """Each bearing's loss, or None if its sizes are not known."""
        found: dict[str, Array | None] = {}
        for on in self.loaded.shafts:
            for name, bearing, loads in zip(
                on.shaft.bearing_names, on.shaft.mounting, on.nominal_bearing_loads, strict=True
            ):
                try:
                    friction = losses.bearing_friction(bearing, loads.radial, loads.axial)
                    found[name] = self._mean(friction.loss(on.speeds, self.bearing_viscosity))
                except MissingInput:
                    found[name] = None
        return found

    @property
    def of_bearings(self) -> Numbers:
        """That of all bearings."""
        unknown = [name for name, loss in self._bearings.items() if loss is None]
        if unknown or not self._bearings:
            raise MissingInput(
                f'the bearing loss needs a "bore" and an "outside diameter" for {listed(unknown) or "each bearing"}, '
                'and a "static capacity" for a ball bearing'
            )
        return self._of_known_bearings

    @property
    def _of_known_bearings(self) -> Numbers:
        return sum(loss for loss in self._bearings.values() if loss is not None)

    @cached_property
    def _seals(self) -> list[Array]:
        """A lip seal on each outer shaft. Its diameter is the smaller bore of the shaft's bearings."""
        stages, found = self.loaded.train.stages, []
        seats = [*(stages[0].seats.get(name) for name in stages[0].shares), stages[-1].seats.get("gear")]
        outer = {seat.shaft for seat in seats if seat is not None}
        for on in self.loaded.shafts:
            bores = [bearing.bore for bearing in on.shaft.mounting if bearing.bore is not None]
            if on.shaft.name in outer and bores:
                found.append(self._mean(losses.seal_loss(np.minimum(bores[0], bores[-1]), on.speeds)))
        return found

    @property
    def of_seals(self) -> Numbers:
        """That of the seals on the input and the output."""
        if not self._seals:
            raise MissingInput('the seal loss needs the "bore" of the bearings on the input and the output')
        return sum(self._seals)

    @cached_property
    def total(self) -> Array:
        """All the losses that are known."""
        return self.of_meshes + self._of_known_bearings + sum(self._seals)

    @property
    @quiet
    def efficiency(self) -> Array:
        """1 − loss/power, and at least 0."""
        duty = self.loaded.duty
        power = self._mean(np.abs(duty.torques) * duty.speeds * (np.pi / 30))
        require(power > 0, "the efficiency needs a load case with both torque and speed")
        return np.maximum(1 - self.total / power, 0)

    @property
    def text(self) -> str:
        """The efficiency of a single design as an upper bound, with what it leaves out."""
        left_out = ["the churning of the oil"]
        known = [loss is not None for loss in self._bearings.values()]
        if len(known) < 2 * (len(self.meshes) + 1) or not all(known):
            left_out.append("some bearings" if any(known) else "the bearings")
        if len(self._seals) < 2:
            left_out.append("a seal" if self._seals else "the seals")
        return f"at most {np.ceil(1000 * self.efficiency) / 10:.1f}%, without {listed(left_out)}"
