"""What the two analyses say alike of a slab: its material, and its bands of thickness."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from esquadro.model import Analysis, Record, refuse
from esquadro.units import Length, Pressure, Ratio, Stress, UnitWeight, Within

Thickness = Annotated[Length, Within("1 mm", "5 m")]
Width = Annotated[Length, Within("10 mm", "100 m")]
AreaLoad = Annotated[Pressure, Within("-2000 kN/m**2", "2000 kN/m**2")]


class Band(Record):
    """A strip of one thickness that runs along the deck."""

    width: Width
    h: Thickness


class Slab(Analysis):
    """A thin elastic plate, of one thickness `h` or of `bands`."""

    h: Thickness | None = None
    bands: Annotated[tuple[Band, ...], Field(min_length=1, max_length=50)] | None = None
    E: Annotated[Stress, Within("100 MPa", "500 GPa")]
    nu: Annotated[Ratio, Within(0, 0.5)]
    unit_weight: Annotated[UnitWeight, Within("0.1 kN/m**3", "250 kN/m**3", or_zero=True)] | None = None

    @model_validator(mode="after")
    def _has_a_thickness(self) -> Self:
        if (self.h is None) == (self.bands is None):
            raise refuse("h", "give either `h` or `bands`")
        return self

    def across(self, width: float) -> tuple[list[float], list[float]]:
        """The width and the thickness of each band."""
        if self.bands is None:
            return [width], [self.h or 0.0]
        return [band.width for band in self.bands], [band.h for band in self.bands]

    def check_bands(self, width: float) -> None:
        if abs((covered := sum(self.across(width)[0])) - width) > 1e-3 * width:
            raise refuse("bands", f"their widths add up to {Length(covered)}, and the slab is {Length(width)} wide")
