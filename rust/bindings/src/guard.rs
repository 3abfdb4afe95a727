//! The one way into the core: without the GIL, and with no panic reaching Python.

use std::fmt::Display;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Mutex, OnceLock};
use std::time::{Duration, Instant};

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
        Err(panic) => {
            let text = panic.downcast_ref::<String>().map(String::as_str);
            let why = text.or(panic.downcast_ref::<&str>().copied());
            Err(format!(
                "internal fault in the solver ({}); please report this input",
                why.unwrap_or("no reason given")
            ))
        }
    })
    .map_err(SolverError::new_err)
}

/// As [`detached`], for long work. It calls `stop` often and gives up when that is true; then
/// Python's own exception, such as `KeyboardInterrupt`, is raised. Only the calling thread sees signals.
pub fn interruptible<T: Send, E: Display>(
    py: Python<'_>,
    work: impl FnOnce(&(dyn Fn() -> bool + Sync)) -> Result<T, E> + Send,
) -> PyResult<T> {
    let (raised, looked) = (OnceLock::new(), Mutex::new(Instant::now()));
    let caller = std::thread::current().id();
    let stop = || {
        let due = |mut looked: std::sync::MutexGuard<Instant>| {
            let due = looked.elapsed() > Duration::from_millis(50);
            if due {
                *looked = Instant::now();
            }
            due
        };
        if std::thread::current().id() == caller && looked.lock().is_ok_and(due) {
            if let Err(error) = Python::attach(|py| py.check_signals()) {
                raised.get_or_init(|| error);
            }
        }
        raised.get().is_some()
    };
    let outcome = detached(py, || work(&stop));
    raised.into_inner().map_or(outcome, Err)
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    // A panic's message travels in the error. The hook is this library's own, not the process's.
    std::panic::set_hook(Box::new(|_| {}));
    module.add("SolverError", module.py().get_type::<SolverError>())
}
