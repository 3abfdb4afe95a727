//! Finite elements in two dimensions: heat conduction, thermal stress and plate bending, on one
//! kind of mesh and one assembly. Also the heating of a member whose temperature is uniform.

mod assembly;
pub mod heat;
pub mod lumped;
mod mesh;
mod mesher;
pub mod plate;
mod shape;
pub mod stress;
pub mod thermal;

use crate::Stop;
use crate::slices::dot;

pub use mesh::Mesh;
pub use mesher::triangulate;

pub const MOST_NODES: usize = 400_000;
/// Of the numbers that one solve may return.
const MOST_RESULTS: usize = 100_000_000;

#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum Error {
    #[error("{0}")]
    Input(&'static str),
    #[error("the mesh would have more than {MOST_NODES} nodes; use larger elements")]
    TooFine,
    #[error("cell {0} of the mesh is flat or inside out")]
    Distorted(usize),
    #[error("point {0} lies outside the mesh")]
    Outside(usize),
    #[error("the plate is a mechanism: its supports leave it free to drop or to overturn")]
    Mechanism,
    #[error("the temperatures did not converge")]
    NoConvergence,
    #[error("interrupted")]
    Interrupted,
    #[error(transparent)]
    Solver(#[from] esquadro_linalg::Error),
}

fn require(condition: bool, otherwise: &'static str) -> Result<(), Error> {
    condition.then_some(()).ok_or(Error::Input(otherwise))
}

fn finite(values: &[f64]) -> bool {
    values.iter().all(|value| value.is_finite())
}

fn positive(values: &[f64]) -> bool {
    finite(values) && values.iter().all(|&value| value > 0.0)
}

fn distance(a: [f64; 2], b: [f64; 2]) -> f64 {
    (b[0] - a[0]).hypot(b[1] - a[1])
}

/// Hooke's law in the plane on `[xx, yy, xy]`, with the engineering shear strain.
#[derive(Clone, Copy)]
struct Hooke {
    direct: f64,
    cross: f64,
}

impl Hooke {
    fn of(self, [xx, yy, xy]: [f64; 3]) -> [f64; 3] {
        let Self { direct, cross } = self;
        let shear = 0.5 * (direct - cross);
        [
            direct * xx + cross * yy,
            cross * xx + direct * yy,
            shear * xy,
        ]
    }

    /// `matrix += weight · Bᵀ D B`, where `strains` holds the columns of `B`.
    fn add_stiffness(self, matrix: &mut [f64], strains: &[[f64; 3]], weight: f64) {
        for (column, &strain) in matrix.chunks_mut(strains.len()).zip(strains) {
            let stress = self.of(strain);
            for (entry, other) in column.iter_mut().zip(strains) {
                *entry += weight * dot(&stress, other);
            }
        }
    }
}
