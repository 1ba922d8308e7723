//! The truth of another calculus: the table that `opra-calculi` derives from its geometry.

use super::source::{Entry, Truth};
use crate::audit::bits::Bits;
use crate::audit::convention::Convention;
use crate::audit::error::Error;
use crate::audit::report::{Audit, Witness};
use opra_calculi::{Entries, Object, Operation, Table};
use opra_formats::figure::Figure;

impl Truth for Table {
    fn blank_audit(&self) -> Audit {
        let calculus = self.calculus();
        let name = calculus.name().to_owned();
        Audit { m: calculus.m().get(), calculus: Some(name), undecided: self.undecided(), ..Audit::default() }
    }

    fn relation_count(&self) -> usize {
        self.calculus().relations().len()
    }

    fn name(&self, relation: usize) -> String {
        self.calculus().spell(&[relation])
    }

    fn identity(&self) -> Option<usize> {
        self.calculus().identity().ok()
    }

    fn results(&self, operation: Operation, operands: &[usize]) -> Result<Bits, Error> {
        let mut results = Bits::empty(self.relation_count());
        for result in entries_of(self, operation)?.results(operands) {
            results.insert(result);
        }
        Ok(results)
    }

    fn is_undecided(&self, entry: Entry) -> bool {
        objects_with(self, entry).is_none()
    }

    fn witness(&self, entry: Entry) -> Result<Witness, Error> {
        let calculus = self.calculus();
        let ids = entry.operation.objects(calculus.arity()).iter().map(|&id| id.to_owned()).collect();
        let figure = Figure::new("", calculus.objects(), ids, objects_with(self, entry).unwrap_or_default());
        Ok(Witness {
            introduction: "These objects have it".into(),
            lines: figure.lines(),
            objects: figure.ids.iter().cloned().zip(figure.coordinates()).collect(),
            json: figure.to_json().into(),
        })
    }

    fn refutation(&self, entry: Entry) -> Result<String, Error> {
        let is_enumerated = entries_of(self, entry.operation)?.is_enumerated();
        Ok(if is_enumerated { "no configuration has it" } else { "its translation is refuted" }.to_owned())
    }

    fn converse_is_one_relation(&self) -> bool {
        false
    }

    fn other_conventions(&self) -> Vec<Convention> {
        Vec::new()
    }
}

fn entries_of(table: &Table, operation: Operation) -> Result<&Entries, Error> {
    let entries = table.operations().iter().find(|entries| entries.operation() == operation);
    entries.ok_or_else(|| Error::Limit(format!("{} has no {}", table.calculus().name(), operation.name())))
}

fn objects_with(table: &Table, entry: Entry) -> Option<Vec<Object>> {
    entries_of(table, entry.operation).ok()?.witness(&[entry.operands, &[entry.result]].concat())
}
