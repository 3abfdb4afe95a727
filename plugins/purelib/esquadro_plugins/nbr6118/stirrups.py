"""Sections 17.4.1, 18.3.3 and 18.4.3: the limits on stirrups and ties."""

from esquadro.model import RCColumn
from esquadro.rules import Calc, Forces, Value, View, exceeds, maximum, minimum, sin, where
from esquadro.units import MPa, mm
from esquadro_plugins.concrete import detailing
from esquadro_plugins.concrete.shared import FLEXURAL, NO_ULS, needs_bars
from esquadro_plugins.concrete.shear import Web, stirrup_angle, web_of
from esquadro_plugins.nbr6118.shear import model_of, struts
from esquadro_plugins.nbr6118.standard import BASTOS, nbr6118

_rule = detailing.rules_of(nbr6118)


@nbr6118.formula("", clause="17.4.1.1.1")
def rho_sw_min(member: View) -> Value:
    return 0.2 * member.fctm / minimum(member.fywk, 500 * MPa)


def _verify_web_stirrups(member: View, calc: Calc, web: Web, V_Rd_max: Value, suffix: str = "") -> None:
    """The least amount and the largest spacing of stirrups that carry shear."""
    Asw_s_min = member.rho_sw_min * web.bw * sin(stirrup_angle(member, calc))
    calc.verify(member.Asw_s, at_least=calc.let("Asw_s_min", Asw_s_min, "cm**2/m"), what="too few stirrups")
    s_max = where(0.67 * V_Rd_max < web.V, minimum(0.3 * web.d, 200 * mm), minimum(0.6 * web.d, 300 * mm))
    s_max = calc.let(f"s_max{suffix}", s_max, "mm", clause="18.3.3.2")
    calc.verify(member.section.stirrups.spacing, at_most=s_max, what="the stirrups lie too far apart")


@_rule(
    clause="17.4.1.1.1, 18.3.3.2",
    members=FLEXURAL,
    over="row",
    when=detailing.has_stirrups_rule,
    missing=NO_ULS,
    evidence=BASTOS,
)
def stirrups(member: View, forces: Forces, calc: Calc) -> None:
    """Amount, size and spacing of a beam's stirrups."""
    calc.fails_if(member.section.stirrups is None, "a beam needs stirrups")
    web, diameter = web_of(member, forces, calc), member.section.stirrups.diameter
    _, V_Rd_max = struts(member, calc, web)
    _verify_web_stirrups(member, calc, web, V_Rd_max)
    calc.verify(diameter, at_least=5 * mm, what="the stirrups are too thin")
    calc.verify(diameter, at_most=web.bw / 10, what="the stirrups are too thick for the web")
    calc.fails_if((member.fywk < 400 * MPa) & exceeds(diameter, 12 * mm), "plain stirrups must not exceed 12 mm")
    s_t_max = where(0.2 * V_Rd_max < web.V, minimum(0.6 * web.d, 350 * mm), minimum(web.d, 800 * mm))
    s_t_max = calc.let("s_t_max", s_t_max, "mm")
    calc.verify(detailing.leg_spacing(member, calc), at_most=s_t_max, what="the stirrups' legs lie too far apart")


@_rule(clause="18.4.3, 18.2.4", members=RCColumn, name="stirrups", ours=detailing.CROSS_TIES)
def ties(member: View, forces: Forces, calc: Calc) -> None:
    """Size and spacing of a column's ties, and the bars that they hold."""
    stirrups = member.section.stirrups
    calc.fails_if(stirrups is None, "a column needs stirrups")
    needs_bars(member, calc)
    s_max = calc.let("s_max", minimum(200 * mm, member.b_min, 12 * member.phi_min), "mm")
    calc.verify(stirrups.spacing, at_most=s_max, what="the ties lie too far apart")
    calc.verify(stirrups.diameter, at_least=maximum(5 * mm, member.phi_max / 4), what="the ties are too thin")
    with calc.when(~detailing.has_cross_ties(member, calc)):
        calc.verify(
            member.corner_distance, at_most=20 * stirrups.diameter, what="a bar far from a corner needs a cross-tie"
        )
        calc.fails_if(member.bars_by_corner > 2, "a corner holds more than two bars on one side; add cross-ties")


@_rule(
    clause="18.4.3",
    members=RCColumn,
    over="row",
    when=lambda column: column.section.stirrups is not None and column.section.bars,
    ours="the limits hold where Vz exceeds what the concrete alone resists",
)
def shear_stirrups(member: View, forces: Forces, calc: Calc) -> None:
    """A beam's limits on stirrups, in a column whose ties carry shear."""
    calc.only_if((forces.Vz != 0) & (member.bw is not None))
    web = web_of(member, forces, calc)
    model = model_of(member, forces, calc, web)
    calc.only_if(model.V_Rd_c < web.V)
    _verify_web_stirrups(member, calc, web, model.V_Rd_max, "_shear")
