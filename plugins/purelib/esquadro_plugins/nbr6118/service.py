"""Sections 17.3.2 and 17.3.3: deflection and crack width."""

from esquadro.rules import Calc, Forces, Value, View, largest, minimum, raw, where
from esquadro.units import MPa, mm
from esquadro_plugins.concrete import geometry, laws, outline, service
from esquadro_plugins.concrete.geometry import Face, by_face, is_tensile
from esquadro_plugins.concrete.shared import FLEXURAL, is_strip
from esquadro_plugins.nbr6118.standard import BASTOS, nbr6118

CLASSES = ("I", "II", "III", "IV")
_W_MAX = (0.4 * mm, 0.3 * mm, 0.3 * mm, 0.2 * mm)


def exposure_class(member: View, calc: Calc) -> int:
    """The worst of the member's classes of table 6.1, from 0. Those that start with X are another standard's."""
    own = [name.upper().removeprefix("CAA").strip() for name in member.exposure or () if name[0] not in "Xx"]
    calc.applies_if(bool(own), service.NO_EXPOSURE)
    calc.applies_if(set(own) <= set(CLASSES), "an `exposure` class is unknown; use I, II, III or IV")
    return max(map(CLASSES.index, own))


@nbr6118.formula("", clause="17.3.3.2")
def alpha_e(member: View) -> Value:
    return 15


@nbr6118.formula(None)
def cracking_section(member: View) -> Value:
    return laws.cracked_section(member, member.alpha_e)


@by_face("mm")
def phi_tensile(member: View, face: Face) -> Value:
    return largest(member.section.bars.diameter, is_tensile(member, face))


@by_face("cm**2")
def A_envelope(member: View, face: Face) -> Value:
    """The concrete within 7.5 diameters of a tensile bar, across and along the depth."""
    bars = member.section.bars
    sides = 15 * raw(bars.diameter) * raw(is_tensile(member, face))
    return outline.area_in_squares(outline.rings_of(member.section), raw(bars.y), raw(bars.z), sides)


@nbr6118.rule(
    clause="17.3.3.2",
    members=FLEXURAL,
    limit_states="frequent",
    when=is_strip,
    missing=service.no_rows("frequent"),
    ours=(service.ALWAYS_CRACKED, service.ONE_FACE, "the tensile bars form one group, with one envelope of concrete"),
)
def crack_width(member: View, forces: Forces, calc: Calc) -> None:
    """Characteristic width of cracks."""
    state = service.cracked_state(member, forces, calc, "cracking_section")
    sigma_s = state.sigma_s
    with calc.when(sigma_s > 0):
        As, _ = service.bars_at_cracks(state, calc)
        phi = calc.let("phi", state.side.of(phi_tensile), "mm")
        rho = calc.let("rho_eff", As / calc.let("A_cr", state.side.of(A_envelope), "cm**2"))
        width = phi / (12.5 * member.eta_1) * sigma_s / member.Es * minimum(3 * sigma_s / member.fctm, 4 / rho + 45)
    w_k = calc.let("w_k", where(sigma_s > 0, width, 0), "mm")
    w_max = calc.let("w_max", _W_MAX[exposure_class(member, calc)], "mm", clause="13.4.2")
    calc.verify(w_k, at_most=w_max, what="the cracks are too wide")


@nbr6118.formula(None)
def deflecting_section(member: View) -> Value:
    return laws.cracked_section(member, member.Es / member.Ecs)


@nbr6118.formula("", clause="17.3.2.1.2")
def xi_0(member: View) -> Value:
    t = member.load_age_months
    return where(t > 70, 2, minimum(2, 0.68 * 0.996**t * t**0.32))


@nbr6118.rule(
    clause="17.3.2.1",
    members=FLEXURAL,
    over="case",
    limit_states="quasi_permanent",
    when=is_strip,
    missing=service.no_rows("quasi_permanent"),
    evidence=BASTOS,
    ours=(
        "the load is taken as uniform, and N is ignored",
        "shapes other than rectangles and tees crack at 1.2 fctm W",
    ),
)
def deflection(member: View, forces: Forces, calc: Calc) -> None:
    """Long-term deflection."""
    span, section = service.span_of(member, forces, calc), member.section
    side = geometry.stretched_side(member, span.M)
    As, d = side.steel(calc)
    alpha = {"rectangle": 1.5, "tee": where(side.positive, 1.2, 1.3)}.get(section.shape, 1.2)
    M_cr = alpha * member.fctm * side.of(geometry.W)
    M_cr = calc.let("M_cr", where(member.fyk < 400 * MPa, M_cr / 2, M_cr), "kN*m", clause="17.3.1")
    EI_cr, offset = service.cracked_stiffness(member.deflecting_section, side.positive)
    calc.let("x_cr", member.depth_y - side.of(geometry.y_t) + offset, "mm")
    I_cr = calc.let("I_cr", EI_cr / member.Ecs, "cm**4")
    r = calc.let("r", minimum(1, M_cr / abs(span.M)) ** 3)
    EI_eq = member.Ecs * minimum(section.Iy, r * section.Iy + (1 - r) * I_cr)
    EI_eq = calc.let("EI_eq", EI_eq, "kN*m**2", clause="17.3.2.1.1")
    rho_2 = calc.let("rho_2", 0 if member.bw is None else (member.As_tot - As) / (member.bw * d))
    alpha_f = calc.let("alpha_f", (2 - member.xi_0) / (1 + 50 * rho_2), clause="17.3.2.1.2")
    a = calc.let("deflection", calc.let("a_0", span.load / EI_eq, "mm") * (1 + alpha_f), "mm")
    limit = (2 * member.length if member.cantilever else member.length) / service.span_ratio(member)
    calc.verify(a, at_most=calc.let("deflection_limit", limit, "mm", clause="13.3"), what="the deflection is too large")
