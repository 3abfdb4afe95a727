"""The standard, and what it asks for that no rule checks."""

from typing import Annotated

from esquadro.model import SteelMember
from esquadro.rules import Calc, Parameters, Standard
from esquadro.units import Ratio, Within
from esquadro_plugins import steel
from esquadro_plugins.api_rp2a.wave import Wave

_Safety = Annotated[Ratio, Within(1, 5)]


class APIParameters(Parameters):
    FS_joint: _Safety = Ratio(1.6)
    FS_joint_storm: _Safety = Ratio(1.2)
    FS_pile: _Safety = Ratio(2.0)
    FS_pile_storm: _Safety = Ratio(1.5)


api = Standard(
    "api-rp2a-wsd:2014",
    "API RP 2A-WSD, 22nd edition, fixed offshore platforms by working stresses",
    source="Implemented from secondary sources: public programs. It reads `uls` rows as working loads, unfactored."
    " The clause numbers are unconfirmed.",
    parameters=APIParameters,
    uses=[steel.formulas],
)


def takes_working_loads(calc: Calc) -> None:
    calc.note("forces read as unfactored working loads")


api.gap("6.2.5, 6.3.3, 6.3.4", "Hydrostatic pressure, alone and with other forces", members=SteelMember)
api.gap("6.4, 8", "Conical transitions, holes, dents and fatigue", members=SteelMember)
api.gap("5.3.1", "The apparent period, spreading, blockage, shielding, marine growth and slamming", members=Wave)
