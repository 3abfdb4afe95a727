//! What a section is made of, and its form for the solvers: centred, and scaled to lie within ±1.

use std::sync::OnceLock;

use super::law::{Law, Lines};
use super::limits::UNLIMITED_STRAIN;
use super::outline::{Outline, Point, Shape};
use super::vector::Vector;
use super::{Plane, SectionError};

/// An area of one material. Its strain is the section's plus `initial`, a plane about the gross centroid.
#[derive(Clone, Debug)]
pub struct Region {
    pub outline: Outline,
    pub law: Law,
    pub initial: Plane,
}

/// A bar's strain is the section's plus its `prestrain`. One without area is ignored.
#[derive(Clone, Copy, Debug)]
pub struct Bar {
    pub at: Point,
    pub area: f64,
    pub prestrain: f64,
}

/// Bars of one material, which must be bilinear, linear or rigid-plastic.
#[derive(Clone, Debug)]
pub struct Bars {
    pub bars: Vec<Bar>,
    pub law: Law,
}

#[derive(Debug)]
pub(super) struct Area {
    pub shape: Shape,
    pub law: Law,
    pub initial: Vector,
}

/// Two bars side by side in memory, so that one instruction serves both. An odd bar's twin has no area.
#[derive(Debug)]
pub(super) struct Pair {
    pub y: [f64; 2],
    pub z: [f64; 2],
    pub area: [f64; 2],
    pub prestrain: [f64; 2],
}

#[derive(Debug)]
pub(super) struct Layer {
    pub pairs: Vec<Pair>,
    pub lines: Lines,
    /// The reciprocals of the limits on a bar's whole strain and on its gain; zero where there is none.
    pub per_eps_u: f64,
    pub per_eps_limit: f64,
    pub prestrained: bool,
    /// The largest magnitudes of y and z.
    pub reach: Point,
}

/// An immutable cross-section.
///
/// Inside, coordinates run from the gross centroid and are divided by `scale`. A strain plane is the
/// vector whose product with `[1, y, z]` is the strain, and the forces are the integral of stress times `[1, y, z]`.
#[derive(Debug)]
pub struct Section {
    pub(super) areas: Vec<Area>,
    pub(super) layers: Vec<Layer>,
    pub(super) centroid: Point,
    pub(super) scale: Point,
    /// The axial stiffness at zero strain, if every law has one.
    pub(super) stiffness: Option<f64>,
    /// Some region has an initial strain.
    pub(super) staged: bool,
    /// Something is stressed when the section's plane is zero.
    pub(super) prestressed: bool,
    /// Nothing takes tension.
    pub(super) plain: bool,
    /// The forces that it can carry are finite.
    pub(super) bounded: bool,
    /// Some stress block is weaker where the compressed zone narrows.
    pub(super) may_narrow: bool,
    pub(super) known: Known,
}

/// Answers that many rows share, found when first asked for. Pairs are indexed by a `bool`.
#[derive(Debug, Default)]
pub(super) struct Known {
    pub axial_range: [OnceLock<(f64, f64)>; 2],
    pub stands_unloaded: OnceLock<bool>,
    pub pure_bending_ratio: [OnceLock<f64>; 2],
    pub pure_bending_depth: [OnceLock<f64>; 2],
}

impl Section {
    pub fn new(regions: Vec<Region>, mut groups: Vec<Bars>) -> Result<Self, SectionError> {
        for group in &mut groups {
            group.bars.retain(|bar| bar.area != 0.0);
        }
        groups.retain(|group| !group.bars.is_empty());
        let laws = || {
            regions
                .iter()
                .map(|region| region.law)
                .chain(groups.iter().map(|group| group.law))
        };
        let bars = || groups.iter().flat_map(|group| &group.bars);
        if !laws().all(|law| law.is_valid()) {
            return Err(SectionError::Law);
        }
        if !bars().all(|bar| {
            bar.area > 0.0 && (bar.area + bar.at[0] + bar.at[1] + bar.prestrain).is_finite()
        }) {
            return Err(SectionError::Bar);
        }
        let (centroid, region_stiffness) = centroid_and_stiffness(&regions)?;
        let scale = half_extents(&regions, bars(), centroid);
        let bar_stiffness: Option<f64> = groups
            .iter()
            .map(|group| {
                Some(group.law.modulus()? * group.bars.iter().map(|bar| bar.area).sum::<f64>())
            })
            .sum();
        let least_limit = laws()
            .map(|law| law.ultimate_strain())
            .fold(f64::INFINITY, f64::min);
        let staged = regions
            .iter()
            .any(|region| region.initial != Plane::default());
        let mut section = Self {
            areas: Vec::new(),
            layers: Vec::new(),
            centroid,
            scale,
            stiffness: region_stiffness.zip(bar_stiffness).map(|(a, b)| (a + b) / (scale[0] * scale[1])),
            staged,
            prestressed: staged || bars().any(|bar| bar.prestrain != 0.0),
            plain: groups.is_empty() && !laws().any(|law| law.takes_tension()),
            bounded: least_limit.is_finite() || !laws().any(|law| matches!(law, Law::Linear { .. })),
            may_narrow: laws()
                .any(|law| matches!(law, Law::RectangularBlock { narrowing_factor, .. } if narrowing_factor < 1.0)),
            known: Known::default(),
        };
        // A rigid-plastic bar on the neutral axis takes any stress. A steep ramp finds it, at a cost of 1e-10 in moment.
        let ramp = 1e-5 * least_limit.min(UNLIMITED_STRAIN);
        section.areas = regions
            .into_iter()
            .map(|region| section.area(region))
            .collect();
        section.layers = groups
            .into_iter()
            .map(|group| section.layer(group, ramp))
            .collect::<Result<_, _>>()?;
        Ok(section)
    }

