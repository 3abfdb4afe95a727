"""Deep beams and corbels, after Meirinhos (2008), chapter 4."""

from collections.abc import Sequence
from typing import Literal, Self

from pydantic import model_validator

from esquadro.model import refuse
from esquadro.rules import Value, View, atan, ceil, cos, maximum, minimum, sin, sqrt
from esquadro.units import Force, LineLoad, NonNegative, Positive, mm
from esquadro_plugins.concrete.bar_group import BarGroup
from esquadro_plugins.strut_and_tie.members import CaseLoads, Layout, Pen, Template, Vector, element, plate
from esquadro_plugins.strut_and_tie.parts import Size


def block(pen: Pen, name: str, M: Value, depth: Value, sigma_Rd: Value, t: Value) -> Value:
    """The width w, in whole millimetres, of the block at `sigma_Rd` whose force resists M at an arm of depth - w/2."""
    pen.fits((M > 0) & (2 * M <= sigma_Rd * t * depth**2))
    exact = depth - sqrt(maximum(0, depth**2 - 2 * M / (sigma_Rd * t)))
    return pen.let(name, ceil(exact / mm * (1 - 1e-12)) * mm, "mm")


class TwoPointLoads(CaseLoads):
    P: Positive[Force]


class DeepBeam(Template):
    """A simply supported deep beam with a load `P` at `a` from each support."""

    type: Literal["deep_beam"] = "deep_beam"
    span: Size
    h: Size
    a: Size
    tie_height: Size
    support_length: Size
    load_length: Size
    top_depth: Size | None = None
    layout: Literal["direct", "two_panel"] = "direct"
    loads: tuple[TwoPointLoads, ...]

    @model_validator(mode="after")
    def _fits(self) -> Self:
        if 2 * self.a >= self.span:
            raise refuse("a", f"{self.a} must be less than half the span; draw a central load as a strut_and_tie")
        if self.tie_height + (self.top_depth or 0) >= self.h:
            raise refuse("tie_height", f"with any `top_depth`, it must be less than h = {self.h}")
        return self

    def element_ids(self) -> Sequence[str]:
        if self.layout == "direct":
            return "AB", "BC", "CD", "AD"
        return "AE", "FB", "CH", "GD", "EB", "BC", "CG", "AF", "FH", "HD", "FE", "GH"

    @staticmethod
    def draw(member: View, case: int, pen: Pen) -> Layout:
        L, a, u, P, is_direct = (
            member.span,
            member.a,
            member.tie_height,
            member.loads.P[case],
            member.layout == "direct",
        )
        if member.top_depth is None:
            sigma_Rd = member.sigma_Rd_CCC if is_direct else member.sigma_Rd_CCT
            top = block(pen, "top_depth", P * a, member.h - u / 2, sigma_Rd, member.thickness)
        else:
            top = pen.let("top_depth", member.top_depth, "mm")
        z = pen.let("z", member.h - u / 2 - top / 2, "mm")
        theta = pen.let("theta", atan(z / a if is_direct else 2 * z / a), "deg")
        low = pen.let("width_at_support", member.support_length * sin(theta) + u * cos(theta), "mm")
        high = pen.let("width_at_load", member.load_length * sin(theta) + top * cos(theta), "mm")
        nodes = {"A": (0, 0, 0), "B": (a, 0, z), "C": (L - a, 0, z), "D": (L, 0, 0)}
        if is_direct:
            diagonals, chords, ties = dict.fromkeys(("AB", "CD"), minimum(low, high)), ["BC"], ["AD"]
        else:
            nodes |= {"E": (a / 2, 0, z), "F": (a / 2, 0, 0), "G": (L - a / 2, 0, z), "H": (L - a / 2, 0, 0)}
            diagonals = {"AE": low, "FB": high, "CH": high, "GD": low}
            chords, ties = ["EB", "BC", "CG"], ["AF", "FH", "HD", "FE", "GH"]
        elements = [element(id, id, "bottle", width) for id, width in diagonals.items()]
        elements += [element(id, id, "prismatic", top) for id in chords] + [element(id, id) for id in ties]
        plates = {node: plate(member.support_length if node in "AD" else member.load_length) for node in "ABCD"}
        return Layout(nodes, {"A": ("ux", "uz"), "D": ("uz",)}, elements, plates, dict.fromkeys("BC", (0, 0, -P)))


class CorbelLoads(CaseLoads):
    """`V` is downwards and `H` outwards, both on the top face."""

    V: Positive[Force]
    H: Force = Force(0)


