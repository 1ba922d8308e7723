//! Compares claims with the oracle.

use super::convention::Convention;
use super::{Audit, Error, Finding, Kind};
use opra_formats::table::{Row, Table};
use opra_geom::Oracle;
use opra_relation::{BaseRelation, RelationSet, Triple};
use rayon::prelude::*;
use std::collections::HashMap;

/// Rows on which the conventions are compared before the best is tried on all.
const TRIAL_ROWS: usize = 3000;
/// A convention is the diagnosis if it leaves at most one fault in this many.
const EXPLAINED: u64 = 10;

/// A scene that a program qualified.
pub(super) struct Qualification {
    pub(super) question: String,
    pub(super) answer: BaseRelation,
    pub(super) truth: BaseRelation,
}

struct Judge<'a> {
    oracle: Oracle,
    table: &'a Table,
    scenes: &'a [Qualification],
}

pub(super) fn judge(table: &Table, scenes: &[Qualification]) -> Result<Audit, Error> {
    let judge = Judge { oracle: Oracle::new(table.m())?, table, scenes };
    let mut audit = Audit { m: table.m().get(), scenes: scenes.len() as u64, ..Audit::default() };
    let rows = judge.list_rows(&mut audit);
    judge.check_converses(&mut audit)?;
    judge.check_declarations(&mut audit);

    let mut under_another = audit.clone();
    let faults = judge.check_answers(&rows, Convention::default(), &mut audit)?;
    if faults >= EXPLAINED {
        let best = judge.best_convention(&rows)?;
        let left = if best == Convention::default() {
            faults
        } else {
            judge.check_answers(&rows, best, &mut under_another)?
        };
        if left * EXPLAINED <= faults {
            let rest = if left == 0 {
                "every answer is right".to_owned()
            } else {
                format!("only {left} of {faults} faults remain")
            };
            audit.findings = under_another.findings;
            audit.findings.push(Finding::new(
                Kind::Convention,
                format!("another convention: {}. Read that way, {rest}.", best.describe()),
            ));
            audit.convention = Some(best.describe());
        }
    }
    Ok(audit.conclude())
}

