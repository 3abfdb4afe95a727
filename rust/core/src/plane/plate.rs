//! Thin plates in bending, by discrete Kirchhoff triangles and quadrilaterals (DKT and DKQ).
//!
//! A corner has three freedoms: the deflection `w`, along the load, and its slopes along the
//! node's own two axes. The slopes vary quadratically over a cell; those at the middle of a side
//! follow from a cubic deflection along it and a linear slope across it. Sides are straight.

use esquadro_linalg::{lowest_eigen, symmetric_eigen};

use super::assembly::System;
use super::shape::Functions;
use super::{Error, Hooke, MOST_RESULTS, Mesh, Stop, distance, dot, finite, positive, require};

const MOST_MODES: usize = 100;

pub struct Plate<'a> {
    pub mesh: &'a Mesh,
    /// `E h³ / 12 (1 − ν²)` of each cell.
    pub rigidities: &'a [f64],
    pub poisson: f64,
    /// The angle from x to each node's first axis.
    pub axes: &'a [f64],
    /// Each node's three freedoms; only those of corners are read.
    pub held: &'a [bool],
}

/// Load case after load case, and mode after mode.
#[derive(Debug, Default)]
pub struct Bending {
    /// By node.
    pub deflections: Vec<f64>,
    /// By node, against the load.
    pub reactions: Vec<f64>,
    /// By cell and corner, in the node's axes: `[m11, m22, m12]`, positive when sagging.
    pub moments: Vec<f64>,
    /// In cycles per unit of time.
    pub frequencies: Vec<f64>,
    /// The deflection by node, the largest being 1.
    pub modes: Vec<f64>,
}

