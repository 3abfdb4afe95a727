//! Outlines of straight edges and circular arcs, described as polygons with rounded corners.

use std::f64::consts::FRAC_PI_2;

use super::{Point, PropertiesError, between, cross, inner, minus, norm};

/// A vertex, and the radius of the arc that rounds it, tangent to both its edges.
#[derive(Clone, Copy, Debug)]
pub struct Corner {
    pub at: Point,
    pub radius: f64,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Arc {
    pub centre: Point,
    pub radius: f64,
    pub start: f64,
    pub sweep: f64,
}

impl Arc {
    /// The point at the fraction `s` of the sweep, at `scale` times the radius from the centre.
    pub fn at(&self, s: f64, scale: f64) -> Point {
        let (sin, cos) = (self.start + s * self.sweep).sin_cos();
        [
            self.centre[0] + scale * self.radius * cos,
            self.centre[1] + scale * self.radius * sin,
        ]
    }

    /// The parts of the arc between the axes, along each of which y and z are monotonic.
    pub fn quadrants(self) -> impl Iterator<Item = Arc> {
        let end = self.start + self.sweep;
        let (low, high) = (self.start.min(end), self.start.max(end));
        let first = (low / FRAC_PI_2 + 1e-9).floor() as i32;
        let last = ((high / FRAC_PI_2 - 1e-9).ceil() as i32 - 1).max(first);
        (first..=last).map(move |quadrant| {
            let from = if quadrant == first {
                low
            } else {
                f64::from(quadrant) * FRAC_PI_2
            };
            let to = if quadrant == last {
                high
            } else {
                f64::from(quadrant + 1) * FRAC_PI_2
            };
            let start = if self.sweep > 0.0 { from } else { to };
            Arc {
                start,
                sweep: (to - from).copysign(self.sweep),
                ..self
            }
        })
    }
}

/// What becomes of a corner: the path arrives at `entry`, and leaves from `exit`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bend {
    pub entry: Point,
    pub arc: Option<Arc>,
    pub exit: Point,
    setback: f64,
}

fn bend(before: Point, corner: Corner, after: Point) -> Bend {
    let sharp = Bend {
        entry: corner.at,
        arc: None,
        exit: corner.at,
        setback: 0.0,
    };
    let (arriving, leaving) = (minus(corner.at, before), minus(after, corner.at));
    if corner.radius == 0.0 || norm(arriving) == 0.0 || norm(leaving) == 0.0 {
        return sharp;
    }
    let sweep = cross(arriving, leaving).atan2(inner(arriving, leaving));
    if sweep.abs() < 1e-9 {
        return sharp;
    }
    let setback = corner.radius * (sweep.abs() / 2.0).tan();
    let entry = between(corner.at, before, setback / norm(arriving));
    let exit = between(corner.at, after, setback / norm(leaving));
    let offset = corner.radius.copysign(sweep) / norm(arriving);
    let inwards = [-offset * arriving[1], offset * arriving[0]];
    let arc = Arc {
        centre: [entry[0] + inwards[0], entry[1] + inwards[1]],
        radius: corner.radius,
        start: (-inwards[1]).atan2(-inwards[0]),
        sweep,
    };
    Bend {
        entry,
        arc: Some(arc),
        exit,
        setback,
    }
}

fn bends(corners: &[Corner], closed: bool) -> Result<Vec<Bend>, PropertiesError> {
    let finite =
        |c: &Corner| c.at.iter().all(|x| x.is_finite()) && c.radius.is_finite() && c.radius >= 0.0;
    if !corners.iter().all(finite) {
        return Err(PropertiesError::NotFinite);
    }
    let n = corners.len();
    let bends: Vec<Bend> = (0..n)
        .map(|i| {
            let end = !closed && (i == 0 || i == n - 1);
            let radius = if end { 0.0 } else { corners[i].radius };
            bend(
                corners[(i + n - 1) % n].at,
                Corner {
                    radius,
                    ..corners[i]
                },
                corners[(i + 1) % n].at,
            )
        })
        .collect();
    for i in 0..n.saturating_sub(usize::from(!closed)) {
        let j = (i + 1) % n;
        if bends[i].setback + bends[j].setback
            > norm(minus(corners[j].at, corners[i].at)) * (1.0 + 1e-9)
        {
            return Err(PropertiesError::RadiusTooLarge(i));
        }
    }
    Ok(bends)
}

/// For each corner of a path, the ends of `chords` chords along its arc; a sharp one gives itself.
pub fn round_path(
    corners: &[Corner],
    closed: bool,
    chords: usize,
) -> Result<Vec<Vec<Point>>, PropertiesError> {
    let points = |bend: &Bend| match bend.arc {
        Some(arc) => (0..=chords)
            .map(|i| arc.at(i as f64 / chords as f64, 1.0))
            .collect(),
        None => vec![bend.entry],
    };
    Ok(bends(corners, closed)?.iter().map(points).collect())
}

/// A region with holes. Its boundary is kept with the material on the left.
#[derive(Clone, Debug)]
pub struct Outline {
    pub(super) rings: Vec<Vec<Bend>>,
}

impl Outline {
    /// The first ring is the outer one, the others are holes. Each may run either way round.
    pub fn new(rings: &[Vec<Corner>]) -> Result<Self, PropertiesError> {
        let mut oriented = Vec::with_capacity(rings.len());
        for (index, corners) in rings.iter().enumerate() {
            let mut ring = bends(corners, true)?;
            let from_first = |corner: &Corner| minus(corner.at, corners[0].at);
            let twice_area: f64 = corners
                .windows(2)
                .map(|c| cross(from_first(&c[0]), from_first(&c[1])))
                .sum();
            if twice_area == 0.0 {
                return Err(PropertiesError::NoArea);
            }
            if (twice_area > 0.0) != (index == 0) {
                ring.reverse();
                for bend in &mut ring {
                    std::mem::swap(&mut bend.entry, &mut bend.exit);
                    bend.arc = bend.arc.map(|arc| Arc {
                        start: arc.start + arc.sweep,
                        sweep: -arc.sweep,
                        ..arc
                    });
                }
            }
            oriented.push(ring);
        }
        if oriented.is_empty() {
            return Err(PropertiesError::NoArea);
        }
        Ok(Self { rings: oriented })
    }

    /// The rings as polygons of the same area, with `chords` chords to a quarter of a circle.
    pub fn polygons(&self, chords: usize) -> Vec<Vec<Point>> {
        self.rings
            .iter()
            .map(|ring| polygon(ring, chords))
            .collect()
    }
}

fn polygon(ring: &[Bend], chords: usize) -> Vec<Point> {
    let mut points = Vec::new();
    for bend in ring {
        points.push(bend.entry);
        if let Some(arc) = bend.arc {
            let count = (chords as f64 * arc.sweep.abs() / FRAC_PI_2 - 1e-6)
                .ceil()
                .max(3.0);
            let step = arc.sweep.abs() / count;
            // The inner vertices stand just outside the arc, so that the sector keeps its area.
            let scale =
                ((1.0 + (count - 2.0) * count * step / step.sin()).sqrt() - 1.0) / (count - 2.0);
            points.extend((1..count as usize).map(|i| arc.at(i as f64 / count, scale)));
            points.push(bend.exit);
        }
    }
    let first = points[0];
    let tiny = 1e-9
        * points
            .iter()
            .map(|&point| norm(minus(point, first)))
            .fold(0.0, f64::max);
    points.push(first);
    points.dedup_by(|a, b| norm(minus(*a, *b)) <= tiny);
    points.pop();
    points
}
