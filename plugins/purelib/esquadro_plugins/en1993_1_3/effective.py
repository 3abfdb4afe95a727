"""Section 5.5: effective sections, on the mid-line with sharp corners.

Along y, positions run from the web towards the top flange's tip; along z, from mid-depth.
"""

from collections.abc import Iterator

from esquadro.rules import Calc, Value, View, maximum, minimum, select, where
from esquadro.units import mm
from esquadro_plugins.en1993.plates import (
    compressed_width,
    first_share,
    internal_factor,
    internal_rho,
    outstand_rho,
    plate_slenderness,
)
from esquadro_plugins.en1993_1_3.stiffener import Flange, lipped_flange, plain_flange
from esquadro_plugins.steel.governing import unreported
from esquadro_plugins.steel.reduced import Gross, Strip, built_of, less


def _flanges(member: View) -> tuple[tuple[Value, int], ...]:
    """The top and the bottom one: its width, and the way it runs along y."""
    return (member.b_p_top, 1), (member.b_p_bottom, -1 if member.section.shape == "zed" else 1)


def _gross_along_y(member: View) -> Gross:
    t, strips = member.t, [Strip(member.t * member.h_p, 0)]
    for b_p, way in _flanges(member):
        strips.append(Strip(t * b_p, way * b_p / 2, b_p))
        if member.section.is_lipped:
            strips.append(Strip(t * member.c_p, way * b_p))
    return built_of(strips, "p")


def _gross_along_z(member: View, sense: int) -> Gross:
    """With z towards the flange that is compressed."""
    t, h_p = member.t, member.h_p
    strips = [Strip(t * h_p, 0, h_p)]
    for b_p, side in ((member.b_p_top, sense), (member.b_p_bottom, -sense)):
        strips.append(Strip(t * b_p, side * h_p / 2))
        if member.section.is_lipped:
            strips.append(Strip(t * member.c_p, side * (h_p - member.c_p) / 2, member.c_p))
    return built_of(strips, "p")


def _lost_along_y(member: View, flange: Flange, way: int) -> Iterator[Strip]:
    t, (b_p, inner, outer, c_eff, chi_d) = member.t, flange
    hole = b_p - inner - outer
    yield Strip(t * hole, way * (inner + hole / 2), hole)
    if member.section.is_lipped:
        yield Strip((1 - chi_d) * t * outer, way * (b_p - outer / 2), outer)
        yield Strip(t * (member.c_p - chi_d * c_eff), way * b_p)


def _lost_along_z(member: View, flange: Flange) -> Iterator[Strip]:
    t, h_p, (b_p, inner, outer, c_eff, chi_d) = member.t, member.h_p, flange
    yield Strip(t * (b_p - inner - chi_d * outer), h_p / 2)
    if member.section.is_lipped:
        yield Strip((1 - chi_d) * t * c_eff, (h_p - c_eff) / 2, c_eff)
        yield Strip(t * (member.c_p - c_eff), (h_p - member.c_p - c_eff) / 2, member.c_p - c_eff)


def _internal_hole(member: View, calc: Calc, name: str, b_p: Value, psi: Value) -> Strip:
    """In a plate held along both edges, measured from the more compressed one."""
    lambda_p = calc.let(f"lambda_p_{name}", plate_slenderness(b_p / member.t, member.epsilon, internal_factor(psi)))
    rho, b_c = calc.let(f"rho_{name}", internal_rho(lambda_p, psi), clause="5.5.2"), compressed_width(b_p, psi)
    width = calc.let(f"b_lost_{name}", (1 - rho) * b_c, "mm")
    return Strip(member.t * width, rho * first_share(psi) * b_c + width / 2, width)


def uniform_flange(member: View, calc: Calc, b_p: Value, k_f: int) -> Flange:
    return lipped_flange(member, calc, b_p, k_f) if member.section.is_lipped else plain_flange(member, calc, b_p)


def under_compression(member: View, calc: Calc) -> tuple[Value, Value]:
    """The effective area, and the shift of its centroid along y."""
    (b_top, _), (b_bottom, way) = _flanges(member)
    top = uniform_flange(member, calc, b_top, 1)
    bottom = top if member.section.b2 is None else uniform_flange(member, unreported(calc), b_bottom, 1)
    web = Strip(_internal_hole(member, calc, "web", member.h_p, 1).area, 0)
    gross = _gross_along_y(member)
    effective = less(gross, [web, *_lost_along_y(member, top, 1), *_lost_along_y(member, bottom, way)])
    shift = effective.centroid - gross.centroid
    A_eff = calc.let("A_eff", (1 - member.delta_corners) * effective.A, "cm**2")
    return A_eff, calc.let("e_N", where(abs(shift) > 1e-6 * mm, shift, 0), "mm")


