"""Section 7: stresses, cracks and deflection."""

from esquadro.analysis import Floats
from esquadro.rules import (
    Calc,
    Forces,
    Value,
    View,
    clip,
    exceeds,
    interpolate,
    maximum,
    minimum,
    named,
    program,
    smallest,
    solver,
    total,
    where,
)
from esquadro.units import m, mm
from esquadro_plugins.concrete import geometry, laws, outline, service
from esquadro_plugins.concrete.geometry import Face, Side, bar_levels, by_face, is_outer, is_tensile
from esquadro_plugins.concrete.shared import FLEXURAL, is_strip
from esquadro_plugins.en1992.standard import en1992

_COUNTS = {"XC": 4, "XD": 3, "XS": 3, "XF": 4, "XA": 3}
_CLASSES = {"X0", *(f"{kind}{number}" for kind, count in _COUNTS.items() for number in range(1, count + 1))}
_PEERS = program("structuralcodes 0.7.2 and blue-prints 0.7.2")
_NO_CREEP = "the member has no `creep`; give it"


def exposure_classes(member: View, calc: Calc) -> set[str]:
    """The member's classes of table 4.1. Those that do not start with X are another standard's."""
    own = {name.upper() for name in member.exposure or () if name[0] in "Xx"}
    calc.applies_if(bool(own), service.NO_EXPOSURE)
    calc.applies_if(own <= _CLASSES, "an `exposure` class is unknown; use those of table 4.1, such as XC3")
    return own


@en1992.formula("")
def alpha_short(member: View) -> Value:
    return member.Es / member.Ecm if member.alpha_e is None else member.alpha_e


@en1992.formula("", clause="7.4.3(5)")
def alpha_L(member: View) -> Value:
    return (1 + member.creep) * member.Es / member.Ecm


@en1992.formula(None)
def stressed_section(member: View) -> Value:
    return laws.cracked_section(member, member.alpha_short)


@en1992.formula(None)
def cracking_section(member: View) -> Value:
    return laws.cracked_section(member, member.alpha_L if member.alpha_e is None else member.alpha_e)


@en1992.formula(None)
def deflecting_section(member: View) -> Value:
    return laws.cracked_section(member, member.alpha_L)


@en1992.rule(
    clause="7.2",
    members=FLEXURAL,
    limit_states=("characteristic", "quasi_permanent"),
    when=is_strip,
    missing=service.no_rows("characteristic"),
    ours=(service.ALWAYS_CRACKED, "the short-term modular ratio, which gives a few per cent less sigma_s"),
)
def stress_limits(member: View, forces: Forces, calc: Calc) -> None:
    """Stresses under the characteristic combination."""
    p, is_characteristic = member.parameters, forces.is_in("characteristic")
    has_such_rows = forces.count("characteristic") > 0
    calc.only_if(is_characteristic | (forces.Mz == 0) | ~has_such_rows)
    state = service.cracked_state(member, forces, calc, "stressed_section")
    sigma_c = calc.let("sigma_c", maximum(0, -state.eps_2) * member.Es / member.alpha_short, "MPa")
    is_high = ~is_characteristic & (sigma_c > p.k2_stress * member.fck)
    calc.note("a quasi-permanent stress exceeds k2 fck, so creep is no longer linear (7.2(3))", when=is_high)
    calc.applies_if(has_such_rows, service.no_rows("characteristic"))
    calc.only_if(is_characteristic)
    calc.verify(state.sigma_s, at_most=p.k3_stress * member.fyk, what="the steel's stress is too high")
    if any(name.startswith(("XD", "XF", "XS")) for name in exposure_classes(member, calc)):
        calc.verify(sigma_c, at_most=p.k1_stress * member.fck, what="the concrete's stress is too high")


def concrete_near(member: View, side: Side, depth: Value) -> Value:
    """The area within `depth` of the stretched face."""
    section = member.section
    if section.shape == "rectangle":
        return section.b * depth
    rings = outline.rings_of(section)
    level = where(side.positive, section.z_min + depth, section.z_max - depth)

    @solver("cm**2")
    def area_below(level: Floats, *flat: Floats) -> Floats:
        return outline.area_up_to(list(map(outline.Ring, flat[::2], flat[1::2])), float("inf"), level)

    below = area_below(level, *(coordinates for ring in rings for coordinates in ring))
    return where(side.positive, below, section.A - below)


