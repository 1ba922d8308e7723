//! Algebraic closure: each label A–C is narrowed to the composition of A–B and B–C, until none changes.
//!
//! Start with `full.rs`, which closes a whole network, and `reasoner.rs`, which it does that with.
//! A reasoner keeps its labels in `labels.rs` and its checkpoints in `undo.rs`. It has three ways to
//! the same fixed point:
//!
//! | way | for |
//! | --- | --- |
//! | one queue, `queue.rs` | a small network, and any that changes step by step |
//! | parallel rounds, `rounds.rs` | the first closure of a large network |
//! | one look at each triangle, `atomic.rs` | a network with one relation on every pair |
//!
//! Each can record what it does, as in `revision.rs`, and `needed.rs` cuts that down for a
//! certificate. `local/` is a weaker closure, which labels only nearby pairs.

mod atomic;
mod conflict;
mod full;
mod labels;
pub(crate) mod local;
mod needed;
pub(crate) mod queue;
mod reasoner;
pub(crate) mod revision;
mod rounds;
mod undo;

pub use conflict::Conflict;
pub(crate) use conflict::Stop;
pub use full::{Closure, close, closes_in_parallel};
pub(crate) use full::{close_by, close_logged};
pub use reasoner::Reasoner;
pub use undo::Checkpoint;
