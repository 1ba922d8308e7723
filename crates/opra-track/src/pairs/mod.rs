//! Which pairs are looked at, and what is remembered of each.
//!
//! At each time, the `chooser` lists the pairs of the user's `choice` that are near enough, with the
//! help of the index in `nearby`. What a result keeps about a pair until the next time is in `open`.

mod choice;
mod chooser;
mod nearby;
mod open;

pub use choice::Pairs;
pub(crate) use chooser::{Among, Chooser};
pub(crate) use open::OpenPairs;
