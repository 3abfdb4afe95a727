"""Regular waves as Fourier series, and Morison's force on tubes. z is up from still water, and the bed is at -depth."""

from dataclasses import dataclass
from math import ceil, pi, sqrt, tanh
from typing import NamedTuple

import numpy as np
from numpy.polynomial.chebyshev import chebfit, chebval
from numpy.polynomial.polynomial import polyval
from numpy.typing import ArrayLike, NDArray

from esquadro.analysis import Floats

GRAVITY = 9.81
PHASES = np.radians(np.arange(-180.0, 180.0, 2.0))
_TERMS = 20
_PIECES_A_WAVELENGTH = 150
_POINTS_AT_ONCE = 30_000


@dataclass(frozen=True, eq=False)
class Sea:
    """A wave with its current. With theta = k s - phase, the surface is the cosine series `elevations` of theta.

    `speeds[j]` is j k B_j, the amplitude of the j-th harmonic of the velocity at z = 0.
    """

    depth: float
    omega: float
    k: float
    speeds: Floats
    elevations: Floats
    loads_crest: bool
    density: float = 1025.0
    current: tuple[float, float] = (0.0, 0.0)
    """At the bed, and at the top of the loaded water."""

    @property
    def L(self) -> float:
        return 2 * pi / self.k

    def eta(self, theta: ArrayLike) -> Floats:
        """The height of the surface."""
        return np.asarray(chebval(np.cos(theta), self.elevations))

    def top(self, theta: ArrayLike) -> Floats:
        """The height up to which the water loads a structure."""
        return self.eta(theta) * self.loads_crest

    def motion(self, theta: ArrayLike, z: ArrayLike) -> tuple[Floats, Floats, Floats, Floats]:
        """The wave's horizontal and vertical velocity, then their local rates of change."""
        # As powers of two complex numbers, cosh and sinh neither overflow in deep water nor cost a call for each term.
        j, kd, kz = np.arange(len(self.speeds)), self.k * self.depth, self.k * np.asarray(z)
        terms, turn = self.speeds / (1 + np.exp(-2 * j * kd)), np.exp(1j * np.asarray(theta))
        above, below = np.exp(kz) * turn, np.exp(-kz - 2 * kd) * turn
        v_above, v_below, a_above, a_below = (
            polyval(point, series) for series in (terms, j * self.omega * terms) for point in (above, below)
        )
        return (v_above + v_below).real, (v_above - v_below).imag, (a_above + a_below).imag, (a_below - a_above).real

    def flow(self, theta: ArrayLike, z: ArrayLike) -> Floats:
        """The speed of the current."""
        bed, surface = self.current
        return np.asarray(bed + (surface - bed) * (np.asarray(z) + self.depth) / (self.top(theta) + self.depth))


def wave_number(omega: float, depth: float) -> float:
    """The root of omega**2 = g k tanh(k d)."""
    deep = omega**2 * depth / GRAVITY
    kd = deep / sqrt(tanh(deep))
    for _ in range(8):  # Newton's method, from within 5 %
        kd -= (kd * tanh(kd) - deep) / (tanh(kd) + kd * (1 - tanh(kd) ** 2))
    return kd / depth


def airy(height: float, period: float, depth: float) -> Sea:
    """The linear wave."""
    omega = 2 * pi / period
    k = wave_number(omega, depth)
    return Sea(depth, omega, k, np.array([0, GRAVITY * k * height / (2 * omega)]), np.array([0, height / 2]), False)


