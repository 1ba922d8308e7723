//! The consequences of a change: by nogoods first, which is cheap, and then by triangles.

use super::bits::Bits;
use super::nogoods::Nogoods;
use super::trail::{Cause, Trail};
use crate::closure::queue::{Queue, rank};
use crate::limits::Clock;
use crate::pairs::pair_index;

/// A label with more than one in this many of all relations removes too little to be worth
/// composing. Every label gets its turn once it is down to one relation, so scenarios are closed.
const WORTHWHILE_SHARE: u32 = 8;

/// Why propagation ended early.
pub(super) enum Halt {
    /// The label of this pair is empty.
    Emptied(usize),
    Timeout,
}

/// The pairs whose changes have not been followed up.
pub(super) struct Agenda {
    for_triangles: Queue,
    for_nogoods: Vec<u32>,
    /// By pair: whether it is in `for_nogoods`.
    is_listed: Vec<bool>,
    largest_worthwhile: u32,
    changed: Vec<usize>,
    steps: u64,
}

impl Agenda {
    pub(super) fn new<B: Bits>(trail: &Trail<B>) -> Self {
        let mut for_triangles = Queue::new();
        for_triangles.resize(trail.reasoner.nodes());
        Self {
            for_triangles,
            for_nogoods: Vec::new(),
            is_listed: vec![false; trail.sizes().len()],
            largest_worthwhile: trail.m.relation_count() as u32 / WORTHWHILE_SHARE,
            changed: Vec::new(),
            steps: 0,
        }
    }

    pub(super) fn clear(&mut self) {
        self.for_triangles.clear();
        self.for_nogoods.drain(..).for_each(|pair| self.is_listed[pair as usize] = false);
    }

    /// Keeps only these relations of a pair, which has others too.
    pub(super) fn narrow<B: Bits>(
        &mut self,
        trail: &mut Trail<B>,
        nogoods: &Nogoods<B>,
        pair: usize,
        relations: &B,
        cause: Cause,
    ) -> Result<(), Halt> {
        let size = trail.narrow(pair, trail.label(pair).and(relations), cause);
        self.enter(nogoods, trail.ends(pair), size)
    }

    pub(super) fn propagate<B: Bits>(
        &mut self,
        trail: &mut Trail<B>,
        nogoods: &mut Nogoods<B>,
        clock: &Clock,
    ) -> Result<(), Halt> {
        loop {
            while let Some(pair) = self.for_nogoods.pop() {
                self.is_listed[pair as usize] = false;
                self.apply_nogoods(trail, nogoods, pair as usize)?;
            }
            let Some((a, b)) = self.for_triangles.pop() else { return Ok(()) };
            if clock.is_up_after_step(&mut self.steps, trail.m) {
                return Err(Halt::Timeout);
            }
            self.revise(trail, nogoods, a, b)?;
            self.revise(trail, nogoods, b, a)?;
        }
    }

    fn apply_nogoods<B: Bits>(
        &mut self,
        trail: &mut Trail<B>,
        nogoods: &mut Nogoods<B>,
        pair: usize,
    ) -> Result<(), Halt> {
        let mut place = 0;
        while let Some(slot) = nogoods.next_forcing(pair, &mut place, trail) {
            let last = &nogoods.get(slot).losses[0];
            self.narrow(trail, nogoods, last.pair as usize, &last.relations, Cause::Nogood(slot))?;
        }
        Ok(())
    }

    fn revise<B: Bits>(
        &mut self,
        trail: &mut Trail<B>,
        nogoods: &Nogoods<B>,
        from: usize,
        via: usize,
    ) -> Result<(), Halt> {
        trail.reasoner.labels.revise_one_way(&mut trail.kernel, from, via, &mut self.changed);
        // Even after a conflict every change goes on the trail, to be undone.
        let mut outcome = Ok(());
        for place in 0..self.changed.len() {
            let to = self.changed[place];
            let size = trail.take_revised(from, via, to);
            outcome = outcome.and(self.enter(nogoods, [from, to], size));
        }
        outcome
    }

    #[inline]
    fn enter<B: Bits>(&mut self, nogoods: &Nogoods<B>, [a, b]: [usize; 2], size: u32) -> Result<(), Halt> {
        let pair = pair_index(a, b);
        if size <= self.largest_worthwhile {
            self.for_triangles.push(a, b, rank(size, self.largest_worthwhile));
        }
        if nogoods.is_watched(pair) && !std::mem::replace(&mut self.is_listed[pair], true) {
            self.for_nogoods.push(pair as u32);
        }
        if size == 0 { Err(Halt::Emptied(pair)) } else { Ok(()) }
    }
}
