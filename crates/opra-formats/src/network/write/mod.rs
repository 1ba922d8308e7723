//! Writing networks, with a verdict, so that the readers take them back.
//!
//! A [`Writer`] hands a [`Record`] and a stream of [`Row`]s to the file of its format.

mod csv;
mod gqr;
mod json;
mod peers;
mod record;
mod sparq;
mod writer;

pub use json::{Json, constraints_to_json};
pub use record::{Record, Row};
pub use writer::Writer;
