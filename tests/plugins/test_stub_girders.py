"""The plastic estimate against a separate search on plain rectangles, and the rib's limits."""

import numpy as np
import pytest

from esquadro import InputError, Model, check
from esquadro.testing import assert_traces
from esquadro_plugins.stub_girders import Perfobond, StubGirder

FY, W = 250e6, 0.85 * 30e6 * 1.5
STUB, CHORD = (0.3, 0.15, 0.007, 0.012), (0.15, 0.15, 0.006, 0.009)
SLAB = {"concrete": "C30", "h": "0.12 m", "b_eff": "1.5 m"}


def section(sizes):
    return {
        "shape": "i",
        "welded": True,
        **{n: f"{size} m" for n, size in zip(("h", "b", "tw", "tf"), sizes, strict=True)},
    }


GIRDER = StubGirder(
    id="G",
    length="6 m",
    stub=section(STUB),
    chord=section(CHORD),
    steel={"fy": "250 MPa", "fu": "400 MPa"},
    opening="1 m",
    chord_length="3.6 m",
    slab=SLAB,
)
RIB = Perfobond(id="R", h="80 mm", t="12 mm", holes=2, d="35 mm", concrete="C30", s_p="2 mm")


def run(item):
    result = check(Model(analyses=[item]))
    assert_traces(result)
    return result[item.id]


def plastic(N, h, b, tw, tf):
    """The tension takes a central band, in the web or into the flanges."""
    web = tw * (h - 2 * tf)
    edge = h / 2 - tf + (N / FY - web) / (2 * b)
    in_web = b * tf * (h - tf) + tw * (h - 2 * tf) ** 2 / 4 - (N / FY) ** 2 / (4 * tw)
    return FY * np.where(N / FY <= web, in_web, b * (h**2 / 4 - edge**2))


def squash(h, b, tw, tf):
    return FY * (2 * b * tf + tw * (h - 2 * tf))


@pytest.mark.parametrize(
    ("changes", "governs"),
    [
        ({}, "chord"),
        ({"load": "uniform"}, "chord"),
        ({"opening": "3 m"}, "Vierendeel"),
        ({"chord_length": "1.2 m"}, "overlap"),
        ({"connection": "100 kN/m"}, "connection"),
        ({"connection": "0 kN/m"}, "connection"),
        (
            {
                "load": "uniform",
                "slab": SLAB | {"deck": {"h": "100 mm", "b0": "100 mm", "t": "1 mm", "ribs": "parallel"}},
            },
            "slab",
        ),
    ],
)
def test_against_a_separate_search(changes, governs):
    girder = GIRDER.replace(**changes)
    x_a, x_b, h_c = (6 - girder.chord_length) / 2, (6 - girder.opening) / 2, 0.02 if girder.slab.deck else 0.12
    q = np.inf if girder.connection is None else girder.connection
    m_a, m_b, m_c = (x / 2 if girder.load == "point" else x * (6 - x) / 12 for x in (x_a, x_b, 3))
    N = min(squash(*STUB), W * h_c, q * x_a)
    overlap = FY * (0.007 * (x_b - x_a) / 3**0.5 + 0.15 * 0.012)
    T = np.linspace(0, min(squash(*CHORD), W * h_c, q * x_b, overlap), 20_001)
    couple, local = T * (0.12 - h_c / 2 + 0.375), T * (h_c - T / W) / 2 + plastic(T, *CHORD)
    P_c = ((couple + local) / m_c)[(couple - local) / m_b <= (couple + local) / m_c].max()
    P_a = (plastic(N, *STUB) + N * (0.27 - N / W / 2)) / m_a
    found = run(girder)
    assert [found[name].m_as("N") for name in ("P_a", "P_c", "P_max")] == pytest.approx([P_a, P_c, min(P_a, P_c)], 2e-4)
    assert (governs if P_c < P_a else "the stub,") in found["governs"]
    assert "unfactored estimate" in found.notes[0]


def test_a_thin_web_is_warned_of():
    def warned(girder):
        return any("stub's web" in note for note in run(girder).notes)

    assert (warned(GIRDER), warned(GIRDER.replace(stub=section((0.3, 0.15, 0.003, 0.012))))) == (False, True)


def test_the_curve_runs_from_zero_to_the_strength_and_falls_with_bars():
    rib = run(RIB.replace(A_tr="100 mm**2", rebar="CA-50", slips={"a": "0 mm", "b": "2 mm", "c": "5 mm"}))
    assert [(rib[f"{n}.V"] / rib["q_u"]).m_as("") for n in "abc"] == pytest.approx([0, 1, 1 / 1.09])


@pytest.mark.parametrize(
    ("item", "changes", "place"),
    [
        (GIRDER, {"opening": "3.6 m"}, "chord_length"),
        (GIRDER, {"chord_length": "6 m"}, "chord_length"),
        (GIRDER, {"steel": None}, "steel"),
        (RIB, {"slips": {"far": "2.1 mm"}}, "slips.far"),
        (RIB, {"slips": {"near": "1 mm"}, "s_p": None}, "s_p"),
        (RIB, {"A_tr": "100 mm**2"}, "rebar"),
        (RIB, {"A_tr": "100 cm**2", "rebar": "CA-50"}, "A_tr"),
        (RIB, {"d": "80 mm"}, "d"),
    ],
)
def test_refuses(item, changes, place):
    with pytest.raises(InputError) as error:
        item.replace(**changes)
    assert [fault.place for fault in error.value.faults] == [place]
