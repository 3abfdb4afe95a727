//! The load path of a plane frame by arc length, up to its first peak or strain limit.

use super::path::{Balanced, Point, Structure, prepare};
use super::stations::check_stations;
use super::{
    Combination, Error, Fibres, Frame, Imperfection, Loads, Response, Result, Shape, Station, Stop,
    dot, each_combination, largest, moved, require,
};

const STEPS: usize = 5000;
/// How closely the factor is found, relative to itself.
const PRECISION: f64 = 2e-4;

/// A stretch of an element, as fractions of its flexible length, over which the compressive strain of
/// the outermost fibre may average no more than `limit`.
#[derive(Debug, Clone, Copy)]
pub struct Window {
    pub combination: usize,
    pub element: usize,
    pub span: [f64; 2],
    pub limit: f64,
}

/// What the frame is tried with, beside its loads.
#[derive(Debug, Clone)]
pub struct Trial {
    pub fibres: Fibres,
    pub imperfection: Imperfection,
    pub windows: Vec<Window>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum End {
    /// The stiffness stopped being positive definite: a limit point, or a bifurcation.
    Peak,
    UltimateStrain,
    /// That one of the trial's windows reached its limit.
    Window(usize),
}

#[derive(Debug, Clone)]
pub struct Collapse {
    pub factor: f64,
    pub end: End,
    /// The window's middle, or else the most strained section.
    pub place: Station,
    /// The factor and the nodes' displacements at each step, from rest.
    pub path: Vec<(f64, Vec<[f64; 6]>)>,
    pub shape: Shape,
    /// At a factor of one, if the frame carries it.
    pub response: Option<Response>,
}

/// Scales all the loads of each combination by one factor, until the frame collapses.
pub fn collapse(
    frame: &Frame,
    loads: &Loads,
    combinations: &[Combination],
    trial: &Trial,
    stations: &[Station],
    stop: Stop,
) -> Result<Vec<Collapse>> {
    check_stations(frame, stations)?;
    let elastic = prepare(
        frame,
        loads,
        combinations,
        &trial.fibres,
        &trial.imperfection,
    )?;
    let valid = |&Window {
                     element,
                     span: [from, to],
                     limit,
                     ..
                 }: &Window| {
        trial
            .fibres
            .section_of
            .get(element)
            .is_some_and(Option::is_some)
            && 0.0 <= from
            && from < to
            && to <= 1.0
            && limit > 0.0
    };
    require(trial.windows.iter().all(valid), || {
        "a strain limit needs a stretch of a fibre element, and a positive size".into()
    })?;
    each_combination(combinations, stop, |index, combination| {
        let loading = loads.combined(frame, combination);
        let structure =
            Structure::new(&elastic, &loading, &trial.fibres, &trial.imperfection, stop)?;
        require(structure.is_loaded(), || "it loads nothing".into())?;
        let windows = trial
            .windows
            .iter()
            .copied()
            .enumerate()
            .filter(|(_, window)| window.combination == index)
            .collect();
        Tracer {
            structure,
            windows,
            stations,
        }
        .trace(stop)
    })
}

struct Tracer<'a> {
    structure: Structure<'a>,
    windows: Vec<(usize, Window)>,
    stations: &'a [Station],
}

