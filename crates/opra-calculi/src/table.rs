//! Deriving the operations of a calculus. An entry is in if objects have it. It is out if a complete
//! enumeration lacks it, or if the checker accepts a refutation of its translation.

use crate::witnesses::{Witnesses, go_on};
use crate::{Calculus, Decision, Error, Network, Object, Operation, Realization, realize};
use num_integer::Integer;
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
    length: usize,
    pub(crate) witnesses: Witnesses,
    undecided: BTreeSet<Vec<usize>>,
}

impl Table {
    /// Derives every operation, with the same result on any number of threads. The timeout is for one entry.
    pub fn derive(calculus: &Calculus, limits: &Limits) -> Result<Self, Error> {
        let operations = std::iter::once(&Operation::Composition).chain(Operation::unary(calculus.arity()));
        let operations =
            operations.map(|&operation| Entries::derive(calculus, operation, limits)).collect::<Result<_, _>>()?;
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
        let describe =
            |entries: &Entries, entry: &[usize]| format!("{} {}", entries.operation.name(), self.calculus.spell(entry));
        self.operations
            .iter()
            .flat_map(|entries| entries.undecided.iter().map(move |entry| describe(entries, entry)))
            .collect()
    }
}

impl Entries {
    fn derive(calculus: &Calculus, operation: Operation, limits: &Limits) -> Result<Self, Error> {
        let (relations, length) = (calculus.relations().len(), operation.tuples(calculus.arity()).len());
        let witnesses = Witnesses::gather(calculus, operation, limits)?;
        let mut entries = Self { operation, relations, length, witnesses, undecided: BTreeSet::new() };
        if !entries.witnesses.is_complete {
            entries.decide_the_rest(calculus, limits)?;
        }
        Ok(entries)
    }

    fn decide_the_rest(&mut self, calculus: &Calculus, limits: &Limits) -> Result<(), Error> {
        let total = self.relations.pow(self.length as u32);
        let mut is_open: Vec<bool> = (0..total).map(|key| !self.witnesses.has(key)).collect();
        // Neighbours fail for the same reason, so a batch is spread by the golden section.
        let stride = (total * 618 / 1000..).find(|stride| stride.gcd(&total) == 1).unwrap_or(1);
        let mut keys = (0..total as u64).map(|step| (step * stride as u64 % total as u64) as usize);
        loop {
            let batch: Vec<Vec<usize>> =
                keys.by_ref().filter(|&key| is_open[key]).take(BATCH).map(|key| self.entry(key)).collect();
            if batch.is_empty() {
                return Ok(());
            }
            let decide = |entry: &Vec<usize>| realize(&Network::of_entry(calculus, self.operation, entry)?, limits, 1);
            let decisions: Vec<Decision> = batch.par_iter().with_max_len(1).map(decide).collect::<Result<_, _>>()?;
            go_on(limits)?;
            for (entry, decision) in batch.into_iter().zip(decisions) {
                match decision.realization {
                    Realization::Realizable(objects) => self.witnesses.add(&entry, objects),
                    Realization::Inconsistent { .. } => self.rule_out(calculus, &decision, &mut is_open)?,
                    Realization::Unknown(_) => drop(self.undecided.insert(entry)),
                }
            }
        }
    }

    /// A refutation uses a few facts. It holds for every entry whose relations state those too.
    fn rule_out(&mut self, calculus: &Calculus, decision: &Decision, is_open: &mut [bool]) -> Result<(), Error> {
        let mut keys = vec![0];
        for place in 0..self.length {
            let used = || decision.translation.facts_at(&decision.core).filter(|(of, _)| *of == place);
            let states_all = |&relation: &usize| {
                used().all(|(_, fact)| {
                    calculus.facts(relation).like(fact).is_some_and(|own| own.is_subset(&fact.relations))
                })
            };
            let (relations, radix): (Vec<usize>, usize) =
                ((0..self.relations).filter(states_all).collect(), self.relations);
            keys = keys.iter().flat_map(|key| relations.iter().map(move |relation| key * radix + relation)).collect();
        }
        for key in keys {
            if self.witnesses.has(key) {
                let entry = calculus.spell(&self.entry(key));
                return Err(Error::Definition(format!(
                    "objects have the entry {entry}, but its translation is refuted"
                )));
            } else if std::mem::take(&mut is_open[key]) && !self.undecided.is_empty() {
                self.undecided.remove(&self.entry(key));
            }
        }
        Ok(())
    }

    pub(crate) fn entry(&self, key: usize) -> Vec<usize> {
        (0..self.length as u32).rev().map(|place| key / self.relations.pow(place) % self.relations).collect()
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
        self.witnesses.is_complete
    }

    fn is_well_formed(&self, entry: &[usize]) -> bool {
        entry.len() == self.length && entry.iter().all(|&relation| relation < self.relations)
    }

    /// Whether nothing rules the entry out.
    pub fn contains(&self, entry: &[usize]) -> bool {
        self.is_well_formed(entry) && (self.witnesses.has(self.witnesses.key(entry)) || self.undecided.contains(entry))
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
        self.witnesses.get(entry).filter(|_| self.is_well_formed(entry))
    }
}

/// Decides one entry of composition without deriving the others. Objects are small if a small scene has them.
pub fn witness(calculus: &Calculus, entry: [usize; 3], limits: &Limits) -> Result<Realization, Error> {
    let network = Network::of_entry(calculus, Operation::Composition, &entry)?;
    let realization = realize(&network, limits, 1)?.realization;
    if matches!(realization, Realization::Inconsistent { .. }) || !Witnesses::can_gather(calculus) {
        return Ok(realization);
    }
    let gathered = Witnesses::gather(calculus, Operation::Composition, limits)?;
    Ok(gathered.get(&entry).map_or(realization, Realization::Realizable))
}
