//! The network's constraints between the nodes of a certificate. They are looked up and never copied,
//! as one set takes 2 MiB at the largest m.

use crate::budget::{Budget, work_of_a_pass};
use crate::format::Node;
use opra_relation::Parts::{Apart, Same};
use opra_relation::{BaseRelation, Granularity, Network, RelationSet, excerpt};
use std::borrow::Cow;
use std::collections::{BTreeMap, HashMap};

pub(crate) struct Given<'a> {
    network: Cow<'a, Network>,
    /// The places of the constraints that say something, by their nodes in the order given.
    places: BTreeMap<[Node; 2], Vec<usize>>,
    budget: Budget,
}

impl<'a> Given<'a> {
    pub(crate) fn new(network: Cow<'a, Network>, names: &[String], budget: &Budget) -> Result<Self, String> {
        // By the network's number for a node: the certificate's.
        let mut numbers = HashMap::new();
        for (name, number) in names.iter().zip(0..) {
            let node = network.find_node(name).ok_or_else(|| format!("the network has no node {}", excerpt(name)))?;
            if numbers.insert(node, number).is_some() {
                return Err(format!("the node {} is listed twice", excerpt(name)));
            }
        }
        let mut places: BTreeMap<[Node; 2], Vec<usize>> = BTreeMap::new();
        for (place, constraint) in network.constraints().iter().enumerate() {
            if let (Some(&from), Some(&to)) = (numbers.get(&constraint.from), numbers.get(&constraint.to))
                && !constraint.relations.is_universal()
            {
                places.entry([from, to]).or_default().push(place);
            }
        }
        Ok(Self { network, places, budget: budget.clone() })
    }

    pub(crate) fn m(&self) -> Granularity {
        self.network.m()
    }

    /// Each constraint that says something, with its nodes.
    pub(crate) fn constraints(&self) -> impl Iterator<Item = ([Node; 2], &RelationSet)> {
        self.places.keys().flat_map(|&pair| self.sets(pair).map(move |set| (pair, set)))
    }

    fn sets(&self, pair: [Node; 2]) -> impl Iterator<Item = &RelationSet> {
        self.places.get(&pair).into_iter().flatten().map(|&place| &self.network.constraints()[place].relations)
    }

    /// Visits each relation from one node to another that all the constraints between them allow.
    pub(crate) fn each_relation(&self, [a, b]: [Node; 2], mut visit: impl FnMut(BaseRelation)) -> Result<(), String> {
        let m = self.m();
        let forwards: Vec<&RelationSet> = self.sets([a, b]).collect();
        let backwards: Vec<&RelationSet> = self.sets([b, a]).collect();
        let (candidates, work): (Box<dyn Iterator<Item = BaseRelation>>, u64) = match (&forwards[..], &backwards[..]) {
            _ if a == b => (Box::new([m.same(0)].into_iter()), 8),
            ([first, ..], _) => (Box::new(first.iter()), work_of_a_pass(first)),
            ([], [first, ..]) => (Box::new(first.iter().map(converse)), work_of_a_pass(first)),
            ([], []) => (Box::new(m.relations()), 8 * m.relation_count()),
        };
        self.budget.spend(work * (forwards.len() + backwards.len()).max(1) as u64)?;
        for relation in candidates {
            if forwards.iter().all(|set| set.contains(relation))
                && backwards.iter().all(|set| set.contains(converse(relation)))
            {
                visit(relation);
            }
        }
        Ok(())
    }
}

/// The same configurations, seen from the other o-point.
pub(super) fn converse(relation: BaseRelation) -> BaseRelation {
    match relation.parts() {
        Apart(i, j) => relation.m().apart(j.get(), i.get()),
        Same(i) => relation.m().same(-i.get()),
    }
}
