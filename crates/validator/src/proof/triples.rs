//! The walk over all triples: completeness, soundness, composition and permutations.

use super::laws::Converses;
use super::orbits::{is_least_of_its_class, second_relations};
use super::{Failures, Options, check_witness};
use crate::{Check, Implementation, Represented};
use opra_geom::{Configuration, Error, Oracle};
use opra_relation::{BaseRelation, RelationSet, Triple};
use rayon::prelude::*;
use sha2::{Digest, Sha256};
use std::sync::atomic::Ordering;

/// The table is hashed in order, a batch at a time. Two batches are in memory at once.
const BATCH_BYTES: usize = 24 << 20;
/// With orbits there are only six A–B, so each is shared out in pieces of this many B–C.
const ORBIT_PIECE: usize = 16;

#[derive(Clone, Copy)]
pub(super) struct Counts {
    pub(super) triples: u64,
    pub(super) admitted: u64,
    pub(super) realizable: u64,
    pub(super) witnessed: u64,
    pub(super) represented: Represented,
}

impl Counts {
    const NONE: Self = Self {
        triples: 0,
        admitted: 0,
        realizable: 0,
        witnessed: 0,
        represented: Represented { triples: 0, realizable: 0 },
    };

    fn add(&mut self, other: Self) {
        self.triples += other.triples;
        self.admitted += other.admitted;
        self.realizable += other.realizable;
        self.witnessed += other.witnessed;
        self.represented.triples += other.represented.triples;
        self.represented.realizable += other.represented.realizable;
    }
}

pub(super) struct Table {
    pub(super) counts: Counts,
    pub(super) sha256: Option<String>,
    pub(super) failures: Failures,
}

/// The result for one A–B and some B–C.
struct Piece {
    counts: Counts,
    bytes: Vec<u8>,
    failures: Failures,
}

pub(super) fn check(
    oracle: &Oracle,
    converses: &Converses,
    implementation: &impl Implementation,
    options: &Options,
) -> Result<Table, Error> {
    let m = oracle.m();
    let all: Vec<BaseRelation> = m.relations().collect();
    let classes: Vec<(BaseRelation, Vec<BaseRelation>)> = all
        .iter()
        .filter(|&&ab| options.orbits && is_least_of_its_class(ab))
        .map(|&ab| (ab, second_relations(ab)))
        .collect();
    let pieces: Vec<(BaseRelation, &[BaseRelation])> = if options.orbits {
        classes.iter().flat_map(|(ab, bcs)| bcs.chunks(ORBIT_PIECE).map(|piece| (*ab, piece))).collect()
    } else {
        all.iter().map(|&ab| (ab, &all[..])).collect()
    };
    let fitting = (BATCH_BYTES / (all.len() * all.len().div_ceil(8))).max(4 * rayon::current_num_threads());
    let walk = Walk { oracle, converses, implementation, options };

    let mut table = Table { counts: Counts::NONE, sha256: None, failures: Failures::default() };
    let mut hasher = Sha256::new();
    let mut absorb = |done: Vec<Piece>| {
        for piece in done {
            hasher.update(&piece.bytes);
            table.counts.add(piece.counts);
            table.failures.merge(piece.failures);
        }
    };
    let mut previous = Vec::new();
    for batch in pieces.chunks(if options.orbits { pieces.len() } else { fitting }) {
        let compute =
            || batch.par_iter().with_max_len(1).map(|&(ab, bcs)| walk.piece(ab, bcs)).collect::<Result<Vec<_>, _>>();
        previous = rayon::join(|| absorb(previous), compute).1?;
    }
    absorb(previous);
    table.sha256 = (!options.orbits).then(|| hasher.finalize().iter().map(|byte| format!("{byte:02x}")).collect());
    Ok(table)
}

struct Walk<'a, I> {
    oracle: &'a Oracle,
    converses: &'a Converses,
    implementation: &'a I,
    options: &'a Options,
}

