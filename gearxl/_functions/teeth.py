"""What the ratings of bevel and cylindrical teeth read alike: steels, accuracy, roughness, oil and defaults."""

from collections.abc import Iterable
from contextlib import suppress
from typing import Any

import numpy as np

from gearxl._cells.fields import Field
from gearxl._cells.tables.blocks import Block
from gearxl._functions.conditions import ConditionsBlock
from gearxl.core._finishes import FINISHES, Kind, grade_of_quality
from gearxl.core._guards import warn
from gearxl.core.errors import Refusal
from gearxl.core.iso6336 import STEELS, Steel

_SHARED_LABELS = (
    *("application factor", "pitch deviation", "accuracy grade", "flank rz", "root rz", "edition"),
    *("use endurance limit", "limited pitting", "reversed bending factor"),
    *("dynamic factor", "face load factor", "transverse load factor"),
)
_MATERIAL = "elastic modulus", "poisson ratio", "steel density"


def keywords(block: Block, labels: Iterable[str]) -> dict[str, Any]:
    """Those of these labels that have a value, as the core's keywords."""
    given = (label for label in labels if block[label] is not None)
    return {label.removeprefix("iso ").replace(" ", "_").replace("-", "_"): block[label] for label in given}


def steel_of(member: str, conditions: ConditionsBlock, rating: Block) -> Steel:
    """The material of the ``pinion`` or of the ``gear``."""

    def own(label: str) -> Any:
        """The gear's own value, or else that of both, unless the gear is of another steel."""
        if member == "gear" and (rating[f"gear {label}"] is not None or rating["gear steel"] is not None):
            return rating[f"gear {label}"]
        return rating[label]

    modulus, poisson_ratio, density = (conditions.of_member(member, label) for label in _MATERIAL)
    return Steel(
        own("steel"),
        quality="MQ" if rating["steel quality"] is None else rating["steel quality"],
        hardness=own("hardness"),
        contact_limit=own("iso contact limit"),
        bending_limit=own("iso bending limit"),
        yield_strength=rating["yield strength"],
        elastic_modulus=modulus,
        poisson_ratio=poisson_ratio,
        density=density,
    )


def _check_steels(rating: Block) -> None:
    """Say where a member would be rated as a harder steel than its hardness tells of."""
    hardness, of_gear = rating["hardness"], rating["gear hardness"]
    if rating["gear steel"] is not None:
        needs_hardness = any(slope for slope, _ in STEELS[rating["gear steel"]].contact)
        if needs_hardness and all(rating[f"gear iso {stress} limit"] is None for stress in ("contact", "bending")):
            rating.need("gear hardness", "gear iso contact limit")
    elif hardness is not None and of_gear is not None:
        for limit in ("iso contact limit", "iso bending limit"):
            if rating[limit] is not None and rating[f"gear {limit}"] is None:
                softer = f'the gear is softer than the pinion, but takes the same "{limit}": give its "gear {limit}"'
                warn(of_gear < hardness, softer, code="steel", part="gear")
    if rating["steel"] is None and hardness is not None:
        unnamed = 'hardness is {about} HV, but without a "steel" the teeth are rated as case hardened: name the steel'
        warn(hardness < STEELS["induction hardened"].hardness[0], unnamed, hardness, code="steel", part="teeth")


def _has_oil(conditions: ConditionsBlock) -> bool:
    return conditions["oil"] is not None or conditions["viscosity 40"] is not None


def _supplied(rating: Block, kind: Kind) -> dict[str, Any]:
    """The accuracy and roughness that AGMA's quality, or else the finish, supplies for empty labels."""
    supplied: dict[str, Any] = {}
    if rating["finish"] is not None:
        finish = FINISHES[rating["finish"]]
        supplied = {"accuracy grade": finish.grade(kind), "flank rz": finish.flank_rz, "root rz": finish.root_rz}
    if rating["accuracy grade"] is not None or (kind == "bevel" and rating["pitch deviation"] is not None):
        supplied.pop("accuracy grade", None)
    elif rating["quality"] is not None:
        supplied["accuracy grade"] = grade_of_quality(rating["quality"], kind)
    return {label: value for label, value in supplied.items() if rating[label] is None}


def shared_keywords(conditions: ConditionsBlock, rating: Block, kind: Kind) -> dict[str, Any]:
    """The keywords that both ratings take."""
    _check_steels(rating)
    return {
        "steel": steel_of("pinion", conditions, rating),
        "gear_steel": steel_of("gear", conditions, rating),
        "viscosity_40": conditions.oil("viscosity 40") if _has_oil(conditions) else None,
        **{label.replace(" ", "_"): value for label, value in _supplied(rating, kind).items()},
        **keywords(rating, _SHARED_LABELS),
    }


def _limit_defaults(steels: tuple[Steel, Steel], stress: Any) -> list[Field]:
    """The limits that the steels supply: one line if the members share it, or else a line for each."""
    limits = {}
    for name, steel in zip(("", "gear "), steels, strict=True):
        if getattr(steel, f"{stress}_limit") is None:
            with suppress(Refusal):  # The results that need the limit say what is missing.
                limits[name] = steel.limit(stress)
    if len(limits) == 2 and np.array_equal(limits[""], limits["gear "]):
        del limits["gear "]
    return [Field(f"{name}iso {stress} limit", "MPa", limit) for name, limit in limits.items()]


def condition_defaults(conditions: ConditionsBlock, rating: Block, *, pitting: bool) -> list[Field]:
    """The defaults of the steel's elasticity and density, and of the oil."""
    is_used = {"elastic modulus": pitting, "poisson ratio": pitting, "steel density": rating["dynamic factor"] is None}
    defaults = [
        field
        for field in conditions.defaulted
        if is_used.get(field.label) and any(conditions[f"{one} {field.label}"] is None for one in ("pinion", "gear"))
    ]
    if pitting and _has_oil(conditions):
        defaults += conditions.oil_defaults("viscosity 40")
    return defaults


def rating_defaults(
    rating: Block, kind: Kind, steels: tuple[Steel, Steel], own: Iterable[Field], *, pitting: bool, bending: bool
) -> list[Field]:
    """The defaults of the rating block. ``own`` are those that only this ``kind`` of gears takes if they are empty."""
    limits = _limit_defaults(steels, "contact") if pitting else []
    if bending:
        limits += _limit_defaults(steels, "bending")
    assumed = [Field("application factor", default=1.0), Field("steel", default="the curves of case hardened steel")]
    if limits:
        assumed.append(Field("steel quality", default="MQ"))
    if bending and any(steel._is_through_hardened for steel in steels):
        assumed.append(Field("yield strength", default="the worst"))
    assumed += [*own, Field("use endurance limit", default="no")]
    if pitting:
        assumed.append(Field("limited pitting", default="no"))
    is_used = {"accuracy grade": True, "flank rz": pitting, "root rz": bending}
    supplied = [
        Field(label, "µm" if label.endswith("rz") else "", value)
        for label, value in _supplied(rating, kind).items()
        if is_used[label]
    ]
    return [*(field for field in assumed if rating[field.label] is None), *limits, *supplied]
