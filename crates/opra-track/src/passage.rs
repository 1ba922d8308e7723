//! What a pair must have passed through between two sightings.
//!
//! Three angles move: where each object sees the other, and the turn between their headings. Each
//! is taken to go the short way, and to stay within the sectors from its one sighting to the next.
//! That leaves a small region of relations. A pattern has *surely* got as far as the path through
//! that region on which it gets least far, which a flood over the region finds.

use crate::view::{Span, View, allows_turn};
use crate::{Error, Label};
use opra_relation::{BaseRelation, Granularity, RelationSet, excerpt};

/// A flood may visit every relation.
const FINEST_M: u32 = 64;
const MOST_SETS: usize = 100;
const UNREACHED: Stage = Stage::MAX;

/// How many sets of a pattern have been passed.
pub(crate) type Stage = u8;

/// Sets of relations to pass through, in order. Other relations may come between them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pattern {
    pub(crate) sets: Vec<RelationSet>,
}

impl Pattern {
    /// Reads `SET then SET ...`, as in `(0_0 1_1) then 4_? then 7_7`.
    pub fn parse(m: Granularity, text: &str) -> Result<Self, Error> {
        let words: Vec<&str> = text.split_whitespace().collect();
        let steps: Vec<&[&str]> = words.split(|word| word.eq_ignore_ascii_case("then")).collect();
        if m.get() > FINEST_M || steps.len() > MOST_SETS {
            return Err(Error::PastLimit(format!("a pattern works up to m = {FINEST_M}, with up to {MOST_SETS} sets")));
        } else if steps.iter().any(|words| words.is_empty()) {
            return Err(Error::BadSetting(format!("the pattern `{}` lacks a set: write SET then SET", excerpt(text))));
        }
        Ok(Self { sets: steps.iter().map(|words| RelationSet::parse(m, &words.join(" "))).collect::<Result<_, _>>()? })
    }

    /// The stage after entering a relation. Each set needs a change of relation of its own.
    pub(crate) fn after(&self, stage: Stage, relation: BaseRelation) -> Stage {
        stage + Stage::from(self.sets.get(usize::from(stage)).is_some_and(|set| set.contains(relation)))
    }

    /// Whether a pair with this label is surely in the set at `place`.
    pub(crate) fn holds(&self, place: usize, label: &Label) -> bool {
        label.relations().all(|relation| self.sets[place].contains(relation))
    }
}

/// A pair as it was seen once.
#[derive(Clone)]
pub(crate) struct Sighting {
    pub(crate) label: Label,
    /// The two sides, and the turn.
    spans: [Option<Span>; 3],
}

impl Sighting {
    pub(crate) fn new(label: Label, view: &View) -> Self {
        let [from, to] = view.sides.unwrap_or_default();
        Self { label, spans: [from, to, view.turn] }
    }
}

/// Scratch space for floods: the least stage of each relation, by its index.
pub(crate) struct Flood {
    m: Granularity,
    stages: Vec<Stage>,
    reached: Vec<BaseRelation>,
    queue: Vec<(i32, i32)>,
}

impl Flood {
    pub(crate) fn new(m: Granularity) -> Self {
        Self { m, stages: vec![UNREACHED; m.relation_count() as usize], reached: Vec::new(), queue: Vec::new() }
    }

    /// From the least stage of each relation of `before`, that of each relation of `after`.
    pub(crate) fn carry(
        &mut self,
        pattern: &Pattern,
        before: &Sighting,
        stages: &[Stage],
        after: &Sighting,
    ) -> Vec<Stage> {
        let least = stages.iter().copied().min().unwrap_or(0);
        if let Some((shared, end)) = self.collision(before, after) {
            return vec![pattern.after(pattern.after(least, shared), end)];
        }
        let sweeps = [0, 1, 2].map(|angle| self.sweep(before.spans[angle], after.spans[angle]));
        for (relation, &stage) in before.label.relations().zip(stages) {
            self.lower(relation, stage);
        }
        // One position is next to relations all round, so it is taken to be next to every one.
        let shared = before.label.relations().zip(stages).filter(|(relation, _)| relation.is_same());
        if let Some(stage) = shared.map(|(_, &stage)| stage).min() {
            after.label.relations().for_each(|relation| self.lower(relation, pattern.after(stage, relation)));
        }
        self.spread(pattern, sweeps);

        let stage_of = |relation: BaseRelation| match self.stages[relation.index() as usize] {
            stage if stage == UNREACHED || relation.is_same() => stage.min(pattern.after(least, relation)),
            stage => stage,
        };
        let carried = after.label.relations().map(stage_of).collect();
        self.reached.drain(..).for_each(|relation| self.stages[relation.index() as usize] = UNREACHED);
        carried
    }

    /// Objects that change sides along one ray have shared a position: that relation, and the last.
    fn collision(&self, before: &Sighting, after: &Sighting) -> Option<(BaseRelation, BaseRelation)> {
        let (first, last, half) = (before.label.single()?, after.label.single()?, 2 * self.m.get() as i32);
        let [i, j] = [before.spans[0]?.first, before.spans[1]?.first];
        let is_reversal = (i | j) & 1 == 0 && !first.is_same() && last == self.m.apart(i + half, j + half);
        is_reversal.then(|| (self.m.same(i - j + half), last))
    }

    /// The first and last sector that an angle may be in on its way. All, if it may have gone either way.
    fn sweep(&self, before: Option<Span>, after: Option<Span>) -> (i32, i32) {
        let turn = self.m.sectors() as i32;
        let short_way = before.zip(after).and_then(|(before, after)| {
            let shift = ((before.centre - after.centre) / f64::from(turn)).round() as i32 * turn;
            let widest = (after.centre + f64::from(shift) - before.centre).abs() + before.reach + after.reach;
            let ends = (before.first.min(after.first + shift), before.last.max(after.last + shift));
            (widest < f64::from(turn / 2) - 1e-9).then_some(ends)
        });
        short_way.unwrap_or((0, turn - 1))
    }

    fn spread(&mut self, pattern: &Pattern, [from, to, turns]: [(i32, i32); 3]) {
        let m = self.m;
        let is_within = |sector: i32, (first, last): (i32, i32)| m.sector(sector - first).get() <= last - first;
        while let Some((i, j)) = self.queue.pop() {
            let stage = self.stages[m.apart(i, j).index() as usize];
            for (di, dj) in [(0, 1), (0, -1), (1, 0), (-1, 0), (1, 1), (-1, -1), (1, -1), (-1, 1)] {
                // Both sides change at once only if both leave a ray, or both reach one.
                let is_neighbour = di * dj == 0 || (i ^ j) & 1 == 0;
                let (i, j) = (i + di, j + dj);
                if is_neighbour && is_within(i, from) && is_within(j, to) && allows_turn(m, i, j, turns) {
                    self.lower(m.apart(i, j), pattern.after(stage, m.apart(i, j)));
                }
            }
        }
    }

    fn lower(&mut self, relation: BaseRelation, stage: Stage) {
        let known = &mut self.stages[relation.index() as usize];
        if stage < *known {
            self.reached.extend((*known == UNREACHED).then_some(relation));
            *known = stage;
            if let opra_relation::Parts::Apart(i, j) = relation.parts() {
                self.queue.push((i.get(), j.get()));
            }
        }
    }
}
