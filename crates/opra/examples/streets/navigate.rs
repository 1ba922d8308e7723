//! A walker who takes the exit that points most nearly at the goal.

use crate::map::Map;
use opra::Parts::Apart;
use opra::RelationSet;
use std::f64::consts::TAU;

/// For each exit: the expected cosine of the angle between it and one goal.
pub struct Bearings(Vec<f64>);

impl Bearings {
    pub fn none(map: &Map) -> Self {
        Self(vec![0.0; map.graph.exit_count()])
    }

    /// From each exit's label to the goal. Every sector that is left counts as equally likely.
    pub fn inferred(labels: &[RelationSet]) -> Self {
        let cosine = |label: &RelationSet| {
            let mut sectors: Vec<i32> =
                label.iter().filter_map(|r| if let Apart(i, _) = r.parts() { Some(i.get()) } else { None }).collect();
            sectors.dedup();
            let cosines =
                sectors.iter().map(|&sector| (TAU * f64::from(sector) / f64::from(label.m().sectors())).cos());
            // Rounded, so that equal knowledge is a tie on every machine.
            (1e9 * cosines.sum::<f64>() / sectors.len().max(1) as f64).round() / 1e9 + 0.0
        };
        Self(labels.iter().map(cosine).collect())
    }

    /// What a compass that points at the goal would show.
    pub fn measured(map: &Map, goal: usize) -> Self {
        let cosine = |exit| {
            let [here, next] = map.graph.ends(exit);
            let [street, direct, rest] =
                [[here, next], [here, goal], [next, goal]].map(|pair| map.graph.distance(pair));
            (street * street + direct * direct - rest * rest) / (2.0 * street * direct)
        };
        Self((0..map.graph.exit_count()).map(cosine).collect())
    }

    /// The exits taken from start to goal. The walker never enters a junction twice, except to go
    /// back from a dead end.
    pub fn walk(&self, map: &Map, start: usize, goal: usize) -> Vec<usize> {
        let (mut walked, mut way_back, mut visited) = (Vec::new(), Vec::new(), vec![false; map.junction_count()]);
        let mut here = start;
        while here != goal {
            visited[here] = true;
            let untried = map.graph.exits_at(here).iter().copied().filter(|&exit| !visited[map.end(exit)]);
            let onwards = untried.max_by(|&a, &b| self.0[a].total_cmp(&self.0[b]));
            way_back.extend(onwards.map(|exit| map.graph.opposite(exit)));
            let Some(exit) = onwards.or_else(|| way_back.pop()) else { break };
            walked.push(exit);
            here = map.end(exit);
        }
        walked
    }
}
