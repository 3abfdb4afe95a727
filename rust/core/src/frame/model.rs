//! The frame as the caller describes it.

use std::sync::Arc;

use super::{Result, dot, require};

pub(super) const DIRECTIONS: [&str; 6] = ["ux", "uy", "uz", "rx", "ry", "rz"];
/// An element that leans less than this is vertical.
const PLUMB: f64 = 1e-6;

#[derive(Debug, Clone, Default)]
pub struct Node {
    pub name: String,
    pub position: [f64; 3],
    pub fixed: [bool; 6],
    /// To the ground.
    pub springs: [f64; 6],
    pub mass: f64,
}

/// A rotational spring between a node and an element's end, elastic up to its strength and then flat.
/// Each pair holds magnitudes, for a positive and for a negative moment in the element.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Connection {
    pub stiffness: [f64; 2],
    pub strength: [f64; 2],
}

impl Connection {
    pub(super) fn is_rigid(&self) -> bool {
        self.stiffness[0].is_infinite()
    }

    pub(super) fn is_hinge(&self) -> bool {
        self.stiffness == [0.0; 2]
    }

    pub(super) fn is_linear(&self) -> bool {
        self.stiffness[0] == self.stiffness[1] && self.strength == [f64::INFINITY; 2]
    }

    pub(super) fn stiffest(&self) -> f64 {
        self.stiffness[0].max(self.stiffness[1])
    }

    /// The moment at a rotation, and the slope there.
    pub(super) fn respond(&self, rotation: f64) -> (f64, f64) {
        let side = usize::from(rotation < 0.0);
        let moment = self.stiffness[side] * rotation;
        if moment.abs() > self.strength[side] {
            (self.strength[side].copysign(rotation), 0.0)
        } else {
            (moment, self.stiffness[side])
        }
    }

    fn is_valid(&self) -> bool {
        let flexible = self
            .stiffness
            .iter()
            .all(|k| (0.0..f64::INFINITY).contains(k));
        let rigid = self.stiffness[0] == f64::INFINITY && self.is_linear();
        (flexible || rigid) && self.strength.iter().all(|&moment| moment > 0.0)
    }
}

/// A section's moments `[My, Mz]`, and their derivatives by its curvatures at constant axial force.
#[derive(Debug, Clone, Copy)]
pub struct Bending {
    pub moments: [f64; 2],
    pub tangent: [[f64; 2]; 2],
}

/// The M-N-1/r relation of a section. A curvature has the sign of the moment that it goes with.
pub trait Curve: std::fmt::Debug + Send + Sync {
    /// Continued past the curve's end; `None` if the section cannot carry the axial force.
    fn bend(&self, axial: f64, curvatures: [f64; 2]) -> Option<Bending>;
    /// Whether these forces lie before the curve's end. In a plane frame one moment is `None`.
    fn carries(&self, axial: f64, moments: [Option<f64>; 2]) -> bool;
}

#[derive(Debug, Clone)]
pub struct Element {
    pub name: String,
    pub nodes: [usize; 2],
    pub ea: f64,
    /// About local y and z.
    pub ei: [f64; 2],
    pub gj: f64,
    pub roll: f64,
    pub truss: bool,
    /// Rigid arms at the start and the end. Loads, mass and stations belong to the length between.
    pub offsets: [f64; 2],
    /// At the start and the end, about local x, y and z.
    pub connections: [[Connection; 3]; 2],
    /// Per length: in translation, and in rotation about x.
    pub mass: f64,
    pub torsional_mass: f64,
    /// Replaces `ei` in statics, which then only starts the iteration.
    pub curve: Option<Arc<dyn Curve>>,
}

#[derive(Debug, Clone)]
pub struct Frame {
    pub(super) nodes: Vec<Node>,
    pub(super) elements: Vec<Element>,
    pub(super) plane: bool,
    /// Of each element: local x, y and z in global components, and the flexible length.
    pub(super) axes: Vec<[[f64; 3]; 3]>,
    pub(super) lengths: Vec<f64>,
}

impl Frame {
    /// A `plane` frame lies in XZ, and keeps `ux`, `uz` and `ry`.
    pub fn new(nodes: Vec<Node>, elements: Vec<Element>, plane: bool) -> Result<Self> {
        require(!elements.is_empty(), || "the frame has no element".into())?;
        for node in &nodes {
            let fault = |what: &str| format!("node {}: {what}", node.name);
            require(node.position.iter().all(|x| x.is_finite()), || {
                fault("a coordinate is not finite")
            })?;
            require(
                node.springs.iter().chain([&node.mass]).all(is_magnitude),
                || fault("springs and mass must be finite and not negative"),
            )?;
        }
        let mut frame = Self {
            nodes,
            elements: Vec::new(),
            plane,
            axes: Vec::new(),
            lengths: Vec::new(),
        };
        for element in elements {
            frame.add(element)?;
        }
        Ok(frame)
    }

