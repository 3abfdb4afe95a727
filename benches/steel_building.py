"""The benchmark building in steel."""

import numpy as np

from building import ROWS_A_MEMBER, write
from esquadro.model import SteelMember
from esquadro_plugins.profiles import esquadro_catalogue_series

SERIES = {"column": ("HEA", "HEB", "UC", "HFSHS", "HFCHS"), "beam": ("IPE", "W", "UB"), "brace": ("L", "UPN", "CHS")}
DEPTHS = {"column": (0.2, 0.45), "beam": (0.25, 0.62), "brace": (0.09, 0.2)}


def _stock(role):
    series, (least, most) = esquadro_catalogue_series(), DEPTHS[role]
    names = [name for one in SERIES[role] for name in series[one]]
    shapes = {name: SteelMember(id="M", section=name, steel="S355", length="1 m").section for name in names}
    return [(name, s) for name, s in shapes.items() if least <= s.h <= most and s.h / 40 < s.t_max < 0.04]


def _column(rng, s):
    length, cases = round(rng.uniform(2.8, 4.5), 2), ROWS_A_MEMBER // 2
    N = -355e3 * s.A * rng.uniform(0.2, 0.5) * rng.uniform(0.5, 1, (cases, 1)) * [1, 0.99]
    My, Mz = (355e3 * W * rng.normal(0, 0.08, (cases, 2)) for W in (s.W_el_y, s.W_el_z))
    Vz, Vy = (np.diff(M) / length * [1, 1] for M in (My, Mz))
    T = rng.normal(0, 1, (cases, 1)) * [1, 1] * s.is_tube
    return length, "", ["uls"] * cases, np.array([N, Vy, Vz, T, My, Mz])


def _beam(rng, s):
    length = round(s.h * rng.uniform(12, 18), 2)
    states = ["uls"] * 32 + ["characteristic"] * 2 + ["frequent"] * 3 + ["quasi_permanent"] * 3
    is_uls = np.array([[state == "uls"] for state in states])
    M = 355e3 * s.W_el_y * rng.uniform(0.4, 0.9) * np.where(is_uls, rng.uniform(0.6, 1, is_uls.shape), 0.5)
    at, (start, end) = np.linspace(0, 1, 5), -M * rng.uniform(0.35, 0.65, (2, *M.shape))
    My, Vz = start + (end - start) * at + 4 * M * at * (1 - at), (end - start + 4 * M * (1 - 2 * at)) / length
    N, Vy = (rng.normal(0, size, M.shape) * np.ones(5) for size in (10, 0.3))
    forces = np.array([N, Vy * is_uls, Vz, 0 * N, My, Vy * is_uls * (at - 0.5) * length])
    return length, "span_ratio = 300\n", states, forces


def _brace(rng, s):
    cases, forces = ROWS_A_MEMBER // 2, np.zeros((6, ROWS_A_MEMBER // 2, 2))
    forces[0] = 355e3 * s.A * rng.normal(0, 0.05, (cases, 1))
    bolted = 'connection = { bolts = 4, pitch = "80 mm", hole = "18 mm" }\n' if s.shape == "angle" else ""
    return round(rng.uniform(2, 3.5), 2), bolted, ["uls"] * cases, forces


def write_steel(folder, standard, members=5000):
    """Three columns to six beams and a brace, from some hundreds of profiles. Every beam is free to buckle sideways."""
    rng, stock = np.random.default_rng(1), {role: _stock(role) for role in SERIES}
    entries, loadings = [], []
    for index in range(members):
        role, make = ("column", _column) if index % 10 < 3 else ("beam", _beam) if index % 10 < 9 else ("brace", _brace)
        name, shape = stock[role][rng.integers(len(stock[role]))]
        length, extra, states, forces = make(rng, shape)
        entries.append(
            f'[[members]]\nid = "M{index}"\ntype = "steel_member"\nsection = "{name}"\nsteel = "S355"\n'
            f'length = "{length} m"\n{extra}'
        )
        loadings.append((length, states, forces))
    write(folder, standard, entries, loadings)
