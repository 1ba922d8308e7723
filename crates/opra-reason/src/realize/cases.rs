//! Which positions coincide: the case split around the test on directions.

use super::directions::{self, Outcome};
use super::given::{Given, given};
use super::pieces::pieces;
use super::sketch::{Link, Sketch};
use crate::closure::close_by;
use crate::conflict::Stop;
use crate::limits::Clock;
use crate::queue::pairs;
use crate::{Checkpoint, Closure, Error, Reasoner};
use opra_core::convert;
use opra_relation::{Granularity, Network, RelationSet};
use rand::RngExt;
use rand_chacha::ChaCha8Rng;
use std::borrow::Cow;
use std::collections::BTreeMap;

/// Closure gets slow with m, and here it only has to tell which positions can coincide.
const FINEST_CLOSURE: u32 = 12;
/// In larger networks, pairs without a constraint are not split.
const MOST_NODES_TO_SPLIT_ALL: usize = 36;

/// The granularity at which closure runs: m itself, or a coarser one, a divisor if there is one.
pub(super) fn working_granularity(m: Granularity) -> Granularity {
    let divisor = (1..=FINEST_CLOSURE)
        .rev()
        .find(|&divisor| m.get().is_multiple_of(divisor) && (divisor >= 4 || divisor == m.get()));
    Granularity::new(divisor.unwrap_or(8)).unwrap_or(m)
}

/// The network at the working granularity. It keeps every solution.
pub(super) fn coarsened(network: &Network) -> Result<Cow<'_, Network>, Error> {
    let m = working_granularity(network.m());
    if m == network.m() {
        return Ok(Cow::Borrowed(network));
    }
    let mut coarse = Network::new(m, network.name());
    network.nodes().iter().for_each(|name| _ = coarse.node(name));
    for constraint in network.constraints() {
        coarse.constrain(constraint.from, constraint.to, convert(&constraint.relations, m)?)?;
    }
    Ok(Cow::Owned(coarse))
}

pub(super) enum Explored {
    /// Every case fails.
    Refuted,
    /// A case that passes, narrowed to a solution of its directions.
    Survivor(Sketch),
    Unfinished,
}

pub(super) struct Cases {
    m: Granularity,
    /// By pair, the lower node first. Closure has already settled a node's constraints on itself.
    given: BTreeMap<(usize, usize), Given>,
    closed: Reasoner,
    /// Every relation of distinct positions, and every other one, at the working granularity.
    kinds: [RelationSet; 2],
}

impl Cases {
    /// The inner error is a closure that did not end closed.
    pub(super) fn new(network: &Network, clock: &Clock) -> Result<Result<Self, Closure>, Error> {
        let closed = match close_by(&*coarsened(network)?, clock)? {
            Closure::Closed(closed) => *closed,
            other => return Ok(Err(other)),
        };
        let kinds = [RelationSet::parse(closed.m(), "?_?")?, RelationSet::parse(closed.m(), "s_?")?];
        Ok(Ok(Self { m: network.m(), given: given(network)?, closed, kinds }))
    }

    /// Whether every pair has one base relation.
    pub(super) fn is_scenario(&self) -> bool {
        pairs(self.closed.nodes()).all(|pair| self.given.get(&pair).is_some_and(|given| given.label.len() == 1))
    }

    /// `Some(true)` if the two must share their position, `Some(false)` if they cannot.
    fn coincide(&self, a: usize, b: usize) -> Option<bool> {
        let label = self.closed.label(a, b);
        self.kinds.iter().position(|kind| label.is_subset(kind)).map(|kind| kind == 1)
    }

    /// The present case. Positions that need not coincide are taken to differ.
    /// With `narrowed`, the labels are those that closure leaves.
    pub(super) fn sketch(&self, narrowed: bool) -> Sketch {
        let (mut site_of, mut sites) = (Vec::new(), 0);
        for node in 0..self.closed.nodes() {
            let earlier = (0..node).find(|&other| self.coincide(other, node) == Some(true));
            site_of.push(earlier.map_or(sites, |other| site_of[other]));
            sites += usize::from(earlier.is_none());
        }
        let mut links = Vec::new();
        for (&(from, to), given) in &self.given {
            let same = site_of[from] == site_of[to];
            let pieces = match (narrowed && self.closed.m() == self.m, same) {
                (true, _) => pieces(&self.closed.label(from, to), same),
                (false, true) => given.same.clone(),
                (false, false) => given.apart.clone(),
            };
            links.push(Link { from, to, pieces });
        }
        Sketch { m: self.m, site_of, sites, links, headings: None }
    }

    /// Searches the cases, distinct positions first, for one that passes the test on directions.
    /// With `random`, it takes other cases first now and then.
    pub(super) fn explore(
        &mut self,
        steps: u64,
        random: Option<&mut ChaCha8Rng>,
        clock: &Clock,
    ) -> Result<Explored, Error> {
        let start = self.closed.checkpoint();
        let explored = self.search(steps, random, clock)?;
        self.closed.roll_back(start)?;
        self.closed.release(start)?;
        Ok(explored)
    }

    fn search(
        &mut self,
        mut steps: u64,
        mut random: Option<&mut ChaCha8Rng>,
        clock: &Clock,
    ) -> Result<Explored, Error> {
        let nodes = self.closed.nodes();
        let unlinked = pairs(if nodes <= MOST_NODES_TO_SPLIT_ALL { nodes } else { 0 })
            .filter(|pair| !self.given.contains_key(pair));
        let order: Vec<(usize, usize)> = self.given.keys().copied().chain(unlinked).collect();
        // For each split: the state before it, its place in `order`, and the kind still to try.
        let mut splits: Vec<(Checkpoint, usize, usize)> = Vec::new();
        // The test is run where it is likely to end the case: at the start, after a failure, and at the end.
        let (mut next, mut worth_testing) = (0, true);
        loop {
            steps = steps.saturating_sub(10 * (nodes as u64).pow(2));
            let mut failed = match self.closed.propagate_until(Some(clock)) {
                Err(Stop::Conflict(_)) => true,
                Ok(()) if steps > 0 && !clock.is_up() => false,
                _ => return Ok(Explored::Unfinished),
            };
            let open =
                (next..order.len()).find(|&place| !failed && self.coincide(order[place].0, order[place].1).is_none());
            if !failed && (worth_testing || open.is_none()) {
                let is_apart = |a: usize, b: usize| self.coincide(a, b) == Some(false);
                let mut sketch = self.sketch(false);
                sketch.links.retain(|link| self.coincide(link.from, link.to).is_some());
                match directions::solve(&sketch, &is_apart, &mut steps, random.as_deref_mut(), clock) {
                    Outcome::Impossible => failed = true,
                    Outcome::Possible(solved) if open.is_none() => return Ok(Explored::Survivor(solved)),
                    Outcome::Possible(_) => {}
                    Outcome::Unfinished => return Ok(Explored::Unfinished),
                }
            }
            let (place, kind) = if let (false, Some(place)) = (failed, open) {
                let kind = usize::from(random.as_mut().is_some_and(|random| random.random_ratio(1, 2 * nodes as u32)));
                splits.push((self.closed.checkpoint(), place, 1 - kind));
                (place, kind)
            } else if let Some((before, place, kind)) = splits.pop() {
                self.closed.roll_back(before)?;
                self.closed.release(before)?;
                (place, kind)
            } else {
                return Ok(Explored::Refuted);
            };
            self.closed.constrain(order[place].0, order[place].1, &self.kinds[kind])?;
            (next, worth_testing) = (place + 1, failed);
        }
    }
}
