"""6.2.8 to 6.2.10: the cross-section under several forces."""

from esquadro.model import SteelMember
from esquadro.rules import Calc, Forces, Value, View, clip, holds, maximum, minimum, named, published, sqrt, where
from esquadro_plugins.en1993.classification import section_class
from esquadro_plugins.en1993.effective import WEB_ALONE, area, has_effective_section, modulus
from esquadro_plugins.en1993.resistance import can_bend
from esquadro_plugins.en1993.shear import plastic_shear
from esquadro_plugins.en1993.standard import en1993
from esquadro_plugins.steel.members import shear_on
from esquadro_plugins.steel.shared import Magnitudes, at_least_two, share

_YIELDS = "the section yields under the combined forces"


def _rho(member: View, acting: Magnitudes, axis: str) -> Value:
    """6.2.8(3): nothing up to half the plastic shear."""
    ratio = share(shear_on(acting, axis), plastic_shear(member, acting, axis))
    return named(f"rho_{axis}", clip(2 * ratio - 1, 0, 1) ** 2)


@en1993.rule(
    clause="6.2.8 to 6.2.10",
    members=SteelMember,
    evidence=published("Gardner and Nethercot, Designers' Guide; Structville 2022"),
    ours=(
        "The class is found with N held while the moment grows; a box under both moments has all its walls compressed",
        WEB_ALONE,
        "A high shear reduces the whole section, except Vz on an I of class 1 or 2",
        "A tube's torque reduces the yield strength as the criterion of 6.2.7(5) has it",
    ),
)
def section_interaction(member: View, forces: Forces, calc: Calc) -> None:
    """Axial force, bending and high shear together."""
    acting, s = Magnitudes(member, forces), member.section
    N, My, Mz = named("N_Ed", acting.Nc + acting.Nt, "kN"), acting.My, acting.Mz
    rho_y, rho_z = _rho(member, acting, "y"), _rho(member, acting, "z")
    rho = maximum(rho_y, rho_z)
    sheared = rho > 0
    if s.is_tube:
        rho, sheared = maximum(rho, 1 - sqrt(1 - minimum(acting.T / member.T_Rd, 1) ** 2)), sheared | (acting.T > 0)
    eccentric = (acting.Nc > 0) & (member.class_N == 4) & (s.shape == "angle" and member.connection is None)
    calc.only_if(at_least_two(N > 0, My > 0, Mz > 0, sheared) | eccentric)
    calc.applies_if(~eccentric, "the centroid of a class 4 angle shifts, and that moment is not covered (6.3.1.1(2))")
    with calc.when((My > 0) | (Mz > 0)):
        can_bend(member, calc)
    its_class = section_class(member, acting, calc)
    has_effective_section(member, calc, its_class, under_Mz=Mz > 0)
    rho = calc.let("rho", rho, clause="6.2.8(3)")
    calc.fails_if(rho >= 1, "the shear leaves no strength for the other forces")

    A, W_y, W_z = area(member, its_class), modulus(member, "y", its_class), modulus(member, "z", its_class)
    kept = 1 - rho
    if s.shape == "i":  # only the web is weakened
        in_web = (its_class <= 2) & (rho_y == 0)
        lost = named("A_lost", where(in_web, rho * member.hw * s.tw, 0), "cm**2")
        A, W_y, W_z, kept = A - lost, W_y - lost * member.hw / 4, W_z - lost * s.tw / 4, where(in_web, 1, kept)
    f = calc.let("f_Rd", kept * member.fy / member.parameters.gamma_M0, "MPa")
    n = calc.let("n", N / (A * f))
    M_y, M_z = calc.let("M_V_y_Rd", W_y * f, "kN*m"), calc.let("M_V_z_Rd", W_z * f, "kN*m")
    if s.shape in ("u", "angle") or holds((its_class > 2) | (n >= 1)):
        calc.verify(n + My / M_y + Mz / M_z, at_most=1, what=_YIELDS)
        return

    M_y, M_z, alpha, beta = _reduced(member, calc, A, n, M_y, M_z)
    m_y = My / calc.let("M_N_y_Rd", M_y, "kN*m", clause="6.2.9.1")
    m_z = Mz / calc.let("M_N_z_Rd", M_z, "kN*m", clause="6.2.9.1")
    biaxial = calc.let("biaxial", m_y**alpha + m_z**beta, clause="(6.41)")
    calc.verify(maximum(biaxial, m_y, m_z, n), at_most=1, what=_YIELDS)


def _reduced(member: View, calc: Calc, A: Value, n: Value, M_y: Value, M_z: Value) -> tuple[Value, Value, Value, Value]:
    """The two plastic moments under an axial force, and their exponents."""
    s = member.section

    def webs(name: str, flanges: Value) -> Value:
        return calc.let(name, minimum(1 - flanges / A, 0.5), clause="6.2.9.1(5)")

    def straight(a: Value) -> Value:
        return minimum((1 - n) / (1 - a / 2), 1)

    if s.shape == "chs":
        return M_y * (1 - n**1.7), M_z * (1 - n**1.7), 2, 2
    if s.shape == "rhs":
        power = calc.let("exponent", where(n <= 0.8, 1.66 / (1 - 1.13 * n**2), 6), clause="6.2.9.1(6)")
        return M_y * straight(webs("a_w", 2 * s.b * s.t)), M_z * straight(webs("a_f", 2 * s.h * s.t)), power, power
    a = webs("a", 2 * s.b * s.tf)
    return M_y * straight(a), M_z * (1 - (maximum(n - a, 0) / (1 - a)) ** 2), 2, maximum(5 * n, 1)
