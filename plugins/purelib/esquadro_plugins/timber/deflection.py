"""EN 1995-1-1, 7.2: the deflections of a beam."""

import numpy as np

from esquadro.analysis import Floats
from esquadro.rules import Calc, Forces, Value, View, maximum, raw, solver
from esquadro_plugins.timber.members import TimberBeam
from esquadro_plugins.timber.standard import en1995

_OURS = "deflections are net of camber, and leave out shear deformation"


@solver("mm", "mm", "mm")
def deflection(beams: Value, *inputs: Value, when: str) -> Floats:
    """Downwards at mid-span, the greatest downwards, and the greatest upwards."""
    found = []
    for beam in beams:
        along = beam.deflections(getattr(beam, when))
        found.append([beam.at_middle(getattr(beam, when)), along.max(), -along.min()])
    return np.array(found).T


def _verify(member: View, calc: Calc, name: str, found: Value, span_ratio: Value) -> None:
    w, w_max = calc.let(name, found[0], "mm"), calc.let(f"{name}_max", found[1], "mm")
    limit = calc.let(f"{name}_limit", member.length / span_ratio, "mm")
    calc.verify(maximum(w, 0), at_most=limit, what="the deflection exceeds its limit")
    with calc.when((w <= limit) & (w_max > limit)):
        calc.verify(w_max, at_most=limit, what="the deflection exceeds its limit away from mid-span")
    calc.note("the deflection is greater away from mid-span", when=(w_max > 1.01 * w) & (w_max > limit / 10))
    calc.note("the beam rises by more than the limit of its deflection", when=raw(found[2]) > raw(limit))


@en1995.rule(clause="7.2", members=TimberBeam, over="member", ours=_OURS)
def deflection_instantaneous(member: View, forces: Forces, calc: Calc) -> None:
    """Deflection under the characteristic loads, before creep."""
    found = deflection(member.beam, member.section.timber.E0_mean, member.section.Iy, when="instantaneous")
    _verify(member, calc, "w_inst", found, member.parameters.span_ratio_inst)


@en1995.rule(clause="7.2", members=TimberBeam, over="member", ours=_OURS, unconfirmed="the default limit, L/250")
def deflection_final(member: View, forces: Forces, calc: Calc) -> None:
    """Deflection under the characteristic loads, after creep."""
    E_fin = calc.let("E_fin", member.section.timber.E0_mean / (1 + member.k_def), "MPa", clause="2.3.2.2")
    found = deflection(member.beam, E_fin, member.section.Iy, member.psi_2, when="final")
    _verify(member, calc, "w_fin", found, member.parameters.span_ratio_fin)
