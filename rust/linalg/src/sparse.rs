//! Sparse symmetric matrices, assembled from elements on a pattern that is analysed once.

use std::sync::Arc;

use faer::dyn_stack::{MemBuffer, MemStack, StackReq};
use faer::sparse::SymbolicSparseColMatRef;
use faer::sparse::linalg::amd;
use faer::sparse::linalg::cholesky::simplicial::prefactorize_symbolic_cholesky;
use faer::sparse::linalg::cholesky::supernodal::{
    SymbolicSupernodalCholesky, factorize_supernodal_symbolic_cholesky,
};

use crate::Error;
use crate::dissection::dissect;
use crate::factor::add_multiple;

/// Stands for a supported freedom in an element's list: its row and column are left out.
pub const FIXED: usize = usize::MAX;
const NO_SLOT: u32 = u32::MAX;
const MOST_ENTRIES: usize = 500_000_000;
/// Below this many operations, minimum degree is as good as nested dissection.
const WORTH_DISSECTING: f64 = 2e9;
const CHEAP_COLUMN: usize = 24;

/// The places of the non-zeros, a fill-reducing order and the symbolic factorisation.
#[derive(Debug)]
pub struct Pattern {
    /// The caller's unknown at each place of the elimination order, and the inverse.
    pub(crate) order: Vec<usize>,
    pub(crate) place: Vec<usize>,
    /// In elimination order; each column starts with its diagonal.
    pub(crate) lower: Columns,
    pub(crate) symbolic: SymbolicSupernodalCholesky<usize>,
    /// For each element, where each entry of its matrix goes.
    slots: Vec<u32>,
    first_slot: Vec<usize>,
}

#[derive(Debug)]
pub(crate) struct Columns {
    pub starts: Vec<usize>,
    pub rows: Vec<usize>,
}

impl Columns {
    pub fn column(&self, j: usize) -> &[usize] {
        &self.rows[self.starts[j]..self.starts[j + 1]]
    }

    pub fn as_faer(&self) -> SymbolicSparseColMatRef<'_, usize> {
        let n = self.starts.len() - 1;
        SymbolicSparseColMatRef::new_checked(n, n, &self.starts, None, &self.rows)
    }

    /// The columns of the transpose, sorted, of the entries that `keep(row, column)` accepts.
    fn transposed<'a>(
        n: usize,
        columns: impl Iterator<Item = &'a [usize]> + Clone,
        keep: impl Fn(usize, usize) -> Option<usize>,
    ) -> Self {
        let mut starts = vec![0; n + 1];
        for (j, column) in columns.clone().enumerate() {
            column
                .iter()
                .filter_map(|&i| keep(i, j))
                .for_each(|i| starts[i + 1] += 1);
        }
        (0..n).for_each(|i| starts[i + 1] += starts[i]);
        let (mut next, mut rows) = (starts.clone(), vec![0; starts[n]]);
        for (j, column) in columns.enumerate() {
            for i in column.iter().filter_map(|&i| keep(i, j)) {
                rows[next[i]] = j;
                next[i] += 1;
            }
        }
        Self { starts, rows }
    }

    /// For each unknown, itself and those that share an element with it.
    fn neighbours(n: usize, elements: &[&[usize]]) -> Self {
        let touching = Self::transposed(n, elements.iter().copied(), |i, _| {
            (i != FIXED).then_some(i)
        });
        let (mut starts, mut rows, mut seen) = (vec![0], Vec::new(), vec![FIXED; n]);
        for j in 0..n {
            seen[j] = j;
            rows.push(j);
            for &i in touching
                .column(j)
                .iter()
                .flat_map(|&element| elements[element])
            {
                if i != FIXED && seen[i] != j {
                    seen[i] = j;
                    rows.push(i);
                }
            }
            starts.push(rows.len());
        }
        Self { starts, rows }
    }
}

/// An order of elimination, with the factor's tree and the length of each of its columns.
struct Elimination {
    order: Vec<usize>,
    place: Vec<usize>,
    upper: Columns,
    parents: Vec<isize>,
    counts: Vec<usize>,
}

impl Elimination {
    fn new(graph: &Columns, order: Vec<usize>, stack: &mut MemStack) -> Self {
        let (n, mut place) = (order.len(), order.clone());
        order.iter().enumerate().for_each(|(at, &i)| place[i] = at);
        let columns = order.iter().map(|&j| graph.column(j));
        let upper = Columns::transposed(n, columns, |i, j| (place[i] >= j).then_some(place[i]));
        let (mut parents, mut counts) = (vec![0; n], vec![0; n]);
        prefactorize_symbolic_cholesky::<usize>(&mut parents, &mut counts, upper.as_faer(), stack);
        Self {
            order,
            place,
            upper,
            parents,
            counts,
        }
    }

    /// About the operations of one factorisation.
    fn work(&self) -> f64 {
        self.counts
            .iter()
            .map(|&count| (count as f64).powi(2))
            .sum()
    }

    /// Whether each unknown goes at next to no cost, as those inside a divided beam do.
    fn cheap(&self) -> Vec<bool> {
        let mut cheap: Vec<bool> = self
            .counts
            .iter()
            .map(|&count| count <= CHEAP_COLUMN)
            .collect();
        for (at, &parent) in self.parents.iter().enumerate() {
            if !cheap[at] && parent >= 0 {
                cheap[parent as usize] = false;
            }
        }
        self.place.iter().map(|&at| cheap[at]).collect()
    }
}

