//! The rules `assume` and `apply`: literals that led to a contradiction cannot all hold.

use crate::format::{Literal, Node};
use crate::labels::Labels;
use opra_relation::{Granularity, RelationSet};
use std::collections::HashMap;

#[derive(Default)]
pub(crate) struct Nogoods<'a> {
    by_id: HashMap<u64, &'a [Literal]>,
    order: Vec<u64>,
}

impl Literal {
    /// The pair, and the relations as a set, unless a bit stands for no relation at this granularity.
    pub fn read(&self, m: Granularity) -> Result<([Node; 2], RelationSet), String> {
        let mut set = RelationSet::empty(m).map_err(|error| error.to_string())?;
        set.edit_words(|words| words.iter_mut().zip(&self.relations.0).for_each(|(word, given)| *word = *given));
        if set.len() != self.relations.0.iter().map(|word| word.count_ones() as usize).sum::<usize>() {
            return Err(format!("a set has a bit that stands for no relation at m = {m}"));
        }
        Ok(([self.from, self.to], set))
    }
}

pub(crate) fn assume(labels: &mut Labels, literals: &[Literal]) -> Result<(), String> {
    for literal in literals {
        let (pair, relations) = literal.read(labels.m())?;
        labels.narrow(pair, &relations)?;
    }
    Ok(())
}

impl<'a> Nogoods<'a> {
    pub(crate) fn learn(&mut self, id: u64, literals: &'a [Literal]) -> Result<(), String> {
        self.order.push(id);
        if self.by_id.insert(id, literals).is_some() { Err(format!("nogood {id} is proved twice")) } else { Ok(()) }
    }

    pub(crate) fn apply(&self, labels: &mut Labels, id: u64, refuted: usize) -> Result<(), String> {
        let literals = self.by_id.get(&id).ok_or_else(|| format!("nogood {id} has not been proved here"))?;
        for (place, literal) in literals.iter().enumerate().filter(|&(place, _)| place != refuted) {
            let (pair, relations) = literal.read(labels.m())?;
            if !labels.get(pair)?.is_subset(&relations) {
                return Err(format!("literal {place} of nogood {id}, from {}, need not hold", labels.name(pair)));
            }
        }
        let literal = literals.get(refuted).ok_or_else(|| format!("nogood {id} has no literal {refuted}"))?;
        let (pair, relations) = literal.read(labels.m())?;
        labels.narrow(pair, &relations.complement())
    }

    pub(crate) fn mark(&self) -> usize {
        self.order.len()
    }

    /// Forgets the nogoods that rest on a supposition which has ended.
    pub(crate) fn undo_to(&mut self, mark: usize) {
        self.order.drain(mark..).for_each(|id| _ = self.by_id.remove(&id));
    }
}
