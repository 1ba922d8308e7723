//! What is checked of each triple: completeness, soundness, composition and permutations.
//! A *piece* is one A–B with some B–C, and every A–C for them.

use super::converses::Converses;
use super::error::{Error, unless_stopped};
use super::failures::Failures;
use super::inner_loops::{InnerLoops, Row};
use super::orbits::class_size;
use super::witness::check_witness;
use crate::report::{Check, Represented};
use opra_geom::{Configuration, Oracle};
use opra_relation::{BaseRelation, RelationSet, Sector, Triple, Watch};
use std::sync::Arc;

pub(super) struct Piece {
    pub(super) ab: BaseRelation,
    pub(super) bcs: Arc<[BaseRelation]>,
}

/// Numbers of triples, as in a [`Report`](crate::Report).
#[derive(Default)]
pub(super) struct Counts {
    pub(super) triples: u64,
    pub(super) admitted: u64,
    pub(super) realizable: u64,
    pub(super) witnessed: u64,
    represented_triples: u64,
    represented_realizable: u64,
}

impl Counts {
    pub(super) fn add(&mut self, other: &Self) {
        self.triples += other.triples;
        self.admitted += other.admitted;
        self.realizable += other.realizable;
        self.witnessed += other.witnessed;
        self.represented_triples += other.represented_triples;
        self.represented_realizable += other.represented_realizable;
    }

    /// What the counts stand for, if one row of each class was checked.
    pub(super) fn represented(&self) -> Represented {
        Represented { triples: self.represented_triples, realizable: self.represented_realizable }
    }
}

/// The result for a piece.
#[derive(Default)]
pub(super) struct Checked {
    pub(super) counts: Counts,
    /// Its part of what `table_sha256` hashes.
    pub(super) table_bytes: Vec<u8>,
    pub(super) failures: Failures,
}

pub(super) struct Checker<'a> {
    pub(super) oracle: &'a Oracle,
    pub(super) converses: &'a Converses,
    pub(super) subject: &'a dyn InnerLoops,
    pub(super) is_hashed: bool,
    pub(super) watch: &'a Watch,
}

