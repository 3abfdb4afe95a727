//! Where a straight line in the space of forces leaves the domain.
//!
//! Take unit vectors `f` along the line and `a`, `b` across it. Every plane that does positive work along `f`
//! points along `f + u a + v b` and is scaled to its first strain limit; its forces must have no part along `a` or `b`.
//! A plane does positive work on its own forces, so the part along `a` has the sign of `u` when `u` is large, and
//! likewise `b` with `v`. Nested searches in `u` and `v` thus always have brackets. Newton in both is tried first.

use super::geometry::Section;
use super::roots::{Probe, UNBOUNDED, rising_root};
use super::ultimate::{Found, Miss, Ultimate};
use super::vector::{Matrix, Vector, along, cross, dot, norm, scaled, times};

/// Of the forces: the residual that is sought, and the worst that is accepted when rounding stops the search.
const TOLERANCE: f64 = 5e-11;
const ROUNDING: f64 = 1e-9;

#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    section: &'a Section,
    narrowed: bool,
    /// The line starts at this axial force.
    start: f64,
    /// The `f`, `a` and `b` that give the planes their direction.
    chart: Matrix,
    /// The `a` and `b` along which the forces must vanish.
    across: [Vector; 2],
}

#[derive(Clone, Copy, Default)]
pub(super) struct Trial {
    at: [f64; 2],
    pub state: Ultimate,
    /// The forces along `a` and `b`, and their slopes along `u` and `v`.
    off: [f64; 2],
    slope: [[f64; 2]; 2],
    /// What the residuals are compared with.
    pub size: f64,
}

impl Trial {
    pub fn converged(&self) -> bool {
        self.error() <= ROUNDING
    }

    /// The slopes tell a point where the line leaves the domain from one where it enters.
    pub fn leaves(&self) -> bool {
        self.slope[0][0] > 0.0 && self.outer_slope() > 0.0
    }

    fn error(&self) -> f64 {
        (self.off[0].abs() + self.off[1].abs()) / self.size
    }

    /// How `u` must follow `v` to keep the first residual at zero.
    fn drift(&self) -> f64 {
        if self.slope[0][0] > 1e-12 * self.size {
            -self.slope[0][1] / self.slope[0][0]
        } else {
            0.0
        }
    }

    fn outer_slope(&self) -> f64 {
        self.slope[1][1] + self.slope[1][0] * self.drift()
    }
}

impl<'a> Line<'a> {
    /// `f` and `b` are unit vectors at right angles.
    pub fn new(section: &'a Section, narrowed: bool, start: f64, f: Vector, b: Vector) -> Self {
        let a = cross(b, f);
        Self {
            section,
            narrowed,
            start,
            chart: [f, a, b],
            across: [a, b],
        }
    }

    fn trial(&self, u: f64, v: f64) -> Trial {
        let [f, a, b] = self.chart;
        let direction = along(along(f, u, a), v, b);
        let (factor, gradient) = self.section.to_limit(direction);
        let plane = scaled(direction, factor);
        let response = self.section.integrate(plane, self.narrowed);
        // A change of direction, less the scaling that keeps the plane on its limit.
        let per_ratio = 1.0 / dot(gradient, direction);
        let change = |by: Vector| {
            times(
                &response.tangent,
                along(by, -dot(gradient, by) * per_ratio, direction),
            )
        };
        let (by_u, by_v) = (change(a), change(b));
        let force = response.force;
        let from_start = [force[0] - self.start, force[1], force[2]];
        let slope = |across: Vector| [factor * dot(across, by_u), factor * dot(across, by_v)];
        // Where a law is steep, the last digit of the strain is felt in the force.
        let rounding = 1e-5 * (response.tangent[0][0] * plane[0]).abs();
        Trial {
            at: [u, v],
            state: Ultimate { plane, force },
            off: self.across.map(|across| dot(from_start, across)),
            slope: self.across.map(slope),
            size: force[0].abs() + force[1].abs() + force[2].abs() + rounding,
        }
    }

    /// Zeroes the force along `a`, with `v` held.
    fn inner(&self, u: f64, v: f64, tolerance: f64) -> Trial {
        let mut trial = Trial::default();
        rising_root(u, 0.4 * (1.0 + u.abs() + v.abs()), UNBOUNDED, |u| {
            trial = self.trial(u, v);
            Probe {
                value: trial.off[0],
                slope: trial.slope[0][0],
                tolerance: tolerance * trial.size,
            }
        });
        trial
    }

