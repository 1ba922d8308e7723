//! The neighbourhood graph against motion, in both directions.

use super::Failures;
use super::orbits::is_least_of_its_class;
use crate::{Check, Implementation};
use opra_geom::{Motion, classify};
use opra_relation::{BaseRelation, Granularity};
use rayon::prelude::*;
use std::collections::{BTreeMap, BTreeSet};

/// Returns the number of edges that have a witness motion, if the implementation has a graph.
pub(super) fn check(m: Granularity, implementation: &impl Implementation, orbits: bool) -> (Option<u64>, Failures) {
    let mut failures = Failures::default();
    let checked = m.relations().filter(|&relation| !orbits || is_least_of_its_class(relation));
    let graph: Option<Vec<_>> = checked.map(|relation| Some((relation, implementation.neighbors(relation)?))).collect();
    let Some(graph) = graph else { return (None, failures) };

    let involved: BTreeSet<BaseRelation> =
        graph.iter().flat_map(|(relation, neighbors)| neighbors.iter().chain([relation])).copied().collect();
    let reached: BTreeMap<_, _> = involved.into_par_iter().map(|relation| (relation, reached_from(relation))).collect();
    let moves =
        |from: BaseRelation, to: BaseRelation| reached[&from].as_ref().is_some_and(|reached| reached.contains(&to));
    let has_edge =
        |from: BaseRelation, to: BaseRelation| implementation.neighbors(from).is_some_and(|all| all.contains(&to));

    let mut edges = BTreeSet::new();
    for (relation, neighbors) in &graph {
        let relation = *relation;
        for &neighbor in neighbors {
            if moves(relation, neighbor) || moves(neighbor, relation) {
                edges.insert((relation.min(neighbor), relation.max(neighbor)));
            } else {
                failures.add(Check::Neighborhood, None, || {
                    format!("no motion joins {relation} and its neighbour {neighbor}")
                });
            }
        }
        let Some(targets) = &reached[&relation] else {
            failures.add(Check::Oracle, None, || format!("a motion from {relation} does not keep to two relations"));
            continue;
        };
        for &target in targets.iter().filter(|&&target| !(neighbors.contains(&target) && has_edge(target, relation))) {
            failures.add(Check::Neighborhood, None, || {
                format!("a motion leads from {relation} to {target}, but no edge does")
            });
        }
    }
    (Some(edges.len() as u64), failures)
}

/// The other relations that motions enter at once, or `None` if one of them is no witness:
/// it has to start in `relation`, and be in one relation both just after that and at its end.
fn reached_from(relation: BaseRelation) -> Option<BTreeSet<BaseRelation>> {
    let at = |motion: &Motion, time: u32| {
        let [a, b] = motion.at(time);
        classify(relation.m(), &a, &b)
    };
    let mut reached = BTreeSet::new();
    for motion in Motion::all_from(relation) {
        let entered = at(&motion, 1);
        if entered != relation
            && reached.insert(entered)
            && (at(&motion, 0), at(&motion, Motion::END)) != (relation, entered)
        {
            return None;
        }
    }
    Some(reached)
}