def stream_function(height: float, period: float, depth: float) -> Sea | None:
    """The steady wave of Rienecker and Fenton (1981); None if there is none with a single crest."""
    linear = airy(height, period, depth)
    # In units of g and of the linear wave's number. The unknowns are k, Q, R, the B_j and the elevations.
    scale, speed = linear.k, sqrt(GRAVITY / linear.k)
    H, d, omega = height * scale, depth * scale, linear.omega / (scale * speed)
    theta, j = np.linspace(0, pi, _TERMS + 1), np.arange(1, _TERMS + 1)
    flat = np.concatenate([[1, 0, omega**2 / 2], np.zeros(2 * _TERMS + 1)])
    slope = np.concatenate([[0, 0, 0], (j == 1) / (2 * omega), np.cos(theta) / 2])
    for steps in (10, 60):
        before, found = flat - slope * H / steps, flat
        for step in range(1, steps + 1):
            tolerance = 1e-9 if step == steps else 1e-5
            before, found = found, _newton(2 * found - before, H * step / steps, d, omega, tolerance)
            if np.isnan(found).any():
                break
        k, B, eta = found[0], found[3 : 3 + _TERMS], found[3 + _TERMS :]
        if (eta - np.minimum.accumulate(eta)).max() <= 0.01 * H and k > 0:
            speeds, elevations = np.append(0, j * k * B * speed), chebfit(np.cos(theta), eta / scale, _TERMS)
            return Sea(depth, linear.omega, k * scale, speeds, elevations, True)
    return None


def _residuals(x: NDArray[np.complex128], H: float, d: float, omega: float) -> NDArray[np.complex128]:
    """For rows of unknowns: the surface is a streamline at one pressure, of zero mean and of the height H."""
    k, Q, R, B, eta = x[:, :1], x[:, 1:2], x[:, 2:3], x[:, None, 3 : 3 + _TERMS], x[:, 3 + _TERMS :]
    j = np.arange(1, _TERMS + 1)
    angles, jk = np.linspace(0, pi, _TERMS + 1)[:, None] * j, j * k[..., None]
    amplitude = B / (1 + np.exp(-2 * jk * d))
    above, below = amplitude * np.exp(jk * eta[..., None]), amplitude * np.exp(-jk * (eta[..., None] + 2 * d))
    psi = ((above - below) * np.cos(angles)).sum(axis=-1)
    u = (jk * (above + below) * np.cos(angles)).sum(axis=-1)
    w = (jk * (above - below) * np.sin(angles)).sum(axis=-1)
    c = omega / k
    mean = eta.sum(axis=1) - (eta[:, 0] + eta[:, -1]) / 2
    return np.column_stack([psi - c * eta + Q, ((u - c) ** 2 + w**2) / 2 + eta - R, mean, eta[:, 0] - eta[:, -1] - H])


def _newton(x: Floats, H: float, d: float, omega: float, tolerance: float) -> Floats:
    """NaN if it does not converge. A complex step gives the exact Jacobian."""
    with np.errstate(all="ignore"):
        for _ in range(25):
            if abs(_residuals(x[None].astype(np.complex128), H, d, omega)).max() < tolerance * H:
                return x
            stepped = _residuals(x + 1e-30j * np.eye(len(x)), H, d, omega)
            try:
                x = x - np.linalg.solve(stepped.imag.T * 1e30, stepped[0].real)
            except np.linalg.LinAlgError:
                break
    return np.full_like(x, np.nan)


class Pieces(NamedTuple):
    """Loads that are straight over short pieces of tubes. Any leading axis counts phases."""

    tube: NDArray[np.intp]
    at: Floats
    """(2, ..., pieces): where the wet part of each begins and ends, as fractions of its tube's length."""
    q: Floats
    """(2, ..., pieces, 3): the force per length there."""
    points: Floats
    lengths: Floats

    @property
    def force(self) -> Floats:
        """The resultant, (..., 3)."""
        return np.asarray((self.q.mean(axis=0) * self.lengths[..., None]).sum(axis=-2))

    def moment(self, z: float) -> Floats:
        """The moment of the forces along X about the level `z`."""
        q, arm = self.q[..., 0], self.points[..., 2] - z
        return np.asarray(((q * (2 * arm + arm[::-1])).sum(axis=0) / 6 * self.lengths).sum(axis=-1))


