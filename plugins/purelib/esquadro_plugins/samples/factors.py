"""The factors k of a characteristic value, mean ∓ k std, and the summary of a sample."""

from typing import Annotated, Any, Self

import numpy as np
from pydantic import Field, model_validator

from esquadro.model import Record, refuse
from esquadro.rules import solver
from esquadro.units import AnyMeasure

MOST_VALUES = 1_000_000


@solver("")
def tolerance_factor(n: Any, fractile: Any, confidence: Any) -> Any:
    """One-sided, for a normal population: the fractile lies beyond the estimate with 1 - `confidence`."""
    from scipy.special import nctdtrit, ndtri

    sizes, which = np.unique(n, return_inverse=True)
    return (nctdtrit(sizes - 1, -ndtri(fractile) * np.sqrt(sizes), confidence) / np.sqrt(sizes))[which]


@solver("")
def prediction_factor(n: Any, fractile: Any) -> Any:
    """One more result lies beyond the estimate with the probability `fractile`."""
    from scipy.special import stdtrit

    return -stdtrit(n - 1, fractile) * np.sqrt(1 + 1 / n)


class Summary(Record):
    """A sample by its size, mean, standard deviation (over n - 1) and, if known, its extremes."""

    n: Annotated[int, Field(strict=True, ge=2, le=10**8)]
    mean: AnyMeasure
    std: AnyMeasure
    min: AnyMeasure | None = None
    max: AnyMeasure | None = None

    @model_validator(mode="after")
    def _is_possible(self) -> Self:
        for field in ("std", "min", "max"):
            if (value := getattr(self, field)) is not None and value.unit != self.mean.unit:
                raise refuse(field, f"{value} does not measure what the mean does, {self.mean}")
        if self.std < 0 or self.std.has_offset:
            raise refuse("std", "must not be negative, and for a temperature must be in K")
        if self.min is not None and self.min > self.mean:
            raise refuse("min", f"{self.min} must not exceed the mean")
        if self.max is not None and self.max < self.mean:
            raise refuse("max", f"{self.max} must not be below the mean")
        return self
