//! Which positions coincide: the case split around the test on directions.

use super::directions::{self, MOST_PROOF, Outcome, Plan};
use crate::conflict::Stop;
use crate::queue::pairs;
use crate::realize::sketch::given::{Given, given};
use crate::realize::sketch::pieces::pieces;
use crate::realize::sketch::{Link, Sketch};
use crate::{Checkpoint, Error, Reasoner};
use opra_check::{Literal, Node, Step};
use opra_core::convert;
use opra_relation::{Granularity, Network, RelationSet};
use rand::RngExt;
use std::borrow::Cow;
use std::collections::BTreeMap;

/// Closure gets slow with m, and here it only has to tell which positions can coincide.
const FINEST_CLOSURE: u32 = 12;
/// In larger networks, pairs without a constraint are not split.
const MOST_SITES_TO_SPLIT_ALL: usize = 36;

/// The granularity at which closure runs: m itself, or a coarser one, a divisor if there is one.
pub(crate) fn working_granularity(m: Granularity) -> Granularity {
    let divisor = (1..=FINEST_CLOSURE)
        .rev()
        .find(|&divisor| m.get().is_multiple_of(divisor) && (divisor >= 4 || divisor == m.get()));
    Granularity::new(divisor.unwrap_or(8)).unwrap_or(m)
}

/// The network at the working granularity. It keeps every solution.
pub(crate) fn coarsened(network: &Network) -> Result<Cow<'_, Network>, Error> {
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

pub(crate) enum Explored {
    /// Every case fails, by these steps. They lack the revisions unless closure records them.
    Refuted(Vec<Step>),
    /// A case that passes, narrowed to a solution of its directions.
    Survivor(Sketch),
    Unfinished,
}

/// A pair for which the other kind of relations is still to be tried.
struct Split {
    before: Checkpoint,
    place: usize,
    other_kind: usize,
    /// Of the nogood that the first kind becomes.
    id: u64,
}

pub(crate) struct Cases {
    m: Granularity,
    /// By pair, the lower node first. Closure has already settled a node's constraints on itself.
    given: BTreeMap<(usize, usize), Given>,
    closed: Reasoner,
    /// Every relation of distinct positions, and every other one, at the working granularity.
    kinds: [RelationSet; 2],
    /// What the first closure did, if it was recorded.
    revisions: Vec<Step>,
    has_survivor: bool,
}

impl Cases {
    /// `closed` is the closure of the [`coarsened`] network.
    pub(crate) fn new(network: &Network, mut closed: Reasoner) -> Result<Self, Error> {
        let kinds = [RelationSet::parse(closed.m(), "?_?")?, RelationSet::parse(closed.m(), "s_?")?];
        let revisions = closed.take_revisions();
        Ok(Self { m: network.m(), given: given(network)?, closed, kinds, revisions, has_survivor: false })
    }

    /// Whether every pair has one base relation.
    pub(crate) fn is_scenario(&self) -> bool {
        pairs(self.closed.nodes()).all(|pair| self.given.get(&pair).is_some_and(|given| given.label.len() == 1))
    }

    /// `Some(true)` if the two must share their position, `Some(false)` if they cannot.
    fn coincide(&self, a: usize, b: usize) -> Option<bool> {
        let label = self.closed.label(a, b);
        self.kinds.iter().position(|kind| label.is_subset(kind)).map(|kind| kind == 1)
    }

