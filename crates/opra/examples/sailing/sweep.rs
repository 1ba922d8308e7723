//! Tries a rule set on every pair of kinds of vessel, over a grid of courses, speeds and offsets.

use crate::rules::{Rank, RuleSet};
use crate::simulate::{Encounter, SAFE_DISTANCE};
use opra::neighborhood::are_neighbors;

const DEGREES_BETWEEN_COURSES: usize = 15;
const SPEEDS: [f64; 3] = [0.5, 1.0, 2.0];
/// All are within the safe distance, so every encounter fails if nobody turns.
const MISSES: [f64; 5] = [-80.0, -40.0, 0.0, 40.0, 80.0];

#[derive(Default)]
pub struct Sweep {
    pub encounters: usize,
    /// Changes of relation, over all encounters.
    pub changes: usize,
    /// Those that are no edge of the neighbourhood graph. There must be none.
    pub jumps: usize,
    /// The closest first.
    pub failures: Vec<Failure>,
}

/// An encounter that came within the safe distance.
pub struct Failure {
    pub distance: f64,
    pub encounter: Encounter,
    /// The kinds of A and B, in words.
    pub kinds: String,
}

pub fn sweep(rules: &RuleSet) -> Sweep {
    let mut sweep = Sweep::default();
    for (kind_of_a, &priority_of_a) in &rules.priority {
        for (kind_of_b, &priority_of_b) in &rules.priority {
            let kinds = format!("{kind_of_a} and {kind_of_b}");
            for encounter in encounters(Rank::of(priority_of_a, priority_of_b)) {
                sweep.add(rules, encounter, &kinds);
            }
        }
    }
    sweep.failures.sort_by(|a, b| a.distance.total_cmp(&b.distance));
    sweep
}

fn encounters(rank: Rank) -> Vec<Encounter> {
    let mut encounters = Vec::new();
    for course in (0..360).step_by(DEGREES_BETWEEN_COURSES) {
        for speed in SPEEDS {
            // Side by side at one speed, they never meet.
            if course == 0 && speed == 1.0 {
                continue;
            }
            for miss in MISSES {
                encounters.push(Encounter { course: f64::from(course), speed, miss, rank });
            }
        }
    }
    encounters
}

impl Sweep {
    fn add(&mut self, rules: &RuleSet, encounter: Encounter, kinds: &str) {
        let voyage = encounter.sail(rules);
        self.encounters += 1;
        for change in voyage.relations.windows(2) {
            self.changes += 1;
            if are_neighbors(change[0], change[1]) != Ok(true) {
                self.jumps += 1;
            }
        }
        let distance = voyage.closest.distance;
        if distance < SAFE_DISTANCE {
            self.failures.push(Failure { distance, encounter, kinds: kinds.to_owned() });
        }
    }
}
