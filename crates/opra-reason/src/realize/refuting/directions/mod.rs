//! The test on directions alone. It is necessary for a drawing, not sufficient.
//!
//! Each heading and each line between two distinct positions gets a direction. A relation bounds two
//! differences of them. The three corners of a triangle are all positive, all negative, or
//! (0, 0, π) in some order. What remains are difference constraints on a circle, with case splits.
//!
//! `clauses` states these conditions, `options` says what the present bounds leave of one, and
//! `search` splits and backjumps. If all clauses hold, `solution` hands the result to the drawing.

mod clauses;
mod options;
mod search;
mod solution;

pub(crate) use search::Plan;
pub(super) use search::{Outcome, solve};
