//! Which pairs a user wants labels for.

/// The pairs that [`close_locally`](crate::close_locally) keeps a label for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Scope {
    pub(super) steps: usize,
    pub(super) centres: Vec<usize>,
}

impl Scope {
    /// The pairs that a chain of at most `steps` constraints joins, whatever those constraints say.
    /// Constrained pairs are always kept, so 0 is the same as 1.
    pub fn within(steps: usize) -> Self {
        Self { steps: steps.max(1), centres: Vec::new() }
    }

    /// Adds every pair with this node.
    #[must_use]
    pub fn around(mut self, node: usize) -> Self {
        self.centres.push(node);
        self
    }
}