@by_face("mm")
def clear_to_face(member: View, face: Face) -> Value:
    return smallest(bar_levels(member, face) - member.section.bars.diameter / 2, is_tensile(member, face))


def _crack_width(member: View, calc: Calc, state: service.Cracked) -> Value:
    p, h, bars, side = member.parameters, member.depth_y, member.section.bars, state.side
    _, d = service.bars_at_cracks(state, calc)
    h_c_ef = minimum(2.5 * (h - d), where(state.x > 0, (h - state.x) / 3, h / 2), h / 2)
    h_c_ef = calc.let("h_c_ef", h_c_ef, "mm", clause="7.3.2(3)")
    counts = named("within_h_c_ef", side.of(is_outer) | (side.of(is_tensile) & ~exceeds(side.of(bar_levels), h_c_ef)))
    A_c_eff = calc.let("A_c_eff", concrete_near(member, side, h_c_ef), "cm**2")
    rho = calc.let("rho_eff", total(member.bar_areas, counts) / A_c_eff)
    phi = calc.let(
        "phi_eq", total(bars.count * bars.diameter**2, counts) / total(bars.count * bars.diameter, counts), "mm"
    )
    c = calc.let("c", side.of(clear_to_face), "mm")
    k2 = calc.let("k2", where(state.eps_2 > 0, (state.eps_1 + state.eps_2) / (2 * state.eps_1), 0.5))
    is_wide = exceeds(calc.let("s", side.of(geometry.outer_spacing), "mm"), 5 * (c + phi / 2))
    s_r_max = where(is_wide, 1.3 * (h - state.x), p.k3_crack * c + p.k4_crack * 0.8 * k2 * phi / rho)
    s_r_max = calc.let("s_r_max", s_r_max, "mm", clause="7.3.4(3)")
    stiffened = state.sigma_s - 0.4 * member.fctm / rho * (1 + rho * member.Es / member.Ecm)
    return s_r_max * calc.let("eps_diff", maximum(stiffened, 0.6 * state.sigma_s) / member.Es, clause="7.3.4(2)")


@en1992.rule(
    clause="7.3.4",
    members=FLEXURAL,
    limit_states="quasi_permanent",
    when=is_strip,
    missing=service.no_rows("quasi_permanent"),
    evidence=_PEERS,
    ours=(
        service.ALWAYS_CRACKED,
        service.ONE_FACE,
        "only the tensile bars within h_c_ef count, and always the outer layer",
    ),
)
def crack_width(member: View, forces: Forces, calc: Calc) -> None:
    """Characteristic width of cracks."""
    calc.applies_if(member.creep is not None or member.alpha_e is not None, _NO_CREEP)
    state = service.cracked_state(member, forces, calc, "cracking_section")
    with calc.when(state.sigma_s > 0):
        width = _crack_width(member, calc, state)
    w_k, w_max = calc.let("w_k", where(state.sigma_s > 0, width, 0), "mm"), member.parameters.w_max
    if w_max is None:
        w_max = 0.4 * mm if exposure_classes(member, calc) <= {"X0", "XC1"} else 0.3 * mm
    calc.verify(w_k, at_most=calc.let("w_max", w_max, "mm", clause="7.3.1(5)"), what="the cracks are too wide")


