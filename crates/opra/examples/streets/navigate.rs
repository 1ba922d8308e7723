//! A walker who takes the exit that points most nearly at the goal.

use crate::junctions::direction;
use crate::map::Map;
use opra::{Parts, RelationSet};
use std::f64::consts::{FRAC_PI_2, PI, TAU};

pub type Place = [f64; 2];

/// Directions whose mean is shorter than this cancel out.
const NO_PREFERENCE: f64 = 1e-9;

/// What a walker believes about one goal.
pub struct Bearings {
    /// For each exit: the expected cosine of the angle between it and the goal.
    cosines: Vec<f64>,
    /// For each exit: the angle from it at which the walker would point, if it has any idea.
    angles: Vec<Option<f64>>,
}

impl Bearings {
    /// Every exit is as good as any other.
    pub fn none(map: &Map) -> Self {
        Self { cosines: vec![0.0; map.graph.exit_count()], angles: vec![None; map.graph.exit_count()] }
    }

    /// From each exit's label to the goal.
    pub fn inferred(labels: &[RelationSet]) -> Self {
        let mut bearings = Self { cosines: Vec::new(), angles: Vec::new() };
        for label in labels {
            let [ahead, left] = mean_direction(label);
            // Rounded, so that equal knowledge is a tie on every machine. Adding zero turns −0 into 0.
            bearings.cosines.push((1e9 * ahead).round() / 1e9 + 0.0);
            bearings.angles.push((ahead.hypot(left) > NO_PREFERENCE).then(|| left.atan2(ahead)));
        }
        bearings
    }

    /// What a compass that points at the goal would show.
    pub fn measured(map: &Map, goal: usize) -> Self {
        Self::read(map, map.graph.crossings(), goal)
    }

    /// What it would show if the junctions were at these places.
    pub fn read(map: &Map, places: &[Place], goal: usize) -> Self {
        let angles = (0..map.graph.exit_count()).map(|exit| angle_to(map, places, exit, goal));
        Self { cosines: angles.clone().map(f64::cos).collect(), angles: angles.map(Some).collect() }
    }

    /// In degrees, how far from the goal the walker points at each exit of the other junctions. Without
    /// any idea it is a right angle off, as a guess is on average.
    pub fn pointing_errors(&self, map: &Map, goal: usize) -> impl Iterator<Item = f64> {
        let elsewhere = (0..self.angles.len()).filter(move |&exit| map.graph.ends(exit)[0] != goal);
        elsewhere.map(move |exit| {
            let truth = angle_to(map, map.graph.crossings(), exit, goal);
            self.angles[exit].map_or(FRAC_PI_2, |angle| wrapped(angle - truth).abs()).to_degrees()
        })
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
fn mean_direction(label: &RelationSet) -> [f64; 2] {
    let mut sectors = Vec::new();
    for relation in label.iter() {
        if let Parts::Apart(sector, _) = relation.parts() {
            sectors.push(sector.get());
        }
    }
    sectors.dedup();
    let angle = |sector: i32| TAU * f64::from(sector) / f64::from(label.m().sectors());
    let mean = |part: fn(f64) -> f64| {
        sectors.iter().map(|&sector| part(angle(sector))).sum::<f64>() / sectors.len().max(1) as f64
    };
    [mean(f64::cos), mean(f64::sin)]
}

fn angle_to(map: &Map, places: &[Place], exit: usize, goal: usize) -> f64 {
    let [here, next] = map.graph.ends(exit).map(|junction| places[junction]);
    direction(here, places[goal]) - direction(here, next)
}

/// The same angle, between −π and π.
pub fn wrapped(angle: f64) -> f64 {
    (angle + PI).rem_euclid(TAU) - PI
}
