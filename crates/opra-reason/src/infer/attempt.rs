//! One supposition in OPRA, from the cheapest way to decide it to the dearest.
//!
//! Closure may refute it at once. Otherwise a scene nearby is nudged until it has the supposition too.
//! If that fails, the cause nearly always lies among a few nodes: the *suspects*, whose constraints are
//! left under the most strain. The arguments of realization are slow on a whole network but quick on
//! a few nodes, where every pair has its known label.

use super::scene::Scene;
use super::subject::{Attempt, Effort};
use crate::certificate::{constraints_behind, refutation};
use crate::closure::Stop;
use crate::limits::Clock;
use crate::pairs::{pair_count, pairs};
use crate::realize::{Drawing, Finish, Link, Methods, decide_briefly};
use crate::{Error, Realization, Reasoner, Solution};
use opra_check::{Certificate, Exclusion, Node, Statement, Step};
use opra_relation::Parts::Apart;
use opra_relation::{Network, RelationSet};

/// Up to this many pairs, all of them guide the later nudges.
const MOST_PAIRS_TO_GUIDE: usize = 500;
/// With so many suspects, the test on directions costs less than a fit.
const FEW_SUSPECTS: usize = 5;

/// How far an attempt goes at one level of effort. The counts are of suspects.
struct Plan {
    /// The test on directions takes so many at once.
    for_directions: usize,
    /// The test on lengths takes each two of so many, and each three of so many. With four, a test
    /// that fails takes most of a second, and few succeed.
    in_twos: usize,
    in_threes: usize,
    rounds_for_lengths: u32,
    /// So many are drawn by themselves, before the other nodes are placed around them.
    drawn_first: &'static [usize],
    /// Whether a nudge aims at the closed labels of all pairs, and not just at the constraints.
    is_guided: bool,
}

#[rustfmt::skip]
const PLANS: [Plan; 5] = [
    Plan { for_directions: 8, in_twos: 3, in_threes: 0, rounds_for_lengths: 1, drawn_first: &[], is_guided: false },
    Plan { for_directions: 10, in_twos: 4, in_threes: 3, rounds_for_lengths: 1, drawn_first: &[], is_guided: false },
    Plan { for_directions: 12, in_twos: 5, in_threes: 4, rounds_for_lengths: 1, drawn_first: &[4, 6], is_guided: true },
    Plan { for_directions: 24, in_twos: 6, in_threes: 5, rounds_for_lengths: 1, drawn_first: &[4, 8], is_guided: true },
    Plan { for_directions: 24, in_twos: 7, in_threes: 5, rounds_for_lengths: 2, drawn_first: &[4, 10], is_guided: true },
];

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

