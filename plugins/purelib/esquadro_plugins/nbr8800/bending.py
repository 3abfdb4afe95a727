"""5.4.2, with annexes G and H: bending. Annex D amplifies a compressed member's moments."""

from math import pi

from esquadro.model import SteelMember
from esquadro.rules import Calc, Forces, Let, Value, View, any_of, holds, minimum, published, select, sqrt, where
from esquadro_plugins.nbr8800.standard import STEEL_LIMITS, is_welded, lost_width, nbr8800
from esquadro_plugins.steel.critical import euler
from esquadro_plugins.steel.deflection import add_deflection
from esquadro_plugins.steel.diagrams import Diagram, amplification_B1, moment_factor_Cb
from esquadro_plugins.steel.members import FLANGED, buckles_as_covered, holed_flange
from esquadro_plugins.steel.shared import Peaks

_UNCONFIRMED = (STEEL_LIMITS, "The figures of the limit on holes in a tension flange")
_HOLES = "All the holes of `A_net` are taken from one flange"


def design_moment(member: View, peaks: Peaks, calc: Calc, axis: str) -> Value:
    """The case's greatest moment, times B1 if the member asks for it."""
    M, N = getattr(peaks, f"M{axis}"), peaks.Nc
    if not member.amplify_moments:
        calc.note("the forces are taken to include second-order effects", when=(N > 0) & (M > 0))
        return M
    N_e, acts = euler(member, getattr(member.section, f"I{axis}"), member.length), (N > 0) & (M > 0)
    calc.fails_if(acts & (N >= N_e), "the compression reaches Euler's load")
    calc.note("B1 takes the full E; a frame of medium or large sway needs 0.8 E, and its own B2", when=acts)
    B1 = amplification_B1(Diagram(member, peaks.forces, f"M{axis}"), N, N_e)
    return calc.let(f"B1_{axis}", where(acts, B1, 1), clause="D.2.2") * M


def _limit_state(
    ratio: Value, limits: tuple[Value, Value], moments: tuple[Value, Value, Value], Cb: Value = 1
) -> Value:
    """G.2: plastic up to the first limit, straight to the second, and elastic beyond."""
    (lambda_p, lambda_r), (M_pl, M_r, M_cr) = limits, moments
    line = M_pl - (M_pl - M_r) * (ratio - lambda_p) / (lambda_r - lambda_p)
    line = line if isinstance(Cb, int) else Cb * line
    return minimum(select((ratio <= lambda_p, M_pl), (ratio <= lambda_r, line), otherwise=M_cr), M_pl)


@nbr8800.formula(None, members=SteelMember)
def has_slender_web(member: View) -> bool:
    return member.section.shape in FLANGED and holds(member.lambda_web > 5.70 * member.root_E_fy)


@nbr8800.formula("", clause="H.1.3", members=SteelMember)
def a_r(member: View) -> Value:
    s = member.section
    return member.web_flat * s.tw / (s.b * s.tf)


@nbr8800.formula("", clause="H.2.2", members=SteelMember)
def k_pg(member: View) -> Value:
    return minimum(1 - member.a_r / (1200 + 300 * member.a_r) * (member.lambda_web - 5.70 * member.root_E_fy), 1)


def can_bend(member: View, forces: Forces, calc: Calc, axis: str) -> None:
    """Ends the rule outside the annexes' range."""
    s, e = member.section, member.root_E_fy
    calc.applies_if(s.shape != "angle", "table G.1 has no single angles")
    if (areas := holed_flange(member, calc)) is not None:
        gross, net = areas
        ignorable = member.fu * net >= where(member.fy / member.fu <= 0.8, 1, 1.1) * member.fy * gross
        calc.applies_if(ignorable, "the holes weaken the tension flange (5.4.2.5), and that moment is not covered")
    if s.shape == "rhs":
        web = member.lambda_web if axis == "y" else member.lambda_flange
        calc.applies_if(web <= 5.70 * e, "a tube with a slender web is not covered")
    elif (s.shape, axis) == ("u", "z"):
        with calc.when(any_of(forces.Mz > member.Mz_noise)):
            calc.applies_if(member.lambda_web <= 1.12 * e, "a channel whose slender web Mz compresses is not covered")
    elif axis == "y" and member.has_slender_web:
        calc.applies_if(is_welded(member), "annex H covers slender webs of welded I sections alone")
        a, most = member.stiffener_spacing, 0.42 * e**2
        most = most if a is None else where(a <= 1.5 * member.web_flat, 11.7 * e, most)
        calc.applies_if(
            (member.a_r <= 10) & (member.lambda_web <= minimum(most, 260)), "the web is beyond the limits of H.1.3"
        )


