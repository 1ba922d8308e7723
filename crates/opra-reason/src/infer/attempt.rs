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
use crate::realize::{Drawing, Link, Methods, Nudge, decide_briefly};
use crate::{Error, Realization, Reasoner};
use opra_check::{Certificate, Exclusion, Node, Statement, Step};
use opra_geom::float;
use opra_relation::Parts::Apart;
use opra_relation::{Network, RelationSet};
use std::cmp::Reverse;

/// Closure decides any three nodes, so a core has at least this many.
const SMALLEST_CORE: usize = 4;
/// Up to this many pairs, all of them guide a nudge after the first.
const MOST_PAIRS_TO_GUIDE: usize = 500;
/// A core is sought among so many of the most troubled nodes, and as many more for each further level.
const SUSPECTS_A_LEVEL: usize = 18;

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
    Passed,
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
        match self.nudge(&closed, near.map(|scene| &scene.floats[..]))? {
            Nudge::Drawn(solution) => Ok(Attempt::Drawn(solution.into())),
            Nudge::Stuck { .. } if self.effort.level == 0 => Ok(Attempt::Open),
            Nudge::Stuck { trouble } => self.by_a_core(&trouble),
        }
    }

    /// `closed` has the labels under the supposition.
    fn nudge(&self, closed: &Reasoner, start: Option<&[float::Point]>) -> Result<Nudge, Error> {
        let is_guided = self.effort.level > 0 && pair_count(closed.nodes()) <= MOST_PAIRS_TO_GUIDE;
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
        let mut whole = self.network.clone();
        whole.constrain(self.from, self.to, self.supposed.clone())?;
        let mut drawing = Drawing::new(&whole, &self.clock, self.effort.seed);
        drawing.widens = self.widens;
        Ok(drawing.nudge(links, start, self.effort.level))
    }

    /// Finds a core by adding suspects until the drawing fails. The last one added is part of it, and
    /// the search starts again with that one in, until the core fails alone.
    fn by_a_core(&self, trouble: &[u32]) -> Result<Attempt<Scene>, Error> {
        let level = self.effort.level;
        let mut core = vec![self.from, self.to];
        let mut suspects: Vec<usize> = (0..trouble.len()).filter(|node| !core.contains(node)).collect();
        suspects.sort_by_key(|&node| Reverse(trouble[node]));
        suspects.truncate(SUSPECTS_A_LEVEL * level as usize);

        // Directions are quick to test among them all, where a drawing would be slow to fail.
        if level == 1
            && let Trial::Decided(attempt) = self.try_among([&core[..], &suspects].concat(), Methods::Directions, 1)?
        {
            return Ok(attempt);
        }
        let mut is_first_pass = true;
        while !suspects.is_empty() && !self.clock.is_up() {
            let fewest = SMALLEST_CORE.saturating_sub(core.len()).min(suspects.len());
            // After the first pass, all suspects together are known to fail.
            let most = suspects.len() - usize::from(!is_first_pass);
            let mut failing = suspects.len();
            for count in fewest..=most {
                match self.try_among([&core, &suspects[..count]].concat(), Methods::WithoutLengths, 1)? {
                    Trial::Decided(attempt) => return Ok(attempt),
                    Trial::Passed if count == suspects.len() => return Ok(Attempt::Open),
                    Trial::Passed => continue,
                    Trial::Failed => failing = count,
                }
                break;
            }
            suspects.truncate(failing);
            core.extend(suspects.pop());
            is_first_pass = false;
        }

        // Each level takes the test on lengths to one more node, and gives smaller cores more rounds.
        let t0 = std::time::Instant::now();
        let c = core.clone(); //LAB
        let largest = SMALLEST_CORE + level as usize;
        let trial = match largest.checked_sub(core.len()) {
            Some(spare) => self.try_among(core, Methods::WithLengths, 1 + spare as u32)?,
            None => self.try_among(core, Methods::WithoutLengths, 1 + level)?,
        };
        if crate::realize::knob("V", 0.) > 1. && level >= 2 {
            eprintln!(
                "L{level} {} {c:?} {} {}ms",
                self.supposed,
                match trial {
                    Trial::Decided(_) => "decided",
                    Trial::Passed => "passed",
                    _ => "failed",
                },
                t0.elapsed().as_millis()
            );
        } //LAB
        Ok(if let Trial::Decided(attempt) = trial { attempt } else { Attempt::Open })
    }

    fn try_among(&self, mut nodes: Vec<usize>, methods: Methods, rounds: u32) -> Result<Trial, Error> {
        nodes.sort_unstable();
        let part = self.part(&nodes)?;
        Ok(match decide_briefly(&part, methods, rounds, self.effort.limits, &self.clock, self.effort.seed)? {
            (Realization::Inconsistent(_), Some(certificate)) => Trial::Decided(refuted(&part, &nodes, certificate)),
            (Realization::Realizable(solution), _) if nodes.len() == self.known.nodes() => {
                Trial::Decided(Attempt::Drawn(solution.into()))
            }
            (Realization::Realizable(_), _) => Trial::Passed,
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
