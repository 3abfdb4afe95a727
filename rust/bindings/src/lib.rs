//! `esquadro._core`: arrays in, arrays out, the GIL released, errors as exceptions.

mod guard;

use pyo3::prelude::*;

#[pymodule]
fn _core(module: &Bound<'_, PyModule>) -> PyResult<()> {
    guard::register(module)?;
    Ok(())
}
