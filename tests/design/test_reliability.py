"""Reliability against closed forms, on formulas and on members."""

import math
from typing import Literal

import numpy as np
import pytest
from scipy import stats

import esquadro
from esquadro._plugins import plugins
from esquadro.design._bars import slopes
from esquadro.design._targets import Varied
from esquadro.design.reliability import Distribution, Gumbel, Lognormal, Normal, Uniform
from esquadro.model import ForceRow, ForceTable, Rectangle
from esquadro.rules import Variants, hookimpl
from esquadro.units import AnyMeasure
from helpers import EN, beam_section, faults, rc

AREA = 4 * math.pi * 0.02**2 / 4
FY = {"distribution": "lognormal", "mean": "500 MPa", "cov": 0.03, "sets": "materials.steel.fyk"}
LOAD = {"distribution": "lognormal", "mean": 1, "cov": 0.2, "scales": "members.T.forces.ULS.N"}


def analysis(**fields):
    return {"id": "R", "type": "reliability", **fields}


def of_formula(margin, **variables):
    return esquadro.check(esquadro.Model(analyses=[analysis(margin=margin, variables=variables)]))["R"]


def tie(member=None, **fields):
    """A section in tension, which resists As fy."""
    bars = [{"y": f"{y} mm", "z": f"{z} mm", "diameter": "20 mm"} for y in (-100, 100) for z in (-100, 100)]
    section = {"shape": "rectangle", "b": "30 cm", "h": "30 cm", "concrete": "C30", "rebar": "steel", "bars": bars}
    forces = [
        {"case": "small", "N": "1 kN"},
        {"case": "SLS", "limit_state": "frequent"},
        {"case": "ULS", "N": "400 kN"},
    ]
    usual = {"member": "T", "parameters": {EN: {"gamma_s": 1}}, "variables": {"fy": FY, "load": LOAD}}
    return {
        "standards": [EN],
        "materials": {"steel": {"type": "rebar", "fyk": "500 MPa"}},
        "sections": {"S": section},
        "members": [{"id": "T", "type": "rc_section", "section": "S", **(member or {"forces": forces})}],
        "analyses": [analysis(**usual | fields)],
    }


def run(tree, **options):
    return esquadro.check(esquadro.Model(**tree), **options)["R"]


def lognormal_beta(ratio_of_means, resistance_covs, load_cov):
    resistance, load = sum(math.log1p(cov**2) for cov in resistance_covs), math.log1p(load_cov**2)
    return (math.log(ratio_of_means) - resistance / 2 + load / 2) / math.sqrt(resistance + load)


BETA = lognormal_beta(AREA * 500e6 / 400e3, [0.03], 0.2)


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        (Gumbel(mean=10, std=2), stats.gumbel_r(10 - np.euler_gamma * 2 * 6**0.5 / np.pi, 2 * 6**0.5 / np.pi)),
        (Lognormal(mu_ln=0.5, sigma_ln=0.2), stats.lognorm(0.2, scale=math.exp(0.5))),
        (Uniform(min=-1, max=3), stats.uniform(-1, 4)),
        (Normal(mean=5, std=2, min=4, max=11), stats.truncnorm(-0.5, 3, 5, 2)),
    ],
)
def test_distributions_agree_with_scipy_in_both_tails(ours, theirs):
    z = np.linspace(0, 9, 10)
    assert ours.from_normal(z) == pytest.approx(theirs.isf(stats.norm.sf(z)), rel=1e-9)
    assert ours.from_normal(-z) == pytest.approx(theirs.ppf(stats.norm.sf(z)), rel=1e-9)


def test_form_where_the_origin_fails_and_on_a_curved_surface():
    unit = {"distribution": "normal", "mean": 0, "std": 1}
    failed = of_formula("x - 2", x=unit)
    assert (failed["beta"], failed["x.alpha"]) == pytest.approx((-2, 1))
    # Plain Hasofer-Lind steps cycle on this parabola.
    x = np.linspace(-1, 1, 200_001)
    nearest = np.hypot(x, 3 + 2 * (x - 0.3) ** 2).min()
    assert of_formula("3 + 2 * (x - 0.3)**2 - y", x=unit, y=unit)["beta"] == pytest.approx(nearest, rel=1e-4)
    assert of_formula("1 + x**2", x=unit).status == "error"


