"""Static equilibrium of a structure as a rigid body: overturning and sliding."""

from collections.abc import Callable, Iterator
from math import cos, sin
from typing import Annotated, Literal, NamedTuple, Self

import numpy as np
from pydantic import Field, model_validator

from esquadro import Fault
from esquadro.analysis import Floats
from esquadro.model import Member, Model, Name, Record, refuse
from esquadro.rules import Calc, Context, Forces, Value, View, total
from esquadro.units import Angle, Force, Length, Ratio, Within
from esquadro_plugins.combinations.scheme import Scheme
from esquadro_plugins.combinations.standard import MOST_CASES, PERMANENT, CombiningStandard, combining

_Place = Annotated[Length, Within("-1000 m", "1000 m")]


class BodyLoad(Record):
    """A characteristic load: `Fx` at the height `z`, `Fz` (upwards) at `x`, or the drag of a `wind` analysis."""

    case: Name
    Fx: Force | None = None
    Fz: Force | None = None
    x: _Place = Length(0)
    z: _Place = Length(0)
    wind: Name | None = None
    direction: Angle = Angle(0)

    @model_validator(mode="after")
    def _is_of_one_kind(self) -> Self:
        if self.wind is not None:
            for field in sorted(self.model_fields_set & {"Fx", "Fz", "x", "z"}):
                raise refuse(field, "has no meaning beside `wind`, which gives the force and its height")
        elif "direction" in self.model_fields_set:
            raise refuse("direction", "has no meaning without `wind`")
        elif self.Fx is None and self.Fz is None:
            raise refuse("", "gives no force; add `Fx`, `Fz` or `wind`")
        return self


class RigidBody(Member):
    """A body in the XZ plane that stands at z = 0 between two tipping lines. `friction` is a design value."""

    type: Literal["rigid_body"] = "rigid_body"
    edges: tuple[_Place, _Place]
    friction: Annotated[Ratio, Within(0, 2)] | None = None
    loads: tuple[BodyLoad, ...] = Field(min_length=1, max_length=MOST_CASES)

    @model_validator(mode="after")
    def _has_a_base(self) -> Self:
        if self.edges[0] == self.edges[1]:
            raise refuse("edges", "the two tipping lines coincide; give the x of each")
        return self

    def faults_in(self, model: Model) -> Iterator[Fault]:
        for standard in combining(self, model):
            yield from (Fault("loads", text) for text in standard.faults_of((row.case for row in self.loads), model))
        winds = [analysis for analysis in model.analyses if analysis.type == "wind"]
        for index, row in enumerate(self.loads):
            if row.wind is not None:
                if faults := list(model.refers("wind", row.wind, winds)):
                    yield Fault(f"loads[{index}].wind", faults[0].message)
                elif not getattr(model.items[row.wind], "surfaces", None):
                    yield Fault(f"loads[{index}].wind", f"{row.wind} gives no force; add its `surfaces`")


def resultants(body: RigidBody, context: Context) -> Floats:
    """Each row's `Fx`, `Fz`, and moment about the origin that tips towards +X, as (3, rows)."""

    def of(row: BodyLoad) -> tuple[float, float, float]:
        if row.wind is not None:
            wind, share = context.outcome(row.wind), round(cos(row.direction), 15)
            return share * wind.F, 0.0, share * wind.M
        Fx, Fz = row.Fx or 0.0, row.Fz or 0.0
        return Fx, Fz, Fx * row.z - Fz * row.x

    return np.array([of(row) for row in body.loads]).T


class _Balance(NamedTuple):
    """One way of losing equilibrium: each row's factor, and its share in what moves the body and in what holds it."""

    factors: Floats
    moving: Floats
    holding: Floats
    case: str
    sense: int

    @property
    def severity(self) -> tuple[bool, float]:
        moving, holding = float(self.factors @ self.moving), float(self.factors @ self.holding)
        return (True, moving) if holding <= 0 else (False, moving / holding)


