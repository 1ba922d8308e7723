//! From two o-points to their relation, for each way of giving coordinates.
//!
//! | o-points | file | answer |
//! | --- | --- | --- |
//! | cyclotomic | [`exact`] | exact |
//! | rational | [`rational`], with [`direction`] and [`pose`] | exact |
//! | floats | [`filter`] | exact, and mostly without big numbers |
//! | floats | [`float`] | within a tolerance, as a second opinion |

mod direction;
pub(crate) mod exact;
pub mod filter;
pub mod float;
mod locate;
pub(crate) mod pose;
pub(crate) mod rational;
