//! Finds the objects near one without looking at the others.
//!
//! The index holds a box around each object's way to its next report, so it changes only when an
//! object reports, however often the others do.

use crate::Surface;
use crate::timeline::Timeline;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

/// The index multiplies lengths, which must not overflow.
const FARTHEST: f64 = 1e90;

type Entry = GeomWithData<Rectangle<[f64; 3]>, usize>;

pub(crate) struct Nearby {
    surface: Surface,
    distance: f64,
    tree: RTree<Entry>,
    /// By slot.
    entries: Vec<Option<Entry>>,
    /// The slots whose tracks ended at the time before.
    ended: Vec<usize>,
}

impl Nearby {
    pub(crate) fn new(surface: Surface, distance: f64) -> Self {
        Self { surface, distance, tree: RTree::new(), entries: Vec::new(), ended: Vec::new() }
    }

    /// Takes in the reports of the present time.
    pub(crate) fn update(&mut self, timeline: &Timeline<'_>) {
        self.entries.resize(timeline.slots(), None);
        let rebuild = 4 * timeline.reporting.len() > timeline.present_count();
        for &slot in self.ended.iter().chain(&timeline.reporting) {
            if let Some(entry) = self.entries[slot].take().filter(|_| !rebuild) {
                self.tree.remove(&entry);
            }
        }
        for &slot in &timeline.reporting {
            let entry = Entry::new(Rectangle::from_aabb(self.around(timeline.way(slot))), slot);
            self.entries[slot] = Some(entry);
            if !rebuild {
                self.tree.insert(entry);
            }
        }
        if rebuild {
            self.tree = RTree::bulk_load(self.entries.iter().flatten().copied().collect());
        }
        self.ended.clone_from(&timeline.ending);
    }

    /// Adds the slots that may be within the distance of a position.
    pub(crate) fn candidates(&self, position: [f64; 2], found: &mut Vec<usize>) {
        found.extend(self.tree.locate_in_envelope_intersecting(self.around([position; 2])).map(|entry| entry.data));
    }

    /// A box around a way, wider by half the distance. So it has a volume even on the plane.
    fn around(&self, [from, to]: [[f64; 2]; 2]) -> AABB<[f64; 3]> {
        let bounded = |value: f64| if value.is_nan() { 0.0 } else { value.clamp(-FARTHEST, FARTHEST) };
        let [a, b] = [from, to].map(|position| self.surface.in_space(position).map(bounded));
        let rounding = 1e-12 * a.iter().chain(&b).fold(self.distance, |size, value| size + value.abs());
        let margin = bounded(self.distance / 2.0 + self.surface.bulge(from, to) + rounding);
        let axes = [0, 1, 2];
        AABB::from_corners(
            axes.map(|axis| a[axis].min(b[axis]) - margin),
            axes.map(|axis| a[axis].max(b[axis]) + margin),
        )
    }
}
