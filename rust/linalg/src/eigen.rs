//! The lowest positive eigenvalues of a sparse pencil, by shift-and-invert block Lanczos.
//!
//! With `K − σ A = R Rᵀ`, the symmetric `C = R⁻¹ A R⁻ᵀ` has eigenvalues `ν = 1 / (λ − σ)`, and the
//! largest are wanted. `A` is never factorised, so it may be singular or indefinite.

use crate::dense::{add_product, symmetric_eigen, view, view_mut};
use crate::factor::LANES;
use crate::{Eigen, Error, Factor, Matrix};

/// Of a pair's residual, relative to its `ν`. The eigenvalue's error is about the square of it.
const TOLERANCE: f64 = 1e-7;
/// An eigenvalue this many times the one nearest to zero counts as infinite.
const INFINITE: f64 = 1e11;
const ROUNDS: usize = 5;

/// The `count` smallest positive `λ` of `K x = λ A x`, or as many as exist, with `xᵀ K x = 1`.
///
/// `K` is positive definite and `factor` is its factorisation. `A`, on the same pattern, is a mass
/// matrix or minus a geometric stiffness. Repeated eigenvalues are all found: a block finds as many
/// copies as it is wide, and if it does, a count of negative pivots tells whether there are more.
/// `stop` is asked between steps.
pub fn lowest_eigen(
    k: &Matrix,
    factor: &Factor,
    a: &Matrix,
    count: usize,
    stop: &dyn Fn() -> bool,
) -> Result<Eigen, Error> {
    let mut count = count.min(k.size());
    let (mut block, mut room) = (count.min(LANES), 80 + 8 * count);
    let (mut shift, mut shifted) = (0.0, None);
    for round in 0..ROUNDS {
        if count == 0 {
            return Ok(Eigen::default());
        }
        if room.min(k.size()) * k.size() > 400_000_000 {
            return Err(Error::TooLarge);
        }
        let operator = Operator::new(shifted.as_ref().unwrap_or(factor), a);
        let ritz = lanczos(&operator, count, block, room, stop)?;
        let values: Vec<f64> = ritz.values.iter().map(|nu| shift + 1.0 / nu).collect();
        if ritz.converged {
            let may_hide_more = values
                .windows(block)
                .any(|run| run[block - 1] < 1.001 * run[0]);
            if block >= count || !may_hide_more || none_missed(k, a, &values, count) {
                let vectors = operator.original_vectors(&ritz.vectors, &values, shift);
                return Ok(Eigen { values, vectors });
            }
            (block, room) = (count, room + 12 * count);
            continue;
        }
        let ceiling = INFINITE / ritz.radius;
        if round == 0 {
            count =
                count.min(pencil(k, a, ceiling).map_or(count, |factor| factor.negative_pivots()));
        }
        let above = values.first().copied().unwrap_or(ceiling);
        if let Some(closer) = closer_shift(k, a, shift.max(0.5 / ritz.radius), above, stop)? {
            (shift, shifted) = (closer.0, Some(closer.1));
        }
        room *= 2;
    }
    Err(Error::NoConvergence)
}

fn pencil(k: &Matrix, a: &Matrix, shift: f64) -> Option<Factor> {
    let mut shifted = k.clone();
    shifted.add_scaled(-shift, a);
    shifted.ldlt().ok()
}

/// Whether as many eigenvalues lie below the last one found as were found there.
fn none_missed(k: &Matrix, a: &Matrix, values: &[f64], count: usize) -> bool {
    values.len() == count && {
        let limit = values[count - 1] * (1.0 - 1e-5);
        let found = values.iter().filter(|&&value| value < limit).count();
        pencil(k, a, limit).is_some_and(|factor| factor.negative_pivots() == found)
    }
}

