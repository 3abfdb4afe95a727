"""5.7: flanges and webs under concentrated forces."""

from esquadro.model import SteelMember
from esquadro.rules import Calc, Forces, Value, View, minimum, select, sqrt, where
from esquadro_plugins.nbr8800.standard import STEEL_LIMITS, nbr8800
from esquadro_plugins.steel.members import has_concentrated_forces, to_nearer_end, verify_forces


def _resistances(member: View, force: View) -> dict[str, Value]:
    """The characteristic resistance of each mode that the force has."""
    s, E, fy, end, l_n = member.section, member.E, member.fy, to_nearer_end(member, force), force.bearing
    found = {"yield": 1.10 * (where(end > s.h, 5, 2.5) * (s.tf + s.r) + l_n) * fy * s.tw}
    if force.pull:
        return found | {"flange": where(end < 10 * s.tf, 0.5, 1) * 6.25 * s.tf**2 * fy}
    q, spread = (s.tw / s.tf) ** 1.5, l_n / s.h
    C = select(
        (end >= s.h / 2, 0.66 * (1 + 3 * q * spread)),
        (spread <= 0.2, 0.33 * (1 + 3 * q * spread)),
        otherwise=0.33 * (1 + q * (4 * spread - 0.2)),
    )
    found["crippling"] = C * s.tw**2 * sqrt(E * fy * s.tf / s.tw)
    if force.opposed:
        found["buckling"] = where(end < s.h / 2, 0.5, 1) * 24 * s.tw**3 * sqrt(E * fy) / member.web_flat
    return found


@nbr8800.rule(clause="5.7", members=SteelMember, over="member", when=has_concentrated_forces, unconfirmed=STEEL_LIMITS)
def concentrated_force(member: View, forces: Forces, calc: Calc) -> None:
    """The flange and the web under a concentrated force."""
    calc.applies_if(member.section.shape == "i", "concentrated forces are covered on an I alone")
    calc.note("it is assumed that neither flange can sway past the other where the force acts (5.7.5)")

    def resistance(force: View, calc: Calc) -> Value:
        calc.let("x_F", force.x, "m")
        gamma = member.parameters.gamma_a1
        modes = [calc.let(f"F_{mode}_Rd", F / gamma, "kN") for mode, F in _resistances(member, force).items()]
        return calc.let("F_Rd", minimum(*modes), "kN")

    verify_forces(calc, list(member.concentrated_forces), resistance, "the section gives way under the force")
