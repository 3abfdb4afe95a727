"""El Debs, Miotto and El Debs (2009): continuity bars in the topping, and dowels on a corbel."""

from esquadro.rules import Calc, Forces, Parameters, Standard, Value, View, maximum, published, sqrt, where
from esquadro.units import GPa, MPa, Ratio, SafetyFactor, mm, permille, unit
from esquadro_plugins.precast.connection import PrecastConnection

ALLOWED_ROTATION = 0.01 * unit("rad")
_HOGGING = (
    "h",
    "d_prime",
    "bw",
    "As",
    "diameter",
    "Ac_ef",
    "rebar",
    "topping_concrete",
    "grout",
    "grout_deformability",
)
_SAGGING = ("bf", "concrete", "dowels")
_MARIN = published("Marin (2009), tables 4.17 to 4.19")
_OURS = "where the grout would crush before the bars yield, only the moment at the balanced depth is accepted"


class ElDebsParameters(Parameters):
    gamma_c: SafetyFactor = Ratio(1.4)
    gamma_s: SafetyFactor = Ratio(1.15)


el_debs = Standard(
    "el-debs:2009",
    "El Debs, Miotto and El Debs (2009), a semi-rigid connection of precast beams and columns",
    source="Implemented from its account in Marin (2009), section 3.4, with the exponent of equation 3.18 mended.",
    parameters=ElDebsParameters,
)
el_debs.gap("3.4", "Shear and axial force: the corbel, the dapped end and the pad", members=PrecastConnection)
el_debs.gap("3.4", "The anchorage of bars and dowels", members=PrecastConnection)
el_debs.gap("3.4", "The rotation, without `analysis`", members=PrecastConnection, when=lambda one: not one.analysis)


def needs_fields(member: View, calc: Calc, fields: tuple[str, ...] = _HOGGING) -> None:
    for field in fields:
        calc.needs(getattr(member, field), f"the connection's `{field}` is missing")


@el_debs.formula("mm")
def d(member: View) -> Value:
    return member.h - member.d_prime


@el_debs.formula("MPa")
def fyd(member: View) -> Value:
    return member.rebar.fyk / member.parameters.gamma_s


@el_debs.formula("GPa")
def Es(member: View) -> Value:
    return 210 * GPa if member.rebar.Es is None else member.rebar.Es


@el_debs.formula("MPa")
def fcd_grout(member: View) -> Value:
    return member.grout.fck / member.parameters.gamma_c


@el_debs.formula("MPa")
def fcd_top(member: View) -> Value:
    return member.topping_concrete.fck / member.parameters.gamma_c


@el_debs.formula("cm")
def y_cn(member: View) -> Value:
    """The depth of grout in compression."""
    return member.As * member.fyd / (member.fcd_grout * member.bw)


@el_debs.formula("cm")
def y_cn_max(member: View) -> Value:
    return 0.8 * member.d * (3.5 * permille) / (3.5 * permille + member.fyd / member.Es)


@el_debs.formula("kN*m")
def M_Rd_neg(member: View) -> Value:
    return member.As * member.fyd * (member.d - member.y_cn / 2)


@el_debs.formula("MPa")
def tau_max(member: View) -> Value:
    return 2.5 * sqrt(member.fcd_top / MPa) * MPa


@el_debs.formula("")
def alpha_e(member: View) -> Value:
    top = member.topping_concrete
    return member.Es / (5600 * sqrt(top.fck / MPa) * MPa if top.Ec is None else top.Ec)


@el_debs.formula("")
def rho(member: View) -> Value:
    return member.As / member.Ac_ef


@el_debs.formula("mm")
def w_y(member: View) -> Value:
    """The opening of the crack when the bars yield."""
    phi, fyd, Es = member.diameter, member.fyd, member.Es
    slip = 1.4 * (phi / mm) * fyd**2 / (8 * (1 + member.alpha_e * member.rho) * member.tau_max * Es)
    return 2 * slip ** (1 / 1.4) * mm + 4 * phi * fyd / Es


@el_debs.formula("MN/m")
def k_s(member: View) -> Value:
    return member.As * member.fyd / member.w_y


@el_debs.formula("MN/m")
def k_g(member: View) -> Value:
    return member.y_cn * member.bw / member.grout_deformability


@el_debs.formula("cm")
def y_cr(member: View) -> Value:
    """The height of the centre of rotation."""
    return (member.k_s * member.d + member.k_g * member.y_cn / 2) / (member.k_s + member.k_g)


@el_debs.formula(None)
def hogging_stiffness(member: View) -> Value:
    return member.k_s * (member.d - member.y_cr) ** 2 + member.k_g * (member.y_cr - member.y_cn / 2) ** 2


