//! The constrained method (Ádány and Schafer 2006): buckling in the pure distortional mode.
//!
//! Its shapes have no membrane shear and no transverse strain, and warp linearly between folds.
//! The folds' movements bend the walls as a plane frame, and the warping is orthogonal to that
//! of the four rigid movements of the section.

use std::f64::consts::PI;

use super::{StripError, StripModel, check, minimum};
use crate::skyline::Skyline;
use crate::slices::dot;

/// A shape of the space is `warping + in_plane / k`.
struct Shape {
    warping: Vec<f64>,
    in_plane: Vec<f64>,
}

impl StripModel {
    /// The two ends and the folds between them, in order.
    fn main_nodes(&self) -> Result<Vec<usize>, StripError> {
        if !self
            .strips
            .iter()
            .enumerate()
            .all(|(i, strip)| strip.ends == [i, i + 1])
        {
            return Err(StripError::Input(
                "the pure distortional mode needs an open section without branches, its nodes in order",
            ));
        }
        let folds = (1..self.strips.len()).filter(|&node| {
            let (a, b) = (self.strips[node - 1].direction, self.strips[node].direction);
            (a[0] * b[1] - a[1] * b[0]).abs() > 1e-6
        });
        Ok(std::iter::once(0)
            .chain(folds)
            .chain([self.strips.len()])
            .collect())
    }

    /// An orthonormal basis, by nodal values, of the distortional warping functions.
    fn distortional_warping(&self, main: &[usize]) -> Result<Vec<Vec<f64>>, StripError> {
        let nodes = self.section.nodes();
        let product = |f: &[f64], g: &[f64]| -> f64 {
            let strips = self.strips.iter().zip(f.windows(2).zip(g.windows(2)));
            strips
                .map(|(s, (f, g))| {
                    s.width
                        * s.thickness
                        * (f[0] * (2.0 * g[0] + g[1]) + f[1] * (g[0] + 2.0 * g[1]))
                })
                .sum()
        };
        let mut basis: Vec<Vec<f64>> = Vec::new();
        let mut extend = |mut f: Vec<f64>| {
            let whole = product(&f, &f);
            for known in basis.iter().chain(&basis) {
                let share = product(&f, known);
                f.iter_mut()
                    .zip(known)
                    .for_each(|(f, known)| *f -= share * known);
            }
            let left = product(&f, &f);
            if left > 1e-12 * whole {
                basis.push(f.iter().map(|f| f / left.sqrt()).collect());
            }
            basis.len()
        };
        extend(vec![1.0; nodes.len()]);
        for axis in 0..2 {
            extend(
                nodes
                    .iter()
                    .map(|node| node[axis] - nodes[0][axis])
                    .collect(),
            );
        }
        let rigid = extend(self.section.properties()?.warping);
        let distance =
            |i: usize, j: usize| (nodes[i][0] - nodes[j][0]).hypot(nodes[i][1] - nodes[j][1]);
        for &peak in main {
            let mut hat = vec![0.0; nodes.len()];
            for wall in main.windows(2).filter(|wall| wall.contains(&peak)) {
                for (node, value) in hat.iter_mut().enumerate().take(wall[1] + 1).skip(wall[0]) {
                    *value = 1.0 - distance(node, peak) / distance(wall[0], wall[1]);
                }
            }
            extend(hat);
        }
        Ok(basis.split_off(rigid))
    }

