//! The first step: what a file holds.
//!
//! `source` tells the formats apart. Each format, whatever its syntax, then presents itself as the
//! named columns and rows of text that `table` defines. None of them parses a pose.

#[cfg(feature = "tracks")]
mod crs;
mod delimited;
#[cfg(feature = "tracks")]
mod geojson;
#[cfg(feature = "tracks")]
mod gpx;
mod json;
pub(crate) mod memory;
mod records;
#[cfg(feature = "tracks")]
mod robots;
pub(crate) mod source;
mod sparq;
pub(super) mod table;
#[cfg(feature = "tracks")]
mod xml;
