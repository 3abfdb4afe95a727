"""What a case's moment diagram says: its shape, the factors that follow from it, and its deflection."""

from functools import cached_property
from math import pi
from typing import Any

import numpy as np

from esquadro.rules import Calc, Forces, Value, View, largest, maximum, minimum, named, raw, solver, sqrt, where

_MODES = np.arange(1, 11)


class Diagram:
    """One moment along a member, in a rule over cases. Its values mean something only where it `spans` a length."""

    def __init__(self, member: View, forces: Forces, moment: str = "My") -> None:
        self.member, self.forces, self.moment = member, forces, moment
        self.M: Value = getattr(forces, moment)

    @cached_property
    def peak(self) -> Value:
        return named(f"{self.moment}_max", largest(abs(self.M)), "kN*m")

    def spans(self, length: Value) -> Value:
        """Whether the case is a diagram of this moment, and `length` is the member's."""
        member = self.member
        whole = (abs(length - member.length) <= 1e-3 * member.length) & self.forces.is_diagram
        return named("has_diagram", whole & (self.peak > getattr(member, f"{self.moment}_noise")))

    def at(self, share: float) -> Value:
        return self.forces.at(share, self.moment)

    @cached_property
    def _ends(self) -> tuple[Value, Value]:
        """The larger end moment and the other, with their signs."""
        start, end = self.at(0), self.at(1)
        first = abs(start) >= abs(end)
        return named("M_h", where(first, start, end), "kN*m"), named("M_other", where(first, end, start), "kN*m")

    @property
    def M_h(self) -> Value:
        """The larger end moment, with its sign."""
        return self._ends[0]

    @cached_property
    def psi(self) -> Value:
        """The smaller end moment over the larger: positive in single curvature, and 1 if there are none."""
        larger, other = self._ends
        return named(f"psi_{self.moment[1]}", where(abs(larger) > 1e-9 * self.peak, other / larger, 1))

    @cached_property
    def is_straight(self) -> Value:
        """Whether the diagram is straight, to within 1 % of its peak."""
        M = self.M
        chord = M[0] + (M[-1] - M[0]) * self.forces.x / self.member.length
        return named("is_straight", largest(abs(M - chord)) <= 0.01 * self.peak)

    def sag(self, cantilever: bool = False) -> Value:
        """The greatest deflection times EI, with both ends held or with a cantilever's root clamped."""
        return _deflection_times_EI(self.forces.x, self.M, cantilever=bool(cantilever))


def moment_factor_Cb(diagram: Diagram, calc: Calc) -> Value:
    """The quarter-point factor of Kirby and Nethercot, unless the member gives `Cb`."""
    member = diagram.member
    if member.Cb is not None or member.cantilever:
        return calc.let("Cb", 1 if member.Cb is None else member.Cb)
    A, B, C = (abs(diagram.at(share)) for share in (0.25, 0.5, 0.75))
    found = minimum(12.5 * diagram.peak / (2.5 * diagram.peak + 3 * A + 4 * B + 3 * C), 3)
    return calc.let("Cb", where(diagram.spans(member.L_b), found, 1))


def moment_factor_C1(diagram: Diagram, calc: Calc) -> Value:
    """The quarter-point factor of López and Serna, held to the exact one, unless the member gives `C1`.

    A peak that the quarter points miss would make the bare formula overshoot, by as much as 21 %.
    """
    member, section = diagram.member, diagram.member.section
    if member.C1 is not None:
        return calc.let("C1", member.C1)
    known = diagram.spans(member.L_b)
    if not np.any(raw(known)):
        return calc.let("C1", 1)
    A, B, C = (diagram.at(share) for share in (0.25, 0.5, 0.75))
    quarters = sqrt(35 * diagram.peak**2 / (diagram.peak**2 + 9 * A**2 + 16 * B**2 + 9 * C**2))
    warping = pi**2 * member.E * section.Cw / (member.G * section.J * member.L_b**2)
    with calc.when(known):
        exact = _exact_C1(diagram.forces.x / member.length, diagram.M / diagram.peak, warping)
    return calc.let("C1", where(known, minimum(quarters, exact), 1))


def amplification_B1(diagram: Diagram, N: Value, N_e: Value) -> Value:
    """A braced member's own second-order effect on a moment, for a compression `N` below Euler's load `N_e`."""
    straight = diagram.spans(diagram.member.length) & diagram.is_straight
    return maximum(where(straight, 0.6 + 0.4 * diagram.psi, 1) / (1 - N / N_e), 1)


