//! Judges the rows of one operation: whether each is there once, and whether it has the right results.

use super::bits::Bits;
use super::convention::Convention;
use super::error::Error;
use super::report::{Audit, Finding, Kind};
use super::truth::{Entry, Truth};
use crate::parallel;
use opra_calculi::Operation;
use opra_formats::table::{ListedRow, Section};
use opra_relation::Watch;

/// The rows that one thread compares at a time.
const PIECE_ROWS: usize = 256;

/// The rows of one operation, beside the truth. A row is given by its place in the section.
#[derive(Clone, Copy)]
pub(super) struct Rows<'a> {
    pub(super) section: &'a Section,
    pub(super) truth: &'a dyn Truth,
    pub(super) watch: &'a Watch,
}

/// The results in which a row differs from the truth, by their meanings in our terms, in rising order.
#[derive(Default)]
struct Difference {
    missing: Vec<usize>,
    spurious: Vec<usize>,
}

/// A wrong row with the sizes of its [`Difference`]. A table may have millions, so the results are not kept.
pub(super) struct WrongRow {
    place: usize,
    missing: u32,
    spurious: u32,
}

impl Rows<'_> {
    /// How many rows the operation has in a complete table.
    pub(super) fn expected_count(self) -> usize {
        self.truth.relation_count().pow(self.section.operand_count() as u32)
    }

    /// Reports repeated and absent rows. Returns the rows to judge: the first for any operands.
    pub(super) fn check_coverage(self, audit: &mut Audit) -> Vec<usize> {
        let mut seen = Bits::empty(self.expected_count());
        let mut distinct = Vec::new();
        for place in 0..self.section.row_count() {
            let row = self.section.row(place);
            let key = self.key_of(row.operands);
            if seen.contains(key) {
                audit.add(Kind::RepeatedRow, &|kind| self.whole_row_finding(kind, key, "repeated", row.line));
            } else {
                seen.insert(key);
                distinct.push(place);
            }
        }
        // A program need not be asked everything, but a file has to be complete.
        if self.section.file.is_some() {
            let kind = if self.is_composition() { Kind::AbsentRow } else { Kind::AbsentConverse };
            let absent = (0..self.expected_count()).filter(|&key| !seen.contains(key));
            for key in absent.take(audit.room_for(kind)) {
                audit.findings.push(self.whole_row_finding(kind, key, "absent", 0));
            }
            audit.count(kind, (self.expected_count() - distinct.len()) as u64);
        }
        distinct
    }

    /// Reports each missing and each spurious result of these rows of composition.
    pub(super) fn check_compositions(
        self,
        places: &[usize],
        convention: &Convention,
        audit: &mut Audit,
    ) -> Result<(), Error> {
        for wrong in self.wrong_rows(places, convention)? {
            audit.count(Kind::Missing, wrong.missing.into());
            audit.count(Kind::Spurious, wrong.spurious.into());
            let has_example = (wrong.missing > 0 && audit.room_for(Kind::Missing) > 0)
                || (wrong.spurious > 0 && audit.room_for(Kind::Spurious) > 0);
            if !has_example {
                continue;
            }
            let row = self.section.row(wrong.place);
            let difference = self.compare(row, convention)?;
            for &result in difference.missing.iter().take(audit.room_for(Kind::Missing)) {
                audit.findings.push(self.missing_finding(row, result, convention)?);
            }
            for &result in difference.spurious.iter().take(audit.room_for(Kind::Spurious)) {
                audit.findings.push(self.spurious_finding(row, result, convention)?);
            }
        }
        Ok(())
    }

    /// Reports each wrong row of an operation with one operand as one wrong converse.
    /// Every convention has the same converses.
    pub(super) fn check_unary(self, places: &[usize], audit: &mut Audit) -> Result<(), Error> {
        let ours = Convention::ours(self.truth.relation_count());
        for wrong in self.wrong_rows(places, &ours)? {
            audit.count(Kind::WrongConverse, 1);
            let room = audit.room_for(Kind::WrongConverse);
            if room > 0 {
                let findings = self.unary_findings(self.section.row(wrong.place), &ours)?;
                audit.findings.extend(findings.into_iter().take(room));
            }
        }
        Ok(())
    }

    /// Those of these rows that are wrong, in order. Each row is a step of the watch.
    pub(super) fn wrong_rows(self, places: &[usize], convention: &Convention) -> Result<Vec<WrongRow>, Error> {
        let pieces: Vec<&[usize]> = places.chunks(PIECE_ROWS).collect();
        let mut wrong_rows = Vec::new();
        for found in parallel::map(pieces.len(), &|piece| self.wrong_rows_of_piece(pieces[piece], convention)) {
            wrong_rows.append(&mut found?);
        }
        Ok(wrong_rows)
    }

    fn wrong_rows_of_piece(self, places: &[usize], convention: &Convention) -> Result<Vec<WrongRow>, Error> {
        if self.watch.is_stopped() {
            return Err(Error::Stopped);
        }
        let mut wrong_rows = Vec::new();
        for &place in places {
            let Difference { missing, spurious } = self.compare(self.section.row(place), convention)?;
            if !missing.is_empty() || !spurious.is_empty() {
                wrong_rows.push(WrongRow { place, missing: missing.len() as u32, spurious: spurious.len() as u32 });
            }
        }
        self.watch.advance(places.len() as u64);
        Ok(wrong_rows)
    }

    fn compare(self, row: ListedRow, convention: &Convention) -> Result<Difference, Error> {
        let operands = meant_operands(row, convention);
        let possible = self.truth.results(self.section.operation, &operands)?;
        let mut claimed = Bits::empty(self.truth.relation_count());
        for &result in row.results {
            claimed.insert(convention.result(result.into()));
        }
        if claimed == possible {
            return Ok(Difference::default());
        }
        let mut missing = possible.without(&claimed);
        missing.retain(|&result| !self.truth.is_undecided(self.entry(&operands, result)));
        Ok(Difference { missing, spurious: claimed.without(&possible) })
    }

    fn is_composition(self) -> bool {
        self.section.operation == Operation::Composition
    }

    fn entry(self, operands: &[usize], result: usize) -> Entry<'_> {
        Entry { operation: self.section.operation, operands, result }
    }

    /// The place that a row with these operands has in a complete table.
    fn key_of(self, operands: &[u16]) -> usize {
        operands.iter().fold(0, |key, &operand| key * self.truth.relation_count() + usize::from(operand))
    }
}

