//! A few of the user's own constraints that are already inconsistent.

use crate::closure::close_by;
use crate::limits::Clock;
use crate::{Closure, Error, Found, Limits, Search};
use opra_relation::Network;

/// If closure refutes the network: the places of some constraints that it refutes too, in rising
/// order. None of them can be left out, unless the timeout cut the shrinking short.
pub fn explain(network: &Network, limits: &Limits) -> Result<Option<Vec<usize>>, Error> {
    explain_with(network, limits, |part, clock| Ok(matches!(close_by(part, clock)?, Closure::Inconsistent(_))))
}

/// The same for a network that has no closed scenario.
pub fn explain_by_search(network: &Network, limits: &Limits) -> Result<Option<Vec<usize>>, Error> {
    explain_with(network, limits, |part, clock| {
        Ok(matches!(Search::by(part, clock.clone())?.next_scenario()?, Found::Exhausted))
    })
}

fn explain_with(
    network: &Network,
    limits: &Limits,
    refutes: fn(&Network, &Clock) -> Result<bool, Error>,
) -> Result<Option<Vec<usize>>, Error> {
    limits.check(network)?;
    let clock = limits.start();
    if refutes(network, &clock)? {
        shrink(network, &clock, &mut |part| refutes(part, &clock)).map(Some)
    } else {
        Ok(None)
    }
}

/// Shrinks a network that is known to be impossible, by Junker's QuickXplain. A constraint is
/// dropped only when `refutes` has said that the rest suffice, so giving up early is sound.
pub(crate) fn shrink(
    network: &Network,
    clock: &Clock,
    refutes: &mut dyn FnMut(&Network) -> Result<bool, Error>,
) -> Result<Vec<usize>, Error> {
    let constraints = network.constraints();
    let mut candidates: Vec<usize> = (0..constraints.len()).collect();
    // Earlier candidates are preferred: tight constraints, among few nodes.
    candidates.sort_by_cached_key(|&place| {
        (constraints[place].relations.len(), constraints[place].from.max(constraints[place].to))
    });
    let mut test = |places: &[usize]| Ok(!clock.is_up() && refutes(&network.subset(places))?);
    let mut core = needed(&mut Vec::new(), false, &candidates, &mut test)?;
    core.sort_unstable();
    Ok(core)
}

/// Those `candidates` that are needed to make `kept` impossible.
fn needed(
    kept: &mut Vec<usize>,
    kept_grew: bool,
    candidates: &[usize],
    test: &mut dyn FnMut(&[usize]) -> Result<bool, Error>,
) -> Result<Vec<usize>, Error> {
    if kept_grew && test(kept)? {
        return Ok(Vec::new());
    }
    if candidates.len() <= 1 {
        return Ok(candidates.to_vec());
    }
    let (first, second) = candidates.split_at(candidates.len() / 2);
    let before = kept.len();
    kept.extend(first);
    let mut result = needed(kept, true, second, test)?;
    kept.truncate(before);
    kept.extend(&result);
    result.extend(needed(kept, !result.is_empty(), first, test)?);
    kept.truncate(before);
    Ok(result)
}
