//! Results at the nodes, and at any place along the elements.

use super::loads::{Line, lumps};
use super::mesh::Mesh;
use super::piece::{Kind, Local, PLANES, Piece, slopes};
use super::system::{State, System};
use super::{Error, Frame, Result, dot, largest, require};
use crate::quadrature::GAUSS_4;

/// A place on an element, as a fraction of its flexible length.
#[derive(Debug, Clone, Copy)]
pub struct Station {
    pub element: usize,
    pub at: f64,
    /// Whether it lies just after a point force that acts there, or just before.
    pub after: bool,
}

/// Global displacements of the nodes, and translations of the stations.
#[derive(Debug, Clone, Default)]
pub struct Shape {
    pub nodes: Vec<[f64; 6]>,
    pub stations: Vec<[f64; 3]>,
}

#[derive(Debug, Clone, Default)]
pub struct Response {
    pub shape: Shape,
    /// At each node, of its supports and springs.
    pub reactions: Vec<[f64; 6]>,
    /// At each station.
    pub forces: Vec<[f64; 6]>,
    /// Of each element's connections: about x, y and z at the start, then at the end.
    pub rotations: Vec<[f64; 6]>,
}

pub(super) fn check_stations(frame: &Frame, stations: &[Station]) -> Result<()> {
    let valid = |station: &Station| {
        station.element < frame.elements.len() && (0.0..=1.0).contains(&station.at)
    };
    require(stations.iter().all(valid), || {
        "a station lies on no element".into()
    })
}

impl Mesh<'_> {
    pub(super) fn at_nodes(&self, values: &[f64]) -> Vec<[f64; 6]> {
        (0..self.frame.nodes.len())
            .map(|node| std::array::from_fn(|i| values[6 * node + i]))
            .collect()
    }

    /// The piece that holds a station, and the station's distance along the element.
    pub(super) fn locate(&self, station: &Station) -> (usize, f64) {
        let (range, x) = (
            self.pieces_of(station.element),
            station.at * self.frame.lengths[station.element],
        );
        (
            range.start
                + self.pieces[range].partition_point(|piece| !piece.last && piece.span[1] <= x),
            x,
        )
    }

    pub(super) fn to_global(&self, element: usize, local: [f64; 3]) -> [f64; 3] {
        [0, 1, 2].map(|i| dot(&local, &self.frame.axes[element].map(|axis| axis[i])))
    }

    /// With the stations on the pieces' own cubics.
    pub(super) fn shape(&self, displacements: &[f64], stations: &[Station]) -> Shape {
        let translation = |station| {
            let (index, x) = self.locate(station);
            let (piece, local) = (&self.pieces[index], self.pieces[index].local(displacements));
            let shapes = piece.shapes((x - piece.span[0]) / piece.length());
            self.to_global(piece.element, shapes.map(|shape| dot(&shape, &local)))
        };
        Shape {
            nodes: self.at_nodes(displacements),
            stations: stations.iter().map(translation).collect(),
        }
    }

    /// The part of a response that belongs to nodes and connections.
    pub(super) fn nodal_response(
        &self,
        displacements: &[f64],
        unbalanced: &[f64],
        applied: &[[f64; 6]],
    ) -> Result<Response> {
        for &freedom in &self.idle {
            let moment = largest(applied[freedom / 6][3..].iter().copied());
            if moment > 0.0 && unbalanced[freedom].abs() > 1e-4 * moment {
                return Err(Error::Mechanism(self.node_place(freedom)));
            }
        }
        let mut reactions = vec![[0.0; 6]; self.frame.nodes.len()];
        for (index, (node, reaction)) in self.frame.nodes.iter().zip(&mut reactions).enumerate() {
            for &i in self.frame.directions() {
                let freedom = 6 * index + i;
                reaction[i] -= if node.fixed[i] {
                    unbalanced[freedom]
                } else {
                    node.springs[i] * displacements[freedom]
                };
            }
        }
        let mut rotations = vec![[0.0; 6]; self.frame.elements.len()];
        for spring in &self.springs {
            rotations[spring.element][3 * spring.end + spring.axis] = displacements[spring.freedom];
        }
        Ok(Response {
            shape: self.shape(displacements, &[]),
            reactions,
            forces: Vec::new(),
            rotations,
        })
    }
}

/// `∫ q(s) (x − s)ⁿ / n! ds` from the piece's start to `x`, for n from 0 to 3, in each direction.
fn integrals(piece: &Piece, lines: &[Line], x: f64, closed: bool) -> [[f64; 3]; 4] {
    let mut sums = [[0.0; 3]; 4];
    lumps(lines, piece.span[0], x, closed, |s, force| {
        let (arm, mut power) = (x - piece.span[0] - s, 1.0);
        for (n, sum) in sums.iter_mut().enumerate() {
            (0..3).for_each(|i| sum[i] += power * force[i]);
            power *= arm / (n + 1) as f64;
        }
    });
    sums
}