    /// Holds `v` at zero and leaves the force along `b` free.
    pub fn in_plane(&self, u: f64) -> Found<Ultimate> {
        let trial = self.inner(u, 0.0, TOLERANCE);
        if trial.off[0].abs() <= ROUNDING * trial.size {
            Ok(trial.state)
        } else {
            Err(Miss::Unconverged)
        }
    }

    fn nested(&self, [u, v]: [f64; 2]) -> Trial {
        let mut trial = Trial {
            at: [u, v],
            ..Trial::default()
        };
        rising_root(v, 0.3 * (1.0 + u.abs() + v.abs()), UNBOUNDED, |v| {
            let moved = v - trial.at[1];
            let u = trial.at[0] + moved * trial.drift().clamp(-5.0, 5.0);
            trial = self.inner(u, v, 0.25 * TOLERANCE);
            let value = if trial.off[0].abs() <= 1e-6 * trial.size {
                trial.off[1]
            } else {
                f64::NAN
            };
            Probe {
                value,
                slope: trial.outer_slope(),
                tolerance: 0.75 * TOLERANCE * trial.size,
            }
        });
        trial
    }

    /// Newton in both unknowns, with a few halvings. Gives its best trial, converged or not.
    fn newton(&self, [u, v]: [f64; 2]) -> Trial {
        let mut best = self.trial(u, v);
        let (mut error, mut share) = (best.error(), 1.0);
        for _ in 0..20 {
            let (
                Trial {
                    at: [u, v],
                    off: [p, q],
                    ..
                },
                [[pu, pv], [qu, qv]],
            ) = (best, best.slope);
            let determinant = pu * qv - pv * qu;
            if !(error > TOLERANCE && determinant > 0.0 && share > 0.1) {
                break;
            }
            let (du, dv) = (pv * q - qv * p, qu * p - pu * q);
            let reach = 0.5 * (1.0 + u.abs() + v.abs());
            let length = du.abs() + dv.abs();
            let step = share
                * if length > reach * determinant {
                    reach / length
                } else {
                    1.0 / determinant
                };
            let next = self.trial(u + step * du, v + step * dv);
            if next.error() < error {
                (best, error, share) = (next, next.error(), 1.0);
            } else {
                share *= 0.4;
            }
        }
        best
    }

    pub fn solve(&self, start: [f64; 2]) -> Trial {
        // A load in a plane of the axes most often meets a section that is symmetric about it: one unknown is enough.
        if self.chart[0][1] == 0.0 || self.chart[0][2] == 0.0 {
            let trial = self.inner(start[0], start[1], 0.5 * TOLERANCE);
            return if trial.error() <= TOLERANCE {
                trial
            } else {
                self.solve_both(trial.at)
            };
        }
        self.solve_both(start)
    }

    fn solve_both(&self, start: [f64; 2]) -> Trial {
        let trial = self.newton(start);
        if trial.error() <= TOLERANCE {
            trial
        } else {
            self.nested(trial.at)
        }
    }

    /// Tries again after `solve` has failed.
    pub fn retry(&self, mut trial: Trial) -> Trial {
        let [f, a, b] = self.chart;
        for turn in [0.5, 0.25, 0.75, 0.125, 0.375, 0.625, 0.875] {
            // Prestress can put the answer among the planes that do negative work, just beyond where a search runs off.
            let last = scaled(trial.state.plane, 1.0 / norm(trial.state.plane));
            let side = cross(f, last);
            let side = scaled(side, 1.0 / norm(side));
            let centred = Self::new(self.section, self.narrowed, self.start, last, side);
            trial = Self {
                across: [cross(side, f), side],
                ..centred
            }
            .newton([0.0; 2]);
            if trial.converged() && dot(trial.state.force, f) > 0.0 {
                break;
            }
            // Where the domain is not convex the inner root can jump, but not for every choice of axes.
            let (sin, cos) = (turn * std::f64::consts::PI).sin_cos();
            let turned = along(scaled(b, cos), sin, a);
            trial = Self::new(self.section, self.narrowed, self.start, f, turned).nested([0.0; 2]);
            if trial.converged() {
                break;
            }
        }
        trial
    }

    /// The `u` and `v` of a direction.
    pub fn locate(&self, direction: Vector) -> [f64; 2] {
        let [ahead, u, v] = times(&self.chart, direction);
        [u / ahead, v / ahead]
    }
}
