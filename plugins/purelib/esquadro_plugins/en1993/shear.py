"""6.2.6 and 6.2.7, shear and torsion; EN 1993-1-5, 5 and 7.1, webs that buckle in shear."""

from math import pi

from esquadro.model import SteelMember
from esquadro.rules import Calc, Forces, Let, Value, View, holds, maximum, minimum, named, published, sqrt, where
from esquadro_plugins.en1993.standard import en1993
from esquadro_plugins.steel.members import AXES, FLANGED, shear_on
from esquadro_plugins.steel.shared import Magnitudes, share

_SHELL = "a round tube of class 4 is a shell, to EN 1993-1-6"
_OUTSTAND = "A slender outstand is checked only up to the shear that would buckle it"


@en1993.formula("mm", step=False)
def hw(member: View) -> Value:
    section = member.section
    return section.h - 2 * (section.tf if section.shape in FLANGED else section.t)


@en1993.formula("cm**2", clause="6.2.6(3)", members=SteelMember)
def A_v_z(member: View) -> Value:
    s = member.section
    if s.shape == "i":
        web = member.parameters.eta * member.hw * s.tw
        return web if s.welded else maximum(s.A - 2 * s.b * s.tf + (s.tw + 2 * s.r) * s.tf, web)
    if s.shape == "u":
        return s.A - 2 * s.b * s.tf + (s.tw + s.r) * s.tf
    if s.shape == "rhs":
        return s.A * s.h / (s.b + s.h)
    return 2 * s.A / pi if s.shape == "chs" else s.h * s.t


@en1993.formula("cm**2", clause="6.2.6(3)", members=SteelMember)
def A_v_y(member: View) -> Value:
    s = member.section
    if s.shape in FLANGED:
        return 2 * s.b * s.tf
    if s.shape == "rhs":
        return s.A * s.b / (s.b + s.h)
    return 2 * s.A / pi if s.shape == "chs" else s.b * s.t


@en1993.formula("kN*m", clause="6.2.7", members=SteelMember)
def T_Rd(member: View) -> Value:
    """Of a tube."""
    return member.section.W_t * member.fy / sqrt(3) / member.parameters.gamma_M0


def plastic_shear(member: View, acting: Magnitudes, axis: str) -> Value:
    """Expression 6.18, and 6.28 for a twisted tube."""
    V_pl = getattr(member, f"A_v_{axis}") * member.fy / sqrt(3) / member.parameters.gamma_M0
    return V_pl * maximum(1 - acting.T / member.T_Rd, 0) if member.section.is_tube else V_pl


def _web(member: View, axis: str) -> tuple[Value, Value, Value]:
    """The depth and thickness of the plates that carry a shear, and their stiffeners' spacing."""
    s = member.section
    if axis == "y":
        return s.b - 2 * s.t, s.t, None
    return member.hw, s.t if s.is_tube else s.tw, member.stiffener_spacing


def _k_tau(depth: Value, a: Value) -> Value:
    return where(a >= depth, 5.34 + 4 * (depth / a) ** 2, 4 + 5.34 * (depth / a) ** 2)


def _add_slenderness(axis: str) -> None:
    @en1993.formula(None, members=SteelMember, name=f"web_buckles_{axis}")
    def web_buckles(member: View) -> bool:
        """EN 1993-1-5, 5.1(2)."""
        if member.section.shape not in ((*FLANGED, "rhs") if axis == "z" else ("rhs",)):
            return False
        depth, t, a = _web(member, axis)
        limit = 72 if a is None else 31 * sqrt(_k_tau(depth, a))
        return holds(depth / t > limit * member.epsilon / member.parameters.eta)


for _axis in AXES:
    _add_slenderness(_axis)


def _buckling_shear(member: View, axis: str, let: Let) -> Value:
    """The webs' share alone, with stiffened supports."""
    (depth, t, a), p = _web(member, axis), member.parameters
    factor = 86.4 if a is None else 37.4 * sqrt(let("k_tau", _k_tau(depth, a)))
    slenderness = let("lambda_bar_w", depth / (factor * t * member.epsilon))
    chi_w = minimum(0.83 / slenderness, p.eta)
    if member.rigid_end_post and axis == "z":
        chi_w = where(slenderness >= 1.08, 1.37 / (0.7 + slenderness), chi_w)
    area = 2 * depth * t if member.section.is_tube else depth * t
    return let("V_b_Rd", let("chi_w", chi_w) * member.fy * area / sqrt(3) / p.gamma_M1, "kN")


def _outstand_stays_flat(member: View, calc: Calc, axis: str, ratio: Value) -> None:
    """The standard has no rule for it. This is that of a web, with a free edge's k_tau and no post-critical reserve."""
    c_t = member.c_t_flange if axis == "y" else member.c_t_web
    slenderness = c_t / (37.4 * member.epsilon * sqrt(1.2))
    is_safe = (slenderness <= 0.83) | (ratio <= minimum(0.83 / slenderness, 1 / slenderness**2)) | (ratio > 1)
    calc.applies_if(is_safe, "the shear can buckle a slender outstand, and that is not covered")


