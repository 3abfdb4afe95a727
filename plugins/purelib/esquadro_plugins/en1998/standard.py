"""3.2.1 and 3.2.2.2: the ground acceleration, and the soil factor and corner periods of each ground type."""

from typing import Annotated, Literal

from esquadro.rules import Annex, Parameters, Standard, Value, View, interpolate
from esquadro.units import Ratio, Within, unit

s, m_s2 = unit("s"), unit("m/s**2")


class SpectrumParameters(Parameters):
    """`spectra` chooses the table of S, TB, TC and TD; `beta` is the floor of the design spectrum."""

    spectra: Literal["recommended", "PT"] = "recommended"
    beta: Annotated[Ratio, Within(0, 1)] = Ratio(0.2)


en1998 = Standard(
    "en1998-1:2004",
    "EN 1998-1:2004, the horizontal response spectra",
    source="Implemented from secondary sources: Massena et al. (2018), and the tables in the package eurocodepy.",
    parameters=SpectrumParameters,
    annexes={"PT": Annex({"spectra": "PT"}, "The Portuguese spectra are known at second hand.")},
)

# By table and type of spectrum: S, TB and TC of the grounds A to E, then TD. Periods are in seconds.
_TABLES = {
    ("recommended", 1): ((1.0, 1.2, 1.15, 1.35, 1.4), (0.15, 0.15, 0.2, 0.2, 0.15), (0.4, 0.5, 0.6, 0.8, 0.5), 2.0),
    ("recommended", 2): ((1.0, 1.35, 1.5, 1.8, 1.6), (0.05, 0.05, 0.1, 0.1, 0.05), (0.25, 0.25, 0.25, 0.3, 0.25), 1.2),
    ("PT", 1): ((1.0, 1.35, 1.6, 2.0, 1.8), (0.1,) * 5, (0.6, 0.6, 0.6, 0.8, 0.6), 2.0),
    ("PT", 2): ((1.0, 1.35, 1.6, 2.0, 1.8), (0.1,) * 5, (0.25, 0.25, 0.25, 0.3, 0.25), 2.0),
}


def _tabled(site: View) -> tuple[float, ...]:
    *by_ground, corner = _TABLES[site.parameters.spectra, site.record.spectrum_type]
    return (*(row["ABCDE".index(site.ground)] for row in by_ground), corner)


@en1998.formula("m/s**2", clause="3.2.1(3)")
def ag(site: View) -> Value:
    return site.gamma_I * site.agR


@en1998.formula("", clause="3.2.2.2")
def S(site: View) -> Value:
    tabled = _tabled(site)[0]
    if site.parameters.spectra == "PT":
        return interpolate(site.ag, [(1 * m_s2, tabled), (4 * m_s2, 1.0)])
    return tabled


@en1998.formula("s", clause="3.2.2.2")
def TB(site: View) -> Value:
    return _tabled(site)[1] * s


@en1998.formula("s", clause="3.2.2.2")
def TC(site: View) -> Value:
    return _tabled(site)[2] * s


@en1998.formula("s", clause="3.2.2.2")
def TD(site: View) -> Value:
    return _tabled(site)[3] * s
