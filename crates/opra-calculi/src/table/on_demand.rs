//! Operations on sets, which decide only the entries that their result depends on.

use super::entry::{self, Decided};
use super::witnesses::{self, SCENES, SEED};
use crate::budget::{Budget, check_budget};
use crate::calculus::Calculus;
use crate::error::Error;
use crate::known::{EntrySet, Gaps, Known, bits_of, members};
use crate::object::Kind;
use crate::operation::Operation;
use crate::scenes::scenes;
use opra_reason::Limits;
use std::sync::Once;

/// The results of an operation on sets.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Results {
    /// Those that nothing rules out, in rising order.
    pub relations: Vec<usize>,
    /// Those among them that have no witness either. The calculi that come with the crate have none.
    pub undecided: Vec<usize>,
}

impl Calculus {
    /// The results of an operation on one set, or for composition on two. The calculus and its clones
    /// remember the entries that this decides.
    pub fn apply(&self, operation: Operation, operands: &[&[usize]], limits: &Limits) -> Result<Results, Error> {
        let count = self.relations().len();
        if operation != Operation::Composition && !Operation::unary(self.arity()).contains(&operation) {
            return Err(Error::Request(format!("{} has no {}", self.name(), operation.name())));
        } else if operands.len() != operation.operands() {
            return Err(Error::Request(format!("{} takes {} sets", operation.name(), operation.operands())));
        } else if operands.iter().any(|set| set.iter().any(|&relation| relation >= count)) {
            return Err(Error::Request("there is no relation of that number".into()));
        }
        let budget = Budget::start(limits);
        let entries = OnDemand::new(self, operation, &budget)?;
        let operands: Vec<Vec<u64>> = operands.iter().map(|set| bits_of(set.iter().copied(), count)).collect();
        let operands: Vec<&[u64]> = operands.iter().map(Vec::as_slice).collect();

        let mut impossible = bits_of(0..count, count);
        entries.keep_impossible(&operands, &mut impossible)?;
        let mut unwitnessed = bits_of(0..count, count);
        entries.keep_unwitnessed(&operands, &mut unwitnessed)?;
        let impossible: Vec<usize> = members(&impossible).collect();
        Ok(Results {
            relations: (0..count).filter(|relation| !impossible.contains(relation)).collect(),
            undecided: members(&unwitnessed).filter(|relation| !impossible.contains(relation)).collect(),
        })
    }
}

/// One operation. Its operands and results are sets of bits.
pub(crate) struct OnDemand<'a> {
    calculus: &'a Calculus,
    pub(crate) operation: Operation,
    relations: usize,
    known: &'a Known,
    budget: &'a Budget,
}

impl<'a> OnDemand<'a> {
    pub(crate) fn new(calculus: &'a Calculus, operation: Operation, budget: &'a Budget) -> Result<Self, Error> {
        let known = match calculus.known(operation).get() {
            Some(known) => known,
            None => {
                let start = first_known(calculus, operation, budget)?;
                calculus.known(operation).get_or_init(|| start)
            }
        };
        Ok(Self { calculus, operation, relations: calculus.relations().len(), known, budget })
    }

    /// Keeps those of `results` that the operands rule out, and says whether there are any.
    pub(crate) fn keep_impossible(&self, operands: &[&[u64]], results: &mut [u64]) -> Result<bool, Error> {
        if !self.keep_unwitnessed(operands, results)? {
            return Ok(false);
        }
        let Gaps::Realized { refuted, undecided } = &self.known.gaps else { return Ok(true) };
        let mut open = results.to_vec();
        for first in members(operands[0]) {
            for row in self.rows(first, operands) {
                open.copy_from_slice(results);
                if !refuted.remove_from(row, &mut open) {
                    continue;
                }
                for result in members(&open) {
                    if !self.is_refuted(row, result, refuted, undecided)? {
                        results[result / 64] &= !(1 << (result % 64));
                    }
                }
            }
        }
        Ok(results.iter().any(|&word| word != 0))
    }

    /// Keeps those of `results` that have no witness so far, and says whether there are any.
    fn keep_unwitnessed(&self, operands: &[&[u64]], results: &mut [u64]) -> Result<bool, Error> {
        for first in members(operands[0]) {
            self.enumerate(first)?;
            for row in self.rows(first, operands) {
                if !self.known.witnessed.remove_from(row, results) {
                    return Ok(false);
                }
            }
        }
        Ok(results.iter().any(|&word| word != 0))
    }

    /// The rows for `first` and each member of the second operand, or its one row if there is none.
    fn rows<'b>(&self, first: usize, operands: &[&'b [u64]]) -> impl Iterator<Item = usize> + 'b {
        const ONE_ROW: &[u64] = &[1];
        let (start, offsets) = match operands {
            [_, second] => (first * self.relations, *second),
            _ => (first, ONE_ROW),
        };
        members(offsets).map(move |offset| start + offset)
    }

    /// For o-points, finds every entry that starts with `first`, unless that has been done.
    fn enumerate(&self, first: usize) -> Result<(), Error> {
        let Gaps::Enumerated(done) = &self.known.gaps else { return Ok(()) };
        if !done[first].is_completed() {
            check_budget(self.budget)?;
            done[first].call_once(|| {
                self.calculus.enumeration().each_entry(self.operation, first, |entry, _| {
                    let last = entry.len() - 1;
                    self.known.witnessed.insert(witnesses::key(&entry[..last], self.relations), entry[last]);
                });
            });
        }
        Ok(())
    }

    fn is_refuted(&self, row: usize, result: usize, refuted: &EntrySet, undecided: &EntrySet) -> Result<bool, Error> {
        let witnessed = &self.known.witnessed;
        if refuted.contains(row, result) {
            return Ok(true);
        } else if witnessed.contains(row, result) || undecided.contains(row, result) {
            return Ok(false);
        }
        match entry::decide(self.calculus, self.operation, row * self.relations + result, &self.budget.rest())? {
            Decided::Witnessed(_) => witnessed.insert(row, result),
            Decided::Refuted(keys) => {
                for key in keys {
                    if witnessed.contains(key / self.relations, key % self.relations) {
                        return Err(entry::contradiction(self.calculus, self.operation, key));
                    }
                    refuted.insert(key / self.relations, key % self.relations);
                }
            }
            Decided::Undecided => {
                // An entry that only the timeout left open may be decided by a later call.
                check_budget(self.budget)?;
                undecided.insert(row, result);
            }
        }
        Ok(refuted.contains(row, result))
    }
}

/// What is known before any entry is decided by itself.
fn first_known(calculus: &Calculus, operation: Operation, budget: &Budget) -> Result<Known, Error> {
    calculus.require_table()?;
    let relations = calculus.relations().len();
    let no_entries = || EntrySet::new(relations.pow(operation.operands() as u32), relations);
    let witnessed = no_entries();
    if calculus.objects() == Kind::Oriented {
        return Ok(Known { witnessed, gaps: Gaps::Enumerated((0..relations).map(|_| Once::new()).collect()) });
    }
    // An operation on one set has few entries, which a few scenes show.
    let count = if operation == Operation::Composition { SCENES } else { SCENES / 20 };
    for scene in scenes(calculus.objects(), count, SEED) {
        check_budget(budget)?;
        witnesses::each_entry(calculus, operation, &scene, |row, result, _| witnessed.insert(row, result));
    }
    Ok(Known { witnessed, gaps: Gaps::Realized { refuted: no_entries(), undecided: no_entries() } })
}
