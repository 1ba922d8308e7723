//! The trips on which a walker is tried, and the shortest routes to compare with.

use crate::map::Map;
use crate::navigate::Bearings;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A larger map gets this many starts for each goal.
const MOST_STARTS: usize = 100;

/// A goal, and where trips to it start.
pub struct Goal {
    pub junction: usize,
    starts: Vec<usize>,
    /// From each junction.
    routes: Vec<Route>,
}

/// The shortest route from a junction to a goal.
#[derive(Clone, Copy)]
struct Route {
    length: f64,
    /// It means nothing at the goal itself.
    first_exit: usize,
}

#[derive(Clone, Copy)]
pub struct Trip {
    /// A junction.
    pub start: usize,
    /// A place in the list of goals.
    pub goal: usize,
}

/// Some junctions as goals, or all if there are no more than `count`.
pub fn goals(map: &Map, count: usize) -> Vec<Goal> {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    let mut goals = Vec::new();
    for junction in some_junctions(map, count, &mut random) {
        // One more is drawn, as the goal itself may be among them.
        let mut starts = some_junctions(map, MOST_STARTS + 1, &mut random);
        starts.retain(|&start| start != junction);
        starts.truncate(MOST_STARTS);
        goals.push(Goal { junction, starts, routes: routes_to(map, junction) });
    }
    goals
}

fn some_junctions(map: &Map, count: usize, random: &mut ChaCha8Rng) -> Vec<usize> {
    let all = map.junction_count();
    rand::seq::index::sample(random, all, count.min(all)).into_vec()
}

/// By Dijkstra's algorithm, outwards from the goal.
fn routes_to(map: &Map, goal: usize) -> Vec<Route> {
    let mut routes = vec![Route { length: f64::INFINITY, first_exit: 0 }; map.junction_count()];
    // The heap holds a length by its bits, which are ordered as floats are that are not negative.
    let mut waiting = BinaryHeap::from([Reverse((0_f64.to_bits(), goal, 0))]);
    while let Some(Reverse((bits, here, first_exit))) = waiting.pop() {
        if routes[here].length.is_finite() {
            continue;
        }
        let length = f64::from_bits(bits);
        routes[here] = Route { length, first_exit };
        for &exit in map.graph.exits_at(here) {
            let longer = length + map.length(exit);
            waiting.push(Reverse((longer.to_bits(), map.end(exit), map.graph.opposite(exit))));
        }
    }
    routes
}

impl Goal {
    /// The exits of the shortest route.
    pub fn shortest(&self, map: &Map, start: usize) -> Vec<usize> {
        let mut exits = Vec::new();
        let mut here = start;
        while here != self.junction {
            let exit = self.routes[here].first_exit;
            exits.push(exit);
            here = map.end(exit);
        }
        exits
    }

    /// Length walked over shortest length.
    pub fn detour(&self, map: &Map, bearings: &Bearings, start: usize) -> f64 {
        let walked: f64 = bearings.walk(map, start, self.junction).into_iter().map(|exit| map.length(exit)).sum();
        walked / self.routes[start].length
    }
}

impl Trip {
    fn shortest_length(self, goals: &[Goal]) -> f64 {
        goals[self.goal].routes[self.start].length
    }

    fn detour(self, map: &Map, goals: &[Goal], bearings: &[Bearings]) -> f64 {
        goals[self.goal].detour(map, &bearings[self.goal], self.start)
    }
}

pub fn all(goals: &[Goal]) -> Vec<Trip> {
    let mut trips = Vec::new();
    for (place, goal) in goals.iter().enumerate() {
        for &start in &goal.starts {
            trips.push(Trip { start, goal: place });
        }
    }
    trips
}

/// How well a walker does.
#[derive(Clone, Copy)]
pub struct Score {
    /// Length walked over shortest length, over all trips.
    pub mean: f64,
    pub median: f64,
    /// In degrees, the median error in pointing at a goal from an exit.
    pub pointing: f64,
}

impl Score {
    /// With bearings for each goal.
    pub fn of(map: &Map, goals: &[Goal], bearings: &[Bearings]) -> Self {
        let detours: Vec<f64> = all(goals).iter().map(|trip| trip.detour(map, goals, bearings)).collect();
        let errors = goals.iter().zip(bearings).flat_map(|(goal, own)| own.pointing_errors(map, goal.junction));
        let mean = detours.iter().sum::<f64>() / detours.len() as f64;
        Self { mean, median: median(detours), pointing: median(errors.collect()) }
    }
}

fn median(mut values: Vec<f64>) -> f64 {
    let middle = values.len() / 2;
    *values.select_nth_unstable_by(middle, f64::total_cmp).1
}

/// Of the longest tenth of the trips, the one with the median detour.
pub fn typical(map: &Map, goals: &[Goal], bearings: &[Bearings]) -> Trip {
    let mut trips = all(goals);
    trips.sort_by(|a, b| b.shortest_length(goals).total_cmp(&a.shortest_length(goals)));
    trips.truncate(trips.len().div_ceil(10));
    trips.sort_by_cached_key(|trip| trip.detour(map, goals, bearings).to_bits());
    trips[trips.len() / 2]
}
