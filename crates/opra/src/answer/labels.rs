//! The labels that closure leaves. They take far less memory than a constraint for each would.

use opra_calculi::{AnySet, Tuple, closure};
use opra_reason::{LocalLabels, Reasoner};
use opra_relation::RelationSet;

#[derive(Clone, Debug)]
pub(crate) enum Labels {
    All(Box<Reasoner>),
    Local(Box<LocalLabels>),
    /// Of another calculus.
    ByTable(Box<closure::Labels>),
}

impl Labels {
    /// The label of these nodes, if they have one.
    pub(super) fn get(&self, tuple: Tuple) -> Option<AnySet> {
        match self {
            Self::All(labels) => Some(labels.label(tuple.from, tuple.to).into()),
            Self::Local(labels) => labels.label(tuple.from, tuple.to).map(AnySet::from),
            Self::ByTable(labels) => Some(AnySet::of(labels.calculus(), labels.label(tuple))),
        }
    }

    /// The labels that say something.
    pub(super) fn constraints(&self) -> Box<dyn Iterator<Item = (Tuple, AnySet)> + '_> {
        let informative = |(from, to, label): (usize, usize, RelationSet)| {
            (!label.is_universal()).then(|| (Tuple::pair(from, to), label.into()))
        };
        match self {
            Self::All(labels) => Box::new(labels.labels().filter_map(informative)),
            Self::Local(labels) => Box::new(labels.labels().filter_map(informative)),
            Self::ByTable(labels) => {
                Box::new(labels.constraints().map(|(tuple, label)| (tuple, AnySet::of(labels.calculus(), label))))
            }
        }
    }
}
