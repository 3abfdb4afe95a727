//! The finite strip method for a prismatic thin-walled member that buckles in one half-wave
//! between simply supported ends (Cheung 1976).
//!
//! Each node has four freedoms: the translations along y and z, the warping along the member, and
//! the rotation from y towards z.

mod distortional;
mod element;
mod minimum;

use std::f64::consts::PI;

use crate::properties::{Midline, PropertiesError};
use crate::skyline::Skyline;
use crate::slices::dot;
use element::Strip;

const MAX_NODES: usize = 500;
const MAX_LENGTHS: usize = 10_000;

#[derive(Debug, thiserror::Error)]
pub enum StripError {
    #[error("{0}")]
    Input(&'static str),
    #[error(
        "the half-wavelength {0} is too long for strips this narrow; shorten it or use fewer strips"
    )]
    IllConditioned(f64),
    #[error("interrupted")]
    Interrupted,
    #[error(transparent)]
    Section(#[from] PropertiesError),
}

#[derive(Clone, Debug)]
pub struct Mode {
    pub half_wavelength: f64,
    /// Infinite where the stresses cause no buckling.
    pub load_factor: f64,
    /// The freedoms of each node in turn, scaled to a largest translation in the plane of 1.
    pub shape: Vec<f64>,
}

/// The assembled matrices, good for every half-wavelength.
#[derive(Clone, Debug)]
pub struct StripModel {
    section: Midline,
    strips: Vec<Strip>,
    skyline: Skyline,
    /// The coefficients of k⁰, k¹, k² and k⁴, where k = π over the half-wavelength.
    stiffness: [Vec<f64>; 4],
    /// The coefficient of k².
    geometric: Vec<f64>,
    /// A load factor past all meaning: it takes the largest compression to 100 times the modulus.
    ceiling: f64,
}

impl StripModel {
    /// `compression` is the longitudinal stress at each node, positive in compression.
    pub fn new(
        section: Midline,
        modulus: f64,
        poisson: f64,
        compression: &[f64],
    ) -> Result<Self, StripError> {
        if section.nodes().len() > MAX_NODES {
            return Err(StripError::Input(
                "a finite strip model takes at most 500 nodes",
            ));
        }
        if !(modulus.is_finite() && modulus > 0.0 && poisson > -1.0 && poisson <= 0.5) {
            return Err(StripError::Input(
                "the modulus must be positive, and Poisson's ratio between -1 and 0.5",
            ));
        }
        if compression.len() != section.nodes().len() || !compression.iter().all(|s| s.is_finite())
        {
            return Err(StripError::Input("give one finite stress for each node"));
        }
        let strip = |wall| Strip::new(wall, section.span(wall), modulus, poisson, compression);
        let strips: Vec<Strip> = section.walls().iter().map(strip).collect();
        let skyline = section.skyline(4);
        let mut stiffness = std::array::from_fn(|_| skyline.zeros());
        let mut geometric = skyline.zeros();
        for strip in &strips {
            strip.assemble(&skyline, &mut stiffness, &mut geometric);
        }
        let ceiling = 100.0 * modulus / compression.iter().fold(0.0, |most: f64, &s| most.max(s));
        Ok(Self {
            section,
            strips,
            skyline,
            stiffness,
            geometric,
            ceiling,
        })
    }

    fn stiffness_at(&self, k: f64) -> Vec<f64> {
        let [k0, k1, k2, k4] = &self.stiffness;
        let terms = k0.iter().zip(k1).zip(k2).zip(k4);
        terms
            .map(|(((k0, k1), k2), k4)| k0 + k * (k1 + k * (k2 + k * k * k4)))
            .collect()
    }

    /// The lowest mode, sought from the shape `guess`.
    fn mode(&self, half_wavelength: f64, guess: &[f64]) -> Result<Mode, StripError> {
        let stable = || Mode {
            half_wavelength,
            load_factor: f64::INFINITY,
            shape: vec![0.0; guess.len()],
        };
        if !self.ceiling.is_finite() {
            return Ok(stable());
        }
        let k = PI / half_wavelength;
        let mut shape = guess.to_vec();
        let root = self.skyline.lowest_root(
            &self.stiffness_at(k),
            &self.geometric,
            self.ceiling * k * k,
            &mut shape,
        );
        let Some(root) = root.map_err(|_| StripError::IllConditioned(half_wavelength))? else {
            return Ok(stable());
        };
        // In a long wave the assembled stiffness cancels to few digits; the strains keep them all.
        let mut load = vec![0.0; shape.len()];
        self.skyline.multiply(&self.geometric, &shape, &mut load);
        let quotient = self
            .strips
            .iter()
            .map(|strip| strip.energy(&shape, k))
            .sum::<f64>()
            / dot(&shape, &load);
        if !(0.9..1.1).contains(&(quotient / root)) {
            return Err(StripError::IllConditioned(half_wavelength));
        }
        let size = |node: &[f64]| node[0] * node[0] + node[1] * node[1];
        if let Some(node) = shape
            .chunks_exact(4)
            .max_by(|a, b| size(a).total_cmp(&size(b)))
        {
            let scale = size(node).sqrt().max(1e-12).copysign(node[0] + node[1]);
            shape.iter_mut().for_each(|x| *x /= scale);
        }
        Ok(Mode {
            half_wavelength,
            load_factor: quotient / (k * k),
            shape,
        })
    }

    /// The lowest mode at each half-wavelength, and at each minimum that lies between them.
    pub fn signature(
        &self,
        half_wavelengths: &[f64],
        stop: &dyn Fn() -> bool,
    ) -> Result<(Vec<Mode>, Vec<Mode>), StripError> {
        check(half_wavelengths)?;
        let none = vec![0.0; self.skyline.size()];
        let mut curve: Vec<Mode> = Vec::with_capacity(half_wavelengths.len());
        for &length in half_wavelengths {
            if stop() {
                return Err(StripError::Interrupted);
            }
            curve.push(self.mode(length, curve.last().map_or(&none, |mode| &mode.shape))?);
        }
        let mut minima = Vec::new();
        for three in curve.windows(3) {
            let points = [0, 1, 2].map(|i| (three[i].half_wavelength, three[i].load_factor));
            if minimum::is_dip(points) {
                let guess = &three[1].shape;
                let (length, _) =
                    minimum::refine(points, |length| Ok(self.mode(length, guess)?.load_factor))?;
                minima.push(self.mode(length, guess)?);
            }
        }
        Ok((curve, minima))
    }
}

fn check(half_wavelengths: &[f64]) -> Result<(), StripError> {
    let positive = half_wavelengths
        .iter()
        .all(|length| length.is_finite() && *length > 0.0);
    if positive
        && half_wavelengths.len() <= MAX_LENGTHS
        && half_wavelengths.is_sorted_by(|a, b| a < b)
    {
        Ok(())
    } else {
        Err(StripError::Input(
            "give at most 10000 half-wavelengths, positive and in rising order",
        ))
    }
}
