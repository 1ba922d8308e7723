//! Reads a table of any calculus. The reader of each format finds rows and names, and hands them to a
//! `Draft`, which alone knows what the names mean.

mod csv;
mod draft;
mod gqr;
mod granularity;
mod json;
mod name;
mod recognise;
mod sparq;

pub use recognise::recognise;

use super::listing::Listing;
use crate::text::resemblance;
use crate::{Error, Format, Input};
use draft::{Draft, LARGEST_MIB, WANTED};
use opra_calculi::Calculus;
use opra_relation::{Granularity, Watch};

/// Reads a table of `calculus`, or without one of OPRA. Without `m`, a table of OPRA has to determine it.
/// A stop is an error. No steps are counted, as the number of rows is not known beforehand.
pub fn read_listing(
    input: Input,
    calculus: Option<&Calculus>,
    m: Option<Granularity>,
    watch: &Watch,
) -> Result<(Format, Listing), Error> {
    let mut draft = Draft::new(input.name(), calculus, m, watch)?;
    let format = fill(input.limited(LARGEST_MIB)?, &mut draft)?;
    Ok((format, draft.finish()?))
}

fn fill(mut input: Input, draft: &mut Draft) -> Result<Format, Error> {
    if let Some(header) = csv::header(&input) {
        csv::read(&mut input, &header, draft)?;
        return Ok(Format::Csv);
    }
    match Format::bracketed(&input) {
        Some(Format::Sparq) => sparq::read(input, draft).map(|()| Format::Sparq),
        Some(_) => json::read(input, draft).map(|()| Format::Json),
        None if gqr::resembles(&input) => gqr::read(input, draft).map(|()| Format::Gqr),
        None => Err(resemblance::misfit(&input, "table", &csv::REQUIRED, WANTED)),
    }
}
