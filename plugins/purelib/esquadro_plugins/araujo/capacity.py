"""What holds over all of a cap's cases: the steel that it needs, and how much more load it takes."""

from typing import Any

import numpy as np

from esquadro.analysis import Floats, bisect
from esquadro.rules import Calc, Forces, View, raw
from esquadro_plugins.araujo import group, rules
from esquadro_plugins.concrete.bar_group import area_of


class _Bare:
    """A view without its trace, with an axis for the cases between the piles' and the caps'."""

    def __init__(self, member: View) -> None:
        self._member = member

    def __getattr__(self, name: str) -> Any:
        value = raw(getattr(self._member, name))
        return value[:, None] if isinstance(value, np.ndarray) and value.ndim == 2 else value


def _steel(cap: Any, R: Floats) -> dict[str, tuple[Floats, bool]]:
    """The area that each key of `ties` needs at Z = d, and whether it grows as Z shrinks."""
    triangle, d = cap.is_triangle, cap.d
    needs = {axis: (np.where(triangle, 0, rules.row_steel(cap, R, d, axis)), True) for axis in "yz"}
    needs |= {f"top_{axis}": (rules.row_steel(cap, -R, d, axis), True) for axis in "yz"}
    needs["hanger"] = rules.hanger_steel(cap, R), False
    if triangle.any():
        needs["side"] = np.where(triangle, rules.side_steel(cap, R, d), 0), True
    if cap.ties.transverse is not None:
        needs["transverse"] = np.where(cap.in_line, rules.transverse_steel(cap, R), 0), False
    return needs


def _load_factors(cap: Any, R: Floats, steel: list[tuple[Floats, bool]]) -> Floats:
    """Each case's factor, given the ties' utilisations at Z = d.

    The depth xi fixes the load, so the search is over xi and needs no inner iteration.
    """
    nu, tan_theta_0 = rules.relative_load(cap, R), cap.d / cap.r

    def allowed(xi: Any) -> Floats:
        """The factor at which a tie or a pile's node reaches its limit, at this depth."""
        ratios = [ratio / (1 - xi / 2) if by_arm else ratio for ratio, by_arm in steel]
        ratios.append(rules.pile_stress(cap, R, cap.d * (1 - xi / 2)) / cap.fcd2)
        return 1 / np.max(ratios, axis=0)  # type: ignore[no-any-return]

    def passes(xi: Floats) -> Any:
        held, slope = group.carried(xi, cap.eta, tan_theta_0)
        return (slope > 0) & (held / nu <= allowed(xi))

    deepest = np.minimum(cap.xi_lim, 2 * (1 - rules.LEAST_SLOPE / tan_theta_0))
    low, _ = bisect(passes, 0, np.broadcast_to(np.maximum(deepest, 0), nu.shape), 40)
    return np.where(deepest < 0, 0, np.minimum(group.carried(low, cap.eta, tan_theta_0)[0] / nu, allowed(low)))


@rules.rule(clause="capacity", over="member")
def capacity(member: View, forces: Forces, calc: Calc) -> None:
    """The extreme reactions and the steel over all the cases, and the load factor."""
    calc.only_if(forces.count("uls") > 0)
    cap: Any = _Bare(member)
    N, My, Mz = raw(forces.N), raw(forces.My), raw(forces.Mz)
    R = rules.reactions(cap, N, My, Mz)
    calc.only_if((rules.is_balanced(cap, R, My, Mz) & (R.max(axis=0) > 0)).all(axis=0))
    if not calc.is_reporting:
        return
    for name, own in zip(member.pile_names, R, strict=True):
        calc.let(f"{name}.R_max", own.max(axis=0), "kN")
        calc.let(f"{name}.R_min", own.min(axis=0), "kN")
    xi = group.smallest_root(rules.relative_load(cap, R), cap.eta, cap.d / cap.r)
    is_complete, steel = cap.in_rows | cap.is_triangle, []
    for key, (area, by_arm) in _steel(cap, R).items():
        is_needed = rules.is_needed(area).any(axis=0)
        with calc.when(is_needed & (xi <= 1).all(axis=0)):
            calc.let(f"As_{key}_max", (area / (1 - xi / 2) if by_arm else area).max(axis=0), "cm**2")
        if (given := area_of(getattr(member.ties, key))) is None:
            is_complete = is_complete & ~is_needed
        else:
            steel.append((area / raw(given), by_arm))
    with calc.when(is_complete):
        calc.let("load_factor", _load_factors(cap, R, steel).min(axis=0))
