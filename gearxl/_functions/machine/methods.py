"""The table of methods. A new way of failing is a module in ``core/train/methods``, and a row here."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from gearxl._cells.fields import Field
from gearxl._functions.bearings.lubrication import (
    bearing_temperature,
    bearing_viscosity,
    lubrication_defaults,
    read_lubrication,
)
from gearxl._functions.blank.inputs import addenda_of, warn_of_design_form
from gearxl._functions.machine.inputs import Machine, StageInputs
from gearxl._functions.machine.shafts import shaft_assumptions, stiffness_checks, strength_checks
from gearxl._functions.machine.sliding import scuffing_assumptions, scuffing_checks
from gearxl._functions.machine.tooth_models import counted_methods, tooth_defaults
from gearxl.core._guards import concerning
from gearxl.core._wording import listed
from gearxl.core.train.assessment import Assessment
from gearxl.core.train.method import Method, Unrated
from gearxl.core.train.methods.bearing_life import BearingFatigue
from gearxl.core.train.methods.bearing_limits import BearingLimits
from gearxl.core.train.methods.bevel_limits import BevelLimits
from gearxl.core.train.methods.clearance import Clearance
from gearxl.core.train.methods.layout import Layout
from gearxl.core.train.methods.temperature import Temperatures
from gearxl.core.train.methods.wear import PinionWear, Wear

Checks = Iterable[Method | Unrated]


class MethodRow(NamedTuple):
    """What a machine's inputs give of one topic: its methods or why it is not rated, and the defaults that it takes."""

    checks: Callable[[Machine], Checks]
    defaults: Callable[[Machine], Iterable[Field]] = lambda machine: ()


def _by_stage(of_stage: Callable[[Machine, StageInputs], Checks]) -> Callable[[Machine], Checks]:
    def checks(machine: Machine) -> Checks:
        found: list[Method | Unrated] = []
        for stage in machine.stages:
            with concerning(stage.stage.name):
                found += of_stage(machine, stage)
        return found

    return checks


def _bearings(machine: Machine) -> Checks:
    if not machine.train.shafts:
        return [Unrated("bearings", "No bearings are given.")]
    fatigue = BearingFatigue(read_lubrication(machine.conditions))
    limits = BearingLimits(fatigue, bearing_viscosity(machine.conditions))
    checks: list[Method | Unrated] = [fatigue, limits, *limits.unrated(machine.train)]
    if machine.unmounted:
        shafts = listed(machine.unmounted)
        checks.append(Unrated(f"bearings of {shafts}", f"No bearings are given for {shafts}."))
    return checks


def _bearing_defaults(machine: Machine) -> list[Field]:
    return [*machine.layout_defaults(), *lubrication_defaults(machine.conditions)] if machine.train.shafts else []


def _tooth_defaults(machine: Machine) -> Iterator[Field]:
    """A stage's own defaults carry its name. Those of the conditions are the same for all stages."""
    for stage in machine.stages:
        for field in tooth_defaults(machine, stage):
            is_shared = field.label in machine.conditions.values or field.label == "application factor"
            yield field if is_shared else replace(field, label=f"{stage.stage.name} {field.label}".strip())


def _wear(machine: Machine, stage: StageInputs) -> Checks:
    rating = stage.rating
    unrated = Unrated("wear", 'Wear is rated only for bevel teeth with a "wear coefficient".', is_minor=True)
    if not stage.is_bevel or rating["wear coefficient"] is None:
        return [unrated]
    if not np.any(rating["wear coefficient"]):
        return [PinionWear(stage.stage, Wear(0.0, cov=0.0, limit=1.0), *addenda_of(stage.design)), unrated]
    wear = Wear(rating["wear coefficient"], cov=rating.need("wear coefficient cov"), limit=rating.need("wear limit"))
    return [PinionWear(stage.stage, wear, *addenda_of(stage.design))]


def _bevel_limits(machine: Machine, stage: StageInputs) -> Checks:
    if not stage.is_bevel:
        return []
    design = stage.design
    is_known = design["pinion hand"] is not None and design["pinion rotation"] is not None
    return [BevelLimits(stage.stage, partial(warn_of_design_form, design), design.spiral_sign if is_known else None)]


def _temperatures(machine: Machine) -> Checks:
    of_bearings = bearing_temperature(machine.conditions) if machine.train.shafts else None
    return [Temperatures(machine.conditions["bulk temperature"], of_bearings)]


BEARINGS = MethodRow(_bearings, _bearing_defaults)
TEETH = MethodRow(_by_stage(counted_methods), _tooth_defaults)
SHAFTS = MethodRow(strength_checks, shaft_assumptions)
TABLE = (
    BEARINGS,
    TEETH,
    MethodRow(_by_stage(_wear)),
    MethodRow(_by_stage(_bevel_limits)),
    MethodRow(lambda machine: [Layout(), Clearance()]),
    MethodRow(_temperatures),
    SHAFTS,
    MethodRow(stiffness_checks),
    MethodRow(_by_stage(scuffing_checks), scuffing_assumptions),
)
"""The modes of a result stand in this order, so a new row goes at the end."""


def assess(machine: Machine, rows: Iterable[MethodRow] = TABLE) -> Assessment:
    """The machine under its load, with the methods of these rows."""
    checks, service = [check for row in rows for check in row.checks(machine)], machine.service
    application_factor, peak_factor = service["application factor"], service["peak factor"]
    return Assessment.of(
        machine.train,
        machine.cycle,
        tuple(check for check in checks if isinstance(check, Method)),
        application_factor=1.0 if application_factor is None else application_factor,
        peak_factor=1.0 if peak_factor is None else peak_factor,
        unrated=tuple(check for check in checks if isinstance(check, Unrated)),
        life_basis=service["life basis"],
    )


def defaults_of(machine: Machine) -> list[Field]:
    """A field for each default that the methods take, with those of the teeth first."""
    rows = TEETH, *(row for row in TABLE if row is not TEETH)
    return [field for row in rows for field in row.defaults(machine)]