@en1992.rule(
    clause="7.3.2(2)",
    members=FLEXURAL,
    limit_states="quasi_permanent",
    when=lambda member: member.section.bars and member.section.shape in ("rectangle", "tee"),
    ours="the steel may reach fyk, the concrete has fctm, and restraint is not among the forces",
    detailing=True,
)
def crack_control(member: View, forces: Forces, calc: Calc) -> None:
    """Least steel that does not yield when the first crack forms."""
    is_tie = named("is_tie", (forces.My == 0) & (forces.N > 0))
    calc.only_if((forces.My != 0) | is_tie)
    section, h, side = member.section, member.section.h, Side(member, forces.My >= 0)
    sizes = [(300 * mm, 1.0), (800 * mm, 0.65)]
    sigma_c = -forces.N / section.A
    k1_h = where(sigma_c > 0, 1.5 * h / minimum(h, 1 * m), 2 / 3)
    k_c = calc.let("k_c", where(is_tie, 1, clip(0.4 * (1 - sigma_c / (k1_h * member.fctm)), 0, 1)))
    y_t = side.of(geometry.y_t)
    A_ct = calc.let("A_ct", where(is_tie, section.A, member.bw * y_t), "cm**2")
    effective = k_c * calc.let("k", interpolate(h, sizes)) * A_ct
    if section.shape == "tee":
        with calc.when(~side.positive):
            t = minimum(section.hf, y_t)
            k_c_flange = calc.let("k_c_flange", maximum(0.5, 0.9 * (1 - t / (2 * y_t))))
            flanges = k_c_flange * interpolate(section.bf, sizes) * (section.bf - section.bw) * t
        effective = where(side.positive, effective, effective + flanges)
    As_min = calc.let("As_min_crack", effective * member.fctm / member.fyk, "cm**2")
    As = calc.let("As", where(is_tie, member.As_tot, side.of(geometry.As)), "cm**2")
    calc.verify(As, at_least=As_min, what="too little steel to control cracks")


@en1992.formula(None)
def S_bars(member: View) -> Value:
    """The bars' first moment about the gross centroid, positive below it."""
    return total(member.bar_areas * (member.section.z_c - member.section.bars.z))


@en1992.formula(None)
def drop_of_centroid(member: View) -> Value:
    """From the gross centroid down to that of the uncracked section with its bars."""
    return member.alpha_L * member.S_bars / (member.section.A + member.alpha_L * member.As_tot)


@en1992.formula("cm**4")
def I_uncracked(member: View) -> Value:
    section, drop = member.section, member.drop_of_centroid
    bars = total(member.bar_areas * (section.z_c - section.bars.z - drop) ** 2)
    return section.Iy + section.A * drop**2 + member.alpha_L * bars


@en1992.rule(
    clause="7.4.3",
    members=FLEXURAL,
    over="case",
    limit_states="quasi_permanent",
    when=is_strip,
    missing=service.no_rows("quasi_permanent"),
    ours=(
        "the load is taken as uniform, and N is ignored",
        "M_cr is that of the gross section",
        "a section that a characteristic moment cracks stays cracked",
    ),
)
def deflection(member: View, forces: Forces, calc: Calc) -> None:
    """Long-term deflection, with shrinkage."""
    span = service.span_of(member, forces, calc)
    creep = calc.needs(member.creep, _NO_CREEP)
    shrinkage = calc.needs(member.shrinkage, "the member has no `shrinkage`; give it, or 0")
    side = geometry.stretched_side(member, span.M)
    sense = where(side.positive, 1, -1)
    E = calc.let("E_c_eff", member.Ecm / (1 + creep), "GPa", clause="7.4.3(5)")
    EI_cr, offset = service.cracked_stiffness(member.deflecting_section, side.positive)
    calc.let("x_cr", member.depth_y - side.of(geometry.y_t) + offset, "mm")

    def of_state(name: str, I: Value, axis: Value) -> Value:
        S = calc.let(f"S_{name}", sense * member.S_bars - member.As_tot * axis, "cm**3")
        return calc.let(f"a_{name}", span.load / (E * I) + shrinkage * member.alpha_L * S / I * span.reach, "mm")

    a_uncracked = of_state("uncracked", member.I_uncracked, sense * member.drop_of_centroid)
    a_cracked = of_state("cracked", calc.let("I_cr", EI_cr / E, "cm**4"), offset)
    M_cr = calc.let("M_cr", member.fctm * side.of(geometry.W), "kN*m")
    M_rare = where(side.positive, forces.greatest("My", "characteristic"), -forces.least("My", "characteristic"))
    is_cracked = maximum(abs(span.M), M_rare) > M_cr
    zeta = calc.let("zeta", where(is_cracked, 1 - 0.5 * (M_cr / maximum(abs(span.M), M_cr)) ** 2, 0), clause="7.4.3(3)")
    a = calc.let("deflection", abs(where(is_cracked, zeta * a_cracked + (1 - zeta) * a_uncracked, a_uncracked)), "mm")
    limit = calc.let("deflection_limit", member.length / service.span_ratio(member), "mm", clause="7.4.1(4)")
    calc.verify(a, at_most=limit, what="the deflection is too large")
