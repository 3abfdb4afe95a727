"""Fits a normal or lognormal law to a sample, tests the fit, and gives characteristic values."""

import warnings
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from esquadro.analysis import Floats
from esquadro.model import Analysis, refuse
from esquadro.rules import Calc, Context, Value, exp, log, raw, solver
from esquadro.units import AnyMeasure, Ratio, Within, unit
from esquadro_plugins.samples.factors import MOST_VALUES, Summary, prediction_factor, tolerance_factor

_ROYSTON_ENDS = 5000


@solver("")
def Phi(x: Any) -> Any:
    from scipy.special import ndtr

    return ndtr(x)


class SampleStatistics(Analysis):
    """The statistics of `values` of any one dimension, or of a `summary`, which is taken as normal."""

    type: Literal["sample_statistics"] = "sample_statistics"
    values: Annotated[tuple[AnyMeasure, ...], Field(min_length=2, max_length=MOST_VALUES)] | None = None
    summary: Summary | None = None
    distribution: Literal["normal", "lognormal"] = "normal"
    estimator: Literal["tolerance", "prediction"] = "tolerance"
    fractile: Annotated[Ratio, Within(1e-6, 0.5)] = Ratio(0.05)
    confidence: Annotated[Ratio, Within(0.5, 0.9999)] = Ratio(0.90)
    significance: Annotated[Ratio, Within(1e-4, 0.5)] = Ratio(0.05)
    threshold: AnyMeasure | None = None

    @property
    def first(self) -> AnyMeasure:
        """The value whose unit the others follow."""
        return self.summary.mean if self.summary else (self.values or ())[0]

    @model_validator(mode="after")
    def _is_one_sample(self) -> Self:
        if (self.values is None) == (self.summary is None):
            raise refuse("values", "give either `values` or `summary`")
        if self.summary and self.distribution == "lognormal":
            raise refuse("distribution", "a summary is taken as normal; give the `values` for a lognormal fit")
        if self.estimator == "prediction" and "confidence" in self.model_fields_set:
            raise refuse("confidence", 'has no meaning with `estimator = "prediction"`; leave it out')
        numbers = {f"values[{index}]": value for index, value in enumerate(self.values or ())}
        for place, value in (numbers | {"threshold": self.threshold}).items():
            if value is not None and value.unit != self.first.unit:
                raise refuse(place, f"{value} does not measure what {self.first} does")
            if value is not None and value <= 0 and self.distribution == "lognormal":
                raise refuse(place, f"{value} must be greater than zero in a lognormal fit")
        return self

    @property
    def _scale(self) -> float:
        """The unit of which logarithms are taken."""
        return unit("K" if self.first.has_offset else self.first.usual)

    def fitted(self) -> Floats:
        """The sorted values on the scale on which they are taken as normal."""
        values = np.sort(np.array(self.values or (), float))
        return np.log(values / self._scale) if self.distribution == "lognormal" else values

    def run(self, context: Context, calc: Calc) -> None:
        shown = self.first.shown
        values, y = np.array(self.values or (), float), self.fitted()
        given = self.summary
        n = calc.let("n", given.n if given else len(values))
        mean = calc.let("mean", float(given.mean if given else values.mean()), shown)
        std = calc.let(
            "std", float(given.std if given else values.std(ddof=1)), "K" if self.first.has_offset else shown
        )
        if raw(mean) != 0:
            calc.let("cov", std / abs(mean))
        calc.applies_if(bool(given.std > 0 if given else y[-1] > y[0]), "the values are all equal, so no law fits them")
        threshold = None if self.threshold is None else calc.named("threshold", float(self.threshold), shown)
        if is_lognormal := self.distribution == "lognormal":
            mean, std = calc.let("mu_ln", float(y.mean())), calc.let("sigma_ln", float(y.std(ddof=1)))
            threshold = None if threshold is None else log(threshold / self._scale)

        def back(value: Value) -> Value:
            return exp(value) * self._scale if is_lognormal else value

        if self.estimator == "tolerance":
            k = calc.let("k", tolerance_factor(n, self.fractile, self.confidence))
        else:
            k = calc.let("k", prediction_factor(n, self.fractile))
        calc.let("x_low", back(mean - k * std), shown)
        calc.let("x_high", back(mean + k * std), shown)
        if threshold is not None:
            calc.let("p_f", Phi(-calc.let("beta", (mean - threshold) / std)))
        if given is None:
            self._test_fit((y - y.mean()) / y.std(ddof=1), calc)

    def _test_fit(self, scores: Floats, calc: Calc) -> None:
        from scipy import special, stats

        n = len(scores)
        i, F = np.arange(1, n + 1), special.ndtr(scores)
        D, D_crit = float(np.maximum(i / n - F, F - (i - 1) / n).max()), float(stats.kstwo.isf(self.significance, n))
        calc.let("D", D)
        calc.let("D_crit", D_crit)
        calc.let("A2", float(-n - ((2 * i - 1) * (special.log_ndtr(scores) + special.log_ndtr(-scores[::-1]))).mean()))
        calc.note("D_crit presumes known parameters, and is lenient for those that are estimated from the sample")
        is_rejected = D > D_crit
        if n >= 3:
            with warnings.catch_warnings(action="ignore"):
                W, p_W = map(float, stats.shapiro(scores))
            calc.let("W", W)
            calc.let("p_W", p_W)
            calc.note("p_W is only approximate beyond 5000 values", when=n > _ROYSTON_ENDS)
            is_rejected |= p_W < self.significance
        calc.note("a test rejects the fitted law, on which the characteristic values rest", when=is_rejected)
