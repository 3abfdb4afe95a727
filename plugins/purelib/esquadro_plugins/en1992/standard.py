"""The standard, its nationally determined parameters and its annexes."""

from typing import Annotated, Literal, Self

from pydantic import model_validator

from esquadro.model import refuse
from esquadro.rules import Annex, Parameters, Standard
from esquadro.units import Length, Positive, Ratio, SafetyFactor, Stress, Within
from esquadro_plugins import concrete

_Share = Annotated[Positive[Ratio], Within(most=1)]
_Number = Positive[Ratio]


class EN1992Parameters(Parameters):
    """The recommended values. One that is None follows the recommended expression."""

    gamma_c: SafetyFactor = Ratio(1.5)
    gamma_s: SafetyFactor = Ratio(1.15)
    alpha_cc: _Share = Ratio(1)
    alpha_ct: _Share = Ratio(1)
    fck_max: Annotated[Stress, Within("12 MPa", "90 MPa")] = Stress(90e6)
    stress_block: Literal["parabola_rectangle", "rectangular"] = "parabola_rectangle"
    structural_class: Literal["S1", "S2", "S3", "S4", "S5", "S6"] = "S4"
    delta_c_dev: Annotated[Length, Within("0 mm", "50 mm")] = Length(0.010)
    theta_0: Annotated[Ratio, Within(0.001, 0.05)] = Ratio(1 / 200)
    k1: _Share = Ratio(0.44)
    k2: _Number | None = None
    k3: _Share = Ratio(0.54)
    k4: _Number | None = None
    k5: _Share = Ratio(0.7)
    k6: _Share = Ratio(0.8)
    lambda_lim_factor: _Number = Ratio(20)
    gamma_cE: SafetyFactor = Ratio(1.2)
    C_Rd_c: _Share | None = None
    v_min_factor: _Share = Ratio(0.035)
    k1_shear: Annotated[Ratio, Within(0, 1)] = Ratio(0.15)
    nu: _Share | None = None
    alpha_cw: Annotated[Ratio, Within(0.1, 1.25)] = Ratio(1)
    cot_theta_min: Annotated[Ratio, Within(0.4, 4)] = Ratio(1)
    cot_theta_max: Annotated[Ratio, Within(0.4, 4)] = Ratio(2.5)
    beta_interior: SafetyFactor = Ratio(1.15)
    beta_edge: SafetyFactor = Ratio(1.4)
    beta_corner: SafetyFactor = Ratio(1.5)
    k1_node: Annotated[Ratio, Within(0.3, 1.5)] = Ratio(1)
    k2_node: Annotated[Ratio, Within(0.3, 1.5)] = Ratio(0.85)
    k3_node: Annotated[Ratio, Within(0.3, 1.5)] = Ratio(0.75)
    punching_max_factor: _Share = Ratio(0.4)
    k_max: SafetyFactor = Ratio(1.5)
    k_out: Annotated[Ratio, Within(0.5, 2)] = Ratio(1.5)
    k1_stress: _Share = Ratio(0.6)
    k2_stress: _Share = Ratio(0.45)
    k3_stress: _Share = Ratio(0.8)
    w_max: Annotated[Length, Within("0.01 mm", "1 mm")] | None = None
    k3_crack: Annotated[Ratio, Within(0, 10)] = Ratio(3.4)
    k4_crack: _Share = Ratio(0.425)
    column_bar_min: Annotated[Length, Within("5 mm", "25 mm")] = Length(0.008)
    tie_spacing_factor: _Number = Ratio(20)
    tie_spacing_max: Annotated[Length, Within("50 mm", "1 m")] = Length(0.4)

    @model_validator(mode="after")
    def _is_ordered(self) -> Self:
        if self.cot_theta_min > self.cot_theta_max:
            raise refuse("cot_theta_min", "must not exceed cot_theta_max")
        return self


ANNEXES = {
    "PT": Annex(
        {"column_bar_min": "10 mm", "tie_spacing_factor": 15, "tie_spacing_max": "300 mm"},
        "The Portuguese annex is only partly known, at second hand: its tie spacing, and (unconfirmed) its least "
        "column bar, cover and crack widths. Every other parameter has the recommended value.",
    ),
}

en1992 = Standard(
    "en1992-1-1:2004",
    "EN 1992-1-1:2004 with A1:2014, design of concrete structures",
    source="Implemented from secondary sources: independent programs and worked examples.",
    parameters=EN1992Parameters,
    annexes=ANNEXES,
    uses=[concrete.formulas],
)