def _governing(
    body: RigidBody, standard: CombiningStandard, calc: Calc, parts: Callable[[int], tuple[Floats, Floats]]
) -> _Balance:
    """The combination and sense with the largest ratio of the two `parts`."""
    model, columns = calc.context.model, dict[tuple[str, int], int]()
    column = [
        columns.setdefault((row.case, index * (model.load_cases[row.case].category in PERMANENT)), len(columns))
        for index, row in enumerate(body.loads)
    ]
    scheme = standard.scheme([case for case, _ in columns], model, calc.context.parameters(standard.id))
    calc.note(
        "only the part of the wind along X is taken; check the other direction as another body",
        when=any(abs(sin(row.direction)) > 1e-9 for row in body.loads),
    )
    found = []
    for sense in (1, -1):
        moving, holding = parts(sense)
        factors = _largest_ratio(scheme, *(np.bincount(column, part).astype(float) for part in (moving, holding)))
        found.append(_Balance(factors[column], moving, holding, scheme.name(factors), sense))
    worst = max(found, key=lambda balance: balance.severity)
    calc.name_case(worst.case)
    return worst


def _largest_ratio(scheme: Scheme, moving: Floats, holding: Floats) -> Floats:
    """Dinkelbach's iteration: no combination has a larger ratio r once none makes `moving - r holding` positive."""
    nudge = 1e-12 * moving / (abs(moving).max() or 1) * (abs(holding).max() or 1)
    factors = scheme.worst("equilibrium", nudge - holding)
    while factors @ holding > 0:
        ratio = factors @ moving / (factors @ holding)
        worse = scheme.worst("equilibrium", moving - ratio * holding)
        if worse @ holding > 0 and worse @ moving / (worse @ holding) <= ratio:
            break
        factors = worse
    return factors


def _listed(calc: Calc, name: str, values: Floats, unit: str) -> Value:
    return calc.let(name, (values + 0.0).tolist(), unit)


def add_rules(standard: CombiningStandard, *, clause: str, unconfirmed: tuple[str, ...] = ()) -> None:
    """Gives a standard the rules of a rigid body, under its `equilibrium` combinations."""

    @standard.rule(clause=clause, members=RigidBody, over="member", unconfirmed=unconfirmed)
    def overturning(member: View, forces: Forces, calc: Calc) -> None:
        """Overturning about either edge."""
        body = member.record
        _, Fz, M = resultants(body, calc.context)
        edges = {1: max(body.edges), -1: min(body.edges)}

        def parts(sense: int) -> tuple[Floats, Floats]:
            tipping = sense * (M + Fz * edges[sense])
            return np.maximum(tipping, 0), np.maximum(-tipping, 0)

        worst = _governing(body, standard, calc, parts)
        calc.note("sliding is not checked: give `friction`", when=body.friction is None)
        calc.let("edge", edges[worst.sense], "m")
        gamma = _listed(calc, "gamma", worst.factors, "")
        M_k = _listed(calc, "M_k", worst.moving - worst.holding, "kN*m")
        M_dst = calc.let("M_dst", total(gamma * M_k, M_k > 0), "kN*m")
        M_stb = calc.let("M_stb", total(gamma * abs(M_k), M_k < 0), "kN*m")
        calc.fails_if(M_stb <= 0, "nothing holds the body down")
        calc.verify(M_dst, at_most=M_stb, what="the body overturns")

    @standard.rule(
        clause=clause,
        members=RigidBody,
        over="member",
        when=lambda body: body.friction is not None,
        unconfirmed=unconfirmed,
    )
    def sliding(member: View, forces: Forces, calc: Calc) -> None:
        """Sliding on the base."""
        Fx, Fz, _ = resultants(member.record, calc.context)
        worst = _governing(member.record, standard, calc, lambda sense: (sense * Fx, -Fz))
        gamma = _listed(calc, "gamma", worst.factors, "")
        H_Ed = calc.let("H_Ed", abs(total(gamma * _listed(calc, "Fx_k", Fx, "kN"))), "kN")
        V_Ed = calc.let("V_Ed", -total(gamma * _listed(calc, "Fz_k", Fz, "kN")), "kN")
        H_Rd = calc.let("H_Rd", member.friction * V_Ed, "kN")
        calc.fails_if(H_Rd <= 0, "no friction holds the body")
        calc.verify(H_Ed, at_most=H_Rd, what="the body slides")

    standard.gap(clause, "Tipping about other lines than the two edges, and the ground's strength", members=RigidBody)
    standard.gap(clause, "Sliding, without `friction`", members=RigidBody, when=lambda body: body.friction is None)
