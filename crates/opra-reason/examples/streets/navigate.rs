//! A walker who takes the exit that points most nearly at the goal, and the routes to compare with.

use opra_reason::{Reasoner, RouteGraph};
use opra_relation::Parts::Apart;
use std::collections::BTreeSet;
use std::f64::consts::TAU;

/// For each exit and each goal: the expected cosine of the angle between the exit and the goal.
pub struct Bearings(Vec<Vec<f64>>);

impl Bearings {
    fn of(graph: &RouteGraph, cosine: impl Fn(usize, usize) -> f64) -> Self {
        Self(
            (0..graph.exit_count())
                .map(|exit| (0..graph.crossings().len()).map(|goal| cosine(exit, goal)).collect())
                .collect(),
        )
    }

    pub fn none(graph: &RouteGraph) -> Self {
        Self::of(graph, |_, _| 0.0)
    }

    /// Every sector that closure leaves for the goal counts as equally likely.
    pub fn inferred(graph: &RouteGraph, closed: &Reasoner) -> Self {
        Self::of(graph, |exit, goal| {
            let Some(&at_goal) = graph.exits_at(goal).first() else { return 0.0 };
            let label = closed.label(exit, at_goal);
            let sectors: BTreeSet<i32> =
                label.iter().filter_map(|r| if let Apart(i, _) = r.parts() { Some(i.get()) } else { None }).collect();
            let cosines =
                sectors.iter().map(|&sector| (TAU * f64::from(sector) / f64::from(closed.m().sectors())).cos());
            // Rounded, so that equal knowledge is a tie on every machine.
            (1e9 * cosines.sum::<f64>() / sectors.len().max(1) as f64).round() / 1e9 + 0.0
        })
    }

    /// What a compass that points at the goal would show.
    pub fn measured(graph: &RouteGraph) -> Self {
        Self::of(graph, |exit, goal| {
            let [here, next] = graph.ends(exit);
            let [street, direct, rest] = [[here, next], [here, goal], [next, goal]].map(|pair| graph.distance(pair));
            (street * street + direct * direct - rest * rest) / (2.0 * street * direct)
        })
    }
}

/// The crossings on the way from start to goal. The walker never enters a crossing twice, except
/// to go back from a dead end.
pub fn walk(graph: &RouteGraph, bearings: &Bearings, [start, goal]: [usize; 2]) -> Vec<usize> {
    let (mut walked, mut way_back, mut visited) = (Vec::new(), vec![start], vec![false; graph.crossings().len()]);
    while let Some(&here) = way_back.last() {
        walked.push(here);
        visited[here] = true;
        if here == goal {
            break;
        }
        let untried = graph.exits_at(here).iter().filter(|&&exit| !visited[graph.ends(exit)[1]]);
        match untried.max_by(|&&a, &&b| bearings.0[a][goal].total_cmp(&bearings.0[b][goal])) {
            Some(&exit) => way_back.push(graph.ends(exit)[1]),
            None => _ = way_back.pop(),
        }
    }
    walked
}

/// The length of the shortest route between every two crossings.
pub struct Routes(Vec<Vec<f64>>);

impl Routes {
    /// By Floyd and Warshall's algorithm.
    pub fn new(graph: &RouteGraph) -> Self {
        let count = graph.crossings().len();
        let mut lengths = vec![vec![f64::INFINITY; count]; count];
        (0..count).for_each(|crossing| lengths[crossing][crossing] = 0.0);
        (0..graph.exit_count())
            .map(|exit| graph.ends(exit))
            .for_each(|[from, to]| lengths[from][to] = graph.distance([from, to]));
        for (via, from) in (0..count).flat_map(|via| (0..count).map(move |from| (via, from))) {
            (0..count).for_each(|to| lengths[from][to] = lengths[from][to].min(lengths[from][via] + lengths[via][to]));
        }
        Self(lengths)
    }

    pub fn shortest(&self, graph: &RouteGraph, [start, goal]: [usize; 2]) -> Vec<usize> {
        let next = |&here: &usize| {
            let via = |next: &usize| graph.distance([here, *next]) + self.0[*next][goal];
            graph
                .exits_at(here)
                .iter()
                .map(|&exit| graph.ends(exit)[1])
                .filter(|_| here != goal)
                .min_by(|a, b| via(a).total_cmp(&via(b)))
        };
        std::iter::successors(Some(start), next).take(self.0.len()).collect()
    }

    pub fn detour(&self, graph: &RouteGraph, bearings: &Bearings, trip: [usize; 2]) -> f64 {
        walk(graph, bearings, trip).windows(2).map(|step| graph.distance([step[0], step[1]])).sum::<f64>()
            / self.0[trip[0]][trip[1]]
    }

    /// Every start and goal that a route joins.
    fn trips(&self) -> Vec<[usize; 2]> {
        let all = (0..self.0.len()).flat_map(|start| (0..self.0.len()).map(move |goal| [start, goal]));
        all.filter(|&[start, goal]| start != goal && self.0[start][goal].is_finite()).collect()
    }

    pub fn mean_detour(&self, graph: &RouteGraph, bearings: &Bearings) -> f64 {
        let trips = self.trips();
        trips.iter().map(|&trip| self.detour(graph, bearings, trip)).sum::<f64>() / trips.len() as f64
    }

    /// Of the longest tenth of the trips, the one with the median detour.
    pub fn typical_trip(&self, graph: &RouteGraph, bearings: &Bearings) -> [usize; 2] {
        let mut trips = self.trips();
        trips.sort_by(|a, b| self.0[b[0]][b[1]].total_cmp(&self.0[a[0]][a[1]]));
        trips.truncate(trips.len().div_ceil(10));
        trips.sort_by(|&a, &b| self.detour(graph, bearings, a).total_cmp(&self.detour(graph, bearings, b)));
        trips[trips.len() / 2]
    }
}
