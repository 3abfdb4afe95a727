//! A pin-ended bar under an axial force and end moments, with the section's own curvatures.
//!
//! The moment obeys `M'' = N curvature`. Numerov's fourth-order differences discretise that, and Newton's
//! method solves it together with the equilibrium of every station: one integration a station and iteration.

use super::geometry::Section;
use super::ultimate::{Found, Miss};
use super::vector::Vector;

const INTERVALS: usize = 16;
const STATIONS: usize = INTERVALS + 1;

/// The bar is given up as unstable when it cannot take this further share of its load.
const LEAST_STEP: f64 = 1.0 / 1024.0;

struct Column<'a> {
    section: &'a Section,
    axis: usize,
    n: f64,
    ends: [f64; 2],
    /// The compression times a twelfth of the square of an interval.
    softening: f64,
}

type Planes = [Vector; STATIONS];

/// A station's response, linearised with its axial force restored.
#[derive(Clone, Copy, Default)]
struct Station {
    moment: f64,
    flexibility: f64,
    /// The strain that restores the axial force, and what each unit of added curvature takes from it.
    strain: f64,
    coupling: f64,
}

impl Section {
    /// The largest moment's magnitude. `length` is in the section's scale along `axis`.
    pub(super) fn column(&self, n: f64, ends: [f64; 2], length: f64, axis: usize) -> Found<f64> {
        let balance = |moment: f64| {
            let mut load = [n, 0.0, 0.0];
            load[axis] = moment;
            self.equilibrium(load, Some(axis))
        };
        if n >= 0.0 || length == 0.0 {
            return balance(ends[0])
                .and(balance(ends[1]))
                .map(|_| ends[0].abs().max(ends[1].abs()));
        }
        let softening = -n * (length / INTERVALS as f64).powi(2) / 12.0;
        let column = Column {
            section: self,
            axis,
            n,
            ends,
            softening,
        };
        // From a bar of no length under the mean moment to the real one: at once if that converges, else by steps.
        let mut planes = [balance(0.5 * (ends[0] + ends[1]))?; STATIONS];
        let (mut reached, mut step) = (0.0, 1.0_f64);
        while step >= LEAST_STEP {
            let mut trial = planes;
            match column.settle(&mut trial, reached + step) {
                Some(moments) if reached + step == 1.0 => {
                    let allowed = trial.iter().all(|&plane| self.allows(plane));
                    return if allowed {
                        Ok(peak(&moments))
                    } else {
                        Err(Miss::Outside)
                    };
                }
                Some(_) => (planes, reached) = (trial, reached + step),
                None => step *= 0.5,
            }
        }
        Err(Miss::Outside)
    }
}

impl Column<'_> {
    /// The moments of a stable equilibrium under `share` of the load, if Newton finds one from `planes`.
    fn settle(&self, planes: &mut Planes, share: f64) -> Option<[f64; STATIONS]> {
        let (mean, half) = (
            0.5 * (self.ends[0] + self.ends[1]),
            0.5 * share * (self.ends[0] - self.ends[1]),
        );
        let tolerance = 1e-10 * (self.n.abs() + mean.abs() + half.abs());
        let mut stations = [Station::default(); STATIONS];
        for count in 0..25 {
            let mut unbalanced: f64 = 0.0;
            for i in 0..STATIONS {
                stations[i] = if half == 0.0 && 2 * i > INTERVALS {
                    stations[INTERVALS - i]
                } else if count == 0 && i > 0 && planes[i] == planes[i - 1] {
                    stations[i - 1]
                } else {
                    self.station(planes[i], &mut unbalanced)?
                };
            }
            let moments = self.moments(
                planes,
                &stations,
                [mean + half, mean - half],
                share * self.softening,
            )?;
            for ((plane, station), moment) in planes.iter_mut().zip(&stations).zip(moments) {
                let bend = station.flexibility * (moment - station.moment);
                plane[0] += station.strain - station.coupling * bend;
                plane[self.axis] += bend;
                unbalanced = unbalanced.max((moment - station.moment).abs());
            }
            if unbalanced <= tolerance {
                return Some(moments);
            }
        }
        None
    }

    fn station(&self, plane: Vector, unbalanced: &mut f64) -> Option<Station> {
        let response = self.section.integrate(plane, false);
        let (k, axis, missing) = (response.tangent, self.axis, self.n - response.force[0]);
        let coupling = k[0][axis] / k[0][0];
        let bending = k[axis][axis] - coupling * k[0][axis];
        *unbalanced = unbalanced.max(missing.abs());
        (k[0][0] > 0.0 && bending > 0.0).then(|| Station {
            moment: response.force[axis] + coupling * missing,
            flexibility: 1.0 / bending,
            strain: missing / k[0][0],
            coupling,
        })
    }

    /// Solves the linearised bar. It is stable if, and only if, every pivot is positive.
    fn moments(
        &self,
        planes: &Planes,
        stations: &[Station; STATIONS],
        ends: [f64; 2],
        softening: f64,
    ) -> Option<[f64; STATIONS]> {
        // Curvature times `softening` is `free + gain M`.
        let gain = stations.map(|station| softening * station.flexibility);
        let free: [f64; STATIONS] = std::array::from_fn(|i| {
            softening * planes[i][self.axis] - gain[i] * stations[i].moment
        });
        // The sweep leaves M[i] = moments[i] + carry[i] M[i + 1].
        let (mut moments, mut carry) = ([ends[0]; STATIONS], [0.0; STATIONS]);
        for i in 1..INTERVALS {
            let before = 1.0 + gain[i - 1];
            let pivot = 2.0 - 10.0 * gain[i] - before * carry[i - 1];
            if pivot <= 0.0 || pivot.is_nan() {
                return None;
            }
            carry[i] = (1.0 + gain[i + 1]) / pivot;
            moments[i] =
                (free[i - 1] + 10.0 * free[i] + free[i + 1] + before * moments[i - 1]) / pivot;
        }
        moments[INTERVALS] = ends[1];
        for i in (1..INTERVALS).rev() {
            moments[i] += carry[i] * moments[i + 1];
        }
        moments
            .iter()
            .all(|moment| moment.is_finite())
            .then_some(moments)
    }
}

/// The largest magnitude, with a parabola through each three stations for a peak between them.
fn peak(moments: &[f64; STATIONS]) -> f64 {
    let top = (0..STATIONS)
        .max_by(|&i, &j| moments[i].abs().total_cmp(&moments[j].abs()))
        .unwrap_or(0);
    let middle = top.clamp(1, INTERVALS - 1);
    let (before, here, after) = (moments[middle - 1], moments[middle], moments[middle + 1]);
    let offset = 0.5 * (after - before) / (2.0 * here - before - after);
    let between = if offset.abs() < 1.0 {
        here + 0.25 * (after - before) * offset
    } else {
        here
    };
    moments[top].abs().max(between.abs())
}
