//! Which positions coincide: the case split around the test on directions.
//!
//! A line has a direction only if its ends differ, so that has to be settled first. This is a plain
//! depth-first search over the pairs of nodes. Closure settles most of them without a split.

use super::directions::{self, Outcome, Plan};
use super::proof;
use crate::closure::Stop;
use crate::pairs::pairs;
use crate::realize::sketch::{Given, Kind, Link, Sketch, pieces};
use crate::{Checkpoint, Error, Reasoner};
use opra_check::{Literal, Node, Step};
use opra_relation::{Granularity, Network, RelationSet};
use rand::RngExt;

/// In larger networks, pairs without a constraint are not split.
const MOST_SITES_TO_SPLIT_ALL: usize = 36;
/// What the closure of one case counts as, in the steps of a plan, for each label.
const STEPS_A_LABEL: u64 = 10;

pub(crate) enum Explored {
    /// Every case fails, by these steps. They lack the revisions unless closure records them.
    Refuted(Vec<Step>),
    /// A case that passes, narrowed to a solution of its directions.
    Survivor(Sketch),
    Unfinished,
}

/// A closed network. Between explorations, it is the case in which nothing has been assumed.
pub(crate) struct Cases {
    m: Granularity,
    /// Closure has already settled a node's constraints on itself.
    given: Vec<Given>,
    closed: Reasoner,
    kinds: Kinds,
    /// What the first closure did, if it was recorded.
    revisions: Vec<Step>,
    has_survivor: bool,
}

/// All relations of each kind, at the working granularity.
struct Kinds {
    apart: RelationSet,
    same: RelationSet,
}

impl Kinds {
    fn relations(&self, kind: Kind) -> &RelationSet {
        match kind {
            Kind::Apart => &self.apart,
            Kind::Same => &self.same,
        }
    }
}

impl Cases {
    /// `closed` is the closure of the coarsened network.
    pub(super) fn new(network: &Network, mut closed: Reasoner) -> Result<Self, Error> {
        let apart = RelationSet::parse(closed.m(), "?_?")?;
        let same = RelationSet::parse(closed.m(), "s_?")?;
        let revisions = closed.take_revisions();
        let given = Given::all_of(network)?;
        Ok(Self { m: network.m(), given, closed, kinds: Kinds { apart, same }, revisions, has_survivor: false })
    }

    /// Whether every pair has one base relation.
    pub(crate) fn is_scenario(&self) -> bool {
        pairs(self.closed.nodes())
            .all(|pair| Given::find(&self.given, pair).is_some_and(|given| given.label.len() == 1))
    }

    /// Whether some case has passed the test on directions.
    pub(crate) fn has_survivor(&self) -> bool {
        self.has_survivor
    }

    /// The present case, with the labels as given. Positions that need not coincide are taken to differ.
    pub(crate) fn sketch(&self) -> Sketch {
        let mut site_of: Vec<usize> = Vec::new();
        let mut sites = 0;
        for node in 0..self.closed.nodes() {
            if let Some(earlier) = self.earlier_at_its_site(node) {
                site_of.push(site_of[earlier]);
            } else {
                site_of.push(sites);
                sites += 1;
            }
        }
        Sketch::new(self.m, site_of, &self.given)
    }

    /// The same with the labels that closure leaves, unless it ran at a coarser granularity.
    pub(crate) fn closed_sketch(&self) -> Sketch {
        let mut sketch = self.sketch();
        if self.closed.m() == self.m {
            for (place, &Given { from, to, .. }) in self.given.iter().enumerate() {
                sketch.links[place].pieces = pieces(&self.closed.label(from, to), sketch.kind(from, to));
            }
        }
        sketch
    }

    pub(crate) fn given(&self) -> &[Given] {
        &self.given
    }

    /// The constrained pairs with the labels that closure leaves, in pieces of both kinds.
    pub(crate) fn links(&self) -> Vec<Link> {
        let link = |&Given { from, to, ref label, .. }: &Given| {
            if self.closed.m() == self.m {
                Link::of_label(from, to, &self.closed.label(from, to))
            } else {
                Link::of_label(from, to, label)
            }
        };
        self.given.iter().map(link).collect()
    }

    /// Searches the cases, distinct positions first, for one that passes the plan's tests.
    pub(crate) fn explore(&mut self, plan: Plan) -> Result<Explored, Error> {
        let start = self.closed.checkpoint();
        let pairs = self.pairs_to_split();
        let explored =
            Exploration { cases: self, plan, pairs, next: 0, splits: Vec::new(), steps: Vec::new() }.run()?;
        self.closed.take_revisions();
        self.closed.roll_back(start)?;
        self.closed.release(start)?;
        self.has_survivor |= matches!(explored, Explored::Survivor(_));
        Ok(explored)
    }

    /// The kind of a pair's relations, if closure has left only one.
    fn kind(&self, a: usize, b: usize) -> Option<Kind> {
        let label = self.closed.label(a, b);
        [Kind::Apart, Kind::Same].into_iter().find(|&kind| label.is_subset(self.kinds.relations(kind)))
    }

    fn earlier_at_its_site(&self, node: usize) -> Option<usize> {
        (0..node).find(|&other| self.kind(other, node) == Some(Kind::Same))
    }

