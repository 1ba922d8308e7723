//! Constraint networks of any calculus: GQR's `.csp`, SparQ's lists, CSV and JSON. A file may hold many.
//!
//! [`read_as`] reads them, and a [`Writer`] writes them with a statement of their calculus. The other
//! readers are short forms, or give the same networks in the type of one calculus.

mod aliases;
mod case;
mod read;
mod statement;
mod write;

use crate::{Error, Format, Input};
pub use case::Case;
use opra_calculi::{AnyNetwork, Calculus};
use opra_relation::{Granularity, Network};
pub use read::{AnyContents, Expected, read_any, read_as, read_stated};
#[doc(hidden)]
pub use write::{Json, Row};
pub use write::{Record, Writer, constraints_to_json};

/// All that a file of OPRA networks says.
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

/// [`read_any`] for OPRA_m.
pub fn read_contents(input: Input, m: Granularity) -> Result<Contents, Error> {
    let AnyContents { format, networks, case, warnings, .. } = read_any(input, &m.into())?;
    Ok(Contents { format, networks: of_opra(networks), case, warnings })
}

/// As [`read_contents`], for a caller that passes no warnings on: a file that may be cut short is refused.
pub fn read(input: Input, m: Granularity) -> Result<(Format, Vec<Network>), Error> {
    let contents = read_any(input, &m.into())?;
    match contents.cut_short {
        Some(error) => Err(error),
        None => Ok((contents.format, of_opra(contents.networks))),
    }
}

/// [`read_any`] for another calculus. It gives the format, the networks and the warnings.
pub fn read_in(input: Input, calculus: &Calculus) -> Result<(Format, Vec<opra_calculi::Network>, Vec<Error>), Error> {
    let contents = read_any(input, &calculus.clone().into())?;
    Ok((contents.format, contents.networks.into_iter().filter_map(AnyNetwork::into_other).collect(), contents.warnings))
}

fn of_opra(networks: Vec<AnyNetwork>) -> Vec<Network> {
    networks.into_iter().filter_map(AnyNetwork::into_opra).collect()
}
