//! Nonlinear conduction, `div(k grad T) = ∂H/∂t`, with absolute temperatures.
//!
//! The equation is kept in the enthalpy `H`, so that no step jumps over a peak of the specific
//! heat. Time is integrated by the second-order backward formula, in steps that follow its error.

use esquadro_linalg::{Factor, Matrix};

use super::assembly::System;
use super::mesh::Sample;
use super::shape::{LINE_RULE, WIDEST};
use super::thermal::{Curve, Gas, check_times};
use super::{Error, MOST_RESULTS, Mesh, Stop, dot, finite, positive, require};

const MOST_STEPS: usize = 100_000;

pub enum Condition {
    /// A temperature, over time.
    Held(Curve),
    Exposed(Gas),
}

/// Edges of the boundary, as `[start, end, middle]`. Those of no face are adiabatic.
pub struct Face {
    pub edges: Vec<[usize; 3]>,
    pub condition: Condition,
}

impl Face {
    fn temperature(&self) -> &Curve {
        match &self.condition {
            Condition::Held(curve) => curve,
            Condition::Exposed(gas) => &gas.temperature,
        }
    }
}

pub struct Conduction<'a> {
    mesh: &'a Mesh,
    conductivity: &'a Curve,
    faces: &'a [Face],
    stop: Stop<'a>,
    samples: Vec<Vec<Sample>>,
    system: System,
    /// How many held edges meet at each node; it takes the mean of their temperatures.
    holds: Vec<f64>,
}

/// The rate of enthalpy at each sample, as `factor · H + known`.
struct Rate<'a> {
    capacity: &'a Curve,
    factor: f64,
    known: Vec<f64>,
}

struct State {
    time: f64,
    temperatures: Vec<f64>,
    enthalpies: Vec<f64>,
}

impl<'a> Conduction<'a> {
    pub fn new(
        mesh: &'a Mesh,
        conductivity: &'a Curve,
        faces: &'a [Face],
        stop: Stop<'a>,
    ) -> Result<Self, Error> {
        let mut holds = vec![0.0; mesh.nodes.len()];
        let mut taken = vec![false; mesh.nodes.len()];
        for face in faces {
            let nodes = face.edges.as_flattened();
            require(
                nodes.iter().all(|&node| node < holds.len()),
                "an edge names a node that does not exist",
            )?;
            let mut fresh = face
                .edges
                .iter()
                .map(|edge| !std::mem::replace(&mut taken[edge[2]], true));
            require(fresh.all(|fresh| fresh), "an edge belongs to two faces")?;
            match &face.condition {
                Condition::Held(_) => nodes.iter().for_each(|&node| holds[node] += 1.0),
                Condition::Exposed(gas) => gas.check()?,
            }
        }
        let held: Vec<bool> = holds.iter().map(|&count| count > 0.0).collect();
        let edges = exposed(faces).map(|(edge, _)| &edge[..]);
        let system = System::new(mesh.cells().chain(edges), 1, &held)?;
        Ok(Self {
            mesh,
            conductivity,
            faces,
            stop,
            samples: mesh.samples(),
            system,
            holds,
        })
    }

    /// The temperatures that the faces' last values lead to.
    pub fn steady(&self) -> Result<Vec<f64>, Error> {
        let acts = |face: &&Face| match &face.condition {
            Condition::Held(_) => !face.edges.is_empty(),
            Condition::Exposed(gas) => {
                !face.edges.is_empty() && gas.convection + gas.radiation > 0.0
            }
        };
        let ends = self
            .faces
            .iter()
            .filter(acts)
            .map(|face| face.temperature().at(f64::MAX));
        let hottest = ends.fold(0.0, f64::max);
        require(
            hottest > 0.0,
            "a steady state needs a face that is held or exposed",
        )?;
        let start = vec![hottest; self.holds.len()];
        self.balance(start, f64::MAX, None, 1e-9 * hottest, 200)?
            .ok_or(Error::NoConvergence)
    }