impl Tracer<'_> {
    /// The limit that is nearest to being reached, and the share of it that is.
    fn nearest_limit(&self, point: &Point) -> (End, f64) {
        let (mesh, fibres) = (self.structure.mesh(), self.structure.fibres);
        let mut nearest = (End::UltimateStrain, self.structure.most_strained(point).1);
        for &(
            number,
            Window {
                element,
                span,
                limit,
                ..
            },
        ) in &self.windows
        {
            let faces = fibres.section_of[element]
                .map_or([0.0; 2], |section| fibres.sections[section].faces);
            // Each section stands for half of its piece.
            let sections = point.sections[mesh.pieces_of(element)].as_flattened();
            let [from, to] = span.map(|share| share * sections.len() as f64);
            let squeeze = |i: usize| {
                let [strain, curvature] = sections[i];
                let overlap = to.min(i as f64 + 1.0) - from.max(i as f64);
                overlap
                    * (faces[0] * curvature - strain)
                        .max(faces[1] * curvature - strain)
                        .max(0.0)
            };
            let share = (from as usize..to.ceil() as usize)
                .map(squeeze)
                .sum::<f64>()
                / (to - from)
                / limit;
            if share > nearest.1 {
                nearest = (End::Window(number), share);
            }
        }
        nearest
    }

    /// The largest change of strain between two points, over what one step should make.
    fn stride(&self, from: &Point, to: &Point) -> f64 {
        let (mesh, fibres) = (self.structure.mesh(), self.structure.fibres);
        largest(
            from.strains
                .iter()
                .zip(&to.strains)
                .zip(&mesh.pieces)
                .filter_map(|((before, after), piece)| {
                    let section = &fibres.sections[fibres.section_of[piece.element]?];
                    Some((after - before) / (0.25 * section.elastic_strain() + 0.1 * before))
                }),
        )
    }

    fn trace(&self, stop: Stop) -> Result<Collapse> {
        let (structure, mesh, laws) = (
            &self.structure,
            self.structure.mesh(),
            self.structure.laws_at(0.0),
        );
        // Arc length is measured on translations and on rotations times a short length.
        let short = mesh
            .pieces
            .iter()
            .map(|piece| piece.length())
            .fold(f64::INFINITY, f64::min);
        let mut weights: Vec<f64> = vec![short * short; mesh.equations.len()];
        for piece in &mesh.pieces {
            piece
                .terms
                .iter()
                .filter(|term| term.0 % 6 < 3 && term.1 < 6)
                .map(|term| piece.freedoms[usize::from(term.1)])
                .for_each(|freedom| weights[freedom] = 1.0);
        }
        let weighted = |motion: &[f64]| -> Vec<f64> {
            motion
                .iter()
                .zip(&weights)
                .map(|(value, weight)| value * weight)
                .collect()
        };
        let size = |motion: &[f64]| dot(&weighted(motion), motion).sqrt();

        let mut here = structure.at_rest();
        let mut along = structure.solve(&structure.elastic.factor, &structure.load);
        let (mut arc, mut grows) = (1e-4 * largest(mesh.frame.lengths.iter().copied()), true);
        let (mut path, mut response) = (vec![(0.0, mesh.at_nodes(&here.displacements))], None);
        for _ in 0..STEPS {
            if stop() {
                return Err(Error::Interrupted);
            }
            let rise = arc / size(&along);
            let (guess, last_steps) = (
                moved(&here.displacements, rise, &along),
                rise <= PRECISION * here.factor,
            );
            let tiny = arc <= 1e-6 * size(&here.displacements);
            let outcome = structure.balance(
                &laws,
                &here,
                here.factor + rise,
                guess.clone(),
                Some(&weighted(&along)),
            );
            let Balanced {
                point,
                tangent,
                iterations,
            } = match outcome {
                Ok(next) => next,
                Err(failure) if tiny && failure.gave_way => {
                    return Ok(self.finish(&here, End::Peak, path, response));
                }
                Err(_) if tiny => break,
                Err(_) => {
                    (arc, grows) = (arc / 2.0, false);
                    continue;
                }
            };
            let stride = self.stride(&here, &point);
            // A step that strays far from the tangent may have leapt over a peak, or to another branch.
            let strays = size(&moved(&point.displacements, -1.0, &guess)) > arc
                || (here.factor + rise - point.factor).abs() > 0.02 * (here.factor + rise);
            let peaked = tangent.negative_pivots() > 0 || point.factor < here.factor * (1.0 - 1e-6);
            if peaked && last_steps && (tiny || !strays) {
                return Ok(self.finish(&here, End::Peak, path, response));
            }
            let (before, (end, share)) = (self.nearest_limit(&here).1, self.nearest_limit(&point));
            if peaked || (!tiny && (strays || stride > 2.0 || share > 1.005)) {
                (arc, grows) = (arc / 2.0, false);
                continue;
            }
            let between = |part: f64| {
                moved(
                    &here.displacements,
                    part,
                    &moved(&point.displacements, -1.0, &here.displacements),
                )
            };
            let part = if share > 1.0 {
                (1.0 - before) / (share - before)
            } else {
                1.0
            };
            let factor = here.factor + part * (point.factor - here.factor);
            if response.is_none() && factor >= 1.0 {
                let guess = between((1.0 - here.factor) / (point.factor - here.factor));
                match structure.balance(&laws, &here, 1.0, guess, None) {
                    Ok(unit) => response = Some(structure.response(&unit.point, self.stations)?),
                    Err(_) if tiny => break,
                    Err(_) => {
                        (arc, grows) = (arc / 2.0, false);
                        continue;
                    }
                }
            }
            here = Point {
                factor,
                displacements: between(part),
                ..point
            };
            path.push((factor, mesh.at_nodes(&here.displacements)));
            if share >= 1.0 {
                return Ok(self.finish(&here, end, path, response));
            }
            along = structure.solve(&tangent, &structure.load);
            arc *= stride
                .recip()
                .min(if grows && iterations <= 6 { 2.0 } else { 1.0 });
            grows = true;
        }
        Err(Error::NoEquilibrium(format!(
            "{}, at {:.4} times the load",
            mesh.place(&along),
            here.factor
        )))
    }

    fn finish(
        &self,
        point: &Point,
        end: End,
        path: Vec<(f64, Vec<[f64; 6]>)>,
        response: Option<Response>,
    ) -> Collapse {
        let mesh = self.structure.mesh();
        let piece = &mesh.pieces[self.structure.most_strained(point).0];
        let (element, span) = match self
            .windows
            .iter()
            .find(|(number, _)| end == End::Window(*number))
        {
            Some((_, window)) => (window.element, window.span),
            None => (
                piece.element,
                piece.span.map(|x| x / mesh.frame.lengths[piece.element]),
            ),
        };
        let place = Station {
            element,
            at: (span[0] + span[1]) / 2.0,
            after: false,
        };
        Collapse {
            factor: point.factor,
            end,
            place,
            path,
            shape: mesh.shape(&point.displacements, self.stations),
            response,
        }
    }
}
