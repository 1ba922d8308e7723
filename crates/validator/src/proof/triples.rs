//! The walk over all triples. It cuts the table into pieces, checks them on all threads, and adds up
//! the results in the table's order, so that the report does not depend on the threads.

use super::converses::Converses;
use super::error::Error;
use super::failures::Failures;
use super::inner_loops::InnerLoops;
use super::orbits::{is_least_of_its_class, second_relations};
use super::piece::{Checked, Checker, Counts, Piece};
use crate::{digest, parallel};
use opra_geom::Oracle;
use opra_relation::{BaseRelation, Granularity, Watch};
use sha2::{Digest, Sha256};
use std::sync::Arc;

/// The table is hashed in order, a batch of pieces at a time. Two batches are in memory at once.
const BATCH_BYTES: usize = 24 << 20;
/// But a batch has at least so many pieces for each thread, or the threads would wait for each other.
const PIECES_A_THREAD: usize = 4;
/// With orbits there are only six A–B, so each is shared out in pieces of this many B–C.
const ORBIT_PIECE: usize = 16;

/// The result for the whole table.
pub(super) struct Table {
    pub(super) counts: Counts,
    /// With orbits the table is not listed, and so has no hash.
    pub(super) sha256: Option<String>,
    pub(super) failures: Failures,
}

pub(super) fn check(
    oracle: &Oracle,
    converses: &Converses,
    subject: &dyn InnerLoops,
    orbits: bool,
    watch: &Watch,
) -> Result<Table, Error> {
    let m = oracle.m();
    let checker = Checker { oracle, converses, subject, is_hashed: !orbits, watch };
    let pieces = if orbits { pieces_of_orbits(m) } else { pieces_of_table(m) };
    let batch_size = if orbits { pieces.len() } else { pieces_in_a_batch(m) };

    let mut total = Total::default();
    let mut previous = Vec::new();
    for batch in pieces.chunks(batch_size) {
        // Hashing takes one thread, so the others go on with the next batch meanwhile.
        let check_batch = || parallel::map(batch.len(), &|place| checker.check(&batch[place]));
        let (added, checked) = rayon::join(|| total.add(previous), check_batch);
        added?;
        previous = checked;
    }
    total.add(previous)?;

    let sha256 = checker.is_hashed.then(|| digest::hex(total.hasher));
    Ok(Table { counts: total.counts, sha256, failures: total.failures })
}

/// Each A–B with every B–C.
fn pieces_of_table(m: Granularity) -> Vec<Piece> {
    let all: Arc<[BaseRelation]> = Vec::from_iter(m.relations()).into();
    m.relations().map(|ab| Piece { ab, bcs: all.clone() }).collect()
}

/// One row of each class.
fn pieces_of_orbits(m: Granularity) -> Vec<Piece> {
    let mut pieces = Vec::new();
    for ab in m.relations().filter(|&ab| is_least_of_its_class(ab)) {
        for bcs in second_relations(ab).chunks(ORBIT_PIECE) {
            pieces.push(Piece { ab, bcs: bcs.into() });
        }
    }
    pieces
}

fn pieces_in_a_batch(m: Granularity) -> usize {
    let relations = m.relation_count() as usize;
    let bytes_of_a_piece = relations * relations.div_ceil(8);
    (BATCH_BYTES / bytes_of_a_piece).max(PIECES_A_THREAD * rayon::current_num_threads())
}

/// The sum of the pieces so far.
#[derive(Default)]
struct Total {
    counts: Counts,
    hasher: Sha256,
    failures: Failures,
}

impl Total {
    fn add(&mut self, batch: Vec<Result<Checked, Error>>) -> Result<(), Error> {
        for checked in batch {
            let checked = checked?;
            self.counts.add(&checked.counts);
            self.hasher.update(&checked.table_bytes);
            self.failures.merge(checked.failures);
        }
        Ok(())
    }
}
