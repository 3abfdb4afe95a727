//! The forces of a strain plane and their tangent, by Green's theorem.
//!
//! In axes turned so that the strain depends on `v` alone, the integral of `f(v) u^k` over an area is
//! that of `f(v) u^(k+1) / (k+1) dv` round its outline. Each law is taken one smooth band of strain at a time.

use super::curves::{Curve, Flat, Moments, Power, Quadratic, Rational, THIRD, clamp};
use super::geometry::{Area, Layer, Section};
use super::law::{Law, Lines};
use super::outline::{Point, Shape};
use super::vector::{Matrix, Vector, along, dot};
use crate::quadrature::GAUSS_12;

const INFINITY: f64 = f64::INFINITY;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Response {
    pub force: Vector,
    /// `tangent[i][j]` is the slope of `force[i]` along `plane[j]`. Only a stress block makes it unsymmetric.
    pub tangent: Matrix,
}

impl Section {
    /// With `narrowed`, stress blocks take their reduced stress.
    pub(super) fn integrate(&self, plane: Vector, narrowed: bool) -> Response {
        let mut total = Response::default();
        for layer in &self.layers {
            add_bars(layer, plane, &mut total);
        }
        for area in &self.areas {
            self.add_area(area, along(plane, 1.0, area.initial), narrowed, &mut total);
        }
        total
    }

    #[inline]
    fn add_area(&self, area: &Area, plane: Vector, narrowed: bool, total: &mut Response) {
        let mut sums = Sums::new(&area.shape, plane);
        match area.law {
            Law::ParabolaRectangle {
                peak, eps_c2, n, ..
            } => {
                sums.band(-INFINITY, -eps_c2, &Flat(-peak));
                if n == 2.0 {
                    let slope = peak / eps_c2;
                    sums.band(-eps_c2, 0.0, &Quadratic([0.0, 2.0 * slope, slope / eps_c2]));
                } else {
                    sums.band(-eps_c2, 0.0, &Power { peak, eps_c2, n });
                }
            }
            Law::Sargin {
                peak,
                eps_c1,
                eps_cu,
                k,
            } => {
                // Held level past its end, or past zero stress, so that a search may stray there.
                let (curve, end) = (Rational { peak, eps_c1, k }, eps_cu.min(k * eps_c1));
                sums.band(-INFINITY, -end, &Flat(curve.at(-end).0));
                sums.band(-end, 0.0, &curve);
            }
            Law::RigidPlastic {
                compression,
                tension,
            } => sums.step(0.0, -compression, tension),
            Law::RectangularBlock {
                peak,
                depth_ratio,
                narrowing_factor,
                ..
            } => {
                let edge = self.extremes(plane).0;
                if dot(plane, edge) < 0.0 {
                    let stress = if narrowed {
                        peak * narrowing_factor
                    } else {
                        peak
                    };
                    sums.step((1.0 - depth_ratio) * dot(plane, edge), -stress, 0.0);
                    let mut block = Response::default();
                    sums.add_to(&mut block);
                    total.force = along(total.force, 1.0, block.force);
                    for (row, own) in total.tangent.iter_mut().zip(block.tangent) {
                        // The step's strain moves with that of the edge.
                        *row = along(along(*row, 1.0, own), (depth_ratio - 1.0) * own[0], edge);
                    }
                }
                return;
            }
            Law::Bilinear { .. } | Law::Linear { .. } => {
                if let Some(lines) = area.law.lines(0.0) {
                    sums.lines(lines);
                }
            }
        }
        sums.add_to(total);
    }
}

#[inline(never)]
fn bar_sums(layer: &Layer, plane: Vector, sums: &mut [[f64; 2]; 9]) {
    let mut lanes = [[0.0; 2]; 9];
    for pair in &layer.pairs {
        for i in 0..2 {
            let (y, z) = (pair.y[i], pair.z[i]);
            let (stress, slope) = layer
                .lines
                .at(plane[0] + pair.prestrain[i] + plane[1] * y + plane[2] * z);
            let (pull, k) = (stress * pair.area[i], slope * pair.area[i]);
            let terms = [
                pull,
                pull * y,
                pull * z,
                k,
                k * y,
                k * z,
                k * y * y,
                k * y * z,
                k * z * z,
            ];
            for (sum, term) in lanes.iter_mut().zip(terms) {
                sum[i] += term;
            }
        }
    }
    *sums = lanes;
}

#[inline]
fn add_bars(layer: &Layer, plane: Vector, total: &mut Response) {
    // Summed apart from its use, which is what lets the compiler keep the two lanes together.
    let mut sums = [[0.0; 2]; 9];
    bar_sums(layer, plane, &mut sums);
    let three = |first: usize| std::array::from_fn(|i| sums[first + i][0] + sums[first + i][1]);
    total.add(three(0), three(3), three(6));
}

