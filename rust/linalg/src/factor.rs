//! The sparse factorisation `L D Lᵀ`, and what its pivots tell.

use std::sync::Arc;

use faer::Par;
use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::cholesky::ldlt::factor::LdltError;
use faer::linalg::triangular_solve::{
    solve_unit_lower_triangular_in_place, solve_unit_upper_triangular_in_place,
};
use faer::sparse::SparseColMatRef;
use faer::sparse::linalg::cholesky::supernodal::{
    SupernodalLdltRef, factorize_supernodal_numeric_ldlt, factorize_supernodal_numeric_ldlt_scratch,
};

use crate::dense::{add_product, view, view_mut};
use crate::{Error, Matrix, Pattern};

/// A pivot this far below its diagonal entry is rounding noise.
const LOST_PIVOT: f64 = 1e-13;

/// A factorised [`Matrix`].
#[derive(Debug, Clone)]
pub struct Factor {
    pattern: Arc<Pattern>,
    values: Vec<f64>,
    /// `D` and the matrix's own diagonal, in elimination order.
    pub(crate) pivots: Vec<f64>,
    diagonal: Vec<f64>,
}

impl Matrix {
    /// Factorises without exchanging rows, so the matrix may be indefinite but no pivot may be zero.
    pub fn ldlt(&self) -> Result<Factor, Error> {
        if !self.values.iter().all(|value| value.is_finite()) {
            return Err(Error::NotFinite);
        }
        let pattern = &self.pattern;
        let symbolic = &pattern.symbolic;
        let mut values = vec![0.0; symbolic.len_val()];
        let scratch = factorize_supernodal_numeric_ldlt_scratch::<usize, f64>(
            symbolic,
            Par::Seq,
            Default::default(),
        );
        factorize_supernodal_numeric_ldlt(
            &mut values,
            SparseColMatRef::new(pattern.lower.as_faer(), &self.values),
            Default::default(),
            symbolic,
            Par::Seq,
            MemStack::new(&mut MemBuffer::new(scratch)),
            Default::default(),
        )
        .map_err(|LdltError::ZeroPivot { index }| Error::Singular {
            index: pattern.order[index],
        })?;
        let factor = SupernodalLdltRef::new(symbolic, &values);
        let pivots = (0..symbolic.n_supernodes())
            .map(|s| factor.supernode(s).val())
            .flat_map(|block| (0..block.ncols()).map(move |j| block[(j, j)]))
            .collect();
        let diagonal = pattern.lower.starts[..self.size()]
            .iter()
            .map(|&at| self.values[at])
            .collect();
        Ok(Factor {
            pattern: Arc::clone(pattern),
            values,
            pivots,
            diagonal,
        })
    }

    /// As [`Self::ldlt`], but refuses a matrix that is not positive definite beyond rounding.
    pub fn cholesky(&self) -> Result<Factor, Error> {
        let factor = self.ldlt().map_err(|error| match error {
            Error::Singular { index } => Error::NotPositive { index },
            other => other,
        })?;
        let lost = factor
            .pivot_ratios()
            .find(|&(_, ratio)| ratio <= LOST_PIVOT);
        lost.map_or(Ok(factor), |(index, _)| Err(Error::NotPositive { index }))
    }
}

impl Factor {
    /// The number of negative eigenvalues of the matrix (Sylvester's law of inertia).
    pub fn negative_pivots(&self) -> usize {
        self.pivots.iter().filter(|&&pivot| pivot < 0.0).count()
    }

    /// Each unknown with its pivot over the size of its diagonal entry, in the order of elimination.
    pub fn pivot_ratios(&self) -> impl Iterator<Item = (usize, f64)> + '_ {
        let ratios = self
            .pivots
            .iter()
            .zip(&self.diagonal)
            .map(|(pivot, entry)| pivot / entry.abs());
        self.pattern.order.iter().copied().zip(ratios)
    }

    /// The `x` with `x[index] = 1` whose `xᵀ A x` is that unknown's pivot: for a vanishing pivot the
    /// mechanism, and for a negative one an unstable direction.
    pub fn pivot_vector(&self, index: usize) -> Vec<f64> {
        let mut x = vec![0.0; self.pivots.len()];
        x[self.pattern.place[index]] = 1.0;
        self.backward(&mut x);
        self.pattern.place.iter().map(|&at| x[at]).collect()
    }

    /// Replaces any number of right-hand sides, one after another, by their solutions.
    pub fn solve(&self, sides: &mut [f64]) {
        let n = self.pivots.len();
        if n == 0 {
            return;
        }
        assert_eq!(sides.len() % n, 0);
        for batch in sides.chunks_mut(32 * n) {
            let mut x = Vec::with_capacity(batch.len());
            for side in batch.chunks(n) {
                x.extend(self.pattern.order.iter().map(|&i| side[i]));
            }
            self.forward(&mut x);
            for column in x.chunks_mut(n) {
                column
                    .iter_mut()
                    .zip(&self.pivots)
                    .for_each(|(value, pivot)| *value /= pivot);
            }
            self.backward(&mut x);
            for (side, column) in batch.chunks_mut(n).zip(x.chunks(n)) {
                self.pattern
                    .order
                    .iter()
                    .zip(column)
                    .for_each(|(&i, &value)| side[i] = value);
            }
        }
    }

    /// `x ← L⁻¹ x`, in elimination order.
    pub(crate) fn forward(&self, x: &mut [f64]) {
        let (n, symbolic) = (self.pivots.len(), &self.pattern.symbolic);
        let (count, mut update) = (x.len() / n, Vec::new());
        for s in 0..symbolic.n_supernodes() {
            let node = SupernodalLdltRef::new(symbolic, &self.values).supernode(s);
            let (width, rows) = (node.val().ncols(), node.pattern());
            let (top, below) = node.val().split_at_row(width);
            solve_unit_lower_triangular_in_place(
                top,
                view_mut(x, n, count).subrows_mut(node.start(), width),
                Par::Seq,
            );
            if rows.is_empty() {
                continue;
            }
            update.clear();
            update.resize(rows.len() * count, 0.0);
            let solved = view(x, n, count).subrows(node.start(), width);
            add_product(view_mut(&mut update, rows.len(), count), 1.0, below, solved);
            for (column, update) in x.chunks_mut(n).zip(update.chunks(rows.len())) {
                rows.iter()
                    .zip(update)
                    .for_each(|(&i, value)| column[i] -= value);
            }
        }
    }

    /// `x ← L⁻ᵀ x`, in elimination order.
    pub(crate) fn backward(&self, x: &mut [f64]) {
        let (n, symbolic) = (self.pivots.len(), &self.pattern.symbolic);
        let (count, mut known) = (x.len() / n, Vec::new());
        for s in (0..symbolic.n_supernodes()).rev() {
            let node = SupernodalLdltRef::new(symbolic, &self.values).supernode(s);
            let (width, rows) = (node.val().ncols(), node.pattern());
            let (top, below) = node.val().split_at_row(width);
            if !rows.is_empty() {
                known.clear();
                for column in x.chunks(n) {
                    known.extend(rows.iter().map(|&i| column[i]));
                }
                let own = view_mut(x, n, count).subrows_mut(node.start(), width);
                add_product(
                    own,
                    -1.0,
                    below.transpose(),
                    view(&known, rows.len(), count),
                );
            }
            let own = view_mut(x, n, count).subrows_mut(node.start(), width);
            solve_unit_upper_triangular_in_place(top.transpose(), own, Par::Seq);
        }
    }
}