impl Pattern {
    /// For `n` unknowns, coupled by elements that each list theirs (below `n`, or [`FIXED`]).
    /// The diagonal is always present.
    pub fn new(n: usize, elements: &[&[usize]]) -> Result<Arc<Self>, Error> {
        let entries: usize = elements.iter().map(|element| element.len().pow(2)).sum();
        if entries + n > MOST_ENTRIES / 2 {
            return Err(Error::TooLarge);
        }
        let full = Columns::neighbours(n, elements);
        let sorted = Columns::transposed(n, (0..n).map(|j| full.column(j)), |i, _| Some(i));
        let mut memory = MemBuffer::new(
            amd::order_scratch::<usize>(n, full.rows.len()).or(StackReq::new::<usize>(8 * n)),
        );
        let stack = MemStack::new(&mut memory);
        let (mut order, mut place) = (vec![0; n], vec![0; n]);
        amd::order(
            &mut order,
            &mut place,
            sorted.as_faer(),
            Default::default(),
            stack,
        )
        .map_err(|_| Error::TooLarge)?;

        let mut chosen = Elimination::new(&full, order, stack);
        if chosen.work() > WORTH_DISSECTING {
            let dissected =
                Elimination::new(&full, dissect(&full, &chosen.place, &chosen.cheap()), stack);
            chosen = if dissected.work() < chosen.work() {
                dissected
            } else {
                chosen
            };
        }
        if chosen.counts.iter().sum::<usize>() > MOST_ENTRIES {
            return Err(Error::TooLarge);
        }
        let Elimination {
            order,
            place,
            upper,
            mut parents,
            mut counts,
        } = chosen;
        let tree = prefactorize_symbolic_cholesky::<usize>(
            &mut parents,
            &mut counts,
            upper.as_faer(),
            stack,
        );
        let symbolic = factorize_supernodal_symbolic_cholesky(
            upper.as_faer(),
            tree,
            &counts,
            stack,
            Default::default(),
        )
        .map_err(|_| Error::TooLarge)?;
        let lower = Columns::transposed(n, (0..n).map(|j| upper.column(j)), |i, _| Some(i));

        let (mut slots, mut first_slot) = (Vec::with_capacity(entries), vec![0]);
        for element in elements {
            for &j in *element {
                slots.extend(element.iter().map(|&i| {
                    if i == FIXED || j == FIXED || place[i] < place[j] {
                        return NO_SLOT;
                    }
                    let within = lower
                        .column(place[j])
                        .partition_point(|&row| row < place[i]);
                    (lower.starts[place[j]] + within) as u32
                }));
            }
            first_slot.push(slots.len());
        }
        Ok(Arc::new(Self {
            order,
            place,
            lower,
            symbolic,
            slots,
            first_slot,
        }))
    }

    /// The number of unknowns.
    pub fn size(&self) -> usize {
        self.order.len()
    }
}

/// A symmetric matrix on a [`Pattern`].
#[derive(Debug, Clone)]
pub struct Matrix {
    pub(crate) pattern: Arc<Pattern>,
    pub(crate) values: Vec<f64>,
}

impl Matrix {
    pub fn zeros(pattern: &Arc<Pattern>) -> Self {
        Self {
            pattern: Arc::clone(pattern),
            values: vec![0.0; pattern.lower.rows.len()],
        }
    }

    /// The number of unknowns.
    pub fn size(&self) -> usize {
        self.pattern.size()
    }

    pub fn clear(&mut self) {
        self.values.fill(0.0);
    }

    /// Adds the full, symmetric matrix of the pattern's element number `element`.
    pub fn add_element(&mut self, element: usize, matrix: &[f64]) {
        let pattern = &self.pattern;
        let slots = &pattern.slots[pattern.first_slot[element]..pattern.first_slot[element + 1]];
        assert_eq!(slots.len(), matrix.len());
        for (&slot, value) in slots.iter().zip(matrix) {
            if slot != NO_SLOT {
                self.values[slot as usize] += value;
            }
        }
    }

    /// Adds to one diagonal entry; [`FIXED`] is passed over.
    pub fn add_diagonal(&mut self, index: usize, value: f64) {
        if index != FIXED {
            self.values[self.pattern.lower.starts[self.pattern.place[index]]] += value;
        }
    }

    pub fn diagonal(&self, index: usize) -> f64 {
        self.values[self.pattern.lower.starts[self.pattern.place[index]]]
    }

    /// `self += factor · other`, on the same pattern.
    pub fn add_scaled(&mut self, factor: f64, other: &Self) {
        assert!(Arc::ptr_eq(&self.pattern, &other.pattern));
        for (value, added) in self.values.iter_mut().zip(&other.values) {
            *value += factor * added;
        }
    }

    /// The product with one vector.
    pub fn times(&self, x: &[f64]) -> Vec<f64> {
        let ordered: Vec<[f64; 1]> = self.pattern.order.iter().map(|&i| [x[i]]).collect();
        let product = self.ordered_product(&ordered);
        self.pattern
            .place
            .iter()
            .map(|&at| product[at][0])
            .collect()
    }

    /// `A x`, in elimination order.
    pub(crate) fn ordered_product<const W: usize>(&self, x: &[[f64; W]]) -> Vec<[f64; W]> {
        let (lower, mut y) = (&self.pattern.lower, vec![[0.0; W]; x.len()]);
        for (j, xj) in x.iter().enumerate() {
            let (start, end) = (lower.starts[j], lower.starts[j + 1]);
            let mut sum = xj.map(|x| self.values[start] * x);
            for (&i, &value) in lower.rows[start + 1..end]
                .iter()
                .zip(&self.values[start + 1..end])
            {
                add_multiple(&mut y[i], value, xj);
                add_multiple(&mut sum, value, &x[i]);
            }
            add_multiple(&mut y[j], 1.0, &sum);
        }
        y
    }
}
