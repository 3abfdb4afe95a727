//! A section as the M-N-1/r curve of a frame's element.

use super::{Axis, Forces, Plane, Section};
use crate::frame::{Bending, Curve};

impl Curve for Section {
    fn bend(&self, axial: f64, [kappa_y, kappa_z]: [f64; 2]) -> Option<Bending> {
        let start = self.inner_plane(Plane {
            eps_0: 0.0,
            kappa_y,
            kappa_z,
        });
        let n = self.inner_forces(Axis::Y.forces(axial, 0.0))[0];
        let (plane, _) = self.balance_axial(n, super::finite(start).ok()?).ok()?;
        let (forces, slopes) = self.resultants(self.outer_plane(plane));
        // The axial strain follows the curvatures so that the axial force stays.
        let condensed = |i: usize, j: usize| {
            slopes[i][j] - slopes[i][0] * slopes[0][j] / slopes[0][0].max(f64::MIN_POSITIVE)
        };
        Some(Bending {
            moments: [forces.my, forces.mz],
            tangent: [1, 2].map(|i| [1, 2].map(|j| condensed(i, j))),
        })
    }

    fn carries(&self, n: f64, moments: [Option<f64>; 2]) -> bool {
        let plane = match moments {
            [Some(my), Some(mz)] => self.strain_plane(Forces { n, my, mz }),
            [Some(my), None] => self.plane_bending(n, my, Axis::Y),
            [None, mz] => self.plane_bending(n, mz.unwrap_or(0.0), Axis::Z),
        };
        plane.eps_0.is_finite()
    }
}
