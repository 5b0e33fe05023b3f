"""The design block's labels for the blanks. None has a default of its own, so only a result that uses one lists it."""

from gearxl._cells.fields import Field
from gearxl.core.blank import PROPORTIONS, TAPERS

_PROPORTIONS = {name: name for name in PROPORTIONS} | {"iso": "iso 23509"}
_TAPERS = {name: name for name in TAPERS} | {"uniform depth": "uniform", "constant slot width": "duplex"}
_TAPERS["modified slot width"] = "modified"
_DEPTHS, _ANGLES, _BACKLASHES, _RADII = (0.05, 150), (-5, 15), (0, 3), (0.02, 25)

BLANK_FIELDS = (
    Field(
        "tooth proportions",
        default=None,
        help="iso 23509 or gleason. Empty gives addenda of 1 ± the profile shift, in mean normal modules",
        choices=_PROPORTIONS,
    ),
    Field(
        "pinion addendum",
        "mm",
        None,
        "At the heel, from a drawing, in place of the proportions and profile shift",
        aliases=("pinion outer addendum",),
        plausible=_DEPTHS,
    ),
    Field("gear addendum", "mm", None, "At the heel, from a drawing", ("gear outer addendum",), plausible=_DEPTHS),
    Field("whole depth", "mm", None, "At the heel, from a drawing", ("outer whole depth",), plausible=_DEPTHS),
    Field("taper", "", None, "standard, uniform, duplex or modified; standard if empty", choices=_TAPERS),
    Field("gear addendum angle", "deg", None, "With the dedendum angle, in place of the taper", plausible=_ANGLES),
    Field("gear dedendum angle", "deg", None, "With the addendum angle, in place of the taper", plausible=_ANGLES),
    Field("cutter radius", "mm", None, "Of a face-milling cutter; straight teeth have none", plausible=(5, 1000)),
    Field("thickness modification", "", None, "xsmn, which thickens the pinion; 0 if empty", plausible=(-0.3, 0.3)),
    Field("backlash", "mm", None, "Normal, at the heel; 0 if empty", ("outer normal backlash",), plausible=_BACKLASHES),
    Field("mean backlash", "mm", None, "Normal, at mid-face", ("mean normal backlash",), plausible=_BACKLASHES),
    Field("pinion edge radius", "mm", None, "Of its tool; 0.2 mean normal modules if empty", plausible=_RADII),
    Field("gear edge radius", "mm", None, "Of its tool; 0.2 mean normal modules if empty", plausible=_RADII),
)
DEPTH_LABELS = "tooth proportions", "pinion addendum", "gear addendum", "whole depth"
"""With none of these, a design has the plain addenda of the contact map."""

HYPOID_OFFSET = Field(
    "hypoid offset",
    "mm",
    None,
    "Must be 0 or empty: hypoid gears are not covered",
    aliases=("offset", "pinion offset", "shaft offset", "axis offset"),
)
