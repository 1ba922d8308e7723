//! From an empty label to a nogood.
//!
//! The losses at fault start as "this pair has lost everything". The latest is replaced by the
//! losses that caused it, again and again, until only one pair is left with a loss since the last
//! choice that matters. Causes are worked out only here, and only for the relations in question,
//! so that propagation records no more than a triangle.

use super::bits::Bits;
use super::nogoods::{Loss, Nogood, Nogoods};
use super::trail::{Cause, Time, Trail};
use crate::limits::Clock;
use crate::pairs::pair_index;

/// A loss at fault, and when it became complete.
struct Suspect<B> {
    loss: Loss<B>,
    time: Time,
}

pub(super) struct Analysis<B> {
    suspects: Vec<Suspect<B>>,
    /// By pair: its place among the suspects, from 1.
    places: Vec<u32>,
    /// The pairs and causes of the changes that were traced back, latest first. Replayed from the
    /// last to the first, they lead from the nogood to the empty label.
    pub(super) traced: Vec<(u32, Cause)>,
    /// How many of them led to the first form of the nogood. The others made it shorter.
    pub(super) traced_at_fault: usize,
    steps: u64,
}

impl<B: Bits> Analysis<B> {
    pub(super) fn new(pairs: usize) -> Self {
        Self { suspects: Vec::new(), places: vec![0; pairs], traced: Vec::new(), traced_at_fault: 0, steps: 0 }
    }

    /// The nogood, its latest loss first, and the level at which it forces that one to be avoided.
    /// It has no losses if the root is at fault. `None` if the clock is up.
    pub(super) fn learn(
        &mut self,
        trail: &mut Trail<B>,
        nogoods: &mut Nogoods<B>,
        emptied: usize,
        id: u64,
        clock: &Clock,
    ) -> Option<(Nogood<B>, u32)> {
        self.traced.clear();
        self.suspect(trail, emptied, trail.root(emptied));
        while let Some(place) = self.next_to_trace(trail) {
            if clock.is_up_after_step(&mut self.steps, trail.m) {
                return None;
            }
            self.trace(trail, nogoods, place, id);
        }
        self.traced_at_fault = self.traced.len();
        self.sort_suspects();
        for place in 1..self.suspects.len() {
            if clock.is_up_after_step(&mut self.steps, trail.m) {
                return None;
            }
            while self.drop_implied(trail, nogoods, place) {}
        }
        self.sort_suspects();
        Some(self.take_nogood(trail, id))
    }

    /// The latest suspect, unless it is alone on its level.
    fn next_to_trace(&self, trail: &Trail<B>) -> Option<usize> {
        let (mut latest, mut times) = (0, [0, 0]);
        for (place, suspect) in self.suspects.iter().enumerate() {
            if suspect.time > times[0] {
                latest = place;
            }
            times = [times[0].max(suspect.time), times[1].max(times[0].min(suspect.time))];
        }
        if times[0] == 0 {
            return None;
        }
        // "This pair has lost everything" is alone from the start, and teaches nothing.
        (self.traced.is_empty() || times[1] >= trail.time_of_choice(trail.change(times[0]).level)).then_some(latest)
    }

    /// Replaces what a suspect lost in its latest change by the losses that caused that.
    fn trace(&mut self, trail: &mut Trail<B>, nogoods: &mut Nogoods<B>, place: usize, id: u64) {
        let (pair, time) = (self.suspects[place].loss.pair, self.suspects[place].time);
        let change = trail.change(time);
        let (cause, lost) = (change.cause, self.suspects[place].loss.relations.and(&change.before));
        self.clear(trail, place, &lost);
        self.traced.push((pair, cause));
        match cause {
            Cause::Path { from, via } => self.trace_path(trail, trail.triangle(pair as usize, from, via), &lost, time),
            Cause::Nogood(slot) => {
                nogoods.mark_used(slot, id);
                for loss in nogoods.get(slot).losses.iter().filter(|loss| loss.pair != pair) {
                    self.suspect(trail, loss.pair as usize, &loss.relations);
                }
            }
            Cause::Choice => unreachable!("a choice is the first change of its level, and empties no label"),
        }
    }

    /// A relation a–c is lost when each way to it has lost its a–b or its b–c. The newer side is
    /// asked only for the ways that the older still had, and the older for all that remain.
    fn trace_path(&mut self, trail: &mut Trail<B>, [a, b, c]: [usize; 3], lost: &B, time: Time) {
        let since = |end: usize| trail.label_before(pair_index(end, b), time).1;
        let [a, c] = if since(a) >= since(c) { [a, c] } else { [c, a] };
        let (ab, bc) = (pair_index(a, b), pair_index(b, c));
        let bc_then = trail.label_before(bc, time).0.clone();
        let needed = trail.along([a, c, b], lost, &bc_then);
        self.suspect(trail, ab, &needed);
        let needed = trail.along([b, a, c], &self.left_to(trail, ab), lost);
        self.suspect(trail, bc, &needed);
    }

