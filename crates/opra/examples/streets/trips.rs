//! The trips on which a walker is tried, and the shortest routes to compare with.

use crate::map::Map;
use crate::navigate::Bearings;
use rand::SeedableRng;
use rand::seq::index::sample;
use rand_chacha::ChaCha8Rng;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A larger map gets this many starts for each goal.
pub const MOST_STARTS: usize = 100;

/// A goal, and where trips to it start.
pub struct Goal {
    pub junction: usize,
    pub starts: Vec<usize>,
    /// For each junction, the length of the shortest route here and its first exit.
    routes: Vec<(f64, usize)>,
}

/// Some junctions as goals, or all if there are no more than `count`.
pub fn goals(map: &Map, count: usize) -> Vec<Goal> {
    let (junctions, mut random) = (map.junction_count(), ChaCha8Rng::seed_from_u64(1));
    let mut some = |count: usize| sample(&mut random, junctions, count.min(junctions)).into_vec();
    let chosen = some(count);
    let goal = |junction: usize| {
        let starts = some(MOST_STARTS + 1).into_iter().filter(|&start| start != junction).take(MOST_STARTS).collect();
        Goal { junction, starts, routes: routes_to(map, junction) }
    };
    chosen.into_iter().map(goal).collect()
}

/// By Dijkstra's algorithm. Floats that are not negative are ordered as their bits are.
fn routes_to(map: &Map, goal: usize) -> Vec<(f64, usize)> {
    let mut routes = vec![(f64::INFINITY, 0); map.junction_count()];
    let mut waiting = BinaryHeap::from([Reverse((0_u64, goal, 0))]);
    while let Some(Reverse((bits, here, first_exit))) = waiting.pop() {
        if routes[here].0.is_infinite() {
            routes[here] = (f64::from_bits(bits), first_exit);
            for &exit in map.graph.exits_at(here) {
                let length = routes[here].0 + map.length(exit);
                waiting.push(Reverse((length.to_bits(), map.end(exit), map.graph.opposite(exit))));
            }
        }
    }
    routes
}

impl Goal {
    /// The exits of the shortest route.
    pub fn shortest(&self, map: &Map, start: usize) -> Vec<usize> {
        let first_exit = |here: usize| (here != self.junction).then(|| self.routes[here].1);
        std::iter::successors(first_exit(start), |&exit| first_exit(map.end(exit))).collect()
    }

    /// Length walked over shortest length.
    pub fn detour(&self, map: &Map, bearings: &Bearings, start: usize) -> f64 {
        let walked: f64 = bearings.walk(map, start, self.junction).into_iter().map(|exit| map.length(exit)).sum();
        walked / self.routes[start].0
    }
}

/// A start, and the place of its goal in the list.
pub type Trip = (usize, usize);

pub fn all(goals: &[Goal]) -> Vec<Trip> {
    goals.iter().enumerate().flat_map(|(place, goal)| goal.starts.iter().map(move |&start| (start, place))).collect()
}

/// Length walked over shortest length, over all trips.
#[derive(Clone, Copy)]
pub struct Detours {
    pub mean: f64,
    pub median: f64,
}

impl Detours {
    /// With bearings for each goal.
    pub fn of(map: &Map, goals: &[Goal], bearings: &[Bearings]) -> Self {
        let detour = |(start, goal): Trip| goals[goal].detour(map, &bearings[goal], start);
        let mut detours: Vec<f64> = all(goals).into_iter().map(detour).collect();
        detours.sort_by(f64::total_cmp);
        Self { mean: detours.iter().sum::<f64>() / detours.len() as f64, median: detours[detours.len() / 2] }
    }
}

/// Of the longest tenth of the trips, the one with the median detour.
pub fn typical(map: &Map, goals: &[Goal], bearings: &[Bearings]) -> Trip {
    let mut trips = all(goals);
    trips.sort_by_key(|&(start, goal)| Reverse(goals[goal].routes[start].0.to_bits()));
    trips.truncate(trips.len().div_ceil(10));
    trips.sort_by_cached_key(|&(start, goal)| goals[goal].detour(map, &bearings[goal], start).to_bits());
    trips[trips.len() / 2]
}
