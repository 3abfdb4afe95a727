//! Thin-walled theory on a mid-line, which may branch and may close into cells.

use super::{
    PlaneFit, Point, PropertiesError, Sample, Torsion, between, cross, inner, minus, norm,
};
use crate::quadrature::GAUSS_3;
use crate::skyline::Skyline;

const MAX_NODES: usize = 2_000;

/// A straight piece of wall between two nodes.
#[derive(Clone, Copy, Debug)]
pub struct Wall {
    pub ends: [usize; 2],
    pub thickness: f64,
}

#[derive(Clone, Debug)]
pub struct Midline {
    nodes: Vec<Point>,
    walls: Vec<Wall>,
}

#[derive(Clone, Debug)]
pub struct MidlineProperties {
    pub area: f64,
    pub centroid: Point,
    /// The integrals of z², y² and y z about the centroid.
    pub inertia: [f64; 3],
    /// The integrals of y (y² + z²) and z (y² + z²) about the centroid.
    pub wagner: [f64; 2],
    pub torsion: Torsion,
    /// At each node, the warping for a unit twist about the shear centre, with a mean of zero.
    pub warping: Vec<f64>,
}

impl Midline {
    pub fn new(nodes: Vec<Point>, walls: Vec<Wall>) -> Result<Self, PropertiesError> {
        let refuse = |why| Err(PropertiesError::Midline(why));
        if walls.is_empty() || nodes.len() > MAX_NODES || walls.len() > 2 * MAX_NODES {
            return refuse("needs at least one wall, and at most 2000 nodes and 4000 walls");
        }
        if !nodes.iter().flatten().all(|x| x.is_finite()) {
            return Err(PropertiesError::NotFinite);
        }
        let mut parent: Vec<usize> = (0..nodes.len()).collect();
        let mut parts = nodes.len();
        for wall in &walls {
            if wall.ends.iter().any(|&node| node >= nodes.len()) {
                return refuse("has a wall that ends at a node which does not exist");
            }
            if !wall.thickness.is_finite()
                || wall.thickness <= 0.0
                || nodes[wall.ends[0]] == nodes[wall.ends[1]]
            {
                return refuse("has a wall whose length or thickness is not positive");
            }
            let [a, b] = wall.ends.map(|mut node| {
                while parent[node] != node {
                    node = parent[node];
                }
                node
            });
            parts -= usize::from(a != b);
            parent[a.max(b)] = a.min(b);
        }
        if parts > 1 {
            return refuse("falls into separate parts; join them with walls");
        }
        Ok(Self { nodes, walls })
    }

    pub fn nodes(&self) -> &[Point] {
        &self.nodes
    }

    pub fn walls(&self) -> &[Wall] {
        &self.walls
    }

    /// From the wall's first end to its second.
    pub(crate) fn span(&self, wall: &Wall) -> Point {
        minus(self.nodes[wall.ends[1]], self.nodes[wall.ends[0]])
    }

    pub(crate) fn skyline(&self, unknowns_per_node: usize) -> Skyline {
        Skyline::of_graph(
            self.nodes.len(),
            self.walls.iter().map(|wall| wall.ends),
            unknowns_per_node,
        )
    }

    pub fn properties(&self) -> Result<MidlineProperties, PropertiesError> {
        let origin = self.nodes[0];
        let nodes: Vec<Point> = self.nodes.iter().map(|&node| minus(node, origin)).collect();
        // The warping makes the walls' shear energy least: zero on open branches, Bredt's in cells.
        let shape = self.skyline(1);
        let (mut matrix, mut warping) = (shape.zeros(), vec![0.0; nodes.len()]);
        for wall in &self.walls {
            let [i, j] = wall.ends;
            let stiffness = wall.thickness / norm(self.span(wall));
            matrix[shape.index(i, i)] += stiffness;
            matrix[shape.index(j, j)] += stiffness;
            matrix[shape.index(i.max(j), i.min(j))] -= stiffness;
            warping[i] += stiffness * cross(nodes[i], nodes[j]);
            warping[j] -= stiffness * cross(nodes[i], nodes[j]);
        }
        // A spring at one node settles the free constant.
        matrix[0] *= 2.0;
        if !shape.factorise(&mut matrix) {
            return Err(PropertiesError::Midline(
                "has walls of too unlike sizes; merge nodes that nearly coincide",
            ));
        }
        shape.solve(&matrix, &mut warping);

        let mut torsion_constant = 0.0;
        let mut samples = Vec::with_capacity(3 * self.walls.len());
        for wall in &self.walls {
            let ([i, j], t, length) = (wall.ends, wall.thickness, norm(self.span(wall)));
            let slip = warping[j] - warping[i] + cross(nodes[i], nodes[j]);
            torsion_constant += length * t.powi(3) / 3.0 + t * slip * slip / length;
            samples.extend(GAUSS_3.map(|(s, weight)| Sample {
                at: between(nodes[i], nodes[j], s),
                area: weight * length * t,
                warping: warping[i] + s * (warping[j] - warping[i]),
            }));
        }
        let fit = PlaneFit::new(&samples);
        let wagner = [0, 1].map(|axis| {
            let arms = samples.iter().map(|s| (s.area, minus(s.at, fit.centroid)));
            arms.map(|(area, arm)| area * arm[axis] * inner(arm, arm))
                .sum()
        });
        Ok(MidlineProperties {
            area: fit.area,
            centroid: [fit.centroid[0] + origin[0], fit.centroid[1] + origin[1]],
            inertia: fit.inertia,
            wagner,
            torsion: fit.torsion(&samples, torsion_constant),
            warping: nodes
                .iter()
                .zip(&warping)
                .map(|(&at, &value)| fit.remainder(at, value))
                .collect(),
        })
    }
}
