//! How propagation can end without a fixed point.

use opra_check::Node;

/// Where a network turned out to be inconsistent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conflict {
    /// One end of the label that became empty.
    pub from: usize,
    /// Its other end.
    pub to: usize,
    /// The third node of the triangle that emptied it, or `None` if constraints on the pair itself did.
    pub via: Option<usize>,
}

impl Conflict {
    /// The ends of the empty label, as a certificate has them.
    pub(crate) fn ends(&self) -> [Node; 2] {
        [self.from as Node, self.to as Node]
    }

    /// The conflict in words, given the nodes' names.
    pub fn describe(&self, names: &[String]) -> String {
        let name = |node: usize| names.get(node).map_or(node.to_string(), |name| opra_relation::excerpt(name));
        let from = name(self.from);
        let to = name(self.to);
        match self.via.map(name) {
            Some(via) => format!("the triangle {from}, {via}, {to} leaves no relation from {from} to {to}"),
            None if self.from == self.to => format!("the constraint from {from} to itself does not allow s_0"),
            None => format!("the constraints from {from} to {to} leave no relation"),
        }
    }
}

/// Why propagation ended early.
pub(crate) enum Stop {
    Conflict(Conflict),
    Timeout,
}
