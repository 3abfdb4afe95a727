//! Arithmetic on vectors of any length.

#[inline]
pub(crate) fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

#[inline]
pub(crate) fn largest(values: impl IntoIterator<Item = f64>) -> f64 {
    values
        .into_iter()
        .fold(0.0, |top, value| top.max(value.abs()))
}

#[inline]
pub(crate) fn moved(from: &[f64], share: f64, step: &[f64]) -> Vec<f64> {
    from.iter()
        .zip(step)
        .map(|(from, step)| from + share * step)
        .collect()
}
