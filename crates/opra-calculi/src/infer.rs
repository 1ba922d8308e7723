//! A network of another calculus as the subject of an inquiry.
//!
//! Closure by the tables narrows the labels, and realization decides each supposition. The checker does
//! not trust the tables, so for a certificate whatever closure rules out is refuted in the translation too.

use crate::closure::{self, Closure};
use crate::error::Error;
use crate::network::{Constraint, Network, Tuple};
use crate::object::Object;
use crate::realize::{Realization, realize, refute};
use opra_check::{Certificate, Claim, Deduction, Exclusion, Node, Statement};
use opra_reason::infer::{Attempt, Effort, Subject, Supposition};
use opra_reason::{Budget, Limits};
use std::collections::BTreeMap;

/// The rounds of realization at the first level of effort, and for each further one.
const FIRST_ROUNDS: u32 = 1;
const ROUNDS_A_LEVEL: u32 = 2;
/// What closure rules out is refuted in at most so many rounds. Otherwise it gets attempts of its own.
const ROUNDS_FOR_CLOSURE: u32 = 4;
/// About what an exact object takes, in memory and again in a certificate.
const BYTES_AN_OBJECT: u64 = 800;

/// A network of another calculus, with its labels.
pub struct OtherSubject<'a> {
    network: &'a Network,
    /// The labels that have been narrowed. Each order of the same objects has its own.
    labels: BTreeMap<Vec<usize>, Vec<usize>>,
    is_contradictory: bool,
    certifies: bool,
}

impl<'a> OtherSubject<'a> {
    /// Without `certifies`, the steps prove nothing.
    pub fn new(network: &'a Network, certifies: bool) -> Self {
        let mut subject = Self { network, labels: BTreeMap::new(), is_contradictory: false, certifies };
        for Constraint { objects, relations } in network.constraints() {
            subject.keep(objects, &|relation| relations.contains(relation));
        }
        subject
    }

    fn keep(&mut self, nodes: &[usize], is_kept: &dyn Fn(&usize) -> bool) {
        let mut label = self.label(nodes);
        label.retain(is_kept);
        self.labels.insert(nodes.to_vec(), label);
    }

    /// The labels of the objects that pass a test, as a network.
    fn known(&self, takes_part: &dyn Fn(&usize) -> bool) -> Result<Network, Error> {
        let mut known = self.network.with_only(&[]);
        for (nodes, label) in self.labels.iter().filter(|(nodes, _)| nodes.iter().all(takes_part)) {
            known.constrain(nodes, label)?;
        }
        Ok(known)
    }

    /// A proof that closure is right to rule these relations out. Most follow from another order of the
    /// same objects, which is quick to try.
    fn prove(&self, nodes: &[usize], removed: &[usize], limits: &Limits) -> Result<Option<Box<Exclusion>>, Error> {
        let mut supposing = self.known(&|node| nodes.contains(node))?;
        supposing.constrain(nodes, removed)?;
        let among_themselves = supposing.subset(&Vec::from_iter(0..supposing.constraints().len()));
        if !matches!(closure::close(&among_themselves, limits)?, Closure::Inconsistent(_)) {
            supposing = self.known(&|_| true)?;
            supposing.constrain(nodes, removed)?;
        }
        let core = closure::explain(&supposing, limits)?;
        self.exclusion(&supposing, core, &with_rounds(limits, ROUNDS_FOR_CLOSURE), 1)
    }

