//! Algebraic closure: each label A–C is narrowed to the composition of A–B and B–C, until none changes.

mod atomic;
mod conflict;
mod full;
mod labels;
pub(crate) mod local;
mod needed;
pub(crate) mod queue;
mod reasoner;
mod rounds;
mod undo;

pub use conflict::Conflict;
pub(crate) use conflict::Stop;
pub use full::{Closure, close, closes_in_parallel};
pub(crate) use full::{close_by, close_logged};
pub use reasoner::Reasoner;
pub use undo::Checkpoint;
