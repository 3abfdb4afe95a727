"""A simply supported beam with a tendon or a plate: first order, linear, with creep by an effective modulus."""

from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from esquadro.analysis import Floats
from esquadro_plugins.timber.factors import K_DEF
from esquadro_plugins.timber.members import TimberBeam

# The share of fmk that Lima et al. (2018) let the prestress reach.
STRESS_LIMIT = 0.8
_PANELS = 100


class State(NamedTuple):
    """At each station: the loads' moment and shear, and the force in the steel."""

    M: Floats
    V: Floats
    P: Floats


class Case(NamedTuple):
    name: str
    duration: str
    state: State


class Beam:
    """A station is doubled wherever a force can jump. Loads are rows of their moment and shear."""

    def __init__(self, member: TimberBeam) -> None:
        section, steel = member.section, member.steel
        assert section.timber is not None
        self.member, self.L = member, float(member.length)
        self.A, self.I, self.W = float(section.A), float(section.Iy), float(section.W_el_y)
        self.E, self._limit = float(section.timber.E0_mean), STRESS_LIMIT * section.timber.fmk
        self.E_fin = self.E / (1 + K_DEF[member.service_class - 1])
        self._EA = steel.E * steel.area if steel else 0.0
        self._lay_out_stations()
        self.G, self.Q = self._loads("G"), self._loads("Q")
        self._jack = self._point(self.L / 2, 1.0)
        # What a unit force in the steel adds to the timber's -N, My and V.
        self._n, self._m, self._v = np.zeros((3, len(self.x)))
        if member.plate:
            self._n, self._m = self._n + 1, self._m - (section.h + member.plate.t) / 2
        elif member.tendon:
            x, z = np.array(member.tendon.points).T
            piece = np.clip(np.searchsorted(x, self._side) - 1, 0, len(x) - 2)
            theta, within = np.arctan2(np.diff(z), np.diff(x))[piece], (self._side > x[0]) & (self._side < x[-1])
            self._n, self._v = within * np.cos(theta), within * np.sin(theta)
            self._m = self._n * np.interp(self.x, x, z)
            self._tendon_length = np.hypot(np.diff(x), np.diff(z)).sum()

    def _lay_out_stations(self) -> None:
        """Simpson's rule over each stretch between breaks is exact for every integral here."""
        member = self.member
        places = [load.x for load in member.loads if load.x is not None]
        places += [x for x, _ in member.tendon.points] if member.tendon else []
        breaks = np.unique(np.round(np.array([0, self.L / 2, self.L, *places]) / self.L, 8)) * self.L
        stretches = []
        for start, end in pairwise(breaks):
            steps = 2 * int(np.ceil(_PANELS * (end - start) / self.L))
            weights = np.where(np.arange(steps + 1) % 2, 4.0, 2.0)
            weights[[0, -1]] = 1
            x = np.linspace(start, end, steps + 1)
            stretches.append([x, weights * (end - start) / steps / 3, np.full_like(x, (start + end) / 2)])
        self.x, self._weights, self._side = np.concatenate(stretches, axis=1)

    def _point(self, at: float, Fz: float) -> Floats:
        left = self._side < at
        V = -Fz * (left - at / self.L)
        return np.array([V * np.where(left, self.x, self.x - self.L), V])

    def _loads(self, case: str) -> Floats:
        found = np.zeros((2, len(self.x)))
        for load in self.member.loads:
            if load.case == case and load.qz is not None:
                found -= load.qz * np.array([self.x * (self.L - self.x) / 2, self.L / 2 - self.x])
            elif load.case == case:
                found += self._point(load.x or 0, load.Fz or 0)
        return found

    def _steel_force(self, M: Floats, E: float, prestress: float | None) -> Floats:
        """By compatibility of the steel and the timber. With no `prestress`, the response to added loads alone."""
        if self.member.plate:
            locked = 0 if prestress is None else (self.G[0] + prestress * self._jack[0]) / self.E
            return np.asarray((locked - M / E) * self._m / self.I / (1 / self._EA + self._give / E))
        if self.member.tendon:
            d_0 = 0.0 if prestress is None else prestress * self._flexibility(self.E) + self._gap(self.G[0], self.E)
            return np.full_like(M, (d_0 - self._gap(M, E)) / self._flexibility(E))
        return np.zeros_like(M)

    @cached_property
    def _give(self) -> Floats:
        return np.asarray(self._n**2 / self.A + self._m**2 / self.I)

    def _flexibility(self, E: float) -> float:
        return float(self._tendon_length / self._EA + self._weights @ self._give / E)

    def _gap(self, M: Floats, E: float) -> float:
        return float(self._weights @ (M * self._m) / (E * self.I))

    def _taut(self, loads: Floats, P: Floats) -> State:
        """A tendon goes slack rather than push."""
        return State(loads[0], loads[1], np.maximum(P, 0) if self.member.tendon else P)

    def state(self, held: Floats, E: float, added: Floats | None = None) -> State:
        """Under loads `held` until the modulus is `E`, and others then `added`."""
        P = self._steel_force(held[0], E, self.prestress)
        if added is None:
            return self._taut(held, P)
        return self._taut(held + added, P + self._steel_force(added[0], self.E, None))

    def forces(self, state: State) -> Floats:
        """The timber's N, My and V."""
        return np.array([-state.P * self._n, state.M + state.P * self._m, state.V + state.P * self._v])

    def _stressing(self, prestress: float) -> list[Case]:
        P = self._steel_force(self.G[0], self.E, prestress)
        transfer = Case("transfer", "permanent", State(self.G[0], self.G[1], P))
        if not self.member.plate:
            return [transfer]
        M, V = self.G + prestress * self._jack
        return [Case("jacking", "short_term", State(M, V, 0 * P)), transfer]

    def _fibre_stresses(self, prestress: float) -> Floats:
        """The four sums of ±N/A and ±My/W at every station, which are linear in the prestress."""
        N, My, _ = np.concatenate([self.forces(case.state) for case in self._stressing(prestress)], axis=1)
        sums = np.concatenate([N / self.A + My / self.W, N / self.A - My / self.W])
        return np.concatenate([sums, -sums])

    @cached_property
    def prestress(self) -> float:
        """The force of the tendon or of the jack: as given, else the largest that keeps within the limit of stress."""
        plate, tendon = self.member.plate, self.member.tendon
        given = plate.jack_force if plate else tendon.force if tendon else 0.0
        if given is not None:
            return float(given)
        start, trial = self._fibre_stresses(0), self._limit * self.A
        slope = (self._fibre_stresses(trial) - start) / trial
        rising = slope > 1e-9 * slope.max()
        return max(0.0, float(((self._limit - start[rising]) / slope[rising]).min()))

    @property
    def stress_at_stressing(self) -> float:
        return float(self._fibre_stresses(self.prestress).max())

    @property
    def lifts_off(self) -> bool:
        """Whether the jack takes more from a support than the permanent load puts on it."""
        V = self.G[1] + self.prestress * self._jack[1]
        return bool(V[0] < 0 or V[-1] > 0)

    def factored(self, gamma_G: float, gamma_Q: float, E: float) -> list[Case]:
        """The design cases once the modulus is `E`."""
        more, duration = (gamma_G - 1) * self.G, self.member.load_duration
        cases = [Case("G", "permanent", self.state(self.G, E, more))]
        if self.Q.any():
            cases.append(Case("G+Q", duration, self.state(self.G, E, more + gamma_Q * self.Q)))
        if (self.G[0] * self.Q[0] < -1e-9 * abs(self.G[0] * self.Q[0]).max()).any():
            cases.append(Case("G+Q, G favourable", duration, self.state(self.G, E, gamma_Q * self.Q)))
        return cases

    def cases(self, gamma_G: float, gamma_Q: float) -> list[Case]:
        return [*self._stressing(self.prestress), *self.factored(gamma_G, gamma_Q, self.E_fin)]

    def early_cases(self, gamma_G: float, gamma_Q: float) -> list[Case]:
        """The design cases before creep has changed the prestress."""
        return [case._replace(name=f"{case.name}, before creep") for case in self.factored(gamma_G, gamma_Q, self.E)]

    def _curvature(self, held: Floats, E: float, added: Floats) -> Floats:
        lasting, whole = self.forces(self.state(held, E))[1], self.forces(self.state(held, E, added))[1]
        return np.asarray((lasting / E + (whole - lasting) / self.E) / self.I)

    @cached_property
    def instantaneous(self) -> Floats:
        """The curvature under all loads, before creep."""
        return self._curvature(self.G, self.E, self.Q)

    @cached_property
    def final(self) -> Floats:
        """The curvature under all loads, after the creep of their quasi-permanent part."""
        psi_2 = self.member.psi_2
        return self._curvature(self.G + psi_2 * self.Q, self.E_fin, (1 - psi_2) * self.Q)

    @property
    def from_prestress(self) -> Floats:
        """The curvature that the steel's force gives at transfer."""
        return np.asarray(self.state(self.G, self.E).P * self._m / (self.E * self.I))

    def at_middle(self, curvature: Floats) -> float:
        """The downward deflection at mid-span, by virtual work."""
        return float(-self._weights @ (curvature * self._jack[0]))

    def deflections(self, curvature: Floats) -> Floats:
        """The downward deflection at each station, by integrating twice."""

        def integral(values: Floats) -> Floats:
            return np.concatenate([[0], np.cumsum(np.diff(self.x) * (values[1:] + values[:-1]) / 2)])

        rise = integral(integral(curvature))
        return np.asarray(rise[-1] * self.x / self.L - rise)
