//! A piece of a plane frame that may move and turn by any amount, while it bends little.
//!
//! Vectors are (X, Z), and rotations here turn X towards Z, against `ry`.

use super::dot;
use super::mesh::Mesh;
use super::piece::{Kind, Local, Piece};

/// Translations and rotation at the start, then at the end.
type Ends = [f64; 6];
/// The axial force and the two end moments, and their slopes by the elongation and the end rotations.
pub(super) type Basic = ([f64; 3], [[f64; 3]; 3]);

#[derive(Debug, Clone)]
pub(super) struct Corotational {
    /// The stress-free chord, and rigid arms from the nodes to its ends.
    chord: [f64; 2],
    arms: [[f64; 2]; 2],
    /// Which of the piece's freedoms moves each of the `Ends` (by index), and how much.
    terms: Vec<(usize, usize, f64)>,
    pub length: f64,
}

/// A piece in a displaced position.
pub(super) struct Placed {
    along: [f64; 2],
    length: f64,
    arms: [[f64; 2]; 2],
    /// The elongation, and the end rotations from the chord.
    pub deformations: [f64; 3],
}

impl Corotational {
    /// `imperfection` holds the freedoms' displacements that give the stress-free shape.
    pub fn new(mesh: &Mesh, piece: &Piece, imperfection: &[f64]) -> Self {
        let (element, axes) = (
            &mesh.frame.elements[piece.element],
            mesh.frame.axes[piece.element],
        );
        let local = piece.local(imperfection);
        let shifts = [0, 6]
            .map(|at| mesh.to_global(piece.element, [local[at], local[at + 1], local[at + 2]]));
        let chord = [0, 2].map(|i| piece.length() * axes[0][i] + shifts[1][i] - shifts[0][i]);
        let width = if piece.kind == Kind::Truss { 2 } else { 3 };
        let reach = [
            if piece.span[0] == 0.0 {
                element.offsets[0]
            } else {
                0.0
            },
            if piece.last { -element.offsets[1] } else { 0.0 },
        ];
        let arms = [0, 1].map(|end| {
            [0, 1].map(|i| {
                reach[end] * axes[0][2 * i] + shifts[end][2 * i]
                    - imperfection[piece.freedoms[width * end + i]]
            })
        });
        let arms = [0, 1].map(|end| {
            if reach[end] == 0.0 {
                [0.0; 2]
            } else {
                arms[end]
            }
        });
        let points = (0..2 * width).map(|slot| {
            (
                3 * (slot / width) + slot % width,
                slot,
                if slot % width == 2 { -1.0 } else { 1.0 },
            )
        });
        let connections = piece
            .terms
            .iter()
            .map(|&(i, slot, sign)| (usize::from(i), usize::from(slot), sign));
        let connections = connections
            .filter(|&(_, slot, _)| slot >= 2 * width)
            .map(|(i, slot, sign)| (3 * (i / 6) + 2, slot, -sign * axes[i % 3][1]));
        Self {
            chord,
            arms,
            terms: points.chain(connections).collect(),
            length: chord[0].hypot(chord[1]),
        }
    }

    pub fn place(&self, piece: &Piece, displacements: &[f64]) -> Placed {
        let mut ends: Ends = [0.0; 6];
        self.terms
            .iter()
            .for_each(|&(i, slot, weight)| ends[i] += weight * displacements[piece.freedoms[slot]]);
        let mut arms = self.arms;
        for (end, arm) in arms
            .iter_mut()
            .enumerate()
            .filter(|(_, arm)| **arm != [0.0; 2])
        {
            let ((sin, cos), [x, z]) = (
                (-displacements[piece.freedoms[3 * end + 2]]).sin_cos(),
                *arm,
            );
            *arm = [cos * x - sin * z, sin * x + cos * z];
            ends[3 * end] += arm[0] - x;
            ends[3 * end + 1] += arm[1] - z;
        }
        let change = [ends[3] - ends[0], ends[4] - ends[1]];
        let chord = [self.chord[0] + change[0], self.chord[1] + change[1]];
        let length = dot(&chord, &chord).sqrt();
        let elongation =
            (2.0 * dot(&self.chord, &change) + dot(&change, &change)) / (length + self.length);
        let turn =
            (self.chord[0] * change[1] - self.chord[1] * change[0]).atan2(dot(&self.chord, &chord));
        let laps = ((ends[2] - turn) / std::f64::consts::TAU).round() * std::f64::consts::TAU;
        let bend = |rotation: f64| {
            if piece.kind == Kind::Truss {
                0.0
            } else {
                rotation - turn - laps
            }
        };
        Placed {
            along: chord.map(|x| x / length),
            length,
            arms,
            deformations: [elongation, bend(ends[2]), bend(ends[5])],
        }
    }