    /// The last constraint of `supposing` is the supposition. It is inconsistent with those at the places `core`.
    fn exclusion(
        &self,
        supposing: &Network,
        mut core: Vec<usize>,
        limits: &Limits,
        seed: u64,
    ) -> Result<Option<Box<Exclusion>>, Error> {
        let last = supposing.constraints().len() - 1;
        core.retain(|&place| place != last);
        let statement = |place: usize| {
            let Constraint { objects, relations } = &supposing.constraints()[place];
            let nodes = objects.iter().map(|&object| object as Node).collect();
            Statement { nodes, relations: supposing.calculus().spell(relations) }
        };
        let premises = core.iter().copied().map(statement).collect();
        core.push(last);
        let refutation = if self.certifies {
            // A proof names the nodes of its own translation, so the few constraints need their own.
            refute(&supposing.subset(&core), &Vec::from_iter(0..core.len()), limits, seed)?
        } else {
            Some(Certificate::new("", Vec::new(), Claim::Nothing))
        };
        Ok(refutation.map(|refutation| Box::new(Exclusion { premises, supposed: statement(last), refutation })))
    }
}

fn with_rounds(limits: &Limits, rounds: u32) -> Limits {
    let mut limits = limits.clone();
    limits.rounds = rounds;
    limits
}

impl Subject for OtherSubject<'_> {
    type Scene = Vec<Object>;
    type Error = Error;

    fn label(&self, nodes: &[usize]) -> Vec<usize> {
        self.labels.get(nodes).cloned().unwrap_or_else(|| (0..self.network.calculus().relations().len()).collect())
    }

    fn is_contradictory(&self) -> bool {
        self.is_contradictory
    }

    fn exclude(&mut self, Supposition { nodes, relation }: Supposition<'_>) -> Result<(), Error> {
        self.keep(nodes, &|&other| other != relation);
        Ok(())
    }

    fn propagate(&mut self, wanted: &[Vec<usize>], limits: &Limits) -> Result<Vec<Deduction>, Error> {
        let budget = Budget::start(limits);
        let mut steps = Vec::new();
        let known = self.known(&|_| true)?;
        // Without tables, or room for all labels, every relation gets an attempt of its own.
        if closure::check_limits(&known, limits).is_err() {
            return Ok(steps);
        }
        let closure = closure::close(&known, limits)?;
        self.is_contradictory |= matches!(closure, Closure::Inconsistent(_));
        let Closure::Closed(closed) = closure else { return Ok(steps) };
        for nodes in wanted {
            let label = closed.label(Tuple::of(nodes));
            let mut removed = self.label(nodes);
            removed.retain(|relation| label.binary_search(relation).is_err());
            if removed.is_empty() || (self.certifies && budget.is_spent()) {
                continue;
            }
            if self.certifies {
                let Some(exclusion) = self.prove(nodes, &removed, &budget.rest())? else { continue };
                steps.push(Deduction::Exclude(exclusion));
            }
            self.keep(nodes, &|relation| label.binary_search(relation).is_ok());
        }
        Ok(steps)
    }

    fn attempt(
        &self,
        Supposition { nodes, relation }: Supposition<'_>,
        _: Option<&Self::Scene>,
        effort: Effort<'_>,
    ) -> Result<Attempt<Self::Scene>, Error> {
        let budget = Budget::start(&with_rounds(effort.limits, FIRST_ROUNDS + ROUNDS_A_LEVEL * effort.level));
        let mut supposing = self.network.clone();
        supposing.constrain(nodes, &[relation])?;
        Ok(match realize(&supposing, &budget.rest(), effort.seed)?.realization {
            Realization::Realizable(objects) => Attempt::Drawn(objects),
            Realization::Inconsistent { constraints, .. } => {
                let exclusion = self.exclusion(&supposing, constraints, &budget.rest(), effort.seed)?;
                exclusion.map_or(Attempt::Open, Attempt::Refuted)
            }
            Realization::Unknown(_) => Attempt::Open,
        })
    }

    fn shows(&self, scene: &Self::Scene, nodes: &[usize], is_wanted: &dyn Fn(usize) -> bool) -> Option<usize> {
        let objects: Vec<&Object> = nodes.iter().map(|&node| &scene[node]).collect();
        self.network.calculus().number_of(&objects).filter(|&relation| is_wanted(relation))
    }

    fn bytes_a_scene(&self) -> u64 {
        BYTES_AN_OBJECT * self.network.objects().len() as u64
    }
}