impl<I: Implementation> Walk<'_, I> {
    fn piece(&self, ab: BaseRelation, bcs: &[BaseRelation]) -> Result<Piece, Error> {
        let m = ab.m();
        let mut piece = Piece { counts: Counts::NONE, bytes: Vec::new(), failures: Failures::default() };
        let mut entries = Vec::with_capacity(bcs.len());
        for &bc in bcs {
            let admitted = self.ask(ab, bc)?;
            let realizable = self.oracle.compose(ab, bc)?;
            if admitted != realizable {
                for ac in realizable.difference(&admitted)?.iter() {
                    self.report_rejected(Triple::new(ab, bc, ac)?, &mut piece.failures);
                }
            }
            let witnessed = self.witness_all(ab, bc, &admitted, &realizable, &mut piece.failures)?;
            if entries.len() == bcs.len() / 3 {
                self.witness_from_scratch(ab, bc, &realizable, &mut piece.failures)?;
            }
            self.permute_all(ab, bc, &admitted, &mut piece.failures)?;

            let turns = 2 * u64::from(m.get());
            let class_size = turns.pow(if ab.is_same() && bc.is_same() { 2 } else { 3 });
            let (triples, realizable) = (m.relation_count(), realizable.len() as u64);
            let represented = Represented { triples: triples * class_size, realizable: realizable * class_size };
            piece.counts.add(Counts { triples, admitted: admitted.len() as u64, realizable, witnessed, represented });
            if !self.options.orbits {
                let end = piece.bytes.len() + triples.div_ceil(8) as usize;
                admitted.words().iter().for_each(|word| piece.bytes.extend_from_slice(&word.to_le_bytes()));
                piece.bytes.truncate(end);
            }
            entries.push(admitted);
        }
        self.implementation.compose_every_way(ab, bcs, &mut |way, place, composed| {
            if *composed != entries[place] {
                let differing = m.relations().find(|&ac| composed.contains(ac) != entries[place].contains(ac));
                let triple = differing.and_then(|ac| Triple::new(ab, bcs[place], ac).ok());
                piece.failures.add(Check::Composition, triple, || format!("{way} and the predicate disagree"));
            }
        });
        self.options.progress.fetch_add(piece.counts.triples, Ordering::Relaxed);
        Ok(piece)
    }

    /// Asks the predicate about every A–C. The first arm gives the common case a copy of the loops
    /// in which the compiler knows that no position is shared.
    #[inline(never)]
    fn ask(&self, ab: BaseRelation, bc: BaseRelation) -> Result<RelationSet, Error> {
        match (ab.is_same(), bc.is_same()) {
            (false, false) => self.ask_each(ab, bc),
            _ => self.ask_each(std::hint::black_box(ab), std::hint::black_box(bc)),
        }
    }

    /// Plain loops, so that what depends only on A–B, B–C and s moves out of the innermost one.
    #[inline(always)]
    fn ask_each(&self, ab: BaseRelation, bc: BaseRelation) -> Result<RelationSet, Error> {
        ab.m().require(bc.m())?;
        let m = ab.m();
        let mut admitted = RelationSet::empty(m)?;
        let sectors = m.sectors() as i32;
        for s in 0..sectors {
            for t in 0..sectors {
                let ac = m.apart(s, t);
                if self.implementation.admits(Triple::new(ab, bc, ac)?) {
                    admitted.insert(ac)?;
                }
            }
        }
        for ac in (0..sectors).map(|s| m.same(s)) {
            if self.implementation.admits(Triple::new(ab, bc, ac)?) {
                admitted.insert(ac)?;
            }
        }
        Ok(admitted)
    }

    #[cold]
    fn report_rejected(&self, triple: Triple, failures: &mut Failures) {
        failures.add_with_points(Check::Completeness, Some(triple), || {
            let found = self.oracle.witness(triple, None).or_else(|| self.oracle.search(triple));
            ("it is realizable, but the predicate rejects it".to_owned(), points(found))
        });
    }

    /// Builds the witness of each admitted triple and classifies it again. Counts those that hold.
    #[inline(never)]
    fn witness_all(
        &self,
        ab: BaseRelation,
        bc: BaseRelation,
        admitted: &RelationSet,
        realizable: &RelationSet,
        failures: &mut Failures,
    ) -> Result<u64, Error> {
        let mut witnessed = 0;
        for ac in admitted.iter() {
            let triple = Triple::new(ab, bc, ac)?;
            let holds = match self.oracle.witness(triple, self.implementation.corners(triple)) {
                Some(built) => built.classify() == triple && built.classify_float() == triple,
                None => false,
            };
            witnessed += u64::from(holds);
            if !(holds && realizable.contains(ac)) {
                self.report_admitted(triple, holds, realizable.contains(ac), failures);
            }
        }
        Ok(witnessed)
    }

    #[cold]
    fn report_admitted(&self, triple: Triple, witness_holds: bool, enumerated: bool, failures: &mut Failures) {
        let built = self.oracle.witness(triple, self.implementation.corners(triple));
        if witness_holds {
            failures
                .add_with_points(Check::Oracle, Some(triple), || ("the enumerator missed it".into(), points(built)));
        } else if enumerated {
            let has = |built: Configuration<'_>| {
                format!("its witness has {}, and by floats {}", built.classify(), built.classify_float())
            };
            let detail = || built.map_or("no triangle has the corners given for it".into(), has);
            failures.add_with_points(Check::Witness, Some(triple), || (detail(), points(built)));
        } else {
            failures
                .add(Check::Soundness, Some(triple), || "the predicate admits it, but no configuration has it".into());
        }
    }

    /// A spot check of the oracle's shortcut: one witness, classified from its bare coordinates.
    fn witness_from_scratch(
        &self,
        ab: BaseRelation,
        bc: BaseRelation,
        realizable: &RelationSet,
        failures: &mut Failures,
    ) -> Result<(), Error> {
        let Some(ac) = realizable.iter().nth(realizable.len() / 2) else { return Ok(()) };
        let triple = Triple::new(ab, bc, ac)?;
        let built = self.oracle.witness(triple, None);
        if !built.is_some_and(|built| check_witness(triple, &built.points())) {
            failures.add_with_points(Check::Oracle, Some(triple), || {
                ("its coordinates say otherwise".into(), points(built))
            });
        }
        Ok(())
    }

    /// Two swaps generate all six orders of A, B and C.
    #[inline(never)]
    fn permute_all(
        &self,
        ab: BaseRelation,
        bc: BaseRelation,
        admitted: &RelationSet,
        failures: &mut Failures,
    ) -> Result<(), Error> {
        let (ba, cb) = (self.converses.of(ab), self.converses.of(bc));
        for ac in admitted.iter() {
            if !(self.implementation.admits(Triple::new(ba, ac, bc)?)
                && self.implementation.admits(Triple::new(ac, cb, ab)?))
            {
                let detail =
                    || format!("it is admitted, but not both of its permutations {ba} {ac} {bc} and {ac} {cb} {ab}");
                failures.add(Check::Law, Triple::new(ab, bc, ac).ok(), detail);
            }
        }
        Ok(())
    }
}

fn points(configuration: Option<Configuration<'_>>) -> Vec<opra_geom::ExactPoint> {
    configuration.map_or(Vec::new(), |configuration| configuration.points().into())
}
