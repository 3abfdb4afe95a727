"""What the rules of the cold-formed standards have in common."""

from collections.abc import Callable, Iterator
from functools import partial, reduce
from operator import and_
from typing import Any, NamedTuple

from esquadro.model import ColdFormedMember, Zed
from esquadro.rules import Calc, Forces, Standard, Value, View, largest, maximum, named, where
from esquadro_plugins.cold_formed.critical import twisting_length
from esquadro_plugins.steel.governing import Candidate, resistance_to, unreported
from esquadro_plugins.steel.members import to_nearer_end
from esquadro_plugins.steel.shared import Peaks, denoised

SHEETING = "a zed is taken to bend about y and z, held by its sheeting"

FREE_ZED = "Bending of a zed about its principal axes, where no sheeting holds it sideways"


class Limit(NamedTuple):
    """A condition on the proportions, and what to say where it does not hold."""

    holds: Value
    reason: str


Limits = Callable[[View, Forces, Calc], Iterator[Limit]]
# A member's resistance to a moment of one sense, 1 or -1.
Resistance = Callable[[int, Calc], Value]


def at_most(ratio: Value, limit: Value) -> Value:
    """A ratio of sizes that is on its limit must not fall off it by rounding."""
    return ratio <= limit * (1 + 1e-9)


class Rules:
    """Registers a standard's rules for cold-formed members. None of them runs outside the limits of proportion."""

    def __init__(self, standard: Standard, limits: Limits, clause: str, **marks: Any) -> None:
        self._standard, self._limits = standard, limits

        @standard.rule(clause=clause, members=ColdFormedMember, over="member", detailing=True, **marks)
        def proportions(member: View, forces: Forces, calc: Calc) -> None:
            """The limits within which the standard's methods hold."""
            for limit in list(limits(member, forces, calc)):
                calc.applies_if(*limit)

    def only_in_proportion(self, member: View, forces: Forces, calc: Calc) -> None:
        calc.only_if(reduce(and_, (limit.holds for limit in self._limits(member, forces, unreported(calc)))))

    def __call__(self, clause: str, **details: Any) -> Callable[[Callable[..., None]], Callable[..., None]]:
        """As `Standard.rule`, over cases by default."""

        def register(function: Callable[..., None]) -> Callable[..., None]:
            def limited(member: View, forces: Forces, calc: Calc) -> None:
                self.only_in_proportion(member, forces, calc)
                function(member, forces, calc)

            limited.__name__, limited.__doc__ = function.__name__, function.__doc__
            self._standard.rule(clause=clause, members=ColdFormedMember, **{"over": "case", **details})(limited)
            return function

        return register


def acts_anywhere(member: View, forces: Forces, force: str) -> Value:
    """Whether a force acts in any of the member's ultimate rows."""
    return denoised(member, force, maximum(forces.greatest(force, "uls"), -forces.least(force, "uls"))) > 0


def senses(member: View, moment: str, values: Value) -> dict[int, Value]:
    """A case's greatest magnitude of a moment in each sense. Where the sense changes nothing, there is one."""
    section = member.section
    if section.b2 is None and (moment == "My" or section.shape == "zed"):
        return {1: denoised(member, moment, largest(abs(values)))}
    return {1: denoised(member, moment, largest(values)), -1: denoised(member, moment, largest(-values))}


def candidates(effects: dict[int, Value], resistance: Resistance, among: Value = True) -> list[Candidate]:
    """One for each sense of a moment, in the rows `among`."""
    kept = effects if among is True else {sense: where(among, effect, 0) for sense, effect in effects.items()}
    return [Candidate(effect, partial(resistance, sense)) for sense, effect in kept.items()]


def greatest_ratio(calc: Calc, among: list[Candidate], symbol: str, unit: str) -> Value:
    """The worst effect over its resistance, as a term of an interaction. `symbol` names that resistance."""
    acting = [candidate for candidate in among if candidate.acts.any()]
    return maximum(*(c.effect / named(symbol, resistance_to(c, calc), unit) for c in acting)) if acting else 0


def buckles_laterally(member: View, moment: str) -> Value:
    """Whether the member has the lateral-torsional check under this moment."""
    if moment == "My":
        return (member.L_b > 0) & (twisting_length(member) > 0)
    return (member.L_b > 0) & (member.section.shape != "zed")


def note_bending(member: View, calc: Calc, moment: str) -> None:
    calc.note(SHEETING, when=member.section.shape == "zed")
    if moment == "My":
        held = "both flanges are taken as held sideways; a purlin's free flange is not, under uplift or over a support"
        calc.note(held, when=~buckles_laterally(member, "My"))


def is_zed(member: ColdFormedMember) -> bool:
    return isinstance(member.section, Zed)


def in_tension(member: View, forces: Forces, calc: Calc) -> Value:
    """The case's greatest tension. Leaves the rule out where there is none."""
    peaks = Peaks(member, forces)
    calc.negligible_if((peaks.Nt == 0) & (peaks.Nc == 0))
    calc.only_if(peaks.Nt > 0)
    calc.note("no holes are deducted; give `A_net`", when=member.A_net is None)
    return peaks.Nt


def torsion(member: View, forces: Forces, calc: Calc) -> None:
    """Torsion."""
    calc.negligible_if(Peaks(member, forces).T == 0)
    calc.applies_if(False, "torsion of a cold-formed member is not covered")


def clear_of_end(member: View, force: View) -> Value:
    """From the edge of a concentrated force's bearing to the nearer end of the member."""
    return named("c_end", to_nearer_end(member, force) - force.bearing / 2, "mm")
