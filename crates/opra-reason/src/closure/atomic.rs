//! Closure of a network with one base relation on every pair.
//!
//! No label can shrink without becoming empty, so closure only asks whether each triangle is in
//! the composition table. That does not depend on the order of its corners: n³/6 questions.

use super::conflict::{Conflict, Stop};
use super::labels::Labels;
use super::revision::{Revision, revision};
use crate::limits::Clock;
use opra_relation::{BaseRelation, Granularity, RelationSet, Triple};
use rayon::prelude::*;

/// Below this, propagation is as quick.
const FEWEST_NODES: usize = 6;
/// Filling an entry of the table takes as long as this many look-ups save.
const TRIANGLES_AN_ENTRY: u64 = 16;
/// Up to this m, the table stays in the processor's cache.
const FINEST_TABLE: u32 = 4;
/// The clock is read once for this many rows of triangles.
const ROWS_BETWEEN_LOOKS: usize = 256;

pub(super) fn applies_to(labels: &Labels) -> bool {
    labels.nodes() >= FEWEST_NODES && labels.sizes().iter().all(|&size| size == 1)
}

/// Reports the first triangle that fails, in the order of its highest node, with or without threads.
pub(super) fn check(
    labels: &Labels,
    in_parallel: bool,
    revisions: Option<&mut Vec<Revision>>,
    clock: &Clock,
) -> Result<(), Stop> {
    let m = labels.m();
    let triangles = (labels.nodes() as u64).saturating_pow(3) / 6;
    let table_pays = m.get() <= FINEST_TABLE && triangles >= TRIANGLES_AN_ENTRY * m.relation_count().pow(2);
    let outcome = if table_pays {
        check_by(&Table::new(m), labels, in_parallel, clock)
    } else {
        check_by(&Predicate(m), labels, in_parallel, clock)
    };
    if let Some(revisions) = revisions
        && let Err(Stop::Conflict(Conflict { from, to, via: Some(via) })) = outcome
    {
        revisions.push(revision(from, via, to));
    }
    outcome
}

fn check_by(judge: &impl Judge, labels: &Labels, in_parallel: bool, clock: &Clock) -> Result<(), Stop> {
    // By node: its relations to the nodes below it.
    let mut to_lower = Vec::new();
    let mut words = vec![0; labels.m().relation_count().div_ceil(64) as usize];
    for from in 0..labels.nodes() {
        if clock.is_up() {
            return Err(Stop::Timeout);
        }
        let mut row = Vec::with_capacity(from);
        for to in 0..from {
            labels.read(from, to, &mut words);
            row.push(judge.relation(only_member(&words)));
        }
        to_lower.push(row);
    }
    first_failure(labels.nodes(), in_parallel, &|from| check_triangles_below(from, &to_lower, judge, clock))
}

fn only_member(words: &[u64]) -> usize {
    let place = words.iter().position(|&word| word != 0).expect("each label has a relation");
    64 * place + words[place].trailing_zeros() as usize
}

/// The failure of the lowest node that has one.
fn first_failure(
    nodes: usize,
    in_parallel: bool,
    check_node: &(dyn Fn(usize) -> Result<(), Stop> + Sync),
) -> Result<(), Stop> {
    let failure_at = |node| check_node(node).err();
    let failure = if in_parallel {
        // Blocks that grow keep the threads near the front, where the first failure is.
        (0..nodes).into_par_iter().with_max_len(1).by_exponential_blocks().find_map_first(failure_at)
    } else {
        (0..nodes).find_map(failure_at)
    };
    failure.map_or(Ok(()), Err)
}

/// Checks the triangles whose highest node is `from`.
fn check_triangles_below<J: Judge>(
    from: usize,
    to_lower: &[Vec<J::Relation>],
    judge: &J,
    clock: &Clock,
) -> Result<(), Stop> {
    let own = &to_lower[from];
    for (via, &ab) in own.iter().enumerate() {
        if via % ROWS_BETWEEN_LOOKS == 0 && clock.is_up() {
            return Err(Stop::Timeout);
        }
        if let Some(to) = to_lower[via].iter().zip(own).position(|(&bc, &ac)| !judge.allows(ab, bc, ac)) {
            return Err(Stop::Conflict(Conflict { from, to, via: Some(via) }));
        }
    }
    clock.count(from as u64);
    Ok(())
}

/// Says whether three base relations can form a triangle.
trait Judge: Sync {
    /// A base relation, in the form in which this judge is quickest with it.
    type Relation: Copy + Sync;

    fn relation(&self, number: usize) -> Self::Relation;
    fn allows(&self, ab: Self::Relation, bc: Self::Relation, ac: Self::Relation) -> bool;
}

/// The paper's predicate, which needs no preparation.
struct Predicate(Granularity);

impl Judge for Predicate {
    type Relation = BaseRelation;

    fn relation(&self, number: usize) -> BaseRelation {
        BaseRelation::from_index(self.0, number as u64).expect("a label has relations of its m")
    }

    #[inline]
    fn allows(&self, ab: BaseRelation, bc: BaseRelation, ac: BaseRelation) -> bool {
        Triple::new(ab, bc, ac).is_ok_and(opra_core::opra)
    }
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
        let mut bits = Vec::new();
        let mut entry = RelationSet::empty(m).expect(SMALL);
        for ab in m.relations() {
            for bc in m.relations() {
                entry.clear();
                opra_core::compose_into(ab, bc, &mut entry).expect(SMALL);
                bits.extend_from_slice(entry.words());
            }
        }
        Self { bits, relations: m.relation_count() as usize, words_an_entry: entry.words().len() }
    }
}

impl Judge for Table {
    type Relation = u16;

    fn relation(&self, number: usize) -> u16 {
        number as u16
    }

    #[inline]
    fn allows(&self, ab: u16, bc: u16, ac: u16) -> bool {
        let [ab, bc, ac] = [ab, bc, ac].map(usize::from);
        let entry = (ab * self.relations + bc) * self.words_an_entry;
        (self.bits[entry + ac / 64] >> (ac % 64)) & 1 == 1
    }
}
