"""Materials. A property left out is taken from the standard that checks the member."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from esquadro.model._record import Record, built_in, refuse
from esquadro.units import Density, Length, Stress, Within

_SteelModulus = Annotated[Stress, Within("20 GPa", "500 GPa")]
_SteelStrength = Annotated[Stress, Within("50 MPa", "3000 MPa")]
_TimberModulus = Annotated[Stress, Within("1 GPa", "50 GPa")]
_TimberStrength = Annotated[Stress, Within("1 MPa", "200 MPa")]
_Thickness = Annotated[Length, Within("0.1 mm", "1 m")]


class Material(Record):
    """What every material has."""

    tag_field = "type"
    noun = "material"

    type: str
    density: Annotated[Density, Within("10 kg/m**3", "25000 kg/m**3")] | None = None


@built_in
class Concrete(Material):
    """Concrete, by its characteristic cylinder strength."""

    type: Literal["concrete"] = "concrete"
    fck: Annotated[Stress, Within("5 MPa", "250 MPa")]
    Ec: Annotated[Stress, Within("1 GPa", "100 GPa")] | None = None
    fctm: Annotated[Stress, Within("0.2 MPa", "20 MPa")] | None = None
    aggregate: Literal["basalt", "granite", "limestone", "sandstone"] = "granite"


@built_in
class Rebar(Material):
    """Reinforcing steel."""

    type: Literal["rebar"] = "rebar"
    fyk: _SteelStrength
    Es: _SteelModulus | None = None
    ductility: Literal["A", "B", "C"] | None = None


@built_in
class Strand(Material):
    """Prestressing steel."""

    type: Literal["strand"] = "strand"
    fptk: _SteelStrength
    fpyk: _SteelStrength
    Ep: _SteelModulus

    @model_validator(mode="after")
    def _yields_before_it_breaks(self) -> Self:
        if self.fpyk > self.fptk:
            raise refuse("fpyk", f"{self.fpyk} exceeds fptk = {self.fptk}; exchange them")
        return self


class ThickPlate(Record):
    """The strengths of a steel in plates thicker than `above`."""

    above: _Thickness
    fy: _SteelStrength
    fu: _SteelStrength


@built_in
class Steel(Material):
    """Structural steel. Its strengths may fall in `thicker` plates, and may be unknown beyond `t_max`."""

    type: Literal["steel"] = "steel"
    fy: _SteelStrength
    fu: _SteelStrength
    E: _SteelModulus | None = None
    G: _SteelModulus | None = None
    thicker: tuple[ThickPlate, ...] = Field((), max_length=20)
    t_max: _Thickness | None = None

    def strengths(self, t: float) -> tuple[Stress, Stress]:
        """`fy` and `fu` in a plate of thickness `t`."""
        steps: list[Steel | ThickPlate] = [self, *(step for step in self.thicker if t > step.above * (1 + 1e-9))]
        return min(step.fy for step in steps), min(step.fu for step in steps)

    @model_validator(mode="after")
    def _yields_before_it_breaks(self) -> Self:
        if self.fy > self.fu:
            raise refuse("fy", f"{self.fy} exceeds fu = {self.fu}; exchange them")
        return self


@built_in
class Timber(Material):
    """Solid timber or glulam, by its characteristic strengths and its moduli along the grain."""

    type: Literal["timber"] = "timber"
    fmk: _TimberStrength
    ft0k: _TimberStrength
    fc0k: _TimberStrength
    fvk: Annotated[Stress, Within("0.2 MPa", "30 MPa")]
    E0_mean: _TimberModulus
    E0_05: _TimberModulus
    glulam: bool = False

    @model_validator(mode="after")
    def _has_its_fractile_below_its_mean(self) -> Self:
        if self.E0_05 > self.E0_mean:
            raise refuse("E0_05", f"{self.E0_05} exceeds E0_mean = {self.E0_mean}; exchange them")
        return self
