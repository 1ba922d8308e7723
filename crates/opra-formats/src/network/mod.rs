//! Constraint networks: GQR's `.csp`, SparQ's lists, CSV and JSON. A file may hold many.

mod aliases;
mod collection;
mod csv;
mod gqr;
mod json;
mod other;
mod peers;
mod sparq;
mod write;

use crate::text::resemblance;
use crate::{Error, Format, Input};
use collection::Collection;
use opra_calculi::Calculus;
use opra_relation::{Granularity, Network};
pub use peers::Case;
pub use write::{Record, Writer, constraints_to_json};

const LARGEST_MIB: u64 = 2 << 10;
const WANTED: &str = "GQR's .csp, a SparQ list, CSV with the header from,to,relations, or JSON";

/// All that a file of networks says.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Contents {
    /// The format that it is in.
    pub format: Format,
    /// At least one network.
    pub networks: Vec<Network>,
    /// How it spells same-position relations, if it is GQR's and has any. [`Writer::with_case`] keeps that.
    pub case: Option<Case>,
    /// What its reader should be told, each with file and line.
    pub warnings: Vec<Error>,
}

/// Reads every network of an input, or of what GQR or SparQ printed about one.
pub fn read_contents(input: Input, m: Granularity) -> Result<Contents, Error> {
    collect(input, m).map(|(contents, _)| contents)
}

/// As [`read_contents`], for a caller that passes no warnings on: a file that may be cut short is refused.
pub fn read(input: Input, m: Granularity) -> Result<(Format, Vec<Network>), Error> {
    let (contents, cut_short) = collect(input, m)?;
    cut_short.map_or(Ok((contents.format, contents.networks)), Err)
}

/// As [`read_contents`], for networks of another calculus. It gives the format, the networks and the warnings.
pub fn read_in(input: Input, calculus: &Calculus) -> Result<(Format, Vec<opra_calculi::Network>, Vec<Error>), Error> {
    let (name, mut collection) = (input.name().to_owned(), Collection::of_calculus(&input, calculus)?);
    let format = fill(input, &mut collection)?;
    let networks = collection.in_calculus(calculus).map_err(|error| Error::of(&name, error))?;
    Ok((format, networks, collection.warnings))
}

fn collect(input: Input, m: Granularity) -> Result<(Contents, Option<Error>), Error> {
    let mut collection = Collection::new(&input, m)?;
    let format = fill(input, &mut collection)?;
    let Collection { networks, case, warnings, cut_short, .. } = collection;
    Ok((Contents { format, networks, case, warnings }, cut_short))
}

fn fill(input: Input, collection: &mut Collection) -> Result<Format, Error> {
    let mut input = input.limited(LARGEST_MIB)?;
    let name = input.name().to_owned();
    let header = if gqr::has_our_opening(&input) { None } else { csv::header(&input) };
    let format = match (&header, Format::bracketed(&input)) {
        (Some(_), _) => Format::Csv,
        _ if sparq::is_answer(&input) => Format::Sparq,
        _ if gqr::is_answer(&input) => Format::Gqr,
        (None, Some(bracketed)) => bracketed,
        (None, None) if gqr::resembles(&input) => Format::Gqr,
        (None, None) => return Err(resemblance::misfit(&input, "network", &csv::REQUIRED, WANTED)),
    };
    match (format, header) {
        (_, Some(header)) => csv::read(&mut input, &header, collection),
        (Format::Sparq, _) => sparq::read(input, collection),
        (Format::Json, _) => json::read(input, collection),
        _ => gqr::read(input, collection),
    }?;
    if collection.networks.is_empty() {
        let none = || Error::of(&name, format!("no network found: expected {WANTED}"));
        return Err(collection.warnings.pop().unwrap_or_else(none));
    }
    collection.warnings.extend(collection.cut_short.clone());
    Ok(format)
}
