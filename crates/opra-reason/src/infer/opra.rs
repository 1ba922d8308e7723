//! A network of OPRA as the subject of an inquiry.

use super::attempt::Attempter;
use super::scene::Scene;
use super::subject::{Attempt, Effort, Subject, Supposition};
use crate::realize::Given;
use crate::{Error, Limits, Reasoner};
use opra_check::{Deduction, Step};
use opra_geom::float::{self, Tolerance};
use opra_relation::Parts::{Apart, Same};
use opra_relation::{BaseRelation, Network, RelationSet, Sector};

/// About what an exact o-point takes, in memory and again in a certificate.
const BYTES_A_POINT: u64 = 800;

/// A network of OPRA, with its labels.
pub struct OpraSubject<'a> {
    network: &'a Network,
    /// The pairs that have a constraint, the lower node first, in rising order.
    constrained: Vec<(usize, usize)>,
    labels: Reasoner,
    is_contradictory: bool,
    widens: bool,
}

impl<'a> OpraSubject<'a> {
    /// With `widens`, drawings get a margin that a picture can show, which takes longer.
    pub fn new(network: &'a Network, limits: &Limits, widens: bool) -> Result<Self, Error> {
        limits.check(network)?;
        let constrained = Given::all_of(network)?.iter().map(|given| (given.from, given.to)).collect();
        let mut labels = Reasoner::from_network(network)?;
        labels.record_revisions();
        Ok(Self { network, constrained, labels, is_contradictory: false, widens })
    }

    fn relation(&self, number: usize) -> BaseRelation {
        BaseRelation::from_index(self.network.m(), number as u64).expect("it comes from a label")
    }
}

impl Subject for OpraSubject<'_> {
    type Scene = Scene;
    type Error = Error;

    fn label(&self, nodes: &[usize]) -> Vec<usize> {
        self.labels.label(nodes[0], nodes[1]).indices().collect()
    }

    fn is_contradictory(&self) -> bool {
        self.is_contradictory
    }

    fn exclude(&mut self, Supposition { nodes, relation }: Supposition<'_>) -> Result<(), Error> {
        self.labels.constrain(nodes[0], nodes[1], &RelationSet::single(self.relation(relation))?.complement())
    }

    fn propagate(&mut self, _: &[Vec<usize>], limits: &Limits) -> Result<Vec<Deduction>, Error> {
        self.is_contradictory |= matches!(self.labels.propagate_within(limits), Some(Err(_)));
        let revision = |step| if let Step::Revise(nodes) = step { Some(Deduction::Revise(nodes)) } else { None };
        Ok(self.labels.take_revisions().into_iter().filter_map(revision).collect())
    }

    fn attempt(
        &self,
        supposition: Supposition<'_>,
        near: Option<&Scene>,
        effort: Effort<'_>,
    ) -> Result<Attempt<Scene>, Error> {
        let attempter = Attempter {
            network: self.network,
            constrained: &self.constrained,
            known: &self.labels,
            from: supposition.nodes[0],
            to: supposition.nodes[1],
            supposed: RelationSet::single(self.relation(supposition.relation))?,
            widens: self.widens,
            effort,
            clock: effort.limits.start(),
        };
        attempter.run(near)
    }

    fn shows(&self, scene: &Scene, nodes: &[usize], is_wanted: &dyn Fn(usize) -> bool) -> Option<usize> {
        let m = self.network.m();
        let [from, to] = [nodes[0], nodes[1]];
        // Floats tell which pairs are worth an exact look.
        let rough = float::classify(m, &scene.floats[from], &scene.floats[to], Tolerance::ROUNDING);
        if rough.is_ok_and(|relation| !is_wanted(relation.index() as usize)) {
            return None;
        }
        let points = &scene.solution.points;
        Some(opra_geom::classify(m, &points[from], &points[to]).index() as usize)
            .filter(|&relation| is_wanted(relation))
    }

    fn distance(&self, from: usize, to: usize) -> u32 {
        let sectors = self.network.m().sectors();
        let between = |a: Sector, b: Sector| a.get().abs_diff(b.get()).min(sectors - a.get().abs_diff(b.get()));
        match (self.relation(from).parts(), self.relation(to).parts()) {
            (Apart(i, j), Apart(k, l)) => between(i, k) + between(j, l),
            (Same(i), Same(k)) => between(i, k),
            _ => sectors,
        }
    }

    fn bytes_a_scene(&self) -> u64 {
        BYTES_A_POINT * self.network.nodes().len() as u64
    }
}
