"""The annular plate on one edge under uniform load: Kirchhoff's axisymmetric solution, band by band."""

from typing import Annotated, Literal, NamedTuple, Self

import numpy as np
from pydantic import model_validator

from esquadro.analysis import Floats
from esquadro.model import refuse
from esquadro.rules import Calc, Context, solver
from esquadro.units import Length, Within
from esquadro_plugins.curved_decks.slab import AreaLoad, Slab

W, SLOPE, M_R, V_R, M_T = range(5)
# A narrower ring loses the digits of its constants to cancellation.
_NARROWEST = 1 / 200


class Profile(NamedTuple):
    """The solution at radii from the inner edge to the outer; a change of thickness has two points."""

    r: Floats
    w: Floats
    m_r: Floats
    m_t: Floats


def _terms(r: Floats, D: float, nu: float, q: float) -> Floats:
    """w, w', m_r, v_r and m_t of each term of w = C1 + C2 r² + C3 ln r + C4 r² ln r + q r⁴ / 64 D."""
    zero, ln, load = 0 * r, np.log(r), q / (64 * D)
    w = np.array([zero + 1, r**2, ln, r**2 * ln, load * r**4])
    first = np.array([zero, 2 * r, 1 / r, r * (2 * ln + 1), 4 * load * r**3])
    second = np.array([zero, zero + 2, -1 / r**2, 2 * ln + 3, 12 * load * r**2])
    v_r = -D * np.array([zero, zero, zero, 4 / r, 32 * load * r])
    return np.array([w, first, -D * (second + nu * first / r), v_r, -D * (first / r + nu * second)])


def solve_ring(radii: Floats, rigidities: Floats, nu: float, loads: Floats, inner_support: bool) -> Profile:
    """`radii` are the edges of the bands; the others have a value for each band."""
    size, stiffest, count = radii[-1], rigidities.max(), len(loads)
    edges = radii / size

    def terms(band: int, r: Floats) -> Floats:
        return _terms(r, rigidities[band] / stiffest, nu, loads[band])

    def rows(band: int, edge: int, quantities: list[int]) -> Floats:
        """Equations in all the constants, with what the load adds in a last column."""
        own, made = terms(band, edges[edge])[quantities], np.zeros((len(quantities), 4 * count + 1))
        made[:, 4 * band : 4 * band + 4], made[:, -1] = own[:, :4], own[:, 4]
        return made

    joined = [W, SLOPE, M_R, V_R]
    system = np.vstack(
        [
            rows(0, 0, [M_R, W if inner_support else V_R]),
            *(rows(band - 1, band, joined) - rows(band, band, joined) for band in range(1, count)),
            rows(count - 1, count, [M_R, V_R if inner_support else W]),
        ]
    )
    constants = np.linalg.solve(system[:, :-1], -system[:, -1]).reshape(count, 4)
    r = np.geomspace(edges[:-1], edges[1:], 801, axis=1)
    found = np.hstack([np.append(constants[band], 1) @ terms(band, r[band]) for band in range(count)])
    return Profile(size * r.ravel(), found[W] * size**4 / stiffest, found[M_R] * size**2, found[M_T] * size**2)


@solver("mm", *["kN*m/m"] * 4)
def _kirchhoff(*inputs: object, ring: Profile) -> tuple[Floats, ...]:
    picked = ring.w[np.abs(ring.w).argmax()], ring.m_t[0], ring.m_t[-1], ring.m_r.max(), ring.m_r.min()
    return tuple(np.array([value]) for value in picked)


class AnnularPlate(Slab):
    """A ring that is simply supported along its inner or its outer edge. `bands` run from the inner one."""

    type: Literal["annular_plate"] = "annular_plate"
    r_inner: Annotated[Length, Within("1 mm", "1000 m")]
    r_outer: Annotated[Length, Within("10 mm", "1000 m")]
    q: AreaLoad
    supported: Literal["inner", "outer"]

    @model_validator(mode="after")
    def _is_a_ring(self) -> Self:
        if self.r_outer - self.r_inner < _NARROWEST * self.r_outer:
            raise refuse("r_outer", "must exceed `r_inner` by at least 0.5 %")
        self.check_bands(self.r_outer - self.r_inner)
        return self

    def run(self, context: Context, calc: Calc) -> Profile:
        widths, h = map(np.array, self.across(self.r_outer - self.r_inner))
        radii = np.append(self.r_inner + np.cumsum(widths) - widths, self.r_outer)
        rigidities, loads = self.E * h**3 / (12 * (1 - self.nu**2)), self.q + (self.unit_weight or 0) * h
        inner = self.supported == "inner"
        ring = solve_ring(radii, rigidities, self.nu, loads, inner)

        plate = context.view(self, calc=calc)
        r_i, r_o = plate.r_inner, plate.r_outer
        found = _kirchhoff(r_i, r_o, plate.E, plate.nu, plate.q, ring=ring)
        calc.let("w_max", found[0], "mm")
        for name, moment in zip(("m_t_inner", "m_t_outer", "m_r_max", "m_r_min"), found[1:], strict=True):
            calc.let(name, moment, "kN*m/m")
        if len(set(h)) > 1:
            r_s = radii[0 if inner else -1]
            calc.let("M_t", float(loads @ np.diff(r_s * radii**2 / 2 - radii**3 / 3)), "kN*m")
            calc.let("reaction", float(loads @ np.diff(radii**2) / (2 * r_s)), "kN/m")
        else:
            own = plate.bands[0].h if self.h is None else plate.h
            q = calc.let("q", plate.q if self.unit_weight is None else plate.q + plate.unit_weight * own, "kN/m**2")
            b, (r_s, r_f) = calc.let("b", r_o - r_i, "m"), (r_i, r_o) if inner else (r_o, r_i)
            calc.let("M_t", -q * b**2 * (2 * r_o + r_i) / 6 if inner else q * b**2 * (r_o + 2 * r_i) / 6, "kN*m")
            calc.let("reaction", q * (r_o**2 - r_i**2) / (2 * r_s), "kN/m")
            calc.let("m_t_plastic", q * (r_s**2 - r_f**2) / 2, "kN*m/m")
            per_load = solve_ring(radii, rigidities, self.nu, np.ones(len(h)), inner).w.max()
            calc.let("k_1", float(per_load * self.E * h[0] ** 3 / self.r_outer**4))
        calc.note("thin-plate theory: shear deformation and cracking are left out")
        return ring
