//! What a pair must have passed through between two sightings.
//!
//! Three angles move: where each object sees the other, and the turn between their headings. Each
//! is taken to go the short way, and to stay within the sectors from its one sighting to the next.
//! That leaves a small region of relations. A pattern has *surely* got as far as the path through
//! that region on which it gets least far, which a flood over the region finds.

use super::pattern::{Pattern, Stage};
use crate::labels::{Label, Observer, Sectors, Span};
use crate::poses::State;
use opra_relation::{BaseRelation, Granularity, Parts};

const UNREACHED: Stage = Stage::MAX;
/// In sectors. A move that is within this of half a turn may have gone either way.
const HALF_TURN_SLACK: f64 = 1e-9;
/// How the sectors of the two sides can change in one step.
const STEPS: [(i32, i32); 8] = [(0, 1), (0, -1), (1, 0), (-1, 0), (1, 1), (-1, -1), (1, -1), (-1, 1)];

/// A pair as it was seen once.
#[derive(Clone)]
pub(super) struct Sighting {
    pub(super) label: Label,
    sides: [Option<Span>; 2],
    turn: Option<Span>,
}

impl Sighting {
    #[inline]
    pub(super) fn new(observer: &Observer, from: &State, to: &State) -> Self {
        let view = observer.view_with_turn(from, to);
        Self { label: observer.label_of(&view), sides: view.sides(), turn: view.turn }
    }
}

/// The sectors that each of the three angles may be in between two sightings.
struct Region {
    sides: [Sectors; 2],
    turn: Sectors,
}

impl Region {
    fn between(m: Granularity, before: &Sighting, after: &Sighting) -> Self {
        Self {
            sides: [swept(m, before.sides[0], after.sides[0]), swept(m, before.sides[1], after.sides[1])],
            turn: swept(m, before.turn, after.turn),
        }
    }

    /// Whether it holds the relation `i_j`.
    fn contains(&self, m: Granularity, i: i32, j: i32) -> bool {
        self.sides[0].contains(m, i)
            && self.sides[1].contains(m, j)
            && Sectors::turns_of(m, i, j).overlaps(m, self.turn)
    }
}

/// The sectors that an angle may be in on its way. All, if it is unknown or may have gone either way.
fn swept(m: Granularity, before: Option<Span>, after: Option<Span>) -> Sectors {
    let (Some(before), Some(after)) = (before, after) else { return Sectors::all(m) };
    let turn = m.sectors() as i32;
    // The whole turns that bring the second angle nearest to the first.
    let shift = ((before.centre - after.centre) / f64::from(turn)).round() as i32 * turn;
    let farthest_move = (after.centre + f64::from(shift) - before.centre).abs() + before.reach + after.reach;
    if farthest_move < f64::from(turn / 2) - HALF_TURN_SLACK {
        Sectors {
            first: before.sectors.first.min(after.sectors.first + shift),
            last: before.sectors.last.max(after.sectors.last + shift),
        }
    } else {
        Sectors::all(m)
    }
}

/// Scratch space for floods.
pub(super) struct Flood {
    m: Granularity,
    /// By a relation's index, the least stage at which it has been reached.
    stages: Vec<Stage>,
    /// The relations that have one, so that only those need clearing.
    reached: Vec<BaseRelation>,
    /// The sectors `i_j` of those whose neighbours have yet to hear of their stage.
    waiting: Vec<(i32, i32)>,
}

impl Flood {
    pub(super) fn new(m: Granularity) -> Self {
        Self { m, stages: vec![UNREACHED; m.relation_count() as usize], reached: Vec::new(), waiting: Vec::new() }
    }

    /// From the least stage of each relation of `before`, that of each relation of `after`.
    pub(super) fn carry(
        &mut self,
        pattern: &Pattern,
        before: &Sighting,
        stages: &[Stage],
        after: &Sighting,
    ) -> Vec<Stage> {
        let least = stages.iter().copied().min().unwrap_or(0);
        if let Some([collision, last]) = self.way_through_one_position(before, after) {
            let at_collision = pattern.after(least, collision);
            return vec![pattern.after(at_collision, last)];
        }
        self.seed(pattern, &before.label, stages, &after.label);
        self.spread(pattern, &Region::between(self.m, before, after));

        let carried = after.label.relations().map(|relation| self.stage_of(pattern, relation, least)).collect();
        for relation in self.reached.drain(..) {
            self.stages[relation.index() as usize] = UNREACHED;
        }
        carried
    }

    /// Objects that go from two rays to the opposite ones have passed through each other.
    /// Gives their relation at that moment, and the one after it.
    fn way_through_one_position(&self, before: &Sighting, after: &Sighting) -> Option<[BaseRelation; 2]> {
        let Parts::Apart(i, j) = before.label.single()?.parts() else { return None };
        let last = after.label.single()?;
        let half_turn = 2 * self.m.get() as i32;
        let are_rays = i.get() % 2 == 0 && j.get() % 2 == 0;
        let is_reversal = are_rays && last == self.m.apart(i.get() + half_turn, j.get() + half_turn);
        is_reversal.then(|| [self.m.same(i.get() - j.get() + half_turn), last])
    }

    /// Starts from the relations of the first sighting, each at its stage.
    fn seed(&mut self, pattern: &Pattern, before: &Label, stages: &[Stage], after: &Label) {
        let mut least_at_one_position = UNREACHED;
        for (relation, &stage) in before.relations().zip(stages) {
            self.reach(relation, stage);
            if relation.is_same() {
                least_at_one_position = least_at_one_position.min(stage);
            }
        }
        // From one position the objects can part in any direction, so every relation is one step away.
        if least_at_one_position != UNREACHED {
            for relation in after.relations() {
                self.reach(relation, pattern.after(least_at_one_position, relation));
            }
        }
    }

    fn spread(&mut self, pattern: &Pattern, region: &Region) {
        let m = self.m;
        while let Some((i, j)) = self.waiting.pop() {
            let stage = self.stages[m.apart(i, j).index() as usize];
            // Both sides change at once only if both leave a ray, or both reach one.
            let can_both_change = (i - j) % 2 == 0;
            for (di, dj) in STEPS {
                let is_neighbour = di == 0 || dj == 0 || can_both_change;
                if is_neighbour && region.contains(m, i + di, j + dj) {
                    let neighbour = m.apart(i + di, j + dj);
                    self.reach(neighbour, pattern.after(stage, neighbour));
                }
            }
        }
    }

    /// Notes that a relation can be reached at this stage, if that is less than was known.
    fn reach(&mut self, relation: BaseRelation, stage: Stage) {
        let known = &mut self.stages[relation.index() as usize];
        if stage >= *known {
            return;
        }
        if *known == UNREACHED {
            self.reached.push(relation);
        }
        *known = stage;
        if let Parts::Apart(i, j) = relation.parts() {
            self.waiting.push((i.get(), j.get()));
        }
    }

    /// The stage of a relation after the flood. `least` is the least stage before it.
    fn stage_of(&self, pattern: &Pattern, relation: BaseRelation, least: Stage) -> Stage {
        let stage = self.stages[relation.index() as usize];
        // The flood never enters one position. That, and whatever else it missed, is taken to be one step away.
        if stage == UNREACHED || relation.is_same() { stage.min(pattern.after(least, relation)) } else { stage }
    }
}
