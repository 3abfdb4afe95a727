"""The envelope of one effect, from its value in each load case."""

from collections.abc import Iterator
from typing import Literal, Self

from pydantic import Field, model_validator

from esquadro import Fault
from esquadro.model import Analysis, Model, Name, refuse
from esquadro.rules import Calc, Context
from esquadro.units import AnyMeasure
from esquadro_plugins.combinations.scheme import Scheme
from esquadro_plugins.combinations.standard import combining


class Combinations(Analysis):
    """The greatest and least value of an effect in each limit state. `effects` are characteristic, by load case."""

    type: Literal["combinations"] = "combinations"
    effects: dict[Name, AnyMeasure] = Field(min_length=1)

    @model_validator(mode="after")
    def _has_one_dimension(self) -> Self:
        first = next(iter(self.effects.values()))
        for case, effect in self.effects.items():
            if effect.unit != first.unit:
                raise refuse(f"effects.{case}", f"{effect} cannot be added to {first}; give effects of one kind")
        return self

    @property
    def unit(self) -> str:
        """The unit of the results: that of the first effect."""
        return next(iter(self.effects.values())).usual

    def faults_in(self, model: Model) -> Iterator[Fault]:
        if standards := combining(self, model):
            yield from (Fault("effects", text) for text in standards[0].faults_of(self.effects, model))
        else:
            yield Fault("standard", 'name one that combines actions, such as "nbr8681:2003" or "en1990:2002"')

    def run(self, context: Context, calc: Calc) -> Scheme:
        standard = combining(self, context.model)[0]
        scheme = standard.scheme(list(self.effects), context.model, context.parameters(standard.id))
        for note in scheme.notes:
            calc.note(note)
        effects = [calc.let(case, effect, self.unit) for case, effect in self.effects.items()]
        for state, expressions in scheme.expressions.items():
            clause = ", ".join(expression.clause for expression in expressions)
            for end, sense in (("max", 1), ("min", -1)):
                factors = scheme.worst(state, [sense * effect for effect in self.effects.values()]).tolist()
                terms = [factor * effect for factor, effect in zip(factors, effects, strict=True) if factor]
                calc.let(f"{state}.{end}", sum(terms[1:], terms[0]) if terms else 0.0, self.unit, clause=clause)
                calc.let(f"{state}.{end}.combination", scheme.name(factors))
        return scheme