def _shear(member: View, forces: Forces, calc: Calc, axis: str) -> None:
    acting, shape = Magnitudes(member, forces), member.section.shape
    V = shear_on(acting, axis)
    calc.negligible_if(V == 0)
    if shape == "chs":
        calc.applies_if(member.class_N < 4, _SHELL)
    V_Rd = calc.let("V_pl_Rd", plastic_shear(member, acting, axis), "kN", clause="(6.18)")
    if shape == "angle" or (shape in FLANGED and axis == "y"):
        _outstand_stays_flat(member, calc, axis, V / V_Rd)
    if getattr(member, f"web_buckles_{axis}"):
        V_Rd = minimum(V_Rd, _buckling_shear(member, axis, calc.let))
        calc.note("the web is taken to have stiffeners at the supports")
    calc.note("the stiffeners are taken as adequate", when=axis == "z" and member.stiffener_spacing is not None)
    calc.verify(V, at_most=calc.let(f"V_{axis}_Rd", V_Rd, "kN"), what="the section fails in shear")


@en1993.rule(
    clause="6.2.6; EN 1993-1-5, 5",
    members=SteelMember,
    covers="Vz",
    evidence=published("Simões 2014"),
    ours=("The shear area of an angle is its parallel leg", _OUTSTAND),
)
def shear_z(member: View, forces: Forces, calc: Calc) -> None:
    """Yield and buckling under Vz."""
    _shear(member, forces, calc, "z")


@en1993.rule(
    clause="6.2.6; EN 1993-1-5, 5",
    members=SteelMember,
    covers="Vy",
    ours=("The shear area is the two flanges, or an angle's parallel leg", _OUTSTAND),
)
def shear_y(member: View, forces: Forces, calc: Calc) -> None:
    """Yield and buckling under Vy."""
    _shear(member, forces, calc, "y")


@en1993.rule(clause="6.2.7", members=SteelMember, covers="T")
def torsion(member: View, forces: Forces, calc: Calc) -> None:
    """Saint-Venant torsion of a tube."""
    T, s = Magnitudes(member, forces).T, member.section
    calc.negligible_if(T == 0)
    calc.applies_if(s.is_tube, "torsion of an open section is not covered")
    if s.shape == "chs":
        calc.applies_if(member.class_N < 4, _SHELL)
    else:
        stocky = (maximum(s.h, s.b) - 2 * s.t) / s.t <= 72 * member.epsilon / member.parameters.eta
        calc.applies_if(stocky, "torsion of a tube whose walls can buckle in shear is not covered")
    calc.verify(T, at_most=member.T_Rd, what="the section yields in torsion")


@en1993.rule(clause="EN 1993-1-5, 7.1", members=SteelMember)
def shear_moment(member: View, forces: Forces, calc: Calc) -> None:
    """A web near its shear buckling resistance, with a moment that the flanges alone do not carry."""
    slender = [axis for axis in AXES if getattr(member, f"web_buckles_{axis}")]
    calc.only_if(bool(slender))
    acting, s = Magnitudes(member, forces), member.section
    V_b_Rd = {axis: _buckling_shear(member, axis, named) for axis in slender}
    high = [getattr(acting, f"V{axis}") > V_b_Rd[axis] / 2 for axis in slender]
    axial = (acting.Nc > 0) | (acting.Nt > 0)
    calc.only_if((high[0] | high[-1]) & (axial | (acting.My > 0) | (acting.Mz > 0)))
    calc.applies_if(s.shape == "i", "a high shear on a slender web, with N or a moment, is covered for an I alone")
    calc.applies_if(~axial, "a high shear on a slender web is not covered together with an axial force")
    fyd, lost, arm = member.fy / member.parameters.gamma_M0, member.A_lost_flange, s.h - s.tf
    M_f_Rd = calc.let("M_f_Rd", (s.b * s.tf - lost) * arm * fyd, "kN*m")
    calc.only_if(acting.My / M_f_Rd + share(acting.Mz, s.W_el_z * fyd) >= 1)
    calc.applies_if(acting.Mz == 0, "a high shear on a slender web is not covered together with My and Mz")
    # The plastic axis moves down the web as the compressed flange loses area.
    M_pl_Rd = calc.let("M_pl_Rd", maximum((s.W_pl_y - lost * arm / 2 - lost**2 / (4 * s.tw)) * fyd, M_f_Rd), "kN*m")
    eta_3 = calc.let("eta_3", acting.Vz / calc.let("V_b_Rd", V_b_Rd["z"], "kN"))
    combined = acting.My / M_pl_Rd + (1 - M_f_Rd / M_pl_Rd) * (2 * eta_3 - 1) ** 2
    calc.verify(combined, at_most=1, what="the web fails under shear and moment")
