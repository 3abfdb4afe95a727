//! Which strain planes are allowed, and which loads a section can take at all.

use std::f64::consts::{PI, TAU};

use super::geometry::{Layer, Section};
use super::integrate::Turned;
use super::law::Law;
use super::outline::Shape;
use super::roots::{Probe, rising_root};
use super::vector::{Vector, along, dot, norm, scaled};

/// Where no material sets a limit, strains stop here. The forces are then within 1e-10 of those at infinity.
pub(super) const UNLIMITED_STRAIN: f64 = 1e3;

/// How much of its nearest limit a plane uses, and the slope of that ratio.
#[derive(Clone, Copy)]
pub(super) struct Usage {
    pub ratio: f64,
    pub gradient: Vector,
}

impl Usage {
    /// Pivot A.
    #[inline]
    fn include_bars(&mut self, plane: Vector, layer: &Layer) {
        let per_limit = layer.per_eps_u.max(layer.per_eps_limit);
        let at_most = plane[0] + plane[1].abs() * layer.reach[0] + plane[2].abs() * layer.reach[1];
        if layer.prestrained {
            for (pair, i) in layer.pairs.iter().flat_map(|pair| [(pair, 0), (pair, 1)]) {
                let per_room = layer.per_eps_u / (1.0 - pair.prestrain[i] * layer.per_eps_u);
                self.include(
                    plane,
                    scaled(
                        [1.0, pair.y[i], pair.z[i]],
                        per_room.max(layer.per_eps_limit),
                    ),
                );
            }
        } else if at_most * per_limit > self.ratio {
            let (mut most, mut farthest) = (f64::NEG_INFINITY, [1.0, 0.0, 0.0]);
            for pair in &layer.pairs {
                for i in 0..2 {
                    let strain = plane[1] * pair.y[i] + plane[2] * pair.z[i];
                    if strain > most {
                        (most, farthest) = (strain, [1.0, pair.y[i], pair.z[i]]);
                    }
                }
            }
            self.include(plane, scaled(farthest, per_limit));
        }
    }

    #[inline]
    fn include(&mut self, plane: Vector, gradient: Vector) {
        let ratio = dot(plane, gradient);
        if ratio > self.ratio {
            *self = Self { ratio, gradient };
        }
    }
}

impl Section {
    /// The points of least and of greatest strain over all regions.
    #[inline]
    pub(super) fn extremes(&self, plane: Vector) -> (Vector, Vector) {
        let (mut low, mut high) = self.areas[0].shape.extremes(plane);
        for area in &self.areas[1..] {
            let (least, most) = area.shape.extremes(plane);
            low = if dot(plane, least) < dot(plane, low) {
                least
            } else {
                low
            };
            high = if dot(plane, most) > dot(plane, high) {
                most
            } else {
                high
            };
        }
        (low, high)
    }

    pub(super) fn usage(&self, plane: Vector) -> Usage {
        let mut usage = Usage {
            ratio: 0.0,
            gradient: [0.0; 3],
        };
        for area in &self.areas {
            let own = along(plane, 1.0, area.initial);
            let (low, high) = area.shape.extremes(own);
            match area.law {
                Law::ParabolaRectangle { eps_c2, eps_cu, .. }
                | Law::RectangularBlock { eps_c2, eps_cu, .. } => {
                    // Pivot B, then pivot C, whose depth is a share of the whole section's.
                    let edge = scaled(low, -1.0 / eps_cu);
                    usage.include(own, edge);
                    let far = if self.areas.len() > 1 {
                        self.extremes(own).1
                    } else {
                        high
                    };
                    if dot(own, far) < 0.0 {
                        usage.include(own, along(edge, 1.0 / eps_cu - 1.0 / eps_c2, far));
                    }
                }
                Law::Sargin { eps_cu, .. } => usage.include(own, scaled(low, -1.0 / eps_cu)),
                Law::Bilinear {
                    eps_u, eps_limit, ..
                } => {
                    for (plane, limit) in [(own, eps_u), (plane, eps_limit)] {
                        let (low, high) = area.shape.extremes(plane);
                        usage.include(plane, scaled(low, -1.0 / limit));
                        usage.include(plane, scaled(high, 1.0 / limit));
                    }
                }
                Law::Linear { .. } | Law::RigidPlastic { .. } => {}
            }
        }
        for layer in &self.layers {
            usage.include_bars(plane, layer);
        }
        if dot(plane, plane) > (usage.ratio * UNLIMITED_STRAIN).powi(2) {
            usage.include(plane, scaled(plane, 1.0 / (norm(plane) * UNLIMITED_STRAIN)));
        }
        usage
    }

    pub(super) fn allows(&self, plane: Vector) -> bool {
        !self.bounded || self.usage(plane).ratio <= 1.0 + 1e-9
    }

