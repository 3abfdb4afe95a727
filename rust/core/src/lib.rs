//! The numerics of esquadro. Any consistent units serve; no standard's constant lives here.

pub mod frame;
pub mod plane;
pub mod plate_buckling;
pub mod properties;
mod quadrature;
pub mod rainflow;
pub mod section;
mod skyline;
mod slices;
pub mod strip;

/// Asked now and then during a long solve; `true` ends it as interrupted.
pub type Stop<'a> = &'a (dyn Fn() -> bool + Sync);
