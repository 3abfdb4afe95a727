"""Writes examples/building: a six-storey office frame, with the forces that an analysis program would export."""

from itertools import pairwise, product
from pathlib import Path

import numpy as np

import esquadro
from esquadro.model import LIMIT_STATES

FOLDER = Path(__file__).parents[1] / "examples" / "building"
X = dict(zip("ABCDE", (0, 6, 12, 18, 26), strict=True))
Y = dict(zip("1234", (0, 5, 10, 15), strict=True))
Z = (0, 4.5, 7.5, 10.5, 13.5, 16.5, 19.5)

HEAD = """\
# A six-storey office building: 4 by 3 bays, the last of 8 m. Its forces are in forces.csv.
# Some members fail on purpose:
#   - two roof columns at the end of the 8 m spans have a large moment and little compression;
#   - an archive on the third floor, between lines A and B, overloads two beams;
#   - two columns of the 4.5 m ground storey were narrowed for a garage door;
#   - the ground columns of line 1 face the sea (class III) with the cover of an inland one.
format = 1
title = "Office building"
standards = ["nbr6118:2023"]
"""
# Width and depth in cm, bars, and the stirrups' diameter in mm, legs and spacing in cm.
SECTIONS = {
    "V20x50": (20, 50, 'bottom = "2 x 16 mm", top = "3 x 16 mm"', 6.3, 2, 17),
    "V25x60": (25, 60, 'bottom = "3 x 20 mm", top = "4 x 20 mm"', 8, 2, 17),
    "V30x60": (30, 60, 'bottom = "4 x 20 mm", top = "4 x 25 mm"', 8, 2, 12),
    "P40x50": (40, 50, 'perimeter = "12 x 20 mm"', 8, 3, 20),
    "P35x40": (35, 40, 'perimeter = "8 x 20 mm"', 8, 3, 20),
    "P20x40": (20, 40, 'perimeter = "6 x 16 mm"', 6.3, 3, 18),
}
COMBINATIONS = {
    "ULS-Q": {"G": 1.4, "Q": 1.4},
    **{f"ULS-W{axis}{sign}": {"G": 1.4, "Q": 0.98, f"W{axis}": float(f"{sign}1.4")} for axis in "xy" for sign in "+-"},
    "SLS-F": {"G": 1, "Q": 0.6},
    "SLS-QP": {"G": 1, "Q": 0.4},
}


def members():
    """Each member's id, nodes, section, length and the width of floor that it carries."""
    for level in range(1, len(Z)):
        for x, y in product(X, Y):
            section = "P20x40" if (level, x + y) in ((1, "B4"), (1, "C4")) else "P40x50" if level < 4 else "P35x40"
            nodes = (f"{x}{y}-{level - 1}", f"{x}{y}-{level}")
            yield f"P{level}-{x}{y}", nodes, section, Z[level] - Z[level - 1], 0
        for (a, b), y in product(pairwise(X), Y):
            nodes, span = (f"{a}{y}-{level}", f"{b}{y}-{level}"), X[b] - X[a]
            yield f"V{level}-{a}{b}{y}", nodes, "V30x60" if span > 6 else "V25x60", span, 2.5 if y in "14" else 5
        for x, (a, b) in product(X, pairwise(Y)):
            yield f"V{level}-{x}{a}{b}", (f"{x}{a}-{level}", f"{x}{b}-{level}"), "V20x50", 5, 1


def loads():
    yield {"case": "G", "element": "*", "self_weight": True}
    for id, _, _, _, width in members():
        if width:
            imposed = 14 if id in ("V3-AB2", "V3-AB3") else 3
            yield from ({"case": c, "element": id, "qz": f"{-q * width} kN/m"} for c, q in (("G", 5.5), ("Q", imposed)))
    for level in range(1, len(Z)):
        yield {"case": "Wx", "node": f"A?-{level}", "Fx": "9 kN"}
        yield {"case": "Wy", "node": f"?1-{level}", "Fy": "12 kN"}


def model_text():
    entries = (
        f'  {{ id = "{id}", type = "rc_{"beam" if width else "column"}", section = "{section}", '
        f'length = "{length:g} m", exposure = "{"III" if id.startswith("P1") and id.endswith("1") else "II"}" }},\n'
        for id, _, section, length, width in members()
    )
    sections = (
        f'\n[sections.{name}]\nshape = "rectangle"\nb = "{b} cm"\nh = "{h} cm"\nconcrete = "C30"\nrebar = "CA-50"\n'
        f'bars = {{ cover = "30 mm", {bars} }}\n'
        f'stirrups = {{ diameter = "{d} mm", legs = {legs}, spacing = "{s} cm" }}\n'
        for name, (b, h, bars, d, legs, s) in SECTIONS.items()
    )
    return "".join([HEAD, "\nmembers = [\n", *entries, "]\n", *sections])


def forces_text(model):
    frame = {
        "id": "frame",
        "type": "frame",
        "method": "second_order",
        "nodes": {f"{x}{y}-{n}": [f"{X[x]} m", f"{Y[y]} m", f"{z} m"] for x in X for y in Y for n, z in enumerate(Z)},
        "supports": {f"{x}{y}-0": ["ux", "uy", "uz", "rx", "ry", "rz"] for x in X for y in Y},
        # Cracking leaves a beam little of its torsional stiffness.
        "elements": [
            {"id": id, "nodes": nodes, "section": section, "stiffness_factor": 0.4 if width else 0.8, "J": "1000 cm**4"}
            for id, nodes, section, _, width in members()
        ],
        "loads": list(loads()),
        "combinations": COMBINATIONS,
        "limit_states": {"SLS-F": "frequent", "SLS-QP": "quasi_permanent"},
    }
    linked = [{"id": member.id, "type": "rc_section", "analysis": "frame"} for member in model.members]
    context = esquadro.check(model.replace(analyses=[frame], members=linked)).context
    lines = ["member,case,limit_state,x [m],N [kN],Vy [kN],Vz [kN],T [kN*m],My [kN*m],Mz [kN*m]"]
    for member in model.members:
        table, is_beam = context.forces(context.member(member.id)), member.type == "rc_beam"
        at_station = np.isclose(table.x[:, None] / member.length, [0, 0.5, 1] if is_beam else [0, 1]).any(axis=1)
        for row in np.flatnonzero(at_station & (is_beam | (table.limit_state == 0))):
            values = table.values[:, row] / 1e3
            if is_beam:  # the slab takes what acts in its plane
                values[[0, 1, 5]] = 0
            numbers = (f"{round(value, 1) + 0:g}" for value in (table.x[row], *values))
            lines.append(
                ",".join([member.id, table.cases[table.case[row]], LIMIT_STATES[table.limit_state[row]], *numbers])
            )
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    (FOLDER / "model.toml").write_text(model_text(), encoding="utf-8")
    (FOLDER / "forces.csv").write_text(forces_text(esquadro.load(FOLDER / "model.toml")), encoding="utf-8")
