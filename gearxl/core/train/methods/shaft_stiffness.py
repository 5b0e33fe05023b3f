"""The slopes of one shaft in its bearings and under its spur gears, and the movement of its bevel gears."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from functools import partial, reduce

import numpy as np

from gearxl.core._guards import Array, Numbers, floats, warn
from gearxl.core._load_cases import largest_while_turning
from gearxl.core.bearings import Bearing, has_balls
from gearxl.core.shafting import Beam
from gearxl.core.train.beams import SteppedShaft
from gearxl.core.train.loads import LoadedTrain
from gearxl.core.train.method import Method, Requirement, Safety
from gearxl.core.train.parts import GEAR, Part, Stage

SLOPE_LIMITS = {
    "tapered roller": (0.5, 1.2),
    "cylindrical roller": (0.8, 1.2),
    "deep groove ball": (1.0, 3.0),
    "spherical roller": (26.0, 52.0),
}
"""Shigley's Table 7-2, in mrad: where a bearing's usual range of slopes begins, and where it ends."""
SPUR_SLOPE = 0.5
MESH_MOVEMENT, WHEEL_RETREAT = 0.075, 0.25
"""Gleason's limits in mm, from memory: for each member in each direction, and for a wheel away from its pinion."""
_LARGEST_WHEEL = 380.0
"""The limits are for wheels up to this diameter in mm. For larger ones we raise them in proportion."""
_LEAST_RATIO_OF_A_WHEEL = 1.5


def slope_limits(bearing: Bearing) -> tuple[float, float]:
    """A kind that the table lacks takes the limits of deep groove ball or of tapered roller bearings."""
    if bearing.type in SLOPE_LIMITS:
        return SLOPE_LIMITS[bearing.type]
    return SLOPE_LIMITS["deep groove ball" if has_balls(bearing).all() else "tapered roller"]


@dataclass(frozen=True, eq=False)
class ShaftStiffness(Method):
    """A ``stepped`` shaft in the load cases in which it turns. The teeth of the stages in ``crowned`` allow a slope."""

    stepped: SteppedShaft
    crowned: Collection[Stage] = ()
    scope = "shafts"

    def _largest(self, loaded: LoadedTrain, of_beam: Callable[[Beam], Array]) -> Array:
        by_case = reduce(np.maximum, map(of_beam, self.stepped.running(loaded)))
        return largest_while_turning(loaded.duty, by_case)

    def _slope(self, loaded: LoadedTrain, location: Numbers) -> Array:
        return 1000 * self._largest(loaded, lambda beam: beam.slope(location).size)

    def _bearing_slopes(self, loaded: LoadedTrain, at: int) -> list[Array]:
        """The slope in mrad in bearing A, at 0, or in bearing B: at the nominal load, and last with KA."""

        def slopes() -> list[Array]:
            location, beams = self.stepped.shaft.bearing_locations[at], self.stepped.running(loaded)
            return [largest_while_turning(loaded.duty, 1000 * beam.slope(location).size) for beam in beams]

        return loaded.once((self, "slopes", at), slopes)

    def safeties(self, loaded: LoadedTrain, required: Requirement) -> list[Safety]:
        """A tooth force can cancel a belt's pull. The slope without KA is listed only where that could matter."""
        shaft, safeties = self.stepped.shaft, []
        for at, (name, bearing) in enumerate(zip(shaft.bearing_names, shaft.mounting, strict=True)):
            slopes, (usual, most) = self._bearing_slopes(loaded, at), slope_limits(bearing)
            listed = [("bearing slope", slopes[-1], "with")]
            if np.any(slopes[0] > np.maximum(slopes[-1], usual)):
                listed.append(("nominal bearing slope", slopes[0], "without"))
            for code, slope, word in listed:
                about = f"The shaft's slope in mrad, {word} the application factor. It must stay below the limit."
                safeties.append(Safety(code, Part(name), partial(floats, slope), most, about, is_upper_limit=True))
        return safeties

    def review(self, loaded: LoadedTrain, required: Requirement | None) -> None:
        shaft = self.stepped.shaft
        for at, (name, bearing) in enumerate(zip(shaft.bearing_names, shaft.mounting, strict=True)):
            slope, (usual, _) = reduce(np.maximum, self._bearing_slopes(loaded, at)), slope_limits(bearing)
            text = (
                f"the shaft slopes by {{about}} mrad in {name}. Above {usual:g} mrad some bearings of this kind have "
                "a shorter life: ask the maker, or stiffen the shaft"
            )
            warn(slope > usual, text, slope, code="slope", part=name)
        for stage, member in self.stepped.gears:
            if stage.is_bevel:
                self._check_bevel_gear(loaded, stage, member)
            elif stage not in self.crowned and np.any(stage.gears.helix_angle == 0):
                slope, name = self._slope(loaded, stage.seats[member].location), stage.name_of(member)
                text = (
                    f"{shaft.name} slopes by {{about}} mrad under the {name}. Spur teeth without crowning allow "
                    f"{SPUR_SLOPE:g} mrad: crown them, or stiffen the shaft"
                )
                warn((stage.gears.helix_angle == 0) & (slope > SPUR_SLOPE), text, slope, code="slope", part=name)

    def _check_bevel_gear(self, loaded: LoadedTrain, stage: Stage, member: str) -> None:
        """Bearings and housing yield too, so a gear that keeps within the limits is not shown to be stiff enough."""
        gears, seat, name = stage.gears, stage.seats[member], stage.name_of(member)
        scale = np.maximum(gears.outer_module * np.maximum(gears.pinion_teeth, gears.gear_teeth) / _LARGEST_WHEEL, 1)
        is_wheel = (gears.ratio if member == GEAR else 1 / gears.ratio) > _LEAST_RATIO_OF_A_WHEEL
        limit, retreat = scale * MESH_MOVEMENT, scale * np.where(is_wheel, WHEEL_RETREAT, MESH_MOVEMENT)
        moved = {
            beam: beam.movement(seat.location, self.stepped.tooth_force(beam, stage, member).offset)
            for beam in self.stepped.running(loaded)
        }

        def along(sense: Numbers) -> Array:
            return self._largest(loaded, lambda beam: sense * moved[beam].axial.known + moved[beam].axial.unknown)

        for direction, movement, most in (
            ("across the mesh", self._largest(loaded, lambda beam: moved[beam].lift.size), limit),
            ("toward its apex", along(seat.apex), limit),
            ("away from its apex", along(-seat.apex), retreat),
        ):
            text = (
                f"the bending of {self.stepped.shaft.name} moves the {name} by {{about}} mm {direction}. Over "
                "{about} mm the contact pattern shifts too far: stiffen the shaft"
            )
            warn(movement > most, text, movement, most, code="mesh movement", part=name)
