"""The models of pitting and of bending, of which a stage counts one each, and the inputs that each takes."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, NamedTuple

from gearxl._cells.fields import Field
from gearxl._functions.blank.inputs import addenda_of
from gearxl._functions.iso6336.inputs import cylindrical_defaults, cylindrical_rating
from gearxl._functions.iso10300.inputs import iso_defaults, iso_rating
from gearxl._functions.machine.inputs import Machine, StageInputs
from gearxl._functions.maps import flank_defaults, mesh_of
from gearxl._functions.scuffing import is_scuffing_on
from gearxl._functions.teeth import steel_of
from gearxl.core import agma
from gearxl.core._guards import Numbers, collecting_warnings, warn
from gearxl.core.drive import AGMA, CAPACITY, CONTACT_MAP, ISO
from gearxl.core.errors import MissingInput, Refusal
from gearxl.core.train.method import Method
from gearxl.core.train.methods import agma_teeth
from gearxl.core.train.methods.agma_teeth import AgmaBending, AgmaPitting
from gearxl.core.train.methods.capacity import CapacityPitting
from gearxl.core.train.methods.contact_map import ContactMapPitting
from gearxl.core.train.methods.iso_teeth import IsoTeeth, mounting_factor_of
from gearxl.core.train.methods.steel_limits import SteelLimits
from gearxl.core.train.modes import BENDING, PITTING
from gearxl.core.train.parts import MEMBERS

CAPACITY_LABELS = "material constant", "tooth capacity", "gear weibull slope", "gear load life exponent"
_AGMA_BENDING_LABELS = "bending limit", "pinion geometry factor", "gear geometry factor"
_AGMA_PITTING_LABELS = "contact limit", "pitting geometry factor"
_LOAD_FACTORS = {
    AGMA: ("mounting factor",),
    ISO: ("dynamic factor", "face load factor", "transverse load factor", "iso mounting factor"),
}


class ToothModel(NamedTuple):
    """A model for one ``kind`` of mode. ``own_labels`` are the rating's or conditions' labels that only it uses."""

    model: str
    kind: str
    title: str
    build: Callable[[Machine, StageInputs, str], Method]
    own_labels: tuple[str, ...] = ()

    @property
    def name(self) -> str:
        """Such as ``iso 10300 pitting``."""
        return f"{self.model} {self.kind}"

    def is_counted(self, stage: StageInputs) -> bool:
        """Whether it counts for the stage."""
        return stage.models[self.kind] == self.model

    def is_begun(self, machine: Machine, stage: StageInputs) -> bool:
        """Whether it counts, or can rate this kind of gears and has one of its own inputs or needs none."""
        if self.is_counted(stage):
            return True
        values = machine.conditions.values | stage.rating.values
        has_inputs = not self.own_labels or any(values.get(label) is not None for label in self.own_labels)
        return stage.is_bevel and has_inputs

    def method(self, machine: Machine, stage: StageInputs) -> Method:
        """The model's method for the stage."""
        if (self, stage) not in machine.built:
            machine.built[self, stage] = self.build(machine, stage, self.kind)
        return machine.built[self, stage]


def _capacity(machine: Machine, stage: StageInputs, kind: str) -> Method:
    return CapacityPitting(stage.stage, *(stage.design[label] for label in CAPACITY_LABELS))


def _contact_map(machine: Machine, stage: StageInputs, kind: str) -> Method:
    return ContactMapPitting(stage.stage, mesh_of(stage.design), machine.conditions.contact)


def iso_rating_of(machine: Machine, stage: StageInputs) -> Any:
    """The stage's rating by ISO, which pitting and bending share."""
    if (ISO, stage) not in machine.built:
        blocks = stage.design, machine.conditions, stage.rating
        if stage.is_bevel:
            machine.built[ISO, stage] = iso_rating(*blocks, mounting_factor_of(machine.train, stage.stage))
        else:
            machine.built[ISO, stage] = cylindrical_rating(*blocks, stage.stage.gears)
    return machine.built[ISO, stage]


def _iso(machine: Machine, stage: StageInputs, kind: str) -> Method:
    return IsoTeeth(stage.stage, kind, iso_rating_of(machine, stage))


def _agma_mounting_factor(machine: Machine, stage: StageInputs) -> Numbers:
    if stage.rating["mounting factor"] is not None:
        return stage.rating["mounting factor"]
    return mounting_factor_of(machine.train, stage.stage, agma_teeth.MOUNTING_FACTORS)


def _agma_bending(machine: Machine, stage: StageInputs, kind: str) -> Method:
    rating = stage.rating
    if rating["bending model"] is None and all(rating[label] is None for label in _AGMA_BENDING_LABELS):
        raise MissingInput(
            'rating has no value for "bending limit", which AGMA 2003 needs with its geometry factors. '
            'For a rating without charts, set "bending model" to iso 10300'
        )
    limit, pinion_factor, gear_factor, quality = rating.need_all(*_AGMA_BENDING_LABELS, "quality")
    bending = agma_teeth.Bending(
        stress_limit=limit,
        pinion_geometry_factor=pinion_factor,
        gear_geometry_factor=gear_factor,
        quality=quality,
        overload=rating["overload"],
        curvature=rating["curvature factor"],
        service=rating["service"],
        reversed_bending_factor=rating["reversed bending factor"],
    )
    temperature = machine.conditions.need("bulk temperature")
    return AgmaBending(stage.stage, kind, bending, _agma_mounting_factor(machine, stage), temperature)


