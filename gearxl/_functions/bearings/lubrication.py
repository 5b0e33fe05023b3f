"""The bearings' lubrication for ISO 281's modified life, from the conditions block."""

from gearxl._cells.fields import Field
from gearxl._functions.conditions import CONTAMINATION_LABELS, VISCOSITY_LABELS, ConditionsBlock
from gearxl.core import lubrication
from gearxl.core._guards import Numbers, between, collecting_warnings, nan_where_refused
from gearxl.core.errors import Refusal
from gearxl.core.iso281 import Lubrication


def _is_on(conditions: ConditionsBlock) -> bool:
    return any(conditions[label] is not None for label in CONTAMINATION_LABELS)


def bearing_temperature(conditions: ConditionsBlock) -> Numbers | None:
    """The bearings' own temperature, or else that of the teeth, if either is given."""
    if conditions["bearing temperature"] is None:
        return conditions["bulk temperature"]
    return between("bearing temperature", conditions["bearing temperature"], -100, 250)


def _viscosity(conditions: ConditionsBlock) -> Numbers:
    return lubrication.viscosity(bearing_temperature(conditions), *map(conditions.oil, VISCOSITY_LABELS))  # type: ignore[arg-type]


def bearing_viscosity(conditions: ConditionsBlock) -> Numbers | None:
    """The oil's viscosity in the bearings, if the block has all that it needs. A basic life demands none of it."""
    if bearing_temperature(conditions) is None:
        return None
    with collecting_warnings():
        try:
            return nan_where_refused(_viscosity, conditions)
        except Refusal:
            return None


def read_lubrication(conditions: ConditionsBlock) -> Lubrication | None:
    """The bearings' lubrication, or None if the block asks for no modified life."""
    if not _is_on(conditions):
        return None
    if conditions["bearing temperature"] is None:
        conditions.need("bulk temperature", "bearing temperature")
    return Lubrication(
        _viscosity(conditions),
        cleanliness=conditions["cleanliness"],
        contamination_factor=conditions["contamination factor"],
    )


def lubrication_defaults(conditions: ConditionsBlock) -> list[Field]:
    """A field for each default that `read_lubrication` took."""
    if not _is_on(conditions):
        return []
    defaults = conditions.oil_defaults(*VISCOSITY_LABELS)
    if conditions["bearing temperature"] is None:
        defaults.append(Field("bearing temperature", "°C", conditions["bulk temperature"]))
    return defaults
