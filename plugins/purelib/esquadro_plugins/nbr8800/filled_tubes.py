"""Annex P: tubes filled with concrete."""

from math import pi

from esquadro.model import CompositeColumn
from esquadro.rules import Calc, Forces, Value, View, maximum, published, sqrt, where
from esquadro.units import GPa, MPa
from esquadro_plugins.composite import columns
from esquadro_plugins.composite.shared import COMPOSITE, concrete_of
from esquadro_plugins.nbr8800.axial import reduction
from esquadro_plugins.nbr8800.combined import combination
from esquadro_plugins.nbr8800.standard import has_allowed_steel, nbr8800
from esquadro_plugins.steel.members import AXES


@nbr8800.formula("MPa", members=COMPOSITE)
def fyd(member: View) -> Value:
    return member.fy / member.parameters.gamma_a1


@nbr8800.formula("GPa", clause="4.5.3.1", members=COMPOSITE)
def Ec(member: View) -> Value:
    given = concrete_of(member).Ec
    return 4760 * sqrt(member.fck / MPa) * MPa if given is None else given


@nbr8800.formula("GPa", members=CompositeColumn)
def Es(member: View) -> Value:
    given = member.section.rebar.Es
    return 210 * GPa if given is None else given


@nbr8800.formula("", clause="P.4", members=CompositeColumn)
def alpha_c(member: View) -> Value:
    return 0.95 if member.section.shape == "chs" else 0.85


@nbr8800.formula("", clause="P.3", members=CompositeColumn)
def creep_coefficient(member: View) -> Value:
    return 0


@nbr8800.formula("", clause="5.3.3.1", members=CompositeColumn)
def chi(member: View) -> Value:
    return reduction(member.lambda_bar)


@nbr8800.formula("kN", clause="P.4", members=CompositeColumn)
def N_pl_Rd(member: View) -> Value:
    return member.N_pl_Rd_0


@nbr8800.formula("kN", clause="P.4", members=CompositeColumn)
def N_Rd(member: View) -> Value:
    return member.chi * member.N_pl_Rd


@nbr8800.scope(CompositeColumn)
def within_annex_p(member: View, calc: Calc) -> None:
    s, e = member.section, member.root_E_fy
    has_allowed_steel(member, calc)
    limit = 0.15 * e**2 if s.shape == "chs" else 2.26 * e
    calc.applies_if(maximum(s.h, s.b) / s.t <= limit, "the wall is too thin for the method, and would buckle")
    calc.applies_if(member.A_s <= 0.04 * member.A_c, "the method ends at bars of 4 % of the concrete")
    columns.within_simplified_method(member, calc)


@nbr8800.rule(
    clause="P.4",
    members=CompositeColumn,
    covers="N",
    evidence=published("Silva, Narques and Christoforo 2021, table 3"),
    unconfirmed="The limits on the materials and the bars, and that a filled tube has no creep",
)
def compression(member: View, forces: Forces, calc: Calc) -> None:
    """A filled tube in compression."""
    N = columns.compressed(member, forces, calc).N
    _ = member.delta, member.EI_eff
    calc.verify(N, at_most=member.N_Rd, what="the column buckles")


@nbr8800.rule(
    clause="P.5",
    members=CompositeColumn,
    covers=("My", "Mz"),
    unconfirmed="Both models, and above all the bows of model II, L/200 and L/150",
)
def interaction(member: View, forces: Forces, calc: Calc) -> None:
    """A filled tube in compression and bending, by model I or II."""
    (N, M), s = columns.bent(member, forces, calc), member.section
    plain, bowed = [], []
    for axis in AXES:
        L, M_pl = getattr(member, f"L_{axis}"), getattr(member, f"M_pl_Rd_{axis}")
        N_e = calc.let(f"N_e_{axis}", pi**2 * getattr(member, f"EI_eff_{axis}") / L**2, "kN")
        calc.fails_if(N >= N_e, "the compression reaches the elastic critical load")
        Cm = 0.6 + 0.4 * getattr(member, f"moment_ratio_{axis}")
        amplified = calc.let(f"k_{axis}", maximum(Cm / (1 - N / N_e), 1), clause="D.2.2") * M[axis]
        if member.parameters.interaction_model == "I":
            plain.append(calc.let(f"M_Ed_{axis}", amplified, "kN*m") / M_pl)
            continue
        is_major = s.h >= s.b if axis == "y" else s.b > s.h
        bow = calc.let(f"e_0_{axis}", L / where(is_major, 200, 150), "mm")
        M_Ed = calc.let(f"M_Ed_{axis}", amplified + N * bow / (1 - N / N_e), "kN*m")
        M_c = calc.let(f"M_c_{axis}", 0.9 * M_pl, "kN*m")
        M_d = calc.let(f"M_d_{axis}", maximum(0.8 * getattr(member, f"M_max_Rd_{axis}"), M_c), "kN*m")
        mu = calc.let(f"mu_{axis}", columns.on_polygon(member, N, M_c, M_d) / M_c)
        plain.append(amplified / (mu * M_c))
        bowed.append(M_Ed / (mu * M_c))
    if not bowed:
        n, m = calc.let("n", N / member.N_Rd), calc.let("m", plain[0] + plain[1])
        calc.verify(combination(n, m), at_most=1, what=columns.FAILS)
        return
    calc.verify(bowed[0] + plain[1], at_most=1, what=columns.FAILS)
    calc.verify(plain[0] + bowed[1], at_most=1, what=columns.FAILS)


columns.add_gaps(nbr8800, "annex P")
