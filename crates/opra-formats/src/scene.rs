//! Scenes: named o-points with coordinates, as CSV, JSON and SparQ's lists.

pub use crate::poses::options::Unit;
pub use crate::poses::results::exact::{Scene, read};
pub use crate::poses::write::placed::{Placed, points_to_json, to_csv};
