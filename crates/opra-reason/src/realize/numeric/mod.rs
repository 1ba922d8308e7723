//! Numerical methods in floats, which know nothing of o-points.
//!
//! They only propose: every verdict is confirmed in exact arithmetic. They work on plain slices of
//! `f64`, because a library that is generic over scalars, sizes and storage takes long to compile.
//!
//! [`descent`] lowers a sum of squares. Each of its steps solves the equations of `normal`, with a
//! [`dense`] or a `sparse` matrix.

pub(crate) mod dense;
pub(crate) mod descent;
mod normal;
mod sparse;
pub(crate) mod vector;

pub(crate) use normal::{Derivative, Visitor};
