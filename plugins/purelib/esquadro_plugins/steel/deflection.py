"""Deflection from a service case's moment diagram."""

from collections.abc import Callable

from esquadro.model import LimitState, Member, SteelLineMember
from esquadro.rules import Calc, Forces, Standard, Value, View
from esquadro_plugins.steel.diagrams import Diagram
from esquadro_plugins.steel.shared import Peaks

SERVICE: tuple[LimitState, ...] = ("characteristic", "frequent", "quasi_permanent")


def _gross(member: View, forces: Forces, calc: Calc) -> Value:
    calc.applies_if(not member.section.is_skew, "the deflection of an angle is not covered")
    return member.section.Iy


def _unmet_limit(member: SteelLineMember) -> str | None:
    if member.span_ratio is None:
        return None
    return "`span_ratio` is given, but no service case to find the deflection under"


def add_deflection(
    standard: Standard, clause: str, members: type[Member], inertia: Callable[[View, Forces, Calc], Value] = _gross
) -> None:
    """Gives a standard the rule `deflection`. `inertia` states the second moment to use."""

    @standard.rule(clause=clause, members=members, over="case", limit_states=SERVICE, missing=_unmet_limit)
    def deflection(member: View, forces: Forces, calc: Calc) -> None:
        """Deflection under a service case."""
        calc.only_if(Peaks(member, forces).My > 0)
        n = calc.needs(member.span_ratio, "the limit of deflection is not known; give `span_ratio`")
        calc.applies_if(
            forces.is_diagram, "deflection needs a diagram: a case whose stations `x` span the whole `length`"
        )
        I = inertia(member, forces, calc)
        delta = calc.let("delta", Diagram(member, forces).sag(member.cantilever) / (member.E * I), "mm")
        limit = calc.let("delta_limit", (2 * member.length if member.cantilever else member.length) / n, "mm")
        calc.note("the rotation of the cantilever's root is left out", when=member.cantilever)
        coarse = "the diagram is taken as straight between its few stations, which understates a distributed load"
        calc.note(coarse, when=len(forces.My) < 11)
        calc.verify(delta, at_most=limit, what="the deflection exceeds its limit")

    standard.gap(clause, "Deflection under Mz, shear deformation, sway and vibration", members=members)
