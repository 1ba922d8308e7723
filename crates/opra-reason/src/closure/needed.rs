//! Of all the revisions that a closure made, those that its conflict needs.
//!
//! Most revisions of a pair remove relations that have no part in the conflict. Asking only which
//! pairs were read would keep them, and all that they read in turn. So the revisions that remain
//! after that are replayed, and then traced back relation by relation, as search does for a nogood.

use crate::Error;
use crate::limits::Clock;
use opra_check::Node;
use opra_core::kernel::Kernel;
use opra_relation::{Network, RelationSet};
use rustc_hash::{FxHashMap, FxHashSet};

/// Above this m, one composition costs as much as a vector of them did in closure. So that trimming
/// takes less time than that closure, only a few revisions, or one in this many, are then replayed.
const FINEST_WITH_CHEAP_STEPS: u32 = 4;
const ALWAYS_REPLAYED: usize = 64;
const REPLAYED_SHARE: usize = 8;

/// `[from, via, to]`.
type Revision = [Node; 3];
/// The lower node first.
type Pair = [Node; 2];

fn pair(a: Node, b: Node) -> Pair {
    [a.min(b), a.max(b)]
}

/// Revisions that empty a label, and that label's pair, given all that led to the `emptied` one.
pub(crate) fn revisions(
    network: &Network,
    mut revisions: Vec<Revision>,
    emptied: Pair,
    clock: &Clock,
) -> Result<(Vec<Revision>, Pair), Error> {
    let made = revisions.len();
    let read = keep_those_read(&mut revisions, emptied);
    if network.m().get() > FINEST_WITH_CHEAP_STEPS && revisions.len() > ALWAYS_REPLAYED.max(made / REPLAYED_SHARE) {
        return Ok((revisions, emptied));
    }
    let mut replay = Replay::new(network, &read)?;
    let Some(emptied_first) = replay.forwards(&revisions, clock)? else { return Ok((revisions, emptied)) };
    Ok(replay.backwards(emptied_first, clock)?.map_or((revisions, emptied), |needed| (needed, emptied_first)))
}

/// Keeps the revisions of pairs that a later one reads, and returns those pairs.
fn keep_those_read(revisions: &mut Vec<Revision>, [from, to]: Pair) -> FxHashSet<Pair> {
    let mut read = FxHashSet::from_iter([pair(from, to)]);
    revisions.reverse();
    revisions.retain(|&[a, b, c]| {
        let is_read = read.contains(&pair(a, c));
        if is_read {
            read.extend([pair(a, b), pair(b, c)]);
        }
        is_read
    });
    revisions.reverse();
    read
}

/// What is known of one pair, from its lower node to its higher.
struct Labels {
    given: RelationSet,
    now: RelationSet,
    /// The relations whose loss the conflict needs, and which are still to be traced.
    needed: RelationSet,
}

struct Replay {
    kernel: Kernel,
    pairs: FxHashMap<Pair, Labels>,
    /// The revisions that narrowed a label, each with that label before it.
    done: Vec<(Revision, RelationSet)>,
    steps: u64,
}

impl Replay {
    fn new(network: &Network, read: &FxHashSet<Pair>) -> Result<Self, Error> {
        let all = RelationSet::universal(network.m())?;
        let unknown = || Labels { given: all.clone(), now: all.clone(), needed: all.complement() };
        let pairs = read.iter().map(|&pair| (pair, unknown())).collect();
        let mut replay = Self { kernel: Kernel::fastest(network.m())?, pairs, done: Vec::new(), steps: 0 };
        for constraint in network.constraints() {
            let [from, to] = [constraint.from, constraint.to].map(|node| node as Node);
            if read.contains(&pair(from, to)) {
                let relations = replay.directed(&constraint.relations, from, to);
                let labels = replay.labels(from, to);
                labels.given = labels.given.intersection(&relations)?;
                labels.now.clone_from(&labels.given);
            }
        }
        Ok(replay)
    }

    /// The first pair to become empty. `None` if no revision empties one, or the clock is up.
    fn forwards(&mut self, revisions: &[Revision], clock: &Clock) -> Result<Option<Pair>, Error> {
        for &[a, b, c] in revisions {
            let (ab, bc) = (self.labels(a, b).now.clone(), self.labels(b, c).now.clone());
            if clock.is_up_after_step(&mut self.steps, ab.m()) {
                break;
            }
            let allowed = self.along([a, b, c], &ab, &bc)?;
            let now = &mut self.labels(a, c).now;
            if !now.is_subset(&allowed) {
                let before = std::mem::replace(now, now.intersection(&allowed)?);
                let is_empty = now.is_empty();
                self.done.push(([a, b, c], before));
                if is_empty {
                    return Ok(Some(pair(a, c)));
                }
            }
        }
        Ok(None)
    }

    /// `None` if the clock is up.
    fn backwards(&mut self, [from, to]: Pair, clock: &Clock) -> Result<Option<Vec<Revision>>, Error> {
        let emptied = self.labels(from, to);
        emptied.needed.clone_from(&emptied.given);
        let mut kept = Vec::new();
        while let Some(([a, b, c], before)) = self.done.pop() {
            let labels = self.labels(a, c);
            let lost = labels.needed.intersection(&before)?;
            (labels.needed, labels.now) = (labels.needed.difference(&lost)?, before);
            if lost.is_empty() {
                continue;
            } else if clock.is_up_after_step(&mut self.steps, lost.m()) {
                return Ok(None);
            }
            kept.push([a, b, c]);
            // Each way to a lost relation has lost its a–b, if it still had its b–c, or else its b–c.
            let bc = self.labels(b, c).now.clone();
            let needed = self.along([a, c, b], &lost, &bc)?;
            let ab = self.need(a, b, &needed)?;
            let needed = self.along([b, a, c], &ab, &lost)?;
            self.need(b, c, &needed)?;
        }
        kept.reverse();
        Ok(Some(kept))
    }

    /// Adds to the losses that are needed of a pair, and returns its label with only those.
    fn need(&mut self, a: Node, b: Node, relations: &RelationSet) -> Result<RelationSet, Error> {
        let labels = self.labels(a, b);
        labels.needed = labels.needed.union(&relations.intersection(&labels.given)?)?;
        Ok(labels.given.difference(&labels.needed)?)
    }

    /// What the path from `a` through `b` to `c` allows, given these labels of its two pairs.
    fn along(&mut self, [a, b, c]: Revision, ab: &RelationSet, bc: &RelationSet) -> Result<RelationSet, Error> {
        let ([a, c], [ab, bc]) = if a < c { ([a, c], [ab, bc]) } else { ([c, a], [bc, ab]) };
        let (ab, bc) = (self.directed(ab, a, b), self.directed(bc, b, c));
        Ok(self.kernel.compose(&ab, &bc)?)
    }

    /// Turns a label to or from the direction of its pair.
    fn directed(&self, label: &RelationSet, from: Node, to: Node) -> RelationSet {
        let mut directed = label.clone();
        if from > to {
            directed.edit_words(|words| self.kernel.converse_words(label.words(), words));
        }
        directed
    }

    fn labels(&mut self, a: Node, b: Node) -> &mut Labels {
        self.pairs.get_mut(&pair(a, b)).expect("every pair that is read has its labels")
    }
}