impl Trial {
    fn decided(self) -> Option<Attempt<Scene>> {
        if let Self::Decided(attempt) = self { Some(attempt) } else { None }
    }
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
        if !nudge.has_arrived()
            && let Some(attempt) = self.by_directions(&self.suspects(&nudge.trouble), FEW_SUSPECTS)?
        {
            return Ok(attempt);
        }
        let suspects = match drawing.finish_nudge(&nudge) {
            Finish::Drawn(solution) => return Ok(Attempt::Drawn(solution.into())),
            Finish::Stuck { strain } => self.suspects(&strain),
        };
        match self.among_suspects(&suspects)? {
            Some(attempt) => Ok(attempt),
            None => self.suspects_first(&suspects, near, &closed, &mut drawing),
        }
    }

    fn plan(&self) -> &'static Plan {
        &PLANS[(self.effort.level as usize).min(PLANS.len() - 1)]
    }

    /// What a nudge aims for. `closed` has the labels under the supposition.
    fn links(&self, closed: &Reasoner) -> Vec<Link> {
        let is_guided = self.plan().is_guided && pair_count(closed.nodes()) <= MOST_PAIRS_TO_GUIDE;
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
    fn suspects(&self, trouble: &[f64]) -> Vec<usize> {
        let mut suspects: Vec<usize> =
            (0..trouble.len()).filter(|&node| node != self.from && node != self.to).collect();
        suspects.sort_by(|&a, &b| trouble[b].total_cmp(&trouble[a]));
        suspects
    }

    /// The arguments of realization, the quickest first.
    fn among_suspects(&self, suspects: &[usize]) -> Result<Option<Attempt<Scene>>, Error> {
        let plan = self.plan();
        if let Some(attempt) = self.by_directions(suspects, FEW_SUSPECTS)? {
            return Ok(Some(attempt));
        }
        for (a, b) in pairs(suspects.len().min(plan.in_twos)) {
            if let Some(attempt) = self.by_lengths(&[suspects[a], suspects[b]])? {
                return Ok(Some(attempt));
            }
        }
        if suspects.len() > FEW_SUSPECTS
            && let Some(attempt) = self.by_directions(suspects, plan.for_directions)?
        {
            return Ok(Some(attempt));
        }
        // Only the first three that cannot be drawn get the test on lengths, which is slow on five nodes.
        for last in 0..suspects.len().min(plan.in_threes) {
            for (a, b) in pairs(last) {
                let three = [suspects[a], suspects[b], suspects[last]];
                match self.try_among(&self.core(&three), Methods::WithoutLengths, 1)? {
                    Trial::Decided(attempt) => return Ok(Some(attempt)),
                    Trial::Passed(_) => {}
                    Trial::Failed => return self.by_lengths(&three),
                }
            }
        }
        Ok(None)
    }

    fn by_directions(&self, suspects: &[usize], count: usize) -> Result<Option<Attempt<Scene>>, Error> {
        let core = self.core(&suspects[..count.min(suspects.len())]);
        Ok(self.try_among(&core, Methods::Directions, 1)?.decided())
    }

    fn by_lengths(&self, suspects: &[usize]) -> Result<Option<Attempt<Scene>>, Error> {
        Ok(self.try_among(&self.core(suspects), Methods::WithLengths, self.plan().rounds_for_lengths)?.decided())
    }

    /// The supposition's nodes and these suspects, in rising order.
    fn core(&self, suspects: &[usize]) -> Vec<usize> {
        let mut core = [&[self.from, self.to], suspects].concat();
        core.sort_unstable();
        core
    }

    /// Draws some suspects by themselves, and then the other nodes around them.
    fn suspects_first(
        &self,
        suspects: &[usize],
        near: Option<&Scene>,
        closed: &Reasoner,
        drawing: &mut Drawing,
    ) -> Result<Attempt<Scene>, Error> {
        for &count in self.plan().drawn_first {
            let core = self.core(&suspects[..count.min(suspects.len())]);
            let attempt = match (self.try_among(&core, Methods::WithoutLengths, 1)?, near) {
                (Trial::Decided(attempt), _) => attempt,
                (Trial::Passed(part), Some(near)) => {
                    self.around(&core, part.into(), near, closed.snapshot(), drawing)?
                }
                (Trial::Passed(_), None) => Attempt::Open,
                (Trial::Failed, _) => break,
            };
            if !matches!(attempt, Attempt::Open) {
                return Ok(attempt);
            }
        }
        Ok(Attempt::Open)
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
        Ok(match drawing.finish_nudge(&nudge) {
            Finish::Drawn(solution) => Attempt::Drawn(solution.into()),
            Finish::Stuck { .. } => Attempt::Open,
        })
    }

    fn try_among(&self, nodes: &[usize], methods: Methods, rounds: u32) -> Result<Trial, Error> {
        let part = self.part(nodes)?;
        Ok(match decide_briefly(&part, methods, rounds, self.effort.limits, &self.clock, self.effort.seed)? {
            (Realization::Inconsistent(_), Some(certificate)) => Trial::Decided(refuted(&part, nodes, certificate)),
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