/// A shift just under the first eigenvalue, which lies in `below..above`. It spreads a cluster, and
/// tames the negative eigenvalues of a structure that is mostly in tension.
fn closer_shift(
    k: &Matrix,
    a: &Matrix,
    mut below: f64,
    mut above: f64,
    stop: &dyn Fn() -> bool,
) -> Result<Option<(f64, Factor)>, Error> {
    let stable = |shift| pencil(k, a, shift).filter(|factor| factor.negative_pivots() == 0);
    let mut trial = above / 1.02;
    while above > 1.03 * below {
        if stop() {
            return Err(Error::Interrupted);
        }
        *(if stable(trial).is_some() {
            &mut below
        } else {
            &mut above
        }) = trial;
        trial = (below * above).sqrt();
    }
    Ok(stable(0.995 * below).map(|factor| (0.995 * below, factor)))
}

/// `C`, acting on vectors in elimination order.
struct Operator<'a> {
    factor: &'a Factor,
    a: &'a Matrix,
    inverse_roots: Vec<f64>,
}

impl<'a> Operator<'a> {
    fn new(factor: &'a Factor, a: &'a Matrix) -> Self {
        let inverse_roots = factor
            .pivots
            .iter()
            .map(|pivot| pivot.sqrt().recip())
            .collect();
        Self {
            factor,
            a,
            inverse_roots,
        }
    }

    /// `R⁻ᵀ x` for up to `LANES` vectors.
    fn unreduced(&self, vectors: &[f64]) -> Vec<[f64; LANES]> {
        let n = self.a.size();
        let lanes = |(i, root): (usize, &f64)| {
            std::array::from_fn(|lane| vectors.get(lane * n + i).map_or(0.0, |x| x * root))
        };
        let mut x: Vec<_> = self.inverse_roots.iter().enumerate().map(lanes).collect();
        self.factor.backward(&mut x);
        x
    }

    fn apply(&self, vectors: &[f64]) -> Vec<f64> {
        let (n, mut images) = (self.a.size(), Vec::with_capacity(vectors.len()));
        for batch in vectors.chunks(LANES * n) {
            let mut y = self.a.ordered_product(&self.unreduced(batch));
            self.factor.forward(&mut y);
            for lane in 0..batch.len() / n {
                images.extend(
                    y.iter()
                        .zip(&self.inverse_roots)
                        .map(|(y, root)| y[lane] * root),
                );
            }
        }
        images
    }

    fn original_vectors(&self, vectors: &[f64], values: &[f64], shift: f64) -> Vec<f64> {
        let mut original = Vec::with_capacity(vectors.len());
        for (batch, values) in vectors
            .chunks(LANES * self.a.size())
            .zip(values.chunks(LANES))
        {
            let x = self.unreduced(batch);
            for (lane, value) in values.iter().enumerate() {
                let norm = (1.0 - shift / value).sqrt();
                original.extend(self.a.pattern.place.iter().map(|&at| norm * x[at][lane]));
            }
        }
        original
    }
}

/// The largest positive `ν`, falling, with their vectors, and the largest `|ν|`.
struct Ritz {
    values: Vec<f64>,
    vectors: Vec<f64>,
    radius: f64,
    converged: bool,
}

fn lanczos(
    operator: &Operator,
    count: usize,
    block: usize,
    room: usize,
    stop: &dyn Fn() -> bool,
) -> Result<Ritz, Error> {
    let n = operator.a.size();
    let mut basis = Vec::new();
    extend_basis(&mut basis, n, noise(n * block), 0.0);
    // Column j holds the components of `C vⱼ` on the basis.
    let mut projected: Vec<Vec<f64>> = Vec::new();
    let (mut size, mut next_look) = (0.0_f64, 2 * count + 4);
    loop {
        if stop() {
            return Err(Error::Interrupted);
        }
        let images = operator.apply(&basis[projected.len() * n..]);
        size = images.chunks(n).map(norm).fold(size, f64::max);
        projected.extend(extend_basis(&mut basis, n, images, 1e-14 * size));
        let m = projected.len();
        let exhausted = basis.len() == m * n;
        if exhausted || m >= next_look.min(room) {
            let mut ritz = rayleigh_ritz(&projected, count, exhausted)?;
            if ritz.converged {
                let found = ritz.values.len();
                let weights = std::mem::replace(&mut ritz.vectors, vec![0.0; n * found]);
                add_product(
                    view_mut(&mut ritz.vectors, n, found),
                    1.0,
                    view(&basis[..n * m], n, m),
                    view(&weights, m, found),
                );
            }
            if ritz.converged || m >= room {
                return Ok(ritz);
            }
            // Looking costs m³, and a step about n m.
            next_look = m + (m * m / (n + 6 * m)).max(3);
        }
    }
}