@el_debs.formula("kN")
def F_dowels(member: View) -> Value:
    dowels, factors = member.dowels, member.parameters
    fcd_max = maximum(member.concrete.fck / factors.gamma_c, member.fcd_grout)
    return dowels.count * 1.245 * dowels.diameter**2 * sqrt(dowels.fyk / factors.gamma_s * fcd_max)


@el_debs.formula("cm")
def z_p(member: View) -> Value:
    return member.h - member.F_dowels / (2 * member.bf * member.fcd_top)


@el_debs.formula("kN*m")
def M_Rd_pos(member: View) -> Value:
    return member.F_dowels * member.z_p


@el_debs.formula(None)
def sagging_stiffness(member: View) -> Value:
    return member.F_dowels * member.z_p**2 / (0.1 * member.dowels.diameter)


def _verify(member: View, forces: Forces, calc: Calc, share: float | None, what: str) -> None:
    calc.applies_if((member.y_cn < member.d) & (member.z_p > member.h / 2), "the compressed zone fills the beam's end")
    M_Rd = calc.let("M_Rd", where(forces.My < 0, member.M_Rd_neg, member.M_Rd_pos), "kN*m")
    calc.verify(abs(forces.My), at_most=M_Rd if share is None else share * M_Rd, what=what)
    with calc.when((forces.My < 0) & (member.y_cn > member.y_cn_max)):
        calc.note("the grout crushes before the continuity bars yield, so the connection is brittle")
        y = member.y_cn_max
        M_lim = calc.let("M_lim", member.fcd_grout * member.bw * y * (member.d - y / 2), "kN*m")
        calc.applies_if(-forces.My <= (share or 1) * M_lim, "the grout may crush below this moment")


@el_debs.rule(
    clause="3.4",
    members=PrecastConnection,
    covers="My",
    missing="the connection has no ultimate moments; give `forces` or an `analysis`",
    evidence=_MARIN,
    ours=_OURS,
)
def bending(member: View, forces: Forces, calc: Calc) -> None:
    """Resistance and stiffness in hogging and in sagging."""
    needs_fields(member, calc, _HOGGING + _SAGGING)
    calc.let("k_neg", member.hogging_stiffness, "MN*m/rad")
    calc.let("k_pos", member.sagging_stiffness, "MN*m/rad")
    _verify(member, forces, calc, None, "the connection yields")


@el_debs.rule(
    clause="4.2.3",
    members=PrecastConnection,
    limit_states=("characteristic", "frequent", "quasi_permanent"),
    covers="My",
    ours=_OURS,
)
def service(member: View, forces: Forces, calc: Calc) -> None:
    """Moment in service, within the 60 % of the resistance that Marin (2009) allows."""
    needs_fields(member, calc, _HOGGING + _SAGGING)
    _verify(member, forces, calc, 0.6, "the moment in service is too large")


@el_debs.rule(
    clause="3.4",
    members=PrecastConnection,
    over="member",
    when=lambda connection: connection.analysis,
    ours="a spring that is over 5 % stiffer than the connection would hide sway, and is not accepted",
)
def rotation(member: View, forces: Forces, calc: Calc) -> None:
    """Rotation of the frame's spring, which is what limits a connection that yields."""
    needs_fields(member, calc, _HOGGING + _SAGGING)
    case, phi, k_pos, k_neg = member.record.spring_in(calc.context.outcome(member.analysis))
    calc.applies_if(case is not None, "the connection takes no ultimate combination")
    calc.name_case(case)
    calc.verify(calc.let("phi", phi, "mrad"), at_most=ALLOWED_ROTATION, what="the connection turns too far")
    yields = member.record.yields_in(calc.context.outcome(member.analysis))
    calc.applies_if((member.y_cn <= member.y_cn_max) | (not yields), "a brittle connection cannot yield in the frame")
    # The restraint factor is what allows a joint to be taken as rigid.
    if member.assumed != "rigid" or "nbr9062:2017" not in calc.context.model.standards_of(member.record):
        k_pos, k_neg = calc.let("k_pos_frame", k_pos, "MN*m/rad"), calc.let("k_neg_frame", k_neg, "MN*m/rad")
        fits_hogging = (forces.least("My") >= 0) | (k_neg <= 1.05 * member.hogging_stiffness)
        fits_sagging = (forces.greatest("My") <= 0) | (k_pos <= 1.05 * member.sagging_stiffness)
        calc.applies_if(
            fits_hogging & fits_sagging, "the frame is stiffer here than `k_pos` and `k_neg`; mend its spring"
        )