impl Plate<'_> {
    /// `pressures` has a value per cell for each load case; `masses`, per area, one per cell.
    pub fn solve(
        &self,
        pressures: &[f64],
        masses: &[f64],
        modes: usize,
        stop: Stop,
    ) -> Result<Bending, Error> {
        let (mesh, cells) = (self.mesh, self.mesh.cells().len());
        self.check()?;
        require(
            pressures.len() % cells == 0 && finite(pressures),
            "each cell needs a finite pressure",
        )?;
        require(
            16 * pressures.len() <= MOST_RESULTS,
            "load cases times cells exceed 6 million; ask for fewer",
        )?;
        require(modes <= MOST_MODES, "at most 100 modes can be found")?;
        let mut held = vec![true; self.held.len()];
        for freedom in self.corners().flat_map(freedoms) {
            held[freedom] = self.held[freedom];
        }
        let system = System::new(self.corners(), 3, &held)?;

        let rule = mesh.shape.rule();
        let (mut stiffness, mut matrices, mut shares) = (system.matrix(), Vec::new(), Vec::new());
        for (index, cell) in mesh.cells().enumerate() {
            let (mut matrix, mut share) = (vec![0.0; (3 * cell.len() / 2).pow(2)], [0.0; 4]);
            for &(at, weight) in &rule {
                let sample = mesh.sample(cell, at, weight);
                self.law(index).add_stiffness(
                    &mut matrix,
                    &self.curvatures(cell, &sample.f),
                    sample.weight,
                );
                let linear = mesh.shape.linear(at);
                share = std::array::from_fn(|i| share[i] + sample.weight * linear[i]);
            }
            stiffness.add_element(index, &matrix);
            matrices.push(matrix);
            shares.push(share);
        }
        // What is spread over cells, lumped on the deflections of their corners.
        let lumped = |per_area: &[f64]| {
            let mut all = vec![0.0; held.len()];
            for ((corners, share), value) in self.corners().zip(&shares).zip(per_area) {
                corners
                    .iter()
                    .zip(share)
                    .for_each(|(node, area)| all[3 * node] += value * area);
            }
            all
        };
        let factor = stiffness.cholesky()?;

        let mut found = Bending::default();
        for pressure in pressures.chunks(cells) {
            if stop() {
                return Err(Error::Interrupted);
            }
            let mut unbalanced = lumped(pressure);
            let moved = system.solve(&factor, &unbalanced);
            for (index, (cell, matrix)) in mesh.cells().zip(&matrices).enumerate() {
                let corners = &cell[..cell.len() / 2];
                let local: Vec<f64> = freedoms(corners).map(|freedom| moved[freedom]).collect();
                for (freedom, row) in freedoms(corners).zip(matrix.chunks(local.len())) {
                    unbalanced[freedom] -= dot(row, &local);
                }
                self.add_moments(index, cell, &local, &mut found.moments);
            }
            let reaction = |freedom: usize| {
                if held[freedom] {
                    unbalanced[freedom]
                } else {
                    0.0
                }
            };
            found
                .reactions
                .extend((0..held.len()).step_by(3).map(reaction));
            found.deflections.extend(self.deflections(&moved));
        }
        if modes > 0 {
            let sound =
                masses.len() == cells && finite(masses) && masses.iter().all(|&mass| mass >= 0.0);
            require(
                sound && masses.iter().any(|&mass| mass > 0.0),
                "vibration needs a mass, negative in no cell",
            )?;
            let mut mass = system.matrix();
            for (freedom, value) in lumped(masses).into_iter().enumerate() {
                mass.add_diagonal(system.unknown(freedom), value);
            }
            let eigen = lowest_eigen(&stiffness, &factor, &mass, modes, stop)?;
            for (mode, value) in eigen.values.iter().enumerate() {
                let shape = self.deflections(&system.expand(eigen.vector(mode)));
                let peak = shape.iter().fold(
                    0.0_f64,
                    |peak, &w| if w.abs() > peak.abs() { w } else { peak },
                );
                found.frequencies.push(value.sqrt() / std::f64::consts::TAU);
                found.modes.extend(shape.iter().map(|w| w / peak));
            }
        }
        Ok(found)
    }

    fn corners(&self) -> impl Iterator<Item = &[usize]> {
        self.mesh.cells().map(|cell| &cell[..cell.len() / 2])
    }

    fn law(&self, cell: usize) -> Hooke {
        let direct = self.rigidities[cell];
        Hooke {
            direct,
            cross: self.poisson * direct,
        }
    }

    /// A node's two axes.
    fn directions(&self, node: usize) -> [[f64; 2]; 2] {
        let (sin, cos) = self.axes[node].sin_cos();
        [[cos, sin], [-sin, cos]]
    }

    fn check(&self) -> Result<(), Error> {
        let (mesh, nodes) = (self.mesh, &self.mesh.nodes);
        let rigid = self.rigidities.len() == mesh.cells().len() && positive(self.rigidities);
        require(rigid, "each cell needs a positive modulus and thickness")?;
        require(
            self.poisson > -1.0 && self.poisson <= 0.5,
            "Poisson's ratio lies between -1 and 0.5",
        )?;
        let complete = self.axes.len() == nodes.len() && self.held.len() == 3 * nodes.len();
        require(
            complete && finite(self.axes),
            "each node needs its axes and its three restraints",
        )?;
        let straight = mesh.cells().flat_map(Mesh::sides).all(|side| {
            let [a, b, middle] = side.map(|node| nodes[node]);
            distance(middle, [0.5 * (a[0] + b[0]), 0.5 * (a[1] + b[1])]) <= 1e-6 * distance(a, b)
        });
        require(
            straight,
            "a plate's cells need straight sides; mesh its outline as a polygon",
        )?;
        mesh.require_one_piece()?;

        // Rounding can hide a zero pivot, so the supports are tried on the three rigid motions.
        let size = nodes
            .iter()
            .map(|&node| distance(nodes[0], node))
            .fold(0.0, f64::max);
        let mut gram = [0.0; 9];
        for freedom in self
            .corners()
            .flat_map(freedoms)
            .filter(|&freedom| self.held[freedom])
        {
            let (node, kind) = (freedom / 3, freedom % 3);
            let row = if kind == 0 {
                [
                    1.0,
                    (nodes[node][0] - nodes[0][0]) / size,
                    (nodes[node][1] - nodes[0][1]) / size,
                ]
            } else {
                let [x, y] = self.directions(node)[kind - 1];
                [0.0, x, y]
            };
            gram = std::array::from_fn(|at| gram[at] + row[at / 3] * row[at % 3]);
        }
        let values = symmetric_eigen(3, &gram)?.values;
        if values[0] > 1e-11 * values[2] {
            Ok(())
        } else {
            Err(Error::Mechanism)
        }
    }

    /// The curvature `[w,xx, w,yy, 2 w,xy]` that each freedom of a cell causes.
    fn curvatures(&self, cell: &[usize], f: &Functions) -> Vec<[f64; 3]> {
        let corners = cell.len() / 2;
        let mut all = vec![[0.0; 3]; 3 * corners];
        let mut add = |freedom: usize, node: usize, [x, y]: [f64; 2]| {
            let own = [
                f.dx[node] * x,
                f.dy[node] * y,
                f.dy[node] * x + f.dx[node] * y,
            ];
            all[freedom] = std::array::from_fn(|k| all[freedom][k] + own[k]);
        };
        for i in 0..corners {
            let (j, middle) = ((i + 1) % corners, corners + i);
            let (a, b) = (self.mesh.nodes[cell[i]], self.mesh.nodes[cell[j]]);
            let length = distance(a, b);
            let tangent = [(b[0] - a[0]) / length, (b[1] - a[1]) / length];
            for (k, axis) in self.directions(cell[i]).into_iter().enumerate() {
                add(3 * i + 1 + k, i, axis);
            }
            for (end, sign) in [(i, -1.5), (j, 1.5)] {
                add(3 * end, middle, tangent.map(|part| sign * part / length));
                for (k, axis) in self.directions(cell[end]).into_iter().enumerate() {
                    let along = 0.75 * dot(&axis, &tangent);
                    add(
                        3 * end + 1 + k,
                        middle,
                        [0, 1].map(|c| 0.5 * axis[c] - along * tangent[c]),
                    );
                }
            }
        }
        all
    }

    fn add_moments(&self, index: usize, cell: &[usize], local: &[f64], moments: &mut Vec<f64>) {
        for (&node, &at) in cell[..cell.len() / 2].iter().zip(self.mesh.shape.nodes()) {
            let units = self.curvatures(cell, &self.mesh.sample(cell, at, 1.0).f);
            let terms = || units.iter().zip(local);
            let sagging =
                [0, 1, 2].map(|k| -terms().map(|(unit, moved)| unit[k] * moved).sum::<f64>());
            let [xx, yy, xy] = self.law(index).of(sagging);
            let [u, v] = self.directions(node);
            let between = |a: [f64; 2], b: [f64; 2]| {
                a[0] * (xx * b[0] + xy * b[1]) + a[1] * (xy * b[0] + yy * b[1])
            };
            moments.extend([between(u, u), between(v, v), between(u, v)]);
        }
    }

    /// The deflection of every node; a side's middle lies on the side's cubic.
    fn deflections(&self, moved: &[f64]) -> Vec<f64> {
        let mut w: Vec<f64> = moved.iter().step_by(3).copied().collect();
        for [a, b, middle] in self.mesh.cells().flat_map(Mesh::sides) {
            let side = [0, 1].map(|c| self.mesh.nodes[b][c] - self.mesh.nodes[a][c]);
            let rise = |node: usize| {
                dot(
                    &self.directions(node).map(|axis| dot(&axis, &side)),
                    &moved[3 * node + 1..],
                )
            };
            w[middle] = 0.5 * (w[a] + w[b]) + 0.125 * (rise(a) - rise(b));
        }
        w
    }
}

fn freedoms(corners: &[usize]) -> impl Iterator<Item = usize> {
    corners.iter().flat_map(|node| 3 * node..3 * node + 3)
}
