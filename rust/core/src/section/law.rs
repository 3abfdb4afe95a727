//! Stress-strain laws, and the smooth curves that they are made of.

use std::sync::LazyLock;

/// A material, as data. Stresses and strains are magnitudes here; elsewhere tension is positive.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Law {
    /// `peak (1 - (1 - eps/eps_c2)^n)` up to `eps_c2`, then flat; no tension.
    ParabolaRectangle {
        peak: f64,
        eps_c2: f64,
        eps_cu: f64,
        n: f64,
    },
    /// `peak` over `depth_ratio` of the compressed depth, on the parabola's ultimate planes.
    RectangularBlock {
        peak: f64,
        depth_ratio: f64,
        narrowing_factor: f64,
        eps_c2: f64,
        eps_cu: f64,
    },
    /// `peak (k eta - eta^2) / (1 + (k - 2) eta)` with `eta = eps/eps_c1`; no tension.
    Sargin {
        peak: f64,
        eps_c1: f64,
        eps_cu: f64,
        k: f64,
    },
    /// Elastic to `fy`, then straight to `fu` at `eps_u`. `eps_limit` bounds the strain gained beyond a prestrain.
    Bilinear {
        modulus: f64,
        fy: f64,
        eps_u: f64,
        fu: f64,
        eps_limit: f64,
    },
    Linear {
        modulus: f64,
        tension: bool,
    },
    RigidPlastic {
        compression: f64,
        tension: f64,
    },
}

impl Law {
    pub(super) fn is_valid(&self) -> bool {
        let positive = |x: f64| x > 0.0 && x.is_finite();
        let stress = |x: f64| x >= 0.0 && x.is_finite();
        let strains = |first: f64, last: f64| {
            positive(first) && positive(last) && first <= last * (1.0 + 1e-12)
        };
        match *self {
            Self::ParabolaRectangle {
                peak,
                eps_c2,
                eps_cu,
                n,
            } => positive(peak) && strains(eps_c2, eps_cu) && positive(n) && n >= 1.0,
            Self::RectangularBlock {
                peak,
                depth_ratio,
                narrowing_factor,
                eps_c2,
                eps_cu,
            } => {
                let shares = [depth_ratio, narrowing_factor]
                    .iter()
                    .all(|&x| x > 0.0 && x <= 1.0);
                positive(peak) && strains(eps_c2, eps_cu) && shares
            }
            Self::Sargin {
                peak,
                eps_c1,
                eps_cu,
                k,
            } => positive(peak) && positive(eps_c1) && positive(eps_cu) && positive(k) && k > 1.0,
            Self::Bilinear {
                modulus,
                fy,
                eps_u,
                fu,
                eps_limit,
            } => {
                let branch = fu == fy || (fu > fy && fu < modulus * eps_u);
                positive(modulus) && positive(fy) && eps_u > 0.0 && eps_limit > 0.0 && branch
            }
            Self::Linear { modulus, .. } => positive(modulus),
            Self::RigidPlastic {
                compression,
                tension,
            } => stress(compression) && stress(tension),
        }
    }

    /// The strain at which the material fails; infinite if it never does.
    pub(super) fn ultimate_strain(&self) -> f64 {
        match *self {
            Self::ParabolaRectangle { eps_cu, .. }
            | Self::RectangularBlock { eps_cu, .. }
            | Self::Sargin { eps_cu, .. } => eps_cu,
            Self::Bilinear {
                eps_u, eps_limit, ..
            } => eps_u.min(eps_limit),
            Self::Linear { .. } | Self::RigidPlastic { .. } => f64::INFINITY,
        }
    }

    pub(super) fn takes_tension(&self) -> bool {
        match *self {
            Self::Bilinear { .. } => true,
            Self::Linear { tension, .. } => tension,
            Self::RigidPlastic { tension, .. } => tension > 0.0,
            _ => false,
        }
    }

    /// The slope at the origin. A law that only describes the ultimate state has none.
    pub(super) fn modulus(&self) -> Option<f64> {
        match *self {
            Self::ParabolaRectangle {
                peak, eps_c2, n, ..
            } => Some(n * peak / eps_c2),
            Self::Sargin {
                peak, eps_c1, k, ..
            } => Some(k * peak / eps_c1),
            Self::Bilinear { modulus, .. } | Self::Linear { modulus, .. } => Some(modulus),
            Self::RectangularBlock { .. } | Self::RigidPlastic { .. } => None,
        }
    }

    /// The law as three straight lines, if it is that. A rigid-plastic one yields within `ramp` of zero strain.
    pub(super) fn lines(&self, ramp: f64) -> Option<Lines> {
        let (modulus, compression, tension, hardening) = match *self {
            Self::Bilinear {
                modulus,
                fy,
                eps_u,
                fu,
                ..
            } => {
                let hardening = if fu > fy {
                    (fu - fy) / (modulus * eps_u - fy)
                } else {
                    0.0
                };
                (modulus, fy, fy, hardening)
            }
            Self::Linear { modulus, tension } => (
                modulus,
                f64::INFINITY,
                if tension { f64::INFINITY } else { 0.0 },
                0.0,
            ),
            Self::RigidPlastic {
                compression,
                tension,
            } => (compression.max(tension) / ramp, compression, tension, 0.0),
            _ => return None,
        };
        Some(Lines {
            modulus,
            compression,
            tension,
            hardening,
        })
    }
}

/// Elastic between two yield stresses, and `hardening` times as stiff beyond them.
#[derive(Clone, Copy, Debug)]
pub(super) struct Lines {
    pub modulus: f64,
    pub compression: f64,
    pub tension: f64,
    pub hardening: f64,
}

impl Lines {
    #[inline]
    pub fn at(&self, strain: f64) -> (f64, f64) {
        let elastic = self.modulus * strain;
        let held = clamp(elastic, -self.compression, self.tension);
        let share = if held == elastic { 1.0 } else { self.hardening };
        (
            held + self.hardening * (elastic - held),
            share * self.modulus,
        )
    }
}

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

/// Nodes and weights on (0, 1).
pub(super) type Gauss<const N: usize> = LazyLock<[(f64, f64); N]>;

static GAUSS_3: Gauss<3> = LazyLock::new(gauss_legendre);
static GAUSS_5: Gauss<5> = LazyLock::new(gauss_legendre);

pub(super) fn gauss_legendre<const N: usize>() -> [(f64, f64); N] {
    let order = N as f64;
    std::array::from_fn(|i| {
        let mut x = (std::f64::consts::PI * (i as f64 + 0.75) / (order + 0.5)).cos();
        let mut slope = 1.0;
        for _ in 0..8 {
            let (mut lower, mut value) = (1.0, x);
            for j in (2..=N).map(|j| j as f64) {
                (lower, value) = (value, ((2.0 * j - 1.0) * x * value - (j - 1.0) * lower) / j);
            }
            slope = order * (x * value - lower) / (x * x - 1.0);
            x -= value / slope;
        }
        (0.5 * (1.0 - x), 1.0 / ((1.0 - x * x) * slope * slope))
    })
}

fn by_gauss<const N: usize>(curve: &impl Curve, rule: &Gauss<N>, from: f64, to: f64) -> Moments {
    let mut sums = Moments::default();
    for &(t, weight) in rule.iter() {
        let (stress, slope) = curve.at(from + t * (to - from));
        let powers = [weight, weight * t, weight * t * t, weight * t * t * t];
        sums.stress = std::array::from_fn(|k| sums.stress[k] + stress * powers[k]);
        sums.slope = std::array::from_fn(|k| sums.slope[k] + slope * powers[k]);
    }
    sums
}
