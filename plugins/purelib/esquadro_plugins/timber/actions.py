"""Hands one clause its forces: a member's own rows, or the worst station of a beam's cases."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from esquadro.analysis import Floats
from esquadro.rules import Calc, Forces, Let, Value, View, raw
from esquadro_plugins.timber.factors import K_MOD
from esquadro_plugins.timber.mechanics import Beam, Case
from esquadro_plugins.timber.members import TimberBeam, TimberMember, duration_of
from esquadro_plugins.timber.standard import by_service_class, en1995

_COLUMNS = {"x": "m", "k_mod": "", "N": "kN", "My": "kN*m", "Vz": "kN"}
_BEAM = "the beam's cases are this project's: the prestress is unfactored, and creep is by an effective modulus"


class Action(NamedTuple):
    k_mod: Value
    N: Value
    My: Value
    Vz: Value
    Mz: Value = 0
    Vy: Value = 0


Utilisation = Callable[[View, Action, Let], Value]
Condition = Callable[[View, Action], Value]


def unnamed(name: str, value: Value, unit: str = "", clause: str = "") -> Value:
    return value


def _table(beam: Beam, cases: Sequence[Case]) -> Floats:
    """`_COLUMNS` and the case's number, for each station of each case."""
    ones, service = np.ones_like(beam.x), beam.member.service_class - 1
    parts = [
        [beam.x, K_MOD[case.duration][service] * ones, *beam.forces(case.state), number * ones]
        for number, case in enumerate(cases)
    ]
    return np.concatenate(parts, axis=1)


class _Worst(NamedTuple):
    ratio: Floats
    columns: Floats
    case: Any


def _worst(member: View, calc: Calc, cases: list[list[Case]], ratio: Utilisation, applies: Condition | None) -> _Worst:
    tables = [_table(beam, own) for beam, own in zip(raw(member.beam), cases, strict=True)]
    longest = np.arange(max(table.shape[1] for table in tables))
    table = np.stack([table.take(longest, axis=1, mode="clip") for table in tables], axis=-1)
    action = Action(
        *(calc.named(n, column, u) for (n, u), column in zip(_COLUMNS.items(), table, strict=False) if n != "x")
    )
    ratios = np.where(raw(applies(member, action)) if applies else True, raw(ratio(member, action, unnamed)), -1)
    at, each = ratios.argmax(axis=0), np.arange(len(tables))
    names = [own[int(number)].name for own, number in zip(cases, table[-1, at, each], strict=True)]
    return _Worst(ratios[at, each], table[:-1, at, each], np.array(names, object))


def _of_beam(member: View, calc: Calc, ratio: Utilisation, applies: Condition | None) -> tuple[Action, Floats]:
    """The action at the governing station, and the utilisation that the same loads give before creep."""
    beams, factors = raw(member.beam), calc.context.parameters(member.standard_id)
    gammas = factors.gamma_G, factors.gamma_Q
    worst = _worst(member, calc, [beam.cases(*gammas) for beam in beams], ratio, applies)
    calc.only_if(worst.ratio != -1)
    early = worst
    if member.steel:
        early = _worst(member, calc, [beam.early_cases(*gammas) for beam in beams], ratio, applies)
        decides = (early.ratio > 1) & (worst.ratio <= 1)
        worst = _Worst(*(np.where(decides, *pair) for pair in zip(early, worst, strict=True)))
        calc.note("the prestress was left out, so it is the largest that `lima:2018` allows", member.is_force_sought)
    calc.name_case(worst.case)
    _, *named = (calc.let(n, column, u) for (n, u), column in zip(_COLUMNS.items(), worst.columns, strict=True))
    return Action(*named), early.ratio


def _of_row(member: View, forces: Forces, calc: Calc) -> Action:
    durations = member.durations
    duration = durations[1] if len(durations) == 2 else duration_of(forces.case, durations)
    k_mod = calc.let("k_mod", by_service_class(member, K_MOD[calc.let("load_duration", duration)]), clause="table 3.1")
    return Action(k_mod, forces.N, forces.My, forces.Vz, forces.Mz, forces.Vy)


def clause(
    number: str,
    what: str,
    *,
    covers: Sequence[str] = (),
    applies: Condition | None = None,
    unconfirmed: Sequence[str] = (),
    ours: Sequence[str] = (),
) -> Callable[[Utilisation], Utilisation]:
    """Registers a function that gives a utilisation, as one rule of both member types."""

    def register(ratio: Utilisation) -> Utilisation:
        def of_member(member: View, forces: Forces, calc: Calc) -> None:
            action = _of_row(member, forces, calc)
            if applies:
                calc.only_if(applies(member, action))
            calc.verify(ratio(member, action, calc.let), at_most=1, what=what)

        def of_beam(member: View, forces: Forces, calc: Calc) -> None:
            action, early = _of_beam(member, calc, ratio, applies)
            used = ratio(member, action, calc.let)
            calc.verify(used, at_most=1, what=what)
            if member.steel:
                before = calc.let("ratio_before_creep", np.maximum(early, 0))
                calc.note("the utilisation is greater before creep; see `ratio_before_creep`", before > 1.01 * used)

        of_member.__doc__ = of_beam.__doc__ = ratio.__doc__
        common: dict[str, Any] = {"clause": number, "name": ratio.__name__, "unconfirmed": unconfirmed}
        en1995.rule(members=TimberMember, covers=covers, ours=ours, **common)(of_member)
        en1995.rule(members=TimberBeam, over="member", ours=[*ours, _BEAM], **common)(of_beam)
        return ratio

    return register
