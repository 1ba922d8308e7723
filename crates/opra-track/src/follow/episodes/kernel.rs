//! The codes of one pose with sixteen others at a time. It is plain Rust for the compiler to
//! vectorise, and is compiled once more for each wider kind of vector.
//!
//! Angles are counted in *rays* here, m to a half turn, so the whole part of a side's angle is the
//! number of the ray before its sector. A pair's *code* has that number for the higher slot's side
//! in its upper 16 bits, and for the other side in its lower.

use opra_geom::filter::{ROUGH_LENGTHS, rough_direction};

pub(super) const LANES: usize = 16;
/// In place of a code: an angle is too near a ray, or the line is too short or too long.
pub(super) const IN_DOUBT: u32 = u32::MAX;
/// In place of a code: the pair is to count as changed next time.
pub(super) const STALE: u32 = u32::MAX - 1;
/// Adding this rounds a small float to a whole number, which the low bits then hold.
const ROUNDER: f32 = (3 << 22) as f32;

/// The codes of one slot with the slots of one block.
pub(super) type Codes = [u32; LANES];

/// One pose. Each coordinate is the sum of two floats, so that differences keep their digits.
#[derive(Clone, Copy)]
pub(super) struct Lane {
    pub(super) x: [f32; 2],
    pub(super) y: [f32; 2],
    /// The pose sees a direction d, in half turns, at the angle `d * gain + offset`, in rays. That
    /// is half a ray too small, so that rounding it gives the ray before. Whole turns are added to
    /// make that ray at least 1. For an unknown heading both numbers are 0, and so is the ray.
    pub(super) gain: f32,
    pub(super) offset: f32,
}

/// Sixteen poses, field by field.
#[derive(Clone, Default)]
#[repr(align(64))]
pub(super) struct Block {
    x: [[f32; LANES]; 2],
    y: [[f32; LANES]; 2],
    gain: [f32; LANES],
    offset: [f32; LANES],
}

impl Block {
    #[inline(always)]
    fn get(&self, lane: usize) -> Lane {
        Lane {
            x: [self.x[0][lane], self.x[1][lane]],
            y: [self.y[0][lane], self.y[1][lane]],
            gain: self.gain[lane],
            offset: self.offset[lane],
        }
    }

    #[inline]
    pub(super) fn set(&mut self, lane: usize, pose: Lane) {
        for part in 0..2 {
            self.x[part][lane] = pose.x[part];
            self.y[part][lane] = pose.y[part];
        }
        self.gain[lane] = pose.gain;
        self.offset[lane] = pose.offset;
    }
}

/// All poses. Slot s is lane s % 16 of block s / 16.
pub(super) struct Poses {
    pub(super) blocks: Vec<Block>,
    /// How far from the middle of a sector an angle may be, in rays, to be surely in it.
    pub(super) room: f32,
    /// A shorter line has no sure direction.
    pub(super) least_length: f32,
}

/// A pair of slots whose code is new or in doubt.
#[cfg_attr(test, derive(PartialEq))]
pub(super) struct Change {
    pub(super) higher: u32,
    pub(super) lower: u32,
    pub(super) code: u32,
}

/// The directions to a block's poses in half turns, or NaN where a line is too short or too long.
#[derive(Clone, Default)]
#[repr(align(64))]
struct Lines([f32; LANES]);

/// The changes of one slot's codes with one block.
#[derive(Clone, Default)]
struct Mark {
    slot: u32,
    block: u16,
    /// A bit for each lane.
    lanes: u16,
}

/// Renews each slot's codes with the slots below it, and lists those that differ.
pub(super) fn renew(poses: &Poses, codes: &mut [Vec<Codes>], changes: &mut Vec<Change>) {
    #[cfg(target_arch = "x86_64")]
    if x86::renew_with_avx512(poses, codes, changes) || x86::renew_with_avx2(poses, codes, changes) {
        return;
    }
    renew_portably(poses, codes, changes);
}

/// It works in short passes without a branch on their results, so that the processor overlaps many blocks.
#[inline(always)]
fn renew_portably(poses: &Poses, codes: &mut [Vec<Codes>], changes: &mut Vec<Change>) {
    let mut all_lines = vec![Lines::default(); poses.blocks.len()];
    let mut marks = vec![Mark::default(); codes.len() * poses.blocks.len() + 1];
    let mut marked = 0;
    for (slot, row) in codes.iter_mut().enumerate() {
        let own = poses.blocks[slot / LANES].get(slot % LANES);
        for (lines, block) in all_lines.iter_mut().zip(&poses.blocks[..row.len()]) {
            draw_lines(own, block, poses.least_length, lines);
        }
        for (place, ((lines, block), kept)) in all_lines.iter().zip(&poses.blocks).zip(row).enumerate() {
            let differing = renew_block(own, block, lines, poses.room, kept);
            // The last block may hold the slot itself, and higher ones.
            let lanes_below = (slot - place * LANES).min(LANES);
            let lanes = differing & ((1 << lanes_below) - 1);
            // A mark without lanes is overwritten by the next, which spares a branch.
            marks[marked] = Mark { slot: slot as u32, block: place as u16, lanes: lanes as u16 };
            marked += usize::from(lanes != 0);
        }
    }
    list_changes(&marks[..marked], codes, changes);
}

