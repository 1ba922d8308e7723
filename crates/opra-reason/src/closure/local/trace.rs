//! The constraints that the conflict of a local closure rests on.

use super::propagate::Revision;
use crate::Conflict;
use opra_relation::Network;
use std::collections::HashSet;

/// Goes back from the conflict, through every revision of a label that was used later.
/// The places are in rising order.
pub(super) fn constraints_behind(conflict: Conflict, revisions: &[Revision], network: &Network) -> Vec<usize> {
    let pair = |a: u32, b: u32| (a.min(b), a.max(b));
    let mut used = HashSet::from([pair(conflict.from as u32, conflict.to as u32)]);
    for &[from, via, to] in revisions.iter().rev() {
        if used.contains(&pair(from, to)) {
            used.extend([pair(from, via), pair(via, to)]);
        }
    }
    let all = network.constraints();
    (0..all.len()).filter(|&place| used.contains(&pair(all[place].from as u32, all[place].to as u32))).collect()
}
