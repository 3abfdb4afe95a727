"""What the designs and the moment-curvature analysis take from this standard."""

from math import inf

from esquadro.analysis import section as core
from esquadro.model import Analysis
from esquadro.rules import Calc, Forces, Value, View, exceeds, listed, maximum, sqrt, tan, where
from esquadro.units import mm
from esquadro_plugins.concrete import laws
from esquadro_plugins.concrete.design import CRUSHED, OWN_BARS, serve_designs
from esquadro_plugins.concrete.shear import Web
from esquadro_plugins.en1992.columns import nonlinear_concrete
from esquadro_plugins.en1992.shear import model_of, space_truss, strut_angle, without_stirrups
from esquadro_plugins.en1992.standard import en1992


def _shear_need(member: View, forces: Forces, calc: Calc, web: Web) -> Value:
    """With the flattest struts that do not crush."""
    is_enough, model = web.V <= without_stirrups(member, forces, calc, web), model_of(member, calc, web)
    # V_Rd_max = V is a quadratic in cot(theta).
    v = calc.let("v", maximum(web.V / (model.strut_stress * web.bw * model.z), 1e-9))
    flattest = (1 + sqrt(maximum(0, 1 - 4 * v * (v - 1 / tan(model.alpha))))) / (2 * v)
    cot_theta = strut_angle(member, forces, calc, flattest)
    calc.fails_if(~is_enough & exceeds(web.V, model.V_Rd_max(cot_theta)), CRUSHED)
    calc.note(OWN_BARS, when=is_enough & (web.V > 0))
    return where(is_enough, 0, web.V / model.per_stirrup(cot_theta))


serve_designs(en1992, _shear_need, lambda *row: space_truss(*row)[0], ("6.1, 5.5(4)", "6.2.3", "6.3.2(3)"))


@en1992.formula(None)
def bar_sizes(member: View) -> Value:
    """The diameters of EN 10080 that are stocked everywhere, short of those that need the rules of 8.8."""
    return listed(*(size * mm for size in (6, 8, 10, 12, 16, 20, 25, 32)))


@en1992.formula(None)
def column_limits(member: View) -> Value:
    """8.2, 9.5.1 and 9.5.2. Bars above 32 mm need the rules of 8.8, which are not covered."""
    return {
        "area_min": 0,
        "sides_ratio_max": 4,
        "steel_ratio_min": 0.002,
        "steel_per_compression_min": 0.10 / member.fyd.item(),
        "steel_ratio_max": 0.04,
        "diameter_min": member.parameters.column_bar_min,
        "diameter_max": 32 * mm,
        "diameter_share_max": inf,
        "spacing_max": inf,
        "spacing_share_max": inf,
        "gap_min": 20 * mm,
        "bars_in_circle_min": 4,
    }


@en1992.formula(None, members=Analysis)
def curve_concrete(analysis: View) -> Value:
    return nonlinear_concrete(analysis, analysis.creep)


@en1992.formula("", members=Analysis)
def gamma_f3(analysis: View) -> Value:
    """This standard does not split the factor on the loads."""
    return 1


@en1992.formula(None, members=Analysis)
def curve_strand(analysis: View) -> Value:
    """3.3.6(7): the horizontal branch, which has no limit."""
    strand = analysis.section.strand
    return laws.law(core.Bilinear, strand.Ep, strand.fpyk / analysis.parameters.gamma_s)
