//! The `tracker`, and its three results: `frames`, `episodes` and `encounters`.
//!
//! Each result is one loop over a `walk` through time, and adds its own method to the tracker.

mod encounters;
mod episodes;
mod frames;
mod tracker;
mod walk;

pub use encounters::{Encounter, Pattern};
pub use episodes::Episode;
pub use frames::Frame;
pub use tracker::Tracker;
