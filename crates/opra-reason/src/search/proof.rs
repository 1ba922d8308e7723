//! What a search has derived, as the steps of a certificate.

use super::bits::Bits;
use super::nogoods::{Nogood, Nogoods};
use super::trail::{Cause, Trail};
use opra_check::{Literal, Node, Step};

pub(super) struct Log {
    pub(super) steps: Vec<Step>,
    literal_bytes: usize,
}

impl Log {
    /// Starts with the steps that led to the root.
    pub(super) fn new(steps: Vec<Step>) -> Self {
        Self { steps, literal_bytes: 0 }
    }

    /// With room for the list to double.
    pub(super) fn bytes(&self) -> usize {
        2 * size_of_val(&self.steps[..]) + self.literal_bytes
    }

    /// The changes on a trail that has no choice.
    pub(super) fn root_changes<B: Bits>(&mut self, trail: &Trail<B>, nogoods: &Nogoods<B>) {
        self.steps.extend(trail.changes().iter().map(|change| step(trail, nogoods, change.pair, change.cause)));
    }

    pub(super) fn empty<B: Bits>(&mut self, trail: &Trail<B>, pair: usize) {
        self.steps.push(Step::Empty(trail.ends(pair).map(|node| node as Node)));
    }

    /// A nogood with its proof: the changes that were `traced` back from the pair that was `emptied`.
    /// One without losses ends the refutation.
    pub(super) fn nogood<B: Bits>(
        &mut self,
        trail: &Trail<B>,
        nogoods: &Nogoods<B>,
        nogood: &Nogood<B>,
        traced: &[(u32, Cause)],
        emptied: usize,
    ) {
        let mut losses: Vec<_> = nogood.losses.iter().collect();
        losses.sort_unstable_by_key(|loss| loss.pair);
        let mut literals = Vec::with_capacity(losses.len());
        for loss in losses {
            let ([from, to], kept) = (trail.ends(loss.pair as usize), loss.relations.to_set(trail.m).complement());
            self.literal_bytes += size_of::<Literal>() + size_of_val(kept.words()) + 16;
            literals.push(Literal::new(from, to, &kept));
        }
        if !literals.is_empty() {
            self.steps.push(Step::Assume { id: nogood.id, literals });
        }
        self.steps.extend(traced.iter().rev().map(|&(pair, cause)| step(trail, nogoods, pair, cause)));
        self.empty(trail, emptied);
    }
}

fn step<B: Bits>(trail: &Trail<B>, nogoods: &Nogoods<B>, pair: u32, cause: Cause) -> Step {
    match cause {
        Cause::Path { from, via } => Step::Revise(trail.triangle(pair as usize, from, via).map(|node| node as Node)),
        Cause::Nogood(slot) => {
            // Watching reorders a nogood's losses, so the log has them in the order of their pairs.
            let nogood = nogoods.get(slot);
            Step::Apply { id: nogood.id, literal: nogood.losses.iter().filter(|loss| loss.pair < pair).count() as u32 }
        }
        Cause::Choice => unreachable!("a choice is never derived"),
    }
}