def _plate_moments(member: View, axis: str, let: Let) -> dict[str, Value]:
    """The characteristic moments at which the flange and the web buckle."""
    s, E, fy, e = member.section, member.E, member.fy, member.root_E_fy
    W, M_pl = getattr(s, f"W_el_{axis}"), getattr(s, f"W_pl_{axis}") * fy
    flange, web = member.lambda_flange, member.lambda_web
    if s.shape == "chs":
        x = web / e**2
        wall = select((x <= 0.07, M_pl), (x <= 0.31, (0.021 * E / web + fy) * W), otherwise=0.33 * E * W / web)
        return {"flange": minimum(wall, M_pl)}
    if s.shape == "rhs":
        flange, web, depth = (flange, web, s.h) if axis == "y" else (web, flange, s.b)
        lost, arm = lost_width(member, flange, fy) * s.t**2, (depth - s.t) / 2
        lost = let(f"A_lost_{axis}", lost, "cm**2")
        shift = lost * arm / (s.A - lost)
        I = getattr(s, f"I{axis}") - lost * (arm**2 + s.t**2 / 12) - (s.A - lost) * shift**2
        W_eff = let(f"W_eff_{axis}", I / (depth / 2 + shift), "cm**3")
        return {
            "flange": _limit_state(flange, (1.12 * e, 1.40 * e), (M_pl, fy * W_eff, fy * W_eff**2 / W)),
            "web": _limit_state(web, (2.42 * e, 5.70 * e), (M_pl, fy * W, fy * W)),
        }
    if is_welded(member):
        limit, M_cr = 0.95 * e * sqrt(member.k_c / 0.7), 0.90 * E * member.k_c * W / flange**2
    else:
        limit, M_cr = 0.83 * e / sqrt(0.7), 0.69 * E * W / flange**2
    if axis == "y" and member.has_slender_web:  # the tension flange yields, in place of the web's own limit
        reduced = member.k_pg * _limit_state(flange, (0.38 * e, limit), (fy * W, 0.7 * fy * W, M_cr))
        return {"flange": reduced, "web": fy * W}
    found = {"flange": _limit_state(flange, (0.38 * e, limit), (M_pl, 0.7 * fy * W, M_cr))}
    if axis == "y":
        found["web"] = _limit_state(web, (3.76 * e, 5.70 * e), (M_pl, fy * W, fy * W))
    return found


def _cap(member: View, axis: str) -> Value:
    """5.4.2.2, which keeps an elastic analysis valid."""
    return 1.5 * getattr(member.section, f"W_el_{axis}") * member.fy


def section_moment(member: View, calc: Calc, axis: str, let: Let) -> Value:
    gamma = member.parameters.gamma_a1
    plates = [let(f"M_{plate}_Rd", M / gamma, "kN*m") for plate, M in _plate_moments(member, axis, let).items()]
    return calc.let(f"M_{axis}_Rd", minimum(*plates, _cap(member, axis) / gamma), "kN*m", clause="5.4.2")