def _agma_pitting(machine: Machine, stage: StageInputs, kind: str) -> Method:
    rating, conditions = stage.rating, machine.conditions
    elasticity = [conditions.of_member(one, label) for label in ("elastic modulus", "poisson ratio") for one in MEMBERS]
    limit, geometry_factor, quality = rating.need_all(*_AGMA_PITTING_LABELS, "quality")
    pitting = agma_teeth.Pitting(
        stress_limit=limit,
        geometry_factor=geometry_factor,
        quality=quality,
        overload=rating["overload"],
        crowning=agma.UNCROWNED if rating["crowned"] is False else agma.CROWNED,
        elastic_coefficient=agma.elastic_coefficient(*elasticity),
    )
    temperature = conditions.need("bulk temperature")
    return AgmaPitting(stage.stage, kind, pitting, _agma_mounting_factor(machine, stage), temperature)


_ROUGHNESS_LABELS = "roughness", "pinion roughness", "gear roughness"
TOOTH_MODELS = {
    (one.model, one.kind): one
    for one in (
        ToothModel(CAPACITY, PITTING, "the capacity model", _capacity),
        ToothModel(CONTACT_MAP, PITTING, "the contact map model", _contact_map, _ROUGHNESS_LABELS),
        ToothModel(ISO, PITTING, "ISO 10300", _iso, ("steel", "iso contact limit")),
        ToothModel(AGMA, BENDING, "AGMA 2003", _agma_bending, _AGMA_BENDING_LABELS),
        ToothModel(ISO, BENDING, "ISO 10300", _iso, ("steel", "iso bending limit")),
        ToothModel(AGMA, PITTING, "AGMA 2003", _agma_pitting, _AGMA_PITTING_LABELS),
    )
}


def counted_models(stage: StageInputs) -> list[ToothModel]:
    """The models of pitting and of bending that count."""
    return [TOOTH_MODELS[stage.models[kind], kind] for kind in (PITTING, BENDING)]


def _is_begun(machine: Machine, stage: StageInputs, model: str) -> bool:
    return any(one.is_begun(machine, stage) for one in TOOTH_MODELS.values() if one.model == model)


def counted_methods(machine: Machine, stage: StageInputs) -> list[Method]:
    """The methods of pitting and of bending that count, and the check of their strengths."""
    methods = [model.method(machine, stage) for model in counted_models(stage)]
    if stage.is_bevel:
        _warn_of_idle_load_factors(machine, stage)
        _warn_of_other_steel(machine, stage)
        steels = tuple(steel_of(member, machine.conditions, stage.rating) for member in MEMBERS)
        methods.append(SteelLimits(stage.stage, steels, tuple(methods)))
    return methods


def _warn_of_idle_load_factors(machine: Machine, stage: StageInputs) -> None:
    """The two standards have load factors of like names, and neither takes the other's."""
    for model, labels in _LOAD_FACTORS.items():
        is_for_scuffing = model == ISO and is_scuffing_on(machine.conditions)
        if not (is_for_scuffing or _is_begun(machine, stage, model)):
            for label in labels:
                idle = f'"{label}" has no effect: it belongs to {model.upper()}, which the drive does not use'
                warn(stage.rating[label] is not None, idle, code="load factor", part="teeth")


def _warn_of_other_steel(machine: Machine, stage: StageInputs) -> None:
    """The NASA pitting models know a steel only by their constants, whose defaults are a case-hardened one's."""
    model, design = stage.models[PITTING], stage.design
    steels = {stage.rating["steel"], stage.rating["gear steel"]} - {None, "case hardened"}
    if model == CAPACITY:
        constant = "material constant"
        is_default = any(field.label == constant for field in design.defaulted) and design["tooth capacity"] is None
    else:
        constant, is_default = "life constant", model == CONTACT_MAP and machine.conditions["life constant"] is None
    warn(
        is_default and bool(steels),
        f"the {model} model rates the pitting of case-hardened steel, but the steel is "
        f'{" and ".join(sorted(steels))}: set "pitting model" to iso 10300, or give your own "{constant}"',
        code="steel",
        part="teeth",
    )


def tooth_defaults(machine: Machine, stage: StageInputs) -> list[Field]:
    """A field for each default that the stage's models take, if they have their inputs."""
    design, rating, conditions = stage.design, stage.rating, machine.conditions
    if not stage.is_bevel:
        return cylindrical_defaults(design, conditions, rating, iso_rating_of(machine, stage))
    defaults = list(design.used_defaults)
    if _is_begun(machine, stage, CONTACT_MAP):
        with collecting_warnings(), suppress(Refusal):
            defaults += flank_defaults(design, mesh_of(design))
    elif rating["wear coefficient"] is not None and design["profile shift"] is None:
        defaults.append(Field("profile shift", default=addenda_of(design)[1]))
    has_agma = _is_begun(machine, stage, AGMA)
    defaults += [field for field in rating.defaulted if has_agma or field.label == "pitting model"]
    if has_agma and rating["mounting factor"] is None:
        defaults.append(Field("mounting factor", default=_agma_mounting_factor(machine, stage)))
    if stage.models[PITTING] == CONTACT_MAP:
        defaults += conditions.contact_defaults
    if stage.models[PITTING] == AGMA:
        defaults += [field for field in conditions.defaulted if field.label in ("elastic modulus", "poisson ratio")]
        if rating["crowned"] is None:
            defaults.append(Field("crowned", default="yes"))
    if ISO in stage.models.values():
        pitting, bending = (stage.models[kind] == ISO for kind in (PITTING, BENDING))
        iso = iso_rating_of(machine, stage)
        defaults += iso_defaults(design, conditions, rating, iso, pitting=pitting, bending=bending)
    return defaults
