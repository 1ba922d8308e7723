//! Closure among nearby nodes only, for networks too large to label every pair.
//! `docs/large-networks.md` says what it costs and what it misses.
//!
//! `scope.rs` says which pairs are wanted, and `pairs.rs` lists them, as far as `room.rs` allows.
//! `labels.rs` has their labels, which `propagate.rs` closes in the order of `queue.rs`.

mod labels;
mod pairs;
mod propagate;
mod queue;
mod room;
mod scope;

use super::conflict::Conflict;
use super::revision::{Revision, steps_to_empty};
use crate::certificate::refutation;
use crate::limits::Clock;
use crate::{Error, Limits};
use labels::SlotLabels;
use opra_check::Certificate;
use opra_relation::{Granularity, Network, RelationSet};
use pairs::{Pairs, Unlisted};
use propagate::{Outcome, Propagation};
use room::Room;
pub use scope::Scope;

/// The memory that the quick look before a realization may take.
const QUICK_LOOK_BYTES_A_CONSTRAINT: u64 = 4 << 10;

/// What local closure found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum LocalClosure {
    /// The fixed point. [`close`](crate::close) may narrow it further, or refute it.
    Closed(Box<LocalLabels>),
    /// A label became empty, so the network is impossible.
    Inconsistent(Conflict),
    /// The timeout came first.
    Unknown,
}

/// Labels for the pairs of a [`Scope`], closed on every triangle among them.
#[derive(Clone, Debug)]
pub struct LocalLabels {
    pairs: Pairs,
    labels: SlotLabels,
}

/// Closure on the pairs of a scope: every triangle of three such pairs is revised, until nothing
/// changes. It is sound, and weaker than [`close`](crate::close): each label contains that of
/// full closure. Time and memory grow with the number of those pairs and triangles.
///
/// ```
/// use opra_reason::{Limits, LocalClosure, Scope, close_locally};
/// use opra_relation::{Granularity, Network};
///
/// let mut queue = Network::new(Granularity::new(2)?, "a queue");
/// for place in 0..100 {
///     queue.add(&place.to_string(), "0_4", &(place + 1).to_string())?;
/// }
/// let scope = Scope::within(2).around(100);
/// let LocalClosure::Closed(closed) = close_locally(&queue, &scope, &Limits::default())? else { panic!() };
/// assert_eq!(closed.label(0, 100).unwrap().to_string(), "(0_4)");
/// assert_eq!(closed.label(0, 3), None);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn close_locally(network: &Network, scope: &Scope, limits: &Limits) -> Result<LocalClosure, Error> {
    close_by(network, scope, limits.memory, &limits.start(), None)
}

/// As [`close_locally`], with a certificate if it refutes the network.
pub fn certify_locally(
    network: &Network,
    scope: &Scope,
    limits: &Limits,
) -> Result<(LocalClosure, Option<Certificate>), Error> {
    let mut revisions = Vec::new();
    let closure = close_by(network, scope, limits.memory, &limits.start(), Some(&mut revisions))?;
    let LocalClosure::Inconsistent(conflict) = closure else { return Ok((closure, None)) };
    let certificate = refutation(network, steps_to_empty(revisions, conflict.ends()));
    Ok((closure, Some(certificate)))
}

/// A quick look for a contradiction among neighbours, in memory that grows with the constraints.
pub(crate) fn is_refuted_nearby(network: &Network, clock: &Clock) -> bool {
    let memory = QUICK_LOOK_BYTES_A_CONSTRAINT * network.constraints().len() as u64;
    let close_within = |steps| close_by(network, &Scope::within(steps), memory, clock, None);
    // A node with many constraints can bring too many pairs within two steps.
    let closure = close_within(2).or_else(|_| close_within(1));
    matches!(closure, Ok(LocalClosure::Inconsistent(_)))
}

/// As [`close_locally`], in this many bytes and on a clock that is running already.
pub(crate) fn close_by(
    network: &Network,
    scope: &Scope,
    memory: u64,
    clock: &Clock,
    revisions: Option<&mut Vec<Revision>>,
) -> Result<LocalClosure, Error> {
    let room = Room::new(network.m(), network.nodes().len(), memory)?;
    require_nodes(&scope.centres, network.nodes().len())?;
    let pairs = match Pairs::of_scope(network, scope, room.slots(), clock) {
        Ok(pairs) => pairs,
        Err(unlisted) => return without_pairs(unlisted, &room),
    };
    let mut labels = SlotLabels::universal(network.m(), pairs.slot_count())?;
    let outcome = Propagation::new(&pairs, &mut labels, revisions)?.close(network, clock)?;
    Ok(verdict(LocalLabels { pairs, labels }, outcome))
}

fn require_nodes(centres: &[usize], nodes: usize) -> Result<(), Error> {
    match centres.iter().find(|&&centre| centre >= nodes) {
        Some(&unknown) => Err(opra_relation::Error::UnknownNode(unknown).into()),
        None => Ok(()),
    }
}

/// The answer if the pairs could not even be listed.
fn without_pairs(unlisted: Unlisted, room: &Room) -> Result<LocalClosure, Error> {
    match unlisted {
        Unlisted::TooMany { slots } => Err(room.refusal(slots)),
        Unlisted::Timeout => Ok(LocalClosure::Unknown),
    }
}

fn verdict(labels: LocalLabels, outcome: Outcome) -> LocalClosure {
    match outcome {
        Outcome::Closed => LocalClosure::Closed(Box::new(labels)),
        Outcome::Conflict(conflict) => LocalClosure::Inconsistent(conflict),
        Outcome::Timeout => LocalClosure::Unknown,
    }
}

impl LocalLabels {
    /// The granularity.
    pub fn m(&self) -> Granularity {
        self.labels.m()
    }

    /// The number of pairs of different nodes that have a label.
    pub fn pair_count(&self) -> usize {
        self.pairs.slot_count() / 2
    }

    /// What can hold from one node to another, or `None` if they are no pair of the scope.
    pub fn label(&self, from: usize, to: usize) -> Option<RelationSet> {
        if from.max(to) >= self.pairs.nodes() {
            return None;
        }
        self.pairs.slot(from, to).map(|slot| self.labels.get(slot))
    }

    /// Each pair of the scope once, the lower node first, with its label. They come in rising order.
    pub fn labels(&self) -> impl Iterator<Item = (usize, usize, RelationSet)> + '_ {
        self.pairs.all().filter(|(from, to, _)| from < to).map(|(from, to, slot)| (from, to, self.labels.get(slot)))
    }

    /// What [`close_locally`] gives with [`Scope::around`] this node added, without doing its work again.
    pub fn around(&self, node: usize, limits: &Limits) -> Result<LocalClosure, Error> {
        let room = Room::new(self.m(), self.pairs.nodes(), limits.memory)?;
        require_nodes(&[node], self.pairs.nodes())?;
        let clock = limits.start();
        let pairs = match self.pairs.around(&[node], room.slots(), &clock) {
            Ok(pairs) => pairs,
            Err(unlisted) => return without_pairs(unlisted, &room),
        };
        let mut labels = SlotLabels::universal(self.m(), pairs.slot_count())?;
        for (from, to, old_slot) in self.pairs.all() {
            let new_slot = pairs.slot(from, to).expect("no pair is dropped");
            labels.copy(new_slot, &self.labels, old_slot);
        }
        let outcome = Propagation::new(&pairs, &mut labels, None)?.close_around(node, &clock)?;
        Ok(verdict(Self { pairs, labels }, outcome))
    }
}
