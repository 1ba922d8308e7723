//! The search for coordinates, in three steps:
//!
//! 1. `start` guesses a scene in floats.
//! 2. `fit` moves it until every constraint holds, with some margin.
//! 3. `exact` repairs it into exact numbers, and has the exact classifier check them.
//!
//! Where labels have many pieces, `moves` takes the place of the first step, and `rearrange` steers it.
//!
//! Only the check has to be right. So a new way to find scenes only has to produce the values of a
//! [`Sketch`], and hand them to the fit. The steps share `plane` and `angles`.

mod angles;
mod exact;
mod fit;
mod moves;
mod nudge;
mod plane;
mod rearrange;
mod start;

use super::sketch::{Given, Sketch};
use super::verdict::{Approximation, Solution};
use crate::limits::Clock;
use crate::{Error, closure_bytes};
use fit::Fit;
pub use moves::Weights;
pub(crate) use nudge::Finish;
use opra_relation::Network;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
pub(super) use rearrange::{Rearrangement, links_of};

const FITS_BEFORE_CLOSURE: usize = 2;
/// About what the sparse equations of a fit take.
const BYTES_A_NODE: u128 = 1_000;
const BYTES_A_LINK: u128 = 6_000;

fn fit_bytes(nodes: usize, links: usize) -> u128 {
    BYTES_A_NODE * nodes as u128 + BYTES_A_LINK * links as u128
}

/// The attempts to draw one network.
pub(crate) struct Drawing<'a> {
    network: &'a Network,
    clock: &'a Clock,
    random: ChaCha8Rng,
    /// The best fit that could not be made exact.
    approximation: Option<Approximation>,
    rearrangement: Option<Rearrangement>,
    /// Whether a scene that moves have found is given a wider margin.
    pub(crate) widens: bool,
}

impl<'a> Drawing<'a> {
    pub(crate) fn new(network: &'a Network, clock: &'a Clock, seed: u64) -> Self {
        Self {
            network,
            clock,
            random: ChaCha8Rng::seed_from_u64(seed),
            approximation: None,
            rearrangement: None,
            widens: true,
        }
    }

    /// The generator of the starting points.
    pub(super) fn random(&mut self) -> &mut ChaCha8Rng {
        &mut self.random
    }

    pub(super) fn approximation(self) -> Option<Approximation> {
        self.approximation
    }

    /// Draws a large network from its constraints alone, in memory that grows with their number.
    /// It fails if there is room neither for that nor for closure.
    pub(super) fn before_closure(&mut self) -> Result<Option<Solution>, Error> {
        let nodes = self.network.nodes().len();
        let to_fit = fit_bytes(nodes, self.network.constraints().len());
        let to_close = closure_bytes(self.network.m(), nodes).unwrap_or(u128::MAX);
        self.clock.check_memory(nodes, to_fit.min(to_close))?;
        let given = Given::all_of(self.network)?;
        let links = links_of(&given);
        if Rearrangement::suits(self.network.m(), &links) {
            self.prepare_moves(links);
            if let Some(solution) = self.rearrange(1) {
                return Ok(Some(solution));
            }
        }
        let sketch = Sketch::without_closure(self.network.m(), nodes, &given);
        Ok((0..FITS_BEFORE_CLOSURE).find_map(|_| self.attempt(&sketch)))
    }

    /// Draws from one new guess.
    pub(super) fn attempt(&mut self, sketch: &Sketch) -> Option<Solution> {
        self.clock.count(1);
        if !self.can_fit(sketch) {
            return None;
        }
        let values = start::guess(sketch, &mut self.random, self.clock);
        let fit = fit::fit(sketch, values, &mut self.random, self.clock)?;
        self.make_exact(&fit)
    }

    /// Draws from values at which the links hold roughly, all but a few. Otherwise the values are left
    /// where the fit got to.
    fn finish_nearby(&mut self, sketch: &Sketch, values: &mut Vec<f64>) -> Option<Solution> {
        if !self.can_fit(sketch) {
            return None;
        }
        let fit = fit::nearby(sketch, values, self.clock)?;
        // The narrow drawing is kept, as the time may run out over the wide one.
        let narrow = self.make_exact(&fit)?;
        if !self.widens {
            return Some(narrow);
        }
        Some(self.make_exact(&fit::widened(fit, self.clock)).unwrap_or(narrow))
    }

    fn can_fit(&self, sketch: &Sketch) -> bool {
        // A link without a piece needs its nodes at other sites than the sketch gives them.
        self.clock.check_memory(sketch.nodes(), fit_bytes(sketch.nodes(), sketch.links.len())).is_ok()
            && sketch.links.iter().all(|link| !link.pieces.is_empty())
    }

    fn make_exact(&mut self, fit: &Fit) -> Option<Solution> {
        let solution = exact::solution(self.network, fit, &mut self.random, self.clock);
        if solution.is_none() {
            self.keep_if_best(fit);
        }
        solution
    }

    fn keep_if_best(&mut self, fit: &Fit) {
        if self.approximation.as_ref().is_none_or(|best| fit.quality.margin > best.margin) {
            let points = fit.settled.points(&fit.values);
            self.approximation =
                Some(Approximation { points, residual: fit.quality.residual, margin: fit.quality.margin });
        }
    }
}
