//! Backtracking search for closed scenarios.
//!
//! It splits the label that is smallest for the number of conflicts it has had, and closes the
//! network after each split. The two parts of a split are disjoint, so each scenario is found once.

use crate::closure::close_by;
use crate::limits::Clock;
use crate::queue::{pair_count, pair_index};
use crate::reasoner::Stop;
use crate::{Checkpoint, Closure, Conflict, Error, Limits, Reasoner, closure_bytes};
use opra_relation::Parts::{Apart, Same};
use opra_relation::{BaseRelation, Network, RelationSet};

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

/// A split whose other part is still to be tried.
struct Choice {
    before: Checkpoint,
    pair: (usize, usize),
    rest: RelationSet,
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
    start: Closure,
    clock: Clock,
    choices: Vec<Choice>,
    /// By `pair_index`: how much the pair has had to do with conflicts.
    blame: Vec<f32>,
    /// The present labels have been reported, or have failed.
    must_backtrack: bool,
    splits: u64,
}

impl Search {
    /// Closes the network. The timeout runs from here.
    pub fn new(network: &Network, limits: &Limits) -> Result<Self, Error> {
        limits.check(network)?;
        Self::by(network, limits.start())
    }

    pub(crate) fn by(network: &Network, clock: Clock) -> Result<Self, Error> {
        let start = close_by(network, &clock)?;
        let blame = vec![1.0; pair_count(network.nodes().len())];
        Ok(Self { start, clock, choices: Vec::new(), blame, must_backtrack: false, splits: 0 })
    }

    /// The conflict, if closure alone refutes the network.
    pub fn conflict(&self) -> Option<Conflict> {
        if let Closure::Inconsistent(conflict) = self.start { Some(conflict) } else { None }
    }

    /// The number of labels split so far.
    pub fn splits(&self) -> u64 {
        self.splits
    }

    /// Searches on to the next scenario.
    pub fn next_scenario(&mut self) -> Result<Found<'_>, Error> {
        self.next_within(u64::MAX)
    }

    /// As `next_scenario`, but pauses with `Unknown` once it has made this many splits in all.
    pub(crate) fn next_within(&mut self, splits: u64) -> Result<Found<'_>, Error> {
        let reasoner = match &mut self.start {
            Closure::Closed(reasoner) => reasoner,
            Closure::Inconsistent(_) => return Ok(Found::Exhausted),
            Closure::Unknown => return Ok(Found::Unknown),
        };
        loop {
            if self.must_backtrack && self.choices.is_empty() {
                return Ok(Found::Exhausted);
            } else if self.splits >= splits || self.clock.is_up() {
                return Ok(Found::Unknown);
            }
            let bytes = closure_bytes(reasoner.m(), reasoner.nodes())? + reasoner.undo_bytes();
            self.clock.check_memory(reasoner.nodes(), bytes)?;
            let ((from, to), part) =
                if let Some(Choice { before, pair, rest }) = self.choices.pop_if(|_| self.must_backtrack) {
                    reasoner.roll_back(before)?;
                    reasoner.release(before)?;
                    (pair, rest)
                } else if let Some(pair) = most_promising(reasoner, &self.blame) {
                    let label = reasoner.label(pair.0, pair.1);
                    let part = first_part(&label)?;
                    self.choices.push(Choice { before: reasoner.checkpoint(), pair, rest: label.difference(&part)? });
                    self.splits += 1;
                    (pair, part)
                } else {
                    self.must_backtrack = true;
                    return Ok(Found::Scenario(reasoner));
                };
            self.clock.count(1);
            reasoner.constrain(from, to, &part)?;
            self.must_backtrack = match reasoner.propagate_until(Some(&self.clock)) {
                Ok(()) => false,
                // The clock stays up, so this case is never taken for failed or finished.
                Err(Stop::Timeout) => false,
                Err(Stop::Conflict(conflict)) => {
                    let via = conflict.via.unwrap_or(conflict.from);
                    let involved = [(from, to), (conflict.from, conflict.to), (conflict.from, via), (via, conflict.to)];
                    involved.into_iter().filter(|(a, b)| a != b).for_each(|(a, b)| self.blame[pair_index(a, b)] += 1.0);
                    true
                }
            };
        }
    }
}

fn most_promising(reasoner: &Reasoner, blame: &[f32]) -> Option<(usize, usize)> {
    let mut best = (f32::INFINITY, None);
    for high in 1..reasoner.nodes() {
        let start = pair_index(0, high);
        for (low, (&size, blame)) in reasoner.sizes()[start..][..high].iter().zip(&blame[start..]).enumerate() {
            if size > 1 && (size as f32) < best.0 * blame {
                best = (size as f32 / blame, Some((low, high)));
            }
        }
    }
    best.1
}

/// The one relation that leaves the other labels the most room: the one with the most open sectors.
fn first_part(label: &RelationSet) -> Result<RelationSet, Error> {
    let openness = |relation: &BaseRelation| match relation.parts() {
        Apart(i, j) => 2 + u32::from(!i.is_ray()) + u32::from(!j.is_ray()),
        Same(i) => u32::from(!i.is_ray()),
    };
    Ok(RelationSet::of(label.m(), label.iter().max_by_key(openness))?)
}
