//! Where a straight line in the space of forces leaves the domain.
//!
//! Take unit vectors `f` along the line and `a`, `b` across it. Every plane that does positive work along `f`
//! points along `f + u a + v b` and is scaled to its first strain limit; its forces must have no part along `a` or `b`.
//! A plane does positive work on its own forces, so the part along `a` has the sign of `u` when `u` is large, and
//! likewise `b` with `v`. Nested searches in `u` and `v` thus always have brackets. Newton in both is tried first.

use super::geometry::Section;
use super::roots::{Probe, UNBOUNDED, rising_root};
use super::vector::{Vector, along, cross, dot, largest, norm, scaled, times};

/// Of the forces: the residual that is sought, and the worst that is accepted when rounding stops the search.
const TOLERANCE: f64 = 2e-11;
const ROUNDING: f64 = 1e-9;

const AXIAL: Vector = [1.0, 0.0, 0.0];

/// A strain plane at its limit, and its forces.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Ultimate {
    pub plane: Vector,
    pub force: Vector,
}

/// Why a search has no answer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Miss {
    /// There is none.
    Outside,
    Unconverged,
}

pub(super) type Found<T> = Result<T, Miss>;

#[derive(Clone, Copy)]
struct Line<'a> {
    section: &'a Section,
    narrowed: bool,
    /// The line starts at this axial force.
    start: f64,
    f: Vector,
    a: Vector,
    b: Vector,
}

#[derive(Clone, Copy, Default)]
struct Trial {
    at: [f64; 2],
    state: Ultimate,
    /// The forces along `a` and `b`, and their slopes along `u` and `v`.
    off: [f64; 2],
    slope: [[f64; 2]; 2],
    size: f64,
}

