"""4.2.3: the resistance of members at a uniform temperature.

Each mode of failure first works out what does not depend on temperature, and returns the rest as a function of it.
The rules call that at the steel's temperature, and the search for the critical temperature at many.
"""

from collections.abc import Callable
from typing import NamedTuple

from esquadro.rules import Calc, Let, Value, View, any_of, clip, holds, maximum, minimum, named, sqrt, where
from esquadro.units import MPa
from esquadro_plugins.en1993.classification import section_class
from esquadro_plugins.en1993.lateral import elastic_moment
from esquadro_plugins.steel.critical import has_buckling_lengths
from esquadro_plugins.steel.diagrams import Diagram
from esquadro_plugins.steel.members import shear_on
from esquadro_plugins.steel.shared import Peaks

CLASS_4 = "a section of class 4 is not covered in fire"


class Hot(NamedTuple):
    """The reduction factors at some temperature, and the `let` that names the steps."""

    k_y: Value
    k_E: Value
    let: Let


# Gives pairs of an effect and its limit.
Mode = Callable[[Hot], list[tuple[Value, Value]]]


def _buckling(member: View, hot: Hot, cold_slenderness: Value, suffix: str) -> tuple[Value, Value]:
    """The slenderness when hot, and its reduction factor."""
    l = hot.let(f"lambda_bar_{suffix}_theta", cold_slenderness * sqrt(hot.k_y / hot.k_E), clause="(4.7)")
    phi = hot.let(f"phi_{suffix}_theta", (1 + member.alpha_fi * l + l**2) / 2)
    return l, hot.let(f"chi_{suffix}_fi", 1 / (phi + sqrt(phi**2 - l**2)), clause="(4.6)")


def tension(member: View, acting: Peaks, calc: Calc) -> Mode:
    N_pl = member.section.A * member.fy_fi
    return lambda hot: [(acting.Nt, hot.let("N_fi_Rd", hot.k_y * N_pl, "kN", clause="(4.3)"))]


def _slendernesses(member: View, calc: Calc) -> dict[str, Value]:
    """At 20 °C. Twisting counts if it couples with bending, or if the member gives a length for it."""
    has_buckling_lengths(member, calc)
    calc.applies_if(
        member.connection is None, "an angle that is bolted by one leg is not covered in compression in fire"
    )
    loads = {"y": member.N_cr_y, "z": member.N_cr_z}
    if not member.section.is_centred:
        loads["t"] = member.N_cr_tf
    elif member.given("L_cr_t") is not None and not member.section.is_tube:
        loads["t"] = member.N_cr_t
    return {
        mode: calc.let(f"lambda_bar_{mode}", sqrt(member.section.A * member.fy / N_cr)) for mode, N_cr in loads.items()
    }


def compression(member: View, acting: Peaks, calc: Calc) -> Mode:
    calc.applies_if(member.class_N < 4, CLASS_4)
    cold = _slendernesses(member, calc)

    def at(hot: Hot) -> list[tuple[Value, Value]]:
        chi = {mode: _buckling(member, hot, l, mode)[1] for mode, l in cold.items()}
        N_pl, chi_fi = hot.k_y * member.section.A * member.fy_fi, hot.let("chi_fi", minimum(chi["y"], chi["z"]))
        limits = [hot.let("N_fi_Rd", chi_fi * N_pl, "kN", clause="(4.5)")]
        if "t" in chi:
            limits.append(hot.let("N_t_fi_Rd", chi["t"] * N_pl, "kN"))
        return [(acting.Nc, limit) for limit in limits]

    return at


def _modulus(member: View, acting: Peaks, calc: Calc, grade: Value) -> tuple[Value, Value]:
    """W for a class, and the slenderness at 20 °C for lateral-torsional buckling, or None."""
    calc.applies_if(member.section.shape != "angle", "an angle with a moment is not covered")
    calc.applies_if(grade < 4, CLASS_4)
    W = calc.let("W", where(grade <= 2, member.section.W_pl_y, member.section.W_el_y), "cm**3")
    if member.ltb_axis is None:
        return W, None
    M_cr = member.M_cr if member.M_cr is not None else elastic_moment(member, Diagram(member, acting.forces), calc)[1]
    return W, calc.let("lambda_bar_LT", sqrt(W * member.fy / M_cr))


def bending(member: View, acting: Peaks, calc: Calc) -> Mode:
    W, lambda_bar_LT = _modulus(member, acting, calc, member.class_My)
    calc.note(
        "`kappa` does not count where the beam can buckle sideways",
        when=(member.fire.kappa < 1) & (lambda_bar_LT is not None),
    )

    def at(hot: Hot) -> list[tuple[Value, Value]]:
        if lambda_bar_LT is None:
            factor, clause = minimum(hot.k_y / member.fire.kappa, 1), "(4.10)"
        else:
            factor, clause = _buckling(member, hot, lambda_bar_LT, "LT")[1] * hot.k_y, "(4.11)"
        return [(acting.My, hot.let("M_fi_Rd", factor * W * member.fy_fi, "kN*m", clause=clause))]

    return at


def _shear_resistance(member: View, k_y: Value, axis: str) -> Value:
    return k_y * getattr(member, f"A_v_{axis}") * member.fy_fi / sqrt(3)


