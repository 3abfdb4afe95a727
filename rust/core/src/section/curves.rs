//! The smooth stretches that laws are made of, and their integrals along a straight edge.

use crate::quadrature::{GAUSS_3, GAUSS_5};

/// As `f64::clamp`, but two instructions and no panic.
#[inline]
pub(super) fn clamp(x: f64, low: f64, high: f64) -> f64 {
    let x = if x < low { low } else { x };
    if x > high { high } else { x }
}

/// The integrals of `t^k` times the stress, and times its slope, as `t` takes the strain from one value to another.
#[derive(Default)]
pub(super) struct Moments {
    pub stress: [f64; 3],
    pub slope: [f64; 4],
}

/// One smooth stretch of a law.
pub(super) trait Curve {
    /// The stress is constant, so the tangent's sums can be skipped.
    const FLAT: bool = false;

    /// The stress and its slope.
    fn at(&self, strain: f64) -> (f64, f64);

    fn moments(&self, from: f64, to: f64) -> Moments;
}

pub(super) struct Flat(pub f64);

impl Curve for Flat {
    const FLAT: bool = true;

    fn at(&self, _: f64) -> (f64, f64) {
        (self.0, 0.0)
    }

    #[inline]
    fn moments(&self, _: f64, _: f64) -> Moments {
        Moments {
            stress: [self.0, self.0 * 0.5, self.0 * THIRD],
            slope: [0.0; 4],
        }
    }
}

pub(super) const THIRD: f64 = 1.0 / 3.0;
const RECIPROCALS: [f64; 5] = [1.0, 0.5, THIRD, 0.25, 0.2];

/// The coefficients of 1, the strain and its square.
pub(super) struct Quadratic(pub [f64; 3]);

impl Curve for Quadratic {
    #[inline]
    fn at(&self, strain: f64) -> (f64, f64) {
        let [c0, c1, c2] = self.0;
        (c0 + strain * (c1 + strain * c2), c1 + 2.0 * c2 * strain)
    }

    #[inline]
    fn moments(&self, from: f64, to: f64) -> Moments {
        let (stress, slope) = self.at(from);
        let span = to - from;
        let bend = self.0[2] * span;
        let r = RECIPROCALS;
        Moments {
            stress: std::array::from_fn(|k| {
                stress * r[k] + span * (slope * r[k + 1] + bend * r[k + 2])
            }),
            slope: std::array::from_fn(|k| slope * r[k] + bend * (2.0 * r[k + 1])),
        }
    }
}

/// The rising branch of a parabola-rectangle of any exponent.
pub(super) struct Power {
    pub peak: f64,
    pub eps_c2: f64,
    pub n: f64,
}

impl Power {
    /// The share of `eps_c2` that is still to go.
    #[inline]
    fn left(&self, strain: f64) -> f64 {
        clamp(1.0 + strain / self.eps_c2, 0.0, 1.0)
    }
}

impl Curve for Power {
    #[inline]
    fn at(&self, strain: f64) -> (f64, f64) {
        let w = self.left(strain);
        let power = w.powf(self.n - 1.0);
        (
            self.peak * (power * w - 1.0),
            self.peak * self.n / self.eps_c2 * power,
        )
    }

    #[inline]
    fn moments(&self, from: f64, to: f64) -> Moments {
        let (start, end) = (self.left(from), self.left(to));
        let span = end - start;
        // The recurrence cancels on a short span, where Gauss is exact to rounding.
        if span.abs() <= 0.05 * start {
            return by_gauss(self, &GAUSS_3, from, to);
        }
        let power = |w: f64| {
            if w == 0.0 || w == 1.0 {
                w
            } else {
                w.powf(self.n)
            }
        };
        let (last, per_span) = (power(end), 1.0 / span);
        // p[k] is the integral of t^k w^(n - 1), by parts.
        let mut p = [(last - power(start)) * (per_span / self.n); 4];
        for k in 1..4 {
            p[k] = (last - k as f64 * start * p[k - 1]) * (per_span / (self.n + k as f64));
        }
        let modulus = self.peak * self.n / self.eps_c2;
        Moments {
            stress: std::array::from_fn(|k| {
                self.peak * (start * p[k] + span * p[k + 1] - RECIPROCALS[k])
            }),
            slope: p.map(|p| modulus * p),
        }
    }
}

/// Sargin's curve.
pub(super) struct Rational {
    pub peak: f64,
    pub eps_c1: f64,
    pub k: f64,
}

impl Curve for Rational {
    #[inline]
    fn at(&self, strain: f64) -> (f64, f64) {
        let (k, eta) = (self.k, strain * (-1.0 / self.eps_c1));
        let over = 1.0 / (1.0 + (k - 2.0) * eta);
        let slope = (k - eta * (2.0 + (k - 2.0) * eta)) * over * over;
        (
            -self.peak * eta * (k - eta) * over,
            self.peak / self.eps_c1 * slope,
        )
    }

    #[inline]
    fn moments(&self, from: f64, to: f64) -> Moments {
        let (k, eta, span) = (self.k, -from / self.eps_c1, (from - to) / self.eps_c1);
        let over = 1.0 / (1.0 + (k - 2.0) * eta);
        let growth = (k - 2.0) * span * over;
        if growth.abs() < 0.15 {
            return by_gauss(self, &GAUSS_5, from, to);
        }
        // The integrals of t^j over the denominator 1 + growth t, and over its square.
        let per_growth = 1.0 / growth;
        let mut once = [(1.0 + growth).ln() * per_growth; 6];
        let mut twice = [1.0 / (1.0 + growth); 6];
        for j in 1..6 {
            once[j] = (RECIPROCALS[j - 1] - once[j - 1]) * per_growth;
            twice[j] = (once[j - 1] - twice[j - 1]) * per_growth;
        }
        let stress = [eta * (k - eta), span * (k - 2.0 * eta), -span * span];
        let slope = [
            k - eta * (2.0 + (k - 2.0) * eta),
            -2.0 * span * (1.0 + (k - 2.0) * eta),
            (2.0 - k) * span * span,
        ];
        let sum = |c: [f64; 3], i: &[f64]| c[0] * i[0] + c[1] * i[1] + c[2] * i[2];
        Moments {
            stress: std::array::from_fn(|j| -self.peak * over * sum(stress, &once[j..])),
            slope: std::array::from_fn(|j| {
                self.peak / self.eps_c1 * over * over * sum(slope, &twice[j..])
            }),
        }
    }
}

fn by_gauss<const N: usize>(
    curve: &impl Curve,
    rule: &[(f64, f64); N],
    from: f64,
    to: f64,
) -> Moments {
    let mut sums = Moments::default();
    for &(t, weight) in rule {
        let (stress, slope) = curve.at(from + t * (to - from));
        let powers = [weight, weight * t, weight * t * t, weight * t * t * t];
        sums.stress = std::array::from_fn(|k| sums.stress[k] + stress * powers[k]);
        sums.slope = std::array::from_fn(|k| sums.slope[k] + slope * powers[k]);
    }
    sums
}
