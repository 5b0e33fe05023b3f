"""The doubt about a torque that is said to reverse, where the duty cycle has it in one direction only."""

from dataclasses import dataclass

from gearxl.core._guards import warn
from gearxl.core._load_cases import reverses
from gearxl.core.shafting import ShaftService
from gearxl.core.train.loads import LoadedTrain
from gearxl.core.train.method import Method, Requirement


@dataclass(frozen=True, eq=False)
class Reversal(Method):
    """The ``service`` reaches only the shafts and keys. The teeth and the bearings go by the duty cycle."""

    service: ShaftService

    def review(self, loaded: LoadedTrain, required: Requirement | None) -> None:
        is_one_way = ~reverses(loaded.duty.torques)
        text = (
            '"torque variation" is reversing, but the teeth and bearings are rated for one direction only. '
            "Give the duty cycle load cases with the full torque in both directions"
        )
        warn(is_one_way & (self.service.torque_variation == "reversing"), text, code="reversal", part="duty cycle")