def lateral_moment(member: View, forces: Forces, calc: Calc, let: Let) -> Value:
    buckles_as_covered(member, calc)
    s, E, fy, e, L_b, axis = member.section, member.E, member.fy, member.root_E_fy, member.L_b, member.ltb_axis
    W, M_pl = getattr(s, f"W_el_{axis}"), getattr(s, f"W_pl_{axis}") * fy
    Cb, M_r = moment_factor_Cb(Diagram(member, forces, f"M{axis}"), calc), 0.7 * fy * W
    if s.shape == "rhs":
        ratio, stiffness = let("lambda_LT", L_b / (s.i_z if axis == "y" else s.i_y)), E * sqrt(s.J * s.A)
        lambda_p, lambda_r, M_cr = 0.13 * stiffness / M_pl, 2 * stiffness / M_r, 2 * Cb * stiffness / ratio
    elif member.has_slender_web:
        web = member.web_flat * s.tw / 6
        r_T = let("r_T", sqrt((s.tf * s.b**3 + web * s.tw**2) / 12 / (s.b * s.tf + web)), "mm")
        ratio, M_pl = let("lambda_LT", L_b / r_T), fy * W
        lambda_p, lambda_r, M_cr = 1.10 * e, pi * e / sqrt(0.7), Cb * pi**2 * E * W / ratio**2
    else:
        ratio, beta = let("lambda_LT", L_b / s.i_z), let("beta_1", M_r / (E * s.J), "1/m")
        lambda_p = 1.76 * e
        lambda_r = 1.38 * sqrt(s.Iz * s.J) / (s.i_z * s.J * beta) * sqrt(1 + sqrt(1 + 27 * s.Cw * beta**2 / s.Iz))
        M_cr = Cb * pi**2 * E * s.Iz / L_b**2 * sqrt((s.Cw + 0.039 * s.J * L_b**2) / s.Iz)
    limits = let("lambda_p", lambda_p), let("lambda_r", lambda_r)
    M = _limit_state(ratio, limits, (M_pl, M_r, let("M_cr", M_cr, "kN*m")), Cb)
    M = member.k_pg * M if member.has_slender_web else minimum(M, _cap(member, axis))
    return calc.let("M_b_Rd", M / member.parameters.gamma_a1, "kN*m", clause="annexes G and H")


def _bending(member: View, forces: Forces, calc: Calc, axis: str) -> None:
    peaks = Peaks(member, forces)
    calc.negligible_if(getattr(peaks, f"M{axis}") == 0)
    can_bend(member, forces, calc, axis)
    M_Rd = section_moment(member, calc, axis, calc.let)
    calc.verify(design_moment(member, peaks, calc, axis), at_most=M_Rd, what="the section fails in bending")


@nbr8800.rule(
    clause="5.4.2, annexes G and H",
    members=SteelMember,
    covers="My",
    over="case",
    evidence=published("Pfeil and Pfeil, 9th edition; Araújo and others 2016"),
    unconfirmed=_UNCONFIRMED,
    ours=_HOLES,
)
def bending_y(member: View, forces: Forces, calc: Calc) -> None:
    """Yield and local buckling under My."""
    _bending(member, forces, calc, "y")


@nbr8800.rule(
    clause="5.4.2, annex G", members=SteelMember, covers="Mz", over="case", unconfirmed=_UNCONFIRMED, ours=_HOLES
)
def bending_z(member: View, forces: Forces, calc: Calc) -> None:
    """Yield and local buckling under Mz."""
    _bending(member, forces, calc, "z")


@nbr8800.rule(
    clause="annexes G and H",
    members=SteelMember,
    over="case",
    evidence=published("Pravia, Drehmer and Mesacasa 2010"),
    unconfirmed=STEEL_LIMITS,
)
def lateral_torsional_buckling(member: View, forces: Forces, calc: Calc) -> None:
    """Lateral-torsional buckling."""
    axis, peaks = member.ltb_axis, Peaks(member, forces)
    calc.only_if(axis is not None)
    calc.only_if(getattr(peaks, f"M{axis}") > 0)
    can_bend(member, forces, calc, axis)
    calc.note("the load is taken at the shear centre")
    M_b_Rd = lateral_moment(member, forces, calc, calc.let)
    calc.verify(design_moment(member, peaks, calc, axis), at_most=M_b_Rd, what="the member buckles sideways")


add_deflection(nbr8800, "annex C", SteelMember)
