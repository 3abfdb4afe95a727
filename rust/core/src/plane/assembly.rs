//! From the freedoms of nodes to the unknowns of the sparse solver, and back.

use std::sync::Arc;

use esquadro_linalg::{FIXED, Matrix, Pattern};

use super::Error;

/// Freedom `k` of node `n` has the number `n · per_node + k`.
pub struct System {
    unknowns: Vec<usize>,
    pattern: Arc<Pattern>,
}

impl System {
    /// `elements` list their nodes; the freedoms that are `held` are left out of the equations.
    pub fn new<'a>(
        elements: impl Iterator<Item = &'a [usize]>,
        per_node: usize,
        held: &[bool],
    ) -> Result<Self, Error> {
        let mut count = 0;
        let mut number = |&held: &bool| {
            count += usize::from(!held);
            if held { FIXED } else { count - 1 }
        };
        let unknowns: Vec<usize> = held.iter().map(&mut number).collect();
        if count == 0 {
            return Err(Error::Input("every node is held; use smaller elements"));
        }
        let of = |nodes: &[usize]| -> Vec<usize> {
            let own = nodes
                .iter()
                .flat_map(|node| &unknowns[node * per_node..][..per_node]);
            own.copied().collect()
        };
        let lists: Vec<Vec<usize>> = elements.map(of).collect();
        let lists: Vec<&[usize]> = lists.iter().map(Vec::as_slice).collect();
        let pattern = Pattern::new(count, &lists)?;
        Ok(Self { unknowns, pattern })
    }

    pub fn matrix(&self) -> Matrix {
        Matrix::zeros(&self.pattern)
    }

    /// The unknown of a freedom, or [`FIXED`].
    pub fn unknown(&self, freedom: usize) -> usize {
        self.unknowns[freedom]
    }

    /// The entries of the free freedoms.
    pub fn reduce(&self, all: &[f64]) -> Vec<f64> {
        let free = all
            .iter()
            .zip(&self.unknowns)
            .filter(|(_, unknown)| **unknown != FIXED);
        free.map(|(value, _)| *value).collect()
    }

    /// A value for every freedom: zero where it is held.
    pub fn expand(&self, free: &[f64]) -> Vec<f64> {
        let value = |&unknown: &usize| free.get(unknown).copied().unwrap_or(0.0);
        self.unknowns.iter().map(value).collect()
    }

    pub fn solve(&self, factor: &esquadro_linalg::Factor, loads: &[f64]) -> Vec<f64> {
        let mut free = self.reduce(loads);
        factor.solve(&mut free);
        self.expand(&free)
    }
}
