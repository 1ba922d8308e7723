//! Readers and writers for OPRA_m.
//!
//! | module | holds |
//! | --- | --- |
//! | [`table`] | composition tables, as GQR, SparQ, CSV and JSON |
//! | [`network`] | constraint networks, in the same four formats |
//! | [`scene`] | o-points with coordinates, as CSV, JSON and SparQ scenes |
//! | [`figure`] | the points and dipoles of other calculi, in the same three |
//! | `log` | poses as they are measured, in time and on the Earth. It needs the feature `tracks` |
//! | [`streets`] | lines in longitude and latitude, from GeoJSON |
//! | [`svg`] | pictures of o-points and their sectors |
//!
//! Readers take an [`Input`], detect the format from its content, and fail with an [`Error`] that
//! gives file, line and cause. `docs/formats.md` has the formats and their limits.
//!
//! ```
//! use opra_formats::{Input, network};
//! use opra_relation::Granularity;
//!
//! let input = Input::from_bytes("example", "((A 0_0 B) (B (1_4 2_4) C))")?;
//! let (_, networks) = network::read(input, Granularity::new(2)?)?;
//! assert_eq!(networks[0].nodes(), ["A", "B", "C"]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Reading the source
//!
//! 1. `text/` knows nothing of the calculus: it decodes a file, and gives its rows, JSON values or Lisp tokens.
//! 2. `network/` and `table/` have a file for each format.
//! 3. `poses/` is the one reader of scenes and logs, and their writers. `scene`, `figure` and `log`
//!    only name its parts.
//! 4. `svg/` draws.

mod error;
pub mod figure;
#[cfg(feature = "tracks")]
pub mod log;
pub mod network;
// Scenes use only a part of what is read for logs.
#[cfg_attr(not(feature = "tracks"), allow(dead_code))]
mod poses;
pub mod scene;
pub mod streets;
pub mod svg;
pub mod table;
// Networks and tables use only a part of what is read and written for logs.
#[cfg_attr(not(feature = "tracks"), allow(dead_code, unused_imports))]
mod text;

pub use error::Error;
pub use text::atomic::write_atomically;
pub use text::decimal::{parse_decimal, parse_seconds};
pub use text::format::Format;
pub use text::input::Input;

/// The `schema` number of all JSON output. It changes only if a field changes its meaning.
pub const SCHEMA: u32 = 1;