    fn add(&mut self, element: Element) -> Result<()> {
        let check = |condition, what: &str| {
            require(condition, || format!("element {}: {what}", element.name))
        };
        check(
            element.nodes.iter().all(|&node| node < self.nodes.len()),
            "it names a node that does not exist",
        )?;
        let [start, end] = element.nodes.map(|node| self.nodes[node].position);
        let chord = [0, 1, 2].map(|i| end[i] - start[i]);
        let span = dot(&chord, &chord).sqrt();
        check(
            span > 0.0 && span.is_finite(),
            "its two nodes are at the same place",
        )?;
        let sizes = [element.ea, element.gj, element.mass, element.torsional_mass];
        check(
            sizes
                .iter()
                .chain(&element.ei)
                .chain(&element.offsets)
                .all(is_magnitude)
                && element.roll.is_finite(),
            "stiffnesses, mass and offsets must be finite and not negative",
        )?;
        let length = span - element.offsets[0] - element.offsets[1];
        check(length > 1e-6 * span, "its offsets leave no flexible length")?;
        check(element.ea > 0.0, "its axial stiffness must be positive")?;
        let connections = element.connections.as_flattened();
        check(
            connections.iter().all(Connection::is_valid),
            "a spring needs stiffnesses that are not negative, and positive strengths",
        )?;
        let axes = local_axes(chord.map(|x| x / span), element.roll);
        if self.plane {
            check(chord[1].abs() <= PLUMB * span, "it leaves the plane XZ")?;
            check(
                element.truss || axes[1][1].abs().min(axes[2][1].abs()) < 1e-5,
                "in a plane frame its roll must be a multiple of 90 degrees",
            )?;
        }
        if element.truss {
            check(
                element.offsets == [0.0; 2]
                    && element.curve.is_none()
                    && connections.iter().all(Connection::is_rigid),
                "a truss element takes no offsets, springs or moment-curvature curve",
            )?;
        } else {
            let stiffness = [element.gj, element.ei[0], element.ei[1]];
            for (axis, name) in ["G J", "E Iy", "E Iz"].iter().enumerate() {
                require(
                    stiffness[axis] > 0.0 || !self.turns_about(axes[axis]),
                    || format!("element {}: {name} must be positive", element.name),
                )?;
            }
        }
        self.axes.push(axes);
        self.lengths.push(length);
        self.elements.push(element);
        Ok(())
    }

    /// The directions, among the six, in which the frame moves.
    pub(super) fn directions(&self) -> &'static [usize] {
        if self.plane {
            &[0, 2, 4]
        } else {
            &[0, 1, 2, 3, 4, 5]
        }
    }

    pub(super) fn turns_about(&self, axis: [f64; 3]) -> bool {
        !self.plane || axis[1].abs() > 0.5
    }

    /// The least bending stiffness that the frame's motion calls on.
    pub(super) fn least_ei(&self, element: usize) -> f64 {
        (0..2)
            .filter(|&plane| self.turns_about(self.axes[element][plane + 1]))
            .map(|plane| self.elements[element].ei[plane])
            .fold(f64::INFINITY, f64::min)
    }

    /// Whether, in first order, the effects of loads add.
    pub(super) fn is_linear(&self) -> bool {
        self.elements.iter().all(|element| {
            element.curve.is_none()
                && element
                    .connections
                    .as_flattened()
                    .iter()
                    .all(Connection::is_linear)
        })
    }

    /// The rotations of each node that nothing stiffens, and that are therefore held at zero.
    pub(super) fn idle_rotations(&self) -> Vec<[bool; 3]> {
        let mut held = vec![[[0.0; 3]; 3]; self.nodes.len()];
        for (element, axes) in self
            .elements
            .iter()
            .zip(&self.axes)
            .filter(|(element, _)| !element.truss)
        {
            for (end, &node) in element.nodes.iter().enumerate() {
                for (axis, direction) in axes.iter().enumerate() {
                    let loose = match axis {
                        0 => element.connections.iter().any(|end| end[0].is_hinge()),
                        _ => {
                            element.connections[end][axis].is_hinge() && element.offsets[end] == 0.0
                        }
                    };
                    if !loose && self.turns_about(*direction) {
                        (0..9).for_each(|at| {
                            held[node][at / 3][at % 3] += direction[at / 3] * direction[at % 3]
                        });
                    }
                }
            }
        }
        for (node, held) in self.nodes.iter().zip(&mut held) {
            for i in (0..3).filter(|i| node.fixed[3 + i] || node.springs[3 + i] > 0.0) {
                held[i][i] += 1.0;
            }
        }
        held.into_iter().map(beyond_rank).collect()
    }
}

fn is_magnitude(value: &f64) -> bool {
    (0.0..f64::INFINITY).contains(value)
}

/// The rows that elimination with the largest pivots leaves empty.
fn beyond_rank(mut matrix: [[f64; 3]; 3]) -> [bool; 3] {
    let mut left = [true; 3];
    while let Some(p) = (0..3)
        .filter(|&i| left[i] && matrix[i][i] > 1e-10)
        .max_by(|&i, &j| matrix[i][i].total_cmp(&matrix[j][j]))
    {
        left[p] = false;
        let row = matrix[p];
        (0..9).for_each(|at| matrix[at / 3][at % 3] -= row[at / 3] * row[at % 3] / row[p]);
    }
    left
}

/// Local y is horizontal (global Y on a vertical element) and z points upward, before the roll.
fn local_axes(x: [f64; 3], roll: f64) -> [[f64; 3]; 3] {
    let level = x[0].hypot(x[1]);
    let y = if level < PLUMB {
        [0.0, 1.0, -x[1] * x[2]]
    } else {
        [-x[1] / level, x[0] / level, 0.0]
    };
    let z = [0, 1, 2].map(|i| x[(i + 1) % 3] * y[(i + 2) % 3] - x[(i + 2) % 3] * y[(i + 1) % 3]);
    let (sin, cos) = roll.sin_cos();
    [
        x,
        [0, 1, 2].map(|i| cos * y[i] + sin * z[i]),
        [0, 1, 2].map(|i| cos * z[i] - sin * y[i]),
    ]
}