impl Trial {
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

impl Line<'_> {
    fn trial(&self, u: f64, v: f64) -> Trial {
        let direction = along(along(self.f, u, self.a), v, self.b);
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
        let (by_u, by_v) = (change(self.a), change(self.b));
        let force = response.force;
        let from_start = [force[0] - self.start, force[1], force[2]];
        let slope = |across: Vector| [factor * dot(across, by_u), factor * dot(across, by_v)];
        Trial {
            at: [u, v],
            state: Ultimate { plane, force },
            off: [dot(from_start, self.a), dot(from_start, self.b)],
            slope: [slope(self.a), slope(self.b)],
            size: force[0].abs() + force[1].abs() + force[2].abs(),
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

    fn in_plane(&self, u: f64) -> Found<Ultimate> {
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

    fn solve(&self, start: [f64; 2]) -> Trial {
        // A load in a plane of the axes most often meets a section that is symmetric about it: one unknown is enough.
        if self.f[1] == 0.0 || self.f[2] == 0.0 {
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

    fn chart(&self, direction: Vector) -> [f64; 2] {
        let ahead = dot(direction, self.f);
        [
            dot(direction, self.a) / ahead,
            dot(direction, self.b) / ahead,
        ]
    }
}

/// A rough ultimate plane for a load: the elastic one of a rectangle, shifted by cracking.
fn first_guess([n, p, q]: Vector) -> Vector {
    let spread = 3.0 * (p.abs() + q.abs());
    if spread <= 1e-9 * n {
        return AXIAL;
    }
    [(n + 0.5 * spread).min(0.75 * spread), 3.0 * p, 3.0 * q]
}

impl Section {
    /// Solves with the stress blocks at full stress, and again at reduced stress if that answer narrows.
    /// Each problem is continuous, which the two together are not.
    pub(super) fn with_narrowing(
        &self,
        solve: impl Fn(bool) -> Found<Ultimate>,
    ) -> Found<Ultimate> {
        match solve(false) {
            Ok(state) if self.narrows(state.plane) => solve(true),
            found => found,
        }
    }

    /// Uniform strain at its limit: `sense` is 1 for tension and -1 for compression.
    pub(super) fn uniform(&self, sense: f64, narrowed: bool) -> Ultimate {
        let direction = scaled(AXIAL, sense);
        let plane = scaled(direction, self.to_limit(direction).0);
        Ultimate {
            plane,
            force: self.integrate(plane, narrowed).force,
        }
    }

    /// The axial forces of uniform compression and of uniform tension.
    pub(super) fn axial_range(&self, narrowed: bool) -> (f64, f64) {
        let force = |sense| self.uniform(sense, narrowed).force[0];
        *self.known.axial_range[usize::from(narrowed)].get_or_init(|| (force(-1.0), force(1.0)))
    }

    /// Prestress can break a section that carries no load, and no ray then starts inside the domain.
    pub(super) fn stands_unloaded(&self) -> bool {
        let carries = |sense| {
            self.any_ray(scaled(AXIAL, sense), self.may_narrow, None)
                .is_ok()
        };
        !self.prestressed
            || *self
                .known
                .stands_unloaded
                .get_or_init(|| carries(-1.0) && (self.plain || carries(1.0)))
    }

    /// Where the ray from the origin through `load`, which is not zero, leaves the domain.
    /// With `only`, the plane bends about that axis alone and the other moment is left free.
    pub(super) fn ray(&self, load: Vector, narrowed: bool, only: Option<usize>) -> Found<Ultimate> {
        if self.stands_unloaded() {
            self.any_ray(load, narrowed, only)
        } else {
            Err(Miss::Outside)
        }
    }

    fn any_ray(&self, load: Vector, narrowed: bool, only: Option<usize>) -> Found<Ultimate> {
        if self.plain && !self.compression_balances(load, only) {
            return Err(Miss::Outside);
        }
        let most = largest(load);
        let load = load.map(|part| part / most);
        let f = scaled(load, 1.0 / norm(load));
        let moment = (f[1] * f[1] + f[2] * f[2]).sqrt();
        let b = match only {
            Some(1) => [0.0, 0.0, 1.0],
            _ if moment < 1e-150 => [0.0, 1.0, 0.0],
            _ => [0.0, f[2] / moment, -f[1] / moment],
        };
        let line = Line {
            section: self,
            narrowed,
            start: 0.0,
            f,
            a: cross(b, f),
            b,
        };
        let start = line.chart(first_guess(f));
        let ahead = |state: Ultimate| {
            if dot(state.force, f) > 0.0 {
                Ok(state)
            } else {
                Err(Miss::Outside)
            }
        };
        if only.is_some() {
            return ahead(line.in_plane(start[0])?);
        }
        let mut trial = line.solve(start);
        // Where the domain is not convex the inner root can jump, but not for every choice of axes.
        for turn in [0.5, 0.25, 0.75, 0.125, 0.375, 0.625, 0.875] {
            if trial.error() <= ROUNDING {
                break;
            }
            let (sin, cos) = (turn * std::f64::consts::PI).sin_cos();
            let a = along(scaled(line.a, cos), sin, line.b);
            trial = Line {
                a,
                b: cross(f, a),
                ..line
            }
            .nested([0.0; 2]);
        }
        if trial.error() <= ROUNDING {
            return ahead(trial.state);
        }
        // A search that ends on no force at all has found a load that nothing resists.
        let (squash, tear) = self.axial_range(narrowed);
        Err(if trial.size <= 1e-7 * (tear - squash) {
            Miss::Outside
        } else {
            Miss::Unconverged
        })
    }

    /// The line from the axial force `n` along the unit moment `f`, and a start for `u`.
    fn level_line(&self, n: f64, f: Vector, narrowed: bool) -> (Line<'_>, f64) {
        let (squash, tear) = self.axial_range(narrowed);
        let (low, high) = self.extremes(f);
        let compressed = (tear - n) / (tear - squash);
        let u = -dot(f, low) - compressed * (dot(f, high) - dot(f, low));
        (
            Line {
                section: self,
                narrowed,
                start: n,
                f,
                a: AXIAL,
                b: cross(f, AXIAL),
            },
            u,
        )
    }

    /// The ultimate state with the axial force `n` whose strain rises along the unit vector `f`.
    pub(super) fn at_angle(&self, n: f64, f: Vector, narrowed: bool) -> Found<Ultimate> {
        let (squash, tear) = self.axial_range(narrowed);
        let margin = 1e-12 * (tear - squash);
        if n < squash - margin || n > tear + margin {
            Err(Miss::Outside)
        } else if n <= squash + margin || n >= tear - margin {
            Ok(self.uniform((2.0 * n - squash - tear).signum(), narrowed))
        } else {
            let (line, u) = self.level_line(n, f, narrowed);
            line.in_plane(u)
        }
    }

    /// The ultimate state with the axial force `n` and the largest moment along the unit vector `f`.
    pub(super) fn at_direction(&self, n: f64, f: Vector, narrowed: bool) -> Found<Ultimate> {
        let (squash, tear) = self.axial_range(narrowed);
        if squash < n && n < tear {
            let (line, u) = self.level_line(n, f, narrowed);
            let trial = line.solve([u, 0.0]);
            // The slopes tell a point where the line leaves the domain from one where it enters.
            if trial.error() <= ROUNDING && trial.slope[0][0] > 0.0 && trial.outer_slope() > 0.0 {
                return if dot(trial.state.force, f) > 0.0 {
                    Ok(trial.state)
                } else {
                    Err(Miss::Outside)
                };
            }
        }
        self.at_direction_by_rays(n, f, narrowed)
    }

    /// Near the ends of the domain the line may graze or miss it. The utilisation along the line is
    /// convex, so secants from beyond the domain either reach its last crossing or show that there is none.
    fn at_direction_by_rays(&self, n: f64, f: Vector, narrowed: bool) -> Found<Ultimate> {
        if n == 0.0 {
            return self.ray(f, narrowed, None);
        }
        let excess = |moment: f64| {
            let load = along([n, 0.0, 0.0], moment, f);
            match self.ray(load, narrowed, None) {
                Ok(state) => Ok((dot(load, load) / dot(state.force, load) - 1.0, state)),
                Err(Miss::Outside) => Ok((f64::INFINITY, Ultimate::default())),
                Err(miss) => Err(miss),
            }
        };
        let (squash, tear) = self.axial_range(narrowed);
        let mut beyond = 2.0 * (tear - squash);
        let mut last = (beyond, excess(beyond)?.0);
        let mut inside = 0.0;
        if excess(0.0)?.0 >= 0.0 {
            inside = 0.5 * beyond;
            for count in 0.. {
                let (value, state) = excess(inside)?;
                if value.abs() <= 1e-10 {
                    return Ok(state);
                } else if value < 0.0 {
                    break;
                }
                let slope = (last.1 - value) / (last.0 - inside);
                (beyond, last, inside) = (inside, (inside, value), inside - value / slope);
                if !(slope > 0.0 && inside > 0.0 && count < 100) {
                    return Err(Miss::Outside);
                }
            }
        }
        let mut found = Err(Miss::Unconverged);
        rising_root(
            0.5 * (inside + beyond),
            beyond,
            (inside, beyond),
            |moment| {
                let (value, state) = excess(moment).unwrap_or((f64::NAN, Ultimate::default()));
                let slope = (value - last.1) / (moment - last.0);
                last = (moment, value);
                found = if value.abs() <= 1e-8 {
                    Ok(state)
                } else {
                    Err(Miss::Unconverged)
                };
                Probe {
                    value,
                    slope,
                    tolerance: 1e-10,
                }
            },
        );
        found
    }
}
