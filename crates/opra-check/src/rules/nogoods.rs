//! The rules `assume` and `apply`: literals that led to a contradiction cannot all hold.

use crate::format::Literal;
use crate::known::labels::Labels;
use std::collections::HashMap;

/// The rule `assume`. The caller has opened the supposition.
pub(crate) fn assume(labels: &mut Labels, literals: &[Literal]) -> Result<(), String> {
    for literal in literals {
        let (pair, relations) = literal.read(labels.m())?;
        labels.narrow(pair, &relations)?;
    }
    Ok(())
}

/// The nogoods that hold under the open suppositions.
#[derive(Default)]
pub(crate) struct Nogoods<'a> {
    by_id: HashMap<u64, &'a [Literal]>,
    /// Their ids, in the order in which they were proved.
    proved: Vec<u64>,
}

impl<'a> Nogoods<'a> {
    /// To be called when supposing these literals has ended in a contradiction.
    pub(crate) fn learn(&mut self, id: u64, literals: &'a [Literal]) -> Result<(), String> {
        self.proved.push(id);
        if self.by_id.insert(id, literals).is_some() {
            return Err(format!("nogood {id} is proved twice"));
        }
        Ok(())
    }

    /// The rule `apply`: all other literals of the nogood hold, so the one at `refuted` does not.
    pub(crate) fn apply(&self, labels: &mut Labels, id: u64, refuted: usize) -> Result<(), String> {
        let literals = self.by_id.get(&id).ok_or_else(|| format!("nogood {id} has not been proved here"))?;
        for (place, literal) in literals.iter().enumerate() {
            if place == refuted {
                continue;
            }
            let (pair, relations) = literal.read(labels.m())?;
            if !labels.get(pair)?.is_subset(&relations) {
                return Err(format!("literal {place} of nogood {id}, from {}, need not hold", labels.name(pair)));
            }
        }
        let literal = literals.get(refuted).ok_or_else(|| format!("nogood {id} has no literal {refuted}"))?;
        let (pair, relations) = literal.read(labels.m())?;
        labels.narrow(pair, &relations.complement())?;
        Ok(())
    }

    pub(crate) fn mark(&self) -> usize {
        self.proved.len()
    }

    /// Forgets the nogoods that rest on a supposition which has ended.
    pub(crate) fn undo_to(&mut self, mark: usize) {
        for id in self.proved.drain(mark..) {
            self.by_id.remove(&id);
        }
    }
}
