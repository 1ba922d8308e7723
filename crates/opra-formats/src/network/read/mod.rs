//! Reading networks. The start of a file shows its format, and that format's reader fills a `Collection`.

mod collection;
mod csv;
mod gqr;
mod json;
mod meaning;
mod sparq;

use super::case::Case;
use crate::text::resemblance;
use crate::{Error, Format, Input};
use collection::Collection;
pub use meaning::Expected;
use opra_calculi::{AnyCalculus, AnyNetwork};

const LARGEST_MIB: u64 = 2 << 10;
const WANTED: &str = "GQR's .csp, a SparQ list, CSV with the header from,to,relations, or JSON";

/// All that a file of networks says.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct AnyContents {
    /// The format that it is in.
    pub format: Format,
    /// The calculus of all its networks.
    pub calculus: AnyCalculus,
    /// Whether each network states that calculus itself.
    pub is_stated: bool,
    /// At least one network.
    pub networks: Vec<AnyNetwork>,
    /// How it spells OPRA's same-position relations, if it is GQR's and has any.
    /// [`Writer::with_case`](super::Writer::with_case) keeps that.
    pub case: Option<Case>,
    /// What its reader should be told, each with file and line.
    pub warnings: Vec<Error>,
    /// The warning that the file may be cut off, if it is among them.
    pub(super) cut_short: Option<Error>,
}

/// [`read_as`] for one calculus. A network that states another is refused.
pub fn read_any(input: Input, calculus: &AnyCalculus) -> Result<AnyContents, Error> {
    read_as(input, &calculus.clone().into())
}

/// [`read_as`] for networks that state their calculus, as all do that a [`Writer`](super::Writer) writes.
pub fn read_stated(input: Input) -> Result<AnyContents, Error> {
    read_as(input, &Expected::default())
}

/// Reads every network of an input, or of what GQR or SparQ printed about one.
pub fn read_as(input: Input, expected: &Expected) -> Result<AnyContents, Error> {
    let mut collection = Collection::new(&input, expected);
    let name = input.name().to_owned();
    let format = fill(input.limited(LARGEST_MIB)?, &mut collection)?;
    let Collection { calculus, meaning, networks, case, mut warnings, cut_short, .. } = collection;
    if networks.is_empty() {
        let none = || Error::of(&name, format!("no network found: expected {WANTED}"));
        return Err(warnings.pop().unwrap_or_else(none));
    }
    warnings.extend(cut_short.clone());
    Ok(AnyContents { format, calculus, is_stated: meaning.is_stated, networks, case, warnings, cut_short })
}

fn fill(mut input: Input, collection: &mut Collection) -> Result<Format, Error> {
    if !gqr::has_our_opening(&input)
        && let Some(header) = csv::header(&input)
    {
        csv::read(&mut input, &header, collection)?;
        return Ok(Format::Csv);
    }
    let format = match Format::bracketed(&input) {
        _ if sparq::is_answer(&input) => Format::Sparq,
        _ if gqr::is_answer(&input) => Format::Gqr,
        Some(bracketed) => bracketed,
        None if gqr::resembles(&input) => Format::Gqr,
        None => return Err(resemblance::misfit(&input, "network", &csv::REQUIRED, WANTED)),
    };
    match format {
        Format::Sparq => sparq::read(input, collection)?,
        Format::Json => json::read(input, collection)?,
        _ => gqr::read(input, collection)?,
    }
    Ok(format)
}
