//! Composition tables: reading what someone claims, and writing ours.

mod claims;
mod csv;
mod gqr;
mod json;
mod name;
mod recognise;
mod source;
mod sparq;
mod write;

use crate::text::resemblance;
use crate::{Error, Format, Input};
use claims::draft::{Draft, WANTED, no_table};
pub use claims::other::{Claim, Claims};
pub use claims::{Converse, Row, Table};
use opra_calculi::Calculus;
use opra_relation::Granularity;
pub use recognise::recognise;
pub use write::{Export, estimated_bytes};

/// The largest table file. The table for m = 16 takes 6 to 9 GB.
const LARGEST_MIB: u64 = 16 << 10;

/// Reads a table in any format, as a stream. Without `m`, the file has to determine it.
/// A GQR `.spec` brings in the files that it names.
pub fn read(input: Input, m: Option<Granularity>) -> Result<(Format, Table), Error> {
    let mut draft = Draft::new(input.name(), m)?;
    Ok((fill(input, &mut draft)?, draft.finish()?))
}

/// As [`read`], for a table of another calculus. [`recognise`] tells which.
pub fn read_claims(input: Input, calculus: &Calculus) -> Result<(Format, Claims), Error> {
    let (mut draft, none) = (Draft::of_calculus(input.name(), calculus)?, no_table(input.name()));
    Ok((fill(input, &mut draft)?, draft.into_claims().ok_or(none)?))
}

fn fill(input: Input, draft: &mut Draft) -> Result<Format, Error> {
    let mut input = input.limited(LARGEST_MIB)?;
    if let Some(header) = csv::header(&input) {
        csv::read(&mut input, &header, draft).map(|()| Format::Csv)
    } else {
        match Format::bracketed(&input) {
            Some(Format::Sparq) => sparq::read(input, draft).map(|()| Format::Sparq),
            Some(_) => json::read(input, draft).map(|()| Format::Json),
            None if !gqr::resembles(&input) => Err(resemblance::misfit(&input, "table", &csv::REQUIRED, WANTED)),
            None => gqr::read(input, draft).map(|()| Format::Gqr),
        }
    }
}
