//! What inference needs of a network, whatever its calculus. Nodes and relations are numbers here.

use crate::{Error, Limits};
use opra_check::{Deduction, Exclusion};

/// "These nodes have this relation."
#[derive(Clone, Copy)]
pub struct Supposition<'a> {
    /// Two, or in a ternary calculus three.
    pub nodes: &'a [usize],
    /// The relation.
    pub relation: usize,
}

/// How hard to try one supposition.
#[derive(Clone, Copy)]
pub struct Effort<'a> {
    /// From 0. Each level may take a few times as long as the one before.
    pub level: u32,
    /// The time that is left.
    pub limits: &'a Limits,
    /// It differs from one attempt to the next.
    pub seed: u64,
}

/// What came of a supposition.
pub enum Attempt<Scene> {
    /// A scene of the whole network has it. That has been checked exactly.
    Drawn(Scene),
    /// No scene has.
    Refuted(Box<Exclusion>),
    /// More effort may tell.
    Open,
}

/// A network, with what has been ruled out of its labels so far.
pub trait Subject: Sync {
    /// Exact objects that satisfy the network.
    type Scene: Send + Sync;
    /// Why the work could not go on.
    type Error: From<Error> + Send;

    /// The relations that have not been ruled out for these nodes, in rising order.
    fn label(&self, nodes: &[usize]) -> Vec<usize>;

    /// Whether closure has emptied a label. The others then mean nothing.
    fn is_contradictory(&self) -> bool;

    /// Rules out a supposition that has been refuted.
    fn exclude(&mut self, supposition: Supposition<'_>) -> Result<(), Self::Error>;

    /// Narrows the labels by closure, as far as the time reaches, and gives the steps. `wanted` has
    /// the nodes whose labels matter.
    fn propagate(&mut self, wanted: &[Vec<usize>], limits: &Limits) -> Result<Vec<Deduction>, Self::Error>;

    /// Tries to draw or refute a supposition. A drawing may start from the scene `near`, if there is one.
    fn attempt(
        &self,
        supposition: Supposition<'_>,
        near: Option<&Self::Scene>,
        effort: Effort<'_>,
    ) -> Result<Attempt<Self::Scene>, Self::Error>;

    /// The exact relation of these nodes in a scene, if it is one that is wanted.
    fn shows(&self, scene: &Self::Scene, nodes: &[usize], is_wanted: &dyn Fn(usize) -> bool) -> Option<usize>;

    /// How far a scene with one relation is from having another. It only chooses where a drawing starts.
    fn distance(&self, _from: usize, _to: usize) -> u32 {
        0
    }

    /// About how much memory a scene takes.
    fn bytes_a_scene(&self) -> u64;
}
