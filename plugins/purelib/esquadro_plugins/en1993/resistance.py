"""6.2.3 to 6.2.5: the cross-section under one of N, My and Mz."""

from esquadro.model import SteelMember
from esquadro.rules import Calc, Forces, Value, View, clip, minimum, published, sqrt, where
from esquadro_plugins.en1993.effective import has_effective_section, modulus
from esquadro_plugins.en1993.standard import en1993
from esquadro_plugins.steel.deflection import add_deflection
from esquadro_plugins.steel.members import AXES, holed_flange, note_defaults_in_tension
from esquadro_plugins.steel.shared import Magnitudes

_GUIDE = published("Simões 2014; Gardner and Nethercot, Designers' Guide")
_HOLES = "All the holes of `A_net` are taken from one flange"


@en1993.rule(clause="6.2.3", members=SteelMember, covers="N")
def tension(member: View, forces: Forces, calc: Calc) -> None:
    """Yield of the gross section and rupture of the net section."""
    calc.only_if(forces.N > 0)
    calc.negligible_if(forces.N <= member.N_noise)
    p, section, bolted = member.parameters, member.section, member.connection
    N_t_Rd = calc.let("N_pl_Rd", section.A * member.fy / p.gamma_M0, "kN", clause="(6.6)")
    if bolted is not None:
        least = where(bolted.bolts > 2, 0.5, 0.4)
        beta = calc.let("beta", least + (0.7 - least) * clip(bolted.pitch / bolted.hole / 2.5 - 1, 0, 1))
        net = beta * (section.A - bolted.hole * section.t) * member.fu / p.gamma_M2
        N_t_Rd = minimum(N_t_Rd, calc.let("N_u_Rd", net, "kN", clause="EN 1993-1-8, 3.10.3"))
    elif member.A_net is not None:
        net = 0.9 * member.A_net * member.fu / p.gamma_M2
        N_t_Rd = minimum(N_t_Rd, calc.let("N_u_Rd", net, "kN", clause="(6.7)"))
    note_defaults_in_tension(member, calc)
    calc.verify(forces.N, at_most=calc.let("N_t_Rd", N_t_Rd, "kN"), what="the section fails in tension")


@en1993.rule(clause="6.2.4", members=SteelMember, covers="N", evidence=_GUIDE)
def compression(member: View, forces: Forces, calc: Calc) -> None:
    """The cross-section in compression."""
    calc.only_if(forces.N < 0)
    calc.negligible_if(-forces.N <= member.N_noise)
    has_effective_section(member, calc, member.class_N)
    N_c_Rd = calc.let("N_c_Rd", member.A_eff * member.fy / member.parameters.gamma_M0, "kN", clause="(6.10)")
    calc.verify(-forces.N, at_most=N_c_Rd, what="the section is crushed")


def can_bend(member: View, calc: Calc) -> None:
    """Ends the rule where no moment resistance is known, whatever the class."""
    calc.applies_if(member.section.shape != "angle", "bending of a single angle is not covered")
    if (areas := holed_flange(member, calc)) is not None:
        p, (gross, net) = member.parameters, areas
        ignorable = 0.9 * net * member.fu / p.gamma_M2 >= gross * member.fy / p.gamma_M0
        calc.applies_if(ignorable, "the holes weaken the tension flange (6.2.5(4)), and that moment is not covered")


def _add_bending(axis: str) -> None:
    @en1993.formula("cm**3", clause="6.2.5(2)", members=SteelMember, name=f"W_{axis}")
    def W(member: View) -> Value:
        return modulus(member, axis, getattr(member, f"class_M{axis}"))

    @en1993.formula("kN*m", clause="6.2.5(2)", members=SteelMember, name=f"M_{axis}_Rd")
    def M_Rd(member: View) -> Value:
        return getattr(member, f"W_{axis}") * member.fy / member.parameters.gamma_M0


def _bending(member: View, forces: Forces, calc: Calc, axis: str) -> None:
    M = getattr(Magnitudes(member, forces), f"M{axis}")
    calc.negligible_if(M == 0)
    can_bend(member, calc)
    has_effective_section(member, calc, getattr(member, f"class_M{axis}"), under_Mz=axis == "z")
    section = member.section
    if (section.shape, axis) == ("i", "y"):
        limit = 0.55 * member.E / member.fy * sqrt(member.hw * section.tw / (section.b * section.tf))
        calc.applies_if(member.hw / section.tw <= limit, "the flange can buckle into the web (EN 1993-1-5, 8)")
    calc.verify(M, at_most=getattr(member, f"M_{axis}_Rd"), what="the section fails in bending")


@en1993.rule(clause="6.2.5", members=SteelMember, covers="My", evidence=_GUIDE, ours=_HOLES)
def bending_y(member: View, forces: Forces, calc: Calc) -> None:
    """The cross-section under My."""
    _bending(member, forces, calc, "y")


@en1993.rule(
    clause="6.2.5", members=SteelMember, covers="Mz", evidence=published("ECCS 119, 2006, example 5"), ours=_HOLES
)
def bending_z(member: View, forces: Forces, calc: Calc) -> None:
    """The cross-section under Mz."""
    _bending(member, forces, calc, "z")


for _axis in AXES:
    _add_bending(_axis)
add_deflection(en1993, "7.2", SteelMember)