    /// The temperatures at each of `times`, one field after another, from a uniform start.
    /// `capacity` is per volume; `tolerance` bounds the error of one step, in degrees.
    pub fn transient(
        &self,
        capacity: &Curve,
        initial: f64,
        times: &[f64],
        tolerance: f64,
    ) -> Result<Vec<f64>, Error> {
        check_times(times, initial)?;
        require(positive(&[tolerance]), "the tolerance must be positive")?;
        let nodes = self.holds.len();
        require(
            nodes.saturating_mul(times.len()) <= MOST_RESULTS,
            "nodes times instants exceed 100 million; ask for fewer",
        )?;
        let mut wanted = times
            .iter()
            .copied()
            .skip_while(|&time| time == 0.0)
            .peekable();
        let mut fields = vec![initial; nodes * times.partition_point(|&time| time == 0.0)];
        let Some(&first) = wanted.peek() else {
            return Ok(fields);
        };
        let end = times[times.len() - 1];

        let mut past = vec![self.state(0.0, vec![initial; nodes], capacity)];
        let mut step = (1e-5 * end).min(0.01 * first);
        for _ in 0..MOST_STEPS {
            let now = past[past.len() - 1].time;
            let time = if now + 1.01 * step >= end {
                end
            } else {
                now + step
            };
            step = time - now;
            if step <= 1e-13 * now || step == 0.0 {
                break;
            }
            // A step's two ends say nothing of a short flare between them.
            if self
                .faces
                .iter()
                .any(|face| face.temperature().departure(now, time) > 20.0 * tolerance)
            {
                step *= 0.5;
                continue;
            }
            let Some((temperatures, error)) = self.advance(&past, time, capacity, tolerance)?
            else {
                step *= 0.25;
                continue;
            };
            step *= (0.85 * (tolerance / error).cbrt()).clamp(0.2, 2.0);
            if error > tolerance {
                continue;
            }
            // Held faces jump at the start, so no polynomial may pass through it.
            if past.len() == 3 || now == 0.0 {
                past.remove(0);
            }
            past.push(self.state(time, temperatures, capacity));
            while let Some(due) = wanted.next_if(|&due| due <= time) {
                fields.extend(through(&past, due));
            }
            if time == end {
                return Ok(fields);
            }
        }
        Err(Error::NoConvergence)
    }

    /// One step: the new temperatures, and an estimate of their error.
    fn advance(
        &self,
        past: &[State],
        time: f64,
        capacity: &Curve,
        tolerance: f64,
    ) -> Result<Option<(Vec<f64>, f64)>, Error> {
        let (last, before) = (&past[past.len() - 1], &past[past.len().saturating_sub(2)]);
        let step = time - last.time;
        let ratio = if past.len() > 1 {
            step / (last.time - before.time)
        } else {
            0.0
        };
        let (a, b) = (-(1.0 + ratio) / step, ratio * ratio / (1.0 + ratio) / step);
        let known = last
            .enthalpies
            .iter()
            .zip(&before.enthalpies)
            .map(|(h, g)| a * h + b * g);
        let rate = Rate {
            capacity,
            factor: -(a + b),
            known: known.collect(),
        };
        let guess = through(past, time);
        let found = self.balance(guess.clone(), time, Some(&rate), 0.1 * tolerance, 8)?;
        Ok(found.map(|temperatures| {
            let gaps = temperatures
                .iter()
                .zip(&guess)
                .zip(&self.holds)
                .filter(|(_, holds)| **holds == 0.0);
            let gap = gaps.fold(0.0, |most, ((found, guess), _)| {
                (found - guess).abs().max(most)
            });
            // Milne's device: with even steps, the error is 2/11 of the distance from the guess.
            (
                temperatures,
                if past.len() == 3 {
                    gap * 2.0 / 11.0
                } else {
                    0.0
                },
            )
        }))
    }

    fn state(&self, time: f64, temperatures: Vec<f64>, capacity: &Curve) -> State {
        let mut enthalpies = Vec::new();
        for (cell, samples) in self.mesh.cells().zip(&self.samples) {
            let local = Mesh::gather(cell, &temperatures);
            enthalpies.extend(
                samples
                    .iter()
                    .map(|at| capacity.with_integral(dot(&at.f.n, &local)).1),
            );
        }
        State {
            time,
            temperatures,
            enthalpies,
        }
    }

    /// Iterates until heat balances at every free node; `None` if it does not.
    fn balance(
        &self,
        mut temperatures: Vec<f64>,
        time: f64,
        rate: Option<&Rate>,
        tolerance: f64,
        iterations: usize,
    ) -> Result<Option<Vec<f64>>, Error> {
        self.hold(&mut temperatures, time);
        let (mut factor, mut last_change) = (None::<Factor>, f64::INFINITY);
        for _ in 0..iterations {
            if (self.stop)() {
                return Err(Error::Interrupted);
            }
            let mut matrix = factor.is_none().then(|| self.system.matrix());
            let mut gain = self.conducted(&temperatures, rate, matrix.as_mut());
            self.add_exchange(&temperatures, time, &mut gain, matrix.as_mut());
            if !finite(&gain) {
                return Ok(None);
            }
            let current = match matrix {
                Some(matrix) => factor.insert(matrix.cholesky()?),
                None => factor.as_mut().ok_or(Error::NoConvergence)?,
            };
            let correction = self.system.solve(current, &gain);
            temperatures
                .iter_mut()
                .zip(&correction)
                .for_each(|(value, more)| *value += more);
            let change = correction
                .iter()
                .fold(0.0, |most, value| value.abs().max(most));
            if change <= tolerance {
                return Ok(Some(temperatures));
            }
            // Within a step of time the old tangent serves, while it converges quickly.
            if rate.is_none() || change > 0.2 * last_change {
                factor = None;
            }
            last_change = change;
        }
        Ok(None)
    }

