"""The grades of concrete and of bars that a model can name."""

from typing import Any

# Cylinder and cube strengths of the classes of EN 206.
_CUBES = {
    12: 15,
    16: 20,
    20: 25,
    25: 30,
    30: 37,
    35: 45,
    40: 50,
    45: 55,
    50: 60,
    55: 67,
    60: 75,
    70: 85,
    80: 95,
    90: 105,
}
# Yield strength in MPa and class of ductility.
_BARS = {
    "CA-25": (250, None),
    "CA-50": (500, "B"),
    "CA-60": (600, "A"),
    "B500A": (500, "A"),
    "B500B": (500, "B"),
    "B500C": (500, "C"),
    "A400NR": (400, "B"),
    "A400NR SD": (400, "C"),
    "A500NR": (500, "B"),
    "A500NR SD": (500, "C"),
    "A500ER": (500, "A"),
}

GRADES: dict[str, dict[str, dict[str, Any]]] = {
    "concrete": {f"C{fck}": {"fck": f"{fck} MPa"} for fck in range(20, 95, 5)}
    | {f"C{fck}/{cube}": {"fck": f"{fck} MPa"} for fck, cube in _CUBES.items()},
    "rebar": {name: {"fyk": f"{fyk} MPa", "ductility": ductility} for name, (fyk, ductility) in _BARS.items()},
}