impl Response {
    /// `first` is the stiffness times 1, y and z; `second` times yy, yz and zz.
    #[inline]
    fn add(&mut self, force: Vector, first: Vector, second: Vector) {
        self.force = along(self.force, 1.0, force);
        self.tangent[0] = along(self.tangent[0], 1.0, first);
        self.tangent[1] = along(self.tangent[1], 1.0, [first[1], second[0], second[1]]);
        self.tangent[2] = along(self.tangent[2], 1.0, [first[2], second[1], second[2]]);
    }
}

/// Axes in which the strain is `strain + curvature v`.
#[derive(Clone, Copy)]
pub(super) struct Turned {
    cos: f64,
    sin: f64,
    strain: f64,
    curvature: f64,
    per_curvature: f64,
}

impl Turned {
    #[inline]
    pub fn new([strain, gy, gz]: Vector) -> Self {
        let curvature = (gy * gy + gz * gz).sqrt();
        if curvature < 1e-150 {
            return Self {
                cos: 0.0,
                sin: 1.0,
                strain,
                curvature: 0.0,
                per_curvature: 0.0,
            };
        }
        let per_curvature = 1.0 / curvature;
        Self {
            cos: gy * per_curvature,
            sin: gz * per_curvature,
            strain,
            curvature,
            per_curvature,
        }
    }

    /// `[u, v]`.
    #[inline]
    pub fn point(&self, [y, z]: Point) -> Point {
        [y * self.sin - z * self.cos, y * self.cos + z * self.sin]
    }

    /// The `v` below which the strain is at most this.
    #[inline]
    pub fn level(&self, strain: f64) -> f64 {
        if self.curvature > 0.0 {
            (strain - self.strain) * self.per_curvature
        } else if self.strain <= strain {
            INFINITY
        } else {
            -INFINITY
        }
    }

    /// The integrals of 1, `u` and `u^2` along the shape's cut at `v`.
    pub fn chord(&self, shape: &Shape, v: f64) -> Vector {
        let mut sums = [0.0; 3];
        let mut end =
            |u: f64, sense: f64| sums = along(sums, sense * u, [1.0, 0.5 * u, THIRD * u * u]);
        match *shape {
            Shape::Polygon(ref path) => self.edges(path, |[ua, va], [ub, vb]| {
                if (va <= v) != (vb <= v) {
                    end(ua + (ub - ua) * (v - va) / (vb - va), (vb - va).signum());
                }
            }),
            Shape::Circle {
                centre,
                radius,
                inner_radius,
            } => {
                let [uc, vc] = self.point(centre);
                for (r, sense) in [(radius, 1.0), (inner_radius, -1.0)] {
                    let half = (r * r - (v - vc) * (v - vc)).max(0.0).sqrt();
                    end(uc + half, sense);
                    end(uc - half, -sense);
                }
            }
        }
        sums
    }

    #[inline]
    fn edges(&self, path: &[Point], mut visit: impl FnMut(Point, Point)) {
        let Some(&last) = path.last() else { return };
        let mut from = self.point(last);
        for &point in path {
            let to = self.point(point);
            visit(from, to);
            from = to;
        }
    }
}

/// One shape's integrals in turned axes: stress and stiffness times 1, u and v, then stiffness times uu, uv and vv.
struct Sums<'a> {
    shape: &'a Shape,
    axes: Turned,
    force: Vector,
    first: Vector,
    second: Vector,
}

impl<'a> Sums<'a> {
    #[inline]
    fn new(shape: &'a Shape, plane: Vector) -> Self {
        Self {
            shape,
            axes: Turned::new(plane),
            force: [0.0; 3],
            first: [0.0; 3],
            second: [0.0; 3],
        }
    }

    #[inline]
    fn add_to(&self, total: &mut Response) {
        let Turned { cos, sin, .. } = self.axes;
        let back = |u: f64, v: f64| [u * sin + v * cos, v * sin - u * cos];
        let turn = |[sum, u, v]: Vector| [sum, back(u, v)[0], back(u, v)[1]];
        let [uu, uv, vv] = self.second;
        let ([uy, uz], [vy, vz]) = (back(uu, uv), back(uv, vv));
        total.add(
            turn(self.force),
            turn(self.first),
            [back(uy, vy)[0], back(uy, vy)[1], back(uz, vz)[1]],
        );
    }

    fn lines(
        &mut self,
        Lines {
            modulus,
            compression,
            tension,
            hardening,
        }: Lines,
    ) {
        let yielded =
            |stress: f64| Quadratic([stress * (1.0 - hardening), hardening * modulus, 0.0]);
        let (low, high) = (-compression / modulus, tension / modulus);
        self.band(low, high, &Quadratic([0.0, modulus, 0.0]));
        if compression.is_finite() {
            self.band(-INFINITY, low, &yielded(-compression));
            self.band(high, INFINITY, &yielded(tension));
        }
    }

