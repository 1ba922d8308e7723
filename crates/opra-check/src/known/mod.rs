//! What the checker knows at a step of a refutation.
//!
//! All of it is true of any o-points that satisfy the network and the open suppositions. Each part
//! can set a `mark` when a supposition opens, and `undo_to` that mark when it ends.

pub(crate) mod angles;
mod coarsen;
pub(crate) mod given;
pub(crate) mod labels;
pub(crate) mod ticks;
