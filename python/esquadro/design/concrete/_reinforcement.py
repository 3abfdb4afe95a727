"""The steel that a member needs."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any, Literal

import numpy as np

from esquadro._errors import Fault, InputError
from esquadro.analysis import Floats
from esquadro.design._search import least_passing
from esquadro.design.concrete._judge import Judge
from esquadro.design.concrete._stock import Need, offer_bars
from esquadro.model import Design, ForceRow, Member, Model, Name, RCBeam, RCColumn, RCSection, RCSlab
from esquadro.rules import Calc, Check, Context, Variants
from esquadro.units import Length, Moment

_MOST_STEEL = 0.1
_NO_STEEL = 1e-9
_BENDING = ("bending_axial", "second_order", "minimum_moment")


class RequiredReinforcement(Design):
    """The calculated steel for a member's `uls` rows, and bars in stock sizes with which it passes every check.

    The member's own bars say where the steel goes. Its outcome is the member with the stock bars, if some were found.
    """

    type: Literal["required_reinforcement"] = "required_reinforcement"
    member: Name

    def faults_in(self, model: Model) -> Iterator[Fault]:
        member = model.items.get(self.member)
        if not isinstance(member, Member):
            yield from model.refers("member", self.member, model.members)
        elif not isinstance(member, RCSection | RCBeam | RCSlab | RCColumn):
            yield Fault("member", f"a {member.type} has no bars to design; name a reinforced concrete member")

    def run(self, context: Context, calc: Calc) -> Member | None:
        judge = Judge(self, self.member, context, calc, every_standard=False)
        calc.applies_if(bool(judge.member.section.bars), "the section has no `bars`; give some, to place the steel")
        need = _flexural(judge) if isinstance(judge.member, RCBeam | RCSlab) else _scaled(judge)
        if isinstance(judge.member, RCSection):
            has_shear = bool(np.any([judge.Vy, judge.Vz, judge.T]))
            calc.note("an rc_section is designed for axial force and bending alone", when=has_shear)
        else:
            need = _with_stirrups(judge, need)
        return offer_bars(judge, need)


def _ask(judge: Judge, rule: str) -> Check:
    """A rule on request. No waiver stands in for its answer."""
    checks = judge.check(judge.member, [rule]).checks
    judge.calc.applies_if(bool(checks), "the standard has no rule for this design")
    return checks[0]


def _scaled(judge: Judge) -> Need:
    """All the bars' areas times one factor."""
    member, calc, context = judge.member, judge.calc, judge.context
    bars, A = member.section.bars, member.section.A
    shares = np.array([[bar.area] for bar in bars]) / sum(bar.area * bar.count for bar in bars)

    def with_steel(As: Floats) -> Variants:
        return Variants(member, len(As), {"section.bars.area": shares * As})

    low, high = np.array([_NO_STEEL * A]), np.array([_MOST_STEEL * A])
    found = least_passing(lambda _, As: judge.admits(with_steel(As), _BENDING), low, high)
    designed = member
    with suppress(InputError):  # an entry that stands for a pier's whole face can outgrow a bar's range
        designed = with_steel(np.minimum(found, high)).copy(0)
    obstacle = judge.obstacle(judge.check(designed, _BENDING))
    if np.isinf(found[0]):
        calc.fails_if(obstacle is None or obstacle.status == "fail", "no steel up to 0.1 Ac suffices")
        judge.end_as(obstacle)
    below = context.ratios(with_steel(0.999 * found), standards=judge.standards, rules=_BENDING)
    calc.note("with less steel a rule would be outside its range, and not fail", when=below.status == "not_checked")
    As = float(calc.let("As", 0.0 if found[0] == low[0] else float(found[0]), "cm**2"))
    return Need(total=max(As, _least_steel(judge, member)))


def _least_steel(judge: Judge, member: Member) -> float:
    checks = judge.check(member, ["min_reinforcement"]).checks
    return judge.adopt(checks[0], ["As_min"], member).get("As_min", 0.0) if checks else 0.0


def _flexural(judge: Judge) -> Need:
    """Steel at the effective depth for the largest moment, then the most that any row asks of each face."""
    member, calc = judge.member, judge.calc
    check = _ask(judge, "required_bars")
    judge.end_as(check)
    found = judge.adopt(check, ["M_Ed", "d", "x", "As", "As2"])
    least = _least_steel(judge, _designed_face(member, found["M_Ed"], found["d"]))
    faces = {}
    for face, is_stretched in (("bottom", judge.My > 0), ("top", judge.My < 0)):
        check = _ask(judge, f"required_{face}")
        judge.end_as(check)
        area = judge.adopt(check, [f"As_{face}"], traced=False)[f"As_{face}"]
        faces[face] = max(area, least if is_stretched.any() else 0.0)
    calc.note("the calculated steel leaves out Mz", when=bool(judge.Mz.any()))
    return Need(bottom=faces["bottom"], top=faces["top"])


def _with_stirrups(judge: Judge, need: Need) -> Need:
    check, names = _ask(judge, "required_stirrups"), [] if isinstance(judge.member, RCColumn) else ["Asw_s_min"]
    if judge.Vz.any() or judge.T.any():
        judge.end_as(check)
        names = ["Asw_s_min", "cot_theta", "Asw_s"]
    found = judge.adopt(check, names)
    if judge.T.any():
        found |= judge.adopt(_ask(judge, "required_torsion_bars"), ["Asl_torsion"], traced=False)
        judge.calc.note("`Asl_torsion` is needed round the perimeter, on top of the steel for bending")
    judge.calc.note("the calculated stirrups leave out Vy", when=bool(judge.Vy.any()))
    return need._replace(stirrups=found.get("Asw_s", 0.0), torsion=found.get("Asl_torsion", 0.0))


def _designed_face(member: Any, My: float, d: float) -> Member:
    """The member under this moment alone, with a bar at its effective depth: the least steel is then that face's."""
    section, changes = member.section, {"id": " ", "forces": [ForceRow(My=Moment(My or 1))]}
    z = section.z_min + d if My < 0 else section.z_max - d
    with suppress(InputError):  # the middle of an odd outline may be a void
        changes["section"] = section.replace(bars=[section.bars[0].replace(y=Length(section.y_c), z=Length(z))])
    return member.replace(**changes)  # type: ignore[no-any-return]
