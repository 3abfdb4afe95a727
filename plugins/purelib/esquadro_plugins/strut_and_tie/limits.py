"""The stresses that struts and nodes may take, from the formulas that each standard states.

Those are `sigma_Rd_prismatic`, `sigma_Rd_bottle`, `sigma_Rd_cracked`, `sigma_Rd_CCC`, `sigma_Rd_CCT`, `sigma_Rd_CTT`,
`fyd`, `Es` and `Ec_frame`. `sigma_Rd_middle`, `rho_bottle` and a corbel's `gamma_n` are None unless it states them.
"""

from collections.abc import Callable
from operator import attrgetter

from esquadro.analysis import Floats
from esquadro.rules import Standard, Value, View, cos, maximum, minimum, select, sin, where
from esquadro_plugins.strut_and_tie.members import Region
from esquadro_plugins.strut_and_tie.truss import Bar, Sheet, Truss

_MATERIALS = {
    "fck": "concrete.fck",
    "fyk": "rebar.fyk",
    "given_fctm": "concrete.fctm",
    "given_Ec": "concrete.Ec",
    "given_Es": "rebar.Es",
    "given_aggregate": "concrete.aggregate",
}


def prepare(standard: Standard) -> Callable[[str], Callable[[Callable[[View], Value]], Callable[[View], Value]]]:
    """Lets a standard's formulas read a region's materials. Returns the decorator of its limits, given a clause."""
    for name, path in _MATERIALS.items():
        standard.formula(None, name=name, members=Region)(attrgetter(path))
    for name in ("sigma_Rd_middle", "rho_bottle", "gamma_n"):
        standard.formula(None, name=name, members=Region)(lambda member: None)
    return lambda clause: standard.formula("MPa", clause=clause, members=Region)


def can_spread(truss: Truss, bar: Bar) -> bool:
    """Whether a bottle's shape is known: it has a width, in a plane model."""
    return bar.strut == "bottle" and truss.given.plane is not None and bar.width is not None


def swollen_width(sheet: Sheet, bar: Bar) -> Value:
    """A bottle's width at mid-length."""
    H, a = sheet.given("length", bar.length, "mm"), sheet.given("width", bar.width, "mm")
    free = maximum(a, 0.5 * H + 0.65 * a)
    if bar.record.spread is None:
        return free
    b = sheet.given("spread", bar.record.spread, "mm")
    return where(b <= H / 2, b, minimum(free, b))


def strut_limit(sheet: Sheet, truss: Truss, bar: Bar) -> Value:
    member, given = truss.member, truss.given
    if bar.strut != "bottle" or member.rho_bottle is None:
        return getattr(member, f"sigma_Rd_{bar.strut}")
    if given.mesh is None or given.plane is None or given.thickness is None:
        return member.sigma_Rd_cracked
    (a_h, a_v), theta = truss.mesh(sheet), sheet.given("theta", bar.theta, "deg")
    rho = sheet.let("rho", 2 * (a_h * sin(theta) + a_v * cos(theta)) / member.thickness)
    return where(rho >= member.rho_bottle, member.sigma_Rd_bottle, member.sigma_Rd_cracked)


def node_limit(sheet: Sheet, member: View, tie_lines: Floats) -> Value:
    lines = sheet.given("tie_lines", tie_lines)
    return select((lines == 0, member.sigma_Rd_CCC), (lines == 1, member.sigma_Rd_CCT), otherwise=member.sigma_Rd_CTT)