/// The wording of findings. They use the table's own names, and its `key_of` a row.
impl Rows<'_> {
    /// Such as `l : r` or `the inverse of l`.
    fn title(self, key: usize) -> String {
        match self.operands_of_composition(key) {
            Some([ab, bc]) => format!("{ab} : {bc}"),
            None => format!("the {} of {}", self.section.operation.name(), self.truth.name(key)),
        }
    }

    fn operands_of_composition(self, key: usize) -> Option<[String; 2]> {
        let count = self.truth.relation_count();
        self.is_composition().then(|| [self.truth.name(key / count), self.truth.name(key % count)])
    }

    fn finding(self, kind: Kind, message: String, key: usize, line: u64) -> Finding {
        let mut finding = Finding::new(kind, message).at(self.section.file.as_deref(), line);
        if let Some([ab, bc]) = self.operands_of_composition(key) {
            finding.ab = Some(ab);
            finding.bc = Some(bc);
        }
        finding
    }

    fn whole_row_finding(self, kind: Kind, key: usize, fault: &str, line: u64) -> Finding {
        let is_row = self.is_composition() || !self.truth.converse_is_one_relation();
        let prefix = if is_row { "the row " } else { "" };
        self.finding(kind, format!("{prefix}{} is {fault}", self.title(key)), key, line)
    }

    /// A finding about one result, which the table calls `name`. `fault` follows the row's title.
    fn entry_finding(self, kind: Kind, row: ListedRow, name: String, fault: String) -> Finding {
        let key = self.key_of(row.operands);
        let mut finding = self.finding(kind, format!("{} {fault}", self.title(key)), key, row.line);
        if self.is_composition() {
            finding.ac = Some(name);
        } else {
            finding.kind = Kind::WrongConverse;
        }
        finding
    }

    fn missing_finding(self, row: ListedRow, result: usize, convention: &Convention) -> Result<Finding, Error> {
        let witness = self.truth.witness(self.entry(&meant_operands(row, convention), result))?;
        let name = self.truth.name(convention.result(result));
        let fault = format!("lacks {name}. {}", witness.introduction);
        Ok(self.entry_finding(Kind::Missing, row, name, fault).with_witness(witness))
    }

    fn spurious_finding(self, row: ListedRow, result: usize, convention: &Convention) -> Result<Finding, Error> {
        let reason = self.truth.refutation(self.entry(&meant_operands(row, convention), result))?;
        let name = self.truth.name(convention.result(result));
        let fault = format!("has a spurious {name}: {reason}");
        Ok(self.entry_finding(Kind::Spurious, row, name, fault))
    }

    /// What is wrong with a row that has one operand, in the order of its results.
    fn unary_findings(self, row: ListedRow, ours: &Convention) -> Result<Vec<Finding>, Error> {
        let Difference { missing, spurious } = self.compare(row, ours)?;
        if self.truth.converse_is_one_relation()
            && let (&[right], &[claimed]) = (&missing[..], &spurious[..])
        {
            let claimed = self.truth.name(claimed);
            let fault = format!("is {}, not {claimed}", self.truth.name(right));
            return Ok(vec![self.entry_finding(Kind::WrongConverse, row, claimed, fault)]);
        }
        let mut findings = Vec::new();
        for result in 0..self.truth.relation_count() {
            if missing.contains(&result) {
                findings.push(self.missing_finding(row, result, ours)?);
            } else if spurious.contains(&result) {
                findings.push(self.spurious_finding(row, result, ours)?);
            }
        }
        Ok(findings)
    }
}

fn meant_operands(row: ListedRow, convention: &Convention) -> Vec<usize> {
    row.operands.iter().map(|&operand| convention.operand(operand.into())).collect()
}