    /// A stress that jumps at one strain. Its stiffness lies along the line of the jump.
    fn step(&mut self, strain: f64, below: f64, above: f64) {
        self.band(-INFINITY, strain, &Flat(below));
        if above != 0.0 {
            self.band(strain, INFINITY, &Flat(above));
        }
        let v = self.axes.level(strain);
        if v.abs() < 2.0 {
            let [width, u, uu] = self.axes.chord(self.shape, v);
            let stiffness = (above - below) * self.axes.per_curvature;
            self.first = along(self.first, stiffness, [width, u, width * v]);
            self.second = along(self.second, stiffness, [uu, u * v, width * v * v]);
        }
    }

    /// Adds the part of the shape whose strain is above `low` and at most `high`.
    #[inline(always)]
    fn band<C: Curve>(&mut self, low: f64, high: f64, curve: &C) {
        let axes = self.axes;
        let (bottom, top) = (axes.level(low), axes.level(high));
        match *self.shape {
            Shape::Polygon(ref path) => axes.edges(path, |[ua, va], [ub, vb]| {
                let (from, to) = (clamp(va, bottom, top), clamp(vb, bottom, top));
                if from != to {
                    let lean = (ub - ua) / (vb - va);
                    // Exact strains at the band's ends spare a curve its powers.
                    let strain = |v: f64| match v {
                        _ if v == bottom => low,
                        _ if v == top => high,
                        _ => axes.strain + axes.curvature * v,
                    };
                    let moments = curve.moments(strain(from), strain(to));
                    self.segment::<C>(
                        [ua + lean * (from - va), from],
                        [lean * (to - from), to - from],
                        &moments,
                    );
                }
            }),
            Shape::Circle {
                centre,
                radius,
                inner_radius,
            } => {
                self.disc(axes.point(centre), radius, 1.0, (bottom, top), curve);
                if inner_radius > 0.0 {
                    self.disc(axes.point(centre), inner_radius, -1.0, (bottom, top), curve);
                }
            }
        }
    }

    #[inline(always)]
    fn segment<C: Curve>(&mut self, [u, v]: Point, [du, dv]: Point, moments: &Moments) {
        // Multiplying the integrand by u or v mixes each moment with the next.
        let by_u = |m: f64, next: f64| u * m + du * next;
        let by_v = |m: f64, next: f64| v * m + dv * next;
        let [s0, s1, s2] = moments.stress;
        let (a0, a1) = (by_u(s0, s1), by_u(s1, s2));
        self.force = along(self.force, dv, [a0, 0.5 * by_u(a0, a1), by_v(a0, a1)]);
        if !C::FLAT {
            let [t0, t1, t2, t3] = moments.slope;
            let (b0, b1, b2) = (by_u(t0, t1), by_u(t1, t2), by_u(t2, t3));
            let (u0, u1, v0, v1) = (by_u(b0, b1), by_u(b1, b2), by_v(b0, b1), by_v(b1, b2));
            self.first = along(self.first, dv, [b0, 0.5 * u0, v0]);
            self.second = along(
                self.second,
                dv,
                [THIRD * by_u(u0, u1), 0.5 * by_v(u0, u1), by_v(v0, v1)],
            );
        }
    }

    /// A band of a disc, in the angle whose sine is the height: the integrand is then smooth at the poles.
    #[inline(never)]
    fn disc<C: Curve>(
        &mut self,
        [uc, vc]: Point,
        r: f64,
        sense: f64,
        (bottom, top): (f64, f64),
        curve: &C,
    ) {
        let [from, to] = [bottom, top].map(|v| clamp((v - vc) / r, -1.0, 1.0));
        if from >= to {
            return;
        }
        let (start, end) = (from.asin(), to.asin());
        if C::FLAT {
            let [cos_from, cos_to] = [from, to].map(|sin| ((1.0 - sin) * (1.0 + sin)).sqrt());
            let area = r * r * (end - start + to * cos_to - from * cos_from);
            let moment = 2.0 * THIRD * r.powi(3) * (cos_from.powi(3) - cos_to.powi(3));
            self.force = along(
                self.force,
                sense * curve.at(0.0).0,
                [area, area * uc, area * vc + moment],
            );
            return;
        }
        let (sin_mid, cos_mid) = (0.5 * (start + end)).sin_cos();
        for &(t, weight) in &GAUSS_12[..6] {
            let (sin_off, cos_off) = ((t - 0.5) * (end - start)).sin_cos();
            for sin_off in [sin_off, -sin_off] {
                let v = vc + r * (sin_mid * cos_off + cos_mid * sin_off);
                let half = r * (cos_mid * cos_off - sin_mid * sin_off);
                let area = sense * 2.0 * half * half * weight * (end - start);
                let (stress, slope) = curve.at(self.axes.strain + self.axes.curvature * v);
                self.force = along(self.force, stress * area, [1.0, uc, v]);
                self.first = along(self.first, slope * area, [1.0, uc, v]);
                self.second = along(
                    self.second,
                    slope * area,
                    [uc * uc + THIRD * half * half, uc * v, v * v],
                );
            }
        }
    }
}