def under_My(member: View, calc: Calc, sense: int) -> tuple[Value, Value]:
    """The effective second moment and modulus. A positive `sense` compresses the top flange."""
    h_p, gross = member.h_p, _gross_along_z(member, sense)
    losses = list(
        _lost_along_z(member, uniform_flange(member, calc, member.b_p_top if sense > 0 else member.b_p_bottom, 0))
    )
    axis = calc.let("z_whole_web", less(gross, losses).centroid, "mm")
    hole = _internal_hole(member, calc, "web", h_p, calc.let("psi_web", -(h_p / 2 + axis) / (h_p / 2 - axis)))
    effective = less(gross, [*losses, hole._replace(at=h_p / 2 - hole.at)], calc.let)
    I_eff = calc.let("I_eff_y", (1 - 2 * member.delta_corners) * effective.I, "cm**4")
    return I_eff, calc.let("W_eff_y", I_eff / (h_p / 2 + abs(calc.let("z_eff", effective.centroid, "mm"))), "cm**3")


def _compressed_at_root(member: View, calc: Calc, b_p: Value, axis: Value) -> Strip:
    """What a flange loses when Mz compresses the web."""
    psi = calc.let("psi_flange", (axis - b_p) / axis)
    if member.section.is_lipped:
        return _internal_hole(member, calc, "flange", b_p, psi)
    k = select((psi > 0, 0.578 / (psi + 0.34)), (psi > -1, 1.7 - 5 * psi + 17.1 * psi**2), otherwise=23.8)
    lambda_p = calc.let("lambda_p_flange", plate_slenderness(b_p / member.t, member.epsilon, k))
    b_c = compressed_width(b_p, psi)
    width = calc.let("b_lost_flange", (1 - outstand_rho(lambda_p)) * b_c, "mm")
    return Strip(member.t * width, b_c - width / 2, width)


def _compressed_at_tip(member: View, calc: Calc, b_p: Value, way: int, axis: Value) -> list[Strip]:
    """What a flange and its lip lose when Mz compresses them. A flange that ends short of the axis loses nothing."""
    reach = b_p - way * axis
    psi = calc.let("psi_flange", -way * axis / maximum(reach, 1e-6 * b_p))
    flange = (
        lipped_flange(member, calc, b_p, 1, psi) if member.section.is_lipped else plain_flange(member, calc, b_p, psi)
    )
    return [loss._replace(area=where(reach > 0, loss.area, 0)) for loss in _lost_along_y(member, flange, way)]


def under_Mz(member: View, calc: Calc, sense: int) -> Value:
    """The effective modulus. A positive `sense` compresses the side of -y: a channel's web, a zed's bottom flange."""
    gross, is_zed, losses = _gross_along_y(member), member.section.shape == "zed", []
    if sense > 0 and not is_zed:
        losses.append(Strip(_internal_hole(member, calc, "web", member.h_p, 1).area, 0))
        axis = calc.let("y_whole_flanges", less(gross, losses).centroid, "mm")
        for (b_p, _), sheet in zip(_flanges(member), (calc, unreported(calc)), strict=True):
            losses.append(_compressed_at_root(member, sheet, b_p, axis))
    else:
        compressed = [(b_p, way) for b_p, way in _flanges(member) if way != sense]
        for (b_p, way), sheet in zip(compressed, (calc, unreported(calc)), strict=False):
            losses += _compressed_at_tip(member, sheet, b_p, way, gross.centroid)
    effective = less(gross, losses, calc.let)
    I_eff = calc.let("I_eff_z", (1 - 2 * member.delta_corners) * effective.I, "cm**4")
    y, (top, bottom) = calc.let("y_eff", effective.centroid, "mm"), (member.b_p_top, member.b_p_bottom)
    reach = maximum(top - y, bottom + y) if is_zed else maximum(y, maximum(top, bottom) - y)
    return calc.let("W_eff_z", I_eff / reach, "cm**3")


def flange_area(member: View, calc: Calc, sense: int) -> Value:
    """The smaller of the flanges under My, the compressed one being effective. Lips are left out."""
    compressed, other = (member.b_p_top, member.b_p_bottom)[::sense]
    flange = uniform_flange(member, calc, compressed, 0)
    return member.t * minimum(flange.inner + flange.chi_d * flange.outer, other)
