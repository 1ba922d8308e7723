//! Numerical methods in floats.

pub(crate) mod descent;
pub(crate) mod normal;