@dataclass(frozen=True, eq=False)
class Tubes:
    """Straight tubes in a sea that runs towards `direction`, measured from +X towards +Y."""

    sea: Sea
    starts: Floats
    ends: Floats
    diameters: Floats
    Cd: float
    Cm: float
    direction: float = 0.0

    @property
    def heading(self) -> Floats:
        return np.array([np.cos(self.direction), np.sin(self.direction), 0.0])

    def sweep(self) -> tuple[Floats, Floats]:
        """At each of `PHASES`, the base shear along the heading, and the moment about the bed of the forces along X."""
        size = len(self._divided()[0])
        shears, moments = [], []
        for phases in np.array_split(PHASES, min(ceil((size + 1) * len(PHASES) / _POINTS_AT_ONCE), len(PHASES))):
            loads = self.loads(phases[:, None])
            shears.append(loads.force @ self.heading)
            moments.append(loads.moment(-self.sea.depth))
        return np.concatenate(shears), np.concatenate(moments)

    def loads(self, phase: float | Floats) -> Pieces:
        """Morison's force on the parts that lie between the bed and the top of the loaded water."""
        sea, (tube, at) = self.sea, self._divided()
        start, chord, D = self.starts[tube], (self.ends - self.starts)[tube], self.diameters[tube, None]
        length = np.linalg.norm(chord, axis=1)
        at = at[:, None] if np.ndim(phase) else at

        def place(shares: Floats) -> tuple[Floats, Floats, Floats]:
            points = start + shares[..., None] * chord
            theta = sea.k * points @ self.heading - phase
            return points, theta, sea.top(theta)

        points, _, top = place(at)
        at = _part(at, top - points[..., 2])
        points, theta, top = place(at)
        z = np.clip(points[..., 2], -sea.depth, top)
        u, w, du, dw = sea.motion(theta, z)
        axis, up = chord / length[:, None], np.array([0.0, 0.0, 1.0])

        def normal(horizontal: Floats, vertical: Floats) -> Floats:
            whole = horizontal[..., None] * self.heading + vertical[..., None] * up
            return np.asarray(whole - (whole * axis).sum(axis=-1, keepdims=True) * axis)

        v, a = normal(u + sea.flow(theta, z), w), normal(du, dw)
        drag = self.Cd * sea.density * D * np.linalg.norm(v, axis=-1, keepdims=True) * v / 2
        return Pieces(tube, at, drag + self.Cm * sea.density * pi * D**2 * a / 4, points, (at[1] - at[0]) * length)

    def _divided(self) -> tuple[NDArray[np.intp], Floats]:
        """Short pieces of what lies between the bed and the crest: each one's tube, and its two ends along that."""
        z = np.stack([self.starts[:, 2], self.ends[:, 2]])
        reach = _part(np.array([[0.0], [1.0]]), z + self.sea.depth)
        reach = _part(reach, self.sea.top(0.0) - (z[0] + reach * (z[1] - z[0])))
        wet = (reach[1] - reach[0]) * np.linalg.norm(self.ends - self.starts, axis=1)
        counts = np.where(wet > 0, np.clip(np.ceil(wet * _PIECES_A_WAVELENGTH / self.sea.L), 6, 2000), 0).astype(int)
        tube = np.repeat(np.arange(len(counts)), counts)
        number = np.arange(len(tube)) - np.repeat(np.cumsum(counts) - counts, counts)
        return tube, reach[0, tube] + (reach[1] - reach[0])[tube] * (number + np.array([[0], [1]])) / counts[tube]


def _part(ends: Floats, margin: Floats) -> Floats:
    """The ends of the part of each stretch in which a `margin`, straight between its two ends, is not negative."""
    change = margin[0] - margin[1]
    share = np.clip(np.divide(margin[0], change, out=np.zeros_like(change), where=change != 0), 0, 1)
    return np.where(margin >= 0, ends, ends[0] + share * (ends[1] - ends[0]))
