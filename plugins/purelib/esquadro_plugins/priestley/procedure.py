"""From the displaced shape to the substitute structure, the base shear and the hinge moments.

Clauses are the equations of Massena et al. (2018).
"""

from dataclasses import dataclass
from math import pi
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from esquadro.rules import Calc, Value, View, largest, minimum, raw, solver, total, where
from esquadro.units import gravity
from esquadro_plugins.en1998 import damping_correction
from esquadro_plugins.priestley import damping, shapes

if TYPE_CHECKING:
    from esquadro_plugins.priestley.design import DisplacementBased


@dataclass(frozen=True, eq=False)
class SeismicDemand:
    """What a displacement-based design found, in SI. Arrays run from the first floor up."""

    heights: Any
    displacements: Any
    forces: Any
    H_e: float
    Delta_d: float
    T_e: float
    xi: float
    Delta_D: float
    TD: float


class _Part(NamedTuple):
    """Walls, frames or a pier, with its share of the overturning moment. Its values end in `suffix`."""

    suffix: str
    hysteresis: damping.Hysteresis
    mu: Value
    share: Value


def _number(value: Value) -> float:
    return float(np.asarray(raw(value)).item())


def _from_top(values: Value) -> Any:
    """The sum over each floor and those above it."""
    return np.cumsum(raw(values)[::-1], axis=0)[::-1]


def _by_floor(calc: Calc, name: str, values: Value, unit: str) -> None:
    calc.tabulate((f"{name}_{floor}" for floor in range(1, len(values) + 1)), values, unit)


def design(
    item: "DisplacementBased", structure: View, calc: Calc, corner: float, corner_period: float, peak: float | None
) -> SeismicDemand:
    """`corner` is the spectrum's displacement at `corner_period`, and `peak` the ground's acceleration."""
    heights, masses = (column[:, None] for column in item.storeys)
    h, H, m = calc.named("h", heights, "m"), calc.named("H", heights.cumsum(0), "m"), calc.named("m", masses, "t")
    Delta_D, TD = calc.named("Delta_D", [corner], "mm"), calc.named("TD", [corner_period], "s")

    if item.system == "frame":
        shape = shapes.of_frame(structure, calc, H)
    else:
        shape = shapes.of_pier(structure, calc) if item.system == "pier" else shapes.of_walls(structure, calc, H, m)
    omega_theta = calc.let("omega_theta", shapes.higher_modes(structure, calc.named("n", [float(len(H))])))
    profile = calc.let("Delta", omega_theta * shape.Delta, "mm", clause="eq. 1")
    Delta = calc.named("Delta", np.reshape(raw(profile), (-1, 1)), "mm")
    _by_floor(calc, "Delta", Delta, "mm")
    calc.tabulate(["Delta_top"], Delta[-1], "mm")

    Delta_d = calc.let("Delta_d", total(m * Delta**2) / total(m * Delta), "mm", clause="eq. 4")
    m_e = calc.let("m_e", total(m * Delta) / Delta_d, "t", clause="eq. 5")
    H_e = calc.let("H_e", total(m * Delta * H) / total(m * Delta), "m", clause="eq. 6")

    parts = _ductilities(item, structure, calc, shape, Delta_d, H_e)
    xi = _damping(item, structure, calc, parts, TD, Delta_d, Delta_D)
    eta = calc.let("eta", damping_correction(xi), clause="eq. 16")
    Delta_D_xi = calc.let("Delta_D_xi", eta * Delta_D, "mm", clause="eq. 15")
    T_e = calc.let("T_e", TD * Delta_d / Delta_D_xi, "s", clause="eq. 14")
    k_e = calc.let("k_e", 4 * pi**2 * m_e / T_e**2 * minimum(1, Delta_D_xi / Delta_d), "kN/m", clause="eqs. 17, 18")
    calc.note(
        "The target lies beyond the damped spectrum's corner. The structure may not reach the ductility assumed, the"
        " damping models overestimate there, and the base shear depends strongly on TD: try a lower target too.",
        when=Delta_d > Delta_D_xi,
    )
    calc.note("Massena et al. (2018) hold a corner period as short as 1.2 s to be unsafe.", when=corner_period <= 1.2)

    V_e = k_e * Delta_d
    if peak is not None:
        cap = calc.let("V_cap", 2.5 * eta * calc.named("PGA", [peak], "m/s**2") * m_e, "kN", clause="eq. 22")
        calc.note("The plateau of the acceleration spectrum caps the base shear.", when=cap < V_e)
        V_e = minimum(V_e, cap)
    added = structure.C_p_delta * gravity * total(m * Delta) / H_e
    V_p_delta = calc.let("V_p_delta", where(m_e * gravity / (k_e * H_e) < 0.05, 0, added), "kN", clause="eq. 20")
    V_base = calc.let("V_base", V_e + V_p_delta, "kN", clause="eq. 22")

    F = _forces(item, structure, calc, V_base, m * Delta / total(m * Delta), H)
    V, P = calc.named("V", _from_top(F), "kN"), calc.named("P", _from_top(m * gravity), "kN")
    _by_floor(calc, "V", V, "kN")
    if item.system == "frame":
        _frame_hinges(calc, V, h)
    sway = calc.named("sway", np.diff(raw(Delta), axis=0, prepend=0), "mm")
    theta = calc.let("theta_p_delta", largest(P * sway / (V * h)), clause="eq. 21")
    calc.verify(theta, at_most=0.3, what="the stability index exceeds its limit; lower the target displacement")
    calc.note("The structure is taken as plane, regular and fixed at its base. Torsion is not covered.")
    calc.note("Capacity design is not covered: overstrength, and higher modes in the columns and in the walls' shear.")
    return SeismicDemand(
        np.ravel(raw(H)), np.ravel(raw(Delta)), np.ravel(raw(F)), *map(_number, (H_e, Delta_d, T_e, xi, Delta_D, TD))
    )


