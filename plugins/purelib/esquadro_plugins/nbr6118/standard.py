"""The standard and its parameters."""

from typing import Annotated, Literal

from esquadro.rules import Parameters, Standard, published
from esquadro.units import Ratio, Within
from esquadro_plugins import concrete

_Factor = Annotated[Ratio, Within(1, 3)]

BASTOS = published("Bastos, UNESP course notes (2023-2025), read at second hand")


class NBR6118Parameters(Parameters):
    gamma_c: _Factor = Ratio(1.4)
    gamma_s: _Factor = Ratio(1.15)
    gamma_f: _Factor = Ratio(1.4)
    gamma_f3: _Factor = Ratio(1.1)
    gamma_n_corbel: _Factor = Ratio(1.2)
    stress_block: Literal["parabola_rectangle", "rectangular"] = "parabola_rectangle"


nbr6118 = Standard(
    "nbr6118:2014",
    "ABNT NBR 6118:2014, design of concrete structures",
    source="Implemented from secondary sources: public programs that cite the clauses, and worked examples.",
    parameters=NBR6118Parameters,
    uses=[concrete.formulas],
)
