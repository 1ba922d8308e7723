//! Poses as they are measured: under any usual names, over time, on the plane or the Earth.
//!
//! [`read_scenes`] gives scenes to qualify, and [`Log`] reports to track. Both take delimited
//! text, JSON, SparQ scenes, TUM, KITTI, g2o, GPX, GeoJSON points, and [`Column`]s in memory.
//! `docs/tracks.md` has the names and the limits.
//!
//! ```
//! use opra_formats::Input;
//! use opra_formats::log::{Options, Watch, read_scenes};
//!
//! let input = Input::from_bytes("example", "track_id x_m y_m psi_rad\nA 0 0 1.57\nB 2 1 NaN\n")?;
//! let (scenes, remarks) = read_scenes(input.into(), &Options::default(), &Watch::default())?;
//! assert_eq!(scenes[0].ids, ["A", "B"]);
//! assert!(remarks.notes[0].contains("`psi_rad` in radians") && remarks.warnings[0].contains("unknown"));
//! # Ok::<(), opra_formats::Error>(())
//! ```

mod clock;
mod geojson;
mod gpx;
mod objects;
mod remarks;
mod robots;
mod scenes;
mod source;
mod spool;
mod tracks;
mod write;

pub use crate::poses::Options;
pub use remarks::{Remarks, Watch};
pub use scenes::{Scene, read_scenes};
pub use source::{Column, Source};
pub use tracks::Log;
pub use write::{Writer, points_to_json};
