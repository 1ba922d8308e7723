//! The neighbourhood graph against motion, in both directions: every edge has a motion, and every
//! motion follows an edge.

use super::failures::Failures;
use super::orbits::is_least_of_its_class;
use crate::implementation::Implementation;
use crate::parallel;
use crate::report::Check;
use opra_geom::{Motion, classify};
use opra_relation::{BaseRelation, Granularity};
use std::collections::{HashMap, HashSet};

/// A relation, with the neighbours that the implementation gives it.
struct Node {
    relation: BaseRelation,
    neighbors: Vec<BaseRelation>,
}

/// Returns the number of edges that have a witness motion, if the implementation has a graph.
pub(super) fn check(
    m: Granularity,
    implementation: &dyn Implementation,
    orbits: bool,
    failures: &mut Failures,
) -> Option<u64> {
    let mut graph = Vec::new();
    for relation in m.relations().filter(|&relation| !orbits || is_least_of_its_class(relation)) {
        graph.push(Node { relation, neighbors: implementation.neighbors(relation)? });
    }
    let motions = Motions::around(&graph);

    let mut edges = HashSet::new();
    for &Node { relation, ref neighbors } in &graph {
        for &neighbor in neighbors {
            if motions.lead(relation, neighbor) || motions.lead(neighbor, relation) {
                edges.insert((relation.min(neighbor), relation.max(neighbor)));
            } else {
                let detail = || format!("no motion joins {relation} and its neighbour {neighbor}");
                failures.add(Check::Neighborhood, None, &detail);
            }
        }
        let Some(targets) = motions.targets(relation) else {
            failures.add(Check::Oracle, None, &|| format!("a motion from {relation} does not keep to two relations"));
            continue;
        };
        for &target in targets {
            let leads_back = || implementation.neighbors(target).is_some_and(|all| all.contains(&relation));
            if !(neighbors.contains(&target) && leads_back()) {
                let detail = || format!("a motion leads from {relation} to {target}, but no edge does");
                failures.add(Check::Neighborhood, None, &detail);
            }
        }
    }
    Some(edges.len() as u64)
}

/// Where small motions lead, from each relation that a graph has.
struct Motions {
    places: HashMap<BaseRelation, usize>,
    /// By those places, as [`reached_from`] gives them.
    targets: Vec<Option<Vec<BaseRelation>>>,
}

impl Motions {
    fn around(graph: &[Node]) -> Self {
        let mut places = HashMap::new();
        let mut relations = Vec::new();
        for node in graph {
            for &relation in node.neighbors.iter().chain([&node.relation]) {
                places.entry(relation).or_insert_with(|| {
                    relations.push(relation);
                    relations.len() - 1
                });
            }
        }
        Self { places, targets: parallel::map(relations.len(), &|place| reached_from(relations[place])) }
    }

    fn targets(&self, from: BaseRelation) -> Option<&[BaseRelation]> {
        self.targets[self.places[&from]].as_deref()
    }

    fn lead(&self, from: BaseRelation, to: BaseRelation) -> bool {
        self.targets(from).is_some_and(|targets| targets.contains(&to))
    }
}

/// The other relations that motions enter at once, in rising order, or `None` if one of the motions is
/// no witness: it has to start in `relation`, and be in one relation both just after that and at its end.
fn reached_from(relation: BaseRelation) -> Option<Vec<BaseRelation>> {
    let relation_at = |motion: &Motion, time: u32| {
        let [a, b] = motion.at(time);
        classify(relation.m(), &a, &b)
    };
    let mut reached = Vec::new();
    for motion in Motion::all_from(relation) {
        let entered = relation_at(&motion, 1);
        if entered == relation || reached.contains(&entered) {
            continue;
        }
        if relation_at(&motion, 0) != relation || relation_at(&motion, Motion::END) != entered {
            return None;
        }
        reached.insert(reached.partition_point(|&earlier| earlier < entered), entered);
    }
    Some(reached)
}
