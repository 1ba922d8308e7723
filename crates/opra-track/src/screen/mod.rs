//! Tells which of all pairs on the plane may have changed their label, in under a nanosecond a pair.
//!
//! Each pair gets a *code* from rough angles. An angle near a ray gives no code, and is left to the
//! observer. So the screen only saves work.

mod kernel;

use crate::timeline::Timeline;
use crate::{Label, Observer, Surface};
use kernel::{Block, Change, Codes, IN_DOUBT, LANES, Poses, STALE};
use opra_geom::filter::{ROUGH_ERROR, ROUGH_LENGTHS};
use opra_relation::Granularity;

/// Above this, too many angles are near a ray.
const FINEST_M: u32 = 1024;
/// In half turns: the rough direction's error, and as much again for rounding angles of up to three
/// turns in `f32` and for the slack of positions that are `LEAST_DISTANCE` apart.
const MARGIN: f32 = 2.0 * ROUGH_ERROR;
/// In slacks of a position. Nearer pairs get no code.
const LEAST_DISTANCE: f64 = 2e6;

pub(crate) struct Screen {
    m: Granularity,
    poses: Poses,
    /// For each slot, the codes with the slots below it. Empty after a time that was not screened.
    codes: Vec<Vec<Codes>>,
    changes: Vec<Change>,
}

impl Screen {
    pub(crate) fn new(observer: &Observer) -> Option<Self> {
        let m = observer.m;
        let poses = Poses { blocks: Vec::new(), room: 0.5 - MARGIN * m.get() as f32, least_length: 0.0 };
        let fits = observer.surface == Surface::Plane && !observer.has_errors() && m.get() <= FINEST_M;
        fits.then_some(Self { m, poses, codes: Vec::new(), changes: Vec::new() })
    }

    /// Screens the present poses, if enough objects report for that to pay.
    pub(crate) fn load(&mut self, timeline: &mut Timeline<'_>) -> bool {
        let slots = timeline.slots();
        if 8 * timeline.reporting.len() < slots {
            self.codes.clear();
            return false;
        }
        self.codes.extend((self.codes.len()..slots).map(|slot| vec![[STALE; LANES]; slot.div_ceil(LANES)]));
        for &slot in &timeline.beginning {
            self.codes[slot].fill([STALE; LANES]);
            self.codes[slot + 1..].iter_mut().for_each(|row| row.as_flattened_mut()[slot] = STALE);
        }
        self.poses.blocks.resize(slots.div_ceil(LANES), Block::default());

        let (rays, mut slack) = (f64::from(self.m.get()), 0.0_f64);
        for slot in 0..slots {
            if timeline.is_present(slot) {
                timeline.settle(slot);
                let (state, block, lane) =
                    (&timeline.track(slot).state, &mut self.poses.blocks[slot / LANES], slot % LANES);
                let (gain, offset) =
                    state.heading.map_or((0.0, 0.0), |heading| (rays, (4.0 - heading / 180.0) * rays - 0.5));
                [block.x[0][lane], block.x[1][lane]] = split(state.position[0]);
                [block.y[0][lane], block.y[1][lane]] = split(state.position[1]);
                (block.gain[lane], block.offset[lane]) = (gain as f32, offset as f32);
                slack = slack.max(state.slack);
            }
        }
        self.poses.least_length = ((slack * LEAST_DISTANCE) as f32).max(ROUGH_LENGTHS.start);
        self.changes.clear();
        kernel::renew(&self.poses, &mut self.codes, &mut self.changes);
        true
    }

    /// The slots of the pairs whose codes are new.
    pub(crate) fn changed(&self) -> impl Iterator<Item = [usize; 2]> + '_ {
        self.changes.iter().map(|&(a, b, _)| [a as usize, b as usize])
    }

    /// Visits the pairs that are seen now and whose label may be new, with the label if the code settles it.
    #[inline]
    pub(crate) fn each_change<E>(
        &mut self,
        timeline: &Timeline<'_>,
        mut visit: impl FnMut([usize; 2], Option<Label>) -> Result<(), E>,
    ) -> Result<(), E> {
        let all_report = timeline.reporting.len() == timeline.slots();
        for &(a, b, code) in &self.changes {
            let (a, b) = (a as usize, b as usize);
            if !(all_report || timeline.is_seen(a, b)) {
                self.codes[a].as_flattened_mut()[b] = STALE;
                continue;
            }
            let pair = timeline.ordered(a, b);
            let code = if pair[0] == a { code } else { code.rotate_left(16) };
            visit(
                pair,
                (code != IN_DOUBT).then(|| Label::apart(self.m, self.sector(code >> 16), self.sector(code & 0xFFFF))),
            )?;
        }
        Ok(())
    }

    /// The sector after a ray, less the whole turns that keep a code's rays above 0. Ray 0 stands for none.
    #[inline]
    fn sector(&self, ray: u32) -> Option<i32> {
        let (sector, turn) = (2 * ray as i32 + 1, self.m.sectors() as i32);
        (ray > 0).then_some(sector - turn * (1 + i32::from(sector > 2 * turn)))
    }
}

/// Two floats whose sum is off by less than the value's slack.
fn split(value: f64) -> [f32; 2] {
    [value as f32, (value - f64::from(value as f32)) as f32]
}
