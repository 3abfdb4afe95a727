//! The numerics of esquadro. Any consistent units serve; no standard's constant lives here.

pub mod frame;
pub mod plane;
pub mod plate;
pub mod properties;
pub mod rainflow;
mod skyline;
pub mod strip;

pub mod section;
