"""Made-up drives, as the settings that turn drive-rating's example into them."""

from tests.templates.made import built, changed

NAMES = built("drive-rating").names
PLACES = [f"{shaft}_Bearing_{position}" for shaft in ("Pinion", "Gear") for position in "AB"]


def rated(*settings):
    return changed("drive-rating", *settings)


def blocks(result):
    return [result.value(name) for name in ("Design", "Bearings", "Conditions", "Rating", "Duty")]


def duty(*rows):
    """Rows of time, input torque and input speed."""
    cells = ((NAMES["Duty"].cell(at, column), one) for at, row in enumerate(rows, 1) for column, one in enumerate(row))
    return {str(cell): value for cell, value in cells}


def bearings(**columns):
    """A value for all four bearings, or a list with one for each, by column."""
    return {
        f"Input_{place}_{column.title()}": values[at] if isinstance(values, list) else values
        for column, values in columns.items()
        for at, place in enumerate(PLACES)
    }


def in_unit(name, value, unit):
    return {name: value, str(NAMES[name].cell(0, 1)): unit}


INCH = {
    "Input_Units": "US",
    "Input_Outer_Module": None,
    "Input_Diametral_Pitch": 5,
    **in_unit("Input_Face_Width", 1.25, "in"),
    **in_unit("Input_Cutter_Radius", 3.75, "in"),
    **in_unit("Input_Power", 20, "hp"),
    **in_unit("Input_Bulk_Temperature", 176, "°F"),
    str(NAMES["Bearings"].cell(0, 4)): "distance [in]",
    **bearings(distance=[-1.25, 4, 2, 3.5]),
}
STRAIGHT = {"Input_Spiral_Angle": 0} | dict.fromkeys(
    ("Input_Pinion_Hand", "Input_Pinion_Rotation", "Input_Cutter_Radius")
)
BALLS = bearings(
    type="deep groove ball", arrangement=None, y=None, thrust=["no", "yes", "no", "yes"], f0=13, fatigue_limit=None
)
BELT = {"Input_Gear_Shaft_Load": 3000, "Input_Gear_Shaft_Load_Distance": 150}
HELICAL = {
    "Input_Helical_Pinion_Pitch_Diameter": 70,
    "Input_Helical_Pinion_Distance": 50,
    "Input_Helical_Pinion_Helix_Angle": 12,
    "Input_Helical_Pinion_Hand": "left",
}
CASES = (0.6, 120, 1750), (0.1, 180, 900), (0.3, -40, 1500)
COASTING = duty(*CASES) | {"Input_Reversed_Bending_Factor": 0.9}
WEAR = {"Input_Wear_Coefficient": 1e-19, "Input_Wear_Coefficient_Cov": 0.3, "Input_Wear_Limit": 0.15}
AGMA = {
    "Input_Bending_Limit": 380,
    "Input_Pinion_Geometry_Factor": 0.23,
    "Input_Gear_Geometry_Factor": 0.25,
    "Input_Quality": 11,
}
SMALL_BEARING = {
    "Input_Pinion_Bearing_A_Capacity": 66_000,
    "Input_Pinion_Bearing_A_Static_Capacity": 72_000,
    "Input_Pinion_Bearing_A_Fatigue_Limit": 8800,
    "Input_Pinion_Bearing_A_Bore": 40,
    "Input_Pinion_Bearing_A_Outside_Diameter": 90,
}
"""That of the made-up reducer whose lives were worked out apart from gearxl."""
