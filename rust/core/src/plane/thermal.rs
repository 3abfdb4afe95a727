//! What heat problems are given: tabulated properties, and the exchange with a gas.
//! Temperatures are absolute.

use super::{Error, finite, positive, require};

/// Straight between its points and constant beyond them.
#[derive(Debug, Clone)]
pub struct Curve {
    x: Vec<f64>,
    y: Vec<f64>,
    slopes: Vec<f64>,
    /// From the first point to each.
    integrals: Vec<f64>,
}

impl Curve {
    pub fn new(points: &[[f64; 2]]) -> Result<Self, Error> {
        let (x, y): (Vec<f64>, Vec<f64>) = points.iter().map(|&[x, y]| (x, y)).unzip();
        let rising = !x.is_empty() && finite(&x) && x.windows(2).all(|pair| pair[0] < pair[1]);
        require(rising, "a table needs finite points in rising order")?;
        require(
            positive(&y),
            "properties and absolute temperatures must be positive",
        )?;
        let (mut slopes, mut integrals) = (vec![0.0; x.len()], vec![0.0; x.len()]);
        for i in 1..x.len() {
            slopes[i - 1] = (y[i] - y[i - 1]) / (x[i] - x[i - 1]);
            integrals[i] = integrals[i - 1] + 0.5 * (y[i] + y[i - 1]) * (x[i] - x[i - 1]);
        }
        Ok(Self {
            x,
            y,
            slopes,
            integrals,
        })
    }

    pub fn at(&self, x: f64) -> f64 {
        self.with_integral(x).0
    }

    /// The value, and the integral from the first point.
    pub(super) fn with_integral(&self, x: f64) -> (f64, f64) {
        let i = self
            .x
            .partition_point(|&point| point <= x)
            .saturating_sub(1);
        let run = x - self.x[i];
        let y = self.y[i] + self.slopes[i] * run.max(0.0);
        (y, self.integrals[i] + 0.5 * (self.y[i] + y) * run)
    }

    /// How far the curve strays from its chord between two abscissae.
    pub(super) fn departure(&self, from: f64, to: f64) -> f64 {
        let (start, slope) = (self.at(from), (self.at(to) - self.at(from)) / (to - from));
        let [first, last] = [from, to].map(|x| self.x.partition_point(|&point| point <= x));
        let gaps = (first..last).map(|i| self.y[i] - start - slope * (self.x[i] - from));
        gaps.fold(0.0, |most, gap| gap.abs().max(most))
    }
}

/// Convection and radiation between a surface and its surroundings.
#[derive(Debug, Clone)]
pub struct Gas {
    /// Over time.
    pub temperature: Curve,
    pub convection: f64,
    /// The emissivity times the Stefan-Boltzmann constant.
    pub radiation: f64,
}

impl Gas {
    pub(super) fn check(&self) -> Result<(), Error> {
        let coefficients = [self.convection, self.radiation];
        let sound = finite(&coefficients) && coefficients.iter().all(|&value| value >= 0.0);
        require(sound, "convection and emissivity cannot be negative")
    }

    /// The flux into the surface, and how fast it falls as the surface warms.
    pub(super) fn flux(&self, gas: f64, surface: f64) -> (f64, f64) {
        let cube = surface.abs().powi(3);
        let flux =
            self.convection * (gas - surface) + self.radiation * (gas.powi(4) - cube * surface);
        (flux, self.convection + 4.0 * self.radiation * cube)
    }
}

pub(super) fn check_times(times: &[f64], initial: f64) -> Result<(), Error> {
    require(
        positive(&[initial]),
        "the initial temperature must be above absolute zero",
    )?;
    let rising = times.windows(2).all(|pair| pair[0] <= pair[1]);
    let sound = finite(times) && rising && times.first().is_some_and(|&time| time >= 0.0);
    require(sound, "times must start at zero or later, and rise")
}
