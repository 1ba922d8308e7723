//! A few of the user's own constraints that are already inconsistent.

use crate::closure::revision::keep_those_read;
use crate::closure::{close_by, local};
use crate::limits::Clock;
use crate::pairs::pair_of;
use crate::sort::by_rising_key;
use crate::{Closure, Error, Found, Limits, LocalClosure, Scope, Search};
use opra_check::Node;
use opra_relation::Network;

/// What local closure finds at fault is shrunk by full closure, if it has at most this many nodes.
const MOST_NODES_TO_SHRINK: usize = 200;

/// If closure refutes the network: the places of some constraints that it refutes too, in rising
/// order. None of them can be left out, unless the timeout cut the shrinking short.
pub fn explain(network: &Network, limits: &Limits) -> Result<Option<Vec<usize>>, Error> {
    explain_with(network, limits, closure_refutes)
}

/// The same for a network that has no closed scenario.
pub fn explain_by_search(network: &Network, limits: &Limits) -> Result<Option<Vec<usize>>, Error> {
    explain_with(network, limits, search_refutes)
}

/// If local closure refutes the network: the places of some constraints that full closure refutes,
/// in rising order. Unless they involve hundreds of nodes or time runs out, none can be left out.
pub fn explain_locally(network: &Network, scope: &Scope, limits: &Limits) -> Result<Option<Vec<usize>>, Error> {
    let clock = limits.start();
    let mut revisions = Vec::new();
    let closure = local::close_by(network, scope, limits.memory, &clock, Some(&mut revisions))?;
    let LocalClosure::Inconsistent(conflict) = closure else { return Ok(None) };

    let pairs_read = keep_those_read(&mut revisions, conflict);
    let mut at_fault = Vec::new();
    for (place, constraint) in network.constraints().iter().enumerate() {
        if pairs_read.contains(&pair_of(constraint.from as Node, constraint.to as Node)) {
            at_fault.push(place);
        }
    }
    let part = network.subset(&at_fault);
    if part.nodes().len() > MOST_NODES_TO_SHRINK || limits.check(&part).is_err() {
        return Ok(Some(at_fault));
    }
    let needed = shrink(&part, &clock, &mut |smaller| closure_refutes(smaller, &clock))?;
    Ok(Some(needed.into_iter().map(|place| at_fault[place]).collect()))
}

fn closure_refutes(network: &Network, clock: &Clock) -> Result<bool, Error> {
    Ok(matches!(close_by(network, clock)?, Closure::Inconsistent(_)))
}

fn search_refutes(network: &Network, clock: &Clock) -> Result<bool, Error> {
    Ok(matches!(Search::by(network, clock.clone())?.next_scenario()?, Found::Exhausted))
}

fn explain_with(
    network: &Network,
    limits: &Limits,
    refutes: fn(&Network, &Clock) -> Result<bool, Error>,
) -> Result<Option<Vec<usize>>, Error> {
    limits.check(network)?;
    let clock = limits.start();
    if !refutes(network, &clock)? {
        return Ok(None);
    }
    shrink(network, &clock, &mut |part| refutes(part, &clock)).map(Some)
}

/// Shrinks a network that is known to be impossible. A constraint is dropped only when `refutes`
/// has said that the rest suffice, so giving up early is sound.
pub(crate) fn shrink(
    network: &Network,
    clock: &Clock,
    refutes: &mut dyn FnMut(&Network) -> Result<bool, Error>,
) -> Result<Vec<usize>, Error> {
    let mut suffice = |places: &[usize]| Ok(!clock.is_up() && refutes(&network.subset(places))?);
    quick_xplain(&in_order_of_preference(network), &mut suffice)
}

/// Junker's QuickXplain: of some places that together `suffice`, those that are needed, in rising
/// order. Earlier candidates are preferred.
#[doc(hidden)]
pub fn quick_xplain<E>(candidates: &[usize], suffice: Suffice<'_, E>) -> Result<Vec<usize>, E> {
    let mut core = Shrinking { suffice, background: Vec::new() }.needed_of(candidates)?;
    core.sort_unstable();
    Ok(core)
}

type Suffice<'a, E> = &'a mut dyn FnMut(&[usize]) -> Result<bool, E>;

/// The places of the constraints: tight ones first, and of those the ones among the first few nodes.
fn in_order_of_preference(network: &Network) -> Vec<usize> {
    let mut keyed = Vec::new();
    for (place, constraint) in network.constraints().iter().enumerate() {
        let size = constraint.relations.len() as u64;
        let higher_node = constraint.from.max(constraint.to) as u64;
        keyed.push((size * network.nodes().len() as u64 + higher_node, place));
    }
    by_rising_key(keyed).collect()
}

struct Shrinking<'a, E> {
    suffice: Suffice<'a, E>,
    /// The places of the constraints that are taken as given for now.
    background: Vec<usize>,
}

impl<E> Shrinking<'_, E> {
    /// The candidates that it takes to make the background impossible. Earlier ones are preferred.
    /// All of them together suffice, and the background alone is not known to.
    fn needed_of(&mut self, candidates: &[usize]) -> Result<Vec<usize>, E> {
        if candidates.len() <= 1 {
            return Ok(candidates.to_vec());
        }
        let (first, second) = candidates.split_at(candidates.len() / 2);
        let mut needed = self.needed_besides(first, second)?;
        let of_first = self.needed_besides(&needed, first)?;
        needed.extend(of_first);
        Ok(needed)
    }

    /// The same, with `given` added to the background.
    fn needed_besides(&mut self, given: &[usize], candidates: &[usize]) -> Result<Vec<usize>, E> {
        let before = self.background.len();
        self.background.extend(given);
        let none_is_needed = !given.is_empty() && (self.suffice)(&self.background)?;
        let needed = if none_is_needed { Vec::new() } else { self.needed_of(candidates)? };
        self.background.truncate(before);
        Ok(needed)
    }
}
