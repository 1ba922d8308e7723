//! Many objects: from their reports to where each stands at each time.
//!
//! Reports wait in the `lookahead` until each one's successor is known. The `timeline` then hands
//! them to the objects' `track`s, one time after another.

mod interval;
mod lookahead;
mod report;
mod timeline;
mod track;

pub use interval::usual_interval;
pub use report::{Report, Reports, Time};
pub use timeline::Summary;
pub(crate) use timeline::{SlotPair, Timeline};
pub(crate) use track::Rules;
