//! All the work on the left operand R, done once for a whole row of right operands.
//!
//! Entry (w, s) holds the sectors k for which some `i_j` in R and some u and v satisfy
//! `turn(u, −i, s)`, `turn(v, −k, j)` and `triangle(u, v, w)`. What is left of the algorithm is
//! `turn(w, −t, l)`, for each `k_l` of the right operand.

use super::layout::Layout;
use super::vector::Words;

/// Fills `stencil[w * 4m + s]` from the 4m + 1 rows of `left`.
#[cfg_attr(optimized, inline(always))]
pub(super) fn build<W: Words, const K: usize>(layout: Layout, left: &[[W; K]], stencil: &mut [[W; K]]) {
    let layout = layout.one_lane();
    let sectors = layout.sectors;
    let half = sectors / 2;
    stencil.fill(Words::splat(0));

    // Flat triangles. With A and B at one position C sees both alike, which is w = 0 too.
    let mut same = [left[sectors], layout.turn(left[sectors], 1)];
    for s in 0..sectors {
        let opposite = if s < half { s + half } else { s - half };
        stencil[s] = layout.rotate(left[s], half).or(left[opposite]).or(same[s % 2]);
        same[s % 2] = layout.rotate(same[s % 2], 2);
    }
    stencil[half * sectors..][..sectors].copy_from_slice(&left[..sectors]);

    add_triangles::<W, K, false>(layout, left, stencil);
    add_triangles::<W, K, true>(layout, left, stencil);
}

/// The same up to m = 4, where a row fits a `u16`. That is narrow enough for any processor's
/// vectors, so all kernels share one copy.
#[inline(never)]
pub(super) fn build_narrow(m: u32, left: &[u16], stencil: &mut [u16]) {
    #[cfg_attr(optimized, inline(always))]
    fn build_at<const M: u32>(left: &[u16], stencil: &mut [u16]) {
        let layout = const { Layout::of(M) };
        let (left, stencil) = (&left[..=layout.sectors], &mut stencil[..layout.sectors.pow(2)]);
        build::<u16, 1>(layout, left.as_chunks().0, stencil.as_chunks_mut().0);
    }
    match m {
        1 => build_at::<1>(left, stencil),
        2 => build_at::<2>(left, stencil),
        3 => build_at::<3>(left, stencil),
        _ => build_at::<4>(left, stencil),
    }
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
        let [to, from] = [signed(w), signed(w + 2)].map(|w| w * sectors..(w + 1) * sectors);
        let Ok([to, from]) = stencil.get_disjoint_mut([to, from]) else { unreachable!("w and w + 2 differ") };
        let wrap = sectors - signed(2);
        for s in 0..wrap {
            to[s] = to[s].or(from[s + signed(2)]).or(layout.rotate(from[s], signed(2)));
        }
        for s in wrap..sectors {
            to[s] = to[s].or(from[s - wrap]).or(layout.rotate(from[s], signed(2)));
        }
    }
}

/// The union of the rows i with `turn(u, −i, s)`.
#[cfg_attr(optimized, inline(always))]
fn rows_turning_to<W: Words, const K: usize>(rows: &[[W; K]], u: usize, s: usize) -> [W; K] {
    let row = |i: usize| rows[if i < rows.len() { i } else { i - rows.len() }];
    if u & s & 1 == 1 { row(s + u - 1).or(row(s + u)).or(row(s + u + 1)) } else { row(s + u) }
}
