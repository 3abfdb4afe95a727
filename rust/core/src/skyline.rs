//! Small symmetric matrices stored by rows from the first non-zero entry to the diagonal.
//!
//! A thin-walled section gives a narrow band that factorises in microseconds, less than a general
//! sparse solver spends on its set-up.

use crate::slices::dot;

/// Which entries of the lower triangle are stored.
#[derive(Clone, Debug)]
pub(crate) struct Skyline {
    first: Vec<usize>,
    start: Vec<usize>,
}

impl Skyline {
    /// `block` unknowns at each of `nodes` nodes, coupled along `links`.
    pub fn of_graph(nodes: usize, links: impl Iterator<Item = [usize; 2]>, block: usize) -> Self {
        let mut lowest: Vec<usize> = (0..nodes).collect();
        for [i, j] in links {
            lowest[i.max(j)] = lowest[i.max(j)].min(i.min(j));
        }
        let first: Vec<usize> = (0..nodes * block)
            .map(|row| lowest[row / block] * block)
            .collect();
        let mut start = vec![0];
        for (row, first) in first.iter().enumerate() {
            start.push(start[row] + row + 1 - first);
        }
        Self { first, start }
    }

    pub fn full(size: usize) -> Self {
        Self::of_graph(1, std::iter::empty(), size)
    }

    pub fn size(&self) -> usize {
        self.first.len()
    }

    pub fn zeros(&self) -> Vec<f64> {
        vec![0.0; self.start[self.size()]]
    }

    /// Where entry (`row`, `column`) of the lower triangle is stored.
    pub fn index(&self, row: usize, column: usize) -> usize {
        self.start[row] + column - self.first[row]
    }

