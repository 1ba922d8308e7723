//! One composition of two sets, for m ≤ 4, where a row of sets would leave most lanes idle.
//!
//! It is the algorithm of `revise.rs`, with the rows of the result side by side instead of the sets.
//! The loops are plain, for the compiler to turn into whatever vectors its caller may use.

use super::bits::{pack_row, unpack_row};
use super::layout::{Layout, NARROW_SECTORS};
use super::stencil;
use super::vector::Words;

/// Adds the composition to `ac`. All three are in the bit order of a `RelationSet`.
#[cfg_attr(optimized, inline(always))]
pub(super) fn compose(m: u32, ab: &[u64], bc: &[u64], ac: &mut [u64]) {
    match m {
        1 => compose_with::<4>(ab, bc, ac),
        2 => compose_with::<8>(ab, bc, ac),
        3 => compose_with::<12>(ab, bc, ac),
        _ => compose_with::<16>(ab, bc, ac),
    }
}

#[cfg_attr(optimized, inline(always))]
fn compose_with<const SECTORS: usize>(ab: &[u64], bc: &[u64], ac: &mut [u64]) {
    let layout = const { Layout::of(SECTORS as u32 / 4) }.one_lane();
    let left = rows::<SECTORS>(layout, ab);
    let right = rows::<SECTORS>(layout, bc);
    let mut stencil = [[0; SECTORS]; SECTORS];
    stencil::build_narrow(SECTORS as u32 / 4, &left, stencil.as_flattened_mut());

    // By w and s: the union of the rows that the stencil chooses.
    let mut unions = [[0; SECTORS]; SECTORS];
    for (k, &row) in right[..SECTORS].iter().enumerate().filter(|&(_, &row)| row != 0) {
        add_where_chosen(unions.as_flattened_mut(), stencil.as_flattened(), k, row);
    }
    let mut apart = sum_over_angles(layout, &unions);
    // The stencil of a half turn is R itself, which is the choice j = k.
    let mut same = [sum_returning(layout, &unions[SECTORS / 2])];

    // B and C share a position.
    let right_same = right[SECTORS];
    if right_same != 0 {
        // That row, turned by the next even j and by the next odd one.
        let mut turned = [right_same, layout.turn_by_one(right_same)];
        for j in 0..SECTORS {
            add_where_chosen(&mut apart, &left, j, turned[j % 2]);
            add_where_chosen(&mut same, &[left[SECTORS]], j, turned[j % 2]);
            turned[j % 2] = layout.rotate_lanes(turned[j % 2], 2);
        }
    }
    for (s, row) in apart.into_iter().enumerate() {
        pack_row(layout, s, row.into(), ac);
    }
    pack_row(layout, SECTORS, same[0].into(), ac);
}

/// The matrix of the composition: the sum over w of `unions[w]`, turned by w.
#[cfg_attr(optimized, inline(always))]
fn sum_over_angles<const SECTORS: usize>(layout: Layout, unions: &[[u16; SECTORS]; SECTORS]) -> [u16; SECTORS] {
    let mut even = [0; SECTORS];
    let mut odd = [0; SECTORS];
    for two_angles in unions.rchunks_exact(2) {
        even = layout.rotate_lanes(even, 2).or(two_angles[0]);
        odd = layout.rotate_lanes(odd, 2).or(two_angles[1]);
    }
    even.or(layout.turn_by_one(odd))
}

/// The same-position row of the composition: the sum over i of `unions[i]`, turned by −i.
#[cfg_attr(optimized, inline(always))]
fn sum_returning<const SECTORS: usize>(layout: Layout, unions: &[u16; SECTORS]) -> u16 {
    let mut even = 0;
    let mut odd = 0;
    for i in (1..SECTORS).step_by(2) {
        odd = layout.rotate_lanes(odd, 2) | unions[i];
        even = layout.rotate_lanes(even, 2) | unions[(i + 1) % SECTORS];
    }
    even | layout.turn_by_one(odd)
}

/// The matrix of a set, and then its same-position row.
#[cfg_attr(optimized, inline(always))]
fn rows<const SECTORS: usize>(layout: Layout, set: &[u64]) -> [u16; NARROW_SECTORS + 1] {
    let set = &set[..(SECTORS * (SECTORS + 1)).div_ceil(64)];
    let mut rows = [0; NARROW_SECTORS + 1];
    for (i, row) in rows[..SECTORS].iter_mut().enumerate() {
        *row = unpack_row(layout, set, i) as u16;
    }
    rows[SECTORS] = unpack_row(layout, set, SECTORS) as u16;
    rows
}

/// Adds `row` to each sum whose entry of `choices` has `sector`.
#[cfg_attr(optimized, inline(always))]
fn add_where_chosen(sums: &mut [u16], choices: &[u16], sector: usize, row: u16) {
    for (sum, choice) in sums.iter_mut().zip(choices) {
        *sum |= if choice & 1 << sector != 0 { row } else { 0 };
    }
}
