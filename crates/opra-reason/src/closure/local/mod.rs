//! Closure among nearby nodes only, for networks too large to label every pair.
//! `docs/large-networks.md` says what it costs and what it misses.

mod labels;
mod pairs;
mod propagate;
mod trace;

use crate::certificate::refutation;
use crate::limits::Clock;
use crate::{Conflict, Error, Limits};
use labels::Labels;
use opra_check::{Certificate, Step};
use opra_core::kernel::Kernel;
use opra_relation::{Granularity, Network, RelationSet};
use pairs::{Pairs, Unlisted};
use propagate::{Outcome, Propagation, Revision};

/// What a slot takes beside its label: its partner, size and rank, and its share of the queues.
const BYTES_A_SLOT: u64 = 32;
/// Dense closure shrinks an explanation with up to this many nodes.
const MOST_NODES_TO_SHRINK: usize = 200;

/// The pairs that [`close_locally`] keeps a label for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Scope {
    steps: usize,
    centres: Vec<usize>,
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
    labels: Labels,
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
    close_by(network, scope, limits, &limits.start(), None)
}

/// If local closure refutes the network: the places of some constraints that full closure refutes,
/// in rising order. Unless they involve hundreds of nodes or time runs out, none can be left out.
pub fn explain_locally(network: &Network, scope: &Scope, limits: &Limits) -> Result<Option<Vec<usize>>, Error> {
    let (clock, mut log) = (limits.start(), Vec::new());
    let LocalClosure::Inconsistent(conflict) = close_by(network, scope, limits, &clock, Some(&mut log))? else {
        return Ok(None);
    };
    let constraints = trace::constraints_behind(conflict, &log, network);
    let part = network.subset(&constraints);
    if part.nodes().len() > MOST_NODES_TO_SHRINK || limits.check(&part).is_err() {
        return Ok(Some(constraints));
    }
    let mut refutes =
        |part: &Network| Ok(matches!(crate::closure::close_by(part, &clock)?, crate::Closure::Inconsistent(_)));
    let needed = crate::explain::shrink(&part, &clock, &mut refutes)?;
    Ok(Some(needed.into_iter().map(|place| constraints[place]).collect()))
}

/// As [`close_locally`], with a certificate if it refutes the network.
pub fn certify_locally(
    network: &Network,
    scope: &Scope,
    limits: &Limits,
) -> Result<(LocalClosure, Option<Certificate>), Error> {
    let mut log = Vec::new();
    let closure = close_by(network, scope, limits, &limits.start(), Some(&mut log))?;
    let LocalClosure::Inconsistent(Conflict { from, to, .. }) = closure else { return Ok((closure, None)) };
    let steps = log.into_iter().map(Step::Revise).chain([Step::Empty([from as u32, to as u32])]);
    Ok((closure, Some(refutation(network, steps.collect()))))
}

/// A quick look for a contradiction among neighbours, in memory that grows with the constraints.
pub(crate) fn is_refuted_nearby(network: &Network, clock: &Clock) -> bool {
    const BYTES_A_CONSTRAINT: u64 = 4 << 10;
    let limits = Limits { memory: BYTES_A_CONSTRAINT * network.constraints().len() as u64, ..Limits::default() };
    let closure = |steps| close_by(network, &Scope::within(steps), &limits, clock, None);
    matches!(closure(2).or_else(|_| closure(1)), Ok(LocalClosure::Inconsistent(_)))
}

fn close_by(
    network: &Network,
    scope: &Scope,
    limits: &Limits,
    clock: &Clock,
    log: Option<&mut Vec<Revision>>,
) -> Result<LocalClosure, Error> {
    let room = Room::new(network.m(), network.nodes().len(), &scope.centres, limits)?;
    let near = Pairs::within(network, scope.steps, room.slots(), clock);
    let pairs = match near.and_then(|near| near.around(&scope.centres, room.slots(), clock)) {
        Ok(pairs) => pairs,
        Err(unlisted) => return room.answer(unlisted),
    };
    let mut labels = Labels::new(RelationSet::universal(network.m())?, pairs.slots());
    let outcome = Propagation::new(&pairs, &mut labels, log)?.close(network, clock)?;
    Ok(LocalLabels { pairs, labels }.after(outcome))
}

impl LocalLabels {
    /// The granularity.
    pub fn m(&self) -> Granularity {
        self.labels.m()
    }

    /// The number of pairs of different nodes that have a label.
    pub fn pair_count(&self) -> usize {
        self.pairs.slots() / 2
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
        let (room, clock) = (Room::new(self.m(), self.pairs.nodes(), &[node], limits)?, limits.start());
        let pairs = match self.pairs.around(&[node], room.slots(), &clock) {
            Ok(pairs) => pairs,
            Err(unlisted) => return room.answer(unlisted),
        };
        let mut set = self.labels.universal().clone();
        let mut labels = Labels::new(set.clone(), pairs.slots());
        for (from, to, slot) in self.pairs.all() {
            self.labels.read(slot, &mut set);
            labels.set(pairs.slot(from, to).expect("no pair is dropped"), &set);
        }
        let outcome = Propagation::new(&pairs, &mut labels, None)?.close_around(node, &clock)?;
        Ok(Self { pairs, labels }.after(outcome))
    }

    fn after(self, outcome: Outcome) -> LocalClosure {
        match outcome {
            Outcome::Closed => LocalClosure::Closed(Box::new(self)),
            Outcome::Conflict(conflict) => LocalClosure::Inconsistent(conflict),
            Outcome::Timeout => LocalClosure::Unknown,
        }
    }
}

/// How many slots the memory holds.
struct Room {
    nodes: usize,
    bytes_a_slot: u64,
    available: u64,
}

impl Room {
    fn new(m: Granularity, nodes: usize, centres: &[usize], limits: &Limits) -> Result<Self, Error> {
        if m.get() > Kernel::MAX_M {
            return Err(Error::TooFine(m));
        }
        if let Some(&unknown) = centres.iter().find(|&&centre| centre >= nodes) {
            return Err(opra_relation::Error::UnknownNode(unknown).into());
        }
        Ok(Self { nodes, bytes_a_slot: 8 * m.relation_count().div_ceil(64) + BYTES_A_SLOT, available: limits.memory })
    }

    fn slots(&self) -> usize {
        usize::try_from(self.available / self.bytes_a_slot).unwrap_or(usize::MAX)
    }

    fn answer(&self, unlisted: Unlisted) -> Result<LocalClosure, Error> {
        let Unlisted::TooMany(slots) = unlisted else { return Ok(LocalClosure::Unknown) };
        let needed = slots * u128::from(self.bytes_a_slot);
        Err(Error::TooLarge { nodes: self.nodes, needed, available: self.available })
    }
}