impl Checker<'_> {
    pub(super) fn check(&self, piece: &Piece) -> Result<Checked, Error> {
        // Classifying bare coordinates is slow, so one row of a piece gets that. Any would do.
        let spot_checked = piece.bcs.len() / 3;
        let mut checked = Checked::default();
        let mut rows = Vec::with_capacity(piece.bcs.len());
        for (place, &bc) in piece.bcs.iter().enumerate() {
            unless_stopped(self.watch)?;
            let row = self.subject.row(piece.ab, bc)?;
            let realizable = self.oracle.compose(piece.ab, bc)?;

            self.check_completeness(&row, &realizable, &mut checked.failures)?;
            let witnessed = self.check_soundness(&row, &realizable, &mut checked.failures)?;
            if place == spot_checked {
                self.check_from_coordinates(&row, &realizable, &mut checked.failures)?;
            }
            self.check_permutations(&row, &mut checked.failures)?;

            checked.counts.add(&counts_of(&row, &realizable, witnessed));
            if self.is_hashed {
                append_bytes(&row.admitted, &mut checked.table_bytes);
            }
            rows.push(row);
        }
        self.check_compositions(piece, &rows, &mut checked.failures);
        self.watch.advance(checked.counts.triples);
        Ok(checked)
    }

    /// Every triple that the enumerator finds is admitted.
    fn check_completeness(&self, row: &Row, realizable: &RelationSet, failures: &mut Failures) -> Result<(), Error> {
        if realizable.is_subset(&row.admitted) {
            return Ok(());
        }
        for ac in realizable.difference(&row.admitted)?.iter() {
            let triple = Triple::new(row.ab, row.bc, ac)?;
            let detail = || "it is realizable, but the predicate rejects it".to_owned();
            let points = || Some(self.witness(triple, None).or_else(|| self.oracle.search(triple))?.points());
            failures.add_with_points(Check::Completeness, triple, &detail, &points);
        }
        Ok(())
    }

    /// Every admitted triple has a witness, and the enumerator finds it too. Returns the number of witnesses.
    fn check_soundness(&self, row: &Row, realizable: &RelationSet, failures: &mut Failures) -> Result<usize, Error> {
        let unwitnessed = self.subject.unwitnessed(row, self.oracle)?;
        if unwitnessed.is_empty() && row.admitted.is_subset(realizable) {
            return Ok(row.admitted.len());
        }
        let unwitnessed = RelationSet::of(row.ab.m(), unwitnessed)?;
        for ac in row.admitted.iter() {
            let triple = Triple::new(row.ab, row.bc, ac)?;
            let built = || self.witness(triple, self.subject.corners(triple));
            let points = || Some(built()?.points());
            let has_witness = !unwitnessed.contains(ac);
            let is_enumerated = realizable.contains(ac);
            match (has_witness, is_enumerated) {
                (true, true) => {}
                (true, false) => {
                    failures.add_with_points(Check::Oracle, triple, &|| "the enumerator missed it".into(), &points);
                }
                (false, true) => failures.add_with_points(Check::Witness, triple, &|| describe(built()), &points),
                (false, false) => {
                    let detail = || "the predicate admits it, but no configuration has it".to_owned();
                    failures.add(Check::Soundness, Some(triple), &detail);
                }
            }
        }
        Ok(row.admitted.len() - unwitnessed.len())
    }

    /// A spot check of the oracle's shortcut: one witness, classified from its bare coordinates.
    fn check_from_coordinates(
        &self,
        row: &Row,
        realizable: &RelationSet,
        failures: &mut Failures,
    ) -> Result<(), Error> {
        let Some(ac) = realizable.iter().nth(realizable.len() / 2) else { return Ok(()) };
        let triple = Triple::new(row.ab, row.bc, ac)?;
        let points = self.witness(triple, None).map(|built| built.points());
        if !points.as_ref().is_some_and(|points| check_witness(triple, points)) {
            let detail = || "its coordinates say otherwise".to_owned();
            failures.add_with_points(Check::Oracle, triple, &detail, &|| points.clone());
        }
        Ok(())
    }

    /// An admitted triple is admitted in every order of A, B and C.
    fn check_permutations(&self, row: &Row, failures: &mut Failures) -> Result<(), Error> {
        let Row { ab, bc, .. } = *row;
        for ac in self.subject.unpermuted(row, self.converses)? {
            let ba = self.converses.of(ab);
            let cb = self.converses.of(bc);
            let detail =
                || format!("it is admitted, but not both of its permutations {ba} {ac} {bc} and {ac} {cb} {ab}");
            failures.add(Check::Law, Some(Triple::new(ab, bc, ac)?), &detail);
        }
        Ok(())
    }

    /// Every way to compose gives what the predicate admits.
    fn check_compositions(&self, piece: &Piece, rows: &[Row], failures: &mut Failures) {
        self.subject.compose_every_way(piece.ab, &piece.bcs, &mut |way, place, composed| {
            let Row { ab, bc, admitted } = &rows[place];
            if composed != admitted {
                let differing = ab.m().relations().find(|&ac| composed.contains(ac) != admitted.contains(ac));
                let triple = differing.and_then(|ac| Triple::new(*ab, *bc, ac).ok());
                failures.add(Check::Composition, triple, &|| format!("{way} and the predicate disagree"));
            }
        });
    }

    /// The oracle's construction is large and always inlined. This keeps it to one copy here.
    #[inline(never)]
    fn witness(&self, triple: Triple, corners: Option<[Sector; 3]>) -> Option<Configuration<'_>> {
        self.oracle.witness(triple, corners)
    }
}

/// What is wrong with a witness.
fn describe(built: Option<Configuration>) -> String {
    match built {
        Some(built) => format!("its witness has {}, and by floats {}", built.classify(), built.classify_float()),
        None => "no triangle has the corners given for it".to_owned(),
    }
}

fn counts_of(row: &Row, realizable: &RelationSet, witnessed: usize) -> Counts {
    let triples = row.ab.m().relation_count();
    let realizable = realizable.len() as u64;
    let rows_in_class = class_size(row.ab, row.bc);
    Counts {
        triples,
        admitted: row.admitted.len() as u64,
        realizable,
        witnessed: witnessed as u64,
        represented_triples: triples * rows_in_class,
        represented_realizable: realizable * rows_in_class,
    }
}

/// Writes a set of N relations as ⌈N/8⌉ bytes, lowest bit first.
fn append_bytes(set: &RelationSet, bytes: &mut Vec<u8>) {
    let end = bytes.len() + set.m().relation_count().div_ceil(8) as usize;
    for word in set.words() {
        bytes.extend_from_slice(&word.to_le_bytes());
    }
    bytes.truncate(end);
}