    /// The factor that takes `direction` to its first limit, and that limit's gradient.
    #[inline]
    pub(super) fn to_limit(&self, direction: Vector) -> (f64, Vector) {
        if !self.staged {
            let Usage { ratio, gradient } = self.usage(direction);
            return (1.0 / ratio, gradient);
        }
        let (mut found, far) = (
            (f64::NAN, [0.0; 3]),
            2.0 * UNLIMITED_STRAIN / norm(direction),
        );
        if self.usage([0.0; 3]).ratio < 1.0 {
            rising_root(1e-5 * far, far, (0.0, far), |factor| {
                let Usage { ratio, gradient } = self.usage(scaled(direction, factor));
                found = (factor, gradient);
                Probe {
                    value: ratio - 1.0,
                    slope: dot(gradient, direction),
                    tolerance: 1e-14,
                }
            });
        }
        found
    }

    /// Whether compression alone can balance `force`: it must push, inside the convex hull.
    /// With `only`, the moment about the other axis is left free.
    pub(super) fn compression_balances(&self, force: Vector, only: Option<usize>) -> bool {
        if force[0] >= 0.0 {
            return false;
        }
        let at = scaled(force, 1.0 / force[0]);
        if let Some(axis) = only {
            let (low, high) = self.extremes(std::array::from_fn(|i| f64::from(i == axis)));
            return low[axis] + 1e-9 < at[axis] && at[axis] < high[axis] - 1e-9;
        }
        // From inside the hull, the outline leaves no half turn of the horizon empty.
        let mut bearings = Vec::new();
        for area in &self.areas {
            match area.shape {
                Shape::Polygon(ref path) => {
                    bearings.extend(path.iter().map(|[y, z]| (z - at[2]).atan2(y - at[1])))
                }
                Shape::Circle {
                    centre: [y, z],
                    radius,
                    ..
                } => {
                    let (distance, bearing) =
                        ((y - at[1]).hypot(z - at[2]), (z - at[2]).atan2(y - at[1]));
                    if distance < radius {
                        return true;
                    }
                    let spread = (radius / distance).asin();
                    bearings.extend(
                        [-spread, 0.0, spread].map(|off| (bearing + off + PI).rem_euclid(TAU) - PI),
                    );
                }
            }
        }
        bearings.sort_by(f64::total_cmp);
        bearings.push(bearings[0] + TAU);
        bearings
            .windows(2)
            .all(|pair| pair[1] - pair[0] < PI - 1e-9)
    }

    /// Whether the stress block is anywhere wider than at its compressed edge.
    pub(super) fn narrows(&self, plane: Vector) -> bool {
        if !self.may_narrow {
            return false;
        }
        if plane[1].abs() + plane[2].abs() > 1e-9 * plane[0].abs() {
            return self.narrows_towards_edge(plane);
        }
        // Uniform strain has no edge: it counts as narrowing if bending about either axis, either way, would.
        let tilts = [
            [0.0, 1.0, 0.0],
            [0.0, -1.0, 0.0],
            [0.0, 0.0, 1.0],
            [0.0, 0.0, -1.0],
        ];
        tilts
            .into_iter()
            .all(|tilt| self.narrows_towards_edge(along(plane, 1e-3 * plane[0].abs(), tilt)))
    }

    fn narrows_towards_edge(&self, plane: Vector) -> bool {
        // A tilt or a taper below this share is rounding in the input, and no narrowing.
        const SLIGHT: f64 = 1e-3;
        let blocks = || {
            self.areas.iter().filter_map(|area| match area.law {
                Law::RectangularBlock { depth_ratio, .. } => Some((&area.shape, depth_ratio)),
                _ => None,
            })
        };
        let (axes, (low, high)) = (Turned::new(plane), self.extremes(plane));
        let [edge, far] = [low, high].map(|[_, y, z]| axes.point([y, z])[1]);
        let depth_ratio = blocks().map(|(_, ratio)| ratio).fold(0.0, f64::max);
        let depth = (depth_ratio * (axes.level(0.0) - edge)).min(far - edge);
        let width = |v: f64| {
            blocks()
                .map(|(shape, _)| axes.chord(shape, v)[0])
                .sum::<f64>()
        };
        let (first, last) = (edge + SLIGHT * depth, edge + (1.0 - SLIGHT) * depth);
        let at_edge = (1.0 + SLIGHT) * width(first);
        let wider = |v: f64| first < v && v <= last && width(v) > at_edge;
        let wider_near = |point| {
            [-SLIGHT, SLIGHT]
                .iter()
                .any(|off| wider(axes.point(point)[1] + off * depth))
        };
        wider(last)
            || blocks().any(|(shape, _)| match *shape {
                Shape::Polygon(ref path) => path.iter().copied().any(wider_near),
                Shape::Circle { centre, .. } => wider_near(centre),
            })
    }
}