class Corbel(Template):
    """A corbel on one face of a column. `a` runs from that face to the load, and `links` are all legs together."""

    type: Literal["corbel"] = "corbel"
    column_depth: Size
    column_bars_at: Size
    h: Size
    a: Size
    tie_depth: Size
    load_length: Size
    links: BarGroup | None = None
    loads: tuple[CorbelLoads, ...]

    @model_validator(mode="after")
    def _fits(self) -> Self:
        if self.tie_depth >= self.h:
            raise refuse("tie_depth", f"{self.tie_depth} must be less than h = {self.h}")
        if self.column_bars_at >= self.column_depth:
            raise refuse("column_bars_at", f"{self.column_bars_at} must be less than the column's depth")
        return self

    def element_ids(self) -> Sequence[str]:
        return "CD", "BD", "BC", "AB", "DA"

    @staticmethod
    def draw(member: View, case: int, pen: Pen) -> Layout:
        c, e, V, H = member.column_depth, member.column_bars_at, member.loads.V[case], member.loads.H[case]
        if member.gamma_n is not None:
            V, H = pen.let("V", member.gamma_n * V, "kN"), pen.let("H", member.gamma_n * H, "kN")
        z = pen.let("z", member.h - member.tie_depth, "mm")
        x_C = pen.let("x_C", c + member.a + member.tie_depth * H / V, "mm")
        width = block(pen, "block_width", V * (x_C - e) + H * z, c - e, member.sigma_Rd_CCT, member.thickness)
        nodes = {"A": (e, 0, 0), "B": (e, 0, z), "C": (x_C, 0, z), "D": (c - width / 2, 0, 0)}
        elements = [element("CD", "CD", "bottle"), element("BD", "BD", "prismatic")]
        elements += [element(id, id) for id in ("BC", "AB", "DA")]
        plates = {"C": plate(member.load_length), "D": plate(width)}
        return Layout(nodes, {"A": ("ux", "uz"), "D": ("uz",)}, elements, plates, {"C": (H, 0, -V)})


class UniformLoads(CaseLoads):
    """Downward loads over both spans: on the top edge, and hung from the bottom one."""

    q_top: NonNegative[LineLoad] = LineLoad(0)
    q_bottom: NonNegative[LineLoad] = LineLoad(0)


_JOINS = "1-2 1-3 3-2 2-4 2-5 3-5 5-4 4-10 4-12 5-12 10-12 12-11 11-10 10-8 8-11 11-9 9-8 8-7 9-7"


class ContinuousDeepBeam(Template):
    """A deep beam over two spans, with a lever arm `z`, on three stubs."""

    type: Literal["continuous_deep_beam"] = "continuous_deep_beam"
    spans: tuple[Size, Size]
    z: Size
    support_length: Size
    stub: Size
    loads: tuple[UniformLoads, ...]

    def element_ids(self) -> Sequence[str]:
        return *(f"e{number}" for number in range(1, 20)), "s1", "s2", "s3"

    @staticmethod
    def draw(member: View, case: int, pen: Pen) -> Layout:
        first, second = member.spans[0], member.spans[1]
        nodes: dict[str, Vector] = {}
        loads: dict[str, Vector] = {}
        elements = [
            element(f"e{number}", [f"N{end}" for end in join.split("-")], "bottle")
            for number, join in enumerate(_JOINS.split(), 1)
        ]
        for number, (node, x) in enumerate((("N1", 0), ("N12", first), ("N7", first + second)), 1):
            nodes |= {node: (x, 0, 0), f"S{number}": (x, 0, -member.stub)}
            elements.append(element(f"s{number}", (f"S{number}", node), "prismatic", member.support_length))
        for top, bottom, x, span in (
            ("N2", "N3", first / 4, first),
            ("N4", "N5", 3 * first / 4, first),
            ("N10", "N11", first + second / 4, second),
            ("N8", "N9", first + 3 * second / 4, second),
        ):
            nodes |= {top: (x, 0, member.z), bottom: (x, 0, 0)}
            for node, q in ((top, member.loads.q_top[case]), (bottom, member.loads.q_bottom[case])):
                loads[node] = (0, 0, -q * span / 2)
        return Layout(nodes, {"N1": ("ux",), "S1": ("uz",), "S2": ("uz",), "S3": ("uz",)}, elements, {}, loads)


DEEP_BEAMS = (DeepBeam, ContinuousDeepBeam)
