//! Which constraints a local search has broken, and how much each weighs.
//!
//! A constraint gains weight while it stays broken, until a move mends it at the cost of others. That
//! is how the search leaves a local minimum. All weights decay, so that old trouble is forgotten.

use rand::RngExt;
use rand_chacha::ChaCha8Rng;

/// What a constraint weighs that has long been whole.
const LIGHTEST: i32 = 256;

/// The weights of constraints, which are known by their places.
#[derive(Clone, Debug, Default)]
pub struct Weights {
    weights: Vec<i32>,
    broken: Vec<usize>,
    /// For each constraint, its place among the broken ones.
    places: Vec<Option<u32>>,
}

impl Weights {
    /// So many constraints, all whole and equally light.
    pub fn new(constraints: usize) -> Self {
        Self { weights: vec![LIGHTEST; constraints], broken: Vec::new(), places: vec![None; constraints] }
    }

    /// A constraint's weight.
    #[inline]
    pub fn of(&self, constraint: usize) -> i32 {
        self.weights[constraint]
    }

    /// The broken constraints, in no particular order.
    pub fn broken(&self) -> &[usize] {
        &self.broken
    }

    /// One of them, at random.
    pub fn a_broken_one(&self, random: &mut ChaCha8Rng) -> Option<usize> {
        let count = self.broken.len() as u32;
        (count > 0).then(|| self.broken[random.random_range(0..count) as usize])
    }

    /// Records whether a constraint holds now.
    #[inline]
    pub fn set(&mut self, constraint: usize, holds: bool) {
        match self.places[constraint] {
            Some(place) if holds => {
                self.broken.swap_remove(place as usize);
                if let Some(&moved) = self.broken.get(place as usize) {
                    self.places[moved] = Some(place);
                }
                self.places[constraint] = None;
            }
            None if !holds => {
                self.places[constraint] = Some(self.broken.len() as u32);
                self.broken.push(constraint);
            }
            _ => {}
        }
    }

    /// Each broken constraint gains the share `gain` of the lightest weight. Then all lose the share
    /// `decay` of what they have gained.
    pub fn raise(&mut self, gain: f32, decay: f32) {
        for &constraint in &self.broken {
            self.weights[constraint] += (gain * LIGHTEST as f32) as i32;
        }
        for weight in &mut self.weights {
            *weight = LIGHTEST + ((*weight - LIGHTEST) as f32 * (1.0 - decay)) as i32;
        }
    }
}
