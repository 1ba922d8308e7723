//! What is to be proved.

use super::formula::Formula;
use super::node::{Node, Place, Table};

/// The claim follows from the premises, whatever the unknowns are.
pub struct Implication {
    pub premises: Vec<Formula>,
    pub claim: Formula,
}

/// An implication that owns its nodes, and so no longer depends on its thread.
pub struct Statement {
    pub(super) nodes: Vec<Node>,
    /// For each node, whether it is a term that may be other than whole.
    pub(super) is_real: Vec<bool>,
    pub(super) premises: Vec<Place>,
    pub(super) claim: Place,
}

impl Statement {
    /// The terms and formulas that `state` makes mean nothing afterwards.
    pub fn build(state: impl FnOnce() -> Implication) -> Self {
        let Implication { premises, claim } = state();
        let Table { nodes, is_real, .. } = Table::take();
        Self { nodes, is_real, premises: premises.iter().map(|premise| premise.0).collect(), claim: claim.0 }
    }
}
