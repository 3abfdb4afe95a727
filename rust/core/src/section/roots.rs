//! Newton's method in one unknown, kept safe by a bracket.

/// A function's value and slope at one point, and how near zero is near enough.
pub(super) struct Probe {
    pub value: f64,
    pub slope: f64,
    pub tolerance: f64,
}

pub(super) const UNBOUNDED: (f64, f64) = (f64::NEG_INFINITY, f64::INFINITY);

/// Seeks a zero of a function that is negative at the lower bound and positive at the upper.
///
/// Until the zero is bracketed no step is longer than `reach`, which grows each time that it binds.
/// The last probe is the answer; the result says whether it met its tolerance.
#[inline]
pub(super) fn rising_root(
    start: f64,
    mut reach: f64,
    bounds: (f64, f64),
    mut probe: impl FnMut(f64) -> Probe,
) -> bool {
    let (mut low, mut high) = bounds;
    let (mut x, horizon) = (start, 1e14 * reach);
    let (mut last, mut before_last) = (f64::INFINITY, f64::INFINITY);
    let mut previous = [f64::NAN; 3];
    for count in 0..200 {
        let Probe {
            value,
            slope,
            tolerance,
        } = probe(x);
        if value.abs() <= tolerance {
            return true;
        }
        if value.is_nan() || reach > horizon {
            return false;
        }
        if value < 0.0 {
            low = x
        } else {
            high = x
        }
        let mut newton = -value / slope;
        // The cubic through this probe and the last gives the curvature for Halley's step, if that is a small change.
        let span = x - previous[0];
        let bend = (2.0 * slope + previous[2] - 3.0 * (value - previous[1]) / span) * newton
            / (span * slope);
        if bend.abs() < 0.3 {
            newton /= 1.0 + bend;
        }
        previous = [x, value, slope];
        let next = if (high - low).is_finite() {
            let inside = low < x + newton && x + newton < high;
            if inside && newton.abs() <= 0.5 * before_last {
                x + newton
            } else {
                0.5 * (low + high)
            }
        } else if slope > 0.0 && newton.abs() <= reach {
            // A long creep from one side is hurried until it oversteps.
            x + newton * f64::from((count - 15).max(1))
        } else {
            reach *= 3.0;
            x - (reach / 3.0).copysign(value)
        };
        if next <= low || next >= high {
            return false;
        }
        (before_last, last, x) = (last, (next - x).abs(), next);
    }
    false
}
