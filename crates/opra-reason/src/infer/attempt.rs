//! One supposition in OPRA, from the cheapest way to decide it to the dearest.
//!
//! Closure may refute it at once. Otherwise a scene nearby is nudged until it has the supposition too.
//! If that fails, the cause nearly always lies among a few nodes, its *core*. The arguments of
//! realization are slow on a whole network but quick on a core, where every pair has its known label.

use super::scene::Scene;
use super::subject::{Attempt, Effort};
use crate::certificate::{constraints_behind, refutation};
use crate::closure::Stop;
use crate::limits::Clock;
use crate::pairs::{pair_count, pairs};
use crate::realize::{Drawing, Link, Methods, decide_briefly};
use crate::{Error, Realization, Reasoner, Solution};
use opra_check::{Certificate, Exclusion, Node, Statement, Step};
use opra_relation::Parts::Apart;
use opra_relation::{Network, RelationSet};
use std::cmp::Reverse;
use std::ops::ControlFlow::{self, Break, Continue};

/// Closure decides any three nodes, so a core has at least this many.
const SMALLEST_CORE: usize = 4;
/// With one node more, a test on lengths that fails takes seconds.
const LARGEST_FOR_LENGTHS: usize = 6;
/// Up to this many pairs, all of them guide the later nudges.
const MOST_PAIRS_TO_GUIDE: usize = 500;
/// A refutation is sought among at most so many other nodes, and first among these fewer.
const MOST_SUSPECTS: usize = 24;
const FIRST_SUSPECTS: [usize; 2] = [5, 10];
/// The levels of effort at which an attempt does more than before.
const MOVES_ONLY: u32 = 0;
const WITH_DIRECTIONS: u32 = 1;
const WITH_A_CORE: u32 = 2;

pub(super) struct Attempter<'a> {
    pub(super) network: &'a Network,
    /// The pairs that have a constraint, the lower node first, in rising order.
    pub(super) constrained: &'a [(usize, usize)],
    pub(super) known: &'a Reasoner,
    pub(super) from: usize,
    pub(super) to: usize,
    pub(super) supposed: RelationSet,
    pub(super) widens: bool,
    pub(super) effort: Effort<'a>,
    pub(super) clock: Clock,
}

/// What realization makes of the supposition among some nodes.
enum Trial {
    Decided(Attempt<Scene>),
    /// They can be drawn, but are not all nodes.
    Passed(Solution),
    Failed,
}

