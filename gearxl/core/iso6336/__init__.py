"""The pitting and tooth root rating of spur and helical gears after ISO 6336, method B, with lives after ISO 6336-6.

The bevel rating takes its steels, life curves, film factors, root form and damage sums from here.

The equations are second hand: the standards were not read, and no conformity is claimed. Units are mm, N, N·m, MPa, rpm
and degrees, and µm for deviations and roughness. Strengths and lives hold at 1% failures. Every number may be an array
of designs, and load cases lie on an extra first axis.
"""

from gearxl.core.iso6336._life import Fatigue as Fatigue
from gearxl.core.iso6336._life import LifeCurve as LifeCurve
from gearxl.core.iso6336._life import Weakest as Weakest
from gearxl.core.iso6336._load import Load as Load
from gearxl.core.iso6336._margins import could_fail as could_fail
from gearxl.core.iso6336._margins import weigh_load_factors as weigh_load_factors
from gearxl.core.iso6336._member import TEST_GEAR_CORRECTION as TEST_GEAR_CORRECTION
from gearxl.core.iso6336._member import ToothMode as ToothMode
from gearxl.core.iso6336._misalignment import HELIX_MODIFICATIONS as HELIX_MODIFICATIONS
from gearxl.core.iso6336._misalignment import PATTERNS as PATTERNS
from gearxl.core.iso6336._misalignment import Alignment
from gearxl.core.iso6336._pair import FLANK_MODIFICATIONS as FLANK_MODIFICATIONS
from gearxl.core.iso6336._rating import Rating
from gearxl.core.iso6336._spectrum import Spectrum as Spectrum
from gearxl.core.iso6336._steels import STEELS as STEELS
from gearxl.core.iso6336._steels import Steel

__all__ = ["Alignment", "Rating", "Steel"]
