//! The codes of one pose with sixteen others at a time. It is plain Rust for the compiler to
//! vectorise, and is compiled once more for each wider kind of vector.

use opra_geom::filter::{ROUGH_LENGTHS, rough_direction};

pub(super) const LANES: usize = 16;
pub(super) const IN_DOUBT: u32 = u32::MAX;
/// Kept in place of a code, so that the pair counts as changed next time.
pub(super) const STALE: u32 = u32::MAX - 1;
/// Adding this rounds a small float to a whole number, which the low bits then hold.
const ROUNDER: f32 = (3 << 22) as f32;

/// For each side of a pair, the number of the ray before its sector, in 16 bits.
pub(super) type Codes = [u32; LANES];

/// Sixteen poses.
#[derive(Clone, Default)]
#[repr(align(64))]
pub(super) struct Block {
    /// Each coordinate is the sum of two floats, so that differences keep their digits.
    pub(super) x: [[f32; LANES]; 2],
    pub(super) y: [[f32; LANES]; 2],
    /// A side's angle in rays, less a half, is the line's direction times `gain` plus `offset`.
    /// Both are 0 for an unknown heading, and otherwise the angle is at least 1.
    pub(super) gain: [f32; LANES],
    pub(super) offset: [f32; LANES],
}

/// The directions to a block's poses in half turns, or NaN where a line is too short or too long.
#[derive(Clone, Default)]
#[repr(align(64))]
struct Lines([f32; LANES]);

pub(super) struct Poses {
    pub(super) blocks: Vec<Block>,
    /// How far from the middle of a sector an angle may be, in rays.
    pub(super) room: f32,
    pub(super) least_length: f32,
}

/// Two slots, the higher first, and their new code.
pub(super) type Change = (u32, u32, u32);

/// Renews each slot's codes with the slots below it, and lists those that differ.
pub(super) fn renew(poses: &Poses, codes: &mut [Vec<Codes>], changes: &mut Vec<Change>) {
    #[cfg(target_arch = "x86_64")]
    if x86::renew_with_avx512(poses, codes, changes) || x86::renew_with_avx2(poses, codes, changes) {
        return;
    }
    renew_portably(poses, codes, changes);
}

#[inline(always)]
fn renew_portably(poses: &Poses, codes: &mut [Vec<Codes>], changes: &mut Vec<Change>) {
    // Short passes without a branch on their results let the processor overlap many blocks.
    let mut lines = vec![Lines::default(); poses.blocks.len()];
    let (mut marked, mut count) = (vec![(0, 0, 0); codes.len() * poses.blocks.len() + 1], 0);
    for (a, row) in codes.iter_mut().enumerate() {
        let (own, lane) = (&poses.blocks[a / LANES], a % LANES);
        let [x, y] = [&own.x, &own.y].map(|parts| [parts[0][lane], parts[1][lane]]);
        for (lines, block) in lines.iter_mut().zip(&poses.blocks[..row.len()]) {
            draw_lines(x, y, block, poses.least_length, lines);
        }
        for (place, ((lines, block), kept)) in lines.iter().zip(&poses.blocks).zip(row).enumerate() {
            let differing = renew_block(lines, [own.gain[lane], own.offset[lane]], block, poses.room, kept);
            let below = differing & ((1 << (a - place * LANES).min(LANES)) - 1);
            marked[count] = (a as u32, place as u16, below as u16);
            count += usize::from(below != 0);
        }
    }
    for &(a, place, mut differing) in &marked[..count] {
        while differing != 0 {
            let b = usize::from(place) * LANES + differing.trailing_zeros() as usize;
            changes.push((a, b as u32, codes[a as usize].as_flattened()[b]));
            differing &= differing - 1;
        }
    }
}

#[inline(always)]
fn draw_lines(x: [f32; 2], y: [f32; 2], block: &Block, least_length: f32, Lines(lines): &mut Lines) {
    for (lane, line) in lines.iter_mut().enumerate() {
        let dx = (block.x[0][lane] - x[0]) + (block.x[1][lane] - x[1]);
        let dy = (block.y[0][lane] - y[0]) + (block.y[1][lane] - y[1]);
        let (direction, length) = (rough_direction(dx, dy), dx.abs() + dy.abs());
        *line = if (length > least_length) & (length < ROUGH_LENGTHS.end) { direction } else { f32::NAN };
    }
}

/// Gives a bit for each lane whose code is new or in doubt.
#[inline(always)]
fn renew_block(Lines(lines): &Lines, [gain, offset]: [f32; 2], block: &Block, room: f32, kept: &mut Codes) -> u32 {
    const BITS: Codes = [1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768];
    let mut differing = 0;
    for lane in 0..LANES {
        let (i, i_offset) = rounded(lines[lane] * gain + offset);
        let (j, j_offset) = rounded(lines[lane] * block.gain[lane] + (block.gain[lane] + block.offset[lane]));
        let is_sure = (i_offset < room) & (j_offset < room);
        let code = if is_sure { i << 16 | j } else { IN_DOUBT };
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
        let (mut codes, mut changes) = (stale.clone(), Vec::new());
        renew_portably(&poses, &mut codes, &mut changes);
        assert_eq!(changes.len(), 40 * 39 / 2);
        for renew in [renew_with_avx512, renew_with_avx2] {
            let (mut wide_codes, mut wide_changes) = (stale.clone(), Vec::new());
            assert!(
                !renew(&poses, &mut wide_codes, &mut wide_changes)
                    || (&wide_codes, &wide_changes) == (&codes, &changes)
            );
        }
    }
}
