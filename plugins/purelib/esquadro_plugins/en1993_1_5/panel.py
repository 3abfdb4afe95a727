"""The member type `stiffened_panel`."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from esquadro.model import ISection, LoadedMember, Named, Record, Rectangle, Span, Steel, refuse
from esquadro.units import Length, Ratio, Stress, Within

Size = Annotated[Length, Within("1 mm", "100 m")]
Thickness = Annotated[Length, Within("0.1 mm", "500 mm")]


class Flat(Record):
    """A longitudinal flat on one side. `position` runs from the top of the web to its axis."""

    position: Size
    h: Annotated[Length, Within("5 mm", "2 m")]
    t: Thickness


class StiffenedPanel(LoadedMember):
    """A girder's web, or a lone plate, over the `length` between two rigid transverse stiffeners.

    The section is a welded `i`, or a `rectangle` of thickness `b` and width `h`. `psi` and `sigma_cr_p` replace the
    computed stress ratio and plate-like critical stress, in every row.
    """

    type: Literal["stiffened_panel"] = "stiffened_panel"
    section: Named[ISection | Rectangle]
    steel: Named[Steel] | None = None
    length: Span
    stiffeners: tuple[Flat, ...] = Field((), max_length=30)
    rigid_end_post: bool = False
    psi: Annotated[Ratio, Within(-3, 1)] | None = None
    sigma_cr_p: Annotated[Stress, Within("0.1 MPa", "1000 GPa")] | None = None

    @model_validator(mode="after")
    def _is_a_panel(self) -> Self:
        if self.steel is not None:
            self.__dict__["section"] = self.section.replace(steel=self.steel)
        section = self.section
        if section.steel is None:
            raise refuse("steel", 'is missing; name it here or in the section, as in steel = "S355"')
        if section.properties is not None:
            raise refuse("section.properties", "a panel is worked out from its plates; leave this out")
        if isinstance(section, ISection) and section.r:
            raise refuse("section", "a panel's girder is welded; leave out `r`, and give `welded = true`")
        if isinstance(section, Rectangle) and section.b >= section.h:
            raise refuse("section.b", "is the thickness of a lone plate and `h` its width; exchange them")
        reached, depth = 0.0, section.h - 2 * section.tf if isinstance(section, ISection) else section.h
        ordered = sorted(enumerate(self.stiffeners), key=lambda entry: entry[1].position)
        for index, flat in ordered:
            if flat.position - flat.t / 2 <= reached or flat.position + flat.t / 2 >= depth:
                room = f"on a web of {Length(depth)}, clear of its edges and of the other stiffeners"
                raise refuse(f"stiffeners[{index}].position", f"{flat.position} must put the flat {room}")
            reached = flat.position + flat.t / 2
        self.__dict__["stiffeners"] = tuple(flat for _, flat in ordered)
        return self

    @property
    def is_girder(self) -> bool:
        return isinstance(self.section, ISection)

    @property
    def t_max(self) -> Length:
        """The thickest plate, stiffeners included."""
        own = self.section.t_max if isinstance(self.section, ISection) else self.section.b
        return max([own, *(flat.t for flat in self.stiffeners)])

    @property
    def yield_strength(self) -> Stress:
        assert self.section.steel is not None
        return self.section.steel.strengths(self.t_max)[0]
