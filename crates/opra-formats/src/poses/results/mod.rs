//! The results that rows are read into.
//!
//! Each result is made by a `sink`, which refuses a layout or rows that do not suit it:
//!
//! | file | result |
//! | --- | --- |
//! | `exact` | scenes of exact o-points, in which nothing is unknown |
//! | `scenes` | scenes of measured poses. `frames` groups their rows by time |
//! | `figures` | scenes of points or dipoles, grouped in the same way |
//! | `log` | reports in order of time. `intake` reads them, `objects` names them, `spans` compares the files' times, and `spool` keeps them as `record`s |
//!
//! `checks` has what is checked for every result.

pub(super) mod checks;
pub(crate) mod exact;
pub(crate) mod figures;
mod frames;
#[cfg(feature = "tracks")]
mod intake;
#[cfg(feature = "tracks")]
pub(crate) mod log;
#[cfg(feature = "tracks")]
mod objects;
#[cfg(feature = "tracks")]
mod record;
#[cfg(feature = "tracks")]
pub(crate) mod scenes;
pub(super) mod sink;
#[cfg(feature = "tracks")]
mod spans;
#[cfg(feature = "tracks")]
mod spool;
