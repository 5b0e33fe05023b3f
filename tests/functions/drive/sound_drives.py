"""Made-up drives that are sound by the usual proportions, from instrument size to mill size."""

import numpy as np

import gearxl

STEELS = {"case hardened": None, "through hardened alloy": 320, "induction hardened": 550, "nitrided": None}


def _tapered(shaft, position, distance, bore, arrangement):
    """A bearing with the proportions of the series 303."""
    outside = 2.1 * bore + 5
    capacity = 13.5 * outside**1.95
    data = {"capacity": capacity, "static capacity": 1.15 * capacity, "bore": bore, "outside diameter": outside}
    place = {"shaft": shaft, "position": position, "distance": distance, "arrangement": arrangement}
    return place | data | {"type": "tapered roller", "Y": 1.7}


def proportioned(rng):
    """The arguments of rate_drive at an input torque of 1 N·m: an overhung pinion, and a straddled gear."""
    is_straight = rng.random() < 0.25
    pinion = int(rng.integers(16 if is_straight else 13, 27))
    gear = round(pinion * rng.uniform(1, 5))
    module = float(np.exp(rng.uniform(np.log(1.5), np.log(16))))
    small, large, cone = module * pinion, module * gear, module * np.hypot(pinion, gear) / 2
    face = rng.uniform(0.8, 1.05) * min(0.3 * cone, 10 * module)
    fastest = min(3000, (8 if is_straight else 18) * 60_000 / (np.pi * small))
    design = {
        "pinion teeth": pinion,
        "gear teeth": gear,
        "outer module": module,
        "face width": face,
        "spiral angle": 0 if is_straight else 35,
        "pinion hand": str(rng.choice(["left", "right"])),
        "pinion rotation": str(rng.choice(["cw", "ccw"])),
        "tooth proportions": "iso 23509",
        "cutter radius": None if is_straight else rng.uniform(0.8, 1.1) * cone,
        "input torque": 1.0,
        "input speed": float(np.exp(rng.uniform(np.log(30), np.log(fastest)))),
    }
    pinion_bore = rng.uniform(0.55, 0.75) * small * (gear / pinion) ** 0.15 * 0.9
    gear_bore = pinion_bore * (gear / pinion) ** 0.2
    overhang, toward_apex = face / 2 + 0.45 * pinion_bore, small + 0.5 * gear_bore
    bearings = [
        _tapered("pinion", "A", -overhang, pinion_bore, "back-to-back"),
        _tapered("pinion", "B", 3.2 * overhang, 0.85 * pinion_bore, "back-to-back"),
        _tapered("gear", "A", max(toward_apex, 0.45 * large), 0.9 * gear_bore, "face-to-face"),
        _tapered("gear", "B", max(0.3 * large, face / 2 + 0.4 * gear_bore), gear_bore, "face-to-face"),
    ]
    steel = str(rng.choice(list(STEELS), p=[0.6, 0.2, 0.1, 0.1]))
    rating = gearxl.example_drive()["rating"] | {"steel": steel, "hardness": STEELS[steel], "pitch deviation": None}
    rating |= {"accuracy grade": int(rng.integers(5, 9)), "application factor": rng.choice([1, 1.25, 1.5, 1.75])}
    conditions = {"oil": str(rng.choice(["VG 150", "VG 220", "VG 320"])), "bulk temperature": rng.uniform(50, 85)}
    conditions["cleanliness"] = str(rng.choice(["bath 15/12", "bath 17/14", "filtered 15/12"]))
    blocks = {"design": design, "bearings": bearings, "conditions": conditions, "rating": rating}
    return blocks | {"required_life": rng.choice([5000, 20_000, 50_000]), "required_reliability": 0.9}


def sound(rng):
    """Such a drive under 70 to 95% of the torque that it may carry."""
    drive = proportioned(rng)
    design = drive["design"]
    # The search for the largest torque takes half the time from this first guess.
    design["input torque"] = design["face width"] * (design["outer module"] * design["pinion teeth"]) ** 2 / 1000
    design["input torque"] *= rng.uniform(0.7, 0.95) * gearxl.rate_drive(**drive)["torque factor"]
    return drive


def as_arguments(drive):
    """The seven arguments of the DRIVE_ functions."""
    names = "design", "bearings", "conditions", "rating", "spectrum", "required_life", "required_reliability"
    return [drive.get(name) for name in names]
