"""A shoring tower, as the user describes it."""

from typing import TYPE_CHECKING, Annotated, Any, Literal, Self

from pydantic import Field, PlainValidator, model_validator

from esquadro.model import CHS, Count, Member, Named, refuse
from esquadro.units import Force, Length, LineLoad, Measure, Ratio, RotationalStiffness, Within

if TYPE_CHECKING:
    from esquadro_plugins.frames import Frame

_Module = Annotated[Length, Within("0.1 m", "10 m")]
_Share = Annotated[Ratio, Within(0, 1)]


def _word_or(kind: type[Measure], *words: str) -> PlainValidator:
    def read(value: Any) -> Any:
        if value in words:
            return value
        try:
            stiffness = kind.parse(value)
        except ValueError as error:
            raise ValueError(f"{error}, or as {' or '.join(map(repr, words))}") from None
        if stiffness < 0:
            raise ValueError(f"{stiffness} must not be negative")
        return stiffness

    return PlainValidator(read, json_schema_input_type=str)


class ShoringTower(Member):
    """One row of posts, tied by ledgers at every lift. `P` is the design compression on each head."""

    type: Literal["shoring_tower"] = "shoring_tower"
    bays: tuple[_Module, ...] = Field(min_length=1, max_length=40)
    lifts: Annotated[Count, Field(le=80)]
    lift_height: _Module
    post: Named[CHS]
    ledger: Named[CHS] | None = None
    diagonal: Named[CHS] | None = None
    braced: tuple[Annotated[bool, Field(strict=True)], ...] | None = None
    joint_stiffness: Annotated[RotationalStiffness, Within(0)] | None = None
    P: Annotated[Force, Within("0.1 kN", "20000 kN")]
    top: Annotated[Literal["free", "fixed", "partial"] | LineLoad, _word_or(LineLoad, "free", "fixed", "partial")] = (
        "free"
    )
    head_stiffness: (
        Annotated[Literal["u_head"] | RotationalStiffness, _word_or(RotationalStiffness, "u_head")] | None
    ) = None
    horizontal_ratio: _Share = Ratio(0.10)
    notional_ratio: _Share = Ratio(0.01)
    friction: _Share = Ratio(0.15)

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if self.braced is not None and self.diagonal is None and any(self.braced):
            raise refuse("diagonal", "is missing; `braced` bays need its section")
        if self.braced is not None and len(self.braced) != len(self.bays):
            raise refuse("braced", f"must have one entry for each of the {len(self.bays)} bays")
        for field in ("post", "ledger", "diagonal"):
            if (tube := getattr(self, field)) is not None and (tube.steel is None or tube.concrete is not None):
                raise refuse(field, "must be an empty tube that names its `steel`")
        return self

    @property
    def braced_bays(self) -> list[int]:
        """The numbers of the bays that have diagonals."""
        return [bay for bay in range(len(self.bays)) if self.diagonal and (self.braced is None or self.braced[bay])]

    def frame(self, method: Literal["linear", "second_order", "buckling"] = "second_order") -> "Frame":
        """The tower as a `frame` analysis, to put in a model or to change.

        Its combinations are `right` and `left`, or `vertical` for buckling. Node `P1-0` is the first post's base.
        """
        from esquadro_plugins.shoring.export import as_analysis

        return as_analysis(self, method)
