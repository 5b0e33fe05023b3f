"""The shafts of a drive or a train whose steps are given, from its inputs."""

from collections.abc import Iterator

from gearxl._cells.fields import Field
from gearxl._functions.machine.inputs import Machine, StageInputs
from gearxl._functions.machine.tooth_models import iso_rating_of
from gearxl.core._wording import listed
from gearxl.core.shafting import DIN_743, LEAST_SAFETY, ShaftService
from gearxl.core.train.beams import stepped_shafts
from gearxl.core.train.method import Method, Unrated
from gearxl.core.train.methods.hubs import Hubs
from gearxl.core.train.methods.reversal import Reversal
from gearxl.core.train.methods.shaft_stiffness import ShaftStiffness
from gearxl.core.train.methods.shaft_strength import ShaftStrength
from gearxl.core.train.methods.shaft_stress import ShaftStress

_SERVICE_LABELS = "shaft method", "torque variation", "torque cycles"


def _service(machine: Machine) -> ShaftService:
    given = {label.replace(" ", "_"): machine.service[label] for label in _SERVICE_LABELS}
    return ShaftService(**{name: value for name, value in given.items() if value is not None})


def _unrated(machine: Machine, rated: list[str]) -> Iterator[Unrated]:
    drawings = machine.train.drawings
    unmounted = [name for name, drawing in drawings.items() if drawing.outline is not None and name not in rated]
    stepless = [name for name, drawing in drawings.items() if drawing.outline is None]
    if not rated and not unmounted:
        yield Unrated("shafts", "The shafts' steps are not given. The workbook gearbox-rating has a sheet for them.")
        return
    for names, reason in ((stepless, "No steps are given for {}."), (unmounted, "No bearings are given for {}.")):
        if names:
            yield Unrated(listed(names) if rated else "shafts", reason.format(listed(names)))


def strength_checks(machine: Machine) -> Iterator[Method | Unrated]:
    """Each stepped shaft with its keys. The others are only looked at for a stress that is plainly too high."""
    stepped = stepped_shafts(machine.train)
    rated = [one.shaft.name for one in stepped]
    yield ShaftStress(tuple(rated))
    if "torque variation" in machine.service.values:
        yield Reversal(_service(machine))
    yield from _unrated(machine, rated)
    for one in stepped:
        strength = ShaftStrength(one, _service(machine))
        yield strength
        yield Hubs(strength)
        yield from strength.unrated(machine.cycle.torques)


def _is_crowned(machine: Machine, stage: StageInputs) -> bool:
    return stage.is_bevel or "crowning" in iso_rating_of(machine, stage).alignment.helix_modification


def stiffness_checks(machine: Machine) -> Iterator[Method]:
    """The slopes of each stepped shaft."""
    for one in stepped_shafts(machine.train):
        yield ShaftStiffness(one, tuple(stage.stage for stage in machine.stages if _is_crowned(machine, stage)))


def shaft_assumptions(machine: Machine) -> list[Field]:
    """A field for each default of the service block that a shaft's safety takes."""
    if not stepped_shafts(machine.train):
        return []
    service = _service(machine)
    usual = [
        Field("shaft method", default=service.shaft_method),
        Field("minimum shaft safety", default=LEAST_SAFETY),
        Field("torque variation", default="reversing" if service.reverses(machine.cycle.torques) else "pulsating"),
    ]
    if service.shaft_method == DIN_743:
        usual.append(Field("torque cycles", default=service.torque_cycles))
    return [field for field in usual if machine.service[field.label] is None]
