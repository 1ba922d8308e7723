//! How to reason about a network.

use crate::error::Error;
use opra_reason::{Limits, Scope};
use opra_relation::Network;

/// What [`close`](crate::close), [`solve`](crate::solve), [`realize`](crate::realize()) and
/// [`infer`](crate::infer) may take, and should give.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The time and memory for one network.
    pub limits: Limits,
    /// For an inconsistent network, find a few of its constraints that already are, and tell a short refutation in words.
    pub explain: bool,
    /// Give each `inconsistent`, each `realizable` and each inference a [`certificate`](crate::Answer::certificate).
    pub certify: bool,
    /// The seed of the numeric search for coordinates.
    pub seed: u64,
    /// Makes `close` local: it keeps labels only for pairs at most this many constraints apart.
    pub within: Option<usize>,
    /// Makes `close` local too, and keeps every pair with these nodes as well. `within` is then 1 by default.
    pub around: Vec<String>,
    /// Makes `infer` give only these labels. Each has the names of two nodes, or in a ternary calculus of three.
    pub pairs: Vec<Vec<String>>,
    /// What [`Question::Holds`](crate::any::Question::Holds) asks: the names of its nodes, and its relations.
    pub statement: Option<(Vec<String>, String)>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            limits: Limits::default(),
            explain: false,
            certify: false,
            seed: 1,
            within: None,
            around: Vec::new(),
            pairs: Vec::new(),
            statement: None,
        }
    }
}

impl Options {
    pub(crate) fn is_local(&self) -> bool {
        self.within.is_some() || !self.around.is_empty()
    }

    /// The pairs that local closure keeps, or `None` for full closure.
    pub fn scope(&self, network: &Network) -> Result<Option<Scope>, Error> {
        if !self.is_local() {
            return Ok(None);
        }
        let mut scope = Scope::within(self.within.unwrap_or(1));
        for name in &self.around {
            scope = scope.around(network.find_node(name).ok_or_else(|| Error::no_node(name))?);
        }
        Ok(Some(scope))
    }
}
