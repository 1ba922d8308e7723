//! Where an exported table's entries come from. This is the one part of writing that knows the
//! calculus. Relations are given by their numbers.

use opra_calculi::{Operation, Table};
use opra_core::{compose_into, converse};
use opra_relation::Parts::{Apart, Same};
use opra_relation::{BaseRelation, Granularity, RelationSet};

#[derive(Clone, Debug)]
pub(super) enum Source {
    /// Composed as it is written, as it may be far too large to hold.
    Opra {
        m: Granularity,
        relations: Vec<BaseRelation>,
    },
    Derived(Table),
}

/// Room for one composition of OPRA. It is allocated for the first, and used again for the others.
#[derive(Default)]
pub(super) struct Scratch(Option<RelationSet>);

impl Source {
    pub(super) fn opra(m: Granularity) -> Self {
        Self::Opra { m, relations: m.relations().collect() }
    }

    pub(super) fn arity(&self) -> usize {
        match self {
            Self::Opra { .. } => 2,
            Self::Derived(table) => table.calculus().arity(),
        }
    }

    pub(super) fn title(&self) -> String {
        match self {
            Self::Opra { m, .. } => format!("OPRA-{m}"),
            Self::Derived(table) => table.calculus().name().to_owned(),
        }
    }

    /// What its files are called.
    pub(super) fn stem(&self) -> String {
        match self {
            Self::Opra { m, .. } => format!("opra{m}"),
            Self::Derived(_) => self.title(),
        }
    }

    /// The field of JSON that says what it is, with its value.
    pub(super) fn json_field(&self) -> String {
        match self {
            Self::Opra { m, .. } => format!("\"m\":{m}"),
            Self::Derived(_) => format!("\"calculus\":{}", serde_json::Value::from(self.title())),
        }
    }

    /// Visits the results of one composition, in rising order.
    #[inline]
    pub(super) fn compose(&self, ab: usize, bc: usize, scratch: &mut Scratch, mut visit: impl FnMut(usize)) {
        match self {
            Self::Opra { m, relations } => {
                let set = scratch.0.get_or_insert_with(|| RelationSet::empty(*m).expect("an export's m is small"));
                set.clear();
                compose_into(relations[ab], relations[bc], set).expect("an export has one granularity");
                for ac in set.indices() {
                    visit(ac);
                }
            }
            Self::Derived(table) => {
                for ac in table.composition().results(&[ab, bc]) {
                    visit(ac);
                }
            }
        }
    }

    /// The results of an operation with one operand.
    pub(super) fn unary(&self, operation: Operation, relation: usize) -> Vec<usize> {
        match self {
            Self::Opra { relations, .. } => vec![converse(relations[relation]).index() as usize],
            Self::Derived(table) => {
                let entries = table.operations().iter().find(|entries| entries.operation() == operation);
                entries.map_or(Vec::new(), |entries| entries.results(&[relation]))
            }
        }
    }

    /// GQR tries light relations first. A weight is the mean size of a relation's compositions.
    pub(super) fn weights(&self) -> Vec<usize> {
        let mut weights = Vec::new();
        for relation in 0..self.relation_count() {
            let least = self.least_of_equal_weight(relation);
            let weight = if least < relation { weights[least] } else { self.mean_size(relation) };
            weights.push(weight);
        }
        weights
    }

    /// In OPRA, turning a heading by π/m, which is two sectors, does not change a weight.
    fn least_of_equal_weight(&self, relation: usize) -> usize {
        let Self::Opra { m, relations } = self else { return relation };
        let least = match relations[relation].parts() {
            Apart(i, j) => m.apart(i.get() % 2, j.get() % 2),
            Same(i) => m.same(i.get() % 2),
        };
        least.index() as usize
    }

    fn mean_size(&self, ab: usize) -> usize {
        let mut scratch = Scratch::default();
        let mut total: usize = 0;
        for bc in 0..self.relation_count() {
            self.compose(ab, bc, &mut scratch, |_| total += 1);
        }
        total.div_ceil(self.relation_count())
    }

    fn relation_count(&self) -> usize {
        match self {
            Self::Opra { relations, .. } => relations.len(),
            Self::Derived(table) => table.calculus().relations().len(),
        }
    }
}
