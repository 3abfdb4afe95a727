//! Stress-strain laws.

use super::curves::clamp;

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
