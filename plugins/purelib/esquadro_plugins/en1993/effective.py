"""EN 1993-1-5, 4.4: the effective sections of class 4."""

from typing import NamedTuple

from esquadro.model import SteelMember
from esquadro.rules import Calc, Value, View, holds, maximum, minimum, named, where
from esquadro_plugins.en1993.plates import internal_factor, internal_rho, outstand_rho, plate_slenderness
from esquadro_plugins.en1993.standard import en1993
from esquadro_plugins.steel.members import AXES

_CLAUSE = "EN 1993-1-5, 4.4"
WEB_ALONE = "An I that is of class 4 by its web alone keeps its elastic modulus about z"


def rho_internal(c_t: Value, epsilon: Value, psi: Value = 1.0) -> Value:
    return internal_rho(plate_slenderness(c_t, epsilon, internal_factor(psi)), psi)


def rho_outstand(c_t: Value, epsilon: Value, k: Value = 0.43) -> Value:
    return outstand_rho(plate_slenderness(c_t, epsilon, k))


@en1993.formula("", clause=_CLAUSE, members=SteelMember)
def rho_flange(member: View) -> Value:
    """In uniform compression, as `rho_web`."""
    return (rho_internal if member.section.shape == "rhs" else rho_outstand)(member.c_t_flange, member.epsilon)


@en1993.formula("", clause=_CLAUSE, members=SteelMember)
def rho_web(member: View) -> Value:
    return (rho_outstand if member.section.shape == "angle" else rho_internal)(member.c_t_web, member.epsilon)


@en1993.formula("cm**2", clause=_CLAUSE, members=SteelMember)
def A_lost_flange(member: View) -> Value:
    """What one compressed flange loses."""
    section = member.section
    return (1 - member.rho_flange) * member.c_t_flange * (2 * section.tf**2 if section.shape == "i" else section.t**2)


@en1993.formula("cm**2", clause=_CLAUSE, members=SteelMember)
def A_lost_web(member: View) -> Value:
    section = member.section
    return (1 - member.rho_web) * member.c_t_web * (section.tw if section.shape == "i" else section.t) ** 2


@en1993.formula("cm**2", clause="6.2.2.5", members=SteelMember)
def A_eff(member: View) -> Value:
    """The gross area below class 4, and for the shapes that `has_effective_section` leaves out."""
    section = member.section
    if section.shape in ("chs", "u") or holds(member.class_N < 4):
        return section.A
    flanges, webs = {"i": (2, 1), "rhs": (2, 2), "angle": (1, 1)}[section.shape]
    return section.A - flanges * member.A_lost_flange - webs * member.A_lost_web


class _Bent(NamedTuple):
    """An I or a box about one axis: its compressed flange's loss and thickness, and its webs."""

    depth: Value
    lost: Value
    tf: Value
    c_t: Value
    tw: Value
    webs: int

    @classmethod
    def about(cls, member: View, axis: str) -> "_Bent":
        section = member.section
        if section.shape == "i":
            return cls(section.h, member.A_lost_flange, section.tf, member.c_t_web, section.tw, 1)
        if axis == "y":
            return cls(section.h, member.A_lost_flange, section.t, member.c_t_web, section.t, 2)
        return cls(section.b, member.A_lost_web, section.t, member.c_t_flange, section.t, 2)


def _add_modulus(axis: str) -> None:
    @en1993.formula("", clause=_CLAUSE, members=SteelMember, name=f"psi_web_{axis}")
    def psi_web(member: View) -> Value:
        """With the effective flange and the gross web, 4.4(3)."""
        s = _Bent.about(member, axis)
        shift, c = s.lost * (s.depth - s.tf) / 2 / (member.section.A - s.lost), s.c_t * s.tw
        return (shift - c / 2) / (shift + c / 2)

    @en1993.formula("", clause=_CLAUSE, members=SteelMember, name=f"rho_web_{axis}")
    def rho_bent_web(member: View) -> Value:
        return rho_internal(_Bent.about(member, axis).c_t, member.epsilon, getattr(member, f"psi_web_{axis}"))

    @en1993.formula("cm**3", clause="6.2.2.5", members=SteelMember, name=f"W_eff_{axis}")
    def W_eff(member: View) -> Value:
        section = member.section
        if section.shape != "rhs" and (section.shape, axis) != ("i", "y"):
            return getattr(section, f"W_el_{axis}")  # where this is not whole, `has_effective_section` ends the rule
        s, psi, rho = _Bent.about(member, axis), getattr(member, f"psi_web_{axis}"), getattr(member, f"rho_web_{axis}")
        c = s.c_t * s.tw
        b_c = c / (1 - minimum(psi, 0))
        gap = named("gap", (1 - rho) * b_c, "mm")
        z_gap = named("z_gap", c / 2 - 2 / (5 - maximum(psi, 0)) * rho * b_c - gap / 2, "mm")
        z_f, hole = (s.depth - s.tf) / 2, s.webs * s.tw * gap
        A = section.A - s.lost - hole
        e = named("e_M", (s.lost * z_f + hole * z_gap) / A, "mm")
        I = getattr(section, f"I{axis}") - s.lost * (z_f**2 + s.tf**2 / 12) - hole * (z_gap**2 + gap**2 / 12)
        return (I - A * e**2) / (s.depth / 2 + abs(e))


for _axis in AXES:
    _add_modulus(_axis)


def has_effective_section(member: View, calc: Calc, its_class: Value, under_Mz: Value = False) -> None:
    """Ends the rule for the sections of class 4 that are not covered."""
    shape = member.section.shape
    if shape == "chs":
        calc.applies_if(its_class < 4, "a round tube of class 4 is a shell, to EN 1993-1-6")
    elif shape == "u":
        calc.applies_if(its_class < 4, "a channel of class 4 is not covered")
    elif shape == "i":
        with calc.when(under_Mz):
            calc.applies_if(member.class_flange < 4, "an I with flanges of class 4 is not covered under Mz")


def area(member: View, its_class: Value) -> Value:
    """The area that resists in a class."""
    return member.A_eff if holds(its_class == 4) else member.section.A


def modulus(member: View, axis: str, its_class: Value) -> Value:
    """The section modulus that resists in a class."""
    if holds(its_class == 4):
        return getattr(member, f"W_eff_{axis}")
    return where(its_class <= 2, getattr(member.section, f"W_pl_{axis}"), getattr(member.section, f"W_el_{axis}"))
