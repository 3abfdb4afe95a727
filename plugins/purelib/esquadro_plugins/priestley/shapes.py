"""The displaced shape of each system at its limit, and its yield displacement. Lists run from the first floor up."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from esquadro.rules import Calc, Value, View, clip, interpolate, maximum, minimum, raw, solver, total, where


class Shape(NamedTuple):
    """`wall_yield` gives the walls' yield displacement at a height; they take `wall_share` of the overturning."""

    Delta: Value
    wall_yield: Callable[[Value], Value] | None = None
    wall_share: Value = 1.0


def higher_modes(structure: View, storeys: Value) -> Value:
    if structure.omega_theta is not None:
        return structure.omega_theta
    return interpolate(storeys, [(6, 1.0), (16, 0.85)]) if structure.system == "frame" else 1.0


def yield_drift(structure: View) -> Value:
    bays = structure.bays
    return total(bays.weight * 0.5 * structure.eps_y * bays.length / bays.depth) / total(bays.weight)


def of_frame(structure: View, calc: Calc, H: Value) -> Shape:
    if len(H) <= 4:
        return Shape(structure.drift_limit * H)
    H_1, H_n = calc.named("H_1", raw(H)[0], "m"), calc.named("H_n", raw(H)[-1], "m")
    return Shape(structure.drift_limit * H * (4 * H_n - H) / (4 * H_n - H_1))


def of_pier(structure: View, calc: Calc) -> Shape:
    Delta_y = calc.let("Delta_y", 2.35 * structure.eps_y * structure.height**2 / (3 * structure.diameter), "mm")
    limits = [
        *([] if structure.ductility is None else [structure.ductility * Delta_y]),
        *([] if structure.drift_limit is None else [structure.drift_limit * structure.height]),
    ]
    return Shape(minimum(*limits), lambda z: Delta_y)


@solver("m")
def _contraflexure(m: Any, H: Any, beta_F: Any) -> Any:
    """Where the walls' moment first turns negative, under a unit base shear spread as m H."""
    m, H = m.ravel(), H.ravel()
    z = np.append(0.0, H)
    M_W = np.maximum(H - z[:, None], 0) @ (m * H) / (m @ H) - beta_F * (H[-1] - z)
    for above in np.flatnonzero(M_W < -1e-12 * H[-1])[:1]:
        return np.array([np.interp(0, M_W[[above, above - 1]], z[[above, above - 1]])])
    return H[-1:]


def of_walls(structure: View, calc: Calc, H: Value, m: Value) -> Shape:
    H_n, share, theta_c = calc.named("H_n", raw(H)[-1], "m"), 1.0, structure.drift_limit
    if structure.system == "dual":
        share = calc.let("w", 1 - structure.beta_F * H_n * total(m * H) / total(m * H**2))
    H_CF = calc.let("H_CF", _contraflexure(m, H, structure.beta_F) if structure.system == "dual" else H_n, "m")
    phi_y = calc.let("phi_y", 2 * structure.eps_y / structure.wall_length, "1/m")
    at_yield = calc.let("theta_y_W", phi_y * H_CF / 2)
    spare, most = theta_c - at_yield, structure.theta_p_max
    theta_p = calc.let("theta_p", maximum(spare, 0) if most is None else clip(spare, 0, most))
    calc.note("The walls reach the drift limit before they yield.", when=spare < 0)
    calc.note("No `theta_p_max` is given: the strains in the walls' hinge are not checked.", when=most is None)
    calc.note("The displaced shape of walls, and the sharing in a dual system, are unconfirmed.")

    def Delta_y(z: Value) -> Value:
        return phi_y * where(z <= H_CF, z**2 / 2 - z**3 / (6 * H_CF), H_CF * z / 2 - H_CF**2 / 6)

    elastic = bool(spare < 0)
    return Shape(theta_c / at_yield * Delta_y(H) if elastic else Delta_y(H) + theta_p * H, Delta_y, share)