    /// Row `row` of `matrix`: the entries left of the diagonal, and the diagonal.
    fn row<'a>(&self, matrix: &'a [f64], row: usize) -> (&'a [f64], f64) {
        let diagonal = self.start[row + 1] - 1;
        (&matrix[self.start[row]..diagonal], matrix[diagonal])
    }

    pub fn multiply(&self, matrix: &[f64], x: &[f64], product: &mut [f64]) {
        for (i, &first) in self.first.iter().enumerate() {
            let (left, diagonal) = self.row(matrix, i);
            product[i] = dot(left, &x[first..i]) + diagonal * x[i];
            for (sum, entry) in product[first..i].iter_mut().zip(left) {
                *sum += entry * x[i];
            }
        }
    }

    /// Overwrites `matrix` with L and 1/D of its L D Lᵀ. False if it is not positive definite.
    pub fn factorise(&self, matrix: &mut [f64]) -> bool {
        for (i, &first) in self.first.iter().enumerate() {
            let (done, rest) = matrix.split_at_mut(self.start[i]);
            let (row, rest) = rest.split_at_mut(i - first);
            for j in first + 1..i {
                let from = first.max(self.first[j]);
                let above = &done[self.index(j, from)..self.index(j, j)];
                row[j - first] -= dot(above, &row[from - first..j - first]);
            }
            let mut pivot = rest[0];
            for (entry, end) in row.iter_mut().zip(&self.start[first + 1..]) {
                let scaled = *entry * done[end - 1];
                pivot -= scaled * *entry;
                *entry = scaled;
            }
            if pivot.is_nan() || pivot <= 0.0 {
                return false;
            }
            rest[0] = 1.0 / pivot;
        }
        true
    }

    pub fn solve(&self, factors: &[f64], x: &mut [f64]) {
        for (i, &first) in self.first.iter().enumerate() {
            x[i] -= dot(self.row(factors, i).0, &x[first..i]);
        }
        for (x, end) in x.iter_mut().zip(&self.start[1..]) {
            *x *= factors[end - 1];
        }
        for (i, &first) in self.first.iter().enumerate().rev() {
            let known = x[i];
            for (x, entry) in x[first..i].iter_mut().zip(self.row(factors, i).0) {
                *x -= entry * known;
            }
        }
    }

    /// The lowest positive root of `stiffness` x = root `geometric` x, if one lies under `ceiling`.
    ///
    /// `stiffness` - s `geometric` is positive definite exactly for s under that root, so each
    /// factorisation bounds it and no lower root can be missed. Inverse iteration from the lower
    /// bound says where to try next. `mode` is a first guess on entry and the mode on return.
    pub fn lowest_root(
        &self,
        stiffness: &[f64],
        geometric: &[f64],
        ceiling: f64,
        mode: &mut [f64],
    ) -> Result<Option<f64>, NotPositiveDefinite> {
        const TOLERANCE: f64 = 1e-7;
        // Only overflow or underflow keeps the bounds from meeting far sooner.
        const MOST_ROUNDS: usize = 300;
        let shifted = |shift: f64, into: &mut [f64]| {
            for ((entry, k), g) in into.iter_mut().zip(stiffness).zip(geometric) {
                *entry = k - shift * g;
            }
            self.factorise(into)
        };
        let (mut factors, mut spare) = (self.zeros(), self.zeros());
        if !shifted(0.0, &mut factors) {
            return Err(NotPositiveDefinite);
        }
        // A guess may lack the wanted mode altogether, as a symmetric one lacks the antisymmetric.
        let size = mode
            .iter()
            .fold(f64::MIN_POSITIVE.sqrt(), |size, x| x.abs().max(size));
        for (i, x) in mode.iter_mut().enumerate() {
            *x = *x / size + 1e-3 * ((i * i + 1) as f64 * 0.618_033_988_749_895).fract();
        }
        let (mut load, mut work) = (vec![0.0; mode.len()], vec![0.0; mode.len()]);
        self.multiply(geometric, mode, &mut load);
        // One step of inverse iteration; gives the Rayleigh quotient less the shift.
        let mut iterate = |factors: &[f64]| {
            mode.copy_from_slice(&load);
            self.solve(factors, mode);
            self.multiply(geometric, mode, &mut work);
            let quotient = dot(mode, &load) / dot(mode, &work);
            let scale = 1.0 / dot(mode, mode).sqrt().max(f64::MIN_POSITIVE);
            for ((x, load), work) in mode.iter_mut().zip(&mut load).zip(&work) {
                *x *= scale;
                *load = work * scale;
            }
            quotient
        };
        let (mut lower, mut upper) = (0.0, f64::INFINITY);
        let mut overshot = false;
        let mut rounds = 0;
        while lower < upper * (1.0 - TOLERANCE) {
            rounds += 1;
            if rounds > MOST_ROUNDS {
                return Err(NotPositiveDefinite);
            }
            let (before, after) = (iterate(&factors), iterate(&factors));
            let estimate = lower + after;
            let trusted = after > 0.0 && estimate <= upper.min(ceiling);
            if trusted {
                upper = estimate;
            }
            let middle = if upper.is_infinite() {
                ceiling
            } else if lower > 0.0 {
                (lower * upper).sqrt()
            } else if overshot {
                upper / 8.0
            } else {
                upper / 2.0
            };
            let trial = if trusted && !overshot {
                middle.max(upper - (2.0 * (before - after).abs()).max(0.5 * TOLERANCE * upper))
            } else {
                middle
            };
            overshot = !shifted(trial, &mut spare);
            if overshot {
                upper = trial;
            } else if trial >= ceiling {
                return Ok(None);
            } else {
                lower = trial;
                std::mem::swap(&mut factors, &mut spare);
            }
        }
        iterate(&factors);
        iterate(&factors);
        Ok(Some(upper))
    }
}

#[derive(Debug)]
pub(crate) struct NotPositiveDefinite;

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_the_lowest_positive_root_behind_nearer_negative_ones() {
        let shape = Skyline::of_graph(4, (0..3).map(|i| [i, i + 1]), 1);
        let (mut k, mut g) = (shape.zeros(), shape.zeros());
        for (i, root) in [-0.01, 7.0, 7.001, -3.0].into_iter().enumerate() {
            k[shape.index(i, i)] = 2.0;
            g[shape.index(i, i)] = 2.0 / root;
        }
        let mut mode = [0.0, 0.0, 1.0, 0.0];
        let root = shape.lowest_root(&k, &g, 1e6, &mut mode).unwrap().unwrap();
        assert!((root - 7.0).abs() < 1e-6);
        assert!(mode[1].abs() > 0.999);
        assert!(shape.lowest_root(&k, &g, 6.0, &mut mode).unwrap().is_none());
    }
}
