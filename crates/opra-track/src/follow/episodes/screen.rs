//! Tells which of all pairs on the plane may have changed their label, in under a nanosecond a pair.
//!
//! The `kernel` gives each pair a code from rough angles, and compares it with the last. An angle
//! near a ray gives no code, and is left to the observer. So the screen only saves work.

use super::kernel::{self, Block, Change, Codes, IN_DOUBT, LANES, Lane, Poses, STALE};
use crate::error::Error;
use crate::labels::{Label, Observer};
use crate::poses::{State, Surface};
use crate::time::{SlotPair, Timeline};
use opra_geom::filter::{ROUGH_ERROR, ROUGH_LENGTHS};
use opra_relation::Granularity;

/// Above this, too many angles are near a ray.
const FINEST_M: u32 = 1024;
/// In half turns: the rough direction's error, and as much again for rounding angles of up to three
/// turns in `f32` and for the slack of positions that are `LEAST_DISTANCE` apart.
const MARGIN: f32 = 2.0 * ROUGH_ERROR;
/// In slacks of a position. Nearer pairs get no code.
const LEAST_DISTANCE: f64 = 2e6;
/// If fewer than one slot in so many reports, looking at just their pairs is cheaper than screening all.
const PAYS_FROM_ONE_IN: usize = 8;
/// In half turns. A direction less a heading is at least −3, so this keeps every ray at 1 or more.
const TWO_TURNS: f64 = 4.0;

pub(super) struct Screen {
    m: Granularity,
    poses: Poses,
    /// For each slot, the codes with the slots below it. Empty after a time that was not screened.
    codes: Vec<Vec<Codes>>,
    changes: Vec<Change>,
}

impl Screen {
    /// `None` if the codes cannot stand for this observer's labels.
    pub(super) fn new(observer: &Observer) -> Option<Self> {
        let m = observer.m;
        if observer.surface != Surface::Plane || observer.has_errors() || m.get() > FINEST_M {
            return None;
        }
        let poses = Poses { blocks: Vec::new(), room: 0.5 - MARGIN * m.get() as f32, least_length: 0.0 };
        Some(Self { m, poses, codes: Vec::new(), changes: Vec::new() })
    }

    /// Screens the present poses if enough objects report for that to pay, and says whether it did.
    pub(super) fn load(&mut self, timeline: &mut Timeline<'_>) -> bool {
        if PAYS_FROM_ONE_IN * timeline.reporting.len() < timeline.slots() {
            self.codes.clear();
            return false;
        }
        self.mark_new_pairs(timeline);
        self.load_poses(timeline);
        self.changes.clear();
        kernel::renew(&self.poses, &mut self.codes, &mut self.changes);
        true
    }

    /// A pair that has no code of its own yet must count as changed.
    fn mark_new_pairs(&mut self, timeline: &Timeline<'_>) {
        for slot in self.codes.len()..timeline.slots() {
            self.codes.push(vec![[STALE; LANES]; slot.div_ceil(LANES)]);
        }
        for &slot in &timeline.beginning {
            self.codes[slot].fill([STALE; LANES]);
            for row in &mut self.codes[slot + 1..] {
                row.as_flattened_mut()[slot] = STALE;
            }
        }
    }

    fn load_poses(&mut self, timeline: &mut Timeline<'_>) {
        self.poses.blocks.resize(timeline.slots().div_ceil(LANES), Block::default());
        let mut largest_slack = 0.0_f64;
        for slot in 0..timeline.slots() {
            if timeline.is_present(slot) {
                timeline.settle(slot);
                let state = timeline.state(slot);
                self.poses.blocks[slot / LANES].set(slot % LANES, lane_of(self.m, state));
                largest_slack = largest_slack.max(state.slack);
            }
        }
        self.poses.least_length = ((largest_slack * LEAST_DISTANCE) as f32).max(ROUGH_LENGTHS.start);
    }

    /// The slots of the pairs whose codes are new.
    pub(super) fn changed(&self) -> impl Iterator<Item = [usize; 2]> + '_ {
        self.changes.iter().map(|change| [change.higher as usize, change.lower as usize])
    }

    /// Visits the pairs that are seen now and whose label may be new, with the label if the code settles it.
    #[inline]
    pub(super) fn each_change(
        &mut self,
        timeline: &Timeline<'_>,
        mut visit: impl FnMut(SlotPair, Option<Label>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let all_report = timeline.reporting.len() == timeline.slots();
        for change in &self.changes {
            let higher = change.higher as usize;
            let lower = change.lower as usize;
            if !(all_report || timeline.is_seen(higher, lower)) {
                // The change has to come up again when the pair is next seen.
                self.codes[higher].as_flattened_mut()[lower] = STALE;
                continue;
            }
            let pair = timeline.pair(higher, lower);
            // Swapping the halves of a code gives the converse. `IN_DOUBT` stays as it is.
            let code = if pair[0] == higher { change.code } else { change.code.rotate_left(16) };
            visit(pair, label_of(self.m, code))?;
        }
        Ok(())
    }
}

#[inline]
fn lane_of(m: Granularity, state: &State) -> Lane {
    let x = split(state.position[0]);
    let y = split(state.position[1]);
    let Some(degrees) = state.heading else { return Lane { x, y, gain: 0.0, offset: 0.0 } };
    let rays = f64::from(m.get());
    let offset = (TWO_TURNS - degrees / 180.0) * rays - 0.5;
    Lane { x, y, gain: rays as f32, offset: offset as f32 }
}

/// Two floats whose sum is off by less than the value's slack.
#[inline]
fn split(value: f64) -> [f32; 2] {
    let rough = value as f32;
    [rough, (value - f64::from(rough)) as f32]
}

#[inline]
fn label_of(m: Granularity, code: u32) -> Option<Label> {
    if code == IN_DOUBT {
        return None;
    }
    Some(Label::apart(m, sector_after(m, code >> 16), sector_after(m, code & 0xFFFF)))
}

/// `None` for ray 0, which stands for an unknown heading.
#[inline]
fn sector_after(m: Granularity, ray: u32) -> Option<i32> {
    let sector = 2 * ray as i32 + 1;
    // Within one turn of zero, the label can reduce it without a division.
    let turn = m.sectors() as i32;
    let whole_turns = 1 + i32::from(sector > 2 * turn);
    (ray > 0).then_some(sector - whole_turns * turn)
}
