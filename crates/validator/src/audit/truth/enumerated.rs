//! The truth of OPRA: the oracle enumerates configurations for each row as it is asked, so no table is held.

use super::source::{Entry, Truth};
use crate::audit::bits::Bits;
use crate::audit::convention::Convention;
use crate::audit::error::Error;
use crate::audit::report::{Audit, Witness};
use opra_calculi::Operation;
use opra_formats::scene::{Placed, points_to_json};
use opra_geom::Oracle;
use opra_relation::{BaseRelation, RelationSet, Triple};

impl Truth for Oracle {
    fn blank_audit(&self) -> Audit {
        Audit { m: self.m().get(), ..Audit::default() }
    }

    fn relation_count(&self) -> usize {
        self.m().relation_count() as usize
    }

    fn name(&self, number: usize) -> String {
        relation(self, number).to_string()
    }

    fn identity(&self) -> Option<usize> {
        Some(self.m().same(0).index() as usize)
    }

    fn results(&self, operation: Operation, operands: &[usize]) -> Result<Bits, Error> {
        let ab = relation(self, operands[0]);
        let results = match operation {
            Operation::Composition => self.compose(ab, relation(self, operands[1]))?,
            _ => RelationSet::single(self.converse(ab)?)?,
        };
        Ok(Bits::of(&results))
    }

    fn is_undecided(&self, _: Entry) -> bool {
        false
    }

    fn witness(&self, entry: Entry) -> Result<Witness, Error> {
        let triple = triple(self, entry)?;
        let mut placed = Vec::new();
        let mut lines = Vec::new();
        if let Some(configuration) = Oracle::witness(self, triple, None) {
            for (id, point) in ["A", "B", "C"].into_iter().zip(&configuration.points()) {
                placed.push(Placed::exact(id, point, 0));
                lines.push(format!("{id} = {point}"));
            }
        }
        let command = format!("opra witness --m {} {triple} --svg witness.svg", self.m());
        let introduction = format!("These o-points have it (to draw them: {command})");
        let objects = placed.iter().map(|point| (point.id.clone(), point.coordinates().to_vec())).collect();
        Ok(Witness { introduction, lines, objects, json: points_to_json(&placed).into() })
    }

    fn refutation(&self, entry: Entry) -> Result<String, Error> {
        Ok(match opra_core::derive(triple(self, entry)?) {
            Err(reason) => reason.to_string(),
            Ok(_) => "no configuration has it".to_owned(),
        })
    }

    fn converse_is_one_relation(&self) -> bool {
        true
    }

    fn other_conventions(&self) -> Vec<Convention> {
        Convention::others_of_opra(self.m())
    }
}

fn relation(oracle: &Oracle, number: usize) -> BaseRelation {
    BaseRelation::from_index(oracle.m(), number as u64).expect("a listing holds only relations of its granularity")
}

/// An entry of composition. A converse is one relation, and needs neither witness nor refutation.
fn triple(oracle: &Oracle, entry: Entry) -> Result<Triple, Error> {
    let [ab, bc, ac] = [entry.operands[0], entry.operands[1], entry.result].map(|number| relation(oracle, number));
    Ok(Triple::new(ab, bc, ac)?)
}