    /// Takes what the piece resists from `unbalanced`, and writes its stiffness on its freedoms.
    pub fn add(
        &self,
        piece: &Piece,
        placed: &Placed,
        (forces, slopes): &Basic,
        unbalanced: &mut [f64],
        matrix: &mut Vec<f64>,
    ) {
        let ([c, s], length, n) = (placed.along, placed.length, piece.freedoms.len());
        let on_freedoms = |ends: Ends| {
            let mut row = [0.0; 8];
            self.terms
                .iter()
                .for_each(|&(i, slot, weight)| row[slot] += weight * ends[i]);
            for (end, [x, z]) in placed.arms.into_iter().enumerate() {
                row[3 * end + 2] += z * ends[3 * end] - x * ends[3 * end + 1];
            }
            row
        };
        let (stretch, swing) = (
            on_freedoms([-c, -s, 0.0, c, s, 0.0]),
            on_freedoms([s, -c, 0.0, -s, c, 0.0].map(|x| x / length)),
        );
        let bend = |at: usize| {
            let own = on_freedoms(std::array::from_fn(|i| f64::from(i == at)));
            std::array::from_fn(|i| own[i] - swing[i])
        };
        let rows: [[f64; 8]; 3] = [stretch, bend(2), bend(5)];
        let shear = (forces[1] + forces[2]) / length;
        matrix.clear();
        for (i, &freedom) in piece.freedoms.iter().enumerate() {
            let own = rows.map(|row| row[i]);
            unbalanced[freedom] -= dot(forces, &own);
            let pull = slopes.map(|slope| dot(&slope, &own));
            matrix.extend((0..n).map(|j| {
                let geometric = forces[0] * length * swing[i] * swing[j]
                    + shear * (stretch[i] * swing[j] + swing[i] * stretch[j]);
                pull[0] * rows[0][j] + pull[1] * rows[1][j] + pull[2] * rows[2][j] + geometric
            }));
        }
        let at_start = [-forces[0] * c - shear * s, -forces[0] * s + shear * c];
        for (end, sign) in [(0, 1.0), (1, -1.0)]
            .into_iter()
            .filter(|&(end, _)| placed.arms[end] != [0.0; 2])
        {
            matrix[(3 * end + 2) * (n + 1)] -= sign * dot(&at_start, &placed.arms[end]);
        }
    }

    /// The forces on the piece's ends, in the element's axes turned with it, less those of its `load`.
    pub fn end_forces(
        &self,
        axes: &[[f64; 3]; 3],
        placed: &Placed,
        forces: [f64; 3],
        load: &Local,
    ) -> Local {
        let (shear, [x, _, z]) = ((forces[1] + forces[2]) / placed.length, axes[0]);
        let mut local = [0.0; 12];
        for (end, sign) in [(0, 1.0), (1, -1.0)] {
            let lumped = [0, 2].map(|i| dot(&load[6 * end..][..3], &axes.map(|axis| axis[i])));
            let along = -sign * forces[0] - dot(&lumped, &placed.along);
            let across = sign * shear - (lumped[1] * placed.along[0] - lumped[0] * placed.along[1]);
            for (i, axis) in axes.iter().enumerate() {
                local[6 * end + i] =
                    dot(axis, &[along * x - across * z, 0.0, along * z + across * x]);
                local[6 * end + 3 + i] = -forces[1 + end] * axis[1] - load[6 * end + 3 + i];
            }
        }
        local
    }
}
