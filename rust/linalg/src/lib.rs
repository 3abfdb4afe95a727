//! Factorisations and eigenvalue solvers, behind non-generic functions.
//!
//! faer's generic kernels take minutes to compile. This is the only crate that names faer, so
//! they are compiled once and not at each change of the core.
