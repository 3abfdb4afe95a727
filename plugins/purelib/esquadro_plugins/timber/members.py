"""The member types: one under given forces, and a simply supported beam under its own loads."""

from fnmatch import fnmatchcase
from itertools import pairwise
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from esquadro.model import BucklingLength, ForceRow, LineMember, Member, Name, Named, Record, Rectangle, Span, refuse
from esquadro.units import Area, Force, Length, LineLoad, NonNegative, Ratio, Stress, Within

Duration = Literal["permanent", "long_term", "medium_term", "short_term", "instantaneous"]
ServiceClass = Annotated[int, Field(strict=True, ge=1, le=3)]
_Modulus = Annotated[Stress, Within("10 GPa", "700 GPa")]
_Strength = Annotated[Stress, Within("20 MPa", "4000 MPa")]
_Prestress = Annotated[Force, Within("10 N", "100 MN", or_zero=True)]


def _is_timber(section: Rectangle | None) -> None:
    if section is not None and section.timber is None:
        raise refuse("section.timber", 'is missing; name it, as in timber = "C24"')


class TimberRow(ForceRow):
    """A row of forces, with the class of the shortest action in it."""

    load_duration: Duration | None = None


class TimberMember(LineMember):
    """A rectangular member under design forces.

    `load_durations` gives the class of the cases whose rows do not state it, by name or by pattern.
    """

    type: Literal["timber_member"] = "timber_member"
    section: Named[Rectangle] | None = None
    service_class: ServiceClass
    L_cr_y: BucklingLength | None = None
    L_cr_z: BucklingLength | None = None
    L_b: BucklingLength | None = None
    forces: tuple[TimberRow, ...] = ()
    load_durations: dict[Name, Duration] = Field(default_factory=dict)

    @model_validator(mode="before")
    @classmethod
    def _takes_plain_rows(cls, data: Any) -> Any:
        if isinstance(data, dict) and isinstance(rows := data.get("forces"), list | tuple):
            return data | {"forces": [row.given() if type(row) is ForceRow else row for row in rows]}
        return data

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        _is_timber(self.section)
        if self.length is None and self.analysis is None:
            raise refuse("length", "is missing; add it")
        # The rules find a row's class by its case, so a case that mixes classes is split.
        classes = [row.load_duration or duration_of(row.case, self._patterns) for row in self.forces]
        last = {row.case: duration for row, duration in zip(self.forces, classes, strict=True)}
        if mixed := {
            row.case for row, duration in zip(self.forces, classes, strict=True) if last[row.case] != duration
        }:
            self.__dict__["forces"] = tuple(
                row.replace(case=f"{row.case} ({duration})", load_duration=duration) if row.case in mixed else row
                for row, duration in zip(self.forces, classes, strict=True)
            )
        return self

    @property
    def _patterns(self) -> tuple[str, ...]:
        return (*(text for pair in self.load_durations.items() for text in pair), "*", "permanent")

    @property
    def durations(self) -> tuple[str, ...]:
        """Cases or patterns, each followed by its class. Members with equal ones are checked together."""
        stated = {row.case: row.load_duration for row in self.forces if row.load_duration}
        return (*(text for case, duration in stated.items() for text in (f"={case}", duration)), *self._patterns)


def duration_of(case: str, durations: tuple[str, ...]) -> str:
    """The class that a row states, else that of the case's own name, else that of the first pattern to fit."""
    pairs = list(zip(durations[::2], durations[1::2], strict=True))
    exact = (duration for name, duration in pairs if name in (f"={case}", case))
    return next(exact, None) or next(duration for name, duration in pairs if fnmatchcase(case, name))


class BeamLoad(Record):
    """A characteristic load, negative downwards: `qz` over the span, or `Fz` at `x`."""

    case: Literal["G", "Q"]
    qz: LineLoad | None = None
    x: NonNegative[Length] | None = None
    Fz: Force | None = None

    @model_validator(mode="after")
    def _is_of_one_kind(self) -> Self:
        if (self.x is None) != (self.Fz is None) or (self.qz is None) == (self.Fz is None):
            raise refuse("qz", "give either `qz`, or `x` and `Fz`")
        return self


class ExternalTendon(Record):
    """Rods or cables through `points` (x, z), from anchor to anchor. `area` and `force` are those of all together."""

    area: Annotated[Area, Within("1 mm**2", "1000 cm**2")]
    E: _Modulus
    points: tuple[tuple[NonNegative[Length], Annotated[Length, Within("-20 m", "20 m")]], ...] = Field(
        min_length=2, max_length=200
    )
    force: _Prestress | None = None
    fyd: _Strength | None = None

    @model_validator(mode="after")
    def _runs_forwards(self) -> Self:
        if any(after[0] - before[0] < 1e-3 for before, after in pairwise(self.points)):
            raise refuse("points", "x must grow from each point to the next; list them from the left anchor")
        return self


class Plate(Record):
    """A plate under the whole span, fixed while a jack holds up the middle of the beam."""

    b: Annotated[Length, Within("5 mm", "2 m")]
    t: Annotated[Length, Within("0.5 mm", "100 mm")]
    E: _Modulus
    jack_force: _Prestress | None = None
    fyd: _Strength | None = None

    @property
    def area(self) -> Area:
        return Area(self.b * self.t)


class TimberBeam(Member):
    """A simply supported beam, bare or strengthened. Its own weight is not added to `loads`."""

    type: Literal["timber_beam"] = "timber_beam"
    section: Named[Rectangle]
    length: Span
    service_class: ServiceClass
    L_cr_y: BucklingLength | None = None
    L_cr_z: BucklingLength | None = None
    L_b: BucklingLength | None = None
    loads: tuple[BeamLoad, ...] = Field((), max_length=500)
    load_duration: Duration = "medium_term"
    psi_2: Annotated[Ratio, Within(0, 1)] = Ratio(0.3)
    tendon: ExternalTendon | None = None
    plate: Plate | None = None

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        _is_timber(self.section)
        if self.tendon and self.plate:
            raise refuse("plate", "a beam has one strengthening; leave out `plate` or `tendon`")
        places = [(f"loads[{index}].x", load.x) for index, load in enumerate(self.loads)]
        for place, x in [*places, ("tendon.points", self.tendon.points[-1][0] if self.tendon else None)]:
            if x is not None and x > self.length * (1 + 1e-9):
                raise refuse(place, f"x = {x} is beyond the length, {self.length}")
        return self

    @property
    def steel(self) -> ExternalTendon | Plate | None:
        return self.tendon or self.plate

    @property
    def is_force_sought(self) -> bool:
        """Whether the prestress is left to be found."""
        return bool((self.tendon and self.tendon.force is None) or (self.plate and self.plate.jack_force is None))
