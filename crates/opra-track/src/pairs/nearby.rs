//! Finds the objects near one without looking at the others.
//!
//! The index holds a box around each object's way to its next report, so it changes only when an
//! object reports, however often the others do.

use crate::poses::{State, Surface};
use crate::time::Timeline;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

/// The index multiplies lengths, which must not overflow.
const FARTHEST: f64 = 1e90;
/// What a box is widened by for rounding, as a part of the numbers that make it.
const RELATIVE_SLACK: f64 = 1e-12;
/// If more than one object in so many reports, a new tree is cheaper than mending the old.
const REBUILD_ABOVE_ONE_IN: usize = 4;

/// A box, and its slot.
type Entry = GeomWithData<Rectangle<[f64; 3]>, usize>;

pub(super) struct Nearby {
    surface: Surface,
    distance: f64,
    tree: RTree<Entry>,
    /// What the tree holds, by slot.
    entries: Vec<Option<Entry>>,
    /// The slots whose tracks ended at the time before.
    ended: Vec<usize>,
}

impl Nearby {
    pub(super) fn new(surface: Surface, distance: f64) -> Self {
        Self { surface, distance, tree: RTree::new(), entries: Vec::new(), ended: Vec::new() }
    }

    /// Takes in the reports of the present time.
    pub(super) fn update(&mut self, timeline: &Timeline<'_>) {
        self.entries.resize(timeline.slots(), None);
        let rebuilds = REBUILD_ABOVE_ONE_IN * timeline.reporting.len() > timeline.present_count();
        for &slot in self.ended.iter().chain(&timeline.reporting) {
            if let Some(outdated) = self.entries[slot].take()
                && !rebuilds
            {
                self.tree.remove(&outdated);
            }
        }
        for &slot in &timeline.reporting {
            let entry = Entry::new(Rectangle::from_aabb(self.box_around(timeline.way(slot))), slot);
            self.entries[slot] = Some(entry);
            if !rebuilds {
                self.tree.insert(entry);
            }
        }
        if rebuilds {
            self.tree = RTree::bulk_load(self.entries.iter().flatten().copied().collect());
        }
        self.ended.clone_from(&timeline.ending);
    }

    /// Adds the slots that may be within the distance of a position.
    pub(super) fn add_candidates(&self, position: [f64; 2], found: &mut Vec<usize>) {
        let around = self.box_around([position, position]);
        found.extend(self.tree.locate_in_envelope_intersecting(around).map(|entry| entry.data));
    }

    /// Exactly the distance is near enough, however it rounds.
    pub(super) fn are_near(&self, a: &State, b: &State) -> bool {
        self.surface.distance(a.position, b.position) <= self.distance + a.slack + b.slack
    }

    /// A box in space around a way, wider by half the distance, so that the boxes of near objects meet.
    fn box_around(&self, [from, to]: [[f64; 2]; 2]) -> AABB<[f64; 3]> {
        let start = self.surface.in_space(from).map(bounded);
        let end = self.surface.in_space(to).map(bounded);
        let size = start.iter().chain(&end).fold(self.distance, |sum, coordinate| sum + coordinate.abs());
        let margin = bounded(self.distance / 2.0 + self.surface.bulge(from, to) + RELATIVE_SLACK * size);
        let low = std::array::from_fn(|axis| start[axis].min(end[axis]) - margin);
        let high = std::array::from_fn(|axis| start[axis].max(end[axis]) + margin);
        AABB::from_corners(low, high)
    }
}

/// A number that the index can take.
fn bounded(value: f64) -> f64 {
    if value.is_nan() { 0.0 } else { value.clamp(-FARTHEST, FARTHEST) }
}
