//! One composition of two sets, for m ≤ 4, where a row of sets would leave most lanes idle.
//!
//! It is the algorithm of `revise.rs`, with the rows of the result side by side instead of the sets.
//! The loops are plain, for the compiler to turn into whatever vectors its caller may use.

use super::bits::{pack, unpack};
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
    let (left, right) = (rows::<SECTORS>(layout, ab), rows::<SECTORS>(layout, bc));
    let mut stencil = [[0; SECTORS]; SECTORS];
    stencil::build_narrow(SECTORS as u32 / 4, &left, stencil.as_flattened_mut());

    let mut unions = [[0; SECTORS]; SECTORS];
    for (k, &row) in right[..SECTORS].iter().enumerate().filter(|&(_, &row)| row != 0) {
        add_where_chosen(unions.as_flattened_mut(), stencil.as_flattened(), k, row);
    }
    // Horner's scheme over w, with the even and the odd angles apart.
    let [mut even, mut odd] = [[0_u16; SECTORS]; 2];
    for pair in unions.rchunks_exact(2) {
        even = layout.rotate([even], 2)[0].or(pair[0]);
        odd = layout.rotate([odd], 2)[0].or(pair[1]);
    }
    let mut apart = even.or(layout.turn([odd], 1)[0]);

    // A and C share a position: j = k, which is the stencil's flat triangle, and the row turns by −i.
    let [mut even, mut odd] = [[0_u16]; 2];
    for i in (1..SECTORS).step_by(2) {
        odd = layout.rotate(odd, 2).or([unions[SECTORS / 2][i]]);
        even = layout.rotate(even, 2).or([unions[SECTORS / 2][(i + 1) % SECTORS]]);
    }
    let mut same = even.or(layout.turn(odd, 1));

    // B and C share a position.
    let right_same = right[SECTORS];
    if right_same != 0 {
        let mut turned = [[right_same], layout.turn([right_same], 1)];
        for j in 0..SECTORS {
            add_where_chosen(&mut apart, &left, j, turned[j % 2][0]);
            add_where_chosen(&mut same, &[left[SECTORS]], j, turned[j % 2][0]);
            turned[j % 2] = layout.rotate(turned[j % 2], 2);
        }
    }
    let mut lines = [0; NARROW_SECTORS + 1];
    lines[..SECTORS].copy_from_slice(&apart);
    lines[SECTORS] = same[0];
    pack(layout, lines[..=SECTORS].iter().map(|&line| line.into()), ac);
}

/// The matrix of a set, and then its same-position row.
#[cfg_attr(optimized, inline(always))]
fn rows<const SECTORS: usize>(layout: Layout, set: &[u64]) -> [u16; NARROW_SECTORS + 1] {
    let set = &set[..(SECTORS * (SECTORS + 1)).div_ceil(64)];
    let mut rows = [0; NARROW_SECTORS + 1];
    for (line, row) in rows[..SECTORS].iter_mut().enumerate() {
        *row = unpack(layout, set, line) as u16;
    }
    rows[SECTORS] = unpack(layout, set, SECTORS) as u16;
    rows
}

/// Adds `row` to each sum whose entry of `choices` has `sector`.
#[cfg_attr(optimized, inline(always))]
fn add_where_chosen(sums: &mut [u16], choices: &[u16], sector: usize, row: u16) {
    for (sum, choice) in sums.iter_mut().zip(choices) {
        *sum |= if choice & 1 << sector != 0 { row } else { 0 };
    }
}
