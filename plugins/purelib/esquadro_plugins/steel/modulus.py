"""Young's modulus in an analysis, which need not name a standard."""

from esquadro.model import Analysis, Steel, refuse
from esquadro.rules import Calc, Context, raw


def modulus_of(analysis: Analysis, steel: Steel, context: Context, calc: Calc) -> float:
    """The steel's own `E`, else that of the analysis's standard. The analysis has a `section` of that steel."""
    if steel.E is not None:
        return float(steel.E)
    standard = analysis.standard or context.standard_for(analysis, "E")
    if standard is None or context.standard(standard).find_formula("E", type(analysis)) is None:
        raise refuse("standards", "the steel has no modulus; give it `E`, or name a steel standard")
    return float(raw(context.view(analysis, standard, calc).E).item())