@solver("")
def _exact_C1(xi: Any, m: Any, warping: Any) -> Any:
    """Between fork supports, by ten sine waves of twist. `xi` and `m` are the stations and moments, scaled to 1."""
    found = np.empty(xi.shape[-1])
    for start in range(0, len(found), 2048):  # a block's matrices stay in the cache
        some = slice(start, start + 2048)
        cosines = _cosine_means(np.clip(xi[:, some], 0, 1), m[:, some])
        n, w = _MODES[:, None], warping[some]
        scale = np.sqrt((1 + w) / (n**2 * (1 + w * n**2)))
        matrix = cosines[abs(n - _MODES)] - cosines[n + _MODES]
        matrix *= scale[:, None] * scale
        found[some] = _largest_eigenvalue(np.nan_to_num(matrix, copy=False)) ** -0.5
    return found


def _cosine_means(xi: Any, m: Any) -> Any:
    """The means of m² cos(k pi xi) for k from 0 to 20, exactly, by parts over each straight piece."""
    run = np.diff(xi, axis=0)
    whole = run > 1e-5  # else a jump
    slope, first, last = np.where(whole, np.diff(m, axis=0) / run, 0), m[:-1] * whole, m[1:] * whole

    def steps(at_start: Any, at_end: Any) -> Any:
        return np.concatenate([-at_start[:1], at_end[:-1] - at_start[1:], at_end[-1:]])

    f, df, ddf = steps(first**2, last**2), 2 * steps(first * slope, last * slope), 2 * steps(slope**2, slope**2)
    means = np.empty((2 * len(_MODES) + 1, xi.shape[-1]))
    means[0] = (run * (first**2 + first * last + last**2)).sum(axis=0) / 3
    turn = np.exp(1j * pi * xi)
    wave = turn.copy()
    for k in range(1, len(means)):
        w = k * pi
        means[k] = ((f - ddf / w**2) * wave.imag + df / w * wave.real).sum(axis=0) / w
        wave *= turn
    return means


def _largest_eigenvalue(matrix: Any) -> Any:
    """Of positive matrices of shape (n, n, cases). Nearly all settle in a few steps of the power method."""
    vector = matrix[:, 0] + 0.3 * matrix[:, 1]
    value = earlier = np.zeros(matrix.shape[-1])
    for _ in range(7):
        image = np.einsum("ijc,jc->ic", matrix, vector)
        earlier, value = value, np.einsum("ic,ic->c", image, image) / np.einsum("ic,ic->c", image, vector)
        vector = image
    # The eigenvalues' squares sum to the entries', so one that holds over half of that sum is the largest.
    sure = (abs(value - earlier) <= 1e-8 * value) & (2 * value**2 > np.einsum("ijc,ijc->c", matrix, matrix))
    value[~sure] = np.linalg.eigvalsh(np.moveaxis(matrix[..., ~sure], -1, 0))[:, -1]
    return value


@solver("kN*m**3")
def _deflection_times_EI(x: Any, M: Any, *, cantilever: bool) -> Any:
    """Integrates a diagram of straight pieces twice, exactly, and looks between the stations too."""
    run, first, rise = np.diff(x, axis=0), M[:-1], np.diff(M, axis=0)
    zero = np.zeros_like(x[:1])
    slope = np.concatenate([zero, np.cumsum(run * (first + rise / 2), axis=0)])[:-1]
    w = np.concatenate([zero, np.cumsum(run * (slope + run * (first / 2 + rise / 6)), axis=0)])
    if not cantilever:
        chord = w[-1] / (x[-1] - x[0])
        w, slope = w - chord * (x - x[0]), slope - chord
    # Where the slope vanishes within a piece: a s² + b s + c = 0 for s from 0 to 1.
    a, b = run * rise / 2, run * first
    q = -(b + np.copysign(np.sqrt(b**2 - 4 * a * slope), b)) / 2
    greatest = abs(w).max(axis=0)
    for root in (q / a, slope / q):
        s = np.clip(np.nan_to_num(root), 0, 1)
        greatest = np.maximum(
            greatest, abs(w[:-1] + run * s * (slope + s * (b / 2 + s * a / 3))).max(axis=0, initial=0)
        )
    return greatest
