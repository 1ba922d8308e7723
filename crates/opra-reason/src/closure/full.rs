//! The algebraic closure of a whole network.

use super::conflict::{Conflict, Stop};
use super::needed;
use super::reasoner::{ROUNDS_FROM, Reasoner};
use crate::limits::Clock;
use crate::pairs::pair_count;
use crate::{Error, Limits, closure_bytes};
use opra_check::Step;
use opra_relation::Network;

/// In planted networks a label shrinks about ten times, and each time takes 12 bytes of a list that doubles.
const LOG_BYTES_A_PAIR: u128 = 256;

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

/// As [`close`], on a clock that is running already.
pub(crate) fn close_by(network: &Network, clock: &Clock) -> Result<Closure, Error> {
    let Some(mut reasoner) = Reasoner::from_network_by(network, clock)? else { return Ok(Closure::Unknown) };
    let outcome = reasoner.close(clock);
    Ok(verdict(reasoner, outcome))
}

/// As `close_by`, with the needed steps of the refutation if there is one. A closed reasoner goes on
/// recording, and still has the revisions so far.
pub(crate) fn close_logged(network: &Network, clock: &Clock) -> Result<(Closure, Vec<Step>), Error> {
    let nodes = network.nodes().len();
    let log_bytes = pair_count(nodes) as u128 * LOG_BYTES_A_PAIR;
    clock.check_memory(nodes, closure_bytes(network.m(), nodes)?.saturating_add(log_bytes))?;
    let Some(mut reasoner) = Reasoner::from_network_by(network, clock)? else {
        return Ok((Closure::Unknown, Vec::new()));
    };
    reasoner.record_revisions();
    let outcome = reasoner.close(clock);
    let steps = match outcome {
        Err(Stop::Conflict(conflict)) => needed::steps(network, reasoner.take_recorded(), conflict, clock)?,
        _ => Vec::new(),
    };
    Ok((verdict(reasoner, outcome), steps))
}

fn verdict(reasoner: Reasoner, outcome: Result<(), Stop>) -> Closure {
    match outcome {
        Ok(()) => Closure::Closed(Box::new(reasoner)),
        Err(Stop::Conflict(conflict)) => Closure::Inconsistent(conflict),
        Err(Stop::Timeout) => Closure::Unknown,
    }
}
