"""The rules for members in fire, and 4.2.4: the critical temperature and the time that it takes."""

from collections.abc import Callable
from functools import partial, reduce

import numpy as np

from esquadro.analysis import Floats
from esquadro.model import SteelMember
from esquadro.rules import Calc, Forces, View, raw
from esquadro_plugins.fire import resistance
from esquadro_plugins.fire.heating import time_to_reach
from esquadro_plugins.fire.laws import K_E, K_Y, TEMPERATURES, reduction
from esquadro_plugins.fire.resistance import Hot, Mode
from esquadro_plugins.fire.standard import en1993_1_2, in_fire
from esquadro_plugins.steel.shared import Peaks

HIGH_SHEAR = "a shear above half the resistance is not covered in fire together with a moment or a large axial force"
_FORMULAS = "the member rules of 4.2.3 and the heating of 4.2.5"
_TWISTING = "torsional buckling counts for a channel or an angle, and for an I that gives `L_cr_t`"
_HALVINGS, _FEW_CASES = 18, 64

rule = partial(en1993_1_2.rule, members=SteelMember, over="case", limit_states="fire", unconfirmed=_FORMULAS)


def _verify(member: View, acting: Peaks, calc: Calc, what: str, *modes: Callable[[View, Peaks, Calc], Mode]) -> None:
    for mode in modes:
        at = mode(member, acting, calc)
        calc.fails_if(member.k_y_theta <= 0, "the steel has no strength left")
        for effect, limit in at(Hot(member.k_y_theta, member.k_E_theta, calc.let)):
            calc.verify(effect, at_most=limit, what=what)


@rule(clause="4.2.3.1", covers="N")
def fire_tension(member: View, forces: Forces, calc: Calc) -> None:
    """Tension in fire."""
    acting = Peaks(member, forces)
    calc.negligible_if(acting.Nt == 0)
    _verify(member, acting, calc, "the hot section yields", resistance.tension)


@rule(clause="4.2.3.2", covers="N", ours=_TWISTING)
def fire_compression(member: View, forces: Forces, calc: Calc) -> None:
    """Buckling in fire."""
    acting = Peaks(member, forces)
    calc.negligible_if(acting.Nc == 0)
    _verify(member, acting, calc, "the hot member buckles", resistance.compression)


@rule(clause="4.2.3.3, 4.2.3.4", covers="My", ours="`kappa` never lifts the resistance above that at 20 °C")
def fire_bending(member: View, forces: Forces, calc: Calc) -> None:
    """Bending and lateral-torsional buckling in fire."""
    acting = Peaks(member, forces)
    calc.negligible_if(acting.My == 0)
    _verify(member, acting, calc, "the hot member fails in bending", resistance.bending)


@rule(clause="4.2.3.3(6)", covers=("Vy", "Vz"), ours="where a slender web or an axial force may be left out")
def fire_shear(member: View, forces: Forces, calc: Calc) -> None:
    """Shear in fire."""
    acting = Peaks(member, forces)
    calc.negligible_if((acting.Vy == 0) & (acting.Vz == 0))
    _verify(member, acting, calc, "the hot section fails in shear", resistance.shear)
    hot = Hot(member.k_y_theta, member.k_E_theta, calc.let)
    calc.applies_if(~resistance.has_high_shear(member, acting, hot), HIGH_SHEAR)
    calc.applies_if(
        ~resistance.web_may_buckle(member, acting, hot), "a web that buckles in shear is not covered in fire"
    )


@rule(
    clause="4.2.3.5",
    unconfirmed=(_FORMULAS, "the expression for mu_y, on which published transcriptions disagree"),
    ours=(_TWISTING, "tension and bending add linearly"),
)
def fire_interaction(member: View, forces: Forces, calc: Calc) -> None:
    """Axial force with bending in fire."""
    acting = Peaks(member, forces)
    calc.only_if((acting.My > 0) & ((acting.Nt > 0) | (acting.Nc > 0)))
    combined = (resistance.tension_with_bending, resistance.compression_with_bending)
    modes = [mode for mode in resistance.acting_modes(acting) if mode in combined]
    _verify(member, acting, calc, "the hot member fails under axial force and bending", *modes)


@rule(clause="4.2.3", covers=("Mz", "T"), unconfirmed=())
def fire_other_forces(member: View, forces: Forces, calc: Calc) -> None:
    """Mz and torsion in fire, which must be negligible."""
    acting = Peaks(member, forces)
    calc.negligible_if((acting.Mz == 0) & (acting.T == 0))
    calc.applies_if(False, "Mz and T are not covered in fire")


def _unreported(temperature: Floats) -> Hot:
    return Hot(reduction(K_Y, temperature), reduction(K_E, temperature), lambda name, value, *_, **__: value)


def _utilisation(modes: list[Mode], temperature: Floats) -> Floats:
    hot = _unreported(temperature)
    return np.asarray(reduce(np.maximum, (raw(effect / limit) for mode in modes for effect, limit in mode(hot))))


def _last_standing(modes: list[Mode], count: int) -> Floats:
    """The highest temperature that each case stands, by bisection. A few cases take six halvings in one pass."""
    halvings, grain = 6 if count <= _FEW_CASES else 1, np.ptp(TEMPERATURES) / 2**_HALVINGS
    grains, trials = np.zeros(count), np.arange(1, 2**halvings)[:, None]
    for left in range(_HALVINGS - halvings, -1, -halvings):
        stands = _utilisation(modes, TEMPERATURES[0] + grain * (grains + trials * 2**left)) <= 1
        grains += stands.cumprod(axis=0).sum(axis=0) * 2**left
    return np.asarray(TEMPERATURES[0] + grain * grains)


@rule(
    clause="4.2.4",
    when=in_fire,
    missing='the member has `fire` and no row with limit_state = "fire"',
    ours="it is the temperature at which the largest utilisation reaches 1, not the fitted expression 4.22",
)
def critical_temperature(member: View, forces: Forces, calc: Calc) -> None:
    """The temperature at which the member fails, and when the fire brings it there."""
    acting = Peaks(member, forces)
    calc.applies_if((acting.Mz == 0) & (acting.T == 0), "Mz and T are not covered in fire")
    modes = [mode(member, acting, calc) for mode in resistance.acting_modes(acting)]
    if not modes:
        calc.note("no force acts in fire")
        return
    count = np.size(raw(acting.My))
    is_sound, stands = _utilisation(modes, np.full(count, TEMPERATURES[0])) <= 1, _last_standing(modes, count)
    calc.rank(is_sound * (TEMPERATURES[-1] - stands) + ~is_sound * 1e4)
    calc.note("the member fails already at 20 °C, so it has no critical temperature", when=~is_sound)
    with calc.when(is_sound):
        theta_cr = calc.let("theta_cr", stands, "degC")
        hot = _unreported(stands)
        sheared = resistance.has_high_shear(member, acting, hot) | resistance.web_may_buckle(member, acting, hot)
        calc.note(
            "at the critical temperature the shear is high, and its interaction or buckling is left out", when=sheared
        )
        if member.fire.temperature is None and calc.is_reporting:
            calc.let("t_fi", time_to_reach(member, theta_cr), "min")