impl Judge<'_> {
    /// Reports repeated and absent rows, and returns the place of each pair's first row.
    fn list_rows(&self, audit: &mut Audit) -> Vec<usize> {
        let (m, file) = (self.table.m(), self.table.composition_file());
        let pairs = m.relation_count().pow(2);
        let bit = |ab: BaseRelation, bc: BaseRelation| {
            let pair = ab.index() * m.relation_count() + bc.index();
            ((pair / 64) as usize, 1_u64 << (pair % 64))
        };
        let (mut seen, mut firsts) = (vec![0_u64; pairs.div_ceil(64) as usize], Vec::new());
        for place in 0..self.table.row_count() {
            let Row { ab, bc, line, .. } = self.table.row(place);
            let (word, mask) = bit(ab, bc);
            if seen[word] & mask == 0 {
                seen[word] |= mask;
                firsts.push(place);
            } else {
                audit.add(Kind::RepeatedRow, |kind| {
                    Finding::new(kind, format!("the row {ab} : {bc} is repeated")).at(file, line).in_row(ab, bc)
                });
            }
        }
        audit.rows = firsts.len() as u64;
        audit.complete = audit.rows == pairs;
        if file.is_some() && !audit.complete {
            audit.count(Kind::AbsentRow, pairs - audit.rows);
            for (ab, bc) in m.relations().flat_map(|ab| m.relations().map(move |bc| (ab, bc))) {
                let (word, mask) = bit(ab, bc);
                if seen[word] & mask == 0 {
                    if !audit.has_room(Kind::AbsentRow) {
                        break;
                    }
                    audit.findings.push(
                        Finding::new(Kind::AbsentRow, format!("the row {ab} : {bc} is absent"))
                            .at(file, 0)
                            .in_row(ab, bc),
                    );
                }
            }
        }
        firsts
    }

    /// Every convention has the same converses.
    fn check_converses(&self, audit: &mut Audit) -> Result<(), Error> {
        let file = self.table.converse_file();
        let mut seen = RelationSet::empty(self.table.m())?;
        for claim in self.table.converses() {
            let relation = claim.relation;
            let finding = |kind: Kind, message: String| Finding::new(kind, message).at(file, claim.line);
            if seen.contains(relation) {
                audit.add(Kind::RepeatedRow, |kind| finding(kind, format!("the converse of {relation} is repeated")));
                continue;
            }
            seen.insert(relation)?;
            let truth = self.oracle.converse(relation)?;
            if claim.converse != truth {
                audit.add(Kind::WrongConverse, |kind| {
                    finding(kind, format!("the converse of {relation} is {truth}, not {}", claim.converse))
                });
            }
        }
        audit.converses = seen.len() as u64;
        for relation in seen.complement().iter().filter(|_| file.is_some()) {
            audit.add(Kind::AbsentConverse, |kind| {
                Finding::new(kind, format!("the converse of {relation} is absent")).at(file, 0)
            });
        }
        Ok(())
    }

    fn check_declarations(&self, audit: &mut Audit) {
        let m = self.table.m();
        if let Some(identity) = self.table.identity().filter(|&identity| identity != m.same(0)) {
            audit
                .add(Kind::WrongDeclaration, |kind| Finding::new(kind, format!("the identity is s_0, not {identity}")));
        }
        let Some(listed) = self.table.relations() else { return };
        let mut times: HashMap<BaseRelation, usize> = HashMap::new();
        listed.into_iter().for_each(|relation| *times.entry(relation).or_default() += 1);
        if let Some(relation) = m.relations().find(|relation| times.get(relation) != Some(&1)) {
            let times = times.get(&relation).unwrap_or(&0);
            audit.add(Kind::WrongDeclaration, |kind| {
                Finding::new(kind, format!("the list of base relations has {relation} {times} times"))
            });
        }
    }

    /// What a row lacks and what it has too much, by their meanings in our terms.
    fn compare(&self, row: &Row<'_>, convention: Convention) -> Result<[RelationSet; 2], Error> {
        let truth = self.oracle.compose(convention.meaning(row.ab), convention.meaning(row.bc))?;
        let claimed = RelationSet::of(truth.m(), row.entries().map(|entry| convention.meaning_of_entry(entry)))?;
        Ok([truth.difference(&claimed)?, claimed.difference(&truth)?])
    }

    /// For each of these rows that is wrong: its place, and how much it lacks and has too much.
    fn wrong_rows(&self, rows: &[usize], convention: Convention) -> Result<Vec<(usize, [u32; 2])>, Error> {
        let count =
            |&place: &usize| Ok((place, self.compare(&self.table.row(place), convention)?.map(|set| set.len() as u32)));
        rows.par_iter().map(count).filter(|row| !matches!(row, Ok((_, [0, 0])))).collect()
    }

    fn wrong_scenes(&self, convention: Convention) -> impl Iterator<Item = &Qualification> {
        self.scenes.iter().filter(move |scene| convention.meaning(scene.answer) != scene.truth)
    }

    /// Judges compositions and scenes, and returns the number of faults.
    fn check_answers(&self, rows: &[usize], convention: Convention, audit: &mut Audit) -> Result<u64, Error> {
        for (place, counts) in self.wrong_rows(rows, convention)? {
            for (side, kind) in
                [Kind::Missing, Kind::Spurious].into_iter().enumerate().filter(|&(side, _)| counts[side] > 0)
            {
                audit.count(kind, counts[side].into());
                if audit.has_room(kind) {
                    let row = self.table.row(place);
                    for ac in self.compare(&row, convention)?[side].iter() {
                        if audit.has_room(kind) {
                            audit.findings.push(self.describe_entry(kind, &row, ac, convention)?);
                        }
                    }
                }
            }
        }
        for Qualification { question, answer, truth } in self.wrong_scenes(convention) {
            let right = convention.meaning(*truth);
            audit.add(Kind::WrongQualification, |kind| {
                Finding::new(kind, format!("`{question}` is {right}, not {answer}"))
            });
        }
        Ok(audit.missing + audit.spurious + audit.wrong_qualifications)
    }

    fn describe_entry(
        &self,
        kind: Kind,
        row: &Row<'_>,
        meant: BaseRelation,
        convention: Convention,
    ) -> Result<Finding, Error> {
        let (ab, bc, ac) = (row.ab, row.bc, convention.meaning_of_entry(meant));
        let triple = Triple::new(convention.meaning(ab), convention.meaning(bc), meant)?;
        let finding = if kind == Kind::Missing {
            let witness = self.oracle.witness(triple, None).map(|witness| witness.points());
            let message = format!(
                "{ab} : {bc} lacks {ac}. These o-points have it (to draw them: opra witness --m {} {triple} --svg witness.svg)",
                triple.m()
            );
            Finding::new(kind, message).with_witness(witness.as_ref().map_or(&[], |points| points))
        } else {
            let reason = opra_core::derive(triple)
                .err()
                .map_or("no configuration has it".to_owned(), |reason| reason.to_string());
            Finding::new(kind, format!("{ab} : {bc} has a spurious {ac}: {reason}"))
        };
        Ok(finding.at(self.table.composition_file(), row.line).of_entry(Triple::new(ab, bc, ac)?))
    }

    fn best_convention(&self, rows: &[usize]) -> Result<Convention, Error> {
        // An odd stride, so that the trial meets rays and open sectors alike.
        let trial: Vec<usize> = rows.iter().copied().step_by((rows.len() / TRIAL_ROWS) | 1).collect();
        let mut best = (usize::MAX, Convention::default());
        for convention in Convention::all() {
            let faults = self.wrong_rows(&trial, convention)?.len() + self.wrong_scenes(convention).count();
            if faults < best.0 {
                best = (faults, convention);
            }
        }
        Ok(best.1)
    }
}
