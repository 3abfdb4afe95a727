import math

import pint
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from esquadro import units as u
from esquadro.units._numbers import decimal_convention
from esquadro.units._parse import TABULATED, parse_unit

KGF = 9.80665


@pytest.mark.parametrize(
    ("kind", "text", "si"),
    [
        (u.Force, "2,5 kN", 2500),
        (u.Force, "1.200,5 kN", 1200500),
        (u.Force, "1,200.5 kN", 1200500),
        (u.Force, "1.200.000 N", 1.2e6),
        (u.Force, "1.200 kN", 1200),
        (u.Force, "0,200 kN", 200),
        (u.Force, "1234,567 kN", 1234567),
        *((u.Force, f"1{space}200 kN", 1.2e6) for space in " \u00a0\u202f\u2009"),
        (u.Force, "1 200,5kN", 1200500),
        (u.Force, "−5 kN", -5000),
        (u.Force, "5 KN", 5000),
        (u.Force, "1,5e3 N", 1500),
        (u.Force, "2 tf", 2000 * KGF),
        (u.Force, "2 kilonewton", 2000),
        *((u.Moment, f"5 {unit}", 5000) for unit in ("kNm", "kN.m", "kN·m", "KN-m", "kN m", "kN*m", "KNm")),
        (u.Moment, "3 Nm", 3),
        (u.Moment, "300 kNcm", 3000),
        (u.Moment, "2 tf.m", 2000 * KGF),
        (u.Moment, "2 tonf-m", 2000 * KGF),
        (u.Moment, "1 kip-ft", 1355.8179483314),
        *((u.Area, f"3 {unit}", 3e-4) for unit in ("cm2", "cm²", "cm^2", "cm**2")),
        (u.Stress, "3 kN/m2", 3000),
        (u.Stress, "30 Mpa", 30e6),
        (u.Stress, "2,5 kN/cm²", 25e6),
        (u.Stress, "250 kgf/cm2", 250e4 * KGF),
        (u.Stress, "30 N/mm^2", 30e6),
        (u.Angle, "35°", math.radians(35)),
        (u.Ratio, "3,5‰", 0.0035),
        (u.Ratio, "2 %", 0.02),
        (u.Curvature, "6.22 1/m", 6.22),
        (u.Curvature, "2 mm⁻¹", 2000),
        (u.RotationalStiffness, "80 MN*m/rad", 80e6),
        (u.Temperature, "550 °C", 823.15),
        (u.Mass, "2 t", 2000),
    ],
)
def test_a_value_reads_as_the_engineer_meant(kind, text, si):
    assert kind.parse(text) == pytest.approx(si, rel=1e-12)


@pytest.mark.parametrize(
    ("kind", "value", "mend"),
    [
        (u.Force, "1,200 kN", "ambiguous"),
        (u.Force, "5 t", "tf"),
        (u.Force, "5 mN", "MN"),
        (u.Force, "nan kN", "finite"),
        (u.Force, "inf kN", "finite"),
        (u.Force, "1e999 kN", "finite"),
        (u.Force, "1,2,3 kN", "decimal mark"),
        (u.Force, "12 00 kN", "cannot read"),
        (u.Length, "10 mm 5", "cannot read"),
        (u.Length, "10 mm +", "cannot read"),
        (u.Length, "3 furlongz", "unknown unit"),
        (u.Stress, 30, "unit is missing"),
        (u.Stress, "30", "unit is missing"),
        (u.Stress, "30 kN", "wrong kind"),
        (u.Angle, 35, "unit is missing"),
        (u.Ratio, "35 deg", "wrong kind"),
        (u.Ratio, True, "not a finite number"),
        (u.Ratio, math.nan, "not a finite number"),
        (u.Frequency, "10 rad/s", "wrong kind"),
        (u.TemperatureDifference, "30 degC", "difference"),
    ],
)
def test_a_doubtful_value_is_refused_with_its_mend(kind, value, mend):
    with pytest.raises(ValueError, match=mend):
        kind.parse(value)


@pytest.mark.parametrize(
    ("declared", "others", "text", "si"),
    [
        (",", [], "1,200 kN", 1200),
        (",", [], "1.200 kN", 1.2e6),
        (".", [], "1,200 kN", 1.2e6),
        (None, ["2,5 m"], "1,200 kN", 1200),
        (None, ["2.5 m"], "1,200 kN", 1.2e6),
        (None, ["2,5 m"], "1.200 kN", None),
        (None, ["2,5 m", "2.5 m"], "1,200 kN", None),
        (None, ["3,400 m"], "1,200 kN", None),
    ],
)
def test_the_file_settles_an_ambiguous_number(declared, others, text, si):
    with decimal_convention(declared, lambda: others):
        if si is None:
            with pytest.raises(ValueError, match="ambiguous"):
                u.Force.parse(text)
        else:
            assert u.Force.parse(text) == si


def test_the_tabulated_units_are_pints():
    for name, unit in TABULATED.items():
        assert pint.Quantity(2.0, name).to_base_units().magnitude == pytest.approx(unit.to_si(2.0), rel=1e-12), name


def test_quantities_go_in_and_come_out():
    moment = u.Moment.parse(pint.Quantity(2, "tf*m"))
    assert moment == pytest.approx(2000 * KGF)
    assert u.Temperature.parse(pint.Quantity(20, "degC")) == pytest.approx(293.15)
    assert u.Angle.parse(pint.Quantity(90, "deg")) == pytest.approx(math.pi / 2)
    for spelling in ("kN*m", "kNm", "kN.m"):
        assert (moment.to(spelling) + pint.Quantity(1, "kN*m")).m_as("kN*m") == pytest.approx(2 * KGF + 1)


def test_a_constant_keeps_its_unit():
    per_metre = 5 * u.cm**2 / u.m
    assert per_metre == pytest.approx(5e-4)
    assert parse_unit(per_metre.unit).factor == pytest.approx(1e-4)


@settings(max_examples=300, derandomize=True, deadline=None)
@given(st.text("0123456789 .,-+eE*/^()kNmcMPat²°%", max_size=14))
def test_any_text_gives_a_finite_value_or_a_refusal(text):
    try:
        value = u.Moment.parse(text)
    except ValueError:
        return
    assert math.isfinite(value)
