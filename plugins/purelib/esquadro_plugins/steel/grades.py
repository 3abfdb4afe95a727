"""The grades of structural steel that a model can name. Strengths are in MPa and thicknesses in mm."""

from typing import Any


def _grade(fy: int, fu: int, t_max: float | None = None, *thicker: tuple[float, int, int]) -> dict[str, Any]:
    steps = [{"above": f"{t} mm", "fy": f"{y} MPa", "fu": f"{u} MPa"} for t, y, u in thicker]
    return {"fy": f"{fy} MPa", "fu": f"{fu} MPa", "t_max": t_max and f"{t_max} mm", "thicker": steps}


# EN 1993-1-1, table 3.1. A plain S420 or S460 has the lesser strengths of the N and M qualities.
_EUROPEAN = {
    "S235": _grade(235, 360, 80, (40, 215, 360)),
    "S275": _grade(275, 430, 80, (40, 255, 410)),
    "S355": _grade(355, 490, 80, (40, 335, 470)),
    "S420": _grade(420, 520, 80, (40, 390, 500)),
    "S450": _grade(440, 550, 80, (40, 410, 550)),
    "S460": _grade(460, 540, 80, (40, 430, 530)),
    "S275N": _grade(275, 390, 80, (40, 255, 370)),
    "S355N": _grade(355, 490, 80, (40, 335, 470)),
    "S420N": _grade(420, 520, 80, (40, 390, 520)),
    "S460N": _grade(460, 540, 80, (40, 430, 540)),
    "S275M": _grade(275, 370, 80, (40, 255, 360)),
    "S355M": _grade(355, 470, 80, (40, 335, 450)),
    "S420M": _grade(420, 520, 80, (40, 390, 500)),
    "S460M": _grade(460, 540, 80, (40, 430, 530)),
}
# The quality of toughness does not change the strengths.
_QUALITIES = {
    f"{name}{quality}": _EUROPEAN[name] for name in ("S235", "S275", "S355") for quality in ("JR", "J0", "J2")
} | {f"{name}L": grade for name, grade in _EUROPEAN.items() if name[-1] in "NM"}
# NBR 8800, table A.2.
_AMERICAN = {
    "A36": _grade(250, 400, 200),
    "A572-42": _grade(290, 415, 150),
    "A572-50": _grade(345, 450, 100),
    "A572-55": _grade(380, 485, 50),
    "A572-60": _grade(415, 520, 31.5),
    "A588": _grade(345, 485, 100),
    "A992": _grade(345, 450),
    "A500-B": _grade(290, 400),  # that of round tubes, the lower
    "A500-C": _grade(315, 425),
}
_SPELLINGS = {
    prefix + name.replace("-", word): grade
    for prefix in ("ASTM ", "")
    for word in ("-", " Gr. ", " Gr ", " Grade ", " Grau ")
    for name, grade in _AMERICAN.items()
}
# NBR 7007, as table A.1 of NBR 8800 has it.
_BRAZILIAN = {
    "MR250": _grade(250, 400),
    "AR350": _grade(350, 450),
    "AR350 COR": _grade(350, 485),
    "AR415": _grade(415, 520),
}
# Galvanised strip, for cold-formed shapes: EN 10346, then NBR 7008.
_STRIP = {
    "S220GD": _grade(220, 300),
    "S250GD": _grade(250, 330),
    "S280GD": _grade(280, 360),
    "S320GD": _grade(320, 390),
    "S350GD": _grade(350, 420),
    "ZAR250": _grade(250, 360),
    "ZAR280": _grade(280, 380),
    "ZAR320": _grade(320, 390),
    "ZAR345": _grade(345, 430),
    "ZAR400": _grade(400, 450),
}
_COATED = {f"{name}+Z": grade for name, grade in _STRIP.items() if name.endswith("GD")}

GRADES = _EUROPEAN | _BRAZILIAN | _STRIP | _SPELLINGS | _QUALITIES | _COATED
