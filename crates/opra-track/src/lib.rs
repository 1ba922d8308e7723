//! OPRA_m relations of measured poses: on the plane or the Earth, with errors, and over time.
//!
//! An [`Observer`] gives the [`Label`] of two poses, which is every relation that they can have.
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
//!
//! A [`Tracker`] takes [`Report`]s in order of time, and gives [`Episode`]s, [`Frame`]s, or the
//! [`Encounter`]s that fit a [`Pattern`]. It keeps only the objects that are present.
//!
//! ```
//! use opra_geom::{Facing, Pose};
//! use opra_relation::Granularity;
//! use opra_track::{Observer, Report, Surface, Time, Tracker};
//!
//! let report = |object: u32, second: i128, x: i64, y: i64| {
//!     let time = Time::new(second * Time::TICKS, &second.to_string());
//!     Ok(Report::new(object, time, Pose { x: x.into(), y: y.into(), facing: Facing::Degrees(0.into()) }))
//! };
//! // Object 0 overtakes object 1, which stands on its left.
//! let mut reports = [report(0, 0, -5, 0), report(1, 0, 0, 1), report(0, 1, 5, 0), report(1, 1, 0, 1)].into_iter();
//! let tracker = Tracker::new(Observer::new(Granularity::new(2)?, Surface::Plane), 1.0);
//! let mut labels = Vec::new();
//! tracker.episodes(&mut reports, &mut |episode| {
//!     labels.push(episode.label.to_string());
//!     Ok(())
//! })?;
//! assert_eq!(labels, ["1_5", "3_7"]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Reading the source
//!
//! Each folder uses only those above it.
//!
//! | folder | job |
//! | --- | --- |
//! | `poses/` | one object: the surface that it moves on, and its pose at one instant |
//! | `labels/` | two objects: the angles between them, and the relations that these leave |
//! | `time/` | many objects: from their reports to where each stands at each time |
//! | `pairs/` | which pairs are looked at, and what is remembered of each |
//! | `follow/` | the tracker and its three results. `frames.rs` is the simplest |

mod error;
mod follow;
mod labels;
mod pairs;
mod poses;
mod time;

pub use error::Error;
pub use follow::{Encounter, Episode, Frame, Pattern, Tracker};
pub use labels::{Label, Observer, Qualified};
pub use pairs::Pairs;
pub use poses::{State, Surface};
pub use time::{Report, Reports, Summary, Time, usual_interval};