def _ductilities(
    item: "DisplacementBased", structure: View, calc: Calc, shape: shapes.Shape, Delta_d: Value, H_e: Value
) -> list[_Part]:
    dual, parts = item.system == "dual", []

    def add(suffix: str, usual: damping.Hysteresis, Delta_y: Value, share: Value) -> None:
        suffix = suffix if dual else ""
        if item.system != "pier":  # whose shape has named it already
            Delta_y = calc.let(f"Delta_y{suffix}", Delta_y, "mm")
        mu = calc.let(f"mu{suffix}", Delta_d / Delta_y, clause="eq. 7")
        calc.note("A part of the structure stays elastic at the target, and adds no damping.", when=mu <= 1)
        parts.append(_Part(suffix, item.hysteresis or usual, mu, share if dual else 1.0))

    if shape.wall_yield:
        add("_W", "takeda_narrow", shape.wall_yield(H_e), shape.wall_share)
    if item.bays:
        theta_y = calc.let("theta_y", shapes.yield_drift(structure), clause="eqs. 9, 10")
        add("_F", "takeda_large", theta_y * H_e, 1 - shape.wall_share)
    if dual:
        calc.note("`beta_F` is outside the usual 0.2 to 0.6.", when=not 0.2 <= (item.beta_F or 0) <= 0.6)
    return parts


@solver("s")
def _agreeing_period(TD: Any, Delta_d: Any, Delta_D: Any, xi_0: Any, *, model: Any, parts: list[_Part]) -> Any:
    """The period whose damping gives that period back. Damping falls as the period grows, so there is only one."""
    from scipy.optimize import brentq

    undamped = _number(TD * Delta_d / Delta_D)

    def excess(T: float) -> float:
        xi = xi_0 + sum(raw(p.share) * damping.hysteretic(model, p.hysteresis, raw(p.mu), T) for p in parts)
        return T - undamped / _number(damping_correction(xi))

    return np.array([brentq(excess, undamped / 2, 2 * undamped)])


def _damping(
    item: "DisplacementBased", structure: View, calc: Calc, parts: list[_Part], TD: Value, *displacements: Value
) -> Value:
    model, (Delta_d, Delta_D), T = item.damping_model, displacements, None
    if model in damping.DEPEND_ON_PERIOD:
        if item.xi is None:
            T = _agreeing_period(TD, Delta_d, Delta_D, structure.xi_0, model=model, parts=parts)
        else:
            T = TD * Delta_d / (damping_correction(structure.xi) * Delta_D)
        T = calc.let("T_xi", T, "s")
    each = [structure.xi_0 + damping.hysteretic(model, part.hysteresis, part.mu, T) for part in parts]
    found = each[0]
    if len(parts) > 1:
        walls, frames = (p.share * calc.let(f"xi{p.suffix}", own) for p, own in zip(parts, each, strict=True))
        found = walls + frames
    calc.note("The constants of this damping model are unconfirmed.", when=model in damping.UNCONFIRMED)
    if item.xi is not None:
        more = structure.xi > calc.let("xi_model", found)
        calc.note("The imposed `xi` exceeds what the damping model gives, and so lowers the base shear.", when=more)
        found = structure.xi
    return calc.let("xi", found)


def _forces(item: "DisplacementBased", structure: View, calc: Calc, V_base: Value, share: Value, H: Value) -> Value:
    if item.system == "frame" and len(H) >= 10:
        share = 0.9 * share + 0.1 * calc.named("is_roof", 1.0 * (raw(H) == raw(H)[-1]))
    F = calc.let("F", V_base * share, "kN", clause="eqs. 23, 24")
    _by_floor(calc, "F", F, "kN")
    M_base = calc.let("M_base", total(F * H), "kN*m")
    if item.system == "dual":
        V_frame = calc.let("V_frame", structure.beta_F * V_base, "kN")
        M_wall = calc.let("M_wall", M_base - V_frame * calc.named("H_n", raw(H)[-1], "m"), "kN*m")
        calc.errs_if(M_wall <= 0, "the frames take all the overturning moment; lower `beta_F`")
    return F


def _frame_hinges(calc: Calc, V: Value, h: Value) -> None:
    """Sums over each level. Columns bend back at 0.6 of the first storey, and half way up the others."""
    moments = [
        calc.named(f"V_{n}", shear, "kN") * calc.named(f"h_{n}", height, "m")
        for n, (shear, height) in enumerate(zip(raw(V), raw(h), strict=True), 1)
    ]
    calc.let("M_column_base", 0.6 * moments[0], "kN*m")
    for n, moment in enumerate(moments, 1):
        below = (0.4 if n == 1 else 0.5) * moment
        calc.let(f"M_beams_{n}", below + 0.5 * moments[n] if n < len(moments) else below, "kN*m")