    /// The movements in the plane that go with the nodal `warping`, for k = 1.
    fn in_plane(&self, main: &[usize], warping: &[f64]) -> Result<Vec<f64>, StripError> {
        let size = self.skyline.size();
        // With no shear, a strip slides along itself by the slope of its warping.
        let slide = |i: usize| (warping[i] - warping[i + 1]) / self.strips[i].width;
        let mut shape = vec![0.0; size];
        // Each node is left its rotation and, off the folds, its movement across the wall.
        let mut free = Vec::new();
        for (node, d) in shape.chunks_exact_mut(4).enumerate() {
            let after = node.min(self.strips.len() - 1);
            let b = self.strips[after].direction;
            if main[1..main.len() - 1].contains(&node) {
                let a = self.strips[node - 1].direction;
                let determinant = a[0] * b[1] - a[1] * b[0];
                d[0] = (slide(node - 1) * b[1] - slide(node) * a[1]) / determinant;
                d[1] = (slide(node) * a[0] - slide(node - 1) * b[0]) / determinant;
                free.push([0.0; 4]);
            } else {
                d[..2].copy_from_slice(&b.map(|x| x * slide(after)));
                free.push([-b[1], b[0], 0.0, 0.0]);
            }
            free.push([0.0, 0.0, 0.0, 1.0]);
        }
        let frame = self.section.skyline(2);
        let mut matrix = frame.zeros();
        let entry = |i: usize, j: usize| self.stiffness[0][self.skyline.index(i.max(j), i.min(j))];
        for (i, p) in free.iter().enumerate() {
            for (j, q) in free
                .iter()
                .enumerate()
                .take(i + 1)
                .skip((i / 2).saturating_sub(1) * 2)
            {
                let terms = (0..16)
                    .map(|n| p[n / 4] * q[n % 4] * entry(i / 2 * 4 + n / 4, j / 2 * 4 + n % 4));
                matrix[frame.index(i, j)] = if i == j && *p == [0.0; 4] {
                    1.0
                } else {
                    terms.sum()
                };
            }
        }
        if !frame.factorise(&mut matrix) {
            return Err(StripError::Input("the section's walls form a mechanism"));
        }
        let mut forces = vec![0.0; size];
        self.skyline
            .multiply(&self.stiffness[0], &shape, &mut forces);
        let mut amounts: Vec<f64> = free
            .iter()
            .enumerate()
            .map(|(i, p)| -dot(p, &forces[i / 2 * 4..]))
            .collect();
        frame.solve(&matrix, &mut amounts);
        for (i, (p, amount)) in free.iter().zip(amounts).enumerate() {
            shape[i / 2 * 4..]
                .iter_mut()
                .zip(p)
                .for_each(|(d, p)| *d += amount * p);
        }
        Ok(shape)
    }

    fn constrained_factor(&self, space: &[Shape], half_wavelength: f64) -> Result<f64, StripError> {
        let k = PI / half_wavelength;
        let combine = |shape: &Shape| {
            shape
                .in_plane
                .iter()
                .zip(&shape.warping)
                .map(|(d, v)| d + k * v)
                .collect()
        };
        let shapes: Vec<Vec<f64>> = space.iter().map(combine).collect();
        let project = |matrix: &[f64]| {
            let (mut reduced, mut product) = (Vec::new(), vec![0.0; self.skyline.size()]);
            for (i, shape) in shapes.iter().enumerate() {
                self.skyline.multiply(matrix, shape, &mut product);
                reduced.extend(shapes[..=i].iter().map(|other| dot(other, &product)));
            }
            reduced
        };
        let (stiffness, geometric) = (project(&self.stiffness_at(k)), project(&self.geometric));
        let mut mode = vec![1.0; shapes.len()];
        let root = Skyline::full(shapes.len()).lowest_root(
            &stiffness,
            &geometric,
            self.ceiling * k * k,
            &mut mode,
        );
        let root = root.map_err(|_| StripError::IllConditioned(half_wavelength))?;
        Ok(root.map_or(f64::INFINITY, |root| root / (k * k)))
    }

    /// The half-wavelength and the load factor at the lowest minimum of the pure distortional mode.
    ///
    /// The model must have sharp corners: every change of direction counts as a fold.
    pub fn pure_distortional(
        &self,
        half_wavelengths: &[f64],
        stop: &dyn Fn() -> bool,
    ) -> Result<Option<(f64, f64)>, StripError> {
        check(half_wavelengths)?;
        let main = self.main_nodes()?;
        if main.len() < 5 || !self.ceiling.is_finite() {
            return Ok(None);
        }
        let mut space = Vec::new();
        for values in self.distortional_warping(&main)? {
            let warping = values.iter().flat_map(|&v| [0.0, 0.0, v, 0.0]).collect();
            space.push(Shape {
                warping,
                in_plane: self.in_plane(&main, &values)?,
            });
        }
        let curve = |length| {
            if stop() {
                return Err(StripError::Interrupted);
            }
            self.constrained_factor(&space, length)
        };
        let readings = half_wavelengths
            .iter()
            .map(|&length| Ok((length, curve(length)?)));
        let readings = readings.collect::<Result<Vec<_>, StripError>>()?;
        let dips = readings
            .windows(3)
            .map(|three| [three[0], three[1], three[2]])
            .filter(|&dip| minimum::is_dip(dip));
        dips.min_by(|a, b| a[1].1.total_cmp(&b[1].1))
            .map(|dip| minimum::refine(dip, curve))
            .transpose()
    }
}
