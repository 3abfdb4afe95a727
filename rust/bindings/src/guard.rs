//! The one way into the core: without the GIL, and with no panic reaching Python.

use std::fmt::Display;
use std::panic::{AssertUnwindSafe, catch_unwind};

use pyo3::create_exception;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

create_exception!(
    _core,
    SolverError,
    PyValueError,
    "A solver refused its input or found no answer."
);

/// Runs `work` with the GIL released. Its error, or a panic, becomes a `SolverError`.
pub fn detached<T: Send, E: Display>(
    py: Python<'_>,
    work: impl FnOnce() -> Result<T, E> + Send,
) -> PyResult<T> {
    py.detach(|| match catch_unwind(AssertUnwindSafe(work)) {
        Ok(outcome) => outcome.map_err(|error| error.to_string()),
        Err(_) => Err("internal fault in the solver; please report this input".to_owned()),
    })
    .map_err(SolverError::new_err)
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("SolverError", module.py().get_type::<SolverError>())
}
