//! Where an exported table's entries come from. Relations are given by their numbers.

use opra_calculi::{Operation, Table};
use opra_core::{compose_into, converse};
use opra_relation::Parts::{Apart, Same};
use opra_relation::{BaseRelation, Granularity, RelationSet};
use serde_json::Value;

#[derive(Clone, Debug)]
pub(super) enum Source {
    /// Composed as it is written, as it may be far too large to hold.
    Opra {
        relations: Vec<BaseRelation>,
        empty: RelationSet,
    },
    Derived(Table),
}

/// Room for one composition, to be used again and again.
pub(super) struct Results(Option<RelationSet>);

impl Source {
    pub(super) fn opra(m: Granularity) -> Result<Self, opra_relation::Error> {
        Ok(Self::Opra { relations: m.relations().collect(), empty: RelationSet::empty(m)? })
    }

    pub(super) fn arity(&self) -> usize {
        if let Self::Derived(table) = self { table.calculus().arity() } else { 2 }
    }

    pub(super) fn title(&self) -> String {
        match self {
            Self::Opra { empty, .. } => format!("OPRA-{}", empty.m()),
            Self::Derived(table) => table.calculus().name().to_owned(),
        }
    }

    /// What its files are called.
    pub(super) fn stem(&self) -> String {
        if let Self::Opra { empty, .. } = self { format!("opra{}", empty.m()) } else { self.title() }
    }

    /// The field of JSON that says what it is.
    pub(super) fn json_field(&self) -> (&str, Value) {
        if let Self::Opra { empty, .. } = self {
            ("m", empty.m().get().into())
        } else {
            ("calculus", self.title().into())
        }
    }

    pub(super) fn results(&self) -> Results {
        Results(if let Self::Opra { empty, .. } = self { Some(empty.clone()) } else { None })
    }

    #[inline]
    pub(super) fn compose(&self, ab: usize, bc: usize, results: &mut Results, visit: impl FnMut(usize)) {
        match self {
            Self::Opra { relations, empty } => {
                let set = results.0.get_or_insert_with(|| empty.clone());
                set.clear();
                compose_into(relations[ab], relations[bc], set).expect("an export has one granularity");
                set.indices().for_each(visit);
            }
            Self::Derived(table) => table.composition().results(&[ab, bc]).into_iter().for_each(visit),
        }
    }

    pub(super) fn unary(&self, operation: Operation, relation: usize) -> Vec<usize> {
        match self {
            Self::Opra { relations, .. } => vec![converse(relations[relation]).index() as usize],
            Self::Derived(table) => {
                let entries = table.operations().iter().filter(|entries| entries.operation() == operation);
                entries.flat_map(|entries| entries.results(&[relation])).collect()
            }
        }
    }

    /// GQR tries light relations first. A weight is the mean size of a relation's compositions.
    pub(super) fn weights(&self) -> Vec<usize> {
        let mean_size = |ab: usize, count: usize| {
            let (mut results, mut size) = (self.results(), 0_usize);
            (0..count).for_each(|bc| self.compose(ab, bc, &mut results, |_| size += 1));
            size.div_ceil(count)
        };
        let (relations, m) = match self {
            Self::Opra { relations, empty } => (relations, empty.m()),
            Self::Derived(table) => {
                let count = table.calculus().relations().len();
                return (0..count).map(|ab| mean_size(ab, count)).collect();
            }
        };
        // Turning a heading by π/m does not change it.
        let of = |ab: BaseRelation| mean_size(ab.index() as usize, relations.len());
        let (apart, same) = ([0, 1].map(|i| [0, 1].map(|j| of(m.apart(i, j)))), [0, 1].map(|i| of(m.same(i))));
        let weight = |relation: &BaseRelation| match relation.parts() {
            Apart(i, j) => apart[i.get() as usize % 2][j.get() as usize % 2],
            Same(i) => same[i.get() as usize % 2],
        };
        relations.iter().map(weight).collect()
    }
}