impl Attempter<'_> {
    pub(super) fn run(&self, near: Option<&Scene>) -> Result<Attempt<Scene>, Error> {
        let mut closed = self.known.snapshot();
        closed.record_revisions();
        closed.constrain(self.from, self.to, &self.supposed)?;
        match closed.propagate_until(Some(&self.clock)) {
            Ok(()) => {}
            Err(Stop::Timeout) => return Ok(Attempt::Open),
            Err(Stop::Conflict(conflict)) => {
                let mut steps = closed.take_revisions();
                steps.push(Step::Empty([conflict.from as Node, conflict.to as Node]));
                let everyone = Vec::from_iter(0..closed.nodes());
                let part = self.part(&everyone)?;
                return Ok(refuted(&part, &everyone, refutation(&part, steps)));
            }
        }
        let mut whole = self.network.clone();
        whole.constrain(self.from, self.to, self.supposed.clone())?;
        let mut drawing = Drawing::new(&whole, &self.clock, self.effort.seed);
        drawing.widens = self.widens;
        let nudge = drawing.nudge(self.links(&closed), near.map(|scene| &scene.floats[..]), self.effort.level);
        let suspects = self.suspects(&nudge.trouble);
        if !nudge.has_arrived() {
            match self.effort.level {
                MOVES_ONLY => return Ok(Attempt::Open),
                WITH_DIRECTIONS => {
                    if let Some(refuted) = self.by_directions(&suspects)? {
                        return Ok(refuted);
                    }
                }
                _ => {}
            }
        }
        if let Some(solution) = drawing.finish_nudge(&nudge) {
            return Ok(Attempt::Drawn(solution.into()));
        }
        if self.effort.level < WITH_A_CORE {
            return Ok(Attempt::Open);
        }
        let core = match self.core(suspects)? {
            Continue(core) => core,
            Break(attempt) => return Ok(attempt),
        };
        Ok(match (self.try_core(&core)?, near) {
            (Trial::Decided(attempt), _) => attempt,
            (Trial::Passed(solution), Some(near)) => self.around(&core, solution.into(), near, closed, &mut drawing)?,
            _ => Attempt::Open,
        })
    }

    /// What a nudge aims for. `closed` has the labels under the supposition.
    fn links(&self, closed: &Reasoner) -> Vec<Link> {
        let is_guided = self.effort.level >= WITH_A_CORE && pair_count(closed.nodes()) <= MOST_PAIRS_TO_GUIDE;
        let supposed_pair = (self.from.min(self.to), self.from.max(self.to));
        let mut links = Vec::new();
        for pair in pairs(closed.nodes()) {
            let label = closed.label(pair.0, pair.1);
            let is_required = pair == supposed_pair || self.constrained.binary_search(&pair).is_ok();
            // A ray or a shared position that closure forces would never come about by chance.
            if is_required || !has_open_relation(&label) || (is_guided && !label.is_universal()) {
                links.push(Link::of_label(pair.0, pair.1, &label));
            }
        }
        links
    }

    /// The nodes besides the supposition's own, the most troubled first.
    fn suspects(&self, trouble: &[u32]) -> Vec<usize> {
        let mut suspects: Vec<usize> =
            (0..trouble.len()).filter(|&node| node != self.from && node != self.to).collect();
        suspects.sort_by_key(|&node| Reverse(trouble[node]));
        suspects.truncate(MOST_SUSPECTS);
        suspects
    }

    /// The test on directions, among a few suspects and then among all.
    fn by_directions(&self, suspects: &[usize]) -> Result<Option<Attempt<Scene>>, Error> {
        let few = FIRST_SUSPECTS.into_iter().filter(|&count| count < suspects.len());
        for count in few.chain([suspects.len()]) {
            let nodes = [&[self.from, self.to], &suspects[..count]].concat();
            if let Trial::Decided(attempt) = self.try_among(nodes, Methods::Directions, 1)? {
                return Ok(Some(attempt));
            }
        }
        Ok(None)
    }

    /// Finds a core by adding suspects until the drawing fails. The last one added is part of it, and
    /// the search starts again with that one in, until the core fails alone.
    fn core(&self, mut suspects: Vec<usize>) -> Result<ControlFlow<Attempt<Scene>, Vec<usize>>, Error> {
        let mut core = vec![self.from, self.to];
        let mut is_first_pass = true;
        while !suspects.is_empty() && !self.clock.is_up() {
            let fewest = SMALLEST_CORE.saturating_sub(core.len()).min(suspects.len());
            // After the first pass, all suspects together are known to fail.
            let most = suspects.len() - usize::from(!is_first_pass);
            let mut failing = suspects.len();
            for count in fewest..=most {
                match self.try_among([&core, &suspects[..count]].concat(), Methods::WithoutLengths, 1)? {
                    Trial::Decided(attempt) => return Ok(Break(attempt)),
                    Trial::Passed(_) if count == suspects.len() => return Ok(Break(Attempt::Open)),
                    Trial::Passed(_) => continue,
                    Trial::Failed => failing = count,
                }
                break;
            }
            suspects.truncate(failing);
            core.extend(suspects.pop());
            is_first_pass = false;
        }
        core.sort_unstable();
        Ok(Continue(core))
    }

    /// The test on lengths grows steeply with the nodes, so the largest cores wait a level for it, or go without.
    fn try_core(&self, core: &[usize]) -> Result<Trial, Error> {
        let largest = if self.effort.level == WITH_A_CORE { LARGEST_FOR_LENGTHS - 1 } else { LARGEST_FOR_LENGTHS };
        match largest.checked_sub(core.len()) {
            Some(spare) => self.try_among(core.to_vec(), Methods::WithLengths, 1 + spare as u32),
            None => self.try_among(core.to_vec(), Methods::WithoutLengths, self.effort.level),
        }
    }

    /// A core that was only hard to draw keeps the relations of its drawing, and the other nodes gather around it.
    fn around(
        &self,
        core: &[usize],
        part: Scene,
        near: &Scene,
        mut closed: Reasoner,
        drawing: &mut Drawing,
    ) -> Result<Attempt<Scene>, Error> {
        let points = &part.solution.points;
        for (a, b) in pairs(core.len()) {
            let relation = opra_geom::classify(self.network.m(), &points[a], &points[b]);
            closed.constrain(core[a], core[b], &RelationSet::single(relation)?)?;
        }
        if closed.propagate_until(Some(&self.clock)).is_err() {
            return Ok(Attempt::Open);
        }
        let nudge = drawing.nudge(self.links(&closed), Some(&near.around(core, &part)), self.effort.level);
        Ok(drawing.finish_nudge(&nudge).map_or(Attempt::Open, |solution| Attempt::Drawn(solution.into())))
    }

    fn try_among(&self, mut nodes: Vec<usize>, methods: Methods, rounds: u32) -> Result<Trial, Error> {
        nodes.sort_unstable();
        let part = self.part(&nodes)?;
        Ok(match decide_briefly(&part, methods, rounds, self.effort.limits, &self.clock, self.effort.seed)? {
            (Realization::Inconsistent(_), Some(certificate)) => Trial::Decided(refuted(&part, &nodes, certificate)),
            (Realization::Realizable(solution), _) if nodes.len() == self.known.nodes() => {
                Trial::Decided(Attempt::Drawn(solution.into()))
            }
            (Realization::Realizable(solution), _) => Trial::Passed(solution),
            _ => Trial::Failed,
        })
    }

    /// The known labels among these nodes, and last the supposition. Those labels imply the constraints.
    fn part(&self, nodes: &[usize]) -> Result<Network, Error> {
        let names = self.network.nodes();
        let mut part = Network::new(self.network.m(), "");
        for &node in nodes {
            part.node(&names[node]);
        }
        for (a, b) in pairs(nodes.len()) {
            let label = self.known.label(nodes[a], nodes[b]);
            if !label.is_universal() {
                part.constrain(a, b, label)?;
            }
        }
        let [from, to] = [self.from, self.to].map(|node| part.node(&names[node]));
        part.constrain(from, to, self.supposed.clone())?;
        Ok(part)
    }
}

fn has_open_relation(label: &RelationSet) -> bool {
    label.iter().any(|relation| matches!(relation.parts(), Apart(i, j) if !i.is_ray() && !j.is_ray()))
}

/// From a refutation of the [`part`](Attempter::part) among these nodes.
fn refuted(part: &Network, nodes: &[usize], refutation: Certificate) -> Attempt<Scene> {
    let statement = |place: usize| {
        let constraint = &part.constraints()[place];
        let names: Vec<String> = constraint.relations.iter().map(|relation| relation.to_string()).collect();
        let nodes = [constraint.from, constraint.to].map(|node| nodes[node] as Node);
        Statement { nodes: nodes.into(), relations: names.join(" ") }
    };
    let last = part.constraints().len() - 1;
    let read = constraints_behind(part, &refutation).into_iter();
    let premises = read.filter(|&place| place != last).map(statement).collect();
    Attempt::Refuted(Box::new(Exclusion { premises, supposed: statement(last), refutation }))
}
