//! Geometric properties of cross-sections, in the plane (y, z).

mod area;
mod dense;
mod domain;
mod midline;
mod outline;
mod warping;

pub use area::{AreaProperties, area_properties};
pub use midline::{Midline, MidlineProperties, Wall};
pub use outline::{Corner, Outline, round_path};
pub use warping::saint_venant;

pub type Point = [f64; 2];

#[derive(Debug, thiserror::Error)]
pub enum PropertiesError {
    #[error("a coordinate or a radius is not finite, or a radius is negative")]
    NotFinite,
    #[error("the outline encloses no area; give at least three points that are not in line")]
    NoArea,
    #[error("the radii at the ends of the edge from point {0} do not fit on it; reduce them")]
    RadiusTooLarge(usize),
    #[error("the outline crosses or touches itself or a hole, or a hole lies outside it")]
    Crossing,
    #[error(
        "the outline is too intricate or too slender for the torsion solver; simplify it or give J"
    )]
    TooIntricate,
    #[error("the mid-line {0}")]
    Midline(&'static str),
}

/// Torsion and warping properties. The shear centre is measured from the centroid.
#[derive(Clone, Copy, Debug)]
pub struct Torsion {
    pub torsion_constant: f64,
    pub warping_constant: f64,
    pub shear_centre: Point,
}

fn minus(a: Point, b: Point) -> Point {
    [a[0] - b[0], a[1] - b[1]]
}

fn inner(a: Point, b: Point) -> f64 {
    a[0] * b[0] + a[1] * b[1]
}

fn cross(a: Point, b: Point) -> f64 {
    a[0] * b[1] - a[1] * b[0]
}

fn norm(a: Point) -> f64 {
    inner(a, a).sqrt()
}

fn between(a: Point, b: Point, s: f64) -> Point {
    [a[0] + s * (b[0] - a[0]), a[1] + s * (b[1] - a[1])]
}

/// A warping function's value at a point that stands for some area.
struct Sample {
    at: Point,
    area: f64,
    warping: f64,
}

/// The plane `mean + slope · (point - centroid)` nearest to a warping function.
///
/// Moving the pole adds a plane to the function, so the slope gives the shear centre and what is
/// left over gives the warping constant (Trefftz).
struct PlaneFit {
    area: f64,
    centroid: Point,
    /// The integrals of z², y² and y z about the centroid.
    inertia: [f64; 3],
    mean: f64,
    slope: Point,
    /// Whether the samples lie on one line, which leaves the slope across it open.
    flat: bool,
}

impl PlaneFit {
    fn new(samples: &[Sample]) -> Self {
        let total = |f: &dyn Fn(&Sample) -> f64| samples.iter().map(|s| s.area * f(s)).sum::<f64>();
        let area = total(&|_| 1.0);
        let centroid = [total(&|s| s.at[0]) / area, total(&|s| s.at[1]) / area];
        let (y, z) = (
            |s: &Sample| s.at[0] - centroid[0],
            |s: &Sample| s.at[1] - centroid[1],
        );
        let [zz, yy, yz] = [
            total(&|s| z(s) * z(s)),
            total(&|s| y(s) * y(s)),
            total(&|s| y(s) * z(s)),
        ];
        let (wy, wz) = (total(&|s| s.warping * y(s)), total(&|s| s.warping * z(s)));
        let determinant = yy * zz - yz * yz;
        let flat = determinant <= 1e-13 * (yy + zz).powi(2);
        let slope = if flat {
            [wy / (yy + zz), wz / (yy + zz)]
        } else {
            [
                (wy * zz - wz * yz) / determinant,
                (wz * yy - wy * yz) / determinant,
            ]
        };
        let mean = total(&|s| s.warping) / area;
        Self {
            area,
            centroid,
            inertia: [zz, yy, yz],
            mean,
            slope,
            flat,
        }
    }

    fn remainder(&self, at: Point, warping: f64) -> f64 {
        warping - self.mean - inner(self.slope, minus(at, self.centroid))
    }

    /// `samples` hold the warping function of a twist about the origin.
    fn torsion(&self, samples: &[Sample], torsion_constant: f64) -> Torsion {
        let pole = [-self.slope[1], self.slope[0]];
        Torsion {
            torsion_constant,
            warping_constant: samples
                .iter()
                .map(|s| s.area * self.remainder(s.at, s.warping).powi(2))
                .sum(),
            shear_centre: if self.flat {
                [0.0; 2]
            } else {
                minus(pole, self.centroid)
            },
        }
    }
}
