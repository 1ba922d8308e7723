//! The algebraic closure of a whole network.

use crate::limits::Clock;
use crate::reasoner::{ROUNDS_FROM, Stop};
use crate::{Conflict, Error, Limits, Reasoner};
use opra_relation::Network;

/// What closure found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Closure {
    /// The fixed point. The network may still be impossible to draw.
    Closed(Box<Reasoner>),
    /// A label became empty, so the network is impossible.
    Inconsistent(Conflict),
    /// The timeout, or a request to stop, came first.
    Unknown,
}

/// Narrows every label by every path of two others, until nothing changes.
/// A large network is shared out on the current rayon pool, with the same result for any pool.
pub fn close(network: &Network, limits: &Limits) -> Result<Closure, Error> {
    limits.check(network)?;
    close_by(network, &limits.start())
}

/// Whether the network is large enough for [`close`] to use several threads on it.
pub fn closes_in_parallel(network: &Network) -> bool {
    network.nodes().len() >= ROUNDS_FROM
}

pub(crate) fn close_by(network: &Network, clock: &Clock) -> Result<Closure, Error> {
    let Some(mut reasoner) = Reasoner::from_network_by(network, clock)? else { return Ok(Closure::Unknown) };
    Ok(match reasoner.close(clock) {
        Ok(()) => Closure::Closed(Box::new(reasoner)),
        Err(Stop::Conflict(conflict)) => Closure::Inconsistent(conflict),
        Err(Stop::Timeout) => Closure::Unknown,
    })
}
