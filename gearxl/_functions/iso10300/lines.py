"""The lines of ISO10300_SUMMARY, in the order of a report. Each source starts from a `Load`."""

from collections.abc import Callable
from typing import Any

import numpy as np

from gearxl._functions.symbols import Line, Lines, for_both_members
from gearxl._functions.tooth_lines import (
    DUTY,
    DYNAMICS,
    FLANK_LIMITS,
    ROOT_FILLET,
    ROOT_STRENGTH_FACTORS,
    ROOT_STRESSES,
    SAFETIES,
)
from gearxl.core.iso10300 import Load


def _angle(name: str) -> Callable[[Load], Any]:
    return lambda load: np.degrees(getattr(load.rating.virtual, name))


VIRTUAL_GEARS = (
    *for_both_members(
        Line("virtual teeth", "zv", "", "rating.virtual.{}.teeth"),
        Line("virtual diameter", "dv", "mm", "rating.virtual.{}.diameter"),
        Line("virtual tip diameter", "dva", "mm", "rating.virtual.{}.tip_diameter"),
        Line("virtual base diameter", "dvb", "mm", "rating.virtual.{}.base_diameter"),
    ),
    Line("virtual module", "mvt", "mm", "rating.virtual.module"),
    Line("virtual pressure angle", "αvet", "deg", _angle("pressure_angle")),
    Line("base helix angle", "βvb", "deg", _angle("base_helix_angle")),
    Line("base pitch", "pvet", "mm", "rating.virtual.base_pitch"),
    Line("path of contact", "gvα", "mm", "rating.virtual.path"),
    Line("virtual face width", "bv", "mm", "rating.blank.gears.face_width"),
    Line("effective face width", "bv,eff", "mm", "rating.virtual.effective_width"),
    Line("transverse contact ratio", "εvα", "", "rating.virtual.transverse_contact_ratio"),
    Line("face contact ratio", "εvβ", "", "rating.virtual.face_contact_ratio"),
    Line("total contact ratio", "εvγ", "", "rating.virtual.total_contact_ratio"),
    Line("contact line inclination", "βB", "deg", _angle("line_inclination")),
    Line("profile curvature radius", "ρt", "mm", "rating.virtual.profile_radius"),
    Line("relative curvature radius", "ρrel", "mm", "rating.virtual.relative_radius"),
    Line("contact line length", "lbm", "mm", "rating.virtual.line_length"),
)
LOAD_FACTORS = (
    *DUTY,
    Line("tangential force", "Fmt", "N", "tangential_force"),
    Line("normal force", "Fn", "N", "normal_force"),
    Line("pitch line speed", "vmt", "m/s", "pitch_line_speed"),
    Line("application factor", "KA", "", "rating.application_factor"),
    Line("pitch deviation", "fpt", "µm", "rating.deviation", optional=True),
    Line("running-in allowance", "yα", "µm", "running_in", optional=True),
    Line("mesh stiffness", "cγ", "N/(mm·µm)", "mesh_stiffness"),
    *DYNAMICS,
    Line("iso mounting factor", "KHβ-be", "", "rating.mounting_factor", optional=True),
    Line("face load factor", "KHβ", "", "rating.flank_face_factor"),
    Line("lengthwise curvature factor", "KF0", "", "rating.virtual.curvature_factor"),
    Line("root face load factor", "KFβ", "", "rating.root_face_factor"),
    Line("transverse load factor", "KHα", "", "transverse_load_factor"),
    Line("root transverse load factor", "KFα", "", "transverse_load_factor"),
)
FLANK = (
    Line("mid-zone factor", "ZM-B", "", "rating.virtual.mid_zone_factor"),
    Line("load sharing factor", "ZLS", "", lambda load: np.sqrt(load.rating.virtual.load_share)),
    Line("elasticity factor", "ZE", "√MPa", "rating.elasticity_factor"),
    Line("bevel stress factor", "ZK", "", "rating.bevel_stress_factor"),
    Line("nominal contact stress", "σH0", "MPa", "nominal_contact_stress"),
    Line("contact stress", "σH", "MPa", "contact_stress"),
    *FLANK_LIMITS,
    Line("bevel strength factor", "ZKP", "", "rating.bevel_strength_factor"),
    *for_both_members(
        Line("hardness ratio factor", "ZW", "", "{}.hardness_ratio_factor"),
        Line("pitting life factor", "ZNT", "", "{}.pitting_life_factor"),
        Line("permissible contact stress", "σHP", "MPa", "{}.permissible_contact_stress"),
    ),
)
ROOT = (
    *for_both_members(
        Line("normal virtual teeth", "zvn", "", "rating.{}.root.teeth"),
        Line("normal virtual diameter", "dvn", "mm", "rating.blank.{}.mean_normal_diameter"),
        Line("normal virtual tip diameter", "dvan", "mm", "rating.{}.root.tip_diameter"),
        Line("normal virtual base diameter", "dvbn", "mm", "rating.{}.root.base_diameter"),
    ),
    *ROOT_FILLET,
    *for_both_members(
        Line("load angle", "αFan", "deg", "rating.{}.root.load_angle"),
        Line("moment arm", "hFa", "mm", "rating.{}.root.moment_arm"),
        Line("form factor", "YFa", "", "rating.{}.root.form_factor"),
        Line("notch parameter", "qs", "", "rating.{}.root.notch_parameter"),
        Line("stress correction factor", "YSa", "", "rating.{}.root.stress_correction_factor"),
    ),
    Line("contact ratio factor", "Yε", "", "rating.virtual.contact_ratio_factor"),
    Line("spiral angle factor", "YBS", "", "rating.spiral_angle_factor"),
    Line("root load sharing factor", "YLS", "", "rating.virtual.load_share"),
    *ROOT_STRESSES,
    *ROOT_STRENGTH_FACTORS,
    *for_both_members(
        Line("permissible root stress", "σFP", "MPa", "{}.permissible_root_stress"),
    ),
)
LINES = Lines(*SAFETIES, *VIRTUAL_GEARS, *LOAD_FACTORS, *FLANK, *ROOT)
