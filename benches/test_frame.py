"""A concrete space frame of 6 x 6 bays and 20 storeys (5,880 unknowns), built and solved, against OpenSeesPy."""

import subprocess
import sys

import numpy as np
import pytest

from esquadro.analysis.frame import Frame, Loads, modal, statics

E, G = 30e9, 12.5e9
COLUMN = {"A": 0.49, "Iy": 0.02, "Iz": 0.02, "J": 0.0338}
BEAM = {"A": 0.18, "Iy": 0.0054, "Iz": 0.00135, "J": 0.0037}
WEIGHT, WIND, MASS = 300e3, 5e3, 30e3


def layout(bays=6, storeys=20):
    """The nodes, of which the first `base` are clamped, then the columns and the beams."""
    grid = np.arange((storeys + 1) * (bays + 1) ** 2).reshape(storeys + 1, bays + 1, bays + 1)
    nodes = np.indices(grid.shape).reshape(3, -1).T[:, ::-1] * [6.0, 5.0, 3.0]

    def join(starts, ends):
        return np.column_stack([starts.ravel(), ends.ravel()])

    beams = np.vstack([join(grid[1:, :-1], grid[1:, 1:]), join(grid[1:, :, :-1], grid[1:, :, 1:])])
    return nodes, grid[0].size, join(grid[:-1], grid[1:]), beams


def build(**size):
    nodes, base, columns, beams = layout(**size)
    A, Iy, Iz, J = (np.repeat([COLUMN[name], BEAM[name]], [len(columns), len(beams)]) for name in COLUMN)
    upper = np.arange(len(nodes)) >= base
    stiffness = {"EA": E * A, "EIy": E * Iy, "EIz": E * Iz, "GJ": G * J}
    frame = Frame(nodes, np.vstack([columns, beams]), fixed=~upper[:, None], node_mass=MASS * upper, **stiffness)
    return frame, Loads().at_nodes(0, np.flatnonzero(upper), Fx=WIND, Fz=-WEIGHT)


def p_delta(**size):
    return statics(*build(**size), second_order=True).displacements[0]


def modes(**size):
    return modal(build(**size)[0], 10, stations=0).frequencies


@pytest.fixture
def ops():
    return pytest.importorskip("openseespy.opensees")


def peer_model(ops, transformation, system, pieces=1):
    nodes, base, columns, beams = layout()
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    for tag, position in enumerate(nodes.tolist()):
        ops.node(tag, *position)
        ops.fix(tag, *[1] * 6) if tag < base else ops.mass(tag, MASS, MASS, MASS, 0, 0, 0)
    ops.geomTransf(transformation, 1, -1, 0, 0)
    ops.geomTransf(transformation, 2, 0, 0, 1)
    tags = iter(range(len(nodes), 10**6))
    for axes, (members, size, count) in enumerate([(columns, COLUMN, pieces), (beams, BEAM, 1)], 1):
        for start, end in members.tolist():
            chain = [start, *(next(tags) for _ in range(count - 1)), end]
            for i in range(1, count):
                ops.node(chain[i], *(nodes[start] + i / count * (nodes[end] - nodes[start])))
            for i in range(count):
                properties = size["A"], E, G, size["J"], size["Iy"], size["Iz"]
                ops.element("elasticBeamColumn", next(tags), *chain[i : i + 2], *properties, axes)
    ops.constraints("Plain")
    ops.numberer("RCM")
    ops.system(system)
    return range(base, len(nodes))


def peer_p_delta(ops, system, pieces=1):
    upper = peer_model(ops, "PDelta", system, pieces)
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    for tag in upper:
        ops.load(tag, WIND, 0, -WEIGHT, 0, 0, 0)
    ops.test("NormDispIncr", 1e-7, 20)
    ops.algorithm("Newton")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    assert ops.analyze(1) == 0
    return np.array([ops.nodeDisp(tag) for tag in upper])


def peer_modes(ops, system):
    peer_model(ops, "Linear", system)
    return np.sqrt(ops.eigen(10)) / (2 * np.pi)


# The peer's quickest solvers for this frame; the fastest counts. For modes it is BandSPD.
SYSTEMS = ("BandSPD", "UmfPack", "SparseSYM")


def test_p_delta(speed, ops):
    # The peer's elements do not bow, so its columns are divided to compare answers, and left whole to be timed.
    theirs = peer_p_delta(ops, "UmfPack", pieces=4)
    assert p_delta()[-len(theirs) :, [0, 2]] == pytest.approx(theirs[:, [0, 2]], rel=1e-3)
    peers = {f"OpenSeesPy {name}": speed.time(lambda name=name: peer_p_delta(ops, name), rounds=2) for name in SYSTEMS}
    speed.record("space frame, build and P-Delta", speed.ours(p_delta), peers, target=5)


def test_modes(speed, ops):
    assert modes() == pytest.approx(peer_modes(ops, "BandSPD"), rel=1e-6)
    peers = {"OpenSeesPy BandSPD": speed.time(lambda: peer_modes(ops, "BandSPD"), rounds=3)}
    speed.record("space frame, build and 10 modes", speed.ours(modes), peers, target=3)


def test_ten_times_the_size(speed):
    pytest.importorskip("resource")
    script = (
        f"import resource, runpy; bench = runpy.run_path({__file__!r});"
        "bench['p_delta'](bays=21); bench['modes'](bays=21);"
        "print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)"
    )
    peak = int(subprocess.check_output([sys.executable, "-c", script])) * (1 if sys.platform == "darwin" else 1024)
    assert peak < 2e9
    taken = speed.ours(lambda: p_delta(bays=21), rounds=1)
    speed.record("space frame of 58,080 unknowns, P-Delta", taken, {}, note=f"peak {peak / 1e6:.0f} MB, with modes")