#[inline(always)]
fn draw_lines(own: Lane, block: &Block, least_length: f32, Lines(lines): &mut Lines) {
    for (lane, line) in lines.iter_mut().enumerate() {
        let dx = (block.x[0][lane] - own.x[0]) + (block.x[1][lane] - own.x[1]);
        let dy = (block.y[0][lane] - own.y[0]) + (block.y[1][lane] - own.y[1]);
        let direction = rough_direction(dx, dy);
        let length = dx.abs() + dy.abs();
        *line = if (length > least_length) & (length < ROUGH_LENGTHS.end) { direction } else { f32::NAN };
    }
}

/// Gives a bit for each lane whose code is new or in doubt.
#[inline(always)]
fn renew_block(own: Lane, block: &Block, Lines(lines): &Lines, room: f32, kept: &mut Codes) -> u32 {
    const BITS: [u32; LANES] = [1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768];
    let mut differing = 0;
    for lane in 0..LANES {
        let (own_ray, own_miss) = rounded(lines[lane] * own.gain + own.offset);
        // The other pose looks back along the line: half a turn on, which is one `gain` more.
        let gain = block.gain[lane];
        let (other_ray, other_miss) = rounded(lines[lane] * gain + (gain + block.offset[lane]));
        let is_sure = (own_miss < room) & (other_miss < room);
        let code = if is_sure { own_ray << 16 | other_ray } else { IN_DOUBT };
        differing |= if (code != kept[lane]) | !is_sure { BITS[lane] } else { 0 };
        kept[lane] = code;
    }
    differing
}

/// The nearest whole number, and how far it is.
#[inline(always)]
fn rounded(angle: f32) -> (u32, f32) {
    let shifted = angle + ROUNDER;
    (shifted.to_bits() & 0xFFFF, (angle - (shifted - ROUNDER)).abs())
}

#[inline(always)]
fn list_changes(marks: &[Mark], codes: &[Vec<Codes>], changes: &mut Vec<Change>) {
    for &Mark { slot, block, mut lanes } in marks {
        while lanes != 0 {
            let lower = usize::from(block) * LANES + lanes.trailing_zeros() as usize;
            let code = codes[slot as usize].as_flattened()[lower];
            changes.push(Change { higher: slot, lower: lower as u32, code });
            // Clears the lowest bit.
            lanes &= lanes - 1;
        }
    }
}

#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod x86 {
    use super::{Change, Codes, Poses, renew_portably};

    macro_rules! compiled_for {
        ($name:ident, $feature:tt) => {
            /// Does nothing, and says so, if the processor lacks the feature.
            pub(super) fn $name(poses: &Poses, codes: &mut [Vec<Codes>], changes: &mut Vec<Change>) -> bool {
                #[target_feature(enable = $feature)]
                fn renew(poses: &Poses, codes: &mut [Vec<Codes>], changes: &mut Vec<Change>) {
                    renew_portably(poses, codes, changes);
                }
                let is_there = is_x86_feature_detected!($feature);
                if is_there {
                    // SAFETY: the function is safe code that needs only the feature, which was just detected.
                    unsafe { renew(poses, codes, changes) };
                }
                is_there
            }
        };
    }

    compiled_for!(renew_with_avx512, "avx512f");
    compiled_for!(renew_with_avx2, "avx2");

    #[test]
    fn wider_vectors_give_the_portable_codes() {
        use super::{Block, LANES, STALE};
        let spread =
            |seed: usize, size: f32| std::array::from_fn(|lane| ((seed * LANES + lane) * 7919 % 101) as f32 * size);
        let block = |seed: usize| Block {
            x: [spread(seed, 1.0), spread(seed + 1, 1e-8)],
            y: [spread(seed + 2, 1.0), spread(seed + 3, 1e-8)],
            gain: [4.0; LANES],
            offset: spread(seed + 4, 0.08).map(|offset| offset + 7.5),
        };
        let poses = Poses { blocks: (0..3).map(block).collect(), room: 0.49, least_length: 3.0 };
        let stale: Vec<Vec<Codes>> = (0..40_usize).map(|slot| vec![[STALE; LANES]; slot.div_ceil(LANES)]).collect();
        let mut codes = stale.clone();
        let mut changes = Vec::new();
        renew_portably(&poses, &mut codes, &mut changes);
        assert_eq!(changes.len(), 40 * 39 / 2);
        for renew in [renew_with_avx512, renew_with_avx2] {
            let mut wide_codes = stale.clone();
            let mut wide_changes = Vec::new();
            if renew(&poses, &mut wide_codes, &mut wide_changes) {
                assert!(wide_codes == codes && wide_changes == changes);
            }
        }
    }
}