def _sheared(acting: Peaks) -> list[str]:
    return [axis for axis in "zy" if holds(getattr(acting, f"V{axis}") > 0)]


def shear(member: View, acting: Peaks, calc: Calc) -> Mode:
    calc.applies_if(member.class_My < 4, CLASS_4)
    names = dict(zip(_sheared(acting), ("V_fi_Rd", "V_y_fi_Rd"), strict=False))
    return lambda hot: [
        (shear_on(acting, axis), hot.let(name, _shear_resistance(member, hot.k_y, axis), "kN", clause="(4.16)"))
        for axis, name in names.items()
    ]


def has_high_shear(member: View, acting: Peaks, hot: Hot) -> Value:
    """Whether in some row a shear above half the resistance meets a moment, or takes what an axial force needs."""
    forces = acting.forces
    used = sqrt(sum((getattr(forces, f"V{axis}") / _shear_resistance(member, hot.k_y, axis)) ** 2 for axis in "yz"))
    # EN 1993-1-1, 6.2.10, with the whole section weakened.
    N_left = (1 - (2 * used - 1) ** 2) * hot.k_y * member.section.A * member.fy_fi
    others = (abs(forces.My) > member.My_noise) | (abs(forces.N) > maximum(N_left, member.N_noise))
    return named("has_high_shear", any_of((used > 0.5) & others))


def web_may_buckle(member: View, acting: Peaks, hot: Hot) -> Value:
    """Whether a slender web has more shear than EN 1993-1-5 gives it unstiffened, or half that beside other forces."""
    section, forces, found = member.section, acting.forces, acting.Vz < 0
    if section.shape == "rhs":
        webs = {"z": (section.h - 2 * section.t, section.t, 2), "y": (section.b - 2 * section.t, section.t, 2)}
    else:
        webs = {"z": (member.hw, section.tw, 1)} if section.shape in ("i", "u") else {}
    share = where((abs(forces.My) > member.My_noise) | (abs(forces.N) > member.N_noise), 0.5, 1)
    for axis, (depth, t, count) in webs.items():
        slenderness = depth / t * sqrt(member.fy / (235 * MPa))
        chi_w = minimum(0.83 * 86.4 / (slenderness * sqrt(hot.k_y / hot.k_E)), 1)
        V_b = chi_w * count * depth * t * hot.k_y * member.fy_fi / sqrt(3)
        found = found | (
            (slenderness > 72 / member.parameters.eta) & any_of(abs(getattr(forces, f"V{axis}")) > share * V_b)
        )
    return named("web_may_buckle", found)


def tension_with_bending(member: View, acting: Peaks, calc: Calc) -> Mode:
    parts = tension(member, acting, calc), bending(member, acting, calc)

    def at(hot: Hot) -> list[tuple[Value, Value]]:
        ((N, N_Rd),), ((M, M_Rd),) = (part(hot) for part in parts)
        return [(N / N_Rd + M / M_Rd, 1)]

    return at


def compression_with_bending(member: View, acting: Peaks, calc: Calc) -> Mode:
    W, lambda_bar_LT = _modulus(member, acting, calc, section_class(member, acting, calc))
    cold, beta_M = _slendernesses(member, calc), member.beta_M

    def at(hot: Hot) -> list[tuple[Value, Value]]:
        found = {mode: _buckling(member, hot, l, mode) for mode, l in cold.items()}
        (_, chi_y), (l_z, chi_z) = found["y"], found["z"]
        chi_z = minimum(chi_z, found["t"][1]) if "t" in found else chi_z
        N_pl = hot.k_y * member.section.A * member.fy_fi
        n_y, n_z = hot.let("n_y", acting.Nc / (chi_y * N_pl)), hot.let("n_z", acting.Nc / (chi_z * N_pl))
        m = hot.let("m", acting.My / (hot.k_y * W * member.fy_fi))
        l_y = minimum(cold["y"], 1.1) * sqrt(hot.k_y / hot.k_E)
        mu_y = hot.let("mu_y", minimum((2 * beta_M - 5) * l_y + 0.44 * beta_M + 0.29, 0.8))
        mu_LT = hot.let("mu_LT", minimum(0.15 * l_z * beta_M - 0.15, 0.9))
        k_yy, k_LT = hot.let("k_yy", clip(1 - mu_y * n_y, 0, 3)), hot.let("k_LT", clip(1 - mu_LT * n_z, 0, 1))
        m_LT = m if lambda_bar_LT is None else m / _buckling(member, hot, lambda_bar_LT, "LT")[1]
        return [(maximum(n_y, n_z) + k_yy * m, 1), (n_z + k_LT * m_LT, 1)]

    return at


def acting_modes(acting: Peaks) -> list[Callable[[View, Peaks, Calc], Mode]]:
    """The modes that a case's forces bring about."""
    pulled, pushed, bent = (holds(force > 0) for force in (acting.Nt, acting.Nc, acting.My))
    present = {
        tension: pulled,
        compression: pushed,
        bending: bent,
        shear: bool(_sheared(acting)),
        tension_with_bending: pulled and bent,
        compression_with_bending: pushed and bent,
    }
    return [mode for mode, acts in present.items() if acts]
