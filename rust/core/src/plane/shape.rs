//! The two reference cells: the six-node triangle and the eight-node quadrilateral.
//! Corners come first, anticlockwise; then the middles of the sides that start at them.

/// The most nodes that a cell has. A triangle leaves the last two places zero.
pub const WIDEST: usize = 8;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    Triangle,
    Quadrilateral,
}

/// Shape functions and their two derivatives at a point.
#[derive(Debug, Clone, Copy, Default)]
pub struct Functions {
    pub n: [f64; WIDEST],
    pub dx: [f64; WIDEST],
    pub dy: [f64; WIDEST],
}

/// Three-point Gauss rule on `-1..1`.
pub const LINE_RULE: [(f64, f64); 3] = [
    (-0.774_596_669_241_483_4, 5.0 / 9.0),
    (0.0, 8.0 / 9.0),
    (0.774_596_669_241_483_4, 5.0 / 9.0),
];

#[rustfmt::skip]
const TRIANGLE: [[f64; 2]; 6] = [[0., 0.], [1., 0.], [0., 1.], [0.5, 0.], [0.5, 0.5], [0., 0.5]];
#[rustfmt::skip]
const SQUARE: [[f64; 2]; 8] = [
    [-1., -1.], [1., -1.], [1., 1.], [-1., 1.], [0., -1.], [1., 0.], [0., 1.], [-1., 0.],
];

impl Shape {
    pub fn nodes(self) -> &'static [[f64; 2]] {
        match self {
            Self::Triangle => &TRIANGLE,
            Self::Quadrilateral => &SQUARE,
        }
    }

    pub fn centre(self) -> [f64; 2] {
        match self {
            Self::Triangle => [1.0 / 3.0; 2],
            Self::Quadrilateral => [0.0; 2],
        }
    }

    /// How far a point lies outside the cell, in parts of a side; negative inside.
    pub fn excess(self, [r, s]: [f64; 2]) -> f64 {
        match self {
            Self::Triangle => (r + s - 1.0).max(-r).max(-s),
            Self::Quadrilateral => 0.5 * (r.abs().max(s.abs()) - 1.0),
        }
    }

    /// Points and weights, exact for the product of two shape functions.
    pub fn rule(self) -> Vec<([f64; 2], f64)> {
        match self {
            Self::Triangle => [
                (0.445_948_490_915_965, 0.111_690_794_839_005_7),
                (0.091_576_213_509_771, 0.054_975_871_827_661),
            ]
            .into_iter()
            .flat_map(|(a, w)| [[a, a], [1.0 - 2.0 * a, a], [a, 1.0 - 2.0 * a]].map(|at| (at, w)))
            .collect(),
            Self::Quadrilateral => LINE_RULE
                .into_iter()
                .flat_map(|(r, u)| LINE_RULE.map(|(s, v)| ([r, s], u * v)))
                .collect(),
        }
    }

    /// The functions of the corners alone.
    pub fn linear(self, [r, s]: [f64; 2]) -> [f64; 4] {
        match self {
            Self::Triangle => [1.0 - r - s, r, s, 0.0],
            Self::Quadrilateral => {
                std::array::from_fn(|i| 0.25 * (1.0 + r * SQUARE[i][0]) * (1.0 + s * SQUARE[i][1]))
            }
        }
    }

    /// With derivatives along the reference axes.
    pub fn quadratic(self, [r, s]: [f64; 2]) -> Functions {
        let mut f = Functions::default();
        match self {
            Self::Triangle => {
                let (l, dr, ds) = ([1.0 - r - s, r, s], [-1.0, 1.0, 0.0], [-1.0, 0.0, 1.0]);
                for i in 0..3 {
                    let j = (i + 1) % 3;
                    f.n[i] = l[i] * (2.0 * l[i] - 1.0);
                    f.dx[i] = dr[i] * (4.0 * l[i] - 1.0);
                    f.dy[i] = ds[i] * (4.0 * l[i] - 1.0);
                    f.n[i + 3] = 4.0 * l[i] * l[j];
                    f.dx[i + 3] = 4.0 * (dr[i] * l[j] + l[i] * dr[j]);
                    f.dy[i + 3] = 4.0 * (ds[i] * l[j] + l[i] * ds[j]);
                }
            }
            Self::Quadrilateral => {
                for (i, [a, b]) in SQUARE.into_iter().enumerate() {
                    let (p, q) = (1.0 + a * r, 1.0 + b * s);
                    (f.n[i], f.dx[i], f.dy[i]) = if i < 4 {
                        (
                            0.25 * p * q * (p + q - 3.0),
                            0.25 * a * q * (2.0 * p + q - 3.0),
                            0.25 * b * p * (p + 2.0 * q - 3.0),
                        )
                    } else if a == 0.0 {
                        (0.5 * (1.0 - r * r) * q, -r * q, 0.5 * b * (1.0 - r * r))
                    } else {
                        (0.5 * (1.0 - s * s) * p, 0.5 * a * (1.0 - s * s), -s * p)
                    };
                }
            }
        }
        f
    }
}
