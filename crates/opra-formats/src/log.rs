//! Poses as they are measured: under any usual names, over time, on the plane or the Earth.
//!
//! [`read_scenes`] gives scenes to qualify, [`read_figures`] the points or dipoles of another calculus,
//! and [`Log`] reports to track. They take delimited text, JSON, SparQ scenes, TUM, KITTI, g2o, GPX,
//! GeoJSON, any of them in gzip, and [`Column`]s in memory. `docs/logs.md` has the names and the limits.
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

pub use crate::poses::file::memory::Column;
pub use crate::poses::file::source::Source;
pub use crate::poses::options::{Axis, DateOrder, Options, TimeUnit};
pub use crate::poses::remarks::Remarks;
pub use crate::poses::results::figures::read_figures;
pub use crate::poses::results::log::Log;
pub use crate::poses::results::scenes::{Scene, read_scenes};
pub use crate::poses::watch::Watch;
pub use crate::poses::write::episodes::Writer;
pub use crate::poses::write::states::points_to_json;
