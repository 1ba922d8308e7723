//! The search for coordinates: floats are fitted, then repaired into exact numbers and checked.

mod exact;
mod fit;
mod residuals;
mod start;

use crate::limits::Clock;
use crate::realize::sketch::Sketch;
use crate::realize::sketch::given::given;
use crate::realize::verdict::{Approximation, Solution};
use crate::{Error, closure_bytes};
use opra_relation::Network;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

/// From this many nodes on, a fit is cheaper than closure.
pub(crate) const NODES_TO_FIT_FIRST: usize = 250;
const FITS_BEFORE_CLOSURE: usize = 2;

/// About how many bytes the sparse equations of a fit take.
fn fit_bytes(nodes: usize, links: usize) -> u128 {
    1_000 * nodes as u128 + 6_000 * links as u128
}

pub(crate) struct Drawing<'a> {
    network: &'a Network,
    clock: &'a Clock,
    random: ChaCha8Rng,
    /// The best fit that could not be made exact.
    approximation: Option<Approximation>,
}

impl<'a> Drawing<'a> {
    pub(crate) fn new(network: &'a Network, clock: &'a Clock, seed: u64) -> Self {
        Self { network, clock, random: ChaCha8Rng::seed_from_u64(seed), approximation: None }
    }

    /// The generator of the starting points.
    pub(crate) fn random(&mut self) -> &mut ChaCha8Rng {
        &mut self.random
    }

    pub(crate) fn approximation(self) -> Option<Approximation> {
        self.approximation
    }

    /// Draws a large network from its constraints alone, in memory that grows with their number.
    /// It leaves alone a small network.
    pub(crate) fn before_closure(&mut self) -> Result<Option<Solution>, Error> {
        let nodes = self.network.nodes().len();
        if nodes < NODES_TO_FIT_FIRST {
            return Ok(None);
        }
        let to_close = closure_bytes(self.network.m(), nodes).unwrap_or(u128::MAX);
        self.clock.check_memory(nodes, to_close.min(fit_bytes(nodes, self.network.constraints().len())))?;
        let sketch = Sketch::without_closure(self.network.m(), nodes, &given(self.network)?);
        Ok((0..FITS_BEFORE_CLOSURE).find_map(|_| self.attempt(&sketch)))
    }

    /// Fits from one new starting point.
    pub(crate) fn attempt(&mut self, sketch: &Sketch) -> Option<Solution> {
        let nodes = sketch.site_of.len();
        self.clock.check_memory(nodes, fit_bytes(nodes, sketch.links.len())).ok()?;
        self.clock.count(1);
        let fit = fit::fit(sketch, &mut self.random, self.clock)?;
        let solution = exact::certify(self.network, sketch, &fit, &mut self.random, self.clock);
        if solution.is_none() && self.approximation.as_ref().is_none_or(|best| fit.quality.margin > best.margin) {
            self.approximation = Some(Approximation {
                points: sketch.points(&fit.values),
                residual: fit.quality.residual,
                margin: fit.quality.margin,
            });
        }
        solution
    }
}