/// A piece whose ends are known, from which statics and the beam equation give the rest.
struct Solved<'a> {
    system: &'a System<'a>,
    index: usize,
    local: Local,
    ends: Local,
    whole: [[f64; 3]; 4],
}

impl<'a> Solved<'a> {
    fn new(system: &'a System, state: &State, index: usize) -> Result<Self> {
        let piece = &system.mesh.pieces[index];
        let whole = integrals(
            piece,
            &system.loading.lines[piece.element],
            piece.span[1],
            piece.last,
        );
        Ok(Self {
            system,
            index,
            local: piece.local(&state.displacements),
            ends: system.end_forces(index, state)?,
            whole,
        })
    }

    /// The forces, and the local translations, at a distance along the element.
    fn at(&self, x: f64, after: bool) -> ([f64; 6], [f64; 3]) {
        let (frame, piece, f) = (
            self.system.mesh.frame,
            &self.system.mesh.pieces[self.index],
            &self.ends,
        );
        let (element, lines) = (
            &frame.elements[piece.element],
            &self.system.loading.lines[piece.element],
        );
        let (s, q) = (x - piece.span[0], integrals(piece, lines, x, after));
        let (xi, axial) = (s / piece.length(), -f[0] - q[0][0]);
        let shapes = piece.shapes(xi);
        let mut moves = shapes.map(|shape| dot(&shape, &self.local));
        moves[0] -= (q[1][0] - xi * self.whole[1][0]) / element.ea;
        if piece.kind == Kind::Truss {
            return ([axial, 0.0, 0.0, 0.0, 0.0, 0.0], moves);
        }
        let mut forces = [
            axial,
            -f[1] - q[0][1],
            f[2] + q[0][2],
            -f[3],
            f[4] + f[2] * s + q[1][2],
            f[5] - f[1] * s - q[1][1],
        ];
        let natural = piece.natural(&self.local);
        for (p, plane) in PLANES
            .iter()
            .enumerate()
            .filter(|(p, _)| frame.turns_about(frame.axes[piece.element][p + 1]))
        {
            let [(i, sense), _, (far, _), (turn, sign)] = *plane;
            // The deflection that the loads would give the piece if its ends were clamped.
            let clamped = (q[3][i]
                - shapes[i][far] * self.whole[3][i]
                - sense * sign * shapes[i][turn] * self.whole[2][i])
                / element.ei[p];
            moves[i] += clamped;
            if self.system.second_order {
                forces[4 + p] += axial * sense * clamped;
                for (point, weight) in GAUSS_4 {
                    let mut force = -f[0];
                    lumps(
                        lines,
                        piece.span[0],
                        piece.span[0] + point * s,
                        false,
                        |_, lump| force -= lump[0],
                    );
                    forces[4 + p] +=
                        weight * s * force * dot(&slopes(point * xi), &natural[2 + 3 * p..]);
                }
            }
        }
        (forces, moves)
    }
}

impl System<'_> {
    pub(super) fn response(&self, state: &State, stations: &[Station]) -> Result<Response> {
        let mesh = self.mesh;
        self.check_curves(state)?;
        let mut response = mesh.nodal_response(
            &state.displacements,
            &self.unbalanced(state)?,
            &self.loading.nodal,
        )?;
        response.forces.reserve(stations.len());
        response.shape.stations.reserve(stations.len());
        let mut solved = Solved::new(self, state, 0)?;
        for station in stations {
            let (index, x) = mesh.locate(station);
            if index != solved.index {
                solved = Solved::new(self, state, index)?;
            }
            let (forces, moves) = solved.at(x, station.after);
            response.forces.push(forces);
            response
                .shape
                .stations
                .push(mesh.to_global(station.element, moves));
        }
        Ok(response)
    }

    /// Forces that statics gives are checked, since a piece's own curvature falls short at a peak.
    fn check_curves(&self, state: &State) -> Result<()> {
        let frame = self.mesh.frame;
        for (index, piece) in self
            .mesh
            .pieces
            .iter()
            .enumerate()
            .filter(|(_, piece)| piece.kind == Kind::Beam)
        {
            let element = &frame.elements[piece.element];
            let Some(curve) = element.curve.as_deref().filter(|_| self.follows_laws) else {
                continue;
            };
            let solved = Solved::new(self, state, index)?;
            let within = |x: &f64| (piece.span[0]..=piece.span[1]).contains(x);
            let peaks = self.loading.lines[piece.element]
                .iter()
                .map(|line| line.span[0])
                .filter(within);
            for x in piece.span.into_iter().chain(peaks) {
                let forces = solved.at(x, false).0;
                let moments = [0, 1].map(|p| {
                    frame
                        .turns_about(frame.axes[piece.element][p + 1])
                        .then_some(forces[4 + p])
                });
                if !curve.carries(forces[0], moments) {
                    return Err(Error::BeyondCurve(element.name.clone()));
                }
            }
        }
        Ok(())
    }
}
