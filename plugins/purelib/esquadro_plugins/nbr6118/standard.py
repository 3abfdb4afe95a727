"""The standard and its parameters."""

from typing import Literal

from esquadro.rules import Parameters, Standard, published
from esquadro.units import Ratio, SafetyFactor
from esquadro_plugins import concrete

BASTOS = published("Bastos, UNESP course notes (2023-2025), read at second hand")


class NBR6118Parameters(Parameters):
    gamma_c: SafetyFactor = Ratio(1.4)
    gamma_s: SafetyFactor = Ratio(1.15)
    gamma_f: SafetyFactor = Ratio(1.4)
    gamma_f3: SafetyFactor = Ratio(1.1)
    gamma_n_corbel: SafetyFactor = Ratio(1.2)
    stress_block: Literal["parabola_rectangle", "rectangular"] = "parabola_rectangle"


nbr6118 = Standard(
    "nbr6118:2014",
    "ABNT NBR 6118:2014, design of concrete structures",
    source="Implemented from secondary sources: public programs that cite the clauses, and worked examples.",
    parameters=NBR6118Parameters,
    uses=[concrete.formulas],
)
