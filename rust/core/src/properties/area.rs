//! Elastic and plastic properties of an outline, by Green's theorem along its edges and arcs.

use std::f64::consts::{FRAC_PI_2, PI};

use super::outline::{Arc, Outline};
use super::{Point, PropertiesError, between, minus, norm};
use crate::quadrature::{GAUSS_3, HALF_GAUSS_8};

#[derive(Clone, Copy, Debug)]
pub struct AreaProperties {
    pub area: f64,
    pub perimeter: f64,
    pub centroid: Point,
    /// The integrals of z², y² and y z about the centroid.
    pub inertia: [f64; 3],
    /// The integrals of y (y² + z²) and z (y² + z²) about the centroid.
    pub wagner: [f64; 2],
    /// The corners of the bounding box.
    pub lowest: Point,
    pub highest: Point,
    /// The y and the z that halve the area.
    pub plastic_centre: Point,
    /// About the halving lines parallel to y and to z.
    pub plastic_moduli: [f64; 2],
}

/// A part of the boundary along which y and z are monotonic.
struct Piece {
    ends: [Point; 2],
    arc: Option<Arc>,
}

impl Piece {
    /// Calls `add` with each quadrature point between the fractions `from` and `to`, and its (dy, dz).
    fn integrate(&self, from: f64, to: f64, mut add: impl FnMut(Point, Point)) {
        let span = to - from;
        let Some(arc) = self.arc else {
            let [dy, dz] = minus(self.ends[1], self.ends[0]);
            for (s, weight) in GAUSS_3 {
                add(
                    between(self.ends[0], self.ends[1], from + s * span),
                    [dy * span * weight, dz * span * weight],
                );
            }
            return;
        };
        for (offset, weight) in HALF_GAUSS_8 {
            for s in [0.5 - 0.5 * offset, 0.5 + 0.5 * offset] {
                let at = arc.at(from + s * span, 1.0);
                let ([y, z], angle) = (minus(at, arc.centre), 0.5 * weight * span * arc.sweep);
                add(at, [-z * angle, y * angle]);
            }
        }
    }

    /// The fraction and the point at which coordinate `axis` passes `level`, which lies between the ends'.
    fn crossing(&self, axis: usize, level: f64) -> (f64, Point) {
        let Some(arc) = self.arc else {
            let s = (level - self.ends[0][axis]) / (self.ends[1][axis] - self.ends[0][axis]);
            return (s, between(self.ends[0], self.ends[1], s));
        };
        let middle = arc.start + 0.5 * arc.sweep - axis as f64 * FRAC_PI_2;
        let middle = (middle + PI).rem_euclid(2.0 * PI) - PI;
        let angle = ((level - arc.centre[axis]) / arc.radius)
            .clamp(-1.0, 1.0)
            .acos()
            .copysign(middle);
        let s = (0.5 + (angle - middle) / arc.sweep).clamp(0.0, 1.0);
        (s, arc.at(s, 1.0))
    }
}

/// The boundary, measured from `origin`.
fn pieces(outline: &Outline, origin: Point) -> Vec<Piece> {
    let mut pieces = Vec::new();
    for ring in &outline.rings {
        for (bend, next) in ring.iter().zip(ring.iter().cycle().skip(1)) {
            for arc in bend.arc.into_iter().flat_map(Arc::quadrants) {
                let arc = Arc {
                    centre: minus(arc.centre, origin),
                    ..arc
                };
                pieces.push(Piece {
                    ends: [arc.at(0.0, 1.0), arc.at(1.0, 1.0)],
                    arc: Some(arc),
                });
            }
            pieces.push(Piece {
                ends: [minus(bend.exit, origin), minus(next.entry, origin)],
                arc: None,
            });
        }
    }
    pieces
}

