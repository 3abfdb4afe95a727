//! The numerics of esquadro. Any consistent units serve; no standard's constant lives here.

pub mod plate;
pub mod properties;
mod skyline;
pub mod strip;
