"""The shafts of a loaded train whose steps are known, as beams under each load case."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from gearxl.core._guards import Array, Numbers
from gearxl.core.shafting import SAME_PLACE, Beam, Outline, mesh_misalignment
from gearxl.core.shafts import Force, Shaft
from gearxl.core.train.loads import LoadedTrain
from gearxl.core.train.parts import MEMBERS, Stage, Train

_BESIDE = 2 * SAME_PLACE


class Curves(NamedTuple):
    """A shaft along its length. Lengths are in mm, moments in N·m, the force in N and the slope in mrad."""

    location: Array
    radius: Array
    bore_radius: Array
    bending_moment: Array
    torque: Array
    axial_force: Array
    deflection: Array
    slope: Array


@dataclass(frozen=True, eq=False)
class SteppedShaft:
    """A ``shaft`` with its ``outline``. ``gears`` holds the stage and the member of each of its tooth forces.

    ``coupling`` is where the torque enters the first shaft or leaves the last.
    """

    shaft: Shaft
    outline: Outline
    gears: tuple[tuple[Stage, str], ...]
    coupling: Numbers | None

    @classmethod
    def of(cls, train: Train, shaft: Shaft) -> "SteppedShaft | None":
        """None if the shaft's steps are not given."""
        drawing = train.drawings.get(shaft.name)
        if drawing is None or drawing.outline is None:
            return None
        seated = (
            (stage, member)
            for stage in train.stages
            for member, seat in stage.seats.items()
            if seat.shaft == shaft.name
        )
        return cls(shaft, drawing.outline, tuple(seated), drawing.coupling)

    @property
    def torque_path(self) -> tuple[Numbers, Numbers]:
        """Where the torque enters, and where it leaves."""
        ends = [stage.seats[member].location for stage, member in self.gears]
        return ends[0], ends[-1] if self.coupling is None else self.coupling

    @cached_property
    def loaded_locations(self) -> list[Numbers]:
        """Those of the bearings, the gears and the other loads."""
        return [*self.shaft.bearing_locations, *self.torque_path, *(force.distance for force in self.shaft.constant)]

    def require_parts_on_it(self) -> None:
        """Refuse a gear or a bearing beyond an end of the shaft."""
        for position, location in zip("AB", self.shaft.bearing_locations, strict=True):
            self.outline.require_on(f"bearing {position}", location)
        for stage, member in self.gears:
            self.outline.require_on(f"the {member} of {stage.name}", stage.seats[member].location)

    def beam(self, output_torques: Array) -> Beam:
        """The shaft at these torques of the train's output."""
        forces, stiffness = self.shaft.forces(output_torques), self.outline.bearing_stiffness
        return Beam(
            self.outline,
            self.shaft.bearing_locations,
            forces,
            torque=output_torques * self.shaft.torque,
            torque_path=self.torque_path,
            left_thrust=self._left_thrust(output_torques, forces),
            stiffnesses=None if stiffness is None else (stiffness, stiffness),
        )

    def _left_thrust(self, output_torques: Array, forces: list[Force]) -> Any:
        """A back-to-back pair stretches the shaft between its bearings, and a face-to-face pair compresses it."""
        left = self.shaft.mounting.a
        if left.arrangement is None:
            return -sum(force.along for force in forces) if left.thrust else 0.0
        load = self.shaft.loads(output_torques)[0].axial
        return -load if left.arrangement == "back-to-back" else load

    def running(self, loaded: LoadedTrain) -> list[Beam]:
        """The beams of which one is the worst in service. The last has the application factor."""

        def beams() -> list[Beam]:
            raised = self.beam(loaded.duty.torques * loaded.application_factor)
            if self.shaft.is_proportional or np.all(loaded.application_factor == 1):
                return [raised]
            return [self.beam(loaded.duty.torques), raised]

        return loaded.once((self.shaft, "running"), beams)

    def peaks(self, loaded: LoadedTrain) -> list[Beam]:
        """The same for the static checks."""
        running = self.running(loaded)
        if np.all(loaded.peak_factor <= loaded.application_factor):
            return running
        peak = self.beam(loaded.duty.torques * loaded.static_factor)
        return [peak] if self.shaft.is_proportional else [running[0], peak]

    def tooth_force(self, beam: Beam, stage: Stage, member: str) -> Force:
        """The force of one of its gears."""
        return beam.forces[self.gears.index((stage, member))]

    def curves(self, loaded: LoadedTrain, points: int) -> Curves:
        """For a single design, the largest values in service. Each step and each load has a point on either side."""
        start, end = self.outline.steps[0].location, self.outline.end
        places = np.round([*(step.location for step in self.outline.steps), *self.loaded_locations], 3)
        jumps = np.array(sorted(set(places)))  # np.unique would load numpy.ma, which is slow.
        jumps = jumps[(jumps > start + _BESIDE) & (jumps < end - _BESIDE)]
        even = np.linspace(start, end, max(points - 2 * len(jumps), 2))
        shown = np.concatenate([jumps, jumps, even])
        taken = np.concatenate([jumps - _BESIDE, jumps + _BESIDE, even])
        order = np.lexsort((taken, np.round(shown, 3)))
        shown, taken = shown[order], taken[order]
        column, is_turning = taken[:, None], loaded.duty.revolutions > 0

        def largest(of_beam: Callable[[Beam], Array]) -> Array:
            return np.max([of_beam(beam) * is_turning for beam in self.running(loaded)], axis=(0, 2))

        diameter, bore = (np.broadcast_to(size, taken.shape) for size in self.outline.size_at(taken))
        return Curves(
            shown,
            diameter / 2,
            bore / 2,
            largest(lambda beam: beam.moment(column)),
            largest(lambda beam: beam.torque_at(column)),
            largest(lambda beam: beam.axial_force(column)),
            largest(lambda beam: beam.deflection(shown[:, None]).size),
            largest(lambda beam: 1000 * beam.slope(shown[:, None]).size),
        )


def stepped_shafts(train: Train) -> list[SteppedShaft]:
    """The shafts that have both their bearings and their steps."""
    return [stepped for shaft in train.shafts if (stepped := SteppedShaft.of(train, shaft)) is not None]


def stepped_members(train: Train, stage: Stage) -> dict[str, SteppedShaft]:
    """The shaft of each member of a stage that sits on a stepped one."""
    return {member: one for one in stepped_shafts(train) for member in MEMBERS if (stage, member) in one.gears}


def shaft_misalignment(loaded: LoadedTrain, stage: Stage) -> Callable[[Numbers], Numbers] | None:
    """For a spur or helical stage, fΣ in µm as a function of its Kv. None if neither of its shafts has steps."""
    members = stepped_members(loaded.train, stage)

    def misalignment(dynamic_factor: Numbers) -> Numbers:
        torques, bent = loaded.duty.torques * (loaded.application_factor * dynamic_factor), []
        for member, stepped in members.items():
            beam = stepped.beam(torques)
            bent.append((beam, stepped.tooth_force(beam, stage, member)))
        return mesh_misalignment(stage.gears.face_width, *bent)

    return misalignment if members else None
