//! Composition tables: reading what someone claims, and writing ours.

mod claims;
mod csv;
mod gqr;
mod json;
mod name;
mod sparq;
mod write;

use crate::{Error, Format, Input, resemblance};
use claims::draft::Draft;
pub use claims::{Converse, Row, Table};
use opra_relation::Granularity;
pub use write::{Export, estimated_bytes};

/// The largest table file. The table for m = 16 takes 6 to 9 GB.
const LARGEST_MIB: u64 = 16 << 10;
const WANTED: &str = "GQR's .comp, .conv or .spec, SparQ's def-calculus, CSV with the header ab,bc,ac, or JSON";

/// Reads a table in any format, as a stream. Without `m`, the file has to determine it.
/// A GQR `.spec` brings in the files that it names.
pub fn read(input: Input, m: Option<Granularity>) -> Result<(Format, Table), Error> {
    let mut input = input.limited(LARGEST_MIB)?;
    let mut draft = Draft::new(input.name(), m)?;
    let format = if let Some(header) = csv::header(&input) {
        csv::read(&mut input, &header, &mut draft).map(|()| Format::Csv)
    } else {
        match Format::bracketed(&input) {
            Some(Format::Sparq) => sparq::read(input, &mut draft).map(|()| Format::Sparq),
            Some(_) => json::read(input, &mut draft).map(|()| Format::Json),
            None if !gqr::resembles(&input) => Err(resemblance::misfit(&input, "table", &csv::REQUIRED, WANTED)),
            None => gqr::read(input, &mut draft).map(|()| Format::Gqr),
        }
    }?;
    Ok((format, draft.finish()?))
}
