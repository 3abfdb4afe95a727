//! The boundary of one area: a polygon or a circle, either with holes.

use std::f64::consts::PI;

use super::vector::Vector;

/// `[y, z]`.
pub type Point = [f64; 2];

#[derive(Clone, Debug)]
pub struct Outline(pub(super) Shape);

#[derive(Clone, Debug)]
pub(super) enum Shape {
    /// One anticlockwise path. Each hole is joined to it by a slit, whose two sides cancel in any line integral.
    Polygon(Vec<Point>),
    Circle {
        centre: Point,
        radius: f64,
        inner_radius: f64,
    },
}

impl Outline {
    /// Each ring may run either way. The holes must lie inside the outline and apart.
    pub fn polygon(mut path: Vec<Point>, holes: Vec<Vec<Point>>) -> Self {
        orient(&mut path, 1.0);
        for mut hole in holes {
            orient(&mut hole, -1.0);
            if let (Some(&outside), Some(&inside)) = (path.last(), hole.last()) {
                path.push(inside);
                path.append(&mut hole);
                path.push(outside);
            }
        }
        Self(Shape::Polygon(path))
    }

    pub fn circle(centre: Point, diameter: f64, inner_diameter: f64) -> Self {
        Self(Shape::Circle {
            centre,
            radius: 0.5 * diameter,
            inner_radius: 0.5 * inner_diameter,
        })
    }
}

fn orient(ring: &mut Vec<Point>, sense: f64) {
    ring.dedup();
    if ring.len() > 1 && ring.first() == ring.last() {
        ring.pop();
    }
    if area_and_centroid(ring).0 * sense < 0.0 {
        ring.reverse();
    }
}

fn area_and_centroid(path: &[Point]) -> (f64, Point) {
    // About the first vertex, so that a far origin costs no digits.
    let Some(&[y0, z0]) = path.first() else {
        return (0.0, [0.0; 2]);
    };
    let (mut twice, mut y, mut z) = (0.0, 0.0, 0.0);
    for edge in path.windows(2) {
        let (a, b) = (
            [edge[0][0] - y0, edge[0][1] - z0],
            [edge[1][0] - y0, edge[1][1] - z0],
        );
        let cross = a[0] * b[1] - a[1] * b[0];
        twice += cross;
        y += cross * (a[0] + b[0]);
        z += cross * (a[1] + b[1]);
    }
    (
        0.5 * twice,
        [y0 + y / (3.0 * twice), z0 + z / (3.0 * twice)],
    )
}

impl Shape {
    pub fn area_and_centroid(&self) -> (f64, Point) {
        match *self {
            Self::Polygon(ref path) => area_and_centroid(path),
            Self::Circle {
                centre,
                radius,
                inner_radius,
            } if radius > 0.0 && inner_radius >= 0.0 => {
                (PI * (radius * radius - inner_radius * inner_radius), centre)
            }
            Self::Circle { centre, .. } => (f64::NAN, centre),
        }
    }

    /// The points of least and of greatest strain, as `[1, y, z]`.
    #[inline]
    pub fn extremes(&self, plane: Vector) -> (Vector, Vector) {
        let [_, gy, gz] = plane;
        match *self {
            Self::Polygon(ref path) => {
                let (mut least, mut most) = (f64::INFINITY, f64::NEG_INFINITY);
                let (mut low, mut high) = (0, 0);
                for (index, &[y, z]) in path.iter().enumerate() {
                    let strain = gy * y + gz * z;
                    low = if strain < least { index } else { low };
                    high = if strain >= most { index } else { high };
                    least = if strain < least { strain } else { least };
                    most = if strain > most { strain } else { most };
                }
                (
                    [1.0, path[low][0], path[low][1]],
                    [1.0, path[high][0], path[high][1]],
                )
            }
            Self::Circle {
                centre: [y, z],
                radius,
                ..
            } => {
                let slope = (gy * gy + gz * gz).sqrt();
                let reach = if slope > 0.0 { radius / slope } else { 0.0 };
                (
                    [1.0, y - reach * gy, z - reach * gz],
                    [1.0, y + reach * gy, z + reach * gz],
                )
            }
        }
    }
}
