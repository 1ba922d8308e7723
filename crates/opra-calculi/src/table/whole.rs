//! The whole table of a calculus, with a witness for each entry.

use super::entry::{self, Decided};
use super::witnesses::{self, Witnesses, go_on};
use crate::calculus::Calculus;
use crate::error::Error;
use crate::object::{Kind, Object};
use crate::operation::Operation;
use opra_reason::Limits;
use rayon::prelude::*;
use std::collections::BTreeSet;

/// Entries that are decided side by side. Their refutations then rule out many more.
const BATCH: usize = 16;

/// The operations of a calculus.
#[derive(Clone, Debug)]
pub struct Table {
    calculus: Calculus,
    operations: Vec<Entries>,
}

/// The entries of one operation. An *entry* is the operands' relations and then the result's.
#[derive(Clone, Debug)]
pub struct Entries {
    operation: Operation,
    relations: usize,
    is_enumerated: bool,
    pub(crate) witnesses: Witnesses,
    /// The keys of the entries that have neither a witness nor a refutation.
    undecided: BTreeSet<usize>,
}

impl Table {
    /// Derives every operation, with the same result on any number of threads. The timeout is for one entry.
    pub fn derive(calculus: &Calculus, limits: &Limits) -> Result<Self, Error> {
        let mut operations = vec![Entries::derive(calculus, Operation::Composition, limits)?];
        for &operation in Operation::unary(calculus.arity()) {
            operations.push(Entries::derive(calculus, operation, limits)?);
        }
        Ok(Self { calculus: calculus.clone(), operations })
    }

    /// The calculus.
    pub fn calculus(&self) -> &Calculus {
        &self.calculus
    }

    /// Composition, and then the operations with one operand.
    pub fn operations(&self) -> &[Entries] {
        &self.operations
    }

    /// The entries of composition.
    pub fn composition(&self) -> &Entries {
        &self.operations[0]
    }

    /// Each entry that is kept although it has no witness, in words.
    pub fn undecided(&self) -> Vec<String> {
        let mut words = Vec::new();
        for entries in &self.operations {
            for &key in &entries.undecided {
                words.push(format!("{} {}", entries.operation.name(), self.calculus.spell(&entries.entry(key))));
            }
        }
        words
    }
}

impl Entries {
    fn derive(calculus: &Calculus, operation: Operation, limits: &Limits) -> Result<Self, Error> {
        let relations = calculus.relations().len();
        let mut entries = Self {
            operation,
            relations,
            is_enumerated: calculus.objects() == Kind::Oriented,
            witnesses: Witnesses::gather(calculus, operation, 0..relations, &limits.watch())?,
            undecided: BTreeSet::new(),
        };
        if !entries.is_enumerated {
            entries.decide_the_rest(calculus, limits)?;
        }
        Ok(entries)
    }

    fn decide_the_rest(&mut self, calculus: &Calculus, limits: &Limits) -> Result<(), Error> {
        let operation = self.operation;
        let total = self.relations.pow(operation.operands() as u32 + 1);
        let mut is_open: Vec<bool> = (0..total).map(|key| !self.witnesses.has(key)).collect();
        // Neighbours fail for the same reason, so a batch is taken from all over the table.
        let mut keys = opra_relation::spread(total as u64).map(|key| key as usize);
        loop {
            let batch: Vec<usize> = keys.by_ref().filter(|&key| is_open[key]).take(BATCH).collect();
            if batch.is_empty() {
                return Ok(());
            }
            let mut decisions = Vec::new();
            let decide = |&key: &usize| entry::decide(calculus, operation, key, limits);
            batch.par_iter().with_max_len(1).map(decide).collect_into_vec(&mut decisions);
            go_on(&limits.watch())?;
            for (key, decided) in batch.into_iter().zip(decisions) {
                match decided? {
                    Decided::Witnessed(objects) => self.witnesses.add(key, objects),
                    Decided::Refuted(keys) => self.rule_out(calculus, &keys, &mut is_open)?,
                    Decided::Undecided if is_open[key] => {
                        self.undecided.insert(key);
                    }
                    Decided::Undecided => {}
                }
            }
        }
    }

    fn rule_out(&mut self, calculus: &Calculus, keys: &[usize], is_open: &mut [bool]) -> Result<(), Error> {
        for &key in keys {
            if self.witnesses.has(key) {
                return Err(entry::contradiction(calculus, self.operation, key));
            }
            is_open[key] = false;
            self.undecided.remove(&key);
        }
        Ok(())
    }

    pub(crate) fn entry(&self, key: usize) -> Vec<usize> {
        witnesses::entry(key, self.operation, self.relations)
    }

    /// The entry's key, if it is well formed.
    fn key(&self, entry: &[usize]) -> Option<usize> {
        let is_well_formed =
            entry.len() == self.operation.operands() + 1 && entry.iter().all(|&relation| relation < self.relations);
        is_well_formed.then(|| witnesses::key(entry, self.relations))
    }

    /// The operation.
    pub fn operation(&self) -> Operation {
        self.operation
    }

    /// The number of entries, the undecided ones included.
    pub fn count(&self) -> usize {
        self.witnesses.len() + self.undecided.len()
    }

    /// Whether the gaps are those of a complete enumeration, and not of refutations.
    pub fn is_enumerated(&self) -> bool {
        self.is_enumerated
    }

    /// Whether nothing rules the entry out.
    pub fn contains(&self, entry: &[usize]) -> bool {
        self.key(entry).is_some_and(|key| self.witnesses.has(key) || self.undecided.contains(&key))
    }

    /// The results for these operands, in rising order.
    pub fn results(&self, operands: &[usize]) -> Vec<usize> {
        let mut entry = [operands, &[0]].concat();
        let is_result = |&result: &usize| {
            entry[operands.len()] = result;
            self.contains(&entry)
        };
        (0..self.relations).filter(is_result).collect()
    }

    /// Objects that have the entry, in the order of [`Operation::objects`].
    pub fn witness(&self, entry: &[usize]) -> Option<Vec<Object>> {
        self.witnesses.get(self.key(entry)?)
    }
}