    /// Takes from a suspect what the others imply by the cause of its latest change.
    /// Returns whether that was all of the change, so that an earlier one can be tried.
    fn drop_implied(&mut self, trail: &mut Trail<B>, nogoods: &Nogoods<B>, place: usize) -> bool {
        let (pair, time) = (self.suspects[place].loss.pair, self.suspects[place].time);
        if time == 0 {
            return false;
        }
        let cause = trail.change(time).cause;
        let allowed = match cause {
            Cause::Choice => return false,
            Cause::Path { from, via } => {
                let [a, b, c] = trail.triangle(pair as usize, from, via);
                let (ab, bc) = (pair_index(a, b), pair_index(b, c));
                if self.places[ab] == 0 && self.places[bc] == 0 {
                    return false;
                }
                trail.along([a, b, c], &self.left_to(trail, ab), &self.left_to(trail, bc))
            }
            Cause::Nogood(slot) => {
                let losses = &nogoods.get(slot).losses;
                let is_open = |loss: &&Loss<B>| {
                    loss.pair == pair || self.left_to(trail, loss.pair as usize).meets(&loss.relations)
                };
                let mut open = losses.iter().filter(is_open);
                let (Some(own), None) = (open.next(), open.next()) else { return false };
                own.relations.clone()
            }
        };
        let implied = self.suspects[place].loss.relations.minus(&allowed);
        if !implied.is_empty() {
            self.clear(trail, place, &implied);
            self.traced.push((pair, cause));
        }
        self.suspects[place].time < time
    }

    /// Adds relations to what a pair is suspected of having lost. The root's losses go without saying.
    #[inline]
    fn suspect(&mut self, trail: &Trail<B>, pair: usize, relations: &B) {
        let relations = self.left_to(trail, pair).and(relations);
        if relations.is_empty() {
            return;
        }
        let time = trail.time_of_loss(pair, &relations);
        if let Some(place) = self.places[pair].checked_sub(1) {
            let suspect = &mut self.suspects[place as usize];
            (suspect.loss.relations, suspect.time) = (suspect.loss.relations.or(&relations), suspect.time.max(time));
        } else {
            self.suspects.push(Suspect { loss: Loss { pair: pair as u32, relations }, time });
            self.places[pair] = self.suspects.len() as u32;
        }
    }

    /// Takes relations from a suspect. One that has none left stays in its place, with time 0.
    fn clear(&mut self, trail: &Trail<B>, place: usize, relations: &B) {
        let Suspect { loss, time } = &mut self.suspects[place];
        loss.relations = loss.relations.minus(relations);
        *time = if loss.relations.is_empty() { 0 } else { trail.time_of_loss(loss.pair as usize, &loss.relations) };
    }

    /// The label that a pair would have with only the suspected loss.
    #[inline]
    fn left_to(&self, trail: &Trail<B>, pair: usize) -> B {
        match self.places[pair].checked_sub(1) {
            Some(place) => trail.root(pair).minus(&self.suspects[place as usize].loss.relations),
            None => trail.root(pair).clone(),
        }
    }

    /// Puts the latest first, and drops those that are cleared.
    fn sort_suspects(&mut self) {
        self.suspects.iter().for_each(|suspect| self.places[suspect.loss.pair as usize] = 0);
        self.suspects.retain(|suspect| suspect.time != 0);
        self.suspects.sort_unstable_by_key(|suspect| std::cmp::Reverse(suspect.time));
        self.suspects.iter().zip(1..).for_each(|(suspect, place)| self.places[suspect.loss.pair as usize] = place);
    }

    fn take_nogood(&mut self, trail: &Trail<B>, id: u64) -> (Nogood<B>, u32) {
        let level = |suspect: &Suspect<B>| trail.change(suspect.time).level;
        let levels = self.suspects.chunk_by(|a, b| level(a) == level(b)).count() as u32;
        let forcing_level = self.suspects.get(1).map_or(0, level);
        self.suspects.iter().for_each(|suspect| self.places[suspect.loss.pair as usize] = 0);
        let losses = self.suspects.drain(..).map(|suspect| suspect.loss).collect();
        (Nogood { losses, id, levels, last_used: id }, forcing_level)
    }
}
