//! The finite strip method.

use esquadro_core::properties::Midline;
use esquadro_core::strip::{Mode, StripModel};
use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;

use crate::guard::interruptible;
use crate::properties::{MidlineArrays, midline};

/// Half-wavelengths, load factors, and the shapes one after another.
type Modes<'py> = [Bound<'py, PyArray1<f64>>; 3];

fn arrays<'py>(py: Python<'py>, modes: &[Mode]) -> Modes<'py> {
    let columns: [Vec<f64>; 3] = [
        modes.iter().map(|mode| mode.half_wavelength).collect(),
        modes.iter().map(|mode| mode.load_factor).collect(),
        modes.iter().flat_map(|mode| &mode.shape).copied().collect(),
    ];
    columns.map(|column| column.into_pyarray(py))
}

#[pyfunction]
fn strip_signature<'py>(
    py: Python<'py>,
    section: MidlineArrays<'py>,
    modulus: f64,
    poisson: f64,
    compression: PyReadonlyArray1<'py, f64>,
    lengths: PyReadonlyArray1<'py, f64>,
) -> PyResult<(Modes<'py>, Modes<'py>)> {
    let (nodes, walls) = midline(&section)?;
    let (compression, lengths) = (compression.as_array().to_vec(), lengths.as_array().to_vec());
    let (curve, minima) = interruptible(py, |stop| {
        StripModel::new(Midline::new(nodes, walls)?, modulus, poisson, &compression)?
            .signature(&lengths, stop)
    })?;
    Ok((arrays(py, &curve), arrays(py, &minima)))
}

#[pyfunction]
fn strip_pure_distortional(
    py: Python<'_>,
    section: MidlineArrays<'_>,
    modulus: f64,
    poisson: f64,
    compression: PyReadonlyArray1<'_, f64>,
    lengths: PyReadonlyArray1<'_, f64>,
) -> PyResult<Option<(f64, f64)>> {
    let (nodes, walls) = midline(&section)?;
    let (compression, lengths) = (compression.as_array().to_vec(), lengths.as_array().to_vec());
    interruptible(py, |stop| {
        StripModel::new(Midline::new(nodes, walls)?, modulus, poisson, &compression)?
            .pure_distortional(&lengths, stop)
    })
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(strip_signature, module)?)?;
    module.add_function(wrap_pyfunction!(strip_pure_distortional, module)?)
}