    /// The pairs with a constraint, then the others, one for each two sites.
    fn pairs_to_split(&self) -> Vec<(usize, usize)> {
        let mut to_split: Vec<(usize, usize)> = self.given.iter().map(|given| (given.from, given.to)).collect();
        let mut firsts = Vec::new();
        for node in 0..self.closed.nodes() {
            if self.earlier_at_its_site(node).is_none() {
                firsts.push(node);
            }
            if firsts.len() > MOST_SITES_TO_SPLIT_ALL {
                return to_split;
            }
        }
        for (a, b) in pairs(firsts.len()) {
            let pair = (firsts[a], firsts[b]);
            if Given::find(&self.given, pair).is_none() {
                to_split.push(pair);
            }
        }
        to_split
    }

    /// Tests the present case, without the pairs that it leaves open.
    fn test(&self, plan: &mut Plan) -> Outcome {
        let mut sketch = self.sketch();
        sketch.links.retain(|link| self.kind(link.from, link.to).is_some());
        directions::solve(&sketch, &|a, b| self.kind(a, b) == Some(Kind::Apart), plan)
    }
}

/// One search through the cases.
struct Exploration<'a, 'plan> {
    cases: &'a mut Cases,
    plan: Plan<'plan>,
    pairs: Vec<(usize, usize)>,
    /// The pairs before this place are settled.
    next: usize,
    splits: Vec<Split>,
    steps: Vec<Step>,
}

/// A pair for which the other kind of relations is still to be tried.
struct Split {
    before: Checkpoint,
    place: usize,
    tried: Kind,
    /// The number of the nogood that the tried kind becomes when it fails.
    nogood: u64,
}

/// What is known of the present case.
enum Case {
    /// Its contradiction has been added to the steps.
    Fails,
    /// The pair at this place can still be of either kind.
    Open(usize),
    Survives(Sketch),
    Unfinished,
}

impl Exploration<'_, '_> {
    fn run(mut self) -> Result<Explored, Error> {
        // The test is run where it is likely to end the case: at the start, after a failure, and at the end.
        let mut is_worth_testing = true;
        loop {
            match self.examine(is_worth_testing) {
                Case::Open(place) => {
                    self.split(place)?;
                    is_worth_testing = false;
                }
                Case::Fails => {
                    let Some(split) = self.splits.pop() else {
                        return Ok(Explored::Refuted([&self.cases.revisions[..], &self.steps].concat()));
                    };
                    self.backtrack(split)?;
                    is_worth_testing = true;
                }
                Case::Survives(sketch) => return Ok(Explored::Survivor(sketch)),
                Case::Unfinished => return Ok(Explored::Unfinished),
            }
        }
    }

    fn examine(&mut self, is_worth_testing: bool) -> Case {
        let closed = &mut self.cases.closed;
        self.plan.steps = self.plan.steps.saturating_sub(STEPS_A_LABEL * (closed.nodes() as u64).pow(2));
        let propagated = closed.propagate_until(Some(self.plan.clock));
        if let Err(Stop::Conflict(conflict)) = propagated {
            self.steps.extend(closed.take_revisions());
            self.steps.push(Step::Empty([conflict.from as Node, conflict.to as Node]));
            return Case::Fails;
        }
        let has_run_out = self.plan.steps == 0 || self.steps.len() >= proof::MOST_STEPS || self.plan.clock.is_up();
        if propagated.is_err() || has_run_out {
            return Case::Unfinished;
        }
        self.steps.extend(closed.take_revisions());

        let open = self.first_open_pair();
        if let Some(place) = open
            && !is_worth_testing
        {
            return Case::Open(place);
        }
        match self.cases.test(&mut self.plan) {
            Outcome::Impossible(steps) => {
                self.steps.extend(steps);
                Case::Fails
            }
            Outcome::Possible(sketch) => open.map_or(Case::Survives(sketch), Case::Open),
            Outcome::Unfinished => Case::Unfinished,
        }
    }

    fn first_open_pair(&self) -> Option<usize> {
        (self.next..self.pairs.len()).find(|&place| {
            let (a, b) = self.pairs[place];
            self.cases.kind(a, b).is_none()
        })
    }

    /// Assumes that a pair is apart. A plan with a generator now and then tries the same position first.
    fn split(&mut self, place: usize) -> Result<(), Error> {
        let odds = 2 * self.cases.closed.nodes() as u32;
        let by_chance = self.plan.random.as_mut().is_some_and(|random| random.random_ratio(1, odds));
        let kind = if by_chance { Kind::Same } else { Kind::Apart };

        let (a, b) = self.pairs[place];
        let nogood = self.steps.len() as u64;
        let literal = Literal::new(a, b, self.cases.kinds.relations(kind));
        self.splits.push(Split { before: self.cases.closed.checkpoint(), place, tried: kind, nogood });
        self.steps.push(Step::Assume { id: nogood, literals: vec![literal] });
        self.settle(place, kind)
    }

    /// Takes back an assumption that has failed, and concludes the opposite.
    fn backtrack(&mut self, split: Split) -> Result<(), Error> {
        self.cases.closed.roll_back(split.before)?;
        self.cases.closed.release(split.before)?;
        self.steps.push(Step::Apply { id: split.nogood, literal: 0 });
        self.settle(split.place, split.tried.other())
    }

    fn settle(&mut self, place: usize, kind: Kind) -> Result<(), Error> {
        let (a, b) = self.pairs[place];
        self.next = place + 1;
        self.cases.closed.constrain(a, b, self.cases.kinds.relations(kind))
    }
}