/// Of the part where coordinate `axis` is under `level`: its area, its first moment about that
/// line, and the width of the cut.
fn part_below(pieces: &[Piece], axis: usize, level: f64) -> [f64; 3] {
    let sign = if axis == 1 { 1.0 } else { -1.0 };
    let [mut area, mut moment, mut width] = [0.0; 3];
    for piece in pieces {
        let (from, to) = match piece.ends.map(|end| end[axis] < level) {
            [false, false] => continue,
            [true, true] => (0.0, 1.0),
            [rising, _] => {
                let (s, at) = piece.crossing(axis, level);
                width += if rising { sign } else { -sign } * at[1 - axis];
                if rising { (0.0, s) } else { (s, 1.0) }
            }
        };
        piece.integrate(from, to, |at, step| {
            let strip = sign * at[1 - axis] * step[axis];
            area += strip;
            moment += strip * (level - at[axis]);
        });
    }
    [area, moment, width]
}

/// The level of coordinate `axis` that halves the area, and the plastic modulus about it.
fn halve(
    pieces: &[Piece],
    axis: usize,
    area: f64,
    centroid: f64,
    [mut low, mut high]: [f64; 2],
) -> (f64, f64) {
    let mut level = centroid;
    let mut rounds = 0;
    loop {
        let [below, moment, width] = part_below(pieces, axis, level);
        let excess = below - area / 2.0;
        rounds += 1;
        if excess.abs() <= 1e-9 * area || rounds == 100 {
            return (level, 2.0 * moment + area * (centroid - level));
        }
        *(if excess > 0.0 { &mut high } else { &mut low }) = level;
        let newton = level - excess / width;
        level = if rounds < 20 && low < newton && newton < high {
            newton
        } else {
            (low + high) / 2.0
        };
    }
}

/// The outline must not cross itself.
pub fn area_properties(outline: &Outline) -> Result<AreaProperties, PropertiesError> {
    // An origin on the section keeps the digits of one drawn far from its own.
    let origin = outline.rings[0][0].entry;
    let pieces = pieces(outline, origin);
    let [mut area, mut first_y, mut first_z, mut perimeter] = [0.0; 4];
    let (mut lowest, mut highest) = ([f64::INFINITY; 2], [f64::NEG_INFINITY; 2]);
    for piece in &pieces {
        piece.integrate(0.0, 1.0, |[y, z], step| {
            area += y * step[1];
            first_y += y * y / 2.0 * step[1];
            first_z += y * z * step[1];
            perimeter += norm(step);
        });
        for axis in 0..2 {
            lowest[axis] = lowest[axis].min(piece.ends[0][axis]);
            highest[axis] = highest[axis].max(piece.ends[0][axis]);
        }
    }
    if !area.is_finite() || area <= 1e-12 * perimeter * perimeter {
        return Err(PropertiesError::NoArea);
    }
    let centroid = [first_y / area, first_z / area];
    let (mut inertia, mut wagner) = ([0.0; 3], [0.0; 2]);
    for piece in &pieces {
        piece.integrate(0.0, 1.0, |at, [_, dz]| {
            let [y, z] = minus(at, centroid);
            inertia[0] += y * z * z * dz;
            inertia[1] += y * y * y / 3.0 * dz;
            inertia[2] += y * y * z / 2.0 * dz;
            wagner[0] += y * y * (y * y / 4.0 + z * z / 2.0) * dz;
            wagner[1] += y * z * (y * y / 3.0 + z * z) * dz;
        });
    }
    let [(y_pl, about_z), (z_pl, about_y)] = [0, 1].map(|axis| {
        halve(
            &pieces,
            axis,
            area,
            centroid[axis],
            [lowest[axis], highest[axis]],
        )
    });
    let placed = |[y, z]: Point| [y + origin[0], z + origin[1]];
    Ok(AreaProperties {
        area,
        perimeter,
        centroid: placed(centroid),
        inertia,
        wagner,
        lowest: placed(lowest),
        highest: placed(highest),
        plastic_centre: placed([y_pl, z_pl]),
        plastic_moduli: [about_y, about_z],
    })
}
