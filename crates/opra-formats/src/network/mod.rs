//! Constraint networks: GQR's `.csp`, SparQ's lists, CSV and JSON. A file may hold many.

mod aliases;
mod collection;
mod csv;
mod gqr;
mod json;
mod peers;
mod sparq;
mod write;

use crate::{Error, Format, Input, resemblance};
use collection::Collection;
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

fn collect(input: Input, m: Granularity) -> Result<(Contents, Option<Error>), Error> {
    let mut input = input.limited(LARGEST_MIB)?;
    let name = input.name().to_owned();
    let mut collection = Collection::new(&input, m)?;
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
        (_, Some(header)) => csv::read(&mut input, &header, &mut collection),
        (Format::Sparq, _) => sparq::read(input, &mut collection),
        (Format::Json, _) => json::read(input, &mut collection),
        _ => gqr::read(input, &mut collection),
    }?;
    let Collection { networks, case, mut warnings, cut_short, .. } = collection;
    if networks.is_empty() {
        let none = || Error::of(&name, format!("no network found: expected {WANTED}"));
        return Err(warnings.pop().unwrap_or_else(none));
    }
    warnings.extend(cut_short.clone());
    Ok((Contents { format, networks, case, warnings }, cut_short))
}
