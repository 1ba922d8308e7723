//! What follows from a network? `labels` asks it of pairs, `holds` of one statement, and `redundant` of
//! the network's own constraints. What they have in common is in `start`.

mod holds;
mod labels;
mod redundant;
mod start;

pub use holds::holds;
pub(super) use holds::statement;
pub(super) use labels::asked;
pub use labels::infer;
pub use redundant::redundant;
