//! A walker who takes the exit that points most nearly at the goal.

use crate::map::Map;
use opra::{Parts, RelationSet};
use std::f64::consts::TAU;

/// What a walker believes about one goal.
pub struct Bearings {
    /// For each exit: the expected cosine of the angle between it and the goal.
    cosines: Vec<f64>,
}

impl Bearings {
    /// Every exit is as good as any other.
    pub fn none(map: &Map) -> Self {
        Self { cosines: vec![0.0; map.graph.exit_count()] }
    }

    /// From each exit's label to the goal.
    pub fn inferred(labels: &[RelationSet]) -> Self {
        Self { cosines: labels.iter().map(expected_cosine).collect() }
    }

    /// What a compass that points at the goal would show.
    pub fn measured(map: &Map, goal: usize) -> Self {
        Self { cosines: (0..map.graph.exit_count()).map(|exit| true_cosine(map, exit, goal)).collect() }
    }

    /// The exits taken from start to goal. The walker never enters a junction twice, except to go
    /// back from a dead end.
    pub fn walk(&self, map: &Map, start: usize, goal: usize) -> Vec<usize> {
        let mut walked = Vec::new();
        let mut way_back = Vec::new();
        let mut is_visited = vec![false; map.junction_count()];
        let mut here = start;
        while here != goal {
            is_visited[here] = true;
            let exit = if let Some(onwards) = self.best_exit(map, here, &is_visited) {
                way_back.push(map.graph.opposite(onwards));
                onwards
            } else if let Some(back) = way_back.pop() {
                back
            } else {
                break;
            };
            walked.push(exit);
            here = map.end(exit);
        }
        walked
    }

    /// Of the exits that lead somewhere new, the one that points most nearly at the goal.
    fn best_exit(&self, map: &Map, junction: usize, is_visited: &[bool]) -> Option<usize> {
        let untried = map.graph.exits_at(junction).iter().copied().filter(|&exit| !is_visited[map.end(exit)]);
        untried.max_by(|&a, &b| self.cosines[a].total_cmp(&self.cosines[b]))
    }
}

/// The mean over the sectors in which the label lets the goal lie. All count as equally likely.
fn expected_cosine(label: &RelationSet) -> f64 {
    let mut sectors = Vec::new();
    for relation in label.iter() {
        if let Parts::Apart(sector, _) = relation.parts() {
            sectors.push(sector.get());
        }
    }
    sectors.dedup();
    let angle = |sector: i32| TAU * f64::from(sector) / f64::from(label.m().sectors());
    let sum: f64 = sectors.iter().map(|&sector| angle(sector).cos()).sum();
    // Rounded, so that equal knowledge is a tie on every machine. Adding zero turns −0 into 0.
    (1e9 * sum / sectors.len().max(1) as f64).round() / 1e9 + 0.0
}

/// By the law of cosines.
fn true_cosine(map: &Map, exit: usize, goal: usize) -> f64 {
    let [here, next] = map.graph.ends(exit);
    let street = map.graph.distance([here, next]);
    let direct = map.graph.distance([here, goal]);
    let rest = map.graph.distance([next, goal]);
    (street * street + direct * direct - rest * rest) / (2.0 * street * direct)
}
