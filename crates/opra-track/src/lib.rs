//! OPRA_m relations of measured poses: on the plane or the Earth, with errors, and over time.
//!
//! - [`Observer`]: the [`Label`] of two poses, which is every relation that they can have.
//! - [`Tracker`]: takes [`Report`]s in order of time, and gives [`Episode`]s, [`Frame`]s, or the
//!   [`Encounter`]s that fit a [`Pattern`]. It keeps only the objects that are present.
//!
//! ```
//! use opra_geom::{Facing, Pose};
//! use opra_relation::Granularity;
//! use opra_track::{Observer, State, Surface};
//!
//! let observer = Observer::new(Granularity::new(2)?, Surface::Plane).with_errors(5.0, 0.0)?;
//! let a = State::new(Pose { x: 0.into(), y: 0.into(), facing: Facing::Degrees(2.into()) });
//! let b = State::new(Pose { x: 9.into(), y: 0.into(), facing: Facing::Unknown });
//! assert_eq!(observer.label(&a, &b).to_string(), "(0_? 1_? 7_?)");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod choice;
mod episodes;
mod error;
mod find;
mod frames;
mod label;
mod nearby;
mod observer;
mod open;
mod pairs;
mod passage;
mod report;
mod screen;
mod state;
mod surface;
mod timeline;
mod tracker;
mod view;

pub use episodes::Episode;
pub use error::Error;
pub use find::Encounter;
pub use frames::Frame;
pub use label::Label;
pub use observer::{Observer, Qualified};
pub use pairs::Pairs;
pub use passage::Pattern;
pub use report::{Report, Reports, Time, usual_interval};
pub use state::State;
pub use surface::Surface;
pub use timeline::Summary;
pub use tracker::Tracker;
