//! The algorithm: intersect each set of a row with R ∘ S, for one R and a row of S.
//!
//! Row s of R ∘ S is the union, over the angle w at C, of the rows of S that the
//! [`stencil`](super::stencil) chooses, turned by w. The same-position row is stored negated,
//! which gives all four same-position cases of Algorithm 1 this form too.

use super::job::{Job, all_universal, list_lanes};
use super::layout::{Layout, SPREAD};
use super::unions::{Nibbles, Runs, Unions};
use super::vector::{LINE_WORDS, Line, Vector, Words, load, store};
use opra_relation::Granularity;

/// The common granularities get a copy each, in which the layout is a constant.
#[cfg_attr(optimized, inline(always))]
pub(super) fn run<V: Vector>(m: Granularity, job: Job<'_>) {
    match m.get() {
        1 => unreachable!("`columns::suits` every set at m = 1"),
        2 => revise::<V, Nibbles, 1>(const { Layout::of(2) }, job),
        3 => revise::<V, Nibbles, 1>(const { Layout::of(3) }, job),
        4 => revise::<V, Nibbles, 1>(const { Layout::of(4) }, job),
        // A vector of less than a line is chosen only up to m = 4, and needs no more copies.
        _ if const { V::WIDTH < LINE_WORDS } => unreachable!("`Job::fits` has checked m"),
        m @ 5..=16 => revise::<V, Runs, 1>(Layout::of(m), job),
        m => revise::<V, Runs, SPREAD>(Layout::of(m), job),
    }
}

#[cfg_attr(optimized, inline(always))]
fn revise<V: Vector, U: Unions, const K: usize>(layout: Layout, job: Job<'_>) {
    let Job { sets, target, right, scratch, changed, .. } = job;
    let sectors = layout.sectors;
    let left_is_empty = scratch.left_is_empty();
    scratch.stencil.resize(sectors * sectors * K, 0);
    scratch.reserve_tables(2 * U::rows(layout) * K);
    let left = &scratch.left.as_chunks::<K>().0[..=sectors];
    let stencil = &mut scratch.stencil.as_chunks_mut::<K>().0[..sectors * sectors];
    let (apart, same) = scratch.tables.as_chunks_mut::<K>().0.split_at_mut(U::rows(layout));
    let same = &mut same[..U::rows(layout)];
    let mut has_stencil = false;

    let targets = target.as_chunks_mut::<K>().0.chunks_exact_mut(sectors + 1);
    let rights = right.as_chunks::<K>().0.chunks_exact(sectors + 1);
    for (block, (target, right)) in targets.zip(rights).enumerate() {
        // Nothing follows from a universal set.
        if all_universal::<V, K>(layout, right, 0) && !left_is_empty {
            continue;
        }
        if !std::mem::replace(&mut has_stencil, true) {
            U::build_stencil(layout, left, stencil);
        }
        fill_tables::<V, U, K>(layout, right, apart, same);

        let mut removed = <[V; K]>::splat(0);
        for s in 0..=sectors {
            // Horner's scheme over w, with the even and the odd angles apart.
            let [mut even, mut odd] = [<[V; K]>::splat(0); 2];
            if s < sectors {
                for pair in stencil.rchunks_exact(2 * sectors) {
                    even = layout.rotate(even, 2).or(U::of(layout, apart, pair[s]));
                    odd = layout.rotate(odd, 2).or(U::of(layout, apart, pair[sectors + s]));
                }
            } else {
                // A and C share a position: j = k, and the row turns by w = −i.
                for i in (1..sectors).step_by(2) {
                    let next = if i + 1 == sectors { 0 } else { i + 1 };
                    odd = layout.rotate(odd, 2).or(U::of(layout, apart, left[i]));
                    even = layout.rotate(even, 2).or(U::of(layout, apart, left[next]));
                }
            }
            let composed = even.or(layout.turn(odd, 1)).or(U::of(layout, same, left[s]));
            let before: [V; K] = load(&target[s]);
            let after = before.and(composed);
            removed = removed.or(before.xor(after));
            store(after, &mut target[s]);
        }
        if !removed.is_zero() {
            list_lanes(layout, removed, block * layout.block_sets()..sets, changed);
        }
    }
}

/// `apart` is over the rows of S. `same` is over its same-position row, turned by each j.
#[cfg_attr(optimized, inline(always))]
fn fill_tables<V: Vector, U: Unions, const K: usize>(
    layout: Layout,
    right: &[[Line; K]],
    apart: &mut [[Line; K]],
    same: &mut [[Line; K]],
) {
    let mut even: [V; K] = load(&right[layout.sectors]);
    let mut odd = layout.turn(even, 1);
    for k in 0..layout.sectors {
        store::<V, K>(load(&right[k]), &mut apart[U::place::<K>(layout, k)]);
        store(even, &mut same[U::place::<K>(layout, k)]);
        (even, odd) = (odd, layout.rotate(even, 2));
    }
    U::complete::<V, K>(layout, apart);
    U::complete::<V, K>(layout, same);
}
