//! One strip. With x across it and s along the member, u = linear(x) sin ks in its plane,
//! v = linear(x) cos ks along the member, and w = cubic(x) sin ks out of its plane.

use crate::properties::{Point, Wall};
use crate::quadrature::GAUSS_4;
use crate::skyline::Skyline;

/// The displacements' amplitudes at a point of the strip, and their derivatives across it.
#[derive(Clone, Copy)]
struct Field {
    u: f64,
    u_x: f64,
    v: f64,
    v_x: f64,
    w: f64,
    w_x: f64,
    w_xx: f64,
}

#[derive(Clone, Debug)]
pub(super) struct Strip {
    pub ends: [usize; 2],
    pub width: f64,
    pub direction: Point,
    pub thickness: f64,
    /// E/(1 - ν²).
    modulus: f64,
    poisson: f64,
    compression: [f64; 2],
}

impl Strip {
    pub fn new(wall: &Wall, span: Point, modulus: f64, poisson: f64, compression: &[f64]) -> Self {
        let width = span[0].hypot(span[1]);
        Self {
            ends: wall.ends,
            width,
            direction: span.map(|x| x / width),
            thickness: wall.thickness,
            modulus: modulus / (1.0 - poisson * poisson),
            poisson,
            compression: wall.ends.map(|node| compression[node]),
        }
    }

    fn freedoms(&self) -> [usize; 8] {
        std::array::from_fn(|i| 4 * self.ends[i / 4] + i % 4)
    }

    /// At the fraction `x` of the width, for the values `d` of the strip's freedoms.
    fn field(&self, d: &[f64; 8], x: f64) -> Field {
        let ([cos, sin], b) = (self.direction, self.width);
        let [u1, u2] = [0, 4].map(|i| cos * d[i] + sin * d[i + 1]);
        let [w1, w2] = [0, 4].map(|i| cos * d[i + 1] - sin * d[i]);
        let (slope1, slope2) = (b * d[3], b * d[7]);
        let square = 3.0 * (w2 - w1) - 2.0 * slope1 - slope2;
        let cube = slope1 + slope2 - 2.0 * (w2 - w1);
        Field {
            u: u1 + x * (u2 - u1),
            u_x: (u2 - u1) / b,
            v: d[2] + x * (d[6] - d[2]),
            v_x: (d[6] - d[2]) / b,
            w: w1 + x * (slope1 + x * (square + x * cube)),
            w_x: (slope1 + x * (2.0 * square + 3.0 * x * cube)) / b,
            w_xx: (2.0 * square + 6.0 * x * cube) / (b * b),
        }
    }

    /// The membrane and the bending rigidity, and the shear modulus as a share of `modulus`.
    fn rigidities(&self) -> [f64; 3] {
        let membrane = self.modulus * self.thickness;
        [
            membrane,
            membrane * self.thickness.powi(2) / 12.0,
            (1.0 - self.poisson) / 2.0,
        ]
    }

    /// dᵀ K d for the model's displacements `shape`, from the strains.
    pub fn energy(&self, shape: &[f64], k: f64) -> f64 {
        let d = self.freedoms().map(|freedom| shape[freedom]);
        let [membrane, bending, shear] = self.rigidities();
        let density = |xx: f64, ss: f64, xs: f64| {
            xx * xx + ss * ss + 2.0 * self.poisson * xx * ss + shear * xs * xs
        };
        let at = |(x, weight): (f64, f64)| {
            let f = self.field(&d, x);
            weight
                * (membrane * density(f.u_x, -k * f.v, k * f.u + f.v_x)
                    + bending * density(-f.w_xx, k * k * f.w, -2.0 * k * f.w_x))
        };
        self.width * GAUSS_4.map(at).iter().sum::<f64>()
    }

    /// Adds the terms of `energy` by powers of k (0, 1, 2 and 4), and the work of the stress.
    pub fn assemble(
        &self,
        skyline: &Skyline,
        stiffness: &mut [Vec<f64>; 4],
        geometric: &mut [f64],
    ) {
        let (freedoms, nu) = (self.freedoms(), self.poisson);
        let [membrane, bending, shear] = self.rigidities();
        for (x, weight) in GAUSS_4 {
            let unit = |i: usize| self.field(&std::array::from_fn(|j| f64::from(i == j)), x);
            let fields: [Field; 8] = std::array::from_fn(unit);
            let force =
                self.thickness * (self.compression[0] * (1.0 - x) + self.compression[1] * x);
            for (p, &row) in fields.iter().zip(&freedoms) {
                for (q, &column) in fields
                    .iter()
                    .zip(&freedoms)
                    .filter(|&(_, &column)| column <= row)
                {
                    let terms = [
                        membrane * (p.u_x * q.u_x + shear * p.v_x * q.v_x)
                            + bending * p.w_xx * q.w_xx,
                        membrane
                            * (shear * (p.u * q.v_x + p.v_x * q.u)
                                - nu * (p.u_x * q.v + p.v * q.u_x)),
                        membrane * (p.v * q.v + shear * p.u * q.u)
                            + bending
                                * (4.0 * shear * p.w_x * q.w_x
                                    - nu * (p.w_xx * q.w + p.w * q.w_xx)),
                        bending * p.w * q.w,
                    ];
                    let index = skyline.index(row, column);
                    for (matrix, term) in stiffness.iter_mut().zip(terms) {
                        matrix[index] += weight * self.width * term;
                    }
                    geometric[index] +=
                        weight * self.width * force * (p.u * q.u + p.v * q.v + p.w * q.w);
                }
            }
        }
    }
}
