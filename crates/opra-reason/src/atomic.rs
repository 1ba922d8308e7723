//! Closure of a network with one base relation on every pair.
//!
//! No label can shrink without becoming empty, so closure only asks whether each triangle is in
//! the composition table. That does not depend on the order of its corners: n³/6 questions.

use crate::conflict::{Conflict, Stop};
use crate::labels::Labels;
use crate::limits::Clock;
use opra_check::Node;
use opra_relation::{BaseRelation, Triple};
use rayon::prelude::*;

/// Below this, propagation is as quick.
const FEWEST_NODES: usize = 6;

pub(crate) fn applies_to(labels: &Labels) -> bool {
    labels.nodes() >= FEWEST_NODES && labels.sizes().iter().all(|&size| size == 1)
}

/// Reports the first triangle that fails, in the order of its highest node, with or without threads.
pub(crate) fn check(
    labels: &Labels,
    in_parallel: bool,
    revisions: Option<&mut Vec<[Node; 3]>>,
    clock: &Clock,
) -> Result<(), Stop> {
    let mut to_lower: Vec<Vec<BaseRelation>> = Vec::new();
    for from in 0..labels.nodes() {
        if clock.is_up() {
            return Err(Stop::Timeout);
        }
        to_lower.push((0..from).filter_map(|to| labels.get(from, to).iter().next()).collect());
    }
    let check_node = |from: usize| check_triangles_below(from, &to_lower, clock).err();
    let nodes = 0..labels.nodes();
    let stop = if in_parallel {
        // Blocks that grow keep the threads near the front, where the first failure is.
        nodes.into_par_iter().with_max_len(1).by_exponential_blocks().find_map_first(check_node)
    } else {
        nodes.into_iter().find_map(check_node)
    };
    if let (&Some(Stop::Conflict(Conflict { from, to, via: Some(via) })), Some(revisions)) = (&stop, revisions) {
        revisions.push([from, via, to].map(|node| node as Node));
    }
    stop.map_or(Ok(()), Err)
}

fn check_triangles_below(from: usize, to_lower: &[Vec<BaseRelation>], clock: &Clock) -> Result<(), Stop> {
    let own = &to_lower[from];
    for (via, &ab) in own.iter().enumerate() {
        if via % 256 == 0 && clock.is_up() {
            return Err(Stop::Timeout);
        }
        let fails = |(&bc, &ac)| !Triple::new(ab, bc, ac).is_ok_and(opra_core::opra);
        if let Some(to) = to_lower[via].iter().zip(own).position(fails) {
            return Err(Stop::Conflict(Conflict { from, to, via: Some(via) }));
        }
    }
    clock.count(from as u64);
    Ok(())
}
