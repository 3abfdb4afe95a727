//! A mesh of isoparametric quadratic cells.

use std::collections::HashMap;

use super::shape::{Functions, Shape, WIDEST};
use super::{Error, MOST_NODES, Stop, distance, dot, finite, require};

#[derive(Debug, Clone)]
pub struct Mesh {
    pub(super) nodes: Vec<[f64; 2]>,
    pub(super) cells: Vec<usize>,
    pub(super) shape: Shape,
}

/// The functions at a point of a cell, with derivatives along x and y, and the area it stands for.
pub(super) struct Sample {
    pub f: Functions,
    pub weight: f64,
}

impl Mesh {
    /// From cells of `width` nodes: 6 or 8; or 3 or 4 corners, to which straight sides' middles are added.
    pub fn new(nodes: Vec<[f64; 2]>, cells: Vec<usize>, width: usize) -> Result<Self, Error> {
        let shape = match width {
            3 | 6 => Shape::Triangle,
            4 | 8 => Shape::Quadrilateral,
            _ => return Err(Error::Input("a cell has 3, 4, 6 or 8 nodes")),
        };
        require(finite(nodes.as_flattened()), "the nodes must be finite")?;
        let whole = !cells.is_empty() && cells.len() % width == 0;
        require(whole, "a mesh needs at least one cell")?;
        let mut used = vec![false; nodes.len()];
        for &node in &cells {
            *used
                .get_mut(node)
                .ok_or(Error::Input("a cell names a node that does not exist"))? = true;
        }
        require(!used.contains(&false), "a node belongs to no cell")?;
        let mut mesh = Self {
            nodes,
            cells,
            shape,
        };
        if width < 6 {
            mesh.add_middles(width);
        }
        mesh.check()?;
        Ok(mesh)
    }

    fn add_middles(&mut self, corners: usize) {
        let mut middles = HashMap::new();
        for cell in std::mem::take(&mut self.cells).chunks(corners) {
            self.cells.extend(cell);
            for (i, &a) in cell.iter().enumerate() {
                let b = cell[(i + 1) % corners];
                let middle = middles.entry((a.min(b), a.max(b))).or_insert_with(|| {
                    let (a, b) = (self.nodes[a], self.nodes[b]);
                    self.nodes.push([0.5 * (a[0] + b[0]), 0.5 * (a[1] + b[1])]);
                    self.nodes.len() - 1
                });
                self.cells.push(*middle);
            }
        }
    }

    pub(super) fn check(&self) -> Result<(), Error> {
        if self.nodes.len() > MOST_NODES {
            return Err(Error::TooFine);
        }
        for (index, cell) in self.cells().enumerate() {
            let mut nodes = self.shape.nodes().iter();
            if !nodes.all(|&at| self.sample(cell, at, 1.0).weight > 0.0) {
                return Err(Error::Distorted(index));
            }
        }
        Ok(())
    }

    pub fn nodes(&self) -> &[[f64; 2]] {
        &self.nodes
    }

    /// The number of nodes of a cell.
    pub fn width(&self) -> usize {
        self.shape.nodes().len()
    }

