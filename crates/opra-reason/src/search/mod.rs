//! The search for closed scenarios, which learns from its conflicts.
//!
//! It gives one pair after another a single relation, and propagates. An empty label is traced back
//! to a few losses of relations that cannot all happen, and this *nogood* prunes from then on.
//! `solver.rs` has the loop, and each of its parts has a file.

mod analyze;
mod bits;
mod choose;
mod log;
mod nogoods;
mod propagate;
mod restarts;
mod solver;
#[cfg(test)]
mod tests;
mod trail;

use crate::closure::{close_by, close_logged};
use crate::limits::Clock;
use crate::{Closure, Conflict, Error, Limits, Reasoner};
use opra_check::Step;
use opra_relation::Network;
use solver::{Solve, Stage};

/// The next result of a [`Search`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Found<'a> {
    /// A closed scenario: every label has one relation. It may still be impossible to draw.
    Scenario(&'a Reasoner),
    /// There are no more.
    Exhausted,
    /// The timeout, or a request to stop, came first.
    Unknown,
}

/// What the first closure left.
enum Start {
    Closed(Box<dyn Solve>),
    /// With the steps of the refutation, if they were logged.
    Inconsistent(Conflict, Vec<Step>),
    Unknown,
}

/// The closed scenarios of a network, one after another, in the same order on every run.
///
/// ```
/// use opra_reason::{Found, Limits, Search};
/// use opra_relation::{Granularity, Network};
///
/// let mut network = Network::new(Granularity::new(2)?, "two steps");
/// network.add("A", "0_0", "B")?;
/// network.add("B", "0_0", "C")?;
/// let (mut search, mut count) = (Search::new(&network, &Limits::default())?, 0);
/// while let Found::Scenario(_) = search.next_scenario()? {
///     count += 1;
/// }
/// assert_eq!(count, 3);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Search {
    start: Start,
    clock: Clock,
}

impl Search {
    /// Closes the network. The timeout runs from here.
    pub fn new(network: &Network, limits: &Limits) -> Result<Self, Error> {
        limits.check(network)?;
        Self::by(network, limits.start())
    }

    pub(crate) fn by(network: &Network, clock: Clock) -> Result<Self, Error> {
        Self::after(close_by(network, &clock)?, None, network, clock)
    }

    /// The same search, which logs what it derives until it finds a scenario.
    pub(crate) fn logged(network: &Network, clock: Clock) -> Result<Self, Error> {
        let (closure, steps) = close_logged(network, &clock)?;
        Self::after(closure, Some(steps), network, clock)
    }

    fn after(closure: Closure, steps: Option<Vec<Step>>, network: &Network, clock: Clock) -> Result<Self, Error> {
        let start = match closure {
            Closure::Closed(mut closed) => {
                let steps = steps.map(|_| closed.take_revisions());
                solver::start(network, *closed, steps, &clock)?.map_or(Start::Unknown, Start::Closed)
            }
            Closure::Inconsistent(conflict) => Start::Inconsistent(conflict, steps.unwrap_or_default()),
            Closure::Unknown => Start::Unknown,
        };
        Ok(Self { start, clock })
    }

    /// The conflict, if closure alone refutes the network.
    pub fn conflict(&self) -> Option<Conflict> {
        if let Start::Inconsistent(conflict, _) = self.start { Some(conflict) } else { None }
    }

    /// The number of labels split so far.
    pub fn splits(&self) -> u64 {
        if let Start::Closed(solver) = &self.start { solver.choices() } else { 0 }
    }

    /// Searches on to the next scenario. It fails if what it keeps outgrows [`Limits::memory`].
    pub fn next_scenario(&mut self) -> Result<Found<'_>, Error> {
        self.next_within(u64::MAX)
    }

    /// As `next_scenario`, but pauses with `Unknown` once it has made this many splits in all.
    pub(crate) fn next_within(&mut self, splits: u64) -> Result<Found<'_>, Error> {
        Ok(match &mut self.start {
            Start::Closed(solver) => match solver.advance(splits, &self.clock)? {
                Stage::AtScenario => Found::Scenario(solver.reasoner()),
                Stage::Exhausted => Found::Exhausted,
                Stage::Searching => Found::Unknown,
            },
            Start::Inconsistent(..) => Found::Exhausted,
            Start::Unknown => Found::Unknown,
        })
    }

    /// The log of a [`logged`](Self::logged) search: a whole refutation, if its first answer was `Exhausted`.
    pub(crate) fn take_steps(&mut self) -> Vec<Step> {
        match &mut self.start {
            Start::Closed(solver) => solver.take_steps(),
            Start::Inconsistent(_, steps) => std::mem::take(steps),
            Start::Unknown => Vec::new(),
        }
    }
}
