//! Tells which of all pairs on the plane may have changed their label, at a nanosecond or two a pair.
//!
//! Each pair gets a *code* from rough angles, in a loop that the compiler vectorises. An angle near
//! a ray gives no code, and is left to the observer. So the screen only saves work.

use crate::timeline::Timeline;
use crate::{Label, Observer, Surface};
use opra_geom::filter::{ROUGH_ERROR, ROUGH_LENGTHS, rough_direction};
use opra_relation::Granularity;

/// Above this, too many angles are near a ray.
const FINEST_M: u32 = 1024;
/// In half turns: the rough direction's error, as much again for rounding angles of up to three
/// turns in `f32`, and for positions that are off by `LEAST_DISTANCE`'s share.
const MARGIN: f32 = 2.0 * ROUGH_ERROR;
/// In slacks of a position. Nearer pairs get no code.
const LEAST_DISTANCE: f64 = 1e6;
/// Adding this rounds a small float to a whole number, which the low bits then hold.
const ROUNDER: f32 = (3 << 22) as f32;
const IN_DOUBT: u32 = u32::MAX;
/// Kept in place of a code, so that the pair counts as changed next time.
const STALE: u32 = u32::MAX - 1;

/// The poses by slot, and the codes of the time before.
pub(crate) struct Screen {
    m: Granularity,
    xs: Vec<f64>,
    ys: Vec<f64>,
    /// A side's angle in rays, less a half, is the line's direction times `gain` plus `offset`.
    /// Both are 0 for an unknown heading, and otherwise the angle is at least 1.
    gains: Vec<f32>,
    offsets: Vec<f32>,
    least_length: f32,
    /// For each slot, the codes with the slots below it. Empty after a time that was not screened.
    codes: Vec<Vec<u32>>,
    fresh: Vec<u32>,
    changed: Vec<u32>,
}

impl Screen {
    pub(crate) fn new(observer: &Observer) -> Option<Self> {
        let fits = observer.surface == Surface::Plane && !observer.has_errors() && observer.m.get() <= FINEST_M;
        let (xs, ys, gains, offsets, codes, fresh, changed) = Default::default();
        fits.then_some(Self { m: observer.m, xs, ys, gains, offsets, least_length: 0.0, codes, fresh, changed })
    }

    /// Takes the present poses, if enough objects report for that to pay.
    pub(crate) fn load(&mut self, timeline: &mut Timeline<'_>) -> bool {
        let slots = timeline.slots();
        if 8 * timeline.reporting.len() < slots {
            self.codes.clear();
            return false;
        }
        self.codes.extend((self.codes.len()..slots).map(|slot| vec![STALE; slot]));
        for &slot in &timeline.beginning {
            self.codes[slot].fill(STALE);
            self.codes[slot + 1..].iter_mut().for_each(|row| row[slot] = STALE);
        }
        [&mut self.xs, &mut self.ys].into_iter().for_each(|column| column.resize(slots, 0.0));
        [&mut self.gains, &mut self.offsets].into_iter().for_each(|column| column.resize(slots, 0.0));
        [&mut self.fresh, &mut self.changed].into_iter().for_each(|column| column.resize(slots, 0));

        let (rays, mut slack) = (f64::from(self.m.get()), 0.0_f64);
        for slot in 0..slots {
            if timeline.is_present(slot) {
                timeline.settle(slot);
                let state = &timeline.track(slot).state;
                let sight = state.heading.map_or([0.0; 2], |heading| [rays, (4.0 - heading / 180.0) * rays - 0.5]);
                [self.xs[slot], self.ys[slot]] = state.position;
                [self.gains[slot], self.offsets[slot]] = sight.map(|value| value as f32);
                slack = slack.max(state.slack);
            }
        }
        self.least_length = ((2.0 * slack * LEAST_DISTANCE) as f32).max(ROUGH_LENGTHS.start);
        true
    }

    /// Visits the pairs of slot `a` with a lower one whose label may be new: `from`, `to`, and the
    /// label if the code settles it.
    #[inline]
    pub(crate) fn each_change<E>(
        &mut self,
        a: usize,
        timeline: &Timeline<'_>,
        mut visit: impl FnMut([usize; 2], Option<Label>) -> Result<(), E>,
    ) -> Result<(), E> {
        self.encode_row(a);
        let (kept, mut count) = (&mut self.codes[a], 0_usize);
        for (b, (fresh, kept)) in self.fresh.iter().zip(kept.iter()).enumerate() {
            self.changed[count] = b as u32;
            count = count.wrapping_add(usize::from(fresh != kept));
        }
        for b in self.changed[..count].iter().map(|&b| b as usize).filter(|&b| timeline.is_present(b)) {
            let (code, is_seen) = (self.fresh[b], timeline.reports_now(a) || timeline.reports_now(b));
            kept[b] = if code == IN_DOUBT || !is_seen { STALE } else { code };
            if is_seen {
                let pair = timeline.ordered(a, b);
                let sector = |ray: u32| (ray > 0).then_some(2 * ray as i32 + 1 - 2 * self.m.sectors() as i32);
                let [i, j] = if pair[0] == a { [code >> 16, code & 0xFFFF] } else { [code & 0xFFFF, code >> 16] };
                visit(pair, (code != IN_DOUBT).then(|| Label::apart(self.m, sector(i), sector(j))))?;
            }
        }
        Ok(())
    }

    /// A code holds, for each side, the number of the ray before its sector.
    #[inline(never)]
    fn encode_row(&mut self, a: usize) {
        let (x, y, gain, offset) = (self.xs[a], self.ys[a], self.gains[a], self.offsets[a]);
        let (room, least_length) = (0.5 - MARGIN * self.m.get() as f32, self.least_length);
        let side = |angle: f32| {
            let shifted = angle + ROUNDER;
            (shifted.to_bits() & 0xFFFF, (angle - (shifted - ROUNDER)).abs() < room)
        };
        let others = self.xs[..a].iter().zip(&self.ys[..a]).zip(self.gains[..a].iter().zip(&self.offsets[..a]));
        for (code, ((other_x, other_y), (other_gain, other_offset))) in self.fresh[..a].iter_mut().zip(others) {
            let (dx, dy) = ((other_x - x) as f32, (other_y - y) as f32);
            let (line, length) = (rough_direction(dx, dy), dx.abs() + dy.abs());
            let ((i, i_is_sure), (j, j_is_sure)) =
                (side(line * gain + offset), side((line + 1.0) * other_gain + other_offset));
            let is_sure = i_is_sure & j_is_sure & (length > least_length) & (length < ROUGH_LENGTHS.end);
            *code = if is_sure { i << 16 | j } else { IN_DOUBT };
        }
    }
}