    pub fn cells(&self) -> std::slice::Chunks<'_, usize> {
        self.cells.chunks(self.width())
    }

    /// The sides of a cell as `[start, end, middle]`.
    pub(super) fn sides(cell: &[usize]) -> impl Iterator<Item = [usize; 3]> {
        let corners = cell.len() / 2;
        (0..corners).map(move |i| [cell[i], cell[(i + 1) % corners], cell[corners + i]])
    }

    /// The sides that only one cell has, with the material on their left.
    pub fn boundary(&self) -> Vec<[usize; 3]> {
        let mut uses = vec![0_usize; self.nodes.len()];
        let sides = || self.cells().flat_map(Self::sides);
        sides().for_each(|side| uses[side[2]] += 1);
        sides().filter(|side| uses[side[2]] == 1).collect()
    }

    /// Refuses a mesh in several pieces, whose rigid motions are more than three.
    pub(super) fn require_one_piece(&self) -> Result<(), Error> {
        let mut parents: Vec<usize> = (0..self.nodes.len()).collect();
        let root = |parents: &mut [usize], mut node: usize| {
            while parents[node] != node {
                parents[node] = parents[parents[node]];
                node = parents[node];
            }
            node
        };
        // Through the middles of sides, since a shared corner is only a hinge.
        let middles = || self.cells().map(|cell| &cell[cell.len() / 2..]);
        for pair in middles().flat_map(|middles| middles.windows(2)) {
            let (a, b) = (root(&mut parents, pair[0]), root(&mut parents, pair[1]));
            parents[b] = a;
        }
        let first = root(&mut parents, self.cells[self.width() - 1]);
        let joined = middles().all(|middles| root(&mut parents, middles[0]) == first);
        require(
            joined,
            "the mesh is in several pieces; analyse each on its own",
        )
    }

    pub(super) fn gather(cell: &[usize], field: &[f64]) -> [f64; WIDEST] {
        std::array::from_fn(|i| cell.get(i).map_or(0.0, |&node| field[node]))
    }

    /// The point's position, and its derivatives along the two reference axes.
    fn map(&self, cell: &[usize], f: &Functions) -> [[f64; 2]; 3] {
        [&f.n, &f.dx, &f.dy].map(|weights| {
            let terms = cell.iter().zip(weights);
            terms.fold([0.0; 2], |[x, y], (&node, w)| {
                [x + w * self.nodes[node][0], y + w * self.nodes[node][1]]
            })
        })
    }

    pub(super) fn sample(&self, cell: &[usize], at: [f64; 2], weight: f64) -> Sample {
        let f = self.shape.quadratic(at);
        let [_, r, s] = self.map(cell, &f);
        let jacobian = r[0] * s[1] - r[1] * s[0];
        Sample {
            f: Functions {
                n: f.n,
                dx: std::array::from_fn(|i| (s[1] * f.dx[i] - r[1] * f.dy[i]) / jacobian),
                dy: std::array::from_fn(|i| (r[0] * f.dy[i] - s[0] * f.dx[i]) / jacobian),
            },
            weight: weight * jacobian,
        }
    }

    /// The samples of the integration rule, cell after cell.
    pub(super) fn samples(&self) -> Vec<Vec<Sample>> {
        let rule = self.shape.rule();
        let of = |cell| {
            rule.iter()
                .map(|&(at, w)| self.sample(cell, at, w))
                .collect()
        };
        self.cells().map(of).collect()
    }

    /// The shape functions at each point of the integration rule, and the points' areas by cell.
    pub fn quadrature(&self) -> (Vec<f64>, Vec<f64>) {
        let samples = self.samples();
        let functions = samples[0].iter().flat_map(|at| &at.f.n[..self.width()]);
        let areas = samples.iter().flatten().map(|at| at.weight);
        (functions.copied().collect(), areas.collect())
    }

    /// The cell of each point and the weights of that cell's nodes. A point that is outside by
    /// less than a fiftieth of a cell, as rounded coordinates put it, is accepted.
    pub fn locate(&self, points: &[[f64; 2]], stop: Stop) -> Result<(Vec<usize>, Vec<f64>), Error> {
        let reach = |cell: &[usize]| {
            let first = self.nodes[cell[0]];
            let others = cell.iter().map(|&node| distance(first, self.nodes[node]));
            (1.2 * others.fold(0.0, f64::max)).powi(2)
        };
        let reaches: Vec<f64> = self.cells().map(reach).collect();
        let (mut cells, mut weights) = (Vec::new(), Vec::new());
        for (index, &point) in points.iter().enumerate() {
            if stop() {
                return Err(Error::Interrupted);
            }
            let near = self.cells().enumerate().filter(|(c, cell)| {
                let [x, y] = self.nodes[cell[0]];
                (point[0] - x).powi(2) + (point[1] - y).powi(2) <= reaches[*c]
            });
            let (cell, at, _) = near
                .filter_map(|(c, cell)| {
                    self.invert(cell, point)
                        .map(|at| (c, at, self.shape.excess(at)))
                })
                .filter(|found| found.2 < 0.02)
                .min_by(|a, b| a.2.total_cmp(&b.2))
                .ok_or(Error::Outside(index))?;
            cells.push(cell);
            weights.extend(&self.shape.quadratic(at).n[..self.width()]);
        }
        Ok((cells, weights))
    }

    /// A point's reference coordinates, by Newton's method.
    fn invert(&self, cell: &[usize], point: [f64; 2]) -> Option<[f64; 2]> {
        let mut at = self.shape.centre();
        for _ in 0..12 {
            let [x, r, s] = self.map(cell, &self.shape.quadratic(at));
            let (gap, jacobian) = (
                [point[0] - x[0], point[1] - x[1]],
                r[0] * s[1] - r[1] * s[0],
            );
            let step = [[s[1], -s[0]], [-r[1], r[0]]].map(|row| dot(&row, &gap) / jacobian);
            at = [at[0] + step[0], at[1] + step[1]];
            if step[0].abs() + step[1].abs() < 1e-8 {
                return Some(at);
            }
        }
        None
    }
}
