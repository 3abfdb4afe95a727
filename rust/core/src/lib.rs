//! The numerics of esquadro. Any consistent units serve; no standard's constant lives here.