def test_no_failure_gives_a_bound_and_no_index():
    variables = {"x": {"distribution": "uniform", "min": 1, "max": 2}}
    found = run({"analyses": [analysis(margin="x", variables=variables, method="monte_carlo", samples=300)]})
    assert (found["p_f"], found["p_f_bound"], "beta" in found.values) == (0, 0.01, False)


def test_a_member_by_form_with_random_bar_areas():
    area = {"distribution": "lognormal", "mean": 1, "cov": 0.02, "scales": "sections.S.bars.*.area"}
    found = run(tie(variables={"fy": FY, "load": LOAD, "area": area}))
    assert found["beta"] == pytest.approx(lognormal_beta(AREA * 500e6 / 400e3, [0.03, 0.02], 0.2), rel=1e-4)


def test_samples_go_through_the_runner_as_rows(monkeypatch):
    sizes, ratios = [], esquadro.rules.Context.ratios

    def counted(context, members, **options):
        sizes.append(0 if isinstance(members, Variants) else len(members))
        return ratios(context, members, **options)

    monkeypatch.setattr(esquadro.rules.Context, "ratios", counted)
    monkeypatch.delattr(Variants, "copy")
    area = {"distribution": "normal", "mean": 1, "cov": 1e-6, "scales": "sections.S.bars.0.area"}
    found = run(tie(method="importance_sampling", samples=4000, variables={"fy": FY, "load": LOAD, "area": area}))
    assert found["p_f"] == pytest.approx(stats.norm.sf(BETA), rel=4 * found["p_f_cov"])
    assert sum(sizes) < 100


def test_paths_reach_the_rows_of_a_table():
    table = ForceTable.from_rows([("T", ForceRow(case="ULS", N="400 kN"))])
    assert run(tie(member={"forces": []}), forces=table)["beta"] == pytest.approx(BETA, rel=1e-4)


def test_a_variable_in_a_frame_reruns_it():
    frame = {
        "id": "F",
        "type": "frame",
        "plane": "XZ",
        "nodes": {"A": ["0 m", "0 m", "2 m"], "B": ["0 m", "0 m", "0 m"]},
        "supports": {"A": ["ux", "uz", "ry"]},
        "elements": [{"id": "T", "nodes": ["A", "B"], "section": "S"}],
        "loads": [{"case": "Q", "node": "B", "Fz": "-400 kN"}],
        "combinations": {"ULS": {"Q": 1}},
    }
    tree = tie({"analysis": "F"}, variables={"fy": FY, "load": LOAD | {"scales": "analyses.F.loads.Q.Fz"}})
    tree["analyses"].append(frame)
    assert run(tree)["beta"] == pytest.approx(BETA, rel=1e-4)


@pytest.mark.parametrize(
    ("variable", "reason"),
    [
        (FY | {"cov": 0.2}, "not_checked: the rules hold for fyk"),
        ({"distribution": "normal", "mean": "100 mm", "std": "25 mm", "sets": "sections.S.bars.3.z"}, "outside the"),
    ],
)
def test_a_sample_that_cannot_be_checked_is_never_safe(variable, reason):
    found = run(tie(method="monte_carlo", samples=500, variables={"x": variable}))
    assert found.status == "error"
    assert found.reason.startswith("at x = ")
    assert reason in found.reason
    assert found.reason.endswith("with `min` or `max`")


def test_a_bar_outside_the_concrete_is_found_among_the_rows():
    # No extreme of h, of z or of h - z leaves the bar outside.
    h = {"distribution": "uniform", "min": "30 cm", "max": "90 cm", "sets": "sections.S.h"}
    z = {"distribution": "uniform", "min": "-17 cm", "max": "0 cm", "sets": "sections.S.bars.0.z"}
    found = run(tie(method="monte_carlo", samples=2000, variables={"h": h, "z": z}))
    assert (found.status, "outside the concrete" in found.reason) == ("error", True)


