"""Scuffing and the mesh loss of a pair, from its ISO rating and the conditions block."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from gearxl._cells.fields import Field
from gearxl._cells.results import as_life
from gearxl._functions.conditions import VISCOSITY_LABELS, ConditionsBlock
from gearxl._functions.symbols import Line, Lines
from gearxl.core import losses
from gearxl.core._guards import Array, Numbers, positive, warn
from gearxl.core._optional import missing
from gearxl.core._sliding import OIL_DENSITY, RZ_PER_RA, SLOWEST, SlidingMesh, Sump, mesh_of
from gearxl.core.scuffing import LEAST_SAFETY, RISK, SLOW, Lubricant, Scuffing, scuffing_under


def is_scuffing_on(conditions: ConditionsBlock) -> bool:
    """Whether the block asks for scuffing."""
    return conditions["fzg load stage"] is not None


def _density(conditions: ConditionsBlock) -> Numbers:
    is_known = conditions["density 15"] is not None or conditions["oil"] is not None
    return conditions.oil("density 15") if is_known else OIL_DENSITY


def sump_of(conditions: ConditionsBlock) -> Sump:
    """The oil, which is taken to be as warm as the teeth."""
    at_40, at_100 = map(conditions.oil, VISCOSITY_LABELS)
    oil_type = conditions["oil type"] or "mineral"
    return Sump(conditions.need("bulk temperature"), at_40, at_100, _density(conditions), oil_type)


def lubricant_of(conditions: ConditionsBlock) -> Lubricant:
    """The oil with its resistance to scuffing."""
    stage, welding = conditions.need("fzg load stage"), conditions["welding factor"]
    return Lubricant(
        sump_of(conditions),
        stage,
        lubrication=conditions["lubrication"] or "dip",
        is_run_in=conditions["run in"] is not False,
        welding_factor=1.0 if welding is None else welding,
    )


def _roughnesses(conditions: ConditionsBlock) -> list[Any]:
    return [conditions.of_member(member, "roughness") for member in ("pinion", "gear")]


def sliding_mesh(rating: Any, conditions: ConditionsBlock) -> SlidingMesh:
    """The mesh of an ISO rating. A flank whose Ra is not given has a sixth of the rating's Rz."""
    flanks = []
    for given in _roughnesses(conditions):
        if given is None and rating.flank_rz is None:
            raise missing("for the friction between the teeth", "flank rz", "roughness")
        flanks.append(rating.flank_rz / RZ_PER_RA if given is None else positive("roughness", given))
    return mesh_of(rating, (flanks[0] + flanks[1]) / 2)


def scuffing_defaults(conditions: ConditionsBlock) -> list[Field]:
    """A field for each default of the conditions that a scuffing safety takes."""
    usual = [
        Field("density 15", "kg/m³", _density(conditions)),
        Field("oil type", default="mineral"),
        Field("lubrication", default="dip"),
        Field("run in", default="yes"),
        Field("welding factor", default=1.0),
    ]
    defaults = [*conditions.oil_defaults(*VISCOSITY_LABELS), *(one for one in usual if conditions[one.label] is None)]
    if any(given is None for given in _roughnesses(conditions)):
        defaults.append(Field("roughness", default="a sixth of the flank rz"))
    return defaults


@dataclass(frozen=True, eq=False)
class Sliding:
    """One ``load`` of an ISO rating in its oil. ``pinions`` is the number of those that drive the gear."""

    load: Any
    conditions: ConditionsBlock
    pinions: Numbers = 1.0

    @cached_property
    def mesh(self) -> SlidingMesh:
        """The pair, or a bevel pair's virtual gears."""
        return sliding_mesh(self.load.rating, self.conditions)

    @cached_property
    def scuffing(self) -> Scuffing:
        """The integral temperature with its factors."""
        lubricant = lubricant_of(self.conditions)
        return scuffing_under(self.load, self.mesh, lubricant, self.pinions)

    @property
    def safety(self) -> Array:
        """The scuffing safety, with its warnings."""
        safety, speed = self.scuffing.safety, self.scuffing.speed
        warn(safety < LEAST_SAFETY, RISK, safety, code="scuffing", part="teeth")
        warn((speed > 0) & (speed < SLOWEST), SLOW, code="scuffing", part="teeth")
        return safety

    def at_true_load(self, result: Callable[..., Array]) -> Array:
        """A function of `losses` for this mesh, without the application factor."""
        return result(self.mesh, sump_of(self.conditions), self.load.tangential_force, self.load.pitch_line_speed)


def _mesh_efficiency(sliding: Sliding) -> Array:
    sliding.mesh.require_contact("the mesh loss")
    return np.maximum(1 - sliding.at_true_load(losses.mesh_friction) * losses.loss_factor(sliding.mesh), 0)


def _basis(sliding: Sliding) -> str:
    return "an estimate, on the virtual gears" if sliding.mesh.is_bevel else "ISO/TS 6336-21"


SLIDING_LINES = Lines(
    Line("scuffing safety", "SintS", "", "safety"),
    Line("scuffing load safety", "SSL", "", lambda sliding: as_life(sliding.scuffing.load_safety)),
    Line("scuffing method", "", "", _basis),
    Line("scuffing temperature", "θintS", "°C", "scuffing.lubricant.limit"),
    Line("integral temperature", "θint", "°C", "scuffing.integral_temperature"),
    Line("tooth temperature", "θM", "°C", "scuffing.tooth_temperature"),
    Line("mean flash temperature", "θflaint", "K", "scuffing.flash_temperature"),
    Line("scuffing line load", "wBt", "N/mm", "scuffing.line_load"),
    Line("helical load factor", "KBγ", "", "scuffing.helical_factor"),
    Line("scuffing friction", "μmC", "", "scuffing.friction"),
    Line("thermal flash factor", "XM", "", "scuffing.flash_factor"),
    Line("tip geometry factor", "XBE", "", "scuffing.geometry_factor"),
    Line("pressure angle factor", "Xαβ", "", "scuffing.angle_factor"),
    Line("scuffing contact ratio factor", "Xε", "", "scuffing.contact_ratio_factor"),
    Line("approach factor", "XQ", "", "scuffing.approach_factor"),
    Line("tip relief factor", "XCa", "", "scuffing.relief_factor"),
    Line("run-in factor", "", "", "scuffing.run_in_factor"),
    Line("gear loss factor", "HV", "", lambda sliding: losses.loss_factor(sliding.mesh)),
    Line("mesh friction", "μmz", "", lambda sliding: sliding.at_true_load(losses.mesh_friction)),
    Line("mesh loss", "PVZP", "W", lambda sliding: sliding.at_true_load(losses.mesh_loss)),
    Line("mesh efficiency", "", "", _mesh_efficiency),
)
"""Each source starts from a `Sliding`."""
