"""The lines of ISO6336_SUMMARY, in the order of a report. Each source starts from a `Load`."""

from collections.abc import Callable
from typing import Any

from gearxl._functions.symbols import Line, Lines, for_both_members
from gearxl._functions.tooth_lines import (
    DUTY,
    DYNAMICS,
    FLANK_LIMITS,
    ROOT_FILLET,
    ROOT_STRENGTH_FACTORS,
    ROOT_STRESSES,
    SAFETIES,
    of_rated_members,
)
from gearxl.core.iso6336 import Load


def _deviations(label: str, symbol: str, name: str) -> list[Line]:
    return of_rated_members(f"{label} deviation", symbol, "µm", lambda member: member.deviation(name), optional=True)


def _force(name: str) -> Callable[[Load], Any]:
    return lambda load: getattr(load.rating.pair.forces(load.pinion_torque), name)


def _hertz_pressure(load: Load) -> Any:
    return load.nominal_contact_stress / (load.rating.contact_ratio_factor * load.rating.helix_factor)


def _form_running_in(load: Load) -> Any:
    return load.running_in(load.rating.larger_deviation("profile_form"))


GEOMETRY = (
    Line("ratio", "u", "", "rating.pair.ratio"),
    Line("normal module", "mn", "mm", "rating.pair.module"),
    Line("centre distance", "a", "mm", "rating.pair.working_centre_distance"),
    Line("effective face width", "b", "mm", "rating.pair.face_width"),
    Line("transverse pressure angle", "αt", "deg", "rating.pair.transverse_pressure_angle"),
    Line("working pressure angle", "αwt", "deg", "rating.pair.working_pressure_angle"),
    Line("base helix angle", "βb", "deg", "rating.pair.base_helix_angle"),
    *for_both_members(
        Line("profile shift", "x", "", "rating.pair.{}.profile_shift"),
        Line("generating profile shift", "xE", "", "rating.pair.{}.generating_shift"),
        Line("virtual teeth", "zn", "", "rating.pair.{}.virtual_teeth"),
        Line("pitch diameter", "d", "mm", "rating.pair.{}.pitch_diameter"),
        Line("base diameter", "db", "mm", "rating.pair.{}.base_diameter"),
        Line("working diameter", "dw", "mm", "rating.pair.{}.working_diameter"),
        Line("tip diameter", "da", "mm", "rating.pair.{}.tip_diameter"),
        Line("root diameter", "df", "mm", "rating.pair.{}.root_diameter"),
        Line("cut root diameter", "dfE", "mm", "rating.pair.{}.cut_root_diameter"),
        Line("root form diameter", "dFf", "mm", "rating.pair.{}.root_form_diameter"),
        Line("active root diameter", "dNf", "mm", "rating.pair.{}.active_root_diameter"),
        Line("top land", "san", "mm", "rating.pair.{}.top_land"),
        Line("clearance", "c", "mm", "rating.pair.{}.clearance"),
    ),
    Line("base pitch", "pbt", "mm", "rating.pair.base_pitch"),
    Line("path of contact", "gα", "mm", "rating.pair.path"),
    Line("transverse contact ratio", "εα", "", "rating.pair.transverse_contact_ratio"),
    Line("face contact ratio", "εβ", "", "rating.pair.face_contact_ratio"),
    Line("total contact ratio", "εγ", "", "rating.pair.total_contact_ratio"),
    Line("virtual contact ratio", "εαn", "", "rating.virtual_contact_ratio"),
    Line("relative curvature radius", "ρred", "mm", "rating.pair.relative_radius"),
)
LOAD_FACTORS = (
    *DUTY,
    Line("tangential force", "Ft", "N", "tangential_force"),
    Line("working tangential force", "Ftw", "N", _force("tangential")),
    Line("radial force", "Fr", "N", _force("radial")),
    Line("axial force", "Fa", "N", _force("axial")),
    Line("pitch line speed", "v", "m/s", "pitch_line_speed"),
    Line("application factor", "KA", "", "rating.application_factor"),
    Line("mesh load factor", "Kγ", "", "rating.mesh_load_factor"),
    Line("line load", "w", "N/mm", "line_load"),
    Line("pitch deviation", "fpt", "µm", lambda load: load.rating.larger_deviation("pitch"), optional=True),
    *_deviations("pitch", "fpt", "pitch"),
    *_deviations("profile form", "ffα", "profile_form"),
    *_deviations("helix slope", "fHβ", "helix_slope"),
    Line("base pitch deviation", "fpb", "µm", "rating.base_pitch_deviation", optional=True),
    Line("running-in allowance", "yp", "µm", lambda load: load.running_in(load.rating.base_pitch_deviation), True),
    Line("form running-in allowance", "yf", "µm", _form_running_in, optional=True),
    Line("theoretical stiffness", "c′th", "N/(mm·µm)", "rating.theoretical_stiffness", aliases=("cth",)),
    Line("gear blank factor", "CR", "", "rating.body_factor"),
    Line("basic rack factor", "CB", "", "rating.rack_factor"),
    Line("single stiffness", "c′", "N/(mm·µm)", "single_stiffness", aliases=("c'", "c prime")),
    Line("mesh stiffness", "cγα", "N/(mm·µm)", "mesh_stiffness"),
    Line("face mesh stiffness", "cγβ", "N/(mm·µm)", "face_stiffness"),
    *DYNAMICS,
    Line("misalignment origin", "", "", "misalignment_origin"),
    Line("deflection misalignment", "fsh", "µm", "deflection_misalignment", optional=True),
    Line("manufacturing misalignment", "fma", "µm", "rating.manufacturing_misalignment", optional=True),
    Line("misalignment of shafts", "fΣ", "µm", "misalignment_of_shafts"),
    Line("misalignment", "Fβx", "µm", "misalignment", optional=True),
    Line("effective misalignment", "Fβy", "µm", "effective_misalignment", optional=True),
    Line("face load factor", "KHβ", "", "flank_face_factor"),
    Line("root face load factor", "KFβ", "", "root_face_factor"),
    Line("transverse load factor", "KHα", "", "transverse_load_factor"),
    Line("root transverse load factor", "KFα", "", "root_transverse_factor"),
)
FLANK = (
    Line("zone factor", "ZH", "", "rating.zone_factor"),
    Line("elasticity factor", "ZE", "√MPa", "rating.elasticity_factor"),
    Line("flank contact ratio factor", "Zε", "", "rating.contact_ratio_factor"),
    Line("helix angle factor", "Zβ", "", "rating.helix_factor"),
    Line("flank modification factor", "fZCa", "", "rating.modification_factor"),
    Line("pinion single contact factor", "ZB", "", "rating.pinion.single_contact_factor"),
    Line("gear single contact factor", "ZD", "", "rating.gear.single_contact_factor"),
    Line("hertz pressure", "pH", "MPa", _hertz_pressure),
    Line("nominal contact stress", "σH0", "MPa", "nominal_contact_stress"),
    Line("contact stress", "σH", "MPa", "contact_stress"),
    *for_both_members(Line("contact stress", "σH", "MPa", "{}.contact_stress")),
    *FLANK_LIMITS,
    *for_both_members(
        Line("hardness ratio factor", "ZW", "", "{}.hardness_ratio_factor"),
        Line("pitting life factor", "ZNT", "", "{}.pitting_life_factor"),
        Line("static contact strength", "σHstat", "MPa", "rating.{}.static_flank_strength"),
        Line("permissible contact stress", "σHG", "MPa", "{}.permissible_contact_stress", aliases=("σHP",)),
    ),
)
ROOT = (
    *for_both_members(Line("load diameter", "den", "mm", "rating.{}.root.tip_diameter")),
    *ROOT_FILLET,
    *for_both_members(
        Line("load angle", "αFen", "deg", "rating.{}.root.load_angle"),
        Line("moment arm", "hFe", "mm", "rating.{}.root.moment_arm"),
        Line("form factor", "YF", "", "rating.{}.form_factor"),
        Line("notch parameter", "qs", "", "rating.{}.root.notch_parameter"),
        Line("stress correction factor", "YS", "", "rating.{}.root.stress_correction_factor"),
        Line("rim thickness factor", "YB", "", "rating.{}.rim_factor"),
    ),
    Line("load distribution factor", "fε", "", "rating.load_distribution_factor"),
    Line("root helix angle factor", "Yβ", "", "rating.root_helix_factor"),
    Line("deep tooth factor", "YDT", "", "rating.deep_tooth_factor"),
    *ROOT_STRESSES,
    Line("gear reversed bending factor", "YM2", "", "rating.gear.reversal_factor"),
    *ROOT_STRENGTH_FACTORS,
    *for_both_members(
        Line("static root strength", "σFstat", "MPa", "rating.{}.static_root_strength"),
        Line("permissible root stress", "σFG", "MPa", "{}.permissible_root_stress", aliases=("σFP",)),
    ),
)
LINES = Lines(*SAFETIES, *GEOMETRY, *LOAD_FACTORS, *FLANK, *ROOT)