@pytest.mark.parametrize(
    "bars",
    [{"bottom": ["3 x 20 mm", "2 x 16 mm"], "sides": "1 x 10 mm"}, {"bottom": "16 mm @ 9 cm"}],
    ids=["layers", "strip"],
)
def test_bars_from_a_layout_follow_the_sides_and_the_cover(bars):
    """The design point, written out as a model, is on the limit state."""

    def beam(b=250, h=600, cover=35):
        section = beam_section(b=f"{b:.6f} mm", h=f"{h:.6f} mm", bars=bars | {"cover": f"{cover:.6f} mm"})
        return rc("section", section, {"My": "175 kN*m" if "sides" in bars else "110 kN*m", "Mz": "5 kN*m"})

    lengths = {"b": (250, 5, "b"), "h": (600, 40, "h"), "cover": (35, 10, "bars.cover")}
    variables = {
        name: {"distribution": "normal", "mean": f"{mean} mm", "std": f"{std} mm", "sets": f"members.M.section.{path}"}
        for name, (mean, std, path) in lengths.items()
    }
    task = analysis(member="M", variables=variables, method="importance_sampling", samples=500)
    found = run({"standards": [EN], "members": [beam()], "analyses": [task]})
    assert found["beta"] == pytest.approx(found["beta_form"], abs=0.1)
    assert found["h.alpha"] > 0.5 > 0 > found["cover.alpha"]
    point = {name: found[f"{name}.design_value"].to("mm").magnitude for name in lengths}
    assert esquadro.check([beam(**point)], EN)["M"].utilisation == pytest.approx(1, abs=1e-5)


def test_bars_keep_their_arrangement_where_a_layout_would_choose_another():
    square = Rectangle(**beam_section(b="40 cm", h="40 cm", bars={"cover": "3 cm", "perimeter": "6 x 20 mm"}))
    for side, axis in ("by", "hz"):
        halves = {("bars", i, axis): np.sign(at) / 2 for i, bar in enumerate(square.bars) if (at := getattr(bar, axis))}
        assert dict(slopes(square, (side,), 0.4)) == halves


def test_bars_from_a_layout_follow_in_a_single_copy_too():
    model = esquadro.Model(sections={"S": beam_section()}, members=[rc("section", "S", {"My": "1 kN*m"})])
    varied = Varied(model, "M", {"h": Normal(mean="60 cm", std="1 cm", sets="sections.S.h")})
    expected = [bar.z for bar in Rectangle(**beam_section(h="80 cm")).bars]
    assert [bar.z for bar in varied.at({"h": 0.8}).section.bars] == pytest.approx(expected)


def test_a_path_that_changes_nothing_is_named():
    tree = tie(variables={"fy": FY | {"sets": ["materials.steel.fyk", "materials.spare.fyk"]}, "load": LOAD})
    tree["materials"]["spare"] = {"type": "rebar", "fyk": "400 MPa"}
    assert any("materials.spare.fyk" in note for note in run(tree).notes)


def test_a_plugin_adds_a_distribution():
    class Exponential(Distribution):
        distribution: Literal["exponential"] = "exponential"
        mean: AnyMeasure

        def typical(self):
            return self.mean

        def from_normal(self, z):
            return -self.mean * stats.norm.logsf(z)

    class Plugin:
        @hookimpl
        def esquadro_types(self):
            return [Exponential]

    plugins().register(plugin := Plugin())
    try:
        assert of_formula("10 - x", x={"distribution": "exponential", "mean": 2})["p_f"] == pytest.approx(math.exp(-5))
    finally:
        plugins().unregister(plugin)


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"variables": {"x": FY | {"sets": "materials.steel.fy"}}}, "did you mean 'fyk'"),
        ({"variables": {"x": FY | {"sets": "sections.S.b"}}}, "is in mm"),
        ({"variables": {"x": FY | {"sets": "sections.S.shape"}}}, "no number"),
        ({"variables": {"x": LOAD | {"scales": "members.T.forces.ULT.N"}}}, "matches nothing"),
        ({"variables": {"x": LOAD | {"scales": "members.T.forces.ULS.My"}}}, "no value to scale"),
        ({"variables": {"x": FY, "y": FY}}, "x sets the same value"),
        ({"variables": {"x": FY | {"sets": [], "scales": "materials.steel.fyk"}}}, "takes a pure number"),
        ({"variables": {"x": FY | {"distribution": "weibul"}}}, "unknown distribution"),
        ({"variables": {"x": {"catalogue": "A500NR area", "diameter": "18 mm"}}}, "was not measured"),
        ({"correlations": [{"between": ["fy", "load"], "rho": 1}]}, "cannot all hold"),
        ({"margin": "fy - utilisation"}, "mixes"),
        ({"rule": "bending"}, "bending_axial"),
        ({"parameters": {EN: {"gama_s": 1}}}, "gamma_s"),
        ({"method": "monte_carlo"}, "samples: is missing"),
    ],
)
def test_refusals(fields, message):
    assert message in " ".join(faults(**tie(**fields)))
