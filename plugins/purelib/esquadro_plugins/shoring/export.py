"""A tower written out as a `frame` analysis."""

from typing import Any

from esquadro.model import Model
from esquadro.rules import Context
from esquadro.units import Force, Length, LineLoad, RotationalStiffness, Stress
from esquadro_plugins.frames import Frame
from esquadro_plugins.shoring.frame import Bar, TowerFrame, modulus
from esquadro_plugins.shoring.rules import shoring
from esquadro_plugins.shoring.tower import ShoringTower


def as_analysis(tower: ShoringTower, method: str) -> Frame:
    plane: TowerFrame = Context(Model()).view(tower, shoring.id).as_frame
    names = [f"P{node % plane.posts + 1}-{node // plane.posts}" for node in range(len(plane.nodes))]
    heads, fixed = names[-plane.posts :], plane.k_top is None

    def element(bar: Bar) -> dict[str, Any]:
        ends, joint = (names[bar.start], names[bar.end]), {"ry": tower.joint_stiffness}
        fields = {"id": f"{bar.role}-{'-'.join(ends)}", "nodes": ends, "truss": bar.role == "diagonal"}
        springs = {"start": joint, "end": joint} if bar.role == "ledger" and joint["ry"] is not None else None
        return fields | {"section": bar.section, "E": Stress(modulus(bar.section)), "springs": springs}

    spring = {"ry": RotationalStiffness(plane.k_head)}
    sway = {} if plane.k_top is None else {"ux": LineLoad(plane.k_top / plane.posts)}
    pushes = {"right": {"P": 1, "H": 1}, "left": {"P": 1, "H": -1}}
    return Frame.from_data(
        {
            "id": f"{tower.id}-frame",
            "method": method,
            "plane": "XZ",
            "nodes": {name: tuple(map(Length, point)) for name, point in zip(names, plane.nodes, strict=True)},
            "supports": dict.fromkeys(names[: plane.posts], ("ux", "uz")) | dict.fromkeys(heads * fixed, ("ux",)),
            "springs": dict.fromkeys(heads, spring | sway),
            "elements": [element(bar) for bar in plane.bars],
            "loads": [
                *({"case": "P", "node": head, "Fz": Force(-tower.P)} for head in heads),
                *({"case": "H", "node": head, "Fx": Force(plane.H)} for head in heads),
            ],
            "combinations": {"vertical": {"P": 1}} if method == "buckling" else pushes,
        }
    )
