//! Exact numbers, so that no classifier has to guess whether a point lies on a ray.
//!
//! [`angle`] has the rational multiples of π, and [`cyclotomic`] the points that sums of such
//! directions reach. [`number`] has the decimals of a user's file. Where a float cannot decide a
//! sign, [`precise`] evaluates with as many bits as it takes, unless [`effort`] has a cap.

pub(crate) mod angle;
pub(crate) mod cyclotomic;
pub(crate) mod effort;
pub(crate) mod number;
pub(crate) mod precise;