/// The best pairs within the basis; their `vectors` are weights on it.
fn rayleigh_ritz(projected: &[Vec<f64>], count: usize, exhausted: bool) -> Result<Ritz, Error> {
    let m = projected.len();
    let matrix: Vec<f64> = (0..m * m)
        .map(|at| projected[(at / m).max(at % m)][(at / m).min(at % m)])
        .collect();
    let eigen = symmetric_eigen(m, &matrix)?;
    let radius = eigen.values[m - 1].max(-eigen.values[0]);
    let wanted: Vec<usize> = (0..m)
        .rev()
        .take(count)
        .filter(|&i| eigen.values[i] * INFINITE > radius)
        .collect();
    let settled = |&i: &usize| {
        let mut residual = vec![0.0; projected[m - 1].len().saturating_sub(m)];
        for (column, weight) in projected.iter().zip(eigen.vector(i)) {
            residual
                .iter_mut()
                .zip(column.iter().skip(m))
                .for_each(|(sum, value)| *sum += weight * value);
        }
        norm(&residual) <= TOLERANCE * eigen.values[i] + 1e-15 * radius
    };
    Ok(Ritz {
        converged: exhausted || (wanted.len() == count && wanted.iter().all(settled)),
        values: wanted.iter().map(|&i| eigen.values[i]).collect(),
        vectors: wanted
            .iter()
            .flat_map(|&i| eigen.vector(i))
            .copied()
            .collect(),
        radius,
    })
}

/// Appends what is new in each vector, unless it is below `negligible`, and returns their components.
fn extend_basis(
    basis: &mut Vec<f64>,
    n: usize,
    mut vectors: Vec<f64>,
    negligible: f64,
) -> Vec<Vec<f64>> {
    let (old, count) = (basis.len() / n, vectors.len() / n);
    let mut on_old = vec![0.0; old * count];
    project_out(basis, n, &mut vectors, &mut on_old);
    project_out(basis, n, &mut vectors, &mut on_old);
    let mut all = Vec::with_capacity(count);
    for (j, vector) in vectors.chunks_mut(n).enumerate() {
        let mut components = on_old[j * old..][..old].to_vec();
        components.resize(basis.len() / n, 0.0);
        let before = norm(vector);
        project_out(&basis[old * n..], n, vector, &mut components[old..]);
        // Cancellation brings back what was removed, so it is removed again.
        if norm(vector) < 0.1 * before {
            project_out(basis, n, vector, &mut components);
        }
        let length = norm(vector);
        if length > negligible && basis.len() < n * n {
            basis.extend(vector.iter().map(|value| value / length));
            components.push(length);
        }
        all.push(components);
    }
    all
}

fn project_out(basis: &[f64], n: usize, vectors: &mut [f64], components: &mut [f64]) {
    let (m, count) = (basis.len() / n, vectors.len() / n);
    let mut found = vec![0.0; m * count];
    add_product(
        view_mut(&mut found, m, count),
        1.0,
        view(basis, n, m).transpose(),
        view(vectors, n, count),
    );
    add_product(
        view_mut(vectors, n, count),
        -1.0,
        view(basis, n, m),
        view(&found, m, count),
    );
    components
        .iter_mut()
        .zip(found)
        .for_each(|(sum, value)| *sum += value);
}

fn norm(vector: &[f64]) -> f64 {
    vector.iter().map(|value| value * value).sum::<f64>().sqrt()
}

/// The same numbers in (−0.5, 0.5) at every call, so that results repeat.
fn noise(count: usize) -> Vec<f64> {
    let mut state = 0x9E37_79B9_7F4A_7C15_u64;
    let next = |_| {
        state ^= state << 13;
        state ^= state >> 7;
        state ^= state << 17;
        (state >> 11) as f64 / (1_u64 << 53) as f64 - 0.5
    };
    (0..count).map(next).collect()
}
