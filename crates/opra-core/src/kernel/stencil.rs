//! All the work on the left operand R, done once for a whole row of right operands.
//!
//! Entry (w, s) holds the sectors k for which some `i_j` in R and some u and v satisfy
//! `turn(u, −i, s)`, `turn(v, −k, j)` and `triangle(u, v, w)`. What is left of the algorithm is
//! `turn(w, −t, l)`, for each `k_l` of the right operand.
//!
//! The entries for one w are a matrix, and each matrix takes only a few operations on whole
//! matrices. So a stencil costs O(m) of those, although there are O(m²) triangles.

use super::layout::Layout;
use super::vector::Words;

/// Fills `stencil[w * 4m + s]` from the 4m + 1 rows of `left`.
#[cfg_attr(optimized, inline(always))]
pub(super) fn build<W: Words, const K: usize>(layout: Layout, left: &[[W; K]], stencil: &mut [[W; K]]) {
    let layout = layout.one_lane();
    stencil.fill(Words::splat(0));
    add_flat_triangles(layout, left, stencil);
    add_triangles::<W, K, false>(layout, left, stencil);
    add_triangles::<W, K, true>(layout, left, stencil);
}

/// The same above m = 16. It is a small part of a revision, so all kernels share one copy.
#[inline(never)]
pub(super) fn build_wide<const K: usize>(layout: Layout, left: &[[u64; K]], stencil: &mut [[u64; K]]) {
    build(layout, left, stencil);
}

/// The same up to m = 4, where a row fits a `u16`. That is narrow enough for any processor's
/// vectors, so all kernels share one copy.
#[inline(never)]
pub(super) fn build_narrow(m: u32, left: &[u16], stencil: &mut [u16]) {
    #[cfg_attr(optimized, inline(always))]
    fn build_at<const M: u32>(left: &[u16], stencil: &mut [u16]) {
        let layout = const { Layout::of(M) };
        let left = &left[..=layout.sectors];
        let stencil = &mut stencil[..layout.sectors.pow(2)];
        build::<u16, 1>(layout, left.as_chunks().0, stencil.as_chunks_mut().0);
    }
    match m {
        1 => build_at::<1>(left, stencil),
        2 => build_at::<2>(left, stencil),
        3 => build_at::<3>(left, stencil),
        _ => build_at::<4>(left, stencil),
    }
}

/// The angles w = 0 and w = 2m.
#[cfg_attr(optimized, inline(always))]
fn add_flat_triangles<W: Words, const K: usize>(layout: Layout, left: &[[W; K]], stencil: &mut [[W; K]]) {
    let sectors = layout.sectors;
    let half = sectors / 2;
    // The same-position row of R, turned by the next even s and by the next odd one.
    let mut same = [left[sectors], layout.turn(left[sectors], 1)];
    for s in 0..sectors {
        let opposite = if s < half { s + half } else { s - half };
        let b_in_the_middle = layout.rotate(left[s], half);
        let a_in_the_middle = left[opposite];
        // With A and B at one position C sees both alike, which is w = 0 too.
        stencil[s] = b_in_the_middle.or(a_in_the_middle).or(same[s % 2]);
        same[s % 2] = layout.rotate(same[s % 2], 2);
    }
    // With C in the middle, A and B see it as they see each other.
    stencil[half * sectors..][..sectors].copy_from_slice(&left[..sectors]);
}

/// The proper triangles of one orientation. Those with u and v at most 2 are added directly.
/// Every other one comes from a triangle with w two larger, by adding two to u or to v.
#[cfg_attr(optimized, inline(always))]
fn add_triangles<W: Words, const K: usize, const NEGATIVE: bool>(
    layout: Layout,
    left: &[[W; K]],
    stencil: &mut [[W; K]],
) {
    let sectors = layout.sectors;
    let half = sectors / 2;
    let signed = |angle: usize| if NEGATIVE { sectors - angle } else { angle };

    // Adds the triangles with this u and v, whose w falls short of a half turn by one of the
    // listed amounts. A macro, so that the angles are constants in each loop.
    macro_rules! add_directly {
        ($u:literal, $v:literal, $short_of_half:expr) => {
            for s in 0..sectors {
                let ks = layout.turn(rows_turning_to(&left[..sectors], signed($u), s), signed($v));
                for short in $short_of_half {
                    if short < half {
                        let entry = &mut stencil[signed(half - short) * sectors + s];
                        *entry = entry.or(ks);
                    }
                }
            }
        };
    }
    add_directly!(1, 1, [1, 2, 3]);
    add_directly!(1, 2, [3]);
    add_directly!(2, 1, [3]);
    add_directly!(2, 2, [4]);

    for w in (1..half.saturating_sub(2)).rev() {
        let matrices = [signed(w), signed(w + 2)].map(|w| w * sectors..(w + 1) * sectors);
        let Ok([to, from]) = stencil.get_disjoint_mut(matrices) else { unreachable!("w and w + 2 differ") };
        // A larger u moves the entries along s, and a larger v rotates each. Two loops save a remainder.
        let two = signed(2);
        let wrap = sectors - two;
        for s in 0..wrap {
            to[s] = to[s].or(from[s + two]).or(layout.rotate(from[s], two));
        }
        for s in wrap..sectors {
            to[s] = to[s].or(from[s - wrap]).or(layout.rotate(from[s], two));
        }
    }
}

/// The union of the rows i with `turn(u, −i, s)`.
#[cfg_attr(optimized, inline(always))]
fn rows_turning_to<W: Words, const K: usize>(rows: &[[W; K]], u: usize, s: usize) -> [W; K] {
    let row = |i: usize| rows[if i < rows.len() { i } else { i - rows.len() }];
    // Two open sectors add up to three.
    let both_open = u & s & 1 == 1;
    if both_open { row(s + u - 1).or(row(s + u)).or(row(s + u + 1)) } else { row(s + u) }
}
