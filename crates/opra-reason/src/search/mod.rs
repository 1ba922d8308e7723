//! The search for closed scenarios, by conflict-driven clause learning.
//!
//! Its variables are the pairs of nodes, and their values the base relations. A *literal* says that a
//! pair has one of some relations. A *decision* gives a pair a single relation, and starts a new
//! *level*. Triangles and learned *clauses* then propagate, each change with its *reason*. An empty
//! label is a *conflict*: it is analysed into a new clause, and the search *backjumps* to the level
//! at which that clause first propagates.
//!
//! The triangles are never written out as clauses: that would take one for each triangle and each
//! two relations. They propagate by the kernel of closure, and are explained only for a conflict.
//!
//! | file | job |
//! | --- | --- |
//! | `solver.rs` | the loop. Start here |
//! | `trail.rs`, `bits.rs` | the labels and their changes; the sets that they are made of |
//! | `decide.rs`, `activity.rs` | which relation to try, on which pair |
//! | `propagate.rs` | the consequences of a change |
//! | `analyze.rs`, `draft.rs` | from a conflict to a clause; the clause while it takes shape |
//! | `clauses.rs` | the learned clauses and their watched literals |
//! | `restarts.rs` | when to take back all decisions |
//! | `proof.rs` | the steps for a certificate |

mod activity;
mod analyze;
mod bits;
mod clauses;
mod decide;
mod draft;
mod proof;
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
use proof::Proof;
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

impl Start {
    fn from_closed(network: &Network, closed: Reasoner, proof: Option<Proof>, clock: &Clock) -> Result<Self, Error> {
        Ok(match solver::start(network, closed, proof, clock)? {
            Some(solver) => Self::Closed(solver),
            None => Self::Unknown,
        })
    }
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
/// let mut search = Search::new(&network, &Limits::default())?;
/// let mut count = 0;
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

    /// As [`new`](Self::new), on a clock that is running already.
    pub(crate) fn by(network: &Network, clock: Clock) -> Result<Self, Error> {
        let start = match close_by(network, &clock)? {
            Closure::Closed(closed) => Start::from_closed(network, *closed, None, &clock)?,
            Closure::Inconsistent(conflict) => Start::Inconsistent(conflict, Vec::new()),
            Closure::Unknown => Start::Unknown,
        };
        Ok(Self { start, clock })
    }

    /// The same search, which logs what it derives until it finds a scenario.
    pub(crate) fn logged(network: &Network, clock: Clock) -> Result<Self, Error> {
        let (closure, refutation) = close_logged(network, &clock)?;
        let start = match closure {
            Closure::Closed(mut closed) => {
                let proof = Proof::new(closed.take_revisions());
                Start::from_closed(network, *closed, Some(proof), &clock)?
            }
            Closure::Inconsistent(conflict) => Start::Inconsistent(conflict, refutation),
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
        if let Start::Closed(solver) = &self.start { solver.decisions() } else { 0 }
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
