//! The operations of a calculus. An entry is in if objects have it. It is out if a complete
//! enumeration lacks it, or if the checker accepts a refutation of its translation.
//!
//! `witnesses.rs` finds most entries in small scenes, and `entry.rs` decides one of the rest.
//! `whole.rs` does that for all of them, and `on_demand.rs` only for those that a question needs.

mod entry;
mod on_demand;
mod whole;
mod witnesses;

use crate::calculus::Calculus;
use crate::error::Error;
use crate::network::Network;
use crate::operation::Operation;
use crate::realize::{Realization, realize};
pub(crate) use on_demand::OnDemand;
pub use on_demand::Results;
use opra_reason::Limits;
pub use whole::{Entries, Table};
pub(crate) use witnesses::{SCENES, Witnesses};

/// Decides one entry of composition without deriving the others. Objects are small if a small scene has them.
pub fn witness(calculus: &Calculus, entry: [usize; 3], limits: &Limits) -> Result<Realization, Error> {
    let network = Network::of_entry(calculus, Operation::Composition, &entry)?;
    if calculus.require_table().is_ok() {
        let gathered = Witnesses::gather(calculus, Operation::Composition, entry[0]..entry[0] + 1, &limits.watch())?;
        if let Some(objects) = gathered.get(witnesses::key(&entry, calculus.relations().len())) {
            return Ok(Realization::Realizable(objects));
        }
    }
    Ok(realize(&network, limits, entry::SEED)?.realization)
}
