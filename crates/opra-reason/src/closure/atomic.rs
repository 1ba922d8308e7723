//! Closure of a network with one base relation on every pair.
//!
//! No label can shrink without becoming empty, so closure only asks whether each triangle is in
//! the composition table. That does not depend on the order of its corners: n³/6 questions.

use super::conflict::{Conflict, Stop};
use super::labels::Labels;
use crate::limits::Clock;
use opra_check::Node;
use opra_relation::{BaseRelation, Granularity, RelationSet, Triple};
use rayon::prelude::*;

/// Below this, propagation is as quick.
const FEWEST_NODES: usize = 6;
/// Filling an entry of the table takes as long as this many look-ups save.
const TRIANGLES_AN_ENTRY: u64 = 16;
/// Up to this m, the table stays in the processor's cache.
const FINEST_TABLE: u32 = 4;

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
    let m = labels.m();
    let triangles = (labels.nodes() as u64).saturating_pow(3) / 6;
    let outcome = if m.get() <= FINEST_TABLE && triangles >= TRIANGLES_AN_ENTRY * m.relation_count().pow(2) {
        let table = Table::new(m);
        check_by(labels, in_parallel, clock, |number| number as u16, |ab, bc, ac| table.has(ab, bc, ac))
    } else {
        let relation = |number| BaseRelation::from_index(m, number as u64).expect("a label has relations of its m");
        check_by(labels, in_parallel, clock, relation, |ab, bc, ac| Triple::new(ab, bc, ac).is_ok_and(opra_core::opra))
    };
    if let (&Err(Stop::Conflict(Conflict { from, to, via: Some(via) })), Some(revisions)) = (&outcome, revisions) {
        revisions.push([from, via, to].map(|node| node as Node));
    }
    outcome
}

/// `relation` turns the number of a base relation into what `holds` takes.
fn check_by<R: Copy + Sync>(
    labels: &Labels,
    in_parallel: bool,
    clock: &Clock,
    relation: impl Fn(usize) -> R,
    holds: impl Fn(R, R, R) -> bool + Sync,
) -> Result<(), Stop> {
    let (mut to_lower, mut words) = (Vec::new(), vec![0; labels.m().relation_count().div_ceil(64) as usize]);
    for from in 0..labels.nodes() {
        if clock.is_up() {
            return Err(Stop::Timeout);
        }
        let only_relation = |to| {
            labels.read(from, to, &mut words);
            let place = words.iter().position(|&word| word != 0).expect("each label has a relation");
            relation(64 * place + words[place].trailing_zeros() as usize)
        };
        to_lower.push((0..from).map(only_relation).collect());
    }
    let check_node = |from: usize| check_triangles_below(from, &to_lower, &holds, clock).err();
    let mut nodes = 0..labels.nodes();
    let stop = if in_parallel {
        // Blocks that grow keep the threads near the front, where the first failure is.
        nodes.into_par_iter().with_max_len(1).by_exponential_blocks().find_map_first(check_node)
    } else {
        nodes.find_map(check_node)
    };
    stop.map_or(Ok(()), Err)
}

fn check_triangles_below<R: Copy>(
    from: usize,
    to_lower: &[Vec<R>],
    holds: impl Fn(R, R, R) -> bool,
    clock: &Clock,
) -> Result<(), Stop> {
    let own = &to_lower[from];
    for (via, &ab) in own.iter().enumerate() {
        if via % 256 == 0 && clock.is_up() {
            return Err(Stop::Timeout);
        }
        if let Some(to) = to_lower[via].iter().zip(own).position(|(&bc, &ac)| !holds(ab, bc, ac)) {
            return Err(Stop::Conflict(Conflict { from, to, via: Some(via) }));
        }
    }
    clock.count(from as u64);
    Ok(())
}

/// The composition table as bits, by the numbers of A–B, B–C and A–C.
struct Table {
    bits: Vec<u64>,
    relations: usize,
    words_an_entry: usize,
}

impl Table {
    fn new(m: Granularity) -> Self {
        const SMALL: &str = "the granularity is small, and the same throughout";
        let (mut bits, mut entry) = (Vec::new(), RelationSet::empty(m).expect(SMALL));
        for (ab, bc) in m.relations().flat_map(|ab| m.relations().map(move |bc| (ab, bc))) {
            entry.clear();
            opra_core::compose_into(ab, bc, &mut entry).expect(SMALL);
            bits.extend_from_slice(entry.words());
        }
        Self { bits, relations: m.relation_count() as usize, words_an_entry: entry.words().len() }
    }

    #[inline]
    fn has(&self, ab: u16, bc: u16, ac: u16) -> bool {
        let [ab, bc, ac] = [ab, bc, ac].map(usize::from);
        self.bits[(ab * self.relations + bc) * self.words_an_entry + ac / 64] >> (ac % 64) & 1 == 1
    }
}
