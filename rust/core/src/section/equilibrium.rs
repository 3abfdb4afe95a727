//! The strain plane that balances given forces.

use super::geometry::Section;
use super::integrate::Response;
use super::roots::{Probe, UNBOUNDED, rising_root};
use super::ultimate::{Found, Miss};
use super::vector::{Vector, along, dot, largest, scaled, solve_definite, times};

/// Of the forces: the residual that is sought, and the worst that is accepted when rounding stops the search.
const TOLERANCE: f64 = 1e-10;
const ROUNDING: f64 = 1e-8;

/// A strain past which it is quicker to ask whether the load is in the domain than to go on.
const SUSPECT_STRAIN: f64 = 0.05;

impl Section {
    /// The plane within the strain limits whose forces are `load`.
    /// With `only`, it bends about that axis alone and the other moment is left free.
    ///
    /// The plane minimises a convex energy, so Newton with a line search converges from anywhere.
    pub(super) fn equilibrium(&self, load: Vector, only: Option<usize>) -> Found<Vector> {
        let stiffness = self.stiffness.ok_or(Miss::Unconverged)?;
        let held = only.map(|axis| 3 - axis);
        let residual = |response: &Response| {
            let mut residual = along(load, -1.0, response.force);
            held.inspect(|&axis| residual[axis] = 0.0);
            residual
        };
        if self.plain && load != [0.0; 3] && !self.compression_balances(load, only) {
            return Err(Miss::Outside);
        }
        let (mut plane, mut response) = ([0.0; 3], self.integrate([0.0; 3], false));
        // The last term is the rounding of a stress that is found as a difference from its peak.
        let size = largest(load)
            + largest(response.force)
            + if self.bounded { 1e-8 * stiffness } else { 0.0 };
        let mut may_be_outside = self.bounded;
        for count in 0..200 {
            let unbalanced = residual(&response);
            if largest(unbalanced) <= TOLERANCE * size {
                break;
            }
            if may_be_outside && (count == 15 || largest(plane) > SUSPECT_STRAIN) {
                self.check_inside(load, only)?;
                may_be_outside = false;
            }
            let reach = 4.0 * largest(plane) + 30.0 * largest(unbalanced) / stiffness;
            let step = descent(&response, unbalanced, held, stiffness, reach);
            let (from, work) = (plane, dot(unbalanced, step));
            rising_root(1.0, 2.0, (0.0, f64::INFINITY), |share| {
                plane = along(from, share, step);
                response = self.integrate(plane, false);
                let left = residual(&response);
                let stop = largest(left) <= TOLERANCE * size
                    || (may_be_outside && largest(plane) > SUSPECT_STRAIN && dot(left, step) > 0.0);
                let tolerance = if stop { f64::INFINITY } else { 0.6 * work };
                Probe {
                    value: -dot(left, step),
                    slope: dot(times(&response.tangent, step), step),
                    tolerance,
                }
            });
            if plane == from {
                break;
            }
        }
        let balanced = largest(residual(&response)) <= ROUNDING * size;
        match balanced {
            true if self.allows(plane) => Ok(plane),
            // Where yielded bars leave the plane free, this one may pass a limit that another keeps.
            true => self
                .check_inside(load, only)
                .and_then(|limit| self.pull_within(plane, limit, load, size, held)),
            false if self.bounded => self.check_inside(load, only).and(Err(Miss::Unconverged)),
            false => Err(Miss::Unconverged),
        }
    }

    /// The ultimate plane on the load's ray, if the load does not pass it.
    fn check_inside(&self, load: Vector, only: Option<usize>) -> Found<Vector> {
        if load == [0.0; 3] {
            return if self.stands_unloaded() {
                Ok([0.0; 3])
            } else {
                Err(Miss::Outside)
            };
        }
        let state = self.ray(load, false, only)?;
        let unit = scaled(load, 1.0 / largest(load));
        if dot(state.force, unit) >= dot(load, unit) * (1.0 - 1e-9) {
            Ok(state.plane)
        } else {
            Err(Miss::Outside)
        }
    }

    /// Moves a balanced plane towards an allowed one until it is allowed, provided that it stays balanced.
    fn pull_within(
        &self,
        plane: Vector,
        allowed: Vector,
        load: Vector,
        size: f64,
        held: Option<usize>,
    ) -> Found<Vector> {
        let between = |share: f64| along(allowed, share, along(plane, -1.0, allowed));
        let (mut good, mut bad) = (0.0, 1.0);
        for _ in 0..50 {
            let share = 0.5 * (good + bad);
            if self.allows(between(share)) {
                good = share
            } else {
                bad = share
            }
        }
        let mut left = along(load, -1.0, self.integrate(between(good), false).force);
        held.inspect(|&axis| left[axis] = 0.0);
        if largest(left) <= ROUNDING * size {
            Ok(between(good))
        } else {
            Err(Miss::Unconverged)
        }
    }

    /// The plane with the slopes of `start` whose axial force is `n`, sought from `start`. Limits are not checked.
    pub(super) fn balance_axial(&self, n: f64, start: Vector) -> Found<(Vector, Response)> {
        let (mut plane, mut response) = (start, Response::default());
        let floor = n.abs() + 1e-8 * self.stiffness.ok_or(Miss::Unconverged)?;
        let reach = 5e-4 + 0.5 * (start[1].abs() + start[2].abs());
        rising_root(start[0], reach, UNBOUNDED, |strain| {
            plane[0] = strain;
            response = self.integrate(plane, false);
            let tolerance = TOLERANCE * (floor + largest(response.force));
            Probe {
                value: response.force[0] - n,
                slope: response.tangent[0][0],
                tolerance,
            }
        });
        match (response.force[0] - n).abs() <= ROUNDING * (floor + largest(response.force)) {
            true => Ok((plane, response)),
            false if self.allows(plane) && self.bounded => Err(Miss::Unconverged),
            false => Err(Miss::Outside),
        }
    }
}

/// Newton's step, no longer than `reach`. A singular or softening tangent is stiffened until it is definite.
fn descent(
    response: &Response,
    unbalanced: Vector,
    held: Option<usize>,
    stiffness: f64,
    reach: f64,
) -> Vector {
    let mut tangent = response.tangent;
    if let Some(axis) = held {
        tangent[axis] = [0.0; 3];
        tangent.iter_mut().for_each(|row| row[axis] = 0.0);
        tangent[axis][axis] = stiffness;
    }
    for added in [1e-14, 1e-10, 1e-6, 1e-3, 1e-1, 1e1] {
        (0..3).for_each(|i| tangent[i][i] += added * stiffness);
        if let Some(step) = solve_definite(&tangent, unbalanced) {
            return if largest(step) > reach {
                scaled(step, reach / largest(step))
            } else {
                step
            };
        }
    }
    scaled(unbalanced, 1.0 / stiffness)
}
