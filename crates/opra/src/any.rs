//! The same questions for any calculus: OPRA at a granularity, LR, the crosses, dipoles and the rest.
//!
//! ```
//! use opra::any::{self, AnyCalculus, AnyNetwork};
//! use opra::{Options, Verdict};
//!
//! let cardinal = AnyCalculus::named("cardinal", None)?;
//! assert_eq!(any::compose(&cardinal, "N", "E")?.to_string(), "(NE)");
//!
//! let mut network = AnyNetwork::new(&cardinal, "a corner");
//! network.add(&["A", "B"], "N")?;
//! network.add(&["B", "C"], "(E W)")?;
//! let closed = any::close(&network, &Options::default())?;
//! assert_eq!(closed.relations(&["A", "C"])?.names(), ["NE", "NW"]);
//! assert_eq!(any::realize(&network, &Options::default())?.verdict, Verdict::Realizable);
//! # Ok::<(), opra::Error>(())
//! ```

pub use crate::algebra::{AnyRelations, apply, compose, converse};
pub use crate::poses::{Qualified, Scenes, qualify_any as qualify};
#[doc(hidden)]
pub use crate::questions::side_by_side;
pub use crate::questions::{Question, close, count, holds, infer, realize, redundant, solve};
pub use crate::witness::{AnyWitness, witness_any as witness};
pub use opra_calculi::{AnyCalculus, AnyNetwork, AnySet, Operation, Tuple};
use opra_check::{Certificate, Failure, File};
pub use opra_formats::network::{AnyContents, Expected, read_any as read_networks, read_as, read_stated};

/// Whether the certificate proves its claim about this network.
pub fn check(network: &AnyNetwork, certificate: &Certificate) -> Result<(), Failure> {
    network.check(certificate, &opra_relation::Watch::default())
}

/// The file of these certificates, one for each network of a file in this calculus.
pub fn certificates(calculus: &AnyCalculus, certificates: Vec<Certificate>) -> File {
    File { m: calculus.m(), calculus: calculus.other().map(|other| other.name().to_owned()), certificates }
}
