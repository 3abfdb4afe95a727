"""EN 1995-1-1:2004: its parameters, its gaps, and what depends on the member alone."""

from math import pi
from typing import Annotated

import numpy as np

from esquadro.rules import Calc, Formulas, Parameters, Standard, Value, View, clip, maximum, select, sqrt, where
from esquadro.units import Ratio, Within, mm, unit
from esquadro_plugins.timber.factors import K_DEF
from esquadro_plugins.timber.mechanics import Beam
from esquadro_plugins.timber.members import TimberBeam, TimberMember

BOTH = (TimberMember, TimberBeam)


class TimberParameters(Parameters):
    gamma_M: Annotated[Ratio, Within(1, 3)] | None = None  # by default 1.3 for solid timber and 1.25 for glulam
    k_cr: Annotated[Ratio, Within(0.2, 1)] = Ratio(0.67)
    gamma_G: Annotated[Ratio, Within(1, 3)] = Ratio(1.35)
    gamma_Q: Annotated[Ratio, Within(1, 3)] = Ratio(1.5)
    span_ratio_inst: Annotated[Ratio, Within(20, 5000)] = Ratio(300)
    span_ratio_fin: Annotated[Ratio, Within(20, 5000)] = Ratio(250)


beams = Formulas()


@beams.formula(None, members=TimberBeam)
def beam(member: View) -> Value:
    return np.array([Beam(record) for record in member.records], object)


en1995 = Standard(
    "en1995-1-1:2004",
    "EN 1995-1-1:2004, design of timber structures",
    source="Implemented without the standard's text, from factors and formulas that open programs state for it.",
    parameters=TimberParameters,
    uses=[beams],
)
en1995.gap("6.1.5, 6.5", "Bearing across the grain, notches and holes", members=BOTH)
en1995.gap("6.1.8", "Torsion", members=TimberMember)
en1995.gap("7.2", "Deflection; a `timber_beam` has it", members=TimberMember)
en1995.gap("7.3", "Vibration", members=BOTH)
en1995.gap("8", "All connections, with the section that they remove", members=BOTH)
en1995.gap("1.1", "Fire, which is EN 1995-1-2", members=BOTH)
en1995.gap(
    "8",
    "The strengthening's anchors, deviators and screws; its steel is for `lima:2018` to check",
    members=TimberBeam,
    when=lambda beam: beam.steel,
)
en1995.gap(
    "6.3.2",
    "The eccentricity that a rod without deviators loses as the beam sags; keep `L_cr_y` at the span",
    members=TimberBeam,
    when=lambda beam: (
        beam.tendon and len(beam.tendon.points) == 2 and beam.L_cr_y is not None and beam.L_cr_y < beam.length
    ),
)
formula = en1995.formula


@en1995.scope(TimberBeam)
def is_loaded(member: View, calc: Calc) -> None:
    calc.applies_if(bool(member.loads or member.steel), "the beam has no loads; give `loads`")


def by_service_class(member: View, values: tuple[float, float, float]) -> Value:
    return select((member.service_class == 1, values[0]), (member.service_class == 2, values[1]), otherwise=values[2])


@formula("", clause="table 3.2", members=BOTH)
def k_def(member: View) -> Value:
    return by_service_class(member, K_DEF)


@formula("", clause="table 2.3", members=BOTH)
def gamma_M(member: View) -> Value:
    given = member.parameters.gamma_M
    return (1.25 if member.section.timber.glulam else 1.3) if given is None else given


def _size_factor(member: View, depth: Value) -> Value:
    timber = member.section.timber
    if timber.glulam:
        return clip((600 * mm / depth) ** 0.1, 1, 1.1)
    k_h = clip((150 * mm / depth) ** 0.2, 1, 1.3)
    # (3.1) ends at a characteristic density of 700 kg/m³, which is a mean of about 840.
    return k_h if timber.density is None else where(timber.density <= 840 * unit("kg/m**3"), k_h, 1)


@formula("", clause="3.2, 3.3", members=BOTH)
def k_h(member: View) -> Value:
    return _size_factor(member, member.section.h)


@formula("", clause="3.2, 3.3", members=BOTH)
def k_h_z(member: View) -> Value:
    return _size_factor(member, member.section.b)


@formula("", clause="3.2, 3.3", members=BOTH)
def k_h_t(member: View) -> Value:
    return _size_factor(member, maximum(member.section.b, member.section.h))


for _length in ("L_cr_y", "L_cr_z", "L_b"):
    formula("m", name=_length, members=BOTH)(lambda member: member.length)


def _slenderness(member: View, L_cr: Value, i: Value) -> Value:
    timber = member.section.timber
    return L_cr / (pi * i) * sqrt(timber.fc0k / timber.E0_05)


@formula("", clause="(6.21)", members=BOTH)
def lambda_rel_y(member: View) -> Value:
    return _slenderness(member, member.L_cr_y, member.section.i_y)


@formula("", clause="(6.22)", members=BOTH)
def lambda_rel_z(member: View) -> Value:
    return _slenderness(member, member.L_cr_z, member.section.i_z)


@formula("", clause="(6.29)", members=BOTH)
def beta_c(member: View) -> Value:
    return 0.1 if member.section.timber.glulam else 0.2


@formula("", clause="(6.27)", members=BOTH)
def k_y(member: View) -> Value:
    return 0.5 * (1 + member.beta_c * (member.lambda_rel_y - 0.3) + member.lambda_rel_y**2)


@formula("", clause="(6.28)", members=BOTH)
def k_z(member: View) -> Value:
    return 0.5 * (1 + member.beta_c * (member.lambda_rel_z - 0.3) + member.lambda_rel_z**2)


def _instability(k: Value, lambda_rel: Value) -> Value:
    return where(lambda_rel > 0.3, 1 / (k + sqrt(k**2 - lambda_rel**2)), 1)


@formula("", clause="(6.25)", members=BOTH)
def k_c_y(member: View) -> Value:
    return _instability(member.k_y, member.lambda_rel_y)


@formula("", clause="(6.26)", members=BOTH)
def k_c_z(member: View) -> Value:
    return _instability(member.k_z, member.lambda_rel_z)


def critical_stress(member: View, b: Value, h: Value) -> Value:
    return 0.78 * b**2 * member.section.timber.E0_05 / (h * member.L_b)


@formula("MPa", clause="(6.32)", members=BOTH)
def sigma_m_crit(member: View) -> Value:
    return critical_stress(member, member.section.b, member.section.h)


@formula("", clause="(6.30)", members=BOTH)
def lambda_rel_m(member: View) -> Value:
    return sqrt(member.section.timber.fmk / member.sigma_m_crit)


@formula("", clause="(6.34)", members=BOTH)
def k_crit(member: View) -> Value:
    slenderness = member.lambda_rel_m
    return select(
        (slenderness <= 0.75, 1), (slenderness <= 1.4, 1.56 - 0.75 * slenderness), otherwise=1 / slenderness**2
    )
