//! Of all the revisions that a closure made, those that its conflict needs.
//!
//! Most revisions of a pair remove relations that have no part in the conflict. Asking only which
//! pairs were read would keep them, and all that they read in turn. So the revisions that remain
//! after that are replayed, and then traced back relation by relation, as search does with a conflict.

use super::conflict::Conflict;
use super::revision::{Revision, keep_those_read, steps_to_empty};
use crate::Error;
use crate::limits::Clock;
use crate::pairs::{Pair, pair_of};
use opra_check::{Node, Step};
use opra_core::kernel::Kernel;
use opra_relation::{Network, RelationSet};
use rustc_hash::{FxHashMap, FxHashSet};

/// Above this m, one composition costs as much as a vector of them did in closure.
const FINEST_WITH_CHEAP_STEPS: u32 = 4;
/// So that the replay then takes less time than that closure did, it is made only for this many revisions,
const ALWAYS_REPLAYED: usize = 64;
/// or for one in this many of those that closure made.
const REPLAYED_SHARE: usize = 8;

/// The steps of a refutation, given all the revisions that led to the conflict.
pub(super) fn steps(
    network: &Network,
    mut revisions: Vec<Revision>,
    conflict: Conflict,
    clock: &Clock,
) -> Result<Vec<Step>, Error> {
    let affordable = ALWAYS_REPLAYED.max(revisions.len() / REPLAYED_SHARE);
    let pairs_read = keep_those_read(&mut revisions, conflict);
    if network.m().get() <= FINEST_WITH_CHEAP_STEPS || revisions.len() <= affordable {
        let mut replay = Replay::new(network, &pairs_read)?;
        if let Some(emptied) = replay.forwards(&revisions, clock)?
            && let Some(needed) = replay.backwards(emptied, clock)?
        {
            return Ok(steps_to_empty(needed, emptied));
        }
    }
    Ok(steps_to_empty(revisions, conflict.ends()))
}

/// What is known of one pair. Each set is from its lower node to its higher.
struct PairState {
    /// What its constraints allow.
    given: RelationSet,
    /// Its label at the present point of the replay.
    label: RelationSet,
    /// The relations whose loss the conflict needs, and which are still to be traced.
    needed: RelationSet,
}

struct Replay {
    kernel: Kernel,
    pairs: FxHashMap<Pair, PairState>,
    /// The revisions that narrowed a label, each with that label before it.
    trail: Vec<(Revision, RelationSet)>,
    /// For the clock.
    steps: u64,
}

impl Replay {
    fn new(network: &Network, pairs_read: &FxHashSet<Pair>) -> Result<Self, Error> {
        let all = RelationSet::universal(network.m())?;
        let unconstrained = || PairState { given: all.clone(), label: all.clone(), needed: all.complement() };
        let mut replay = Self {
            kernel: Kernel::fastest(network.m())?,
            pairs: pairs_read.iter().map(|&pair| (pair, unconstrained())).collect(),
            trail: Vec::new(),
            steps: 0,
        };
        for constraint in network.constraints() {
            let from = constraint.from as Node;
            let to = constraint.to as Node;
            if pairs_read.contains(&pair_of(from, to)) {
                let relations = replay.turned(&constraint.relations, from, to);
                let state = replay.state(from, to);
                state.given = state.given.intersection(&relations)?;
                state.label.clone_from(&state.given);
            }
        }
        Ok(replay)
    }

    /// Revises up to the first empty label, and returns its pair. `None` if there is none, or the clock is up.
    fn forwards(&mut self, revisions: &[Revision], clock: &Clock) -> Result<Option<Pair>, Error> {
        for &[a, b, c] in revisions {
            let ab = self.state(a, b).label.clone();
            let bc = self.state(b, c).label.clone();
            if clock.is_up_after_step(&mut self.steps, ab.m()) {
                return Ok(None);
            }
            let allowed = self.along([a, b, c], &ab, &bc)?;
            let ac = &mut self.state(a, c).label;
            if ac.is_subset(&allowed) {
                continue;
            }
            let after = ac.intersection(&allowed)?;
            let is_emptied = after.is_empty();
            let before = std::mem::replace(ac, after);
            self.trail.push(([a, b, c], before));
            if is_emptied {
                return Ok(Some(pair_of(a, c)));
            }
        }
        Ok(None)
    }

    /// Undoes the revisions, and returns those that removed a needed relation. `None` if the clock is up.
    fn backwards(&mut self, [from, to]: Pair, clock: &Clock) -> Result<Option<Vec<Revision>>, Error> {
        let emptied = self.state(from, to);
        emptied.needed.clone_from(&emptied.given);
        let mut kept = Vec::new();
        while let Some(([a, b, c], before)) = self.trail.pop() {
            let state = self.state(a, c);
            let lost_here = state.needed.intersection(&before)?;
            state.needed = state.needed.difference(&lost_here)?;
            state.label = before;
            if lost_here.is_empty() {
                continue;
            }
            if clock.is_up_after_step(&mut self.steps, lost_here.m()) {
                return Ok(None);
            }
            kept.push([a, b, c]);
            self.need_causes([a, b, c], &lost_here)?;
        }
        kept.reverse();
        Ok(Some(kept))
    }

    /// A relation a–c is lost when each way to it has lost its a–b or its b–c. The loss of a–b is
    /// needed for the ways that b–c still has, and that of b–c for all that remain.
    fn need_causes(&mut self, [a, b, c]: Revision, lost: &RelationSet) -> Result<(), Error> {
        let bc = self.state(b, c).label.clone();
        let needed_of_ab = self.along([a, c, b], lost, &bc)?;
        let rest_of_ab = self.need(a, b, &needed_of_ab)?;
        let needed_of_bc = self.along([b, a, c], &rest_of_ab, lost)?;
        self.need(b, c, &needed_of_bc)?;
        Ok(())
    }

    /// Adds to the losses that are needed of a pair, and returns its label with only those.
    fn need(&mut self, a: Node, b: Node, relations: &RelationSet) -> Result<RelationSet, Error> {
        let state = self.state(a, b);
        state.needed = state.needed.union(&relations.intersection(&state.given)?)?;
        Ok(state.given.difference(&state.needed)?)
    }

    /// What the path from `a` through `b` to `c` allows. All three sets are from a lower node to a higher.
    fn along(&mut self, [a, b, c]: Revision, ab: &RelationSet, bc: &RelationSet) -> Result<RelationSet, Error> {
        let [first, second] = if a < c {
            [self.turned(ab, a, b), self.turned(bc, b, c)]
        } else {
            [self.turned(bc, c, b), self.turned(ab, b, a)]
        };
        Ok(self.kernel.compose(&first, &second)?)
    }

    /// Turns a set to or from the direction of its pair: the converse if `from` is the higher node.
    fn turned(&self, set: &RelationSet, from: Node, to: Node) -> RelationSet {
        let mut turned = set.clone();
        if from > to {
            turned.edit_words(|words| self.kernel.converse_words(set.words(), words));
        }
        turned
    }

    fn state(&mut self, a: Node, b: Node) -> &mut PairState {
        self.pairs.get_mut(&pair_of(a, b)).expect("every pair that is read has a state")
    }
}
