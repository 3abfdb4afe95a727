//! Rainflow counting and axle trains.

use esquadro_core::rainflow;
use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;

use crate::guard;

type Column<'py> = Bound<'py, PyArray1<f64>>;

#[pyfunction]
fn rainflow_count<'py>(
    py: Python<'py>,
    record: PyReadonlyArray1<'py, f64>,
    repeating: bool,
) -> PyResult<[Column<'py>; 3]> {
    let record = record.as_slice()?;
    let cycles = guard::detached(py, || rainflow::count(record, repeating))?;
    Ok([cycles.ranges, cycles.means, cycles.counts].map(|column| column.into_pyarray(py)))
}

#[pyfunction]
fn train_crossing(
    py: Python<'_>,
    line: Vec<[f64; 2]>,
    axles: Vec<[f64; 2]>,
) -> PyResult<Column<'_>> {
    let record = guard::detached(py, || rainflow::crossing(&line, &axles))?;
    Ok(record.into_flattened().into_pyarray(py))
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(rainflow_count, module)?)?;
    module.add_function(wrap_pyfunction!(train_crossing, module)?)
}
