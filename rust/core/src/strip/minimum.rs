//! The minimum of a curve of load factor against half-wavelength, from three points around it.

use super::StripError;

/// A half-wavelength and its load factor.
type Reading = (f64, f64);

pub(super) fn is_dip([left, middle, right]: [Reading; 3]) -> bool {
    middle.1 < left.1 && middle.1 <= right.1
}

/// Parabolic interpolation on a log scale, with golden sections whenever it stalls.
pub(super) fn refine(
    dip: [Reading; 3],
    mut curve: impl FnMut(f64) -> Result<f64, StripError>,
) -> Result<Reading, StripError> {
    const TOLERANCE: f64 = 2e-4;
    let [mut left, mut best, mut right] = dip.map(|(length, factor)| (length.ln(), factor));
    let mut widths = [f64::INFINITY; 2];
    while right.0 - left.0 > 3.0 * TOLERANCE {
        let (a, b) = (left.0 - best.0, right.0 - best.0);
        let (rise_a, rise_b) = (left.1 - best.1, right.1 - best.1);
        let vertex = 0.5 * (a * a * rise_b - b * b * rise_a) / (a * rise_b - b * rise_a);
        let wider = if b > -a { b } else { a };
        let useful = a + TOLERANCE < vertex && vertex < b - TOLERANCE && b - a < 0.5 * widths[0];
        let step = if useful { vertex } else { 0.382 * wider };
        let step = if step.abs() < TOLERANCE {
            TOLERANCE.copysign(wider)
        } else {
            step
        };
        widths = [widths[1], b - a];
        let trial = (best.0 + step, curve((best.0 + step).exp())?);
        match (trial.1 < best.1, step > 0.0) {
            (true, true) => (left, best) = (best, trial),
            (true, false) => (right, best) = (best, trial),
            (false, true) => right = trial,
            (false, false) => left = trial,
        }
    }
    Ok((best.0.exp(), best.1))
}
