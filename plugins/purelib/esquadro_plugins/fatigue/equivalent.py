"""Section 8: verification by the damage equivalent range, with the factors λ of EN 1993-2 for railways."""

from esquadro.rules import Calc, Forces, View, minimum
from esquadro.units import unit
from esquadro_plugins.fatigue.detail import FatigueDetail
from esquadro_plugins.fatigue.railway import range_under_71
from esquadro_plugins.fatigue.standard import TABLE_3_1, en1993_1_9, strengths


@en1993_1_9.rule(
    clause="8(2)",
    members=FatigueDetail,
    over="member",
    when=lambda detail: detail.loading in ("delta_sigma_E2", "lambda_1"),
    unconfirmed=(TABLE_3_1, "the factors λ and their limit of 1.4", "Φ2, and load model 71"),
)
def equivalent_stress(member: View, forces: Forces, calc: Calc) -> None:
    """The equivalent range at 2 million cycles."""
    delta_sigma_C = strengths(member, calc)[0]
    delta_sigma_E2 = member.delta_sigma_E2
    if delta_sigma_E2 is None:
        Phi_2, delta_sigma_71 = range_under_71(member, calc)
        clause, volume = "EN 1993-2, 9.5.3", calc.let("traffic_volume", member.traffic_volume, "t/year")
        lambda_2 = calc.let("lambda_2", (volume / (25e6 * unit("t/year"))) ** (1 / 5), clause=clause)
        lambda_3 = calc.let("lambda_3", (member.design_life / (100 * unit("year"))) ** (1 / 5), clause=clause)
        product = member.lambda_1 * lambda_2 * lambda_3 * member.lambda_4
        delta_sigma_E2 = calc.let("lambda", minimum(product, 1.4), clause=clause) * Phi_2 * delta_sigma_71
    delta_sigma_E2 = calc.let("delta_sigma_E2", delta_sigma_E2, "MPa", clause="6.2")
    effect, resistance = member.parameters.gamma_Ff * delta_sigma_E2, delta_sigma_C / member.gamma_Mf
    calc.let("mu_fat", resistance / effect)
    calc.verify(effect, at_most=resistance, what="the equivalent range exceeds the fatigue strength")
