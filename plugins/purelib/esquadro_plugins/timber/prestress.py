"""Lima, Costa and Rodrigues (2018): the limit on the prestress of a timber beam. The check of the steel is ours."""

import numpy as np

from esquadro.analysis import Floats
from esquadro.rules import Calc, Forces, Standard, Value, View, published, raw, solver
from esquadro_plugins.timber.mechanics import STRESS_LIMIT
from esquadro_plugins.timber.members import TimberBeam
from esquadro_plugins.timber.standard import beams, en1995

lima = Standard(
    "lima:2018",
    "Lima, Costa and Rodrigues (2018), timber beams strengthened by prestress",
    source="The systems and the limit of stress are the paper's, RPEE III-6; the beam theory is this project's.",
    uses=[beams],
)
lima.gap("3", "Anchors, deviators, and the screws of a plate", members=TimberBeam, when=lambda beam: beam.steel)
lima.gap(
    "3",
    "The timber in service, which `en1995-1-1:2004` checks; relaxation, temperature and moisture",
    members=TimberBeam,
    when=lambda beam: beam.steel,
)


@solver("kN", "kN", "MPa", "mm")
def compatibility(beams: Value, *inputs: Value) -> Floats:
    """The steel's greatest force at transfer and after creep, the timber's greatest stress, and the camber."""
    return np.array(
        [
            [
                beam.state(beam.G, beam.E).P.max(),
                beam.state(beam.G, beam.E_fin).P.max(),
                beam.stress_at_stressing,
                -beam.at_middle(beam.from_prestress),
            ]
            for beam in beams
        ]
    ).T


@solver("kN", "kN")
def steel_force(beams: Value, gamma_G: Value, gamma_Q: Value) -> Floats:
    """The greatest and the least in the design cases, before and after creep."""
    found = []
    for beam in beams:
        P = np.array([case.state.P for E in (beam.E, beam.E_fin) for case in beam.factored(gamma_G, gamma_Q, E)])
        found.append([max(P.max(), beam.state(beam.G, beam.E).P.max()), P.min()])
    return np.array(found).T


@lima.rule(
    clause="3",
    members=TimberBeam,
    over="member",
    when=lambda beam: beam.steel,
    evidence=published(
        "Lima et al. (2018), section 3: forces within 1.5 % and cambers within 3.5 % of its shell models"
    ),
    ours="beam theory of the first order, where the paper has shell models",
)
def prestress(member: View, forces: Forces, calc: Calc) -> None:
    """The timber's stress while it is prestressed."""
    timber, beams = member.section.timber, raw(member.beam)
    if member.plate:
        F_jack = calc.let("F_jack", np.array([beam.prestress for beam in beams]), "kN")
        calc.let("camber_jack", F_jack * member.length**3 / (48 * timber.E0_mean * member.section.Iy), "mm")
        calc.note(
            "the jack lifts the beam off its supports; hold its ends down", np.array([b.lifts_off for b in beams])
        )
    P_0, P_inf, sigma, camber = compatibility(member.beam, timber.E0_mean, member.steel.E, member.steel.area)
    calc.let("sigma_s_0", calc.let("P_0", P_0, "kN") / member.steel.area, "MPa")
    calc.let("P_inf", P_inf, "kN")
    calc.let("camber", camber, "mm")
    laboratory = "this is a laboratory limit; so great a prestress usually fails EN 1995-1-1 at transfer"
    calc.note(laboratory, when=sigma > 0.5 * timber.fmk)
    calc.verify(
        calc.let("sigma_max_0", sigma, "MPa"), at_most=STRESS_LIMIT * timber.fmk, what="the timber is overstressed"
    )


@lima.rule(
    clause="3",
    members=TimberBeam,
    over="member",
    when=lambda beam: beam.steel,
    ours="the paper does not check the steel",
)
def steel_stress(member: View, forces: Forces, calc: Calc) -> None:
    """Yield of the tendon or the plate under the design loads."""
    factors = calc.context.parameters(en1995.id)
    greatest, least = steel_force(member.beam, float(factors.gamma_G), float(factors.gamma_Q))
    P_Ed = calc.let("P_Ed", greatest, "kN")
    fyd = calc.needs(member.steel.fyd, "the steel's design strength is not known; give `fyd`")
    P_Rd = calc.let("P_Rd", member.steel.area * fyd, "kN")
    calc.verify(abs(P_Ed), at_most=P_Rd, what="the steel yields")
    calc.applies_if(least >= -1e-6 * P_Rd, "the plate is compressed, and its buckling between screws is not covered")
