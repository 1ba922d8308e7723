//! The part of a local closure's work that its conflict rests on.

use super::propagate::Step;
use crate::Conflict;
use opra_relation::Network;
use std::collections::HashSet;

/// Constraints, and steps that lead from them to an empty label.
pub(super) struct Trace {
    /// Their places in the network, in rising order.
    pub(super) constraints: Vec<usize>,
    pub(super) steps: Vec<Step>,
}

impl Trace {
    /// Goes back from the conflict, and keeps what narrowed a label that was used later.
    pub(super) fn of(network: &Network, mut steps: Vec<Step>, conflict: Conflict) -> Self {
        let pair = |a: u32, b: u32| (a.min(b), a.max(b));
        let mut used = HashSet::from([pair(conflict.from as u32, conflict.to as u32)]);
        steps.reverse();
        steps.retain(|&Step { from, via, to }| {
            let is_used = used.contains(&pair(from, to));
            if is_used {
                used.extend([pair(from, via), pair(via, to)]);
            }
            is_used
        });
        steps.reverse();
        let all = network.constraints();
        let is_used = |place: &usize| used.contains(&pair(all[*place].from as u32, all[*place].to as u32));
        Self { constraints: (0..all.len()).filter(is_used).collect(), steps }
    }
}
