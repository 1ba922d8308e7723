//! The record of what a closure did, from which certificates and explanations are made.

use super::conflict::Conflict;
use crate::pairs::{Pair, pair_of};
use opra_check::{Node, Step};
use rustc_hash::FxHashSet;

/// `[from, via, to]`: the label from `from` to `to` lost what the path through `via` does not allow.
pub(crate) type Revision = [Node; 3];

#[inline]
pub(super) fn revision(from: usize, via: usize, to: usize) -> Revision {
    [from as Node, via as Node, to as Node]
}

/// The steps of a refutation: these revisions, after which the label between two nodes is empty.
pub(super) fn steps_to_empty(revisions: Vec<Revision>, emptied: [Node; 2]) -> Vec<Step> {
    revisions.into_iter().map(Step::Revise).chain([Step::Empty(emptied)]).collect()
}

/// Goes back from the conflict, and keeps a revision only if a later kept one, or the conflict,
/// reads the label that it narrows. Returns the pairs whose labels are read.
pub(crate) fn keep_those_read(revisions: &mut Vec<Revision>, conflict: Conflict) -> FxHashSet<Pair> {
    let [from, to] = conflict.ends();
    let mut read = FxHashSet::default();
    read.insert(pair_of(from, to));
    revisions.reverse();
    revisions.retain(|&[from, via, to]| {
        let is_read = read.contains(&pair_of(from, to));
        if is_read {
            read.insert(pair_of(from, via));
            read.insert(pair_of(via, to));
        }
        is_read
    });
    revisions.reverse();
    read
}
