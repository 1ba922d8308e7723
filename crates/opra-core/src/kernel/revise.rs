//! The algorithm: intersect each set of a row with R ∘ S, for one R and a row of S.
//!
//! Row s of R ∘ S is the union, over the angle w at C, of the rows of S that the
//! [`stencil`](super::stencil) chooses, turned by w. The same-position row is stored negated,
//! which gives all four same-position cases of Algorithm 1 this form too.
//!
//! Turning by an even w is a rotation, and by an odd one a rotation and a turn by 1. So the even
//! and the odd angles are summed apart, each in Horner's scheme, and the odd sum is turned once.
//!
//! Throughout, `V` is the vector, `U` the table of unions, and `K` the words of a matrix row.

use super::job::{Job, all_universal, list_lanes};
use super::layout::{Layout, ONE_WORD_M, SPREAD};
use super::unions::{Nibbles, Runs, Unions};
use super::vector::{LINE_WORDS, Line, Vector, Words, load, store};
use opra_relation::Granularity;

/// The common granularities get a copy each, in which the layout is a constant.
#[cfg_attr(optimized, inline(always))]
pub(super) fn run<V: Vector>(m: Granularity, job: Job<'_>) {
    match m.get() {
        1 => unreachable!("`columns::suits` every set at m = 1"),
        2 => run_narrow::<V, 2>(job),
        3 => run_narrow::<V, 3>(job),
        4 => run_narrow::<V, 4>(job),
        // A vector of less than a line is chosen only up to m = 4, and needs no more copies.
        _ if const { V::WIDTH < LINE_WORDS } => unreachable!("`Job::fits` has checked m"),
        m @ 5..=ONE_WORD_M => run_wide::<V, 1>(m, job),
        m => run_wide::<V, SPREAD>(m, job),
    }
}

#[cfg_attr(optimized, inline(always))]
fn run_narrow<V: Vector, const M: u32>(job: Job<'_>) {
    V::outlined(
        #[cfg_attr(optimized, inline(always))]
        || revise::<V, Nibbles, 1>(const { Layout::of(M) }, job),
    );
}

#[cfg_attr(optimized, inline(always))]
fn run_wide<V: Vector, const K: usize>(m: u32, job: Job<'_>) {
    V::outlined(
        #[cfg_attr(optimized, inline(always))]
        || revise::<V, Runs, K>(Layout::of(m), job),
    );
}

#[cfg_attr(optimized, inline(always))]
fn revise<V: Vector, U: Unions, const K: usize>(layout: Layout, job: Job<'_>) {
    let Job { sets, target, right, scratch, changed, .. } = job;
    let sectors = layout.sectors;
    let left_is_empty = scratch.left_is_empty();
    scratch.stencil.resize(sectors * sectors * K, 0);
    let table_rows = U::rows(layout);
    scratch.reserve_tables(2 * table_rows * K);
    let left = &scratch.left.as_chunks::<K>().0[..=sectors];
    let stencil = &mut scratch.stencil.as_chunks_mut::<K>().0[..sectors * sectors];
    let (apart, same) = scratch.tables.as_chunks_mut::<K>().0.split_at_mut(table_rows);
    let same = &mut same[..table_rows];
    let mut has_stencil = false;

    let targets = target.as_chunks_mut::<K>().0.chunks_exact_mut(sectors + 1);
    let rights = right.as_chunks::<K>().0.chunks_exact(sectors + 1);
    for (block, (target, right)) in targets.zip(rights).enumerate() {
        if all_universal::<V, K>(layout, right, 0) && !left_is_empty {
            continue;
        }
        // Not before it is needed: a sparse row may have only universal sets.
        if !has_stencil {
            U::build_stencil(layout, left, stencil);
            has_stencil = true;
        }
        fill_tables::<V, U, K>(layout, right, apart, same);

        let mut removed = <[V; K]>::splat(0);
        for s in 0..=sectors {
            let through_apart = if s < sectors {
                sum_over_angles::<V, U, K>(layout, stencil, apart, s)
            } else {
                sum_returning::<V, U, K>(layout, left, apart)
            };
            let composed = through_apart.or(U::of(layout, same, left[s]));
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

/// Row s of the composition, from the relations `k_l` of S.
#[cfg_attr(optimized, inline(always))]
fn sum_over_angles<V: Vector, U: Unions, const K: usize>(
    layout: Layout,
    stencil: &[[u64; K]],
    apart: &[[Line; K]],
    s: usize,
) -> [V; K] {
    let mut even = <[V; K]>::splat(0);
    let mut odd = <[V; K]>::splat(0);
    for two_angles in stencil.rchunks_exact(2 * layout.sectors) {
        even = layout.rotate(even, 2).or(U::of(layout, apart, two_angles[s]));
        odd = layout.rotate(odd, 2).or(U::of(layout, apart, two_angles[layout.sectors + s]));
    }
    even.or(layout.turn(odd, 1))
}

/// The same-position row of the composition, from the relations `k_l` of S. C returns to A's
/// position if j = k, so row i of R chooses the rows of S, and they turn by w = −i.
#[cfg_attr(optimized, inline(always))]
fn sum_returning<V: Vector, U: Unions, const K: usize>(
    layout: Layout,
    left: &[[u64; K]],
    apart: &[[Line; K]],
) -> [V; K] {
    let mut even = <[V; K]>::splat(0);
    let mut odd = <[V; K]>::splat(0);
    for i in (1..layout.sectors).step_by(2) {
        let next = if i + 1 == layout.sectors { 0 } else { i + 1 };
        odd = layout.rotate(odd, 2).or(U::of(layout, apart, left[i]));
        even = layout.rotate(even, 2).or(U::of(layout, apart, left[next]));
    }
    even.or(layout.turn(odd, 1))
}

/// `apart` is over the rows of S. `same` is over its same-position row, turned by each j.
#[cfg_attr(optimized, inline(always))]
fn fill_tables<V: Vector, U: Unions, const K: usize>(
    layout: Layout,
    right: &[[Line; K]],
    apart: &mut [[Line; K]],
    same: &mut [[Line; K]],
) {
    let mut turned: [V; K] = load(&right[layout.sectors]);
    let mut turned_next = layout.turn(turned, 1);
    for (k, row) in right[..layout.sectors].iter().enumerate() {
        let place = U::place::<K>(layout, k);
        store::<V, K>(load(row), &mut apart[place]);
        store(turned, &mut same[place]);
        let turned_after_next = layout.rotate(turned, 2);
        turned = turned_next;
        turned_next = turned_after_next;
    }
    U::complete::<V, K>(layout, apart);
    U::complete::<V, K>(layout, same);
}
