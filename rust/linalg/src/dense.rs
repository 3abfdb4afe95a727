//! Dense symmetric eigenproblems.

use faer::diag::DiagMut;
use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::cholesky::ldlt::factor::{
    LdltError, cholesky_in_place, cholesky_in_place_scratch,
};
use faer::linalg::evd::{ComputeEigenvectors, self_adjoint_evd, self_adjoint_evd_scratch};
use faer::linalg::triangular_solve::{
    solve_unit_lower_triangular_in_place, solve_unit_upper_triangular_in_place,
};
use faer::{Accum, MatMut, MatRef, Par};

use crate::{Eigen, Error};

pub(crate) fn view(values: &[f64], rows: usize, columns: usize) -> MatRef<'_, f64> {
    MatRef::from_column_major_slice(values, rows, columns)
}

pub(crate) fn view_mut(values: &mut [f64], rows: usize, columns: usize) -> MatMut<'_, f64> {
    MatMut::from_column_major_slice_mut(values, rows, columns)
}

/// `out += factor · a · b`.
pub(crate) fn add_product(
    out: MatMut<'_, f64>,
    factor: f64,
    a: MatRef<'_, f64>,
    b: MatRef<'_, f64>,
) {
    faer::linalg::matmul::matmul(out, Accum::Add, a, b, factor, Par::Seq);
}

/// All pairs of `A x = λ x` for a symmetric `n × n` matrix. The vectors are orthonormal.
pub fn symmetric_eigen(n: usize, a: &[f64]) -> Result<Eigen, Error> {
    if !a.iter().all(|value| value.is_finite()) {
        return Err(Error::NotFinite);
    }
    // faer's tolerances suit entries near one.
    let scale = a
        .iter()
        .fold(f64::MIN_POSITIVE, |top, value| top.max(value.abs()));
    let scaled: Vec<f64> = a.iter().map(|value| value / scale).collect();
    let (mut values, mut vectors) = (vec![0.0; n], vec![0.0; n * n]);
    let scratch =
        self_adjoint_evd_scratch::<f64>(n, ComputeEigenvectors::Yes, Par::Seq, Default::default());
    self_adjoint_evd(
        view(&scaled, n, n),
        DiagMut::from_slice_mut(&mut values),
        Some(view_mut(&mut vectors, n, n)),
        Par::Seq,
        MemStack::new(&mut MemBuffer::new(scratch)),
        Default::default(),
    )
    .map_err(|_| Error::NoConvergence)?;
    values.iter_mut().for_each(|value| *value *= scale);
    Ok(Eigen { values, vectors })
}

/// All pairs of `A x = λ B x`: both symmetric and given in full, `B` positive definite. `xᵀ B x = 1`.
pub fn generalised_eigen(n: usize, a: &[f64], b: &[f64]) -> Result<Eigen, Error> {
    let mut factor = b.to_vec();
    let scratch = cholesky_in_place_scratch::<f64>(n, Par::Seq, Default::default());
    cholesky_in_place(
        view_mut(&mut factor, n, n),
        Default::default(),
        Par::Seq,
        MemStack::new(&mut MemBuffer::new(scratch)),
        Default::default(),
    )
    .map_err(|LdltError::ZeroPivot { index }| Error::NotPositive { index })?;
    if let Some(index) = (0..n).find(|i| factor[i * n + i] <= 0.0) {
        return Err(Error::NotPositive { index });
    }
    let roots: Vec<f64> = (0..n).map(|i| factor[i * n + i].sqrt()).collect();
    let lower = view(&factor, n, n);
    let mut reduced = a.to_vec();
    solve_unit_lower_triangular_in_place(lower, view_mut(&mut reduced, n, n), Par::Seq);
    solve_unit_lower_triangular_in_place(
        lower,
        view_mut(&mut reduced, n, n).transpose_mut(),
        Par::Seq,
    );
    for (at, value) in reduced.iter_mut().enumerate() {
        *value /= roots[at / n] * roots[at % n];
    }
    let mut eigen = symmetric_eigen(n, &reduced)?;
    for (at, value) in eigen.vectors.iter_mut().enumerate() {
        *value /= roots[at % n];
    }
    solve_unit_upper_triangular_in_place(
        lower.transpose(),
        view_mut(&mut eigen.vectors, n, n),
        Par::Seq,
    );
    Ok(eigen)
}