    /// The present case. Positions that need not coincide are taken to differ.
    /// With `narrowed`, the labels are those that closure leaves.
    pub(crate) fn sketch(&self, narrowed: bool) -> Sketch {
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

    /// Whether some case has passed the test on directions.
    pub(crate) fn has_survivor(&self) -> bool {
        self.has_survivor
    }

    /// Searches the cases, distinct positions first, for one that passes the plan's tests.
    pub(crate) fn explore(&mut self, mut plan: Plan) -> Result<Explored, Error> {
        let start = self.closed.checkpoint();
        let explored = self.search(&mut plan)?;
        self.closed.take_revisions();
        self.closed.roll_back(start)?;
        self.closed.release(start)?;
        self.has_survivor |= matches!(explored, Explored::Survivor(_));
        Ok(explored)
    }

    /// The pairs to split: those with a constraint, then the others, one for each two sites.
    fn pairs_to_split(&self) -> Vec<(usize, usize)> {
        let is_first = |&node: &usize| (0..node).all(|other| self.coincide(other, node) != Some(true));
        let firsts: Vec<usize> = (0..self.closed.nodes()).filter(is_first).take(MOST_SITES_TO_SPLIT_ALL + 1).collect();
        let sites = if firsts.len() <= MOST_SITES_TO_SPLIT_ALL { firsts.len() } else { 0 };
        let others = pairs(sites).map(|(a, b)| (firsts[a], firsts[b])).filter(|pair| !self.given.contains_key(pair));
        self.given.keys().copied().chain(others).collect()
    }

    fn search(&mut self, plan: &mut Plan) -> Result<Explored, Error> {
        let (nodes, order) = (self.closed.nodes(), self.pairs_to_split());
        let (mut splits, mut steps) = (Vec::<Split>::new(), Vec::new());
        // The test is run where it is likely to end the case: at the start, after a failure, and at the end.
        let (mut next, mut worth_testing) = (0, true);
        loop {
            plan.steps = plan.steps.saturating_sub(10 * (nodes as u64).pow(2));
            let mut failure = match self.closed.propagate_until(Some(plan.clock)) {
                Err(Stop::Conflict(conflict)) => Some(vec![Step::Empty([conflict.from as Node, conflict.to as Node])]),
                Ok(()) if plan.steps > 0 && steps.len() < MOST_PROOF && !plan.clock.is_up() => None,
                _ => return Ok(Explored::Unfinished),
            };
            steps.extend(self.closed.take_revisions());
            let is_open = |&place: &usize| self.coincide(order[place].0, order[place].1).is_none();
            let open = if failure.is_none() { (next..order.len()).find(is_open) } else { None };
            if failure.is_none() && (worth_testing || open.is_none()) {
                match self.test(plan) {
                    Outcome::Impossible(proof) => failure = Some(proof),
                    Outcome::Possible(solved) if open.is_none() => return Ok(Explored::Survivor(solved)),
                    Outcome::Possible(_) => {}
                    Outcome::Unfinished => return Ok(Explored::Unfinished),
                }
            }
            worth_testing = failure.is_some();
            steps.extend(failure.into_iter().flatten());
            let (place, kind) = if let (false, Some(place)) = (worth_testing, open) {
                let by_chance = plan.random.as_mut().is_some_and(|random| random.random_ratio(1, 2 * nodes as u32));
                let (kind, id, (a, b)) = (usize::from(by_chance), steps.len() as u64, order[place]);
                splits.push(Split { before: self.closed.checkpoint(), place, other_kind: 1 - kind, id });
                steps.push(Step::Assume { id, literals: vec![Literal::new(a, b, &self.kinds[kind])] });
                (place, kind)
            } else if let Some(Split { before, place, other_kind, id }) = splits.pop() {
                self.closed.roll_back(before)?;
                self.closed.release(before)?;
                steps.push(Step::Apply { id, literal: 0 });
                (place, other_kind)
            } else {
                return Ok(Explored::Refuted([&self.revisions[..], &steps].concat()));
            };
            self.closed.constrain(order[place].0, order[place].1, &self.kinds[kind])?;
            next = place + 1;
        }
    }

    /// Tests the present case, without the pairs that it leaves open.
    fn test(&self, plan: &mut Plan) -> Outcome {
        let mut sketch = self.sketch(false);
        sketch.links.retain(|link| self.coincide(link.from, link.to).is_some());
        directions::solve(&sketch, &|a, b| self.coincide(a, b) == Some(false), plan)
    }
}
