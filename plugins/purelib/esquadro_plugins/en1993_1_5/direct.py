"""Sections 4, 8 and 9.2.1: direct stresses, and the limits that keep flanges and flats from buckling sideways."""

from typing import NamedTuple

from esquadro.rules import Calc, Forces, Value, View, largest, maximum, named, published, sqrt, where
from esquadro_plugins.en1993_1_5.panel import StiffenedPanel
from esquadro_plugins.en1993_1_5.section import compression, effective_flanges, gross, outer_levels
from esquadro_plugins.en1993_1_5.standard import acting, en1993_1_5
from esquadro_plugins.en1993_1_5.web import Web
from esquadro_plugins.steel.reduced import Gross, Strip, less


class Direct(NamedTuple):
    eta_1: Value
    is_bent: Value
    """Whether the web's edges are stressed in opposite senses, or not at all."""


def _flange_losses(member: View, forces: Forces, calc: Calc) -> list[Strip]:
    if not member.is_girder:
        return []
    section, areas = member.section, effective_flanges(member, forces, calc)
    return [
        Strip(section.b * section.tf - A, at, section.tf) for A, at in zip(areas, outer_levels(member), strict=True)
    ]


def utilisation(member: View, forces: Forces, calc: Calc) -> Direct:
    """On one effective section for N and My together."""
    losses = _flange_losses(member, forces, calc)
    whole_web = less(gross(member), losses) if losses else gross(member)
    top = calc.let("sigma_web_top", compression(member, forces, whole_web, 0), "MPa")
    bottom = calc.let("sigma_web_bottom", compression(member, forces, whole_web, member.h_w), "MPa")
    from_top = named("from_top", top >= bottom - 1e-9 * abs(bottom))
    is_compressed = named("is_compressed", maximum(top, bottom) > 0)
    with calc.when(is_compressed):
        psi = calc.let("psi", where(from_top, bottom / top, top / bottom) if member.psi is None else member.psi)
        calc.note("the given `psi` serves in every row, whatever its forces", when=member.psi is not None)
        for area, level, extent in Web(member, calc, psi, from_top).losses():
            placed = (area, where(from_top, level, member.h_w - level), extent)
            losses.append(Strip(*(where(is_compressed, value, 0) for value in placed)))
    A, centroid, I = less(gross(member), losses)
    effective = Gross(calc.let("A_eff", A, "mm**2"), calc.let("z_eff", centroid, "mm"), calc.let("I_eff", I, "cm**4"))
    calc.let("e_N", abs(effective.centroid - member.z_G), "mm")
    stresses = (abs(compression(member, forces, effective, level)) for level in outer_levels(member))
    sigma = calc.let("sigma_Ed", maximum(*stresses), "MPa")
    eta_1 = calc.let("eta_1", member.parameters.gamma_M0 * sigma / member.fy, clause="4.6")
    is_bent = (top * bottom < 0) | (sigma == 0)
    return Direct(eta_1, is_bent if member.psi is None else where(is_compressed, psi < 0, is_bent))


@en1993_1_5.rule(
    clause="4.3 to 4.6, annex A",
    members=StiffenedPanel,
    covers=("N", "My"),
    evidence=published("Ferreira Filho et al. (2021), table 3, for the stiffener's second moment only"),
    unconfirmed="the columns' shares of the plate, a_c, A.1, and the column-like critical stress",
    ours=(
        "one effective section serves for N and My together, without iteration",
        "a smaller flat that buckles as a column before the first one takes its place in 4.5.3",
    ),
)
def direct_stress(member: View, forces: Forces, calc: Calc) -> None:
    """Direct stresses on the effective section."""
    calc.negligible_if((acting(member, forces, "N") == 0) & (acting(member, forces, "My") == 0))
    calc.verify(utilisation(member, forces, calc).eta_1, at_most=1, what="the effective section yields")


@en1993_1_5.rule(clause="8", members=StiffenedPanel, when=lambda member: member.is_girder, detailing=True)
def flange_induced(member: View, forces: Forces, calc: Calc) -> None:
    """Buckling of the compressed flange into the web."""
    calc.only_if(acting(member, forces, "My") != 0)
    limit = calc.let("hw_t_limit", 0.55 * member.E / member.fy * sqrt(member.h_w * member.t / member.A_fc))
    calc.verify(calc.let("hw_t", member.h_w / member.t), at_most=limit, what="the web is too slender for its flange")


@en1993_1_5.rule(
    clause="9.2.1(8)", members=StiffenedPanel, over="member", when=lambda member: member.stiffeners, detailing=True
)
def stiffener_torsion(member: View, forces: Forces, calc: Calc) -> None:
    """Torsional buckling of the flats."""
    h, t = member.stiffeners.h, member.stiffeners.t
    ratio = calc.let("Ip_IT", largest((h**3 * t / 3 + h * t**3 / 12) / (h * t**3 / 3)))
    calc.verify(5.3 * member.fy / member.E * ratio, at_most=1, what="a flat is too slender")
