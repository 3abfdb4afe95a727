"""A panel's gross section, and its flanges under one row's forces. Levels run down from the top of the web."""

from typing import NamedTuple

from esquadro.rules import Calc, Forces, Value, View, named, where
from esquadro_plugins.en1993.plates import outstand_rho, plate_slenderness
from esquadro_plugins.en1993_1_5.panel import StiffenedPanel
from esquadro_plugins.en1993_1_5.standard import acting, formula
from esquadro_plugins.steel.reduced import Gross, Strip, built_of


def outer_levels(member: View) -> tuple[Value, Value]:
    """The flanges' mid-planes, or a lone plate's edges."""
    return (-member.section.tf / 2, member.h_w + member.section.tf / 2) if member.is_girder else (0, member.h_w)


def _gross(member: View) -> Gross:
    strips = [Strip(member.h_w * member.t, member.h_w / 2, member.h_w)]
    strips += [Strip(flat.h * flat.t, flat.position, flat.t) for flat in member.stiffeners]
    if member.is_girder:
        strips += [Strip(member.section.b * member.section.tf, at, member.section.tf) for at in outer_levels(member)]
    return built_of(strips, "gross")


for _name, _unit, _part in (("A", "cm**2", 0), ("z_G", "mm", 1), ("I", "cm**4", 2)):
    formula(_unit, name=_name, members=StiffenedPanel)(lambda member, part=_part: _gross(member)[part])


def gross(member: View) -> Gross:
    return Gross(member.A, member.z_G, member.I)


def compression(member: View, forces: Forces, section: Gross, level: Value) -> Value:
    """The stress at a level of a section, positive in compression. N acts at the gross centroid."""
    N, My = acting(member, forces, "N"), acting(member, forces, "My")
    return (My - N * (section.centroid - member.z_G)) * (section.centroid - level) / section.I - N / section.A


@formula("", clause="4.4", members=StiffenedPanel)
def rho_flange(member: View) -> Value:
    section = member.section
    return outstand_rho(plate_slenderness((section.b - section.tw) / 2 / section.tf, member.epsilon, 0.43))


@formula("cm**2", members=StiffenedPanel)
def A_fc(member: View) -> Value:
    """A compressed flange."""
    section = member.section
    return (section.tw + member.rho_flange * (section.b - section.tw)) * section.tf


class Flanges(NamedTuple):
    top: Value
    bottom: Value


def effective_flanges(member: View, forces: Forces, calc: Calc) -> Flanges:
    """A flange is reduced if its mid-plane is compressed on the gross section."""
    whole = member.section.b * member.section.tf
    stresses = (compression(member, forces, gross(member), level) for level in outer_levels(member))
    areas = (
        calc.let(f"A_f_{side}", where(named(f"sigma_{side}", stress, "MPa") > 0, member.A_fc, whole), "cm**2")
        for side, stress in zip(Flanges._fields, stresses, strict=True)
    )
    return Flanges(*areas)
