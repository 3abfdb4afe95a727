//! The heating of members whose temperature is uniform, bare or behind a layer of insulation.

use rayon::prelude::*;

use super::thermal::{Curve, Gas, check_times};
use super::{Error, MOST_RESULTS, Stop, finite, positive, require};

const MOST_STEPS: f64 = 2e6;

#[derive(Debug, Clone, Copy)]
pub struct Member {
    /// Heated surface over volume.
    pub section_factor: f64,
    /// The insulation's thickness over its conductivity; zero for a bare member.
    pub resistance: f64,
    /// The insulation's heat capacity per unit of surface.
    pub capacity: f64,
}

impl Member {
    /// The rise in one step, during which the gas goes from `before` to `after`.
    fn rise(
        &self,
        gas: &Gas,
        [before, after]: [f64; 2],
        temperature: f64,
        capacity: f64,
        step: f64,
    ) -> f64 {
        let around = 0.5 * (before + after);
        let per_flux = self.section_factor * step / capacity;
        let gap = around - temperature;
        // However thin the member, a step never carries it past the gas.
        let limit = |rise: f64| rise.max(gap.min(0.0)).min(gap.max(0.0));
        if self.resistance == 0.0 {
            return limit(per_flux * gas.flux(around, temperature).0);
        }
        // Wickström's approximation of the heat that the insulation stores.
        let phi = self.capacity * self.section_factor / capacity;
        let conducted = limit(per_flux * gap / (self.resistance * (1.0 + phi / 3.0)));
        let rise = conducted - (0.1 * phi).exp_m1() * (after - before);
        if after > before { rise.max(0.0) } else { rise }
    }
}

/// Each member's temperature at each of `times`, member after member, by explicit steps.
/// `capacity` is the members' heat capacity per volume, over temperature.
pub fn heat(
    members: &[Member],
    gas: &Gas,
    capacity: &Curve,
    initial: f64,
    times: &[f64],
    step: f64,
    stop: Stop,
) -> Result<Vec<f64>, Error> {
    gas.check()?;
    check_times(times, initial)?;
    require(positive(&[step]), "the time step must be positive")?;
    for member in members {
        let layer = [member.resistance, member.capacity];
        require(
            positive(&[member.section_factor]),
            "a section factor must be positive",
        )?;
        require(
            finite(&layer) && layer[0].min(layer[1]) >= 0.0,
            "an insulation's properties cannot be negative",
        )?;
    }
    let steps = (times[times.len() - 1] / step).floor() + 1.0;
    require(
        steps <= MOST_STEPS,
        "the heating takes more than 2 million steps; shorten it",
    )?;
    let small = members.len().saturating_mul(times.len()) <= MOST_RESULTS;
    require(
        small,
        "members times instants exceed 100 million; ask for fewer",
    )?;
    let around: Vec<f64> = (0..=steps as usize)
        .map(|i| gas.temperature.at(i as f64 * step))
        .collect();

    let follow = |(history, member): (&mut [f64], &Member)| {
        let (mut done, mut before, mut now) = (0, initial, initial);
        for (result, time) in history.iter_mut().zip(times) {
            let position = time / step;
            while done as f64 <= position {
                before = now;
                now += member.rise(
                    gas,
                    [around[done], around[done + 1]],
                    now,
                    capacity.at(now),
                    step,
                );
                done += 1;
            }
            *result = before + (now - before) * position.fract();
        }
    };
    let mut histories = vec![0.0; members.len() * times.len()];
    let batch = (4.0 * MOST_STEPS / steps) as usize;
    for (histories, members) in histories
        .chunks_mut(batch * times.len())
        .zip(members.chunks(batch))
    {
        if stop() {
            return Err(Error::Interrupted);
        }
        histories
            .par_chunks_mut(times.len())
            .zip(members)
            .for_each(follow);
    }
    if finite(&histories) {
        Ok(histories)
    } else {
        Err(Error::NoConvergence)
    }
}
