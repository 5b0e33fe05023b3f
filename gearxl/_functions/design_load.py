"""A design block's torque or power and its speed, which bevel and cylindrical pairs give alike."""

from collections.abc import Iterable, Mapping
from typing import Any

from gearxl._cells.fields import Field, lacking
from gearxl._cells.values import wrong_kind
from gearxl.core._guards import Array, Numbers, non_negative, positive
from gearxl.core.bevel import KILOWATTS_PER_NEWTON_METRE_RPM
from gearxl.core.errors import MissingInput

LOAD_FIELDS = (
    Field("output torque", "N·m", None, "On the gear. Give this, the input torque or the power"),
    Field("input torque", "N·m", None, "On all pinions together. No losses are taken off"),
    Field("pinion torque", "N·m", None, "The same as the input torque"),
    Field("power", "kW", None, "Through all pinions together", ("input power",)),
    Field("output speed", "rpm", None, "Of the gear. Needed with the power, and for lives in hours"),
    Field("input speed", "rpm", None, "Of the pinion, in place of the output speed", ("pinion speed",)),
)
TORQUES, SPEEDS = ("output torque", "input torque", "pinion torque", "power"), ("output speed", "input speed")


def refuse_alternatives(name: str, values: Mapping[str, Any], groups: Iterable[Iterable[str]]) -> None:
    """Refuse a block that gives two labels of a group, within which labels say the same thing."""
    for group in groups:
        given = [label for label in group if values[label] is not None]
        if len(given) > 1:
            raise wrong_kind(f'{name} has both "{given[0]}" and "{given[1]}": leave one of them empty')


def _missing(labels: tuple[str, ...]) -> MissingInput:
    return lacking("design has no value for", [labels], "this result needs")


def output_speed(values: Mapping[str, Any], ratio: Numbers) -> Array:
    """The gear's speed, as given or from the input speed."""
    if values["input speed"] is not None:
        return positive("input speed", values["input speed"]) / ratio
    if values["output speed"] is None:
        raise _missing(SPEEDS)
    return positive("output speed", values["output speed"])


def output_torque(values: Mapping[str, Any], ratio: Numbers) -> Array:
    """The gear's torque: as given, or without losses from the input torque or the power."""
    if values["power"] is not None:
        return non_negative("power", values["power"]) / (KILOWATTS_PER_NEWTON_METRE_RPM * output_speed(values, ratio))
    for label in SPEEDS:
        if values[label] is not None:
            positive(label, values[label])
    for label in ("input torque", "pinion torque"):
        if values[label] is not None:
            return non_negative(label, values[label]) * ratio
    if values["output torque"] is None:
        raise _missing(TORQUES)
    return non_negative("output torque", values["output torque"])


def pinion_load(values: Mapping[str, Any], ratio: Numbers) -> tuple[Array, Array]:
    """The torque of all pinions together, and their speed."""
    return output_torque(values, ratio) / ratio, output_speed(values, ratio) * ratio
