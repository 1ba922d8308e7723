//! Compares the claims of a table of another calculus with the table that is derived from geometry.

use super::{Audit, Error, Finding, Kind};
use opra_calculi::{Calculus, Entries, Operation, Table};
use opra_formats::figure::Figure;
use opra_formats::table::{Claim, Claims};
use std::collections::HashSet;

/// Judges every claim of a table of another calculus, and reports the rows that it should have and lacks.
/// A wrong row of converse, inverse, shortcut or homing counts as a wrong converse.
pub fn audit_claims(claims: &Claims, truth: &Table) -> Result<Audit, Error> {
    let calculus = &claims.calculus;
    if calculus.name() != truth.calculus().name() {
        return Err(Error::Limit(format!("the table is of {}, not of {}", calculus.name(), truth.calculus().name())));
    }
    let mut audit = Audit { m: calculus.m().get(), calculus: Some(calculus.name().to_owned()), ..Audit::default() };
    audit.undecided = truth.undecided();
    for (operation, file) in &claims.operations {
        if let Some(entries) = truth.operations().iter().find(|entries| entries.operation() == *operation) {
            Judge { calculus, entries, file }.check(claims, &mut audit);
        }
    }
    check_declarations(claims, truth, &mut audit);
    Ok(audit.conclude())
}

struct Judge<'a> {
    calculus: &'a Calculus,
    entries: &'a Entries,
    file: &'a str,
}

impl Judge<'_> {
    fn is_composition(&self) -> bool {
        self.entries.operation() == Operation::Composition
    }

    /// Such as `l : r` or `the inverse of l`.
    fn row(&self, operands: &[usize]) -> String {
        let names = self.calculus.spell(operands).replace(' ', " : ");
        if self.is_composition() { names } else { format!("the {} of {names}", self.entries.operation().name()) }
    }

    fn finding(&self, kind: Kind, message: String, line: u64, entry: &[usize]) -> Finding {
        let mut finding = Finding::new(kind, message).at(Some(self.file), line);
        let name = |place: usize| {
            entry.get(place..=place).filter(|_| self.is_composition()).map(|one| self.calculus.spell(one))
        };
        (finding.ab, finding.bc, finding.ac) = (name(0), name(1), name(2));
        finding
    }

    fn check(&self, claims: &Claims, audit: &mut Audit) {
        let mut seen = HashSet::new();
        for claim in claims.rows.iter().filter(|claim| claim.operation == self.entries.operation()) {
            if seen.insert(&claim.operands[..]) {
                self.check_row(claim, audit);
            } else {
                let message = || format!("the row {} is repeated", self.row(&claim.operands));
                audit.add(Kind::RepeatedRow, |kind| self.finding(kind, message(), claim.line, &claim.operands));
            }
        }
        let count = self.calculus.relations().len();
        let (all, kind): (Vec<Vec<usize>>, _) = if self.is_composition() {
            (audit.rows, audit.complete) = (seen.len() as u64, seen.len() == count * count);
            ((0..count * count).map(|pair| vec![pair / count, pair % count]).collect(), Kind::AbsentRow)
        } else {
            audit.converses += seen.len() as u64;
            ((0..count).map(|relation| vec![relation]).collect(), Kind::AbsentConverse)
        };
        for operands in all.iter().filter(|operands| !seen.contains(&operands[..])) {
            audit
                .add(kind, |kind| self.finding(kind, format!("the row {} is absent", self.row(operands)), 0, operands));
        }
    }

    fn check_row(&self, claim: &Claim, audit: &mut Audit) {
        let mut counted = false;
        for result in 0..self.calculus.relations().len() {
            let entry = [&claim.operands[..], &[result]].concat();
            let (is_claimed, is_possible) = (claim.results.contains(&result), self.entries.contains(&entry));
            // An undecided entry has no witness, and is no fault either way.
            if is_claimed == is_possible || (is_possible && self.entries.witness(&entry).is_none()) {
                continue;
            }
            let kind = match (self.is_composition(), is_claimed) {
                (true, true) => Kind::Spurious,
                (true, false) => Kind::Missing,
                (false, _) => Kind::WrongConverse,
            };
            audit.count(kind, (self.is_composition() || !std::mem::replace(&mut counted, true)).into());
            if audit.has_room(kind) {
                audit.findings.push(self.describe(kind, claim, &entry));
            }
        }
    }

    fn describe(&self, kind: Kind, claim: &Claim, entry: &[usize]) -> Finding {
        let (row, result) = (self.row(&claim.operands), self.calculus.spell(&entry[entry.len() - 1..]));
        let Some(objects) = self.entries.witness(entry) else {
            let proof =
                if self.entries.is_enumerated() { "no configuration has it" } else { "its translation is refuted" };
            return self.finding(kind, format!("{row} has a spurious {result}: {proof}"), claim.line, entry);
        };
        let ids = self.entries.operation().objects(self.calculus.arity()).iter().map(|id| id.to_string()).collect();
        let figure = Figure::new("", self.calculus.objects(), ids, objects);
        self.finding(kind, format!("{row} lacks {result}. These objects have it"), claim.line, entry)
            .with_figure(&figure)
    }
}

fn check_declarations(claims: &Claims, truth: &Table, audit: &mut Audit) {
    let calculus = truth.calculus();
    if let (Some(claimed), Ok(identity)) = (claims.identity, calculus.identity())
        && claimed != identity
    {
        let [identity, claimed] = [identity, claimed].map(|relation| calculus.spell(&[relation]));
        audit.add(Kind::WrongDeclaration, |kind| {
            Finding::new(kind, format!("the identity is {identity}, not {claimed}"))
        });
    }
    let Some(listed) = &claims.relations else { return };
    let times = |relation: usize| listed.iter().filter(|&&other| other == relation).count();
    if let Some(relation) = (0..calculus.relations().len()).find(|&relation| times(relation) != 1) {
        let message =
            format!("the list of base relations has {} {} times", calculus.spell(&[relation]), times(relation));
        audit.add(Kind::WrongDeclaration, |kind| Finding::new(kind, message));
    }
}