    fn place(&self, [y, z]: Point) -> Point {
        [
            (y - self.centroid[0]) / self.scale[0],
            (z - self.centroid[1]) / self.scale[1],
        ]
    }

    fn area(&self, region: Region) -> Area {
        let mut shape = region.outline.0;
        match &mut shape {
            Shape::Polygon(path) => path
                .iter_mut()
                .for_each(|point| *point = self.place(*point)),
            Shape::Circle {
                centre,
                radius,
                inner_radius,
            } => {
                *centre = self.place(*centre);
                *radius /= self.scale[0];
                *inner_radius /= self.scale[0];
            }
        }
        Area {
            shape,
            law: region.law,
            initial: self.inner_plane(region.initial),
        }
    }

    fn layer(&self, Bars { mut bars, law }: Bars, ramp: f64) -> Result<Layer, SectionError> {
        let (eps_u, eps_limit) = match law {
            Law::Bilinear {
                eps_u, eps_limit, ..
            } => (eps_u, eps_limit),
            _ => (f64::INFINITY, f64::INFINITY),
        };
        let mut reach = [0.0_f64; 2];
        for bar in &mut bars {
            if bar.prestrain >= eps_u {
                return Err(SectionError::Bar);
            }
            bar.at = self.place(bar.at);
            reach = [0, 1].map(|i| reach[i].max(bar.at[i].abs()));
        }
        let per_area = 1.0 / (self.scale[0] * self.scale[1]);
        let pair = |two: &[Bar]| {
            let (one, other) = (
                two[0],
                *two.get(1).unwrap_or(&Bar {
                    area: 0.0,
                    ..two[0]
                }),
            );
            Pair {
                y: [one.at[0], other.at[0]],
                z: [one.at[1], other.at[1]],
                area: [one.area * per_area, other.area * per_area],
                prestrain: [one.prestrain, other.prestrain],
            }
        };
        Ok(Layer {
            prestrained: bars.iter().any(|bar| bar.prestrain != 0.0),
            pairs: bars.chunks(2).map(pair).collect(),
            reach,
            lines: law.lines(ramp).ok_or(SectionError::BarLaw)?,
            per_eps_u: 1.0 / eps_u,
            per_eps_limit: 1.0 / eps_limit,
        })
    }
}

fn centroid_and_stiffness(regions: &[Region]) -> Result<(Point, Option<f64>), SectionError> {
    let (mut total, mut centroid, mut stiffness) = (0.0, [0.0; 2], Some(0.0));
    for region in regions {
        let (area, centre) = region.outline.0.area_and_centroid();
        let Plane {
            eps_0,
            kappa_y,
            kappa_z,
        } = region.initial;
        if !(area > 0.0 && (area + centre[0] + centre[1] + eps_0 + kappa_y + kappa_z).is_finite()) {
            return Err(SectionError::Region);
        }
        total += area;
        centroid = [0, 1].map(|i| centroid[i] + (centre[i] - centroid[i]) * (area / total));
        stiffness = stiffness
            .zip(region.law.modulus())
            .map(|(sum, modulus)| sum + modulus * area);
    }
    if regions.is_empty() {
        Err(SectionError::Region)
    } else {
        Ok((centroid, stiffness))
    }
}

fn half_extents<'a>(
    regions: &[Region],
    bars: impl Iterator<Item = &'a Bar>,
    centroid: Point,
) -> Point {
    let (mut extents, mut round) = ([0.0_f64; 2], false);
    let mut reach = |point: Point, radius: f64| {
        extents = [0, 1].map(|i| extents[i].max((point[i] - centroid[i]).abs() + radius));
    };
    for region in regions {
        match region.outline.0 {
            Shape::Polygon(ref path) => path.iter().for_each(|&point| reach(point, 0.0)),
            Shape::Circle { centre, radius, .. } => {
                reach(centre, radius);
                round = true;
            }
        }
    }
    bars.for_each(|bar| reach(bar.at, 0.0));
    // One scale for both axes keeps a circle a circle.
    if round {
        [extents[0].max(extents[1]); 2]
    } else {
        extents
    }
}