    fn hold(&self, temperatures: &mut [f64], time: f64) {
        let held = temperatures
            .iter_mut()
            .zip(&self.holds)
            .filter(|(_, holds)| **holds > 0.0);
        held.for_each(|(temperature, _)| *temperature = 0.0);
        for face in self.faces {
            if let Condition::Held(curve) = &face.condition {
                let value = curve.at(time);
                for &node in face.edges.as_flattened() {
                    temperatures[node] += value / self.holds[node];
                }
            }
        }
    }

    /// The heat that each node gains by conduction, less what it stores. The tangent leaves out
    /// the conductivity's slope, to stay symmetric.
    fn conducted(
        &self,
        temperatures: &[f64],
        rate: Option<&Rate>,
        mut tangent: Option<&mut Matrix>,
    ) -> Vec<f64> {
        let (width, mut gain) = (self.mesh.width(), vec![0.0; temperatures.len()]);
        for (index, (cell, samples)) in self.mesh.cells().zip(&self.samples).enumerate() {
            let local = Mesh::gather(cell, temperatures);
            let mut matrix = [0.0; WIDEST * WIDEST];
            for (point, Sample { f, weight }) in samples.iter().enumerate() {
                let temperature = dot(&f.n, &local);
                let k = weight * self.conductivity.at(temperature);
                let (stored, c) = rate.map_or((0.0, 0.0), |rate| {
                    let (capacity, enthalpy) = rate.capacity.with_integral(temperature);
                    let known = rate.known[index * samples.len() + point];
                    (
                        weight * (rate.factor * enthalpy + known),
                        weight * rate.factor * capacity,
                    )
                });
                let (qx, qy) = (k * dot(&f.dx, &local), k * dot(&f.dy, &local));
                for (i, &node) in cell.iter().enumerate() {
                    gain[node] -= qx * f.dx[i] + qy * f.dy[i] + stored * f.n[i];
                    if tangent.is_some() {
                        let (x, y, n) = (k * f.dx[i], k * f.dy[i], c * f.n[i]);
                        for (j, entry) in matrix[i * width..][..width].iter_mut().enumerate() {
                            *entry += x * f.dx[j] + y * f.dy[j] + n * f.n[j];
                        }
                    }
                }
            }
            if let Some(tangent) = &mut tangent {
                tangent.add_element(index, &matrix[..width * width]);
            }
        }
        gain
    }

    fn add_exchange(
        &self,
        temperatures: &[f64],
        time: f64,
        gain: &mut [f64],
        mut tangent: Option<&mut Matrix>,
    ) {
        for (index, (edge, gas)) in exposed(self.faces).enumerate() {
            let (around, local) = (
                gas.temperature.at(time),
                edge.map(|node| temperatures[node]),
            );
            let [xs, ys] = [0, 1].map(|axis| edge.map(|node| self.mesh.nodes[node][axis]));
            let mut matrix = [[0.0; 3]; 3];
            for (s, weight) in LINE_RULE {
                let n = [0.5 * s * (s - 1.0), 0.5 * s * (s + 1.0), 1.0 - s * s];
                let slopes = [s - 0.5, s + 0.5, -2.0 * s];
                let length =
                    weight * (dot(&slopes, &xs).powi(2) + dot(&slopes, &ys).powi(2)).sqrt();
                let (flux, fall) = gas.flux(around, dot(&n, &local));
                for (i, row) in matrix.iter_mut().enumerate() {
                    gain[edge[i]] += length * flux * n[i];
                    row.iter_mut()
                        .zip(n)
                        .for_each(|(entry, other)| *entry += length * fall * n[i] * other);
                }
            }
            if let Some(tangent) = &mut tangent {
                tangent.add_element(self.samples.len() + index, matrix.as_flattened());
            }
        }
    }
}

fn exposed(faces: &[Face]) -> impl Iterator<Item = (&[usize; 3], &Gas)> {
    let gases = faces.iter().filter_map(|face| match &face.condition {
        Condition::Exposed(gas) => Some((face, gas)),
        Condition::Held(_) => None,
    });
    gases.flat_map(|(face, gas)| face.edges.iter().map(move |edge| (edge, gas)))
}

/// The temperatures at `time` on the polynomial through the states.
fn through(states: &[State], time: f64) -> Vec<f64> {
    let mut field = vec![0.0; states[0].temperatures.len()];
    for state in states {
        let others = states.iter().filter(|other| other.time != state.time);
        let weight: f64 = others
            .map(|other| (time - other.time) / (state.time - other.time))
            .product();
        field
            .iter_mut()
            .zip(&state.temperatures)
            .for_each(|(sum, value)| *sum += weight * value);
    }
    field
}
