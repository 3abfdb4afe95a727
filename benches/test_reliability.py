"""A million samples of a concrete section beside the building, each as a whole process on all cores."""

import json

import building

SECTION = """
format = 1
standards = ["en1992-1-1:2004"]

[materials]
concrete = { type = "concrete", fck = "30 MPa" }
steel = { type = "rebar", fyk = "500 MPa" }

[[members]]
id = "P1"
type = "rc_section"
forces = [{ case = "ULS", N = "-1000 kN", My = "300 kN*m", Mz = "60 kN*m" }]

[members.section]
shape = "rectangle"
b = "300 mm"
h = "600 mm"
concrete = "concrete"
rebar = "steel"
bars = { cover = "40 mm", perimeter = "10 x 20 mm" }

[[analyses]]
id = "beta"
type = "reliability"
method = "monte_carlo"
samples = 1_000_000
member = "P1"
parameters."en1992-1-1:2004" = { gamma_c = 1.0, gamma_s = 1.0 }

[analyses.variables]
fc = { distribution = "lognormal", mean = "38 MPa", std = "5 MPa", sets = "materials.concrete.fck" }
fy = { distribution = "normal", mean = "550 MPa", std = "25 MPa", max = "600 MPa", sets = "materials.steel.fyk" }
area = { catalogue = "A500NR area", diameter = "20 mm", scales = "members.P1.section.bars.*.area" }
N = { distribution = "normal", mean = 1.0, cov = 0.1, scales = "members.P1.forces.ULS.N" }
M = { distribution = "gumbel", mean = 0.8, cov = 0.25, scales = ["members.P1.forces.0.My", "members.P1.forces.0.Mz"] }
"""
FORMULA = """
format = 1

[[analyses]]
id = "beta"
type = "reliability"
method = "monte_carlo"
samples = 1_000_000
margin = "R - S"
variables.R = { distribution = "lognormal", mean = "300 kN", cov = 0.1 }
variables.S = { distribution = "gumbel", mean = "150 kN", cov = 0.25 }
"""


def sampled(folder, text):
    (model := folder / "reliability.toml").write_text(text)
    command = ("-m", "esquadro", "check", model, "--format", "json")
    best = min(building.run(*command, output=folder / "reliability.json") for _ in range(2))
    (values,) = (analysis["values"] for analysis in json.loads(best.output.read_text())["analyses"])
    assert values["evaluations"]["value"] == 1_000_000
    assert values["failures"]["value"] > 100
    return best


def test_a_million_samples_of_a_section(speed, tmp_path, concrete_building):
    whole, best = concrete_building("en1992-1-1:2004"), sampled(tmp_path, SECTION)
    note = f"all cores; {best.cpu_seconds:.1f} s of CPU against {whole.cpu_seconds:.1f} s, {best.megabytes:.0f} MB"
    speed.record("a million samples of a section", best.seconds, {"the building": whole.seconds}, 1 / 3, note)


def test_a_million_samples_of_a_formula(speed, tmp_path):
    best = sampled(tmp_path, FORMULA)
    speed.record("a million samples of a formula", best.seconds, {}, note=f"{best.cpu_seconds:.1f} s of CPU")
