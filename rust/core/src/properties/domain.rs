//! The inside of a polygon with holes: whether it is sound, and points to integrate over it.

use super::{Point, between, cross, inner, minus, norm};
use crate::quadrature::GAUSS_3;

pub(super) type Edge = [Point; 2];

pub(super) fn edges(ring: &[Point]) -> impl Iterator<Item = Edge> {
    ring.iter()
        .zip(ring.iter().cycle().skip(1))
        .map(|(&a, &b)| [a, b])
}

/// The fraction along `edge` of its point nearest to `point`, and the distance between the two.
pub(super) fn nearest([a, b]: Edge, point: Point) -> (f64, f64) {
    let along = minus(b, a);
    let s = (inner(minus(point, a), along) / inner(along, along)).clamp(0.0, 1.0);
    (s, norm(minus(point, between(a, b, s))))
}

fn y_at([a, b]: Edge, z: f64) -> f64 {
    a[0] + (b[0] - a[0]) * (z - a[1]) / (b[1] - a[1])
}

fn spans([a, b]: Edge, z: f64) -> bool {
    (a[1] > z) != (b[1] > z)
}

/// Whether no two edges cross, and each hole lies in the first ring and in no other.
pub(super) fn is_simple(rings: &[Vec<Point>]) -> bool {
    let straddles = |[a, b]: Edge, [c, d]: Edge| {
        let [left, right] =
            [c, d].map(|point| cross(minus(b, a), minus(point, a)) / norm(minus(b, a)));
        left.min(right) < -1e-12 && left.max(right) > 1e-12
    };
    let all: Vec<Edge> = rings.iter().flat_map(|ring| edges(ring)).collect();
    let crossed = (0..all.len()).any(|i| {
        all[..i]
            .iter()
            .any(|&other| straddles(all[i], other) && straddles(other, all[i]))
    });
    let contains = |ring: &[Point], [y, z]: Point| {
        edges(ring)
            .filter(|&edge| spans(edge, z) && y_at(edge, z) > y)
            .count()
            % 2
            == 1
    };
    let nested = |hole: usize| {
        (0..rings.len()).all(|i| i == hole || contains(&rings[i], rings[hole][0]) == (i == 0))
    };
    !crossed && (1..rings.len()).all(nested)
}

/// Gauss points and weights between 0 and 1 for a `length`, in parts no longer than `step`.
fn gauss(length: f64, step: f64) -> impl Iterator<Item = (f64, f64)> {
    let parts = (length / step).ceil().max(1.0);
    (0..parts as usize).flat_map(move |part| {
        GAUSS_3.map(|(s, weight)| ((part as f64 + s) / parts, weight / parts))
    })
}

/// Points and their areas, from trapezoids between the vertices' levels, cut to at most `step`.
pub(super) fn quadrature(rings: &[Vec<Point>], step: f64) -> Vec<(Point, f64)> {
    let mut levels: Vec<f64> = rings.iter().flatten().map(|point| point[1]).collect();
    levels.sort_by(f64::total_cmp);
    levels.dedup_by(|a, b| *a - *b < 1e-9 * step);
    let mut points = Vec::new();
    for slab in levels.windows(2) {
        let height = slab[1] - slab[0];
        for (s, weight) in gauss(height, step) {
            let z = slab[0] + s * height;
            let cut = rings
                .iter()
                .flat_map(|ring| edges(ring))
                .filter(|&edge| spans(edge, z));
            let mut crossings: Vec<f64> = cut.map(|edge| y_at(edge, z)).collect();
            crossings.sort_by(f64::total_cmp);
            for pair in crossings.chunks_exact(2) {
                let width = pair[1] - pair[0];
                points.extend(
                    gauss(width, step).map(|(s, share)| {
                        ([pair[0] + s * width, z], weight * height * share * width)
                    }),
                );
            }
        }
    }
    points
}
